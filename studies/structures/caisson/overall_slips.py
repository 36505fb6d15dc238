"""The circular and the plane slip, which carry the whole caisson with them.

Under a wave the ground slips towards the harbour. At rest it may slip either way, and the lesser factor is taken.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from limitstates import Array
from limitstates.circle_search import Critical, Effort, critical_overall_circles
from limitstates.goda import Loads
from limitstates.mound import FarSide
from limitstates.plane_slip import Planes, critical_planes
from limitstates.stability import base_of, base_reaction
from studies.seas.mound import Mound
from studies.seas.site import Site
from studies.structures.caisson.slip import NO_WAVE, circle_of, layer_phrase, mound_of, rough_factors
from studies.structures.caisson.slip_parts import CircularSlip, Direction, PlaneSlip, WedgeOfMound
from studies.text.remarks import Phrase, Remark, remark

SlipCase: TypeAlias = tuple[Site, float, float, Loads | None]  # the body's width and density; no loads at rest

CANNOT_SLIP = 99.0  # the greatest safety factor that is given

_ROUGH = Effort(4, 20, directions=12, shrinking=(1.0, 0.7), culling=0.65)
_THOROUGH = Effort(7, 28, directions=40, shrinking=(1.0, 0.7), culling=0.7)


class _Load(NamedTuple):
    """What a caisson puts on the mound: numbers for one case, or arrays for many."""

    base: Any
    strip: Any
    normal: Any
    horizontal: Any

    @classmethod
    def of(cls, site: Site, width: float, density: float, loads: Loads | None) -> "_Load":
        base = base_of(site.geometry, width, density, loads or NO_WAVE)
        normal, strip = base_reaction(*base)
        return cls(float(base.width), float(strip), float(normal), float(base.loads.horizontal))

    @property
    def stands(self) -> Any:
        return (self.normal > 0) & (self.strip > 0)

    def as_arrays(self) -> "_Load":
        return _Load(*np.array(self)[:, None])

    def fields(self) -> dict[str, Any]:
        return {"vertical_force_n_m": self.normal, "horizontal_force_n_m": self.horizontal, "base_width_m": self.base}


@dataclass(frozen=True)
class Side:
    """The ground as a slip in one direction meets it. The mound's `rear_berm_width` is the berm that lies ahead."""

    direction: Direction
    mound: Mound
    far_berm_width: float
    far_berm_raised: float

    @classmethod
    def of(cls, site: Site, direction: Direction) -> "Side":
        """A seaward berm that stands above the base counts behind a slip, and not ahead, where it would help."""
        mound, geometry = mound_of(site), site.geometry
        if direction == "harbour":
            return cls(direction, mound, geometry.berm_width, round(geometry.base_depth - geometry.berm_depth, 9))
        turned = replace(mound, ground=replace(mound.ground, rear_berm_width=geometry.berm_width))
        return cls(direction, turned, mound.ground.rear_berm_width, 0.0)

    def far(self, strip: Array, base: Array) -> FarSide:
        """Behind bases of these widths, each loaded on its strip."""
        return FarSide(strip, base, self.far_berm_width, self.far_berm_raised)

    def circles(self, load: _Load, effort: Effort) -> Critical:
        """The critical circle of each case."""
        strengths, far = self.mound.strengths({}, load.base.size), self.far(load.strip, load.base)
        return critical_overall_circles(self.mound.ground, strengths, far, load.normal, load.horizontal, effort)

    def planes(self, load: _Load) -> Planes:
        """The critical plane of each case."""
        strengths = self.mound.strengths({}, load.base.size)
        return critical_planes(self.mound.ground, strengths, load.base, load.normal, load.horizontal)


def _sides(site: Site, *, at_rest: bool) -> list[Side]:
    """Those to search, the harbour's first. A mound that is the same both ways needs only that one."""
    harbour, sea = Side.of(site, "harbour"), Side.of(site, "sea")
    return [harbour, sea] if at_rest and replace(sea, direction="harbour") != harbour else [harbour]


def _least_factors(cases: Sequence[SlipCase], search: Callable[[Side, _Load], Array]) -> Array:
    """Over the directions in which each case may slip."""
    if not cases:
        return np.zeros(0)
    columns = np.array([_Load.of(*case) for case in cases]).T
    stands, at_rest = _Load(*columns).stands, np.array([loads is None for *_, loads in cases])
    factors = np.where(stands, CANNOT_SLIP, 0.0)
    for side in _sides(cases[0][0], at_rest=bool(at_rest.any())):
        chosen = stands if side.direction == "harbour" else stands & at_rest
        if chosen.any():
            factors[chosen] = np.minimum(factors[chosen], search(side, _Load(*columns[:, chosen])))
    return factors


def circular_factors(cases: Sequence[SlipCase], *, rough: bool = True) -> Array:
    """Of cases in one sea area; 0 where the caisson lifts or overturns, or no circle is admissible."""
    effort = _ROUGH if rough else _THOROUGH
    return _least_factors(cases, lambda side, load: np.nan_to_num(side.circles(load, effort).factor, posinf=0.0))


def plane_factors(cases: Sequence[SlipCase]) -> Array:
    """Of cases in one sea area; 0 where the caisson lifts or overturns, and `CANNOT_SLIP` with no mound."""

    def search(side: Side, load: _Load) -> Array:
        return side.planes(load).factor if side.mound.ground.thickness else np.full(load.base.size, CANNOT_SLIP)

    return _least_factors(cases, search)


@lru_cache(maxsize=64)
def _circle_searched(side: Side, load: _Load, covered: bool) -> CircularSlip:
    known = load.fields() | {"direction": side.direction, "blocks_left_out": covered}
    if not load.stands:
        return CircularSlip(safety_factor=0.0, **known, strip_m=None, circle=None, entry_x_m=None)
    one, ground = load.as_arrays(), side.mound.ground
    found = side.circles(one, _THOROUGH)
    if not np.isfinite(found.factor[0]):
        return CircularSlip(safety_factor=0.0, **known, strip_m=load.strip, circle=None, entry_x_m=None)
    return CircularSlip(
        safety_factor=min(found.factor[0], CANNOT_SLIP),
        **known,
        strip_m=load.strip,
        circle=circle_of(ground, found),
        entry_x_m=found.circles.entry(ground, side.far(one.strip, one.base))[0],
    )


def circular_slip(site: Site, width: float, density: float, loads: Loads | None) -> CircularSlip:
    """The critical circle under the whole caisson, with mean strengths; with no loads, at rest."""
    load = _Load.of(site, width, density, loads)
    found = (_circle_searched(side, load, site.wall.covered) for side in _sides(site, at_rest=loads is None))
    return min(found, key=lambda slip: slip.safety_factor)


@lru_cache(maxsize=64)
def _plane_searched(side: Side, load: _Load) -> PlaneSlip:
    known = load.fields() | {"direction": side.direction}
    if not (load.stands and side.mound.ground.thickness):
        return PlaneSlip(safety_factor=CANNOT_SLIP if load.stands else 0.0, **known, wedge=None)
    found = side.planes(load.as_arrays())
    wedge = WedgeOfMound(angle_deg=np.degrees(found.angle[0]), length_m=found.length[0], weight_n_m=found.weight[0])
    return PlaneSlip(safety_factor=min(found.factor[0], CANNOT_SLIP), **known, wedge=wedge)


def plane_slip(site: Site, width: float, density: float, loads: Loads | None) -> PlaneSlip:
    """The critical plane through the mound, with its mean strengths; with no loads, at rest."""
    load = _Load.of(site, width, density, loads)
    found = (_plane_searched(side, load) for side in _sides(site, at_rest=loads is None))
    return min(found, key=lambda slip: slip.safety_factor)


def seaward_factors(site: Site, width: float, density: float, loads: Loads) -> tuple[float, float]:
    """Bearing by Bishop and the circular slip, by rough searches, under loads that pull towards the sea."""
    side, load = Side.of(site, "sea"), _Load.of(site, width, density, loads).as_arrays()
    if not load.stands[0]:
        return 0.0, 0.0
    bearing = rough_factors(side.mound, load.normal, load.strip, load.horizontal)
    return float(bearing[0]), float(np.nan_to_num(side.circles(load, _ROUGH).factor[0], posinf=0.0))


def circular_slip_remarks(found: CircularSlip, when: Phrase) -> Iterator[Remark]:
    """On the circle, or on why there is none."""
    circle = found.circle
    if circle is None:
        yield remark("overall_slip_unsupported" if found.strip_m is None else "no_overall_circle", when=when)
        return
    code = "overall_circle" if found.direction == "harbour" else "overall_circle_seaward"
    yield remark(code, when=when, depth=circle.depth_m, layer=layer_phrase(circle))
    if circle.at_search_limit:
        yield remark("overall_circle_at_limit", when=when)
    if found.blocks_left_out:
        yield remark("slip_without_blocks")
