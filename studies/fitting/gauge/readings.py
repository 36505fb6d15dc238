"""A gauge's readings, thinned to one an hour."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.records.series import Mask, Record
from studies.records.times import MINUTES_PER_DAY

LONGEST_STEP = 125  # minutes: two hours, and a late clock


@dataclass(frozen=True)
class Readings:
    """Levels in metres, in order of time, in minutes since 1970."""

    minutes: NDArray[np.int64]
    levels: Array

    def part(self, rows: Mask | slice) -> "Readings":
        """Only these rows."""
        return Readings(self.minutes[rows], self.levels[rows])

    @property
    def observed_days(self) -> float:
        """The time between the readings, without the gaps."""
        steps = np.diff(self.minutes)
        return float(steps[steps <= LONGEST_STEP].sum()) / MINUTES_PER_DAY

    def by_day(self) -> tuple[NDArray[np.int64], NDArray[np.intp]]:
        """The days since 1970 that have a reading, and each reading's place among those."""
        return np.unique(self.minutes // MINUTES_PER_DAY, return_inverse=True)

    def daily_means(self) -> Array:
        """Of each day that has a reading."""
        _, places = self.by_day()
        return np.bincount(places, self.levels) / np.bincount(places)


def hourly_readings(record: Record) -> Readings:
    """The first reading of each hour. Those that stand alone, as in a table of high waters, show no tide and go."""
    is_first = np.append(True, np.diff(record.minutes // 60) > 0)
    thinned = Readings(record.minutes[is_first], record.values[is_first])
    is_close = np.diff(thinned.minutes) <= LONGEST_STEP
    return thinned.part(np.append(False, is_close) | np.append(is_close, False))


def months_of(minutes: NDArray[np.int64]) -> NDArray[np.int64]:
    """From 1 for January."""
    return minutes.astype("datetime64[m]").astype("datetime64[M]").astype(np.int64) % 12 + 1


def day_as_text(minutes: int) -> str:
    """As 2010-02-26."""
    return str(np.datetime64(int(minutes) // MINUTES_PER_DAY, "D"))
