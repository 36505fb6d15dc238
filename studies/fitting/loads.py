"""Goda's loads under each sea state of a record, and the 50-year storm that goes with them."""

import numpy as np

from limitstates import Values
from limitstates.goda import Geometry, Loads, goda_loads
from limitstates.waves import SHALLOWEST, deep_water_length
from optimizer.gaussian import Array
from studies.fitting.options import FitOptions
from studies.records.series import Record
from studies.seas.climate import PERIOD_EXPONENT, WIND_SEA_PERIOD_RATIO, WaveModel
from studies.seas.schema import LOAD_NAMES
from studies.text.remarks import Remark, remark

REFERENCE_WIDTH = 10.0

_BLOCK = 16_384


def filled_periods(record: Record, remarks: list[Remark]) -> Array:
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


def loads_at_wall(hs: Values, ts: Values, angle: Values, geometry: Geometry, options: FitOptions) -> Loads:
    """For heights as the record has them, at angles before their turn towards the normal."""
    model = WaveModel(options.hmax_model == "surf_zone", options.shoaling == "nonlinear")
    least_depth = SHALLOWEST * hs if options.deep_water else 0.0
    hs, hmax = model.from_deep_water(hs, ts, geometry) if options.deep_water else (hs, model.highest(hs, ts, geometry))
    return goda_loads(geometry, hmax, ts, hs, np.maximum(angle - options.angle_reduction, 0.0), least_depth)


def load_series(
    heights: Array, periods: Array, angles: Array, geometry: Geometry, options: FitOptions
) -> dict[str, Array]:
    """Goda's loads in each sea state, by their names; nothing in a calm."""
    loads, waves = np.zeros((3, heights.size)), np.flatnonzero(heights > 0)
    for start in range(0, waves.size, _BLOCK):
        block = waves[start : start + _BLOCK]
        found = loads_at_wall(heights[block], periods[block], angles[block], geometry, options)
        loads[:, block] = found.horizontal, found.uplift_per_width * REFERENCE_WIDTH, found.moment
    return dict(zip(LOAD_NAMES, loads, strict=True))


def design_angle(horizontal: Array, angles: Array, spans: list[slice]) -> float:
    """The nearest to head-on among the sea states behind the larger half of the extreme loads."""
    peaks = np.array([span.start + horizontal[span].argmax() for span in spans])
    return round(float(angles[peaks[horizontal[peaks] >= np.median(horizontal[peaks])]].min()), 1)


def design_period(heights: Array, periods: Array, hs50: float, remarks: list[Remark]) -> float:
    """Ts of the 50-year storm, from the extremes' own heights and periods."""
    period = float(np.median(periods / heights**PERIOD_EXPONENT) * hs50**PERIOD_EXPONENT)
    shortest = float(np.sqrt(hs50 / 0.07 / deep_water_length(1.0)))
    if period < shortest:
        remarks.append(remark("periods_too_short", period=period))
    return round(min(max(period, shortest), 30.0), 2)
