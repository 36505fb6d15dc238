"""Seeded, cached evaluations of a reliability problem.

An evaluation's random numbers depend only on the seed and the name of its stream, so its result is the same
whatever ran before it, in whichever process, and whether or not it comes from the cache.
"""

import math
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import scipy

from optimizer.branches import AnyOf
from optimizer.cache import Cache, digest
from optimizer.estimate import Estimate
from optimizer.family import SharedSample
from optimizer.form import FormResult, form, of_the_whole
from optimizer.importance import SystemEstimate, importance_samplings
from optimizer.messages import N_
from optimizer.newton import MOST_VARIABLES
from optimizer.problem import Design, ReliabilityProblem
from optimizer.repetition import RepeatedProblem, effective_count, independently, repeated_estimate
from optimizer.revision import revision_of
from optimizer.starts import Centres, likely_branches, sampling_centres
from optimizer.subset import subset_simulations

REVISION = revision_of("optimizer", "surrogates")  # part of every key
CONFIRMATION_SAMPLES = 65_536

_CHECK_SAMPLES = 2000
_SAMPLES_A_LIFE = 8  # of one repeat, for each life that is followed

Problem: TypeAlias = ReliabilityProblem | RepeatedProblem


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


def single_repeat(problem: Problem) -> ReliabilityProblem:
    """Of a repeated problem; any other is its own."""
    return problem.once if isinstance(problem, RepeatedProblem) else problem


class Evaluator:
    """Runs the estimators for one seed, and counts the limit-state calls made and the evaluations found cached."""

    def __init__(self, seed: int = 1, cache: Cache | None = None) -> None:
        self.seed = seed
        self.cache = cache
        self.calls = 0
        self.cache_hits = 0
        self._recent: dict[str, Any] = {}
        self._last_centres: tuple[Any, Mapping[str, Centres]] = None, {}
        self._last_shared: tuple[Any, SharedSample] | None = None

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
        problem: Problem,
        designs: Sequence[Design],
        samples: int,
        stream: str,
        smallest: float = 1e-15,
    ) -> list[Estimate]:
        """Subset simulation of several designs, which together make one cache entry.

        Repeats are taken as independent, which overstates Pf: that serves to screen designs, and never to report one.
        """
        if isinstance(problem, RepeatedProblem):
            return [
                independently(e, problem.count) for e in self.subset(problem.once, designs, samples, stream, smallest)
            ]

        def compute() -> tuple[Any, int]:
            rng = random_stream(self.seed, stream)
            estimates = subset_simulations(problem, designs, samples=samples, smallest=smallest, rng=rng)
            return [vars(estimate) for estimate in estimates], sum(estimate.calls for estimate in estimates)

        key = self._key(problem, designs, "subset", self.seed, stream, samples, smallest)
        return [Estimate.from_json(data) for data in self.remember(key, compute, len(designs))]

    def form(self, problem: Problem, design: Design) -> dict[str, FormResult]:
        """FORM for every mode; of a repeated problem, for one repeat."""
        if isinstance(problem, RepeatedProblem):
            return self.form(problem.once, design)
        if isinstance(problem, AnyOf):
            return of_the_whole(problem, self.form_by_branch(problem, design))

        def compute() -> tuple[Any, int]:
            analyses = form(problem, design).values()
            return [vars(analysis) for analysis in analyses], sum(analysis.calls for analysis in analyses)

        stored = self.remember(self._key(problem, [design], "form"), compute)
        return {data["mode"]: FormResult(**data) for data in stored}

    def form_by_branch(self, problem: ReliabilityProblem, design: Design) -> dict[int, dict[str, FormResult]]:
        """FORM for each branch that matters, by its number. A plain problem is its own only branch."""
        if not isinstance(problem, AnyOf):
            return {0: self.form(problem, design)}
        numbers = self.remember(self._key(problem, [design], "branches"), lambda: likely_branches(problem, design))
        return {number: self.form(problem.branches[number], design) for number in numbers}

    def _centres(self, problem: ReliabilityProblem, design: Design, rough: bool) -> Mapping[str, FormResult | Centres]:
        wants_form = not rough or problem.variables.dimension > MOST_VARIABLES
        if wants_form and not isinstance(problem, AnyOf):
            return self.form(problem, design)
        key = self._key(problem, [design])
        if key is None or key != self._last_centres[0]:  # a sample that proves too small is followed by a larger
            centres, calls = sampling_centres(problem, design)
            self.calls += calls
            self._last_centres = key, centres
        return self._last_centres[1]

    def importance(
        self,
        problem: Problem,
        centre: Design,
        designs: Sequence[Design],
        samples: int,
        stream: str,
        by_mode: bool = True,
        *,
        rough: bool = False,
    ) -> list[SystemEstimate]:
        """Importance sampling of several designs, about the design points of `centre`.

        `rough` points serve as well, and cost less where FORM is not wanted for itself.
        """
        if isinstance(problem, RepeatedProblem):
            return self._repeated_neighbours(problem, centre, designs, samples, stream, by_mode)

        def compute() -> tuple[Any, int]:
            rng, centres = random_stream(self.seed, stream), self._centres(problem, centre, rough)
            results = importance_samplings(problem, centre, designs, centres, samples=samples, by_mode=by_mode, rng=rng)
            return [result.to_json() for result in results], sum(result.system.calls for result in results)

        key = self._key(problem, [centre, *designs], "importance", self.seed, stream, samples, by_mode, rough)
        return [SystemEstimate.from_json(data) for data in self.remember(key, compute, len(designs))]

    def compared(
        self, members: Sequence[Problem], anchors: Sequence[Problem], design: Design, samples: int, stream: str
    ) -> list[float]:
        """The β of problems that differ a little, from one sample about the design points of a few `anchors`.

        They serve to rank the problems, and never to report one. A repeated problem is ranked by one repeat.
        """
        family, around = ([single_repeat(problem) for problem in problems] for problems in (members, anchors))
        keys = [[self._key(problem, [design]) for problem in problems] for problems in (family, around)]
        of_sample = None if None in keys[1] else [keys[1], self.seed, stream, samples]

        def compute() -> tuple[Any, int]:
            calls = 0
            if of_sample is None or self._last_shared is None or self._last_shared[0] != of_sample:
                shared = SharedSample.about(around, design, samples, random_stream(self.seed, stream))
                self._last_shared, calls = (of_sample, shared), shared.calls
            shared = self._last_shared[1]
            return [shared.beta(member, design) for member in family], calls + shared.weights.size * len(family)

        key = None if of_sample is None or None in keys[0] else ["compared", keys[0], of_sample]
        return list(self.remember(key, compute, len(family)))

    def _repeated(
        self,
        problem: RepeatedProblem,
        design: Design,
        once: Estimate,
        samples: int,
        stream: str,
        mode: str | None = None,
    ) -> Estimate:
        """From the estimate for one repeat: the system's, or that of one `mode`, which gets fewer samples."""
        lives = max(samples // _SAMPLES_A_LIFE // (4 if mode else 1), 256)

        def compute() -> tuple[Any, int]:
            analyses = {name: found for name, found in self.form(problem, design).items() if mode in (None, name)}
            own, rng = problem.single_mode(mode) if mode else problem, random_stream(self.seed, f"{stream} repeats")
            estimate = repeated_estimate(own, design, once, analyses, lives=lives, rng=rng)
            return vars(estimate), estimate.calls

        settings = problem.count, problem.persistent, mode, vars(once), self.seed, stream, lives
        return Estimate.from_json(self.remember(self._key(problem.once, [design], "repeated", *settings), compute))

    def repeats(self, problem: RepeatedProblem, design: Design, once: Estimate, samples: int) -> Estimate:
        """From an estimate for one repeat that is at hand."""
        return self._repeated(problem, design, once, samples, "assess")

    def _repeated_neighbours(
        self,
        problem: RepeatedProblem,
        centre: Design,
        designs: Sequence[Design],
        samples: int,
        stream: str,
        by_mode: bool,
    ) -> list[SystemEstimate]:
        """Each design takes the centre's effective number of repeats, so that differences stay sharp."""
        at_centre, *others = self.importance(problem.once, centre, [centre, *designs], samples, stream, by_mode)

        def count(once: Estimate, mode: str | None = None) -> float:
            return effective_count(once, self._repeated(problem, centre, once, samples, stream, mode), problem.count)

        whole, each = count(at_centre.system), {mode: count(once, mode) for mode, once in at_centre.modes.items()}
        return [
            SystemEstimate(
                independently(found.system, whole), {m: independently(found.modes[m], each[m]) for m in each}
            )
            for found in others
        ]

    def _repeated_assessment(
        self, problem: RepeatedProblem, design: Design, samples: int, stream: str, by_mode: bool
    ) -> Assessment:
        once = self.assess(problem.once, design, samples, stream, by_mode=by_mode)
        system = self._repeated(problem, design, once.system, samples, stream)
        modes = {
            mode: system if len(once.modes) == 1 else self._repeated(problem, design, estimate, samples, stream, mode)
            for mode, estimate in once.modes.items()
        }
        check = independently(once.subset_check, effective_count(once.system, system, problem.count))
        return Assessment(system, modes, once.form, check)

    def assess(
        self,
        problem: Problem,
        design: Design,
        samples: int = CONFIRMATION_SAMPLES,
        stream: str = "assess",
        *,
        by_mode: bool = True,
    ) -> Assessment:
        """Importance sampling, checked by subset simulation, which takes over where the first cannot be trusted."""
        if isinstance(problem, RepeatedProblem):
            return self._repeated_assessment(problem, design, samples, stream, by_mode)
        sampled = self.importance(problem, design, [design], samples, stream, by_mode)[0]
        return self.checked(problem, design, sampled, samples, stream)

    def checked(
        self, problem: ReliabilityProblem, design: Design, sampled: SystemEstimate, samples: int, stream: str
    ) -> Assessment:
        """The second half of `assess`, for its importance sample."""
        system = sampled.system
        check = self.subset(problem, [design], _CHECK_SAMPLES, f"{stream} check")[0]
        if not system.trusted or _disagree(system, check):
            check = self.subset(problem, [design], samples, f"{stream} recheck")[0]
            if not system.trusted:
                system = check
            elif _disagree(system, check):
                # Either method errs by missing a failure region, which raises β.
                system = min(system, check, key=lambda estimate: estimate.beta).warn(
                    N_(
                        "importance sampling gives β = {beta:.2f} and subset simulation {checked:.2f}, which is more "
                        "apart than their errors allow; the lower is reported",
                        beta=system.beta,
                        checked=check.beta,
                    )
                )
        modes = dict.fromkeys(problem.modes, system) if len(problem.modes) == 1 else dict(sampled.modes)
        for mode, estimate in modes.items():
            if not estimate.trusted and len(modes) > 1:
                modes[mode] = self.subset(problem.single_mode(mode), [design], 5 * _CHECK_SAMPLES, f"{stream} mode")[0]
        return Assessment(system, modes, self.form(problem, design), check)
