"""The verdict that heads every result, and the tables of its checks and of its design basis."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, islice
from typing import Any

from caissonopt.formatting import (
    NOTHING,
    ShownRemark,
    direction,
    fixed,
    governing_level,
    index,
    label,
    listed,
    percent,
    unit_words,
    with_error,
)
from caissonopt.views.table import VERDICT, Columns, View, each, view
from studies.answers.checks import LARGEST_RATIO, Check, Verdict
from studies.answers.rows import MOST_SHOWN, Document, ResultRow
from studies.seas.basis import Entry, design_basis, origin_in_words
from studies.structures.caisson.rows import Clause
from studies.text.labels import capitalized, constraint_words
from studies.text.language import N_, NC_, _, place_name, spoken, translated
from studies.text.remarks.words import WORDS
from studies.text.units import DISCHARGE, PROBABILITY, in_words

FEW_ROWS = 4  # up to which a result is shown in full detail

_MOST_FAILURES = 5
_IS_A_TARGET = {True: NC_("is a target", "yes"), False: NC_("is a target", "no")}
_SIGNS = {"at_least": "≥", "at_most": "≤"}


@dataclass(frozen=True)
class Headline:
    """`stopped` says that a stop voids some answer, whatever the checks say."""

    verdict: Verdict | None
    stopped: bool
    text: str
    details: list[str]


def _counted(count: int) -> dict[str, int | str]:
    """The values of a message that has a plural: `s` is its ending, which only English has."""
    return {"count": count, "s": "s" * (count != 1 and spoken() == "en")}


def value_of(check: Check) -> str:
    """In its spoken unit, with its error."""
    if check.value is None:
        return _("unbounded")
    if check.unit == PROBABILITY:
        return percent(check.to_figures(3), check.se)
    if check.name.startswith("beta"):
        return index(check.to_figures(4), check.se)
    (value, se), unit = in_words(check.unit, check.to_figures(4), check.se or 0.0)
    if check.unit == DISCHARGE:
        return f"{value:.4g}{unit}"
    return with_error(value, se, _decimals(value)) + unit


def _decimals(value: float) -> int:
    return 1 if abs(value) >= 100 else 3


def shown_limit(check: Check, limit: float) -> float:
    """A limit in its spoken unit, with no more decimals than a value that passes: that might else read as failing."""
    is_in_decimals = check.unit not in (PROBABILITY, DISCHARGE)
    return round(limit, _decimals(limit)) if check.ok and is_in_decimals else limit


def limit_of(check: Check) -> str:
    """As ≥ 1.2."""
    (limit,), unit = in_words(check.unit, check.limit)
    return f"{_SIGNS[check.sense]} {shown_limit(check, limit):,.6g}{unit}"


def _failures(rows: Sequence[ResultRow]) -> Iterator[str]:
    for row in (row for row in rows if row.verdict == "ng"):
        missed = [
            _("{quantity} {value}, not {limit}", quantity=translated(c.quantity), value=value_of(c), limit=limit_of(c))
            for c in row.checks
            if not c.ok
        ]
        why = listed(missed) or _("no section meets the targets")
        yield f"{label(row)}: {why}"


def _sentence(rows: Sequence[ResultRow], remarks: Sequence[ShownRemark]) -> tuple[Verdict | None, str]:
    checked, failing = sum(row.verdict is not None for row in rows), sum(row.verdict == "ng" for row in rows)
    if failing and checked > 1:
        return "ng", _("Verdict: NG. A check fails in {failing:,} of {count:,} cases.", failing=failing, count=checked)
    if failing:
        return "ng", _("Verdict: NG. A check fails.")
    if checked > 1:
        return "ok", _("Verdict: OK. Every check passes, in all {count:,} cases.", count=checked)
    if checked:
        return "ok", _("Verdict: OK. Every check passes.")
    if any(found.code == "stored" for found in remarks):
        return None, _("No verdict: this result was stored before checks were made. Run its study again for one.")
    return None, _("No verdict: this result has nothing to check.")


def _by_clause(items: Sequence[Clause]) -> str:
    subjects: dict[str | None, list[str]] = {}
    for item in items:
        subjects.setdefault(item.clause, []).append(translated(item.subject))
    return " / ".join(listed(own) + f" ({clause})" * bool(clause) for clause, own in subjects.items())


def coverage_sentences(rows: Sequence[Any]) -> list[str]:
    """Any unusual design wave; what of a standard was checked in every row, and what was left in any."""
    found = [row.standard for row in islice(rows, MOST_SHOWN) if getattr(row, "standard", None)]
    years = {getattr(row, "design_wave_years", 50) for row in islice(rows, MOST_SHOWN)}
    wave = (
        [_("The design wave is the {years}-year one.", years=min(years))] if len(years) == 1 and 50 not in years else []
    )
    if not found:
        return wave
    checked = [item for item in found[0].checked if all(item in other.checked for other in found)]
    left = dict.fromkeys(item.subject for each in found for item in each.not_checked)
    return [
        *wave,
        _("Checked against {title}: {clauses}.", title=found[0].title, clauses=_by_clause(checked)),
        _(
            "Not checked: {subjects}. This is no statement that the design meets the whole standard.",
            subjects=listed([*map(translated, left)]),
        ),
    ]


def governing_sentences(rows: Sequence[ResultRow]) -> list[str]:
    """The level and the direction of the tightest target, for a result of one row."""
    found = []
    if len(rows) == 1 and rows[0].governing_level_m is not None:
        found.append(_("The governing water level is {level}.", level=governing_level(rows[0])))
    if len(rows) == 1 and rows[0].governing_direction_deg is not None:
        found.append(_("The governing waves come from {bearing}.", bearing=direction(rows[0].governing_direction_deg)))
    return found


def headline(rows: Sequence[ResultRow], remarks: Sequence[ShownRemark]) -> Headline:
    """What a reader must know first."""
    verdict, text = _sentence(rows, remarks)
    details = list(islice(_failures(rows), _MOST_FAILURES))
    if (unlisted := sum(row.verdict == "ng" for row in rows) - len(details)) > 0:
        details.append(_("{count:,} more are marked NG in the tables.", count=unlisted))
    if unanswered := sum(not row.is_answer and row.verdict is None for row in rows):
        details.append(_("No answer in {count:,} further case{s}.", **_counted(unanswered)))
    details += governing_sentences(rows) + coverage_sentences(rows)
    stops, cautions = (sum(found.level == level for found in remarks) for level in ("stop", "caution"))
    if stops and verdict == "ok":
        lead = N_("Verdict: STOP. No check fails, but {count:,} remark{s} must be read before these numbers are used.")
        text = _(lead, **_counted(stops))
    elif stops:
        text += _(" STOP: {count:,} remark{s} must be read before these numbers are used.", **_counted(stops))
    if cautions:
        details.append(_("{count:,} caution{s} may concern you.", **_counted(cautions)))
    return Headline(verdict, bool(stops), text, details)


def _outcome(check: Check) -> str:
    return ("OK" if check.ok else "NG") + " ~" * check.marginal


def _in_full(rows: Sequence[ResultRow]) -> View:
    pairs = [(row, check) for row in rows for check in row.checks]
    columns: Columns[tuple[ResultRow, Check]] = {
        N_("Case"): lambda pair: label(pair[0]),
        N_("Check"): lambda pair: translated(pair[1].quantity),
        N_("Value"): lambda pair: value_of(pair[1]),
        N_("Limit"): lambda pair: limit_of(pair[1]),
        N_("Ratio"): lambda pair: f"> {LARGEST_RATIO:g}" if pair[1].ratio == LARGEST_RATIO else fixed(pair[1].ratio, 3),
        N_("Clause"): lambda pair: pair[1].clause or NOTHING,
        NC_("of a check", "Target"): lambda pair: translated(_IS_A_TARGET[pair[1].required]),
        N_("Result"): lambda pair: _outcome(pair[1]),
    }
    note = N_("A ratio of 1 or less passes. ~ is within two standard errors of its limit.")
    return view("Checks", pairs, columns, note, flag=lambda pair: not pair[1].ok)


def _in_any_row(check: Check) -> str:
    """Its words, less the level and the year that a search found in one row."""
    during = re.sub(r"( at a water level of \S+ m)? in year \d+", N_(" during the service life"), check.quantity)
    return re.sub(r" at a water level of \S+ m", N_(" within the tide"), during)


def _side_by_side(rows: Sequence[ResultRow]) -> View:
    """A column for each check, with its limit in the header if all rows share it."""
    limits: dict[str, set[str]] = {}
    for check in (check for row in rows for check in row.checks):
        limits.setdefault(check.name, set()).add(limit_of(check))
    quantities = {check.name: _in_any_row(check) for row in rows for check in row.checks}

    def header(name: str) -> str:
        words = capitalized(translated(quantities[name]))
        others = sum(quantity == quantities[name] for quantity in quantities.values()) > 1
        shared = f" {next(iter(limits[name]))}" if len(limits[name]) == 1 else f" ({constraint_words(name)})" * others
        return words + shared

    def cell(row: ResultRow, name: str) -> str:
        for check in (check for check in row.checks if check.name == name):
            limit = f" {limit_of(check)}" * (len(limits[name]) > 1)
            return value_of(check) + limit + " NG" * (not check.ok) + " ~" * check.marginal
        return NOTHING

    columns: Columns[ResultRow] = {N_("Case"): label, **VERDICT, **each({header(name): name for name in limits}, cell)}
    return view("Checks", rows, columns, "~ is within two standard errors of its limit.")


def check_view(rows: Sequence[ResultRow]) -> View:
    """Every check of these rows."""
    checked = [row for row in rows if row.has_checks]
    return _in_full(checked) if len(checked) <= FEW_ROWS else _side_by_side(checked)


def quantity_of(entry: Entry) -> str:
    """By its key, for some of these words have another meaning elsewhere."""
    return translated(WORDS.get(entry.input, entry.quantity))


def settled(entry: Entry) -> str:
    """A value of a design basis, with its unit."""
    if isinstance(entry.value, str):
        words = translated(entry.words)
        return _("{words} ({unit})", words=words, unit=translated(entry.unit)) if entry.unit else words
    (value,), unit = in_words(entry.unit, entry.value)
    return f"{value:,.6g}{unit_words(unit)}"


def basis_view(title: str, entries: Sequence[Entry]) -> View:
    """Values of a design basis, with their origins."""
    columns: Columns[Entry] = {
        N_("Quantity"): quantity_of,
        N_("Value"): settled,
        N_("Origin"): origin_in_words,
    }
    return view(title, entries, columns)


def basis_of(result: Document) -> Iterator[Entry]:
    """The values that the study used. Each takes its words from its sea area, if that still gives the same."""
    study: Any = result.study
    seas = {sea.name: sea for sea in getattr(study, "seas", ())}
    for name, entries in groupby((entry for entry in result.tables.basis if entry.used), lambda entry: entry.sea):
        settled_now = design_basis(seas[name].site) if name in seas else []
        words = {(entry.input, entry.value): entry.words for entry in settled_now}
        yield from (entry.in_words(words.get((entry.input, entry.value), "")) for entry in entries)


def basis_views(result: Document) -> list[View]:
    """What the study used of each of the first few sea areas."""
    by_sea = groupby(basis_of(result), lambda entry: entry.sea)
    return [
        replace(basis_view("", list(entries)), title=_("Design basis: {sea}", sea=place_name(sea)))
        for sea, entries in islice(by_sea, FEW_ROWS)
    ]
