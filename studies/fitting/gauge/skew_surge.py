"""The skew surge: a tidal cycle's highest water, less its highest predicted tide, whenever each comes.

The plain residual is largest at half tide, where ten minutes' error in a tide of 9 m is 0.4 m of surge that raises no
high water. The skew surge is blind to timing, and is what may be added to a high water.
"""

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.fitting.gauge.harmonics import Analysis, Year
from studies.fitting.gauge.readings import LONGEST_STEP, Readings
from studies.records.series import Mask, Record
from studies.records.times import MINUTES_PER_DAY

_STEP = 10  # minutes; whole hours would miss the top of a tide of 9 m by up to 14 cm
_SHORTEST_CYCLE = 9 * 60
_LEAST_SPIKE = 0.3  # m


def spikes_in(residual: Readings) -> Mask:
    """The residuals over twice both their neighbours, and well above them. A large tide hides these from the reader."""
    is_close = np.diff(residual.minutes) <= LONGEST_STEP
    before = np.append(np.nan, np.where(is_close, residual.levels[:-1], np.nan))
    after = np.append(np.where(is_close, residual.levels[1:], np.nan), np.nan)
    beside = np.fmax(before, after)
    return residual.levels - beside > np.maximum(beside, _LEAST_SPIKE)


def _high_water_of_cycle(tide: Array) -> Array:
    """At each time, the highest tide between the low waters on either side."""
    from scipy.signal import find_peaks

    starts = np.append(0, find_peaks(-tide, distance=_SHORTEST_CYCLE // _STEP)[0])
    return np.repeat(np.maximum.reduceat(tide, starts), np.diff(starts, append=tide.size))


def _interpolated(residual: Readings, minutes: NDArray[np.int64]) -> Array:
    """NaN in the gaps."""
    following = np.searchsorted(residual.minutes, minutes).clip(1, residual.minutes.size - 1)
    before, after = residual.minutes[following - 1], residual.minutes[following]
    is_between = (before <= minutes) & (minutes <= after) & (after - before <= LONGEST_STEP)
    return np.where(is_between, np.interp(minutes, residual.minutes, residual.levels), np.nan)


def _of_a_year(year: Year, span: NDArray[np.int64], residual: Readings) -> Readings:
    """For each hour from the first time of `span` to its last."""
    hours = 60 * np.arange(span[0] // 60, span[-1] // 60 + 1)
    minutes = np.arange(hours[0] - MINUTES_PER_DAY, hours[-1] + 60 + MINUTES_PER_DAY, _STEP)
    tide, margin = year.curve(minutes), MINUTES_PER_DAY // _STEP
    above = tide + _interpolated(residual, minutes) - _high_water_of_cycle(tide)
    highest = np.fmax.reduce(above[margin:-margin].reshape(hours.size, -1), axis=1)
    return Readings(hours, highest).part(~np.isnan(highest))


def above_high_water(analysis: Analysis, residual: Readings) -> Record:
    """Each observed hour's highest water, above the predicted high water of its cycle.

    A cycle's largest is its skew surge, or a lower limit of that if it has a gap.
    """
    years = [_of_a_year(year, analysis.rest.minutes[year.rows], residual) for year in analysis.years]
    minutes, levels = np.concatenate([y.minutes for y in years]), np.concatenate([y.levels for y in years])
    return Record(minutes, levels, periods=np.zeros(0))
