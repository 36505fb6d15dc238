"""A sweep whose rows are on disk gives what it gives with them in memory."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

import caissonopt
from caissonopt import export
from caissonopt.cli import app
from caissonopt.views import present, table, verdict
from studies import long_sweep
from studies.errors import InputError
from studies.results import typed
from studies.running import long_result, runner
from studies.running.spool import SpooledRows
from studies.text.remarks import merging
from support import NO_PASSAGE

# It has rows that pass, that fail a check, and that cannot be computed.
BASE = {
    "kind": "assess",
    "seas": ["busan", "gunsan"],
    "sections": [{"width": 20}],
    "effort": 0.25,
    "targets": NO_PASSAGE,
}
SWEEP = {"kind": "sweep", "base": BASE, "grid": {"sections[0].width": [45, 40, 35, 14, 12, 10, -1], "seed": [1, 2]}}


@given(st.lists(st.integers(0, 3), max_size=8), st.randoms(), st.data())
def test_rows_come_back_in_the_order_of_their_cases(counts, random, data):
    cases = [[{"case": case, "row": row, "sea": "부산"} for row in range(count)] for case, count in enumerate(counts)]
    spool, rows = SpooledRows(), [row for case in cases for row in case]
    for case in random.sample(range(len(cases)), len(cases)):
        spool.put(case, cases[case])
    part = data.draw(st.slices(len(rows)))
    assert ([*spool], len(spool), spool[part]) == (rows, len(rows), rows[part])
    assert [spool[-1 - place] for place in range(len(rows))] == rows[::-1]


@pytest.fixture
def both(monkeypatch, tmp_path):
    """With limits so low that most rows are past them."""
    in_memory = caissonopt.run(SWEEP, cache=False)
    monkeypatch.setattr(runner, "MOST_IN_MEMORY", 4)
    monkeypatch.setattr(long_sweep, "MOST_SHOWN", verdict.FEW_ROWS + 1)
    monkeypatch.setattr(table, "MOST_ROWS", verdict.FEW_ROWS + 1)
    monkeypatch.setattr("caissonopt.views.studies.MOST_ROWS", verdict.FEW_ROWS + 1)
    monkeypatch.setattr(export, "_MOST_INDENTED", 4)
    return in_memory, caissonopt.run(SWEEP, cache=False, rows_on_disk=True)


def test_the_verdict_the_remarks_and_the_files_are_the_same(both, monkeypatch, tmp_path):
    in_memory, on_disk = both
    assert isinstance(on_disk.rows, SpooledRows)
    assert {row["verdict"] for row in on_disk.rows} == {"ok", "ng", None}
    shown = present(typed(in_memory))
    monkeypatch.setattr(merging, "_MERGED_AT", 3)
    assert sum(isinstance(row, long_sweep.Glance) for row in typed(on_disk).results) >= 10
    assert present(typed(on_disk)) == shown
    assert on_disk.to_json() == json.dumps(in_memory, ensure_ascii=False) + "\n"
    assert on_disk.in_language("ko").to_json() == in_memory.in_language("ko").to_json()

    monkeypatch.setattr("caissonopt.sheets.MOST_SHEETS", 0)
    folders = tmp_path / "memory", tmp_path / "disk"
    for result, folder in zip(both, folders, strict=True):
        result.write(folder)
        result.write_sheets(23, folder)
    for name in ("results.csv", "report.html", "calculation-23.html"):
        assert (folders[0] / name).read_bytes() == (folders[1] / name).read_bytes(), name
    assert (folders[1] / "results.csv").read_bytes() == export.csv_file(in_memory.rows)
    assert load_workbook(folders[1] / "results.xlsx")["results"].max_row == 29


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=6,
)


@given(st.lists(VALUES, max_size=30), VALUES, st.integers(1, 9), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
def test_a_file_read_in_pieces_is_the_file_read_whole(tmp_path_factory, rows, other, piece, encoding):
    document, path = {"format": 1, "kind": "sweep", "seed": other, "results": rows}, tmp_path_factory.mktemp("r") / "r"
    path.write_text(json.dumps(document, ensure_ascii=False, indent=piece % 2 or None), encoding=encoding)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(long_result, "LONG_FROM_BYTES", 0)
        patch.setattr(long_result, "_PIECE", piece)
        found = long_result.long_sweep_in(path)
    assert found | {"results": [*found["results"]]} == document


def test_report_reads_a_long_sweep_past_the_limit_of_other_files(both, monkeypatch, tmp_path):
    path, text = tmp_path / "results.json", both[1].to_json()
    path.write_text(text, encoding="utf-8")
    monkeypatch.setattr(long_result, "LONG_FROM_BYTES", 1000)
    monkeypatch.setattr("studies.inputs.files.MAX_JSON_BYTES", 1000)
    assert [*caissonopt.load_result(path, rows_on_disk=True).rows] == both[0].rows
    app(["report", str(path), "--row", "23"], standalone_mode=False)
    assert (tmp_path / "calculation-23.html").exists()

    monkeypatch.setattr(long_result, "_LONGEST_VALUE", 10**5)
    damaged = {text[:-2]: "cut short", text + "{}": "more text", text.replace('}, {"case', '} {"case'): "found '{'"}
    for changed, words in (damaged | {text[: len(text) // 2]: "not valid JSON"}).items():
        path.write_text(changed, encoding="utf-8")
        with pytest.raises(InputError, match=words):
            caissonopt.load_result(path, rows_on_disk=True)
    monkeypatch.setattr(long_result, "MAX_BYTES", 2000)
    with pytest.raises(InputError, match="larger than the limit"):
        caissonopt.load_result(path, rows_on_disk=True)
