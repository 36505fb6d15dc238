"""The chosen fits of Hs and of the three loads, their copula, and their uncertainty."""

import contextlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from optimizer.evaluator import random_stream
from optimizer.gaussian import Array
from studies.errors import InputError
from studies.estimation.draws import parameter_draws
from studies.estimation.families import Parameters, quantile
from studies.estimation.mixtures import Storms
from studies.fitting.bootstrap import family_p_value
from studies.fitting.ranking import CLEARLY_BETTER, Fit, Sample, choose, describe, ranked_fits
from studies.running.study import Row
from studies.seas.schema import LOAD_NAMES

REPLICATES = 1000
PLOTTED_YEARS = np.geomspace(1.05, 1000, 40).tolist()


def rank_correlation(columns: Array) -> Array:
    """The correlation of the ranks' normal scores, kept just short of perfect so that it is positive definite."""
    if not len(columns):
        return np.zeros((0, 0))
    ranks = np.array(
        [(row[:, None] > row).sum(axis=1) + (row[:, None] == row).sum(axis=1) / 2 + 0.5 for row in columns]
    )
    matrix = np.corrcoef(ndtri(ranks / (columns.shape[1] + 1)))
    return np.round(0.999 * (matrix + matrix.T) / 2 + 0.001 * np.eye(len(columns)), 5)


class Alternative(NamedTuple):
    """Sound fits of some variables, with their `tables` as a sea-area file writes them."""

    family: str
    method: str
    is_chosen: bool
    tables: dict[str, Row]


def level_rows(name: str, years: Sequence[float], values: Array, draws: Array) -> list[Row]:
    """Return levels with the 95 % intervals of their draws."""
    found = zip(years, values.tolist(), *np.quantile(draws, [0.025, 0.975], axis=0).tolist(), strict=True)
    return [{"variable": name, **dict(zip(("years", "value", "low", "high"), level, strict=True))} for level in found]


def curve_fields(levels: Sequence[Row]) -> Row:
    """The return levels as the columns of a plot."""
    return {key: [level[key] for level in levels] for key in ("years", "value", "low", "high")}


def plotting_positions(count: int) -> Array:
    """Gringorten's chances of exceedance, for values in rising order."""
    return 1 - (np.arange(1, count + 1) - 0.44) / (count + 0.12)


class ExtremeModel:
    """Fits `samples`, which are "hs" and then any loads. `together` holds the loads of each year, or of each storm."""

    def __init__(
        self, samples: dict[str, Sample], together: Array, family: str | None, method: str | None, seed: int
    ) -> None:
        self.samples = samples
        self._ranked = {name: ranked_fits(sample) for name, sample in samples.items()}
        self.chosen: dict[str, Fit] = {}
        for names in (("hs",), LOAD_NAMES) if len(together) else (("hs",),):
            fits = choose([samples[name] for name in names], [self._ranked[name] for name in names], family, method)
            self.chosen |= dict(zip(names, fits, strict=True))

        self.correlation = rank_correlation(together)
        rng, count, rate = random_stream(seed, "bootstrap"), samples["hs"].values.size, samples["hs"].rate
        scores = rng.standard_normal((len(samples), REPLICATES, count))
        scores[1:] = np.tensordot(np.linalg.cholesky(self.correlation), scores[1:], axes=1)
        self._rates = rng.gamma(count + 0.5, rate / count, (REPLICATES, 1)) if rate else None
        own = {
            name: (self.chosen[name].family, samples[name].fitted, z) for name, z in zip(samples, scores, strict=True)
        }
        self._draws = {name: parameter_draws(*arguments) for name, arguments in own.items()}
        self.p_values = {name: family_p_value(*arguments) for name, arguments in own.items()}

    def _fit(self, name: str) -> tuple[str, Parameters]:
        fit = self.chosen[name]
        assert fit.parameters is not None
        return fit.family, fit.parameters

    def table(self, name: str, fit: Fit | None = None) -> Row:
        """A fit, by default the chosen one, as a sea-area file writes it."""
        fit = fit or self.chosen[name]
        assert fit.parameters is not None
        return self.samples[name].table(fit.family, fit.parameters)

    def listed(self, name: str) -> list[float]:
        """What was fitted, as a sea-area file lists it."""
        return [float(f"{value:.6g}") for value in self.samples[name].fitted]

    def sound_groups(self, names: Sequence[str]) -> Iterator[list[Fit]]:
        """For each family that is sound for all these variables, their fits by the chosen method or else the other."""
        samples, ranked = [self.samples[name] for name in names], [self._ranked[name] for name in names]
        for family in samples[0].families:
            for method in (self.chosen[names[0]].method, None):
                with contextlib.suppress(InputError):
                    yield choose(samples, ranked, family, method)
                    break

    def alternatives(self, names: Sequence[str]) -> Iterator[Alternative]:
        """The other fits that `sound_groups` allows."""
        for fits in self.sound_groups(names):
            tables = {name: self.table(name, fit) for name, fit in zip(names, fits, strict=True)}
            yield Alternative(fits[0].family, fits[0].method, fits[0] is self.chosen[names[0]], tables)

    def family(self, name: str) -> str:
        """The chosen one."""
        return self.chosen[name].family

    def estimator(self, name: str) -> str:
        """The method of the chosen fit."""
        return self.chosen[name].method

    @property
    def rate(self) -> float | None:
        """Storms a year; None for annual maxima."""
        return self.samples["hs"].rate

    @property
    def size(self) -> int:
        """How many values were fitted."""
        return self.samples["hs"].values.size

    @property
    def threshold(self) -> float | None:
        """The Hs over which storm peaks were taken."""
        return self.samples["hs"].threshold or None

    def storms(self, name: str, *, drawn: bool = False) -> Storms:
        """A fit to storm peaks; or its bootstrap draws."""
        _, scale, shape = self._draws[name] if drawn else self._fit(name)[1]
        rate = self._rates if drawn else self.rate
        assert rate is not None
        return Storms(rate, self.samples[name].threshold, scale, shape)

    def passed_over(self, names: Sequence[str]) -> tuple[str, float] | None:
        """A family that fits these variables clearly better than the chosen one, and by how much in AICc."""
        own = np.mean([self.chosen[name].aicc for name in names])
        leads = {g[0].family: float(own - np.mean([fit.aicc for fit in g])) for g in self.sound_groups(names)}
        best = max(leads, key=leads.__getitem__)
        return (best, leads[best]) if leads[best] > CLEARLY_BETTER else None

    def fits(self) -> list[Row]:
        """Every fit of every variable, best first."""
        return [
            describe(self.samples[name], fit, rank, fit is self.chosen[name])
            for name, fits in self._ranked.items()
            for rank, fit in enumerate(fits, 1)
        ]

    def return_levels(self, name: str, years: Sequence[float]) -> list[Row]:
        """With their 95 % intervals."""
        sample, (family, parameters), periods = self.samples[name], self._fit(name), np.array(years, dtype=float)
        draws = sample.return_levels(family, self._draws[name], periods, self._rates)
        return level_rows(name, years, sample.return_levels(family, parameters, periods), draws)

    def drawn_forces(self, count: int) -> list[Row]:
        """Bootstrap draws of the [forces] table."""

        def drawn(name: str, index: int) -> Row:
            return self.samples[name].table(
                self.chosen[name].family, Parameters(*(p[index, 0] for p in self._draws[name]))
            )

        rates = [{} if self._rates is None else {"storms_per_year": float(self._rates[i, 0])} for i in range(count)]
        return [{**rate, **{name: drawn(name, index) for name in LOAD_NAMES}} for index, rate in enumerate(rates)]

    def plot_data(self, name: str) -> Row:
        """The fitted curve with its band, and the observations at Gringorten's plotting positions."""
        sample, (family, parameters) = self.samples[name], self._fit(name)
        exceedance = plotting_positions(sample.values.size)
        return {
            "family": family,
            **curve_fields(self.return_levels(name, PLOTTED_YEARS)),
            "observed": np.sort(sample.values).tolist(),
            "observed_years": (-1 / np.expm1(-sample.rate * exceedance) if sample.rate else 1 / exceedance).tolist(),
            "expected": (sample.threshold + quantile(family, parameters, -ndtri(exceedance))).tolist(),
        }
