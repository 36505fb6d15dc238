"""The datum that a result's levels are measured from, and the tables of those levels."""

from collections.abc import Iterable, Sequence
from typing import Any

from caissonopt.formatting import NOTHING
from caissonopt.views.table import Columns, View, each, view
from studies.answers.rows import Document
from studies.seas.levels import UPWARDS
from studies.seas.site import Site
from studies.text.language import N_, _, place_name

ON_DATUM = N_("Levels are in m above the datum (DL).")
FROM_WATER = N_("Depths and heights are in m from the design water level, the datum here.")

WORST_OF = {
    N_("Least β"): "beta",
    N_("Sliding"): "sliding",
    N_("Overturning"): "overturning",
    N_("Bearing"): "bearing",
    N_("Slip"): "mound",
    N_("First passage"): "first_passage",
    N_("Discharge"): "overtopping",
    N_("Transmission"): "transmission",
    N_("Berm's stone"): "berm_armour",
    N_("Foot blocks"): "foot_blocks",
}


def sites_of(result: Document) -> list[Site]:
    """The sites of a study's sea areas that have a section."""
    study = getattr(result.study, "base", result.study)
    sites = (study.site_of(sea) for sea in getattr(study, "seas", ()))
    return [site for site in sites if site.has_geometry]


def datum_note(on_datum: Iterable[bool]) -> str:
    """The sentence under a table; empty where there is no section."""
    kinds = set(on_datum)
    if len(kinds) == 2:
        return _(ON_DATUM) + _(" Where a sea area gives depths instead, they are from its design water level.")
    return "".join(_(ON_DATUM if kind else FROM_WATER) for kind in kinds)


def level_view(sites: list[Site]) -> View:
    """The levels of each sea area that gives them on the datum."""

    def cell(site: Site, name: str) -> str:
        return f"{site.elevations[name]:+.2f}" if name in site.elevations else NOTHING

    columns: Columns[Site] = {N_("Sea"): lambda site: place_name(site.name)}
    columns |= each({name.replace("_", " ").capitalize(): name for name in UPWARDS}, cell)
    return view("Levels", [site for site in sites if site.on_datum], columns, ON_DATUM)


def worst_level_view(rows: Sequence[Any], case: Columns[Any]) -> View:
    """For the rows of sections in a tide."""

    def cell(row: Any, name: str) -> str:
        return f"{row.worst_levels_m[name]:+.2f}" if name in row.worst_levels_m else NOTHING

    tidal = [row for row in rows if getattr(row, "worst_levels_m", None)]
    return view("The worst water level for each", tidal, case | each(WORST_OF, cell), ON_DATUM)
