"""What a user can tell the reader. Each key is also a flag: `hs_column` is `--hs-column`."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from studies.inputs.schema import Name, Schema, Within
from studies.text.language import N_


def _as_texts(value: Any) -> Any:
    """One or several, of which any may be written as a whole number."""
    items = value if isinstance(value, list | tuple) else [value]
    return [str(item) if type(item) is int else item for item in items]


Texts = Annotated[list[Name], Field(min_length=1, max_length=50), BeforeValidator(_as_texts)]
Latitude = Annotated[float, Within(-90, 90, "degrees", above=N_("give the latitude first"))]
Longitude = Annotated[float, Within(-180, 360, "degrees")]


class ReadOptions(Schema):
    """Columns are named by their header, or by their number from 1. Whatever is left out is detected."""

    time_column: Name | None = None
    hs_column: Name | None = None
    level_column: Name | None = None
    period_column: Name | None = None
    period_type: Literal["ts", "tp", "te", "tz", "tm01"] | None = None
    unit: Literal["m", "cm", "mm", "ft"] | None = None
    date_order: Literal["ymd", "dmy", "mdy"] | None = None
    missing: Annotated[list[float], Field(max_length=20)] = []
    sheet: Name | None = None
    drop_spikes: bool = False
    station: Texts | None = Field(None, description="of several in the files; more than one are joined")
    at: Annotated[tuple[Latitude, Longitude], Field(strict=False)] | None = None
    flag_column: Name | None = None
    good_flags: Texts | None = Field(None, description="a value with any other quality flag is left out")
    not_missing: Annotated[list[float], Field(max_length=20)] | None = Field(None, description="nines that are real")
    direction_column: Name | None = None
    direction_type: Literal["from", "to", "cartesian"] | None = None
    keep_out_of_range: bool = Field(False, description="values outside a NetCDF variable's valid range")


class WaveOptions(ReadOptions):
    """For waves that are to meet a wall."""

    facing: Annotated[float, Within(0, 360, "degrees")] | None = Field(
        None, description="the bearing from which waves come head-on, clockwise from north"
    )
