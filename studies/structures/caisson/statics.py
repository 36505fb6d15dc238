"""The customary checks under the 50-year loads. A new one is an entry of `BY_MODE`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtri

from limitstates import Array, Values, stability
from limitstates.goda import Loads
from optimizer.design import Constraint
from studies.answers.checks import LARGEST_RATIO, Check, Sense, compare, unity_ratio
from studies.seas import uses
from studies.seas.forces import LOAD_NAMES
from studies.seas.site import Site
from studies.seas.situations import Resolution, Situation
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.reliability import nominal_loads
from studies.structures.caisson.return_periods import USUAL_SAFETY_FACTOR
from studies.structures.caisson.slip import USUAL_SLIP_FACTOR, slip, slip_factors
from studies.structures.caisson.survey import Measure, Requirement, Survey
from studies.text.language import N_


def fifty_year_loads(site: Site) -> Loads:
    """The 50-year value of each annual load."""
    return nominal_loads(site, -ndtri(1 / 50))


def design_loads(site: Site) -> Loads:
    """Goda's in the 50-year storm; or, where there is none, the 50-year values of the annual loads."""
    return site.storm_loads if site.has_storm else fifty_year_loads(site)


def static_uses(site: Site) -> set[str]:
    """The values of the design basis that the customary checks depend on."""
    loads = uses.STORM if site.has_storm else uses.annual_loads(site, LOAD_NAMES)
    return {*uses.GEOMETRY, *loads, "foundation.nominal_friction", "foundation.bearing_capacity", *uses.MOUND}


def ratio_slack(value: Values, sense: Sense, limit: Values) -> Array:
    """A check as a search's slack, which keeps just inside the limit."""
    share = np.minimum(value / limit, LARGEST_RATIO)
    return np.asarray((share - 1 if sense == "at_least" else 1 - share) - 1e-6)


@dataclass(frozen=True)
class StaticLimit:
    """A value of (site, width, density, loads), and its limit at a site."""

    name: str
    quantity: str
    value: Callable[[Site, Values, Values, Loads], Values]
    sense: Sense
    limit: Callable[[Site], float]
    unit: str = ""

    def check(self, site: Site, width: float, density: float, loads: Loads, *, required: bool = False) -> Check:
        """For one section."""
        value = float(self.value(site, width, density, loads))
        return compare(self.name, self.quantity, value, self.sense, self.limit(site), required=required, unit=self.unit)

    def constraint(self, name: str, site: Site) -> Constraint:
        """This limit as a constraint of a search."""
        loads, limit = design_loads(site), self.limit(site)

        def slack(design: Any) -> Any:
            return ratio_slack(self.value(site, design[0], design[1], loads), self.sense, limit)

        return Constraint(name, slack)

    def measure(self, loads: Callable[[Site], Loads] = design_loads) -> Measure:
        """Its value, turned so that the greater is the worse."""

        def severity(caisson: Caisson) -> float:
            value = float(self.value(caisson.site, caisson.width, caisson.density, loads(caisson.site)))
            return value if self.sense == "at_most" else -value

        return Measure.of(f"{self.quantity} under {loads.__name__}", severity)


class _SlipLimit(StaticLimit):
    def measure(self, loads: Callable[[Site], Loads] = design_loads) -> Measure:
        """From rougher circle searches, which are made for all the situations at once."""

        def severity(survey: Survey, situations: Sequence[Situation]) -> Array:
            sites = [situation.site for situation in situations]
            return -slip_factors(sites, survey.caisson.width, survey.caisson.density, [*map(loads, sites)])

        return Measure(
            f"{self.quantity} under {loads.__name__}", severity, Resolution(0.002, finest=0.04, spread=0.002)
        )


SLIDING_FACTOR = StaticLimit(
    "safety_factor:sliding",
    N_("sliding safety factor"),
    lambda site, width, density, loads: stability.sliding_safety_factor(
        site.geometry, width, density, loads, site.nominal_friction
    ),
    "at_least",
    lambda site: USUAL_SAFETY_FACTOR,
)
OVERTURNING_FACTOR = StaticLimit(
    "safety_factor:overturning",
    N_("overturning safety factor"),
    lambda site, *section: stability.overturning_safety_factor(site.geometry, *section),
    "at_least",
    lambda site: USUAL_SAFETY_FACTOR,
)
BEARING_PRESSURE = StaticLimit(
    "bearing_pressure",
    N_("bearing pressure"),
    lambda site, *section: stability.bearing_pressure(site.geometry, *section),
    "at_most",
    lambda site: site.bearing_capacity,
    "Pa",
)
SLIP_FACTOR = _SlipLimit(
    "safety_factor:mound",
    N_("slip safety factor"),
    lambda site, width, density, loads: slip(site, float(width), float(density), loads).safety_factor,
    "at_least",
    lambda site: USUAL_SLIP_FACTOR,
)
CUSTOMARY = (SLIDING_FACTOR, OVERTURNING_FACTOR, BEARING_PRESSURE)
BY_MODE = dict(zip((*stability.MODES, "mound"), (*CUSTOMARY, SLIP_FACTOR), strict=True))


def code_name(mode: str) -> str:
    """The name of the check, and of the constraint, by the user's own factors."""
    return f"code:{mode}"


@dataclass(frozen=True)
class StaticTarget(Requirement):
    """A limit under the 50-year `loads`: a target under the name of its criterion, or else only a customary check."""

    criterion: str
    limit: StaticLimit
    required: bool = True
    loads: Callable[[Site], Loads] = design_loads

    @property
    def name(self) -> str:
        return self.criterion

    @property
    def measure(self) -> Measure:
        return self.limit.measure(self.loads)

    def ratio(self, severity: float, site: Site) -> float:
        value = severity if self.limit.sense == "at_most" else -severity
        return unity_ratio(value, self.limit.sense, self.limit.limit(site))

    def constraint(self, name: str, site: Site) -> Constraint | None:
        return self.limit.constraint(name, site)

    def checks(self, caisson: Caisson) -> list[Check]:
        site = caisson.site
        return [self.limit.check(site, caisson.width, caisson.density, self.loads(site), required=self.required)]


def with_customary(
    targets: Sequence[Requirement], site: Site, loads: Callable[[Site], Loads] = design_loads
) -> list[Requirement]:
    """The targets, then each customary check that is not among them and that no code replaces."""
    named = {target.limit.name for target in targets if isinstance(target, StaticTarget)}
    due = [
        limit
        for mode, limit in BY_MODE.items()
        if named.isdisjoint((limit.name, code_name(mode))) and (limit is not SLIP_FACTOR or site.mound)
    ]
    return [*targets, *(StaticTarget(limit.name, limit, False, loads) for limit in due)]
