"""The foot blocks that a section needs. No width or density moves them."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from limitstates.foot_blocks import IN_FRONT, LEAST_RELATIVE_DEPTH, thickness
from studies.seas.data import table
from studies.seas.site import Site
from studies.structures.caisson.crest import has_plain_storm
from studies.structures.caisson.particulars import FootBlocks
from studies.structures.caisson.survey import Measure
from studies.text.remarks import Remark, remark


class BlockSize(NamedTuple):
    """One line of the standard's table, in metres and tonnes."""

    thickness_up_to_m: float
    length_m: float
    width_m: float
    mass_with_holes_t: float
    mass_solid_t: float


@cache
def block_sizes() -> tuple[BlockSize, ...]:
    """From the thinnest."""
    return tuple(BlockSize(**{key: float(text) for key, text in row.items()}) for row in table("kds_foot_blocks"))


def needed_thickness(site: Site) -> float:
    """Under the design wave of one situation."""
    return float(thickness(site.design_storm.hs, site.geometry.base_depth / site.geometry.depth))


THICKNESS = Measure.of("foot_blocks", lambda caisson: needed_thickness(caisson.site))


def foot_blocks(site: Site) -> FootBlocks | None:
    """The least that will do; None but for a plain wall in a storm. Beyond the table they keep its largest plan."""
    if not has_plain_storm(site):
        return None
    needed, relative_depth = needed_thickness(site), site.geometry.base_depth / site.geometry.depth
    listed = next((size for size in block_sizes() if needed <= size.thickness_up_to_m), None)
    plan = listed or block_sizes()[-1]
    return FootBlocks(
        needed_thickness_m=needed,
        relative_depth=relative_depth,
        extrapolated=relative_depth < LEAST_RELATIVE_DEPTH,
        thickness_m=listed.thickness_up_to_m if listed else needed,
        length_m=plan.length_m,
        width_m=plan.width_m,
        mass_with_holes_kg=1e3 * listed.mass_with_holes_t if listed else None,
        mass_solid_kg=1e3 * listed.mass_solid_t if listed else None,
    )


def foot_block_remarks(blocks: FootBlocks, berm_width: float) -> Iterator[Remark]:
    """On the blocks, and on how they lie on the berm."""
    yield remark("foot_block_rule")
    if blocks.extrapolated:
        yield remark("foot_block_range", ratio=blocks.relative_depth, least=LEAST_RELATIVE_DEPTH)
    if blocks.mass_solid_kg is None:
        yield remark("foot_blocks_beyond_table", needed=blocks.thickness_m, most=block_sizes()[-1].thickness_up_to_m)
    if (covered := IN_FRONT * blocks.width_m) > berm_width:
        yield remark("foot_blocks_overhang", covered=covered, width=berm_width)
