"""The tables of a sea-area file, together."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from studies.schema import Format, Name, Note, Schema
from studies.seas.forces import Forces
from studies.seas.storm import Storm
from studies.seas.tables import Factors, Foundation, Refit, Section, Sliding, Water
from studies.seas.tides import Tide
from studies.seas.waves import Waves

TABLES = ("section", "water", "foundation", "forces", "waves", "storm", "factors", "sliding", "tide", "regression")


class SeaTables(Schema):
    """What the file says. `Site` settles what that means."""

    format: Format = 1
    name: Name
    source: Note | None = None
    notes: Annotated[list[Note], Field(max_length=50)] | None = Field(None, description="shown as assumptions")
    cautions: Annotated[list[Note], Field(max_length=50)] | None = Field(None, description="shown as warnings")
    loads: Literal["forces", "waves"] | None = Field(None, description="which gives β where both are present")
    section: Section | None = None
    water: Water = Field({}, validate_default=True)
    foundation: Foundation = Field({}, validate_default=True)
    forces: Forces | None = None
    waves: Waves | None = None
    storm: Storm | None = None
    factors: Factors = Field({}, validate_default=True)
    sliding: Sliding = Field({}, validate_default=True)
    tide: Tide | None = None
    regression: Refit | None = None

    @model_validator(mode="after")
    def _has_what_it_names(self) -> Self:
        if self.loads and getattr(self, self.loads) is None:
            raise ValueError(f'loads = "{self.loads}" needs a [{self.loads}] table')
        if self.water.level_from_tide and self.tide is None:
            raise ValueError('water.level_from_tide needs a [tide] table, such as station = "Busan"')
        return self
