"""What `fit` makes of directions, New Year, changes of rate, doubtful fits and two populations."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import caissonopt
import oracle
from caissonopt import InputError
from caissonopt.cli.reading import season_months, storm_days
from optimizer.distributions import Mixture, PoissonMaximum, Weibull
from optimizer.gaussian import normal_quadrature
from studies.estimation.error import FitError
from support import NO_PASSAGE, RECORDS, SECTION, real_records, record_text, synthetic_record

LAYOUTS = Path(__file__).parents[2] / "layouts"
PEAKS = [4.1, 5.0, 4.4, 6.0, 5.2, 4.8, 6.6, 5.5, 4.6, 5.7]


def fitted(record, **options):
    content = record if isinstance(record, Path) else [("r.csv", record.encode())]
    result = caissonopt.fit(content, **{"section": SECTION, **options})
    return result.rows[0], tomllib.loads(result["files"]["sea.toml"])


def said(row, code):
    return next((found for found in row["remarks"] if found["code"] == code), None)


def test_each_sea_state_meets_the_wall_at_its_own_angle():
    times, heights, periods = synthetic_record(PEAKS)
    from_behind = (times.astype("datetime64[M]").astype(int) % 12 < 5) | (heights < 0.7)
    heights[from_behind & (np.arange(heights.size) % 50 == 0)], periods[from_behind] = 9, 13
    header, *lines = record_text(times, heights, periods).splitlines()
    directed = [f"{line},{10 if behind else 220}" for line, behind in zip(lines, from_behind, strict=True)]
    row, sea = fitted("\n".join([f"{header},MWD", *directed]), facing=180)
    assert [(year["hs_m"], year["coverage"]) for year in row["annual_maxima"]] == [(peak, 1) for peak in PEAKS]
    loads = [oracle.goda(20, 18.5, 18.5, 5, 1.8 * hs, periods[heights == hs].max(), hs, angle=40)[0] for hs in PEAKS]
    horizontal = sea["forces"]["horizontal"]
    assert (horizontal["location"], horizontal["scale"]) == approx(stats.gumbel_r.fit(loads), rel=0.01)
    assert sea["waves"]["angle"] == 40
    with pytest.raises(InputError, match="angle: with --facing"):
        fitted("", facing=180, angle=10)


def test_one_storm_across_new_year_is_one_maximum():
    row, _ = fitted(LAYOUTS / "new_year_storm.csv")
    years = {year["year"]: year for year in row["annual_maxima"]}
    assert (years[1994]["hs_m"], years[1994]["time"][:10], years[1995]["flank_hs_m"]) == (8, "1994-12-31", 7.9)
    assert row["hs50_m"] == approx(7.1, abs=0.1)


@pytest.mark.parametrize("hours", [-30, -3, 0, 3, 30])
def test_a_long_storm_counts_in_the_year_of_its_peak_for_the_loads_too(hours):
    def maxima(centre):
        times, heights, _ = synthetic_record(PEAKS, 3)
        heights = np.maximum(heights, 8 * np.exp(-(((times - centre).astype(float) / 110) ** 2))).round(2)
        row, sea = fitted(record_text(times, heights, 4 * heights**0.6))
        return [year["hs_m"] for year in row["annual_maxima"]], sea["forces"]["horizontal"]

    away = np.datetime64("2004-06-01T00" if hours < 0 else "2005-06-01T00")
    assert maxima(np.datetime64("2005-01-01T00") + hours) == maxima(away)


def test_a_change_of_rate_is_not_missing_data():
    times, heights, periods = synthetic_record(PEAKS, 1)
    step = np.where(times < np.datetime64("2002-08"), 24, np.where(times < np.datetime64("2008-08"), 3, 1))
    kept = (np.arange(times.size) % step == 0) & (
        (times < np.datetime64("2006-03-01")) | (times >= np.datetime64("2006-05-14"))
    )
    row, _ = fitted(record_text(times[kept], heights[kept], periods[kept]))
    assert [year["coverage"] for year in row["annual_maxima"]] == approx([1] * 6 + [1 - 74 / 365] + [1] * 3, abs=0.002)
    assert said(row, "sampling_coarse")["values"] == approx({"hours": 24, "share": 0.264}, abs=0.005)
    assert any("2006 is 79% complete" in text for text in row["warnings"])


def test_a_wild_fit_is_a_stop_that_shows_the_others():
    deep = {"depth": 40, "base_depth": 25, "freeboard": 10}
    row, sea = fitted(LAYOUTS / "hurricane_mix.csv", section=deep, deep_water=True)
    stop = row["remarks"][0]
    assert (stop["code"], stop["level"]) == ("fits_disagree", "stop")
    gumbel = stats.gumbel_r(*stats.gumbel_r.fit([year["hs_m"] for year in row["annual_maxima"]]))
    assert round(stop["values"]["hs"]) == 22 and f"gumbel by mle {gumbel.isf(0.02):.1f} m" in stop["text"]
    assert stop["text"] in sea["cautions"]
    with pytest.raises(InputError, match=r"cannot reach a toe(?s:.*)STOP: .*other fits"):
        fitted(LAYOUTS / "hurricane_mix.csv")


def test_a_tame_fit_says_what_the_largest_storm_would_cost():
    row, sea = fitted(record_text(*synthetic_record([*PEAKS, *PEAKS, 9.5])), distribution="gumbel")
    found = said(row, "largest_above_fit")
    chance = 1 - stats.gumbel_r(*stats.gumbel_r.fit([*PEAKS, *PEAKS, 9.5])).cdf(9.5) ** 21
    assert (found["level"], found["values"]["chance"]) == ("caution", approx(chance, rel=0.01))
    weight = found["values"]["effect"]["values"]["own"] * 1e6
    section = {"width": weight / (2000 * 9.81 * 23.5), "density": 2000}
    study = {"kind": "assess", "seas": [sea], "sections": [section], "targets": NO_PASSAGE, "effort": 0.25}
    assert caissonopt.run(study, cache=False).rows[0]["safety_factors"]["sliding"] == approx(1.2, rel=0.002)


@real_records
def test_buoy_a_is_told_that_it_measured_more_than_its_fit():
    row = caissonopt.fit(RECORDS.glob("buoy*"), section=SECTION).rows[0]
    assert (round(row["hs50_m"], 2), said(row, "largest_above_fit")["level"]) == (10.06, "caution")


def test_a_mixture_and_its_quantiles():
    mixture = Mixture(Weibull(2, 1.2, 4), Weibull(0.5, 1, 3), 0.3)
    heights = np.array([3.001, 3.5, 3.999, 4.001, 5, 9, 20, 60])
    above = 0.3 * stats.weibull_min(1.2, 4, 2).sf(heights) + 0.7 * stats.expon(3, 0.5).sf(heights)
    assert mixture.sf(heights) == approx(above, rel=1e-9)
    assert mixture.isf(above) == approx(heights, rel=1e-5)


def test_the_error_of_two_fits_against_its_closed_form():
    """A mean of n exponential values leaves (1 + x/(n mean))^−n, and a count of n a rate of (n + ½)/n."""
    annual = PoissonMaximum(Mixture(Weibull(1.5, 1, 4), Weibull(0.9, 1, 5), 0.25), 2.0)
    error, (nodes, weights) = FitError(annual, 60), normal_quadrature()

    def above(height, node):
        return optimize.brentq(lambda x: error.true_value(np.array(x), np.array(node)) - height, 4.5, 60)

    for height in (11, 15):
        averaged = sum(w * annual.sf(above(height, v)) for v, w in zip(nodes, weights, strict=True) if abs(v) < 4.5)
        parts = ((15, 0.5, 4, 1.5), (45, 1.5, 5, 0.9))
        rate = sum(r * (n + 0.5) / n * (1 + (height - start) / (n * mean)) ** -n for n, r, start, mean in parts)
        assert averaged == approx(-np.expm1(-rate), rel=0.04)


@pytest.fixture(scope="module")
def typhoons():
    """Twenty years with two winter storms in each, and typhoons in August. Their excesses are exponential."""
    times, heights, _ = synthetic_record([1.0] * 20, 6)
    summers = [np.datetime64(f"{2000 + n % 20}-08-{5 + 15 * (n // 20):02d}T00") for n in range(31)]
    winters = [np.datetime64(f"{2000 + n // 2}-0{1 + n % 2}-15T00") for n in range(31)]
    for days, threshold, mean in ((summers, 3, 1.5), (winters, 4, 0.4)):
        excess = -np.log((np.arange(30) + 0.5) / 30)
        for day, peak in zip(days, [*(threshold + mean * excess / excess.mean()), threshold], strict=True):
            heights = np.maximum(heights, peak * np.exp(-(((times - day).astype(float) / 18) ** 2)))
    return record_text(times, heights, 4 * heights**0.6), [str(day)[:10] for day in summers]


def test_two_populations_by_season_or_by_dates_give_the_climate_that_made_them(typhoons):
    record, dates = typhoons

    def rate(height):
        return 1.5 * (np.exp(-(height - 3) / 1.5) + np.exp(-(height - 4) / 0.4))

    truth = optimize.brentq(lambda height: np.exp(-rate(height)) - 0.98, 4, 20)
    for parting in ({"season": [7, 8, 9]}, {"storm_dates": [*dates, "1999-08-01"]}):
        row, sea = fitted(record, **parting)
        assert (row["hs50_m"], row["storms_per_year"], sea["waves"]["sample_size"]) == approx((truth, 3, 60), rel=0.003)
        assert caissonopt.load_sea(sea).site.storm.hs == approx(truth, rel=0.003)
    assert said(row, "dates_without_storm")["values"]["date"] == "1999-08-01"
    with pytest.raises(InputError, match=r"too few.*2 listed storms"):
        fitted(record, storm_dates=dates[:2])


@pytest.mark.slow
def test_a_design_from_two_populations(typhoons, tmp_path):
    row, sea = fitted(typhoons[0], season=[8], distribution="exponential", beta=2.5, cache=False)
    design = caissonopt.optimize([sea], 2.5, cache=False, targets=NO_PASSAGE)
    design.write_sheets(1, tmp_path)
    own, as_written = (
        next(each for each in row[key] if each["chosen"] and each["loads"] == "forces")
        for key in ("family_optima", "tail_optima")
    )
    assert design.rows[0]["weight_n_m"] == approx(as_written["weight_n_m"], rel=0.01)
    assert own["known_weight_n_m"] < own["weight_n_m"]
    assert "DO NOT SIGN" not in (tmp_path / "calculation.html").read_text()


def test_seasons_and_dates_as_they_are_typed(tmp_path):
    assert (season_months("11-2"), season_months("7, 8~9")) == ([11, 12, 1, 2], [7, 8, 9])
    (path := tmp_path / "typhoons.csv").write_bytes(
        "태풍,시작,끝\n매미,2003.9.11,2003.9.13\n\n20020831 # Rusa\n".encode("cp949")
    )
    assert storm_days(str(path)) == ["2003-09-11/2003-09-13", "2002-08-31"]
    for text in ("2003-02-30", "12/09/2003"):
        with pytest.raises(InputError, match="year first"):
            storm_days(text)
