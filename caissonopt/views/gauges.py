"""The tables of a gauge's harmonic constants and of its surge."""

from caissonopt.formatting import fixed, plain, with_error
from caissonopt.views.table import Columns, View, answer, view
from studies.fitting.gauge.maxima import LEAST_COVERAGE
from studies.fitting.gauge.rows import (
    Constituent,
    Correlation,
    DatumShift,
    Harmonics,
    StormTide,
    SurgeFit,
    SurgeLevel,
    SurgeYear,
)
from studies.fitting.sampling import whole_percent
from studies.fitting.tide_fit import TideRow
from studies.text.language import N_, _


def _with_interval(found: SurgeLevel | Correlation) -> str:
    return f"{found.value:.2f} ({_('{low:.2f} to {high:.2f}', low=found.low, high=found.high)})"


_LEVELS: Columns[Harmonics] = {
    N_("Mean sea level m"): lambda tide: with_error(tide.mean_sea_level_m, tide.mean_sea_level_se_m, 3),
    N_("Approx. highest high water m"): lambda tide: with_error(
        tide.highest_high_water_m, tide.highest_high_water_se_m, 3
    ),
    N_("Approx. lowest low water m"): lambda tide: with_error(tide.lowest_low_water_m, tide.highest_high_water_se_m, 3),
    N_("Trend mm/year"): lambda tide: with_error(tide.trend_m_per_year, tide.trend_se_m_per_year, 1, 1e-3),
}
_CONSTITUENTS: Columns[Constituent] = {
    N_("Constituent"): lambda each: each.name,
    N_("Amplitude m"): lambda each: with_error(each.amplitude_m, each.amplitude_se_m, 3),
    N_("Phase lag, degrees"): lambda each: with_error(each.phase_deg, each.phase_se_deg, 1),
}
_SHIFTS: Columns[DatumShift] = {
    N_("Date"): lambda shift: shift.date,
    N_("Step m"): lambda shift: f"{shift.step_m:+.2f}",
}
_STORM_TIDE: Columns[StormTide] = {
    N_("Mean m"): lambda tide: with_error(tide.mean_m, tide.mean_se_m, 3),
    N_("Standard deviation m"): lambda tide: fixed(tide.sd_m, 3),
    N_("Highest tide m"): lambda tide: fixed(tide.highest_m, 2),
}
_RETURN_LEVELS: Columns[SurgeLevel] = {N_("Years"): lambda level: str(level.years), N_("Surge m"): _with_interval}
_CORRELATION: Columns[Correlation] = {
    N_("Correlation"): _with_interval,
    N_("In the file"): lambda found: fixed(found.written, 2),
    N_("Years in common"): lambda found: plain(len(found.years)),
    N_("Of those, in one storm"): lambda found: plain(
        None if found.years[0].same_storm is None else sum(bool(year.same_storm) for year in found.years)
    ),
}


def _maxima(surge: SurgeFit) -> View:
    heights = {year.year: year.hs_m for year in surge.correlation.years} if surge.correlation else {}
    columns: Columns[SurgeYear] = {
        N_("Year"): lambda year: plain(year.year),
        N_("Surge m"): lambda year: fixed(year.surge_m, 2),
        N_("Time"): lambda year: year.time,
        N_("Coverage"): lambda year: f"{whole_percent(year.coverage, LEAST_COVERAGE):.0%}",
        N_("Used"): lambda year: plain(year.used),
        N_("Largest Hs m"): lambda year: fixed(heights.get(year.year), 2),
    }
    return view("Annual maxima of the surge", surge.annual_maxima, columns)


def _surge_views(surge: SurgeFit) -> list[View]:
    fitted = N_("Above the predicted high water; fitted by {family}.", family=N_(surge.family))
    correlations = [surge.correlation] if surge.correlation else []
    return [
        answer(view("The tide in a storm", [surge.tide], _STORM_TIDE, "The day's highest predicted tide.")),
        answer(view("The surge, with 95 % intervals", surge.return_levels, _RETURN_LEVELS, fitted)),
        answer(view("The surge and the waves, with a 95 % interval", correlations, _CORRELATION)),
        _maxima(surge),
    ]


def gauge_views(row: TideRow) -> list[View]:
    """As many as the record supports."""
    if (tide := row.harmonics) is None:
        return []
    return [
        answer(view("Tide levels at the end of the record", [tide], _LEVELS)),
        answer(view("Harmonic constants", tide.constituents, _CONSTITUENTS, "Phases are by the record's own clock.")),
        *(_surge_views(row.surge) if row.surge else ()),
        view("Steps in the gauge's mean level", tide.datum_shifts, _SHIFTS),
    ]
