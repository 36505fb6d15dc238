"""Which situations a section's calculation works out, and how much of each."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, TypeAlias, get_args

from studies.kinds.assess import AssessRow
from studies.seas.situations import Situation, Span, Tides
from studies.structures.caisson.optimum import OptimumRow

Topic: TypeAlias = Literal[
    "stability", "mound", "at_rest", "earthquake", "crest", "crest_height", "berm", "foot_blocks"
]

# By the start of a check's name, or of a key of `worst_levels_m`. What is simulated has no lines of its own.
_TOPICS: dict[tuple[str, ...], set[Topic]] = {
    ("safety_factor:mound_at_rest", "safety_factor:circular_slip_at_rest"): {"stability", "at_rest"},
    ("crest_height",): {"crest_height"},
    ("safety_factor:mound", "code:mound", "mound"): {"stability", "mound"},
    ("earthquake",): {"stability", "earthquake"},
    ("safety_factor", "code", "bearing", "first_passage", "sliding", "overturning"): {"stability"},
    ("overtopping:discharge", "overtopping:transmission", "transmission"): {"crest"},
    ("berm_armour",): {"berm"},
    ("foot_blocks",): {"foot_blocks"},
}


def _topics_of(name: str) -> set[Topic]:
    name = "transmission" if name == "overtopping" else name
    return next((topics for starts, topics in _TOPICS.items() if name.startswith(starts)), set())


def _at_their_worst(today: Tides, row: AssessRow | OptimumRow) -> Iterator[tuple[Situation, str]]:
    """Each of the row's main numbers by its name, with the situation in which it is worst."""
    for name in row.worst_levels_m | row.worst_directions_deg:
        yield today.at_level(row.worst_levels_m.get(name)).from_direction(row.worst_directions_deg.get(name)), name


def _in_sectors(found: dict[Situation, set[Topic]]) -> dict[Situation, set[Topic]]:
    """What belongs to no sector joins one that is worked out at the same level."""
    for level in [situation for situation in found if situation not in situation.across]:
        worked = [each for each in level.across if each in found] or level.across[: bool(found[level])]
        if worked:
            found.setdefault(worked[0], set()).update(found.pop(level))
    return found


def worked_situations(spans: Sequence[Span], row: AssessRow | OptimumRow) -> dict[Situation, set[Topic]]:
    """Whatever the row has at its worst in each; and without sectors, everything in each fixed situation."""
    today, found = spans[0], defaultdict[Situation, set[Topic]](set)
    assert isinstance(today, Tides)
    for situation, name in _at_their_worst(today, row):
        found[situation] |= _topics_of(name)
    for span in spans:
        for end in span.fixed:
            found[end] |= set(get_args(Topic)) if span.site.facing is None else set()
        for check in row.checks:
            if (place := span.place_of(check)) and (topics := _topics_of(check.name)):
                found[place] |= topics
    stages, worked = [span.stage for span in spans], _in_sectors(dict(found))
    order = sorted(
        worked, key=lambda each: (each.is_searched, stages.index(each.stage), each.position, each.sector or 0)
    )
    return {situation: worked[situation] for situation in order}
