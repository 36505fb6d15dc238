"""The figures of a sweep: lines and heat maps over a grid, and scatter plots otherwise.

A series is one row of the base study, followed through the combinations. So no two rows ever share a point or a cell.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from caissonopt.formatting import identity, plain, with_value
from caissonopt.report.canvas import Plot, canvas, grouped, legend, look, short
from studies.kinds.sweep import SweepResult, Swept
from studies.text.labels import input_label, titled
from studies.text.language import _, translated

_MOST_LINE_PLOTS = 8
_MOST_HEAT_MAPS = 6


@dataclass(frozen=True)
class _Point:
    swept: dict[str, float]
    value: float
    series: str


def _series_names(rows: Sequence[Swept]) -> dict[tuple[int, int], str]:
    """The words that all rows of a series share, with a number where those do not tell it from another."""
    names = {}
    for series, members in sorted(grouped(rows, lambda found: found.series).items()):
        identities = [identity(found.row) for found in members]
        names[series] = " ".join(word for word in identities[0] if all(word in other for other in identities))
    counts, seen = Counter(short(name) for name in names.values()), Counter[str]()
    for series, name in names.items():
        seen[short(name)] += 1
        if counts[short(name)] > 1:
            names[series] = f"({seen[short(name)]}) {name}"
    return names


def _measured(result: SweepResult) -> tuple[str, list[_Point]]:
    """The first measure that any row has, and the points of the rows that have it."""
    rows = [found for found in result.swept if found.row.is_answer]
    names, measures = _series_names(rows), [found.row.measures() for found in rows]
    for title in dict.fromkeys(title for own in measures for title in own):
        pairs = [(found, own.get(title)) for found, own in zip(rows, measures, strict=True)]
        if points := [_Point(found.values, value, names[found.series]) for found, value in pairs if value is not None]:
            return translated(title), points
    return "", []


def _heat_map(
    axes: Any, points: list[_Point], grid: Mapping[str, Sequence[float]], names: list[str], limits: tuple[float, float]
) -> Any:
    across, up = (sorted(set(grid[name])) for name in names)
    values = np.full((len(up), len(across)), np.nan)
    for point in points:
        values[up.index(point.swept[names[1]]), across.index(point.swept[names[0]])] = point.value
    image = axes.imshow(
        values, origin="lower", aspect="auto", vmin=limits[0], vmax=limits[1], cmap="viridis", interpolation="nearest"
    )
    for axis, ticks, name in ((axes.xaxis, across, names[0]), (axes.yaxis, up, names[1])):
        places = range(0, len(ticks), -(-len(ticks) // 5))
        axis.set_ticks(places, [plain(ticks[place]) for place in places])
        axis.set_label_text(titled(name))
    for (y, x), value in np.ndenumerate(values) if max(values.shape) <= 7 else ():
        text, colour = _("none") if np.isnan(value) else f"{value:.3g}", "white" if value < sum(limits) / 2 else "black"
        axes.text(x, y, text, ha="center", va="center", fontsize=8, color=colour)
    axes.grid(False)
    return image


def _held(points: list[_Point], grid: Mapping[str, Sequence[float]], free: list[str]) -> tuple[list[_Point], str]:
    """The points with every other name at the middle of its answered values, and a sentence that says so."""
    middles = {}
    for name in (name for name in grid if name not in free):
        answered = {point.swept[name] for point in points}
        values = [value for value in grid[name] if value in answered]
        middles[name] = values[len(values) // 2]
    listed = ", ".join(with_value(name, value) for name, value in middles.items())
    held = [point for point in points if all(point.swept[name] == value for name, value in middles.items())]
    return held, _(" Held: {listed}.", listed=listed) * bool(middles)


def _lines(points: list[_Point], name: str, title: str, held: str, joined: bool) -> Plot:
    figure, (axes,) = canvas(height=3.4)
    for index, (series, group) in enumerate(grouped(points, lambda point: point.series).items()):
        group.sort(key=lambda point: point.swept[name])
        style = {"linestyle": "-" if joined else "", "rasterized": len(points) > 2000, **look(index)}
        axes.plot(
            [point.swept[name] for point in group], [point.value for point in group], label=short(series), **style
        )
    axes.set(xlabel=titled(name), ylabel=title)
    axes.locator_params(axis="x", nbins=6)  # a value in SI units may be long
    legend(figure, axes)
    return Plot(
        "sweep",
        _(
            "{title}, against the {words}.{held} Cases with no answer are left out.",
            title=title,
            words=input_label(name)[0],
            held=held,
        ),
        figure,
    )


def _heat_maps(
    points: list[_Point], grid: Mapping[str, Sequence[float]], names: list[str], title: str, held: str
) -> Plot:
    every = list(grouped(points, lambda point: point.series).items())
    groups = every[:_MOST_HEAT_MAPS]
    lines = -(-len(groups) // 2)
    figure, panels = canvas(min(len(groups), 2), lines, height=3.0 * lines)
    values = [point.value for __, group in groups for point in group]
    for axes, (series, group) in zip(panels, groups, strict=False):
        image = _heat_map(axes, group, grid, names, (min(values), max(values)))
        axes.set_title(short(series))
    for axes in panels[len(groups) :]:
        axes.axis("off")
    figure.colorbar(image, ax=panels, label=title)
    cut = _(" The first {shown} of {count} are shown.", shown=len(groups), count=len(every)) * (
        len(every) > len(groups)
    )
    return Plot(
        "heat-map",
        _(
            "{title}, over two of the swept inputs.{held} A white cell has no answer.{cut}",
            title=title,
            held=held,
            cut=cut,
        ),
        figure,
    )


def sweep_plots(result: SweepResult) -> Iterator[Plot]:
    """Cases that failed or are infeasible are left out."""
    grid, (title, points) = result.study.grid, _measured(result)
    varied = [name for name in result.study.names() if len({point.swept[name] for point in points}) > 1]
    for name in varied[:_MOST_LINE_PLOTS]:
        shown, held = _held(points, grid, [name]) if grid else (points, "")
        yield _lines(shown, name, title, held, joined=bool(grid) or len(varied) == 1)
    if grid and len(varied) > 1:
        shown, held = _held(points, grid, varied[:2])
        yield from [_heat_maps(shown, grid, varied[:2], title, held)] if shown else ()
