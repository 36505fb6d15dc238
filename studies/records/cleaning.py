"""From a file's columns as they stand to its valid values in metres, with their periods and directions."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from optimizer.gaussian import Array
from studies.errors import InputError, shown
from studies.inputs.headings import TS_PER_PERIOD as TS_PER_PERIOD
from studies.records.contents import are_listed, described_as
from studies.records.directions import against_wind
from studies.records.headers import VALUE_ROLES
from studies.records.losses import Loss, loss_of
from studies.records.names import METRES_PER_UNIT, bare, unit_of
from studies.records.options import ReadOptions
from studies.records.places import listed
from studies.records.providers import names_for
from studies.records.quality import flagged, flags_of, passing
from studies.records.series import Mask, Record, Series
from studies.records.values import HIGHEST_HS, HIGHEST_LEVEL, Nines, assumed_unit, sift_markers, without_markers
from studies.records.years import time_as_given
from studies.text.language import N_, joined
from studies.text.remarks import Remark, remark

_SHORT_NAME = 8  # letters; a longer one may lead a whole description


def keep_the_quantity(series: Series, quantity: str) -> None:
    """Where one column holds the values of several parameters, keep the rows of the surest name."""
    if series.columns.parameter is None:
        return
    labels = series.labels[series.columns.parameter]
    present = {*map(bare, labels.among())}
    for names in map(names_for, VALUE_ROLES[quantity]):
        found = [own for own in present if any(own == n or (len(n) > _SHORT_NAME and own.startswith(n)) for n in names)]
        if len(found) == 1:
            rows = np.isin(labels.codes, [code for code, text in enumerate(labels.texts) if bare(text) in found])
            if others := int((~rows).sum()):
                chosen = labels.among(rows)[0]
                series.remarks.append(remark("parameter_chosen", file=series.source, parameter=chosen, count=others))
            series.drop(~rows, "other_parameter")
            return
    if len(present) > 1:
        parameters = listed([*map(shown, labels.among())])
        raise InputError(
            "{source}: its values are of {parameters}; give the rows of one as a file of their own",
            source=series.source,
            parameters=parameters,
        )
    series.remarks.append(remark("parameter_unknown", file=series.source, parameter=listed(labels.among())))


def _stated_unit(series: Series) -> str | None:
    if series.unit or series.columns.unit is None:
        return series.unit
    units = {unit for text in series.labels[series.columns.unit].among() if (unit := unit_of(text))}
    if len(units) > 1:
        raise InputError(
            "{source}: its rows are in {names}; give each as its own file",
            source=series.source,
            names=joined(N_(" and "), sorted(units)),
        )
    return next(iter(units), None)


def _best_period(series: Series, valid: Mask, options: ReadOptions) -> tuple[int | None, Array]:
    """The first of Ts, Tp, Te, Tz and Tm01 that is about as complete as any, as Ts."""
    candidates = {}
    for index, kind in series.columns.periods.items():
        periods = series.numbers[index]
        usable = (periods > 0.5) & (periods <= 30) & ~np.isin(periods, options.missing) & ~flagged(series, index)
        candidates[index] = np.where(usable, periods * TS_PER_PERIOD[kind], np.nan)
    counts = {index: np.count_nonzero(np.isfinite(periods) & valid) for index, periods in candidates.items()}
    chosen = next((index for index, count in counts.items() if count and count >= 0.9 * max(counts.values())), None)
    return chosen, np.full(valid.size, np.nan) if chosen is None else candidates[chosen]


def _directions(series: Series, index: int | None, sense: str, options: ReadOptions) -> Array:
    """From which the waves, or the winds, of a column come: clockwise from north, in 0 to 360."""
    if index is None:
        return np.full(series.minutes.size, np.nan)
    given = series.numbers[index]
    given = np.degrees(given) if "rad)" in series.columns.header[index].lower().replace("]", ")") else given
    lowest = -180 if np.nanmax(given, initial=0, where=given < 900) <= 180 else 0
    usable = (given >= lowest) & (given <= 360) & ~np.isin(given, [*options.missing, -99, -99.9, -99.99, -9.99])
    usable &= ~flagged(series, index)
    if sense == "cartesian":  # where they go, anticlockwise from east
        given = 270 - given
    elif sense == "to":
        given = given + 180
    return np.mod(given, 360, out=np.full_like(given, np.nan), where=usable)


def _highest(series: Series, unit: str, options: ReadOptions) -> Array:
    if (index := series.columns.hmax) is None:
        return np.full(series.minutes.size, np.nan)
    metres = METRES_PER_UNIT[options.unit or unit_of(series.columns.header[index]) or unit]
    highest = without_markers(series.numbers[index], 2 * HIGHEST_HS / metres, [*options.missing, *series.gaps])
    return np.where(highest > 0, np.round(highest * metres, 9), np.nan)


def _on_the_nines(series: Series, doubted: list[Nines], metres: float, kept: Array) -> Iterator[Remark]:
    """Only a marker that is among the larger values can matter to the extremes."""
    large = 0.5 * float(kept.max(initial=0))
    for nines in (nines for nines in doubted if nines.marker * metres > large):
        for code, rows in (("nines_dropped", nines.gaps), ("nines_kept", nines.measured)):
            if rows.size:
                time = time_as_given(int(series.minutes[rows].min()), series.timing)
                yield remark(code, file=series.source, marker=nines.marker, count=rows.size, time=time)


def _valid_rows(
    series: Series, values: Array, doubted: list[Nines], metres: float, quantity: str, options: ReadOptions
) -> tuple[Mask, list[Loss]]:
    """The rows with a value that nothing speaks against, and the account of the others."""
    valid = np.isfinite(values)
    nines = np.concatenate([np.zeros(0), *(np.full(each.gaps.size, each.marker * metres) for each in doubted)])
    losses = loss_of("gap", values[~valid][nines.size :]) + loss_of("nines", nines)
    if quantity == "hs":
        losses += loss_of("not_positive", values[values <= 0])
        valid = values > 0
    if series.out_of_range is not None:
        outside = valid & series.labels[series.out_of_range].codes.astype(bool)
        losses += loss_of("out_of_range", values[outside])
        valid &= ~outside
    passed = passing(series, values, valid, options)
    return passed, losses + loss_of("flagged", values[valid & ~passed])


def _of_possible_values(loss: Loss, metres: float, highest: float) -> Loss:
    """In metres, and without the gap markers."""
    values = np.round(loss.values * metres, 9)
    return replace(loss, values=values[np.abs(values) <= highest])


def cleaned(series: Series, quantity: str, options: ReadOptions) -> Record:
    """In the file's order."""
    columns, header, raw = series.columns, series.columns.header, series.numbers[series.columns.value]
    stated = _stated_unit(series)
    unit = stated or assumed_unit(
        raw, quantity, series.source, are_extremes=series.timing != "times" or are_listed(series.minutes)
    )
    metres, highest = METRES_PER_UNIT[unit], HIGHEST_HS if quantity == "hs" else HIGHEST_LEVEL
    values, doubted = sift_markers(raw, highest / metres, [*options.missing, *series.gaps], options.not_missing or ())
    values = np.round(values * metres, 9)
    valid, losses = _valid_rows(series, values, doubted, metres, quantity, options)
    series.remarks += [*columns.remarks, *_on_the_nines(series, doubted, metres, values[valid])]
    period, periods = _best_period(series, valid, options)
    kind = None if period is None else columns.periods[period]
    if period is not None and kind and period in columns.disputed_periods:
        series.remarks.append(remark("period_disputed", column=repr(header[period]), kind=kind.capitalize()))
    directions = _directions(series, columns.direction, columns.direction_type, options)
    has_directions = np.isfinite(directions[valid]).any()
    summary = {
        "file": series.source,
        "rows": int(raw.size),
        "valid": int(valid.sum()),
        "largest_m": float(values[valid].max()) if valid.any() else None,
        "time_column": " ".join(header[index] for index in columns.time),
        "column": header[columns.value],
        "unit": unit if stated else N_("m (assumed)"),
        "period_column": None if period is None else header[period],
        "period_conversion": kind
        and (N_("taken as Ts") if kind == "ts" else f"Ts = {TS_PER_PERIOD[kind]} {kind.capitalize()}"),
        "direction_column": header[columns.direction] if columns.direction is not None and has_directions else None,
        "flag_column": ", ".join(header[flag] for flag in flags_of(series, columns.value)) or None,
        "direction_type": columns.direction_type if has_directions else None,
    }
    record = Record(series.minutes, values, periods, [summary], [], series.remarks, directions)
    record.highest, record.are_day_peaks = _highest(series, unit, options), columns.is_day_peak
    record.losses = [_of_possible_values(loss, metres, highest) for loss in series.losses]
    record.losses += [_of_possible_values(loss, 1.0, highest) for loss in losses]
    record.timing, record.described_as, record.title = series.timing, described_as(series), series.title
    if columns.wind is not None:
        winds = _directions(series, columns.wind, columns.wind_type, options)
        winds[~valid] = np.nan
        record.against_wind = [against_wind(record, winds, columns)]
    if not valid.all():
        record.keep(valid)
    return record
