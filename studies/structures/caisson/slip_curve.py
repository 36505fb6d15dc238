"""A slip's safety factor in a search: a smooth surface over width and density, through rough circle searches."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from limitstates import Array
from optimizer.design import Constraint, Optimum
from studies.seas.site import Site
from studies.structures.caisson.inputs import Design
from studies.structures.caisson.slip import Loaded
from studies.structures.caisson.statics import StaticLimit, design_loads, ratio_slack
from studies.structures.caisson.width_curves import Correction

_WIDTH_STEP, _DENSITY_STEP = 1.25, 1.33  # from one search to the next, at most
_BETWEEN = 4  # the steps into which each is divided
_LEAST_SPAN = 1.05
_FAR_OVER = 10.0  # a safety factor beyond which only its being high matters


def _nodes(bounds: Sequence[float], step: float) -> tuple[float, ...]:
    """Logarithms. Bounds that fix a value are opened a little."""
    low, high = np.log(bounds[0]), np.log(max(bounds[1], _LEAST_SPAN * bounds[0]))
    return tuple(np.linspace(low, high, 1 + int(np.ceil((high - low) / np.log(step)))).tolist())


@lru_cache(maxsize=128)
def _surface(
    rough: Callable[[Sequence[Loaded]], Array], site: Site, widths: tuple[float, ...], densities: tuple[float, ...]
) -> Any:
    """A spline alone would ring where the factor leaves zero, so a monotone interpolation first fills the grid in."""
    from scipy.interpolate import PchipInterpolator, RectBivariateSpline

    loads = design_loads(site)
    cases = [(site, width, density, loads) for width in np.exp(widths) for density in np.exp(densities)]
    factors, axes = rough(cases).reshape(len(widths), -1).clip(0, _FAR_OVER), []
    for axis, nodes in enumerate((widths, densities)):
        axes.append(np.linspace(nodes[0], nodes[-1], 1 + _BETWEEN * (len(nodes) - 1)))
        factors = PchipInterpolator(nodes, factors, axis)(axes[-1])
    return RectBivariateSpline(*axes, factors)


@dataclass(frozen=True)
class SlipCurve:
    """Stands in for one limit at one site, as the constraint of this name."""

    name: str
    site: Site
    limit: StaticLimit
    spline: Any

    @classmethod
    def fitted(cls, limit: StaticLimit, name: str, site: Site, bounds: Design) -> "SlipCurve":
        """For a limit that has rough values."""
        nodes = _nodes(bounds.width, _WIDTH_STEP), _nodes(bounds.density, _DENSITY_STEP)
        return cls(name, site, limit, _surface(limit.rough, site, *nodes))

    def _factor(self, design: Any) -> Array:
        return np.asarray(self.spline.ev(np.log(design[0]), np.log(design[1])))

    def constraint(self, factor: float) -> Constraint:
        """With the surface times a factor."""
        least = self.limit.limit(self.site)
        return Constraint(self.name, lambda design: ratio_slack(factor * self._factor(design), "at_least", least))

    def confirm(self, optimum: Optimum, attempt: int) -> Correction | None:
        """By a thorough search; None if the limit holds with room to spare."""
        width, density = optimum.design.values()
        check = self.limit.check(self.site, width, density, design_loads(self.site))
        if check.ok and self.name not in optimum.active:
            return None
        if not check.value or (estimate := float(self._factor([width, density]))) <= 0:
            return Correction(self.name, holds=False, settled=True)
        factor = check.value / estimate * (1 - 0.0003 * 3**attempt)
        is_tight = check.ratio > 0.999 - 0.002 * attempt
        is_out_of_reach = optimum.status == "infeasible"
        return Correction(self.name, check.ok, is_tight if check.ok else is_out_of_reach, factor)
