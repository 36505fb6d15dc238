"""One clean time series from any number of record files."""

import math
from collections.abc import Iterable, Iterator
from itertools import compress
from pathlib import Path
from typing import TypeAlias

import numpy as np

from studies.errors import InputError
from studies.inputs.files import read_bytes
from studies.records.cleaning import TS_PER_PERIOD as TS_PER_PERIOD
from studies.records.cleaning import cleaned, keep_the_quantity
from studies.records.contents import LISTS, are_listed, contents_of
from studies.records.coverage import interval_hours
from studies.records.failing import showing_cautions
from studies.records.losses import account, loss_remarks
from studies.records.options import ReadOptions
from studies.records.places import keep_one_place, listed
from studies.records.providers import NETCDF
from studies.records.scan import scanned
from studies.records.screening import drop_repeats, screen
from studies.records.series import MAX_ROWS as MAX_ROWS
from studies.records.series import Record as Record
from studies.records.series import Series
from studies.records.tables import GZIP, MAX_RECORD_BYTES, ZIP, open_tables, refuse_other_formats, unpacked
from studies.running.study import Row
from studies.text.remarks import Remark, gravest_first, phrase, remark

# A name, with the content or the place of a regular file. Of NetCDF in a file, only the point chosen is read.
RecordSource: TypeAlias = tuple[str, bytes | Path]

_PIECE = 2**20
_LINES_BESIDE_ROWS = 1000  # of a file: its title, header and footer


def _pieces(content: bytes | Path) -> Iterator[bytes]:
    if isinstance(content, bytes):
        yield content
        return
    try:
        with content.open("rb") as file:
            yield from iter(lambda: file.read(_PIECE), b"")
    except OSError as error:
        raise InputError("{content}: cannot be read ({strerror})", content=content, strerror=error.strerror) from None


def _start(content: bytes | Path) -> bytes:
    return next(_pieces(content), b"")[:64]


def _check_rows(count: int, names: list[str]) -> None:
    if count > MAX_ROWS:
        raise InputError(
            "{names}: more than the limit of {max_rows:,} rows; give fewer years or stations",
            names=listed(names),
            max_rows=MAX_ROWS,
        )


def _rows_of_text(content: bytes | Path) -> int:
    """At least so many, by its line ends and without reading its cells. A packed file cannot tell."""
    if _start(content).startswith((*NETCDF, GZIP, ZIP)):
        return 0
    if isinstance(content, Path) and content.stat().st_size > MAX_RECORD_BYTES:
        return 0  # refused for its size
    return max(sum(piece.count(b"\n") or piece.count(b"\r") for piece in _pieces(content)) - _LINES_BESIDE_ROWS, 0)


def _series_in(name: str, content: bytes | Path, quantity: str, options: ReadOptions) -> list[Series]:
    if isinstance(content, Path) and not _start(content).startswith(NETCDF):
        content = read_bytes(content, MAX_RECORD_BYTES)
    if isinstance(content, bytes) and content.startswith(GZIP):
        content = unpacked(content, name)
        _check_rows(_rows_of_text(content), [name])
    if isinstance(content, Path) or content.startswith(NETCDF):
        from studies.records.netcdf import read_netcdf

        return [read_netcdf(content, name, quantity, options)]
    return [scanned(table, options) for table in open_tables(content, name, quantity, options)]


def _all_series(files: list[RecordSource], quantity: str, options: ReadOptions) -> list[Series]:
    names = [name for name, _ in files]
    for name, content in files:
        refuse_other_formats(_start(content), name)
    _check_rows(sum(_rows_of_text(content) for _, content in files), names)
    found: list[Series] = []
    for name, content in files:
        found += _series_in(name, content, quantity, options)
        _check_rows(sum(series.minutes.size for series in found), names)
    for series in found:
        keep_the_quantity(series, quantity)
    return found


def _joined(parts: list[Record]) -> Record:
    parts.sort(key=lambda part: (part.minutes.min() if part.minutes.size else math.inf, part.files[0]["file"]))
    arrays: Row = {name: np.concatenate([getattr(part, name) for part in parts]) for name in Record.ARRAYS}
    return Record(
        **arrays,
        files=[part.files[0] for part in parts],
        remarks=[found for part in parts for found in part.remarks],
        are_day_peaks=all(part.are_day_peaks for part in parts),
        losses=[loss for part in parts for loss in part.losses],
        against_wind=[each for part in parts for each in part.against_wind],
        timing="years" if any(part.timing == "years" for part in parts) else parts[0].timing,
        described_as=next((part.described_as for part in parts if part.described_as), None),
        title="\n".join(part.title for part in parts),
    )


def _refuse_lists_among_series(series: list[Series]) -> None:
    """Joined to a series, a list's values would count as single hours of years that are otherwise missing."""
    if len(series) == 1:
        return
    if undated := [each.source for each in series if each.timing == "none"]:
        raise InputError(
            "{names}: a list with no dates cannot be joined with another; put all in one table", names=listed(undated)
        )
    are_lists = [each.timing == "years" or (each.minutes.size >= 8 and are_listed(each.minutes)) for each in series]
    lists = [each.source for each in compress(series, are_lists)]
    if lists and any(each.minutes.size > 100 and not is_list for each, is_list in zip(series, are_lists, strict=True)):
        raise InputError(
            "{names}: a list of extremes, which cannot be joined with a time series; fit them apart, or add "
            "the extremes of the series to the list",
            names=listed(lists),
        )


def read_record(files: Iterable[RecordSource], quantity: str, options: ReadOptions, *, empty: bool = False) -> Record:
    """The series of "hs" or "level" in files given in any order. One with no valid value is refused, unless `empty`."""
    if not (series := _all_series(list(files), quantity, options)):
        raise InputError("no record given: no valid value")
    _refuse_lists_among_series(series)
    on_the_place: list[Remark] = []
    stations, position = keep_one_place(series, options, on_the_place)
    record = _joined([cleaned(series.pop(0), quantity, options) for _ in range(len(series))])  # each is freed in turn
    record.stations, record.position = stations, position
    record.remarks += on_the_place
    names = listed([file["file"] for file in record.files])
    if options.good_flags and not any(file["flag_column"] for file in record.files):
        raise InputError(
            "{names}: no column of quality flags for --good-flags; name it with --flag-column", names=names
        )
    with showing_cautions(record.remarks):
        if record.values.size:
            drop_repeats(record)
            screen(record, quantity, options)
        if quantity == "hs":
            record.holds = contents_of(record)
        record.left_out = account(record.losses, record.values, all_are_extremes=record.holds in LISTS)
        record.remarks[:0] = [*loss_remarks(record.left_out, record.remarks)]
        if not record.values.size and not empty:
            raise InputError("{names}: no valid value", names=names)
    return record


def reading_fields(record: Record) -> Row:
    """The fields of `Reading`, but for the rose."""
    place = {"stations": record.stations[:1000], "position": record.position}
    found = {"files": record.files, "spikes": record.spikes, "interval_h": interval_hours(record)}
    return found | place | {"holds": record.holds, "timing": record.timing, "left_out": record.left_out}


def reading_notes(record: Record) -> list[Remark]:
    """Which columns and conversions were used."""
    found = []
    for file in record.files:
        found.append(
            remark("columns_read", column=repr(file["column"]), unit=file["unit"], time=repr(file["time_column"]))
        )
        if file["period_column"]:
            found.append(
                remark("period_read", column=repr(file["period_column"]), conversion=file["period_conversion"])
            )
        if file["direction_type"] not in (None, "from"):
            sense = phrase(f"sense_{file['direction_type']}")
            found.append(remark("direction_read", column=repr(file["direction_column"]), sense=sense))
    return gravest_first(found)[:40]
