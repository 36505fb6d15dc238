"""Programs written against a release keep working. The samples came from the releases, and are never regenerated."""

import csv
import importlib
import io
import json
from pathlib import Path

import jsonschema
import pytest

import caissonopt
import offered
from caissonopt.views import present
from studies.results import typed
from support import cli, run_again

FORMATS = Path(__file__).parents[1] / "formats"
RELEASES = ("v1", "c5412ab")  # the first is b0f3d63
# They parsed finished English, and were never among the promised names.
DELETED = ("studies.language.recognition", "studies.language.terms")
OFFERED = {name: json.loads((FORMATS / name / "offered.json").read_text(encoding="utf-8")) for name in RELEASES}
STORED = [(name, path.stem) for name in RELEASES for path in sorted((FORMATS / name / "kinds").glob("*.json"))]
NOT_RESULTS = ("remarks", "warnings", "assumptions", "limit_state_calls", "cache_hits")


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


@pytest.mark.parametrize("release", RELEASES)
def test_names_and_their_arguments(release):
    for module, names in OFFERED[release]["names"].items():
        if module in DELETED:
            continue
        imported = importlib.import_module(module)
        for name, then in names.items():
            assert_offered(f"{module}.{name}", then, getattr(imported, name))


def test_the_comparison_of_arguments_sees_a_break():
    then = offered.arguments(lambda sea, beta=3: None)
    assert_callable_as_before("added", then, offered.arguments(lambda sea, beta=3, seed=1: None))
    for broken in (lambda sea, beta: None, lambda sea, seed=1, beta=3: None, lambda sea, beta=3, *, seed: None):
        with pytest.raises(AssertionError):
            assert_callable_as_before("broken", then, offered.arguments(broken))


@pytest.mark.parametrize("release", RELEASES)
def test_flags(release):
    now = offered.flags()
    for command, flags in OFFERED[release]["flags"].items():
        assert {flag: now[command][flag][0] for flag in flags} == {flag: count for flag, (count, _) in flags.items()}
        required = [{flag for flag, (_, needed) in found.items() if needed} for found in (now[command], flags)]
        assert required[0] <= required[1]


@pytest.mark.parametrize("part", ["routes", "file_keys"])
def test_routes_and_file_keys(part):
    now = getattr(offered, part)()
    for release in RELEASES:
        for name, keys in OFFERED[release][part].items():
            assert set(keys) <= set(now[name]), name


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
# Their sliding simulation left out the factor on the weight, and stopped under Hmax. Its correction moved these by up
# to 4.2 %, and two of a refit's points out of its range.
CORRECTED = {("v1", "performance"), ("v1", "refit"), ("c5412ab", "refit")}


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(cli("schema").stdout)
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


@pytest.mark.parametrize(("release", "name"), STORED)
def test_a_stored_result_opens_and_its_study_gives_it_again(release, name, validator):
    stored = caissonopt.load_result(FORMATS / release / "kinds" / f"{name}.json")
    shown = present(typed(stored))  # test_plots.py draws its figures
    if release == "v1":  # later ones have codes, by which their sentences are worded anew and merged
        assert {found.text for found in shown.warnings} == {text for row in stored.rows for text in row["warnings"]}
    else:
        assert bool(shown.warnings) == any(row["warnings"] for row in stored.rows)
    assert shown.tables[0].rows

    again = run_again(stored)
    assert again.keys() >= stored.keys()
    is_corrected = (release, name) in CORRECTED
    if is_corrected and name == "refit":
        del stored["tables"]["points"][-2:]
    assert_same_shape({key: stored[key] for key in ("results", "tables")}, again)
    assert offered.key_paths(stored["details"]) <= offered.key_paths(again["details"])
    filled = {name for line in csv.DictReader(io.StringIO(stored.to_csv())) for name, cell in line.items() if cell}
    assert filled <= set(again.to_csv().splitlines()[0].split(","))
    for then, now in zip(stored.rows, again.rows, strict=True):
        assert (now.get("sea"), now.get("status")) == (then.get("sea"), then.get("status"))
        answers = {key: then[key] for key in ANSWERS if then.get(key) is not None}
        assert {key: now[key] for key in answers} == pytest.approx(answers, rel=0.05 if is_corrected else 0.01)
        assert all(isinstance(text, str) for text in now["warnings"] + now.get("assumptions", []))

    validator.validate(again)
    assert typed(again).model_dump(mode="json", exclude_unset=True) == again  # it holds nothing beyond its types
    del again.rows[0]["sea" if "sea" in again.rows[0] else "sections"]
    assert not validator.is_valid(again)


def test_an_old_import_path_gives_the_very_same_module():
    from studies.caisson.sizing import Sizing
    from studies.extremes import families

    from studies import curves

    assert curves is importlib.import_module("studies.calculation.curves")
    assert Sizing is importlib.import_module("studies.structures.caisson.sizing").Sizing
    assert families is importlib.import_module("studies.estimation.families")
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("studies.caisson.nothing")
