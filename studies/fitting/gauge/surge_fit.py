"""The steps from a gauge's readings to its harmonic constants and its [surge] table."""

import math
from dataclasses import dataclass, field

import numpy as np

from studies.errors import InputError
from studies.fitting.gauge import doubts
from studies.fitting.gauge.correlation import correlation_with
from studies.fitting.gauge.extremes import SurgeExtremes
from studies.fitting.gauge.harmonics import (
    FULL_DAYS,
    MAIN,
    Analysis,
    Constants,
    analyse,
    constituents,
    present_constants,
)
from studies.fitting.gauge.maxima import Maximum, annual_maxima
from studies.fitting.gauge.mean_level import MeanLevel, mean_level
from studies.fitting.gauge.readings import hourly_readings
from studies.fitting.gauge.rows import Harmonics, SurgeFit, SurgeYear
from studies.fitting.gauge.skew_surge import above_high_water, spikes_in
from studies.fitting.gauge.storm_tide import as_variable, storm_tide
from studies.fitting.sampling import FEWEST_YEARS
from studies.inputs.schema import validate
from studies.records.series import Record
from studies.records.times import format_time
from studies.running.study import Row
from studies.seas.levels import DatumLevels
from studies.seas.surge import USUAL_CORRELATION, Surge
from studies.text.remarks import Remark, remark

RETURN_PERIODS = (2, 10, 20, 50, 100, 200)

_USUAL_LATITUDE = 35.0


@dataclass(frozen=True)
class Setting:
    """The storm season's months, and what the user gave beside the gauge's record."""

    season: list[int]
    drops_spikes: bool
    levels: DatumLevels | None
    waves: Record | None


@dataclass
class Findings:
    """As much as the record supports: fields of the row and of its details, and the [surge] table."""

    fields: Row = field(default_factory=dict)
    details: Row = field(default_factory=dict)
    table: Row | None = None
    remarks: list[Remark] = field(default_factory=list)


@dataclass(frozen=True)
class _Tide:
    """The years' analysis, the latest constants, and the level about which they swing."""

    analysis: Analysis
    constants: Constants
    level: MeanLevel


def _harmonics(tide: _Tide) -> Harmonics:
    level, shown = tide.level, constituents(tide.constants, tide.analysis)
    return Harmonics(
        year=tide.analysis.full_years[-1].number,
        constituents=shown,
        mean_sea_level_m=level.present,
        mean_sea_level_se_m=level.present_se,
        highest_high_water_m=level.present + tide.constants.main_sum,
        lowest_low_water_m=level.present - tide.constants.main_sum,
        highest_high_water_se_m=math.hypot(level.present_se, *(c.amplitude_se_m for c in shown if c.name in MAIN)),
        trend_m_per_year=level.trend,
        trend_se_m_per_year=level.trend_se,
        datum_shifts=level.shifts,
    )


def _surge_maxima(tide: _Tide, setting: Setting) -> tuple[list[Maximum], list[Remark]]:
    """Each year's largest skew surge, and the doubts of those that count."""
    residual = tide.level.residual(tide.analysis.rest)
    is_spike = spikes_in(residual)
    spikes = residual.part(is_spike)
    if setting.drops_spikes:
        residual = residual.part(~is_spike)
    maxima = annual_maxima(above_high_water(tide.analysis, residual), setting.season)
    if not (used := [each for each in maxima if each.is_used]):
        return maxima, []
    return maxima, [
        *doubts.on_the_years(maxima, setting.season),
        *doubts.on_the_spikes(spikes, used, were_dropped=setting.drops_spikes),
        *doubts.on_the_storms(residual, used),
    ]


def _as_row(each: Maximum) -> SurgeYear:
    time = format_time(each.minutes)
    return SurgeYear(year=each.year, surge_m=each.value, time=time, coverage=each.coverage, used=each.is_used)


def _add_surge(found: Findings, tide: _Tide, setting: Setting) -> None:
    """Or a remark on why there is none."""
    maxima, doubted = _surge_maxima(tide, setting)
    values = np.array([each.value for each in maxima if each.is_used])
    if values.size < FEWEST_YEARS:
        found.remarks.append(remark("too_short_for_surge", count=values.size, fewest=FEWEST_YEARS))
        return
    found.remarks += doubted
    in_storm = storm_tide(tide.constants, tide.level, setting.season, found.fields["harmonics"].highest_high_water_se_m)
    try:
        extremes = SurgeExtremes(values)
        table: Row = {"tide": as_variable(in_storm), "height": extremes.table()}
        validate(Surge, table)
    except InputError as error:
        found.remarks.append(remark("surge_unfitted", reason=str(error)))
        return
    correlation = setting.waves and correlation_with(setting.waves, maxima, setting.season, found.remarks)
    if correlation:
        table["correlation"] = correlation.written
    else:
        found.remarks.append(remark("correlation_left_out", usual=USUAL_CORRELATION))
    months = ", ".join(map(str, setting.season))
    found.remarks += [*extremes.remarks(), remark("storm_tide", months=months, mean=in_storm.mean_m, sd=in_storm.sd_m)]
    found.table, found.details["surge"] = table, extremes.curve()
    found.fields["surge"] = SurgeFit(
        family=extremes.fit.family,
        method=extremes.fit.method,
        return_levels=extremes.return_levels(RETURN_PERIODS),
        annual_maxima=[*map(_as_row, maxima)],
        tide=in_storm,
        correlation=correlation,
        in_effect=setting.levels is not None,
    )


def fit_surge(record: Record, setting: Setting) -> Findings:
    """A record too short for a surge, or even for constants, is no error: the findings say so."""
    readings, found = hourly_readings(record), Findings()
    latitude = (record.position[0] or 5.0) if record.position else _USUAL_LATITUDE  # UTide divides by its sine
    if (analysis := analyse(readings, latitude)) is None:
        found.remarks.append(remark("too_short_for_harmonics", days=FULL_DAYS, fewest=FEWEST_YEARS))
        return found
    tide = _Tide(analysis, present_constants(analysis), mean_level(analysis.rest))
    found.fields["harmonics"] = harmonics = _harmonics(tide)
    found.details["mean_level"] = tide.level.trace()
    found.remarks.append(remark("harmonics_taken", year=harmonics.year, latitude=latitude))
    found.remarks += [*doubts.on_the_tide(harmonics, analysis), *doubts.on_the_datum(harmonics, setting.levels)]
    _add_surge(found, tide, setting)
    return found
