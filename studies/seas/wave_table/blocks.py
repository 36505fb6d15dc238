"""Parting a sheet into its tables, each of titles, rows of headings and rows of values."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from studies.errors import InputError
from studies.seas.wave_table.cells import bare_number, is_blank, numbers_in
from studies.seas.wave_table.labels import PLACES, label_of
from studies.seas.wave_table.sheets import Sheet

MOST_BLOCKS = 50  # on a sheet

_MOST_HEADINGS = 8  # rows
_USUAL_YEARS = {1, 2, 3, 5, 10, 15, 20, 25, 30, 40, 50, 60, 70, 75, 80, 100, 150, 200, 250, 300, 500, 1000, 10_000}
_NOTE = re.compile(r"[※*]|#(?![A-Z/0]+[!?]?$)|(?:notes?|source|unit|주|자료|출처|단위) ?\d? ?[:).]", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    """`number` is its place in the sheet, from 0."""

    number: int
    cells: list[str]

    @cached_property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]

    @property
    def text(self) -> str:
        """As one line."""
        return " ".join(self.filled)

    @cached_property
    def directions(self) -> list[int]:
        """The columns in which it has one."""
        return [column for column, cell in enumerate(self.cells) if cell and label_of(cell).direction is not None]


@dataclass
class Block:
    """One table."""

    sheet: Sheet
    titles: list[str]
    headings: list[Row]
    body: list[Row] = field(default_factory=list)

    @property
    def margin(self) -> int:
        """The first column of the table."""
        return min(row.cells.index(row.filled[0]) for row in (*self.headings, *self.body))


def look_like_years(numbers: Sequence[float]) -> bool:
    """Whether they are usual return periods, in order."""
    distinct = list(dict.fromkeys(numbers))
    in_order = distinct in (sorted(distinct), sorted(distinct, reverse=True))
    return bool(distinct) and {*distinct} <= _USUAL_YEARS and in_order and max(distinct) >= 20


def _look_like_bearings(numbers: Sequence[float]) -> bool:
    steps = {(after - before) % 360 for before, after in itertools.pairwise(dict.fromkeys(numbers))}
    return len({*numbers}) > 2 and len(steps) == 1 and 10 <= min(steps) <= 90


def _is_heading_of_numbers(row: Row, margin: int, above: Sequence[Row], follows_values: bool) -> bool:
    """As "Direction, 10, 50, 100" is."""
    lead = [label_of(cell) for cell in itertools.takewhile(lambda cell: not numbers_in(cell), row.filled)]
    if any(label.years or label.direction is not None for label in lead) or numbers_in(row.cells[margin]):
        return False
    if any(label.names_an_axis for label in lead):
        return True
    is_under_directions = any(each.directions and len(each.filled) > 1 for each in above)
    if is_under_directions and any(label.quantities for label in lead):
        return False
    numbers = [number for cell in row.filled if (number := bare_number(cell)) is not None]
    if len({*numbers}) > 1 and look_like_years(numbers):
        return not follows_values or any(not label.has("unknown") for label in lead)
    return not follows_values and _look_like_bearings(numbers)


def _holds_values(row: Row, margin: int, above: Sequence[Row], follows_values: bool) -> bool:
    """`above` are the headings that it would stand under."""
    if _NOTE.match(row.filled[0]) and not row.directions and sum(bool(numbers_in(cell)) for cell in row.filled) < 2:
        return False
    first = label_of(row.filled[0])
    if len(row.filled) == 2 and first.has("point", "other", "foreign") and not first.tells_of_waves:
        return False  # as "Latitude, 36.0"
    if first.quantities == ("local_direction",):  # else it heads the table's only directions
        return any(heading.directions or any(map(numbers_in, heading.cells)) for heading in above) and bool(
            row.directions or any(map(numbers_in, row.cells))
        )
    if any(map(numbers_in, row.filled)):
        return not _is_heading_of_numbers(row, margin, above, follows_values)
    if len(row.filled) > 1 and all(map(is_blank, row.filled[1:])) and first.tells_of_waves:
        return True
    is_led_by_its_direction = row.directions[:1] == [margin]
    return is_led_by_its_direction or (follows_values and len(row.directions) == 1 and not first.has("names_years"))


def _is_title_of(row: Row, below: Row | None, margin: int, above: Sequence[Row]) -> bool:
    """A lone cell over a row of headings is their title, even if it is a direction."""
    if below is None or len(row.filled) > 1 or len(below.filled) == 1:
        return False
    return not _holds_values(below, margin, above, follows_values=True)


def _is_prose(row: Row, margin: int) -> bool:
    """Whether it is a title, perhaps one that commas have split, and heads no columns."""
    first, others = label_of(row.cells[margin]), [cell for cell in row.cells[margin + 1 :] if cell]
    if not others or _NOTE.match(first.text):
        return True
    telling = sum(label_of(cell).tells_of_waves or bool(numbers_in(cell)) for cell in others)
    is_a_phrase = bool(re.search("[ :]", first.text)) and not first.names_an_axis
    return is_a_phrase and (telling < 2 or first.has("unknown"))


def _opens_the_headings(row: Row) -> bool:
    labels = [label_of(cell) for cell in row.filled]
    is_telling = _tell_of_waves([row]) or any(label.has(*PLACES) for label in labels)
    return is_telling and len(labels) > 1


def _headings_among(rows: Sequence[Row], margin: int) -> list[Row]:
    """The last of the rows that stand over some values; none if they are all titles."""
    rows = rows[-_MOST_HEADINGS:]
    start = len(rows) - 1 if len(rows[-1].filled) > 1 else len(rows)
    for place in reversed(range(start)):
        if _is_prose(rows[place], margin):
            break
        if _opens_the_headings(rows[place]):
            start = place
    return list(rows[start:]) if _tell_of_waves(rows[start:]) else []


def _tell_of_waves(headings: Sequence[Row]) -> bool:
    labels = [label_of(cell) for row in headings for cell in row.filled]
    return any(label.tells_of_waves or label.names_an_axis or bare_number(label.text) for label in labels)


def _rows(sheet: Sheet) -> list[Row]:
    """Those that say something. A row of numbers in brackets belongs to the cells above it."""
    rows: list[Row] = []
    for number, cells in enumerate(sheet.rows):
        row = Row(number, cells)
        if rows and row.filled and all(cell[0] == "(" and numbers_in(cell.strip("( )")) for cell in row.filled):
            rows[-1] = Row(
                rows[-1].number, [" ".join(pair).strip() for pair in zip(rows[-1].cells, cells, strict=True)]
            )
        elif not all(is_blank(cell.strip(":=")) for cell in row.filled):
            rows.append(row)
    return rows


def blocks_of(sheet: Sheet) -> tuple[list[Block], list[str]]:
    """Its tables, and the footnotes under the last. Values under a title alone keep the headings from before."""
    rows = _rows(sheet)
    margin = min((row.cells.index(row.filled[0]) for row in rows if len(row.filled) > 1), default=0)
    blocks: list[Block] = []
    waiting: list[Row] = []
    for row, below in itertools.zip_longest(rows, rows[1:]):
        follows_values = bool(blocks) and not waiting
        above = blocks[-1].headings if follows_values else waiting[-3:]
        if _is_title_of(row, below, margin, above) or not _holds_values(row, margin, above, follows_values):
            waiting.append(row)
            continue
        own = _headings_among(waiting, margin) if waiting else []
        if not own and not blocks:  # numbers under no heading
            waiting.append(row)
            continue
        if waiting:
            titles = [each.text for each in waiting[: len(waiting) - len(own)]]
            blocks.append(Block(sheet, titles, own or blocks[-1].headings))
            waiting = []
        if len(blocks) > MOST_BLOCKS:
            raise InputError("more than {count} tables on a sheet; keep those of one point", count=MOST_BLOCKS)
        blocks[-1].body.append(row)
    return blocks, [row.text for row in waiting]
