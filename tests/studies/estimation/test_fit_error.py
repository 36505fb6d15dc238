"""`sample_size`: β averaged over the error of the fit."""

import numpy as np
import pytest
from scipy import stats

from caissonopt import InputError, load_sea
from caissonopt.reliability import GEV, Gumbel, Lognormal, Normal, PoissonMaximum, Weibull
from oracle import Largest, Oracle, gumbel_fits
from studies.estimation.error import FitError
from studies.estimation.families import by_l_moments
from support import CHECKED_SEA, assess, codes, rows, sea_tables

NO_PASSAGE = {"first_passage": []}
ERRORS = np.linspace(-7, 7, 141)


def fitted_to(size, sea=CHECKED_SEA, table="waves"):
    return sea | {table: sea[table] | {"sample_size": size}}


def exceedance(error, value):
    """The chance of a year above a value, averaged over the error."""
    scores = np.linspace(-3, 9, 481)
    curves = error.true_value(error.annual.from_normal(scores), ERRORS[:, None])
    chances = [stats.norm.sf(np.interp(value, curve, scores)) for curve in curves]
    return np.average(chances, weights=stats.norm.pdf(ERRORS))


@pytest.mark.parametrize(("width", "annual", "life"), [(32, 2.30, 0.58), (40, 3.41, 2.26)])
def test_beta_with_a_fit_to_twenty_years(width, annual, life):
    row = assess(fitted_to(20), width, 1900, targets=NO_PASSAGE)
    assert (row["beta"], row["beta_by_period"]["life"]) == pytest.approx((annual, life), abs=0.03)
    assert "fit_error_counted" in codes(row)
    assert {code for code, level in codes(row).items() if level != "note"} <= {"foot_blocks_above_berm"}


@pytest.mark.parametrize(("size", "width"), [(None, 35.41), (10, 38.34), (20, 36.76), (40, 36.06)])
def test_the_width_that_a_short_record_needs(size, width):
    (row,) = rows(
        "optimize", [fitted_to(size)], targets=NO_PASSAGE | {"beta": 3}, design={"density": 1900}, effort=0.25
    )
    assert row["width_m"] == pytest.approx(width, rel=0.005)
    assert ("climate_taken_as_exact" in codes(row)) == (size is None)


def test_another_site_size_and_life_against_the_oracle():
    hs = {"distribution": "gumbel", "location": 3.5, "scale": 0.6}
    sea = {"name": "x", "section": {"depth": 16, "base_depth": 13, "freeboard": 4}, "waves": {"hs": hs, "period": 11}}
    a, b = gumbel_fits(np.random.default_rng(1).gumbel(size=(6000, 12)))
    row = assess(fitted_to(12, sea), 24, targets=NO_PASSAGE | {"service_life": 30})
    for period, years in (("annual", 1), ("life", 30)):
        heights = Largest(lambda x: -np.expm1(-np.exp(-(a + b * (x - 3.5) / 0.6))), years)
        assert row["beta_by_period"][period] == pytest.approx(Oracle(sea, heights=heights).beta(24, 2100), abs=0.03)


def test_closed_forms_students_t_and_the_lomax_tail():
    """A normal's next value follows Student's t, and an exponential's a Lomax distribution."""
    student = stats.t(9, scale=(11 / 9) ** 0.5).sf(4)
    assert exceedance(FitError(Normal(10, 1), 10), 14) == pytest.approx(student, rel=0.05)
    logarithmic = Lognormal(5, 1)
    assert exceedance(FitError(logarithmic, 10), logarithmic.from_normal(np.array(4.0))) == pytest.approx(
        student, rel=0.05
    )
    storms = FitError(PoissonMaximum(Weibull(0.8, 1, 3.0), 2.0), 30)
    assert exceedance(storms, 3 + 0.8 * 8) == pytest.approx(2 * 30.5 / 30 * (1 + 8 / 30) ** -30, rel=0.03)


@pytest.mark.parametrize(("size", "estimator"), [(10, "mle"), (10, "lmoments"), (400, "mle")])
def test_a_level_set_for_one_year_in_a_thousand_is_passed_that_often(size, estimator):
    from scipy.optimize import brentq

    error = FitError(Gumbel(0.0, 1.0), size, estimator)
    level = brentq(lambda value: exceedance(error, value) - 1e-3, 5, 20)
    samples = np.sort(np.random.default_rng(2).gumbel(size=(200_000 // size, size)))
    location, scale = gumbel_fits(samples) if estimator == "mle" else by_l_moments("gumbel", samples)[:2]
    assert stats.gumbel_r.sf(location + scale * level).mean() == pytest.approx(1e-3, rel=0.08)


@pytest.mark.parametrize(
    "annual",
    [Weibull(5, 4), Weibull(2, 1.5, 3), GEV(4, 0.7, -0.1), PoissonMaximum(Weibull(0.8, 1.2, 3), 3)],
    ids=["weibull2", "weibull3", "gev", "peaks"],
)
def test_every_family_is_rougher_for_a_short_record_and_tends_to_its_fit(annual):
    level = float(annual.isf(1e-3))
    short, long = (exceedance(FitError(annual, size), level) for size in (15, 100_000))
    assert short > 1.5e-3 and long == pytest.approx(1e-3, rel=0.05)


def test_a_weibulls_error_is_that_of_its_logarithm():
    samples = np.random.default_rng(3).weibull(4, (20_000, 12))
    a, b = gumbel_fits(-4 * np.log(samples))
    truth = np.exp(-np.exp(-(a - b * 4 * np.log(8 / 5)))).mean()
    assert exceedance(FitError(Weibull(5, 4), 12), 8) == pytest.approx(truth, rel=0.05)


def test_the_error_of_fitted_forces_lowers_beta_and_persists_through_a_life():
    sea, targets = sea_tables("gunsan"), NO_PASSAGE | {"modes": "overturning"}
    exact, fitted = (assess(fitted_to(size, sea, "forces"), 20, targets=targets, effort=0.5) for size in (None, 10))
    assert fitted["beta"] < exact["beta"] - 0.1
    assert exact["lifetime_pf"] == pytest.approx(1 - (1 - exact["pf"]) ** 50, rel=0.03)
    assert fitted["lifetime_pf"] < 0.8 * (1 - (1 - fitted["pf"]) ** 50)


def test_armour_counts_the_error_too():
    blocks = {"formula": "hudson", "safety_factor": 1.5}
    exact, fitted = (rows("armour", [fitted_to(size)], blocks=blocks, effort=0.25)[0] for size in (None, 10))
    assert fitted["pf_simulated"] > 1.3 * exact["pf_simulated"]
    assert fitted["beta_by_period"]["design_storm"] == exact["beta_by_period"]["design_storm"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"sample_size": 3}, "waves.sample_size: 3 should be greater than or equal to 5"),
        ({"estimator": "mle"}, "goes with sample_size"),
        ({"sample_size": 20, "hs": 5.0}, "waves.sample_size: needs a Gumbel"),
    ],
)
def test_a_sample_size_that_cannot_be_used_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        load_sea(CHECKED_SEA | {"waves": CHECKED_SEA["waves"] | changes})
