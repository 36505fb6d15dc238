"""Each figure's data against the rows that it shows."""

from pathlib import Path

import numpy as np
import pytest

import caissonopt
from caissonopt.report.page import plots
from oracle import Oracle
from studies.results import typed
from studies.text.labels import spaced
from support import sea_tables

STORED = Path(__file__).parents[1] / "formats" / "v1" / "kinds"


def figures(result):
    found = {}
    for plot, _ in plots(typed(result)):
        found.setdefault(plot.name, []).append(plot.figure)
    return found


def stored(name):
    result = caissonopt.load_result(STORED / f"{name}.json")
    return result, figures(result)


def lines(axes):
    """The points of each labelled line."""
    return {line.get_label(): line.get_xydata().tolist() for line in axes.lines}


def dots(axes):
    """The values on each sea area's line, in order."""
    seas, found = [label.get_text() for label in axes.figure.axes[0].get_yticklabels()], {}
    for line in (line for line in axes.lines if line.get_linestyle() == "None"):
        for value, place in line.get_xydata():
            found.setdefault(seas[int(place)], []).append(value)
    return found


def by_sea(rows, value):
    found = {}
    for row in (row for row in rows if value(row) is not None):
        found.setdefault(row["sea"], []).append(value(row))
    return found


def heat_maps(figure):
    return {axes.get_title(): axes.images[0].get_array().filled(np.nan).tolist() for axes in figure.axes if axes.images}


def sweep(base, grid):
    result = caissonopt.run({"kind": "sweep", "base": base | {"effort": 0.25}, "grid": grid})
    return result.rows, figures(result)


def test_a_swept_section_and_a_fixed_one_keep_their_own_cells():
    base = {
        "kind": "assess",
        "seas": ["busan"],
        "sections": [{"width": 18}, {"width": 40}],
        "targets": {"first_passage": []},
    }
    rows, found = sweep(base, {"sections[0].width": [18, 22], "water.level_sd": [1, 3.7]})
    swept, fixed = heat_maps(found["heat-map"][0]).values()
    assert swept[1] == pytest.approx([Oracle(sea_tables("busan")).beta(width, 2100) for width in (18, 22)], abs=0.02)
    assert (swept, fixed) == tuple(
        np.reshape([row["beta"] for row in rows[start::2]], (2, 2)).T.tolist() for start in (0, 1)
    )
    assert list(lines(found["sweep"][0].axes[0]).values()) == [
        [[18, each[1][0]], [22, each[1][1]]] for each in (swept, fixed)
    ]


@pytest.mark.parametrize(
    ("base", "grid", "key", "unit"),
    [
        (
            {"kind": "armour", "blocks": [{"dn": 2}, {"dn": 2.5}, {"dn": 2, "breaking": True}]},
            {"service_life": [10, 50]},
            "pf_simulated",
            0.01,
        ),
        (
            {
                "kind": "armour",
                "target": {"pf": 0.2},
                "blocks": [{"formula": "hudson"}, {"formula": "hudson", "cot_slope": 2}],
            },
            {"target.pf": [0.1, 0.2]},
            "dn_m",
            1,
        ),
        ({"kind": "calibrate", "targets": {"beta": 3, "modes": "sliding"}}, {"density": [2000, 2100]}, "beta", 1),
        (
            {"kind": "performance", "criteria": "safety_factor", "importance": ["high", "low"]},
            {"density": [2000, 2100]},
            "width_m",
            1,
        ),
        ({"kind": "crest"}, {"crest.m": [0.8, 1]}, "overtopping_probability", 0.01),
    ],
    ids=lambda value: value.get("kind", "") if isinstance(value, dict) else "",
)
@pytest.mark.slow
def test_every_row_of_a_sweep_has_a_cell_of_its_own(base, grid, key, unit):
    rows, found = sweep(base | {"seas": ["jeju"]}, grid | {"waves.hs.scale": [0.55, 0.65]})
    cells = np.ravel(list(heat_maps(found["heat-map"][0]).values()))
    assert np.sort(cells) == pytest.approx(sorted(row[key] / unit for row in rows))


def test_a_sobol_sweep_shows_every_row():
    base = {"kind": "crest", "seas": ["jeju", "hupo"], "crest": {"probability": 0.01}}
    result = caissonopt.run({"kind": "sweep", "base": base, "sobol": {"crest.m": [0.8, 1.1]}, "samples": 4})
    for sea, points in lines(figures(result)["sweep"][0].axes[0]).items():
        assert points == sorted(
            [r["crest.m"], 100 * r["overtopping_probability"]] for r in result.rows if r["sea"] == sea
        )


def test_optimize():
    result, found = stored("optimize")
    left, right = found["return-periods"][0].axes
    assert dots(left) == by_sea(result.rows, lambda row: row["return_period_years"])
    assert dots(right) == by_sea(result.rows, lambda row: row["equivalent_return_period_years"])
    assert lines(found["weight"][0].axes[0]) == by_sea(
        result.rows, lambda row: [row["beta_target"], row["weight_n_m"] / 1e6]
    )
    for index, row in enumerate(result.rows):
        (body,) = (shape.get_xy() for shape in found["section"][index].axes[0].patches if shape.get_linewidth() > 1)
        assert np.ptp(body, axis=0) == pytest.approx([row["width_m"], 23.5])
        assert lines(found["design-plane"][index].axes[0])["optimum"] == [[row["width_m"], row["density_kg_m3"]]]
        curves, bars = found["modes"][index].axes
        widths, chances = np.transpose(lines(curves)["system"])
        assert np.exp(np.interp(row["width_m"], widths, np.log(chances))) == pytest.approx(row["pf"], rel=0.1)
        sliding = row["sensitivities"]["sliding"]
        assert [bar.get_width() for bar in bars.patches[: len(sliding)]] == list(sliding.values())
        assert row["beta"] in found["convergence"][index].axes[1].lines[0].get_ydata()


def test_assess():
    result, found = stored("assess")
    for axes, table, place in zip(
        found["first-passage"][0].axes,
        ("passage_by_time", "passage_by_distance"),
        ("time_h", "distance_m"),
        strict=True,
    ):
        expected = [
            [[p[place], 100 * p[measure]] for p in result["tables"][table]] for measure in ("regression", "direct")
        ]
        assert list(lines(axes).values()) == expected


def test_pareto():
    result, found = stored("pareto")
    assert lines(found["weight"][0].axes[0]) == by_sea(result.rows, lambda row: [row["level"], row["weight_n_m"] / 1e6])


@pytest.mark.parametrize(
    ("name", "figure", "key"), [("performance", "widths", "width_m"), ("calibrate", "achieved", "beta")]
)
def test_dots_by_sea_area(name, figure, key):
    result, found = stored(name)
    assert dots(found[figure][0].axes[0]) == by_sea(result.rows, lambda row: row[key])


def test_crest():
    result, found = stored("crest")
    left, right = found["crest"][0].axes
    assert dots(left) == by_sea(result.rows, lambda row: 100 * row["overtopping_probability"])
    keys = "crest_above_high_water_m", "required_crest_above_high_water_m"
    assert [line.get_xdata().tolist() for line in right.lines] == [[row[key] for row in result.rows] for key in keys]


def test_climate():
    result, found = stored("climate")
    left, right = found["timeline"][0].axes
    timeline = result["tables"]["timeline"]
    assert left.lines[0].get_xydata().tolist() == [[year["year"], year["beta"]] for year in timeline]
    assert lines(right)["regression, 0.1 m"] == [
        [y["year"], 100 * y["first_passage"][1]["probability"]] for y in timeline
    ]


def test_criteria():
    result, found = stored("criteria")
    for axes, key in zip(found["by-depth"][0].axes, ("first_passage", "direct_first_passage"), strict=True):
        assert lines(axes)["0.1 m"] == [[row["msl_depth_m"], 100 * row[key][1]["probability"]] for row in result.rows]


def test_refit():
    result, found = stored("refit")
    points, law = result["tables"]["points"], result.rows[0]["scale"]
    rates, scales = found["refit"][0].axes
    assert lines(rates)["published"] == [[point["rate"], point["published_rate"]] for point in points]
    rare = [point for point in points if point["branch"] == "rare"]
    fitted = [
        [p["scale_m"], law["a"] * p["relative_width"] ** law["b"] * p["relative_height"] ** law["c"]] for p in rare
    ]
    assert lines(scales)["refitted, rare"] == fitted


def test_armour():
    result, found = stored("armour")
    for formula in ("hudson", "van_der_meer"):
        own = [
            [r["safety_factor"], 100 * r["pf_simulated"]] for r in result.rows if r["formula"] == formula and r["dn_m"]
        ]
        assert np.array(lines(found["armour"][0].axes[0])[spaced(formula)]) == pytest.approx(np.array(own))


def test_fit():
    result, found = stored("fit")
    maxima = [year["hs_m"] for year in result.rows[0]["annual_maxima"]]
    assert [bar.get_height() for bar in found["years"][0].axes[0].patches] == maxima
    curves = lines(found["hs"][0].axes[0])
    assert [hs for _, hs in curves["record"]] == sorted(maxima)
    assert np.interp(50, *np.transpose(curves["gumbel"])) == pytest.approx(result.rows[0]["hs50_m"], rel=0.002)


def test_fit_tide():
    result, found = stored("fit-tide")
    levels, density = np.transpose(lines(found["tide"][0].axes[0])["two normals"])
    assert np.sqrt(np.trapezoid(levels**2 * density, levels)) == pytest.approx(result.rows[0]["sd_m"], rel=0.03)
