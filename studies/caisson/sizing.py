"""The caisson's design problem: its constraints, and the search for the best section."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from limitstates.cells import Form
from limitstates.stability import weight
from optimizer.design import DesignProblem, Optimum, UnitCube
from optimizer.evaluator import Evaluator
from optimizer.gaussian import Array
from optimizer.search import find_optimum
from studies.caisson.code import CodeLimit, SlipCurve
from studies.caisson.envelope import END_OF_LIFE as END_OF_LIFE
from studies.caisson.inputs import Design, Materials, Targets
from studies.caisson.mound_mode import MOUND
from studies.caisson.mound_surrogate import MoundProbe, refinement
from studies.caisson.requirements import Requirement, SimulatedCriterion, requirements
from studies.caisson.rounding import Widths, as_built
from studies.caisson.rows import Found
from studies.caisson.specification import Specification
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
    specification: Specification = field(default_factory=Specification)

    @cached_property
    def _states(self) -> dict[str, Site]:
        """Each of `sites` at each of its water levels."""
        return {time + level: at for time, site in self.sites.items() for level, at in site.water_levels.items()}

    @cached_property
    def _form(self) -> Form | None:
        build = self.specification.build
        return build.form(self.sites[""].geometry) if build else None

    @cached_property
    def _searched(self) -> Specification:
        """As the search meets it: smooth, where the bounds span several numbers of cells."""
        build, form = self.specification.build, self._form
        if build is None or form is None or form.cells(self.design.width[0]) == form.cells(self.design.width[1]):
            return self.specification
        return replace(self.specification, build=replace(build, smooth=True))

    @cached_property
    def _requirements(self) -> list[Requirement]:
        return [*requirements(self.targets), *self._searched.requirements()]

    @cached_property
    def _curves(self) -> list[WidthCurve | SlipCurve]:
        """What stands in for the targets that are too slow to evaluate in a search."""
        simulated = [
            WidthCurve.fitted(target, suffix, site, self.design, self.evaluator, self.effort)
            for target in self._requirements
            if isinstance(target, SimulatedCriterion)
            for suffix, site in self.sites[""].water_levels.items()
        ]
        slips = [
            SlipCurve.fitted(target, suffix, site, self.evaluator)
            for target in self._requirements
            if isinstance(target, CodeLimit) and target.mode == MOUND
            for suffix, site in self._states.items()
        ]
        return [*simulated, *slips]

    def problem(self, corrections: dict[str, float] | None = None) -> DesignProblem:
        """The design problem. `corrections` are factors on the curves that stand in for some targets."""
        constraints = [
            constraint
            for suffix, site in self._states.items()
            for target in self._requirements
            if (constraint := target.constraint(target.name + suffix, site))
        ]
        constraints += [curve.constraint((corrections or {}).get(curve.name, 1.0)) for curve in self._curves]
        geometry, cost = self.sites[""].geometry, (self._searched.build or self.materials).cost
        objective = cost if self.design.objective == "cost" else weight
        (narrowest, widest), (lightest, densest) = self.design.width, self.design.density
        bounds = {"width": (narrowest, widest), "density": (lightest, densest)}
        return DesignProblem(bounds, lambda design: np.asarray(objective(geometry, *design)), constraints)

    def _search(self, start: Array | None = None) -> Optimum:
        """Each curve is confirmed afresh at the optimum, and corrected until its target holds."""
        factors: dict[str, float] = {}
        for attempt in range(_MOST_CORRECTIONS):
            optimum = find_optimum(self.problem(factors), self.evaluator, effort=self.effort, start=start)
            corrections = [found for curve in self._curves if (found := curve.confirm(optimum, attempt))]
            if all(correction.settled for correction in corrections):
                break
            factors |= {correction.name: correction.factor for correction in corrections if correction.factor}
        return _with_criteria(optimum, corrections)

    def _refined(self, optimum: Optimum) -> "Sizing | None":
        """With a closer surrogate of the mound, if its error matters to this section."""
        modes, period, design = self.targets.modes, self.targets.period, [*optimum.design.values()]
        closer = refinement([MoundProbe(site, modes, period, design, self.evaluator) for site in self._states.values()])
        if closer is None:
            return None
        return replace(self, sites={t: replace(site, capacity=closer) for t, site in self.sites.items()})

    def _within(self, widths: Widths) -> Optimum:
        return replace(self, design=self.design.model_copy(update={"width": [*widths]}))._search()

    def settle(self, start: Array | None = None) -> tuple["Sizing", Optimum]:
        """The search as it ended, with any refinement of the mound's surrogate; and its optimum, as built."""
        sizing, optimum = self, self._search(start)
        while refined := sizing._refined(optimum):
            sizing, optimum = refined, refined._search(UnitCube(self.problem().bounds).point(optimum.design.values()))
        return sizing, as_built(self.design, self._form, optimum, sizing._within)

    def solve(self, start: Array | None = None) -> Optimum:
        """That optimum."""
        return self.settle(start)[1]

    def for_beta_alone(self, beta: float) -> "Sizing":
        """The search with this target and no other, for the same build."""
        alone = {"beta": [beta], "first_passage": [], "direct_first_passage": [], "criteria": []}
        built = Specification(build=self.specification.build)
        return replace(self, targets=self.targets.model_copy(update=alone), specification=built)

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
    """Infeasible if a fresh evaluation still fails a curve's target; otherwise with the curves' errors in its own."""
    if failing := [correction.name for correction in corrections if not correction.holds]:
        return replace(optimum, status="infeasible", active=list(dict.fromkeys(optimum.active + failing)))
    errors = [optimum.objective * correction.relative_error for correction in corrections]
    return replace(optimum, objective_se=max([optimum.objective_se, *errors]))
