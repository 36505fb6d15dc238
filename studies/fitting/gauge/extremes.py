"""The distribution of the year's largest surge, with its intervals."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import ndtri

from optimizer.evaluator import random_stream
from optimizer.gaussian import Array
from studies.errors import InputError
from studies.estimation.draws import parameter_draws
from studies.estimation.families import cdf, quantile
from studies.fitting.model import PLOTTED_YEARS, REPLICATES, curve_fields, level_rows, plotting_positions
from studies.fitting.ranking import CLEARLY_BETTER, Fit, Sample, ranked_fits
from studies.fitting.rows import FittedCurve
from studies.running.study import Row
from studies.text.language import N_
from studies.text.remarks import Remark, remark

_SEED = 1
_SHORT_RECORD = 20  # years
_WIDE = 1.5
_MUCH_HIGHER = 1.15
_UNLIKELY = 0.05
_LEAST_WEATHER = 0.05  # m; a table of predictions leaves about this much


class SurgeExtremes:
    """A Gumbel by L-moments, unless a GEV with a heavier tail is clearly better. A lighter tail is never taken."""

    def __init__(self, maxima: Array) -> None:
        if (usual := float(np.median(maxima))) < _LEAST_WEATHER:
            raise InputError("a year's largest is only about {usual:.2f} m, less than any weather gives", usual=usual)
        self._sample = Sample(N_("the surge"), maxima)
        fits = ranked_fits(self._sample)
        # A Gumbel that reaches below zero is no fault here, as it is for waves.
        gumbels = {fit.method: fit for fit in fits if fit.family == "gumbel"}
        self._heavy = next((fit for fit in fits if _has_heavy_tail(fit)), None)
        self.fit = gumbels["lmoments"]
        if self._heavy and self._heavy.aicc < gumbels["mle"].aicc - CLEARLY_BETTER:
            self.fit = max(self.fit, self._heavy, key=lambda fit: self._level(fit, 200))
        assert self.fit.parameters is not None
        self._parameters = self.fit.parameters
        scores = random_stream(_SEED, "bootstrap").standard_normal((REPLICATES, maxima.size))
        self._draws = parameter_draws(self.fit.family, maxima, scores)

    def _level(self, fit: Fit, years: float) -> float:
        assert fit.parameters is not None
        return float(self._sample.return_levels(fit.family, fit.parameters, np.array(years)))

    def table(self) -> Row:
        """As a sea-area file writes it."""
        return self._sample.table(self.fit.family, self._parameters)

    def return_levels(self, years: Sequence[float]) -> list[Row]:
        """With their 95 % intervals."""
        periods = np.array(years, dtype=float)
        fitted, drawn = (
            self._sample.return_levels(self.fit.family, p, periods) for p in (self._parameters, self._draws)
        )
        return level_rows("surge", years, fitted, drawn)

    def curve(self) -> FittedCurve:
        """For the figure."""
        chances = plotting_positions(self._sample.values.size)
        return FittedCurve(
            family=self.fit.family,
            observed=self._sample.fitted.tolist(),
            observed_years=(1 / chances).tolist(),
            expected=quantile(self.fit.family, self._parameters, -ndtri(chances)).tolist(),
            **curve_fields(self.return_levels(PLOTTED_YEARS)),
        )

    def remarks(self) -> Iterator[Remark]:
        """What was fitted, and any doubt of it."""
        maxima, (level,) = self._sample.values, self.return_levels([50])
        facts = {"count": maxima.size, "surge": level["value"], "low": level["low"], "high": level["high"]}
        yield remark("surge_fitted", family=self.fit.family, **facts)
        if maxima.size < _SHORT_RECORD or level["high"] > _WIDE * level["value"]:
            yield remark("surge_record_short", count=maxima.size, high=level["high"])
        if self._heavy and (heavier := self._level(self._heavy, 50)) > _MUCH_HIGHER * level["value"]:
            yield remark("surge_tail_heavier", heavier=heavier, surge=level["value"])
        chance = 1 - float(cdf(self.fit.family, self._parameters, maxima).max()) ** maxima.size
        if chance < _UNLIKELY:
            yield remark("surge_largest_unlikely", largest=float(maxima.max()), chance=chance)


def _has_heavy_tail(fit: Fit) -> bool:
    return fit.family == "gev" and fit.problem is None and fit.parameters is not None and bool(fit.parameters[2] > 0)
