"""Taking the extremes out of a record: annual maxima, or declustered peaks over a threshold."""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.errors import InputError
from studies.fitting.ranking import Sample
from studies.records.coverage import minutes_stood_for
from studies.records.series import Record
from studies.records.years import MINUTES_PER_YEAR as MINUTES_PER_YEAR
from studies.records.years import calendar_years
from studies.running.study import Row
from studies.text.language import N_

FEWEST_YEARS = 8
FEWEST_YEARS_OF_PEAKS = 2.0
FEWEST_PEAKS = 15
MOST_PEAKS = 2000


def covered_minutes(minutes: NDArray[np.int64], longest_step: float) -> float:
    """Each value stands for the usual interval between values, or less if the next comes sooner."""
    return float(minutes_stood_for(minutes, longest_step).sum())


def whole_percent(coverage: float, least: float) -> float:
    """As a share, and never rounded up to the limit that it misses."""
    nearest = round(coverage, 2)
    return math.floor(100 * coverage) / 100 if coverage < least <= nearest else nearest


def _whole_storms(record: Record, starts: list[int], separation: float) -> list[int]:
    """The rows at which years start, moved so that no year's maximum is only the flank of another's storm."""
    minutes, values, starts = record.minutes, record.values, [*starts]

    def peak(start: int, end: int) -> int:
        return start + int(values[start:end].argmax())

    def reach(row: int, side: int) -> int:
        return int(np.searchsorted(minutes, minutes[row] + side * separation, "right" if side > 0 else "left"))

    def later_edge(edge: int, end: int) -> int:
        while edge < end and reach(top := peak(edge, end), -1) < edge:
            if not 0 < values[top] <= values[rival := peak(reach(top, -1), edge)]:
                break
            edge = min(max(top + 1, reach(rival, 1)), end)
        return edge

    def earlier_edge(start: int, edge: int) -> int:
        while start < edge and reach(top := peak(start, edge), 1) > edge:
            if not 0 < values[top] < values[rival := peak(edge, reach(top, 1))]:
                break
            edge = max(min(top, reach(rival, -1)), start)
        return edge

    for place in range(1, len(starts) - 1):
        start, edge, end = starts[place - 1 : place + 2]
        later = later_edge(edge, end)
        starts[place] = later if later > edge else earlier_edge(start, edge)
    return starts


def years_of(
    record: Record, first_month: int, least_coverage: float, separation_hours: float = 48.0
) -> tuple[list[Row], list[slice], float]:
    """Each year's row, the rows of the record in each year used, and the years of time covered.

    A gappy year's maximum is only a lower limit. So it is left out, unless it is above the median of the full years.
    """
    first, last = calendar_years(record.minutes[[0, -1]], first_month) - 1970
    years = np.arange(first, last + 2)
    edges = (years * 12 + first_month - 1).astype("datetime64[M]").astype("datetime64[m]").astype(np.int64)
    by_calendar, stood_for = np.searchsorted(record.minutes, edges).tolist(), minutes_stood_for(record.minutes)
    starts = _whole_storms(record, by_calendar, 60 * separation_hours)
    rows: list[Row] = []
    spans, total = [], 0.0
    for year, length, (start, end), own in zip(
        years[:-1], np.diff(edges), pairwise(starts), pairwise(by_calendar), strict=True
    ):
        covered = float(stood_for[slice(*own)].sum())
        peak = start + int(record.values[start:end].argmax()) if end > start else None
        rows.append(
            {
                "year": int(year) + 1970,
                "hs_m": None if peak is None else float(record.values[peak]),
                "time": None if peak is None else record.time_of(peak),
                "coverage": min(covered / float(length), 1.0),
            }
        )
        if (flank := record.values[slice(*own)].max(initial=0)) > (rows[-1]["hs_m"] or 0):
            rows[-1]["flank_hs_m"] = float(flank)
        spans.append(slice(start, end))
        total += covered
    full = [row["hs_m"] for row in rows if row["hs_m"] and row["coverage"] >= least_coverage]
    for row in rows:
        row["used"] = bool(
            row["hs_m"] and full and (row["coverage"] >= least_coverage or row["hs_m"] > np.median(full))
        )
    return rows, [span for span, row in zip(spans, rows, strict=True) if row["used"]], total / MINUTES_PER_YEAR


def _storm_peaks(record: Record, values: Array, separation: float, count: int, floor: float) -> list[int]:
    """The largest peaks above `floor`, up to `count`. Values above a level belong to one storm until they have stayed
    below it for `separation` minutes; the level is lowered until that gives enough storms."""
    best: list[int] = []
    minutes, levels = record.minutes, [floor] if floor else [*np.quantile(values, 1 - np.geomspace(5e-4, 0.2, 40))]
    if not floor and record.holds != "series":  # every value is of a storm
        levels += [*np.quantile(values, np.linspace(0.78, 0, 40)), 0.0]
    for level in levels:
        above = np.flatnonzero(values > level)
        storms = np.split(above, 1 + np.flatnonzero(np.diff(minutes[above]) > separation)) if above.size else []
        if len(storms) > len(best):
            best = [int(storm[values[storm].argmax()]) for storm in storms]
        if len(best) >= count:
            break
    return sorted(best, key=lambda index: -values[index])[:count]


def threshold_under(peaks: Array, count: int) -> float:
    """For the first `count` of peaks in falling order: the next one down, set just clear of any tie with it."""
    return min(float(peaks[count]), float(peaks[count - 1]) - 0.002 * float(peaks[:count].std()))


def _check_threshold(record: Record, threshold: float) -> None:
    """A record of storms knows nothing of the peaks under its own threshold."""
    lowest, median = np.quantile(record.values[record.values > 0], [0, 0.5])
    if record.holds != "series" and threshold < lowest - max(0.1, 0.25 * (median - lowest)):
        raise InputError(
            "--threshold {threshold:g} is below all the record's storms, which start at {lowest:g} m, so the "
            "storms between the two are missing; give {lowest:g} or more, or leave it out",
            threshold=threshold,
            lowest=lowest,
        )


def _too_few(record: Record, found: int, threshold: float | None) -> InputError:
    short = N_(
        "too short to fit: {found} separate storms, where {fewest_peaks} are needed",
        found=found,
        fewest_peaks=FEWEST_PEAKS,
    )
    if threshold and (record.holds == "series" or (record.values[record.values > 0] < threshold).any()):
        return InputError("{short}; lower --threshold", short=short)
    if record.holds == "series" and record.values.all():
        return InputError("{short}; lower --separation, or give a longer record", short=short)
    return InputError("{short}; give a longer record", short=short)


def peak_samples(
    record: Record, series: dict[str, Array], years: float, threshold: float | None, separation_hours: float
) -> tuple[dict[str, Sample], list[int]]:
    """Equally many peaks of each series, and the rows of the Hs peaks. With no threshold, about three a year.

    The next peak down sets a threshold. A record of storms may have no more than are wanted, and then its lowest does.
    """
    separation, wanted = 60 * separation_hours, MOST_PEAKS if threshold else min(max(30, round(3 * years)), MOST_PEAKS)
    needs_one_more, floor = record.holds == "series", threshold or 0.0
    if threshold and record.holds != "series":
        _check_threshold(record, threshold)
        floor -= 1e-9  # a list of peaks from 3.0 m up has those of 3.0 m
    storms = _storm_peaks(record, record.values, separation, wanted + 1, floor)
    if threshold and len(storms) > MOST_PEAKS:
        raise InputError(
            "more than the limit of {most_peaks} storms pass {threshold:g} m; raise --threshold",
            most_peaks=MOST_PEAKS,
            threshold=threshold,
        )
    count = len(storms) - 1 if needs_one_more and not threshold else min(len(storms), wanted)
    samples = {}
    for name, values in series.items():
        given = threshold if name == "hs" else None
        peaks = values[storms if name == "hs" else _storm_peaks(record, values, separation, count + 1, 0.0)]
        if count < FEWEST_PEAKS or len(peaks) < count + (needs_one_more and not given):
            raise _too_few(record, max(min(count, len(peaks)), 0), threshold)
        own = given or (threshold_under(peaks, count) if len(peaks) > count else float(peaks[-1]))
        samples[name] = Sample(name, peaks[:count], own, count / years)
    return samples, storms[:count]
