"""What a reader must be told about the error of a fit, and about its tail."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from studies.estimation.error import FitError, predictive
from studies.estimation.evidence import has_own_shape
from studies.seas.compass import bearing_in_words
from studies.seas.site import Site
from studies.seas.tail import FittedTable, prior_of
from studies.text.remarks import Remark, phrase, remark

_RARE_YEARS = 1000
_DESIGN_POINTS = (200, _RARE_YEARS)  # years, between which those of usual targets lie
_MOST_MOVED = 0.01  # a sample's rare value, by rounding alone
_LIGHTER, _FAR_HEAVIER = 0.95, 1.4  # than the tail as fitted, with its error; than the plain 50-year value


def _on_the_sample(table: str, errors: Mapping[str, FitError]) -> Iterator[Remark]:
    """On a sample that is missing, or that no longer agrees with its distribution."""
    error, inputs = next(iter(errors.values())), [f"{table}.sample_size", f"{table}.sample"]
    assert error.tail is not None
    if error.tail.samples is None:
        tells = has_own_shape(error.fitted, peaks=error.is_of_peaks)
        yield remark("shape_from_fit" if tells else "shape_from_prior", inputs=inputs)
        return
    if (count := sum(map(len, error.tail.samples))) != error.size:
        yield remark("sample_reweighted", inputs=inputs, count=count, size=error.size)
    moves = [(each.move, name) for name, own in errors.items() for each in own.aligned]
    move, name = max(moves, key=lambda pair: abs(pair[0]))
    if abs(move) > _MOST_MOVED:
        yield remark("sample_follows", inputs=inputs, what=phrase(f"{table}.{name}"), move=move)


def _on_the_tail(table: str, name: str, error: FitError) -> Iterator[Remark]:
    """On what a prior on its shape does to one variable."""
    assert error.tail is not None
    inputs, what = [f"{table}.sample_size", f"{table}.tail"], phrase("height" if name == "hs" else f"{table}.{name}")
    at_50, rare = (predictive([error], years) / float(error.annual.isf(1 / years)) for years in (50, _RARE_YEARS))
    yield remark(
        "tail_counted",
        inputs=inputs,
        size=error.size,
        mean=error.tail.prior.mean,
        sd=error.tail.prior.sd,
        shapes=[phrase("shape", mean=shape.mean, sd=shape.sd) for shape in error.shapes()],
        what=what,
        ratio=rare,
        years=_RARE_YEARS,
    )
    as_fitted = replace(error, tail=None)
    ratio, years = min((predictive([error], years) / predictive([as_fitted], years), years) for years in _DESIGN_POINTS)
    if ratio < _LIGHTER:
        yield remark("tail_under_fit", inputs=inputs, what=what, ratio=ratio, years=years)
    if at_50 > _FAR_HEAVIER:
        yield remark("tail_far_over_fit", inputs=inputs, what=what, ratio=at_50)


def fit_remarks(table: str, errors: Mapping[str, FitError]) -> Iterator[Remark]:
    """For a study that depends on the error of a table's fits, or would if it were known. The first speaks for all."""
    inputs = [f"{table}.sample_size"]
    if not errors:
        yield remark("climate_taken_as_exact", inputs=inputs)
        return
    name, error = next(iter(errors.items()))
    if error.tail is None:
        yield remark("fit_error_counted", inputs=inputs, size=error.size)
    else:
        yield from (*_on_the_tail(table, name, error), *_on_the_sample(table, errors))


def _on_a_climate(site: Site) -> Iterator[Remark]:
    return fit_remarks("waves", {"hs": site.climate_error} if site.climate_error else {})


def _on_a_sector(site: Site, direction: float) -> Iterator[Remark]:
    """Its cautions name it. Its notes are the same for all sectors that are alike, and so are shown once."""
    tail, bearing = site.climate_error and site.climate_error.tail, bearing_in_words(direction)
    if site.waves and site.waves.sample and not tail:
        yield remark("sector_sample_idle", bearing=bearing)
    for found in _on_a_climate(site):
        if found.level != "note":
            yield remark("of_a_sector", inputs=found.inputs, bearing=bearing, text=found.said())
        elif tail and found.code == "tail_counted":
            yield remark("sector_tails_counted", inputs=found.inputs, mean=tail.prior.mean, sd=tail.prior.sd)
        else:
            yield found


def climate_fit_remarks(site: Site) -> Iterator[Remark]:
    """On the fit of its wave climate, or of each sector."""
    for each in site.sectors:
        yield from _on_a_climate(each) if each.direction is None else _on_a_sector(each, each.direction)


def _heaviness(table: FittedTable | None) -> float:
    """A high value of the shape that its prior allows. Any prior counts as heavier than none."""
    prior = prior_of(table.tail) if table else None
    return prior.mean + prior.sd if prior else -math.inf


def idle_tail_remarks(site: Site) -> Iterator[Remark]:
    """For a study that depends on the tail behind β, where the other of [waves] and [forces] has a heavier one."""
    tails = {"forces": _heaviness(site.sea.forces), "waves": max(_heaviness(each.waves) for each in site.sectors)}
    source, idle = ("forces", "waves") if site.load_source == "forces" else ("waves", "forces")
    if tails[idle] > tails[source]:
        key, other = f"{source}.tail", f"{idle}.tail"
        inputs = [key, other, f"{source}.sample_size"]
        yield remark("heavier_tail_idle", inputs=inputs, idle=phrase(other), what=phrase(key), key=key)
