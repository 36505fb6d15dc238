"""The search for the best design that meets its reliability targets.

1. Screen: surrogates of cached subset simulations over all the bounds; a global search finds their optimum.
2. Refine: surrogates of sharper evaluations in a box that follows the optimum, and shrinks until they fit.
3. Confirm: assess the design with fresh samples, and shift the surrogates by their error until the design holds.
   An error far beyond their noise shows that their shape is wrong too, and they are refined again about that design.
4. Probe: if a slightly better design holds too, β is too flat for the surrogates, and bisection takes over.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from optimizer import plateau
from optimizer.confirmation import ACTIVE, Candidate, confirm
from optimizer.design import Constraint, DesignProblem, Optimum
from optimizer.errors import ParameterError
from optimizer.evaluator import Evaluator
from optimizer.gaussian import Array
from optimizer.messages import N_
from optimizer.solvers import TOLERANCE, best_of, global_search, linearize, polish
from optimizer.surface import GOOD_FIT, Box, Surfaces

UNSETTLED = N_("the search did not settle: the design is checked as shown, but a better one may exist")
FLAT = N_("β hardly changes about this design, so the surrogates could not place the optimum: a better one may exist")

_MOST_COVERED = 2  # variables, in which scattered points find the basin as well as evolution does
_FIRST_RADIUS = 0.08
_SMALLEST_RADIUS = 0.004
_MOST_REFINEMENTS = 25
_MISLED = 0.02  # in β, about four times a refined surrogate's usual error
_NEAR_TARGET = 0.05  # in β
_SCREEN_DOUBT = 0.5  # in β, about four standard errors of a screened point


def _refine(surfaces: Surfaces, point: Array) -> tuple[Array, Box, bool]:
    """The optimum of the local surrogates, their box, and whether they settled."""
    radius, last_move = _FIRST_RADIUS, np.zeros_like(point)
    for _ in range(_MOST_REFINEMENTS):
        centre = np.round(point / (radius / 8)) * (radius / 8)  # on a grid, so that close cases share evaluations
        centre = np.clip(centre, 0.0, 1.0)
        box = Box.around(centre, radius)
        surfaces.refine(box, centre)
        model = surfaces.model()
        point = polish(
            model, best_of(model, np.vstack([np.clip(point, box.lower, box.upper), box.points()])), box.lower, box.upper
        )
        slacks = dict(zip((c.name for c in surfaces.problem.constraints), model(point[None])[1:, 0], strict=True))
        inside, move = box.holds_inside(point), point - centre
        # Noise excuses a poor fit only near the centre, about which the sample was drawn.
        excused = 2.0 if np.abs(move).max() < _FIRST_RADIUS / 2 else 0.0
        fits = all(
            fit.error < max(GOOD_FIT, excused * surfaces.noise[name], (slacks[name] - min(0, *slacks.values())) / 5)
            for name, fit in surfaces.fits.items()
        )
        if inside and (fits or radius <= _SMALLEST_RADIUS):
            return point, box, True
        if inside or move @ last_move < 0:
            radius = max(radius / 2, _SMALLEST_RADIUS)
        elif move @ last_move > 0 and fits:
            radius = min(radius * 2, 2 * _FIRST_RADIUS)
        last_move = move
    return point, box, False


def _merit(values: Array) -> tuple[float, float]:
    """Of an objective and its slacks; the less the better, and feasibility comes first."""
    return max(-float(values[1:].min()), ACTIVE), float(values[0])


def _locate(surfaces: Surfaces, start: Array | None) -> tuple[Array, Box, bool, Array | None]:
    """Screen and refine: what `_refine` gives, and in reserve the best screened point, if that may be feasible.

    The surrogates are left as those about the point returned.
    """
    whole = surfaces.whole
    if not surfaces.cube.dimension:  # every variable is fixed
        return whole.lower, whole, True, None
    seen = surfaces.screen()
    if start is None:
        model = surfaces.model()
        is_covered = surfaces.cube.dimension <= _MOST_COVERED
        basin = global_search(model, whole.points(), surfaces.evaluator.seed, evolve=not is_covered)
        start = polish(model, basin, whole.lower, whole.upper)
    if not surfaces.problem.reliability:
        return start, whole, True, None
    found = _refine(surfaces, start)
    merit, fitted = _merit(surfaces.model()(found[0][None])[:, 0]), (dict(surfaces.fits), dict(surfaces.noise))

    # A polynomial can mislead across a cliff in β, so the best point that was really evaluated has its say too.
    best = min(range(seen.shape[1]), key=lambda index: _merit(seen[:, index]))
    reserve = whole.points()[best] if seen[1:, best].min() > -_SCREEN_DOUBT else None
    if merit[0] > ACTIVE or _merit(seen[:, best]) < merit:
        second = _refine(surfaces, whole.points()[best])
        if _merit(surfaces.model()(second[0][None])[:, 0]) < merit:
            return *second, reserve
        surfaces.fits, surfaces.noise = fitted
    return *found, reserve


def _was_misled(surfaces: Surfaces, candidate: Candidate) -> bool:
    """The sample of a box is drawn about its centre, and may miss a way of failing that matters only at its edge."""
    return bool(candidate.shifts) and any(
        abs(candidate.shifts[c.name]) > max(_MISLED, 2 * surfaces.noise[c.name])
        and candidate.assessments[c.name].system.beta < c.beta + _NEAR_TARGET
        for c in surfaces.problem.reliability
    )


def _confirmed(surfaces: Surfaces, point: Array, box: Box, refined: bool) -> tuple[Candidate, bool]:
    """The design, and whether both its surrogates and their corrections settled. Those are left in `surfaces`."""
    first, confirmed = confirm(surfaces, point, box)
    if _was_misled(surfaces, first):
        fitted, targets = (dict(surfaces.fits), dict(surfaces.noise)), surfaces.problem.reliability
        point, box, refined_again = _refine(surfaces, first.point)
        second, confirmed_again = confirm(surfaces, point, box, "reconfirm")
        if refined_again and confirmed_again and (second.meets(targets) or not first.meets(targets)):
            return second, True
        surfaces.fits, surfaces.noise = fitted
    return first, refined and confirmed


def _objective_error(gradients: Array, errors: Array, free: NDArray[np.bool_]) -> float:
    """The objective's standard error, from the active constraints' errors and their Lagrange multipliers."""
    if not errors.size or not free.any():
        return 0.0
    multipliers = np.linalg.lstsq(gradients[1:, free].T, gradients[0, free], rcond=None)[0]
    return float(np.linalg.norm(multipliers * errors))


def _report(surfaces: Surfaces, candidate: Candidate, warnings: list[str]) -> Optimum:
    problem, cube = surfaces.problem, surfaces.cube
    point, assessments, shifts = candidate.point, candidate.assessments, candidate.shifts
    values, gradients = linearize(surfaces.model(shifts), point)
    slacks, errors = {}, []
    for c, value in zip(problem.constraints, values[1:], strict=True):
        if isinstance(c, Constraint):
            slacks[c.name], error = float(value), 0.0
        else:
            estimate = assessments[c.name].system
            slacks[c.name], error = estimate.beta - c.beta, estimate.beta_se or 0.0
        errors.append(error)
    names, given = list(slacks), np.array(list(slacks.values()))
    feasible = given.min() >= -TOLERANCE
    on_bound = (point == 0) | (point == 1)
    order = np.flatnonzero(on_bound)
    if feasible:
        active = np.flatnonzero(values[1:] < ACTIVE) if point.size else np.zeros(0, dtype=int)
        rows = np.concatenate([[0], active + 1])
        error = _objective_error(gradients[rows], np.array(errors)[active], np.logical_not(on_bound))
    else:
        active, error = np.flatnonzero(given < -TOLERANCE), 0.0
        gain = gradients[1 + given.argmin()] * np.where(point == 1, 1, -1)
        order = np.array([index for index in np.argsort(-gain) if on_bound[index] and gain[index] > 0], dtype=int)
    return Optimum(
        status="optimal" if feasible else "infeasible",
        design=dict(zip(problem.bounds, cube.design(point), strict=True)),
        objective=float(values[0]) * surfaces.objective_scale,
        objective_se=error * surfaces.objective_scale,
        assessments=assessments,
        slacks=slacks,
        active=[names[index] for index in active],
        bounds=[(cube.names[index], "upper" if point[index] == 1 else "lower") for index in order],
        trials=surfaces.trials,
        surrogates={name: {"degree": fit.degree, "error": fit.error} for name, fit in surfaces.fits.items()},
        warnings=warnings,
    )


def _report_descent(surfaces: Surfaces, candidate: Candidate) -> Optimum:
    """The surrogates know nothing of this design, so what holds it, and its error, come from one more probe."""
    optimum = _report(surfaces, candidate, [FLAT])
    drops = plateau.beta_drops(surfaces, candidate.point)
    if drops is None:  # it rests on a bound, or on a constraint that needs no simulation
        cheap = [c.name for c in surfaces.problem.constraints if isinstance(c, Constraint)]
        nearest = sorted((name for name in cheap if optimum.slacks[name] < 0.1), key=optimum.slacks.__getitem__)
        return replace(optimum, active=nearest[:1], objective_se=0.0)
    name = min(drops, key=optimum.slacks.__getitem__)
    steps = (candidate.assessments[name].system.beta_se or 0.0) / max(drops[name], 1e-4)
    return replace(optimum, active=[name], objective_se=abs(optimum.objective) * plateau.WORTHWHILE * steps)


def _checked_for_a_plateau(
    surfaces: Surfaces, candidate: Candidate, optimum: Optimum, reserve: Array | None
) -> Optimum:
    """The optimum; or, where simulation shows that the surrogates missed it, the end of a descent."""
    if optimum.status == "infeasible":
        found = None if reserve is None else plateau.recover(surfaces, reserve)
        return optimum if found is None else _report_descent(surfaces, found)
    if not (candidate.point.size and surfaces.problem.reliability and plateau.leaves_room(surfaces, candidate)):
        return optimum
    found = plateau.descend(surfaces, candidate.point)
    return replace(optimum, warnings=[FLAT]) if found is None else _report_descent(surfaces, found)


def find_optimum(
    problem: DesignProblem, evaluator: Evaluator | None = None, *, effort: float = 1.0, start: Array | None = None
) -> Optimum:
    """The confirmed optimum.

    `effort` multiplies the samples that refine and confirm it. `start`, a point of the unit cube such as one from
    a `surrogate_front`, takes the place of the global search.
    """
    if not 0.1 <= effort < math.inf:
        raise ParameterError("effort must be at least 0.1, not {effort}", effort=effort)
    surfaces = Surfaces(problem, evaluator or Evaluator(), effort)
    point, box, refined, reserve = _locate(surfaces, start)
    candidate, settled = _confirmed(surfaces, point, box, refined)
    optimum = _report(surfaces, candidate, [] if settled else [UNSETTLED])
    return _checked_for_a_plateau(surfaces, candidate, optimum, reserve)
