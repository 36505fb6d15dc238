"""The widths that can be built: multiples of a step, and whole numbers of cells.

A search over all widths meets neither. About its optimum the search is made again, within each of a few narrower
bounds, and the best of those sections is the answer.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from limitstates.cells import Form
from optimizer.design import Optimum
from studies.structures.caisson.inputs import Design

Widths: TypeAlias = tuple[float, float]

_FURTHER_STEPS = 3
_NEAR = 0.02  # a slack that a part of a cell could use up
_JUST_OVER = 1e-6  # m


def _cells_matter(design: Design, optimum: Optimum, is_full: bool) -> bool:
    near = (name for name, slack in optimum.slacks.items() if slack < _NEAR)
    return is_full or design.objective == "cost" or any(name.startswith(("build", "earthquake")) for name in near)


def _whole_cells(design: Design, form: Form, width: float) -> list[Widths]:
    """The widths that have this one's number of cells, one fewer, and one more."""
    own, (narrowest, widest) = int(form.cells(width)), design.width
    spans = ((form.longest_side(cells - 1) + _JUST_OVER, form.longest_side(cells)) for cells in (own, own - 1, own + 1))
    return [(max(low, narrowest), min(high, widest)) for low, high in spans if low <= widest and high >= narrowest]


def _multiples(design: Design, widths: Iterable[float], more: int = 0) -> list[Widths]:
    """The multiples of the step on either side of each width, moved up by so many steps."""
    step, within = design.width_step or 1.0, design.steps()
    counts = {side(round(width / step, 9)) + more for width in widths for side in (math.floor, math.ceil)}
    return [(round(count * step, 9),) * 2 for count in sorted({min(max(c, within[0]), within[-1]) for c in counts})]


def _is_sound(optimum: Optimum) -> bool:
    return optimum.status == "optimal"


def _best(found: Iterable[Optimum]) -> Optimum:
    return min(found, key=lambda o: (0, o.objective) if _is_sound(o) else (1, -min(o.slacks.values())))


def _by_steps(design: Design, form: Form | None, width: float, search: Callable[[Widths], Optimum]) -> list[Optimum]:
    near = _multiples(design, [width])
    if form and design.objective == "cost":  # the widest with so many cells has the fewest walls for its width
        near += [_multiples(design, [high])[0] for _, high in _whole_cells(design, form, width)[:2]]
    found = {widths: search(widths) for widths in dict.fromkeys(near)}
    for more in range(1, _FURTHER_STEPS + 1):
        wider = _multiples(design, [width], more)[-1]
        if not any(map(_is_sound, found.values())) and wider not in found:
            found[wider] = search(wider)
    return [*found.values()]


def _by_cells(design: Design, form: Form, width: float, search: Callable[[Widths], Optimum]) -> list[Optimum]:
    own, *beside = _whole_cells(design, form, width)
    return [search(own), *(search(widths) for widths in beside if min(abs(w - width) for w in widths) < 0.12 * width)]


def as_built(
    design: Design, form: Form | None, free: Optimum, search: Callable[[Widths], Optimum], *, is_full: bool = False
) -> Optimum:
    """From the optimum over all widths, and a search within given ones. Cells that are full set the density."""
    width = free.design["width"]
    if design.width_step and design.width[0] < design.width[1]:
        found = _by_steps(design, form, width, search)
    elif form and len({*form.cells(np.array(design.width))}) > 1 and _cells_matter(design, free, is_full):
        found = _by_cells(design, form, width, search)
    else:
        return free
    best, ends = _best(found), {"lower": design.width[0], "upper": design.width[1]}
    if design.width_step and not _is_sound(best):  # the next multiple lies beyond the bound
        ends["upper"] = _multiples(design, [ends["upper"]])[-1][0]
    on_width = [("width", side) for side, end in ends.items() if best.design["width"] == end]
    bounds = [*on_width, *(bound for bound in best.bounds if bound[0] != "width")]
    bounds = bounds if _is_sound(best) or _is_sound(free) else free.bounds
    return replace(best, bounds=bounds, trials=[trial for each in (free, *found) for trial in each.trials])
