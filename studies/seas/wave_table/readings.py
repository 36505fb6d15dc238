"""Every number of a file, with what its headings and titles say that it is."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from studies.errors import InputError, shown
from studies.inputs.headings import METRES_PER_UNIT
from studies.inputs.senses import sense_in
from studies.seas.wave_table.axes import Panel, panels_of
from studies.seas.wave_table.blocks import Block, Row, blocks_of
from studies.seas.wave_table.cells import Number, bearing_in, is_blank, numbers_in
from studies.seas.wave_table.context import Context
from studies.seas.wave_table.labels import HEIGHTS, PLACES, Label, combined, first_given, label_of, most_exact
from studies.seas.wave_table.sheets import Sheet

_SUMMARY = re.compile(
    r"\b(?:all|omni\w*|total|overall|max\w*|min\w*|mean|average)\b"
    r"|전 ?(?:방향|방위|파향)|전체|최[대고소]|평균|합계",
    re.I,
)
_BLANK_SECOND = re.compile(r"(?<=\d) ?(?:\( ?-? ?\)|/ ?-)$")  # as in "6.3 (-)"
_MOST_NAMED = 12


@dataclass(frozen=True)
class Reading:
    """One value: a height in metres, or a bearing from which waves come. It is None where the cell is blank."""

    quantity: str
    direction: float
    years: float | None
    value: float | None
    cell: str
    heading: str
    table: str = ""  # the first cell of its table, unless that is of one direction
    unit: str = "m"  # as the file has it
    placing: Label = field(default_factory=Label)  # the words that say where it holds
    is_placed_by_a_note: bool = False
    width: float | None = None  # of its range of directions


@dataclass
class Readings:
    """`unused` are the headings of numbers that were passed over, each with the first such cell."""

    found: list[Reading] = field(default_factory=list)
    unused: dict[str, str] = field(default_factory=dict)
    summaries: dict[str, str] = field(default_factory=dict)
    of_all_directions: list[Reading] = field(default_factory=list)  # the summaries' heights; no direction counts
    unread_sheets: list[str] = field(default_factory=list)
    are_turned: bool = False
    guessed_pair: str = ""  # the first cell of two numbers that nothing explains


def listed(texts: Sequence[str]) -> str:
    """The first few, for a message."""
    return ", ".join(text[:50] for text in texts[:_MOST_NAMED]) + (", …" if len(texts) > _MOST_NAMED else "")


def _refuse_several_points(block: Block, panel: Panel) -> None:
    """A point is known by its name if it has one, and otherwise by its position."""
    columns = [column for column, label in panel.columns.items() if label.has("point") and not label.quantities]
    names = [column for column in columns if not re.search("lat|lon|위도|경도", panel.columns[column].text, re.I)]
    for telling in (names, columns):
        varying = [column for column in telling if len({row.cells[column] for row in block.body} - {""}) > 1]
        points = [*dict.fromkeys(" ".join(row.cells[column] for column in varying).strip() for row in block.body)]
        if varying:
            points = [point for point in points if point]
            raise InputError(
                "holds the waves of {count} points: {points}; keep the rows of one, under the headings",
                count=len(points),
                points=listed(points),
            )


def _cell_label(column: Label, row: Label) -> Label:
    """A column's return period outranks its row's. Kr or a local direction is that, whatever crosses it."""
    is_apart = row.quantities in (("refraction",), ("local_direction",))
    inner, outer = (row, column) if is_apart or not column.quantities else (column, row)
    words = (column.words | row.words) & {"other", "foreign", "unknown"}
    label = combined([replace(outer, words=outer.words - {"names_direction", "names_years"}), inner])
    quantities = label.quantities or outer.quantities
    return replace(label, words=label.words | words, quantities=quantities, years=column.years or row.years)


class _PanelReader:
    """Adds the cells of one panel to `readings`."""

    def __init__(self, block: Block, panel: Panel, context: Context, readings: Readings) -> None:
        self.block, self.panel, self.context, self.readings = block, panel, context, readings
        headings = [label.text for label in panel.keys.values() if label.has("names_direction", "local_direction")]
        across = [label.text for label in panel.columns.values() if label.direction is not None]
        self.is_turned = context.runs_towards([*headings, *across[:1]])

    def read(self) -> None:
        """Row by row."""
        for row, row_label in zip(self.block.body, self.panel.rows, strict=True):
            for column, column_label in self.panel.columns.items():
                is_aside = column_label.has("point", "aside") and not column_label.quantities
                if not is_aside and (column_label.text or row.cells[column]):
                    self._read_cell(row, row_label, column)

    def _quantities(self, label: Label, count: int, address: str) -> tuple[str, ...]:
        """Of the numbers in a cell."""
        if label.has("other", "foreign") or (label.has("unknown") and not label.quantities):
            return ()
        if count < 2:
            return label.quantities[:1] or most_exact([self.context.quantity], label.words)
        if len(label.quantities) == 2:
            return label.quantities
        first, second = self.context.pair or (self.context.quantity, "period")
        if not self.context.pair:
            self.readings.guessed_pair = self.readings.guessed_pair or address
        return label.quantities[0] if label.quantities else first, second

    def _read_cell(self, row: Row, row_label: Label, column: int) -> None:
        text, address = _BLANK_SECOND.sub("", row.cells[column]), self.block.sheet.address(row.number, column)
        column_label = self.panel.columns[column]
        label, numbers = _cell_label(column_label, row_label), numbers_in(text)
        quantities = self._quantities(label, len(numbers), address) if column_label.text else ()
        years = label.years or (None if row_label.has("unknown") else self.context.years)
        direction = label.direction if label.direction is not None or self._has_directions else self.context.direction
        is_of_no_years = years is None and row_label.has("unknown") and direction is not None
        if quantities in ((), ("other",)) or is_of_no_years or not (label.quantities or label.years or years):
            if numbers or bearing_in(text) is not None:
                is_its_row = row_label.has("other", "foreign", "unknown") and not column_label.has("unknown", "other")
                self.readings.unused.setdefault((row_label if is_its_row else column_label).text, address)
        elif direction is None:
            named = row_label if self._rows_have_directions else column_label
            self._pass_over_or_refuse(row, named, column)
            if numbers and quantities[0] in HEIGHTS and _SUMMARY.search(named.text):
                blank = Reading(quantities[0], 0.0, years, None, address, named.text)
                self.readings.of_all_directions.append(self._measured(blank, numbers[0], label))
        else:
            self.readings.are_turned |= self.is_turned
            bearing, heading = (direction + 180 * self.is_turned) % 360, self._heading(column_label, row_label)
            width = first_given(each.width for each in ([label] if self._has_directions else self.context.titles))
            blank = Reading(quantities[0], bearing, years, None, address, heading, self._table, width=width)
            self.readings.found += self._values(blank, text, label, quantities)

    def _heading(self, column: Label, row: Label) -> str:
        """The words that give a cell its quantity."""
        if column.quantities or row.quantities:
            return column.text if column.quantities else row.text
        return f"{self.context.naming.text} {column.text}".strip()

    @cached_property
    def _table(self) -> str:
        return self.block.sheet.address(self.block.body[0].number, self.block.margin) if self._has_directions else ""

    @cached_property
    def _rows_have_directions(self) -> bool:
        return any(label.direction is not None for label in self.panel.rows)

    @cached_property
    def _has_directions(self) -> bool:
        return self._rows_have_directions or any(label.direction is not None for label in self.panel.columns.values())

    def _pass_over_or_refuse(self, row: Row, heading: Label, column: int) -> None:
        """A value that has no direction. That of all directions is passed over, as is another kind of table."""
        address = self.block.sheet.address(row.number, column)
        if is_blank(row.cells[column]):
            return
        if _SUMMARY.search(heading.text):
            self.readings.summaries.setdefault(heading.text, address)
        elif not self._has_directions:
            self.readings.unused.setdefault(heading.text, address)
        else:
            raise InputError(
                "cell {cell}: its heading {heading} is no direction; write a compass point such as WNW or 서북서, or "
                "degrees from 0 to 360, or delete it",
                cell=address,
                heading=shown(heading.text),
            )

    def _values(self, blank: Reading, text: str, label: Label, quantities: Sequence[str]) -> Iterator[Reading]:
        if is_blank(text) or all(is_blank(part.strip()) for part in re.split("[()]", text)):
            yield self._measured(blank, None, label)
        elif blank.quantity == "local_direction":
            yield self._local_direction(blank, text, label)
        elif numbers := numbers_in(text):
            for quantity, number in zip(quantities, numbers, strict=True):
                yield self._measured(replace(blank, quantity=quantity), number, label)
        else:
            raise InputError(
                "cell {cell}: {text} under {heading} is no number; write one, or leave the cell empty",
                cell=blank.cell,
                text=shown(text),
                heading=shown(blank.heading),
            )

    def _local_direction(self, blank: Reading, text: str, label: Label) -> Reading:
        """It runs as the table's directions do, unless its heading says otherwise."""
        sense = sense_in(label.text)
        if (bearing := bearing_in(text)) is None or sense == "cartesian":
            raise InputError(
                "cell {cell}: {text} under {heading} is no bearing; write degrees clockwise from north, a compass "
                "point, or as N30°W",
                cell=blank.cell,
                text=shown(text),
                heading=shown(blank.heading),
            )
        is_turned = sense == "to" if sense else self.is_turned
        self.readings.are_turned |= is_turned
        return replace(blank, value=(bearing + 180 * is_turned) % 360)

    def _measured(self, reading: Reading, number: Number | None, label: Label) -> Reading:
        """With the kind of height or period that it is, and for a height, in metres and with its place."""
        if kind := self.context.kind_of(reading.quantity):
            reading = replace(reading, quantity=kind.quantities[0], heading=f"{kind.text}: {reading.heading}")
        if reading.quantity not in HEIGHTS:
            return replace(reading, value=number and number.value)
        if number and number.unit and number.unit not in METRES_PER_UNIT:
            raise InputError("cell {cell}: a height is in seconds; are height and period swapped?", cell=reading.cell)
        unit = first_given([number.unit or None if number else None, label.unit, self.context.unit]) or "m"
        placing = label if label.has(*PLACES) else self.context.placing
        return replace(
            reading,
            value=round(number.value * METRES_PER_UNIT[unit], 9) if number else None,
            unit=unit,
            placing=placing,
            is_placed_by_a_note=placing is not label and placing not in self.context.titles,
        )


def _corners(panel: Panel) -> list[Label]:
    """A quantity over the rows' headings is a title. "Deep-water direction" says nothing of the heights."""
    return [label for label in panel.keys.values() if {*label.quantities} - {"local_direction"} or label.unit]


def _read_sheet(sheet: Sheet, readings: Readings) -> None:
    blocks, footnotes = blocks_of(sheet)
    name = [label_of(sheet.name)] if sheet.name else []
    notes = [label_of(line) for line in (*(blocks[0].titles if blocks else ()), *footnotes)]
    for block, following in zip(blocks, [*blocks[1:], None], strict=False):
        titles = [label_of(line) for line in block.titles[::-1]]
        # Of the lines between two tables, the last is the second's title, and the others may be the first's notes.
        between = [label_of(line) for line in following.titles[:-1]] if following else []
        # A line such as "Direction convention, towards" may have been taken for a heading.
        between += [label_of(row.text) for row in block.headings[:-1] if len(row.filled) == 2]
        for panel in panels_of(block):
            _refuse_several_points(block, panel)
            _PanelReader(block, panel, Context([*_corners(panel), *titles, *name], between + notes), readings).read()
    if not blocks and (sheet.is_hidden or any(numbers_in(cell) for row in sheet.rows for cell in row if cell)):
        readings.unread_sheets.append(sheet.name)


def readings_of(sheets: Sequence[Sheet]) -> Readings:
    """Of all the sheets together, for one may have the heights and another the periods."""
    readings = Readings()
    for sheet in sheets:
        _read_sheet(sheet, readings)
    return readings
