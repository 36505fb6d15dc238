"""A header as the table of providers spells it, and the unit that it states."""

import re
import unicodedata

from studies.records.providers import KNOWN_NAMES

METRES_PER_UNIT = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "ft": 0.3048}

_UNIT_WORDS = {
    "m": "m|meters?|metres?|미터",
    "dm": r"(?<=[(\[])dm|decimet(?:er|re)s?",  # out of brackets, Dm is a mean direction
    "cm": "cm|centimet(?:er|re)s?|센티미터",
    "mm": "mm|millimet(?:er|re)s?",
    "ft": "ft|feet|foot|피트",
}
_TRAILING_UNIT = re.compile(
    rf"(?:[\s_/,.-]+in)?[\s_/,.-]+(?:{'|'.join(_UNIT_WORDS.values())}|s|secs?|seconds?|utc|gmt|kst|lst)$"
)


def simple(text: str) -> str:
    """In plain lower case, without a comment's mark."""
    return unicodedata.normalize("NFKC", text).lower().replace("\u2044", "/").strip().lstrip("#%").strip()


def as_words(text: str) -> str:
    """In lower case and parted by single spaces, also where it was in snake_case or CamelCase."""
    return re.sub(r"[_\s-]+", " ", simple(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)))


def bare(header: str) -> str:
    """The name alone: no unit, brackets, spacing or punctuation."""
    return re.sub(r"[\W_]+", "", _TRAILING_UNIT.sub("", re.sub(r"[(\[].*?[)\]]", "", simple(header)).strip()))


def point_number(header: str) -> str:
    """The ending by which an export tells its points apart, as in significant_wave_height_0; or nothing."""
    found = re.search(r"_\d+$", header)
    return found.group() if found and bare(header) not in KNOWN_NAMES else ""


def unit_of(text: str) -> str | None:
    """The length unit that a header, or a cell of a unit row, states."""
    text = simple(text)
    found = (unit for unit, words in _UNIT_WORDS.items() if re.search(rf"(?:^|[\W_])(?:{words})(?:$|[\W_])", text))
    return next(found, None)


def is_only_a_unit(text: str) -> bool:
    """Or a blank or a rule, as in a row between the header and the values."""
    return bool(re.fullmatch(rf"\W*(?:{'|'.join(_UNIT_WORDS.values())})?\W*", simple(text)))
