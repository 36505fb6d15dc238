"""The sentences about a record and its fit."""

from studies.remarks.message import AFFECTED, MAY, RESTS, Message

RECORD_MESSAGES = (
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
