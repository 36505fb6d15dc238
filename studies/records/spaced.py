"""Text whose cells are parted by spaces, or only by their places in the line."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

from studies.errors import InputError, shown
from studies.records.headers import Columns
from studies.records.providers import FIXED_LAYOUTS, FixedLayout

_CLOCK = re.compile(r"\s+(?=\d{1,2}:\d\d|[(\[]|[AP]M\b)")
_AS_ZEROS = str.maketrans("123456789", "0" * 9)
_MOST_SHAPES = 2000


def _keeping_clocks(line: str) -> list[str]:
    """A clock stays with its date, and a unit in brackets with its header."""
    if ":" not in line and "(" not in line and "[" not in line:
        return line.split()
    return [cell.replace("\0", " ").strip('"') for cell in _CLOCK.sub("\0", line.strip()).split()]


SPLITTERS: dict[str, Callable[[str], list[str]]] = {
    " ": str.split,
    "clock": _keeping_clocks,
    "  ": lambda line: re.split(r"\s{2,}", line.strip()),
}


def _spans(line: str) -> list[tuple[int, int]]:
    return [match.span() for match in re.finditer(r"\S+", line)]


def _decimals(line: str) -> list[int]:
    return [len(word.partition(".")[2]) for word in line.split()]


class ShortRows:
    """Tells a row that lacks its last cells from one with a blank among them, which would shift its values."""

    def __init__(self, lines: Callable[[], Iterator[str]], separator: str, columns: Columns, header: str) -> None:
        self._lines, self._split, self._columns, self._header = lines, SPLITTERS[separator], columns, header
        self._judged: dict[str, bool] = {}
        self.count = 0

    @cached_property
    def _full_rows(self) -> list[str]:
        """Some of the shapes that they have."""
        width, time = len(self._columns.header), self._columns.time[0]
        split = ((line, self._split(line)) for line in self._lines())
        full = (line for line, cells in split if len(cells) == width and re.search(r"\d\d", cells[time]))
        return list(dict.fromkeys(line.translate(_AS_ZEROS) for line in itertools.islice(full, 200)))

    def _starts_like(self, line: str, full: str) -> bool:
        """Its cells stand where the full row's do; or their decimals agree with those, and with no shifted row's."""
        own, places, decimals = _spans(line), _spans(full), _decimals(full)
        if _decimals(line) != decimals[: len(own)]:
            return False
        if any(all(a[side] == b[side] for a, b in zip(own, places, strict=False)) for side in (0, 1)):
            return True
        split_cells = len(places) - len(self._columns.header)
        used = range(max(self._columns.time) + 1, max([self._columns.value, *self._columns.periods]) + split_cells + 1)
        shifted = ((decimals[:blank] + decimals[blank + 1 :])[: len(own)] for blank in used if blank < len(own))
        return _decimals(line) not in shifted

    def _ends_early(self, line: str, cells: list[str]) -> bool:
        if len(cells) == len(self._columns.time):
            return True
        if self._full_rows:
            return any(self._starts_like(line, full) for full in self._full_rows)
        pairs = zip(_spans(line), _spans(self._header), strict=False)
        return all(own[0] < name[1] and name[0] < own[1] for own, name in pairs)

    def padded(self, lines: Iterable[str]) -> Iterator[list[str]]:
        """Each line's cells. A row that only ends early gains blank ones; any other is left to be refused."""
        width, least = len(self._columns.header), len(self._columns.time)
        for line in lines:
            cells = self._split(line)
            if least <= len(cells) < width and cells[self._columns.time[0] if len(cells) > least else 0][:1].isdigit():
                shape = line.translate(_AS_ZEROS)
                ends_early = self._judged.get(shape)
                ends_early = self._ends_early(shape, cells) if ends_early is None else ends_early
                if len(self._judged) < _MOST_SHAPES:
                    self._judged[shape] = ends_early
                self.count += ends_early
                cells += [""] * (width - len(cells)) * ends_early
            yield cells


def _pattern(layout: FixedLayout) -> re.Pattern[str]:
    """A field is a number set to its right, or a blank."""

    def field(width: int, decimals: int) -> str:
        whole, pointed = rf"[ \d-]{{{width - 1}}}\d", rf"[ \d-]{{{width - decimals - 1}}}\.\d{{{decimals}}}"
        return f"({f'{pointed}|' * bool(decimals)}{whole}| {{{width}}})"

    return re.compile("".join(field(width, decimals) for _, width, decimals in layout.fields) + r"\s*")


def fixed_layout(head: list[str]) -> FixedLayout | None:
    """The one that most of these lines follow."""
    filled = [line for line in head if line.strip()]
    follows = (
        each for each in FIXED_LAYOUTS if 2 * sum(map(bool, map(_pattern(each).fullmatch, filled))) >= len(filled)
    )
    return next(follows, None) if filled else None


def fixed_rows(lines: Iterable[str], layout: FixedLayout) -> Iterator[list[str]]:
    """Each line's fields, and then its station."""
    pattern, station, length = _pattern(layout), "", sum(width for _, width, _ in layout.fields)
    for number, line in enumerate(lines, start=1):
        if line.strip() and (match := pattern.fullmatch(line.ljust(length))):
            yield [*match.groups(), station]
            continue
        if re.match(r"\d{4}[ \d]\d[ \d]\d", line):
            raise InputError(
                "line {number}: {line} does not keep to the columns of {name}",
                number=number,
                line=shown(line),
                name=layout.name,
            )
        station = " ".join(line.split()[:2]) or station
        yield []
