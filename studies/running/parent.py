"""Ending a worker process when the process that started it is killed."""

import os
import sys
import threading
import time
from functools import cache
from importlib import import_module

_SYNCHRONIZE = 0x00100000  # the right to wait for a process, on Windows


def _await_on_windows(parent: int) -> None:
    """There a process keeps its parent's number for ever, and a launcher may stand between the two."""
    winapi = import_module("_winapi")
    try:
        handle = winapi.OpenProcess(_SYNCHRONIZE, False, parent)
    except PermissionError:  # it lives, but cannot be watched
        threading.Event().wait()
    except OSError:  # it has gone already
        return
    winapi.WaitForSingleObject(handle, winapi.INFINITE)


def _await_elsewhere(parent: int) -> None:
    """An orphan is given another parent. The number is tried too, for a system that does not do so."""
    while os.getppid() == parent:
        try:
            os.kill(parent, 0)
        except ProcessLookupError:
            return
        time.sleep(0.5)


@cache
def exit_with_parent(parent: int) -> None:
    """End this worker process if its parent is killed, or has been already. A cluster's worker has none, -1."""

    def watch() -> None:
        (_await_on_windows if sys.platform == "win32" else _await_elsewhere)(parent)
        os._exit(1)

    if parent > 0:
        threading.Thread(target=watch, daemon=True).start()
