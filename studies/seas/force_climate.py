"""Annual loads at a site: [forces], scaled by the ratio of Goda's 50-year loads now and when they were computed."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from typing import Any

from limitstates.goda import Geometry, Loads
from optimizer.distributions import Distribution
from optimizer.gaussian import Array
from studies.seas.climate import SeaState
from studies.seas.forces import LOAD_NAMES, DesignWave, Forces, Levels
from studies.seas.storm import HighestWave, snapped
from studies.seas.wall import wall_of

TRUSTED_RATIOS = (0.75, 1.33)


@dataclass(frozen=True)
class Setting:
    """A section, and its 50-year storm if one is known: all that Goda's loads depend on."""

    geometry: Geometry
    storm: SeaState | None


def recorded_geometry(record: Levels | None, now: Geometry) -> Geometry:
    """The section for which the loads were computed."""
    if record is None:
        return now
    return replace(now, **record.model_dump(exclude={"wave", "wall"}, exclude_none=True), wall=wall_of(record.wall))


def recorded_storm(wave: DesignWave, now: SeaState | None) -> SeaState:
    """The storm for which they were computed, with the digits of the present one where it is the same."""
    then = wave.hs_m, wave.ts_s, wave.hmax_m, wave.angle_deg
    if now is None:
        return SeaState(*then)
    return replace(SeaState(*map(snapped, then, now.recorded())), offshore=now.offshore)


def carried_storm(then: SeaState, origin: Geometry, geometry: Geometry) -> SeaState:
    """A recorded storm at another section, for a sea area that has no storm of its own."""
    highest = HighestWave.model_construct(
        stated=then.hmax, hs_m=then.hs, ts_s=then.ts, depth_m=origin.depth, slope=origin.bed_slope
    )
    return replace(then, hmax=highest.followed(then.hs, then.ts, geometry.depth, geometry.bed_slope))


@dataclass(frozen=True)
class ForceClimate:
    """The three annual distributions as given, and the `ratios` that bring them from `origin` to `present`."""

    annual: dict[str, Distribution]
    copula: Array
    reference_width: float
    origin: Setting
    present: Setting
    ratios: dict[str, float]
    follows_water_density: bool

    @classmethod
    def of(cls, forces: Forces, origin: Setting, present: Setting) -> "ForceClimate":
        """Without a storm the ratios stay at 1, whatever has changed."""
        ratios = dict.fromkeys(LOAD_NAMES, 1.0)
        if origin != present and origin.storm and present.storm:
            then, now = astuple(origin.storm.loads(origin.geometry)), astuple(present.storm.loads(present.geometry))
            ratios = {name: float(b / a) if a > 0 else 1.0 for name, a, b in zip(LOAD_NAMES, then, now, strict=True)}
        annual = {name: forces.annual(name) for name in LOAD_NAMES}
        water_recorded = bool(forces.fitted_for and forces.fitted_for.water_density)
        return cls(annual, forces.copula(), forces.reference_width, origin, present, ratios, water_recorded)

    @cached_property
    def scales(self) -> Loads:
        """What turns values of the three distributions into `Loads`."""
        return Loads(self.ratios["horizontal"], self.ratios["uplift"] / self.reference_width, self.ratios["moment"])

    @property
    def departure(self) -> float:
        """How far the furthest ratio lies from 1. It is 1 at either end of the trusted range."""
        least, most = TRUSTED_RATIOS
        return max(max((1 - ratio) / (1 - least), (ratio - 1) / (most - 1)) for ratio in self.ratios.values())

    @property
    def is_trusted(self) -> bool:
        """Whether the ratios are near enough to 1 for the distributions' shapes to hold."""
        return self.departure <= 1

    def loads(self, values: Mapping[str, Any]) -> Loads:
        """For values of the distributions, by name; one that is left out is zero."""
        horizontal, uplift, moment = (values.get(name, 0.0) for name in LOAD_NAMES)
        scales = self.scales
        return Loads(horizontal * scales.horizontal, uplift * scales.uplift_per_width, moment * scales.moment)
