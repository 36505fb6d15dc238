"""The formulas of the wall, the crest, the berm, the earthquake and the tow, against peers and closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from limitstates import berm, discharge
from limitstates.goda import Geometry, Wall, pressures, resultants
from limitstates.sliding import wave_pulse
from limitstates.towing import LEAST_GM, Afloat
from oracle import reference_numbers


def test_goda_with_lambdas():
    for row in reference_numbers("goda_lambda"):
        levels = [row[key] for key in ("h", "h_base", "d", "hc", "Bm", "m", "rho_w")]
        lambdas = row["l1"], row["l2"], row["l3"]
        for wall in [Wall(lambdas)] + [Wall(covered=True)] * (row["l2"] == 0):
            geometry = Geometry(*levels, wall)
            found = pressures(geometry, row["Hmax"], row["T"], row["Hs"], row["angle"])
            loads = resultants(geometry, found)
            ours = found.still_water, found.base, found.crest, found.uplift, loads.horizontal, loads.moment
            assert ours == approx([row[key] for key in ("p1_Pa", "p3_Pa", "p4_Pa", "pu_Pa", "FH_N", "MH_Nm")], rel=1e-5)
            assert loads.uplift_per_width * row["B"] == approx(row["FU_N"], rel=1e-5)


def test_behind_blocks_a_wave_has_no_impulsive_peak():
    heights, section = np.array([6.0, 12.0]), (20, 12, 9, 5)
    plain, covered = (
        wave_pulse(Geometry(*section, wall=wall), heights, 13, 7) for wall in (Wall(), Wall(covered=True))
    )
    assert covered.duration == approx((0.5 - heights / 20 / 8) * 13)
    assert covered.standing_horizontal == approx(covered.horizontal, rel=0.002)
    assert (plain.duration < 0.5 * covered.duration).all()


def test_berm_armour():
    for row in reference_numbers("berm_armour"):
        number = berm.stability_number(row["Hs"], row["T"], row["h_base"], row["Bm"], row["angle"])
        size = berm.stone_size(row["Hs"], number, row["rho_r"], row["rho_w"])
        assert (number, size) == approx((row["Ns"], row["Dn"]), rel=1e-5)


def test_overtopping_both_ways():
    for row in reference_numbers("overtopping"):
        waves = discharge.Overtopping(row["Hm0"], row["Tm10"], row["h"], row["d"], row["sigmas"])
        assert waves.freeboard(row["q_l_s_m"] / 1e3) == approx(row["Rc"], rel=1e-5)
        assert waves.discharge(row["Rc"]) == approx(row["q_l_s_m"] / 1e3, rel=1e-4)
        assert ("deep" in row["branch"]) == (waves.regime == "deep")
        assert ("composite with" in row["branch"]) == (waves.regime == "composite_impulsive")


@given(st.floats(1, 8), st.floats(1.5, 6), st.floats(0.2, 1), st.floats(-6, 0), st.floats(0, 2))
def test_no_crest_above_the_one_that_is_set_passes_more(height, depth, berm_share, power, sigmas):
    waves = discharge.Overtopping(height, 4 * height**0.6, depth * height, berm_share * depth * height, sigmas)
    crest = waves.freeboard(10**power)
    higher = [crest + rise for rise in (1e-9, 0.01, 0.1, 1)] + [max(1.3501 * height, crest + 1e-9)]
    assert max(map(waves.discharge, higher)) <= 10**power * (1 + 1e-9)
    assert crest < 1e-3 or waves.discharge(crest - 1e-3) > 10**power


def test_transmission_both_ways():
    for row in reference_numbers("transmission"):
        assert discharge.transmission(row["Rc"] / row["Hs"]) == approx(max(row["Kt"], 0.03), rel=1e-5)
        if row["Kt"] >= 0.03:
            assert discharge.freeboard_for_transmission(row["Kt"]) * row["Hs"] == approx(row["Rc"], abs=1e-4)
    assert (discharge.transmission(2.5), discharge.transmission(-4)) == (0.03, 1)


def test_values_beyond_the_crests_formulas_are_refused():
    with pytest.raises(ValueError, match="under water"):
        discharge.Overtopping(4, 10, 15, 12).discharge(-0.5)
    with pytest.raises(ValueError, match=r"0\.03 to 1"):
        discharge.freeboard_for_transmission(0.01)


def test_the_towing_example():
    afloat = Afloat(20, 25, 5000e3, 7.2, 1030)
    assert (afloat.draught, afloat.gm) == approx((9.709, 1.088), abs=5e-4)
    assert Afloat(25, 20, 5000e3, 7.2, 1030).gm == afloat.gm


@given(st.floats(8, 30), st.floats(4, 12), st.floats(5, 14), st.floats(0.5, 1.7))
def test_ballast_is_the_least_that_a_scan_finds(width, draught, kg, heaviness):
    afloat, a_metre = Afloat(width, 25, draught * 1025 * width * 25, kg, 1025), heaviness * 1025 * width * 25
    depths = np.arange(0, 25, 0.02)
    stable = [(b := afloat.loaded(a_metre * z, 0.7 + z / 2)).gm >= LEAST_GM * b.draught for z in depths]
    found = afloat.ballast_depth(a_metre, 0.7)
    assert found == approx(depths[np.argmax(stable)], abs=0.021) if any(stable) else found > 24.9


@given(st.floats(1, 9), st.floats(6, 16), st.floats(5, 30), st.floats(0.2, 1), st.floats(0, 3))
def test_a_higher_crest_never_passes_more(hs, period, depth, berm_share, sigmas):
    wall, ratios = discharge.Overtopping(hs, period, depth, berm_share * depth, sigmas), np.arange(0, 3, 0.002)
    assert np.all(np.diff([wall.discharge(ratio * hs) for ratio in ratios]) <= 0)
    assert np.all(np.diff([discharge.transmission(ratio) for ratio in ratios]) <= 0)
