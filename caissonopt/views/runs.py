"""A run's inputs in brief, and one table that compares several runs."""

from collections.abc import Iterator, Sequence
from typing import Any

from caissonopt.formatting import NOTHING, label, listed, remarks_of, verdict_word, years
from caissonopt.views.inputs import settings_in_words
from caissonopt.views.table import BETA, DENSITY, WEIGHT, WIDTH, Columns, View
from caissonopt.views.verdict import basis_of, headline, quantity_of, settled
from studies.answers.rows import Document
from studies.seas.basis import Entry, design_basis
from studies.text.labels import capitalized
from studies.text.language import N_, _, place_name, translated

MOST_RUNS = 6

_MOST_CASES = 100
_WHOLE_LISTS = 200  # items, so that no difference hides in "and 3 more"
_OF_A_SECTION: Columns[Any] = WIDTH | DENSITY | WEIGHT | BETA
_OF_A_SECTION[N_("Return period y")] = lambda row: years(getattr(row, "return_period_years", None))


def _seas(result: Document) -> list[Any]:
    return list(getattr(getattr(result.study, "base", result.study), "seas", ()))


def _basis(result: Document) -> list[Entry]:
    """A sweep keeps none, so it has that of its base."""
    return [*basis_of(result)] or [entry for sea in _seas(result) for entry in design_basis(sea.site)]


def _named(result: Document) -> dict[str, str]:
    return {_("Sea areas"): ", ".join(place_name(sea.name) for sea in _seas(result))} if _seas(result) else {}


def _with_unit(entry: Entry) -> str:
    is_level = entry.input.startswith("levels.") and not isinstance(entry.value, str)
    return _("DL {level:+g} m", level=entry.value) if is_level else settled(entry)


def inputs_in_brief(result: Document) -> list[tuple[str, str]]:
    """Titles and values: the sea areas; what was given of one that is alone; and the study's settings."""
    entries = _basis(result) if len(_seas(result)) == 1 else []
    given = [entry for entry in entries if entry.used and entry.origin == "given"]
    site = [(capitalized(quantity_of(entry)), _with_unit(entry)) for entry in given]
    return [*_named(result).items(), *site, *settings_in_words(result.study)]


def _inputs(result: Document) -> dict[str, str]:
    found, is_alone = _named(result), len(_seas(result)) == 1
    by_input: dict[str, dict[str, list[str]]] = {}
    for entry in (entry for entry in _basis(result) if entry.used):
        by_value = by_input.setdefault(capitalized(quantity_of(entry)), {})
        by_value.setdefault(_with_unit(entry), []).append(place_name(entry.sea))
    for title, values in by_input.items():
        is_shared = is_alone or [*map(len, values.values())] == [len(_seas(result))]
        found[title] = listed(value if is_shared else f"{', '.join(seas)}: {value}" for value, seas in values.items())
    return found | dict(settings_in_words(result.study, _WHOLE_LISTS)) | {_("Seed"): str(result.seed)}


def _differing(results: Sequence[Document]) -> Iterator[list[str]]:
    inputs = [*map(_inputs, results)]
    for title in dict.fromkeys(title for own in inputs for title in own):
        cells = [own.get(title, NOTHING) for own in inputs]
        if len(set(cells)) > 1:
            yield [title, *cells]


def _change(weight: float, base: float) -> str:
    return f"{(weight - base) / 1e6:+.2f} MN/m ({weight / base - 1:+.1%})"


def _weight(row: Any) -> float | None:
    return getattr(row, "weight_n_m", None) if row is not None and row.is_answer else None


def _of_single_sections(rows: Sequence[Any]) -> Iterator[list[str]]:
    for header, cell in _OF_A_SECTION.items():
        if set(cells := [cell(row) if _weight(row) else NOTHING for row in rows]) != {NOTHING}:
            yield [translated(header), *cells]
    base, *others = map(_weight, rows)
    yield [_("Change in weight"), NOTHING, *(_change(own, base) if own and base else NOTHING for own in others)]


def _by_case(result: Any) -> dict[str, Any]:
    if result.kind != "sweep":
        return {label(row): row for row in result.results}
    return {
        f"{label(each.row)} ({', '.join(f'{v:g}' for v in each.values.values())})": each.row for each in result.swept
    }


def _of_cases(results: Sequence[Document]) -> Iterator[list[str]]:
    """A line for each case. It is measured from the first run that has that case, or else from the very first case."""
    cases = [{name: row for name, row in _by_case(result).items() if _weight(row)} for result in results]
    first = next((row for own in cases for row in own.values()), None)
    for name in dict.fromkeys(name for own in cases for name in own):
        rows = [own.get(name) for own in cases]
        present = [row for row in rows if row is not None]
        base = present[0] if len(present) > 1 else first

        def cell(row: Any, base: Any = base) -> str:
            size = f"{row.weight_n_m / 1e6:.2f} MN/m, {WIDTH['Width m'](row)} m" + " NG" * (row.verdict == "ng")
            return size if row is base else f"{size}\n{_change(row.weight_n_m, base.weight_n_m)}"

        yield [name, *(NOTHING if row is None else cell(row) for row in rows)]


def _verdict(result: Document) -> str:
    found = headline(result.checked_rows(), remarks := remarks_of(result))
    cautions = sum(remark.level == "caution" for remark in remarks)
    parts = (
        verdict_word(found.verdict, stopped=found.stopped),
        _("STOP") * (found.stopped and found.verdict != "ok"),
        f"{_('caution')} × {cautions}" * bool(cautions),
    )
    return ", ".join(filter(None, parts))


def comparison(titles: Sequence[str], results: Sequence[Document]) -> View:
    """A column for each run. The answers come first and are `flagged`; then come the inputs that differ."""
    if all(len(result.results) == 1 and hasattr(result.results[0], "beta_by_mode") for result in results):
        answers, note = (
            [*_of_single_sections([result.results[0] for result in results])],
            _("Changes are from the first run."),
        )
    else:
        answers = [*_of_cases(results)]
        note = _("A change is from the first run that has that case, or else from the first line.")
    if len(answers) > _MOST_CASES:
        note += _(" The first {shown} of {count} are shown.", shown=_MOST_CASES, count=len(answers))
    answers = [[_("Verdict"), *map(_verdict, results)], *answers[:_MOST_CASES]]
    differing = [*_differing(results)]
    note += _(
        N_(" Under the answers are the inputs that differ; a dash is a default, or is not used.")
        if differing
        else N_(" No input differs.")
    )
    return View(_("Comparison"), [_("Item"), *titles], [*answers, *differing], note, [*range(len(answers))])
