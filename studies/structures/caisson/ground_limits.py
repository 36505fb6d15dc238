"""The checks of the ground that a standard adds to Bishop's under the design wave."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from limitstates import Array
from limitstates.trough import trough_loads
from studies.seas.situations import Situation
from studies.structures.caisson.overall_slips import (
    circular_factors,
    circular_slip,
    circular_slip_remarks,
    plane_factors,
    plane_slip,
    seaward_factors,
)
from studies.structures.caisson.slip import NO_WAVE, Loaded, slip, slip_factors
from studies.structures.caisson.slip_parts import CircularSlip, PlaneSlip
from studies.structures.caisson.statics import IN_THE_TROUGH, SLIP_FACTOR, StaticLimit, design_loads
from studies.structures.caisson.survey import Survey
from studies.structures.standards import LATEST
from studies.text.language import N_
from studies.text.remarks import Remark, phrase, remark


def _bearing_at_rest(cases: Sequence[Loaded]) -> Array:
    return slip_factors([(*case[:3], NO_WAVE) for case in cases])


def _circles_at_rest(cases: Sequence[Loaded]) -> Array:
    return circular_factors([(*case[:3], None) for case in cases])


BEARING_AT_REST = replace(
    SLIP_FACTOR,
    name="safety_factor:mound_at_rest",
    quantity=N_("slip safety factor at rest"),
    value=lambda site, width, density, _: slip(site, float(width), float(density), NO_WAVE).safety_factor,
    rough=_bearing_at_rest,
    feels_waves=False,
)
CIRCULAR_SLIP = replace(
    SLIP_FACTOR,
    name="safety_factor:circular_slip",
    quantity=N_("circular slip's safety factor"),
    value=lambda site, width, density, loads: circular_slip(site, float(width), float(density), loads).safety_factor,
    rough=circular_factors,
)
CIRCULAR_SLIP_AT_REST = replace(
    SLIP_FACTOR,
    name="safety_factor:circular_slip_at_rest",
    quantity=N_("circular slip's safety factor at rest"),
    value=lambda site, width, density, _: circular_slip(site, float(width), float(density), None).safety_factor,
    rough=_circles_at_rest,
    feels_waves=False,
)
PLANE_SLIP = replace(
    SLIP_FACTOR,
    name="safety_factor:plane_slip",
    quantity=N_("plane slip's safety factor"),
    value=lambda site, width, density, loads: plane_slip(site, float(width), float(density), loads).safety_factor,
    rough=plane_factors,
)
OF_THE_GROUND = (BEARING_AT_REST, CIRCULAR_SLIP, CIRCULAR_SLIP_AT_REST, PLANE_SLIP)


def _worst_circle(survey: Survey, limit: StaticLimit) -> tuple[Situation, CircularSlip]:
    """Under the design wave, or at rest; of the situations in which a row checks it."""
    found = {
        at: circular_slip(
            at.site, survey.caisson.width, survey.caisson.density, design_loads(at.site) if limit.feels_waves else None
        )
        for at in survey.candidates(limit.measure())
    }
    return min(found.items(), key=lambda item: item[1].safety_factor)


def worst_slips(survey: Survey) -> dict[str, CircularSlip | PlaneSlip]:
    """For a row: under the design wave, each in its own worst situation."""
    site, (width, density) = survey.worst(PLANE_SLIP.measure()).site, survey.caisson.design
    plane = plane_slip(site, width, density, design_loads(site))
    return {"circular_slip": _worst_circle(survey, CIRCULAR_SLIP)[1], "plane_slip": plane}


def _rounded_down(factor: float) -> float:
    return math.floor(100 * factor) / 100


def trough_remarks(survey: Survey) -> Iterator[Remark]:
    """On ground that gives way towards the sea in the trough, which no check covers."""
    (width, density), limits = survey.caisson.design, (SLIP_FACTOR, CIRCULAR_SLIP)
    short = []
    for at in survey.candidates(IN_THE_TROUGH[1].measure()):
        factors = seaward_factors(at.site, width, density, trough_loads(at.site.geometry, at.site.design_storm.hmax))
        short += [
            (factor / LATEST.factors[own.name].least, factor, own, at)
            for factor, own in zip(factors, limits, strict=True)
        ]
    share, factor, limit, at = min(short, key=lambda each: each[0])
    if share < 1:
        least = LATEST.factors[limit.name].least
        yield remark(
            "ground_in_the_trough", quantity=limit.quantity, value=_rounded_down(factor), when=at.when, limit=least
        )


def overall_slip_remarks(survey: Survey, *, is_checked: bool) -> Iterator[Remark]:
    """On the circles of a standard that is checked. With none, on one that the latest would not pass."""
    for limit in (CIRCULAR_SLIP, CIRCULAR_SLIP_AT_REST):
        worst, found = _worst_circle(survey, limit)
        when, rule = worst.when if limit.feels_waves else phrase("at_rest", when=worst.when), LATEST.factors[limit.name]
        if is_checked:
            yield from circular_slip_remarks(found, when)
        elif found.circle and found.safety_factor < rule.least:
            value = _rounded_down(found.safety_factor)
            yield remark("fails_circular_slip", value=value, when=when, clause=rule.clause, limit=rule.least)
            return
