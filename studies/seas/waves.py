"""The [waves] table, and the distribution of the year's largest Hs that it describes."""

import math
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from limitstates.waves import deep_water_length
from optimizer.distributions import GEV, Distribution, Gumbel, Weibull
from optimizer.errors import ParameterError
from optimizer.gaussian import Array
from studies.errors import InputError
from studies.estimation.error import FitError
from studies.estimation.plausible import Estimator
from studies.inputs.schema import Schema, Within, refusal
from studies.inputs.variables import Variable
from studies.seas.data import table
from studies.text.language import N_

DESIGN_RETURN_PERIOD = 50.0

Height = Annotated[float, Within(0.05, 40, "m", above=N_("give it in metres"))]
Period = Annotated[float, Within(1, 30, "s")]
Angle = Annotated[float, Within(0, 90, "degrees")]
AngleReduction = Annotated[float, Within(0, 30, "degrees")]
HmaxModel = Literal["breaker_index", "surf_zone"]
Shoaling = Literal["linear", "nonlinear"]
StormRate = Annotated[float, Within(0.05, 100)]
ReturnPeriod = Annotated[float, Within(1.01, 1e6, "years")]
SampleSize = Annotated[int, Field(ge=5, le=100_000, description="how many maxima, or storm peaks, were fitted")]


def fit_error(annual: Distribution, size: int | None, estimator: Estimator | None) -> FitError | None:
    """For a table's `sample_size` and `estimator`; raises InputError if they do not go with its distribution."""
    if size is None:
        if estimator:
            raise refusal([("estimator", N_("goes with sample_size"))])
        return None
    error = FitError(annual, size, estimator or "mle")
    try:
        _ = error.family
    except ParameterError as reason:
        raise refusal([("sample_size", str(reason))]) from None
    return error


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


def _as_rows(value: Any) -> Any:
    """Takes { 10 = 5.2, 50 = 6.5 } and [[10, 5.2], [50, 6.5]] too."""
    if isinstance(value, dict):
        value = [[float(k) if str(k).replace(".", "", 1).isdecimal() else k, v] for k, v in value.items()]
    if not isinstance(value, list):
        return value
    return [{"years": row[0], "hs": row[1]} if isinstance(row, list) and len(row) == 2 else row for row in value]


class Waves(Schema):
    """The extreme climate of the significant height, in one of three ways: hs, return_values, or hs50 with cov."""

    hs: Variable | None = Field(None, description="m; annual maxima, or storm peaks with storms_per_year")
    storms_per_year: StormRate | None = None
    sample_size: SampleSize | None = None
    estimator: Estimator | None = Field(None, description='how they were fitted: "mle", the default, or "lmoments"')
    return_values: (
        Annotated[list[ReturnValue], Field(min_length=2, max_length=50), BeforeValidator(_as_rows)] | None
    ) = None
    hs50: Height | None = Field(None, description="m, the 50-year height")
    cov: Annotated[float, Within(0.005, 0.5, above=N_("write 15 % as 0.15"))] | None = Field(
        None, description="of the largest Hs in 50 years"
    )
    at: Literal["toe", "deep_water"] = Field("toe", description='where the heights hold: "toe" or "deep_water"')
    refraction: Annotated[float, Within(0.05, 2)] = Field(1.0, description="H0' over the deep-water height")
    period: Period | None = Field(None, description="s, Ts of the 50-year storm")
    period_exponent: Annotated[float, Within(0, 1)] = Field(0.63, description="Ts grows as Hs to this power")
    angle: Angle = Field(0.0, description="degrees from the wall's normal")
    angle_reduction: AngleReduction = Field(0.0, description="degrees by which the waves are turned towards the normal")
    hmax_model: HmaxModel = Field("breaker_index", description='or "surf_zone"; for heights at the toe')
    shoaling: Shoaling = Field("linear", description='or "nonlinear"')
    breaking_limit: bool = Field(True, description="whether depth limits the highest wave")

    @model_validator(mode="after")
    def _one_climate(self) -> Self:
        if [self.hs, self.return_values, self.hs50].count(None) != 2:
            raise InputError("give exactly one of hs (a distribution), return_values, and hs50 with cov")
        if self.hs50 and self.cov is None:
            raise InputError("hs50 and cov go together. {explain_cov}", explain_cov=explain_cov())
        if self.hs50 is None and self.cov:
            raise InputError("hs50 and cov go together")
        if self.storms_per_year and self.hs is None:
            raise InputError("storms_per_year goes with hs, the distribution of storm peaks")
        if self.at == "toe" and self.refraction != 1:
            raise InputError('refraction applies to deep-water heights only; set at = "deep_water"')
        if self.at == "deep_water" and not self.breaking_limit:
            raise InputError("Goda's transformation from deep water always includes breaking; remove breaking_limit")
        if self.hmax_model == "surf_zone" and not self.breaking_limit:
            raise InputError("the surf-zone Hmax always includes breaking; remove breaking_limit")
        annual = annual_maximum(self)
        fit_error(annual, self.sample_size, self.estimator)
        hs50 = float(annual.isf(1 / DESIGN_RETURN_PERIOD))
        if not (math.isfinite(hs50) and 0.05 <= hs50 <= 30):
            raise InputError("the 50-year height comes to {hs50:.4g} m; give heights in metres", hs50=hs50)
        if self.period:
            check_steepness(hs50, self.period)
        return self


def typed_heights(waves: Waves) -> dict[float, float]:
    """The design heights that the table states, by their rising return periods."""
    if waves.hs50:
        return {DESIGN_RETURN_PERIOD: waves.hs50}
    return dict(sorted((row.years, row.hs) for row in waves.return_values or ()))


def gumbel_from_hs50(hs50: float, cov: float) -> Gumbel:
    """The annual Gumbel whose 50-year maximum has its mode at `hs50` and this coefficient of variation."""
    scale = cov * hs50 / (math.pi / math.sqrt(6) - np.euler_gamma * cov)
    return Gumbel(hs50 - scale * math.log(50), scale)


def _through_return_values(years: Array, heights: Array) -> Distribution:
    """A least-squares Gumbel line; or, from three values up and where that misses, the best Weibull or GEV curve."""
    order = np.argsort(years)
    if np.any(np.diff(years[order]) <= 0) or np.any(np.diff(heights[order]) <= 0):
        raise InputError("return_values must rise with the return period, each period given once")

    def fitted(standard: Distribution) -> tuple[float, float, float]:
        reduced = standard.isf(1 / years)
        scale, location = np.polyfit(reduced, heights, 1)
        return float(np.abs(location + scale * reduced - heights).max()), float(location), float(scale)

    miss, location, scale = fitted(Gumbel(0.0, 1.0))
    best: Distribution = Gumbel(location, scale)
    if miss > 0.05:  # tables are rounded to 0.1 m
        shapes = (
            [Weibull(1.0, k) for k in np.geomspace(0.7, 4, 60)],
            [GEV(0.0, 1.0, k) for k in np.linspace(0, 0.3, 31)],
        )
        standard: Any = min((*shapes[0], *shapes[1]), key=lambda candidate: fitted(candidate)[0])
        miss, location, scale = fitted(standard)
        best = replace(standard, location=location, scale=scale)
    if miss > 0.05 + 0.03 * heights.max():
        raise InputError(
            "no extreme-value curve passes within {miss:.2f} m of all the return_values; check them", miss=miss
        )
    return best


def annual_maximum(waves: Waves) -> Distribution:
    """The distribution of the year's largest Hs, wherever the table gives it."""
    if waves.hs is not None:
        return waves.hs.annual(waves.storms_per_year)
    if waves.return_values is not None:
        return _through_return_values(*np.array([(row.years, row.hs) for row in waves.return_values]).T)
    assert waves.hs50 is not None and waves.cov is not None
    return gumbel_from_hs50(waves.hs50, waves.cov)
