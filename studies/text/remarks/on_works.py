"""The sentences about toes, foot blocks, and the cost of the whole section."""

from studies.text.language import N_
from studies.text.remarks.message import RESTS, Message

_BERM = ("section.berm_depth",)
_ABOVE_BERM = N_("The foot blocks or the armour stand {height:g} m above the berm's top, as the loads take it.")
_ADDED_FORCE = N_("With the berm so raised, the 50-year horizontal force would be up to {added:.0%} greater.")
_RAISE_BERM = N_("Give the berm's top as that of the blocks, or of the armour if that is higher.")
_COST_RESTS = N_("The cost rests on this.")
_TEST_BLOCKS = N_("Confirm the blocks by a model test, or lower the mound.")

WORKS_MESSAGES = (
    Message(
        "long_toe",
        "caution",
        "The toes are {toe:g} m long. The rule that they leave the uplift as it is holds for short ones, which this "
        "program takes to end at {short:.2f} m for this width.",
        "The uplift may be too low, and β and the safety factors too high.",
        "Shorten the toes, or work out the pressures above and under them.",
        ("caisson.toe",),
    ),
    Message(
        "foot_block_range",
        "caution",
        "The depth of the base is {ratio:.2f} of that at the toe, under the {least:g} from which the foot blocks' "
        "formula holds.",
        "Their thickness is extrapolated.",
        _TEST_BLOCKS,
        ("section.base_depth",),
    ),
    Message(
        "foot_blocks_beyond_table",
        "caution",
        "The foot blocks must be {needed:.2f} m thick, and the standard's table ends at {most:g} m.",
        "They are drawn and priced with that thickness on the table's largest plan, which may be too small.",
        _TEST_BLOCKS,
        ("section.base_depth",),
    ),
    Message(
        "foot_blocks_overhang",
        "caution",
        "The two seaward foot blocks take {covered:g} m, and the berm is {width:g} m wide.",
        "They cannot be laid as they are drawn.",
        "Widen the berm.",
        ("section.berm_width",),
    ),
    Message("foot_blocks_above_berm", "caution", _ABOVE_BERM, _ADDED_FORCE, _RAISE_BERM, _BERM),
    Message(
        "foot_blocks_at_end_of_life",
        "caution",
        "At the end of the life the foot blocks must be {later:.2f} m thick.",
        "Those that are shown, drawn and priced are today's, of {today:.2f} m.",
        "Draw the thicker ones.",
        ("climate",),
    ),
    Message(
        "dissipating_blocks_left_out",
        "caution",
        "The cost leaves out the wave-dissipating blocks, the mound under them, the armour and the foot blocks, none "
        "of which is sized for this wall.",
        "It is much too low, and cannot be compared with a plain wall's, or between mounds of different heights.",
        "Add those from your own drawing.",
        ("materials.stone_price",),
    ),
    Message(
        "armour_left_out",
        "caution",
        "The cost leaves out the armour and the foot blocks, whose formulas need a plain wall and a 50-year storm.",
        "It is too low, the more so on a high mound.",
        "Add those from your own drawing.",
        ("materials.stone_price",),
    ),
    Message(
        "toe_rule",
        "note",
        "The slab stands out by {toe:g} m on each side. The width and the density are those of the body, and the "
        "weight includes the toes. The uplift is that without them, and the berms are drawn from their edges.",
        RESTS,
        "Check the toes' own strength.",
        ("caisson.toe",),
    ),
    Message(
        "foot_block_rule",
        "note",
        "The foot blocks are those of a trunk, by the reference text of KDS 64 45 20:2024, 4.7.2. It was read in a "
        "machine conversion, and the formula's exponent, −0.787, is not verified. Each block is taken to lie with its "
        "width across the section.",
        "The caisson does not rest on this.",
        "Check the thickness against the standard. At a head it is a sixth greater.",
    ),
    Message("foot_blocks_above_berm", "note", _ABOVE_BERM, _ADDED_FORCE, _RAISE_BERM, _BERM),
    Message(
        "whole_cost",
        "note",
        "The cost is that of the whole section, on a level bed. The mound has berms of {front:g} m seaward and "
        "{rear:g} m behind, and slopes of 1:{slope:g}. Any armour is two layers of the stone that the berm needs "
        "today, or of a heavier one that is given, on the seaward berm and slope alone.",
        "Dredging, ground treatment, settlement, levelling, scour protection and the tow are not priced.",
        "Give the rear berm and the slope with the mound, and use the cost to compare sections.",
        ("materials.stone_price",),
    ),
    Message(
        "armour_at_stone_price",
        "note",
        "The armour is priced as the mound's stone, whatever its size.",
        _COST_RESTS,
        "Give its own price: large stone costs more.",
        ("materials.armour_price",),
    ),
    Message(
        "blocks_at_concrete_price",
        "note",
        "The foot blocks are priced as solid, at the price of the caisson's concrete.",
        _COST_RESTS,
        "Give their own price.",
        ("materials.block_price",),
    ),
)
