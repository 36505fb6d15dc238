"""[wall], through β, first passage, sliding and fit; and the formulas that decline it."""

import tomllib

import pytest
from pytest import approx

import caissonopt
from caissonopt import InputError
from support import (
    NO_PASSAGE,
    SECTION,
    STORM_SEA,
    WALL_SEA,
    assess,
    codes,
    command,
    optimum,
    record_text,
    rows,
    sea_tables,
    synthetic_record,
)

COVERED = {"wall": {"type": "block_covered"}}
QUICK = {"targets": NO_PASSAGE, "effort": 0.25}


def test_the_published_widths_plain_and_covered():
    widths = [optimum(WALL_SEA | wall, {"beta": 3}, design={"density": 2000})["width_m"] for wall in ({}, COVERED)]
    assert widths == approx([25.92, 21.59], rel=0.003)


def test_lambdas_of_one_are_a_plain_wall():
    plain, own = (assess(STORM_SEA | wall, 22, **QUICK) for wall in ({}, {"wall": {"lambdas": [1, 1, 1]}}))
    assert plain["checks"] == own["checks"] and plain["transmission"] == own["transmission"] > 0


def test_blocks_lessen_both_first_passages_and_the_regression_says_that_it_is_strained():
    plain, covered = (
        assess(STORM_SEA | wall, 15, effort=0.25, targets={"first_passage": "repairable"}) for wall in ({}, COVERED)
    )
    for key in ("first_passage", "direct_first_passage"):
        assert 0 < covered[key][0]["probability"] < plain[key][0]["probability"]
    assert covered["first_passage"][0]["extrapolated"]
    assert "another kind of wall" in " ".join(covered["warnings"] + covered["assumptions"])


def test_blocks_narrow_the_width_that_expected_sliding_needs():
    seas = [STORM_SEA, STORM_SEA | COVERED | {"name": "covered"}]
    plain, covered = rows("performance", seas, criteria="storm_sliding", effort=0.25)
    assert covered["width_m"] < 0.95 * plain["width_m"]


def test_annual_loads_follow_a_new_wall_in_a_study_and_in_an_edited_file():
    plain, *covered = (
        assess(sea, 30, **QUICK) for sea in ("busan", {"base": "busan"} | COVERED, sea_tables("busan") | COVERED)
    )
    assert covered[0]["beta"] == covered[1]["beta"] > plain["beta"] + 0.1
    assert "λ2 1 (now 0)" in " ".join(covered[1]["warnings"])
    unrecorded = sea_tables("busan") | COVERED
    del unrecorded["forces"]["fitted_for"]
    assert codes(assess(unrecorded, 30, **QUICK))["forces_for_this_wall"] == "caution"


def test_fit_computes_its_loads_for_the_wall_and_records_it(tmp_path):
    (path := tmp_path / "r.csv").write_text(record_text(*synthetic_record([4, 5, 4.4, 6, 5.2, 4.8, 7, 5.5], 12)))
    flags = [word for key, value in SECTION.items() for word in (f"--{key.replace('_', '-')}", value)]
    plain, own = (
        tomllib.loads(command("fit", path, *flags, *wall)["files"]["sea.toml"])
        for wall in ([], ["--lambdas", 1, 1, 0.5])
    )
    assert own["wall"] == own["forces"]["fitted_for"]["wall"] == {"lambdas": [1, 1, 0.5]}
    assert own["forces"]["uplift"]["location"] == approx(plain["forces"]["uplift"]["location"] / 2, rel=1e-4)
    assert caissonopt.load_sea(own).site.forces.ratios == {"horizontal": 1, "uplift": 1, "moment": 1}


def test_formulas_for_a_plain_wall_decline():
    row = assess(STORM_SEA | COVERED, 22, **QUICK)
    assert [row[key] for key in ("overtopping_discharge_m3_s_m", "transmission", "berm_armour")] == [None] * 3
    assert {"wall_declines", "wall_covered"} <= codes(row).keys()


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (COVERED | {"overtopping": {"discharge": 0.01}}, "no plain wall.*overtopping.discharge"),
        (COVERED | {"overtopping": {"transmission": 0.2}}, "no plain wall"),
        (COVERED | {"overtopping": {"probability": 0.01}}, "tetrapod"),
        (COVERED | {"berm_armour": {"stone_mass": 1000}}, "no plain wall.*berm_armour"),
        ({"wall": {"type": "slit"}}, "is not known"),
        ({"wall": {"type": "plain", "lambdas": [1, 1, 1]}}, "not both"),
        ({"wall": {"lambdas": [0, 1, 1]}}, "λ1"),
        ({"wall": {"lambdas": [1, 1]}}, "at least 3"),
    ],
)
def test_refusals(tables, words):
    with pytest.raises(InputError, match=words):
        optimum("jeju", {"beta": 3}, **tables)
