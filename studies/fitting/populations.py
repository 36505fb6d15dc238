"""Two populations of storms, such as typhoons and the rest: parting their peaks, and fitting each apart."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.errors import InputError
from studies.estimation.mixtures import joint_level
from studies.fitting.model import (
    PLOTTED_YEARS,
    Alternative,
    ExtremeModel,
    curve_fields,
    level_rows,
    plotting_positions,
    rank_correlation,
)
from studies.fitting.options import FitOptions
from studies.fitting.ranking import Sample
from studies.fitting.sampling import FEWEST_PEAKS, MINUTES_PER_YEAR, MOST_PEAKS, threshold_under
from studies.records.coverage import minutes_stood_for
from studies.records.series import Mask, Record
from studies.records.times import MINUTES_PER_DAY
from studies.running.study import Row
from studies.seas.schema import LOAD_NAMES
from studies.text.language import N_
from studies.text.remarks import Phrase, Remark, phrase, remark

FEWEST_IN_ONE = 5

_PEAKS_A_YEAR = 1.5  # in each population
_STORMY_SHARE = 0.2  # of the time


def storm_rows(record: Record, values: Array, separation: float) -> NDArray[np.intp]:
    """The rows that are the highest within `separation` minutes either way, the largest first."""
    minutes, calm = record.minutes, np.quantile(values, 1 - _STORMY_SHARE) if record.holds == "series" else 0.0
    padded = np.concatenate([[-np.inf], values, [-np.inf]])
    apart = np.concatenate([[True], np.diff(minutes) > separation, [True]])
    crests = ((values > padded[:-2]) | apart[:-1]) & ((values >= padded[2:]) | apart[1:])
    rows = np.flatnonzero(crests & (values > calm))
    starts = np.searchsorted(minutes, minutes[rows] - separation)
    ends = np.searchsorted(minutes, minutes[rows] + separation, "right")
    peaks = rows[
        [start + values[start:end].argmax() == row for row, start, end in zip(rows, starts, ends, strict=True)]
    ]
    return peaks[np.argsort(-values[peaks], kind="stable")]


def _months(minutes: NDArray[np.int64]) -> NDArray[np.int64]:
    return minutes.astype("datetime64[m]").astype("datetime64[M]").astype(np.int64) % 12 + 1


def _in_windows(minutes: NDArray[np.int64], options: FitOptions) -> Mask:
    """A row for each listed storm. Its waves may peak a day before or after its dates."""
    days = np.array([(text[:10], text[-10:]) for text in options.storm_dates or ()], dtype="datetime64[D]")
    first, last = days.astype(np.int64).T[:, :, None]
    return (minutes // MINUTES_PER_DAY >= first - 1) & (minutes // MINUTES_PER_DAY <= last + 1)


def _is_chosen(minutes: NDArray[np.int64], options: FitOptions) -> Mask:
    if options.season:
        return np.isin(_months(minutes), options.season)
    return np.asarray(_in_windows(minutes, options).any(axis=0))


def _years_of_each(record: Record, years: float, options: FitOptions) -> list[float]:
    """A record that is mostly missing in winter has seen fewer winters than summers."""
    if not options.season or record.holds != "series":
        return [years, years]
    stood_for = minutes_stood_for(record.minutes) / MINUTES_PER_YEAR
    four_years = MINUTES_PER_DAY * np.arange(1461)
    share, inside = _is_chosen(four_years, options).mean(), _is_chosen(record.minutes, options)
    return [float(stood_for[inside].sum() / share), float(stood_for[~inside].sum() / (1 - share))]


@dataclass(frozen=True)
class Population:
    """Its `samples` by variable, and the rows of its Hs peaks."""

    name: Phrase
    samples: dict[str, Sample]
    peaks: list[int]


def _on_the_dates(record: Record, peaks: NDArray[np.intp], options: FitOptions) -> Iterator[Remark]:
    dates, within = options.storm_dates or [], _in_windows(record.minutes[peaks], options)
    if unmatched := [date for date, found in zip(dates, within, strict=True) if not found.any()]:
        yield remark("dates_without_storm", count=len(unmatched), listed=len(dates), date=unmatched[0])


def parted(
    record: Record, series: dict[str, Array], span: float, options: FitOptions, remarks: list[Remark]
) -> list[Population]:
    """The season's or the listed storms, and the others. A storm goes by the time of its peak, so it counts once."""
    storms = {name: storm_rows(record, values, 60 * options.separation) for name, values in series.items()}
    remarks += _on_the_dates(record, storms["hs"], options) if options.storm_dates else ()
    names, found = ("season_storms" if options.season else "listed_storms", "other_storms"), []
    for code, chosen, years in zip(names, (True, False), _years_of_each(record, span, options), strict=True):
        own = {name: rows[_is_chosen(record.minutes[rows], options) == chosen] for name, rows in storms.items()}
        available = min(rows.size for rows in own.values())
        count = min(available - 1, max(FEWEST_PEAKS, round(_PEAKS_A_YEAR * years)), MOST_PEAKS)
        if count < FEWEST_IN_ONE:
            raise InputError(
                "too few to fit two populations: {available} {storms}, where {fewest_in_one} are needed; "
                "correct {value}, or give a longer record",
                available=available,
                storms=N_(code.replace("_", " ")),
                fewest_in_one=FEWEST_IN_ONE + 1,
                value="--season" if options.season else "--storm-dates",
            )
        if count < FEWEST_PEAKS:
            remarks.append(remark("few_storms", count=count, population=phrase(code)))
        peaks = {name: series[name][rows] for name, rows in own.items()}
        samples = {name: Sample(name, x[:count], threshold_under(x, count), count / years) for name, x in peaks.items()}
        found.append(Population(phrase(code), samples, own["hs"][:count].tolist()))
    return found


def _mixture(tables: Sequence[Row], rates: Sequence[float]) -> Row:
    share = round(min(max(rates[0] / sum(rates), 0.001), 0.999), 6)
    parameters = ({key: table[key] for key in ("location", "scale", "shape")} for table in tables)
    parts = [{"share": own, **each} for own, each in zip((share, round(1 - share, 6)), parameters, strict=True)]
    return {"distribution": "mixture", "parts": parts}


class TwoPopulations:
    """Gives what an `ExtremeModel` does, for the year's largest of both. `together` has a column for each storm."""

    def __init__(self, populations: Sequence[Population], together: Array, options: FitOptions) -> None:
        self._names, self._estimator = [each.name for each in populations], options.estimator or "mle"
        loads = np.split(together, [len(populations[0].peaks)], axis=1)
        self.parts = [
            ExtremeModel(each.samples, own, options.distribution, self._estimator, options.seed + number)
            for number, (each, own) in enumerate(zip(populations, loads, strict=True))
        ]
        self._rates = [part.rate or 0.0 for part in self.parts]
        self.rate, self.size = sum(self._rates), sum(part.size for part in self.parts)
        self.threshold = min(part.samples["hs"].threshold for part in self.parts)
        self.correlation = rank_correlation(together)
        self.p_values = {name: min(part.p_values[name] for part in self.parts) for name in self.parts[0].p_values}

    def family(self, name: str) -> str:
        """The family of both populations."""
        return " + ".join(part.family(name) for part in self.parts)

    def estimator(self, name: str) -> str:
        """One method for both populations, since a file states one."""
        return self._estimator

    def table(self, name: str) -> Row:
        """As a sea-area file writes it."""
        return _mixture([part.table(name) for part in self.parts], self._rates)

    def listed(self, name: str) -> list[list[float]]:
        """What each population was fitted to, as a sea-area file lists it."""
        return [part.listed(name) for part in self.parts]

    def alternatives(self, names: Sequence[str]) -> Iterator[Alternative]:
        """Every pair of sound families."""
        for pair in itertools.product(*(part.alternatives(names) for part in self.parts)):
            tables = {name: _mixture([each.tables[name] for each in pair], self._rates) for name in names}
            family = " + ".join(each.family for each in pair)
            yield Alternative(family, self._estimator, all(each.is_chosen for each in pair), tables)

    def fits(self) -> list[Row]:
        """The fits of both populations."""
        pairs = zip(("chosen", "other"), self.parts, strict=True)
        return [fit | {"population": name} for name, part in pairs for fit in part.fits()]

    def _levels(self, name: str, rates: Array, *, drawn: bool = False) -> Array:
        return joint_level([part.storms(name, drawn=drawn) for part in self.parts], np.log(rates))

    def return_levels(self, name: str, years: Sequence[float]) -> list[Row]:
        """With their 95 % intervals."""
        rates = -np.log1p(-1 / np.array(years, dtype=float))
        return level_rows(name, years, self._levels(name, rates), self._levels(name, rates, drawn=True))

    def drawn_forces(self, count: int) -> list[Row]:
        """Bootstrap draws of the [forces] table."""
        found = []
        for pair in zip(*(part.drawn_forces(count) for part in self.parts), strict=True):
            rates = [each["storms_per_year"] for each in pair]
            tables = {name: _mixture([each[name] for each in pair], rates) for name in LOAD_NAMES}
            found.append({"storms_per_year": sum(rates), **tables})
        return found

    def plot_data(self, name: str) -> Row:
        """The joint curve, and the peaks of both."""
        observed = np.sort(np.concatenate([part.samples[name].values for part in self.parts]))
        rates = self.rate * plotting_positions(observed.size)
        return {
            "family": self.family(name),
            **curve_fields(self.return_levels(name, PLOTTED_YEARS)),
            "observed": observed.tolist(),
            "observed_years": (-1 / np.expm1(-rates)).tolist(),
            "expected": self._levels(name, rates).tolist(),
        }

    def description(self) -> Remark:
        """What was fitted."""
        first, second = (
            phrase(
                "population_fit",
                count=p.size,
                population=name,
                rate=rate,
                threshold=p.threshold or 0,
                family=p.family("hs"),
            )
            for name, p, rate in zip(self._names, self.parts, self._rates, strict=True)
        )
        level = self.return_levels("hs", [50])[0]
        return remark(
            "two_populations", first=first, second=second, hs=level["value"], low=level["low"], high=level["high"]
        )


Model = ExtremeModel | TwoPopulations
