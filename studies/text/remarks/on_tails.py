"""The sentences about the tail of a fitted climate, and about sectors that are fitted to a record."""

from studies.text.language import N_
from studies.text.remarks.message import AFFECTED, MAY, RESTS, UNAFFECTED, Message

_ON_THE_PRIOR = N_(
    "The answer rests on that prior: where the true tail is much heavier, failure is likelier than β says."
)
_COMPARE_TYPHOON = N_('Where typhoons bring the largest waves, compare tail = "typhoon".')

TAIL_MESSAGES: tuple[Message, ...] = (
    Message(
        "tail_under_fit",
        "caution",
        "With the prior on its tail, the {years:,}-year {what} behind β is only {ratio:.2f} times what the tail "
        "as fitted gives, with the error of the same sample.",
        "The section may be too light if the fitted shape is the true one.",
        "Compare the section with the tail as fitted.",
    ),
    Message(
        "heavier_tail_idle",
        "caution",
        "The {idle} is heavier than the {what}, but β takes only the latter.",
        "The section is too light if you meant the heavier tail to count.",
        "Set {key} too.",
    ),
    Message(
        "tail_far_over_fit",
        "caution",
        "With the prior on its tail, the 50-year {what} behind β is {ratio:.2f} times that of the distribution as it "
        "was fitted.",
        AFFECTED,
        "Check the sample size and the prior, or fit a longer record.",
    ),
    Message(
        "sample_follows",
        "caution",
        "The distribution of the {what} is not its sample's own fit, so the sample was shifted and stretched to "
        "match it. Its rare values moved by {move:+.0%}.",
        "β follows the distribution, and takes only the shape of its tail from the sample.",
        "If the sample is of another record, leave it out.",
    ),
    Message(
        "sample_reweighted",
        "caution",
        "The sample lists {count} values, but was counted as {size}, which is its stated size.",
        AFFECTED,
        "Make the two agree, unless you are trying another length of record.",
    ),
    Message(
        "tail_counted",
        "note",
        "The chance of failure is averaged over the error of a fit to {size} values, and over the shape of its tail: "
        "{mean:g} ± {sd:g} beforehand, and {shapes} with the record. The {years:,}-year {what} is then {ratio:.2f} "
        "times the plain fit's. The 50-year storm is the plain fit's. So are the back-calculated return periods, "
        "which can therefore be far longer than β implies.",
        _ON_THE_PRIOR,
        _COMPARE_TYPHOON,
    ),
    Message(
        "sector_tails_counted",
        "note",
        "The chance of failure is averaged over the error of each sector's fit, and over the shape of its own tail, "
        "which is {mean:g} ± {sd:g} beforehand. The 50-year storms are the plain fits'. So are the back-calculated "
        "return periods, which can therefore be far longer than β implies.",
        _ON_THE_PRIOR,
        _COMPARE_TYPHOON,
    ),
    Message(
        "sector_sample_idle",
        "note",
        "The sample of the waves from {bearing} is not used, for their tail is as fitted.",
        UNAFFECTED,
        "Nothing need be done.",
        ("waves.sample_size", "waves.sectors"),
    ),
    Message(
        "shape_from_prior",
        "note",
        "No sample is listed, so the record tells nothing of the shape of the tail, and its prior stands as it is.",
        RESTS,
        "List the values that were fitted as sample, as fit does.",
    ),
    Message(
        "shape_from_fit",
        "note",
        "No sample is listed, so the record was taken to have just the shape of the distribution that was fitted.",
        RESTS,
        "List the values that were fitted as sample, as fit does.",
    ),
    Message(
        "family_not_behind_beta",
        "note",
        "The family that was asked for gives the 50-year storm and the return levels. β takes the shape of the tail "
        "from its prior and the record, whatever the family.",
        RESTS,
        "Take the tail as fitted for β to follow that family.",
    ),
    *(
        Message(
            "sectors_fitted",
            level,
            "The wave climate has {count} sectors, each fitted to its own storm peaks, and at the direction nearest to "
            "head-on among its storms. Together they give a 50-year Hs of {together:.2f} m, against {hs:.2f} m for all "
            "directions as one.",
            "A check in the 50-year storm takes each sector's own, which is {highest:.2f} m at most.",
            "Give --one-climate for one climate at one angle.",
        )
        for level in ("caution", "note")
    ),
    Message(
        "sector_fits_poorly",
        "caution",
        "The {family} family fits the storms of the sector at {direction:g}° poorly (Anderson-Darling p = {p:.3f}).",
        MAY,
        "Compare one climate, with --one-climate.",
    ),
    Message(
        "one_climate",
        "note",
        "The wave climate was not parted into sectors: {reason}.",
        "Every storm counts at one angle.",
        "Nothing need be done.",
    ),
)
