"""One pass over a table's rows of text, which gives its columns."""

import csv
import re
import unicodedata
from array import array
from collections.abc import Sequence

import numpy as np

from studies.errors import InputError, from_source, shown
from studies.records.batches import Batch
from studies.records.names import unit_of
from studies.records.options import ReadOptions
from studies.records.series import MAX_ROWS, Labels, Series
from studies.records.tables import Table
from studies.records.times import TimeColumn
from studies.records.values import Numbers, SideNumbers
from studies.remarks import remark

_BLANK = re.compile(r"^(?:nan|n/?a|null|none|#\S+[!?]|#n/a)$", re.IGNORECASE)


class _Codes(dict[str, int]):
    """Numbers each distinct cell as it comes."""

    def __missing__(self, cell: str) -> int:
        return self.setdefault(cell, len(self))

    def labels(self, codes: "array[int]") -> Labels:
        """A label is the same with or without a spreadsheet's marks, a stray byte, or a whole number's point."""
        texts = (unicodedata.normalize("NFKC", cell).strip().strip("'\"=\ufffd").strip() for cell in self)
        return Labels(np.asarray(codes), [_BLANK.sub("", re.sub(r"^(\d+)[.,]0+$", r"\1", text)) for text in texts])


class _Scan:
    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table, self.columns = table, table.columns
        columns = table.columns
        self.unit = options.unit or unit_of(columns.header[columns.value])
        self.times = TimeColumn(table.source, "ymd" if len(columns.time) > 2 else options.date_order)
        aside = [index for index in (columns.hmax, columns.direction, *columns.position) if index is not None]
        self.readers: dict[int, Numbers] = {index: SideNumbers() for index in aside}
        self.readers |= dict.fromkeys((columns.value, *columns.periods), Numbers(self.unit in ("cm", "mm")))
        self.read = {index: array("d") for index in self.readers}
        self.coded = {index: (_Codes(), array("i")) for index in columns.labelled}
        self.untimed: list[int] = []
        self._has_begun = False

    def _refusal(self, line: int, message: str) -> InputError:
        return InputError(f"{self.table.source}, line {line}: {message}")

    def _not_data(self, line: int, cells: list[str]) -> None:
        """A row without a time: a unit row, a repeated header, a comment or a summary. Anything else is an error."""
        columns = self.columns
        time, value = " ".join(cells[index] for index in columns.time).strip(), cells[columns.value].strip()
        if not re.search(r"\d", value) or value == columns.header[columns.value] or cells[0].lstrip().startswith("#"):
            if not self._has_begun and len(value) < 20:
                self.unit = self.unit or unit_of(value)
                self.readers[columns.value].grouped = self.unit in ("cm", "mm")
            elif (
                cells[columns.time[0]].strip() == columns.header[columns.time[0]]
                and value != columns.header[columns.value]
            ):
                raise self._refusal(line, "a second header with other columns; give its rows as a file of their own")
        elif not time:
            self.untimed.append(line)
        elif re.match(r"\W*\d|\w{3,9}\W+\d\d?\W+\d", time):
            raise self._refusal(line, f"{shown(time)} is not a time that can be read; write it as 2020-01-31 18:00")

    def _timed(self, batch: Batch) -> list[tuple[int, list[str]]]:
        """The rows that are data, whose times are taken one by one."""
        width, timed = len(self.columns.header), []
        for line, cells in enumerate(batch.rows(), batch.first_line):
            count = len(cells)
            if count < width:
                cells = cells + [""] * (width - count)
            if not self.times.add([cells[index] for index in self.columns.time], line):
                self._not_data(line, cells)
                continue
            if count != width and (self.table.spaced or any(cell.strip() for cell in cells[width:])):
                short, long = "a blank cell cannot be seen between spaces", "is there an unquoted decimal comma?"
                raise self._refusal(
                    line, f"{count} cells under a header of {width}; {short if count < width else long}"
                )
            self._has_begun = True
            timed.append((line, cells))
        return timed

    def _data(self, batch: Batch) -> tuple[Sequence[int], Sequence[Sequence[str]]]:
        """The numbers of its lines of data, and their columns."""
        columns = batch.columns
        if columns and self.times.add_all([columns[index] for index in self.columns.time], batch.first_line):
            self._has_begun = True
            return range(batch.first_line, batch.first_line + len(columns[0])), columns
        timed = self._timed(batch)
        return [line for line, _ in timed], [*zip(*(cells for _, cells in timed), strict=False)]

    def run(self) -> None:
        for lines, columns in (data for data in map(self._data, self.table.batches) if data[0]):
            for index, reader in self.readers.items():
                try:
                    self.read[index].extend(map(reader.__getitem__, columns[index]))
                except ValueError as error:
                    line, name = lines[columns[index].index(error.args[0])], shown(self.columns.header[index])
                    raise self._refusal(line, f"{shown(error.args[0])} under {name} is not a number") from None
            for index, (coder, codes) in self.coded.items():
                codes.extend(map(coder.__getitem__, columns[index]))
            if len(self.read[self.columns.value]) > MAX_ROWS:
                raise InputError(f"{self.table.source}: more than the limit of {MAX_ROWS:,} rows")


def scanned(table: Table, options: ReadOptions) -> Series:
    """Raises InputError, with its line, for a row that cannot be read."""
    scan, source = _Scan(table, options), table.source
    try:
        scan.run()
    except csv.Error as error:
        raise InputError(f"{source}: not readable as a table ({error}); is a quotation mark left open?") from None
    except InputError as error:
        raise from_source(source, error, ", ") from None
    if not scan.read[table.columns.value]:
        raise InputError(f"{source}: no row under the header has a time that can be read")
    numbers = {index: np.asarray(column) for index, column in scan.read.items()}
    labels = {index: coder.labels(codes) for index, (coder, codes) in scan.coded.items()}
    series = Series(source, table.columns, scan.times.minutes(), numbers, labels, scan.unit, table.gaps)
    if scan.untimed:
        series.remarks.append(remark("values_untimed", file=source, count=len(scan.untimed), line=scan.untimed[0]))
    if table.short_rows and table.short_rows.count:
        series.remarks.append(remark("rows_end_early", file=source, count=table.short_rows.count))
    return series
