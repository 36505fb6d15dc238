"""The [overtopping] table, and what passes a section's crest under the design wave."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from limitstates import discharge as formulas
from limitstates.goda import PLAIN
from studies.answers.checks import Check, compare
from studies.errors import InputError
from studies.inputs.schema import Probability, Within
from studies.seas import uses
from studies.seas.site import Site
from studies.seas.situations import WITH_JUMPS, Span
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.particulars import Discharge
from studies.structures.caisson.survey import Measure, Requirement
from studies.structures.overtopping import Structure, check_site, crest_for, expected_overtopping
from studies.text.language import N_
from studies.text.remarks import Phrase, Remark, remark
from studies.text.units import DISCHARGE, PROBABILITY

DESIGN_SIGMAS = 1.0
HIGHEST_FREEBOARD = 40.0

_MEASURES = ("probability", "discharge", "transmission")
_WORDS = {
    "probability": (N_("expected overtopping probability"), PROBABILITY),
    "discharge": (N_("overtopping discharge"), DISCHARGE),
    "transmission": (N_("transmission coefficient"), ""),
}
_FLOOR = N_(
    "the formula cannot assure less than the {leakage:g} that may pass through the mound", leakage=formulas.LEAKAGE
)


def has_plain_storm(site: Site) -> bool:
    """Whether the formulas for a plain wall under the design wave apply."""
    return site.has_storm and site.wall == PLAIN


def require_plain_storm(site: Site, what: str) -> None:
    """Raise InputError unless they do."""
    _ = site.storm
    if site.wall != PLAIN:
        raise site.lacks(
            N_("plain wall, for which alone the formula of {what} holds", what=what), N_("leave that out, or [wall]")
        )


def at_wall(site: Site, sigmas: float) -> formulas.Overtopping:
    """The design wave."""
    storm, geometry = site.design_storm, site.geometry
    period = storm.ts / formulas.SIGNIFICANT_TO_SPECTRAL
    return formulas.Overtopping(storm.hs, period, geometry.depth, geometry.berm_depth, sigmas)


def discharge(site: Site, sigmas: float) -> float:
    """In m³/s/m."""
    return at_wall(site, sigmas).discharge(site.geometry.freeboard)


def transmission(site: Site) -> float:
    """Kt."""
    return formulas.transmission(site.geometry.freeboard / site.design_storm.hs)


def discharge_measure(sigmas: float) -> Measure:
    """The discharge, which jumps where the waves cease to be impulsive."""
    return Measure.of("overtopping:discharge", lambda caisson: discharge(caisson.site, sigmas), WITH_JUMPS)


TRANSMISSION = Measure.of("overtopping:transmission", lambda caisson: transmission(caisson.site))


def discharge_described(site: Site, sigmas: float) -> Discharge:
    """For a row."""
    low, high = formulas.TESTED_FREEBOARDS
    return Discharge(
        regime=at_wall(site, sigmas).regime,
        sigmas=sigmas,
        mean_value_m3_s_m=discharge(site, 0.0),
        extrapolated=not low <= site.geometry.freeboard / site.design_storm.hs <= high,
    )


def crest_remarks(site: Site, when: Phrase, *, limited: bool) -> Iterator[Remark]:
    """On a freeboard beyond the formulas' range. The discharge may be `limited` by a target."""
    ratio, (low, high) = site.geometry.freeboard / site.design_storm.hs, formulas.TESTED_FREEBOARDS
    if not low <= ratio <= high:
        yield remark("discharge_range", "caution" if limited else "note", when=when, ratio=ratio, low=low, high=high)
    if transmission(site) == formulas.LEAKAGE:
        yield remark("transmission_floor", when=when, leakage=formulas.LEAKAGE)


class Overtopping(Structure):
    """Allowances for what passes the crest. The highest crest that any of them needs sets the freeboard."""

    structure: Literal["tetrapod", "vertical"] = "vertical"
    probability: Probability | None = Field(None, description="expected, of a wave in the year's largest storm")
    discharge: Annotated[float, Within(1e-7, 2, "m³/s/m", above=N_("is it in l/s/m? 10 l/s/m is 0.01"))] | None = None
    transmission: (
        Annotated[float, Within(formulas.LEAKAGE, 0.99, below=_FLOOR, above=N_("write 20 % as 0.2"))] | None
    ) = None
    sigmas: Annotated[float, Within(0, 3)] = Field(DESIGN_SIGMAS, description="to the unsafe side, in the discharge")

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.allowances and "sigmas" not in self.model_fields_set:
            raise InputError("give an allowed discharge, transmission or probability")
        if self.structure != "vertical" and self.allowances.keys() - {"probability"}:
            raise InputError("the discharge and the transmission are for a vertical wall, not for a Tetrapod slope")
        return self

    @property
    def allowances(self) -> dict[str, float]:
        """The allowances that are given, by their keys."""
        return {name: getattr(self, name) for name in _MEASURES if getattr(self, name) is not None}

    def check(self, site: Site) -> None:
        """Raise InputError for an allowance that the sea area cannot evaluate."""
        for name in self.allowances:
            check_site(site, self) if name == "probability" else require_plain_storm(site, f"overtopping.{name}")

    def uses(self, site: Site) -> set[str]:
        """The values of the design basis that it needs beside the storm."""
        return {"tide", *uses.toe_height(site)} if self.probability else set()

    def unused(self, sites: Sequence[Site]) -> list[str]:
        """The dotted keys that have no effect."""
        idle = self.idle_settings("overtopping") + ([] if self.probability else ["overtopping.structure"])
        return idle if any(map(has_plain_storm, sites)) else [*idle, "overtopping.sigmas"]

    def _crest_needed(self, site: Site) -> float:
        """For the discharge and the transmission in one situation, above today's design water level."""
        freeboard = at_wall(site, self.sigmas).freeboard(self.discharge) if self.discharge else 0.0
        if self.transmission:
            freeboard = max(freeboard, site.design_storm.hs * formulas.freeboard_for_transmission(self.transmission))
        return freeboard + site.rise - site.fall

    def freeboard(self, spans: Sequence[Span]) -> float:
        """Today's, rounded up to a centimetre, for every allowance to hold in every situation."""
        needs = []
        if self.probability:  # the tide is in it already
            high_waters = [end.site for span in spans for end in span.fixed if end.tide == "high_water"]
            needs += [crest_for(site, self, self.probability) + site.rise for site in high_waters]
        if self.discharge or self.transmission:
            needs += [self._crest_needed(span.worst(self._crest_needed, WITH_JUMPS).site) for span in spans]
        if max(needs) > HIGHEST_FREEBOARD:
            what = N_(
                "freeboard up to {highest_freeboard:g} m that keeps to [overtopping] (it needs {needs:.0f} m)",
                highest_freeboard=HIGHEST_FREEBOARD,
                needs=max(needs),
            )
            raise spans[0].site.lacks(what, N_("allow more"))
        return max(math.ceil(100 * max(needs)) / 100, 0.0)

    def requirements(self) -> list["CrestLimit"]:
        """One for each allowance."""
        return [CrestLimit(self, name) for name in self.allowances]


@dataclass(frozen=True)
class CrestLimit(Requirement):
    is_movable = False
    table: Overtopping
    allowance: str

    @property
    def name(self) -> str:
        return f"overtopping:{self.allowance}"

    @property
    def measure(self) -> Measure | None:
        return {"discharge": discharge_measure(self.table.sigmas), "transmission": TRANSMISSION}.get(self.allowance)

    def ratio(self, severity: float, site: Site) -> float:
        return severity / self.table.allowances[self.allowance]

    def constraint(self, name: str, site: Site) -> None:
        return None

    def checks(self, caisson: Caisson) -> list[Check]:
        site, table, (quantity, unit) = caisson.site, self.table, _WORDS[self.allowance]
        if self.allowance != "probability":
            value = discharge(site, table.sigmas) if self.allowance == "discharge" else transmission(site)
        elif site.fall:  # the tide is in it already
            return []
        else:
            value = expected_overtopping(site, table, site.geometry.freeboard)
        return [
            compare(self.name, quantity, value, "at_most", table.allowances[self.allowance], required=True, unit=unit)
        ]
