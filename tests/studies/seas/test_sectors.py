"""Waves from several directions: β against counted storms, each check in its worst sector, and what is refused."""

import copy
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import caissonopt
from storm_count import WATER, G, Storms, design_loads, gumbel, random_site, sectors, site
from studies.errors import InputError
from studies.seas.bundled import bundled_seas
from studies.seas.resolve import resolve_sea
from support import NO_PASSAGE, assess, checks, cli_json, codes, rows

DEEP, OFF_GUNSAN = (-18, -14, 7, 2), (-12, -8, 12, 7.2)
FOUR = (270, 3.6, 0.8, 13), (292.5, 3.5, 0.8, 12.5), (247.5, 3.4, 0.75, 12), (315, 3.3, 0.8, 12)
GUNSAN = {"facing": 270, "angle_reduction": 15, "sectors": bundled_seas()["gunsan-offshore"]["waves"]["sectors"]}
# The first is the higher in 50 years. The second has the longer period and the steeper slope, and the third is oblique.
RIVALS = (270, 5.2, 0.3, 9), (247.5, 2.2, 1.0, 14), (337.5, 3.5, 0.8, 12)


def width_for(sea, beta=3, **keys):
    targets = NO_PASSAGE | {"beta": beta} | keys.pop("targets", {})
    return rows("optimize", [sea], design={"density": 2000}, targets=targets, **keys)[0]


def alone(sea, sector):
    """The same sea area with one sector as its only climate."""
    waves = {key: value for key, value in sea["waves"].items() if key not in ("sectors", "facing")}
    angle = abs((sector["direction"] - sea["waves"]["facing"] + 180) % 360 - 180)
    return sea | {"waves": waves | {"hs": sector["hs"], "period": sector["period"], "angle": angle}}


@pytest.mark.parametrize(
    ("sea", "width", "first_width", "beta"),
    [
        (site(DEEP, sectors(FOUR[0])), 27.83, 27.83, 3.0),
        (site(DEEP, sectors(*FOUR)), 29.42, 27.83, 2.72),
        (site(DEEP, sectors(*FOUR, sectors_together=True)), 27.81, 27.83, 3.0),
        (site(OFF_GUNSAN, GUNSAN | {"sectors": GUNSAN["sectors"][13:14]}), 25.96, 25.96, 3.0),
        (site(OFF_GUNSAN, GUNSAN), 27.94, 25.96, 2.60),
        (site(OFF_GUNSAN, GUNSAN | {"sectors_together": True}), 26.62, 25.96, 2.88),
    ],
)
def test_widths_that_are_known_by_counting(sea, width, first_width, beta):
    assert width_for(sea)["width_m"] == approx(width, rel=0.015)
    assert assess(sea, first_width, 2000, targets=NO_PASSAGE)["beta"] == approx(beta, abs=0.04)


def test_a_life_and_the_other_bound_that_are_known_by_counting():
    assert assess(site(DEEP, sectors(*FOUR)), 30, 2000)["beta_by_period"]["life"] == approx(1.74, abs=0.04)
    row = assess(site(OFF_GUNSAN, GUNSAN | {"sectors_together": True}), 25.96, 2000, targets=NO_PASSAGE)
    assert (row["beta_if_independent"], row["beta_if_together"]) == approx((2.60, 2.88), abs=0.04)
    assert [sector["direction_deg"] for sector in row["by_sector"]] == [(180 + 22.5 * n) % 360 for n in range(9)]


@pytest.mark.parametrize("seed", [0, 1, 3, 4])
def test_random_sites_against_counted_storms(seed):
    sea = random_site(seed)
    row, counted = width_for(sea, 2.2), Storms(sea, 150_000, seed=seed)
    assert row["beta"] == approx(counted.beta(row["width_m"]), abs=0.04)
    in_order = [each["direction"] for each in sea["waves"]["sectors"] if each["direction"] in design_loads(sea)]
    shares = dict(zip(in_order, counted.shares(row["width_m"]), strict=True))
    assert {each["direction_deg"]: each["share"] for each in row["by_sector"]} == approx(shares, abs=0.03)


def test_each_check_takes_its_own_worst_sector():
    sea, distance = site((-14, -9, 6, 2), sectors(*RIVALS)), {"distance": 0.05, "probability": 0.5}
    keys = {"targets": {"direct_first_passage": distance}, "berm_armour": {"stone_mass": 5e3}}
    keys |= {"overtopping": {"discharge": 0.1, "transmission": 0.2}}
    row = assess(sea, 19, 2000, **keys)
    singly = {each["direction"]: assess(alone(sea, each), 19, 2000, **keys) for each in sea["waves"]["sectors"]}
    for name, check in checks(row).items():
        ratios = {direction: checks(own)[name]["ratio"] for direction, own in singly.items()}
        assert check["ratio"] == approx(max(ratios.values()), rel=1e-9), name
        assert ratios[check["direction_deg"]] == max(ratios.values()) and "in waves from" in check["quantity"]
    assert len({check["direction_deg"] for check in row["checks"]}) > 1
    in_storm = [own["beta_by_period"]["design_storm"] for own in singly.values()]
    assert row["beta_by_period"]["design_storm"] == approx(min(in_storm), abs=0.01)
    assert row["berm_armour"]["mass_kg"] == max(own["berm_armour"]["mass_kg"] for own in singly.values())


def test_a_code_holds_in_every_sector_at_every_level():
    sea = site((-7, -3, 10, 5, 0), sectors((270, 3.2, 0.2, 7), (292.5, 1.8, 0.45, 12), (225, 2.5, 0.4, 10)))
    (row,) = rows("optimize", [sea], design={"density": 2000}, targets=NO_PASSAGE, code={"sliding": 1.2})
    needed = {
        (direction, level): 1.2 * force / (0.6 * (G * (2000 * 13 - WATER * (level + 3)) - uplift))
        for level in np.linspace(0, 5, 101)
        for direction, (force, uplift, _) in design_loads(sea, level).items()
    }
    direction, level = max(needed, key=needed.get)
    assert row["width_m"] == approx(needed[direction, level], rel=2e-3)
    assert (row["governing_direction_deg"], row["governing_level_m"]) == approx((direction, level), abs=0.06)


def test_storm_sliding_takes_each_storm_in_its_worst_sector():
    sea, keys = site(DEEP, sectors(*RIVALS[:2])), {"criteria": "storm_sliding", "effort": 0.25}
    (row,) = rows("performance", [sea], **keys)
    singly = [rows("performance", [alone(sea, each)], **keys)[0]["width_m"] for each in sea["waves"]["sectors"]]
    assert row["width_m"] == max(singly) and row["governing_direction_deg"] == 247.5


def test_a_rule_is_calibrated_on_the_worst_sector_and_judged_by_them_all():
    sea = site(DEEP, sectors(*RIVALS))
    (row,) = rows("calibrate", [sea], density=2000)
    singly = [rows("calibrate", [alone(sea, each)], density=2000)[0] for each in sea["waves"]["sectors"]]
    assert row["width_m"] == approx(max(own["width_m"] for own in singly))
    assert row["beta"] == approx(Storms(sea, 100_000).beta(row["width_m"]), abs=0.04)


def test_the_mound_counts_every_sector():
    sea = site(DEEP, sectors(FOUR[0], (275, *FOUR[0][1:])), mound={"subsoil": [{"cohesion": 150e3}]})
    keys = {"targets": NO_PASSAGE | {"modes": ["mound"]}, "effort": 0.25}
    one = assess(alone(sea, sea["waves"]["sectors"][0]), 26, 2000, **keys)
    two_years = assess(
        alone(sea, sea["waves"]["sectors"][0]), 26, 2000, **keys | {"targets": keys["targets"] | {"service_life": 2}}
    )
    assert assess(sea, 26, 2000, **keys)["beta"] == approx(two_years["beta_by_period"]["life"], abs=0.03)
    assert two_years["beta_by_period"]["life"] < one["beta"] - 0.1


def test_the_crest_is_for_the_largest_storm_from_any_sector():
    """The larger of two equal Gumbels is one whose location is a scale times ln 2 higher."""
    keys = {"overtopping": {"probability": 0.05}, "targets": NO_PASSAGE, "tide": {"station": "Busan"}}
    two = site(DEEP, sectors(FOUR[0], (280, *FOUR[0][1:]), period_exponent=0))
    one = site(DEEP, {"hs": gumbel(3.6 + 0.8 * np.log(2), 0.8), "period": 13, "period_exponent": 0})
    chances = [checks(assess(sea, 30, **keys))["overtopping:probability"]["value"] for sea in (two, one)]
    assert chances[0] == approx(chances[1], rel=2e-3)


@settings(max_examples=6, deadline=None, derandomize=True)
@given(st.floats(0, 359), st.permutations(range(3)))
def test_turning_the_whole_site_or_reordering_its_table_changes_nothing(turn, order):
    sea, moved = site(DEEP, sectors(*RIVALS)), site(DEEP, sectors(*(RIVALS[n] for n in order)))
    for sector in moved["waves"]["sectors"]:
        sector["direction"] = (sector["direction"] + turn) % 360
    moved["waves"]["facing"] = (270 + turn) % 360
    first, second = (assess(each, 27, 2000, targets=NO_PASSAGE, effort=0.25) for each in (sea, moved))
    assert (second["beta"], second["safety_factors"]["sliding"]) == approx(
        (first["beta"], first["safety_factors"]["sliding"]), rel=1e-4
    )


def test_refraction_and_a_local_direction():
    sea = site(DEEP, sectors((180, 4, 0.8, 12), facing=280))
    sea["waves"]["sectors"][0] |= {"local_direction": "WSW", "refraction": 0.8}
    plain = site(DEEP, {"hs": gumbel(4, 0.8), "period": 12, "refraction": 0.8, "angle": 32.5, "angle_reduction": 15})
    assert assess(sea, 22)["beta"] == assess(plain, 22)["beta"]


def with_sector(**keys):
    return site(DEEP, {"facing": 270, "sectors": [{"direction": "W", "period": 12, **keys}]})


@pytest.mark.parametrize(
    ("sea", "said"),
    [
        (site(DEEP, sectors(*FOUR, facing=100)), "no sector lies within 90° of 100°"),
        (site(DEEP, sectors(FOUR[0], ("W", 3, 0.5, 11))), r"W \(270°\): this direction is given twice"),
        (site(DEEP, sectors((0, 3, 0.5, 11), (360, 3, 0.5, 11), facing=0)), "given twice"),
        (with_sector(return_values={10: 5.0, 50: 4.8, 100: 6.0}), "falls from 5 m at 10 years to 4.8 m at 50"),
        (with_sector(return_values={10: 5.0, 50: 5.0}), "5 m at every return period"),
        (with_sector(hs50=5), "hs50 and cov go together"),
        (site(DEEP, sectors(*FOUR, angle=20)), "waves.angle: is for one climate"),
        (site(DEEP, sectors(*FOUR, period=9)), "waves.period: would have no effect"),
        (site(DEEP, sectors(*FOUR), storm={"hs": 5, "ts": 12}), "each sector has its own 50-year storm"),
        (site(DEEP, {"hs50": 5, "cov": 0.1, "facing": 10}), "waves.facing: goes with sectors"),
        (site(DEEP, sectors(("west", 3, 0.5, 11))), "should be a compass point"),
    ],
)
def test_what_is_refused(sea, said):
    with pytest.raises(InputError, match=said):
        resolve_sea(sea)


@pytest.mark.parametrize("kind", ["armour", "crest", "refit", "criteria"])
def test_a_kind_that_cannot_count_sectors_refuses_them(kind):
    with pytest.raises(InputError, match=f"kind {kind} cannot count sectors"):
        caissonopt.load_study({"kind": kind, "seas": ["gunsan-offshore"]})


def test_what_is_remarked_on():
    sea = site((-24, -20, 8, 2), sectors(*FOUR))

    def cautions(**changes):
        changed = copy.deepcopy(sea)
        changed["waves"] = {key: own for key, own in (changed["waves"] | changes).items() if own is not None}
        row = assess(changed, 42, 1900, effort=0.25)
        return {found["code"] for found in row["remarks"] if found["level"] != "note"}

    assert cautions() == set()
    assert cautions(facing=None) == {"facing_assumed"}
    assert cautions(facing=30) >= {"largest_sector_behind", "no_sector_head_on"}
    assert cautions(angle_reduction=0) == {"sectors_unturned"}
    sea["waves"]["sectors"][1].pop("period")
    assert cautions() == {"of_a_sector"}


def test_the_offshore_points_face_their_largest_wave_and_carry_their_caveat():
    names = [name for name in bundled_seas() if name.endswith("-offshore")]
    seas = {name: resolve_sea(name) for name in names}
    assert sorted(sea.coast for sea in seas.values()) == ["East coast"] * 4 + ["South coast"] * 5 + ["West coast"] * 3
    assert seas["gunsan-offshore"].site.facing == 202.5 and resolve_sea("군산 외해").name == "gunsan-offshore"
    for row in rows("assess", names, sections={"width": 35}, effort=0.25, targets=NO_PASSAGE):
        assert "facing_assumed" in codes(row) and len(row["by_sector"]) == 9
        assert any("not checked against the original" in text for text in row["warnings"])
        assert row["beta"] <= min(sector["beta"] or 99 for sector in row["by_sector"]) + 0.05


def test_a_table_and_its_bearing_on_the_command_line():
    levels = "--seabed", -17, "--base", -13.5, "--crest", 7, "--high-water", 1.9, "--width", 28, "--density", 2000
    table = "--waves", Path(__file__).parents[2] / "layouts" / "design_wave_table.csv", "--deep-water"
    by_point, by_degrees = (cli_json("assess", *table, "--facing", own, *levels) for own in ("SE", 135))
    assert by_point["results"][0]["beta"] == by_degrees["results"][0]["beta"]
    sectors = by_point["results"][0]["by_sector"]
    assert [(each["hs50_m"], each["ts50_s"]) for each in sectors[::4]] == [
        approx(pair) for pair in ((4.8, 9.6), (6.2, 10.7), (6.1, 10.7))
    ]
    assert by_point["study"]["seas"][0]["waves"]["angle_reduction"] == 15
    turned = cli_json("assess", "--sea", "gunsan-offshore", "--facing", 270, *levels)["results"][0]
    assert turned["facing_deg"] == 270 and "facing_assumed" not in codes(turned)
