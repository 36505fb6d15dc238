"""Finding the repeats, the impossible seas and the spikes in a record."""

import numpy as np

from limitstates.waves import deep_water_length
from studies.errors import InputError
from studies.records.losses import loss_of
from studies.records.options import ReadOptions
from studies.records.rows import LossReason
from studies.records.series import Mask, Record
from studies.records.values import HIGHEST_HS, HIGHEST_LEVEL
from studies.text.language import N_
from studies.text.remarks import phrase, remark

_NEIGHBOUR_MINUTES = 180
_STEEPEST = 0.1  # Hs over the deep-water length of Ts; the steepest seas measured are about 0.07
_SMALL_SEA = 0.5  # m; below this, rounding can make Hs equal Hmax
_MOST_LISTED = 100


def drop_repeats(record: Record) -> None:
    """Sort by time, and keep the largest value at each."""
    if (np.diff(record.minutes) > 0).all():
        return
    record.keep(np.lexsort((-np.nan_to_num(record.periods), -record.values, record.minutes)))
    repeated = np.append(False, np.diff(record.minutes) == 0)
    differing = int(np.count_nonzero(repeated[1:] & (np.diff(record.values) != 0)))
    if differing:
        record.remarks.append(remark("times_repeated", count=differing))
    record.drop(repeated, "repeated")


def _is_the_rule(rows: Mask) -> bool:
    """So many are a fault of the other column, not of the heights."""
    return bool(rows.sum() > max(20, 0.1 * rows.size))


def _impossible(record: Record, quantity: str) -> dict[LossReason, Mask]:
    """By the reason; each row has one at most."""
    values = record.values
    too_high = np.abs(values) > (HIGHEST_HS if quantity == "hs" else HIGHEST_LEVEL)
    if too_high.sum() > max(3, 0.01 * values.size):
        raise InputError(
            "{count} values are impossible, up to {max:g} m; give the right --unit, or name the gap marker with "
            "--missing",
            count=too_high.sum(),
            max=np.abs(values).max(),
        )
    too_steep = ~too_high & (values > _STEEPEST * deep_water_length(record.periods))
    if _is_the_rule(too_steep):
        record.remarks.append(remark("periods_discarded", count=int(too_steep.sum())))
        record.periods, too_steep = np.where(too_steep, np.nan, record.periods), np.zeros_like(too_steep)
    as_high = ~too_high & ~too_steep & (values >= record.highest) & (values > _SMALL_SEA)
    if _is_the_rule(as_high):
        record.remarks.append(remark("heights_reach_hmax", count=int(as_high.sum())))
        as_high = np.zeros_like(as_high)
    return {"too_high": too_high, "too_steep": too_steep, "as_high_as_hmax": as_high}


def _spikes(record: Record, impossible: Mask, quantity: str) -> Mask:
    """The values far above both their neighbours."""
    close, possible = np.diff(record.minutes) <= _NEIGHBOUR_MINUTES, np.where(impossible, np.nan, record.values)
    before = np.append(np.nan, np.where(close, possible[:-1], np.nan))
    beside = np.fmax(before, np.append(np.where(close, possible[1:], np.nan), np.nan))
    if quantity == "hs":
        return possible - beside > np.maximum(beside, 1.5)
    return possible - beside > max(0.5, 0.4 * float(np.ptp(np.quantile(record.values, [0.01, 0.99]))))


def _report(record: Record, rows: Mask, reason: str, dropped: bool) -> None:
    largest = np.flatnonzero(rows)[np.argsort(-record.values[rows], kind="stable")][:_MOST_LISTED]
    found = [{"time": record.time_of(row), "value_m": float(record.values[row])} for row in largest]
    record.spikes += [item | {"dropped": dropped, "reason": reason} for item in found]
    count, examples = (
        int(rows.sum()),
        ", ".join(N_("{value_m:g} m at {time}", value_m=item["value_m"], time=item["time"]) for item in found[:3]),
    )
    if count and reason == "spike":
        record.remarks.append(remark("spikes_dropped" if dropped else "spikes_kept", count=count, examples=examples))
    elif count:
        record.remarks.append(remark("values_impossible", count=count, examples=examples, reason=phrase(reason)))


def screen(record: Record, quantity: str, options: ReadOptions) -> None:
    """Impossible values go. A spike may be real, so it stays unless the user drops such spikes."""
    faults = _impossible(record, quantity)
    impossible = np.any([*faults.values()], axis=0)
    spikes = _spikes(record, impossible, quantity)
    for reason, rows in faults.items():
        _report(record, rows, reason, dropped=True)
    _report(record, spikes, "spike", options.drop_spikes)
    if options.drop_spikes:
        faults["spike"] = spikes
    for reason, rows in faults.items():
        record.losses += loss_of(reason, record.values[rows])
    if (dropped := np.any([*faults.values()], axis=0)).any():
        record.keep(~dropped)
