"""The error for input that the user can correct."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import Any

from optimizer.messages import N_, WordedError, joined


class InputError(WordedError):
    """Bad input. The message names the file, the key, the value and the remedy, as far as each is known.

    It is a template, which `values` fill. `problems` holds the same as (dotted key, message) pairs, for a form to
    show beside its fields.
    """

    def __init__(self, message: str, problems: Sequence[tuple[str, str]] = (), **values: Any) -> None:
        super().__init__(message, **values)
        self.problems = list(problems)


class WhichStation(InputError):
    """The records have these `stations`, and none of them was chosen."""

    def __init__(self, message: str, stations: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.stations = list(stations)


def shown(value: object) -> str:
    """A user's value, quoted and cut short, for a message."""
    text = repr(value)
    return text if len(text) <= 80 else text[:77] + "..."


def suggestion(word: object, choices: Iterable[str]) -> str:
    """The nearest choice as a question, or else the list of choices."""
    choices = list(choices)
    if close := get_close_matches(str(word)[:100].lower(), choices, n=1, cutoff=0.6):
        return N_("did you mean {close!r}?", close=close[0])
    return N_("choose from {names}", names=", ".join(choices))


def from_source(source: str, error: Exception, joint: str = ": ") -> InputError:
    """The error, led by the name of its file unless it already is."""
    message = str(error) if str(error).startswith(source) else joined(joint, (source, str(error)))
    return WhichStation(message, error.stations) if isinstance(error, WhichStation) else InputError(message)
