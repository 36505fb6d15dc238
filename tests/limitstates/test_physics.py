import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
from limitstates import stability, waves
from limitstates.goda import Geometry, Loads, goda_loads
from studies.seas.data import table
from support import sea_tables


@given(st.floats(1, 30), st.floats(0.5, 200))
def test_wave_number_solves_the_dispersion_relation(period, depth):
    assert waves.wave_number(period, depth) == pytest.approx(oracle.wave_number(period, depth), rel=1e-10)


def test_shoaling_has_its_known_minimum_and_limits():
    depths = np.linspace(5, 200, 4000)
    shoaling = waves.shoaling_coefficient(10.0, depths)
    assert shoaling.min() == pytest.approx(0.913, abs=0.001)
    assert shoaling[-1] == pytest.approx(1, abs=1e-4)


@given(
    st.floats(6, 40),
    st.floats(0.6, 1),
    st.floats(0.3, 1),
    st.floats(0, 12),
    st.floats(1, 14),
    st.floats(6, 18),
    st.floats(0, 40),
    st.floats(0, 60),
)
def test_goda_loads_equal_the_integrated_pressure_diagram(
    depth, base, berm, freeboard, height, period, berm_width, angle
):
    levels = depth, base * depth, base * berm * depth, freeboard
    loads = goda_loads(Geometry(*levels, berm_width), height, period, height / 1.8, angle)
    expected = oracle.goda(*levels, height, period, height / 1.8, berm=berm_width, angle=angle)[:3]
    assert (loads.horizontal, loads.uplift_per_width, loads.moment) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("site", table("kim_sites"), ids=lambda row: row["msl_depth_m"])
def test_transformation_gives_the_published_highest_waves(site):
    hs, hmax = waves.heights_at_toe(float(site["h0_m"]), 14.0, float(site["depth_m"]), 0.01)
    assert hmax == pytest.approx(float(site["hmax_m"]), abs=0.02)
    assert hs == pytest.approx(float(site["hs_m"]), rel=0.07)


@pytest.mark.parametrize("name", ["busan", "gunsan"])
def test_the_bundled_storm_gives_the_fifty_year_force(name):
    sea = sea_tables(name)
    hs, ts = sea["storm"]["hs"], sea["storm"]["ts"]
    assert oracle.goda(20, 18.5, 18.5, 5, 1.8 * hs, ts, hs)[0] == pytest.approx(
        oracle.frozen(sea["forces"]["horizontal"]).isf(0.02), rel=0.003
    )


@pytest.mark.parametrize("margins", [stability.margins, stability.plain_margins])
def test_margins_have_the_signs_of_the_printed_limit_states(margins):
    rng = np.random.default_rng(1)
    width, submerged, uplift, fh, mh, friction = rng.uniform(
        [5, -5e4, 0, 1e5, 1e6, -0.2], [50, 6e5, 1e5, 4e6, 5e7, 0.9], (50_000, 6)
    ).T
    normal = (submerged - uplift) * width
    moment = submerged * width**2 / 2 - 2 / 3 * uplift * width**2 - mh
    arm = moment / normal
    pressure = np.where(arm <= width / 3, 2 * normal / (3 * arm), 4 * normal / width - 6 * moment / width**2)
    expected = [friction * normal < fh, moment < 0, (arm <= 0) | (pressure > 490e3)]
    found = margins(stability.MODES, width, submerged, Loads(fh, uplift, mh), friction, 490e3)
    for margin, fails in zip(found, expected, strict=True):
        assert 0.1 < fails.mean() < 0.9
        assert np.array_equal(margin <= 0, fails | (normal <= 0))


@given(st.floats(1700, 2300), st.floats(2e5, 3e6), st.floats(0, 6e4))
def test_the_required_width_just_meets_each_check(density, force, uplift):
    geometry, loads = Geometry(20, 18.5, 18.5, 5), Loads(force, uplift, 12 * force)
    submerged = stability.submerged_pressure(geometry, density)
    sliding, overturning, bearing = (
        stability.required_width([mode], submerged, loads, 0.6, 490e3, 1.2) for mode in stability.MODES
    )
    assert stability.sliding_safety_factor(geometry, sliding, density, loads, 0.6) == pytest.approx(1.2)
    assert stability.overturning_safety_factor(geometry, overturning, density, loads) == pytest.approx(1.2)
    assert stability.bearing_pressure(geometry, bearing, density, loads) == pytest.approx(490e3)
