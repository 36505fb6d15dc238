"""What a heading or a title says of the numbers under it, in Korean or English."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from studies.inputs.headings import TS_PER_PERIOD, UNIT_WORDS, as_words, unit_of
from studies.seas.wave_table.cells import bearing_in, numbers_in, width_in

# Each starts with the quantity that does not say which kind it is. An `equivalent` height is H0'.
HEIGHTS = ("height", "hs", "equivalent", "other_height")
PERIODS = ("period", *TS_PER_PERIOD, "other_period")
MEASURES = (*HEIGHTS, *PERIODS, "refraction", "local_direction")
PLACES = ("deep_water", "toe")

_HEIGHT = r" ?(?:wave ?)?heights?"
_PERIOD = r" ?(?:wave ?)?periods?"
_YEARS = r"(?:years?|yrs?|y|년)"
_DEEP = r"(?:deep ?(?:water|sea)|offshore)"
_DIRECTION = r"(?:wave )?(?:directions?|dir)"

# Where two start at the same letter, the first counts. Latin ones match whole words, or the letters before a number.
_VOCABULARY = {
    "span": r"\d+ ?(?:년 ?간|years? of)",
    "years": rf"(?:t ?= ?|1 ?(?:in|:) ?)\d+(?: ?{_YEARS})?|\d+(?:,000|\.\d+)? ?{_YEARS}",
    "not_years": r"\d+(?:\.\d+)? ?(?:months?|mths?|mos?|weeks?|wks?|days?|hours?|hrs?|개월|시간|%)",
    "all_directions": r"all (?:wave )?(?:directions?|sectors)|omni(?: ?direction(?:al|s)?)?|전 ?(?:방향|방위|파향)",
    "record": r"hindcasts?|records?|data|life|자료|관측|내용 ?연수",
    "names_years": rf"return ?(?:periods?|intervals?)|recurrence(?: interval)?|(?:t|period) ?[(\[]{_YEARS}[)\]]"
    r"|rp|ari|tr|years?|yrs?|재현 ?(?:빈도|기간|주기|년수|연수)?|빈도|년",
    "filler": r"annual max(?:imum|ima)?|[연년]간? ?최[대고]|\d+ ?(?:points?|sectors?)"
    r"|offshore (?:breakwater|wind farm)",
    "equivalent": rf"h ?[0o] ?['′’`]|h['′’][0o]|h[0o] ?prime|equivalent(?: {_DEEP})?(?:{_HEIGHT})?"
    rf"|(?:un)?refracted {_DEEP}{_HEIGHT}|(?:환산|상당|등가) ?심해 ?(?:설계)?파? ?(?:파?고)?",
    "h0": r"h ?0|ho|hs[0o]",
    "hs": rf"(?:sig(?:nificant|\.)?){_HEIGHT}|h ?s|hsig|swh|h ?m[0o]|h ?\(?1/3\)?|h13|유의 ?파? ?파?고|有義波高",
    "other_height": rf"(?:max(?:imum|\.)?|highest|individual|mean|average|rms){_HEIGHT}"
    r"|(?:maximum|highest) waves?(?! ?period)|h ?(?:max|mean|rms|avg|d|1/\d+|\d ?%)"
    r"|(?:최대|최고|평균) ?파? ?파고|최[대고]파(?! ?주기|향)|最大波高|最高波高",
    "ts": rf"sig(?:nificant|\.)?{_PERIOD}|t ?s|tsig|t ?h?\(?1/3\)?|t13|유의 ?파? ?주기",
    "tp": rf"(?:peak|dominant){_PERIOD}|t ?p|tpeak|(?:첨두|피크) ?주기",
    "te": rf"energy{_PERIOD}|te|에너지 ?주기",
    "tm01": r"tm? ?01",
    "tz": rf"(?:mean|average|zero(?: up| down)? ?cross(?:ing)?){_PERIOD}|tm? ?02|tz|tm|tmean|평균 ?파? ?주기",
    "other_period": rf"max(?:imum)?{_PERIOD}|t ?(?:max|1/\d+)|(?:최대|최고) ?파? ?주기",
    "refraction": r"k ?r|refraction(?: (?:coef\w*|factor))?|굴절 ?계수|屈折係数",
    "local_direction": rf"(?:local|incident|refracted) ?{_DIRECTION}|{_DIRECTION} after refraction"
    r"|(?:입사|국지|굴절 ?후?) ?(?:파향|파? ?방향)",
    "deep_water": rf"{_DEEP}|심해|沖波",
    "toe": r"toe|near ?shore|inshore|shallow(?: water)?|(?:at|in front of) the (?:wall|structure|breakwater|caisson)"
    r"|천해|전면",
    "foreign": r"winds?|surge|tides?|tidal|currents?|m/s(?:ec)?|풍속|풍향|해일고?|조위|유속",
    "other": rf"(?:crest|wall|mound){_HEIGHT}|depth|swell|std|sd|cov|upper|lower|ratio|angle|spread(?:ing)?|smax|ks|kd"
    r"|length|normal|법선"
    r"|rad(?:ians?)?|수심|너울|표준 ?편차|변동 ?계수|상한|하한|입사각|파향각|파고비|파장|(?:천수|회절) ?계수",
    "point": r"points?(?: (?:no|id|name))?|station|site|location|near|coast|lat(?:itude)?|lon(?:g|gitude)?"
    r"|(?:지점|격자점?|정점) ?(?:번호|명)?|위치|해역|구간|위도|경도",
    "aside": r"no|id|index|cause|remarks?|notes?|comments?|번호|순번|연번|비고|원인|요인",
    "height": r"heights?|h|파고|波高",
    "period": r"periods?|t ?[0o](?!\d)|t|주기|周期",
    "names_direction": r"directions?|dir|mwd|bearing|azimuth|sectors?|compass|파향|방향|(?:\d+ ?)?방위각?|波向",
    "degrees": r"deg(?:rees?)?|°|각도|(?<=\()도",
    "significant": r"sig(?:nificant)?|유의",
    "largest": r"max(?:imum)?|최대|최고",
    "mean": r"mean|average|평균",
    "peak": r"peak|첨두",
    "waves": r"waves?|파랑|파",
    "unit": r"units?|단위",
    "plain": "|".join(UNIT_WORDS.values()) + r"|s|sec|seconds|design|values?|in|at|the|of|by|from|true|초|설계"
    r"|구 ?분|항목|별",
}
_WORD = re.compile(
    "|".join(rf"(?P<{name}>(?:{words})(?:(?<![a-z])|(?![a-z])))" for name, words in _VOCABULARY.items())
    + r"|(?P<number>\d+(?:\.\d+)?)|(?P<unknown>[a-z]+|[^\W\d])"
)
_QUALIFIED = {
    ("height", "significant"): "hs",
    ("height", "largest"): "other_height",
    ("height", "mean"): "other_height",
    ("period", "significant"): "ts",
    ("period", "largest"): "other_period",
    ("period", "mean"): "tz",
    ("period", "peak"): "tp",
}
_BEFORE_YEARS = {*MEASURES, "h0", "names_years", *(word for _, word in _QUALIFIED)}
_CALENDAR_YEARS = range(1900, 2000), range(2001, 2100)
_LEAST_BARE_YEARS = 5  # a smaller number after a name, as in Hs2, only tells columns apart


@dataclass(frozen=True)
class Label:
    """`words` are the entries of the vocabulary that the text has. `quantities` are measures, in their order."""

    text: str = ""
    words: frozenset[str] = frozenset()
    quantities: tuple[str, ...] = ()
    years: float | None = None
    direction: float | None = None
    unit: str | None = None
    width: float | None = None  # of the range whose middle the direction is

    def has(self, *words: str) -> bool:
        """Whether it has any of them."""
        return not self.words.isdisjoint(words)

    @property
    def place(self) -> str | None:
        """Where the waves hold, if it names one place."""
        named = [place for place in PLACES if place in self.words]
        return named[0] if len(named) == 1 else None

    @property
    def names_an_axis(self) -> bool:
        """Whether it says "direction" or "return period", and not which."""
        return self.has("names_direction", "names_years") and self.years is None and self.direction is None

    @property
    def tells_of_waves(self) -> bool:
        """Whether it gives a direction, a return period or a quantity."""
        return bool(self.quantities or self.years) or self.direction is not None


def family_of(quantity: str) -> tuple[str, ...]:
    """The heights, the periods, or the quantity alone."""
    return next((family for family in (HEIGHTS, PERIODS) if quantity in family), (quantity,))


def most_exact(quantities: Iterable[str], words: frozenset[str]) -> tuple[str, ...]:
    """ "Wave height (Hmax)" is one quantity, and so is "period (peak)"."""
    named = list(dict.fromkeys(quantities))
    exact = [each for each in named if not any(each == family_of(other)[0] != other for other in named)]
    if len(exact) != 1:
        return tuple(exact)
    return (
        next((kind for (vague, word), kind in _QUALIFIED.items() if vague == exact[0] and word in words), exact[0]),
    )


def _years_in(tokens: Sequence[tuple[str, str]]) -> float | None:
    """The one return period, written with its unit, or as a number just after a name: "50년", "Hs50", "RP 50"."""
    found, before = set(), ""
    for word, text in tokens:
        is_named = before in _BEFORE_YEARS or (len(tokens) == 2 and tokens[1][0] in MEASURES)
        if word == "years":
            found.add(float(re.findall(r"\d+(?:\.\d+)?", text.replace(",", ""))[-1]))
        elif word == "number" and is_named and float(text) >= _LEAST_BARE_YEARS:
            found.add(float(text))
        before = word
    found = {years for years in found if not any(years in span for span in _CALENDAR_YEARS)}
    return found.pop() if len(found) == 1 else None


def _direction_in(text: str) -> float | None:
    """The whole text, or what goes with a name, as in "파향: NNW" and "NNW Hs"."""
    if numbers_in(text):
        return None
    named = re.fullmatch(r"(?:wave )?(?:direction|파향) ?[:= ] ?(.+)", text, re.IGNORECASE)
    leading = re.fullmatch(r"([NESW북동남서]{1,3})[ _](?:H|T|파고|주기|[Hh]eight|[Pp]eriod).*", text)
    return bearing_in(found[1] if (found := named or leading) else text)


def _plain_words(text: str) -> str:
    """Without an equation such as Tp = 1.05 Ts, which says neither of a table, and with "파 고" closed up."""
    text = re.sub(r"[HT][\w/]* ?[=≒≈] ?[\d.]+ ?[*×x·]? ?[HT][A-Za-z\d/]*", "", text)
    words = as_words(re.sub(r"T_?m-1,?0", "Te", text))
    return re.sub(r"(?<![가-힣])(?:[가-힣] )+[가-힣](?![가-힣])", lambda spaced: spaced[0].replace(" ", ""), words)


@lru_cache(maxsize=4096)
def label_of(text: str) -> Label:
    """Of one cell, or of one line of prose."""
    direction = _direction_in(text)
    width = None if direction is None else width_in(text)
    if direction is not None and bearing_in(text) is not None:
        return Label(text, direction=direction, width=width)
    tokens = [(found.lastgroup or "", found[0]) for found in _WORD.finditer(_plain_words(text))]
    tokens = [token for token in tokens if token[0] != "plain"]
    words = frozenset(word for word, _ in tokens)
    words |= {"deep_water"} if words & {"h0", "equivalent"} else set()
    words |= {"unknown"} if "not_years" in words else set()
    words -= {"unknown"} if direction is not None else set()
    quantities = ("height" if word == "h0" else word for word, _ in tokens if word in (*MEASURES, "h0"))
    without_lengths = re.sub(r"(?<![\w/.])[-+]?[\d.]+ ?(?:m|ft)\b|m/s", "", text)  # "in 20 m of water" is no unit
    unit = unit_of(without_lengths)
    return Label(text, words, most_exact(quantities, words), _years_in(tokens), direction, unit, width)


Value = TypeVar("Value")


def first_given(values: Iterable[Value | None]) -> Value | None:
    """The first that is not None."""
    return next((value for value in values if value is not None), None)


def combined(labels: Sequence[Label]) -> Label:
    """Headings that stand over one another, the outermost first. The innermost that says a thing decides it."""
    labels = [label for label in labels if label.text]
    inwards = labels[::-1]
    naming = next((label for label in inwards if label.quantities or label.names_an_axis), Label())
    placing = next((label for label in inwards if label.has(*PLACES)), Label())
    words = frozenset().union(*(label.words for label in labels)) - {*PLACES} | (placing.words & {*PLACES})
    if inwards and inwards[0].tells_of_waves:  # it heads values, whatever stands over it
        words -= {"unknown", "point", "aside", "names_direction"} - inwards[0].words
    is_under_a_name = naming.names_an_axis and not naming.quantities and naming is not inwards[0]
    named = first_given(label.quantities or None for label in inwards) if is_under_a_name else naming.quantities
    families = {family_of(quantity) for quantity in named or ()}
    kinds = [each for label in labels for each in label.quantities if family_of(each) in families]
    is_vague = named in (("height",), ("period",))
    return Label(
        " ".join(label.text for label in labels),
        words,
        most_exact(kinds if is_vague else named or (), words),
        first_given(label.years for label in inwards),
        first_given(label.direction for label in inwards),
        first_given(label.unit for label in inwards),
        first_given(label.width for label in inwards),
    )
