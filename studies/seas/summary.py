"""A sea area in one line, for lists."""

from typing import Any

from studies.parts import Part
from studies.seas.schema import Sea


class Summary(Part):
    name: str
    loads: str | None
    hs50_m: float | None
    ts50_s: float | None
    section: dict[str, float]
    section_assumed: bool
    level_sd_m: float
    bearing_capacity_pa: float


def summary(sea: Sea) -> dict[str, Any]:
    """Its storm and its section with the defaults filled in, as far as it has them."""
    site = sea.site
    storm = site.highest.storm if site.has_geometry and site.has_storm else None
    names = ("depth", "base_depth", "berm_depth", "freeboard", "berm_width", "bed_slope")
    return Summary(
        name=sea.name,
        loads=site.load_source,
        hs50_m=storm and storm.hs,
        ts50_s=storm and storm.ts,
        section={name: getattr(site.geometry, name) for name in names} if site.has_geometry else {},
        section_assumed=bool(site.missing_levels),
        level_sd_m=site.level_sd,
        bearing_capacity_pa=site.bearing_capacity,
    ).plain()
