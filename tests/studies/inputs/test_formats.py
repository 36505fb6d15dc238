"""What was stored in each format must open whole in every later release. The samples are never regenerated."""

import contextlib
import sqlite3
from pathlib import Path

import httpx
import pytest

import caissonopt
from caissonopt.report.page import render
from optimizer.cache import Cache
from support import PATIENCE_S, service, wait_for

V1 = Path(__file__).parents[2] / "formats" / "v1"


def test_a_study_and_its_sea_area_give_the_stored_result():
    stored = caissonopt.load_result(V1 / "results.json")
    (then,), (now,) = stored.rows, caissonopt.run(V1 / "study.toml").rows
    assert then.keys() <= now.keys()
    assert now["weight_n_m"] == pytest.approx(then["weight_n_m"], rel=0.005)
    assert caissonopt.load_study(V1 / "results.json") == caissonopt.load_study(V1 / "study.toml")
    assert f"{then['beta']:.3f}" in render(stored)[0]


def test_a_cache_entry_reads():
    (entry,) = V1.glob("cache/v1/*/*.entry")
    assert Cache(V1 / "cache").info().damaged == 0
    assert Cache(V1 / "cache").get(entry.stem)[0]["mode"] == "sliding"


def test_a_database_serves_its_results_and_runs_its_queue(tmp_path):
    (tmp_path / "data").mkdir()
    with contextlib.closing(sqlite3.connect(tmp_path / "data" / "service.sqlite")) as database:
        database.executescript((V1 / "service.sql").read_text(encoding="utf-8"))
    with (
        service(tmp_path / "data") as (_, address),
        httpx.Client(base_url=address, timeout=PATIENCE_S, trust_env=False) as client,
    ):
        queued, done = (f"/api/studies/{job['id']}" for job in client.get("/api/studies").json())
        assert client.get("/api/seas").json()[0]["name"] == "시험항"
        result = wait_for(lambda: client.get(queued).json()["result"])
        stored = client.get(done).json()["result"]["results"][0]["width_m"]
        assert result["results"][0]["width_m"] == pytest.approx(stored, rel=0.005)  # its storm was not quite as typed
