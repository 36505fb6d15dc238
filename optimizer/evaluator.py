"""Seeded, cached evaluations of a reliability problem.

An evaluation's random numbers depend only on the seed and the name of its stream, so its result is the same
whatever ran before it, in whichever process, and whether or not it comes from the cache.
"""

import math
import zlib
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import scipy

from optimizer.cache import Cache, digest
from optimizer.estimate import Estimate
from optimizer.form import FormResult, form
from optimizer.importance import SystemEstimate, importance_samplings
from optimizer.problem import Design, ReliabilityProblem
from optimizer.revision import revision_of
from optimizer.subset import subset_simulations

REVISION = revision_of("optimizer", "surrogates")  # part of every key
CONFIRMATION_SAMPLES = 65_536

_CHECK_SAMPLES = 2000


def random_stream(seed: int, name: str) -> np.random.Generator:
    """The generator of one named use of a seed."""
    return np.random.Generator(np.random.SFC64([seed, zlib.crc32(name.encode())]))


@dataclass(frozen=True)
class Assessment:
    """One design's reliability: the estimate to use, each mode's own, its FORM analysis, and the second opinion."""

    system: Estimate
    modes: dict[str, Estimate]
    form: dict[str, FormResult]
    subset_check: Estimate


def _disagree(sampled: Estimate, check: Estimate) -> bool:
    """Whether subset simulation contradicts importance sampling. Its own errors run large on the side of high β."""
    if check.beta_se is None:
        return (check.beta - sampled.beta) * (1 if check.bound == "above" else -1) > 0.5
    return abs(sampled.beta - check.beta) > 4 * math.hypot(sampled.beta_se or 0.0, check.beta_se) + 0.02


class Evaluator:
    """Runs the estimators for one seed, and counts the limit-state calls made and the evaluations found cached."""

    def __init__(self, seed: int = 1, cache: Cache | None = None) -> None:
        self.seed = seed
        self.cache = cache
        self.calls = 0
        self.cache_hits = 0
        self._recent: dict[str, Any] = {}

    def remember(self, key: Any, compute: Callable[[], tuple[Any, int]], evaluations: int = 1) -> Any:
        """The JSON value for `key`, from the cache or else from `compute`, which also returns its limit-state calls."""
        name = None if key is None else digest([REVISION, np.__version__, scipy.__version__, key])
        if name in self._recent:
            return self._recent[name]
        value = self.cache.get(name) if self.cache and name else None
        if value is None:
            value, calls = compute()
            self.calls += calls
            if self.cache and name:
                self.cache.put(name, value)
        else:
            self.cache_hits += evaluations
        if name:
            self._recent[name] = value
        return value

    @staticmethod
    def _key(problem: ReliabilityProblem, designs: Sequence[Design], *settings: Any) -> Any:
        if problem.key is None:
            return None
        points = [list(map(float, design)) for design in designs]
        return [problem.key, problem.modes, problem.scaled, problem.variables.key(), points, settings]

    def subset(
        self,
        problem: ReliabilityProblem,
        designs: Sequence[Design],
        samples: int,
        stream: str,
        smallest: float = 1e-15,
    ) -> list[Estimate]:
        """Subset simulation of several designs, which together make one cache entry."""

        def compute() -> tuple[Any, int]:
            rng = random_stream(self.seed, stream)
            estimates = subset_simulations(problem, designs, samples=samples, smallest=smallest, rng=rng)
            return [vars(estimate) for estimate in estimates], sum(estimate.calls for estimate in estimates)

        key = self._key(problem, designs, "subset", self.seed, stream, samples, smallest)
        return [Estimate.from_json(data) for data in self.remember(key, compute, len(designs))]

    def form(self, problem: ReliabilityProblem, design: Design) -> dict[str, FormResult]:
        """FORM for every mode."""

        def compute() -> tuple[Any, int]:
            analyses = form(problem, design).values()
            return [vars(analysis) for analysis in analyses], sum(analysis.calls for analysis in analyses)

        stored = self.remember(self._key(problem, [design], "form"), compute)
        return {data["mode"]: FormResult(**data) for data in stored}

    def importance(
        self,
        problem: ReliabilityProblem,
        centre: Design,
        designs: Sequence[Design],
        samples: int,
        stream: str,
        by_mode: bool = True,
    ) -> list[SystemEstimate]:
        """Importance sampling of several designs, about the design points of `centre`."""

        def compute() -> tuple[Any, int]:
            rng, analyses = random_stream(self.seed, stream), self.form(problem, centre)
            results = importance_samplings(
                problem, centre, designs, analyses, samples=samples, by_mode=by_mode, rng=rng
            )
            return [asdict(result) for result in results], sum(result.system.calls for result in results)

        key = self._key(problem, [centre, *designs], "importance", self.seed, stream, samples, by_mode)
        return [SystemEstimate.from_json(data) for data in self.remember(key, compute, len(designs))]

    def assess(
        self, problem: ReliabilityProblem, design: Design, samples: int = CONFIRMATION_SAMPLES, stream: str = "assess"
    ) -> Assessment:
        """Importance sampling, checked by subset simulation, which takes over where the first cannot be trusted."""
        sampled = self.importance(problem, design, [design], samples, stream)[0]
        system = sampled.system
        check = self.subset(problem, [design], _CHECK_SAMPLES, f"{stream} check")[0]
        if not system.trusted or _disagree(system, check):
            check = self.subset(problem, [design], samples, f"{stream} recheck")[0]
            if not system.trusted:
                system = check
            elif _disagree(system, check):
                # Either method errs by missing a failure region, which raises β.
                system = min(system, check, key=lambda estimate: estimate.beta).warn(
                    f"importance sampling gives β = {system.beta:.2f} and subset simulation {check.beta:.2f}, "
                    "which is more apart than their errors allow; the lower is reported"
                )
        modes = dict.fromkeys(problem.modes, system) if len(problem.modes) == 1 else dict(sampled.modes)
        for mode, estimate in modes.items():
            if not estimate.trusted and len(modes) > 1:
                modes[mode] = self.subset(problem.single_mode(mode), [design], 5 * _CHECK_SAMPLES, f"{stream} mode")[0]
        return Assessment(system, modes, self.form(problem, design), check)
