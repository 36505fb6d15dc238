import subprocess
import sys

import pytest

import caissonopt
from caissonopt import InputError
from caissonopt.views import present
from oracle import Oracle
from studies.inputs.toml_writer import to_toml
from studies.long_sweep import surveyed
from studies.results import typed
from support import STORM_SEA, children, cli, cli_json, gated, has_ended, numbers, rows, sea_tables, wait_for
from sweeps import BASE, LONG, serial_rows


def sweep(base=BASE, **variation):
    return caissonopt.run({"kind": "sweep", "base": base, **variation}, cache=False).rows


def test_each_row_equals_its_study_run_alone():
    found = sweep(grid={"water": {"level_sd": [1, 2]}, "targets.beta": [2.5]})
    assert [(row["case"], row["water.level_sd"], row["sea"]) for row in found] == [
        (1, 1, "busan"),
        (2, 1, "gunsan"),
        (3, 2, "busan"),
        (4, 2, "gunsan"),
    ]
    (alone,) = rows(
        "optimize", ["gunsan"], effort=0.25, water={"level_sd": 2}, targets={"beta": 2.5, "first_passage": []}
    )
    assert all(found[3][key] == alone[key] for key in ("width_m", "beta", "checks", "assumptions"))


def test_a_failed_case_is_recorded_and_the_others_go_on():
    found = sweep(BASE | {"seas": ["busan"]}, points=[{"section.base_depth": depth} for depth in (25, 18.5)])
    assert [row["status"] for row in found] == ["failed", "optimal"]
    assert "under the sea bed" in found[0]["error"]


@pytest.mark.parametrize(
    ("base", "name", "values", "key"),
    [
        ({"kind": "assess", "seas": ["gunsan"], "sections": [{"width": 20}]}, "sections[0].width", [18, 22], "beta"),
        ({"kind": "performance", "seas": ["kim-20"], "criteria": "safety_factor"}, "density", [2100, 1900], "width_m"),
        (
            {"kind": "armour", "seas": ["jeju"], "blocks": [{"dn": 2, "formula": "hudson"}]},
            "service_life",
            [10, 50],
            "pf_form",
        ),
        ({"kind": "crest", "seas": ["jeju"]}, "sea.waves.hs.scale", [0.5, 0.7], "hs50_m"),
        ({"kind": "calibrate", "seas": ["jeju"]}, "rule.return_period", [50, 200], "beta"),
        (
            {"kind": "optimize", "seas": ["jeju"], "targets": {"first_passage": []}},
            "targets.beta",
            [2, 3],
            "weight_n_m",
        ),
    ],
    ids=lambda value: value["kind"] if isinstance(value, dict) else "",
)
def test_any_number_around_any_kind(base, name, values, key):
    first, second = sweep(base, grid={name: values})
    assert first[key] < second[key]


@pytest.mark.parametrize(
    ("variation", "message"),
    [
        ({"grid": {"water.levelsd": [1]}}, "did you mean 'level_sd'"),
        ({"grid": {"targets.bta": [1]}}, "did you mean 'beta'"),
        ({"grid": {"seas.0.water": [1]}}, "names no number"),
        ({"grid": {"water.level_sd": ["1"]}}, "should be a number"),
        ({"grid": {name: list(range(1, 1001)) for name in ("seed", "water.level_sd", "storm.ts")}}, "limit of 100,000"),
        ({}, "exactly one"),
    ],
)
def test_a_bad_sweep_is_refused_before_it_starts(variation, message):
    with pytest.raises(InputError, match=message):
        sweep(**variation)


@pytest.fixture
def study(tmp_path):
    (tmp_path / "sweep.toml").write_text(to_toml(LONG), encoding="utf-8")
    return tmp_path / "sweep.toml"


def test_dry_run_counts(study):
    assert cli("run", study, "--dry-run").stdout == "32 cases\n"


def test_parallel_equals_serial(study):
    assert numbers(cli_json("run", study, "--jobs", 2)["results"]) == serial_rows()


def test_a_worker_whose_parent_died_before_it_started_ends():
    script = "import os, time; from studies.running import parent; parent.exit_with_parent(os.getpid()); time.sleep(99)"
    assert subprocess.run([sys.executable, "-c", script], timeout=90).returncode == 1


@pytest.mark.slow
def test_a_killed_sweep_resumes_without_redoing_finished_cases(study, tmp_path):
    process = subprocess.Popen(
        [*gated(tmp_path / "never", 6), "run", study, "--jobs", "2", "--no-cache", "--out", tmp_path / "out"]
    )
    wait_for(lambda: len(list(tmp_path.glob("out/unfinished-*/*/*/*.entry"))) >= 6)
    workers = children(process.pid)
    process.kill()
    process.wait()
    wait_for(lambda: all(map(has_ended, workers)))
    kept, reported = len(list(tmp_path.glob("out/unfinished-*/*/*/*.entry"))), []
    resumed = caissonopt.run(
        study, cache=False, journal=tmp_path / "out", progress=lambda done, total: reported.append(done)
    )
    assert kept == 6
    assert reported == list(range(kept, 33))
    assert numbers(resumed.rows) == serial_rows()
    assert not list(tmp_path.glob("out/unfinished-*"))


def test_a_local_workers_failure_to_write_its_cache_reaches_the_user(tmp_path):
    (tmp_path / "cache").mkdir()
    (tmp_path / "cache" / "v1").touch()
    done = cli("optimize", "--sea", "busan", "--sea", "jeju", "--beta", 2, "--jobs", 2, "--cache", tmp_path / "cache")
    assert done.returncode == 0
    assert "cannot be written" in done.stderr


def test_each_sea_of_a_pooled_kind_counts_towards_the_limit():
    seas = [sea_tables("jeju") | {"name": f"sea {number}"} for number in range(101)]
    study = {"kind": "sweep", "base": {"kind": "calibrate", "seas": seas}, "sobol": {"rule.return_period": [10, 200]}}
    assert caissonopt.load_study(study | {"samples": 3}).count_cases() == 303
    with pytest.raises(InputError, match="101,000 cases are more than the limit"):
        caissonopt.load_study(study | {"samples": 1000})


def test_pareto_points_match_single_optima():
    front = rows("pareto", ["busan"], front={"beta": [2, 5], "points": 4}, targets={"first_passage": []})
    assert [row["status"] for row in front] == ["optimal"] * 3 + ["infeasible"]
    assert [row["weight_n_m"] for row in front[:3]] == pytest.approx([9784e3, 13701e3, 19999e3], rel=0.01)


@pytest.mark.parametrize("against", ["first_passage", "direct_first_passage"])
@pytest.mark.slow
def test_a_front_against_first_passage(against):
    front = rows(
        "pareto",
        ["kim-20"],
        front={"against": against, "probability": [0.005, 0.05], "points": 2},
        targets={"first_passage": []},
    )
    for row in front:
        (alone,) = rows(
            "optimize",
            ["kim-20"],
            targets={"first_passage": [], against: {"distance": 0.03, "probability": row["level"]}},
        )
        assert row["weight_n_m"] == pytest.approx(alone["weight_n_m"], rel=0.01)


def test_calibration_for_one_sea_hits_the_target():
    given, by_period, by_factors = rows("calibrate", ["busan"], targets={"beta": 3, "modes": "sliding"})
    oracle = Oracle(sea_tables("busan"), ["sliding"])
    assert given["width_m"] == pytest.approx(1.2 * 1705.7e3 / (0.6 * (484_123.5 - 186_022.1 - 51_571)), rel=0.001)
    assert given["beta"] == pytest.approx(oracle.beta(given["width_m"], 2100), abs=0.01)
    assert [row["width_m"] for row in (by_period, by_factors)] == pytest.approx([20.1, 20.1], rel=0.01)


@pytest.mark.slow
def test_the_fitted_return_period_beats_its_neighbours():
    study = {"kind": "calibrate", "seas": ["gunsan", "hupo", "hwasun"], "targets": {"beta": 3, "modes": "sliding"}}
    best = caissonopt.run(study)["tables"]["rules"][1]
    for factor in (0.7, 1.4):
        other = caissonopt.run(
            study | {"rule": {"return_period": factor * best["return_period_years"]}, "targets": {"modes": "sliding"}}
        ).rows
        assert sum((row["beta"] - 3) ** 2 for row in other) / 3 > best["beta_rms_miss"] ** 2 > 0.01


@pytest.mark.parametrize("on_disk", [False, True])
def test_a_sweep_to_a_standard_says_what_was_checked(on_disk):
    base = {
        "kind": "assess",
        "standard": "kds64-2024",
        "seas": [STORM_SEA],
        "sections": [{"width": 25}],
        "effort": 0.25,
    }
    result = caissonopt.run({"kind": "sweep", "base": base, "grid": {"section.freeboard": [4.0, 5.0]}}, cache=False)
    shown = present(surveyed(result) if on_disk else typed(result))
    assert any(line.startswith("Checked against KDS 64") for line in shown.headline.details)
