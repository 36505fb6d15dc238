"""The astronomical tide of a gauge record, by UTide's least squares, a year at a time.

Each year has its own constants, which take up a change of the clock or of the harbour between years. The mean level
and its seasons are left to `mean_level`.

Reference: D. L. Codiga (2011), Unified tidal analysis and prediction using the UTide Matlab functions.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.fitting.gauge.readings import Readings
from studies.fitting.gauge.rows import Constituent
from studies.records.series import Mask
from studies.records.times import MINUTES_PER_DAY
from studies.records.years import calendar_years

MAIN = ("M2", "S2", "K1", "O1")
FULL_DAYS = 292  # four fifths of a year

_SHOWN = (*MAIN, "N2", "K2", "P1", "Q1", "M4", "MS4")
_FEWEST_DAYS = 180  # to tell K2 from S2, and P1 from K1
_YEAR_DAYS = 366
_RECENT_YEARS = 5
_MISFIT_DAYS = 11  # longer than a storm, so that none counts as a misfit
_LEAST_MISFIT = 0.12  # m
_MOST_REFITS = 3


@dataclass(frozen=True)
class Constants:
    """One solution of UTide's."""

    solution: Any

    def tide(self, minutes: NDArray[np.int64]) -> Array:
        """About the mean level."""
        import utide

        times = minutes.astype("datetime64[m]")
        return utide.reconstruct(times, self.solution, verbose=False, min_SNR=0, min_PE=0).h - self.solution.mean

    def place(self, name: str) -> int:
        """Of a constituent in the solution's arrays."""
        return list(self.solution.name).index(name)

    def amplitude(self, name: str) -> float:
        """In metres, without the nodal factor."""
        return float(self.solution.A[self.place(name)])

    @property
    def main_sum(self) -> float:
        """Of the amplitudes of M2, S2, K1 and O1."""
        return sum(map(self.amplitude, MAIN))


@dataclass(frozen=True)
class Year:
    """A year's rows of the record; its constants; the readings that gave those; and its tide at any minute."""

    rows: slice
    constants: Constants
    fitted: Readings
    curve: Any

    @property
    def is_full(self) -> bool:
        """Whether its constants are its own, and can stand for the place."""
        return self.fitted.observed_days >= FULL_DAYS

    @property
    def number(self) -> int:
        """The calendar year in which its readings end."""
        return int(calendar_years(self.fitted.minutes[-1:])[0])


@dataclass(frozen=True)
class Analysis:
    """`rest` is each reading less the tide. `is_misfit` marks those of days on which the tide does not follow them."""

    years: list[Year]
    rest: Readings
    is_misfit: Mask
    latitude: float

    @property
    def full_years(self) -> list[Year]:
        """Those that the tide follows nearly throughout, or all the full ones if there is none."""
        full = [year for year in self.years if year.is_full]
        return [year for year in full if self.is_misfit[year.rows].mean() < 0.2] or full


def _resolved(readings: Readings) -> list[str]:
    """The constituents that so many days tell apart, and that the interval of the readings can show.

    Of the long periods only MSf is taken, which shallow water makes. In one year the others are mostly weather.
    """
    import utide

    table = utide.ut_constants.const
    least_spacing = max(0.78 / readings.observed_days, 0.95 / _YEAR_DAYS) / 24  # cycles an hour
    fastest = 0.48 * 60 / max(float(np.median(np.diff(readings.minutes))), 60)
    is_tidal = (table.freq > 0.03) | (table.name == "MSF")
    return list(table.name[is_tidal & (table.df >= least_spacing) & (table.freq < fastest)])


def _solved(readings: Readings, latitude: float, **settings: Any) -> Constants:
    import utide

    times, names = readings.minutes.astype("datetime64[m]"), _resolved(readings)
    with np.errstate(divide="ignore", invalid="ignore"):  # a stuck gauge has no energy to share out
        found = utide.solve(times, readings.levels, lat=latitude, constit=names, trend=False, verbose=False, **settings)
    return Constants(found)


def _misfits(rest: Readings, times_the_usual: float) -> Mask:
    """The readings of the weeks in which a tide is left in the residual, as it is when the clock is wrong."""
    from scipy.ndimage import median_filter

    _, places = rest.by_day()
    swings = np.sqrt(Readings(rest.minutes, (rest.levels - rest.daily_means()[places]) ** 2).daily_means())
    limit = max(_LEAST_MISFIT, times_the_usual * float(np.median(swings)))
    return (median_filter(swings, _MISFIT_DAYS, mode="mirror") > limit)[places]


def _curve(constants: Constants, readings: Readings) -> Any:
    """A spline through the hourly tide, from two days before the readings to two days after."""
    from scipy.interpolate import CubicSpline

    hours = np.arange(readings.minutes[0] - 2 * MINUTES_PER_DAY, readings.minutes[-1] + 2 * MINUTES_PER_DAY + 60, 60)
    return CubicSpline(hours, constants.tide(hours))


def _own_year(readings: Readings, rows: slice, latitude: float) -> Year:
    """Weeks with a wrong clock would shrink the amplitudes, so the year is fitted again without them."""
    own = fitted = readings.part(rows)
    for _ in range(_MOST_REFITS):
        constants = _solved(fitted, latitude, conf_int="none", nodal="linear_time", phase="linear_time")
        year = Year(rows, constants, fitted, _curve(constants, own))
        sound = own.part(~_misfits(Readings(own.minutes, own.levels - year.curve(own.minutes)), 2.0))
        if sound.minutes.size == fitted.minutes.size or sound.observed_days < _FEWEST_DAYS:
            break
        fitted = sound
    return year


def _rows_of_years(readings: Readings) -> list[slice]:
    """Calendar years, with which files and clocks change. If none is full, years are counted back from the end."""
    from_the_end = (readings.minutes[-1] - readings.minutes) // (_YEAR_DAYS * MINUTES_PER_DAY)
    for labels in (calendar_years(readings.minutes), from_the_end):
        edges = [0, *(1 + np.flatnonzero(np.diff(labels))).tolist(), labels.size]
        years = [slice(*pair) for pair in pairwise(edges)]
        if any(readings.part(rows).observed_days >= FULL_DAYS for rows in years):
            return years
    return []


def _of_odd_years(years: list[Year]) -> Mask:
    """The readings of years with under half or over twice the usual tide. A stuck gauge fits its own constants well."""
    sums = np.array([year.constants.main_sum for year in years])
    is_odd = (sums < np.median(sums) / 2) | (sums > 2 * np.median(sums))
    return np.repeat(is_odd, [year.rows.stop - year.rows.start for year in years])


def analyse(readings: Readings, latitude: float) -> Analysis | None:
    """None if no year is full. A year too short for constants of its own takes those of the nearest one."""
    if readings.observed_days < FULL_DAYS:
        return None
    every = _rows_of_years(readings)
    long = [rows for rows in every if readings.part(rows).observed_days >= _FEWEST_DAYS]
    years = [_own_year(readings, rows, latitude) for rows in long]
    if not any(year.is_full for year in years):
        return None
    middles = np.array([year.fitted.minutes.mean() for year in years])
    for rows in (rows for rows in every if rows not in long):
        own = readings.part(rows)
        constants = years[int(np.abs(middles - own.minutes.mean()).argmin())].constants
        years.append(Year(rows, constants, own, _curve(constants, own)))
    years.sort(key=lambda year: year.rows.start)
    tide = np.concatenate([year.curve(readings.minutes[year.rows]) for year in years])
    rest = Readings(readings.minutes, readings.levels - tide)
    return Analysis(years, rest, _misfits(rest, 3.0) | _of_odd_years(years), latitude)


def present_constants(analysis: Analysis) -> Constants:
    """Of the latest full year, with errors, and with exact nodal factors so that they predict any other year."""
    return _solved(analysis.full_years[-1].fitted, analysis.latitude, conf_int="linear")


def constituents(present: Constants, analysis: Analysis) -> list[Constituent]:
    """An amplitude's error is that of the year's fit, or the scatter of the latest years if that is more."""
    recent, solution, found = analysis.full_years[-_RECENT_YEARS:], present.solution, []
    for name in _SHOWN:
        place, amplitude = present.place(name), present.amplitude(name)
        scatter = np.std([year.constants.amplitude(name) for year in recent], ddof=1) if len(recent) > 1 else 0.0
        error = float(np.fmax(solution.A_ci[place] / 1.96, scatter))
        phase_error = np.degrees(error / amplitude) if error < np.pi * amplitude else 180.0
        found.append(
            Constituent(
                name=name,
                amplitude_m=amplitude,
                amplitude_se_m=error,
                phase_deg=solution.g[place],
                phase_se_deg=phase_error,
            )
        )
    return found
