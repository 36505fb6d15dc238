"""Korean: that the catalogue is whole, that nothing English is shown, and that no number or user's text changes."""

import ast
import json
import pickle
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

import caissonopt
import catalogue as tool
from caissonopt.service.contract import Job
from caissonopt.service.store import Store
from caissonopt.views import present
from korean import english_in, page_text
from studies.errors import InputError
from studies.results import typed
from studies.text.language import N_, NC_, speaking, translated
from studies.text.language.catalogue import PLACEHOLDER, catalogue
from studies.text.language.keeping import kept, restored
from support import CHECKED_SEA, SECTION, cli, command, record_text, synthetic_record

KOREAN = catalogue("ko")
SITE = "--hs 7.5 --ts 13 --cov 0.15 --seabed -17 --base -13.5 --crest 7 --high-water 1.9".split()  # noqa: SIM905
STORED = sorted((Path(__file__).parents[2] / "formats" / "c5412ab" / "kinds").glob("*.json"))


def placeholders(text):
    return sorted(found[0] for found in PLACEHOLDER.finditer(text))


def faults(messages, translations):
    lacking = [text for text in messages if text not in translations]
    return lacking + [text for text, korean in translations.items() if placeholders(text) != placeholders(korean)]


def korean(text):
    with speaking("ko"):
        return translated(text)


def test_every_message_has_its_korean_with_the_same_placeholders():
    messages = ["\x04".join(filter(None, (entry.context, entry.id))) for entry in tool.extracted() if entry.id]
    assert not faults(messages, KOREAN), "run python tools/catalogue.py, and fill in ko.po"
    assert KOREAN.keys() == set(messages)
    assert faults(["dry"], {"{depth:.1f} m deep": "수심 {depth:.2f} m"}) == ["dry", "{depth:.1f} m deep"]


def test_babel_misses_no_marked_message():
    """It can, where one mark stands inside another."""
    known = {english.rpartition("\x04")[2] for english in KOREAN} | {""}
    for path in (path for package in tool.PACKAGES for path in (tool.ROOT / package).rglob("*.py")):
        for call in (node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call)):
            if getattr(call.func, "id", "") in ("_", "N_", "InputError", "ParameterError") and call.args:
                assert not isinstance(call.args[0], ast.JoinedStr), f"{path}:{call.lineno}"
                assert getattr(call.args[0], "value", "") in known or not isinstance(call.args[0], ast.Constant), path


def test_the_standards_terms_are_used():
    terms = {"sliding": "활동", "overturning": "전도", "bearing": "지지력", "uplift": "양압력", "STOP": "사용 불가"}
    terms |= {"safety factor": "안전율", "return period": "재현기간", "overtopping discharge": "월파량"}
    assert {english: KOREAN[english] for english in terms} == terms


@pytest.mark.parametrize(
    "fault",
    [
        "법선",  # the breakwater's alignment, which invites the wrong angle
        r"을\(를\)|은\(는\)|이\(가\)|\(으\)로|\}(?:을|를|은|는|이|가|와|과|로|으로)(?![가-힣])",
        "[가-힣];",
        "^그 ",
    ],
)
def test_the_korean_has_none_of_these_faults(fault):
    assert [text for text in KOREAN.values() if re.search(fault, text)] == []


def test_one_english_word_has_a_korean_one_for_each_meaning():
    assert (korean(N_("freeboard")), korean(NC_("under tow", "freeboard"))) == ("여유고", "건현")
    assert NC_("under tow", "freeboard") == "freeboard"


@given(st.text(max_size=30) | st.sampled_from(["width", "the mound", "a; give it in metres", "{0} {count}", "busan"]))
def test_a_value_stays_as_it_is_though_it_is_one_of_our_words(name):
    error = InputError("{source}, line {line}: {problem}", source=name, line=3, problem=N_("is missing; add it"))
    expected = f"{name}, 3행: {KOREAN['is missing; add it']}"
    assert str(error) == f"{name}, line 3: is missing; add it" and korean(str(error)) == expected
    assert korean(str(pickle.loads(pickle.dumps(error)))) == korean(restored(str(error), kept(str(error)))) == expected


@pytest.mark.parametrize("wording", [None, "", "[1]", '["x", "{a.__class__}", {"a": 1}, ""]', "[" * 100_000])
def test_a_stored_wording_that_is_not_ours_gives_the_english(wording):
    assert korean(restored("x", wording)) == "x"


@pytest.mark.parametrize(
    ("changes", "kept"),
    [
        ({"foundation": {"bearing_capacity": 490}}, ["foundation.bearing_capacity", "490", "20000", "490e3"]),
        ({"levels": {"seabed": 17, "base": 13.5, "crest": 7, "high_water": 1.9}}, ["levels.base", "+13.5", "+17"]),
        ({"targets": {"modes": ["slidng"]}}, ["targets.modes[0]", "'slidng'", "'sliding'"]),
        ({"targets": {"service_life": 0}}, ["targets.service_life", "0", "1"]),
        ({"seas": ["busn"]}, ["seas[0]", "'busn'", "'busan'"]),
    ],
)
def test_an_error_is_korean_but_for_its_keys_and_values(changes, kept):
    with pytest.raises(InputError) as refused:
        caissonopt.load_study({"kind": "optimize", "seas": ["okpo"]} | changes)
    text = korean(str(refused.value))
    assert all(piece in text for piece in kept)
    assert not english_in(text, *kept, "levels.high_water", "'okpo'")


@pytest.mark.parametrize("ending", [" at low water", " at low water at the end of the service life"])
def test_a_stored_label_is_its_quantity_with_its_numbers_and_its_state(ending):
    assert korean("annual β" + ending) == KOREAN["annual β"] + KOREAN[ending]
    expected = KOREAN["simulated chance of sliding {distance:g} m"].format(distance=0.03) + KOREAN[ending]
    assert korean("simulated chance of sliding 0.03 m" + ending) == expected
    assert korean("nothing of ours" + ending) == "nothing of ours" + ending


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_stored_results_checks_and_coded_remarks_are_korean(path):
    result = caissonopt.load_result(path)
    rows = result.in_language("ko").rows
    labels = [korean(check["quantity"]) for row in rows for check in row["checks"]]
    coded = [found["text"] for row in rows for found in row["remarks"] if not found["code"].startswith("sea_")]
    assert coded and all(re.search("[가-힣]", text) for text in (*labels, *coded))


@pytest.mark.parametrize("mistake", [["--crest", "-30"], ["--hs", "7,5"]])
def test_the_command_lines_errors(mistake):
    done = cli("optimize", *SITE, *mistake, "--language", "ko")
    assert done.returncode == 2 and done.stderr.startswith("오류: ")
    assert not english_in(done.stderr, "levels.crest")
    with pytest.raises(InputError, match="choose from en, ko"):
        command("optimize", *SITE, "--language", "fr")


def test_the_terminal_and_the_files_are_korean_and_hold_the_same_numbers(tmp_path):
    arguments = "assess", *SITE, "--width", 22, "--density", 2000, "--beta", 3.5
    done, english = cli(*arguments, "--language=ko", "-v", "--out", tmp_path), command(*arguments)
    printed = re.sub(r"\([a-z_., \s]+\)", "", (done.stdout + done.stderr).replace(str(tmp_path), ""))
    assert "판정: NG" in printed and not english_in(printed, "site", "report", "calculation")
    assert max(map(cell_len, done.stdout.split("\n"))) <= 80

    (row,), (own,) = json.loads((tmp_path / "results.json").read_bytes())["results"], english["results"]
    for key in own.keys() - {"remarks", "limit_state_calls", "cache_hits"}:
        assert row[key] == own[key]
    for said, in_english in zip(row["remarks"], own["remarks"], strict=True):
        assert re.search("[가-힣]", said["text"]) and said | {"text": in_english["text"]} == in_english
        assert set(re.findall(r"\d+\.\d+", in_english["text"])) == set(re.findall(r"\d+\.\d+", said["text"]))
    stored = caissonopt.load_result(tmp_path / "results.json")
    assert stored.in_language("en").rows[0]["remarks"] == own["remarks"]
    assert not re.search("[가-힣]", str(present(typed(stored))))
    for name in ("report.html", "calculation.html"):
        page = (tmp_path / name).read_text(encoding="utf-8")
        assert '<html lang="ko">' in page and "@font-face" in page and not english_in(page_text(page), "site")


def test_a_users_words_are_not_translated():
    note = "Mean sea level; as given. Surveyed from the design water level."
    sea = CHECKED_SEA | {"name": "sliding", "notes": [note]}
    result = caissonopt.run({"kind": "assess", "seas": [sea], "sections": {"width": 12}, "effort": 0.25})
    with speaking("ko"):
        shown = present(typed(result))
    assert shown.tables[0].rows[0][0] == "sliding" and shown.headline.details[0].startswith("sliding (12 m")
    assert note in [found.text for found in shown.remarks]


def test_a_fits_remarks_are_korean_in_the_designs_that_use_it(tmp_path):
    record = record_text(*synthetic_record([4, 5, 4.4, 6, 5.2, 4.8, 7, 5.5]))
    fitted = caissonopt.fit([("r.csv", record.encode())], section=SECTION, name="부이")
    (tmp_path / "sea.toml").write_text(fitted["files"]["sea.toml"], encoding="utf-8")
    design = caissonopt.run(
        {"kind": "assess", "seas": [tmp_path / "sea.toml"], "sections": {"width": 25}, "effort": 0.25}
    )
    texts = [found["text"] for found in design.in_language("ko").rows[0]["remarks"]]
    lasting = [found for found in fitted.in_language("ko").rows[0]["remarks"] if found["code"] != "families_uncompared"]
    assert {found["text"] for found in lasting} <= set(texts)
    assert not english_in(" ".join(texts), "'time'")


def test_harbours_go_by_their_korean_names():
    result = caissonopt.run({"kind": "assess", "seas": ["south-busan"], "sections": {"width": 12}, "effort": 0.25})
    with speaking("ko"):
        shown = present(typed(result))
    assert shown.tables[0].rows[0][0] == "부산남" and "busan" not in str(shown)


def test_a_failed_jobs_error_is_worded_when_it_is_read(tmp_path):
    store = Store(tmp_path)
    error = N_("{source}, line {line}: {problem}", source="a.csv", line=3, problem=N_("is missing; add it"))
    with store.serving():
        job = store.submit("fit", "x", 1, {"input": b"{}"}, None, 10)
        store.fail(*store.claim(), error)
    with speaking("ko"):
        assert Job.of(store.job(job)).error == korean(error) != error
    assert Job.of(store.jobs(1, 0)[0]).error == "a.csv, line 3: is missing; add it"


def test_numbers_alone_are_no_label():
    with speaking("ko"):
        assert translated("8.9294 (+0.91)") == "8.9294 (+0.91)"
