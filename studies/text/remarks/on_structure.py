"""The sentences about the wall, the ground, the build, and what passes the crest."""

from studies.text.language import N_
from studies.text.remarks.message import AFFECTED, MAY, RESTS, UNAFFECTED, VOID, Message

_WALL, _GROUND = ("wall.type", "wall.lambdas"), ("mound.subsoil",)
_NG = N_("The verdict is NG.")

STRUCTURE_MESSAGES = (
    Message(
        "no_admissible_circle",
        "stop",
        "No slip circle is admissible{when}: Bishop's method rejects every one, as it does for a load far beyond the "
        "ground's strength. The safety factor is shown as 0.",
        VOID,
        "Check the strengths and their units, and check the ground by another method.",
        _GROUND,
    ),
    Message(
        "mound_left_out",
        "caution",
        "The sea area describes its ground, but β does not count a slip through it.",
        "β may be much too high.",
        "Add the mound to the failure modes.",
        ("targets.modes",),
    ),
    Message(
        "surrogate_error",
        "caution",
        "Near the design point{when}, the mound's surrogate misses fresh circle searches by {error:.2%}, which may "
        "move the mound's {period} by {beta:.2f}.",
        MAY,
        "Allow that margin, or fix the strengths that matter least.",
        _GROUND,
    ),
    Message(
        "resultant_outside",
        "caution",
        "Under the design wave{when} the caisson lifts, or its resultant falls outside its base, so nothing spreads "
        "the load on the mound. The slip safety factor is shown as 0.",
        _NG,
        "Widen the section, or raise its density.",
    ),
    Message(
        "circle_at_limit",
        "caution",
        "The critical slip circle{when} is as large as the search goes: the ground gives way at depth, largely under "
        "the mound's own weight.",
        "A larger circle may have a lower safety factor.",
        "Give the firm layer that lies beneath, and check the mound's overall stability.",
        _GROUND,
    ),
    Message(
        "soft_layer",
        "caution",
        "Subsoil layer {number} is much weaker than the ground above or below it. A slip may run along such a "
        "layer, which no circle can do.",
        "The slip safety factor and β may be too high.",
        "Check a non-circular surface too.",
        _GROUND,
    ),
    Message(
        "no_subsoil",
        "caution",
        "No subsoil is given, so the sea bed is taken to be as strong as the mound.",
        "The slip safety factor and β are too high for any weaker ground.",
        "Give the subsoil's layers.",
        _GROUND,
    ),
    Message(
        "strength_negative",
        "caution",
        "The {strength} is under zero with a probability of {chance:.2g}, and is then taken as zero.",
        MAY,
        "Give it a lognormal distribution.",
        _GROUND,
    ),
    Message(
        "forces_for_this_wall",
        "caution",
        "The annual loads do not say what wall they were computed for, and are taken to be those on this one.",
        "The wall moves the 50-year storm's checks, but not the annual β.",
        "If they are for a plain wall, record the section that they were fitted for.",
        _WALL,
    ),
    Message(
        "sinks_under_tow",
        "caution",
        "The caisson sinks under tow: without its cap it is {height:.2f} m high, and it would draw {draught:.2f} m.",
        _NG,
        "Thin its walls and slab, enlarge its cells, or place it by crane.",
        ("caisson.towed",),
    ),
    Message(
        "no_ballast_will_do",
        "caution",
        "No ballast in its cells makes the caisson stable under tow.",
        _NG,
        "Widen or lengthen it, or place it by crane.",
        ("caisson.towed",),
    ),
    Message(
        "grounds_under_tow",
        "caution",
        "Under tow the caisson draws {draught:.2f} m, and has only {depth:.2f} m over the mound at the design water "
        "level.",
        "It cannot be floated into place as it is.",
        "Lighten it, or help it with a crane.",
        ("caisson.towed",),
    ),
    Message(
        "code_misses_its_beta",
        "caution",
        "The {period} is {beta:.2f}, though the factors were calibrated to {target:g}.",
        "The section is much less safe than they were meant to make it.",
        "Hold it to that target β as well.",
        ("targets.beta",),
    ),
    Message(
        "code_beyond_its_fit",
        "caution",
        "The section is unlike those for which the factors were calibrated: {reasons}.",
        "They may give it a much lower β than their target.",
        "Go by this section's own β, or calibrate again for such sections.",
        ("code",),
    ),
    Message(
        "cells_not_full",
        "caution",
        "At this density the cells hold no fill, and only {share:.0%} of their water.",
        "The weight holds only while they stay watertight, and their walls must bear the sea's pressure.",
        "Raise the least density to {flooded:.0f} kg/m³, at which they are full of water.",
        ("design.density",),
    ),
    Message(
        "berm_above_its_stone",
        "caution",
        "The berm's top is {height:g} m above the base, which is more than two layers of its stone. The formula takes "
        "the depth of the base; at that of the stone it gives {higher:.2f} t{when}, not {mass:.2f} t.",
        "The stone that is shown is too light if the mound itself rises so high.",
        "Draw the heavier stone there.",
        ("section.berm_depth",),
    ),
    Message(
        "berm_too_wide",
        "caution",
        "The berm, {width:g} m wide{when}, is beyond the quarter wavelength ({widest:.1f} m) for which its armour's "
        "formula holds.",
        "The stone's size is extrapolated; the section does not rest on it.",
        "Confirm the stone by a model test.",
        ("section.berm_width",),
    ),
    Message(
        "discharge_range",
        "caution",
        "The freeboard{when} is {ratio:.2f} Hs, outside the {low:g} to {high:g} for which the overtopping formula "
        "was tested.",
        "The discharge is extrapolated, and it is a target.",
        "Confirm the crest by a model test.",
        ("overtopping.discharge",),
    ),
    Message(
        "crest_awash",
        "caution",
        "The allowed overtopping would let the crest be under water, where neither its formula nor Goda's holds. The "
        "crest is set at the design water level.",
        AFFECTED,
        "Check the allowance's unit: 10 l/s/m is 0.01.",
        ("overtopping.discharge", "overtopping.transmission"),
    ),
    Message(
        "wall_covered",
        "note",
        "Blocks are taken to cover the wall to its crest: λ2 = 0, and λ1 = λ3 fall from 1 to 0.8 as the wave grows. "
        "This is the usual form, not verified against a standard's text. Cover that stops lower can bring impulsive "
        "pressure.",
        RESTS,
        "Give your own λ if they differ, and check the wall as it stands before the blocks are placed.",
        _WALL,
    ),
    Message(
        "wall_own",
        "note",
        "The wall has λ1 = {first:g}, λ2 = {second:g} and λ3 = {third:g}, for every wave and water level.",
        RESTS,
        "See that they hold for waves above the design one.",
        _WALL,
    ),
    Message(
        "wall_declines",
        "note",
        "No overtopping discharge, transmission or berm armour is given: their formulas hold for a plain wall only.",
        UNAFFECTED,
        "Take them from charts or tests for this kind of wall.",
        _WALL,
    ),
    Message(
        "mound_method",
        "note",
        "Slips are checked on circles that start under the caisson, by the simplified Bishop method, with mean "
        "strengths for the safety factor, as in KDS 64 11 00, 4.3.2. Settlement is not checked, and slips under "
        "the whole caisson are targets only under a standard.",
        RESTS,
        "Give your code's own factor.",
        _GROUND,
    ),
    Message(
        "mound_assumed",
        "note",
        "The mound is assumed: {assumed}. The rubble's default strength is KDS 64 11 00's, and the rest are usual.",
        RESTS,
        "Give your own.",
    ),
    Message(
        "no_mound",
        "note",
        "The caisson's base is at the sea bed, so the mound has no thickness and slips are through level subsoil.",
        RESTS,
        "If a trench is filled with rubble, give that as the first subsoil layer.",
        _GROUND,
    ),
    Message(
        "critical_circle",
        "note",
        "The critical slip circle{when} goes {depth:.1f} m under the base, into {layer}.",
        "The ground that it does not cut does not move the slip safety factor.",
        "Nothing need be done.",
        ("mound",),
    ),
    Message(
        "surrogate_error",
        "note",
        "Near the design point{when}, the mound's surrogate misses fresh circle searches by {error:.2%}, which may "
        "move the mound's {period} by {beta:.3f}.",
        "That is too little to matter.",
        "Nothing need be done.",
        _GROUND,
    ),
    Message(
        "build_assumed",
        "note",
        "The build is assumed to have ordinary sizes: {assumed}.",
        "The quantities, the cost, the tow and the densities that can be reached rest on this.",
        "Give your own; the members' strength is not checked here.",
    ),
    Message(
        "tow_rule",
        "note",
        "The caisson is towed empty and without its cap. It needs a GM of 0.05 of its draught, as in KDS 64 14 20.",
        "The ballast rests on this.",
        "Check the tow for your route's waves and wind.",
        ("caisson.towed",),
    ),
    Message(
        "earthquake_method",
        "note",
        "The earthquake acts without waves, at {centre}, with Westergaard's pressure on both faces, as in "
        "KDS 64 17 00. The usual safety factor of 1.1 is that standard's for overturning, and none was found there for "
        "sliding. Only those two are checked in it.",
        RESTS,
        "Check the ground in the earthquake, and for liquefaction, separately.",
        ("earthquake.coefficient",),
    ),
    Message(
        "code_height_cancelled",
        "caution",
        "The depth limits the highest wave, so a factor of {height:g} on Hs adds only {added:.0%} to the horizontal "
        "force.",
        "That factor gives little safety here.",
        "Use a factor on the load, or a target β.",
        ("code",),
    ),
    Message(
        "code_height",
        "note",
        "A factor on Hs raises the design wave where it is given, offshore or at the toe, and leaves its period alone. "
        "Where the depth limits the highest wave, it raises the loads little.",
        RESTS,
        "See that your code applies that factor in this way.",
        ("code",),
    ),
    Message(
        "own_code",
        "note",
        "Your own factors hold under the design wave, in place of the customary limits of those modes. The load factor "
        "is on the horizontal force, its moment, the bearing pressure or the slip's driving moment, and not on the "
        "uplift; so only load over resistance counts.",
        RESTS,
        "See that your code applies its factors in this way.",
        ("code",),
    ),
    Message(
        "over_the_crest",
        "note",
        "The overtopping discharge is EurOtop's for the design wave met head-on, with a margin of {sigmas:g} σ on "
        "its constants; the transmission is Goda's. The berm's stone has a density of {stone:g} kg/m³.",
        "A discharge is seldom known within a factor of three.",
        "Confirm by a model test where it matters.",
        ("overtopping.sigmas", "berm_armour.stone_density"),
    ),
    Message(
        "discharge_range",
        "note",
        "The freeboard{when} is {ratio:.2f} Hs, outside the {low:g} to {high:g} for which the overtopping formula "
        "was tested.",
        "The discharge is extrapolated; the section does not rest on it.",
        "Do not quote it.",
        ("section.freeboard",),
    ),
    Message(
        "transmission_floor",
        "note",
        "Next to no wave is transmitted over the crest{when}, so {leakage:g} is given for what passes through the "
        "mound.",
        UNAFFECTED,
        "Nothing need be done.",
        ("section.freeboard",),
    ),
    Message(
        "width_rounded",
        "note",
        "The width is a multiple of {step:g} m. The density was searched for again, and every check made, at that "
        "width.",
        RESTS,
        "Nothing need be done.",
        ("design.width_step",),
    ),
)
