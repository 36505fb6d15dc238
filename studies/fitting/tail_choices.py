"""What each choice of the tail costs: in rare heights, and in the optimum's weight."""

from collections.abc import Iterator
from dataclasses import replace

from optimizer.evaluator import Evaluator
from studies.estimation.error import FitError, predictive
from studies.fitting.family_optima import optimum_of
from studies.fitting.rows import TailHeights, TailKind, TailOptimum
from studies.fitting.sea_tables import FittedTables
from studies.seas.resolve import with_changes
from studies.seas.schema import Sea
from studies.seas.tail import TAIL_NAMES, TailShape, fit_error, prior_of
from studies.seas.waves import Waves, annual_maximum
from studies.structures.caisson.inputs import Targets


def seas_by_tail(tables: FittedTables) -> dict[TailKind, Sea]:
    """The sea area with each named tail, and with a prior of the user's own; none for a fit that is taken as exact."""
    if tables.tail is None:
        return {}
    seas: dict[TailKind, Sea] = {name: replace(tables, tail=name).sea() for name in TAIL_NAMES}
    return seas | ({"given": tables.sea()} if isinstance(tables.tail, TailShape) else {})


def _height_errors(waves: Waves) -> list[FitError]:
    """Of its one climate, or of each sector."""
    climates = [waves.of_sector(sector) for sector in waves.sectors or ()] or [waves]
    return [error for own in climates if (error := fit_error(annual_maximum(own), own, own.sample))]


def tail_heights(seas: dict[TailKind, Sea], tables: FittedTables) -> Iterator[TailHeights]:
    """The heights that β counts with, by each choice."""
    for name, sea in seas.items():
        assert sea.waves is not None
        errors, prior = _height_errors(sea.waves), prior_of(sea.waves.tail)
        shapes = [shape for error in errors if prior for shape in error.shapes()]
        yield TailHeights(
            tail=name,
            chosen=sea.waves.tail == tables.tail,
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
            assert sea.waves is not None
            found = optimum_of(sea if route == "forces" else with_changes(sea, {"forces": None}), targets, evaluator)
            yield TailOptimum(loads=route, tail=name, chosen=sea.waves.tail == tables.tail, **found.fields())
