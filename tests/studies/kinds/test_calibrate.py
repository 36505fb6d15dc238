"""A calibration over a population: its sections, today's rule, the recommended factors, and how sure they are."""

import functools
import io
import math
import re
import tomllib

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

import caissonopt
import storm_count
from caissonopt import InputError
from caissonopt.export import to_xlsx
from caissonopt.report.page import render
from caissonopt.views import present
from oracle import G, Oracle, goda
from studies.calibration.curves import AXES, SeaCurves
from studies.calibration.fit import CodeFit
from studies.calibration.ladder import Ladder
from studies.results import typed
from studies.text.language import speaking
from support import NO_PASSAGE, WALL_SEA, assess, checks, codes, numbers, optimum


def sea(name, location, scale, coast, **tables):
    waves = {"hs": storm_count.gumbel(location, scale), "period": 12.0}
    return {"name": name, "coast": coast, "waves": waves, **tables}


SEAS = [
    sea("mild", 3.0, 0.35, "inner", position={"latitude": 35.0, "longitude": 129.2}),
    sea("steep", 2.0, 0.7, "outer", position={"latitude": 37.5, "longitude": 129.5}),
    sea("=rough", 3.4, 0.6, "outer"),
]
STUDY = {
    "kind": "calibrate",
    "seas": SEAS,
    "population": {"depth": [3, 12, 20], "mound_share": [0.2], "weights": {"depth": [1, 3, 1], "sea": {"mild": 2}}},
    "targets": {"beta": [2.5, 3.2]},
    "materials": {"concrete_price": 300e3, "fill_price": 10e3},
    "economics": {"failure_cost": 4e8},
}


def run(**changes):
    return caissonopt.run(STUDY | changes, cache=False, jobs=1)


@functools.cache
def result():
    return run()


def lines(table, found=None, **keys):
    return [row for row in (found or result())["tables"][table] if all(row[key] == keys[key] for key in keys)]


def tables_of(row, seas=SEAS):
    """The sea area with one section of the population."""
    section = {name: row[f"{name}_m"] for name in ("depth", "base_depth", "freeboard")}
    return next(own for own in seas if own["name"] == row["sea"]) | {"section": section}


@functools.cache
def oracle_of(section, modes=("sliding", "overturning", "bearing"), factor_set=None):
    (row,) = lines("population", section=section, rule="given")
    return Oracle(tables_of(row) | ({"factors": {"set": factor_set}} if factor_set else {}), modes, power=16)


def code_of(factors):
    return {line["mode"]: {"resistance": line["resistance"], "load": line["load"]} for line in factors}


def redesigned(tables, code, **keys):
    return optimum(tables, code=code, design={"density": 2100, "width": [2, 120]}, effort=0.25, **keys)


def weighted(rows, key="beta"):
    return np.average([row[key] for row in rows], weights=[row["weight"] for row in rows])


def test_the_sections_are_every_possible_combination_with_their_weights():
    today, left_out = lines("population", rule="given"), result()["tables"]["left_out"]
    assert [(row["sea"], row["depth_m"], row["base_depth_m"], row["weight"]) for row in today[:3]] == [
        ("mild", 12, 9.6, 6),
        ("mild", 20, 16, 2),
        ("steep", 12, 9.6, 3),
    ]
    assert today[0]["freeboard_m"] == approx(0.6 * stats.gumbel_r(3.0, 0.35).isf(0.02), abs=0.005)
    assert [(row["choices"]["depth"], row["cause"]) for row in left_out] == [(3, "impossible")] * 3
    assert len(result().rows) == 6 and codes(result().rows[0])["sections_left_out"] == "caution"


def test_todays_sections_and_the_check_that_sets_them_are_those_of_a_hand_calculation():
    for row in lines("population", rule="given"):
        hs = stats.gumbel_r(*map(tables_of(row)["waves"]["hs"].get, ("location", "scale"))).isf(0.02)
        depth, base, crest = row["depth_m"], row["base_depth_m"], row["freeboard_m"]
        force, uplift, moment, _ = goda(depth, base, base, crest, 1.8 * hs, 12.0, hs)
        submerged = G * (2100 * (base + crest) - 1025 * base)

        def pressure(width, normal=submerged - uplift, righting=submerged / 2 - 2 * uplift / 3, moment=moment):
            arm = (righting * width**2 - moment) / (normal * width)
            return 2 * normal * width / (3 * arm) if arm < width / 3 else normal * (4 - 6 * arm / width)

        tips = math.sqrt(moment / (submerged / 2 - 2 * uplift / 3))
        widths = {
            "sliding": 1.2 * force / (0.6 * (submerged - uplift)),
            "bearing": optimize.brentq(lambda width: pressure(width) - 490e3, 1.001 * tips, 200),
        }
        if 1.8 * hs < 0.7 * depth:  # no wave breaks
            assert row["governing"] == max(widths, key=widths.get)
            assert row["width_m"] == approx(max(widths.values()), rel=2e-3)
        assert row["beta"] == approx(oracle_of(row["section"]).beta(row["width_m"], 2100), abs=0.03)
    assert {row["group"] for row in lines("today", by="governing")} == {"sliding", "bearing"}


def test_todays_table_weights_the_sections():
    today = lines("population", rule="given")
    (whole,), (deep,) = lines("today", by="all"), lines("today", by="depth", group="20")
    assert whole["beta_mean"] == approx(weighted(today))
    assert whole["beta_of_mean_pf"] == approx(
        stats.norm.isf(weighted([r | {"beta": stats.norm.sf(r["beta"])} for r in today]))
    )
    assert (deep["sections"], deep["share"]) == (3, approx(0.25))
    assert deep["beta_mean"] == approx(weighted([row for row in today if row["depth_m"] == 20]))


@pytest.mark.parametrize("target", [2.5, 3.2])
def test_sections_redesigned_through_the_code_have_the_reported_beta(target):
    factors = lines("recommended", beta_target=target, group="all")
    pasted = tomllib.loads(result()["files"][f"code-{target:g}.toml"])["code"]
    assert pasted == code_of(factors) | {"fitted_for": pasted["fitted_for"]}
    assert all(round(line[key], 2) == line[key] for line in factors for key in ("resistance", "load"))
    reported, found = lines("population", beta_target=target), []
    for row in reported:
        section = redesigned(tables_of(row), pasted)
        assert section["width_m"] == approx(row["width_m"], rel=1e-3) and "code_beyond_its_fit" not in codes(section)
        found.append(row | section | {"beta": oracle_of(row["section"]).beta(section["width_m"], 2100)})
        assert found[-1]["beta"] == approx(row["beta"], abs=0.03)
    today, line = lines("population", rule="given"), factors[0]
    assert line["beta_mean"] == approx(weighted(found), abs=0.015) and line["beta_mean"] == approx(target, abs=0.1)
    assert line["weight_change"] == approx(weighted(found, "weight_n_m") / weighted(today, "weight_n_m") - 1, abs=2e-3)
    assert line["share_under"] == approx(weighted([row | {"beta": row["beta"] < target} for row in reported]))


def test_a_groups_factors_give_its_sections():
    code = code_of(lines("recommended", beta_target=3.2, group="inner"))
    assert code != code_of(lines("recommended", beta_target=3.2, group="all"))
    own = lines("population", beta_target=3.2, sea="mild")
    for row in own:
        width = redesigned(tables_of(row), code)["width_m"]
        assert row["by_group"]["width_m"] == approx(width, rel=1e-3)
        assert row["by_group"]["beta"] == approx(oracle_of(row["section"]).beta(width, 2100), abs=0.03)
    mean = weighted([row | row["by_group"] for row in own])
    assert lines("recommended", beta_target=3.2, group="inner")[0]["beta_mean"] == approx(mean)


@pytest.mark.parametrize("form", ["height", "return_period"])
def test_the_other_forms_leave_what_is_said_of_them(form):
    factors = lines("forms", beta_target=2.5, form=form)
    code = {line["mode"]: {"resistance": line["resistance"], "height": line["height"]} for line in factors}
    code |= {"return_period": round(factors[0]["return_period_years"])}
    found = [
        row | {"beta": oracle_of(row["section"]).beta(redesigned(tables_of(row), code)["width_m"], 2100)}
        for row in lines("population", rule="given")
    ]
    miss = math.sqrt(weighted([row | {"beta": (row["beta"] - 2.5) ** 2} for row in found]))
    assert (factors[0]["beta_mean"], factors[0]["beta_rms_miss"]) == approx((weighted(found), miss), abs=0.02)
    best = min(lines("forms", beta_target=2.5), key=lambda line: line["beta_rms_miss"])
    assert {line["form"] for line in lines("forms", beta_target=2.5, least_spread=True)} == {best["form"]}


def test_a_factor_on_hs_is_marked_where_the_depth_cancels_it():
    broken = sea("surf", 3.5, 0.2, "outer")
    found = run(seas=[broken], population={"depth": 6, "mound_share": 0.1}, targets={"beta": 2.0, "modes": "sliding"})
    assert [line["form"] for line in lines("forms", found, is_loose=True)] == ["height"]
    assert not lines("forms", found, form="height", least_spread=True)
    assert not lines("forms", beta_target=2.5, mode="sliding", is_loose=True)


def test_a_sea_area_left_out_gets_the_factors_of_a_study_without_it():
    population = STUDY["population"] | {"group_by": "wall"}
    without = run(seas=SEAS[:2], population=population, targets={"beta": 3.2})
    code, own = code_of(lines("recommended", without, group="all")), lines("population", rule="given", sea="=rough")
    found = [r | {"beta": oracle_of(r["section"]).beta(redesigned(tables_of(r), code)["width_m"], 2100)} for r in own]
    assert codes(without.rows[0])["setting_unused"] == "caution"  # all its walls are alike
    (row,) = lines("seas_left_out", sea="=rough", beta_target=3.2)
    assert row["miss"] == approx(weighted(found) - 3.2, abs=0.03)
    assert lines("seas_left_out", sea="mild")[0]["miss_by_group"] is None  # it is its group's only one


def test_the_factors_under_piancs_set_reach_the_target_under_that_set():
    factors = lines("other_factors", beta_target=2.5)
    found = [
        row | {"beta": oracle_of(row["section"], factor_set="pianc").beta(width, 2100)}
        for row in lines("population", rule="given")
        for width in [redesigned(tables_of(row), code_of(factors))["width_m"]]
    ]
    assert factors[0]["beta_mean"] == approx(weighted(found), abs=0.02) and factors[0]["beta_mean"] == approx(
        2.5, abs=0.1
    )
    assert factors[0]["recommended_beta_mean"] < 2.4


def test_the_economic_beta_is_that_of_the_least_total_cost():
    annuity, found = sum(1.045**-year for year in range(1, 51)), []
    for row in lines("population", rule="given"):
        oracle, a_metre = oracle_of(row["section"]), row["cost_per_m"] / row["width_m"]
        assert a_metre == approx((row["base_depth_m"] + row["freeboard_m"]) * (75e3 + (2100 - 612.5) * 10))

        def total(width, oracle=oracle, a_metre=a_metre):
            return a_metre * width + 4e8 * annuity * stats.norm.sf(oracle.beta(width, 2100))

        best = optimize.minimize_scalar(total, bounds=(row["width_m"], 3 * row["width_m"]), options={"xatol": 0.05})
        found.append(row | {"beta": oracle.beta(best.x, 2100)})
    assert result()["tables"]["economic"][0]["beta_mean"] == approx(weighted(found), abs=0.05)


def test_a_limit_on_the_share_under_the_target_is_kept_and_costs_weight():
    limited = run(targets={"beta": 3.2, "share_under": 0.0})
    assert min(row["beta"] for row in lines("population", limited, rule="recommended")) >= 3.2
    assert {line["share_under"] for line in limited["tables"]["recommended"]} == {0}
    (free, *_), (held, *_) = lines("recommended", beta_target=3.2), lines("recommended", limited)
    assert free["share_under"] > 0.2 and held["weight_change"] > free["weight_change"] + 0.02
    assert held["beta_lowest"] < 3.28


def test_with_no_target_a_population_is_fitted_to_todays_mean():
    found = run(seas=SEAS[1:], population={"depth": [15]} | {"mound_share": 0.2}, targets={})
    (today,), (line, *_) = lines("today", found, by="all"), found["tables"]["recommended"]
    assert line["beta_target"] == round(today["beta_mean"], 2) and abs(line["weight_change"]) < 0.02


def test_the_standard_gives_the_sections_that_a_design_to_it_does():
    calm = sea("calm", 1.2, 0.1, "inner") | {"foundation": {"bearing_capacity": 1e8}}
    calm["waves"]["period"] = 4.5
    study = {"seas": [calm], "population": {"depth": 18, "mound_share": 0.15}, "targets": {"beta": 1.0}}
    study["targets"]["modes"] = ["sliding", "overturning"]
    found = run(standard="kds64-2024", rule={"return_period": 100}, **study)
    others = run(standard="kds64-2024", rule={"return_period": 100}, **study | {"seas": SEAS[::2]})
    for row in (*lines("population", found, rule="given"), *lines("population", others, rule="given")):
        tables = tables_of(row, [calm, *SEAS])
        checked = assess(tables, row["width_m"], standard="kds64-2024", code={"return_period": 100}, targets=NO_PASSAGE)
        ratios = {name: check["ratio"] for name, check in checks(checked).items() if name != "crest_height"}
        assert max(ratios.values()) == approx(1, abs=1e-3) and row["governing"] in max(ratios, key=ratios.get)
    (row,) = lines("population", found, sea="calm", rule="recommended")
    checked = assess(
        tables_of(row, [calm]), row["width_m"], code={"return_period": 100}, targets=NO_PASSAGE, effort=0.25
    )
    assert row["governing"].startswith("trough")  # the standard's other checks stay under any factors
    assert checks(checked)[f"safety_factor:{row['governing']}"]["value"] == approx(1.2, abs=1e-3)


@pytest.mark.slow
def test_a_slip_of_the_standard_can_set_a_section():
    ground = {"mound": {"subsoil": [{"cohesion": 75e3}]}}
    study = {"seas": [SEAS[0] | ground], "population": {"depth": 14, "mound_share": 0.3}, "targets": {"beta": 2}}
    found = run(standard="kds64-2024", **study)
    assert [line["mode"] for line in found["tables"]["code_factors"]] == ["sliding", "overturning", "mound"]
    (row,) = lines("population", found, rule="given")
    designed = redesigned(tables_of(row) | ground, None, standard="kds64-2024")
    assert row["width_m"] == approx(designed["width_m"], rel=5e-3)
    assert designed["active_constraints"] == [f"safety_factor:{row['governing']}"]


@pytest.mark.slow
def test_offshore_sectors_against_a_count_of_storms():
    waves = storm_count.sectors((270, 3.5, 0.6, 12.0), (225, 2.5, 0.95, 11.0), (315, 3.8, 0.4, 12.5))
    site = storm_count.site((-14.0, -10.0, 6.0, 2.0), waves)
    population = {"depth": [9, 18], "mound_share": 0.25}
    found = run(seas=[site], population=population, targets={"beta": 2.6})
    for row in lines("population", found, rule="recommended"):
        levels = {"seabed": 2 - row["depth_m"], "base": 2 - row["base_depth_m"], "crest": 2 + row["freeboard_m"]}
        own = site | {"levels": site["levels"] | levels}
        width = redesigned(own, code_of(found["tables"]["code_factors"]))["width_m"]
        assert row["width_m"] == approx(width, rel=1e-3)
        assert row["beta"] == approx(storm_count.Storms(own, 800_000).beta(width, 2100), abs=0.03)


@pytest.mark.slow
def test_the_same_numbers_on_workers_and_from_a_cache(tmp_path):
    for _ in range(2):
        again = caissonopt.run(STUDY, cache=tmp_path, jobs=2)
        assert (numbers(again.rows), again["tables"]) == (numbers(result().rows), result()["tables"])


@pytest.mark.slow
@pytest.mark.parametrize("stop_at", [2, 7])
def test_an_interrupted_calibration_resumes_in_either_round(tmp_path, stop_at):
    def interrupt(done, total):
        if done >= stop_at:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        caissonopt.run(STUDY, cache=False, jobs=1, journal=tmp_path, progress=interrupt)
    told = []
    again = caissonopt.run(STUDY, cache=False, jobs=1, journal=tmp_path, progress=lambda done, total: told.append(done))
    assert told == sorted(told) and told[-1] == 9 and told[0 if stop_at < 5 else 1] == stop_at
    assert (again.rows, again["tables"]) == (result().rows, result()["tables"]) and not [*tmp_path.iterdir()]


def one_curve(slope, at_twenty):
    """β rises in a straight line with the width's logarithm; sliding needs 15 m for each unit of its factor."""
    rungs = [[width, at_twenty + slope * math.log(width / 20)] for width in (5.0, 20.0, 80.0)]
    needs = {"ratio": {"sliding": ((15 * AXES["ratio"]) ** -2.0).tolist()}}
    return SeaCurves(needs=needs, floor=1.0, ladder=Ladder(rungs={"system": rungs, "sliding": rungs}))


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.lists(st.tuples(st.floats(2, 4), st.floats(2, 3.5), st.floats(0.1, 5)), min_size=1, max_size=8),
    st.sampled_from([None, 0.0, 0.25]),
)
def test_the_fit_is_the_best_of_all_two_decimal_factors(sections, allowed):
    slopes, betas, weights = np.transpose(sections)
    curves = [one_curve(slope, beta) for slope, beta, _ in sections]
    found = CodeFit(curves, [own.ladder for own in curves], "load", 0.8, allowed).fitted(3.0, weights)

    def scores(load):
        reached = betas + slopes * math.log(15 * load / 0.8 / 20)
        return np.average((reached - 3) ** 2, weights=weights), np.average(reached < 3, weights=weights)

    miss, under = scores(found.values["sliding"])
    if allowed is None:
        assert miss <= min(scores(load / 100)[0] for load in range(50, 400)) + 1e-3
    else:
        assert under <= allowed + 1e-9
        lower = found.values["sliding"] * 0.97
        assert scores(lower)[1] > allowed or scores(lower)[0] >= miss - 1e-3


def test_it_has_findings_and_no_verdicts_and_the_workbook_holds_the_reports_tables():
    shown = present(typed(result()))
    assert {row["verdict"] for row in result().rows} == {None} and shown.headline.verdict is None
    assert len(shown.headline.details) == 5 and "490 kPa" in shown.headline.details[0]
    book = openpyxl.load_workbook(io.BytesIO(to_xlsx(result())))
    for number, table in enumerate(shown.tables, 1):
        title, headers, *cells = book[f"Table {number}"].iter_rows(values_only=True)
        assert title[0] == table.title and table.title.startswith(f"Table {number}. ") and [*headers] == table.headers
        assert len(cells) == len(table.rows) + 1
    first = dict(zip(*[*book["Table 1"].iter_rows(values_only=True)][1:3], strict=True))
    line = result()["tables"]["recommended"][0]
    assert (first["γS, sliding"], first["Change in weight"]) == (line["load"], round(line["weight_change"], 3))
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row)
    assert {"results", "rules", "code_factors", "code_sections", "population"} <= set(book.sheetnames)


@pytest.mark.slow
@pytest.mark.parametrize(("language", "table", "figure"), [("en", "Table", "Figure"), ("ko", "표", "그림")])
def test_the_report_opens_with_the_five_answers_and_numbers_all_in_order(language, table, figure):
    with speaking(language):
        page, pictures = render(result())
    opening = page[page.index('<div class="opening') : page.index("<figure>")]
    assert re.findall(r"<h2>(\d)\.", opening)[:5] == [*"12345"] and "NG" not in re.sub(r"base64,[^\")]*", "", page)
    for found in (re.findall(rf"<h3>{table} (\d+)\.", page), re.findall(rf"<b>{figure} (\d+)\.", page)):
        assert [*map(int, found)] == [*range(1, len(found) + 1)] and len(found) > 5
    assert pictures[0].name == "01-map" and "1" in pictures[0].caption  # one sea area has no position


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"population": {"depth": [10, 10]}}, "a value twice"),
        ({"population": {"depth": [10], "mound_share": 30}}, "0.3"),
        ({"population": {"depth": [10], "wall": "blok_covered"}}, "did you mean 'block_covered'"),
        ({"population": {"depth": [10, 12], "weights": {"depth": [1]}}}, "each of 2 values"),
        ({"population": {"depth": [10], "weights": {"sea": {"mlid": 1}}}}, "did you mean 'mild'"),
        ({"population": {"depth": [*range(10, 60)], "mound_share": [n / 100 for n in range(40)]}}, "limit of 5,000"),
        ({"population": {"depth": 2, "mound_share": 0.1}}, "cannot reach a toe"),
        ({"population": {"depth": 20, "mound_share": 0.1}, "density": 700}, "No width up to 300 m"),
        ({"population": {"depth": 20}}, "base_depth"),
        ({"materials": None}, "needs concrete_price"),
        ({"targets": {"beta": 2, "beta_period": "design_storm"}}, "annual or a life"),
        ({"targets": {"beta": 2, "share_under": 10}}, "0.1"),
        ({"standard": "kds64-2024", "seas": [SEAS[0] | {"mound": {}}, SEAS[1]]}, "all sea areas or to none"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(InputError, match=words):
        run(**changes)


def test_settings_with_no_effect_are_remarked_on():
    study = {"kind": "calibrate", "seas": [WALL_SEA], "standard": "kds64-2024", "rule": {"safety_factor": 1.5}}
    (row,) = caissonopt.run(study | {"targets": {"share_under": 0.1}, "effort": 0.25}, cache=False).rows
    idle = {found["inputs"][0] for found in row["remarks"] if found["code"] == "setting_unused"}
    assert idle == {"rule.safety_factor", "targets.share_under"} and row["safety_factor"] == 1.2


def test_a_standards_other_checks_keep_todays_design_wave():
    targets = {"beta": 2.0, "modes": ["sliding", "overturning"]}
    keys = {"standard": "kds64-2024", "rule": {"return_period": 100}, "population": {"depth": 24, "mound_share": 0.2}}
    today, then = run(seas=SEAS[2:], targets=targets, **keys)["tables"]["population"]
    assert (then["governing"], then["width_m"]) == ("bearing", today["width_m"])


def test_a_safety_factor_under_one_draws_a_caution_and_the_code_names_its_depths():
    found = run(seas=SEAS[:1], population={"depth": [12, 14], "mound_share": 0.2}, targets={"beta": 1.0})
    assert found["tables"]["code_factors"][0]["safety_factor"] < 1 and "factor_under_one" in codes(found.rows[0])
    fitted_for = tomllib.loads(found["files"]["code-1.toml"])["code"]["fitted_for"]
    assert fitted_for == {"beta": 1, "beta_period": "annual", "density": 2100, "depth": [12, 14]}


def test_a_form_that_leaves_too_many_under_the_target_cannot_win():
    broken = sea("surf", 3.5, 0.2, "outer")
    found = run(seas=[broken], population={"depth": 6, "mound_share": 0.1}, targets={"beta": 3.6, "share_under": 0.0})
    assert not lines("forms", found, form="height")[0]["keeps_share"]
    assert {line["share_under"] for line in lines("forms", found, least_spread=True)} == {0}


def test_a_population_on_a_surge():
    site = storm_count.site((-14.0, -10.0, 7.0, 2.0), {"hs": storm_count.gumbel(3.5, 0.5), "period": 11.0})
    site["surge"] = {"tide": 2.0, "height": storm_count.gumbel(0.4, 0.15)}
    found = run(seas=[site], population={"depth": 14}, targets={"beta": 2.5, "modes": "sliding"}, effort=0.25)
    assert lines("population", found, rule="given")[0]["base_depth_m"] == 10.5 and not found["tables"]["left_out"]


def test_annual_forces_that_differ_from_the_storm_are_told():
    study = {"kind": "calibrate", "seas": ["busan"], "targets": {"beta": 2}, "effort": 0.25}
    row = caissonopt.run(study, cache=False).rows[0]
    (told,) = (found for found in row["remarks"] if found["code"] == "code_takes_the_storm")
    by_storm = redesigned("busan", {"sliding": 1.2, "overturning": 1.2, "bearing": 1.0})["width_m"]
    assert told["values"]["change"] == approx(by_storm / row["width_m"] - 1, abs=1e-3)


def test_a_sweep_of_a_population_says_that_it_keeps_no_factors():
    base = STUDY | {"seas": SEAS[:1], "population": {"depth": 12, "mound_share": 0.2}}
    light, heavy = caissonopt.run({"kind": "sweep", "base": base, "grid": {"density": [1900, 2100]}}, cache=False).rows
    assert light["width_m"] > heavy["width_m"] and codes(light)["swept_population"] == "caution"
