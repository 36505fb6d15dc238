"""The slips under a whole caisson, as shapes in an outline's coordinates."""

import numpy as np
from numpy.typing import ArrayLike

from studies.calculation.outline import Outline, Shape
from studies.structures.caisson.overall_slips import Side
from studies.structures.caisson.slip_parts import CircularSlip, Direction, PlaneSlip


def _placed(outline: Outline, direction: Direction, x: ArrayLike, y: ArrayLike) -> Shape:
    """From a slip's own coordinates, which start at the edge of the base towards which it moves."""
    toe = outline.site.geometry.toes.length
    across = outline.row.width_m + toe - np.asarray(x) if direction == "harbour" else np.asarray(x) - toe
    return list(zip(across.tolist(), (outline.levels["base"] + np.asarray(y)).tolist(), strict=True))


def mound_surface(outline: Outline, direction: Direction) -> Shape:
    """From toe to toe, as a slip in this direction takes it."""
    side = Side.of(outline.site, direction)
    ground, raised = side.mound.ground, side.far_berm_raised
    base = outline.row.width_m + 2 * outline.site.geometry.toes.length
    crest = base + side.far_berm_width
    x = [ground.toe, -ground.rear_berm_width, base, base, crest, crest + ground.cot_slope * (raised + ground.thickness)]
    return _placed(outline, direction, x, [-ground.thickness, 0.0, 0.0, raised, raised, -ground.thickness])


def overall_arc(outline: Outline, found: CircularSlip) -> Shape:
    """From where it goes into the ground to where it comes out; empty if there is no circle."""
    circle = found.circle
    if circle is None:
        return []
    ends = np.arcsin(np.clip((np.array([found.entry_x_m, circle.exit_x_m]) - circle.x_m) / circle.radius_m, -1, 1))
    angles = np.linspace(ends[0], ends[1], 61)
    x, y = circle.x_m + circle.radius_m * np.sin(angles), circle.y_m - circle.radius_m * np.cos(angles)
    return _placed(outline, found.direction, x, y)


def plane_line(outline: Outline, found: PlaneSlip) -> Shape:
    """From the corner of the base to the slope; empty if there is no plane."""
    if found.wedge is None:
        return []
    angle, along = np.radians(found.wedge.angle_deg), np.array([0.0, found.wedge.length_m])
    return _placed(outline, found.direction, found.base_width_m - along * np.cos(angle), -along * np.sin(angle))
