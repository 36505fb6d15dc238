"""One remark for all the rows that make it, with the range of their numbers."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from studies.text.remarks import Phrase, Remark, Span, Value, remark

_MERGED_AT = 500  # alike remarks; a long sweep cannot keep them all until the end


@dataclass(frozen=True)
class Merged:
    """`rows` are the places of the rows that it concerns."""

    remark: Remark
    rows: list[int]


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
        return Phrase(code=first.code, values=_joined_values([value.values for value in values]))
    if isinstance(first, list):
        alike: dict[Hashable, list[Phrase]] = {}
        for item in (item for value in values for item in value):
            alike.setdefault((item.code, _wording(item.values)), []).append(item)
        return [_joined(group) for group in alike.values()]
    if isinstance(first, str):
        return first
    ends = [end for value in values for end in ((value.lowest, value.highest) if isinstance(value, Span) else (value,))]
    return first if min(ends) == max(ends) else Span(lowest=min(ends), highest=max(ends))


def _merged(group: Sequence[Merged]) -> list[Merged]:
    """As one. Remarks from another release, whose sentence we lack, are merged only where they read the same."""
    members = [found.remark for found in group]
    inputs = list(dict.fromkeys(key for found in members for key in found.inputs))
    by_text: dict[str, Merged] = {}
    for found in group:
        by_text.setdefault(found.remark.text, Merged(found.remark, [])).rows.extend(found.rows)
    try:
        values = _joined_values([found.values for found in members]) if len(by_text) > 1 else members[0].values
        places = [place for found in group for place in found.rows]
        return [Merged(remark(members[0].code, members[0].level, inputs=inputs, **values), places)]
    except (KeyError, TypeError, ValueError):
        return list(by_text.values())


def merge(rows: Iterable[Sequence[Remark]]) -> list[Merged]:
    """The rows' remarks as one list, gravest first. Two remarks of one row are never merged."""
    groups: dict[Hashable, list[Merged]] = {}
    for place, remarks in enumerate(rows):
        repeats: Counter[Hashable] = Counter()
        for found in remarks:
            key = found.code, found.level, _wording(found.values) if found.values else found.text
            repeats[key] += 1
            group = groups.setdefault((key, repeats[key]), [])
            group.append(Merged(found, [place]))
            if len(group) % _MERGED_AT == 0:
                group[:] = _merged(group)
    return sorted((found for group in groups.values() for found in _merged(group)), key=lambda found: found.remark.rank)
