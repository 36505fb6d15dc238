"""The harmonic constants and the surge of invented gauges, against what they were made from."""

import re
import tomllib

import numpy as np
import pytest
from scipy import stats

import caissonopt
from caissonopt.report.page import plots
from gauges import MEAN_LEVEL, WEST_COAST, as_csv, astronomical, invented_gauge
from korean import english_in, everything_shown, pseudo_language
from studies.errors import InputError
from studies.fitting.gauge.correlation import copula_correlation, correlation_with, for_design, read_waves
from studies.fitting.gauge.doubts import on_the_datum
from studies.fitting.gauge.extremes import SurgeExtremes
from studies.fitting.gauge.maxima import Maximum, first_month
from studies.fitting.gauge.rows import Harmonics
from studies.records.options import WaveOptions
from studies.results import typed
from studies.seas.levels import DatumLevels
from support import cli

LEVELS = {"seabed": -10, "base": -7, "crest": 14, "high_water": 9.3}
SEA = {"name": "항", "levels": LEVELS, "waves": {"hs50": 6, "cov": 0.15}}
SUMMER = [6, 7, 8, 9]


def codes(result, *levels):
    return {found["code"] for found in result.rows[0]["remarks"] if not levels or found["level"] in levels}


def tables(result):
    return tomllib.loads(result["files"]["sea.toml"])


def surges(result):
    return np.array([year["surge_m"] for year in result.rows[0]["surge"]["annual_maxima"]])


@pytest.fixture(scope="module")
def gauge():
    return invented_gauge(10, seed=4, step=120, trend=0.004)


@pytest.fixture(scope="module")
def troubled(gauge):
    """Its zero moved, a summer lost, its clock 20 minutes out for a spring, and a spike; the waves are in UTC."""
    levels = gauge.levels - 0.6 * gauge.between("1990", "1994-03-10")
    late = gauge.between("1996-02", "1996-05")
    levels[late] += astronomical(gauge.times[late] - 20) - astronomical(gauge.times[late])
    levels[gauge.times == np.datetime64("1997-01-15T04:00")] += 2.2
    kept = ~gauge.between("1992-07-20", "1992-09-25")
    files = [("gauge.csv", as_csv("time,sea level (m)", gauge.times[kept], levels[kept]))]
    return caissonopt.fit_tide(files, sea=SEA, waves=gauge.waves(hours_off=-9), drop_spikes=True)


@pytest.fixture(scope="module")
def alone(gauge):
    """With no sea area and no waves."""
    return caissonopt.fit_tide(gauge.files(gauge.between("1990", "1998")))


def test_the_constants_and_the_levels(troubled):
    found = troubled.rows[0]["harmonics"]
    by_name = {each["name"]: each for each in found["constituents"]}
    for name, (amplitude, lag) in WEST_COAST.items():
        assert by_name[name]["amplitude_m"] == pytest.approx(amplitude, abs=0.008)
        assert by_name[name]["phase_deg"] == pytest.approx(lag, abs=1.5)
    assert by_name["M4"]["amplitude_m"] < 4 * by_name["M4"]["amplitude_se_m"] < 0.02
    assert found["mean_sea_level_m"] == pytest.approx(MEAN_LEVEL, abs=0.01)
    assert (found["lowest_low_water_m"], found["highest_high_water_m"]) == pytest.approx((0, 2 * MEAN_LEVEL), abs=0.02)
    assert found["trend_m_per_year"] == pytest.approx(0.004, abs=0.0015)
    assert found["datum_shifts"] == [{"date": "1994-03-10", "step_m": pytest.approx(0.6, abs=0.02)}]


def test_the_surges_are_those_of_the_storms_whatever_ails_the_gauge(troubled, gauge):
    years = troubled.rows[0]["surge"]["annual_maxima"]
    assert [year["year"] for year in years if year["coverage"] < 0.8] == [1992]  # though it has 82 % of its hours
    full = np.arange(1990, 2000) != 1992
    assert surges(troubled)[full] == pytest.approx(gauge.surges[full], abs=0.04)
    assert {"datum_shifted", "surge_spikes_dropped", "tide_misfits"} <= codes(troubled, "caution")
    assert codes(troubled) & {"surge_years_kept", "surge_years_dropped"}


def test_the_tide_in_a_storm_is_the_days_highest_over_a_nodal_cycle(troubled):
    times = np.arange("2000", "2019", 10, dtype="datetime64[m]")
    in_summer = np.isin(times.astype("datetime64[M]").astype(int) % 12 + 1, SUMMER)
    highs = MEAN_LEVEL + astronomical(times[in_summer]).reshape(-1, 144).max(axis=1)
    written = caissonopt.load_sea(tables(troubled)).surge.tide.build()
    levels = written.ppf((np.arange(2000) + 0.5) / 2000)
    assert (levels.mean(), levels.std()) == pytest.approx((highs.mean(), highs.std()), abs=0.03)
    assert levels.max() == pytest.approx(highs.max(), abs=0.1)
    assert written.ppf(0.99) >= np.quantile(highs, 0.99)


def test_the_file_has_the_fit_and_carries_its_cautions(troubled, gauge):
    sea, found = caissonopt.load_sea(tables(troubled)), troubled.rows[0]["surge"]
    used = np.array([year["used"] for year in found["annual_maxima"]])
    truth = np.sort(gauge.surges[used])
    scale = np.abs(truth[:, None] - truth).sum() / (2 * truth.size * (truth.size - 1)) / np.log(2)
    assert sea.surge.annual().isf(0.02) == pytest.approx(truth.mean() + (3.902 - 0.5772) * scale, abs=0.05)
    tau = stats.kendalltau(gauge.surges[used], gauge.heights[used]).statistic
    assert found["correlation"]["value"] == pytest.approx(np.sin(np.pi * tau / 2), abs=0.1)
    assert sea.surge.correlation == found["correlation"]["written"] >= found["correlation"]["value"] - 0.005
    assert sum(year["same_storm"] for year in found["correlation"]["years"]) == used.sum()
    assert any("1994-03-10" in text for text in sea.cautions)


def test_with_no_levels_the_file_opens_and_its_comment_is_the_table(alone, gauge):
    assert surges(alone) == pytest.approx(gauge.surges[:8], abs=0.03)
    assert codes(alone, "caution") <= {"surge_needs_levels", "surge_record_short", "surge_tail_heavier"}
    assert {"surge_needs_levels", "correlation_left_out"} <= codes(alone)
    assert caissonopt.load_sea(tables(alone)).surge is None
    before, table = alone["files"]["sea.toml"].split("# [surge]")
    opened = tomllib.loads(before + "[surge]" + re.sub("(?m)^# ", "", table))
    assert opened["surge"].keys() == {"tide", "height"}
    assert caissonopt.load_sea(opened | {"levels": LEVELS}).surge.correlation == 0.7


def test_the_figures_show_the_rows(troubled):
    found, row = {plot.name: plot.figure for plot, _ in plots(typed(troubled))}, troubled.rows[0]["surge"]
    assert [bar.get_height() for bar in found["mean-level"].axes[1].patches] == surges(troubled).tolist()
    curve, pairs = (axes.lines[0].get_xydata() for axes in found["surge"].axes)
    assert np.interp(50, *curve.T) == pytest.approx(row["return_levels"][3]["value"], rel=0.002)
    assert pairs.tolist() == [[year["hs_m"], year["surge_m"]] for year in row["correlation"]["years"]]


@pytest.mark.parametrize(("last", "why"), [("1990-11", "too_short_for_harmonics"), ("1991-06", "too_short_for_surge")])
def test_a_short_record_gives_its_tide_and_says_why_it_has_no_surge(gauge, last, why):
    kept, own = gauge.between("1990-06", last), {"height": 0.5, "correlation": 0.4}
    result = caissonopt.fit_tide(gauge.files(kept), sea=SEA | {"surge": own}, waves=gauge.waves(), gauge_zero=-0.25)
    summer = gauge.levels[gauge.between("1990-06", "1990-10")]
    assert tables(result)["tide"]["high_water"] == pytest.approx(summer.reshape(-1, 12).max(1).mean() - 0.25, abs=1e-3)
    assert {why, "waves_without_surge", "surge_not_refitted", "gauge_zero_given"} <= codes(result)
    assert tables(result)["surge"]["correlation"] == 0.4 and "surge" not in result.rows[0]
    assert ("harmonics" in result.rows[0]) == (why == "too_short_for_surge")


@pytest.mark.parametrize(
    ("levels", "shift", "expected"),
    [
        ({}, 0, []),
        ({}, -4.67, ["high_water_differs"]),
        ({"mean_water": 4.7, "high_water": 10.2}, 0, []),
        ({"mean_water": 4.7}, 0.25, ["mean_water_differs"]),
        (None, 0, []),
        (None, -4.67, ["zero_not_chart_datum"]),
    ],
)
def test_a_gauge_on_another_datum(alone, levels, shift, expected):
    found = alone.rows[0]["harmonics"]
    moved = {key: found[key] + shift for key in ("mean_sea_level_m", "highest_high_water_m", "lowest_low_water_m")}
    own = None if levels is None else DatumLevels(**LEVELS | levels)
    assert [each.code for each in on_the_datum(Harmonics(**found | moved), own)] == expected


def paired(gauge, files, sign=1):
    times, remarks = gauge.storms.astype(int).tolist(), []
    maxima = [Maximum(1990 + n, 2 + sign * gauge.surges[n], time, 1.0, True) for n, time in enumerate(times)]
    found = correlation_with(read_waves(files, WaveOptions()), maxima, SUMMER, remarks)
    return found, {each.code for each in remarks}


def test_waves_of_other_years_or_as_a_list(gauge):
    assert paired(gauge, gauge.waves(years_off=12)) == (None, {"too_few_years_shared"})
    assert "no_storm_shared" in paired(gauge, gauge.waves(hours_off=500))[1]
    lines = [f"{1990 + n},{height:.3f}" for n, height in enumerate(gauge.heights)]
    listed = [("maxima.csv", "\n".join(["year,Annual max Hs (m)", *lines]).encode())]
    found, _ = paired(gauge, listed)
    assert found.value == pytest.approx(np.sin(np.pi / 2 * stats.kendalltau(gauge.surges, gauge.heights).statistic))
    opposed, said = paired(gauge, listed, sign=-1)
    assert opposed.value == pytest.approx(-found.value) and opposed.written >= 0 and "correlation_raised" in said


def test_a_low_correlation_counts_for_more_the_more_years_show_it():
    assert 0.7 > for_design(0.2, 8) > for_design(0.2, 30) > for_design(0.2, 2000) == pytest.approx(0.2, abs=0.011)
    assert for_design(0.9, 8) == 0.9


def test_the_wave_records_refusals_and_flags(gauge, tmp_path):
    with pytest.raises(InputError, match="go with --waves"):
        caissonopt.fit_tide(gauge.files(slice(9)), wave_reading={"unit": "cm"})
    times = gauge.times[:4000]
    (tmp_path / "g.csv").write_bytes(gauge.files(slice(3400))[0][1])
    (tmp_path / "w.csv").write_bytes(as_csv("time,Hs", times, 150 + 50 * np.sin(np.arange(times.size) / 9)))
    command = ("fit-tide", tmp_path / "g.csv", "--waves", tmp_path / "w.csv")
    with pytest.raises(InputError, match=r"^--waves .*w\.csv"):
        caissonopt.fit_tide(command[1], waves=command[3])
    assert "not used" in cli(*command, "--wave-unit", "cm").stderr
    assert "daily high water" in cli(*command[:2]).stdout


@pytest.mark.parametrize(("season", "month"), [(SUMMER, 1), ([11, 12, 1, 2], 11), ([*range(1, 13)], 1)])
def test_a_year_does_not_cut_the_storm_season(season, month):
    assert first_month(season) == month


def test_a_heavy_tail_is_followed_and_a_light_one_is_not():
    chances = (np.arange(60) + 0.5) / 60
    heavy, light = (stats.genextreme(shape, 0.5, 0.15) for shape in (-0.35, 0.35))
    assert SurgeExtremes(heavy.ppf(chances)).return_levels([50])[0]["value"] == pytest.approx(heavy.isf(0.02), rel=0.05)
    assert SurgeExtremes(light.ppf(chances)).table()["distribution"] == "gumbel"
    one_typhoon = np.append(stats.gumbel_r(0.4, 0.08).ppf(chances[::3]), 2.1)
    assert "caution" in {each.level for each in SurgeExtremes(one_typhoon).remarks()}
    assert {each.level for each in SurgeExtremes(stats.gumbel_r(0.4, 0.08).ppf(chances)).remarks()} == {"note"}


@pytest.mark.slow
@pytest.mark.parametrize("years", [10, 30])
def test_the_intervals_hold_the_truth_19_times_in_20(years):
    rng, surge = np.random.default_rng(years), stats.gumbel_r(0.55, 0.2)
    scores = rng.multivariate_normal([0, 0], [[1, 0.7], [0.7, 1]], (2000, years))
    value, low, high = np.array([copula_correlation(*np.exp(pairs.T)) for pairs in scores]).T
    levels = [SurgeExtremes(surge.rvs(years, rng)).return_levels([50])[0] for _ in range(200)]
    held = np.mean([level["low"] < surge.isf(0.02) < level["high"] for level in levels])
    print(f"{years} years: ρ ± {value.std():.2f}, held {np.mean((low < 0.7) & (high > 0.7)):.1%}; surge {held:.1%}")
    assert value.mean() == pytest.approx(0.7, abs=0.05)
    assert np.mean((low < 0.7) & (high > 0.7)) == pytest.approx(0.95, abs=0.03)
    assert held == pytest.approx(0.95, abs=0.05)


def stuck(gauge):
    gauge.levels[gauge.between("1993", "1994")] = MEAN_LEVEL


def spiked(gauge):
    start = np.flatnonzero(gauge.between("1993-02", "1993-03"))[0]
    gauge.levels[start + gauge.levels[start : start + 24].argmax()] += 2


def flooded(gauge):
    gauge.levels[gauge.between("1993-02-03", "1993-02-11")] += 1.5


def lost_in_a_storm(gauge):
    worst = gauge.storms[gauge.surges.argmax()]
    gauge.levels[(gauge.times > worst) & (gauge.times < worst + 3000)] = -9999


def dredged(gauge):
    gauge.levels += 0.06 * astronomical(gauge.times) * gauge.between("1997", "1998")


def predicted(gauge):
    gauge.levels = MEAN_LEVEL + astronomical(gauge.times)


FAULTS = {
    "tide_misfits": stuck,
    "surge_is_spike": spiked,
    "surge_lasts": flooded,
    "gap_in_a_surge": lost_in_a_storm,
    "tide_changed": dredged,
    "surge_unfitted": predicted,
}


@pytest.mark.slow
@pytest.mark.parametrize("code", FAULTS)
def test_each_fault_draws_its_own_caution(code, monkeypatch):
    gauge = invented_gauge(8, weather=0 if code == "surge_unfitted" else 0.08)
    FAULTS[code](gauge)
    result = caissonopt.fit_tide(gauge.files(), sea=SEA)
    assert codes(result, "caution") & {*FAULTS, "datum_shifted"} == {code}
    with pseudo_language(monkeypatch):
        assert english_in(" ".join(each.sentence() for each in typed(result).results[0].remarks), "'time'") <= {
            "sea",
            "level",
        }


@pytest.mark.slow
def test_minutes_give_what_hours_do_and_a_second_fit_replaces_the_first():
    gauge = invented_gauge(8, step=10)
    first = caissonopt.fit_tide(gauge.files(), sea=SEA | {"notes": ["Surveyed."]}, waves=gauge.waves())
    again = caissonopt.fit_tide(gauge.files(slice(None, None, 6)), sea=tables(first), months=[1, 2])
    assert surges(again) == pytest.approx(surges(first))
    assert surges(first) == pytest.approx(gauge.surges, abs=0.03)
    assert {"surge_replaced", "surges_out_of_season"} <= codes(again)
    assert "correlation" in tables(first)["surge"] and "correlation" not in tables(again)["surge"]
    notes = tables(again)["notes"]
    assert notes[0] == "Surveyed." and not any("Hs have a correlation" in text for text in notes)


@pytest.mark.slow
def test_all_that_is_shown_is_a_message(troubled, monkeypatch):
    names = [each["name"] for each in troubled.rows[0]["harmonics"]["constituents"]]
    with pseudo_language(monkeypatch):
        shown = everything_shown(troubled, monkeypatch)
        assert english_in(shown, "sea level", "time", "gauge", "UTide", *names) == set()
