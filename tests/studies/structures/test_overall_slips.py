"""The circular and the plane slip, and clay whose strength grows with depth."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import caissonopt
from limitstates.goda import Loads, Toes
from oracle import G
from slip_grounds import RandomGround
from slip_oracle import Embankment
from studies.seas.schema import Sea
from studies.seas.structure_remarks import ground_remarks
from studies.structures.caisson.overall_slips import (
    CANNOT_SLIP,
    circular_factors,
    circular_slip,
    circular_slip_remarks,
    plane_factors,
    plane_slip,
)
from studies.structures.caisson.slip import rough_factors, slip
from studies.text.remarks import phrase
from support import NO_PASSAGE, WALL_SEA, assess, lognormal

SAND, CLAY, GROWING = {"friction_angle": 40}, {"cohesion": 80e3}, {"cohesion": 40e3, "cohesion_gain": 3e3}
WIDTHS, RUBBLE = (22, 26, 30), (5, 20, 35, 10, 0)


def sea_on(*layers, section=None, **mound):
    return WALL_SEA | {"section": WALL_SEA["section"] | (section or {}), "mound": {"subsoil": [*layers], **mound}}


def site_on(*layers, **keys):
    return Sea(**sea_on(*layers, **keys)).site


def remarked(found):
    return [each.code for each in circular_slip_remarks(found, phrase("the_mound"))]


@pytest.mark.parametrize(
    ("layer", "under_waves", "at_rest"),
    [
        (SAND, (1.64, 1.86, 2.09), (2.87, 3.10, 3.31)),
        (CLAY, (1.10, 1.21, 1.30), (1.59, 1.57, 1.56)),
        (GROWING, (0.68, 0.75, 0.82), (1.23, 1.28, 1.33)),
    ],
)
def test_the_reference_table(layer, under_waves, at_rest):
    site = site_on(layer)
    cases = [(site, width, 2000, loads) for loads in (site.storm_loads, None) for width in WIDTHS]
    thorough = [circular_slip(*case).safety_factor for case in cases]
    assert thorough == approx([*under_waves, *at_rest], rel=0.02)
    assert circular_factors(cases) == approx(thorough, rel=0.01)
    assert plane_factors(cases[:3]) == approx([1.716, 1.967, 2.215], abs=0.001)


@pytest.mark.parametrize("seed", [s if s in (0, 9) else pytest.param(s, marks=pytest.mark.slow) for s in range(20)])
def test_random_grounds_against_a_second_implementation(seed):
    """A mound on clay with no strength at its top has an Fs of 0, which each approaches by its flattest circle."""
    ground = RandomGround.of(seed)
    *circles, plane = ground.by_the_oracle()
    for case, theirs in zip((ground.case(), ground.case(at_rest=True)), circles, strict=True):
        ours = circular_slip(*case).safety_factor
        assert 0.96 * theirs <= ours <= 1.02 * theirs or 0 < ours < theirs < 0.02
    assert plane_slip(*ground.case()).safety_factor == approx(plane or CANNOT_SLIP, rel=1e-4)


@pytest.mark.parametrize("seed", range(21, 27))
def test_a_found_circle_passes_under_the_caisson_and_has_its_factor_by_thin_slices(seed):
    ground = RandomGround.of(seed)
    found = circular_slip(*ground.case())
    circle, entry = found.circle, found.entry_x_m
    assert circle.exit_x_m <= 1e-6 and entry >= ground.width - 1e-6
    mound = Embankment((ground.rear_berm, ground.cot, ground.layers), ground.width, ground.sea_berm, ground.raised)
    chord = np.hypot(entry - circle.exit_x_m, min(mound.top(entry), 0) - mound.top(circle.exit_x_m))
    load = found.vertical_force_n_m / 1e3, found.strip_m, found.horizontal_force_n_m / 1e3
    (theirs,) = mound.factors(circle.exit_x_m, entry, np.arcsin(chord / 2 / circle.radius_m), load, 400)
    assert found.safety_factor == approx(theirs, rel=0.003)


def thin_mound(height, rear_berm, cohesion, gain, base, load):
    """On firm clay, as a site and as the oracle takes it; with a caisson that puts this N, 2t and F_H on it, in kN."""
    clay = {"cohesion": 1e3 * cohesion, "cohesion_gain": 1e3 * gain, "submerged_unit_weight": 7e3}
    site = site_on(clay, section={"depth": 15 + height}, rear_berm_width=rear_berm)
    normal, strip, horizontal = load
    density = (1e3 * normal / (G * base) + 1025 * 15) / 19.5
    case = site, base, density, Loads(1e3 * horizontal, 0.0, 1e3 * normal * (base - strip) / 2)
    return case, Embankment((rear_berm, 2, [(height, *RUBBLE[1:]), (1, cohesion, 0, 7, gain)]), base, 10)


@pytest.mark.parametrize(
    ("ground", "base", "load", "exit_x", "bulge"),
    [
        ((1.5, 6, 200, 1), 20.337, (3526, 8.204, 1763), -7.57, 0.168),
        ((1.29, 7.09, 228, 0), 21.6, (4966, 9.46, 2390), -8.242, 0.147),
        ((1.13, 8.98, 114, 0), 19.07, (4772, 6.7, 852), -9.722, 0.138),
        ((1.38, 10.42, 117, 0), 24.79, (3973, 9.37, 1592), -11.461, 0.131),
        ((3.92, 10.92, 73, 0), 13.24, (1664, 4.17, 809), -15.749, 0.483),
    ],
)
def test_a_circle_that_dips_into_firm_clay_just_under_the_strip_is_found(ground, base, load, exit_x, bulge):
    """Each arc is near the least of a dense search."""
    case, mound = thin_mound(*ground, base, load)
    (theirs,) = mound.factors(exit_x, base, bulge, load, 400)
    found = circular_slip(*case)
    assert 0.97 * theirs < found.safety_factor < 1.003 * theirs
    assert (found.circle.layer, found.circle.at_search_limit) == (1, False)
    assert circular_factors([case]) == approx([found.safety_factor], rel=0.01)


def test_the_bearing_search_finds_such_a_circle_too():
    load = 2627, 14.19, 984
    case, mound = thin_mound(3.34, 3.18, 121, 1.8, 18.78, load)
    (theirs,) = mound.factors(-6.478, load[1], 0.487, load, 400)
    assert 0.99 * theirs < slip(*case).safety_factor < 1.002 * theirs


def test_a_strip_on_level_clay_has_fellenius_bearing_factor():
    site = site_on(CLAY, section={"base_depth": 20})
    pressure = G * (2000 * 24.5 - 1025 * 20)
    assert circular_slip(site, 20, 2000, None).safety_factor == approx(5.52 * 80e3 / pressure, rel=0.002)
    assert plane_factors([(site, 20, 2000, site.storm_loads)]) == [CANNOT_SLIP]


def test_at_rest_the_ground_slips_towards_the_narrower_berm():
    to_sea, to_harbour = (
        circular_slip(site_on(SAND, section={"berm_width": sea}, rear_berm_width=rear), 26, 2000, None)
        for sea, rear in ((3, 12), (12, 3))
    )
    assert (to_sea.direction, to_harbour.direction) == ("sea", "harbour")
    assert to_sea.safety_factor == approx(to_harbour.safety_factor)
    assert (remarked(to_sea), remarked(to_harbour)) == (["overall_circle_seaward"], ["overall_circle"])


def test_toes_lengthen_the_base_and_carry_the_berms_outwards():
    site = site_on(CLAY)
    vars(site)["geometry"] = replace(site.geometry, toes=Toes(2.0, 0.8, 2450.0))
    weight = G * (26 * (2000 * 19.5 - 1025 * 15) + 3.2 * (2450 - 1025)) / 1e3
    mound = Embankment((10, 2, [RUBBLE, (1, 80, 0, 10, 0)]), 30, 10)
    assert circular_slip(site, 26, 2000, None).safety_factor == approx(mound.circular((weight, 30, 0)), rel=0.003)
    pushed = plane_slip(site, 26, 2000, Loads(1.5e6, 0.0, 0.0))
    assert pushed.safety_factor == approx(mound.plane((weight, 30, 1500)), rel=1e-4)


def test_a_caisson_that_overturns_has_no_slip_and_leaves_its_batch_alone():
    site = site_on(SAND)
    cases = [(site, width, 2000, site.storm_loads) for width in (5, 26)]
    for factors in (circular_factors, plane_factors):
        assert [*factors(cases)] == [0, approx(factors(cases[1:])[0])]
    assert remarked(circular_slip(*cases[0])) == ["overall_slip_unsupported"]


def test_a_circle_at_the_search_s_limit_and_blocks_that_are_left_out_are_remarked_on():
    crust = {"thickness": 10, "cohesion": 600e3}
    covered = Sea(**sea_on(crust, {"cohesion": 1e3}), wall={"type": "block_covered"}).site
    assert remarked(circular_slip(covered, 26, 2000, None))[1:] == ["overall_circle_at_limit", "slip_without_blocks"]


@pytest.mark.slow
def test_a_very_large_circle_under_a_strong_crust_is_summed_closely():
    found = circular_slip(site_on({"thickness": 10, "cohesion": 1e6}, {"cohesion": 10e3}), 26, 2000, None)
    mound = Embankment((10, 2, [RUBBLE, (10, 1000, 0, 10, 0), (1, 10, 0, 10, 0)]), 26, 10)
    assert found.safety_factor == approx(mound.circular((found.vertical_force_n_m / 1e3, 26, 0), 1000), rel=0.02)


def test_growing_clay_bears_as_a_stack_of_thin_layers_does():
    steps = [{"thickness": 1.0, "cohesion": 40e3 + 3e3 * (number + 0.5)} for number in range(9)]
    growing, stacked = site_on(GROWING), site_on(*steps, {"cohesion": 68.5e3})
    ours, theirs = (slip(site, 26, 2000, site.storm_loads) for site in (growing, stacked))
    assert 6 < ours.circle.depth_m < 14
    assert ours.safety_factor == approx(theirs.safety_factor, rel=0.01)


def test_a_random_cohesion_scales_the_gain_and_a_weakened_mound_is_at_failure():
    site = site_on(GROWING | {"cohesion": lognormal(40e3, 0.2)})
    assert site.mound.strengths({"subsoil_1_cohesion": 30e3}, 1).cohesion_gain[:, 0] == approx([0, 2250])
    assert site.mound.key() != site_on({"cohesion": lognormal(40e3, 0.2)}).mound.key()
    found = slip(site, 26, 2000, site.storm_loads)
    load = np.array([[found.vertical_force_n_m], [found.strip_m], [found.horizontal_force_n_m]])
    assert rough_factors(site.mound.weakened(found.safety_factor), *load) == approx([1], abs=0.003)


@pytest.mark.slow
def test_beta_on_growing_clay_is_that_of_a_stack_of_thin_layers():
    steps = [{"thickness": 1.5, "cohesion": 90e3 + 6e3 * (number + 0.5)} for number in range(9)]
    uniform, growing, stacked = (
        assess(sea_on(*layers), 26, 2000, targets=NO_PASSAGE | {"modes": "mound"}, effort=0.25)["beta"]
        for layers in ([{"cohesion": 90e3}], [{"cohesion": 90e3, "cohesion_gain": 4e3}], [*steps, {"cohesion": 150e3}])
    )
    assert growing == approx(stacked, abs=0.03)
    assert growing > uniform + 0.06


@pytest.mark.parametrize(
    ("layers", "soft"),
    [
        ([GROWING], []),
        ([{"cohesion_gain": 2e3}], [1]),
        ([{"cohesion": 30e3, "cohesion_gain": 4e3, "thickness": 20}, {"cohesion": 40e3}], [2]),
        ([{"cohesion": 30e3, "cohesion_gain": 4e3, "thickness": 20}, {"cohesion": 110e3}], []),
    ],
)
def test_soft_layers_are_judged_where_they_meet(layers, soft):
    remarks = ground_remarks(site_on(*layers), {})
    assert [each.values["number"] for each in remarks if each.code == "soft_layer"] == soft


def test_a_gain_in_kilopascals_is_refused():
    with pytest.raises(caissonopt.InputError, match="3 kPa a metre is 3e3"):
        assess(sea_on({"cohesion": 40e3, "cohesion_gain": 3}), 26, 2000)
