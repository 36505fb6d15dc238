"""The sentences about sectors and a surge."""

from studies.text.language import N_
from studies.text.remarks.message import AFFECTED, MAY, RESTS, VOID, Message

_FACING, _SURGE = ("waves.facing",), ("surge.tide", "surge.height")
_FACES_LARGEST = N_(
    "No bearing is given for the wall, so it is taken to face the largest 50-year wave, from {bearing}."
)
_GIVE_FACING = N_("Give the bearing from which waves come head-on.")
_CHECK_FACING = N_("Check the bearing: it points out to sea, at right angles to the breakwater's alignment.")
_TURNED = N_(
    "The sectors were fitted for a wall that faces {fitted}, and this one faces {bearing}. They lack the storms from "
    "behind that wall, and their directions are on the safe side only for it."
)
_FIT_AGAIN = N_("Fit the record again for this bearing.")
_TOPPED = N_(
    "Tide plus surge tops the crest, {crest:+g} m, once in {years:,.0f} years{when}. Goda's formula does not hold "
    "then, and the wall is taken to be just awash."
)
_RAISE_THE_CREST = N_("Raise the crest, or check the surge and its datum.")

DIRECTION_MESSAGES = (
    Message("facing_not_fitted", "stop", _TURNED, VOID, _FIT_AGAIN, _FACING),
    Message("facing_not_fitted", "caution", _TURNED, MAY, _FIT_AGAIN, _FACING),
    Message("facing_assumed", "caution", _FACES_LARGEST, AFFECTED, _GIVE_FACING, _FACING),
    Message("facing_assumed", "note", _FACES_LARGEST, RESTS, _GIVE_FACING, _FACING),
    Message(
        "largest_sector_behind",
        "caution",
        "The largest 50-year wave, {hs:.2f} m from {direction}, comes from behind a wall that faces {bearing}, and is "
        "left out. The largest in front is {kept:.2f} m.",
        "If the bearing is wrong, or such waves bend round to the wall, the section is too light.",
        _CHECK_FACING,
        _FACING,
    ),
    Message(
        "no_sector_head_on",
        "caution",
        "No sector comes within {angle:g}° of head-on, which is {bearing}.",
        "The section is much lighter than one for head-on waves, and stem waves along the wall are left out.",
        _CHECK_FACING,
        _FACING,
    ),
    Message(
        "offshore_point_unchecked",
        "caution",
        "These design waves were transcribed from a third party's copy of the ministry's table, and were not checked "
        "against the original. They are heights in the open sea, with no refraction or shelter.",
        MAY,
        "For a real design, give your wave team's table.",
    ),
    Message(
        "offshore_point",
        "note",
        "The design waves are those of point {point}, at {latitude}° north and {longitude}° east. Its periods are "
        "assumed to be significant ones.",
        RESTS,
        "Check them against the ministry's report.",
    ),
    Message("of_a_sector", "caution", "{text}", "", ""),
    Message(
        "sectors_unturned",
        "caution",
        "Oblique sectors are taken at their own angles. Goda turns them 15° towards the normal, since their direction "
        "is uncertain, and that raises the loads.",
        "The section may be too light.",
        "Set the angle reduction to 15°, unless your angle allows for it already.",
        ("waves.angle_reduction",),
    ),
    Message(
        "lifetime_in_one_sector",
        "caution",
        "The sliding in a lifetime is that of the worst sector alone, and storms from the others add to it.",
        "The simulated sliding is too small.",
        "Give a target β too, which counts every sector.",
        ("waves.hs",),
    ),
    Message(
        "sectors_counted",
        "note",
        "The wall faces {bearing}. The sectors within 90° of that count: {directions}. Sectors left out as from "
        "behind: {behind:d}. Each check in the 50-year storm is made in the sector that is worst for it.",
        RESTS,
        _CHECK_FACING,
        _FACING,
    ),
    Message(
        "sectors_independent",
        "note",
        "Each year brings every sector's largest storm, independently. One typhoon counts in several sectors, so this "
        "errs safe.",
        RESTS,
        "The table of sectors gives the other bound.",
        ("waves.sectors_together",),
    ),
    Message(
        "sectors_together",
        "note",
        "The sectors rise and fall together, which gives the higher of the two bounds on β. Those with storms of "
        "different causes do not.",
        RESTS,
        "The table of sectors gives the other bound.",
        ("waves.sectors_together",),
    ),
    Message(
        "sectors_turned",
        "note",
        "Each sector's waves are turned towards the wall's normal by up to {reduction:g}°.",
        RESTS,
        "Give the local directions if a wave model has them.",
        ("waves.angle_reduction",),
    ),
    Message(
        "sector_curves",
        "note",
        "A sector's return values get a least-squares Gumbel line, or a heavier curve where they bend upwards. Beyond "
        "their longest return period it is an extrapolation.",
        RESTS,
        "Give rarer values if you have them.",
        ("waves.hs",),
    ),
    Message("surge_tops_crest", "stop", _TOPPED, VOID, _RAISE_THE_CREST, _SURGE),
    Message("surge_tops_crest", "caution", _TOPPED, MAY, _RAISE_THE_CREST, _SURGE),
    Message(
        "surge_dries_berm",
        "caution",
        "Once in {years:,.0f} years the storm's level leaves the berm, {berm:+g} m, dry. Goda's formula does not hold "
        "then, and the loads are those with {cover:g} m of water over it.",
        MAY,
        "Give the tide's high waters only, and the low water among the levels.",
        _SURGE,
    ),
    Message(
        "surge_over_high_water",
        "caution",
        "Tide plus surge reaches {storm_level:+.2f} m once in 50 years, well above the design high water of "
        "{high_water:+g} m.",
        "Only a caisson's β counts that. Safety factors, sliding distances, armour and the crest do not.",
        "Raise the design high water to take in the surge.",
        (*_SURGE, "surge.correlation"),
    ),
    Message(
        "surge_under_high_water",
        "caution",
        "Tide plus surge reaches only {storm_level:+.2f} m once in 50 years, and β takes it in place of the design "
        "high water of {high_water:+g} m.",
        "The section may be too light.",
        "Check that the tide is a high water, in metres above the datum of the levels.",
        _SURGE,
    ),
    Message(
        "surge_against_storm",
        "caution",
        "The surge's correlation with Hs is {correlation:g}, so the greatest storms come on the least surges.",
        "The section may be too light.",
        "Check its sign.",
        ("surge.correlation",),
    ),
    Message(
        "no_surge",
        "caution",
        "No surge is given, and {higher:g} m more of water would need a section about {heavier:.0%} heavier.",
        "If storms raise the sea above the design high water, the section is too light.",
        "Give the surge, unless the design high water holds a rare one already.",
        ("surge.height", "levels.high_water"),
    ),
    Message(
        "surge_in_beta",
        "note",
        "At high water β takes the tide plus the year's largest surge, which reach {storm_level:+.2f} m once in 50 "
        "years. The other checks keep the design high water, {high_water:+g} m, and lower levels have no surge.",
        RESTS,
        "Fit the surge to a gauge record if you have one.",
        _SURGE,
    ),
    Message(
        "surge_on_high_water",
        "note",
        "No tide is given for the storm, so the surge is added to the design high water, {high_water:+g} m.",
        "That errs safe.",
        "Give the tide if the design high water holds a surge already.",
        ("surge.tide",),
    ),
    Message(
        "surge_correlation_assumed",
        "note",
        "The surge's correlation with Hs is {correlation:g}, the default, which is an assumption.",
        RESTS,
        "Fit it to a gauge record and a wave record.",
        ("surge.correlation",),
    ),
)
