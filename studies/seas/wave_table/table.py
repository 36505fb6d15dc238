"""The table as it was read: its sectors, and what the reader of a result must be told of it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from studies.errors import InputError, shown
from studies.inputs.headings import TS_PER_PERIOD
from studies.seas.compass import bearing_in_words, turn_between
from studies.seas.wave_table.choice import Choice, Place, chosen
from studies.seas.wave_table.readings import Reading, Readings, listed
from studies.seas.wave_table.sectors import Direction, direction_of, sector_of
from studies.seas.waves import DESIGN_RETURN_PERIOD, MOST_SECTORS
from studies.text.remarks import Remark, gravest_first, remark

_MOST_USUAL_TURN = 60  # degrees, by refraction
_CLEARLY_HIGHER = 1.05  # a height of all directions, over the highest sector's


@dataclass(frozen=True)
class WaveTable:
    """`sectors` are the keys of a `WaveSector` each. `at` is None where the table does not tell.

    It `is_refracted` if it has Kr or H0', or holds at the toe: no further refraction is then due.
    """

    sectors: list[dict[str, Any]]
    at: Place | None
    remarks: list[Remark]
    is_refracted: bool = False


def _directions(choice: Choice) -> list[Direction]:
    """Those that have heights, in the table's order."""
    bearings = dict.fromkeys(reading.direction for reading in choice.all_heights)
    if len(bearings) > MOST_SECTORS:
        raise InputError(
            "{count} directions are more than the limit of {most}; keep those in front of the wall",
            count=len(bearings),
            most=MOST_SECTORS,
        )
    return [
        direction_of(*([each for each in part if each.direction == bearing] for part in choice.parts))
        for bearing in bearings
    ]


def _named(bearings: Iterable[float]) -> str:
    return listed([bearing_in_words(bearing) for bearing in bearings])


def _on_directions(directions: Sequence[Direction], file: str) -> Iterator[Remark]:
    """One remark for each thing that is so of some of them."""
    years = {years for each in directions for years in each.heights}
    has_factors = any(each.factors for each in directions)
    has_local = any(each.local_directions for each in directions)
    tests: dict[str, Callable[[Direction], object]] = {
        "table_heights_blank": lambda each: years - each.heights.keys(),
        "table_periods_blank": lambda each: not each.periods,
        "table_period_moved": lambda each: each.periods and DESIGN_RETURN_PERIOD not in each.periods,
        "table_periods_odd": lambda each: not 0 <= (each.period_exponent or 0) <= 1,
        "table_refraction_blank": lambda each: has_factors and not each.factors,
        "table_refraction_varies": lambda each: each.has_varying_factors,
        "table_local_blank": lambda each: has_local and not each.local_directions,
        "table_local_varies": lambda each: len({*each.local_directions.values()}) > 1,
        "table_ranges_wide": lambda each: each.width and not each.local_directions,
        "table_local_far": lambda each: any(
            abs(turn_between(local, each.bearing)) > _MOST_USUAL_TURN for local in each.local_directions.values()
        ),
    }
    for code, is_so in tests.items():
        if concerned := [each.bearing for each in directions if is_so(each)]:
            yield remark(code, file=file, directions=_named(concerned))


def _on_the_place(choice: Choice, file: str) -> Iterator[Remark]:
    first = choice.all_heights[0]
    words = shown(first.heading if first.quantity == "equivalent" else first.placing.text)
    if choice.declared:
        is_doubtful = first.is_placed_by_a_note and first.quantity != "equivalent"
        code = "table_in_deep_water" if choice.declared == "deep_water" else "table_at_toe"
        yield remark(code, "caution" if is_doubtful else "note", file=file, column=words)
    elif choice.refractions:
        yield remark("table_deep_by_refraction", file=file)
    if choice.equivalents:
        yield remark("table_equivalent", file=file)


def _on_the_quantities(choice: Choice, readings: Readings, file: str) -> Iterator[Remark]:
    if units := sorted({reading.unit for reading in choice.all_heights} - {"m"}):
        yield remark("table_unit", file=file, column=", ".join(units))
    if choice.periods:
        first = next((each for each in choice.periods if each.years == DESIGN_RETURN_PERIOD), choice.periods[0])
        kind, heading = first.quantity, shown(first.heading)
        if kind == "period":
            yield remark("table_period_taken", file=file, column=heading)
        elif kind != "ts":
            conversion = f"Ts = {TS_PER_PERIOD[kind]} {kind.capitalize()}"
            yield remark("table_period_converted", file=file, column=heading, conversion=conversion)
        if all(reading.years is None for reading in choice.periods):
            yield remark("table_period_undated", file=file, column=heading)
    if choice.local_directions:
        yield remark("table_local_read", file=file, column=shown(choice.local_directions[0].heading))
    if readings.guessed_pair:
        yield remark("table_pair_guessed", file=file, column=readings.guessed_pair)
    if readings.are_turned:
        yield remark("table_turned", file=file)


def _on_joined_tables(choice: Choice, file: str) -> Iterator[Remark]:
    """Tables of different directions may be those of different points."""
    by_table: dict[str, set[float]] = {}
    for reading in choice.all_heights:
        by_table.setdefault(reading.table, set()).add(reading.direction)
    if len({frozenset(directions) for directions in by_table.values()}) > 1:
        yield remark("table_joined", file=file, columns=listed([cell for cell in by_table if cell]))


def _with_cells(cells: Mapping[str, str]) -> str:
    return listed([f"{heading[:30]!r} ({cell})" for heading, cell in cells.items()])


def _over_every_sector(choice: Choice, readings: Readings, file: str) -> list[Remark]:
    """On the height of all directions that most exceeds the sectors' of its own kind and return period."""
    found = []
    for whole in (each for each in readings.of_all_directions if each.quantity != "other_height"):
        alike = choice.equivalents if whole.quantity == "equivalent" else choice.heights
        highest = max((each.value or 0.0 for each in alike if each.years == whole.years), default=0.0)
        if whole.value and whole.years and 0 < _CLEARLY_HIGHER * highest < whole.value:
            column = _with_cells({whole.heading: whole.cell})
            values: dict[str, Any] = {"column": column, "years": whole.years, "hs": whole.value, "highest": highest}
            found.append((whole.value / highest, remark("table_summary_higher", file=file, **values)))
    return [max(found, key=lambda pair: pair[0])[1]] if found else []


def _on_what_was_passed_over(choice: Choice, readings: Readings, file: str) -> Iterator[Remark]:
    with_heights = {reading.direction for reading in choice.all_heights}
    if empty := dict.fromkeys(each.direction for each in readings.found if each.direction not in with_heights):
        yield remark("table_directions_empty", file=file, directions=_named(empty))
    used = {id(reading) for part in choice.parts for reading in part}
    spare: list[Reading] = [each for each in readings.found if each.value and id(each) not in used]
    if unused := {each.heading: each.cell for each in spare[::-1]} | readings.unused:
        yield remark("table_numbers_unused", file=file, columns=_with_cells(unused))
    if higher := _over_every_sector(choice, readings, file):
        yield from higher
    elif readings.summaries:
        yield remark("table_summary_unused", file=file, columns=_with_cells(readings.summaries))
    if readings.unread_sheets:
        yield remark("table_sheets_unread", file=file, sheet=listed([repr(name) for name in readings.unread_sheets]))


def table_of(readings: Readings, file: str) -> WaveTable:
    """From the readings of the file of this name."""
    choice = chosen(readings)
    directions = _directions(choice)
    years = sorted({years for direction in directions for years in direction.heights})
    sectors = [sector_of(direction, is_by_years=len(years) > 1) for direction in directions]
    cells = f"{choice.all_heights[0].cell} … {choice.all_heights[-1].cell}"
    remarks = [
        remark("table_read", file=file, count=len(sectors), years=listed([f"{n:g}" for n in years]), columns=cells),
        *_on_the_place(choice, file),
        *_on_the_quantities(choice, readings, file),
        *_on_joined_tables(choice, file),
        *_on_directions(directions, file),
        *_on_what_was_passed_over(choice, readings, file),
    ]
    at = choice.declared or ("deep_water" if choice.refractions else None)
    return WaveTable(sectors, at, gravest_first(remarks), bool(choice.refractions or choice.equivalents) or at == "toe")
