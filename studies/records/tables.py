"""From a file's bytes to its header and its rows of text cells: CSV, TSV, spaced and fixed text, gzip and xlsx."""

import csv
import gzip
import io
import itertools
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from studies.errors import InputError, from_source, shown
from studies.inputs.files import decode, read_beyond
from studies.inputs.formats import GZIP as GZIP
from studies.inputs.formats import ZIP as ZIP
from studies.inputs.formats import refuse_other_formats as refuse_other_formats
from studies.inputs.workbooks import open_workbook, rows_of_text
from studies.records.batches import Batch, batches_of_rows, batches_of_text, pieces
from studies.records.headers import Columns, Header, find_columns, timed_header
from studies.records.heads import HEADER_WITHIN, as_a_list_of_events, first_rows, header_in, no_header, timing_of
from studies.records.options import ReadOptions
from studies.records.providers import FixedLayout
from studies.records.rows import Timing
from studies.records.spaced import SPLITTERS, ShortRows, fixed_layout, fixed_rows
from studies.records.titles import Title, title_of
from studies.text.language import N_
from studies.text.remarks import Remark, remark

MAX_RECORD_BYTES = 512 * 2**20


@dataclass(frozen=True)
class Table:
    """`batches` are the lines under the header. In `spaced` text a blank cell leaves no trace.

    `annotated` gives its header in the light of the footnotes, which are known only when all its rows are read.
    """

    source: str
    columns: Columns
    batches: Iterator[Batch]
    spaced: bool = False
    header_line: int = 0
    short_rows: ShortRows | None = None
    gaps: tuple[float, ...] = ()
    title: Title = field(default_factory=Title)
    timing: Timing = "times"
    remarks: tuple[Remark, ...] = ()
    annotated: Callable[[list[str]], Header | None] = lambda _: None

    @property
    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each line's number and cells."""
        return (row for batch in self.batches for row in enumerate(batch.rows(), batch.first_line))


def _lines(text: str) -> Iterator[str]:
    return itertools.chain.from_iterable(piece.split("\n") for piece in pieces(text))


def _cells(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    if separator in SPLITTERS:
        return map(SPLITTERS[separator], lines)
    return csv.reader(map(str.__add__, lines, itertools.repeat("\n")), delimiter=separator, skipinitialspace=True)


def _with_header(
    source: str, rows: Iterator[list[str]], quantity: str, options: ReadOptions, spaced: bool = False
) -> Table | None:
    head, lines = first_rows(rows, spaced)
    if (found := header_in(head, lines, quantity, options)) is None:
        return None
    line, columns = found
    title, timing = title_of(lines[: max(line - 1, 0)]), timing_of(head[line:], columns)
    batches = batches_of_rows(itertools.chain(head[line:], rows), line + 1, len(columns.header))

    def annotated(notes: list[str]) -> Header | None:
        above = [*notes, "", "", *lines[: line - 1]]  # the last two lines may be upper rows of the header
        return timed_header(head[line - 1], quantity, options, above, head[line]) if 0 < line < len(head) else None

    return Table(source, columns, batches, spaced, line, None, title.gaps, title, timing, annotated=annotated)


def _fixed_table(text: str, layout: FixedLayout, source: str, quantity: str, options: ReadOptions) -> Table:
    header = [*(name for name, _, _ in layout.fields), "station"]
    if not (columns := find_columns(header, quantity, options)):
        raise InputError(
            "{source}: a file of {name}, whose columns are {names}; choose among them",
            source=source,
            name=layout.name,
            names=", ".join(header),
        )
    return Table(source, columns, batches_of_rows(fixed_rows(_lines(text), layout), 1, len(header)), gaps=layout.gaps)


def _text_table(text: str, source: str, quantity: str, options: ReadOptions) -> Table:
    """The first separator that shows a header, with rows of the header's length beneath it."""
    head = [line[:20_000] for line in itertools.islice(_lines(text), HEADER_WITHIN + 50)]
    if layout := fixed_layout(head):
        return _fixed_table(text, layout, source, quantity, options)
    fitting: dict[str, float] = {}
    heads = []
    separators = [each for each in "\t;,|" if any(each in line for line in head)]
    objection = None
    for separator in (*separators, *SPLITTERS):
        try:
            heads.append([*_cells(head, separator)])
            table = _with_header(source, iter(heads[-1]), quantity, options, separator in SPLITTERS)
            lengths = [len(cells) == len(table.columns.header) for _, cells in table.rows] if table else None
        except csv.Error:
            continue
        except InputError as error:  # perhaps only because this is the wrong separator
            objection = objection or error
            continue
        if lengths is not None:
            fitting[separator] = round(sum(lengths) / max(len(lengths), 1), 1) + (separator in "\t;,|")
        if fitting.get(separator) == 2:  # none can do better
            break
    if not fitting:
        if not objection and (of_a_list := as_a_list_of_events(heads, quantity, options)):
            return _text_table(text, source, quantity, of_a_list)
        raise objection or no_header(source, heads, quantity, options)
    separator = max(fitting, key=lambda name: fitting[name])
    table = _with_header(source, _cells(_lines(text), separator), quantity, options, separator not in "\t;,|")
    assert table is not None
    line, width = table.header_line, len(table.columns.header)
    if not table.spaced:
        plain = batches_of_text(text, line, separator, width, lambda lines: _cells(lines, separator))
        return table if '"' in text else replace(table, batches=plain)
    short_rows = ShortRows(lambda: _lines(text), separator, table.columns, head[max(line - 1, 0)])
    batches = (
        batches_of_text(text, line, separator, width, short_rows.padded)
        if separator == " "
        else batches_of_rows(short_rows.padded(itertools.islice(_lines(text), line, None)), line + 1, width)
    )
    return replace(table, batches=batches, short_rows=short_rows)


def _has_times(rows: Iterator[list[str]]) -> bool:
    """Whether a sheet has many rows that start with a time, as a cover or a summary has not."""
    head = itertools.islice(rows, HEADER_WITHIN)
    return sum(any(re.match(r"(?:19|20)\d\d[-/.]?\d\d?[-/.]?\d", cell) for cell in cells[:3]) for cells in head) > 20


def _workbook_tables(data: bytes, source: str, quantity: str, options: ReadOptions) -> list[Table]:
    """Every sheet that has a header, or the one asked for."""

    def rows(sheet: Any) -> Iterator[list[str]]:
        texts = rows_of_text(sheet, source)
        for row, below in itertools.pairwise([*itertools.islice(texts, HEADER_WITHIN), []]):
            yield row + [""] * (len(below) - len(row))  # a merged cell at a row's end leaves no trace
        yield from texts

    book = open_workbook(data, source, MAX_RECORD_BYTES)
    if options.sheet and options.sheet not in book.sheetnames:
        raise InputError(
            "{source}: no sheet {sheet} among {sheetnames}; correct --sheet",
            source=source,
            sheet=shown(options.sheet),
            sheetnames=shown(book.sheetnames),
        )
    sheets = [sheet for sheet in book.worksheets if options.sheet in (None, sheet.title)]
    found = [
        _with_header(N_("{source}, sheet {title}", source=source, title=sheet.title), rows(sheet), quantity, options)
        for sheet in sheets
    ]
    if not any(found):
        heads = [first_rows(rows(sheet), False)[0] for sheet in sheets]
        if of_a_list := as_a_list_of_events(heads, quantity, options):
            return _workbook_tables(data, source, quantity, of_a_list)
        raise no_header(source, heads, quantity, options)
    unread = [sheet for sheet, table in zip(sheets, found, strict=True) if table is None and _has_times(rows(sheet))]
    remarks = tuple(remark("sheet_unread", file=source, sheet=repr(sheet.title)) for sheet in unread)
    return [replace(table, remarks=remarks) for table in found if table]


def unpacked(data: bytes, source: str) -> bytes:
    """The content of a gzip file; any other is as it was."""
    if not data.startswith(GZIP):
        return data
    try:
        data = read_beyond(gzip.GzipFile(fileobj=io.BytesIO(data)), MAX_RECORD_BYTES)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError("{source}: a damaged gzip file ({error})", source=source, error=error) from None
    if len(data) > MAX_RECORD_BYTES:
        raise InputError(
            "{source}: unpacks to more than the limit of {max_record_bytes} MiB",
            source=source,
            max_record_bytes=MAX_RECORD_BYTES >> 20,
        )
    return data


def _as_text(data: bytes, source: str) -> str:
    binary = InputError(
        "{source}: a binary file of an unknown format; give CSV, spaced text, xlsx or NetCDF", source=source
    )
    try:
        text = decode(data, source, mend=True)
    except InputError:
        if re.search(rb"[\x00-\x08]", data[:4096]):
            raise binary from None
        raise
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", text[:4096])) > 8:
        raise binary
    return text


def open_tables(data: bytes, source: str, quantity: str, options: ReadOptions) -> list[Table]:
    """The tables in a file, which is recognized by its content and not by its name."""
    data = unpacked(data, source)
    refuse_other_formats(data, source)
    if not data or data.isspace():
        raise InputError("{source}: the file is empty", source=source)
    try:
        if data.startswith(ZIP):
            return _workbook_tables(data, source, quantity, options)
        return [_text_table(_as_text(data, source), source, quantity, options)]
    except (InputError, csv.Error) as error:
        raise from_source(source, error) from None
