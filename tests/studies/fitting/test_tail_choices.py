"""`fit` writes a tail, and shows what each choice of it costs."""

import tomllib
from urllib.parse import parse_qs

import pytest

import caissonopt
from caissonopt.forms.restoring import form_of_fit
from record_files import LAYOUTS, as_files, fitted, layout, refusal
from studies.estimation.error import predictive
from studies.fitting.options import FitOptions
from studies.inputs.schema import validate
from studies.seas.resolve import Catalogue
from support import SECTION, cli, codes, optimum

MAXIMA = layout("annual_maxima_dated.csv")


def fit(content, **options):
    result = caissonopt.fit(as_files(content), cache=False, **options)
    return result.rows[0], tomllib.loads(result["files"]["sea.toml"])


def test_the_predictive_heights_that_a_grid_gives():
    row = fitted(MAXIMA)
    assert {each["tail"]: (each["hs50_m"], each["hs1000_m"]) for each in row["tails"]} == {
        "as_fitted": pytest.approx((7.18, 9.23), rel=0.02),
        "unknown": pytest.approx((7.39, 10.8), rel=0.02),
        "typhoon": pytest.approx((8.00, 13.4), rel=0.02),
    }
    assert [each["tail"] for each in row["tails"] if each["chosen"]] == ["unknown"]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("annual_maxima_dated.csv", {"distribution": "gev", "estimator": "lmoments"}),
        ("annual_maxima_dated.csv", {"distribution": "weibull3"}),
        ("typhoon_peaks.csv", {}),
        ("typhoon_peaks.csv", {"distribution": "weibull2"}),
        pytest.param("storms_only_30_years.csv", {"season": [7, 8, 9, 10]}, marks=pytest.mark.slow),
    ],
)
def test_the_file_alone_gives_the_tail_by_both_routes(name, options):
    row, sea = fit(layout(name), section=SECTION, **options)
    assert sea["waves"]["tail"] == sea["forces"]["tail"] == "unknown"
    site = caissonopt.load_sea(sea).site
    assert predictive([site.climate_error], 1000) == next(each["hs1000_m"] for each in row["tails"] if each["chosen"])
    assert site.storm.hs == pytest.approx(row["hs50_m"], rel=1e-4)
    for error in (site.climate_error, *site.fit_errors.values()):
        assert [each.stretch for each in error.aligned] == pytest.approx([1] * len(error.aligned), abs=1e-3)
    assert ("family_not_behind_beta" in codes(row)) == ("distribution" in options)


def test_with_a_prior_on_the_tail_the_family_does_not_matter():
    gumbel, weibull = (fitted(MAXIMA, distribution=family)["tails"] for family in ("gumbel", "weibull2"))
    assert weibull[0]["hs1000_m"] < 0.95 * gumbel[0]["hs1000_m"]
    assert weibull[1]["hs1000_m"] == pytest.approx(gumbel[1]["hs1000_m"], rel=1e-4)


def test_other_tails():
    row, sea = fit(MAXIMA, tail="as_fitted")
    assert sea["waves"]["tail"] == "as_fitted" and "sample" not in sea["waves"]
    assert [each["hs1000_m"] for each in row["tails"]] == [each["hs1000_m"] for each in fitted(MAXIMA)["tails"]]
    row, sea = fit(MAXIMA, tail={"mean": 0.3, "sd": 0.05})
    assert sea["waves"]["tail"] == {"mean": 0.3, "sd": 0.05}
    assert [(each["tail"], each["chosen"]) for each in row["tails"][2:]] == [("typhoon", False), ("given", True)]
    assert row["tails"][3]["hs1000_m"] > row["tails"][2]["hs1000_m"]
    row, sea = fit(MAXIMA, sample_size=False)
    assert not row["tails"] and not sea["waves"].keys() & {"tail", "sample"}
    assert "tail: needs the size of the sample" in refusal(fitted, MAXIMA, sample_size=False, tail="typhoon")
    assert '"as_fitted"' in refusal(fitted, MAXIMA, tail="hurricane")


@pytest.mark.slow
def test_each_tails_optimum_is_that_of_the_file_that_it_would_write():
    row, _ = fit(MAXIMA, section=SECTION, beta=2.5)
    weights = {(each["loads"], each["tail"]): each["weight_n_m"] for each in row["tail_optima"]}
    for route in ("forces", "waves"):
        assert weights[route, "as_fitted"] < weights[route, "unknown"] < weights[route, "typhoon"]
        sea = fit(MAXIMA, section=SECTION, tail="typhoon")[1] | {"loads": route}
        assert optimum(sea, {"beta": 2.5})["weight_n_m"] == pytest.approx(weights[route, "typhoon"], rel=0.01)
        (own,) = (each for each in row["family_optima"] if each["chosen"] and each["loads"] == route)
        assert own["weight_n_m"] == pytest.approx(weights[route, "as_fitted"], rel=0.005)


def test_the_form_of_a_fit_comes_back_with_its_tail():
    for tail, shown in (("typhoon", ["typhoon"]), ("unknown", None), ({"mean": 0.1, "sd": 0.1}, None)):
        options = validate(FitOptions, {"tail": tail}).model_dump(mode="json", exclude_none=True)
        assert parse_qs(form_of_fit(options, None, Catalogue())).get("tail") == shown


@pytest.mark.slow
def test_the_command_shows_the_choices(tmp_path):
    done = cli("fit", LAYOUTS / "annual_maxima_dated.csv", "--tail", "typhoon", "--to", tmp_path / "sea.toml")
    assert ["typhoon", "yes"] in [line.split()[:2] for line in done.stdout.splitlines()]
    assert caissonopt.load_sea(tmp_path / "sea.toml").waves.tail == "typhoon"
