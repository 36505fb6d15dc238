"""The lines of the circular and the plane slip, which carry the whole caisson with them."""

from dataclasses import dataclass

import numpy as np

from studies.answers.checks import Check
from studies.calculation.conditions import Conditions
from studies.calculation.document import Heading, Pen, Text
from studies.calculation.expressions import (
    Expr,
    Quantity,
    choose,
    cos_degrees,
    fraction,
    greatest,
    least,
    sin_degrees,
    sqrt,
)
from studies.calculation.ground import SEARCH, BaseLoads, bishop_lines, no_circle, slices_of, strip_lines
from studies.seas.site import Site
from studies.structures.caisson.overall_slips import CANNOT_SLIP, Side
from studies.structures.caisson.slip import mound_of
from studies.structures.caisson.slip_parts import CircularSlip, PlaneSlip
from studies.text.language import N_

_GROUND, _PLANE, _PLANE_SEARCH = N_("the ground"), N_("plane slip"), N_("plane search")
_DEPTH_STEPS = 10
_DIRECTIONS = {
    "harbour": N_("The ground slips towards the harbour. x runs seawards from the base's harbour-side edge."),
    "sea": N_("The ground slips towards the sea. x runs towards the harbour from the base's seaward edge."),
}


def _mound_in_words(side: Side) -> str:
    ground = side.mound.ground
    return N_(
        "The berm is {ahead:g} m wide ahead of the caisson, and {behind:g} m behind it, where it stands {raised:g} m "
        "above the base. Both slopes are 1:{cot:g}.",
        ahead=ground.rear_berm_width,
        behind=side.far_berm_width,
        raised=side.far_berm_raised,
        cot=ground.cot_slope,
    )


def circular_slip_lines(
    pen: Pen, site: Site, found: CircularSlip, check: Check | None, limit: Expr, loads: BaseLoads | None
) -> None:
    """Under the loads, or else at rest. The circle comes from a search, so the workbook cannot follow."""
    if loads is None:
        named = "overall_{}_at_rest"
        pen.add(Heading("Circular slip under the whole caisson, at rest"))
    else:
        named = "overall_{}"
        pen.add(Heading("Circular slip under the whole caisson"))
    if found.circle is None:
        pen.compare(check, no_circle(pen, named, found), limit, live=False)
        return
    side = Side.of(site, found.direction)
    pen.add(Text(_DIRECTIONS[found.direction]), Text(_mound_in_words(side)))
    strip_lines(pen, named, found, loads)
    pen.after(SEARCH).value(named.format("circle_x"), "x_0", "centre's x", found.circle.x_m, "m")
    far = side.far(np.array([found.strip_m]), np.array([found.base_width_m]))
    factor = bishop_lines(pen, named, found, slices_of(side.mound, found.circle, far), loads)
    pen.compare(check, factor, limit, live=False)


@dataclass(frozen=True)
class _Wedge:
    """The rubble over a plane that comes out of the rear slope at some depth under the base."""

    top: Quantity
    cot: Quantity
    unit_weight: Quantity
    cohesion: Quantity
    tan_friction: Expr

    @classmethod
    def of(cls, pen: Pen, site: Site, base: Quantity) -> "_Wedge":
        """Writes what it is made of, under a base of this width."""
        value, mound = pen.after(_GROUND).value, mound_of(site)
        berm = value("plane_berm", "b_r", "width of the rear berm", mound.ground.rear_berm_width, "m")
        top = pen.after(_PLANE).line("plane_top", "L_p", "top of the wedge", base + berm, "m")
        cot = value("plane_cot", "n", "cotangent of the rear slope", mound.ground.cot_slope)
        weight = value(
            "plane_unit_weight", "γ′", "rubble's submerged unit weight", mound.ground.unit_weights[0], "N/m³"
        )
        cohesion = value("plane_cohesion", "c", "rubble's cohesion", mound.means["mound_cohesion"], "Pa")
        friction = value("plane_friction", "φ", "rubble's friction angle", mound.means["mound_friction_angle"], "°")
        return cls(top, cot, weight, cohesion, sin_degrees(friction) / cos_degrees(friction))

    def factor(self, depth: Expr, normal: Quantity, horizontal: Quantity) -> Expr:
        """Fs in one expression."""
        run, load = self.top + self.cot * depth, normal + self.unit_weight * self.top * depth / 2
        resisting = self.cohesion * (run**2 + depth**2) + (load * run - horizontal * depth) * self.tan_friction
        return resisting / (load * depth + horizontal * run)


def _critical_depth(
    pen: Pen, wedge: _Wedge, thickness: Expr, found: float, loads: tuple[Quantity, Quantity]
) -> Quantity:
    """Only the workbook has the depths that are tried: the search's own, and others that an edit may make worse."""
    aside = pen.after(_PLANE_SEARCH).aside
    share = aside.value("plane_share", "s", "depth of the searched plane, over the mound's", found / thickness.value)
    depths = [share * thickness, *(fraction(step, _DEPTH_STEPS) * thickness for step in range(_DEPTH_STEPS + 1))]
    factors = [
        aside.line(
            f"plane_trial_{number}", "F_s", N_("trial plane {number}", number=number), wedge.factor(depth, *loads)
        )
        for number, depth in enumerate(depths)
    ]
    lowest = aside.line("plane_trial_least", "F_s", "least of the trial planes", least(*factors))
    worst = choose(*((each <= lowest, depth) for each, depth in zip(factors, depths, strict=True)), otherwise=thickness)
    return pen.after(_PLANE_SEARCH).line("plane_depth", "z_p", "depth of the plane's end", worst, "m", lambda own: own)


def plane_slip_lines(
    pen: Pen,
    given: Conditions,
    found: PlaneSlip,
    check: Check | None,
    limit: Expr,
    normal: Quantity,
    horizontal: Quantity,
) -> None:
    """Under a wave. The workbook follows the section and its loads, and looks for the plane again."""
    pen.add(Heading("Plane slip through the mound"))
    if found.wedge is None:
        no_mound = N_("There is no mound, and so no plane slip.")
        pen.add(Text(no_mound if found.safety_factor else N_("There is no plane to check: see the cautions.")))
        stand_in = pen.after(_PLANE_SEARCH).value("sf_plane", "F_s", "plane slip's safety factor", found.safety_factor)
        pen.compare(check, stand_in, limit, live=False)
        return
    pen.add(Text(N_("The plane runs from the base's seaward edge down to the rear slope, at the angle of least Fs.")))
    wedge, line = _Wedge.of(pen, given.site, given.base), pen.after(_PLANE).line
    searched = found.wedge.length_m * np.sin(np.radians(found.wedge.angle_deg))
    depth = _critical_depth(pen, wedge, given.levels["base"] - given.levels["seabed"], searched, (normal, horizontal))
    run = line("plane_run", "x_p", "its distance from the edge", wedge.top + wedge.cot * depth, "m")
    length = line("plane_length", "l", "length of the plane", sqrt(run**2 + depth**2), "m")
    weight = line("plane_weight", "W′", "wedge's submerged weight", wedge.unit_weight * wedge.top * depth / 2, "N/m")
    sin, cos = depth / length, run / length
    across = line("plane_across", "N_p", "force across the plane", (normal + weight) * cos - horizontal * sin, "N/m")
    along = line("plane_along", "T_p", "force along the plane", (normal + weight) * sin + horizontal * cos, "N/m")
    quotient: Expr = (wedge.cohesion * length + across * wedge.tan_friction) / along
    if not 0 < found.safety_factor < CANNOT_SLIP:
        quotient = least(greatest(quotient, 0), CANNOT_SLIP)
    pen.compare(check, line("sf_plane", "F_s", "plane slip's safety factor", quotient), limit)
