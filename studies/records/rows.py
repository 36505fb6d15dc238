"""The typed parts of a result that tell what was read."""

from typing import Literal, TypeAlias

from pydantic import Field

from studies.parts import Part

# "storms" is a series of the hours above a threshold. One in "spells" may be of storms too, or of a failing buoy.
Contents: TypeAlias = Literal["series", "storms", "spells", "storm_peaks", "annual_maxima"]
# What a file gives of each row's time. A list may give only "years", or "none".
Timing: TypeAlias = Literal["times", "years", "none"]
LossReason: TypeAlias = Literal[
    "gap", "not_positive", "nines", "flagged", "out_of_range", "untimed", "commented", "repeated", "too_high",
    "too_steep", "as_high_as_hmax", "spike", "no_station", "off_position", "other_place", "other_parameter",
]  # fmt: skip


class FileRead(Part):
    file: str
    rows: int
    valid: int
    largest_m: float | None
    time_column: str
    column: str
    unit: str
    period_column: str | None
    period_conversion: str | None
    direction_column: str | None = None
    flag_column: str | None = None
    direction_type: Literal["from", "to", "cartesian"] | None = None


class Spike(Part):
    time: str
    value_m: float
    dropped: bool
    reason: Literal["spike", "too_high", "too_steep", "as_high_as_hmax"] = "spike"


class LeftOut(Part):
    """The rows that left the record for one reason."""

    reason: LossReason
    count: int
    largest_m: float | None = Field(description="of those that could have been measured at this place")
    extremes: int = Field(description="how many of those would have been among the extremes")


class Sector(Part):
    """A sixteenth of the compass."""

    from_deg: float
    shares: list[float] = Field(description="of the sea states with a direction, in each band of height")
    bands_m: list[float] = Field(description="where each band starts")
    largest_m: float | None


class Reading(Part):
    files: list[FileRead]
    spikes: list[Spike]
    interval_h: float | None = Field(None, description="the usual time between values")
    stations: list[str] = Field([], description="all that the files name")
    position: list[float] | None = Field(None, description="the latitude and longitude that were read")
    rose: list[Sector] = []
    holds: Contents = Field("series", description="all seas, only the storms, or a list of extremes")
    timing: Timing = Field("times", description="a list may give only the years of its values, or no times at all")
    left_out: list[LeftOut] = []
