from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caissonopt import reliability as r
from known_problems import cantilever, cantilever_optimum, three_constraints, three_constraints_optimum
from optimizer.search import FLAT
from optimizer.surface import Surfaces
from surrogates import fit_polynomial


@given(st.integers(0, 3), st.integers(0, 1000))
def test_cross_validation_finds_the_degree_of_exact_data(degree, seed):
    points = np.random.default_rng(seed).uniform(1, 3, (40, 2))
    fit = fit_polynomial(points, (1 + points[:, 0] - 0.5 * points[:, 1]) ** degree)
    assert fit.degree == degree
    assert fit([2, 2])[0] == pytest.approx(2**degree)


def test_noise_is_not_fitted_and_the_error_estimate_holds():
    x, hits, degrees = np.linspace(0, 1, 30), [], []
    for seed in range(200):
        noise = np.where(np.arange(30) % 2, 0.02, 0.5)
        fit = fit_polynomial(x, 3 * x**2 + noise * np.random.default_rng(seed).standard_normal(30), noise)
        hits.append(abs(fit([0.4])[0] - 0.48) < 2 * fit.standard_error([0.4])[0] < 0.08)
        degrees.append(fit.degree)
    assert np.mean(hits) > 0.9
    assert np.median(degrees) == 2


def test_three_constraints_of_youn_and_choi():
    found = r.find_optimum(three_constraints())
    assert found.objective == pytest.approx(three_constraints_optimum(), rel=5e-4)
    assert found.active == ["g1", "g2"]


def test_cantilever_of_wu_and_others():
    assert r.find_optimum(cantilever()).objective == pytest.approx(cantilever_optimum(), rel=5e-4)


def capacity_problem(bounds, beta=3.0):
    """The sum of the design variables against a standard normal load, at the cost of their sum of squares."""
    problem = r.ReliabilityProblem(r.RandomVector({"load": r.Normal(0, 1)}), lambda x, design: sum(design) - x["load"])
    return r.DesignProblem(
        bounds, lambda design: sum(d**2 for d in design), [r.ReliabilityConstraint("safe", problem, beta)]
    )


@pytest.mark.parametrize("count", [1, 2, 4])
def test_closed_form_optimum(count):
    found = r.find_optimum(capacity_problem(dict.fromkeys("abcd"[:count], (0.0, 5.0))))
    assert found.objective == pytest.approx(9 / count, rel=0.003)
    assert found.slacks["safe"] >= 0


def test_equal_bounds_fix_a_variable():
    assert r.find_optimum(capacity_problem({"a": (1.0, 1.0), "b": (0.0, 5.0)})).design == pytest.approx(
        {"a": 1, "b": 2}, abs=0.005
    )
    assert r.find_optimum(capacity_problem({"a": (4.0, 4.0)})).status == "optimal"
    assert r.find_optimum(capacity_problem({"a": (2.0, 2.0)})).status == "infeasible"


def test_an_unreachable_target_gives_the_best_beta_and_the_bound():
    found = r.find_optimum(capacity_problem({"a": (0.0, 2.0)}))
    assert (found.status, found.bounds) == ("infeasible", [("a", "upper")])
    assert found.assessments["safe"].system.beta == pytest.approx(2, abs=0.005)


def test_a_wrong_surrogate_is_corrected_by_the_confirmation(monkeypatch):
    from optimizer import surface

    monkeypatch.setattr(surface, "fit_polynomial", lambda x, y, noise: fit_polynomial(x, y + 0.15, noise))
    assert 3 <= r.find_optimum(capacity_problem({"a": (0.0, 5.0)})).design["a"] < 3.01


def plateau_problem(beta):
    """Under a design of 1 it always fails. From there β creeps up from 0.5, by 0.002 for each unit of design."""

    def margin(x, design):
        return np.where(design[0] < 1, -1.0, 0.5 + 0.002 * design[0] - x["load"])

    problem = r.ReliabilityProblem(r.RandomVector({"load": r.Normal(0, 1)}), margin)
    return r.DesignProblem(
        {"a": (0.5, 5.0)}, lambda design: design[0], [r.ReliabilityConstraint("safe", problem, beta)]
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_edge_of_a_plateau_is_found(seed):
    found = r.find_optimum(plateau_problem(0.49), r.Evaluator(seed))
    assert (found.status, found.active) == ("optimal", ["safe"])
    assert 1 <= found.design["a"] < 1.012


def test_an_optimum_on_a_plateau_is_not_passed_off_as_sharp():
    found = r.find_optimum(plateau_problem(0.504))
    assert found.design["a"] >= 1.95  # the exact optimum is 2
    assert found.design["a"] < 2.02 or found.warnings == [FLAT]


def test_a_surrogate_of_the_wrong_shape_is_fitted_again(monkeypatch):
    """The first box's sample is made to overrate b, so that its optimum is 6 % too costly once it is safe."""
    refine = Surfaces.refine

    def first_is_wrong(surfaces, box, centre):
        refine(surfaces, box, centre)
        if not any(trial.stage == "confirm" for trial in surfaces.trials):
            points = box.points()
            surfaces.fits["safe"] = fit_polynomial(points, surfaces.cube.designs(points) @ [0.75, 1.25])

    monkeypatch.setattr(Surfaces, "refine", first_is_wrong)
    found = r.find_optimum(capacity_problem({"a": (0.0, 5.0), "b": (0.0, 5.0)}))
    assert found.objective == pytest.approx(4.5, rel=0.005) and not found.warnings


def test_a_design_is_checked_by_subset_simulation_before_it_is_accepted():
    """Importance sampling is given margins that are too kind by 0.5, and subset simulation the true ones."""

    def margin(x, design):
        return design[0] - x["load"]

    plain = r.ReliabilityProblem(r.RandomVector({"load": r.Normal(0, 1)}), margin)
    blind = replace(plain, signs=lambda x, design: margin(x, design) + 0.5)
    found = r.find_optimum(r.DesignProblem({"a": (0.0, 6.0)}, sum, [r.ReliabilityConstraint("safe", blind, 3.0)]))
    assert found.design["a"] == pytest.approx(3, abs=0.05)
    assert "the lower is reported" in found.assessments["safe"].system.warnings[0]
