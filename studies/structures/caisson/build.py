"""The [caisson] table: from a width and an equivalent density to the caisson that is built."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from limitstates import GRAVITY, Values
from limitstates.cells import Box, Form, together
from limitstates.goda import NO_TOES, Geometry, Toes
from optimizer.design import Constraint
from studies.answers.checks import Check, Sense, compare
from studies.inputs.schema import Schema, Within, refusal
from studies.seas.site import Site
from studies.seas.tables import Density
from studies.seas.wording import unusual_value, valued
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.inputs import Materials
from studies.structures.caisson.particulars import Built, Quantity
from studies.structures.caisson.statics import ratio_slack
from studies.structures.caisson.survey import Requirement
from studies.structures.caisson.tow import tow_checks, tow_of, tow_remarks
from studies.text.language import N_
from studies.text.remarks import Remark, remark

SMALLEST_CELL = 0.5  # m
_SHORT_TOE, _SHORT_TOE_SHARE = 2.0, 0.1  # m, and of the width. Our own limits: none was read in the standard

_METRES = N_("give it in metres")
Thickness = Annotated[float, Within(0.05, 20, "m", above=_METRES)]
_USUAL = {
    "length": (8, 100, "m"),
    "outer_wall": (0.3, 1.5, "m"),
    "inner_wall": (0.15, 1.0, "m"),
    "slab": (0.4, 2.0, "m"),
    "cap": (0, 10, "m"),
    "largest_cell": (2.5, 8, "m"),
    "cap_density": (2000, 2800, "kg/m³"),
    "fill_density": (1500, 3200, "kg/m³"),
}


class CaissonTable(Schema):
    """The defaults are ordinary sizes in Korean harbours. The walls and the slab have `materials.concrete_density`."""

    length: Annotated[float, Within(2, 500, "m", above=_METRES)] = Field(20.0, description="m, along the breakwater")
    outer_wall: Thickness = Field(0.5, description="m")
    inner_wall: Thickness = Field(0.25, description="m")
    slab: Thickness = Field(0.7, description="m")
    cap: Annotated[float, Within(0, 30, "m", above=_METRES)] = Field(3.0, description="m, solid, down from the crest")
    toe: Annotated[float, Within(0, 5, "m", above=_METRES)] = Field(0.0, description="m, of the slab, on each side")
    largest_cell: Annotated[float, Within(2, 100, "m", above=_METRES)] = Field(5.0, description="m, clear")
    cap_density: Density = Field(2300.0, description="kg/m³")
    fill_density: Density = Field(2000.0, description="kg/m³, saturated")
    fill: Literal["as_needed", "full"] = Field("as_needed", description='with "full", the density follows the width')
    towed: bool = Field(True, description="false for one that a crane places")
    ballast: Literal["fill", "water"] = "fill"
    tow_freeboard: Annotated[float, Within(0.1, 10, "m", above=_METRES)] = Field(1.0, description="m, the least")


@dataclass(frozen=True)
class Build:
    """A `smooth` one may have a part of a cell, so that a search over many widths meets no steps."""

    table: CaissonTable
    materials: Materials
    smooth: bool = False

    @property
    def toes(self) -> Toes:
        """As thick as the slab."""
        return Toes(self.table.toe, self.table.slab, self.materials.concrete_density) if self.table.toe else NO_TOES

    def form(self, geometry: Geometry) -> Form:
        """For a section's height and water."""
        sizes = self.table.model_dump(exclude={"fill", "towed", "ballast", "tow_freeboard"})
        concrete, water = self.materials.concrete_density, geometry.water_density
        return Form(**sizes, height=geometry.height, concrete_density=concrete, water_density=water)

    def box(self, geometry: Geometry, width: Values) -> Box:
        """The cells of a caisson of this width."""
        form = self.form(geometry)
        return Box(form, width, np.maximum(form.spans(width), 1.0) if self.smooth else form.cells(width))

    @property
    def is_full(self) -> bool:
        """Whether the cells are full of fill, so that the density follows from the width."""
        return self.table.fill == "full"

    def empty_density(self, geometry: Geometry, width: Values) -> Values:
        """With nothing in the cells."""
        return self.box(geometry, width).density_with(0.0)

    def full_density(self, geometry: Geometry, width: Values) -> Values:
        """With the cells full of fill."""
        return self.box(geometry, width).density_with(self.table.fill_density)

    def check(self, geometry: Geometry, narrowest: float, key: str) -> None:
        """Refuse a build that leaves no cells, in a caisson of the width that `key` gives."""
        form, table = self.form(geometry), self.table
        if form.cell_height < SMALLEST_CELL:
            message = N_(
                "its slab ({slab:g} m) and cap ({cap:g} m) fill the height of {height:g} m",
                slab=table.slab,
                cap=table.cap,
                height=form.height,
            )
            raise refusal([("caisson", N_("{message}; make them thinner", message=message))])
        if form.fill_density <= form.water_density:
            raise refusal([("caisson.fill_density", N_("is no denser than the water; give the saturated density"))])
        if form.toe and form.concrete_density <= form.water_density:
            raise refusal([("materials.concrete_density", N_("is no denser than the water, so the toes would float"))])
        fewest = int(form.cells(narrowest))
        for side, named in ((table.length, "caisson.length"), (narrowest, key), (form.longest_side(fewest) + 1e-6, "")):
            if form.clear(side, form.cells(side)) / form.cells(side) < SMALLEST_CELL:
                walls = N_(
                    "outer walls of {outer_wall:g} m and inner walls of {inner_wall:g} m",
                    outer_wall=table.outer_wall,
                    inner_wall=table.inner_wall,
                )
                message = N_(
                    "{walls} fill a side of {side:.4g} m, and leave no cell of {smallest_cell:g} m",
                    walls=walls,
                    side=side,
                    smallest_cell=SMALLEST_CELL,
                )
                raise refusal(
                    [
                        (
                            named or "caisson.inner_wall",
                            N_("{message}; make the walls thinner, or that side longer", message=message),
                        )
                    ]
                )

    def cost(self, geometry: Geometry, width: Values, density: Values) -> Values:
        """For one metre of breakwater. Water is free."""
        concrete_price, fill_price = self.materials.concrete_price, self.materials.fill_price
        assert concrete_price is not None and fill_price is not None
        box = self.box(geometry, width)
        concrete, fill = sum(piece.volume for piece in box.concrete.values()), box.pieces(density)["fill"].mass
        return (concrete * concrete_price + fill / 1000 * fill_price) / self.table.length

    def centre_of_gravity(self, geometry: Geometry, width: Values, density: Values) -> Values:
        """Above the base."""
        return together(*self.box(geometry, width).pieces(density).values())[1]

    def described(self, site: Site, width: float, density: float) -> Built:
        """For a row."""
        box, length = self.box(site.geometry, width), self.table.length
        form, pieces, (fill, water) = box.form, box.pieces(density), box.depths(density)
        mass, centre = together(*pieces.values())
        floor, priced = site.elevations["base"] + form.slab, self.materials.concrete_price is not None
        cost = float(self.cost(site.geometry, width, density)) if priced else None
        least, greatest = self.empty_density(site.geometry, width), self.full_density(site.geometry, width)
        return Built(
            **{f"{name}_m": getattr(form, name) for name in ("length", "outer_wall", "inner_wall", "slab", "cap")},
            **({"toe_m": form.toe, "base_width_m": width + 2 * form.toe} if form.toe else {}),
            cells_across=int(box.across),
            cells_along=box.along,
            cell_width_m=form.clear(width, box.across) / box.across,
            cell_length_m=form.clear(length, box.along) / box.along,
            cell_height_m=form.cell_height,
            fill_depth_m=fill,
            water_depth_m=water,
            fill_level_m=floor + fill,
            water_level_m=floor + water,
            least_density_kg_m3=least,
            greatest_density_kg_m3=greatest,
            reached=bool(least - 1e-6 <= density <= greatest + 1e-6),
            centre_of_gravity_m=centre,
            quantities={
                name: Quantity(
                    volume_m3=piece.volume,
                    weight_n=piece.mass * GRAVITY,
                    volume_m3_m=piece.volume / length,
                    weight_n_m=piece.mass * GRAVITY / length,
                    centre_m=piece.centre,
                )
                for name, piece in pieces.items()
            },
            weight_n=mass * GRAVITY,
            weight_n_m=mass * GRAVITY / length,
            cost=cost and cost * length,
            cost_per_m=cost,
            tow=tow_of(box, liquid=self.table.ballast == "water") if self.table.towed else None,
        )

    def requirements(self) -> list["DensityReach"]:
        """The requirements that the cells can give the density. Full ones set it."""
        return [] if self.is_full else [DensityReach(self, "at_least"), DensityReach(self, "at_most")]

    def idle_settings(self) -> list[str]:
        """The dotted keys that, with this build, have no effect."""
        return [
            "materials.concrete_fraction",
            *(() if self.table.towed else ("caisson.ballast", "caisson.tow_freeboard")),
        ]

    def remarks(self, site: Site, width: float, built: Built) -> Iterator[Remark]:
        """On what is assumed or unusual, on toes, on cells that are not full, and on the tow."""
        assumed = {}
        for name, (lowest, highest, unit) in _USUAL.items():
            key, value = f"caisson.{name}", getattr(self.table, name)
            yield from unusual_value(key, value, (lowest, highest), unit)
            if value == CaissonTable.model_fields[name].default:
                assumed[key] = valued(key, value, unit)
        if assumed:
            yield remark("build_assumed", inputs=assumed, assumed=[*assumed.values()])
        if toe := self.table.toe:
            yield remark("toe_rule", toe=toe)
            if toe > (short := min(_SHORT_TOE, _SHORT_TOE_SHARE * width)):
                yield remark("long_toe", toe=toe, short=short)
        if built.water_depth_m < 0.999 * built.cell_height_m:
            flooded = float(self.box(site.geometry, width).density_with(site.geometry.water_density))
            yield remark("cells_not_full", share=built.water_depth_m / built.cell_height_m, flooded=flooded)
        if built.tow:
            yield from tow_remarks(built.tow, built.slab_m + built.cell_height_m, site.geometry.base_depth)


@dataclass(frozen=True)
class DensityReach(Requirement):
    """The density is at least that with empty cells, or at most that with cells full of fill."""

    build: Build
    sense: Sense

    @property
    def name(self) -> str:
        return "build:empty" if self.sense == "at_least" else "build:full"

    @property
    def measure(self) -> None:
        return None

    def reach(self, geometry: Geometry, width: Values) -> Values:
        """The limit, at a width."""
        return (self.build.full_density if self.sense == "at_most" else self.build.empty_density)(geometry, width)

    def constraint(self, name: str, site: Site) -> Constraint | None:
        if site is not site.today:  # it is the same caisson at every water level and time
            return None
        return Constraint(name, lambda design: ratio_slack(design[1], self.sense, self.reach(site.geometry, design[0])))

    def checks(self, caisson: Caisson) -> list[Check]:
        site, limit = caisson.site, float(self.reach(caisson.site.geometry, caisson.width))
        empty, full = N_("density against that with empty cells"), N_("density against that with full cells")
        quantity = empty if self.sense == "at_least" else full
        check = compare(self.name, quantity, caisson.density, self.sense, limit, required=True, unit="kg/m³")
        return [check] if site is site.today else []


@dataclass(frozen=True)
class Towing(Requirement):
    """The checks of the tow, which are made once. Under a standard's `clause` its GM is a target.

    They constrain no search, for ballast gives the GM.
    """

    is_movable = False
    build: Build
    clause: str | None = None

    @property
    def name(self) -> str:
        return "tow"

    @property
    def measure(self) -> None:
        return None

    def constraint(self, name: str, site: Site) -> None:
        return None

    def checks(self, caisson: Caisson) -> list[Check]:
        site = caisson.site
        tow = self.build.described(site, caisson.width, caisson.density).tow if site is site.today else None
        return tow_checks(tow, self.build.table.tow_freeboard, self.clause) if tow else []
