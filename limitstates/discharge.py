"""What passes over a plain wall: the mean overtopping discharge, and the transmitted wave.

With q* = q/√(g H³), R = Rc/H, L and s = H/L in deep water for Tm−1,0, and F = √(H/(h s)):

    deep, h/H > 4        0.047 exp(−(2.35 R)^1.3)
    not impulsive        0.05 exp(−2.78 R)
    impulsive            0.011 F exp(−2.2 R) under R = 1.35, and 0.0014 F R^−3 from there; on a high mound × 1.3 √(d/h)
    transmission         Kt = ½(1 − sin(π (R + 0.4)/4.4)), and at least 0.03

Neither ever grows with the crest.

References: EurOtop (2018), chapter 7; Y. Goda, H. Takeda and Y. Moriya (1967), Report 13 of the Port and Harbour
Research Institute.
"""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

from limitstates import GRAVITY
from limitstates.waves import deep_water_length

Regime: TypeAlias = Literal["deep", "non_impulsive", "impulsive", "composite_impulsive"]

SIGNIFICANT_TO_SPECTRAL = 1.04  # Ts over Tm−1,0
TESTED_FREEBOARDS = (0.1, 3.5)  # Rc/H
HIGH_CREST = 1.35  # Rc/H, from which an impulsive discharge follows a power law
NO_TRANSMISSION = 1.8  # Rc/H, at which the formula reaches zero
LEAKAGE = 0.03  # the least Kt, for what passes through the mound


@dataclass(frozen=True)
class Overtopping:
    """A sea state at a wall. Each of the formula's constants is moved by `sigmas` to the unsafe side."""

    height: float
    spectral_period: float
    depth: float
    berm_depth: float
    sigmas: float = 0.0

    @property
    def _length(self) -> float:
        return float(deep_water_length(self.spectral_period))

    @property
    def regime(self) -> Regime:
        """Which formula holds."""
        h, d, size = self.depth, self.berm_depth, self.height * self._length
        if h / self.height > 4:
            return "deep"
        if d / h > 0.6:
            return "impulsive" if h * h / size < 0.23 else "non_impulsive"
        return "composite_impulsive" if h * d / size < 0.65 else "non_impulsive"

    @property
    def _unit(self) -> float:
        return math.sqrt(GRAVITY * self.height**3)

    @property
    def _impulse(self) -> float:
        mound = 1.3 * math.sqrt(self.berm_depth / self.depth) if self.regime == "composite_impulsive" else 1.0
        return mound * math.sqrt(self._length / self.depth)

    @property
    def decay(self) -> tuple[float, float, float]:
        """The a, b and c of q* = a exp(−(b R)^c)."""
        if self.regime == "deep":
            return 0.047 + 0.007 * self.sigmas, 2.35 - 0.23 * self.sigmas, 1.3
        if self.regime == "non_impulsive":
            return 0.05 + 0.012 * self.sigmas, 2.78 - 0.17 * self.sigmas, 1.0
        return (0.011 + 0.0045 * self.sigmas) * self._impulse, 2.2, 1.0

    @property
    def high_crest_factor(self) -> float | None:
        """The a of q* = a R^−3, where the waves are impulsive."""
        return None if self.regime in ("deep", "non_impulsive") else (0.0014 + 0.0006 * self.sigmas) * self._impulse

    def discharge(self, freeboard: float) -> float:
        """In m³/s/m."""
        if freeboard < 0:
            raise ValueError(f"a crest {-freeboard:g} m under water is beyond the overtopping formulas")
        relative, (a, b, c) = freeboard / self.height, self.decay
        by_decay = a * math.exp(-((b * relative) ** c))
        if self.high_crest_factor is None:
            return self._unit * by_decay
        by_power = self.high_crest_factor / max(relative, HIGH_CREST) ** 3  # starts a little above where the decay ends
        return self._unit * (by_power if relative >= HIGH_CREST else max(by_decay, by_power))

    def freeboard(self, discharge: float) -> float:
        """The least from which no higher crest passes more than this; the two impulsive laws do not quite meet."""
        allowed, (a, b, c) = discharge / self._unit, self.decay
        by_decay = float(max(math.log(a / allowed), 0.0) ** (1 / c)) / b
        if self.high_crest_factor is None:
            return self.height * by_decay
        by_power = math.cbrt(self.high_crest_factor / allowed)
        return self.height * (by_power if by_power >= HIGH_CREST else min(by_decay, HIGH_CREST))


def transmission(relative_freeboard: float) -> float:
    """Kt, the transmitted height over the incident one, for a crest Rc/Hs above the water."""
    within_range = min(max(relative_freeboard, -2.6), NO_TRANSMISSION)
    return max(0.5 * (1 - math.sin(math.pi * (within_range + 0.4) / 4.4)), LEAKAGE)


def freeboard_for_transmission(allowed: float) -> float:
    """The Rc/Hs that gives this Kt, which is at least `LEAKAGE`."""
    if not LEAKAGE <= allowed <= 1:
        raise ValueError(f"the transmission formula covers {LEAKAGE:g} to 1, not {allowed:g}")
    return 4.4 / math.pi * math.asin(1 - 2 * allowed) - 0.4
