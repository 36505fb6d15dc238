"""A section's shapes, in metres, for whatever draws it.

x runs from the seaward face towards the harbour, and z upwards, as the row's levels do.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from limitstates import GRAVITY
from limitstates.foot_blocks import BEHIND, IN_FRONT
from limitstates.goda import Pressures
from studies.seas.site import Site
from studies.structures.caisson.inputs import Materials
from studies.structures.caisson.rows import Reviewed
from studies.structures.caisson.works import Works

Point: TypeAlias = tuple[float, float]
Shape: TypeAlias = list[Point]

_BLOCK_SLOPE = 4 / 3  # the cotangent in a sketch of wave-dissipating blocks
_THINNEST = 0.005  # m, or m³ for a metre: less is a remainder of rounding


def rectangle(left: float, right: float, bottom: float, top: float) -> Shape:
    """Anticlockwise."""
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _without_repeats(shape: Shape) -> Shape:
    return [point for point, last in zip(shape, [None, *shape], strict=False) if point != last]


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
    def base_edges(self) -> tuple[float, float]:
        """The seaward and the harbour-side one, over any toes."""
        toe = self.row.build.toe_m if self.row.build else 0.0
        return 0.0 - toe, self.row.width_m + toe

    @property
    def body(self) -> Shape:
        """The caisson with its cap and its toes."""
        width, base, crest, build = self.row.width_m, self.levels["base"], self.levels["crest"], self.row.build
        if build is None or not build.toe_m:
            return rectangle(0.0, width, base, crest)
        (front, heel), slab = self.base_edges, base + build.slab_m
        harbour_side = [(heel, base), (heel, slab), (width, slab), (width, crest)]
        return [(front, base), *harbour_side, (0.0, crest), (0.0, slab), (front, slab)]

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
        return [rectangle(left, left + build.cell_width_m, bottom, top) for left in lefts if top > bottom + _THINNEST]

    @property
    def shell(self) -> list[Shape]:
        """If it has a build: the slab, the toes and the walls as one shape, open upwards at each cell."""
        if (build := self.row.build) is None:
            return []
        top, crest = self.levels["base"] + build.slab_m + build.cell_height_m, self.levels["crest"]
        around = [(x, top if z == crest else z) for x, z in self.body]
        into_cells = [cell[corner] for cell in reversed(self.cells()) for corner in (2, 1, 0, 3)]
        harbour_top = around.index((self.row.width_m, top)) + 1
        return [[*around[:harbour_top], *into_cells, *around[harbour_top:]]]

    @property
    def densities(self) -> dict[str, float]:
        """In kg/m³, of each part of the build of which there is any."""
        parts = self.row.build.quantities if self.row.build else {}
        return {
            name: round(p.weight_n / GRAVITY / p.volume_m3, 6) for name, p in parts.items() if p.volume_m3_m > _THINNEST
        }

    @cached_property
    def works(self) -> Works:
        """The mound, the armour and the foot blocks, as they are priced or would be."""
        return Works(self.site, Materials(), self.row.berm_armour, self.row.foot_blocks)

    @property
    def mound(self) -> Shape:
        """The rubble that is measured, with its berms from the edges of the base."""
        bed, base = self.levels["seabed"], self.levels["base"]
        (front, heel), (rear_berm, slope) = self.base_edges, self.works.harbour_side
        berm = max(round(bed + self.works.seaward_height, 9), base)
        edge, rear = front - self.works.rubble_berm, heel + rear_berm
        seaward = [(edge - slope * (berm - bed), bed), (edge, berm), (front, berm)]
        return [*seaward, (front, base), (rear, base), (rear + slope * (base - bed), bed)]

    @property
    def rubble(self) -> list[Shape]:
        """The mound as it lies: a berm above the base goes round the foot blocks, and over a toe to the wall."""
        foot, (edge, berm), (front, __), (__, base), *harbour_side = self.mound
        if berm == base:
            return [_without_repeats(self.mound)] if base > self.levels["seabed"] else []
        against = [(0.0, base)]  # the face of what the berm lies against, upwards
        if self.row.build and self.row.build.toe_m:
            slab = base + self.row.build.slab_m
            against = [(front, base), (front, slab), (0.0, slab)]
        if blocks := self.row.foot_blocks:
            top = base + blocks.thickness_m
            on_the_slope = edge - self.works.harbour_side[1] * max(berm - top, 0.0)
            outer = max(front - IN_FRONT * blocks.width_m, on_the_slope)
            against = [(outer, base), (outer, top), (front, top), *against[1:]]
        against.append((0.0, math.inf))
        buried = against[: next(place for place, (__, z) in enumerate(against) if z >= berm)]
        return [_without_repeats([foot, (edge, berm), (buried[-1][0], berm), *reversed(buried), *harbour_side])]

    @property
    def foot_blocks(self) -> list[Shape]:
        """Against the edges of the base, and level with it."""
        if (blocks := self.row.foot_blocks) is None:
            return []
        (front, heel), base, width = self.base_edges, self.levels["base"], blocks.width_m
        lefts = [*(front - (n + 1) * width for n in range(IN_FRONT)), *(heel + n * width for n in range(BEHIND))]
        return [rectangle(left, left + width, base, base + blocks.thickness_m) for left in lefts]

    @property
    def armour(self) -> list[Shape]:
        """On the seaward berm, and down its slope."""
        if not (thickness := self.works.armour_thickness):
            return []
        (foot, bed), (edge, berm) = self.mound[:2]
        __, slope = self.works.harbour_side
        inner, outwards = edge + self.works.open_berm, thickness * math.hypot(1, slope)
        top = [(inner, berm + thickness), (edge - outwards + slope * thickness, berm + thickness)]
        return [_without_repeats([(foot, bed), (edge, berm), (inner, berm), *top, (foot - outwards, bed)])]

    @property
    def blocks(self) -> list[Shape]:
        """A sketch of those that cover the wall: from its crest, down their slope, and back over the mound."""
        if not self.site.wall.covered:
            return []
        crest, crown = self.levels["crest"], -0.2 * self.size
        (foot, bed), (edge, berm), (front, __) = self.mound[:3]
        slab = self.levels["base"] + self.row.build.slab_m if front < 0 and self.row.build else berm
        under = [(0.0, max(slab, berm)), (front, max(slab, berm)), (front, berm), (edge, berm), (foot, bed)]
        under.append((min(foot, crown - _BLOCK_SLOPE * (crest - bed)) - 1, bed))
        cover = [crest - (crown - x) / _BLOCK_SLOPE - z for x, z in under]  # the slope's height above each point
        last, share = next((n, a / (a - b)) for n, (a, b) in enumerate(pairwise(cover)) if a >= 0 > b)
        (x, z), (next_x, next_z) = under[last : last + 2]
        meeting = x + share * (next_x - x), z + share * (next_z - z)
        return [_without_repeats([(0.0, crest), (crown, crest), meeting, *reversed(under[: last + 1])])]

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
        return list(zip((self.base_edges[1] - x).tolist(), (self.levels["base"] + y).tolist(), strict=True))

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
