"""The [earthquake] table: sliding and overturning under a seismic coefficient, without waves."""

from dataclasses import dataclass, replace
from typing import Annotated

from pydantic import Field

from limitstates import Values
from limitstates.earthquake import earthquake_loads
from limitstates.goda import Loads
from limitstates.stability import weight
from optimizer.design import Constraint
from studies.answers.checks import Check, compare
from studies.inputs.schema import Schema, Within
from studies.seas.site import Site
from studies.structures.caisson.build import Build
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.particulars import Shaken
from studies.structures.caisson.statics import BY_MODE, ratio_slack
from studies.structures.caisson.survey import Requirement
from studies.structures.standards.edition import Rule
from studies.text.language import N_

_MODES = ("sliding", "overturning")


class Earthquake(Schema):
    coefficient: Annotated[float, Within(0.001, 1, above=N_("write 12 % of g as 0.12"))] = Field(description="kh")
    safety_factor: Annotated[float, Within(0.5, 5)] = Field(1.1, description="against sliding and overturning")

    def loads(self, site: Site, width: Values, density: Values, build: Build | None) -> Loads:
        """Without a build, the centre of gravity is at mid-height."""
        geometry = site.geometry
        centre = build.centre_of_gravity(geometry, width, density) if build else geometry.height / 2
        return earthquake_loads(geometry, self.coefficient, weight(geometry, width, density), centre)

    def requirements(self, build: Build | None, rule: Rule | None = None) -> list["EarthquakeLimit"]:
        """For sliding, and for overturning. A standard's `rule` for overturning holds unless the table asks more."""
        sliding, overturning = (EarthquakeLimit(self, mode, build, self.safety_factor) for mode in _MODES)
        if rule and rule.least >= self.safety_factor:
            overturning = replace(overturning, least=rule.least, clause=rule.clause)
        return [sliding, overturning]

    def described(self, site: Site, width: float, density: float, build: Build | None) -> Shaken:
        """For a row."""
        loads = self.loads(site, width, density, build)
        factors = {limit.mode: float(limit.factor(site, width, density)) for limit in self.requirements(build)}
        return Shaken(horizontal_force_n_m=float(loads.horizontal), moment_nm_m=float(loads.moment), **factors)


@dataclass(frozen=True)
class EarthquakeLimit(Requirement):
    feels_waves = False

    earthquake: Earthquake
    mode: str
    build: Build | None
    least: float
    clause: str | None = None

    @property
    def name(self) -> str:
        return f"earthquake:{self.mode}"

    def factor(self, site: Site, width: Values, density: Values) -> Values:
        """The safety factor."""
        return BY_MODE[self.mode].value(site, width, density, self.earthquake.loads(site, width, density, self.build))

    def constraint(self, name: str, site: Site) -> Constraint:
        return Constraint(name, lambda design: ratio_slack(self.factor(site, *design), "at_least", self.least))

    def checks(self, caisson: Caisson) -> list[Check]:
        value = float(self.factor(caisson.site, caisson.width, caisson.density))
        quantity = BY_MODE[self.mode].quantity + N_(" in the earthquake")
        return [compare(self.name, quantity, value, "at_least", self.least, required=True, clause=self.clause)]
