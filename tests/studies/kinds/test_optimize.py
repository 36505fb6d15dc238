import math

import pytest
from scipy import optimize, stats

import caissonopt
from caissonopt import reliability as r
from optimizer.design import UnitCube
from oracle import MODES, Oracle, random_sea, reference
from studies.seas.site import Site
from studies.structures.caisson.reliability import annual_problem
from support import assess, example, rows, sea_tables

REPLAY = {"water": {"density": 1000}, "forces": {"correlation": 0.4}}


@pytest.mark.parametrize("known", reference("system_optima"), ids=lambda row: "-".join(list(row.values())[:3]))
def test_reference_optima_over_five_seeds(known):
    modes, target = MODES if known["modes"] == "system" else ("sliding",), float(known["beta_target"])
    oracle = Oracle(sea_tables(known["sea"]), modes)
    for seed in range(1, 6):
        (row,) = rows(
            "optimize", [known["sea"]], seed=seed, targets={"beta": target, "modes": modes, "first_passage": []}
        )
        assert row["status"] == "optimal"
        assert row["beta"] >= target
        assert row["weight_n_m"] == pytest.approx(float(known["weight_n_m"]), rel=0.01)
        assert oracle.beta(row["width_m"], row["density_kg_m3"]) == pytest.approx(target, abs=0.02)


@pytest.mark.parametrize("seed", range(1000, 1008))
def test_unseen_seas_against_a_second_implementation(seed):
    sea, target = random_sea(seed), (2, 3, 3.5)[seed % 3]
    (row,) = rows("optimize", [sea], targets={"beta": target, "first_passage": []})
    oracle = Oracle(sea, power=16)
    assert row["weight_n_m"] == pytest.approx(oracle.optimum(target), rel=0.01)
    assert oracle.beta(row["width_m"], row["density_kg_m3"]) == pytest.approx(target, abs=0.03)


def test_a_polish_that_ends_just_outside_its_constraint_is_not_thrown_away():
    sea = random_sea(2092)
    (row,) = rows("optimize", [sea], seed=2092, targets={"beta": 3.5, "first_passage": []})
    assert row["active_constraints"] == ["beta"]
    assert row["weight_n_m"] == pytest.approx(Oracle(sea, power=16).optimum(3.5), rel=0.005)


def test_beta_by_mode_against_a_second_implementation():
    found = assess("busan", 36.65, 1936)["beta_by_mode"]
    assert found == pytest.approx(
        {mode: Oracle(sea_tables("busan"), [mode]).beta(36.65, 1936) for mode in MODES}, abs=0.02
    )


def test_first_passage_governs_gunsan_and_is_flagged():
    (row,) = rows("optimize", ["gunsan"], targets={"beta": 2, "modes": "sliding"})
    assert row["active_constraints"] == ["first_passage:repairable", "width_lower"]
    assert row["first_passage"][0]["extrapolated"]
    assert 0.0499 < row["first_passage"][0]["probability"] <= 0.05
    assert row["warnings"][0].startswith("THIS SECTION IS GOVERNED BY AN EXTRAPOLATION")


@pytest.mark.parametrize("design", [{"density": 2100}, {}], ids=["fixed", "free"])
def test_first_passage_alone(design):
    found = rows("optimize", ["kim-20", "kim-12"], design=design)
    assert [row["width_m"] for row in found] == pytest.approx([21.81, 19.84], abs=0.05)
    assert [(row["density_kg_m3"], row["beta"]) for row in found] == [(2100, None)] * 2


def test_busan_at_five_is_infeasible():
    (row,) = rows("optimize", ["busan"], targets={"beta": 5})
    oracle = Oracle(sea_tables("busan"))
    assert (row["status"], row["bound_to_relax"]) == ("infeasible", "width_upper")
    assert row["best_beta"] == pytest.approx(
        max(oracle.beta(50, density) for density in range(1980, 2101, 10)), abs=0.02
    )


def test_the_best_beta_ignores_the_other_constraints():
    (row,) = rows(
        "optimize",
        ["gunsan"],
        design={"width": [10, 14]},
        targets={"beta": 4, "first_passage": {"distance": 0.01, "probability": 1e-9}},
    )
    oracle = Oracle(sea_tables("gunsan"))
    assert row["status"] == "infeasible"
    assert row["best_beta"] == pytest.approx(
        max(oracle.beta(14, density) for density in range(1400, 2000, 25)), abs=0.02
    )


@pytest.mark.slow
def test_a_caisson_that_floats():
    row = assess("kim-20-case1", 20, 600)
    assert (row["pf"], row["bearing_pressure_pa"]) == (1, None)
    assert row["beta"] < -7
    assert row["first_passage"][0]["probability"] == row["direct_first_passage"][0]["probability"] == 1
    assert any("floats" in warning for warning in row["warnings"])
    assert rows("optimize", ["jeju"], design={"density": [300, 600]}, targets={"beta": 3})[0]["status"] == "infeasible"


def test_the_published_sections_of_cho():
    for known, row in zip(reference("cho_optima"), caissonopt.run(example("cho-sections")).rows, strict=True):
        assert row["beta_by_mode"]["sliding"] == pytest.approx(float(known["recomputed_sliding_beta"]), abs=0.05)
        assert row["beta"] == pytest.approx(float(known["recomputed_system_beta"]), abs=0.05)


def test_return_periods_and_load_factors():
    busan, gunsan = (
        assess(*section, targets={"modes": "sliding"}, **REPLAY) for section in (("busan", 28.65), ("gunsan", 13.75))
    )
    assert (busan["load_factors"]["50"], gunsan["load_factors"]["50"]) == pytest.approx((1.46, 0.94), abs=0.01)
    assert busan["return_period_years"] == pytest.approx(1260, rel=0.03)


@pytest.mark.parametrize("sea", ["jeju", "hupo"])
def test_a_section_with_the_usual_safety_factor_has_a_design_period_of_fifty_years(sea):
    width = rows("performance", [sea], criteria="safety_factor")[0]["width_m"]
    assert assess(sea, width)["equivalent_return_period_years"] == pytest.approx(50, rel=0.001)


def test_with_no_model_factor_the_wave_and_its_force_share_a_return_period():
    row = assess("jeju", 22, factors={"horizontal": 1.0})
    assert row["return_period_years"] == pytest.approx(row["wave_return_period_years"], rel=0.001)


def test_fill_and_cost():
    prices = {"concrete_price": 300, "fill_price": 2}
    lightest, cheapest = (
        rows("optimize", ["busan"], design={"objective": o}, materials=prices, targets={"beta": 3})[0]
        for o in ("weight", "cost")
    )
    assert cheapest["cost_per_m"] < 0.99 * lightest["cost_per_m"]
    assert cheapest["weight_n_m"] > lightest["weight_n_m"]
    fill = (cheapest["density_kg_m3"] - 0.25 * 2450) / 0.75
    assert cheapest["fill_density_kg_m3"] == pytest.approx(fill)
    assert cheapest["cost_per_m"] == pytest.approx(cheapest["width_m"] * 23.5 * (0.25 * 300 + 0.75 * fill / 1000 * 2))


@pytest.mark.parametrize(
    ("sea", "beta", "width", "seed"), [("kim-24-case2", 0.5, 28, 24), ("kim-20-case2", 1, [5, 100], 48)]
)
@pytest.mark.slow
def test_bounds_that_take_in_floating_caissons_do_not_trap_the_search(sea, beta, width, seed):
    keys = {"seed": seed, "targets": {"beta": beta, "first_passage": []}}
    wide, afloat_excluded = (
        rows("optimize", [sea], design={"width": width, "density": [d, 3000]}, **keys)[0] for d in (500, 840)
    )
    assert wide["status"] == "optimal"
    assert wide["weight_n_m"] == pytest.approx(afloat_excluded["weight_n_m"], rel=0.01)


@pytest.mark.slow
def test_the_edge_of_the_plateau_that_years_without_a_storm_make():
    """Seven years in ten have no storm, so β = 0.5 needs little more than a caisson that does not float."""
    keys = {"design": {"width": 5, "density": [500, 3000]}, "targets": {"beta": 0.5, "first_passage": []}}
    (row,) = rows("optimize", ["kim-24-case2"], seed=6, effort=0.25, **keys)
    # A calm year is survived if the weight, with its factor, is over the buoyancy, and both are normal.
    calm, height = math.exp(-0.35), 20.46 + 4.58

    def shortfall(density):
        scatter = math.hypot(1.01 * 0.02 * density * height, 1030 * 0.316)
        return calm * stats.norm.cdf((1.01 * density * height - 1030 * 20.46) / scatter) - stats.norm.cdf(0.5)

    assert row["density_kg_m3"] == pytest.approx(optimize.brentq(shortfall, 800, 1000), rel=0.01)


def test_a_start_far_along_the_valley_still_ends_at_the_optimum():
    """About this start low water hardly crushes the bed, so its sample knows little of what holds the optimum.

    β is so flat there that a quarter of the effort places the weight only to about 0.6 %.
    """
    safe = r.ReliabilityConstraint("beta", annual_problem(Site(caissonopt.load_sea("gunsan")), MODES), 4.0)
    problem = r.DesignProblem({"width": (10, 50), "density": (1200, 2100)}, math.prod, [safe])
    oracle, start = Oracle(sea_tables("gunsan")), UnitCube(problem.bounds).point((28, 1785))
    found = [r.find_optimum(problem, r.Evaluator(seed), effort=0.25, start=start) for seed in range(12)]
    weights = [oracle.weight(*optimum.design.values()) for optimum in found]
    assert weights == pytest.approx([oracle.optimum(4.0, (20, 30), (1750, 1900))] * 12, rel=0.01)
