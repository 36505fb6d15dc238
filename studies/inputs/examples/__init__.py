"""The bundled example studies."""

from importlib.resources import files

from studies.errors import InputError, shown, suggestion


def example_names() -> list[str]:
    """The examples' names; each kind has one named after it."""
    return sorted(item.name.removesuffix(".toml") for item in files(__name__).iterdir() if item.name.endswith(".toml"))


def example(name: str) -> str:
    """One example's TOML."""
    if name not in example_names():
        raise InputError("no example {name}; {hint}", name=shown(name), hint=suggestion(name, example_names()))
    return files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8")


def summary(name: str) -> str:
    """An example's opening comment."""
    return example(name).partition("\n")[0].removeprefix("# ")
