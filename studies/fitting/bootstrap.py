"""How well a family fits a sample, by a parametric bootstrap of Anderson and Darling's statistic."""

import numpy as np

from optimizer.gaussian import Array
from studies.estimation.draws import parameter_draws as parameter_draws
from studies.estimation.families import Parameters, by_l_moments, cdf, quantile


def anderson_darling(family: str, parameters: Parameters, ordered: Array) -> Array:
    """A², which weights the tails; smaller is better."""
    count = ordered.shape[-1]
    shares = np.clip(cdf(family, parameters, ordered), 0.01 / count, 1 - 0.01 / count)
    return -count - ((2 * np.arange(count) + 1) * (np.log(shares) + np.log1p(-shares[..., ::-1]))).mean(axis=-1)


def family_p_value(family: str, sample: Array, scores: Array) -> float:
    """The share of the family's own samples that it fits worse than this one, each refitted by L-moments."""
    ordered = np.sort(sample)
    fitted = by_l_moments(family, ordered)
    simulated = quantile(family, fitted, np.sort(scores))
    worse = anderson_darling(family, by_l_moments(family, simulated), simulated) >= anderson_darling(
        family, fitted, ordered
    )
    return float((1 + worse.sum()) / (1 + worse.size))
