"""The [waves] table, and the distribution of the year's largest Hs that it describes."""

import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from limitstates.waves import deep_water_length
from optimizer.distributions import Distribution
from studies.errors import InputError
from studies.estimation.plausible import Estimator
from studies.inputs.schema import Schema, Within, refusal
from studies.inputs.variables import Variable
from studies.seas.compass import STEP, Bearing, bearing_in_words, turn_between
from studies.seas.data import table
from studies.seas.return_curves import gumbel_from_hs50 as gumbel_from_hs50
from studies.seas.return_curves import through_a_sectors_values, through_return_values
from studies.seas.tail import ON_THE_SAMPLE, ON_THE_TAIL, SampleSize, SampleValues, Tail, fit_error
from studies.text.language import N_

DESIGN_RETURN_PERIOD = 50.0
MOST_SECTORS = 36
OF_SECTORS = ("sectors", "facing", "sectors_together", "fitted_for")

_SHARED_BY_SECTORS = ("sample_size", "estimator", "tail", "cov", "period", "period_exponent")

Height = Annotated[float, Within(0.05, 40, "m", above=N_("give it in metres"))]
Period = Annotated[float, Within(1, 30, "s")]
Angle = Annotated[float, Within(0, 90, "degrees")]
AngleReduction = Annotated[float, Within(0, 30, "degrees")]
Refraction = Annotated[float, Within(0.05, 2)]
PeriodExponent = Annotated[float, Within(0, 1)]
HmaxModel = Literal["breaker_index", "surf_zone"]
Shoaling = Literal["linear", "nonlinear"]
StormRate = Annotated[float, Within(0.05, 100)]
ReturnPeriod = Annotated[float, Within(1.01, 1e6, "years")]


def check_steepness(hs: float, period: float) -> None:
    """Refuse a sea that is steeper than any can be."""
    if hs / deep_water_length(period) > 0.1:
        raise InputError(
            "no sea has Hs = {hs:.3g} m at a period of {period:g} s; are the two swapped?", hs=hs, period=period
        )


def explain_cov() -> str:
    """What `cov` is, for a user who left it out."""
    covs = [float(row["cov_50yr_max"]) for row in table("harbours")]
    return N_(
        "A design wave alone does not say how much larger a rarer one is, and β depends on that. cov does: it "
        "is the coefficient of variation of the largest Hs in 50 years, from {covs:.3f} to {highest:.3f} in the "
        "{count} bundled Korean harbours; the larger, the heavier the section",
        covs=min(covs),
        highest=max(covs),
        count=len(covs),
    )


class ReturnValue(Schema):
    years: ReturnPeriod
    hs: Height


def as_rows(value: Any, name: str) -> Any:
    """Takes { 10 = 5.2, 50 = 6.5 } and [[10, 5.2], [50, 6.5]] too."""
    if isinstance(value, dict):
        value = [[float(k) if str(k).replace(".", "", 1).isdecimal() else k, v] for k, v in value.items()]
    if not isinstance(value, list):
        return value
    return [{"years": row[0], name: row[1]} if isinstance(row, list) and len(row) == 2 else row for row in value]


def _as_wave_rows(value: Any) -> Any:
    return as_rows(value, "hs")


class Heights(Schema):
    """The extreme climate of the significant height, in one of three ways: hs, return_values, or hs50 with cov."""

    hs: Variable | None = Field(None, description="m; annual maxima, or storm peaks with storms_per_year")
    storms_per_year: StormRate | None = None
    sample_size: SampleSize | None = None
    estimator: Estimator | None = Field(None, description='how they were fitted: "mle", the default, or "lmoments"')
    tail: Tail | None = Field(None, description=ON_THE_TAIL)
    return_values: (
        Annotated[list[ReturnValue], Field(min_length=2, max_length=50), BeforeValidator(_as_wave_rows)] | None
    ) = None
    hs50: Height | None = Field(None, description="m, the 50-year height")
    cov: Annotated[float, Within(0.005, 0.5, above=N_("write 15 % as 0.15"))] | None = Field(
        None, description="of the largest Hs in 50 years"
    )
    period: Period | None = Field(None, description="s, Ts of the 50-year storm")
    sample: SampleValues | None = Field(None, description=ON_THE_SAMPLE)

    def _check_form(self) -> None:
        if [self.hs, self.return_values, self.hs50].count(None) != 2:
            raise InputError("give exactly one of hs (a distribution), return_values, and hs50 with cov")
        if self.hs50 and self.cov is None:
            raise InputError("hs50 and cov go together. {explain_cov}", explain_cov=explain_cov())
        if self.hs50 is None and self.cov:
            raise InputError("hs50 and cov go together")
        if self.storms_per_year and self.hs is None:
            raise InputError("storms_per_year goes with hs, the distribution of storm peaks")

    def _check_climate(self, *, of_a_sector: bool = False) -> None:
        self._check_form()
        annual = annual_maximum(self, of_a_sector=of_a_sector)
        fit_error(annual, self, self.sample)
        hs50 = float(annual.isf(1 / DESIGN_RETURN_PERIOD))
        if not (math.isfinite(hs50) and 0.05 <= hs50 <= 30):
            raise InputError("the 50-year height comes to {hs50:.4g} m; give heights in metres", hs50=hs50)
        if self.period:
            check_steepness(hs50, self.period)


class SectorsFittedFor(Schema):
    """The wall for which a record's storms were parted, and those from behind left out."""

    facing: Bearing


class WaveSector(Heights):
    """The storms from one direction. What it leaves out is as in [waves]."""

    direction: Bearing = Field(description="from which they come: a compass point, or degrees clockwise from north")
    width: Annotated[float, Within(0, 90, "degrees")] | None = Field(
        None, description="degrees, of the range of directions whose middle that is"
    )
    local_direction: Bearing | None = Field(None, description="from which they reach the wall, after refraction")
    refraction: Refraction | None = Field(None, description="H0' over the deep-water height")
    period_exponent: PeriodExponent | None = None

    @property
    def direction_at_wall(self) -> float:
        """The bearing that gives the waves' angle."""
        return self.direction if self.local_direction is None else self.local_direction

    def angle_from(self, facing: float) -> float:
        """From head-on. A range that is wider than a compass point counts as its nearest part of that width."""
        reach = max((self.width or 0.0) - STEP, 0.0) / 2 if self.local_direction is None else 0.0
        return max(abs(turn_between(self.direction_at_wall, facing)) - reach, 0.0)


class Waves(Heights):
    """One climate at one angle; or `sectors`, each with its own."""

    at: Literal["toe", "deep_water"] = Field("toe", description='where the heights hold: "toe" or "deep_water"')
    refraction: Refraction = Field(1.0, description="H0' over the deep-water height")
    period_exponent: PeriodExponent = Field(0.63, description="Ts grows as Hs to this power")
    angle: Angle = Field(0.0, description="degrees from the wall's normal")
    angle_reduction: AngleReduction = Field(0.0, description="degrees by which the waves are turned towards the normal")
    hmax_model: HmaxModel = Field("breaker_index", description='or "surf_zone"; for heights at the toe')
    shoaling: Shoaling = Field("linear", description='or "nonlinear"')
    breaking_limit: bool = Field(True, description="whether depth limits the highest wave")
    facing: Bearing | None = Field(None, description="with sectors: the bearing from which waves come head-on")
    sectors: (
        Annotated[
            list[WaveSector],
            Field(min_length=1, max_length=MOST_SECTORS),
            BeforeValidator(lambda rows: rows, json_schema_input_type=list[WaveSector] | str),
        ]
        | None
    ) = None
    sectors_together: bool | None = Field(None, description="whether they rise and fall together, not independently")
    fitted_for: SectorsFittedFor | None = None

    @model_validator(mode="after")
    def _possible(self) -> Self:
        refractions = {self.refraction, *(sector.refraction or 1 for sector in self.sectors or ())}
        if self.at == "toe" and refractions != {1}:
            raise InputError('refraction applies to deep-water heights only; set at = "deep_water"')
        if self.at == "deep_water" and not self.breaking_limit:
            raise InputError("Goda's transformation from deep water always includes breaking; remove breaking_limit")
        if self.hmax_model == "surf_zone" and not self.breaking_limit:
            raise InputError("the surf-zone Hmax always includes breaking; remove breaking_limit")
        if self.sectors:
            self._check_sectors(self.sectors)
            return self
        if lonely := [name for name in OF_SECTORS if getattr(self, name) is not None]:
            raise refusal([(lonely[0], N_("goes with sectors; one climate takes an angle from the wall's normal"))])
        self._check_climate()
        return self

    def of_sector(self, sector: WaveSector) -> "Waves":
        """The one climate of a sector, with what it takes from this table; head-on."""
        own = {name: value for name, value in sector if value is not None and name in Waves.model_fields}
        own |= {"refraction": self.refraction * (sector.refraction or 1.0)}
        own |= {} if sector.hs50 else {"cov": sector.cov}
        return self.model_copy(update=own | dict.fromkeys(OF_SECTORS))

    def _check_sectors(self, sectors: list[WaveSector]) -> None:
        for name in ("hs", "return_values", "hs50", "storms_per_year", "sample", "angle"):
            if getattr(self, name):
                raise refusal([(name, N_("is for one climate; with sectors, each has its own, and facing its angle"))])
        for name in _SHARED_BY_SECTORS:
            takers = (sector for sector in sectors if getattr(sector, name) is None and (name != "cov" or sector.hs50))
            if getattr(self, name) != Waves.model_fields[name].default and not any(takers):
                raise refusal([(name, N_("would have no effect, for no sector lacks it; leave it out"))])
        directions = [sector.direction for sector in sectors]
        for place, sector in enumerate(sectors):
            try:
                if sector.direction in directions[:place]:
                    raise InputError("this direction is given twice; keep one of the two")
                self.of_sector(sector)._check_climate(of_a_sector=True)
            except InputError as error:
                key, problem = error.problems[0] if error.problems else ("", str(error))
                named = bearing_in_words(sector.direction) + ": " + problem
                raise refusal([(f"sectors[{place}].{key}".rstrip("."), named)]) from None


def typed_heights(waves: Heights) -> dict[float, float]:
    """The design heights that the table states, by their rising return periods."""
    if waves.hs50:
        return {DESIGN_RETURN_PERIOD: waves.hs50}
    return dict(sorted((row.years, row.hs) for row in waves.return_values or ()))


def annual_maximum(waves: Heights, *, of_a_sector: bool = False) -> Distribution:
    """The distribution of the year's largest Hs, wherever the table gives it."""
    if waves.hs is not None:
        return waves.hs.annual(waves.storms_per_year)
    if waves.return_values is not None:
        years, heights = np.array([(row.years, row.hs) for row in waves.return_values]).T
        return (through_a_sectors_values if of_a_sector else through_return_values)(years, heights)
    assert waves.hs50 is not None and waves.cov is not None
    return gumbel_from_hs50(waves.hs50, waves.cov)
