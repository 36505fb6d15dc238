"""The design points that matter, and what each is in an engineer's words."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from scipy.special import log_ndtr

from optimizer.copula import RandomVector
from optimizer.form import FormResult
from optimizer.gaussian import Array
from studies.seas.site import Site
from studies.structures.caisson.reliability import FIT_ERROR, true_values
from studies.structures.caisson.return_periods import period_and_factors
from studies.structures.caisson.rows import DesignPoint
from studies.text.language import N_
from studies.text.remarks import Phrase, Remark, fill, phrase, remark

MATTERS_FROM = 0.05  # of the probability at the mode's likeliest point

_CAUSE_FROM = 0.1  # of β²
_WAVE, _LOAD = ("small_wave", "great_wave"), ("light_load", "heavy_load")
_ANNUAL = ("hs", "horizontal", "uplift", "moment")
_CAUSES = {  # for a variable below its median, and above it
    **dict.fromkeys((*_ANNUAL, "height_factor"), _WAVE),
    **dict.fromkeys(("horizontal_factor", "uplift_factor"), _LOAD),
    **dict.fromkeys((name + FIT_ERROR for name in _ANNUAL), ("calmer_than_fitted", "rougher_than_fitted")),
    "weight_factor": ("light_caisson", "heavy_caisson"),
    "friction": ("low_friction", "high_friction"),
    "water_depth": ("low_water", "high_water"),
    "mound": ("weak_mound", "strong_mound"),  # a strength goes by the first word of its name
    "subsoil": ("weak_subsoil", "strong_subsoil"),
}


def _causes(variables: RandomVector, u: Array) -> list[str]:
    """The one or two things that are most unusual at a point of standard normal space."""
    shares: dict[str, float] = defaultdict(float)
    for name, own, score in zip(variables.random_names, u, variables.cholesky @ u, strict=True):
        causes = _CAUSES.get(name) or _CAUSES[name.partition("_")[0]]
        shares[causes[int(score > 0)]] += own**2
    first, *others = sorted(shares, key=lambda cause: -shares[cause])
    return [first, *(cause for cause in others[:1] if shares[cause] > _CAUSE_FROM * (u @ u))]


def _in_words(causes: Sequence[str]) -> Phrase:
    return phrase(causes[0]) if len(causes) == 1 else phrase("both", first=phrase(causes[0]), second=phrase(causes[1]))


def description_of(causes: Sequence[str]) -> str:
    """What makes a design point fail, as a message."""
    return fill(N_("{causes}"), {"causes": _in_words(causes)})


def _of_mode(site: Site, variables: RandomVector, analysis: FormResult) -> Iterator[DesignPoint]:
    points = np.array(analysis.points)
    distances = np.linalg.norm(points, axis=1)
    odds = np.exp(log_ndtr(-distances) - log_ndtr(-distances[0]))
    for u, distance, odd in zip(points, distances, odds, strict=True):
        if odd < MATTERS_FROM:
            continue
        physical, causes = true_values(site, variables.transform(u[:, None])), _causes(variables, u)
        values = {name: float(np.ravel(physical[name])[0]) for name in variables.marginals}
        years, factors = period_and_factors(site, analysis.mode, values)
        yield DesignPoint(
            mode=analysis.mode,
            causes=causes,
            description=description_of(causes),
            beta_form=math.copysign(distance, analysis.beta or 0.0),
            share=odd / odds.sum(),
            return_period_years=years,
            load_factors=factors,
            values=values,
        )


def design_points(site: Site, variables: RandomVector, analyses: Mapping[str, FormResult]) -> list[DesignPoint]:
    """Mode by mode, the likeliest first."""
    return [point for analysis in analyses.values() if analysis.points for point in _of_mode(site, variables, analysis)]


def rival_remarks(points: Sequence[DesignPoint], mode: str) -> Iterator[Remark]:
    """On a mode that has several. Its return period misleads if a rival's is over twice as long."""
    own = [point for point in points if point.mode == mode]
    if len(own) < 2:
        return
    periods = [point.return_period_years or math.inf for point in own]
    described = [
        phrase("design_point", causes=_in_words(point.causes), years=float(f"{years:.3g}"))
        if years < math.inf
        else _in_words(point.causes)
        for point, years in zip(own, periods, strict=True)
    ]
    # The likeliest is named apart, so that rows in which the rivals change places are not merged.
    yield remark(
        "design_points",
        "caution" if max(periods) > 2 * periods[0] else "note",
        mode=mode,
        first=described[0],
        others=described[1:],
    )
