"""The [code] table: the user's own partial factors, or safety factors, as targets under the design wave.

γR R ≥ γS S,   which is a safety factor R/S of at least γS/γR
"""

from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from studies.errors import InputError
from studies.inputs.schema import Schema, Within
from studies.seas.site import Site
from studies.seas.waves import DESIGN_RETURN_PERIOD
from studies.structures.caisson.slip import mound_of
from studies.structures.caisson.slip_curve import SlipCurve as SlipCurve
from studies.structures.caisson.statics import BY_MODE, StaticTarget, code_name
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
    return_period: int = Field(int(DESIGN_RETURN_PERIOD), ge=5, le=1000, description="years, of the design wave")

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.requirements() and "return_period" not in self.model_fields_set:
            raise InputError("give the factors of a mode, as sliding = { resistance = 0.83, load = 1.08 }")
        return self

    def requirements(self) -> list["CodeLimit"]:
        """One for each mode that it names."""
        return [CodeLimit.of(mode, factors.ratio) for mode in BY_MODE if (factors := getattr(self, mode))]

    def check(self, site: Site) -> None:
        """Raise InputError for what the sea area cannot evaluate."""
        if self.mound:
            mound_of(site)
        if self.return_period != DESIGN_RETURN_PERIOD and site.has_storm and not site.has_climate:
            what = N_("wave climate, from which to take a {years}-year design wave", years=self.return_period)
            raise site.lacks(what, N_("add [waves], or leave out code.return_period"))


class CodeLimit(StaticTarget):
    """A mode's customary check, under the name of the user's code."""

    @classmethod
    def of(cls, mode: str, least_ratio: float) -> "CodeLimit":
        """With this least resistance over load."""
        usual, name = BY_MODE[mode], code_name(mode)

        def limit(site: Site) -> float:
            return least_ratio if usual.sense == "at_least" else usual.limit(site) / least_ratio

        return cls(name, replace(usual, name=name, limit=limit))
