"""Bishop's method and the circle search, against a peer, closed forms and a second implementation."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from limitstates.circle_search import critical_circles, strength_ratios
from limitstates.mound import Circles, Ground, Strengths, safety_factor, slices
from oracle import reference_numbers
from slip_oracle import Sliced, many_circles
from surrogates.least_of import fit_least_of


def ours(ground):
    """From the oracle's form. Any consistent units serve."""
    berm, cot, layers = ground
    thickness, cohesion, angle, weight = np.transpose(layers)
    tops = tuple(np.append(0, np.cumsum(thickness[:-1])).tolist())
    return Ground(berm, cot, tops, tuple(weight)), Strengths(cohesion[:, None], np.tan(np.radians(angle))[:, None])


def least(ground, *load):
    return critical_circles(*ours(ground), *np.array(load, dtype=float)[:, None])


def test_the_peers_circles_and_our_own_minima():
    for row in reference_numbers("mound_bishop"):
        layers = [(row["thickness"], 20, 35, 10), (1e4, row["c_sub"], row["phi_sub"], 10)]
        ground, circle = (row["rear_berm"], row["cot"], layers), np.array([[row["strip"]], [row["xc"]], [row["yc"]]])
        on_theirs = safety_factor(slices(*ours(ground), Circles(*circle)), row["N"], row["F_H"])
        assert on_theirs[0] == approx(row["Fs"], rel=0.001)
        assert 0.98 <= least(ground, row["strip"], row["N"], row["F_H"]).factor[0] / row["Fs"] <= 1.001


def test_a_strip_on_level_clay_has_the_classical_bearing_factor():
    found = least((10, 2, [(0, 20, 35, 10), (1e4, 50, 0, 8)]), 12, 12 * 100, 0)
    assert found.factor[0] == approx(5.52 * 50 / 100, rel=0.001)
    assert math.degrees(math.atan2(12, found.circles.y[0])) == approx(66.8, abs=0.5)


def test_a_thin_skin_on_rock_slides_as_a_plane():
    found = least((40, 2, [(0.05, 0, 30, 10), (1e4, 2e4, 45, 10)]), 10, 1000, 400)
    assert found.factor[0] == approx(math.tan(math.radians(30)) * 1000 / 400, rel=0.03)


SOILS = st.tuples(st.floats(1, 8), st.sampled_from([(0, 32), (0, 42), (60, 0), (150, 0), (15, 25)]), st.floats(6, 11))


@settings(max_examples=10)
@given(
    st.floats(0, 15),
    st.floats(1.5, 3),
    st.floats(0, 9),
    st.lists(SOILS, min_size=1, max_size=3),
    st.floats(4, 25),
    st.floats(0.1, 0.5),
)
def test_on_any_ground_a_dense_grid_finds_nothing_lower(berm, cot, thickness, soils, strip, inclination):
    layers = [(round(thickness, 1), 20, 35, 10), *((height, *strength, weight) for height, strength, weight in soils)]
    ground, load = (berm, cot, [*layers[:-1], (1e4, *layers[-1][1:])]), (250 * strip, 250 * strip * inclination)
    found = least(ground, strip, *load)
    assert found.factor[0] <= 1.01 * many_circles(ground, strip, 24).factors(*load).min()
    again = Sliced(ground, strip, found.circles.x, found.circles.y, 4000).factors(*load)[0]
    assert again == np.inf or found.factor[0] == approx(again, rel=0.01)  # our own slices may let a sliver pass
    ratio = strength_ratios(*ours(ground), *np.array([strip, *load])[:, None]).min()
    assert abs(found.factor[0] - 1) < 0.03 or (ratio > 1) == (found.factor[0] > 1)


def test_where_every_circle_is_rejected_there_is_no_factor():
    assert least((10, 2, [(0, 20, 35, 10), (1e4, 0, 35, 10)]), 10, 1000, 1e12).factor[0] == np.inf


def test_the_least_of_polynomials_keeps_a_kink_sharp():
    def branches(points):
        return np.array([points[0] ** 2 + 0.2 * points[2], 0.3 - 0.2 * points[1] * points[2] + 0 * points[0]])

    points, fresh = np.random.default_rng(0).uniform(-0.8, 0.8, (2, 3, 600))
    fit = fit_least_of(points, 2, branches(points), np.full(600, 1e-4))
    assert fit(0.95 * fresh) == approx(branches(0.95 * fresh).min(axis=0), abs=1e-3)
    with pytest.raises(ValueError, match="more points than terms"):
        fit_least_of(points[:, :9], 2, branches(points[:, :9]), np.ones(9))
