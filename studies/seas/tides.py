"""The storm season's daily high water, as a mixture of two normals about its mean.

Reference: H. M. Kweon and G. O. Kim (2009), on crest elevation along the Korean coast.
"""

import math
from dataclasses import dataclass, replace
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from optimizer.gaussian import Array
from studies.errors import InputError, shown, suggestion
from studies.inputs.schema import Name, Schema, Within
from studies.seas.data import table
from studies.text.language import N_
from studies.text.remarks import Remark, remark

Level = Annotated[float, Within(-20, 20, "m", above=N_("give it in metres"))]


class TidePart(Schema):
    """One normal part of the daily high water's scatter about its seasonal mean."""

    weight: Annotated[float, Within(1e-6, 1)]
    mean: Level
    sd: Annotated[float, Within(1e-4, 5, "m", above=N_("give it in metres"))]


class Tide(Schema):
    """A bundled station, or a model of one's own."""

    station: Name | None = None
    season: Literal["summer", "winter"] | None = None
    parts: Annotated[list[TidePart], Field(min_length=1, max_length=2)] | None = None
    mean_sea_level: Level | None = Field(None, description="m above chart datum")
    high_water: Level | None = Field(None, description="m above chart datum, the season's mean daily highest")

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.station is None) == (self.parts is None):
            raise InputError("give either station, or parts with mean_sea_level and high_water")
        if self.parts and abs(sum(part.weight for part in self.parts) - 1) > 0.01:
            raise InputError("the weights of parts must add up to 1")
        tide_model(self)
        return self


@dataclass(frozen=True)
class TideModel:
    """Weights, means and standard deviations of the parts, and levels above chart datum; all in metres."""

    weights: Array
    means: Array
    sds: Array
    mean_sea_level: float | None
    high_water: float | None
    remarks: tuple[Remark, ...] = ()
    station: str | None = None

    @property
    def sd(self) -> float:
        """The standard deviation of the mixture."""
        mean = self.weights @ self.means
        return math.sqrt(self.weights @ (self.sds**2 + (self.means - mean) ** 2))


def station_key(name: str) -> str:
    """A station's name with its case and spacing ignored."""
    return name.strip().lower().replace(" ", "-")


def stations() -> dict[str, str]:
    """The bundled stations' names, by key."""
    return {station_key(row["station"]): row["station"] for row in table("tides")}


def _station_model(station: str, season: str) -> TideModel:
    rows = {row["season"]: row for row in table("tides") if station_key(row["station"]) == station_key(station)}
    if not rows:
        raise InputError(
            "no tide station {station}; {hint}", station=shown(station), hint=suggestion(station, stations())
        )
    if season not in rows:
        raise InputError("tide station {station} has no {season} row", station=station, season=N_(season))
    row = rows[season]
    peaks, means, sds = (
        np.array([float(row[key.format(part)]) for part in ("low", "high")])
        for key in ("peak_{}_per_cm", "mean_{}_cm", "sd_{}_cm")
    )
    weights = peaks * sds * math.sqrt(2 * math.pi)
    total = float(weights.sum())
    doubts = (remark("tide_misprint", season=season, station=row["station"], total=total),) * (abs(total - 1) > 0.25)
    high_water = float(row["mean_daily_max_cm"]) / 100 if row["mean_daily_max_cm"] else None
    mean_sea_level = float(rows["summer"]["msl_cm"]) / 100
    return TideModel(weights / weights.sum(), means / 100, sds / 100, mean_sea_level, high_water, doubts)


def tide_model(tide: Tide) -> TideModel:
    """The model that a [tide] table describes. Levels that it gives take the place of a station's."""
    if tide.station:
        model = _station_model(tide.station, tide.season or "summer")
    else:
        weights, means, sds = np.array([(part.weight, part.mean, part.sd) for part in tide.parts or ()]).T
        model = TideModel(weights / weights.sum(), means, sds, None, None)
    levels = {name: getattr(tide, name) for name in ("mean_sea_level", "high_water") if getattr(tide, name) is not None}
    return replace(model, station=tide.station, **levels)
