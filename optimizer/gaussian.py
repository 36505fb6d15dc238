"""The standard normal variable: quadrature, and fast forms of the two operations that dominate sampling."""

import math
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr

from optimizer.parabolas import Parabolas

Array: TypeAlias = NDArray[np.float64]
Singles: TypeAlias = NDArray[np.float32]
Points: TypeAlias = Array | Singles

_REACH = 8.0
_PIECES_PER_UNIT = 256


def normal_density(z: float) -> float:
    """φ(z)."""
    return math.exp(-z * z / 2) / math.sqrt(2 * math.pi)


@cache
def normal_quadrature() -> tuple[Array, Array]:
    """Nodes and weights for the mean of a smooth function of a standard normal variable."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(64)
    return nodes, weights / weights.sum()


def _exact_log_hazard(z: Array) -> Array:
    # Beyond z = 8, −ln Φ(z) equals Φ(−z) to rounding error, and the latter's logarithm never underflows.
    return np.where(z > _REACH, log_ndtr(-z), np.log(-log_ndtr(np.minimum(z, _REACH))))


@cache
def _hazard_table() -> Parabolas:
    return Parabolas(_exact_log_hazard, -_REACH, _REACH, int(2 * _REACH * _PIECES_PER_UNIT))


def log_hazard(z: Array) -> Array:
    """ln(−ln Φ(z)), the core of every extreme-value map. Long arrays are read from a table good to 1e-10."""
    return _exact_log_hazard(z) if np.size(z) < 128 else _hazard_table()(z)


def normal_noise(rng: np.random.Generator, shape: tuple[int, ...]) -> Singles:
    """Independent standard normal values by Box-Muller, which numpy vectorizes to several times the speed of its own.

    They are in single precision, and reach 6.7; sampling beyond that is done by shifting or chaining them.
    """
    size = math.prod(shape)
    half = (size + 1) // 2
    radius, angle = noise = (
        rng.integers(2**64, size=half, dtype=np.uint64).view(np.uint32).astype(np.float32).reshape(2, half)
    )
    radius += np.float32(0.5)
    radius *= np.float32(2.0**-32)
    np.log(radius, out=radius)
    radius *= np.float32(-2)
    np.sqrt(radius, out=radius)
    angle *= np.float32(2 * np.pi * 2.0**-32)
    cosine = np.cos(angle)
    np.sin(angle, out=angle)
    angle *= radius
    radius *= cosine
    return noise.reshape(-1)[:size].reshape(shape)
