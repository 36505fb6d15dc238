"""One pass over a table's rows of text, which gives its columns."""

import contextlib
import csv
import math
import re
import unicodedata
from array import array
from collections import deque
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from studies.errors import InputError, from_source, shown
from studies.records.batches import Batch
from studies.records.headers import with_footnotes
from studies.records.losses import loss_of
from studies.records.names import unit_of
from studies.records.options import ReadOptions
from studies.records.rows import LossReason
from studies.records.series import MAX_ROWS, Labels, Series
from studies.records.tables import Table
from studies.records.times import TimeColumn
from studies.records.titles import names_another_place, title_of
from studies.records.values import LetteredNumbers, Numbers, SideNumbers, flag_letter
from studies.records.years import EventColumn, YearColumn, year_in
from studies.text.language import N_
from studies.text.remarks import remark

_BLANK = re.compile(r"^(?:nan|n/?a|null|none|#\S+[!?]|#n/a)$", re.IGNORECASE)
_WIND_BATCHES = 16
_MOST_NOTES = 40
_COMMENT = re.compile(r"\s*[#%](?!#+$|[A-Z/]{3,}[!?]?$)")  # but not a spreadsheet's #### or #REF!
_SUMMARY = re.compile(
    r"max|min|mean|aver|avg|median|total|sum|count|std|dev|rows|최[대고소저]|평균|합계|개수|편차|計|均"
)
_SUMMARY_ALONE = re.compile(  # among storms' names, of which Mindulle is one
    r"\b(?:max|min|maximum|minimum|mean|average|avg|median|total|sum|count|std|stdev)\b|최[대고소저]|평균|합계|개수|편차"
)


class _Codes(dict[str, int]):
    """Numbers each distinct cell as it comes."""

    def __missing__(self, cell: str) -> int:
        return self.setdefault(cell, len(self))

    def labels(self, codes: "array[int]") -> Labels:
        """A label is the same with or without a spreadsheet's marks, a stray byte, or a whole number's point."""
        texts = (unicodedata.normalize("NFKC", cell).strip().strip("'\"=\ufffd").strip() for cell in self)
        return Labels(np.asarray(codes), [_BLANK.sub("", re.sub(r"^(\d+)[.,]0+$", r"\1", text)) for text in texts])


def _time_reader(table: Table, options: ReadOptions) -> TimeColumn | YearColumn | EventColumn:
    if table.timing == "times":
        return TimeColumn(table.source, "ymd" if len(table.columns.time) > 2 else options.date_order)
    return YearColumn(table.source) if table.timing == "years" else EventColumn(table.source)


class _Scan:
    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table, self.columns = table, table.columns
        columns = table.columns
        self.unit = options.unit or unit_of(columns.header[columns.value])
        self.times = _time_reader(table, options)
        aside = (columns.hmax, columns.direction, *columns.position)
        self.readers: dict[int, Numbers] = {index: SideNumbers() for index in aside if index is not None}
        numbers = LetteredNumbers if columns.letters else Numbers
        self.readers |= dict.fromkeys((columns.value, *columns.periods), numbers(self.unit in ("cm", "mm")))
        self.read = {index: array("d") for index in self.readers}
        self.winds, self._wind_reader = array("f"), SideNumbers()
        lettered = [columns.value] if columns.letters else []
        self.coded = {index: (_Codes(), array("i")) for index in (*columns.labelled, *lettered)}
        self.passed_over: dict[LossReason, dict[int, float]] = {"untimed": {}, "commented": {}, "gap": {}}  # by line
        self.notes: deque[str] = deque(maxlen=_MOST_NOTES)  # the lines of words among and under the data
        self.under_a_year: list[int] = []  # the lines that took the year of the row above
        self._has_begun = False

    def _refusal(self, line: int, problem: str) -> InputError:
        return InputError("{source}, line {line}: {problem}", source=self.table.source, line=line, problem=problem)

    def _take_unit(self, cells: list[str]) -> None:
        """From a row between the header and the values."""
        if self.table.spaced:  # SWAN's marks and its blank unit are no cells
            cells = re.sub(r"\[ +\]", "[]", " ".join(cells).removeprefix("% ").removeprefix("# ")).split()
        cell = "".join(cells[self.columns.value : self.columns.value + 1])
        self.unit = self.unit or (unit_of(cell) if len(cell) < 20 else None)
        self.readers[self.columns.value].grouped = self.unit in ("cm", "mm")

    def _refuse_another_table(self, line: int, cells: list[str]) -> None:
        """Files that were joined end to end may be of other columns, or of another place."""
        header, time, value = self.columns.header, self.columns.time[0], self.columns.value
        if cells[time].strip() == header[time] and cells[value].strip() != header[value]:
            raise self._refusal(line, N_("a second header with other columns; give its rows as a file of their own"))
        title, text = self.table.title, (" " if self.table.spaced else "\t").join(cells).strip()
        is_titled = text and (title.stations or title.position)
        if is_titled and cells[time].strip() != header[time] and names_another_place(text, title):
            raise self._refusal(
                line, N_("{text} starts another station; give its rows as a file of their own", text=shown(text))
            )

    def _pass_over(self, line: int, value: str, reason: LossReason) -> None:
        with contextlib.suppress(ValueError):  # words with digits in them, as in a footer
            self.passed_over[reason][line] = self.readers[self.columns.value][value]

    def _is_a_summary(self, cells: list[str]) -> bool:
        words = " ".join(cells[: self.columns.value]).lower()
        return bool((_SUMMARY_ALONE if self.table.timing == "none" else _SUMMARY).search(words))

    def _takes_time(self, line: int, cells: list[str]) -> bool:
        """Whether the row is data. In a list by years, a named storm under a merged cell has the year above it."""
        time = [cells[index] for index in self.columns.time]
        if isinstance(self.times, TimeColumn):
            return self.times.add(time, line)
        value = cells[self.columns.value].strip()
        has_value = bool(re.match(r"\W*\d", value))
        is_a_row = not (_COMMENT.match(cells[0]) or self._is_a_summary(cells))
        is_named = sum(bool(cell.strip()) for cell in cells) > 1
        if isinstance(self.times, EventColumn):
            lacks_its_value = self._has_begun and is_named and not re.search(r"\w", value)
            return is_a_row and (has_value or lacks_its_value) and self.times.add(time, line)
        if is_a_row and has_value and is_named and self.times.last and not time[0].strip():
            self.under_a_year.append(line)
            time = [str(self.times.last)]
        return self.times.add(time, line)

    def _not_data(self, line: int, cells: list[str]) -> None:
        """A row without a time: a unit row, a repeated header, a comment, a summary, or a value that lost its time."""
        columns = self.columns
        time, value = " ".join(cells[index] for index in columns.time).strip(), cells[columns.value].strip()
        if self._has_begun:
            self._refuse_another_table(line, cells)
            if columns.year is not None and year_in(cells[columns.year]) and not re.search(r"\d", value):
                self._pass_over(line, value, "gap")  # a year of a list, with neither its date nor its height
            elif value != columns.header[columns.value] and re.search(r"[^\W\d]{2}", text := "\t".join(cells)):
                self.notes.append(" ".join(cells) if self.table.spaced else text.strip())
        if _COMMENT.match(cells[0]) and re.search(r"\d{4}", " ".join(cells)):
            row = cells[1:] if self.table.spaced and cells[0] in ("#", "%") else cells
            stamp = [cell.lstrip("#% ") for place, cell in enumerate(row) if place in columns.time]
            if len(row) > columns.value and (TimeColumn("", None).add(stamp, 0) or year_in(" ".join(stamp))):
                self._pass_over(line, row[columns.value], "commented")
        elif not re.search(r"\d", value) or value == columns.header[columns.value] or _COMMENT.match(cells[0]):
            if not self._has_begun:
                self._take_unit(cells)
        elif re.match(r"\W*\d|\w{3,9}\W+\d\d?\W+\d", time):
            raise self._refusal(
                line, N_("{time} is not a time that can be read; write it as 2020-01-31 18:00", time=shown(time))
            )
        elif not self._is_a_summary(cells):
            self._pass_over(line, value, "untimed")

    def _timed(self, batch: Batch) -> list[tuple[int, list[str]]]:
        """The rows that are data, whose times are taken one by one."""
        width, timed = len(self.columns.header), []
        for line, cells in enumerate(batch.rows(), batch.first_line):
            count = len(cells)
            if count < width:
                cells = cells + [""] * (width - count)
            if not self._takes_time(line, cells):
                self._not_data(line, cells)
                continue
            if count != width and (self.table.spaced or any(cell.strip() for cell in cells[width:])):
                short, long = (
                    N_("a blank cell cannot be seen between spaces"),
                    N_("is there an unquoted decimal comma?"),
                )
                raise self._refusal(
                    line,
                    N_(
                        "{count} cells under a header of {width}; {short}",
                        count=count,
                        width=width,
                        short=short if count < width else long,
                    ),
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

    def _sample_winds(self, cells: Sequence[str], batch: int) -> None:
        """They serve only to check the sense of the waves' directions, so a long file's are mostly left unknown."""
        if batch < _WIND_BATCHES or batch % _WIND_BATCHES == 0:
            self.winds.extend(map(self._wind_reader.__getitem__, cells))
        else:
            self.winds.extend(array("f", [math.nan]) * len(cells))

    def run(self) -> None:
        for batch, (lines, columns) in enumerate(data for data in map(self._data, self.table.batches) if data[0]):
            if self.columns.wind is not None:
                self._sample_winds(columns[self.columns.wind], batch)
            for index, reader in self.readers.items():
                try:
                    self.read[index].extend(map(reader.__getitem__, columns[index]))
                except ValueError as error:
                    line, name = lines[columns[index].index(error.args[0])], shown(self.columns.header[index])
                    raise self._refusal(
                        line, N_("{args} under {name} is not a number", args=shown(error.args[0]), name=name)
                    ) from None
            for index, (coder, codes) in self.coded.items():
                codes.extend(map(coder.__getitem__, columns[index]))
            if len(self.read[self.columns.value]) > MAX_ROWS:
                raise InputError(
                    "{source}: more than the limit of {max_rows:,} rows", source=self.table.source, max_rows=MAX_ROWS
                )


def _take_the_place(series: Series, table: Table) -> None:
    """From a model's coordinates or from the title, where no column gives it."""
    columns, title, count = table.columns, table.title, series.minutes.size
    if columns.model_point and not columns.stations:
        x, y = (series.labels[index] for index in columns.model_point)
        points, codes = np.unique(x.codes.astype(np.int64) * len(y.texts) + y.codes, return_inverse=True)
        pairs = (divmod(int(point), len(y.texts)) for point in points)
        series.set_stations([Labels(codes, [f"{x.texts[i].rstrip('.')}/{y.texts[j].rstrip('.')}" for i, j in pairs])])
    elif not columns.stations:
        series.set_stations([Labels.throughout(name, count) for name in title.stations])
    if title.position and not columns.position:
        series.set_positions(title.position)


def _take_the_letters(series: Series, scan: _Scan) -> None:
    """The flags behind the values become a column of flags."""
    if (scheme := series.columns.letters) is None:
        return
    value = series.columns.value
    cells, codes = scan.coded[value]
    place = series.add_column(series.columns.header[value], Labels(np.asarray(codes), [*map(flag_letter, cells)]))
    series.columns = replace(series.columns, flags=series.columns.flags | {place: value})
    series.schemes[place] = scheme


def _under_its_notes(table: Table, notes: list[str]) -> Table:
    """A footnote says as much as a title."""
    said, title = title_of(notes), table.title
    title = replace(title, text=f"{title.text}\n{said.text}", unit=title.unit or said.unit)
    try:
        return replace(table, columns=with_footnotes(table.columns, table.annotated(notes)), title=title)
    except InputError as error:
        raise from_source(table.source, error) from None


def scanned(table: Table, options: ReadOptions) -> Series:
    """Raises InputError, with its line, for a row that cannot be read."""
    scan, source = _Scan(table, options), table.source
    try:
        scan.run()
    except csv.Error as error:
        raise InputError(
            "{source}: not readable as a table ({error}); is a quotation mark left open?", source=source, error=error
        ) from None
    except InputError as error:
        raise from_source(source, error, ", ") from None
    if not scan.read[table.columns.value]:
        raise InputError("{source}: no row under the header has a time that can be read", source=source)
    table = _under_its_notes(table, [*dict.fromkeys(scan.notes)]) if scan.notes else table
    numbers = {index: np.asarray(column) for index, column in scan.read.items()}
    if table.columns.wind is not None:
        numbers[table.columns.wind] = np.asarray(scan.winds)
    labels = {index: scan.coded[index][0].labels(scan.coded[index][1]) for index in table.columns.labelled}
    unit = scan.unit or (table.title.unit if table.columns.unit is None else None)
    series = Series(source, table.columns, scan.times.minutes(), numbers, labels, unit, table.gaps)
    series.timing, series.title, series.remarks = table.timing, table.title.text, [*table.remarks]
    if scan.under_a_year:
        series.remarks.append(remark("years_carried_down", file=source, count=len(scan.under_a_year)))
    _take_the_place(series, table)
    _take_the_letters(series, scan)
    for reason, values in scan.passed_over.items():
        series.losses += loss_of(reason, np.array([*values.values()]))
    if untimed := scan.passed_over["untimed"]:
        series.remarks.append(remark("values_untimed", file=source, count=len(untimed), line=min(untimed)))
    if table.short_rows and table.short_rows.count:
        series.remarks.append(remark("rows_end_early", file=source, count=table.short_rows.count))
    return series
