"""Text that reads as English, and remembers its template and its values, so that it can be worded in another language.

It lies here, at the bottom, for the engine has errors and warnings of its own. `studies.text.language` words it.
"""

from collections.abc import Iterable, Mapping
from typing import Any


class Said(str):
    """One message with its `values`; or, with no template, the parts that were joined, as values in their order.

    Adding, repeating, formatting and `str` keep that. An f-string or `str.join` gives plain English.
    """

    template: str
    values: Mapping[str, Any]
    context: str

    def __new__(cls, english: str, template: str, values: Mapping[str, Any], context: str = "") -> "Said":
        said = super().__new__(cls, english)
        said.template, said.values, said.context = template, values, context
        return said

    def __reduce__(self) -> tuple[Any, ...]:
        return Said, (str.__str__(self), self.template, self.values, self.context)

    def __str__(self) -> str:
        return self

    def __add__(self, other: str) -> str:
        return joined("", (self, other))

    def __radd__(self, other: str) -> str:
        return joined("", (other, self))

    def __mul__(self, times: Any) -> str:
        return joined("", [self] * times)

    def format(self, /, **values: Any) -> str:  # type: ignore[override]
        """The message with these values."""
        return NC_(self.context, self.template, **values)


def NC_(context: str, template: str, /, **values: Any) -> str:
    """As `N_`, for English that has another meaning, and another translation, in another context."""
    values = {name: str(value) if isinstance(value, Exception) else value for name, value in values.items()}
    return Said(template.format_map(values) if values else template, str.__str__(template), values, context)


def N_(template: str, /, **values: Any) -> str:
    """Marks a message, to be worded when it is shown. A user's text is only ever a value."""
    if isinstance(template, Said):
        return template.format(**values) if values else template
    return NC_("", template, **values)


def joined(separator: str, parts: Iterable[str]) -> str:
    """As `str.join`, for parts of which some are messages. Empty ones are left out."""
    pieces = [piece for part in parts if part for piece in (separator, part)][1:]
    kept = [piece for piece in pieces if piece]
    if len(kept) == 1:
        return kept[0]
    return Said("".join(kept), "", {str(place): piece for place, piece in enumerate(kept)}) if kept else ""


def clauses(*parts: str) -> str:
    """Joined by semicolons, for which another language may have full stops."""
    return joined(NC_("between clauses", "; "), parts)


class WordedError(ValueError):
    """An error whose message is a template, as `N_` takes one."""

    def __init__(self, message: str = "", /, **values: Any) -> None:
        super().__init__(N_(message, **values))
