"""The lines of the circular and the plane slip, which carry the whole caisson with them."""

import numpy as np

from studies.answers.checks import Check
from studies.calculation.document import Heading, Pen, Text
from studies.calculation.expressions import Expr, Quantity, cos_degrees, greatest, least, sin_degrees
from studies.calculation.ground import SEARCH, BaseLoads, bishop_lines, no_circle, slices_of, strip_lines
from studies.seas.site import Site
from studies.structures.caisson.overall_slips import CANNOT_SLIP, Side
from studies.structures.caisson.slip import mound_of
from studies.structures.caisson.slip_parts import CircularSlip, PlaneSlip
from studies.text.language import N_

_GROUND, _PLANE, _PLANE_SEARCH = N_("the ground"), N_("plane slip"), N_("plane search")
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


def _top_of_the_wedge(pen: Pen, site: Site) -> Quantity:
    """From the base's seaward edge to the mound's harbour-side crest. It follows the workbook's width."""
    value, toe = pen.after(_GROUND).value, site.geometry.toes.length
    base: Expr = next(given for given in pen.calculation.inputs if given.name == "width")
    if toe:
        base += 2 * value("plane_toe", "b_t", "length of each toe", toe, "m")
    berm = value("plane_berm", "b_r", "width of the rear berm", mound_of(site).ground.rear_berm_width, "m")
    return pen.after(_PLANE).line("plane_top", "L_p", "top of the wedge", base + berm, "m")


def _wedge_lines(pen: Pen, site: Site, angle: Quantity) -> tuple[Quantity, Quantity]:
    """The plane's length, and the weight of the wedge above it."""
    value, line, ground = pen.after(_GROUND).value, pen.after(_PLANE).line, mound_of(site).ground
    top = _top_of_the_wedge(pen, site)
    cot = value("plane_cot", "n", "cotangent of the rear slope", ground.cot_slope)
    unit_weight = value("plane_unit_weight", "γ′", "rubble's submerged unit weight", ground.unit_weights[0], "N/m³")
    sin, cos = sin_degrees(angle), cos_degrees(angle)
    length = line("plane_length", "l", "length of the plane", top / (cos - cot * sin), "m")
    weight = line("plane_weight", "W′", "wedge's submerged weight", unit_weight * top * length * sin / 2, "N/m")
    return length, weight


def plane_slip_lines(
    pen: Pen, site: Site, found: PlaneSlip, check: Check | None, limit: Expr, normal: Quantity, horizontal: Quantity
) -> None:
    """Under a wave. The workbook follows the section and its loads, at the angle that the search found."""
    pen.add(Heading("Plane slip through the mound"))
    if found.wedge is None:
        no_mound = N_("There is no mound, and so no plane slip.")
        pen.add(Text(no_mound if found.safety_factor else N_("There is no plane to check: see the cautions.")))
        stand_in = pen.after(_PLANE_SEARCH).value("sf_plane", "F_s", "plane slip's safety factor", found.safety_factor)
        pen.compare(check, stand_in, limit, live=False)
        return
    pen.add(Text(N_("The plane runs from the base's seaward edge down to the rear slope, at the angle of least Fs.")))
    angle = pen.after(_PLANE_SEARCH).value("plane_angle", "α", "angle of the plane", found.wedge.angle_deg, "°")
    length, weight = _wedge_lines(pen, site, angle)

    value, line, means = pen.after(_GROUND).value, pen.after(_PLANE).line, mound_of(site).means
    cohesion = value("plane_cohesion", "c", "rubble's cohesion", means["mound_cohesion"], "Pa")
    friction = value("plane_friction", "φ", "rubble's friction angle", means["mound_friction_angle"], "°")
    sin, cos, tan_friction = sin_degrees(angle), cos_degrees(angle), sin_degrees(friction) / cos_degrees(friction)
    across = line("plane_across", "N_p", "force across the plane", (normal + weight) * cos - horizontal * sin, "N/m")
    along = line("plane_along", "T_p", "force along the plane", (normal + weight) * sin + horizontal * cos, "N/m")
    quotient: Expr = (cohesion * length + across * tan_friction) / along
    if not 0 < found.safety_factor < CANNOT_SLIP:
        quotient = least(greatest(quotient, 0), CANNOT_SLIP)
    pen.compare(check, line("sf_plane", "F_s", "plane slip's safety factor", quotient), limit)
