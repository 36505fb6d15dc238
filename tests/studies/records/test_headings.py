"""Tables as offices make them: several heights, merged headers, titles and footnotes."""

import datetime
import io

import openpyxl
import pytest
from pytest import approx

import caissonopt
from caissonopt import InputError
from record_files import cautions, fitted, refusal, said, seen, storm

HEIGHTS = [6.88, 5.87, 6.27, 4.31, 7.1, 5.12, 5.56, 8.68, 5.65, 4.96, 3.73, 6.64]
POINTS = ["N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE"]


def yearly(head, cells="{hs}", foot=""):
    """Annual maxima up to 8.68 m. `cells` may use `hs`, `low`, `high`, `year`, `later`, `code` and `point`."""
    rows = (
        f"{1991 + n},"
        + cells.format(
            hs=hs, low=hs / 2, high=1.5 * hs, year=1991 + n, later=2003 + n, code=3 + n % 3, point=POINTS[n * n % 7]
        )
        for n, hs in enumerate(HEIGHTS)
    )
    return "\n".join([head, *rows, foot])


def workbook(text):
    """A blank cell is left out, as those under a merged one are."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    for line in text.splitlines():
        cells = (cell or None for cell in line.split(","))
        book.active.append([datetime.datetime(2026, 9, 20) if cell == "9/20" else cell for cell in cells])
    book.save(file)
    return file.getvalue()


both_forms = pytest.mark.parametrize("form", [str, workbook])


def largest(row):
    return row["largest_m"], row["largest_ts_s"], cautions(row)


@both_forms
@pytest.mark.parametrize(
    ("head", "cells", "column"),
    [
        ("연도,유의파고(m),,주기(s)\n,비태풍,태풍,", "{low},{hs},13", 3),
        ("연도,유의파고(m),,주기(s)\n,1구간,2구간,", "{low},{hs},13", 3),
        ("연도,주기(s),유의파고(m),\n(년),(s),부산,제주", "13,{low},{hs}", 4),
        ("연도,유의파고(m),,주기(s),\n,부산,제주,부산,제주", "{low},{hs},9,13", 3),
        ("연도,비태풍,,태풍,\n,파고(m),주기(s),파고(m),주기(s)", "{low},9,{hs},13", 4),
        (",부산,,,제주,,\n연도,Hs,Hmax,Ts,Hs,Hmax,Ts", "{low},{hs},9,{hs},{high},13", 5),
        (",부산,,,제주,\n연도,Hs,Ts,연도,Hs,Ts", "{low},9,{year},{hs},13", 5),
        ("연도,유의파고(m),주기(s),태풍 유의파고(m),주기(s)", "{low},9,{hs},13", 4),
        ("연도,태풍 최대 유의파고,주기,유의파고,주기", "{low},9,{hs},13", 4),
        ("Year,Ts,Hs,Ts,Typhoon Hs", "9,{low},13,{hs}", 5),
        ("Year,Hs,Hs2,Ts", "{low},{hs},13", 3),
        ("연도,파고,파고 B지점,주기", "{low},{hs},13", 3),
    ],
)
def test_a_second_height_is_asked_about_and_then_read_with_its_own_period(form, head, cells, column):
    record = form(yearly(head, cells))
    assert f", {column} (" in refusal(seen, record)
    assert largest(seen(record, hs_column=str(column))) == (8.68, 13, set())


@both_forms
@pytest.mark.parametrize(
    ("head", "cells"),
    [
        ("연도,평균파고(m),주기(s),유의파고(m),주기(s)", "{low},9,{hs},13"),
        ("연도,최대파고,주기,1/10파고,주기,유의파고,주기", "{high},9,{high},10,{hs},13"),
        ("연도,최대파고,주기,유의파고,유의주기", "{high},9,{hs},13"),
        ("연도,최대파,,유의파,\n,파고(m),주기(s),파고(m),주기(s)", "{high},9,{hs},13"),
        (",평균파,,유의파,\n연도,파고(m),주기(s),파고(m),주기(s)", "{low},9,{hs},13"),
        ("연도,파고(m),,주기(s),\n,최대,유의,평균,유의", "{high},{hs},9,13"),
        ("연도,주기,유의파고(m),\n,,평균,최대", "13,{low},{hs}"),
        ("연도,연평균 유의파고,연최대 유의파고,유의파고 순위,주기", "{low},{hs},1,13"),
        ("Year,Hs (sea+swell),Hmax,Anemometer height,Period", "{hs},{high},10,13"),
        ("설계파 산정용 연최대 유의파고\n연도,파고,주기", "{hs},13"),
        ("Station,mean depth 20 m\nYear,Wave height,Period", "{hs},13"),
    ],
)
def test_the_significant_height_is_read_with_its_own_period(form, head, cells):
    assert largest(seen(form(yearly(head, cells)))) == (8.68, 13, set())


def test_a_period_that_may_be_of_another_height_is_not_taken_in_silence():
    record = yearly("연도,최대파고,주기,유의파고", "{high},13,{hs}")
    assert largest(seen(record)) == (8.68, None, {"period_column_unused"})
    assert largest(seen(record, period_column="주기")) == (8.68, 13, set())
    assert cautions(seen(yearly("연도,유의파고,주기,주기", "{hs},13,9"))) == {"period_column_unused"}


def noted(note, place, head="연도,파고,주기", cells="{hs},10"):
    return yearly(f"{note}\n{head}", cells) if place == "title" else yearly(head, cells, note)


both_places = pytest.mark.parametrize("place", ["title", "footnote"])


@both_forms
@both_places
@pytest.mark.parametrize(
    ("note", "answer"),
    [
        ("※ 주기: 평균주기", (8.68, 12, set())),
        ("주) 파고: 유의파고, 주기: 첨두주기", (8.68, 9.5, set())),
        ("* 주기는 영점교차 주기임", (8.68, 12, set())),
        ("단위: ft", (approx(8.68 * 0.3048), 10, set())),
        ("※ 파고 단위는 ft", (approx(8.68 * 0.3048), 10, set())),
        ("Heights in feet", (approx(8.68 * 0.3048), 10, set())),
        ("Anemometer height in feet", (8.68, 10, set())),
        ("부산항 최대파고 관측 자료", (8.68, 10, {"height_disputed"})),
        ("Mean wave height and period", (8.68, 10, {"height_disputed", "period_disputed"})),
    ],
)
def test_a_title_or_a_footnote_outranks_a_name(form, place, note, answer):
    assert largest(seen(form(noted(note, place)))) == answer


@both_places
@pytest.mark.parametrize(
    "note",
    [
        "파고: 최대파고",
        "※ 파고는 평균파고임",
        "연도별 최대파고(Hmax)",
        "연평균 유의파고",
        "Annual mean significant wave height",
    ],
)
def test_another_height_is_refused_by_a_title_or_a_footnote(place, note):
    assert "by the file's own word" in refusal(seen, noted(note, place))


def test_an_upper_row_and_an_english_sentence_declare_too():
    assert "'최대파'" in refusal(seen, workbook(yearly(",최대파,\n연도,파고(m),주기(s)", "{hs},13")))
    assert seen(storm("Hs,Period", "{hs},10", "# Periods are Tz\n"))["largest_ts_s"] == 12


def test_monthly_maxima_are_known_by_their_title():
    rows = "".join(f"{1991 + n},{m},{hs * m / 12:.2f}\n" for n, hs in enumerate(HEIGHTS) for m in range(1, 13))
    row = fitted(f"월최대 유의파고\n년,월,유의파고(m)\n{rows}")
    assert row["hs50_m"] == approx(fitted(yearly("연도,유의파고"))["hs50_m"])


@both_forms
@pytest.mark.parametrize(("head", "cells"), [("연도,유의파고", "{hs}"), ("연도,발생일,유의파고", "{year}-09-01,{hs}")])
@pytest.mark.parametrize("gap", ["", "결측"])
def test_a_year_with_no_height_is_cautioned(form, head, cells, gap):
    record = yearly(head, cells).replace("1998-09-01", "").replace("8.68", gap)
    assert "1 in all" in said(fitted(form(record)), "maxima_without_height")


@pytest.mark.parametrize(("header", "sense"), [("파향(16방위)", None), ("Direction", None), ("파향", "to")])
def test_compass_codes_are_not_degrees(header, sense):
    record = yearly(f"연도,유의파고,{header}", "{hs},{code}")
    assert "codes" in refusal(seen, record, facing=80, direction_type=sense)
    assert seen(record.replace(header, "파향(deg)"), facing=10)["largest_m"] == 8.68


@both_places
@pytest.mark.parametrize(
    ("note", "header", "sense"),
    [
        ("", "Direction (deg CCW from East)", "cartesian"),
        ("# Directions are FROM, not towards", "Direction", "from"),
        ("# Directions are not coming from but going to", "Direction", "to"),
        ("※ 파향은 진행방향이 아닌 오는 방향", "파향", "from"),
        ("※ 파향은 진행방향 기준", "파향", "to"),
    ],
)
def test_the_sense_of_directions(place, note, header, sense):
    row = seen(noted(note, place, f"연도,유의파고,{header}", "{hs},100"))
    assert (row["files"][0]["direction_type"], cautions(row) - {"directions_unused"}) == (sense, set())


def test_anticlockwise_from_north_is_disputed():
    assert "direction_sense_disputed" in cautions(seen(storm("Hs,Dir (CCW from north)", "{hs},100")))


@pytest.mark.parametrize("speed", ["Wind speed (m/s)", "풍속", "Current speed", "Track speed (km/h)"])
def test_a_direction_after_a_speed_is_not_the_waves(speed):
    assert cautions(seen(storm(f"{speed},Direction,Hs", "25,100,{hs}"))) == {"direction_column_unused"}
    row = seen(storm(f"{speed},Direction,Hs,Direction", "25,100,{hs},150"), facing=230)
    assert (row["largest_m"], cautions(row)) == (4.2, set())


@both_forms
@pytest.mark.parametrize(
    ("head", "line"),
    [
        ("파향,유의파고", "{point},5"),
        ("No.,파향,유의파고", "{n},{point},5"),
        ("50년 빈도 심해설계파\n연도,파향,유의파고", "2019,{point},5"),
        ("50년 빈도 심해설계파\n연도,파향,유의파고", "199{n},{point},5"),
        ("Design waves\nStorm,Dir,Hs", "{n},{n}{n},5"),
    ],
)
def test_design_waves_by_direction_are_named(form, head, line):
    table = "\n".join([head, *(line.format(n=n, point=point) for n, point in enumerate(POINTS))])
    assert "a table of design waves" in refusal(fitted, form(table), years=50)


@pytest.mark.parametrize("time", ["연도", "태풍번호"])
def test_storms_with_directions_are_no_design_waves(time):
    assert seen(yearly(f"설계파 산정 자료\n{time},유의파고,파향", "{hs},{point}"))["kept"] == len(HEIGHTS)


def test_the_year_column_outranks_the_year_that_a_spreadsheet_added():
    row = seen(workbook(yearly("연도,발생일,유의파고", "9/20,{hs}")))
    assert (row["holds"], row["kept"], row["largest_at"]) == ("annual_maxima", len(HEIGHTS), "1998")


def test_half_of_a_table_in_blocks_is_not_read():
    assert "side by side" in refusal(seen, yearly("연도,유의파고,연도,유의파고", "{low},{later},{hs}"), hs_column="2")


@pytest.mark.parametrize("head", ["# Swell component only\ntime,Wave height,Period", "time,Hs (infragravity),Ts"])
def test_a_part_of_the_sea_is_not_taken_for_the_whole(head):
    with pytest.raises(InputError, match="whole sea"):
        caissonopt.inspect([("r.csv", f"{head}\n2011-03-04 00:00,0.8,8\n2011-03-04 01:00,1.1,8\n".encode())])


def test_decimetres():
    text = b"time,Hs (dm),Ts\n2011-03-04 00:00,8,8\n2011-03-04 01:00,11,8\n"
    assert caissonopt.inspect([("r.csv", text)]).rows[0]["largest_m"] == pytest.approx(1.1)
