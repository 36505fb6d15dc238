"""Bearings, in degrees clockwise from north, and the sixteen points of the compass."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from studies.errors import InputError
from studies.inputs.schema import Within

POINTS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
STEP = 360 / len(POINTS)

_LETTERS = str.maketrans("북동남서北東南西", "NESWNESW")


def bearing_of(point: str) -> float | None:
    """Of a compass point, in English, Korean or Chinese characters; None for any other text."""
    letters = point.strip().upper().translate(_LETTERS)
    return STEP * POINTS.index(letters) if letters in POINTS else None


def point_of(bearing: float) -> str | None:
    """The compass point that lies just on a bearing."""
    steps, beyond = divmod(bearing, STEP)
    return None if beyond else POINTS[int(steps) % len(POINTS)]


def bearing_in_words(bearing: float) -> str:
    """As "WNW (292.5°)", or "280°". It reads the same in every language."""
    return f"{point} ({bearing:g}°)" if (point := point_of(bearing)) else f"{bearing:g}°"


def turn_between(bearing: float, other: float) -> float:
    """From the other to this one, clockwise, within ±180°."""
    return round((bearing - other + 180) % 360 - 180, 9)


def _from_point(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if (bearing := bearing_of(value)) is None:
        raise InputError('should be a compass point such as "WNW", or a number of degrees without quotes')
    return bearing


Bearing = Annotated[
    float,
    Within(0, 360, "degrees"),
    AfterValidator(lambda bearing: bearing % 360),
    BeforeValidator(_from_point, json_schema_input_type=float | str),
]
