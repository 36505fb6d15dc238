"""levels.station: the water levels of the standard's tide stations."""

import pytest
from pytest import approx

import caissonopt
from caissonopt import InputError
from studies.seas.resolve import resolve_sea, with_changes
from studies.seas.stations import tide_station, tide_stations
from support import NO_PASSAGE, assess, cli, cli_json, codes

SECTION = {"seabed": -15.0, "base": -11.0, "crest": 13.0}
QUICK = {"targets": NO_PASSAGE | {"modes": "sliding"}, "effort": 0.25}


def sea(station="군산외항", **levels):
    return {"name": "site", "levels": SECTION | {"station": station} | levels, "storm": {"hs": 4.0, "ts": 10.0}}


def waters(found):
    return found.levels.high_water, found.levels.mean_water, found.levels.low_water


def test_every_station_goes_by_both_names_and_its_high_water_is_twice_its_mean():
    assert len({station.name for station in tide_stations()}) == 45
    for station in tide_stations():
        assert tide_station(station.korean) is tide_station(station.name.upper().replace("-", " ")) is station
        assert station.high_water == approx(2 * station.mean_water, abs=1e-3)


def test_a_station_gives_what_typed_levels_give_and_a_stored_study_keeps_them():
    typed = sea() | {"levels": SECTION | {"high_water": 7.246, "mean_water": 3.623, "low_water": 0.0}}
    result = caissonopt.run({"kind": "assess", "seas": [sea()], "sections": [{"width": 20}], **QUICK}, cache=False)
    again = caissonopt.run(result["study"], cache=False)
    assert result.rows[0]["checks"] == again.rows[0]["checks"] == assess(typed, 20, **QUICK)["checks"]
    for found in (result, again):
        basis = {entry["input"]: (entry["origin"], entry["sources"]) for entry in found["tables"]["basis"]}
        assert basis["levels.high_water"] == basis["levels.low_water"] == ("derived", ["levels.station"])
        assert basis["levels.base"] == basis["levels.station"] == ("given", [])


def test_a_changed_station_moves_its_own_levels_and_keeps_those_typed():
    busan = {"levels": {"station": "Busan"}}
    assert waters(resolve_sea(sea(), busan)) == waters(resolve_sea({"base": sea(), **busan})) == (1.298, 0.649, 0)
    assert waters(resolve_sea(sea(high_water=8.0, low_water=0.3), busan)) == (8, 0.649, 0.3)
    assert waters(resolve_sea({"base": sea(), **busan}, {"levels": {"high_water": 7.246}})) == (7.246, 0.649, 0)
    retyped = resolve_sea(sea(), {"levels": {"high_water": 8.5}})
    assert waters(with_changes(retyped, busan)) == (8.5, 0.649, 0)
    assert resolve_sea(sea(), busan | {"section": {"freeboard": 4.0}}).levels.crest == approx(5.298)
    edited = resolve_sea(sea()).model_dump(exclude_none=True)
    edited["levels"] |= {"station": "부산", "mean_water": 0.7}
    assert waters(resolve_sea(edited)) == (1.298, 0.7, 0)


def test_a_design_level_that_the_sea_has_passed_is_a_caution():
    def said(tables):
        return codes(assess(tables, 20, **QUICK))

    assert said(sea())["under_observed"] == "caution" and "under_observed" not in said(sea(high_water=8.2))
    surged = said(sea() | {"surge": {"height": 1.0}})
    assert surged["under_observed_with_surge"] == "caution" and "under_observed" not in surged
    assert {"station_without_record", "under_station_high_water"} <= said(sea("장항", high_water=7.0)).keys()


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (sea("Gunsan"), "levels.station: no tide station 'Gunsan'; did you mean 'gunsan-oehang'"),
        (sea("군산"), "did you mean '군산외항'"),
        (sea("Pyongtaek"), "did you mean 'pyeongtaek'"),
        (sea(berm=0.2), "datum of the tide station Gunsan-oehang, and leaves the mound dry"),
        (sea(crest=7.0), "the high water is that of the tide station"),
    ],
)
def test_errors_say_what_came_from_the_station(tables, words):
    with pytest.raises(InputError, match=words):
        resolve_sea(tables)


def test_the_flag_takes_the_place_of_the_high_water():
    wave = ["assess", "--hs", "4", "--ts", "10", "--cov", "0.15", "--width", "20", "--tide-station", "부산"]
    found = cli_json(*wave, "--seabed", "-15", "--base", "-11", "--crest", "5", "--density", "2100")
    assert found["results"][0]["levels_m"]["high_water"] == 1.298
    assert "--tide-station is a level on the datum" in cli(*wave, "--depth", "15", "--density", "2100").stderr
