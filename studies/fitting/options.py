"""What a user can tell `fit`."""

import datetime
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from studies.errors import InputError, shown
from studies.inputs.schema import Name, Within
from studies.records.options import WaveOptions
from studies.seas.levels import DatumLevels
from studies.seas.schema import Angle
from studies.seas.tables import Section, Water
from studies.seas.tail import Tail, TailName, TailShape
from studies.seas.wall import WallTable
from studies.seas.waves import AngleReduction, HmaxModel, Shoaling
from studies.structures.caisson.inputs import Beta, ServiceLife, Targets
from studies.text.language import N_

MOST_STORM_DATES = 2000


def _as_days(value: Any) -> str:
    """A day, or the first and the last with a stroke between them."""
    try:
        first, *last = map(datetime.date.fromisoformat, str(value).split("/", 1))
    except ValueError:
        raise InputError(
            "write a date as 2003-09-12, or days as 2003-09-11/2003-09-13; not {value}", value=shown(value)
        ) from None
    if last and not 0 <= (last[0] - first).days <= 31:
        raise InputError("a storm's last day comes within a month after its first; not {value}", value=shown(value))
    return "/".join(map(str, (first, *last)))


Month = Annotated[int, Field(ge=1, le=12)]
StormDays = Annotated[str, BeforeValidator(_as_days)]


class FitOptions(WaveOptions):
    """The section for which the loads are computed, and how to fit. Without a section, Hs alone is fitted."""

    name: Name = "fitted"
    section: Section = Section()
    levels: DatumLevels | None = None
    water: Water = Water()
    wall: WallTable | None = None
    angle: Angle = 0.0
    angle_reduction: AngleReduction = 0.0
    hmax_model: HmaxModel = "breaker_index"
    shoaling: Shoaling = "linear"
    chosen: list[Literal["angle_reduction", "hmax_model", "shoaling"]] | None = Field(
        None, description="those of the three that a command or the page chose, and the user did not"
    )
    deep_water: bool = False
    method: Literal["annual", "peaks"] = "annual"
    threshold: Annotated[float, Within(0.05, 25, "m")] | None = None
    separation: Annotated[float, Within(1, 720, "hours")] = 48.0
    min_coverage: Annotated[float, Within(0, 1, above=N_("write 80 % as 0.8"))] = 0.8
    years: Annotated[float, Within(0.1, 10_000, "years")] | None = Field(
        None, description="the span of a list of storms, or of a series that holds only storms"
    )
    year_start: int = Field(1, ge=1, le=12)
    season: Annotated[list[Month], Field(min_length=1, max_length=11)] | None = Field(
        None, description="the months whose storms are a population of their own"
    )
    storm_dates: Annotated[list[StormDays], Field(min_length=1, max_length=MOST_STORM_DATES)] | None = Field(
        None, description="or the days of such storms"
    )
    distribution: Literal["gumbel", "weibull2", "weibull3", "gev", "exponential"] | None = None
    estimator: Literal["mle", "lmoments"] | None = None
    sample_size: bool = Field(True, description="whether the file says how many values were fitted, for β to allow for")
    tail: Tail | None = Field(None, description='the prior on the shape of the tail, for β; by default "unknown"')
    one_climate: bool = Field(False, description="with facing: no sectors, even where the record supports them")
    beta: Beta | None = Field(None, description="given, the optimum is shown with each tail, and each sound family")
    weight_interval: Beta | None = None
    beta_period: Literal["annual", "life"] = "annual"
    service_life: ServiceLife = 50
    seed: int = Field(1, ge=0, le=2**32 - 1)

    @property
    def has_two_populations(self) -> bool:
        """Whether a season or dates part the storms in two. Such storms are always fitted by their peaks."""
        return bool(self.season or self.storm_dates)

    @property
    def takes_peaks(self) -> bool:
        """Whether storm peaks are fitted, rather than annual maxima."""
        return self.method == "peaks" or self.has_two_populations

    @property
    def written_tail(self) -> TailName | TailShape | None:
        """None for a file whose fit is taken as exact."""
        return (self.tail or "unknown") if self.sample_size else None

    def targets(self, beta: float) -> Targets:
        """This β as the only target."""
        return Targets(beta=[beta], beta_period=self.beta_period, service_life=self.service_life, first_passage=[])
