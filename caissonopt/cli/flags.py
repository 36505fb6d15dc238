"""Groups of flags that several commands share, and errors put in terms of flags."""

import contextlib
import functools
import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any

from studies.errors import InputError
from studies.text.language import joined


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """A command whose dataclass parameters appear on the command line field by field."""
    parameters = inspect.signature(command).parameters
    groups: dict[str, Any] = {name: p.annotation for name, p in parameters.items() if is_dataclass(p.annotation)}
    flat: list[inspect.Parameter] = []
    for name, parameter in parameters.items():
        flat += inspect.signature(groups[name]).parameters.values() if name in groups else [parameter]

    @functools.wraps(command)
    def expanded(**values: Any) -> None:
        grouped = {
            name: group(**{field.name: values.pop(field.name) for field in fields(group)})
            for name, group in groups.items()
        }
        command(**values, **grouped)

    named = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in flat]
    expanded.__signature__ = inspect.Signature(named)  # type: ignore[attr-defined]
    expanded.__annotations__ = {parameter.name: parameter.annotation for parameter in named}
    return expanded


def flag(name: str) -> str:
    """As it is typed."""
    return "--" + name.replace("_", "-")


@contextlib.contextmanager
def in_flags(flags: Mapping[str, str]) -> Iterator[None]:
    """Name the flag beside each key of an error. `flags` are by the dotted key that each fills."""
    try:
        yield
    except InputError as error:
        problems = [(key.removeprefix("seas[0]."), text) for key, text in error.problems]
        if not any(key in flags for key, _ in problems):
            raise
        named = ((f"{flags[key]} ({key})" if key in flags else key, text) for key, text in problems)
        message = joined("\n", (key + ": " + text for key, text in named))
        raise InputError(message, error.problems) from None
