"""Which situations a section's calculation works out, and how much of each."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, TypeAlias, get_args

from studies.kinds.assess import AssessRow
from studies.seas.situations import Situation, Span, Tides
from studies.structures.caisson.optimum import OptimumRow

Topic: TypeAlias = Literal["stability", "mound", "earthquake", "crest", "berm"]

# By the start of a check's name, or of a key of `worst_levels_m`. What is simulated has no lines of its own.
_TOPICS: dict[tuple[str, ...], set[Topic]] = {
    ("safety_factor:mound", "code:mound", "mound"): {"stability", "mound"},
    ("earthquake",): {"stability", "earthquake"},
    ("safety_factor", "code", "bearing", "first_passage", "sliding", "overturning"): {"stability"},
    ("overtopping:discharge", "overtopping:transmission", "transmission"): {"crest"},
    ("berm_armour",): {"berm"},
}


def _topics_of(name: str) -> set[Topic]:
    name = "transmission" if name == "overtopping" else name
    return next((topics for starts, topics in _TOPICS.items() if name.startswith(starts)), set())


def worked_situations(spans: Sequence[Span], row: AssessRow | OptimumRow) -> dict[Situation, set[Topic]]:
    """Everything in each fixed situation; and in any other, whatever the row has at its worst there."""
    today, found = spans[0], defaultdict[Situation, set[Topic]](set)
    assert isinstance(today, Tides)
    for name, level in row.worst_levels_m.items():
        found[today.at_level(level)] |= _topics_of(name)
    for span in spans:
        for end in span.fixed:
            found[end] = set(get_args(Topic))
        for check in row.checks:
            if (situation := span.situation_of(check)) and (topics := _topics_of(check.name)):
                found[situation] |= topics
    stages = [span.stage for span in spans]
    order = sorted(found, key=lambda each: (each.is_searched, stages.index(each.stage), each.position))
    return {situation: found[situation] for situation in order}
