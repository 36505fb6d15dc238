"""What a record says of itself is believed, and nothing leaves it unannounced."""

import gzip
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from netCDF4 import Dataset
from pytest import approx

from caissonopt import InputError
from korean import english_in
from record_files import LAYOUTS, STORM, advised, cautions, fitted, layout, refusal, said, seen, storm
from studies.inputs.files import decode
from studies.text.language import speaking, translated
from support import SECTION, cli

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

SWELL = {"standard_name": "sea_surface_swell_wave_significant_height"}
PEAK = {"largest_m": 4.2, "largest_at": "2011-03-04 05:00"}


def netcdf(folder, time_unit="hours since 2011-03-04", about=None, **variables):
    """Each variable is its values and its attributes. Heights are those of the storm unless they are given."""
    with Dataset(folder / "r.nc", "w") as file:
        file.setncatts(about or {})
        file.createDimension("time", len(STORM))
        file.createVariable("time", "f8", ("time",)).units = time_unit
        file["time"][:] = range(len(STORM))
        for name, (values, attributes) in ({"hs": (STORM, {})} | variables).items():
            variable = file.createVariable(name, "i2" if "scale_factor" in attributes else "f4", ("time",))
            variable.setncatts(attributes)
            variable[:] = np.broadcast_to(values, len(STORM))
    return (folder / "r.nc").read_bytes()


def standard(name):
    return {"standard_name": f"sea_surface_{name}"}


@pytest.mark.parametrize(
    ("name", "options", "answer", "doubts"),
    [
        ("nora3_to_direction.nc", {"facing": 0}, PEAK, set()),
        ("nora3_to_direction.csv", {"facing": 0}, PEAK | {"position": [57, 3]}, set()),
        ("direction_towards.csv", {"facing": 180}, PEAK, set()),
        ("tz_in_brackets.csv", {}, {"largest_ts_s": 9.6}, set()),
        ("period_standard_name.nc", {}, {"largest_ts_s": 9.6}, set()),
        ("valid_max_low.nc", {}, {"kept": 9}, {"extremes_left_out"}),
        ("valid_max_low.nc", {"keep_out_of_range": True}, PEAK, set()),
        ("valid_max_unpacked.nc", {}, PEAK | {"kept": 12}, set()),
        ("khoa_station_a.csv", {"facing": 180}, PEAK | {"stations": ["가상남부"], "position": [33.5, 127.5]}, set()),
        ("cco_flags.txt.gz", {"facing": 200}, {"largest_m": 6.19}, {"values_flagged"}),
        ("swan_table.tab", {}, PEAK | {"kept": 12, "largest_ts_s": 9.69}, set()),
        ("bodc_gauge.txt", {"tide": True}, {"kept": 10, "largest_m": 5.194}, {"values_flagged"}),
        ("gesla_gauge.txt", {"tide": True}, {"kept": 10, "largest_m": 5.1945}, {"values_flagged"}),
        ("mhl_wave.csv", {"facing": 150}, PEAK | {"kept": 12, "largest_ts_s": 9.69}, set()),
        ("cefas_direction.csv", {"facing": 200}, PEAK, set()),
        ("nora10.txt", {"facing": 200}, PEAK | {"largest_ts_s": 9.69}, set()),
        ("ndbc_spec.txt", {"facing": 150}, PEAK | {"largest_at": "2011-03-04 05:40"}, set()),
        ("spotter.csv", {"facing": 200}, PEAK, set()),
        ("days_since_year_0.nc", {}, {"kept": 12, "largest_m": 4.2}, set()),
    ],
)
def test_each_layout_gives_its_answer_with_no_false_caution(name, options, answer, doubts):
    row = seen(layout(name), **options)
    assert {key: row[key] for key in answer} == answer
    assert cautions(row) == doubts
    assert bool(row["rose"]) == ("facing" in options)


@pytest.mark.parametrize(
    "header",
    [
        *("Wave height [average]", "파고(최대)(m)", "파고（평균）", "Hs (Hmax)", "Wave height (H1/10)", "Hs (swell)"),
        *("Hs (std)", "Wave height (H2%)", "Hmax (annual max)", "Wave height\n,Hmax (m)", "波高(最高)"),
    ],
)
def test_another_height_is_refused_by_its_name(header):
    assert f"{header.splitlines()[0]!r}" in refusal(seen, storm(header))


@pytest.mark.parametrize("name", ["mean_in_brackets.csv", "hmax_in_brackets.csv"])
def test_another_height_is_read_only_when_named_and_then_with_a_caution(name):
    column = re.search(r"'(Wave Height \(\w+\) \(m\))'.*--hs-column", refusal(seen, layout(name)))[1]
    assert cautions(seen(layout(name), hs_column=column)) == {"column_not_the_quantity"}


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Wave Height (mean),Wave Height (significant),Wave Height (max)", "{half},{hs},{twice}"),
        ("Hs (swell),Hs (total),Hs (std)", "{half},{hs},0.1"),
        ("파고,파고,파고\n,최대,유의,평균", "{twice},{hs},{half}"),
        ("파고(m),,\n,최대,유의,평균", "{twice},{hs},{half}"),
        ("Wave height (mean of highest third)", "{hs}"),
        ("Significant height (combined wind waves and swell)", "{hs}"),
    ],
)
def test_the_significant_height_is_found_among_the_others(header, cells):
    row = seen(storm(header, cells))
    assert (row["largest_m"], cautions(row)) == (4.2, set())


@pytest.mark.parametrize(
    ("header", "ratio", "doubts"),
    [
        ("Period (peak) (s)", 0.95, set()),
        ("주기(평균)(s)", 1.2, set()),
        ("Mean period (Tm01)", 1.14, set()),
        ('"Period (Tm-1,0)"', 1.045, set()),
        ("Period\n,m,Tz (s)", 1.2, set()),
        ("Tp (Tz)", 1.2, {"period_disputed"}),
    ],
)
def test_a_period_is_of_the_kind_that_is_declared(header, ratio, doubts):
    row = seen(storm(f"Hs,{header}", "{hs},8"))
    assert (row["largest_ts_s"], cautions(row)) == (approx(8 * ratio), doubts)


@pytest.mark.parametrize("header", ["PeakPer", "T (s)", "tp_smooth"])
def test_a_likely_period_is_named_and_then_read(header):
    record = storm(f"Hs,{header}", "{hs},8")
    assert repr(header) in said(seen(record), "period_column_unused")
    row = seen(record, period_column=header, period_type="tp")
    assert (row["largest_ts_s"], cautions(row)) == (7.6, set())


def test_a_likely_direction_is_named_and_then_read():
    record = storm("Hs,Wave heading", "{hs},0")
    assert "'Wave heading'" in said(seen(record, facing=180), "direction_column_unused")
    row = seen(record, facing=180, direction_column="Wave heading")
    assert (row["largest_m"], cautions(row)) == (4.2, set())


@pytest.mark.parametrize(
    ("title", "header", "sense"),
    [
        ("", "Dir (going to)", "to"),
        ("", "wave_to_direction", "to"),
        ("", "파향(진행방향)", "to"),
        ("", "MWD (oceanographic)", "to"),
        ("", "Dir (deg from due north; towards)", "to"),
        ("", "Dir\n,m,deg (towards)", "to"),
        ("# Wave directions: going to and not coming from\n", "Dir", "to"),
        ("# Wind direction is from, wave direction is towards\n", "Dir", "to"),
        ("# convention: oceanographic\n", "Dir", "to"),
        ("파향: 파가 진행하는 방향\n", "파향", "to"),
        ("# NORA3 wave directions downloaded from the Meteorological Institute\n", "Pdir", "to"),
        ("# NORA3\n", "PDIR", "to"),
        ("", "Dir (0 to 360)", "from"),
        ("", "Dir (relative to north)", "from"),
        ("", "Dir (clockwise from north toward east)", "from"),
        ("", "Direction (travelling from)", "from"),
        ("# Wave height and direction by the Hydrographic and Oceanographic Agency\n", "Dir", "from"),
        ("# Direction corrected for the buoy's heading\n", "Dir", "from"),
        ("# Current direction: going to\n", "Dir", "from"),
        ("# A run that was forced by NORA3\n", "Dir", "from"),
    ],
)
def test_directions_have_the_sense_that_is_stated(title, header, sense):
    row = seen(storm(f"Hs,{header}", "{hs},30", title), facing=30 if sense == "from" else 210)
    assert (row["files"][0]["direction_type"], row["largest_m"], cautions(row)) == (sense, 4.2, set())


@given(st.integers(0, 359), st.integers(0, 359), st.sampled_from(["from", "towards", "cartesian"]))
def test_a_wave_reaches_the_wall_or_draws_a_caution_however_it_is_written(source, facing, sense):
    north, east = -np.cos(np.radians(source)), -np.sin(np.radians(source))  # of its travel
    angle = {
        "from": np.arctan2(-east, -north),
        "towards": np.arctan2(east, north),
        "cartesian": np.arctan2(north, east),
    }
    row = seen(storm(f"Hs,Dir ({sense})", f"{{hs}},{round(np.degrees(angle[sense])) % 360}"), facing=facing)
    if np.cos(np.radians(source - facing)) > -1e-9:
        assert (row["largest_m"], cautions(row)) == (4.2, set())
    else:
        assert "--direction-type" in said(row, "largest_from_behind")


@pytest.mark.parametrize(("wind", "value"), [("풍향(deg)", 180), ("WDIR", 190), ("Wind direction (towards)", 0)])
def test_waves_against_the_wind_are_refused_until_their_sense_is_given(wind, value):
    record = storm(f"Hs,Wave direction,{wind}", f"{{hs}},0,{value}")
    goes, comes = advised(refusal(seen, record, facing=180), "direction-type")
    row = seen(record, facing=180, direction_type=goes)
    assert (row["largest_m"], cautions(row)) == (4.2, set())
    assert cautions(seen(record, facing=0, direction_type=comes)) == {"directions_against_wind"}


def test_a_sense_given_against_the_files_own_draws_a_caution():
    row = seen(layout("direction_towards.csv"), facing=180, direction_type="from")
    assert cautions(row) == {"direction_sense_disputed", "largest_from_behind"}


def test_swans_points_and_directions_are_asked_for():
    lines = [
        "% Run:A1  Table:P  SWAN version:41.31",
        "%",
        "%  Time  Xp  Yp  Hsig  Dir",
        "%  [ ]  [m]  [m]  [m]  [degr]",
    ]
    lines += [f"20110304.{hour:02}0000 {x}. 9. {hs * x} 90." for hour, hs in enumerate(STORM) for x in (1, 2)]
    table = "\n".join(lines)
    assert re.search("'1/9', '2/9'.*--station", refusal(seen, table))
    cartesian, _ = advised(said(seen(table, station="1/9"), "direction_sense_unknown"), "direction-type")
    row = seen(table, station="1/9", direction_type=cartesian, facing=180)  # 90° from east is northward
    assert (row["largest_m"], cautions(row)) == (4.2, set())


@pytest.mark.parametrize(
    ("about", "variables", "answer"),
    [
        ({}, {"mwd": (0, standard("wave_to_direction"))}, "to"),
        ({}, {"thq": (180, standard("wave_from_direction"))}, "from"),
        ({}, {"dir": (0, {"comment": "direction towards which waves travel"})}, "to"),
        ({"comment": "Wave directions follow the oceanographic convention."}, {"dir": (0, {})}, "to"),
        ({"title": "NORA3"}, {"Pdir": (0, {})}, "to"),
        ({}, {"hs": (0.5, SWELL), "x1": (STORM, standard("wave_significant_height")), "dir": (180, {})}, "from"),
    ],
)
def test_netcdf_attributes_outrank_names(tmp_path, about, variables, answer):
    row = seen(netcdf(tmp_path, about=about, **variables), facing=180)
    assert (row["files"][0]["direction_type"], row["largest_m"], cautions(row)) == (answer, 4.2, set())


def test_netcdf_refusals_name_their_cause(tmp_path):
    for name in ("wave_maximum_height", "wind_wave_significant_height", "wave_significant_height standard_error"):
        assert name in refusal(seen, netcdf(tmp_path, hs=(STORM, standard(name))))
    for unit in ("months since 2000-01-01", "days since 0000-01-01"):
        assert f"time unit {unit!r}" in refusal(seen, netcdf(tmp_path, unit))
    against = netcdf(tmp_path, dir=(0, {}), dd=(180, {"standard_name": "wind_from_direction"}))
    assert "against the wind under 'dd'" in refusal(seen, against, facing=180)
    two = [netcdf(tmp_path, about={"geospatial_lat_min": north, "geospatial_lon_min": 127.0}) for north in (33, 37)]
    assert "2 positions" in refusal(seen, two)


@pytest.mark.parametrize(
    "limit", [{"valid_range": np.array([0, 3], "f4")}, {"scale_factor": 0.01, "valid_max": np.int16(300)}]
)
def test_values_beyond_a_valid_range_are_counted_and_can_be_kept(tmp_path, limit):
    record = netcdf(tmp_path, hs=(STORM, limit))
    assert re.search("valid_max.*3 in all, up to 4.2 m.*--keep-out-of-range", said(seen(record), "extremes_left_out"))
    assert seen(record, keep_out_of_range=True)["largest_m"] == approx(4.2)


def test_khoas_two_stations_are_refused_until_one_is_chosen():
    both = [layout("khoa_station_a.csv"), layout("khoa_station_b.csv")]
    names = re.search(r"2 stations \('(.*)', '(.*)'\).*--station", refusal(seen, both)).groups()
    assert [seen(both, station=name)["largest_m"] for name in names] == [4.2, 6.3]
    assert "starts another station" in refusal(seen, b"".join(both))


@pytest.mark.parametrize(
    ("title", "choice"),
    [
        ("# station_id = {}", {"station": "33"}),
        ("관측소명,가상{}", {"station": "가상33"}),
        ("[부이명] 가상{}", {"station": "가상33"}),
        ("Station 460{}", {"station": "46033"}),
        *(
            (position, {"at": (33.5, 127.5)})
            for position in (
                "Lat {}.5 Lon 127.5",
                "Position: {}.5, 127.5",
                "Location: {}.5N, 127.5E",
                "{}°30'N 127°30'E",
                "위치: N {}° 30′ 00″ E 127° 30′ 00″",
            )
        ),
    ],
)
def test_a_titles_place_keeps_files_apart(title, choice):
    here, there = (f"{title.format(number)}\n" for number in (33, 37))
    files = [storm("Hs", title=here), storm("Hs", "{twice}", there, day=5)]
    assert f"--{next(iter(choice))}" in refusal(seen, files)
    assert seen(files, **choice)["largest_m"] == 4.2
    assert seen([files[0], storm("Hs", title=here, day=5)])["kept"] == 24


FAULTS = {
    "gap": "{time},,9,1",
    "not_positive": "{time},0,9,1",
    "flagged": "{time},3.5,9,4",
    "too_steep": "{time},3.5,2,1",
    "untimed": ",3.5,9,1",
    "commented": "#{time},3.5,9,1",
    "repeated": "2011-03-04 00:00,0.5,9,1",
}


@given(st.lists(st.sampled_from([*FAULTS]), max_size=10))
def test_every_row_is_kept_or_counted_and_a_lost_storm_draws_a_caution(faults):
    rows = (FAULTS[fault].format(time=f"2011-03-04 {12 + place}:00") for place, fault in enumerate(faults))
    row = seen(storm("Hs,Ts,Q_FLAG", "{half},9,1") + "\n".join(rows))
    assert row["kept"] == len(STORM)
    assert {loss["reason"]: loss["count"] for loss in row["left_out"]} == {each: faults.count(each) for each in faults}
    has_lost_a_storm = any("3.5" in FAULTS[fault] for fault in faults)
    assert any("3.5 m" in found["text"] for found in row["remarks"] if found["level"] != "note") == has_lost_a_storm


def test_a_failed_fit_shows_its_cautions_whose_advice_gives_the_answer():
    assert fitted(layout("cco_flags.txt.gz"), section=SECTION)["hs50_m"] == approx(7.26, abs=0.005)
    of_no_provider = gzip.decompress(layout("cco_flags.txt.gz")).replace(b"Date/Time (GMT)", b"time")
    message = refusal(fitted, of_no_provider, section=SECTION)
    assert "--deep-water" not in message and re.search("\ncaution: .*flags 0, 1.*--good-flags", message)
    assert fitted(of_no_provider, good_flags="0")["hs50_m"] == approx(7.26, abs=0.005)
    assert "height_unheard_of" in cautions(fitted(of_no_provider))
    with speaking("ko"):
        assert english_in(translated(message), "Flag", "Dirp (degrees)", "gumbel") == set()


def test_a_bad_byte_in_a_study_is_refused_at_its_line(tmp_path):
    done = cli("run", LAYOUTS / "stray_byte.toml")
    assert done.returncode == 2 and re.search("line 5.*not UTF-8", done.stderr)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp949"])
@pytest.mark.parametrize("name", ["동방파제", "울릉도 사동항 동방파제"])
def test_a_bad_byte_never_garbles_a_korean_name(encoding, name):
    whole = f'kind = "optimize"\nname = "{name} 1"\n'
    assert decode(whole.encode(encoding), "s") == whole
    with pytest.raises(InputError, match="line 2"):
        decode(whole.encode(encoding).replace(b" 1", b" \xff1"), "s")
