"""The one account of every value that leaves a record, and of whether it would have been among the extremes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from optimizer.gaussian import Array
from studies.records.rows import LeftOut, LossReason
from studies.text.remarks import Remark, phrase, remark

_EXTREME_SHARE = 0.02  # of a series; the storms that are fitted peak above the rest
# The remarks that already name the largest value that left for a reason.
_TOLD_BY = {
    "flagged": "values_flagged",
    "nines": "nines_dropped",
    "spike": "spikes_dropped",
    **dict.fromkeys(("too_high", "too_steep", "as_high_as_hmax"), "values_impossible"),
}


@dataclass(frozen=True)
class Loss:
    """Rows that left for one reason. `values` are those of them that could have been measured at this place."""

    reason: LossReason
    count: int
    values: Array = field(default_factory=lambda: np.zeros(0))


def loss_of(reason: LossReason, values: Array) -> list[Loss]:
    """The entry for rows with these values; none for no rows. Gaps, repeats and other places are only counted."""
    if not values.size:
        return []
    if reason in ("gap", "not_positive", "repeated", "other_place", "other_parameter"):
        return [Loss(reason, values.size)]
    return [Loss(reason, values.size, values[np.isfinite(values)])]


def account(losses: Sequence[Loss], kept: Array, *, all_are_extremes: bool) -> list[LeftOut]:
    """A row for each reason. In a list of extremes, any value would have been one."""
    reasons = dict.fromkeys(loss.reason for loss in losses)
    has_values = any(loss.values.size for loss in losses)
    extreme = np.quantile(kept, 1 - _EXTREME_SHARE) if has_values and kept.size and not all_are_extremes else 0.0
    rows = []
    for reason in reasons:
        own = [loss for loss in losses if loss.reason == reason]
        values = np.concatenate([loss.values for loss in own])
        rows.append(
            LeftOut(
                reason=reason,
                count=sum(loss.count for loss in own),
                largest_m=float(values.max()) if values.size else None,
                extremes=int((values > extreme).sum()),
            )
        )
    return rows


def loss_remarks(rows: Sequence[LeftOut], said: Sequence[Remark]) -> Iterator[Remark]:
    """A note of all that left, and a caution on extremes of which nothing has been `said` yet."""
    codes = {found.code for found in said}
    for row in rows:
        if row.extremes and row.largest_m is not None and _TOLD_BY.get(row.reason) not in codes:
            remedy = phrase("keep_out_of_range" if row.reason == "out_of_range" else "mend_the_rows")
            why = phrase(f"left_{row.reason}")
            yield remark("extremes_left_out", count=row.extremes, largest=row.largest_m, why=why, remedy=remedy)
    if rows:
        reasons = [phrase("so_many", why=phrase(f"left_{row.reason}"), count=row.count) for row in rows]
        yield remark("values_left_out", count=sum(row.count for row in rows), reasons=reasons)
