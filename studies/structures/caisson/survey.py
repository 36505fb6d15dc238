"""One section along a span of situations: where each of its measures is worst, and each requirement's checks there."""

import math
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
    """How badly a section fares in each of some situations: the greater, the worse. Two of one name are the same.

    It is taken sector by sector, unless it counts them all at once or no wave moves it.
    """

    name: str
    severity: Callable[["Survey", Sequence[Situation]], Iterable[float]]
    resolution: Resolution = EXACT
    by_sector: bool = True

    @classmethod
    def of(cls, name: str, value: Callable[[Caisson], float], resolution: Resolution = EXACT) -> "Measure":
        """A measure that is worked out a situation at a time."""
        return cls(name, lambda survey, situations: [value(survey.at(each)) for each in situations], resolution)


class Requirement(ABC):
    """One target, or one customary check. It knows only the situation that it is given."""

    is_simulated = False  # whether a search pays for each situation in which it holds it
    is_movable = True  # whether another width or density could meet it
    feels_waves = True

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

        def greatest(caisson: Caisson) -> float:
            return max((check.ratio for check in self.checks(caisson)), default=0.0)

        return replace(Measure.of(self.name, greatest), by_sector=self.feels_waves)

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
    _severities: dict[tuple[str, Resolution], dict[Situation, float]] = field(
        default_factory=dict, init=False, repr=False
    )

    def at(self, situation: Situation) -> Caisson:
        """The section in one situation, with whatever has been estimated of it there."""
        if situation not in self._caissons:
            confirmed = self.confirmed.get(situation, {})
            in_all = None if situation.sector is None else self.at(self.span.at(situation.position))
            caisson = replace(self.caisson, site=situation.site, confirmed=confirmed, in_all_sectors=in_all)
            self._caissons[situation] = caisson
        return self._caissons[situation]

    def severities(self, measure: Measure, situations: Sequence[Situation]) -> dict[Situation, float]:
        """Each is worked out once."""
        known = self._severities.setdefault((measure.name, measure.resolution), {})
        if new := [situation for situation in situations if situation not in known]:
            known.update(zip(new, map(float, measure.severity(self, new)), strict=True))
        return {situation: known[situation] for situation in situations}

    def by_level(self, measure: Measure, levels: Sequence[Situation]) -> list[float]:
        """The severity at each level, in its worst sector."""
        groups = [level.across if measure.by_sector else (level,) for level in levels]
        severities = self.severities(measure, [situation for group in groups for situation in group])
        return [max(severities[situation] for situation in group) for group in groups]

    def sectors(self, measure: Measure | None, level: Situation) -> list[Situation]:
        """At one level, the situations in which a measure may be at its worst, or was held; the worst first."""
        if measure is None or not measure.by_sector:
            return [level]
        if len(level.across) == 1:
            return [*level.across]
        severities = self.severities(measure, level.across)
        if any(map(math.isnan, severities.values())):  # no rank tells them apart
            return [situation for situation, severity in severities.items() if severity != -math.inf]
        worst, *others = sorted(severities, key=lambda situation: -severities[situation])
        near, held = severities[worst] - measure.resolution.spread, self.held.get(measure.name, ())
        return [worst, *(situation for situation in others if severities[situation] > near or situation in held)]

    def inside(self, measure: Measure | None, near: Sequence[Situation] = ()) -> list[Situation]:
        """The situations inside the span in which a measure may be at its worst.

        They are those in which the section was held, and any that is clearly worse. One that is `near` is taken
        likewise, which spares the estimates of another situation.
        """
        if measure is None:
            return []
        if measure.name not in self._inside:
            given = (*self.held.get(measure.name, ()), *near)
            known = [self.span.at(each.position) for each in given if not self.span.is_end(each)]
            found = self.span.worst_inside(lambda levels: self.by_level(measure, levels), measure.resolution, known)
            levels = dict.fromkeys([*known, found] if found else known)
            self._inside[measure.name] = self._in_sectors(measure, levels)
        return self._inside[measure.name]

    def _in_sectors(self, measure: Measure | None, levels: Iterable[Situation]) -> list[Situation]:
        return [situation for level in levels for situation in self.sectors(measure, level)]

    def candidates(self, measure: Measure | None, near: Sequence[Situation] = ()) -> list[Situation]:
        """Every situation in which a measure may be at its worst."""
        return [*self._in_sectors(measure, self.span.ends), *self.inside(measure, near)]

    def contenders(self, measure: Measure | None, near: Sequence[Situation] = ()) -> list[Situation]:
        """The candidates that are too near the worst for a rough estimate to tell from it, or that have no rank."""
        candidates = self.candidates(measure, near)
        if measure is None or len(candidates) == 1:
            return candidates
        severities = self.severities(measure, candidates)
        worst = max((severity for severity in severities.values() if not math.isnan(severity)), default=0.0)
        return [situation for situation, own in severities.items() if not own < worst - _CLEARLY_LESS]

    def worst(self, measure: Measure) -> Situation:
        """The one in which its severity is greatest."""
        candidates = self.candidates(measure)
        if len(candidates) == 1:
            return candidates[0]
        severities = self.severities(measure, candidates)
        return max(severities, key=severities.__getitem__)

    def _placed(self, requirement: Requirement, situations: Iterable[Situation]) -> list[Placed]:
        return [(situation, check) for situation in situations for check in requirement.checks(self.at(situation))]

    def _worst_checks(self, requirement: Requirement, situations: Iterable[Situation]) -> list[Placed]:
        """Each of its checks, in the first of these situations in which it is worst."""
        worst: dict[str, Placed] = {}
        for situation, check in self._placed(requirement, situations):
            if check.name not in worst or _is_worse(check, worst[check.name][1]):
                worst[check.name] = situation, check
        return [*worst.values()]

    def _worse_inside(self, requirement: Requirement) -> list[Placed]:
        """Each of its checks at its worst inside the span, if that is worse than at both ends."""
        if not self.inside(requirement.measure):
            return []
        worst = self._worst_checks(requirement, self.candidates(requirement.measure))
        return [(situation, check) for situation, check in worst if not self.span.is_end(situation)]

    def placed_checks(self, requirements: Sequence[Requirement]) -> list[Placed]:
        """Every check at each fixed level in turn, in its worst sector; then those that are worse inside the span."""
        fixed = [
            found
            for end in self.span.fixed
            for each in requirements
            for found in self._worst_checks(each, self.sectors(each.measure, end))
        ]
        return fixed + [found for each in requirements for found in self._worse_inside(each)]

    def checks(self, requirements: Sequence[Requirement]) -> list[Check]:
        """The `placed_checks`, each saying where it was made."""
        return [situation.placed(check) for situation, check in self.placed_checks(requirements)]

    def missed(self, requirement: Requirement) -> list[Situation]:
        """The situations in which the section fails a requirement, and was not held."""
        if (measure := requirement.measure) is None:
            return []
        held, due = (
            self.held.get(measure.name, ()),
            (*self._in_sectors(measure, self.span.fixed), *self.inside(measure)),
        )
        unheld = [situation for situation in due if situation not in held]
        return list(dict.fromkeys(situation for situation, check in self._placed(requirement, unheld) if not check.ok))


def _is_worse(check: Check, other: Check) -> bool:
    """Ratios stop at their largest, where a β or a safety factor passes zero. The values then decide."""
    if check.ratio != other.ratio or check.value is None or other.value is None:
        return check.ratio > other.ratio
    return check.value < other.value if check.sense == "at_least" else check.value > other.value
