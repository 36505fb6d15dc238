"""The distribution of the year's largest Hs, from design heights."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from optimizer.distributions import GEV, Distribution, Gumbel, Weibull
from optimizer.gaussian import Array
from studies.errors import InputError

_ROUNDING = 0.05  # m; tables are rounded to 0.1 m
_RARE_YEARS = 1000


def gumbel_from_hs50(hs50: float, cov: float) -> Gumbel:
    """The annual Gumbel whose 50-year maximum has its mode at `hs50` and this coefficient of variation."""
    scale = cov * hs50 / (math.pi / math.sqrt(6) - np.euler_gamma * cov)
    return Gumbel(hs50 - scale * math.log(50), scale)


def _fitted(standard: Any, years: Array, heights: Array) -> tuple[float, Distribution]:
    """The greatest miss of a standard curve that is moved and stretched by least squares; and that curve."""
    reduced = standard.isf(1 / years)
    scale, location = np.polyfit(reduced, heights, 1)
    miss = float(np.abs(location + scale * reduced - heights).max())
    return miss, replace(standard, location=float(location), scale=float(scale))


@lru_cache(maxsize=512)
def _closest(years: tuple[float, ...], heights: tuple[float, ...]) -> tuple[float, Distribution]:
    """A least-squares Gumbel line; or, where that misses, the best Weibull or GEV curve. With its greatest miss."""
    points = np.array(years), np.array(heights)
    line = _fitted(Gumbel(0.0, 1.0), *points)
    if line[0] <= _ROUNDING:
        return line
    weibulls = [Weibull(1.0, shape) for shape in np.geomspace(0.7, 4, 60)]
    heavy_tails = [GEV(0.0, 1.0, shape) for shape in np.linspace(0, 0.3, 31)]
    return min((_fitted(standard, *points) for standard in (*weibulls, *heavy_tails)), key=lambda found: found[0])


def through_return_values(years: Array, heights: Array) -> Distribution:
    """The closest curve; raises InputError if that is not close."""
    order = np.argsort(years)
    if np.any(np.diff(years[order]) <= 0) or np.any(np.diff(heights[order]) <= 0):
        raise InputError("return_values must rise with the return period, each period given once")
    miss, curve = _closest(tuple(years), tuple(heights))
    if miss > _ROUNDING + 0.03 * heights.max():
        raise InputError(
            "no extreme-value curve passes within {miss:.2f} m of all the return_values; check them", miss=miss
        )
    return curve


def through_a_sectors_values(years: Array, heights: Array) -> Distribution:
    """For a row of a table, whose rounding leaves equal neighbours and bends that are not real.

    So the curve never bends down from the Gumbel line. It does bend up where that misses by more than rounding
    can explain, as where typhoons take over.
    """
    order = np.argsort(years)
    years, heights = years[order], heights[order]
    if np.any(np.diff(years) <= 0):
        raise InputError("return_values must rise with the return period, each period given once")
    for before in np.flatnonzero(np.diff(heights) < 0)[:1]:
        raise InputError(
            "the height falls from {hs:g} m at {years:g} years to {next_hs:g} m at {next_years:g} years; check them",
            hs=heights[before],
            years=years[before],
            next_hs=heights[before + 1],
            next_years=years[before + 1],
        )
    if heights[-1] == heights[0]:
        raise InputError(
            "the height is {hs:g} m at every return period, so it says nothing of rarer storms. If the depth limits "
            "it, give the deep-water heights; if no waves come from there, leave the direction out",
            hs=heights[0],
        )
    miss, line = _fitted(Gumbel(0.0, 1.0), years, heights)
    closest = line if miss <= 2 * _ROUNDING else _closest(tuple(years), tuple(heights))[1]
    return max(line, closest, key=lambda curve: float(curve.isf(1 / _RARE_YEARS)))
