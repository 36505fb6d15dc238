"""Telling a series of all seas from one that holds only the storms, and from a list of extremes."""

import re

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.errors import InputError
from studies.records.rows import Contents
from studies.records.series import Record
from studies.records.times import MINUTES_PER_DAY
from studies.records.years import MINUTES_PER_YEAR, calendar_years
from studies.remarks import remark

LISTS = ("annual_maxima", "storm_peaks")

_LONGEST_LIST = 20_000
_MOST_YEARS_LISTED = 0.8  # share of its span; a list with fewer has years without a storm
_FEWEST_SPELLS = 8
_HIGH_FLOOR = 0.6  # the lowest heights over the median; in a whole record that is under a half
_LONGEST_STORM = 30 * MINUTES_PER_DAY


def first_month_of_years(minutes: NDArray[np.int64], preferred: int = 1) -> int | None:
    """The month from which years must be counted for each time to have a year of its own; None if there is none."""
    months = (preferred, *range(1, 13))
    return next((month for month in months if np.diff(calendar_years(minutes, month)).all()), None)


def are_listed(minutes: NDArray[np.int64]) -> bool:
    """Whether the times are those of separate events: days apart, and either yearly or at no regular interval."""
    if not 3 <= minutes.size <= _LONGEST_LIST:
        return False
    gaps = np.diff(np.unique(minutes)).astype(float)
    if gaps.size < 2 or np.mean(gaps <= 1.5 * MINUTES_PER_DAY) > 0.2:
        return False
    usual = np.median(gaps)
    return bool(usual > 0.5 * MINUTES_PER_YEAR or np.mean(np.abs(gaps - usual) <= 0.1 * usual) < 0.6)


def _of_a_list(minutes: NDArray[np.int64]) -> Contents:
    if (month := first_month_of_years(minutes)) is None:
        return "storm_peaks"
    years = calendar_years(minutes, month)
    return "annual_maxima" if years.size >= _MOST_YEARS_LISTED * (years[-1] - years[0] + 1) else "storm_peaks"


def step_within_storms(minutes: NDArray[np.int64]) -> float:
    """The interval of a series, in minutes, though most of its values may stand alone."""
    return float(np.quantile(np.diff(minutes), 0.15, method="lower"))


def _of_a_series(minutes: NDArray[np.int64], heights: Array) -> Contents:
    gaps, span = np.diff(minutes), minutes[-1] - minutes[0]
    breaks = np.flatnonzero(gaps > 1.5 * MINUTES_PER_DAY)
    present = 1 - gaps[breaks].sum() / span
    if breaks.size < _FEWEST_SPELLS or present > 0.85 or gaps.min() > 1.5 * MINUTES_PER_DAY:
        return "series"
    starts, ends = minutes[np.append(0, breaks + 1)], minutes[np.append(breaks, -1)]
    if np.median(ends - starts) > _LONGEST_STORM:
        return "series"
    lowest, median = np.quantile(heights, [0.005, 0.5])
    if _HIGH_FLOOR * median < lowest < median:
        return "storms"
    return "spells" if present < 1 / 3 else "series"


def _check_list(record: Record) -> None:
    """A table of monthly or yearly means has the shape of a list of extremes."""
    columns = [*dict.fromkeys(file["column"] for file in record.files)]
    if record.by_year and not record.are_day_peaks:
        _, counts = np.unique(calendar_years(record.minutes), return_counts=True)
        if np.mean(counts == 12) > 0.5:
            raise InputError(
                f"{columns[0]!r} has a value for each month, and monthly means say nothing of storms; if they are each "
                "month's largest, head the column Max Hs"
            )
    for column in columns:
        if found := re.search("mean|average|평균", column, re.IGNORECASE):
            record.remarks.append(remark("height_disputed", column=repr(column), declared=repr(found[0])))


def contents_of(record: Record) -> Contents:
    """Of a record of heights in order of time. Raises InputError for monthly values that may be means."""
    minutes = record.minutes
    if minutes.size < (1 if record.by_year else 3):
        return "series"
    are_maxima_of_blocks = record.are_day_peaks and bool((np.diff(minutes) > 5 * MINUTES_PER_DAY).all())
    if record.by_year or are_maxima_of_blocks or are_listed(minutes):
        _check_list(record)
        return _of_a_list(minutes)
    return _of_a_series(minutes, record.values)
