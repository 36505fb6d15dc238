"""How much the optimum depends on the family that is fitted, and on the route to β."""

from collections.abc import Iterator, Mapping, Sequence

from optimizer.evaluator import Evaluator
from studies.errors import InputError
from studies.fitting.populations import Model
from studies.fitting.rows import FamilyOptimum, TailOptimum
from studies.seas.forces import LOAD_NAMES
from studies.seas.resolve import taken_as_exact, with_changes
from studies.seas.schema import Sea
from studies.seas.situations import Tides
from studies.structures.caisson.inputs import Design, Materials, Targets
from studies.structures.caisson.rows import Found
from studies.structures.caisson.sizing import Sizing
from studies.text.language import N_, joined
from studies.text.remarks import Remark, remark

_VARIABLES = {"forces": LOAD_NAMES, "waves": ("hs",)}
_EFFORT = 0.5
_WORTH_A_CAUTION = 0.05


def optimum_of(sea: Sea, targets: Targets, evaluator: Evaluator) -> Found:
    """Within the default bounds."""
    return Sizing([Tides(sea.site)], Design(), Materials(), targets, evaluator, _EFFORT).found()


def _refitted(sea: Sea, route: str, changes: Mapping[str, object]) -> Sea | None:
    """With other distributions on one route; None if its values are beyond all plausibility."""
    try:
        if route == "forces":
            return with_changes(sea, {"forces": changes})
        # The record ties the period to the height, so another 50-year height has another period.
        refitted, then = with_changes(sea, {"forces": None, "waves": changes}), sea.site.climate
        growth = (refitted.site.climate.height50 / then.height50) ** then.period_exponent
        return with_changes(refitted, {"waves": {"period": min(then.period50 * growth, 30.0)}})
    except InputError:
        return None


def family_optima(sea: Sea, model: Model, targets: Targets, evaluator: Evaluator) -> Iterator[FamilyOptimum]:
    """The optimum for the target β alone, by each route under each of its sound families.

    The sea area has one wave climate, and its tails are as fitted.
    """
    for route, names in _VARIABLES.items():
        for family, method, is_chosen, tables in model.alternatives(names):
            refitted = _refitted(sea, route, tables | ({"estimator": method} if sea.site.fit_errors else {}))
            if refitted is None:
                continue
            found = optimum_of(refitted, targets, evaluator)
            known = optimum_of(taken_as_exact(refitted), targets, evaluator)
            yield FamilyOptimum(
                loads=route,
                family=family,
                method=method,
                chosen=is_chosen,
                **found.fields(),
                known_weight_n_m=known.weight_n_m,
            )


def family_remarks(optima: Sequence[FamilyOptimum], by_tail: Sequence[TailOptimum]) -> Iterator[Remark]:
    """On sound families that need a clearly heavier section than the file's own."""
    with_the_files: Sequence[FamilyOptimum | TailOptimum] = by_tail or optima
    own = next((each.weight_n_m for each in with_the_files if each.chosen and each.loads == "forces"), None)
    heavier = [each for each in optima if own and (each.weight_n_m or float("inf")) > (1 + _WORTH_A_CAUTION) * own]
    if own and heavier:
        names = joined(", ", (N_(each.family) + " (" + N_(each.loads) + ")" for each in heavier))
        yield remark("families_differ", weight=own / 1e6, families=names)
