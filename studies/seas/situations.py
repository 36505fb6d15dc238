"""The states of the sea in which a section must hold, and the search for the one in which something is worst.

Loads are not monotone in the water level: impulsive pressure peaks where the berm is at about 0.4 of the depth, and
the overtopping formulas jump. So the ends of a range do not bound it, and the worst of each check is searched for.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Literal, Self, TypeAlias

import numpy as np

from studies.answers.checks import Check, WaterLevel
from studies.seas.capacity import Capacity
from studies.seas.compass import bearing_in_words
from studies.seas.site import LOW_WATER, Site
from studies.text.remarks import Phrase, fill, phrase
from studies.text.remarks.words import WORDS

Stage: TypeAlias = Literal["today", "during_life", "end_of_life"]

BETWEEN, DURING_LIFE, END_OF_LIFE = "@between", "@during_life", "@end_of_life"
# The words for a situation, by what results put after the name of a check or a constraint in it.
WHEN = {
    "": "today",
    LOW_WATER: "low_water_level",
    BETWEEN: "between_tides",
    DURING_LIFE: "during_life",
    END_OF_LIFE: "end_of_life",
    END_OF_LIFE + LOW_WATER: "end_of_life_low_water_level",
    END_OF_LIFE + BETWEEN: "end_of_life_between_tides",
}

_TIDE_SUFFIXES = {"high_water": "", "between": BETWEEN, "low_water": LOW_WATER}
_LEVEL_STEP = 0.01  # m
_GRID_SHARE, _GRID_LIMITS = 0.08, (0.15, 0.6)  # the first grid's step: of the least depth at the toe, and in metres
_MOST_PEAKS = 3
_HUGE = 1e30


def _suffix(stage: Stage, tide: WaterLevel) -> str:
    if stage == "during_life":
        return DURING_LIFE
    return (END_OF_LIFE if stage == "end_of_life" else "") + _TIDE_SUFFIXES[tide]


def state_of(name: str) -> str:
    """The suffix of a check's or a constraint's name in a result."""
    _, mark, state = name.partition("@")
    return mark + state


@dataclass(frozen=True)
class Situation:
    """One state of the sea: a water level at a time. `position` is its place in its `Span`.

    Where the sea area has sectors, it is in the waves of one `sector`; or, with none, in those of them all.
    """

    stage: Stage
    position: int
    tide: WaterLevel
    site: Site = field(compare=False)
    sector: int | None = None

    @cached_property
    def across(self) -> tuple["Situation", ...]:
        """The same level in each sector; for a sea area without sectors, itself alone."""
        if self.site.direction is None:
            return (self,)
        return tuple(replace(self, site=site, sector=site.sector) for site in self.site.sectors)

    @property
    def direction(self) -> float | None:
        """The bearing of its one sector."""
        return None if self.sector is None else self.site.direction

    def from_direction(self, direction: float | None) -> "Situation":
        """In the sector that a row names; with none, as it is."""
        return next((each for each in self.across if each.direction == direction), self)

    def worst_sector(self, of_site: Callable[[Site], float]) -> "Situation":
        """The one at this level in which a number that needs only the site is greatest."""
        return max(self.across, key=lambda each: of_site(each.site)) if len(self.across) > 1 else self.across[0]

    @property
    def is_searched(self) -> bool:
        """Whether it lies inside its span, and so is checked only where a search finds something worst there."""
        return self.tide == "between" or self.stage == "during_life"

    @property
    def suffix(self) -> str:
        """What results put after the name of a check or a constraint here."""
        return _suffix(self.stage, self.tide)

    @property
    def key(self) -> str:
        """The suffix, with the position and the sector where several situations share that."""
        of_level = f"{self.suffix}_{self.position}" if self.is_searched else self.suffix
        return f"{of_level}@sector_{self.sector}" if self.sector else of_level

    @property
    def when(self) -> Phrase:
        """Its words, to end a phrase with."""
        if self.direction is None:
            return self._level_words
        return phrase(
            "in_sector", when=self._level_words, sector=phrase("waves_from", bearing=bearing_in_words(self.direction))
        )

    @property
    def _level_words(self) -> Phrase:
        if self.stage == "during_life":
            return phrase(WHEN[self.suffix], level=self.site.water_level, year=self.position)
        return phrase(WHEN[self.suffix], level=self.site.water_level) if self.is_searched else phrase(WHEN[self.suffix])

    @property
    def words(self) -> str:
        """The situation's words in English, to end a label with."""
        return fill(WORDS[self.when.code], self.when.values)

    def placed(self, check: Check) -> Check:
        """A check that was made here, saying so."""
        place: dict[str, object] = {"year": self.position} if self.stage == "during_life" else {}
        if place or self.site.tidal_range is not None:
            place |= {"water_level": self.tide, "level_m": self.site.water_level}
        if self.direction is not None:
            place["direction_deg"] = self.direction
        return check.renamed(self.suffix, self.words).model_copy(update=place)

    def is_place_of(self, check: Check, name: str) -> bool:
        """Whether a row's check is the one of this name that was made here."""
        is_at_its_level = not self.is_searched or check.level_m == self.site.water_level
        return check.name == name + self.suffix and is_at_its_level and check.direction_deg in (None, self.direction)


Severity: TypeAlias = Callable[[Sequence[Situation]], Iterable[float]]  # the greater, the worse; NaN for no rank


@dataclass(frozen=True)
class Resolution:
    """How closely a search looks.

    It starts on a grid `density` times as fine as the usual, and closes in on each peak down to `finest` metres.
    Differences in severity up to `tolerance` do not count. A sector whose severity is within `spread` of the worst
    one's may be the worst in truth, and is checked too.
    """

    tolerance: float = 0.0
    finest: float = _LEVEL_STEP
    density: float = 1.0
    spread: float = 0.0


EXACT = Resolution()
WITH_JUMPS = Resolution(density=4.0)


def _beside_peaks(seen: Mapping[int, float], finest: int, tolerance: float) -> list[int]:
    """The midpoints on either side of each peak that could hide something worse than the worst so far."""
    positions, worst = sorted(seen), max(seen.values())
    peaks = []
    for place, position in enumerate(positions):
        neighbours = [other for other in positions[max(place - 1, 0) : place + 2] if other != position]
        drops = [seen[position] - seen[other] for other in neighbours]
        if min(drops) >= 0 and seen[position] + max(drops) > worst + tolerance:
            peaks.append((seen[position], position, neighbours))
    highest = sorted(peaks, reverse=True)[:_MOST_PEAKS]
    gaps = [(position, other) for _, position, neighbours in highest for other in neighbours]
    return sorted({(position + other) // 2 for position, other in gaps if abs(position - other) > finest})


@dataclass(frozen=True)
class Span(ABC):
    """A line of situations, at the positions from 0 to `last`, each of which differs a little from the next."""

    site: Site

    @property
    @abstractmethod
    def stage(self) -> Stage:
        """The time that it lies in."""

    @property
    @abstractmethod
    def last(self) -> int:
        """The position of its far end."""

    @property
    @abstractmethod
    def height(self) -> float:
        """By how many metres the water level changes along it."""

    @abstractmethod
    def _situation(self, position: int) -> Situation:
        """A new one."""

    @abstractmethod
    def situation_of(self, check: Check) -> Situation | None:
        """The level at which a row's check was made, if a search of this span found that."""

    def place_of(self, check: Check) -> Situation | None:
        """Where a row's check was made, with its sector; None if not in this span."""
        at_an_end = (end for end in self.fixed if state_of(check.name) == end.suffix)
        level = self.situation_of(check) or next(at_an_end, None)
        return level and level.from_direction(check.direction_deg)

    def own(self, situation: Situation) -> Situation:
        """This span's own for one of another that differs only in its surrogate of the mound."""
        level = self.at(situation.position)
        return level if situation.sector is None else level.across[situation.sector]

    def is_end(self, situation: Situation) -> bool:
        """Whether it is at the first level or the last, in whichever sector."""
        return situation.position in (0, self.last)

    @cached_property
    def _made(self) -> dict[int, Situation]:
        return {}

    def at(self, position: int) -> Situation:
        """The situation at a position, which is settled once."""
        if position not in self._made:
            self._made[position] = self._situation(position)
        return self._made[position]

    @property
    def ends(self) -> list[Situation]:
        """The first situation and the last; or the only one."""
        return [self.at(position) for position in sorted({0, self.last})]

    @property
    def fixed(self) -> list[Situation]:
        """The situations in which every check is made, wherever its worst is."""
        return [end for end in self.ends if not end.is_searched]

    def with_capacity(self, capacity: Capacity | None) -> Self:
        """With this surrogate of the mound in every situation."""
        return replace(self, site=replace(self.site, capacity=capacity))

    def grid(self, density: float = 1.0) -> list[Situation]:
        """Evenly spaced, and closely enough to show every peak of the loads."""
        step = float(np.clip(_GRID_SHARE * min(end.site.geometry.depth for end in self.ends), *_GRID_LIMITS))
        count = max(math.ceil(density * self.height / step), 2)
        return [self.at(position) for position in sorted({round(self.last * n / count) for n in range(count + 1)})]

    def _searched(self, severity: Severity, resolution: Resolution, known: Sequence[Situation]) -> dict[int, float]:
        """The severity at each position that the search visits."""
        seen: dict[int, float] = {}
        finest = max(round(resolution.finest * self.last / self.height), 1)
        pending = sorted({situation.position for situation in (*self.grid(resolution.density), *known)})
        while pending:
            values = severity([self.at(position) for position in pending])
            finite = np.nan_to_num(np.array([*values], dtype=float), nan=-_HUGE).clip(-_HUGE, _HUGE)
            seen |= dict(zip(pending, finite.tolist(), strict=True))
            pending = _beside_peaks(seen, finest, resolution.tolerance)
        return seen

    def worst_inside(
        self, severity: Severity, resolution: Resolution = EXACT, known: Sequence[Situation] = ()
    ) -> Situation | None:
        """The worst situation; or None where one of the ends, or one that is `known`, is as bad."""
        if self.last < 2:
            return None
        seen = self._searched(severity, resolution, known)
        worst = max(seen, key=seen.__getitem__)
        covered = max(seen[situation.position] for situation in (*self.ends, *known))
        return self.at(worst) if seen[worst] > covered + resolution.tolerance else None

    def worst(self, of_site: Callable[[Site], float], resolution: Resolution = EXACT) -> Situation:
        """The situation in which a number that needs only the site is greatest."""
        of_site = cache(of_site)

        def of_level(level: Situation) -> float:
            return max(of_site(each.site) for each in level.across)

        inside = self.worst_inside(lambda levels: map(of_level, levels), resolution)
        return (inside or (max(self.ends, key=of_level) if self.last else self.at(0))).worst_sector(of_site)


@dataclass(frozen=True)
class Tides(Span):
    """Every centimetre from the design water level down to the low water; without one, the design level alone."""

    is_end_of_life: bool = False

    @property
    def stage(self) -> Stage:
        return "end_of_life" if self.is_end_of_life else "today"

    @property
    def height(self) -> float:
        return self.site.tidal_range or 0.0

    @cached_property
    def last(self) -> int:
        return 0 if self.site.tidal_range is None else max(round(self.height / _LEVEL_STEP), 1)

    def _situation(self, position: int) -> Situation:
        if position == 0:
            return Situation(self.stage, 0, "high_water", self.site)
        if position == self.last:
            return Situation(self.stage, position, "low_water", self.site.at_tide(self.height))
        return Situation(self.stage, position, "between", self.site.at_tide(round(position * _LEVEL_STEP, 9)))

    def at_level(self, level: float | None) -> Situation:
        """At a water level that a row gives; without one, at the design water level."""
        fall = 0.0 if level is None else self.site.water_level - level
        return self.at(min(max(round(fall / _LEVEL_STEP), 0), self.last))

    def situation_of(self, check: Check) -> Situation | None:
        is_own = state_of(check.name) == _suffix(self.stage, "between")
        return self.at_level(check.level_m) if is_own else None


@dataclass(frozen=True)
class OneLevel(Tides):
    """The site's own water level, whatever its tide."""

    @cached_property
    def last(self) -> int:
        return 0


@dataclass(frozen=True)
class RisingLowWater(Span):
    """The lowest water of each year while the sea rises. `changed` gives the site when a share of the life has passed.

    The waves only grow, so any higher level is worst at the end of the life. These levels are gone by then, and are
    worst in the last year that has them. Its two ends belong to the tides of today and of the end of the life.
    """

    changed: Callable[[float], Site]
    years: int

    @property
    def stage(self) -> Stage:
        return "during_life"

    @property
    def last(self) -> int:
        return self.years

    @property
    def height(self) -> float:
        return self.changed(1.0).rise

    def _situation(self, position: int) -> Situation:
        site = replace(self.changed(position / self.years), capacity=self.site.capacity, unchanged=self.site.today)
        tide: WaterLevel = "high_water" if site.tidal_range is None else "low_water"
        return Situation(self.stage, position, tide, site.at_tide(site.tidal_range or 0.0))

    def situation_of(self, check: Check) -> Situation | None:
        return None if check.year is None else self.at(check.year)
