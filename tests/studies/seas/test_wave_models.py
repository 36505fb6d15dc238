"""Shoaling, the surf-zone Hmax, Goda's turn of the angle, and the model factors on Hs and on both loads."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import oracle
from caissonopt import InputError, load_sea
from limitstates import waves
from limitstates.goda import pressures
from oracle import Oracle
from support import SECTION, assess, codes, rows

QUICK = {"targets": {"first_passage": []}}
GUMBEL = {"distribution": "gumbel", "location": 4.0, "scale": 0.7}
SEA = {"name": "x", "section": SECTION, "waves": {"hs": GUMBEL, "period": 12.0}}


@pytest.mark.parametrize("known", oracle.reference("shoaling"), ids=lambda row: f"{row['h']}-{row['H0']}")
def test_nonlinear_shoaling_against_a_peer(known):
    depth, period, height, slope, _, ks, hs, hmax = map(float, known.values())
    assert waves.nonlinear_shoaling_coefficient(height, period, depth) == pytest.approx(ks, rel=0.005)
    assert waves.heights_at_toe(height, period, depth, slope, nonlinear=True) == pytest.approx((hs, hmax), rel=0.005)


def test_godas_worked_example_from_a_sea_area():
    climate = {"hs": GUMBEL | {"location": 6.3 - 0.7 * stats.gumbel_r.isf(0.02)}, "period": 11.4, "at": "deep_water"}
    site = load_sea(
        {
            "name": "x",
            "section": {"depth": 10.1, "base_depth": 7.1, "berm_depth": 5.6, "freeboard": 3.4, "berm_width": 8},
            "water": {"density": 1030},
            "waves": climate | {"angle": 30, "angle_reduction": 15, "shoaling": "nonlinear"},
        }
    ).site
    storm = site.storm
    found = pressures(site.geometry, storm.hmax, storm.ts, storm.hs, storm.angle)
    assert (storm.hs, storm.hmax) == pytest.approx((5.796, 8.050), rel=0.002)
    corners = found.still_water, found.base, found.crest, found.uplift
    assert corners == pytest.approx((97.6e3, 87.2e3, 69.7e3, 65.7e3), rel=0.002)


@given(st.floats(0.1, 14), st.floats(5, 20), st.floats(3, 60), st.floats(0, 0.1), st.booleans())
def test_the_surf_zone_hmax_is_that_of_the_offshore_sea_that_gives_this_hs(offshore, period, depth, slope, nonlinear):
    hs, hmax = waves.heights_at_toe(offshore, period, depth, slope, nonlinear)
    assert waves.offshore_height_for(hs, period, depth, slope, nonlinear) == pytest.approx(offshore, rel=1e-6)
    assert waves.surf_zone_highest_wave(hs, period, depth, slope, nonlinear) == pytest.approx(hmax, rel=1e-6)


def test_the_two_models_of_hmax_where_depth_limits_it():
    tables = {"name": "x", "section": {"depth": 13.58, "base_depth": 10.58, "freeboard": 4.79}}
    storm = {"hs": 7.557932, "ts": 14.0}  # the peer's Hs for an H0' of 8.02 m, whose Hmax it gives as 10.83 m
    surf_zone = load_sea(tables | {"storm": storm | {"hmax_model": "surf_zone", "shoaling": "nonlinear"}})
    assert surf_zone.site.storm.hmax == pytest.approx(10.83176, rel=1e-4)
    assert load_sea(tables | {"storm": storm}).site.storm.hmax == pytest.approx(
        oracle.breaking_limit(14, 13.58, 7.557932)
    )
    assert "depth_limited" in codes(assess(tables | {"storm": storm}, 25, **QUICK))


@pytest.mark.parametrize("table", ["waves", "storm"])
def test_an_oblique_wave_is_turned_or_remarked_on(table):
    sea = SEA | ({"storm": {"hs": 6.7, "ts": 12}} if table == "storm" else {})
    turned, plain, head_on, nearly = (
        assess(sea, 25, **{table: change}, **QUICK)
        for change in ({"angle": 35, "angle_reduction": 15}, {"angle": 20}, {}, {"angle": 10, "angle_reduction": 15})
    )
    assert (turned["safety_factors"], turned["beta"]) == (plain["safety_factors"], plain["beta"])
    assert nearly["safety_factors"] == head_on["safety_factors"] != plain["safety_factors"]
    assert [codes(row).get("oblique_unturned") for row in (turned, plain, head_on)] == [None, "caution", None]


def test_a_fixed_factor_on_hs_is_a_scaled_climate():
    scaled = SEA | {"waves": {"hs": GUMBEL | {"location": 4.4, "scale": 0.77}, "period": 12.0}}
    row = assess(SEA, 30, factors={"height": 1.1}, **QUICK)
    assert row["beta"] == pytest.approx(Oracle(scaled).beta(30, 2100), abs=0.02)
    assert row["storm_sliding_pf"] == pytest.approx(assess(scaled, 30, **QUICK)["storm_sliding_pf"], rel=0.02)
    assert row["safety_factors"] == assess(SEA, 30, **QUICK)["safety_factors"]
    blocks = {"blocks": [{"dn": 2.8, "formula": "hudson"}]}
    assert rows("armour", [SEA], factors={"height": 1.1}, **blocks)[0]["pf_simulated"] == pytest.approx(
        rows("armour", [scaled], **blocks)[0]["pf_simulated"], rel=0.02
    )


def test_a_random_factor_on_hs_is_the_mean_over_scaled_climates():
    scores, weights = np.polynomial.hermite_e.hermegauss(5)
    chances = [
        stats.norm.sf(
            Oracle(
                SEA | {"waves": {"hs": GUMBEL | {"location": 4 * f, "scale": 0.7 * f}, "period": 12.0}}, power=15
            ).beta(30, 2100)
        )
        for f in 1 + 0.1 * scores
    ]
    row = assess(SEA, 30, factors={"height": {"distribution": "normal", "mean": 1.0, "cov": 0.1}}, **QUICK)
    assert row["beta"] == pytest.approx(stats.norm.isf(np.average(chances, weights=weights)), abs=0.02)


def test_one_factor_on_both_loads():
    row = assess("kim-20", 22, factors={"uplift": "horizontal", "weight": 1.0}, water={"level_sd": 0.0})
    horizontal, uplift, *_ = oracle.goda(21.58, 17.26, 15.76, 4.67, 13.32, 14, 7.79, 1030)
    submerged, factors = 9.81 * 22 * (2100 * 21.93 - 1030 * 17.26), np.linspace(0.1, 2, 2001)
    slides = stats.norm.cdf(factors * horizontal / (submerged - factors * uplift * 22), 0.636, 0.16 * 0.636)
    assert row["storm_sliding_pf"] == pytest.approx(
        np.average(slides, weights=stats.norm.pdf(factors, 0.91, 0.19 * 0.91)), rel=0.01
    )
    assert (
        row["direct_first_passage"][0]["probability"]
        > 1.3 * assess("kim-20", 22)["direct_first_passage"][0]["probability"]
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"factors": {"uplift": "vertical"}}, 'factors.uplift: .* or "horizontal"'),
        (
            {"factors": {"uplift": {"distribution": "normal", "mean": 77, "cov": 0.2}}},
            r"^factors.uplift: its median, 77",
        ),
        ({"factors": {"uplift": {"distribution": "normal", "mean": 1, "cov": 20}}}, r"^factors.uplift.cov: 20 must be"),
        ({"waves": {"hs50": 5}}, "from 0.102 to 0.172 in the 20 bundled"),
        ({"waves": SEA["waves"] | {"hmax_model": "surf_zone", "breaking_limit": False}}, "always includes breaking"),
    ],
)
def test_bad_settings_are_explained(change, message):
    with pytest.raises(InputError, match=message):
        load_sea(SEA | change)
