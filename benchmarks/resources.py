"""Time and memory of whole commands."""

import os
import re
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import caissonopt
from measuring import command, table, timed, timed_row
from studies.inputs.toml_writer import to_toml
from studies.seas.site import Site
from studies.structures.caisson.storms import repeated_storm
from support import COMMAND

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


_TIME_AGAIN = """
import sys, time
from caissonopt.cli import app

for cache in ("first", "second"):
    start = time.perf_counter()
    app([*sys.argv[2:], "--cache", f"{sys.argv[1]}/{cache}"], standalone_mode=False)
print(time.perf_counter() - start)
"""
_FIRST_COMMANDS = {
    "Busan": "optimize --sea busan --beta 3.5",
    "The README's first": "optimize --hs 6.5 --ts 13 --cov 0.15 --seabed -17 --base -13.5 --berm -11.9 --crest 7 "
    "--high-water 1.9 --beta 3.5",
}
_IMPORTED = {
    "caissonopt": ("caissonopt", "studies", "optimizer", "surrogates", "limitstates"),
    "SciPy": ("scipy",),
    "numpy": ("numpy",),
    "pydantic": ("pydantic", "pydantic_core", "annotated_types", "typing_inspection"),
    "typer and rich": ("typer", "click", "rich"),
}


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


def _stages(arguments: list[str], folder: Path) -> dict[str, float]:
    """The seconds of one command, by where they go. Compiled files are kept, as an installation has them."""
    own = Path(tempfile.mkdtemp(dir=folder))
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "compiled")}

    def run(*words: object) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([*map(str, words)], env=environment, capture_output=True, encoding="utf-8", check=True)

    whole, _ = timed(run, *COMMAND, *arguments, "--cache", own / "whole")
    work = float(run(sys.executable, "-c", _TIME_AGAIN, own, *arguments).stdout.split()[-1])
    listing = run(sys.executable, "-X", "importtime", *COMMAND[1:], *arguments, "--cache", own / "listed").stderr
    imports = Counter[str]()
    for microseconds, package in re.findall(r"^import time: +(\d+) \| +\d+ \| +(\w+)", listing, re.MULTILINE):
        group = next((name for name, packages in _IMPORTED.items() if package in packages), "all else")
        imports[group] += int(microseconds)
    return {
        "The whole command": whole,
        "The design, as a second one in that process takes": work,
        "**Start-up**, the difference": whole - work,
        **{f"Of that, importing {group}": imports[group] / 1e6 for group in (*_IMPORTED, "all else")},
        "The rest: Python itself, validators, tables and exit": whole - work - imports.total() / 1e6,
    }


def start_up(folder: Path) -> None:
    """Where one optimum's command spends its time, with a cold cache. Medians of seven, after one run that compiles."""
    runs = [[_stages(line.split(), folder) for line in _FIRST_COMMANDS.values()] for _ in range(8)][1:]
    rows = (
        [stage, *(f"{statistics.median(run[stage] for run in own):.3f} s" for own in zip(*runs, strict=True))]
        for stage in runs[0][0]
    )
    table(" | ".join(["Stage", *_FIRST_COMMANDS]), rows)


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
