"""Reading a column of times, in the spellings that records use. Time zones are ignored."""

import datetime
import re
import unicodedata
from array import array
from collections.abc import Hashable, Sequence
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from studies.errors import InputError, shown
from studies.text.language import N_, joined

MINUTES_PER_DAY = 1440

_EPOCH = datetime.date(1970, 1, 1)
_SPREADSHEET_EPOCH = 25_569  # its day number for 1970-01-01
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_FIELD = r"(?:\d{1,4}(?:st|nd|rd|th)?|[A-Za-z]{3,9})"
_STAMP = re.compile(
    rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+)?({_FIELD}[-/.,_ 년年]+{_FIELD}[-/.,_ 월月]+\d{{1,4}}"
    rf"|(?:19|20)\d{{6}}(?=\D|(?:\d\d){{0,3}}$))(.*)",
    re.IGNORECASE,
)
_YEAR_FIRST = re.compile(r"(?<!\d)(?:\d{4}[-/.년] ?\d\d?[-/.월] ?\d\d?|(?:19|20)\d{6})(?!\d)")
_CLOCK = re.compile(
    r"(?:[-_.,/ T일日]|\([월화수목금토일]\))*(오전|오후)? ?"
    r"(?:(\d{1,2}) ?[:.h시時]? ?(?:(\d\d|(?<=[: ])\d) ?[:.분分]? ?(?:(\d\d)(?:[.,]\d+)?초?)?)?)?"
    r" ?([ap]\.?m\.?)? ?(?:Z|UTC|GMT|KST|JST)? ?(?:[+-]\d\d?:?(?:\d\d)?)?",
    re.IGNORECASE,
)


def _clock_minutes(text: str) -> int | None:
    if re.fullmatch(r" 0\.\d{3,}| 0\.(?:5|25|75)", text):  # a spreadsheet's fraction of a day
        return round(float(text) * MINUTES_PER_DAY)
    match = _CLOCK.fullmatch(re.sub(r"^ (\d{3})$", r" 0\1", text))
    if match is None:
        return None
    hour, minute, second = (int(part or 0) for part in match.group(2, 3, 4))
    if half := (match.group(1) or match.group(5) or "").lower():
        hour = hour % 12 + (12 if half.startswith(("p", "오후")) else 0)
    total = 60 * hour + minute + (second >= 30)
    return total if minute < 60 and total <= MINUTES_PER_DAY else None


def _day_number(text: str, order: str) -> int | None:
    """Days since 1970. A four-digit year and a month's name are taken as such wherever they stand."""
    fields = [text[:4], text[4:6], text[6:]] if text.isdecimal() else re.findall(r"\d+|[a-z]{3,}", text.lower())
    if len(fields[0]) == 4 and fields[0].isdecimal():
        order = "ymd"
    elif not fields[0].isdecimal():
        order = "mdy"
    elif order == "ymd" and len(fields[2]) == 4:
        return None
    elif not fields[1].isdecimal() and order == "mdy":
        order = "dmy"
    try:
        named = dict(zip(order, fields, strict=True))
        month = int(named["m"]) if named["m"].isdecimal() else _MONTHS.index(named["m"][:3]) + 1
        year = int(named["y"]) + (0 if len(named["y"]) > 2 else 1900 if int(named["y"]) >= 50 else 2000)
        return (datetime.date(year, month, int(named["d"])) - _EPOCH).days if 1800 <= year <= 2500 else None
    except ValueError:
        return None


def _split_number(text: str) -> tuple[str, int] | None:
    """The date and the minutes of a spreadsheet's day number, or of Unix seconds or milliseconds."""
    if not re.fullmatch(r"\d{5}(?:[.,]\d+)?|\d{9,10}(?:\.0+)?|\d{12,13}", text):
        return None
    number = float(text.replace(",", "."))
    minutes = (
        (number - _SPREADSHEET_EPOCH) * MINUTES_PER_DAY if number < 1e5 else number / (60 if number < 1e11 else 6e4)
    )
    days, clock = divmod(round(minutes), MINUTES_PER_DAY)
    return str(_EPOCH + datetime.timedelta(days)), clock


def _tidied(text: str) -> str:
    """Without a spreadsheet's marks. Of a storm's days, as 2003-09-11~09-13, the first."""
    return " ".join(unicodedata.normalize("NFKC", text).strip("'\"=").partition("~")[0].split())


class TimeColumn:
    """Collects times one by one, and settles the order of day and month once it has seen them all."""

    def __init__(self, source: str, order: str | None) -> None:
        self.source, self.order = source, order
        self._dates: dict[str, int] = {}
        self._first_lines: list[int] = []
        self._clocks: dict[str, int | None] = {}
        self._date_of, self._clock_of = array("i"), array("h")
        self._counts_seconds: bool | None = None
        # Most rows repeat a date and a clock that have been read, and need no pattern.
        self._known_dates: dict[Hashable, int] = {}
        self._known_clocks: dict[Hashable, int] = {}
        self._date_length = 0

    def _split(self, text: str) -> tuple[str, int] | None:
        match = _STAMP.fullmatch(text)
        if self._counts_seconds is None and text.isdecimal():  # 1996010100 is an hour of 1996, not a second of 2033
            self._counts_seconds = not (match and _day_number(match.group(1), "ymd") is not None)
        if match is None or (self._counts_seconds and text.isdecimal()):
            day, _, clock = text.partition(" ")  # a day number may have its clock in a column of its own
            number = _split_number(day)
            if number is None or not clock:
                return number
            date, clock = number[0], f" {clock}"
        else:
            date, clock = match.groups()
        if clock not in self._clocks:
            self._clocks[clock] = _clock_minutes(clock)
        minutes = self._clocks[clock]
        return None if minutes is None else (date, minutes)

    def _halves(self, columns: Sequence[Sequence[str]]) -> tuple[Sequence[Hashable], Sequence[Hashable]]:
        """The dates and the clocks, as they are written."""
        if len(columns) == 1:
            date, clock = itemgetter(slice(self._date_length)), itemgetter(slice(self._date_length, None))
            return [*map(date, columns[0])], [*map(clock, columns[0])]
        if len(columns) == 2:
            return columns[0], columns[1]
        return [*zip(*columns[:3], strict=True)], [*zip(*columns[3:], strict=True)] or [()] * len(columns[0])

    def _remember(self, cells: Sequence[str], date: str, minutes: int) -> None:
        """Only where the first half is the date and nothing more."""
        if len(cells) == 1 and cells[0].startswith(date):
            self._date_length = len(date)
        elif date != "-".join(cell.strip() for cell in cells[: 3 if len(cells) > 2 else 1]):
            return
        (first,), (second,) = self._halves([[cell] for cell in cells])
        self._known_dates[first], self._known_clocks[second] = self._dates[date], minutes

    def _read(self, cells: Sequence[str], line: int) -> tuple[str, int] | None:
        """Its date, which is then among those seen, and its minutes."""
        if len(cells) > 2:
            year, month, day, *clock = (cell.strip().removesuffix(".0") for cell in cells)
            text = f"{year}-{month}-{day} {':'.join(part.zfill(2) for part in clock)}"
        else:
            text = (
                cells[0].strip() if len(cells) == 1 else f"{cells[0].strip().removesuffix(' 00:00')} {cells[1].strip()}"
            )
        found = self._split(text) or self._split(_tidied(text))
        if found is None:
            return None
        if found[0] not in self._dates:
            self._dates[found[0]] = len(self._dates)
            self._first_lines.append(line)
        return found

    def add(self, cells: Sequence[str], line: int) -> bool:
        """Take the time in one, two, or three to five cells; False if it is not a time."""
        if found := self._read(cells, line):
            self._date_of.append(self._dates[found[0]])
            self._clock_of.append(found[1])
        return bool(found)

    def _learn(self, columns: Sequence[Sequence[str]], row: int, first_line: int) -> None:
        cells = [column[row] for column in columns]
        if found := self._read(cells, first_line + row):
            self._remember(cells, *found)

    def add_all(self, columns: Sequence[Sequence[str]], first_line: int) -> bool:
        """Add consecutive lines' times, reading each date and clock once. False, with none taken, if one fails."""
        self._learn(columns, 0, first_line)
        halves = self._halves(columns)
        for keys, known in zip(halves, (self._known_dates, self._known_clocks), strict=True):
            row = 0
            for key in (key for key in dict.fromkeys(keys) if key not in known):
                self._learn(columns, row := keys.index(key, row), first_line)
                if key not in known:
                    return False
        self._date_of.extend(map(self._known_dates.__getitem__, halves[0]))
        self._clock_of.extend(map(self._known_clocks.__getitem__, halves[1]))
        return True

    def minutes(self) -> NDArray[np.int64]:
        """Minutes since 1970 for every time added."""
        dates = list(self._dates)
        are_year_first = all(date[:4].isdecimal() for date in dates)
        orders = [self.order] if self.order else ["ymd"] if are_year_first else ["ymd", "dmy", "mdy"]
        readings = {order: [_day_number(date, order) for date in dates] for order in orders}
        possible = {order: days for order, days in readings.items() if None not in days}
        if not possible:
            index = min(readings.values(), key=lambda days: days.count(None)).index(None)
            reading = N_(" read as {order}", order=self.order) if self.order else N_(" in the order of the other dates")
            raise InputError(
                "{source}, line {first_lines}: {dates} is not a date{reading}",
                source=self.source,
                first_lines=self._first_lines[index],
                dates=shown(dates[index]),
                reading=reading,
            )
        days, *others = possible.values()
        for index in (i for other in others for i, day in enumerate(other) if day != days[i]):
            raise InputError(
                "{source}, line {first_lines}: the date {dates} is ambiguous, and no other date settles the "
                "order of day, month and year; give --date-order {names}",
                source=self.source,
                first_lines=self._first_lines[index],
                dates=shown(dates[index]),
                names=joined(N_(" or "), possible),
            )
        return np.array(days, dtype=np.int64)[np.asarray(self._date_of)] * MINUTES_PER_DAY + np.asarray(self._clock_of)


def format_time(minutes: int) -> str:
    """As 2010-02-26 05:00."""
    return str(np.datetime64(int(minutes), "m")).replace("T", " ")


def listed_days(lines: Sequence[str], source: str) -> list[str]:
    """Each line's date, or its first and last, as 2003-09-11/2003-09-13. Lines before the first date are titles."""
    found: list[str] = []
    for number, line in enumerate(lines, start=1):
        text = unicodedata.normalize("NFKC", line.partition("#")[0])
        days = [_day_number(date, "ymd") for date in _YEAR_FIRST.findall(text)]
        if None in days or len(days) > 2 or (not days and re.search(r"\d[-/.]\d" if not found else r"\d", text)):
            raise InputError(
                "{source}, line {number}: write one date or two, year first, as 2003-09-12; not {line}",
                source=source,
                number=number,
                line=shown(line),
            )
        found += ["/".join(str(_EPOCH + datetime.timedelta(day or 0)) for day in days)] if days else []
    if not found:
        raise InputError("{source}: no date, such as 2003-09-12", source=source)
    return found
