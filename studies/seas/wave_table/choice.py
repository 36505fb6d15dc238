"""Which of a file's readings make the sectors, and where their heights hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from studies.errors import InputError, shown
from studies.seas.wave_table.readings import Reading, Readings, listed

Place: TypeAlias = Literal["deep_water", "toe"]

_PERIODS_BY_PREFERENCE = ("ts", "period", "tp", "te", "tm01", "tz")
_SHORTEST_YEARS = 1.01  # the year's largest wave has no 1-year value


@dataclass(frozen=True)
class Choice:
    """The readings that count, by their part. `declared` is where the table says that its heights hold."""

    heights: list[Reading]
    equivalents: list[Reading]
    periods: list[Reading]
    refractions: list[Reading]
    local_directions: list[Reading]
    declared: Place | None

    @property
    def parts(self) -> tuple[list[Reading], ...]:
        """In the order of the fields."""
        return self.heights, self.equivalents, self.periods, self.refractions, self.local_directions

    @property
    def all_heights(self) -> list[Reading]:
        """With H0'."""
        return self.heights + self.equivalents


def _no_heights(readings: Readings) -> InputError:
    given = [reading for reading in readings.found if reading.value]
    for reading in given:
        if reading.quantity == "other_height":
            return InputError(
                "cell {cell}: the heights under {heading} are not significant ones; give Hs (H1/3, 유의파고)",
                cell=reading.cell,
                heading=shown(reading.heading),
            )
    for reading in given:
        if reading.quantity in ("height", "hs", "equivalent"):
            return InputError(
                "cell {cell}: the heights under {heading} have no return period of over a year; write it in their "
                "heading, as 'Hs 50 years' or '50년 파고'",
                cell=reading.cell,
                heading=shown(reading.heading),
            )
    return InputError(
        "no wave heights by direction and return period were found. Give a CSV or xlsx table with headings such as "
        "'direction, Hs10, Hs50, Ts50' or '파향, 10년 파고, 50년 파고, 50년 주기', and "
        "directions as compass points or degrees"
    )


def _declared_place(heights: Sequence[Reading]) -> Place | None:
    """All the heights must hold at one place."""
    places = {"deep_water" if each.quantity == "equivalent" else each.placing.place: each for each in heights[::-1]}
    if len(places) > 1:
        raise InputError(
            "the heights under {columns} do not all hold at one place; keep those in deep water, or those at the toe",
            columns=listed([f"{each.heading!r} ({each.cell})" for each in places.values()]),
        )
    return "deep_water" if "deep_water" in places else "toe" if "toe" in places else None


def chosen(readings: Readings) -> Choice:
    """A zero is a blank, as where no waves come. Heights at the toe have been refracted already."""
    usable = [each for each in readings.found if each.years is None or each.years >= _SHORTEST_YEARS]

    def of(*quantities: str) -> list[Reading]:
        return [each for each in usable if each.quantity in quantities and each.value]

    heights = [each for each in of("height", "hs") if each.years]
    equivalents = [each for each in of("equivalent") if each.years]
    if not heights and not equivalents:
        raise _no_heights(readings)
    declared = _declared_place(heights + equivalents)
    periods = next(filter(None, map(of, _PERIODS_BY_PREFERENCE)), [])
    factors = [each for each in usable if each.quantity == "refraction" and each.value is not None]
    local_directions = [each for each in usable if each.quantity == "local_direction" and each.value is not None]
    return Choice(heights, equivalents, periods, [] if declared == "toe" else factors, local_directions, declared)
