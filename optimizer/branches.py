"""Failure in any of several branches: problems with the same modes, which share some of their variables.

    g = min g_i

Each branch has few variables, and their union many. So design points are searched for branch by branch, and sampling
is done on the whole.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.copula import RandomVector
from optimizer.distributions import Fixed, Normal
from optimizer.gaussian import Points
from optimizer.problem import Design, ReliabilityProblem

_MARK = "#"  # between the name of a branch's own variable and the branch's number


def _least_margins(sample: Sequence[tuple[ReliabilityProblem, Any]], design: Design) -> list[Any]:
    returned = (branch.limit_state(own, design) for branch, own in sample)
    by_branch = [rows if isinstance(rows, list | tuple) or np.ndim(rows) == 2 else [rows] for rows in returned]
    return [reduce(np.minimum, of_mode) for of_mode in zip(*by_branch, strict=True)]


@dataclass(frozen=True, kw_only=True)
class AnyOf(ReliabilityProblem):
    """Its own variables are standard normal. `rows` says which of them each branch takes for its own."""

    branches: tuple[ReliabilityProblem, ...]
    rows: tuple[NDArray[np.intp], ...]

    def for_sampling(self) -> "AnyOf":
        return replace(self, branches=tuple(branch.for_sampling() for branch in self.branches))

    def for_counting(self) -> "AnyOf":
        return replace(self, branches=tuple(branch.for_counting() for branch in self.branches))

    def single_mode(self, mode: str) -> "AnyOf":
        return replace(self, branches=tuple(branch.single_mode(mode) for branch in self.branches), modes=(mode,))

    def sample(self, u: Points) -> Any:
        return [(branch, branch.sample(u[rows])) for branch, rows in zip(self.branches, self.rows, strict=True)]

    def in_the_whole(self, points: Mapping[int, Sequence[Sequence[float]]]) -> list[list[float]]:
        """Points that are given by the number of their branch, in the space of the whole; nearest first."""
        found = []
        for number, own in points.items():
            placed = np.zeros((len(own), self.variables.dimension))
            placed[:, self.rows[number]] = np.reshape(own, (len(own), self.rows[number].size))
            found += placed.tolist()
        return sorted(found, key=np.linalg.norm)


def plain_name(name: str) -> str:
    """What a variable of the whole is called in its branch."""
    return name.partition(_MARK)[0]


def any_of(branches: Sequence[ReliabilityProblem], own: Collection[str]) -> ReliabilityProblem:
    """The variables named in `own` are independent from branch to branch. The others keep one score in them all."""
    if len(branches) == 1:
        return branches[0]
    names = [
        [f"{name}{_MARK}{number}" if name in own else name for name in branch.variables.random_names]
        for number, branch in enumerate(branches)
    ]
    whole = list(dict.fromkeys(name for of_branch in names for name in of_branch))
    keys = [[branch.key, branch.modes, branch.variables.key()] for branch in branches]
    return AnyOf(
        variables=RandomVector(dict.fromkeys(whole, Normal(0, 1)) or {"none": Fixed(0)}),
        limit_state=_least_margins,
        modes=branches[0].modes,
        key=None if any(branch.key is None for branch in branches) else ["any of", keys],
        scaled=all(branch.scaled for branch in branches),
        branches=tuple(branches),
        rows=tuple(np.array([whole.index(name) for name in of_branch], dtype=np.intp) for of_branch in names),
    )
