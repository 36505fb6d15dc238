"""A simulated criterion in a search: the width that it requires, as a curve in the density."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from optimizer.design import Constraint, Optimum
from optimizer.evaluator import Evaluator
from studies.seas.site import Site
from studies.structures.caisson.criteria import Performance
from studies.structures.caisson.inputs import Design
from studies.structures.caisson.requirements import SimulatedCriterion
from surrogates import fit_polynomial


@dataclass(frozen=True)
class Correction:
    """What fresh storms say of an optimum. `factor` is what the curve's widths need; None if no width will do."""

    name: str
    holds: bool
    settled: bool
    factor: float | None = None
    relative_error: float = 0.0
    closer: Any = None  # a curve to go on with, in place of the first


def _reciprocal_widths(search: Performance, bounds: Design) -> dict[float, float]:
    """By density, from the densest down, until the width is out of bounds."""
    found: dict[float, float] = {}
    for density in dict.fromkeys(np.linspace(bounds.density[1], bounds.density[0], 5).tolist()):
        required = search.required_width(density)
        if required or len(found) < 2:
            found[density] = 1 / required[0] if required else 0.0
        if len(found) > 1 and (required is None or required[0] > bounds.width[1]):
            break  # lighter caissons are out of bounds too
    return found


@dataclass(frozen=True)
class WidthCurve:
    """`reciprocal` gives 1/(required width) for a density, which is nearly a straight line."""

    name: str
    reciprocal: Any
    fresh: Performance

    @classmethod
    def fitted(
        cls, target: SimulatedCriterion, name: str, site: Site, bounds: Design, evaluator: Evaluator, effort: float
    ) -> "WidthCurve":
        """On storms of its own, so that the reported ones stay fresh."""
        points = _reciprocal_widths(target.performance(site, evaluator, effort / 2, "search"), bounds)
        densities, values = list(points), list(points.values())
        curve: Any = (
            fit_polynomial(densities, values, max_degree=2)
            if len(points) > 3
            else np.polynomial.Polynomial.fit(densities, values, len(points) - 1, domain=[0, bounds.density[1]])
        )
        return cls(name, curve, target.performance(site, evaluator, effort))

    def constraint(self, factor: float) -> Constraint:
        """The constraint that the width is at least `factor` times the curve's."""
        return Constraint(self.name, lambda design: design[0] * self.reciprocal(design[1]) / factor - 1)

    def confirm(self, optimum: Optimum, attempt: int) -> Correction | None:
        """None if the criterion holds with room to spare."""
        width, density = optimum.design.values()
        holds = all(check.excess <= 0 for check in self.fresh.checks(width, density))
        if holds and self.name not in optimum.active:
            return None
        required = self.fresh.required_width(density)
        if required is None:
            return Correction(self.name, holds, settled=True)
        margin = 1.0005 + 0.002 * attempt
        factor = required[0] * float(np.ravel(self.reciprocal(density))[0]) * margin
        out_of_reach = optimum.status == "infeasible" and not holds
        corrected_already = holds and attempt > 0
        return Correction(
            self.name, holds, out_of_reach or corrected_already, max(factor, 1e-3), required[1] / required[0]
        )
