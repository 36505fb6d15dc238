"""Reading a column of measurements: numbers, gap markers and units."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.errors import InputError
from studies.seas.compass import bearing_of

HIGHEST_HS = 25.0  # m; nothing higher has been measured
HIGHEST_LEVEL = 20.0

_NUMBER = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?) ?(?:[cm]?m|ft|s|sec)?")
_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
_NINES = np.array(
    [9.99, 9.999, 99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 99999, 32767, 32768]
)


class Numbers(dict[str, float]):
    """Each distinct cell's number: NaN for a gap, and ValueError for a cell with digits that is no number.

    A comma is a decimal mark, unless `grouped` says that the unit is small enough for thousands.
    """

    def __init__(self, grouped: bool = False) -> None:
        self.grouped = grouped

    def __missing__(self, cell: str) -> float:
        value = float(cell) if _PLAIN.fullmatch(cell) else self._parsed(cell)
        if len(self) < 200_000:
            self[cell] = value
        return value

    def _parsed(self, cell: str) -> float:
        text = unicodedata.normalize("NFKC", cell).strip().strip("'\"=").lower().replace("\u2212", "-")
        if _GROUPED.fullmatch(text) and (self.grouped or "." in text or text == "-9,999"):
            text = text.replace(",", "")
        if match := _NUMBER.fullmatch(text):
            return float(match.group(1).replace(",", "."))
        if text.startswith("#") or not re.search(r"\d", text):  # such as MM, NaN, -, #DIV/0!
            return math.nan
        raise ValueError(cell)


class LetteredNumbers(Numbers):
    """For values that may have a capital letter behind them as a flag, where 8.9M is not in metres."""

    def _parsed(self, cell: str) -> float:
        return super()._parsed(cell.strip().removesuffix(flag_letter(cell)))


def flag_letter(cell: str) -> str:
    """The capital letter behind a number, or nothing."""
    return "".join(re.findall(r"(?<=[\d.])[A-Z]$", cell.strip()))


class SideNumbers(Numbers):
    """For a direction, a position or an Hmax, where a cell that cannot be read is only unknown."""

    def _parsed(self, cell: str) -> float:
        text = unicodedata.normalize("NFKC", cell).strip().upper()
        if (bearing := bearing_of(text)) is not None:
            return bearing
        try:
            return super()._parsed(text.strip("NSEW°˚ ")) * (-1 if re.search("[SW]", text) else 1)
        except ValueError:
            return math.nan


@dataclass(frozen=True)
class Nines:
    """A row of nines that could have been measured: the rows where it is taken for a gap, and where for a value."""

    marker: float
    gaps: NDArray[np.intp]
    measured: NDArray[np.intp]


def _borne_out(values: Array, rows: NDArray[np.intp]) -> NDArray[np.bool_]:
    """Whether each stands alone beside a value of about its size, as the peak of a storm does."""
    padded = np.concatenate([[np.nan], values, [np.nan]])
    beside = np.array([padded[rows], padded[rows + 2]]) / values[rows]
    return ((beside > 0.6) & (beside < 1.3)).any(axis=0) & (beside != 1).all(axis=0)


def sift_markers(
    values: Array, beyond: float, extra: Sequence[float], real: Sequence[float] = ()
) -> tuple[Array, list[Nines]]:
    """NaN for gap markers: those given, and rows of nines that are impossible, isolated or far too common."""
    gaps, doubted = np.isin(values, extra) | (np.abs(values) > 1e5), []
    for marker in np.unique(values[np.isin(np.abs(values), _NINES) & ~gaps & ~np.isin(values, real)]):
        rows = np.flatnonzero(values == marker)
        neighbours = values[(values != marker) & (np.abs(values - marker) < 0.1 * abs(marker))]
        usual = neighbours.size / max(np.unique(neighbours).size, 1)
        if abs(marker) > beyond:
            gaps[rows] = True
        elif neighbours.size == 0 or rows.size > 2 + 5 * usual:
            measured = _borne_out(values, rows)
            gaps[rows[~measured]] = True
            doubted.append(Nines(float(marker), rows[~measured], rows[measured]))
    return np.where(gaps, np.nan, values), doubted


def without_markers(values: Array, beyond: float, extra: Sequence[float]) -> Array:
    """The values of `sift_markers`."""
    return sift_markers(values, beyond, extra)[0]


def assumed_unit(values: Array, quantity: str, source: str, *, are_extremes: bool = False) -> str:
    """Metres, where the numbers can be metres; otherwise the user must say."""
    measured = np.abs(values[np.isfinite(values) & ~np.isin(np.abs(values), _NINES) & (np.abs(values) < 1e5)])
    typical = float(np.median(measured)) if measured.size else 0.0
    if typical > (4.5 if quantity == "hs" and not are_extremes else 10):
        raise InputError(
            "{source}: the file states no unit, and its typical value of {typical:g} is too large for metres; "
            "give --unit cm, mm or ft (or m)",
            source=source,
            typical=typical,
        )
    return "m"
