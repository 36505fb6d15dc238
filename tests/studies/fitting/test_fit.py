import tomllib

import numpy as np
import pytest
from scipy import stats

import caissonopt
import oracle
from caissonopt import InputError
from studies.estimation import families
from studies.estimation.families import Parameters
from studies.fitting.bootstrap import family_p_value, parameter_draws
from studies.fitting.model import rank_correlation
from studies.fitting.ranking import Sample, ranked_fits
from support import RECORDS, SECTION, cli, cli_json, codes, real_records, record_text, rows, synthetic_record

PEAKS = stats.gumbel_r(5, 0.7).rvs(12, 3).round(2)
TRUTHS = {
    "gumbel": (stats.gumbel_r(5, 0.7), Parameters(5, 0.7, 0)),
    "weibull2": (stats.weibull_min(5, 0, 6), Parameters(0, 6, 5)),
    "weibull3": (stats.weibull_min(1.8, 3, 2), Parameters(3, 2, 1.8)),
    "gev": (stats.genextreme(-0.12, 5, 0.7), Parameters(5, 0.7, 0.12)),
    "exponential": (stats.expon(0, 0.8), Parameters(0, 0.8, 1)),
}


def fit(record, **options):
    return caissonopt.fit([("record.csv", record_text(*record).encode())], section=SECTION, **options)


@pytest.mark.parametrize("family", TRUTHS)
def test_parameters_are_recovered(family):
    truth, parameters = TRUTHS[family]
    sample, parameters = truth.ppf((np.arange(20_000) + 0.5) / 20_000), tuple(parameters)
    assert np.ravel(families.by_l_moments(family, sample)) == pytest.approx(parameters, rel=0.003, abs=0.002)
    assert families.by_likelihood(family, sample) == pytest.approx(parameters, rel=0.003, abs=0.002)
    assert families.log_likelihood(family, parameters, sample) == pytest.approx(truth.logpdf(sample).sum())


@pytest.mark.parametrize("family", ["gev", "weibull3"])
def test_maximum_likelihood_is_at_least_as_good_as_scipys(family):
    truth = TRUTHS[family][0]
    sample = truth.rvs(40, 2)
    theirs = truth.dist.logpdf(
        sample, *truth.dist.fit(sample, truth.args[0], loc=truth.args[1], scale=truth.args[2])
    ).sum()
    assert families.log_likelihood(family, families.by_likelihood(family, sample), sample) == pytest.approx(
        theirs + 0.0005, abs=0.0006
    )


@pytest.mark.parametrize("family", TRUTHS)
def test_intervals_cover_as_claimed_and_a_true_family_is_seldom_rejected(family):
    truth, rng, covered, rejected = TRUTHS[family][0], np.random.default_rng(0), [], []
    for _ in range(200):
        sample, scores = truth.rvs(20, rng), rng.standard_normal((200, 20))
        levels = families.quantile(family, parameter_draws(family, sample, scores), stats.norm.isf(0.02))
        covered.append(np.quantile(levels, 0.025) <= truth.isf(0.02) <= np.quantile(levels, 0.975))
        rejected.append(family_p_value(family, sample, scores) < 0.05)
    assert 0.90 <= np.mean(covered) <= 0.99
    assert np.mean(rejected) < 0.1


def test_a_wrong_family_is_rejected():
    assert (
        family_p_value(
            "gumbel", 10 - stats.expon.rvs(size=50, random_state=1), np.random.default_rng(0).standard_normal((500, 50))
        )
        < 0.01
    )


@pytest.mark.parametrize(
    ("values", "family", "problem"),
    [
        (4 + stats.weibull_min(0.6).ppf(np.arange(1, 13) / 13), "weibull3", "unbounded"),
        (10 - stats.weibull_min(1.4).ppf(np.arange(1, 41) / 41), "gev", "upper end point"),
        (stats.expon.ppf(np.arange(1, 21) / 21), "gumbel", "negative"),
    ],
)
def test_degenerate_fits_are_caught(values, family, problem):
    found = next(f for f in ranked_fits(Sample("hs", values)) if (f.family, f.method) == (family, "mle"))
    assert problem in found.problem


def test_a_degenerate_fit_cannot_be_chosen_and_constant_maxima_are_refused():
    with pytest.raises(InputError, match="degenerate: its likelihood is unbounded"):
        fit(
            synthetic_record(4 + stats.weibull_min(0.6).ppf(np.arange(1, 13) / 13)),
            distribution="weibull3",
            estimator="mle",
        )
    with pytest.raises(InputError, match="hardly differ"):
        fit(synthetic_record([5.0] * 10))


def test_the_copula_is_recovered_from_ranks():
    scores = np.linalg.cholesky([[1, 0.8], [0.8, 1]]) @ np.random.default_rng(0).standard_normal((2, 2000))
    assert rank_correlation(np.exp(3 * scores))[0, 1] == pytest.approx(0.8, abs=0.02)


def test_a_record_becomes_the_sea_area_that_made_it():
    times, heights, periods = synthetic_record(PEAKS)
    result = fit((times, heights, periods), water={"level_sd": 0.5})
    sea = tomllib.loads(result["files"]["sea.toml"])
    assert [year["hs_m"] for year in result.rows[0]["annual_maxima"]] == PEAKS.tolist()
    assert (sea["waves"]["hs"]["location"], sea["waves"]["hs"]["scale"]) == pytest.approx(
        stats.gumbel_r.fit(PEAKS), rel=1e-5
    )
    loads = np.array(
        [oracle.goda(20, 18.5, 18.5, 5, 1.8 * hs, periods[heights == hs].max(), hs)[:3] for hs in PEAKS]
    ) * [1, 10, 1]
    for name, maxima in zip(("horizontal", "uplift", "moment"), loads.T, strict=True):
        assert (sea["forces"][name]["location"], sea["forces"][name]["scale"]) == pytest.approx(
            stats.gumbel_r.fit(maxima), rel=0.01
        )
    assert sea["water"]["level_sd"] == 0.5
    assert rows("optimize", [sea], targets={"beta": 3})[0]["status"] == "optimal"


def test_a_gappy_year_is_dropped_only_if_it_holds_no_large_storm():
    times, heights, periods = synthetic_record([*PEAKS, 9.5, 3.1])
    kept = (times < np.datetime64("2012")) | (times.astype("datetime64[M]").astype(int) % 12 >= 6)
    row = fit((times[kept], heights[kept], periods[kept])).rows[0]
    assert [(year["hs_m"], round(year["coverage"], 1), year["used"]) for year in row["annual_maxima"][-2:]] == [
        (9.5, 0.5, True),
        (3.1, 0.5, False),
    ]
    assert any("2013 is 50% complete" in warning and "left out" in warning for warning in row["warnings"])


def test_peaks_over_a_threshold_count_each_storm_once():
    times, heights, _ = synthetic_record([1.0] * 5)
    excess = stats.expon(0, 0.8).rvs(60, 4).round(2) + 0.01
    for storm, peak in enumerate(3 + excess):  # two humps, a day apart
        heights[100 + 115 * storm : 105 + 115 * storm] = [peak, 2.5, 2, 2.5, (3 + peak) / 2]
    record = times, heights.round(2), 4 * heights**0.6
    with pytest.raises(InputError, match=r"too short.*--method peaks"):
        fit(record)
    sea = tomllib.loads(fit(record, method="peaks", threshold=3.0)["files"]["sea.toml"])
    assert sea["waves"]["storms_per_year"] == pytest.approx(12, rel=0.01)
    assert (sea["waves"]["hs"]["location"], sea["waves"]["hs"]["scale"]) == pytest.approx((3, excess.mean()))
    assert rows("optimize", [sea], targets={"beta": 3})[0]["status"] == "optimal"


@pytest.mark.slow
def test_the_weight_interval_holds_the_optimum(monkeypatch):
    monkeypatch.setattr("studies.fitting.sea_fit.WEIGHT_DRAWS", 39)
    found = fit(synthetic_record(PEAKS), weight_interval=2.5).rows[0]["weight_interval"]
    assert 1.05 * found["low_n_m"] < found["weight_n_m"] < found["high_n_m"] / 1.05


def test_fit_keeps_the_file_that_it_replaces(tmp_path):
    (tmp_path / "r.csv").write_text(record_text(*synthetic_record(PEAKS)))
    (tmp_path / "site.toml").write_text("# edited")
    assert (
        cli(
            "fit", "r.csv", "--depth", 20, "--base-depth", 18, "--freeboard", 5, "--to", "site.toml", cwd=tmp_path
        ).returncode
        == 0
    )
    assert (tmp_path / "site.toml.bak").read_text() == "# edited"
    assert caissonopt.load_sea(tmp_path / "site.toml").name == "site"


@real_records
def test_the_first_buoy_file():
    row = caissonopt.fit(RECORDS / "buoy_a_1996_2005.txt", section=SECTION).rows[0]
    assert row["rows"] == 82_805
    assert [round(year["hs_m"], 2) for year in row["annual_maxima"]] == [
        7.01,
        7.03,
        5.60,
        5.59,
        5.08,
        6.70,
        5.88,
        7.10,
        4.99,
        5.97,
    ]
    assert round(row["annual_maxima"][-1]["coverage"], 2) == 0.69
    chosen = next(found for found in row["fits"] if found["chosen"])
    assert (chosen["location"], chosen["scale"]) == pytest.approx((5.714, 0.673), abs=0.001)


@real_records
def test_fit_then_optimize_with_no_editing(tmp_path):
    found = cli_json(
        "fit",
        *RECORDS.glob("buoy*"),
        "--depth",
        20,
        "--base-depth",
        18.5,
        "--freeboard",
        5,
        "--to",
        tmp_path / "a.toml",
    )
    years = {year["year"]: year for year in found["results"][0]["annual_maxima"]}
    assert (round(years[2010]["hs_m"], 2), years[2010]["used"], round(years[2015]["coverage"], 2)) == (
        11.80,
        True,
        0.49,
    )
    reached, beyond = (caissonopt.optimize([tmp_path / "a.toml"], beta, cache=False).rows[0] for beta in (3.0, 3.5))
    assert reached["status"] == "optimal"
    assert beyond["status"] == "infeasible" and "short_record_rules_out" in codes(beyond)  # it needs over 50 m


@real_records
@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("historical", "744 valid heights in 4,464 rows, the largest 3.31"),
        ("realtime", "2,164 valid heights in 6,490 rows, the largest 5.7"),
    ],
)
def test_short_ndbc_files_are_read_and_refused(name, facts):
    with pytest.raises(InputError, match=f"too short.*{facts}"):
        caissonopt.fit(RECORDS / f"ndbc_46097_{name}.txt", section=SECTION)


def test_a_lighter_tail_is_chosen_only_beyond_doubt():
    def chosen(count):
        light = stats.weibull_min(12, scale=6).ppf((np.arange(count) + 0.5) / count)
        (row,) = caissonopt.fit([("r.csv", record_text(*synthetic_record(light, 24)).encode())], section=SECTION).rows
        family = next(fit["family"] for fit in row["fits"] if fit["chosen"] and fit["variable"] == "hs")
        return family, "lighter_tail_passed_over" in {remark["code"] for remark in row["remarks"]}

    assert chosen(16) == ("gumbel", True)
    assert chosen(60) == ("weibull2", False)
