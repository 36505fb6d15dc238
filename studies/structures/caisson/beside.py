"""The sections that are shown beside an optimum: that of today's rule, and the best whose cells are full."""

from dataclasses import replace
from typing import Any

from limitstates.stability import weight
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.envelope import Envelope
from studies.structures.caisson.optimum import OptimumRow
from studies.structures.caisson.reliability import has_beta
from studies.structures.caisson.rows import Compared
from studies.structures.caisson.sizing import Settled, Sizing
from studies.structures.caisson.statics import SLIDING_FACTOR
from studies.structures.caisson.survey import Survey
from studies.text.remarks import remark

_EFFORT = 0.25  # of the β of a section that is only compared
_NEARLY_FULL = 0.995


def _governing(found: Settled) -> str:
    """An active limit; or else a bound on the width; or else, as with a rounded width, the nearest limit."""
    held, optimum = found.sizing.held, found.optimum
    limits = [key for key in sorted(optimum.slacks, key=optimum.slacks.__getitem__) if not key.startswith("build")]
    active = [held[key].name for key in optimum.active if key in limits]
    on_bound = [f"width_{side}" for variable, side in optimum.bounds if variable == "width"]
    return [*active, *on_bound, held[limits[0]].name][0]


def _compared(found: Settled, sizing: Sizing, row: OptimumRow) -> Compared | None:
    """With the β that the row's own search, `sizing`, counts."""
    if found.optimum.status != "optimal":
        return None
    site, targets, (width, density) = sizing.site, sizing.targets, found.optimum.design.values()
    caisson = Caisson(site, width, density, sizing.evaluator, _EFFORT * sizing.effort, by_mode=False)
    survey = found.surveys[0] if found.sizing.targets.beta else Survey(caisson, sizing.spans[0])
    envelope = Envelope(survey, targets, all_periods=False)
    beta = envelope.least_beta if has_beta(site, targets.beta_period) else None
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
        lifetime_pf=life.pf if (life := envelope.least_reliable.of_period("life")) else None,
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
    return settled if sizing.names == alone.names else alone.settled()


def _with_full_cells(sizing: Sizing) -> Settled | None:
    if (build := sizing.specification.build) is None:
        return None
    full = replace(build, table=build.table.model_copy(update={"fill": "full"}))
    quicker = max(sizing.effort / 2, _EFFORT)
    return replace(sizing, specification=replace(sizing.specification, build=full), effort=quicker).settled()


def with_sections_beside(row: OptimumRow, settled: Settled) -> OptimumRow:
    """For the row of a search as it ended."""
    sizing = settled.sizing
    found: dict[str, Any] = {"customary_section": _compared(_by_todays_rule(settled), sizing, row)}
    is_part_full = row.is_answer and row.build and row.build.fill_depth_m < _NEARLY_FULL * row.build.cell_height_m
    if is_part_full and (full := _with_full_cells(sizing)):
        found["full_section"] = _compared(full, sizing, row)
    lacking = [remark(f"no_{name}") for name, section in found.items() if section is None and row.is_answer]
    return row.model_copy(update=found | {"remarks": [*row.remarks, *lacking]})
