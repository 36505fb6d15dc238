"""Korean: that the catalogue is whole, that nothing English is shown, and that no number or user's text changes."""

import json
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

import caissonopt
import catalogue as tool
from caissonopt.views import present
from korean import english_in, page_text, shown_in_korean
from studies.errors import InputError
from studies.results import typed
from studies.text.language import speaking, translated
from studies.text.language.catalogue import PLACEHOLDER, catalogue
from support import CHECKED_SEA, SECTION, cli, command, example, record_text, run_again, synthetic_record

KOREAN = catalogue("ko")
SITE = "--hs 7.5 --ts 13 --cov 0.15 --seabed -17 --base -13.5 --crest 7 --high-water 1.9".split()  # noqa: SIM905
STORED = sorted((Path(__file__).parents[2] / "formats" / "v1" / "kinds").glob("*.json"))


def placeholders(text):
    return sorted(found[0] for found in PLACEHOLDER.finditer(text))


def faults(messages, translations):
    lacking = [text for text in messages if text not in translations]
    return lacking + [text for text, korean in translations.items() if placeholders(text) != placeholders(korean)]


def korean(text, **how):
    with speaking("ko"):
        return translated(text, **how)


def test_every_message_has_its_korean_with_the_same_placeholders():
    messages = tool.messages()
    assert not faults(messages, KOREAN), "run python tools/catalogue.py, and fill in ko.po"
    assert KOREAN.keys() == messages.keys()


def test_a_new_message_is_found_though_it_is_not_marked():
    source = """
def check(depth: "Depth") -> None:
    'Not a message.'
    raise InputError(f"a depth of {depth:g} m is too little" if depth else _("dry"), Field(description="nor this"))
"""
    found = list(tool.python_messages(source))
    assert found == ["a depth of {0} m is too little", "dry"]
    assert faults(found, {"dry": "건조"}) == found[:1]
    assert faults([], {"{depth:.1f} m deep": "수심 {depth:.2f} m"})


def test_the_agreed_terms_are_used():
    terms = {"sliding": "활동", "overturning": "전도", "bearing": "지지력", "uplift": "양압력", "mound": "사석마운드"}
    terms |= {"safety factor": "안전율", "return period": "재현기간", "equivalent density": "등가 밀도"}
    terms |= {"first passage": "최초통과확률", "service life": "내용연수", "overtopping discharge": "월파량"}
    assert {english: KOREAN[english] for english in terms} == terms


def test_each_error_is_recognized_as_itself_and_keeps_its_values():
    for english, expected in KOREAN.items():
        names = PLACEHOLDER.findall(english)
        if names and all(map(str.isdecimal, names)) and english[0] not in " ,;":
            filled, wanted = (PLACEHOLDER.sub(lambda found: f"7{found[1]}.5", text) for text in (english, expected))
            assert sorted(re.findall(r"7\d\.5", korean(filled))) == sorted(re.findall(r"7\d\.5", wanted))
            assert english_in(korean(filled)) <= english_in(wanted), english


@given(st.text(st.characters(codec="utf-8", exclude_characters="'\"\\", categories=["L", "N", "P", "Zs"]), max_size=30))
def test_a_quoted_name_stays_as_it_is(name):
    assert repr(name) in korean(f"there is a sea area {name!r} already; choose another name")


@pytest.mark.parametrize("name", ["width", "the mound", "Mean sea level", "a; give it in metres", "{0} {count}"])
def test_a_name_that_is_one_of_our_words_stays_too(name):
    assert repr(name) in korean(f"seed: there is a sea area {name!r} already; choose another name")
    assert korean(f"seed: {name!r} is not known; choose from sliding, bearing").startswith(f"seed: {name!r}")
    assert korean(f"{name}; as given", may_be_a_users=True) == f"{name}; as given"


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
    assert not english_in(text, *kept, "levels.high_water")


@pytest.mark.parametrize("ending", [" at low water", " at low water at the end of the service life"])
def test_a_check_in_another_state_is_its_quantity_and_that_state(ending):
    for quantity in ("sliding safety factor", "annual β", "bearing pressure"):
        assert korean(quantity + ending) == KOREAN[quantity] + KOREAN[ending]


def test_a_flag_that_is_put_together_stays_as_it_is_typed():
    assert "--hs-column" in korean("columns 2, 3 could each be the one to read; choose with --hs-column")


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
    assert shown.tables[0].rows[0][0] == "sliding" and shown.headline.details[0].startswith("sliding 12 m")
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


@pytest.mark.slow
@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_nothing_of_any_kinds_report_figures_or_sheet_is_left_in_english(path, monkeypatch):
    result = run_again(json.loads(path.read_text(encoding="utf-8")))
    study = result["study"].get("base", result["study"])
    for row, in_korean in zip(result.rows, result.in_language("ko").rows, strict=True):
        for found, looked_up in zip(row["remarks"], in_korean["remarks"], strict=True):
            assert re.findall(r"\d+", korean(found["text"])) == re.findall(r"\d+", looked_up["text"])
    own = [*(sea["name"] for sea in study.get("seas", ())), "fitted", "time", "gauge", "seas[0].section", "base_depth"]
    own += [note for sea in study.get("seas", ()) for note in sea.get("notes", ())]  # an earlier release's
    assert english_in(shown_in_korean(result, monkeypatch), *own) == set()


@pytest.mark.slow
def test_nor_of_a_section_with_everything(monkeypatch):
    study = example("build") | {key: example("code")[key] for key in ("code", "earthquake")} | {"effort": 0.25}
    study = {key: value for key, value in study.items() if key not in ("title", "report", "design")}
    study |= {"kind": "assess", "sections": {"width": 26}, "mound": {"subsoil": [{"cohesion": 150e3}]}}
    result = caissonopt.run(study)
    assert not english_in(shown_in_korean(result, monkeypatch), *(sea["name"] for sea in result["study"]["seas"]))
