"""The figures of a gauge's mean level and of its surge."""

from collections.abc import Iterator
from typing import Any

from caissonopt.report.canvas import COLOURS, Plot, canvas, log_scale
from caissonopt.report.record_plots import tide_plots
from studies.fitting.gauge.rows import Correlation, MeanLevelTrace, SurgeFit
from studies.fitting.rows import FittedCurve
from studies.fitting.tide_fit import TideResult
from studies.text.language import _, translated


def _mean_level(trace: MeanLevelTrace, surge: SurgeFit | None) -> Plot:
    figure, axes = canvas(1, 2, height=4.0, sharex=True) if surge else canvas(height=2.6)
    axes[0].plot(trace.years, trace.observed, ".", color="#888888", markersize=3, label=_("30-day means"))
    axes[0].plot(trace.years, trace.baseline, label=_("mean sea level"))
    axes[0].set(ylabel=_("Water level, m"))
    axes[0].ticklabel_format(useOffset=False)
    figure.legend(loc="outside upper right", ncols=2)
    caption = _("The gauge's level without the tide and the seasons.")
    if surge:
        years = surge.annual_maxima
        colours = [COLOURS[0] if year.used else "#bbbbbb" for year in years]
        axes[1].bar([year.year + 0.5 for year in years], [year.surge_m for year in years], color=colours)
        axes[1].set(ylabel=_("Largest surge, m"))
        axes[1].xaxis.get_major_locator().set_params(integer=True)
        caption += _(" Below it, each year's largest surge. Grey years were left out.")
    return Plot("mean-level", caption, figure)


def _draw_pairs(axes: Any, correlation: Correlation) -> None:
    for is_one, fill, name in ((True, "full", _("in one storm")), (False, "none", _("other years"))):
        if pairs := [(year.hs_m, year.surge_m) for year in correlation.years if bool(year.same_storm) == is_one]:
            axes.plot(*zip(*pairs, strict=True), "o", color="black", fillstyle=fill, label=name)
    axes.set(xlabel=_("Largest Hs, m"), ylabel=_("Largest surge, m"), title=f"ρ = {correlation.value:.2f}")
    if correlation.years[0].same_storm is not None:
        axes.legend(loc="best", frameon=True)


def _surge(curve: FittedCurve, correlation: Correlation | None) -> Plot:
    figure, axes = canvas(2, height=3.0, width_ratios=(3, 2)) if correlation else canvas(height=3.0)
    band = {"color": COLOURS[0], "alpha": 0.15, "linewidth": 0}
    axes[0].fill_between(curve.years, curve.low, curve.high, label=_("95 % interval"), **band)
    axes[0].plot(curve.years, curve.value, label=translated(curve.family))
    axes[0].plot(curve.observed_years, curve.observed, "ko", markersize=3, label=_("record"))
    top = 1.05 * max(min(curve.high[-1], 2 * curve.value[-1]), curve.observed[-1])
    axes[0].set(xlabel=_("Return period, years"), ylabel=_("Largest surge, m"), xlim=(1, 1000), ylim=(0, top))
    log_scale(axes[0], "x")
    axes[0].legend(loc="upper left")
    caption = _("The return levels of the skew surge.")
    if correlation:
        _draw_pairs(axes[1], correlation)
        caption += _(" Beside them, each year's largest surge against its largest Hs.")
    return Plot("surge", caption, figure)


def gauge_plots(result: TideResult) -> Iterator[Plot]:
    """The daily high waters; then the mean level and the surge, where the record supports them."""
    yield from tide_plots(result)
    details, surge = result.details[0], result.results[0].surge
    if details.mean_level:
        yield _mean_level(details.mean_level, surge)
    if details.surge and surge:
        yield _surge(details.surge, surge.correlation)
