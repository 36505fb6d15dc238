"""Refusing a fitted 50-year height that cannot be, with only the advice that its cause supports."""

from collections.abc import Sequence

import numpy as np

from optimizer.gaussian import Array
from studies.errors import InputError
from studies.records.series import Record
from studies.text.language import N_
from studies.text.remarks import Remark

_HIGHEST = 30.0  # m, the most that a sea area takes
_BREAKING = 0.6  # Hs over the depth, which a sea at the toe hardly passes
# The cautions that say that values were kept which may be no heights of the sea.
_ON_FAULTS = ("flags_unknown", "spikes_kept", "nines_kept", "heights_reach_hmax", "column_not_the_quantity")


def _remedy(record: Record, extremes: Array, depth: float | None, remarks: Sequence[Remark]) -> str:
    largest = int(record.values.argmax())
    if depth and np.quantile(extremes, 0.1) > _BREAKING * depth:
        return N_(
            "nearly all the extremes are too high for that depth; if the record is from offshore, give "
            "--deep-water, and otherwise check the depth and --unit"
        )
    if any(found.code in _ON_FAULTS and found.level != "note" for found in remarks):
        return N_("values that may be faults were kept, so settle the cautions below first")
    if any(found.code == "fits_disagree" for found in remarks):
        return N_("the other families do not agree with this fit, so choose another --distribution")
    if depth and record.values[largest] > _BREAKING * depth:
        return N_(
            "check that the {values:g} m at {time_of} is no fault, and if it is real and was measured "
            "offshore, give --deep-water",
            values=record.values[largest],
            time_of=record.time_of(largest),
        )
    return N_("the fit runs far beyond the record, so give a longer one, or choose another --distribution")


def refuse_impossible_height(
    hs50: float, record: Record, extremes: Array, toe_depth: float | None, remarks: Sequence[Remark]
) -> None:
    """`toe_depth` is given for a record that is taken to hold at the toe."""
    if toe_depth and hs50 > toe_depth:
        remedy = _remedy(record, extremes, toe_depth, remarks)
        raise InputError(
            "the fitted 50-year Hs of {hs50:.3g} m cannot reach a toe {toe_depth:g} m deep; {remedy}",
            hs50=hs50,
            toe_depth=toe_depth,
            remedy=remedy,
        )
    if hs50 > _HIGHEST:
        raise InputError(
            "the fitted 50-year Hs of {hs50:.3g} m is beyond any sea; {remedy}",
            hs50=hs50,
            remedy=_remedy(record, extremes, None, remarks),
        )
