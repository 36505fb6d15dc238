"""Finding the English that is left in what a Korean reader is shown."""

import html
import io
import re

import openpyxl
from matplotlib.text import Text

import caissonopt
from caissonopt.report.canvas import drawing_style
from caissonopt.report.page import plots
from caissonopt.sheets import first_rows, sheet_files
from studies.results import typed
from studies.seas.tides import stations
from studies.text.language import speaking

NAMES = """caissonopt python numpy scipy pydantic pymoo Goda Takahashi Tanimoto Hudson van der Meer Cho Kim Suh Kweon
    Bishop Westergaard Shimosako Rayleigh Gumbel Weibull Gauss Newton Anderson Darling Kolmogorov Smirnov Excel Eur Otop
    Copernicus Hmax max min cos sin tan cot exp results json csv xlsx toml html dxf loads code Ksl qmax Kmax cmax fmin
    Mmin"""
_TITLES = re.compile(r"J\. Korean Soc.*?Eng|Random Seas[\w ]+|Manual on[\w ]+|Transactions.*|Géotech\w+| and [GK]\.")
_KNOWN = {*NAMES.split(), *(part for name in caissonopt.sea_names() for part in re.findall("[a-z]+", name))} - {"case"}
_KNOWN |= set(stations().values())


def english_in(text, *own):
    """Its English words, less names, symbols, flags and the user's `own`."""
    for name in sorted(own, key=len, reverse=True):
        text = text.replace(name, "")
    text = re.sub(
        r"--[a-z-]+( annual| peaks| to)?|\w+ = \{.*?\}|kim-[\w-]+|(?:[0-9a-f]{4} ?){4}", "", _TITLES.sub("", text)
    )
    return set(re.findall(r"[A-Za-z][a-z]{2,}|(?<= )(?:of|to|in|at|is|by)(?= )", text)) - _KNOWN


def page_text(page):
    page = re.sub(r"<(style|pre|math)\b.*?</\1>", " ", page, flags=re.DOTALL)
    return html.unescape(re.sub("<[^>]*>", "\n", page))


def shown_in_korean(result, monkeypatch, *, sheets=True):
    """Every text of its report, its figures, its first sheet and that one's workbook."""
    document = typed(result)
    with speaking("ko"):
        with drawing_style():
            drawn = [plot for plot, _ in plots(document)]
        texts = [plot.caption for plot in drawn]
        texts += [text.get_text() for plot in drawn for text in plot.figure.findobj(Text)]
        monkeypatch.setattr("caissonopt.report.page.plots", lambda *_: ())
        texts.append(page_text(caissonopt.report.page.render(result)[0]))
        for index in first_rows(document)[: int(sheets)]:
            files = sheet_files(document, index)
            texts.append(page_text(files["calculation.html"].decode()))
            book = openpyxl.load_workbook(io.BytesIO(files["calculation.xlsx"]), data_only=True)
            cells = (cell for sheet in book for row in sheet.iter_rows(max_col=5) for cell in row)
            texts += [cell.value for cell in cells if isinstance(cell.value, str)]
    return "\n".join(texts)
