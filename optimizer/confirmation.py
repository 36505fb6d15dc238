"""Confirming the surrogates' optimum with fresh samples, and correcting it until it holds."""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from optimizer.design import ReliabilityConstraint
from optimizer.estimate import Estimate
from optimizer.evaluator import CONFIRMATION_SAMPLES, Assessment
from optimizer.gaussian import Array
from optimizer.problem import ReliabilityProblem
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


class _Sampled:
    """Every reliability constraint at a point, from samples that no surrogate has seen.

    `estimates` are at first those of importance sampling alone, which is enough to turn a point down.
    """

    def __init__(self, surfaces: Surfaces, point: Array, stream: str, effort: float = 1.0) -> None:
        self._evaluator, self._problems = surfaces.evaluator, {c.name: c.problem for c in surfaces.problem.reliability}
        self._design, self._stream = surfaces.cube.design(point), stream
        self._samples = int(CONFIRMATION_SAMPLES * surfaces.effort * effort)
        self._unchecked = {
            name: self._evaluator.importance(problem, self._design, [self._design], self._samples, stream)[0]
            for name, problem in self._problems.items()
            if isinstance(problem, ReliabilityProblem)
        }
        self._assessments: dict[str, Assessment] = {}

    def _assessment(self, name: str) -> Assessment:
        problem, settings = self._problems[name], (self._samples, self._stream)
        if name not in self._assessments:
            self._assessments[name] = (
                self._evaluator.checked(problem, self._design, self._unchecked[name], *settings)
                if isinstance(problem, ReliabilityProblem)
                else self._evaluator.assess(problem, self._design, *settings)
            )
        return self._assessments[name]

    def assessments(self) -> dict[str, Assessment]:
        """With the check by subset simulation."""
        return {name: self._assessment(name) for name in self._problems}

    def estimates(self) -> dict[str, Estimate]:
        """The best at hand. One that is in doubt is checked first."""
        usable = {n: s.system for n, s in self._unchecked.items() if s.system.trusted and n not in self._assessments}
        return {name: usable.get(name) or self._assessment(name).system for name in self._problems}


def _record(surfaces: Surfaces, point: Array, estimates: dict[str, Estimate]) -> None:
    for name, estimate in estimates.items():
        surfaces.record("confirm", name, surfaces.cube.designs(point[None]), [estimate])


def assess_point(surfaces: Surfaces, point: Array, stream: str, effort: float = 1.0) -> dict[str, Assessment]:
    """Every reliability constraint at a point, from samples that no surrogate has seen."""
    sampled = _Sampled(surfaces, point, stream, effort)
    found = sampled.assessments()
    _record(surfaces, point, sampled.estimates())
    return found


def _shifted_optimum(surfaces: Surfaces, start: Array, box: Box, shifts: dict[str, float], attempt: int) -> Array:
    reach = (box.upper - box.lower) * 0.1 * attempt  # a correction may lead a little outside the fitted box
    return polish(surfaces.model(shifts), start, np.maximum(box.lower - reach, 0), np.minimum(box.upper + reach, 1))


def _corrected(
    surfaces: Surfaces, point: Array, shifts: dict[str, float], estimates: dict[str, Estimate], attempt: int
) -> tuple[dict[str, _Aim], bool]:
    """The aims for the next attempt, and whether there is no need of one."""
    aims, settled = {}, []
    for c in surfaces.problem.reliability:
        estimate, predicted = estimates[c.name], float(surfaces.fits[c.name](point)[0])
        aims[c.name] = _Aim.after(estimate, predicted, attempt)
        expected = predicted + shifts[c.name] - c.beta
        settled.append(aims[c.name].is_settled(expected, found=estimate.beta - c.beta))
    return aims, all(settled)


def confirm(surfaces: Surfaces, point: Array, box: Box, stream: str = "confirm") -> tuple[Candidate, bool]:
    """The last candidate that fresh samples accept, or else the last of all; and whether the corrections settled."""
    if not point.size:  # every variable is fixed
        return Candidate(point, assess_point(surfaces, point, f"{stream} 0"), {}), True
    # Half the surrogate's noise is about the two standard errors of a confirmation that later attempts aim at.
    aims = {name: _Aim(0.0, max(_LEAST_MARGIN, noise / 2)) for name, noise in surfaces.noise.items()}
    tried, is_overruled = [], False  # once the check has overruled importance sampling, every attempt is checked
    for attempt in range(_MOST_ATTEMPTS):
        shifts = {name: aim.shift for name, aim in aims.items()}
        point = _shifted_optimum(surfaces, point, box, shifts, attempt)
        sampled = _Sampled(surfaces, point, f"{stream} {attempt}")
        tried.append((point, sampled, shifts))
        aims, settled = _corrected(surfaces, point, shifts, unchecked := sampled.estimates(), attempt)
        if settled or is_overruled:
            sampled.assessments()
            is_overruled |= sampled.estimates() != unchecked
            aims, settled = _corrected(surfaces, point, shifts, sampled.estimates(), attempt)
        _record(surfaces, point, sampled.estimates())
        if settled:
            break
    candidates = (Candidate(point, sampled.assessments(), shifts) for point, sampled, shifts in reversed(tried))
    last = next(candidates)
    return next((c for c in chain([last], candidates) if c.meets(surfaces.problem.reliability)), last), settled
