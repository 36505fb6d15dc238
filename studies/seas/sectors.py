"""The sectors of a wave climate that lie in front of the wall, each as one climate at its own angle."""

import math
from typing import NamedTuple

from studies.errors import InputError
from studies.inputs.schema import refusal
from studies.seas.compass import bearing_in_words, turn_between
from studies.seas.waves import DESIGN_RETURN_PERIOD, Sector, Waves, annual_maximum, typed_heights
from studies.text.language import N_

_ABEAM = 90.0  # degrees from head-on


class Front(NamedTuple):
    """One climate that reaches the wall, and the sector that it is, if the sea area has sectors."""

    waves: Waves
    sector: Sector | None = None


def design_height(waves: Waves, sector: Sector) -> float:
    """A sector's 50-year height, with its refraction."""
    own = waves.of_sector(sector)
    typed = typed_heights(own).get(DESIGN_RETURN_PERIOD)
    return own.refraction * (typed or float(annual_maximum(own, of_a_sector=True).isf(1 / DESIGN_RETURN_PERIOD)))


def facing_of(waves: Waves) -> float | None:
    """As given; or else towards the largest 50-year wave. None without sectors."""
    if waves.facing is not None or not waves.sectors:
        return waves.facing
    return max(waves.sectors, key=lambda sector: design_height(waves, sector)).direction_at_wall


def fronts(waves: Waves) -> tuple[Front, ...]:
    """The first is the likeliest to be the worst, by its height and its angle alone."""
    facing = facing_of(waves)
    if facing is None or not waves.sectors:
        return (Front(waves),)
    angles = [(sector, abs(turn_between(sector.direction_at_wall, facing))) for sector in waves.sectors]
    in_front = [(sector, angle) for sector, angle in angles if angle <= _ABEAM]
    if not in_front:
        raise _none_in_front(waves.sectors, facing)
    in_front.sort(key=lambda pair: -design_height(waves, pair[0]) * (1 + math.cos(math.radians(pair[1]))))
    return tuple(
        Front(waves.of_sector(sector).model_copy(update={"angle": angle}), sector) for sector, angle in in_front
    )


def _none_in_front(sectors: list[Sector], facing: float) -> InputError:
    problem = N_(
        "no sector lies within 90° of {facing}; they come from {directions}. Give the bearing from which waves come "
        "head-on, which is at right angles to the breakwater's alignment",
        facing=bearing_in_words(facing),
        directions=", ".join(bearing_in_words(sector.direction_at_wall) for sector in sectors),
    )
    return refusal([("waves.facing", problem)])
