"""The typed parts of the result of a fit to a wave record."""

from typing import Literal

from pydantic import Field

from studies.answers.periods import BetaPeriod
from studies.answers.rows import InSea, ResultRow
from studies.parts import Part
from studies.records.rows import Reading
from studies.structures.caisson.rows import Found


class AnnualMaximum(Part):
    year: int
    hs_m: float | None
    time: str | None
    coverage: float
    used: bool
    flank_hs_m: float | None = Field(None, description="a larger Hs of this year, in a storm that counts in another")


class FamilyFit(Part):
    """One family by one method. Where its likelihood is unbounded it has no parameters."""

    variable: str
    population: Literal["chosen", "other"] | None = Field(
        None, description="the season's or listed storms, or the rest"
    )
    family: str
    method: str
    rank: int | None
    chosen: bool
    location: float | None = None
    scale: float | None = None
    shape: float | None = None
    aicc: float | None = None
    anderson_darling: float | None = None
    kolmogorov_smirnov: float | None = None
    value_50_years: float | None = None
    problem: str | None = Field(description="why it must not be used")


class ReturnLevel(Part):
    """With its 95 % interval."""

    variable: str
    years: int
    value: float
    low: float
    high: float


class WeightInterval(Part):
    """A limit that falls among the infeasible draws is null."""

    beta_target: float
    beta_period: BetaPeriod = "annual"
    weight_n_m: float | None
    low_n_m: float | None
    high_n_m: float | None
    draws: int
    infeasible_draws: int


class Family(Part):
    loads: Literal["forces", "waves"]
    family: str
    method: str
    chosen: bool


class FamilyOptimum(Found, Family):
    known_weight_n_m: float | None = Field(description="with the fit taken as exact")


class Fitted(InSea):
    method: Literal["annual", "peaks"]
    rows: int
    valid_heights: int
    largest_hs_m: float
    years_covered: float
    hs50_m: float
    ts50_s: float
    threshold_m: float | None
    storms_per_year: float | None
    correlation: list[list[float]]
    anderson_darling_p: dict[str, float]
    annual_maxima: list[AnnualMaximum]
    fits: list[FamilyFit]
    return_levels: list[ReturnLevel]


class FitRow(ResultRow, Reading, Fitted):
    weight_interval: WeightInterval | None = None
    family_optima: list[FamilyOptimum] = []


class FittedCurve(Part):
    """One variable's curve with its band, and its observations."""

    family: str
    years: list[float]
    value: list[float]
    low: list[float]
    high: list[float]
    observed: list[float]
    observed_years: list[float]
    expected: list[float]
