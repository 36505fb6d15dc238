"""The tide to which a skew surge is added: the highest predicted tide of a day in the storm season.

A storm lasts through a high water, and may last through both of a day's, so the higher one is taken. It falls at any
time between springs and neaps, and in any year of the nodal cycle.
"""

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.fitting.gauge.harmonics import Constants
from studies.fitting.gauge.mean_level import MeanLevel
from studies.fitting.gauge.readings import months_of
from studies.fitting.gauge.rows import StormTide
from studies.records.times import MINUTES_PER_DAY
from studies.running.study import Row

_NODAL_DAYS = 6798
_MOST_DAYS = 800  # spread evenly over those of the season
_DAYS_AT_ONCE = 200  # UTide takes 10 kB for each hour


def _daily_highest(constants: Constants, days: NDArray[np.int64]) -> Array:
    from scipy.interpolate import CubicSpline

    hours = np.arange(0, MINUTES_PER_DAY + 1, 60)
    tide = constants.tide((days[:, None] + hours).ravel()).reshape(days.size, hours.size)
    return CubicSpline(hours, tide, axis=1)(np.arange(0, MINUTES_PER_DAY, 10)).max(axis=1)


def storm_tide(constants: Constants, level: MeanLevel, season: list[int], error: float) -> StormTide:
    """On the present mean level, whose wandering from year to year is part of the scatter. `error` is the mean's."""
    days = (level.days[-1] + np.arange(_NODAL_DAYS)) * MINUTES_PER_DAY
    days = days[np.isin(months_of(days), season)]
    days = days[np.unique(np.linspace(0, days.size - 1, _MOST_DAYS).astype(int))]
    batches = np.array_split(days, _MOST_DAYS // _DAYS_AT_ONCE)
    highs = level.present + level.season(days) + np.concatenate([_daily_highest(constants, own) for own in batches])
    return StormTide(
        mean_m=highs.mean(),
        mean_se_m=error,
        sd_m=np.hypot(highs.std(), level.wandering),
        highest_m=highs.max() + 2 * level.wandering,
    )


def as_variable(tide: StormTide) -> Row:
    """The truncated normal that has its mean and its scatter, and ends at its highest."""
    from scipy.optimize import least_squares
    from scipy.stats import truncnorm

    upper, lower = (tide.highest_m - tide.mean_m) / tide.sd_m, -3.5  # in standard deviations from the mean

    def misses(uncut: Array) -> list[float]:
        centre, spread = uncut
        mean, variance = truncnorm.stats((lower - centre) / spread, (upper - centre) / spread, centre, spread)
        return [mean, np.sqrt(variance) - 1]

    centre, spread = least_squares(misses, [0.0, 1.0], bounds=([-3, 0.5], [6, 3])).x
    levels = {"mean": centre, "lower": lower, "upper": upper}
    table = {name: tide.mean_m + tide.sd_m * score for name, score in levels.items()} | {"sd": tide.sd_m * spread}
    return {"distribution": "truncated_normal", **{name: round(float(value), 4) for name, value in table.items()}}
