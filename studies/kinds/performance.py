"""Kind `performance`: the width that each performance criterion requires."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from limitstates.stability import weight
from optimizer.evaluator import Evaluator
from studies.answers.checks import Check, check_remarks, unity_ratio, verdict_of
from studies.answers.rows import Document, InSea, ResultRow, Work
from studies.inputs.schema import one_or_more
from studies.running.study import Context, Outcome, SeaStudy, work_done
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.seas.situations import Situation, Tides
from studies.seas.tables import Density
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.criteria import (
    CRITERIA,
    WIDEST,
    check_criterion,
    criterion_uses,
    idle_with,
    is_possible,
)
from studies.structures.caisson.envelope import governing_level, low_water_remarks
from studies.structures.caisson.higher_water import surge_cautions, wider_for_sliding
from studies.structures.caisson.inputs import Criterion, Importance, ServiceLife, Targets
from studies.structures.caisson.requirements import SimulatedCriterion, criterion_requirement
from studies.structures.caisson.statics import SLIDING_FACTOR, static_uses, with_customary
from studies.structures.caisson.survey import Requirement, Survey
from studies.text import methods
from studies.text.labels import spaced
from studies.text.language import N_
from studies.text.remarks import remark

StormPeriods = Annotated[list[Literal[5, 50, 500, 5000]], Field(min_length=1)]


class PerformanceCheck(Check):
    """A check that also passes where `value` is at most `allowed`. So a safety factor is given as its ratio."""

    criterion: str
    allowed: float

    @model_validator(mode="before")
    @classmethod
    def _from_first_release(cls, data: Any) -> Any:
        if not isinstance(data, Mapping) or "limit" in data or not {"value", "allowed", "criterion"} <= data.keys():
            return data
        ratio = unity_ratio(data["value"], "at_most", data["allowed"])
        added = {"name": data["criterion"], "unit": "", "sense": "at_most", "limit": data["allowed"], "ratio": ratio}
        return {**data, **added, "ok": ratio <= 1, "required": True, "marginal": False}

    @classmethod
    def of(cls, check: Check, criterion: str) -> "PerformanceCheck":
        """From the check as any other row has it."""
        changes: dict[str, Any] = {"se": check.se or 0.0, "criterion": criterion if check.required else check.name}
        if check.sense == "at_least":
            changes |= {"quantity": f"{check.limit:g} over the {check.quantity}"}
        elif check.value is None:
            changes |= {"quantity": f"{check.quantity} over its limit"}
        else:
            quantity = f"{check.quantity}, m" if check.unit == "m" else check.quantity
            return cls(**check.fields() | changes | {"quantity": quantity, "allowed": check.limit})
        as_ratio = {"value": check.ratio, "unit": "", "sense": "at_most", "limit": 1.0, "allowed": 1.0}
        return cls(**check.fields() | changes | as_ratio)


class RequiredWidth(InSea):
    criterion: Criterion
    importance: Importance
    status: Literal["optimal", "infeasible"]
    width_m: float | None
    width_se_m: float | None
    density_kg_m3: float
    weight_n_m: float | None
    sliding_safety_factor: float | None


class PerformanceRow(ResultRow, Work, RequiredWidth):
    checks: list[PerformanceCheck] = []

    def identity(self) -> list[str]:
        return [self.sea, spaced(self.criterion), self.importance]

    def measures(self) -> dict[str, float | None]:
        return {N_("Width, m"): self.width_m}


def idle_in_performance(criteria: set[str]) -> list[str]:
    """The settings of a performance design that these criteria have no use for."""
    return idle_with(criteria) + ([] if "storm_sliding" in criteria else ["storm_return_periods"])


class PerformanceStudy(SeaStudy):
    """One row for each sea area, criterion and importance class."""

    takes_sectors = True

    kind: Literal["performance"] = "performance"
    criteria: Annotated[list[Criterion], Field(min_length=1, max_length=4), one_or_more(Criterion)] | None = None
    importance: Annotated[list[Importance], Field(min_length=1, max_length=3), one_or_more(Importance)] = ["ordinary"]
    density: Density = 2100.0
    service_life: ServiceLife = 50
    storm_return_periods: StormPeriods | None = None

    def _wanted(self, sea: Sea) -> list[tuple[str, str]]:
        """By default, every criterion that the sea area allows."""
        site, periods = sea.site, self.storm_return_periods
        pairs = [(criterion, importance) for criterion in self.criteria or CRITERIA for importance in self.importance]
        return [pair for pair in pairs if self.criteria or is_possible(site, *pair, periods)]

    def check(self, sea: Sea) -> None:
        _ = sea.site.storm
        for criterion, importance in self._wanted(sea):
            check_criterion(sea.site, criterion, importance, self.storm_return_periods)

    def uses(self, site: Site) -> set[str]:
        possible = (
            c for c in CRITERIA if any(is_possible(site, c, i, self.storm_return_periods) for i in self.importance)
        )
        return static_uses(site).union(
            {"levels.low_water"}, *(criterion_uses(c, self.storm_return_periods) for c in self.criteria or possible)
        )

    def idle_settings(self) -> list[str]:
        criteria = {criterion for sea in self.seas for criterion, _ in self._wanted(sea)}
        return idle_in_performance(criteria) + (["seed", "effort"] if criteria == {"safety_factor"} else [])

    def cases(self) -> Iterator[Self]:
        for sea in self.seas:
            for criterion, importance in self._wanted(sea):
                yield self.model_copy(update={"seas": [sea], "criteria": [criterion], "importance": [importance]})

    def _surveyed(
        self, site: Site, target: Requirement, criterion: SimulatedCriterion, evaluator: Evaluator
    ) -> tuple[Survey | None, float | None]:
        """The narrowest section that meets the target through the whole tide, and the error of its width."""
        tides, measure = Tides(site), target.measure
        assert measure is not None
        required: dict[Situation, tuple[float, float] | None] = {}
        missed = [end.worst_sector(lambda at: -float(at.safety_factor(1.0, self.density))) for end in tides.ends]
        while missed:
            for situation in missed:
                performance = criterion.performance(situation.site, evaluator, self.effort)
                required[situation] = performance.required_width(self.density)
            if None in required.values():
                return None, None
            width, error = max(filter(None, required.values()))
            held = {measure.name: [situation for situation in required if situation not in tides.ends]}
            survey = Survey(Caisson(site, width, self.density, evaluator, self.effort), tides, held)
            missed = survey.missed(target)
        return survey, error

    def compute(self, context: Context) -> Outcome:
        assert self.criteria is not None
        site, evaluator, density = self.seas[0].site, self.evaluator(context), self.density
        targets = Targets(importance=self.importance[0], service_life=self.service_life)
        criterion = SimulatedCriterion(self.criteria[0], targets, self.storm_return_periods)
        target = criterion_requirement(self.criteria[0], targets, self.storm_return_periods)
        survey, error = self._surveyed(site, target, criterion, evaluator)
        width, factor, checks, wider = None, None, [], 0.0
        if survey:
            width, checks = survey.caisson.width, survey.checks(with_customary([target], site))
            worst = survey.worst(SLIDING_FACTOR.measure()).site
            factor, wider = float(worst.safety_factor(width, density)), wider_for_sliding(worst, density)
        remarks = [
            *criterion.performance(site, evaluator, self.effort).remarks(),
            *check_remarks(checks, searched=True),
        ]
        remarks += [remark("sliding_alone"), *low_water_remarks(site), *surge_cautions(wider)]
        row = PerformanceRow(
            sea=site.name,
            criterion=self.criteria[0],
            importance=self.importance[0],
            status="optimal" if width else "infeasible",
            width_m=width,
            width_se_m=error,
            density_kg_m3=density,
            weight_n_m=width and weight(site.geometry, width, density),
            sliding_safety_factor=factor,
            **work_done(evaluator),
            **governing_level(checks),
            verdict=verdict_of(checks) or "ng",
            checks=[PerformanceCheck.of(check, self.criteria[0]) for check in checks],
            remarks=remarks if width else [remark("no_width", widest=WIDEST), *remarks],
        )
        return Outcome([row])


class PerformanceResult(Document):
    heading = N_("Performance design against sliding")
    methods = (methods.SLIDING,)

    kind: Literal["performance"]
    study: PerformanceStudy
    results: list[PerformanceRow]
