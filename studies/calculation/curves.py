"""Numbers for the plots of one section, which a result does not store."""

from dataclasses import dataclass, field, replace

import numpy as np

from limitstates.goda import Geometry, Pressures
from optimizer.design import Constraint
from optimizer.estimate import Estimate
from optimizer.evaluator import Evaluator
from optimizer.gaussian import Array
from optimizer.repetition import RepeatedProblem
from studies.kinds.assess import AssessStudy
from studies.kinds.optimize import OptimizeStudy
from studies.running.study import Context
from studies.seas.climate import SeaState
from studies.seas.situations import Tides
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.envelope import Envelope
from studies.structures.caisson.mound_surrogate import settled_site
from studies.structures.caisson.optimum import OptimumRow
from studies.structures.caisson.reliability import period_problem
from studies.structures.caisson.rows import Reviewed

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
    of_least_beta: str = "beta"


@dataclass(frozen=True)
class FailureCurves:
    """For the target's period, the Pf of each mode and of the system; NaN where the estimate is in doubt."""

    widths: Array
    pf: dict[str, list[float]]


def drawing(case: OptimizeStudy | AssessStudy) -> Drawing:
    """The numbers behind a drawing of a section's site. `studies.calculation.outline` has its shapes."""
    site = case.site_of(case.seas[0])
    levels = Drawing(site.geometry, elevations=site.elevations, on_datum=site.on_datum)
    if not site.has_storm:
        return levels
    site = site.highest
    storm = site.storm
    diagram = storm.pressures(site.geometry)
    return replace(levels, storm=storm, pressures=diagram, horizontal=float(site.storm_loads.horizontal))


def _slacks(estimates: list[Estimate], target: float) -> Array:
    """Where no sample failed, or none survived, only the side is known."""
    return np.array([{"above": 5.0, "below": -5.0, None: e.beta - target}[e.bound] for e in estimates])


def design_plane(case: OptimizeStudy, row: OptimumRow, context: Context) -> Plane:
    """About the optimum."""
    sizing, optimum = case.sizing(context), [row.width_m, row.density_kg_m3]
    placed = ((check, span.place_of(check)) for span in sizing.spans for check in row.checks)
    sizing = replace(sizing, inside=tuple((check.plain_name, at) for check, at in placed if at))
    betas = {check.name: check.ratio for check in row.checks if check.plain_name == "beta"}
    of_least_beta = max(betas, key=betas.__getitem__, default="beta")
    (narrowest, widest), (lightest, densest) = case.design.width, case.design.density
    widths = np.geomspace(max(0.9 * narrowest, 0.35 * optimum[0]), min(1.1 * widest, 2 * optimum[0]), 21)
    densities = np.linspace(0.96 * lightest, 1.04 * densest, 19)
    grid = np.reshape(np.meshgrid(widths, densities), (2, -1))
    slacks, modes = dict[str, Array](), dict[str, Array]()
    for constraint in sizing.problem().constraints:
        name = sizing.held[constraint.name].name
        if isinstance(constraint, Constraint):
            slacks[name] = np.minimum(slacks.get(name, np.inf), constraint.slack(list(grid)))
            continue
        samples = _SAMPLES if name.startswith("beta") else _SAMPLES // 8
        found = sizing.evaluator.importance(constraint.problem, optimum, grid.T.tolist(), samples, "plot")
        slacks[name] = np.minimum(slacks.get(name, np.inf), _slacks([p.system for p in found], constraint.beta))
        if name == of_least_beta and len(constraint.problem.modes) > 1:
            modes = {m: _slacks([point.modes[m] for point in found], constraint.beta) for m in constraint.problem.modes}
    slacks, modes = ({key: own.reshape(densities.size, -1) for key, own in group.items()} for group in (slacks, modes))
    return Plane(widths, densities, slacks, modes, of_least_beta)


def pf_by_width(case: OptimizeStudy | AssessStudy, row: Reviewed, context: Context) -> FailureCurves:
    """At the row's density, and at the water level with the least β."""
    evaluator = Evaluator(case.seed, context.cache)
    design, targets = [row.width_m, row.density_kg_m3], case.targets
    today = settled_site(case.site_of(case.seas[0]), targets.modes, targets.period, design, evaluator)
    site = row.least_reliable_in(Tides(today)).site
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


def ratios_by_level(
    case: OptimizeStudy | AssessStudy, row: Reviewed, context: Context
) -> dict[str, dict[float, float]]:
    """Today's ratio of each check that the tide moves, by its name and by the water level; in its worst sector."""
    evaluator, targets = Evaluator(case.seed, context.cache), case.targets
    design = [row.width_m, row.density_kg_m3]
    site = settled_site(case.site_of(case.seas[0]), targets.modes, targets.period, design, evaluator)
    caisson = Caisson(site, row.width_m, row.density_kg_m3, evaluator, case.effort)
    envelope, tides, found = Envelope.of(caisson, targets, specification=case.specification), Tides(site), {}
    worst = [*map(tides.at_level, row.worst_levels_m.values())]
    for requirement in envelope.checked:
        if (measure := requirement.measure) is None or not requirement.checks(envelope.high.caisson):
            continue
        grid = tides.grid(1.0 if requirement.is_simulated else 4.0)
        levels = sorted({*grid, *worst}, key=lambda each: -each.position)
        pairs = zip(levels, envelope.survey.by_level(measure, levels), strict=True)
        ranked = ((at.site, value) for at, value in pairs if not np.isnan(value))
        found[requirement.name] = {own.water_level: requirement.ratio(value, own) for own, value in ranked}
    return found
