"""Newton's method for design points, from many starts at once.

    u + λ ∇g(u) = 0,   g(u) = 0

Every start of every mode takes its step in the same limit-state call, with the Hessian of g by differences. A call
costs about as much for a few hundred points as for one, so this is many times quicker than a solver for each start.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array

MOST_VARIABLES = 16  # beyond which the Hessian's points cost more than they save

_STEP = 2e-3
_FIRST_REACH, _LEAST_REACH = 1.5, 0.02
_LEAST_CURVATURE = 0.05  # of the distance along the surface; so that a saddle or a ridge is left, not sought


@cache
def _pairs(dimension: int) -> tuple[NDArray[np.intp], ...]:
    return tuple(np.triu_indices(dimension, 1))


@cache
def _stencil(dimension: int) -> Array:
    """The centre, a step either way along each axis, and a step along each pair of axes; one a column."""
    axes, (first, second) = np.eye(dimension), _pairs(dimension)
    return _STEP * np.hstack([np.zeros((dimension, 1)), axes, -axes, axes[:, first] + axes[:, second]])


def _derivatives(g: Array, dimension: int) -> tuple[Array, Array]:
    """Gradients and Hessians, from a row of the stencil's values for each point."""
    centre, ahead = g[:, :1], g[:, 1 : dimension + 1]
    behind, pairs = g[:, dimension + 1 : 2 * dimension + 1], g[:, 2 * dimension + 1 :]
    (first, second), along = _pairs(dimension), np.arange(dimension)
    hessian = np.empty((len(g), dimension, dimension))
    hessian[:, along, along] = ahead + behind - 2 * centre
    hessian[:, first, second] = hessian[:, second, first] = pairs - ahead[:, first] - ahead[:, second] + centre
    return (ahead - behind) / (2 * _STEP), hessian / _STEP**2


def _steps(u: Array, g: Array, gradient: Array, hessian: Array) -> Array:
    """Onto the surface along its normal, and along it towards the origin; one a row."""
    slope = np.sqrt((gradient * gradient).sum(axis=1))
    normal, identity = (gradient / slope[:, None])[:, :, None], np.eye(u.shape[1])
    multiplier = np.maximum(-(u * gradient).sum(axis=1) / slope**2, 0.0)
    lagrangian = identity + multiplier[:, None, None] * hessian
    across = normal @ normal.transpose(0, 2, 1)
    tangential, onto = identity - across, -(g / slope)[:, None, None] * normal
    curvatures, axes = np.linalg.eigh(tangential @ lagrangian @ tangential + across)
    pull = axes.transpose(0, 2, 1) @ (tangential @ (u[:, :, None] + lagrangian @ onto))
    along = axes @ (pull / np.maximum(np.abs(curvatures), _LEAST_CURVATURE)[:, :, None])
    return (onto - along)[:, :, 0]


def newton_points(
    margins: Callable[[Array], Array],
    starts: Array,
    modes: NDArray[np.intp],
    farthest: float,
    tolerance: float,
    most_steps: int,
) -> tuple[Array, NDArray[np.bool_]]:
    """Where each start, a row, ends, and whether its last step was within the `tolerance`.

    On a kink it is not, but it ends near it. `margins` gives a row for each mode, positive at the origin, for points in
    columns; `modes` are the starts' rows.
    """
    u, (count, dimension) = starts.copy(), starts.shape
    stencil, last = _stencil(dimension), np.zeros_like(starts)
    reach, settled, moving = np.full(count, _FIRST_REACH), np.zeros(count, dtype=bool), np.arange(count)
    for _ in range(most_steps):
        if not moving.size:
            break
        points = (u[moving].T[:, :, None] + stencil[:, None, :]).reshape(dimension, -1)
        g = margins(points).reshape(-1, moving.size, stencil.shape[1])[modes[moving], np.arange(moving.size)]
        gradient, hessian = _derivatives(g, dimension)
        has_slope = np.abs(gradient).max(axis=1) > 1e-60
        moving = moving[has_slope]
        step = _steps(u[moving], g[has_slope, 0], gradient[has_slope], hessian[has_slope])
        length = np.sqrt((step * step).sum(axis=1))
        turns_back = (step * last[moving]).sum(axis=1) < -0.5 * length * np.linalg.norm(last[moving], axis=1)
        reach[moving] = np.where(turns_back, 0.4 * reach[moving], reach[moving])
        last[moving] = step * np.minimum(1, reach[moving] / np.maximum(length, 1e-300))[:, None]
        u[moving] = np.clip(u[moving] + last[moving], -farthest, farthest)
        settled[moving] = length < tolerance
        moving = moving[~settled[moving] & (reach[moving] > max(_LEAST_REACH, tolerance))]
    return u, settled
