"""A table of text, and the columns that several kinds share.

Columns go by their English headers, and `view` translates those. A cell translates itself, for it may be a user's text.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias, TypeVar

from caissonopt.formatting import (
    NOTHING,
    beta,
    direction,
    fixed,
    governing_level,
    index,
    percent,
    plain,
    rounded_up,
    verdict_word,
    with_error,
    word,
)
from studies.answers.periods import BETA_WORDS, PERIODS, beta_title
from studies.answers.rows import MOST_SHOWN, UNANSWERED, ResultRow
from studies.text.labels import constraint_words
from studies.text.language import N_, _, place_name, translated

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)
Row: TypeAlias = ResultRow
Columns: TypeAlias = dict[str, Callable[[Item], str]]
MOST_ROWS = MOST_SHOWN


@dataclass(frozen=True)
class View:
    """A table of text. `flagged` numbers the rows that are no answer, or that fail a check.

    The terminal shows one that `is_answer` even when it is brief, though without its `extras` columns.
    """

    title: str
    headers: list[str]
    rows: list[list[str]]
    note: str
    flagged: list[int]
    is_answer: bool = False
    extras: tuple[str, ...] = ()


def grouped(rows: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """Rows by a key, in order of first appearance."""
    groups: dict[Key, list[Item]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def without(table: View, *headers: str) -> View:
    """Less these columns."""
    kept = [place for place, header in enumerate(table.headers) if header not in map(_, headers)]
    rows = [[row[place] for place in kept] for row in table.rows]
    return replace(table, headers=[table.headers[place] for place in kept], rows=rows)


def answer(table: View, *extras: str) -> View:
    """Marked as part of the answer. A status that is the same good one throughout is an extra too."""
    status = _("Status")
    statuses = {row[table.headers.index(status)] for row in table.rows} if status in table.headers else set()
    all_answered = statuses.isdisjoint(map(word, UNANSWERED))
    extras = (*extras, "Status") if all_answered else extras
    return replace(table, is_answer=True, extras=(*table.extras, *extras))


def _is_flawed(row: Any) -> bool:
    unanswered = getattr(row, "status", None) in UNANSWERED
    return unanswered or getattr(row, "verdict", None) == "ng" or bool(getattr(row, "unmet", None))


def view(
    title: str, rows: Sequence[Item], columns: Columns[Item], note: str = "", flag: Callable[[Item], bool] = _is_flawed
) -> View:
    """Columns with nothing in them are left out."""
    shown = rows[:MOST_ROWS]
    cells = {header: [cell(row) for row in shown] for header, cell in columns.items()}
    cells = {header: column for header, column in cells.items() if set(column) != {NOTHING}}
    note = translated(note)
    if len(rows) > len(shown):
        cut = _("The first {shown} of {count:,} rows; the files hold them all.", shown=len(shown), count=len(rows))
        note = f"{cut} {note}".strip()
    flagged = [place for place, row in enumerate(shown) if flag(row)]
    lines = [list(line) for line in zip(*cells.values(), strict=True)]
    return View(translated(title), [*map(translated, cells)], lines, note, flagged)


def each(items: Mapping[str, Any], cell: Callable[[Item, Any], str]) -> Columns[Item]:
    """A column for each header, whose cells depend on that header's item."""

    def bound(item: Any) -> Callable[[Item], str]:
        return lambda row: cell(row, item)

    return {header: bound(item) for header, item in items.items()}


def of_part(columns: Columns[Any], part: Callable[[Any], Any]) -> Columns[Any]:
    """Columns for a part of each row, with a dash where a row has none."""
    return each(columns, lambda row, cell: NOTHING if part(row) is None else cell(part(row)))


def of_first(columns: Columns[Any]) -> Columns[Any]:
    """For rows that are pairs: a result's row, and one item of it."""
    return of_part(columns, lambda pair: pair[0])


def by_period(header: str, cell: Callable[[Any], str], **values: Any) -> Columns[Any]:
    """A column for each period, filled where that is the row's. `header` holds {beta}, or {Beta} at its start."""
    headers = {header.format(beta=BETA_WORDS[name], Beta=beta_title(name), **values): name for name in PERIODS}
    return each(headers, lambda row, name: cell(row) if row.beta_period == name else NOTHING)


def keys(**headers: str) -> Columns[Any]:
    """A plain column for each of these fields."""
    return each({header: name for name, header in headers.items()}, lambda row, name: plain(getattr(row, name)))


def in_words(constraints: Sequence[str]) -> str:
    """Names of constraints or targets, as a cell."""
    return plain([*map(constraint_words, constraints)])


def size(field: str, digits: int) -> Callable[[Any], str]:
    """A size that was searched for is rounded up; one that was given, to the nearest."""
    return lambda row: (rounded_up if getattr(row, "status", None) == "optimal" else fixed)(getattr(row, field), digits)


SEA: Columns[Any] = {N_("Sea"): lambda row: plain(row.sea and place_name(row.sea))}
WIDTH: Columns[Any] = {N_("Width m"): size("width_m", 2)}
DENSITY: Columns[Any] = {N_("Density kg/m³"): lambda row: size("density_kg_m3", 0)(row).replace(",", "")}
WEIGHT: Columns[Any] = {
    N_("Weight MN/m"): lambda row: with_error(row.weight_n_m, getattr(row, "weight_se_n_m", None), 2, 1e6)
}
BETA: Columns[Any] = by_period("{Beta}", beta)
ALL_PERIODS: Columns[Any] = {
    **each(
        {beta_title(name): name for name in PERIODS},
        lambda row, name: index(row.beta_by_period.get(name), row.beta_se_by_period.get(name)),
    ),
    N_("Life y"): lambda row: NOTHING if row.lifetime_pf is None else plain(row.service_life_years),
    N_("Chance of failure in its life"): lambda row: percent(row.lifetime_pf, row.lifetime_pf_se),
}
STATUS: Columns[Any] = {N_("Status"): lambda row: word(row.status)}
VERDICT: Columns[Any] = {
    N_("Verdict"): lambda row: verdict_word(row.verdict, stopped=row.is_stopped),
    N_("Governs at"): governing_level,
    N_("Governing sector"): lambda row: direction(row.governing_direction_deg),
}
CHECK: Columns[Any] = {
    N_("Quantity"): lambda entry: translated(entry.quantity),
    N_("Value"): lambda entry: with_error(entry.value, entry.se, 3),
    N_("Allowed"): lambda entry: plain(entry.allowed),
}


def _chance(entry: Any) -> str:
    """Of any of the entries that have a distance and a probability."""
    text = percent(entry.probability or getattr(entry, "upper_limit", 0), getattr(entry, "probability_se", None))
    return text + " *" * getattr(entry, "extrapolated", False)


def _by_distance(rows: Sequence[Any], entries: Callable[[Any], Sequence[Any]], header: str) -> Columns[Any]:
    def cell(row: Any, distance: float) -> str:
        return next((_chance(entry) for entry in entries(row) if entry.distance_m == distance), NOTHING)

    distances = dict.fromkeys(entry.distance_m for row in rows for entry in entries(row))
    return each({header.format(distance=d): d for d in list(distances)[:6]}, cell)


def passage_columns(rows: Sequence[Any]) -> Columns[Any]:
    """Both measures of first passage, at each distance that the rows have."""
    by_regression = _by_distance(rows, lambda row: row.first_passage, N_("Regression {distance:g} m"))
    return by_regression | _by_distance(rows, lambda row: row.direct_first_passage, N_("Direct {distance:g} m"))


def period_view(rows: Sequence[Any], case: Columns[Any]) -> View:
    """β for all three periods."""
    note = N_("Failure within a year; within the service life; and given the 50-year storm.")
    return view("β by period", [row for row in rows if any(row.beta_by_period.values())], case | ALL_PERIODS, note)
