"""From a file's bytes to its grids of text, within limits that no table of one point comes near."""

import csv
import io
import itertools
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from studies.errors import InputError
from studies.inputs.files import decode
from studies.inputs.formats import ZIP, refuse_other_formats
from studies.inputs.workbooks import open_workbook, rows_of_text
from studies.seas.wave_table.cells import numbers_in

MOST_BYTES = 2 * 2**20
MOST_UNPACKED_BYTES = 16 * 2**20
MOST_SHEETS = 40
MOST_ROWS = 2000  # of a sheet, to its last that is not empty
MOST_COLUMNS = 400
MOST_CELLS = 20_000  # that are not empty, in all sheets
MOST_LETTERS = 1000  # in a cell

_SEPARATORS = "\t;|,"
_MOST_EMPTY_ROWS = 70_000  # formatting leaves them at the end of a sheet


@dataclass(frozen=True)
class Sheet:
    """Rows of one length, from cell A1. A text file is one sheet with no name."""

    name: str
    rows: list[list[str]]
    is_hidden: bool = False

    def address(self, row: int, column: int) -> str:
        """As a spreadsheet shows it, such as C5 or Sheet1!C5; from places that are counted from 0."""
        first, last = divmod(column, 26)
        letters = (chr(ord("A") + first - 1) if first else "") + chr(ord("A") + last)
        return f"{self.name}!{letters}{row + 1}" if self.name else f"{letters}{row + 1}"


def _too_large() -> InputError:
    return InputError(
        "larger than a table of design waves may be: {sheets} sheets, each of {rows:,} rows and {columns} columns, "
        "{cells:,} cells in all and {letters:,} letters in a cell; copy the table of one point to a file of its own",
        sheets=MOST_SHEETS,
        rows=MOST_ROWS,
        columns=MOST_COLUMNS,
        cells=MOST_CELLS,
        letters=MOST_LETTERS,
    )


def _tidy(cell: str) -> str:
    """In ordinary letters and digits, and on one line."""
    if len(cell) > MOST_LETTERS:
        raise _too_large()
    marked = re.sub("[º˚]", "°", re.sub("[⁰¹²³⁴-⁹]+[⁾)]?", "*", cell))  # a footnote's number is no digit of a value
    return " ".join(re.sub("[\u200b-\u200f\ufeff]", "", unicodedata.normalize("NFKC", marked)).split())


def _grid(rows: Iterable[list[str]], most_cells: int) -> list[list[str]]:
    """Without the empty rows and columns at its end."""
    filled: dict[tuple[int, int], str] = {}
    for number, row in enumerate(itertools.islice(rows, _MOST_EMPTY_ROWS + 1)):
        if number == _MOST_EMPTY_ROWS:
            raise _too_large()
        for column in itertools.compress(itertools.count(), row):
            if text := _tidy(row[column]):
                filled[number, column] = text
                if number >= MOST_ROWS or column >= MOST_COLUMNS or len(filled) > most_cells:
                    raise _too_large()
    height = max((number + 1 for number, _ in filled), default=0)
    width = max((column + 1 for _, column in filled), default=0)
    return [[filled.get((number, column), "") for column in range(width)] for number in range(height)]


def _split(text: str, separator: str) -> Iterable[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _separator(text: str) -> str:
    """The one that sets numbers apart in the most rows. Commas come last, for they may be decimal ones."""

    def rows_with_numbers(separator: str) -> int:
        rows = itertools.islice(filter(any, _split(text, separator)), MOST_ROWS)
        return sum(any(numbers_in(cell.strip()[:40]) for cell in row[1:MOST_COLUMNS]) for row in rows)

    counts = {separator: rows_with_numbers(separator) for separator in _SEPARATORS}
    return next(separator for separator, count in counts.items() if 2 * count >= max(counts.values()))


def _text_sheet(text: str) -> Sheet:
    try:
        return Sheet("", _grid(_split(text, _separator(text)), MOST_CELLS))
    except csv.Error:  # a cell of more than 128 kB
        raise _too_large() from None


def _workbook_sheets(data: bytes, source: str) -> list[Sheet]:
    book, sheets, cells_left = open_workbook(data, source, MOST_UNPACKED_BYTES), [], MOST_CELLS
    if len(book.worksheets) > MOST_SHEETS:
        raise _too_large()
    for sheet in book.worksheets:
        is_hidden = sheet.sheet_state != "visible"
        rows = [] if is_hidden else _grid(rows_of_text(sheet, source), cells_left)
        cells_left -= sum(len(row) - row.count("") for row in rows)
        sheets.append(Sheet(sheet.title, rows, is_hidden))
    return sheets


def sheets_of(data: bytes, source: str) -> list[Sheet]:
    """Of a file that is known by its content, and not by its name."""
    if len(data) > MOST_BYTES:
        raise InputError("{path}: larger than the limit of {limit:g} MiB", path=source, limit=MOST_BYTES / 2**20)
    refuse_other_formats(data, source)
    if not data.strip():
        raise InputError("{source}: the file is empty", source=source)
    return _workbook_sheets(data, source) if data.startswith(ZIP) else [_text_sheet(decode(data, source))]
