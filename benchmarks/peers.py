"""Busan and a wave climate in OpenTURNS, and Busan in Pystra.

They run their subset simulation at its documented defaults, vectorized, in blocks.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import openturns as ot
import pystra
from scipy import optimize, stats

import caissonopt
from limitstates.goda import Geometry, Loads
from limitstates.stability import MODES, margins, submerged_pressure
from support import sea_tables

NAMES = ("horizontal", "uplift", "moment")
FORCES = sea_tables("busan")["forces"]
GEOMETRY = Geometry(20, 18.5, 18.5, 5)
WAVES = caissonopt.load_sea("pohang").site
BLOCK = 1000

Margin = Callable[..., Any]


def printed_modes(geometry: Geometry, width: float, density: float, loads: Loads, friction: Any, depth: Any) -> Any:
    """The limit states as published, each divided by a nominal load or capacity: what a user would write."""
    submerged, uplift = width * submerged_pressure(geometry, density, depth), loads.uplift_per_width * width
    normal, moment = submerged - uplift, submerged * width / 2 - 2 / 3 * uplift * width - loads.moment
    arm = moment / normal
    pressure = np.where(arm <= width / 3, 2 * normal / (3 * arm), 4 * normal / width - 6 * moment / width**2)
    bearing = np.where((normal > 0) & (arm > 0), 1 - pressure / 490e3, -1.0)
    return (friction * normal - loads.horizontal) / 1.7e6, moment / 2.1e7, bearing


def printed(width: float, density: float, fh: Any, fv: Any, mh: Any, friction: Any, depth: Any) -> Any:
    """At Busan."""
    return np.minimum.reduce(printed_modes(GEOMETRY, width, density, Loads(fh, fv / 10, mh), friction, depth))


def printed_in_waves(width: float, density: float, hs: Any, *others: Any) -> Any:
    """At the wave climate. The peer is given our vectorized Goda formula."""
    on_force, on_uplift, on_weight, friction, depth = others
    nominal = WAVES.climate.sea_state(hs, WAVES.geometry).loads(WAVES.geometry)
    loads = Loads(on_force * nominal.horizontal, on_uplift * nominal.uplift_per_width, on_force * nominal.moment)
    return np.minimum.reduce(printed_modes(WAVES.geometry, width, on_weight * density, loads, friction, depth))


def smooth(width: float, density: float, fh: Any, fv: Any, mh: Any, friction: Any, depth: Any) -> Any:
    """The margins that caissonopt uses, so that only the samplers differ."""
    submerged = submerged_pressure(GEOMETRY, density, depth)
    return np.minimum.reduce(margins(MODES, width, submerged, Loads(fh, fv / 10, mh), friction, 490e3))


def _correlation() -> Any:
    matrix = np.eye(5)
    matrix[:3, :3] = np.where(np.eye(3) == 1, 1, 0.95)
    return matrix


def _variables(margin: Margin) -> Any:
    friction = ot.Normal(0.636, 0.0954)
    if margin is printed_in_waves:
        hs, factors = sea_tables(WAVES.name)["waves"]["hs"], ((0.91, 0.19), (0.77, 0.20), (1.01, 0.02))
        others = [*(ot.Normal(mean, mean * cov) for mean, cov in factors), friction]
        return ot.JointDistribution(
            [ot.Gumbel(hs["scale"], hs["location"]), *others, ot.Normal(WAVES.geometry.base_depth, 0.3)]
        )
    loads = [ot.WeibullMin(*(FORCES[name][key] for key in ("scale", "shape", "location"))) for name in NAMES]
    copula = ot.NormalCopula(ot.CorrelationMatrix(_correlation()))
    return ot.JointDistribution([*loads, friction, ot.Normal(18.5, 3.7)], copula)


def openturns_pf(margin: Margin, design: tuple[float, float], samples: int, seed: int) -> float:
    """One run of SubsetSampling."""
    variables = _variables(margin)
    function = ot.PythonFunction(
        variables.getDimension(), 1, func_sample=lambda x: margin(*design, *np.asarray(x).T)[:, None]
    )
    ot.RandomGenerator.SetSeed(seed)
    algorithm = ot.SubsetSampling(
        ot.ThresholdEvent(ot.CompositeRandomVector(function, ot.RandomVector(variables)), ot.Less(), 0.0)
    )
    algorithm.setMaximumOuterSampling(samples // BLOCK)
    algorithm.setBlockSize(BLOCK)
    algorithm.run()
    return float(algorithm.getResult().getProbabilityEstimate())


def _lightest(beta: Callable[[tuple[float, float]], float]) -> tuple[float, float]:
    """By COBYLA, for β = 3.5: the width and the density."""
    constraint = {"type": "ineq", "fun": lambda x: float(np.clip(beta((10 * x[0], 1000 * x[1])), -8, 8)) - 3.5}
    options = {"rhobeg": 0.2, "tol": 1e-3}
    found = optimize.minimize(
        np.prod, [4.0, 1.9], method="COBYLA", bounds=[(1, 5), (1.2, 2.1)], constraints=constraint, options=options
    )
    return 10 * found.x[0], 1000 * found.x[1]


def double_loop(margin: Margin, seed: int) -> tuple[float, float]:
    """Around that, with a fixed seed and 100,000 samples a level."""
    return _lightest(lambda design: stats.norm.isf(openturns_pf(margin, design, 100_000, seed)))


def system_form(seed: int) -> tuple[float, float]:
    """The quick way, at Busan: around SystemFORM, from the means, on our smooth margins."""
    variables = _variables(smooth)

    def beta(design: tuple[float, float]) -> float:
        def event(mode: str) -> Any:
            def margin(x: Any) -> Any:
                fh, fv, mh, friction, depth = np.asarray(x).T
                submerged = submerged_pressure(GEOMETRY, design[1], depth)
                return margins([mode], design[0], submerged, Loads(fh, fv / 10, mh), friction, 490e3)[0][:, None]

            return ot.ThresholdEvent(
                ot.CompositeRandomVector(ot.PythonFunction(5, 1, func_sample=margin), vector), ot.Less(), 0.0
            )

        vector, solver = ot.RandomVector(variables), ot.AbdoRackwitz()
        solver.setStartingPoint(variables.getMean())
        solver.setMaximumCallsNumber(100_000)
        algorithm = ot.SystemFORM(solver, ot.UnionEvent([*map(event, MODES)]))
        algorithm.run()
        return float(algorithm.getResult().getGeneralisedReliabilityIndex())

    ot.RandomGenerator.SetSeed(seed)
    return _lightest(beta)


def pystra_pf(margin: Margin, design: tuple[float, float], samples: int, seed: int) -> float:
    """One run of SubsetSimulation. Pystra takes Pearson correlations, so the copula's are converted for it."""
    from optimizer.copula import pearson_correlation
    from optimizer.distributions import Weibull

    model, matrix = pystra.StochasticModel(), _correlation()
    loads = [Weibull(*(FORCES[name][key] for key in ("scale", "shape", "location"))) for name in NAMES]
    for index, (name, load) in enumerate(zip(("fh", "fv", "mh"), loads, strict=True)):
        model.addVariable(pystra.Weibull(name, load.scale + load.location, load.shape, load.location, input_type=1))
        for other in range(index):
            matrix[index, other] = matrix[other, index] = pearson_correlation(load, loads[other], 0.95)
    model.addVariable(pystra.Normal("friction", 0.636, 0.0954))
    model.addVariable(pystra.Normal("depth", 18.5, 3.7))
    model.setCorrelation(pystra.CorrelationMatrix(matrix))
    options = pystra.AnalysisOptions()
    options.setPrintOutput(False)
    options.setSamples(samples)
    np.random.seed(seed)  # noqa: NPY002 (Pystra draws from the global generator)
    limit_state = pystra.LimitState(lambda fh, fv, mh, friction, depth: margin(*design, fh, fv, mh, friction, depth))
    analysis = pystra.SubsetSimulation(analysis_options=options, limit_state=limit_state, stochastic_model=model)
    analysis.run()
    return float(analysis.getFailure())
