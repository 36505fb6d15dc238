"""The [code] table: the user's own partial factors, or safety factors, as targets in the 50-year storm.

γR R ≥ γS S,   which is a safety factor R/S of at least γS/γR
"""

from dataclasses import dataclass, replace
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, model_validator

from limitstates.circle_search import THOROUGH
from limitstates.stability import base_of, margins
from optimizer.design import Constraint, Optimum
from optimizer.evaluator import Evaluator
from optimizer.problem import Design
from studies.errors import InputError
from studies.inputs.schema import Schema, Within
from studies.seas.capacity import Capacity, capacity_of
from studies.seas.site import Site
from studies.structures.caisson.mound_mode import MOUND, Reaction
from studies.structures.caisson.slip import mound_of
from studies.structures.caisson.statics import BY_MODE, StaticTarget, code_name, design_loads
from studies.structures.caisson.width_curves import Correction
from studies.text.language import N_

Factor = Annotated[float, Within(0.1, 10, above=N_("write 120 % as 1.2"))]


class CodeFactors(Schema):
    """For one mode: partial factors, of which one that is left out is 1; or else a safety factor."""

    resistance: Factor | None = None
    load: Factor | None = None
    safety_factor: Factor | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if bool(self.safety_factor) == bool(self.resistance or self.load):
            raise InputError("give resistance and load, or else safety_factor")
        return self

    @property
    def ratio(self) -> float:
        """The least resistance over load."""
        return self.safety_factor or (self.load or 1.0) / (self.resistance or 1.0)


def _from_number(value: Any) -> Any:
    return {"safety_factor": value} if isinstance(value, int | float) else value


OfMode = Annotated[CodeFactors, BeforeValidator(_from_number, json_schema_input_type=float | CodeFactors)]


class Code(Schema):
    """A plain number is a safety factor."""

    sliding: OfMode | None = None
    overturning: OfMode | None = None
    bearing: OfMode | None = None
    mound: OfMode | None = None

    @model_validator(mode="after")
    def _has_a_mode(self) -> Self:
        if not self.requirements():
            raise InputError("give the factors of a mode, as sliding = { resistance = 0.83, load = 1.08 }")
        return self

    def requirements(self) -> list["CodeLimit"]:
        """One for each mode that it names."""
        return [CodeLimit.of(mode, factors.ratio) for mode, factors in self if factors]


@dataclass(frozen=True, kw_only=True)
class CodeLimit(StaticTarget):
    """A mode's customary check, with this least resistance over load."""

    mode: str
    least_ratio: float

    @classmethod
    def of(cls, mode: str, least_ratio: float) -> "CodeLimit":
        """Under the name of the user's code."""
        usual, name = BY_MODE[mode], code_name(mode)

        def limit(site: Site) -> float:
            return least_ratio if usual.sense == "at_least" else usual.limit(site) / least_ratio

        return cls(name, replace(usual, name=name, limit=limit), mode=mode, least_ratio=least_ratio)

    def constraint(self, name: str, site: Site) -> Constraint | None:
        if self.mode != "bearing":
            return None if self.mode == MOUND else self.limit.constraint(name, site)
        loads, allowed = design_loads(site), self.limit.limit(site)

        def slack(design: Design) -> Any:  # the pressure has a pole, and this margin has none
            return margins(["bearing"], *base_of(site.geometry, design[0], design[1], loads), 0, allowed)[0] - 1e-6

        return Constraint(name, slack)


@dataclass(frozen=True)
class SlipCurve:
    """A least slip safety factor in a search: that ground whose strengths are divided by it must not fail."""

    name: str
    site: Site
    target: CodeLimit
    weakened: Capacity

    @classmethod
    def fitted(cls, target: CodeLimit, name: str, site: Site, evaluator: Evaluator) -> "SlipCurve":
        """With the surrogate of that ground, for the constraint of this name."""
        return cls(name, site, target, capacity_of(mound_of(site).weakened(target.least_ratio), evaluator))

    def _reaction(self, design: Design) -> Reaction:
        return Reaction.of(*base_of(self.site.geometry, design[0], design[1], design_loads(self.site)), {})

    def constraint(self, factor: float) -> Constraint:
        """With the surrogate's resistance times a factor."""
        return Constraint(self.name, lambda design: self._reaction(design).margin(self.weakened, factor))

    def confirm(self, optimum: Optimum, attempt: int) -> Correction | None:
        """By a circle search; None if the limit holds with room to spare."""
        width, density = optimum.design.values()
        check = self.target.limit.check(self.site, width, density, design_loads(self.site))
        if check.ok and self.name not in optimum.active:
            return None
        if not check.value:
            return Correction(self.name, holds=False, settled=True)
        loading = self._reaction([width, density]).loading
        miss = loading.search(self.weakened.mound, THOROUGH).min() - self.weakened.reserve(loading)[0]
        factor = float(np.exp(miss)) * (1 - 0.0003 * 3**attempt)
        is_tight = check.ratio > 0.999 - 0.002 * attempt
        return Correction(self.name, check.ok, is_tight if check.ok else optimum.status == "infeasible", factor)
