"""The words of a heading in a user's table, and the units that it may state."""

import re
import unicodedata

TS_PER_PERIOD = {"ts": 1.0, "tp": 0.95, "te": 1.045, "tz": 1.2, "tm01": 1.14}  # Tp is about 1.1 Te, or 1.2 Tm01
METRES_PER_UNIT = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "ft": 0.3048}

UNIT_WORDS = {
    "m": "m|meters?|metres?|미터",
    "dm": r"(?<=[(\[])dm|decimet(?:er|re)s?",  # out of brackets, Dm is a mean direction
    "cm": "cm|centimet(?:er|re)s?|센티미터",
    "mm": "mm|millimet(?:er|re)s?",
    "ft": "ft|feet|foot|피트",
}


def simple(text: str) -> str:
    """In plain lower case, without a comment's mark."""
    return unicodedata.normalize("NFKC", text).lower().replace("\u2044", "/").strip().lstrip("#%").strip()


def as_words(text: str) -> str:
    """In lower case and parted by single spaces, also where it was in snake_case or CamelCase."""
    return re.sub(r"[_\s-]+", " ", simple(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)))


def unit_of(text: str) -> str | None:
    """The length unit that a header, or a cell of a unit row, states."""
    text = simple(text)
    found = (unit for unit, words in UNIT_WORDS.items() if re.search(rf"(?:^|[\W_])(?:{words})(?:$|[\W_])", text))
    return next(found, None)
