"""What each provider calls its columns, and how it flags and lays out its rows. A new one is a row.

Names are written as `names.bare` leaves them: in lower case, with no unit, brackets, spacing or punctuation.
"""

from dataclasses import dataclass
from functools import cache

# By role:
#   hs, level            the quantity. `_loose` ones count only where there is no surer name
#   day_peak             the highest Hs of a day, which goes with the `day_period`
#   ts, tp, te, tz       the significant, peak, energy (Tm−1,0) and mean zero-crossing periods
#   hmax                 the highest wave
#   from, to             the direction that waves come from, or go to; earlier names are preferred
#   stamp, date, clock   the time, whole or in two; or from `year` to `minute`
#   date_and_clock       two names that count only together; a datum alone is no date
#   station              earlier names are preferred
#   reading, parameter   one column of values, and one that says what each is
PROVIDERS: dict[str, dict[str, str]] = {
    "any": {
        "hs": "hs hm0 hmo h13 hsig wavehs significantwaveheight sigwaveheight significantheight "
        "significantwaveheighths waveheightsignificant hsignificant sigwaveht",
        "hs_loose": "waveheight waveht meanhs hsmean",
        "day_peak": "maxhs hsmax dailymaxhs dailymaximumhs maxsignificantwaveheight maximumsignificantwaveheight",
        "level": "waterlevel sealevel tidelevel tideheight verified",
        "level_loose": "level tide wl elevation height",
        "ts": "ts t13 tsig significantwaveperiod significantperiod period waveperiod",
        "tp": "tp peakperiod peakwaveperiod dominantperiod dominantwaveperiod",
        "te": "te tm10 tmm10 energyperiod",
        "tz": "tz tm02 t02 tm meanperiod meanwaveperiod averageperiod averagewaveperiod zeroupcrossingperiod "
        "zerocrossingperiod upcrossperiod",
        "hmax": "hmax maxwaveheight maximumwaveheight",
        "from": "meanwavedirection wavedirection meandirection wavedir mdir dirm peakwavedirection peakdirection dp "
        "dirp pdir",
        "from_loose": "direction dir",
        "stamp": "datetime timestamp dateandtime",
        "date": "date dates",
        "clock": "time",
        "year": "yy yyyy yr year",
        "month": "mm mo mon month",
        "day": "dd dy day",
        "hour": "hh hr hour",
        "minute": "mn mi min minute",
        "station": "stationid station stationname stationnumber stn site siteid sitename",
        "latitude": "latitude lat",
        "longitude": "longitude lon long lng",
        "unit": "unit units",
        "parameter": "parameter variable",
        "reading": "value",
    },
    "CF standard names": {
        "hs": "seasurfacewavesignificantheight",
        "level": "seasurfaceheightabovereferencelevel watersurfaceheightabovereferencedatum "
        "seasurfaceheightabovesealevel seasurfaceheightabovemeansealevel",
        "ts": "seasurfacewavesignificantperiod",
        "tp": "seasurfacewaveperiodatvariancespectraldensitymaximum",
        "te": "seasurfacewavemeanperiodfromvariancespectraldensityinversefrequencymoment",
        "tz": "seasurfacewavemeanperiodfromvariancespectraldensitysecondfrequencymoment seasurfacewavemeanperiod "
        "seasurfacewavezeroupcrossingperiod",
        "hmax": "seasurfacewavemaximumheight",
        "from": "seasurfacewavefromdirection seasurfacewavefromdirectionatvariancespectraldensitymaximum",
        "to": "seasurfacewavetodirection",
    },
    "KMA and KHOA": {
        "hs": "유의파고 유의파고hs sigwaveh whsig",
        "hs_loose": "파고 평균유의파고",
        "day_peak": "최고유의파고 최대유의파고 maxsigwaveh",
        "day_period": "최고파주기",
        "level": "조위 실측조위 관측조위 해수위",
        "level_loose": "수위",
        "ts": "유의파주기 유의주기 파주기 주기",
        "tp": "첨두주기 첨두파주기",
        "tz": "평균주기 평균파주기",
        "hmax": "최대파고 최고최대파고 maxwaveh whmax",
        "from": "파향 평균파향",
        "stamp": "일시 관측일시 날짜시간",
        "date": "날짜 일자 관측일 관측일자 년월일",
        "clock": "시간 시각 관측시간 관측시각",
        "year": "년 연 년도 연도",
        "month": "월",
        "day": "일",
        "hour": "시",
        "minute": "분",
        "station": "지점 지점번호 지점명 관측소 관측소명",
    },
    "NOWPHAS and JMA": {
        "hs": "有義波高",
        "level": "潮位",
        "ts": "有義波周期 有義周期",
        "hmax": "最高波高 最大波高",
        "from": "波向",
        "stamp": "日時 年月日時",
        "date": "年月日 日付",
        "clock": "時刻",
        "year": "年",
        "month": "月",
        "day": "日",
        "hour": "時",
        "minute": "分",
        "station": "地点 地点名",
    },
    "NDBC": {"hs": "wvht", "tp": "dpd", "tz": "apd", "from": "mwd"},
    "CDIP": {"tp": "wavetp", "tz": "wavetz waveta", "from": "wavedp", "stamp": "wavetime"},
    "MEDS": {"hs": "vcar", "hs_loose": "vwh", "tp": "vtp", "hmax": "vcmx", "stamp": "obsdate", "station": "stnid"},
    "Copernicus": {
        "hs": "vhm0",
        "hs_loose": "vavh vghs",
        "level": "slev",
        "ts": "vavt",
        "tp": "vtpk",
        "te": "vtm10",
        "tz": "vtm02 vtza",
        "hmax": "vzmx",
        "from": "vmdr vped",
        "station": "platformid platformcode",
    },
    "ERA5": {"hs": "swh", "tp": "pp1d", "te": "mwp", "tz": "mp2", "stamp": "validtime"},
    "Puertos del Estado": {
        "hs": "alturasignifdeloleaje alturasignificantedeloleaje",
        "level": "nivel niveldelmar",
        "tp": "periododepico",
        "tz": "periodomedio periodomediotm02",
        "hmax": "alturamáximadeloleaje alturamaximadeloleaje",
        "from": "direccmediadeproced",
        "date": "fecha",
        "clock": "hora",
        "year": "aa",
    },
    "Rijkswaterstaat": {
        "hs": "significantegolfhoogte",
        "level": "waterhoogte",
        "date_and_clock": "datum tijd",
        "station": "locatie",
        "unit": "eenheid",
        "reading": "meting",
    },
    "WPTO": {"stamp": "timeindex", "station": "gid"},
    "ERDDAP": {"station": "platform buoy buoyid"},
}


@cache
def names_for(role: str) -> tuple[str, ...]:
    """Every provider's, in the table's order."""
    return tuple(name for provider in PROVIDERS.values() for name in provider.get(role, "").split())


KNOWN_NAMES = frozenset(
    name for provider in PROVIDERS.values() for names in provider.values() for name in names.split()
)


@dataclass(frozen=True)
class FlagScheme:
    """`columns` is a pattern for the bare names of its columns. `dropped` gives each such flag's meaning."""

    name: str
    columns: str
    kept: tuple[str, ...]
    dropped: dict[str, str]


FLAG_COLUMN = r"qc|flag|quality|qartod|품질|플래그|フラグ"
FLAG_SCHEMES = (
    FlagScheme("the MEDS", "qflag", ("0", "1", "5", "6"), {"3": "doubtful", "4": "erroneous", "7": "off position"}),
    FlagScheme(
        "the Copernicus",
        "(?:v[a-z]{2}[a-z0-9]{1,2}|slev|value)qc",
        ("0", "1", "2", "5", "7", "8"),
        {"3": "probably bad", "4": "bad", "6": "below detection", "9": "missing"},
    ),
    FlagScheme(
        "the QARTOD",
        ".*(?:qcagg|qartod(?:rollup|aggregate|primary|qc|flag)*|flagprimary)",
        ("1", "2"),
        {"3": "suspect", "4": "failed", "9": "missing"},
    ),
)


@dataclass(frozen=True)
class FixedLayout:
    """Rows with no header: each field's name, width and decimals. Any other line names a station."""

    name: str
    fields: tuple[tuple[str, int, int], ...]
    gaps: tuple[float, ...] = ()


_HOUR = (("year", 4, 0), ("month", 2, 0), ("day", 2, 0), ("hour", 2, 0))
_NOWPHAS = (
    *(("flag", 6, 0), ("waves", 6, 0), ("Hmean (m)", 6, 2), ("Tmean", 6, 1), ("H1/3 (m)", 6, 2), ("T1/3", 6, 1)),
    *(("H1/10 (m)", 6, 2), ("T1/10", 6, 1), ("Hmax (m)", 6, 2), ("Tmax", 6, 1), ("wave direction", 6, 0)),
)
FIXED_LAYOUTS = (
    FixedLayout("NOWPHAS", (*_HOUR, ("minute", 2, 0), *_NOWPHAS), (66.66, 77.77, 88.88)),
    FixedLayout("NOWPHAS, on the hour", (*_HOUR, *_NOWPHAS), (66.66, 77.77, 88.88)),
)

HDF5 = b"\x89HDF\r\n\x1a\n"
NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", HDF5)
_EXPORT, _UNPACK = "export its series as CSV", "unpack it, and give the files in it"
# How a file starts, what it then is, and what to do.
OTHER_FORMATS = (
    (b"\xd0\xcf\x11\xe0", "an old or protected Excel file, or a Hangul document", "save it as .xlsx or CSV"),
    (b"GRIB", "a GRIB file", "download it as NetCDF instead"),
    (b"BUFR", "a BUFR file", _EXPORT),
    (b"\x0e\x03\x13\x01", "an HDF4 file", _EXPORT),
    (b"PAR1", "a Parquet file", _EXPORT),
    (b"ARROW1", "an Arrow file", _EXPORT),
    (b"MATLAB ", "a MATLAB file", _EXPORT),
    (b"\x93NUMPY", "a NumPy file", _EXPORT),
    (b"SQLite format 3", "an SQLite database", _EXPORT),
    (b"%PDF", "a PDF document", "ask its source for the table"),
    (b"\x89PNG", "a PNG picture", "ask its source for the table"),
    (b"\xff\xd8\xff", "a JPEG picture", "ask its source for the table"),
    (b"7z\xbc\xaf", "a 7-Zip archive", _UNPACK),
    (b"Rar!", "a RAR archive", _UNPACK),
    (b"BZh9", "a bzip2 archive", _UNPACK),
    (b"\xfd7zXZ", "an xz archive", _UNPACK),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive", _UNPACK),
)
