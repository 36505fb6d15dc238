"""The slip circle, slice by slice."""

import numpy as np

from limitstates.mound import LEAST_M_ALPHA, Circles, slices
from studies.calculation.document import Heading, Pen, Table, Text
from studies.calculation.expressions import Expr, Quantity
from studies.calculation.figures import printed
from studies.seas.mound import Mound
from studies.structures.caisson.particulars import Slip
from studies.structures.caisson.statics import SLIP_FACTOR, code_name
from studies.text.language import N_, NC_

_SEARCH, _BISHOP = N_("circle search"), N_("simplified Bishop")
_HEADERS = (
    "x, m",
    "w, m",
    "α, °",
    "c, kPa",
    "φ, °",
    "W′, kN/m",
    "q w, kN/m",
    "mα",
    N_("Resisting, kN/m"),
    N_("Driving, kN/m"),
)
_UNITS = ("m", "m", "°", "Pa", "°", "N/m", "N/m", "", "N/m", "N/m")


def layer_table(mound: Mound, base: float) -> Table:
    """With the caisson's base at this level."""
    ground, rows = mound.ground, []
    for number, (name, top, weight) in enumerate(zip(mound.layers, ground.tops, ground.unit_weights, strict=True)):
        values = base - top, mound.means[f"{name}_cohesion"], mound.means[f"{name}_friction_angle"], weight
        cells = map(printed, values, ("m", "Pa", "°", "N/m³"))
        rows += (
            [[N_("Subsoil layer {number}", number=number) if number else NC_("the soil", "Mound"), *cells]]
            if number or ground.thickness
            else []
        )
    headers = N_("Ground"), N_("Top's level, m"), N_("Mean c, kPa"), N_("Mean φ, °"), N_("Submerged unit weight, kN/m³")
    return Table(N_("The ground"), headers, rows)


def _slice_columns(mound: Mound, found: Slip) -> np.ndarray:
    """The columns of `_HEADERS`, slice by slice from the exit to the caisson."""
    assert found.circle and found.strip_m
    cut = slices(
        mound.ground,
        mound.strengths({}, 1),
        Circles(*np.array([[found.strip_m], [found.circle.x_m], [found.circle.y_m]])),
    )
    weight, load = cut.overburden * cut.width, found.vertical_force_n_m * cut.loaded * cut.width
    m_alpha = np.maximum(cut.m_alpha(found.safety_factor), LEAST_M_ALPHA)
    resisting = (cut.cohesion * cut.width + (weight + load) * cut.tan_friction) / m_alpha
    angles = np.degrees(np.arcsin(cut.sin)), np.degrees(np.arctan(cut.tan_friction))
    columns = (
        cut.x,
        cut.width,
        angles[0],
        cut.cohesion,
        angles[1],
        weight,
        load,
        m_alpha,
        resisting,
        (weight + load) * cut.sin,
    )
    table = np.reshape(np.broadcast_arrays(*columns), (len(columns), -1))
    table = table[:, table[1] > 1e-4]
    return table[:, table[0].argsort()]


def slip_check(pen: Pen, mound: Mound, found: Slip, loads: tuple[Quantity, Quantity, Quantity], limit: Expr) -> None:
    """Under N, F_H and the resultant's t. The circle comes from a search, so the workbook cannot follow."""
    (normal, horizontal, arm), check = loads, pen.check_named(SLIP_FACTOR.name, code_name("mound"))
    pen.add(Heading("Slip through the mound and the subsoil"))
    value, circle = pen.after(_SEARCH).value, found.circle
    if circle is None:
        pen.add(Text(N_("There is no circle to check: see the cautions.")))
        pen.compare(check, value("sf_slip", "F_s", "slip safety factor", found.safety_factor), limit, live=False)
        return
    pen.after("statics").line("strip_pressure", "q", "pressure on the strip 2t", normal / (2 * arm), "Pa")
    value("circle_x", "x_0", "centre, seaward of the heel", circle.x_m, "m")
    height = value("circle_y", "a", "centre, above the base", circle.y_m, "m")
    radius = value("circle_radius", "R", "radius", circle.radius_m, "m")
    assumed = value("sf_slip", "F_s", "Fs taken in mα", found.safety_factor)
    table = _slice_columns(mound, found)
    rows = [[*map(printed, line, _UNITS)] for line in table.T.tolist()]
    sums = table[-2:].sum(axis=1)
    note = N_(
        "mα = cos α + sin α tan φ / Fs, and at least {least_m_alpha:g}. Resisting = (c w + (W′ + q w) tan φ) / "
        "mα. Driving = (W′ + q w) sin α. The slices are Gauss's: three in each stretch of one soil and one "
        "load.",
        least_m_alpha=LEAST_M_ALPHA,
    )
    total = [N_("Sum"), *[""] * (len(_HEADERS) - 3), *(printed(each, "N/m") for each in sums)]
    pen.add(Table(N_("Slices of the critical circle"), _HEADERS, [*rows, total], note, totals=1))
    by_hand = pen.after(_BISHOP).by_hand
    resisting = by_hand.value("resisting", "Σ_r", "resisting, from the table", sums[0], "N/m")
    driving = by_hand.value("driving", "Σ_d", "driving, from the table", sums[1], "N/m")
    factor = by_hand.line(
        assumed.name, "F_s", "slip safety factor", resisting / (driving + horizontal * (height / radius))
    )
    pen.compare(check, factor, limit, live=False)
