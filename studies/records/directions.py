"""The directions of a record's waves: their rose, and their angles at a wall."""

from dataclasses import dataclass

import numpy as np

from optimizer.gaussian import Array
from studies.errors import InputError
from studies.records.rows import Sector
from studies.records.series import Record
from studies.remarks import remark

_SECTORS = 16
_BAND_STEPS = (0.25, 0.5, 1.0, 2.0, 5.0)  # m
_BANDS = 5


def rose(record: Record) -> list[Sector]:
    """Empty where no direction is known."""
    known = np.isfinite(record.directions)
    if not known.any():
        return []
    heights, width = record.values[known], 360 / _SECTORS
    sectors = ((record.directions[known] + width / 2) // width).astype(int) % _SECTORS
    step = next(step for step in _BAND_STEPS if _BANDS * step >= np.quantile(heights, 0.995))
    bands = np.minimum(heights // step, _BANDS - 1).astype(int)
    counts = np.bincount(sectors * _BANDS + bands, minlength=_SECTORS * _BANDS).reshape(_SECTORS, _BANDS)
    return [
        Sector(
            from_deg=width * sector,
            shares=(own / heights.size).tolist(),
            bands_m=[step * band for band in range(_BANDS)],
            largest_m=float(heights[sectors == sector].max()) if own.any() else None,
        )
        for sector, own in enumerate(counts)
    ]


@dataclass(frozen=True)
class Approach:
    """The rose of all the waves; and with a wall, each one's angle from its normal."""

    rose: list[Sector]
    angles: Array | None


def meet_wall(record: Record, facing: float | None) -> Approach:
    """Waves from behind a wall that faces this way become calms, of no height, and so keep their time."""
    sectors, known = rose(record), np.isfinite(record.directions)
    columns = ", ".join(
        dict.fromkeys(repr(file["direction_column"]) for file in record.files if file["direction_column"])
    )
    if facing is None:
        record.remarks += [remark("directions_unused", column=columns)] if sectors else []
        return Approach(sectors, None)
    if known.sum() >= 100 and record.directions[known].max() <= 36 and np.ptp(record.directions[known]) > 3:
        raise InputError(
            f"the directions under {columns} go no higher than {record.directions[known].max():g}, so they seem to be "
            "codes or radians; give them in degrees, or name another --direction-column"
        )
    angles = np.where(known, np.abs((record.directions - facing + 180) % 360 - 180), 0.0)
    behind = angles > 90
    if not known.all():
        record.remarks.append(remark("directions_missing", missing=int((~known).sum()), count=known.size))
    if known.any():
        largest = float(record.values[behind].max(initial=0))
        record.remarks.append(
            remark("wall_facing", facing=facing, column=columns, share=behind.mean(), largest=largest)
        )
    record.values = np.where(behind, 0.0, record.values)
    return Approach(sectors, np.minimum(angles, 90))
