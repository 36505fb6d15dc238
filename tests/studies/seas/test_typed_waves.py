"""That every route takes the waves that were typed, at its own worst angle, from one place."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import oracle
from caissonopt import load_sea
from limitstates import berm
from limitstates.sliding import sliding_distance, wave_pulse
from studies.structures.caisson.berm import BermStone
from support import NO_PASSAGE, SECTION, assess, codes, lognormal, rows

QUICK = {"effort": 0.25, "targets": NO_PASSAGE}


@given(st.floats(0, 90), st.floats(0, 30), st.floats(2, 30), st.floats(7, 15))
def test_the_berms_stone_holds_at_every_angle_within_the_turn(angle, turn, berm_width, period):
    storm = {"hs": 5.0, "ts": period, "angle": angle, "angle_reduction": turn}
    section = {"depth": 14, "base_depth": 9, "freeboard": 5, "berm_width": berm_width}
    stone = BermStone().needed(load_sea({"name": "x", "section": section, "storm": storm}).site)
    within = np.linspace(max(angle - turn, 0), angle, 200)
    assert stone.stability_number == approx(berm.stability_number(5, period, 9, berm_width, within).min(), rel=0.003)


def test_the_turn_does_not_lighten_the_stone():
    storm = {"hs": 6.0, "ts": 12.0, "angle": 45, "angle_reduction": 15}
    stone = assess({"name": "x", "section": SECTION | {"base_depth": 12}, "storm": storm}, 25, **QUICK)["berm_armour"]
    k = oracle.wave_number(12, 12)
    kappa = 24 * k / math.sinh(24 * k) * 0.45 * 0.5 * math.cos(10 * k * math.sqrt(0.5)) ** 2
    term = (1 - kappa) / kappa ** (1 / 3) * 12 / 6
    size = 6 / (2650 / 1025 - 1) / (1.3 * term + 1.8 * math.exp(-1.5 * (1 - kappa) * term))
    assert (stone["angle_deg"], stone["mass_kg"]) == approx((45, 2650 * size**3))


def shallow_site(depth):
    section = {"depth": depth, "base_depth": 0.8 * depth, "freeboard": 5}
    return {"name": "x", "section": section, "waves": {"hs50": 8, "cov": 0.12, "period": 14, "at": "deep_water"}}


@pytest.mark.parametrize("depth", [1.0, 2.5, 3.9])
def test_in_water_under_half_the_offshore_height_the_wave_is_that_at_that_depth(depth):
    site, surf = load_sea(shallow_site(depth)).site, (8 / (9.81 * 14**2 / (2 * math.pi))) ** -0.38 * math.exp(0.02) * 8
    hs = 0.028 * surf + 0.52 * math.exp(0.042) * 4
    hmax = 0.052 * surf + 0.63 * math.exp(0.038) * (4 + 0.05 * hs)
    assert (site.storm.hs, site.storm.hmax) == approx((hs, hmax), rel=0.002)
    kh = oracle.wave_number(14, 4.0) * depth
    alpha_1 = 0.6 + 0.5 * (2 * kh / math.sinh(2 * kh)) ** 2
    assert site.storm.pressures(site.geometry).standing_coefficient == approx(alpha_1, rel=1e-4)
    said = codes(assess(shallow_site(depth), 12, **QUICK))
    assert said["wave_at_least_depth"] == "note" and "hs_near_depth" not in said


def with_waves(**waves):
    return {"name": "x", "section": SECTION, "waves": {"period": 13.0, **waves}}


TABLE = {10: 5.0, 20: 5.5, 30: 5.9, 50: 6.7, 100: 7.0}


@given(st.floats(1, 10), st.floats(0.02, 0.3))
def test_the_design_storm_is_the_height_and_the_period_typed(hs, cov):
    storm = load_sea(with_waves(hs50=hs, cov=cov)).site.storm
    assert (storm.hs, storm.ts) == (hs, 13)


def test_every_typed_return_value_is_a_design_storm_and_a_curve_that_misses_one_is_a_caution():
    site = load_sea(with_waves(return_values=TABLE)).site
    assert {years: site.storm_of(years).hs for years in TABLE} == TABLE
    assert np.all(np.diff([site.storm_of(years).hs for years in np.geomspace(2, 5000, 60)]) > 0)
    row = assess(with_waves(return_values=TABLE), 25, **QUICK)
    stated = assess({"name": "x", "section": SECTION, "storm": {"hs": 6.7, "ts": 13}}, 25, **QUICK)
    assert row["safety_factors"] == approx(stated["safety_factors"])
    assert any("6.49 m for the 6.7 m of 50 years" in text for text in row["warnings"])
    assert "curve_misses" not in codes(assess(with_waves(return_values={10: 5.2, 50: 6.5, 100: 7.0}), 25, **QUICK))


def test_a_rule_of_50_years_designs_for_the_typed_wave():
    sea = with_waves(return_values=TABLE)
    (by_rule,) = rows("calibrate", [sea], targets={"modes": "sliding"}, effort=0.25)
    row = assess(sea, by_rule["width_m"], **QUICK)
    assert (row["safety_factors"]["sliding"], row["equivalent_return_period_years"]) == approx((1.2, 50), rel=0.01)


SURF = {
    "name": "surf",
    "levels": {"seabed": -5, "base": -4, "crest": 5, "high_water": 1},
    "waves": {"hs50": 8, "period": 14, "cov": 0.12, "at": "deep_water", "shoaling": "nonlinear"},
}


def direct(sea, width=10):
    return assess(sea, width, effort=0.25)["direct_first_passage"][0]["probability"]


def test_simulated_waves_reach_the_rows_own_hmax():
    """In this surf the highest of a thousand waves is always at the limit, so one wave a storm is counted."""
    site, rng, count = load_sea(SURF).site, np.random.default_rng(3), 400_000

    def cut(mean, sd, low, high):
        return stats.truncnorm.rvs((low - mean) / sd, (high - mean) / sd, mean, sd, count, random_state=rng)

    scatter, slope = cut(1, 0.1, 0.7, 1.3), math.exp(20 * 0.01**1.5)
    surf = (8 * scatter / (9.81 * 14**2 / (2 * math.pi))) ** -0.38 * slope * 8 * scatter
    hmax = 0.052 * surf + 0.63 * math.exp(0.038) * (6 + 0.05 * (0.028 * surf + 0.52 * math.exp(0.042) * 6))
    factors = cut(0.91, 0.91 * 0.19, 0.48, 1.42), cut(0.77, 0.154, 0.3, 1.4)
    pulse = wave_pulse(site.geometry, hmax, 14.0, site.storm.hs * scatter, 0.0, *factors)
    density, friction = 2100 * rng.normal(1.01, 0.0202, count), cut(0.636, 0.0954, 0.426, 0.858)
    counted = np.mean(sliding_distance(site.geometry, 10, density, friction, pulse) > 0.03)
    assert direct(SURF) == approx(counted, rel=0.12) and counted == approx(2e-3, rel=0.25)


def test_each_storm_of_a_criterion_reaches_its_own_hmax():
    def width(years):
        return rows("performance", [SURF], criteria="storm_sliding", storm_return_periods=[years])[0]["width_m"]

    site = load_sea(SURF).site
    assert width(50) == approx(9.2, rel=0.015)
    assert width(5000) / width(50) == approx(site.storm_of(5000).hmax / site.storm.hmax, rel=0.05)


def test_a_replay_keeps_the_papers_limit_by_a_key_and_says_so():
    replay = SURF | {"sliding": {"height_limit": "breaker_index"}}
    assert direct(replay) < 1e-5
    assert codes(assess(replay, 10, effort=0.25))["sliding_under_hmax"] == "caution"


@pytest.mark.parametrize("criterion", ["storm_sliding", "lifetime_sliding"])
def test_the_factors_on_the_weight_and_the_height_reach_the_simulation(criterion):
    def width(hs=5.0, density=2100, **factors):
        sea = with_waves(hs50=hs, cov=0.12, period_exponent=0) | {"factors": {"weight": 1.0} | factors}
        return rows("performance", [sea], criteria=criterion, density=density, effort=0.25)[0]["width_m"]

    assert width(weight=0.9) == approx(width(density=0.9 * 2100), abs=0.01)
    assert width(height=1.1) == approx(width(hs=5.5), abs=0.01)


def test_they_reach_the_direct_probability_too():
    def sea(hs=5.0, **factors):
        return with_waves(hs50=hs, cov=0.12) | {"factors": factors}

    assert direct(sea(height=1.1), 15) == approx(direct(sea(hs=5.5), 15), rel=0.05)
    assert direct(sea(height=lognormal(1, 0.15)), 18) > 1.5 * direct(sea(), 18)
    assert direct(sea(weight=0.9), 15) > 2 * direct(sea(), 15)
