"""The directions of a record's waves: their rose, their sense against the wind, and their angles at a wall."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.errors import InputError
from studies.records.headers import Columns
from studies.records.rows import Sector
from studies.records.series import AgainstWind, Record
from studies.text.remarks import Remark, remark

_SECTORS = 16
_BAND_STEPS = (0.25, 0.5, 1.0, 2.0, 5.0)  # m
_BANDS = 5
_FEWEST_AGAINST_WIND = 6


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


def _apart(directions: Array, other: Array | float) -> Array:
    return np.abs((directions - other + 180) % 360 - 180)


def _largest(heights: Array, share: float) -> NDArray[np.intp]:
    """The places of that share of the heights, and of no fewer than can be held against the wind."""
    count = min(max(_FEWEST_AGAINST_WIND, round(share * heights.size)), heights.size)
    return np.argpartition(-heights, count - 1)[:count] if count else np.zeros(0, dtype=np.intp)


def against_wind(record: Record, winds: Array, columns: Columns) -> AgainstWind:
    """The largest tenth of one file's seas, among those whose direction and whose wind's are known."""
    assert columns.direction is not None and columns.wind is not None
    known = np.flatnonzero(np.isfinite(record.directions) & np.isfinite(winds))
    rows = known[_largest(record.values[known], 0.1)]
    names = columns.header[columns.direction], columns.header[columns.wind]
    return AgainstWind(
        *names, bool(columns.stated_sense), record.values[rows], _apart(record.directions[rows], winds[rows])
    )


def _on_the_wind(record: Record, facing: float | None) -> Iterator[Remark]:
    """The largest seas run with the wind that raises them. Where they seem to run against it, the sense is in doubt."""
    for column in dict.fromkeys(each.column for each in record.against_wind):
        files = [each for each in record.against_wind if each.column == column]
        heights = np.concatenate([each.heights for each in files])
        angles = np.concatenate([each.angles for each in files])[_largest(heights, 0.3)]
        if angles.size < _FEWEST_AGAINST_WIND or (share := float(np.mean(angles > 120))) < 0.6:
            continue
        if facing is not None and not any(each.sense_is_stated for each in files):
            raise InputError(
                "by the directions under {column!r}, {share:.0%} of the largest seas run against the wind "
                "under {wind_column!r}, so the column seems to give where waves go; if so, give "
                "--direction-type to, and if it does give where they come from, --direction-type from",
                column=column,
                share=share,
                wind_column=files[0].wind_column,
            )
        yield remark("directions_against_wind", column=repr(column), share=share, wind=repr(files[0].wind_column))


@dataclass(frozen=True)
class Approach:
    """The rose of all the waves; and with a wall, each one's angle from its normal."""

    rose: list[Sector]
    angles: Array | None


def _refuse_codes(record: Record, columns: str) -> None:
    """A short list may well have all its storms from 0° to 36°, so there it is enough to say that they are degrees."""
    given = record.directions[np.isfinite(record.directions)]
    given = {"to": given - 180, "cartesian": 270 - given}.get(record.files[0]["direction_type"], given) % 360
    given = given[given != 99]
    if not (given % 22.5).any() or given.max() > 36:
        return
    is_coded = re.search("방위|方位|코드|code|sector|point", columns, re.IGNORECASE) or np.ptp(given) > 0
    has_a_unit = re.search(r"deg|[°˚º]|\(도|rad", columns, re.IGNORECASE)
    if (is_coded and not has_a_unit) or (given.size >= 100 and np.ptp(given) > 3):
        raise InputError(
            "the directions under {columns} go no higher than {max:g}, so they seem to be codes or radians; "
            "give them in degrees under a header with (deg), or name another --direction-column",
            columns=columns,
            max=given.max(),
        )


def meet_wall(record: Record, facing: float | None) -> Approach:
    """Waves from behind a wall that faces this way become calms, of no height, and so keep their time."""
    sectors, known = rose(record), np.isfinite(record.directions)
    columns = ", ".join(
        dict.fromkeys(repr(file["direction_column"]) for file in record.files if file["direction_column"])
    )
    record.remarks += _on_the_wind(record, facing)
    if facing is None:
        record.remarks += [remark("directions_unused", column=columns)] if sectors else []
        return Approach(sectors, None)
    _refuse_codes(record, columns)
    angles = np.where(known, _apart(record.directions, facing), 0.0)
    behind = angles > 90
    if not known.all():
        record.remarks.append(remark("directions_missing", missing=int((~known).sum()), count=known.size))
    if known.any():
        largest = float(record.values[behind].max(initial=0))
        record.remarks.append(
            remark("wall_facing", facing=facing, column=columns, share=behind.mean(), largest=largest)
        )
        if largest > (kept := float(record.values[~behind].max(initial=0))):
            record.remarks.append(
                remark("largest_from_behind", facing=facing, column=columns, largest=largest, kept=kept)
            )
    record.values = np.where(behind, 0.0, record.values)
    return Approach(sectors, np.minimum(angles, 90))
