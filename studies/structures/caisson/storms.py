"""Sliding over storms and lifetimes, wave by wave.

A storm's waves are drawn from the highest down, and the drawing stops at the first that cannot move the caisson.
The k-th highest wave of a storm is the same for every design, so designs are compared on common random numbers.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from limitstates import Values
from limitstates.sliding import NEVER_STOPS, Pulse, sliding_distance, wave_pulse
from limitstates.waves import breaking_height
from optimizer.distributions import Distribution, Fixed, TruncatedNormal, truncated
from optimizer.errors import ParameterError
from optimizer.gaussian import Array
from studies.seas.climate import SeaState
from studies.seas.cuts import cuts
from studies.seas.site import Site
from studies.text.language import N_

MAX_STORMS = 1_000_000

_WAVES_AT_ONCE = 32_768
_LASTING = ("weight_factor", "height_factor")  # the same in every storm of a life


def scatter_factor(relative_sd: float) -> Distribution:
    """A normal factor about 1, cut at three standard deviations."""
    return TruncatedNormal(1.0, relative_sd, 1 - 3 * relative_sd, 1 + 3 * relative_sd) if relative_sd else Fixed(1.0)


def storm_factors(site: Site) -> dict[str, Distribution]:
    """The variables of a simulated storm. The load factors and the friction are cut to their limits."""
    return dict(_storm_factors(site.first))


@lru_cache(maxsize=4)
def _storm_factors(site: Site) -> dict[str, Distribution]:
    found = {}
    for name, cut in cuts(site).items():
        whole, lower, upper = cut.variable, cut.lower, cut.upper
        if not isinstance(whole, Fixed) and not lower < whole.ppf(0.5) < upper:
            raise ParameterError(
                "{key} ({lower:.3g} to {upper:.3g}) exclude the median of the {variable}",
                key=cut.key,
                lower=lower,
                upper=upper,
                variable=N_(name.replace("_", " ")),
            )
        found[name] = whole if isinstance(whole, Fixed) else truncated(whole, lower, upper)
    lasting = {name: site.factors[name] for name in _LASTING if name in site.factors}
    return found | {"hs_factor": scatter_factor(site.sliding.height_scatter)} | lasting


def load_factors(drawn: Mapping[str, Any]) -> tuple[Any, Any]:
    """The factors on the horizontal load and on the uplift, among values of `storm_factors`."""
    return drawn["horizontal_factor"], drawn.get("uplift_factor", drawn["horizontal_factor"])


def height_limit(site: Site, hs: Values, period: Values, hmax: Values) -> Values:
    """The highest wave that can reach the wall, in a storm to which the site's wave model gives this Hmax.

    In deep water one wave in a thousand passes Hmax, and only breaking limits it. In the surf zone Hmax is itself
    the limit, and is often above the breaker index.
    """
    if not site.breaking_limit:
        return np.full(np.shape(hs), np.inf)
    breaking = breaking_height(period, site.geometry.depth, hs, site.geometry.bed_slope)
    return breaking if site.sliding.height_limit == "breaker_index" else np.maximum(breaking, hmax)


def drawn_sea(site: Site, storm: SeaState, drawn: Mapping[str, Any]) -> SeaState:
    """A storm under values of `storm_factors`, with its `height_limit` in the place of Hmax."""
    if "height_factor" in drawn:
        storm = site.factored(storm, drawn["height_factor"])
    hs, scattered = storm.hs * drawn["hs_factor"], site.factored(storm, drawn["hs_factor"])
    return replace(scattered, hs=hs, hmax=height_limit(site, hs, storm.ts, scattered.hmax))


def _exponentials(key: int, storms: NDArray[np.intp], ranks: NDArray[np.intp]) -> Array:
    """One exponential value for each storm and rank, whichever others are asked for (the SplitMix64 mixer)."""
    state = ((storms[:, None] << 14) + ranks).astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(key)
    for shift, multiplier in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        state = (state ^ (state >> np.uint64(shift))) * np.uint64(multiplier)
    return -np.log((((state ^ (state >> np.uint64(31))) >> np.uint64(12)) + 0.5) * 2.0**-52)


@dataclass(frozen=True)
class Storms:
    """A sample of storms. `owner` numbers the lifetime, or the single storm, that each belongs to."""

    site: Site
    hs: Array
    period: Array
    limit: Array
    least_depth: Array
    angle: float
    factors: dict[str, Array]
    owner: NDArray[np.intp]
    owners: int
    key: int

    def _pulse(self, storms: NDArray[np.intp], heights: Array) -> Pulse:
        horizontal, uplift = (factor[storms] for factor in load_factors(self.factors))
        sea = self.period[storms], self.hs[storms], self.angle
        return wave_pulse(self.site.geometry, heights, *sea, horizontal, uplift, self.least_depth[storms])

    def _heights(self, storms: NDArray[np.intp], ranks: NDArray[np.intp], reached: Array) -> tuple[Array, Array]:
        """Rayleigh heights of these ranks, by Rényi's spacings; `reached` carries the sum over the higher ranks."""
        spacings = _exponentials(self.key, storms, ranks) / (self.site.sliding.waves_per_storm - ranks)
        sums = reached[:, None] + spacings.cumsum(axis=1)
        heights = self.hs[storms, None] * np.sqrt(-0.5 * np.log(-np.expm1(-sums)))
        return np.minimum(heights, self.limit[storms, None]), sums[:, -1]

    @cached_property
    def _highest(self) -> tuple[Pulse, Array]:
        storms = np.arange(self.hs.size)
        heights, reached = self._heights(storms, np.arange(1), np.zeros(storms.size))
        return self._pulse(storms, heights[:, 0]), reached

    def moves(self, width: float, density: float) -> Iterator[tuple[NDArray[np.intp], Array]]:
        """The storm and the distance of every wave that moves the caisson, in batches; the highest waves come first."""
        geometry, friction, waves = self.site.geometry, self.factors["friction"], self.site.sliding.waves_per_storm
        (pulse, reached), densities = self._highest, density * self.factors["weight_factor"]
        highest = sliding_distance(geometry, width, densities, friction, pulse)
        active, reached = np.flatnonzero(highest), reached.copy()
        yield active, highest[active]
        active, start = active[highest[active] < NEVER_STOPS], 1
        while active.size and start < waves:
            ranks = np.arange(start, min(start + 2 + start // 2, waves))
            continuing = []
            for storms in np.array_split(active, -(-active.size * ranks.size // _WAVES_AT_ONCE)):
                heights, reached[storms] = self._heights(storms, ranks, reached[storms])
                distances = np.repeat(highest[storms, None], ranks.size, axis=1)  # right for all at the breaking limit
                lower = heights < self.limit[storms, None]
                of_wave = np.repeat(storms, ranks.size).reshape(heights.shape)
                own = of_wave[lower]
                pulse = self._pulse(own, heights[lower])
                distances[lower] = sliding_distance(geometry, width, densities[own], friction[own], pulse)
                yield of_wave[distances > 0], distances[distances > 0]
                continuing.append(storms[distances[:, -1] > 0])
            active, start = np.concatenate(continuing), int(ranks[-1]) + 1

    def distances(self, width: float, density: float) -> tuple[Array, int]:
        """The total distance of each owner, and how many waves moved the caisson."""
        totals, count = np.zeros(self.owners), 0
        for storms, distances in self.moves(width, density):
            totals += np.bincount(self.owner[storms], distances, self.owners)
            count += storms.size
        return totals, count


def _sample(site: Site, state: SeaState, owner: NDArray[np.intp], owners: int, rng: np.random.Generator) -> Storms:
    variables = storm_factors(site)
    each_storm = {name: variable for name, variable in variables.items() if name not in _LASTING}
    drawn = {name: variable.from_normal(rng.standard_normal(owner.size)) for name, variable in each_storm.items()}
    key = int(rng.integers(2**63))
    for name in (name for name in _LASTING if name in variables):
        drawn[name] = variables[name].from_normal(rng.standard_normal(owners))[owner]
    sea = drawn_sea(site, state, drawn)
    hs, period, limit, least_depth = np.broadcast_arrays(sea.hs, sea.ts, sea.hmax, sea.least_depth)
    return Storms(site, hs, period, limit, least_depth, sea.angle, drawn, owner, owners, key)


def repeated_storm(site: Site, state: SeaState, count: int, rng: np.random.Generator) -> Storms:
    """Independent repeats of one design storm."""
    return _sample(site, state, np.arange(count), count, rng)


def lifetimes(site: Site, years: int, count: int, rng: np.random.Generator) -> Storms:
    """The storms of up to `count` service lives: a Poisson number of peaks, or else each year's largest."""
    climate, rate = site.climate, site.climate.storms_per_year
    count = min(count, int(MAX_STORMS / ((rate or 1) * years)))
    owner = np.repeat(np.arange(count), rng.poisson(rate * years, count) if rate else years)
    heights = climate.peaks.from_normal(rng.standard_normal(owner.size))
    heights *= scatter_factor(site.sliding.offshore_scatter).from_normal(rng.standard_normal(owner.size))
    return _sample(site, site.in_step(climate.sea_state(heights, site.geometry)), owner, count, rng)
