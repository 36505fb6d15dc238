"""The typical section: that it is true to its scale and its numbers, and that nothing crosses its texts."""

import io
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from matplotlib.image import imread
from matplotlib.path import Path
from pytest import approx

import caissonopt
from caissonopt.sheets import sheet_files, sheet_names
from caissonopt.sheets.cover import Cover
from caissonopt.sheets.drawing import typical_section
from caissonopt.sheets.drawing.marks import Line, Text
from caissonopt.sheets.dxf import drawing_dxf
from caissonopt.sheets.pdf import drawing_pdf
from draughtsman import Plot
from korean import english_in, pseudo_language
from studies.calculation.document import Calculation
from studies.calculation.subjects import subject_of
from studies.results import typed
from studies.text.language import speaking
from support import NO_PASSAGE

QUICK = {"kind": "assess", "effort": 0.25, "targets": NO_PASSAGE | {"modes": "sliding"}}
LEVELS = {"seabed": -15, "base": -9, "low_water": 0, "mean_water": 1.1, "high_water": 2.2, "crest": 10.5}
SEA = {"name": "부두", "levels": LEVELS, "section": {"berm_width": 12}, "storm": {"hs": 5, "ts": 11}}
GROUND = {
    "rear_berm_width": 8,
    "cot_slope": 1.5,
    "subsoil": [{"thickness": 2, "cohesion": 150e3}, {"friction_angle": 40}],
}
BUILT = QUICK | {
    "seas": [SEA | {"mound": GROUND}],
    "sections": [{"width": 24, "density": 2000}],
    "caisson": {"toe": 1.5, "outer_wall": 0.6, "slab": 0.9, "cap": 4, "length": 25},
    "report": {
        "project": "동방파제 축조공사",
        "designer": "김",
        "checker": "이",
        "approver": "박",
        "date": "2030-01-02",
    },
}
LONG_NAMES = ("방파제축조공사" * 17, "W" * 120, "Reach 3 (STA. 0+120), %%c {a} \\P $x$ Ångström 港 " * 2, "김철수")
needs_poppler = pytest.mark.skipif(not shutil.which("pdftoppm"), reason="poppler is not installed")


def drawn(result, language="en"):
    subject = subject_of(result, 0)
    with speaking(language):
        return typical_section(Cover.of(result, 0, subject, Calculation("", [], {})), subject.outline)


def run(study):
    return typed(caissonopt.run(study, cache=False))


def plot_of(study, language="en"):
    return Plot(drawing_dxf(drawn(run(study), language)))


def random_study(seed):
    """By turns small, large and deep; and by chance with every part that a drawing can have, or without it."""
    rng = np.random.default_rng(seed)

    def number(low, high):
        return round(float(np.exp(rng.uniform(np.log(low), np.log(high)))), 2)

    def one_of(*choices):
        return choices[rng.integers(len(choices))]

    depth, tide = number(*((4, 9), (12, 30), (35, 90))[seed % 3]), number(0.1, 9)
    cover = max(depth * one_of(1.0, 0.97, *rng.uniform(0.3, 0.9, 4)), 2.5)
    tide, hs = min(tide, 0.3 * cover), min(number(0.2, 0.45) * depth, 10)
    levels = {"seabed": tide - depth, "base": tide - cover, "high_water": tide, "crest": tide + hs * number(0.3, 2)}
    levels |= one_of({}, {"low_water": 0}, {"low_water": 0, "mean_water": tide / 2})
    levels |= one_of({}, {"berm": tide - cover * rng.uniform(0.6, 1)})
    sea = {"name": one_of(*LONG_NAMES), "levels": {name: round(level, 2) for name, level in levels.items()}}
    sea |= {"storm": {"hs": hs, "ts": 4 * hs**0.63 + 1}, "section": {"berm_width": one_of(0, 2, 10, number(3, 40))}}
    sea |= one_of({}, {}, {}, {"wall": {"type": "block_covered"}}, {"wall": {"lambdas": [0.9, 0.6, 0.8]}})
    if one_of(True, False):
        soils = {"cohesion": 80e3}, {"cohesion": 25e3, "cohesion_gain": 2.5e3}, {"friction_angle": 33}
        layers = [one_of(*soils) | {"thickness": number(0.1, 8)} for _ in range(one_of(0, 1, 3, 9))]
        sea["mound"] = {"subsoil": [*layers, one_of(*soils)], "cot_slope": one_of(1, 1.5, 2, 4)}
        sea["mound"]["rear_berm_width"] = one_of(0, 3, number(4, 30))
    section = {"width": round(hs * number(1.5, 7) + 3, 2), "density": round(number(1100, 2200))}
    study = QUICK | {"seas": [sea], "sections": [section]}
    study["report"] = {key: one_of(*LONG_NAMES) for key in one_of((), ("project",), BUILT["report"])}
    if one_of(True, True, True, False):
        study["caisson"] = {"toe": one_of(0, number(0.3, 4)), "cap": one_of(0, 0.4, round(0.2 * cover, 1))}
        study["caisson"] |= {"largest_cell": one_of(2.5, 5, 40), "outer_wall": number(0.3, 1.2)}
    has_armour = "wall" not in sea and sea["section"]["berm_width"]
    return study | (one_of({}, {"berm_armour": {"stone_mass": 3000}}) if has_armour else {})


@pytest.fixture(scope="module")
def built():
    return run(BUILT)


@pytest.fixture(scope="module")
def plot(built):
    return Plot(drawing_dxf(drawn(built)))


@pytest.fixture(scope="module")
def pdf(built):
    return drawing_pdf(drawn(built, "ko"))


def area(points):
    x, z = np.transpose(points)
    return abs(x @ np.roll(z, 1) - z @ np.roll(x, 1)) / 2


def shapes(plot, layer):
    return [line.get_points("xy") for line in plot.model.query(f'LWPOLYLINE[layer=="{layer}"]') if line.closed]


def wrong_dimensions(plot):
    """Those whose figure is not the length that they span, or not the sum of their parts."""
    for dimension in plot.model.query("DIMENSION"):
        (figure,) = (text.plain_text() for text in dimension.get_geometry_block().query("MTEXT"))
        assert dimension.dxf.text.replace("<>", f"{dimension.get_measurement():.2f}") == figure
        for side in figure.replace("*", "").split(" = "):
            stated = sum(np.prod([*map(float, term.split("@"))]) for term in side.split(" + "))
            if abs(stated - dimension.get_measurement()) > 0.0151:
                yield figure


def overlapping_parts(plot):
    """The layers of which two shapes share any of a grid of points."""
    parts = [(layer, shape) for layer in ("MOUND", "ARMOUR", "BLOCKS", "FOOT_BLOCKS") for shape in shapes(plot, layer)]
    parts.append(("CAISSON", shapes(plot, "CAISSON")[0]))
    corners = np.concatenate([shape for _, shape in parts])
    points = np.random.default_rng(0).uniform(corners.min(axis=0), corners.max(axis=0), (20_000, 2))
    inside = np.array([Path(shape).contains_points(points) for _, shape in parts])
    return {layer for (layer, _), own in zip(parts, inside, strict=True) if (own & (inside.sum(axis=0) > 1)).any()}


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed not in (0, 2))) for seed in range(24)]
)
def test_no_line_crosses_a_text_and_no_text_meets_another_or_the_frame(seed):
    result = run(random_study(seed))
    for language in ("en", "ko"):
        plot = Plot(drawing_dxf(drawn(result, language)))
        assert len(plot.texts) > 50 and plot.faults() == []
    assert [*wrong_dimensions(plot)] == []
    if "foot_blocks_overhang" not in {remark.code for remark in result.results[0].remarks}:
        assert overlapping_parts(plot) == set()


def test_the_draughtsman_sees_each_kind_of_fault(built):
    drawing = drawn(built)
    added = [Text("TITLE", "one", (100, 270)), Line("TITLE", [(101, 260), (102, 280)]), Text("TITLE", "out", (5, 99))]
    added += [Text("TITLE", "two", (140, 270)), Text("TITLE", "three", (142, 268), angle=60)]
    in_the_rubble = Text("LABELS", "four", (6000 / drawing.scale, -14000 / drawing.scale))
    spoilt = replace(
        drawing, sheet=drawing.sheet + added, view=[*drawing.view, in_the_rubble, Line("WATER", [(0, 0), (0, 900)])]
    )
    expected = {
        ("crossed", "one"),
        ("overlapped", "two"),
        ("outside", "out"),
        ("crossed", "four"),
        ("cut off", "the view"),
    }
    assert expected <= set(Plot(drawing_dxf(spoilt)).faults())


def test_the_model_is_in_metres_on_the_datum_and_the_layout_is_a3_to_its_stated_scale(plot):
    audit, paper = plot.document.audit(), plot.layout.dxf
    assert not audit.errors and not audit.fixes and plot.faults() == []
    assert (paper.paper_width, paper.paper_height, paper.scale_numerator, paper.scale_denominator) == (420, 297, 1, 1)
    assert plot.scale == approx(250) and {"1:250", "Scale 1:250 on A3, in metres"} <= set(plot.words)
    body, mound, armour = (np.array(shapes(plot, layer)[0]) for layer in ("CAISSON", "MOUND", "ARMOUR"))
    assert [*body.min(axis=0), *body.max(axis=0)] == approx([-1.5, -9, 25.5, 10.5])
    assert [mound[:, 1].min(), *mound.max(axis=0)] == approx([-15, 25.5 + 8 + 9, -9])
    top = armour[:, 1].max()
    assert [armour[armour[:, 1] == top, 0].min(), armour[:, 0].min()] == approx([-13.5, -13.5 - 1.5 * (top + 15)])
    zero, last = (next(text for text in plot.texts if re.fullmatch(words, text.words)) for words in ("0", r"\d+ m"))
    assert abs(last.place - zero.place) == approx(int(last.words[:-2]) * 1000 / 250)


def test_the_pressures_and_the_slip_are_there_on_layers_that_are_off(plot):
    assert {layer.dxf.name for layer in plot.document.layers if layer.is_off()} == {"PRESSURES", "SLIP"}
    assert len(shapes(plot, "PRESSURES")) == 2 and len(plot.model.query('ARC[layer=="SLIP"]')) == 1
    assert not any(words.startswith(("p1", "Fs")) for words in plot.words)


def test_it_states_its_levels_members_and_signatures(plot):
    levels = {"DL(+)10.50", "DL(−)9.00", "DL(−)15.00", "Low water DL(±)0.00", "High water DL(+)2.20", "DL(−)17.00"}
    members = {"Outer wall t=0.60", "Slab t=0.90", "Cap t=4.00", "1:1.5", "1.50 + 24.00 + 1.50 = 27.00", "Layer 2"}
    assert levels | members | set(BUILT["report"].values()) | {"2000 kg/m³", "OK"} <= set(plot.words)
    assert [*wrong_dimensions(plot)] == [] and "SIGN" not in " ".join(plot.words)


def test_each_level_mark_stands_on_the_level_that_it_names(plot):
    tips = [round(min(z for _, z in shape), 2) for shape in shapes(plot, "LEVELS")]
    texts = [text.plain_text().replace("−", "-") for text in plot.model.query('MTEXT[layer=="LEVELS"]')]
    assert len(tips) == 7 and tips == [float(re.sub(r".*DL\(±?|\)", "", text)) for text in texts]


def test_the_quantities_are_those_of_the_shapes(plot):
    def listed(item):
        line = next(text.place.imag for text in plot.texts if text.words == item)
        cells = [text.words for text in plot.texts if text.place.imag == line and text.place.real < 166]
        return [float(words.strip("*").replace(",", "")) for words in cells[-2:]]

    for item, layer in (("Rubble mound", "MOUND"), ("Foot blocks", "FOOT_BLOCKS")):
        drawn_area = sum(map(area, shapes(plot, layer)))
        assert listed(item) == approx([drawn_area, 25 * drawn_area], abs=0.051)
    assert [listed(item) for item in ("Cap", "Slab", "Toes")] == [[96, 2400], [21.6, 540], [2.7, 67.5]]
    along = (25 - 2 * 0.6 - 4 * 0.25) / 25  # the share of a caisson's length that its five cells take
    assert listed("Fill")[0] == approx(along * sum(map(area, shapes(plot, "FILL"))), abs=0.0051)


def test_what_the_study_does_not_state_is_marked_or_left_out(plot):
    assert {"Inner wall t=0.25*", "12.00", "8.00"} <= set(plot.words)
    bare = plot_of(QUICK | {"seas": [SEA | {"section": None}], "sections": [{"width": 24}]})
    assert {"1:2*", "10.00*", "24.00", "The ground is not described, and not shown."} <= set(bare.words)
    assert not shapes(bare, "CELLS") and not any("wall t=" in words or "Layer" in words for words in bare.words)
    standard = plot_of(
        QUICK
        | {"seas": [{"name": "a", "section": {"standard": True}, "storm": SEA["storm"]}], "sections": [{"width": 24}]}
    )
    assert {"−20.00 m*", "+3.00 m*"} <= set(standard.words) and not any("DL" in words for words in standard.words)


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"sections": [{"width": 9}]}, "NG: FAILS A CHECK. DO NOT SIGN"),
        (
            {"seas": [{"base": "busan", "section": {"depth": 30, "base_depth": 29, "freeboard": 12}}]},
            "STOP: THE RESULT IS VOID. DO NOT SIGN",
        ),
        (
            {"kind": "optimize", "sections": None, "design": {"width": [8, 9]}, "code": {"sliding": 1.2}},
            "INFEASIBLE: NOT A DESIGN",
        ),
    ],
)
def test_a_section_that_must_not_be_signed_says_so_on_the_sheet_and_in_the_model(changes, warning):
    study = QUICK | {"seas": [SEA], "sections": [{"width": 90, "density": 1500}]} | changes
    plot = plot_of({key: value for key, value in study.items() if value})
    assert warning in " ".join(plot.words) and "OK" not in plot.words and plot.faults() == []
    assert warning in plot.model.query('MTEXT[layer=="TITLE"]')[0].plain_text()


def test_an_optimum_has_the_width_and_the_density_that_its_checks_were_made_with():
    targets = NO_PASSAGE | {"modes": "sliding", "beta": 2, "beta_period": "design_storm"}
    result = run(QUICK | {"kind": "optimize", "seas": [SEA], "targets": targets})
    stated, plot = subject_of(result, 0).row, Plot(drawing_dxf(drawn(result)))
    assert stated.width_m != result.results[0].width_m
    assert max(x for x, _ in shapes(plot, "CAISSON")[0]) == approx(stated.width_m, abs=1e-9)
    written = [words.split() for words in plot.words if re.fullmatch(r"[\d.]{4,} (m|kg/m³)", words)]
    assert {(float(value), unit) for value, unit in written} == {(stated.width_m, "m"), (stated.density_kg_m3, "kg/m³")}


def test_all_its_words_are_messages(built, monkeypatch):
    with pseudo_language(monkeypatch):
        assert english_in(" ".join(Plot(drawing_dxf(drawn(built, "ko"))).words)) == set()


@needs_poppler
def test_the_pdf_is_one_a3_page_with_the_same_lines_and_its_korean_embedded(built, pdf):
    def poppler(*command):
        return subprocess.run(command, input=pdf, capture_output=True, check=True).stdout

    assert re.search(rb"Pages: +1\n.*1190.55 x 841.89 pts", poppler("pdfinfo", "-"), re.DOTALL)
    assert re.search(rb"NanumGothic +CID TrueType +Identity-H +yes", poppler("pdffonts", "-"))
    assert all(words in poppler("pdftotext", "-", "-").decode() for words in ("표준단면도", "동방파제", "DL(−)9.00"))
    is_dark = imread(io.BytesIO(poppler("pdftoppm", "-r", "127", "-png", "-")))[::-1, :, 0] < 0.25  # 5 to a mm
    plot = Plot(drawing_dxf(drawn(built, "ko")))
    sea, harbour = (5 * plot.on_paper((x, 9.9)) for x in (0, 24))
    across = np.flatnonzero(is_dark[round(sea.imag), round(sea.real) - 20 : round(harbour.real) + 20])
    assert np.ptp(across) / 5 == approx(24e3 / 250 + 0.4, abs=0.3) and across[0] == approx(19, abs=1.5)
    foot = 5 * plot.on_paper((-1.5, -9))
    assert is_dark[round(foot.imag), round(foot.real) : round(foot.real) + 5 * 108].all()


@pytest.mark.slow
def test_the_pdf_does_not_depend_on_the_users_settings(built, pdf):
    with matplotlib.rc_context({"savefig.bbox": "tight", "font.weight": "bold", "pdf.fonttype": 3}):
        assert drawing_pdf(drawn(built, "ko")) == pdf


@pytest.mark.slow
def test_the_pdf_has_the_same_bytes_from_another_process_and_prints_nothing(pdf, tmp_path):
    program = f"import caissonopt; caissonopt.run({BUILT!a}).write({str(tmp_path)!a}, language='ko')"
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, env=os.environ | {"PYTHONHASHSEED": "7"}
    )
    assert done.stderr == b"" and (tmp_path / "section.pdf").read_bytes() == pdf


def test_a_stale_pdf_leaves_the_folder(built, tmp_path):
    assert [*sheet_files(built, 0)] == sheet_names(built, 0) and "section.pdf" in sheet_names(built, 0)
    for name in ("section.pdf", "section-2.pdf", "section-notes.pdf"):
        (tmp_path / name).write_bytes(b"old")
    caissonopt.run({"kind": "crest", "seas": ["sokcho"], "crest": {"probability": 0.01}}).write(tmp_path)
    assert [path.name for path in tmp_path.glob("*.pdf")] == ["section-notes.pdf"]


def test_protection_that_a_changed_climate_outgrows_and_a_given_stone_are_noted():
    sea = {
        "name": "site",
        "levels": {"seabed": -16, "base": -12, "crest": 8, "high_water": 2},
        "waves": {"hs50": 6, "cov": 0.15, "period": 13},
    }
    tables = {"standard": "kds64-2024", "climate": {"wave_growth": 0.15}, "berm_armour": {"stone_mass": 1900}}
    result = caissonopt.run({"kind": "optimize", "seas": [sea], "targets": NO_PASSAGE, "effort": 0.25, **tables})
    words = " ".join(mark.words for mark in drawn(typed(result)).sheet if isinstance(mark, Text))
    later = result.rows[0]["end_of_life"]["berm_armour"]["mass_kg"] / 1e3
    assert f"must weigh {later:.2f} t" in words and "changed climate" in words and "≥ 1.90 t each" in words
