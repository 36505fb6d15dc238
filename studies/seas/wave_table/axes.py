"""The label of each column of a table, and of each row. Directions and return periods may run either way."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from studies.errors import InputError, shown
from studies.seas.wave_table.blocks import Block, Row, look_like_years
from studies.seas.wave_table.cells import agree, bare_number, is_blank, numbers_in
from studies.seas.wave_table.labels import PLACES, Label, combined, label_of

# What the cells of a row or a column of headings are. Bare numbers among `words` say nothing.
Axis: TypeAlias = Literal["direction", "years", "words"]

_MOST_CODES = 36


@dataclass(frozen=True)
class Panel:
    """Columns of values, and the `keys`: the columns that head their rows. A table may have several side by side."""

    columns: dict[int, Label]
    keys: dict[int, Label]
    rows: list[Label]


def _label_on(axis: Axis, text: str) -> Label:
    number = bare_number(text)
    if number is None:
        return label_of(text)
    if axis == "years" and number > 0:
        return Label(text, years=1000 * number if text.endswith(",000") else number)
    if axis == "direction" and 0 <= number <= 360:
        return Label(text, direction=number % 360)
    return Label(text, frozenset({"unknown"}))


def _spanned(lines: Sequence[Sequence[str]]) -> list[list[str]]:
    """Lines of headings, the outermost first, with the blanks filled that merged cells leave.

    A heading spans the blanks after it that have a heading further in, until one further out begins.
    """
    filled = [list(line) for line in lines]
    for depth, line in enumerate(filled):
        for place in range(1, len(line)):
            has_inner = any(inner[place] for inner in lines[depth + 1 :])
            begins_anew = any(outer[place] != outer[place - 1] for outer in filled[:depth])
            if line[place] in ("", '"', "〃") and has_inner and not begins_anew:
                line[place] = line[place - 1]
    return filled


def _numbers(cells: Sequence[str]) -> list[float]:
    return [number for cell in cells if (number := bare_number(cell)) is not None]


def _axis_across(heading: Row, block: Block) -> Axis:
    """What the bare numbers in a row of headings are: whichever the rows do not give, or else what they look like."""
    beside = [label_of(cell) for cell in block.body[0].filled if not numbers_in(cell)]
    if any(label.years for label in beside):
        return "direction"
    if any(label.direction is not None for label in beside[:2]) and beside[0].quantities != ("local_direction",):
        return "years"
    return "years" if look_like_years(_numbers(heading.cells)) else "direction"


def _without_seconds(cells: list[str]) -> list[str]:
    """In a row of units, s is not the south."""
    is_of_units = any(cell.lower() in ("m", "cm", "mm", "ft") for cell in cells)
    return ["(s)" if is_of_units and cell.lower() == "s" else cell for cell in cells]


def _one_direction(labels: Sequence[Label], address: str) -> Label:
    """The headings together. Of a compass point and its degrees, the degrees count."""
    given = [label for label in labels if label.direction is not None]
    bearings = [label.direction for label in given if label.direction is not None]
    if not all(agree(bearings[0], bearing) for bearing in bearings):
        raise InputError(
            "cell {cell}: the directions {given} disagree; correct them, or if one is the direction at the wall, head "
            "it 'local direction' or '입사파향'",
            cell=address,
            given=shown([label.text for label in given]),
        )
    in_degrees = [label.direction for label in given if label.text[0].isdigit()]
    return replace(combined(labels), direction=in_degrees[0]) if in_degrees else combined(labels)


def _column_labels(block: Block) -> list[Label]:
    axes = [_axis_across(heading, block) for heading in block.headings]
    lines = _spanned([_without_seconds(heading.cells) for heading in block.headings])
    labels = []
    for column, texts in enumerate(zip(*lines, strict=True)):
        stack = [_label_on(axis, text) for axis, text in zip(axes, texts, strict=True)]
        # What stands over the rows' headings names those, and spans no values.
        corner = {line[block.margin] for line in lines} if column > block.margin else set()
        stack = [label for label in stack if not (label.text in corner and label.has("point", "aside"))]
        labels.append(_one_direction(stack, block.sheet.address(block.headings[-1].number, column)))
    return labels


def _are_codes(numbers: Sequence[float], heading: Label) -> bool:
    """Whether directions are numbered, as from 1 to 16, or in radians, and so are no degrees."""
    are_small = all(number <= _MOST_CODES and (number.is_integer() or number <= math.tau) for number in numbers)
    return are_small and not heading.has("degrees") and any(number % 10 for number in numbers)


def _axis_of_words(cells: Sequence[str], heading: Label, *, is_first: bool) -> Axis | None:
    """Of a column of text; None if it heads no rows."""
    labels = [label_of(cell) for cell in cells]
    if heading.quantities and not is_first:
        return None
    if 2 * sum(label.direction is not None for label in labels) >= len(labels) or heading.has("names_direction"):
        return "direction" if any(label.direction is not None for label in labels) else "words"
    if (any(label.years for label in labels) and not heading.has("unknown")) or all(label.years for label in labels):
        return "years"
    named = {label.quantities for label in labels} - {()}
    if named == {("tp",)}:  # TP is a typhoon too
        return None
    return "words" if named or all(label.has(*PLACES) for label in labels) else None


def _axis_of_numbers(numbers: Sequence[float], heading: Label, across: set[Axis], *, is_first: bool) -> Axis | None:
    """Of a column of bare numbers. The first column has the axis that the headings lack, whichever its corner names."""
    axis: Axis | None = None
    if heading.years or heading.direction is not None:
        return None
    if is_first and len(across) == 1 and (heading.names_an_axis or not heading.has("unknown", "other", "foreign")):
        axis = "years" if "direction" in across else "direction"
    elif heading.quantities or heading.has("other", "foreign"):
        return None
    elif heading.has("names_years"):
        axis = "years"
    elif heading.has("names_direction") or (heading.has("degrees") and not heading.has("unknown")):
        axis = "direction"
    return None if axis == "direction" and _are_codes(numbers, heading) else axis


def _key_axes(block: Block, labels: Sequence[Label]) -> dict[int, Axis]:
    """The columns that head the rows."""
    across: set[Axis] = {"years"} if any(label.years for label in labels) else set()
    across |= {"direction"} if any(label.direction is not None for label in labels) else set()
    margin, axes = block.margin, {}
    for column, heading in enumerate(labels):
        cells = [row.cells[column] for row in block.body if not is_blank(row.cells[column])]
        is_first = column == margin
        holds_bearings = all(label_of(cell).direction is not None for cell in cells)
        if not cells or (heading.has("point", "aside", "foreign", "other") and not (is_first and holds_bearings)):
            continue
        if 2 * sum(bool(numbers_in(cell)) for cell in cells) > len(cells):
            axis = _axis_of_numbers(_numbers(cells), heading, across, is_first=is_first) if _numbers(cells) else None
        else:
            is_of_values = (heading.years or heading.direction is not None) and not heading.has("names_direction")
            axis = None if is_of_values else _axis_of_words(cells, heading, is_first=is_first)
        if axis and not (heading.direction is not None and not is_first):
            axes[column] = axis
    if any(axis == "direction" and labels[column].has("names_direction") for column, axis in axes.items()):
        strange = [
            column for column, axis in axes.items() if axis == "direction" and labels[column].words == {"unknown"}
        ]
        return {column: axis for column, axis in axes.items() if column not in strange}
    return axes


def _settle_local_directions(labels: list[Label], axes: dict[int, Axis]) -> None:
    """Beside the table's directions, those at the toe or of one return period are local. Alone, they are its own."""

    def seems_local(label: Label) -> bool:
        is_of_bearings = label.has("names_direction") and not label.quantities and label.direction is None
        return label.quantities == ("local_direction",) or (is_of_bearings and bool(label.years or label.has("toe")))

    has_own = any(axis == "direction" and not seems_local(labels[column]) for column, axis in axes.items())
    has_own |= any(label.direction is not None for label in labels)
    for column, label in enumerate(labels):
        if seems_local(label) and has_own:
            labels[column] = replace(label, quantities=("local_direction",))
            axes.pop(column, None)
        elif seems_local(label):
            axes[column] = "direction"


def _refuse_two_axes_alike(block: Block, axes: dict[int, Axis]) -> None:
    """Where bare numbers run both across and down, just one of the two must look like return periods."""
    down = _numbers([row.cells[block.margin] for row in block.body])
    rows = [numbers for heading in block.headings if len(numbers := _numbers(heading.cells)) > 1]
    if down and block.margin in axes and len(rows) == 1 and look_like_years(rows[0]) == look_like_years(down):
        raise InputError(
            "cell {cell}: the return periods cannot be told from the directions; write them with their unit, as "
            "'50 years' or '50년'",
            cell=block.sheet.address(block.headings[-1].number, block.margin),
        )


def _refuse_values_beyond_the_headings(block: Block, labels: Sequence[Label]) -> None:
    """They show that a row's cells have slipped."""
    end = max(column for column, label in enumerate(labels) if label.text) + 1
    for row in block.body:
        for column in range(end, len(labels)):
            if numbers_in(row.cells[column]):
                raise InputError(
                    "cell {cell}: {text} lies beyond the last heading; give its column one, or if a decimal comma has "
                    "split a number, write a point",
                    cell=block.sheet.address(row.number, column),
                    text=shown(row.cells[column]),
                )


def _panel(block: Block, labels: dict[int, Label], axes: dict[int, Axis]) -> Panel:
    keys = [column for column in labels if column in axes]
    lines = _spanned([[row.cells[column] for row in block.body] for column in keys])
    rows = []
    for place, row in enumerate(block.body):
        stack = [_label_on(axes[column], line[place]) for column, line in zip(keys, lines, strict=True)]
        rows.append(_one_direction(stack, block.sheet.address(row.number, keys[0] if keys else 0)))
    columns = {column: label for column, label in labels.items() if column not in axes}
    if any(axes[column] == "direction" for column in keys):  # a column headed N or S is then no direction
        columns = {column: replace(label, direction=None) for column, label in columns.items()}
    return Panel(columns, {column: labels[column] for column in keys}, rows)


def panels_of(block: Block) -> list[Panel]:
    """A new one begins wherever the first heading of the rows is repeated."""
    labels = _column_labels(block)
    axes = _key_axes(block, labels)
    _settle_local_directions(labels, axes)
    axes = dict(sorted(axes.items()))
    if axes:
        _refuse_values_beyond_the_headings(block, labels)
    _refuse_two_axes_alike(block, axes)
    names = [next((row.cells[column] for row in block.headings[::-1] if row.cells[column]), "") for column in axes]
    repeats = [column for column, name in zip(axes, names, strict=True) if name and name == names[0]][1:]
    edges = zip([0, *repeats], [*repeats, len(labels)], strict=True)
    return [_panel(block, {column: labels[column] for column in range(*edge)}, axes) for edge in edges]
