"""Maximum likelihood for the Gumbel distribution, to which the other extreme-value families reduce."""

import math

import numpy as np

from optimizer.gaussian import Array


def gumbel_by_likelihood(x: Array) -> tuple[float, float]:
    """The location and the scale."""
    from scipy.optimize import brentq

    excess = x - x.min()

    def score(scale: float) -> float:
        weights = np.exp(-excess / scale)
        return float(excess.mean() - weights @ excess / weights.sum() - scale)

    scale = brentq(score, 1e-6 * excess.mean(), 1.001 * excess.mean(), xtol=1e-12 * excess.mean())
    return x.min() - scale * math.log(np.exp(-excess / scale).mean()), scale


def weibull_shape(x: Array) -> float:
    """The maximum-likelihood shape of a two-parameter Weibull."""
    return float(1 / gumbel_by_likelihood(-np.log(x))[1])
