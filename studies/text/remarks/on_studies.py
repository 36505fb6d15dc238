"""The sentences about a study as a whole, and those of single kinds."""

from studies.text.language import N_
from studies.text.remarks.message import MAY, RESTS, UNAFFECTED, VOID, Message

_ROUTES = N_(
    "For this β the annual loads need {forces}, and the wave climate {waves}. Their tails differ: the "
    "{years:,}-year horizontal force is {fitted:.2f} MN/m as fitted, and {by_goda:.2f} MN/m by Goda's formula "
    "from that wave{breaking}. The waves also take the model factors, without which they need {bare}."
)

STUDY_MESSAGES = (
    Message(
        "case_failed",
        "stop",
        "The case failed: {reason}.",
        "It has no answer.",
        "Correct the input, and run it again.",
        leads=True,
    ),
    Message(
        "no_width",
        "stop",
        "The criterion is infeasible: no width up to {widest:g} m meets it.",
        "There is no answer.",
        "Raise the density.",
        ("density",),
        leads=True,
    ),
    Message(
        "no_block",
        "stop",
        "The target is infeasible: no block up to Dn = {diameter:g} m meets it.",
        VOID,
        "Ease the target.",
        ("target",),
        leads=True,
    ),
    Message(
        "section_left_out",
        "stop",
        "At {sea}, no width meets the criterion {criterion}, so the mean lacks that section.",
        VOID,
        "Raise the density.",
        ("density",),
        leads=True,
    ),
    Message(
        "rule_width_limited",
        "stop",
        "The rule asks for a width outside {narrowest:g} to {widest:g} m, and β is given for {width:g} m.",
        VOID,
        "Change the rule or the density.",
        ("rule", "density"),
    ),
    Message(
        "code_at_limit",
        "caution",
        "At this density no factors for a code bring {mode} to the target β.",
        "That line of the code is only the nearest.",
        "Change the density, or leave that mode out.",
        ("targets.modes", "density"),
    ),
    Message(
        "rule_at_limit",
        "stop",
        "The fitted rule lies at the limit of its search range: no such rule reaches the target.",
        VOID,
        "Ease the target, or change the density.",
        ("targets.beta",),
    ),
    Message(
        "setting_unused",
        "caution",
        "The {what} is set to {value}, but nothing in this study uses it.",
        "It does not move the answer, which may not be the one that you meant.",
        "Remove it, or add what it goes with.",
    ),
    Message(
        "sea_unnamed",
        "caution",
        "The sea area {sea} is listed, but no section or block is given for it.",
        "It has no answer.",
        "Give it one, or remove it.",
        ("seas",),
    ),
    Message(
        "formula_declined",
        "caution",
        "Van der Meer's formula for Tetrapods is declined: it was fitted on a 1:1.5 slope only, and this one is "
        "1:{cot_slope:g}.",
        "Hudson's formula alone gives the answer.",
        "Confirm the block by a model test.",
        ("blocks.cot_slope",),
    ),
    Message(
        "huge_block",
        "caution",
        "This block weighs {tonnes:.0f} t, beyond the 100 t up to which the formulas were tested.",
        MAY,
        "Confirm it by a model test.",
    ),
    Message(
        "runup_assumed",
        "caution",
        "The run-up formula is assumed. With its default constants, overtopping at the published stations comes out "
        "from 1.2 times the published value down to a quarter of it.",
        "The crest may be too low.",
        "Give constants from a model test, or add a margin.",
        ("crest.runup_a", "crest.runup_b"),
    ),
    Message(
        "no_high_water",
        "caution",
        "The tide gives no high water above chart datum.",
        "Levels above the datum are missing from the answer.",
        "Give the season's mean daily high water.",
        ("tide.high_water",),
    ),
    Message(
        "poor_power_law",
        "caution",
        "The {branch} {quantity} follows a power law poorly (R² = {r2:.2f}).",
        MAY,
        "Narrow the ranges of the refit.",
        ("height_range", "safety_factor_range"),
    ),
    Message(
        "year_marginal",
        "caution",
        "Within two standard errors, the first year out of compliance is anywhere from {earliest} to {latest}.",
        "The year may change with the seed.",
        "Raise the simulation effort.",
        ("effort",),
    ),
    Message(
        "setting_unused",
        "note",
        "The {what} is set to {value}, but this study samples nothing.",
        UNAFFECTED,
        "Nothing need be done.",
    ),
    Message(
        "sea_counted_once",
        "note",
        "These sections repeat earlier ones, and count once: {sections}.",
        "The means rest on this.",
        "Nothing need be done.",
    ),
    Message(
        "sliding_alone",
        "note",
        "The width is set by sliding alone. Overturning and bearing are checked, but do not set it.",
        RESTS,
        "Optimize with this criterion as a target to meet a β as well.",
    ),
    Message(
        "rule_bearing",
        "note",
        "Where they are among the modes, a rule holds the bearing pressure to the capacity and the slip safety factor "
        "to 1, with no resistance factor.",
        RESTS,
        "The factors for a code give each mode its own.",
    ),
    Message(
        "refit_family",
        "note",
        "The refit takes Ts = {ratio:.2f} Hs^0.63, and a freeboard that grows with Hs.",
        RESTS,
        "Refit again for another period.",
        ("period_ratio",),
    ),
    Message(
        "hudson_constant",
        "note",
        "Hudson's KD is {stability:g}.",
        RESTS,
        "Give your own if tests support it.",
        ("blocks.stability_coefficient",),
    ),
    Message(
        "van_der_meer_constants",
        "note",
        "Van der Meer's No is {damage:g}, at a steepness of {steepness:.3f} ({source}). The number of waves and the "
        "steepness are cut at zero.",
        RESTS,
        "Give your own if tests support them.",
        ("blocks.damage", "blocks.steepness"),
    ),
    Message(
        "routes_differ",
        "caution",
        _ROUTES,
        "The section is too light by the other route.",
        "Choose the route that your code expects, in the sea area's loads.",
        ("loads",),
    ),
    Message(
        "routes_differ",
        "note",
        _ROUTES,
        "The other route needs less, or at most 3 % more.",
        "To take the other, set the sea area's loads.",
        ("loads",),
    ),
    Message(
        "short_record_costs",
        "note",
        "The record's shortness costs {more:.2f} MN/m, or {share:.1%} of the weight for a climate that is known.",
        "The answer includes this.",
        "A longer record would save part of it.",
    ),
    Message(
        "short_record_rules_out",
        "caution",
        "The fit is so uncertain that no section within the bounds reaches this β. With the climate known, "
        "{known:.2f} MN/m would.",
        "The answer is affected.",
        "Widen the bounds, or fit a longer record. With the tail as fitted, a family with fewer parameters may help.",
    ),
    Message(
        "economic_beta",
        "note",
        "The economic β is the annual one at which the cheapest section's cost, and failures at {cost:,.10g} a metre "
        "discounted by {rate:.1%} a year over {life} years, are least together. The cost is the caisson's alone.",
        RESTS,
        "Count all that a failure costs, and keep any higher β that a code requires.",
        ("economics",),
    ),
    Message(
        "economic_at_end",
        "caution",
        "The total cost is least at an end of its curve, an annual β of {beta:.2f}, so that is no true optimum.",
        "The answer is affected.",
        "Widen the bounds on the section, and check that the cost of a failure is for one metre.",
        ("economics",),
    ),
    Message(
        "annual_from_lifetime",
        "note",
        "Annual values are converted from the lifetime's as if years were independent. The chance of failure in the "
        "first year itself is {first_year:.3g}.",
        "The lifetime's answer is not affected.",
        "For the risk in one year, read that.",
    ),
    Message(
        "vertical_overtopping",
        "note",
        "Overtopping follows EurOtop's exp(−1.21 (Rc/Hs)²), which holds for non-impulsive waves only.",
        RESTS,
        "Check that waves do not break on the wall.",
    ),
    Message(
        "slope_runup",
        "note",
        "Heights are Rayleigh, and run up a 1:{cot_slope:g} Tetrapod slope by R/H = {a:g} (1 − exp(−{b:g} ξ)) at a "
        "steepness of {steepness:g}.",
        RESTS,
        "Give constants from a model test if you have one.",
    ),
    Message(
        "tide_independent",
        "note",
        "The tide is independent of the storm, and there is no surge beyond its scatter.",
        RESTS,
        "Add any surge to the crest.",
    ),
)
