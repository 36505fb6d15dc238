"""Each year's largest value, of surges or of waves, and whether the year was watched well enough to count."""

from dataclasses import dataclass

import numpy as np

from studies.fitting.gauge.readings import months_of
from studies.fitting.sampling import years_of
from studies.records.coverage import minutes_stood_for
from studies.records.series import Record
from studies.records.years import MINUTES_PER_YEAR, calendar_years

LEAST_COVERAGE = 0.8

_STORMS_APART = 48.0  # hours


@dataclass(frozen=True)
class Maximum:
    """`coverage` is that of the year or of its storm season, whichever is less."""

    year: int
    value: float
    minutes: int
    coverage: float
    is_used: bool

    @property
    def is_gappy(self) -> bool:
        """If so, its value is only a lower limit."""
        return self.coverage < LEAST_COVERAGE


def first_month(season: list[int]) -> int:
    """That in which a year starts: January, unless that would cut the storm season in two."""
    if len(set(season)) == 12 or not {12, 1} <= set(season):
        return 1
    return 1 + max(month for month in range(1, 13) if month not in season)


def _season_coverage(record: Record, season: list[int], start: int) -> dict[int, float]:
    in_season = np.isin(months_of(record.minutes), season)
    years, places = np.unique(calendar_years(record.minutes, start), return_inverse=True)
    covered = np.bincount(places, minutes_stood_for(record.minutes) * in_season)
    return dict(zip(years.tolist(), (covered / (len(set(season)) * MINUTES_PER_YEAR / 12)).tolist(), strict=True))


def annual_maxima(record: Record, season: list[int]) -> list[Maximum]:
    """Of the years that have a value above zero. A gappy one counts only if it is above the median of the full ones.

    A list, or a series of storms alone, has no gaps that can be seen.
    """
    start, separation = (first_month(season), _STORMS_APART) if record.timing == "times" else (1, 0.0)
    every_year = years_of(record, start, 0.0, separation)[0]
    years = [year for year in every_year if year["used"] and year["hs_m"] > 0]
    coverages = [1.0] * len(years)
    if record.holds in ("series", "spells"):
        of_season = _season_coverage(record, season, start)
        coverages = [min(year["coverage"], of_season.get(year["year"], 0.0)) for year in years]
    full = [year["hs_m"] for year, coverage in zip(years, coverages, strict=True) if coverage >= LEAST_COVERAGE]
    median = float(np.median(full)) if full else np.inf
    return [
        Maximum(
            year=year["year"],
            value=year["hs_m"],
            minutes=int(np.datetime64(year["time"], "m").astype(np.int64)),
            coverage=coverage,
            is_used=coverage >= LEAST_COVERAGE or year["hs_m"] > median,
        )
        for year, coverage in zip(years, coverages, strict=True)
    ]
