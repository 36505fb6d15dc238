"""What a reader must be told about a sea area's sectors."""

import math
from collections.abc import Iterator

from studies.seas.compass import bearing_in_words, turn_between
from studies.seas.curve_remarks import DESIGN_POINT_YEARS, curve_remarks
from studies.seas.site import Site
from studies.seas.waves import Waves
from studies.text.language import N_
from studies.text.remarks import Remark, remark

_MATTERS_FROM = 0.8  # of the greatest rare height, with its angle
_WIDEST_GAP = 46.0  # degrees from head-on to the nearest sector
_SLIGHT_TURN = 5.0  # degrees, of the wall from the bearing that its sectors were fitted for


def _on_the_facing(site: Site, waves: Waves, facing: float) -> Iterator[Remark]:
    bearing, every = bearing_in_words(facing), site.approaches
    if waves.facing is None:
        yield remark("facing_assumed", "note" if site.missing_levels else "caution", bearing=bearing)
    if (then := waves.fitted_for) and (turn := abs(turn_between(facing, then.facing))):
        fitted = bearing_in_words(then.facing)
        yield remark("facing_not_fitted", "stop" if turn > _SLIGHT_TURN else "caution", fitted=fitted, bearing=bearing)
    in_front = [each for each in every if each.is_in_front]
    directions = ", ".join(bearing_in_words(each.direction) for each in in_front)
    yield remark("sectors_counted", bearing=bearing, directions=directions, behind=len(every) - len(in_front))
    largest, kept = max(every, key=lambda each: each.height), max(each.height for each in in_front)
    if largest.height > kept:
        from_behind = bearing_in_words(largest.direction)
        yield remark("largest_sector_behind", direction=from_behind, hs=largest.height, kept=kept, bearing=bearing)
    if (nearest := min(each.angle for each in in_front)) > _WIDEST_GAP:
        yield remark("no_sector_head_on", bearing=bearing, angle=nearest)


def _on_their_curves(site: Site) -> Iterator[Remark]:
    """The cautions on each sector that may matter, for a note on each would bury them."""

    def rare_height(each: Site) -> float:
        climate = each.climate
        height = climate.refraction * float(climate.annual.isf(1 / DESIGN_POINT_YEARS))
        return height * (1 + math.cos(math.radians(climate.angle)))

    greatest = max(map(rare_height, site.sectors))
    for each in (each for each in site.sectors if rare_height(each) >= _MATTERS_FROM * greatest):
        for found in (found for found in curve_remarks(each) if found.level != "note"):
            text = N_(
                "In waves from {bearing}: {text}", bearing=bearing_in_words(each.direction or 0.0), text=found.said()
            )
            yield remark("of_a_sector", inputs=found.inputs, text=text)
    if any(each.waves and each.waves.return_values for each in site.sectors):
        yield remark("sector_curves")


def sector_remarks(site: Site) -> Iterator[Remark]:
    """For a site that has sectors."""
    waves, facing = site.sea.waves, site.facing
    assert waves is not None and facing is not None
    yield from (*_on_the_facing(site, waves, facing), *_on_their_curves(site))
    if len(site.sectors) > 1 and site.load_source == "waves":
        yield remark("sectors_together" if site.sectors_together else "sectors_independent")
    if waves.angle_reduction:
        yield remark("sectors_turned", reduction=waves.angle_reduction)
    elif any(each.climate.angle for each in site.sectors):
        yield remark("sectors_unturned")
