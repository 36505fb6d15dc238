import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import caissonopt
from optimizer.cache import Cache, digest
from support import COMMAND, cli, cli_json, numbers, wait_for


def optimize(cache, sea="busan", beta=3.5, **tables):
    return caissonopt.optimize([sea], beta, cache=cache, **tables).rows


def test_a_repeat_makes_no_calls_and_gives_the_same_numbers(tmp_path):
    cold, warm = optimize(tmp_path), optimize(tmp_path)
    assert (cold[0]["cache_hits"], warm[0]["limit_state_calls"]) == (0, 0)
    assert warm[0]["cache_hits"] > 0
    assert numbers(cold) == numbers(warm) == numbers(optimize(False))


def test_another_target_reuses_work_and_is_not_changed_by_it(tmp_path):
    optimize(tmp_path)
    after, alone = optimize(tmp_path, beta=3), optimize(False, beta=3)
    assert after[0]["cache_hits"] >= 25
    assert after[0]["limit_state_calls"] < alone[0]["limit_state_calls"]
    assert numbers(after) == numbers(alone)


def test_what_does_not_affect_an_evaluation_is_not_in_its_key(tmp_path):
    # Neither capacity holds the customary section, whose β would otherwise be new work.
    firm = {"base": "busan", "foundation": {"bearing_capacity": 5e6}}
    optimize(tmp_path, firm, targets={"modes": ["sliding", "overturning"]})
    renamed = {"base": "busan", "name": "부산 신항", "foundation": {"bearing_capacity": 6e6}}
    again = optimize(
        tmp_path, renamed, targets={"modes": ["overturning", "sliding"]}, materials={"concrete_fraction": 0.3}
    )
    assert again[0]["limit_state_calls"] == 0


CHANGES = [
    ("busan", {"seed": 2}),
    ("busan", {"effort": 0.5}),
    ("busan", {"water": {"density": 1030}}),
    ("busan", {"water": {"level_sd": 3.0}}),
    ("busan", {"section": {"freeboard": 5.5}}),
    ("busan", {"foundation": {"bearing_capacity": 500e3}}),
    ("busan", {"foundation": {"friction": {"mean": 0.65}}}),
    ("busan", {"forces": {"correlation": 0.9}}),
    ("busan", {"forces": {"reference_width": 11}}),
    ("busan", {"storm": {"ts": 14}}),
    ("busan", {"sliding": {"waves_per_storm": 2000}}),
    ("busan", {"sliding": {"uplift_limits": [0.4, 1.2]}}),
    ("jeju", {"section": {"berm_depth": 9}}),
    ("jeju", {"waves": {"angle": 20}}),
    ("jeju", {"waves": {"period_exponent": 0.5}}),
    ("jeju", {"waves": {"breaking_limit": False}}),
    ("jeju", {"factors": {"weight": {"mean": 1.0}}}),
]


@pytest.mark.parametrize(("sea", "change"), CHANGES, ids=str)
def test_everything_that_affects_an_evaluation_is_in_its_key(tmp_path, sea, change):
    study = {"kind": "assess", "seas": [sea], "sections": [{"width": 19}], "targets": {"first_passage": "ultimate"}}
    before = caissonopt.run(study, cache=tmp_path).rows
    warm, cold = (caissonopt.run(study | change, cache=cache).rows for cache in (tmp_path, False))
    assert numbers(warm) == numbers(cold) != numbers(before)


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("limitstates/stability.py", "friction * normal, loads", "0.9 * friction * normal, loads"),
        ("studies/structures/caisson/reliability.py", "width, density, loads, x", "width, 0.9 * density, loads, x"),
        ("optimizer/importance.py", "REPLICATES = 32", "REPLICATES = 16"),
    ],
)
@pytest.mark.slow
def test_edited_code_is_not_served_the_old_numbers(tmp_path, file, old, new):
    for package in ("caissonopt", "studies", "optimizer", "surrogates", "limitstates"):
        shutil.copytree(Path(caissonopt.__file__).parents[1] / package, tmp_path / package)
    study = {"kind": "assess", "seas": ["gunsan"], "sections": [{"width": 19}], "targets": {"first_passage": []}}
    before = caissonopt.run(study, cache=tmp_path / "cache").rows[0]
    script = f"import caissonopt; print(caissonopt.run({study}, cache='cache').to_json())"

    def in_the_copy():
        done = subprocess.run([sys.executable, "-X", "utf8", "-c", script], capture_output=True, cwd=tmp_path)
        return json.loads(done.stdout)["results"][0]

    source = (tmp_path / file).read_text(encoding="utf-8")
    (tmp_path / file).write_text(source, encoding="utf-8", newline="\r\n")
    assert in_the_copy()["limit_state_calls"] == 0
    (tmp_path / file).write_text(source.replace(old, new), encoding="utf-8")
    assert in_the_copy()["beta"] != before["beta"]


def test_damaged_entries_are_found_and_recomputed(tmp_path):
    first = optimize(tmp_path)
    entries = sorted(tmp_path.rglob("*.entry"))
    contents = [entry.read_bytes() for entry in entries]
    for index, (entry, content) in enumerate(zip(entries, contents, strict=True)):
        entry.write_bytes([b"", content[:-9], content.replace(b"1", b"2"), contents[index - 1]][index % 4])
    assert Cache(tmp_path).info().damaged == len(entries)
    assert optimize(tmp_path) == first
    assert Cache(tmp_path).info().damaged == 0


def test_the_limit_drops_the_least_recently_used(tmp_path):
    cache = Cache(tmp_path)
    for number in range(20):
        cache.put(digest(number), [number])
        os.utime(next(tmp_path.rglob(f"{digest(number)}.entry")), (number, number))
    cache.get(digest(0))
    cache.set_limit(5 * 4096)
    assert [number for number in range(20) if cache.get(digest(number))] == [0, 16, 17, 18, 19]
    for number in range(20, 60):
        Cache(tmp_path).put(digest(number), [number])
    assert Cache(tmp_path).info().entries == 5


def test_inspect_bound_and_clear_from_the_command_line(tmp_path):
    optimize(tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    assert cli("cache", "limit", 7, "--cache", tmp_path).returncode == 0
    info = cli_json("cache", "info", "--cache", tmp_path)
    assert info["limit_bytes"] == 7 * 2**20
    assert cli("cache", "clear", "--cache", tmp_path).stdout == f"removed {info['entries']} entries\n"
    assert (Cache(tmp_path).info().entries, (tmp_path / "notes.txt").read_text()) == (0, "mine")


def test_a_cache_that_cannot_be_written_is_only_a_warning(tmp_path):
    (tmp_path / "file").touch()
    done = cli("optimize", "--sea", "busan", "--beta", 3, "--cache", tmp_path / "file")
    assert done.returncode == 0
    assert "cannot be written" in done.stderr


@pytest.mark.slow
def test_concurrent_processes_agree(tmp_path):
    command = [*COMMAND, "optimize", "--sea", "busan", "--beta", "3.5", "--json", "--cache", tmp_path]
    running = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) for _ in range(3)]
    found = [numbers(json.loads(process.communicate()[0])["results"]) for process in running]
    assert found == [numbers(optimize(False))] * 3


def test_a_killed_writer_leaves_no_damage(tmp_path):
    script = (
        "import sys; from optimizer.cache import *\nfor n in range(10**5): Cache(sys.argv[1]).put(digest(n % 9), "
        "[n] * 50000)"
    )
    writer = subprocess.Popen([sys.executable, "-c", script, tmp_path])
    wait_for(lambda: Cache(tmp_path).info().entries == 9)
    writer.kill()
    writer.wait()
    assert Cache(tmp_path).info().damaged == 0
