"""The figures of one section."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from scipy.special import ndtr

from caissonopt.formatting import label, word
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
from caissonopt.report.drawings import drawings
from optimizer.design import Trial
from studies.answers.periods import BETA_WORDS, beta_title
from studies.calculation import curves
from studies.calculation.outline import Outline
from studies.kinds.assess import AssessResult, AssessRow, AssessTables, PassagePoint
from studies.kinds.optimize import OptimizeResult
from studies.running.study import Context
from studies.structures.caisson.inputs import Design
from studies.structures.caisson.optimum import OptimumRow
from studies.text.labels import constraint_words
from studies.text.language import N_, _, translated

MOST_SECTIONS = 4

_PF_TITLES = {
    "annual": N_("Annual probability of failure"),
    "life": N_("Probability of failure in the life"),
    "design_storm": N_("Probability of failure in the 50-year storm"),
}
_LEGEND_LINE = 0.2  # inches
_STAGES = {"screen": ("#aaaaaa", 3), "refine": (COLOURS[5], 2.5), "confirm": ("black", 4)}


def _plane(row: OptimumRow, plane: curves.Plane, trials: list[Trial], bounds: Design, *, is_full: bool) -> Plot:
    def words(constraint: str) -> str:
        return constraint_words(constraint).replace("β", _(BETA_WORDS[row.beta_period]))

    figure, (axes,) = canvas(height=max(3.9, _LEGEND_LINE * (len(plane.slacks) + len(plane.modes))))
    grid, handles = (plane.widths, plane.densities), []
    worst = np.min(list(plane.slacks.values()), axis=0)
    if worst.min() < 0:
        axes.contourf(*grid, worst, [-1e9, 0], colors="#f6e9e4")
    lines: list[tuple[str, Any, str, Any]] = [
        (words(name), values, "black" if name == plane.of_least_beta else COLOURS[3 + index % 4], "-")
        for index, (name, values) in enumerate(plane.slacks.items())
    ]
    lines += [
        (_("{mode} alone", mode=word(mode)), values, MODE_COLOURS[mode], "--") for mode, values in plane.modes.items()
    ]
    for name, values, colour, dashes in lines:
        if values.min() < 0 < values.max():
            axes.contour(*grid, values, [0], colors=colour, linestyles=dashes, linewidths=1.5 if dashes == "-" else 1)
            handles.append(Line2D([], [], color=colour, linestyle=dashes, label=name))
    axes.plot(grid[0], row.width_m * row.density_kg_m3 / grid[0], ":", color="#555555", label=_("equal weight"))
    (narrowest, widest), (lightest, densest) = bounds.width, bounds.density
    if is_full:  # the density follows the width, and has no bounds
        lightest, densest = 0.0, 2 * densest
    axes.plot(
        [narrowest, widest, widest, narrowest, narrowest],
        [lightest, lightest, densest, densest, lightest],
        color="#999999",
        linewidth=0.8,
        label=_("bounds"),
    )
    for stage, (colour, size) in _STAGES.items():
        if points := [trial.design for trial in trials if trial.stage == stage != "confirm"]:
            axes.plot(
                *np.transpose(points),
                "o",
                color=colour,
                markersize=size,
                label=_("evaluated to {stage}", stage=word(stage)),
            )
    axes.plot(
        row.width_m,
        row.density_kg_m3,
        "*",
        color=COLOURS[4],
        markeredgecolor="black",
        markersize=13,
        label=_("optimum") if row.status == "optimal" else _("closest"),
    )
    axes.set(xlabel=_("Width, m"), ylabel=_("Equivalent density, kg/m³"), xlim=grid[0][[0, -1]], ylim=grid[1][[0, -1]])
    figure.legend(handles=handles + axes.get_legend_handles_labels()[0], loc="outside right upper")
    return Plot(
        "design-plane",
        _("The width-density plane. Shaded sections miss a target; the curves are sharpest near the optimum."),
        figure,
    )


def _modes(row: OptimumRow | AssessRow, curve: curves.FailureCurves) -> Plot:
    figure, (left, right) = canvas(2, height=3.3)
    for name, values in curve.pf.items():
        if name != "system" or len(curve.pf) > 2:
            left.plot(curve.widths, values, color=MODE_COLOURS[name], label=word(name))
    left.axvline(row.width_m, color="#555555", linestyle=":")
    if isinstance(row, OptimumRow) and row.beta_target is not None:
        left.axhline(ndtr(-row.beta_target), color="#555555", linestyle="--", linewidth=0.8, label=_("target"))
    centre = min(max(row.pf or 0.0, 1e-12), 1.0)
    left.set(xlabel=_("Width, m"), ylabel=_(_PF_TITLES[row.beta_period]), ylim=(centre / 1e3, min(centre * 1e3, 1.5)))
    log_scale(left, "y")
    sensitivity_bars(right, row.sensitivities, MODE_COLOURS, _("Sensitivity"))
    legend(figure, left)
    return Plot(
        "modes",
        _("Pf by mode against width at this density, and FORM's sensitivities: positive where growth brings failure."),
        figure,
    )


def _water_levels(row: OptimumRow | AssessRow, ratios: dict[str, dict[float, float]]) -> Plot:
    figure, (axes,) = canvas(height=3.4)
    for index, (name, by_level) in enumerate(ratios.items()):
        words = constraint_words(name).replace("β", _(BETA_WORDS[row.beta_period]))
        axes.plot([*by_level], [*by_level.values()], "-" if index < len(COLOURS) else "-.", label=words)
    axes.axhline(1, color="black", linestyle="--", linewidth=0.8, label=_("limit"))
    if row.governing_level_m is not None:
        axes.axvline(row.governing_level_m, color="#555555", linestyle=":", label=_("governing level"))
    greatest = max(ratio for by_level in ratios.values() for ratio in by_level.values())
    axes.set(xlabel=_("Water level, m above the datum"), ylabel=_("Ratio"), ylim=(0, 1.1 * min(max(greatest, 1), 3)))
    figure.legend(loc="outside right upper")
    caption = _("Each check's ratio through today's tide; 1 or less passes. Simulated ones come from smaller samples.")
    return Plot("water-levels", caption, figure)


def _convergence(row: OptimumRow, trials: list[Trial]) -> Plot:
    figure, (left, right) = canvas(2, height=2.8)
    for stage, (colour, size) in _STAGES.items():
        if numbered := [
            (number, trial.beta, trial.beta_se or 0) for number, trial in enumerate(trials, 1) if trial.stage == stage
        ]:
            numbers, betas, errors = np.transpose(numbered)
            left.errorbar(
                numbers, betas, 2 * errors, fmt="o", color=colour, markersize=size, linewidth=0.8, label=word(stage)
            )
    left.axhline(row.beta_target, color="#555555", linestyle="--", linewidth=0.8, label=_("target"))
    left.set(xlabel=_("Evaluation"), ylabel=translated(beta_title(row.beta_period)))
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
    right.set(
        xlabel=_("Confirmation with fresh samples"), xticks=range(1, len(fresh) + 1), xlim=(0.5, len(fresh) + 0.5)
    )
    right.ticklabel_format(axis="y", useOffset=False)
    legend(figure, left)
    return Plot(
        "convergence",
        _("The search: every evaluation's β, and the confirmations, each with two standard errors."),
        figure,
    )


def _passage_curves(row: AssessRow, tables: AssessTables) -> Plot:
    figure, (left, right) = canvas(2, height=3.0)

    def own(points: list[PassagePoint]) -> list[PassagePoint]:
        return [p for p in points if (p.sea, p.width_m, p.density_kg_m3) == (row.sea, row.width_m, row.density_kg_m3)]

    def draw(axes: Any, places: list[float], points: list[PassagePoint], colour: str, ending: str = "") -> None:
        axes.plot(places, [100 * p.regression for p in points], "-", color=colour, label=_("regression") + ending)
        axes.plot(places, [100 * p.direct for p in points], "--", color=colour, label=_("direct") + ending)

    for index, (distance, points) in enumerate(grouped(own(tables.passage_by_time), lambda p: p.distance_m).items()):
        draw(left, [p.time_h for p in points], points, COLOURS[index], f", {distance:g} m")
    points = own(tables.passage_by_distance)
    draw(right, [p.distance_m for p in points], points, "black")
    left.set(xlabel=_("Time into the storm, h"), ylabel=_("First-passage probability, %"))
    right.set(xlabel=_("Allowed distance, m"))
    log_scale(right, "x")
    left.legend()
    right.legend()
    return Plot("first-passage", _("First passage against time and against the allowed distance."), figure)


def _of_optimum(result: OptimizeResult, index: int, case: Any, context: Context) -> Iterator[Plot]:
    row, trials = result.results[index], result.details[index].evaluations()
    is_full = bool((build := result.study.specification.build) and build.is_full)
    yield _plane(row, curves.design_plane(case, row, context), trials, result.study.design, is_full=is_full)
    if row.beta is not None:
        yield _modes(row, curves.pf_by_width(case, row, context))
    of_beta = grouped((trial for trial in trials if trial.constraint.startswith("beta")), lambda t: t.constraint)
    if of_beta:
        yield _convergence(row, min(of_beta.values(), key=lambda own: own[-1].beta))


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
        ratios = curves.ratios_by_level(searched, row, context) if row.worst_levels_m else {}
        for plot in (
            *drawings(row, Outline(case.site_of(case.seas[0]), row)),
            *([_water_levels(row, ratios)] if ratios else ()),
            *further(result, index, searched, context),
        ):
            yield Plot(plot.name, f"{label(row)}. {plot.caption}", plot.figure, index)
