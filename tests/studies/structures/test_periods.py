"""What a β refers to: a year, the service life, or the 50-year storm."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import caissonopt
from caissonopt import InputError
from caissonopt.reliability import Evaluator, Normal, RandomVector, ReliabilityProblem
from caissonopt.views import views
from optimizer.errors import ParameterError
from optimizer.repetition import RepeatedProblem
from oracle import Largest, OneStorm, Oracle, frozen, random_sea
from support import CHECKED_SEA, assess, checks, codes, command, rows, sea_tables

NO_PASSAGE = {"first_passage": []}


@pytest.mark.parametrize(("width", "known"), [(32, (2.47, 0.75, 1.41)), (40, (3.61, 2.49, 3.29))])
def test_one_section_under_all_three_periods(width, known):
    row = assess(CHECKED_SEA, width, 1900, targets=NO_PASSAGE)
    assert list(row["beta_by_period"]) == ["annual", "life", "design_storm"]
    assert tuple(row["beta_by_period"].values()) == pytest.approx(known, abs=0.03)
    assert row["lifetime_pf"] == pytest.approx(stats.norm.sf(row["beta_by_period"]["life"]))
    assert (row["beta"], row["beta_period"]) == (row["beta_by_period"]["annual"], "annual")


def test_busans_life_beta_keeps_one_friction_through_the_years():
    row = assess("busan", 36.65, 1936, targets=NO_PASSAGE | {"beta_period": "life"})
    assert row["beta"] == pytest.approx(2.27, abs=0.03)
    assert row["pf"] < 1 - stats.norm.cdf(row["beta_by_period"]["annual"]) ** 50
    sliding = Oracle(sea_tables("busan"), ["sliding"]).life_beta(36.65, 1936, 50)
    assert row["beta_by_mode"]["sliding"] == pytest.approx(sliding, abs=0.03)


@pytest.mark.parametrize(
    ("seed", "life", "beta"), [(2, 100, 2.0), (3, 20, 1.5), (4, 5, 3.0), (5, 200, 0.5), (6, 50, -0.5)]
)
@pytest.mark.slow
def test_optima_for_a_life_on_other_sites(seed, life, beta):
    sea, targets = random_sea(seed), NO_PASSAGE | {"beta": beta, "beta_period": "life", "service_life": life}
    (row,) = rows("optimize", [sea], targets=targets, design={"width": [5, 80]})
    section = row["width_m"], row["density_kg_m3"]
    if "forces" in sea:
        truth = Oracle(sea).life_beta(*section, life)
    else:
        truth = Oracle(sea, heights=Largest(frozen(sea["waves"]["hs"]).sf, life)).beta(*section)
    assert row["status"] == "optimal" and truth == pytest.approx(row["beta"], abs=0.03)
    assert truth == pytest.approx(beta, abs=0.05)
    assert checks(row)["beta"]["quantity"] == f"life β ({life} years)"


def test_a_design_storm_beta_needs_no_climate_and_leaves_the_others_null():
    hs50 = frozen(CHECKED_SEA["waves"]["hs"]).isf(0.02)
    sea = {"name": "x", "section": CHECKED_SEA["section"], "storm": {"hs": hs50, "ts": 13}}
    (row,) = rows("optimize", [sea], targets=NO_PASSAGE | {"beta": 2.4, "beta_period": "design_storm"})
    truth = Oracle(CHECKED_SEA, heights=OneStorm(hs50)).beta(row["width_m"], row["density_kg_m3"])
    assert truth == pytest.approx(2.4, abs=0.015)
    assert (row["beta_by_period"]["annual"], row["beta_by_period"]["life"], row["lifetime_pf"]) == (None,) * 3
    assert codes(row)["beta_period"] == "note"


def test_a_period_that_the_sea_area_cannot_give_is_refused():
    with pytest.raises(InputError, match=r'no β.*beta_period = "design_storm"'):
        rows("optimize", ["kim-12"], targets={"beta": 2, "beta_period": "life"})
    with pytest.raises(InputError, match="no design-storm β"):
        assess(sea_tables("busan") | {"storm": None}, 30, targets=NO_PASSAGE | {"beta_period": "design_storm"})
    with pytest.raises(InputError, match="did you mean 'life'"):
        command("optimize", "--sea", "busan", "--beta", 2, "--beta-period", "lifetime")


@settings(max_examples=12)
@given(st.floats(0.05, 0.95), st.integers(2, 100), st.floats(1.0, 4.5))
def test_repeats_against_the_one_dimensional_integral(share, count, beta):
    """A margin β − √share R − √(1 − share) S, whose R persists."""
    once = ReliabilityProblem(
        RandomVector({"r": Normal(0, 1), "s": Normal(0, 1)}),
        lambda x, _: beta - share**0.5 * x["r"] - (1 - share) ** 0.5 * x["s"],
    )
    r = np.linspace(-9, 9, 4001)
    lasts = stats.norm.logcdf((beta - share**0.5 * r) / (1 - share) ** 0.5)
    truth = stats.norm.isf(np.average(-np.expm1(count * lasts), weights=stats.norm.pdf(r)))
    found = Evaluator().assess(RepeatedProblem(once, count, ("r",)), [], 16_384).system
    assert found.beta > truth if found.bound else abs(found.beta - truth) < 4 * found.beta_se + 0.002


def test_a_persistent_variable_cannot_be_correlated_with_a_renewed_one():
    once = ReliabilityProblem(RandomVector({"r": Normal(0, 1), "s": Normal(0, 1)}, 0.5), lambda x, _: 3 - x["s"])
    with pytest.raises(ParameterError, match="persistent"):
        RepeatedProblem(once, 10, ("r",))


LIFE = NO_PASSAGE | {"beta_period": "life", "service_life": 2}


@pytest.mark.parametrize(
    ("kind", "keys"),
    [
        ("pareto", {"targets": LIFE, "front": {"beta": [2, 3], "points": 2}}),
        ("climate", {"targets": LIFE | {"beta": 2}, "sections": {"width": 34}, "climate": {"wave_growth": 0.1}}),
        ("calibrate", {"targets": {"beta_period": "life", "service_life": 2}}),
    ],
)
def test_other_kinds_take_the_period_and_show_it_beside_every_beta(kind, keys):
    result = caissonopt.run({"kind": kind, "seas": [CHECKED_SEA], "effort": 0.25, **keys}, cache=False)
    row, oracle = (
        result.rows[0],
        Oracle(CHECKED_SEA, heights=Largest(frozen(CHECKED_SEA["waves"]["hs"]).sf, 2), power=15),
    )
    assert row["beta"] == row["beta_by_period"]["life"] < row["beta_by_period"]["annual"]
    assert row["beta"] == pytest.approx(oracle.beta(row["width_m"], row["density_kg_m3"]), abs=0.03)
    headers = [header.lower() for table in views(result) for header in table.headers if "β" in header]
    assert headers and all(any(word in header for word in ("annual", "life", "design-storm")) for header in headers)


@pytest.mark.parametrize("period", ["annual", "life", "design_storm"])
def test_armour_is_sized_for_the_period(period):
    (row,) = rows(
        "armour", ["jeju"], blocks={"formula": "hudson"}, target={"beta": 1.5, "beta_period": period}, effort=0.25
    )
    assert row["beta_by_period"][period] == pytest.approx(1.5, abs=0.03)
    assert row["beta_by_period"]["life"] < row["beta_by_period"]["annual"]


@pytest.mark.parametrize(
    ("kind", "keys", "quantities"),
    [
        ("assess", {"sections": {"width": 25}, "targets": NO_PASSAGE}, ["annual β", "life β", "design-storm β"]),
        (
            "calibrate",
            {"targets": {"beta": 3}},
            ["annual β", "life β", "design-storm β", "the β of the code's section"],
        ),
        (
            "armour",
            {"blocks": {"formula": "hudson", "dn": 2.5}},
            ["the chance of failure", "the chance of failure in the first year", "design-storm β"],
        ),
    ],
)
def test_a_doubt_on_any_reported_estimate_reaches_the_row(monkeypatch, kind, keys, quantities):
    assess_it = Evaluator.assess

    def doubted(*arguments, **settings):
        found = assess_it(*arguments, **settings)
        return replace(found, system=found.system.warn("a made-up reason"))

    monkeypatch.setattr(Evaluator, "assess", doubted)
    said = " ".join(rows(kind, ["jeju"], effort=0.25, **keys)[-1]["warnings"])
    assert [each for each in quantities if f"The estimate of {each} is in doubt: a made-up reason." not in said] == []


def test_a_sweep_leaves_out_the_other_periods_unless_it_concerns_the_life():
    base = {"kind": "assess", "seas": ["jeju"], "sections": [{"width": 25}], "targets": NO_PASSAGE, "effort": 0.25}
    (plain,), (short, long) = (
        caissonopt.run({"kind": "sweep", "base": base, "grid": grid}, cache=False).rows
        for grid in ({"water.level_sd": [0.5]}, {"targets.service_life": [10, 100]})
    )
    assert list(plain["beta_by_period"]) == ["annual"] and short["lifetime_pf"] < long["lifetime_pf"]
