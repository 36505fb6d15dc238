"""The gettext catalogues, one for each language but English. They are read as they are written, with no build step."""

import re
from collections.abc import Mapping
from functools import cache
from importlib.resources import files

# As {name} or {depth:.2f}.
PLACEHOLDER = re.compile(r"\{(\w+)(?:![rs])?(?::[^{}]*)?\}")

_BEARING = r"(?<=aves from )(?:[NESW]+ \([\d.]+°\)|[\d.]+°)"
_NUMBER = r"[-+]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?%?"
_VALUE = re.compile(rf"({_BEARING}|{_NUMBER}|(?<!\w)'[^']*'(?!\w))")
_BEFORE_A_STATE = re.compile("(?= at | in year | in waves from | in the earthquake| within | during | over its |, m$)")
_LONGEST_LABEL = 1000


@cache
def catalogue(language: str) -> Mapping[str, str]:
    """Each translation by its English, which follows any context and a "\\x04", as in gettext's own files."""
    if language == "en":
        return {}
    from babel.messages.pofile import read_po

    with files("studies.text.language").joinpath(f"{language}.po").open("rb") as file:
        entries = (entry for entry in read_po(file) if entry.id and entry.string)
        return {"\x04".join(filter(None, (each.context, str(each.id)))): str(each.string) for each in entries}


def translation(language: str, template: str, context: str = "") -> str | None:
    """None if there is none."""
    return catalogue(language).get(f"{context}\x04{template}" if context else template)


def _outline(text: str) -> str:
    return _VALUE.sub("#", PLACEHOLDER.sub("#", text))


@cache
def _by_outline(language: str) -> Mapping[str, list[str]]:
    """The templates that have values, by their words alone."""
    found: dict[str, list[str]] = {}
    for template in filter(PLACEHOLDER.search, catalogue(language)):
        if any(map(str.isalpha, outline := _outline(template))):  # one with no word would fit any numbers
            found.setdefault(outline, []).append(template)
    return found


def _with_numbers(language: str, text: str) -> str | None:
    """For a label that is one message, whose values are all numbers or in quotes. They are copied as they stand."""
    if found := translation(language, text):
        return found
    for template in _by_outline(language).get(_outline(text), ()):
        pieces = PLACEHOLDER.split(template)
        if match := re.fullmatch(_VALUE.pattern.join(map(re.escape, pieces[::2])), text):
            values = dict(zip(pieces[1::2], match.groups(), strict=True))
            return PLACEHOLDER.sub(lambda own, values=values: values[own[1]], catalogue(language)[template])  # type: ignore[misc]
    return None


def _in_a_state(language: str, text: str) -> str | None:
    """For such a label that may end with the words for a situation, such as " at low water"."""
    if found := _with_numbers(language, text):
        return found
    for place in (match.start() for match in _BEFORE_A_STATE.finditer(text)):
        if (label := _with_numbers(language, text[:place])) and (state := _in_a_state(language, text[place:])):
            return label + state
    return None


def label_in(language: str, text: str) -> str:
    """A label, or a list of them, which a result stores as plain English. Any other text stays as it is."""
    if len(text) > _LONGEST_LABEL:
        return text
    if found := _in_a_state(language, text):
        return found
    for joint, own in ((": ", ": "), ("; ", ", ")):
        if all(labels := [_in_a_state(language, item) for item in text.split(joint)]):
            return own.join(filter(None, labels))
    return text
