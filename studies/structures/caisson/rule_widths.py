"""The least width that a deterministic rule allows at one density: at one water level, and through the tide."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce

import numpy as np

from limitstates import Array, Values
from limitstates.goda import Loads
from limitstates.stability import base_reaction, required_width, submerged_pressure
from optimizer.evaluator import Evaluator
from studies.seas.capacity import capacity_of
from studies.seas.site import Site
from studies.seas.situations import Tides
from studies.structures.caisson.criteria import NARROWEST, WIDEST
from studies.structures.caisson.mound_mode import MOUND, Reaction
from studies.structures.caisson.slip import mound_of, rough_factors, slip
from studies.structures.caisson.statics import design_loads

_WIDTHS = np.geomspace(NARROWEST, WIDEST, 96)
_BRACKET = 1.05
_GRID_DENSITY = 2.0


def _first_reaching(values: Array, level: Values) -> Array:
    """The least width at which values along `_WIDTHS`, in the last axis, reach a level; infinite if they never do."""
    gaps = values - np.expand_dims(level, -1)
    after = np.maximum((gaps >= 0).argmax(axis=-1), 1)[..., None]
    short, over = (np.take_along_axis(gaps, place, -1)[..., 0] for place in (after - 1, after))
    share = np.clip(-short / np.maximum(over - short, 1e-12), 0, 1)
    return np.where((gaps >= 0).any(axis=-1), _WIDTHS[after[..., 0] - 1] * (_WIDTHS[1] / _WIDTHS[0]) ** share, np.inf)


@dataclass(frozen=True)
class RuleWidths:
    """For the mound, arrays of rules are served approximately, and a single rule by circle searches.

    Those searches are spared where the width may be `rough`.
    """

    site: Site
    density: float
    evaluator: Evaluator
    rough: bool = False

    @property
    def _submerged(self) -> float:
        return float(submerged_pressure(self.site.geometry, self.density))

    def _rigid(self, modes: Sequence[str], loads: Loads, factor: Values, capacity: Values) -> Array:
        return required_width(modes, self._submerged, loads, self.site.nominal_friction, capacity, factor)

    def _sharpened(self, width: Array, loads: Loads, factor: Values) -> Array:
        """To a millimetre on the safe side."""
        from scipy.optimize import brentq

        def spare(trial: float) -> float:
            return slip(self.site, trial, self.density, loads).safety_factor - float(factor)

        if self.rough or width.ndim or not np.isfinite(width):
            return width
        narrow = wide = float(width)
        while spare(wide) < 0:
            if (wide := wide * _BRACKET) > WIDEST:
                return np.array(np.inf)
        while spare(narrow) >= 0:
            if (narrow := narrow / _BRACKET) < NARROWEST:
                return np.array(NARROWEST)
        return np.array(brentq(spare, narrow, wide, xtol=1e-3) + 2e-3)

    def _against_a_slip(self, loads: Loads) -> Array:
        each = Loads(*(np.repeat(np.ravel(load), _WIDTHS.size) for load in np.broadcast_arrays(*vars(loads).values())))
        widths = np.tile(_WIDTHS, np.size(loads.horizontal))
        margins = Reaction.of(widths, self._submerged, each, {}).margin(
            capacity_of(mound_of(self.site).weakened(1.0), self.evaluator)
        )
        return self._sharpened(_first_reaching(margins.reshape(*np.shape(loads.horizontal), -1), 0.0), loads, 1.0)

    def under(self, modes: Sequence[str], loads: Loads, safety_factor: Values) -> Array:
        """With that factor against sliding and overturning, the pressure within the capacity, and no slip."""
        width = self._rigid([mode for mode in modes if mode != MOUND], loads, safety_factor, self.site.bearing_capacity)
        return np.maximum(width, self._against_a_slip(loads)) if MOUND in modes else width

    @cached_property
    def _slip_factors(self) -> Array:
        """Along `_WIDTHS`, in the 50-year storm."""
        mound, loads = mound_of(self.site), design_loads(self.site)
        normal, strip = base_reaction(_WIDTHS, self._submerged, loads)
        return rough_factors(mound, np.asarray(normal), strip, np.full(_WIDTHS.size, loads.horizontal))

    def by_code(self, mode: str, ratio: Values) -> Array:
        """For one mode of a [code], whose load factor over its resistance factor is `ratio`."""
        loads = design_loads(self.site)
        if mode == MOUND:
            return self._sharpened(_first_reaching(self._slip_factors, ratio), loads, ratio)
        return self._rigid([mode], loads, ratio, self.site.bearing_capacity / ratio)


@dataclass(frozen=True)
class TideWidths:
    """The widths that a rule needs, through the whole tide."""

    tides: Tides
    density: float
    evaluator: Evaluator
    _levels: dict[Site, RuleWidths] = field(default_factory=dict, init=False, repr=False)

    def _rough(self, site: Site) -> RuleWidths:
        return self._levels.setdefault(site, RuleWidths(site, self.density, self.evaluator, rough=True))

    def widest(self, width_at: Callable[[RuleWidths], Array]) -> Array:
        """For a single rule, the worst situation is searched for. An array of rules shares a grid of levels."""
        tides = self.tides

        def roughly(site: Site) -> Array:
            return width_at(self._rough(site))

        if roughly(tides.site).ndim:
            levels = tides.grid(_GRID_DENSITY) if tides.last else tides.ends
            return reduce(np.maximum, (roughly(each.site) for level in levels for each in level.across))
        at_the_ends = [end.worst_sector(lambda site: float(roughly(site))) for end in tides.ends]
        worst = dict.fromkeys([*at_the_ends, tides.worst(lambda site: float(roughly(site)))])
        return reduce(np.maximum, (width_at(replace(self._rough(each.site), rough=False)) for each in worst))
