"""What readers meet first: the terminal's 80 columns, the report's opening, and words in place of keys."""

import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

import caissonopt
from caissonopt.cli import app
from caissonopt.cli.terminal import table_lines
from caissonopt.formatting import years
from caissonopt.report.page import render
from caissonopt.views import present
from caissonopt.views.inputs import settings_in_words
from checker import Sheet
from studies.results import typed
from support import NO_PASSAGE, example

STORED = sorted((Path(__file__).parents[1] / "formats" / "v1" / "kinds").glob("*.json"))
RAW_KEY = re.compile(r"\b[a-z]+(?:[_.@:][a-z]{2,})+\b")


def printed(capsys, *arguments):
    app([*map(str, arguments)], standalone_mode=False)
    return "".join(capsys.readouterr())


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_every_kind_fits_eighty_columns_and_verbose_loses_no_cell(path, capsys):
    brief, verbose = printed(capsys, "report", path), printed(capsys, "report", path, "--verbose")
    assert max(map(cell_len, (brief + verbose).splitlines())) <= 80 and len(brief) < len(verbose)
    shown, words = present(typed(caissonopt.load_result(path))), set(verbose.split())
    assert {word for view in shown.tables for row in view.rows for cell in row for word in cell.split()} <= words
    assert all(set(found.text.split()) <= set(brief.split()) for found in shown.warnings[:30])
    labels = [header for view in shown.tables for header in view.headers]
    labels += [cell for view in shown.tables if view.title != "Records" for row in view.rows for cell in row]
    assert not [text for text in labels if RAW_KEY.search(text)]


@pytest.mark.parametrize("command", ["seas", "example"])
def test_the_lists_fit_too(command, capsys):
    assert max(map(cell_len, printed(capsys, command).splitlines())) <= 80


@given(st.lists(st.lists(st.text("a부 1.", max_size=120), min_size=9, max_size=9), min_size=1, max_size=3))
def test_any_table_fits(rows):
    lines = [*table_lines("Title", ["Sea", *"ABCDEFGH"], rows)]
    assert max(map(cell_len, lines)) <= 80
    assert "".join(lines).count("부") >= sum(cell.count("부") for row in rows for cell in row)


@pytest.mark.parametrize("name", caissonopt.example_names())
def test_the_settings_of_every_example_are_in_words(name):
    found = settings_in_words(caissonopt.load_study(example(name)))
    assert not [pair for pair in found if RAW_KEY.search(" ".join(pair))]


def test_a_guideline_study_opens_with_its_table_by_coast(monkeypatch):
    monkeypatch.setattr("caissonopt.report.section_plots.MOST_SECTIONS", 1)
    seas = ["jeju", "hupo", {"base": "okpo", "name": "mine", "coast": "Bay"}, "sokcho"]
    targets = NO_PASSAGE | {"beta": [3.5, 2], "modes": "sliding"}
    result = caissonopt.run(
        {"kind": "optimize", "seas": seas, "targets": targets, "design": {"density": 2000}, "effort": 0.25}
    )
    page = Sheet(render(result)[0]).page
    (opening,) = page.all("div", "opening")
    lines = {cells[0]: cells[1:] for row in opening.all("tr") if (cells := [cell.text for cell in row.all("td")])}
    assert [*lines] == ["East coast", "sokcho", "hupo", "Jeju Island", "jeju", "Bay", "mine"]
    high, low = result.rows[:2]
    for row, cells, mark in ((low, lines["jeju"][:4], "NG "), (high, lines["jeju"][4:], "")):
        factors = [f"{factor:.2f}" for factor in row["load_factors"].values()]
        assert cells == [f"{mark}{row['weight_n_m'] / 1e6:.2f}", years(row["return_period_years"]), *factors]
    assert opening.text.count("The section is assumed") == 1 and "Failure modes: sliding" in opening.text
    headings = [heading.text for heading in page.all("h2")]
    assert headings[0] == "Inputs" and headings[-1] == "Appendix: the search"
    assert page.text.index("width-density plane") > page.text.index("Appendix: the search")
