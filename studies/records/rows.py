"""The typed parts of a result that tell what was read."""

from studies.parts import Part


class FileRead(Part):
    file: str
    rows: int
    valid: int
    largest_m: float | None
    time_column: str
    column: str
    unit: str
    period_column: str | None
    period_conversion: str | None


class Spike(Part):
    time: str
    value_m: float
    dropped: bool


class Reading(Part):
    files: list[FileRead]
    spikes: list[Spike]
