"""The Korean design standard for ports and fishing harbours, KDS 64, in its editions of 2023 and 2024.

docs/standard.md says how its text was read, and what had to be assumed.
"""

from limitstates.towing import LEAST_GM
from studies.structures.standards.edition import Edition, Proportion, Rule
from studies.text.language import N_

_STABILITY, _CREST, _MOUND = (f"KDS 64 45 20:2024, {number}" for number in ("4.6.1", "4.4.1", "4.4.2"))
_WAVE_LOADS = "KDS 64 10 10:2024, 4.3.9.2.2"
_BEARING = "KDS 64 11 00, 4.3.2"
_MEMBERS, _AFLOAT = "KDS 64 14 20:2023, 4.1.2", "KDS 64 14 20:2023, 4.1.3"

EDITION = Edition(
    name="kds64-2024",
    title="KDS 64 (2024)",
    factors={
        "safety_factor:sliding": Rule(N_("sliding"), 1.2, _STABILITY),
        "safety_factor:overturning": Rule(N_("overturning"), 1.2, _STABILITY),
        "safety_factor:trough_sliding": Rule(N_("the trough"), 1.2, _STABILITY),
        "safety_factor:trough_overturning": Rule(N_("the trough"), 1.2, _STABILITY),
        "safety_factor:mound": Rule(N_("bearing by Bishop"), 1.0, _STABILITY),
        "safety_factor:mound_at_rest": Rule(N_("bearing at rest"), 1.2, _BEARING),
        "safety_factor:circular_slip": Rule(N_("the circular slip"), 1.3, _STABILITY),
        "safety_factor:circular_slip_at_rest": Rule(N_("the circular slip"), 1.3, _STABILITY),
        "safety_factor:plane_slip": Rule(N_("the plane slip"), 1.2, _STABILITY),
    },
    pressure=Rule(N_("bearing by the heel's pressure"), 1.0, _BEARING),
    earthquake=Rule(N_("overturning in an earthquake"), 1.1, _STABILITY),
    crest=Rule(N_("the crest's height"), 0.6, _CREST),
    gm=Rule(N_("stability afloat"), LEAST_GM, _AFLOAT),
    keel=Rule(N_("clearance at placing"), 0.5, _AFLOAT),
    turn=Rule(N_("the design wave"), 15.0, _WAVE_LOADS),
    proportions={
        "mound.thickness": Proportion(_MOUND, 1.5),
        "section.berm_width": Proportion(_MOUND, 5.0),
        "mound.rear_berm_width": Proportion(_MOUND, 3.3),
        "mound.cot_slope": Proportion(_MOUND, 1.5, 2.0),
        "caisson.cap": Proportion(_CREST, 1.0),
        "caisson.outer_wall": Proportion(_MEMBERS, 0.3, 0.6),
        "caisson.slab": Proportion(_MEMBERS, 0.4, 0.8),
        "caisson.inner_wall": Proportion(_MEMBERS, 0.2, 0.3),
        "caisson.largest_cell": Proportion(_MEMBERS, most=5.0),
    },
    small_waves=2.0,
    thin_cap=Proportion(_CREST, 0.5),
    unchecked={
        N_("bearing and slips in the trough"): None,
        N_("settlement"): _STABILITY,
        N_("the members' strength"): "KDS 64 14 20:2023",
        N_("liquefaction"): None,
    },
)
