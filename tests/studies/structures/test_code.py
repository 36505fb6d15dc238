"""[code], [earthquake] and the width step as constraints; and the [code] that calibrate writes."""

import math
import tomllib

import pytest
from pytest import approx
from scipy.optimize import brentq

import caissonopt
import storm_count
from caissonopt import InputError
from oracle import G, Oracle, goda
from studies.structures.caisson.slip import slip
from support import NO_PASSAGE, STORM_SEA, WALL_SEA, assess, checks, codes, command, optimum, rows

FORCE, UPLIFT, MOMENT, _ = goda(20, 15, 15, 4.5, 10.8, 12, 6)
SUBMERGED = G * (2000 * 19.5 - 1025 * 15)
FIXED = {"design": {"density": 2000}}
ON_SAND = {"mound": {"subsoil": {"friction_angle": 38}}}


def test_each_modes_factors_give_the_closed_form_width():
    normal, righting = SUBMERGED - UPLIFT, SUBMERGED / 2 - 2 * UPLIFT / 3
    for code, width in [
        ({"sliding": {"resistance": 0.83, "load": 1.08}}, 1.08 * FORCE / (0.83 * 0.6 * normal)),
        ({"overturning": 1.5}, math.sqrt(1.5 * MOMENT / righting)),
        ({"bearing": {"resistance": 0.8}}, math.sqrt(MOMENT / (righting - 2 * normal**2 / (3 * 0.8 * 490e3)))),
    ]:
        row, name = optimum(STORM_SEA, code=code, **FIXED), f"code:{next(iter(code))}"
        assert row["width_m"] == approx(width, rel=1e-4) and row["active_constraints"] == [name]
        assert checks(row)[name]["required"] and checks(row)[name]["ratio"] == approx(1, abs=1e-4)


@pytest.mark.parametrize("mode", ["sliding", "overturning", "bearing", "mound"])
def test_a_factor_on_hs_gives_the_section_of_a_site_with_that_wave(mode):
    def sea(hs):
        section = {"depth": 24, "base_depth": 18, "freeboard": 4}
        return {"name": "site", "section": section, "storm": {"hs": hs, "ts": 12}} | (
            ON_SAND if mode == "mound" else {}
        )

    factored = optimum(sea(5), code={mode: {"resistance": 0.9, "height": 1.3}}, **FIXED)
    plain = optimum(sea(6.5), code={mode: {"resistance": 0.9}}, **FIXED)
    assert factored["width_m"] == approx(plain["width_m"], rel=1e-3) and factored["active_constraints"] == [
        f"code:{mode}"
    ]
    assert "under 1.3 Hs" in checks(factored)[f"code:{mode}"]["quantity"] and codes(factored)["code_height"] == "note"
    assert "code_height_cancelled" not in codes(factored)


def test_a_factor_on_an_offshore_wave_acts_before_it_breaks():
    levels = {"seabed": -7.0, "base": -5.5, "crest": 5.0, "high_water": 1.0}
    sea = storm_count.site(levels.values(), {"hs": storm_count.gumbel(5, 0.8), "period": 13})
    hs50 = 5 - 0.8 * math.log(-math.log(1 - 1 / 50))
    force, uplift, _ = storm_count.loads(1.4 * hs50, 13, 0.0, 1.0, levels)
    row = optimum(sea, code={"sliding": {"height": 1.4}}, **FIXED)
    assert row["width_m"] == approx(force / (0.6 * (G * (2000 * 10.5 - 1025 * 6.5) - uplift)), rel=1e-3)
    assert codes(row)["code_height_cancelled"] == "caution"


def test_a_code_takes_the_place_of_the_customary_limit():
    row = assess(STORM_SEA, 14.8, 2000, code={"sliding": 1.05, "overturning": 2}, targets=NO_PASSAGE, effort=0.25)
    assert 1.05 < row["safety_factors"]["sliding"] < 1.2
    assert {name: check["ok"] for name, check in checks(row).items() if name.endswith(":sliding")} == {
        "code:sliding": True
    }
    assert row["unmet"] == ["code:overturning"]


def test_a_slip_factor_is_met_by_a_real_circle_search_and_no_more():
    row = optimum(STORM_SEA | ON_SAND, code={"mound": {"load": 1.2}})
    assert 1.2 <= row["safety_factors"]["mound"] < 1.204 and "code:mound" in row["active_constraints"]
    other = optimum(STORM_SEA | ON_SAND, code={"mound": 1.2}, design={"density": 1800})
    assert row["weight_n_m"] < other["weight_n_m"]


@pytest.mark.parametrize("soil", [{"friction_angle": 37}, {"cohesion": 130e3}])
def test_no_other_density_gives_a_lighter_section_by_real_circle_searches(soil):
    sea = STORM_SEA | {"mound": {"subsoil": [soil]}}
    row, site = optimum(sea, code={"mound": 1.15}), caissonopt.load_sea(sea).site

    def width(density):
        return brentq(
            lambda trial: slip(site, trial, density, site.storm_loads).safety_factor - 1.15, 15, 50, xtol=2e-3
        )

    others = [min(row["density_kg_m3"] + change, 2100) for change in (-120, 120)]
    assert row["width_m"] * row["density_kg_m3"] < 1.001 * min(density * width(density) for density in others)


def test_with_beta_whichever_is_the_stricter_governs():
    found = [optimum(WALL_SEA, {"beta": 2.5, "modes": "sliding"}, code={"sliding": sf}, **FIXED) for sf in (1.1, 1.6)]
    assert [row["active_constraints"] for row in found] == [["beta"], ["code:sliding"]]
    assert found[0]["beta"] == approx(2.5, abs=0.02) and found[1]["beta"] > 2.8


def test_the_earthquake_example():
    sea = STORM_SEA | {"section": {"depth": 20, "base_depth": 18, "freeboard": 5}, "water": {"density": 1030}}
    row = assess(sea, 20, 2100, earthquake={"coefficient": 0.12}, targets=NO_PASSAGE, effort=0.25)
    found = [checks(row)[f"earthquake:{mode}"]["value"] for mode in ("sliding", "overturning")]
    assert found == approx([2.196, 3.565], abs=5e-4) and found[0] == row["earthquake"]["sliding"]


def test_an_earthquake_can_set_the_width_or_rule_every_width_out():
    water, inertia = 2 * 7 / 12 * 0.27 * 1025 * G * 15**2, 0.27 * 2000 * G * 19.5
    row = optimum(STORM_SEA, earthquake={"coefficient": 0.27}, **FIXED)
    assert row["width_m"] == approx(1.1 * water / (0.6 * SUBMERGED - 1.1 * inertia), rel=1e-4)
    assert optimum(STORM_SEA, earthquake={"coefficient": 0.4})["status"] == "infeasible"


@pytest.mark.parametrize("step", [0.5, 3])
def test_a_rounded_width_is_the_lightest_of_all_the_multiples(step):
    oracle, row = Oracle(WALL_SEA, power=15), optimum(WALL_SEA, {"beta": 3}, design={"width_step": step})
    width, density = row["width_m"], row["density_kg_m3"]
    assert width % step == 0 and row["beta"] >= 3 and oracle.beta(width, density) == approx(row["beta"], abs=0.02)
    for other in (width + step * steps for steps in (-3, -2, -1, 1, 2, 3)):
        assert oracle.beta(other, min(0.995 * width * density / other, 2100)) < 3
    assert codes(row)["width_rounded"] == "note"


def test_a_step_at_a_fixed_density_rounds_up_and_the_flag_gives_it():
    row = command("optimize", "--sea", "kim-20", "--density", 2100, 2100, "--width-step", 0.1, "--no-cache")["results"][
        0
    ]
    free = rows("optimize", ["kim-20"], design={"density": 2100}, effort=0.25)[0]
    assert row["width_m"] == math.ceil(10 * free["width_m"]) / 10


def test_a_step_that_leaves_no_sound_width_is_infeasible():
    row = optimum(STORM_SEA, code={"sliding": 1.2}, design={"density": 2000, "width": [10, 17.9], "width_step": 3})
    assert (row["status"], row["width_m"]) == ("infeasible", 15)
    assert row["bound_to_relax"] == "width_upper"


def test_a_front_keeps_to_the_code_and_the_step():
    tables = {"code": {"sliding": 1.5}, "design": {"width_step": 1}, "targets": NO_PASSAGE | {"modes": "sliding"}}
    low, high = rows("pareto", [WALL_SEA], front={"beta": [2, 3.5], "points": 2}, effort=0.25, **tables)
    assert "code:sliding" in low["active_constraints"] and "beta" in high["active_constraints"]
    assert low["width_m"] % 1 == high["width_m"] % 1 == 0


@pytest.mark.parametrize(
    ("sea", "targets"),
    [
        (WALL_SEA, {"beta": 1.5, "beta_period": "life", "modes": ["sliding", "overturning", "bearing"]}),
        pytest.param(WALL_SEA | ON_SAND, {"beta": 2.8, "modes": ["sliding", "mound"]}, marks=pytest.mark.slow),
        ({"base": "gunsan"}, {"beta": 2.4, "beta_period": "design_storm", "modes": ["sliding"]}),
    ],
)
def test_a_calibrated_code_pasted_into_a_study_gives_the_target(sea, targets):
    study = {"kind": "calibrate", "seas": [sea], "density": 1900, "effort": 0.25, "targets": targets}
    result = caissonopt.run(study, cache=False)
    pasted, (section,) = tomllib.loads(*result["files"].values()), result["tables"]["code_sections"]
    assert list(pasted["code"]) == [*targets["modes"], "fitted_for"]
    row = optimum(sea, targets | {"beta": None}, design={"density": 1900, "width": [5, 60]}, **pasted)
    assert row["width_m"] == approx(section["width_m"], rel=0.003)
    assert row["beta"] == approx(targets["beta"], abs=0.05) and section["beta"] == approx(row["beta"], abs=0.03)
    if "mound" in targets["modes"]:
        given = result.rows[0]
        assert checks(given)["safety_factor:mound"]["value"] == approx(1, abs=0.001) and given["beta"] < 2.8


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"code": {}}, "give the factors of a mode"),
        ({"code": {"sliding": {"load": 1.1, "safety_factor": 1.2}}}, "or else safety_factor"),
        ({"code": {"sliding": 120}}, "1.2"),
        ({"code": {"sliding": {"height": 130}}}, "1.2"),
        ({"code": {"mound": 1.2}}, r"has no \[mound\]"),
        ({"earthquake": {"coefficient": 12}}, "0.12"),
        ({"design": {"width": [20.1, 20.4], "width_step": 0.5}}, "no multiple"),
    ],
)
def test_refusals(tables, words):
    with pytest.raises(InputError, match=words):
        optimum(WALL_SEA, {"beta": 3}, **tables)


@pytest.mark.parametrize(
    ("fitted_for", "keys", "reason"),
    [
        ({"density": 2030, "depth": [12, 19.5]}, {}, None),
        ({"density": 2100}, {}, "its density is 2000 kg/m³, not 2100"),
        ({"density": 2000, "depth": [8, 14]}, {}, "h = 20 is outside 8 to 14"),
        ({"density": 2000}, {"caisson": {"toe": 1.0}}, "it has toes"),
        ({"density": 2000, "standard": "kds64-2024"}, {}, "the other checks of KDS 64"),
        ({"density": 2000, "standard": "kds64-2024"}, {"standard": "kds64-2024"}, None),
    ],
)
def test_calibrated_factors_draw_a_caution_on_a_section_unlike_theirs(fitted_for, keys, reason):
    row = optimum(STORM_SEA, code={"sliding": 1.3, "fitted_for": fitted_for}, effort=0.25, **FIXED, **keys)
    cautions = [text for text in row["warnings"] if "unlike those" in text]
    assert [reason in text for text in cautions] == ([True] if reason else [])


@pytest.mark.parametrize("period", ["annual", "design_storm"])
def test_calibrated_factors_draw_a_caution_where_they_miss_their_beta_whatever_the_cause(period):
    def row_for(target):
        fitted_for = {"density": 2000, "beta": target, "beta_period": period}
        return assess(WALL_SEA, 24, 2000, code={"sliding": 1.2, "fitted_for": fitted_for}, targets=NO_PASSAGE)

    beta = row_for(0)["beta_by_period"][period]
    assert ["code_misses_its_beta" in codes(row_for(beta + more)) for more in (0.25, 0.35)] == [False, True]
