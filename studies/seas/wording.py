"""Inputs and their values, as remarks name them."""

from collections.abc import Iterator

from studies.seas.basis import UNITS
from studies.text.remarks import Phrase, Remark, phrase, remark
from studies.text.units import in_words


def unusual_value(key: str, value: float, usual: tuple[float, float], unit: str) -> Iterator[Remark]:
    """A caution if the value lies outside its usual range."""
    if not usual[0] <= value <= usual[1]:
        (shown, low, high), words = in_words(unit, value, *usual)
        yield remark("unusual_value", inputs=[key], what=phrase(key), value=shown, low=low, high=high, unit=words)


def valued(key: str, value: float, unit: str = "") -> Phrase:
    """An input with its value; by default in the unit that the design basis has for it."""
    (shown,), unit = in_words(unit or UNITS.get(key, ""), value)
    return phrase("valued", what=phrase(key), value=shown, unit=unit)
