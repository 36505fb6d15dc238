"""Extreme-value families, fitted by maximum likelihood or by L-moments.

Every family is location + scale × (a standard variable with a shape). Functions take samples along the last axis.

Reference: J. R. M. Hosking (1990), Journal of the Royal Statistical Society B 52(1), 105-124.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.special import exprel, gamma, log_ndtr

from optimizer.gaussian import Array
from studies.estimation.likelihood import gumbel_by_likelihood
from studies.estimation.likelihood import weibull_shape as weibull_shape

ANNUAL_FAMILIES = ("gumbel", "weibull2", "weibull3", "gev")
EXCESS_FAMILIES = ("exponential", "weibull2")
PARAMETER_COUNTS = {"exponential": 1, "gumbel": 2, "weibull2": 2, "weibull3": 3, "gev": 3}


class Parameters(NamedTuple):
    location: Any
    scale: Any
    shape: Any


class UnboundedLikelihood(ValueError):
    """The likelihood has no maximum: it grows without limit as an end point nears the data."""


def _is_weibull(family: str) -> bool:
    return family not in ("gumbel", "gev")


def quantile(family: str, parameters: Parameters, scores: Array) -> Array:
    """The values with these normal scores."""
    location, scale, shape = parameters
    if _is_weibull(family):
        return location + scale * (-log_ndtr(-scores)) ** (1 / shape)
    reduced = -np.log(-log_ndtr(scores))
    return location + scale * reduced * exprel(shape * reduced)


def _hazard(family: str, parameters: Parameters, x: Array) -> Array:
    """−ln(1 − F) of a Weibull, −ln F of the others."""
    location, scale, shape = parameters
    standard = (x - location) / scale
    with np.errstate(divide="ignore", over="ignore"):
        if _is_weibull(family):
            return np.maximum(standard, 0) ** shape
        shape = np.where(np.abs(shape) < 1e-12, 1e-12, shape)
        return np.exp(-np.log1p(np.maximum(shape * standard, -1)) / shape)


def cdf(family: str, parameters: Parameters, x: Array) -> Array:
    """F(x)."""
    hazard = _hazard(family, parameters, x)
    return -np.expm1(-hazard) if _is_weibull(family) else np.exp(-hazard)


def log_likelihood(family: str, parameters: Parameters, x: Array) -> float:
    """Minus infinity if a value lies outside the support."""
    hazard, (_, scale, shape) = _hazard(family, parameters, x), parameters
    if not np.all((hazard > 0) & np.isfinite(hazard)):
        return -math.inf
    power, factor = (1 - 1 / shape, shape / scale) if _is_weibull(family) else (1 + shape, 1 / scale)
    return float(np.sum(math.log(factor) + power * np.log(hazard) - hazard))


def l_moments(ordered: Array) -> tuple[Array, Array, Array]:
    """l1, l2 and the L-skewness of sorted samples, with their last axis kept at length one."""
    count = ordered.shape[-1]
    first = np.arange(count) / (count - 1)
    second = first * (np.arange(count) - 1) / (count - 2)
    l1, l2, l3 = (
        (ordered * weights).mean(axis=-1, keepdims=True) for weights in (1, 2 * first - 1, 6 * second - 6 * first + 1)
    )
    return l1, l2, l3 / l2


def _gev_by_l_moments(l1: Array, l2: Array, skewness: Array) -> Parameters:
    shapes = np.linspace(-3, 0.99, 4000)  # no node falls on zero
    shape = np.interp(skewness, 2 * (1 - 3**shapes) / (1 - 2**shapes) - 3, shapes)
    shape = np.where(np.abs(shape) < 1e-7, 1e-7, shape)
    scale = l2 * shape / ((2**shape - 1) * gamma(1 - shape))
    return Parameters(l1 - scale * (gamma(1 - shape) - 1) / shape, scale, shape)


def _weibull_from_mirrored_gev(gev: Parameters) -> Parameters:
    shape = np.minimum(gev.shape, -0.002)  # beyond this the Weibull is at its limit, a Gumbel for minima
    return Parameters(-gev.location + gev.scale / shape, -gev.scale / shape, -1 / shape)


def by_l_moments(family: str, ordered: Array) -> Parameters:
    """The parameters whose L-moments are the sample's."""
    l1, l2, skewness = l_moments(ordered)
    zero = np.zeros_like(l1)
    if family == "exponential":
        return Parameters(zero, l1, zero + 1)
    if family == "gumbel":
        return Parameters(l1 - np.euler_gamma * l2 / math.log(2), l2 / math.log(2), zero)
    if family == "weibull2":
        shape = -math.log(2) / np.log1p(-l2 / l1)
        return Parameters(zero, l1 / gamma(1 + 1 / shape), shape)
    if family == "weibull3":
        return _weibull_from_mirrored_gev(_gev_by_l_moments(-l1, l2, -skewness))
    return _gev_by_l_moments(l1, l2, skewness)


def _gumbel_by_likelihood(x: Array) -> Parameters:
    return Parameters(*gumbel_by_likelihood(x), 0.0)


def _gev_by_likelihood(x: Array, *, bounded_above: bool = False) -> Parameters:
    """The best interior maximum of the profile likelihood of the end point.

    ln(1 + bend (x − centre)) / bend is Gumbel when x is GEV with its end point at centre − 1/bend.
    """
    from scipy.optimize import minimize_scalar

    centre = float(np.median(x) + x.mean()) / 2

    def fitted(position: float) -> Parameters:
        reach = -math.expm1(-abs(position)) or 1e-9
        bend = reach / (centre - x.min()) if position > 0 else -reach / (x.max() - centre)
        location, scale, _ = _gumbel_by_likelihood(np.log1p(bend * (x - centre)) / bend)
        return Parameters(centre + math.expm1(bend * location) / bend, scale * math.exp(bend * location), bend * scale)

    def badness(position: float) -> float:
        return -log_likelihood("gev", fitted(position), x)

    steps = np.geomspace(0.01, 12, 40)
    positions = -steps[::-1] if bounded_above else np.concatenate([-steps[::-1], steps])
    values = np.array([badness(position) for position in positions])
    troughs = 1 + np.flatnonzero((values[1:-1] <= values[:-2]) & (values[1:-1] <= values[2:]))
    if not troughs.size:
        raise UnboundedLikelihood
    best = troughs[values[troughs].argmin()]
    return fitted(minimize_scalar(badness, bounds=positions[[best - 1, best + 1]], options={"xatol": 1e-9}).x)


def by_likelihood(family: str, x: Array) -> Parameters:
    """The maximum-likelihood parameters of one sample."""
    if family == "exponential":
        return Parameters(0.0, x.mean(), 1.0)
    if family == "gumbel":
        return _gumbel_by_likelihood(x)
    if family == "weibull2":
        location, scale, _ = _gumbel_by_likelihood(-np.log(x))
        return Parameters(0.0, math.exp(-location), 1 / scale)
    if family == "weibull3":
        return _weibull_from_mirrored_gev(_gev_by_likelihood(-x, bounded_above=True))
    return _gev_by_likelihood(x)
