"""The uncertainty of a fit, by a parametric bootstrap that is solved for the parameters.

Each replicate draws a standard sample, and finds the parameters that would turn that sample's L-moments into the
record's. The percentiles of those are exact confidence limits for the one- and two-parameter families, and close
to it for the others, where plain percentile intervals of so few maxima fall well short.

Reference: S. Weerahandi (1993), Journal of the American Statistical Association 88(423), 899-905.
"""

from collections.abc import Callable

import numpy as np

from optimizer.gaussian import Array
from studies.estimation.families import Parameters, l_moments, quantile

_SHAPE_RANGES = {"gev": (-1.0, 0.9), "weibull3": (0.02, 3.0), "weibull2": (0.002, 5.0)}  # for a Weibull, of 1/shape


def _solve_increasing(
    function: Callable[[Array], Array], target: Array, lower: float, upper: float, count: int
) -> Array:
    low, high = np.full((count, 1), lower), np.full((count, 1), upper)
    for _ in range(22):
        middle = (low + high) / 2
        under = function(middle) < target
        low, high = np.where(under, middle, low), np.where(under, high, middle)
    return (low + high) / 2


def parameter_draws(family: str, sample: Array, scores: Array) -> Parameters:
    """One set of parameters, in columns, for each row of standard normal `scores` as long as the sample."""
    return draws_for_moments(family, l_moments(np.sort(sample)), scores)


def draws_for_moments(family: str, moments: tuple[Array, Array, Array], scores: Array) -> Parameters:
    """Plausible parameters for a sample of which only l1, l2 and the L-skewness are known."""
    scores, (l1, l2, skewness) = np.sort(scores), moments
    base = quantile(family, Parameters(0.0, 1.0, 1.0 if family.startswith(("weibull", "exp")) else 0.0), scores)
    shape = np.full((len(scores), 1), float(family == "exponential"))

    def standard(bend: Array) -> Array:
        return np.expm1((bend + 1e-12) * base) / (bend + 1e-12) if family == "gev" else base**bend

    def statistic(bend: Array) -> Array:
        first, second, third = l_moments(standard(bend))
        return second / first if family == "weibull2" else third

    values = base
    if family in _SHAPE_RANGES:
        bend = _solve_increasing(
            statistic, l2 / l1 if family == "weibull2" else skewness, *_SHAPE_RANGES[family], len(scores)
        )
        values, shape = standard(bend), bend if family == "gev" else 1 / bend
    first, second, _ = l_moments(values)
    if family in ("exponential", "weibull2"):
        return Parameters(0 * first, l1 / first, shape)
    return Parameters(l1 - l2 / second * first, l2 / second, shape)
