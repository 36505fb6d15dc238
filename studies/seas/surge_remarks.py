"""What a reader must be told about a sea area's surge."""

from collections.abc import Iterator

from optimizer.distributions import Fixed
from studies.seas.site import Site
from studies.seas.storm_level import LEAST_COVER
from studies.seas.surge import USUAL_CORRELATION
from studies.seas.waves import DESIGN_RETURN_PERIOD
from studies.text.remarks import Phrase, Remark, phrase, remark

_WORTH_A_CAUTION = 1e-4  # a yearly chance, beside the Pf of a usual target
_MUCH_HIGHER, _MUCH_LOWER = 0.5, 0.3  # m: the 50-year level, against the design high water


def topping_remarks(site: Site, when: Phrase) -> Iterator[Remark]:
    """Where tide and surge, on the sea as it has risen by then, pass the crest."""
    if site.storm_level is None:
        return
    crest = site.elevations["crest"]
    if (topped := site.storm_level.chance_above(crest - site.rise)) > _WORTH_A_CAUTION:
        is_in_design = topped > 1 / DESIGN_RETURN_PERIOD
        yield remark(
            "surge_tops_crest", "stop" if is_in_design else "caution", years=1 / topped, crest=crest, when=when
        )


def surge_remarks(site: Site) -> Iterator[Remark]:
    """For a site that has its levels."""
    level, table = site.storm_level, site.sea.surge
    if level is None or table is None:
        return
    design, high_water, elevations = level.level_of(DESIGN_RETURN_PERIOD), level.high_water, site.elevations
    yield remark("surge_in_beta", storm_level=design, high_water=high_water)
    if table.tide is None:
        yield remark("surge_on_high_water", high_water=high_water)
    if table.correlation == USUAL_CORRELATION and not isinstance(level.surge, Fixed):
        yield remark("surge_correlation_assumed", correlation=USUAL_CORRELATION)
    if table.correlation < 0:
        yield remark("surge_against_storm", correlation=table.correlation)
    if design > high_water + _MUCH_HIGHER:
        yield remark("surge_over_high_water", storm_level=design, high_water=high_water)
    if design < high_water - _MUCH_LOWER:
        yield remark("surge_under_high_water", storm_level=design, high_water=high_water)
    yield from topping_remarks(site, phrase("today"))
    if (dried := 1 - level.chance_above(elevations["berm"] + LEAST_COVER)) > _WORTH_A_CAUTION:
        yield remark("surge_dries_berm", years=1 / dried, berm=elevations["berm"], cover=LEAST_COVER)
