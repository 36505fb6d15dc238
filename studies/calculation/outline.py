"""A section's shapes, in metres, for whatever draws it.

x runs from the seaward face towards the harbour, and z upwards, as the row's levels do.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from limitstates.goda import Pressures
from studies.seas.site import Site
from studies.structures.caisson.rows import Reviewed

Point: TypeAlias = tuple[float, float]
Shape: TypeAlias = list[Point]

_SEAWARD_SLOPE, _REAR_SLOPE, _BLOCK_SLOPE = 2.0, 1.5, 4 / 3  # cotangents, where they are only sketched


def rectangle(left: float, right: float, bottom: float, top: float) -> Shape:
    """Anticlockwise."""
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


@dataclass(frozen=True)
class Stratum:
    """One layer of the subsoil, with its mean strengths; the last has no bottom."""

    number: int
    top: float
    bottom: float | None
    cohesion: float
    friction_angle: float


@dataclass(frozen=True)
class Outline:
    """The shapes of a row's section, at its site."""

    site: Site
    row: Reviewed

    @property
    def in_worst_sector(self) -> Site:
        """For sliding."""
        return self.site.from_direction(self.row.worst_directions_deg.get("sliding"))

    @cached_property
    def levels(self) -> dict[str, float]:
        """Upwards."""
        return self.site.elevations

    @property
    def size(self) -> float:
        """A length to which marks and gaps are in proportion."""
        return max(self.levels["crest"] - self.levels["seabed"], 0.5 * self.row.width_m)

    @property
    def body(self) -> Shape:
        """The caisson with its cap."""
        return rectangle(0.0, self.row.width_m, self.levels["base"], self.levels["crest"])

    @property
    def cap(self) -> list[Shape]:
        """If it has a build with one."""
        build, crest = self.row.build, self.levels["crest"]
        return [rectangle(0.0, self.row.width_m, crest - build.cap_m, crest)] if build and build.cap_m else []

    def cells(self, part: str = "whole") -> list[Shape]:
        """The "whole" cells, or their "fill", or the "water" above that."""
        if (build := self.row.build) is None:
            return []
        floor = self.levels["base"] + build.slab_m
        bottom, top = {
            "whole": (floor, floor + build.cell_height_m),
            "fill": (floor, build.fill_level_m),
            "water": (build.fill_level_m, build.water_level_m),
        }[part]
        lefts = (build.outer_wall_m + n * (build.cell_width_m + build.inner_wall_m) for n in range(build.cells_across))
        return [rectangle(left, left + build.cell_width_m, bottom, top) for left in lefts if top > bottom]

    @property
    def mound(self) -> Shape:
        """Its seaward slope is a sketch; and so is its harbour side, unless the sea area describes that."""
        bed, base, berm = (self.levels[name] for name in ("seabed", "base", "berm"))
        ground, front = self.site.mound and self.site.mound.ground, -self.site.geometry.berm_width
        rear, slope = (ground.rear_berm_width, ground.cot_slope) if ground else (0.12 * self.size, _REAR_SLOPE)
        rear += self.row.width_m
        seaward = [(front - _SEAWARD_SLOPE * (berm - bed), bed), (front, berm), (0.0, berm)]
        return [*seaward, (0.0, base), (rear, base), (rear + slope * (base - bed), bed)]

    @property
    def blocks(self) -> list[Shape]:
        """A sketch of those that cover the wall."""
        crest, bed, crown = self.levels["crest"], self.levels["seabed"], -0.2 * self.size
        sketch = [(crown - _BLOCK_SLOPE * (crest - bed), bed), (0.0, bed), (0.0, crest), (crown, crest)]
        return [sketch] if self.site.wall.covered else []

    @property
    def strata(self) -> list[Stratum]:
        """Downwards."""
        if (mound := self.site.mound) is None:
            return []
        tops = [self.levels["base"] - depth for depth in mound.ground.tops[1:]]
        return [
            Stratum(number, top, bottom, mound.means[f"{name}_cohesion"], mound.means[f"{name}_friction_angle"])
            for number, (name, top, bottom) in enumerate(zip(mound.layers[1:], tops, [*tops[1:], None], strict=True), 1)
        ]

    @property
    def slip_arc(self) -> Shape:
        """The critical circle, from under the caisson to where it comes out; empty if there is none."""
        slip = self.row.mound
        if slip is None or slip.circle is None or slip.strip_m is None:
            return []
        circle = slip.circle
        ends = np.arcsin(np.clip((np.array([slip.strip_m, circle.exit_x_m]) - circle.x_m) / circle.radius_m, -1, 1))
        angles = np.linspace(ends[0], ends[1], 61)
        x, y = circle.x_m + circle.radius_m * np.sin(angles), circle.y_m - circle.radius_m * np.cos(angles)
        return list(zip((self.row.width_m - x).tolist(), (self.levels["base"] + y).tolist(), strict=True))

    @cached_property
    def pressures(self) -> Pressures | None:
        """Goda's in the 50-year storm, at the design water level."""
        return self.in_worst_sector.storm.pressures(self.site.geometry) if self.site.has_storm else None

    @property
    def pressure_corners(self) -> dict[str, tuple[float, Point]]:
        """p3, p1, p4 and pu in Pa, each with the place of its corner in a diagram beside and under the caisson."""
        if (diagram := self.pressures) is None:
            return {}
        base, water, scale = self.levels["base"], self.levels["high_water"], 0.35 * self.size / diagram.still_water
        on_wall: dict[str, tuple[Any, Any]] = {
            "p3": (diagram.base, base),
            "p1": (diagram.still_water, water),
            "p4": (diagram.crest, water + diagram.wetted_freeboard),
        }
        found = {name: (float(p), (-float(scale * p), float(level))) for name, (p, level) in on_wall.items()}
        return found | {"pu": (float(diagram.uplift), (0.0, base - float(scale * diagram.uplift)))}

    @property
    def pressure_shapes(self) -> list[Shape]:
        """The pressure on the wall, and the uplift."""
        corners, base = [place for _, place in self.pressure_corners.values()], self.levels["base"]
        if not corners:
            return []
        return [[(0.0, base), *corners[:3], (0.0, corners[2][1])], [(0.0, base), corners[3], (self.row.width_m, base)]]
