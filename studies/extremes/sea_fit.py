"""`fit`: from a wave record to a sea area."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from limitstates.goda import Geometry
from limitstates.waves import deep_water_length, turned_angle
from optimizer.evaluator import Evaluator
from optimizer.gaussian import Array
from studies import methods
from studies.caisson.inputs import Beta, ServiceLife, Targets
from studies.errors import InputError
from studies.extremes.family_optima import family_optima, family_remarks
from studies.extremes.model import ExtremeModel
from studies.extremes.ranking import Sample
from studies.extremes.rows import FitRow, FittedCurve
from studies.extremes.sampling import FEWEST_YEARS, FEWEST_YEARS_OF_PEAKS, peak_samples, years_of
from studies.extremes.weight_interval import weight_interval
from studies.records.options import ReadOptions
from studies.records.reader import Record, read_record, reading_notes
from studies.remarks import Remark, phrase, remark, texts
from studies.rows import Document
from studies.schema import Name, Within, refusal, validate
from studies.seas.climate import PERIOD_EXPONENT, WIND_SEA_PERIOD_RATIO, SeaState, WaveModel
from studies.seas.levels import DatumLevels
from studies.seas.provenance import recorded_tables
from studies.seas.schema import LOAD_NAMES, Angle, Sea
from studies.seas.site import DEFAULT_LEVEL_SD, LEVELS
from studies.seas.structure_remarks import wall_remarks
from studies.seas.tables import Section, Water
from studies.seas.wall import WallTable
from studies.seas.waves import AngleReduction, HmaxModel, Shoaling
from studies.study import Context, Outcome, Row, unused_setting
from studies.toml_writer import to_toml

RETURN_PERIODS = (2, 5, 10, 20, 50, 100, 200, 500, 1000)
REFERENCE_WIDTH = 10.0
WEIGHT_DRAWS = 199


class FitOptions(ReadOptions):
    """The section for which the loads are computed, and how to fit."""

    name: Name = "fitted"
    section: Section = Section()
    levels: DatumLevels | None = None
    water: Water = Water()
    wall: WallTable | None = None
    angle: Angle = 0.0
    angle_reduction: AngleReduction = 0.0
    hmax_model: HmaxModel = "breaker_index"
    shoaling: Shoaling = "linear"
    deep_water: bool = False
    method: Literal["annual", "peaks"] = "annual"
    threshold: Annotated[float, Within(0.05, 25, "m")] | None = None
    separation: Annotated[float, Within(1, 720, "hours")] = 48.0
    min_coverage: Annotated[float, Within(0, 1, above="write 80 % as 0.8")] = 0.8
    year_start: int = Field(1, ge=1, le=12)
    distribution: Literal["gumbel", "weibull2", "weibull3", "gev", "exponential"] | None = None
    estimator: Literal["mle", "lmoments"] | None = None
    sample_size: bool = Field(True, description="whether the file says how many values were fitted, for β to allow for")
    beta: Beta | None = Field(None, description="given, the optimum is shown under each sound family")
    weight_interval: Beta | None = None
    beta_period: Literal["annual", "life"] = "annual"
    service_life: ServiceLife = 50
    seed: int = Field(1, ge=0, le=2**32 - 1)

    def targets(self, beta: float) -> Targets:
        """One of its two β, and no other target."""
        return Targets(beta=[beta], beta_period=self.beta_period, service_life=self.service_life, first_passage=[])


def _periods(record: Record, remarks: list[Remark]) -> Array:
    """Ts for every sea state. A missing one follows the height as it does in the record's highest seas."""
    known = np.isfinite(record.periods)
    ratio = WIND_SEA_PERIOD_RATIO
    if known.any():
        heights, periods = record.values[known], record.periods[known]
        high = heights >= np.quantile(heights, 0.99)
        ratio = float(np.median(periods[high] / heights[high] ** PERIOD_EXPONENT))
    if not known.all():
        remarks.append(remark("periods_filled", missing=int(np.count_nonzero(~known)), count=known.size, ratio=ratio))
    return np.where(known, record.periods, ratio * record.values**PERIOD_EXPONENT)


def _load_series(heights: Array, periods: Array, geometry: Geometry, options: FitOptions) -> dict[str, Array]:
    loads, angle = np.empty((3, heights.size)), turned_angle(options.angle, options.angle_reduction)
    model = WaveModel(options.hmax_model == "surf_zone", options.shoaling == "nonlinear")
    for start in range(0, heights.size, 65_536):
        block = slice(start, start + 65_536)
        hs, ts = heights[block], periods[block]
        hs, hmax = (
            model.from_deep_water(hs, ts, geometry) if options.deep_water else (hs, model.highest(hs, ts, geometry))
        )
        found = SeaState(hs, ts, hmax, angle).loads(geometry)
        loads[:, block] = found.horizontal, found.uplift_per_width * REFERENCE_WIDTH, found.moment
    return dict(zip(LOAD_NAMES, loads, strict=True))


@dataclass(frozen=True)
class _Extremes:
    """The samples; the rows of the Hs extremes; the three loads side by side, for their copula; and the years."""

    samples: dict[str, Sample]
    peaks: list[int]
    together: Array
    years: list[Row]
    covered: float


def _extremes(record: Record, series: dict[str, Array], options: FitOptions, remarks: list[Remark]) -> _Extremes:
    years, spans, covered = years_of(record, options.year_start, options.min_coverage)
    read = (
        f"{record.values.size:,} valid heights in {sum(file['rows'] for file in record.files):,} rows, the largest "
        f"{record.values.max():g} m"
    )
    if options.method == "peaks":
        if covered < FEWEST_YEARS_OF_PEAKS * 0.95:
            raise InputError(
                f"too short to fit: the record covers {covered:.2f} years ({read}), and peaks over a threshold "
                f"need {FEWEST_YEARS_OF_PEAKS:g}"
            )
        samples, peaks = peak_samples(record, series, covered, options.threshold, options.separation)
        reach = [record.minutes[peaks] + side * 30 * options.separation for side in (-1, 1)]
        spans = [slice(*pair) for pair in zip(*np.searchsorted(record.minutes, reach), strict=True)]
        years = [year | {"used": year["hs_m"] is not None} for year in years]
    else:
        if len(spans) < FEWEST_YEARS:
            remedy = (
                "try --method peaks"
                if covered >= FEWEST_YEARS_OF_PEAKS * 0.95
                else f"even --method peaks needs {FEWEST_YEARS_OF_PEAKS:g} years"
            )
            raise InputError(
                f"too short to fit: the record covers {covered:.2f} years ({read}); {len(spans)} of its years "
                "are usable at "
                f"--min-coverage {options.min_coverage:g}, and annual maxima need {FEWEST_YEARS}; {remedy}"
            )
        samples = {
            name: Sample(name, np.array([values[span].max() for span in spans])) for name, values in series.items()
        }
        peaks = [span.start + int(record.values[span].argmax()) for span in spans]
        for year in (year for year in years if year["hs_m"] and year["coverage"] < options.min_coverage):
            code = "gappy_year_kept" if year["used"] else "gappy_year_dropped"
            remarks.append(remark(code, year=year["year"], coverage=year["coverage"], hs=year["hs_m"]))
    if covered < 17:
        remarks.append(remark("short_record", years=covered))
    together = np.array([[series[name][span].max() for span in spans] for name in LOAD_NAMES])
    return _Extremes(samples, peaks, together, years, covered)


def _design_period(heights: Array, periods: Array, hs50: float, remarks: list[Remark]) -> float:
    period = float(np.median(periods / heights**PERIOD_EXPONENT) * hs50**PERIOD_EXPONENT)
    shortest = float(np.sqrt(hs50 / 0.07 / deep_water_length(1.0)))
    if period < shortest:
        remarks.append(remark("periods_too_short", period=period))
    return round(min(max(period, shortest), 30.0), 2)


def fit_geometry(options: FitOptions) -> Geometry:
    """The section for the loads; raises InputError for options that cannot go together."""
    if options.threshold and options.method != "peaks":
        raise refusal([("threshold", "goes with --method peaks")])
    missing = [name for name in LEVELS if getattr(options.section, name) is None]
    if missing and options.levels is None:
        raise refusal([(f"section.{name}", "is missing; add it, or give levels on the datum") for name in missing])
    tables = {"section": options.section, "levels": options.levels, "water": options.water, "wall": options.wall}
    return validate(Sea, {"name": options.name, **tables}).site.geometry


def _doubts(model: ExtremeModel) -> Iterator[Remark]:
    for name, p in model.p_values.items():
        if p < 0.05:
            what = phrase("waves.hs" if name == "hs" else f"forces.{name}")
            yield remark("poor_fit", family=model.chosen[name].family, what=what, p=p)
    if (largest := float(model.samples["hs"].values.max())) > model.return_levels("hs", [50])[0]["high"]:
        yield remark("record_above_fit", hs=largest)


def _assumptions(record: Record, model: ExtremeModel, options: FitOptions) -> Iterator[Remark]:
    hs50 = model.return_levels("hs", [50])[0]
    yield from reading_notes(record)
    yield remark("record_in_deep_water" if options.deep_water else "record_at_toe")
    yield remark(
        "families_chosen",
        hs_family=model.chosen["hs"].family,
        load_family=model.chosen["horizontal"].family,
        count=model.samples["hs"].values.size,
        sample=phrase("storm_peaks" if options.method == "peaks" else "annual_maxima"),
        hs=hs50["value"],
        low=hs50["low"],
        high=hs50["high"],
    )
    for names, key in ((("hs",), "waves.hs"), (LOAD_NAMES, "loads")) if options.distribution is None else ():
        if rival := model.passed_over(names):
            yield remark("lighter_tail_passed_over", family=rival[0], lead=rival[1], what=phrase(key))
    if not options.sample_size:
        yield remark("fit_taken_as_exact")
    if options.water.level_sd is None:
        yield remark("default_level_scatter", scatter=DEFAULT_LEVEL_SD)


def _on_the_options(options: FitOptions) -> list[Remark]:
    idle = ["min_coverage"] if options.method == "peaks" else ["separation"]
    idle += ["hmax_model"] if options.deep_water else [] if options.hmax_model == "surf_zone" else ["shoaling"]
    aimed = options.beta is not None or options.weight_interval is not None
    idle += ["beta_period"] * (not aimed) + ["service_life"] * (not aimed or options.beta_period == "annual")
    found = [found for name in idle for found in unused_setting(name, options, name)]
    if options.beta is None:
        found.append(remark("families_uncompared"))
    if options.angle and not options.angle_reduction:
        found.append(remark("oblique_unturned", inputs=["angle_reduction"], angle=options.angle))
    return found


def _sea_tables(model: ExtremeModel, period: float, options: FitOptions) -> Row:
    rate = model.samples["hs"].rate
    shared: Row = {"storms_per_year": round(rate, 5)} if rate else {}
    shared |= {"sample_size": model.samples["hs"].values.size} if options.sample_size else {}
    forces: Row = {
        "reference_width": REFERENCE_WIDTH,
        "correlation": model.correlation.tolist(),
    }
    waves = {"at": "deep_water" if options.deep_water else "toe", "period": period}
    waves |= options.model_dump(include={"angle", "angle_reduction", "hmax_model", "shoaling"})
    for table, name in ((forces, "horizontal"), (waves, "hs")):
        table |= {"estimator": model.chosen[name].method} if options.sample_size else {}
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


def _compared(sea: Sea, model: ExtremeModel, options: FitOptions, context: Context, remarks: list[Remark]) -> Row:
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


def fit_sea(files: Iterable[tuple[str, bytes]], options: FitOptions, context: Context) -> Outcome:
    """One row, and the file `sea.toml`."""
    geometry = fit_geometry(options)
    record = read_record(files, "hs", options)
    remarks = list(record.remarks)
    periods = _periods(record, remarks)
    series = {"hs": record.values, **_load_series(record.values, periods, geometry, options)}
    extremes = _extremes(record, series, options, remarks)
    model = ExtremeModel(extremes.samples, extremes.together, options.distribution, options.estimator, options.seed)

    hs50, heights = model.return_levels("hs", [50])[0]["value"], extremes.samples["hs"]
    period = _design_period(record.values[extremes.peaks], periods[extremes.peaks], hs50, remarks)
    remarks += [*_doubts(model), *_assumptions(record, model, options)]
    years, lasting = extremes.years, [found for found in remarks if not found.code.startswith("gappy_year")]
    provenance = {
        "source": f"fitted to {extremes.covered:.1f} years of record, {years[0]['year']} to {years[-1]['year']}",
        "notes": [*map(_as_note, texts(lasting, "note"))],
        "cautions": [*map(_as_note, texts(lasting, "stop", "caution"))][:50] or None,
    }
    sea = validate(Sea, _sea_tables(model, period, options) | provenance, "the fitted sea area")
    sea = validate(Sea, recorded_tables(sea, water_density=True), "the fitted sea area")
    compared = _compared(sea, model, options, context, remarks)
    row = FitRow(
        sea=sea.name,
        method=options.method,
        rows=sum(file["rows"] for file in record.files),
        valid_heights=record.values.size,
        largest_hs_m=record.values.max(),
        years_covered=extremes.covered,
        hs50_m=hs50,
        ts50_s=period,
        threshold_m=heights.threshold or None,
        storms_per_year=heights.rate,
        correlation=model.correlation.tolist(),
        anderson_darling_p=model.p_values,
        annual_maxima=years,
        fits=model.fits(),
        return_levels=[level for name in series for level in model.return_levels(name, RETURN_PERIODS)],
        files=record.files,
        spikes=record.spikes,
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
