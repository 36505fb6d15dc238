"""The mound as a check and as a mode of β."""

import pytest
from pytest import approx

import caissonopt
from caissonopt import InputError
from limitstates.goda import Loads
from oracle import Oracle
from slip_oracle import mound_beta
from studies.structures.caisson import mound_surrogate
from studies.structures.caisson.slip import slip, slip_remarks
from studies.text.remarks import phrase
from support import (
    NO_PASSAGE,
    STORM_SEA,
    WALL_SEA,
    assess,
    checks,
    codes,
    ground_table,
    lognormal,
    numbers,
    optimum,
    rows,
)
from tidal_sites import at_level, tidal_study

SAND, CLAY = {"friction_angle": 40}, {"cohesion": 80e3, "friction_angle": 0.0}
ALONE = NO_PASSAGE | {"modes": "mound"}
WITH_MOUND = ["sliding", "overturning", "mound"]


def on(*layers, sea=WALL_SEA, **mound):
    return sea | {"mound": {"subsoil": [*layers], **mound}}


def checked(sea, width=26, **keys):
    return assess(sea, width, 2000, **{"targets": NO_PASSAGE, "effort": 0.25} | keys)


@pytest.mark.parametrize(
    ("layer", "factors", "betas"),
    [(SAND, (1.10, 1.39, 1.66), (2.48, 3.11, 3.81)), (CLAY, (0.95, 1.01, 1.08), (1.84, 2.15, 2.48))],
)
def test_the_published_sections(layer, factors, betas):
    sections = [{"width": width, "density": 2000} for width in (22, 26, 30)]
    found = rows("assess", [on(layer)], sections=sections, targets=ALONE, effort=0.25)
    assert [row["safety_factors"]["mound"] for row in found] == approx(factors, abs=0.006)
    assert [row["beta"] for row in found] == approx(betas, abs=0.035)
    assert [checks(row)["safety_factor:mound"]["ok"] for row in found] == [factor >= 1 for factor in factors]
    assert all(0 < row["mound"]["surrogate"]["beta_error"] < 0.04 for row in found)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ground", "width", "cov"),
    [
        ((6, 1.5, [(5, 20, 35, 10), (3, 0, 34, 9), (1e4, 100, 0, 7)]), 27, 0.2),
        ((14, 2.5, [(5, 10, 38, 11), (4, 90, 0, 6), (1e4, 0, 42, 10)]), 30, 0.25),
    ],
)
def test_beta_on_layered_ground_with_a_random_clay_is_the_oracles(ground, width, cov):
    layers = ground[2]
    clay = next(place for place, layer in enumerate(layers) if layer[2] == 0)
    row = checked(WALL_SEA | {"mound": ground_table(ground, clay, cov)}, width, targets=ALONE)
    expected = mound_beta(Oracle(WALL_SEA, power=16), ground, width, 2000, clay, layers[clay][1], cov)
    assert row["beta"] == approx(expected, abs=0.05)
    assert row["sensitivities"]["mound"][f"subsoil_{clay}_cohesion"] < -0.1


def test_an_optimum_on_clay_is_held_by_the_mound_whatever_the_cache(tmp_path):
    sea = on({"cohesion": lognormal(130e3, 0.15)})
    study = {
        "kind": "optimize",
        "seas": [sea],
        "effort": 0.25,
        "targets": NO_PASSAGE | {"beta": 3, "modes": WITH_MOUND},
    }
    cold, warm = (caissonopt.run(study, cache=tmp_path).rows for _ in range(2))
    row = cold[0]
    assert numbers(cold) == numbers(warm) and warm[0]["limit_state_calls"] == 0
    assert 3 <= row["beta"] < row["beta_by_mode"]["mound"] < row["beta_by_mode"]["sliding"]
    assert row["design_points"]["mound"]["subsoil_1_cohesion"] < 125e3
    assert row["return_period_years_by_mode"]["mound"] > 10
    assert row["beta_by_period"]["life"] < row["beta"]
    assert codes(row)["surrogate_error"] == "note"


def test_a_poor_surrogate_is_refined_and_else_is_warned_of(monkeypatch):
    monkeypatch.setattr(mound_surrogate, "_TYPICAL", ())  # so that it starts unfocused
    sea = on({"cohesion": 120e3})
    refined = checked(sea, targets=ALONE)
    assert refined["mound"]["surrogate"]["refinements"] >= 1 and codes(refined)["surrogate_error"] == "note"
    monkeypatch.setattr(mound_surrogate, "MOST_REFINEMENTS", 0)
    rough = checked(sea, targets=ALONE)
    assert codes(rough)["surrogate_error"] == "caution"
    assert 0.02 < abs(rough["beta"] - refined["beta"]) < rough["mound"]["surrogate"]["beta_error"] + 0.02


def test_strengths_last_a_life_of_annual_loads():
    """Drawn anew each year, so uncertain a clay would fail in nearly every life."""
    sea = {"base": "gunsan", "mound": {"subsoil": {"cohesion": lognormal(90e3, 0.4)}}, "water": {"level_sd": 0.3}}
    periods = checked(sea, 30, targets=ALONE)["beta_by_period"]
    assert periods["annual"] < 2 and periods["annual"] - 0.5 < periods["life"] < periods["annual"]


def test_a_beta_that_passes_over_the_ground_says_so_and_the_slip_is_still_checked():
    row = checked(on(CLAY), 22)
    assert codes(row)["mound_left_out"] == "caution" and row["verdict"] == "ng"
    assert "mound" not in row["beta_by_mode"] and "surrogate" not in row["mound"]


def test_the_worse_water_level_is_reported():
    levels = {"seabed": -18, "base": -13, "crest": 6.5, "high_water": 2}
    sea = on(CLAY, sea={"name": "tidal", "levels": levels | {"low_water": -1}, "storm": {"hs": 3.0, "ts": 9.0}})
    row = checked(sea)
    each = [checks(row)[f"safety_factor:mound{level}"]["value"] for level in ("", "@low_water")]
    assert row["safety_factors"]["mound"] == row["mound"]["safety_factor"] == each[1] < each[0]


def test_a_mound_of_no_thickness_is_level_subsoil():
    sea = on(CLAY, sea=STORM_SEA | {"section": {"depth": 15, "base_depth": 15, "freeboard": 4.5}}, cohesion=30e3)
    row = checked(sea)
    assert {"no_mound", "input_unused"} <= codes(row).keys()
    vertical_alone = 5.52 * 80e3 * row["mound"]["strip_m"] / row["mound"]["vertical_force_n_m"]
    assert 0.5 * vertical_alone < row["mound"]["safety_factor"] < vertical_alone


def test_a_very_soft_layer_under_a_stiff_one_is_found_and_warned_of():
    crust = {"thickness": 4, "friction_angle": 42}
    row = checked(on(crust, {"thickness": 3, "cohesion": 5e3}, SAND, sea=STORM_SEA), targets=ALONE)
    assert row["mound"]["circle"]["layer"] == 2 and row["mound"]["circle"]["depth_m"] == approx(12, abs=0.01)
    assert row["safety_factors"]["mound"] < 1 and row["beta_by_period"]["design_storm"] < 0
    assert codes(row)["soft_layer"] == "caution"


def test_ground_that_cannot_carry_its_mound_is_infeasible():
    targets = {"beta": 2, "modes": WITH_MOUND, "beta_period": "design_storm"}
    row = optimum(on({"cohesion": 4e3}, sea=STORM_SEA), targets, design={"density": 2000})
    assert row["status"] == "infeasible" and row["beta"] < -2 and row["safety_factors"]["mound"] < 0.5


def test_a_resultant_outside_the_base_fails():
    row = checked(on(SAND, sea=STORM_SEA), 10, targets=ALONE)
    assert (row["safety_factors"]["mound"], row["mound"]["circle"], row["verdict"]) == (0, None, "ng")
    assert codes(row)["resultant_outside"] == "caution" and row["beta_by_period"]["design_storm"] < -1


def test_no_admissible_circle_is_a_stop():
    site = caissonopt.load_sea(
        on(SAND, sea=STORM_SEA | {"section": {"depth": 15, "base_depth": 15, "freeboard": 4}})
    ).site
    found = slip(site, 20, 2000, Loads(1e15, 0, 0))
    assert found.safety_factor == 0 and found.strip_m == approx(20)
    assert [(each.code, each.level) for each in slip_remarks(found, phrase("today"))] == [
        ("no_admissible_circle", "stop")
    ]


def test_a_layer_can_be_swept():
    base = {"kind": "assess", "seas": [on(CLAY, sea=STORM_SEA)], "sections": [{"width": 26}], "targets": NO_PASSAGE}
    sweep = {"kind": "sweep", "base": base | {"effort": 0.25}, "grid": {"mound.subsoil[0].cohesion": [60e3, 90e3]}}
    weak, strong = (row["safety_factors"]["mound"] for row in caissonopt.run(sweep, cache=False).rows)
    assert 1.2 < strong / weak < 1.5
    with pytest.raises(InputError, match="has 1 items"):
        caissonopt.run(sweep | {"grid": {"mound.subsoil[1].cohesion": [60e3]}}, cache=False)


@pytest.mark.parametrize(
    ("sea", "words"),
    [
        (WALL_SEA, r"has no \[mound\]"),
        (on({"cohesion": 80}), "is it in kPa"),
        (on({"friction_angle": 0.6}), "radians"),
        (on(SAND | {"submerged_unit_weight": 10}), "kN/m³"),
        (on({"thickness": 3}, SAND), "has no strength"),
        (on(CLAY, SAND), r"subsoil\[0\].thickness: is missing"),
        (on(SAND | {"thickness": 5}), "the last layer goes on"),
        (on(SAND, cot_slope=0.5), "write 1:2 as 2"),
        (on(*[SAND | {"thickness": 1}] * 10, SAND), "at most 10"),
        (on(*[{"thickness": 1, "cohesion": lognormal(9e4, 0.2)}] * 9, SAND), "limit of 8"),
    ],
)
def test_bad_ground_is_refused(sea, words):
    with pytest.raises(InputError, match=words):
        checked(sea, targets=ALONE)


def test_doubtful_ground_draws_cautions():
    normal = {"distribution": "normal", "mean": 20e3, "cov": 0.4}
    found = codes(checked(on(sea=STORM_SEA, cohesion=normal, submerged_unit_weight=18e3)))
    assert [found[code] for code in ("no_subsoil", "strength_negative", "unusual_value")] == ["caution"] * 3


@pytest.mark.slow
def test_the_surrogate_is_refined_where_the_design_point_is_on_a_kink():
    """Under impulsive waves on a shallow berm. Four forced refinements give 2.287, and none gives 2.252."""
    study = tidal_study(197)
    row = assess(at_level(study["seas"][0], 0.87), 19.155, 1485.6, targets=study["targets"])
    assert row["beta"] == pytest.approx(2.287, abs=0.01)
