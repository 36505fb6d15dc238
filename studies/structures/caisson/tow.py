"""A caisson under tow: its draught, its stability, and the ballast that it needs."""

from collections.abc import Iterator
from dataclasses import replace

from limitstates.cells import Box, together
from limitstates.towing import LEAST_GM, Afloat
from studies.answers.checks import Check, compare
from studies.structures.caisson.particulars import Tow
from studies.text.language import N_
from studies.text.remarks import Remark, remark


def _free_surface(box: Box) -> float:
    """Σi ρ of water in every cell, about the weaker axis."""
    form, width = box.form, float(box.width)
    side, cells = (width, box.across) if width <= form.length else (form.length, box.along)
    return float(form.water_density * box.cell_area * (form.clear(side, cells) / cells) ** 2 / 12)


def tow_of(box: Box, *, liquid: bool) -> Tow:
    """The ballast is spread evenly over the cells: fill, or else `liquid` water."""
    form = box.form
    mass, kg = map(float, together(box.concrete["slab"], box.concrete["walls"], box.toes))
    toes = {"toe_volume": float(box.toes.volume), "toe_centre": float(box.toes.centre)}
    empty = ballasted = Afloat(float(box.width), form.length, mass, kg, form.water_density, **toes)
    mass_a_metre = float(box.cell_area) * (form.water_density if liquid else form.fill_density)
    depth = empty.ballast_depth(mass_a_metre, form.slab)
    if depth > 0:
        wetted = replace(empty, free_surface=_free_surface(box) * liquid)
        depth = wetted.ballast_depth(mass_a_metre, form.slab)
        ballasted = wetted.loaded(mass_a_metre * depth, form.slab + depth / 2) if depth <= form.cell_height else empty
    return Tow(
        mass_kg=mass,
        kg_m=kg,
        draught_m=empty.draught,
        gm_m=empty.gm,
        ballast_kg=mass_a_metre * depth if depth <= form.cell_height else None,
        ballast_depth_m=depth if depth <= form.cell_height else None,
        ballasted_draught_m=ballasted.draught,
        ballasted_gm_m=ballasted.gm,
        freeboard_m=form.slab + form.cell_height - ballasted.draught,
    )


def tow_checks(tow: Tow, least_freeboard: float, clause: str | None = None) -> list[Check]:
    """With its ballast. Under a standard's clause the GM is a target."""
    gm, least_gm = tow.ballasted_gm_m, LEAST_GM * tow.ballasted_draught_m
    return [
        compare("tow:gm", N_("GM under tow"), gm, "at_least", least_gm, required=bool(clause), unit="m", clause=clause),
        compare(
            "tow:freeboard",
            N_("freeboard under tow"),
            tow.freeboard_m,
            "at_least",
            least_freeboard,
            required=False,
            unit="m",
        ),
    ]


def tow_remarks(tow: Tow, height: float, base_depth: float) -> Iterator[Remark]:
    """For a caisson of this height without its cap."""
    yield remark("tow_rule")
    if tow.ballast_kg is None:
        yield remark("no_ballast_will_do")
    if tow.freeboard_m <= 0:
        yield remark("sinks_under_tow", height=height, draught=tow.ballasted_draught_m)
    elif tow.ballasted_draught_m > base_depth:
        yield remark("grounds_under_tow", draught=tow.ballasted_draught_m, depth=base_depth)
