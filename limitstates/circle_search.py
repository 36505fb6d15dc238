"""The critical slip circle, for many cases at once.

A circle is set by its reach, from the strip's end to the centre's x, and by the depth of its lowest point. The circles
fall into families: by the deepest layer that they cut, and by where they come out. The ridges on which a search could
stall are then the edges of families, and each family is searched on its own: a grid, and then a pattern search from
the grid's best point.

Circles under the whole caisson fall into the same families, and have the three coordinates of `overall_circles`.

Rubble is strong only where it is loaded. So on a thin mound the least Fs may be that of a circle which dips into clay
just under the strip, in a valley too narrow for those grids. Each layer has one more family for such circles.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np

from limitstates import Array
from limitstates.mound import (
    Circles,
    FarSide,
    Ground,
    Slices,
    Strengths,
    safety_factor,
    settled_factor,
    slices,
    strength_ratio,
)
from limitstates.overall_circles import overall_circles

Measure: TypeAlias = Callable[[Slices, Array, Array], Array]  # of circles, under N and F_H

BERM, SLOPE, BED, ANYWHERE = range(4)

_FARTHEST = 5.0  # the greatest reach, over the size of the strip, the mound and the layers above
_FLATTEST, _ROUNDEST = 0.002, 0.99  # depth over reach
_INSIDE = 1e-7  # keeps a circle on its own side of a family's edge
_HOPELESS = 1.6  # a family whose grid is so many times worse than another's is searched no further
_CIRCLES_AT_ONCE = 1024
_SPREAD = 1.2207440846 ** -np.arange(1.0, 4.0)  # its multiples fill a cube evenly (Roberts's sequence)
_DIP = 0.8  # how far ahead of the heel a dipping circle leaves its layer at most, over the strip or the mound
_AT_THE_EDGE = 0.99  # of a family's unit square


class Effort(NamedTuple):
    """The grid's points along each side, and the pattern search's steps.

    Each step tries a point's neighbours; or else so many `directions`, which are new at each step. Those can follow a
    crease that runs askew, as where a circle meets a layer just under the strip's end. A step's length is multiplied by
    one of `shrinking`: the first if it found a better point. With `culling`, the lead that ends a rival search shrinks
    by that factor at each step, and only a case's least value is then exact.
    """

    grid: int
    steps: int
    directions: int = 0
    shrinking: tuple[float, float] = (0.8, 0.4)
    culling: float = 0.0

    def moves(self, dimensions: int) -> list[Array]:
        """For each step; one move a column."""
        if not self.directions:
            return [
                np.array([move for move in product((-1.0, 0.0, 1.0), repeat=dimensions) if any(move)]).T
            ] * self.steps
        spread = np.outer(_SPREAD[:dimensions], np.arange(1, self.steps * self.directions // 2 + 1)) % 1
        return [np.hstack([half, -half]) for half in np.hsplit(2 * spread - 1, self.steps)]


THOROUGH, QUICK = Effort(20, 24), Effort(7, 9)


class Family(NamedTuple):
    """The circles that go down into this layer and no further, and come out on the BERM, the SLOPE or the BED.

    Those that come out ANYWHERE are the layer's `_dipping_circles`.
    """

    layer: int
    exit: int


def families(ground: Ground) -> list[Family]:
    """A mound of no thickness has no circles of its own, and leaves level ground."""
    subsoil = range(1, len(ground.tops))
    on_mound = () if ground.thickness == 0 else (SLOPE, BERM) if ground.rear_berm_width > 0 else (SLOPE,)
    return [*(Family(layer, BED) for layer in subsoil), *(Family(*pair) for pair in product((0, *subsoil), on_mound))]


def _reaches(ground: Ground, layer: Array, exit: Array, strip: Array) -> tuple[Array, Array]:
    """The shortest and the longest."""
    thickness, top = ground.thickness, np.array(ground.tops)[layer]
    if thickness == 0:
        return np.maximum(strip / 2, top / _ROUNDEST), _FARTHEST * (strip + top)
    to_crest, to_toe, deep = (strip + ground.rear_berm_width) / 2, strip - ground.toe, np.maximum(top, thickness)
    back_in_the_mound = to_toe / (1 + np.sqrt(1 - thickness / deep))
    longest = np.where((exit == SLOPE) & (layer > 0), back_in_the_mound, _FARTHEST * (to_toe + deep))
    shortest = np.choose(exit, [strip / 2, to_crest, np.maximum(to_crest, to_toe / 2)])
    return np.maximum(shortest, top / _ROUNDEST), np.where(exit == BERM, to_crest, longest)


def _depths(ground: Ground, layer: Array, exit: Array, strip: Array, reach: Array) -> tuple[Array, Array]:
    """The least and the greatest. A circle that leaves the slope while it descends has its lowest point in the air."""
    thickness, edges = ground.thickness, np.array([*ground.tops, np.inf])
    if thickness == 0:
        return edges[layer], edges[layer + 1]
    past_toe = ground.toe - (strip - reach)
    centre = (reach**2 - past_toe**2 - thickness**2) / (2 * thickness)
    through_toe = np.hypot(reach, centre) - centre
    bottom = np.where((layer == 0) & (past_toe > 0), np.inf, edges[layer + 1])
    least = np.where(exit == BED, np.maximum(edges[layer], through_toe), edges[layer])
    return least, np.where(exit == SLOPE, np.minimum(bottom, through_toe), bottom)


def _circles(ground: Ground, layer: Array, exit: Array, strip: Array, place: Array) -> tuple[Circles, Array]:
    """The circles at places in their families' unit squares, and whether each exists."""
    shortest, longest = _reaches(ground, layer, exit, strip)
    reach = shortest * (longest / shortest) ** (place[0] * (1 + place[0]) / 2)  # short reaches are the likelier
    least, greatest = _depths(ground, layer, exit, strip, reach)
    shallowest = np.sqrt(np.maximum(least * (1 + _INSIDE), _FLATTEST * reach))
    deepest = np.sqrt(np.minimum(greatest * (1 - _INSIDE), _ROUNDEST * reach))
    depth = np.minimum((shallowest + (deepest - shallowest) * place[1]) ** 2, _ROUNDEST * reach)
    exists = (shortest <= longest) & (shallowest <= deepest)
    return Circles(strip, strip - reach, (reach**2 - depth**2) / (2 * depth)), exists


def _dipping_circles(ground: Ground, layer: Array, strip: Array, start: Array, place: Array) -> tuple[Circles, Array]:
    """Those from (start, 0), set by the two points at which they cross a layer's top; and whether each exists.

    Fs has a crease where either point passes an end of the strip. Those places are thirds, which the grids hold.
    """
    top = np.array(ground.tops)[layer]
    ahead = 1.5 * place[0] - 0.5
    near = -ahead * np.where(ahead < 0, 0.6 * strip, _DIP * np.maximum(strip, -ground.toe))
    last = start - top
    under_the_end = np.minimum(strip, last)
    beyond = np.maximum(3 * place[1] - 2, 0.0) * (last - under_the_end)
    far = near + (under_the_end - near) * np.minimum(1.5 * place[1], 1.0) + beyond
    x = (near + far) / 2
    y = ((start - near) * (start - far) - top**2) / (2 * top)
    circles = Circles(start, x, np.maximum(y, top * _INSIDE))
    return circles, (far >= near) & (2 * x <= start) & (circles.radius - circles.y <= _ROUNDEST * (start - x))


@dataclass(frozen=True)
class _Search:
    """A task is one family in one case; they are numbered family by family."""

    ground: Ground
    strengths: Strengths
    strip: Array
    normal: Array
    horizontal: Array
    measure: Measure
    far: FarSide | None = None

    @cached_property
    def families(self) -> Array:
        """One a row."""
        buried = [layer for layer, top in enumerate(self.ground.tops) if top > 0]
        return np.array([*families(self.ground), *(Family(layer, ANYWHERE) for layer in buried)])

    def _by_exit(self, layer: Array, exit: Array, case: Array, places: Array) -> tuple[Circles, Array]:
        if self.far is not None:
            return overall_circles(self.ground, self.far.of_cases(case), layer, exit, places)
        return _circles(self.ground, layer, exit, self.strip[case], places)

    def _dipping(self, layer: Array, case: Array, places: Array) -> tuple[Circles, Array]:
        start = strip = self.strip[case]
        if self.far is not None:
            far = self.far.of_cases(case)
            start = np.maximum(far.base + (far.toe(self.ground) - far.base) * places[2] ** 2, strip)
        return _dipping_circles(self.ground, layer, strip, start, places)

    def circles(self, tasks: Array, places: Array) -> tuple[Circles, Array]:
        family, case = np.divmod(tasks, self.strip.size)
        layer, exit = self.families[family].T
        circles, exists = self._by_exit(layer, np.minimum(exit, BED), case, places)
        if (dips := exit == ANYWHERE).any():
            dipping, exists[dips] = self._dipping(layer[dips], case[dips], places[:, dips])
            circles.strip[dips], circles.x[dips], circles.y[dips] = dipping.strip, dipping.x, dipping.y
        return circles, exists

    def _best_of(self, tasks: Array, places: Array) -> tuple[Array, Array]:
        """`places` has the axes coordinate, task and trial. Gives each task's least value, and its place."""
        trials = places.shape[2]
        owners, flat, values = np.repeat(tasks, trials), places.reshape(len(places), -1), np.empty(tasks.size * trials)
        for first in range(0, owners.size, _CIRCLES_AT_ONCE):
            block = slice(first, first + _CIRCLES_AT_ONCE)
            (circles, exists), cases = self.circles(owners[block], flat[:, block]), owners[block] % self.strip.size
            cut = slices(self.ground, self.strengths.of_cases(cases), circles, self.far and self.far.of_cases(cases))
            values[block] = np.where(exists, self.measure(cut, self.normal[cases], self.horizontal[cases]), np.inf)
        best = values.reshape(tasks.size, trials).argmin(axis=1) + trials * np.arange(tasks.size)
        return values[best], flat[:, best]

    def _from_grid(self, effort: Effort) -> tuple[Array, Array, Array]:
        """Tasks, each with its grid's least value and the place of that.

        Circles under the whole caisson have several minima along the far side, so a task then comes once for each of
        the grid's entries.
        """
        tasks, side = np.arange(len(self.families) * self.strip.size), np.linspace(0, 1, effort.grid)
        square = np.reshape(np.meshgrid(side, side), (2, 1, -1))
        if self.far is None:
            return tasks, *self._best_of(tasks, np.broadcast_to(square, (2, tasks.size, square.shape[2])))
        tasks, entries = np.tile(tasks, side.size), np.repeat(side, tasks.size)
        return tasks, *self._best_of(tasks, np.array(np.broadcast_arrays(*square, entries[:, None])))

    def _hopeful(self, tasks: Array, value: Array, within: float) -> Array:
        """Whether each value is within so many times the least of its case."""
        cases, best = tasks % self.strip.size, np.full(self.strip.size, np.inf)
        np.minimum.at(best, cases, value)
        return np.isfinite(value) & (value <= within * best[cases])

    def least(self, effort: Effort) -> tuple[Array, Array]:
        """The least values, with a row for each family; and the place of each task's."""
        tasks, value, place = self._from_grid(effort)
        going, step = (
            np.flatnonzero(self._hopeful(tasks, value, _HOPELESS)),
            np.full(tasks.size, 0.5 / (effort.grid - 1)),
        )
        for number, moves in enumerate(effort.moves(len(place)), start=1):
            around = place[:, going, None] + step[going, None] * moves[:, None]
            nearby, there = self._best_of(tasks[going], np.clip(around, 0, 1))
            better = nearby < value[going]
            value[going[better]], place[:, going[better]] = nearby[better], there[:, better]
            step[going] *= np.where(better, *effort.shrinking)
            if effort.culling:
                going = going[self._hopeful(tasks[going], value[going], 1 + (_HOPELESS - 1) * effort.culling**number)]
        count = len(self.families) * self.strip.size
        best = value.reshape(-1, count).argmin(axis=0) * count + np.arange(count)
        return value[best].reshape(-1, self.strip.size), place[:, best]


def strength_ratios(
    ground: Ground, strengths: Strengths, strip: Array, normal: Array, horizontal: Array, effort: Effort = QUICK
) -> Array:
    """The least `strength_ratio`, with a row for each family, the dipping ones last, and a column for each case."""
    return _Search(ground, strengths, strip, normal, horizontal, strength_ratio).least(effort)[0]


@dataclass(frozen=True)
class Critical:
    """Each case's least Fs, which is infinite where no circle is admissible, and the circle that has it.

    One that is `farthest` is as large as the search goes.
    """

    factor: Array
    circles: Circles
    farthest: Array


def _critical(search: _Search, effort: Effort) -> Critical:
    factors, places = search.least(effort)
    family, count = factors.argmin(axis=0), search.strip.size
    tasks, (layer, exit) = family * count + np.arange(count), search.families[family].T
    farthest = (exit == BED) & (places[0, tasks] > _AT_THE_EDGE)
    if search.far is not None:
        farthest |= (layer > 0) & (exit != ANYWHERE) & (places[2, tasks] > _AT_THE_EDGE)
    circles = search.circles(tasks, places[:, tasks])[0]
    cut = slices(search.ground, search.strengths, circles, search.far)
    return Critical(settled_factor(cut, search.normal, search.horizontal, factors.min(axis=0)), circles, farthest)


def critical_circles(
    ground: Ground, strengths: Strengths, strip: Array, normal: Array, horizontal: Array, effort: Effort = THOROUGH
) -> Critical:
    """Under the vertical force `normal`, spread over the `strip`, and the `horizontal` force."""
    return _critical(_Search(ground, strengths, strip, normal, horizontal, safety_factor), effort)


def critical_overall_circles(
    ground: Ground, strengths: Strengths, far: FarSide, normal: Array, horizontal: Array, effort: Effort
) -> Critical:
    """Of the circles that pass under the whole caisson."""
    return _critical(_Search(ground, strengths, far.strip, normal, horizontal, safety_factor, far), effort)
