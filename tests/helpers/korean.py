"""Finding the English that is left in what a reader of another language is shown."""

import contextlib
import html
import io
import json
import re

import ezdxf
import openpyxl
from matplotlib.text import Text

import caissonopt
from caissonopt.cli.output import deliver
from caissonopt.report.canvas import drawing_style
from caissonopt.report.page import plots
from caissonopt.service import page_routes
from caissonopt.service.summary import summary_of
from caissonopt.sheets import first_rows, sheet_files
from studies.results import typed
from studies.text.language import catalogue, speaking

NAMES = """caissonopt python numpy scipy pydantic pymoo Goda Takahashi Tanimoto Hudson van der Meer Cho Kim Suh Kweon
    Bishop Westergaard Shimosako Rayleigh Gumbel Weibull Gauss Newton Anderson Darling Kolmogorov Smirnov Excel Eur Otop
    Copernicus Hmax max min cos sin tan cot exp results json csv xlsx toml html dxf Ksl qmax Kmax cmax fmin Mmin"""
_TITLES = re.compile(r"J\. Korean Soc.*?Eng|Random Seas[\w ]+|Manual on[\w ]+|Transactions.*|Géotech\w+| and [GK]\.")
_NO_WORDS = r"--[a-z-]+( annual| peaks| to)?|kim-[\w-]+|(?:[0-9a-f]{4} ?){3,4}"


def english_in(text, *own):
    """Its English words, less names, symbols, flags and the user's `own`."""
    for name in sorted(filter(None, own), key=len, reverse=True):
        text = text.replace(name, "")
    text = re.sub(_NO_WORDS, "", _TITLES.sub("", text))
    return set(re.findall(r"[A-Za-z][a-z]{2,}|(?<= )(?:of|to|in|at|is|by)(?= )", text)) - set(NAMES.split())


@contextlib.contextmanager
def pseudo_language(monkeypatch):
    """In the place of Korean, every message with each of its own letters as 가. Any English left was no message."""

    def pseudo(english):
        pieces = re.split(r"(\{[^{}]*\})", english.rpartition("\x04")[2])
        return "".join(piece if place % 2 else re.sub("[A-Za-z]", "가", piece) for place, piece in enumerate(pieces))

    messages = {english: pseudo(english) for english in catalogue.catalogue("ko")}
    for module in (catalogue, page_routes):
        monkeypatch.setattr(module, "catalogue", lambda language: messages if language == "ko" else {})
    page_routes._page.cache_clear()
    try:
        with speaking("ko"):
            yield
    finally:
        page_routes._page.cache_clear()


def page_text(page):
    page = re.sub(r"<(style|pre|math|script)\b.*?</\1>", " ", page, flags=re.DOTALL)
    return html.unescape(re.sub("<[^>]*>", "\n", page))


def _of_the_sheets(document):
    for index in first_rows(document)[:1]:
        files = sheet_files(document, index)
        yield page_text(files["calculation.html"].decode())
        book = openpyxl.load_workbook(io.BytesIO(files["calculation.xlsx"]), data_only=True)
        cells = (cell.value for sheet in book for row in sheet.iter_rows() for cell in row)
        yield from (text for text in cells if isinstance(text, str) and text not in book.defined_names)
        if "section.dxf" in files:
            drawing = ezdxf.read(io.StringIO(files["section.dxf"].decode()))
            yield from (entity.plain_text() for entity in drawing.modelspace().query("TEXT MTEXT"))


def _texts(value):
    """Those that the page shows of a summary."""
    if isinstance(value, dict):
        value = [inner for key, inner in value.items() if key not in ("code", "level", "verdict", "extras", "files")]
    if isinstance(value, list | tuple):
        return [text for item in value for text in _texts(item)]
    return [value] if isinstance(value, str) else []


def everything_shown(result, monkeypatch):
    """As the service stores it: every text of the terminal, the page, the report, its figures and its first sheets."""
    result = caissonopt.Result(json.loads(result.to_json()))
    document, printed = typed(result), io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed), monkeypatch.context() as patch:
        patch.setattr("caissonopt.cli.terminal.chop_cells", lambda word, _: [word])
        deliver(result, False, None, None, verbose=True)
    with drawing_style():
        drawn = [plot for plot, _ in plots(document)]
    texts = [printed.getvalue(), *_texts(summary_of(document)), *(plot.caption for plot in drawn)]
    texts += [text.get_text() for plot in drawn for text in plot.figure.findobj(Text)]
    with monkeypatch.context() as patch:
        patch.setattr("caissonopt.report.page.plots", lambda *_: ())
        texts.append(page_text(caissonopt.report.page.render(result)[0]))
    return "\n".join([*texts, *_of_the_sheets(document)])
