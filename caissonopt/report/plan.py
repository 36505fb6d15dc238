"""The breakwater's alignment in plan, with the waves about it."""

from typing import Any

import numpy as np
from matplotlib.patches import Wedge

from caissonopt.report.canvas import COLOURS, Plot, canvas
from studies.seas.compass import bearing_in_words, point_of
from studies.seas.sectors import Approach
from studies.seas.site import Site
from studies.structures.caisson.rows import Reviewed
from studies.text.language import _

_RIM, _LONGEST = 1.0, 0.72  # where the arrows start, and the length of the largest wave's
_SEA, _LEFT_OUT = "#e3f0f8", "#8a8a8a"
_LABELLED_SHARE = 0.005


def _towards(bearing: float, distance: float) -> tuple[float, float]:
    return distance * np.sin(np.radians(bearing)), distance * np.cos(np.radians(bearing))


def _wall(axes: Any, facing: float) -> None:
    """With the sea in front of it, and its normal."""
    axes.add_patch(Wedge((0, 0), _RIM, -facing, 180 - facing, color=_SEA, zorder=0))
    axes.plot(
        *np.transpose([_towards(facing + side, 0.2) for side in (-90, 90)]),
        color="black",
        linewidth=6,
        solid_capstyle="butt",
    )
    axes.plot(
        *np.transpose([_towards(facing + side, _RIM) for side in (-90, 90)]), color="black", linewidth=0.5, zorder=0.5
    )
    axes.plot(*np.transpose([(0, 0), _towards(facing, _RIM)]), color="black", linewidth=0.6, linestyle="--", zorder=0.5)


def _wave(axes: Any, wave: Approach, length: float, colour: str, share: float | None) -> None:
    start = _towards(wave.direction_at_wall, _RIM)
    arrow = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.2 + 4 * (share or 0), "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", _towards(wave.direction_at_wall, _RIM - length), start, arrowprops=arrow)
    name = point_of(wave.direction) or f"{wave.direction:g}°"
    words = f"{name} {wave.height:.1f} m" + (f"\n{100 * share:.0f} %" if share and share >= _LABELLED_SHARE else "")
    across = "center" if abs(start[0]) < 0.1 else "left" if start[0] > 0 else "right"
    axes.text(
        *_towards(wave.direction, 1.06 * _RIM + 0.1 * start[1] ** 8),
        words,
        ha=across,
        va="center",
        color=colour,
        size=8,
    )


def plan(row: Reviewed, site: Site) -> Plot:
    """For a site that has sectors."""
    figure, (axes,) = canvas(height=4.2)
    waves, facing = site.approaches, site.facing or 0.0
    shares = {sector.direction_deg: sector.share for sector in row.by_sector}
    largest, governing = max(wave.height for wave in waves), getattr(row, "governing_direction_deg", None)
    _wall(axes, facing)
    for wave in waves:
        colour = COLOURS[1] if wave.direction == governing else COLOURS[0] if wave.is_in_front else _LEFT_OUT
        _wave(axes, wave, _LONGEST * wave.height / largest, colour, shares.get(wave.direction))
    north = {"arrowstyle": "<|-", "color": "black"}
    axes.annotate("", (1.85, 0.75), (1.85, 1.1), arrowprops=north)
    axes.text(1.85, 1.13, _("North"), ha="center", size=8)
    axes.set(aspect="equal", xlim=(-2.1, 2.1), ylim=(-1.3, 1.3))
    axes.axis("off")
    caption = _(
        "The alignment in plan, which faces {bearing}. Arrows are the 50-year heights, with any refraction; grey ones "
        "come from behind, and are left out. The governing sector is orange.",
        bearing=bearing_in_words(facing),
    )
    return Plot("plan", caption + _(" Percentages are shares of the chance of failure.") * any(shares.values()), figure)
