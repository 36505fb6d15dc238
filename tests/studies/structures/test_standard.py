"""A standard's checks as targets, the design wave, the trough, and the sections that are shown beside an optimum."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize

import caissonopt
from caissonopt import InputError
from caissonopt.views import present, views
from oracle import G, goda
from slip_oracle import Embankment, many_circles
from storm_count import sectors, site
from studies.results import typed
from support import NO_PASSAGE, checks, codes, command

KDS = {"standard": "kds64-2024"}
STABILITY = "KDS 64 45 20:2024, 4.6.1"
SECTION = {"depth": 20.0, "base_depth": 15.0, "freeboard": 5.0}
STORM = {"name": "storm", "section": SECTION, "storm": {"hs": 6.0, "ts": 12.0}}
CLIMATE = {"name": "climate", "section": SECTION, "waves": {"return_values": [[50, 6.0], [100, 6.6]], "period": 12.0}}
SLIPS = [f"safety_factor:{name}" for name in ("mound", "mound_at_rest", "circular_slip", "circular_slip_at_rest")]
SLIDING = NO_PASSAGE | {"modes": "sliding"}


def clay(cohesion):
    return {"subsoil": [{"cohesion": cohesion, "submerged_unit_weight": 7e3}]}


def run(kind, sea, **keys):
    study = {"kind": kind, "seas": [sea], "effort": 0.25, "targets": NO_PASSAGE}
    return caissonopt.run(study | keys, cache=False)


def assessed(sea, width, density=2000, **keys):
    return run("assess", sea, sections=[{"width": width, "density": density}], **keys).rows[0]


def optimum(sea, **keys):
    return run("optimize", sea, **keys).rows[0]


def values(row):
    return {name: check["value"] for name, check in checks(row).items()}


def test_the_trough_of_the_worked_example_is_a_customary_check():
    sea = {"name": "deep", "section": {"depth": 30, "base_depth": 28, "freeboard": 3}, "storm": {"hs": 4, "ts": 9}}
    row = assessed(sea, 8, 2100)
    sliding, overturning = (checks(row)[f"safety_factor:trough_{mode}"] for mode in ("sliding", "overturning"))
    assert [sliding["value"], overturning["value"]] == approx([1.807, 0.918], rel=1e-3)
    assert (overturning["ok"], overturning["required"], overturning["clause"], row["verdict"]) == (
        False,
        False,
        None,
        "ng",
    )


@pytest.mark.parametrize("seed", range(20))
def test_the_trough_against_its_pressures_added_up(seed):
    rng = np.random.default_rng(seed)
    base, hs, width, toe = rng.uniform(3, 25), rng.uniform(2, 6), rng.uniform(8, 20), rng.uniform(0, 2)
    section = {"depth": base + 8, "base_depth": base, "freeboard": 4}
    sea = {"name": "x", "section": section, "storm": {"hs": hs, "ts": 11, "hmax": 1.7 * hs}}
    found = values(assessed(sea, width, caisson={"toe": toe, "towed": False}, targets=SLIDING))
    depths = np.linspace(0, base, 20001)
    pull = 1025 * G * np.minimum(depths, 1.7 * hs / 2)
    standing = G * (width * (2000 * (base + 4) - 1025 * base) + 2 * toe * 0.7 * (2450 - 1025))
    assert found["safety_factor:trough_sliding"] == approx(0.6 * standing / np.trapezoid(pull, depths), rel=1e-5)
    turning = np.trapezoid(pull * (base - depths), depths)
    assert found["safety_factor:trough_overturning"] == approx(standing * (width / 2 + toe) / turning, rel=1e-5)


def by_hand(width, density, hs=6.0, ts=12.0, toe=0.0):
    """N, F_H, the righting moment and the wave's, about the heel."""
    force, uplift, moment, _ = goda(20, 15, 15, 5, 1.8 * hs, ts, hs)
    standing = G * (width * (density * 20 - 1025 * 15) + 2 * toe * 0.7 * (2450 - 1025))
    righting = standing * (width / 2 + toe) - uplift * width * (toe + 2 * width / 3)
    return standing - uplift * width, force, righting, moment


def pressure_by_hand(width, density, toe=0.0):
    normal, _, righting, moment = by_hand(width, density, toe=toe)
    arm, base = (righting - moment) / normal, width + 2 * toe
    return 2 * normal / (3 * arm) if arm < base / 3 else normal / base * (4 - 6 * arm / base)


def test_toes_by_hand_through_the_factors_the_pressure_and_the_slips():
    row = assessed(STORM, 20, caisson={"toe": 1.5}, mound=clay(100e3), foundation={"bearing_capacity": 6e5}, **KDS)
    found, (normal, force, righting, moment) = values(row), by_hand(20, 2000, toe=1.5)
    assert found["safety_factor:sliding"] == approx(0.6 * normal / force, rel=1e-4)
    assert found["safety_factor:overturning"] == approx(righting / moment, rel=1e-4)
    assert found["bearing_pressure"] == approx(pressure_by_hand(20, 2000, 1.5), rel=1e-4)
    ground = Embankment((10, 2, [(5, 20, 35, 10, 0), (1e3, 100, 0, 7, 0)]), 23, 10)
    wave = normal / 1e3, 2 * (righting - moment) / normal, force / 1e3
    assert found["safety_factor:circular_slip"] == approx(ground.circular(wave), rel=0.02)
    assert found["safety_factor:plane_slip"] == approx(ground.plane(wave), rel=0.005)


def test_without_the_ground_the_pressure_stands_in_and_the_lightest_section_is_the_one_by_hand():
    row = optimum(STORM, **KDS)

    def least_width(density):
        sliding = 1.2 * by_hand(1, density)[1] / (0.6 * by_hand(1, density)[0])
        return max(sliding, optimize.brentq(lambda width: pressure_by_hand(width, density) - 490e3, 15.5, 50))

    best = optimize.minimize_scalar(lambda d: d * least_width(d), bounds=(1650, 2100), options={"xatol": 0.05})
    assert row["weight_n_m"] == approx(best.fun * 20 * G, rel=1e-3) and row["verdict"] == "ok"
    assert all(check["required"] and check["clause"] for check in row["checks"])
    assert [code for code, level in codes(row).items() if level != "note"] == ["standard_without_ground"]
    assert {"the circular slip", "settlement"} <= {each["subject"] for each in row["standard"]["not_checked"]}
    assert row["customary_section"]["width_m"] == row["width_m"]


def test_on_clay_the_circular_slip_sets_the_section_as_a_second_method_finds_it():
    row = optimum(STORM, mound=clay(80e3), design={"density": 1900}, targets=SLIDING, **KDS)
    assert "safety_factor:circular_slip" in row["active_constraints"] and row["verdict"] == "ok"
    assert 1.3 <= values(row)["safety_factor:circular_slip"] < 1.305 and "bearing_pressure" not in checks(row)
    normal, force, righting, moment = by_hand(row["width_m"], 1900)
    ground = Embankment((10, 2, [(5, 20, 35, 10, 0), (1e3, 80, 0, 7, 0)]), row["width_m"], 10)
    assert ground.circular((normal / 1e3, 2 * (righting - moment) / normal, force / 1e3)) == approx(1.3, rel=0.02)
    assert [checks(row)[name]["limit"] for name in SLIPS] == [1.0, 1.2, 1.3, 1.3]


def test_with_no_standard_a_section_that_fails_its_circular_slip_is_cautioned():
    weak, firm = (assessed(STORM, 24, mound=clay(cohesion), targets=SLIDING) for cohesion in (82e3, 120e3))
    assert weak["verdict"] == "ok" and codes(weak)["fails_circular_slip"] == "caution"
    assert "fails_circular_slip" not in codes(firm)


@pytest.mark.parametrize(("foundation", "modes"), [({}, []), ({"bearing_capacity": 490e3}, ["bearing"])])
def test_bishop_takes_the_place_of_a_limit_that_was_not_given_also_when_run_again(foundation, modes):
    keys = {"sections": [{"width": 22}], "mound": clay(150e3), "foundation": foundation}
    result = run("assess", CLIMATE, **keys, **KDS)
    for row in (result.rows[0], caissonopt.run(result["study"], cache=False).rows[0]):
        assert [*row["beta_by_mode"]] == ["sliding", "overturning", *modes, "mound"]
        assert ("bearing_pressure" in checks(row)) == bool(modes) and "mound_left_out" not in codes(row)


def test_ground_on_which_no_width_passes_says_how_much_stronger_it_must_be():
    row = optimum(STORM, mound=clay(30e3), targets=SLIDING, **KDS)
    (said,) = (each for each in row["remarks"] if each["code"] == "ground_too_weak")
    assert (row["status"], said["level"], row["customary_section"]) == ("infeasible", "stop", None)
    assert "Nor does any up to 100 m" in said["text"] and "Improve" in said["text"]
    stronger = optimum(STORM, mound=clay(30e3 * 1.15 * said["values"]["times"]), targets=SLIDING, **KDS)
    assert stronger["status"] == "optimal"


def test_ground_that_gives_way_seawards_in_the_trough_is_cautioned_as_a_second_method_finds_it():
    section = {"depth": 28, "base_depth": 22, "freeboard": 3, "berm_width": 5}
    sea = {"name": "deep", "section": section, "storm": {"hs": 3, "ts": 7, "angle": 60}, "mound": clay(110e3)}
    (said,) = (r for r in assessed(sea, 8.2, targets=SLIDING)["remarks"] if r["code"] == "ground_in_the_trough")
    pull, standing = 1025 * G * 2.7, G * 8.2 * (2000 * 25 - 1025 * 22)
    moment = pull * (19.3**2 / 2 + 1.35 * (22 - 1.8))
    load = standing / 1e3, 8.2 - 2 * moment / standing, pull * (22 - 1.35) / 1e3
    ground = (5, 2, [(6, 20, 35, 10), (1e3, 110, 0, 7)])
    assert said["values"]["value"] == approx(many_circles(ground, load[1]).factors(load[0], load[2]).min(), abs=0.03)
    assert "ground_in_the_trough" not in codes(assessed(sea, 16, targets=SLIDING))


def test_a_short_design_wave_is_a_caution_and_is_named_in_the_verdict():
    result = run("optimize", CLIMATE, code={"return_period": 10}, **KDS)
    assert codes(result.rows[0])["short_design_wave"] == "caution"
    assert "The design wave is the 10-year one." in present(typed(result)).headline.details


def test_every_level_of_a_tide_and_every_sector_holds():
    sea = site((-12, -7, 9, 5, 0), sectors((270, 5.2, 0.3, 9), (247.5, 2.2, 1.0, 14)), mound=clay(110e3))
    row = optimum(sea, targets=SLIDING, design={"density": 2000}, **KDS)
    worst = {name: min(c["value"] for c in row["checks"] if c["name"].split("@")[0] == name) for name in SLIPS}
    assert row["verdict"] == "ok" and row["circular_slip"]["safety_factor"] == worst["safety_factor:circular_slip"]
    for level in (0.0, 1.3, 2.6, 3.9):
        for one in sea["waves"]["sectors"]:
            own = sea | {"levels": {"seabed": -12, "base": -7, "crest": 9, "high_water": level}}
            own["waves"] = sea["waves"] | {"sectors": [one]}
            there = assessed(own, row["width_m"], targets=SLIDING, **KDS)
            assert there["verdict"] == "ok" and all(values(there)[name] > 0.995 * worst[name] for name in SLIPS)


def test_a_low_crest_is_ng_and_a_missing_one_is_set():
    low = optimum(STORM | {"section": SECTION | {"freeboard": 3.5}}, **KDS)
    assert (low["status"], low["verdict"], checks(low)["crest_height"]["limit"]) == ("optimal", "ng", 3.6)
    unset = STORM | {"section": {"depth": 20, "base_depth": 15}}
    assert optimum(unset, **KDS)["freeboard_m"] == 3.6
    assert optimum(unset, overtopping={"transmission": 0.5}, **KDS)["freeboard_m"] == 3.6
    rising = optimum(unset, climate={"sea_level_rise": 0.5, "wave_growth": 0.1}, **KDS)
    assert (rising["freeboard_m"], rising["verdict"]) == (approx(0.5 + 0.6 * 6.6), "ok")


def test_a_100_year_wave_is_the_50_year_one_of_a_rougher_sea():
    keys = {"berm_armour": {"stone_mass": 1e3}, "overtopping": {"discharge": 0.1}, "mound": clay(120e3), **KDS}
    longer = assessed(CLIMATE, 24, code={"return_period": 100}, targets=SLIDING, **keys)
    rougher = STORM | {"storm": {"hs": 6.6, "ts": 12 * 1.1**0.63}}
    assert values(longer) == approx(values(assessed(rougher, 24, targets=SLIDING, **keys)), rel=1e-6)
    passage = [
        assessed(CLIMATE, 24, targets={}, **own)["first_passage"] for own in ({}, {"code": {"return_period": 100}})
    ]
    assert passage[0] == passage[1] and longer["design_wave_years"] == 100 and "design_wave" in codes(longer)


def test_the_earthquake_and_the_tow_have_their_clauses():
    row = assessed(STORM, 22, caisson={}, **KDS)
    assert (checks(row)["tow:gm"]["clause"], checks(row)["tow:gm"]["required"]) == ("KDS 64 14 20:2023, 4.1.3", True)
    assert "keel_clearance" not in codes(row)
    draught = row["build"]["tow"]["ballasted_draught_m"]
    low_mean = STORM | {"section": SECTION | {"msl_depth": 5 + draught + 0.4}}
    assert codes(assessed(low_mean, 22, caisson={}, **KDS))["keel_clearance"] == "caution"
    shaken = checks(assessed(STORM, 22, earthquake={"coefficient": 0.1, "safety_factor": 1.0}, **KDS))
    assert [
        (shaken[f"earthquake:{mode}"][key]) for mode in ("sliding", "overturning") for key in ("limit", "clause")
    ] == [1.0, None, 1.1, STABILITY]


def test_proportions_are_notes_and_a_lighter_wave_than_the_standards_is_a_caution():
    sea = STORM | {"section": SECTION | {"berm_width": 3, "depth": 16}}
    row = assessed(sea, 22, caisson={"outer_wall": 0.8}, **KDS)
    noted = [each for each in row["remarks"] if each["code"] == "unusual_proportion"]
    assert {each["level"] for each in noted} == {"note"} and len(noted) == 3
    oblique = assessed(STORM | {"storm": STORM["storm"] | {"angle": 40}}, 22, **KDS)
    turned = assessed(STORM | {"storm": STORM["storm"] | {"angle": 40, "angle_reduction": 15}}, 22, **KDS)
    assert codes(oblique)["standard_turns_waves"] == "caution" and "standard_turns_waves" not in codes(turned)
    assert codes(assessed(STORM | {"storm": STORM["storm"] | {"hmax": 9}}, 22, **KDS))["standard_hmax"] == "caution"


def test_the_verdict_names_what_was_checked_and_what_was_not_and_claims_no_more():
    levels = ["--seabed", -18, "--base", -13, "--crest", 7, "--high-water", 2]
    result = command(
        "optimize", "--hs", 6, "--ts", 12, "--cov", 0.12, *levels, "--standard", "kds64-2024", "--no-cache"
    )
    said = " ".join(present(typed(result)).headline.details)
    assert STABILITY in said and "settlement; the members' strength; liquefaction" in said and "compl" not in said


def test_todays_rule_stands_beside_each_optimum_and_starts_the_table_of_targets():
    prices = {"concrete_price": 300.0, "fill_price": 10.0, "stone_price": 40.0}
    result = run("optimize", CLIMATE, targets=NO_PASSAGE | {"beta": [3, 3.5]}, materials=prices)
    row, usual = result.rows[0], result.rows[0]["customary_section"]
    again = assessed(CLIMATE, usual["width_m"], usual["density_kg_m3"], materials=prices, effort=1)
    assert again["verdict"] == "ok" and checks(again)[usual["governing"]]["ratio"] == approx(1, abs=1e-3)
    assert usual["weight_n_m"] == approx(optimum(STORM, **KDS)["weight_n_m"], rel=1e-4)
    assert abs(usual["beta"] - again["beta"]) < 4 * math.hypot(usual["beta_se"], again["beta_se"])
    assert usual["added_cost_per_m"] == approx(row["cost_per_m"] - again["cost_per_m"])
    assert usual["added_weight_share"] == approx(row["weight_n_m"] / again["weight_n_m"] - 1)
    (steps,) = (view for view in views(typed(result)) if view.title == "What each step costs and buys")
    assert [line[1] for line in steps.rows] == [f"today's rule ({usual['beta']:.2f}) to 3", "3 to 3.5"]
    sweep = {"kind": "sweep", "base": result["study"], "grid": {"targets.beta": [3.0]}}
    assert "customary_section" not in caissonopt.run(sweep, cache=False).rows[0]


def test_with_a_rounded_width_todays_rule_is_still_searched_for():
    keys = {"caisson": {"fill": "full"}, "design": {"width_step": 0.5}, **KDS}
    usual, alone = (
        optimum(CLIMATE, targets=NO_PASSAGE | {"beta": 3}, **keys)["customary_section"],
        optimum(CLIMATE, **keys),
    )
    assert (usual["width_m"], usual["governing"]) == (alone["width_m"], "bearing_pressure")


def full_density(width):
    """Of the default caisson, 20 m long and 20 m high, with four cells along it."""
    across = math.ceil((width - 0.75) / 5.25)
    cells = (width - 1 - 0.25 * (across - 1)) * (19 - 0.75) * 16.3
    return (2000 * cells + 2450 * (width * 20 * 17 - cells) + 2300 * width * 20 * 3) / (width * 20 * 20)


@pytest.mark.parametrize("design", [{}, {"width_step": 0.5}])
def test_full_cells_set_the_density_and_are_shown_beside_an_optimum_that_lacks_them(design):
    keys = {"targets": NO_PASSAGE | {"beta": 3}, "design": design}
    full = optimum(CLIMATE, caisson={"fill": "full", "toe": 1}, **keys)
    assert full["density_kg_m3"] == approx(full_density(full["width_m"])) and full["beta"] >= 3
    assert full["build"]["fill_depth_m"] == approx(16.3) and "full_section" not in full
    narrower = assessed(CLIMATE, full["width_m"] - (0.5 if design else 0.15), 1500, caisson={"fill": "full", "toe": 1})
    assert narrower["beta"] < 3 and codes(narrower)["density_of_full_cells"] == "caution"
    free = optimum(CLIMATE, caisson={"toe": 1}, **keys)
    assert (
        free["full_section"]["width_m"] == approx(full["width_m"], rel=0.005)
        and free["weight_n_m"] < full["weight_n_m"]
    )


@pytest.mark.parametrize(
    ("sea", "keys", "words"),
    [
        (STORM, {"standard": "kds64"}, "kds64-2024"),
        (STORM, {"code": {"return_period": 100}, **KDS}, "100-year design wave"),
        (CLIMATE, {"code": {"return_period": 100}}, "nothing constrains"),
        ({"name": "bare", "section": SECTION}, KDS, "design wave"),
    ],
)
def test_refusals(sea, keys, words):
    with pytest.raises(InputError, match=words):
        optimum(sea, **keys)
