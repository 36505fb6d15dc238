"""What the lines above a table's header say: its station and position, its unit, and what its columns are."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from studies.records.names import bare, is_only_a_unit, unit_of
from studies.records.providers import PROVIDER_HABITS, ROLE_OF, Habits

_START = r"(?<![^\W_])"
_IS = r"(?:\s*(?:[(\[][^)\]]*[)\]])?\s*[:=\t]|\])[:=\s]*"
_TEXT = r"([^\t,;:=]+?)(?=\s*(?:$|[\t,;]|\s\S+\s?[:=]))"
_PLACE = "station|site|buoy|platform|location|관측소|관측지점|관측점|지점|부이|地点|観測地点"
_CODE = rf"[ _]?(?:id|code|number|no\.?|번호|코드)(?:{_IS}|\s+)|\s+(?=[a-z]{{0,3}}\d{{3,}}\s*(?:$|[\t,;]))"
_STATIONS = (
    re.compile(rf"{_START}(?:{_PLACE})(?:[ _]?(?:name|명|名)(?:{_IS}|\s+)|{_IS}){_TEXT}", re.IGNORECASE),
    re.compile(rf"{_START}(?:{_PLACE})(?:{_CODE}){_TEXT}", re.IGNORECASE),
)
# Decimal degrees, or degrees, minutes and perhaps seconds; with the hemisphere before or after.
_ANGLE = r"([-+]?\d{1,3}(?:[.,]\d+)?)(?:[°˚도 -]+(\d\d?(?:\.\d+)?)(?:['′분 -]+(\d\d?(?:\.\d+)?))?)?[°˚'′\"분초 ]*"
_DEGREES = rf"([NSEW]?) ?{_ANGLE}([NSEW]\b)?"
_COORDINATES = (
    re.compile(rf"{_START}(?:latitude|lat\.?|위도|북위|緯度)(?:{_IS}|\s+){_DEGREES}", re.IGNORECASE),
    re.compile(rf"{_START}(?:longitude|long?\.?|경도|동경|経度)(?:{_IS}|\s+){_DEGREES}", re.IGNORECASE),
)
# Both at once, each with the groups of _DEGREES: by their hemispheres, or after a word for a position.
_DECIMAL = r"()([-+]?\d{1,3}(?:\.\d+)?)()()()(?![\d.]|[°˚] ?\d)°?"
_PAIRS = (
    re.compile(rf"(?<![\w.])(){_ANGLE}([NS])[,;/\s]+(){_ANGLE}([EW])\b"),
    re.compile(rf"\b([NS]) ?{_ANGLE}()[,;/\s]*([EW]) ?{_ANGLE}()"),
    re.compile(
        rf"(?:position|location|coordinates|lat\w*\W+lon\w*|위치|좌표|위경도){_IS}\(?{_DECIMAL}[,;/\s]+{_DECIMAL}",
        re.IGNORECASE,
    ),
)
_A_LATITUDE = re.compile(r"\(?[NS]? ?[-+]?\d\d?(?:\.\d+ ?[NS]?(?:$|[\s/])|(?:\.\d+)?[°˚])")
_UNIT = re.compile(rf"{_START}(?:units?|단위|単位){_IS}{_TEXT}", re.IGNORECASE)
_UNIT_OF_HEIGHTS = re.compile(
    r"(?:(?:^|[\t;,.])\W*(?:all )?heights?|wave heights?|\bhs|파고|단위)[은는]?(?: 단위[은는]?)?"
    r"(?:(?: are| is)?(?: given| measured)? in |[\s:=(]+)([cm]?m|ft|feet|met(?:er|re)s|피트)(?![a-z/])",
    re.IGNORECASE,
)
_GAP = re.compile(r"(?:null|missing|fill)[ _]?value\W*?(-?\d+(?:\.\d+)?)", re.IGNORECASE)
_SEAS = re.compile(r"total|combined|wind[ _-]?(?:sea|waves?)|swell|합성파|풍파|너울", re.IGNORECASE)
_BULLET = re.compile(r"^(?:[\W_]|(?:주|注|비고|참고|notes?) ?\d?[):.]|\d[).])+", re.IGNORECASE)
_OF_A_FLOW = re.compile(
    r"(?!.*(?:wave|sea))(?:(wind|gust|풍속|風速|w ?spd|ws\b)|current|유속|流速|.*(?:speed|속도))", re.IGNORECASE
)
_OF_HMAX = re.compile(r"(?!.*(?:sig|\bhs\b|유의)).{0,200}(?:heights?|파고) ?\((h ?max)\)\W*", re.IGNORECASE)
_OF_A_PART = re.compile(r"(?i)\W*((?:swell|wind[ -]?(?:sea|waves?)|너울|풍파) ?(?:component|성분)?(?: only|만))\W*")
_NUMBERED = re.compile(r"\W*col(?:umn)?\s*(\d+)[\s:=.]+(.+)", re.IGNORECASE)


@dataclass(frozen=True)
class Title:
    """`stations` are the name and the code of one station, as far as they are given."""

    text: str = ""
    stations: tuple[str, ...] = ()
    position: tuple[float, float] | None = None
    unit: str | None = None
    gaps: tuple[float, ...] = ()


def _degrees(groups: Sequence[str | None]) -> float:
    before, whole, minutes, seconds, after = (group or "" for group in groups)
    size = abs(float(whole.replace(",", "."))) + float(minutes or 0) / 60 + float(seconds or 0) / 3600
    return -size if whole.startswith("-") or (before or after).upper() in ("S", "W") else size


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
    position = (_degrees(north.groups()), _degrees(east.groups())) if north and east else None
    if position is None and (pair := next(filter(None, map(first, _PAIRS)), None)):
        position = _degrees(pair.groups()[:5]), _degrees(pair.groups()[5:])
    if position and abs(position[0]) > 90:  # a model's own coordinates
        position = None
    names = (found[1].strip("'\" ")[:120] for found in map(first, _STATIONS) if found)
    units = (found[1] for found in map(first, (_UNIT, _UNIT_OF_HEIGHTS)) if found)
    gap = first(_GAP)
    return Title(
        text="\n".join(statements),
        stations=tuple(name for name in names if not _A_LATITUDE.match(name)),
        position=position,
        unit=next(map(unit_of, filter(is_only_a_unit, units)), None),
        gaps=(float(gap[1]),) if gap else (),
    )


def names_another_place(line: str, title: Title) -> bool:
    """Whether a line further down a file gives another station or position than its title did."""
    if not {*title_of([line]).stations} <= {*title.stations}:
        return bool(title.stations)
    found = (pattern.search(line[:500]) for pattern in _COORDINATES)
    return any(
        own and abs(_degrees(own.groups()) - first) > 0.05
        for own, first in zip(found, title.position or (), strict=False)
    )


def habits_in(lines: Sequence[str]) -> list[Habits]:
    """The habits of the providers whose marks are in these lines, of which the last is the header."""
    text = "\n".join(line[:2000] for line in lines)
    return [habits for habits in PROVIDER_HABITS if habits.mark.search(text)]


def _seas_of_columns(lines: Sequence[str], cells: Sequence[str]) -> list[str]:
    """Where a line names the total sea, the wind sea and the swell, and the same headers come once under each."""
    seas = next(filter(None, (_SEAS.findall(line) for line in reversed(lines[-2:]))), [])
    names = [*map(bare, cells)]
    leader = next((name for name in names if name and names.count(name) == len(seas) > 1), None)
    if leader is None:
        return [""] * len(cells)
    return [["", *seas][names[: place + 1].count(leader)] for place in range(len(cells))]


def _groups_of_columns(line: str, width: int) -> list[str]:
    """What a row above the header says of each column. A merged cell's text belongs to all up to the next."""
    cells = [cell.strip() for cell in line.split("\t")]
    if cells[0] not in ("", "구분") and (len(cells) != width or cells[0][0] in "#%" or sum(map(bool, cells)) < 3):
        cells = []  # a title
    return [next(filter(None, reversed(cells[: place + 1])), "") for place in range(width)]


def _legend(lines: Sequence[str]) -> dict[str, tuple[str, ...]]:
    """By each name as it stands, and bare: "# hs; standard name; long name", "※ 주기: 평균주기", "Period is Tz"."""
    legend: dict[str, tuple[str, ...]] = {}
    for line in lines:
        for entry in re.split(r"(?:[,\t]| / )(?=[^,\t;:=]+(?:[:=]| is |[은는] ))", line[:500].replace("：", ":")):
            pieces = re.split(r"[;:=\t]| - | is | are |(?<=파고|주기|파향)[은는] ", _BULLET.sub("", entry))
            name, said = pieces[0].strip(), tuple(filter(None, map(str.strip, pieces[1:])))[:3]
            if said and bare(name):
                legend[name] = said
                legend.setdefault(re.sub("(?<=height|period)s$", "", bare(name)), said)
    return legend


def declarations(lines: Sequence[str], cells: Sequence[str], below: Sequence[str] = ()) -> list[tuple[str, ...]]:
    """For each column, what the file says of it: first as its sea or in a legend, then in the rows around the header.

    A mere "Direction" that follows the speed of the wind, a current or a storm is theirs.
    """
    legend, found = _legend(lines), []
    titled = next(filter(None, (_OF_HMAX.fullmatch(line) or _OF_A_PART.fullmatch(line) for line in lines)), None)
    if titled and not any(ROLE_OF.get(bare(cell)) == "hmax" for cell in cells):
        legend = dict.fromkeys(("waveheight", "파고"), (titled[1],)) | legend
    rows = [below or [""] * len(cells), *(_groups_of_columns(line, len(cells)) for line in reversed(lines[-2:]))]
    for cell, left, sea, *around in zip(cells, ["", *cells], _seas_of_columns(lines, cells), *rows, strict=False):
        said = (sea,) if sea else legend.get(cell.strip()) or legend.get(bare(cell), ("",))
        is_loose = ROLE_OF.get(bare(cell)) == "from_loose" and not re.search(
            "wave", " ".join([cell, *said, *around]), re.I
        )
        if is_loose and (flow := _OF_A_FLOW.match(left.strip())):
            around.append("wind" if flow[1] else "current")
        found.append((*said, *filter(None, map(str.strip, around))))
    return found


def numbered_columns(lines: Sequence[str]) -> list[str]:
    """The header of a file that names its columns in comments, as "# COLUMN 3 Sea level (m)"; or nothing."""
    named = {int(found[1]): found[2].strip() for found in map(_NUMBERED.match, lines) if found}
    return [*named.values()] if [*named] == [*range(1, len(named) + 1)] else []
