"""What may be wrong with a gauge record, or with its use in a sea area."""

from collections.abc import Iterator, Sequence

import numpy as np

from studies.fitting.gauge.harmonics import Analysis
from studies.fitting.gauge.maxima import Maximum
from studies.fitting.gauge.readings import LONGEST_STEP, Readings, day_as_text, months_of
from studies.fitting.gauge.rows import Harmonics
from studies.records.places import listed
from studies.records.times import MINUTES_PER_DAY
from studies.records.years import calendar_years
from studies.seas.levels import DatumLevels
from studies.text.remarks import Remark, remark

_MEAN_WATER_TOLERANCE = 0.15  # m
_TIDE_TOLERANCE = 0.3  # m
_CHANGED_TIDE = 0.03  # both in metres and as a share
_SPIKE_REACH = 2 * 60  # minutes
_LASTING = 4 * MINUTES_PER_DAY  # on each side of a maximum


def on_the_datum(found: Harmonics, levels: DatumLevels | None) -> Iterator[Remark]:
    """The gauge's levels against the sea area's; or with none, against chart datum, which is the lowest low water."""
    if levels is None:
        if abs(found.lowest_low_water_m) > _TIDE_TOLERANCE:
            yield remark("zero_not_chart_datum", lowest=found.lowest_low_water_m)
    elif levels.mean_water is not None:
        if abs(difference := levels.mean_water - found.mean_sea_level_m) > _MEAN_WATER_TOLERANCE:
            yield remark("mean_water_differs", own=levels.mean_water, gauge=found.mean_sea_level_m, by=difference)
    elif abs(levels.high_water - found.highest_high_water_m) > _TIDE_TOLERANCE:
        yield remark("high_water_differs", own=levels.high_water, gauge=found.highest_high_water_m)


def on_the_tide(found: Harmonics, analysis: Analysis) -> Iterator[Remark]:
    """Steps in the zero, weeks that the tide does not fit, and a tide that has changed."""
    if found.datum_shifts:
        largest = max(found.datum_shifts, key=lambda shift: abs(shift.step_m))
        yield remark("datum_shifted", dates=listed([shift.date for shift in found.datum_shifts]), step=largest.step_m)
    if analysis.is_misfit.any():
        misfit = analysis.rest.part(analysis.is_misfit)
        years = listed([*map(str, np.unique(calendar_years(misfit.minutes)))])
        yield remark("tide_misfits", days=misfit.by_day()[0].size, years=years)
    *earlier, latest = (year.constants.main_sum for year in analysis.full_years)
    if earlier and abs(latest - (usual := float(np.median(earlier)))) > _CHANGED_TIDE * max(usual, 1.0):
        yield remark("tide_changed", year=found.year, latest=latest, usual=usual)


def on_the_years(maxima: Sequence[Maximum], season: list[int]) -> Iterator[Remark]:
    """The gappy ones, and a storm season in which the surges do not fall."""
    if dropped := [str(each.year) for each in maxima if not each.is_used]:
        yield remark("surge_years_dropped", years=listed(dropped))
    if kept := [str(each.year) for each in maxima if each.is_used and each.is_gappy]:
        yield remark("surge_years_kept", years=listed(kept))
    months = months_of(np.array([each.minutes for each in maxima if each.is_used]))
    outside = months[~np.isin(months, season)]
    if outside.size > months.size / 2:
        named = ", ".join(map(str, np.unique(outside)))
        yield remark("surges_out_of_season", count=outside.size, total=months.size, months=named)


def on_the_spikes(spikes: Readings, maxima: Sequence[Maximum], *, were_dropped: bool) -> Iterator[Remark]:
    """Those that were left out; or those that make a year's maximum."""
    if not spikes.minutes.size:
        return
    if were_dropped:
        day = day_as_text(spikes.minutes[spikes.levels.argmax()])
        yield remark("surge_spikes_dropped", count=spikes.minutes.size, largest=float(spikes.levels.max()), date=day)
    elif made := [each for each in maxima if np.abs(spikes.minutes - each.minutes).min() <= _SPIKE_REACH]:
        yield remark("surge_is_spike", dates=listed([day_as_text(each.minutes) for each in made]))


def on_the_storms(residual: Readings, maxima: Sequence[Maximum]) -> Iterator[Remark]:
    """Maxima that last too long for a storm, and gaps that begin or end in one."""
    lasting = []
    for each in maxima:
        around = residual.levels[np.abs(residual.minutes - each.minutes) <= _LASTING]
        if np.quantile(around, 0.6) > max(0.6 * each.value, _TIDE_TOLERANCE):
            lasting.append(day_as_text(each.minutes))
    if lasting:
        yield remark("surge_lasts", dates=listed(lasting))
    is_gap = np.diff(residual.minutes) > LONGEST_STEP
    edges = residual.part(np.append(is_gap, False) | np.append(False, is_gap))
    stormy = edges.part(edges.levels > 0.7 * np.median([each.value for each in maxima]))
    if stormy.minutes.size:
        yield remark("gap_in_a_surge", dates=listed([*dict.fromkeys(map(day_as_text, stormy.minutes))]))
