"""One remark for all the rows that make it, with the range of their numbers."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from studies.remarks import MESSAGES, Phrase, Remark, Value, fill, gravest_first
from studies.remarks.message import Level


@dataclass(frozen=True)
class Merged:
    """`rows` are the places of the rows that it concerns."""

    code: str
    level: Level
    text: str
    inputs: list[str]
    rows: list[int]


@dataclass(frozen=True)
class _Range:
    lowest: float
    highest: float

    def __format__(self, style: str) -> str:
        return " to ".join(dict.fromkeys(format(end, style) for end in (self.lowest, self.highest)))


def _wording(values: Mapping[str, Value]) -> Hashable:
    """What two remarks must share to be merged: all but their numbers and their lists."""

    def of(value: Value) -> Hashable:
        if isinstance(value, Phrase):
            return value.code, _wording(value.values)
        return value if isinstance(value, str) else None

    return tuple((name, of(value)) for name, value in values.items())


def _joined_values(members: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    return {name: _joined([member[name] for member in members]) for name in members[0]}


def _joined(values: Sequence[Any]) -> Any:
    first = values[0]
    if isinstance(first, Phrase):
        return Phrase.model_construct(code=first.code, values=_joined_values([value.values for value in values]))
    if isinstance(first, list):
        alike: dict[Hashable, list[Phrase]] = {}
        for item in (item for value in values for item in value):
            alike.setdefault((item.code, _wording(item.values)), []).append(item)
        return [_joined(group) for group in alike.values()]
    return first if isinstance(first, str) else _Range(min(values), max(values))


def _sentences(group: Mapping[int, Remark]) -> dict[str, list[int]]:
    """The group's one sentence, with its rows. Remarks from another release, whose sentence we lack, stay apart."""
    apart: dict[str, list[int]] = {}
    for place, found in group.items():
        apart.setdefault(found.text, []).append(place)
    if len(apart) == 1:
        return apart
    members = list(group.values())
    try:
        template = MESSAGES[members[0].code, members[0].level].template
        return {fill(template, _joined_values([found.values for found in members])): list(group)}
    except (KeyError, TypeError, ValueError):
        return apart


def merge(rows: Iterable[Sequence[Remark]]) -> list[Merged]:
    """The rows' remarks as one list, gravest first. Two remarks of one row are never merged."""
    groups: dict[Hashable, dict[int, Remark]] = {}
    for place, remarks in enumerate(rows):
        repeats: Counter[Hashable] = Counter()
        for found in remarks:
            key = found.code, found.level, _wording(found.values) if found.values else found.text
            repeats[key] += 1
            groups.setdefault((key, repeats[key]), {})[place] = found
    merged = []
    for group in sorted(groups.values(), key=lambda group: next(iter(group.values())).rank):
        first = next(iter(group.values()))
        inputs = list(dict.fromkeys(key for found in group.values() for key in found.inputs))
        merged += [Merged(first.code, first.level, text, inputs, places) for text, places in _sentences(group).items()]
    return merged


def as_one_row(parts: Iterable[Sequence[Remark]]) -> list[Remark]:
    """For a row that pools several parts. A remark whose numbers were merged keeps its sentence alone."""
    listed = [gravest_first(part) for part in parts]
    whole = {found.text: found for part in listed for found in part}
    return [
        whole.get(found.text)
        or Remark(code=found.code, level=found.level, text=found.text, values={}, inputs=found.inputs)
        for found in merge(listed)
    ]
