"""The direct first-passage probability: that any wave of the 50-year storm slides the caisson beyond a distance.

With one period a storm only the highest wave matters, and its height has F = (1 − exp(−2 (H/Hs)²))^N.
"""

from dataclasses import astuple, replace
from typing import Any

import numpy as np
from scipy.special import log_ndtr

from limitstates.sliding import Pulse, overload, sliding_distance, wave_pulse
from optimizer.copula import RandomVector
from optimizer.distributions import Normal
from optimizer.estimate import Estimate
from optimizer.evaluator import Evaluator
from optimizer.problem import Design, ReliabilityProblem
from studies.caisson import PHYSICS_REVISION
from studies.caisson.rows import DirectEntry
from studies.caisson.storms import height_limit, load_factors, storm_factors
from studies.seas.site import Site

_REPORT_SAMPLES = 60_000
_NEGLIGIBLE = 1e-6


def sliding_key(site: Site) -> list[Any]:
    """Everything about a site, beside its waves, that the sliding model depends on."""
    return ["sliding", PHYSICS_REVISION, astuple(site.geometry), site.sliding.waves_per_storm, site.breaking_limit]


def direct_problem(site: Site, distance: float, waves: int | None = None) -> ReliabilityProblem:
    """The five-variable limit state, over the whole storm or over its first `waves` waves."""
    geometry, storm, count = site.geometry, site.storm, waves or site.sliding.waves_per_storm

    def prepare(x: dict[str, Any]) -> tuple[Any, Pulse]:
        hs = storm.hs * x["hs_factor"]
        exceedance = np.maximum(-np.expm1(log_ndtr(x["highest_wave_score"]) / count), 1e-300)
        height = np.minimum(hs * np.sqrt(-0.5 * np.log(exceedance)), height_limit(site, hs, storm.ts))
        pulse = wave_pulse(geometry, height, storm.ts, hs, storm.angle, *load_factors(x))
        return x["friction"], pulse

    def limit_state(sample: tuple[Any, Pulse], design: Design) -> Any:
        (friction, pulse), (width, density) = sample, design
        # The distance grows about as the cube of the overload, and is zero below it. This margin keeps one slope.
        moved = np.cbrt(sliding_distance(geometry, width, density, friction, pulse) / distance)
        return 1 - moved - 8 * np.minimum(overload(geometry, width, density, friction, pulse), 0)

    variables = RandomVector({"highest_wave_score": Normal(0, 1), **storm_factors(site)})
    key = [sliding_key(site), storm.hs, storm.ts, storm.angle, distance, count]
    return ReliabilityProblem(variables, limit_state, ("direct_first_passage",), prepare, key)


def direct_estimate(problem: ReliabilityProblem, design: Design, evaluator: Evaluator, effort: float) -> Estimate:
    """The probability for one design, by subset simulation: a small run, and a large one where it matters."""
    small = evaluator.subset(problem, [design], 2000, "direct", _NEGLIGIBLE / 10)[0]
    if min(small.interval[1], 1 - small.interval[0]) < _NEGLIGIBLE:
        return replace(small, warnings=())  # however poor the estimate, it is far from any allowance
    samples = _REPORT_SAMPLES if small.interval[1] > 100 * _NEGLIGIBLE else _REPORT_SAMPLES / 10
    return evaluator.subset(problem, [design], int(samples * effort), "direct report", _NEGLIGIBLE / 100)[0]


def direct_name(distance: float) -> str:
    """The name of the check, and of the constraint, on the direct probability."""
    return f"direct_first_passage:{distance:g}m"


def direct_entry(distance: float, estimate: Estimate, allowed: float | None) -> DirectEntry:
    """One item of a row's `direct_first_passage`."""
    return DirectEntry(
        distance_m=distance,
        probability=estimate.pf,
        probability_se=estimate.pf_se,
        upper_limit=estimate.interval[1],
        allowed=allowed,
    )
