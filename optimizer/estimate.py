"""A failure probability with its error."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from scipy.special import ndtr, ndtri, stdtrit

from optimizer.errors import ParameterError
from optimizer.gaussian import normal_density
from optimizer.messages import N_

MAX_SAMPLE_VALUES = 200_000_000


@dataclass(frozen=True)
class Estimate:
    """Pf and β = −Φ⁻¹(Pf), with the standard error and a 95 % interval of Pf.

    Where no failure (or no survival) was seen, `pf` is 0 (or 1), `beta_se` is None, and `beta` is only a limit:
    `bound` says whether the true β lies "above" or "below" it. An estimate with `warnings` is not to be trusted.
    """

    pf: float
    beta: float
    beta_se: float | None
    interval: tuple[float, float]
    method: str
    calls: int
    bound: Literal["above", "below"] | None = None
    warnings: tuple[str, ...] = ()

    @property
    def pf_se(self) -> float | None:
        """The standard error of Pf."""
        return None if self.beta_se is None else self.beta_se * normal_density(self.beta)

    @property
    def trusted(self) -> bool:
        """Whether the estimator stands by the value and its error."""
        return not self.warnings

    def doubted(self, template: str, /, **values: Any) -> "Estimate":
        """With a warning that its method gives."""
        return self.warn(f"{self.method}: {N_(template, **values)}")

    def warn(self, *messages: str) -> "Estimate":
        """A copy with more warnings."""
        return replace(self, warnings=(*self.warnings, *messages))

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Estimate":
        """The inverse of `dataclasses.asdict` after a trip through JSON."""
        tuples: dict[str, Any] = {"interval": tuple(data["interval"]), "warnings": tuple(data["warnings"])}
        return cls(**data | tuples)


def from_tail(tail: float, cov: float, freedom: float, *, survival: bool, method: str, calls: int) -> Estimate:
    """From the probability of failure, or of `survival`, with its coefficient of variation and degrees of freedom."""
    tail = min(max(tail, 1e-300), 1 - 1e-16)
    beta = float(ndtri(tail)) * (1 if survival else -1)
    se = cov * tail / normal_density(beta)
    half = float(stdtrit(max(freedom, 1.0), 0.975)) * se
    interval = float(ndtr(-beta - half)), float(ndtr(-beta + half))
    return Estimate(1 - tail if survival else tail, beta, se, interval, method, calls)


def from_limit(limit: float, *, survival: bool, method: str, calls: int) -> Estimate:
    """For a run that saw no failure, or no `survival`, and so only shows its probability to be under `limit`."""
    limit = min(max(limit, 1e-300), 1 - 1e-16)
    beta = float(ndtri(limit))
    if survival:
        said = N_("every sample failed, so β is only known to be below {beta:.2f}", beta=beta)
        return Estimate(1.0, beta, None, (1 - limit, 1.0), method, calls, "below", (f"{method}: {said}",))
    said = N_("no sample failed, so β is only known to be above {value:.2f}", value=-beta)
    return Estimate(0.0, -beta, None, (0.0, limit), method, calls, "above", (f"{method}: {said}",))


_CERTAIN = N_("no variable is random, so failure is certain and β has no meaning")
_IMPOSSIBLE = N_("no variable is random, so failure is impossible and β has no meaning")


def exact(fails: Any) -> Estimate:
    """For a problem with no random variable."""
    limit = from_limit(0.0, survival=bool(fails), method="exact", calls=1)
    message = _CERTAIN if fails else _IMPOSSIBLE
    return replace(limit, interval=(limit.pf, limit.pf), warnings=(message,))


def check_samples(samples: int, fewest: int, dimension: int = 0) -> None:
    """Refuse a sample too small to give an error estimate, or too large to hold `dimension` values a point."""
    if samples < fewest:
        raise ParameterError(
            "{samples} samples are too few to estimate an error; use at least {fewest}", samples=samples, fewest=fewest
        )
    if samples * dimension > MAX_SAMPLE_VALUES:
        raise ParameterError(
            "{samples} samples of {dimension} variables pass the limit of {max_sample_values} values",
            samples=samples,
            dimension=dimension,
            max_sample_values=MAX_SAMPLE_VALUES,
        )
