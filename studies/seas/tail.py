"""The keys with which [waves] and [forces] say how they were fitted, and the error of the fit that follows."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, Protocol

import numpy as np
from pydantic import Field, ValidatorFunctionWrapHandler, WrapValidator

from optimizer.distributions import Distribution
from optimizer.errors import ParameterError
from studies.errors import InputError
from studies.estimation.error import FitError
from studies.estimation.evidence import Samples, populations_of
from studies.estimation.plausible import Estimator
from studies.estimation.posterior import ShapePrior
from studies.estimation.tails import PRIORS, OpenTail
from studies.inputs.schema import Schema, Within, refusal, validate
from studies.text.language import N_

TailName = Literal["unknown", "typhoon", "as_fitted"]

TAIL_NAMES: tuple[TailName, ...] = ("as_fitted", "unknown", "typhoon")
FIT_KEYS = ("sample_size", "estimator", "tail", "sample")
FEWEST_VALUES, MOST_VALUES = 5, 100_000

_MOST_STRETCH = 2.0  # of a sample, for it to be that of its distribution


class TailShape(Schema):
    """A normal prior for the shape of the tail."""

    mean: Annotated[float, Within(-0.5, 0.5)]
    sd: Annotated[float, Within(0.001, 0.3)]


def _name_or_shape(value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
    """Says what is wrong with the form that was meant, and not with both."""
    if isinstance(value, dict):
        return validate(TailShape, value)
    if not isinstance(value, TailShape) and value not in TAIL_NAMES:
        raise InputError('should be "unknown", "typhoon", "as_fitted", or a shape such as {{ mean = 0.1, sd = 0.1 }}')
    return handler(value)


def _as_samples(sample: Sequence[Any]) -> Samples:
    lists = sample if sample and isinstance(sample[0], list) else [sample]
    return tuple(tuple(values) for values in lists)


def _usable_sample(value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
    try:
        sample = handler(value)
    except ValueError:
        raise InputError("should be a list of numbers, or for two populations a list of two such lists") from None
    for values in _as_samples(sample):
        if not FEWEST_VALUES <= len(values) <= MOST_VALUES or not 0 < min(values) < max(values) < 1e12:
            raise InputError(
                "needs {fewest} to {most:,} values above zero, which are not all alike",
                fewest=FEWEST_VALUES,
                most=MOST_VALUES,
            )
    return sample


Tail = Annotated[TailName | TailShape, WrapValidator(_name_or_shape)]
SampleValues = Annotated[list[float] | list[list[float]], WrapValidator(_usable_sample)]
SampleSize = Annotated[
    int, Field(ge=FEWEST_VALUES, le=MOST_VALUES, description="how many maxima, or storm peaks, were fitted")
]

ON_THE_TAIL = 'for β: "unknown", "typhoon", "as_fitted", or a prior of the shape'
ON_THE_SAMPLE = "for the tail: the maxima that were fitted, or the peaks' excesses over their threshold"


class FittedTable(Protocol):
    """[waves], one of its sectors, or [forces]."""

    @property
    def sample_size(self) -> int | None: ...
    @property
    def estimator(self) -> Estimator | None: ...
    @property
    def tail(self) -> TailName | TailShape | None: ...


def prior_of(tail: TailName | TailShape | None) -> ShapePrior | None:
    """None where the family is taken as it was fitted."""
    return ShapePrior(tail.mean, tail.sd) if isinstance(tail, TailShape) else PRIORS.get(tail or "as_fitted")


def _check_sample(error: FitError, samples: Samples) -> None:
    if len(samples) != len(populations_of(error.fitted)):
        raise refusal([("sample", N_("should be two lists for a mixture, and one list for any other distribution"))])
    with np.errstate(all="ignore"):
        stretches = [each.stretch for each in error.aligned]
    if not all(1 / _MOST_STRETCH <= stretch <= _MOST_STRETCH for stretch in stretches):
        problem = N_(
            "is not what this distribution was fitted to, for their scatters are over twofold apart; check its unit, "
            "give storm peaks as their excesses over the threshold, or leave it out"
        )
        raise refusal([("sample", problem)])


def _check_nothing_needs_a_size(table: FittedTable, sample: Sequence[Any] | None) -> None:
    if prior_of(table.tail):
        problem = N_(
            "goes with sample_size, for how far a tail may stray depends on the length of the record; give the number "
            'of maxima or storm peaks behind the distribution, or set it to "as_fitted"'
        )
        raise refusal([("tail", problem)])
    if table.estimator or sample:
        raise refusal([("estimator" if table.estimator else "sample", N_("goes with sample_size"))])


def fit_error(annual: Distribution, table: FittedTable, sample: Sequence[Any] | None) -> FitError | None:
    """Of one of a table's variables; raises InputError if the table's keys do not go with its distribution."""
    if table.sample_size is None:
        _check_nothing_needs_a_size(table, sample)
        return None
    prior, samples = prior_of(table.tail), _as_samples(sample) if sample else None
    error = FitError(annual, table.sample_size, table.estimator or "mle", OpenTail(prior, samples) if prior else None)
    try:
        _ = error.family
    except ParameterError as reason:
        raise refusal([("sample_size", str(reason))]) from None
    if prior and samples:
        _check_sample(error, samples)
    return error
