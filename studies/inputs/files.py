"""Reading users' text files, whatever saved them."""

import codecs
import json
import re
import stat
import tomllib
from collections.abc import Callable
from io import BufferedIOBase, BytesIO
from pathlib import Path
from typing import IO, Any

from studies.errors import InputError, shown
from studies.text.language import N_, clauses

MAX_TOML_BYTES = 4 * 2**20
MAX_JSON_BYTES = 2**30

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HANGUL_IN_UTF8 = re.compile(rb"[\xea-\xed][\x80-\xbf]{2}")


def read_beyond(file: IO[bytes] | BufferedIOBase, limit: int) -> bytes:
    """All of it, or a little more than `limit` bytes. It is read in pieces, so that a small file reserves little."""
    pieces = BytesIO()
    while pieces.tell() <= limit and (piece := file.read(2**22)):
        pieces.write(piece)
    return pieces.getvalue()


def readable_name(name: str) -> str:
    """A file's name as text, though it was saved in a code page that this system does not use."""
    raw = name.encode("utf-8", "surrogateescape" if re.search("[\udc80-\udcff]", name) else "replace")
    try:
        return decode(raw, "") if raw.decode("utf-8", "replace") != name else name
    except InputError:
        return raw.decode("utf-8", "replace")


def read_bytes(path: Path, limit: int) -> bytes:
    """A file's content; refused at once if it is larger than `limit` bytes."""
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError("{path}: this is a folder; name a file", path=path)
        if status.st_size <= limit:
            with path.open("rb") as file:
                data = read_beyond(file, limit)  # a pipe reports no size
            if len(data) <= limit:
                return data
    except FileNotFoundError:
        raise InputError("{path}: no such file", path=path) from None
    except OSError as error:
        raise InputError("{path}: cannot be read ({strerror})", path=path, strerror=error.strerror) from None
    raise InputError("{path}: larger than the limit of {limit:g} MiB", path=path, limit=limit / 2**20)


def _candidate_encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    head = data[:4096]
    if head.count(0) > len(head) / 8:
        return ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp949", "cp932", "cp1252"]


def encoding_of(head: bytes) -> str:
    """The Unicode encoding of a file that starts with these bytes."""
    return _candidate_encodings(head)[0]


def _is_everyday_korean(text: str) -> bool:
    """Western accents often decode as CP949 too, but then as its rare syllables outside KS X 1001."""
    letters = re.findall(r"[^\x00-\x7f]", text[:200_000])
    rare = sum(len(letter.encode("euc-kr", "replace")) != 2 for letter in letters)
    return rare <= len(letters) / 4


def _is_everyday_japanese(text: str) -> bool:
    """Western accents and quotes may decode as Shift-JIS, but then as rare or lone characters."""
    runs = re.findall(r"[^\x00-\x7f]+", text[:200_000])
    common = [sum(b"\x81" <= letter.encode("cp932", "replace") < b"\x99" for letter in run) for run in runs]
    return max(common, default=0) > 1 and sum(common) > sum(map(len, runs)) / 2


_PLAUSIBLE = {"cp949": _is_everyday_korean, "cp932": _is_everyday_japanese}


def _is_mostly_utf8(data: bytes) -> bool:
    """A stray byte should not make the whole file read as a legacy code page."""
    if data.isascii():
        return False
    letters = re.findall(r"[^\x00-\x7f]", data[:2_000_000].decode("utf-8", "replace"))
    return len(letters) > 4 * letters.count("\ufffd")


def _is_mostly_cp949(data: bytes) -> bool:
    """Whether it has whole Korean words, which Western accents never make, and hardly a byte that is not of one."""
    text = data[:200_000].decode("cp949", "replace")
    words = [word for word in re.findall("[가-힣]{2,}", text) if _is_everyday_korean(word)]
    return sum(map(len, words)) > 2 * text.count("\ufffd") and _is_everyday_korean(text.replace("\ufffd", ""))


_IS_MOSTLY: dict[str, Callable[[bytes], bool]] = {
    "utf-8-sig": bool,  # its mark says so
    "utf-8": _is_mostly_utf8,
    "cp949": _is_mostly_cp949,
}


def _stray_byte(data: bytes, source: str, place: int, encoding: str = "utf-8") -> InputError:
    start, end = data.rfind(b"\n", 0, place) + 1, data.find(b"\n", place)
    line, number = data[start : None if end < 0 else end].decode(encoding, "replace"), data.count(b"\n", 0, place) + 1
    name = encoding.removesuffix("-sig").upper()
    return InputError(
        "{source}, line {number}: {text} has a byte that is not {name}, though the rest of the file is; type "
        "that place again, and save the file as UTF-8",
        source=source,
        number=number,
        text=shown(line.strip()),
        name=name,
    )


def decode(data: bytes, source: str, *, mend: bool = False) -> str:
    """Text with "\\n" line ends, from UTF-8, UTF-16, UTF-32, CP949, Shift-JIS or Windows-1252.

    A stray byte in UTF-8 or CP949 is refused. With `mend`, for a text whose cells are all checked, it becomes U+FFFD.
    """
    stray = None
    for encoding in _candidate_encodings(data):
        if encoding == "cp1252" and stray is not None and _HANGUL_IN_UTF8.search(data):
            raise _stray_byte(data, source, stray)  # Windows-1252 would take it, and garble every syllable
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            place = error.start + len(data) - len(error.object)  # counted from before a byte-order mark
            stray = place if encoding == "utf-8" else stray
            if encoding not in _IS_MOSTLY or not _IS_MOSTLY[encoding](data):
                continue
            if not mend:
                raise _stray_byte(data, source, place, encoding) from None
            text = data.decode(encoding, "replace")
        if "\0" not in text and (encoding not in _PLAUSIBLE or _PLAUSIBLE[encoding](text)):
            return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(
        "{source}: not text in UTF-8, UTF-16, CP949, Shift-JIS or Windows-1252; save it as UTF-8", source=source
    )


def _syntax_hint(line: str) -> str:
    if re.search("[“”‘’]", line):
        return N_('use straight quotes (")')
    if re.search(r"=\s*-?\d+,\d", line):
        return N_("write numbers with a decimal point and no thousands separator")
    if re.search(r'"[^"]*\\', line):
        return N_("write a Windows path with / or in single quotes")
    if re.search(r"=\s*[-\d.e]+\s*[A-Za-z%]", line):
        return N_("write the number alone, in SI units")
    return N_("write key = value, with text in double quotes")


def parse_toml(text: str, source: str) -> dict[str, Any]:
    """The tables of a TOML document; a syntax error quotes its line."""
    # Text pasted from a page or typed in a Korean input mode is spaced with characters that TOML does not know.
    text = re.sub(r"""("(?:[^"\\\n]|\\.)*"|'[^'\n]*')|[\u00a0\u3000]""", lambda match: match.group(1) or " ", text)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("{source}: tables or lists are nested too deeply", source=source) from None
    except ValueError as error:
        found = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(found.group(1)) - 1].strip() if found else ""
        detail = ": " + clauses(shown(line), _syntax_hint(line)) if line else ""
        raise InputError(
            "{source}: not valid TOML: {error}{detail}", source=source, error=error, detail=detail
        ) from None


def parse_json(text: str, source: str) -> dict[str, Any]:
    """The keys of a JSON object."""
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError("{source}: not valid JSON: {error}", source=source, error=error) from None
    if not isinstance(data, dict):
        raise InputError("{source}: expected a JSON object, not {data}", source=source, data=shown(data))
    return data


def read_document(path: Path) -> dict[str, Any]:
    """The tables of a study, sea-area or result file: JSON if it is named so, otherwise TOML."""
    if path.suffix.lower() == ".json":
        return parse_json(decode(read_bytes(path, MAX_JSON_BYTES), str(path)), str(path))
    return parse_toml(decode(read_bytes(path, MAX_TOML_BYTES), str(path)), str(path))
