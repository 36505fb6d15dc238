"""A table's rows in batches. Plain text is cut straight into columns, which is several times as fast as row by row."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

Rows: TypeAlias = Iterable[list[str]]

_PIECE = 2**15  # letters
_ROWS = 500
_LINE_END = "\0"  # which no decoded text holds


@dataclass(frozen=True)
class Batch:
    """Consecutive lines. It has `columns` only if every row has just the header's cells."""

    first_line: int
    rows: Callable[[], Rows]
    columns: Sequence[Sequence[str]] | None


def pieces(text: str, start: int = 0) -> Iterator[str]:
    """Of whole lines, each without its last line end."""
    while start < len(text):
        end = text.find("\n", start + _PIECE)
        end = len(text) - text.endswith("\n") if end < 0 else end
        yield text[start:end]
        start = end + 1


def _fitting(columns: Sequence[Sequence[str]], width: int) -> Sequence[Sequence[str]] | None:
    """A closing separator adds an empty column."""
    return columns if len(columns) >= width and not any(map(any, columns[width:])) else None


def batches_of_rows(rows: Iterator[list[str]], first_line: int, width: int) -> Iterator[Batch]:
    """For a workbook, and for text whose quotes may hide a separator or a line end."""
    while batch := list(itertools.islice(rows, _ROWS)):
        are_even = len({*map(len, batch)}) == 1
        yield Batch(first_line, batch.copy, _fitting([*zip(*batch, strict=True)], width) if are_even else None)
        first_line += len(batch)


def _columns(piece: str, separator: str, lines: int) -> list[list[str]]:
    """None at all unless every line has equally many cells."""
    marked = f"{piece}\n".replace("\n", f"{separator}{_LINE_END}{separator}")
    cells = marked.split() if separator == " " else marked.replace(f"{separator} ", separator).split(separator)[:-1]
    step = cells.index(_LINE_END) + 1
    if len(cells) != step * lines or cells[step - 1 :: step].count(_LINE_END) != lines:
        return []
    return [cells[place::step] for place in range(step - 1)]


def batches_of_text(
    text: str, header_line: int, separator: str, width: int, split: Callable[[list[str]], Rows]
) -> Iterator[Batch]:
    """Of the lines under the header. `split` gives the cells of lines, where they must be taken one by one."""
    start, first_line = 0, header_line + 1
    for _ in range(header_line):
        start = text.find("\n", start) + 1 or len(text)
    for piece in pieces(text, start):
        lines = piece.count("\n") + 1
        yield Batch(first_line, partial(_rows, piece, split), _fitting(_columns(piece, separator, lines), width))
        first_line += lines


def _rows(piece: str, split: Callable[[list[str]], Rows]) -> Rows:
    return split(piece.split("\n"))
