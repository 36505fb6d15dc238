"""What the client of a cluster can take: its cases a second, and its memory."""

import resource
from pathlib import Path

import psutil

from measuring import command, table
from resources import sweep_file, timed_row
from support import local_dask


def _core_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cluster(folder: Path) -> None:
    """Cases cost the worker nothing. It and the scheduler share the client's machine, so the rates are low ones."""
    with local_dask(folder) as dask:
        dask.add_worker(folder / "worker", flags=("--preload", Path(__file__).with_name("instant.py")))

        def row(cases: int, *flags: object) -> list[str]:
            scheduler = psutil.Process(dask.scheduler.pid)
            before, scheduler_before = _core_seconds_of_children(), sum(scheduler.cpu_times()[:2])
            where = "--scheduler", dask.address, "--cache", folder / "client"
            seconds, megabytes = command("run", sweep_file(folder, cases), *where, *flags)
            used, by_scheduler = _core_seconds_of_children() - before, sum(scheduler.cpu_times()[:2]) - scheduler_before
            rates = f"{cases / seconds:.0f}", f"{1e3 * used / cases:.2f} ms", f"{1e3 * by_scheduler / cases:.2f} ms"
            return [f"{cases:,}", f"`{flags[0]}`", f"{seconds:.0f} s", *rates, f"{megabytes:.0f} MB"]

        runs = (2000, "--json"), (100_000, "--json"), (100_000, "--out", folder / "out")
        headers = "Cases | Output | Time | Cases a second | Client, a case | Scheduler, a case | Client's memory"
        table(headers, (row(*run) for run in runs))
    stored = folder / "out" / "results.json"
    reading = timed_row(f"`report` on those {stored.stat().st_size / 1e9:.2f} GB", "report", stored)
    table("Command | Time | Memory", [reading])
