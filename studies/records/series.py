"""A file's rows as they stand, and the one clean record that is made of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.records.headers import Columns
from studies.records.losses import Loss, loss_of
from studies.records.providers import FlagScheme
from studies.records.rows import Contents, LeftOut, LossReason, Timing
from studies.records.years import time_as_given
from studies.running.study import Row
from studies.text.remarks import Remark

Mask: TypeAlias = NDArray[np.bool_]

MAX_ROWS = 10_000_000


@dataclass(frozen=True)
class Labels:
    """A column of words or codes, each kept once."""

    codes: NDArray[np.integer]
    texts: list[str]

    @classmethod
    def throughout(cls, text: str, count: int) -> "Labels":
        """One label in so many rows."""
        return cls(np.zeros(count, dtype=np.int8), [text])

    def where(self, test: Callable[[str], bool]) -> Mask:
        """The rows whose text passes."""
        return np.array([*map(test, self.texts)], dtype=bool)[self.codes]

    def among(self, rows: Mask | slice = slice(None)) -> list[str]:
        """The texts of these rows, but for a blank."""
        return list(
            dict.fromkeys(filter(None, (self.texts[code] for code in np.flatnonzero(np.bincount(self.codes[rows])))))
        )


@dataclass
class Series:
    """Columns by their place in the header, in the file's own units. `schemes` are those that the file spells out.

    Its `losses` are in those units too. `title` is the text above its header.
    """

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
    losses: list[Loss] = field(default_factory=list)
    out_of_range: int | None = None  # the column of labels that marks such values
    timing: Timing = "times"
    title: str = ""

    def drop(self, rows: Mask, reason: LossReason) -> None:
        """Leave these out, and account for them."""
        if not rows.any():
            return
        self.losses += loss_of(reason, self.numbers[self.columns.value][rows])
        self.minutes = self.minutes[~rows]
        self.numbers = {index: column[~rows] for index, column in self.numbers.items()}
        self.labels = {index: replace(column, codes=column.codes[~rows]) for index, column in self.labels.items()}

    def add_column(self, name: str, column: Labels | Array) -> int:
        """For what the file states outside its columns. Gives its place."""
        place = len(self.columns.header)
        self.columns = replace(self.columns, header=[*self.columns.header, name])
        if isinstance(column, Labels):
            self.labels[place] = column
        else:
            self.numbers[place] = column
        return place

    def set_stations(self, stations: Sequence[Labels]) -> None:
        """Each row's station, by one name or by several."""
        places = [self.add_column("station", labels) for labels in stations]
        self.columns = replace(self.columns, stations=places)

    def set_positions(self, positions: Array | Sequence[float]) -> None:
        """A latitude and a longitude for each row, or one for all."""
        north, east = np.broadcast_to(positions, (self.minutes.size, 2)).T
        places = [self.add_column("latitude", north), self.add_column("longitude", east)]
        self.columns = replace(self.columns, position=places)


@dataclass(frozen=True)
class AgainstWind:
    """The largest seas of a file, and the angle between each one's direction, as it was read, and the wind's."""

    column: str
    wind_column: str
    sense_is_stated: bool
    heights: Array
    angles: Array


@dataclass
class Record:
    """Valid values in metres, in order of time, in minutes since 1970. `periods` are Ts, NaN where unknown.

    So are `directions`, in degrees from which the waves come, and `highest`, the Hmax that was measured.
    `described_as` is the kind of list that its titles and headers speak of.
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
    losses: list[Loss] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    against_wind: list[AgainstWind] = field(default_factory=list)
    holds: Contents = "series"
    timing: Timing = "times"
    described_as: Contents | None = None
    title: str = ""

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

    def time_of(self, row: int) -> str:
        """As far as the file gives it."""
        return time_as_given(int(self.minutes[row]), self.timing)

    def drop(self, rows: Mask, reason: LossReason) -> None:
        """Leave these out, and account for them."""
        if rows.any():
            self.losses += loss_of(reason, self.values[rows])
            self.keep(~rows)

    def keep(self, chosen: Mask | NDArray[np.intp]) -> None:
        """Keep only these rows, in this order. Whoever leaves some out must account for them."""
        for name in self.ARRAYS:
            setattr(self, name, getattr(self, name)[chosen])
