"""Fitting every family to a sample, catching the degenerate fits, and choosing among the rest."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from optimizer.gaussian import Array
from studies.errors import InputError
from studies.estimation import families
from studies.estimation.families import PARAMETER_COUNTS, Parameters
from studies.fitting.bootstrap import anderson_darling
from studies.running.study import Row
from studies.text.language import N_

METHODS = ("mle", "lmoments")
CLEARLY_BETTER = 4.0  # in AICc
BEYOND_DOUBT = 14.0  # odds of about a thousand to one

_FAR_YEARS = np.array(1000.0)


@dataclass(frozen=True)
class Sample:
    """Annual maxima; or, with a `rate` a year, storm peaks above a `threshold`."""

    name: str
    values: Array
    threshold: float = 0.0
    rate: float | None = None

    @property
    def fitted(self) -> Array:
        """What the families are fitted to, in order.

        A list's lowest peaks may lie on its threshold, where no family has a likelihood. They are spread over the half
        step of rounding above it, and the mean excess is kept as it was.
        """
        excess = np.sort(self.values) - self.threshold
        if not self.rate or not 0 < (ties := int((excess <= 0).sum())) < excess.size:
            return excess
        spread = np.concatenate([(np.arange(ties) + 0.5) / ties * excess[ties] / 2, excess[ties:]])
        return spread * excess.mean() / spread.mean()

    @property
    def families(self) -> tuple[str, ...]:
        """The families that apply; the first is the default."""
        return families.EXCESS_FAMILIES if self.rate else families.ANNUAL_FAMILIES

    def return_levels(self, family: str, parameters: Parameters, years: Array, rate: Array | None = None) -> Array:
        """The values with an annual exceedance probability of 1/`years`."""
        exceedance = -np.log1p(-1 / years) / (self.rate if rate is None else rate) if self.rate else 1 / years
        return self.threshold + families.quantile(family, parameters, -ndtri(np.minimum(exceedance, 1 - 1e-12)))

    def table(self, family: str, parameters: Parameters) -> Row:
        """The distribution as a sea-area file writes it."""
        location, scale, shape = (float(f"{value:.7g}") for value in (parameters[0] + self.threshold, *parameters[1:]))
        if family == "gumbel":
            return {"distribution": "gumbel", "location": location, "scale": scale}
        return {
            "distribution": "gev" if family == "gev" else "weibull",
            "location": location,
            "scale": scale,
            "shape": shape,
        }


@dataclass(frozen=True)
class Fit:
    """One family by one method. `problem` says why it must not be used."""

    family: str
    method: str
    parameters: Parameters | None
    aicc: float
    problem: str | None


def _problem(sample: Sample, family: str, parameters: Parameters, likelihood: float) -> str | None:
    location, scale, shape = parameters
    x = sample.fitted
    if family == "gev" and shape < 0 and location - scale / shape < x[-1] + 0.25 * x.std():
        return N_("its upper end point lies at the largest value")
    if not math.isfinite(likelihood):
        return N_("it rules out a value that was observed")
    if family == "gev" and shape >= 0.5:
        return N_("its tail is so heavy that it has no variance")
    if (family == "weibull3" and location < 0) or families.cdf(family, parameters, np.zeros(1))[0] > 0.005:
        return N_("it gives negative values")
    return None


def _fit(sample: Sample, family: str, method: str) -> Fit:
    x, count = sample.fitted, PARAMETER_COUNTS[family]
    try:
        found = families.by_likelihood(family, x) if method == "mle" else families.by_l_moments(family, x)
    except families.UnboundedLikelihood:
        return Fit(family, method, None, math.inf, N_("its likelihood is unbounded"))
    parameters = Parameters(*(float(np.ravel(value)[0]) for value in found))
    likelihood = families.log_likelihood(family, parameters, x)
    aicc = 2 * count * x.size / (x.size - count - 1) - 2 * likelihood
    return Fit(family, method, parameters, aicc, _problem(sample, family, parameters, likelihood))


def ranked_fits(sample: Sample) -> list[Fit]:
    """Every fit, the sound ones first and in order of AICc."""
    if np.unique(sample.values).size < 4 or np.ptp(sample.values) < 0.02 * sample.values.max():
        raise InputError(
            "the extremes of {name} hardly differ, so nothing can be fitted; is the record capped or repeated?",
            name=N_(sample.name),
        )
    fits = [_fit(sample, family, method) for family in sample.families for method in METHODS]
    return sorted(fits, key=lambda fit: (fit.problem is not None, round(fit.aicc, 9)))


def _far_levels(samples: Sequence[Sample], group: Sequence[Fit]) -> Array:
    pairs = zip(samples, group, strict=True)
    return np.array([s.return_levels(fit.family, fit.parameters, _FAR_YEARS) for s, fit in pairs if fit.parameters])


def _handicap(samples: Sequence[Sample], group: Sequence[Fit], default: Sequence[Fit] | None) -> float:
    """By how much another family must beat the default.

    One record in thirty from a Gumbel is clearly better fitted by a light-tailed Weibull, and a design from that fit
    fails some twenty times as often as it should. So a lighter tail needs far more evidence than a heavier one.
    """
    if group[0].family == samples[0].families[0]:
        return 0.0
    lighter = default is not None and np.mean(_far_levels(samples, group) / _far_levels(samples, default)) < 1
    return BEYOND_DOUBT if lighter else CLEARLY_BETTER


def choose(samples: Sequence[Sample], ranked: Sequence[list[Fit]], family: str | None, method: str | None) -> list[Fit]:
    """One family and method for all the samples: the default family, unless another is clearly better.

    So few extremes seldom tell the families apart, and a shape fitted to them extrapolates wildly.
    """
    groups = [
        [next(fit for fit in fits if (fit.family, fit.method) == (name, way)) for fits in ranked]
        for name in samples[0].families
        for way in METHODS
        if family in (None, name) and method in (None, way)
    ]
    if not groups:
        raise InputError(
            "--distribution {family} does not go with this method; choose from {names}",
            family=family,
            names=", ".join(samples[0].families),
        )
    sound = [group for group in groups if not any(fit.problem for fit in group)]
    if not sound:
        sample, fit = next((s, fit) for s, fit in zip(samples, groups[0], strict=True) if fit.problem)
        raise InputError(
            "the {family} fit of {name} is degenerate: {problem}; choose another --distribution",
            family=N_(fit.family),
            name=N_(sample.name),
            problem=fit.problem,
        )
    default = next((group for group in sound if group[0].family == samples[0].families[0]), None)
    return min(sound, key=lambda g: round(np.mean([fit.aicc for fit in g]) + _handicap(samples, g, default), 9))


def describe(sample: Sample, fit: Fit, rank: int, chosen: bool) -> Row:
    """A fit's entry in the result."""
    row: Row = {
        "variable": sample.name,
        "family": fit.family,
        "method": fit.method,
        "rank": None if fit.problem else rank,
        "chosen": chosen,
    }
    if fit.parameters is not None:
        x = sample.fitted
        shares = families.cdf(fit.family, fit.parameters, x)
        row |= {key: value for key, value in sample.table(fit.family, fit.parameters).items() if key != "distribution"}
        row |= {
            "aicc": fit.aicc if math.isfinite(fit.aicc) else None,
            "anderson_darling": float(anderson_darling(fit.family, fit.parameters, x)),
            "kolmogorov_smirnov": float(np.abs(shares - (np.arange(x.size) + 0.5) / x.size).max() + 0.5 / x.size),
            "value_50_years": float(sample.return_levels(fit.family, fit.parameters, np.array(50.0))),
        }
    return row | {"problem": fit.problem}
