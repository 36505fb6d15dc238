"""The typed parts of a row about one section."""

from typing import Literal

from pydantic import Field

from studies.answers.periods import BetaPeriod, ByPeriod
from studies.parts import Part
from studies.seas.situations import Situation, Tides
from studies.structures.caisson.particulars import Particulars, WholeSection
from studies.structures.caisson.slip_parts import CircularSlip, PlaneSlip
from studies.text.remarks import Remark, remark

ByMode = dict[str, float | None]
Footing = Literal["as_given", "climate_known", "other_route", "no_model_factors"]
_CLEARLY_HEAVIER = 1.1

LoadFactors = dict[str, float]  # by the reference return period, in years


class Body(Part):
    """The section itself."""

    width_m: float
    density_kg_m3: float
    weight_n_m: float
    fill_density_kg_m3: float
    cost_per_m: float | None = None
    whole_section: WholeSection | None = None
    freeboard_m: float
    datum: Literal["DL", "design water level"] | None = Field(None, description="from which levels_m are measured")
    levels_m: dict[str, float] = {}


class DesignPoint(Part):
    """One way in which a mode fails, at its likeliest."""

    mode: str
    causes: list[str] = Field(description="what is most unusual there, such as great_wave or low_water")
    description: str
    beta_form: float
    share: float = Field(description="of the mode's probability, by FORM")
    return_period_years: float | None = Field(description="of the mode's governing load")
    load_factors: LoadFactors
    values: dict[str, float]
    direction_deg: float | None = Field(None, description="with sectors: the bearing of its waves")


class ReturnPeriods(Part):
    """Calculated back from each mode's likeliest design point."""

    return_period_years: float | None
    return_period_mode: str | None
    wave_return_period_years: float | None
    load_factors: LoadFactors
    return_period_years_by_mode: ByMode
    wave_return_period_years_by_mode: ByMode
    load_factors_by_mode: dict[str, LoadFactors | None]


class Indices(Part):
    """β of the modes together, and of each, for `beta_period`; empty where the sea area cannot give one."""

    beta: float | None
    beta_se: float | None
    beta_period: BetaPeriod
    beta_bound: Literal["above", "below"] | None
    pf: float | None
    beta_by_mode: ByMode
    beta_se_by_mode: ByMode
    beta_form_by_mode: ByMode = Field(description="annual whatever the period, as the design points are")


class Reliability(ReturnPeriods, Indices):
    """A sweep leaves out the design points and the sensitivities."""

    equivalent_return_period_years: float | None
    design_points: dict[str, dict[str, float]] = {}
    sensitivities: dict[str, dict[str, float]] = {}
    all_design_points: list[DesignPoint] = []


class SafetyFactors(Part):
    sliding: float
    overturning: float
    mound: float | None = None


class Statics(Part):
    """Under the design wave."""

    safety_factors: SafetyFactors | None
    bearing_pressure_pa: float | None


class InSector(Part):
    direction_deg: float | None = Field(None, description="with sectors: the bearing of the one that is worst for it")


class SectorShare(Part):
    """One sector in front of the wall."""

    direction_deg: float
    angle_deg: float = Field(description="from the wall's normal, before any turn")
    hs50_m: float = Field(description="as the sea area gives it, before any refraction")
    ts50_s: float
    hs50_at_toe_m: float
    beta: float | None = Field(description="for beta_period, if no other sector had storms; null if too high to tell")
    beta_se: float | None
    share: float | None = Field(description="of the sectors' own Pf added up; null for the design storm")


class BySector(Part):
    """Clockwise, at the water level of the least β. The other bound is there for an annual or a life β."""

    facing_deg: float | None = None
    by_sector: list[SectorShare] = []
    beta_if_together: float | None = Field(None, description="if the sectors rose and fell together")
    beta_if_together_se: float | None = None
    beta_if_independent: float | None = None
    beta_if_independent_se: float | None = None


class RegressionEntry(InSector):
    """First passage by regression. Its band is the central 90 % under the scatter about the regression."""

    distance_m: float
    probability: float
    allowed: float
    extrapolated: bool
    band_low: float
    band_high: float
    form_start_probability: float | None


class ByRegression(Part):
    first_passage: list[RegressionEntry]
    equivalent_width_m: float | None
    form_sliding_pf: float | None


class DirectEntry(InSector):
    """First passage by simulation. Where no sample slid so far, only the upper limit is known."""

    distance_m: float
    probability: float
    probability_se: float | None
    upper_limit: float
    allowed: float | None


class CriterionEntry(InSector):
    """One quantity that a performance criterion limits."""

    criterion: str
    quantity: str
    value: float
    se: float
    allowed: float


class BySimulation(Part):
    direct_first_passage: list[DirectEntry]
    criteria: list[CriterionEntry] = []


class Onset(Part):
    """The sampled chance that sliding starts under the 50-year Hmax."""

    storm_sliding_pf: float | None
    storm_sliding_pf_se: float | None


class AtOneState(Part):
    """The section at one water level, or at one time."""

    beta: float | None
    beta_se: float | None
    safety_factors: SafetyFactors | None = None
    bearing_pressure_pa: float | None = None
    first_passage: list[RegressionEntry]


class Clause(Part):
    subject: str
    clause: str | None


class Coverage(Part):
    """What of a standard was checked, whether or not it passed, and what was not."""

    name: str
    title: str
    checked: list[Clause]
    not_checked: list[Clause]


class Reviewed(Particulars, BySimulation, Onset, ByRegression, Statics, BySector, ByPeriod, Reliability, Body):
    """Everything that is reported about one section. With a low water, each number is that at its worst level."""

    by_water_level: dict[str, AtOneState] = Field({}, description="at each end, and between them where β is least")
    worst_levels_m: dict[str, float] = Field({}, description="the water level at which each main number is worst")
    worst_directions_deg: dict[str, float] = Field({}, description="the sector in which each is worst")
    governing_mode: str | None = Field(None, description="with the largest share of Pf, where β sets the section")
    design_wave_years: int = Field(50, description="the return period of the design wave")
    standard: Coverage | None = None
    circular_slip: CircularSlip | None = Field(None, description="with a standard: the worst under the design wave")
    plane_slip: PlaneSlip | None = Field(None, description="likewise")

    def least_reliable_in(self, tides: Tides) -> Situation:
        """The situation of its β. A result of release 0.1.0 has only the two ends to choose from."""
        if "beta" in self.worst_levels_m or not self.by_water_level:
            return tides.at_level(self.worst_levels_m.get("beta")).from_direction(self.worst_directions_deg.get("beta"))
        return min(tides.ends, key=lambda end: self.by_water_level[end.tide].beta or 0.0)


class EndOfLife(Particulars, AtOneState):
    """The same section when the sea has risen and its waves have grown."""

    direct_first_passage: list[DirectEntry]

    def remarks_beside(self, today: Particulars) -> list[Remark]:
        """On a berm that then needs clearly heavier stone, or thicker foot blocks, than a row shows."""
        later, now, found = self.berm_armour, today.berm_armour, []
        if later and now and later.mass_kg >= max(_CLEARLY_HEAVIER * now.mass_kg, now.laid_mass):
            found.append(remark("stone_at_end_of_life", later=later.mass_kg / 1e3, today=now.laid_mass / 1e3))
        needed, shown = self.foot_blocks, today.foot_blocks
        if needed and shown and needed.thickness_m > shown.thickness_m:
            found.append(remark("foot_blocks_at_end_of_life", later=needed.thickness_m, today=shown.thickness_m))
        return found


class Found(Part):
    """The optimum for a target β alone; null where no section within the bounds reaches it."""

    width_m: float | None = None
    density_kg_m3: float | None = None
    weight_n_m: float | None = None
    weight_se_n_m: float | None = None


class Alternative(Found):
    """The same search on another footing."""

    footing: Footing
    loads: Literal["forces", "waves"]
    sample_size: int | None


class Compared(Part):
    """Another section for the same site, shown beside an optimum. It is not checked as the optimum is."""

    width_m: float
    density_kg_m3: float
    weight_n_m: float
    cost_per_m: float | None = None
    beta: float | None = Field(description="at its worst level today")
    beta_se: float | None
    beta_period: BetaPeriod
    sliding_safety_factor: float | None = Field(description="in its worst situation today")
    governing: str = Field(description="the constraint that sets it")
    added_weight_share: float = Field(description="by which the optimum is heavier than this; negative if lighter")
    added_cost_per_m: float | None = Field(None, description="by the optimum")


class Costs(Part):
    """For one metre, at present value."""

    first_cost: float
    expected_loss: float
    total_cost: float


class Economic(Costs):
    """The economic annual β, and the costs of the section that was found for it."""

    beta: float
    beta_se: float
