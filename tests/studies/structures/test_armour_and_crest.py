import math
import tomllib

import numpy as np
import pytest

import caissonopt
from caissonopt import InputError
from oracle import frozen, reference
from studies.seas.data import table
from support import assess, example, gauge_record, rows, sea_tables


def test_the_published_blocks():
    result = caissonopt.run(example("armour"))
    for known, row in zip(reference("armour_results"), result.rows, strict=True):
        assert (row["sea"], row["formula"]) == (known["harbour"].lower().replace(" ", "-"), known["formula"])
        assert 100 * row["pf_form"] == pytest.approx(float(known["pf50_form_pct"]), abs=1 if known["dn_m"] else 3)
        assert 100 * row["pf_simulated"] == pytest.approx(float(known["pf50_mc_pct"]), abs=2 if known["dn_m"] else 3)
        assert row["annual_beta_form"] == pytest.approx(float(known["annual_beta_form"]), abs=0.04)
    assert [fit["pf_at_safety_factor_1"] for fit in result["tables"]["fit"]] == pytest.approx([0.6, 0.6], abs=0.04)


def test_the_lightest_block_against_plain_sampling():
    hudson, van_der_meer = rows("armour", ["jeju"], target={"pf": 0.2})
    rng, count = np.random.default_rng(0), 400_000
    model, density, size, slope = rng.normal([1, 1.233, 1, 1.5], [0.18, 0.047, 0.05, 0.1], (count, 4)).T
    hs = frozen(sea_tables("jeju")["waves"]["hs"]).ppf(rng.random(count) ** (1 / 50))
    assert np.mean(model * hudson["dn_m"] * size * density * (8 * slope) ** (1 / 3) < hs) == pytest.approx(
        0.2, abs=0.004
    )
    assert (hudson["governs"], van_der_meer["governs"], hudson["dn_m"] > van_der_meer["dn_m"]) == (True, False, True)
    assert hudson["block_weight_n"] == pytest.approx(22_540 * hudson["dn_m"] ** 3)


def test_an_annual_beta_as_the_target():
    assert rows("armour", ["hupo"], target={"beta": 2.8})[0]["annual_beta_simulated"] == pytest.approx(2.8, abs=0.01)


def test_van_der_meer_is_declined_off_its_slope():
    hudson, declined = rows("armour", ["mukho"], blocks=[{"dn": 2.06, "cot_slope": 2}])
    assert (hudson["governs"], declined["status"], declined["pf_form"]) == (True, "declined", None)
    with pytest.raises(InputError, match=r"1:1\.5 slope only"):
        rows("armour", ["mukho"], blocks=[{"dn": 2.06, "cot_slope": 2, "formula": "van_der_meer"}])


@pytest.mark.parametrize("structure", ["tetrapod", "vertical"])
def test_overtopping_against_a_wave_by_wave_simulation(structure):
    (row,) = rows("crest", ["jeju"], crest={"structure": structure, "a": 0.0, "m": 0.8})
    rng, count = np.random.default_rng(0), 2_000_000
    tide = next({k: float(v) for k, v in list(t.items())[2:]} for t in table("tides") if t["station"] == "Jeju")
    low, high = (tide[f"peak_{part}_per_cm"] * tide[f"sd_{part}_cm"] for part in ("low", "high"))
    level = (
        np.where(
            rng.random(count) < low / (low + high),
            *(rng.normal(tide[f"mean_{p}_cm"], tide[f"sd_{p}_cm"], count) for p in ("low", "high")),
        )
        / 100
    )
    hs = frozen(sea_tables("jeju")["waves"]["hs"]).rvs(count, rng)
    height = rng.rayleigh(hs / 2)
    runup = (
        height * 0.934 * (1 - np.exp(-0.75 / 1.5 / np.sqrt(height / (hs / 0.02))))
        if structure == "tetrapod"
        else height * math.sqrt(2 / 1.21)
    )
    share = np.mean(runup + level > row["crest_above_high_water_m"])
    assert row["overtopping_probability"] == pytest.approx(share, abs=3.5 * math.sqrt(share / count))
    assert row["quadrature_error"] < 1e-4 * share


def test_a_solved_crest_returns_its_target():
    (solved,) = rows("crest", ["sokcho"], crest={"probability": 0.003})
    assert rows("crest", ["sokcho"], crest={"a": solved["required_a_m"]})[0][
        "overtopping_probability"
    ] == pytest.approx(0.003, rel=1e-4)
    assert solved["required_crest_above_datum_m"] == pytest.approx(solved["required_crest_above_high_water_m"] + 0.451)


def test_equalizing_and_the_published_east_coast():
    found = rows("crest", ["sokcho", "mukho", "hupo"])
    assert [100 * row["overtopping_probability"] for row in found] == pytest.approx([0.7182, 0.4612, 0.5222], rel=0.25)
    assert [row["target_probability"] for row in found] == pytest.approx(
        [np.mean([row["overtopping_probability"] for row in found])] * 3
    )


@pytest.mark.parametrize("sea", ["incheon", "busan"])
def test_a_station_with_no_wave_climate_asks_for_one(sea):
    with pytest.raises(InputError, match="no wave climate"):
        rows("crest", [sea])


def test_the_misprinted_row_is_flagged():
    assert "adds up to 0.50" in rows("crest", ["sokcho"], tide={"season": "winter"})[0]["warnings"][0]


def test_optimize_takes_its_freeboard_and_its_scatter_from_the_tide():
    (row,) = rows(
        "optimize", ["jeju"], targets={"beta": 3}, overtopping={"probability": 0.1}, water={"level_from_tide": True}
    )
    crest = rows("crest", ["jeju"], crest={"structure": "vertical", "probability": 0.1})[0][
        "required_crest_above_high_water_m"
    ]
    assert crest <= row["freeboard_m"] < crest + 0.01
    assert row["weight_n_m"] == pytest.approx(row["width_m"] * row["density_kg_m3"] * 9.81 * (16 + row["freeboard_m"]))
    low = 0.00651 * 17.2306 / (0.00651 * 17.2306 + 0.01234 * 23.50677)
    sd = math.sqrt(low * 0.172306**2 + (1 - low) * 0.2350677**2 + low * (1 - low) * (0.251738 + 0.1229322) ** 2)
    by_hand = assess(
        "jeju", row["width_m"], row["density_kg_m3"], section={"freeboard": row["freeboard_m"]}, water={"level_sd": sd}
    )
    assert row["design_points"]["sliding"] == pytest.approx(by_hand["design_points"]["sliding"], rel=1e-6)


def test_a_tide_is_recovered_from_a_gauge_record():
    result = caissonopt.fit_tide([("gauge.csv", gauge_record(12))], sea="jeju")
    row = result.rows[0]
    assert np.array([list(part.values()) for part in row["parts"]]) == pytest.approx(
        np.array([[0.4, -0.3, 0.12], [0.6, 0.2, 0.15]]), abs=0.03
    )
    assert (row["days"], row["high_water_m"], row["mean_sea_level_m"]) == pytest.approx((12 * 122, 3.0, 1.5), abs=0.02)
    assert 0 < rows("crest", [tomllib.loads(result["files"]["sea.toml"])])[0]["overtopping_probability"] < 0.01
    with pytest.raises(InputError, match="too short"):
        caissonopt.fit_tide([("gauge.csv", gauge_record(1))], months=[7])
