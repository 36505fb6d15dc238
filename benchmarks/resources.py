"""Time and memory of whole commands."""

import statistics
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import caissonopt
from measuring import command, table, timed, timed_row
from studies.inputs.toml_writer import to_toml
from studies.seas.site import Site
from studies.structures.caisson.storms import repeated_storm

_TIME_SHEETS = """
import sys, time
import caissonopt
from caissonopt import api, export

def timed_sheets(*arguments, write=export._write_first_sheets):
    start = time.perf_counter()
    write(*arguments)
    print(time.perf_counter() - start, min(len(result.rows), 4))

export._write_first_sheets = timed_sheets
result = caissonopt.load_result(sys.argv[1] + "/results.json")
result.write(sys.argv[1], api.open_cache(True))
"""


def _saved(folder: Path, text: str) -> Path:
    path = folder / f"{len(list(folder.iterdir()))}.toml"
    path.write_text(text, encoding="utf-8")
    return path


def commands(folder: Path) -> None:
    """With start-up, and with no cache."""

    def rows() -> Iterator[list[str]]:
        yield timed_row("`--help`", "--help", repeats=5)
        for sea in ("busan", "jeju"):
            yield timed_row(
                f"`optimize --sea {sea} --beta 3.5`", "optimize", "--sea", sea, "--beta", 3.5, "--no-cache", repeats=5
            )
        for name in ("armour", "armour-design", "crest", "guideline", "kim-widths"):
            yield timed_row(f"example `{name}`", "run", _saved(folder, caissonopt.example(name)), "--no-cache")

    table("Command | Time | Memory", rows())


def scaling(folder: Path) -> None:
    """Ten times the samples."""
    study = {"kind": "optimize", "seas": ["busan"], "targets": {"beta": 3.5, "first_passage": []}}
    rows = (
        timed_row(
            f"one optimum, `effort = {effort}`",
            "run",
            _saved(folder, to_toml(study | {"effort": effort})),
            "--no-cache",
            repeats=3,
        )
        for effort in (1, 10)
    )
    table("Command | Time | Memory", rows)


def sweep_file(folder: Path, cases: int) -> Path:
    """Optimizations with the default constraints, half at Busan and half at Jeju."""
    ranges = {"targets.beta": [2, 4], "water.level_sd": [0.1, 2], "foundation.bearing_capacity": [450e3, 700e3]}
    base = {"kind": "optimize", "seas": ["busan", "jeju"]}
    return _saved(folder, to_toml({"kind": "sweep", "samples": cases // 2, "sobol": ranges, "base": base}))


def sweeps(folder: Path) -> None:
    """Each is run with a cold cache."""

    def row(cases: int, jobs: int) -> list[str]:
        flags = "--json", "--jobs", jobs, "--cache", folder / f"cache-{cases}-{jobs}"
        return timed_row(f"{cases:,} optimizations, `--jobs {jobs}`", "run", sweep_file(folder, cases), *flags)

    table("Command | Time | Memory", (row(*case) for case in ((100, 1), (100, 2), (1000, 2))))


def sliding(folder: Path) -> None:
    """10,000 storms of 1,000 waves, at the published widths for 0.1 m a storm."""

    def row(sea: str, width: float) -> list[object]:
        site = Site(caissonopt.load_sea(sea))
        seconds, (_, waves) = timed(
            lambda: repeated_storm(site, site.storm, 10_000, np.random.default_rng(1)).distances(width, 2100)
        )
        return [sea, f"{waves:,}", f"{seconds:.3f} s"]

    table("Sea | Waves that slide | Time", [row("kim-12", 17.5), row("kim-20", 21.0)])


def sheets(folder: Path) -> None:
    """What a row's three files add to --out. Medians of five new processes, so that imports count."""

    def row(name: str) -> list[str]:
        study, out = _saved(folder, caissonopt.example(name)), folder / name
        command("run", study, "--out", out)
        runs = (subprocess.check_output([sys.executable, "-c", _TIME_SHEETS, out], text=True) for _ in range(5))
        seconds, rows = zip(*(map(float, printed.split()) for printed in runs), strict=True)
        return [f"example `{name}`", f"{rows[0]:.0f}", f"{statistics.median(seconds):.2f} s"]

    table("Study | Rows with sheets | Added to `--out`", map(row, ("own-site", "build", "mound", "optimize")))
