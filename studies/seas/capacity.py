"""The ground's resistance over its load, as a polynomial surrogate that the sampling can afford.

The least ratio in each family of slip circles is fitted in the pressure on the strip, the strip's width, the load's
inclination F_H/N and the random strengths; most closely where it is near 1. That depends on the ground alone, so every
section, target, sea state and seed shares one cached set of circle searches.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from limitstates import Array
from limitstates.circle_search import QUICK, Effort, strength_ratios
from optimizer.cache import digest
from optimizer.evaluator import Evaluator
from optimizer.revision import revision_of
from studies.seas.mound import Mound
from surrogates.least_of import LeastOf, fit_least_of, term_count

FIRST_TOLERANCE = 0.002  # in the logarithm of the ratio

_MAJOR = 3  # the pressure, the strip and the inclination
_PRESSURES, _STRIPS, _STEEPEST_LOAD = (50e3, 1500e3), (2.0, 70.0), 0.9  # Pa; m; F_H/N
_SCORES = (-6.0, -1.0, 4.0)  # of the strengths: a triangle
_FEWEST_POINTS, _POINTS_A_TERM, _SCOUTS, _CANDIDATES = 500, 6, 0.35, 20
_EXTREME = 4.0  # the logarithm of the ratio is cut here, either way
_NEAR = 0.15  # in that logarithm: points further from failure count for less
_FALL = 0.7  # of the logarithm, with that of a pressure beyond all those fitted


@dataclass(frozen=True)
class Loading:
    """Cases of a load on the mound: arrays of one length, and the strengths that are not at their means."""

    pressure: Array
    strip: Array
    inclination: Array
    strengths: Mapping[str, Any]

    def of_cases(self, cases: Any) -> "Loading":
        """Some of them."""
        strengths = {name: values[cases] for name, values in self.strengths.items()}
        return Loading(self.pressure[cases], self.strip[cases], self.inclination[cases], strengths)

    def coordinates(self, mound: Mound) -> Array:
        """In which the surrogate is a polynomial; one case a column."""
        points = np.empty((_MAJOR + len(mound.random), self.strip.size))
        points[0], points[1], points[2] = np.log(self.pressure), np.log(self.strip), self.inclination
        for row, name in zip(points[_MAJOR:], mound.random, strict=True):
            value = np.maximum(self.strengths[name], 0.0)
            row[:] = value if name.endswith("angle") else np.log(value + 0.1 * mound.means[name])
        return points

    def search(self, mound: Mound, effort: Effort = QUICK) -> Array:
        """The logarithm of the least ratio, with a row for each family of circles."""
        strengths, normal = mound.strengths(self.strengths, self.strip.size), self.pressure * self.strip
        ratios = strength_ratios(mound.ground, strengths, self.strip, normal, normal * self.inclination, effort)
        return np.log(ratios.clip(np.exp(-_EXTREME), np.exp(_EXTREME)))


@dataclass(frozen=True, eq=False)
class Capacity:
    """The searches that it is fitted to, each with its tolerance."""

    mound: Mound
    points: Array
    reserves: Array
    tolerance: Array
    refinements: int = 0

    @cached_property
    def fit(self) -> LeastOf:
        """Of the logarithm."""
        remoteness = 1 + (self.reserves.min(axis=0) / _NEAR) ** 2
        return fit_least_of(self.points, _MAJOR, self.reserves, self.tolerance * remoteness)

    @cached_property
    def key(self) -> str:
        """For a cache."""
        return digest([self.mound.key(), self.fit.coefficients.tolist()])

    def reserve(self, loading: Loading) -> Array:
        """The logarithm of the ratio: negative where the ground fails."""
        points = loading.coordinates(self.mound)
        return self.fit(points).clip(-_EXTREME, _EXTREME) - _FALL * np.maximum(points[0] - self.fit.upper[0], 0.0)

    def closer(self, loadings: Sequence[Loading], tolerance: float, evaluator: Evaluator) -> "Capacity":
        """Fitted to searches of these cases too, with a tolerance under `FIRST_TOLERANCE`."""
        points = np.hstack([self.points, *(each.coordinates(self.mound) for each in loadings)])
        reserves = np.hstack([self.reserves, *(searched(self.mound, each, evaluator) for each in loadings)])
        added = np.full(points.shape[1] - self.tolerance.size, tolerance)
        return Capacity(self.mound, points, reserves, np.append(self.tolerance, added), self.refinements)


@lru_cache(maxsize=1)
def _revision() -> int:
    return revision_of("limitstates", "studies.seas")


def searched(mound: Mound, loading: Loading, evaluator: Evaluator, effort: Effort = QUICK) -> Array:
    """`Loading.search`, through the cache."""
    key = ["slip circles", _revision(), mound.key(), loading.coordinates(mound).tolist(), effort]
    return np.array(evaluator.remember(key, lambda: (loading.search(mound, effort).tolist(), loading.strip.size)))


def _any_cases(mound: Mound, count: int, rng: np.random.Generator) -> Loading:
    pressure, strip = (low * (high / low) ** rng.random(count) for low, high in (_PRESSURES, _STRIPS))
    strengths = {name: variable.from_normal(rng.triangular(*_SCORES, count)) for name, variable in mound.random.items()}
    return Loading(pressure, strip, rng.uniform(0, _STEEPEST_LOAD, count), strengths)


@lru_cache(maxsize=8)
def _first_searches(mound: Mound) -> tuple[Array, Array]:
    """Scouts go everywhere, and the other searches mostly where a fit to those puts the ratio near 1.

    They are kept, so that the cases of one run share them even without a cache.
    """
    rng, count = np.random.default_rng(0), max(_FEWEST_POINTS, _POINTS_A_TERM * term_count(_MAJOR, len(mound.random)))
    scouts, candidates = _any_cases(mound, int(_SCOUTS * count), rng), _any_cases(mound, _CANDIDATES * count, rng)
    points, reserves = scouts.coordinates(mound), scouts.search(mound)
    rough = fit_least_of(points, _MAJOR, reserves.min(axis=0)[None], np.ones(scouts.strip.size))
    remoteness = np.abs(rough(candidates.coordinates(mound))) / rng.random(candidates.strip.size)
    chosen = candidates.of_cases(np.argsort(remoteness)[: count - scouts.strip.size])
    return np.hstack([points, chosen.coordinates(mound)]), np.hstack([reserves, chosen.search(mound)])


def capacity_of(mound: Mound, evaluator: Evaluator) -> Capacity:
    """Over every load that a caisson may bring."""

    def compute() -> tuple[Any, int]:
        points, reserves = _first_searches(mound)
        return [points.tolist(), reserves.tolist()], points.shape[1]

    points, reserves = map(np.array, evaluator.remember(["ground", _revision(), mound.key()], compute))
    return Capacity(mound, points, reserves, np.full(points.shape[1], FIRST_TOLERANCE))
