"""What the lines above a table's header say: its station and position, its unit, and what its columns are."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from studies.records.meanings import sense_in
from studies.records.names import bare, is_only_a_unit, unit_of
from studies.records.providers import PROVIDER_HABITS, ROLE_OF, Habits

_START = r"(?<![^\W_])"
_IS = r"\s*(?:[(\[][^)\]]*[)\]])?\s*[:=\t][:=\s]*"
_TEXT = r"([^\t,;:=]+?)(?=\s*(?:$|[\t,;]|\s\S+\s?[:=]))"
_PLACE = "station|site|buoy|platform|location|관측소|관측지점|관측점|지점|地点|観測地点"
_STATIONS = (
    re.compile(rf"{_START}(?:{_PLACE})(?:[ _]?(?:name|명|名)(?:{_IS}|\s+)|{_IS}){_TEXT}", re.IGNORECASE),
    re.compile(rf"{_START}(?:{_PLACE})[ _]?(?:id|code|number|no\.?|번호|코드)(?:{_IS}|\s+){_TEXT}", re.IGNORECASE),
)
# Decimal degrees, or degrees, minutes and perhaps seconds; with the hemisphere before or after.
_DEGREES = (
    r"([NSEW]?) ?([-+]?\d{1,3}(?:[.,]\d+)?)(?:[°˚도 -]+(\d\d?(?:\.\d+)?)(?:['′분 -]+(\d\d?(?:\.\d+)?))?)?"
    r"[°˚'′\"분초 ]*([NSEW]\b)?"
)
_COORDINATES = (
    re.compile(rf"{_START}(?:latitude|lat\.?|위도|북위|緯度)(?:{_IS}|\s+){_DEGREES}", re.IGNORECASE),
    re.compile(rf"{_START}(?:longitude|long?\.?|경도|동경|経度)(?:{_IS}|\s+){_DEGREES}", re.IGNORECASE),
)
_BY_HEMISPHERE = re.compile(r"(\d\d?\.\d+) ?[°˚]? ?([NS])[,;/\s]+(\d{1,3}\.\d+) ?[°˚]? ?([EW])\b")
_UNIT = re.compile(rf"{_START}(?:units?|단위|単位){_IS}{_TEXT}", re.IGNORECASE)
_GAP = re.compile(r"(?:null|missing|fill)[ _]?value\W*?(-?\d+(?:\.\d+)?)", re.IGNORECASE)
_SEAS = re.compile(r"total|combined|wind[ _-]?(?:sea|waves?)|swell|합성파|풍파|너울", re.IGNORECASE)
_NUMBERED = re.compile(r"\W*col(?:umn)?\s*(\d+)[\s:=.]+(.+)", re.IGNORECASE)
_ON_DIRECTIONS = re.compile(r"direction|파향|波向", re.IGNORECASE)
_NOT_ON_WAVES = re.compile(r"wind|current|swell|풍향|유향", re.IGNORECASE)


@dataclass(frozen=True)
class Title:
    """`stations` are the name and the code of one station, as far as they are given."""

    stations: tuple[str, ...] = ()
    position: tuple[float, float] | None = None
    unit: str | None = None
    gaps: tuple[float, ...] = ()


def _degrees(found: re.Match[str]) -> float:
    before, whole, minutes, seconds, after = found.groups()
    size = abs(float(whole.replace(",", "."))) + float(minutes or 0) / 60 + float(seconds or 0) / 3600
    return -size if whole.startswith("-") or (before or after or "").upper() in ("S", "W") else size


def _statements(lines: Sequence[str]) -> Iterator[str]:
    """The lines, with a row of names over a row of values put as "name: value"."""
    for line, below in pairwise([*lines, ""]):
        names, values = line.split("\t"), below.split("\t")
        if sum(ROLE_OF.get(bare(name)) in ("station", "latitude", "longitude") for name in names[:2]) < 2:
            yield unicodedata.normalize("NFKC", line).strip()
        else:
            yield from (f"{name}: {value}" for name, value in zip(names, values, strict=False))


def title_of(lines: Sequence[str]) -> Title:
    """From lines whose cells are parted by tabs."""
    statements = [*_statements([line[:500] for line in lines])]

    def first(pattern: re.Pattern[str]) -> re.Match[str] | None:
        return next(filter(None, map(pattern.search, statements)), None)

    north, east = map(first, _COORDINATES)
    position = (_degrees(north), _degrees(east)) if north and east else None
    if position is None and (pair := first(_BY_HEMISPHERE)):
        position = float(pair[1]) * (1 if pair[2] == "N" else -1), float(pair[3]) * (1 if pair[4] == "E" else -1)
    unit, gap = first(_UNIT), first(_GAP)
    return Title(
        stations=tuple(found[1].strip("'\" ")[:120] for found in map(first, _STATIONS) if found),
        position=position,
        unit=unit_of(unit[1]) if unit and is_only_a_unit(unit[1]) else None,
        gaps=(float(gap[1]),) if gap else (),
    )


def names_another_place(line: str, title: Title) -> bool:
    """Whether a line further down a file gives another station or position than its title did."""
    if not {*title_of([line]).stations} <= {*title.stations}:
        return bool(title.stations)
    found = (pattern.search(line[:500]) for pattern in _COORDINATES)
    return any(
        own and abs(_degrees(own) - first) > 0.05 for own, first in zip(found, title.position or (), strict=False)
    )


def habits_in(lines: Sequence[str]) -> list[Habits]:
    """Those of the providers whose marks are in these lines, of which the last is the header."""
    text = "\n".join(line[:2000] for line in lines)
    return [habits for habits in PROVIDER_HABITS if habits.mark.search(text)]


def stated_sense(lines: Sequence[str]) -> str | None:
    """What a line on the waves' directions says of their sense."""
    clauses = (clause for line in lines for clause in re.split(r"[;\t](?=[^;\t]*irection)|\. ", line[:500]))
    of_no_column = (clause for clause in clauses if not re.search(r"[a-z]_[a-z]+_|;", clause))  # as a legend's are
    on_waves = (each for each in of_no_column if _ON_DIRECTIONS.search(each) and not _NOT_ON_WAVES.search(each))
    return next(filter(None, map(sense_in, on_waves)), None)


def _seas_of_columns(lines: Sequence[str], cells: Sequence[str]) -> list[str]:
    """Where a line names the total sea, the wind sea and the swell, and the same headers come once under each."""
    seas = next(filter(None, (_SEAS.findall(line) for line in reversed(lines[-2:]))), [])
    names = [*map(bare, cells)]
    leader = next((name for name in names if name and names.count(name) == len(seas) > 1), None)
    if leader is None:
        return [""] * len(cells)
    return [["", *seas][names[: place + 1].count(leader)] for place in range(len(cells))]


def declarations(lines: Sequence[str], cells: Sequence[str]) -> list[tuple[str, ...]]:
    """For each column, what the lines say of it: in a legend, as "# hs; standard name; long name", or as its group."""
    legend = {}
    for line in lines:
        name, *said = (piece.strip() for piece in re.split(r"[;:=\t]| - ", line[:500].lstrip("#%* ")))
        legend[name] = tuple(filter(None, said))[:3]
    seas = _seas_of_columns(lines, cells)
    return [(sea,) if sea else legend.get(cell.strip() or "\n", ()) for cell, sea in zip(cells, seas, strict=True)]


def numbered_columns(lines: Sequence[str]) -> list[str]:
    """The header of a file that names its columns in comments, as "# COLUMN 3 Sea level (m)"; or nothing."""
    named = {int(found[1]): found[2].strip() for found in map(_NUMBERED.match, lines) if found}
    return [*named.values()] if [*named] == [*range(1, len(named) + 1)] else []
