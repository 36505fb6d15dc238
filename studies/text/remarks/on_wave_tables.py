"""The sentences about a table of design waves, as it was read."""

from studies.text.language import N_
from studies.text.remarks.message import AFFECTED, MAY, RESTS, UNAFFECTED, Message

_FILL_IN = N_("Fill in the cells if the values are known.")
_SAY_WHERE = N_("If that is wrong, say in the table's title where they hold.")
_COMPARE = N_("Compare the sectors with the table.")


def _on_the_place(code: str, finding: str) -> tuple[Message, Message]:
    """A note; or a caution, where only a footnote tells."""
    return Message(code, "note", finding, RESTS, _SAY_WHERE), Message(code, "caution", finding, MAY, _SAY_WHERE)


TABLE_MESSAGES: tuple[Message, ...] = (
    Message(
        "table_read",
        "note",
        "Read from {file} the significant heights of {count} directions at {years} years, in cells {columns}.",
        RESTS,
        _COMPARE,
    ),
    *_on_the_place("table_in_deep_water", N_("{file}: by the words {column}, the heights hold in deep water.")),
    *_on_the_place("table_at_toe", N_("{file}: by the words {column}, the heights hold at the toe.")),
    Message(
        "table_place_unknown",
        "caution",
        "{file} does not say whether its heights hold in deep water or at the toe. They are taken at the toe, unless "
        "the sea area has its waves in deep water.",
        MAY,
        "Say which in the table's title, or with the waves in the sea area.",
    ),
    Message(
        "table_deep_by_refraction",
        "caution",
        "{file} has refraction coefficients, so its heights were taken as deep-water ones, still to be refracted.",
        "If they have been refracted already, the waves are wrong by that factor.",
        "Say in the table's title where they hold.",
    ),
    Message(
        "table_refracted_again",
        "caution",
        "{file} allows for refraction, and the sea area's own coefficient of {refraction:g} is applied on top.",
        AFFECTED,
        "Leave out the sea area's coefficient, unless it is for something else.",
    ),
    Message(
        "table_turned",
        "caution",
        "{file} gives directions towards which the waves go, so those were turned by 180°.",
        "If they are those from which the waves come, the wall faces the wrong storms.",
        _COMPARE,
        leads=True,
    ),
    Message(
        "table_directions_empty",
        "caution",
        "{file} has no heights for {directions}, so no storms are counted from there.",
        "If waves do reach the wall from there, the section may be too light.",
        _FILL_IN,
    ),
    Message(
        "table_heights_blank",
        "caution",
        "{file} lacks heights at some return periods for {directions}, whose curves go through the others.",
        MAY,
        _FILL_IN,
    ),
    Message(
        "table_periods_blank",
        "caution",
        "{file} has no period for {directions}, so the sea area's or that of a wind sea is taken.",
        MAY,
        _FILL_IN,
    ),
    Message(
        "table_refraction_blank",
        "caution",
        "{file} has no refraction coefficient for {directions}, so 1 is taken.",
        MAY,
        _FILL_IN,
    ),
    Message(
        "table_local_blank",
        "caution",
        "{file} has no local direction for {directions}, so those waves reach the wall unturned.",
        MAY,
        _FILL_IN,
    ),
    Message(
        "table_local_far",
        "caution",
        "{file}: the local direction is more than 60° from the waves' own for {directions}.",
        "If it is an angle from the wall's normal, the waves meet the wall wrongly.",
        "Give it as the bearing from which the waves come.",
    ),
    Message(
        "table_periods_odd",
        "caution",
        "{file}: for {directions}, the period falls as the height rises, or rises faster than it. It was held level, "
        "or in proportion to the height.",
        MAY,
        "Check those periods.",
    ),
    Message(
        "table_pair_guessed",
        "caution",
        "{file} has two numbers in a cell, as in {column}, and does not say what they are. The second was taken for "
        "the period.",
        MAY,
        "Say so in a title, such as 'Hs (Ts)'.",
    ),
    Message(
        "table_numbers_unused",
        "caution",
        "{file}: the values under {columns} were not used.",
        MAY,
        "If they are heights, periods, refraction coefficients or local directions that should count, head them so.",
    ),
    Message(
        "table_joined",
        "caution",
        "{file}: the tables at {columns} have different directions, and were joined as those of one point.",
        MAY,
        "If they are of several points, keep that of one.",
    ),
    Message(
        "table_local_read",
        "note",
        "{file}: the bearings under {column} were taken for those from which the waves reach the wall.",
        RESTS,
        _COMPARE,
    ),
    Message(
        "table_sheets_unread",
        "caution",
        "{file}: these sheets are hidden or hold no table of design waves, and were not read: {sheet}.",
        MAY,
        "Check that the right sheet was read.",
    ),
    Message(
        "table_summary_higher",
        "caution",
        "{file}: the {years:g}-year height under {column}, {hs:.2f} m, is of no one direction and was passed over. "
        "The highest of any direction is only {highest:.2f} m.",
        "If the larger waves can reach the wall, the section is too light.",
        "Ask from where they come, or design on them as one climate, head-on.",
    ),
    Message(
        "table_ranges_wide",
        "note",
        "{file}: the ranges about {directions} are wider than a compass point. Each counts as its 22.5° that are "
        "nearest to head-on.",
        RESTS,
        "Give narrower ranges, or local directions, if they are known.",
    ),
    Message(
        "table_summary_unused",
        "note",
        "{file}: the values under {columns} are of no one direction, and were passed over.",
        UNAFFECTED,
        _COMPARE,
    ),
    Message(
        "table_equivalent",
        "note",
        "{file} gives the equivalent deep-water height H0', so the table's refraction was not applied to it again.",
        RESTS,
        _COMPARE,
    ),
    Message(
        "table_refraction_varies",
        "note",
        "{file}: refraction changes with the return period for {directions}, so each height was multiplied by its own "
        "coefficient.",
        RESTS,
        _COMPARE,
    ),
    Message(
        "table_local_varies",
        "note",
        "{file}: the local direction changes with the return period for {directions}. That nearest to 50 years was "
        "taken.",
        RESTS,
        _COMPARE,
    ),
    Message("table_unit", "note", "{file}: the heights were converted from {column} to metres.", RESTS, _COMPARE),
    Message(
        "table_period_taken",
        "note",
        "{file}: the periods under {column} were taken as significant ones.",
        RESTS,
        "If they are peak or mean periods, head them Tp or Tz.",
    ),
    Message(
        "table_period_converted",
        "note",
        "{file}: the periods under {column} were converted by {conversion}.",
        RESTS,
        "Give significant periods if they are known.",
    ),
    Message(
        "table_period_undated",
        "note",
        "{file}: the periods under {column} have no return period, and were taken for those of 50 years.",
        RESTS,
        "If they are of another, write it in their heading.",
    ),
    Message(
        "table_period_moved",
        "note",
        "{file} has no 50-year period for {directions}, so it was scaled by the heights from the nearest one.",
        RESTS,
        _FILL_IN,
    ),
)
