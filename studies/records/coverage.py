"""How often a record was sampled, and how much time it stands for."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.records.contents import LISTS, step_within_storms
from studies.records.series import Record
from studies.records.times import MINUTES_PER_DAY
from studies.text.remarks import Remark, remark

_RUN = 49  # intervals, whose median is the rate of sampling at their middle
_FINE_MINUTES = 190  # three hours, and a late clock
_COARSE_SHARE = 0.02
_LONGEST_IRREGULAR = 360


def _usual(gaps: NDArray[np.number]) -> float:
    return float(np.quantile(gaps, 0.5, method="lower"))


def local_steps(minutes: NDArray[np.int64]) -> Array:
    """The usual interval around each value, which follows a change in the rate of sampling."""
    gaps = np.diff(minutes).astype(float)
    if gaps.size < _RUN:
        return np.full(minutes.size, _usual(gaps) if gaps.size else 0.0)
    from scipy.ndimage import median_filter

    steps = median_filter(gaps, _RUN, mode="mirror")
    return np.append(steps, steps[-1])


def minutes_stood_for(minutes: NDArray[np.int64], longest_step: float = MINUTES_PER_DAY) -> Array:
    """Each value stands for the usual interval around it, or less if the next comes sooner.

    A long interval counts only where it is kept to, since a failing buoy also gives a value now and then.
    """
    steps = np.minimum(local_steps(minutes), longest_step)
    gaps = np.append(np.diff(minutes), steps[-1:])
    beats = gaps / np.maximum(steps, 1)
    is_kept_to = np.abs(beats - np.round(beats)) < 0.05
    return np.minimum(gaps, np.where(is_kept_to, steps, np.minimum(steps, _LONGEST_IRREGULAR)))


def interval_hours(record: Record) -> float | None:
    """The usual one; None for a single value or a list."""
    if record.minutes.size < 2 or record.holds in LISTS:
        return None
    is_whole = record.holds == "series"
    return round((_usual(np.diff(record.minutes)) if is_whole else step_within_storms(record.minutes)) / 60, 4)


def sampling_remarks(record: Record) -> Iterator[Remark]:
    """Waves sampled less often than every three hours miss the peaks of storms."""
    if (hours := interval_hours(record)) is None:
        return
    if record.holds == "series":
        steps, weights = local_steps(record.minutes), minutes_stood_for(record.minutes)
    else:  # the time between storms is no interval
        steps, weights = np.array([60 * hours]), np.ones(1)
    coarse = steps > (MINUTES_PER_DAY if record.are_day_peaks else _FINE_MINUTES)
    if (share := float(weights[coarse].sum() / weights.sum())) > _COARSE_SHARE:
        yield remark("sampling_coarse", hours=float(np.median(steps[coarse])) / 60, share=share)
    else:
        yield remark("sampling_day_peaks" if record.are_day_peaks and hours > 3 else "sampling_interval", hours=hours)
