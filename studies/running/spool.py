"""A long sweep's rows, kept in a temporary file and read back in order."""

import copy
import json
import tempfile
import weakref
import zlib
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, Self, overload

Row = dict[str, Any]


class _Pieces:
    """Lists of rows by number, written in any order. The system removes the file, however the process ends."""

    def __init__(self, folder: Path | None) -> None:
        self.file = tempfile.TemporaryFile(dir=folder)  # noqa: SIM115 (it lives as long as the rows)
        self.places: dict[int, tuple[int, int, int]] = {}  # start, bytes, rows
        weakref.finalize(self, self.file.close)

    def put(self, number: int, rows: list[Row]) -> None:
        packed = zlib.compress(json.dumps(rows, separators=(",", ":")).encode(), level=1)
        self.places[number] = self.file.seek(0, 2), len(packed), len(rows)
        self.file.write(packed)

    def rows_from(self, first: int) -> Iterator[Row]:
        for number in sorted(self.places):
            start, size, count = self.places[number]
            if first < count:
                self.file.seek(start)
                yield from json.loads(zlib.decompress(self.file.read(size)))[max(first, 0) :]
            first -= count


class SpooledRows(Sequence[Row]):
    """A read-only list of rows, each read anew when it is asked for. Going through them is far quicker than indexing.

    `surveyed` is a place for what one pass through them has found.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self._pieces = _Pieces(folder)
        self._changes: tuple[Callable[[Row], Row], ...] = ()
        self.surveyed: Any = None

    def put(self, case: int, rows: list[Row]) -> None:
        """Keep one case's rows. They are read back in the order of the cases."""
        self._pieces.put(case, rows)

    def mapped(self, change: Callable[[Row], Row]) -> Self:
        """The same rows, each changed as it is read."""
        changed = copy.copy(self)
        changed._changes = (*self._changes, change)
        return changed

    def _from(self, first: int) -> Iterator[Row]:
        rows = self._pieces.rows_from(first)
        for change in self._changes:
            rows = map(change, rows)
        return rows

    def __iter__(self) -> Iterator[Row]:
        return self._from(0)

    def __len__(self) -> int:
        return sum(count for _, _, count in self._pieces.places.values())

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        places = range(len(self))[index]
        if isinstance(places, int):
            return next(self._from(places))
        return [*islice(self._from(places.start), len(places))] if places.step == 1 else [self[at] for at in places]
