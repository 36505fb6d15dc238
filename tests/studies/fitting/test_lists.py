"""Fitting what is no full series: annual maxima, storm peaks, and the hours of storms alone."""

import io
import re
import tomllib

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import caissonopt
from korean import english_in, everything_shown, pseudo_language
from record_files import LAYOUTS, advised, as_files, cautions, fitted, layout, refusal, said, seen
from support import SECTION, cli, cli_json, record_text, synthetic_record

MAXIMA = [line.split(",") for line in layout("annual_maxima_dated.csv").decode().splitlines()[1:]]
TYPHOONS = [line.split(",")[1:4] for line in layout("typhoon_peaks.csv").decode("cp949").splitlines()[1:]]


def gumbel_50(rows):
    return stats.gumbel_r(*stats.gumbel_r.fit([float(hs) for _, hs, _ in rows])).isf(1 / 50)


def exponential_50(rows, threshold, years):
    """The height that a year's Poisson number of peaks passes with a chance of 1 in 50."""
    peaks = np.array([float(hs) for _, hs, _ in rows if float(hs) >= threshold])
    return threshold + (peaks.mean() - threshold) * np.log(peaks.size / years / -np.log(1 - 1 / 50))


def listing(header, line, rows, footer=""):
    """`line` may use `n`, `time`, `date`, `year`, `month`, `day` and `hs`. A period follows."""
    lines = (
        line.format(n=n, time=time, date=time[:10], year=time[:4], month=time[5:7], day=time[8:10], hs=hs) + f",{ts}\n"
        for n, (time, hs, ts) in enumerate(rows, start=1)
    )
    return f"{header},Ts\n{''.join(lines)}{footer}"


@pytest.mark.parametrize("name", ["annual_maxima_year.csv", "annual_maxima_dated.csv"])
def test_annual_maxima_are_fitted_with_no_caution(name):
    row = fitted(layout(name), section=SECTION)
    assert row["hs50_m"] == approx(gumbel_50(MAXIMA), abs=1e-3) == approx(7.00, abs=0.005)
    assert (row["years_covered"], row["method"], cautions(row)) == (30, "annual", set())


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("Water year,Annual maximum significant wave height (m)", "{year},{hs}"),
        ("순위,연도별,연 최대 유의파고 Hs(m)", "{n},{year}년,{hs}"),
        ("연도,발생일,태풍명,파고(m)", "{year},{month}월 {day}일,매미,{hs}"),
        ("Year,Month,Day,Hs", "{year},{month},{day},{hs}"),
        ("For the 50 year and 100 year waves\nYear,Annual maximum (m)", "{year}*,{hs}"),
        ("Rank,Annual max Hs", "{n},{hs}"),
    ],
)
def test_other_lists_of_annual_maxima(header, line):
    row = fitted(listing(header, line, MAXIMA[::-1], footer="평균" + "," * line.count(",") + "5.05,10"))
    assert (row["hs50_m"], cautions(row)) == (approx(gumbel_50(MAXIMA), abs=1e-3), set())


@settings(max_examples=6)
@given(st.sets(st.integers(0, 29), min_size=12), st.randoms(use_true_random=False))
def test_maxima_of_any_years_in_any_order_give_the_plain_fit(places, random):
    rows = random.sample([MAXIMA[place] for place in sorted(places)], len(places))
    row = fitted(listing("Year,Annual max Hs", "{year},{hs}", rows), distribution="gumbel", estimator="mle")
    assert (row["hs50_m"], row["years_covered"]) == (approx(gumbel_50(rows), abs=1e-3), len(rows))
    assert not any(re.match("gappy|sampling|span|years", code) for code in cautions(row))


def test_a_list_that_lacks_many_years_could_be_of_either_kind():
    rows = MAXIMA[:9] + MAXIMA[17:]
    record = listing("Year,Hs", "{year},{hs}", rows)
    row = fitted(record)
    assert (row["hs50_m"], cautions(row)) == (approx(gumbel_50(rows), abs=1e-3), {"years_not_listed"})
    as_storms = fitted(record, years=30, distribution="exponential")
    assert as_storms["hs50_m"] == approx(exponential_50(rows, min(float(hs) for _, hs, _ in rows), 30), abs=1e-3)


def test_a_year_that_is_listed_twice_counts_once():
    row = fitted(listing("Year,Hs", "{year},{hs}", [*MAXIMA, ("2005", "3.0", "9")]))
    assert row["hs50_m"] == approx(gumbel_50(MAXIMA), abs=1e-3)
    assert "2005" in said(row, "years_repeated")


def test_maxima_from_behind_the_wall_are_named():
    rows = [(time, f"{hs},{0 if time < '1993' else 180}", ts) for time, hs, ts in MAXIMA]
    row = fitted(listing("Year,Hs,Direction", "{year},{hs}", rows), facing=180, distribution="gumbel")
    assert row["hs50_m"] == approx(gumbel_50(MAXIMA[2:]), abs=1e-3)
    assert "1991, 1992" in said(row, "maxima_from_behind") and "largest_from_behind" in cautions(row)


def test_monthly_values_are_fitted_only_as_maxima():
    rows = [(f"{t[:4]}-{m:02}", hs if m == 9 else 2 + m / 10, ts) for t, hs, ts in MAXIMA for m in range(1, 13)]
    assert "head the column Max Hs" in refusal(fitted, listing("Year,Month,Hs", "{year},{month},{hs}", rows))
    row = fitted(listing("Year,Month,Max Hs", "{year},{month},{hs}", rows))
    assert row["hs50_m"] == approx(gumbel_50(MAXIMA), abs=1e-3)


def test_typhoon_peaks_are_fitted_over_their_span():
    assumed = fitted(layout("typhoon_peaks.csv"), facing=160)
    given_span = fitted(layout("typhoon_peaks.csv"), facing=160, years=40, section=SECTION)
    assert (cautions(assumed), cautions(given_span)) == ({"span_assumed"}, set())
    for row in (assumed, given_span):
        assert row["hs50_m"] == approx(exponential_50(TYPHOONS, 3, 40), abs=1e-3) == approx(8.67, abs=0.005)
        assert (row["valid_heights"], row["storms_per_year"]) == (58, approx(58 / 40))
    longer = fitted(layout("typhoon_peaks.csv"), years=80)
    assert longer["hs50_m"] == approx(exponential_50(TYPHOONS, 3, 80), abs=1e-3) and "span_differs" in cautions(longer)


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("연도,태풍명,파고(m)", "{year},매미,{hs}"),
        ("태풍명,기간,유의파고(m)", "매미,{date}~{month}-{day},{hs}"),
        ("Storm,Start date,Peak Hs (m)", "Mindulle,{date},{hs}"),
        ("태풍번호,유의파고(m)", "19{n:02},{hs}"),
        ("Typhoon,Hs (m)", "Mindulle,{hs}"),
    ],
)
def test_other_lists_of_storms(header, line):
    row = fitted(listing(header, line, TYPHOONS), years=40)
    assert (row["hs50_m"], cautions(row)) == (approx(exponential_50(TYPHOONS, 3, 40), abs=1e-3), set())


@pytest.mark.parametrize(("header", "line"), [("Date,Hs", "{date},{hs}"), ("Typhoon,Hs", "Maemi,{hs}")])
def test_a_listed_storm_with_no_height_draws_a_caution(header, line):
    row = fitted(listing(header, line, [*TYPHOONS, ("2020-11-01", "-", "-")]), years=40)
    assert (row["valid_heights"], cautions(row)) == (58, {"storms_without_height"})


def test_listed_peaks_close_together_are_one_storm_until_the_separation_is_lowered():
    rows = [*TYPHOONS, ("2020-10-01 12:00", "4.0", "10")]
    record = listing("Date,Hs", "{time},{hs}", rows)
    assert "lower --separation" in said(fitted(record, years=40), "listed_storms_merged")
    row = fitted(record, years=40, separation=12)
    assert (row["hs50_m"], cautions(row)) == (approx(exponential_50(rows, 3, 40), abs=1e-3), set())


def test_a_workbooks_merged_years_hold_for_the_rows_beneath():
    book, stored, years = openpyxl.Workbook(), io.BytesIO(), [int(time[:4]) for time, _, _ in TYPHOONS]
    book.active.append(["연도", "태풍명", "유의파고(m)"])
    for place, (_, hs, _) in enumerate(TYPHOONS):
        book.active.append([None if years[place] in years[:place] else years[place], "매미", float(hs)])
    book.active.append([None, "평균", 4.3])
    book.save(stored)
    row = seen(stored.getvalue())
    assert (row["kept"], row["holds"], cautions(row)) == (58, "storm_peaks", set())
    assert f"{58 - len({*years})} in all" in said(row, "years_carried_down")


def test_a_list_with_no_dates_needs_its_span():
    record = listing("No,Hs", "{n},{hs}", MAXIMA)
    assert re.search("--years.*Annual max Hs", refusal(fitted, record))
    assert fitted(record, years=30)["hs50_m"] == approx(gumbel_50(MAXIMA), abs=1e-3)
    assert seen(record)["largest_at"] == "#2"
    assert seen("No,Hs,Ts,Dir\n1,5,10,200\n2,4,9,180\n")["kept"] == 2  # though its numbers could be return periods
    assert "cannot be joined" in refusal(seen, [record, record])
    assert "--time-column" in refusal(seen, listing("No,when,Hs", "{n},{date},{hs}", MAXIMA))


def test_a_threshold_cannot_lie_under_the_list():
    message = refusal(fitted, layout("typhoon_peaks.csv"), years=40, threshold=2)
    assert "give 3 or more" in message
    for threshold in (3, 4):
        row = fitted(layout("typhoon_peaks.csv"), years=40, threshold=threshold, distribution="exponential")
        assert row["hs50_m"] == approx(exponential_50(TYPHOONS, threshold, 40), abs=1e-3)


def test_what_a_list_cannot_give_is_refused_or_remarked_on():
    maxima = layout("annual_maxima_year.csv")
    assert "leave out --season" in refusal(fitted, maxima, season=[8])
    assert "no dates" in refusal(fitted, listing("Year,Hs", "{year},{hs}", TYPHOONS), season=[8])
    assert "a list of 5 annual maxima" in refusal(fitted, listing("Year,Hs", "{year},{hs}", MAXIMA[:5]))
    assert "with a time series" in refusal(fitted, [maxima, record_text(*synthetic_record([5]))])
    assert "needs a section" in refusal(fitted, maxima, beta=3)
    row = fitted(maxima, years=40, separation=24, year_start=7, min_coverage=0.5)
    unused = {found["inputs"][0] for found in row["remarks"] if found["code"] == "setting_unused"}
    assert unused == {"years", "separation", "year_start", "min_coverage"}


def test_heights_too_great_for_the_depth_are_taken_as_offshore_when_told():
    shallow = {"depth": 6, "base_depth": 5, "freeboard": 3}
    assert "--deep-water" in refusal(fitted, layout("annual_maxima_year.csv"), section=shallow)
    assert fitted(layout("annual_maxima_year.csv"), section=shallow, deep_water=True)["hs50_m"] == approx(7, abs=0.005)


def test_a_fit_that_runs_wild_is_mended_by_the_family_that_the_others_agree_with():
    record, options = layout("new_year_storm.csv"), {"section": SECTION, "method": "peaks"}
    message = refusal(fitted, record, **options)
    assert "another --distribution" in message and "--deep-water" not in message
    family, height = re.search(r"\nSTOP: .*centre on [\d.]+ m: (\w+) by mle ([\d.]+) m", message).groups()
    assert fitted(record, distribution=family, **options)["hs50_m"] == approx(float(height), abs=0.05)


def test_a_series_of_storms_keeps_its_calm_years():
    row = fitted(layout("storms_only_30_years.csv"), section=SECTION)
    assert (row["years_covered"], row["method"], cautions(row)) == (30, "annual", {"span_assumed"})
    assert row["hs50_m"] == approx(7.00, abs=0.005)
    by_peaks = fitted(layout("storms_only_30_years.csv"), method="peaks", years=30)
    assert (by_peaks["storms_per_year"], by_peaks["hs50_m"]) == (3, approx(7, rel=0.05))


@pytest.mark.parametrize("days", [10, 70])
def test_the_days_around_storms_stand_for_the_years_that_are_advised(days):
    times, heights, periods = synthetic_record([float(hs) for _, hs, _ in MAXIMA[:12]], step_hours=3)
    near = np.convolve(heights > 3, np.ones(16 * days), "same") > 0
    record = record_text(times[near], heights[near], periods[near])
    years = float(advised(refusal(fitted, record), "years")[0])
    row = fitted(record, years=years, distribution="gumbel")
    assert (years, row["hs50_m"]) == (12, approx(gumbel_50(MAXIMA[:12]), abs=1e-3))


def test_gaps_over_most_of_a_record_are_outages_only_with_a_caution():
    rng, times = np.random.default_rng(1), np.arange("2000", "2008", 3, dtype="datetime64[h]")
    times = times[times.astype("datetime64[M]").astype(int) % 12 < 5]
    heights = np.convolve(rng.exponential(1.5, times.size) ** 1.3, np.ones(6) / 8, "same")
    record = record_text(times, heights, 5 * heights**0.5)
    row = fitted(record, method="peaks")
    _, covered = advised(said(row, "gaps_taken_as_outages"), "years")
    settled = fitted(record, method="peaks", years=float(covered))
    assert float(covered) == approx(8 * 151.25 / 365.25, abs=0.01) and settled["hs50_m"] == row["hs50_m"]
    assert cautions(settled) == cautions(row) - {"gaps_taken_as_outages"}


@pytest.mark.parametrize(
    "table",
    [
        layout("design_wave_table.csv"),
        "파향,10,20,50,100\nN,3,4,5,6\nNE,3,4,5,6\n",
        "No,Return period,Hs\n1,10,3\n2,50,4\n",
        "Year,Hs\n2,4\n10,5.5\n50,7\n100,7.5\n",
    ],
    ids=range(4),
)
def test_a_table_of_design_waves_is_named(table):
    assert "a table of design waves" in refusal(fitted, table)


def test_a_fit_with_no_section_takes_its_levels_later(tmp_path):
    done = cli("fit", LAYOUTS / "annual_maxima_year.csv", "--to", tmp_path / "s.toml")
    sea = tomllib.loads((tmp_path / "s.toml").read_text(encoding="utf-8"))
    assert done.returncode == 0 and "forces" not in sea and "depth" not in sea["section"]
    assert sea["waves"]["sample_size"] == 30 and "design water level" not in done.stdout
    levels = "--seabed", -18, "--base", -15, "--crest", 7, "--high-water", 2
    cli("fit", LAYOUTS / "annual_maxima_year.csv", *levels, "--to", tmp_path / "with.toml")
    assert sea["waves"] == tomllib.loads((tmp_path / "with.toml").read_text(encoding="utf-8"))["waves"]
    narrow, wide = (
        cli_json("assess", "--sea", tmp_path / "s.toml", *levels, "--width", width, "--density", 2000)["results"][0]
        for width in (20, 30)
    )
    assert narrow["beta"] < wide["beta"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "options"),
    [
        (layout("annual_maxima_year.csv"), {}),
        (layout("storms_only_30_years.csv"), {"section": SECTION}),
        (listing("태풍명,Hs", "매미,{hs}", TYPHOONS), {"years": 40}),
    ],
    ids=range(3),
)
def test_a_lists_report_is_all_in_messages(content, options, monkeypatch):
    result = caissonopt.fit(as_files(content), **options)
    with pseudo_language(monkeypatch):
        assert english_in(everything_shown(result, monkeypatch), "fitted", "time") == set()
