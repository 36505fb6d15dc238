"""One section at one site, and the estimates that its checks and its row share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from optimizer.errors import ParameterError
from optimizer.estimate import Estimate
from optimizer.evaluator import CONFIRMATION_SAMPLES, Assessment, Evaluator
from studies.caisson.direct import direct_estimate, direct_name, direct_problem
from studies.caisson.reliability import period_problem
from studies.caisson.storms import storm_factors
from studies.periods import Period
from studies.seas.site import Site


@dataclass(frozen=True)
class Caisson:
    """`confirmed` holds the assessments that a search has made already, by the name of their constraint."""

    site: Site
    width: float
    density: float
    evaluator: Evaluator
    effort: float = 1.0
    confirmed: Mapping[str, Assessment] = field(default_factory=dict)
    _known: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def design(self) -> list[float]:
        """The design variables."""
        return [self.width, self.density]

    def reliability(self, modes: Sequence[str], period: Period) -> Assessment:
        """For the period of the target, which is the one that a search has confirmed."""
        if "beta" in self.confirmed:
            return self.confirmed["beta"]
        if (key := (*modes, period)) not in self._known:
            samples = int(CONFIRMATION_SAMPLES * self.effort)
            self._known[key] = self.evaluator.assess(period_problem(self.site, modes, period), self.design, samples)
        return self._known[key]

    def other_period(self, modes: Sequence[str], period: Period) -> Estimate:
        """For a period that is only reported, from a quarter of the samples."""
        problem, samples = period_problem(self.site, modes, period), int(CONFIRMATION_SAMPLES * self.effort / 4)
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
        """That one wave of the 50-year storm slides it further than a distance."""
        if (name := direct_name(distance)) in self.confirmed:
            return self.confirmed[name].system
        if name not in self._known:
            problem = direct_problem(self.site, distance)
            self._known[name] = direct_estimate(problem, self.design, self.evaluator, self.effort)
        return self._known[name]
