"""Reading and fitting long records, and how often a sound fit is doubted."""

import resource
import subprocess
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from netCDF4 import Dataset
from scipy import stats

import caissonopt
from measuring import table, timed, timed_row
from support import COMMAND, SECTION, record_text, synthetic_record

_SECTION = ("--depth", "20", "--base-depth", "18", "--freeboard", "5")
_SIDE = 27  # points; two packed variables over 40 hourly years make 1 GB


def _hourly(years: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    return synthetic_record(stats.gumbel_r(5, 0.6).rvs(years, 1), 1, 1900)


def _grid(path: Path, form: str) -> Path:
    """Packed, as ERA5 comes. NetCDF-4 is in chunks of a month and of nine points each way."""
    times, heights, periods = _hourly(40)
    with Dataset(path, "w", format=form) as file:
        axes = {
            "time": times.astype(int),
            "latitude": 40 - np.arange(_SIDE) / 2,
            "longitude": 120 + np.arange(_SIDE) / 2,
        }
        for name, values in axes.items():
            file.createDimension(name, values.size)
            file.createVariable(name, "f8", (name,))[:] = values
        file["time"].units = "hours since 1970-01-01"
        for name in ("swh", "pp1d"):
            chunks = {"chunksizes": (744, 9, 9)} if form == "NETCDF4" else {}
            file.createVariable(name, "i2", tuple(axes), **chunks).scale_factor = 0.001
        for name, values in (("swh", heights), ("pp1d", periods)):
            for start in range(0, times.size, 7440):
                file[name][start : start + 7440] = values[start : start + 7440, None, None] * np.ones((_SIDE, _SIDE))
    return path


def _under_a_cap(path: Path) -> str:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (700 * 10**6,) * 2)

    seconds, ran = timed(subprocess.run, [*COMMAND, "fit", path, *_SECTION], preexec_fn=cap, capture_output=True)
    return f"{seconds:.2f} s" if ran.returncode == 0 else f"failed: {ran.stderr[-200:]!r}"


def _rows(folder: Path) -> Iterator[list[str]]:
    text = folder / "record.csv"
    for years in (40, 400):
        text.write_text(record_text(*_hourly(years)))
        yield timed_row(f"`fit`, {years} hourly years of text", "fit", text, *_SECTION, repeats=5 if years == 40 else 1)
    for form in ("NETCDF3_64BIT_OFFSET", "NETCDF4"):
        path = _grid(folder / "grid.nc", form)
        name = f"`fit`, 40 hourly years at one point of a {form} grid of {path.stat().st_size / 1e9:.2f} GB"
        yield timed_row(name, "fit", path, "--at", 35, 129, *_SECTION, repeats=5)
    text.write_text(record_text(*_hourly(12)))
    yield [f"`fit`, {text.stat().st_size / 1e6:.1f} MB under a cap of 700 MB on address space", _under_a_cap(text), ""]
    text.write_bytes(b"time,Hs\n" + b"2020-01-01 00:00,1.25\n" * 10_100_000)
    seconds, ran = timed(subprocess.run, [*COMMAND, "fit", text, *_SECTION], capture_output=True)
    assert b"more than the limit" in ran.stderr
    yield ["`fit`, refusing 10.1 million rows", f"{seconds:.2f} s", ""]


def records(folder: Path) -> None:
    """Whole commands; medians of five for 40 years."""
    table("Command | Time | Memory", _rows(folder))


def doubts(folder: Path) -> None:
    """Records whose storms have exponential peaks, so that their annual maxima are truly Gumbel."""

    def row(years: int, count: int = 100) -> list[str]:
        found: Counter[tuple[str, str]] = Counter()
        days = np.arange("2000", str(2000 + years), dtype="datetime64[D]").astype("datetime64[h]")
        for rng in map(np.random.default_rng, range(count)):
            storms = (np.arange(days.size) % 5 == 0) & (rng.random(days.size) < 0.15)
            heights = np.where(storms, 3 + rng.exponential(0.8, days.size), 1.0)
            content = record_text(days, heights, 4 * heights**0.6).encode()
            remarks = caissonopt.fit([("r.csv", content)], section=SECTION, cache=False).rows[0]["remarks"]
            found.update((each["code"], each["level"]) for each in remarks)
        codes = ("fits_disagree", "methods_disagree", "largest_above_fit")
        return [
            str(years),
            *(f"{found[key] / count:.0%}" for key in ((codes[0], "stop"), *((c, "caution") for c in codes))),
        ]

    table("Years | Stop | Families differ | Storm peaks differ | Largest is unlikely", map(row, (10, 20, 40)))
