"""What a fitted distribution, and the sample behind it if that is known, tell of a tail.

The sample gives only its pattern. It is shifted and stretched until its own fit is the stated distribution, so β
follows a distribution that has been edited since. As `fit` writes them, the two agree, and nothing moves.
"""

import math
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy.special import ndtri

from optimizer.distributions import Distribution, Mixture, Weibull
from optimizer.gaussian import Array
from studies.estimation.families import UnboundedLikelihood, by_l_moments, by_likelihood, quantile
from studies.estimation.plausible import Estimator, family_of
from studies.estimation.posterior import Evidence

Samples: TypeAlias = tuple[tuple[float, ...], ...]  # one for each population of storms

_MOST_MADE_UP = 200
_FEWEST_MADE_UP = 5
_MOST_WEIGHED = 2000  # of a longer sample, so many of its quantiles stand for it
_ANCHORS = np.array([0.0, 2.054])  # the normal scores of the median, and of the value that one in fifty passes


class Aligned(NamedTuple):
    """A sample as it stands for a distribution; by what it was stretched; and by what share its rare value moved.

    Its `pattern` is the sample before that, and tells the shape. The quantiles of a family with a fixed tail have none.
    """

    evidence: Evidence
    pattern: Evidence | None
    stretch: float
    move: float


def populations_of(fitted: Distribution) -> list[tuple[Distribution, float]]:
    """The distributions that were fitted apart, each with its share of the values."""
    if isinstance(fitted, Mixture):
        return [(fitted.first, fitted.share), (fitted.second, 1 - fitted.share)]
    return [(fitted, 1.0)]


def has_own_shape(fitted: Distribution, *, peaks: bool) -> bool:
    """Whether its tail was fitted, rather than fixed by its family."""
    families = {family_of(part, peaks=peaks) for part, __ in populations_of(fitted)}
    return bool(families & {"gev", "weibull3"}) or (peaks and "weibull2" in families)


def _refitted_anchors(family: str, ordered: Array, estimator: Estimator) -> Array:
    """The quantiles at the anchors, by the sample's own fit."""
    if family == "normal":
        return ordered.mean() + ordered.std() * _ANCHORS
    if family == "lognormal":
        return np.exp(_refitted_anchors("normal", np.log(ordered), estimator))
    try:
        parameters = by_likelihood(family, ordered) if estimator == "mle" else by_l_moments(family, ordered)
    except UnboundedLikelihood:
        parameters = by_l_moments(family, ordered)
    return quantile(family, parameters, _ANCHORS)


def _aligned(
    fitted: Distribution, count: float, estimator: Estimator, sample: tuple[float, ...] | None, peaks: bool
) -> Aligned:
    """For one population. With no sample, the distribution's own quantiles stand in for it."""
    are_excesses = peaks and isinstance(fitted, Weibull)
    threshold = fitted.location if peaks and isinstance(fitted, Weibull) else 0.0
    if sample is None:
        size = min(max(round(count), _FEWEST_MADE_UP), _MOST_MADE_UP)
        values = fitted.from_normal(ndtri((np.arange(size) + 0.5) / size)) - threshold
    else:
        values = np.sort(sample)
    own = _refitted_anchors(family_of(fitted, peaks=peaks), values, estimator)
    stated = fitted.from_normal(_ANCHORS) - threshold
    stretch = float(stated[1] / own[1] if are_excesses else np.ptp(stated) / np.ptp(own))
    move = float((stated[1] - own[1]) / (own[1] + threshold))
    if values.size > _MOST_WEIGHED:
        values = np.quantile(values, (np.arange(_MOST_WEIGHED) + 0.5) / _MOST_WEIGHED, method="hazen")
    as_given, moved = (
        Evidence(tuple(each.tolist()), count, are_excesses)
        for each in (values, stated[1] + stretch * (values - own[1]))
    )
    tells_shape = sample is not None or has_own_shape(fitted, peaks=peaks)
    return Aligned(moved, as_given if tells_shape else None, stretch, move)


@lru_cache(maxsize=256)
def aligned_samples(
    fitted: Distribution, size: int, estimator: Estimator, samples: Samples | None, *, peaks: bool
) -> tuple[Aligned, ...]:
    """For each population of a distribution that was fitted to `size` values in all."""
    parts = populations_of(fitted)
    if samples is None:
        return tuple(_aligned(part, max(share * size, 3), estimator, None, peaks) for part, share in parts)
    weight = size / math.fsum(map(len, samples))
    pairs = zip(parts, samples, strict=True)
    return tuple(_aligned(part, max(weight * len(own), 3), estimator, own, peaks) for (part, __), own in pairs)
