"""The level about which the tide swings: its seasons, its trend, its wandering, and steps in the gauge's zero.

    daily mean = constant + trend + steps + annual and half-yearly waves + the year's own departure + weather

Only the weather is surge. Windows count observed days, so that a step is found across a gap too.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.fitting.gauge.readings import Readings, day_as_text
from studies.fitting.gauge.rows import DatumShift, MeanLevelTrace
from studies.records.times import MINUTES_PER_DAY

_YEAR = 365.25
_RECENT_DAYS = 5 * 365
_FEWEST_DAYS_OF_A_TREND = 7 * 365
_USUAL_WANDERING = 0.03  # m; of a year's mean, taken where under three years cannot show it
_STEPS = ((20, 0.4), (180, 0.15))  # days compared on each side, and the least step in metres that they can show
_CLEAR = 6.0  # standard deviations of such differences
_MOST_STEPS = 20
_NO_STEP = 0.1  # m
_UNSURE_DAYS = 2  # on each side of a step


@dataclass(frozen=True)
class MeanLevel:
    """For each of the `days`, `daily` is its mean without the seasons, and `baseline` that without the weather.

    `present` is the mean level at the record's end, and `wandering` a year's scatter about the trend; in metres.
    """

    days: NDArray[np.int64]
    daily: Array
    baseline: Array
    season_terms: Array
    present: float
    present_se: float
    wandering: float
    trend: float | None
    trend_se: float | None
    shifts: list[DatumShift]

    def season(self, minutes: NDArray[np.int64]) -> Array:
        """The seasonal departure at these times."""
        return _season_columns(minutes / MINUTES_PER_DAY) @ self.season_terms

    def residual(self, rest: Readings) -> Readings:
        """What the weather adds, of readings without their tide. Beside a step the higher baseline makes no surge."""
        from scipy.ndimage import maximum_filter1d

        _, places = rest.by_day()
        baseline = maximum_filter1d(self.baseline, 2 * _UNSURE_DAYS + 1)[places]
        return Readings(rest.minutes, rest.levels - baseline - self.season(rest.minutes))

    def trace(self) -> MeanLevelTrace:
        """For the figure."""
        count = self.days.size // 30
        years, observed, baseline = (
            values[-30 * count :].reshape(count, 30).mean(axis=1).round(3).tolist()
            for values in (1970 + self.days / _YEAR, self.daily, self.baseline)
        )
        return MeanLevelTrace(years=years, observed=observed, baseline=baseline)


def _season_columns(days: NDArray[np.floating]) -> Array:
    angles = 2 * np.pi * days / 365.2422
    return np.column_stack([np.cos(angles), np.sin(angles), np.cos(2 * angles), np.sin(2 * angles)])


def _level_columns(days: NDArray[np.int64], steps: list[int]) -> Array:
    """A constant, a column for each step, and last the trend in years, which a short record leaves at zero."""
    years = (days - days[-1]) / _YEAR if days.size >= _FEWEST_DAYS_OF_A_TREND else np.zeros(days.size)
    return np.column_stack([np.ones(days.size), *(np.arange(days.size) >= step for step in steps), years])


def _clearest_step(remainder: Array) -> int | None:
    """The place at which the mean jumps most, if weather cannot have done it."""
    totals = np.append(0, np.cumsum(remainder))
    for window, least in _STEPS:
        if remainder.size <= 2 * window:
            continue
        jumps = np.abs(totals[2 * window :] - 2 * totals[window:-window] + totals[: -2 * window]) / window
        usual = 1.48 * np.median(jumps)  # a standard deviation that the steps themselves hardly move
        if jumps.max() > max(least, _CLEAR * usual):
            return window + int(jumps.argmax())
    return None


def _regression(days: NDArray[np.int64], means: Array, steps: list[int]) -> tuple[Array, Array, Array]:
    """The terms of the level's columns, those of the seasons, and what they leave."""
    columns = np.hstack([_level_columns(days, steps), _season_columns(days + 0.5)])
    terms = np.linalg.lstsq(columns, means)[0].astype(float)
    return terms[:-4], terms[-4:], means - columns @ terms


def _steps(days: NDArray[np.int64], means: Array) -> list[int]:
    """Their places. They are added in turn, and any that comes to nothing, as after a week's flood, is dropped."""
    steps: list[int] = []
    for _ in range(_MOST_STEPS):
        step = _clearest_step(_regression(days, means, steps)[2])
        if step is None or step in steps:
            break
        steps = sorted([*steps, step])
    sizes = _regression(days, means, steps)[0][1:-1]
    return [step for step, size in zip(steps, sizes, strict=True) if abs(size) > _NO_STEP]


def _wandering(remainder: Array, terms_fitted: int) -> float:
    """The standard deviation of a year's mean."""
    count = remainder.size // 365
    if count < max(3, terms_fitted + 1):
        return _USUAL_WANDERING
    yearly = remainder[-365 * count :].reshape(count, 365).mean(axis=1)
    return float(np.sqrt((yearly**2).sum() / (count - terms_fitted)))


def mean_level(rest: Readings) -> MeanLevel:
    """Of readings without their tide."""
    from scipy.ndimage import uniform_filter1d

    days, means = rest.by_day()[0], rest.daily_means()
    steps = _steps(days, means)
    terms, season_terms, remainder = _regression(days, means, steps)
    columns = _level_columns(days, steps)
    line, has_trend = columns @ terms, bool(columns[:, -1].any())
    wandering = _wandering(remainder, 1 + len(steps) + has_trend)
    recent = remainder[max([0, *steps]) :][-_RECENT_DAYS:]
    trend_se = wandering * np.sqrt(365 * np.linalg.pinv(columns.T @ columns)[-1, -1])
    lag_years = recent.size / 2 / _YEAR  # by which the trend carries the recent mean forward
    return MeanLevel(
        days=days,
        daily=line + remainder,
        baseline=line + uniform_filter1d(remainder, 365, mode="reflect"),
        season_terms=season_terms,
        present=float(line[-1] + recent.mean()),
        present_se=float(np.hypot(wandering * np.sqrt(365 / recent.size), lag_years * trend_se)),
        wandering=wandering,
        trend=float(terms[-1]) if has_trend else None,
        trend_se=float(trend_se) if has_trend else None,
        shifts=[
            DatumShift(date=day_as_text(days[step] * MINUTES_PER_DAY), step_m=size)
            for step, size in zip(steps, terms[1:-1], strict=True)
        ],
    )
