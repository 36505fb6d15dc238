"""Remarks on the circular slip under the whole caisson."""

from studies.text.remarks.message import VOID, Message

_GROUND = ("mound.subsoil",)

SLIP_MESSAGES = (
    Message(
        "no_overall_circle",
        "stop",
        "No circle under the whole caisson is admissible{when}: Bishop's method rejects every one. The circular "
        "slip's safety factor is shown as 0.",
        VOID,
        "Check the strengths and their units, and check the ground by another method.",
        _GROUND,
    ),
    Message(
        "overall_slip_unsupported",
        "caution",
        "The caisson lifts or overturns{when}, so no slip under the whole of it can be worked out.",
        "The safety factors of the circular and the plane slip are shown as 0.",
        "Widen the section, or make it heavier.",
    ),
    Message(
        "overall_circle_at_limit",
        "caution",
        "The critical circle under the whole caisson{when} is as large as the search goes.",
        "A larger circle may have a lower safety factor.",
        "Give the firm layer that lies beneath, or the clay's gain in strength with depth.",
        _GROUND,
    ),
    Message(
        "slip_without_blocks",
        "caution",
        "The circular slip leaves out the weight of the blocks that cover the wall.",
        "On soft ground its safety factor may be too high.",
        "Check the slip with the blocks as they are drawn.",
        ("wall.type",),
    ),
    Message(
        "overall_circle",
        "note",
        "The circular slip{when} is towards the harbour, and goes {depth:.1f} m under the base, into {layer}.",
        "It takes the mound's seaward slope to be as steep as its harbour-side one.",
        "Nothing need be done.",
        ("mound",),
    ),
    Message(
        "overall_circle_seaward",
        "note",
        "The circular slip{when} is towards the sea, and goes {depth:.1f} m under the base, into {layer}.",
        "It takes the mound's seaward slope to be as steep as its harbour-side one.",
        "Nothing need be done.",
        ("mound",),
    ),
)
