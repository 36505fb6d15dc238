"""The types of results, and a kind that is shown with no table of its own."""

import json
import sys
import types
from pathlib import Path
from typing import Literal

from pydantic import Field

import caissonopt
import offered
from caissonopt.report.page import render
from caissonopt.views import present
from studies.answers.checks import check_remarks, compare, verdict_of
from studies.answers.rows import Document, InSea, ResultRow
from studies.kinds import KINDS
from studies.results import typed
from studies.running.study import Outcome, SeaStudy
from support import cli

STORED = {path.stem: path for path in sorted((Path(__file__).parents[2] / "formats" / "v1" / "kinds").glob("*.json"))}


def test_openapi_describes_a_jobs_result_by_the_same_types():
    schemas = offered.openapi()["components"]["schemas"]
    assert schemas["Job"]["properties"]["result"]["anyOf"][0]["$ref"].endswith("/Result")
    assert len(schemas["Result"]["oneOf"]) == len([*KINDS, "fit", "fit-tide", "inspect"])
    assert (
        schemas["OptimumRow"]["properties"].keys()
        == caissonopt.result_schema()["$defs"]["OptimumRow"]["properties"].keys()
    )


def test_a_stored_result_says_that_it_has_no_verdict_and_keeps_its_warnings():
    done = cli("report", STORED["optimize"])
    assert done.stdout.startswith("No verdict: this result was stored before")
    assert "extrapolated beyond" in " ".join(done.stderr.split())


def test_an_edited_result_is_refused_by_key_and_can_name_no_file(tmp_path):
    stored = json.loads(STORED["crest"].read_text(encoding="utf-8"))
    (tmp_path / "sea.toml").write_text('name = "x"')
    edits = {
        "results[0].hs50_m": {"results": [stored["results"][0] | {"hs50_m": "six"}]},
        "files cannot be named": {"study": stored["study"] | {"seas": ["sea.toml"]}},
    }
    for message, edit in edits.items():
        (tmp_path / "results.json").write_text(json.dumps(stored | edit))
        done = cli("report", "results.json", cwd=tmp_path)
        assert (done.returncode, message in done.stderr, "Traceback" in done.stderr) == (2, True, False)


class SteepnessRow(ResultRow, InSea):
    steepness: float = Field(title="Wave steepness")


class SteepnessStudy(SeaStudy):
    kind: Literal["steepness"] = "steepness"

    def compute(self, context):
        site = self.seas[0].site
        value = site.storm.hs / (1.56 * site.storm.ts**2)
        checks = [compare("steepness", "steepness", value, "at_most", 0.03, required=True)]
        row = SteepnessRow(
            sea=site.name, steepness=value, verdict=verdict_of(checks), checks=checks, remarks=[*check_remarks(checks)]
        )
        return Outcome([row])


class SteepnessResult(Document):
    heading = "Steepness of the design wave"
    methods = ("Hs over the deep-water length.",)

    kind: Literal["steepness"]
    study: SteepnessStudy
    results: list[SteepnessRow]


def test_a_new_kind_is_shown_and_swept_from_its_own_module_alone(monkeypatch):
    module = types.SimpleNamespace(SteepnessStudy=SteepnessStudy, SteepnessResult=SteepnessResult)
    monkeypatch.setitem(sys.modules, "studies.kinds.steepness", module)
    monkeypatch.setitem(KINDS, "steepness", "SteepnessStudy")
    study = {"kind": "steepness", "seas": ["jeju", "okpo"]}
    result = caissonopt.run(study)
    shown = present(typed(result))
    assert (shown.tables[0].headers, shown.tables[0].rows[1]) == (
        ["Sea", "Wave steepness", "Verdict"],
        ["okpo", "0.03983", "NG"],
    )
    assert shown.headline.verdict == "ng"
    assert all(
        words in render(result)[0] for words in ("Steepness of the design wave", "Hs over the deep-water length.")
    )
    page, figures = render(caissonopt.run({"kind": "sweep", "base": study, "grid": {"waves.period": [10, 12]}}))
    assert "Wave steepness" in page and figures[0].caption.startswith("Wave steepness, against the wave climate's")
