"""Running a study's cases: one after another, on worker processes, or on a Dask cluster."""

import contextlib
import os
import shutil
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor
from functools import cache
from typing import Any

from optimizer.cache import Cache, default_directory, digest
from optimizer.evaluator import REVISION
from studies.caisson import PHYSICS_REVISION
from studies.errors import InputError
from studies.study import Context, Outcome, Study

PARALLEL_FROM = 16  # cases; fewer do not repay the start of workers

_ARITHMETIC = (REVISION, PHYSICS_REVISION)


@cache
def _thread_pools() -> Any:
    import scipy.optimize  # noqa: F401 (loads SciPy's own BLAS, so that it is limited too)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def single_threaded() -> Any:
    """A context with one BLAS thread: the matrices are small, workers share the cores, and sums keep their order."""
    return _thread_pools().limit(limits=1)


@cache
def exit_with_parent(parent: int) -> None:
    """End this worker process if its parent is killed, or has been already. A cluster's worker has none, -1."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    # On Windows a launcher may stand between the two, so that another parent does not mean a dead one.
    if os.getppid() == parent or (parent > 0 and os.name == "posix"):
        threading.Thread(target=watch, daemon=True).start()


@cache
def _worker_cache(directory: str) -> Cache:
    return Cache(directory or default_directory())


def _compute_in_worker(
    index: int, case: Any, cache: str | None, parent: int, arithmetic: Any, brief: bool = False
) -> tuple[int, Outcome]:
    """`cache` is a folder, "" for the worker's own default, or None for no cache."""
    if tuple(arithmetic) != _ARITHMETIC:
        raise InputError("a worker runs another release of caissonopt; install the same one everywhere")
    exit_with_parent(parent)
    with single_threaded():
        return index, case.compute(Context(None if cache is None else _worker_cache(cache), brief=brief))


@contextlib.contextmanager
def _cluster(address: str) -> Iterator[None]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask; install caissonopt with its [cluster] extra") from None
    from joblib import parallel_config

    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=30)
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {address} has no workers") from None
        with parallel_config(backend="dask"):
            yield


def _outcomes(cases: Iterable[tuple[int, Any]], count: int, context: Context) -> Iterator[tuple[int, Outcome]]:
    """Each numbered case's outcome, in the order in which they finish."""
    jobs = context.jobs or (-1 if count >= PARALLEL_FROM else 1)
    own = Context(context.cache, brief=context.brief)
    if not context.scheduler and (jobs == 1 or count <= 1):
        for index, case in cases:
            yield index, case.compute(own)
        return
    from joblib import Parallel, delayed, parallel_config

    if context.scheduler:
        backend, folder, parent, jobs = _cluster(context.scheduler), "", -1, -1
    else:
        backend, parent = parallel_config(backend="loky", inner_max_num_threads=1), os.getpid()
        folder, jobs = str(context.cache.directory.resolve()) if context.cache else "", min(jobs, count)
    cache = folder if context.cache else None
    with backend:
        parallel = Parallel(n_jobs=jobs, return_as="generator_unordered", batch_size=1, pre_dispatch="4*n_jobs")
        try:
            shared = cache, parent, _ARITHMETIC, context.brief
            yield from parallel(delayed(_compute_in_worker)(*case, *shared) for case in cases)
        except BrokenExecutor:
            raise ChildProcessError("a worker process died, perhaps for lack of memory; run again to resume") from None


def _journal(study: Study, context: Context) -> Cache | None:
    """Where this very sweep keeps its finished cases until it ends. It has no size limit, unlike the cache."""
    if context.journal is None or study.kind != "sweep":
        return None
    name = digest([_ARITHMETIC, study.model_dump(mode="json")])[:24]
    return Cache(context.journal / f"unfinished-{name}", limit_bytes=2**60)


def _with_shared_text(outcome: Outcome) -> Outcome:
    """A sweep's rows, which come as JSON, repeat their remarks; one copy of each sentence is enough."""
    for row in (row for row in outcome.rows if isinstance(row, dict)):
        for key in ("warnings", "assumptions"):
            row[key] = [sys.intern(text) for text in row[key]]
        for found in row["remarks"]:
            found["text"] = sys.intern(found["text"])
    return outcome


def run_study(study: Study, context: Context) -> Outcome:
    """Compute every case and put the outcomes together."""
    total, journal = study.count_cases(), _journal(study, context)
    finished: dict[int, Outcome] = {}
    if journal and journal.directory.exists():
        stored = ((index, journal.get(digest(index))) for index in range(total))
        finished = {index: _with_shared_text(Outcome(**value)) for index, value in stored if value is not None}
    resumed = set(finished)
    report = context.progress or (lambda done, total: None)
    report(len(finished), total)

    with single_threaded():
        pending = ((index, case) for index, case in enumerate(study.cases()) if index not in resumed)
        for index, outcome in _outcomes(pending, total - len(resumed), context):
            finished[index] = _with_shared_text(outcome)
            if journal:
                journal.put(digest(index), vars(outcome))
            report(len(finished), total)
        here = Context(context.cache, brief=context.brief)
        whole = study.finish(study.combine([finished[index] for index in range(total)], here))
    if journal:
        shutil.rmtree(journal.directory, ignore_errors=True)
    return whole
