"""The language in which things are shown. Results, files and exceptions are English; they are worded when shown.

`_` words a message at once. `N_` marks one that is shown later, and `translated` words it then. `NC_` gives a context
to English that has two meanings. `tools/catalogue.py` extracts them all.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Literal, TypeAlias, get_args

from optimizer.messages import N_, NC_, Said, clauses, joined
from studies.errors import InputError, shown
from studies.text.language.catalogue import label_in, translation

__all__ = [
    "LANGUAGES",
    "NC_",
    "N_",
    "Language",
    "_",
    "clauses",
    "joined",
    "place_name",
    "speaking",
    "spoken",
    "translated",
]

Language: TypeAlias = Literal["en", "ko"]
LANGUAGES: tuple[Language, ...] = get_args(Language)

_spoken: ContextVar[str] = ContextVar("language", default="en")


def spoken() -> str:
    """The language of this thread or task."""
    return _spoken.get()


@contextmanager
def speaking(language: str | None) -> Iterator[None]:
    """Show things in this language; None keeps the present one."""
    if language not in (None, *LANGUAGES):
        problem = N_(
            "{language} is not known; choose from {names}", language=shown(language), names=", ".join(LANGUAGES)
        )
        raise InputError(joined(": ", ("language", problem)), [("language", problem)])
    token = _spoken.set(language or spoken())
    try:
        yield
    finally:
        _spoken.reset(token)


def _worded(value: Any) -> Any:
    """Whatever is no message stays as it is, and so a user's text does."""
    if not isinstance(value, Said):
        return value
    values = {name: _worded(inner) for name, inner in value.values.items()}
    if not value.template:
        return "".join(values.values())
    template = translation(spoken(), value.template, value.context)
    if template is None:
        return str.__str__(value) if values or value.context else label_in(spoken(), value.template)
    try:
        return template.format_map(values) if values else template
    except (KeyError, TypeError, ValueError):  # a stored message that was edited
        return str.__str__(value)


def translated(message: str) -> str:
    """A message in the language spoken. Plain text is taken for one of our labels, as a stored result has them."""
    return str.__str__(message) if spoken() == "en" else _worded(N_(message))


def place_name(name: str) -> str:
    """A bundled harbour or tide station by its name in the language spoken. Any other name stays as it is."""
    return translated(NC_("place", name))


def _(template: str, /, **values: Any) -> str:
    """The message in the language spoken, with its values. A user's text is only ever a value."""
    return translated(N_(template, **values))
