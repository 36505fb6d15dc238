"""What a file says of its directions: that waves come "from" them, go "to" them, or that they are "cartesian"."""

import re
from collections.abc import Sequence

from studies.inputs.headings import as_words

_OF_THE_ZERO = r"(?! (?:\w+ ){0,2}(?:n|tn|north|\d+)\b)"  # "from true north" says where angles start
_AS_A_CONVENTION = r"(?=\s(?:convention|sense)|\W*$|\s?[(),;\]])"  # and not an Oceanographic Agency
_CARTESIAN = re.compile(r"cartesian(?! grid| coord)|(?:counter|anti) ?clockwise|\b[ac]cw\b|반시계")
_DENIED = re.compile(
    r"\b(?:not|never|rather than|instead of)\b(?:(?! (?:and|but)\b)[^,;.()])*|\w+(?: 방향\w?)? 아[니닌님닙]\w*"
)
# Words that can mean nothing else, even in a sentence.
_STATEMENTS = {
    "from": re.compile(
        r"com(?:e|es|ing) from|from (?:which|where)|\bfrom(?: dir|\W*$|[\"'),\]])"
        rf"|(?:meteorological|nautical){_AS_A_CONVENTION}|오는 ?방향|내습 ?방향|来る方向"
    ),
    "to": re.compile(
        r"towards?\b(?! (?:the )?east)|(?:go|goes|going|heading|moving|travel\w*|propagat\w+) to\b"
        r"|\bto(?: which| dir|\W*$|[\"'),\]])|direction of (?:wave )?(?:propagation|travel)"
        rf"|oceanographic{_AS_A_CONVENTION}|(?:진행|전파)(?:하는)? ?방향|가는 ?방향|향하는|去る方向|進行方向"
    ),
}
# Words that tell as much in a column's name.
_HINTS = {
    "cartesian": re.compile(r"^\D*(?:from (?:the )?e(?:ast)?\b|\bmath|동쪽? ?기준)\D*$"),
    "from": re.compile(rf"\bfrom\b{_OF_THE_ZERO}|(?:propagat|travel)\w* from|coming|meteorological|nautical|오는|내습"),
    "to": re.compile(r"\bto ?\(|going|heading|propagat|travel|oceanographic|진행|가는"),
}
_ON_DIRECTIONS = re.compile(r"direction|convention|파향|波向", re.IGNORECASE)
_NOT_ON_WAVES = re.compile(r"(?<!wave and )wind(?! and wave)|current|swell|풍향|유향", re.IGNORECASE)


def sense_in_prose(text: str) -> str | None:
    """The first that a sentence states, as in "going to, not coming from"."""
    words = _DENIED.sub("", as_words(text))
    if _CARTESIAN.search(words):
        return "cartesian"
    places = {sense: found.start() for sense, pattern in _STATEMENTS.items() if (found := pattern.search(words))}
    return min(places, key=places.__getitem__, default=None)


def sense_in(name: str) -> str | None:
    """What a column's header, standard name or long name says."""
    hinted = (sense for sense, pattern in _HINTS.items() if pattern.search(_DENIED.sub("", as_words(name))))
    return sense_in_prose(name) or next(hinted, None)


def sense_in_title(lines: Sequence[str]) -> str | None:
    """What a line on the waves' directions says."""
    clauses = (clause for line in lines for clause in re.split(r"[;,\t](?=[^;,\t]*irection)|\. ", line[:500]))
    of_no_column = (clause for clause in clauses if not re.search(r"[a-z]_[a-z]+_|;", clause))  # as a legend's are
    on_waves = (each for each in of_no_column if _ON_DIRECTIONS.search(each) and not _NOT_ON_WAVES.search(each))
    return next(filter(None, map(sense_in_prose, on_waves)), None)
