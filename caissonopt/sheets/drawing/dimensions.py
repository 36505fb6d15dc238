"""The dimensions: the caisson's above it and beside it, and the mound's under the ground and beside it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from caissonopt.sheets.drawing.lettering import width_of
from caissonopt.sheets.drawing.marks import ASSUMED, LIFT, Dimension, Line, Text, between, moved
from caissonopt.sheets.drawing.space import Option, Space, cheapest_first
from caissonopt.sheets.drawing.statement import MOUND_SHAPE, Statement, decimals
from caissonopt.sheets.drawing.view import ROW, View
from studies.calculation.figures import stated_width
from studies.calculation.outline import Point

TICK, OVERSHOOT, GAP = 0.7, 1.2, 1.0  # mm: half a tick, and an extension line beyond its dimension and off its point

_LAYER = "DIMENSIONS"


@dataclass(frozen=True)
class _Span:
    """A dimension whose text has no place yet. Its line is at the height `at`, or if it is upright at that x."""

    start: Point
    end: Point
    at: float
    is_upright: bool
    words: str
    is_first: bool  # of its chain
    is_last: bool

    @property
    def ends(self) -> list[Point]:
        """Of its dimension line."""
        return [(self.at, y) if self.is_upright else (x, self.at) for x, y in (self.start, self.end)]

    @property
    def lines(self) -> list[Line]:
        """The dimension line; and at each end an extension line and a tick."""
        found = [Line(_LAYER, self.ends)]
        for point, end in zip((self.start, self.end), self.ends, strict=True):
            reach = abs(complex(*end) - complex(*point))
            found.append(Line(_LAYER, [between(point, end, GAP / reach), between(point, end, 1 + OVERSHOOT / reach)]))
            found.append(Line(_LAYER, [moved(end, -TICK, -TICK), moved(end, TICK, TICK)]))
        return found

    def options(self) -> Iterator[Option]:
        """On the line; or else on that line beyond one of its ends; or else off it, on a leader."""
        start, end = self.ends
        middle, angle = between(start, end), 90.0 * self.is_upright
        half, half_text = abs(complex(*end) - complex(*start)) / 2, width_of(self.words) / 2

        def text(along: float, off: float) -> list[Text]:
            return [Text(_LAYER, self.words, moved(middle, along, off, angle), "center", angle=angle)]

        for share in (step / 10 for step in range(-9, 10) if half_text < half):
            along = share * (half - half_text)
            yield Option(3 * abs(share), text(along, LIFT))
            yield Option(3 * abs(share) + 4, text(along, -LIFT))
        for way in (way for way, is_open in ((-1, self.is_first), (1, self.is_last)) if is_open):
            beyond = Line(
                _LAYER, [moved(middle, way * along, 0, angle) for along in (half, half + 2 * half_text + 1.6)]
            )
            yield Option(7, text(way * (half + half_text + 1.4), LIFT), [beyond])
        for way, side, rise, aside in product((-1, 1), (1, -1), (2.0, 4.4, 8.5, 12.5), (1.5, 4.0, 8.0, 14.0, 22.0)):
            knee = way * max(aside, half + 1.2), side * rise
            far = knee[0] + way * (2 * half_text + 0.8), knee[1]
            leader = Line(_LAYER, [middle, *(moved(middle, *point, angle) for point in (knee, far))])
            yield Option(8 + rise + aside + 3 * (side < 0), text((knee[0] + far[0]) / 2, knee[1] + LIFT), [leader])


def _chain(view: View, points: Sequence[Point], words: Sequence[str], at: float, upright: bool = False) -> list[_Span]:
    """From each of the outline's points to the next, where they are apart."""
    pairs = zip(pairwise(points), words, strict=True)
    apart = [(start, end, text) for (start, end), text in pairs if end[upright] - start[upright] >= 0.005]
    return [
        _Span(view.point(start), view.point(end), at, upright, text, number == 1, number == len(apart))
        for number, (start, end, text) in enumerate(apart, 1)
    ]


def _summed(view: View, parts: str, span: float, total: str) -> str:
    """The total with its parts, if a dimension of so many metres has room for them."""
    words = f"{parts} = {total}"
    return words if width_of(words) + 3 < view.mm(span) else total


def _across_the_caisson(view: View, said: Statement) -> Iterator[_Span]:
    """Its width; and under that its outer walls, and the cells and the inner walls between them."""
    row, crest = view.outline.row, view.outline.levels["crest"]
    width, build, above = row.width_m, row.build, view.level("crest") + 10
    yield from _chain(view, [(0, crest), (width, crest)], [said.width], above + ROW * bool(build))
    if build:
        wall, count = decimals(build.outer_wall_m) + said.star("caisson.outer_wall"), build.cells_across
        inner_walls = f"{count - 1}@{decimals(build.inner_wall_m)}{said.star('caisson.inner_wall')}"
        inside = stated_width(span := width - 2 * build.outer_wall_m)
        if count > 1:
            inside = _summed(view, f"{count}@{build.cell_width_m:.3f} + {inner_walls}", span, inside)
        points = [(x, crest) for x in (0, build.outer_wall_m, width - build.outer_wall_m, width)]
        yield from _chain(view, points, [wall, inside, wall], above)


def _heights(view: View, said: Statement) -> Iterator[_Span]:
    """The mound's and the caisson's; and within that its cap, or without one its freeboard."""
    outline, levels, build = view.outline, view.outline.levels, view.outline.row.build
    (rear, toe), crest = outline.mound[-2:], (outline.row.width_m, levels["crest"])
    has_cap = bool(build and build.cap_m)
    joint = outline.row.width_m, levels["crest"] - build.cap_m if build and has_cap else levels["high_water"]
    of_cap = said.star("caisson.cap") * has_cap

    def chain(points: list[Point], stars: list[str], at: float) -> list[_Span]:
        heights = (decimals(upper - lower) for (__, lower), (__, upper) in pairwise(points))
        return _chain(view, points, [height + star for height, star in zip(heights, stars, strict=True)], at, True)

    of_mound, inner = said.star_of_levels("seabed", "base"), view.extent.right + 1.5 * ROW
    stars = [of_mound, of_cap or said.star_of_levels("base"), of_cap or said.star_of_levels("crest")]
    yield from chain([toe, rear, joint, crest], stars, inner)
    yield from chain([rear, crest], [said.star_of_levels("base", "crest")], inner + ROW)


def _across_the_mound(view: View, said: Statement) -> Iterator[_Span]:
    """Its slopes, its berms and the base over any toes; and its whole width."""
    outline, build, below = view.outline, view.outline.row.build, view.extent.bottom - ROW
    foot, edge, __, (front, base), rear, toe = outline.mound
    for armour in outline.armour:  # whose top has the berm's width
        edge, foot = armour[-2:]
    berm, rear_berm, slope = (said.star(key) for key in MOUND_SHAPE)
    slope = slope or said.star_of_levels("seabed", "base")
    points = [foot, edge, (front, base), (outline.base_edges[1], base), rear, toe]
    stars = [slope, berm, "", rear_berm, slope]
    widths = [float(decimals(end[0] - start[0])) for start, end in pairwise(points)]
    words = [decimals(width) + star for width, star in zip(widths, stars, strict=True)]
    words[2] = stated_width(outline.base_edges[1] - front)
    if build and build.toe_m:
        words[2] = _summed(
            view, f"{decimals(build.toe_m)} + {said.width} + {decimals(build.toe_m)}", widths[2], words[2]
        )
    yield from _chain(view, points, words, below)
    if outline.rubble:
        yield from _chain(view, [foot, toe], [decimals(sum(widths)) + ASSUMED * any(stars)], below - ROW)


def dimensions(view: View, said: Statement, space: Space) -> list[Dimension]:
    """All of them, the caisson's width first. Their room in the space is kept."""
    spans = [*_across_the_caisson(view, said), *_heights(view, said), *_across_the_mound(view, said)]
    space.reserve(line for span in spans for line in span.lines)
    found = []
    for span in spans:
        placed = space.take(space.best(cheapest_first(span.options())))
        lines = [*span.lines, *placed.lines]
        found.append(Dimension(span.start, span.end, span.ends[0], span.is_upright, lines, placed.texts[0]))
    return found
