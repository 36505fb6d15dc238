"""The armour stone on the berm in front of a plain wall.

    κ = (2kh'/sinh 2kh') max(0.45 sin²θ cos²(k Bm cos θ), cos²θ sin²(k Bm cos θ))
    Ns = max(1.8, 1.3 (1 − κ)/κ^⅓ h'/Hs + 1.8 exp(−1.5 (1 − κ)²/κ^⅓ h'/Hs))        Dn = Hs/(Δ Ns)

Reference: Tanimoto, Yagyu and Goda (1982), as extended to oblique waves by Takahashi, Kimura and Tanimoto (1990).
"""

import numpy as np

from limitstates import Array, Values
from limitstates.waves import group_term, wave_number

TURN_STEPS = 15  # in which the angles of Goda's turn are tried


def widest_berm(period: Values, base_depth: Values) -> Array:
    """The formula holds for a berm under a quarter of the wavelength over the mound."""
    return 0.5 * np.pi / wave_number(period, base_depth)


def _flow_at_edge(k: Values, berm_width: Values, angle: Values) -> Array:
    """The second factor of κ."""
    theta = np.radians(angle)
    phase = k * berm_width * np.cos(theta)
    return np.maximum(0.45 * (np.sin(theta) * np.cos(phase)) ** 2, (np.cos(theta) * np.sin(phase)) ** 2)


def worst_angle(period: float, base_depth: float, berm_width: float, turned: float, unturned: float) -> float:
    """The angle from `turned` to `unturned` that brings the strongest flow, and so needs the heaviest stone.

    Unlike the pressure on the wall, the flow along the berm can grow as the waves become more oblique.
    """
    angles = np.linspace(turned, unturned, TURN_STEPS + 1)
    return float(angles[_flow_at_edge(wave_number(period, base_depth), berm_width, angles).argmax()])


def stability_number(hs: Values, period: Values, base_depth: Values, berm_width: Values, angle: Values = 0.0) -> Array:
    """Ns, for the significant period, and an angle in degrees from the wall's normal."""
    k = wave_number(period, base_depth)
    kappa = np.maximum(group_term(k * base_depth) * _flow_at_edge(k, berm_width, angle), 1e-30)
    depth_term = (1 - kappa) / np.cbrt(kappa) * base_depth / hs
    return np.maximum(1.8, 1.3 * depth_term + 1.8 * np.exp(-1.5 * (1 - kappa) * depth_term))


def stone_size(hs: Values, number: Values, stone_density: Values, water_density: Values) -> Values:
    """The nominal diameter Dn, in metres, for a stability number."""
    return hs / ((stone_density / water_density - 1) * number)
