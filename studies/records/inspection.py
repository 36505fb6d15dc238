"""`inspect`: what the reader sees in a record of any length."""

from collections.abc import Iterable
from typing import Literal

import numpy as np
from pydantic import Field

from studies.answers.rows import Document, ResultRow
from studies.inputs.schema import refusal
from studies.parts import Part
from studies.records.contents import LISTS
from studies.records.coverage import minutes_stood_for, sampling_remarks
from studies.records.directions import meet_wall
from studies.records.failing import showing_cautions
from studies.records.options import WaveOptions
from studies.records.reader import RecordSource, read_record, reading_fields, reading_notes
from studies.records.rows import Reading
from studies.records.series import Record
from studies.running.study import Outcome, Row
from studies.text import methods
from studies.text.language import N_

_MOST_POINTS = 1500
_OF_WAVES = ("facing", "hs_column", "period_column", "period_type", "direction_column", "direction_type")


class InspectOptions(WaveOptions):
    tide: bool = Field(False, description="whether it is a gauge's water level, and not Hs")


class Seen(Part):
    rows: int
    kept: int
    first: str | None = None
    last: str | None = None
    largest_m: float | None = None
    largest_at: str | None = None
    largest_ts_s: float | None = Field(None, description="the period of the largest, as Ts")
    coverage: float | None = Field(None, description="the share of the time from the first to the last")


class InspectRow(ResultRow, Reading, Seen):
    """With a wall's bearing, the largest is that of the waves which reach it."""


class Trace(Part):
    """The record in equal stretches of time, or value by value if it is short. A gap has no values."""

    minutes: list[int] = Field(description="since 1970")
    lowest: list[float | None]
    highest: list[float | None]


class InspectResult(Document):
    heading = N_("What was read from a record")
    methods = (methods.RECORD,)

    kind: Literal["inspect"]
    study: InspectOptions
    results: list[InspectRow]
    details: list[Trace]


def _trace(record: Record) -> Trace:
    minutes, values = record.minutes, record.values
    if minutes.size <= _MOST_POINTS:
        return Trace(minutes=minutes.tolist(), lowest=values.tolist(), highest=values.tolist())
    edges = np.linspace(minutes[0], minutes[-1] + 1, _MOST_POINTS + 1)
    stretches = np.split(values, np.searchsorted(minutes, edges[1:-1]))
    return Trace(
        minutes=((edges[:-1] + edges[1:]) // 2).astype(int).tolist(),
        lowest=[float(each.min()) if each.size else None for each in stretches],
        highest=[float(each.max()) if each.size else None for each in stretches],
    )


def _extent(record: Record) -> Row:
    if not record.values.size:
        return dict.fromkeys(Seen.model_fields.keys() - {"rows", "kept"})
    peak, stood_for = int(record.values.argmax()), minutes_stood_for(record.minutes)
    span = record.minutes[-1] - record.minutes[0] + stood_for[-1]
    return {
        "first": record.time_of(0),
        "last": record.time_of(-1),
        "largest_m": record.values[peak],
        "largest_at": record.time_of(peak),
        "largest_ts_s": round(record.periods[peak], 4) if np.isfinite(record.periods[peak]) else None,
        "coverage": stood_for.sum() / span if span and record.holds not in LISTS else None,
    }


def inspect_record(files: Iterable[RecordSource], options: InspectOptions) -> Outcome:
    """One row."""
    unused = [name for name in (_OF_WAVES if options.tide else ("level_column",)) if getattr(options, name) is not None]
    if unused:
        raise refusal(
            [(name, N_("goes without --tide") if options.tide else N_("goes with --tide")) for name in unused]
        )
    record = read_record(files, "level" if options.tide else "hs", options, empty=True)
    with showing_cautions(record.remarks):
        rose = [] if options.tide else meet_wall(record, options.facing).rose
    row = InspectRow(rows=record.rows, kept=record.values.size, rose=rose, **_extent(record), **reading_fields(record))
    remarks = [*record.remarks, *reading_notes(record), *(() if options.tide else sampling_remarks(record))]
    return Outcome([row.closed(remarks)], details=[_trace(record)])
