"""Recognizing a record's columns by their headers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from studies.errors import InputError, shown
from studies.records.names import METRES_PER_UNIT as METRES_PER_UNIT
from studies.records.names import bare, point_number, simple
from studies.records.names import unit_of as unit_of
from studies.records.options import ReadOptions
from studies.records.providers import FLAG_COLUMN, names_for

# Earlier roles are the surer names.
VALUE_ROLES = {"hs": ("day_peak", "hs", "hs_loose"), "level": ("level", "level_loose")}


@dataclass(frozen=True)
class Columns:
    """Where things are. `time` is one column, a date and a clock, or year, month, day and perhaps hour and minute.

    `flags` gives the column that each judges.
    """

    header: list[str]
    time: list[int]
    value: int
    periods: dict[int, str]
    is_day_peak: bool = False
    hmax: int | None = None
    direction: int | None = None
    direction_type: str = "from"
    position: list[int] = field(default_factory=list)
    stations: list[int] = field(default_factory=list)
    flags: dict[int, int] = field(default_factory=dict)
    unit: int | None = None
    parameter: int | None = None

    @property
    def labelled(self) -> list[int]:
        """Those that hold words or codes."""
        return [*self.stations, *self.flags, *(index for index in (self.unit, self.parameter) if index is not None)]


class Header:
    """A row of headers. `names` may say better than the cells what each is, as a CF standard name does."""

    def __init__(self, cells: Sequence[str], options: ReadOptions, names: Sequence[str] = ()) -> None:
        self.cells, self.options = [cell.strip()[:200] for cell in cells[:1000]], options
        self.points = [*map(point_number, self.cells)]
        self.names = [*names] or [bare(cell.removesuffix(point_number(cell))) for cell in self.cells]

    def having(self, *roles: str) -> list[int]:
        """The columns in these roles, by the order of their names in the table of providers."""
        return [i for role in roles for known in names_for(role) for i, name in enumerate(self.names) if name == known]

    def chosen(self, wanted: str) -> list[int]:
        """By header, or by number from 1."""
        if wanted.isdecimal():
            return [int(wanted) - 1] if 1 <= int(wanted) <= len(self.cells) else []
        exact = [index for index, cell in enumerate(self.cells) if simple(cell) == simple(wanted)]
        return exact or [index for index, cell in enumerate(self.cells) if bare(cell) == bare(wanted) != ""]

    def _named_by(self, option: str) -> int | None:
        wanted = getattr(self.options, f"{option}_column")
        if wanted and not self.chosen(wanted):
            raise InputError(f"no column {shown(wanted)} among {shown(self.cells)}; correct --{option}-column")
        return self.chosen(wanted)[0] if wanted else None

    def time(self) -> list[int]:
        """Empty if there is none."""
        if wanted := self.options.time_column:
            picks = [self.chosen(part.strip()) for part in ([wanted] if self.chosen(wanted) else wanted.split(","))]
            return [pick[0] for pick in picks] if all(picks) and len(picks) <= 5 else []
        roles = ("year", "month", "day", "hour", "minute", "stamp", "date", "clock")
        year, month, day, hour, minute, stamp, date, clock = (sorted(self.having(role)) for role in roles)
        if year and month and day:  # NDBC heads the month MM and the minute mm
            return [year[0], month[0], day[0], *(hour[:1] + (minute or month[1:])[:1] if hour else clock[:1])]
        if len(pair := self.having("date_and_clock")) == 2:
            return pair
        return stamp[:1] or date[:1] + (clock or (hour if date else []))[:1]

    def values(self, quantity: str) -> list[int]:
        """The columns that could each be "hs", or "level"."""
        if wanted := getattr(self.options, f"{quantity}_column"):
            return self.chosen(wanted)
        roles = VALUE_ROLES[quantity] + ("reading",) * bool(self.having("parameter"))
        found = sorted(next(filter(None, map(self.having, roles)), []))
        return [index for index in found if not self.points[index]] or found

    def _beside(self, value: int, *roles: str) -> list[int]:
        """Those of the same point as the value."""
        return [i for i in self.having(*roles) if i != value and self.points[i] in ("", self.points[value])]

    def _periods(self, value: int, is_day_peak: bool) -> dict[int, str]:
        found = dict.fromkeys(self._beside(value, "day_period") if is_day_peak else (), "ts")
        found |= {index: kind for kind in ("ts", "tp", "te", "tz") for index in sorted(self._beside(value, kind))}
        wanted, picked = self.options.period_type, self._named_by("period")
        if picked is None:
            if wanted in found.values():
                return {index: kind for index, kind in found.items() if kind == wanted}
            return {index: wanted or kind for index, kind in found.items()}
        if not (kind := wanted or found.get(picked)):
            raise InputError(
                f"which period is in column {shown(self.cells[picked])}? Say with --period-type ts, tp, te or tz"
            )
        return {picked: kind}

    def _flags(self, value: int, others: Sequence[int]) -> dict[int, int]:
        """A flag is for the column whose name it carries, or else for the whole row."""
        if (picked := self._named_by("flag")) is not None:
            return {picked: value}
        names = [*map(bare, self.cells)]
        flags = [index for index, name in enumerate(names) if re.search(FLAG_COLUMN, name) and index != value]
        measured = [index for index, name in enumerate(names) if index not in flags and len(name) > 1]

        def judged(flag: int) -> int:
            carried = (i for i in measured if names[flag].startswith(names[i]) or names[flag].endswith(names[i]))
            return max(carried, key=lambda index: len(names[index]), default=value)

        return {flag: judged(flag) for flag in flags if judged(flag) in (value, *others)}

    def columns(self, quantity: str, time: list[int]) -> Columns:
        """Raises InputError where the value could be in several."""
        value, *rivals = self.values(quantity)
        if rivals:
            listed = ", ".join(f"{index + 1} ({shown(self.cells[index])})" for index in (value, *rivals)[:12])
            raise InputError(f"columns {listed} could each be the one to read; choose with --{quantity}-column")

        def first(*roles: str) -> int | None:
            return next(iter(self._beside(value, *roles)), None)

        is_wave = quantity == "hs"
        is_day_peak = is_wave and bool(re.search("max|최고|최대|最大", simple(self.cells[value])))
        periods = self._periods(value, is_day_peak) if is_wave else {}
        direction = self._named_by("direction") if is_wave else None
        direction = first("from", "to", "from_loose") if is_wave and direction is None else direction
        position = [index for index in (first("latitude"), first("longitude")) if index is not None]
        return Columns(
            self.cells,
            time,
            value,
            periods,
            is_day_peak=is_day_peak,
            hmax=first("hmax") if is_wave else None,
            direction=direction,
            direction_type=self.options.direction_type or ("to" if direction in self.having("to") else "from"),
            position=position if len(position) == 2 else [],
            stations=self._beside(value, "station"),
            flags=self._flags(value, [*periods, *([] if direction is None else [direction])]),
            unit=first("unit"),
            parameter=first("parameter") if value in self.having("reading") else None,
        )


def find_columns(cells: Sequence[str], quantity: str, options: ReadOptions) -> Columns | None:
    """The columns of "hs" or "level", if this row could be the header."""
    if len(cells) < 2:
        return None
    header = Header(cells, options)
    return header.columns(quantity, time) if header.values(quantity) and (time := header.time()) else None
