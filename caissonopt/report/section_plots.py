"""The figures of one section."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from scipy.special import ndtr

from caissonopt.formatting import fixed, label, rounded_up
from caissonopt.report.canvas import (
    COLOURS,
    MODE_COLOURS,
    Plot,
    canvas,
    grouped,
    legend,
    log_scale,
    sensitivity_bars,
)
from optimizer.design import Trial
from studies import curves
from studies.caisson.inputs import Design
from studies.caisson.optimum import OptimumRow
from studies.kinds.assess import AssessResult, AssessRow, AssessTables, PassagePoint
from studies.kinds.optimize import OptimizeResult
from studies.periods import BETA_WORDS, beta_title
from studies.study import Context

MOST_SECTIONS = 4

_PF_TITLES = {
    "annual": "Annual probability of failure",
    "life": "Probability of failure in the life",
    "design_storm": "Probability of failure in the 50-year storm",
}
_STAGES = {"screen": ("#aaaaaa", 3), "refine": (COLOURS[5], 2.5), "confirm": ("black", 4)}


def _dimension(axes: Any, start: tuple[float, float], end: tuple[float, float], text: str) -> None:
    axes.annotate("", start, end, arrowprops={"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0, "linewidth": 0.7})
    upright = start[0] == end[0]
    placing = {"xytext": (4, 0), "ha": "left", "va": "center"} if upright else {"xytext": (0, 3), "ha": "center"}
    axes.annotate(text, np.add(start, end) / 2, textcoords="offset points", **placing)


def _mark_levels(axes: Any, drawing: curves.Drawing, place: float, least_gap: float) -> None:
    """Each level beside the drawing, from the datum that is named above them. Close labels are moved apart."""
    marks = {name: level for name, level in drawing.elevations.items() if name != "berm"}
    if drawing.elevations["berm"] != marks["base"]:
        marks = drawing.elevations
    last = -np.inf
    for name, level in marks.items():
        height = level - marks["high_water"]
        last = max(height, last + least_gap)
        line = {"arrowstyle": "-", "linewidth": 0.5, "color": "#555555", "relpos": (0, 0.5)}
        words = f"{'DL ' * drawing.on_datum}{level:+.2f} {name.replace('_', ' ')}".replace("-", "−")
        axes.annotate(words, (place - 2 * least_gap, height), (place, last), va="center", arrowprops=line, size=8)
        if name in ("low_water", "mean_water"):
            axes.axhline(height, xmax=0.8, color=COLOURS[0], linewidth=0.6, linestyle="--", zorder=0.9)
    datum = "Levels in m above the datum (DL)" if drawing.on_datum else "Levels in m above the design water level"
    axes.text(1, 1, datum, transform=axes.transAxes, ha="right", va="top", size=8)


def _section(row: OptimumRow | AssessRow, drawing: curves.Drawing) -> Plot:
    levels, status = drawing.geometry, row.status if isinstance(row, OptimumRow) else None
    figure, (axes,) = canvas(height=4.0)
    width, top, base, bed = row.width_m, levels.freeboard, -levels.base_depth, -levels.depth
    berm, toe, size = (
        -levels.berm_depth,
        -levels.berm_width,
        max(levels.depth + levels.freeboard, 0.5 * row.width_m),
    )
    left, right = min(toe - 2 * (berm - bed), -0.55 * size) - 0.25 * size, width + 1.05 * size
    axes.fill_between([left, right], bed, 0, color="#e3f0f8", linewidth=0, zorder=0)
    axes.hlines(0, left, right, color=COLOURS[0], linewidth=0.8)
    axes.fill_between([left, right], bed - 0.04 * size, bed, color="#b9a88a", linewidth=0)
    heel = width + 0.12 * size
    axes.fill(
        [toe - 2 * (berm - bed), toe, 0, 0, heel, heel + 1.5 * (base - bed)],
        [bed, berm, berm, base, base, bed],
        color="#c9c9c9",
    )
    axes.fill([0, 0, width, width], [base, top, top, base], facecolor="#efe9dc", edgecolor="black", linewidth=1.3)
    shown = rounded_up if status == "optimal" else fixed
    verdict = "\nINFEASIBLE: not a design" if status == "infeasible" else "\nNG: fails a check" * (row.verdict == "ng")
    axes.text(
        width / 2,
        (base + top) / 2,
        f"{shown(row.density_kg_m3, 0).replace(',', '')} kg/m³\n{row.weight_n_m / 1e6:.2f} MN/m{verdict}",
        ha="center",
        va="center",
    )
    _dimension(axes, (0, top + 0.07 * size), (width, top + 0.07 * size), f"{shown(width, 2)} m")
    for offset, low, high in ((0.07, 0, top), (0.07, base, 0), (0.6, bed, 0)):
        _dimension(axes, (width + offset * size, low), (width + offset * size, high), f"{high - low:.2f} m")

    _mark_levels(axes, drawing, right + 0.04 * size, 0.06 * size)
    right += 0.85 * size

    caption, lowest = "The section, to scale; the mound's slopes are schematic.", bed - 0.04 * size
    if (pressure := drawing.pressures) and (storm := drawing.storm):
        scale, wet, shade = (
            0.35 * size / float(pressure.still_water),
            float(pressure.wetted_freeboard),
            {"color": COLOURS[1], "alpha": 0.35},
        )
        corners = [(float(pressure.base), base), (float(pressure.still_water), 0), (float(pressure.crest), wet)]
        axes.fill([0, *(-scale * p for p, _ in corners), 0], [base, *(level for _, level in corners), wet], **shade)
        axes.fill([0, 0, width], [base, base - scale * float(pressure.uplift), base], **shade)
        marks = [(p, -scale * p, level) for p, level in corners if level != wet or wet > 0.08 * size]
        lowest = min(lowest, base - scale * float(pressure.uplift))
        for value, x, y in (*marks, (float(pressure.uplift), 0, base - scale * float(pressure.uplift))):
            axes.annotate(
                f"{value / 1e3:.0f} kPa", (x, y), (-3, 1), textcoords="offset points", ha="right", color="#9c4300"
            )
        caption += (
            f" Goda's pressures are those of the 50-year storm (Hs {storm.hs:.2f} m, Hmax {storm.hmax:.2f} m, "
            f"Ts {storm.ts:.1f} s), and give {drawing.horizontal / 1e6:.2f} MN/m horizontally."
        )
    axes.set(aspect="equal", xlim=(left, right), ylim=(lowest - 0.03 * size, top + 0.24 * size))
    axes.axis("off")
    figure.set_figheight(min(4.6, 0.2 + 7.4 * np.ptp(axes.get_ylim()) / (right - left)))
    return Plot("section", caption, figure)


def _plane(row: OptimumRow, plane: curves.Plane, trials: list[Trial], bounds: Design) -> Plot:
    figure, (axes,) = canvas(height=3.9)
    grid, handles = (plane.widths, plane.densities), []
    worst = np.min(list(plane.slacks.values()), axis=0)
    if worst.min() < 0:
        axes.contourf(*grid, worst, [-1e9, 0], colors="#f6e9e4")
    lines: list[tuple[str, Any, str, Any]] = [
        (name, values, "black" if name == "beta" else COLOURS[3 + index % 4], "-")
        for index, (name, values) in enumerate(plane.slacks.items())
    ]
    lines += [(f"{mode} alone", values, MODE_COLOURS[mode], "--") for mode, values in plane.modes.items()]
    for name, values, colour, dashes in lines:
        if values.min() < 0 < values.max():
            axes.contour(*grid, values, [0], colors=colour, linestyles=dashes, linewidths=1.5 if dashes == "-" else 1)
            handles.append(
                Line2D([], [], color=colour, linestyle=dashes, label=name.replace("beta", BETA_WORDS[row.beta_period]))
            )
    axes.plot(grid[0], row.width_m * row.density_kg_m3 / grid[0], ":", color="#555555", label="equal weight")
    (narrowest, widest), (lightest, densest) = bounds.width, bounds.density
    axes.plot(
        [narrowest, widest, widest, narrowest, narrowest],
        [lightest, lightest, densest, densest, lightest],
        color="#999999",
        linewidth=0.8,
        label="bounds",
    )
    for stage, (colour, size) in _STAGES.items():
        if points := [trial.design for trial in trials if trial.stage == stage != "confirm"]:
            axes.plot(*np.transpose(points), "o", color=colour, markersize=size, label=f"evaluated: {stage}")
    axes.plot(
        row.width_m,
        row.density_kg_m3,
        "*",
        color=COLOURS[4],
        markeredgecolor="black",
        markersize=13,
        label="optimum" if row.status == "optimal" else "closest",
    )
    axes.set(xlabel="Width, m", ylabel="Equivalent density, kg/m³", xlim=grid[0][[0, -1]], ylim=grid[1][[0, -1]])
    figure.legend(handles=handles + axes.get_legend_handles_labels()[0], loc="outside right upper")
    return Plot(
        "design-plane",
        "The width-density plane. Shaded sections miss a target; the curves are sharpest near the optimum.",
        figure,
    )


def _modes(row: OptimumRow | AssessRow, curve: curves.FailureCurves) -> Plot:
    figure, (left, right) = canvas(2, height=3.3)
    for name, values in curve.pf.items():
        if name != "system" or len(curve.pf) > 2:
            left.plot(curve.widths, values, color=MODE_COLOURS[name], label=name)
    left.axvline(row.width_m, color="#555555", linestyle=":")
    if isinstance(row, OptimumRow) and row.beta_target is not None:
        left.axhline(ndtr(-row.beta_target), color="#555555", linestyle="--", linewidth=0.8, label="target")
    centre = min(max(row.pf or 0.0, 1e-12), 1.0)
    left.set(xlabel="Width, m", ylabel=_PF_TITLES[row.beta_period], ylim=(centre / 1e3, min(centre * 1e3, 1.5)))
    log_scale(left, "y")
    sensitivity_bars(right, row.sensitivities, MODE_COLOURS, "Sensitivity")
    legend(figure, left)
    return Plot(
        "modes",
        "Pf by mode against width at this density, and FORM's sensitivities: positive where growth brings failure.",
        figure,
    )


def _convergence(row: OptimumRow, trials: list[Trial]) -> Plot:
    figure, (left, right) = canvas(2, height=2.8)
    for stage, (colour, size) in _STAGES.items():
        if numbered := [
            (number, trial.beta, trial.beta_se or 0) for number, trial in enumerate(trials, 1) if trial.stage == stage
        ]:
            numbers, betas, errors = np.transpose(numbered)
            left.errorbar(
                numbers, betas, 2 * errors, fmt="o", color=colour, markersize=size, linewidth=0.8, label=stage
            )
    left.axhline(row.beta_target, color="#555555", linestyle="--", linewidth=0.8, label="target")
    left.set(xlabel="Evaluation", ylabel=beta_title(row.beta_period))
    fresh = [trial for trial in trials if trial.stage == "confirm"]
    right.errorbar(
        range(1, len(fresh) + 1),
        [t.beta for t in fresh],
        [2 * (t.beta_se or 0) for t in fresh],
        fmt="o",
        color="black",
        capsize=3,
    )
    right.axhline(row.beta_target, color="#555555", linestyle="--", linewidth=0.8)
    right.set(xlabel="Confirmation with fresh samples", xticks=range(1, len(fresh) + 1), xlim=(0.5, len(fresh) + 0.5))
    right.ticklabel_format(axis="y", useOffset=False)
    legend(figure, left)
    return Plot(
        "convergence", "The search: every evaluation's β, and the confirmations, each with two standard errors.", figure
    )


def _passage_curves(row: AssessRow, tables: AssessTables) -> Plot:
    figure, (left, right) = canvas(2, height=3.0)

    def own(points: list[PassagePoint]) -> list[PassagePoint]:
        return [p for p in points if (p.sea, p.width_m, p.density_kg_m3) == (row.sea, row.width_m, row.density_kg_m3)]

    def draw(axes: Any, places: list[float], points: list[PassagePoint], colour: str, ending: str = "") -> None:
        axes.plot(places, [100 * p.regression for p in points], "-", color=colour, label=f"regression{ending}")
        axes.plot(places, [100 * p.direct for p in points], "--", color=colour, label=f"direct{ending}")

    for index, (distance, points) in enumerate(grouped(own(tables.passage_by_time), lambda p: p.distance_m).items()):
        draw(left, [p.time_h for p in points], points, COLOURS[index], f", {distance:g} m")
    points = own(tables.passage_by_distance)
    draw(right, [p.distance_m for p in points], points, "black")
    left.set(xlabel="Time into the storm, h", ylabel="First-passage probability, %")
    right.set(xlabel="Allowed distance, m")
    log_scale(right, "x")
    left.legend()
    right.legend()
    return Plot("first-passage", "First passage against time and against the allowed distance.", figure)


def _of_optimum(result: OptimizeResult, index: int, case: Any, context: Context) -> Iterator[Plot]:
    row, trials = result.results[index], result.details[index].evaluations()
    yield _plane(row, curves.design_plane(case, row, context), trials, result.study.design)
    if row.beta is not None:
        yield _modes(row, curves.pf_by_width(case, row, context))
    if of_beta := [trial for trial in trials if trial.constraint == "beta"]:
        yield _convergence(row, of_beta)


def _of_assessment(result: AssessResult, index: int, case: Any, context: Context) -> Iterator[Plot]:
    row = result.results[index]
    if row.beta is not None:
        yield _modes(row, curves.pf_by_width(case, row, context))
    if result.tables.passage_by_time:
        yield _passage_curves(row, result.tables)


def section_plots(result: OptimizeResult | AssessResult, context: Context) -> Iterator[Plot]:
    """For the first few rows."""
    further: Any = _of_optimum if isinstance(result, OptimizeResult) else _of_assessment
    cases: Iterator[Any] = result.study.cases()
    for index, case in enumerate(islice(cases, MOST_SECTIONS)):
        row = result.results[index]
        searched = case.at_economic_beta(row.economic.beta) if isinstance(row, OptimumRow) and row.economic else case
        for plot in (_section(row, curves.drawing(case)), *further(result, index, searched, context)):
            yield Plot(plot.name, f"{label(row)}. {plot.caption}", plot.figure)
