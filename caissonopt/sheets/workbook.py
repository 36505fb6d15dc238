"""calculation.xlsx: the deterministic checks as live formulas on named cells.

Every formula is stored with its value, so that a viewer which does not recompute still shows numbers.
"""

import io
import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import xlsxwriter

from caissonopt.formatting import direction, governing_level, verdict_word
from caissonopt.sheets.cover import Cover
from caissonopt.sheets.formulas import UNBOUNDED, finite, formula
from caissonopt.views.verdict import coverage_sentences
from studies.answers.checks import Check
from studies.answers.periods import beta_title
from studies.calculation.document import Calculation
from studies.calculation.expressions import Quantity
from studies.text.labels import capitalized
from studies.text.language import N_, _, translated

STALE, INVALID = N_("STALE: run the study again"), N_("INVALID INPUT")

_SIGNS = {"at_least": "≥", "at_most": "≤"}
_NUMBER_HEADERS = (N_("Value"), N_("Limit"), N_("Ratio"), N_("As issued"))
_SI = N_("All values are in SI units.")
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "header": {"bold": True, "bottom": 1, "bg_color": "#E8E8E8"},
    "bold": {"bold": True},
    "input": {"font_color": "#0000C0", "bg_color": "#FFF8DC", "border": 1, "border_color": "#BBBBBB"},
    "value": {"italic": True, "bg_color": "#F0F0F0"},
    "faint": {"font_color": "#707070"},
    "alarm": {"bold": True, "font_color": "#B3261E", "bg_color": "#FBE9E4"},
    "plain": {},
}


def _digits(value: float) -> str:
    """A number format with about five figures."""
    size = abs(value)
    if 0 < size < 1e-3:
        return "0.000E+00"
    decimals = 3 if size == 0 or not math.isfinite(size) else min(max(4 - math.floor(math.log10(size)), 0), 6)
    shown = "#,##0" + "." * bool(decimals) + "0" * decimals
    return f'[>{UNBOUNDED / 10:G}]"unbounded";[<0]-{shown};{shown}'


class _Sheet:
    """Written line after line. Text is only ever stored as text."""

    def __init__(self, book: Any, name: str, widths: Sequence[float]) -> None:
        self.book, self.name, self.row, self.cells = book, name, 0, book.add_worksheet(name)
        self._styles: dict[Any, Any] = {}
        for column, width in enumerate(widths):
            self.cells.set_column(column, column, width)
        self.cells.set_paper(9)
        self.cells.set_landscape()
        self.cells.fit_to_pages(1, 0)
        self.cells.hide_gridlines(2)

    def style(self, name: str, **more: Any) -> Any:
        if (key := (name, *more.items())) not in self._styles:
            self._styles[key] = self.book.add_format(_STYLES[name] | more)
        return self._styles[key]

    def text(self, column: int, *texts: str, style: str = "plain") -> None:
        for place, text in enumerate(texts, column):
            over_numbers = style == "header" and text in _NUMBER_HEADERS
            placing = {"align": "right"} if over_numbers else {"indent": int(place > 0)}
            self.cells.write_string(
                self.row, place, _(text) if style == "header" else text, self.style(style, **placing)
            )

    def line(self, *texts: str, style: str = "plain") -> None:
        self.text(0, *texts, style=style)
        self.row += 1

    def number(self, column: int, value: float, live: str = "", style: str = "plain") -> None:
        """With the formula that keeps it `live`."""
        look = self.style(style, **({} if style == "input" else {"num_format": _digits(value)}))
        if live:
            self.cells.write_formula(
                self.row, column, f"={live}", look, "#NUM!" if math.isnan(value) else finite(value)
            )
        else:
            self.cells.write_number(self.row, column, finite(value), look)

    def flag(self, column: int, live: str, now: str | bool, style: str = "plain") -> None:
        """A formula whose value is a word or a truth."""
        self.cells.write_formula(self.row, column, f"={live}", self.style(style, align="left", indent=1), now)

    def define(self, name: str, column: str) -> None:
        self.book.define_name(name, f"={self.name}!${column}${self.row + 1}")

    def alarm(self, cells: str, *words: str) -> None:
        """Colour the cells that start with any of these."""
        for word in words:
            rule = {"type": "text", "criteria": "begins with", "value": word, "format": self.style("alarm")}
            self.cells.conditional_format(cells, rule)


def _quantity(sheet: _Sheet, quantity: Quantity) -> None:
    """Beside its value as issued, so that any edit shows, that of a formula's cell too."""
    sheet.text(0, capitalized(translated(quantity.words)), quantity.symbol.replace("_", ""))
    style = {"input": "input", "value": "value"}.get(quantity.kind, "plain")
    sheet.number(2, quantity.value, formula(quantity.formula) if quantity.formula else "", style)
    sheet.define(quantity.name, "C")
    sheet.text(3, quantity.unit, translated(quantity.source), quantity.name)
    if not math.isnan(quantity.value):
        sheet.number(6, quantity.value, style="faint")
        now, then = f"C{sheet.row + 1}", f"G{sheet.row + 1}"
        if quantity.kind == "value":
            sheet.flag(7, f'IF(inputs_changed,"{_(STALE)}","{_("value")}")', _("value"))
        else:
            sheet.flag(8, f'IF(IFERROR(ABS({now}-{then})<=1E-7*ABS({then})+1E-9,FALSE),"","changed")', "")
    sheet.row += 1


def _quantities(book: Any, name: str, lead: str, groups: Sequence[tuple[str, Sequence[Quantity]]]) -> str:
    """A sheet of them. Gives the formula that counts those changed."""
    sheet = _Sheet(book, name, (56, 11, 20, 11, 50, 38, 16, 28, 11))
    sheet.line(f"{lead} {_(_SI)}")
    sheet.line(
        N_("Quantity"),
        N_("Symbol"),
        N_("Value"),
        N_("Unit"),
        N_("Origin or source"),
        N_("Name"),
        N_("As issued"),
        "",
        "",
        style="header",
    )
    sheet.cells.freeze_panes(2, 0)
    for title, quantities in groups:
        sheet.line(translated(title), style="bold")
        for quantity in quantities:
            _quantity(sheet, quantity)
    sheet.alarm(f"H3:H{sheet.row}", _(STALE))
    return f'COUNTIF({name}!I3:I{sheet.row},"changed")'


def _check(sheet: _Sheet, check: Check, calculation: Calculation) -> None:
    worked, outcome = calculation.comparisons.get(check.name), "OK" if check.ok else "NG"
    sheet.text(0, capitalized(translated(check.quantity)))
    sheet.text(2, _SIGNS[check.sense])
    sheet.text(4, _(check.unit))
    if worked and worked.is_live:
        for column, expression in ((1, worked.value), (3, worked.limit), (5, worked.ratio)):
            sheet.number(column, expression.value, formula(expression))
        live = f'IF(IFERROR({worked.ratio.name}<=1+1E-9,FALSE),"OK","NG")'
        sheet.flag(6, f'IF(input_is_sound,{live},"{_(INVALID)}")', outcome, "bold")
        sheet.text(7, _("live formula"))
    else:
        for column, value in (
            (1, math.inf if check.value is None else check.value),
            (3, check.limit),
            (5, check.ratio),
        ):
            sheet.number(column, value, style="value")
        sheet.flag(6, f'IF(inputs_changed,"{_(STALE)}","{outcome}")', outcome, "bold")
        is_a_slip = "mound" in check.name or "slip" in check.name
        sheet.text(7, _("value, from the circle search") if is_a_slip else _("value, from simulation or quadrature"))
    if check.clause:
        sheet.text(8, check.clause)
    sheet.row += 1


def _simulated(row: Any) -> Iterator[tuple[str, float | None, str]]:
    """What else a row has from simulation."""
    yield from ((beta_title(period), beta, "") for period, beta in getattr(row, "beta_by_period", {}).items())
    yield N_("Chance of failure in the service life"), getattr(row, "lifetime_pf", None), "probability"
    for mode, years in getattr(row, "return_period_years_by_mode", {}).items():
        yield N_("Return period of the design point, {mode}", mode=N_(mode)), years, "years"


def _front(sheet: _Sheet, cover: Cover, calculation: Calculation, row: Any, changed: str) -> None:
    sheet.line(cover.project, style="title")
    sheet.line(cover.subject)
    for title, text in (cover.facts | {N_("Designer"): cover.designer, N_("Checker"): cover.checker}).items():
        sheet.line(_(title), text)
    if row.governing_level_m is not None:
        sheet.line(_("Governing water level, as issued"), governing_level(row))
    if row.governing_direction_deg is not None:
        sheet.line(_("Governing sector, as issued"), direction(row.governing_direction_deg))
    sheet.row += 1
    sound = ",".join(map(formula, calculation.sound_input)) or "TRUE"
    for words, name, live, now in (
        (N_("An input has been changed"), "inputs_changed", f"{changed}>0", False),
        (N_("The inputs are in order and within reason"), "input_is_sound", f"IFERROR(AND({sound}),FALSE)", True),
    ):
        sheet.text(0, translated(words))
        sheet.flag(1, live, now)
        sheet.define(name, "B")
        sheet.row += 1
    lines = len(calculation.checks) + bool(calculation.searched)
    results = f"G{sheet.row + 4}:G{sheet.row + 3 + max(lines, 1)}"
    partly, nothing = _("STALE: the live checks pass, but the others must be run again"), _("nothing to check")
    passing = f'IF(COUNTIF({results},"{_(STALE)}")>0,"{partly}","{verdict_word("ok", stopped=row.is_stopped)}")'
    issued = verdict_word(row.verdict, stopped=row.is_stopped) if row.verdict else nothing
    verdict = f'IF(COUNTIF({results},"NG")>0,"NG",{passing})' if calculation.checks else f'"{nothing}"'
    sheet.text(0, _("Verdict"), style="bold")
    sheet.flag(1, f'IF(input_is_sound,{verdict},"{_(INVALID)}")', issued, "bold")
    sheet.define("verdict", "B")
    sheet.alarm(f"B{sheet.row + 1}", "NG", partly, _(INVALID), _("STOP"))
    sheet.row += 2
    headers = N_("Check"), N_("Value"), "", N_("Limit"), N_("Unit"), N_("Ratio"), N_("Result"), N_("Kind")
    sheet.line(*headers, *[N_("Clause")] * any(check.clause for check in calculation.checks), style="header")
    for check in calculation.checks:
        _check(sheet, check, calculation)
    if calculation.searched:
        sheet.text(0, translated(calculation.searched))
        sheet.flag(6, f'IF(inputs_changed,"{_(STALE)}","OK")', "OK", "bold")
        sheet.text(7, _("value, from the search over the tide"))
        sheet.row += 1
    sheet.row += 1
    for words, value, unit in (found for found in _simulated(row) if found[1] is not None):
        sheet.text(0, translated(words))
        sheet.number(1, value or 0.0, style="value")
        sheet.text(4, _(unit))
        sheet.flag(6, f'IF(inputs_changed,"{_(STALE)}","")', "")
        sheet.text(7, _("value, from simulation"))
        sheet.row += 1
    sheet.alarm(f"G1:G{sheet.row}", "NG", _(STALE), _(INVALID))
    sheet.row += 1
    for sentence in coverage_sentences([row]):
        sheet.line(sentence)
    grave = [found for found in row.remarks if found.level != "note"]
    lead = _(" These remarks are on the section as issued:") if grave else ""
    sheet.line(_(_SI) + _(" A ratio of 1 or less passes.") + lead, style="faint")
    for found in grave:
        sheet.cells.merge_range(sheet.row, 0, sheet.row, 7, "", sheet.style("plain"))
        sheet.cells.write_string(
            sheet.row,
            0,
            f"{_(found.level).upper()}: {found.sentence()}",
            sheet.style("plain", text_wrap=True, valign="top"),
        )
        sheet.cells.set_row(sheet.row, 15 * (1 + len(found.text) // 160))
        sheet.row += 1


def workbook(cover: Cover, calculation: Calculation, row: Any) -> bytes:
    """Three sheets: the checks, the inputs and the lines between them."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        front = _Sheet(book, N_("Checks"), (58, 16, 5, 14, 13, 11, 29, 36, 26))
        chapters = [
            (title, [cell for __, cell in cells]) for title, cells in groupby(calculation.cells, lambda pair: pair[0])
        ]
        changed = (
            _quantities(
                book, N_("Inputs"), _("Edit the yellow cells."), [(N_("Design conditions"), calculation.inputs)]
            ),
            _quantities(book, N_("Calculation"), _("Grey cells are values, which no edit recomputes."), chapters),
        )
        _front(front, cover, calculation, row, "+".join(changed))
    return content.getvalue()
