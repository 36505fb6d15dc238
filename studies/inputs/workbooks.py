"""The cells of a user's xlsx workbook, as text."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from studies.errors import InputError, shown


def _damaged(source: str, error: Exception) -> InputError:
    return InputError("{source}: not a readable xlsx workbook ({error})", source=source, error=error)


def open_workbook(data: bytes, source: str, limit: int) -> Any:
    """With the values that its formulas last had; refused if it unpacks to more than `limit` bytes."""
    from openpyxl import load_workbook

    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except Exception as error:
        raise _damaged(source, error) from None
    if not any(member.filename.startswith("xl/") for member in members):
        listed = shown([member.filename for member in members])
        raise InputError(
            "{source}: a zip archive of {listed}, not an xlsx workbook; unpack it, and give its files",
            source=source,
            listed=listed,
        )
    if sum(member.file_size for member in members) > limit:
        raise InputError(
            "{source}: unpacks to more than the limit of {max_record_bytes} MiB",
            source=source,
            max_record_bytes=limit >> 20,
        )
    try:
        with warnings.catch_warnings(action="ignore"):
            return load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    except Exception as error:
        raise _damaged(source, error) from None


def _cell_text(value: object) -> str:
    if isinstance(value, datetime.datetime):  # a sheet's times are fractions of a day, and may fall just short
        return (value + datetime.timedelta(seconds=30)).strftime("%Y-%m-%d %H:%M")
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


def rows_of_text(sheet: Any, source: str) -> Iterator[list[str]]:
    """Every row from the first. Merged cells have their text in the first of them, and are otherwise blank."""
    sheet.reset_dimensions()
    try:
        for row in sheet.iter_rows(values_only=True):
            yield [_cell_text(value) for value in row]
    except Exception as error:  # openpyxl raises whatever the damage happens to cause
        raise _damaged(source, error) from None
