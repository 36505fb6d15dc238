"""A check: one comparison of a value with its limit. A verdict: whether every check passes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, TypeAlias

from pydantic import Field

from optimizer.estimate import Estimate
from studies.parts import Part
from studies.text.remarks import Remark, phrase, remark
from studies.text.units import PROBABILITY, in_words

Sense: TypeAlias = Literal["at_most", "at_least"]
Verdict: TypeAlias = Literal["ok", "ng"]
WaterLevel: TypeAlias = Literal["high_water", "between", "low_water"]

LARGEST_RATIO = 999.0  # stands for a ratio that has no finite value, as for a caisson that floats

_ROUNDING = 1e-9


class Check(Part):
    """A value against its limit."""

    name: str
    quantity: str = Field(description="the same in words")
    value: float | None = Field(description="null where it is unbounded")
    se: float | None = Field(description="the value's standard error, where it is estimated")
    unit: str
    sense: Sense
    limit: float
    ratio: float = Field(description=f"1 or less passes; at most {LARGEST_RATIO:g}")
    ok: bool
    required: bool = Field(description="whether it is a target, which constrains a search")
    marginal: bool = Field(description="whether the estimate is too near its limit to tell which side it is on")
    clause: str | None = Field(None, description="of the standard that sets its limit")
    water_level: WaterLevel | None = Field(None, description="with a low water: where in the tide it was made")
    level_m: float | None = Field(None, description="that level, in the terms of levels_m and with any rise of the sea")
    direction_deg: float | None = Field(None, description="with sectors: the bearing of the one that is worst for it")
    year: int | None = Field(None, description="of the service life, for a check that is worst before its end")

    @property
    def plain_name(self) -> str:
        """Its name without the situation in which it was made."""
        return self.name.partition("@")[0]

    def fails(self, errors: float) -> bool:
        """Whether it fails with its value made worse by so many standard errors."""
        if not self.se or self.value is None:
            return not self.ok
        margin = self.limit - self.value if self.sense == "at_most" else self.value - self.limit
        return margin < errors * self.se

    def to_figures(self, figures: int) -> float:
        """The value; if it fails, rounded away from its limit, so that it never reads as equal to it."""
        if self.ok or not self.value:
            return self.value or 0.0
        step = 10.0 ** (math.floor(math.log10(abs(self.value))) - figures + 1)
        if abs(self.value - self.limit) > step:
            return self.value
        return step * (math.floor if self.sense == "at_least" else math.ceil)(self.value / step)

    def renamed(self, suffix: str, words: str) -> "Check":
        """The same check in another state of the sea."""
        return self.model_copy(update={"name": self.name + suffix, "quantity": f"{self.quantity}{words}"})


def unity_ratio(value: float, sense: Sense, limit: float) -> float:
    """Demand over capacity, for a positive limit."""
    ratio = value / limit if sense == "at_most" else limit / value if value > 0 else math.inf
    return 1.0 if 1 < ratio <= 1 + _ROUNDING else min(ratio, LARGEST_RATIO)


def compare(
    name: str,
    quantity: str,
    value: float,
    sense: Sense,
    limit: float,
    *,
    required: bool,
    se: float | None = None,
    unit: str = "",
    ratio: float | None = None,
    unresolved: bool = False,
    clause: str | None = None,
) -> Check:
    """`unresolved` says that the value is only a bound, and that the limit lies on its far side."""
    ratio = unity_ratio(value, sense, limit) if ratio is None else ratio
    return Check(
        name=name,
        quantity=quantity,
        value=value if math.isfinite(value) else None,
        se=se or None,
        unit=unit,
        sense=sense,
        limit=limit,
        ratio=ratio,
        ok=ratio <= 1,
        required=required,
        marginal=unresolved or abs(value - limit) < 2 * (se or 0.0),
        clause=clause,
    )


def probability_check(name: str, quantity: str, found: Estimate, allowed: float) -> Check:
    """A simulated probability against the allowance that is its target."""
    beyond = found.bound is not None and found.interval[0] < allowed < found.interval[1]
    return compare(
        name, quantity, found.pf, "at_most", allowed, required=True, se=found.pf_se, unit=PROBABILITY, unresolved=beyond
    )


def verdict_of(checks: Sequence[Check]) -> Verdict | None:
    """None if nothing was checked."""
    return None if not checks else "ok" if all(check.ok for check in checks) else "ng"


def check_remarks(checks: Iterable[Check], *, searched: bool = False) -> Iterator[Remark]:
    """On each check that fails or is marginal.

    Where the section was `searched` for, a missed target is told as infeasibility, and a marginal one is expected.
    """
    for check in checks:
        if check.value is None:
            yield remark("unbounded", quantity=check.quantity)
            continue
        (value, limit, se), unit = in_words(check.unit, check.to_figures(4), check.limit, check.se or 0.0)
        held = searched and check.required
        if not check.ok and not held:
            code = "target_missed" if check.required else "check_failed"
            yield remark(code, quantity=check.quantity, value=value, sense=phrase(check.sense), limit=limit, unit=unit)
        if check.marginal and se:
            level: Literal["note", "caution"] = "note" if held and check.ok else "caution"
            yield remark("check_marginal", level, quantity=check.quantity, value=value, se=se, limit=limit, unit=unit)
        elif check.marginal:
            yield remark("check_unresolved", quantity=check.quantity, limit=limit, unit=unit)
