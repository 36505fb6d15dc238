"""The form of a remark's sentence."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from studies.text.language import N_, joined

Level: TypeAlias = Literal["stop", "caution", "note"]
LEVELS: tuple[Level, ...] = ("stop", "caution", "note")

VOID = N_("The answer cannot be used as it stands.")
AFFECTED = N_("The answer is affected.")
MAY = N_("The answer may be affected.")
RESTS = N_("The answer rests on this.")
UNAFFECTED = N_("The answer is not affected.")


@dataclass(frozen=True)
class Message:
    """What was found, whether the answer is affected, and what to do; each a `str.format` template.

    `inputs` are the dotted keys concerned, which stay out of the sentence. One that `leads` comes first in its level.
    """

    code: str
    level: Level
    finding: str
    effect: str
    action: str
    inputs: tuple[str, ...] = ()
    leads: bool = False

    def filled(self, values: Mapping[str, Any]) -> str:
        """The three as one message."""
        return joined(" ", (N_(part, **values) for part in (self.finding, self.effect, self.action)))
