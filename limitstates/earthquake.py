"""The seismic-coefficient method, without waves.

    F = kh W + 2 · 7/12 kh ρw g h'²:   the inertia at the centre of gravity, and the water on each face at 0.4 h'

Reference: H. M. Westergaard (1933), Transactions of the ASCE 98(2), 418-433.
"""

from limitstates import GRAVITY, Values
from limitstates.goda import Geometry, Loads

WATER_ARM = 0.4  # of the base depth


def water_thrust(geometry: Geometry, coefficient: float) -> float:
    """On both faces together, N/m."""
    return 2 * (7 / 12) * coefficient * geometry.water_density * GRAVITY * geometry.base_depth**2


def earthquake_loads(geometry: Geometry, coefficient: float, weight: Values, centre_of_gravity: Values) -> Loads:
    """For a weight in air in N/m, whose centre is so many metres above the base."""
    inertia, water = coefficient * weight, water_thrust(geometry, coefficient)
    return Loads(inertia + water, 0.0, inertia * centre_of_gravity + water * WATER_ARM * geometry.base_depth)
