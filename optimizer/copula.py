"""Random variables joined by a Gaussian copula, and the Nataf conversion from Pearson correlations.

    x_i = F_i⁻¹(Φ(z_i)),   z = L u,   L Lᵀ = R,   u independent standard normal

Reference: P.-L. Liu and A. Der Kiureghian (1986), Probabilistic Engineering Mechanics 1(2), 105-112.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from optimizer.distributions import Distribution, Fixed
from optimizer.errors import ParameterError
from optimizer.gaussian import Array, Points, normal_quadrature


def correlation_matrix(correlation: ArrayLike, size: int) -> Array:
    """A checked matrix, from a matrix or from one number for every pair."""
    try:
        matrix = np.array(correlation, dtype=float)
    except ValueError:
        raise ParameterError("the correlation must be one number or a {size} x {size} matrix", size=size) from None
    if matrix.ndim == 0:
        matrix = np.where(np.eye(size) == 1, 1.0, matrix)
    if matrix.shape != (size, size):
        raise ParameterError("the correlation must be one number or a {size} x {size} matrix", size=size)
    if not np.all(np.abs(matrix) <= 1):
        raise ParameterError("every correlation must lie between -1 and 1")
    if np.abs(matrix - matrix.T).max() > 1e-9 or matrix.diagonal().min() < 1 - 1e-9:
        raise ParameterError("the correlation matrix must be symmetric, with ones on its diagonal")
    smallest = np.linalg.eigvalsh(matrix)[0]
    if smallest < 1e-12:
        raise ParameterError(
            "the correlation matrix is not positive definite (smallest eigenvalue {smallest:.3g}): make the "
            "pairs consistent with one another, and write 0.9999 for a perfect correlation",
            smallest=smallest,
        )
    return matrix


def pearson_correlation(first: Distribution, second: Distribution, parameter: float) -> float:
    """The Pearson correlation that a Gaussian-copula parameter gives two marginals."""
    nodes, weights = normal_quadrature()
    (mean1, sd1), (mean2, sd2) = first.moments(), second.moments()
    partner = second.from_normal(parameter * nodes[:, None] + math.sqrt(1 - parameter**2) * nodes)
    return float((weights * (first.from_normal(nodes) - mean1)) @ (partner - mean2) @ weights / (sd1 * sd2))


def _copula_parameter(first: Distribution, second: Distribution, pearson: float) -> float:
    from scipy.optimize import brentq

    if not math.isfinite(first.moments()[1] * second.moments()[1]):
        raise ParameterError("a Pearson correlation needs finite variances; give the copula parameter instead")
    lowest, highest = pearson_correlation(first, second, -1.0), pearson_correlation(first, second, 1.0)
    if not lowest < pearson < highest:
        raise ParameterError(
            "a Pearson correlation of {pearson:g} cannot occur between these distributions; they allow "
            "{lowest:.5f} to {highest:.5f}",
            pearson=pearson,
            lowest=lowest,
            highest=highest,
        )
    return float(brentq(lambda r: pearson_correlation(first, second, r) - pearson, -1.0, 1.0, xtol=1e-12))


def nataf(marginals: Sequence[Distribution], pearson: ArrayLike) -> Array:
    """The Gaussian-copula matrix under which the marginals have these Pearson correlations."""
    matrix = correlation_matrix(pearson, len(marginals))
    for i, j in combinations(range(len(marginals)), 2):
        if matrix[i, j] != 0 and not isinstance(marginals[i], Fixed) and not isinstance(marginals[j], Fixed):
            matrix[i, j] = matrix[j, i] = _copula_parameter(marginals[i], marginals[j], matrix[i, j])
    return correlation_matrix(matrix, len(marginals))


class RandomVector:
    """Named variables. `correlation` is the copula parameter: one number, or a matrix in the order of the names."""

    def __init__(self, marginals: Mapping[str, Distribution | float], correlation: ArrayLike = 0.0) -> None:
        if not marginals:
            raise ParameterError("a random vector needs at least one variable")
        self.marginals = {name: m if isinstance(m, Distribution) else Fixed(m) for name, m in marginals.items()}
        self._fixed = {name: m.value for name, m in self.marginals.items() if isinstance(m, Fixed)}
        self.random_names = tuple(name for name in self.marginals if name not in self._fixed)
        random = [index for index, name in enumerate(self.marginals) if name not in self._fixed]
        self.correlation = correlation_matrix(correlation, len(self.marginals))[np.ix_(random, random)]
        self.cholesky = np.linalg.cholesky(self.correlation)
        self._independent = np.array_equal(self.correlation, np.eye(len(random)))

    @property
    def dimension(self) -> int:
        """How many variables have any scatter."""
        return len(self.random_names)

    def transform(self, u: Points) -> dict[str, Any]:
        """Physical values for standard normal points, one a column. A fixed variable is a plain number."""
        z = np.asarray(u, dtype=float) if self._independent else self.cholesky @ u
        values = {name: self.marginals[name].from_normal(row) for name, row in zip(self.random_names, z, strict=True)}
        return values | self._fixed

    def for_sampling(self) -> "RandomVector":
        """What may stand in for it where many points are sampled."""
        return self

    def for_counting(self) -> "RandomVector":
        """What may stand in for it where failures are only counted."""
        return self.for_sampling()

    def key(self) -> list[Any]:
        """Everything that decides the distribution, for a cache key."""
        return [[[name, m.key()] for name, m in self.marginals.items()], self.correlation.tolist()]
