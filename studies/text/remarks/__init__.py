"""Remarks: what the reader of a result must be told, as a code, a level and the numbers that go in its sentence."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from pydantic import Field

from studies.parts import Part
from studies.text.language import _, speaking, translated
from studies.text.remarks.message import LEVELS, Level, Message
from studies.text.remarks.on_fits import FIT_MESSAGES
from studies.text.remarks.on_records import RECORD_MESSAGES
from studies.text.remarks.on_seas import SEA_MESSAGES
from studies.text.remarks.on_sections import SECTION_MESSAGES
from studies.text.remarks.on_structure import STRUCTURE_MESSAGES
from studies.text.remarks.on_studies import STUDY_MESSAGES
from studies.text.remarks.words import WORDS

# Within a level, remarks are shown in this order.
MESSAGES: dict[tuple[str, str], Message] = {
    (message.code, message.level): message
    for message in sorted(
        (*SEA_MESSAGES, *SECTION_MESSAGES, *STRUCTURE_MESSAGES, *STUDY_MESSAGES, *RECORD_MESSAGES, *FIT_MESSAGES),
        key=lambda message: (LEVELS.index(message.level), not message.leads),
    )
}
_PLACES = {key: place for place, key in enumerate(MESSAGES)}
_ONLY_LEVEL = {code: level for code, level in MESSAGES if sum(other == code for other, __ in MESSAGES) == 1}
_USERS_OWN = ("sea", "file", "files", "source", "column", "columns", "station", "stations", "sheet")  # never translated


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

    def sentence(self) -> str:
        """In the language spoken. One from another release, whose sentence we lack, keeps what text it has."""
        try:
            return fill(MESSAGES[self.code, self.level].template, self.values)
        except (KeyError, TypeError, ValueError):
            return translated(self.text, may_be_a_users=True)


def _worded(name: str, value: Any) -> Any:
    if isinstance(value, Phrase):
        return fill(_(WORDS[value.code]), value.values)
    if isinstance(value, list):
        pieces = [_worded(name, item) for item in value]
        return ("; " if any(", " in piece for piece in pieces) else ", ").join(pieces)
    if isinstance(value, str) and name not in _USERS_OWN:
        return translated(value, may_be_a_users=name == "text")
    return value


def fill(template: str, values: Mapping[str, Any]) -> str:
    """One of our templates with its values. A user's text is only ever a value, so it stays as it is."""
    return template.format_map({name: _worded(name, value) for name, value in values.items()})


def phrase(code: str, **values: Value) -> Phrase:
    """An entry of `WORDS`."""
    return Phrase(code=code, values=values) if values else Phrase(code=code)


def remark(code: str, level: Level | None = None, *, inputs: Iterable[str] | None = None, **values: Value) -> Remark:
    """An entry of `MESSAGES`, in English. `level` chooses among a code's entries; `inputs` replace its own."""
    message = MESSAGES[code, level or _ONLY_LEVEL[code]]
    concerned = list(message.inputs if inputs is None else inputs)
    with speaking("en"):
        text = fill(message.template, values)
    return Remark(code=code, level=message.level, text=text, values=values, inputs=concerned)


def gravest_first(remarks: Iterable[Remark]) -> list[Remark]:
    """In order, without repeats."""
    return sorted({(found.level, found.text): found for found in remarks}.values(), key=lambda found: found.rank)


def texts(remarks: Iterable[Remark], *levels: Level) -> list[str]:
    """The sentences of those at these levels."""
    return [found.text for found in remarks if found.level in levels]
