"""The form of one edition of a standard."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple


class Rule(NamedTuple):
    """A least value, and the clause that sets it."""

    subject: str
    least: float
    clause: str


class Proportion(NamedTuple):
    """A size in metres, or a slope, that the text gives for reference."""

    clause: str
    least: float = 0.0
    most: float = math.inf


@dataclass(frozen=True, eq=False)
class Edition:
    """`factors` are by the names of their checks, and `proportions` by the dotted keys of their inputs.

    `crest` is in significant heights, `gm` in draughts, `keel` in metres and `turn` in degrees. `pressure` stands in
    for bearing where the ground is not given. Under waves lower than `small_waves` the `thin_cap` will do.
    `unchecked` has the clause of each subject that no check here covers.
    """

    name: str
    title: str
    factors: Mapping[str, Rule]
    pressure: Rule
    earthquake: Rule
    crest: Rule
    gm: Rule
    keel: Rule
    turn: Rule
    proportions: Mapping[str, Proportion]
    small_waves: float
    thin_cap: Proportion
    unchecked: Mapping[str, str | None]
