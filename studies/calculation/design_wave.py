"""The 50-year wave of a study that has no caisson."""

from studies.calculation.document import Calculation, Table
from studies.calculation.expressions import Quantity
from studies.calculation.figures import printed
from studies.calculation.waves import from_deep_water
from studies.seas.site import Site
from studies.text.language import N_

_YEARS = (2, 10, 20, 50, 100, 500)
_ORIGIN = N_("derived from the wave climate")


def design_wave(calculation: Calculation, site: Site) -> tuple[Quantity, Quantity]:
    """Hs at the toe and Ts, with a chapter on them."""
    climate, given, pen = site.climate, calculation.given, calculation.chapter("The design wave")
    place = N_("in deep water") if climate.deep_water else N_("at the toe")
    heights = [printed(float(climate.as_typed(climate.annual.isf(1 / years)))) for years in _YEARS]
    pen.add(
        Table(
            N_("The wave climate {place}", place=place),
            (N_("Return period, years"), *map(str, _YEARS)),
            [[N_("Hs, m"), *heights]],
        )
    )
    ts = given("ts", "T_s", "50-year significant period", climate.period50, "s", "waves.period")
    if not climate.deep_water:
        return given("hs", "H_s", "50-year significant height", climate.height50, "m", _ORIGIN), ts
    offshore = given(
        "offshore_height", "H_0′", "50-year height in deep water", climate.refraction * climate.height50, "m", _ORIGIN
    )
    depth = given("depth", "h", "depth at the toe", site.geometry.depth, "m", "section.depth")
    slope = given("bed_slope", "m", "bed slope", site.geometry.bed_slope, "", "section.bed_slope")
    return from_deep_water(pen, offshore, ts, depth, slope, climate.model.nonlinear_shoaling).hs, ts
