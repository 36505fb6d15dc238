"""Toes in the build, foot blocks, and the quantities and the cost of the whole section."""

import io
import math

import ezdxf
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import caissonopt
from caissonopt import InputError
from caissonopt.sheets.cover import Cover
from caissonopt.sheets.dxf import section_dxf
from limitstates.towing import Afloat
from oracle import G, goda
from studies.calculation.subjects import subject_of
from studies.results import typed
from studies.running.study import Context
from support import NO_PASSAGE, STORM_SEA, assess, codes, example

QUICK = {"targets": NO_PASSAGE | {"modes": "sliding"}, "effort": 0.25}
PRICES = {"concrete_price": 300.0, "fill_price": 10.0}
WHOLE = PRICES | {"stone_price": 40.0, "armour_price": 70.0, "block_price": 200.0}
LEVELS = {"seabed": -18.0, "base": -13.0, "crest": 6.5, "high_water": 2.0}


def sea(hs=5.0, **levels):
    return {"name": "site", "levels": LEVELS | levels, "storm": {"hs": hs, "ts": 11.0}}


def test_toes_worked_by_hand():
    """19.5 m high; 4 × 4 cells, 15.8 m high; 42 m³ of toes."""
    tables = {"materials": PRICES, "earthquake": {"coefficient": 0.1}, **QUICK}
    plain, row = (assess(STORM_SEA, 21.75, 1900, caisson={"toe": toe}, **tables) for toe in (0, 1.5))
    build, body, toes = row["build"], 1900 * 435 * 19.5, 2450 * 42
    assert (build["toe_m"], build["base_width_m"], build["quantities"]["toes"]["volume_m3"]) == approx((1.5, 24.75, 42))
    assert build["fill_depth_m"] == approx(plain["build"]["fill_depth_m"]) and "toe_m" not in plain["build"]
    assert [build["weight_n_m"], row["weight_n_m"]] == approx([G * (body + toes) / 20] * 2)
    assert build["cost"] - plain["build"]["cost"] == approx(300 * 42)
    centre = (body * plain["build"]["centre_of_gravity_m"] + toes * 0.35) / (body + toes)
    assert build["centre_of_gravity_m"] == approx(centre)
    assert row["earthquake"]["moment_nm_m"] - plain["earthquake"]["moment_nm_m"] == approx(0.1 * G * toes / 20 * 0.35)
    low, walls = 435 * 0.7 + 42, 70 * 15.8
    displaced, kg = 2450 * (low + walls) / 1025, (low * 0.35 + walls * 8.6) / (low + walls)
    draught = (displaced - 42) / 435
    metacentre = (435 * draught**2 / 2 + 42 * 0.35 + 21.75 * 20**3 / 12) / displaced
    assert [build["tow"][key] for key in ("draught_m", "kg_m", "gm_m")] == approx([draught, kg, metacentre - kg])
    assert "long_toe" not in codes(row)
    assert codes(assess(STORM_SEA, 21.75, 1900, caisson={"toe": 3}, **QUICK))["long_toe"] == "caution"


@given(st.floats(10, 14), st.floats(9.5, 11), st.floats(0.5, 3))
def test_the_ballast_of_a_caisson_on_toes_gives_just_the_least_gm(width, kg, toe):
    empty = Afloat(width, 20, 1025 * width * 20 * 10, kg, 1025, toe_volume=2 * toe * 0.7 * 20, toe_centre=0.35)
    mass_a_metre = 2000 * 0.8 * width * 20
    depth = empty.ballast_depth(mass_a_metre, 0.7)
    ballasted = empty.loaded(mass_a_metre * depth, 0.7 + depth / 2)
    assert depth > 0 and ballasted.gm == approx(0.05 * ballasted.draught)


def test_foot_blocks_are_those_of_the_worst_level_and_sector():
    row = assess(sea(low_water=0.0), 22, caisson={}, **QUICK)
    blocks = row["foot_blocks"]
    assert blocks["needed_thickness_m"] == approx(0.9 * (13 / 18) ** -0.787) == approx(1.163, abs=1e-3)
    assert [blocks[key] for key in ("thickness_m", "length_m", "width_m", "mass_solid_kg")] == [1.2, 4, 2.5, 27600]
    assert row["worst_levels_m"]["foot_blocks"] == 0 and "foot_blocks" not in assess(sea(), 22, **QUICK)
    sectors = [{"direction": to, "hs50": hs, "cov": 0.15, "period": 11.0} for to, hs in ((270, 4.5), (330, 5.0))]
    oblique = {"name": "site", "levels": LEVELS, "waves": {"facing": 270, "sectors": sectors}}
    row = assess(oblique, 22, caisson={}, **QUICK)
    assert row["foot_blocks"]["needed_thickness_m"] == approx(0.9 * 0.75**-0.787)
    assert row["worst_directions_deg"]["foot_blocks"] == 330


def test_foot_blocks_say_where_the_rule_ends():
    row = assess(sea(6.0, base=-5.0) | {"section": {"berm_width": 4.0}}, 22, caisson={}, **QUICK)
    assert row["foot_blocks"]["thickness_m"] == approx(1.08 * 0.35**-0.787) and not row["foot_blocks"]["mass_solid_kg"]
    doubts = ("foot_block_range", "foot_blocks_beyond_table", "foot_blocks_overhang", "foot_blocks_above_berm")
    assert {codes(row)[code] for code in doubts} == {"caution"}
    assert not codes(assess(sea(berm=-11.5), 22, caisson={}, **QUICK)).keys() & set(doubts)
    assert "foot_blocks_above_berm" in codes(assess(sea(7.0, berm=-11.4), 22, materials=WHOLE, **QUICK))  # its armour


def test_armour_that_is_drawn_above_the_berm_is_remarked_on_in_any_study():
    def remarked(row):
        return [found for found in row["remarks"] if found["code"] == "foot_blocks_above_berm"]

    row = assess(sea(6.5, base=-8.0), 22, **QUICK)
    (found,), thickness = remarked(row), 2 * row["berm_armour"]["dn_m"]
    assert found["level"] == "caution" and found["values"]["height"] == approx(thickness, abs=0.005)
    as_taken, as_drawn = (goda(20, 10, berm, 4.5, 11.7, 11, 6.5)[0] for berm in (10, 10 - thickness))
    assert found["values"]["added"] == approx(as_drawn / as_taken - 1, abs=0.005)
    assert remarked(assess(sea(6.5, base=-8.0, berm=-8.0 + thickness), 22, **QUICK)) == []


def test_a_heavier_stone_that_is_given_is_the_one_that_is_laid():
    def with_stone(mass, **levels):
        return assess(sea(**levels), 22, materials=WHOLE, berm_armour={"stone_mass": mass}, **QUICK)

    heavy, too_light = with_stone(21_200, berm=-11.5), with_stone(5, berm=-11.5)  # the first is a cube of 2 m
    assert heavy["whole_section"]["armour_thickness_m"] == approx(4) and "foot_blocks_above_berm" in codes(heavy)
    assert too_light["whole_section"]["armour_thickness_m"] == approx(2 * too_light["berm_armour"]["dn_m"])
    assert "foot_blocks_above_berm" not in codes(too_light) and too_light["verdict"] == "ng"
    assert not codes(with_stone(21_200, berm=-9.0)).keys() & {"foot_blocks_above_berm", "berm_above_its_stone"}


def test_a_berms_width_is_not_called_idle_where_it_brings_impulsive_pressure_at_low_water():
    site = sea(6.0, seabed=-15.0, base=-9.0, berm=-6.5, high_water=7.2, crest=12.0) | {"section": {"berm_width": 8.0}}
    tidal = site | {"levels": site["levels"] | {"low_water": 0.0}}
    assert "berm_width_idle" in codes(assess(site, 22, **QUICK))
    assert codes(assess(tidal, 22, **QUICK)).keys() & {"berm_width_idle", "impulsive_pressure"} == {
        "impulsive_pressure"
    }


def test_the_whole_section_worked_by_hand():
    """A mound 5 m high, 45 m across its top and 65 m across its foot, less an inset under the armour."""
    alone, row = (assess(sea(), 22, caisson={"toe": 1.5}, materials=prices, **QUICK) for prices in (PRICES, WHOLE))
    thickness = 2 * row["berm_armour"]["dn_m"]
    inset = thickness * math.tan(math.atan(0.5) / 2)  # of the rubble's shoulder from the armour's
    rubble, armour = 275 - 5 * inset, thickness * (5 - inset + math.hypot(5, 10))
    volumes = [part["volume_m3_m"] for part in row["whole_section"]["parts"].values()]
    assert volumes == approx([rubble, armour, 3 * 2.5 * 1.2]) and "whole_section" not in alone
    assert row["cost_per_m"] == approx(alone["cost_per_m"] + 40 * rubble + 70 * armour + 200 * 9)


def test_what_is_not_priced_is_said():
    row = assess(sea() | {"wall": {"type": "block_covered"}}, 22, materials=WHOLE, **QUICK)
    assert [*row["whole_section"]["parts"]] == ["rubble_mound"] and codes(row)[
        "dissipating_blocks_left_out"
    ] == "caution"
    unused = {key for each in row["remarks"] if each["code"] == "setting_unused" for key in each["inputs"]}
    assert unused == {"materials.armour_price", "materials.block_price"}
    for materials, words in (
        ({"stone_price": 40}, "needs concrete_price"),
        (PRICES | {"block_price": 1}, "needs stone"),
    ):
        with pytest.raises(InputError, match=words):
            assess(sea(), 22, materials=materials, **QUICK)


def test_dear_stone_makes_the_cheapest_section_narrow_and_the_search_costs_it_as_its_row_does():
    def cheapest(stone_price):
        tables = {"materials": {"concrete_price": 10.0, "fill_price": 10.0, "stone_price": stone_price}}
        tables |= {"design": {"objective": "cost"}, "code": {"overturning": 2.5}, **QUICK}
        study = caissonopt.load_study({"kind": "optimize", "seas": [sea(low_water=0.0)], **tables})
        return study.sizing(Context()).solve().objective, caissonopt.run(study, cache=False).rows[0]

    (_, free), (objective, dear) = cheapest(0.0), cheapest(500.0)
    assert objective == approx(dear["cost_per_m"]) and dear["width_m"] < free["width_m"] - 1


def area(shape):
    x, z = np.transpose(shape)
    return abs(x @ np.roll(z, 1) - z @ np.roll(x, 1)) / 2


def test_the_drawing_has_the_areas_that_are_priced():
    ground = {"mound": {"rear_berm_width": 7.0, "cot_slope": 1.5}}
    study = {"kind": "assess", "seas": [sea(berm=-10.5) | ground], "sections": [{"width": 22}], **QUICK}
    result = typed(caissonopt.run(study | {"caisson": {"toe": 1.5}, "materials": WHOLE}, cache=False))
    subject = subject_of(result, 0)
    cover, outline = (
        Cover.of(result, 0, subject, subject.calculation(Context())),
        subject.outline,
    )
    space = ezdxf.read(io.StringIO(section_dxf(cover, outline).decode())).modelspace()

    def drawn(layer):
        return [area(line.get_points("xy")) for line in space.query(f'LWPOLYLINE[layer=="{layer}"]')]

    parts = {name: part.volume_m3_m for name, part in subject.row.whole_section.parts.items()}
    # The raised berm is drawn round the two foot blocks in it, and on over the toe.
    blocks, raised = subject.row.foot_blocks, subject.row.whole_section.seaward_height_m - 5
    assert raised > blocks.thickness_m > 0.7
    rubble = parts["rubble_mound"] - 2 * blocks.width_m * blocks.thickness_m + 1.5 * (raised - 0.7)
    assert [sum(drawn("MOUND")), sum(drawn("FOOT_BLOCKS"))] == approx([rubble, parts["foot_blocks"]])
    assert drawn("ARMOUR") == approx([parts["armour_stone"]], rel=0.1)  # but for its corners
    assert max(x for shape in outline.armour for x, _ in shape) == approx(0)  # over the buried blocks, to the wall
    top = [x for shape in outline.armour for x, z in shape if z == approx(-10.5)]
    assert min(top) == approx(-1.5 - 10)  # the berm as the loads take it
    assert drawn("CAISSON")[0] == approx(22 * 19.5 + 2 * 1.5 * 0.7)


@pytest.mark.slow
def test_the_example_has_its_cheapest_mound_inside_the_sweep():
    costs = [row["cost_per_m"] for row in caissonopt.run(example("cheapest-mound"), cache=False).rows]
    assert min(costs[0], costs[-1]) > 1.02 * min(costs)
