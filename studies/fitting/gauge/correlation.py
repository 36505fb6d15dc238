"""The correlation of the year's largest surge with its largest Hs, as β joins them.

    ρ = sin(π τ / 2), for Kendall's τ of the years' pairs

That holds for a Gaussian copula whatever the two distributions are. Hourly values, or all storms, would give another
number. Years are paired and not hours, so the two records need not be in one time zone.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from studies.errors import InputError
from studies.fitting.gauge.maxima import Maximum, annual_maxima
from studies.fitting.gauge.rows import Correlation, PairedYear
from studies.fitting.sampling import FEWEST_YEARS
from studies.records.coverage import sampling_remarks
from studies.records.directions import meet_wall
from studies.records.options import WaveOptions
from studies.records.reader import Record, RecordSource, read_record, reading_notes
from studies.seas.surge import USUAL_CORRELATION
from studies.text.remarks import Remark, remark

_SAME_STORM = 36 * 60  # minutes: two high waters, and the nine hours between KST and UTC
_AMONG_SITES = 0.25  # the assumed scatter of scores about the default's: 19 sites in 20 from 0.1 to 0.94
_HIGHEST = 0.99
_WIDE = 0.3


def read_waves(files: Sequence[RecordSource], options: WaveOptions) -> Record:
    """The heights that reach the wall. Its remarks, and any error, say that they are of the waves."""
    try:
        record = read_record(files, "hs", options)
        meet_wall(record, options.facing)
        if record.timing == "none":
            raise InputError("the list has no dates, so its heights cannot be paired with surges")
    except InputError as error:
        raise InputError(
            "--waves (for this record, write --wave-unit for --unit, and so on): {error}", error=error
        ) from None
    own = [*record.remarks, *sampling_remarks(record), *reading_notes(record)]
    record.remarks = [
        remark("of_the_waves", "note" if found.level == "note" else "caution", said=found.said()) for found in own
    ]
    return record


def _score(correlation: float) -> float:
    """Fisher's transformation of the τ that goes with it. On this scale an estimate's error is nearly normal."""
    return float(np.arctanh(2 / np.pi * np.arcsin(correlation)))


def _from_score(score: float) -> float:
    return float(np.sin(np.pi / 2 * np.tanh(score)))


def _score_variance(years: int) -> float:
    """By E. C. Fieller, H. O. Hartley and E. S. Pearson (1957)."""
    return 0.437 / (years - 4)


def copula_correlation(first: Sequence[float], second: Sequence[float]) -> tuple[float, float, float]:
    """The estimate and its 95 % interval."""
    from scipy.stats import kendalltau

    value = float(np.clip(np.sin(np.pi / 2 * kendalltau(first, second).statistic), -_HIGHEST, _HIGHEST))
    reach = 1.96 * np.sqrt(_score_variance(len(first)))
    return value, _from_score(_score(value) - reach), _from_score(_score(value) + reach)


def for_design(estimate: float, years: int) -> float:
    """A few years often give far too low a correlation, which would lighten the section.

    So an estimate under the default is averaged with it, each by its precision; and none is taken below zero.
    """
    own_share = _AMONG_SITES**2 / (_AMONG_SITES**2 + _score_variance(years))
    averaged = _from_score(own_share * _score(estimate) + (1 - own_share) * _score(USUAL_CORRELATION))
    return round(max(estimate, averaged, 0.0), 2)


def _pairs(surges: Sequence[Maximum], waves: Record, season: list[int]) -> list[PairedYear]:
    storms = {storm.year: storm for storm in annual_maxima(waves, season) if storm.is_used}
    return [
        PairedYear(
            year=surge.year,
            hs_m=storm.value,
            surge_m=surge.value,
            same_storm=abs(storm.minutes - surge.minutes) <= _SAME_STORM if waves.timing == "times" else None,
        )
        for surge in surges
        if surge.is_used and (storm := storms.get(surge.year))
    ]


def _on_the_estimate(found: Correlation) -> Iterator[Remark]:
    count = len(found.years)
    yield remark("correlation_fitted", count=count, value=found.value, low=found.low, high=found.high)
    if found.written > round(found.value, 2):
        yield remark("correlation_raised", value=found.value, usual=USUAL_CORRELATION, written=found.written)
    if found.high - found.written > _WIDE:
        yield remark("correlation_uncertain", count=count, written=found.written, high=found.high)
    if all(year.same_storm is False for year in found.years):
        yield remark("no_storm_shared", count=count)


def correlation_with(
    waves: Record, surges: Sequence[Maximum], season: list[int], remarks: list[Remark]
) -> Correlation | None:
    """None, with a caution, if the two records have too few years in common."""
    pairs = _pairs(surges, waves, season)
    heights = [pair.hs_m for pair in pairs]
    if len(pairs) < FEWEST_YEARS:
        remarks.append(remark("too_few_years_shared", count=len(pairs), fewest=FEWEST_YEARS))
        return None
    if len(set(heights)) < 4:
        remarks.append(remark("wave_maxima_alike"))
        return None
    value, low, high = copula_correlation(heights, [pair.surge_m for pair in pairs])
    found = Correlation(value=value, low=low, high=high, written=for_design(value, len(pairs)), years=pairs)
    remarks += _on_the_estimate(found)
    return found
