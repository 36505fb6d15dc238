"""Timing, memory, and printing a table."""

import contextlib
import statistics
import subprocess
import time
from collections.abc import Callable, Iterable
from typing import Any

import psutil

from support import COMMAND

BUSAN_SECTIONS = {2: (25.16, 1686), 3.5: (36.65, 1936), 4: (43.45, 1996), 5: (83.0, 2020)}


def timed(function: Callable[..., Any], *arguments: Any, **keys: Any) -> tuple[float, Any]:
    """The seconds that a call takes, and its value."""
    start = time.perf_counter()
    value = function(*arguments, **keys)
    return time.perf_counter() - start, value


def command(*arguments: object) -> tuple[float, float]:
    """The seconds and the peak megabytes, over all its processes, of one run of the command line."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen([*COMMAND, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
        time.sleep(min(0.2, max(0.01, (time.perf_counter() - start) / 50)))
    assert process.returncode == 0, arguments
    return time.perf_counter() - start, peak / 1e6


def timed_row(name: str, *arguments: object, repeats: int = 1) -> list[str]:
    """A command's line in a table of time and memory."""
    seconds, megabytes = map(statistics.median, zip(*(command(*arguments) for _ in range(repeats)), strict=True))
    return [name, f"{seconds:.2f} s", f"{megabytes:.0f} MB"]


def table(headers: str, rows: Iterable[Iterable[object]]) -> None:
    """Markdown; the headers are separated by bars."""
    print(f"\n| {headers} |\n|{' --- |' * (headers.count('|') + 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
