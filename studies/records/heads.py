"""Finding the header among a table's first rows; and saying what the file is, if it has none."""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from studies.errors import InputError, shown
from studies.records.headers import Columns, find_columns, timed_header
from studies.records.meanings import DIRECTION, meaning_of
from studies.records.names import bare, is_only_a_unit
from studies.records.options import ReadOptions
from studies.records.providers import ROLE_OF
from studies.records.rows import Timing
from studies.records.times import TimeColumn
from studies.records.titles import numbered_columns
from studies.records.values import SideNumbers
from studies.records.years import year_in

HEADER_WITHIN = 200  # lines
_RETURN_PERIOD = re.compile(r"(?<![\d.])(?:[1-9]\d{0,2}|1000)[ _-]?(?:년|年|y(?:ea)?rs?(?![a-z]))", re.IGNORECASE)
_OF_DESIGN_WAVES = re.compile(r"재현\s*(?:기간|빈도)|빈도 ?\(년|再現期間|return[ _]period", re.IGNORECASE)
_DESIGN = re.compile(r"설계 ?파|設計波|design[ _]wave|\d ?년 ?빈도|\d[ -]y(?:ea)?r\b", re.IGNORECASE)
_A_DATE = re.compile(r"\d[-/.년] ?\w{1,3}[-/.월] ?\d|\d:\d\d|(?<![\d.])(?:19|20)\d{6}")
_USUAL_PERIODS = {1, 2, 5, 10, 20, 25, 30, 40, 50, 70, 75, 100, 150, 200, 250, 500, 1000, 10_000}  # years


def _is_data(cells: list[str], columns: Columns) -> bool:
    """Whether it has a time, and no more words for a value than a gap has."""
    if len(cells) <= max(columns.value, *columns.time) or len(re.findall(r"[^\W\d]", cells[columns.value])) > 4:
        return False
    time = [cells[index] for index in columns.time]
    return TimeColumn("", None).add(time, 0) or (len(time) == 1 and year_in(time[0]) is not None)


def _row_below(head: list[list[str]], place: int) -> list[str]:
    return head[place + 1] if place + 1 < len(head) else []


def _names_events(header: str) -> bool:
    return ROLE_OF.get(bare(header)) == "event"


def timing_of(rows: list[list[str]], columns: Columns) -> Timing:
    """How much these rows tell of their times."""
    place = columns.time[0]
    if len(columns.time) > 1:
        return "times"
    if _names_events(columns.header[place]) and not any(_is_dated(cells, columns) for cells in rows):
        return "none"
    times = [cells[place] for cells in rows if len(cells) > place and re.search(r"\d", cells[place])]
    return "years" if 2 * sum(year_in(time) is not None for time in times) > len(times) else "times"


def _is_dated(cells: list[str], columns: Columns) -> bool:
    """A storm's number, such as 0314 or 200314, is no date."""
    return _is_data(cells, columns) and not cells[columns.time[0]].strip().isdecimal()


def as_a_list_of_events(heads: list[list[list[str]]], quantity: str, options: ReadOptions) -> ReadOptions | None:
    """For a table of heights with no time: the options that take its storms' names or numbers in place of one."""
    if options.time_column or quantity != "hs" or any(map(_is_of_design_waves, heads)):
        return None
    for head in heads:
        for place, cells in enumerate(head[:20]):
            name = next(filter(_names_events, cells[:20]), None)
            named = options.model_copy(update={"time_column": name})
            if name and find_columns(cells, quantity, named):
                has_dates = any(_A_DATE.search(cell) for row in head[place + 1 : place + 4] for cell in row)
                return None if has_dates else named  # the user is then asked for their column
    return None


def _header_over_the_data(
    head: list[list[str]], lines: list[str], quantity: str, options: ReadOptions
) -> tuple[int, Columns] | None:
    """A column's number fits a title too, so the header is the last row before the data that is not one of units."""
    found: tuple[int, Columns] | None = None
    objection = None
    for number, cells in enumerate(head, start=1):
        try:
            columns = find_columns(cells, quantity, options, lines[: number - 1], _row_below(head, number - 1))
        except InputError as error:  # a title lacks the other columns that were named
            columns, objection = None, error
        if found and _is_data(cells, found[1]):
            return found
        if columns and _is_data(cells, columns):
            return number - 1, columns
        if columns and not (found and is_only_a_unit(cells[columns.value]) and number - found[0] <= 2):
            found = number, columns
    if objection and not found:
        raise objection
    return found


def first_rows(rows: Iterator[list[str]], spaced: bool) -> tuple[list[list[str]], list[str]]:
    """The first rows, and each as a line. Columns that are numbered in comments become a header over the data."""
    head = list(itertools.islice(rows, HEADER_WITHIN))
    if spaced:  # a comment's mark is no column
        head = [cells[1:] if cells[:1] in (["%"], ["#"]) else cells for cells in head]
    lines = [(" " if spaced else "\t").join(cells) for cells in head]
    if header := numbered_columns(lines):
        first = next((place for place, line in enumerate(lines) if re.match(r"\d{4}|\d+[-/.]\d", line)), 0)
        if first and len(head[first]) == len(header):
            head[first - 1] = header
    return head, lines


def header_in(
    head: list[list[str]], lines: list[str], quantity: str, options: ReadOptions
) -> tuple[int, Columns] | None:
    """The number of its line, and the columns of "hs" or "level"."""
    if (getattr(options, f"{quantity}_column") or "").isdecimal():
        found = _header_over_the_data(head, lines, quantity, options)
    else:
        tried = (find_columns(cells, quantity, options, lines[:n], _row_below(head, n)) for n, cells in enumerate(head))
        found = next(((number, columns) for number, columns in enumerate(tried, start=1) if columns), None)
    if found is None:
        return None
    line, columns = found
    times = [cells[columns.time[0]] for cells in head[line:] if len(cells) > columns.time[0]]
    is_timeless = len(columns.time) == 1 and (
        len({time for time in times if re.search(r"\d", time)}) < 2 or timing_of(head[line:], columns) == "none"
    )
    if _are_return_periods(times) or (quantity == "hs" and _is_by_direction(head, is_timed=not is_timeless)):
        return None
    if columns.year is not None and _lacks_its_years(head[line:], columns, columns.year):
        columns = replace(columns, time=[columns.year])
    return line, columns


def _lacks_its_years(rows: list[list[str]], columns: Columns, place: int) -> bool:
    """A list's dates may be only a month and a day, to which a spreadsheet adds the year in which they were typed."""
    if not any(_is_data(cells, columns) for cells in rows):
        return True
    first = columns.time[0]
    pairs = ((cells[place], cells[first]) for cells in rows if place != first and len(cells) > max(place, first))
    years = ((year_in(year), re.search(r"\b(?:19|20)\d\d(?!\d)", date)) for year, date in pairs)
    return any(year and dated and abs(year - int(dated[0])) > 1 for year, dated in years)


def _is_by_direction(head: list[list[str]], *, is_timed: bool = False) -> bool:
    """Whether its rows go round the compass; or under a title of design waves, take each direction in turn.

    A table with times must do both, for it may date the storm behind each design wave.
    """
    for place, cells in enumerate(head[:20]):
        is_titled = any(_DESIGN.search(" ".join(row)) for row in head[: place + 1])
        if is_timed and not is_titled:
            continue
        if (
            is_titled
            and not is_timed
            and sum(cell.isalpha() and math.isfinite(SideNumbers()[cell]) for cell in cells[:40]) > 2
        ):
            return True
        for index, cell in enumerate(cells[:20]):
            if meaning_of(cell[:200], "hs").family is DIRECTION or bare(cell) in ("방향", "방위", "sector"):
                angles = (SideNumbers()[row[index]] for row in head[place + 1 :] if len(row) > index)
                turns = [angle for angle, _ in itertools.groupby(filter(math.isfinite, angles))]
                steps = {(after - before) % 360 for before, after in itertools.pairwise(turns)}
                goes_round = len(turns) > 3 and len(steps) == 1 and 10 <= min(steps) <= 90
                if goes_round or (is_titled and not is_timed and 1 < len(turns) == len({*turns}) <= 16):
                    return True
    return False


def _are_return_periods(cells: Sequence[str]) -> bool:
    """Whether the numbers in them rise through the usual ones to 50 or more, as 10, 50, 100 or Hs10, Hs50, Hs100 do."""
    numbers = [int(number) for cell in cells[:40] for number in re.findall(r"\d+", cell[:40])]
    return len(numbers) > 2 and numbers == sorted(numbers) and {*numbers} <= _USUAL_PERIODS and numbers[-1] >= 50


def _is_of_design_waves(head: list[list[str]]) -> bool:
    """Whether return periods head its columns or fill one of them, or it has a row for each direction."""
    lines = [" ".join(cells) for cells in head[:20]]
    in_a_row = any(len({*_RETURN_PERIOD.findall(line)}) > 1 for line in lines)
    first_column = [cell for cells in head for cell in cells[:1]]
    headers = [cells for cells in head[:5] if cells and not re.search(r"\d", cells[0])]
    as_numbers = any(map(_are_return_periods, (*headers[:2], first_column)))
    return in_a_row or as_numbers or any(map(_OF_DESIGN_WAVES.search, lines)) or _is_by_direction(head)


def no_header(source: str, heads: list[list[list[str]]], quantity: str, options: ReadOptions) -> InputError:
    """Says what the file is instead, if it can. `heads` are its first rows, for each separator or sheet."""
    for head in heads:
        lines = ["\t".join(cells) for cells in head]
        for place, cells in enumerate(head):
            if header := timed_header(cells, quantity, options, lines[:place], _row_below(head, place)):
                header.refuse_other_quantities()
    if any(map(_is_of_design_waves, heads)):
        return InputError(
            "{source}: a table of design waves by direction or return period, not a record, so there is "
            "nothing to fit; design on it with the command {command}",
            command="'caissonopt optimize --waves TABLE --facing DEGREES'",
            source=source,
        )
    examples = "Hs, Hm0, WVHT, 유의파고" if quantity == "hs" else "water level, tide, 조위"
    sample = "\n".join(" ".join(cells) for head in heads[:1] for cells in head[:2])
    return InputError(
        "{source}: no header with both a time column (such as time, date, 일시) and one like {examples} in the "
        "first {header_within} lines, which begin {sample}; name them with --time-column and "
        "--{quantity}-column",
        source=source,
        examples=examples,
        header_within=HEADER_WITHIN,
        sample=shown(sample),
        quantity=quantity,
    )
