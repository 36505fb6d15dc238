"""The language in which things are shown. Results, files and exceptions are English; they are translated when shown.

`_` is for a message that is worded where it is shown. `translated` is for English that was put together earlier, such
as an error, or the words stored in a result. `tools/catalogue.py` finds the messages of both in the source.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Literal, TypeAlias, get_args

from studies.errors import InputError, shown
from studies.text.language.catalogue import catalogue as translations
from studies.text.language.recognition import recognizer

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
        problem = f"{shown(language)} is not known; choose from {', '.join(LANGUAGES)}"
        raise InputError(f"language: {problem}", [("language", problem)])
    token = _spoken.set(language or spoken())
    try:
        yield
    finally:
        _spoken.reset(token)


def _(message: str, /, **values: Any) -> str:
    """The message in the language spoken, with its values. A user's text is only ever a value."""
    template = translations(spoken()).get(message, message)
    return template.format_map(values) if values else template


def N_(message: str) -> str:
    """Marks a lone word as a message, to be translated later. Longer ones need no mark."""
    return message


def translated(english: str, *, may_be_a_users: bool = False) -> str:
    """Our English in the language spoken. Whatever is not ours stays as it is, and so does every number.

    Of a text that `may_be_a_users`, only whole sentences are translated.
    """
    if spoken() == "en":
        return english
    return recognizer(spoken()).translate(english, only_sentences=may_be_a_users)
