"""The slip-circle check of one section, by a search of its own."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from limitstates import Array
from limitstates.circle_search import Critical, Effort, critical_circles
from limitstates.goda import Loads
from limitstates.mound import Ground
from limitstates.stability import base_of, base_reaction
from studies.seas.mound import Mound
from studies.seas.site import Site
from studies.structures.caisson.particulars import Circle, Slip
from studies.text.language import N_
from studies.text.remarks import Phrase, Remark, phrase, remark

Loaded: TypeAlias = tuple[Site, float, float, Loads]  # with the width and the density

NO_WAVE = Loads(0.0, 0.0, 0.0)
USUAL_SLIP_FACTOR = 1.0

_ROUGH = Effort(10, 12)
_GRAZING = 0.01  # m: a circle that goes no further into a layer only touches it


def mound_of(site: Site) -> Mound:
    """Raise InputError if the sea area does not describe its ground."""
    if site.mound is None:
        raise site.lacks(N_("[mound], which a slip needs"), N_("add one with its subsoil, or leave out the mound"))
    return site.mound


def circle_of(ground: Ground, found: Critical) -> Circle:
    """That of a search's first case."""
    x, y, radius, out = (
        v[0] for v in (found.circles.x, found.circles.y, found.circles.radius, found.circles.exit(ground))
    )
    depth = radius - y if out < x else float(ground.surface_depth(out))
    return Circle(
        x_m=x,
        y_m=y,
        radius_m=radius,
        exit_x_m=out,
        depth_m=depth,
        layer=sum(top < max(depth - _GRAZING, 1e-9) for top in ground.tops[1:]),
        at_search_limit=bool(found.farthest[0]),
    )


@lru_cache(maxsize=64)
def _searched(mound: Mound, strip: float, normal: float, horizontal: float) -> Slip:
    forces = {"vertical_force_n_m": normal, "horizontal_force_n_m": horizontal}
    if normal <= 0 or strip <= 0:
        return Slip(safety_factor=0.0, **forces, strip_m=None, circle=None)
    found = critical_circles(mound.ground, mound.strengths({}, 1), *np.array([[strip], [normal], [horizontal]]))
    if not np.isfinite(found.factor[0]):
        return Slip(safety_factor=0.0, **forces, strip_m=strip, circle=None)
    return Slip(safety_factor=found.factor[0], **forces, strip_m=strip, circle=circle_of(mound.ground, found))


def slip(site: Site, width: float, density: float, loads: Loads) -> Slip:
    """The critical circle, with mean strengths."""
    normal, strip = base_reaction(*base_of(site.geometry, width, density, loads))
    return _searched(mound_of(site), float(strip), float(normal), float(loads.horizontal))


def rough_factors(mound: Mound, normal: Array, strip: Array, horizontal: Array) -> Array:
    """The safety factors under many loads at once, from rougher searches; 0 where the caisson lifts or overturns."""
    stands, factors = np.logical_and(normal > 0, strip > 0), np.zeros(strip.size)
    if count := int(np.count_nonzero(stands)):
        loading = strip[stands], normal[stands], horizontal[stands]
        found = critical_circles(mound.ground, mound.strengths({}, count), *loading, _ROUGH)
        factors[stands] = np.nan_to_num(found.factor, posinf=0.0)
    return factors


def slip_factors(cases: Sequence[Loaded]) -> Array:
    """The `rough_factors` of sections on one ground."""
    loadings = [
        (*base_reaction(*base_of(site.geometry, width, density, loads)), loads.horizontal)
        for site, width, density, loads in cases
    ]
    return rough_factors(mound_of(cases[0][0]), *np.array(loadings, dtype=float).T)


def layer_phrase(circle: Circle) -> Phrase:
    """The deepest layer that a circle cuts."""
    return phrase("subsoil_layer", number=circle.layer) if circle.layer else phrase("the_mound")


def slip_remarks(found: Slip, when: Phrase) -> Iterator[Remark]:
    """On the circle, or on why there is none."""
    circle = found.circle
    if circle is None:
        yield remark("resultant_outside" if found.strip_m is None else "no_admissible_circle", when=when)
        return
    yield remark("critical_circle", when=when, depth=circle.depth_m, layer=layer_phrase(circle))
    if circle.at_search_limit:
        yield remark("circle_at_limit", when=when)
