"""Carrying the uncertainty of fitted loads through to the optimal weight."""

import contextlib
import math
from dataclasses import replace

from studies.errors import InputError
from studies.fitting.rows import WeightInterval
from studies.kinds.optimize import OptimizeStudy
from studies.running.runner import run_study
from studies.running.study import Context, Row
from studies.seas.resolve import taken_as_exact, with_changes
from studies.seas.schema import Sea
from studies.structures.caisson.inputs import Targets
from studies.text.remarks import Remark, phrase, remark


def weight_interval(
    sea: Sea, drawn: list[Row], targets: Targets, seed: int, context: Context, remarks: list[Remark]
) -> WeightInterval:
    """The 95 % interval of the weight, from one search for each draw of [forces].

    Each draw is taken as the truth, so the interval is that of the weight for a climate that is known.
    A draw with no feasible section counts as heavier than all others; a limit that falls among those is None.
    """
    seas = [with_changes(taken_as_exact(sea), {"waves": None})]
    for index, forces in enumerate(drawn):
        with contextlib.suppress(InputError):  # loads beyond all plausibility
            seas.append(with_changes(seas[0], {"name": f"draw {index}", "forces": forces}))
    assert targets.beta
    beta = targets.beta[0]
    study = OptimizeStudy.model_validate({"seas": seas, "seed": seed, "effort": 0.25, "targets": targets})
    best, *weights = (
        row.weight_n_m if row.status == "optimal" else math.inf
        for row in run_study(study, replace(context, brief=True)).rows
    )
    weights = sorted(weights + [math.inf] * (len(drawn) - len(weights)))
    tail = round(0.025 * (len(drawn) + 1))
    if weights[-tail] == math.inf:
        remarks.append(
            remark(
                "weight_unbounded",
                infeasible=weights.count(math.inf),
                draws=len(drawn),
                period=phrase(targets.beta_period),
                beta=beta,
            )
        )
    found = {"weight_n_m": best, "low_n_m": weights[tail - 1], "high_n_m": weights[-tail]}
    finite = {key: value if value < math.inf else None for key, value in found.items()}
    return WeightInterval(
        beta_target=beta,
        beta_period=targets.beta_period,
        **finite,
        draws=len(drawn),
        infeasible_draws=weights.count(math.inf),
    )
