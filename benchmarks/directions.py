"""Sectors and a surge: against counted storms, the cost of half a metre of water, and time and memory."""

import json
import statistics
from pathlib import Path

import caissonopt
from measuring import command, table, timed
from storm_count import Storms, random_site
from support import NO_PASSAGE
from tidal_sites import tidal_study

SITES, YEARS, LIVES = 30, 1_500_000, 60_000
AT_2000 = {"kind": "optimize", "design": {"density": 2000, "width": [5, 90]}, "targets": NO_PASSAGE | {"beta": 3}}
OFF_GUNSAN = {
    "kind": "optimize",
    "seas": ["gunsan-offshore"],
    "levels": {"seabed": -12, "base": -8, "crest": 12, "high_water": 7.2},
    "waves": {"facing": 270},
    "targets": {"beta": 3},
}
SURGE = {
    "tide": {"distribution": "normal", "mean": 6.2, "sd": 0.4},
    "height": {"distribution": "gumbel", "location": 0.42, "scale": 0.2},
}


def counted_storms(folder: Path) -> None:
    """Each random site's width for an annual β of 3, and that section's annual and life β."""
    misses = []
    for seed in range(SITES):
        sea = random_site(seed)
        (row,) = caissonopt.run(AT_2000 | {"seas": [sea]}, cache=False).rows
        years, width = Storms(sea, YEARS, seed=seed), row["width_m"]
        annual = 100 * (width / years.width(3, width) - 1), row["beta"] - years.beta(width)
        misses.append((*annual, row["beta_by_period"]["life"] - Storms(sea, LIVES, 50, seed).beta(width)))
    by_quantity = zip(("Width, %", "Annual β", "Life β"), zip(*misses, strict=True), strict=True)
    lines = ([name, *(f"{of(own):+.3f}" for of in (min, statistics.mean, max))] for name, own in by_quantity)
    table("Ours less the count's | Least | Mean | Greatest", lines)


def higher_water(folder: Path) -> None:
    """What the caution on a missing surge says, against a second search with the water half a metre higher."""
    pairs = []
    for study in map(tidal_study, (seed for seed in range(120) if seed % 10 in (0, 3, 4, 5, 9))):
        levels = study["seas"][0]["levels"]
        study["design"] = {"width": [3, 120]}
        del levels["low_water"]
        (row,) = caissonopt.run(study, cache=False).rows
        levels["high_water"] += 0.5
        (raised,) = caissonopt.run(study, cache=False).rows
        if row["status"] == raised["status"] == "optimal":
            said = [each["values"]["heavier"] for each in row["remarks"] if each["code"] == "no_surge"]
            pairs.append((100 * max(said, default=0), 100 * (raised["weight_n_m"] / row["weight_n_m"] - 1)))
    cautioned, silent = [pair for pair in pairs if pair[0]], [found for said, found in pairs if not said]
    line = [len(pairs), len(cautioned), f"{max(abs(said - found) for said, found in cautioned):.2f}"]
    line += [f"{min(found for _, found in cautioned):.2f} %", f"{max(silent):.2f} %"]
    table("Sites | Cautioned | Greatest miss, points | Least that was cautioned | Most that was not", [line])


def sector_speed(folder: Path) -> None:
    """A cold optimum with the default constraints, without start-up; and the whole command's memory."""
    on_a_tide = OFF_GUNSAN | {"surge": SURGE, "levels": OFF_GUNSAN["levels"] | {"low_water": 0}}
    caissonopt.run({"kind": "optimize", "seas": ["busan"], "targets": {"beta": 3}}, cache=False)

    def line(name: str, study: dict) -> list[str]:
        moved = (study | {"section": {"berm_width": 10 + number / 100}} for number in range(7))  # so that none is warm
        seconds = statistics.median(timed(caissonopt.run, each, cache=False)[0] for each in moved)
        (path := folder / "study.json").write_text(json.dumps(study))
        return [name, f"{seconds:.2f} s", f"{command('run', path, '--no-cache')[1]:.0f} MB"]

    table("Study | Time | Memory", [line("Nine sectors", OFF_GUNSAN), line("With a surge and a tide", on_a_tide)])
