"""What a sea area states follows a change of what it was stated for, and a remark says so."""

import tomllib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import caissonopt
import oracle
from caissonopt import load_sea
from oracle import Oracle
from studies.inputs.toml_writer import to_toml
from support import (
    NO_PASSAGE,
    SECTION,
    STORM_SEA,
    assess,
    cli,
    codes,
    numbers,
    record_text,
    rows,
    sea_tables,
    synthetic_record,
)

QUICK = {"targets": {"first_passage": []}, "effort": 0.5}
DEEPER = {"depth": 20, "base_depth": 17, "freeboard": 4.79}


def test_a_stated_hmax_follows_the_depth():
    (row,) = rows("performance", ["kim-12"], criteria="safety_factor", section=DEEPER)
    horizontal, uplift, *_ = oracle.goda(20, 17, 15.5, 4.79, 1.8 * 7.98, 14, 7.98, 1030)
    by_hand = 1.2 * horizontal / (0.6 * (9.81 * (2100 * 21.79 - 1030 * 17) - uplift))
    assert row["width_m"] == pytest.approx(by_hand, rel=1e-5) == pytest.approx(24.24, abs=0.005)
    assert (codes(row)["hmax_follows"], codes(row)["level_follows"]) == ("caution", "note")
    assert any("10.85 m held for depth 13.58 m (now 20 m)" in text and "14.36 m" in text for text in row["warnings"])


def test_it_follows_the_slope_too_and_in_an_edited_copy():
    steeper = 10.85 * oracle.breaking_limit(14, 13.58, 7.98, 0.03) / oracle.breaking_limit(14, 13.58, 7.98, 0.01)
    edited = tomllib.loads(cli("seas", "kim-12").stdout.replace("bed_slope = 0.01", "bed_slope = 0.03"))
    for sea in (edited, {"base": "kim-12", "section": {"bed_slope": 0.03}}):
        assert load_sea(sea).site.storm.hmax == pytest.approx(steeper)


@pytest.mark.parametrize("hmax", [10.85, 12.0])
def test_an_hmax_stated_with_the_change_is_taken_as_it_is(hmax):
    row = assess("kim-12", 25, section=DEEPER, storm={"hmax": hmax}, **QUICK)
    horizontal, uplift, *_ = oracle.goda(20, 17, 15.5, 4.79, hmax, 14, 7.98, 1030)
    expected = 0.6 * 25 * (9.81 * (2100 * 21.79 - 1030 * 17) - uplift) / horizontal
    assert row["safety_factors"]["sliding"] == pytest.approx(expected, rel=1e-5)
    assert "hmax_follows" not in codes(row)


def test_an_hmax_retyped_in_a_copy_is_taken_as_it_is():
    tables = sea_tables("kim-12")
    tables["section"] |= DEEPER
    tables["storm"]["hmax"] = 13.0
    assert load_sea(tables).site.storm.hmax == 13.0


@given(st.sampled_from(["kim-12", "kim-16", "kim-20", "kim-24"]), st.floats(-0.4, 0.8), st.floats(0, 0.02))
def test_hmax_never_jumps_and_never_falls_as_the_water_deepens(name, change, step):
    stated = load_sea(name)

    def hmax(share):
        section = {"depth": stated.section.depth * share, "base_depth": 7.0, "berm_depth": 6.0}
        return load_sea({"base": name, "section": section}).site.storm.hmax

    assert hmax(1) == stated.storm.hmax
    assert (
        hmax(1 + change)
        <= hmax(1 + change + step)
        <= min(hmax(1 + change) * (1 + 2 * step), 1.8 * stated.storm.hs) + 1e-9
    )


def test_a_new_hs_recomputes_hmax_and_says_so():
    assert codes(assess("kim-20", 25, storm={"hs": 7.0}, **QUICK))["hmax_recomputed"] == "caution"
    assert load_sea({"base": "kim-20", "storm": {"hs": 7.0}}).site.storm.hmax == pytest.approx(12.6)


def test_a_stated_storm_follows_its_wave_climate():
    tables = {"name": "x", "section": SECTION, "waves": {"hs50": 5, "cov": 0.15, "period": 12}}
    tables["storm"] = {"hs": 5.2, "ts": 12.5, "hmax": 9.0}
    changed = {"base": tables, "waves": {"hs50": 6, "cov": 0.15, "period": 13.2}}
    storm = load_sea(changed).site.storm
    assert (storm.hs, storm.ts, storm.hmax) == pytest.approx((1.2 * 5.2, 1.1 * 12.5, 1.2 * 9.0), rel=1e-6)
    assert codes(assess(changed, 25, **QUICK))["storm_follows"] == "caution"
    assert load_sea(changed | {"storm": {"hs": 5.2}}).site.storm.hs == 5.2


def busan_scaled_by_hand(section, hs, ts, **goda):
    """Its forces times the second implementation's ratios of Goda's loads."""
    levels = section["depth"], section["base_depth"], section["base_depth"], section["freeboard"]
    ratios = np.divide(
        oracle.goda(*levels, 1.8 * hs, ts, hs, **goda), oracle.goda(20, 18.5, 18.5, 5, 1.8 * 4.93, 15, 4.93)
    )
    tables = sea_tables("busan") | {"section": section}
    for name, ratio in zip(("horizontal", "uplift", "moment"), ratios, strict=False):
        tables["forces"][name] |= {key: ratio * tables["forces"][name][key] for key in ("scale", "location")}
    return Oracle(tables)


@pytest.mark.parametrize(
    ("section", "storm", "level"),
    [
        (SECTION | {"freeboard": 7}, {}, "caution"),
        (SECTION, {"hs": 5.5}, "caution"),
        (SECTION, {"ts": 12, "angle": 20}, "caution"),
        (SECTION, {"hs": 7}, "stop"),
        ({"depth": 14, "base_depth": 12, "freeboard": 5}, {}, "stop"),
    ],
    ids=str,
)
def test_forces_follow_by_the_ratio_of_godas_loads(section, storm, level):
    row = assess("busan", 36, section=section, storm=storm, **QUICK)
    truth = busan_scaled_by_hand(section, storm.get("hs", 4.93), storm.get("ts", 15), angle=storm.get("angle", 0))
    assert row["beta"] == pytest.approx(truth.beta(36, 2100), abs=0.02)
    assert (row["remarks"][0]["code"], row["remarks"][0]["level"]) == ("forces_follow", level)
    assert "storm_against_forces" not in codes(row)


def test_editing_the_storm_in_a_copy_of_busan_moves_beta(tmp_path):
    (tmp_path / "mine.toml").write_text(cli("seas", "busan").stdout.replace("hs = 4.93", "hs = 5.5"), encoding="utf-8")
    row = assess(str(tmp_path / "mine.toml"), 36, **QUICK)
    assert row["beta"] == pytest.approx(busan_scaled_by_hand(SECTION, 5.5, 15).beta(36, 2100), abs=0.02)
    assert "50-year Hs 4.93 m (now 5.5 m)" in row["warnings"][0]


@pytest.mark.parametrize("record", [None, {"depth": 20, "base_depth": 18.5, "berm_depth": 18.5, "freeboard": 5}])
def test_a_file_of_the_first_release_keeps_its_numbers_and_follows_a_study(record):
    own = sea_tables("busan")
    own["forces"]["fitted_for"] = record
    for change in ({}, {"section": {"freeboard": 7}}, {"storm": {"hs": 5.5}}):
        assert assess(own, 36, **change, **QUICK)["beta"] == pytest.approx(
            assess("busan", 36, **change, **QUICK)["beta"]
        )


def test_forces_with_no_storm_to_follow_by_are_a_stop():
    own = sea_tables("busan") | {"storm": None}
    recorded = assess(own, 36, section={"freeboard": 7}, **QUICK)
    assert recorded["beta"] == pytest.approx(assess("busan", 36, section={"freeboard": 7}, **QUICK)["beta"])
    del own["forces"]["fitted_for"]
    assert codes(assess(own, 36, section={"freeboard": 7}, **QUICK))["forces_stale"] == "stop"


def test_forces_stated_with_the_change_are_taken_as_they_are():
    forces = {name: sea_tables("busan")["forces"][name] for name in ("horizontal", "uplift", "moment")}
    row = assess("busan", 36, section={"freeboard": 7}, forces=forces, **QUICK)
    truth = Oracle(sea_tables("busan") | {"section": SECTION | {"freeboard": 7}})
    assert row["beta"] == pytest.approx(truth.beta(36, 2100), abs=0.02)
    assert "forces_follow" not in codes(row)


def test_too_much_growth_under_a_changing_climate_is_a_stop_too():
    keys = {"sections": [{"width": 36}], "targets": {"service_life": 1, "first_passage": []}, "effort": 0.25}
    found = [rows("climate", ["busan"], climate={"wave_growth": growth}, **keys)[0] for growth in (0.1, 0.4)]
    assert [codes(row)["forces_grow"] for row in found] == ["note", "stop"]


@pytest.fixture(scope="module")
def fitted():
    record = record_text(*synthetic_record([4, 5, 4.4, 6, 5.2, 4.8, 7, 5.5]))
    section = {"depth": 20, "base_depth": 13, "berm_depth": 11, "freeboard": 5}
    return tomllib.loads(caissonopt.fit([("r.csv", record.encode())], section=section)["files"]["sea.toml"])


@pytest.mark.parametrize(
    ("name", "factor", "safer"),
    [
        ("waves.hs.scale", 1.5, False),
        ("section.berm_width", 2, False),
        ("waves.period", 0.8, True),
        ("waves.angle", 30, True),
    ],
)
def test_a_sweep_over_a_fitted_sea_moves_beta(fitted, name, factor, safer):
    value = fitted
    for key in name.split("."):
        value = value[key]
    base = {"kind": "assess", "seas": [fitted], "sections": [{"width": 32}], **QUICK}
    same, changed = caissonopt.run({"kind": "sweep", "base": base, "grid": {name: [value, (value or 1) * factor]}}).rows
    assert same["beta"] == caissonopt.run(base).rows[0]["beta"]
    assert (changed["beta"] - same["beta"]) * (1 if safer else -1) > 0.05
    assert ("forces_follow" in codes(same), "forces_follow" in codes(changed)) == (False, True)


@pytest.mark.parametrize("sea", ["busan", "kim-12-case1"])
def test_a_resolved_study_follows_once_and_says_the_same(sea):
    study = {"kind": "assess", "seas": [sea], "sections": [{"width": 30}], "section": DEEPER, **QUICK}
    first = caissonopt.run(study)
    assert numbers(caissonopt.run(tomllib.loads(to_toml(first["study"]))).rows) == numbers(first.rows)


def test_the_basis_gives_each_values_origin():
    study = {"kind": "assess", "seas": ["jeju"], "sections": [{"width": 25}], "section": {"depth": 15}, **QUICK}
    basis = {entry["input"]: entry for entry in caissonopt.run(study)["tables"]["basis"]}
    assert {key: (basis[key]["value"], basis[key]["origin"]) for key in ("section.depth", "water.density")} == {
        "section.depth": (15, "given"),
        "water.density": (1025, "default"),
    }
    assert (basis["section.base_depth"]["value"], basis["section.base_depth"]["sources"]) == (12, ["section.depth"])
    assert (basis["storm.hmax"]["origin"], "section.depth" in basis["storm.hmax"]["sources"]) == ("derived", True)
    assert (basis["waves.hs"]["used"], basis["tide"]["used"]) == (True, False)


def test_a_changed_copy_of_a_sea_area_does_not_keep_its_originals_basis():
    sea = load_sea("jeju")
    deeper = sea.model_copy(update={"section": sea.section.model_copy(update={"depth": 25.0})})
    assert (sea.site.geometry.depth, deeper.site.geometry.depth) == (20, 25)


@pytest.mark.parametrize(
    ("foundation", "is_remarked"),
    [
        ({}, False),
        ({"nominal_friction": 0.5}, True),
        ({"nominal_friction": 0.7}, True),
        ({"friction": {"distribution": "normal", "mean": 0.75, "cov": 0.15}}, True),
        ({"friction": {"distribution": "normal", "mean": 0.6, "cov": 0.15}, "nominal_friction": 0.5}, False),
    ],
)
def test_one_friction_that_is_changed_without_the_other_draws_a_caution(foundation, is_remarked):
    row = assess(STORM_SEA | {"foundation": foundation}, 22, targets=NO_PASSAGE, effort=0.25)
    assert ("friction_mismatch" in codes(row)) == is_remarked
