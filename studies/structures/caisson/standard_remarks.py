"""What a reader must be told of a section that is held to a standard."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from limitstates.waves import turned_angle
from studies.seas.site import Site
from studies.structures.caisson.build import Build
from studies.structures.caisson.particulars import Tow
from studies.structures.standards.edition import Edition, Proportion
from studies.text.remarks import Phrase, Remark, phrase, remark

_CLEARLY_MORE = 0.01  # of the horizontal force


def _sizes(site: Site, build: Build | None) -> dict[str, float]:
    """By the keys of an edition's proportions."""
    geometry = site.geometry
    found = {"mound.thickness": geometry.depth - geometry.base_depth, "section.berm_width": geometry.berm_width}
    if site.mound and found["mound.thickness"]:
        found |= {f"mound.{key}": getattr(site.mound.ground, key) for key in ("rear_berm_width", "cot_slope")}
    return found | ({f"caisson.{key}": size for key, size in build.table} if build else {})


def _range(usual: Proportion, unit: str) -> Phrase:
    if usual.least and math.isfinite(usual.most):
        return phrase("from_to", least=usual.least, most=usual.most, unit=unit)
    return phrase("or_more" if usual.least else "or_less", value=usual.least or usual.most, unit=unit)


def _on_proportions(edition: Edition, site: Site, build: Build | None) -> Iterator[Remark]:
    sizes, has_small_waves = _sizes(site, build), site.highest.design_storm.hs < edition.small_waves
    for key, usual in {**edition.proportions, **({"caisson.cap": edition.thin_cap} if has_small_waves else {})}.items():
        if key in sizes and not usual.least <= (size := round(sizes[key], 3)) <= usual.most:
            unit, inputs = (
                "" if key == "mound.cot_slope" else " m",
                [key.replace("mound.thickness", "section.base_depth")],
            )
            described: dict[str, Any] = {"what": phrase(key), "value": size, "unit": unit, "usual": _range(usual, unit)}
            yield remark("unusual_proportion", inputs=inputs, clause=usual.clause, **described)


def _load_added(site: Site, **changes: float) -> float:
    return (
        float(replace(site.design_storm, **changes).loads(site.geometry).horizontal / site.design_loads.horizontal) - 1
    )


def _on_the_wave(edition: Edition, site: Site) -> Iterator[Remark]:
    """Where the sea area's own settings give a lighter load than the standard's."""
    turn, storm = edition.turn, site.design_storm
    angle = min(storm.angle, float(turned_angle(site.of_storm("angle"), turn.least)))
    if (added := _load_added(site, angle=angle)) > _CLEARLY_MORE:
        yield remark("standard_turns_waves", clause=turn.clause, turn=turn.least, added=added)
    if not site.storm_is_offshore:
        hmax = float(site.storm_model._replace(surf_zone=True).highest(storm.hs, storm.ts, site.geometry))
        if (added := _load_added(site, hmax=hmax)) > _CLEARLY_MORE:
            yield remark("standard_hmax", clause=turn.clause, hmax=hmax, own=storm.hmax, added=added)


def standard_remarks(edition: Edition, site: Site, build: Build | None, tow: Tow | None) -> Iterator[Remark]:
    """For today's site at the design water level."""
    yield remark("standard_read", title=edition.title)
    yield from _on_the_wave(edition, max(site.sectors, key=lambda each: float(each.design_loads.horizontal)))
    if site.mound is None:
        yield remark("standard_without_ground", clause=edition.pressure.clause, limit=site.bearing_capacity / 1e3)
    else:
        yield remark("own_pressure_limit" if site.has_own_bearing_capacity else "bishop_for_pressure")
    yield from _on_proportions(edition, site, build)
    afloat = site.msl_depth - (site.geometry.depth - site.geometry.base_depth)
    if tow and (clearance := afloat - tow.ballasted_draught_m) < edition.keel.least:
        yield remark("keel_clearance", clearance=clearance, least=edition.keel.least, clause=edition.keel.clause)
