"""The [storm] table."""

from typing import Self

from pydantic import Field, model_validator

from studies.schema import Schema
from studies.seas.waves import Angle, Height, Period, check_steepness


class Storm(Schema):
    """The 50-year storm at the toe."""

    hs: Height = Field(description="m")
    ts: Period = Field(description="s")
    hmax: Height | None = Field(None, description="m")
    angle: Angle | None = Field(None, description="degrees from the wall's normal")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        check_steepness(self.hs, self.ts)
        if self.hmax and not self.hs <= self.hmax <= 2.5 * self.hs:
            raise ValueError(f"hmax ({self.hmax:g}) must be between 1 and 2.5 times hs ({self.hs:g})")
        return self
