"""Reliability and design problems from the literature, with their true answers from closed forms or quadrature."""

import math

import numpy as np
from scipy import integrate, optimize, stats

from caissonopt.reliability import (
    DesignProblem,
    Lognormal,
    Normal,
    RandomVector,
    ReliabilityConstraint,
    ReliabilityProblem,
    Weibull,
)


def standard(dimension, margin, modes=("failure",)):
    """A problem in standard normal variables, which `margin` takes as the rows of an array."""
    variables = RandomVector({f"u{index}": Normal(0, 1) for index in range(dimension)})
    return ReliabilityProblem(variables, lambda x, design: margin(np.array(list(x.values()))), modes)


def linear(dimension, beta):
    return standard(dimension, lambda u: beta - u.sum(axis=0) / math.sqrt(dimension)), stats.norm.sf(beta)


def _mean_over_normal(function, lower=-12, upper=12):
    return integrate.quad(lambda v: function(v) * stats.norm.pdf(v), lower, upper, epsabs=0, epsrel=1e-9, limit=200)[0]


def four_branch():
    """Waarts (2000), with k = 7."""

    def margin(u):
        along, across = (u[0] + u[1]) / math.sqrt(2), u[0] - u[1]
        bowl = 3 + 0.1 * across**2
        return np.minimum(bowl - np.abs(along), 7 / math.sqrt(2) - np.abs(across))

    inside = _mean_over_normal(lambda v: 2 * stats.norm.sf(3 + 0.2 * v * v), -3.5, 3.5)
    return standard(2, margin), inside + 2 * stats.norm.sf(3.5)


def parabola(height, curvature, offset=0.0):
    """u1 > height + curvature (u0 − offset)²."""
    problem = standard(2, lambda u: height + curvature * (u[0] - offset) ** 2 - u[1])
    return problem, _mean_over_normal(lambda v: stats.norm.sf(height + curvature * (v - offset) ** 2))


def hyperbola():
    """|u0 u1| > 12.5, with four design points at β = 5."""
    return standard(2, lambda u: 12.5 - np.abs(u[0] * u[1])), 2 * _mean_over_normal(
        lambda v: 2 * stats.norm.sf(12.5 / v), 0.1
    )


def exponential_sum():
    """Twenty exponential variables whose sum falls under 8.951 (Engelund and Rackwitz, 1993)."""
    variables = RandomVector({f"x{index}": Weibull(1.0, 1.0) for index in range(20)})
    return ReliabilityProblem(variables, lambda x, design: sum(x.values()) - 8.951), stats.gamma.cdf(8.951, 20)


def lognormal_margin():
    """Resistance less load, both lognormal and correlated."""
    variables = RandomVector({"r": Lognormal(300, 30), "s": Lognormal(150, 37.5)}, 0.3)
    first, second = math.log(1.01), math.log(1.0625)
    beta = (math.log(2) - first / 2 + second / 2) / math.sqrt(first + second - 0.6 * math.sqrt(first * second))
    return ReliabilityProblem(variables, lambda x, design: x["r"] - x["s"]), stats.norm.sf(beta)


def public_problems():
    return {
        "linear, 100 variables": linear(100, 3.5),
        "linear, Pf 1e-9": linear(10, float(stats.norm.isf(1e-9))),
        "four-branch system": four_branch(),
        "two design points (Der Kiureghian and Dakessian)": parabola(5, -0.5, 0.1),
        "four design points": hyperbola(),
        "strongly convex": parabola(2.5, 2.0),
        "sum of 20 exponentials": exponential_sum(),
        "correlated lognormals": lognormal_margin(),
    }


def three_constraints():
    """Youn and Choi (2004): two normal design variables of sd 0.3, and β = 3 for each of three limit states."""
    scatter = RandomVector({"e1": Normal(0, 0.3), "e2": Normal(0, 0.3)})
    margins = (
        lambda a, b: a * a * b / 20 - 1,
        lambda a, b: (a + b - 5) ** 2 / 30 + (a - b - 12) ** 2 / 120 - 1,
        lambda a, b: 80 - (a * a + 8 * b + 5),
    )
    constraints = [
        ReliabilityConstraint(
            f"g{index}", ReliabilityProblem(scatter, lambda x, d, g=g: g(d[0] + x["e1"], d[1] + x["e2"])), 3.0
        )
        for index, g in enumerate(margins, 1)
    ]
    return DesignProblem({"x1": (0, 10), "x2": (0, 10)}, lambda d: d[0] + d[1], constraints)


def cantilever():
    """The beam of Wu, Shin, Sues and Cesare (2001): least area, with β = 3 against stress and against deflection."""
    variables = RandomVector(
        {"r": Normal(40_000, 2000), "e": Normal(2.9e7, 1.45e6), "x": Normal(500, 100), "y": Normal(1000, 100)}
    )

    def stress(v, d):
        return v["r"] - 600 * v["y"] / (d[0] * d[1] ** 2) - 600 * v["x"] / (d[0] ** 2 * d[1])

    def deflection(v, d):
        return 2.2535 * v["e"] - 4e6 / (d[0] * d[1]) * np.hypot(v["y"] / d[1] ** 2, v["x"] / d[0] ** 2)

    constraints = [
        ReliabilityConstraint(g.__name__, ReliabilityProblem(variables, g), 3.0) for g in (stress, deflection)
    ]
    return DesignProblem({"w": (1, 4), "t": (1, 4)}, lambda d: d[0] * d[1], constraints)


def three_constraints_optimum():
    """Where the first two limit states both have β = 3, with their probabilities by quadrature."""

    def first(a, b):
        return _mean_over_normal(lambda v: stats.norm.cdf(20 / (a + 0.3 * v) ** 2, b, 0.3), -8, 8)

    def second(a, b):
        def inside(v):  # the failure region is an ellipse in the sum and the difference, which are independent
            half = math.sqrt(max(30 - (a - b + 0.3 * math.sqrt(2) * v - 12) ** 2 / 4, 0))
            return np.diff(stats.norm.cdf([5 - half, 5 + half], a + b, 0.3 * math.sqrt(2)))[0]

        return _mean_over_normal(inside, (12 - math.sqrt(120) - a + b) / (0.3 * math.sqrt(2)))

    return optimize.fsolve(lambda d: stats.norm.isf([first(*d), second(*d)]) - 3, [3.4, 3.3]).sum()


def cantilever_optimum():
    """The stress limit state is linear in normal variables, and it alone sets the least area."""

    def beta(d):
        vertical, lateral = 600 / (d[0] * d[1] ** 2), 600 / (d[0] ** 2 * d[1])
        return (40_000 - 1000 * vertical - 500 * lateral) / math.hypot(2000, 100 * vertical, 100 * lateral)

    return optimize.minimize(np.prod, [2.5, 3.5], constraints={"type": "eq", "fun": lambda d: beta(d) - 3}).fun
