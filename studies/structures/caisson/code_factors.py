"""The factors of a [code] that come closest to a target β across sea areas.

Each mode's factors are fitted so that this mode alone has one β, with the least sum of squared misses. That β is the
same for every mode, and is raised above the target just enough for the modes together to meet it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import TypeAlias

import numpy as np
from pydantic import Field

from limitstates import Array, Values
from studies.answers.periods import BetaPeriod, Period
from studies.answers.rows import InSea
from studies.parts import Part
from studies.structures.caisson.rule_widths import TideWidths

Curve: TypeAlias = Callable[[Array], Array]  # β, by the width

SYSTEM = "system"

_RATIOS = np.geomspace(0.3, 8, 1200)
_LIFTS = np.arange(0, 0.61, 0.01)  # of each mode's β over the target
_OUT_OF_REACH = 0.25  # a mean miss in β


class CodeFactor(Part):
    """One line of a [code]."""

    beta_target: float
    beta_period: BetaPeriod
    mode: str
    resistance: float
    load: float
    safety_factor: float = Field(description="load over resistance, which alone sets the width")
    mode_beta: float = Field(description="that this mode's factors aim at")
    at_limit: bool = Field(description="whether no factors bring this mode near that β")

    @property
    def line(self) -> str:
        """As TOML."""
        return f"{self.mode} = {{ resistance = {self.resistance:g}, load = {self.load:g} }}"


class CodeSection(InSea):
    """The section that those factors give in one sea area, with its β from fresh samples."""

    beta_target: float
    beta_period: BetaPeriod
    width_m: float
    governing_mode: str
    beta: float
    beta_se: float | None


@dataclass(frozen=True)
class SeaCurves:
    """One sea area: its widths, and its β for each mode and for the `SYSTEM`."""

    levels: TideWidths
    betas: Mapping[str, Curve]

    def width(self, mode: str, ratio: Values) -> Array:
        """At the worst level."""
        return self.levels.widest(lambda level: level.by_code(mode, ratio))


@dataclass(frozen=True)
class CodeFit:
    """`resistance` is the factor that sliding and overturning keep; the other modes keep 1."""

    seas: Sequence[SeaCurves]
    modes: Sequence[str]
    period: Period
    resistance: float

    @cached_property
    def _widths(self) -> dict[str, Array]:
        """By mode: a row for each sea area, along `_RATIOS`."""
        return {mode: np.array([sea.width(mode, _RATIOS) for sea in self.seas]) for mode in self.modes}

    def _betas(self, name: str, widths: Array) -> Array:
        return np.array([sea.betas[name](own) for sea, own in zip(self.seas, widths, strict=True)])

    def _best_places(self, mode: str, aims: Array) -> Array:
        """Among `_RATIOS`, for each β that is aimed at."""
        betas = self._betas(mode, self._widths[mode])
        return np.asarray(((betas - aims[:, None, None]) ** 2).sum(axis=1).argmin(axis=1))

    def factors(self, target: float) -> list[CodeFactor]:
        """For each mode."""
        aims = target + (_LIFTS if len(self.modes) > 1 else _LIFTS[:1])
        places = {mode: self._best_places(mode, aims) for mode in self.modes}
        widths = reduce(np.maximum, (self._widths[mode][:, places[mode]] for mode in self.modes))
        best = int(((self._betas(SYSTEM, widths) - target) ** 2).sum(axis=0).argmin())
        return [self._factor(mode, places[mode][best], target, float(aims[best])) for mode in self.modes]

    def _factor(self, mode: str, place: int, target: float, aim: float) -> CodeFactor:
        resistance = self.resistance if mode in ("sliding", "overturning") else 1.0
        load = round(float(_RATIOS[place]) * resistance, 2)
        reached = self._betas(mode, self._widths[mode][:, [place]]).mean()
        return CodeFactor(
            beta_target=target,
            beta_period=self.period.name,
            mode=mode,
            resistance=resistance,
            load=load,
            safety_factor=load / resistance,
            mode_beta=round(aim, 6),
            at_limit=bool(place in (0, _RATIOS.size - 1) or abs(reached - aim) > _OUT_OF_REACH),
        )


def code_file(factors: Sequence[CodeFactor], period: Period, density: float) -> str:
    """The table to paste into a study."""
    heading = f"# Calibrated to {period.words} {factors[0].beta_target:g}, at a density of {density:g} kg/m³."
    return "\n".join([heading, "[code]", *(factor.line for factor in factors), ""])
