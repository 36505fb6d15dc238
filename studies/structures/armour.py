"""An armour layer, and its failure by one formula as a reliability problem."""

from collections.abc import Iterator
from dataclasses import astuple
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from limitstates.armour import UNIT_WEIGHT, VAN_DER_MEER_SLOPE, hudson_resistance, van_der_meer_resistance
from limitstates.waves import deep_water_length
from optimizer.copula import RandomVector
from optimizer.distributions import Distribution, Fixed, MaximumOf, Normal, TruncatedNormal
from optimizer.problem import ReliabilityProblem
from studies.errors import InputError
from studies.inputs.schema import Name, Schema, Within
from studies.running import PHYSICS_REVISION
from studies.seas.site import Site
from studies.text.language import N_
from studies.text.remarks import Remark, phrase, remark

FORMULAS = ("hudson", "van_der_meer")
DIAMETERS = (0.1, 10.0)
SIGNIFICANT_TO_MEAN_PERIOD = 1.15

_OFF_SLOPE = N_("van der Meer's formula for Tetrapods was fitted on a 1:1.5 slope only, and this one is 1:{slope:g}")


class Block(Schema):
    """An armour layer. Its size is `dn`, `weight` or `safety_factor`; with none of them it is found for the target."""

    sea: Name | None = None
    formula: Literal["hudson", "van_der_meer"] | None = None
    dn: Annotated[float, Within(*DIAMETERS, "m", above=N_("give it in metres"))] | None = Field(None, description="m")
    weight: Annotated[float, Within(1000, 2e7, "N", below=N_("is it in tonnes or kN? 20 t is 196e3"))] | None = Field(
        None, description="N"
    )
    safety_factor: Annotated[float, Within(0.2, 5)] | None = None
    cot_slope: Annotated[float, Within(1, 6)] = VAN_DER_MEER_SLOPE
    steepness: Annotated[float, Within(0.005, 0.08)] | None = Field(None, description="Hs over the mean period's L0")
    breaking: bool = Field(False, description="K_D = 7 and No = 0.2, instead of 8 and 0.3")
    stability_coefficient: Annotated[float, Within(1, 30)] | None = Field(None, description="K_D")
    damage: Annotated[float, Within(0, 3)] | None = Field(None, description="No")
    relative_density: Annotated[float, Within(0.5, 3.5)] = Field(1.233, description="Δ")
    unit_weight: Annotated[float, Within(1.5e4, 5e4, "N/m³", below="22.54 kN/m³ is 22540")] = UNIT_WEIGHT

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if [self.dn, self.weight, self.safety_factor].count(None) < 2:
            raise InputError("give only one of dn, weight and safety_factor")
        if self.formula == "van_der_meer" and self.cot_slope != VAN_DER_MEER_SLOPE:
            raise ValueError(_OFF_SLOPE.format(slope=self.cot_slope) + N_('; use formula = "hudson"'))
        if abs(self.unit_weight / (1 + self.relative_density) / 10_100 - 1) > 0.05:
            raise InputError("unit_weight and relative_density describe different concretes; set both")
        return self

    @property
    def formulas(self) -> list[str]:
        """The formulas that the block is checked by."""
        return [self.formula] if self.formula else list(FORMULAS)

    def holds(self, formula: str) -> bool:
        """Whether a formula is asked for, and holds on this slope."""
        return formula in self.formulas and (formula == "hudson" or self.cot_slope == VAN_DER_MEER_SLOPE)

    @property
    def is_sized(self) -> bool:
        """Whether its size is given."""
        return bool(self.dn or self.weight or self.safety_factor)


class Layer:
    """One block in one sea area, by one formula."""

    def __init__(self, site: Site, block: Block, formula: str) -> None:
        self.site, self.block, self.formula = site, block, formula
        climate = site.climate
        self.hs50 = site.storm_from_climate(50).hs if climate.deep_water else climate.height50
        mean_length = float(deep_water_length(climate.period50 / SIGNIFICANT_TO_MEAN_PERIOD))
        self.steepness = block.steepness or self.hs50 / mean_length
        self.stability = block.stability_coefficient or (7.0 if block.breaking else 8.0)
        self.damage = block.damage if block.damage is not None else 0.2 if block.breaking else 0.3

    def _at_toe(self, height: Any, factor: Any = 1.0) -> Any:
        climate = self.site.climate
        return climate.sea_state(height, self.site.geometry, factor).hs if climate.deep_water else height * factor

    def _variables(self) -> dict[str, Any]:
        """The random variables. Any that cannot be negative is cut just above zero."""
        common = {"relative_density": Normal(self.block.relative_density, 0.047), "dn_factor": Normal(1, 0.05)}
        if self.formula == "hudson":
            return {
                "model_factor": Normal(1, 0.18),
                **common,
                "cot_slope": TruncatedNormal(self.block.cot_slope, 0.1, 0.1),
            }
        steepness = TruncatedNormal(self.steepness, 0.25 * self.steepness, 0.01 * self.steepness)
        return {
            "model_factor": Normal(1, 0.10),
            **common,
            "waves": TruncatedNormal(1000, 500, 1),
            "steepness": steepness,
        }

    def _resistance(self, x: dict[str, Any], diameter: Any) -> Any:
        size = diameter * x["dn_factor"], x["relative_density"]
        if self.formula == "hudson":
            return x["model_factor"] * hudson_resistance(*size, self.stability, x["cot_slope"])
        return x["model_factor"] * van_der_meer_resistance(*size, self.damage, x["waves"], x["steepness"])

    def safety_factor(self, diameter: float) -> float:
        """The resistance at the mean values, over the 50-year height."""
        return float(self._resistance({name: v.mean for name, v in self._variables().items()}, diameter)) / self.hs50

    def problem(self, years: int | None) -> ReliabilityProblem:
        """Failure within so many years; or, for None, in the 50-year storm."""
        climate, error = self.site.climate, self.site.climate_error if years else None
        heights: Distribution = MaximumOf(climate.annual, years) if years else Fixed(climate.height50)
        transformation = [astuple(self.site.geometry), climate.transformation_key()] if climate.deep_water else None
        on_height = {name: factor for name, factor in self.site.factors.items() if name == "height_factor"}
        on_height |= {"hs_fit_error": Normal(0, 1)} if error else {}

        def at_toe(x: dict[str, Any]) -> dict[str, Any]:
            height = error.true_value(x["hs"], x["hs_fit_error"]) if error else x["hs"]
            return x | {"hs": self._at_toe(height, x.get("height_factor", 1.0))}

        return ReliabilityProblem(
            RandomVector({"hs": heights, **self._variables(), **on_height}),
            lambda x, design: self._resistance(x, design[0]) - x["hs"],
            (self.formula,),
            prepare=at_toe,
            key=[
                "armour",
                PHYSICS_REVISION,
                self.stability if self.formula == "hudson" else self.damage,
                transformation,
                error and error.key(),
            ],
        )

    def remarks(self) -> Iterator[Remark]:
        """On the constants in force."""
        if self.formula == "hudson":
            yield remark("hudson_constant", stability=self.stability)
            return
        source = phrase("given") if self.block.steepness else phrase("from_storm", ratio=SIGNIFICANT_TO_MEAN_PERIOD)
        yield remark("van_der_meer_constants", damage=self.damage, steepness=self.steepness, source=source)
