"""A section's targets. Each is written once, and gives both the search's constraint and the row's checks."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from scipy.special import ndtr, ndtri

from optimizer.design import Constraint, ReliabilityConstraint
from optimizer.estimate import Estimate
from optimizer.evaluator import Evaluator
from studies.caisson.caisson import Caisson
from studies.caisson.criteria import Performance
from studies.caisson.direct import direct_name, direct_problem
from studies.caisson.inputs import Allowance, Targets
from studies.caisson.passage import RegressionPassage
from studies.caisson.reliability import period_problem
from studies.caisson.statics import SLIDING_FACTOR, StaticLimit, design_loads
from studies.checks import LARGEST_RATIO, Check, compare, probability_check
from studies.periods import Period
from studies.seas.site import Site
from studies.units import PROBABILITY


class Requirement(ABC):
    """One target."""

    @property
    @abstractmethod
    def name(self) -> str:
        """As `active_constraints` lists it."""

    @property
    def label(self) -> str:
        """As `unmet` lists it."""
        return self.name

    @abstractmethod
    def constraint(self, name: str, site: Site) -> ReliabilityConstraint | Constraint | None:
        """For a search; None where it needs a surrogate instead, or where no width or density moves the check."""

    @abstractmethod
    def checks(self, caisson: Caisson) -> list[Check]:
        """For one section."""


def beta_check(name: str, estimate: Estimate, target: float, period: Period, *, required: bool = True) -> Check:
    """β against its target. A target of zero or less has no quotient, so the probabilities' ratio serves."""
    by_probability = None if target > 0 else min(float(ndtr(-estimate.beta) / ndtr(-target)), LARGEST_RATIO)
    beyond = {"above": estimate.beta < target, "below": estimate.beta >= target, None: False}[estimate.bound]
    return compare(
        name,
        period.words,
        estimate.beta,
        "at_least",
        target,
        required=required,
        se=estimate.beta_se,
        ratio=by_probability,
        unresolved=beyond,
    )


@dataclass(frozen=True)
class BetaTarget(Requirement):
    """`alone` is false where a section is checked against several."""

    beta: float
    modes: Sequence[str]
    period: Period
    alone: bool = True

    @property
    def name(self) -> str:
        return "beta" if self.alone else f"beta:{self.beta:g}"

    @property
    def label(self) -> str:
        return f"beta {self.beta:g}"

    def constraint(self, name: str, site: Site) -> ReliabilityConstraint:
        return ReliabilityConstraint(name, period_problem(site, self.modes, self.period), self.beta)

    def checks(self, caisson: Caisson) -> list[Check]:
        return [beta_check(self.name, caisson.reliability(self.modes, self.period).system, self.beta, self.period)]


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
        quantity = f"chance of sliding {distance:g} m by regression"
        return [compare(self.name, quantity, chance, "at_most", allowed, required=True, unit=PROBABILITY)]


@dataclass(frozen=True)
class DirectAllowance(Requirement):
    allowance: Allowance

    @property
    def name(self) -> str:
        return direct_name(self.allowance.distance)

    def constraint(self, name: str, site: Site) -> ReliabilityConstraint:
        problem = direct_problem(site, self.allowance.distance)
        return ReliabilityConstraint(name, problem, -float(ndtri(self.allowance.probability)))

    def checks(self, caisson: Caisson) -> list[Check]:
        if caisson.sliding_obstacle:
            return []
        distance, allowed = self.allowance.distance, self.allowance.probability
        found, quantity = caisson.direct_passage(distance), f"simulated chance of sliding {distance:g} m"
        return [probability_check(self.name, quantity, found, allowed)]


@dataclass(frozen=True)
class StaticTarget(Requirement):
    """A customary check that is made a target, under the name of its criterion."""

    criterion: str
    limit: StaticLimit

    @property
    def name(self) -> str:
        return self.criterion

    def constraint(self, name: str, site: Site) -> Constraint:
        return self.limit.constraint(name, site)

    def checks(self, caisson: Caisson) -> list[Check]:
        site = caisson.site
        return [self.limit.check(site, caisson.width, caisson.density, design_loads(site), required=True)]


def fresh_performance(site: Site, criterion: str, targets: Targets, evaluator: Evaluator, effort: float) -> Performance:
    """A criterion on the sample that is reported, which no search uses to choose a density."""
    return Performance(site, criterion, targets.importance, evaluator, service_life=targets.service_life, effort=effort)


def criterion_checks(performance: Performance, width: float, density: float) -> list[Check]:
    """The checks of any performance criterion."""
    site = performance.site
    if performance.criterion == "safety_factor":
        return [SLIDING_FACTOR.check(site, width, density, site.storm_loads, required=True)]
    return [
        compare(
            c.name, c.quantity.removesuffix(", m"), c.value, "at_most", c.allowed, required=True, se=c.se, unit=c.unit
        )
        for c in performance.checks(width, density)
    ]


@dataclass(frozen=True)
class SimulatedCriterion(Requirement):
    criterion: str
    targets: Targets

    @property
    def name(self) -> str:
        return self.criterion

    def constraint(self, name: str, site: Site) -> None:
        return None

    def checks(self, caisson: Caisson) -> list[Check]:
        performance = fresh_performance(caisson.site, self.criterion, self.targets, caisson.evaluator, caisson.effort)
        return criterion_checks(performance, caisson.width, caisson.density)


def requirements(targets: Targets) -> list[Requirement]:
    """Every target, in the order of a row's checks."""
    betas = list(dict.fromkeys(targets.beta or ()))
    return [
        *(BetaTarget(beta, targets.modes, targets.period, alone=len(betas) == 1) for beta in betas),
        *map(RegressionAllowance, targets.first_passage),
        *map(DirectAllowance, targets.direct_first_passage),
        *(
            StaticTarget(name, SLIDING_FACTOR) if name == "safety_factor" else SimulatedCriterion(name, targets)
            for name in targets.criteria
        ),
    ]
