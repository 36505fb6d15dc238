"""The [levels] table: a section as a drawing gives it, in metres above the datum."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from studies.inputs.schema import Schema, Within, refusal
from studies.text.language import N_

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


class DatumLevels(Schema):
    """In place of the depths and the freeboard of [section]. Levels under the datum are negative."""

    seabed: Elevation = Field(description="m above the datum, at the toe")
    base: Elevation = Field(description="of the caisson")
    crest: Elevation
    high_water: Elevation = Field(description="the design water level")
    berm: Elevation | None = Field(None, description="its top; by default level with the base")
    mean_water: Elevation | None = None
    low_water: Elevation | None = Field(None, description="given, every target and check holds down to here")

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
                        + signs,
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
                problems.append((upper, problem))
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
