"""The typed parts of the harmonic analysis and of the surge of a gauge record."""

from pydantic import Field

from studies.parts import Part


class Constituent(Part):
    name: str
    amplitude_m: float
    amplitude_se_m: float
    phase_deg: float = Field(description="the Greenwich lag, with the record's clock taken as UTC")
    phase_se_deg: float


class DatumShift(Part):
    date: str
    step_m: float


class Harmonics(Part):
    """The tide as it is at the end of the record, in metres above the datum."""

    year: int = Field(description="in which the twelve months that gave the constituents end")
    constituents: list[Constituent]
    mean_sea_level_m: float
    mean_sea_level_se_m: float
    highest_high_water_m: float = Field(description="approximate: the mean sea level plus M2, S2, K1 and O1")
    lowest_low_water_m: float = Field(description="approximate: the mean sea level less those four")
    highest_high_water_se_m: float = Field(description="of the lowest low water too")
    trend_m_per_year: float | None
    trend_se_m_per_year: float | None
    datum_shifts: list[DatumShift]


class SurgeYear(Part):
    year: int
    surge_m: float = Field(description="the largest skew surge")
    time: str
    coverage: float = Field(description="of the year or of its storm season, whichever is less")
    used: bool


class SurgeLevel(Part):
    """With its 95 % interval."""

    years: int
    value: float
    low: float
    high: float


class StormTide(Part):
    """The day's highest predicted tide in the storm season, over a nodal cycle."""

    mean_m: float
    mean_se_m: float
    sd_m: float
    highest_m: float


class PairedYear(Part):
    year: int
    hs_m: float
    surge_m: float
    same_storm: bool | None = Field(description="null where the waves have no dates")


class Correlation(Part):
    """Of the Gaussian copula of a year's largest Hs and its largest surge, with its 95 % interval."""

    value: float
    low: float
    high: float
    written: float = Field(description="in the sea-area file")
    years: list[PairedYear]


class SurgeFit(Part):
    family: str
    method: str
    return_levels: list[SurgeLevel]
    annual_maxima: list[SurgeYear]
    tide: StormTide
    correlation: Correlation | None
    in_effect: bool = Field(description="false where the sea area has no levels, so that the table is a comment")


class MeanLevelTrace(Part):
    """Means of 30 observed days without the tide and the seasons, and the level from which surges are measured."""

    years: list[float]
    observed: list[float]
    baseline: list[float]
