"""Recognizing a record's columns by their headers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from studies.errors import InputError, shown
from studies.inputs.headings import as_words
from studies.inputs.senses import sense_in_title
from studies.records.meanings import DIRECTION, HEIGHT, LEVEL, PERIOD, SIGNIFICANT, Family, meaning_of
from studies.records.names import METRES_PER_UNIT as METRES_PER_UNIT
from studies.records.names import bare, point_number, simple
from studies.records.names import unit_of as unit_of
from studies.records.options import ReadOptions
from studies.records.providers import FLAG_COLUMN, PERIOD_ROLES, ROLE_OF, VAGUE_NAMES, FlagScheme, names_for
from studies.records.titles import declarations, habits_in
from studies.text.language import N_
from studies.text.remarks import Remark, phrase, remark

# Earlier roles are the surer names.
VALUE_ROLES = {"hs": SIGNIFICANT, "level": ("level", "level_loose")}

_LARGEST = re.compile("max|최고|최대|最大")
_A_WAVE_HEIGHT = re.compile(
    r"(?!.*(?:date|time|rank|count|ratio|일시|일자|발생|시각|순위|횟수))"
    r".*(?:wave ?height|\bsig|\bh(?:s\d*|m0|1/3)\b|파고|波高)"
)
_NOT_CARTESIAN = re.compile(r"from (?:true )?n(?:orth)?\b|북.? ?기준|com(?:es?|ing) from|오는")
_OF_SOME_STORMS = re.compile("typhoon|storm|hurricane|cyclone|태풍|台風")
# What a title or a footnote may say of a column: that it holds means, maxima, or another height or period.
_MEANS = re.compile(
    r"(?:mean|average|평균) ?(?:of )?(?:sig\w*|hs\b|hm0|유의 ?파고)|(?:annual|monthly) means?\W*$", re.M
)
_MAXIMA = re.compile(r"(?:(?:monthly|daily) max\w* (?:of )?|[월일](?:간|별)? ?최[대고] ?)(?:sig|hs\b|hm0|유의)")
_OTHER_KINDS = {
    "hmax": re.compile(r"\bh ?max\b|(?:max\w*|highest|individual) wave(?! period)|최[대고] ?파(?!주기)"),
    "other_height": re.compile(r"\bh(?:1/10|mean|rms)\b|(?:mean|average) (?:wave )?height|평균 ?파고|1/10 ?파고"),
    "tp": re.compile(r"\btp\b|peak (?:wave )?period|첨두 ?파?주기"),
    "tz": re.compile(
        r"\bt(?:z|m0[12])\b|(?:mean|average) (?:wave )?(?:heights? and )?period|zero \w* ?cross|평균 ?파?주기|영점"
    ),
}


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
        """The columns that hold words or codes."""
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
        pairs = [*zip(self.cells, declared or [()] * len(self.cells), strict=False)]
        self.labels = [" ".join(filter(None, (cell, *said))) for cell, said in pairs]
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
            raise InputError(
                "no column {wanted} among {cells}; correct --{option}-column",
                wanted=shown(wanted),
                cells=shown(self.cells),
                option=option,
            )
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
        found = [index for index in found if not self.points[index]] or found
        if not found or self.quantity != "hs":
            return found
        found = sorted({*found, *filter(self._could_be_hs, range(len(self.cells)))})
        if any(_LARGEST.search(simple(self.labels[index])) for index in found):  # extremes need no means
            return [index for index in found if not self._says(index, "other_height")] or found
        return found

    def _says(self, index: int, *roles: str) -> bool:
        return any(HEIGHT.words[role].search(as_words(self.labels[index])) for role in roles)

    def _could_be_hs(self, index: int) -> bool:
        """Beside the surest name: one that no provider has, such as 태풍 유의파고, or Hs where some are of storms."""
        meaning = self.meanings[index]
        if meaning.family is not HEIGHT or meaning.role not in (None, *SIGNIFICANT):
            return False
        if meaning.name in ROLE_OF:
            return any(_OF_SOME_STORMS.search(simple(self.labels[other])) for other in self.having(*SIGNIFICANT))
        is_a_height = _A_WAVE_HEIGHT.match(as_words(self.cells[index]))
        return bool(is_a_height) and not self._says(index, "part", "error", "other_height")

    def _title_says(self, pattern: re.Pattern[str]) -> str:
        found = pattern.search("\n".join(as_words(line[:500]) for line in self.title))
        return found[0] if found else ""

    def _another_kind(self, index: int, *roles: str) -> str:
        """The title's words for one of these kinds that no column is of, where this one's name leaves its kind open."""
        meaning = self.meanings[index]
        is_open = meaning.role in ("hs_loose", "ts") and meaning.name in VAGUE_NAMES and not meaning.declared
        said = (self._title_says(_OTHER_KINDS[role]) for role in roles if is_open and not self.having(role))
        return next(filter(None, said), "") if not self._says(index, "hs") else ""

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
        what = (
            N_("the significant height of the whole sea") if self.quantity == "hs" else N_("the measured water level")
        )
        raise InputError(
            "by the file's own word, {column} is not {what}; give a file that has it, or if another column "
            "does, name that with --{quantity}-column",
            column=column,
            what=what,
            quantity=self.quantity,
        )

    def _beside(self, value: int, *roles: str) -> list[int]:
        """The columns of the same point as the value."""
        return [i for i in self.having(*roles) if i != value and self.points[i] in ("", self.points[value])]

    def _is_of_another_height(self, index: int, value: int) -> bool:
        """Like columns go with the heights in turn, if there are as many; or else each with the height before it."""
        roles = [meaning.role if meaning.family is HEIGHT else "" for meaning in self.meanings]
        rivals = [i for i, role in enumerate(roles) if i == value or role in SIGNIFICANT or self._could_be_hs(i)]
        heights = [i for i, role in enumerate(roles) if i in rivals or role in ("hmax", "other_height", "part")]
        twins = [i for i, name in enumerate(self.names) if name == self.names[index]]
        for owners in (rivals, heights):
            if len(twins) == len(owners) > 1:
                return owners[twins.index(index)] != value
        owner = max((i for i in heights if i < index), default=value)
        is_parted = any(self.meanings[i].family is PERIOD for i in range(min(owner, value), max(owner, value)))
        return is_parted and (len(twins) > 1 or owner in rivals or bare(self.cells[index]) in VAGUE_NAMES)

    def _own(self, value: int, *roles: str) -> list[int]:
        return [index for index in self._beside(value, *roles) if not self._is_of_another_height(index, value)]

    def _periods(self, value: int, is_day_peak: bool) -> dict[int, str]:
        found = dict.fromkeys(self._beside(value, "day_period") if is_day_peak else (), "ts")
        found |= {index: kind for kind in PERIOD_ROLES for index in sorted(self._own(value, kind))}
        wanted, picked = self.options.period_type, self._named_by("period")
        if picked is None:
            if wanted in found.values():
                return {index: kind for index, kind in found.items() if kind == wanted}
            return {index: wanted or kind for index, kind in found.items()}
        if not (kind := wanted or found.get(picked) or self._kind_of(picked)):
            raise InputError(
                "which period is in column {cells}? Say with --period-type ts, tp, te, tz or tm01",
                cells=shown(self.cells[picked]),
            )
        return {picked: kind}

    def _kind_of(self, period: int) -> str | None:
        return next((kind for kind in PERIOD_ROLES if period in self.having(kind)), None)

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
        if in_words[:1] == ["cartesian"] and _NOT_CARTESIAN.search(as_words(self.labels[direction])):
            in_words.append("from")
        return in_words or [*filter(None, [of_provider])]

    def _direction(self, value: int, remarks: list[Remark]) -> tuple[int | None, str | None]:
        """Its column and its stated sense. One that could be meant either way is not read until the user says which."""
        index = self._named_by("direction")
        index = next(iter(self._own(value, "from", "to", "from_loose")), None) if index is None else index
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

    def _on_the_value(self, value: int, *, is_day_peak: bool) -> Iterator[Remark]:
        """A caution if it is read as something other than the file says, or if the file says two things of it."""
        column, meaning = repr(self.cells[value]), self.meanings[value]
        if self._is_another_quantity(value):
            yield remark("column_not_the_quantity", column=column)
        elif meaning.is_disputed:
            yield remark("height_disputed", column=column, declared=repr(meaning.declared))
        elif self.quantity == "hs":
            means = "" if is_day_peak else self._title_says(_MEANS)
            if said := means or self._another_kind(value, "hmax", "other_height"):
                yield remark("height_disputed", column=column, declared=repr(said))

    def _is_disputed(self, period: int, kind: str) -> bool:
        """Whether the file gives grounds for another kind of period than the one that it is read as."""
        meaning = self.meanings[period]
        if not self.options.period_type:
            return meaning.is_disputed or bool(self._another_kind(period, "tp", "tz"))
        possible = (meaning.role,) if meaning.declared else VAGUE_NAMES.get(meaning.name, (meaning.role,))
        return meaning.name in ROLE_OF and meaning.role != "day_period" and kind not in possible

    def _on_the_unused(self, family: Family, code: str, *, has_another: bool) -> Iterator[Remark]:
        """On headers that look like the whole sea's period or direction, and that no provider has.

        Where none was found, also on those that would have been read but for a declaration or another height.
        """
        likely = [
            repr(cell)
            for cell, meaning in zip(self.cells, self.meanings, strict=True)
            if meaning.family is family
            and (
                (meaning.name not in ROLE_OF and meaning.role in (None, *PERIOD_ROLES))
                or (meaning.declared and meaning.role in ("part", "other", "wind") and not has_another)
                or (meaning.role in PERIOD_ROLES and not has_another)
            )
        ]
        if likely:
            yield remark(code, "note" if has_another else "caution", columns=", ".join(likely[:6]))

    def _numbered(self, columns: Sequence[int]) -> str:
        return ", ".join(f"{index + 1} ({shown(self.labels[index])})" for index in columns[:12])

    def _the_value(self, times: Sequence[int]) -> int:
        value, *rivals = self.values()
        labels = [re.sub(r"[\d\W]", "", label) for label in self.labels]
        if labels[value] and labels.count(labels[value]) == len(times) > 1:
            raise InputError(
                "its table is in {count} blocks side by side; put them under one another", count=len(times)
            )
        if not rivals:
            return value
        listed = self._numbered([value, *rivals])
        raise InputError(
            "columns {listed} could each be the one to read; choose with --{quantity}-column",
            listed=listed,
            quantity=self.quantity,
        )

    def columns(self, time: list[int]) -> Columns:
        """Raises InputError where the value could be in several."""
        times = [index for index, cell in enumerate(self.cells) if cell == self.cells[time[0]]]
        times = [index for index in times if index - 1 not in times]
        value = self._the_value(times)
        if not self.options.time_column:  # each place may have a block of its own
            shift = max((index for index in times if index < value), default=time[0]) - time[0]
            time = [index + shift for index in time] if max(time) + shift < len(self.cells) else time

        def first(*roles: str) -> int | None:
            return next(iter(self._beside(value, *roles)), None)

        def pair(*roles: str) -> list[int]:
            found = [index for index in map(first, roles) if index is not None]
            return found if len(found) == 2 else []

        remarks: list[Remark] = []
        is_wave = self.quantity == "hs"
        is_day_peak = is_wave and bool(_LARGEST.search(simple(self.cells[value])) or self._title_says(_MAXIMA))
        is_day_peak |= is_wave and bool(re.search(r" (?:max|maximum|[월일]?최[대고])$", simple(self.labels[value])))
        periods = self._periods(value, is_day_peak) if is_wave else {}
        direction, sense = self._direction(value, remarks) if is_wave else (None, None)
        wind = None if direction is None else self._wind(direction)
        remarks += self._on_the_value(value, is_day_peak=is_day_peak)
        if is_wave and not self.options.period_column:
            kinds = [(kind, bare(self.cells[index])) for index, kind in periods.items()]
            if alike := [index for place, index in enumerate(periods) if kinds[place] in kinds[:place]]:
                remarks.append(remark("period_column_unused", "caution", columns=self._numbered(alike)))
            remarks += self._on_the_unused(PERIOD, "period_column_unused", has_another=bool(periods))
        if is_wave and not self.options.direction_column:
            remarks += self._on_the_unused(DIRECTION, "direction_column_unused", has_another=direction is not None)
        return Columns(
            self.cells,
            time,
            value,
            periods,
            is_day_peak=is_day_peak,
            hmax=next(iter(self._own(value, "hmax")), None) if is_wave else None,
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
    """A header and its second row, if the row below has words and no number. A merged cell heads all beneath it.

    Where the time is merged over both rows, the names may be in the lower, under their groups.
    """
    numbers = [bool(re.match(r"\W*\d(?!/(?:3|10)\b)", cell)) for cell in below]
    is_merged = "" in below and any(below) and not any(numbers)
    if (len(below) != len(cells) and not is_merged) or len(cells) > 1000:
        return cells, []
    names, second = [], []
    upper = ""
    for cell, under in zip_longest(cells, below[:1000], fillvalue=""):
        is_spanned = not cell.strip() and (re.match(r"\W*\d", under) if any(numbers) else under.strip())
        upper = upper if is_spanned else cell
        is_a_group = is_merged and meaning_of(under[:200], "hs").family and not meaning_of(upper[:200], "hs").family
        names.append(under if is_a_group else upper)
        second.append((upper if is_a_group else under)[:200])
    return names, [] if any(numbers) else second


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


def with_footnotes(columns: Columns, header: Header | None) -> Columns:
    """The columns that were read, judged again under a title that has the table's footnotes too."""
    if header is None:
        return columns
    if columns.value not in header.values():
        header.refuse_other_quantities()
        return columns
    new = header.columns(columns.time)
    return replace(
        columns,
        periods={index: kind for index, kind in new.periods.items() if index in columns.periods},
        direction=columns.direction if new.direction == columns.direction else None,
        wind=columns.wind if new.direction == columns.direction else None,
        stated_sense=new.stated_sense,
        is_day_peak=new.is_day_peak,
        disputed_periods=new.disputed_periods,
        remarks=new.remarks,
    )


def find_columns(
    cells: Sequence[str], quantity: str, options: ReadOptions, title: Sequence[str] = (), below: Sequence[str] = ()
) -> Columns | None:
    """The columns of "hs" or "level", if this row could be the header."""
    header = timed_header(cells, quantity, options, title, below)
    return header.columns(header.time()) if header and header.values() else None
