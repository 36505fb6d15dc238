"""What is shown to compare: the two routes, the families, the steps between targets, and the economic β."""

import tomllib

import numpy as np
import pytest
from scipy import optimize, stats

import caissonopt
from caissonopt import InputError
from caissonopt.views import views
from oracle import Oracle
from support import CHECKED_SEA, SECTION, codes, command, record_text, rows, synthetic_record

PRICES = {"concrete_price": 300.0, "fill_price": 15.0}
QUICK = {"effort": 0.25, "design": {"density": 1900, "width": [15, 60]}}
RECORD = [("r.csv", record_text(*synthetic_record([4, 5, 4.4, 6, 5.2, 4.8, 7, 5.5, 4.6, 5.8], 12)).encode())]


def run(targets, **keys):
    study = {"kind": "optimize", "seas": [CHECKED_SEA], "targets": {"first_passage": [], **targets}}
    return caissonopt.run(study | QUICK | keys, cache=False)


def cost(width):
    return width * 24 * (0.25 * 300 + (1900 - 0.25 * 2450) / 1000 * 15)


def fitted(**options):
    return tomllib.loads(caissonopt.fit(RECORD, section=SECTION, cache=False, **options)["files"]["sea.toml"])


@pytest.mark.parametrize(
    "options",
    [{}, {"distribution": "weibull2", "estimator": "lmoments"}, {"method": "peaks", "threshold": 1.15}],
    ids=["gumbel", "weibull2", "peaks"],
)
def test_fit_writes_the_size_of_its_sample_in_both_tables(options):
    sea = fitted(**options)
    size = round(sea["waves"]["storms_per_year"] * 10) if "method" in options else 10
    assert sea["forces"]["sample_size"] == sea["waves"]["sample_size"] == pytest.approx(size, rel=0.01)
    assert sea["waves"]["estimator"] == options.get("estimator", "mle")


@pytest.mark.slow
def test_a_fitted_file_shows_both_routes_and_what_its_short_record_costs():
    sea, targets = fitted(), {"beta": 3, "first_passage": []}
    result = caissonopt.optimize([sea], targets=targets, cache=False, **QUICK)
    (row,) = result.rows
    found = {each["footing"]: each for each in row["alternatives"]}
    exact = fitted(sample_size=False)
    assert "sample_size" not in exact["forces"] | exact["waves"]
    known, by_waves = rows("optimize", [exact, sea | {"name": "w", "loads": "waves"}], targets=targets, **QUICK)
    assert found["as_given"]["weight_n_m"] == row["weight_n_m"] > 1.03 * known["weight_n_m"]
    assert found["climate_known"]["weight_n_m"] == pytest.approx(known["weight_n_m"], rel=0.004)
    assert found["other_route"]["weight_n_m"] == pytest.approx(by_waves["weight_n_m"], rel=0.004)
    assert "short_record_costs" in codes(row)
    lighter, heavier = sorted((row, by_waves), key=lambda each: each["weight_n_m"])
    assert (codes(lighter)["routes_differ"], codes(heavier)["routes_differ"]) == ("caution", "note")
    assert "The optimum on other footings" in [table.title for table in views(result)]


@pytest.mark.slow
def test_the_optimum_under_each_sound_family():
    result = caissonopt.fit(RECORD, section=SECTION, beta=2.5, cache=False)
    (row,) = result.rows
    optima = {(each["loads"], each["family"]): each for each in row["family_optima"]}
    sound = {fit["family"] for fit in row["fits"] if fit["variable"] == "hs" and not fit["problem"]}
    assert {family for loads, family in optima if loads == "waves"} == sound
    weibull = fitted(distribution="weibull2")
    truth = Oracle({"section": SECTION, "waves": weibull["waves"]}).optimum(2.5)
    assert optima["waves", "weibull2"]["known_weight_n_m"] == pytest.approx(truth, rel=0.01)
    assert all(each["weight_n_m"] is None or each["weight_n_m"] > each["known_weight_n_m"] for each in optima.values())
    assert "The optimum for annual β 2.5 under each sound family" in [table.title for table in views(result)]


def test_each_step_of_beta_has_its_weight_its_cost_and_its_risk():
    result = run({"beta": [3.5, 2.5, 7]}, materials=PRICES)
    (high, low, unreachable), (step,) = result.rows, result["tables"]["target_steps"]
    assert unreachable["status"] == "infeasible" and (step["beta_from"], step["beta_to"]) == (2.5, 3.5)
    assert step["added_weight_n_m"] == pytest.approx((high["width_m"] - low["width_m"]) * 24 * 1900 * 9.81)
    assert step["added_cost_per_m"] == pytest.approx(cost(high["width_m"]) - cost(low["width_m"]))
    removed = stats.norm.sf(low["beta_by_period"]["life"]) - stats.norm.sf(high["beta_by_period"]["life"])
    assert step["break_even_failure_cost"] * removed == pytest.approx(step["added_cost_per_m"])


@pytest.mark.slow
def test_the_economic_beta_against_a_direct_minimization(tmp_path):
    result = run({"service_life": 30}, materials=PRICES, economics={"failure_cost": 2e6, "discount_rate": 0.03})
    (row,), oracle, annuity = result.rows, Oracle(CHECKED_SEA), (1 - 1.03**-30) / 0.03
    best = optimize.minimize_scalar(
        lambda width: cost(width) + stats.norm.sf(oracle.beta(width, 1900)) * 2e6 * annuity, bounds=(30, 55)
    )
    assert row["economic"]["beta"] == row["beta_target"] == pytest.approx(oracle.beta(best.x, 1900), abs=0.04)
    assert row["economic"]["total_cost"] == pytest.approx(best.fun, rel=0.005)
    assert np.min([point["total_cost"] for point in result["tables"]["economic_curve"]]) > 0.995 * best.fun
    assert "economic_at_end" not in codes(row)
    result.write(tmp_path)
    assert list(tmp_path.glob("figures/*-economic.png"))


def test_an_economic_beta_at_the_end_of_its_curve_says_so():
    design = {"density": 1900, "width": [30, 36]}
    (row,) = run({}, materials=PRICES, economics={"failure_cost": 1e12}, design=design).rows
    assert codes(row)["economic_at_end"] == "caution" and row["status"] == "optimal"


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--sea", "jeju", "--failure-cost", 1e6], "--concrete-price and --fill-price"),
        (["--sea", "jeju", "--discount-rate", 0.04], "--failure-cost .* is missing"),
        (["--sea", "jeju", "--failure-cost", 1e6, "--discount-rate", 4.5], "write 4.5 % as 0.045"),
        (["--sea", "kim-12", "--failure-cost", 1e6], "no economic β"),
    ],
)
def test_economics_that_cannot_be_done_is_refused(flags, words):
    with pytest.raises(InputError, match=words):
        command("optimize", *flags)
