"""Random sections that between them take every branch of a calculation."""

import numpy as np

from support import NO_PASSAGE

WALLS = ({}, {"type": "block_covered"}, {"lambdas": [0.9, 0.6, 0.8]})
MODELS = (
    {},
    {"hmax_model": "surf_zone", "shoaling": "nonlinear"},
    {"at": "deep_water", "shoaling": "nonlinear"},
    {"hmax_model": "surf_zone"},
    {"at": "deep_water"},
)


def random_numbers(rng):
    """By the names that a workbook gives them."""
    depth, water = rng.uniform(10, 30), rng.uniform(1, 3)
    base = water - depth * rng.uniform(0.45, 0.95)
    hs = rng.uniform(2.5, min(0.55 * depth, 8))
    return {
        "width": hs * rng.uniform(2.2, 6) + 4,
        "density": rng.uniform(1500, 2100),
        "seabed": water - depth,
        "base": base,
        "berm": base + rng.uniform(0, 1.5),
        "low_water": water - rng.uniform(0.5, 2),
        "high_water": water,
        "crest": water + hs * rng.uniform(0.4, 2),
        "berm_width": rng.uniform(4, 25),
        "bed_slope": rng.uniform(0.005, 0.04),
        "hs": hs,
        "ts": rng.uniform(3.3, 4.8) * hs**0.63,
        "angle": rng.choice([0.0, rng.uniform(10, 55)]).item(),
        "angle_reduction": 15.0,
    }


def study_of(numbers, kind):
    """`kind` chooses the wall, the wave model and the further tables, which no edit of a workbook changes."""
    model, wall, is_tidal = MODELS[kind % 5], WALLS[kind % 3], kind % 2 == 0
    levels = {
        name: numbers[name] for name in ("seabed", "base", "berm", "high_water", "crest", *["low_water"] * is_tidal)
    }
    waves = model | {name: numbers[name] for name in ("angle", "angle_reduction")}
    if "at" in model:  # a Gumbel whose 50-year height is just that
        hs = {"distribution": "gumbel", "location": numbers["hs"] + 0.4 * np.log(-np.log(0.98)).item(), "scale": 0.4}
        tables = {"waves": waves | {"hs": hs, "period": numbers["ts"]}}
    else:
        tables = {"storm": waves | {"hs": numbers["hs"], "ts": numbers["ts"]}}
    section = {name: numbers[name] for name in ("berm_width", "bed_slope")}
    sea = {"name": "random", "levels": levels, "section": section, **tables} | ({"wall": wall} if wall else {})
    study = {"kind": "assess", "seas": [sea], "effort": 0.25, "targets": NO_PASSAGE | {"modes": "sliding"}}
    study["sections"] = [{"width": numbers["width"], "density": numbers["density"]}]
    if kind % 4 in (0, 1):
        study |= {"caisson": {"cap": 2, "ballast": ("water", "fill")[kind % 4]}, "earthquake": {"coefficient": 0.1}}
    if kind % 4 == 1:
        study["code"] = {"sliding": {"resistance": 0.83, "load": 1.08}, "bearing": 1.1}
    if not wall:
        study |= {"overtopping": {"discharge": 0.1, "transmission": 0.15}, "berm_armour": {"stone_mass": 2000}}
    return study


def whole_study_of(numbers, kind):
    """With the prices of a whole section, and with toes wherever it has a build."""
    study = study_of(numbers, kind)
    study["materials"] = {"concrete_price": 300.0, "fill_price": 10.0, "stone_price": 40.0, "armour_price": 70.0}
    return study | ({"caisson": study["caisson"] | {"toe": numbers.get("toe", 1.2)}} if "caisson" in study else {})


def standard_study_of(numbers, kind):
    """Held to the standard; by turns on toes, on the ground, and under a 100-year wave."""
    study = study_of(numbers, kind) | {"standard": "kds64-2024"}
    if "caisson" in study:
        study["caisson"] |= {"toe": numbers.get("toe", 1.2), "fill": "full" if kind % 5 == 0 else "as_needed"}
    if kind % 3 != 2:
        study["mound"] = {"subsoil": [{"cohesion": 120e3, "cohesion_gain": 2e3}]}
    if "waves" in study["seas"][0] and kind % 2:
        study["code"] = study.get("code", {}) | {"return_period": 100}
    return study
