"""How often designs from short records really fail, by the second implementation, against their target."""

from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
from joblib import Parallel, delayed
from scipy import stats

import caissonopt
from measuring import table
from oracle import Oracle, frozen
from studies.fitting.model import rank_correlation
from studies.fitting.ranking import Sample, choose, ranked_fits
from studies.running.study import Context
from support import CHECKED_SEA

RECORDS, TARGET, DENSITY, CORRELATION = 400, 3.0, 1900.0, 0.98
LOCATIONS_AND_SCALES = {
    "waves": {"hs": (5.0, 0.8)},
    "forces": {"horizontal": (1.9e6, 0.33e6), "uplift": (0.3e6, 0.05e6), "moment": (24e6, 4e6)},
}


def true_variables(route: str, shape: float) -> dict[str, dict]:
    pairs = LOCATIONS_AND_SCALES[route].items()
    return {
        name: {"distribution": "gev", "location": at, "scale": scale, "shape": shape} for name, (at, scale) in pairs
    }


@cache
def _truth(route: str, shape: float) -> Oracle:
    own = {"period": 13} if route == "waves" else {"correlation": CORRELATION}
    return Oracle({"section": CHECKED_SEA["section"], route: own | true_variables(route, shape)})


def fitted_table(route: str, shape: float, years: int, number: int, *, with_sample: bool = False) -> dict:
    """The table that `fit` writes for one record's annual maxima, with its own choice of family."""
    truth, rng = true_variables(route, shape), np.random.default_rng([years, number])
    matrix = np.where(np.eye(len(truth)) == 1, 1, CORRELATION)
    shares = stats.norm.cdf(np.linalg.cholesky(matrix) @ rng.standard_normal((len(truth), years)))
    samples = [Sample(name, frozen(spec).ppf(own)) for (name, spec), own in zip(truth.items(), shares, strict=True)]
    fits = choose(samples, [*map(ranked_fits, samples)], None, None)
    found = {sample.name: sample.table(fit.family, fit.parameters) for sample, fit in zip(samples, fits, strict=True)}
    found |= {"sample_size": years, "estimator": fits[0].method}
    if with_sample:
        listed = {sample.name: sample.fitted.tolist() for sample in samples}
        found["sample"] = listed.get("hs", listed)
    if route == "forces":
        return found | {"correlation": rank_correlation(np.array([sample.values for sample in samples])).tolist()}
    # A record shows the true relation of period to height, whatever its 50-year height comes to.
    return found | {"period": 13 * (frozen(found["hs"]).isf(0.02) / frozen(truth["hs"]).isf(0.02)) ** 0.63}


def searched_width(route: str, fitted: dict, seed: int) -> float:
    """By the package's own search; NaN where the record gave no design."""
    study = {
        "kind": "optimize",
        "seas": [{"name": "x", "section": CHECKED_SEA["section"], route: fitted}],
        "targets": {"beta": TARGET, "first_passage": []},
        "design": {"density": DENSITY, "width": [15, 120]},
    }
    try:
        width = caissonopt.load_study(study | {"effort": 0.25, "seed": seed}).sizing(Context()).found().width_m
    except caissonopt.InputError:
        return np.nan
    return np.nan if width is None else width


def _failure_ratio(route: str, shape: float, years: int, number: int, counted: bool) -> float:
    """NaN where the record gave no design."""
    try:
        fitted = fitted_table(route, shape, years, number)
    except caissonopt.InputError:
        return np.nan
    width = searched_width(route, fitted | ({} if counted else {"sample_size": None, "estimator": None}), number)
    return stats.norm.sf(_truth(route, shape).beta(width, DENSITY)) / stats.norm.sf(TARGET) if width > 0 else np.nan


def short_records(folder: Path) -> None:
    """Gumbel truths, and heavier-tailed ones."""

    def row(shape: float, route: str, years: int, counted: bool = True) -> list[object]:
        jobs = (delayed(_failure_ratio)(route, shape, years, number, counted) for number in range(RECORDS))
        ratios = np.array(Parallel(n_jobs=-1)(jobs))
        designed = ratios[np.isfinite(ratios)]
        mean = f"{designed.mean():.2f} ± {designed.std(ddof=1) / designed.size**0.5:.2f}"
        return [f"GEV {shape:g}" if shape else "Gumbel", route, years, "yes" if counted else "no", designed.size, mean]

    cases = [*product((0.0, 0.15), ("waves", "forces"), (10, 20, 40)), (0.0, "waves", 20, False)]
    table("Truth | Route | Years | Error counted | Designs | Failures over the target", (row(*case) for case in cases))
