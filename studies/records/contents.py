"""Telling a series of all seas from one that holds only the storms, and from a list of extremes."""

import re

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.errors import InputError
from studies.records.rows import Contents
from studies.records.series import Record, Series
from studies.records.times import MINUTES_PER_DAY
from studies.records.years import MINUTES_PER_YEAR, calendar_years
from studies.text.remarks import remark

LISTS = ("annual_maxima", "storm_peaks")

_LONGEST_LIST = 20_000
_MOST_YEARS_LISTED = 0.8  # share of its span; a list with fewer has years without a storm
_FEW_REPEATS = 1.1  # values for each year that has one
_DESCRIPTIONS: dict[Contents, re.Pattern[str]] = {
    "annual_maxima": re.compile(r"annual|yearly|amax|[연년]간? ?최[대고]|年最[大高]", re.IGNORECASE),
    "storm_peaks": re.compile(r"typhoon|storm|hurricane|cyclone|태풍|台風", re.IGNORECASE),
}
_OF_MEANS = re.compile(
    r"(?:(?:annual|yearly) (?:mean|average) (?:sig|wave height|hs\b|hm0)|[연년](?:간|도?별)? ?평균 ?(?:유의)? ?파고)"
    r"(?!.*\d ?m\b)",  # and not a note of what the mean is
    re.IGNORECASE,
)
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


def described_as(series: Series) -> Contents | None:
    """The kind of list that its title and its header speak of. A list of annual maxima may name typhoons too."""
    words = " ".join([series.title, *series.columns.header])
    return next((kind for kind, pattern in _DESCRIPTIONS.items() if pattern.search(words)), None)


def has_most_years(minutes: NDArray[np.int64]) -> bool:
    """Whether nearly every year of its span has a value, as one of storms over a threshold would not."""
    years = np.unique(calendar_years(minutes, first_month_of_years(minutes) or 1))
    return bool(years.size >= _MOST_YEARS_LISTED * (years[-1] - years[0] + 1))


def _of_a_list(record: Record) -> Contents:
    """Storms come at random, so a list with one value in nearly every year is of annual maxima."""
    minutes, described = record.minutes, record.described_as
    if record.timing == "none":
        return described or "storm_peaks"
    if first_month_of_years(minutes) is not None:
        return "storm_peaks" if described == "storm_peaks" and not has_most_years(minutes) else "annual_maxima"
    is_nearly_yearly = minutes.size <= _FEW_REPEATS * np.unique(calendar_years(minutes)).size
    is_annual = described == "annual_maxima" or (described is None and has_most_years(minutes))
    return "annual_maxima" if is_nearly_yearly and is_annual else "storm_peaks"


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
    if record.timing == "years" and not record.are_day_peaks:
        _, counts = np.unique(calendar_years(record.minutes), return_counts=True)
        if np.mean(counts == 12) > 0.5:
            raise InputError(
                "{columns!r} has a value for each month, and monthly means say nothing of storms; if they are "
                "each month's largest, head the column Max Hs",
                columns=columns[0],
            )
    has_maxima = record.are_day_peaks or re.search("max|peak|최[대고]", record.title, re.IGNORECASE)
    if not has_maxima and _OF_MEANS.search(record.title):
        raise InputError(
            "by the file's own word, {columns!r} holds annual means, which say nothing of storms; give each "
            "year's largest, under the header Max Hs",
            columns=columns[0],
        )
    for column in columns:
        is_said = any(found.code == "height_disputed" for found in record.remarks)
        if not is_said and (word := re.search("mean|average|평균", column, re.IGNORECASE)):
            record.remarks.append(remark("height_disputed", column=repr(column), declared=repr(word[0])))
    if record.timing == "none":
        record.remarks.append(remark("list_undated", column=repr(record.files[0]["time_column"])))


def contents_of(record: Record) -> Contents:
    """Of a record of heights in order of time. Raises InputError for monthly values that may be means."""
    minutes, is_timed = record.minutes, record.timing == "times"
    if minutes.size < (3 if is_timed else 1):
        return "series"
    are_maxima_of_blocks = record.are_day_peaks and bool((np.diff(minutes) > 5 * MINUTES_PER_DAY).all())
    if not is_timed or are_maxima_of_blocks or are_listed(minutes):
        _check_list(record)
        return _of_a_list(record)
    return _of_a_series(minutes, record.values)
