"""Reading a long sweep's results.json a row at a time, into rows that stay on disk."""

import json
import re
from collections.abc import Iterator
from itertools import count, islice
from pathlib import Path
from typing import IO, Any

from studies.errors import InputError
from studies.inputs.files import encoding_of
from studies.running.spool import SpooledRows

LONG_FROM_BYTES = 32 * 2**20
MAX_BYTES = 16 * 2**30

_LONGEST_VALUE = 64 * 2**20  # characters, of one row or of the study
_PIECE = 2**20
_ROWS_TOGETHER = 20
_OPENING = re.compile(r'\s*\{\s*"format":\s*1,\s*"kind":\s*"sweep",')
_SPACE = re.compile(r"[ \t\r\n]*")


class _Reader:
    """Takes JSON values, and the marks between them, from a text of any length; or raises ValueError."""

    def __init__(self, file: IO[str]) -> None:
        self._file, self._text, self._place = file, "", 0
        self._decode = json.JSONDecoder().raw_decode

    def _read_on(self) -> bool:
        piece = self._file.read(max(_PIECE, len(self._text) - self._place))
        self._text, self._place = self._text[self._place :] + piece, 0
        return bool(piece)

    def next_mark(self) -> str:
        """The next character that is not a space, which stays to be taken; empty at the end."""
        while True:
            self._place = _SPACE.match(self._text, self._place).end()  # type: ignore[union-attr]
            if self._place < len(self._text) or not self._read_on():
                return self._text[self._place : self._place + 1]

    def take(self, marks: str) -> str:
        mark = self.next_mark()
        if not mark:
            raise InputError("the file is cut short")
        if mark not in marks:
            raise InputError("found {mark!r} in the place of one of {marks!r}", mark=mark, marks=marks)
        self._place += 1
        return mark

    def value(self) -> Any:
        self.next_mark()
        while True:
            try:
                found, end = self._decode(self._text, self._place)
            except json.JSONDecodeError as error:
                if len(self._text) - self._place > _LONGEST_VALUE or not self._read_on():
                    raise ValueError(error.msg) from None
                continue
            length = end - self._place
            if end + 2 < len(self._text) or not self._read_on():  # a number that is cut short may look whole
                self._place += length
                return found

    def places(self, opening: str, closing: str) -> Iterator[None]:
        """Stops at each member of a list or an object, for the caller to take it."""
        self.take(opening)
        if self.next_mark() == closing:
            self.take(closing)
            return
        yield
        while self.take("," + closing) == ",":
            yield


def _rows(reader: _Reader) -> SpooledRows:
    spool, rows = SpooledRows(), (reader.value() for _ in reader.places("[", "]"))
    for number in count():
        if not (some := [*islice(rows, _ROWS_TOGETHER)]):
            break
        spool.put(number, some)
    return spool


def _document(reader: _Reader) -> dict[str, Any]:
    document = {}
    for _ in reader.places("{", "}"):
        key = str(reader.value())
        reader.take(":")
        document[key] = _rows(reader) if key == "results" else reader.value()
    if reader.next_mark():
        raise InputError("there is more text after the result")
    return document


def long_sweep_in(path: Path) -> dict[str, Any] | None:
    """The document; None leaves to `read_document` a file that is short, unreadable, not Unicode or no sweep's."""
    try:
        if (size := path.stat().st_size) < LONG_FROM_BYTES:
            return None
        with path.open("rb") as file:
            head = file.read(256)
    except OSError:
        return None
    encoding = encoding_of(head)
    if not _OPENING.match(head.decode(encoding, "replace")):
        return None
    if size > MAX_BYTES:
        raise InputError("{path}: larger than the limit of {max_bytes:g} MiB", path=path, max_bytes=MAX_BYTES / 2**20)
    try:
        with path.open(encoding=encoding) as text:
            return _document(_Reader(text))
    except UnicodeDecodeError:
        return None
    except (ValueError, RecursionError) as error:
        raise InputError("{path}: not valid JSON: {error}", path=path, error=error) from None
