"""Programs written against the first release keep working. The samples came from it, and are never regenerated."""

import importlib
import json
from pathlib import Path

import pytest

import caissonopt
import offered
from caissonopt.report.page import render
from support import SECTION, gauge_record, record_text, synthetic_record

V1 = Path(__file__).parent / "formats" / "v1"
OFFERED = json.loads((V1 / "offered.json").read_text(encoding="utf-8"))
STORED = sorted(path.stem for path in (V1 / "kinds").glob("*.json"))
NOT_RESULTS = ("warnings", "assumptions", "limit_state_calls", "cache_hits")


def assert_callable_as_before(name, then, now):
    """Old positions and names stay, nothing optional becomes required, and whatever is new is optional."""
    by_position = [[a for a in arguments if a[1].startswith("POSITIONAL")] for arguments in (then, now)]
    assert [a[0] for a in by_position[1][: len(by_position[0])]] == [a[0] for a in by_position[0]], name
    optional_then = {argument: optional for argument, _, optional in then}
    assert optional_then.keys() <= {argument for argument, _, _ in now}, name
    for argument, kind, optional in now:
        assert optional or kind.startswith("VAR") or optional_then.get(argument) is False, f"{name}: {argument}"


def assert_offered(name, then, value):
    if then.get("arguments"):
        assert_callable_as_before(name, then["arguments"], offered.arguments(value))
    for member, described in then.get("members", {}).items():
        assert_offered(f"{name}.{member}", described, getattr(value, member))


@pytest.mark.parametrize("module", OFFERED["names"])
def test_names_and_their_arguments(module):
    imported = importlib.import_module(module)
    for name, then in OFFERED["names"][module].items():
        assert_offered(f"{module}.{name}", then, getattr(imported, name))


def test_the_comparison_of_arguments_sees_a_break():
    then = offered.arguments(lambda sea, beta=3: None)
    assert_callable_as_before("added", then, offered.arguments(lambda sea, beta=3, seed=1: None))
    for broken in (lambda sea, beta: None, lambda sea, seed=1, beta=3: None, lambda sea, beta=3, *, seed: None):
        with pytest.raises(AssertionError):
            assert_callable_as_before("broken", then, offered.arguments(broken))


def test_flags():
    now = offered.flags()
    for command, flags in OFFERED["flags"].items():
        assert {flag: now[command][flag][0] for flag in flags} == {flag: count for flag, (count, _) in flags.items()}
        required = [{flag for flag, (_, needed) in found.items() if needed} for found in (now[command], flags)]
        assert required[0] <= required[1]


@pytest.mark.parametrize("part", ["routes", "file_keys"])
def test_routes_and_file_keys(part):
    now = getattr(offered, part)()
    for name, keys in OFFERED[part].items():
        assert set(keys) <= set(now[name]), name


def run_again(stored):
    if stored["kind"] == "fit":
        record = record_text(*synthetic_record([4, 5, 4.4, 6, 5.2, 4.8, 7, 5.5]))
        return caissonopt.fit([("r.csv", record.encode())], section=SECTION)
    if stored["kind"] == "fit-tide":
        return caissonopt.fit_tide([("gauge.csv", gauge_record(2))], sea="jeju")
    return caissonopt.run(stored["study"], cache=False)


def assert_same_shape(then, now, path=""):
    """Every old key is there with a value of its old type, and lists keep their old items' places."""
    if isinstance(then, dict):
        for key in then.keys() - set(NOT_RESULTS):
            assert_same_shape(then[key], now[key], f"{path}.{key}")
    elif isinstance(then, list):
        assert len(now) >= len(then), path
        for old, new in zip(then, now, strict=False):
            assert_same_shape(old, new, f"{path}[]")
    elif then is not None and now is not None:
        assert type(now) is type(then), path


# Sampled values may move within their errors on another processor. The other keys are covered by their types.
ANSWERS = ("weight_n_m", "beta", "dn_m", "overtopping_probability", "shape", "hs50_m", "high_water_m")


@pytest.mark.parametrize("name", STORED)
def test_a_stored_result_opens_and_its_study_gives_it_again(name):
    stored = caissonopt.load_result(V1 / "kinds" / f"{name}.json")
    page, figures = render(stored)
    assert figures
    assert stored.rows[0].get("sea", "") in page

    again = run_again(stored)
    assert again.keys() >= stored.keys()
    assert_same_shape({key: stored[key] for key in ("results", "tables")}, again)
    assert offered.key_paths(stored["details"]) <= offered.key_paths(again["details"])
    assert set(stored.to_csv().splitlines()[0].split(",")) <= set(again.to_csv().splitlines()[0].split(","))
    for then, now in zip(stored.rows, again.rows, strict=True):
        assert (now.get("sea"), now.get("status")) == (then.get("sea"), then.get("status"))
        answers = {key: then[key] for key in ANSWERS if then.get(key) is not None}
        assert {key: now[key] for key in answers} == pytest.approx(answers, rel=0.01)
        assert all(isinstance(text, str) for text in now["warnings"] + now.get("assumptions", []))
