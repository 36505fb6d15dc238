"""What the command line leaves out to start quickly, and that all of it still works when it is wanted."""

import json
import subprocess
import sys

import pytest

import caissonopt
from caissonopt.cli.start_up import POSTPONED, import_without
from support import PATIENCE_S

OWN_SITE = "--hs 6.5 --ts 13 --cov 0.15 --seabed -17 --base -13.5 --crest 7 --high-water 1.9"
HEAVY = {
    *POSTPONED,
    *("scipy.spatial", "scipy.fft", "scipy.stats", "scipy.interpolate", "scipy.ndimage"),
    *("matplotlib", "jinja2", "babel", "joblib", "openpyxl", "ezdxf", "unittest", "ssl", "email", "pymoo.core"),
    *("studies.kinds.calibrate", "studies.kinds.sweep", "studies.kinds.armour", "studies.records"),
    "caissonopt.cli.records",
}
RUN_AND_LIST = """
import atexit, json, sys
from caissonopt.cli import main

atexit.register(lambda: print(json.dumps([*sys.modules]), file=sys.stderr))
main()
"""
USE_THE_POSTPONED = """
from caissonopt.cli.start_up import load_libraries

load_libraries()
import numpy as np
from scipy import interpolate, ndimage, optimize, signal, special, stats

np.testing.assert_allclose(optimize.linprog([-1, -2], A_ub=[[1, 1]], b_ub=[3]).x, [0, 3])
np.testing.assert_allclose(optimize.shgo(lambda x: (x[0] - 1) ** 2, [(-3, 3)]).x, [1], atol=1e-4)
np.testing.assert_allclose(special.multigammaln(4, 1), np.log(6))
assert [name for name in special.__all__ if not hasattr(special, name)] == []
"""


def python(script, *arguments):
    command = [sys.executable, "-c", script, *arguments]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=PATIENCE_S)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("sea", ["--sea busan", OWN_SITE])
def test_one_optimum_loads_nothing_heavy_and_has_the_numbers_of_the_whole_libraries(sea):
    done = python(RUN_AND_LIST, "optimize", *sea.split(), "--beta", "3.5", "--no-cache", "--json")
    loaded, result = set(json.loads(done.stderr.splitlines()[-1])), json.loads(done.stdout)
    assert {"scipy.optimize", "caissonopt.views"} <= loaded
    assert loaded & HEAVY == set()
    assert json.loads(caissonopt.run(result["study"], cache=False).to_json())["results"] == result["results"]


def test_what_was_postponed_works_when_it_is_used():
    python(USE_THE_POSTPONED)


@pytest.fixture
def library(tmp_path, monkeypatch):
    """Writes the package `lib`, with the given opening and a part `heavy`."""

    def write(opening):
        (tmp_path / "lib" / "heavy").mkdir(parents=True)
        (tmp_path / "lib" / "__init__.py").write_text(opening)
        (tmp_path / "lib" / "heavy" / "__init__.py").write_text("SIZE = 7\ndef double(x): return 2 * x\nlength = len")
        (tmp_path / "lib" / "heavy" / "inner.py").write_text("SIZE = 8")
        monkeypatch.syspath_prepend(tmp_path)
        import_without(["lib"], {"lib.heavy": ["double"]})

    yield write
    for name in ("lib", "lib.heavy", "lib.heavy.inner"):
        sys.modules.pop(name, None)


@pytest.mark.parametrize("opening", ["from .heavy import double", "from .heavy import *"])
def test_a_postponed_part_is_imported_by_its_first_call(library, opening):
    library(opening)
    assert "lib.heavy" not in sys.modules
    assert sys.modules["lib"].double(x=4) == 8
    assert sys.modules["lib.heavy"].SIZE == 7


def test_a_function_that_a_star_import_should_have_brought_is_there(library):
    library("from .heavy import *\n__all__ = ['double', 'length']")
    assert "lib.heavy" not in sys.modules
    assert sys.modules["lib"].length("abc") == 3


@pytest.mark.parametrize(("opening", "size"), [("from .heavy import SIZE", 7), ("from .heavy.inner import SIZE", 8)])
def test_a_library_that_needs_more_than_was_foreseen_gets_it(library, opening, size):
    library(opening)
    assert size == __import__("lib").SIZE
