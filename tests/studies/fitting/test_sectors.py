"""`fit --facing` writes sectors where the record supports them."""

import tomllib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import caissonopt
from record_files import as_files, layout, said
from studies.fitting.sectors import FEWEST_IN_A_SECTOR, merged_points
from support import NO_PASSAGE, SECTION, assess, codes

YEARS, FACING = 40, 350
# Storms a year over 2 m, the mean of their excess, and the turns from head-on between which they come.
THREE_QUARTERS = [(2.0, 0.8, (-60, -35)), (2.0, 0.7, (-10, 10)), (1.5, 0.75, (60, 75)), (2.0, 1.2, (150, 200))]
RISE = np.array([0.4, 0.7, 0.95, 1.0, 0.95, 0.7, 0.4])


def storms_of(quarters, seed=0):
    """Their days, peaks and turns."""
    rng, heights, turns = np.random.default_rng(seed), [], []
    for rate, scale, limits in quarters:
        heights += [*(2 + rng.exponential(scale, round(rate * YEARS))).round(2)]
        turns += [*rng.uniform(*limits, round(rate * YEARS)).round()]
    days = 7 * rng.choice(52 * YEARS, len(heights), replace=False)
    return days, np.array(heights), np.array(turns)


def as_text(hours, heights, turns):
    times = np.datetime64("1980-01-01T00:00") + hours.astype("timedelta64[h]")
    directions = ["" if np.isnan(turn) else f"{(FACING + turn) % 360:g}" for turn in turns]
    lines = (f"{times[n]},{heights[n]:.2f},{4 * heights[n] ** 0.63:.2f},{directions[n]}\n" for n in np.argsort(hours))
    return "time,Hs (m),Ts (s),Wave direction (deg)\n" + "".join(lines)


def as_list(days, heights, turns):
    return as_text(24 * days, heights, turns)


def as_hours(days, heights, turns, veer=0.0):
    """Each storm turns by `veer` as it passes its peak."""
    hours, after = 24 * days[:, None] + 3 * np.arange(RISE.size), np.arange(RISE.size) > RISE.argmax()
    return as_text(hours.ravel(), np.outer(heights, RISE).ravel(), (turns[:, None] + veer * after).ravel())


def fit(text, **options):
    result = caissonopt.fit(as_files(text), cache=False, **{"facing": FACING, "years": YEARS} | options)
    return result.rows[0], tomllib.loads(result["files"]["sea.toml"])


def turn_of(sector):
    return (sector["direction"] - FACING + 180) % 360 - 180


def rate_above(sector, level):
    hs = sector["hs"]
    return sector["storms_per_year"] * np.exp(-(((level - hs["location"]) / hs["scale"]) ** hs["shape"]))


def test_three_quarters_are_found_with_their_own_climates():
    row, sea = fit(as_list(*storms_of(THREE_QUARTERS)))
    sectors = sea["waves"]["sectors"]
    assert sea["waves"]["facing"] == FACING and sea["waves"]["tail"] == "unknown" and "hs" not in sea["waves"]
    assert [*map(turn_of, sectors)] == pytest.approx([-35, 0, 60], abs=1)
    for sector, found, (rate, scale, _) in zip(sectors, row["sectors"], THREE_QUARTERS, strict=False):
        assert found["hs50_low_m"] < 2 + scale * np.log(49.5 * rate) < found["hs50_high_m"]
        assert rate_above(sector, found["hs50_m"]) == pytest.approx(1 / 49.5, rel=0.001)
        assert sector["period"] == pytest.approx(4 * found["hs50_m"] ** 0.63, rel=0.005)
        assert sector["sample_size"] == len(sector["sample"]) >= FEWEST_IN_A_SECTOR
    assert sum(rate_above(sector, row["hs50_m"]) for sector in sectors) == pytest.approx(1 / 49.5, rel=0.3)
    highest = max(found["hs50_m"] for found in row["sectors"])
    assert codes(row)["sectors_fitted"] == ("caution" if highest < 0.95 * row["hs50_m"] else "note")
    assert "design_angle_of_heights" not in codes(row)


@pytest.mark.parametrize("seed", range(2))
def test_every_large_storm_from_in_front_counts_once_and_no_more_obliquely_than_it_came(seed):
    days, heights, turns = storms_of([(6.0, 0.7, (-120, 120))], seed)
    sectors = fit(as_list(days, heights, turns))[1]["waves"]["sectors"]
    counted = sorted((round(s["hs"]["location"] + x, 2), abs(turn_of(s))) for s in sectors for x in s["sample"])
    came = sorted(zip(heights[abs(turns) <= 90], abs(turns[abs(turns) <= 90]), strict=True))
    assert [hs for hs, _ in counted[-100:]] == [hs for hs, _ in came[-100:]]
    assert all(ours <= real for (_, ours), (_, real) in zip(counted[-100:], came[-100:], strict=True))


def test_lower_storms_that_come_head_on_are_not_lost_behind_high_oblique_ones():
    days, heights, turns = storms_of([(4.0, 0.6, (80, 88)), (3.0, 0.3, (-5, 5))])
    heights[turns > 45] += 2.0
    head_on, oblique = fit(as_list(days, heights, turns))[0]["sectors"]
    assert head_on["direction_deg"] == FACING and head_on["largest_hs_m"] == heights[turns < 45].max()
    assert head_on["largest_hs_m"] < oblique["threshold_m"]


def test_a_storm_that_veers_counts_from_where_it_presses_hardest():
    storms = storms_of([(2.0, 0.7, (70, 75)), (2.0, 0.7, (-50, -45))])
    steady, veering = (fit(as_hours(*storms, veer), method="peaks")[1]["waves"]["sectors"] for veer in (0, -40))
    assert [*map(turn_of, steady)] == [-45, 70] and [*map(turn_of, veering)] == [-45, 30]


@given(st.lists(st.integers(0, 45), min_size=9, max_size=9))
def test_merged_points_cover_the_front_and_each_group_has_enough(counts):
    groups = merged_points(np.repeat(np.arange(-4, 5), counts))
    assert [point for group in groups for point in group] == [*range(-4, 5)]
    assert len(groups) == 1 or min(sum(counts[p + 4] for p in group) for group in groups) >= FEWEST_IN_A_SECTOR
    assert min(counts) < FEWEST_IN_A_SECTOR or len(groups) == 9


def test_one_climate_with_the_reason():
    days, heights, turns = storms_of(THREE_QUARTERS)
    listed, one_outlier = as_list(days, heights, turns), storms_of([(2.0, 0.3, (-50, -40)), (0.6, 1.6, (30, 33))])
    for text, options, reason in [
        (as_list(*storms_of([(4.0, 0.7, (50, 60))])), {}, "do not make two sectors"),
        (as_list(days, heights, np.where(days % 3, turns, np.nan)), {}, "have no direction"),
        (listed, {"season": [7, 8, 9]}, "two populations"),
        (as_list(*one_outlier), {"distribution": "exponential"}, "for all directions as one"),
        (layout("annual_maxima_dated.csv"), {"years": None}, "annual maxima"),
    ]:
        row, sea = fit(text, **options)
        assert reason in said(row, "one_climate") and not row["sectors"] and "hs" in sea["waves"]
    row, sea = fit(listed, one_climate=True)
    assert "one_climate" not in codes(row) and "sectors" not in sea["waves"]
    assert codes(fit(listed, one_climate=True, facing=None)[0])["setting_unused"] == "caution"


def test_the_file_designs_by_both_routes_and_its_forces_are_as_with_one_climate():
    text = as_list(*storms_of(THREE_QUARTERS))
    parted, whole = (fit(text, section=SECTION, one_climate=one)[1] for one in (False, True))
    by_forces, one = (assess(sea, 26, targets=NO_PASSAGE, effort=0.25) for sea in (parted, whole))
    assert by_forces["beta"] == pytest.approx(one["beta"], abs=0.01) and "forces_follow" not in codes(by_forces)
    by_waves = assess(parted | {"loads": "waves"}, 26, targets=NO_PASSAGE, effort=0.25)
    assert len(by_waves["by_sector"]) == 3 and "sector_tails_counted" in codes(by_waves)


def test_fitted_sectors_hold_only_for_the_bearing_that_they_were_fitted_for():
    _, sea = fit(as_list(*storms_of(THREE_QUARTERS)), section=SECTION, tail="as_fitted")

    def level(entry, **waves):
        return codes(assess(entry, 30, targets=NO_PASSAGE, effort=0.25, waves=waves)).get("facing_not_fitted")

    assert [level(sea, facing=facing) for facing in (FACING, FACING + 3, 30)] == [None, "caution", "stop"]
    assert level(sea | {"waves": sea["waves"] | {"facing": 30}, "loads": "waves"}) == "stop"
    assert level(sea, facing=30, sectors=[{"direction": 20, "hs50": 6, "cov": 0.15, "sample_size": 30}]) is None
    assert level(sea, hs50=6, cov=0.15, tail="as_fitted") is None
