"""The typed parts of a row about the slips that carry the whole caisson with them."""

from typing import Literal, TypeAlias

from pydantic import Field

from studies.parts import Part
from studies.structures.caisson.particulars import Circle

Direction: TypeAlias = Literal["harbour", "sea"]


class OverallSlip(Part):
    """With mean strengths. The safety factor is 0 where the caisson lifts or overturns."""

    safety_factor: float
    direction: Direction = Field(description="towards which the ground slips")
    vertical_force_n_m: float
    horizontal_force_n_m: float = Field(description="0 at rest")
    base_width_m: float = Field(description="with any toes")


class CircularSlip(OverallSlip):
    """The critical circle under the whole caisson. With no circle, the safety factor is 0.

    Each x is from the edge of the base towards which the ground slips, and grows towards the other edge.
    """

    strip_m: float | None = Field(description="2t; null where the caisson lifts or overturns")
    circle: Circle | None
    entry_x_m: float | None = Field(description="where the circle goes into the ground, behind the caisson")
    blocks_left_out: bool = Field(description="whether blocks cover the wall, whose weight is not counted")


class WedgeOfMound(Part):
    """What lies between a plane and the mound's top."""

    angle_deg: float = Field(description="α, under the horizontal")
    length_m: float = Field(description="l, along the plane")
    weight_n_m: float = Field(description="W′, submerged")


class PlaneSlip(OverallSlip):
    """The critical plane through the mound, from one corner of the base to the opposite slope."""

    wedge: WedgeOfMound | None = Field(description="null with no mound, or where the caisson lifts or overturns")
