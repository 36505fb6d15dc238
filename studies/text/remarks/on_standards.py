"""The sentences about a standard, the design wave, and the sections that are shown beside an optimum."""

from studies.text.remarks.message import AFFECTED, RESTS, UNAFFECTED, Message

STANDARD_MESSAGES = (
    Message(
        "ground_too_weak",
        "stop",
        "No width within the bounds passes on this ground: the nearest section has a {quantity} of {value:.3g}, and "
        "needs {limit:g}. {reach}",
        "That check needs the soils along its slip to be about {times:.2f} times as strong.",
        "Improve or replace the weak soil, or counter the slip with a wider rear berm and a flatter slope.",
        ("mound.subsoil", "mound.rear_berm_width", "mound.cot_slope"),
    ),
    Message(
        "fails_circular_slip",
        "caution",
        "A circle under the whole caisson has a safety factor of {value:.2f}{when}, and {clause} asks for {limit:g}.",
        "The section would not pass that standard, though no check here shows it.",
        "Choose the standard, to make its slips targets.",
        ("standard",),
    ),
    Message(
        "ground_in_the_trough",
        "caution",
        "In the trough the ground gives way towards the sea: the {quantity} is then {value:.2f}{when}, against the "
        "{limit:g} that holds under the crest.",
        "No check covers that, so the section may be too narrow whatever its verdict.",
        "Widen the section or its seaward berm, until this caution goes.",
        ("section.berm_width", "design.width"),
    ),
    Message(
        "short_design_wave",
        "caution",
        "The design wave has a return period of only {years:d} years. The customary limits, and the standard's, go "
        "with 50 years or more.",
        "The checks are far less severe than those of a permanent breakwater.",
        "Use it only for temporary works.",
        ("code.return_period",),
    ),
    Message(
        "standard_without_ground",
        "caution",
        "The ground is not given, so a limit of {limit:g} kPa on the heel's pressure stands in for bearing by Bishop. "
        "{clause} allows that only for conditions with precedent.",
        "No slip is checked, and on weak ground a slip sets the section.",
        "Give the mound and its subsoil.",
        ("mound",),
    ),
    Message(
        "standard_turns_waves",
        "caution",
        "{clause} turns oblique waves by {turn:g}° towards the normal, and this sea area turns them by less. The full "
        "turn adds {added:.0%} to the horizontal force.",
        "The checks are less severe than the standard's.",
        "Give the full turn.",
        ("waves.angle_reduction", "storm.angle_reduction"),
    ),
    Message(
        "standard_hmax",
        "caution",
        "{clause} takes the surf-zone Hmax, here {hmax:.2f} m, and this sea area has {own:.2f} m. The standard's adds "
        "{added:.0%} to the horizontal force.",
        "The checks are less severe than the standard's.",
        "Choose the surf-zone model of Hmax, unless yours comes from a test.",
        ("storm.hmax",),
    ),
    Message(
        "keel_clearance",
        "caution",
        "At mean water the floating caisson clears the mound by {clearance:.2f} m, and {clause} gives {least:g} m for "
        "reference.",
        "It may have to be placed on a high tide.",
        "Lighten it, or help it with a crane.",
        ("caisson.towed",),
    ),
    Message(
        "density_of_full_cells",
        "caution",
        "Full cells give this section a density of {density:.0f} kg/m³, which is taken in place of the {given:g} that "
        "is given.",
        AFFECTED,
        "Leave out the density, or let the cells be filled as needed.",
        ("sections.density", "caisson.fill"),
    ),
    Message(
        "standard_read",
        "note",
        "The limits of {title} were read in a machine conversion of its text, which lacks most figures. So the shapes "
        "of the circular and the plane slip are assumed, as is a safety factor of 1.2 in the trough.",
        RESTS,
        "Compare each clause with your own copy, and make the checks that are listed as not made.",
        ("standard",),
    ),
    Message(
        "bishop_for_pressure",
        "note",
        "With the ground given, Bishop's method checks the bearing, in β too, and no limit is set on the heel's "
        "pressure.",
        RESTS,
        "Give a bearing capacity to limit the pressure as well.",
        ("foundation.bearing_capacity",),
    ),
    Message(
        "own_pressure_limit",
        "note",
        "Bishop's method checks the bearing, in β too, and your own limit on the heel's pressure holds beside it.",
        RESTS,
        "Leave out the bearing capacity to go by the standard alone.",
        ("foundation.bearing_capacity",),
    ),
    Message(
        "design_wave",
        "note",
        "The design wave has a return period of {years:d} years. It sets the safety factors, the bearing pressure, the "
        "slips, the crest, the overtopping and the berm's stone. First passage and a design-storm β stay with the "
        "50-year storm, for which they are defined.",
        RESTS,
        "Nothing need be done.",
        ("code.return_period",),
    ),
    Message(
        "unusual_proportion",
        "note",
        "The {what} is {value:g}{unit}, and {clause} gives {usual} for reference.",
        "That is no requirement, and no check rests on it.",
        "Be ready to give the reason.",
    ),
    Message(
        "no_customary_section",
        "note",
        "No section within the bounds meets today's rule, so none is shown to compare.",
        UNAFFECTED,
        "Widen the bounds on the width or the density.",
        ("design.width", "design.density"),
    ),
    Message(
        "no_full_section",
        "note",
        "The cells are not full, and no section with full cells meets the targets within the bounds.",
        UNAFFECTED,
        "Try a lighter fill, or wider bounds.",
        ("caisson.fill_density", "design.width"),
    ),
)
