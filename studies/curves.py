"""Numbers for the plots of one section, which a result does not store."""

from dataclasses import dataclass, field, replace

import numpy as np

from limitstates.goda import Geometry, Pressures
from optimizer.design import Constraint
from optimizer.estimate import Estimate
from optimizer.evaluator import Evaluator
from optimizer.gaussian import Array
from optimizer.repetition import RepeatedProblem
from studies.caisson.mound_surrogate import settled_site
from studies.caisson.reliability import period_problem
from studies.caisson.rows import Body, Reviewed
from studies.kinds.assess import AssessStudy
from studies.kinds.optimize import OptimizeStudy
from studies.seas.climate import SeaState
from studies.study import Context

_SAMPLES = 16_384


@dataclass(frozen=True)
class Drawing:
    """The levels; and the 50-year storm, if there is one, with its pressures and its horizontal force."""

    geometry: Geometry
    storm: SeaState | None = None
    pressures: Pressures | None = None
    horizontal: float = 0.0
    elevations: dict[str, float] = field(default_factory=dict)
    on_datum: bool = False


@dataclass(frozen=True)
class Plane:
    """On a grid of densities by widths: every constraint's slack, and each mode's own against the target β."""

    widths: Array
    densities: Array
    slacks: dict[str, Array]
    modes: dict[str, Array]


@dataclass(frozen=True)
class FailureCurves:
    """For the target's period, the Pf of each mode and of the system; NaN where the estimate is in doubt."""

    widths: Array
    pf: dict[str, list[float]]


def drawing(case: OptimizeStudy | AssessStudy) -> Drawing:
    """The numbers behind a drawing of a section's site. `studies.outline` has its shapes."""
    site = case.site_of(case.seas[0])
    levels = Drawing(site.geometry, elevations=site.elevations, on_datum=site.on_datum)
    if not site.has_storm:
        return levels
    storm = site.storm
    diagram = storm.pressures(site.geometry)
    return replace(levels, storm=storm, pressures=diagram, horizontal=float(site.storm_loads.horizontal))


def _slacks(estimates: list[Estimate], target: float) -> Array:
    """Where no sample failed, or none survived, only the side is known."""
    return np.array([{"above": 5.0, "below": -5.0, None: e.beta - target}[e.bound] for e in estimates])


def design_plane(case: OptimizeStudy, row: Body, context: Context) -> Plane:
    """About the optimum."""
    sizing, optimum = case.sizing(context), [row.width_m, row.density_kg_m3]
    (narrowest, widest), (lightest, densest) = case.design.width, case.design.density
    widths = np.geomspace(max(0.9 * narrowest, 0.35 * optimum[0]), min(1.1 * widest, 2 * optimum[0]), 21)
    densities = np.linspace(0.96 * lightest, 1.04 * densest, 19)
    grid = np.reshape(np.meshgrid(widths, densities), (2, -1))
    slacks, modes = {}, {}
    for constraint in sizing.problem().constraints:
        if isinstance(constraint, Constraint):
            slacks[constraint.name] = constraint.slack(list(grid))
            continue
        samples = _SAMPLES if constraint.name.startswith("beta") else _SAMPLES // 8
        found = sizing.evaluator.importance(constraint.problem, optimum, grid.T.tolist(), samples, "plot")
        slacks[constraint.name] = _slacks([point.system for point in found], constraint.beta)
        if constraint.name == "beta" and len(constraint.problem.modes) > 1:
            modes = {m: _slacks([point.modes[m] for point in found], constraint.beta) for m in constraint.problem.modes}
    shaped = [{name: values.reshape(densities.size, -1) for name, values in group.items()} for group in (slacks, modes)]
    return Plane(widths, densities, *shaped)


def pf_by_width(case: OptimizeStudy | AssessStudy, row: Reviewed, context: Context) -> FailureCurves:
    """At the row's density, and at the water level with the lower β."""
    evaluator = Evaluator(case.seed, context.cache)
    design, targets = [row.width_m, row.density_kg_m3], case.targets
    today = settled_site(case.site_of(case.seas[0]), targets.modes, targets.period, design, evaluator)
    levels = [*today.water_levels.values()]
    betas = [found.beta or 0.0 for found in row.by_water_level.values()] or [0.0]
    site = levels[betas.index(min(betas))]
    problem = period_problem(site, targets.modes, targets.period)
    widths, found = row.width_m * np.geomspace(0.6, 1.5, 15), []
    # Neighbours share a sample, but not the effective number of years in a life of annual loads.
    for group in widths.reshape(widths.size if isinstance(problem, RepeatedProblem) else 3, -1):
        designs = [[width, row.density_kg_m3] for width in group.tolist()]
        found += evaluator.importance(problem, designs[len(designs) // 2], designs, _SAMPLES, "plot")
    curves = {mode: [point.modes[mode] for point in found] for mode in problem.modes} | {
        "system": [p.system for p in found]
    }
    return FailureCurves(widths, {name: [e.pf if e.trusted else np.nan for e in own] for name, own in curves.items()})
