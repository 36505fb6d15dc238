"""What each provider calls its columns, and how it flags and lays out its rows. A new one is a row.

Names are written as `names.bare` leaves them: in lower case, with no unit, brackets, spacing or punctuation.
"""

import re
from dataclasses import dataclass, field
from functools import cache

from studies.inputs.formats import OTHER_FORMATS as OTHER_FORMATS
from studies.text.language import N_

# By role:
#   hs, level            the quantity. `_loose` ones count only where there is no surer name
#   day_peak             the highest Hs of a day, which goes with the `day_period`
#   ts, tp, te, tz, tm01 the significant, peak, energy (Tm−1,0), mean zero-crossing and first-moment periods
#   hmax                 the highest wave
#   other_height, other_level   ones that must not be taken for the quantity
#   part                 a value of the wind sea or of the swell alone
#   wind                 the wind's direction
#   from, to             the direction that waves come from, or go to; earlier names are preferred
#   stamp, date, clock   the time, whole or in two; or from `year` to `minute`
#   date_and_clock       two names that count only together; a datum alone is no date
#   x, y                 a model's own coordinates, which together name a station
#   date_loose, year_loose      those of a list, which count only where there is no other time
#   event                a storm's name or number, in a list that has no time at all
#   station              earlier names are preferred
#   reading, parameter   one column of values, and one that says what each is
PROVIDERS: dict[str, dict[str, str]] = {
    "any": {
        "hs": "hs hm0 hmo h13 hsig wavehs significantwaveheight sigwaveheight significantheight "
        "significantwaveheighths waveheightsignificant hsignificant sigwaveht",
        "hs_loose": "waveheight waveht meanhs hsmean annualmax annualmaximum annualmaxima",
        "other_height": "hm hmean havg meanwaveheight averagewaveheight h110 h10 hrms",
        "part": "swell",
        "day_peak": "maxhs hsmax dailymaxhs dailymaximumhs maxsignificantwaveheight maximumsignificantwaveheight "
        "peakhs hspeak annualmaxhs annualmaximumhs",
        "level": "waterlevel sealevel tidelevel tideheight verified observedsealevel",
        "level_loose": "level tide wl elevation height",
        "ts": "ts t13 tsig significantwaveperiod significantperiod period waveperiod",
        "tp": "tp tpeak peakperiod peakwaveperiod dominantperiod dominantwaveperiod",
        "te": "te tm10 tmm10 energyperiod",
        "tz": "tz tm02 t02 tm tmean tav tavg meanperiod meanwaveperiod averageperiod averagewaveperiod "
        "zeroupcrossingperiod zerocrossingperiod upcrossperiod",
        "tm01": "tm01 t01",
        "hmax": "hmax maxwaveheight maximumwaveheight",
        "from": "meanwavedirection wavedirection meandirection wavedir mdir dirm peakwavedirection peakdirection dp "
        "dirp pdir dominantwavedirection dominantdirection wavefromdirection directionfrom dirfrom dmean dm",
        "to": "wavetodirection wavedirectionto wavedirto directionto dirto",
        "wind": "winddirection",
        "from_loose": "direction dir",
        "stamp": "datetime timestamp dateandtime epochtime unixtime epoch peaktime",
        "date": "date dates dateyyyymmdd peakdate",
        "clock": "time timehhmmss",
        "year": "yy yyyy yr year",
        "date_loose": "startdate starttime",
        "year_loose": "wateryear winter season yearmonth",
        "event": "typhoon typhoonname storm stormname stormid event rank no",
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
        "tm01": "seasurfacewavemeanperiodfromvariancespectraldensityfirstfrequencymoment",
        "hmax": "seasurfacewavemaximumheight",
        "other_height": "seasurfacewavemeanheight seasurfacewavemeanheightofhighesttenth "
        "seasurfacewavemaximumcrestheight",
        "other_level": "tidalseasurfaceheightabovemeansealevel nontidalelevationofseasurfaceheight",
        "wind": "windfromdirection windtodirection",
        "from": "seasurfacewavefromdirection seasurfacewavefromdirectionatvariancespectraldensitymaximum",
        "to": "seasurfacewavetodirection seasurfacewavetodirectionatvariancespectraldensitymaximum",
    },
    "KMA and KHOA": {
        "hs": "유의파고 유의파고hs 유의파고h13 sigwaveh whsig",
        "hs_loose": "파고 평균유의파고 연최대파고",
        "other_height": "평균파고",
        "day_peak": "최고유의파고 최대유의파고 연최대유의파고 maxsigwaveh",
        "day_period": "최고파주기",
        "level": "조위 실측조위 관측조위 해수위",
        "level_loose": "수위",
        "ts": "유의파주기 유의주기 파주기 주기",
        "tp": "첨두주기 첨두파주기",
        "tz": "평균주기 평균파주기",
        "hmax": "최대파고 최고최대파고 maxwaveh whmax",
        "from": "파향 평균파향",
        "stamp": "일시 관측일시 날짜시간 발생일시 내습일시",
        "date": "날짜 일자 관측일 관측일자 년월일 발생일 발생일자 내습일",
        "clock": "시간 시각 관측시간 관측시각",
        "year": "년 연 년도 연도 발생년도 발생연도",
        "date_loose": "기간 내습기간 영향기간 발생기간 시작일",
        "year_loose": "연도별 년도별 연월 년월",
        "event": "태풍명 태풍 태풍이름 태풍번호 순위 번호",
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
    "CDIP": {"tp": "wavetp", "tz": "wavetz", "tm01": "waveta", "from": "wavedp", "stamp": "wavetime"},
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
    "ERA5": {"hs": "swh", "tp": "pp1d", "te": "mwp", "tz": "mp2", "tm01": "mp1", "wind": "dwi", "stamp": "validtime"},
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
    "MET Norway": {"tz": "tm2", "tm01": "tm1", "to": "thq"},
    "Manly Hydraulics": {"tp": "tp1", "from": "wdirbuoy"},
    "SWAN": {"tp": "rtpeak tpsmoo", "from_loose": "pkdir", "x": "xp", "y": "yp"},
}
PERIOD_ROLES = ("ts", "tp", "te", "tz", "tm01")

# Names that leave open which height or period it is, with the roles that a declaration may give them undisputed.
_ANY_HEIGHT, MEAN_PERIODS = ("hs", "hmax", "other_height"), ("te", "tz", "tm01")
VAGUE_NAMES = {
    **dict.fromkeys(("waveheight", "waveht", "파고", "annualmax", "annualmaximum", "annualmaxima"), _ANY_HEIGHT),
    **dict.fromkeys(("period", "waveperiod", "파주기", "주기"), (*PERIOD_ROLES, "other")),
    **dict.fromkeys(("tm", "tmean", "tav", "tavg"), MEAN_PERIODS),
    **dict.fromkeys(("meanperiod", "meanwaveperiod", "averageperiod", "averagewaveperiod"), MEAN_PERIODS),
    **dict.fromkeys(("평균주기", "평균파주기", "mwp", "seasurfacewavemeanperiod"), MEAN_PERIODS),
}
# Names that are read as Hs, as they are usually meant, though they have another height's name in them.
AMBIGUOUS_HEIGHTS = {"연최대파고": "최대파고"}


@cache
def names_for(role: str) -> tuple[str, ...]:
    """Every provider's, in the table's order."""
    return tuple(name for provider in PROVIDERS.values() for name in provider.get(role, "").split())


ROLE_OF = {name: role for provider in PROVIDERS.values() for role, names in provider.items() for name in names.split()}
KNOWN_NAMES = frozenset(ROLE_OF)


@dataclass(frozen=True)
class FlagScheme:
    """`columns` is a pattern for the bare names of its columns. `dropped` gives each such flag's meaning."""

    name: str
    columns: str
    kept: tuple[str, ...]
    dropped: dict[str, str]


FLAG_COLUMN = r"qc|flag|quality|qartod|품질|플래그|フラグ"
FLAG_SCHEMES = (
    FlagScheme(
        N_("the MEDS"),
        "qflag",
        ("0", "1", "5", "6"),
        {"3": N_("doubtful"), "4": N_("erroneous"), "7": N_("off position")},
    ),
    FlagScheme(
        N_("the Copernicus"),
        "(?:v[a-z]{2}[a-z0-9]{1,2}|slev|value)qc",
        ("0", "1", "2", "5", "7", "8"),
        {"3": N_("probably bad"), "4": N_("bad"), "6": N_("below detection"), "9": N_("missing")},
    ),
    FlagScheme(
        N_("the QARTOD"),
        ".*(?:qcagg|qartod(?:rollup|aggregate|primary|qc|flag)*|flagprimary)",
        ("1", "2"),
        {"3": N_("suspect"), "4": N_("failed"), "9": N_("missing")},
    ),
    FlagScheme(N_("the GESLA"), "used?(?:in[a-z]*)?flag", ("1",), {"0": N_("not for use")}),
)


@dataclass(frozen=True)
class Habits:
    """What holds only in the files of one provider, which have its `mark` in their title or their header.

    `names` give, for a pattern of its bare names, what the table of providers calls such a column. `sense` is that of
    its directions, or "either" where its files do not tell. `letters` are flags that are written behind the values.
    """

    mark: re.Pattern[str]
    names: dict[str, str] = field(default_factory=dict)
    sense: str | None = None
    flags: FlagScheme | None = None
    letters: FlagScheme | None = None


PROVIDER_HABITS = (
    Habits(re.compile(r"\bWVHT\b.*\bSwH\b", re.IGNORECASE), {"swh": "swell"}),  # NDBC's spectral summary
    Habits(re.compile(r"\bWSPD\b", re.IGNORECASE), {"wdir|wd": "winddirection"}),  # NDBC, MEDS and Copernicus
    Habits(re.compile(r"\bT ?P1\b", re.IGNORECASE), {"wdir": "wavedirection"}),  # Manly Hydraulics
    Habits(re.compile(r"NORA3.*\bPdir\b|\bthq\b", re.IGNORECASE | re.DOTALL), sense="to"),
    Habits(  # NORA10
        re.compile(r"\bYEAR\s+M\s+D\s+H\b", re.IGNORECASE),
        {"m": "month", "d": "day", "h": "hour", "d10": "winddirection"},
    ),
    Habits(re.compile(r"SWAN\s+version|\bXp\s+Yp\b|\bPkDir\b", re.IGNORECASE), {"period": "tm01"}, sense="either"),
    Habits(
        re.compile(r"Date/Time\s*\((?:GMT|UTC)\).*\bFlag\b.*\bHs\b", re.IGNORECASE),
        flags=FlagScheme(
            N_("the Channel Coastal"), "flag", ("0",), dict.fromkeys("12345678", N_("failed")) | {"9": N_("missing")}
        ),
    ),
    Habits(
        re.compile(r"\bASLV[A-Z]{2}\d\d\b", re.IGNORECASE),
        {r"aslv\w{4}": "sealevel"},
        letters=FlagScheme(N_("the BODC"), "", ("T",), {"M": N_("improbable"), "N": N_("missing")}),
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
    *(("H1/10 (m)", 6, 2), ("T1/10", 6, 1), ("Hmax (m)", 6, 2), ("Tmax", 6, 1), (N_("wave direction"), 6, 0)),
)
FIXED_LAYOUTS = (
    FixedLayout("NOWPHAS", (*_HOUR, ("minute", 2, 0), *_NOWPHAS), (66.66, 77.77, 88.88)),
    FixedLayout(N_("NOWPHAS, on the hour"), (*_HOUR, *_NOWPHAS), (66.66, 77.77, 88.88)),
)

HDF5 = b"\x89HDF\r\n\x1a\n"
NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", HDF5)
