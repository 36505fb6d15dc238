"""A plane slip through the rubble mound, from the far corner of the caisson's base down to the near slope.

    Fs = [c l + ((N + W') cos α − F_H sin α) tan φ] / ((N + W') sin α + F_H cos α)
    l = L / (cos α − n sin α)        W' = ½ γ' L l sin α

L is the mound's top from that corner to its crest, and n the slope's cotangent. The plane is at its steepest where it
comes out at the slope's toe.

Reference: KDS 64 11 00, 4.7.3.
"""

from typing import NamedTuple

import numpy as np

from limitstates import Array
from limitstates.mound import Ground, Strengths

_TRIALS, _ROUNDS = 17, 4  # each round closes in on the best angle of the last


class Planes(NamedTuple):
    """Fs, which is infinite where nothing drives; α in radians; l in metres; and W' in N/m."""

    factor: Array
    angle: Array
    length: Array
    weight: Array


def planes_at(
    ground: Ground, strengths: Strengths, base: Array, normal: Array, horizontal: Array, angle: Array
) -> Planes:
    """At these angles, under a base of this width. The last axis is that of the cases."""
    top, sin, cos = base + ground.rear_berm_width, np.sin(angle), np.cos(angle)
    length = top / (cos - ground.cot_slope * sin)
    weight = ground.unit_weights[0] * top * length * sin / 2
    pressing, driving = (normal + weight) * cos - horizontal * sin, (normal + weight) * sin + horizontal * cos
    resisting = np.maximum(strengths.cohesion[0] * length + pressing * strengths.tan_friction[0], 0.0)
    return Planes(np.where(driving > 0, resisting / np.maximum(driving, 1e-9), np.inf), angle, length, weight)


def critical_planes(ground: Ground, strengths: Strengths, base: Array, normal: Array, horizontal: Array) -> Planes:
    """Each case's plane of the least Fs."""
    flattest, steepest = np.zeros(base.size), np.arctan2(ground.thickness, base - ground.toe)
    cases = np.arange(base.size)
    for _ in range(_ROUNDS):
        angles = np.linspace(flattest, steepest, _TRIALS)
        best = planes_at(ground, strengths, base, normal, horizontal, angles).factor.argmin(axis=0)
        flattest, steepest = angles[np.maximum(best - 1, 0), cases], angles[np.minimum(best + 1, _TRIALS - 1), cases]
    return planes_at(ground, strengths, base, normal, horizontal, angles[best, cases])
