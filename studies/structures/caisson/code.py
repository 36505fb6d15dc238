"""The [code] table: the user's own partial factors, or safety factors, as targets under the design wave.

γR R ≥ γS S,   which is a safety factor R/S of at least γS/γR

A mode may also have a factor γH on the design wave's Hs, which acts before the waves break.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from limitstates.goda import Loads
from studies.answers.periods import BetaPeriod
from studies.errors import InputError
from studies.inputs.schema import Bounds, Schema, Within
from studies.seas.site import Site
from studies.seas.tables import Density, Depth
from studies.seas.waves import DESIGN_RETURN_PERIOD
from studies.structures.caisson.inputs import Beta
from studies.structures.caisson.mound_mode import MOUND
from studies.structures.caisson.slip import mound_of
from studies.structures.caisson.slip_curve import SlipCurve as SlipCurve
from studies.structures.caisson.statics import BY_MODE, StaticTarget, code_name, heightened_loads
from studies.structures.standards import EDITIONS, StandardName
from studies.structures.standards.edition import Edition
from studies.text.language import N_
from studies.text.remarks import Phrase, Remark, phrase, remark

Factor = Annotated[float, Within(0.1, 10, above=N_("write 120 % as 1.2"))]

_MOSTLY_CANCELLED = 0.5  # of the load that a factor on Hs would add to an unbroken wave
_LIKE_IN_DENSITY, _LIKE_IN_DEPTH = 0.02, 1.05
_FAR_UNDER = 0.3  # in β; at a target of 3 that is 2.6 times its chance of failure


class CodeFactors(Schema):
    """For one mode: partial factors, or else a safety factor; and a factor on Hs. One that is left out is 1."""

    resistance: Factor | None = None
    load: Factor | None = None
    safety_factor: Factor | None = None
    height: Annotated[float, Within(0.5, 4, above=N_("write 120 % as 1.2"))] | None = Field(
        None, description="on the design wave's Hs; its period stays"
    )

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        is_partial = bool(self.resistance or self.load)
        if (self.safety_factor and is_partial) or not (self.safety_factor or is_partial or self.height):
            raise InputError("give resistance and load, or else safety_factor")
        return self

    @property
    def ratio(self) -> float:
        """The least resistance over load."""
        return self.safety_factor or (self.load or 1.0) / (self.resistance or 1.0)


def _from_number(value: Any) -> Any:
    return {"safety_factor": value} if isinstance(value, int | float) else value


OfMode = Annotated[CodeFactors, BeforeValidator(_from_number, json_schema_input_type=float | CodeFactors)]


class FittedFor(Schema):
    """The sections for which a calibration made the factors. They had no toes."""

    density: Density = Field(description="kg/m³")
    depth: Bounds[Depth] | None = Field(None, description="m, at the toe")
    standard: StandardName | None = Field(None, description="whose other checks it kept")
    beta: Beta | None = Field(None, description="their target")
    beta_period: BetaPeriod = "annual"

    def beta_remarks(self, found: float) -> Iterator[Remark]:
        """On a section with this β for that period."""
        if self.beta is not None and found < self.beta - _FAR_UNDER:
            yield remark("code_misses_its_beta", period=phrase(self.beta_period), beta=found, target=self.beta)

    def differences(self, site: Site, density: float, edition: Edition | None) -> Iterator[Phrase]:
        """The ways in which a section is unlike them."""
        if abs(density / self.density - 1) > _LIKE_IN_DENSITY:
            yield phrase("other_density", density=density, fitted=self.density)
        if self.depth:
            (least, most), depth = self.depth, site.geometry.depth
            if not least / _LIKE_IN_DEPTH <= depth <= most * _LIKE_IN_DEPTH:
                yield phrase("outside", symbol="h", value=depth, low=least, high=most)
        if site.geometry.toes.length:
            yield phrase("has_toes")
        if self.standard and edition != EDITIONS[self.standard]:
            yield phrase("without_standard", title=EDITIONS[self.standard].title)


class Code(Schema):
    """A plain number is a safety factor."""

    sliding: OfMode | None = None
    overturning: OfMode | None = None
    bearing: OfMode | None = None
    mound: OfMode | None = None
    return_period: int = Field(int(DESIGN_RETURN_PERIOD), ge=5, le=1000, description="years, of the design wave")
    fitted_for: FittedFor | None = None

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.requirements() and "return_period" not in self.model_fields_set:
            raise InputError("give the factors of a mode, as sliding = { resistance = 0.83, load = 1.08 }")
        return self

    def requirements(self) -> list["CodeLimit"]:
        """One for each mode that it names."""
        named = {mode: factors for mode in BY_MODE if (factors := getattr(self, mode))}
        return [CodeLimit.of(mode, factors.ratio, factors.height) for mode, factors in named.items()]

    @property
    def heights(self) -> list[float]:
        """The modes' factors on Hs."""
        return [factors.height for mode in BY_MODE if (factors := getattr(self, mode)) and factors.height]

    def height_remarks(self, site: Site) -> Iterator[Remark]:
        """On how a factor on Hs acts, and on one that breaking mostly cancels."""
        yield from [remark("code_height")] if self.heights else ()
        if (height := max(self.heights, default=1.0)) > 1:
            plain, raised = (
                max(float(heightened_loads(each, own).horizontal) for each in site.sectors) for own in (1.0, height)
            )
            if (added := raised / plain - 1) < _MOSTLY_CANCELLED * (height - 1):
                yield remark("code_height_cancelled", height=height, added=added)

    def fit_remarks(self, site: Site, density: float, edition: Edition | None) -> Iterator[Remark]:
        """On a section that is unlike those for which the factors were calibrated."""
        if self.fitted_for and (reasons := [*self.fitted_for.differences(site, density, edition)]):
            yield remark("code_beyond_its_fit", reasons=reasons)

    def check(self, site: Site) -> None:
        """Raise InputError for what the sea area cannot evaluate."""
        if self.mound:
            mound_of(site)
        if self.heights and not site.has_storm:
            raise site.lacks(
                N_("design wave, whose Hs a factor could raise"), N_("add [storm] with hs and ts, or [waves]")
            )
        if self.return_period != DESIGN_RETURN_PERIOD and site.has_storm and not site.has_climate:
            what = N_("wave climate, from which to take a {years}-year design wave", years=self.return_period)
            raise site.lacks(what, N_("add [waves], or leave out code.return_period"))


_UNDER_A_HIGHER_WAVE = {
    "sliding": N_("sliding safety factor under {height:g} Hs"),
    "overturning": N_("overturning safety factor under {height:g} Hs"),
    "bearing": N_("bearing pressure under {height:g} Hs"),
    MOUND: N_("slip safety factor under {height:g} Hs"),
}


class CodeLimit(StaticTarget):
    """A mode's customary check, under the name of the user's code."""

    @classmethod
    def of(cls, mode: str, least_ratio: float, height: float | None = None) -> "CodeLimit":
        """With this least resistance over load, and any factor on Hs."""
        usual, name = BY_MODE[mode], code_name(mode)

        def limit(site: Site) -> float:
            return least_ratio if usual.sense == "at_least" else usual.limit(site) / least_ratio

        def under_a_higher_wave(site: Site) -> Loads:
            return heightened_loads(site, height or 1.0)

        own = replace(usual, name=name, limit=limit)
        if height in (None, 1):
            return cls(name, own)
        quantity = N_(_UNDER_A_HIGHER_WAVE[mode], height=height)
        return cls(name, replace(own, quantity=quantity), loads=under_a_higher_wave)
