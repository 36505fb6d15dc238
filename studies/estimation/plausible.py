"""The distributions that may lie behind one that was fitted to so many values.

For a family with only a location and a scale this is exact. Many standard samples of that size are fitted, giving
(a, b), and each stands for the truth under which the real sample would have been fitted as it was:

    scale' = scale / b,   location' = location − a scale'

A two-parameter Weibull, or a lognormal, is such a family in the logarithm. Three-parameter families take the bootstrap
of `draws.py`, with the fitted distribution's L-moments for the sample's.

Reference: J. F. Lawless (2003), Statistical Models and Methods for Lifetime Data, 2nd edition, section 5.5.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaincinv, ndtr, ndtri_exp

from optimizer.distributions import GEV, Distribution, Gumbel, Lognormal, Mixture, Normal, Weibull
from optimizer.errors import ParameterError
from optimizer.gaussian import Array, log_hazard, normal_quadrature
from studies.estimation.draws import draws_for_moments
from studies.estimation.families import by_l_moments, quantile
from studies.estimation.mixtures import Storms

Estimator = Literal["mle", "lmoments"]
Quantiles: TypeAlias = Callable[[Array], Array]  # of normal scores; one row for each plausible distribution

DRAWS = 20_000
LARGEST_SIMULATED = 100  # beyond this sample size, deviations are scaled down by its root

_SEED = 20_260  # fixed: the draws stand for an integral, and belong to the sea area rather than to a study


def _standard_samples(size: int) -> Array:
    return np.sort(np.random.default_rng(_SEED).standard_normal((DRAWS, size)))


def _gumbel_by_likelihood(x: Array, scale: Array) -> tuple[Array, Array]:
    """For every row, by Newton's steps from a first `scale`."""
    excess = x - x[:, :1]
    for _ in range(5):
        weights = np.exp(-excess / scale)
        weights /= weights.sum(axis=1, keepdims=True)
        mean, square = ((weights * power).sum(axis=1, keepdims=True) for power in (excess, excess * excess))
        score = excess.mean(axis=1, keepdims=True) - mean - scale
        scale = scale + score / (1 + (square - mean**2) / scale**2)
    return x[:, :1] - scale * np.log(np.exp(-excess / scale).mean(axis=1, keepdims=True)), scale


@lru_cache(maxsize=16)
def _standard_fits(family: str, size: int, estimator: Estimator) -> tuple[Array, Array]:
    """The locations and scales that samples of a standard "normal" or "gumbel" are fitted with."""
    scores = _standard_samples(size)
    if family == "normal":
        return scores.mean(axis=1, keepdims=True), scores.std(axis=1, keepdims=True)
    samples = -log_hazard(scores)
    location, scale, _ = by_l_moments("gumbel", samples)
    return _gumbel_by_likelihood(samples, scale) if estimator == "mle" else (location, scale)


def _l_moments(fitted: Distribution) -> tuple[Array, Array, Array]:
    nodes, weights = normal_quadrature()
    values, shares = fitted.from_normal(nodes), ndtr(nodes)
    l1, l2, l3 = (weights @ (values * p) for p in (1, 2 * shares - 1, 6 * shares**2 - 6 * shares + 1))
    return np.array(l1), np.array(l2), np.array(l3 / l2)


def _even_shares() -> Array:
    return (np.arange(DRAWS)[:, None] + 0.5) / DRAWS


def family_of(fitted: Distribution, *, peaks: bool) -> str:
    """Which parameters were fitted. A Weibull's location was not, if it is zero or the threshold of storm peaks."""
    if isinstance(fitted, Weibull):
        if peaks and fitted.shape == 1:
            return "exponential"
        return "weibull2" if peaks or fitted.location == 0 else "weibull3"
    if isinstance(fitted, Mixture):
        if not peaks:
            raise ParameterError("needs storms_per_year, since a mixture is fitted to storm peaks")
        return "mixture"
    if isinstance(fitted, Gumbel | GEV | Normal | Lognormal):
        return type(fitted).__name__.lower()
    raise ParameterError("needs a Gumbel, Weibull, GEV, normal or lognormal distribution with some scatter")


def _simulated(fitted: Distribution, family: str, size: int, estimator: Estimator) -> Quantiles:
    if isinstance(fitted, Gumbel):
        a, b = _standard_fits("gumbel", size, estimator)
        return lambda z: fitted.location + fitted.scale * (-log_hazard(z) - a) / b
    if isinstance(fitted, Normal | Lognormal):
        a, b = _standard_fits("normal", size, "mle")
        return lambda z: fitted.from_normal(np.clip((z - a) / b, -100, 100))
    if isinstance(fitted, Weibull) and family == "exponential":
        means = gammaincinv(size, _even_shares()) / size
        return lambda z: fitted.location + (fitted.from_normal(z) - fitted.location) / means
    if isinstance(fitted, Weibull) and family == "weibull2":
        if estimator == "mle":
            a, b = _standard_fits("gumbel", size, "mle")
            return lambda z: fitted.location + fitted.scale * np.exp((log_hazard(-z) + a) / (b * fitted.shape))
        excess = draws_for_moments(family, _l_moments(Weibull(fitted.scale, fitted.shape)), _standard_samples(size))
        return lambda z: fitted.location + quantile(family, excess, z)
    drawn = draws_for_moments(family, _l_moments(fitted), _standard_samples(size))
    return lambda z: quantile(family, drawn, z)


def plausible_quantiles(fitted: Distribution, size: int, estimator: Estimator, *, peaks: bool) -> Quantiles:
    """The quantile functions of DRAWS equally plausible truths."""
    simulated = _simulated(fitted, family_of(fitted, peaks=peaks), min(size, LARGEST_SIMULATED), estimator)
    if size <= LARGEST_SIMULATED:
        return simulated
    share = math.sqrt(LARGEST_SIMULATED / size)
    return lambda z: share * simulated(z) + (1 - share) * fitted.from_normal(z)


def plausible_rates(rate: float, size: int) -> Array:
    """Of storms, after so many were counted; one for each draw."""
    return np.random.default_rng(_SEED + 1).permutation(gammaincinv(size + 0.5, _even_shares()) * rate / size)


def population_order(number: int) -> NDArray[np.int64]:
    """An order for the draws of one population, which makes them independent of another's."""
    return np.random.default_rng(_SEED + 2 + number).permutation(DRAWS)


def plausible_populations(fitted: Mixture, rate: float, size: int, estimator: Estimator) -> list[Storms]:
    """Each was fitted to its own share of the peaks, so their errors are independent."""
    found, hazards = [], np.array([1.0, math.e])
    for number, (part, share) in enumerate(((fitted.first, fitted.share), (fitted.second, 1 - fitted.share))):
        assert isinstance(part, Weibull)
        count = max(round(share * size), 3)
        excess = plausible_quantiles(part, count, estimator, peaks=True)(-ndtri_exp(-hazards)) - part.location
        order = population_order(number)
        scale, shape = excess[order, :1], 1 / np.log(excess[order, 1:] / excess[order, :1])
        found.append(Storms(np.roll(plausible_rates(share * rate, count), number), part.location, scale, shape))
    return found
