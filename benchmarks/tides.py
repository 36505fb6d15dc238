"""States that nobody checked: any level of the tide on a fine grid, and conditions a little harsher."""

import statistics
from pathlib import Path

import caissonopt
from harsher import KINDS, lighter_by, random_site
from measuring import table, timed
from tidal_sites import at_level, tidal_study, worst_on_a_grid

SITES, HARSHER_SITES = 200, 12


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


def harsher(folder: Path) -> None:
    """Whether a harsher condition ever gives a lighter answer, in each kind that sizes something."""

    def line(kind: str) -> list[object]:
        found = [lighter_by(kind, random_site(seed), 1.01 + 0.02 * seed) for seed in range(HARSHER_SITES)]
        fall, condition, seed = max((fall, name, seed) for seed, own in enumerate(found) for name, fall in own.items())
        return [kind, sum(map(len, found)), f"{100 * max(fall, 0):.2f} %", f"{condition}, site {seed}"]

    table("Kind | Pairs | Greatest fall | Where", map(line, KINDS))
