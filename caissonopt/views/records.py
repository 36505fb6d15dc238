"""The tables of fits to records."""

from caissonopt.formatting import fixed, plain, with_error
from caissonopt.views.comparisons import family_view
from caissonopt.views.levels import datum_note
from caissonopt.views.table import Columns, View, answer, by_period, each, view
from studies.extremes.rows import AnnualMaximum, FamilyFit, FitRow, WeightInterval
from studies.extremes.sea_fit import FitResult
from studies.records.rows import FileRead
from studies.tide_fit import NormalPart, TideResult, TideRow

_FILES: Columns[FileRead] = {
    "File": lambda file: file.file,
    "Rows": lambda file: plain(file.rows),
    "Valid": lambda file: plain(file.valid),
    "Largest m": lambda file: plain(file.largest_m),
    "Column": lambda file: file.column,
    "Unit": lambda file: file.unit,
    "Period": lambda file: plain(file.period_column),
    "Conversion": lambda file: plain(file.period_conversion),
}
_FITS: Columns[FamilyFit] = {
    "Variable": lambda fit: fit.variable,
    "Family": lambda fit: fit.family,
    "Method": lambda fit: fit.method,
    "Chosen": lambda fit: plain(fit.chosen),
    "50-year": lambda fit: plain(fit.value_50_years),
    "AICc": lambda fit: fixed(fit.aicc, 1),
    "A²": lambda fit: fixed(fit.anderson_darling, 2),
    "Degenerate": lambda fit: plain(fit.problem),
}
_MAXIMA: Columns[AnnualMaximum] = {
    "Year": lambda year: plain(year.year),
    "Hs m": lambda year: fixed(year.hs_m, 2),
    "Coverage": lambda year: f"{year.coverage:.0%}",
    "Time": lambda year: plain(year.time),
    "Used": lambda year: plain(year.used),
}
_VARIABLES = {"Hs m": "hs", "Horizontal MN/m": "horizontal", "Uplift MN/m": "uplift", "Moment MN·m/m": "moment"}


def _weight(value: float | None) -> str:
    return "none feasible" if value is None else fixed(value, 2, 1e6)


_WEIGHTS: Columns[WeightInterval] = {
    **by_period("Target {beta}", lambda found: plain(found.beta_target)),
    "Weight": lambda found: _weight(found.weight_n_m),
    "From": lambda found: _weight(found.low_n_m),
    "To": lambda found: _weight(found.high_n_m),
}


def _return_levels(row: FitRow, datum: str) -> View:
    levels = {(level.years, level.variable): level for level in row.return_levels}

    def cell(period: int, variable: str) -> str:
        level, unit = levels[period, variable], 1 if variable == "hs" else 1e6
        return f"{level.value / unit:.2f} ({level.low / unit:.2f} to {level.high / unit:.2f})"

    periods = list(dict.fromkeys(level.years for level in row.return_levels))
    return view("Return levels, with 95 % intervals", periods, {"Years": str, **each(_VARIABLES, cell)}, datum)


def fit_views(result: FitResult) -> list[View]:
    (row,) = result.results
    interval = [row.weight_interval] if row.weight_interval else []
    return [
        answer(_return_levels(row, datum_note([result.study.levels is not None])), "Uplift MN/m", "Moment MN·m/m"),
        answer(family_view(result), "Method", "If known MN/m"),
        answer(
            view("Optimal weight, MN/m, with its 95 % interval", interval, _WEIGHTS, "For a climate that is known.")
        ),
        view("Annual maxima", row.annual_maxima, _MAXIMA),
        view("Fits, best first", row.fits, _FITS, "A² is Anderson and Darling's statistic; smaller is better."),
        view("Records", row.files, _FILES),
    ]


def tide_views(result: TideResult) -> list[View]:
    levels: Columns[TideRow] = {
        "Days": lambda row: plain(row.days),
        "Mean sea level m": lambda row: plain(row.mean_sea_level_m),
        "High water m": lambda row: with_error(row.high_water_m, row.high_water_se_m, 3),
        "Scatter m": lambda row: plain(row.sd_m),
        "Kolmogorov-Smirnov D": lambda row: plain(row.kolmogorov_smirnov),
    }
    parts: Columns[NormalPart] = {
        "Weight": lambda part: plain(part.weight),
        "Mean m": lambda part: plain(part.mean),
        "Standard deviation m": lambda part: plain(part.sd),
    }
    return [
        view("The season's daily high water", result.results, levels),
        view("Its two normal parts", result.results[0].parts, parts),
        view("Records", result.results[0].files, _FILES),
    ]
