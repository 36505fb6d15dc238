"""section.dxf: the section in metres, with its levels as they are on the datum."""

import io
import math
from collections.abc import Iterable, Iterator
from typing import Any

import ezdxf
from ezdxf.enums import MTextEntityAlignment as Align

from caissonopt.formatting import verdict_word, word
from caissonopt.sheets.cover import Cover
from caissonopt.views.table import size
from studies.calculation.outline import Outline, Point, Shape
from studies.structures.caisson.slip import mound_of
from studies.text.language import _

LAYERS = {  # with their colour numbers
    "CAISSON": 7,
    "CELLS": 7,
    "FILL": 40,
    "WATER": 5,
    "MOUND": 8,
    "ARMOUR": 42,
    "FOOT_BLOCKS": 7,
    "SUBSOIL": 34,
    "BLOCKS": 9,
    "SLIP": 1,
    "PRESSURES": 30,
    "LEVELS": 3,
    "DIMENSIONS": 4,
    "TITLE": 7,
}
_STYLE = "CAISSONOPT"
# An empty group parts the characters that together would be a control code.
_ESCAPES = (
    ("\\", "\\\\"),
    ("{", "\\{"),
    ("}", "\\}"),
    ("^", "^ "),
    ("%", "%{}"),
    ("\\U+", "\\{}U+"),
    ("\\M+", "\\{}M+"),
)


def literal(text: str) -> str:
    """MTEXT that shows this text as it is."""
    for special, escaped in _ESCAPES:
        text = text.replace(special, escaped)
    return text


class _Drawing:
    def __init__(self, outline: Outline) -> None:
        self.outline, self.levels, self.size, self.width = outline, outline.levels, outline.size, outline.row.width_m
        self.letters = round(self.size / 40, 2)
        self.document = ezdxf.new("R2010", units=ezdxf.units.M)
        self.space = self.document.modelspace()
        self.document.styles.add(_STYLE, font="malgun.ttf")  # every Windows has it, and it has Korean
        for name, colour in LAYERS.items():
            self.document.layers.add(name, color=colour)
        lengths = {"dimtxt": 1.0, "dimtsz": 0.4, "dimexe": 0.5, "dimexo": 0.3, "dimgap": 0.3}
        style = {name: share * self.letters for name, share in lengths.items()}
        style |= {"dimdec": 2, "dimzin": 0, "dimdsep": ord("."), "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimlfac": 1}
        self.document.dimstyles.new(_STYLE, dxfattribs=style | {"dimtxsty": _STYLE})
        across = [
            x
            for shape in (outline.mound, outline.slip_arc, *outline.armour, *outline.blocks, *outline.pressure_shapes)
            for x, __ in shape
        ]
        self.left, self.right = (
            min(across) - 0.3 * self.size,
            max(*across, self.width + 0.6 * self.size) + 0.1 * self.size,
        )

    def sized(self, field: str, digits: int) -> str:
        return size(field, digits)(self.outline.row).replace(",", "")

    def shapes(self, layer: str, shapes: Iterable[Shape], *, closed: bool = True) -> None:
        for shape in shapes:
            self.space.add_lwpolyline(shape, close=closed, dxfattribs={"layer": layer})

    def level(self, layer: str, height: float) -> None:
        self.space.add_line((self.left, height), (self.right, height), dxfattribs={"layer": layer})

    def text(self, layer: str, lines: Iterable[str], place: Point, align: Align = Align.BOTTOM_LEFT) -> None:
        look = {"layer": layer, "style": _STYLE, "char_height": self.letters}
        self.space.add_mtext("\\P".join(map(literal, lines)), dxfattribs=look).set_location(
            place, attachment_point=align
        )

    def dimension(self, start: Point, end: Point, line: Point, text: str = "<>") -> None:
        """By default it reads what it measures."""
        angle, look = 90 * (start[0] == end[0]), {"layer": "DIMENSIONS"}
        if start != end:
            self.space.add_linear_dim(
                line, start, end, angle=angle, text=text, dimstyle=_STYLE, dxfattribs=look
            ).render()

    def structure(self) -> None:
        outline = self.outline
        self.shapes("CAISSON", [outline.body, *outline.cap])
        self.shapes("CELLS", outline.cells())
        for shape in outline.cells("fill"):
            hatch = self.space.add_hatch(dxfattribs={"layer": "FILL"})
            hatch.set_pattern_fill("ANSI31", color=ezdxf.colors.BYLAYER, scale=self.letters / 3)
            hatch.paths.add_polyline_path(shape)
        self.shapes("FILL", outline.cells("fill"))
        self.shapes("WATER", [shape[2:] for shape in outline.cells("water")], closed=False)
        self.shapes("MOUND", [outline.mound])
        self.shapes("ARMOUR", outline.armour)
        self.shapes("FOOT_BLOCKS", outline.foot_blocks)
        self.shapes("BLOCKS", outline.blocks)

    def ground(self) -> float:
        """Gives the lowest level drawn."""
        outline, last = self.outline, self.levels["seabed"]
        self.level("SUBSOIL", last)
        for stratum in outline.strata:
            if stratum.bottom is not None:
                self.level("SUBSOIL", stratum.bottom)
            last = min(stratum.top - 0.3 * self.letters, last - 1.6 * self.letters * (stratum.number > 1))
            words = _(
                "Layer {number}: c {cohesion:.3g} kPa, φ {friction_angle:.3g}°",
                number=stratum.number,
                cohesion=stratum.cohesion / 1e3,
                friction_angle=stratum.friction_angle,
            )
            if gain := mound_of(outline.site).gains[stratum.number]:
                words += ", " + _("c gaining {gain:g}{unit} a metre", gain=gain / 1e3, unit=" kPa")
            self.text("SUBSOIL", [words], (self.left, last), Align.TOP_LEFT)
        if (arc := outline.slip_arc) and (slip := outline.row.mound) and slip.circle:
            centre, lowest = (
                (outline.base_edges[1] - slip.circle.x_m, self.levels["base"] + slip.circle.y_m),
                min(arc, key=lambda point: point[1]),
            )
            start, end = (math.degrees(math.atan2(z - centre[1], x - centre[0])) for x, z in (arc[0], arc[-1]))
            self.space.add_arc(centre, slip.circle.radius_m, start, end, dxfattribs={"layer": "SLIP"})
            self.text(
                "SLIP", [f"Fs {slip.safety_factor:.3f}"], (lowest[0], lowest[1] - 0.5 * self.letters), Align.TOP_CENTER
            )
            last = min(last, lowest[1])
        return last

    def pressures(self) -> None:
        self.shapes("PRESSURES", self.outline.pressure_shapes)
        for name, (value, (x, z)) in self.outline.pressure_corners.items():
            if name != "p4" or z - self.levels["high_water"] > 1.5 * self.letters:
                self.text(
                    "PRESSURES",
                    [f"{name} {value / 1e3:.1f} kPa"],
                    (x - 0.5 * self.letters, z + 0.3 * self.letters),
                    Align.BOTTOM_RIGHT,
                )

    def marks(self) -> None:
        """The water, the levels and the dimensions."""
        levels, width, gap, last = self.levels, self.width, 3 * self.letters, -1e9
        for name, height in levels.items():
            if "water" in name:
                self.shapes(
                    "WATER", [[(self.left, height), (0, height)], [(width, height), (self.right, height)]], closed=False
                )
            if name != "berm" or height != levels["base"]:
                last = max(height, last + 1.7 * self.letters)
                self.shapes(
                    "LEVELS",
                    [[(self.right, height), (self.right + gap / 2, height), (self.right + gap, last)]],
                    closed=False,
                )
                words = f"{'DL ' * self.outline.site.on_datum}{height:+.2f} {word(name)}"
                self.text("LEVELS", [words], (self.right + 1.1 * gap, last), Align.MIDDLE_LEFT)
        top = levels["crest"]
        # A width that was searched for is rounded up, as in the tables.
        self.dimension((0, top), (width, top), (0, top + 2 * gap), self.sized("width_m", 2))
        for cell in self.outline.cells()[:1]:
            self.dimension((cell[0][0], top), (cell[1][0], top), (0, top + gap))
        for steps, lower, upper in (
            (1, "base", "high_water"),
            (1, "high_water", "crest"),
            (2, "base", "crest"),
        ):
            self.dimension((width, levels[lower]), (width, levels[upper]), (width + steps * gap, 0))
        self.mark_mound(gap)
        if (build := self.outline.row.build) and build.fill_depth_m:
            self.text(
                "LEVELS",
                [_("fill to {level:+.2f}", level=build.fill_level_m)],
                (build.outer_wall_m + 0.2, build.fill_level_m + 0.2),
            )

    def mark_mound(self, gap: float) -> None:
        """The berms, the base over its toes, and the slopes that are no sketch."""
        outline, (front, heel) = self.outline, self.outline.base_edges
        (foot, bed), (edge, berm) = outline.mound[:2]
        (rear, base), (toe, __) = outline.mound[-2:]
        blocks = outline.row.foot_blocks.thickness_m if outline.row.foot_blocks else 0.0
        self.dimension((edge, berm), (front, berm), (0, berm + blocks + gap))
        if front < 0:
            self.dimension((front, base), (heel, base), (0, base - 0.7 * gap))
        if outline.site.mound or outline.row.whole_section:
            self.dimension((heel, base), (rear, base), (0, base + blocks + 0.6 * gap))
            slope = [f"1:{(toe - rear) / (base - bed):.4g}"] if bed < base else []
            self.text("MOUND", slope, ((rear + toe) / 2 + self.letters, (base + bed) / 2))
            if outline.row.whole_section:
                self.text("MOUND", slope, ((foot + edge) / 2 + self.letters, (berm + bed) / 2), Align.TOP_LEFT)

    def legend(self) -> Iterator[str]:
        """The sizes of the foot blocks and of the armour."""
        row = self.outline.row
        if blocks := row.foot_blocks:
            sizes = f"{blocks.length_m:g} × {blocks.width_m:g} × {blocks.thickness_m:.3g}"
            yield _("Foot blocks {sizes} m, for a trunk; see the calculation's remarks on them.", sizes=sizes)
        if self.outline.armour and (stone := row.berm_armour):
            yield _("Armour: two layers of stone of at least {mass:.3g} t.", mass=stone.mass_kg / 1e3)

    def title(self, cover: Cover, lowest: float) -> None:
        row: Any = self.outline.row
        datum = _("the datum (DL)") if self.outline.site.on_datum else _("the design water level")
        is_infeasible = getattr(row, "status", None) == "infeasible"
        outcome = verdict_word(row.verdict, stopped=row.is_stopped)
        verdict = _("INFEASIBLE: NOT A DESIGN") if is_infeasible else _("Verdict {verdict}", verdict=outcome)
        lines = [
            cover.project,
            cover.facts["Case"],
            _("Equivalent density {density} kg/m³.", density=self.sized("density_kg_m3", 0)),
            *self.legend(),
            verdict + _(": read the calculation") * row.is_stopped + ".",
            _(
                "Metres; levels above {datum}. The sea is on the left. Pressures are those of the 50-year storm.",
                datum=datum,
            ),
            _("A slope that is not marked is schematic."),
            f"{cover.facts['Release']}, {cover.facts['Date']}, " + _("input {hash}", hash=cover.hash),
        ]
        self.text("TITLE", lines, (self.left, lowest - 5 * self.letters), Align.TOP_LEFT)


def section_dxf(cover: Cover, outline: Outline) -> bytes:
    """For AutoCAD 2010 and later."""
    drawing, text = _Drawing(outline), io.StringIO()
    drawing.structure()
    lowest = min(drawing.ground(), *(z for shape in (outline.mound, *outline.pressure_shapes) for __, z in shape))
    drawing.pressures()
    drawing.marks()
    drawing.title(cover, lowest)
    span = drawing.right - drawing.left
    drawing.document.set_modelspace_vport(span, (drawing.left + 0.6 * span, (lowest + outline.levels["crest"]) / 2))
    drawing.document.write(text)
    return drawing.document.encode(text.getvalue())
