"""The tables that several kinds of study share."""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from limitstates import Values
from limitstates.goda import Geometry
from limitstates.stability import fill_density
from studies.answers.periods import BetaPeriod, Period
from studies.errors import InputError, suggestion
from studies.inputs.schema import Bounds, Name, Probability, Schema, Within, one_or_more, refusal
from studies.seas.exposure import exposure_remarks
from studies.seas.force_climate import TRUSTED_RATIOS
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.seas.situations import RisingLowWater, Span, Tides
from studies.seas.surge_remarks import topping_remarks
from studies.seas.tables import Density, Width
from studies.structures.caisson.criteria import check_criterion, idle_with
from studies.structures.caisson.mound_mode import MOUND
from studies.structures.caisson.reliability import has_beta
from studies.structures.caisson.slip import mound_of
from studies.structures.caisson.storms import storm_factors
from studies.text.language import N_
from studies.text.remarks import Remark, phrase, remark

ALLOWANCES = {"repairable": (0.03, 0.05), "ultimate": (0.1, 0.01)}

Mode = Literal["sliding", "overturning", "bearing", "mound"]
Criterion = Literal["safety_factor", "storm_sliding", "lifetime_sliding", "lifetime_exceedance"]
Importance = Literal["high", "ordinary", "low"]
Beta = Annotated[float, Within(-3, 8)]
Distance = Annotated[float, Within(0.001, 2.5, "m", above=N_("give it in metres: 3 cm is 0.03"))]
ServiceLife = Annotated[int, Field(ge=1, le=200)]
Modes = Annotated[
    list[Mode],
    Field(min_length=1),
    AfterValidator(lambda chosen: [mode for mode in get_args(Mode) if mode in chosen]),
    one_or_more(Mode),
]


class Allowance(Schema):
    """How likely it may be that one wave of the 50-year storm slides the caisson further than a distance."""

    distance: Distance
    probability: Probability

    @property
    def label(self) -> str:
        """Its published name, or else its distance."""
        names = {pair: name for name, pair in ALLOWANCES.items()}
        return names.get((self.distance, self.probability), f"{self.distance:g}m")


def _named_allowance(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if value not in ALLOWANCES:
        raise InputError("is not known; {hint}", hint=suggestion(value, ALLOWANCES))
    return dict(zip(("distance", "probability"), ALLOWANCES[value], strict=True))


def _distinct_distances(allowances: list[Allowance]) -> list[Allowance]:
    if len({f"{allowance.distance:g}" for allowance in allowances}) < len(allowances):
        raise InputError("has a distance twice")
    return allowances


def _unpublished(value: Any) -> Any:
    if isinstance(value, str):
        raise InputError("was set for the regression, not for this measure; give { distance = ..., probability = ... }")
    return value


NamedAllowance = Annotated[
    Allowance, BeforeValidator(_named_allowance, json_schema_input_type=Literal["repairable", "ultimate"] | Allowance)
]


class BetaTargets(Schema):
    """A target β, and what it refers to."""

    beta: Annotated[list[Beta], Field(min_length=1, max_length=50), one_or_more(Beta)] | None = None
    beta_period: BetaPeriod = Field("annual", description='or "life", or "design_storm"')
    modes: Modes = ["sliding", "overturning", "bearing"]
    service_life: ServiceLife = Field(50, description="years")

    @property
    def period(self) -> Period:
        """The period that β refers to."""
        return Period(self.beta_period, self.service_life)

    def check_period(self, site: Site) -> None:
        """Raise InputError unless the sea area can give a β for the period."""
        if MOUND in self.modes:
            mound_of(site)
        if has_beta(site, self.beta_period):
            return
        if self.beta_period == "design_storm":
            raise site.lacks(
                N_("50-year storm, so it has no design-storm β"), N_("add [storm] with hs and ts, or [waves]")
            )
        other = N_(', or give beta_period = "design_storm"') * site.has_storm
        raise site.lacks(
            N_("[forces] or [waves], so it has no β"), N_("add one, or leave out the target β{other}", other=other)
        )


class Targets(BetaTargets):
    """What a section must meet."""

    first_passage: Annotated[
        list[NamedAllowance], Field(max_length=6), AfterValidator(_distinct_distances), one_or_more(NamedAllowance)
    ] = Field(list(ALLOWANCES), validate_default=True)
    direct_first_passage: Annotated[
        list[Annotated[Allowance, BeforeValidator(_unpublished)]],
        Field(max_length=6),
        AfterValidator(_distinct_distances),
        one_or_more(Allowance),
    ] = []
    criteria: Annotated[list[Criterion], AfterValidator(lambda c: list(dict.fromkeys(c))), one_or_more(Criterion)] = []
    importance: Importance = "ordinary"

    def check(self, sea: Sea, *, strict: bool) -> None:
        """Raise InputError for a target that the sea area cannot evaluate.

        Unless `strict`, the published first-passage allowances may go unevaluated, with a warning.
        """
        site = sea.site
        _ = site.geometry
        if MOUND in self.modes:
            mound_of(site)
        if self.beta or self.beta_period != "annual" or not site.has_storm:
            self.check_period(site)
        if not site.has_storm and (self.direct_first_passage or (strict and self.first_passage)):
            remedy = N_("add [storm] with hs and ts, or set targets.first_passage = [] (--first-passage none)")
            raise site.lacks(N_("50-year storm, which first passage needs"), remedy)
        if self.direct_first_passage:
            storm_factors(site)
        for criterion in self.criteria:
            check_criterion(site, criterion, self.importance)

    def idle_settings(self, sites: Iterable[Site] = ()) -> list[str]:
        """The dotted keys that nothing has a use for. Any of the `sites` that has a life β needs the service life."""
        needed = ["service_life"] if any(has_beta(site, "life") for site in sites) else []
        return [f"targets.{name}" for name in idle_with(self.criteria) if name not in needed]


class Design(Schema):
    """The bounds of the search; one number fixes a value."""

    width: Bounds[Width] = Field([10.0, 50.0], description="m")
    density: Bounds[Density] = Field([1200.0, 2100.0], description="kg/m³, of the whole caisson")
    objective: Literal["weight", "cost"] = "weight"
    width_step: Annotated[float, Within(0.01, 20, "m", above=N_("give it in metres"))] | None = Field(
        None, description="m; the width is a multiple of this"
    )

    def steps(self) -> range:
        """The multiples of the step that lie within the bounds."""
        narrowest, widest = (bound / (self.width_step or 1.0) for bound in self.width)
        return range(math.ceil(narrowest - 1e-9), math.floor(widest + 1e-9) + 1)

    @model_validator(mode="after")
    def _has_a_width(self) -> Self:
        if self.width_step and not self.steps():
            raise InputError(
                "no multiple of width_step ({width_step:g}) lies within width; change one of them",
                width_step=self.width_step,
            )
        return self


Price = Annotated[float, Within(0, 1e9)]


class Materials(Schema):
    """The walls and the fill. With a `stone_price`, cost is that of the whole section."""

    concrete_fraction: Annotated[float, Within(0, 0.9, above=N_("write 25 % as 0.25"))] = Field(
        0.25, description="of the volume"
    )
    concrete_density: Density = Field(2450.0, description="kg/m³")
    concrete_price: Price | None = Field(None, description="for 1 m³")
    fill_price: Price | None = Field(None, description="for 1 t")
    stone_price: Price | None = Field(None, description="for 1 m³ of mound, with its voids")
    armour_price: Price | None = Field(None, description="for 1 m³ of the berm's armour; by default stone_price")
    block_price: Price | None = Field(None, description="for 1 m³ of foot block; by default concrete_price")

    @model_validator(mode="after")
    def _both_prices(self) -> Self:
        if (self.concrete_price is None) != (self.fill_price is None) or self.concrete_price == self.fill_price == 0:
            raise InputError("give both concrete_price and fill_price, one of them above zero")
        return self

    @model_validator(mode="after")
    def _whole_prices(self) -> Self:
        if self.prices_whole_section and self.concrete_price is None:
            raise refusal([("stone_price", N_("needs concrete_price and fill_price too, for the caisson"))])
        alone = [name for name in ("armour_price", "block_price") if getattr(self, name) is not None]
        if alone and not self.prices_whole_section:
            raise refusal([(name, N_("needs stone_price too, for the mound")) for name in alone])
        return self

    @property
    def prices_whole_section(self) -> bool:
        """Whether cost counts the mound, its armour and the foot blocks."""
        return self.stone_price is not None

    def works_prices(self) -> dict[str, float]:
        """For 1 m³ of each part of the whole section but the caisson."""
        assert self.stone_price is not None and self.concrete_price is not None
        return {
            "rubble_mound": self.stone_price,
            "armour_stone": self.stone_price if self.armour_price is None else self.armour_price,
            "foot_blocks": self.concrete_price if self.block_price is None else self.block_price,
        }

    def fill_density(self, density: Values) -> Values:
        """The fill that gives this equivalent density."""
        return fill_density(density, self.concrete_fraction, self.concrete_density)

    def cost(self, geometry: Geometry, width: Values, density: Values) -> Values:
        """For one metre of breakwater."""
        assert self.concrete_price is not None and self.fill_price is not None
        fill_tonnes = (1 - self.concrete_fraction) * self.fill_density(density) / 1000
        return width * geometry.height * (self.concrete_fraction * self.concrete_price + fill_tonnes * self.fill_price)


class GivenSection(Schema):
    """A caisson to check, in one of the sea areas or in all."""

    width: Width
    density: Density = 2100.0
    sea: Name | None = None


Sections = Annotated[list[GivenSection], Field(min_length=1, max_length=500), one_or_more(GivenSection)]


class ClimateChange(Schema):
    """The change by the end of the service life. The sea rises linearly."""

    sea_level_rise: Annotated[float, Within(0, 5, "m", above=N_("give it in metres"))] = Field(0.0, description="m")
    wave_growth: Annotated[float, Within(0, 1, above=N_("write 10 % as 0.1"))] = Field(
        0.0, description="of Hs, relative"
    )
    shape: Literal["linear", "parabolic"] = Field("linear", description="of the waves' growth")

    def site(self, sea: Sea, elapsed: float) -> Site:
        """The sea area when this share of the service life has passed."""
        growth = self.wave_growth * (elapsed if self.shape == "linear" else elapsed**2)
        return Site(sea, self.sea_level_rise * elapsed, 1 + growth)

    def spans(self, sea: Sea, years: int) -> list[Span]:
        """The situations that the change adds to today's, within a service life of so many years."""
        last = Tides(self.site(sea, 1.0), is_end_of_life=True)
        return [last, RisingLowWater(sea.site, partial(self.site, sea), years)] if self.sea_level_rise else [last]

    def check(self, sea: Sea) -> None:
        """Raise InputError if the change cannot be applied."""
        site = sea.site
        if not site.has_storm:
            raise site.lacks(N_("50-year storm, through which climate change acts"), N_("add [storm] with hs and ts"))
        if self.sea_level_rise > site.geometry.freeboard:
            raise site.lacks(
                N_("freeboard left after the sea-level rise"), N_("Goda's formula needs the crest above water")
            )

    def remarks(self, sea: Sea) -> Iterator[Remark]:
        """How the change is applied, and what it newly exposes the section to."""
        yield from [remark("life_in_one_state")] if sea.site.load_source else ()
        yield remark("climate_change", rise=self.sea_level_rise, growth=self.wave_growth, shape=self.shape)
        said = {found.code for found in exposure_remarks(Tides(sea.site))}
        at_last = exposure_remarks(Tides(self.site(sea, 1.0), is_end_of_life=True))
        yield from (found for found in at_last if found.code not in said)
        yield from topping_remarks(self.site(sea, 1.0), phrase("end_of_life")) if self.sea_level_rise else ()
        if sea.site.load_source != "forces":
            return
        forces = self.site(sea, 1.0).forces
        if forces.is_trusted:
            yield remark("forces_grow", "note", horizontal=forces.ratios["horizontal"])
        else:
            least, most = TRUSTED_RATIOS
            yield remark("forces_grow", "stop", inputs=None, least=least, most=most, **forces.ratios)
