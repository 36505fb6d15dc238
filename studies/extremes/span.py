"""How many years a record stands for, and so which extremes it can give.

A series stands for the time that it covers. A list, or a series of the storms alone, stands for the calms too.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from studies.errors import InputError
from studies.extremes.options import FitOptions
from studies.extremes.sampling import FEWEST_YEARS, FEWEST_YEARS_OF_PEAKS, whole_percent, years_of
from studies.records.contents import first_month_of_years
from studies.records.coverage import interval_hours, minutes_stood_for
from studies.records.series import Record
from studies.records.years import MINUTES_PER_YEAR
from studies.remarks import Remark, phrase, remark
from studies.study import Row, unused_setting

_ABOUT = 1.15  # two spans within this ratio are the same


@dataclass(frozen=True)
class Span:
    """Each year's row; the record's rows in each year that can be used; and the years that the record stands for."""

    years: list[Row]
    usable: list[slice]
    length: float
    takes_peaks: bool

    @property
    def maxima(self) -> list[float]:
        """Of the usable years."""
        return [year["hs_m"] for year in self.years if year["used"]]


def _first_to_last(record: Record) -> float:
    """In years."""
    return float(record.minutes[-1] - record.minutes[0]) / MINUTES_PER_YEAR


def _on_the_years(years: list[Row], options: FitOptions) -> Iterator[Remark]:
    for year in years:
        if year["hs_m"] and year["coverage"] < options.min_coverage:
            code = "gappy_year_kept" if year["used"] else "gappy_year_dropped"
            coverage = whole_percent(year["coverage"], options.min_coverage)
            yield remark(code, year=year["year"], coverage=coverage, hs=year["hs_m"])
        if flank := year.get("flank_hs_m"):
            yield remark("storm_across_years", year=year["year"], hs=flank)
    if calm := [str(year["year"]) for year in years if year["hs_m"] == 0]:
        yield remark("calm_years", years=", ".join(calm))


def _check_series(record: Record, span: Span, options: FitOptions) -> None:
    read = f"{record.values.size:,} valid heights in {record.rows:,} rows, the largest {record.values.max():g} m"
    short = f"too short to fit: the record covers {span.length:.2f} years ({read})"
    has_peaks = span.length >= 0.95 * FEWEST_YEARS_OF_PEAKS
    if span.takes_peaks and not has_peaks:
        raise InputError(f"{short}, and peaks over a threshold need {FEWEST_YEARS_OF_PEAKS:g}")
    if span.takes_peaks or len(span.usable) >= FEWEST_YEARS:
        return
    if (hours := interval_hours(record) or 0) > 24:
        remedy = f"a value every {hours:.3g} h misses the storms, so give a finer record"
    elif options.years is None and span.length < 0.6 * _first_to_last(record) and has_peaks:
        remedy = "if its gaps are outages, try --method peaks, but if only the calms were left out, give --years"
    else:
        remedy = "try --method peaks" if has_peaks else f"even --method peaks needs {FEWEST_YEARS_OF_PEAKS:g} years"
    raise InputError(
        f"{short}; {len(span.usable)} of its years are usable at --min-coverage {options.min_coverage:g}, and annual "
        f"maxima need {FEWEST_YEARS}; {remedy}"
    )


def _of_a_series(record: Record, options: FitOptions, remarks: list[Remark]) -> Span:
    years, usable, covered = years_of(record, options.year_start, options.min_coverage, options.separation)
    span = Span(years, usable, covered, options.takes_peaks)
    _check_series(record, span, options)
    remarks += () if span.takes_peaks else _on_the_years(years, options)
    return span


def _in_full_years(record: Record, first_month: int, separation: float) -> tuple[list[Row], list[slice]]:
    """For a record in which no value means no storm."""
    years, usable, _ = years_of(record, first_month, 0.0, separation)
    return [year | {"coverage": 1.0} for year in years], usable


def _of_annual_maxima(record: Record, options: FitOptions, remarks: list[Remark]) -> Span:
    if options.has_two_populations:
        raise InputError(
            "a list of annual maxima has only each year's largest storm, so it cannot be parted into two populations; "
            "leave out --season and --storm-dates"
        )
    month = 1 if record.by_year else first_month_of_years(record.minutes, options.year_start) or 1
    years, usable = _in_full_years(record, month, 0.0)
    if len(usable) < FEWEST_YEARS:
        raise InputError(f"too short to fit: a list of {len(usable)} annual maxima, where {FEWEST_YEARS} are needed")
    remarks += [remark("annual_maxima_listed", count=record.values.size), *_on_the_years(years, options)]
    if lacking := [str(year["year"]) for year in years if year["hs_m"] is None]:
        remarks.append(remark("years_not_listed", years=", ".join(lacking[:20])))
    idle = ["separation", "min_coverage"]
    if month != options.year_start:
        idle.append("year_start")
    if options.years not in (len(years), record.values.size):
        idle.append("years")
    remarks += [found for name in idle for found in unused_setting(name, options, name)]
    return Span([year | {"coverage": float(year["hs_m"] is not None)} for year in years], usable, len(usable), False)


def _years_of_storms(record: Record, options: FitOptions, remarks: list[Remark]) -> float:
    """Those that were given; or else the whole years from the first storm to the last."""
    spanned = math.floor(_first_to_last(record) + (0.01 if record.by_year else 0)) + 1
    holds = phrase(f"holds_{record.holds}")
    if options.years is None:
        remarks.append(remark("span_assumed", holds=holds, years=spanned))
        return spanned
    remarks.append(remark("span_given", holds=holds, years=options.years))
    if not (spanned - 1) / _ABOUT <= options.years <= _ABOUT * spanned + 2:
        remarks.append(remark("span_differs", years=options.years, spanned=spanned))
    return options.years


def _of_storms(record: Record, options: FitOptions, remarks: list[Remark]) -> Span:
    """A year with no storm has no known maximum, so annual maxima are taken only if every year has one."""
    if record.by_year and options.has_two_populations:
        raise InputError("the list has only years, so its storms cannot be parted by --season or --storm-dates")
    length = _years_of_storms(record, options, remarks)
    if length < FEWEST_YEARS_OF_PEAKS:
        raise InputError(f"too short to fit: storms of {length:g} years, where {FEWEST_YEARS_OF_PEAKS:g} are needed")
    years, usable = _in_full_years(record, 1 if record.by_year else options.year_start, options.separation)
    has_maxima = record.holds == "storms" and FEWEST_YEARS <= len(usable) == round(length)
    takes_peaks = options.takes_peaks or not has_maxima or options.threshold is not None
    if not takes_peaks:
        remarks += [*_on_the_years(years, options), *unused_setting("min_coverage", options, "min_coverage")]
    elif not options.takes_peaks and options.threshold is None and record.holds == "storms":
        remarks.append(remark("peaks_for_calm_years", stormy=len(usable), years=length))
    if record.holds == "storm_peaks" and (close := int((np.diff(record.minutes) <= 60 * options.separation).sum())):
        remarks.append(remark("listed_storms_merged", count=close, hours=options.separation))
    return Span(years, usable if has_maxima else [], length, takes_peaks)


def _settle_the_gaps(record: Record, options: FitOptions, remarks: list[Remark]) -> None:
    """For a series that was not recognized as one of storms: its gaps are calms only if --years takes them in."""
    covered, spanned = float(minutes_stood_for(record.minutes).sum()) / MINUTES_PER_YEAR, _first_to_last(record)
    if options.years is None:
        raise InputError(
            f"the record is in short spells, which cover {covered:.2f} of its {spanned:.1f} years; if they are all the "
            f"storms of those years, give their number, as --years {math.ceil(spanned)}, and if the gaps are outages, "
            f"give --years {max(covered, 0.1):.2f}"
        )
    if min(options.years, spanned) > _ABOUT * covered:
        if record.holds == "series":
            remarks.append(remark("gaps_taken_as_calm", share=1 - covered / spanned))
        record.holds = "storms"
    elif record.holds == "series":
        remarks += unused_setting("years", options, "years")
    else:
        record.holds = "series"


def span_of(record: Record, options: FitOptions, remarks: list[Remark]) -> Span:
    """Settles what the record holds too, where that is for the user to say. Raises InputError if it is too short."""
    if record.holds == "spells" or (record.holds == "series" and options.years is not None):
        _settle_the_gaps(record, options, remarks)
    if record.holds == "annual_maxima" and (options.method == "peaks" or options.threshold):
        record.holds = "storm_peaks"
    if record.holds != "series":
        return (_of_annual_maxima if record.holds == "annual_maxima" else _of_storms)(record, options, remarks)
    if options.threshold and options.method != "peaks":
        raise InputError("--threshold goes with --method peaks")
    return _of_a_series(record, options, remarks)
