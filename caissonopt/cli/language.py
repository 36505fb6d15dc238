"""--language: the option, and its effect on a command and on its errors."""

import functools
import inspect
import sys
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Annotated, Any

import typer

from studies.text.language import LANGUAGES, _, speaking, translated

_Option = Annotated[str, typer.Option(metavar="|".join(LANGUAGES), help="Of tables, remarks, errors and reports.")]


def with_language(command: Callable[..., None]) -> Callable[..., None]:
    """The command, with --language."""

    @functools.wraps(command)
    def spoken_command(*, language: str, **values: Any) -> None:
        with speaking(language):
            command(**values)

    option = inspect.Parameter("language", inspect.Parameter.KEYWORD_ONLY, default="en", annotation=_Option)
    parameters = [*inspect.signature(command).parameters.values(), option]
    spoken_command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    spoken_command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return spoken_command


def asked_language(arguments: Sequence[str]) -> str:
    """From a command line that may not parse."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    return next((value for flag, value in pairwise(words) if flag == "--language" and value in LANGUAGES), "en")


def print_error(message: str) -> None:
    """In the language that the command line asks for."""
    with speaking(asked_language(sys.argv)):
        print(_("error") + ": " + translated(message), file=sys.stderr)
