"""One section along a span of situations: where each of its measures is worst, and each requirement's checks there."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from optimizer.design import Constraint, ReliabilityConstraint
from optimizer.evaluator import Assessment
from studies.answers.checks import Check
from studies.seas.site import Site
from studies.seas.situations import EXACT, Resolution, Situation, Span
from studies.structures.caisson.caisson import Caisson

Placed: TypeAlias = tuple[Situation, Check]

_CLEARLY_LESS = 0.25  # in β, or in the logarithm of a ratio


@dataclass(frozen=True)
class Measure:
    """How badly a section fares in each of some situations: the greater, the worse. Two of one name are the same."""

    name: str
    severity: Callable[["Survey", Sequence[Situation]], Iterable[float]]
    resolution: Resolution = EXACT

    @classmethod
    def of(cls, name: str, value: Callable[[Caisson], float], resolution: Resolution = EXACT) -> "Measure":
        """A measure that is worked out a situation at a time."""
        return cls(name, lambda survey, situations: [value(survey.at(each)) for each in situations], resolution)


class Requirement(ABC):
    """One target, or one customary check. It knows only the situation that it is given."""

    is_simulated = False  # whether a search pays for each situation in which it holds it

    @property
    @abstractmethod
    def name(self) -> str:
        """As `active_constraints` lists it."""

    @property
    def label(self) -> str:
        """As `unmet` lists it."""
        return self.name

    @property
    def measure(self) -> Measure | None:
        """What finds its worst situation; by default its own ratio. None where the water level does not move it."""
        return self.own_ratio()

    def own_ratio(self) -> Measure:
        """The greatest ratio among its checks."""
        return Measure.of(self.name, lambda caisson: max((check.ratio for check in self.checks(caisson)), default=0.0))

    def ratio(self, severity: float, site: Site) -> float:
        """Demand over capacity, for a value of its `measure`."""
        return severity

    @abstractmethod
    def constraint(self, name: str, site: Site) -> ReliabilityConstraint | Constraint | None:
        """For a search; None where it needs a surrogate instead, or where no width or density moves the check."""

    @abstractmethod
    def checks(self, caisson: Caisson) -> list[Check]:
        """For one section."""


@dataclass(frozen=True)
class Survey:
    """A search for the section may have `held` it in some situations, which are by the name of a measure.

    `confirmed` are that search's assessments, by situation and by the name of their requirement.
    """

    caisson: Caisson
    span: Span
    held: Mapping[str, Sequence[Situation]] = field(default_factory=dict)
    confirmed: Mapping[Situation, Mapping[str, Assessment]] = field(default_factory=dict)
    _caissons: dict[Situation, Caisson] = field(default_factory=dict, init=False, repr=False)
    _inside: dict[str, list[Situation]] = field(default_factory=dict, init=False, repr=False)

    def at(self, situation: Situation) -> Caisson:
        """The section in one situation, with whatever has been estimated of it there."""
        if situation not in self._caissons:
            confirmed = self.confirmed.get(situation, {})
            self._caissons[situation] = replace(self.caisson, site=situation.site, confirmed=confirmed)
        return self._caissons[situation]

    def inside(self, measure: Measure | None, near: Sequence[Situation] = ()) -> list[Situation]:
        """The situations inside the span in which a measure may be at its worst.

        They are those in which the section was held, and any that is clearly worse. One that is `near` is taken
        likewise, which spares the estimates of another situation.
        """
        if measure is None:
            return []
        if measure.name not in self._inside:
            given = (self.span.at(each.position) for each in (*self.held.get(measure.name, ()), *near))
            known = [situation for situation in given if situation not in self.span.ends]
            found = self.span.worst_inside(lambda some: measure.severity(self, some), measure.resolution, known)
            self._inside[measure.name] = list(dict.fromkeys([*known, found] if found else known))
        return self._inside[measure.name]

    def candidates(self, measure: Measure | None, near: Sequence[Situation] = ()) -> list[Situation]:
        """Every situation in which a measure may be at its worst."""
        return [*self.span.ends, *self.inside(measure, near)]

    def contenders(self, measure: Measure | None, near: Sequence[Situation] = ()) -> list[Situation]:
        """The candidates that are too near the worst for a rough estimate to tell from it."""
        candidates = self.candidates(measure, near)
        if measure is None or len(candidates) == 1:
            return candidates
        severities = dict(zip(candidates, measure.severity(self, candidates), strict=True))
        return [situation for situation, own in severities.items() if own >= max(severities.values()) - _CLEARLY_LESS]

    def worst(self, measure: Measure) -> Situation:
        """The one in which its severity is greatest."""
        candidates = self.candidates(measure)
        if len(candidates) == 1:
            return candidates[0]
        severities = dict(zip(candidates, measure.severity(self, candidates), strict=True))
        return max(severities, key=severities.__getitem__)

    def _placed(self, requirement: Requirement, situations: Iterable[Situation]) -> list[Placed]:
        return [(situation, check) for situation in situations for check in requirement.checks(self.at(situation))]

    def _worse_inside(self, requirement: Requirement) -> list[Placed]:
        """Each of its checks at its worst inside the span, if that is worse than at both ends."""
        inside = self._placed(requirement, self.inside(requirement.measure))
        worst: dict[str, Placed] = {}
        for situation, check in [*self._placed(requirement, self.span.ends), *inside] if inside else ():
            if check.name not in worst or _is_worse(check, worst[check.name][1]):
                worst[check.name] = situation, check
        return [(situation, check) for situation, check in worst.values() if situation not in self.span.ends]

    def placed_checks(self, requirements: Sequence[Requirement]) -> list[Placed]:
        """Every check at each fixed situation in turn, and then those that are worse inside the span."""
        fixed = [found for end in self.span.fixed for each in requirements for found in self._placed(each, [end])]
        return fixed + [found for each in requirements for found in self._worse_inside(each)]

    def checks(self, requirements: Sequence[Requirement]) -> list[Check]:
        """The `placed_checks`, each saying where it was made."""
        return [situation.placed(check) for situation, check in self.placed_checks(requirements)]

    def missed(self, requirement: Requirement) -> list[Situation]:
        """The situations in which the section fails a requirement, and was not held."""
        if (measure := requirement.measure) is None:
            return []
        held = self.held.get(measure.name, ())
        unheld = [situation for situation in (*self.span.fixed, *self.inside(measure)) if situation not in held]
        return list(dict.fromkeys(situation for situation, check in self._placed(requirement, unheld) if not check.ok))


def _is_worse(check: Check, other: Check) -> bool:
    """Ratios stop at their largest, where a β or a safety factor passes zero. The values then decide."""
    if check.ratio != other.ratio or check.value is None or other.value is None:
        return check.ratio > other.ratio
    return check.value < other.value if check.sense == "at_least" else check.value > other.value
