"""The tables of a section's sectors."""

from collections.abc import Sequence
from typing import Any

from caissonopt.formatting import NOTHING, direction, fixed, index
from caissonopt.views.levels import WORST_OF
from caissonopt.views.table import Columns, View, answer, by_period, each, of_first, of_part, view
from studies.structures.caisson.rows import Reviewed, SectorShare
from studies.text.language import N_

_SECTOR: Columns[SectorShare] = {
    N_("Waves from"): lambda sector: direction(sector.direction_deg),
    N_("Off head-on °"): lambda sector: f"{sector.angle_deg:g}",
    "Hs50 m": lambda sector: fixed(sector.hs50_m, 2),
    N_("Ts s"): lambda sector: fixed(sector.ts50_s, 1),
    N_("Hs at the toe m"): lambda sector: fixed(sector.hs50_at_toe_m, 2),
    N_("β of it alone"): lambda sector: NOTHING if sector.beta is None else index(sector.beta, sector.beta_se),
    N_("Share"): lambda sector: NOTHING if sector.share is None else f"{sector.share:.0%}",
}
_BOUNDS: Columns[Reviewed] = {
    N_("Facing"): lambda row: direction(row.facing_deg),
    **by_period(
        N_("{Beta}, sectors independent"), lambda row: index(row.beta_if_independent, row.beta_if_independent_se)
    ),
    **by_period(N_("{Beta}, sectors together"), lambda row: index(row.beta_if_together, row.beta_if_together_se)),
}


def share_views(rows: Sequence[Reviewed], case: Columns[Any]) -> list[View]:
    """Each sector's share of the chance of failure, and the two bounds on β."""
    pairs = [(row, sector) for row in rows for sector in row.by_sector]
    note = N_("Shares are of the chance of failure. A dash for β is too high to estimate, or comes from annual loads.")
    shares = view(
        "The sectors in front of the wall", pairs, of_first(case) | of_part(_SECTOR, lambda pair: pair[1]), note
    )
    bounded = [row for row in rows if row.beta_if_together is not None]
    bounds = view("The two bounds on β", bounded, case | _BOUNDS, "The truth lies between them.")
    return [answer(shares), answer(bounds)] if len(rows) == 1 else [shares, bounds]


def worst_sector_view(rows: Sequence[Any], case: Columns[Any]) -> View:
    """For the rows of sections under sectors."""
    of_each: Columns[Any] = each(WORST_OF, lambda row, name: direction(row.worst_directions_deg.get(name)))
    columns = case | of_each
    return view(
        "The worst sector for each", [row for row in rows if getattr(row, "worst_directions_deg", None)], columns
    )
