"""The [surge] table: the water level in the year's largest storm, as tide plus surge."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from optimizer.distributions import Distribution
from studies.errors import InputError
from studies.inputs.schema import Schema, Within
from studies.inputs.variables import Variable, VariableSpec
from studies.seas.return_curves import through_return_values
from studies.seas.waves import DESIGN_RETURN_PERIOD, ReturnPeriod, as_rows
from studies.text.language import N_

USUAL_CORRELATION = 0.7

_METRES = N_("give it in metres")
_SURGE = Within(0, 10, "m", above=_METRES, negative=N_("a surge is measured up from the tide"))
_MOST_TIDE_SCATTER = 5.0  # m


class ReturnSurge(Schema):
    years: ReturnPeriod
    height: Annotated[float, _SURGE]


def _as_surge_rows(value: Any) -> Any:
    return as_rows(value, "height")


def _plausible_tide(tide: VariableSpec) -> VariableSpec:
    if (scatter := (tide.quantile(0.84) - tide.quantile(0.16)) / 2) > _MOST_TIDE_SCATTER:
        raise InputError("its scatter, {scatter:g} m, is more than any tide's; give it in metres", scatter=scatter)
    return tide


class Surge(Schema):
    """β at the high water takes this level. Every other check keeps the design high water."""

    tide: Annotated[Variable, AfterValidator(_plausible_tide)] | None = Field(
        None, description="m above the datum, in the storm; by default the design high water"
    )
    height: Variable | None = Field(None, description="m above the tide; annual maxima")
    return_values: (
        Annotated[list[ReturnSurge], Field(min_length=2, max_length=50), BeforeValidator(_as_surge_rows)] | None
    ) = Field(None, description="in place of height")
    correlation: Annotated[float, Within(-0.9999, 0.9999, above=N_("write 0.9999 for a perfect correlation"))] = Field(
        USUAL_CORRELATION, description="with the storm's height, of the Gaussian copula"
    )

    @model_validator(mode="before")
    @classmethod
    def _values_under_height(cls, data: Any) -> Any:
        """Takes height = { return_values = ... } too."""
        height = data.get("height") if isinstance(data, dict) else None
        if isinstance(height, dict) and [*height] == ["return_values"] and "return_values" not in data:
            return {key: value for key, value in data.items() if key != "height"} | height
        return data

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.height is None) == (self.return_values is None):
            raise InputError("give exactly one of height (a distribution, or a number) and return_values")
        try:
            _SURGE.check(design := float(self.annual().isf(1 / DESIGN_RETURN_PERIOD)))
        except InputError as error:
            raise InputError("the 50-year surge, {height:.4g} m, {error}", height=design, error=error) from None
        return self

    def annual(self) -> Distribution:
        """Of the year's largest surge."""
        if self.height is not None:
            return self.height.build()
        return through_return_values(*np.array([(row.years, row.height) for row in self.return_values or ()]).T)
