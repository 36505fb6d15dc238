"""Sliding, overturning and bearing of a caisson.

    N = We − F_V      M = We B/2 − ⅔ F_V B − M_H      t = M/N
    sliding μN − F_H;   overturning M;   bearing q − p, with p = 2N/3t if t ≤ B/3, else 4N/B − 6M/B²

Toes lengthen the base, and add their own weight. They leave the uplift as it is under the body alone.

Reference: Y. J. Cho (2024), J. Korean Soc. Coastal Ocean Eng. 36(2), 50-60.
"""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from limitstates import GRAVITY, Array, Values
from limitstates.goda import Geometry, Loads

MODES = ("sliding", "overturning", "bearing")

_NO_FLOOR = 1e-15


def weight(geometry: Geometry, width: Values, density: Values) -> Values:
    """Weight in air, N/m, with any toes. The width and the density are the body's."""
    return density * (GRAVITY * geometry.height) * width + GRAVITY * geometry.toes.area * geometry.toes.density


def submerged_pressure(geometry: Geometry, density: Values, immersion: Values | None = None) -> Values:
    """Weight less buoyancy over one metre of width, Pa. The immersion defaults to the base depth."""
    immersion = geometry.base_depth if immersion is None else immersion
    return density * (GRAVITY * geometry.height) - (geometry.water_density * GRAVITY) * immersion


def toes_under_water(geometry: Geometry, weight_factor: Values = 1.0) -> Values:
    """Their weight less their buoyancy, N/m."""
    return GRAVITY * geometry.toes.area * (weight_factor * geometry.toes.density - geometry.water_density)


def submerged_weight(geometry: Geometry, width: Values, density: Values) -> Values:
    """We, N/m."""
    return width * submerged_pressure(geometry, density) + toes_under_water(geometry)


class Base(NamedTuple):
    """A plain rectangle that bears on the mound just as a caisson does: with its width, its N, its M and its F_H."""

    width: Values
    submerged: Values
    loads: Loads


def base_of(
    geometry: Geometry,
    width: Values,
    density: Values,
    loads: Loads,
    immersion: Values | None = None,
    weight_factor: Values = 1.0,
) -> Base:
    """Without toes it is the caisson itself.

    With them, the uplift acts a third of a toe nearer the heel than it would on the rectangle. The wave's moment is
    lessened by what that is worth.
    """
    submerged, toe = submerged_pressure(geometry, density * weight_factor, immersion), geometry.toes.length
    if not toe:
        return Base(width, submerged, loads)
    whole, uplift = width + 2 * toe, loads.uplift_per_width * width
    spread = (submerged * width + toes_under_water(geometry, weight_factor)) / whole
    return Base(whole, spread, Loads(loads.horizontal, uplift / whole, loads.moment - uplift * toe / 3))


def _relative_margin(resistance: Values, load: Values, floor: float = _NO_FLOOR) -> Array:
    return (resistance - load) / np.sqrt(resistance * resistance + (load * load + floor * floor))


def _bearing_reserve(normal: Values, capacity: Values) -> Array:
    """The least M/B² that keeps p under q, for the reaction N/B."""
    triangular = np.minimum(normal, 0.5 * capacity)
    return (2 / 3) * (triangular * (triangular * (1 / capacity) - 1) + normal)


def _balances(
    modes: Sequence[str], width: Values, submerged: Values, loads: Loads, friction: Values, bearing_capacity: float
) -> tuple[Values, list[tuple[Values, Values]]]:
    """The reaction N/B, and each mode's resistance and load."""
    normal = submerged - loads.uplift_per_width
    righting = 0.5 * submerged - (2 / 3) * loads.uplift_per_width
    tipping = loads.moment * (1 / (width * width))
    pairs = []
    for mode in modes:
        if mode == "sliding":
            pairs.append((friction * normal, loads.horizontal * (1 / width)))
        elif mode == "overturning":
            pairs.append((righting, tipping))
        elif mode == "bearing":
            pairs.append((righting - _bearing_reserve(normal, bearing_capacity), tipping))
        else:
            raise ValueError(f"unknown failure mode {mode!r}; choose from {', '.join(MODES)}")
    return normal, pairs


def margins(
    modes: Sequence[str], width: Values, submerged: Values, loads: Loads, friction: Values, bearing_capacity: float
) -> list[Array]:
    """One dimensionless margin for each mode, at or below zero where the caisson fails.

    Each is (resistance − load) over their root sum of squares. q − p has a pole at t = 0, so bearing sets the wave's
    moment against the largest moment that keeps p under q; that has the sign of q − p, is negative wherever t ≤ 0,
    and is smooth. The relative form also keeps a heavy caisson that crushes its bed in view of subset simulation,
    which a plain difference hides behind the light one that tips. A floating caisson fails every mode.
    """
    normal, pairs = _balances(modes, width, submerged, loads, friction, bearing_capacity)
    # Under a very wide caisson the wave's moment is next to nothing. Without the floor, bearing's margin would stay
    # near 1 until it fell off a cliff. Neither the floor nor its size moves the sign.
    floors = (0.02 * bearing_capacity if mode == "bearing" else _NO_FLOOR for mode in modes)
    values = [_relative_margin(*pair, floor) for pair, floor in zip(pairs, floors, strict=True)]
    if np.minimum.reduce(normal, axis=None) <= 0:
        turn = 1.0 - 2.0 * (normal <= 0)
        values = [np.minimum(margin, turn * margin) for margin in values]
    return values


def plain_margins(
    modes: Sequence[str], width: Values, submerged: Values, loads: Loads, friction: Values, bearing_capacity: float
) -> list[Array]:
    """With the signs of `margins`, for less work. They serve to count failures, and not to search for them."""
    normal, pairs = _balances(modes, width, submerged, loads, friction, bearing_capacity)
    return [np.minimum(resistance - load, normal) for resistance, load in pairs]


def required_width(
    modes: Sequence[str],
    submerged: float,
    loads: Loads,
    friction: float,
    bearing_capacity: Values,
    safety_factor: Values,
) -> Array:
    """The least width with this safety factor against sliding and overturning, and p within q; infinite if none."""
    normal = submerged - loads.uplift_per_width
    righting = 0.5 * submerged - (2 / 3) * loads.uplift_per_width
    with np.errstate(divide="ignore", invalid="ignore"):
        widths = {
            "sliding": safety_factor * loads.horizontal / np.maximum(friction * normal, 0),
            "overturning": np.sqrt(safety_factor * loads.moment / np.maximum(righting, 0)),
            "bearing": np.sqrt(loads.moment / np.maximum(righting - _bearing_reserve(normal, bearing_capacity), 0)),
        }
    return np.where(normal > 0, reduce(np.fmax, (widths[mode] for mode in modes), np.zeros(())), np.inf)


def sliding_safety_factor(geometry: Geometry, width: Values, density: Values, loads: Loads, friction: Values) -> Values:
    """μN / F_H; negative for a caisson that floats."""
    width, submerged, loads = base_of(geometry, width, density, loads)
    return friction * width * (submerged - loads.uplift_per_width) / loads.horizontal


def overturning_safety_factor(geometry: Geometry, width: Values, density: Values, loads: Loads) -> Values:
    """(We B/2 − ⅔ F_V B) / M_H, with each arm longer by a toe."""
    base = base_of(geometry, width, density, loads)
    righting = (0.5 * base.submerged - (2 / 3) * base.loads.uplift_per_width) * base.width * base.width
    return (righting + (loads.moment - base.loads.moment)) / loads.moment


def bearing_pressure(geometry: Geometry, width: Values, density: Values, loads: Loads) -> Array:
    """The heel pressure p in Pa; infinite where the caisson floats or overturns."""
    width, submerged, loads = base_of(geometry, width, density, loads)
    normal = submerged - loads.uplift_per_width  # N/B
    moment = 0.5 * submerged - (2 / 3) * loads.uplift_per_width - loads.moment / (width * width)  # M/B²
    stands = np.logical_and(normal > 0, moment > 0)
    triangular = 2 * normal * normal / (3 * np.where(stands, moment, 1.0))
    return np.where(stands, np.where(3 * moment <= normal, triangular, 4 * normal - 6 * moment), np.inf)


def base_reaction(width: Values, submerged: Values, loads: Loads) -> tuple[Values, Array]:
    """N, and the width 2t of the strip from the heel over which it acts evenly.

    The strip is negative where the resultant falls outside the base, and means nothing unless N is positive.
    """
    normal = width * (submerged - loads.uplift_per_width)
    moment = (0.5 * submerged - (2 / 3) * loads.uplift_per_width) * width * width - loads.moment
    return normal, 2 * moment / np.maximum(normal, 1e-9)


def mound_margin(normal: Values, strip: Values, strength_ratio: Values) -> Array:
    """As one of `margins`, for ground with this resistance over load."""
    margin = _relative_margin(strength_ratio, 1.0)
    return np.where((normal > 0) & (strip > 0), margin, -np.abs(margin))


def fill_density(density: Values, concrete_fraction: Values, concrete_density: Values) -> Values:
    """The fill that, with the concrete walls, gives the equivalent density."""
    return (density - concrete_fraction * concrete_density) / (1 - concrete_fraction)
