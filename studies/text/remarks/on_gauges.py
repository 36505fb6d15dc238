"""The sentences about the tide and the surge of a gauge record."""

from studies.text.language import N_
from studies.text.remarks.message import AFFECTED, MAY, RESTS, UNAFFECTED, Message

_NO_SURGE = N_("No surge is fitted, and the daily high water is not affected.")
_NO_CORRELATION = N_("No correlation is fitted.")
_OF_THE_CORRELATION = N_("Only the surge's correlation rests on this.")
_OF_THE_WAVES = N_("Of the wave record: {said}")
_WAVE_FLAGS = N_("For that record, write --wave-unit for --unit, and so on.")
_CHECK_THE_GAPS = N_("Check that no typhoon or large storm fell in the gaps.")

GAUGE_MESSAGES: tuple[Message, ...] = (
    Message(
        "mean_water_differs",
        "caution",
        "The gauge's mean sea level is {gauge:+.2f} m and the sea area's is {own:+.2f} m, so the gauge's zero may not "
        "be the sea area's datum.",
        AFFECTED,
        "If so, fit the tide again with {by:+.2f} m added to --gauge-zero.",
    ),
    Message(
        "high_water_differs",
        "caution",
        "The gauge's approximate highest high water is {gauge:+.2f} m and the sea area's high water is {own:+.2f} m. "
        "Unless a surge in the latter explains that, the gauge's zero is not the sea area's datum.",
        MAY,
        "Give the sea area's mean water for a closer check, or fit the tide again with --gauge-zero.",
    ),
    Message(
        "zero_not_chart_datum",
        "caution",
        "The gauge's approximate lowest low water is {lowest:+.2f} m, where chart datum would put it near zero.",
        MAY,
        "Give the level of the gauge's zero above your datum with --gauge-zero.",
    ),
    Message(
        "datum_shifted",
        "caution",
        "The gauge's mean level steps near {dates}, by up to {step:+.2f} m, as when its zero is moved.",
        "The surges and the harmonic levels allow for that, on the latest zero. The daily high water does not.",
        "Check the gauge's history and any storm near those dates, and bring the record to one zero.",
    ),
    Message(
        "tide_misfits",
        "caution",
        "The predicted tide does not follow the gauge on {days} days of {years}, as when its clock is wrong or it "
        "sticks.",
        "Their surges are kept, and may be false.",
        "Look at those years with the inspect command, and mend or remove the faulty weeks.",
    ),
    Message(
        "tide_changed",
        "caution",
        "The four main constituents add up to {latest:.2f} m in {year}, and to {usual:.2f} m in the earlier years.",
        "The tide is that of the latest year.",
        "If no works have changed the tide, check the gauge, and leave that year out.",
    ),
    Message(
        "surge_is_spike",
        "caution",
        "The year's largest surge is a single reading far above its neighbours on {dates}. It was kept.",
        AFFECTED,
        "If no storm came then, fit the tide again with --drop-spikes.",
    ),
    Message(
        "surge_spikes_dropped",
        "caution",
        "{count} single readings far above the tide were left out of the surges, the largest {largest:.2f} m on "
        "{date}.",
        MAY,
        "Check that no storm came then.",
    ),
    Message(
        "surge_lasts",
        "caution",
        "The year's largest surge lasts for days around {dates}, which is more like a flood or a slipped gauge than "
        "a storm. It was kept.",
        MAY,
        "If no storm came then, remove those days from the record.",
    ),
    Message(
        "gap_in_a_surge",
        "caution",
        "The gauge stops or starts during a large surge on {dates}, so the peak may be lost.",
        MAY,
        "Compare those storms with a neighbouring gauge.",
    ),
    Message(
        "surge_years_dropped",
        "caution",
        "The gauge lacks over a fifth of the year or of the storm season in {years}. Those years' surges were left "
        "out, being no higher than the median of the full years.",
        MAY,
        _CHECK_THE_GAPS,
    ),
    Message(
        "surge_years_kept",
        "caution",
        "The gauge lacks over a fifth of the year or of the storm season in {years}. Those years' surges were kept, "
        "being above the median of the full years.",
        MAY,
        _CHECK_THE_GAPS,
    ),
    Message(
        "surges_out_of_season",
        "caution",
        "{count} of the {total} annual maxima of the surge fall outside the storm season, in months {months}.",
        "The tide in a storm, and the years that count as full, are those of the season.",
        "If the largest waves come in those months too, fit the tide again with --month.",
    ),
    Message(
        "surge_record_short",
        "caution",
        "The surge is fitted to only {count} years, and its 50-year value could be {high:.2f} m.",
        AFFECTED,
        "Compare it with a longer record nearby, or with a hindcast of typhoons.",
    ),
    Message(
        "surge_tail_heavier",
        "caution",
        "A heavier tail fits the surges about as well, and gives a 50-year surge of {heavier:.2f} m in place of "
        "{surge:.2f} m.",
        MAY,
        "Try the design with the higher surge too.",
    ),
    Message(
        "surge_largest_unlikely",
        "caution",
        "The fit gives the largest surge, {largest:.2f} m, a chance of only {chance:.1%} in a record of this length.",
        MAY,
        "If that surge was real, the fit is too low for typhoons: give the surge's return values from a hindcast.",
    ),
    Message(
        "surge_unfitted",
        "caution",
        "The surges cannot be fitted ({reason}).",
        _NO_SURGE,
        "Check that the record is of measured levels, and not of predicted ones.",
    ),
    Message(
        "surge_needs_levels",
        "caution",
        "A surge needs a sea area with levels on a datum, so its table is written as a comment at the end of the file.",
        "No design from that file counts the surge yet.",
        "Give --sea a file with levels; or add the levels, and take the # off the table's lines.",
    ),
    Message(
        "surge_replaced",
        "caution",
        "The sea area had a surge. The fitted one takes its place, and that of its tide and its correlation.",
        AFFECTED,
        "Compare the two.",
    ),
    Message(
        "too_few_years_shared",
        "caution",
        "The gauge and the wave record have {count} usable years in common, and a correlation needs {fewest}.",
        _NO_CORRELATION,
        "Give a wave record or a hindcast of the gauge's years.",
    ),
    Message(
        "wave_maxima_alike",
        "caution",
        "The wave record's annual maxima hardly differ.",
        _NO_CORRELATION,
        "Check that the record is not capped or repeated.",
    ),
    Message(
        "waves_without_surge",
        "caution",
        "The wave record is not used, for there is no surge to pair it with.",
        _NO_CORRELATION,
        "Give a longer gauge record, or leave out --waves.",
    ),
    Message(
        "correlation_uncertain",
        "caution",
        "From {count} years, the surge's correlation of {written:.2f} could be as high as {high:.2f}.",
        MAY,
        "Try the design with the higher correlation too.",
    ),
    Message(
        "no_storm_shared",
        "caution",
        "In none of {count} years did the largest surge and the largest waves come within 36 hours of each other.",
        _OF_THE_CORRELATION,
        "Check the two records' dates, and that they are of the same waters.",
    ),
    Message("of_the_waves", "caution", _OF_THE_WAVES, _OF_THE_CORRELATION, _WAVE_FLAGS),
    Message("of_the_waves", "note", _OF_THE_WAVES, _OF_THE_CORRELATION, _WAVE_FLAGS),
    Message(
        "too_short_for_harmonics",
        "note",
        "No year has {days} days of readings that are at most two hours apart and follow a tide, so there is no "
        "harmonic analysis.",
        _NO_SURGE,
        "For a surge, give {fewest} years or more of hourly levels.",
    ),
    Message(
        "too_short_for_surge",
        "note",
        "The gauge has {count} usable years, and annual maxima of the surge need {fewest}.",
        _NO_SURGE,
        "For a surge, give {fewest} years or more of hourly levels.",
    ),
    Message(
        "surge_not_refitted",
        "note",
        "The sea area's own surge is copied as it was.",
        UNAFFECTED,
        "Nothing need be done.",
    ),
    Message(
        "gauge_zero_given",
        "note",
        "The gauge's zero is {zero:+g} m above the datum, and that is added to every reading.",
        RESTS,
        "Nothing need be done.",
    ),
    Message(
        "harmonics_taken",
        "note",
        "The tide's constituents are those of {year}, with nodal factors for latitude {latitude:.0f}°. The mean sea "
        "level is that at the end of the gauge record, with no future rise.",
        RESTS,
        "Give any rise of the sea in the study.",
    ),
    Message(
        "surge_fitted",
        "note",
        "The surge is the skew surge: a tide's highest water above its predicted high water, at the gauge and without "
        "seiches. The {family} fit of {count} annual maxima gives {surge:.2f} m in 50 years, with a 95 % interval of "
        "{low:.2f} to {high:.2f} m.",
        "β takes that fit as exact.",
        "Try the design at the upper end too.",
    ),
    Message(
        "storm_tide",
        "note",
        "A storm lasts through a high water, so its tide is the day's highest predicted tide in months {months}: "
        "{mean:+.2f} m, with a standard deviation of {sd:.2f} m.",
        "That errs safe, for the largest waves may come at a lower tide.",
        "Nothing need be done.",
    ),
    Message(
        "correlation_fitted",
        "note",
        "Over {count} years, the largest surge and the largest Hs have a correlation of {value:.2f}, with a 95 % "
        "interval of {low:.2f} to {high:.2f}. Years are paired, so the records' time zones do not matter.",
        "β takes the two as one storm, which errs safe.",
        "Nothing need be done.",
    ),
    Message(
        "correlation_raised",
        "note",
        "The measured correlation of {value:.2f} may be low by chance, so it is averaged with the default of "
        "{usual:g} by their errors, and {written:.2f} is written.",
        RESTS,
        "More years in common give the measured one more weight.",
    ),
    Message(
        "correlation_left_out",
        "note",
        "No correlation of the surge with the waves is written, so the default of {usual:g} applies.",
        RESTS,
        "To measure it, fit the tide with a wave record of the same years, as --waves.",
    ),
)
