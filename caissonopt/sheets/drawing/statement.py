"""What a drawing says of a row: its numbers as they are written, and which of them are only assumed."""

from dataclasses import dataclass
from functools import cached_property

from caissonopt.formatting import rounded_up, verdict_word, word
from caissonopt.sheets.drawing.marks import ASSUMED
from studies.answers.rows import Entry, ResultRow
from studies.calculation.figures import level_words, printed, stated_width
from studies.calculation.outline import Outline, Stratum
from studies.seas.basis import design_basis
from studies.structures.caisson.inputs import Materials
from studies.structures.caisson.works import ARMOUR_LAYERS
from studies.text.labels import capitalized
from studies.text.language import N_, _, translated

MOUND_SHAPE = ("section.berm_width", "mound.rear_berm_width", "mound.cot_slope")
CAISSON_SIZES = tuple(f"caisson.{key}" for key in ("length", "outer_wall", "inner_wall", "slab", "cap", "largest_cell"))
DENSITY_KEYS = {"cap": "caisson.cap_density", "fill": "caisson.fill_density", "water": "water.density"}

_DEPTH_OF = {"seabed": "section.depth", "base": "section.base_depth", "crest": "section.freeboard"}
_AT_A_STATION = {"high_water": N_("A.H.H.W"), "low_water": N_("A.L.L.W")}


def decimals(value: float) -> str:
    """With two, or with three if it has just three."""
    has_three = abs(value - round(value, 3)) < 1e-9 < abs(value - round(value, 2))
    return f"{value:.{3 if has_three else 2}f}"


def name_of(part: str) -> str:
    """One of our own names, to begin a label."""
    return capitalized(word(part))


@dataclass(frozen=True)
class Statement:
    """The words for one outline, in the language spoken."""

    outline: Outline

    @property
    def findings(self) -> ResultRow:
        """The outline's row, for its checks, its verdict and its remarks."""
        assert isinstance(self.outline.row, ResultRow)
        return self.outline.row

    @cached_property
    def _basis(self) -> dict[str, Entry]:
        return {entry.input: entry for entry in design_basis(self.outline.site)}

    @cached_property
    def _assumed(self) -> set[str]:
        """The dotted keys of the values that are defaults, or that stand in for what the study does not give."""
        site, basis = self.outline.site, self._basis
        found = {key for key, entry in basis.items() if entry.origin in ("default", "chosen")}
        found |= {key for key in MOUND_SHAPE if key not in basis}
        found |= {f"section.{name}" for name in site.missing_levels}
        if self.outline.densities.get("slab") == Materials().concrete_density:
            found.add("materials.concrete_density")
        return found.union(*(remark.inputs for remark in self.findings.remarks if remark.code == "build_assumed"))

    def star(self, *keys: str) -> str:
        """The mark of an assumption, if the value of any of these dotted keys is one."""
        return ASSUMED if self._assumed.intersection(keys) else ""

    def star_of_levels(self, *names: str) -> str:
        """The mark of an assumption, if any of these levels is one."""
        return self.star(*(_DEPTH_OF.get(name, "") for name in names))

    @property
    def star_of_contents(self) -> str:
        """The mark of an assumption, if the depths of the fill and the water in the cells rest on one."""
        densities = "materials.concrete_density", DENSITY_KEYS["cap"], DENSITY_KEYS["fill"]
        return self.star(*CAISSON_SIZES, *densities) or self.star_of_levels("base", "crest")

    @property
    def width(self) -> str:
        """The caisson's, in metres."""
        return stated_width(self.outline.row.width_m)

    @property
    def density(self) -> str:
        """The equivalent one, in kg/m³."""
        return printed(self.outline.row.density_kg_m3)

    def height(self, level: float) -> str:
        """A level that is worked out, to the centimetre, as DL(+)10.50."""
        return level_words(round(level, 2), self.outline.site.on_datum)

    def level(self, name: str) -> str:
        """One of the outline's, as the calculation sheet gives it."""
        return level_words(self.outline.levels[name], self.outline.site.on_datum) + self.star_of_levels(name)

    def tide(self, name: str) -> str:
        """A water level with its name, and with what it is at the tide station that gave it."""
        entry = self._basis.get(f"levels.{name}")
        is_from_station = entry is not None and entry.origin == "derived" and name in _AT_A_STATION
        at_station = f" ({translated(_AT_A_STATION[name])})" if is_from_station else ""
        return f"{name_of(name)}{at_station} {self.level(name)}"

    def member(self, name: str) -> str:
        """The thickness of a member of the build, by its key in [caisson]."""
        return f"t={decimals(getattr(self.outline.row.build, f'{name}_m'))}{self.star(f'caisson.{name}')}"

    @property
    def foot_blocks(self) -> str:
        """Their length, width and thickness."""
        blocks = self.outline.row.foot_blocks
        assert blocks is not None
        return f"{blocks.length_m:.2f}×{blocks.width_m:.2f}×{rounded_up(blocks.thickness_m, 2)}"

    @property
    def armour(self) -> str:
        """The stone, and the thickness of its layers."""
        stone = self.outline.row.berm_armour
        assert stone is not None
        return _(
            "≥ {mass} t each, {layers} layers, t={thickness:.2f}",
            mass=rounded_up(stone.laid_mass / 1e3, 2),
            layers=ARMOUR_LAYERS,
            thickness=self.outline.works.armour_thickness,
        ) + self.star("section.berm_width")

    def stratum(self, stratum: Stratum) -> str:
        """Its name."""
        return _("Layer {number}", number=stratum.number) + self.star("mound.subsoil")

    @property
    def is_infeasible(self) -> bool:
        """Whether the search found no section, and this is only the nearest."""
        return getattr(self.outline.row, "status", None) == "infeasible"

    @property
    def verdict(self) -> str:
        """OK, NG or STOP."""
        row = self.findings
        return "NG" if self.is_infeasible else verdict_word(row.verdict, stopped=row.is_stopped)

    @property
    def warning(self) -> str:
        """Why the section must not be signed; empty if it may."""
        if self.is_infeasible:
            return _("INFEASIBLE: NOT A DESIGN")
        if self.findings.verdict == "ng":
            return _("NG: FAILS A CHECK. DO NOT SIGN")
        return _("STOP: THE RESULT IS VOID. DO NOT SIGN") if self.findings.is_stopped else ""
