"""The base of everything typed in a result."""

from typing import Any

from pydantic import BaseModel, ConfigDict


class Part(BaseModel):
    """An immutable piece of a result.

    A field with a default is a key that may be absent: it applies to some rows only, or a stored result is older
    than it. Keys from a later release are passed over.
    """

    model_config = ConfigDict(frozen=True, extra="ignore", defer_build=True)

    def fields(self) -> dict[str, Any]:
        """The fields that were given, to build a larger part from."""
        return {name: value for name, value in self if name in self.model_fields_set}

    def plain(self) -> dict[str, Any]:
        """As results.json holds it."""
        return self.model_dump(exclude_unset=True)
