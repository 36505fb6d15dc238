"""Marginal distributions, as maps to and from a standard normal score z = Φ⁻¹(F(x)).

Each map works on log-probabilities, so it keeps its precision far into both tails.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from optimizer.errors import ParameterError
from optimizer.gaussian import Array, log_hazard, normal_quadrature
from optimizer.messages import N_


def sd_from_cov(mean: float, cov: float) -> float:
    """The standard deviation for a coefficient of variation; positive for a negative mean too."""
    if mean == 0 or not cov > 0:
        raise ParameterError(
            "a coefficient of variation ({cov:g}) must be positive, with a non-zero mean ({mean:g})", cov=cov, mean=mean
        )
    return abs(mean) * cov


@dataclass(frozen=True)
class Distribution(ABC):
    """A scalar random variable. Subclasses give the two maps; the rest follows from them."""

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, Distribution):
                continue
            if math.isnan(value) or (math.isinf(value) and field.name not in ("lower", "upper")):
                raise ParameterError(
                    "{name}: {parameter} must be finite, not {value}",
                    name=N_(type(self).__name__),
                    parameter=field.name,
                    value=value,
                )
            object.__setattr__(self, field.name, float(value))
        self._check()

    def _check(self) -> None:  # noqa: B027 (a hook that some distributions do not need)
        """Raise ParameterError for parameters outside their range."""

    def _require_positive(self, *names: str) -> None:
        for name in names:
            if not getattr(self, name) > 0:
                raise ParameterError(
                    "{name}: {parameter} must be positive, not {value:g}",
                    name=N_(type(self).__name__),
                    parameter=name,
                    value=getattr(self, name),
                )

    @abstractmethod
    def from_normal(self, z: Array) -> Array:
        """The value whose normal score is z."""

    @abstractmethod
    def to_normal(self, x: Array) -> Array:
        """The normal score of x; infinite outside the support."""

    def score(self, x: ArrayLike) -> Array:
        """`to_normal` for any numbers, and silent at the ends of the support."""
        with np.errstate(divide="ignore", over="ignore"):
            return self.to_normal(np.asarray(x, dtype=float))

    def cdf(self, x: ArrayLike) -> Array:
        """P(X ≤ x)."""
        return ndtr(self.score(x))

    def sf(self, x: ArrayLike) -> Array:
        """P(X > x)."""
        return ndtr(-self.score(x))

    def ppf(self, probability: ArrayLike) -> Array:
        """The value that is not exceeded with this probability."""
        return self.from_normal(ndtri_exp(np.log(probability)))

    def isf(self, probability: ArrayLike) -> Array:
        """The value that is exceeded with this probability."""
        return self.from_normal(-ndtri_exp(np.log(probability)))

    def moments(self) -> tuple[float, float]:
        """The mean and the standard deviation, by quadrature."""
        nodes, weights = normal_quadrature()
        values = self.from_normal(nodes)
        mean = float(weights @ values)
        return mean, math.sqrt(weights @ (values - mean) ** 2)

    def key(self) -> list[Any]:
        """The family and its parameters, for a cache key."""
        values = (getattr(self, field.name) for field in fields(self))
        return [type(self).__name__, *(v.key() if isinstance(v, Distribution) else repr(v) for v in values)]


@dataclass(frozen=True)
class Fixed(Distribution):
    """A value with no scatter."""

    value: float

    def from_normal(self, z: Array) -> Array:
        return np.full(np.shape(z), self.value)

    def to_normal(self, x: Array) -> Array:
        return np.where(x >= self.value, np.inf, -np.inf)

    def moments(self) -> tuple[float, float]:
        return self.value, 0.0


@dataclass(frozen=True)
class Normal(Distribution):
    mean: float
    sd: float

    def _check(self) -> None:
        self._require_positive("sd")

    def from_normal(self, z: Array) -> Array:
        return self.mean + self.sd * z

    def to_normal(self, x: Array) -> Array:
        return (x - self.mean) / self.sd


def _log_normal_mass(lower: ArrayLike, upper: ArrayLike) -> Array:
    """ln(Φ(upper) − Φ(lower)), taken in whichever tail loses no digits."""
    a, b = np.asarray(lower, dtype=float), np.asarray(upper, dtype=float)
    high, low = log_ndtr(np.where(a > 0, -a, b)), log_ndtr(np.where(a > 0, -b, a))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(high > low, high + np.log(-np.expm1(low - high)), -np.inf)


@dataclass(frozen=True)
class TruncatedNormal(Distribution):
    """A normal variable cut to [lower, upper]; `mean` and `sd` are those before the cut."""

    mean: float
    sd: float
    lower: float = -math.inf
    upper: float = math.inf

    def _check(self) -> None:
        self._require_positive("sd")
        if not self.lower < self.upper:
            raise ParameterError(
                "TruncatedNormal: lower ({lower:g}) must be below upper ({upper:g})", lower=self.lower, upper=self.upper
            )

    def _limits(self) -> tuple[float, float, float]:
        a, b = (self.lower - self.mean) / self.sd, (self.upper - self.mean) / self.sd
        return a, b, float(_log_normal_mass(a, b))

    def from_normal(self, z: Array) -> Array:
        a, b, log_mass = self._limits()
        if -4 < a < 0 < b < 4:  # neither tail is reached, so plain probabilities lose nothing
            return np.clip(self.mean + self.sd * ndtri(ndtr(a) + math.exp(log_mass) * ndtr(z)), self.lower, self.upper)
        from_below = z <= 0 if a < 0 < b else np.full(np.shape(z), b <= 0)
        sign = np.where(from_below, 1.0, -1.0)
        edge = np.where(from_below, log_ndtr(a), log_ndtr(-b))
        score = sign * ndtri_exp(np.minimum(np.logaddexp(edge, log_mass + log_ndtr(sign * z)), 0.0))
        return np.clip(self.mean + self.sd * score, self.lower, self.upper)

    def to_normal(self, x: Array) -> Array:
        a, b, log_mass = self._limits()
        score = np.clip((x - self.mean) / self.sd, a, b)
        below, above = _log_normal_mass(a, score) - log_mass, _log_normal_mass(score, b) - log_mass
        return np.where(below < above, 1.0, -1.0) * ndtri_exp(np.minimum(below, above))


@dataclass(frozen=True)
class Lognormal(Distribution):
    """`mean` and `sd` are those of the variable itself, not of its logarithm."""

    mean: float
    sd: float

    def _check(self) -> None:
        self._require_positive("mean", "sd")

    def _log_moments(self) -> tuple[float, float]:
        variance = math.log1p((self.sd / self.mean) ** 2)
        return math.log(self.mean) - variance / 2, math.sqrt(variance)

    def from_normal(self, z: Array) -> Array:
        centre, spread = self._log_moments()
        return np.exp(centre + spread * z)

    def to_normal(self, x: Array) -> Array:
        centre, spread = self._log_moments()
        return (np.log(np.maximum(x, 0.0)) - centre) / spread


@dataclass(frozen=True)
class Gumbel(Distribution):
    """F = exp(−exp(−(x − location)/scale))."""

    location: float
    scale: float

    def _check(self) -> None:
        self._require_positive("scale")

    @classmethod
    def from_moments(cls, mean: float, sd: float) -> "Gumbel":
        """The Gumbel variable with this mean and standard deviation."""
        scale = sd * math.sqrt(6) / math.pi
        return cls(mean - np.euler_gamma * scale, scale)

    def from_normal(self, z: Array) -> Array:
        return self.location - self.scale * log_hazard(z)

    def to_normal(self, x: Array) -> Array:
        return ndtri_exp(-np.exp((self.location - x) / self.scale))


@dataclass(frozen=True)
class Weibull(Distribution):
    """F = 1 − exp(−((x − location)/scale)^shape)."""

    scale: float
    shape: float
    location: float = 0.0

    def _check(self) -> None:
        self._require_positive("scale", "shape")

    def from_normal(self, z: Array) -> Array:
        return self.location + self.scale * np.exp(log_hazard(-z) * (1 / self.shape))

    def to_normal(self, x: Array) -> Array:
        return -ndtri_exp(-((np.maximum(x - self.location, 0.0) / self.scale) ** self.shape))


@dataclass(frozen=True)
class GEV(Distribution):
    """F = exp(−(1 + shape (x − location)/scale)^(−1/shape)). A positive shape is a heavy tail (SciPy's c is −shape)."""

    location: float
    scale: float
    shape: float

    def _check(self) -> None:
        self._require_positive("scale")

    def from_normal(self, z: Array) -> Array:
        reduced = -log_hazard(z)
        if abs(self.shape) > 1e-100:
            reduced = np.expm1(np.minimum(self.shape * reduced, 300.0)) / self.shape
        return self.location + self.scale * reduced

    def to_normal(self, x: Array) -> Array:
        reduced = (x - self.location) / self.scale
        if abs(self.shape) > 1e-100:
            reduced = np.log1p(np.maximum(self.shape * reduced, -1.0)) / self.shape
        return ndtri_exp(-np.exp(-reduced))

    def moments(self) -> tuple[float, float]:
        mean, sd = super().moments()
        return (math.inf if self.shape >= 1 else mean), (math.inf if self.shape >= 0.5 else sd)


@dataclass(frozen=True)
class PoissonMaximum(Distribution):
    """The largest of a Poisson number of peaks: F = exp(−rate (1 − F_peak)). With no peak the value is 0."""

    peak: Distribution
    rate: float

    def _check(self) -> None:
        self._require_positive("rate")

    def from_normal(self, z: Array) -> Array:
        exceedance = np.exp(log_hazard(z)) / self.rate
        value = self.peak.isf(np.clip(exceedance, 5e-324, 1 - 1e-16))
        return np.where(exceedance < 1, np.maximum(value, 0.0), 0.0)

    def to_normal(self, x: Array) -> Array:
        return np.where(x < 0, -np.inf, ndtri_exp(-self.rate * self.peak.sf(x)))


@dataclass(frozen=True)
class MaximumOf(Distribution):
    """The largest of `count` independent values: F = F_one^count."""

    one: Distribution
    count: float

    def _check(self) -> None:
        self._require_positive("count")

    def from_normal(self, z: Array) -> Array:
        return self.one.from_normal(ndtri_exp(np.minimum(log_ndtr(z) / self.count, -1e-300)))

    def to_normal(self, x: Array) -> Array:
        return ndtri_exp(self.count * log_ndtr(self.one.to_normal(x)))


@dataclass(frozen=True)
class Mixture(Distribution):
    """A value of the `first` with the probability `share`, or else of the `second`. Its quantiles are interpolated."""

    first: Distribution
    second: Distribution
    share: float

    def _check(self) -> None:
        if not 0 < self.share < 1:
            raise ParameterError("Mixture: share must be between 0 and 1, not {share:g}", share=self.share)

    def from_normal(self, z: Array) -> Array:
        curve = _quantile_curve(self)
        return curve(np.clip(z, curve.x[0], curve.x[-1]))

    def to_normal(self, x: Array) -> Array:
        one, other = self.first.score(x), self.second.score(x)
        below, above = (
            np.logaddexp(math.log(self.share) + log_ndtr(side * one), math.log1p(-self.share) + log_ndtr(side * other))
            for side in (1, -1)
        )
        return np.where(below < above, 1, -1) * ndtri_exp(np.minimum(below, above))


@lru_cache(maxsize=64)
def _quantile_curve(mixture: Mixture) -> Any:
    """Through the quantiles of both parts, so that it is fine wherever either has any weight."""
    from scipy.interpolate import PchipInterpolator

    grid = np.concatenate([np.arange(-8, 8, 0.01), np.arange(8, 40, 0.1)])
    values = np.unique([part.from_normal(grid) for part in (mixture.first, mixture.second)])
    scores = mixture.score(values)
    values, scores = values[np.abs(scores) < 45], np.maximum.accumulate(scores[np.abs(scores) < 45])
    rising = np.append(True, np.diff(scores) > 1e-9)
    return PchipInterpolator(scores[rising], values[rising])


def truncated(distribution: Distribution, lower: float, upper: float) -> Distribution:
    """Any distribution cut to [lower, upper] and renormalized."""
    if not distribution.cdf(upper) > distribution.cdf(np.nextafter(lower, -np.inf)):
        raise ParameterError(
            "{distribution} has no values between {lower:g} and {upper:g}",
            distribution=distribution,
            lower=lower,
            upper=upper,
        )
    return distribution if isinstance(distribution, Fixed) else _Truncated(distribution, lower, upper)


@dataclass(frozen=True)
class _Truncated(Distribution):
    whole: Distribution
    lower: float
    upper: float

    def _scores(self) -> TruncatedNormal:
        return TruncatedNormal(0.0, 1.0, float(self.whole.score(self.lower)), float(self.whole.score(self.upper)))

    def from_normal(self, z: Array) -> Array:
        return self.whole.from_normal(self._scores().from_normal(z))

    def to_normal(self, x: Array) -> Array:
        return self._scores().to_normal(self.whole.to_normal(x))
