"""Importance sampling about the design points.

    Pf = E_q[ 1(g ≤ 0) φ(u)/q(u) ],   q a mixture of unit normals on the design points, and one wide normal

The wide part bounds the weights, and a pilot sample adds centres where the design points cover badly. Each
part is sampled on a randomly shifted lattice, with its first axis through its centre; the error is the scatter of
independent shifts.

References: R. E. Melchers (1989), Structural Safety 6(1), 3-10; R. Cranley and T. N. L. Patterson (1976), SIAM
Journal on Numerical Analysis 13(6), 904-914.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np
from scipy.special import log_ndtr, ndtri

from optimizer.estimate import Estimate, check_samples, exact, from_limit, from_tail
from optimizer.form import FormResult, form
from optimizer.gaussian import Array, normal_noise
from optimizer.problem import Design, ReliabilityProblem
from optimizer.starts import Centres

METHOD = "importance sampling"
REPLICATES = 32

_LATTICE_DIMENSIONS = 8
_WIDE_SHARE = 0.08
_FEWEST_EFFECTIVE = 50
_BLOCK = 8192
_PILOT_SAMPLES = 8192
_MOST_GAPS = 6
_TABLE_BITS, _TAIL = 15, np.uint32(2**24)  # beyond 2.66, where the table's steps would pass 0.003


@dataclass(frozen=True)
class SystemEstimate:
    """The series system's estimate, and each mode's own."""

    system: Estimate
    modes: dict[str, Estimate]

    def to_json(self) -> dict[str, Any]:
        """What `dataclasses.asdict` gives, without its deep copies."""
        return {"system": vars(self.system), "modes": {mode: vars(found) for mode, found in self.modes.items()}}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "SystemEstimate":
        """The inverse of `to_json`, also after a trip through JSON."""
        return cls(Estimate.from_json(data["system"]), {m: Estimate.from_json(e) for m, e in data["modes"].items()})


@cache
def _lattice_steps(dimension: int) -> Array:
    """Powers of the generalized golden ratio. A Sobol set would do as well, but its import doubles the start-up."""
    ratio = 2.0
    for _ in range(60):
        ratio = (1 + ratio) ** (1 / (dimension + 1))
    return ratio ** -np.arange(1.0, dimension + 1)


@cache
def _normal_table() -> Array:
    """The normal value at the middle of each of so many equal stretches of probability."""
    return np.asarray(ndtri((np.arange(2**_TABLE_BITS) + 0.5) / 2**_TABLE_BITS))


@lru_cache(maxsize=32)
def _lattice(dimension: int, count: int) -> Any:
    steps = np.concatenate([[1 / count], _lattice_steps(dimension - 1)]) * 2**32 % 2**32
    return steps.astype(np.uint32)[:, None, None] * np.arange(count, dtype=np.uint32)


def _lattice_normals(dimension: int, replicates: int, count: int, rng: np.random.Generator) -> Array:
    """Standard normal points of shape (dimension, replicates, count), even within a replicate.

    The lattice is in 32-bit integers, which wrap by themselves. Its values come from a table, except in the tails.
    """
    even = min(dimension, _LATTICE_DIMENSIONS)
    points = _lattice(even, int(count)) + rng.integers(2**32, size=(even, replicates, 1), dtype=np.uint32)
    normals = _normal_table().take((points >> (32 - _TABLE_BITS)).astype(np.intp), mode="wrap")
    tails = np.flatnonzero(points + _TAIL < 2 * _TAIL)
    normals.ravel()[tails] = ndtri((points.ravel()[tails] + 0.5) / 2**32)
    if even == dimension:
        return normals
    return np.concatenate([normals, normal_noise(rng, (dimension - even, replicates, count))])


@dataclass(frozen=True)
class _Mixture:
    """The sampling density: a normal of `spread` on the first centre, the origin, and unit normals on the others."""

    centres: Array
    shares: Array
    spread: float

    def weights(self, u: Array) -> Array:
        """φ/q at points in columns."""
        log_ratios = self.centres @ u - 0.5 * (self.centres**2).sum(axis=1)[:, None]
        log_ratios[0] = 0.5 * (1 - self.spread**-2) * np.einsum("ij,ij->j", u, u) - len(u) * math.log(self.spread)
        largest = log_ratios.max(axis=0)
        log_ratios -= largest
        ratios = np.maximum(log_ratios, -60, dtype=np.float32)  # in which exp is three times as quick, and good to 1e-6
        return np.exp(-np.clip(largest, -600.0, 600.0)) / (self.shares.astype(np.float32) @ np.exp(ratios, out=ratios))

    def draw(self, replicates: int, per_replicate: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """Points in columns, replicate after replicate, and their weights."""
        dimension = self.centres.shape[1]
        counts = np.maximum(np.round(self.shares * per_replicate).astype(int), 1)
        u, ends = np.empty((dimension, replicates, counts.sum())), counts.cumsum()
        np.multiply(self.spread, _lattice_normals(dimension, replicates, counts[0], rng), out=u[:, :, : ends[0]])
        for centre, mirror, count, end in zip(self.centres[1:], self._mirrors, counts[1:], ends[1:], strict=True):
            normals = _lattice_normals(dimension, replicates, count, rng).reshape(dimension, -1)
            normals -= mirror[:, None] * (2 * mirror @ normals)
            np.add(normals.reshape(dimension, replicates, count), centre[:, None, None], out=u[:, :, end - count : end])
        u = u.reshape(dimension, -1)
        return u, replace(self, shares=counts / ends[-1]).weights(u)

    @cached_property
    def _mirrors(self) -> Array:
        """For each centre but the first, the unit normal of the mirror that turns the first axis to it."""
        mirrors = self.centres[1:].copy()
        mirrors[:, 0] += np.copysign(np.linalg.norm(mirrors, axis=1) + 1e-12, mirrors[:, 0])
        return mirrors / np.linalg.norm(mirrors, axis=1, keepdims=True)

    def with_centre(self, centre: Array, share: float) -> "_Mixture":
        return _Mixture(np.vstack([self.centres, centre]), np.append(self.shares * (1 - share), share), self.spread)


def _about_design_points(analyses: Mapping[str, FormResult | Centres], dimension: int) -> _Mixture:
    """Samples go mostly where the probability is, and enough go to every mode for its own β."""

    def by_probability(points: Array) -> Array:
        log_probability = log_ndtr(-np.linalg.norm(points, axis=1))
        root = np.exp(0.5 * (log_probability - log_probability.max()))
        return root / root.sum()

    groups = [np.array(analysis.points) for analysis in analyses.values() if analysis.points]
    centres = np.vstack([np.zeros((1, dimension)), *groups])
    nearest = min(np.linalg.norm(centres[1:], axis=1), default=3.0)
    shares = np.ones(1)
    if groups:
        by_mode = np.concatenate([by_probability(group) for group in groups]) / len(groups)
        shares = np.append(_WIDE_SHARE, 0.25 * by_mode + (0.75 - _WIDE_SHARE) * by_probability(centres[1:]))
    return _Mixture(centres, shares, math.sqrt(1 + min(nearest, 6.0) ** 2 / dimension))


def _pilot_size(samples: int) -> int:
    return min(max(samples // 4, _PILOT_SAMPLES // 4), _PILOT_SAMPLES)


def _cover_gaps(
    mixture: _Mixture, problem: ReliabilityProblem, design: Design, size: int, rng: np.random.Generator
) -> _Mixture:
    """Add centres where a wide pilot sample finds the variance: along ridges, and in regions that FORM missed."""
    dimension = mixture.centres.shape[1]
    pilot = replace(mixture, shares=0.3 * mixture.shares + 0.7 * np.eye(1, len(mixture.shares))[0])
    u, weights = pilot.draw(1, size, rng)
    failed = problem.margins(u, design).min(axis=0) <= 0
    rare = failed if weights @ failed <= weights @ ~failed else ~failed
    if not rare.any():
        return mixture
    u, weights = u[:, rare], weights[rare] / weights[rare].max()
    variance = weights * mixture.weights(u)
    for _ in range(_MOST_GAPS):
        distances = ((u - u[:, [variance.argmax()]]) ** 2).sum(axis=0)
        nearby = np.sqrt(variance) * (distances < 1.5 * dimension) + 1e-300
        wider = mixture.with_centre(u @ nearby / nearby.sum(), 0.12)
        reduced = weights * wider.weights(u)
        if reduced.sum() > 0.9 * variance.sum():
            break
        mixture, variance = wider, reduced
    return mixture


def _estimate(sums: Array, squares: Array, calls: int, heaviest: float) -> Estimate:
    """From each replicate's summed weights of the failed (row 0) and the surviving (row 1) samples.

    `heaviest` is the largest weight that the mixture allows.
    """
    totals = sums.sum(axis=1)
    side = int(totals[1] < totals[0])
    if squares[side] == 0:
        return from_limit(min(3 * heaviest / calls, 0.5), survival=bool(side), method=METHOD, calls=calls)
    scatter = sums[side] / totals[side] - 1 / REPLICATES
    cov = math.sqrt(scatter @ scatter * REPLICATES / (REPLICATES - 1))
    estimate = from_tail(
        float(totals[side] / calls), cov, REPLICATES - 1, survival=bool(side), method=METHOD, calls=calls
    )
    effective = totals[side] ** 2 / squares[side]
    if effective < _FEWEST_EFFECTIVE:
        return estimate.warn(
            f"{METHOD}: about {effective:.0f} samples carry the estimate, so the design points miss part of the "
            "failure region; use more samples, or subset simulation"
        )
    return estimate


def importance_samplings(
    problem: ReliabilityProblem,
    centre: Design,
    designs: Sequence[Design],
    analyses: Mapping[str, FormResult | Centres],
    *,
    samples: int,
    by_mode: bool = True,
    rng: np.random.Generator,
) -> list[SystemEstimate]:
    """Estimates for neighbouring designs from one sample about the design points, `analyses`, of `centre`.

    The sample is transformed once, and its errors are nearly the same for each design, so differences are sharp.
    """
    dimension = problem.variables.dimension
    check_samples(samples, 8 * REPLICATES, dimension)
    if dimension == 0:
        outcomes = [problem.margins(np.zeros((0, 1)), design)[:, 0] <= 0 for design in designs]
        return [SystemEstimate(exact(f.any()), dict(zip(problem.modes, map(exact, f), strict=True))) for f in outcomes]

    problem, pilot = problem.for_sampling(), _pilot_size(samples)
    mixture = _cover_gaps(_about_design_points(analyses, dimension), problem, centre, pilot, rng)
    per_replicate, drawn = samples // REPLICATES, 0
    modes = problem.modes if by_mode else ()
    sums = np.zeros((len(designs), 1 + len(modes), 2, REPLICATES))
    squares = np.zeros(sums.shape[:-1])
    together = max(1, _BLOCK // per_replicate)
    for first in range(0, REPLICATES, together):
        replicates = min(together, REPLICATES - first)
        u, weights = mixture.draw(replicates, per_replicate, rng)
        drawn += weights.size
        sample, squared = problem.sample(u), weights * weights
        by_replicate = weights.reshape(replicates, -1)
        for index, design in enumerate(designs):
            margins = problem.margins(u, design, sample)
            events = np.vstack([margins.min(axis=0), margins[: len(modes)]]) <= 0
            sides = np.stack([events, ~events], axis=1).astype(float)
            grouped = sides.reshape(len(events), 2, replicates, -1)
            sums[index, :, :, first : first + replicates] = np.einsum("esrn,rn->esr", grouped, by_replicate)
            squares[index] += sides @ squared

    results, heaviest = [], math.exp(min(dimension * math.log(mixture.spread), 600)) / mixture.shares[0]
    for design_sums, design_squares in zip(sums, squares, strict=True):
        system, *each = (_estimate(*pair, drawn, heaviest) for pair in zip(design_sums, design_squares, strict=True))
        system = replace(system, calls=drawn + pilot // len(designs))
        results.append(SystemEstimate(system, dict(zip(modes, each, strict=True))))
    return results


def weighted_failures(
    problem: ReliabilityProblem,
    design: Design,
    analyses: Mapping[str, FormResult | Centres],
    *,
    samples: int,
    rng: np.random.Generator,
) -> tuple[Array, Array, int]:
    """Failed points in columns, with weights that make them a sample of all failures; and the calls made."""
    problem, pilot = problem.for_sampling(), _pilot_size(samples)
    mixture = _cover_gaps(_about_design_points(analyses, problem.variables.dimension), problem, design, pilot, rng)
    u, weights = mixture.draw(1, samples, rng)
    failed = problem.margins(u, design).min(axis=0) <= 0
    return u[:, failed], weights[failed], weights.size + pilot


def importance_sampling(
    problem: ReliabilityProblem, design: Design = (), *, samples: int = 65_536, rng: np.random.Generator
) -> SystemEstimate:
    """The failure probability of the system and of each mode, sampled about the design points that FORM finds."""
    return importance_samplings(problem, design, [design], form(problem, design), samples=samples, rng=rng)[0]
