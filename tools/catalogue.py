"""Brings the catalogues up to date with the source, by Babel's extractors: python tools/catalogue.py"""

import io
from collections.abc import Iterator
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).parents[1]
PACKAGES = ("caissonopt", "studies", "optimizer")

_TERMS = ROOT / "tools" / "terms.txt"
_METHODS = {".py": "python", ".js": "javascript", ".html": "jinja2.ext:babel_extract"}
_OPTIONS = {"silent": "false", "parse_template_string": True}
# The functions that take a template, and its place among their arguments.
_FIRST = ("_", "N_", "InputError", "ParameterError", "ModelError", "doubted", "view")
_TAKERS: list[Any] = [(name, (1,)) for name in _FIRST]
_TAKERS += [("NC_", ((1, "c"), 2)), ("view", (4,)), ("Message", (3,)), ("Message", (4,)), ("Message", (5,))]
_ON_A_SHEET = [("Heading", (1,)), ("chapter", (1,)), ("after", (1,)), ("setting", (5,))]
_ON_A_SHEET += [(name, (3,)) for name in ("line", "step", "value", "given")]


def _of_file(path: Path) -> Iterator[tuple[str | None, str]]:
    if path == _TERMS:
        yield from _terms()
    elif path.suffix == ".toml":  # an example's first line is its summary
        yield None, path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")
    elif path.suffix in _METHODS:
        source, takers = path.read_text(encoding="utf-8"), _TAKERS + _ON_A_SHEET * (path.parent.name == "calculation")
        for name, places in (taker for taker in takers if f"{taker[0]}(" in source):  # singly, for they nest
            keywords: Any = {name: places}
            with redirect_stderr(io.StringIO()):  # of the f-strings and empty strings among the other arguments
                found = extract_from_file(_METHODS[path.suffix], path, keywords, options=_OPTIONS)
            yield from ((context, str(message)) for _, message, _, context in found)


def _terms() -> Iterator[tuple[str | None, str]]:
    context = None
    for line in _TERMS.read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            context = line.strip("[]")
        elif line and not line.startswith("#"):
            yield from ((context, term) for term in line.split(" | "))


def extracted() -> Catalog:
    """Each message, with the first file that has it."""
    template = Catalog()
    for path in [*(path for package in PACKAGES for path in sorted((ROOT / package).rglob("*.*"))), _TERMS]:
        for context, message in _of_file(path):
            if template.get(message, context) is None and message:
                template.add(message, context=context, locations=[(path.relative_to(ROOT).as_posix(), None)])
    return template


def update(path: Path) -> list[str]:
    """Add the new messages and drop the unused. Gives those that lack their translation."""
    with path.open("rb") as file:
        catalogue = read_po(file)
    catalogue.update(extracted(), no_fuzzy_matching=True, update_creation_date=False)
    for entry in filter(lambda entry: entry.id, catalogue):
        entry.flags.clear()
    with path.open("wb") as file:
        write_po(file, catalogue, width=None, ignore_obsolete=True)
    return [str(entry.id) for entry in catalogue if not entry.string]


if __name__ == "__main__":
    for file in (ROOT / "studies" / "text" / "language").glob("*.po"):
        lacking = update(file)
        print(f"{file.name}: {len(lacking)} messages lack their translation", *lacking[:20], sep="\n  ")
