"""One section at one site, and the estimates that its checks and its row share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from optimizer import importance
from optimizer.errors import ParameterError
from optimizer.estimate import Estimate
from optimizer.evaluator import CONFIRMATION_SAMPLES, Assessment, Evaluator, Problem
from optimizer.repetition import RepeatedProblem
from studies.answers.periods import Period
from studies.seas.site import Site
from studies.structures.caisson.direct import direct_estimate, direct_name, direct_problem, reported_estimates
from studies.structures.caisson.reliability import has_beta, period_problem
from studies.structures.caisson.storms import storm_factors


@dataclass(frozen=True)
class Caisson:
    """`confirmed` holds the assessments that a search has made already, by the name of their constraint.

    Unless it is `by_mode`, β is estimated for the modes together alone. A β that counts every sector is that
    of the same section `in_all_sectors`, where this one stands in a single sector.
    """

    site: Site
    width: float
    density: float
    evaluator: Evaluator
    effort: float = 1.0
    confirmed: Mapping[str, Assessment] = field(default_factory=dict)
    by_mode: bool = True
    in_all_sectors: "Caisson | None" = None
    _known: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def design(self) -> list[float]:
        """The design variables."""
        return [self.width, self.density]

    def reliability(self, modes: Sequence[str], period: Period) -> Assessment:
        """For the period of the target, which is the one that a search has confirmed."""
        if self.in_all_sectors and period.name != "design_storm":
            return self.in_all_sectors.reliability(modes, period)
        if "beta" in self.confirmed:
            return self.confirmed["beta"]
        if (key := (*modes, period)) not in self._known:
            problem, samples = period_problem(self.site, modes, period), int(CONFIRMATION_SAMPLES * self.effort)
            self._known[key] = self.evaluator.assess(problem, self.design, samples, by_mode=self.by_mode)
        return self._known[key]

    def other_period(self, modes: Sequence[str], period: Period, target: Period | None = None) -> Estimate:
        """For a period that is only reported, from a quarter of the samples.

        It goes `beside` the `target` period's estimate; and a life of annual loads starts from an annual one.
        """
        problem, samples = period_problem(self.site, modes, period), int(CONFIRMATION_SAMPLES * self.effort / 4)
        checked = self.reliability(modes, target).system if target and has_beta(self.site, target.name) else None
        if checked and target and isinstance(problem, RepeatedProblem) and target.name == "annual":
            return self.evaluator.repeats(problem, self.design, checked, samples)
        return self.beside(checked, problem, samples)

    def beside(self, checked: Estimate | None, problem: Problem, samples: int, *, rough: bool = True) -> Estimate:
        """For a problem of the same limit states as an estimate that subset simulation has `checked`.

        It is not checked again, unless that check raised a doubt or this estimate does. Where its FORM analysis is
        wanted anyway, `rough` design points save nothing.
        """
        if checked and checked.trusted and checked.method == importance.METHOD:
            (found,) = self.evaluator.importance(
                problem, self.design, [self.design], samples, "assess", False, rough=rough
            )
            if found.system.trusted:
                return found.system
        return self.evaluator.assess(problem, self.design, samples, by_mode=False).system

    @cached_property
    def sliding_obstacle(self) -> str | None:
        """Why the sliding model cannot be run here."""
        try:
            storm_factors(self.site)
        except ParameterError as error:
            return str(error)
        return None

    def direct_passage(self, distance: float) -> Estimate:
        """The chance that one wave of the 50-year storm slides it further than a distance."""
        if (name := direct_name(distance)) in self.confirmed:
            return self.confirmed[name].system
        if name not in self._known:
            problem = direct_problem(self.site, distance)
            self._known[name] = direct_estimate(problem, self.design, self.evaluator, self.effort)
        return self._known[name]

    def reported_passage(self, distances: Sequence[float]) -> dict[float, Estimate]:
        """Direct first passage at distances that no target limits, which share their samples."""
        return reported_estimates(self.site, distances, self.design, self.evaluator, self.effort) if distances else {}
