"""The posterior of an extreme-value tail whose shape has a normal prior.

Annual maxima are GEV, and the excesses of storm peaks generalized Pareto. Both have one form about a centre c:

    t(x) = (1 + shape (x − c) / scale)^(−1/shape)      F = exp(−λ t) for maxima, 1 − t for excesses over c = 0

The GEV's own location and the logarithm of its own scale have flat priors. Then λ is gamma, with the order n and the
rate Σt, and integrates out. That leaves a grid of the shape and the logarithm of the scale, with the likelihood

    scale^(1 − n) Π t^(1 + shape) / (Σt)^n for maxima,      scale^−n Π t^(1 + shape) for excesses

The first form is that of a point process, whose yearly rate above x is λ t.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaincinv

from optimizer.gaussian import Array
from studies.estimation.plausible import DRAWS

_NODES = 40  # of the grid, each way
_SHAPES = (-0.95, 1.5)  # under −1 the likelihood has no bound
_SCALES = (0.02, 12.0)  # in standard deviations of the sample
_NEGLIGIBLE = 14.0  # under the largest logarithm of the density
_MOST_NARROWINGS = 6


class ShapePrior(NamedTuple):
    """A normal distribution of the shape. A positive shape is a heavy tail, and zero a Gumbel's."""

    mean: float
    sd: float


@dataclass(frozen=True)
class Evidence:
    """`values` that stand for `count` of them: maxima, or else excesses over a threshold."""

    values: tuple[float, ...]
    count: float
    are_excesses: bool

    @property
    def centre(self) -> float:
        """The level c, at which the scale is measured."""
        return 0.0 if self.are_excesses else float(np.median(self.values))

    def likelihood(self, shapes: Array, log_scales: Array) -> tuple[Array, Array]:
        """Its logarithm, and the mean of t over the values; for a row of `log_scales` at each of the `shapes`."""
        shapes = np.where(np.abs(shapes) < 1e-9, 1e-9, shapes)[:, None]
        bent = (shapes * np.exp(-log_scales))[..., None] * (np.array(self.values) - self.centre)
        is_possible = bent.min(axis=-1) > -1
        log_t = np.log1p(np.maximum(bent, -1 + 1e-12)) / -shapes[..., None]
        found = self.count * ((1 + shapes) * log_t.mean(axis=-1) - log_scales)
        mean_t = np.ones_like(found)
        if not self.are_excesses:
            mean_t = np.exp(np.minimum(log_t, 500)).mean(axis=-1)
            found += log_scales - self.count * np.log(mean_t)
        return np.where(is_possible, found, -np.inf), mean_t


class Draws(NamedTuple):
    """Equally plausible parameters, in columns. `rate` is λ, and is 1 for excesses."""

    rate: Array
    centre: float
    scale: Array
    shape: Array


def _cells(low: Array, high: Array) -> Array:
    """The middles of the grid's cells between limits, along the last axis."""
    return low + (high - low) * (np.arange(_NODES) + 0.5) / _NODES


def _narrowed(log_density: Callable[[Array], Array], low: Array, high: Array) -> tuple[Array, Array]:
    """Cells that just cover a density, for each row of limits; and its logarithm in them."""
    for _ in range(_MOST_NARROWINGS):
        cells = _cells(low, high)
        found = log_density(cells)
        matters = found >= found.max(axis=-1, keepdims=True) - _NEGLIGIBLE
        if matters.mean(axis=-1).min() > 0.5:
            break
        step = (high - low) / _NODES
        low = np.maximum(np.where(matters, cells, np.inf).min(axis=-1, keepdims=True) - step, low)
        high = np.minimum(np.where(matters, cells, -np.inf).max(axis=-1, keepdims=True) + step, high)
    return cells, found


def _scale_cells(evidence: Evidence, shapes: Array) -> tuple[Array, Array]:
    """For each shape, a row of the logarithms of the scales that matter; and of their likelihoods."""
    deviations = np.array(evidence.values) - evidence.centre
    least, most = (float(np.sqrt(np.mean(deviations**2))) * limit for limit in _SCALES)
    at_end_point = np.maximum(-shapes * deviations.min(), -shapes * deviations.max())[:, None]
    low, high = np.log(np.maximum(at_end_point, least)), np.log(at_end_point.clip(0) + most)
    return _narrowed(lambda log_scales: evidence.likelihood(shapes, log_scales)[0], low, high)


def _shape_likelihood(evidence: Evidence, shapes: Array) -> Array:
    """Its logarithm, with the other parameters integrated out."""
    log_scales, found = _scale_cells(evidence, shapes)
    return np.logaddexp.reduce(found, axis=1) + np.log(log_scales[:, 1] - log_scales[:, 0])


@lru_cache(maxsize=64)
def _shape_cells(prior: ShapePrior, patterns: tuple[Evidence, ...]) -> tuple[Array, Array]:
    """The shapes that matter, and the logarithm of their posterior density.

    Samples that share a shape come from the same storms. So they count once: the logarithms are averaged, not added.
    """

    def log_density(shapes: Array) -> Array:
        of_prior = -0.5 * ((shapes - prior.mean) / prior.sd) ** 2
        return of_prior + sum(_shape_likelihood(evidence, shapes) / len(patterns) for evidence in patterns)

    low, high = np.clip([[prior.mean - 8 * prior.sd], [prior.mean + 8 * prior.sd]], *_SHAPES)
    return _narrowed(log_density, low, high)


def _drawn(cells: Array, log_density: Array, shares: Array) -> tuple[Array, NDArray[np.int64]]:
    """The quantiles of a density that is even within each cell, and the cells in which they lie."""
    below = np.append(0.0, np.cumsum(np.exp(log_density - log_density.max())))
    places = np.interp(shares * below[-1], below, np.arange(_NODES + 1))
    return cells[0] + (places - 0.5) * (cells[1] - cells[0]), np.minimum(places.astype(int), _NODES - 1)


def _spread_shares(irrational: float) -> Array:
    """DRAWS shares that fill the unit interval evenly, in an order that those of another irrational do not follow."""
    return (np.arange(1, DRAWS + 1, dtype=float) * irrational) % 1


@lru_cache(maxsize=16)
def _gamma_draws(order: float) -> Array:
    return gammaincinv(order, _spread_shares(math.sqrt(2))) / order


@lru_cache(maxsize=32)
def posterior_draws(prior: ShapePrior, evidence: Evidence, patterns: tuple[Evidence, ...]) -> Draws:
    """`evidence` tells the location and the scale, and any `patterns` the shape. The shapes come in rising order."""
    shapes, log_density = _shape_cells(prior, patterns)
    shape, rows = _drawn(shapes, log_density, (np.arange(DRAWS) + 0.5) / DRAWS)
    log_scales = _scale_cells(evidence, shapes)[0]
    likelihoods, mean_t = evidence.likelihood(shapes, log_scales)
    shares, log_scale, rate = _spread_shares((math.sqrt(5) - 1) / 2), np.empty(DRAWS), np.empty(DRAWS)
    for row in np.unique(rows):
        own = rows == row
        log_scale[own], columns = _drawn(log_scales[row], likelihoods[row], shares[own])
        rate[own] = 1 / mean_t[row, columns]
    if not evidence.are_excesses:
        rate *= _gamma_draws(evidence.count)
    return Draws(rate[:, None], evidence.centre, np.exp(log_scale)[:, None], shape[:, None])
