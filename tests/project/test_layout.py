"""The shape of the code, where import-linter does not reach."""

import ast
import graphlib
import re
from pathlib import Path

import pytest

import caissonopt
from offered import PACKAGES

ROOT = Path(caissonopt.__file__).parents[1]
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path.read_text(encoding="utf-8")
    for package in PACKAGES
    for path in (ROOT / package).rglob("*.py")
}


def imported(source):
    """Our modules that a source imports anywhere: at its top, in a function, or for its types."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in SOURCES else node.module for name in inner)


def import_order(sources):
    return list(
        graphlib.TopologicalSorter({name: set(imported(text)) for name, text in sources.items()}).static_order()
    )


def test_no_module_imports_itself_by_any_route():
    """import-linter compares siblings only, and so misses a circle through a package's own __init__."""
    assert set(SOURCES) <= set(import_order(SOURCES))
    with pytest.raises(graphlib.CycleError):
        import_order(SOURCES | {"studies.kinds": "def late():\n    from studies.kinds import sweep"})


def test_nothing_downstream_reads_a_sea_areas_tables():
    tables = "section|water|foundation|mound|wall|forces|waves|storm|factors|sliding|tide|regression"
    reading = re.compile(rf"\bsea\.(?:{tables})\b(?!\.get)")
    readers = {name for name, source in SOURCES.items() if reading.search(source)}
    assert "studies.seas.site" in readers
    assert all(name.startswith("studies.seas.") for name in readers)
