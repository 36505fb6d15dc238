"""A cellular caisson: a slab, outer and inner walls, fill and water in the cells between them, and a solid cap."""

from dataclasses import dataclass

import numpy as np

from limitstates import Array, Values

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Form:
    """All of a caisson but its width and its contents, in metres and kg/m³. `height` includes the slab and the cap.

    The slab stands out from the body by a `toe` on each side. The width and the equivalent density are the body's.
    """

    length: float
    height: float
    outer_wall: float
    inner_wall: float
    slab: float
    cap: float
    largest_cell: float
    concrete_density: float
    cap_density: float
    fill_density: float  # saturated
    water_density: float
    toe: float = 0.0

    @property
    def cell_height(self) -> float:
        """From the slab to the cap."""
        return self.height - self.slab - self.cap

    def spans(self, side: Values) -> Values:
        """How many of the largest cells make up a side of this length; not a whole number."""
        return (side - 2 * self.outer_wall + self.inner_wall) / (self.largest_cell + self.inner_wall)

    def cells(self, side: Values) -> Array:
        """The fewest along a side."""
        return np.maximum(np.ceil(self.spans(side) - _ROUNDING), 1)

    def longest_side(self, cells: float) -> float:
        """That so many cells make up."""
        return cells * (self.largest_cell + self.inner_wall) - self.inner_wall + 2 * self.outer_wall

    def clear(self, side: Values, cells: Values) -> Values:
        """What the walls leave of a side."""
        return side - 2 * self.outer_wall - (cells - 1) * self.inner_wall


@dataclass(frozen=True)
class Piece:
    """Of one caisson: a volume, its density, and the height of its centre above the base."""

    volume: Values
    density: float
    centre: Values

    @property
    def mass(self) -> Values:
        """In kg."""
        return self.volume * self.density


@dataclass(frozen=True)
class Box:
    """A caisson of a width, with so many cells across it."""

    form: Form
    width: Values
    across: Values

    @property
    def along(self) -> int:
        """The cells in its length."""
        return int(self.form.cells(self.form.length))

    @property
    def plan_area(self) -> Values:
        """In m²."""
        return self.width * self.form.length

    @property
    def cell_area(self) -> Values:
        """Of all the cells together."""
        return self.form.clear(self.width, self.across) * self.form.clear(self.form.length, self.along)

    @property
    def toes(self) -> Piece:
        """Both of them."""
        form = self.form
        return Piece(2 * form.toe * form.slab * form.length, form.concrete_density, form.slab / 2)

    @property
    def concrete(self) -> dict[str, Piece]:
        """The slab, the walls, the cap and any toes."""
        return self._body | ({"toes": self.toes} if self.form.toe else {})

    @property
    def _body(self) -> dict[str, Piece]:
        """The slab, the walls and the cap."""
        form, area = self.form, self.plan_area
        walls = (area - self.cell_area) * form.cell_height
        return {
            "slab": Piece(area * form.slab, form.concrete_density, form.slab / 2),
            "walls": Piece(walls, form.concrete_density, form.slab + form.cell_height / 2),
            "cap": Piece(area * form.cap, form.cap_density, form.height - form.cap / 2),
        }

    def density_with(self, contents: float) -> Values:
        """The equivalent density with the cells full of something of this density."""
        mass = sum(piece.mass for piece in self._body.values()) + contents * self.cell_area * self.form.cell_height
        return mass / (self.plan_area * self.form.height)

    def contents_density(self, density: Values) -> Values:
        """The mean density of the cells that gives this equivalent density."""
        return (density - self.density_with(0.0)) * self.plan_area * self.form.height / self._cell_volume

    @property
    def _cell_volume(self) -> Values:
        return self.cell_area * self.form.cell_height

    def depths(self, density: Values) -> tuple[Array, Array]:
        """Of the fill, and of the water's surface, above the slab; as near to this density as the cells can come.

        Water goes in first. Once it reaches the cap, fill takes its place from the bottom.
        """
        form, contents = self.form, self.contents_density(density)
        filled = (contents - form.water_density) / (form.fill_density - form.water_density)
        return form.cell_height * np.clip(filled, 0, 1), form.cell_height * np.clip(contents / form.water_density, 0, 1)

    def pieces(self, density: Values) -> dict[str, Piece]:
        """The concrete, the fill with the water in its pores, and the water above the fill."""
        form, (fill, water) = self.form, self.depths(density)
        return self.concrete | {
            "fill": Piece(self.cell_area * fill, form.fill_density, form.slab + fill / 2),
            "water": Piece(self.cell_area * (water - fill), form.water_density, form.slab + (water + fill) / 2),
        }


def together(*pieces: Piece) -> tuple[Values, Values]:
    """Their mass, and the height of their centre of gravity."""
    mass = sum(piece.mass for piece in pieces)
    return mass, sum(piece.mass * piece.centre for piece in pieces) / mass
