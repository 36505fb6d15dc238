"""The typed parts of a result that tell what was read."""

from typing import Literal

from pydantic import Field

from studies.parts import Part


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


class Spike(Part):
    time: str
    value_m: float
    dropped: bool
    reason: Literal["spike", "too_high", "too_steep", "as_high_as_hmax"] = "spike"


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
