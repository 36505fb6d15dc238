"""What goes wrong on Windows, as far as it can be simulated elsewhere."""

import contextlib
import json
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

import caissonopt
from caissonopt import InputError
from caissonopt.service.store import Store
from support import COMMAND, cli, command, sea_tables, wait_for

ASSESS = "assess", "--sea", "gunsan", "--no-cache", "--density", 2100, "--width"


@pytest.fixture
def held_open(monkeypatch):
    """A set of paths. As with a file that Excel has open, each can be read, but not written, moved or replaced."""
    held, replace, open_, unlink = set(), Path.replace, Path.open, Path.unlink

    def refuse(*paths):
        if held.intersection(map(Path, paths)):
            raise PermissionError(13, "The process cannot access the file", str(paths[0]))

    monkeypatch.setattr(Path, "replace", lambda path, target: refuse(path, target) or replace(path, target))
    monkeypatch.setattr(Path, "unlink", lambda path, **keys: refuse(path) or unlink(path, **keys))
    monkeypatch.setattr(
        Path, "open", lambda path, mode="r", *a, **k: (mode in "rb" or refuse(path), open_(path, mode, *a, **k))[1]
    )
    return held


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_an_open_file_never_leaves_two_runs_in_one_folder(tmp_path, held_open, monkeypatch):
    command(*ASSESS, 20, "--out", out := tmp_path / "out")
    before, run = contents(out), caissonopt.api.run

    held_open.add(out / "results.xlsx")
    monkeypatch.setattr(caissonopt.api, "run", lambda *a, **k: pytest.fail("the work began"))
    with pytest.raises(InputError, match=r"results\.xlsx cannot be replaced .* close it in Excel"):
        command(*ASSESS, 25, "--out", out)
    assert contents(out) == before

    held_open.clear()
    monkeypatch.setattr(caissonopt.api, "run", lambda *a, **k: held_open.add(out / "section.dxf") or run(*a, **k))
    with pytest.raises(OSError, match=r"section\.dxf cannot be replaced .* The folder is as it was"):
        command(*ASSESS, 25, "--out", out)
    (aside,) = out.glob("not-placed-*")
    assert {name: content for name, content in contents(out).items() if name.parts[0] != aside.name} == before
    assert contents(aside).keys() == before.keys()
    assert caissonopt.load_result(aside / "results.json").rows[0]["width_m"] == 25


@pytest.mark.parametrize("failing", range(6))
def test_a_move_that_fails_midway_is_undone(tmp_path, monkeypatch, failing):
    from caissonopt import folder

    for name in ("a", "b", "stale", "mine"):
        (tmp_path / name).write_text(f"old {name}")
    before, replace, moves = contents(tmp_path), Path.replace, iter(range(99))
    monkeypatch.setattr(folder, "check_replaceable", lambda paths: None)

    def unreliable(path, target):
        if next(moves) == failing:
            raise PermissionError(13, "Access is denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", unreliable)
    with pytest.raises(OSError, match="as it was"), folder.replacing(tmp_path, lambda new: [tmp_path / "stale"]) as new:
        for name in "abc":
            (new / name).write_text("new")
    (aside,) = tmp_path.glob("not-placed-*")
    assert contents(tmp_path) == before | {aside.relative_to(tmp_path) / name: b"new" for name in "abc"}


def test_to_writes_utf8_and_keeps_an_edited_file(tmp_path):
    study = tmp_path / "설계" / "study.toml"
    assert cli("example", "own-site", "--to", study).stdout == ""
    assert study.read_bytes() == caissonopt.example("own-site").encode()
    study.write_text("edited")
    assert "kept the earlier file" in cli("seas", "busan", "--to", study).stderr
    assert caissonopt.load_sea(study).model_dump(exclude_none=True) == sea_tables("busan")
    assert study.with_name("study.toml.bak").read_text() == "edited"
    assert "--to needs a name" in cli("example", "--to", study).stderr


def test_piped_json_is_ascii():
    site = "--hs", "5", "--ts", "11", "--cov", "0.15", "--depth", "18", "--base-depth", "14", "--freeboard", "4"
    printed = subprocess.check_output(
        [*COMMAND, "assess", *site, "--width", "20", "--density", "2100", "--json", "--language", "ko"]
    )
    assert printed.isascii()
    assert any("가" <= letter <= "힣" for letter in json.loads(printed)["results"][0]["remarks"][0]["text"])


_WORKER_ON_WINDOWS = """
import os, sys, time, types
from studies.running import parent

def open_process(rights, inherit, number):
    assert rights == 0x00100000
    if not os.path.exists(f"alive-{number}"):
        raise OSError(22, "The parameter is incorrect")
    return number

def wait(handle, milliseconds):
    open("watching", "w").close()
    while os.path.exists(f"alive-{handle}"):
        time.sleep(0.02)

sys.modules["_winapi"] = types.SimpleNamespace(OpenProcess=open_process, WaitForSingleObject=wait, INFINITE=2**32 - 1)
sys.platform, os.getppid = "win32", lambda: 77
parent.exit_with_parent(77)
time.sleep(99)
"""


def test_a_worker_ends_with_its_parent_though_getppid_never_changes(tmp_path):
    (alive := tmp_path / "alive-77").touch()
    with subprocess.Popen([sys.executable, "-c", _WORKER_ON_WINDOWS], cwd=tmp_path) as worker:
        wait_for((tmp_path / "watching").exists)
        assert worker.poll() is None
        alive.unlink()
        assert worker.wait(60) == 1
    late = subprocess.run([sys.executable, "-c", _WORKER_ON_WINDOWS], cwd=tmp_path, timeout=60, capture_output=True)
    assert (late.returncode, late.stderr) == (1, b"")


def test_the_database_needs_no_shared_memory_and_one_with_a_log_opens_whole(tmp_path):
    """The first release kept a write-ahead log, and a killed server left jobs in it alone."""
    store = Store(tmp_path)
    with store.serving():
        pass
    killed = f"""
import os, pathlib, sqlite3
from caissonopt.service.store import Store
store = Store(pathlib.Path({str(tmp_path)!r}))
held = sqlite3.connect(store.path)
held.executescript("PRAGMA journal_mode = WAL; SELECT * FROM jobs")
print(store.submit("optimize", "a title", 1, {{"input": b"1"}}, "a key", 9), flush=True)
os._exit(0)
"""
    job = subprocess.check_output([sys.executable, "-c", killed], text=True).strip()
    assert Path(f"{store.path}-wal").stat().st_size > 0
    with store.serving(), contextlib.closing(sqlite3.connect(store.path)) as database:
        assert store.earlier("a key", b"1") == job
        assert database.execute("PRAGMA journal_mode").fetchone() == ("delete",)
        assert not [*tmp_path.glob("*-wal"), *tmp_path.glob("*-shm")]
