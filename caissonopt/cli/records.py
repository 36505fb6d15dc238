"""The commands that read and fit records."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from caissonopt.cli.flags import in_flags, with_groups
from caissonopt.cli.gauge_flags import WaveReadFlags
from caissonopt.cli.output import (
    AsJson,
    CacheFolder,
    Jobs,
    NoCache,
    Out,
    Verbose,
    check_out,
    check_writable,
    chosen_cache,
    deliver,
    given,
    progress_bar,
    save,
)
from caissonopt.cli.reading import Column, ReadFlags, WaveFlags, season_months, storm_days
from caissonopt.cli.reading import DateOrder as DateOrder
from caissonopt.cli.reading import DropSpikes as DropSpikes
from caissonopt.cli.reading import Missing as Missing
from caissonopt.cli.reading import Sheet as Sheet
from caissonopt.cli.reading import TimeColumn as TimeColumn
from caissonopt.cli.reading import Unit as Unit
from caissonopt.cli.site import DEPTHS, FLAGS_BY_KEY, SectionFlags
from caissonopt.cli.targets import ServiceLife
from studies.errors import InputError
from studies.seas.own_site import fit_models

if TYPE_CHECKING:
    from caissonopt.result import Result

Records = Annotated[list[Path], typer.Argument(help="CSV, text, xlsx or NetCDF files, in any order.")]
To = Annotated[
    Path | None, typer.Option(metavar="SEA.toml", help="Write the sea-area file here. An earlier one is kept as .bak.")
]
SeaName = Annotated[str | None, typer.Option(help="The sea area's name. [default: that of the --to file]")]


def _check_target(to: Path | None, out: Path | None, records: list[Path]) -> None:
    check_out(out)
    if to is None:
        return
    check_writable(to.parent, "--to")
    if to.is_dir() or to.suffix.lower() != ".toml" or to.resolve() in (record.resolve() for record in records):
        raise InputError("--to {to}: name a new sea-area file, ending in .toml", to=to)


def _sea_name(name: str | None, to: Path | None) -> str | None:
    from studies.inputs.files import readable_name

    return readable_name(chosen) if (chosen := name or (to.stem if to else None)) else None


def _save(result: "Result", to: Path | None) -> None:
    if to is not None:
        save(to, result["files"]["sea.toml"])


@with_groups
def inspect(
    records: Records,
    waves: WaveFlags,
    reading: ReadFlags,
    tide: Annotated[bool, typer.Option("--tide", help="It is a gauge's water level.")] = False,
    level_column: Column = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write a report with its plots here.")] = None,
    as_json: AsJson = False,
    verbose: Verbose = False,
) -> None:
    """Show what is read from records, however short."""
    from caissonopt import api

    check_out(out)
    result = api.inspect(records, **given(tide=tide, level_column=level_column), **waves.options(), **reading.options())
    deliver(result, as_json, out, None, verbose)


@with_groups
def fit(
    records: Records,
    section: SectionFlags,
    waves: WaveFlags,
    reading: ReadFlags,
    to: To = None,
    name: SeaName = None,
    angle: Annotated[float, typer.Option(help="Of the waves from the wall's normal, degrees.")] = 0.0,
    angle_reduction: Annotated[float | None, typer.Option(help="[default: 15; 0 with depths]")] = None,
    hmax_model: Annotated[str | None, typer.Option(help="[default: surf_zone; breaker_index with depths]")] = None,
    shoaling: Annotated[str | None, typer.Option(help="[default: nonlinear; linear with depths]")] = None,
    deep_water: Annotated[
        bool, typer.Option("--deep-water", help="The record is from deep water, not the toe.")
    ] = False,
    method: Annotated[str, typer.Option(help="annual (maxima) or peaks (over a threshold).")] = "annual",
    threshold: Annotated[float | None, typer.Option(help="Hs, m. [default: about three storms a year]")] = None,
    separation: Annotated[float, typer.Option(help="Hours under the threshold that part two storms.")] = 48.0,
    min_coverage: Annotated[float, typer.Option(help="The share of a year that makes it full.")] = 0.8,
    years: Annotated[
        float | None, typer.Option(metavar="N", help="The span of a list of storms, or of a series of storms alone.")
    ] = None,
    year_start: Annotated[int, typer.Option(help="The month in which a year starts.")] = 1,
    season: Annotated[
        str | None, typer.Option(metavar="7-10", help="Fit the storms of these months apart from the others.")
    ] = None,
    storm_dates: Annotated[
        str | None, typer.Option(metavar="FILE", help="Or those of listed dates, such as typhoons: one on each line.")
    ] = None,
    distribution: Annotated[
        str | None, typer.Option(help="gumbel, weibull2, weibull3, gev; for peaks, exponential or weibull2.")
    ] = None,
    estimator: Annotated[str | None, typer.Option(help="mle or lmoments.")] = None,
    sample_size: Annotated[bool, typer.Option(help="Write the number of values fitted, for β to allow for.")] = True,
    tail: Annotated[
        str | None, typer.Option(metavar="NAME", help="For β: unknown, typhoon or as_fitted. [default: unknown]")
    ] = None,
    one_climate: Annotated[bool, typer.Option("--one-climate", help="With --facing, write no sectors.")] = False,
    beta: Annotated[float | None, typer.Option(help="Also give the optimum by each tail and family at this β.")] = None,
    beta_period: Annotated[str | None, typer.Option(help="annual or life. [default: annual]")] = None,
    service_life: ServiceLife = None,
    weight_interval: Annotated[
        float | None, typer.Option(metavar="BETA", help="Also give the optimal weight's interval at this β.")
    ] = None,
    seed: Annotated[int, typer.Option(help="Of the bootstrap.")] = 1,
    out: Out = None,
    as_json: AsJson = False,
    jobs: Jobs = None,
    cache: CacheFolder = None,
    no_cache: NoCache = False,
    verbose: Verbose = False,
) -> None:
    """Fit a sea area to wave records or to a list of extremes. With no section, Hs alone is fitted."""
    from caissonopt import api

    _check_target(to, out, records)
    store = chosen_cache(cache, no_cache)
    setting = given(name=_sea_name(name, to), angle=angle, deep_water=deep_water) | section.tables()
    has_depths = setting.get("section", {}).keys() & set(DEPTHS)
    if has_depths or "levels" in setting:
        setting |= section.tables(whole=True)
    chosen = given(angle_reduction=angle_reduction, hmax_model=hmax_model, shoaling=shoaling)
    setting |= chosen if has_depths else fit_models(chosen, deep_water=deep_water)
    sampling = given(
        method=method, threshold=threshold, separation=separation, min_coverage=min_coverage, year_start=year_start
    )
    fitting = given(distribution=distribution, estimator=estimator, sample_size=sample_size, seed=seed)
    fitting |= given(tail=tail, one_climate=one_climate)
    fitting |= given(beta=beta, weight_interval=weight_interval, beta_period=beta_period, service_life=service_life)
    sampling |= given(years=years, season=season_months(season), storm_dates=storm_days(storm_dates))
    with in_flags(FLAGS_BY_KEY), progress_bar() as progress:
        options = setting | sampling | fitting | waves.options() | reading.options()
        result = api.fit(records, cache=store, jobs=jobs, progress=progress, **options)
    _save(result, to)
    deliver(result, as_json, out, store, verbose)


@with_groups
def fit_tide(
    records: Records,
    reading: ReadFlags,
    wave_flags: WaveFlags,
    wave_reading: WaveReadFlags,
    to: To = None,
    sea: Annotated[str | None, typer.Option(help="A sea area to copy, with this tide and surge in it.")] = None,
    name: SeaName = None,
    month: Annotated[list[int] | None, typer.Option(help="A month of the storm season. [default: 6 to 9]")] = None,
    waves: Annotated[
        list[Path] | None, typer.Option(metavar="RECORD", help="A wave record, for the surge's correlation.")
    ] = None,
    gauge_zero: Annotated[float | None, typer.Option(help="The gauge's zero, m above the datum. [default: 0]")] = None,
    level_column: Column = None,
    out: Out = None,
    as_json: AsJson = False,
    verbose: Verbose = False,
) -> None:
    """Fit the seasonal tide, the harmonic constants and the surge to gauge records."""
    from caissonopt import api

    _check_target(to, out, [*records, *(waves or ())])
    options = given(name=_sea_name(name, to), months=month, level_column=level_column, gauge_zero=gauge_zero)
    options["wave_reading"] = wave_flags.options() | wave_reading.options()
    result = api.fit_tide(records, sea=sea, waves=waves or None, **options, **reading.options())
    _save(result, to)
    deliver(result, as_json, out, None, verbose)
