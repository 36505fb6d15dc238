"""Numbers and remarks as a reader sees them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from studies.answers.rows import Document, ResultRow
from studies.seas.compass import bearing_in_words
from studies.text.labels import input_label, spaced
from studies.text.language import NC_, _, place_name, spoken, translated
from studies.text.remarks import Remark
from studies.text.remarks.merging import Merged, merge
from studies.text.remarks.message import Level

NOTHING = "–"

_MOST_NAMED = 500  # remarks whose cases are named


def fixed(value: float | None, digits: int, unit: float = 1.0) -> str:
    """With so many decimals, in multiples of `unit`."""
    return NOTHING if value is None else f"{value / unit:,.{digits}f}"


def rounded_up(value: float | None, digits: int) -> str:
    """For a required size: never less than the size that was checked."""
    return NOTHING if value is None else f"{math.ceil(round(value * 10**digits, 6)) / 10**digits:.{digits}f}"


def with_error(value: float | None, error: float | None, digits: int, unit: float = 1.0) -> str:
    """As 3.504 ± 0.001."""
    if not error:
        return fixed(value, digits, unit)
    return f"{fixed(value, digits, unit)} ± {fixed(max(error, 0.51 * unit / 10**digits), digits, unit)}"


def index(value: float | None, error: float | None) -> str:
    """A β with its standard error; or, with none, as the limit that it is."""
    if value is not None and error is None:
        return f"{'>' if value > 0 else '<'} {value:.2f}"
    return with_error(value, error, 3)


def beta(part: Any) -> str:
    """The β of any part of a result that has one; a dash for None."""
    return NOTHING if part is None else index(part.beta, part.beta_se)


def percent(value: float | None, error: float | None = None) -> str:
    """A probability to three figures."""
    if value is None:
        return NOTHING
    if value < 1e-6:
        return "< 0.0001 %"
    return with_error(value, error, max(1, 2 - math.floor(math.log10(100 * value)) - (value < 1e-4)), 0.01) + " %"


def years(value: float | None) -> str:
    """A return period to three figures."""
    if value is None:
        return NOTHING
    return f"{value:.1e}" if value >= 1e7 else f"{value:.1f}" if value < 10 else f"{float(f'{value:.3g}'):,.0f}"


def plain(value: Any) -> str:
    """Any cell."""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.4g}"
    return NOTHING if value in (None, []) else ", ".join(map(plain, value)) if isinstance(value, list) else str(value)


def listed(items: Iterable[str]) -> str:
    """Items that may have commas of their own."""
    return translated(NC_("in a list", "; ")).join(items)


def unit_words(unit: str) -> str:
    """A unit as it follows a number, with any space before it."""
    return " " * unit.startswith(" ") + translated(unit.strip())


def word(name: str | None) -> str:
    """One of our own names, such as a status or a mode, as a cell."""
    return NOTHING if name is None else translated(spaced(name))


def verdict_word(verdict: str | None, *, stopped: bool) -> str:
    """What a stop voids is never shown as OK."""
    return _("STOP") if stopped and verdict == "ok" else (verdict or NOTHING).upper()


def governing_level(row: ResultRow) -> str:
    """Where in the tide a row's tightest target is."""
    if row.governing_level_m is None:
        return word(row.governing_water_level)
    place = _("within the tide") if row.governing_water_level == "between" else word(row.governing_water_level)
    return f"{row.governing_level_m:+.2f} m ({place})"


def direction(bearing: float | None) -> str:
    """A compass point with its degrees."""
    return NOTHING if bearing is None else bearing_in_words(bearing)


def with_value(key: str, value: Any) -> str:
    """An input in words, with its value and its unit."""
    words, unit = input_label(key)
    return f"{words} {plain(value)} {unit}".strip()


def identity(row: ResultRow) -> list[str]:
    """The words that tell a row from the others. A user's name for a sea area stays as it is."""
    return [(place_name if part == getattr(row, "sea", None) else translated)(part) for part in row.identity()]


def _between_words() -> str:
    return translated(NC_("between the words of a case", " "))


def label(row: ResultRow) -> str:
    """Which case a row is."""
    first, *rest = identity(row) or [""]
    return _("{sea} {case}", sea=first, case=_between_words().join(rest)) if rest else first


@dataclass(frozen=True)
class ShownRemark:
    """A remark merged across rows. `cases` names those that it concerns, and is empty where there is only one row."""

    level: Level
    code: str
    cases: str
    text: str
    inputs: list[str]


def _cases(rows: Sequence[ResultRow], places: Sequence[int]) -> str:
    if len(places) == len(rows):
        return "" if len(rows) == 1 else _("all")
    seas = dict.fromkeys(getattr(rows[place], "sea", None) for place in places)
    places_named = [place_name(str(sea)) for sea in seas]
    in_those_seas = sum(getattr(row, "sea", None) in seas for row in rows)
    whole_seas = None not in seas and len(seas) < len(places) == in_those_seas
    names = places_named if whole_seas else list(dict.fromkeys(label(rows[place]) for place in places))
    endings = {" ".join(identity(rows[place])[1:]) for place in places}
    is_shared = len(endings) == 1 and len(places) == len(seas) > 1 and "" not in endings
    shared = _(", at {case}", case=endings.pop()) if is_shared else ""
    names = places_named if shared else names
    return ", ".join(names[:4]) + (_(" and {count} more", count=len(names) - 4) if len(names) > 4 else "") + shared


def merged_remarks(rows: Sequence[ResultRow]) -> list[ShownRemark]:
    """The rows' remarks, merged, gravest first."""
    return _worded(merge(row.remarks for row in rows), rows)


def remarks_of(document: Document) -> list[ShownRemark]:
    """A whole result's remarks, merged, gravest first."""
    return _worded(document.merged_remarks(), document.results)


def _inputs(found: Remark) -> list[str]:
    """A remark's inputs: in English their keys, and in another language their labels."""
    return found.inputs if spoken() == "en" else [*dict.fromkeys(input_label(key)[0] for key in found.inputs)]


def _worded(remarks: Sequence[Merged], rows: Sequence[ResultRow]) -> list[ShownRemark]:
    """Each with its sentence, and the cases that it concerns."""
    shown: list[ShownRemark] = []
    for merged in remarks:
        found, cases = merged.remark, _cases(rows, merged.rows) if len(shown) < _MOST_NAMED else ""
        shown.append(ShownRemark(found.level, found.code, cases, found.sentence(), _inputs(found)))
    return shown


def grouped_remarks(rows: Sequence[ResultRow], key: str) -> list[tuple[str, str]]:
    """The cases and the sentence of each of the "assumptions", which are the notes, or of the other "warnings"."""
    shown = merged_remarks(rows)
    return [(found.cases, found.text) for found in shown if (found.level == "note") == (key == "assumptions")]
