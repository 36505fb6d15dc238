"""On the distribution behind a wave climate's β."""

from collections.abc import Iterator, Mapping

import numpy as np

from optimizer.distributions import GEV, Distribution, Gumbel
from studies.seas.site import Site
from studies.seas.tail import prior_of
from studies.seas.waves import typed_heights
from studies.text.remarks import Remark, phrase, remark

DESIGN_POINT_YEARS = 1000

_MOST_MISSED = 0.03  # of a typed height, by the curve through them


def _on_the_curve(annual: Distribution, typed: Mapping[float, float]) -> Iterator[Remark]:
    """On how closely the distribution behind β follows the heights that were typed, by return period."""
    fitted = {years: float(annual.isf(1 / years)) for years in typed}
    miss = max(abs(fitted[years] - hs) for years, hs in typed.items())
    yield remark("curve_through_return_values", family=type(annual).__name__, miss=miss, years=max(typed))
    missed = [
        phrase("fitted_for_typed", fitted=fitted[years], typed=hs, years=years)
        for years, hs in typed.items()
        if abs(fitted[years] / hs - 1) > _MOST_MISSED
    ]
    if missed:
        yield remark("curve_misses", missed=missed)
    reduced = Gumbel(0.0, 1.0).isf(1 / np.array([*typed, DESIGN_POINT_YEARS]))
    on_a_line = float(np.polyval(np.polyfit(reduced[:-1], [*typed.values()], 1), reduced[-1]))
    rare = float(annual.isf(1 / DESIGN_POINT_YEARS))
    if abs(rare / on_a_line - 1) > _MOST_MISSED:
        yield remark("curve_bends", years=DESIGN_POINT_YEARS, rare=rare, on_a_line=on_a_line)


def curve_remarks(site: Site) -> Iterator[Remark]:
    """On the heights and the period of a site's one climate, or of its sector's."""
    waves, climate = site.waves, site.climate
    assert waves is not None
    if waves.return_values:
        yield from _on_the_curve(climate.annual, typed_heights(waves))
    if waves.hs50:
        yield remark("gumbel_from_hs50")
    if waves.storms_per_year:
        yield remark("poisson_storms", rate=waves.storms_per_year)
    if isinstance(tail := climate.peaks, GEV) and tail.shape < 0 and not prior_of(waves.tail):
        yield remark("wave_end_point", height=tail.location - tail.scale / tail.shape)
    if waves.period is None and not site.storm_is_stated:
        yield remark("period_assumed", period=climate.period50)
    yield remark("period_growth", period=climate.period50, exponent=climate.period_exponent)
