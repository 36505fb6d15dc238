"""The least of several polynomials: a surrogate for a function that is smooth but for the kinks between its branches.

Its variables are in two groups. The `major` ones take a high degree; the `minor` ones act mildly, and may be many.
A branch is fitted closely where it is the least, and elsewhere only well enough to stay above the others.
"""

from dataclasses import dataclass
from functools import cache
from math import comb

import numpy as np
from numpy.typing import NDArray

from surrogates.polynomial import Array

# The degree in the major variables that goes with each degree in the minor ones, from the richest form down.
_FORMS = ((5, 3, 2, 0), (5, 3, 1), (5, 2, 0))
_MOST_TERMS = 230
_FEWEST_WINS = 0.01  # the share of the points at which a branch must be the least, to be kept
_GREATEST_GAP = 0.5
_LOOSENESS = 0.15  # a branch may miss by this share of its gap above the least


def _monomials(points: Array, degree: int) -> Array:
    """A row for each monomial, lowest degrees first, and a column for each point."""
    variables = len(points)
    terms, done = np.empty((comb(variables + degree, degree), points.shape[1])), 1
    terms[0] = 1.0
    for own in range(degree):
        lower = done  # where the monomials of this degree end; the last so many have only the later variables
        for later, variable in zip(range(variables, 0, -1), points, strict=True):
            count = comb(later + own - 1, own)
            np.multiply(terms[lower - count : lower], variable, out=terms[done : done + count])
            done += count
    return terms


def _kept(major: int, minor: int, form: tuple[int, ...]) -> NDArray[np.bool_]:
    """Which products of a minor and a major monomial the form has."""
    kept = np.zeros((comb(minor + len(form) - 1, minor), comb(major + form[0], major)), dtype=bool)
    for minor_degree, major_degree in enumerate(form):
        kept[: comb(minor + minor_degree, minor), : comb(major + major_degree, major)] = True
    return kept


@cache
def _form(major: int, minor: int) -> tuple[int, ...]:
    return next((form for form in _FORMS if _kept(major, minor, form).sum() <= _MOST_TERMS), _FORMS[-1])


def term_count(major: int, minor: int) -> int:
    """The coefficients of one branch, for so many variables of each group."""
    return int(_kept(major, minor, _form(major, minor)).sum())


@dataclass(frozen=True, eq=False)
class LeastOf:
    """The axes of `coefficients` are branch, minor monomial and major monomial. Beyond its box a variable is held."""

    major: int
    lower: Array
    upper: Array
    coefficients: Array

    @property
    def degree(self) -> int:
        """In the major variables."""
        return _form(self.major, self.lower.size - self.major)[0]

    def terms(self, points: Array) -> tuple[Array, Array]:
        """The minor and the major monomials."""
        lower, upper, form = self.lower[:, None], self.upper[:, None], _form(self.major, len(points) - self.major)
        scaled = ((2 * points - (lower + upper)) / (upper - lower)).clip(-1.0, 1.0)
        return _monomials(scaled[self.major :], len(form) - 1), _monomials(scaled[: self.major], form[0])

    def __call__(self, points: Array) -> Array:
        """The values at points in columns, whose first rows are the major variables."""
        minor, major = self.terms(points)
        by_minor = (self.coefficients.reshape(-1, len(major)) @ major).reshape(len(self.coefficients), *minor.shape)
        return np.asarray(np.einsum("bmn,mn->bn", by_minor, minor).min(axis=0))


def fit_least_of(points: Array, major: int, branches: Array, tolerance: Array) -> LeastOf:
    """Fit `branches`, which have a row each and may be infinite, at points in columns. Each point has a `tolerance`."""
    least, minor = branches.min(axis=0), len(points) - major
    if not np.isfinite(least).all() or points.shape[1] <= term_count(major, minor):
        raise ValueError("a fit needs more points than terms, and a finite branch at each")
    kept = _kept(major, minor, _form(major, minor))
    box = LeastOf(major, points.min(axis=1), points.max(axis=1) + 1e-12, np.zeros(0))
    minor_terms, major_terms = box.terms(points)
    terms = (minor_terms[:, None] * major_terms)[kept].T

    wins = np.bincount(branches.argmin(axis=0), 1 / tolerance, len(branches)) / (1 / tolerance).sum()
    gaps = np.minimum(branches[wins >= _FEWEST_WINS] - least, _GREATEST_GAP)
    gaps -= gaps.min(axis=0)  # where a branch that was dropped is the least, the nearest stands in for it
    coefficients = np.zeros((len(gaps), *kept.shape))
    for own, gap in zip(coefficients, gaps, strict=True):
        weights = 1 / (tolerance + _LOOSENESS * gap)
        own[kept] = np.linalg.lstsq(terms * weights[:, None], (least + gap) * weights, rcond=1e-10)[0]
    return LeastOf(major, box.lower, box.upper, coefficients)
