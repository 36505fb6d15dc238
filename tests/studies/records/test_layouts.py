"""Invented numbers in the layouts of real providers, from tests/layouts, and other files of the same kinds."""

import datetime
import gzip
import io
import os
import sys
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import caissonopt
from caissonopt import InputError
from record_files import LAYOUTS, seen
from studies.inputs.files import decode
from studies.records.options import ReadOptions
from studies.records.reader import read_record
from studies.records.times import TimeColumn
from support import cli, cli_json

START = datetime.datetime(2020, 1, 1)


def table(header, *rows, hours=1):
    """With a time before each row."""
    return f"time,{header}\n" + "".join(
        f"{START + datetime.timedelta(hours=hours * n)},{r}\n" for n, r in enumerate(rows)
    )


def levels(row):
    return {found["code"]: found["level"] for found in row["remarks"]}


@pytest.mark.parametrize(
    ("name", "options", "rows", "kept", "largest", "more"),
    [
        ("erddap_two_stations.csv", {"station": "Outer"}, 4, 4, 3.8, {"stations": ["Outer", "Bay"]}),
        ("erddap_two_stations.csv", {"station": "bay"}, 4, 4, 0.9, {}),
        ("erddap_two_stations.csv", {"at": (50.9, -10)}, 4, 4, 0.9, {"position": [51, -10]}),
        ("meds_flags.csv", {}, 5, 4, 3.8, {}),
        ("kma_daily.csv", {}, 5, 3, 4.2, {"interval_h": 24, "largest_ts_s": 8}),
        ("kma_direction.csv", {}, 3, 3, 5, {}),
        ("kma_direction.csv", {"facing": 180}, 3, 3, 4, {"coverage": 1, "first": "2020-01-01 01:00"}),
        ("kma_english.csv", {}, 2, 2, 2.4, {"largest_ts_s": 7}),
        ("ndbc_2000_short_rows.txt", {}, 4, 4, 2.3, {}),
        ("nowphas.txt", {}, 4, 4, 2.1, {"first": "2020-01-01 09:40", "largest_at": "2020-01-01 10:20"}),
        ("nowphas.txt", {"station": "試験港"}, 4, 4, 2.1, {"last": "2020-01-01 10:40", "largest_ts_s": 6}),
        ("era5.nc", {}, 3, 3, 2.5, {"largest_ts_s": 8.55, "largest_at": "2020-01-01 01:00"}),
        ("era5_mwp.csv", {}, 2, 2, 2.5, {"largest_ts_s": 8.36}),
        ("simar.csv", {}, 4, 3, 3.4, {"largest_ts_s": 12.35}),
        ("wpto.csv", {}, 2, 2, 2.6, {"largest_ts_s": 11.495}),
        ("preamble_by_number_feet.csv", {"time_column": "1", "hs_column": "2"}, 3, 3, 1.524, {}),
        ("tide_blank_last_cell.dat", {"tide": True, "unit": "cm"}, 4, 3, 0.48, {}),
        ("tide_mi_minutes.dat", {"tide": True, "unit": "cm"}, 4, 4, 0.48, {"interval_h": 0.5}),
        ("dates_tide.csv", {"tide": True}, 2, 2, 0.5, {}),
        ("meds_tide.csv", {"tide": True}, 2, 2, 1.4, {}),
        ("rws.csv", {"tide": True}, 2, 2, 0.85, {}),
    ],
)
def test_each_layout_gives_its_answer(name, options, rows, kept, largest, more):
    row = caissonopt.inspect(LAYOUTS / name, **options).rows[0]
    assert (row["rows"], row["kept"], row["largest_m"]) == (rows, kept, largest)
    assert {key: row[key] for key in more} == more


def points(*positions, hours=0, count=30):
    """Each position's rows, `hours` after those of the last. Its heights are its number from 1."""
    times = ((n, START + datetime.timedelta(hours=hours * n + k)) for n in range(len(positions)) for k in range(count))
    return "time,lat,lon,Hs\n" + "".join(f"{time},{positions[n]},{n + 1}\n" for n, time in times)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ((LAYOUTS / "erddap_two_stations.csv").read_bytes(), {}, "'Outer', 'Bay'.*--station"),
        ([table("지점,유의파고", "1,2"), table("지점,유의파고", "2,3")], {}, "2 stations"),
        ((LAYOUTS / "nowphas.txt").read_bytes() * 2 + (LAYOUTS / "nowphas.txt").read_bytes()[1:], {}, "2 stations"),
        (table("station,Hs", "A,2"), {"station": "B"}, "choose from 'A'"),
        (table("Hs", 2), {"station": "B"}, "no station is named"),
        (table("Hs", 2), {"at": [35, 129]}, "no position"),
        (points("35,129", "35.5,129", hours=100), {}, r"2 positions \(35 129, 35.5 129\).*--at"),
        (points("35,129", "35.003,129"), {}, "2 positions"),  # a fine hindcast's nodes
        (points("35,129"), {"at": [35, 131]}, "182 km"),
        (points("35,129"), {"at": [129, 35]}, "latitude first"),
        (table("significant_wave_height_0,significant_wave_height_1", "1,2"), {}, "--hs-column"),
        (table("variable,value", "TEMP,12", "WSPD,9"), {}, "values are of"),
        (table("Hs", 2), {"good_flags": [1]}, "--flag-column"),
        (table("Hs", 2), {"tide": True, "facing": 10}, "facing: goes without"),
        (table("Hs,파향", *(f"2,{n % 16}" for n in range(200))), {"facing": 0}, "codes or radians"),
        (b"GRIB\0\0\0\2", {}, "a GRIB file"),
        (gzip.compress(b"PAR1\x15\x04"), {}, "a Parquet file"),
        (bytes(range(256)) * 8, {}, "binary file of an unknown format"),
        ((LAYOUTS / "era5.nc").read_bytes()[:900], {}, "NetCDF.* damaged"),
        ((LAYOUTS / "nowphas.txt").read_bytes() + b"2020 1 111 0 0 400 1.08 5.0\n", {}, "line 6.*NOWPHAS"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 50 and "\n" not in value else "",
)
def test_what_would_be_misread_is_refused_with_its_remedy(content, options, message):
    with pytest.raises(InputError, match=message):
        seen(content, **options)


def test_an_archive_is_not_called_a_workbook():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("data_stream-wave.nc", "")
    with pytest.raises(InputError, match=r"zip archive of .*wave\.nc.*unpack"):
        seen(content.getvalue())


def test_one_position_among_several():
    swing = np.random.default_rng(0).uniform(-0.015, 0.015, (300, 2)) + np.array([35, 179.995])
    moored = [f"{north:.4f},{(east + 180) % 360 - 180:.4f},2" for north, east in swing]
    row = seen(table("latitude,longitude,Hs", *moored, "0,0,2.5", "36,179,2.9"))
    assert (row["kept"], row["largest_m"], levels(row)["rows_off_position"]) == (301, 2.5, "caution")
    assert seen(points("35,129", "35.003,129"), at=[35.004, 129])["largest_m"] == 2
    assert seen(points("35,-10", "35.5,-10"), at=[35.1, 350])["largest_m"] == 1
    joined = seen(table("지점,유의파고", "1,2", "2,3", "3,4"), station=[1, 2])
    assert (joined["largest_m"], levels(joined)["stations_joined"]) == (3, "caution")
    untidy = table("station,datum,Hs", "Outer,CD,2", "OUTER,CD,3", "NaN,CD,4")
    assert (seen(untidy)["largest_m"], levels(seen(untidy, station="outer"))["rows_without_station"]) == (4, "caution")
    wide = table("significant_wave_height_0,significant_wave_height_1,peak_period_0,peak_period_1", "1,2,6,10")
    assert seen(wide, hs_column="significant_wave_height_1")["largest_ts_s"] == 9.5
    assert seen(table("variable,value,value_qc", "TEMP,12,1", "VHM0,2,1", "VHM0,3,4"))["largest_m"] == 2


@pytest.mark.parametrize(
    ("header", "options", "kept", "level"),
    [
        ("VCAR,Q_FLAG", {}, "0125689", ("values_flagged", "caution")),
        ("VHM0,VHM0_QC", {}, "012578", ("values_flagged", "caution")),
        ("Hs,Hs_qc_agg", {}, "0125678", ("values_flagged", "caution")),
        ("waveHs,waveFlagPrimary", {}, "0125678", ("flags_unknown", "caution")),
        ("Hs,quality", {}, "0123456789", ("flags_unknown", "caution")),
        ("Hs,quality", {"good_flags": ["0", 2]}, "02", ("values_flagged", "caution")),
        ("Hs,status", {"good_flags": "1", "flag_column": "status"}, "1", ("values_flagged", "caution")),
        ("VCAR,Q_FLAG", {"good_flags": [1, 3]}, "13", ("values_flagged", "caution")),
    ],
)
def test_flags_are_honoured_or_remarked_on(header, options, kept, level):
    content = table(header, *(f"{1 + flag / 10},{flag}" for flag in range(10))).encode()
    result = caissonopt.inspect([("f", content)], **options)
    assert result["details"][0]["highest"] == [1 + int(flag) / 10 for flag in kept]
    assert level in levels(result.rows[0]).items()


def test_a_flag_judges_only_its_own_column():
    row = seen(table("VHM0,VHM0_QC,VTPK,VTPK_QC,WSPD,WSPD_QC", "2,1,9,1,5,4", "3,1,20,4,5,4"))
    assert (row["kept"], row["largest_ts_s"], "values_flagged" in levels(row)) == (2, None, False)


@pytest.mark.parametrize(
    ("header", "options", "cells"),
    [
        ("MWD", {}, (200, 350, 999)),
        ("Wave direction", {}, ("SSW", "N", "")),
        ("파향", {}, ("남남서", "북", "-")),
        ("sea_surface_wave_to_direction", {}, (20, 170, "NaN")),
        ("heading", {"direction_column": "heading", "direction_type": "to"}, (20, 170, "")),
        ("dir", {}, (-160, -10, -999)),
    ],
)
def test_waves_from_behind_are_calm_and_those_from_nowhere_head_on(header, options, cells):
    content = table(f"Hs,{header}", *(f"{height},{cell}" for height, cell in zip((2, 3, 2.5), cells, strict=True)))
    result = caissonopt.inspect([("f", content.encode())], facing=180, **options)
    assert result["details"][0]["highest"] == [2, 0, 2.5] and "directions_missing" in levels(result.rows[0])
    assert [sector["from_deg"] for sector in result.rows[0]["rose"] if sector["largest_m"]] == [0, 202.5]
    assert levels(seen(content, **options))["directions_unused"] == "caution"


def test_an_impossible_sea_goes_though_it_is_no_spike():
    row = seen(table("Hs,Ts,Hmax", "3,8,5", "3.3,3,5", "3.4,8,3.4", "3.2,8,99.9", "0.1,4,0.1", hours=24))
    assert [(spike["value_m"], spike["reason"]) for spike in row["spikes"]] == [
        (3.3, "too_steep"),
        (3.4, "as_high_as_hmax"),
    ]
    assert (row["kept"], row["largest_m"]) == (3, 3.2)
    always = seen(table("Hs,Ts", *["3,2"] * 50))
    assert (always["kept"], always["largest_ts_s"], levels(always)["periods_discarded"]) == (50, None, "caution")


def test_a_peak_of_nines_is_never_dropped_unannounced():
    storm, lone = table("Hs (m)", 2, 5, 7.5, 9.99, 8, 4), table("Hs", 2, 2.1, 9.99, 2, 2.2)
    assert (seen(storm)["largest_m"], levels(seen(storm))["nines_kept"]) == (9.99, "caution")
    assert (seen(lone)["largest_m"], levels(seen(lone))["nines_dropped"]) == (2.2, "caution")
    assert (seen(lone, not_missing=[9.99])["largest_m"], seen(storm, missing=[9.99])["largest_m"]) == (9.99, 8)
    assert seen(table("Hs (cm)", 200, 750, 999, 800))["largest_m"] == 9.99


@pytest.mark.parametrize(
    "top",
    [
        "Buoy,7,\n\nWhen,Height (ft),T\n",
        "Made,2021-02-03\nWhen,Height,T\n,ft,s\n",
        "2021-02-03,Station Seven\nWhen,H ft,T\n",
    ],
)
def test_a_column_by_number_keeps_the_unit_of_its_own_header(top):
    content = top + "2021-01-05 00:00,MM,8\n2021-01-05 01:00,5.0,9\n"
    row = seen(content, time_column="1", hs_column="2", period_column="3", period_type="ts")
    assert (row["rows"], row["largest_m"], row["largest_ts_s"]) == (2, 1.524, 9)


def test_spaced_rows_may_end_early_but_not_shift():
    ndbc = (LAYOUTS / "ndbc_2000_short_rows.txt").read_text().splitlines(keepends=True)
    assert seen("".join(ndbc[:3]))["largest_m"] == 2.3
    with pytest.raises(InputError, match=r"line 5.*blank cell"):
        seen("".join(ndbc[:4]) + ndbc[4].replace("1.40", "    "))
    loose = "YY MM DD hh WVHT DPD MWD\n20 1 1 9 1.25 8.0 200\n"
    assert seen(loose + "20 1 1 10 2.25 10.0\n")["largest_ts_s"] == 9.5
    with pytest.raises(InputError, match="blank cell"):
        seen(loose + "20 1 1 10 8.0 200\n")


@pytest.mark.parametrize(
    ("header", "hours", "code"),
    [("Hs", 3, "sampling_interval"), ("Hs", 6, "sampling_coarse"), ("평균 유의 파고", 24, "sampling_coarse"),
     ("최고 유의 파고", 24, "sampling_day_peaks")],
)  # fmt: skip
def test_the_interval_is_stated_and_a_long_one_is_a_caution(header, hours, code):
    row = seen(table(header, *[1] * 60, hours=hours))
    assert (row["interval_h"], levels(row)[code]) == (hours, "caution" if code == "sampling_coarse" else "note")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("日時,有義波高(m)\n", "cp932"),
        ("999 八戸港\n", "cp932"),
        ("일시,유의파고\n", "cp949"),
        ("“Hé” éléments Añón l’été\n", "cp1252"),
    ],
)
def test_code_pages_are_told_apart(text, encoding):
    assert decode(text.encode(encoding), "") == text


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.lists(st.datetimes(datetime.datetime(2019, 12, 29), datetime.datetime(2020, 1, 12)), min_size=1, max_size=60),
    st.sampled_from(
        ["{t.year}-{t.month}-{t.day} {t.hour}:00", "{t:%Y%m%d%H}", "{t:%Y/%m/%d},{t.hour}", "{t:%Y,%m,%d,%H}"]
    ),
)
def test_remembered_dates_and_clocks_give_the_right_times(times, spelling):
    column = TimeColumn("", None)
    for start in range(0, len(times), 7):
        batch = [spelling.format(t=time).split(",") for time in times[start : start + 7]]
        assert column.add_all([*zip(*batch, strict=True)], 0) or all(column.add(cells, 0) for cells in batch)
    assert column.minutes().astype("datetime64[m]").tolist() == [
        t.replace(minute=0, second=0, microsecond=0) for t in times
    ]


@pytest.mark.parametrize("separator", [",", "; ", "\t", "  "])
def test_a_long_file_reads_the_same_by_columns_and_keeps_its_line_numbers(separator):
    times = [START + datetime.timedelta(hours=hour) for hour in range(5000)]
    lines = [
        separator.join(("time", "Hs", "Ts")),
        *(f"{t:%Y-%m-%dT%H:%M}{separator}1.{t.day:02d}{separator}8" for t in times),
    ]
    record = read_record([("f", "\n".join(lines).encode())], "hs", ReadOptions())
    assert record.minutes.astype("datetime64[m]").tolist() == times
    assert record.values == approx([1 + time.day / 100 for time in times])
    for old, new, message in (
        ("1.", "1..", "is not a number"),
        ("2020-06-", "2020-16-", "is not a date"),
        ("1.", f"1{separator}", "4 cells"),
    ):
        with pytest.raises(InputError, match=f"line 4001: .*{message}"):
            seen("\n".join([*lines[:4000], lines[4000].replace(old, new), *lines[4001:]]))


def test_too_many_rows_are_refused_before_any_is_read(monkeypatch):
    monkeypatch.setattr("studies.records.reader.MAX_ROWS", 5000)
    for content in (b"?\n" * 7000, [b"?\r" * 4000] * 2, gzip.compress(b"?\n" * 7000)):
        with pytest.raises(InputError, match="limit of 5,000 rows"):
            seen(content)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux keeps a file's name as bytes")
def test_inspect_writes_its_plots_for_a_file_named_in_cp949(tmp_path):
    name = os.fsdecode("부산.csv".encode("cp949"))
    (tmp_path / name).write_bytes((LAYOUTS / "kma_direction.csv").read_bytes())
    row = cli_json("inspect", tmp_path / name, "--facing", 180, "--out", tmp_path / "out")["results"][0]
    assert (row["files"][0]["file"], row["largest_m"]) == ("부산.csv", 4)
    assert [path.name for path in sorted((tmp_path / "out/figures").glob("*.png"))] == ["01-record.png", "02-rose.png"]
    assert "4 m at 2020-01-01 02:00" in cli("report", tmp_path / "out/results.json").stdout


def test_a_file_with_nothing_valid_is_still_shown():
    row = seen(table("Hs", "MM", 99))
    assert (row["rows"], row["kept"], row["largest_m"]) == (2, 0, None)
    assert seen(table("Hs", 1.5))["largest_m"] == approx(1.5)
