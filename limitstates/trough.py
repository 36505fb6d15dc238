"""The pull of a wave's trough on a vertical wall, which is towards the sea.

    pn = ½ ρw g H from the depth H/2 down, falling evenly to zero at the water level; no suction under the base

Reference: KDS 64 10 10:2024, 4.3.9.2.2.
"""

import numpy as np

from limitstates import GRAVITY, Values
from limitstates.goda import Geometry, Loads


def trough_loads(geometry: Geometry, height: Values) -> Loads:
    """For a wave of this height; the moment is about the base. A shallow base cuts the triangle short."""
    depth = geometry.base_depth
    rising = np.minimum(height / 2, depth)
    pressure, below = geometry.water_density * GRAVITY * rising, depth - rising
    upper, lower = pressure * rising / 2, pressure * below
    return Loads(upper + lower, 0.0, upper * (below + rising / 3) + lower * below / 2)
