"""The tables of records, and of fits to them."""

from caissonopt.formatting import fixed, plain, with_error, word
from caissonopt.views.comparisons import family_view, tail_views
from caissonopt.views.gauges import gauge_views
from caissonopt.views.levels import datum_note
from caissonopt.views.table import Columns, View, answer, by_period, each, view
from studies.fitting.rows import AnnualMaximum, FamilyFit, FitRow, FittedSector, WeightInterval
from studies.fitting.sampling import whole_percent
from studies.fitting.sea_fit import FitResult
from studies.fitting.tide_fit import NormalPart, TideResult, TideRow
from studies.records.inspection import InspectResult
from studies.records.places import listed, spelt
from studies.records.rows import FileRead, LeftOut, Reading, Sector, Spike
from studies.text.language import N_, _, translated
from studies.text.remarks.words import WORDS

_FILES: Columns[FileRead] = {
    N_("File"): lambda file: file.file,
    N_("Rows"): lambda file: plain(file.rows),
    N_("Valid"): lambda file: plain(file.valid),
    N_("Largest m"): lambda file: plain(file.largest_m),
    N_("Column"): lambda file: file.column,
    N_("Unit"): lambda file: _(file.unit),
    N_("Period"): lambda file: plain(file.period_column),
    N_("Conversion"): lambda file: translated(plain(file.period_conversion)),
}
_FITS: Columns[FamilyFit] = {
    N_("Variable"): lambda fit: (
        _(fit.variable) + _(", {population} storms", population=word(fit.population)) * bool(fit.population)
    ),
    N_("Family"): lambda fit: translated(fit.family),
    N_("Method"): lambda fit: translated(fit.method),
    N_("Chosen"): lambda fit: plain(fit.chosen),
    "50-year": lambda fit: plain(fit.value_50_years),
    "AICc": lambda fit: fixed(fit.aicc, 1),
    "A²": lambda fit: fixed(fit.anderson_darling, 2),
    N_("Degenerate"): lambda fit: translated(plain(fit.problem)),
}
_LOSSES: Columns[LeftOut] = {
    N_("Why"): lambda loss: _(WORDS[f"left_{loss.reason}"]),
    N_("Rows"): lambda loss: plain(loss.count),
    N_("Largest m"): lambda loss: plain(loss.largest_m),
    N_("Among the extremes"): lambda loss: plain(None if loss.largest_m is None else loss.extremes),
}
_SPIKES: Columns[Spike] = {
    N_("Time"): lambda spike: spike.time,
    N_("Value m"): lambda spike: plain(spike.value_m),
    N_("Why"): lambda spike: word(spike.reason),
    N_("Left out"): lambda spike: plain(spike.dropped),
}
_SECTORS: Columns[Sector] = {
    N_("From, degrees"): lambda sector: plain(sector.from_deg),
    N_("Share"): lambda sector: f"{sum(sector.shares):.1%}",
    N_("Largest Hs m"): lambda sector: fixed(sector.largest_m, 2),
}
_FITTED_SECTORS: Columns[FittedSector] = {
    N_("Direction °"): lambda sector: plain(sector.direction_deg),
    N_("Storms from °"): lambda sector: _("{low:g} to {high:g}", low=round(sector.from_deg), high=round(sector.to_deg)),
    N_("Storms"): lambda sector: plain(sector.storms),
    N_("Threshold m"): lambda sector: fixed(sector.threshold_m, 2),
    N_("Largest Hs m"): lambda sector: fixed(sector.largest_hs_m, 2),
    N_("Family"): lambda sector: translated(sector.family),
    N_("50-year Hs m"): lambda sector: _within(sector.hs50_m, sector.hs50_low_m, sector.hs50_high_m),
    N_("Ts s"): lambda sector: fixed(sector.ts50_s, 1),
}
_ON_SECTORS = N_("Each takes the direction nearest to head-on among its storms. The intervals are of 95 %.")
_COLUMNS_READ = {
    N_("Time column"): "time_column",
    N_("Column"): "column",
    N_("Unit"): "unit",
    N_("Period column"): "period_column",
    N_("Period"): "period_conversion",
    N_("Direction column"): "direction_column",
    N_("Flag column"): "flag_column",
}
_VARIABLES = {
    N_("Hs m"): "hs",
    N_("Horizontal MN/m"): "horizontal",
    N_("Uplift MN/m"): "uplift",
    N_("Moment MN·m/m"): "moment",
}


def _within(value: float, low: float, high: float) -> str:
    interval = _("{low:.2f} to {high:.2f}", low=low, high=high)
    return f"{value:.2f} ({interval})"


def _weight(value: float | None) -> str:
    return _("none feasible") if value is None else fixed(value, 2, 1e6)


_WEIGHTS: Columns[WeightInterval] = {
    **by_period(N_("Target {beta}"), lambda found: plain(found.beta_target)),
    N_("Weight"): lambda found: _weight(found.weight_n_m),
    N_("From"): lambda found: _weight(found.low_n_m),
    N_("To"): lambda found: _weight(found.high_n_m),
}


def _return_levels(row: FitRow, datum: str) -> View:
    levels = {(level.years, level.variable): level for level in row.return_levels}

    def cell(period: int, variable: str) -> str:
        level, unit = levels[period, variable], 1 if variable == "hs" else 1e6
        return _within(level.value / unit, level.low / unit, level.high / unit)

    periods = list(dict.fromkeys(level.years for level in row.return_levels))
    fitted = {title: name for title, name in _VARIABLES.items() if (periods[0], name) in levels}
    return view("Return levels, with 95 % intervals", periods, {N_("Years"): str, **each(fitted, cell)}, datum)


def _reading_views(row: Reading) -> list[View]:
    return [
        view("Records", row.files, _FILES),
        view("Left out", row.left_out, _LOSSES),
        view("Spikes and impossible values", row.spikes, _SPIKES),
        view("Directions", [sector for sector in row.rose if sector.largest_m], _SECTORS),
    ]


def _maxima(result: FitResult) -> View:
    columns: Columns[AnnualMaximum] = {
        N_("Year"): lambda year: plain(year.year),
        N_("Hs m"): lambda year: fixed(year.hs_m, 2),
        N_("Coverage"): lambda year: f"{whole_percent(year.coverage, result.study.min_coverage):.0%}",
        N_("Time"): lambda year: plain(year.time),
        N_("Used"): lambda year: plain(year.used),
    }
    if result.results[0].holds != "series":
        del columns["Coverage"]
    return view("Annual maxima", result.results[0].annual_maxima, columns)


def inspect_views(result: InspectResult) -> list[View]:
    (row,) = result.results
    facts = {
        N_("Holds"): row.holds != "series" and _(WORDS[f"holds_{row.holds}"]),
        N_("Rows"): plain(row.rows),
        N_("Kept"): plain(row.kept),
        N_("First"): row.first,
        N_("Last"): row.last,
        N_("Usual interval"): row.interval_h and f"{row.interval_h:.3g} h",
        N_("Coverage"): row.coverage and f"{row.coverage:.1%}",
        N_("Largest"): row.largest_at and _("{height:g} m at {time}", height=row.largest_m, time=row.largest_at),
        N_("Its Ts"): row.largest_ts_s and f"{row.largest_ts_s:.4g} s",
        N_("Stations in the files"): listed(row.stations),
        N_("Position"): row.position and spelt(row.position),
    }
    for title, name in _COLUMNS_READ.items():
        facts[title] = listed([*dict.fromkeys(filter(None, (getattr(file, name) for file in row.files)))])
    facts |= {title: translated(str(facts[title])) for title in (N_("Unit"), N_("Period"))}
    senses = dict.fromkeys(file.direction_type for file in row.files if file.direction_type)
    facts[N_("Directions")] = ", ".join(_(WORDS[f"sense_{sense}"]) for sense in senses)
    columns: Columns[str] = {N_("Item"): _, N_("Found"): lambda title: str(facts[title])}
    found = view("What was read", [title for title, text in facts.items() if text], columns)
    return [found, *_reading_views(row)]


def fit_views(result: FitResult) -> list[View]:
    (row,) = result.results
    interval = [row.weight_interval] if row.weight_interval else []
    has_loads = any(level.variable != "hs" for level in row.return_levels)
    datum = datum_note([result.study.levels is not None]) if has_loads else ""
    return [
        answer(_return_levels(row, datum), "Uplift MN/m", "Moment MN·m/m"),
        answer(view("Sectors", row.sectors, _FITTED_SECTORS, _ON_SECTORS), "Threshold m", "Family", "Largest Hs m"),
        *tail_views(result),
        answer(family_view(result), "Method", "If known MN/m"),
        answer(
            view("Optimal weight, MN/m, with its 95 % interval", interval, _WEIGHTS, "For a climate that is known.")
        ),
        _maxima(result),
        view("Fits, best first", row.fits, _FITS, "A² is Anderson and Darling's statistic; smaller is better."),
        *_reading_views(row),
    ]


def tide_views(result: TideResult) -> list[View]:
    levels: Columns[TideRow] = {
        N_("Days"): lambda row: plain(row.days),
        N_("Mean sea level m"): lambda row: plain(row.mean_sea_level_m),
        N_("High water m"): lambda row: with_error(row.high_water_m, row.high_water_se_m, 3),
        N_("Scatter m"): lambda row: plain(row.sd_m),
        "Kolmogorov-Smirnov D": lambda row: plain(row.kolmogorov_smirnov),
    }
    parts: Columns[NormalPart] = {
        N_("Share"): lambda part: plain(part.weight),
        N_("Mean m"): lambda part: plain(part.mean),
        N_("Standard deviation m"): lambda part: plain(part.sd),
    }
    return [
        view("The season's daily high water", result.results, levels),
        view("Its two normal parts", result.results[0].parts, parts),
        *gauge_views(result.results[0]),
        *_reading_views(result.results[0]),
    ]
