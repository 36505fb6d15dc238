"""Linear wave theory, and Goda's heights in and near the surf zone.

Reference: Y. Goda, Random Seas and Design of Maritime Structures.
"""

import numpy as np

from limitstates import GRAVITY, Array, Values

HIGHEST_TO_SIGNIFICANT = 1.8
SHALLOWEST = 0.5  # of H0': in less water than this, a design takes the wave at this depth


def deep_water_length(period: Values) -> Values:
    """L0 = g T² / 2π."""
    return GRAVITY * period * period / (2 * np.pi)


def wave_number(period: Values, depth: Values) -> Array:
    """The root k of ω² = g k tanh kh, to rounding error."""
    x = 2 * np.pi * depth / deep_water_length(period)
    kh = x / np.sqrt(np.tanh(x))  # Eckart's start is within 5 %, so three Newton steps suffice
    for _ in range(3):
        tanh = np.tanh(kh)
        kh = kh - (kh * tanh - x) / (tanh + kh * (1 - tanh * tanh))
    return kh / depth


def group_term(kh: Values) -> Array:
    """2kh / sinh 2kh, without overflow in deep water."""
    return 2 * kh / np.sinh(np.minimum(2 * kh, 600.0))


def shoaling_coefficient(period: Values, depth: Values) -> Array:
    """Ks by linear theory."""
    kh = wave_number(period, depth) * depth
    return 1 / np.sqrt(np.tanh(kh) * (1 + group_term(kh)))


def _steepness_gain(period: Values, depth: Values) -> Values:
    """What nonlinear shoaling adds to Ks, over H0'^1.27."""
    l0 = deep_water_length(period)
    return 0.0015 * (depth / l0) ** -2.87 * l0**-1.27


def nonlinear_shoaling_coefficient(offshore_height: Values, period: Values, depth: Values) -> Array:
    """Ks = linear Ks + 0.0015 (h/L0)^−2.87 (H0'/L0)^1.27, after Kweon and Goda."""
    return shoaling_coefficient(period, depth) + _steepness_gain(period, depth) * offshore_height**1.27


def turned_angle(angle: float, reduction: float) -> float:
    """The angle to the wall's normal, in degrees, after Goda's turn of the waves towards it."""
    return max(abs(angle) - reduction, 0.0)


def seaward_depth(depth: Values, hs: Values, bed_slope: Values) -> Values:
    """The depth hb five significant heights seaward of the wall."""
    return depth + 5 * hs * bed_slope


def breaking_height(period: Values, depth: Values, hs: Values, bed_slope: Values) -> Array:
    """The highest single wave that reaches the wall unbroken."""
    l0 = deep_water_length(period)
    hb = seaward_depth(depth, hs, bed_slope)
    return -0.17 * l0 * np.expm1(-1.5 * np.pi * hb / l0 * (1 + 15 * bed_slope ** (4 / 3)))


def highest_wave(hs: Values, period: Values, depth: Values, bed_slope: Values) -> Array:
    """Hmax where only Hs at the toe is known: 1.8 Hs, up to the breaking limit."""
    return np.minimum(HIGHEST_TO_SIGNIFICANT * hs, breaking_height(period, depth, hs, bed_slope))


def heights_at_toe(
    offshore_height: Values, period: Values, depth: Values, bed_slope: Values, nonlinear: bool = False
) -> tuple[Array, Array]:
    """Hs and Hmax at the toe, from the equivalent deep-water height H0', with linear or `nonlinear` shoaling."""
    h0, m = offshore_height, bed_slope
    l0 = deep_water_length(period)
    s = np.maximum(h0 / l0, 1e-12)
    shoaled = (
        nonlinear_shoaling_coefficient(h0, period, depth) if nonlinear else shoaling_coefficient(period, depth)
    ) * h0
    surf = s**-0.38 * np.exp(20 * m**1.5) * h0
    peak = s**-0.29 * np.exp(2.4 * m)
    deep = depth / l0 >= 0.2

    hs = np.minimum(0.028 * surf + 0.52 * np.exp(4.2 * m) * depth, np.maximum(0.92, 0.32 * peak) * h0)
    hs = np.where(deep, shoaled, np.minimum(hs, shoaled))
    hb = seaward_depth(depth, hs, m)
    hmax = np.minimum(0.052 * surf + 0.63 * np.exp(3.8 * m) * hb, np.maximum(1.65, 0.53 * peak) * h0)
    unbroken = HIGHEST_TO_SIGNIFICANT * shoaled
    return hs, np.where(deep, unbroken, np.minimum(hmax, unbroken))


def offshore_height_for(hs: Values, period: Values, depth: Values, bed_slope: Values, nonlinear: bool = False) -> Array:
    """The H0' for which `heights_at_toe` gives this Hs.

    That Hs is the least of three heights that each grow with H0', so H0' is the greatest of their three inverses.
    """
    l0, m, linear = deep_water_length(period), bed_slope, shoaling_coefficient(period, depth)
    unbroken = hs / linear
    if nonlinear:
        gain = _steepness_gain(period, depth)
        unbroken = np.minimum(unbroken, (hs / gain) ** (1 / 2.27))
        for _ in range(5):  # Newton's steps, from above on a convex curve
            added = gain * unbroken**1.27
            unbroken = unbroken - ((linear + added) * unbroken - hs) / (linear + 2.27 * added)
    above_depth_limit = np.maximum(hs - 0.52 * np.exp(4.2 * m) * depth, 0.0)
    in_surf = (above_depth_limit / (0.028 * l0**0.38 * np.exp(20 * m**1.5))) ** (1 / 0.62)
    at_peak = np.minimum(hs / 0.92, (hs / (0.32 * l0**0.29 * np.exp(2.4 * m))) ** (1 / 0.71))
    return np.where(depth / l0 >= 0.2, unbroken, np.maximum(unbroken, np.maximum(in_surf, at_peak)))


def surf_zone_highest_wave(
    hs: Values, period: Values, depth: Values, bed_slope: Values, nonlinear: bool = False
) -> Array:
    """Hmax where only Hs at the toe is known, as that of the deep-water sea which gives this Hs."""
    offshore = offshore_height_for(hs, period, depth, bed_slope, nonlinear)
    return heights_at_toe(offshore, period, depth, bed_slope, nonlinear)[1]
