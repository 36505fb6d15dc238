import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import caissonopt
from oracle import reference
from studies.seas.data import table
from studies.seas.site import Site
from studies.structures.caisson.passage import RegressionPassage
from support import assess, codes, example, rows


@pytest.mark.parametrize(
    "known", reference("kim_first_passage"), ids=lambda row: f"{row['method']}-{row['msl_depth_m']}"
)
def test_published_probabilities(known):
    row = assess(f"kim-{known['msl_depth_m']}", float(known["width_m"]), effort=0.5)
    repairable, ultimate = (entry["probability"] for entry in row["first_passage"])
    assert repairable == pytest.approx(float(known["first_passage_0.03m"]), abs=0.003)
    assert ultimate == pytest.approx(float(known["first_passage_0.1m"]), abs=0.001)
    assert row["storm_sliding_pf"] == pytest.approx(float(known["form_sliding_pf"]), abs=0.005)
    assert row["form_sliding_pf"] == pytest.approx(row["storm_sliding_pf"], rel=0.05)


def test_between_tabulated_depths_against_a_plain_sum():
    laws = {(row["depth_m"], row["branch"]): row for row in table("sliding_regression")}
    hs = np.linspace(0.7 * 7.79, 1.3 * 7.79, 100_001)

    def law(depth, branch, name):
        a, b, c = (float(laws[depth, branch][f"{name}_{letter}"]) for letter in "abc")
        return a * (row["equivalent_width_m"] / 20.5) ** b * (hs / 20.5) ** c

    def both(name):
        return sum(
            share * np.where(law(d, "rare", "rate") <= 0.001, law(d, "rare", name), law(d, "frequent", name))
            for d, share in (("20", 0.75), ("22", 0.25))
        )

    row = assess("kim-20", 21, section={"msl_depth": 20.5})
    stays, weights, entry = (
        1 - np.exp(-((0.03 / both("scale")) ** 0.424)),
        stats.norm.pdf(hs, 7.79, 0.779),
        row["first_passage"][0],
    )
    later = np.exp(-stays * (1 - stays) * both("rate") * 1000)
    assert entry["probability"] == pytest.approx(np.average(1 - stays * later, weights=weights), rel=1e-3)
    assert entry["form_start_probability"] == pytest.approx(
        np.average(1 - (1 - row["form_sliding_pf"]) * later, weights=weights), rel=1e-3
    )
    assert entry["band_low"] < 0.8 * entry["probability"] < 0.8**2 * entry["band_high"]


@given(st.sampled_from(["kim-12", "kim-24", "busan", "okpo"]), st.floats(8, 50), st.floats(1400, 2100))
def test_more_caisson_or_more_distance_is_safer(sea, width, density):
    probability = RegressionPassage(Site(caissonopt.load_sea(sea))).probability
    base = probability(width, density, 0.03)
    assert 0 <= base <= 1
    assert (
        max(
            probability(1.1 * width, density, 0.03),
            probability(width, density + 100, 0.03),
            probability(width, density, 0.1),
        )
        <= base + 1e-3
    )


def test_long_periods_are_warned_about():
    assert any("embeds a period" in warning for warning in assess("kim-20", 22)["warnings"])
    assert "regression_period" not in codes(assess("kim-20", 22, storm={"ts": 12}))


def test_curves_rise_with_time_and_fall_with_distance():
    result = caissonopt.run(
        {
            "kind": "assess",
            "seas": ["kim-20"],
            "sections": [{"width": 21.71}],
            "curves": True,
            "targets": {"first_passage": "repairable"},
        }
    )
    by_time, by_distance = result["tables"]["passage_by_time"], result["tables"]["passage_by_distance"]
    for measure, key in (("regression", "first_passage"), ("direct", "direct_first_passage")):
        assert np.all(np.diff([point[measure] for point in by_time]) > 0)
        assert np.all(np.diff([point[measure] for point in by_distance]) < 0)
        assert by_time[-1][measure] == result.rows[0][key][0]["probability"]
    assert by_time[-1]["time_h"] == pytest.approx(1000 * 14 / 1.2 / 3600)


@pytest.mark.slow
def test_the_calibration_of_the_allowances():
    found = caissonopt.run(example("criteria") | {"effort": 0.25}).rows
    assert [row["sections"] for row in found] == [8] * 4
    assert [row["first_passage"][0]["probability"] for row in found] == pytest.approx(
        [0.066, 0.043, 0.040, 0.060], abs=0.005
    )
    assert [row["first_passage"][1]["probability"] for row in found] == pytest.approx(
        [0.007, 0.005, 0.006, 0.011], abs=0.002
    )


@pytest.mark.slow
def test_criteria_that_ignore_the_climate_count_once():
    seas = ["kim-16-case2", "kim-16-case3"]
    result = caissonopt.run({"kind": "criteria", "seas": seas, "effort": 0.25, "distances": [0.03]})
    sections = result["tables"]["sections"]
    assert [section["criterion"][:8] for section in sections] == ["safety_f", "storm_sl", *["lifetime"] * 4]
    assert result.rows[0]["first_passage"][0]["probability"] == pytest.approx(
        np.mean([s["first_passage"][0]["probability"] for s in sections])
    )


@pytest.mark.slow
def test_the_simulation_reproduces_the_regression_at_its_own_period():
    points = caissonopt.run({"kind": "refit", "seas": ["kim-20"], "period_ratio": 3.3})["tables"]["points"]
    in_range = [p for p in points if 0.3 <= p["relative_height"] <= 0.8 and 0.4 <= p["relative_width"] <= 1.4]
    typical = [p for p in in_range if 0.99 < p["safety_factor"] < 1.31 and p["relative_height"] > 0.34]  # off its edge
    assert len(typical) >= 15
    for key in ("rate", "scale_m"):
        assert max(abs(math.log(point[key] / point[f"published_{key}"])) for point in typical) < math.log(2)


@pytest.mark.slow
def test_a_refit_replaces_the_published_table(tmp_path):
    (tmp_path / "own.toml").write_text(caissonopt.run(example("refit"))["files"]["kim-20-refit.toml"], encoding="utf-8")
    own, published = assess(str(tmp_path / "own.toml"), 21.71), assess("kim-20", 21.71)
    assert own["first_passage"][0]["probability"] > 1.5 * published["first_passage"][0]["probability"]
    assert own["equivalent_width_m"] == pytest.approx(21.71)
    assert "regression_period" not in codes(own)
    assert rows("optimize", [str(tmp_path / "own.toml")])[0]["width_m"] > 22.5
