"""The form of a remark's sentence."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from studies.text.language import _

Level: TypeAlias = Literal["stop", "caution", "note"]
LEVELS: tuple[Level, ...] = ("stop", "caution", "note")

VOID = "The answer cannot be used as it stands."
AFFECTED = "The answer is affected."
MAY = "The answer may be affected."
RESTS = "The answer rests on this."
UNAFFECTED = "The answer is not affected."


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

    @property
    def template(self) -> str:
        """The three, as one text in the language spoken."""
        return " ".join(_(part) for part in (self.finding, self.effect, self.action) if part)
