"""The sentences about a fit to a record."""

from studies.text.remarks.message import AFFECTED, MAY, RESTS, Message

FIT_MESSAGES = (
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
        "calm_years",
        "caution",
        "No wave reached the wall in {years}, so they have no maximum and were left out.",
        "The loads may be too large.",
        "Check --facing, or use --method peaks.",
    ),
    Message(
        "span_assumed",
        "caution",
        "The record is {holds}, and was taken to have every storm of the {years} years from its first to its last.",
        "If storms are missing from those years, the extremes are too low.",
        "Give the number of years that it stands for with --years.",
    ),
    Message(
        "span_differs",
        "caution",
        "The record was taken to stand for {years:g} years, but its storms span {spanned}.",
        "The more years, the rarer its storms and the lower the extremes.",
        "Check --years.",
    ),
    Message(
        "gaps_taken_as_calm",
        "caution",
        "The record does not look like one of storms alone, but with --years its gaps, {share:.0%} of the time, count "
        "as calm.",
        "If storms are missing from those years, the extremes are too low.",
        "Leave out --years if the gaps are outages.",
    ),
    Message(
        "listed_storms_merged",
        "caution",
        "Listed peaks that follow another within {hours:g} h count as one storm with it: {count} in all.",
        MAY,
        "If they are separate storms, lower --separation.",
    ),
    Message(
        "span_given",
        "note",
        "The record is {holds}, and was taken to have every storm of {years:g} years.",
        RESTS,
        "Check --years: a year in which nothing was measured does not count.",
    ),
    Message(
        "annual_maxima_listed",
        "note",
        "The record is a list with one value in a year, and its {count} values were taken as annual maxima.",
        RESTS,
        "If they are the peaks of storms over a threshold, give --method peaks and --years.",
    ),
    Message(
        "gaps_taken_as_outages",
        "caution",
        "The record covers only {covered:.2f} of its {years} years, and its gaps were taken as outages.",
        "If only the calms were left out, the storms seem more frequent than they are, and the extremes are too high.",
        "In that case give --years {years}. If they are outages, --years {covered:.2f} settles it.",
    ),
    Message(
        "storms_without_height",
        "caution",
        "Listed storms that have no height were left out: {count} in all.",
        "If storms are missing from those years, the extremes are too low.",
        "Fill in their heights, from a hindcast if need be.",
    ),
    Message(
        "years_repeated",
        "caution",
        "The list has more than one value for {years}, and only each year's largest was fitted.",
        MAY,
        "Check those years. If the list is of storms over a threshold, give --method peaks and --years.",
    ),
    Message(
        "maxima_from_behind",
        "caution",
        "The maxima of {years} came from behind the wall. The list does not tell what reached it in those years, so "
        "they were left out.",
        "The loads may be too large.",
        "Check --facing, or give the maxima of the waves that reach the wall.",
    ),
    Message(
        "height_unheard_of",
        "caution",
        "The fitted 50-year Hs of {hs:.1f} m is above almost any sea that has been measured.",
        AFFECTED,
        "Check --unit, and that the record's largest values, up to {largest:g} m, are no faults.",
        leads=True,
    ),
    Message(
        "years_not_listed",
        "caution",
        "The list has no value for {years}. It was taken as annual maxima, so those years do not count.",
        "If they had no storm, the extremes are too high.",
        "If the list is of storms, give its span with --years. If not, head its heights Annual max Hs.",
    ),
    Message(
        "years_not_listed",
        "note",
        "The list has no value for {years}, so those years do not count.",
        RESTS,
        "Check that no large storm fell in them.",
    ),
    Message(
        "peaks_for_calm_years",
        "note",
        "The record has storms in {stormy} calendar years, and stands for {years:g}. That gives no full set of annual "
        "maxima, so its storm peaks were fitted.",
        RESTS,
        "Nothing need be done.",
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
        "Try the other --method, or another family.",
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
        "design_angle",
        "note",
        "The loads were fitted at each sea state's own angle. The wave climate and the 50-year storm take "
        "{angle:.0f}°, the nearest to head-on among the storms behind the larger half of the extreme loads.",
        "The safety factors and first passage rest on this.",
        "Set another angle in the file if you know better.",
    ),
    Message(
        "design_angle_of_heights",
        "note",
        "The wave climate takes {angle:.0f}°, the nearest to head-on among the larger half of the extreme heights.",
        RESTS,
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
        "family_chosen",
        "note",
        "Hs is {hs_family}, fitted to {count} {sample}. The 50-year Hs is {hs:.2f} m (95 %: {low:.2f} to {high:.2f}).",
        RESTS,
        "Compare the other fits.",
    ),
    Message(
        "fitted_without_section",
        "note",
        "No section was given, so Hs alone was fitted, and the sea area has no levels and no loads.",
        "A design in it takes β from the waves.",
        "Give the levels when you design, or fit again with them to have the loads fitted too.",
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
