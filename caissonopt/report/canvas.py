"""The look of every figure, and saving one."""

import io
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import matplotlib
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from caissonopt.report.font import korean_font_path
from caissonopt.views.table import Item as Item
from caissonopt.views.table import Key as Key
from caissonopt.views.table import grouped as grouped
from studies.answers.rows import ResultRow
from studies.text.labels import variable_label
from studies.text.language import N_, place_name

Row: TypeAlias = ResultRow

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555")  # Okabe and Ito's
MARKERS = "osD^vP"
GUIDE: dict[str, Any] = {"color": "#555555", "linestyle": "--", "linewidth": 0.9}
MODE_COLOURS = {
    "sliding": COLOURS[0],
    "overturning": COLOURS[2],
    "bearing": COLOURS[1],
    "mound": COLOURS[3],
    "system": "black",
}


@dataclass(frozen=True)
class Plot:
    """A drawn figure, with a name for its file. `row` is the index of the one row that it shows, if it does."""

    name: str
    caption: str
    figure: Figure
    row: int | None = None


@dataclass(frozen=True)
class Picture:
    """A saved figure. `png` is empty unless it was asked for."""

    name: str
    caption: str
    svg: bytes
    png: bytes
    row: int | None = None


@cache
def korean_font() -> Path:
    """Its path, once matplotlib knows of it."""
    path = korean_font_path()
    fontManager.addfont(path)
    return path


def style() -> Any:
    """A context in which to draw and save."""
    korean_font()
    settings: Any = {
        "font.family": ["DejaVu Sans", "NanumGothic"],
        "font.size": 9,
        "text.parse_math": False,  # a name with dollar signs is not a formula
        "svg.hashsalt": "caissonopt",
        "axes.prop_cycle": cycler(color=COLOURS),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.titlesize": 10,
        "grid.color": "#e6e6e6",
        "legend.frameon": False,
        "legend.fontsize": 8,
        "lines.markersize": 4.5,
    }
    return matplotlib.rc_context(settings)


@contextmanager
def drawing_style() -> Iterator[None]:
    """`style`, with no warning of a letter that neither font has."""
    with style(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def canvas(columns: int = 1, rows: int = 1, height: float = 3.6, **sharing: Any) -> tuple[Figure, list[Any]]:
    """A figure of the page's width, and its axes."""
    figure = Figure(figsize=(7.6, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **sharing).ravel())


def _tick(value: float) -> str:
    if 1e-3 <= value <= 1e3:
        return f"{value:g}"
    digit, power = f"{value:.0e}".split("e")
    return (
        ("" if digit == "1" else f"{digit}×")
        + "10"
        + str(int(power)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    )


def log_scale(axes: Any, which: str) -> None:
    """A logarithmic "x" or "y" axis with plain labels. Call it after plotting."""
    axis = getattr(axes, f"{which}axis")
    getattr(axes, f"set_{which}scale")("log")
    low, high = sorted(axis.get_view_interval())
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 300 else (1,), numticks=9))
    axis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value)))
    axis.set_minor_formatter(NullFormatter())


def short(name: object) -> str:
    """A user's name as a label: not too long, and not one that matplotlib would hide."""
    text = re.sub("^_", " _", place_name(str(name)))
    return text if len(text) <= 34 else text[:33] + "…"


def look(index: int) -> dict[str, Any]:
    """A colour and a marker that stay distinct over many series."""
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def legend(figure: Figure, axes: Any) -> None:
    """The axes' legend, beside the plot, if it is short enough to read."""
    handles, labels = axes.get_legend_handles_labels()
    if 0 < len(labels) <= 26:
        figure.legend(handles, labels, loc="outside right upper")


def sensitivity_bars(
    axes: Any, series: Mapping[str, Mapping[str, float]], colours: Mapping[str, str], title: str
) -> None:
    """A group of bars for each variable, with one bar for each series."""
    names = list(dict.fromkeys(name for factors in series.values() for name in factors))
    for index, (key, factors) in enumerate(series.items()):
        places = [place - 0.4 + 0.8 * (index + 0.5) / len(series) for place in range(len(names))]
        axes.barh(places, [factors.get(name, 0) for name in names], 0.8 / len(series), color=colours[key])
    axes.set(
        yticks=range(len(names)), yticklabels=[variable_label(name)[0] for name in names], xlabel=title, xlim=(-1, 1)
    )
    axes.invert_yaxis()


def column(values: Iterable[float | None], unit: float = 1.0) -> list[float]:
    """In multiples of `unit`, with NaN where there is none."""
    return [float("nan") if value is None else value / unit for value in values]


def save(plot: Plot, number: int, png: bool) -> Picture:
    """As SVG with its text in outlines, which looks the same everywhere."""
    vector, raster = io.BytesIO(), io.BytesIO()
    plot.figure.savefig(vector, format="svg", metadata={N_("Date"): None, "Creator": None})
    if png:
        plot.figure.set_layout_engine("none")  # it is laid out already
        plot.figure.savefig(raster, format="png", dpi=150)
    return Picture(f"{number:02d}-{plot.name}", plot.caption, vector.getvalue(), raster.getvalue(), plot.row)
