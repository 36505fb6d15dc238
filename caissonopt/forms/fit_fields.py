"""The fields of reading a wave record, and of fitting a sea area to it. Each is named as its flag is."""

from typing import Any

from caissonopt.forms.field import Field, Group

_FIT = ("fit",)


def _option(name: str, kind: Any = "number", span: int = 2, **more: Any) -> Field:
    return Field(name, name, kind=kind, span=span, **more)


def _chosen(name: str, choices: dict[str, str], blank: str = "Detect") -> Field:
    return _option(name, "choice", choices={"": blank, **choices})


RECORD = Group(
    "Record",
    "reading",
    _FIT,
    [
        Field(
            "records",
            "",
            "Files",
            kind="files",
            hint="CSV, text, xlsx or NetCDF: a series of Hs, annual maxima or storm peaks",
            span=4,
        ),
        _option("station", "choice", hint="Where the files have several"),
        _option("facing", unit="°", hint="From which waves come head-on; 90 is east"),
    ],
)
FIT = Group(
    "Fit",
    "fit",
    _FIT,
    [
        Field("fitted_name", "name", "Name of the new sea area", kind="text", needed=True, span=2),
        _option(
            "method",
            "choice",
            choices={"annual": "Annual maxima", "peaks": "Storm peaks"},
            initial=["annual"],
            hint="A list of storms is always fitted by its peaks",
        ),
        _chosen(
            "distribution",
            {
                "gumbel": "Gumbel",
                "weibull2": "Weibull, 2 parameters",
                "weibull3": "Weibull, 3 parameters",
                "gev": "GEV",
                "exponential": "Exponential, for peaks",
            },
            "The best sound one",
        ),
        _option("years", hint="For a list of storms, or a series of storms alone"),
        Field("fit_beta", "beta", "Compare the families at β", hint="Annual. Blank leaves it out.", span=2),
    ],
    "with the levels left blank, Hs alone is fitted",
)
SAMPLING = Group(
    "Years, peaks and typhoons",
    "fit",
    _FIT,
    [
        _option("min_coverage", usual="0.8"),
        _option("year_start", "whole", usual="1"),
        _option("threshold", unit="m", hint="For storm peaks"),
        _option("separation", unit="h", usual="48"),
        _option("season", "text", hint="As 7-10"),
        _chosen("estimator", {"mle": "Maximum likelihood", "lmoments": "Method of L-moments"}, "The best sound one"),
        _option("storm_dates", "words", hint="As 2003-09-12 2012-08-27/2012-08-29", span=4),
    ],
    folded=True,
)
COLUMNS = Group(
    "If the record is misread",
    "reading",
    _FIT,
    [
        *(_option(f"{name}_column", "text") for name in ("time", "hs", "period", "direction", "flag")),
        _option("good_flags", "words"),
        _chosen("period_type", {"ts": "Ts", "tp": "Tp", "te": "Te", "tz": "Tz", "tm01": "Tm01"}),
        _chosen(
            "direction_type",
            {"from": "Where waves come from", "to": "Where waves go", "cartesian": "Cartesian, as SWAN's"},
        ),
        _chosen("unit", {unit: unit for unit in ("m", "cm", "mm", "ft")}),
        _chosen("date_order", {"ymd": "Year, month, day", "dmy": "Day, month, year", "mdy": "Month, day, year"}),
        _option("missing", "numbers"),
        _option("not_missing", "numbers", hint="That look like gap markers"),
        _option("at", "numbers", hint="Latitude and longitude"),
        _option("sheet", "text"),
        _option("drop_spikes", "flag", span=4),
        _option("keep_out_of_range", "flag", span=4),
    ],
    "columns go by their header, or by their number from 1",
    folded=True,
)
