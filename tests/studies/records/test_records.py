import datetime
import gzip
import io

import numpy as np
import pytest
from openpyxl import Workbook

from caissonopt import InputError
from studies.records.options import ReadOptions
from studies.records.reader import read_record

TIMES = [datetime.datetime(2019, 12, 28) + datetime.timedelta(hours=3 * step) for step in range(160)]
HEIGHTS = (2 + 1.5 * np.sin(np.arange(160) / 9)).round(2)
PERIODS = (8 + np.cos(np.arange(160) / 7)).round(1)


def text(header="time,Hs,Ts", line="{t:%Y-%m-%d %H:%M},{h},{p}"):
    lines = [
        line.format(t=t, h=h, p=p, cm=round(100 * h), ft=h / 0.3048, tp=p / 0.95, tz=p / 1.2)
        for t, h, p in zip(TIMES, HEIGHTS, PERIODS, strict=True)
    ]
    return "\n".join([header, *lines]) + "\n"


def read(*contents, **options):
    files = [(f"file{index}", c.encode() if isinstance(c, str) else c) for index, c in enumerate(contents)]
    return read_record(files, "hs", ReadOptions(**options))


def workbook():
    book, content = Workbook(), io.BytesIO()
    book.active.append(["About these data"])
    for year in (2020, 2019):
        sheet = book.create_sheet(str(year))
        for row in (["파랑 관측"], [], ["일자", "시간", "유의파고(m)", "파주기(sec)"]):
            sheet.append(row)
        for t, h, p in zip(TIMES, HEIGHTS, PERIODS, strict=True):
            sheet.append([t.date(), t.time(), h, p] if t.year == year else [])
    book.save(content)
    return content.getvalue()


def dated(spelling):
    return text("time;Hs;Ts", spelling + ";{h};{p}")


def stamped(stamp):
    return "time,Hs,Ts\n" + "".join(f"{stamp(t)},{h},{p}\n" for t, h, p in zip(TIMES, HEIGHTS, PERIODS, strict=True))


KOREAN = text("지점,일시,최대파고(m),유의파고(m),평균파고(m),파주기(sec)", "22101,{t:%Y-%m-%d %H:%M},9,{h},0.1,{p}")
LINES = text().splitlines()
VARIANTS = {
    "korean cp949": KOREAN.encode("cp949"),
    "korean utf-16": KOREAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "mark and quotes": text('\ufeff"time","Hm0 [m]","Tp [s]"', '"{t:%Y-%m-%dT%H:%M:%SZ}","{h}","{tp}"'),
    "decimal commas": text("time;Hs;Ts", "{t:%d-%m-%Y %H:%M};{h};{p}").replace(".", ","),
    "quoted decimal commas": text(line='{t:%Y/%m/%d %H:%M},"{h}","{p}"').replace(".", ","),
    "title, unit row and footer": text(
        "Buoy 7, 2019 to 2020\n\nDate,Time,Hs,Tz\n,,cm,s", "{t:%Y-%m-%d},{t:%H%M},{cm},{tz}"
    )
    + "\n,,,\nMaximum,,350,\n",
    "feet": text("timestamp,wave_height_ft,period", "{t:%m/%d/%Y %I:%M %p},{ft},{p}"),
    "ndbc": text("#YY  MM DD hh mm WVHT   DPD   APD\n#yr  mo dy hr mn m sec sec", "{t:%Y %m %d %H %M} {h} {tp} 99.00"),
    "old ndbc": text("YY MM DD hh WVHT APD", "{t:%y %m %d %H} {h} {tz}"),
    "spaces": text("time Hs (m) Ts (s)", "{t:%Y-%m-%d %H:%M} {h} {p}"),
    "aligned": text("Date time         Significant wave height  Wave period", "{t:%Y-%m-%d %H:%M}  {h:23}  {p}"),
    "korean parts": text("년,월,일,시,유의 파고,유의파주기", "{t.year},{t.month},{t.day},{t.hour},{h},{p}"),
    "korean date": dated("{t.year}년 {t.month}월 {t.day}일 {t.hour}시"),
    "korean locale": dated("{t.year}. {t.month}. {t.day}. {t:%p %I}:00:00").replace("AM", "오전").replace("PM", "오후"),
    "compact": dated("{t:%Y%m%d%H}"),
    "compact minutes": dated("{t:%Y%m%d%H%M}"),
    "month names": dated("{t:%d-%b-%Y %H:%M}"),
    "long": dated("{t:%a, %B %d, %Y %H:%M}"),
    "offset": dated("{t:%Y-%m-%dT%H:%M:%S}.000+09:00"),
    "hyphens": dated("{t:%Y-%m-%d-%H}"),
    "serial": stamped(lambda t: (t - datetime.datetime(1899, 12, 30)).total_seconds() / 86400),
    "serial and clock": "date,time,Hs,Ts\n"
    + "".join(
        f"{t.toordinal() - 693_594},{t:%H:%M},{h},{p}\n" for t, h, p in zip(TIMES, HEIGHTS, PERIODS, strict=True)
    ),
    "stray byte": KOREAN.encode().replace(b"22101", b"22101\xff", 1),
    "unix": stamped(lambda t: int(t.replace(tzinfo=datetime.UTC).timestamp())),
    "hour 24": stamped(lambda t: f"{t - datetime.timedelta(1):%Y-%m-%d} 24:00" if t.hour == 0 else t),
    "newest first": "\n".join([LINES[0], *LINES[:0:-1]]),
    "joined twice": text() + text(),
    "trailing separators": text().replace("\n", ",,\n"),
    "gzip": gzip.compress(text().encode()),
    "xlsx": workbook(),
    **{
        f"gap {marker}": text() + f"2021-01-01 00:00,{marker},{marker}\n"
        for marker in ("99.00", "999", "-9999", "MM", "", "NaN", "-", "9.96921e+36", "#N/A")
    },
}


@pytest.mark.parametrize("name", VARIANTS)
def test_every_variant_reads_as_the_clean_file(name):
    record = read(VARIANTS[name])
    assert record.minutes.astype("datetime64[m]").tolist() == TIMES
    assert record.values == pytest.approx(HEIGHTS)
    assert record.periods == pytest.approx(PERIODS)


def test_files_in_any_order_and_of_different_forms():
    record = read("\n".join([LINES[0], *LINES[100:]]), "\n".join(VARIANTS["ndbc"].splitlines()[:120]))
    assert record.values == pytest.approx(HEIGHTS)
    assert [(file["column"], file["period_conversion"]) for file in record.files] == [
        ("WVHT", "Ts = 0.95 Tp"),
        ("Hs", "taken as Ts"),
    ]


def test_nines_in_centimetres_are_gaps_only_when_they_stand_out():
    clean = text("time,Hs (cm),Ts", "{t},{cm},{p}") + "2021-01-01 00:00,99,6\n"
    assert read(clean).values[-1] == 0.99
    assert read(clean + "".join(f"2021-02-{day} 00:00,999,6\n" for day in range(1, 20))).values.max() == 3.5


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        ("time,Hs\n01/02/2020 00:00,1\n02/02/2020 00:00,2\n", "--date-order dmy or mdy", {"date_order": "dmy"}),
        (dated("{t:%y.%m.%d %H:%M}"), "--date-order ymd or dmy", {"date_order": "ymd"}),
        (text(line="{t},{cm},{p}"), "--unit cm", {"unit": "cm"}),
        (text("time,Hs (buoy),Hs (model)"), "--hs-column", {"hs_column": "Hs (buoy)"}),
        (text("when,size,beat"), "--time-column and --hs-column", {"time_column": "when", "hs_column": "size"}),
        (
            "\n".join(LINES[1:]),
            "no header",
            {"time_column": "1", "hs_column": "2", "period_column": "3", "period_type": "ts"},
        ),
    ],
    ids=["day or month", "year or day", "unit", "two heights", "unknown names", "no header"],
)
def test_an_ambiguous_file_names_the_flag_that_settles_it(content, message, options):
    with pytest.raises(InputError, match=message):
        read(content)
    assert read(content, **options).values[0] in (1, HEIGHTS[0])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"PK\x03\x04 broken", "not a readable xlsx"),
        (text() + "2020-02-30 00:00,9,9\n", "line 162: '2020-02-30' is not a date"),
        (text() + "2020-02-3x 00:00,9,9\n", "line 162: .* is not a time"),
        (text() + "2020-02-03 00:00,9..1,9\n", "line 162: '9..1' under 'Hs'"),
        (text().replace(".", ","), "unquoted decimal comma"),
        (VARIANTS["ndbc"] + "2021 01 01 00 00 12.5 9\n", "blank cell"),
        (text() + text("time,Ts,Hs"), "second header"),
        (text("time,Hs (m),Ts", "{t},{cm},{p}"), "impossible"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 60 else "",
)
def test_a_damaged_file_is_refused_with_its_line(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_spikes_are_reported_and_dropped_only_if_impossible_or_asked():
    spiked = text() + f"{TIMES[50]},9.5,12\n{TIMES[90]},45,12\n"
    assert [(spike["value_m"], spike["dropped"]) for spike in read(spiked).spikes] == [(45, True), (9.5, False)]
    assert (read(spiked).values.max(), read(spiked, drop_spikes=True).values.max()) == (9.5, 3.5)
    assert "--drop-spikes" in read(spiked).warnings[-1]
