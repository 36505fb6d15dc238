"""The workbook, the drawing, and which rows get them."""

import io
import re
import shutil
import subprocess

import ezdxf
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook
from pytest import approx

import caissonopt
from caissonopt.cli import app
from caissonopt.sheets import sheet_files
from caissonopt.sheets.cover import Cover
from caissonopt.sheets.summary import limit_words, value_words
from caissonopt.sheets.workbook import workbook
from caissonopt.views.verdict import limit_of, value_of
from checker import Sheet
from sections import random_numbers, standard_study_of, study_of, whole_study_of
from storm_count import sectors, site
from studies.answers.checks import compare
from studies.calculation.subjects import subject_of
from studies.results import typed
from studies.running.study import Context
from support import NO_PASSAGE, STORM_SEA, checks

NAME = r'=HYPERLINK("x") <script>부산</script> %%c \P{\H9;y} ^J \U+0041'
needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


def workbook_of(study):
    result = typed(caissonopt.run(study, cache=False))
    subject = subject_of(result, 0)
    calculation = subject.calculation(Context())
    return workbook(Cover.of(result, 0, subject, calculation), calculation, subject.row)


def cell(book, name):
    ((sheet, place),) = book.defined_names[name].destinations
    return book[sheet][place.replace("$", "")]


def edited(book, path, values):
    """openpyxl drops the stored results, so whatever is read back has been recomputed."""
    for name, value in values.items():
        cell(book, name).value = value
    book.save(path)


def recomputed(folder):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    files = sorted(folder.glob("*.xlsx"))
    command = ["soffice", "--headless", profile, "--convert-to", "xlsx", "--outdir", folder / "again", *files]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return {path.stem: load_workbook(folder / "again" / path.name, data_only=True) for path in files}


def listed(book):
    """The checks of its first sheet, in order: value, ratio and result."""
    return [(line[1], line[5], line[6]) for line in book["Checks"].iter_rows(values_only=True) if line[2] in ("≥", "≤")]


@needs_libreoffice
def test_libreoffice_recomputes_fifty_edited_sections_as_assess_does(tmp_path):
    rng, expected, branches = np.random.default_rng(7), {}, set()
    for kind in range(10):
        book = load_workbook(io.BytesIO(workbook_of(study_of(random_numbers(rng), kind))))
        for name in (f"{kind}-{edit}" for edit in range(5)):
            numbers = random_numbers(rng)
            expected[name] = caissonopt.run(study_of(numbers, kind), cache=False).rows[0]
            numbers["offshore_height"] = numbers["hs"]
            inputs = {line[5] for line in book["Inputs"].iter_rows(values_only=True)}
            edited(book, tmp_path / f"{name}.xlsx", {key: value for key, value in numbers.items() if key in inputs})
    for name, book in recomputed(tmp_path).items():
        row, named = expected[name], {key: cell(book, key).value for key in book.defined_names}
        at_the_ends = [check for check in row["checks"] if check.get("water_level") != "between"]
        _, ratios, results = zip(*listed(book)[: len(at_the_ends)], strict=True)
        assert ratios == approx([check["ratio"] for check in at_the_ends], rel=1e-6)
        assert [*results] == ["OK" if check["ok"] else "NG" for check in at_the_ends] and named["inputs_changed"]
        if "worst_levels_m" in row:  # an edit may move the worst level, so the workbook can no longer say OK
            assert named["verdict"].split(":")[0] in ({"NG", "STALE"} if row["verdict"] == "ng" else {"STALE"})
        else:
            found = [named[key] for key in ("sf_sliding", "sf_overturning", "bearing_pressure")]
            assert found == approx([*row["safety_factors"].values(), row["bearing_pressure_pa"] or 1e99], rel=1e-6)
            was_stopped = any(str(line[0]).startswith("STOP: ") for line in book["Checks"].iter_rows(values_only=True))
            assert named["verdict"] == ("NG" if row["verdict"] == "ng" else "STOP" if was_stopped else "OK")
        arm = named["resultant_arm"] / named["width"]
        branches |= {"overturned" if arm <= 0 else "triangular" if arm <= 1 / 3 else "trapezoidal"}
        branches |= {
            "blocks"
            if "alpha_2" not in named
            else "impulsive"
            if named["alpha_impulsive"] > named["alpha_2"]
            else "breaking"
        }
        branches |= {"oblique" if named["turned_angle"] else "head-on"}
    assert branches == {
        "overturned",
        "triangular",
        "trapezoidal",
        "blocks",
        "impulsive",
        "breaking",
        "oblique",
        "head-on",
    }


@needs_libreoffice
def test_libreoffice_recomputes_the_toes_the_foot_blocks_and_the_whole_cost(tmp_path):
    rng, expected = np.random.default_rng(3), {}
    for kind in (0, 3, 9):
        book = load_workbook(io.BytesIO(workbook_of(whole_study_of(random_numbers(rng), kind))))
        numbers = random_numbers(rng) | {"toe": 0.8}
        numbers["offshore_height"] = numbers["hs"]
        expected[str(kind)] = caissonopt.run(whole_study_of(numbers, kind), cache=False).rows[0]
        inputs = {line[5] for line in book["Inputs"].iter_rows(values_only=True)}
        edited(book, tmp_path / f"{kind}.xlsx", {key: value for key, value in numbers.items() if key in inputs})
    for name, book in recomputed(tmp_path).items():
        row, blocks = expected[name], expected[name]["foot_blocks"]
        wanted = {"foot_block_worst": blocks["needed_thickness_m"], "foot_block_thickness": blocks["thickness_m"]}
        wanted |= {"tow_gm": row["build"]["tow"]["ballasted_gm_m"]} if "build" in row else {}
        wanted |= {"whole_cost_per_metre": row["cost_per_m"]}
        assert {key: cell(book, key).value for key in wanted} == approx(wanted, rel=1e-6)


@needs_libreoffice
def test_libreoffice_recomputes_the_checks_of_the_standard_on_toes(tmp_path):
    rng, expected, live = np.random.default_rng(5), {}, set()
    for kind in (1, 3, 5):
        numbers = random_numbers(rng) | {"toe": 1.2}
        book = load_workbook(io.BytesIO(workbook_of(standard_study_of(numbers, kind))))
        edits = {"width": numbers["width"] + 1.5, "hs": 0.97 * numbers["hs"], "toe": 0.8}
        edits = {name: value for name, value in edits.items() if name in book.defined_names}
        expected[str(kind)] = caissonopt.run(standard_study_of(numbers | edits, kind), cache=False).rows[0]
        edited(book, tmp_path / f"{kind}.xlsx", edits)
    for name, book in recomputed(tmp_path).items():
        for check, (_, ratio, result) in zip(expected[name]["checks"], listed(book), strict=True):
            if result.startswith("STALE"):
                assert re.search("mound|circular", check["name"])
                continue
            # The workbook tries a dozen planes.
            assert ratio == approx(check["ratio"], rel=1e-3 if "plane" in check["name"] else 1e-6), check["name"]
            live.add(check["name"].rpartition(":")[2])
    assert live >= {"sliding", "trough_sliding", "trough_overturning", "plane_slip", "crest_height", "gm"}


@pytest.mark.slow
@needs_libreoffice
def test_libreoffice_recomputes_a_check_under_an_edited_factor_on_hs(tmp_path):
    rng, expected = np.random.default_rng(11), {}
    for kind in (1, 3, 5, 7, 9):  # each model of the wave, at one level
        study = study_of(random_numbers(rng), kind)
        book = load_workbook(io.BytesIO(workbook_of(study | {"code": {"sliding": {"load": 1.1, "height": 1.3}}})))
        edited(book, tmp_path / f"{kind}.xlsx", {"height_factor_sliding": 1.12})
        again = caissonopt.run(study | {"code": {"sliding": {"load": 1.1, "height": 1.12}}}, cache=False)
        expected[str(kind)] = [check["ratio"] for check in again.rows[0]["checks"]]
    for name, book in recomputed(tmp_path).items():
        assert [ratio for _, ratio, _ in listed(book)] == approx(expected[name], rel=1e-6)


@pytest.fixture(scope="module")
def built():
    sea = STORM_SEA | {"name": NAME, "mound": {"subsoil": {"cohesion": 120e3}}, "section": None}
    sea["levels"] = {"seabed": -18, "base": -13, "crest": 6.5, "high_water": 2}
    study = {"kind": "optimize", "seas": [sea], "caisson": {}, "report": dict.fromkeys(("project", "checker"), NAME)}
    targets = NO_PASSAGE | {"beta": 2, "beta_period": "design_storm"}
    result = caissonopt.run(study | {"targets": targets, "effort": 0.25, "design": {"density": 1900}}, cache=False)
    return subject_of(typed(result), 0).row.plain(), sheet_files(typed(result), 0)


@needs_libreoffice
def test_values_go_stale_with_an_edit_and_impossible_input_is_no_verdict(built, tmp_path):
    row, files = built
    edits = {"none": {}, "wider": {"width": 40}, "typed_over": {"hmax": 9}, "upside_down": {"base": 13}}
    for name, values in edits.items():
        edited(load_workbook(io.BytesIO(files["calculation.xlsx"])), tmp_path / f"{name}.xlsx", values)
    books, by_search = recomputed(tmp_path), [c["name"] in ("beta", "safety_factor:mound") for c in row["checks"]]
    for name in ("none", "wider", "typed_over"):
        stale = [result.startswith("STALE") for *_, result in listed(books[name])]
        assert stale == [value and name != "none" for value in by_search]
    verdicts = [cell(books[name], "verdict").value.split(":")[0] for name in edits]
    assert verdicts == ["OK", "STALE", "STALE", "INVALID INPUT"]


@pytest.mark.slow
@needs_libreoffice
def test_a_printed_cell_is_edited_in_its_own_unit_and_its_name_stays_in_si(tmp_path):
    def study(density, capacity):
        sea = STORM_SEA | {"foundation": {"bearing_capacity": capacity}}
        return {"kind": "assess", "seas": [sea], "sections": {"width": 24, "density": density}, "targets": NO_PASSAGE}

    def printed(book, name):
        named = cell(book, name)
        return [named.parent.cell(named.row, column) for column in (3, 4, 5)]

    issued = workbook_of(study(2000, 490e3))
    book = load_workbook(io.BytesIO(issued))
    printed(book, "density")[0].value, printed(book, "bearing_capacity")[0].value = 2.2, 600
    book.save(tmp_path / "as_printed.xlsx")
    edited(load_workbook(io.BytesIO(issued)), tmp_path / "by_name.xlsx", {"density": 2200, "bearing_capacity": 600e3})
    books, (row,) = recomputed(tmp_path), caissonopt.run(study(2200, 600e3), cache=False).rows
    for book in books.values():
        assert [ratio for _, ratio, _ in listed(book)] == approx([check["ratio"] for check in row["checks"]])
        assert [cell(book, name).value for name in ("density", "weight")] == approx([2200, row["weight_n_m"]])
        assert [each.value for each in printed(book, "weight")[:2]] == [approx(row["weight_n_m"] / 1e3), "kN/m"]
        assert cell(book, "inputs_changed").value
    origins = {name: printed(book, "density")[2].value for name, book in books.items()}
    assert origins == {"as_printed": "given", "by_name": "UNUSED: SI cell typed over"}


def test_every_sheet_prints_one_a4_wide_in_the_sheets_units(built):
    for sheet in load_workbook(io.BytesIO(built[1]["calculation.xlsx"]), data_only=True):
        setup, area = sheet.page_setup, sheet[sheet.print_area.partition("!")[2].replace("$", "")]
        assert (setup.paperSize, setup.fitToHeight, sheet.sheet_properties.pageSetUpPr.fitToPage) == (9, 0, True)
        assert sheet.print_title_rows and "&P" in sheet.oddFooter.center.text and len(area) == sheet.max_row
        texts = {each.value for line in area for each in line}
        assert "t/m³" in texts and not texts & {"Pa", "N/m", "N·m/m", "kg/m³", "kg", "width"}


def test_a_viewer_that_does_not_recompute_shows_the_numbers(built):
    row, files = built
    values, formulas = (load_workbook(io.BytesIO(files["calculation.xlsx"]), data_only=only) for only in (True, False))
    wanted = {
        "width": row["width_m"],
        "density": 1900,
        "horizontal_force": row["mound"]["horizontal_force_n_m"],
        "sf_sliding": row["safety_factors"]["sliding"],
        "sf_overturning": row["safety_factors"]["overturning"],
        "bearing_pressure": row["bearing_pressure_pa"],
    }
    assert {name: cell(values, name).value for name in wanted} == approx(wanted)
    assert cell(formulas, "sf_sliding").value == "=friction*vertical_force/horizontal_force"
    in_units = [check["value"] / (1e3 if check["unit"] in ("Pa", "kg/m³") else 1) for check in checks(row).values()]
    assert [value for value, *_ in listed(values)] == approx(in_units)
    names = [
        line[5]
        for sheet in ("Inputs", "Calculation")
        for line in values[sheet].iter_rows(3, values_only=True)
        if line[5]
    ]
    assert len(set(names)) == len(names) and not any(re.fullmatch(r"[a-z]{1,3}\d+|[rc]", name) for name in names)


def test_the_drawing_is_sound_to_scale_and_on_the_datum(built):
    row, files = built
    drawing = ezdxf.read(io.StringIO(files["section.dxf"].decode()))
    audit, space = drawing.audit(), drawing.modelspace()
    assert not audit.errors and not audit.fixes and drawing.units == ezdxf.units.M
    body = np.array(space.query('LWPOLYLINE[layer=="CAISSON"]')[0].get_points("xy"))
    assert [*body.min(axis=0), *body.max(axis=0)] == approx([0, -13, row["width_m"], 6.5])
    assert len(space.query('LWPOLYLINE[layer=="CELLS"]')) == row["build"]["cells_across"]
    width, *others = space.query("DIMENSION")
    assert 0 <= round(width.get_measurement(), 6) - row["width_m"] < 0.01 and 19.5 in [
        d.get_measurement() for d in others
    ]
    (arc,) = space.query("ARC")
    assert tuple(arc.start_point)[:2] == approx((row["width_m"] - row["mound"]["strip_m"], -13))
    assert {"MOUND", "PRESSURES", "LEVELS", "FILL", "SUBSOIL", "WATER"} <= {entity.dxf.layer for entity in space}


def test_a_name_stays_text_in_all_three(built):
    files = built[1]
    page = Sheet(files["calculation.html"].decode()).page
    assert next(page.all("h1")).text == NAME and not [*page.all("script")]
    assert not re.search(r"(src|href)=\"(?!data:|#)|url\((?!data:)", files["calculation.html"].decode())
    texts = [
        c
        for line in load_workbook(io.BytesIO(files["calculation.xlsx"]))["Checks"]
        for c in line
        if NAME in str(c.value)
    ]
    assert len(texts) >= 3 and {c.data_type for c in texts} == {"s"}
    (title,) = ezdxf.read(io.StringIO(files["section.dxf"].decode())).modelspace().query('MTEXT[layer=="TITLE"]')
    assert title.plain_text(fast=False).splitlines()[0] == NAME and not re.search(r"%%|\\U\+", title.text)


def test_the_first_four_rows_get_sheets_and_any_other_on_request(tmp_path):
    def sheets(folder):
        return sorted(path.name for path in folder.glob("calculation*.html"))

    def report(*flags):
        app(["report", str(out / "results.json"), *map(str, flags)], standalone_mode=False)

    out, seas = tmp_path / "out", ["sokcho", "mukho", "hupo", "pohang", "ulsan", "jeju"]
    result = caissonopt.run({"kind": "crest", "seas": seas, "crest": {"probability": 0.01}})
    result.write(out)
    assert sheets(out) == ["calculation-2.html", "calculation-3.html", "calculation-4.html", "calculation.html"]
    report("--row", 6)
    report("--row", 5, "--out", tmp_path / "apart")
    assert "jeju" in (out / "calculation-6.html").read_text("utf-8") and "sokcho" in (
        out / "calculation.html"
    ).read_text("utf-8")
    assert "ulsan" in (tmp_path / "apart" / "calculation.html").read_text("utf-8")
    report("--out", out)
    assert len(sheets(out)) == 5
    caissonopt.run({"kind": "crest", "seas": ["jeju"]}).write(out)
    assert sheets(out) == ["calculation.html"]
    with pytest.raises(caissonopt.InputError, match="rows 1 to 1"):
        report("--row", 0)


@needs_libreoffice
def test_libreoffice_recomputes_each_sectors_checks(tmp_path):
    sea = site((-14, -9, 6, 2), sectors((270, 5.2, 0.3, 9), (247.5, 2.2, 1.0, 14), (337.5, 4.6, 0.8, 12)))
    study = {"kind": "assess", "seas": [sea], "targets": NO_PASSAGE, "overtopping": {"transmission": 0.2}}
    book = load_workbook(io.BytesIO(workbook_of(study | {"sections": {"width": 20}})))
    edited(book, tmp_path / "wider.xlsx", {"width": 23})
    (row,), (again,) = caissonopt.run(study | {"sections": {"width": 23}}).rows, recomputed(tmp_path).values()
    assert len({check["direction_deg"] for check in row["checks"]}) > 1
    assert [ratio for _, ratio, _ in listed(again)] == approx([check["ratio"] for check in row["checks"]], rel=1e-6)
    assert cell(again, "verdict").value.split(":")[0] in ("STALE", "NG")  # another sector may have become the worst


@given(st.floats(0.05, 900), st.floats(0, 1e-3), st.sampled_from(["at_least", "at_most"]))
def test_a_check_that_just_passes_never_reads_as_failing(limit, spare, sense):
    sign = 1 if sense == "at_least" else -1
    check = compare("tow:gm", "GM", limit * (1 + sign * spare), sense, limit, required=True, unit="m")
    for value, shown in ((value_words(check), limit_words(check)), (value_of(check), limit_of(check))):
        assert sign * float(value.split()[0]) >= sign * float(shown.split()[1])
