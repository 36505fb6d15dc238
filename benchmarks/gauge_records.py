"""Fitting the tide and the surge to long gauge records."""

from collections.abc import Iterator
from pathlib import Path

from gauges import invented_gauge
from measuring import table, timed_row


def _rows(folder: Path) -> Iterator[list[str]]:
    for years, step in ((30, 60), (10, 10), (10, 1)):
        path = folder / "gauge.csv"
        path.write_bytes(invented_gauge(years, step=step).files()[0][1])
        name = f"`fit-tide`, {years} years every {step} min, {path.stat().st_size / 1e6:.0f} MB"
        yield timed_row(name, "fit-tide", path)


def gauges(folder: Path) -> None:
    """Whole commands."""
    table("Command | Time | Memory", _rows(folder))
