"""What a reader must be told about the error of a fit, and about its tail."""

from collections.abc import Iterator, Mapping

from studies.estimation.error import FitError, predictive
from studies.estimation.evidence import has_own_shape
from studies.text.remarks import Remark, phrase, remark

_RARE_YEARS = 1000
_MOST_MOVED = 0.01  # a sample's rare value, by rounding alone
_LIGHTER, _FAR_HEAVIER = 0.95, 1.4  # than the plain fit: at the rare value, and at the 50-year one


def _on_the_sample(table: str, errors: Mapping[str, FitError]) -> Iterator[Remark]:
    """On a sample that is missing, or that no longer agrees with its distribution."""
    error = next(iter(errors.values()))
    assert error.tail is not None
    if error.tail.samples is None:
        tells = has_own_shape(error.fitted, peaks=error.is_of_peaks)
        yield remark("shape_from_fit" if tells else "shape_from_prior", inputs=[f"{table}.tail"])
        return
    inputs = [f"{table}.sample"]
    if (count := sum(map(len, error.tail.samples))) != error.size:
        yield remark("sample_reweighted", inputs=inputs, count=count, size=error.size)
    moves = [(each.move, name) for name, own in errors.items() for each in own.aligned]
    move, name = max(moves, key=lambda pair: abs(pair[0]))
    if abs(move) > _MOST_MOVED:
        yield remark("sample_follows", inputs=inputs, what=phrase(f"{table}.{name}"), move=move)


def tail_remarks(table: str, errors: Mapping[str, FitError]) -> Iterator[Remark]:
    """For the variables of a table whose tail has a prior. The first speaks for them all."""
    name, error = next(iter(errors.items()))
    assert error.tail is not None
    inputs, what = [f"{table}.tail"], phrase("height" if name == "hs" else f"{table}.{name}")
    at_50, rare = (predictive([error], years) / float(error.annual.isf(1 / years)) for years in (50, _RARE_YEARS))
    shapes = [phrase("shape", mean=shape.mean, sd=shape.sd) for shape in error.shapes()]
    facts = {"size": error.size, "mean": error.tail.prior.mean, "sd": error.tail.prior.sd, "years": _RARE_YEARS}
    yield remark("tail_counted", inputs=inputs, shapes=shapes, what=what, ratio=rare, **facts)
    if rare < _LIGHTER and has_own_shape(error.fitted, peaks=error.is_of_peaks):
        yield remark("tail_under_fit", inputs=inputs, what=what, ratio=rare, years=_RARE_YEARS)
    if at_50 > _FAR_HEAVIER:
        yield remark("tail_far_over_fit", inputs=inputs, what=what, ratio=at_50)
    yield from _on_the_sample(table, errors)


def fit_remarks(table: str, errors: Mapping[str, FitError], *, is_used: bool) -> Iterator[Remark]:
    """Shown where the study depends on the fit's error, or would if that were known."""
    error, inputs = next(iter(errors.values()), None), [f"{table}.sample_size"]
    if error is None:
        yield remark("climate_taken_as_exact", inputs=inputs)
    elif error.tail is None:
        yield remark("fit_error_counted", inputs=inputs, size=error.size)
    elif is_used:  # otherwise its posterior is not worth working out
        yield from tail_remarks(table, errors)
