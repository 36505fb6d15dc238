"""One clean time series from any number of record files."""

import csv
import math
import re
from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from limitstates.waves import deep_water_length
from optimizer.gaussian import Array
from studies.errors import InputError, shown
from studies.records.headers import METRES_PER_UNIT, unit_of
from studies.records.options import ReadOptions
from studies.records.tables import Table, open_tables
from studies.records.times import TimeColumn, format_time
from studies.records.values import HIGHEST_HS, HIGHEST_LEVEL, Numbers, assumed_unit, without_markers
from studies.remarks import Remark, gravest_first, remark
from studies.study import Row

MAX_ROWS = 10_000_000
TS_PER_PERIOD = {"ts": 1.0, "tp": 0.95, "tz": 1.2}

_NEIGHBOUR_MINUTES = 180


@dataclass
class Record:
    """Valid values in metres, in order of time, in minutes since 1970. `periods` are Ts, NaN where unknown."""

    minutes: NDArray[np.int64]
    values: Array
    periods: Array
    files: list[Row] = field(default_factory=list)
    spikes: list[Row] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)

    @property
    def warnings(self) -> list[str]:
        """The remarks' sentences."""
        return [found.text for found in self.remarks]

    def keep(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> None:
        """Keep only these rows."""
        self.minutes, self.values, self.periods = self.minutes[chosen], self.values[chosen], self.periods[chosen]


class _Scan:
    """One pass over a table's rows."""

    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table, self.columns = table, table.columns
        self.unit = options.unit or unit_of(self.columns.header[self.columns.value])
        self.times = TimeColumn(table.source, "ymd" if len(self.columns.time) > 2 else options.date_order)
        self.read = {index: array("d") for index in (self.columns.value, *self.columns.periods)}
        self.untimed: list[int] = []
        self._numbers = Numbers(self.unit in ("cm", "mm"))

    def _refusal(self, line: int, message: str) -> InputError:
        return InputError(f"{self.table.source}, line {line}: {message}")

    def _not_data(self, line: int, cells: list[str]) -> None:
        """A row without a time: a unit row, a repeated header, a comment or a summary. Anything else is an error."""
        columns = self.columns
        time, value = " ".join(cells[index] for index in columns.time).strip(), cells[columns.value].strip()
        if not re.search(r"\d", value) or value == columns.header[columns.value] or cells[0].lstrip().startswith("#"):
            if not self.read[columns.value] and len(value) < 20:
                self.unit = self.unit or unit_of(value)
                self._numbers = Numbers(self.unit in ("cm", "mm"))
            elif (
                cells[columns.time[0]].strip() == columns.header[columns.time[0]]
                and value != columns.header[columns.value]
            ):
                raise self._refusal(line, "a second header with other columns; give its rows as a file of their own")
        elif not time:
            self.untimed.append(line)
        elif re.match(r"\W*\d|\w{3,9}\W+\d\d?\W+\d", time):
            raise self._refusal(line, f"{shown(time)} is not a time that can be read; write it as 2020-01-31 18:00")

    def run(self) -> None:
        columns, width = self.columns, len(self.columns.header)
        for line, cells in self.table.rows:
            count = len(cells)
            if count < width:
                cells = cells + [""] * (width - count)
            if not self.times.add([cells[index] for index in columns.time], line):
                self._not_data(line, cells)
                continue
            if count != width and (self.table.spaced or any(cell.strip() for cell in cells[width:])):
                cause = (
                    "a blank cell cannot be seen between spaces"
                    if count < width
                    else "is there an unquoted decimal comma?"
                )
                raise self._refusal(line, f"{count} cells under a header of {width}; {cause}")
            for index, numbers in self.read.items():
                try:
                    numbers.append(self._numbers[cells[index]])
                except ValueError:
                    raise self._refusal(
                        line, f"{shown(cells[index])} under {shown(columns.header[index])} is not a number"
                    ) from None
            if line > MAX_ROWS:
                raise InputError(f"{self.table.source}: more than the limit of {MAX_ROWS:,} rows")


def _best_period(scan: _Scan, valid: NDArray[np.bool_], options: ReadOptions) -> tuple[int | None, Array]:
    """The first of Ts, Tp and Tz that is about as complete as any, as Ts."""
    candidates = {}
    for index, kind in scan.columns.periods.items():
        periods = np.asarray(scan.read[index])
        usable = (periods > 0.5) & (periods <= 30) & ~np.isin(periods, options.missing)
        candidates[index] = np.where(usable, periods * TS_PER_PERIOD[kind], np.nan)
    counts = {index: np.count_nonzero(np.isfinite(periods) & valid) for index, periods in candidates.items()}
    chosen = next((index for index, count in counts.items() if count and count >= 0.9 * max(counts.values())), None)
    return chosen, np.full(valid.size, np.nan) if chosen is None else candidates[chosen]


def _read_table(table: Table, quantity: str, options: ReadOptions) -> Record:
    scan, header = _Scan(table, options), table.columns.header
    try:
        scan.run()
    except csv.Error as error:
        raise InputError(f"{table.source}: not readable as a table ({error}); is a quotation mark left open?") from None
    raw = np.asarray(scan.read[table.columns.value])
    if not raw.size:
        raise InputError(f"{table.source}: no row under the header has a time that can be read")
    unit = scan.unit or assumed_unit(raw, quantity, table.source)
    limit = (HIGHEST_HS if quantity == "hs" else HIGHEST_LEVEL) / METRES_PER_UNIT[unit]
    values = np.round(without_markers(raw, limit, options.missing) * METRES_PER_UNIT[unit], 9)
    valid = values > 0 if quantity == "hs" else np.isfinite(values)
    period, periods = _best_period(scan, valid, options)
    kind = None if period is None else table.columns.periods[period]
    summary = {
        "file": table.source,
        "rows": int(raw.size),
        "valid": int(valid.sum()),
        "largest_m": float(values[valid].max()) if valid.any() else None,
        "time_column": " ".join(header[index] for index in table.columns.time),
        "column": header[table.columns.value],
        "unit": unit if scan.unit else "m (assumed)",
        "period_column": None if period is None else header[period],
        "period_conversion": kind
        and ("taken as Ts" if kind == "ts" else f"Ts = {TS_PER_PERIOD[kind]} {kind.capitalize()}"),
    }
    record = Record(scan.times.minutes(), values, periods, [summary])
    record.keep(valid)
    if scan.untimed:
        record.remarks.append(
            remark("values_untimed", file=table.source, count=len(scan.untimed), line=scan.untimed[0])
        )
    return record


def _drop_repeats(record: Record) -> None:
    """Sort by time, and keep the largest value at each."""
    record.keep(np.lexsort((-np.nan_to_num(record.periods), -record.values, record.minutes)))
    repeated = np.append(False, np.diff(record.minutes) == 0)
    differing = int(np.count_nonzero(repeated[1:] & (np.diff(record.values) != 0)))
    if differing:
        record.remarks.append(remark("times_repeated", count=differing))
    record.keep(~repeated)


def _screen_spikes(record: Record, quantity: str, options: ReadOptions) -> None:
    """Impossible values go. A value far above both its neighbours stays, unless the user drops such spikes."""
    values = record.values
    impossible = np.abs(values) > (HIGHEST_HS if quantity == "hs" else HIGHEST_LEVEL)
    if impossible.sum() > max(3, 0.01 * values.size):
        raise InputError(
            f"{impossible.sum()} values are impossible, up to {np.abs(values).max():g} m; "
            "give the right --unit, or name the gap marker with --missing"
        )
    close, possible = np.diff(record.minutes) <= _NEIGHBOUR_MINUTES, np.where(impossible, np.nan, values)
    before = np.append(np.nan, np.where(close, possible[:-1], np.nan))
    beside = np.fmax(before, np.append(np.where(close, possible[1:], np.nan), np.nan))
    jump = (
        np.maximum(beside, 1.5)
        if quantity == "hs"
        else max(0.5, 0.4 * float(np.ptp(np.quantile(values, [0.01, 0.99]))))
    )
    spike = values - beside > jump
    impossible |= spike & (values > 0.1 * deep_water_length(record.periods))
    dropped = impossible | (spike & options.drop_spikes)
    for chosen, code in ((dropped, "spikes_dropped"), (spike & ~dropped, "spikes_kept")):
        indices = np.flatnonzero(chosen)[np.argsort(-values[chosen], kind="stable")]
        listed = [
            {"time": format_time(record.minutes[i]), "value_m": float(values[i]), "dropped": bool(dropped[i])}
            for i in indices[:100]
        ]
        record.spikes += listed
        if listed:
            examples = ", ".join(f"{item['value_m']:g} m at {item['time']}" for item in listed[:3])
            record.remarks.append(remark(code, count=indices.size, examples=examples))
    record.keep(~dropped)


def read_record(files: Iterable[tuple[str, bytes]], quantity: str, options: ReadOptions) -> Record:
    """The series of "hs" or "level" in files given as (name, content), in any order."""
    parts: list[Record] = []
    for name, data in files:
        parts += [_read_table(table, quantity, options) for table in open_tables(data, name, quantity, options)]
        if sum(part.files[0]["rows"] for part in parts) > MAX_ROWS:
            raise InputError(f"the files have more than the limit of {MAX_ROWS:,} rows between them")
    if not any(part.values.size for part in parts):
        raise InputError(f"{', '.join(part.files[0]['file'] for part in parts) or 'no record given'}: no valid value")
    parts.sort(key=lambda part: (part.minutes.min() if part.minutes.size else math.inf, part.files[0]["file"]))
    minutes, values, periods = (
        np.concatenate([getattr(part, name) for part in parts]) for name in ("minutes", "values", "periods")
    )
    record = Record(
        minutes, values, periods, [part.files[0] for part in parts], [], [r for part in parts for r in part.remarks]
    )
    _drop_repeats(record)
    _screen_spikes(record, quantity, options)
    return record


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
    return gravest_first(found)[:40]
