"""The figures of a record, and of a fit to one."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib import colormaps, dates
from matplotlib.ticker import MaxNLocator

from caissonopt.report.canvas import COLOURS, Plot, canvas, column, log_scale
from studies.fitting.rows import FitRow
from studies.fitting.sea_fit import FitResult
from studies.fitting.tide_fit import TideResult
from studies.records.inspection import InspectResult, Trace
from studies.records.rows import Sector
from studies.text.language import N_, _, translated

_TITLES = {
    "hs": N_("Hs, m"),
    "horizontal": N_("Horizontal force, MN/m"),
    "uplift": N_("Uplift, MN/m"),
    "moment": N_("Moment, MN·m/m"),
}


def _rose(sectors: Sequence[Sector], facing: float | None) -> Iterator[Plot]:
    if not sectors:
        return
    figure, (often, largest) = canvas(2, height=3.6, subplot_kw={"projection": "polar"})
    angles, shares = np.radians([each.from_deg for each in sectors]), 100 * np.array([each.shares for each in sectors])
    width, bands = 0.9 * 2 * np.pi / len(sectors), sectors[0].bands_m
    for band, (low, high) in enumerate(zip(bands, [*bands[1:], None], strict=True)):
        look = {"color": colormaps["viridis_r"](band / (len(bands) - 1)), "bottom": shares[:, :band].sum(axis=1)}
        often.bar(
            angles,
            shares[:, band],
            width,
            label=_("{low:g} to {high:g} m", low=low, high=high) if high else _("from {low:g} m", low=low),
            **look,
        )
    largest.bar(angles, [each.largest_m or 0 for each in sectors], width, color=COLOURS[0])
    for axes, title in ((often, _("Share of the time, %")), (largest, _("Largest Hs, m"))):
        axes.set(
            theta_zero_location="N",
            theta_direction=-1,
            title=title,
            rlabel_position=np.degrees(angles[shares.sum(axis=1).argmin()]),
        )
        axes.set_thetagrids(range(0, 360, 45), ["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
        axes.set_yticks(
            [tick for tick in MaxNLocator(4).tick_values(*axes.get_ylim()) if 0 < tick < axes.get_ylim()[1]]
        )
        if facing is not None:
            top, behind = axes.get_ylim()[1], np.radians(facing + np.linspace(90, 270, 60))
            axes.fill_between(behind, 0, top, color="#888888", alpha=0.3, linewidth=0, label=_("behind the wall"))
            axes.set_ylim(0, top)
    figure.legend(*often.get_legend_handles_labels(), loc="outside right upper")
    yield Plot("rose", _("The wave rose: the directions that the waves come from."), figure)


def _undated_list(trace: Trace) -> Plot:
    figure, (axes,) = canvas(height=3.0)
    axes.bar(range(1, len(trace.highest) + 1), column(trace.highest), color=COLOURS[0])
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(ylabel=_("Hs, m"))
    return Plot("record", _("The list's values, in its own order."), figure)


def inspect_plots(result: InspectResult) -> Iterator[Plot]:
    """The series, with what was doubted or left out; and the rose."""
    row, trace = result.results[0], result.details[0]
    if not row.kept:
        return
    if row.timing == "none":
        yield from (_undated_list(trace), *_rose(row.rose, result.study.facing))
        return
    figure, (axes,) = canvas(height=3.0)
    times = np.array(trace.minutes, dtype="datetime64[m]")
    caption = _("The record as it was read.")
    if row.kept == times.size:
        axes.plot(times, trace.highest, ".", markersize=3 if row.kept > 50 else 8)
    else:
        known = [index for index, value in enumerate(trace.highest) if value is not None]
        lowest, highest = (np.array(column(values))[known] for values in (trace.lowest, trace.highest))
        axes.vlines(times[known], lowest, highest, color=COLOURS[0], linewidth=0.5)
        axes.plot(times[known], highest, ".", color=COLOURS[0], markersize=1)
        caption += _(" Each stroke runs from the lowest to the highest value of its stretch of time.")
    if row.largest_at and row.largest_m is not None:
        axes.plot(
            np.datetime64(row.largest_at),
            row.largest_m,
            "o",
            color="black",
            fillstyle="none",
            markersize=8,
            label=_("largest"),
        )
    top = 1.5 * max(row.largest_m or 0, 0.1)
    for dropped, marker, name in ((False, "^", _("spike, kept")), (True, "x", _("left out"))):
        if marked := [spike for spike in row.spikes if spike.dropped == dropped]:
            places = [np.datetime64(spike.time) for spike in marked], [np.clip(s.value_m, -top, top) for s in marked]
            axes.plot(*places, marker, color=COLOURS[1], label=name)
    caption += _(" Values over {top:.3g} m are drawn at that height.", top=top) * any(
        s.value_m > top for s in row.spikes
    )
    caption += _(" Waves from behind the wall are at zero.") * (result.study.facing is not None)
    axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(axes.xaxis.get_major_locator()))
    axes.set(
        ylabel=_("Water level, m") if result.study.tide else _("Hs, m"), ylim=(None if result.study.tide else 0, None)
    )
    figure.legend(loc="outside upper right", ncols=3)
    yield Plot("record", caption, figure)
    yield from _rose(row.rose, result.study.facing)


def _years(row: FitRow) -> Plot:
    """With each year's coverage, if the record is a series of all seas."""
    years, has_coverage = row.annual_maxima, row.holds == "series"
    figure, axes = canvas(1, 2, height=3.4, sharex=True, height_ratios=(2, 1)) if has_coverage else canvas(height=2.6)
    numbers, colours = [year.year for year in years], [COLOURS[0] if year.used else "#bbbbbb" for year in years]
    axes[0].bar(numbers, column(year.hs_m for year in years), color=colours)
    axes[0].set(ylabel=_("Largest Hs, m"))
    axes[-1].xaxis.get_major_locator().set_params(integer=True)
    if not has_coverage:
        return Plot("years", _("Each year's largest value. A year with no bar has none in the record."), figure)
    axes[1].bar(numbers, [100 * year.coverage for year in years], color=colours)
    axes[1].set(ylabel=_("Coverage, %"), ylim=(0, 100))
    return Plot("years", _("Each year's maximum and coverage. Grey years were left out."), figure)


def fit_plots(result: FitResult) -> Iterator[Plot]:
    """Return levels and a Q-Q plot for each variable, and the years."""
    for name, data in result.details[0].items():
        unit = 1 if name == "hs" else 1e6
        fitted, low, high, observed, expected = (
            np.array(values) / unit for values in (data.value, data.low, data.high, data.observed, data.expected)
        )
        figure, (left, right) = canvas(2, height=3.0, width_ratios=(3, 2))
        left.fill_between(data.years, low, high, color=COLOURS[0], alpha=0.15, linewidth=0, label=_("95 % interval"))
        left.plot(data.years, fitted, label=translated(data.family))
        left.plot(data.observed_years, observed, "o", color="black", markersize=3, label=_("record"))
        left.set(
            xlabel=_("Return period, years"),
            ylabel=_(_TITLES[name]),
            xlim=(1, 1000),
            ylim=(0, min(high.max(), 2.5 * fitted.max()) * 1.03),
        )
        log_scale(left, "x")
        left.legend(loc="upper left")
        right.plot(expected, observed, "o", color="black", markersize=3)
        right.axline((expected[0], expected[0]), slope=1, linewidth=1)
        right.set(xlabel=_("Fitted quantile"), ylabel=_("Observed"))
        yield Plot(name, _("{title}: return levels, and the Q-Q plot.", title=_(_TITLES[name])), figure)

    if result.results[0].annual_maxima:
        yield _years(result.results[0])
    yield from _rose(result.results[0].rose, result.study.facing)


def tide_plots(result: TideResult) -> Iterator[Plot]:
    """The fitted mixture over the record's histogram."""
    data = result.details[0]
    figure, (axes,) = canvas(height=3.0)
    axes.stairs(data.density, data.edges, fill=True, color="#cccccc", label=_("record"))
    levels = np.linspace(1.2 * data.edges[0], 1.2 * data.edges[-1], 200)
    parts = [
        p.weight / p.sd / np.sqrt(2 * np.pi) * np.exp(-0.5 * ((levels - p.mean) / p.sd) ** 2)
        for p in result.results[0].parts
    ]
    axes.plot(levels, np.transpose(parts), "--", color=COLOURS[0], linewidth=0.8)
    axes.plot(levels, sum(parts), color=COLOURS[0], label=_("two normals"))
    axes.set(xlabel=_("Daily high water about its seasonal mean, m"), ylabel=_("Density, 1/m"))
    axes.legend()
    yield Plot("tide", _("The season's daily high waters, and the fitted mixture with its two parts."), figure)
