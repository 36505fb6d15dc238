"""The [berm_armour] table, and the stone that a section's seaward berm needs."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from limitstates import GRAVITY, berm
from studies.answers.checks import Check, compare
from studies.inputs.schema import Schema, Within
from studies.seas.site import Site
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.crest import has_plain_storm
from studies.structures.caisson.particulars import BermArmour
from studies.structures.caisson.survey import Measure, Requirement
from studies.text.language import N_
from studies.text.remarks import Phrase, Remark, remark

_ROUNDS, _MUCH_HEAVIER = 4, 1.25
_LIGHTEST_STONE = 30.0  # kg: any rubble weighs as much


def _widest(site: Site) -> float:
    return float(berm.widest_berm(site.design_storm.ts, site.geometry.base_depth))


class BermStone(Schema):
    stone_density: Annotated[float, Within(1500, 5000, "kg/m³", below=N_("is it in t/m³? 2.65 t/m³ is 2650"))] = 2650.0
    stone_mass: Annotated[float, Within(5, 5e5, "kg", below=N_("is it in tonnes? 2 t is 2000"))] | None = Field(
        None, description="kg; given, it is checked, drawn and priced"
    )

    def needed(self, site: Site, depth: float | None = None) -> BermArmour | None:
        """On a mound at this depth, by default the base's. None with no berm, or where the formula does not hold."""
        if not has_plain_storm(site) or site.geometry.berm_width == 0:
            return None
        storm, geometry = site.design_storm, site.geometry
        on_the_berm = storm.ts, depth or geometry.base_depth, geometry.berm_from_wall
        angle = berm.worst_angle(*on_the_berm, turned=storm.angle, unturned=site.of_storm("angle"))
        number = float(berm.stability_number(storm.hs, *on_the_berm, angle))
        size = float(berm.stone_size(storm.hs, number, self.stone_density, geometry.water_density))
        return BermArmour(
            stability_number=number,
            angle_deg=angle,
            dn_m=size,
            mass_kg=self.stone_density * size**3,
            weight_n=self.stone_density * size**3 * GRAVITY,
            stone_density_kg_m3=self.stone_density,
            extrapolated=geometry.berm_from_wall > _widest(site),
            **({"given_mass_kg": self.stone_mass} if self.stone_mass else {}),
        )

    @property
    def measure(self) -> Measure:
        """The mass that is needed."""
        return Measure.of("berm_armour", lambda caisson: getattr(self.needed(caisson.site), "mass_kg", 0.0))

    def height_remarks(self, site: Site, when: Phrase) -> Iterator[Remark]:
        """On a berm so far above the base that its stone lies in much shallower water than the formula takes."""
        geometry, needed = site.geometry, self.needed(site)
        if needed is None:
            return
        higher = needed
        for _ in range(_ROUNDS):  # the two layers' thickness follows the stone
            higher = self.needed(site, min(geometry.berm_depth + 2 * higher.laid_size, geometry.base_depth)) or needed
        if higher.mass_kg > max(_MUCH_HEAVIER * needed.mass_kg, needed.laid_mass, _LIGHTEST_STONE):
            height, mass = round(geometry.base_depth - geometry.berm_depth, 2), needed.laid_mass / 1e3
            yield remark("berm_above_its_stone", when=when, height=height, higher=higher.mass_kg / 1e3, mass=mass)

    def remarks(self, site: Site, when: Phrase) -> Iterator[Remark]:
        """On a berm beyond the formula's range."""
        if (needed := self.needed(site)) and needed.extrapolated:
            yield remark("berm_too_wide", when=when, width=site.geometry.berm_from_wall, widest=_widest(site))


@dataclass(frozen=True)
class GivenStone(Requirement):
    """The check of the stone that is given. No width or density moves it."""

    stone: BermStone
    mass: float

    @property
    def name(self) -> str:
        return "berm_armour"

    @property
    def measure(self) -> Measure:
        return self.stone.measure

    def ratio(self, severity: float, site: Site) -> float:
        return severity / self.mass

    def constraint(self, name: str, site: Site) -> None:
        return None

    def checks(self, caisson: Caisson) -> list[Check]:
        if (needed := self.stone.needed(caisson.site)) is None:
            return []
        quantity = N_("mass that the berm's stone needs")
        return [compare(self.name, quantity, needed.mass_kg, "at_most", self.mass, required=False, unit="kg")]
