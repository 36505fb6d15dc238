"""The [mound] table, and the ground that it describes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import Annotated, Any, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from limitstates import Array
from limitstates.mound import Ground, Strengths
from optimizer.distributions import Distribution, Fixed
from studies.errors import InputError
from studies.inputs.schema import Schema, Within, one_or_more, refusal
from studies.inputs.variables import Variable, VariableSpec, median_within
from studies.seas.tables import BermWidth
from studies.text.language import N_

MAX_LAYERS = 10
MAX_RANDOM_STRENGTHS = 8
STEEPEST_FRICTION = 60.0  # degrees, at which a sampled angle is cut
STRENGTHS = ("cohesion", "friction_angle")


def _strength(limits: Within) -> AfterValidator:
    """None at all, or else within the limits."""
    plausible = median_within(limits)
    return AfterValidator(lambda variable: variable if variable.value == 0 else plausible(variable))


Cohesion = Annotated[
    Variable, _strength(Within(1e3, 2e7, N_("Pa, or 0"), below=N_("is it in kPa or t/m²? 80 kPa is 80e3")))
]
FrictionAngle = Annotated[
    Variable, _strength(Within(2, 55, N_("degrees, or 0"), below=N_("is it in radians, or a tangent?")))
]
_GAINS = Within(100, 1e5, N_("Pa/m, or 0"), below=N_("is it in kPa/m? 3 kPa a metre is 3e3"))
CohesionGain = Annotated[float, AfterValidator(lambda gain: gain and _GAINS.check(gain))]
UnitWeight = Annotated[float, Within(2e3, 2e4, "N/m³", below=N_("is it in kN/m³ or kg/m³? 10 kN/m³ is 10e3"))]


class Soil(Schema):
    cohesion: Cohesion = Field(0.0, validate_default=True, description="Pa")
    friction_angle: FrictionAngle = Field(0.0, validate_default=True, description="degrees")
    submerged_unit_weight: UnitWeight = Field(10e3, description="N/m³")

    @property
    def gain(self) -> float:
        """Of its cohesion with depth, in Pa/m. Only a layer of the subsoil can have one."""
        return 0.0

    @model_validator(mode="after")
    def _has_strength(self) -> Self:
        if self.cohesion.value == self.friction_angle.value == self.gain == 0:
            raise InputError("has no strength; give cohesion, friction_angle or both")
        return self


class Layer(Soil):
    thickness: Annotated[float, Within(0.1, 200, "m", above=N_("give it in metres"))] | None = Field(
        None, description="m; the last layer has none"
    )
    cohesion_gain: CohesionGain | None = Field(
        None, description="Pa for each metre into the layer; a random cohesion scales it in proportion"
    )

    @property
    def gain(self) -> float:
        """Of its cohesion with depth, in Pa/m."""
        return self.cohesion_gain or 0.0


class MoundTable(Soil):
    """The rubble mound, from the caisson's base down to the sea bed, and the subsoil's layers downwards."""

    rear_berm_width: BermWidth = Field(10.0, description="m, from the heel to the harbour-side slope")
    cot_slope: Annotated[float, Within(1, 10, below=N_("write 1:2 as 2"))] = Field(2.0, description="of that slope")
    cohesion: Cohesion = Field(20e3, validate_default=True, description="Pa")
    friction_angle: FrictionAngle = Field(35.0, validate_default=True, description="degrees")
    subsoil: Annotated[list[Layer], Field(max_length=MAX_LAYERS), one_or_more(Layer)] = []

    @model_validator(mode="after")
    def _layered(self) -> Self:
        for index, layer in enumerate(self.subsoil):
            is_last, key = index == len(self.subsoil) - 1, f"subsoil[{index}].thickness"
            if is_last and layer.thickness:
                raise refusal([(key, N_("the last layer goes on downwards; leave this out, or add the layer beneath"))])
            if not is_last and not layer.thickness:
                raise refusal([(key, N_("is missing; every layer but the last needs one"))])
        if (count := len(self.build(1.0).random)) > MAX_RANDOM_STRENGTHS:
            raise InputError(
                "{count} random strengths are more than the limit of {max_random_strengths}; fix some",
                count=count,
                max_random_strengths=MAX_RANDOM_STRENGTHS,
            )
        return self

    def build(self, thickness: float) -> "Mound":
        """Without a subsoil, the mound's own material goes on downwards."""
        subsoil: list[Soil] = [*self.subsoil] or [self]
        tops = accumulate((thickness, *(layer.thickness or 0.0 for layer in self.subsoil[:-1])), initial=0.0)
        weights = tuple(soil.submerged_unit_weight for soil in (self, *subsoil))
        names = [f"subsoil_{number}" for number in range(1, len(self.subsoil) + 1)] or ["mound"]
        layers = ("mound" if thickness else names[0], *names)
        soils = dict(zip(["mound", *names], (self, *subsoil), strict=True))
        specs: dict[str, VariableSpec] = {f"{n}_{key}": getattr(soils[n], key) for n in layers for key in STRENGTHS}
        ground = Ground(self.rear_berm_width, self.cot_slope, tuple(tops), weights)
        gains = tuple(soil.gain for soil in (self, *subsoil))
        return Mound(ground, layers, tuple((name, spec.build()) for name, spec in specs.items()), gains)


@dataclass(frozen=True)
class Mound:
    """`layers` name the material of each of the ground's layers. Its strengths are that name and one of `STRENGTHS`.

    `gains` are those of each layer's cohesion with depth, in Pa/m, where the cohesion is at its mean.
    """

    ground: Ground
    layers: tuple[str, ...]
    variables: tuple[tuple[str, Distribution], ...]
    gains: tuple[float, ...]

    @cached_property
    def random(self) -> dict[str, Distribution]:
        """The strengths that have any scatter."""
        return {name: variable for name, variable in self.variables if not isinstance(variable, Fixed)}

    @cached_property
    def means(self) -> dict[str, float]:
        """Of every strength. The safety factor takes these."""
        return {name: v.value if isinstance(v, Fixed) else float(v.moments()[0]) for name, v in self.variables}

    def key(self) -> list[Any]:
        """For a cache."""
        key = [vars(self.ground), self.layers, [[name, variable.key()] for name, variable in self.variables]]
        return [*key, self.gains] if any(self.gains) else key

    def _gains_with(self, cohesion: Array) -> Array | None:
        """A cohesion that is a tenth under its mean takes a tenth off the gain too: one scatter for the whole layer."""
        if not any(self.gains):
            return None
        means = np.array([[self.means[f"{layer}_cohesion"]] for layer in self.layers])
        shares = np.divide(cohesion, means, out=np.ones(cohesion.shape), where=means > 0)
        return np.array(self.gains)[:, None] * shares

    def strengths(self, values: Mapping[str, Any], cases: int) -> Strengths:
        """With these values of some strengths, and the means of the others."""
        cohesion, angle = (
            np.array([np.broadcast_to(values.get(name, self.means[name]), cases) for name in names])
            for names in ([f"{layer}_{key}" for layer in self.layers] for key in STRENGTHS)
        )
        cohesion, tan_friction = np.maximum(cohesion, 0.0), np.tan(np.radians(np.clip(angle, 0.0, STEEPEST_FRICTION)))
        return Strengths(cohesion, tan_friction, self._gains_with(cohesion))

    def weakened(self, factor: float) -> "Mound":
        """With its mean c, gain and tan φ divided by a factor: it fails just where this one's Fs is that factor."""

        def reduced(name: str, mean: float) -> float:
            is_angle = name.endswith("angle")
            return float(np.degrees(np.arctan(np.tan(np.radians(mean)) / factor))) if is_angle else mean / factor

        variables = tuple((name, Fixed(reduced(name, mean))) for name, mean in self.means.items())
        return replace(self, variables=variables, gains=tuple(gain / factor for gain in self.gains))
