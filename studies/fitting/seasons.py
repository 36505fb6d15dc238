"""The months of a season, as a user writes them."""

import re

from studies.errors import InputError, shown
from studies.text.language import N_

_HOW = N_("write its months as 7-10, or as 7,8,9")


def season_months(text: str | None) -> list[int] | None:
    """From 7-10, 11-3 or 7,8,9."""
    if text is None:
        return None
    months: list[int] = []
    for piece in text.split(","):
        found = re.fullmatch(r"\s*(1[0-2]|0?[1-9])\s*(?:[-~–]\s*(1[0-2]|0?[1-9])\s*)?", piece)
        if not found:
            raise InputError("--season {text}: {how}", text=shown(text), how=_HOW)
        first, last = int(found[1]), int(found[2] or found[1])
        months += [(first + step - 1) % 12 + 1 for step in range((last - first) % 12 + 1)]
    return list(dict.fromkeys(months))
