"""The first-order reliability method, for each mode.

    β = ± min |u| subject to g(u) = 0,   negative where the median state fails

The search starts from the origin and from wherever a fan of rays first crosses the limit state, so that it also
finds the other design points of a mode that has several. Newton's method takes all those starts together; one that
it cannot settle, as on a kink, goes to SLSQP.

Reference: A. M. Hasofer and N. C. Lind (1974), Journal of the Engineering Mechanics Division 100(1), 111-121.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import ndtr

from optimizer.branches import AnyOf
from optimizer.gaussian import Array
from optimizer.messages import N_
from optimizer.problem import Design, ReliabilityProblem
from optimizer.starts import FARTHEST as FARTHEST
from optimizer.starts import Start, find_starts, is_worth_following, likely_branches

_STEP = 1e-4
_CORNER_STEP, _NARROWEST_GAP, _CORNER_STEPS = 0.02, 2e-3, 12
_MOST_STARTS = 8
_PATIENCE, _MOST_EVALUATIONS = 20, 70  # of the gradient, in one descent


class _StalledError(Exception):
    """On a kink the solver goes on for hundreds of evaluations, within the width of its own differences."""


@dataclass(frozen=True)
class FormResult:
    """One mode's nearest design point.

    `sensitivities` are unit-length importance factors, positive for a variable whose growth brings failure.
    `points` holds every design point found, in standard normal space, nearest first. `curvature_error` estimates
    what the curvature there adds to β. If the search did not converge, the values describe the nearest point
    found on the limit state; `beta` is None if there was none. Such a point is `on_corner` if it is a true design
    point all the same, on a kink of the limit state.
    """

    mode: str
    beta: float | None
    converged: bool
    design_point: dict[str, float]
    sensitivities: dict[str, float]
    points: list[list[float]]
    curvature_error: float | None
    calls: int
    warnings: list[str]
    on_corner: bool = False
    branch: int = 0  # of an `AnyOf`, the one that all but `points` describe

    @property
    def pf(self) -> float | None:
        """Φ(−β)."""
        return None if self.beta is None else float(ndtr(-self.beta))


class _Surface:
    """One mode's margin, positive at the origin, with central differences from a single limit-state call."""

    def __init__(self, margin: Callable[[Array], Array], dimension: int) -> None:
        self.margin = margin
        self.calls = 0
        self._stencil = _STEP * np.hstack([np.zeros((dimension, 1)), np.eye(dimension), -np.eye(dimension)])
        self._last: tuple[bytes, float, Array] = (b"", 0.0, np.zeros(0))
        self._bend = 0.0  # how far the slopes on either side of that point differ

    def values(self, u: Array) -> Array:
        self.calls += u.shape[1]
        return self.margin(u)

    def linearize(self, u: Array) -> tuple[float, Array]:
        if self._last[0] != u.tobytes():
            g = self.values(np.clip(u, -FARTHEST, FARTHEST)[:, None] + self._stencil)
            ahead, behind = g[1 : u.size + 1], g[u.size + 1 :]
            self._last = u.tobytes(), float(g[0]), (ahead - behind) / (2 * _STEP)
            self._bend = float(np.linalg.norm(ahead + behind - 2 * g[0])) / _STEP
        return self._last[1:]

    def is_design_point(self, u: Array) -> bool:
        """Whether u is on a smooth part of the surface, with the surface's normal through the origin."""
        value, gradient = self.linearize(u)
        slope, distance = float(np.linalg.norm(gradient)), float(np.linalg.norm(u))
        if slope == 0 or abs(value) > 1e-4 * slope or distance >= FARTHEST or self._bend > 0.2 * slope:
            return False
        return bool(np.linalg.norm(u + distance * gradient / slope) <= 1e-2 * max(distance, 1.0))

    def _planes(self, points: Array) -> tuple[Array, Array]:
        """The values and the gradients at points in rows, from one call."""
        size = points.shape[1]
        g = self.values((points.T[:, :, None] + self._stencil[:, None, :]).reshape(size, -1)).reshape(len(points), -1)
        return g[:, 0], (g[:, 1 : size + 1] - g[:, size + 1 :]) / (2 * _STEP)

    def corner_near(self, u: Array) -> Array | None:
        """The design point on a kink near u, if there is one: the nearest point of the edge where two faces meet."""
        beside = u + 5 * _CORNER_STEP * np.vstack([np.eye(u.size), -np.eye(u.size)])
        gradients = self._planes(beside)[1]
        jumps = gradients[: u.size] - gradients[u.size :]
        across, gap = jumps[np.abs(jumps.diagonal()).argmax()], 5 * _CORNER_STEP
        for _ in range(_CORNER_STEPS):
            if np.linalg.norm(across) <= 1e-2 * np.linalg.norm(gradients[0]) or u.size < 2:
                return None
            sides = u + gap * np.array([[1], [-1]]) * across / np.linalg.norm(across)
            values, gradients = self._planes(sides)
            nearest = np.linalg.lstsq(gradients, (gradients * sides).sum(axis=1) - values, rcond=None)[0]
            moved, u, across = float(np.linalg.norm(nearest - u)), nearest, gradients[0] - gradients[1]
            if moved > 1:
                return None
            if gap == _NARROWEST_GAP and moved < _NARROWEST_GAP:
                return u if self.is_boundary(u) and self.is_corner(u) else None
            gap = max(min(gap, moved / 2), _NARROWEST_GAP)
        return None

    def is_corner(self, u: Array) -> bool:
        """Whether the way to the origin lies between the normals of the faces that meet at u."""
        from scipy.optimize import nnls

        beside = u + _CORNER_STEP * np.vstack([np.eye(u.size), -np.eye(u.size)])
        normals = self._planes(beside)[1].T
        return bool(nnls(normals, -u)[1] <= 1e-2 * max(float(np.linalg.norm(u)), 1.0))

    def is_boundary(self, u: Array) -> bool:
        """Whether the sign changes at u on the way out, as it does at a kink or a step too."""
        inside, outside = self.values(u[:, None] * np.array([0.998, 1.002]))
        return bool(inside > 0 >= outside)

    def descend(self, start: Array) -> Array:
        """A descent that is cut short goes on after all, unless it has reached a design point or a corner."""
        try:
            return self._descent(start, may_stall=True)
        except _StalledError as stalled:
            point = stalled.args[0]
        arrived = self.is_design_point(point) or (self.is_boundary(point) and self.is_corner(point))
        return point if arrived else self._descent(point, may_stall=False)

    def _descent(self, start: Array, *, may_stall: bool) -> Array:
        from scipy.optimize import minimize

        slope = np.linalg.norm(self.linearize(start)[1])
        if slope == 0:
            return start
        iterates, spent = [start], self.calls

        def watch(u: Array) -> None:
            iterates.append(u.copy())
            evaluations = (self.calls - spent) / self._stencil.shape[1]
            is_still = np.ptp(iterates[-3:], axis=0).max() < 10 * _STEP
            if np.isfinite(u).all() and (evaluations > _MOST_EVALUATIONS or (is_still and evaluations > _PATIENCE)):
                raise _StalledError(iterates[-1])

        constraint = {
            "type": "ineq",
            "fun": lambda u: -self.linearize(u)[0] / slope,
            "jac": lambda u: -self.linearize(u)[1] / slope,
        }
        options = {"maxiter": 40, "ftol": 1e-7}
        solver = {
            "method": "SLSQP",
            "constraints": constraint,
            "options": options,
            "callback": watch if may_stall else None,
        }
        found = minimize(lambda u: u @ u / 2, start, jac=np.copy, **solver)
        return np.asarray(found.x) if np.isfinite(found.x).all() else start

    def bisect(self, near: Array) -> Array:
        """The crossing on the ray through `near`, without gradients."""
        low, high = 0.0, min(1.5, FARTHEST / max(float(np.linalg.norm(near)), 1e-12))
        for _ in range(4):
            shares = np.linspace(low, high, 33)
            first = int(np.argmax(self.values(near[:, None] * shares[1:]) <= 0))
            low, high = shares[first], shares[first + 1]
        return near * high

    def curvature(self, u: Array) -> float:
        """Half the sum of the principal curvatures: the leading correction to β."""
        gradient = self.linearize(u)[1]
        tangents = np.linalg.qr(gradient[:, None], mode="complete")[0][:, 1:]
        if not tangents.size:
            return 0.0
        return float(self.values(u[:, None] + np.hstack([tangents, -tangents])).sum() / 2 / np.linalg.norm(gradient))


def _explore(surface: _Surface, start: Start) -> tuple[Array, bool] | None:
    """The point on the limit state that a start leads to, and whether it is a true design point."""
    if start.settled and surface.is_design_point(start.end):
        return start.end, True
    if (corner := surface.corner_near(start.end)) is not None:
        return corner, False
    point = surface.descend(start.point)
    if surface.is_design_point(point):
        return point, True
    crossings = (surface.bisect(near) for near in ([point, start.point] if start.on_ray else [point]))
    on_surface = [u for u in crossings if np.linalg.norm(u) < FARTHEST and surface.is_boundary(u)]
    return (min(on_surface, key=lambda u: float(u @ u)), False) if on_surface else None


def _search(surface: _Surface, starts: Sequence[Start]) -> list[tuple[Array, bool]]:
    """Distinct points on the limit state, nearest first, each with whether it is a true design point."""
    found: list[tuple[Array, bool]] = []
    explored, ends = 0, set()
    for start in starts:
        if start.end.tobytes() in ends:  # it followed a start that led to a design point
            continue
        nearest = min((math.sqrt(point @ point) for point, _ in found), default=math.inf)
        if (
            explored == _MOST_STARTS
            or nearest < 1e-9
            or not is_worth_following(math.sqrt(start.point @ start.point), nearest)
        ):
            break
        # A crossing behind the tangent plane of a known point belongs to that point, as does one that ends at it.
        is_behind = any(start.point @ point > 0.9 * (point @ point) for point, _ in found)
        is_at = any(np.linalg.norm(start.end - point) < 0.1 for point, smooth in found if smooth or not start.settled)
        if is_behind or is_at:
            continue
        explored += 1
        if (new := _explore(surface, start)) and all(
            np.linalg.norm(new[0] - other) > 0.3 or (new[1] and not settled) for other, settled in found
        ):
            found.append(new)
            ends |= {new[0].tobytes()} if new[1] else set()
    return sorted(found, key=lambda item: float(np.linalg.norm(item[0])) - 1e-2 * item[1])


def _describe(
    problem: ReliabilityProblem, mode: str, sign: float, surface: _Surface, found: list[tuple[Array, bool]]
) -> FormResult:
    if not found:
        message = N_("FORM found no point where {mode} changes between safe and failed", mode=mode)
        return FormResult(mode, None, False, {}, {}, [], None, surface.calls, [message])
    point, converged = found[0]
    beta = float(np.linalg.norm(point))
    toward_failure = sign * (-surface.linearize(point)[1] if converged else point)
    importance = np.linalg.solve(problem.variables.cholesky.T, toward_failure)
    importance /= max(float(np.linalg.norm(importance)), 1e-300)
    curvature = sign * surface.curvature(point) if converged else None

    warnings = []
    if curvature is None:
        warnings.append(
            N_("FORM did not converge for {mode}: the limit state has a kink or a step at its nearest point", mode=mode)
        )
    elif abs(curvature) > 0.05:
        warnings.append(
            N_(
                "FORM is inexact for {mode}: curvature changes β by about {curvature:+.2f}",
                mode=mode,
                curvature=curvature,
            )
        )
    rivals = sum(ndtr(-np.linalg.norm(other)) > 0.05 * ndtr(-beta) for other, _ in found)
    if rivals > 1:
        warnings.append(
            N_(
                "FORM is inexact for {mode}: it has at least {rivals} design points, and FORM counts one",
                mode=mode,
                rivals=rivals,
            )
        )
    on_corner = not converged and surface.is_corner(point)
    values: dict[str, Any] = problem.variables.transform(point[:, None])
    return FormResult(
        mode=mode,
        beta=sign * beta,
        converged=converged,
        design_point={name: float(np.ravel(values[name])[0]) for name in problem.variables.marginals},
        sensitivities=dict(zip(problem.variables.random_names, importance.tolist(), strict=True)),
        points=[other.tolist() for other, _ in found],
        curvature_error=curvature,
        calls=surface.calls,
        warnings=warnings,
        on_corner=on_corner,
    )


def of_the_whole(problem: AnyOf, by_branch: Mapping[int, Mapping[str, FormResult]]) -> dict[str, FormResult]:
    """For each mode, the analysis of its least reliable branch, with the design points of them all."""

    def merged(mode: str) -> FormResult:
        analyses = {number: own[mode] for number, own in by_branch.items()}
        betas = {number: math.inf if found.beta is None else found.beta for number, found in analyses.items()}
        least = min(betas, key=betas.__getitem__)
        on_its_side = [number for number, beta in betas.items() if (beta < 0) == (betas[least] < 0)]
        points = problem.in_the_whole({number: analyses[number].points for number in on_its_side})
        return replace(analyses[least], points=points, branch=least)

    return {mode: merged(mode) for mode in problem.modes}


def form(problem: ReliabilityProblem, design: Design = ()) -> dict[str, FormResult]:
    """The design points and sensitivities of every mode."""
    if isinstance(problem, AnyOf):
        numbers, _ = likely_branches(problem, design)
        return of_the_whole(problem, {number: form(problem.branches[number], design) for number in numbers})
    starts = find_starts(problem, design)

    def analyse(index: int, mode: str) -> FormResult:
        sign, own = float(starts.signs[index]), problem.single_mode(mode)
        surface = _Surface(lambda u: sign * own.margins(u, design)[0], problem.variables.dimension)
        surface.calls = starts.calls if index == 0 else 0
        return _describe(problem, mode, sign, surface, _search(surface, starts.by_mode[index]))

    return {mode: analyse(index, mode) for index, mode in enumerate(problem.modes)}
