"""What a column holds. What its file declares, in a bracket, a legend or a CF standard name, outranks its name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from studies.inputs.headings import as_words
from studies.inputs.senses import sense_in
from studies.records.names import bare, point_number
from studies.records.providers import (
    AMBIGUOUS_HEIGHTS,
    FLAG_COLUMN,
    MEAN_PERIODS,
    PERIOD_ROLES,
    ROLE_OF,
    VAGUE_NAMES,
    names_for,
)

SIGNIFICANT = ("day_peak", "hs", "hs_loose")


@dataclass(frozen=True)
class Family:
    """The columns of one quantity. `looks` finds names that no provider has; the first of `words` gives a role."""

    roles: tuple[str, ...]
    looks: re.Pattern[str]
    words: dict[str, re.Pattern[str]]


_BOTH = r"wind.*swell|(?:sea|swell|풍파|풍랑|너울) ?(?:[+&]|and|plus|및|[와과]) ?(?:swell|sea|wind|풍파|풍랑|너울)"
_PART = re.compile(
    rf"^(?!.*(?:total|combined|합성|{_BOTH}))"  # the two together are the whole sea
    r".*(?:swell|wind ?(?:sea|wave)|partition|infragravity|장주기|너울|풍파|풍랑|うねり|(?:^| )sea$)"
)
HEIGHT = Family(
    (*SIGNIFICANT, "hmax", "other_height"),
    re.compile(r"height|^h(?:s|m0)|\bh(?:s|m0|1/3)\b|파고|波高"),
    {
        "part": _PART,
        "error": re.compile(r"\bstd\b|standard (?:dev|error)|error$|anomal|uncertaint|표준편차|오차"),
        "hs": re.compile(r"\bsig|1/3|third|유의|有義"),
        "other_height": re.compile(
            r"mean(?! sea)|\bav(?:e|g|erage)\b|rms|1/10|tenth|\d ?%|individual|^min$|minimum|crest|평균|최소|平均"
        ),
        "hmax": re.compile(r"max|highest|최대|최고|最大|最高"),
    },
)
PERIOD = Family(
    (*PERIOD_ROLES, "day_period"),
    re.compile(
        r"period|주기|周期|^t ?(?:[pzse]|m|av|avg|mean|peak|sig|dom)? ?\d{0,3} ?[(\[]s(?:ec)?[)\]]"
        r"|^(?:t[pz]|tdom|fp)\b|\bt?per(?:$| ?[(\[])|peak freq"
    ),
    {
        "part": _PART,
        "tp": re.compile(r"peak|dominant|첨두|ピーク"),
        "other": re.compile(r"max|highest|1/10|tenth|최대|최고|最大|最高"),
        "ts": re.compile(r"\bsig|1/3|third|유의|有義"),
        "te": re.compile(r"energy|inverse"),
        "tm01": re.compile(r"first"),
        "tz": re.compile(r"zero|cross|second (?:freq|moment)|mean|\bav(?:e|g|erage)\b|평균|平均|영점|제로|ゼロ"),
    },
)
DIRECTION = Family(
    ("from", "to", "from_loose", "wind"),
    re.compile(r"dir(?!ectional)|^wd\b|theta|wave (?:heading|angle)|파향|풍향|波向|風向"),
    {
        "part": _PART,
        "other": re.compile(r"spread|spr\b|current|\bcur|water|stokes|gust|std|유향|流向"),
        "wind": re.compile(r"wind(?!.*(?:wave|swell))|풍향|風向"),
    },
)
LEVEL = Family(
    ("level", "level_loose", "other_level"),
    re.compile(r"level|조위|潮位"),
    {"other_level": re.compile(r"predict|astronom|harmonic|residual|예측|추산|천문|편차")},
)
_FAMILIES = {"hs": (HEIGHT, PERIOD, DIRECTION), "level": (LEVEL,)}

_LARGEST = "(?:annual|yearly|monthly|storm|amax|maximum|maxima|max|peak|[연년월]간?|태풍|최대|최고)+"
_OF_EXTREMES = re.compile(rf"(?=.*(?:max|peak|최대|최고))(?:{_LARGEST}(.+)|(.+?){_LARGEST})")
_OF_A_YEAR = re.compile(r"(?:annual|yearly) max|[연년](?:간|도?별)? ?최[대고]")
_FOREIGN = re.compile(r"(?!.*(?:wave|sea|height|period))[a-z]+(?:_[a-z]+)+")  # a standard name of something else


@dataclass(frozen=True)
class Meaning:
    """`name` is what the table of providers knows the column as, and `role` its role there, or that of its words.

    `declared` is the declaration that says otherwise than the column's own name, and `is_disputed` whether the name
    was too exact for both to be true. `senses` are all that the file states of a direction, the surest first.
    """

    name: str
    role: str | None = None
    family: Family | None = None
    declared: str = ""
    is_disputed: bool = False
    senses: tuple[str, ...] = ()


def _role_by_words(family: Family, text: str) -> str | None:
    words = as_words(text)
    return next((role for role, pattern in family.words.items() if pattern.search(words)), None)


def _role_by_name(family: Family, text: str) -> str | None:
    """The role of a declaration that is a known name, or that lists one, as "s, Tz" does."""
    names = (bare(piece) for piece in (text, *re.split(r"[,;:=]", text)))
    telling = (name for name in names if VAGUE_NAMES.get(name, MEAN_PERIODS) == MEAN_PERIODS)
    return next((ROLE_OF[name] for name in telling if ROLE_OF.get(name) in family.roles), None)


def _family_of(name: str, quantity: str) -> Family | None:
    return next((family for family in _FAMILIES[quantity] if ROLE_OF.get(name) in family.roles), None)


def _surest_name(name: str, standard: str, quantity: str) -> str:
    """A standard name stands in for one that is unknown, or that is known as that of something quite different."""
    if name not in ROLE_OF and (extreme := _OF_EXTREMES.fullmatch(name)):
        name = names_for("day_peak")[0] if ROLE_OF.get(extreme[1] or extreme[2]) in SIGNIFICANT[:2] else name
    family = _family_of(standard, quantity)
    is_overruled = name not in ROLE_OF or (family is not None and family is not _family_of(name, quantity))
    return standard if is_overruled and standard in ROLE_OF else name


def _by_its_name(name: str, header: str, quantity: str) -> Meaning:
    role = ROLE_OF.get(name)
    if known := _family_of(name, quantity):
        return Meaning(name, role, known)
    if role is None and not re.search(FLAG_COLUMN, name):
        for family in reversed(_FAMILIES[quantity]):  # "direction at the peak period" is a direction
            if family.looks.search(as_words(header)):
                return Meaning(name, _role_by_words(family, header), family)
    return Meaning(name, role)


def _agree(one: str | None, other: str) -> bool:
    alike = (SIGNIFICANT, ("ts", "day_period"), ("from", "to", "from_loose"), ("level", "level_loose"))
    return one == other or any(one in roles and other in roles for roles in alike)


def _redeclared(own: Meaning, role: str, declaration: str, *, is_disputed: bool = False) -> Meaning:
    name = next(iter(names_for(role)), "")
    return replace(own, name=name, role=role, declared=declaration, is_disputed=is_disputed)


def _under(own: Meaning, family: Family, declaration: str) -> Meaning | None:
    """The column's meaning in the light of one declaration; None if that says nothing of it."""
    named = _role_by_name(family, declaration)
    role = named or _role_by_words(family, declaration)
    if role is None:
        is_foreign = family in (HEIGHT, PERIOD) and _FOREIGN.fullmatch(declaration)
        return _redeclared(own, "other", declaration) if is_foreign else None
    if own.name not in ROLE_OF:
        return _redeclared(own, role, declaration) if named and own.role not in ("part", "other") else None
    if _agree(own.role, role) or own.role in VAGUE_NAMES.get(bare(declaration), ()):
        return replace(own, declared=declaration) if own.name in VAGUE_NAMES and named else own
    if role == "hmax" and own.name in VAGUE_NAMES and not named and _OF_A_YEAR.search(as_words(declaration)):
        return replace(own, declared=declaration, is_disputed=True)  # usually the year's largest Hs
    if role in ("part", "wind", "error") or family in (DIRECTION, LEVEL) or role in VAGUE_NAMES.get(own.name, ()):
        return _redeclared(own, role, declaration)
    if named or own.name in VAGUE_NAMES:
        return _redeclared(own, role, declaration, is_disputed=True)
    # A word beside an exact name is a statistic of it. The largest Hs of a day or a year is what extremes need.
    is_largest = role == "hmax" or own.role in ("day_peak", "hmax")
    return own if is_largest else replace(own, declared=declaration, is_disputed=True)


@lru_cache(maxsize=4096)
def meaning_of(header: str, quantity: str, declarations: Sequence[str] = (), name: str = "") -> Meaning:
    """Of a column in a record of "hs" or "level". `name` is what its provider means by the header, if that is known.

    `declarations` are its standard name, and then what else the file says of it outside its header.
    """
    name = name or bare(header.removesuffix(point_number(header)))
    if quantity == "hs" and ROLE_OF.get(name) in LEVEL.roles:  # a mere "height" may be declared as Hs
        name = ""
    standard = bare(declarations[0]) if declarations else ""
    own = _by_its_name(_surest_name(name, standard, quantity), header, quantity)
    if (family := own.family) is None:
        return own
    if family is DIRECTION:
        stated = tuple(filter(None, map(sense_in, (*declarations, header))))
        own = replace(own, senses=("to",) if own.role == "to" and not stated else stated)
    if own.name in AMBIGUOUS_HEIGHTS:
        own = replace(own, declared=AMBIGUOUS_HEIGHTS[own.name], is_disputed=True)
    brackets = re.findall(r"[(\[（](.*?)[)\]）]", header)
    for declaration in (*declarations[:1], *brackets, *declarations[1:]):
        found = _under(own, family, declaration)
        if found and (found != own or declaration not in brackets):  # a second bracket may say more than the first
            return found
    return own
