"""The caisson's design problem: its constraints, and the search for the best section."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from limitstates.stability import weight
from optimizer.design import DesignProblem, Optimum
from optimizer.evaluator import Evaluator
from optimizer.gaussian import Array
from optimizer.search import find_optimum
from studies.caisson.envelope import END_OF_LIFE as END_OF_LIFE
from studies.caisson.inputs import Design, Materials, Targets
from studies.caisson.requirements import SimulatedCriterion, requirements
from studies.caisson.rows import Found
from studies.caisson.width_curves import Correction, WidthCurve
from studies.seas.site import Site

_MOST_CORRECTIONS = 4


@dataclass(frozen=True)
class Sizing:
    """One search. `sites` maps a suffix of the constraints' names to a state of the sea in time; "" is today."""

    sites: dict[str, Site]
    design: Design
    materials: Materials
    targets: Targets
    evaluator: Evaluator
    effort: float
    brief: bool = False

    @cached_property
    def _states(self) -> dict[str, Site]:
        """Each of `sites` at each of its water levels."""
        return {time + level: at for time, site in self.sites.items() for level, at in site.water_levels.items()}

    @cached_property
    def _curves(self) -> list[WidthCurve]:
        return [
            WidthCurve.fitted(target, suffix, site, self.design, self.evaluator, self.effort)
            for target in requirements(self.targets)
            if isinstance(target, SimulatedCriterion)
            for suffix, site in self.sites[""].water_levels.items()
        ]

    def problem(self, corrections: dict[str, float] | None = None) -> DesignProblem:
        """The design problem. `corrections` multiply the widths that the simulated criteria require."""
        constraints = [
            constraint
            for suffix, site in self._states.items()
            for target in requirements(self.targets)
            if (constraint := target.constraint(target.name + suffix, site))
        ]
        constraints += [curve.constraint((corrections or {}).get(curve.name, 1.0)) for curve in self._curves]
        geometry, objective = (
            self.sites[""].geometry,
            self.materials.cost if self.design.objective == "cost" else weight,
        )
        (narrowest, widest), (lightest, densest) = self.design.width, self.design.density
        bounds = {"width": (narrowest, widest), "density": (lightest, densest)}
        return DesignProblem(bounds, lambda design: np.asarray(objective(geometry, *design)), constraints)

    def solve(self, start: Array | None = None) -> Optimum:
        """The optimum. Simulated criteria are confirmed on fresh storms, and corrected until they hold."""
        factors: dict[str, float] = {}
        for attempt in range(_MOST_CORRECTIONS):
            optimum = find_optimum(self.problem(factors), self.evaluator, effort=self.effort, start=start)
            corrections = [found for curve in self._curves if (found := curve.confirm(optimum, attempt))]
            if all(correction.settled for correction in corrections):
                break
            factors |= {correction.name: correction.factor for correction in corrections if correction.factor}
        return _with_criteria(optimum, corrections)

    def for_beta_alone(self, beta: float) -> "Sizing":
        """The search with this target and no other."""
        alone = {"beta": [beta], "first_passage": [], "direct_first_passage": [], "criteria": []}
        return replace(self, targets=self.targets.model_copy(update=alone))

    def found(self) -> Found:
        """The optimum's size, with no review of it."""
        optimum = self.solve()
        if optimum.status != "optimal":
            return Found(width_m=None, density_kg_m3=None, weight_n_m=None, weight_se_n_m=None)
        width, density = optimum.design.values()
        heavy = float(weight(self.sites[""].geometry, width, density))
        error = heavy * optimum.objective_se / optimum.objective
        return Found(width_m=width, density_kg_m3=density, weight_n_m=heavy, weight_se_n_m=error)

    def best_beta(self, optimum: Optimum) -> float | None:
        """For an infeasible result, the greatest β within the bounds, whatever the other constraints."""
        if not self.targets.beta:
            return None
        # Under a changed climate this is today's; at two water levels it is the lower.
        names = [f"beta{suffix}" for suffix in self.sites[""].water_levels]
        if not set(optimum.active) <= set(names):
            problem = self.problem()
            unreachable = [replace(c, beta=1000.0) for c in problem.reliability if c.name in names]
            optimum = find_optimum(replace(problem, constraints=unreachable), self.evaluator, effort=self.effort)
        return min(optimum.assessments[name].system.beta for name in names)


def _with_criteria(optimum: Optimum, corrections: list[Correction]) -> Optimum:
    """Infeasible if fresh storms still fail a criterion; otherwise with the criteria's errors in its own."""
    if failing := [correction.name for correction in corrections if not correction.holds]:
        return replace(optimum, status="infeasible", active=list(dict.fromkeys(optimum.active + failing)))
    errors = [optimum.objective * correction.relative_error for correction in corrections]
    return replace(optimum, objective_se=max([optimum.objective_se, *errors]))
