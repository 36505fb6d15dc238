"""A wave climate: the sea state that each annual-maximum height brings to the toe."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from limitstates import Values
from limitstates.goda import Geometry, Loads, breaking_coefficient, goda_loads, pressures
from limitstates.waves import HIGHEST_TO_SIGNIFICANT, heights_at_toe, highest_wave
from optimizer.distributions import Distribution, PoissonMaximum
from studies.seas.waves import annual_maximum as annual_maximum
from studies.seas.waves import gumbel_from_hs50 as gumbel_from_hs50

PERIOD_EXPONENT = 0.63
WIND_SEA_PERIOD_RATIO = 3.3  # Goda's Ts = 3.3 Hs^0.63


@dataclass(frozen=True)
class SeaState:
    """Waves at the toe."""

    hs: Any
    ts: Any
    hmax: Any
    angle: float = 0.0

    def loads(self, geometry: Geometry) -> Loads:
        """Goda's loads under the highest wave."""
        return goda_loads(geometry, self.hmax, self.ts, self.hs, self.angle)

    def is_impulsive(self, geometry: Geometry) -> bool:
        """Whether Takahashi's coefficient, the only one that the berm's width enters, passes Goda's own."""
        governing = pressures(geometry, self.hmax, self.ts, self.hs, self.angle).breaking_coefficient
        return bool(governing > breaking_coefficient(geometry, self.hmax, self.hs))


@dataclass(frozen=True)
class WaveClimate:
    """`annual` heights are today's; `growth` multiplies them, and the period follows."""

    annual: Distribution
    height50: float
    period50: float
    period_exponent: float
    deep_water: bool
    refraction: float
    angle: float
    breaking_limit: bool
    growth: float = 1.0

    def sea_state(self, height: Values, geometry: Geometry) -> SeaState:
        """The sea state at the toe for heights on the scale of `annual`."""
        height = np.clip(height * self.growth, 1e-3, 1e3)
        period = self.period50 * (height / self.height50) ** self.period_exponent
        if self.deep_water:
            hs, hmax = heights_at_toe(self.refraction * height, period, geometry.depth, geometry.bed_slope)
        elif self.breaking_limit:
            hs, hmax = height, highest_wave(height, period, geometry.depth, geometry.bed_slope)
        else:
            hs, hmax = height, HIGHEST_TO_SIGNIFICANT * height
        return SeaState(hs, period, hmax, self.angle)

    @property
    def storms_per_year(self) -> float | None:
        """The rate of storm peaks; None for a climate of annual maxima."""
        return self.annual.rate if isinstance(self.annual, PoissonMaximum) else None

    @property
    def peaks(self) -> Distribution:
        """The height of one storm: a peak, or else a year's largest."""
        return self.annual.peak if isinstance(self.annual, PoissonMaximum) else self.annual

    def transformation_key(self) -> list[Any]:
        """Everything that decides `sea_state`, for a cache key."""
        return [value for name, value in vars(self).items() if name != "annual"]
