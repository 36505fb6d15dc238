"""The sectors of a wave climate that lie in front of the wall, each as one climate at its own angle."""

import math
from typing import NamedTuple

from studies.errors import InputError
from studies.inputs.schema import refusal
from studies.seas.compass import bearing_in_words, turn_between
from studies.seas.waves import DESIGN_RETURN_PERIOD, Waves, WaveSector, annual_maximum, typed_heights
from studies.text.language import N_

_ABEAM = 90.0  # degrees from head-on


class Front(NamedTuple):
    """One climate that reaches the wall, and the sector that it is, if the sea area has sectors."""

    waves: Waves
    sector: WaveSector | None = None


def design_height(waves: Waves, sector: WaveSector) -> float:
    """A sector's 50-year height, with its refraction."""
    own = waves.of_sector(sector)
    typed = typed_heights(own).get(DESIGN_RETURN_PERIOD)
    return own.refraction * (typed or float(annual_maximum(own, of_a_sector=True).isf(1 / DESIGN_RETURN_PERIOD)))


def facing_of(waves: Waves) -> float | None:
    """As given; or else towards the largest 50-year wave. None without sectors."""
    if waves.facing is not None or not waves.sectors:
        return waves.facing
    return max(waves.sectors, key=lambda sector: design_height(waves, sector)).direction_at_wall


class Approach(NamedTuple):
    """How a sector's 50-year wave comes to the wall. The angle is from the wall's normal, before any turn."""

    sector: WaveSector
    height: float
    angle: float

    @property
    def direction(self) -> float:
        """The bearing by which the sector is named."""
        return self.sector.direction

    @property
    def direction_at_wall(self) -> float:
        """After any refraction."""
        return self.sector.direction_at_wall

    @property
    def is_in_front(self) -> bool:
        """Whether it counts."""
        return self.angle <= _ABEAM


def approaches(waves: Waves | None) -> list[Approach]:
    """Of every sector, clockwise from behind the wall."""
    if waves is None or (facing := facing_of(waves)) is None:
        return []
    clockwise = sorted(waves.sectors or (), key=lambda sector: turn_between(sector.direction, facing))
    return [Approach(own, design_height(waves, own), own.angle_from(facing)) for own in clockwise]


def fronts(waves: Waves) -> tuple[Front, ...]:
    """The first is the likeliest to be the worst, by its height and its angle alone."""
    if not waves.sectors:
        return (Front(waves),)
    in_front = [each for each in approaches(waves) if each.is_in_front]
    if not in_front:
        raise _none_in_front(waves.sectors, waves.facing or 0.0)
    in_front.sort(key=lambda each: -each.height * (1 + math.cos(math.radians(each.angle))))
    return tuple(Front(waves.of_sector(own).model_copy(update={"angle": angle}), own) for own, _, angle in in_front)


def _none_in_front(sectors: list[WaveSector], facing: float) -> InputError:
    problem = N_(
        "no sector lies within 90° of {facing}; they come from {directions}. Give the bearing from which waves come "
        "head-on, which is at right angles to the breakwater's alignment",
        facing=bearing_in_words(facing),
        directions=", ".join(bearing_in_words(sector.direction_at_wall) for sector in sectors),
    )
    return refusal([("waves.facing", problem)])
