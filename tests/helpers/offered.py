"""What a release offers to programs: names and their arguments, flags, routes, file keys and row keys.

python tests/helpers/offered.py > tests/formats/COMMIT/offered.json      stores it, once, from the released commit
"""

import importlib
import inspect
import json
import pkgutil
import re
import tempfile
from pathlib import Path

PACKAGES = ("caissonopt", "studies", "optimizer", "surrogates", "limitstates")


def arguments(function):
    """Each argument's name, kind, and whether it may be left out."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, p.default is not p.empty] for p in found]


def _describe(value):
    if inspect.isclass(value):
        members = {name: _describe(m) for name, m in vars(value).items() if not name.startswith("_")}
        return {"arguments": arguments(value), "members": members}
    return {"arguments": arguments(value)} if inspect.isfunction(value) else {}


def _own_names(module):
    """What a module lists, or else what it defines."""
    if hasattr(module, "__all__"):
        return list(module.__all__)
    defined = re.findall(r"^(?:def |class )?([A-Za-z]\w*(?:, \w+)*)(?:\(|:| = )", inspect.getsource(module), re.M)
    return [name for names in defined for name in names.split(", ") if hasattr(module, name)]


def is_promised(module):
    """Whether its arguments must keep working too. Elsewhere a name need only stay importable."""
    return module in ("caissonopt", "caissonopt.reliability") or module.startswith(PACKAGES[2:])


def names():
    found = {}
    for package in PACKAGES:
        below = pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}.")
        for name in [package, *(item.name for item in below if not item.name.endswith("__main__"))]:
            module = importlib.import_module(name)
            found[name] = {
                own: _describe(getattr(module, own)) if is_promised(name) else {} for own in _own_names(module)
            }
    return found


def flags():
    """For each command, its flags and arguments, with how many values each takes and whether it is required."""
    import typer

    from caissonopt.cli import app

    def walk(path, command):
        yield path, {flag: [p.nargs, p.required] for p in command.params for flag in p.opts}
        for name, inner in getattr(command, "commands", {}).items():
            yield from walk(f"{path} {name}", inner)

    return dict(walk("caissonopt", typer.main.get_command(app)))


def openapi():
    from caissonopt.service.server import create_app
    from caissonopt.service.settings import Settings
    from caissonopt.service.store import Store

    with tempfile.TemporaryDirectory() as folder:
        return create_app(Settings(Path(folder)), Store(Path(folder))).openapi()


def routes():
    return {
        f"{method.upper()} {path}": [parameter["name"] for parameter in operation.get("parameters", ())]
        for path, methods in openapi()["paths"].items()
        for method, operation in methods.items()
    }


def key_paths(value, path=""):
    """The dotted path of every key in a JSON value; the items of a list share one."""
    if isinstance(value, list):
        return set().union(*(key_paths(item, f"{path}[]") for item in value))
    if isinstance(value, dict):
        return set().union(*({f"{path}.{key}"} | key_paths(item, f"{path}.{key}") for key, item in value.items()))
    return set()


def file_keys():
    """The keys of each input table, by the name of its schema."""
    schemas = openapi()["components"]["schemas"]
    return {name: list(schema.get("properties", ())) for name, schema in schemas.items()}


if __name__ == "__main__":
    parts = {"names": names(), "flags": flags(), "routes": routes(), "file_keys": file_keys()}
    lines = {part: [f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in items.items()] for part, items in parts.items()}
    print("{\n" + ",\n".join(f' "{part}": {{\n' + ",\n".join(text) + "\n }" for part, text in lines.items()) + "\n}")
