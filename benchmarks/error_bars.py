"""Whether the error bars hold, and the optimizer on published problems."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from scipy import stats

import caissonopt
import known_problems as known
from caissonopt import reliability as r
from measuring import BUSAN_SECTIONS, table, timed
from oracle import MODES, Oracle
from studies.seas.site import Site
from studies.structures.caisson.direct import direct_problem, reported_estimates
from studies.structures.caisson.reliability import annual_problem
from support import sea_tables

SEEDS = 200

_DISTANCES = (0.03, 0.1)


def _covered(estimate: Callable[[np.random.Generator], r.Estimate], truth: float) -> str:
    found = [estimate(np.random.default_rng(seed)) for seed in range(SEEDS)]
    trusted = [e.interval[0] <= truth <= e.interval[1] for e in found if e.trusted]
    flagged = f"{SEEDS - len(trusted)} flagged"
    if len(trusted) < SEEDS / 4:
        return flagged
    return f"{np.mean(trusted):.1%}" + (f", {flagged}" if len(trusted) < SEEDS else "")


def coverage(folder: Path) -> None:
    """The share of unflagged 95 % intervals that hold the truth, over 200 seeds."""
    caisson, oracle = annual_problem(Site(caissonopt.load_sea("busan")), MODES), Oracle(sea_tables("busan"), power=23)
    cases = {
        f"Busan, β = {beta}": (caisson, BUSAN_SECTIONS[beta], stats.norm.sf(oracle.beta(*BUSAN_SECTIONS[beta])))
        for beta in BUSAN_SECTIONS
    }
    cases |= {name: (problem, (), pf) for name, (problem, pf) in known.public_problems().items()}

    def row(name: str, problem: r.ReliabilityProblem, design: tuple[float, ...], pf: float) -> list[str]:
        return [
            name,
            f"{pf:.3g}",
            _covered(lambda rng: r.subset_simulation(problem, design, rng=rng), pf),
            _covered(lambda rng: r.importance_sampling(problem, design, samples=16_384, rng=rng).system, pf),
            _covered(lambda rng: r.monte_carlo(problem, design, samples=100_000, rng=rng), pf),
        ]

    table(
        "Problem | Pf | Subset simulation | Importance sampling | Monte Carlo",
        (row(name, *case) for name, case in cases.items()),
    )


def direct(folder: Path) -> None:
    """The direct first-passage probabilities that a row only reports, over 200 seeds, against a second method."""

    def rows(sea: str, width: float, density: float) -> Iterator[list[object]]:
        site, design = Site(caissonopt.load_sea(sea)), [width, density]
        runs = [reported_estimates(site, _DISTANCES, design, r.Evaluator(seed), 1.0) for seed in range(SEEDS)]
        for distance in _DISTANCES:
            problem, found = direct_problem(site, distance), [run[distance] for run in runs]
            long = [
                r.subset_simulation(problem, design, samples=50_000, rng=np.random.default_rng(s)).pf for s in range(16)
            ]
            truth, mean = np.mean(long), np.mean([estimate.pf for estimate in found])
            holds = np.mean([estimate.interval[0] <= mean <= estimate.interval[1] for estimate in found])
            stated = np.median([(estimate.pf_se or 0.0) / mean for estimate in found])
            second = f"{truth:.3g} ± {stats.sem(long) / truth:.1%}"
            yield [sea, width, distance, second, f"{mean:.3g}", f"{stated:.1%}", f"{holds:.1%}"]

    sections = (
        ("kim-20", 21.71, 2100),
        ("kim-12", 20.83, 2100),
        ("jeju", 26, 2100),
        ("kim-12", 25, 2100),
        ("busan", 30, 1950),
    )
    headers = (
        "Sea | Width m | Distance m | Subset simulation | Mean reported | Stated error | Intervals that hold the mean"
    )
    table(headers, (row for section in sections for row in rows(*section)))


def designs(folder: Path) -> None:
    """Two published design problems through the public API, over 20 seeds."""

    def rows() -> Iterator[list[str]]:
        for name, problem, truth in (
            ("Youn and Choi, three constraints", known.three_constraints(), known.three_constraints_optimum()),
            ("Wu and others, cantilever", known.cantilever(), known.cantilever_optimum()),
        ):
            times, found = zip(*(timed(r.find_optimum, problem, r.Evaluator(seed)) for seed in range(20)), strict=True)
            objectives = [optimum.objective for optimum in found]
            yield [name, f"{truth:.4f}", f"{min(objectives):.4f} to {max(objectives):.4f}", f"{np.median(times):.2f} s"]

    table("Problem | Exact optimum | Found | Time", rows())
