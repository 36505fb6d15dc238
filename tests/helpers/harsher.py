"""Each kind that sizes something, under mild conditions and under one that is harsher."""

import copy
import math

import numpy as np

import caissonopt
from support import NO_PASSAGE, lognormal

SIZING = {"targets": NO_PASSAGE | {"beta": 2.5}, "design": {"width": [3, 150]}}
ONE_STORM = {"storm_return_periods": [50]}
RIGID, SLIDING = ("wave", "friction", "ground", "tide"), ("wave", "friction", "tide")
# A study's keys, and the conditions that it depends on.
KINDS = {
    "optimize": ({"kind": "optimize", **SIZING}, RIGID),
    "life": (
        {"kind": "optimize", **SIZING, "targets": NO_PASSAGE | {"beta": 1.5, "beta_period": "life"}},
        (*RIGID, "life"),
    ),
    "passage": ({"kind": "optimize", **SIZING, "targets": {}}, SLIDING),
    "code": ({"kind": "optimize", **SIZING, "targets": NO_PASSAGE, "code": {"sliding": 1.2, "bearing": 1}}, RIGID),
    "mound": ({"kind": "optimize", **SIZING, "targets": NO_PASSAGE, "code": {"mound": 1.1}}, ("wave", "clay", "tide")),
    "pareto": ({"kind": "pareto", **SIZING, "targets": NO_PASSAGE, "front": {"beta": [2, 3], "points": 2}}, RIGID),
    "calibrate": ({"kind": "calibrate", "targets": {"beta": 2.5}}, RIGID),
    "performance": ({"kind": "performance", "criteria": ["safety_factor", "storm_sliding"], **ONE_STORM}, SLIDING),
    "lifetime": ({"kind": "performance", "criteria": "lifetime_exceedance"}, (*SLIDING, "life")),
    "armour": ({"kind": "armour", "target": {"pf": 0.2}, "blocks": [{}]}, ("wave", "life")),
    "crest": ({"kind": "crest", "crest": {"probability": 0.01}}, ("wave",)),
}
SIZES = {
    **dict.fromkeys(("optimize", "pareto", "calibrate"), ("weight_n_m", "weight_se_n_m")),
    "performance": ("width_m", "width_se_m"),
    "armour": ("dn_m", "dn_se_m"),
    "crest": ("required_crest_above_high_water_m", None),
}


def random_site(seed):
    rng = np.random.default_rng(seed)
    tide, cover, hs = rng.uniform(0.5, 5), rng.uniform(3, 12), rng.uniform(2.5, 6)
    levels = {"seabed": -cover - rng.uniform(1, 7), "base": -cover, "high_water": tide, "crest": tide + hs}
    waves = {"hs50": hs, "cov": rng.uniform(0.08, 0.18), "period": 4 * hs**0.63, "at": "deep_water"}
    return {"name": "x", "levels": levels | {"low_water": tide / 2}, "waves": waves}


def study_of(kind, sea, condition, harsher):
    """`harsher` is 1, or more."""
    study, sea = copy.deepcopy(KINDS[kind][0]), copy.deepcopy(sea)
    friction = 0.6 / harsher if condition == "friction" else 0.6
    scattered = {"distribution": "normal", "mean": 1.06 * friction, "cov": 0.15}
    sea["foundation"] = {"nominal_friction": friction, "friction": scattered}
    sea["foundation"]["bearing_capacity"] = 550e3 / harsher if condition == "ground" else 550e3
    sea["waves"]["hs50"] *= harsher if condition == "wave" else 1
    sea["levels"]["low_water"] -= 8 * (harsher - 1) if condition == "tide" else 0
    if kind == "mound":
        sea["mound"] = {"subsoil": [{"cohesion": lognormal(120e3 / harsher if condition == "clay" else 120e3, 0.2)}]}
    if kind == "crest":
        sea["tide"] = {"station": "Busan"}
    if "life" in KINDS[kind][1]:
        table = study["targets"] if study["kind"] == "optimize" else study
        table["service_life"] = round(40 * harsher**4) if condition == "life" else 40
    return study | {"seas": [sea], "effort": 0.25}


def sizes(study):
    """Of each row, with its error. What cannot be met is infinite."""
    for row in caissonopt.run(study, cache=False).rows:
        key, error = SIZES[study["kind"]]
        is_met = row.get("status") != "infeasible" and row[key] is not None
        yield (row[key], row.get(error) or 0.0) if is_met else (math.inf, 0.0)


def lighter_by(kind, sea, harsher):
    """For each condition, the most that any row falls beyond three of its errors, as a share."""

    def fall(mild, harsh):
        return -1.0 if harsh[0] == math.inf else 1 - (harsh[0] + 3 * math.hypot(mild[1], harsh[1])) / mild[0]

    mild = [*sizes(study_of(kind, sea, None, 1))]
    return {each: max(map(fall, mild, sizes(study_of(kind, sea, each, harsher)))) for each in KINDS[kind][1]}
