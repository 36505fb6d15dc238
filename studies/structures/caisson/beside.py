"""The sections that are shown beside an optimum: that of today's rule, and the best whose cells are full."""

from dataclasses import replace
from typing import Any

from limitstates.stability import weight
from optimizer.estimate import Estimate
from optimizer.evaluator import CONFIRMATION_SAMPLES
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.inputs import Targets
from studies.structures.caisson.measures import beta_measure
from studies.structures.caisson.optimum import OptimumRow
from studies.structures.caisson.reliability import has_beta, period_problem
from studies.structures.caisson.rows import Compared
from studies.structures.caisson.sizing import Settled, Sizing
from studies.structures.caisson.statics import SLIDING_FACTOR
from studies.structures.caisson.survey import Survey
from studies.text.remarks import remark

_EFFORT = 0.125  # of the β of a section that is only compared
_NEARLY_FULL = 0.995


def _governing(found: Settled) -> str:
    """An active limit; or else a bound on the width; or else, as with a rounded width, the nearest limit."""
    held, optimum = found.sizing.held, found.optimum
    limits = [key for key in sorted(optimum.slacks, key=optimum.slacks.__getitem__) if not key.startswith("build")]
    active = [held[key].name for key in optimum.active if key in limits]
    on_bound = [f"width_{side}" for variable, side in optimum.bounds if variable == "width"]
    return [*active, *on_bound, held[limits[0]].name][0]


def _least_beta(survey: Survey, targets: Targets, checked: Estimate | None) -> Estimate:
    """For the target's period. It goes beside an estimate that has been `checked`."""
    modes, period, samples = targets.modes, targets.period, int(CONFIRMATION_SAMPLES * survey.caisson.effort)
    contenders = map(survey.at, survey.contenders(beta_measure(modes, period, is_target=False)))
    each = (own.beside(checked, period_problem(own.site, modes, period), samples) for own in contenders)
    return min(each, key=lambda estimate: estimate.beta)


def _compared(found: Settled, own: Settled, row: OptimumRow) -> Compared | None:
    """With the β that the row's `own` search counts."""
    if found.optimum.status != "optimal":
        return None
    sizing, (width, density) = own.sizing, found.optimum.design.values()
    site, targets = sizing.site, sizing.targets
    survey = Survey(Caisson(site, width, density, sizing.evaluator, _EFFORT * max(sizing.effort, 1)), sizing.spans[0])
    checked = next((each.system for key, each in own.optimum.assessments.items() if key.startswith("beta")), None)
    beta = _least_beta(survey, targets, checked) if has_beta(site, targets.beta_period) else None
    sliding = survey.severities(SLIDING_FACTOR.measure(), survey.candidates(SLIDING_FACTOR.measure()))
    heavy, costs = float(weight(site.geometry, width, density)), {}
    if row.cost_per_m is not None:
        cost = sizing.cost(width, density)
        costs = {"cost_per_m": cost, "added_cost_per_m": row.cost_per_m - cost}
    return Compared(
        width_m=width,
        density_kg_m3=density,
        weight_n_m=heavy,
        beta=beta and beta.beta,
        beta_se=beta and beta.beta_se,
        beta_period=targets.beta_period,
        sliding_safety_factor=-max(sliding.values()),
        governing=_governing(found),
        added_weight_share=row.weight_n_m / heavy - 1,
        **costs,
    )


def _by_todays_rule(settled: Settled) -> Settled:
    """By the standard alone, or else by the customary limits; for the same build, bounds and earthquake."""
    sizing = settled.sizing
    rule = replace(sizing.specification, code=None, overtopping=None, by_custom=True)
    alone = replace(sizing.by_rules_alone(), specification=rule)
    is_smooth = not (sizing.design.width_step or rule.build)  # else another target may have ruled out a lighter one
    by_rule = {held.target.name in alone.names for held in settled.active} == {True} and alone.names <= sizing.names
    is_the_same = sizing.names == alone.names or (is_smooth and by_rule and settled.optimum.status == "optimal")
    return settled if is_the_same else alone.settled()


def _with_full_cells(sizing: Sizing) -> Settled | None:
    if (build := sizing.specification.build) is None:
        return None
    full = replace(build, table=build.table.model_copy(update={"fill": "full"}))
    quicker = max(sizing.effort / 2, 0.25)
    return replace(sizing, specification=replace(sizing.specification, build=full), effort=quicker).settled()


def with_sections_beside(row: OptimumRow, settled: Settled) -> OptimumRow:
    """For the row of a search as it ended."""
    sizing = settled.sizing
    found: dict[str, Any] = {"customary_section": _compared(_by_todays_rule(settled), settled, row)}
    is_part_full = row.is_answer and row.build and row.build.fill_depth_m < _NEARLY_FULL * row.build.cell_height_m
    if is_part_full and (full := _with_full_cells(sizing)):
        found["full_section"] = _compared(full, settled, row)
    lacking = [remark(f"no_{name}") for name, section in found.items() if section is None and row.is_answer]
    return row.model_copy(update=found | {"remarks": [*row.remarks, *lacking]})
