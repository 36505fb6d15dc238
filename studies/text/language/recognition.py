"""Translating English that was put together from our messages, by finding those messages in it again.

An error or a stored text is a chain of messages, each perhaps with values or further messages inside it. Of all the
ways to read a text so, the one that explains most of its letters is taken. What stood in a placeholder is copied, so no
number, quoted name or key can change.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from studies.text.language.catalogue import PLACEHOLDER, catalogue

_JOINT = re.compile(r"((?<=[.?]) +|[;:] )")
_LEADING_VALUE = re.compile(r"""('.*?'|".*?"|\[.*?\]|\S*\d\S*|True|False|None|nan|inf) (?=[A-Za-z])""")
_NUMBER = r"[-+]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?%?"
_TEXT = r"""'[^']*'|"[^"]*"|.*?"""
_WORD = re.compile("[a-z]{3}")
_QUOTES = ("'", '"')
_OPENINGS = (*_QUOTES, "[", "--")  # of a name, a table and a flag

_LONGEST_LINE = 2000  # letters; a longer one is left as it is
_MOST_PIECES = 8  # of one message, between its joints
_DISTINCTIVE = 8  # letters. A message with fewer is recognized only if all that fills it is.
_DOUBT = 0.1  # letters lost for each placeholder, and again if a joint is in it: of equal readings the plainer wins


@dataclass(frozen=True)
class _Reading:
    """A translation, and how many letters of the English it explains."""

    text: str
    explained: float = 0


class _Template:
    """A message with placeholders. One that starts as " at low water" does is the ending of another."""

    def __init__(self, english: str, translation: str) -> None:
        head = "{head}" * (english[0] in " ,")
        self.translation = head + translation
        self.literals = PLACEHOLDER.split(head + english)[::2]  # before, between and after the placeholders
        self.placeholders = [found[0] for found in PLACEHOLDER.finditer(head + english)]
        self.mark = max(self.literals, key=len).lower()
        self.is_distinctive = sum(letter.isalpha() for letter in "".join(self.literals)) >= _DISTINCTIVE

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        """Each filling is the shortest that fits, and is never tried again; so the time is linear."""
        kinds = [_NUMBER if ":" in placeholder else _TEXT for placeholder in self.placeholders]
        ends = [r"(?=[-+]?\d)" if kind == _NUMBER else "" for kind in kinds[1:]] + ["$"]
        steps = zip(kinds, self.literals[1:], ends, strict=True)
        rest = "".join(f"(?>({kind}){re.escape(literal)}{end})" for kind, literal, end in steps)
        return re.compile(f"(?i:{re.escape(self.literals[0])}){rest}")

    def fillings(self, text: str) -> Sequence[str]:
        """What stands in its placeholders; nothing unless the text is this message."""
        return found.groups() if (found := self._pattern.match(text)) else ()

    def translated(self, fillings: Sequence[str]) -> str:
        """Each filling is used just once, though a placeholder may come several times."""
        waiting: dict[str, list[str]] = {}
        for placeholder, filling in zip(self.placeholders, fillings, strict=True):
            waiting.setdefault(placeholder, []).append(filling)
        return PLACEHOLDER.sub(lambda found: waiting[found[0]].pop(0), self.translation)


class _Reader:
    """Reads one line, with the templates that could be in it."""

    def __init__(self, exact: Mapping[str, str], templates: Sequence[_Template]) -> None:
        self.exact, self.templates = exact, templates
        self.message = cache(self._message)

    def _looked_up(self, text: str) -> _Reading | None:
        found = (
            None if PLACEHOLDER.search(text) else self.exact.get(text) or self.exact.get(text[:1].lower() + text[1:])
        )
        return _Reading(found, len(text)) if found else None

    def _inner(self, filling: str) -> _Reading:
        """What fills a placeholder may also be a list of phrases. A list of lone words is of keys, and is left."""
        items = [
            self.message(item) if " " in item else _Reading(item) for item in filling.split(", ") if ", " in filling
        ]
        as_list = _Reading(", ".join(item.text for item in items), sum(item.explained for item in items))
        return max(self.chain(filling), as_list, key=lambda reading: reading.explained)

    def _filled(self, template: _Template, fillings: Sequence[str]) -> _Reading | None:
        inside, explained = [], float(len("".join(template.literals)))
        for filling, before in zip(fillings, template.literals, strict=False):
            is_quoted = filling.startswith(_QUOTES) and filling.endswith(_QUOTES)
            reading = _Reading(filling) if is_quoted or before.endswith(_OPENINGS) else self._inner(filling)
            is_known = reading.explained or is_quoted or not _WORD.search(filling)
            if not (template.is_distinctive or is_known):
                return None
            inside.append(reading.text)
            explained += reading.explained - _DOUBT * (2 if _JOINT.search(filling) else 1)
        return _Reading(template.translated(inside), explained)

    def _readings(self, text: str) -> Iterator[_Reading | None]:
        yield _Reading(text)
        yield self._looked_up(text)
        for template in self.templates:
            fillings = template.fillings(text)
            yield self._filled(template, fillings) if fillings else None
        if value := _LEADING_VALUE.match(text):
            problem = text[value.end() :]
            if " " in problem and (found := self.message(problem)).explained:
                yield _Reading(f"{value[1]}: {found.text}", found.explained - _DOUBT)

    def _message(self, text: str) -> _Reading:
        return max(filter(None, self._readings(text)), key=lambda reading: reading.explained)

    def chain(self, text: str, only_sentences: bool = False) -> _Reading:
        """Messages and the joints between them. A lone word in a chain is a key, and is left."""
        parts = _JOINT.split(text)
        pieces, best = (len(parts) + 1) // 2, [_Reading("")]
        for end in range(1, pieces + 1):
            ways = []
            for start in range(end - 1, max(end - _MOST_PIECES, 0) - 1, -1):
                span, joint = "".join(parts[2 * start : 2 * end - 1]), parts[2 * start - 1] if start else ""
                is_left = not span.endswith(".") if only_sentences else pieces > 1 and " " not in span
                last = _Reading(span) if is_left else self.message(span)
                ways.append(_Reading(best[start].text + joint + last.text, best[start].explained + last.explained))
            best.append(max(ways, key=lambda way: way.explained))
        return best[-1]


class Recognizer:
    """For one catalogue."""

    def __init__(self, messages: Mapping[str, str]) -> None:
        # A message that is appended to a sentence, or after a semicolon, is a link of a chain like any other.
        bare = {en.strip("; "): text.strip("; ") for en, text in messages.items() if re.match("; | [A-Z]", en)}
        entries = {en: text for en, text in messages.items() if en.strip("; ") not in bare} | bare
        self._exact = {**bare, **messages}
        self._templates = [_Template(*e) for e in entries.items() if PLACEHOLDER.search(e[0]) or e[0][0] in " ,"]
        self.translate = lru_cache(maxsize=4096)(self._translate)

    def _line(self, line: str, only_sentences: bool) -> str:
        core, lowered = line.strip(" "), line.lower()
        if not core or len(line) > _LONGEST_LINE:
            return line
        possible = [template for template in self._templates if template.mark in lowered]
        return line.replace(core, _Reader(self._exact, possible).chain(core, only_sentences).text)

    def _translate(self, text: str, only_sentences: bool = False) -> str:
        if text in self._exact and not only_sentences:
            return self._exact[text]
        return "\n".join(self._line(line, only_sentences) for line in text.split("\n"))


@cache
def recognizer(language: str) -> Recognizer:
    """For a language that has a catalogue."""
    return Recognizer(catalogue(language))
