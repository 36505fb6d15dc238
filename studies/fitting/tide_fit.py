"""`fit-tide`: the two-normal model of a season's daily high water, and the surge, from a gauge record."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Annotated, Literal

import numpy as np
from pydantic import Field
from scipy.special import ndtr

from optimizer.gaussian import Array
from studies.answers.rows import Document, InSea, ResultRow
from studies.errors import InputError
from studies.fitting.gauge.correlation import read_waves
from studies.fitting.gauge.rows import Harmonics, MeanLevelTrace, SurgeFit
from studies.fitting.gauge.sea_file import with_surge
from studies.fitting.gauge.surge_fit import Findings, Setting, fit_surge
from studies.fitting.rows import FittedCurve
from studies.fitting.sampling import covered_minutes
from studies.inputs.schema import Name, Within, refusal, validate
from studies.inputs.toml_writer import to_toml
from studies.parts import Part
from studies.records.failing import showing_cautions
from studies.records.options import ReadOptions, WaveOptions
from studies.records.reader import Record, RecordSource, read_record, reading_fields, reading_notes
from studies.records.rows import Reading
from studies.records.times import MINUTES_PER_DAY
from studies.running.runner import single_threaded
from studies.running.study import Outcome
from studies.seas.resolve import with_changes
from studies.seas.schema import Sea
from studies.text import methods
from studies.text.language import N_
from studies.text.remarks import Remark, remark

FEWEST_DAYS = 60

_FULL_DAY = 0.8
_SPRING_NEAP_DAYS = 15


class TideOptions(ReadOptions):
    """The storm season, as months from 1."""

    name: Name = "fitted-tide"
    months: Annotated[list[Annotated[int, Field(ge=1, le=12)]], Field(min_length=1, max_length=12)] = [6, 7, 8, 9]
    gauge_zero: Annotated[float, Within(-20, 20, "m")] | None = Field(None, description="m above the datum")
    wave_reading: WaveOptions | None = Field(None, description="how to read the wave record")


class NormalPart(Part):
    weight: float
    mean: float
    sd: float


class HighWaters(InSea):
    days: int
    mean_sea_level_m: float
    high_water_m: float
    high_water_se_m: float
    sd_m: float
    kolmogorov_smirnov: float
    parts: list[NormalPart]


class TideRow(ResultRow, Reading, HighWaters):
    """The season's daily high water; with a full year, the harmonic constants; and with enough years, the surge."""

    harmonics: Harmonics | None = None
    surge: SurgeFit | None = None


class Histogram(Part):
    """Of the daily high waters, with the data of the other figures where there are any."""

    edges: list[float]
    density: list[float]
    mean_level: MeanLevelTrace | None = None
    surge: FittedCurve | None = None


class TideResult(Document):
    heading = N_("Seasonal tide of a gauge record")
    methods = (
        N_("Two normals are fitted by maximum likelihood to the season's daily high waters, about their mean."),
        N_(
            "Where the record is long enough, UTide analyses each year's hourly levels by least squares, with nodal "
            "factors. The annual maxima of the skew surge are fitted by a Gumbel, unless a heavier tail beats it by 4 "
            "in AICc. Intervals come from a parametric bootstrap, and the correlation with the waves from Kendall's τ."
        ),
        methods.RECORD,
    )

    kind: Literal["fit-tide"]
    study: TideOptions
    results: list[TideRow]
    details: list[Histogram]


def _daily_highs(record: Record, months: list[int]) -> tuple[Array, int]:
    """The highest level of each day of the season that was observed nearly throughout, and how many were not."""
    days, starts = np.unique(record.minutes // MINUTES_PER_DAY, return_index=True)
    in_season = np.isin(days.astype("datetime64[D]").astype("datetime64[M]").astype(int) % 12 + 1, months)
    full = np.array(
        [covered_minutes(day, 120) >= _FULL_DAY * MINUTES_PER_DAY for day in np.split(record.minutes, starts[1:])]
    )
    return np.maximum.reduceat(record.values, starts)[in_season & full], int(np.count_nonzero(in_season & ~full))


def two_normals(values: Array) -> tuple[Array, Array, Array]:
    """Weights, means and standard deviations by expectation-maximization, the best of several starts."""
    best, floor = (-np.inf, np.zeros((3, 2))), 0.1 * values.std()  # without a floor, one part collapses on a value
    splits = [values > np.quantile(values, share) for share in (0.25, 0.5, 0.75)] + [np.abs(values) > values.std()]
    for split in splits:
        shares, likelihood = 0.05 + 0.9 * np.array([~split, split]), -np.inf
        for _ in range(2000):
            totals = shares.sum(axis=1)
            means = shares @ values / totals
            squares = (values - means[:, None]) ** 2
            sds = np.maximum(np.sqrt((shares * squares).sum(axis=1) / totals), floor)
            densities = (totals / values.size / sds)[:, None] * np.exp(-squares / (2 * sds[:, None] ** 2)) + 1e-300
            shares, previous, likelihood = (
                densities / densities.sum(axis=0),
                likelihood,
                np.log(densities.sum(axis=0)).sum(),
            )
            if likelihood - previous < 1e-6:
                break
        if likelihood > best[0]:
            best = likelihood, np.array([totals / values.size, means, sds])[:, np.argsort(means)]
    return best[1][0], best[1][1], best[1][2]


def fit_tide(
    files: Iterable[RecordSource],
    options: TideOptions,
    sea: Sea | None = None,
    waves: Sequence[RecordSource] | None = None,
) -> Outcome:
    """One row, and the file `sea.toml`: the given sea area with this tide and surge, or one with those alone."""
    if waves is None and options.wave_reading not in (None, WaveOptions()):
        raise refusal([("wave_reading", N_("the flags for a wave record go with --waves"))])
    wave_record = None if waves is None else read_waves(waves, options.wave_reading or WaveOptions())
    record = read_record(files, "level", options)
    if options.gauge_zero:
        record.values = record.values + options.gauge_zero
    with showing_cautions(record.remarks), single_threaded():
        row, histogram, fitted = _fit_high_waters(record, options, sea)
        found = fit_surge(record, Setting(options.months, options.drop_spikes, fitted.levels, wave_record))
    zero = remark("gauge_zero") if options.gauge_zero is None else remark("gauge_zero_given", zero=options.gauge_zero)
    text = with_surge(fitted, found.table, found.remarks) if found.table else to_toml(fitted)
    row = row.model_copy(update=found.fields).closed([zero, *found.remarks, *_on_the_use(found, fitted, wave_record)])
    return Outcome([row], details=[histogram.model_copy(update=found.details)], files={"sea.toml": text})


def _on_the_use(found: Findings, sea: Sea, waves: Record | None) -> Iterator[Remark]:
    """What became of the surge, of one that the sea area had, and of the wave record."""
    if found.table and sea.levels is None:
        yield remark("surge_needs_levels")
    if sea.surge:
        yield remark("surge_replaced" if found.table else "surge_not_refitted")
    if waves:
        yield from waves.remarks if found.table else [remark("waves_without_surge")]


def _fit_high_waters(record: Record, options: TideOptions, sea: Sea | None) -> tuple[TideRow, Histogram, Sea]:
    """The season's daily high water, and the sea area with that as its [tide]."""
    highs, gappy = _daily_highs(record, options.months)
    if highs.size < FEWEST_DAYS:
        raise InputError(
            "too short to fit: {size} days of months {months} are observed at least every two hours for "
            "{full_day:.0%} of the day, and {fewest_days} are needed; give a longer record, or another --month",
            size=highs.size,
            months=options.months,
            full_day=_FULL_DAY,
            fewest_days=FEWEST_DAYS,
        )
    if highs.std() < 0.002:
        raise InputError(
            "the daily high waters hardly differ, so nothing can be fitted; check --unit and --level-column"
        )
    deviations = np.sort(highs - highs.mean())
    weights, means, sds = two_normals(deviations)
    shares = weights @ ndtr((deviations - means[:, None]) / sds[:, None])
    parts = [
        dict(zip(("weight", "mean", "sd"), part, strict=True)) for part in np.round([weights, means, sds], 5).T.tolist()
    ]
    levels = {"mean_sea_level": round(float(record.values.mean()), 4), "high_water": round(float(highs.mean()), 4)}
    fitted = with_changes(
        sea or validate(Sea, {"name": options.name}),
        {"name": options.name, "tide": {"parts": parts, **levels}},
        N_("the fitted tide"),
    )
    row = TideRow(
        sea=fitted.name,
        days=highs.size,
        mean_sea_level_m=levels["mean_sea_level"],
        high_water_m=levels["high_water"],
        high_water_se_m=highs.std() * np.sqrt(_SPRING_NEAP_DAYS / highs.size),
        sd_m=highs.std(),
        kolmogorov_smirnov=np.abs(shares - (np.arange(highs.size) + 0.5) / highs.size).max() + 0.5 / highs.size,
        parts=parts,
        **reading_fields(record),
    )
    remarks = [
        *record.remarks,
        *reading_notes(record),
        remark("spring_neap", days=_SPRING_NEAP_DAYS),
    ]
    remarks += [remark("gappy_days", count=gappy)] if gappy else []
    counts, edges = np.histogram(deviations, bins=min(40, highs.size // 8), density=True)
    histogram = Histogram(edges=edges.tolist(), density=counts.tolist())
    return row.closed(remarks), histogram, fitted
