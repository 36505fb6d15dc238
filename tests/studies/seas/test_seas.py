import math
import tomllib
import unicodedata

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import caissonopt
from caissonopt import InputError, load_sea, load_study
from studies.inputs.toml_writer import to_toml
from studies.seas.climate import gumbel_from_hs50
from studies.seas.data import table
from studies.seas.site import Site
from support import SECTION, assess, example, sea_tables


def climate(**waves):
    return Site(load_sea({"name": "x", "section": SECTION, "waves": waves})).climate


@pytest.mark.parametrize("row", table("harbours"), ids=lambda row: row["harbour"])
def test_the_harbours_gumbel_parameters_follow_from_hs50_and_cov(row):
    found = gumbel_from_hs50(float(row["hs50_m"]), float(row["cov_50yr_max"]))
    assert 1 / found.scale == pytest.approx(float(row["gumbel_k_per_m"]), rel=0.005)
    assert found.location == pytest.approx(float(row["gumbel_location_m"]), abs=0.015)


@pytest.mark.parametrize("row", table("kim_climates"), ids=lambda row: row["case"])
def test_the_three_climates_have_their_published_return_values(row):
    ten, fifty = Site(load_sea(f"kim-20-case{row['case']}")).climate.annual.isf([0.1, 0.02])
    assert fifty == pytest.approx(8.3, abs=0.04)
    assert fifty / ten == pytest.approx(float(row["h50_over_h10"]), abs=0.015)


@pytest.mark.parametrize(
    "truth", [stats.gumbel_r(4, 0.7), stats.weibull_min(2, 2, 2.5), stats.genextreme(-0.15, 4, 0.7)]
)
def test_a_table_of_return_values_recovers_its_distribution(truth):
    years = [2, 10, 50, 100, 500]
    for form in ({str(t): float(truth.isf(1 / t)) for t in years}, [[t, float(truth.isf(1 / t))] for t in years]):
        assert climate(return_values=form).annual.isf(2e-4) == pytest.approx(truth.isf(2e-4), rel=0.01)


def test_the_storm_is_derived():
    storm = Site(load_sea({"name": "x", "section": SECTION, "waves": {"hs50": 5, "cov": 0.15, "period": 12}})).storm
    assert (storm.hs, storm.ts, storm.hmax) == pytest.approx((5, 12, 9), rel=0.002)


def test_an_assumed_section_is_a_warning_until_it_is_set():
    assert "depth 20 m, base depth 16 m, freeboard 3.6 m" in assess("jeju", 25)["warnings"][0]
    assert "assumed: base depth 12 m, freeboard" in assess("jeju", 25, section={"depth": 15})["warnings"][0]
    assert not any("assumed" in warning for warning in assess("jeju", 25, section=SECTION)["warnings"])


def test_levels_measured_beside_an_overridden_one_move_with_it():
    section = load_sea({"base": "kim-20", "section": {"depth": 23.58, "base_depth": 18.26}}).section
    assert (section.msl_depth, section.berm_depth) == (22, 16.76)


def test_a_sea_areas_own_changes_come_after_the_studys():
    study = load_study(
        {"kind": "optimize", "seas": ["busan", {"base": "gunsan", "water": {"level_sd": 1}}], "water": {"level_sd": 2}}
    )
    assert [sea.water.level_sd for sea in study.seas] == [2, 1]


def test_pearson_correlations_are_what_the_samples_then_have():
    forces = load_sea({"base": "busan", "forces": {"correlation": 0.5, "correlation_kind": "pearson"}}).forces
    z = np.linalg.cholesky(forces.copula()) @ np.random.default_rng(0).standard_normal((3, 400_000))
    assert np.corrcoef(forces.annual("horizontal").from_normal(z[0]), forces.annual("uplift").from_normal(z[1]))[
        0, 1
    ] == pytest.approx(0.5, abs=0.005)
    assert forces.copula()[0, 1] > 0.52


def weibull(scale, location):
    return {"distribution": "weibull", "scale": scale, "shape": 1.3, "location": location}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"section": {"freebord": 5}}, "did you mean 'freeboard'"),
        ({"desing": {}}, "did you mean 'design'"),
        ({"kind": "optimise"}, "did you mean 'optimize'"),
        ({"seas": ["busna"]}, "did you mean 'busan'"),
        ({"seas": ["busan", "Busan"]}, "appears twice"),
        ({"seas": []}, "at least 1"),
        ({"seas": ["busan"] * 201}, "limit of 200"),
        ({"seas": ["missing.toml"]}, "no such file"),
        ({"seas": [{"name": "x", "storm": {"hs": 5, "ts": 10}}]}, "no section.depth"),
        ({"seas": ["kim-20"]}, "has no β"),
        ({"targets": {"modes": ["slidng"]}}, "did you mean 'sliding'"),
        ({"targets": {"first_passage": ["repairble"]}}, "did you mean 'repairable'"),
        ({"targets": {"first_passage": {"distance": 0.03, "probability": 5}}}, "write 5 % as 0.05"),
        ({"targets": {"first_passage": []}}, "nothing constrains"),
        ({"targets": {"direct_first_passage": ["ultimate"]}}, "set for the regression"),
        ({"targets": {"criteria": "lifetime_sliding"}}, "no wave climate"),
        ({"targets": {"beta": "3.5"}}, "no quotes"),
        ({"targets": {"beta": True}}, "valid number"),
        ({"targets": {"beta": math.nan}}, "finite"),
        ({"section": {"base_depth": 25}}, "under the sea bed"),
        ({"section": {"berm_depth": 19}}, "under the caisson's base"),
        ({"section": {"depth": 2000}}, "in metres"),
        ({"section": {"bed_slope": 100}}, "1:100 as 0.01"),
        ({"water": {"density": 1.025}}, "t/m³"),
        ({"design": {"density": [1.2, 2.1]}}, "t/m³"),
        ({"design": {"width": [50, 10]}}, "in that order"),
        ({"foundation": {"bearing_capacity": 490}}, "kPa"),
        ({"foundation": {"friction": {"distribution": "normal", "mean": 0.6}}}, "takes mean, sd"),
        ({"forces": {"horizontal": weibull(493, 331)}}, "in kN"),
        ({"forces": {"horizontal": weibull(493, 331e3)}}, "scale in kN"),
        ({"forces": {"moment": weibull(6071, 3569)}}, "in kN"),
        ({"forces": {"uplift": weibull(141, 101)}}, "in kN"),
        ({"forces": {"correlation": 1}}, "0.9999"),
        ({"forces": {"correlation": [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]}}, "not positive definite"),
        ({"storm": {"hs": 15, "ts": 4.9}}, "swapped"),
        ({"waves": {"hs50": 5}}, "go together"),
        ({"waves": {"return_values": [[10, 6], [50, 5]]}}, "must rise"),
        ({"format": 2}, "upgrade"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_its_cause(change, message):
    with pytest.raises(InputError, match=message):
        load_study({"kind": "optimize", "seas": ["busan"], "targets": {"beta": 3}} | change)


def test_a_correlation_of_nearly_one_runs():
    assert assess("busan", 36.65, 1936, forces={"correlation": 0.9999})["beta"] == pytest.approx(3.5, abs=0.03)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp949"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_files_as_windows_saves_them(tmp_path, encoding, line_end):
    sea = sea_tables("busan") | {"name": "부산 신항"}
    texts = {
        "부산.toml": "# 방파제 설계\n" + to_toml(sea),
        "study.toml": '# 연구\nkind = "optimize"\nseas = ["부산.toml"]\n',
    }
    for name, text in texts.items():
        (tmp_path / name).write_bytes(text.replace("\n", line_end).encode(encoding))
    assert load_study(tmp_path / "study.toml").seas == [load_sea(sea)]


def test_korean_names_of_bundled_seas():
    assert load_sea("부산").name == load_sea(unicodedata.normalize("NFD", "부산항")).name == "busan"


def test_a_syntax_error_quotes_its_line(tmp_path):
    (tmp_path / "s.toml").write_text('kind = "optimize"\n[targets]\nbeta = 3,5\n')
    with pytest.raises(InputError, match=r"s\.toml.*line 3.*beta = 3,5.*decimal point"):
        load_study(tmp_path / "s.toml")


def test_every_bundled_sea_and_example_survives_being_written():
    for name in caissonopt.sea_names():
        assert load_sea(tomllib.loads(to_toml(load_sea(name)))) == load_sea(name)
    for name in caissonopt.example_names():
        study = load_study(example(name))
        assert load_study(tomllib.loads(to_toml(study))).model_dump() == study.model_dump()


@given(st.text(st.characters(exclude_categories=["Cs"])))
def test_any_text_survives_being_written(text):
    assert tomllib.loads(to_toml({"name": text, "table": {text: [text]}}, comment=text)) == {
        "name": text,
        "table": {text: [text]},
    }
