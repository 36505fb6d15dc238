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
from studies.caisson.berm import BermStone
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
    assert (row["safety_factors"]["sliding"], row["equivalent_return_period_years"]) == approx((1.2, 50), rel=0.002)
