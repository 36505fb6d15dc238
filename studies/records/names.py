"""A header as the table of providers spells it."""

import re

from studies.inputs.headings import METRES_PER_UNIT as METRES_PER_UNIT
from studies.inputs.headings import UNIT_WORDS
from studies.inputs.headings import simple as simple
from studies.inputs.headings import unit_of as unit_of
from studies.records.providers import KNOWN_NAMES

_TRAILING_UNIT = re.compile(
    rf"(?:[\s_/,.-]+in)?[\s_/,.-]+(?:{'|'.join(UNIT_WORDS.values())}|s|secs?|seconds?|utc|gmt|kst|lst)$"
)


def bare(header: str) -> str:
    """The name alone: no unit, brackets, spacing or punctuation."""
    return re.sub(r"[\W_]+", "", _TRAILING_UNIT.sub("", re.sub(r"[(\[].*?[)\]]", "", simple(header)).strip()))


def point_number(header: str) -> str:
    """The ending by which an export tells its points apart, as in significant_wave_height_0; or nothing."""
    found = re.search(r"_\d+$", header)
    return found.group() if found and bare(header) not in KNOWN_NAMES else ""


def is_only_a_unit(text: str) -> bool:
    """Or a blank or a rule, as in a row between the header and the values."""
    return bool(re.fullmatch(rf"\W*(?:{'|'.join(UNIT_WORDS.values())})?\W*", simple(text)))
