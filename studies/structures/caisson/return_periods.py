"""Return periods and load factors, calculated back from the design points."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtr, ndtri

from limitstates.stability import sliding_safety_factor
from optimizer.distributions import Distribution, Fixed
from optimizer.form import FormResult
from optimizer.gaussian import Array
from studies.seas.site import Site
from studies.structures.caisson.reliability import force_scales, nominal_loads
from studies.structures.caisson.rows import DesignPoint, LoadFactors, ReturnPeriods

REFERENCE_PERIODS = (50, 100)
USUAL_SAFETY_FACTOR = 1.2

GOVERNING_LOAD = {"sliding": "horizontal", "overturning": "moment", "bearing": "moment", "mound": "horizontal"}
_SCORES = np.linspace(-5, 8, 1301)


def _years(exceedance: float, variable: Distribution) -> float | None:
    """None for a value that has no scatter, or that is too rare to express."""
    return 1 / float(exceedance) if exceedance > 1e-15 and not isinstance(variable, Fixed) else None


def _annual_variable(site: Site, load: str) -> Distribution:
    return site.forces.annual[load] if site.load_source == "forces" else site.climate.annual


def _nodes(factor: Distribution | None, count: int) -> tuple[Array, Array]:
    """Values of a model factor, and their weights."""
    if factor is None or isinstance(factor, Fixed):
        return np.array([factor.value if factor else 1.0]), np.ones(1)
    scores = np.linspace(-8, 8, count)
    weights = np.exp(-(scores**2) / 2)
    return np.maximum(factor.from_normal(scores), 1e-9), weights / weights.sum()


def _exceedance_by_waves(site: Site, load: str, value: float) -> float:
    """The annual probability that a load, with its model factors, passes a value."""
    factors, weights = _nodes(site.factors["horizontal_factor"], 641)
    total, heights = 0.0, site.climate.annual.from_normal(_SCORES)
    for height_factor, share in zip(*_nodes(site.factors.get("height_factor"), 33), strict=True):
        loads = site.climate.sea_state(heights, site.geometry, height_factor).loads(site.geometry)
        curve = np.maximum.accumulate(getattr(loads, load))
        total += share * weights @ ndtr(-np.interp(value / factors, curve, _SCORES, right=math.inf))
    return float(total)


def _design_load(site: Site, load: str, point: Mapping[str, float]) -> tuple[float, float]:
    """The load at a design point, and the annual probability of a larger one."""
    if site.load_source == "forces":
        return point[load] * getattr(force_scales(site), load), float(_annual_variable(site, load).sf(point[load]))
    state = site.climate.sea_state(point["hs"], site.geometry, point.get("height_factor", 1.0))
    value = float(point["horizontal_factor"] * getattr(state.loads(site.geometry), load))
    return value, _exceedance_by_waves(site, load, value)


def equivalent_return_period(site: Site, width: float, density: float) -> float | None:
    """The return period whose loads leave this section the usual sliding safety factor."""
    loads, friction = nominal_loads(site, _SCORES), site.nominal_friction
    carried = replace(loads, horizontal=np.maximum(loads.horizontal, 1e-9))
    factors = np.minimum.accumulate(sliding_safety_factor(site.geometry, width, density, carried, friction))
    if not factors[-1] < USUAL_SAFETY_FACTOR < factors[0]:
        return None
    return 1 / float(ndtr(-np.interp(-USUAL_SAFETY_FACTOR, -factors, _SCORES)))


def period_and_factors(site: Site, mode: str, point: Mapping[str, float]) -> tuple[float | None, LoadFactors]:
    """The return period of a mode's governing load at a design point, and that load over the 50- and 100-year ones."""
    load = GOVERNING_LOAD[mode]
    value, exceedance = _design_load(site, load, point)
    usual = getattr(nominal_loads(site, -ndtri(1 / np.array(REFERENCE_PERIODS))), load)
    factors = {str(years): value / float(at) for years, at in zip(REFERENCE_PERIODS, usual, strict=True)}
    return _years(exceedance, _annual_variable(site, load)), factors


def back_calculate(site: Site, analyses: Mapping[str, FormResult], points: Sequence[DesignPoint]) -> ReturnPeriods:
    """From each mode's likeliest point. The plain values are for sliding, or else for the least safe mode."""
    likeliest = {point.mode: point for point in reversed(points)}
    periods, factors, wave_periods = dict.fromkeys(analyses), dict.fromkeys(analyses), dict.fromkeys(analyses)
    for mode, point in likeliest.items():
        periods[mode], factors[mode] = point.return_period_years, point.load_factors
        if site.load_source == "waves":
            annual = site.climate.annual
            wave_periods[mode] = _years(float(annual.sf(point.values["hs"])), annual)
    main = "sliding" if "sliding" in analyses else min(likeliest, key=lambda m: likeliest[m].beta_form, default="")
    return ReturnPeriods(
        return_period_years=periods.get(main),
        return_period_mode=main or None,
        wave_return_period_years=wave_periods.get(main),
        load_factors=factors.get(main) or {},
        return_period_years_by_mode=periods,
        wave_return_period_years_by_mode=wave_periods if site.load_source == "waves" else {},
        load_factors_by_mode=factors,
    )
