"""Finding a user's file that Python would import in place of one of our packages."""

import sys
from importlib.util import find_spec
from pathlib import Path

_SIBLINGS = ("studies", "optimizer", "surrogates", "limitstates")


def _source(name: str) -> str | None:
    """The file that `import name` would run, without running it."""
    if name in sys.modules:
        return getattr(sys.modules[name], "__file__", None)
    spec = find_spec(name)
    return spec.origin if spec else None


def refuse_shadowing() -> None:
    """Raise ImportError, naming the file. Our own packages are always installed beside this one."""
    home = Path(__file__).resolve().parents[1]
    for name in _SIBLINGS:
        source = _source(name)
        if source is None or Path(source).resolve().parent == home / name:
            continue
        culprit = Path(source).parent if Path(source).stem == "__init__" else source
        message = f"{culprit} would be imported in place of caissonopt's own package {name!r}; rename it"
        if sys.argv[:1] == ["-m"] and "caissonopt" in sys.orig_argv:  # the command line shows no traceback
            print(f"error: {message}", file=sys.stderr)
            sys.exit(2)
        raise ImportError(message, name=name, path=source)
