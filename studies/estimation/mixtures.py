"""The year's largest value from several independent populations of storms.

The yearly rates at which they pass a level add up: −ln F(x) = Σ rate exp(−((x − threshold)/scale)^shape).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import exprel

from limitstates import Values
from optimizer.gaussian import Array

_STEPS = 6


class Storms(NamedTuple):
    """Weibull peaks over a threshold, at a yearly rate. Each number may be a column of plausible ones."""

    rate: Values
    threshold: Values
    scale: Values
    shape: Values

    def log_rate_above(self, level: Array) -> Array:
        """The logarithm of the number of peaks a year above a level."""
        return np.log(self.rate) - (np.maximum(level - self.threshold, 0) / self.scale) ** self.shape

    def level(self, log_rate: Array) -> Array:
        """The level that is passed at this rate; −∞ if the storms are fewer."""
        hazard = np.log(self.rate) - log_rate
        return np.where(hazard > 0, self.threshold + self.scale * np.maximum(hazard, 0) ** (1 / self.shape), -np.inf)


def pareto_rise(shape: Values, log_rarity: Array) -> Array:
    """By how many scales a generalized Pareto level rises, as it becomes exp(`log_rarity`) times rarer."""
    return log_rarity * exprel(shape * log_rarity)


class ParetoStorms(NamedTuple):
    """Generalized Pareto peaks over a threshold, at a yearly rate; in columns of plausible numbers."""

    rate: Array
    threshold: float
    scale: Array
    shape: Array

    def log_rate_above(self, level: Array) -> Array:
        """The logarithm of the number of peaks a year above a level; far below zero beyond an end point."""
        shape = np.where(np.abs(self.shape) < 1e-9, 1e-9, self.shape)
        bent = shape * np.maximum(level - self.threshold, 0) / self.scale
        return np.log(self.rate) - np.log(np.maximum(1 + bent, 1e-300)) / shape

    def level(self, log_rate: Array) -> Array:
        """The level that is passed at this rate; −∞ if the storms are fewer."""
        rarity = np.log(self.rate) - log_rate
        return np.where(rarity > 0, self.threshold + self.scale * pareto_rise(self.shape, rarity), -np.inf)


def joint_level(populations: Sequence[Storms | ParetoStorms], log_rate: Array) -> Array:
    """The level that two populations together pass at this rate; the lower threshold if even that is rarer.

    It lies between the levels that either alone passes at that rate and at half of it. The logarithm of the joint rate
    is nearly straight there, but for a corner at each threshold, so a few steps of the secant find it.
    """
    first, second = populations
    floor = np.minimum(first.threshold, second.threshold)

    def miss(level: Array) -> Array:
        return np.logaddexp(first.log_rate_above(level), second.log_rate_above(level)) - log_rate

    low, high = (
        np.maximum(np.maximum(first.level(rate), second.level(rate)), floor)
        for rate in (log_rate, log_rate - np.log(2))
    )
    corner = np.clip(np.maximum(first.threshold, second.threshold), low, high)
    low, high = np.where(miss(corner) > 0, (corner, high), (low, corner))
    at_low, at_high = miss(low), miss(high)
    for _ in range(_STEPS):
        level = low + (high - low) * np.clip(at_low / np.maximum(at_low - at_high, 1e-300), 0, 1)
        found = miss(level)
        low, at_low, high, at_high = np.where(found > 0, (level, found, high, at_high), (low, at_low, level, found))
    return level
