"""The works about a caisson: its mound, the armour and the foot blocks, with their quantities and their cost.

Both berms start at the edges of the caisson's base. The armour lies on the seaward berm beyond the foot blocks, and
down the seaward slope. Where the berm's top is higher above the base than the armour is thick, rubble makes up the
rest; and where that buries the foot blocks, the armour goes on to the wall.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from limitstates import Values
from limitstates.foot_blocks import BEHIND, IN_FRONT
from studies.seas.mound import MoundTable
from studies.seas.site import Site
from studies.seas.situations import Span
from studies.seas.storm_level import LEAST_COVER
from studies.seas.uses import GEOMETRY
from studies.structures.caisson.berm import BermStone
from studies.structures.caisson.crest import has_plain_storm
from studies.structures.caisson.foot_blocks import foot_blocks, needed_thickness
from studies.structures.caisson.inputs import Materials
from studies.structures.caisson.particulars import BermArmour, FootBlocks, PricedPart, WholeSection
from studies.text.remarks import Remark, remark
from studies.text.remarks.message import Level

ARMOUR_LAYERS = 2

_MUCH_MORE_FORCE = 0.03  # which costs about 0.1 in β
_SHAPE = {"section.depth", "section.base_depth", "section.berm_depth", "section.berm_width"}


def works_uses(site: Site) -> set[str]:
    """The values of the design basis that the quantities depend on."""
    return {"mound.rear_berm_width", "mound.cot_slope", *(GEOMETRY if site.has_storm else _SHAPE)}


def idle_prices(sites: list[Site]) -> list[str]:
    """The dotted keys of the prices of parts that none of these sites has."""
    plain = [site for site in sites if has_plain_storm(site)]
    has_armour = any(site.section is None or site.section.berm_width for site in plain)
    return [*(() if has_armour else ["materials.armour_price"]), *(() if plain else ["materials.block_price"])]


def _added_force(site: Site, height: float) -> float:
    """The share that the horizontal force would gain from a berm's top so much higher."""
    higher = replace(site.geometry, berm_depth=max(site.geometry.berm_depth - height, LEAST_COVER))
    return float(site.design_storm.loads(higher).horizontal / site.design_loads.horizontal) - 1


@dataclass(frozen=True)
class Works:
    """At one site, with the armour and the blocks of its worst situations, where their formulas hold."""

    site: Site
    materials: Materials
    armour: BermArmour | None
    blocks: FootBlocks | None

    @classmethod
    def through(cls, span: Span, materials: Materials, stone: BermStone) -> "Works":
        """For a search, which has no section yet to review."""
        if not has_plain_storm(span.site):
            return cls(span.site, materials, None, None)
        for_armour = span.worst(lambda site: getattr(stone.needed(site), "mass_kg", 0.0)).site
        return cls(span.site, materials, stone.needed(for_armour), foot_blocks(span.worst(needed_thickness).site))

    @cached_property
    def harbour_side(self) -> tuple[float, float]:
        """The rear berm's width and the slope's cotangent: those of [mound], or else its defaults."""
        ground = self.site.mound.ground if self.site.mound else MoundTable()
        return ground.rear_berm_width, ground.cot_slope

    @property
    def armour_thickness(self) -> float:
        """Zero where there is none."""
        return ARMOUR_LAYERS * self.armour.laid_size if self.armour else 0.0

    @property
    def _mound_height(self) -> float:
        return self.site.geometry.depth - self.site.geometry.base_depth

    @property
    def seaward_height(self) -> float:
        """Of the rubble under the seaward berm."""
        geometry = self.site.geometry
        return max(geometry.depth - geometry.berm_depth - self.armour_thickness, self._mound_height)

    @property
    def rubble_berm(self) -> float:
        """The width of the rubble under the seaward berm, whose own width is that of the armour's top."""
        __, slope = self.harbour_side
        return max(self.site.geometry.berm_width - self.armour_thickness * (math.hypot(1, slope) - slope), 0.0)

    @property
    def open_berm(self) -> float:
        """The width of that rubble which the armour covers: up to any foot blocks, or over buried ones."""
        if self.blocks is None or self.seaward_height >= self._mound_height + self.blocks.thickness_m:
            return self.rubble_berm + self.site.geometry.toes.length
        return max(self.rubble_berm - IN_FRONT * self.blocks.width_m, 0.0)

    def height_remarks(self, span: Span) -> Iterator[Remark]:
        """On armour or foot blocks that are drawn above the berm's top, as the loads of these situations take it."""
        geometry, of_blocks = self.site.geometry, self.blocks.thickness_m if self.blocks else 0.0
        height = round(max(of_blocks, self.armour_thickness) - (geometry.base_depth - geometry.berm_depth), 2)
        if height > 0:
            added = _added_force(span.worst(lambda site: _added_force(site, height)).site, height)
            is_assumed = "base_depth" in self.site.missing_levels  # which has its own caution
            level: Level = "caution" if added > _MUCH_MORE_FORCE and not is_assumed else "note"
            yield remark("foot_blocks_above_berm", level, height=height, added=max(added, 0.0))

    def volumes(self, width: Values) -> dict[str, Values]:
        """For one metre of breakwater, under and about a caisson whose body has this width."""
        geometry, (rear_berm, slope) = self.site.geometry, self.harbour_side
        height, seaward = self._mound_height, self.seaward_height
        under_and_behind = height * (width + 2 * geometry.toes.length + rear_berm + slope * height / 2)
        found = {"rubble_mound": under_and_behind + seaward * (self.rubble_berm + slope * seaward / 2)}
        if self.armour:
            found["armour_stone"] = self.armour_thickness * (self.open_berm + seaward * math.hypot(1, slope))
        if self.blocks:
            found["foot_blocks"] = (IN_FRONT + BEHIND) * self.blocks.width_m * self.blocks.thickness_m
        return found

    def cost(self, width: Values) -> Values:
        """For one metre, without the caisson."""
        prices = self.materials.works_prices()
        return sum(volume * prices[name] for name, volume in self.volumes(width).items())

    def described(self, width: float, caisson_cost: float) -> WholeSection:
        """For a row."""
        prices, (rear_berm, slope) = self.materials.works_prices(), self.harbour_side
        return WholeSection(
            caisson_cost_per_m=caisson_cost,
            parts={
                name: PricedPart(volume_m3_m=volume, price=prices[name], cost_per_m=volume * prices[name])
                for name, volume in self.volumes(width).items()
            },
            rear_berm_width_m=rear_berm,
            cot_slope=slope,
            armour_thickness_m=self.armour_thickness,
            seaward_height_m=self.seaward_height,
        )

    def remarks(self) -> Iterator[Remark]:
        """On what the cost assumes, and on what it leaves out."""
        rear_berm, slope = self.harbour_side
        yield remark("whole_cost", front=self.site.geometry.berm_width, rear=rear_berm, slope=slope)
        if self.blocks is None:
            yield remark("dissipating_blocks_left_out" if self.site.wall.covered else "armour_left_out")
        if self.armour and self.materials.armour_price is None:
            yield remark("armour_at_stone_price")
        if self.blocks and self.materials.block_price is None:
            yield remark("blocks_at_concrete_price")
