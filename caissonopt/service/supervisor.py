"""Worker processes, and the threads that give them jobs and watch them."""

import asyncio
import contextlib
import logging
import multiprocessing
import os
import shutil
import threading
import time
from collections.abc import Callable
from typing import Any

from caissonopt.service.settings import Settings
from caissonopt.service.store import Store
from caissonopt.service.worker import Reply, journal_folder, serve_tasks
from studies.text.language import N_, spoken


class Crashed(Exception):
    """A worker process died."""


class _Worker:
    """One process, started when first needed and again after it has been ended."""

    def __init__(self, settings: Settings, niceness: int = 10) -> None:
        self._settings, self._niceness = settings, niceness
        self._process: Any = None
        self._pipe: Any = None
        self._changing = threading.Lock()

    def end(self) -> None:
        with self._changing:
            if self._process is not None:
                self._process.kill()
                self._process.join()
                self._pipe.close()
                self._process = None

    def start(self) -> None:
        """Unless it has been. This does not wait for its imports."""
        with self._changing:
            if self._process is None:
                context = multiprocessing.get_context("spawn")
                self._pipe, far_end = context.Pipe()
                arguments = far_end, self._settings, os.getpid(), self._niceness
                process = context.Process(target=serve_tasks, args=arguments, daemon=True)
                process.start()
                far_end.close()
                self._process = process

    def perform(self, task: tuple[Any, ...], wanted: Callable[[], bool]) -> Reply:
        """In the language spoken. The reply is empty if the task is no longer `wanted`."""
        if self._process is not None and not self._process.is_alive():
            self.end()
        self.start()
        deadline = time.monotonic() + self._settings.max_seconds
        try:
            self._pipe.send((spoken(), *task))
            while not self._pipe.poll(0.2):
                late = time.monotonic() > deadline
                if late or not wanted():
                    self.end()
                    reason = N_(
                        "stopped at the time limit of {max_seconds:g} s; split the study",
                        max_seconds=self._settings.max_seconds,
                    )
                    return Reply(reason=reason if late else None)
            return self._pipe.recv()
        except (EOFError, OSError):
            self.end()
            raise Crashed from None


class Supervisor:
    """Runs the queue. Reports have a worker of their own, and so have trials, so that they never wait behind it."""

    def __init__(self, settings: Settings, store: Store) -> None:
        self._settings, self._store = settings, store
        self._stopping, self._wake = threading.Event(), threading.Event()
        self.rendering, self.trying = asyncio.Lock(), asyncio.Lock()  # for requests to wait at, holding no thread
        self._threads = [threading.Thread(target=self._work, daemon=True) for _ in range(settings.workers)]
        self._renderer, self._trier = _Worker(settings), _Worker(settings, niceness=0)

    def start(self) -> None:
        """Start taking jobs."""
        for thread in self._threads:
            thread.start()

    def notify(self) -> None:
        """A job has been queued."""
        self._wake.set()

    def stop(self) -> None:
        """End the workers. Their jobs are queued again at the next start."""
        self._stopping.set()
        self._wake.set()
        for thread in self._threads:
            thread.join()
        self._renderer.end()
        self._trier.end()

    def _work(self) -> None:
        worker = _Worker(self._settings)
        while not self._stopping.is_set():
            try:
                self._wake.clear()
                if claimed := self._store.claim():
                    self._run(worker, *claimed)
                else:
                    self._wake.wait(1.0)
            except Exception:  # such as a full disk: the queue must outlive it
                logging.exception("the queue could not be served")
                self._stopping.wait(2.0)
        worker.end()

    def _run(self, worker: _Worker, job: str, run: int) -> None:
        def state() -> str | None:
            return (self._store.job(job) or {}).get("state")

        try:
            reason = worker.perform(
                ("compute", job, run), lambda: not self._stopping.is_set() and state() in ("running", "done")
            ).reason
        except (Crashed, OSError):
            if not self._stopping.wait(0.2):  # a signal to the whole group reaches the workers first
                self._store.fail(
                    job, run, N_("its worker process crashed twice; the job may need more memory"), crashed=True
                )
        else:
            if reason:
                self._store.fail(job, run, reason)
        if state() not in ("queued", "running"):
            shutil.rmtree(journal_folder(self._settings, job), ignore_errors=True)

    def render(self, job: str, row: int | None = None) -> str | None:
        """Store a finished job's report and tables, or a row's sheets; or give why not. One call at a time."""
        task = ("render", job) if row is None else ("sheets", job, row)
        return self._at_once(self._renderer, task).reason

    def inspect(self, records: list[tuple[str, bytes]], options: dict[str, Any]) -> Reply:
        """What is read from records. One call at a time, with those of `render`."""
        return self._at_once(self._renderer, ("inspect", records, options))

    def expect_trials(self) -> None:
        """Have their worker start while a result is being read, so that the first does not wait for it."""
        with contextlib.suppress(OSError):  # a trial would meet it again, and report it
            self._trier.start()

    def try_section(self, job: str, row: int, width: float, density: float) -> Reply:
        """Check another section in the place of a row's. One call at a time."""
        return self._at_once(self._trier, ("try", job, row, width, density))

    def _at_once(self, worker: _Worker, task: tuple[Any, ...]) -> Reply:
        try:
            return worker.perform(task, lambda: not self._stopping.is_set())
        except Crashed:
            return Reply(reason=N_("its worker process crashed; it may need more memory"))
