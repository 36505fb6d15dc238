"""Parting a record's storms by the direction from which they meet a wall, and fitting each sector's peaks.

A storm counts once, so the sectors are independent and their rates add up. It counts at the height of its peak, and
from the direction of the hour that presses hardest on the wall.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.errors import InputError
from studies.estimation.families import EXCESS_FAMILIES
from studies.estimation.mixtures import Storms
from studies.fitting.loads import design_period
from studies.fitting.model import ExtremeModel
from studies.fitting.options import FitOptions
from studies.fitting.populations import storm_rows
from studies.fitting.ranking import Sample
from studies.fitting.rows import FittedSector
from studies.fitting.sampling import MOST_PEAKS, peak_samples, threshold_under
from studies.fitting.span import Span, separation_of
from studies.records.series import Record
from studies.running.study import Row
from studies.seas.compass import STEP
from studies.text.remarks import Phrase, Remark, phrase, remark
from studies.text.remarks.message import Level

FEWEST_IN_A_SECTOR = 20

_POINTS_ASIDE = 4  # compass points, from head-on to along the wall
_MOST_WITHOUT_DIRECTION = 0.2  # of the large storms
_INTERVAL_IN_ERRORS = 3.92  # the width of a 95 % interval
_CLEARLY_LOWER = 0.95  # the highest sector's 50-year Hs, over that of all directions
_RATE_OF_50_YEARS = -math.log1p(-1 / 50)


class Unsupported(Exception):
    """The record does not support sectors."""

    def __init__(self, reason: Phrase) -> None:
        self.reason = reason


@dataclass(frozen=True)
class _Storms:
    """Every storm that reaches the wall, the highest first. A `turn` is clockwise from head-on, in degrees.

    The large ones are the highest, and those that press hardest. No storm of the record is under the `floor`.
    """

    heights: Array
    periods: Array
    turns: Array
    is_large: NDArray[np.bool_]
    floor: float


def _pressing(heights: Array, turns: Array) -> Array:
    """In proportion to Goda's pressure, where its breaking part is as large as its standing part."""
    cosine = np.cos(np.radians(turns))
    return heights * (1 + cosine) * (1 + cosine**2)


def _storms(record: Record, periods: Array, years: float, options: FitOptions) -> _Storms:
    """As many are large by each measure as a fit to all directions has peaks. One with no direction is head-on."""
    assert options.facing is not None
    hours = separation_of(record, options)
    of_all = peak_samples(record, {"hs": record.values}, years, options.threshold, hours)[0]["hs"]
    turns = np.nan_to_num((record.directions - options.facing + 180) % 360 - 180)
    pressing, peaks = _pressing(record.values, turns), storm_rows(record, record.values, 60 * hours)
    starts, ends = (np.searchsorted(record.minutes, record.minutes[peaks] + side * 60 * hours) for side in (-1, 1))
    hardest = np.array([start + pressing[start:end].argmax() for start, end in zip(starts, ends, strict=True)])
    is_large = np.arange(peaks.size) < of_all.values.size
    is_large[np.argsort(-pressing[hardest], kind="stable")[: of_all.values.size]] = True
    if (unknown := float(np.isnan(record.directions[hardest[is_large]]).mean())) > _MOST_WITHOUT_DIRECTION:
        raise Unsupported(phrase("storms_lack_directions", share=unknown))
    heights = record.values[peaks]
    return _Storms(heights, periods[peaks], turns[hardest], is_large, min(of_all.threshold, float(heights[-1])))


def _points(turns: Array) -> NDArray[np.int64]:
    """In compass points from head-on, to the nearest."""
    return np.rint(turns / STEP).astype(np.int64)


def merged_points(large: NDArray[np.int64]) -> list[range]:
    """Neighbouring points that together have enough of these storms, anticlockwise first. Every point is in one.

    A sparse point joins the next towards head-on. If the middle is sparse, it takes in the nearer of its neighbours.
    """

    def has_enough(points: range) -> bool:
        return int(np.isin(large, points).sum()) >= FEWEST_IN_A_SECTOR

    def outer_groups(side: int) -> list[range]:
        groups, outermost = [], _POINTS_ASIDE
        for point in range(_POINTS_ASIDE, 0, -1):
            first, last = sorted((side * point, side * outermost))
            if has_enough(range(first, last + 1)):
                groups.append(range(first, last + 1))
                outermost = point - 1
        return groups

    before, after = outer_groups(-1), outer_groups(1)
    while True:
        middle = range(before[-1].stop if before else -_POINTS_ASIDE, after[-1].start if after else _POINTS_ASIDE + 1)
        if has_enough(middle) or not (before or after):
            return [*before, middle, *after[::-1]]
        is_before_nearer = bool(before) and (not after or 1 - middle.start <= middle.stop)
        (before if is_before_nearer else after).pop()


def _safe_turn(turns: Array) -> int:
    """The nearest to head-on within their range, in whole degrees towards it."""
    return int(np.clip(np.clip(0, turns.min(), turns.max()), -89, 89))


def _without_slivers(groups: Sequence[range], turns: Array) -> list[range]:
    """Neighbours whose directions come within half a point are one, as where a cluster of storms straddles an edge."""

    def turn_of(points: range) -> int:
        return _safe_turn(turns[np.isin(_points(turns), points)])

    kept = [groups[0]]
    for points in groups[1:]:
        if turn_of(points) - turn_of(kept[-1]) < STEP / 2:
            kept[-1] = range(kept[-1].start, points.stop)
        else:
            kept.append(points)
    return kept


@dataclass(frozen=True)
class SectorFit:
    """One sector's fit, and its entry in the result."""

    model: ExtremeModel
    row: FittedSector


def _fit_sector(storms: _Storms, points: range, years: float, options: FitOptions, remarks: list[Remark]) -> SectorFit:
    """To its storms down to the lowest that is large; the next one down sets its threshold."""
    assert options.facing is not None
    own = np.flatnonzero(np.isin(_points(storms.turns), points))
    count = min(int(np.flatnonzero(storms.is_large[own])[-1]) + 1, MOST_PEAKS)
    threshold = threshold_under(storms.heights[own], count) if own.size > count else storms.floor
    heights, periods, turns = (values[own[:count]] for values in (storms.heights, storms.periods, storms.turns))
    sample = Sample("hs", heights, threshold, count / years)
    model = ExtremeModel({"hs": sample}, np.zeros((0, count)), options.distribution, options.estimator, options.seed)
    level = model.return_levels("hs", [50])[0]
    row = FittedSector(
        direction_deg=round((options.facing + _safe_turn(turns)) % 360, 6),
        from_deg=(options.facing + float(turns.min())) % 360,
        to_deg=(options.facing + float(turns.max())) % 360,
        storms=count,
        threshold_m=threshold,
        largest_hs_m=float(heights[0]),
        family=model.family("hs"),
        hs50_m=level["value"],
        hs50_low_m=level["low"],
        hs50_high_m=level["high"],
        ts50_s=design_period(heights, periods, level["value"], remarks),
    )
    return SectorFit(model, row)


def _height_together(sectors: Sequence[Storms]) -> float:
    """The 50-year Hs of any of them."""
    from scipy.optimize import brentq

    def excess_rate(level: float) -> float:
        return float(sum(np.exp(each.log_rate_above(np.array(level))) for each in sectors)) - _RATE_OF_50_YEARS

    highest = max(float(each.level(np.log(_RATE_OF_50_YEARS / len(sectors) / 2))) for each in sectors)
    return float(brentq(excess_rate, 0.0, highest))


def _check_kind_of_fit(record: Record, options: FitOptions) -> None:
    if record.holds == "annual_maxima":
        raise Unsupported(phrase("maxima_have_no_sectors"))
    if options.has_two_populations:
        raise Unsupported(phrase("parted_already"))
    if options.distribution not in (None, *EXCESS_FAMILIES):
        raise Unsupported(phrase("family_not_for_peaks"))


def _on_the_sectors(sectors: Sequence[SectorFit], all_directions: Row) -> Iterator[Remark]:
    """Raises Unsupported unless together they give the 50-year height of all directions, within its standard error."""
    together, hs = _height_together([each.model.storms("hs") for each in sectors]), all_directions["value"]
    error = (all_directions["high"] - all_directions["low"]) / _INTERVAL_IN_ERRORS
    if abs(together - hs) > error:
        raise Unsupported(phrase("sectors_disagree", together=together, hs=hs, error=error))
    highest = max(each.row.hs50_m for each in sectors)
    level: Level = "caution" if highest < _CLEARLY_LOWER * hs else "note"
    yield remark("sectors_fitted", level, count=len(sectors), together=together, hs=hs, highest=highest)
    for each in sectors:
        if (p := each.model.p_values["hs"]) < 0.05 / len(sectors):
            yield remark("sector_fits_poorly", family=each.row.family, direction=each.row.direction_deg, p=p)


def _fit_each(record: Record, periods: Array, years: float, options: FitOptions, said: list[Remark]) -> list[SectorFit]:
    _check_kind_of_fit(record, options)
    try:
        storms = _storms(record, periods, years, options)
        turns = storms.turns[storms.is_large]
        groups = _without_slivers(merged_points(_points(turns)), turns)
        if len(groups) < 2:
            raise Unsupported(phrase("one_sector", count=int(storms.is_large.sum()), fewest=FEWEST_IN_A_SECTOR))
        return [_fit_sector(storms, points, years, options, said) for points in groups]
    except InputError:
        raise Unsupported(phrase("peaks_cannot_be_fitted")) from None


def fit_sectors(
    record: Record, periods: Array, span: Span, all_directions: Row, options: FitOptions, remarks: list[Remark]
) -> list[SectorFit]:
    """None, with a remark, unless the record supports them. `all_directions` is its 50-year Hs, with the interval."""
    if options.facing is None or options.one_climate:
        return []
    said: list[Remark] = []
    try:
        sectors = _fit_each(record, periods, span.length, options, said)
        said += _on_the_sectors(sectors, all_directions)
    except Unsupported as unsupported:
        remarks.append(remark("one_climate", reason=unsupported.reason))
        return []
    remarks += said
    return sectors
