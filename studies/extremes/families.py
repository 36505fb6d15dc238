"""The names of `studies.fitting.families`, where the first release had them."""

from studies.fitting.families import (
    ANNUAL_FAMILIES,
    EXCESS_FAMILIES,
    PARAMETER_COUNTS,
    Parameters,
    UnboundedLikelihood,
    by_l_moments,
    by_likelihood,
    cdf,
    l_moments,
    log_likelihood,
    quantile,
    weibull_shape,
)

__all__ = [
    "ANNUAL_FAMILIES",
    "EXCESS_FAMILIES",
    "PARAMETER_COUNTS",
    "Parameters",
    "UnboundedLikelihood",
    "by_l_moments",
    "by_likelihood",
    "cdf",
    "l_moments",
    "log_likelihood",
    "quantile",
    "weibull_shape",
]
