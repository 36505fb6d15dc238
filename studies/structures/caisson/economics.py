"""The economic β: the annual β at which the first cost and the discounted expected loss are least together.

total = first cost(β) + Φ(−β) · cost of a failure · Σ (1 + rate)^−t,   t = 1 … service life
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from pydantic import Field
from scipy.special import ndtr

from optimizer.gaussian import Array
from studies.answers.rows import InSea
from studies.inputs.schema import Schema, Within
from studies.structures.caisson.rows import Costs, Economic
from studies.structures.caisson.sizing import Sizing
from studies.text.language import N_
from studies.text.remarks import Remark, remark

LADDER = np.arange(1.0, 6.6, 0.5)  # of annual β

_FINE = 0.005


class Economics(Schema):
    """In the currency of the prices, for one metre of breakwater."""

    failure_cost: Annotated[float, Within(1e-3, 1e15)] = Field(description="repair, and all that is lost with it")
    discount_rate: Annotated[float, Within(0, 0.3, above=N_("write 4.5 % as 0.045"))] = Field(
        0.045, description="a year"
    )

    def loss(self, beta: Array | float, life: int) -> Array:
        """The present value of the expected failures."""
        annuity = np.sum((1 + self.discount_rate) ** -np.arange(1.0, life + 1))
        return np.asarray(ndtr(-np.asarray(beta)) * self.failure_cost * annuity)

    def costs(self, first_cost: float, beta: float, life: int) -> Costs:
        """The costs of a section with this annual β."""
        loss = float(self.loss(beta, life))
        return Costs(first_cost=first_cost, expected_loss=loss, total_cost=first_cost + loss)


class CurvePoint(Costs, InSea):
    """The cheapest section at one annual β."""

    beta: float
    width_m: float
    density_kg_m3: float
    first_cost_se: float


def _points(sizing: Sizing, economics: Economics) -> Iterator[CurvePoint]:
    """Up the ladder, as far as the bounds allow or the total is clearly rising. A bound may lift β over a rung."""
    last, least, life = -np.inf, np.inf, sizing.targets.service_life
    for rung in LADDER.tolist():
        if rung < last + 0.1:
            continue
        optimum = sizing.for_beta_alone(rung).solve()
        if optimum.status != "optimal":
            return
        last, (width, density) = (
            min(found.system.beta for found in optimum.assessments.values()),
            optimum.design.values(),
        )
        costs = economics.costs(optimum.objective, last, life)
        yield CurvePoint(
            sea=sizing.site.name,
            beta=last,
            width_m=width,
            density_kg_m3=density,
            first_cost_se=optimum.objective_se,
            **costs.fields(),
        )
        least = min(least, costs.total_cost)
        if costs.first_cost > 1.15 * least:
            return


@dataclass(frozen=True)
class EconomicCurve:
    """The first cost is interpolated between the points; the loss is exact."""

    points: Sequence[CurvePoint]
    economics: Economics
    life: int

    @classmethod
    def of(cls, sizing: Sizing, economics: Economics) -> "EconomicCurve":
        """`sizing` minimizes cost, for an annual β."""
        unrounded = sizing.design.model_copy(update={"width_step": None})  # steps would only roughen the curve
        quicker = replace(sizing, design=unrounded, effort=max(sizing.effort / 2, 0.25))
        return cls([*_points(quicker, economics)], economics, sizing.targets.service_life)

    def smooth(self, errors: Array | float = 0.0) -> tuple[Array, Array, Array]:
        """β, the first cost and the loss on a fine grid, with each point's cost moved by so many standard errors."""
        from scipy.interpolate import PchipInterpolator

        betas, costs, spread = np.transpose([(p.beta, p.first_cost, p.first_cost_se) for p in self.points])
        fine = np.linspace(betas[0], betas[-1], 1 + round((betas[-1] - betas[0]) / _FINE))
        first = np.exp(PchipInterpolator(betas, np.log(costs + errors * spread))(fine)) if betas.size > 1 else costs
        return fine, first, self.economics.loss(fine, self.life)

    def _best(self, errors: Array | float = 0.0) -> float:
        betas, first, loss = self.smooth(errors)
        return float(betas[(first + loss).argmin()])

    @property
    def beta(self) -> float:
        """To two decimals; with no feasible section, the ladder's first."""
        return float(np.floor(100 * self._best()) / 100) if self.points else float(LADDER[0])

    def summary(self, first_cost: float, achieved: float) -> Economic:
        """For the section that was found for `beta`."""
        shifts = [self._best(errors) - self._best() for errors in np.eye(len(self.points))]
        error = float(np.hypot(np.linalg.norm(shifts), 0.01))
        return Economic(beta=self.beta, beta_se=error, **self.economics.costs(first_cost, achieved, self.life).fields())

    def remarks(self) -> Iterator[Remark]:
        """On what the answer rests on, and on one that lies at an end of the curve."""
        yield remark(
            "economic_beta", cost=self.economics.failure_cost, rate=self.economics.discount_rate, life=self.life
        )
        if not self.points or self._best() in (self.points[0].beta, self.points[-1].beta):
            yield remark("economic_at_end", beta=self.beta)
