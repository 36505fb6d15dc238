"""Running tasks on a Dask cluster whose workers may come and go."""

import contextlib
import logging
import queue
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from optimizer.errors import ModelError, ParameterError
from studies.errors import InputError
from studies.text.language import N_

FIRST_WORKER_WAIT = 30.0  # seconds
LAST_WORKER_WAIT = 600.0  # for another, once all have gone

_TASKS_A_THREAD = 4  # under way or waiting, so that none stands idle
_SPARE_TASKS = 8  # for a worker that joins, until it is counted
_BATCH_SECONDS, _LARGEST_BATCH = 0.5, 50  # quick items go several to a task, whose own cost is some milliseconds


class ClusterLost(ConnectionError):
    """The cluster failed in the middle of a run."""


@contextlib.contextmanager
def _quietly() -> Iterator[None]:
    """Dask logs a traceback for each thing that a lost scheduler breaks."""
    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado", "asyncio")]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)


def _connected(address: str) -> Any:
    from distributed import Client

    try:
        return Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError("no Dask scheduler answers at {address}: {error}", address=address, error=error) from None


class _Batch:
    """Items for one task. Dask would search a plain list for futures."""

    def __init__(self, function: Callable[..., Any], items: list[tuple[Any, ...]]) -> None:
        self.function, self.items = function, items


def _run_batch(batch: _Batch) -> tuple[list[Any], float] | Exception:
    """The values, and the seconds that each took; or a plain error, since a client waits for ever for one that it
    cannot unpack.
    """
    start = time.perf_counter()
    try:
        values = [batch.function(*item) for item in batch.items]
    except (InputError, ModelError, ParameterError) as error:
        return InputError(str(error))
    except Exception as error:
        return ChildProcessError(N_("a worker failed ({name}: {error})", name=type(error).__name__, error=error))
    return values, (time.perf_counter() - start) / len(values)


class _Flow:
    """Keeps as many tasks out as the cluster has use for now."""

    def __init__(self, client: Any, address: str, count: int) -> None:
        self.client, self.address, self.unsent = client, address, count
        self.pending: set[Any] = set()
        self.finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.threads, self.counted_at, self.seconds = 0, -1e9, _BATCH_SECONDS
        self.deadline, self.has_worked = time.monotonic() + FIRST_WORKER_WAIT, False

    def count_threads(self) -> None:
        """Once a second."""
        if (now := time.monotonic()) - self.counted_at < 1:
            return
        if self.client.status != "running":
            raise ConnectionError
        self.threads, self.counted_at = sum(self.client.nthreads().values()), now
        if self.threads:
            self.deadline, self.has_worked = now + LAST_WORKER_WAIT, True
        elif now > self.deadline and self.has_worked:
            raise ClusterLost(
                N_(
                    "the Dask scheduler at {address} has had no workers for {last_worker_wait:g} s",
                    address=self.address,
                    last_worker_wait=LAST_WORKER_WAIT,
                )
            )
        elif now > self.deadline:
            raise InputError("the Dask scheduler at {address} has no workers", address=self.address)

    def send(self, function: Callable[..., Any], items: Iterator[tuple[Any, ...]]) -> None:
        """Batches shrink towards the end, so that the workers finish together."""
        window = _TASKS_A_THREAD * self.threads + _SPARE_TASKS
        size = max(min(int(_BATCH_SECONDS / self.seconds), _LARGEST_BATCH, self.unsent // (2 * window)), 1)
        while len(self.pending) < window and (batch := list(islice(items, size))):
            future = self.client.submit(_run_batch, _Batch(function, batch), pure=False)
            future.add_done_callback(self.finished.put)
            self.pending.add(future)
            self.unsent -= len(batch)

    def receive(self) -> list[Any]:
        """The values of the tasks that have ended, after a short wait for one."""
        try:
            ended = [self.finished.get(timeout=0.5)]
        except queue.Empty:
            return []
        ended += [self.finished.get() for _ in range(self.finished.qsize())]
        self.pending.difference_update(ended)
        results = self.client.gather(ended)
        if failures := [result for result in results if isinstance(result, Exception)]:
            raise failures[0]
        self.seconds = max(*(seconds for _, seconds in results), 1e-6)
        return [value for values, _ in results for value in values]


def on_cluster(
    address: str, function: Callable[..., Any], items: Iterable[tuple[Any, ...]], count: int
) -> Iterator[Any]:
    """The function's value for each of so many items, as they end. None is computed here. Raises ClusterLost."""
    try:
        from distributed import CancelledError, KilledWorker
    except ImportError:
        raise InputError("--scheduler needs Dask; install caissonopt with its [cluster] extra") from None

    with _quietly():
        flow, waiting = _Flow(_connected(address), address, count), iter(items)
        try:
            while flow.pending or flow.unsent:
                flow.count_threads()
                flow.send(function, waiting)
                yield from flow.receive()
        except KilledWorker:
            raise ClusterLost(N_("a case has killed several workers in turn, perhaps for lack of memory")) from None
        except (Exception, CancelledError) as error:
            is_lost = flow.client.status != "running" or isinstance(error, CancelledError | OSError)
            if isinstance(error, ClusterLost | InputError | ChildProcessError) or not is_lost:
                raise
            raise ClusterLost(N_("the Dask scheduler at {address} was lost", address=address)) from None
        finally:
            with contextlib.suppress(Exception):
                flow.client.close(timeout=2)
