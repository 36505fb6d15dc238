"""Sections in a tide: whether any level on a fine grid undoes them, and what the search over the tide costs."""

import statistics
from pathlib import Path

import caissonopt
from measuring import table, timed
from tidal_sites import at_level, tidal_study, worst_on_a_grid

SITES = 200


def whole_tide(folder: Path) -> None:
    """Each optimum, checked again at every tenth of a metre."""
    found = []
    for seed in range(SITES):
        study = tidal_study(seed)
        seconds, (row,) = timed(lambda study=study: caissonopt.run(study, cache=False).rows)
        sea = study["seas"][0]
        still = study | {"seas": [at_level(sea, sea["levels"]["high_water"])]}
        alone, _ = timed(caissonopt.run, still, cache=False)
        if row["status"] == "optimal":
            found.append((*worst_on_a_grid(study, row), seconds, alone, row["governing_water_level"] == "between"))
    shorts, ratios, seconds, alone, between = zip(*found, strict=True)
    times = (f"{statistics.median(each):.2f} s" for each in (seconds, alone))
    table(
        "Sections | Set within the tide | β short by at most | Greatest ratio | Median time | With no low water",
        [[len(found), sum(between), f"{max(shorts):.3f}", f"{max(ratios):.4f}", *times]],
    )
