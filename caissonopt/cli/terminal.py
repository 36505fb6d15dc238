"""Tables and sentences that fit 80 columns."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len, chop_cells

from studies.text.language import _

COLUMNS = 80

_WIDEST_TEXT = 32  # a cell with more is wrapped
_KEYS = ("Sea", "Case", "Name", "Rule", "Formula", "Years", "Part", "Mode", "Level traded")


def wrapped(text: str, width: int = COLUMNS, indent: str = "") -> list[str]:
    """Lines of whole words, where they fit; a wide letter counts twice. All but the first are indented."""
    words = [piece for whole in text.split() for piece in chop_cells(whole, width - len(indent))]
    lines = [text[: len(text) - len(text.lstrip())] + "".join(words[:1])]
    for word in words[1:]:
        if cell_len(f"{lines[-1]} {word}") > width:
            lines.append(indent + word)
        else:
            lines[-1] += f" {word}"
    return lines


class _Column:
    """Its header wraps to the width of its cells. Of those, only a long text wraps."""

    def __init__(self, header: str, cells: Sequence[str], widest: int) -> None:
        self.header, self.is_text = header, any(cell[:1].isalpha() for cell in cells)
        longest = max(map(cell_len, cells), default=0)
        self.width = max(
            min(longest, widest) if self.is_text else min(longest, 60), *map(cell_len, header.split() or [""])
        )
        self.lines = [wrapped(text, self.width) for text in (header, *cells)]

    def padded(self, text: str) -> str:
        gap = " " * (self.width - cell_len(text))
        return text + gap if self.is_text else gap + text


def _span(columns: Sequence[_Column], gap: int) -> int:
    return sum(column.width for column in columns) + gap * (len(columns) - 1)


def _is_key(header: str) -> bool:
    return header in map(_, _KEYS) or header.startswith(_("Target") + " ")


def _parts(columns: list[_Column]) -> Iterator[list[_Column]]:
    """Groups that fit. Each starts with the columns that say which case a row is."""
    keys = [c for n, c in enumerate(columns[:3]) if n == 0 or _is_key(c.header)]
    keys = keys if _span(keys, 1) < COLUMNS // 2 else keys[:1]
    part = [*keys]
    for column in (column for column in columns if column not in keys):
        if _span([*part, column], 1) > COLUMNS and part != keys:
            yield part
            part = [*keys]
        part.append(column)
    yield sorted(part, key=columns.index)


def _laid_out(columns: Sequence[_Column]) -> Iterator[str]:
    gap = 2 if _span(columns, 2) <= COLUMNS else 1
    for number, row in enumerate(zip(*(column.lines for column in columns), strict=True)):
        height = max(map(len, row))
        blanks = ([""] * (height - len(lines)) for lines in row)
        filled = (blank + lines if number == 0 else lines + blank for lines, blank in zip(row, blanks, strict=True))
        for texts in zip(*filled, strict=True):
            yield (" " * gap).join(map(_Column.padded, columns, texts)).rstrip()
        if number == 0:
            yield "─" * _span(columns, gap)


def table_lines(title: str, headers: Sequence[str], rows: Sequence[Sequence[str]], note: str = "") -> Iterator[str]:
    """A table that is too wide goes on below itself."""

    def sized(widest: int) -> list[_Column]:
        return [_Column(header, [row[place] for row in rows], widest) for place, header in enumerate(headers)]

    fitting = (columns for columns in map(sized, (64, 56, 48, 40)) if _span(columns, 1) <= COLUMNS)
    yield from wrapped(title)
    for number, part in enumerate(_parts(next(fitting, sized(_WIDEST_TEXT)))):
        if number > 0:
            yield ""
        yield from _laid_out(part)
    yield from wrapped(note) if note else ()
    yield ""
