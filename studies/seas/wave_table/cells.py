"""The numbers, or the bearing, that one cell holds."""

import re
from functools import lru_cache
from typing import NamedTuple

from studies.seas.compass import STEP, bearing_of, turn_between

_NUMBER = r"[-+]?(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?:e[-+]?\d{1,2})?"
_MEASURE = rf"({_NUMBER}) ?(m|cm|mm|ft|sec|s|초)?\**"
_ONE_OR_TWO = re.compile(rf"'?{_MEASURE}(?: ?\( ?{_MEASURE} ?\)| ?/ ?{_MEASURE})?", re.IGNORECASE)
_BLANK = re.compile(r"[-‐–—―−ㅡᅳ.·/]*|#?n/?a|nan|null|none|calm|없음|해당 ?없음|정온", re.IGNORECASE)

_ANGLE = r"(\d{1,3}(?:[.,]\d+)?)"
_DEGREES = r" ?(?:°(?: ?[NT]\b)?|도|DEG(?:REES?)?\.?)"
_QUADRANT = re.compile(rf"([NS]) ?{_ANGLE}(?:{_DEGREES})? ?([EW])")
_RANGE = re.compile(rf"{_ANGLE}(?:{_DEGREES})? ?[-–~∼] ?{_ANGLE}(?:{_DEGREES})?")
_WIDEST_RANGE = 90  # degrees
_WORDS = {"NORTH": "N", "EAST": "E", "SOUTH": "S", "WEST": "W"}


class Number(NamedTuple):
    """With the unit that is written beside it, if any."""

    value: float
    unit: str


def _float(text: str) -> float:
    return float(text.replace(",", "."))


def is_blank(text: str) -> bool:
    """Or a dash, or a word for nothing."""
    return bool(_BLANK.fullmatch(text))


@lru_cache(maxsize=4096)
def numbers_in(text: str) -> tuple[Number, ...]:
    """One, or the two of "6.3 (12.8)" and "6.3/12.8"; none for any other text."""
    if not (found := _ONE_OR_TWO.fullmatch(text.replace("−", "-"))):
        return ()
    pairs = zip(found.groups()[::2], found.groups("")[1::2], strict=True)
    return tuple(Number(_float(number), unit.lower()) for number, unit in pairs if number)


def bare_number(text: str) -> float | None:
    """The cell's number, if it holds nothing else."""
    numbers = numbers_in(text)
    return numbers[0].value if len(numbers) == 1 and not numbers[0].unit else None


def _one_bearing(text: str) -> float | None:
    """Of a compass point, a quadrant bearing such as N30°W, degrees, or the middle of a range of degrees."""
    if quadrant := _QUADRANT.fullmatch(text):
        pole, angle, side = quadrant[1], _float(quadrant[2]), quadrant[3]
        clockwise = 1 if pole + side in ("NE", "SW") else -1
        return ((0 if pole == "N" else 180) + clockwise * angle) % 360 if angle <= 90 else None
    if ends := _RANGE.fullmatch(text):
        start, width = _float(ends[1]), (_float(ends[2]) - _float(ends[1])) % 360
        return round(start + width / 2, 6) % 360 if 0 < width <= _WIDEST_RANGE else None
    if degrees := re.fullmatch(rf"{_ANGLE}(?:{_DEGREES})?", text):
        return _float(degrees[1]) % 360 if _float(degrees[1]) <= 360 else None
    letters = re.sub("|".join(_WORDS), lambda word: _WORDS[word[0]], text)
    return bearing_of(re.sub(r"[ .*-]|(?:방?향|계열|쪽)$", "", letters))


def agree(bearing: float, other: float) -> bool:
    """Whether one may be the compass point of the other."""
    return abs(turn_between(bearing, other)) <= STEP / 2


@lru_cache(maxsize=4096)
def bearing_in(text: str) -> float | None:
    """Also where it is written twice, as in "WNW (290°)": degrees then count, if the two agree."""
    text = text.upper().strip()
    if (bearing := _one_bearing(text)) is not None:
        return bearing
    twice = re.fullmatch(r"([^(]+?) ?\((.+)\)", text) or re.fullmatch(r"([^ /]+) ?[ /] ?(.+)", text)
    if not twice:
        return None
    roughly, exactly = sorted(twice.groups(), key=lambda part: bool(re.fullmatch(rf"\D*{_ANGLE}\D*", part)))
    rough, exact = _one_bearing(roughly.strip()), _one_bearing(exactly.strip())
    is_named = not numbers_in(text)  # and not a height with its period
    return exact if is_named and rough is not None and exact is not None and agree(rough, exact) else None


def width_in(text: str) -> float | None:
    """In degrees, of the range in a cell that holds a bearing; None unless it is wider than a compass point."""
    ends = _RANGE.search(text.upper())
    width = round((_float(ends[2]) - _float(ends[1])) % 360, 6) if ends else 0.0
    return width if STEP < width <= _WIDEST_RANGE else None
