"""The sentences about a record and its fit."""

from studies.remarks.message import AFFECTED, MAY, RESTS, Message

RECORD_MESSAGES = (
    *(
        Message(
            "fits_disagree",
            level,
            "The chosen {family} fit gives a 50-year Hs of {hs:.1f} m, but the other fits centre on {others:.1f} m: "
            "{fits}. The largest observed is {largest:.1f} m.",
            "{effect}",
            "Look at the plots and choose a --distribution, or part typhoons from other storms with --season or "
            "--storm-dates.",
            leads=True,
        )
        for level in ("stop", "caution")
    ),
    Message(
        "fits_agree",
        "note",
        "The chosen {family} fit gives a 50-year Hs of {hs:.1f} m, and the other fits centre on {others:.1f} m: "
        "{fits}. The largest observed is {largest:.1f} m.",
        "{effect}",
        "They part further out on the tail.",
    ),
    *(
        Message(
            "largest_above_fit",
            level,
            "The record's largest Hs, {largest:.2f} m, is above the fitted 50-year {hs:.2f} m. By the fit, "
            "{chance:.0%} of such records would have one so large.",
            "{effect}",
            "Check that storm, and compare a heavier tail, or two populations with --season or --storm-dates.",
        )
        for level in ("caution", "note")
    ),
    Message(
        "methods_disagree",
        "caution",
        "A fit to the {sample} gives a 50-year Hs of {other:.1f} m, against the chosen {hs:.1f} m.",
        "{effect}",
        "Look at the plots of both, with --method annual and --method peaks.",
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
            MAY if level == "caution" else "Every value has the same flag.",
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
        "calm_years",
        "caution",
        "No wave reached the wall in {years}, so they have no maximum and were left out.",
        "The loads may be too large.",
        "Check --facing, or use --method peaks.",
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
        "few_storms",
        "caution",
        "Only {count} of {population} were fitted.",
        "Their tail is very uncertain.",
        "Add a longer hindcast of such storms.",
    ),
    Message(
        "dates_without_storm",
        "caution",
        "{count} of the {listed} listed dates, first {date}, have no storm in the record.",
        MAY,
        "Check them, and that no gap hides a large one.",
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
        "periods_filled",
        "caution",
        "{missing:,} of {count:,} sea states have no period, and were given Ts = {ratio:.2f} Hs^0.63. Longer periods "
        "give larger loads.",
        MAY,
        "Name a --period-column if there is a fuller one.",
    ),
    Message(
        "periods_too_short",
        "caution",
        "The record's periods are too short for its heights, so the 50-year Ts was raised from {period:.1f} s.",
        AFFECTED,
        "Check --period-type.",
    ),
    Message(
        "gappy_year_kept",
        "caution",
        "{year} is {coverage:.0%} complete. Its maximum of {hs:.2f} m was kept, being above the median of the full "
        "years.",
        MAY,
        "Check that no larger storm fell in its gaps.",
    ),
    Message(
        "gappy_year_dropped",
        "caution",
        "{year} is {coverage:.0%} complete. Its maximum of {hs:.2f} m was left out, being no higher than the median "
        "of the full years.",
        MAY,
        "Check that no large storm fell in its gaps.",
    ),
    Message(
        "short_record",
        "caution",
        "The record covers {years:.1f} years, so the 50-year values are a long extrapolation.",
        AFFECTED,
        "Read their intervals, and add a hindcast if you can.",
    ),
    Message(
        "poor_fit",
        "caution",
        "The {family} family fits the {what} poorly (Anderson-Darling p = {p:.3f}).",
        MAY,
        "Look at the plots, and try another family.",
    ),
    Message(
        "record_above_fit",
        "caution",
        "The record's largest Hs, {hs:.2f} m, lies above the whole interval of the fitted 50-year value.",
        "The fit may understate the tail.",
        "Try storm peaks, or another family.",
    ),
    Message(
        "weight_unbounded",
        "caution",
        "{infeasible} of {draws} bootstrap draws have no feasible section at {period} {beta:g}.",
        "The weight has no upper limit.",
        "Use a longer record, or a lower target.",
    ),
    Message(
        "gappy_days",
        "caution",
        "{count} days of the season have gaps and were left out.",
        MAY,
        "Check that the gaps did not fall in storms.",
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
        "rows_end_early",
        "note",
        "{file}: short rows that start as the others do were taken to lack their last cells: {count:,} in all.",
        RESTS,
        "Nothing need be done, unless an earlier cell is the blank one.",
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
        "Give --direction-type to if the column is where the waves go.",
    ),
    Message(
        "design_angle",
        "note",
        "The loads were fitted at each sea state's own angle. The wave climate and the 50-year storm take "
        "{angle:.0f}°, the nearest to head-on among the storms behind the larger half of the extreme loads.",
        "The safety factors and first passage rest on this.",
        "Set another angle in the file if you know better.",
    ),
    Message(
        "storm_across_years",
        "note",
        "The {hs:.2f} m of {year} belongs to a storm that peaks in the year before or after. That storm counts once, "
        "so {year} has a lower maximum.",
        RESTS,
        "Start the year in the calm season with --year-start.",
    ),
    Message(
        "two_populations",
        "note",
        "Two populations of storm peaks were fitted apart, and taken as independent: {first}; {second}. Together "
        "they give a 50-year Hs of {hs:.2f} m (95 %: {low:.2f} to {high:.2f}).",
        RESTS,
        "Compare one population.",
    ),
    Message(
        "record_at_toe",
        "note",
        "The record's heights hold at the toe.",
        RESTS,
        "Give --deep-water for an offshore record.",
    ),
    Message(
        "record_in_deep_water",
        "note",
        "The record's heights hold in deep water, and reach the toe by Goda's formulas.",
        RESTS,
        "Use heights at the toe if you have them.",
    ),
    Message(
        "families_chosen",
        "note",
        "Hs is {hs_family} and the loads are {load_family}, fitted to {count} {sample}. The 50-year Hs is {hs:.2f} m "
        "(95 %: {low:.2f} to {high:.2f}).",
        RESTS,
        "Compare the other fits.",
    ),
    Message(
        "fit_taken_as_exact",
        "note",
        "β leaves out the uncertainty of the fit, and the fit's intervals take the family as known.",
        "The true β is somewhat lower.",
        "Keep the sample's size in the file to allow for it.",
    ),
    Message(
        "lighter_tail_passed_over",
        "note",
        "The {family} family fits the {what} better, by {lead:.1f} in AICc, but was not chosen: its tail is lighter, "
        "and a short record often suggests that by chance.",
        "The section may be on the heavy side.",
        "Choose that family if you have other grounds for it.",
    ),
    Message(
        "families_uncompared",
        "note",
        "So few extremes seldom tell the families apart, and a design lies far out on the tail.",
        RESTS,
        "Give a target β to see the optimum under each sound family.",
    ),
    Message(
        "families_differ",
        "caution",
        "The file gives {weight:.2f} MN/m, but these sound fits need over 5 % more, or find no section: {families}.",
        "The section may be too light if one of them is the truth.",
        "Judge the tail from longer records nearby, and choose the family by that.",
    ),
    Message("gauge_zero", "note", "The gauge's zero is taken as chart datum.", RESTS, "Shift the levels if it is not."),
    Message(
        "spring_neap",
        "note",
        "For the error of the high water, {days} days count as one.",
        "Only that error rests on this.",
        "Nothing need be done.",
    ),
)
