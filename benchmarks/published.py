"""Our numbers beside the published ones, and beside a second implementation."""

import math
from functools import partial
from pathlib import Path

import numpy as np

import caissonopt
from measuring import table
from oracle import MODES, Largest, Oracle, frozen, random_sea, reference
from support import assess, example, rows, sea_tables


def _run(name: str, **changes: object) -> caissonopt.Result:
    return caissonopt.run(example(name) | changes, jobs=None)


def _optima() -> None:
    def row(known: dict[str, str]) -> list[object]:
        modes, beta = MODES if known["modes"] == "system" else ["sliding"], float(known["beta_target"])
        found = [
            rows("optimize", [known["sea"]], seed=seed, targets={"beta": beta, "modes": modes, "first_passage": []})[0]
            for seed in range(1, 6)
        ]
        oracle = Oracle(sea_tables(known["sea"]), modes, power=19)
        errors = [100 * (r["weight_n_m"] / float(known["weight_n_m"]) - 1) for r in found]
        lowest = min(oracle.beta(r["width_m"], r["density_kg_m3"]) for r in found)
        return [
            known["sea"],
            known["modes"],
            f"{beta:g}",
            f"{float(known['weight_n_m']) / 1e6:.3f}",
            f"{min(errors):+.2f} to {max(errors):+.2f}",
            f"{lowest:.3f}",
        ]

    table(
        "Sea | Modes | Target β | Reference, MN/m | Ours, % over it | Lowest true β",
        map(row, reference("system_optima")),
    )


def _cho() -> None:
    found = zip(reference("cho_optima"), _run("cho-sections").rows, strict=True)
    table(
        "Sea | Width m | Density | Published β | Sliding: reference | ours | Three modes: reference | ours",
        (
            [
                k["sea"],
                k["width_m"],
                k["density_kg_m3"],
                f"{float(k['beta']):.2f}",
                k["recomputed_sliding_beta"],
                f"{r['beta_by_mode']['sliding']:.2f}",
                k["recomputed_system_beta"],
                f"{r['beta']:.2f}",
            ]
            for k, r in found
        ),
    )


def _first_passage() -> None:
    def row(known: dict[str, str]) -> list[str]:
        found = assess(f"kim-{known['msl_depth_m']}", float(known["width_m"]))
        pairs = [
            f"{known[key]} / {entry['probability']:.4f}"
            for key, entry in zip(list(known)[-2:], found["first_passage"], strict=True)
        ]
        onset = f"{known['form_sliding_pf']} / {found['form_sliding_pf']:.4f} / {found['storm_sliding_pf']:.4f}"
        direct = ", ".join(f"{entry['probability']:.4f}" for entry in found["direct_first_passage"])
        return [known["msl_depth_m"], known["width_m"], *pairs, onset, direct]

    table(
        (
            "Depth m | Width m | 0.03 m: published / ours | 0.1 m | Onset: published / FORM / simulated | Direct, "
            "0.03 and 0.1 m"
        ),
        map(row, reference("kim_first_passage")),
    )
    averages = _run("criteria").rows
    table(
        "Depth m | Mean, 0.03 m | Mean, 0.1 m",
        ([r["msl_depth_m"], *(f"{e['probability']:.4f}" for e in r["first_passage"])] for r in averages),
    )


def _widths() -> None:
    found = iter(_run("kim-widths").rows)

    def cell(known: dict[str, str], row: dict) -> str:
        published = float(known[f"{row['criterion']}_m"])
        return f"{published:.2f} / {row['width_m']:.2f} ({100 * (row['width_m'] / published - 1):+.1f} %)"

    lines = ([k["case"], k["msl_depth_m"], *(cell(k, next(found)) for _ in range(4))] for k in reference("kim_widths"))
    table("Climate | Depth m | Safety factor | Storm sliding | Lifetime sliding | Lifetime exceedance", lines)


def _regression() -> None:
    def row(sea: str, ratio: float | None) -> list[object]:
        points = _run("refit", seas=[sea], period_ratio=ratio)["tables"]["points"]
        inside = [
            p
            for p in points
            if 0.3 <= p["relative_height"] <= 0.8 and 0.4 <= p["relative_width"] <= 1.4 and p["safety_factor"] > 0.99
        ]
        ratios = np.array([[p[key] / p[f"published_{key}"] for key in ("rate", "scale_m")] for p in inside])
        spans = (f"{np.median(column):.2f} ({column.min():.2f} to {column.max():.2f})" for column in ratios.T)
        return [
            sea,
            "3.3 Hs^0.63" if ratio else "14 s at the storm",
            *spans,
            f"{np.sum(np.abs(np.log2(ratios)).max(axis=1) <= 1)} of {len(inside)}",
        ]

    cases = [(f"kim-{depth}", 3.3) for depth in (12, 16, 20, 24)] + [("kim-20", None)]
    table(
        "Site | Period | n, simulated over regression | A | Both within a factor of 2", (row(*case) for case in cases)
    )


def _armour_and_crest() -> None:
    pairs = list(zip(reference("armour_results"), _run("armour").rows, strict=True))

    def misses(with_dn: bool) -> list[object]:
        chosen = [(k, r) for k, r in pairs if bool(k["dn_m"]) == with_dn]
        keys = ("pf_form", "pf50_form_pct"), ("pf_simulated", "pf50_mc_pct")
        worst = (max(abs(100 * r[ours] - float(k[theirs])) for k, r in chosen) for ours, theirs in keys)
        return [
            "Dn published" if with_dn else "Dn from the safety factor",
            len(chosen),
            *(f"{miss:.1f}" for miss in worst),
        ]

    table("Blocks | Rows | Worst FORM miss, points | Worst simulated miss", map(misses, (True, False)))
    known = {row["station"]: row for row in reference("crest_results")}
    lines = (
        [
            r["station"],
            k["eop_pct_m1.0_s0.02"],
            f"{100 * r['overtopping_probability']:.3f}",
            k["a_0.474pct_s0.02_m"],
            f"{r['required_a_m']:.2f}",
        ]
        for r in _run("crest").rows
        for k in [known[r["station"]]]
    )
    table("Station | Overtopping %: published | ours | A for 0.474 %, m: published | ours", lines)


def published(folder: Path) -> None:
    """Every published table."""
    for part in (_optima, _cho, _first_passage, _widths, _regression, _armour_and_crest):
        part()


def unseen(folder: Path) -> None:
    """Random sea areas, targets from 1 to 4.5, and three sets of modes."""
    weights, betas, infeasible, disputed = [], [], 0, 0
    for seed in range(2000, 2100):
        sea, beta, modes = (
            random_sea(seed),
            (1, 2, 3, 3.5, 4, 4.5, 3.5)[seed % 7],
            (MODES, MODES, MODES, MODES[:1], MODES[1:])[seed % 5],
        )
        row = rows("optimize", [sea], seed=seed, targets={"beta": beta, "modes": modes, "first_passage": []})[0]
        oracle = Oracle(sea, modes)
        best = oracle.optimum(beta)
        infeasible += math.isinf(best)
        disputed += math.isinf(best) != (row["status"] == "infeasible")
        if math.isfinite(best) and row["status"] == "optimal":
            weights.append(100 * (row["weight_n_m"] / best - 1))
            betas.append(oracle.beta(row["width_m"], row["density_kg_m3"]) - beta)
    line = [100, infeasible, disputed, f"{min(weights):+.2f} to {max(weights):+.2f} %", f"{min(betas):+.3f}"]
    table("Sea areas | Infeasible | Disagreeing on that | Weight error | Lowest true β less target", [line])


def lives(folder: Path) -> None:
    """Life β on random sea areas, for lives of 5 to 200 years and targets from 0.5 to 3."""
    misses: dict[str, list[tuple[float, float]]] = {"forces": [], "waves": []}
    for seed in range(3000, 3040):
        sea, life, beta = random_sea(seed), (5, 20, 50, 100, 200)[seed % 5], (0.5, 2, 3)[seed % 3]
        targets = {"beta": beta, "beta_period": "life", "service_life": life, "first_passage": []}
        row = rows("optimize", [sea], seed=seed, targets=targets)[0]
        if row["status"] != "optimal":
            continue
        if "forces" in sea:
            oracle = Oracle(sea)
            oracle.beta = partial(oracle.life_beta, years=life)
        else:
            oracle = Oracle(sea, heights=Largest(frozen(sea["waves"]["hs"]).sf, life))
        in_beta = row["beta"] - oracle.beta(row["width_m"], row["density_kg_m3"])
        misses["forces" if "forces" in sea else "waves"].append((in_beta, row["weight_n_m"] / oracle.optimum(beta) - 1))

    def line(route: str) -> list[object]:
        betas, weights = np.transpose(misses[route])
        spans = (
            f"{betas.min():+.3f} to {betas.max():+.3f}",
            f"{100 * weights.min():+.2f} to {100 * weights.max():+.2f} %",
        )
        return [route, betas.size, *spans]

    table("Route | Feasible sea areas | Error in the life β | Weight error", map(line, misses))
