"""The [levels] table: a section as a drawing gives it, in metres above the datum."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from studies.inputs.schema import Name, Schema, Within, refusal
from studies.seas.stations import tide_station
from studies.text.language import N_, NC_

Elevation = Annotated[
    float, Within(-200, 60, N_("m above the datum"), negative=N_("give it in metres"), above=N_("give it in metres"))
]

# What each depth of [section] is measured between: from the upper level down to the lower.
SPANS = {
    "depth": ("high_water", "seabed"),
    "base_depth": ("high_water", "base"),
    "berm_depth": ("high_water", "berm"),
    "freeboard": ("crest", "high_water"),
    "msl_depth": ("mean_water", "seabed"),
}

UPWARDS = ("seabed", "base", "berm", "low_water", "mean_water", "high_water", "crest")
_LEAST_COVER = 0.5  # m of water over the mound


class FromStation(Schema):
    """The levels that a station gave. One that has been changed since counts as typed."""

    station: Name
    high_water: Elevation | None = None
    mean_water: Elevation | None = None
    low_water: Elevation | None = None


def with_station_levels(levels: Mapping[str, Any], key: str = "station") -> dict[str, Any]:
    """The keys of [levels], with its station's water levels wherever none is typed, and the record of those.

    Levels that came from the same station stay as they were recorded, so a stored study keeps its numbers.
    """
    name, record = levels.get("station"), levels.get("from_station") or {}
    if not isinstance(name, str) or not isinstance(record, Mapping):
        return dict(levels)
    station = tide_station(name, key)
    untyped = {
        level: height for level, height in station.levels.items() if levels.get(level) in (None, record.get(level))
    }
    if record.get("station") == station.name:
        untyped |= {level: record[level] for level in untyped if record.get(level) is not None}
    return {**levels, **untyped, "station": station.name, "from_station": {"station": station.name, **untyped}}


class DatumLevels(Schema):
    """In place of the depths and the freeboard of [section]. Levels under the datum are negative."""

    seabed: Elevation = Field(description="m above the datum, at the toe")
    base: Elevation = Field(description="of the caisson")
    crest: Elevation
    high_water: Elevation = Field(description="the design water level")
    berm: Elevation | None = Field(None, description="its top; by default level with the base")
    mean_water: Elevation | None = None
    low_water: Elevation | None = Field(None, description="given, every target and check holds down to here")
    station: Name | None = Field(
        None, description="a tide station, for the high, mean and low water that are not given"
    )
    from_station: FromStation | None = Field(None, description="written by the program")

    @model_validator(mode="before")
    @classmethod
    def _from_its_station(cls, data: Any) -> Any:
        return with_station_levels(data) if isinstance(data, Mapping) else data

    def is_from_station(self, name: str) -> bool:
        """Whether the station gave this level."""
        return self.station is not None and getattr(self.from_station, name, None) is not None

    def _station_hint(self, *names: str) -> str:
        """For an error on these levels: which of them nobody typed."""
        if not (untyped := [name for name in names if self.is_from_station(name)]):
            return ""
        station, level = NC_("place", self.station or ""), N_(untyped[0].replace("_", " "))
        if untyped[0] == "low_water" and names[1] == "low_water":
            return N_(
                "; the low water is the datum of the tide station {station}, and leaves the mound dry or awash. "
                "Lower the mound, or give a higher low water",
                station=station,
            )
        return N_(
            "; the {level} is that of the tide station {station}, unless you give it", level=level, station=station
        )

    def upwards(self) -> list[tuple[str, float]]:
        """The levels that are given, in the order in which they must rise."""
        return [(name, level) for name in UPWARDS if (level := getattr(self, name)) is not None]

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        problems = []
        signs = N_("; levels under the datum are negative") if self.seabed > 0 else ""
        for (lower, below), (upper, above) in pairwise(self.upwards()):
            under, over = N_(lower.replace("_", " ")), N_(upper.replace("_", " "))
            if below > above:
                problems.append(
                    (
                        upper,
                        N_(
                            "{over} ({above:+g}) is below {under} ({below:+g})",
                            over=over,
                            above=above,
                            under=under,
                            below=below,
                        )
                        + signs
                        + self._station_hint(lower, upper),
                    )
                )
            elif "water" in upper and "water" not in lower and above - below < _LEAST_COVER:
                problem = N_(
                    "{over} ({above:+g}) must be at least {least_cover} m above {under} ({below:+g})",
                    over=over,
                    above=above,
                    least_cover=_LEAST_COVER,
                    under=under,
                    below=below,
                )
                problems.append((upper, problem + self._station_hint(lower, upper)))
        if problems:
            raise refusal(problems)
        return self

    def depths(self) -> dict[str, float]:
        """The keys of [section] that these levels give."""
        ends = {name: (getattr(self, upper), getattr(self, lower)) for name, (upper, lower) in SPANS.items()}
        return {name: round(top - bottom, 9) for name, (top, bottom) in ends.items() if None not in (top, bottom)}


def as_levels(levels: Mapping[str, Any], depths: Mapping[str, float]) -> dict[str, float]:
    """Changes of depths, as changes of these levels. The high water stays where it is."""
    high_water = levels["high_water"]
    found = {
        SPANS[name][1]: high_water - depths[name] for name in ("depth", "base_depth", "berm_depth") if name in depths
    }
    if "freeboard" in depths:
        found["crest"] = high_water + depths["freeboard"]
    if "msl_depth" in depths:
        found["mean_water"] = found.get("seabed", levels["seabed"]) + depths["msl_depth"]
    return {name: round(level, 9) for name, level in found.items()}
