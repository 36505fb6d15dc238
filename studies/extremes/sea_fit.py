"""`fit`: from a wave record to a sea area."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from limitstates.goda import Geometry, Loads
from optimizer.evaluator import Evaluator
from optimizer.gaussian import Array
from studies import methods
from studies.errors import InputError
from studies.extremes.doubts import Doubts
from studies.extremes.family_optima import family_optima, family_remarks
from studies.extremes.loads import REFERENCE_WIDTH as REFERENCE_WIDTH
from studies.extremes.loads import design_angle, design_period, filled_periods, load_series, loads_at_wall
from studies.extremes.model import ExtremeModel
from studies.extremes.options import FitOptions as FitOptions
from studies.extremes.populations import Model, TwoPopulations, parted
from studies.extremes.ranking import Sample
from studies.extremes.rows import FitRow, FittedCurve
from studies.extremes.sampling import FEWEST_YEARS, FEWEST_YEARS_OF_PEAKS, peak_samples, whole_percent, years_of
from studies.extremes.weight_interval import weight_interval
from studies.records.coverage import sampling_remarks
from studies.records.directions import meet_wall
from studies.records.reader import Record, RecordSource, read_record, reading_fields, reading_notes
from studies.remarks import Remark, gravest_first, phrase, remark, texts
from studies.rows import Document
from studies.schema import refusal, validate
from studies.seas.climate import PERIOD_EXPONENT
from studies.seas.provenance import recorded_tables
from studies.seas.schema import LOAD_NAMES, Sea
from studies.seas.site import DEFAULT_LEVEL_SD, LEVELS
from studies.seas.structure_remarks import wall_remarks
from studies.study import Context, Outcome, Row, unused_setting
from studies.toml_writer import to_toml

RETURN_PERIODS = (2, 5, 10, 20, 50, 100, 200, 500, 1000)
WEIGHT_DRAWS = 199


@dataclass(frozen=True)
class _Extremes:
    """Their fit; the rows of the Hs extremes; the rows of each one's year or storm; and the years."""

    model: Model
    peaks: list[int]
    spans: list[slice]
    years: list[Row]
    covered: float
    maxima: list[float]


def _check_length(record: Record, covered: float, usable: int, options: FitOptions) -> None:
    read = f"{record.values.size:,} valid heights in {record.rows:,} rows, the largest {record.values.max():g} m"
    short = f"too short to fit: the record covers {covered:.2f} years ({read})"
    has_peaks = covered >= 0.95 * FEWEST_YEARS_OF_PEAKS
    if options.takes_peaks and not has_peaks:
        raise InputError(f"{short}, and peaks over a threshold need {FEWEST_YEARS_OF_PEAKS:g}")
    if not options.takes_peaks and usable < FEWEST_YEARS:
        remedy = "try --method peaks" if has_peaks else f"even --method peaks needs {FEWEST_YEARS_OF_PEAKS:g} years"
        raise InputError(
            f"{short}; {usable} of its years are usable at --min-coverage {options.min_coverage:g}, and annual maxima "
            f"need {FEWEST_YEARS}; {remedy}"
        )


def _on_the_years(years: list[Row], options: FitOptions) -> Iterator[Remark]:
    for year in years:
        if year["hs_m"] and year["coverage"] < options.min_coverage:
            code = "gappy_year_kept" if year["used"] else "gappy_year_dropped"
            coverage = whole_percent(year["coverage"], options.min_coverage)
            yield remark(code, year=year["year"], coverage=coverage, hs=year["hs_m"])
        if flank := year.get("flank_hs_m"):
            yield remark("storm_across_years", year=year["year"], hs=flank)
    if calm := [str(year["year"]) for year in years if year["hs_m"] == 0]:
        yield remark("calm_years", years=", ".join(calm))


def _extremes(record: Record, series: dict[str, Array], options: FitOptions, remarks: list[Remark]) -> _Extremes:
    years, spans, covered = years_of(record, options.year_start, options.min_coverage, options.separation)
    _check_length(record, covered, len(spans), options)
    maxima = [year["hs_m"] for year in years if year["used"]]
    populations = parted(record, series, options, remarks) if options.has_two_populations else []
    if populations:
        peaks = [peak for population in populations for peak in population.peaks]
    elif options.takes_peaks:
        samples, peaks = peak_samples(record, series, covered, options.threshold, options.separation)
    else:
        samples = {name: Sample(name, np.array([x[span].max() for span in spans])) for name, x in series.items()}
        peaks = [span.start + int(record.values[span].argmax()) for span in spans]
        remarks += _on_the_years(years, options)
    if options.takes_peaks:
        reach = [record.minutes[peaks] + side * 30 * options.separation for side in (-1, 1)]
        spans = [slice(*pair) for pair in zip(*np.searchsorted(record.minutes, reach), strict=True)]
        years = [year | {"used": year["hs_m"] is not None} for year in years]
    if covered < 17:
        remarks.append(remark("short_record", years=covered))
    together = np.array([[series[name][span].max() for span in spans] for name in LOAD_NAMES])
    model = (
        TwoPopulations(populations, together, options)
        if populations
        else ExtremeModel(samples, together, options.distribution, options.estimator, options.seed)
    )
    return _Extremes(model, peaks, spans, years, covered, maxima)


def fit_geometry(options: FitOptions) -> Geometry:
    """The section for the loads; raises InputError for options that cannot go together."""
    if options.threshold and options.method != "peaks":
        raise refusal([("threshold", "goes with --method peaks")])
    if options.season and options.storm_dates:
        raise refusal([("season", "give either it or --storm-dates")])
    if options.threshold and options.has_two_populations:
        raise refusal([("threshold", "each of two populations finds its own; leave it out")])
    if options.angle and options.facing is not None:
        raise refusal([("angle", "with --facing each sea state has its own; leave it out")])
    missing = [name for name in LEVELS if getattr(options.section, name) is None]
    if missing and options.levels is None:
        raise refusal([(f"section.{name}", "is missing; add it, or give levels on the datum") for name in missing])
    tables = {"section": options.section, "levels": options.levels, "water": options.water, "wall": options.wall}
    return validate(Sea, {"name": options.name, **tables}).site.geometry


def _on_the_families(model: ExtremeModel, options: FitOptions) -> Iterator[Remark]:
    hs50 = model.return_levels("hs", [50])[0]
    yield remark(
        "families_chosen",
        hs_family=model.family("hs"),
        load_family=model.family("horizontal"),
        count=model.size,
        sample=phrase("storm_peaks" if options.takes_peaks else "annual_maxima"),
        hs=hs50["value"],
        low=hs50["low"],
        high=hs50["high"],
    )
    for names, key in ((("hs",), "waves.hs"), (LOAD_NAMES, "loads")) if options.distribution is None else ():
        if rival := model.passed_over(names):
            yield remark("lighter_tail_passed_over", family=rival[0], lead=rival[1], what=phrase(key))


def _assumptions(record: Record, model: Model, options: FitOptions) -> Iterator[Remark]:
    yield from reading_notes(record)
    yield from sampling_remarks(record)
    yield remark("record_in_deep_water" if options.deep_water else "record_at_toe")
    yield from [model.description()] if isinstance(model, TwoPopulations) else _on_the_families(model, options)
    if not options.sample_size:
        yield remark("fit_taken_as_exact")
    if options.water.level_sd is None:
        yield remark("default_level_scatter", scatter=DEFAULT_LEVEL_SD)


def _on_the_options(options: FitOptions) -> list[Remark]:
    idle = ["min_coverage"] * options.takes_peaks + ["direction_type"] * (options.facing is None)
    idle += ["hmax_model"] if options.deep_water else [] if options.hmax_model == "surf_zone" else ["shoaling"]
    aimed = options.beta is not None or options.weight_interval is not None
    idle += ["beta_period"] * (not aimed) + ["service_life"] * (not aimed or options.beta_period == "annual")
    found = [found for name in idle for found in unused_setting(name, options, name)]
    if options.beta is None:
        found.append(remark("families_uncompared"))
    if options.angle and not options.angle_reduction:
        found.append(remark("oblique_unturned", inputs=["angle_reduction"], angle=options.angle))
    return found


def _sea_tables(model: Model, period: float, angle: float, options: FitOptions) -> Row:
    shared: Row = {"storms_per_year": round(model.rate, 5)} if model.rate else {}
    shared |= {"sample_size": model.size} if options.sample_size else {}
    forces: Row = {
        "reference_width": REFERENCE_WIDTH,
        "correlation": model.correlation.tolist(),
    }
    waves = {"at": "deep_water" if options.deep_water else "toe", "period": period, "angle": angle}
    waves |= options.model_dump(include={"angle_reduction", "hmax_model", "shoaling"})
    for table, name in ((forces, "horizontal"), (waves, "hs")):
        table |= {"estimator": model.estimator(name)} if options.sample_size else {}
    return {
        "name": options.name,
        "section": options.section,
        "levels": options.levels,
        "wall": options.wall,
        "water": {"level_sd": DEFAULT_LEVEL_SD} | options.water.model_dump(exclude_none=True),
        "forces": {**forces, **shared, **{name: model.table(name) for name in LOAD_NAMES}},
        "waves": {**waves, **shared, "hs": model.table("hs")},
    }


def _as_note(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)[:1000]


def _compared(sea: Sea, model: Model, options: FitOptions, context: Context, remarks: list[Remark]) -> Row:
    """The optima that were asked for, by their keys in the row."""
    found: Row = {}
    if options.beta is not None:
        evaluator = Evaluator(options.seed, context.cache)
        found["family_optima"] = [*family_optima(sea, model, options.targets(options.beta), evaluator)]
        remarks += family_remarks(found["family_optima"])
    if options.weight_interval is not None:
        draws, targets = model.drawn_forces(WEIGHT_DRAWS), options.targets(options.weight_interval)
        found["weight_interval"] = weight_interval(sea, draws, targets, options.seed, context, remarks)
    return found


def _fitted_sea(tables: Row, extremes: _Extremes, remarks: list[Remark]) -> Sea:
    """It carries the remarks into every design. If a wild fit makes it impossible, the error shows the others."""
    years = extremes.years
    lasting = [found for found in gravest_first(remarks) if not found.code.startswith("gappy_year")]
    provenance = {
        "source": f"fitted to {extremes.covered:.1f} years of record, {years[0]['year']} to {years[-1]['year']}",
        "notes": [*map(_as_note, texts(lasting, "note"))][:50],
        "cautions": [*map(_as_note, texts(lasting, "stop", "caution"))][:50] or None,
    }
    try:
        sea = validate(Sea, tables | provenance, "the fitted sea area")
    except InputError as error:
        raise InputError("\nSTOP: ".join([str(error), *texts(lasting, "stop")]), error.problems) from None
    return validate(Sea, recorded_tables(sea, water_density=True), "the fitted sea area")


def fit_sea(files: Iterable[RecordSource], options: FitOptions, context: Context) -> Outcome:
    """One row, and the file `sea.toml`."""
    geometry = fit_geometry(options)
    record = read_record(files, "hs", options)
    remarks = record.remarks
    periods, approach = filled_periods(record, remarks), meet_wall(record, options.facing)
    if not record.values.any():
        raise InputError("every wave comes from behind the wall; --facing is the bearing from which waves come head-on")
    angles = np.full(periods.size, options.angle) if approach.angles is None else approach.angles
    series = {"hs": record.values, **load_series(record.values, periods, angles, geometry, options)}
    extremes = _extremes(record, series, options, remarks)
    model, years = extremes.model, extremes.years

    hs50 = model.return_levels("hs", [50])[0]["value"]
    period = design_period(record.values[extremes.peaks], periods[extremes.peaks], hs50, remarks)
    angle = options.angle
    if approach.angles is not None:
        angle = design_angle(series["horizontal"], angles, extremes.spans)
        remarks.append(remark("design_angle", angle=angle))

    def design_loads(hs: float) -> Loads:
        return loads_at_wall(hs, period * (hs / hs50) ** PERIOD_EXPONENT, angle, geometry, options)

    doubts = Doubts(record, model, options, geometry, design_loads, extremes.maxima, extremes.covered)
    remarks += [*doubts.remarks(), *_assumptions(record, model, options)]
    sea = _fitted_sea(_sea_tables(model, period, angle, options), extremes, remarks)
    compared = _compared(sea, model, options, context, remarks)
    row = FitRow(
        sea=sea.name,
        method="peaks" if options.takes_peaks else "annual",
        rows=record.rows,
        valid_heights=record.values.size,
        largest_hs_m=record.values.max(),
        years_covered=extremes.covered,
        hs50_m=hs50,
        ts50_s=period,
        threshold_m=model.threshold,
        storms_per_year=model.rate,
        correlation=model.correlation.tolist(),
        anderson_darling_p=model.p_values,
        annual_maxima=years,
        fits=model.fits(),
        return_levels=[level for name in series for level in model.return_levels(name, RETURN_PERIODS)],
        rose=approach.rose,
        **reading_fields(record),
        **compared,
    )
    plots = {name: FittedCurve(**model.plot_data(name)).plain() for name in series}
    remarks += [*_on_the_options(options), *wall_remarks(sea.site)]
    return Outcome([row.closed(remarks)], details=[plots], files={"sea.toml": to_toml(sea)})


class FitResult(Document):
    heading = "Extreme values of a wave record"
    methods = (
        "Every sea state is taken through Goda's formula, and the extremes of Hs and of the three loads are fitted by "
        "maximum likelihood and by L-moments. Gumbel (for peaks, the exponential) is chosen unless a sound fit beats "
        "it by 4 in AICc. Intervals come from a parametric bootstrap, and the copula from ranks.",
        methods.RECORD,
    )

    kind: Literal["fit"]
    study: FitOptions
    results: list[FitRow]
    details: list[dict[str, FittedCurve]]
