"""Remarks: what the reader of a result must be told, as a code, a level and the numbers that go in its sentence."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, TypeAlias

from pydantic import Field

from studies.parts import Part
from studies.text.language import N_, NC_, _, joined, speaking, translated
from studies.text.language.keeping import is_label, kept, restored
from studies.text.remarks.message import LEVELS, Level, Message
from studies.text.remarks.on_calibrations import CALIBRATION_MESSAGES
from studies.text.remarks.on_directions import DIRECTION_MESSAGES
from studies.text.remarks.on_fits import FIT_MESSAGES
from studies.text.remarks.on_gauges import GAUGE_MESSAGES
from studies.text.remarks.on_records import RECORD_MESSAGES
from studies.text.remarks.on_seas import SEA_MESSAGES
from studies.text.remarks.on_sections import SECTION_MESSAGES
from studies.text.remarks.on_slips import SLIP_MESSAGES
from studies.text.remarks.on_standards import STANDARD_MESSAGES
from studies.text.remarks.on_stations import STATION_MESSAGES
from studies.text.remarks.on_structure import STRUCTURE_MESSAGES
from studies.text.remarks.on_studies import STUDY_MESSAGES
from studies.text.remarks.on_tails import TAIL_MESSAGES
from studies.text.remarks.on_wave_tables import TABLE_MESSAGES
from studies.text.remarks.on_works import WORKS_MESSAGES
from studies.text.remarks.words import WORDS

_OF_STUDIES = SEA_MESSAGES, DIRECTION_MESSAGES, SECTION_MESSAGES, STRUCTURE_MESSAGES, STUDY_MESSAGES
_OF_STANDARDS = STANDARD_MESSAGES, SLIP_MESSAGES, STATION_MESSAGES, WORKS_MESSAGES
_OF_FILES = TABLE_MESSAGES, RECORD_MESSAGES, FIT_MESSAGES, TAIL_MESSAGES, GAUGE_MESSAGES

# Within a level, remarks are shown in this order.
MESSAGES: dict[tuple[str, str], Message] = {
    (message.code, message.level): message
    for message in sorted(
        chain(CALIBRATION_MESSAGES, *_OF_STUDIES, *_OF_STANDARDS, *_OF_FILES),
        key=lambda message: (LEVELS.index(message.level), not message.leads),
    )
}
_PLACES = {key: place for place, key in enumerate(MESSAGES)}
_LEVELS_OF_A_CODE = Counter(code for code, __ in MESSAGES)
_ONLY_LEVEL = {code: level for code, level in MESSAGES if _LEVELS_OF_A_CODE[code] == 1}
_USERS_OWN = ("file", "files", "source", "column", "columns", "stations", "sheet")  # values that are never translated
_PLACES_NAMED = ("sea", "station", "harbour")
_MOST_NOTES = 50
_WORDING = "_wording"


class Phrase(Part):
    """A piece of a sentence, looked up as the sentence is."""

    code: str
    values: dict[str, "Value"] = {}


class Span(Part):
    """The range of a number over merged remarks."""

    lowest: int | float
    highest: int | float

    def __format__(self, style: str) -> str:
        low, high = format(self.lowest, style), format(self.highest, style)
        return low if low == high else _("{low} to {high}", low=low, high=high)


Value: TypeAlias = int | float | str | Span | Phrase | list[Phrase]


class Remark(Part):
    """`stop`: do not use the answer as it stands. `caution`: it may be wrong for you. `note`: what it rests on."""

    code: str
    level: Level
    text: str = Field(description="the finding, whether the answer is affected, and what to do")
    values: dict[str, Value] = Field({}, description="what fills the sentence")
    inputs: list[str] = Field([], description="the dotted keys of the inputs concerned")

    @property
    def rank(self) -> tuple[int, int]:
        """Lower for the graver."""
        return LEVELS.index(self.level), _PLACES.get((self.code, self.level), 0)

    def said(self) -> str:
        """As a message. One from another release, whose sentence we lack, keeps what text it has."""
        try:
            return MESSAGES[self.code, self.level].filled(_as_messages(self.values))
        except (KeyError, TypeError, ValueError):
            return N_(self.text)

    def _part(self, name: str) -> str:
        try:
            return translated(fill(getattr(MESSAGES[self.code, self.level], name), self.values))
        except (KeyError, TypeError, ValueError):
            return self.sentence()

    def finding(self) -> str:
        """Only what was found, in the language spoken."""
        return self._part("finding")

    def effect(self) -> str:
        """Only what follows from that."""
        return self._part("effect")

    def sentence(self) -> str:
        """In the language spoken."""
        return translated(self.said())


def _as_message(name: str, value: Any) -> Any:
    if isinstance(value, Phrase):
        return fill(WORDS[value.code], value.values)
    if isinstance(value, list):
        pieces = [_as_message(name, item) for item in value]
        return joined(NC_("in a list", "; ") if any(", " in piece for piece in pieces) else ", ", pieces)
    if name == "unit" and isinstance(value, str):
        return " " * value.startswith(" ") + N_(value.strip())
    if name in _PLACES_NAMED:
        return NC_("place", value) if isinstance(value, str) else value
    is_ours = isinstance(value, str) and name not in _USERS_OWN and (name != "text" or value.endswith("."))
    return N_(value) if is_ours else value


def _as_messages(values: Mapping[str, Any]) -> dict[str, Any]:
    found = {name: _as_message(name, value) for name, value in values.items() if not name.endswith(_WORDING)}
    composed = (name for name in found if name + _WORDING in values)
    return found | {name: restored(values[name], values[name + _WORDING]) for name in composed}


def fill(template: str, values: Mapping[str, Any]) -> str:
    """One of our templates with its values, as a message. A user's text is only ever a value, so it stays as it is."""
    return N_(template, **_as_messages(values))


def _with_wordings(values: Mapping[str, Value]) -> dict[str, Value]:
    """A value is stored as plain English. One that is more than a label has its wording kept beside it."""
    composed = {name: value for name, value in values.items() if isinstance(value, str) and not is_label(value)}
    return {**values, **{name + _WORDING: kept(value) for name, value in composed.items()}}


def phrase(code: str, **values: Value) -> Phrase:
    """An entry of `WORDS`."""
    return Phrase(code=code, values=_with_wordings(values)) if values else Phrase(code=code)


def remark(code: str, level: Level | None = None, *, inputs: Iterable[str] | None = None, **values: Value) -> Remark:
    """An entry of `MESSAGES`, in English. `level` chooses among a code's entries; `inputs` replace its own."""
    message = MESSAGES[code, level or _ONLY_LEVEL[code]]
    concerned = list(message.inputs if inputs is None else inputs)
    with speaking("en"):
        text = message.filled(_as_messages(values))
    return Remark(code=code, level=message.level, text=text, values=_with_wordings(values), inputs=concerned)


def gravest_first(remarks: Iterable[Remark]) -> list[Remark]:
    """In order, without repeats."""
    return sorted({(found.level, found.text): found for found in remarks}.values(), key=lambda found: found.rank)


def texts(remarks: Iterable[Remark], *levels: Level) -> list[str]:
    """The sentences of those at these levels."""
    return [found.text for found in remarks if found.level in levels]


def as_notes(remarks: Sequence[Remark]) -> dict[str, Any]:
    """The keys by which a sea area repeats these in every result: their sentences, and what those were made of."""
    found = {"notes": texts(remarks, "note"), "cautions": texts(remarks, "stop", "caution")}
    found = {key: [_printable(text) for text in own[:_MOST_NOTES]] for key, own in found.items()}
    made_of = [each.model_dump(include={"code", "level", "values"}, exclude_defaults=True) for each in remarks]
    return {key: own for key, own in {**found, "remarks": made_of[: 2 * _MOST_NOTES]}.items() if own}


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)[:1000]
