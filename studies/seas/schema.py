"""The sea-area file, checked against the design basis that it makes."""

from typing import Self

from pydantic import model_validator

from studies.seas.description import TABLES, SeaTables
from studies.seas.forces import LOAD_NAMES, Forces, Levels
from studies.seas.site import Site
from studies.seas.storm import Storm
from studies.seas.waves import (
    DESIGN_RETURN_PERIOD,
    Angle,
    Height,
    Period,
    ReturnPeriod,
    ReturnValue,
    StormRate,
    Waves,
    check_steepness,
)

__all__ = [
    "DESIGN_RETURN_PERIOD", "LOAD_NAMES", "TABLES", "Angle", "Forces", "Height", "Levels", "Period", "ReturnPeriod",
    "ReturnValue", "Sea", "Storm", "StormRate", "Waves", "check_steepness",
]  # fmt: skip


class Sea(SeaTables):
    """A sea area. It needs only the tables that its study uses."""

    @property
    def site(self) -> Site:
        """Its design basis, settled once."""
        settled = self.__dict__.get("_site")
        if settled is None or settled.sea is not self:  # a changed copy comes with its original's
            settled = self.__dict__["_site"] = Site(self)
        return settled

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.site.check()
        return self
