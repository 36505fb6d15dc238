"""Years: those of times, and the column of a list that gives no more of its times, or none."""

import datetime
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from studies.errors import InputError
from studies.records.rows import Timing
from studies.records.times import MINUTES_PER_DAY, format_time

MINUTES_PER_YEAR = 365.25 * MINUTES_PER_DAY

_YEAR = re.compile(r"((?:18|19|20|21)\d\d)(?:[.,]0+| ?[년年]|(?:[-/.~]|[년年] ?)(\d\d?|\d{4})[월月.]?)?")
_MOST_IN_A_YEAR = 50
_MOST_UNDATED = 1000
_WEEK = 7 * MINUTES_PER_DAY


def year_in(cell: str) -> int | None:
    """The year of a cell that holds no more than that and a month; of a winter such as 1991/92, the first."""
    found = _YEAR.fullmatch(unicodedata.normalize("NFKC", cell).strip().strip("'\"=*"))
    if found is None:
        return None
    year, second = int(found[1]), int(found[2] or 1)
    return year if 1 <= second <= 12 or second in (year + 1, (year + 1) % 100) else None


class _ListColumn:
    """The made-up times of a list's rows. They are a week apart at least, so that each row is an event."""

    def __init__(self, source: str) -> None:
        self.source = source
        self._minutes: list[int] = []

    def add_all(self, columns: Sequence[Sequence[str]], first_line: int) -> bool:
        """False, for a list is short enough to be taken row by row."""
        return False

    def minutes(self) -> NDArray[np.int64]:
        """Minutes since 1970 for every row added."""
        return np.array(self._minutes, dtype=np.int64)

    def _too_many(self, line: int, count: int) -> InputError:
        return InputError(
            "{source}, line {line}: over {count:,} rows have no date to tell them apart, which is too many for "
            "a list of storms; name the columns of the whole time with --time-column",
            source=self.source,
            line=line,
            count=count,
        )


class YearColumn(_ListColumn):
    """For a list that gives only years. `last` is that of the latest row."""

    def __init__(self, source: str) -> None:
        super().__init__(source)
        self._seen: Counter[int] = Counter()
        self.last: int | None = None

    def add(self, cells: Sequence[str], line: int) -> bool:
        """Take the year in one cell; False if it is not a year."""
        if (year := year_in(cells[0])) is None:
            return False
        if self._seen[year] == _MOST_IN_A_YEAR:
            raise self._too_many(line, _MOST_IN_A_YEAR)
        new_year = (datetime.date(year, 1, 1) - datetime.date(1970, 1, 1)).days * MINUTES_PER_DAY
        self._minutes.append(new_year + self._seen[year] * _WEEK)
        self._seen[year] += 1
        self.last = year
        return True


class EventColumn(_ListColumn):
    """For a list that gives only its storms' names or numbers."""

    def add(self, cells: Sequence[str], line: int) -> bool:
        """Take the next storm; False if its cell is blank."""
        if not cells[0].strip():
            return False
        if len(self._minutes) == _MOST_UNDATED:
            raise self._too_many(line, _MOST_UNDATED)
        self._minutes.append(len(self._minutes) * _WEEK)
        return True


def time_as_given(minutes: int, timing: Timing) -> str:
    """The time, the year alone, or the row's place in a list that has neither, as #12."""
    if timing == "none":
        return f"#{minutes // _WEEK + 1}"
    return format_time(minutes)[:4] if timing == "years" else format_time(minutes)


def calendar_years(minutes: NDArray[np.int64], first_month: int = 1) -> NDArray[np.int64]:
    """The year of each time, where years start with this month."""
    months = minutes.astype("datetime64[m]").astype("datetime64[M]").astype(np.int64)
    return (months - (first_month - 1)) // 12 + 1970
