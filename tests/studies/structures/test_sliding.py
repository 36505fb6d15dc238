import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import caissonopt
import oracle
from limitstates.goda import Geometry
from limitstates.sliding import Pulse, integrate, sine_reduction, sliding_distance, wave_pulse
from studies.seas.site import Site
from studies.structures.caisson.storms import lifetimes, repeated_storm
from support import assess, example, rows

KIM_20 = (21.58, 17.26, 15.76, 4.67)
GEOMETRY = Geometry(*KIM_20, water_density=1030)


@given(st.floats(1.01, 1.7), st.floats(0.3, 3))
def test_a_triangular_pulse_matches_the_closed_form(overload, duration):
    pulse = Pulse(*(np.array([value]) for value in (overload * 1e6, 0.0, 0.0, 0.0, duration, 14.0)))
    exact = (3 + 2 * math.sqrt(2)) * duration**2 * ((overload - 1) * 1e6) ** 3 / (12 * 1.3e6 * (overload * 1e6) ** 2)
    assert integrate(pulse, 0.0, 1e6, 1.3e6, steps=600)[0] == pytest.approx(exact, rel=1e-6)
    assert integrate(pulse, 0.0, 1e6, 1.3e6)[0] == pytest.approx(exact, rel=1e-3)


@given(st.floats(1, 3), st.floats(0.05, 0.5))
def test_the_sine_reduction_matches_its_integral(ratio, share):
    t = np.linspace(0, share, 20_001)
    excess = np.maximum(ratio * (1 - np.abs(2 * t / share - 1)) - np.sin(2 * np.pi * t), 0)
    assert sine_reduction(ratio, share) == pytest.approx(max(1 - np.pi * np.trapezoid(excess, t), 0), abs=1e-4)


def stepped_distance(height, width, friction):
    """The equation of motion, written out and stepped finely."""
    period, (h, base, _, hc) = 14.0, KIM_20
    fh, fv, _, star = oracle.goda(*KIM_20, height, period, 7.79, 1030)
    kh = oracle.wave_number(period, h) * h
    a1 = 0.6 + 0.5 * (2 * kh / math.sinh(2 * kh)) ** 2
    duration, t = (0.5 - height / (8 * h)) * period / (star**0.3 + 1) ** 2, np.linspace(0, 2 * period, 60_000)
    triangle, sine = np.maximum(1 - np.abs(2 * t / duration - 1), 0), np.sin(2 * np.pi * t / period) * (t < period / 2)

    def history(peak, standing):
        reduction = 1 - np.pi / (standing * period) * np.trapezoid(np.maximum(peak * triangle - standing * sine, 0), t)
        return np.maximum(reduction * standing * sine, peak * triangle)

    mass = 2100 * (base + hc) * width
    force = history(fh, fh * a1 / (a1 + star)) - friction * (
        9.81 * (mass - 1030 * base * width) - width * history(fv, fv)
    )
    free = np.cumsum(force) * t[1] / (mass + 1.0855 * 1030 * base**2)
    return np.trapezoid(free - np.minimum.accumulate(free), t)


@pytest.mark.parametrize(
    ("height", "width", "friction"), [(13.3, 21.71, 0.45), (14.5, 18, 0.5), (12, 12, 0.55), (15, 12, 0.43)]
)
def test_one_wave_against_fine_steps_and_convergence(height, width, friction):
    pulse, exact = wave_pulse(GEOMETRY, np.array([height]), 14.0, 7.79), stepped_distance(height, width, friction)
    coarse, usual, fine = (
        abs(sliding_distance(GEOMETRY, width, 2100, friction, pulse, steps)[0] / exact - 1) for steps in (3, 12, 192)
    )
    assert exact > 0.001
    assert fine < 2e-4
    assert usual < 0.02
    assert usual <= coarse + 2e-4


@pytest.fixture(scope="module")
def wave_by_wave():
    """Each storm's distances at kim-20 with B = 21.71, from a thousand independent waves."""
    rng, count = np.random.default_rng(5), 20_000

    def cut(mean, sd, low, high):
        return stats.truncnorm.rvs((low - mean) / sd, (high - mean) / sd, mean, sd, count, random_state=rng)

    hs, fh, fv = 7.79 * cut(1, 0.1, 0.7, 1.3), cut(0.91, 0.91 * 0.19, 0.48, 1.42), cut(0.77, 0.154, 0.3, 1.4)
    friction, largest, total = 0.6 * cut(1.06, 1.06 * 0.16, 0.71, 1.43), np.zeros(count), np.zeros(count)
    density = 2100 * rng.normal(1.01, 0.0202, count)
    for _ in range(1000):
        height = np.minimum(rng.rayleigh(hs / 2), oracle.breaking_limit(14, 21.58, hs))
        high = height > 7  # no lower wave can move it, whatever the factors
        distance = sliding_distance(
            GEOMETRY,
            21.71,
            density[high],
            friction[high],
            wave_pulse(GEOMETRY, height[high], 14.0, hs[high], 0.0, fh[high], fv[high]),
        )
        largest[high], total[high] = np.maximum(largest[high], distance), total[high] + distance
    return largest, total


def test_the_direct_probability(wave_by_wave):
    for entry, expected in zip(assess("kim-20", 21.71)["direct_first_passage"], (0.032, 0.017), strict=True):
        counted = np.mean(wave_by_wave[0] > entry["distance_m"])
        assert entry["probability"] == pytest.approx(expected, rel=0.15)
        assert entry["probability"] == pytest.approx(counted, abs=3.5 * math.sqrt(counted / 20_000))


def test_drawing_waves_from_the_highest_down_changes_nothing(wave_by_wave):
    site = Site(caissonopt.load_sea("kim-20"))
    totals = repeated_storm(site, site.storm, 200_000, np.random.default_rng(1)).distances(21.71, 2100)[0]
    assert totals.mean() == pytest.approx(wave_by_wave[1].mean(), abs=3.5 * totals.std() / math.sqrt(20_000))
    assert np.mean(totals > 0.3) == pytest.approx(np.mean(wave_by_wave[1] > 0.3), abs=0.003)


def test_designs_share_their_random_numbers():
    storms = lifetimes(Site(caissonopt.load_sea("kim-16-case1")), 50, 400, np.random.default_rng(1))
    narrow, wide = storms.distances(21, 2100)[0], storms.distances(21.1, 2100)[0]
    assert storms.hs.size == pytest.approx(400 * 50 * 0.35, rel=0.04)
    assert np.all(wide <= narrow)
    assert wide.sum() > 0.9 * narrow.sum() > 0


@pytest.mark.parametrize("known", oracle.reference("kim_widths")[:4], ids=lambda row: row["msl_depth_m"])
def test_published_widths(known):
    safety, storm = rows("performance", [f"kim-{known['msl_depth_m']}"])
    assert safety["width_m"] == pytest.approx(float(known["safety_factor_m"]), abs=0.03)
    assert storm["width_m"] == pytest.approx(float(known["storm_sliding_m"]), rel=0.06)
    assert "not checked for the storms of 5, 500, 5000" in storm["warnings"][-1]


def test_lifetime_exceedance_is_within_a_tenth_of_the_published_widths():
    known = oracle.reference("kim_widths")[::5]
    found = rows(
        "performance", [f"kim-{row['msl_depth_m']}-case{row['case']}" for row in known], criteria="lifetime_exceedance"
    )
    assert [row["width_m"] for row in found] == pytest.approx(
        [float(row["lifetime_exceedance_m"]) for row in known], rel=0.1
    )


@pytest.mark.slow
def test_lifetime_sliding_with_one_period_gives_the_twelve_published_widths():
    found = caissonopt.run(example("kim-widths") | {"criteria": "lifetime_sliding"}, cache=False).rows
    published = [float(row["lifetime_sliding_m"]) for row in oracle.reference("kim_widths")]
    assert [row["width_m"] for row in found] == pytest.approx(published, rel=0.07)


@pytest.mark.slow
def test_importance_orders_the_widths_and_each_just_meets_its_criterion():
    found = rows("performance", ["kim-16-case2"], importance=["high", "ordinary", "low"], effort=0.25)
    for start in (3, 6, 9):
        assert found[start]["width_m"] > found[start + 1]["width_m"] > found[start + 2]["width_m"]
    for row in found:
        assert 0.95 < max(check["value"] / check["allowed"] for check in row["checks"] if check["required"]) <= 1 + 1e-9


@pytest.mark.slow
def test_the_error_of_a_width_is_its_scatter_over_seeds():
    found = [rows("performance", ["kim-20"], criteria="storm_sliding", effort=0.25, seed=seed)[0] for seed in range(25)]
    assert np.std([row["width_m"] for row in found], ddof=1) == pytest.approx(
        np.mean([row["width_se_m"] for row in found]), rel=0.4
    )


@pytest.mark.parametrize("criterion", ["safety_factor", "storm_sliding", "lifetime_sliding", "lifetime_exceedance"])
@pytest.mark.slow
def test_a_criterion_as_a_constraint(criterion):
    (row,) = rows("optimize", ["kim-16-case2"], targets={"criteria": criterion, "first_passage": []}, effort=0.25)
    required = rows("performance", ["kim-16-case2"], criteria=criterion, effort=0.25)[0]["width_m"]
    assert (row["status"], row["active_constraints"]) == ("optimal", [criterion, "density_upper"])
    assert required * 0.9995 <= row["width_m"] <= required * 1.005
    assert all(check["value"] <= check["allowed"] for check in row["criteria"])


def test_a_criterion_out_of_reach_is_infeasible():
    (row,) = rows(
        "optimize",
        ["kim-20"],
        design={"width": [10, 15]},
        targets={"criteria": "storm_sliding", "first_passage": []},
        effort=0.25,
    )
    assert (row["status"], row["width_m"]) == ("infeasible", 15)


@pytest.mark.slow
def test_the_direct_probability_as_a_constraint():
    (row,) = rows(
        "optimize",
        ["kim-20"],
        targets={"first_passage": [], "direct_first_passage": {"distance": 0.1, "probability": 0.0153}},
    )
    assert row["active_constraints"] == ["direct_first_passage:0.1m", "density_upper"]
    assert row["width_m"] == pytest.approx(21.71, abs=0.08)
