"""One direction's readings as a sector."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from studies.errors import InputError, shown
from studies.inputs.headings import TS_PER_PERIOD
from studies.seas.climate import PERIOD_EXPONENT
from studies.seas.compass import bearing_in_words, point_of
from studies.seas.return_curves import through_a_sectors_values
from studies.seas.wave_table.readings import Reading
from studies.seas.waves import DESIGN_RETURN_PERIOD, Height, Period, Refraction, ReturnPeriod, check_steepness

Curve = dict[float, float]  # values by their rising return periods


@dataclass(frozen=True)
class Direction:
    """What the table gives for one. Periods are Ts, and `factors` take the heights to H0'."""

    bearing: float
    cell: str
    heights: Curve
    periods: Curve
    factors: Curve
    local_directions: Curve
    width: float | None = None

    @property
    def has_varying_factors(self) -> bool:
        """If so they go into the heights, for a sector has only one."""
        return len({*self.factors.values()}) > 1

    @property
    def design_heights(self) -> Curve:
        """As the sector has them."""
        if not self.has_varying_factors:
            return self.heights
        return {years: round(height * _at(self.factors, years), 3) for years, height in self.heights.items()}

    @property
    def period_exponent(self) -> float | None:
        """The slope of log Ts on log Hs, by least squares; None unless there are periods for two heights."""
        heights = self.design_heights
        pairs = [(heights[years], period) for years, period in self.periods.items() if years in heights]
        if len({height for height, _ in pairs}) < 2:
            return None
        log_heights, log_periods = np.log(pairs).T
        return round(float(np.polyfit(log_heights, log_periods, 1)[0]), 3) + 0.0

    @property
    def local_direction(self) -> float | None:
        """That of the return period nearest to 50 years."""
        return self.local_directions[_nearest_to_design(self.local_directions)] if self.local_directions else None


def _nearest_to_design(curve: Curve) -> float:
    return min(curve, key=lambda years: abs(math.log(years / DESIGN_RETURN_PERIOD)))


def _at(curve: Curve, years: float) -> float:
    """Straight in log years between its points, and level beyond them."""
    return float(np.interp(math.log(years), np.log(list(curve)), list(curve.values())))


def _checked(value: float, limits: Any, reading: Reading) -> float:
    """`limits` is the type of the key that the value goes to."""
    try:
        return float(get_args(limits)[1].check(value))
    except InputError as error:
        raise InputError(
            "cell {cell}: {value:g} under {heading} {problem}",
            cell=reading.cell,
            value=value,
            heading=shown(reading.heading),
            problem=str(error),
        ) from None


def _given_twice(first: Reading, second: Reading, years: float) -> InputError:
    return InputError(
        "{direction} at {years:g} years is given twice, in cell {cell} under {heading} and in cell {other} under "
        "{other_heading}; keep one of the two, and the table of one point only",
        direction=bearing_in_words(first.direction),
        years=years,
        cell=first.cell,
        heading=shown(first.heading),
        other=second.cell,
        other_heading=shown(second.heading),
    )


def curve_of(readings: Iterable[Reading], limits: Any = None) -> Curve:
    """Of one quantity. What has no return period is of 50 years. Any value but a height may be repeated."""
    by_years: dict[float, Reading] = {}
    curve: Curve = {}
    for reading in readings:
        if reading.value is None:
            continue
        years = _checked(reading.years or DESIGN_RETURN_PERIOD, ReturnPeriod, reading)
        first = by_years.setdefault(years, reading)
        if first is not reading and (limits is Height or first.value != reading.value):
            raise _given_twice(first, reading, years)
        value = round(reading.value * TS_PER_PERIOD.get(reading.quantity, 1), 6)
        curve[years] = _checked(value, limits, reading) if limits else value
    return dict(sorted(curve.items()))


def direction_of(
    heights: Sequence[Reading],
    equivalents: Sequence[Reading],
    periods: Sequence[Reading],
    refractions: Sequence[Reading],
    local_directions: Sequence[Reading],
) -> Direction:
    """H0' has been refracted already. So it stands for the heights, or where it has fewer, gives their factor."""
    plain, equivalent = curve_of(heights, Height), curve_of(equivalents, Height)
    if equivalent and len(equivalent) >= len(plain):
        plain, factors = equivalent, {}
    elif equivalent:
        factors = {years: round(height / _at(plain, years), 4) for years, height in equivalent.items()}
    else:
        factors = curve_of(refractions, Refraction)
    first = (*heights, *equivalents)[0]
    local = curve_of(local_directions)
    return Direction(first.direction, first.cell, plain, curve_of(periods, Period), factors, local, first.width)


def _design_period(direction: Direction, exponent: float) -> float:
    """Ts at 50 years. If the table lacks it, the nearest period is moved along the curve of heights."""
    nearest = _nearest_to_design(direction.periods)
    period, heights = direction.periods[nearest], direction.design_heights
    if nearest == DESIGN_RETURN_PERIOD:
        return period
    if len(heights) == 1:
        raise InputError("it has no period for 50 years; give one")
    annual = through_a_sectors_values(np.array(list(heights)), np.array(list(heights.values())))
    design, beside = (heights.get(years) or float(annual.isf(1 / years)) for years in (DESIGN_RETURN_PERIOD, nearest))
    return round(period * (design / max(beside, 0.05)) ** exponent, 2)


def _climate(heights: Curve, is_by_years: bool) -> dict[str, Any]:
    if len(heights) > 1:
        through_a_sectors_values(np.array(list(heights)), np.array(list(heights.values())))
        return {"return_values": [{"years": years, "hs": height} for years, height in heights.items()]}
    if is_by_years or DESIGN_RETURN_PERIOD not in heights:
        raise InputError(
            "it has a height only for {years:g} years, which says nothing of other storms; give one for a second "
            "return period",
            years=next(iter(heights)),
        )
    return {"hs50": heights[DESIGN_RETURN_PERIOD]}


def _keys(direction: Direction, is_by_years: bool) -> dict[str, Any]:
    heights, fitted = direction.design_heights, direction.period_exponent
    keys = _climate(heights, is_by_years)
    for years in heights.keys() & direction.periods.keys():
        check_steepness(heights[years], direction.periods[years])
    exponent = PERIOD_EXPONENT if fitted is None else min(max(fitted, 0.0), 1.0)
    if direction.periods:
        keys["period"] = _design_period(direction, exponent)
    if fitted is not None:
        keys["period_exponent"] = exponent
    if direction.factors and not direction.has_varying_factors:
        keys["refraction"] = next(iter(direction.factors.values()))
    if direction.local_direction is not None:
        keys["local_direction"] = direction.local_direction
    elif direction.width:
        keys["width"] = direction.width
    return keys


def sector_of(direction: Direction, *, is_by_years: bool) -> dict[str, Any]:
    """A `WaveSector`'s keys. `is_by_years` says that the table has several return periods, as each row then must."""
    try:
        return {"direction": point_of(direction.bearing) or direction.bearing, **_keys(direction, is_by_years)}
    except InputError as error:
        raise InputError(
            "{direction}, from cell {cell}: {problem}",
            direction=bearing_in_words(direction.bearing),
            cell=direction.cell,
            problem=str(error),
        ) from None
