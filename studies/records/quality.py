"""Honouring a record's quality flags."""

import re

import numpy as np

from optimizer.gaussian import Array
from studies.errors import InputError, shown
from studies.records.names import bare
from studies.records.options import ReadOptions
from studies.records.places import listed
from studies.records.providers import FLAG_SCHEMES, FlagScheme
from studies.records.series import Mask, Series
from studies.running.study import Row
from studies.text.language import N_
from studies.text.remarks import remark
from studies.text.remarks.message import Level


def _scheme(series: Series, flag: int) -> FlagScheme | None:
    name = bare(series.columns.header[flag])
    known = (each for each in (*series.columns.schemes, *FLAG_SCHEMES) if re.fullmatch(each.columns, name))
    return series.schemes.get(flag) or next(known, None)


def flags_of(series: Series, column: int) -> list[int]:
    """The flags that judge a column. Beside one that is understood, the others only give its details."""
    flags = [flag for flag, judged in series.columns.flags.items() if judged == column]
    return [flag for flag in flags if _scheme(series, flag)] or flags


def _users_scheme(series: Series, good: list[str]) -> dict[int, FlagScheme]:
    flags = flags_of(series, series.columns.value)
    if len(flags) > 1:
        names = listed([shown(series.columns.header[flag]) for flag in flags])
        raise InputError(
            "{source}: --good-flags could be for any of {names}; choose with --flag-column",
            source=series.source,
            names=names,
        )
    kept = {text.casefold() for text in good} | {""}
    others = {flag: [text for text in series.labels[flag].texts if text.casefold() not in kept] for flag in flags}
    return {
        flag: FlagScheme("your", "", tuple(series.labels[flag].texts), dict.fromkeys(texts, N_("not good")))
        for flag, texts in others.items()
    }


def flagged(series: Series, column: int) -> Mask:
    """The rows where a scheme that is understood rejects this column."""
    rows = np.zeros(series.minutes.size, dtype=bool)
    for flag in flags_of(series, column):
        if scheme := _scheme(series, flag):
            rows |= series.labels[flag].where(scheme.dropped.__contains__)
    return rows


def passing(series: Series, values: Array, valid: Mask, options: ReadOptions) -> Mask:
    """The valid rows that their flags let through. The series is told what went, and what was not understood."""
    own = _users_scheme(series, options.good_flags) if options.good_flags else {}
    for flag in flags_of(series, series.columns.value):
        labels, scheme = series.labels[flag], own.get(flag) or _scheme(series, flag)
        where: Row = {"file": series.source, "column": repr(series.columns.header[flag])}
        seen = sorted(labels.among(valid))
        if strange := [text for text in seen if not scheme or text not in (*scheme.kept, *scheme.dropped)]:
            tells_rows_apart = not labels.where(strange[0].__eq__)[valid].all()
            level: Level = "caution" if tells_rows_apart or scheme else "note"
            series.remarks.append(remark("flags_unknown", level, flags=listed(strange), **where))
        if scheme and (dropped := valid & labels.where(scheme.dropped.__contains__)).any():
            meanings = listed([f"{text} (" + scheme.dropped[text] + ")" for text in sorted(labels.among(dropped))])
            facts: Row = {"count": int(dropped.sum()), "largest": float(values[dropped].max()), "flags": meanings}
            series.remarks.append(remark("values_flagged", scheme=scheme.name, **where, **facts))
            valid = valid & ~dropped
    return valid
