"""The error of a fitted annual maximum, as one more standard normal variable that stays the same from year to year.

    true value = Q(z, v)

z is the normal score that the fit gives a year's value, and Q(z, v) the share Φ(v) of the way up among the z-quantiles
of the plausible truths. For every x this gives F(x) just the scatter that it has among them. So the mean of F, and
that of Fⁿ over a life of n years, are both right.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtr, ndtri_exp

from optimizer.distributions import Distribution, Mixture, PoissonMaximum
from optimizer.gaussian import Array, log_hazard
from studies.estimation.mixtures import joint_level
from studies.estimation.plausible import (
    DRAWS,
    Estimator,
    family_of,
    plausible_populations,
    plausible_quantiles,
    plausible_rates,
)

_STEP = 0.5  # of both scores, between the nodes of the table
_SCORES = np.arange(-6.0, 12.1, _STEP)
_SAMPLED = np.arange(-3.5, 3.6, _STEP)  # the errors that the draws resolve
_BEYOND = 12  # further nodes on each side, in a straight line


@dataclass(frozen=True)
class FitError:
    """For the distribution of an annual maximum that was fitted to `size` values: maxima, or else storm peaks."""

    annual: Distribution
    size: int
    estimator: Estimator = "mle"

    @property
    def fitted(self) -> Distribution:
        """The distribution whose parameters were fitted."""
        return self.annual.peak if isinstance(self.annual, PoissonMaximum) else self.annual

    @property
    def family(self) -> str:
        """Raises ParameterError for one whose error is not known."""
        return family_of(self.fitted, peaks=self.fitted is not self.annual)

    def true_value(self, value: Array, error: Array) -> Array:
        """Of a year that has this `value` by the fit. A year without a storm stays so."""
        from scipy.ndimage import map_coordinates

        table, (value, error) = _table(self), np.broadcast_arrays(value, error)
        row = (np.clip(self.annual.score(value), _SCORES[0], _SCORES[-1]) - _SCORES[0]) / _STEP
        column = np.clip((error - _SAMPLED[0]) / _STEP + _BEYOND, 0, table.coefficients.shape[1] - 1)
        packed = map_coordinates(table.coefficients, [row.ravel(), column.ravel()], prefilter=False, mode="mirror")
        found = table.centre + table.spread * np.sinh(packed.reshape(value.shape))
        return np.where(value == 0, 0.0, found)

    def key(self) -> list[object]:
        """For a cache."""
        return [self.annual.key(), self.size, self.estimator]


@dataclass(frozen=True)
class _Table:
    """Cubic splines of asinh((Q − centre) / spread), which stays smooth in the heaviest tail."""

    coefficients: Array
    centre: float
    spread: float


def _annual_quantiles(error: FitError) -> Array:
    """A row for each plausible truth, and a column for each of the table's scores."""
    annual, scores = error.annual, _SCORES
    if isinstance(annual, PoissonMaximum) and isinstance(annual.peak, Mixture):
        populations = plausible_populations(annual.peak, annual.rate, error.size, error.estimator)
        with np.errstate(over="ignore", invalid="ignore"):
            return np.nan_to_num(joint_level(populations, log_hazard(_SCORES)), nan=np.inf, posinf=np.inf)
    quantiles = plausible_quantiles(error.fitted, error.size, error.estimator, peaks=error.fitted is not annual)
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
