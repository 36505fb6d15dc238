"""Recognizing a record's columns by their headers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from studies.errors import InputError, shown
from studies.records.meanings import DIRECTION, HEIGHT, LEVEL, PERIOD, SIGNIFICANT, Family, meaning_of
from studies.records.names import METRES_PER_UNIT as METRES_PER_UNIT
from studies.records.names import bare, point_number, simple
from studies.records.names import unit_of as unit_of
from studies.records.options import ReadOptions
from studies.records.providers import FLAG_COLUMN, PERIOD_ROLES, ROLE_OF, VAGUE_NAMES, FlagScheme, names_for
from studies.records.senses import sense_in_title
from studies.records.titles import declarations, habits_in
from studies.remarks import Remark, phrase, remark

# Earlier roles are the surer names.
VALUE_ROLES = {"hs": SIGNIFICANT, "level": ("level", "level_loose")}


@dataclass(frozen=True)
class Columns:
    """Where things are. `time` is one column, a date and a clock, or year, month, day and perhaps hour and minute.

    `flags` gives the column that each judges, and `schemes` are the provider's own. `letters` are flags behind the
    values. `stated_sense` is that of the directions, where the file or the user gives it.
    """

    header: list[str]
    time: list[int]
    value: int
    periods: dict[int, str]
    is_day_peak: bool = False
    hmax: int | None = None
    direction: int | None = None
    position: list[int] = field(default_factory=list)
    stations: list[int] = field(default_factory=list)
    flags: dict[int, int] = field(default_factory=dict)
    unit: int | None = None
    parameter: int | None = None
    stated_sense: str | None = None
    wind: int | None = None
    wind_type: str = "from"
    model_point: list[int] = field(default_factory=list)
    schemes: list[FlagScheme] = field(default_factory=list)
    letters: FlagScheme | None = None
    disputed_periods: list[int] = field(default_factory=list)
    year: int | None = None
    remarks: list[Remark] = field(default_factory=list)

    @property
    def direction_type(self) -> str:
        """Directions are those that waves come from, unless something says otherwise."""
        return self.stated_sense or "from"

    @property
    def labelled(self) -> list[int]:
        """Those that hold words or codes."""
        single = (index for index in (self.unit, self.parameter) if index is not None)
        return [*self.stations, *self.model_point, *self.flags, *single]


class Header:
    """A row of headers in a record of "hs" or "level".

    `title` holds the lines above it, and `declared` what the file says of each column.
    """

    def __init__(
        self,
        cells: Sequence[str],
        quantity: str,
        options: ReadOptions,
        title: Sequence[str] = (),
        declared: Sequence[tuple[str, ...]] = (),
    ) -> None:
        self.cells, self.quantity, self.options = [cell.strip()[:200] for cell in cells[:1000]], quantity, options
        self.points, self.title = [*map(point_number, self.cells)], title
        self.habits = habits_in([*title, "\t".join(self.cells)])
        pairs = zip(self.cells, declared or [()] * len(self.cells), strict=False)
        self.meanings = [meaning_of(cell, quantity, said, self._providers_name(cell)) for cell, said in pairs]
        self.names = [meaning.name for meaning in self.meanings]

    def _providers_name(self, cell: str) -> str:
        renamed = (item for habits in self.habits for item in habits.names.items())
        return next((name for pattern, name in renamed if re.fullmatch(pattern, bare(cell))), "")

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
        """Empty if there is none. A year alone counts last, for a list of extremes may give no more."""
        if wanted := self.options.time_column:
            picks = [self.chosen(part.strip()) for part in ([wanted] if self.chosen(wanted) else wanted.split(","))]
            return [pick[0] for pick in picks] if all(picks) and len(picks) <= 5 else []
        roles = ("year", "month", "day", "hour", "minute", "stamp", "date", "clock")
        year, month, day, hour, minute, stamp, date, clock = (sorted(self.having(role)) for role in roles)
        if year and month and day:  # NDBC heads the month MM and the minute mm
            return [year[0], month[0], day[0], *(hour[:1] + (minute or month[1:])[:1] if hour else clock[:1])]
        if len(pair := self.having("date_and_clock")) == 2:
            return pair
        timed = stamp[:1] or date[:1] + (clock or (hour if date else []))[:1]
        return timed or year[:1] or self.having("date_loose", "year_loose")[:1]

    def values(self) -> list[int]:
        """The columns that could each hold the quantity."""
        if wanted := getattr(self.options, f"{self.quantity}_column"):
            return self.chosen(wanted)
        roles = (*VALUE_ROLES[self.quantity], "reading") if self.having("parameter") else VALUE_ROLES[self.quantity]
        found = sorted(next(filter(None, map(self.having, roles)), []))
        return [index for index in found if not self.points[index]] or found

    def _is_another_quantity(self, index: int) -> bool:
        meaning = self.meanings[index]
        return meaning.family in (HEIGHT, LEVEL) and meaning.role not in (None, *VALUE_ROLES[self.quantity])

    def refuse_other_quantities(self) -> None:
        """For a header with no column of the quantity: raise InputError if it has one that could be mistaken for it."""
        others = [index for index in range(len(self.cells)) if self._is_another_quantity(index)]
        if not others or getattr(self.options, f"{self.quantity}_column"):
            return
        column, declared = shown(self.cells[others[0]]), self.meanings[others[0]].declared
        column += "" if declared in self.cells[others[0]] else f" ({shown(declared)})"
        what = "the significant height of the whole sea" if self.quantity == "hs" else "the measured water level"
        raise InputError(
            f"by the file's own word, {column} is not {what}; give a file that has it, or if another column does, "
            f"name that with --{self.quantity}-column"
        )

    def _beside(self, value: int, *roles: str) -> list[int]:
        """Those of the same point as the value."""
        return [i for i in self.having(*roles) if i != value and self.points[i] in ("", self.points[value])]

    def _periods(self, value: int, is_day_peak: bool) -> dict[int, str]:
        found = dict.fromkeys(self._beside(value, "day_period") if is_day_peak else (), "ts")
        found |= {index: kind for kind in PERIOD_ROLES for index in sorted(self._beside(value, kind))}
        wanted, picked = self.options.period_type, self._named_by("period")
        if picked is None:
            if wanted in found.values():
                return {index: kind for index, kind in found.items() if kind == wanted}
            return {index: wanted or kind for index, kind in found.items()}
        if not (kind := wanted or found.get(picked)):
            raise InputError(
                f"which period is in column {shown(self.cells[picked])}? Say with --period-type ts, tp, te, tz or tm01"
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

    def _stated_senses(self, direction: int) -> list[str]:
        """What the file says of its directions, the nearest to the column first; or else its provider's habit."""
        of_provider = next((habits.sense for habits in self.habits if habits.sense), None)
        in_words = [*self.meanings[direction].senses, *filter(None, [sense_in_title(self.title)])]
        return in_words or [*filter(None, [of_provider])]

    def _direction(self, value: int, remarks: list[Remark]) -> tuple[int | None, str | None]:
        """Its column and its stated sense. One that could be meant either way is not read until the user says which."""
        index = self._named_by("direction")
        index = next(iter(self._beside(value, "from", "to", "from_loose")), None) if index is None else index
        if index is None:
            return None, None
        column, given, stated = repr(self.cells[index]), self.options.direction_type, self._stated_senses(index)
        if stated == ["either"] and not given:
            remarks.append(remark("direction_sense_unknown", column=column))
            return None, None
        senses = [*dict.fromkeys(sense for sense in (given, *stated) if sense and sense != "either")]
        if len(senses) > 1:
            taken, other = (phrase(f"sense_{sense}") for sense in senses[:2])
            remarks.append(remark("direction_sense_disputed", column=column, taken=taken, other=other))
        return index, next(iter(senses), None)

    def _wind(self, direction: int) -> int | None:
        """Beside the waves' own direction, a name such as WDIR is the wind's."""
        sure = [index for index, meaning in enumerate(self.meanings) if meaning.role == "wind"]
        likely = [index for index, name in enumerate(self.names) if re.fullmatch(r"wd(?:ir)?(?:10m?)?", name)]
        return next((index for index in (*sure, *likely) if index != direction), None)

    def _on_the_value(self, value: int) -> Iterator[Remark]:
        """A caution if it is read as something other than the file says, or if the file says two things of it."""
        column, meaning = repr(self.cells[value]), self.meanings[value]
        if self._is_another_quantity(value):
            yield remark("column_not_the_quantity", column=column)
        elif meaning.is_disputed:
            yield remark("height_disputed", column=column, declared=repr(meaning.declared))

    def _is_disputed(self, period: int, kind: str) -> bool:
        """Whether the file gives grounds for another kind of period than the one that it is read as."""
        meaning = self.meanings[period]
        if not self.options.period_type:
            return meaning.is_disputed
        possible = (meaning.role,) if meaning.declared else VAGUE_NAMES.get(meaning.name, (meaning.role,))
        return meaning.name in ROLE_OF and meaning.role != "day_period" and kind not in possible

    def _on_the_unused(self, family: Family, code: str, *, has_another: bool) -> Iterator[Remark]:
        """On headers that look like the whole sea's period or direction, and that no provider has.

        Where none was found, also on those that would have been read but for a declaration.
        """
        likely = [
            repr(cell)
            for cell, meaning in zip(self.cells, self.meanings, strict=True)
            if meaning.family is family
            and (
                (meaning.name not in ROLE_OF and meaning.role in (None, *PERIOD_ROLES))
                or (meaning.declared and meaning.role in ("part", "other") and not has_another)
            )
        ]
        if likely:
            yield remark(code, "note" if has_another else "caution", columns=", ".join(likely[:6]))

    def _the_value(self) -> int:
        value, *rivals = self.values()
        if not rivals:
            return value
        times = [index for index, name in enumerate(self.names) if name == self.names[self.time()[0]]]
        if len(times) == 1 + len(rivals):
            raise InputError(f"its table is in {len(times)} blocks side by side; put them under one another")
        listed = ", ".join(f"{index + 1} ({shown(self.cells[index])})" for index in (value, *rivals)[:12])
        raise InputError(f"columns {listed} could each be the one to read; choose with --{self.quantity}-column")

    def columns(self, time: list[int]) -> Columns:
        """Raises InputError where the value could be in several."""
        value = self._the_value()

        def first(*roles: str) -> int | None:
            return next(iter(self._beside(value, *roles)), None)

        def pair(*roles: str) -> list[int]:
            found = [index for index in map(first, roles) if index is not None]
            return found if len(found) == 2 else []

        remarks: list[Remark] = []
        is_wave = self.quantity == "hs"
        is_day_peak = is_wave and bool(re.search("max|최고|최대|最大", simple(self.cells[value])))
        periods = self._periods(value, is_day_peak) if is_wave else {}
        direction, sense = self._direction(value, remarks) if is_wave else (None, None)
        wind = None if direction is None else self._wind(direction)
        remarks += self._on_the_value(value)
        if is_wave and not self.options.period_column:
            remarks += self._on_the_unused(PERIOD, "period_column_unused", has_another=bool(periods))
        if is_wave and not self.options.direction_column:
            remarks += self._on_the_unused(DIRECTION, "direction_column_unused", has_another=direction is not None)
        return Columns(
            self.cells,
            time,
            value,
            periods,
            is_day_peak=is_day_peak,
            hmax=first("hmax") if is_wave else None,
            direction=direction,
            stated_sense=sense,
            wind=wind,
            wind_type="from" if wind is None else next(iter(self.meanings[wind].senses), "from"),
            position=pair("latitude", "longitude"),
            model_point=pair("x", "y"),
            stations=self._beside(value, "station"),
            flags=self._flags(value, [*periods, *([] if direction is None else [direction])]),
            schemes=[habits.flags for habits in self.habits if habits.flags],
            letters=next((habits.letters for habits in self.habits if habits.letters), None),
            unit=first("unit"),
            parameter=first("parameter") if value in self.having("reading") else None,
            disputed_periods=[index for index, kind in periods.items() if self._is_disputed(index, kind)],
            year=None if self.options.time_column else first("year"),
            remarks=remarks,
        )


def _rejoined(cells: Sequence[str]) -> list[str]:
    """A comma inside a header's brackets, as in "Direction (deg, true)", parts no columns."""
    whole: list[str] = []
    for cell in cells:
        if whole and re.search(r"[(\[（][^)\]）]*$", whole[-1]) and re.match(r"[^(\[（]*[)\]）]", cell):
            whole[-1] += f", {cell.strip()}"
        else:
            whole.append(cell)
    return whole


def _two_rows(cells: list[str], below: Sequence[str]) -> tuple[list[str], list[str]]:
    """A header and its second row, if the row below has words and no number. A merged cell heads all beneath it."""
    has_numbers = any(re.match(r"\W*\d(?!/(?:3|10)\b)", cell) for cell in below)
    if has_numbers or len(below) != len(cells) or len(cells) > 1000:
        return cells, []
    filled = cells[:1]
    for cell, under in zip(cells[1:], below[1:], strict=True):
        filled.append(filled[-1] if under.strip() and not cell.strip() else cell)
    return filled, [under[:200] for under in below]


def timed_header(
    cells: Sequence[str], quantity: str, options: ReadOptions, title: Sequence[str] = (), below: Sequence[str] = ()
) -> Header | None:
    """The row as a header, if it names a time. `title` holds the lines above it, and `below` is the next row."""
    could_be_timed = options.time_column or any(
        bare(cell[:200]) in ROLE_OF for cell in cells[:1000] if not cell.isdecimal()
    )
    if len(cells) < 2 or not could_be_timed:
        return None
    names, second_row = _two_rows(_rejoined(cells), below)
    header = Header(names, quantity, options, title, declarations(title, names[:1000], second_row))
    return header if header.time() else None


def find_columns(
    cells: Sequence[str], quantity: str, options: ReadOptions, title: Sequence[str] = (), below: Sequence[str] = ()
) -> Columns | None:
    """The columns of "hs" or "level", if this row could be the header."""
    header = timed_header(cells, quantity, options, title, below)
    return header.columns(header.time()) if header and header.values() else None
