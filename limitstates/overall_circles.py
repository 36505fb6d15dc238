"""The circles that pass under a whole caisson, laid out on a unit cube for a search.

One is set by where it comes out, where it goes in, and its bulge: the angle between its chord and its arc. That reaches
the flattest too, on which the whole mound slides along a soft sea bed.
"""

from typing import NamedTuple

import numpy as np

from limitstates import Array, Values
from limitstates.mound import Circles, FarSide, Ground

_AHEAD, _BEHIND = 3.0, 2.0  # the most sea bed within a circle, over the size of the mound and the layers above
_FLATTEST, _STEEPEST = 0.002, 1.54  # radians: of the bulge, and of the arc at either end
_INSIDE = 1e-6  # keeps a circle on its own side of a family's edge


class _Chords(NamedTuple):
    """From each exit to its entry. Depths are under the mound's top."""

    exit_x: Array
    exit_depth: Array
    entry_x: Array
    entry_depth: Array

    @property
    def run(self) -> Array:
        return self.entry_x - self.exit_x

    @property
    def rise(self) -> Array:
        return self.exit_depth - self.entry_depth

    def bulge_down_to(self, depth: Values) -> Array:
        """That of the arc which touches this level between its ends."""
        under_exit, under_entry = np.maximum(depth - self.exit_depth, 0.0), np.maximum(depth - self.entry_depth, 0.0)
        span = np.hypot(self.run, self.rise) + self.run
        return 2 * np.arctan((np.sqrt(under_exit) + np.sqrt(under_entry)) ** 2 / span)

    def circles(self, bulge: Array) -> Circles:
        to_centre = 0.5 / np.tan(bulge)  # from the chord's middle, over its length
        x = (self.exit_x + self.entry_x) / 2 - self.rise * to_centre
        y = self.run * to_centre - (self.exit_depth + self.entry_depth) / 2
        reach = np.sqrt(np.maximum((self.entry_x - x) ** 2 + self.entry_depth * (self.entry_depth + 2 * y), 0.0))
        return Circles(x + reach, x, y)


def _exits(ground: Ground, stretch: Array, size: Array, place: Array) -> Array:
    """Their x, along the berm, the slope or the sea bed, which are the stretches 0, 1 and 2."""
    crest, toe = -ground.rear_berm_width, ground.toe if ground.thickness else 0.0
    on_slope = crest + (toe - crest) * place * (1 - _INSIDE)
    return np.choose(stretch, [crest * place, on_slope, toe - _AHEAD * size * (place + _INSIDE) ** 2])


def _entries(ground: Ground, far: FarSide, size: Array, place: Array) -> Array:
    """Their x. The far berm, the far slope and the sea bed beyond have equal shares of the places, if they exist."""
    on_mound = far.berm_width + ground.cot_slope * far.raised, ground.cot_slope * ground.thickness
    lengths = [length for length in on_mound if length > 0]
    along = place * (len(lengths) + 1)
    over_mound = np.interp(along, range(len(lengths) + 1), np.cumsum([0.0, *lengths]))
    over_bed = _BEHIND * size * np.maximum(along - len(lengths), 0.0) ** 2
    return np.maximum(far.base + over_mound + over_bed, far.strip)


def overall_circles(ground: Ground, far: FarSide, layer: Array, stretch: Array, place: Array) -> tuple[Circles, Array]:
    """Those that go down into a layer and come out on a stretch, at places in the cube; and whether each exists."""
    edges = np.array([*ground.tops, 1e6])
    size = far.base + ground.cot_slope * ground.thickness + edges[layer]
    exit_x, entry_x = _exits(ground, stretch, size, place[0]), _entries(ground, far, size, place[2])
    entry_depth = np.maximum(far.surface_depth(ground, entry_x), 0.0)
    chords = _Chords(exit_x, ground.surface_depth(exit_x), entry_x, entry_depth)

    under_the_toe = np.where(exit_x < ground.toe, np.arctan2(ground.thickness - entry_depth, entry_x - ground.toe), 0.0)
    into_the_layer = np.where(layer > 0, chords.bulge_down_to(edges[layer]), 0.0)
    least = np.maximum(np.maximum(under_the_toe, into_the_layer) * (1 + _INSIDE), _FLATTEST)
    roundest = _STEEPEST - np.abs(np.arctan2(chords.rise, chords.run))
    greatest = np.minimum(chords.bulge_down_to(edges[layer + 1]) * (1 - _INSIDE), roundest)
    circles = chords.circles(least + np.maximum(greatest - least, 0.0) * place[1])
    return circles, (least <= greatest) & (circles.y >= 0)
