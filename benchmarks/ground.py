"""The mound: its β against a second implementation, and its speed."""

import itertools
import statistics
from pathlib import Path

import numpy as np

import caissonopt
from measuring import command, table, timed
from oracle import Oracle, random_sea
from slip_oracle import mound_beta
from studies.inputs.toml_writer import to_toml
from studies.structures.caisson.slip import slip
from support import NO_PASSAGE, WALL_SEA, assess, ground_table, lognormal

ALONE = NO_PASSAGE | {"modes": "mound"}
FRICTION = {"distribution": "normal", "mean": 35.0, "sd": 2.5}
_NUDGES = itertools.count()  # so that no search is warm
GROUNDS = {
    "sand": {"friction_angle": FRICTION, "subsoil": [{"friction_angle": FRICTION | {"mean": 40.0}}]},
    "clay": {"friction_angle": FRICTION, "subsoil": [{"cohesion": lognormal(150e3, 0.2)}]},
}


def _on_random_ground(seed: int) -> tuple[float, float, float]:
    """Our β, the oracle's, and the error that we report; for a clay layer with sand above it, below it, or neither."""
    rng, sea = np.random.default_rng(seed), random_sea(seed)
    section, cohesion, cov = sea["section"], rng.uniform(80, 200), rng.uniform(0.1, 0.3)
    mound, sand = (section["depth"] - section["base_depth"], 20, 35, 10), (3, 0, rng.uniform(33, 42), 10)
    layers = [mound, *[sand] * (seed % 3 == 1), (5, cohesion, 0, 7), *[sand] * (seed % 3 == 2)]
    ground, clay = (
        (rng.uniform(3, 15), rng.uniform(1.5, 2.5), [*layers[:-1], (1e4, *layers[-1][1:])]),
        1 + (seed % 3 == 1),
    )
    at_20_m = assess(sea, 20, 1900, targets=NO_PASSAGE, effort=0.25)["checks"][0]
    width = round(20 * 1.6 / at_20_m["value"], 2)  # for a sliding safety factor of 1.6
    row = assess(sea | {"mound": ground_table(ground, clay, cov)}, width, 1900, targets=ALONE)
    expected = mound_beta(Oracle(sea, power=16), ground, width, 1900, clay, cohesion, cov, 2)
    return row["beta"], expected, row["mound"].get("surrogate", {"beta_error": np.nan})["beta_error"]


def slips(folder: Path) -> None:
    """The published sections, and twenty others."""
    found = [
        (name, width, assess(WALL_SEA | {"mound": {"subsoil": [layer]}}, width, 2000, targets=ALONE))
        for name, layer in (("sand", {"friction_angle": 40}), ("clay", {"cohesion": 80e3}))
        for width in (22, 26, 30)
    ]
    table(
        "Subsoil | Width | Fs | β",
        ([n, w, f"{r['mound']['safety_factor']:.3f}", f"{r['beta']:.3f}"] for n, w, r in found),
    )
    table(
        "Ours | Oracle | Reported error", ([f"{value:.3f}" for value in _on_random_ground(seed)] for seed in range(20))
    )


def slip_speed(folder: Path) -> None:
    """Medians of five. Each optimum has the default first-passage targets and two random strengths."""

    def row(name: str) -> list[str]:
        sea, modes = WALL_SEA | {"mound": GROUNDS[name]}, ["sliding", "overturning", "mound"]
        studies = [{"kind": "optimize", "seas": [sea], "targets": {"beta": beta, "modes": modes}} for beta in (3, 3.5)]
        site, times = caissonopt.load_sea(sea).site, []
        for repeat in range(5):
            for study in studies:  # a new berm each time, for a process keeps its last circle searches
                study["seas"] = [sea | {"mound": GROUNDS[name] | {"rear_berm_width": 10 + repeat / 100}}]
            cold, second = (timed(caissonopt.run, study, cache=folder / name, jobs=1)[0] for study in studies)
            times.append([cold, second, timed(slip, site, 25 + repeat, 2000, site.storm_loads)[0]])
        (path := folder / "study.toml").write_text(to_toml(studies[0]), encoding="utf-8")
        seconds, megabytes = command("run", path, "--no-cache")
        return [
            name,
            *(f"{statistics.median(each):.2f} s" for each in zip(*times, strict=True)),
            f"{seconds:.1f} s, {megabytes:.0f} MB",
        ]

    caissonopt.run({"kind": "optimize", "seas": ["jeju"], "targets": {"beta": 3}}, cache=False)  # imports
    table("Subsoil | Cold optimum | Second target | One Fs | Whole command, cold", map(row, GROUNDS))


def standard_speed(folder: Path) -> None:
    """Medians of five cold optima to the standard, with the default first-passage targets and two random strengths."""
    caissonopt.run({"kind": "optimize", "seas": ["busan"], "targets": {"beta": 3}}, cache=False)

    def seconds(ground: dict, targets: dict) -> str:
        study = {"kind": "optimize", "seas": [WALL_SEA], "standard": "kds64-2024", "targets": targets}
        moved = (study | {"mound": ground | {"rear_berm_width": 10 + next(_NUDGES) / 100}} for _ in range(5))
        return f"{statistics.median(timed(caissonopt.run, each, cache=False)[0] for each in moved):.2f} s"

    lines = ([name, seconds(ground, {}), seconds(ground, {"beta": 3})] for name, ground in GROUNDS.items())
    table("Subsoil | The standard alone | With β = 3", lines)
