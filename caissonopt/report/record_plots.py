"""The figures of a fit to a record."""

from collections.abc import Iterator

import numpy as np

from caissonopt.report.canvas import COLOURS, Plot, canvas, column, log_scale
from studies.extremes.sea_fit import FitResult
from studies.tide_fit import TideResult

_TITLES = {"hs": "Hs, m", "horizontal": "Horizontal force, MN/m", "uplift": "Uplift, MN/m", "moment": "Moment, MN·m/m"}


def fit_plots(result: FitResult) -> Iterator[Plot]:
    """Return levels and a Q-Q plot for each variable, and the years."""
    for name, data in result.details[0].items():
        unit = 1 if name == "hs" else 1e6
        fitted, low, high, observed, expected = (
            np.array(values) / unit for values in (data.value, data.low, data.high, data.observed, data.expected)
        )
        figure, (left, right) = canvas(2, height=3.0, width_ratios=(3, 2))
        left.fill_between(data.years, low, high, color=COLOURS[0], alpha=0.15, linewidth=0, label="95 % interval")
        left.plot(data.years, fitted, label=data.family)
        left.plot(data.observed_years, observed, "o", color="black", markersize=3, label="record")
        left.set(
            xlabel="Return period, years",
            ylabel=_TITLES[name],
            xlim=(1, 1000),
            ylim=(0, min(high.max(), 2.5 * fitted.max()) * 1.03),
        )
        log_scale(left, "x")
        left.legend(loc="upper left")
        right.plot(expected, observed, "o", color="black", markersize=3)
        right.axline((expected[0], expected[0]), slope=1, linewidth=1)
        right.set(xlabel="Fitted quantile", ylabel="Observed")
        yield Plot(name, f"{_TITLES[name]}: return levels, and the Q-Q plot.", figure)

    figure, (top, bottom) = canvas(1, 2, height=3.4, sharex=True, height_ratios=(2, 1))
    years = result.results[0].annual_maxima
    colours = [COLOURS[0] if year.used else "#bbbbbb" for year in years]
    top.bar([year.year for year in years], column(year.hs_m for year in years), color=colours)
    bottom.bar([year.year for year in years], [100 * year.coverage for year in years], color=colours)
    top.set(ylabel="Largest Hs, m")
    bottom.set(ylabel="Coverage, %", ylim=(0, 100))
    bottom.xaxis.get_major_locator().set_params(integer=True)
    yield Plot("years", "Each year's maximum and coverage. Grey years were left out.", figure)


def tide_plots(result: TideResult) -> Iterator[Plot]:
    """The fitted mixture over the record's histogram."""
    data = result.details[0]
    figure, (axes,) = canvas(height=3.0)
    axes.stairs(data.density, data.edges, fill=True, color="#cccccc", label="record")
    levels = np.linspace(1.2 * data.edges[0], 1.2 * data.edges[-1], 200)
    parts = [
        p.weight / p.sd / np.sqrt(2 * np.pi) * np.exp(-0.5 * ((levels - p.mean) / p.sd) ** 2)
        for p in result.results[0].parts
    ]
    axes.plot(levels, np.transpose(parts), "--", color=COLOURS[0], linewidth=0.8)
    axes.plot(levels, sum(parts), color=COLOURS[0], label="two normals")
    axes.set(xlabel="Daily high water about its seasonal mean, m", ylabel="Density, 1/m")
    axes.legend()
    yield Plot("tide", "The season's daily high waters, and the fitted mixture with its two parts.", figure)
