"""The tables under the section: its materials and quantities, its design conditions, its ground, and the notes."""

from collections.abc import Iterator

from caissonopt.formatting import direction, fixed
from caissonopt.sheets.drawing.marks import ASSUMED
from caissonopt.sheets.drawing.statement import CAISSON_SIZES, DENSITY_KEYS, MOUND_SHAPE, Statement, decimals, name_of
from caissonopt.sheets.drawing.tables import Column, Table
from studies.calculation.outline import Stratum
from studies.seas.mound import STRENGTHS, MoundTable
from studies.structures.caisson.berm import BermStone
from studies.text.language import _


def _of_the_caisson(said: Statement) -> Iterator[tuple[str, str, float, str]]:
    """Each part's name, its specification, its volume for a metre, and any mark of an assumption on that."""
    row, levels = said.outline.row, said.outline.levels
    of_height = said.star_of_levels("base", "crest")
    if (build := row.build) is None:
        volume = row.width_m * (levels["crest"] - levels["base"])
        yield name_of("caisson"), _("with its cap and its fill"), volume, of_height
        return
    walls = _("outer {outer}, inner {inner}", outer=said.member("outer_wall"), inner=said.member("inner_wall"))
    toes = f"2@{decimals(build.toe_m)}, {said.member('slab')}"
    sizes = {"cap": said.member("cap"), "walls": walls, "slab": said.member("slab"), "toes": toes}
    stars = {"cap": said.star("caisson.cap"), "walls": said.star(*CAISSON_SIZES) or of_height}
    stars |= dict.fromkeys(("slab", "toes"), said.star("caisson.slab"))
    for name in (name for name in (*sizes, "fill", "water") if name in said.outline.densities):
        density = f"{decimals(said.outline.densities[name] / 1e3)} t/m³"
        density += said.star(DENSITY_KEYS.get(name, "materials.concrete_density"))
        words = f"{sizes[name]}, {density}" if name in sizes else density
        words = _("saturated, {density}", density=density) if name == "fill" else words
        star = stars.get(name, said.star_of_contents)
        yield _("Sea water") if name == "water" else name_of(name), words, build.quantities[name].volume_m3_m, star


def _of_the_works(said: Statement) -> Iterator[tuple[str, str, float, str]]:
    """The same for the mound, the armour and the foot blocks."""
    outline, of_height = said.outline, said.star_of_levels("seabed", "base")
    volumes = {name: float(volume) for name, volume in outline.works.volumes(outline.row.width_m).items()}
    if outline.foot_blocks:
        count = _("{sizes}, {count} in a section", sizes=said.foot_blocks, count=len(outline.foot_blocks))
        yield name_of("foot blocks"), count, volumes["foot_blocks"], ""
    if stone := outline.row.berm_armour:
        is_usual = stone.stone_density_kg_m3 == BermStone().stone_density
        words = f"{said.armour}, {decimals(stone.stone_density_kg_m3 / 1e3)} t/m³{ASSUMED * is_usual}"
        star = said.star("section.berm_width", "mound.cot_slope") or of_height
        yield name_of("armour stone"), words, volumes["armour_stone"], star
    if outline.rubble:
        star = said.star(*MOUND_SHAPE) or of_height
        yield name_of("rubble mound"), _("measured with its voids"), volumes["rubble_mound"], star


def quantities(said: Statement) -> Table:
    """For a metre; and for the length of one caisson, if that is known."""
    build = said.outline.row.build
    rows = [[_("Item"), _("Specification"), "m³/m", *([_("m³/caisson")] if build else [])]]
    for name, words, volume, star in (*_of_the_caisson(said), *_of_the_works(said)):
        of_one = [fixed(volume * build.length_m, 1) + (star or said.star("caisson.length"))] if build else []
        rows.append([name, words, fixed(volume, 2) + star, *of_one])
    volumes = [Column(19, "right"), Column(22, "right")] if build else [Column(41, "right")]
    return Table(_("Materials and quantities"), [Column(24), Column(69), *volumes], rows)


def conditions(said: Statement) -> Table:
    """What the section was checked for, and as."""
    row, site, rows = said.outline.row, said.outline.site, []
    if row.standard:
        rows.append([_("Standard"), row.standard.title])
    if site.has_storm:
        highest = max(site.sectors, key=lambda sector: sector.design_storm.hs)
        wave = f"Hs {highest.design_storm.hs:.2f} m, Ts {highest.design_storm.ts:.1f} s"
        wave += "" if highest.direction is None else f", {direction(highest.direction)}"
        rows.append([_("{years}-year wave at the toe", years=site.design_years), wave])
    rows.append([_("Caisson's width"), f"{said.width} m"])
    rows.append([_("Equivalent density"), f"{said.density} kg/m³"])
    if build := row.build:
        rows.append([_("Caisson's length"), f"{decimals(build.length_m)} m{said.star('caisson.length')}"])
        cells = f"{build.cells_across}×{build.cells_along}, {build.cell_width_m:.3f}×{build.cell_length_m:.3f} m"
        rows.append([_("Cells, across × along"), cells + said.star(*CAISSON_SIZES[:3], "caisson.largest_cell")])
    return Table(_("Design conditions"), [Column(42), Column(64)], rows)


def ground(said: Statement) -> Table | None:
    """The mean strengths of the mound and of every layer, if the study describes them."""
    outline, mound = said.outline, said.outline.site.mound
    if mound is None:
        return None

    def soil(name: str, top: str, number: int) -> list[str]:
        material, gain = mound.layers[number], mound.gains[number]
        of_c, of_angle = (said.star(f"mound.{key}") * (material == "mound") for key in STRENGTHS)
        of_weight = ASSUMED * (mound.ground.unit_weights[number] == MoundTable().submerged_unit_weight)
        cohesion = f"{mound.means[f'{material}_cohesion'] / 1e3:.4g}" + f" + {gain / 1e3:.3g}/m" * bool(gain)
        angle, weight = mound.means[f"{material}_friction_angle"], mound.ground.unit_weights[number] / 1e3
        return [name, top, cohesion + of_c, f"{angle:.3g}{of_angle}", f"{weight:.3g}{of_weight}"]

    rows = [[_("Soil"), _("Top"), "c (kPa)", "φ (°)", "γ′ (kN/m³)"]]
    rows += [soil(name_of("rubble mound"), said.level("base"), 0)] if mound.ground.thickness else []
    rows += [soil(said.stratum(each), said.height(each.top), each.number) for each in outline.strata]
    columns = [Column(25), Column(24, "right"), Column(24, "right"), Column(12, "right"), Column(21, "right")]
    return Table(_("Ground, with mean strengths"), columns, rows)


_ON_PROTECTION = ("stone_at_end_of_life", "foot_blocks_at_end_of_life", "berm_above_its_stone")  # that it is too light


def _notes(said: Statement, undrawn: list[Stratum]) -> Iterator[str]:
    outline, row, site = said.outline, said.outline.row, said.outline.site
    datum = _("the datum (DL)") if site.on_datum else _("the design water level")
    yield _("Dimensions are in metres. Levels are in metres above {datum}.", datum=datum)
    yield _("{star} Assumed: a default or a sketch, which is to be confirmed.", star=ASSUMED)
    if row.build:
        yield _("Concrete grades, reinforcement, joints and the grading of stone are not designed, and not shown.")
    else:
        yield _("The walls, the slab, the cap and the fill are not designed. Only the caisson's outline is shown.")
    if site.wall.covered:
        yield _("The wave-dissipating blocks are neither sized nor measured here.")
    elif site.wall.lambdas != (1, 1, 1):
        yield _("The wave pressures are those of a special wall, whose shape is not shown.")
    if not row.foot_blocks:
        yield _("Foot blocks are not sized, and not shown.")
    if not outline.armour:
        yield _("The mound's armour is not sized, and not shown.")
    if row.foot_blocks or outline.armour:
        yield _("The mound's protection is that of the trunk. Armour on the harbour side is not designed.")
    if outline.armour:
        yield _("Armour is measured along its underside.")
    if (stone := row.berm_armour) and (given := stone.given_mass_kg) and given < stone.mass_kg:
        yield _("The armour is drawn for the least stone that will do. Stone of {mass:g} t is given.", mass=given / 1e3)
    if getattr(row, "end_of_life", None):
        yield _(
            "The wave, the levels and the protection are today's. The caisson is checked for a changed climate too."
        )
    yield from (found.finding() for found in said.findings.remarks if found.code in _ON_PROTECTION)
    (seaward, __), (rear, __) = outline.mound[1], outline.mound[-2]
    if any(not seaward - 0.005 < x < rear + 0.005 for block in outline.foot_blocks for x, __ in block):
        yield _("The foot blocks overhang the mound's shoulder.")
    if any(z > outline.levels["berm"] + 0.005 for shape in (*outline.armour, *outline.foot_blocks) for __, z in shape):
        finding = _(
            "The checks take the berm's top at {level}. Its protection stands above that.", level=said.level("berm")
        )
        effects = (found.effect() for found in said.findings.remarks if found.code == "foot_blocks_above_berm")
        yield " ".join([finding, *effects])
    if site.mound is None:
        yield _("The ground is not described, and not shown.")
    if undrawn:
        yield _("The layers under {level} are only in the table.", level=said.height(undrawn[0].top))
    if cautions := sum(remark.level == "caution" for remark in said.findings.remarks):
        yield _("Cautions in the calculation sheet: {count}.", count=cautions)


def notes(said: Statement, undrawn: list[Stratum]) -> Table:
    """`undrawn` are the layers that lie too deep for the view."""
    rows = [[f"{number}.", words] for number, words in enumerate(_notes(said, undrawn), 1)]
    return Table(_("Notes"), [Column(9), Column(114)], rows, is_ruled=False)
