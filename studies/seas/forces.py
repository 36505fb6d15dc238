"""The [forces] table."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidatorFunctionWrapHandler, field_validator, model_validator

from optimizer.copula import correlation_matrix, nataf
from optimizer.distributions import Distribution, Fixed
from optimizer.gaussian import Array
from studies.errors import InputError
from studies.estimation.error import FitError, sharing_a_shape
from studies.estimation.plausible import Estimator
from studies.inputs.schema import Schema, Within, refusal
from studies.inputs.variables import Variable, VariableSpec
from studies.seas.tables import BedSlope, BermWidth, Depth, WaterDensity, Width
from studies.seas.tail import ON_THE_SAMPLE, ON_THE_TAIL, SampleSize, SampleValues, Tail, fit_error, prior_of
from studies.seas.wall import WallTable
from studies.seas.waves import DESIGN_RETURN_PERIOD, Angle, StormRate
from studies.text.language import N_

LOAD_NAMES = ("horizontal", "uplift", "moment")


class DesignWave(Schema):
    """The 50-year storm at the toe."""

    hs_m: float = Field(gt=0, le=100)
    ts_s: float = Field(gt=0, le=100)
    hmax_m: float = Field(gt=0, le=200)
    angle_deg: Angle


class Levels(Schema):
    """What forces were computed for. What is left out is as it is now, but for the wall, which was plain."""

    depth: Depth
    base_depth: Depth
    berm_depth: Depth
    freeboard: Annotated[float, Within(0, 40, "m")]
    berm_width: BermWidth | None = None
    bed_slope: BedSlope | None = None
    water_density: WaterDensity | None = None
    wall: WallTable | None = None
    wave: DesignWave | None = None


class LoadSamples(Schema):
    """The values to which each load was fitted."""

    horizontal: SampleValues
    uplift: SampleValues
    moment: SampleValues


class Forces(Schema):
    """Annual-maximum loads for one metre of breakwater."""

    reference_width: Width = Field(10.0, description="m, the width for which uplift is given")
    correlation: float | list[list[float]] = Field(0.95, description="of horizontal, uplift and moment")
    correlation_kind: Literal["copula", "pearson"] = "copula"
    horizontal: Variable = Field(description="N/m")
    uplift: Variable = Field(description="N/m")
    moment: Variable = Field(description="N·m/m")
    storms_per_year: StormRate | None = Field(None, description="given, the three loads are storm peaks")
    sample_size: SampleSize | None = None
    estimator: Estimator | None = Field(None, description='how they were fitted: "mle", the default, or "lmoments"')
    tail: Tail | None = Field(None, description=ON_THE_TAIL)
    fitted_for: Levels | None = None
    sample: LoadSamples | None = Field(None, description=ON_THE_SAMPLE)

    @field_validator("correlation", mode="wrap")
    @classmethod
    def _usable(cls, value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
        try:
            value = handler(value)
        except ValueError:
            raise InputError("must be one number or a 3 x 3 matrix of numbers") from None
        correlation_matrix(value, 3)
        return value

    @model_validator(mode="after")
    def _convertible(self) -> Self:
        self.copula()
        self.errors()
        return self

    def annual(self, name: str) -> Distribution:
        """The distribution of a load's annual maximum."""
        given: VariableSpec = getattr(self, name)
        return given.annual(self.storms_per_year)

    def errors(self) -> dict[str, FitError]:
        """Of each load that was fitted, if the sample's size is given."""
        fitted = [name for name in LOAD_NAMES if not isinstance(getattr(self, name).build(), Fixed)] or LOAD_NAMES
        found = {name: fit_error(self.annual(name), self, getattr(self.sample, name, None)) for name in fitted}
        errors = {name: error for name, error in found.items() if error}
        if prior_of(self.tail) and len({len(error.aligned) for error in errors.values()}) > 1:
            raise refusal([("tail", N_("the three loads share one shape, so all must be mixtures, or none"))])
        return sharing_a_shape(errors)

    def copula(self) -> Array:
        """The Gaussian-copula matrix."""
        if self.correlation_kind == "pearson":
            return nataf([self.annual(name) for name in LOAD_NAMES], self.correlation)
        return correlation_matrix(self.correlation, 3)

    def check_units(self, height: float) -> None:
        """Refuse loads that no wave puts on a wall of this height."""
        design = {name: float(self.annual(name).isf(1 / DESIGN_RETURN_PERIOD)) for name in LOAD_NAMES}
        for name, area, unit in (
            ("horizontal", height, "N/m"),
            ("uplift", self.reference_width / 2, "N/m"),
            ("moment", height * height / 2, "N·m/m"),
        ):
            variable, value = getattr(self, name), design[name]
            if not 300 <= value / area <= 1e6 and not (name == "uplift" and value == 0):
                slip = N_("is it in kN or tonnes?") if value / area < 300 else N_("is it for the whole caisson?")
                raise InputError(
                    "forces.{name}: its 50-year value, {value:.4g} {unit}, is a wave pressure of {pressure:.3g} "
                    "Pa; {slip} Give it in {unit}",
                    name=name,
                    value=value,
                    unit=unit,
                    pressure=value / area,
                    slip=slip,
                )
            if 0 < variable.quantile(0.98) - variable.quantile(0.5) < 0.005 * value:
                raise InputError(
                    "forces.{name} has almost no scatter: is its scale in kN and its location in N?", name=name
                )
        arm = design["moment"] / design["horizontal"]
        if not 0.1 * height <= arm <= 1.5 * height:
            raise InputError(
                "forces.moment over forces.horizontal is a lever arm of {arm:.3g} m on a caisson {height:g} m "
                "high; check their units",
                arm=arm,
                height=height,
            )
