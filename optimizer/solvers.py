"""Minimizing a cheap model of a design problem: pymoo over the whole cube, and SciPy to polish."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

import numpy as np

from optimizer.gaussian import Array

# For points in rows: a row of the objective, of order one, then a row for each constraint's slack.
CheapModel: TypeAlias = Callable[[Array], Array]

TOLERANCE = 1e-7

_STEP = 1e-6
_NEARLY_FEASIBLE = 0.05  # of a slack; from there the descent regains feasibility by itself
_MOST_DESCENTS = 3
_CANDIDATES, _PARENTS = 200, 6  # for each variable


def _best(points: Array, values: Array) -> Array:
    worst = values[1:].min(axis=0)
    feasible = worst >= -TOLERANCE
    return points[np.where(feasible, values[0], np.inf).argmin() if feasible.any() else worst.argmax()]


def best_of(model: CheapModel, points: Array) -> Array:
    """The feasible point of least objective, or else the least infeasible."""
    return _best(points, model(points))


def pymoo_problem(model: CheapModel, dimension: int, objectives: int = 1) -> Any:
    """The model as a pymoo problem on the unit cube; its first `objectives` rows are minimized."""
    from pymoo.config import Config
    from pymoo.core.problem import Problem

    Config.warnings["not_compiled"] = False  # it would go to standard output

    class Cube(Problem):
        def _evaluate(self, points: Array, out: dict[str, Array], *_: Any, **__: Any) -> None:
            values = model(points)
            out["F"], out["G"] = values[:objectives].T, -values[objectives:].T

    constraints = len(model(np.zeros((1, dimension)))) - objectives
    return Cube(n_var=dimension, n_obj=objectives, n_ieq_constr=constraints, xl=0.0, xu=1.0)


def global_search(model: CheapModel, population: Array, seed: int, *, evolve: bool = True) -> Array:
    """A few generations of a genetic algorithm: enough to choose the basin, which is all that polishing needs.

    The model is cheap beside a generation, so the first is the best of `population` and of many more points. Unless
    it is to `evolve`, the best of those is the answer.
    """
    dimension = population.shape[1]
    candidates = np.vstack([population, np.random.default_rng(seed).random((_CANDIDATES * dimension, dimension))])
    values = model(candidates)
    ranked = np.lexsort((values[0], np.maximum(-values[1:].min(axis=0), TOLERANCE)))
    if not evolve:
        return np.asarray(candidates[ranked[0]])
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.optimize import minimize

    first = candidates[ranked[: _PARENTS * dimension]]
    algorithm = GA(pop_size=len(first), sampling=first, eliminate_duplicates=False)
    result = minimize(
        pymoo_problem(model, dimension),
        algorithm,
        ("n_gen", max(2, 3 * (dimension - 1) - 1)),
        seed=seed,
        copy_algorithm=False,
    )
    return best_of(model, result.pop.get("X"))


@cache
def _stencil(dimension: int) -> Array:
    """The centre, and a step along each axis; one a row."""
    return np.eye(dimension + 1, dimension, -1)


def linearize(model: CheapModel, point: Array) -> tuple[Array, Array]:
    """The model's values and their gradients, in rows, by differences that stay in the cube."""
    steps = np.where(point > 0.5, -_STEP, _STEP)
    values = model(point + _stencil(point.size) * steps)
    return values[:, 0], (values[:, 1:] - values[:, :1]) / steps


def polish(model: CheapModel, start: Array, lower: Array, upper: Array) -> Array:
    """The local optimum within a box; where no point is feasible, the one whose worst slack is greatest."""
    from scipy.optimize import minimize

    last: dict[bytes, tuple[Array, Array]] = {}
    size = upper - lower

    def at(scaled: Array) -> tuple[Array, Array]:
        if (key := scaled.tobytes()) not in last:
            values, gradients = linearize(model, lower + size * scaled.clip(0, 1))
            last[key] = values, gradients * size
        return last[key]

    def solve(objective: Any, gradient: Any, first: Array, slacks: Any, jacobian: Any) -> Array:
        bounds = [(0, 1)] * start.size + [(None, None)] * (first.size - start.size)
        constraint = {"type": "ineq", "fun": slacks, "jac": jacobian}
        options = {"ftol": 1e-8, "maxiter": 60}
        found = minimize(
            objective, first, jac=gradient, method="SLSQP", bounds=bounds, constraints=constraint, options=options
        )
        scaled = np.fmax(found.x[: start.size], 0.0)  # also for a NaN
        return np.where(scaled > 1 - 1e-7, upper, np.where(scaled < 1e-7, lower, lower + size * scaled))

    def descended(point: Array) -> Array:
        first = (point - lower) / size
        scale = max(float(np.linalg.norm(at(first)[1][0])), 1e-12)
        return solve(
            lambda y: at(y)[0][0] / scale,
            lambda y: at(y)[1][0] / scale,
            first,
            lambda y: at(y)[0][1:],
            lambda y: at(y)[1][1:],
        )

    def is_feasible(point: Array) -> bool:
        return bool(model(point[None])[1:].min() >= -TOLERANCE)

    start = np.clip(start, lower, upper)
    worst = at((start - lower) / size)[0][1:].min()
    if -_NEARLY_FEASIBLE < worst < -TOLERANCE and is_feasible(found := descended(start)):
        return found
    if worst < -TOLERANCE:
        # Raise the worst slack, held in a last variable, until it is clearly positive or can rise no more.
        found = solve(
            lambda y: -y[-1],
            lambda y: -np.eye(y.size)[-1],
            np.append((start - lower) / size, worst),
            lambda y: np.append(at(y[:-1])[0][1:], 0.01) - y[-1],
            lambda y: np.pad(np.pad(at(y[:-1])[1][1:], ((0, 1), (0, 0))), ((0, 0), (0, 1)), constant_values=-1),
        )
        start = best_of(model, np.array([found, start]))
        if not is_feasible(start):
            return start
    for _ in range(_MOST_DESCENTS):
        found = descended(start)
        values = model(both := np.array([found, start]))
        if values[1:, 0].min() >= -TOLERANCE:
            return _best(both, values)
        # SLSQP may end just outside a curved constraint. The way there is not lost: go on from its last feasible point.
        start = best_of(model, found + (start - found) * 0.5 ** np.arange(24)[:, None])
    return start
