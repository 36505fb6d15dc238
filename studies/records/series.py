"""A file's rows as they stand, and the one clean record that is made of them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.records.headers import Columns
from studies.records.providers import FlagScheme
from studies.remarks import Remark
from studies.study import Row

Mask: TypeAlias = NDArray[np.bool_]

MAX_ROWS = 10_000_000


@dataclass(frozen=True)
class Labels:
    """A column of words or codes, each kept once."""

    codes: NDArray[np.integer]
    texts: list[str]

    def where(self, test: Callable[[str], bool]) -> Mask:
        """The rows whose text passes."""
        return np.array([*map(test, self.texts)], dtype=bool)[self.codes]

    def among(self, rows: Mask | slice = slice(None)) -> list[str]:
        """The texts of these rows, but for a blank."""
        return list(dict.fromkeys(filter(None, (self.texts[code] for code in np.unique(self.codes[rows])))))


@dataclass
class Series:
    """Columns by their place in the header, in the file's own units. `schemes` are those that the file spells out."""

    source: str
    columns: Columns
    minutes: NDArray[np.int64]
    numbers: dict[int, Array]
    labels: dict[int, Labels]
    unit: str | None
    gaps: tuple[float, ...] = ()
    schemes: dict[int, FlagScheme] = field(default_factory=dict)
    unread_stations: list[str] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)

    def keep(self, rows: Mask) -> None:
        """Keep only these."""
        self.minutes = self.minutes[rows]
        self.numbers = {index: column[rows] for index, column in self.numbers.items()}
        self.labels = {index: replace(column, codes=column.codes[rows]) for index, column in self.labels.items()}


@dataclass
class Record:
    """Valid values in metres, in order of time, in minutes since 1970. `periods` are Ts, NaN where unknown.

    So are `directions`, in degrees from which the waves come, and `highest`, the Hmax that was measured.
    """

    minutes: NDArray[np.int64]
    values: Array
    periods: Array
    files: list[Row] = field(default_factory=list)
    spikes: list[Row] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    directions: Array = field(default_factory=lambda: np.zeros(0))
    highest: Array = field(default_factory=lambda: np.zeros(0))
    are_day_peaks: bool = False
    stations: list[str] = field(default_factory=list)
    position: list[float] | None = None

    ARRAYS = ("minutes", "values", "periods", "directions", "highest")

    def __post_init__(self) -> None:
        for name in (name for name in self.ARRAYS if not getattr(self, name).size):
            setattr(self, name, np.full(self.values.size, np.nan) if self.values.size else getattr(self, name))

    @property
    def warnings(self) -> list[str]:
        """The remarks' sentences."""
        return [found.text for found in self.remarks]

    @property
    def rows(self) -> int:
        """How many the files have for the place that was chosen."""
        return sum(file["rows"] for file in self.files)

    def keep(self, chosen: Mask | NDArray[np.intp]) -> None:
        """Keep only these rows."""
        for name in self.ARRAYS:
            setattr(self, name, getattr(self, name)[chosen])
