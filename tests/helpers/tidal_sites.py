"""Random tidal sites, and a section's checks at one level of the tide, made with no search over it."""

import copy

import numpy as np

import caissonopt
from optimizer.evaluator import Evaluator
from studies.kinds.assess import AssessStudy
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.envelope import Envelope
from studies.structures.caisson.mound_surrogate import settled_site

# Its widths at each level are known by counting.
SHALLOW_BERM = {
    "name": "tidal",
    "levels": {"seabed": -6, "base": -3, "berm": -1.5, "crest": 10, "high_water": 7, "low_water": 0},
    "water": {"level_sd": 0},
    "waves": {"hs": {"distribution": "gumbel", "location": 2.5, "scale": 0.385}, "at": "deep_water", "period": 9},
}


def tidal_study(seed):
    """Every other one has a shallow berm. By turns they have each further table, and each period of β."""
    rng = np.random.default_rng(seed)
    tide, cover = rng.uniform(1, 9), rng.uniform(0.8, 3) if seed % 2 else rng.uniform(3, 12)
    base, hs = -cover - rng.uniform(0, 2), rng.uniform(2, 7)
    levels = {"seabed": base - rng.uniform(1, 9), "base": base, "berm": -cover, "high_water": tide, "low_water": 0}
    levels["crest"] = tide + hs * rng.uniform(0.6, 1.3)
    waves = {"hs50": hs, "cov": rng.uniform(0.08, 0.18), "period": rng.uniform(3.3, 4.6) * hs**0.63}
    waves |= {"angle": rng.choice([0, 20, 45]).item(), "angle_reduction": 15, "shoaling": "nonlinear"}
    waves |= {"at": "deep_water"} if hs > -0.6 * levels["seabed"] or seed % 3 else {"hmax_model": "surf_zone"}
    section = {"berm_width": rng.uniform(4, 25), "bed_slope": rng.uniform(0.005, 0.04)}
    levels = {name: round(level, 2) for name, level in levels.items()}
    sea = {"name": f"site {seed}", "levels": levels, "section": section, "waves": waves, "water": {"level_sd": 0.2}}
    targets = {"beta": round(rng.uniform(2.2, 3.5), 1)}
    study = {"kind": "optimize", "seas": [sea], "targets": targets, "design": {"width": [5, 90]}}
    match seed % 10:
        case 1 | 2:
            study |= {"overtopping": {"discharge": 0.02, "transmission": 0.2}, "berm_armour": {"stone_mass": 2e5}}
        case 3:
            study |= {"code": {"sliding": 1.2, "overturning": 1.2, "bearing": 1.0}, "targets": {}}
        case 4:
            targets |= {"beta_period": "life", "beta": 1.8}
        case 5:
            targets |= {"beta_period": "design_storm", "beta": 2.2}
        case 6:
            targets |= {"beta": 2.0, "direct_first_passage": {"distance": 0.1, "probability": 0.002}}
        case 7:
            sea["mound"] = {"subsoil": [{"cohesion": rng.uniform(120e3, 200e3)}]}
            study |= {"code": {"mound": 1.2}} if seed % 20 == 7 else {}
            targets |= {"modes": ["sliding", "overturning", "bearing", "mound"]} if seed % 20 == 17 else {}
        case 8:
            study |= {"caisson": {}, "earthquake": {"coefficient": 0.1}}
    return study


def at_level(sea, level, crest=None):
    """The sea area whose design water level this is, and which has no tide."""
    sea = copy.deepcopy(sea)
    del sea["levels"]["low_water"]
    sea["levels"] |= {"high_water": level} | ({} if crest is None else {"crest": crest})
    return sea


def checks_at(study, row, level):
    sea, design = at_level(study["seas"][0], level, row["levels_m"]["crest"]), [row["width_m"], row["density_kg_m3"]]
    tables = {key: table for key, table in study.items() if key not in ("kind", "seas", "design")}
    sections = [dict(zip(("width", "density"), design, strict=True))]
    own = AssessStudy(**tables, seas=[caissonopt.load_sea(sea)], sections=sections)
    evaluator, targets = Evaluator(1, None), own.targets
    site = settled_site(own.seas[0].site, targets.modes, targets.period, design, evaluator)
    return Envelope.of(Caisson(site, *design, evaluator, 0.5), targets, specification=own.specification).checks()


def worst_on_a_grid(study, row, step=0.1):
    """By how much β falls short at its worst level, and the greatest ratio of any other check that the row passes.

    A simulated chance is first lessened by two of its own standard errors.
    """
    top, short, ratio = study["seas"][0]["levels"]["high_water"], -np.inf, 0.0
    failed = {check["name"].partition("@")[0] for check in row["checks"] if not check["ok"]}
    for level in [*np.arange(0, top, step).round(6).tolist(), top]:
        for check in (check for check in checks_at(study, row, level) if check.name not in failed):
            if check.name == "beta":
                short = max(short, check.limit - check.value)
            else:
                ratio = max(ratio, check.ratio - 2 * (check.se or 0) / check.limit)
    return short, ratio
