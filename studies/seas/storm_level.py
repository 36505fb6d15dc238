"""The water level in the year's largest storm, and the section as the waves meet it at that level."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from limitstates import Values
from limitstates.goda import Geometry
from optimizer.distributions import Distribution, Fixed
from optimizer.gaussian import Array
from studies.inputs.schema import refusal
from studies.seas.surge import Surge
from studies.seas.waves import DESIGN_RETURN_PERIOD
from studies.text.language import N_

LEAST_COVER = 0.1  # m of water over the berm; at any lower level the loads are those of this one

_SCORES = np.linspace(-6, 6, 241)


@dataclass(frozen=True)
class SurgeGiven(Distribution):
    """The surge in a storm whose normal score is known: its own score then has this `centre` and `spread`."""

    annual: Distribution
    centre: float
    spread: float

    def from_normal(self, z: Array) -> Array:
        return self.annual.from_normal(self.centre + self.spread * z)

    def to_normal(self, x: Array) -> Array:
        return (self.annual.to_normal(x) - self.centre) / self.spread


@dataclass(frozen=True)
class StormLevel:
    """Tide plus surge, in metres above the datum. Only the surge is correlated with the storm's height."""

    tide: Distribution
    surge: Distribution
    correlation: float
    high_water: float

    @classmethod
    def of(cls, table: Surge, high_water: float) -> "StormLevel":
        """For a sea area with this design high water."""
        tide = table.tide.build() if table.tide else Fixed(high_water)
        return cls(tide, table.annual(), table.correlation, high_water)

    @property
    def variables(self) -> dict[str, Distribution]:
        """Of any year."""
        return {"surge": self.surge, "tide": self.tide}

    @property
    def variables_in_design_storm(self) -> dict[str, Distribution]:
        """Given the 50-year storm."""
        if isinstance(self.surge, Fixed):
            return self.variables
        centre = -self.correlation * float(ndtri(1 / DESIGN_RETURN_PERIOD))
        return self.variables | {"surge": SurgeGiven(self.surge, centre, math.sqrt(1 - self.correlation**2))}

    def rise(self, values: Mapping[str, Any]) -> Any:
        """Above the design high water, for values of its variables."""
        return values["tide"] + values["surge"] - self.high_water

    def chance_above(self, level: float) -> float:
        """In a year."""
        wide, narrow = sorted((self.tide, self.surge), key=lambda variable: isinstance(variable, Fixed))
        weights = np.exp(-(_SCORES**2) / 2)
        return float(weights @ ndtr(-wide.score(level - narrow.from_normal(_SCORES))) / weights.sum())

    def level_of(self, years: float) -> float:
        """The level that is passed once in so many years, to a millimetre."""
        lower, upper = (float(self.tide.from_normal(z) + self.surge.from_normal(z)) for z in _SCORES[[0, -1]])
        while upper - lower > 1e-3:
            middle = (lower + upper) / 2
            lower, upper = (middle, upper) if self.chance_above(middle) > 1 / years else (lower, middle)
        return upper

    def check(self, elevations: Mapping[str, float]) -> None:
        """Raise InputError unless an ordinary year's level lies between the berm and the crest."""
        usual, berm, crest = self.level_of(2), elevations["berm"], elevations["crest"]
        if not berm + LEAST_COVER < usual < crest:
            problem = N_(
                "tide plus surge comes to {level:+.2f} m in an ordinary year, which is not between the berm's top "
                "({berm:+g} m) and the crest ({crest:+g} m). Give the tide in metres above the datum of the levels, "
                "and the surge in metres above the tide",
                level=usual,
                berm=berm,
                crest=crest,
            )
            raise refusal([("surge", problem)])


def raised(geometry: Geometry, rise: Values) -> Geometry:
    """With the water so much higher. Over the crest the waves go on growing, and press as on a wall just awash."""
    rise = np.maximum(rise, LEAST_COVER - geometry.berm_depth)
    on_the_wall = np.minimum(rise, geometry.freeboard)
    levels: dict[str, Any] = {
        "depth": geometry.depth + rise,
        "berm_depth": geometry.berm_depth + rise,
        "base_depth": geometry.base_depth + on_the_wall,
        "freeboard": geometry.freeboard - on_the_wall,
    }
    return replace(geometry, **levels)
