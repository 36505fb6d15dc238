"""What guards the search where β is flat, or ends in a cliff, so that no polynomial describes it.

A confirmed design is compared with a slightly better one, by simulation alone, unless a close fit shows β to be
steep. If that one meets the targets too, the surrogates have failed, and bisection along the objective's steepest
descent takes their place.
"""

import numpy as np

from optimizer.confirmation import Candidate, assess_point
from optimizer.design import Constraint
from optimizer.gaussian import Array
from optimizer.solvers import TOLERANCE, linearize
from optimizer.surface import GOOD_FIT, Surfaces

WORTHWHILE = 0.01  # a gain in the objective, relative

_PROBE_SAMPLES = 4096
_BISECTION_EFFORT = 4.0  # on a plateau, an error in β costs much
_BISECTIONS = 14
_DOUBLINGS = 12


def _descent(surfaces: Surfaces, point: Array) -> Array:
    """The step, within the bounds, that gains WORTHWHILE of the objective; zero where there is none."""
    values, gradients = linearize(surfaces.model(), point)
    blocked = ((point == 0) & (gradients[0] > 0)) | ((point == 1) & (gradients[0] < 0))
    slope = np.where(blocked, 0.0, gradients[0])
    return -slope * WORTHWHILE * abs(values[0]) / max(float(slope @ slope), 1e-300)


def _broken(surfaces: Surfaces, point: Array) -> bool:
    """Whether the point misses a constraint that needs no simulation."""
    slacks = zip(surfaces.problem.constraints, surfaces.model()(point[None])[1:, 0], strict=True)
    return any(isinstance(c, Constraint) and slack < -TOLERANCE for c, slack in slacks)


def beta_drops(surfaces: Surfaces, point: Array) -> dict[str, float] | None:
    """What each β loses over one step of descent, on common random numbers; None if that step is not allowed."""
    better = np.clip(point + _descent(surfaces, point), 0, 1)
    if np.array_equal(better, point) or _broken(surfaces, better):
        return None
    designs, drops = [surfaces.cube.design(place) for place in (point, better)], {}
    for c in surfaces.problem.reliability:
        here, there = surfaces.evaluator.importance(c.problem, designs[0], designs, _PROBE_SAMPLES, "probe", False)
        drops[c.name] = here.system.beta - there.system.beta
    return drops


def _is_plainly_steep(surfaces: Surfaces, candidate: Candidate) -> bool:
    """Whether a surrogate that fits its simulations well puts the better design clearly under its target."""
    points = np.array([candidate.point, np.clip(candidate.point + _descent(surfaces, candidate.point), 0, 1)])
    for c in surfaces.problem.reliability:
        fit = surfaces.fits[c.name]
        here, there = fit(points)
        shortfall = c.beta - (candidate.assessments[c.name].system.beta - (here - there))
        if fit.error < GOOD_FIT and shortfall > 2 * fit.error:
            return True
    return False


def leaves_room(surfaces: Surfaces, candidate: Candidate) -> bool:
    """Whether a design that is better by WORTHWHILE would meet every target as well."""
    drops = None if _is_plainly_steep(surfaces, candidate) else beta_drops(surfaces, candidate.point)
    return drops is not None and all(
        candidate.assessments[c.name].system.beta - drops[c.name] >= c.beta for c in surfaces.problem.reliability
    )


def _if_sound(surfaces: Surfaces, point: Array, stream: str) -> Candidate | None:
    """The point with its assessments, if every β is at least two standard errors above its target."""
    if _broken(surfaces, point):
        return None
    found = assess_point(surfaces, point, stream, _BISECTION_EFFORT)
    slacks = [
        found[c.name].system.beta - 2 * (found[c.name].system.beta_se or 0.0) - c.beta
        for c in surfaces.problem.reliability
    ]
    return Candidate(point, found, {}) if min(slacks) >= 0 else None


def descend(surfaces: Surfaces, start: Array) -> Candidate | None:
    """The furthest sound point on the line of steepest descent, `start` included; None if there is none."""
    step = _descent(surfaces, start)

    def at(steps: float) -> Candidate | None:
        return _if_sound(surfaces, np.clip(start + steps * step, 0, 1), f"descend {steps:g}")

    best, near, far = at(0), 0.0, 1.0
    for _ in range(_DOUBLINGS):
        found = at(far)
        if found is None:
            break
        if best is not None and np.array_equal(found.point, best.point):  # a corner of the bounds
            return best
        best, near, far = found, far, 2 * far
    for _ in range(_BISECTIONS):
        if far - near < 0.1:
            break
        middle = (near + far) / 2
        found = at(middle)
        best, near, far = (found, middle, far) if found else (best, near, middle)
    return best


def recover(surfaces: Surfaces, screened: Array) -> Candidate | None:
    """For a search that ended infeasible: the descent from a screened point, if that proves to meet the targets."""
    if _broken(surfaces, screened):
        return None
    candidate = Candidate(screened, assess_point(surfaces, screened, "recover"), {})
    return descend(surfaces, screened) if candidate.meets(surfaces.problem.reliability) else None
