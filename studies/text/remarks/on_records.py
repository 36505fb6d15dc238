"""The sentences about reading a record."""

from studies.text.language import N_
from studies.text.remarks.message import AFFECTED, MAY, RESTS, Message


def _on_unused_columns(code: str, fact: str, instead: str, remedy: str) -> tuple[Message, Message]:
    """A caution; or a note, where another column was read instead."""
    return Message(code, "caution", fact, MAY, remedy), Message(code, "note", fact, instead, remedy)


RECORD_MESSAGES = (
    Message(
        "largest_from_behind",
        "caution",
        "The largest wave from behind a wall that faces {facing:g}°, {largest:g} m by {column}, is above the largest "
        "that reaches it, {kept:g} m.",
        "If the directions are read backwards, the real storms count as calm and the section is far too light.",
        "Check --facing, and whether the column gives where waves come from or where they go: --direction-type.",
        leads=True,
    ),
    Message(
        "directions_against_wind",
        "caution",
        "As {column} was read, {share:.0%} of the largest seas run against the wind under {wind}.",
        "If the directions are read backwards, the real storms count as calm and the section is far too light.",
        "Check whether the column gives where waves come from or where they go: --direction-type.",
        leads=True,
    ),
    Message(
        "direction_sense_disputed",
        "caution",
        "The directions under {column} were read as {taken}, though the file has a sign that they are {other}.",
        "If the directions are read backwards, the real storms count as calm and the section is far too light.",
        "Check whether the column gives where waves come from or where they go: --direction-type.",
        leads=True,
    ),
    Message(
        "direction_sense_unknown",
        "caution",
        "The directions under {column} were not read. SWAN's are Cartesian unless its run was set to nautical, and its "
        "table does not tell which.",
        "The loads may be too large.",
        "Give --direction-type cartesian, or for a nautical run --direction-type from.",
    ),
    Message(
        "column_not_the_quantity",
        "caution",
        "{column} was read as you asked, but by the file's own word it is another quantity.",
        AFFECTED,
        "Name another column, unless the file is wrong.",
        leads=True,
    ),
    Message(
        "height_disputed",
        "caution",
        "{column} was read as Hs, but the file also calls it {declared}.",
        MAY,
        "Check that it is the significant height, and neither a mean over hours nor the highest wave.",
    ),
    Message(
        "period_disputed",
        "caution",
        "{column} was read as {kind}, though the file also calls it another kind of period.",
        MAY,
        "Check --period-type.",
    ),
    Message(
        "extremes_left_out",
        "caution",
        "Values that would have been among the extremes were left out ({why}): {count:,} in all, up to {largest:g} m.",
        "If they are real, the extremes are too low.",
        "{remedy}",
        leads=True,
    ),
    Message(
        "maxima_without_height",
        "caution",
        "Years that are listed with no height were left out: {count} in all.",
        "If a storm stopped the gauge, the largest maxima are missing and the extremes are too low.",
        "Fill them in, from a hindcast if need be. If they are a workbook's formulas, open it and save it again.",
        leads=True,
    ),
    Message(
        "sheet_unread",
        "caution",
        "{file}: the sheet {sheet} has rows with times, but no header that is understood, and was not read.",
        MAY,
        "If it is part of the record, head it as the others are.",
    ),
    *_on_unused_columns(
        "period_column_unused",
        N_("These columns may be periods, but were not read: {columns}."),
        N_("Another column gave the period."),
        N_("To use one, give --period-column and --period-type."),
    ),
    *_on_unused_columns(
        "direction_column_unused",
        N_("These columns may be the waves' directions, but were not read: {columns}."),
        N_("Another column gave the direction."),
        N_("To use one, give --direction-column and --direction-type."),
    ),
    Message(
        "values_impossible",
        "caution",
        "Values that are {reason} were left out: {count:,} in all, led by {examples}.",
        MAY,
        "Check that they are faults.",
    ),
    Message(
        "periods_discarded",
        "caution",
        "{count:,} sea states are too steep for their periods. So many point to the periods, which were set aside.",
        MAY,
        "Check --period-column, --period-type and --unit.",
    ),
    Message(
        "heights_reach_hmax",
        "caution",
        "{count:,} heights are as large as the highest wave beside them, which no Hs is. So many were KEPT.",
        MAY,
        "Check that --hs-column is the significant height, and the units of both columns.",
    ),
    Message(
        "values_flagged",
        "caution",
        "{file}: values flagged {flags} under {column} were left out, by {scheme} scheme: {count:,} in all, up to "
        "{largest:g} m.",
        MAY,
        "A real storm can be flagged; to keep such values, name all the --good-flags.",
    ),
    *(
        Message(
            "flags_unknown",
            level,
            "{file}: the quality flags {flags} under {column} are not understood, and their values were KEPT.",
            MAY if level == "caution" else N_("Every value has the same flag."),
            "Name the good ones with --good-flags.",
        )
        for level in ("caution", "note")
    ),
    Message(
        "nines_dropped",
        "caution",
        "{file}: {marker:g} was taken for a gap marker and left out: {count:,} in all, first at {time}.",
        MAY,
        "If it was measured, give --not-missing {marker:g}; if not, --missing {marker:g} settles it.",
    ),
    Message(
        "nines_kept",
        "caution",
        "{file}: {marker:g} looks like a gap marker, but was KEPT where its neighbours are nearly as large: {count:,} "
        "in all, first at {time}.",
        MAY,
        "If it is a gap, give --missing {marker:g}; if not, --not-missing {marker:g} settles it.",
    ),
    Message(
        "sampling_coarse",
        "caution",
        "{share:.0%} of the record has a value only every {hours:.3g} h, which misses the peaks of storms. In one "
        "record, the 50-year Hs fell by 9 % at 6 h and by 23 % at 24 h.",
        "The extremes are likely too low.",
        "Use values at most 3 h apart, or daily maxima.",
    ),
    Message(
        "directions_unused",
        "caution",
        "The directions under {column} were not used, so waves that could not reach the wall are counted.",
        "The loads may be too large.",
        "Give the bearing that the wall faces with --facing.",
    ),
    Message(
        "directions_missing",
        "caution",
        "{missing:,} of {count:,} sea states have no direction, and count as head-on.",
        "The loads may be too large.",
        "Name a --direction-column if there is a fuller one.",
    ),
    Message(
        "rows_without_station",
        "caution",
        "{file}: rows that name no station were left out: {count:,} in all.",
        MAY,
        "Fill in their station.",
    ),
    Message(
        "station_moved",
        "caution",
        "The station was at several positions ({positions}), which were joined.",
        MAY,
        "Choose one with --at if their exposure differs.",
    ),
    Message(
        "stations_joined",
        "caution",
        "The stations {stations} were joined as one record.",
        MAY,
        "Check that they have the same exposure.",
    ),
    Message(
        "rows_off_position",
        "caution",
        "Rows from over {distance:g} km off the usual position were left out: {count:,} in all.",
        MAY,
        "Check that the buoy did not break loose in a large storm.",
    ),
    Message(
        "parameter_unknown",
        "caution",
        "{file}: the values are of {parameter}, which is not a name known for this quantity.",
        MAY,
        "Check that it is the right file.",
    ),
    Message(
        "spikes_kept",
        "caution",
        "{count} spikes ({examples}) were KEPT.",
        "They may decide the fit.",
        "If they are faults, give --drop-spikes.",
    ),
    Message(
        "spikes_dropped", "caution", "{count} spikes ({examples}) were left out.", MAY, "Check that they are faults."
    ),
    Message(
        "values_untimed",
        "caution",
        "{file}: {count} values have no time and were left out, first on line {line}.",
        MAY,
        "Give them their times.",
    ),
    Message(
        "times_repeated",
        "caution",
        "{count} times are repeated with different values, and the largest was kept.",
        MAY,
        "Check that no stations are mixed, and that the hour is there.",
    ),
    Message(
        "columns_read",
        "note",
        "Read {column} in {unit} against {time}.",
        RESTS,
        "Name other columns if these are wrong.",
    ),
    Message(
        "period_read",
        "note",
        "Read the period from {column} ({conversion}).",
        RESTS,
        "Name another column or type if this is wrong.",
    ),
    Message(
        "direction_read",
        "note",
        "The directions under {column} were read as {sense}.",
        RESTS,
        "Give another --direction-type if this is wrong.",
    ),
    Message(
        "values_left_out",
        "note",
        "Rows that were left out, {count:,} in all: {reasons}.",
        RESTS,
        "Check that no storm is among them.",
    ),
    Message(
        "years_carried_down",
        "note",
        "{file}: rows with a blank year were given that of the row above: {count} in all.",
        RESTS,
        "Fill in their years if that is wrong.",
    ),
    Message(
        "list_undated",
        "note",
        "No time was found, so each row under {column} was taken as a storm of its own.",
        RESTS,
        "If a column has the times, name it with --time-column.",
    ),
    Message(
        "rows_end_early",
        "note",
        "{file}: short rows that start as the others do were taken to lack their last cells: {count:,} in all.",
        RESTS,
        "Nothing need be done, unless an earlier cell is the blank one.",
    ),
    Message(
        "parameter_chosen",
        "note",
        "{file}: only the rows of {parameter} were read, and not the {count:,} others.",
        RESTS,
        "Give a table with a column for each parameter to have periods and directions read too.",
    ),
    Message(
        "position_chosen",
        "note",
        "Read the position {position}, {distance:.1f} km from the one asked for.",
        RESTS,
        "Check that it is open to the same waves as the site.",
    ),
    Message("sampling_interval", "note", "The record has a value every {hours:.3g} h.", RESTS, "Nothing need be done."),
    Message(
        "sampling_day_peaks",
        "note",
        "The record has a value every {hours:.3g} h, which is taken as the highest Hs of its day.",
        RESTS,
        "Name another --hs-column if it is not.",
    ),
    Message(
        "wall_facing",
        "note",
        "The wall faces {facing:g}°, and each sea state meets it at its own angle, by {column}. The {share:.0%} that "
        "come from behind, up to {largest:g} m, count as calm.",
        "The answer rests on this; waves that refract or bend round to the wall are not counted.",
        "Give another --direction-type if the column is meant the other way.",
    ),
)
