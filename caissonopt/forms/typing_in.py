"""Numbers as people type them. One that could mean two things is refused, never guessed."""

import math
import re
import unicodedata

from studies.errors import shown
from studies.text.language import N_

_DASHES = re.compile("[\u2010-\u2015\u2212\ufe63]")
_AS_ON_A_DRAWING = re.compile(r"^(?:DL\.?\s*)?(?:\(([-+])\)|([-+])?)\s*", re.IGNORECASE)  # as DL(-)17.0
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?", re.IGNORECASE | re.ASCII)
_IN_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?", re.ASCII)


def normalized(text: str) -> str:
    """Full-width letters and every dash as their ASCII kin. A superscript stays, or 10³ would be 103."""
    letters = (
        letter if unicodedata.category(letter) == "No" else unicodedata.normalize("NFKC", letter) for letter in text
    )
    return _DASHES.sub("-", "".join(letters)).strip()


def number(typed: str, unit: str = "") -> float:
    """With a decimal point or a decimal comma, and perhaps with its own unit. Raises ValueError."""
    text = normalized(typed).removesuffix(unit).rstrip()
    text = _AS_ON_A_DRAWING.sub(lambda sign: sign[1] or sign[2] or "", text, count=1)
    if _IN_THOUSANDS.fullmatch(text):
        if text.count(",") == 1 and "." not in text:
            whole, decimal = text.replace(",", ""), text.replace(",", ".")
            raise ValueError(
                N_(
                    "{typed} could be {whole} or {decimal}; write it without the comma",
                    typed=shown(typed),
                    whole=whole,
                    decimal=decimal,
                )
            )
        text = text.replace(",", "")
    text = text if "." in text else text.replace(",", ".", 1)
    if not _PLAIN.fullmatch(text) or not math.isfinite(float(text)):
        raise ValueError(N_("{typed} is not a number", typed=shown(typed)))
    return float(text)


def numbers(typed: str) -> list[float]:
    """Parted by spaces or semicolons, or by commas where those cannot be decimal ones."""
    pieces = [piece for piece in re.split(r"[,;]?\s+|;|,$", normalized(typed)) if piece]
    found: list[str] = []
    for piece in pieces:
        if "," in piece and "." in piece and not _IN_THOUSANDS.fullmatch(piece):
            found += piece.split(",")
        elif "," in piece and (len(pieces) == 1 or piece.count(",") > 1) and not re.fullmatch(r"-?0,\d+", piece):
            raise ValueError(
                N_("{piece} could be one number or several; use decimal points, and spaces between", piece=shown(piece))
            )
        else:
            found.append(piece)
    return [*map(number, found)]


def written(value: float) -> str:
    """As a field shows it."""
    return f"{value:.10g}"
