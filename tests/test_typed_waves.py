"""That every route takes the waves that were typed, at its own worst angle, from one place."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import oracle
from caissonopt import load_sea
from limitstates import berm
from limitstates.sliding import sliding_distance, wave_pulse
from studies.caisson.berm import BermStone
from support import NO_PASSAGE, SECTION, assess, codes, rows

QUICK = {"effort": 0.25, "targets": NO_PASSAGE}


@given(st.floats(0, 90), st.floats(0, 30), st.floats(2, 30), st.floats(7, 15))
def test_the_berms_stone_holds_at_every_angle_within_the_turn(angle, turn, berm_width, period):
    storm = {"hs": 5.0, "ts": period, "angle": angle, "angle_reduction": turn}
    section = {"depth": 14, "base_depth": 9, "freeboard": 5, "berm_width": berm_width}
    stone = BermStone().needed(load_sea({"name": "x", "section": section, "storm": storm}).site)
    within = np.linspace(max(angle - turn, 0), angle, 200)
    assert stone.stability_number == approx(berm.stability_number(5, period, 9, berm_width, within).min(), rel=0.003)


def test_the_turn_does_not_lighten_the_stone():
    def stone(angle, turn):
        storm = {"hs": 6.0, "ts": 12.0, "angle": angle, "angle_reduction": turn}
        return assess({"name": "x", "section": SECTION | {"base_depth": 12}, "storm": storm}, 25, **QUICK)["berm_armour"]

    assert stone(45, 15) == stone(45, 0) and stone(45, 15)["angle_deg"] == 45
    assert stone(45, 15)["mass_kg"] > 2 * stone(30, 0)["mass_kg"]
