"""What a worker process does: one task at a time, as its supervisor sends them."""

import base64
import contextlib
import json
import logging
import os
import signal
import time
import tomllib
from multiprocessing.connection import Connection
from pathlib import Path

from caissonopt import api
from caissonopt.export import csv_file, to_xlsx
from caissonopt.result import Result
from caissonopt.service.settings import Settings
from caissonopt.service.store import Conflict, Store
from optimizer.errors import ModelError, ParameterError
from studies.errors import InputError
from studies.kinds import parse_study
from studies.results import typed
from studies.runner import exit_with_parent
from studies.seas.resolve import Catalogue


def journal_folder(settings: Settings, job: str) -> Path:
    """Where a sweep keeps its finished cases, to resume after a restart."""
    return settings.data / "journals" / job


def _compute(settings: Settings, job: str, run: int) -> None:
    store, last = Store(settings.data), [0.0]

    def progress(done: int, total: int) -> None:
        if done and time.monotonic() - last[0] > 0.3:
            last[0] = time.monotonic()
            store.progress(job, run, done)

    request = json.loads(store.document(job, "input") or "null")
    if request is None:
        return  # deleted meanwhile
    sea = None
    if "records" in request:
        records = [
            (name, store.document(job, f"record {index}") or b"") for index, name in enumerate(request["records"])
        ]
        result = api.fit(records, cache=settings.cache, **request["options"])
        sea = tomllib.loads(result["files"]["sea.toml"])
    else:
        study = parse_study(request["study"], Catalogue(folder=None))
        result = api.run(study, cache=settings.cache, journal=journal_folder(settings, job), progress=progress)
    store.finish(job, run, result.to_json().encode(), sea)


def _render(settings: Settings, job: str) -> None:
    from caissonopt.report.page import render

    store = Store(settings.data)
    if stored := store.document(job, "result"):
        result = Result(json.loads(stored))
        page, pictures = render(result, api.open_cache(settings.cache))
        figures = [
            {"name": p.name, "caption": p.caption, "svg_base64": base64.b64encode(p.svg).decode()} for p in pictures
        ]
        documents = {"report.html": page.encode(), "figures": json.dumps(figures).encode()}
        store.add_documents(job, documents | {"results.csv": csv_file(result.rows), "results.xlsx": to_xlsx(result)})


def sheet_document(name: str, row: int) -> str:
    """What one of a row's sheets is stored as."""
    return f"row {row} {name}"


def _write_sheets(settings: Settings, job: str, row: int) -> None:
    from caissonopt.sheets import sheet_files

    store = Store(settings.data)
    if stored := store.document(job, "result"):
        files = sheet_files(typed(json.loads(stored)), row - 1, api.open_cache(settings.cache))
        store.add_documents(job, {sheet_document(name, row): content for name, content in files.items()})


def serve_tasks(pipe: Connection, settings: Settings, parent: int) -> None:
    """Answer each task with None, or with the reason that it failed."""
    exit_with_parent(parent)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server decides what an interrupt means
    if hasattr(os, "nice"):
        os.nice(10)  # requests come before computing
    with contextlib.suppress(EOFError, BrokenPipeError, ConnectionResetError):
        while True:
            task, *arguments = pipe.recv()
            reason = None
            try:
                {"compute": _compute, "render": _render, "sheets": _write_sheets}[task](settings, *arguments)  # type: ignore[operator]
            except (InputError, ParameterError, ModelError, Conflict) as error:
                reason = str(error)
            except Exception as error:
                logging.exception("%s of %s failed", task, arguments[0])
                reason = f"internal error ({type(error).__name__}); the service's log has the details"
            pipe.send(reason)
