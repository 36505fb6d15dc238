"""The checks of the ground that a standard adds to Bishop's under the design wave."""

from collections.abc import Sequence
from dataclasses import replace

from limitstates import Array
from limitstates.goda import Loads
from studies.structures.caisson.overall_slips import circular_factors, circular_slip, plane_factors, plane_slip
from studies.structures.caisson.slip import Loaded, slip, slip_factors
from studies.structures.caisson.statics import SLIP_FACTOR
from studies.text.language import N_

NO_WAVE = Loads(0.0, 0.0, 0.0)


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
