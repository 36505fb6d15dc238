"""What an engineer is told of a section that passes, and that an ordinary one draws no caution."""

import io
from urllib.parse import urlencode

import pytest
from openpyxl import load_workbook
from pytest import approx

import caissonopt
import oracle
from caissonopt.forms.documents import study_of
from caissonopt.forms.filled import Filled
from caissonopt.sheets import sheet_files
from caissonopt.views import present
from studies.inputs.variables import normal
from studies.results import typed
from studies.seas.basis import design_basis
from studies.seas.resolve import Catalogue
from support import NO_PASSAGE, STORM_SEA, WALL_SEA, assess, codes, command, optimum

LEVELS = {"seabed": -17, "base": -13.5, "crest": 7, "high_water": 1.9}
SITE = {"name": "x", "levels": LEVELS, "waves": {"hs50": 6.5, "cov": 0.15, "period": 13}}
SMALL = {"name": "x", "section": {"depth": 7, "base_depth": 5.5, "freeboard": 2}}
SMALL["waves"] = {"hs50": 1.5, "cov": 0.12, "period": 6}
FLAGS = ["--hs", 6.5, "--ts", 13, "--seabed", -17, "--base", -13.5, "--crest", 7, "--high-water", 1.9]
QUICK = {"targets": NO_PASSAGE, "effort": 0.25}
ON_THE_GROUND = {"beta": 3, "modes": ["sliding", "overturning", "bearing", "mound"]}


def said(row, code):
    return next(found for found in row["remarks"] if found["code"] == code)


def from_the_page(**texts):
    return study_of(Filled(urlencode(texts), Catalogue(folder=None)))


@pytest.mark.parametrize(("hs", "depth", "beta"), [(6.5, 17, 3.5), (5, 14, 3), (4, 14, 3), (7.5, 20, 3.5)])
def test_an_ordinary_design_draws_no_caution(hs, depth, beta):
    levels = ["--seabed", -depth, "--base", 3.5 - depth, "--crest", round(1.9 + 0.8 * hs, 1), "--high-water", 1.9]
    levels += ["--berm", 5.1 - depth]
    (row,) = command("optimize", "--hs", hs, "--ts", 2 * hs, "--cov", 0.15, *levels, "--beta", beta)["results"]
    assert (row["verdict"], row["warnings"]) == ("ok", [])


@pytest.mark.parametrize(
    ("sea", "design", "bound", "lifted"),
    [
        (SMALL, {}, "width_lower", {"width": [2, 50]}),
        (SITE, {"density": [1200, 1500], "width": [10, 90]}, "density_upper", {"width": [10, 90]}),
    ],
)
def test_a_bound_is_named_with_what_lifting_it_saves(sea, design, bound, lifted):
    held, free = (optimum(sea, {"beta": 3}, design=bounds) for bounds in (design, lifted))
    found = said(held, "on_bound")
    assert (found["level"], found["values"]["bound"]["code"]) == ("caution", bound)
    assert found["values"]["saving"] == approx(1 - free["weight_n_m"] / held["weight_n_m"], abs=0.015)
    assert codes(free).get("on_bound") != "caution"


def test_a_fixed_value_is_no_bound_and_the_usual_density_is_only_a_note():
    assert "on_bound" not in codes(optimum(SITE, {"beta": 3}, design={"density": 1800}))
    assert codes(optimum(SITE, {"beta": 3, "modes": "sliding"}))["on_bound"] == "note"


@pytest.mark.parametrize(("density", "is_said"), [(1370, True), (1390, False)])
def test_a_fill_lighter_than_water(density, is_said):
    assert ((density - 0.25 * 2450) / 0.75 < 1025) == is_said
    assert (codes(assess(STORM_SEA, 45, density, **QUICK)).get("light_fill") == "caution") == is_said


def test_impulsive_pressure_is_told_with_what_it_adds():
    section = {"depth": 20, "base_depth": 9, "freeboard": 4.5, "berm_width": 20}
    sea = {"name": "x", "section": section, "storm": {"hs": 5, "ts": 12, "hmax": 9}}
    with_it, without = (oracle.goda(20, 9, 9, 4.5, 9, 12, 5, berm=berm)[0] for berm in (20, 1e4))
    found = said(assess(sea, 40, **QUICK), "impulsive_pressure")
    assert (found["level"], found["values"]["share"]) == ("caution", approx(with_it / without - 1, rel=1e-3))
    assert "impulsive_pressure" not in codes(assess(sea | {"wall": {"type": "block_covered"}}, 40, **QUICK))


@pytest.mark.parametrize(("freeboard", "is_said"), [(3.5, True), (3.6, False)])
def test_a_crest_under_six_tenths_of_hs(freeboard, is_said):
    sea = STORM_SEA | {"section": STORM_SEA["section"] | {"freeboard": freeboard}}
    assert (codes(assess(sea, 30, **QUICK)).get("low_crest") == "caution") == is_said


def test_a_crest_that_the_rising_sea_makes_low():
    row = optimum(WALL_SEA, {"beta": 2}, climate={"sea_level_rise": 1})
    assert "at the end of the service life" in said(row, "low_crest")["text"]


@pytest.mark.parametrize("table", ["waves", "storm"])
@pytest.mark.parametrize(("angle", "is_said"), [(80, True), (60, False)])
def test_waves_nearly_along_the_wall(table, angle, is_said):
    sea = WALL_SEA if table == "waves" else STORM_SEA
    row = assess(sea | {table: sea[table] | {"angle": angle}}, 30, **QUICK)
    assert any("the angle to give is 10°" in text for text in row["warnings"]) == is_said


@pytest.mark.parametrize(("capacity", "mode"), [(900e3, "sliding"), (330e3, "bearing")])
def test_the_governing_mode_has_the_least_beta_and_brings_its_remedy(capacity, mode):
    row = optimum(SITE | {"foundation": {"bearing_capacity": capacity}}, {"beta": 2.5}, design={"density": 1800})
    assert row["governing_mode"] == mode == min(row["beta_by_mode"], key=row["beta_by_mode"].get)
    assert said(row, "mode_governs")["values"]["remedy"]["code"] == f"{mode}_remedy"
    assert optimum(SITE, code={"sliding": 1.2})["governing_mode"] is None


def test_on_soft_clay_the_remedy_is_the_ground_and_following_it_works():
    clay = SITE | {"mound": {"subsoil": [{"cohesion": 60e3}]}}
    stopped, wide = (optimum(clay, ON_THE_GROUND, design={"width": [10, widest]}) for widest in (50, 100))
    advice = said(stopped, "infeasible")["text"]
    assert "Improve the ground" in advice and "largest width" not in advice and stopped["bound_to_relax"] is None
    assert (wide["status"], wide["governing_mode"], codes(wide)["mode_governs"]) == ("optimal", "mound", "caution")
    better = optimum(SITE | {"mound": {"subsoil": [{"cohesion": 110e3}], "rear_berm_width": 20}}, ON_THE_GROUND)
    assert better["status"] == "optimal" and codes(better)["mode_governs"] == "note"


def test_a_result_with_a_stop_never_opens_with_ok():
    sea = {"base": "busan", "section": {"depth": 30, "base_depth": 29, "freeboard": 12}}
    result = caissonopt.run({"kind": "assess", "seas": [sea], "sections": [{"width": 90, "density": 1500}], **QUICK})
    (row,), shown, files = result.rows, present(typed(result)), sheet_files(typed(result), 0)
    assert row["verdict"] == "ok" and row["remarks"][0]["level"] == "stop"
    book = load_workbook(io.BytesIO(files["calculation.xlsx"]), data_only=True)
    verdict = next(line[1] for line in book["Checks"].iter_rows(values_only=True) if line[0] == "Verdict")
    assert shown.headline.text.startswith("Verdict: STOP") and "OK" not in shown.tables[0].rows[0]
    assert verdict == "STOP" and b"Verdict: OK" not in files["calculation.html"]
    assert b"Verdict STOP" in files["section.dxf"]


def test_what_a_command_chose_is_not_marked_given():
    result = command("assess", *FLAGS, "--like", "jeju", "--shoaling", "nonlinear", "--width", 30, "--density", 2000)
    origins = {entry["input"]: entry["origin"] for entry in result["tables"]["basis"]}
    chosen = {key for key, origin in origins.items() if origin == "chosen"}
    assert chosen == {"waves.angle_reduction", "waves.hmax_model", "waves.cov"} and origins["waves.shoaling"] == "given"
    edited = caissonopt.load_sea({"base": result["study"]["seas"][0], "waves": {"angle_reduction": 10}})
    assert {e.input: e.origin for e in design_basis(edited.site)}["waves.angle_reduction"] == "given"
    sheet = sheet_files(typed(result), 0)["calculation.html"].decode()
    assert "chosen by the program" in sheet.partition("Turn of the waves")[2].partition("</tr>")[0]


def test_nor_is_what_the_page_chose():
    site = from_the_page(**LEVELS, hs=6.5, ts=13, cov=0.15, friction=0.7).seas[0].site
    origins = {entry.input: entry.origin for entry in design_basis(site)}
    keys = "waves.hmax_model", "foundation.friction", "foundation.nominal_friction"
    assert [origins[key] for key in keys] == ["chosen", "derived", "given"]


def test_a_site_typed_over_gunsan_does_not_keep_its_level_scatter():
    typed_in = LEVELS | {"hs": 6.5, "ts": 13, "cov": 0.15, "beta": 3}
    over, own, kept = (
        caissonopt.run(from_the_page(**typed_in, **more).model_dump(exclude_none=True)).rows[0]
        for more in ({"sea": "gunsan", "level_sd": 3.7}, {}, {"sea": "gunsan", "level_sd": 3.5})
    )
    assert over["weight_n_m"] == own["weight_n_m"] and any("scatter of 3.7 m" in text for text in over["assumptions"])
    assert kept["weight_n_m"] > 1.05 * own["weight_n_m"] and codes(kept)["large_level_scatter"] == "caution"


def test_a_sheet_names_the_release_and_the_revision_that_made_it():
    result = caissonopt.run({"kind": "assess", "seas": [STORM_SEA], "sections": [{"width": 30}], **QUICK})
    release = "caissonopt {caissonopt} ({revision})".format(**result["versions"])
    assert result["versions"]["caissonopt"] != "0.1.0" and release in sheet_files(typed(result), 0)[
        "calculation.html"
    ].decode().replace("\n", "")
    result["versions"]["revision"] = "0" * 12
    assert b"with this sheet by" in sheet_files(typed(result), 0)["calculation.html"]


def test_annual_loads_that_cannot_follow_the_tide_are_a_stop():
    forces = caissonopt.load_sea("gunsan").model_dump(exclude_none=True, exclude={"forces": {"fitted_for"}})["forces"]
    levels = {"seabed": -10, "base": -5, "berm": -3, "crest": 13, "high_water": 8}
    sea = {"name": "x", "levels": levels, "forces": forces}
    still, tidal = (assess(sea | {"levels": levels | low}, 25, **QUICK) for low in ({}, {"low_water": 0}))
    assert codes(tidal)["forces_ignore_the_tide"] == "stop" and tidal["stopped"] and "stopped" not in still


def test_and_so_are_loads_scaled_too_far_at_the_level_that_governs():
    levels = {"seabed": -12.5, "base": -11, "crest": 12.5, "high_water": 7.5, "low_water": -1}
    sea = {"base": "gunsan", "levels": levels, "water": {"level_sd": 0.3}}
    soft, firm = (optimum(sea | {"foundation": {"bearing_capacity": q}}, {"beta": 2.5}) for q in (270e3, 900e3))
    assert [codes(row)["forces_at_low_water"] for row in (soft, firm)] == ["stop", "caution"]


@pytest.mark.parametrize(
    ("tables", "limits"),
    [
        ({"foundation": {"friction": normal(0.5, cov=0.15)}}, {"friction_limits": [0.558, 1.124]}),
        ({"factors": {"horizontal": normal(1.2, cov=0.19)}}, {"horizontal_limits": [0.633, 1.873]}),
    ],
)
def test_the_simulations_cuts_follow_the_users_own_variables(tables, limits):
    targets = NO_PASSAGE | {"direct_first_passage": {"distance": 0.1, "probability": 0.001}}
    followed, by_hand = (assess(SITE | tables | own, 27, 2000, targets=targets) for own in ({}, {"sliding": limits}))
    chances = [row["direct_first_passage"][0]["probability"] for row in (followed, by_hand)]
    assert chances[0] == approx(chances[1], rel=0.05) and followed["verdict"] == "ng"


def test_a_cut_that_hides_sliding_is_a_caution_and_a_target_that_cannot_be_simulated_is_refused():
    assert codes(assess(SITE | {"sliding": {"horizontal_limits": [0.5, 1.0]}}, 27))["much_cut_off"] == "caution"
    targets = {"direct_first_passage": {"distance": 0.1, "probability": 0.001}}
    with pytest.raises(caissonopt.InputError, match="exclude the median"):
        assess(SITE | {"sliding": {"horizontal_limits": [0.5, 0.8]}}, 27, targets=targets)


@pytest.mark.parametrize(("middle", "is_said"), [(6.5, False), (6.6, True)])
def test_a_tail_that_one_rounded_height_bends(middle, is_said):
    waves = {"return_values": {10: 5.2, 50: middle, 100: 7.0}, "period": 12}
    assert ("curve_bends" in codes(assess(SITE | {"waves": waves}, 30, **QUICK))) == is_said


def test_stone_that_must_be_heavier_than_is_shown():
    row = optimum(SITE, {"beta": 3}, climate={"wave_growth": 0.15})
    grown = assess(SITE | {"waves": {"hs50": 6.5 * 1.15, "cov": 0.15, "period": 13 * 1.15**0.63}}, 30, **QUICK)
    assert row["end_of_life"]["berm_armour"]["mass_kg"] == approx(grown["berm_armour"]["mass_kg"], rel=1e-3)
    assert codes(row)["stone_at_end_of_life"] == "caution"
    high, usual = (assess(SITE | {"levels": LEVELS | {"berm": berm}}, 30, **QUICK) for berm in (-9, -12))
    assert codes(high)["berm_above_its_stone"] == "caution" and "berm_above_its_stone" not in codes(usual)


@pytest.mark.parametrize("seed", [1, 2])
def test_where_two_modes_set_a_section_the_ground_is_told_whatever_the_seed(seed):
    sea = SITE | {"levels": LEVELS | {"low_water": 0}, "foundation": {"bearing_capacity": 250e3}}
    assert codes(optimum(sea, {"beta": 3}, design={"width": [10, 80]}, seed=seed))["mode_governs"] == "caution"
