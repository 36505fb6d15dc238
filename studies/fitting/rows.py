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


TailKind = Literal["as_fitted", "unknown", "typhoon", "given"]


class Shape(Part):
    """Of a tail: positive for a heavy one, and zero for a Gumbel's."""

    mean: float
    sd: float


class TailChoice(Part):
    tail: TailKind = Field(description='"given" is a prior of the user\'s own')
    chosen: bool


class TailHeights(TailChoice):
    """The heights that are passed once in 50 and in 1,000 years, with the fit's error and this tail counted."""

    prior: Shape | None
    shapes: list[Shape] = Field(description="once the record is counted; one for each population, or each sector")
    hs50_m: float
    hs1000_m: float


class TailOptimum(Found, TailChoice):
    loads: Literal["forces", "waves"]


class FittedSector(Part):
    """Its storms came from `from_deg` clockwise to `to_deg`. The 50-year Hs has its 95 % interval."""

    direction_deg: float
    from_deg: float
    to_deg: float
    storms: int
    threshold_m: float
    largest_hs_m: float
    family: str
    hs50_m: float
    hs50_low_m: float
    hs50_high_m: float
    ts50_s: float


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
    tails: list[TailHeights] = []
    tail_optima: list[TailOptimum] = []
    sectors: list[FittedSector] = []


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
