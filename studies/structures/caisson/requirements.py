"""A section's targets. Each is written once, and gives both the search's constraint and the row's checks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from scipy.special import ndtr, ndtri

from optimizer.design import Constraint, ReliabilityConstraint
from optimizer.estimate import Estimate
from optimizer.evaluator import Evaluator
from studies.answers.checks import LARGEST_RATIO, Check, compare, probability_check, unity_ratio
from studies.answers.periods import Period
from studies.seas.site import Site
from studies.seas.situations import Resolution
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.criteria import Performance
from studies.structures.caisson.direct import direct_name, direct_problem
from studies.structures.caisson.inputs import Allowance, Targets
from studies.structures.caisson.measures import beta_measure, direct_measure
from studies.structures.caisson.passage import RegressionPassage
from studies.structures.caisson.reliability import period_problem
from studies.structures.caisson.statics import SLIDING_FACTOR
from studies.structures.caisson.statics import StaticTarget as StaticTarget
from studies.structures.caisson.survey import Measure
from studies.structures.caisson.survey import Requirement as Requirement
from studies.text.language import N_
from studies.text.units import PROBABILITY

_SURVEY_EFFORT = 0.1  # of a simulated criterion's, to find its worst situation
_OF_A_CRITERION = Resolution(tolerance=0.01, finest=0.04, spread=0.5)  # in the logarithm of its ratio


def _beta_ratio(beta: float, target: float) -> float:
    """A target of zero or less has no quotient, so the probabilities' ratio serves."""
    return (
        unity_ratio(beta, "at_least", target) if target > 0 else min(float(ndtr(-beta) / ndtr(-target)), LARGEST_RATIO)
    )


def beta_check(name: str, estimate: Estimate, target: float, period: Period, *, required: bool = True) -> Check:
    """β against its target."""
    beyond = {"above": estimate.beta < target, "below": estimate.beta >= target, None: False}[estimate.bound]
    return compare(
        name,
        period.words,
        estimate.beta,
        "at_least",
        target,
        required=required,
        se=estimate.beta_se,
        ratio=_beta_ratio(estimate.beta, target),
        unresolved=beyond,
    )


@dataclass(frozen=True)
class BetaTarget(Requirement):
    """`alone` is false where a section is checked against several. One that is not `required` is only aimed at."""

    is_simulated = True

    beta: float
    modes: Sequence[str]
    period: Period
    alone: bool = True
    required: bool = True

    @property
    def name(self) -> str:
        return "beta" if self.alone else f"beta:{self.beta:g}"

    @property
    def label(self) -> str:
        return f"beta {self.beta:g}"

    @property
    def measure(self) -> Measure:
        return beta_measure(self.modes, self.period)

    def ratio(self, severity: float, site: Site) -> float:
        return _beta_ratio(-severity, self.beta)

    def constraint(self, name: str, site: Site) -> ReliabilityConstraint:
        return ReliabilityConstraint(name, period_problem(site, self.modes, self.period), self.beta)

    def checks(self, caisson: Caisson) -> list[Check]:
        estimate = caisson.reliability(self.modes, self.period).system
        return [beta_check(self.name, estimate, self.beta, self.period, required=self.required)]


@dataclass(frozen=True)
class RegressionAllowance(Requirement):
    allowance: Allowance

    @property
    def name(self) -> str:
        return f"first_passage:{self.allowance.label}"

    def constraint(self, name: str, site: Site) -> Constraint:
        return RegressionPassage(site).constraint(name, self.allowance)

    def checks(self, caisson: Caisson) -> list[Check]:
        if not caisson.site.has_storm:
            return []
        distance, allowed = self.allowance.distance, self.allowance.probability
        chance = float(RegressionPassage(caisson.site).probability(caisson.width, caisson.density, distance))
        quantity = N_("chance of sliding {distance:g} m by regression", distance=distance)
        return [compare(self.name, quantity, chance, "at_most", allowed, required=True, unit=PROBABILITY)]


@dataclass(frozen=True)
class DirectAllowance(Requirement):
    is_simulated = True

    allowance: Allowance

    @property
    def name(self) -> str:
        return direct_name(self.allowance.distance)

    @property
    def measure(self) -> Measure:
        return direct_measure(self.allowance.distance)

    def ratio(self, severity: float, site: Site) -> float:
        return float(ndtr(severity)) / self.allowance.probability

    def constraint(self, name: str, site: Site) -> ReliabilityConstraint:
        problem = direct_problem(site, self.allowance.distance)
        return ReliabilityConstraint(name, problem, -float(ndtri(self.allowance.probability)))

    def checks(self, caisson: Caisson) -> list[Check]:
        distance, allowed = self.allowance.distance, self.allowance.probability
        found, quantity = (
            caisson.direct_passage(distance),
            N_("simulated chance of sliding {distance:g} m", distance=distance),
        )
        return [probability_check(self.name, quantity, found, allowed)]


def fresh_performance(site: Site, criterion: str, targets: Targets, evaluator: Evaluator, effort: float) -> Performance:
    """A criterion on the sample that is reported, which no search uses to choose a density."""
    return SimulatedCriterion(criterion, targets).performance(site, evaluator, effort)


def criterion_checks(performance: Performance, width: float, density: float) -> list[Check]:
    """The checks of a simulated criterion."""
    return [
        compare(
            c.name, c.quantity.removesuffix(", m"), c.value, "at_most", c.allowed, required=True, se=c.se, unit=c.unit
        )
        for c in performance.checks(width, density)
    ]


@dataclass(frozen=True)
class SimulatedCriterion(Requirement):
    """`periods` may leave out some of the storms of `storm_sliding`."""

    is_simulated = True

    criterion: str
    targets: Targets
    periods: Sequence[int] | None = None

    @property
    def name(self) -> str:
        return self.criterion

    def performance(self, site: Site, evaluator: Evaluator, effort: float, stream: str = "storms") -> Performance:
        """On the storms of a stream; by default those that are reported."""
        importance, life = self.targets.importance, self.targets.service_life
        return Performance(
            site,
            self.name,
            importance,
            evaluator,
            service_life=life,
            periods=self.periods,
            effort=effort,
            stream=stream,
        )

    @property
    def measure(self) -> Measure:
        def excess(caisson: Caisson) -> float:
            rough = self.performance(
                caisson.site, caisson.evaluator, _SURVEY_EFFORT * max(caisson.effort, 1), "situations"
            )
            return max(check.excess for check in rough.checks(caisson.width, caisson.density))

        ranks_alike = self.criterion != "storm_sliding"  # whose storms may each have another worst sector
        return Measure.of(
            self.name, excess, _OF_A_CRITERION if ranks_alike else replace(_OF_A_CRITERION, spread=math.inf)
        )

    def ratio(self, severity: float, site: Site) -> float:
        return math.exp(severity)

    def constraint(self, name: str, site: Site) -> None:
        return None

    def checks(self, caisson: Caisson) -> list[Check]:
        performance = self.performance(caisson.site, caisson.evaluator, caisson.effort)
        return criterion_checks(performance, caisson.width, caisson.density)


def criterion_requirement(name: str, targets: Targets, periods: Sequence[int] | None = None) -> Requirement:
    """For any performance criterion."""
    return StaticTarget(name, SLIDING_FACTOR) if name == "safety_factor" else SimulatedCriterion(name, targets, periods)


def requirements(targets: Targets) -> list[Requirement]:
    """Every target, in the order of a row's checks."""
    betas = list(dict.fromkeys(targets.beta or ()))
    return [
        *(BetaTarget(beta, targets.modes, targets.period, alone=len(betas) == 1) for beta in betas),
        *map(RegressionAllowance, targets.first_passage),
        *map(DirectAllowance, targets.direct_first_passage),
        *(criterion_requirement(name, targets) for name in targets.criteria),
    ]
