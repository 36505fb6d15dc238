"""What each choice of the tail costs: in rare heights, and in the optimum's weight."""

from collections.abc import Iterator
from dataclasses import replace

from optimizer.evaluator import Evaluator
from studies.estimation.error import predictive
from studies.fitting.family_optima import optimum_of
from studies.fitting.rows import TailHeights, TailKind, TailOptimum
from studies.fitting.sea_tables import FittedTables
from studies.seas.resolve import with_changes
from studies.seas.schema import Sea
from studies.seas.tail import TAIL_NAMES, TailShape, prior_of
from studies.structures.caisson.inputs import Targets


def seas_by_tail(tables: FittedTables) -> dict[TailKind, Sea]:
    """The sea area with each named tail, and with a prior of the user's own; none for a fit that is taken as exact."""
    if tables.tail is None:
        return {}
    seas: dict[TailKind, Sea] = {name: replace(tables, tail=name).sea() for name in TAIL_NAMES}
    return seas | ({"given": tables.sea()} if isinstance(tables.tail, TailShape) else {})


def _is_chosen(name: TailKind, tables: FittedTables) -> bool:
    return name == ("given" if isinstance(tables.tail, TailShape) else tables.tail)


def tail_heights(seas: dict[TailKind, Sea], tables: FittedTables) -> Iterator[TailHeights]:
    """The heights that β counts with, by each choice."""
    for name, sea in seas.items():
        errors = [site.climate_error for site in sea.site.sectors if site.climate_error]
        prior = prior_of(tables.tail if name == "given" else name)
        shapes = [shape for error in errors if prior for shape in error.shapes()]
        yield TailHeights(
            tail=name,
            chosen=_is_chosen(name, tables),
            prior=prior and prior._asdict(),
            shapes=[shape._asdict() for shape in shapes],
            hs50_m=predictive(errors, 50),
            hs1000_m=predictive(errors, 1000),
        )


def tail_optima(
    seas: dict[TailKind, Sea], tables: FittedTables, targets: Targets, evaluator: Evaluator
) -> Iterator[TailOptimum]:
    """The optimum for the target β alone, by each route with each choice."""
    for route in ("forces", "waves"):
        for name, sea in seas.items():
            found = optimum_of(sea if route == "forces" else with_changes(sea, {"forces": None}), targets, evaluator)
            yield TailOptimum(loads=route, tail=name, chosen=_is_chosen(name, tables), **found.fields())
