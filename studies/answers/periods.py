"""What a β refers to: a year, the service life, or the 50-year storm."""

from dataclasses import dataclass
from typing import Literal, get_args

from pydantic import Field

from optimizer.estimate import Estimate
from studies.parts import Part
from studies.text.language import N_

BetaPeriod = Literal["annual", "life", "design_storm"]
PERIODS: tuple[BetaPeriod, ...] = get_args(BetaPeriod)
BETA_WORDS = {"annual": N_("annual β"), "life": N_("life β"), "design_storm": "design-storm β"}
_BETA_TITLES = {"annual": N_("Annual β"), "life": N_("Life β"), "design_storm": N_("Design-storm β")}


def beta_title(period: str) -> str:
    """For a header or an axis."""
    return _BETA_TITLES[period]


@dataclass(frozen=True)
class Period:
    """`life` is the service life, in years."""

    name: BetaPeriod = "annual"
    life: int = 50

    @property
    def words(self) -> str:
        """Its β, in a sentence."""
        return N_("life β ({life} years)", life=self.life) if self.name == "life" else BETA_WORDS[self.name]


class ByPeriod(Part):
    """β for each period; null where the sea area cannot give one. A sweep may leave out those not asked for."""

    beta_by_period: dict[str, float | None] = {}
    beta_se_by_period: dict[str, float | None] = Field({}, description="null beside a β that is only a limit")
    service_life_years: int | None = None
    lifetime_pf: float | None = Field(None, description="the probability of failure in the service life")
    lifetime_pf_se: float | None = None

    @classmethod
    def of_periods(cls, estimates: dict[BetaPeriod, Estimate | None], life: int) -> "ByPeriod":
        """From the estimates that were made."""
        lifetime = estimates.get("life")
        return ByPeriod(
            beta_by_period={name: found and found.beta for name, found in estimates.items()},
            beta_se_by_period={name: found and found.beta_se for name, found in estimates.items()},
            service_life_years=life if lifetime else None,
            lifetime_pf=lifetime and lifetime.pf,
            lifetime_pf_se=lifetime and lifetime.pf_se,
        )
