import numpy as np
import pytest

import caissonopt
from oracle import Oracle
from support import assess, example, rows, sea_tables

SECTION = {"depth": 20, "base_depth": 16, "freeboard": 4}
TARGETS = {"beta": 2.8, "service_life": 10}


@pytest.mark.slow
def test_the_last_year_equals_a_sea_area_changed_by_hand():
    climate = {"sea_level_rise": 0.5, "wave_growth": 0.1}
    (row,) = rows("climate", ["jeju"], section=SECTION, sections=[{"width": 25}], climate=climate, targets=TARGETS)
    hs = sea_tables("jeju")["waves"]["hs"]
    later = {
        "name": "later",
        "section": {"depth": 20.5, "base_depth": 16.5, "freeboard": 3.5},
        "waves": {"hs": hs | {"location": 1.1 * hs["location"], "scale": 1.1 * hs["scale"]}, "period": 12 * 1.1**0.63},
    }
    assert row["end_of_life"]["beta"] == pytest.approx(Oracle(later).beta(25, 2100), abs=0.02)
    assert row["end_of_life"]["first_passage"][0]["probability"] == pytest.approx(
        assess(later, 25)["first_passage"][0]["probability"]
    )


@pytest.mark.slow
def test_the_first_year_out_of_compliance():
    result = caissonopt.run(example("climate") | {"effort": 0.25})
    year, timeline = result.rows[0]["first_noncompliant_year"], result["tables"]["timeline"]
    passage = [entry["first_passage"][0]["probability"] for entry in timeline]
    assert passage[year - 1] <= 0.05 < passage[year]
    assert np.all(np.diff(passage) > 0)
    assert timeline[25]["hs_m"] == pytest.approx(7.79 * 1.025, rel=0.003)


def test_no_change_changes_nothing():
    (row,) = rows("climate", ["busan"], sections=[{"width": 36}], climate={}, targets=TARGETS | {"service_life": 2})
    assert row["first_noncompliant_year"] is None
    assert row["end_of_life"]["beta"] == row["beta"] == assess("busan", 36)["beta"]


@pytest.mark.parametrize("sea", ["busan", "jeju"])
@pytest.mark.slow
def test_optimize_complies_to_the_end_of_the_service_life(sea):
    climate = {"sea_level_rise": 0.3, "wave_growth": 0.08}
    (row,) = rows("optimize", [sea], climate=climate, targets=TARGETS)
    assert "beta@end_of_life" in row["active_constraints"]
    assert row["beta"] > 2.9
    (later,) = rows(
        "climate",
        [sea],
        sections=[{"width": row["width_m"], "density": row["density_kg_m3"]}],
        climate=climate,
        targets=TARGETS | {"service_life": 1},
    )
    assert later["end_of_life"]["beta"] == pytest.approx(2.8, abs=0.015)
