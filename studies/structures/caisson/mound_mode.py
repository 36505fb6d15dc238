"""The mound as a failure mode: its margin, by the surrogate of the ground's resistance over its load."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from limitstates import Array, Values
from limitstates.goda import Loads
from limitstates.stability import base_reaction, mound_margin
from studies.seas.capacity import Capacity, Loading

MOUND = "mound"


@dataclass(frozen=True)
class Reaction:
    """What a caisson puts on its mound, in each of some cases. One that tips or lifts has a `loading` all the same."""

    normal: Array
    strip: Array
    loading: Loading

    @classmethod
    def of(cls, width: Values, submerged: Values, loads: Loads, strengths: Mapping[str, Any]) -> "Reaction":
        """`strengths` are the random ones."""
        normal, strip = base_reaction(width, submerged, loads)
        normal, strip, *_ = np.broadcast_arrays(np.atleast_1d(normal), strip, loads.horizontal, *strengths.values())
        bearing, spread = np.maximum(normal, 1.0), strip.clip(1e-3, 1e3)
        return cls(normal, strip, Loading(bearing / spread, spread, loads.horizontal / bearing, strengths))

    def margin(self, capacity: Capacity, factor: float = 1.0) -> Array:
        """With the ground's resistance times a factor."""
        return mound_margin(self.normal, self.strip, factor * np.exp(capacity.reserve(self.loading)))

    @property
    def searchable(self) -> Array:
        """The cases in which the caisson stands on enough of its base for a circle search to mean something."""
        return (self.normal > 0) & (self.strip > 0.3) & (np.abs(self.loading.inclination) < 3)
