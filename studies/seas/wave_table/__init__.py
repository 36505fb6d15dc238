"""A wave team's table of design waves, by direction and return period, as the sectors of a sea area.

No layout is a case of its own. Each number is labelled by the headings of its column and its row, and by its titles:

    sheets → blocks → axes → readings → sectors, with `cells` and `labels` for what one cell says
"""

from pathlib import Path

from studies.errors import InputError, from_source
from studies.inputs.files import read_bytes, readable_name
from studies.seas.wave_table.readings import readings_of
from studies.seas.wave_table.sheets import MOST_BYTES, sheets_of
from studies.seas.wave_table.table import WaveTable, table_of

__all__ = ["WaveTable", "parse_wave_table", "read_wave_table"]


def parse_wave_table(data: bytes, name: str) -> WaveTable:
    """From the content of a CSV or xlsx file, which remarks and errors call `name`. Raises InputError."""
    try:
        return table_of(readings_of(sheets_of(data, name)), name)
    except InputError as error:
        raise from_source(name, error) from None


def read_wave_table(path: Path) -> WaveTable:
    """From a CSV or xlsx file. Raises InputError."""
    return parse_wave_table(read_bytes(path, MOST_BYTES), readable_name(path.name))
