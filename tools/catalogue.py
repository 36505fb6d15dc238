"""Finds every message in the source, and brings the catalogues up to date: python tools/catalogue.py

A message is any string that reads as words, marked or not, so that none can be forgotten. An f-string's values become
{0}, {1} and so on. A lone word in lower case might be a key, so it counts only in the places listed here.
A string that only looks like a message goes in not_messages.txt.
"""

import ast
import json
import re
from collections.abc import Iterator
from itertools import count, groupby
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).parents[1]
PACKAGES = ("caissonopt", "studies", "optimizer")

# The argument that is a message, whatever it looks like.
_MARKING_CALLS = {"_": 0, "N_": 0, "after": 0, "line": 2, "step": 2, "value": 2, "given": 2, "setting": 4}
_TABLES_OF_WORDS = ("studies/text/remarks/words.py", "studies/text/labels.py")  # where every dict's values are messages
_ALL_WORDS = "studies/text/language/terms.py"

# What is said only to programs, to programmers, or in --help.
_SILENT_CALLS = {
    *(
        "Field",
        "Option",
        "Argument",
        "Typer",
        "Form",
        "Header",
        "Query",
        "TypeVar",
        "cast",
        "_level",
        "TypeError",
        "exception",
    ),
    *("compile", "match", "fullmatch", "search", "sub", "findall", "split", "startswith", "endswith", "removeprefix"),
    *("replace", "execute", "executemany", "executescript", "filterwarnings", "Names", "_names", "isinstance"),
}
_SILENT_NAMES = {
    "__all__",
    "REFUSALS",
    "PROVIDERS",
    "_FORMS",
    "_STORED_STOPS",
    "_REPORT_POLICY",
    "_SCHEMA",
    "_OWN_RUN",
    "_POLICIES",
}
_SILENT_KEYWORDS = {"loc", "textcoords", "help", "stream"}
_SILENT_FILES = ("sheets/formulas.py", "sheets/mathml.py", "/shadowing.py")
_NOT_MESSAGES = Path(__file__).with_name("not_messages.txt")

_WORDS = re.compile(r"[A-Za-z]{2,}[,;:]? +[A-Za-z{(]|[ (][a-z]{3,}(?![\w=])|^[A-Z][a-z]+\b(?![-_(])|^[a-z]{3,} ")
_CODE = re.compile(r"SELECT |INSERT |UPDATE |DELETE |IF\(|COUNTIF\(|@font-face|url\(|#|[A-Z][a-z]+-[A-Z]")


def _template(node: ast.Constant | ast.JoinedStr) -> str:
    """Values that touch are one, since nothing shows where they part."""
    if isinstance(node, ast.Constant):
        return str(node.value)
    numbers, runs = count(), groupby(node.values, lambda part: isinstance(part, ast.Constant))
    return "".join(
        "".join(_template(part) for part in parts if isinstance(part, ast.Constant)) or f"{{{next(numbers)}}}"
        for _, parts in runs
    )


def _is_string(node: ast.AST) -> bool:
    return isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str))


def _called(node: ast.Call) -> str:
    return getattr(node.func, "id", None) or getattr(node.func, "attr", "")


def _assigned(node: ast.Assign | ast.AnnAssign) -> str:
    return getattr(node.targets[0] if isinstance(node, ast.Assign) else node.target, "id", "")


def _is_silent(call: ast.Call, file: str) -> bool:
    """dataclasses.replace, unlike str.replace, takes whatever its object holds; and the form has a Field of its own."""
    if _called(call) == "Field" and "/forms/" in file:
        return False
    return _called(call) in _SILENT_CALLS and getattr(call.func, "id", "") != "replace"


def _parts(node: ast.AST, marked: bool, file: str) -> Iterator[tuple[ast.AST, bool]]:
    """Those that may hold messages, each with whether it is marked as one."""
    if isinstance(node, ast.Expr) and _is_string(node.value):
        return
    if isinstance(node, ast.keyword) and node.arg in _SILENT_KEYWORDS:
        return
    if isinstance(node, ast.Assign | ast.AnnAssign) and _assigned(node) in _SILENT_NAMES:
        return
    if isinstance(node, ast.Call):
        place = _MARKING_CALLS.get(_called(node)) if "calculation/" in file or _called(node) in ("_", "N_") else None
        yield node.func, False
        for number, argument in enumerate((*node.args, *node.keywords)):
            if not _is_silent(node, file):
                yield argument, number == place
    elif isinstance(node, ast.Dict | ast.DictComp) and file in _TABLES_OF_WORDS:
        values = node.values if isinstance(node, ast.Dict) else [node.value]
        yield from ((value.elts[0] if isinstance(value, ast.Tuple) else value, True) for value in values)
        yield from ((loop, False) for loop in getattr(node, "generators", ()))
    elif isinstance(node, ast.IfExp):
        yield from ((node.body, marked), (node.orelse, marked))
    elif isinstance(node, ast.JoinedStr):
        yield from ((part.value, False) for part in node.values if isinstance(part, ast.FormattedValue))
    else:
        typed = (getattr(node, "returns", None), getattr(node, "annotation", None))
        yield from ((part, False) for part in ast.iter_child_nodes(node) if part not in typed or _has_call(part))


def _has_call(annotation: ast.AST) -> bool:
    """As Within does, with its hints."""
    return any(isinstance(part, ast.Call) for part in ast.walk(annotation))


def python_messages(source: str, file: str = "") -> Iterator[str]:
    """In the order of the source."""

    def inside(node: ast.AST, marked: bool) -> Iterator[str]:
        if isinstance(node, ast.Constant | ast.JoinedStr) and _is_string(node):
            text = _template(node)
            letters = re.sub(r"\{[^{} ]*\}", "{}", text)
            is_marked = (marked or file == _ALL_WORDS) and re.search("[A-Za-z]", letters)
            if is_marked or (_WORDS.search(letters) and not _CODE.match(text)):
                yield text
        for part in _parts(node, marked, file):
            yield from inside(*part)

    return inside(ast.parse(source), False)


def _of_file(path: Path) -> Iterator[str]:
    file = path.relative_to(ROOT).as_posix()
    if path.suffix == ".py":
        yield from () if file.endswith(_SILENT_FILES) else python_messages(path.read_text(encoding="utf-8"), file)
    elif path.suffix in (".js", ".html"):
        method = "javascript" if path.suffix == ".js" else "jinja2.ext:babel_extract"
        options = {"silent": "false", "parse_template_string": True}
        yield from (str(found[1]) for found in extract_from_file(method, path, {"_": None}, options=options))
    elif path.suffix == ".toml":  # an example's first line is its summary
        yield path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")


def messages() -> dict[str, str]:
    """Each message, with the first file that has it."""
    found: dict[str, str] = {}
    for path in (path for package in PACKAGES for path in sorted((ROOT / package).rglob("*.*"))):
        for message in _of_file(path):
            found.setdefault(message, path.relative_to(ROOT).as_posix())
    others = {json.loads(line) for line in _NOT_MESSAGES.read_text(encoding="utf-8").splitlines()[1:]}
    return {message: file for message, file in found.items() if message not in others}


def update(path: Path) -> list[str]:
    """Add the new messages and drop the unused. Gives those that lack their translation."""
    with path.open("rb") as file:
        old = read_po(file)
    new = Catalog(locale=path.stem, header_comment=old.header_comment, fuzzy=False)
    new.mime_headers = old.mime_headers
    for message, source in messages().items():
        new.add(message, old[message].string if message in old else "", locations=[(source, None)]).flags.clear()
    with path.open("wb") as file:
        write_po(file, new, width=None)
    return [str(entry.id) for entry in new if not entry.string]


if __name__ == "__main__":
    for catalogue in (ROOT / "studies" / "language").glob("*.po"):
        lacking = update(catalogue)
        print(f"{catalogue.name}: {len(lacking)} messages lack their translation", *lacking[:20], sep="\n  ")
