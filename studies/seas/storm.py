"""The [storm] table, and how what it states follows a change of site or of climate."""

from typing import Self

from pydantic import Field, model_validator

from limitstates.waves import HIGHEST_TO_SIGNIFICANT, breaking_height
from studies.errors import InputError
from studies.inputs.schema import Schema
from studies.seas.tables import BedSlope, Depth
from studies.seas.waves import Angle, AngleReduction, Height, HmaxModel, Period, Shoaling, check_steepness

RECORDED_DIGITS = 6


def snapped(now: float, recorded: float) -> float:
    """The recorded value if `now` differs from it only by the rounding of the record; otherwise `now`."""
    return recorded if abs(now - recorded) <= 10.0**-RECORDED_DIGITS else now


class BesideClimate(Schema):
    """A stated value, and what the wave climate gave at the toe when it was stated."""

    stated: float = Field(gt=0)
    climate: float = Field(gt=0)

    def followed(self, climate: float) -> float:
        """The stated value, in proportion to what the climate gives now."""
        return self.stated * (snapped(climate, self.climate) / self.climate)


class HighestWave(Schema):
    """A stated Hmax, and the sea and the bed for which it held."""

    stated: Height
    hs_m: Height
    ts_s: Period
    depth_m: Depth
    slope: BedSlope

    def multiples(self) -> tuple[float, float]:
        """Of Hs and of the breaking limit: `followed` is the lesser of those two products."""
        of_height = self.stated / self.hs_m
        of_limit = self.stated / float(breaking_height(self.ts_s, self.depth_m, self.hs_m, self.slope))
        if of_height >= HIGHEST_TO_SIGNIFICANT * of_limit:  # the limit was at least 1.8 Hs, so Hs governed
            return of_height, max(of_limit, 1.0)
        return max(of_height, HIGHEST_TO_SIGNIFICANT), of_limit

    def followed(self, hs: float, ts: float, depth: float, slope: float) -> float:
        """The lesser of a multiple of Hs and the breaking limit, as by formula.

        The stated value corrects whichever of the two governed it. The other keeps its formula, unless that would
        have ruled the stated value out. So a small change of site never makes Hmax jump.
        """
        limit_then = float(breaking_height(self.ts_s, self.depth_m, self.hs_m, self.slope))
        by_height = self.stated * (hs / self.hs_m)
        limit = float(breaking_height(ts, depth, hs, slope))
        by_breaking = self.stated * (limit / limit_then)
        if limit_then < HIGHEST_TO_SIGNIFICANT * self.hs_m:
            return min(by_breaking, max(by_height, HIGHEST_TO_SIGNIFICANT * hs))
        return min(by_height, max(by_breaking, limit))


class StatedFor(Schema):
    """What each stated value held for. An entry counts only while its value is still the one in [storm]."""

    height: BesideClimate | None = None
    period: BesideClimate | None = None
    highest_wave: HighestWave | None = None


class Storm(Schema):
    """The 50-year storm at the toe."""

    hs: Height = Field(description="m")
    ts: Period = Field(description="s")
    hmax: Height | None = Field(None, description="m")
    angle: Angle | None = Field(None, description="degrees from the wall's normal")
    angle_reduction: AngleReduction | None = Field(None, description="degrees; by default that of [waves], or 0")
    hmax_model: HmaxModel | None = None
    shoaling: Shoaling | None = None
    stated_for: StatedFor | None = None

    @property
    def links(self) -> StatedFor:
        """The entries of `stated_for` that count."""
        record = self.stated_for or StatedFor()
        values = {"height": self.hs, "period": self.ts, "highest_wave": self.hmax}
        return record.model_copy(
            update={name: None for name, entry in record if entry and entry.stated != values[name]}
        )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        check_steepness(self.hs, self.ts)
        if self.hmax and not self.hs <= self.hmax <= 2.5 * self.hs:
            raise InputError("hmax ({hmax:g}) must be between 1 and 2.5 times hs ({hs:g})", hmax=self.hmax, hs=self.hs)
        return self
