"""Confirming the surrogates' optimum with fresh samples, and correcting it until it holds."""

from dataclasses import dataclass

import numpy as np

from optimizer.design import ReliabilityConstraint
from optimizer.estimate import Estimate
from optimizer.evaluator import CONFIRMATION_SAMPLES, Assessment
from optimizer.gaussian import Array
from optimizer.solvers import polish
from optimizer.surface import Box, Surfaces

ACTIVE = 1e-4  # a constraint with less slack than this holds the design

_MOST_ATTEMPTS = 8
_LEAST_MARGIN = 0.001  # in β


@dataclass(frozen=True)
class Candidate:
    """A point of the cube with its fresh assessments. `shifts` put the surrogates' optimum at that point."""

    point: Array
    assessments: dict[str, Assessment]
    shifts: dict[str, float]

    def meets(self, constraints: list[ReliabilityConstraint]) -> bool:
        """Whether every β reaches its target."""
        return all(self.assessments[c.name].system.beta >= c.beta for c in constraints)


@dataclass(frozen=True)
class _Aim:
    """How far a surrogate was found to lie under the truth, and how far above its target the search aims."""

    error: float
    margin: float

    @property
    def shift(self) -> float:
        return self.error - self.margin

    @classmethod
    def after(cls, estimate: Estimate, predicted: float, attempt: int) -> "_Aim":
        """Two standard errors high, so that a design seldom passes by luck alone; higher after each attempt."""
        margin = max(_LEAST_MARGIN, 2 * (estimate.beta_se or 0.0)) * (1 + attempt / 2)
        return cls(estimate.beta - predicted, margin)

    def is_settled(self, expected: float, found: float) -> bool:
        """From the slack that the shifted surrogate `expected`, and the one that fresh samples `found`."""
        wasteful = expected < ACTIVE and found > 2 * self.margin + 0.002
        out_of_reach = expected < -ACTIVE and found < 0
        return not wasteful and (found >= 0 or out_of_reach)


def assess_point(surfaces: Surfaces, point: Array, stream: str, effort: float = 1.0) -> dict[str, Assessment]:
    """Every reliability constraint at a point, from samples that no surrogate has seen."""
    design, samples = surfaces.cube.design(point), int(CONFIRMATION_SAMPLES * surfaces.effort * effort)
    found = {
        c.name: surfaces.evaluator.assess(c.problem, design, samples, stream) for c in surfaces.problem.reliability
    }
    for name, assessment in found.items():
        surfaces.record("confirm", name, np.array([design]), [assessment.system])
    return found


def _shifted_optimum(surfaces: Surfaces, start: Array, box: Box, shifts: dict[str, float], attempt: int) -> Array:
    reach = (box.upper - box.lower) * 0.1 * attempt  # a correction may lead a little outside the fitted box
    return polish(surfaces.model(shifts), start, np.maximum(box.lower - reach, 0), np.minimum(box.upper + reach, 1))


def _corrected(surfaces: Surfaces, candidate: Candidate, attempt: int) -> tuple[dict[str, _Aim], bool]:
    """The aims for the next attempt, and whether there is no need of one."""
    aims, settled = {}, []
    for c in surfaces.problem.reliability:
        estimate = candidate.assessments[c.name].system
        predicted = float(surfaces.fits[c.name](candidate.point)[0])
        aims[c.name] = _Aim.after(estimate, predicted, attempt)
        expected = predicted + candidate.shifts[c.name] - c.beta
        settled.append(aims[c.name].is_settled(expected, found=estimate.beta - c.beta))
    return aims, all(settled)


def confirm(surfaces: Surfaces, point: Array, box: Box) -> tuple[Candidate, bool]:
    """The last candidate that fresh samples accept, or else the last of all; and whether the corrections settled."""
    if not point.size:  # every variable is fixed
        return Candidate(point, assess_point(surfaces, point, "confirm 0"), {}), True
    # Half the surrogate's noise is about the two standard errors of a confirmation that later attempts aim at.
    aims = {name: _Aim(0.0, max(_LEAST_MARGIN, noise / 2)) for name, noise in surfaces.noise.items()}
    tried = []
    for attempt in range(_MOST_ATTEMPTS):
        shifts = {name: aim.shift for name, aim in aims.items()}
        point = _shifted_optimum(surfaces, point, box, shifts, attempt)
        tried.append(Candidate(point, assess_point(surfaces, point, f"confirm {attempt}"), shifts))
        aims, settled = _corrected(surfaces, tried[-1], attempt)
        if settled:
            break
    accepted = [candidate for candidate in tried if candidate.meets(surfaces.problem.reliability)]
    return (accepted or tried)[-1], settled
