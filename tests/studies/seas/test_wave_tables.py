"""Tables of design waves as wave teams send them. The numbers are invented."""

import io
import json
import math
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

import caissonopt
from korean import english_in, pseudo_language
from studies.errors import InputError
from studies.inputs.schema import validate
from studies.kinds import parse_study
from studies.seas.compass import POINTS
from studies.seas.resolve import Catalogue, resolve_sea, with_changes, with_table_read
from studies.seas.wave_table import parse_wave_table, read_wave_table
from studies.seas.waves import Waves
from studies.text.language import translated
from support import SECTION

LAYOUTS = Path(__file__).parents[2] / "layouts"
# Each height is 1.25 times the last. The periods grow by 1.1 and by 1.125.
RIGHT = [
    {"direction": "W", "heights": {10: 4.0, 50: 5.0, 100: 6.25}, "period": 11.0, "period_exponent": 0.427},
    {"direction": "WNW", "heights": {10: 4.8, 50: 6.0, 100: 7.5}, "period": 10.8, "period_exponent": 0.528},
]
HEADER = "Direction,Hs10,Hs50,Hs100,Ts10,Ts50,Ts100"
W, WNW = "4,5,6.25,10,11,12.1", "4.8,6,7.5,9.6,10.8,12.15"
PLAIN = f"{HEADER}\nW,{W}\nWNW,{WNW}"
HEIGHTS, PERIODS = "W,4,5,6.25\nWNW,4.8,6,7.5", "W,10,11,12.1\nWNW,9.6,10.8,12.15"
PAIRED = "W,4,10,5,11,6.25,12.1\nWNW,4.8,9.6,6,10.8,7.5,12.15"
LONG = "W,10,4,10\nW,50,5,11\nW,100,6.25,12.1\nWNW,10,4.8,9.6\nWNW,50,6,10.8\nWNW,100,7.5,12.15"
IN_BRACKETS = "W,4 (10),5 (11),6.25 (12.1)\nWNW,4.8(9.6),6(10.8),7.5(12.15)"
ACROSS = "10,4,10,4.8,9.6\n50,5,11,6,10.8\n100,6.25,12.1,7.5,12.15"
SAME = {
    "plain": PLAIN,
    "korean": f"파향,10년 파고(m),10년 주기(s),50년 파고(m),50년 주기(s),100년 파고(m),100년 주기(s)\n{PAIRED}",
    "spaced korean": f"파 향,10 년,,50 년,,100 년,\n,파 고,주 기,설계파고,주 기,파 고,주 기\n{PAIRED}",
    "snake case": f"direction,hs10_m,period10_s,hs50_m,period50_s,hs100_m,period100_s\n{PAIRED}",
    "in words": "Wave direction,10-yr Hs,10-yr Ts,1 in 50 year Hs,Ts (50 years),Hs T=100,Ts RP100\n" + PAIRED,
    "years over quantities": f"파향,10년,,50년,,100년,\n,파고,주기,파고,주기,파고,주기\n{PAIRED}",
    "quantities over years": f",Hs (m),,,Ts (s),,\nDirection,10,50,100,10,50,100\nW,{W}\nWNW,{WNW}",
    "four rows of headings": "파향,재현빈도(년),,,,,\n,10,,50,,100,\n,H1/3,T1/3,H1/3,T1/3,H1/3,T1/3\n,m,s,m,s,m,s\n"
    + PAIRED,
    "blocks": f"Wave height (m)\nDirection,10,50,100\n{HEIGHTS}\n\nWave period (s)\nDirection,10,50,100\n{PERIODS}",
    "blocks under one heading": f"파향,10년,50년,100년\n{HEIGHTS}\n주기(초)\n{PERIODS}",
    "blocks named in the corner": f"Ts (s),10,50,100\n{PERIODS}\nHs (m),10,50,100\n{HEIGHTS}",
    "blocks side by side": "파고,,,,,주기,,,\n파향,10,50,100,,파향,10,50,100\n"
    "W,4,5,6.25,,WNW,9.6,10.8,12.15\nWNW,4.8,6,7.5,,W,10,11,12.1",
    "halves side by side": f"{HEADER},{HEADER}\nW,{W},WNW,{WNW}",
    "a block for each return period": "10년 빈도\n파향,파고,주기\nW,4,10\nWNW,4.8,9.6\n"
    "50년 빈도\n파향,파고,주기\nW,5,11\n"
    "WNW,6,10.8\n100년 빈도\n파향,파고,주기\nW,6.25,12.1\nWNW,7.5,12.15",
    "a block for each direction": "파향: W\n재현빈도,파고,주기\n10,4,10\n50,5,11\n100,6.25,12.1\n"
    "WNW\n재현빈도,파고,주기\n10,4.8,9.6\n50,6,10.8\n100,7.5,12.15",
    "a row for each quantity": "파향,구분,10년,50년,100년\nW,파고,4,5,6.25\n,주기,10,11,12.1\n"
    "WNW,파고,4.8,6,7.5\n,주기,9.6,10.8,12.15",
    "transposed": "Direction,W,WNW\nHs10,4,4.8\nHs50,5,6\nHs100,6.25,7.5\nTs10,10,9.6\nTs50,11,10.8\nTs100,12.1,12.15",
    "transposed in pairs": f"Return period,W,,WNW,\n,Hs,Ts,Hs,Ts\n,m,s,m,s\n{ACROSS}",
    "transposed in degrees": f"Direction,270,,292.5,\nReturn period,Hs,Ts,Hs,Ts\n{ACROSS}",
    "transposed in one row": f"Years,W Hs,W Ts,WNW Hs,WNW Ts\n{ACROSS}",
    "transposed and merged": "재현빈도,구분,서,서북서\n10년,파고,4,4.8\n,주기,10,9.6\n50년,파고,5,6\n,주기,11,10.8\n"
    "100년,파고,6.25,7.5\n,주기,12.1,12.15",
    "long": f"Direction,Return period (years),Hs (m),Ts (s)\n{LONG}",
    "long and merged": "파향,재현주기,유의파고,유의파주기\n" + re.sub(r"W\w*,(50|100),", r",\1년,", LONG),
    "long in degrees": "Dir (deg),T (years),H,T\n" + LONG.replace("WNW", "292.5").replace("W", "270"),
    "titles and footnotes": "OO항 설계파, 2019년, 40년간 자료\nLatitude,36.0\n(단위: m, sec)\n"
    f"\n{PLAIN}\n\n※ 자료: 보고서, 2019\nEnd",
    "set in from the corner": "\n\n" + "\n".join(f",,{line},," for line in PLAIN.split("\n")),
    "korean points": f"{HEADER}\n서,{W}\n서북서(WNW),{WNW}",
    "points in words": f"{HEADER}\nWest,{W}\nwest-north-west,{WNW}",
    "degrees": f"{HEADER}\n270°,{W}\n281.25~303.75,{WNW}",
    "points with degrees": f"{HEADER}\nW (270°),{W}\n292.5 WNW,{WNW}",
    "points beside degrees": f"No.,deg,{HEADER}\n1,270,W,{W}\n2,292.5,WNW,{WNW}",
    "brackets": f"파고(주기)\n파향,10년,50년,100년\n{IN_BRACKETS}",
    "brackets in a footnote": f"파향,10년,50년,100년\n{IN_BRACKETS}\n주) ( )는 주기",
    "brackets in the next row": "Hs (Ts),10,50,100\nW,4,5,6.25\n,(10),(11),(12.1)\n"
    "WNW,4.8,6,7.5\n,(9.6),(10.8),(12.15)",
    "period first": "Dir,Ts/Hs 10 yr,Ts/Hs 50 yr,Ts/Hs 100 yr\nW,10/4,11/5,12.1/6.25\nWNW,9.6 / 4.8,10.8/6,12.15/7.5",
    "units in cells": f"{HEADER}\nW,400 cm,5m,6.25 m,10 s,11초,12.1sec\nWNW,{WNW}",
    "centimetres": "Dir,Hs10 (cm),Hs50 [cm],hs100_cm,Ts10,Ts50,Ts100\n"
    "W,400,500,625,10,11,12.1\nWNW,480,600,750,9.6,10.8,12.15",
    "centimetres in a title": f"수심 20 m (단위: cm)\n{HEADER}\n"
    "W,400,500,625,10,11,12.1\nWNW,480,600,750,9.6,10.8,12.15",
    "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "tabs": PLAIN.replace(",", "\t"),
    "one point of many": f"near,coast,point,lat,lon,{HEADER},cause50\nA,west,No.3,36,126.1,W,{W},TP\n"
    f"A,west,No.3,36,126.1,WNW,{WNW},TP",
    "a row of the largest": f"{PLAIN}\n전방향,5,6.2,7.7,10,11,12.2",
}


def workbook(sheets, merges=(), hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.split("\n"):
            sheet.append([float(c) if re.fullmatch(r"[\d.]+", c) else c or None for c in line.split(",")])
        for cells in merges:
            sheet.merge_cells(cells)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
    book.save(data := io.BytesIO())
    return data.getvalue()


def read(table):
    found = parse_wave_table(table if isinstance(table, bytes) else table.encode(), "t.csv")
    cov = 0.15 if "hs50" in found.sectors[0] else None
    validate(Waves, {"sectors": found.sectors, "at": found.at or "toe", "cov": cov})
    return found


def brief(sectors):
    def of(sector):
        heights = {row["years"]: row["hs"] for row in sector["return_values"]}
        return {key: value for key, value in sector.items() if key != "return_values"} | {"heights": heights}

    return [of(sector) for sector in sectors]


def cautions(table):
    return {found.code: found.text for found in table.remarks if found.level == "caution"}


def beside(heading, first, second, title=""):
    return f"{title}\n{HEADER},{heading}\nW,{W},{first}\nWNW,{WNW},{second}"


@pytest.mark.parametrize("name", SAME)
def test_each_layout_gives_the_same_sectors_with_no_caution(name):
    table = read(SAME[name])
    assert brief(table.sectors) == RIGHT and table.at is None and not cautions(table)


def test_workbooks():
    merges = ["A1:A2", "B1:C1", "D1:E1", "F1:G1"]
    merged = read(workbook({"표지": "설계파 산정", "표": SAME["years over quantities"]}, merges[:1]))
    years = "파향,10,50,100\n"
    apart = read(workbook({"주기": years + PERIODS, "심해 파고": years + HEIGHTS, "old": PLAIN}, hidden=["old"]))
    assert brief(merged.sectors) == brief(apart.sectors) == RIGHT and not cautions(merged)
    assert brief(read(workbook({"a": SAME["years over quantities"]}, merges)).sectors) == RIGHT
    assert apart.at == "deep_water" and "'old'" in cautions(apart)["table_sheets_unread"]


def test_the_korean_sample_in_its_code_page():
    table = read_wave_table(LAYOUTS / "design_wave_table.csv")
    south = brief(table.sectors)[8]
    assert [sector["direction"] for sector in table.sectors] == list(POINTS)
    assert south["heights"] == {10: 5.0, 20: 5.6, 30: 5.9, 50: 6.4, 100: 7.0} and south["period"] == 10.8
    assert south["period_exponent"] == pytest.approx(math.log(11.3 / 9.7) / math.log(7 / 5), abs=0.01)


@seed(26)
@settings(max_examples=60, deadline=None, database=None)
@given(st.data())
def test_a_table_written_in_any_way_is_read_back(data):
    def one_of(*choices):
        return data.draw(st.sampled_from(choices))

    points = data.draw(st.lists(st.integers(0, 15), min_size=1, max_size=16, unique=True))
    years = sorted({50, *data.draw(st.sets(st.sampled_from([5, 10, 20, 30, 100, 200]), min_size=1))})
    bases = {point: data.draw(st.integers(100, 600)) for point in points}
    cm = {(point, n): bases[point] + 40 * place for point in points for place, n in enumerate(years)}
    seconds = {key: round(4.5 * (height / 100) ** 0.5, 3) for key, height in cm.items()}
    per_metre, (height, period) = one_of(1, 100), one_of(("Hs", "Ts"), ("파고", "주기"), ("Wave height", "Wave period"))
    height += " (cm)" if per_metre == 100 else ""
    in_degrees, of_years = one_of(True, False), one_of("{}년", "{} years", "{}-yr")
    axes = {
        one_of("Direction", "파향"): {point: f"{22.5 * point:g}°" if in_degrees else POINTS[point] for point in points},
        one_of("Return period", "재현빈도"): {n: of_years.format(n) for n in years},
        "구분": {0: height, 1: period},
    }
    names, order, split = list(axes), data.draw(st.permutations(range(3))), one_of(1, 2)

    def lines(chosen, is_merged):
        keys = [()]
        for axis in chosen:
            keys = [(*key, value) for key in keys for value in axes[names[axis]]]
        for before, key in zip([(), *keys], keys, strict=False):
            texts = [axes[names[axis]][value] for axis, value in zip(chosen, key, strict=True)]
            spans = [is_merged and before[: depth + 1] == key[: depth + 1] for depth in range(len(key))]
            yield dict(zip(chosen, key, strict=True)), ["" if s else t for s, t in zip(spans, texts, strict=True)]

    def value(key):
        return f"{seconds[key[0], key[1]] if key[2] else cm[key[0], key[1]] * per_metre / 100:g}"

    down, across = [*lines(order[:split], one_of(True, False))], [*lines(order[split:], one_of(True, False))]
    rows = [[""] * split + [texts[depth] for _, texts in across] for depth in range(3 - split)]
    rows[0][:split] = [names[axis] for axis in order[:split]]
    rows += [texts + [value(key | other) for other, _ in across] for key, texts in down]
    separator = one_of(",", ";", "\t")
    text = one_of("", "설계파\n\n") + one_of("\n", "\r\n").join(separator.join(row) for row in rows)
    table = read((text.replace(".", ",") if separator == ";" else text).encode(one_of("utf-8-sig", "cp949", "utf-16")))

    assert not cautions(table) and brief(table.sectors) == [
        {
            "direction": POINTS[point],
            "heights": {n: cm[point, n] / 100 for n in years},
            "period": seconds[point, 50],
            "period_exponent": pytest.approx(0.5, abs=0.003),
        }
        for point in points
    ]


@pytest.mark.parametrize(
    ("table", "at", "level"),
    [
        (f"심해설계파 제원\n{PLAIN}", "deep_water", "note"),
        (f"Offshore extremes\n{PLAIN}", "deep_water", "note"),
        (PLAIN.replace("Hs", "H0 "), "deep_water", "note"),
        (f"구조물 전면 설계파\n{PLAIN}\n※ 심해파는 2019년 자료", "toe", "note"),
        (f"{PLAIN}\nNote: heights at the toe", "toe", "caution"),
        (f"Offshore breakwater\n{PLAIN}", None, None),
        (f"At the toe, from offshore point 3\n{PLAIN}", None, None),
        (PLAIN.replace("Direction", "심해파향"), None, None),
    ],
)
def test_where_the_heights_hold(table, at, level):
    found = read(table)
    levels = [each.level for each in found.remarks if each.code in ("table_in_deep_water", "table_at_toe")]
    assert brief(found.sectors) == RIGHT and found.at == at and levels == ([level] if level else [])


@pytest.mark.parametrize(
    "table",
    [
        beside("Kr,Local direction", "0.9,255", "0.8,300", "Deep water"),
        beside("굴절계수,입사파향", "0.9,S75°W", "0.8,N60W", "심해파"),
        beside("Refraction coefficient,Direction at the toe", "0.9,255°", "0.8,N 60° W", "Deep water"),
        beside("Kr,50년 파향", "0.9,255", "0.8,300", "Deep water"),
        f"Deep water\n{SAME['transposed']}\nKr,0.9,0.8\n입사파향,S75W,N60W",
        "심해파\n파향,재현빈도,파고,주기,Kr,입사파향\n"
        + LONG.replace("4,10", "4,10,0.9,255").replace("9.6", "9.6,0.8,300"),
    ],
)
def test_refraction_and_local_directions(table):
    found = read(table)
    extra = [{"refraction": 0.9, "local_direction": 255}, {"refraction": 0.8, "local_direction": 300}]
    assert brief(found.sectors) == [own | more for own, more in zip(RIGHT, extra, strict=True)]
    assert found.at == "deep_water" and not cautions(found)


def test_waves_are_refracted_once():
    each = read("Dir,H0 10 yr,H0 50 yr,Kr10,Kr50\nW,4,5,0.9,0.8")
    both = read("파향,재현빈도,H0,Kr,H0'\nW,10,4,0.9,3.6\nW,50,5,0.8,4")
    for table in (each, both, read("파향,10년 환산심해파고,50년 환산심해파고,Kr\nW,3.6,4,0.8")):
        assert brief(table.sectors) == [{"direction": "W", "heights": {10: 3.6, 50: 4.0}}] and table.at == "deep_water"
    one = read("Dir,H0 10 yr,H0 50 yr,Kr,H0′ 50 yr\nW,4,5,0.9,4")
    assert brief(one.sectors) == [{"direction": "W", "heights": {10: 4, 50: 5}, "refraction": 0.8}]
    at_toe = read(beside("Kr", 0.9, 0.8, "At the toe"))
    assert brief(at_toe.sectors) == RIGHT and "'Kr'" in cautions(at_toe)["table_numbers_unused"]


@pytest.mark.parametrize(
    ("table", "period"),
    [
        (PLAIN.replace("Ts", "Tp"), 0.95 * 11),
        (PLAIN.replace("Ts", "평균주기 "), 1.2 * 11),
        (PLAIN.replace("Ts", "Period (peak) "), 0.95 * 11),
        (PLAIN.replace("Ts", "T") + "\nNote: all are peak periods", 0.95 * 11),
        (f"Dir,10 yr,50 yr,100 yr\n{IN_BRACKETS}\n* Tp in brackets", 0.95 * 11),
        (PLAIN.replace("Ts", "주기") + "\n주기는 첨두주기이며 Ts=0.95Tp", 0.95 * 11),
        ("Dir,Hs10,Hs50,Tm-10\nW,4,5,10", 10.45),
        (beside("Tp50", 13, 14), 11),
        ("Dir,Hs10,Hs50,Hs100,Ts10,Ts100\nW,4,5,6.25,10,12.1", 11),
        ("Dir,Hs10,Hs50,Hs100,Ts100\nW,4,5,6.25,12.1", 12.1 * 0.8**0.63),
        ("Dir,Hs10,Hs50,Period\nW,4,5,11.5", 11.5),
    ],
)
def test_the_period_is_ts_at_50_years(table, period):
    assert read(table).sectors[0]["period"] == pytest.approx(period, abs=0.006)


def test_a_table_of_50_years_alone():
    expected = [{"direction": "S", "hs50": 6.3, "period": 12.8}]
    assert read("50년 빈도 설계파\n입사파향,파고,주기\nS,6.3,12.8").sectors == expected
    assert read("Direction,Hs50,Ts\n180,6.3,12.8").sectors == expected


@pytest.mark.parametrize(
    "table",
    [
        PLAIN.replace("Direction", "Direction (towards)"),
        f"{PLAIN}\n※ 파향은 파가 진행하는 방향임",
        f"Direction convention,oceanographic\n{PLAIN}",
    ],
)
def test_directions_towards_are_turned(table):
    found = read(table)
    assert [sector["direction"] for sector in found.sectors] == ["E", "ESE"] and "table_turned" in cautions(found)


@pytest.mark.parametrize(
    ("table", "code", "named"),
    [
        (f"{PLAIN}\nNW,-,-,-,-,-,-\nN,0,0,0,0,0,0\nNNW", "table_directions_empty", "NW (315°), N (0°), NNW"),
        (PLAIN.replace("W,4,", "W,,"), "table_heights_blank", "W (270°)"),
        (PLAIN.replace("10,11,12.1", "-,-,-"), "table_periods_blank", "W (270°)"),
        (PLAIN.replace("10,11,12.1", "12,11,10"), "table_periods_odd", "W (270°)"),
        (beside("Kr", 0.9, ""), "table_refraction_blank", "WNW"),
        (beside("Kr", 0.9, 0.8), "table_deep_by_refraction", "t.csv"),
        (beside("입사파향", "WSW", "-"), "table_local_blank", "WNW"),
        (beside("Incident direction", 15, 290), "table_local_far", "W (270°)"),
        (f"A\n{HEADER}\nW,{W}\nB\n{HEADER}\nWNW,{WNW}", "table_joined", "A3, A6"),
        (f"Dir,10,50,100\n{HEIGHTS}", "table_periods_blank", "W (270°), WNW"),
        (beside("Hmax50", 9, 11), "table_numbers_unused", "'Hmax50' (H3)"),
        (beside("입사각", 15, 20), "table_numbers_unused", "입사각"),
        (beside("50년 풍속", 30, 31), "table_numbers_unused", "풍속"),
        (beside("Hs 1 yr", 3, 3.5), "table_numbers_unused", "Hs 1 yr"),
        (beside("Hs50 upper", 6, 7), "table_numbers_unused", "upper"),
        (f"{PLAIN}\n\n설계풍속\n파향,10,50\nNW,20,25", "table_numbers_unused", "B7"),
        (f"Dir,10,50,100\n{IN_BRACKETS}", "table_pair_guessed", "B2"),
    ],
)
def test_what_is_doubtful_draws_a_caution(table, code, named):
    found = read(table)
    assert named in cautions(found)[code] and [sector["direction"] for sector in found.sectors] == ["W", "WNW"]


REFUSED = [
    ("", "the file is empty"),
    (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
    (b"PK\x03\x04", "not a readable xlsx"),
    ("time,Hs\n2020-01-01,2.5", "no wave heights by direction"),
    ("Sector,Hs10,Hs50\n1,4,5\n2,4,5\n3,4,5", "no wave heights by direction"),
    ("Dir,Hs10,Hs50\n1.57,4,5\n3.14,4,5", "no wave heights by direction"),
    ("Direction from the normal,Hs10,Hs50\n0,4,5\n40,4,5", "no wave heights by direction"),
    ("파향,10년 최대파,50년 최대파\nW,7,9", "not significant"),
    ("Dir,Hs,Ts\nW,5,11", "cell B2: .* no return period"),
    ("40년간 자료\nDir,Hs,Ts\nW,5,11", "no return period"),
    ("Dir,Hs100\nW,5", "W .*cell B2: .* only for 100 years"),
    ("Dir,Hs10,Hs50\nW,4,5\nN,-,5", "N .*cell C3: .* only for 50 years"),
    ("Dir,Hs50,Ts10\nW,5,11", "no period for 50 years"),
    (PLAIN.replace("Hs", "Hmax"), "cell B2: .*'Hmax10' are not significant"),
    (f"최대파고\n파향,10,50,100\n{HEIGHTS}", "최대파고.* not significant"),
    (f"Dir,Wave height,,\n,max,,\n,10 yr,50 yr,100 yr\n{HEIGHTS}", "not significant"),
    (f"{PLAIN}\n270,{W}", "W .* twice, in cell B2 .* cell B4"),
    (f"{HEADER}\n0,{W}\n360,{W}", "N .* twice"),
    (workbook({"A": PLAIN, "B": PLAIN}), "twice, in cell A!B2 .* cell B!B2"),
    (f"point,lat,{HEADER}\nNo.1,36,W,{W}\nNo.2,35,WNW,{WNW}", "2 points: No.1, No.2"),
    (f"lat,{HEADER}\n36,W,{W}\n35,WNW,{WNW}", "2 points: 36, 35"),
    ("파향,심해파,,천해파,\n,10년,50년,10년,50년\nW,4,5,3,4", "do not all hold at one place"),
    (PLAIN.replace("WNW", "WWN"), "cell B3: .*'WWN' is no direction"),
    (PLAIN.replace("WNW", "#REF!"), "'#REF!' is no direction"),
    (PLAIN.replace("WNW", "W (90°)"), "is no direction"),
    (f"{HEADER}\n270,{W}\n400,{WNW}", "'400' is no direction"),
    (f"{PLAIN}\n,{W}", "cell B4: .* is no direction"),
    (beside("파향", "W", "SW"), "cell A4: .* disagree"),
    (beside("Local direction", 255, -15), "cell H4: '-15' .* no bearing"),
    (PLAIN.replace("Direction", "Direction (anticlockwise from east)"), "anticlockwise"),
    ("Direction,20,50\n30,4,5\n60,4,5", "cannot be told from the directions"),
    (PLAIN.replace("6.25", "6.2S5"), "cell D2: '6.2S5' .* no number"),
    (f"{PLAIN}\nNW,x,x,x,x,x,x", "cell B4: 'x'"),
    (PLAIN.replace(".", ","), "cell H2: .* beyond the last heading"),
    (PLAIN.replace("6.25", "625"), "cell D2: 625 .* give it in metres"),
    (PLAIN.replace("W,4,", "W,-4,"), "cell B2: -4"),
    (PLAIN.replace("W,4,", "W,4 s,"), "cell B2: a height is in seconds"),
    (beside("Kr", 90, 80), "cell H3: 90 under 'Kr'"),
    (PLAIN.replace("6.25", "4.5"), "W .*cell B2: the height falls from 5 m"),
    (PLAIN.replace("4,5,6.25", "5,5,5"), "5 m at every return period"),
    ("Dir,Ts10,Ts50,Ts100,Hs10,Hs50,Hs100\nW," + W, "swapped"),
    ("\n".join([HEADER, *(f"{5 * n},{W}" for n in range(37))]), "37 directions"),
    (PLAIN + "\n" * 2000 + "x", "2,000 rows"),
    (PLAIN + "," * 400 + "x", "400 columns"),
    (PLAIN + "\n" + "x" * 200_000, "1,000 letters"),
    ("1,2,3,4,5,6,7,8,9,10,11\n" * 1900, "20,000 cells"),
    (f"Title\n{PLAIN}\n" * 60, "more than 50 tables"),
    ("\n" * 3_000_000, "2 MiB"),
]


@pytest.mark.parametrize(("table", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_refusals_name_the_file_and_are_messages(table, message, monkeypatch):
    with pytest.raises(InputError, match=rf"^t\.csv: .*{message}") as refused:
        read(table)
    with pseudo_language(monkeypatch):
        words = english_in(re.sub("'.*?'", "", translated(str(refused.value))), "t.csv", "File is not a zip file")
    assert words <= {"No"}


DEEP = beside("Kr", 0.9, 0.8, "Deep water")
ONE_CLIMATE = {"hs50": 6.0, "cov": 0.15, "period": 12.0, "period_exponent": 0.5, "angle": 20, "angle_reduction": 15}
OWN = {"name": "own", "notes": ["Surveyed."], "waves": ONE_CLIMATE}


@pytest.fixture
def folder(tmp_path):
    """A sea-area file, with its table, in a folder below the study's."""
    (tmp_path / "seas").mkdir()
    (tmp_path / "seas" / "심해.csv").write_text(DEEP, encoding="cp949")
    (tmp_path / "plain.csv").write_text(PLAIN, encoding="utf-8")
    text = "notes = ['Surveyed.']\n[waves]\nfacing = 270\n"
    (tmp_path / "seas" / "sea.toml").write_text(text + "sectors = '심해.csv'", encoding="utf-8")
    (tmp_path / "seas" / "own.json").write_text(json.dumps(OWN), encoding="utf-8")
    return tmp_path


def codes_of(sea):
    return {each.code for each in sea.remarks or ()}


TABLE = {"sectors": "seas\\심해.csv", "facing": 270}


@pytest.mark.parametrize(
    ("entry", "overrides"),
    [
        ("seas/sea.toml", {}),
        (OWN | {"waves": TABLE}, {}),
        ({"base": "seas/own.json", "waves": TABLE}, {}),
        (OWN, {"waves": TABLE}),
        ({"base": "seas/own.json", "waves": {"sectors": {"0": {"refraction": 0.9}}}}, {"waves": TABLE}),
    ],
)
def test_a_sea_area_holds_the_rows_and_the_remarks_of_its_table(entry, overrides, folder):
    sea = resolve_sea(entry, overrides, Catalogue(folder))
    assert [(each.direction, each.refraction, each.period) for each in sea.waves.sectors] == [
        (270, 0.9, 11),
        (292.5, 0.8, 10.8),
    ]
    assert (sea.waves.at, sea.waves.hs50, sea.waves.period, sea.waves.angle) == ("deep_water", None, None, 0)
    assert sea.notes[0] == "Surveyed." and "Read from 심해.csv" in sea.notes[1] and sea.cautions is None
    assert [each.said() for each in sea.remarks] == sea.notes[1:]
    assert resolve_sea(json.loads(sea.model_dump_json(exclude_none=True)), {}, Catalogue(None)) == sea


def test_the_python_api_takes_a_path(folder):
    sea = caissonopt.load_sea(OWN | {"waves": {"sectors": folder / "plain.csv", "facing": 270}})
    assert len(sea.waves.sectors) == 2 and sea.waves.at == "toe" and "does not say whether" in sea.cautions[0]
    assert "table_place_unknown" not in codes_of(with_changes(sea, {"waves": {"at": "deep_water"}}))


def test_the_service_reads_no_file(folder):
    waves = {"sectors": str(folder / "plain.csv"), "facing": 270}
    for study in ({"seas": [OWN | {"waves": waves}]}, {"seas": [OWN], "waves": waves}):
        with pytest.raises(InputError, match=r"waves\.sectors: .* files cannot be named here"):
            parse_study({"kind": "optimize", **study}, Catalogue(folder=None))


def test_an_error_names_the_sea_area_and_its_table(folder):
    (folder / "seas" / "심해.csv").write_text(DEEP.replace("6.25", "?"), encoding="utf-8")
    with pytest.raises(InputError, match=r"sea\.toml: waves\.sectors: 심해\.csv: cell D3"):
        resolve_sea("seas/sea.toml", {}, Catalogue(folder))


@pytest.mark.parametrize(("entry", "waves"), [(OWN, TABLE), ("seas/sea.toml", {})])
def test_a_place_that_contradicts_the_table_is_refused(entry, waves, folder):
    with pytest.raises(InputError, match=r'waves\.at: 심해\.csv has its heights at = "deep_water"'):
        resolve_sea(entry, {"waves": waves | {"at": "toe"}}, Catalogue(folder))


def test_a_table_is_not_refracted_again_in_silence(folder):
    beneath = OWN | {"waves": ONE_CLIMATE | {"at": "deep_water", "refraction": 0.7}}
    assert resolve_sea(beneath, {"waves": TABLE}, Catalogue(folder)).waves.refraction == 1
    for entry, waves in ((OWN, TABLE), ("seas/sea.toml", {})):
        sea = resolve_sea(entry, {"waves": waves | {"refraction": 0.7}}, Catalogue(folder))
        assert sea.waves.refraction == 0.7 and "0.7 is applied on top" in sea.cautions[0]


def test_other_waves_replace_a_table_and_its_remarks(folder):
    sea = resolve_sea("seas/sea.toml", {"waves": {"sectors_together": True}}, Catalogue(folder))
    one = with_changes(sea, {"waves": {"hs50": 6.0, "cov": 0.15}})
    assert (one.waves.sectors, one.waves.facing, one.waves.sectors_together) == (None, None, None)
    assert one.notes == ["Surveyed."] and one.remarks is None
    other = with_changes(sea, with_table_read({"waves": {"sectors": "plain.csv"}}, Catalogue(folder)))
    assert other.waves.facing == 270 and other.waves.sectors[0].refraction is None
    assert "심해" not in str(other.notes) and "plain.csv" in other.notes[1]


def test_a_sweep_changes_one_row_and_keeps_what_the_rows_share(folder):
    (folder / "50.csv").write_text("Dir,H0 50 yr\nW,5\nNW,6", encoding="utf-8")
    sea = resolve_sea(OWN, {"waves": {"sectors": "50.csv", "facing": 270, "cov": 0.2}}, Catalogue(folder))
    swept = with_changes(sea, {"waves": {"sectors": {"0": {"refraction": 0.7}}}})
    assert [each.refraction for each in swept.waves.sectors] == [0.7, None]
    assert (swept.waves.cov, swept.waves.angle_reduction, swept.notes) == (0.2, 15, sea.notes)


def test_a_fit_points_to_the_command_that_takes_the_table():
    with pytest.raises(InputError, match="optimize --waves TABLE --facing DEGREES"):
        caissonopt.fit([LAYOUTS / "design_wave_table.csv"], section=SECTION)


def test_only_a_workbook_needs_openpyxl():
    code = "import sys, studies.seas.wave_table as t; t.parse_wave_table(b'Dir,Hs50\\nW,5', 't'); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "studies.inputs.workbooks" in modules and "openpyxl" not in modules


def table_in(text):
    return parse_wave_table(text.encode(), "t.csv")


@pytest.mark.parametrize(
    "layout",
    [
        "Direction,Hs10,Hs50,Ts50\nW,4,5,11\nNW,4.8,6,12\nOmni,4.9,{},13",
        "파향,10년,50년\nW,4 (10),5 (11)\nNW,4.8 (11),6 (12)\n전방향,4.9 (11),{} (13)",
        "Return period,W,NW,All directions\n10,4,4.8,4.9\n50,5,6,{}",
    ],
)
def test_a_height_of_all_directions_far_above_every_sector_is_a_caution(layout):
    near, far = ({each.code: each for each in table_in(layout.format(hs)).remarks} for hs in (6.2, 6.5))
    assert "table_summary_unused" in near and "table_summary_higher" not in near
    assert far["table_summary_higher"].values["hs"] == 6.5 and "table_summary_unused" not in far


@pytest.mark.parametrize(
    ("cell", "angle"),
    [("180-270", 11.25), ("SW (180~270°)", 11.25), ("240-330", 0), ("120-210", 71.25), ("213.75-236.25", 45)],
)
def test_a_wide_range_counts_as_its_part_nearest_to_head_on(cell, angle):
    sectors = table_in(f"Direction,Hs10,Hs50,Ts50\n{cell},5,6.5,13\nN,3,4,11").sectors
    sea = resolve_sea({"name": "x", "section": SECTION, "waves": {"facing": 270, "sectors": sectors}})
    assert sea.site.climate.angle == angle


@pytest.mark.parametrize("heading", ["Hs 6 months", "Hs 6-month", "Hs 6개월", "Hs 30 days", "Hs 12 hours", "Hs 20%"])
def test_a_number_in_another_unit_is_no_return_period_in_years(heading):
    table = table_in(f"Direction,{heading},Hs 10 years,Hs 50 years,Ts\nW,4.6,5,6.5,13")
    assert [row["years"] for row in table.sectors[0]["return_values"]] == [10, 50]
    assert "table_numbers_unused" in {each.code for each in table.remarks}


def test_the_advice_on_sectors_over_a_bundled_harbour_can_be_followed():
    waves = {"facing": 270, "sectors": table_in(PLAIN).sectors}
    with pytest.raises(InputError, match="caissonopt seas NAME --to"):
        resolve_sea("gunsan", {"waves": waves})
    edited = caissonopt.load_sea("gunsan").model_dump(exclude_none=True, exclude={"storm", "forces"})
    assert resolve_sea(edited, {"waves": waves}).site.load_source == "waves"
