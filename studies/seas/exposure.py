"""What an engineer would want to know of how a section meets the waves, though every check may pass."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from studies.seas.site import STANDARD_FREEBOARD_RATIO, Site
from studies.seas.situations import Span, Tides
from studies.seas.stations import tide_station
from studies.seas.storm_level import LEAST_COVER
from studies.text.remarks import Remark, remark

_MUCH_ADDED = 0.1  # of the horizontal force, by impulsive pressure
_CENTIMETRE = 0.01
_WELL_ABOVE_DATUM = 2.5  # m
_MUCH_WIDER = 0.05
_TRIED_DENSITY = 2000.0


def _impulsive_share(site: Site) -> float:
    """What Takahashi's coefficient adds to the force that Goda's own would give. It vanishes on an endless berm."""
    without = site.design_storm.loads(replace(site.geometry, berm_width=1e6))
    return float(site.design_loads.horizontal / without.horizontal) - 1


def is_ever_impulsive(site: Site) -> bool:
    """Whether the design wave brings impulsive pressure from any sector, at any level of the tide."""
    worst = Tides(site).worst(_impulsive_share).site
    return worst.design_storm.is_impulsive(worst.geometry)


def exposure_remarks(span: Span) -> Iterator[Remark]:
    """On a low crest and on impulsive pressure, through one tide of a site that has a storm."""
    high = span.at(0)
    freeboard, hs = high.site.geometry.freeboard, max(site.design_storm.hs for site in high.site.sectors)
    if freeboard < STANDARD_FREEBOARD_RATIO * hs - _CENTIMETRE:
        yield remark("low_crest", when=high.when, freeboard=freeboard, ratio=freeboard / hs)
    worst = span.worst(_impulsive_share)
    if (share := _impulsive_share(worst.site)) > _MUCH_ADDED:
        yield remark("impulsive_pressure", when=worst.when, share=share)


def _wider_at_a_lower_level(site: Site, high_water: float) -> bool:
    """Whether some level down to the datum needs a clearly wider section against sliding."""
    falls = np.linspace(0, max(min(high_water, site.geometry.berm_depth - LEAST_COVER), 0), 6).tolist()
    at_high_water, *lower = (float(site.at_tide(fall).safety_factor(1.0, _TRIED_DENSITY)) for fall in falls)
    return at_high_water > (1 + _MUCH_WIDER) * min(lower)


def _station_remarks(site: Site) -> Iterator[Remark]:
    """On the levels that a tide station gives, and on a design high water that the sea has passed there."""
    levels = site.sea.levels
    if levels is None or levels.station is None:
        return
    station, design = tide_station(levels.station), levels.high_water
    yield remark("station_levels", station=station.name)
    if design < station.high_water - _CENTIMETRE:
        yield remark("under_station_high_water", station=station.name, design=design, tide=station.high_water)
    observed, years = station.highest_observed, station.years_observed
    if observed is None or years is None:
        yield remark("station_without_record", station=station.name)
    elif design < observed and site.storm_level:
        reached = site.storm_level.level_of(years)
        yield remark(
            "under_observed_with_surge",
            station=station.name,
            design=design,
            observed=observed,
            years=years,
            reached=reached,
        )
    elif design < observed:
        yield remark("under_observed", station=station.name, design=design, observed=observed, years=years)


def level_remarks(site: Site) -> Iterator[Remark]:
    """Today's `exposure_remarks`, those on a tide station, and one on a tide that is implied but has no low water."""
    yield from _station_remarks(site)
    yield from exposure_remarks(Tides(site)) if site.has_storm else ()
    levels = site.sea.levels
    if levels is None or levels.low_water is not None or levels.high_water <= 0:
        return
    if levels.high_water > _WELL_ABOVE_DATUM or (site.has_storm and _wider_at_a_lower_level(site, levels.high_water)):
        yield remark("no_low_water", high_water=levels.high_water)
