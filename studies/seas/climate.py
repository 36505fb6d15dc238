"""A wave climate: the sea state that each annual-maximum height brings to the toe."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from limitstates import Values
from limitstates.goda import PLAIN, Geometry, Loads, Pressures, breaking_coefficient, goda_loads, pressures
from limitstates.waves import HIGHEST_TO_SIGNIFICANT, SHALLOWEST, heights_at_toe, highest_wave, surf_zone_highest_wave
from optimizer.distributions import Distribution, PoissonMaximum
from optimizer.gaussian import Array
from studies.seas.waves import annual_maximum as annual_maximum
from studies.seas.waves import gumbel_from_hs50 as gumbel_from_hs50

PERIOD_EXPONENT = 0.63
WIND_SEA_PERIOD_RATIO = 3.3  # Goda's Ts = 3.3 Hs^0.63


@dataclass(frozen=True)
class SeaState:
    """Waves at the toe. The angle is the one in Goda's formula, after any turn towards the normal.

    `offshore` is the H0' of waves that were brought from deep water, and otherwise zero.
    """

    hs: Any
    ts: Any
    hmax: Any
    angle: float = 0.0
    offshore: Any = 0.0

    @property
    def least_depth(self) -> Any:
        """At a shallower toe the waves are taken as they are at this depth."""
        return SHALLOWEST * self.offshore

    def in_floats(self) -> "SeaState":
        """One sea state, in plain numbers."""
        return SeaState(*map(float, vars(self).values()))

    def recorded(self) -> tuple[float, ...]:
        """What a file keeps of it: Hs, Ts, Hmax and the angle."""
        return self.hs, self.ts, self.hmax, self.angle

    def pressures(self, geometry: Geometry) -> Pressures:
        """Goda's, under the highest wave."""
        return pressures(geometry, self.hmax, self.ts, self.hs, self.angle, self.least_depth)

    def loads(self, geometry: Geometry) -> Loads:
        """Goda's loads under the highest wave."""
        return goda_loads(geometry, self.hmax, self.ts, self.hs, self.angle, self.least_depth)

    def is_impulsive(self, geometry: Geometry) -> bool:
        """Whether Takahashi's coefficient, the only one that the berm's width enters, passes Goda's own."""
        governing = self.pressures(replace(geometry, wall=PLAIN)).breaking_coefficient
        return bool(not geometry.wall.covered and governing > breaking_coefficient(geometry, self.hmax, self.hs))


class WaveModel(NamedTuple):
    """How heights at the toe are found."""

    surf_zone: bool = False
    nonlinear_shoaling: bool = False

    def highest(self, hs: Values, period: Values, geometry: Geometry) -> Array:
        """Hmax, from Hs at the toe."""
        if self.surf_zone:
            return surf_zone_highest_wave(hs, period, geometry.depth, geometry.bed_slope, self.nonlinear_shoaling)
        return highest_wave(hs, period, geometry.depth, geometry.bed_slope)

    def from_deep_water(self, height: Values, period: Values, geometry: Geometry) -> tuple[Array, Array]:
        """Hs and Hmax, from H0'. In water shallower than half of that, they are those at that depth."""
        depth = np.maximum(geometry.depth, SHALLOWEST * height)
        return heights_at_toe(height, period, depth, geometry.bed_slope, self.nonlinear_shoaling)


@dataclass(frozen=True)
class WaveClimate:
    """`annual` heights are today's; `growth` multiplies them, and the period follows.

    Probabilities come from that curve, whose 50-year height is `fitted50`. Design storms keep the heights that were
    `typed`, each of which is paired with what the curve has for the same return period.
    """

    annual: Distribution
    fitted50: float
    period50: float
    period_exponent: float
    deep_water: bool
    refraction: float
    angle: float
    breaking_limit: bool
    growth: float = 1.0
    model: WaveModel = field(default_factory=WaveModel)
    typed: tuple[tuple[float, float], ...] = ()

    def as_typed(self, height: Values) -> Values:
        """The design height for one on the curve: through the typed heights, and in proportion beyond them."""
        if not self.typed:
            return height
        on_curve, typed = np.transpose(self.typed)
        within = np.clip(height, on_curve[0], on_curve[-1])
        return np.interp(within, on_curve, typed) * (height / within)

    @property
    def height50(self) -> float:
        """The design height of 50 years."""
        return float(self.as_typed(self.fitted50))

    def _period(self, height: Values) -> Values:
        return self.period50 * (np.clip(height * self.growth, 1e-3, 1e3) / self.fitted50) ** self.period_exponent

    def design_state(self, height: Values, geometry: Geometry, factor: Values = 1.0) -> SeaState:
        """The design storm that has the return period of this height on the curve."""
        return self._at_toe(self.as_typed(height), self._period(height), geometry, factor)

    def sea_state(self, height: Values, geometry: Geometry, factor: Values = 1.0) -> SeaState:
        """The sea state at the toe for heights on the scale of `annual`. A model `factor` leaves the period alone."""
        return self._at_toe(height, self._period(height), geometry, factor)

    def _at_toe(self, height: Values, period: Values, geometry: Geometry, factor: Values) -> SeaState:
        height = np.maximum(np.clip(height * self.growth, 1e-3, 1e3) * factor, 1e-3)
        if self.deep_water:
            offshore = self.refraction * height
            hs, hmax = self.model.from_deep_water(offshore, period, geometry)
            return SeaState(hs, period, hmax, self.angle, offshore)
        hmax = self.model.highest(height, period, geometry) if self.breaking_limit else HIGHEST_TO_SIGNIFICANT * height
        return SeaState(height, period, hmax, self.angle)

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
