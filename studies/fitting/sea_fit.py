"""`fit`: from a wave record to a sea area."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from limitstates.goda import Geometry, Loads
from optimizer.evaluator import Evaluator
from optimizer.gaussian import Array
from studies.answers.rows import Document
from studies.errors import InputError
from studies.fitting.doubts import Doubts
from studies.fitting.family_optima import family_optima, family_remarks
from studies.fitting.loads import REFERENCE_WIDTH as REFERENCE_WIDTH
from studies.fitting.loads import design_angle, design_period, filled_periods, load_series, loads_at_wall
from studies.fitting.model import ExtremeModel
from studies.fitting.options import FitOptions as FitOptions
from studies.fitting.populations import Model, TwoPopulations, parted
from studies.fitting.ranking import Sample
from studies.fitting.rows import FitRow, FittedCurve
from studies.fitting.sampling import peak_samples
from studies.fitting.sea_tables import FittedTables
from studies.fitting.sectors import fit_sectors
from studies.fitting.span import Span, separation_of, span_of
from studies.fitting.tail_choices import seas_by_tail, tail_heights, tail_optima
from studies.fitting.too_high import refuse_impossible_height
from studies.fitting.weight_interval import weight_interval
from studies.inputs.schema import refusal, validate
from studies.inputs.toml_writer import to_toml
from studies.records.coverage import sampling_remarks
from studies.records.directions import meet_wall
from studies.records.failing import showing_cautions
from studies.records.reader import Record, RecordSource, read_record, reading_fields, reading_notes
from studies.running.study import Context, Outcome, Row, unused_setting
from studies.seas.climate import PERIOD_EXPONENT
from studies.seas.schema import LOAD_NAMES, Sea
from studies.seas.site import DEFAULT_LEVEL_SD, LEVELS
from studies.seas.structure_remarks import wall_remarks
from studies.seas.tail import prior_of
from studies.text import methods
from studies.text.language import N_
from studies.text.remarks import Remark, as_notes, gravest_first, phrase, remark

RETURN_PERIODS = (2, 5, 10, 20, 50, 100, 200, 500, 1000)
WEIGHT_DRAWS = 199


@dataclass(frozen=True)
class _Extremes:
    """The extremes' fit; the rows of the Hs extremes; and the rows of each one's year or storm."""

    model: Model
    peaks: list[int]
    stretches: list[slice]


def _extremes(
    record: Record, series: dict[str, Array], span: Span, options: FitOptions, remarks: list[Remark]
) -> _Extremes:
    populations = parted(record, series, span.length, options, remarks) if options.has_two_populations else []
    stretches, separation = span.usable, separation_of(record, options)
    if populations:
        peaks = [peak for population in populations for peak in population.peaks]
    elif span.takes_peaks:
        samples, peaks = peak_samples(record, series, span.length, options.threshold, separation)
    else:
        samples = {name: Sample(name, np.array([x[year].max() for year in stretches])) for name, x in series.items()}
        peaks = [year.start + int(record.values[year].argmax()) for year in stretches]
    if span.takes_peaks:
        reach = [record.minutes[peaks] + side * 30 * separation for side in (-1, 1)]
        stretches = [slice(*pair) for pair in zip(*np.searchsorted(record.minutes, reach), strict=True)]
    if span.length < 17:
        remarks.append(remark("short_record", years=span.length))
    loads = [[series[name][each].max() for each in stretches] for name in LOAD_NAMES if name in series]
    together = np.array(loads).reshape(len(loads), len(stretches))
    model = (
        TwoPopulations(populations, together, options)
        if populations
        else ExtremeModel(samples, together, options.distribution, options.estimator, options.seed)
    )
    return _Extremes(model, peaks, stretches)


def fit_geometry(options: FitOptions) -> Geometry | None:
    """The section for the loads, if one is given; raises InputError for options that cannot go together."""
    if options.threshold and options.method != "peaks" and options.years is None:
        raise refusal([("threshold", N_("goes with --method peaks"))])
    if options.season and options.storm_dates:
        raise refusal([("season", N_("give either it or --storm-dates"))])
    if options.threshold and options.has_two_populations:
        raise refusal([("threshold", N_("each of two populations finds its own; leave it out"))])
    if options.angle and options.facing is not None:
        raise refusal([("angle", N_("with --facing each sea state has its own; leave it out"))])
    if prior_of(options.tail) and not options.sample_size:
        raise refusal([("tail", N_("needs the size of the sample, which was to be left out of the file"))])
    missing = [name for name in LEVELS if getattr(options.section, name) is None]
    if len(missing) == len(LEVELS) and options.levels is None and not options.section.standard:
        if aims := [name for name in ("beta", "weight_interval") if getattr(options, name) is not None]:
            raise refusal([(name, N_("needs a section; give its levels, or leave this out")) for name in aims])
        return None
    if missing and options.levels is None:
        raise refusal([(f"section.{name}", N_("is missing; add it, or give levels on the datum")) for name in missing])
    tables = {"section": options.section, "levels": options.levels, "water": options.water, "wall": options.wall}
    return validate(Sea, {"name": options.name, **tables}).site.geometry


def _on_the_families(model: ExtremeModel, options: FitOptions) -> Iterator[Remark]:
    hs50 = model.return_levels("hs", [50])[0]
    facts: Row = {"hs_family": model.family("hs"), "count": model.size, "hs": hs50["value"]}
    facts |= {
        "sample": phrase("storm_peaks" if model.rate else "annual_maxima"),
        "low": hs50["low"],
        "high": hs50["high"],
    }
    groups: dict[str, tuple[str, ...]] = {"waves.hs": ("hs",)}
    if "horizontal" in model.samples:
        groups["loads"] = LOAD_NAMES
        yield remark("families_chosen", load_family=model.family("horizontal"), **facts)
    else:
        yield remark("family_chosen", **facts)
    for key, names in groups.items() if options.distribution is None else ():
        if rival := model.passed_over(names):
            yield remark("lighter_tail_passed_over", family=rival[0], lead=rival[1], what=phrase(key))


def _assumptions(record: Record, model: Model, options: FitOptions) -> Iterator[Remark]:
    yield from reading_notes(record)
    yield remark("record_in_deep_water" if options.deep_water else "record_at_toe")
    yield from [model.description()] if isinstance(model, TwoPopulations) else _on_the_families(model, options)
    if not options.sample_size:
        yield remark("fit_taken_as_exact")


def _on_the_options(options: FitOptions, takes_peaks: bool) -> list[Remark]:
    is_aimed = options.beta is not None or options.weight_interval is not None
    is_idle = {
        "min_coverage": takes_peaks,
        "direction_type": options.facing is None,
        "one_climate": options.facing is None,
        "hmax_model": options.deep_water,
        "shoaling": not options.deep_water and options.hmax_model != "surf_zone",
        "beta_period": not is_aimed,
        "service_life": not is_aimed or options.beta_period == "annual",
    }
    found = [found for name in is_idle if is_idle[name] for found in unused_setting(name, options, name)]
    if options.distribution and prior_of(options.written_tail):
        found.append(remark("family_not_behind_beta"))
    if options.angle and not options.angle_reduction:
        found.append(remark("oblique_unturned", inputs=["angle_reduction"], angle=options.angle))
    return found


def _compared(sea: Sea, tables: FittedTables, context: Context, remarks: list[Remark]) -> Row:
    """What each tail gives, and the optima that were asked for, by their keys in the row."""
    model, options, by_tail = tables.model, tables.options, seas_by_tail(tables)
    found: Row = {"tails": [*tail_heights(by_tail, tables)]}
    if options.beta is not None:
        evaluator, targets = Evaluator(options.seed, context.cache), options.targets(options.beta)
        as_fitted = replace(tables, sectors=(), tail="as_fitted" if tables.tail else None).sea()
        found["tail_optima"] = [*tail_optima(by_tail, tables, targets, evaluator)]
        found["family_optima"] = [*family_optima(as_fitted, model, targets, evaluator)]
        remarks += family_remarks(found["family_optima"], found["tail_optima"])
    if options.weight_interval is not None:
        draws, targets = model.drawn_forces(WEIGHT_DRAWS), options.targets(options.weight_interval)
        found["weight_interval"] = weight_interval(sea, draws, targets, options.seed, context, remarks)
    return found


def _provenance(span: Span, remarks: list[Remark]) -> Row:
    """The keys by which the sea area names its record, and carries the remarks into every design."""
    source = N_("fitted to a list of {length:.1f} years", length=span.length)
    if years := span.years:
        source = N_(
            "fitted to {length:.1f} years of record, {year} to {last}",
            length=span.length,
            year=years[0]["year"],
            last=years[-1]["year"],
        )
    lasting = [found for found in gravest_first(remarks) if not found.code.startswith("gappy_year")]
    return {"source": source, "notes": [], **as_notes(lasting)}


def _fit_record(record: Record, geometry: Geometry | None, options: FitOptions, context: Context) -> Outcome:
    remarks = record.remarks
    periods, approach = filled_periods(record, remarks), meet_wall(record, options.facing)
    if not record.values.any():
        raise InputError("every wave comes from behind the wall; --facing is the bearing from which waves come head-on")
    remarks += sampling_remarks(record)
    angles = np.full(periods.size, options.angle) if approach.angles is None else approach.angles
    span, series = span_of(record, options, remarks), {"hs": record.values}
    if geometry:
        series |= load_series(record.values, periods, angles, geometry, options)
    extremes = _extremes(record, series, span, options, remarks)
    model, heights = extremes.model, record.values[extremes.peaks]

    level50 = model.return_levels("hs", [50])[0]
    hs50, sectors = level50["value"], fit_sectors(record, periods, span, level50, options, remarks)
    period = design_period(heights, periods[extremes.peaks], hs50, remarks)
    angle = options.angle
    if approach.angles is not None:
        angle = design_angle(series["horizontal" if geometry else "hs"], angles, extremes.stretches)
    if approach.angles is not None and not sectors:
        remarks.append(remark("design_angle" if geometry else "design_angle_of_heights", angle=angle))

    def design_loads(hs: float, geometry: Geometry) -> Loads:
        return loads_at_wall(hs, period * (hs / hs50) ** PERIOD_EXPONENT, angle, geometry, options)

    remarks += Doubts(record, model, options, geometry, design_loads, span).remarks()
    remarks += _assumptions(record, model, options)
    if geometry and options.water.level_sd is None:
        remarks.append(remark("default_level_scatter", scatter=DEFAULT_LEVEL_SD))
    toe_depth = geometry.depth if geometry and not options.deep_water else None
    refuse_impossible_height(hs50, record, heights, toe_depth, remarks)
    tables = FittedTables(model, period, angle, sectors, options.written_tail, options, has_loads=bool(geometry))
    sea = tables.sea(_provenance(span, remarks))
    compared = _compared(sea, tables, context, remarks)
    row = FitRow(
        sea=sea.name,
        method="peaks" if span.takes_peaks else "annual",
        rows=record.rows,
        valid_heights=record.values.size,
        largest_hs_m=record.values.max(),
        years_covered=span.length,
        hs50_m=hs50,
        ts50_s=period,
        threshold_m=model.threshold,
        storms_per_year=model.rate,
        correlation=model.correlation.tolist(),
        anderson_darling_p=model.p_values,
        annual_maxima=[year | {"used": year["hs_m"] is not None} if span.takes_peaks else year for year in span.years],
        fits=model.fits(),
        return_levels=[level for name in series for level in model.return_levels(name, RETURN_PERIODS)],
        rose=approach.rose,
        sectors=[sector.row for sector in sectors],
        **reading_fields(record),
        **compared,
    )
    plots = {name: FittedCurve(**model.plot_data(name)).plain() for name in series}
    remarks += [*_on_the_options(options, span.takes_peaks), *wall_remarks(sea.site)]
    if options.beta is None:
        remarks.append(remark("families_uncompared" if geometry else "fitted_without_section"))
    return Outcome([row.closed(remarks)], details=[plots], files={"sea.toml": to_toml(sea)})


def fit_sea(files: Iterable[RecordSource], options: FitOptions, context: Context) -> Outcome:
    """One row, and the file `sea.toml`. An error shows the cautions that were found before it."""
    geometry = fit_geometry(options)
    record = read_record(files, "hs", options)
    with showing_cautions(record.remarks):
        return _fit_record(record, geometry, options, context)


class FitResult(Document):
    heading = N_("Extreme values of a wave record")
    methods = (
        N_(
            "The extremes of Hs are fitted, and with a section those of Goda's three loads under every sea state, "
            "by maximum likelihood and by L-moments. Gumbel (for peaks, the exponential) is chosen unless a sound "
            "fit beats it by 4 in AICc. Intervals come from a parametric bootstrap, and the copula from ranks."
        ),
        N_(
            "Unless its tail is as fitted, β takes the extremes as GEV, or storm peaks as generalized Pareto, and "
            "averages over the posterior of their parameters. The shape has a normal prior, and the three loads "
            "share it."
        ),
        methods.RECORD,
    )

    kind: Literal["fit"]
    study: FitOptions
    results: list[FitRow]
    details: list[dict[str, FittedCurve]]
