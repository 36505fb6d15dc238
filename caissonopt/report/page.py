"""report.html: one file that needs nothing else, for the screen and for print."""

import base64
import io
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from caissonopt.report.canvas import Picture, Plot, korean_font, save, style
from caissonopt.report.methods import METHODS
from caissonopt.report.record_plots import fit_plots, tide_plots
from caissonopt.report.section_plots import MOST_SECTIONS, section_plots
from caissonopt.report.study_plots import STUDY_PLOTS
from caissonopt.report.sweep_plots import sweep_plots
from caissonopt.views import present, sea_view
from caissonopt.views.verdict import basis_views
from optimizer.cache import Cache
from studies.kinds.assess import AssessResult
from studies.kinds.optimize import OptimizeResult
from studies.results import typed
from studies.rows import Document
from studies.runner import single_threaded
from studies.seas.summary import summary
from studies.study import Context
from studies.toml_writer import to_toml

_PLOTS: dict[str, Callable[[Any], Iterator[Plot]]] = {
    **STUDY_PLOTS,
    "sweep": sweep_plots,
    "fit": fit_plots,
    "fit-tide": tide_plots,
}
_MOST_REMARKS = 200
_MOST_ON_TOP = 8


def plots(result: Document, cache: Cache | None = None) -> Iterator[tuple[Plot, bool]]:
    """Each figure, with whether it belongs to the answer rather than to the detail."""
    overview = list(_PLOTS[result.kind](result)) if result.kind in _PLOTS else []
    yield from ((plot, True) for plot in overview)
    if isinstance(result, OptimizeResult | AssessResult):
        alone = len(result.results) == 1
        yield from (
            (plot, alone and plot.name in ("section", "slip-circle")) for plot in section_plots(result, Context(cache))
        )


def _without_seas(study: Mapping[str, Any]) -> dict[str, Any]:
    return {k: _without_seas(v) if k == "base" else v for k, v in study.items() if k != "seas"}


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _korean_letters(page: str) -> str:
    """A font of just the page's Korean letters, for readers and printers that have none."""
    letters = "".join(set(re.findall("[\u3131-\u318e\uac00-\ud7a3]", page)))
    if not letters:
        return ""
    from fontTools import subset, ttLib

    font, content = ttLib.TTFont(korean_font(), recalcTimestamp=False), io.BytesIO()
    options = subset.Options(hinting=False)
    options.drop_tables += [tag for tag in font.reader.tables if tag.startswith("TSI")]
    cutter = subset.Subsetter(options)
    cutter.populate(text=letters)
    cutter.subset(font)
    font.save(content)
    return _base64(content.getvalue())


def render(result: Mapping[str, Any], cache: Cache | None = None, *, png: bool = False) -> tuple[str, list[Picture]]:
    """The page, and its figures."""
    document = typed(result)
    with style(), single_threaded(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # in scripts that neither font has
        drawn = [
            (save(plot, number, png), leads)
            for number, (plot, leads) in enumerate(islice(plots(document, cache), 99), 1)
        ]
    shown, kind, study = present(document), document.kind, result["study"]
    base = getattr(document.study, "base", None)
    seas = getattr(base or document.study, "seas", [])
    environment = Environment(
        loader=PackageLoader("caissonopt.report", "."), autoescape=True, undefined=StrictUndefined
    )
    environment.filters["base64"] = _base64
    values = {
        "title": getattr(document.study, "title", None) or document.heading,
        "result": document,
        "shown": shown,
        "figure_first": bool(shown.tables) and len(shown.tables[0].rows) > 12,
        "leading": [picture for picture, leads in drawn if leads],
        "detail": [picture for picture, leads in drawn if not leads],
        "undrawn": max(len(document.results) - MOST_SECTIONS, 0) if kind in ("optimize", "assess") else 0,
        "most_remarks": _MOST_REMARKS,
        "most_on_top": _MOST_ON_TOP,
        "settings": to_toml(_without_seas(study)),
        "seas": sea_view([*map(summary, seas)]) if seas and kind not in ("armour", "crest") else None,
        "bases": basis_views(document),
        "inputs": to_toml(study) if seas else "",
        "methods": [*document.methods, *(METHODS.get(base.kind, ()) if base else ())],
    }
    template = environment.get_template("report.html")
    page = template.render(values, font="")
    font = _korean_letters(page)
    return template.render(values, font=font) if font else page, [picture for picture, _ in drawn]
