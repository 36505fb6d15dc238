"""The error of a fitted annual maximum, as one more standard normal variable that stays the same from year to year.

    true value = Q(z, v)

z is the normal score that the fit gives a year's value, and Q(z, v) the share Φ(v) of the way up among the z-quantiles
of the plausible truths. For every x this gives F(x) just the scatter that it has among them. So the mean of F, and
that of Fⁿ over a life of n years, are both right. The plausible truths are of the fitted family (`plausible.py`), or
have a shape of their own (`tails.py`).
"""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, replace
from functools import lru_cache

import numpy as np
from scipy.special import ndtr, ndtri, ndtri_exp

from optimizer.distributions import Distribution, Mixture, PoissonMaximum
from optimizer.gaussian import Array, log_hazard
from studies.estimation.evidence import Aligned, aligned_samples
from studies.estimation.mixtures import ParetoStorms, Storms, joint_level
from studies.estimation.plausible import (
    DRAWS,
    Estimator,
    Quantiles,
    family_of,
    plausible_populations,
    plausible_quantiles,
    plausible_rates,
)
from studies.estimation.posterior import Draws, Evidence, ShapePrior, posterior_draws
from studies.estimation.tails import OpenTail, tail_populations, tail_quantiles

_STEP = 0.5  # of both scores, between the nodes of the table
_SCORES = np.arange(-6.0, 12.1, _STEP)
_SAMPLED = np.arange(-3.5, 3.6, _STEP)  # the errors that the draws resolve
_BEYOND = 12  # further nodes on each side, in a straight line
_FINE_SCORES, _FINE_ERRORS = np.arange(-5.0, 8.0, 0.1), np.arange(-5.0, 5.1, 0.25)  # for averages over the error


@dataclass(frozen=True)
class FitError:
    """For the distribution of an annual maximum that was fitted to `size` values: maxima, or else storm peaks."""

    annual: Distribution
    size: int
    estimator: Estimator = "mle"
    tail: OpenTail | None = None

    @property
    def fitted(self) -> Distribution:
        """The distribution whose parameters were fitted."""
        return self.annual.peak if isinstance(self.annual, PoissonMaximum) else self.annual

    @property
    def is_of_peaks(self) -> bool:
        """Whether storm peaks were fitted, rather than annual maxima."""
        return self.fitted is not self.annual

    @property
    def family(self) -> str:
        """Raises ParameterError for one whose error is not known."""
        return family_of(self.fitted, peaks=self.is_of_peaks)

    @property
    def aligned(self) -> tuple[Aligned, ...]:
        """What each population of storms tells of its tail."""
        samples = self.tail.samples if self.tail else None
        return aligned_samples(self.fitted, self.size, self.estimator, samples, peaks=self.is_of_peaks)

    def shapes(self) -> list[ShapePrior]:
        """The mean and the standard deviation of each population's shape, once the record is counted."""
        return [ShapePrior(float(draws.shape.mean()), float(draws.shape.std())) for draws in _tail_draws(self)]

    def true_value(self, value: Array, error: Array) -> Array:
        """Of a year that has this `value` by the fit. A year without a storm stays so."""
        from scipy.ndimage import map_coordinates

        table, (value, error) = _table(self), np.broadcast_arrays(value, error)
        row = (np.clip(self.annual.score(value), _SCORES[0], _SCORES[-1]) - _SCORES[0]) / _STEP
        column = np.clip((error - _SAMPLED[0]) / _STEP + _BEYOND, 0, table.coefficients.shape[1] - 1)
        packed = map_coordinates(table.coefficients, [row.ravel(), column.ravel()], prefilter=False, mode="mirror")
        found = table.centre + table.spread * np.sinh(packed.reshape(value.shape))
        return np.where(value == 0, 0.0, found)

    def exceedance(self, levels: Array) -> Array:
        """The chance that a year's true value passes each level, averaged over the error."""
        values = self.true_value(self.annual.from_normal(_FINE_SCORES), _FINE_ERRORS[:, None])
        scores = [np.interp(levels, row, _FINE_SCORES) for row in np.maximum.accumulate(values, axis=1)]
        return np.average(ndtr(-np.array(scores)), axis=0, weights=np.exp(-(_FINE_ERRORS**2) / 2))

    def key(self) -> list[object]:
        """For a cache."""
        return [self.annual.key(), self.size, self.estimator, *(astuple(self.tail) if self.tail else ())]


def predictive(errors: Sequence[FitError], years: float) -> float:
    """The value that any of these independent variables passes once in so many years, their errors included."""
    score = -ndtri(1 / years)
    scores, reach = score + np.array([-1.0, 2.5]), np.array([-2.0, 2.5])
    low, high = np.max([error.true_value(error.annual.from_normal(scores), reach) for error in errors], axis=0)
    levels = low + (high - low) * np.linspace(0, 1, 500) ** 4
    passed = 1 - np.prod([1 - error.exceedance(levels) for error in errors], axis=0)
    return float(np.interp(score, -ndtri(np.maximum(passed, 1e-15)), levels))


def _patterns(samples: Sequence[Aligned]) -> tuple[Evidence, ...]:
    return tuple(each.pattern for each in samples if each.pattern)


def sharing_a_shape(errors: Mapping[str, FitError]) -> dict[str, FitError]:
    """The errors of variables that the same storms gave, with one posterior for the shape of their open tails."""
    by_population = zip(*(error.aligned for error in errors.values() if error.tail), strict=True)
    shared_by = tuple(map(_patterns, by_population))
    return {
        name: replace(error, tail=replace(error.tail, shared_by=shared_by)) if error.tail else error
        for name, error in errors.items()
    }


@dataclass(frozen=True)
class _Table:
    """Cubic splines of asinh((Q − centre) / spread), which stays smooth in the heaviest tail."""

    coefficients: Array
    centre: float
    spread: float


def _tail_draws(error: FitError) -> list[Draws]:
    """For each population, of an error that has an open tail."""
    assert error.tail is not None
    shared_by = error.tail.shared_by or [_patterns([each]) for each in error.aligned]
    pairs = zip(error.aligned, shared_by, strict=True)
    return [posterior_draws(error.tail.prior, each.evidence, patterns) for each, patterns in pairs]


def _populations(error: FitError, fitted: Mixture, rate: float) -> Sequence[Storms | ParetoStorms]:
    if error.tail:
        return tail_populations(fitted, rate, error.size, _tail_draws(error))
    return plausible_populations(fitted, rate, error.size, error.estimator)


def _quantiles(error: FitError) -> Quantiles:
    if error.tail:
        return tail_quantiles(error.fitted, _tail_draws(error)[0], peaks=error.is_of_peaks)
    return plausible_quantiles(error.fitted, error.size, error.estimator, peaks=error.is_of_peaks)


def _annual_quantiles(error: FitError) -> Array:
    """A row for each plausible truth, and a column for each of the table's scores."""
    annual, scores = error.annual, _SCORES
    if isinstance(annual, PoissonMaximum) and isinstance(annual.peak, Mixture):
        populations = _populations(error, annual.peak, annual.rate)
        with np.errstate(over="ignore", invalid="ignore"):
            return np.nan_to_num(joint_level(populations, log_hazard(_SCORES)), nan=np.inf, posinf=np.inf)
    quantiles = _quantiles(error)
    if isinstance(annual, PoissonMaximum):
        log_exceedance = log_hazard(_SCORES) - np.log(plausible_rates(annual.rate, error.size))
        scores = -ndtri_exp(np.minimum(log_exceedance, -1e-3))
    with np.errstate(over="ignore"):
        return quantiles(scores)


@lru_cache(maxsize=256)
def _table(error: FitError) -> _Table:
    from scipy.ndimage import spline_filter

    centre, upper = error.fitted.from_normal(np.array([0.0, 1.0])).tolist()
    spread = 10 * (upper - centre)
    ordered = np.sort(np.ascontiguousarray(_annual_quantiles(error).T))
    sampled = np.arcsinh(np.clip((ordered[:, (DRAWS * ndtr(_SAMPLED)).astype(int)] - centre) / spread, -1e9, 1e9))
    steps = np.arange(1, _BEYOND + 1)
    below = sampled[:, :1] - (sampled[:, 2:3] - sampled[:, :1]) / 2 * steps[::-1]
    above = sampled[:, -1:] + (sampled[:, -1:] - sampled[:, -3:-2]) / 2 * steps
    return _Table(spline_filter(np.hstack([below, sampled, above]).clip(-25, 25), mode="mirror"), centre, spread)
