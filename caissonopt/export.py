"""Results as files: JSON, CSV, xlsx, and the output folder."""

import csv
import filecmp
import io
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from caissonopt.folder import replacing
from optimizer.atomic import write_atomically
from studies.toml_writer import to_toml

if TYPE_CHECKING:
    from optimizer.cache import Cache

_FIGURE_FILE = re.compile(r"\d\d-[a-z0-9-]+\.(?:svg|png)")
_SHEET_FILE = re.compile(r"calculation(?:-\d+)?\.(?:html|xlsx)|section(?:-\d+)?\.dxf")
_OF_EVERY_RUN = ("results.json", "results.csv", "results.xlsx", "report.html", "resolved-study.toml")
_FORMULA = re.compile(r"\s*[=+\-@]")
_MOST_INDENTED = 200  # rows
_OWN_TABLES = ("annual_maxima", "fits", "return_levels", "files", "spikes", "rose")


def json_pieces(result: Mapping[str, Any], *, ascii_only: bool = False) -> Iterator[str]:
    """Strict JSON: indented and whole, or if it is long, a row at a time."""
    text = partial(json.dumps, ensure_ascii=ascii_only, allow_nan=False)
    if len(result["results"]) <= _MOST_INDENTED:
        yield text({**result, "results": [*result["results"]]}, indent=1) + "\n"
        return
    for place, (key, value) in enumerate(result.items()):
        yield f"{', ' if place else '{'}{text(key)}: "
        if key == "results":
            yield from (f"{', ' if number else '['}{text(row)}" for number, row in enumerate(value))
        yield "]" if key == "results" else text(value)
    yield "}\n"


def to_json(result: Mapping[str, Any]) -> str:
    """Strict JSON, indented unless it is long."""
    return "".join(json_pieces(result))


def _item_name(item: Any, number: int) -> str:
    """What an item of a list goes by in a column's name. A performance criterion's check goes by its number."""
    if isinstance(item, Mapping) and "distance_m" in item:
        return f"{item['distance_m']:g}m"
    return item["name"] if isinstance(item, Mapping) and "ratio" in item and "criterion" not in item else str(number)


def _flatten(key: str, value: Any) -> Iterator[tuple[str, Any]]:
    if key == "remarks":  # their sentences are in the last two columns
        yield key, " | ".join(f"{found['level']}: {found['code']}" for found in value)
    elif isinstance(value, Mapping):
        for inner, item in value.items():
            yield from _flatten(f"{key}.{inner}" if key else inner, item)
    elif isinstance(value, list) and value and not isinstance(value[0], str):
        for number, item in enumerate(value, start=1):
            yield from _flatten(f"{key}.{_item_name(item, number)}", item)
    else:
        yield key, " | ".join(value) if isinstance(value, list) else value


def _grid(rows: Sequence[Mapping[str, Any]]) -> Iterator[list[Any]]:
    """A header, then the rows, numbered, with their remarks last."""

    def flat(row: Mapping[str, Any]) -> dict[str, Any]:
        return dict(_flatten("", {key: value for key, value in row.items() if key not in _OWN_TABLES}))

    keys = sorted({key: None for row in rows for key in flat(row)}, key=lambda key: key in ("warnings", "assumptions"))
    yield ["row", *keys]
    for number, row in enumerate(rows, start=1):
        yield [number, *map(flat(row).get, keys)]


def _csv_lines(rows: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    for line in _grid(rows):
        csv.writer(text := io.StringIO()).writerow(
            f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in line
        )
        yield text.getvalue()


def to_csv(rows: Sequence[Mapping[str, Any]]) -> str:
    """CSV in which text that a spreadsheet would take for a formula starts with an apostrophe."""
    return "".join(_csv_lines(rows))


def csv_file(rows: Sequence[Mapping[str, Any]]) -> bytes:
    """With the byte-order mark by which Excel knows UTF-8."""
    return to_csv(rows).encode("utf-8-sig")


def to_xlsx(result: Mapping[str, Any]) -> bytes:
    """A sheet of results, and one for each further table. Text is always stored as text."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    def cell(sheet: Any, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value)[:32_000])
        text.data_type = "s"
        return text

    own = {name: row[name] for row in result["results"][:1] for name in _OWN_TABLES if row.get(name)}
    book, content = Workbook(write_only=True), io.BytesIO()
    for name, rows in {"results": result["results"], **own, **result["tables"]}.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for line in _grid(rows):
            sheet.append([cell(sheet, value) for value in line])
    book.save(content)
    return content.getvalue()


def study_file(study: Mapping[str, Any]) -> str:
    """The resolved study, which reproduces its result with no other file."""
    return to_toml(study, "The resolved study: every sea area and default is written out.")


def write_sheets(result: Mapping[str, Any], row: int, folder: Path, cache: "Cache | None") -> list[Path]:
    """Those of one row, counted from 1. Beside a results.json their names have its number."""
    from caissonopt.sheets import numbered, sheet_files
    from studies.results import typed

    index = (row - 1) * (folder / "results.json").exists()
    files = {
        numbered(name, index): content
        for name, content in sheet_files(typed(result, wanted=row - 1), row - 1, cache).items()
    }
    with replacing(folder) as new:
        for name, content in files.items():
            write_atomically(new / name, content)
    return [folder / name for name in files]


def _write_first_sheets(result: Mapping[str, Any], folder: Path, cache: "Cache | None", drawn: Sequence[Any]) -> None:
    from caissonopt.sheets import first_rows, numbered, sheet_files
    from studies.results import typed

    document = typed(result)
    for index in first_rows(document):
        for name, content in sheet_files(document, index, cache, drawn).items():
            write_atomically(folder / numbered(name, index), content)


def earlier_files(folder: Path) -> list[Path]:
    """Those of a run that another would replace or remove, for they would pass for its own."""
    own = [path for path in folder.glob("*") if path.name in _OF_EVERY_RUN or _SHEET_FILE.fullmatch(path.name)]
    return sorted([*own, *(path for path in folder.glob("figures/*") if _FIGURE_FILE.fullmatch(path.name))])


def _write_numbers(result: Mapping[str, Any], folder: Path) -> None:
    write_atomically(folder / "results.json", json_pieces(result))
    write_atomically(folder / "results.csv", chain("\ufeff", _csv_lines(result["results"])))
    if "kind" in result["study"]:
        write_atomically(folder / "resolved-study.toml", study_file(result["study"]))
        for name, text in result["files"].items():
            write_atomically(folder / Path(name).name, text)


def _write_presentation(result: Mapping[str, Any], folder: Path, cache: "Cache | None") -> None:
    from caissonopt.report.page import render

    write_atomically(folder / "results.xlsx", to_xlsx(result))
    page, figures = render(result, cache, png=True)
    write_atomically(folder / "report.html", page)
    for figure in figures:
        for ending in ("svg", "png"):
            write_atomically(folder / "figures" / f"{figure.name}.{ending}", getattr(figure, ending), durable=False)
    _write_first_sheets(result, folder, cache, figures)


def write_folder(result: Mapping[str, Any], folder: Path, cache: "Cache | None") -> None:
    """In the place of an earlier run's files. If drawing fails, the numbers are placed all the same."""
    stale, failure = earlier_files(folder), None
    with replacing(folder, stale) as new:
        _write_numbers(result, new)
        if (folder / "results.json").is_file() and filecmp.cmp(new / "results.json", folder / "results.json", False):
            stale[:] = [path for path in stale if not _SHEET_FILE.fullmatch(path.name)]  # further rows' sheets hold
        try:
            _write_presentation(result, new, cache)
        except (Exception, KeyboardInterrupt) as error:
            failure = error
    if failure:
        raise failure
