"""The evaluation cache: one small file for each evaluation, named by a hash of everything that affects it.

An entry is a line "caissonopt-cache <format> <SHA-256>" and then JSON; the checksum covers the name too. It appears
by an atomic rename, so concurrent and killed processes need no lock, and a damaged entry reads as missing.
"""

import contextlib
import hashlib
import json
import os
import re
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from optimizer.atomic import PARTIAL_SUFFIX, write_atomically
from optimizer.messages import N_

FORMAT = 1
DEFAULT_LIMIT_BYTES = 512 * 2**20

_ENTRY = re.compile(r"[0-9a-f]{64}\.entry")
_PARTIAL = re.compile(r"\.[0-9a-f]{32}" + re.escape(PARTIAL_SUFFIX))
_LARGEST_ENTRY = 64 * 2**20
_BLOCK_BYTES = 4096
_SHARDS = 256
_KEY_ENCODER = json.JSONEncoder(sort_keys=True, separators=(",", ":"), check_circular=False)
_VALUE_ENCODER = json.JSONEncoder(separators=(",", ":"), check_circular=False)


def default_directory() -> Path:
    """$CAISSONOPT_CACHE, or else the user's usual place for caches."""
    if chosen := os.environ.get("CAISSONOPT_CACHE"):
        return Path(chosen)
    return (
        Path(os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache")
        / "caissonopt"
    )


def digest(key: Any) -> str:
    """The name of the entry for a JSON key."""
    return hashlib.sha256(_KEY_ENCODER.encode(key).encode()).hexdigest()


def _header(name: str, body: bytes) -> bytes:
    return f"caissonopt-cache {FORMAT} {hashlib.sha256(name.encode() + body).hexdigest()}".encode()


def _on_disk(size: int) -> int:
    return max(1, -(-size // _BLOCK_BYTES)) * _BLOCK_BYTES


@dataclass(frozen=True)
class CacheInfo:
    """What a cache holds."""

    directory: str
    entries: int
    damaged: int
    bytes: int
    limit_bytes: int


class Cache:
    """A folder of entries. Past its size limit, the least recently used go first. It touches no other file."""

    def __init__(self, directory: str | Path, limit_bytes: int | None = None) -> None:
        self.directory = Path(directory)
        self.write_error: str | None = None
        self._limit_file = self.directory / "limit-v1.json"
        self._written = 0
        self.limit_bytes = self._stored_limit() if limit_bytes is None else limit_bytes

    def _stored_limit(self) -> int:
        try:
            return max(0, int(json.loads(self._limit_file.read_bytes())["limit_bytes"]))
        except (OSError, ValueError, KeyError, TypeError, OverflowError):
            return DEFAULT_LIMIT_BYTES

    def set_limit(self, limit_bytes: int) -> None:
        """Store a new limit with the cache, for every later user of it, and apply it."""
        write_atomically(self._limit_file, json.dumps({"limit_bytes": limit_bytes}))
        self.limit_bytes = limit_bytes
        self.trim()

    def _path(self, name: str) -> Path:
        return self.directory / f"v{FORMAT}/{name[:2]}/{name}.entry"

    def _read(self, name: str) -> Any | None:
        try:
            with self._path(name).open("rb") as file:
                header, body = file.readline(200), file.read(min(os.fstat(file.fileno()).st_size, _LARGEST_ENTRY))
        except OSError:
            return None
        return json.loads(body) if header.rstrip() == _header(name, body) else None

    def get(self, name: str) -> Any | None:
        """The stored value; None if it is missing or damaged."""
        value = self._read(name)
        if value is not None:
            with contextlib.suppress(OSError):
                os.utime(self._path(name))
        return value

    def put(self, name: str, value: Any) -> None:
        """Store a JSON value. A full or read-only disk does not stop the work; `write_error` then says why."""
        body = _VALUE_ENCODER.encode(value).encode()
        try:
            write_atomically(self._path(name), _header(name, body) + b"\n" + body, durable=False)
        except OSError as error:
            self.write_error = N_(
                "the cache at {directory} cannot be written ({strerror})",
                directory=self.directory,
                strerror=error.strerror,
            )
            return
        # Listing a large cache is slow, so trim about once in every twentieth of the limit that is written. The hash
        # serves as a lottery, which also counts many short runs that each write little.
        size = _on_disk(len(body))
        self._written += size
        if self._written > self.limit_bytes / 20 or int(name[2:10], 16) / 16**8 * self.limit_bytes / 20 < size:
            self.trim()

    def _files(self, pattern: re.Pattern[str]) -> Iterator[tuple[Path, os.stat_result]]:
        for shard in range(_SHARDS):
            with contextlib.suppress(OSError), os.scandir(self.directory / f"v{FORMAT}" / f"{shard:02x}") as listing:
                for item in listing:
                    if pattern.fullmatch(item.name):
                        with contextlib.suppress(OSError):  # another process may have removed it
                            yield Path(item.path), item.stat()

    def _remove_older_partials(self) -> None:
        for path, status in self._files(_PARTIAL):
            if time.time() - status.st_mtime > 600:
                path.unlink(missing_ok=True)

    def trim(self) -> None:
        """Bring the cache within its limit, and remove what killed processes left half written."""
        self._written = 0
        entries = sorted(self._files(_ENTRY), key=lambda item: item[1].st_mtime_ns)
        excess = sum(_on_disk(status.st_size) for _, status in entries) - self.limit_bytes
        with contextlib.suppress(OSError):
            for path, status in entries:
                if excess <= 0:
                    break
                path.unlink(missing_ok=True)
                excess -= _on_disk(status.st_size)
            self._remove_older_partials()

    def clear(self) -> int:
        """Remove every entry, and say how many there were."""
        entries = list(self._files(_ENTRY))
        for path, _ in entries:
            path.unlink(missing_ok=True)
        self._remove_older_partials()
        return len(entries)

    def info(self) -> CacheInfo:
        """Count the entries, and check every one."""
        entries = list(self._files(_ENTRY))
        damaged = sum(self._read(path.stem) is None for path, _ in entries)
        size = sum(_on_disk(status.st_size) for _, status in entries)
        return CacheInfo(str(self.directory), len(entries), damaged, size, self.limit_bytes)
