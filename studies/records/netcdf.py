"""One point's series from a NetCDF file, by its variables' names or their CF standard names."""

import contextlib
import datetime
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.errors import InputError, from_source, shown
from studies.inputs.files import read_bytes
from studies.inputs.senses import sense_in_prose
from studies.records.headers import Columns, Header
from studies.records.names import bare, unit_of
from studies.records.netcdf_points import attribute, choose_point, values_at
from studies.records.netcdf_values import floats, outside_valid_range
from studies.records.options import ReadOptions
from studies.records.providers import FlagScheme
from studies.records.series import MAX_ROWS, Labels, Series
from studies.records.tables import MAX_RECORD_BYTES
from studies.records.times import MINUTES_PER_DAY
from studies.text.language import N_

_REAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")
_REJECTING = r"bad|fail|erron|missing|suspect|question|doubt|invalid|wrong"
_TITLE_ATTRIBUTES = ("title", "summary", "comment", "description")
_FARTHEST_MINUTES = 530 * 365 * MINUTES_PER_DAY  # from 1970


@contextlib.contextmanager
def _opened(content: bytes | Path, source: str) -> Iterator[Any]:
    try:
        from netCDF4 import Dataset
    except ImportError:
        raise InputError(
            '{source}: a NetCDF file; to read it, pip install "caissonopt[netcdf]"', source=source
        ) from None
    try:
        try:
            dataset = Dataset(content.resolve()) if isinstance(content, Path) else Dataset("record", memory=content)
        except (OSError, UnicodeError):  # the library cannot open every name, such as a Korean one on Windows
            if isinstance(content, bytes) or str(content.resolve()).isascii():
                raise
            dataset = Dataset("record", memory=read_bytes(content, MAX_RECORD_BYTES))
        with dataset:
            yield dataset
    except InputError as error:
        raise from_source(source, error) from None
    except (OSError, RuntimeError, ValueError, TypeError, IndexError, KeyError, AttributeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            "{source}: a NetCDF or HDF5 file that is damaged or not understood ({reason})", source=source, reason=reason
        ) from None


def _declarations(variable: Any) -> tuple[str, ...]:
    """Its standard name, and then its long name. A direction's comment or unit may tell its sense too."""
    said = (attribute(variable, "standard_name"), attribute(variable, "long_name"))
    further = (attribute(variable, name)[:300] for name in ("comment", "description", "convention", "units"))
    could_be_an_angle = (attribute(variable, "units").lower() or "deg").startswith(("deg", "rad"))
    return (*said, *filter(sense_in_prose, further)) if could_be_an_angle else said


def _time_variable(variables: list[Any], value: Any, wanted: str | None) -> Any:
    times = [v for v in variables if " since " in attribute(v, "units") and v.ndim == 1]
    times = [v for v in times if v.dimensions[0] in value.dimensions and wanted in (None, v.name)]
    if not times:
        raise InputError("{name} has no time in CF's form, such as hours since 1970-01-01", name=shown(value.name))
    return max(times, key=lambda v: (bare(v.name) == "validtime", v.name == v.dimensions[0], v.size))


def _minutes(time: Any) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
    """Since 1970, and which of them are known."""
    from netCDF4 import date2num

    units, calendar = attribute(time, "units"), attribute(time, "calendar").lower() or "standard"
    if calendar not in _REAL_CALENDARS:
        raise InputError(
            "its calendar is {calendar}, a model's; export the series as CSV with real dates", calendar=shown(calendar)
        )
    if time.size > MAX_ROWS:
        raise InputError("more than the limit of {max_rows:,} rows", max_rows=MAX_ROWS)
    if re.search(r"since +0+-", units):  # only this calendar has a year 0
        calendar = "proleptic_gregorian"
    try:
        epoch, day_after = (float(date2num(datetime.datetime(1970, 1, day), units, calendar)) for day in (1, 2))
    except (ValueError, TypeError, OverflowError):
        raise InputError(
            "its time unit {units} is not understood; write it as hours since 1970-01-01, or export the series "
            "as CSV with real dates",
            units=shown(units),
        ) from None
    minutes = (floats(time[:]) - epoch) * (MINUTES_PER_DAY / (day_after - epoch))
    known = np.abs(minutes) < _FARTHEST_MINUTES
    if known.size and not known.any():
        raise InputError(
            "by its time unit {units}, none of its times is within five centuries of today; correct the unit, "
            "or export the series as CSV with real dates",
            units=shown(units),
        )
    return np.round(np.where(known, minutes, 0)).astype(np.int64), known


def _scheme(flag: Any) -> FlagScheme | None:
    """From the meanings that the variable spells out."""
    meanings, values = attribute(flag, "flag_meanings").lower().split(), getattr(flag, "flag_values", ())
    codes = re.findall(r"-?\d+", values) if isinstance(values, str) else [f"{code:g}" for code in np.ravel(values)]
    named = dict(zip(codes, meanings, strict=True)) if len(codes) == len(meanings) else {}
    dropped = {code: meaning.replace("_", " ") for code, meaning in named.items() if re.search(_REJECTING, meaning)}
    return FlagScheme(N_("the file's"), "", tuple(named), dropped) if dropped else None


def _flag_labels(codes: Array) -> Labels:
    distinct, places = np.unique(codes, return_inverse=True)
    return Labels(places, ["" if np.isnan(code) else f"{code:g}" for code in distinct])


def _columns(dataset: Any, quantity: str, options: ReadOptions) -> tuple[Columns, list[Any]]:
    """The columns among the variables that run beside the value, which are also given."""
    variables, title = [*dataset.variables.values()], [attribute(dataset, name) for name in _TITLE_ATTRIBUTES]

    def header(among: list[Any]) -> Header:
        names = [variable.name for variable in among]
        return Header(names, quantity, options, title, [*map(_declarations, among[:1000])])

    values = header(variables).values()
    if not values:
        header(variables).refuse_other_quantities()
        what = N_("significant wave height") if quantity == "hs" else N_("water level")
        names = shown([variable.name for variable in variables])
        raise InputError(
            "no {what} among its variables {names}; name it with --{quantity}-column",
            what=what,
            names=names,
            quantity=quantity,
        )
    value = variables[values[0]]
    time = _time_variable(variables, value, options.time_column)
    beside = [v for v in variables if time.dimensions[0] in v.dimensions and {*v.dimensions} <= {*value.dimensions}]
    beside = [v for v in beside if np.dtype(v.dtype).kind in "iuf"]
    if value not in beside:
        raise InputError(
            "{name} does not hold numbers; name another with --{quantity}-column",
            name=shown(value.name),
            quantity=quantity,
        )
    columns = header(beside).columns([beside.index(time)])
    declared = attribute(value, "ancillary_variables").split()
    flags = {i: columns.value for i, v in enumerate(beside) if v.name in declared and hasattr(v, "flag_values")}
    flags = columns.flags | ({} if options.flag_column else flags)
    return replace(columns, flags=flags, position=[], stations=[], model_point=[], unit=None, parameter=None), beside


def read_netcdf(content: bytes | Path, source: str, quantity: str, options: ReadOptions) -> Series:
    """Packed values are unpacked, and fill values are gaps. A value outside its valid range is marked as such."""
    with _opened(content, source) as dataset:
        columns, beside = _columns(dataset, quantity, options)
        value, time = beside[columns.value], beside[columns.time[0]]
        (minutes, known), point = _minutes(time), choose_point(dataset, value, time, options)
        aside = [index for index in (columns.hmax, columns.direction, columns.wind) if index is not None]
        heights, levels = values_at(value, point)
        point.refuse_land(value, heights)
        numbers = {index: values_at(beside[index], point, levels)[0] for index in (*columns.periods, *aside)}
        for index, column in numbers.items():
            if not options.keep_out_of_range:
                column[outside_valid_range(beside[index], column)] = np.nan
            if attribute(beside[index], "units").startswith("rad"):
                numbers[index] = np.degrees(column)
        numbers[columns.value], outside = heights, outside_valid_range(value, heights)
        labels = {flag: _flag_labels(values_at(beside[flag], point, levels)[0]) for flag in columns.flags}
        schemes = {flag: scheme for flag in columns.flags if (scheme := _scheme(beside[flag]))}
        unit = options.unit or unit_of(attribute(value, "units"))
    series = Series(
        source, columns, minutes, numbers, labels, unit, schemes=schemes, unread_stations=point.all_stations
    )
    if point.positions is not None:
        series.set_positions(point.positions)
    if point.stations is not None:
        series.set_stations([point.stations])
    if outside.any() and not options.keep_out_of_range:
        series.out_of_range = series.add_column("valid_range", Labels(outside.astype(np.int8), ["", "outside"]))
    series.drop(~known, "untimed")
    return series
