"""The first-passage probability of sliding in one storm, by regression.

    n = a (B/h)^b (Hs/h)^c, and A likewise      F = 1 − exp(−(sa/A)^0.424)
    P(Hs) = 1 − F exp(−F(1 − F) n Nw), averaged over a truncated normal Hs

References: S.-W. Kim, S. Cheon and K.-D. Suh (2012), J. Korean Soc. Coastal Ocean Eng. 24(5), 305-318;
S.-W. Kim and K.-D. Suh (2013), same journal.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from limitstates import Array, Values
from limitstates.goda import Geometry

REFERENCE_DENSITY = 2100.0
REFERENCE_FRICTION = 0.6
RARE_LIMIT = 0.001
WAVES_PER_STORM = 1000
HEIGHT_SCATTER = 0.1
DEPTH_LIMITED_HS = 0.72

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)


class PowerLaw(NamedTuple):
    """a (B/h)^b (Hs/h)^c, with the mean and standard deviation of the normal scatter factor about it."""

    a: float
    b: float
    c: float
    scatter_mean: float = 1.0
    scatter_sd: float = 0.0

    def __call__(self, relative_width: Values, relative_height: Values, score: Values | None = None) -> Values:
        value = self.a * relative_width**self.b * relative_height**self.c
        return value if score is None else value * np.maximum(self.scatter_mean + self.scatter_sd * score, 0.01)


@dataclass(frozen=True)
class DepthFit:
    """The sliding rate n and the distance scale A at one depth, for rare and for frequent sliding."""

    depth: float
    rare_rate: PowerLaw
    rare_scale: PowerLaw
    frequent_rate: PowerLaw
    frequent_scale: PowerLaw


@dataclass(frozen=True)
class Regression:
    """Fits in order of depth, and the Weibull shape of the sliding distance."""

    fits: tuple[DepthFit, ...]
    shape: float = 0.424

    def neighbours(self, depth: float) -> list[tuple[DepthFit, float]]:
        """The fits on either side of a depth, with their linear weights; beyond the table, the nearest fit."""
        depths = [fit.depth for fit in self.fits]
        below, beyond = divmod(float(np.interp(depth, depths, range(len(depths)))), 1)
        pair = zip(self.fits[int(below) :], (1 - beyond, beyond), strict=False)
        return [(fit, share) for fit, share in pair if share > 0]


def reference_geometry(depth: float, hs: float, bed_slope: float) -> Geometry:
    """The one section that the regression was fitted to.

    Its mound would reach the surface in 4.5 m of water, so below 6 m the proportions at 6 m are kept.
    """
    base_depth = max(depth - max(0.2 * depth, 3.0), 0.5 * depth)
    berm_depth = max(base_depth - 1.5, 0.5 * base_depth)
    return Geometry(depth, base_depth, berm_depth, 0.6 * hs, bed_slope=bed_slope, water_density=1030.0)


def rate_and_scale(
    regression: Regression, width: Values, hs: Values, depth: float, scatter: tuple[Values, Values] | None = None
) -> tuple[Array, Array]:
    """The share n of waves that cause sliding, and the scale A of its distance in metres."""
    b, h = width / depth, hs / depth
    z1, z2 = scatter or (None, None)
    rate = scale = np.zeros(())
    for fit, share in regression.neighbours(depth):
        rare = fit.rare_rate(b, h) <= RARE_LIMIT
        rate = rate + share * np.where(rare, fit.rare_rate(b, h, z1), fit.frequent_rate(b, h, z1))
        scale = scale + share * np.where(rare, fit.rare_scale(b, h, z2), fit.frequent_scale(b, h, z2))
    return np.minimum(rate, 1.0), scale


def height_quadrature(regression: Regression, width: Values, hs: float, depth: float) -> tuple[Array, Array]:
    """Heights and weights, along a new last axis, that average over the scatter of Hs.

    The range is split where a fit changes branch, so that the average is smooth in the width.
    """
    upper = min((1 + 3 * HEIGHT_SCATTER) * hs, DEPTH_LIMITED_HS * depth)
    lower = min((1 - 3 * HEIGHT_SCATTER) * hs, upper * (1 - 1e-9))
    b = np.asarray(width, dtype=float) / depth
    laws = [fit.rare_rate for fit, _ in regression.neighbours(depth)]
    switches = [np.clip(depth * (RARE_LIMIT / law(b, 1.0)) ** (1 / law.c), lower, upper) for law in laws]
    edges = np.sort(np.stack([np.full_like(b, lower), *switches, np.full_like(b, upper)], axis=-1))
    half = 0.5 * np.diff(edges)[..., None]
    heights = edges[..., :-1, None] + half * (1 + _NODES)
    weights = half * _WEIGHTS * np.exp(-0.5 * ((heights / hs - 1) / HEIGHT_SCATTER) ** 2)
    heights, weights = heights.reshape(*b.shape, -1), weights.reshape(*b.shape, -1)
    return heights, weights / weights.sum(axis=-1, keepdims=True)


def passage_given_storm(
    rate: Values, scale: Values, distance: float, shape: float, waves: float, initial: float | None = None
) -> Array:
    """P(Hs), accurate when it is very small. `initial`, a FORM probability, takes the place of the leading 1 − F."""
    exceeds = np.exp(-((distance / scale) ** shape))
    start = exceeds if initial is None else initial
    return start - (1 - start) * np.expm1(-(1 - exceeds) * exceeds * rate * waves)


def first_passage_probability(
    regression: Regression,
    equivalent_width: Values,
    hs: float,
    msl_depth: float,
    distance: float,
    *,
    waves: float = WAVES_PER_STORM,
    initial: float | None = None,
    scatter: tuple[Values, Values] | None = None,
) -> Array:
    """The chance that one wave of the storm slides the reference section further than `distance`.

    `scatter` gives normal scores of the factors Z1 on n and Z2 on A, which are otherwise left out.
    """
    stands = np.asarray(equivalent_width) > 0
    width = np.maximum(equivalent_width, 1e-3)
    heights, weights = height_quadrature(regression, width, hs, msl_depth)
    rate, scale = rate_and_scale(regression, width[..., None], heights, msl_depth, scatter)
    probability = (weights * passage_given_storm(rate, scale, distance, regression.shape, waves, initial)).sum(axis=-1)
    return np.where(stands, np.minimum(probability, 1.0), 1.0)
