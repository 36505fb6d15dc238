"""The sentences about the levels of a tide station."""

from studies.text.remarks.message import MAY, RESTS, Message

_HIGH_WATER = ("levels.high_water", "levels.station")

STATION_MESSAGES = (
    Message(
        "under_station_high_water",
        "caution",
        "The design high water, DL {design:+.2f} m, is under the approximate highest high water of {station}, DL "
        "{tide:+.2f} m.",
        "The tide alone may rise above every level that is checked.",
        "Check the station and the datum, or leave the high water to the station.",
        _HIGH_WATER,
    ),
    Message(
        "under_observed",
        "caution",
        "The design high water is DL {design:+.2f} m, but the sea has reached DL {observed:+.2f} m at {station}, in "
        "{years} years of record.",
        "In a storm the loads, the buoyancy and the overtopping may be greater than those checked.",
        "Add a surge to the design high water, or describe the surge so that β counts it.",
        _HIGH_WATER,
    ),
    Message(
        "under_observed_with_surge",
        "caution",
        "The sea has reached DL {observed:+.2f} m at {station}, in {years} years of record. Your tide plus surge "
        "reaches DL {reached:+.2f} m once in as many years.",
        "Only β takes the surge. The safety factors and the overtopping keep the design high water, DL "
        "{design:+.2f} m.",
        "To check those higher too, raise the design high water, and give the surge its own tide so that it is not "
        "counted twice.",
        _HIGH_WATER,
    ),
    Message(
        "station_levels",
        "note",
        "Any high, mean or low water that is not given is that of the tide station {station}: its approximate highest "
        "high water, its mean sea level and its datum. They are from KDS 64 10 10:2024, read in a machine conversion.",
        RESTS,
        "Check them against the standard, and see that your levels are on that station's datum.",
        ("levels.station",),
    ),
    Message(
        "station_without_record",
        "note",
        "The standard's table has no highest observed level for {station}, so the design high water is not compared "
        "with one.",
        MAY,
        "Allow for a surge from a station nearby.",
        _HIGH_WATER,
    ),
)
