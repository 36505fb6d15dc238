"""The tide stations of the Korean port design standard, and the water levels that each gives.

Reference: KDS 64 10 10:2024, the tables of 4.4, read in a machine conversion of its text.
"""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from studies.errors import shown, suggestion
from studies.inputs.schema import refusal
from studies.seas.data import table
from studies.text.language import N_


@dataclass(frozen=True)
class TideStation:
    """Its levels are in metres above its own datum, the approximate lowest low water. Not all have a record."""

    name: str
    korean: str
    mean_water: float
    high_water: float  # the approximate highest high water
    highest_observed: float | None
    years_observed: int | None

    @property
    def levels(self) -> dict[str, float]:
        """By their keys in [levels]."""
        return {"high_water": self.high_water, "mean_water": self.mean_water, "low_water": 0.0}


def _key(name: str) -> str:
    """A name without its case, spaces, hyphens and brackets."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFC", name).lower())


@cache
def tide_stations() -> tuple[TideStation, ...]:
    """In the table's order, round the coast from the north-west."""
    return tuple(
        TideStation(
            name=row["station"],
            korean=row["korean"],
            mean_water=float(row["msl_m"]),
            high_water=float(row["ahhw_m"]),
            highest_observed=float(row["highest_observed_m"]) if row["highest_observed_m"] else None,
            years_observed=int(row["years_observed"]) if row["years_observed"] else None,
        )
        for row in table("kds_tides")
    )


def _hint(name: str) -> str:
    """A station that has this name as a part goes before one that is spelt alike: Gunsan is not Busan."""
    spellings = [station.name.lower() if name.isascii() else station.korean for station in tide_stations()]
    containing = [spelling for spelling in spellings if _key(name) in _key(spelling)]
    if len(containing) == 1:
        return N_("did you mean {close!r}?", close=containing[0])
    return suggestion(name, containing or spellings)


def tide_station(name: str, key: str = "station") -> TideStation:
    """The station of this Korean or English name. The error for an unknown one is on the input `key`."""
    for station in tide_stations():
        if _key(name) in (_key(station.name), _key(station.korean)):
            return station
    raise refusal([(key, N_("no tide station {station}; {hint}", station=shown(name), hint=_hint(name)))])
