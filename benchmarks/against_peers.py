"""caissonopt beside OpenTURNS and Pystra, with three modes."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, islice, product
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

import caissonopt
import peers
from measuring import BUSAN_SECTIONS, table, timed
from optimizer.evaluator import random_stream
from optimizer.subset import subset_simulation
from oracle import MODES, Oracle
from studies.seas.site import Site
from studies.structures.caisson.reliability import annual_problem
from support import sea_tables

Method = Callable[[int], tuple[float, float]]


def _compared(sea: str, folder: Path, others: dict[str, Method], ranges: Any) -> Iterator[list[object]]:
    """The methods take turns, so that a slow spell of the machine falls on them all. The first peer is the base."""
    geometry = caissonopt.load_sea(sea).site.geometry  # a harbour's is assumed, and so not in its tables
    section = {key: getattr(geometry, key) for key in ("depth", "base_depth", "berm_depth", "freeboard")}
    oracle = Oracle(sea_tables(sea) | {"section": section}, power=20)
    best = oracle.optimum(3.5, *ranges)

    def ours(seed: int, **targets: object) -> tuple[float, float]:
        cache = folder / f"{sea}-{seed}-{len(targets)}"
        (row,) = caissonopt.optimize(sea, 3.5, seed=seed, targets=targets, cache=cache).rows
        return row["width_m"], row["density_kg_m3"]

    ours(999)  # imports
    own: dict[str, Method] = {"caissonopt": ours, "caissonopt, β alone": partial(ours, first_passage=[])}
    runs: dict[str, list[Any]] = {name: [] for name in own | others}
    seeds = count(1)
    for turn, (peer, of_peer) in product(range(1, 6), others.items()):
        runs[peer].append(timed(of_peer, turn))
        for seed, (name, method) in product([*islice(seeds, 4)], own.items()):
            runs[name].append(timed(method, seed))
    base = np.mean([seconds for seconds, _ in runs[next(iter(others))]])
    for name, found in runs.items():
        times, designs = zip(*found, strict=True)
        weights = np.abs([100 * (oracle.weight(*design) / best - 1) for design in designs])
        betas = np.array([oracle.beta(*design) for design in designs])
        good = np.sum((weights <= 0.5) & (np.abs(betas - 3.5) <= 0.02))
        errors = f"{weights.max():.2f} %", f"{betas.min():.3f} to {betas.max():.3f}", f"{good} of {len(found)}"
        yield [name, f"{np.mean(times):.3g} s", f"{base / np.mean(times):.3g}", *errors]


def optimum(folder: Path) -> None:
    """A cold, confirmed optimum at β = 3.5, against the double loop. The truth is the second implementation's."""
    at_busan: dict[str, Method] = {
        "OpenTURNS double loop": partial(peers.double_loop, peers.printed),
        "The same, on our margins": partial(peers.double_loop, peers.smooth),
        "OpenTURNS SystemFORM in COBYLA": peers.system_form,
    }
    in_waves: dict[str, Method] = {"OpenTURNS double loop": partial(peers.double_loop, peers.printed_in_waves)}
    for sea, others, ranges in (
        ("busan", at_busan, ((30, 45), (1850, 2000))),
        ("pohang", in_waves, ((20, 45), (1800, 2100))),
    ):
        headers = "Mean time | Times the double loop's speed | Worst weight error | True β | Within 0.5 % and 0.02"
        table(f"{sea.capitalize()} | {headers}", _compared(sea, folder, others, ranges))


def subset(folder: Path) -> None:
    """Time × the mean squared relative error of Pf: the less, the more efficient."""
    problem, oracle = annual_problem(Site(caissonopt.load_sea("busan")), MODES), Oracle(sea_tables("busan"), power=21)

    def ours(design: tuple[float, float], samples: int, seed: int) -> float:
        return subset_simulation(problem, design, samples=samples, rng=random_stream(seed, "benchmark")).pf

    def cost(
        method: Callable[..., float], design: tuple[float, float], samples: int, seeds: int, truth: float
    ) -> tuple[float, float]:
        times, found = zip(*(timed(method, design, samples, seed) for seed in range(seeds)), strict=True)
        return float(np.median(times)), float(np.sqrt(np.mean((np.array(found) / truth - 1) ** 2)))

    def rows() -> Iterator[list[object]]:
        for target, design in BUSAN_SECTIONS.items():
            truth, more = stats.norm.sf(oracle.beta(*design)), 3 if target == 3.5 else 1
            for samples, name, peer, seeds in (
                (10_000, "OpenTURNS, printed", partial(peers.openturns_pf, peers.printed), 200 * more),
                (10_000, "OpenTURNS, our margins", partial(peers.openturns_pf, peers.smooth), 200 * more),
                (100_000, "OpenTURNS, printed", partial(peers.openturns_pf, peers.printed), 40 * more),
                (100_000, "OpenTURNS, our margins", partial(peers.openturns_pf, peers.smooth), 40 * more),
                (2_000, "Pystra, our margins", partial(peers.pystra_pf, peers.smooth), 10 * more),
            ):
                (time, error), (own_time, own_error) = (
                    cost(peer, design, samples, seeds, truth),
                    cost(ours, design, samples, 150 * more, truth),
                )
                ratio = time * error**2 / (own_time * own_error**2)
                found = f"{time:.3g} s, {error:.1%}", f"{own_time:.3g} s, {own_error:.1%}"
                yield [f"{stats.norm.isf(truth):.1f}", f"{samples:,}", name, seeds, *found, f"{ratio:.0f}"]

    table("β | Samples a level | Peer | Its seeds | Its time, error | Ours | Efficiency, ours over its", rows())
