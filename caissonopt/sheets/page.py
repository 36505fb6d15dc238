"""calculation.html: one row's calculation, for a checker to redo and sign."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from markupsafe import Markup, escape

from caissonopt.formatting import direction, governing_level, merged_remarks
from caissonopt.report.canvas import Picture, drawing_style, save
from caissonopt.report.drawings import drawings
from caissonopt.report.templates import filled
from caissonopt.sheets.cover import Cover
from caissonopt.sheets.mathml import IN_SYMBOLS, WITH_NUMBERS, math, number, operator, symbol
from caissonopt.views import caisson, studies
from caissonopt.views.levels import worst_level_view
from caissonopt.views.sectors import share_views, worst_sector_view
from caissonopt.views.table import View, period_view, without
from caissonopt.views.verdict import basis_view, check_view, coverage_sentences, headline
from studies.calculation.document import Calculation, Comparison, Slot, Table
from studies.calculation.expressions import Choice, Expr, Quantity
from studies.calculation.figures import printed, printed_unit
from studies.calculation.subjects import Subject
from studies.text.labels import capitalized
from studies.text.language import N_, _, translated

_EQUALS = operator("=")


@dataclass(frozen=True)
class Line:
    """As the page lays it out. `outcome` is a comparison's."""

    words: str
    pieces: list[Markup]
    conditions: list[Markup]
    source: str
    outcome: str = ""


def _result(quantity: Quantity) -> Markup:
    unit = printed_unit(quantity.unit) if quantity.unit != "°" else ""
    return math("result", _EQUALS, number(quantity.value, quantity.unit)) + Markup(" {}").format(unit)


def _condition(condition: Expr) -> Markup:
    return math("symbols", IN_SYMBOLS(condition)) + Markup(": ") + math("condition", WITH_NUMBERS(condition))


def _line(quantity: Quantity) -> Line:
    formula, named = quantity.proof(quantity) if quantity.proof else quantity.formula, symbol(quantity.symbol)
    if formula is None or formula is quantity:
        source = N_("iteration") if formula else quantity.source
        return Line(quantity.words, [math("symbols", named), _result(quantity)], [], source)
    reasons, formula = formula.taken() if isinstance(formula, Choice) else ([], formula)
    in_symbols, with_numbers = IN_SYMBOLS(formula), WITH_NUMBERS(formula)
    is_plain = with_numbers == number(quantity.value, quantity.unit) or in_symbols == with_numbers
    pieces = [math("symbols", named, *(() if in_symbols == with_numbers else (_EQUALS, in_symbols)))]
    pieces += [] if is_plain else [math("numbers", _EQUALS, with_numbers)]
    return Line(quantity.words, [*pieces, _result(quantity)], [*map(_condition, reasons)], quantity.source)


def _comparison(found: Comparison) -> Line:
    value, limit, at_most = found.value, found.limit, found.sense == "at_most"
    demand = value <= limit if at_most else value >= limit
    pieces = [escape(_("{demand} is required;")).format(demand=math("symbols", IN_SYMBOLS(demand)))]
    quotient = value / limit if at_most else limit / value
    if quotient.value == found.ratio.value:
        pieces += [
            math("symbols", IN_SYMBOLS(quotient)),
            math("numbers", _EQUALS, WITH_NUMBERS(quotient)),
            _result(found.ratio),
        ]
    else:  # a caisson that lifts or overturns has no ratio
        pieces += [math("symbols", WITH_NUMBERS(demand)), escape(_("is false"))]
    return Line(found.check.quantity, pieces, [], found.check.clause or "", "OK" if found.check.ok else "NG")


def _tables(name: str, subject: Subject) -> list[View]:
    """For a slot."""
    rows, study = [subject.row], subject.study
    makers: dict[str, Any] = {
        "periods": lambda: [period_view(rows, {})],
        "mode_betas": lambda: [caisson.mode_view(rows, study.targets.modes, {}, statics=False)],
        "sectors": lambda: share_views(rows, {}),
        "passage": lambda: [caisson.passage_view(rows, {})],
        "return_periods": lambda: [
            caisson.return_period_view(rows, study.targets.modes, {}),
            caisson.design_point_view(rows, {}),
        ],
        "armour": lambda: [
            without(
                studies.armour_view(rows, study.service_life),
                "Sea",
                "Formula",
                "Status",
                "Verdict",
                "Governs",
            )
        ],
        "crest": lambda: [without(studies.crest_view(rows), "Sea", "Verdict")],
    }
    return [view for view in makers[name]() if view.rows and view.headers] if name in makers else []


def _pictures(subject: Subject, drawn: Sequence[Picture]) -> dict[str, Picture]:
    if not drawn and (outline := subject.outline):
        with drawing_style():
            drawn = [save(plot, 0, png=False) for plot in drawings(subject.row, outline)]
    return {picture.name.partition("-")[2]: picture for picture in drawn}


def _laid_out(blocks: Sequence[Any], subject: Subject, pictures: dict[str, Picture]) -> Iterator[Any]:
    for block in blocks:
        if isinstance(block, Slot):
            yield from [pictures[block.name]] if block.name in pictures else _tables(block.name, subject)
        elif isinstance(block, Quantity | Comparison):
            line = _line(block) if isinstance(block, Quantity) else _comparison(block)
            yield replace(line, words=capitalized(translated(line.words)))
        else:
            yield block.translated() if isinstance(block, Table) else block


def _conditions(calculation: Calculation) -> Table:
    rows = [
        [
            capitalized(translated(each.words)),
            math("symbols", symbol(each.symbol)),
            printed(each.value, each.unit),
            printed_unit(each.unit),
            each.source,
        ]
        for each in calculation.inputs
    ]
    return Table("", (N_("Quantity"), N_("Symbol"), N_("Value"), N_("Unit"), N_("Origin")), rows).translated()


def sheet_page(cover: Cover, calculation: Calculation, subject: Subject, drawn: Sequence[Picture] = ()) -> str:
    """`drawn` are the report's figures of this row, if it has any."""
    row, pictures, remarks = subject.row, _pictures(subject, drawn), merged_remarks([subject.row])
    others = [e for key, e in calculation.basis.items() if e.used and key not in calculation.basis_shown]
    on_datum = any(key.startswith("levels.") for key in calculation.basis)
    values = {
        "cover": cover,
        "headline": headline([row], remarks),
        "coverage": coverage_sentences([row]),
        "level": governing_level(row) if row.governing_level_m is not None else "",
        "direction": "" if row.governing_direction_deg is None else direction(row.governing_direction_deg),
        "worst_situations": [worst_level_view([row], {}), worst_sector_view([row], {})],
        "disagreeing": [found.check.quantity for found in calculation.comparisons.values() if not found.agrees],
        "checks": without(check_view([row]), "Case"),
        "warnings": [found for found in remarks if found.level != "note"],
        "notes": [found for found in remarks if found.level == "note"],
        "sources": calculation.references,
        "datum": (N_("the datum (DL)") if on_datum else N_("the design water level")) if subject.outline else "",
        "conditions": _conditions(calculation),
        "basis": basis_view(N_("Further conditions, for the simulations"), others),
        "chapters": [
            (chapter.title, [*_laid_out(chapter.blocks, subject, pictures)]) for chapter in calculation.chapters
        ],
    }
    return filled("caissonopt.sheets", "calculation.html", values)
