"""How many years a record stands for, and so which extremes it can give.

A series stands for the time that it covers. A list, or a series of the storms alone, stands for the calms too.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from studies.errors import InputError
from studies.fitting.options import FitOptions
from studies.fitting.sampling import FEWEST_YEARS, FEWEST_YEARS_OF_PEAKS, whole_percent, years_of
from studies.records.contents import LISTS, first_month_of_years, has_most_years
from studies.records.coverage import interval_hours, minutes_stood_for
from studies.records.places import listed
from studies.records.series import Record
from studies.records.times import MINUTES_PER_DAY
from studies.records.years import MINUTES_PER_YEAR, calendar_years
from studies.running.study import Row, unused_setting
from studies.text.language import N_
from studies.text.remarks import Remark, phrase, remark

_ABOUT = 1.15  # two spans within this ratio are the same
_MOSTLY = 0.6  # of its span; a series that covers less may have had its calms left out
_NEARLY_MONTHLY = 10  # values a year


@dataclass(frozen=True)
class Span:
    """Each year's row; the record's rows in each year that can be used; and the years that the record stands for."""

    years: list[Row]
    usable: list[slice]
    length: float
    takes_peaks: bool

    @property
    def maxima(self) -> list[float]:
        """The largest Hs of each usable year."""
        return [year["hs_m"] for year in self.years if year["used"]]


def separation_of(record: Record, options: FitOptions) -> float:
    """The hours that part two storms. The rows of a list without dates are separate storms, whatever was given."""
    return options.separation if record.timing == "times" else 1.0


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


def _may_lack_its_calms(record: Record, span: Span, options: FitOptions) -> bool:
    """Whether most of its span is in gaps, as many as its years, and the user has not said what they are."""
    spanned, breaks = _first_to_last(record), int((np.diff(record.minutes) > 2 * MINUTES_PER_DAY).sum())
    return options.years is None and span.length < _MOSTLY * spanned and breaks >= spanned - 1


def _check_series(record: Record, span: Span, options: FitOptions) -> None:
    read = N_(
        "{size:,} valid heights in {rows:,} rows, the largest {max:g} m",
        size=record.values.size,
        rows=record.rows,
        max=record.values.max(),
    )
    short = N_("too short to fit: the record covers {length:.2f} years ({read})", length=span.length, read=read)
    has_peaks = span.length >= 0.95 * FEWEST_YEARS_OF_PEAKS
    if span.takes_peaks and not has_peaks:
        raise InputError(
            "{short}, and peaks over a threshold need {fewest_years_of_peaks:g}",
            short=short,
            fewest_years_of_peaks=FEWEST_YEARS_OF_PEAKS,
        )
    if span.takes_peaks or len(span.usable) >= FEWEST_YEARS:
        return
    if (hours := interval_hours(record) or 0) > 24:
        remedy = N_("a value every {hours:.3g} h misses the storms, so give a finer record", hours=hours)
    elif _may_lack_its_calms(record, span, options) and has_peaks:
        remedy = N_(
            "if its gaps are outages, try --method peaks, but if only the calms were left out, give --years "
            "{first_to_last}",
            first_to_last=math.ceil(_first_to_last(record)),
        )
    else:
        remedy = (
            N_("try --method peaks")
            if has_peaks
            else N_(
                "even --method peaks needs {fewest_years_of_peaks:g} years", fewest_years_of_peaks=FEWEST_YEARS_OF_PEAKS
            )
        )
    raise InputError(
        "{short}; {count} of its years are usable at --min-coverage {min_coverage:g}, and annual maxima need "
        "{fewest_years}; {remedy}",
        short=short,
        count=len(span.usable),
        min_coverage=options.min_coverage,
        fewest_years=FEWEST_YEARS,
        remedy=remedy,
    )


def _of_a_series(record: Record, options: FitOptions, remarks: list[Remark]) -> Span:
    years, usable, covered = years_of(record, options.year_start, options.min_coverage, options.separation)
    span = Span(years, usable, covered, options.takes_peaks)
    _check_series(record, span, options)
    remarks += () if span.takes_peaks else _on_the_years(years, options)
    if span.takes_peaks and _may_lack_its_calms(record, span, options):
        remarks.append(remark("gaps_taken_as_outages", covered=covered, years=math.ceil(_first_to_last(record))))
    return span


def _in_full_years(record: Record, first_month: int, separation: float) -> tuple[list[Row], list[slice]]:
    """For a record in which no value means no storm."""
    years, usable, _ = years_of(record, first_month, 0.0, separation)
    return [year | {"coverage": 1.0} for year in years], usable


def _on_the_list(record: Record, years: list[Row]) -> Iterator[Remark]:
    """On a list of annual maxima: the years that it lacks, has twice, or loses to the wall's bearing."""
    yield remark("annual_maxima_listed", count=record.values.size)
    if lacking := [str(year["year"]) for year in years if year["hs_m"] is None]:
        is_in_doubt = record.described_as != "annual_maxima" and not has_most_years(record.minutes)
        yield remark("years_not_listed", "caution" if is_in_doubt else "note", years=listed(lacking))
    if behind := [str(year["year"]) for year in years if year["hs_m"] == 0]:
        yield remark("maxima_from_behind", years=listed(behind))
    if record.values.size > len(years) - len(lacking):
        own, counts = np.unique(calendar_years(record.minutes), return_counts=True)
        yield remark("years_repeated", years=listed([*map(str, own[counts > 1])]))


def _of_annual_maxima(record: Record, options: FitOptions, remarks: list[Remark]) -> Span:
    if options.has_two_populations:
        raise InputError(
            "a list of annual maxima has only each year's largest storm, so it cannot be parted into two populations; "
            "leave out --season and --storm-dates"
        )
    month = first_month_of_years(record.minutes, options.year_start) if record.timing == "times" else None
    years: list[Row] = []
    if record.timing == "none":
        usable = [slice(row, row + 1) for row in np.flatnonzero(record.values).tolist()]
        remarks.append(remark("annual_maxima_listed", count=record.values.size))
    else:
        years, usable = _in_full_years(record, month or 1, 0.0)
        remarks += _on_the_list(record, years)
    if blank := sum(loss.count for loss in record.left_out if loss.reason in ("gap", "not_positive", "nines")):
        remarks.append(remark("maxima_without_height", count=blank))
    if len(usable) < FEWEST_YEARS:
        raise InputError(
            "too short to fit: a list of {count} annual maxima, where {fewest_years} are needed",
            count=len(usable),
            fewest_years=FEWEST_YEARS,
        )
    idle = ["separation", "min_coverage"]
    if month != options.year_start:
        idle.append("year_start")
    if options.years not in (len(years), record.values.size):
        idle.append("years")
    remarks += [found for name in idle for found in unused_setting(name, options, name)]
    return Span([year | {"coverage": float(year["hs_m"] is not None)} for year in years], usable, len(usable), False)


def _years_of_storms(record: Record, options: FitOptions, remarks: list[Remark]) -> float:
    """The years that were given; or else the whole years from the first storm to the last."""
    holds = phrase(f"holds_{record.holds}")
    if options.years is not None:
        remarks.append(remark("span_given", holds=holds, years=options.years))
    if record.timing == "none":
        if options.years is None:
            raise InputError(
                "the list has no dates; give the number of years whose storms it holds with --years, or if it has "
                "each year's largest, head its heights Annual max Hs"
            )
        return options.years
    spanned = math.floor(_first_to_last(record) + (0.01 if record.timing == "years" else 0)) + 1
    if options.years is None:
        remarks.append(remark("span_assumed", holds=holds, years=spanned))
        return spanned
    if not (spanned - 1) / _ABOUT <= options.years <= _ABOUT * spanned + 2:
        remarks.append(remark("span_differs", years=options.years, spanned=spanned))
    return options.years


def _on_the_listed_storms(record: Record, options: FitOptions) -> Iterator[Remark]:
    yield from unused_setting("year_start", options, "year_start")
    if record.timing != "times":
        yield from unused_setting("separation", options, "separation")
    elif close := int((np.diff(record.minutes) <= 60 * options.separation).sum()):
        yield remark("listed_storms_merged", count=close, hours=options.separation)
    blank = sum(loss.count for loss in record.left_out if loss.reason == "gap")
    if blank and record.timing != "years":  # a year may be listed for having had no storm
        yield remark("storms_without_height", count=blank)


def _of_storms(record: Record, options: FitOptions, remarks: list[Remark]) -> Span:
    """A year with no storm has no known maximum, so annual maxima are taken only if every year has one."""
    if record.timing != "times" and options.has_two_populations:
        raise InputError("the list has no dates, so its storms cannot be parted by --season or --storm-dates")
    length = _years_of_storms(record, options, remarks)
    if length < FEWEST_YEARS_OF_PEAKS:
        raise InputError(
            "too short to fit: storms of {length:g} years, where {fewest_years_of_peaks:g} are needed",
            length=length,
            fewest_years_of_peaks=FEWEST_YEARS_OF_PEAKS,
        )
    if record.holds == "storm_peaks":
        remarks += _on_the_listed_storms(record, options)
    if record.timing == "none":
        return Span([], [], length, True)
    first_month = options.year_start if record.holds == "storms" else 1
    years, usable = _in_full_years(record, first_month, separation_of(record, options))
    is_monthly = record.are_day_peaks and record.values.size >= _NEARLY_MONTHLY * length
    has_maxima = (record.holds == "storms" or is_monthly) and FEWEST_YEARS <= len(usable) == round(length)
    takes_peaks = options.takes_peaks or not has_maxima or options.threshold is not None
    if not takes_peaks:
        remarks += [*_on_the_years(years, options), *unused_setting("min_coverage", options, "min_coverage")]
    elif not options.takes_peaks and options.threshold is None and record.holds == "storms":
        remarks.append(remark("peaks_for_calm_years", stormy=len(usable), years=length))
    return Span(years, usable if has_maxima else [], length, takes_peaks)


def _settle_the_gaps(record: Record, options: FitOptions, remarks: list[Remark]) -> None:
    """For a series that was not recognized as one of storms: its gaps are calms only if --years takes them in."""
    covered, spanned = float(minutes_stood_for(record.minutes).sum()) / MINUTES_PER_YEAR, _first_to_last(record)
    if options.years is None:
        raise InputError(
            "the record is in short spells, which cover {covered:.2f} of its {spanned:.1f} years; if they are "
            "all the storms of those years, give their number, as --years {whole}, and if the gaps are "
            "outages, give --years {least:.2f}",
            covered=covered,
            spanned=spanned,
            whole=math.ceil(spanned),
            least=max(covered, 0.1),
        )
    if min(options.years, spanned) > _ABOUT * covered:
        if record.holds == "series":
            remarks.append(remark("gaps_taken_as_calm", share=1 - covered / spanned))
        record.holds = "storms"
        return
    record.holds = "series"
    if not covered / _ABOUT <= options.years <= _ABOUT * covered or covered > _MOSTLY * spanned:
        remarks += unused_setting("years", options, "years")


def _settle_the_list(record: Record, options: FitOptions) -> None:
    """Where a list could be of annual maxima or of storm peaks, the options may say which."""
    if options.method == "peaks" or options.threshold:
        record.holds = "storm_peaks"
    elif options.years is None or record.described_as is not None:
        return
    elif record.timing == "none":
        record.holds = "annual_maxima" if options.years == record.values.size else "storm_peaks"
    elif options.years > record.values.size and not has_most_years(record.minutes):
        record.holds = "storm_peaks"


def span_of(record: Record, options: FitOptions, remarks: list[Remark]) -> Span:
    """Settles what the record holds too, where that is for the user to say. Raises InputError if it is too short."""
    if record.holds == "spells" or (record.holds == "series" and options.years is not None):
        _settle_the_gaps(record, options, remarks)
    if record.holds in LISTS:
        _settle_the_list(record, options)
    if record.holds != "series":
        return (_of_annual_maxima if record.holds == "annual_maxima" else _of_storms)(record, options, remarks)
    if options.threshold and options.method != "peaks":
        raise InputError("--threshold goes with --method peaks")
    return _of_a_series(record, options, remarks)
