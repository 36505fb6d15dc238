"""A random variable as it is written in a file."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from optimizer import distributions as families
from studies.errors import InputError
from studies.inputs.schema import Schema, Within
from studies.text.language import N_

Parameter = Annotated[float, Within(-1e13, 1e13)]

_FORMS = {
    "normal": ["mean sd", "mean cov"],
    "lognormal": ["mean sd", "mean cov"],
    "truncated_normal": [
        f"mean {spread} {cut}" for spread in ("sd", "cov") for cut in ("lower upper", "lower", "upper")
    ],
    "gumbel": ["location scale", "mean sd", "mean cov"],
    "weibull": ["scale shape location", "scale shape"],
    "gev": ["location scale shape"],
    "fixed": ["value"],
    "mixture": ["parts"],
}


class Population(Schema):
    """One of a mixture's two parts: a Weibull, which a shape of 1 makes an exponential."""

    share: Annotated[float, Within(0.001, 0.999)] = Field(description="of the values that come from it")
    scale: Parameter
    shape: Annotated[float, Within(0.2, 500)] = 1.0
    location: Parameter = 0.0

    def build(self) -> families.Weibull:
        """Its own distribution."""
        return families.Weibull(self.scale, self.shape, self.location)


class VariableSpec(Schema):
    """A family and its parameters. `cov` is the coefficient of variation; a positive GEV shape is a heavy tail."""

    distribution: Literal["normal", "truncated_normal", "lognormal", "gumbel", "weibull", "gev", "fixed", "mixture"]
    mean: Parameter | None = None
    sd: Parameter | None = None
    cov: Annotated[float, Within(1e-9, 3, above=N_("write 15 % as 0.15"))] | None = None
    lower: Parameter | None = None
    upper: Parameter | None = None
    scale: Parameter | None = None
    shape: Annotated[float, Within(-5, 500)] | None = None
    location: Parameter | None = None
    value: Parameter | None = None
    parts: Annotated[list[Population], Field(min_length=2, max_length=2)] | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        given, forms = self._given(), _FORMS[self.distribution]
        if not any(set(form.split()) == set(given) for form in forms):
            wanted = "; or ".join(form.replace(" ", ", ") for form in forms)
            raise InputError(
                "a {distribution} distribution takes {wanted}; not {names}",
                distribution=self.distribution,
                wanted=wanted,
                names=", ".join(given) or N_("nothing"),
            )
        if self.distribution == "weibull" and 0 < given["shape"] < 0.2:
            raise InputError(
                "a Weibull shape of {shape:g} is below the limit of 0.2; are two values swapped?", shape=given["shape"]
            )
        if self.parts and abs(sum(part.share for part in self.parts) - 1) > 1e-3:
            raise InputError("the shares of its two parts must add up to 1")
        self.build()
        return self

    def _given(self) -> dict[str, float]:
        return {name: value for name, value in self if value is not None and name != "distribution"}

    def build(self) -> families.Distribution:
        """The distribution itself. A normal or lognormal one with no scatter is a fixed value."""
        if self.parts:
            return families.Mixture(self.parts[0].build(), self.parts[1].build(), self.parts[0].share)
        given = self._given()
        if "cov" in given:
            given["sd"] = families.sd_from_cov(given["mean"], given.pop("cov"))
        if given.get("sd") == 0 and self.distribution in ("normal", "lognormal"):
            return families.Fixed(given["mean"])
        if self.distribution == "gumbel" and "mean" in given:
            return families.Gumbel.from_moments(**given)
        family: Any = {
            "normal": families.Normal,
            "truncated_normal": families.TruncatedNormal,
            "lognormal": families.Lognormal,
            "gumbel": families.Gumbel,
            "weibull": families.Weibull,
            "gev": families.GEV,
            "fixed": families.Fixed,
        }[self.distribution]
        return family(**given)

    def annual(self, storms_per_year: float | None) -> families.Distribution:
        """The distribution of the year's largest value. With a rate, its own is that of one storm's peak."""
        return families.PoissonMaximum(self.build(), storms_per_year) if storms_per_year else self.build()

    def quantile(self, probability: float) -> float:
        """The value that is not exceeded with this probability."""
        return float(self.build().ppf(probability))


def _from_number(value: Any) -> Any:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return {"distribution": "fixed", "value": value} if is_number else value


Variable = Annotated[VariableSpec, BeforeValidator(_from_number, json_schema_input_type=float | VariableSpec)]


def normal(mean: float, **spread: float) -> Mapping[str, Any]:
    """The table of a normal variable, with `sd` or `cov`."""
    return {"distribution": "normal", "mean": mean, **spread}


def median_within(limits: Within) -> Any:
    """A validator that holds a variable's median to a plausible range, and its scatter to its own size."""

    def check(variable: VariableSpec) -> VariableSpec:
        median, spread = variable.quantile(0.5), (variable.quantile(0.84) - variable.quantile(0.16)) / 2
        try:
            limits.check(median)
        except ValueError as error:
            raise InputError("its median, {median:g}, {error}", median=median, error=error) from None
        if not math.isfinite(spread) or spread > abs(median):
            raise InputError(
                "its scatter, {spread:g}, is more than its median, {median:g}; check the units",
                spread=spread,
                median=median,
            )
        return variable

    return check
