"""A breakwater of several reaches: its totals, and the one width that serves them all."""

import functools
import math
import re

import jsonschema
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import caissonopt
from caissonopt.views import present
from studies.errors import InputError
from studies.results import result_schema, typed
from studies.structures.caisson.common_width import CommonWidth, Demand
from studies.structures.caisson.inputs import Design
from support import checks, codes, example, numbers

PRICES = {"concrete_price": 400.0, "fill_price": 12.0, "stone_price": 40.0}
BY_CODE = {"targets": {"first_passage": []}, "code": {"sliding": 1.2, "overturning": 1.2, "bearing": 1.0}}


def reach(name, length, depth, hs, **tables):
    section = {"depth": depth, "base_depth": depth - 4, "freeboard": 4}
    return {"name": name, "length": length, "section": section, "storm": {"hs": hs, "ts": 12.0}} | tables


# The deep reach is lightest where it is wide and its cells are half empty, but can do with less width.
TWO = [reach("shallow", 910, 12, 3.5), reach("deep", 60, 22, 5.2, foundation={"bearing_capacity": 430e3})]


def study(seas=TWO, kind="optimize", **keys):
    design = {"design": {"width": [10, 40], "width_step": 0.5}} if kind == "optimize" else {}
    return {"kind": kind, "seas": seas, "effort": 0.25, **BY_CODE, **design, **keys}


def run(*arguments, **keys):
    return caissonopt.run(study(*arguments, **keys), cache=False)


def without_lengths(seas):
    return [{key: value for key, value in sea.items() if key != "length"} for sea in seas]


@functools.cache
def built():
    return run(caisson={"toe": 1.0}, materials=PRICES)


def table_of(result, title):
    return next(table for table in present(typed(result)).tables if table.title.startswith(title))


def cell(table, line, header):
    return next(row for row in table.rows if row[0] == line)[table.headers.index(header)]


@st.composite
def demands(draw):
    """Each has a section over one range of widths, and is best somewhere within it."""
    found = []
    for name in "abc"[: draw(st.integers(2, 3))]:
        least, own, most = sorted(draw(st.integers(20, 80)) / 2 for _ in range(3))
        below, above = draw(st.floats(0.01, 3)), draw(st.floats(0.01, 3))

        def at_width(width, own=own, ends=(least, most), slopes=(below, above)):
            return 50 + slopes[width > own] * abs(width - own) ** 1.5 if ends[0] <= width <= ends[1] else None

        found.append(Demand(name, draw(st.integers(10, 900)), own, at_width))
    return found


@given(demands())
def test_the_search_finds_the_best_of_every_width_that_can_be_built(reaches):
    each = {width: [own.at_width(width) for own in reaches] for width in np.arange(10, 40.1, 0.5).tolist()}
    totals = {w: np.dot(values, [own.length for own in reaches]) for w, values in each.items() if None not in values}
    found = CommonWidth(reaches, Design(width=[10.0, 40.0], width_step=0.5)).search()
    assert (found is None) == (not totals)
    assert found is None or totals[found] == pytest.approx(min(totals.values()))


def test_with_no_step_it_finds_a_narrow_window_and_keeps_to_centimetres():
    wide = Demand("wide", 100, 31.0, lambda width: 100 - width if width >= 23.314 else None)
    narrow = Demand("narrow", 100, 15.0, lambda width: 3 * width if width <= 23.4 else None)
    found = CommonWidth([wide, narrow], Design()).search()
    assert 23.314 <= found <= 23.37 and found == round(found, 2)


def test_totals_are_those_summed_by_hand():
    """From each section's width and density alone, with the default build, berms and slopes."""
    result = built()
    for whole, rows in zip(result["tables"]["wholes"], (result.rows, result["tables"]["common_sections"]), strict=True):
        sums = dict.fromkeys(("weight_n", "concrete_m3", "cap_m3", "fill_m3", "mound_m3", "cost"), 0.0)
        for sea, row in zip(TWO, rows, strict=True):
            width, density, height = row["width_m"], row["density_kg_m3"], sea["section"]["depth"]
            across, cell_height = math.ceil((width - 0.75) / 5.25), height - 3.7
            cells = (width - 1 - 0.25 * (across - 1)) * (20 - 1 - 0.25 * 3) / 20 * cell_height
            body, cap, toes = width * (height - 3) - cells, 3 * width, 2 * 0.7
            fill = max((density * width * height - 2450 * body - 2300 * cap - 1025 * cells) / (2000 - 1025), 0)
            inset = 2 * row["berm_armour"]["dn_m"] * (math.sqrt(5) - 2)  # of the rubble's shoulder from the armour's
            mound = 4 * (width + 2 + 10 - inset + 10 + 2 * 4)
            stone = mound + row["whole_section"]["parts"]["armour_stone"]["volume_m3_m"]
            blocks = 3 * row["foot_blocks"]["width_m"] * row["foot_blocks"]["thickness_m"]
            cost = 400 * (body + toes + cap + blocks) + 12 * 2 * fill + 40 * stone
            weight = 9.81 * (density * width * height + 2450 * toes)
            for item, amount in zip(sums, (weight, body + toes, cap, fill, mound, cost), strict=True):
                sums[item] += amount * sea["length"]
        assert {item: whole[item] for item in sums} == pytest.approx(sums, rel=1e-9)
        assert (whole["length_m"], whole["caissons"], whole["verdict"]) == (970, 46 + 3, "ok")
        assert whole["caisson_cost"] + whole["works_cost"] == pytest.approx(whole["cost"])
    own, common = result["tables"]["wholes"]
    assert common["added"]["cost"] == pytest.approx(common["cost"] - own["cost"]) and common["added"]["weight_n"] > 0


@pytest.mark.parametrize(
    ("tables", "objective"),
    [
        ({"caisson": {"toe": 1.0}}, "weight"),
        pytest.param({"caisson": {"fill": "full"}}, "cost", marks=pytest.mark.slow),
        pytest.param({"caisson": {}, "materials": PRICES | {"fill_price": 250.0}}, "cost", marks=pytest.mark.slow),
    ],
)
def test_the_common_width_is_the_best_of_plain_studies_at_fixed_widths(tables, objective):
    tables, key = {"materials": PRICES} | tables, {"weight": "weight_n_m", "cost": "cost_per_m"}[objective]
    result = run(**tables, design={"width": [10, 40], "width_step": 0.5, "objective": objective})
    common = result["tables"]["wholes"][1]
    widths = (common["common_width_m"] + np.arange(-3, 3.1, 0.5)).tolist()
    base = study(without_lengths(TWO), **tables, design={"objective": objective})
    swept = caissonopt.run({"kind": "sweep", "base": base, "grid": {"design.width": widths}}, cache=False).rows
    plain = {width: [row for row in swept if row["design.width"] == width] for width in widths}
    totals = {
        width: sum(row[key] * sea["length"] for row, sea in zip(rows, TWO, strict=True))
        for width, rows in plain.items()
        if all(row["status"] == "optimal" for row in rows)
    }
    best = min(totals, key=totals.get)
    assert 0 < len(totals) < len(widths) and best == common["common_width_m"]
    assert common[{"weight": "weight_n", "cost": "cost"}[objective]] == pytest.approx(totals[best])
    assert [row["checks"] for row in result["tables"]["common_sections"]] == [row["checks"] for row in plain[best]]


def test_the_common_width_may_be_under_the_greatest_and_the_density_falls_where_it_is_wider():
    result = built()
    (shallow, deep), (wider, narrower) = result.rows, result["tables"]["common_sections"]
    assert shallow["width_m"] < wider["width_m"] == narrower["width_m"] < deep["width_m"]
    assert wider["density_kg_m3"] < shallow["density_kg_m3"] and narrower["density_kg_m3"] > deep["density_kg_m3"]
    sections = [
        {"sea": row["sea"], "width": row["width_m"], "density": row["density_kg_m3"]} for row in (wider, narrower)
    ]
    again = run(kind="assess", sections=sections, caisson={"toe": 1.0}, materials=PRICES)
    assert [row["verdict"] for row in again.rows] == ["ok", "ok"]
    assert checks(again.rows[0])["code:sliding"]["ratio"] == pytest.approx(1, abs=2e-3)
    assert again["tables"]["wholes"][0]["cost"] == pytest.approx(result["tables"]["wholes"][1]["cost"])


def test_lengths_move_no_section():
    plain = run(without_lengths(TWO), caisson={"toe": 1.0}, materials=PRICES)
    assert numbers(plain.rows) == numbers(built().rows) and set(plain["tables"]) == {"basis"}


def test_a_wider_caisson_may_not_be_feasible_and_then_there_is_no_common_width():
    """Wide cells of sand cannot give the least density that is asked."""
    seas = [reach("tall", 200, 30, 2.5, foundation={"bearing_capacity": 1500e3}), reach("exposed", 300, 12, 7)]
    result = run(seas, caisson={}, design={"width": [10, 20], "width_step": 0.5, "density": [2115, 2300]})
    (whole,), tried = result["tables"]["wholes"], result["tables"]["common_widths"]
    assert whole["verdict"] == "ok" and whole["weight_n"] > 0 and "common_sections" not in result["tables"]
    assert {trial["fails_in"] for trial in tried} == {"tall", "exposed"} and not any(trial["total"] for trial in tried)
    assert "No common width was found" in table_of(result, "The whole").note


def test_an_infeasible_reach_leaves_no_totals():
    result = run(caisson={}, materials=PRICES, design={"width": [10, 13]})
    (whole,), (sound, failed) = result["tables"]["wholes"], result["tables"]["reaches"]
    assert (whole["verdict"], whole["stopped"], whole["length_m"]) == ("ng", True, 970)
    assert sound["cost"] > 0 and not failed["feasible"]
    assert {failed[item] or whole[item] for item in ("weight_n", "caissons", "concrete_m3", "mound_m3", "cost")} == {
        None
    }
    table = table_of(result, "The whole")
    assert (cell(table, "Total", "Cost"), cell(table, "deep", "Verdict")) == ("no total", "NG (infeasible)")
    assert "no section meets the targets in: deep" in table.note and table.flagged == [1, 2]


def test_what_a_total_lacks_is_said():
    seas = [TWO[0], TWO[1] | {"wall": {"type": "block_covered"}}]
    result = run(seas, "assess", sections=[{"width": 24}], materials=PRICES)
    (whole,), table = result["tables"]["wholes"], table_of(result, "One width")
    assert whole["unsized"] == ["dissipating_blocks", "armour_stone", "foot_blocks"]
    assert (whole["armour_m3"], whole["concrete_m3"]) == (None, None) and result["tables"]["reaches"][0][
        "armour_m3"
    ] > 0
    assert [cell(table, line, "Armour m³") for line in ("deep", "Total")] == ["not sized", "no total"]
    assert [cell(table, line, "Cost").endswith("*") for line in ("shallow", "deep", "Total")] == [False, True, True]
    assert "not sized in deep: the wave-dissipating blocks" in table.note and "no build is given" in table.note
    assert "stone has no price" in table_of(run(kind="assess", sections=[{"width": 24}]), "One width").note


def test_a_caution_that_only_the_common_width_has_is_shown_with_the_answer():
    result = run([reach("calm", 200, 12, 2.8), reach("rough", 300, 22, 7)], caisson={})
    assert "cells_not_full" in codes(result["tables"]["common_sections"][0]).keys() - codes(result.rows[0]).keys()
    (table,) = (table for table in present(typed(result)).tables if table.title.endswith("stops and cautions"))
    assert table.is_answer and [row[0] for row in table.rows if "hold no fill" in row[1]] == ["calm"]
    reworded = result.in_language("ko")["tables"]["common_sections"][0]["remarks"]
    assert all(re.search("[가-힣]", found["text"]) for found in reworded)


def test_given_sections_make_a_whole_and_each_for_all_reaches_another():
    own = [{"sea": "deep", "width": 26, "density": 1600}, {"sea": "shallow", "width": 14}]
    result = run(kind="assess", sections=[*own, {"width": 26, "density": 1600}, {"width": 14}])
    named, wide, narrow = result["tables"]["wholes"]
    assert named["weight_n"] == pytest.approx(9.81 * (910 * 12 * 14 * 2100 + 60 * 22 * 26 * 1600))
    assert wide["added"]["weight_n"] == pytest.approx(9.81 * 910 * 12 * (26 * 1600 - 14 * 2100))
    assert [(whole["common_width_m"], whole["verdict"]) for whole in (named, wide, narrow)] == [
        (None, "ok"),
        (26, "ok"),
        (14, "ng"),
    ]
    for found in result["tables"]["reaches"]:
        row = result.rows[found["row_number"] - 1]
        assert (row["sea"], row["width_m"]) == (found["sea"], found["width_m"])
        assert checks(row)[found["governing_check"]]["ratio"] == max(check["ratio"] for check in row["checks"])


def test_a_stop_on_a_sea_area_voids_the_whole():
    sea = {"base": "busan", "length": 100, "storm": {"hs": 10.0}}  # its loads were computed for a far lower wave
    stopped = caissonopt.run(
        {"kind": "assess", "seas": [sea], "sections": [{"width": 60}], "effort": 0.25}, cache=False
    )
    assert codes(stopped.rows[0])["forces_follow"] == "stop"
    assert stopped.rows[0]["stopped"] and stopped["tables"]["wholes"][0]["stopped"]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"seas": [TWO[0], "busan"]}, r"seas\[1\].length: 'busan' has no length"),
        ({"seas": [TWO[0] | {"length": 0.8}]}, "length.*give it in metres"),
        ({"seas": [{"base": "busan", "length": -50}]}, "length.*between 5 and 20000"),
        ({"kind": "assess", "sections": [{"sea": "deep", "width": 20}]}, "0 of them name the reach 'shallow'"),
        ({"kind": "assess", "seas": [TWO[0], "busan"], "sections": [{"width": 20}]}, "has no length"),
    ],
)
def test_lengths_that_make_no_whole_are_refused(changes, said):
    with pytest.raises(InputError, match=said):
        caissonopt.load_study(study(**changes))


def test_a_length_that_nothing_adds_up_is_remarked_on():
    base = study(kind="assess", sections=[{"width": 24}])
    swept = caissonopt.run({"kind": "sweep", "base": base, "grid": {"storm.hs": [4]}}, cache=False)
    other = {"kind": "performance", "seas": TWO[:1], "criteria": "safety_factor", "effort": 0.25}
    assert all("length_unused" in codes(row) for row in (*swept.rows, *caissonopt.run(other, cache=False).rows))
    assert not any("length_unused" in codes(row) for row in (*built().rows, *built()["tables"]["common_sections"]))


@pytest.mark.slow
def test_the_tables_are_in_the_schema():
    schema = result_schema()
    jsonschema.validate(built(), schema)
    assert {"wholes", "reaches", "common_sections", "common_widths"} <= schema["$defs"]["OptimizeTables"][
        "properties"
    ].keys()


@pytest.mark.slow
def test_each_target_has_its_wholes_whatever_the_workers_and_the_cache(tmp_path):
    tables = example("reaches") | {"effort": 0.25, "targets": {"beta": [2.5, 3.0], "first_passage": []}}
    tables["seas"] = tables["seas"][::2]
    steps = []
    plain = caissonopt.run(tables, cache=False, progress=lambda *step: steps.append(step))
    assert steps == sorted(steps) and steps[-2:] == [(3, 4), (4, 4)]  # the common widths count as work
    for jobs in (2, 1):  # with a cold cache, and a warm one
        again = caissonopt.run(tables, cache=tmp_path, jobs=jobs)["tables"]
        assert {name: numbers(rows) for name, rows in again.items()} == {
            name: numbers(rows) for name, rows in plain["tables"].items()
        }
    wholes = plain["tables"]["wholes"]
    assert [(w["beta_target"], w["compared_with"]) for w in wholes] == [(2.5, None), (2.5, 1), (3, None), (3, 3)]
    for found in plain["tables"]["reaches"]:
        assert found["beta"] >= wholes[found["whole"] - 1]["beta_target"]
        assert (found["governing_mode"] is not None) == (found["governing_check"] == "beta")
    # The lighter caisson of the common width meets β 2.5, but not the customary safety factor, which is no target.
    assert [whole["verdict"] for whole in wholes] == ["ok", "ng", "ok", "ok"]
    assert "another check fails in: root" in table_of(plain, "One width").note
    assert all("beta_of_a_section" in codes(row) for row in plain.rows)
    assert "not of the whole length" in table_of(plain, "The whole").note
    common = plain["tables"]["common_sections"][2:]
    sections = [{"sea": row["sea"], "width": row["width_m"], "density": row["density_kg_m3"]} for row in common]
    del tables["design"]
    afresh = caissonopt.run(tables | {"kind": "assess", "sections": sections, "seed": 7, "effort": 1}, cache=False)
    assert [row["beta"] for row in afresh.rows] == pytest.approx([3.0, 3.0], abs=0.02)


@pytest.mark.slow
def test_each_reach_keeps_its_economic_beta_at_the_common_width():
    tables = example("reaches") | {"effort": 0.25, "targets": {"first_passage": [], "modes": "sliding"}}
    result = caissonopt.run(tables | {"seas": tables["seas"][::2], "economics": {"failure_cost": 2e8}}, cache=False)
    own, common = result["tables"]["wholes"]
    assert own["economic"] and common["economic"] and own["beta_target"] is None
    targets = [row["economic"]["beta"] for row in result.rows]
    assert [row["beta_target"] for row in result["tables"]["common_sections"]] == targets
    assert min(trial["total"] or math.inf for trial in result["tables"]["common_widths"]) == pytest.approx(
        common["cost"]
    )


@pytest.mark.slow
def test_the_standard_holds_at_the_common_width():
    result = run(standard="kds64-2024", code=None, caisson={"fill": "full"})
    rows = result["tables"]["common_sections"]
    assert len({row["width_m"] for row in rows}) == 1 and result["tables"]["wholes"][1]["verdict"] == "ok"
    for row, own in zip(rows, result.rows, strict=True):
        assert row["standard"] == own["standard"] and checks(row)["safety_factor:sliding"]["clause"]
        assert row["density_kg_m3"] == pytest.approx(row["build"]["greatest_density_kg_m3"])
