"""Kind `pareto`: the least weight, or cost, at each level of β or of a first-passage probability."""

from dataclasses import replace
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import ndtri

from optimizer.pareto import surrogate_front
from studies.answers.rows import Document, InSea
from studies.inputs.schema import Bounds, Probability, Schema, refusal
from studies.kinds.optimize import SizingStudy, SizingTables
from studies.running.study import Context, Outcome
from studies.seas.schema import Sea
from studies.structures.caisson.direct import direct_name
from studies.structures.caisson.inputs import Allowance, Beta, Distance, Targets
from studies.structures.caisson.optimum import OptimumRow, SearchRecord
from studies.text import methods
from studies.text.language import N_


class Trade(Schema):
    """What is traded against the objective, and over what range."""

    against: Literal["beta", "first_passage", "direct_first_passage"] = "beta"
    beta: Bounds[Beta] = [2.0, 4.0]
    probability: Bounds[Probability] = [0.001, 0.1]
    distance: Distance = 0.03
    points: Annotated[int, Field(ge=2, le=50)] = 9

    def levels(self) -> list[float]:
        """From the least demanding to the most."""
        if self.against == "beta":
            return list(dict.fromkeys(np.linspace(self.beta[0], self.beta[1], self.points).round(6).tolist()))
        return list(
            dict.fromkeys(
                float(f"{p:.3g}") for p in np.geomspace(self.probability[1], self.probability[0], self.points)
            )
        )


class OnFront(InSea):
    level: float = Field(description="of what is traded: a β, or a probability")


class ParetoRow(OptimumRow, OnFront):
    def identity(self) -> list[str]:
        return super().identity() if self.level == self.beta_target else [self.sea, f"{self.level:.4g}"]


class ParetoStudy(SizingStudy):
    """One row for each point of each sea area's front. The other targets hold at every point."""

    kind: Literal["pareto"] = "pareto"
    front: Trade = Trade()

    @model_validator(mode="after")
    def _one_beta(self) -> Self:
        if self.targets.beta and (self.front.against == "beta" or len(self.targets.beta) > 1):
            raise refusal(
                [("targets.beta", N_("a front against β takes its range from front.beta; any other takes one β"))]
            )
        return self

    def targets_at(self, level: float) -> Targets:
        """The targets with the traded one at a level. It takes the place of an allowance at the same distance."""
        against, distance = self.front.against, self.front.distance
        if against == "beta":
            return self.targets.model_copy(update={"beta": [level]})
        others = [allowance for allowance in getattr(self.targets, against) if allowance.distance != distance]
        return self.targets.model_copy(update={against: [Allowance(distance=distance, probability=level), *others]})

    def check(self, sea: Sea) -> None:
        super().check(sea)
        self.widest_targets().check(self.built_sea(sea), strict=True)

    def widest_targets(self) -> Targets:
        return self.targets_at(self.front.levels()[0])

    def idle_settings(self) -> list[str]:
        of_other_fronts = ["front.probability", "front.distance"] if self.front.against == "beta" else ["front.beta"]
        return super().idle_settings() + of_other_fronts

    def compute(self, context: Context) -> Outcome:
        levels, against = self.front.levels(), self.front.against
        first = replace(self.sizing(context), targets=self.targets_at(levels[0]))
        name = {"beta": "beta", "direct_first_passage": direct_name(self.front.distance)}.get(against)
        front = surrogate_front(
            first.problem(), name or f"first_passage:{first.targets.first_passage[0].label}", first.evaluator
        )
        indices = np.array(levels) if against == "beta" else -ndtri(levels)

        points: list[Outcome] = []
        for level, slack in zip(levels, indices - indices[0], strict=True):
            evaluator = self.evaluator(context) if points else first.evaluator
            point = self.solve(replace(first, targets=self.targets_at(level), evaluator=evaluator), front.start(slack))
            point.rows[0] = ParetoRow(level=level, **point.rows[0].fields())
            points.append(point)
        return Outcome.joined(points)


class ParetoResult(Document):
    heading = N_("The price of reliability")
    methods = (
        methods.RELIABILITY,
        N_("NSGA-II traces the front on the surrogates; each point shown is then refined and confirmed."),
        methods.SEARCH,
        methods.PASSAGE,
    )

    kind: Literal["pareto"]
    study: ParetoStudy
    results: list[ParetoRow]
    tables: SizingTables
    details: list[SearchRecord]
