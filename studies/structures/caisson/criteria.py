"""The performance criteria of Kim and Suh (2013), and the width that each requires."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence, Set
from dataclasses import astuple, dataclass
from functools import cache
from typing import Any

import numpy as np

from limitstates.stability import sliding_safety_factor
from optimizer.evaluator import Evaluator, random_stream
from studies.errors import InputError
from studies.running.study import Row
from studies.seas import uses
from studies.seas.site import Site
from studies.structures.caisson.direct import sliding_key
from studies.structures.caisson.return_periods import USUAL_SAFETY_FACTOR
from studies.structures.caisson.rows import CriterionEntry
from studies.structures.caisson.storms import Storms, lifetimes, repeated_storm, storm_factors
from studies.text.language import N_
from studies.text.remarks import Remark, phrase, remark
from studies.text.units import PROBABILITY

CRITERIA = ("safety_factor", "storm_sliding", "lifetime_sliding", "lifetime_exceedance")
STORM_SLIDING = {  # the allowed expected distance in metres, by the storm's return period
    "high": {500: 0.03, 5000: 0.1},
    "ordinary": {5: 0.03, 50: 0.1, 500: 0.3, 5000: 1.0},
    "low": {5: 0.1, 50: 0.3, 500: 1.0},
}
LIFETIME_SLIDING = {"high": 0.03, "ordinary": 0.3, "low": 1.0}
EXCEEDANCE_DISTANCES = (0.1, 0.3, 1.0)
LIFETIME_EXCEEDANCE = {"high": (0.15, 0.05, 0.025), "ordinary": (0.3, 0.1, 0.05), "low": (0.5, 0.2, 0.1)}
NARROWEST, WIDEST = 1.0, 300.0

_STORMS = 20_000
_LIFETIMES = 5_000

SIMULATION_ASSUMPTIONS = [remark("sliding_model")]


def _storm_allowances(site: Site, importance: str, periods: Sequence[int] | None) -> dict[int, float]:
    allowed = STORM_SLIDING[importance].items()
    return {
        years: limit for years, limit in allowed if (site.has_climate or years == 50) and years in (periods or [years])
    }


def is_possible(site: Site, criterion: str, importance: str, periods: Sequence[int] | None = None) -> bool:
    """Whether the sea area has what the criterion needs."""
    if criterion.startswith("lifetime"):
        return site.has_climate
    return site.has_storm and (criterion == "safety_factor" or bool(_storm_allowances(site, importance, periods)))


def check_criterion(site: Site, criterion: str, importance: str, periods: Sequence[int] | None = None) -> None:
    """Raise an error if the criterion cannot be evaluated."""
    if not is_possible(site, criterion, importance, periods):
        _ = site.storm
        if site.has_climate:
            raise InputError(
                "storm_return_periods has none of the {importance} class's, {storm_sliding}",
                importance=N_(importance),
                storm_sliding=list(STORM_SLIDING[importance]),
            )
        raise site.lacks(
            N_(
                "wave climate, which {criterion} needs for {importance} importance",
                criterion=criterion,
                importance=N_(importance),
            ),
            N_("add a [waves] table"),
        )
    if criterion != "safety_factor":
        storm_factors(site)


@dataclass(frozen=True)
class Check:
    """One quantity that a criterion limits."""

    quantity: str
    value: float
    se: float
    allowed: float
    name: str = ""
    unit: str = ""

    @property
    def excess(self) -> float:
        """The logarithm of the value over its allowance."""
        return math.log(max(self.value / self.allowed, 1e-9))


class Performance:
    """One criterion at one site, on one sample of storms. Evaluations go through the evaluator's cache."""

    def __init__(
        self,
        site: Site,
        criterion: str,
        importance: str,
        evaluator: Evaluator,
        *,
        service_life: int = 50,
        periods: Sequence[int] | None = None,
        effort: float = 1.0,
        stream: str = "storms",
    ) -> None:
        self.site, self.criterion, self.importance, self.evaluator = site, criterion, importance, evaluator
        self.service_life, self.effort, self.stream = service_life, effort, stream
        self.storm_allowances = _storm_allowances(site, importance, periods) if criterion == "storm_sliding" else {}
        self._storms: Callable[[int | None], Storms] = cache(self._draw)

    def _draw(self, years: int | None) -> Storms:
        rng = random_stream(self.evaluator.seed, self.stream)
        if years is None:
            return lifetimes(self.site, self.service_life, int(_LIFETIMES * self.effort), rng)
        return repeated_storm(self.site, self.site.storm_of(years), int(_STORMS * self.effort), rng)

    def _statistics(self, years: int | None, width: float, density: float) -> Row:
        """Of the distance in the storm of a return period, or in a lifetime."""
        site = self.site

        def compute() -> tuple[Row, int]:
            storms = self._storms(years)
            totals, waves = storms.distances(width, density)
            shares = [float(np.mean(totals > distance)) for distance in EXCEEDANCE_DISTANCES]
            found = {
                "count": totals.size,
                "mean": float(totals.mean()),
                "sd": float(totals.std(ddof=1)),
                "shares": shares,
            }
            return found, waves + storms.hs.size

        waves: Any = astuple(site.storm_of(years)) if years else [
            site.climate.annual.key(), site.climate.transformation_key(), astuple(site.storm),
            site.sliding.offshore_scatter, self.service_life,
        ]  # fmt: skip
        factors = [variable.key() for variable in storm_factors(site).values()]
        key = [sliding_key(site), factors, waves, self.evaluator.seed, self.stream, self.effort, width, density]
        return dict(self.evaluator.remember(key, compute))

    def checks(self, width: float, density: float) -> list[Check]:
        """What the criterion limits, for one section."""

        def expected(name: str, quantity: str, years: int | None, allowed: float) -> Check:
            found = self._statistics(years, width, density)
            return Check(quantity, found["mean"], found["sd"] / math.sqrt(found["count"]), allowed, name, "m")

        if self.criterion == "safety_factor":
            site = self.site
            section = site.geometry, width, density, site.design_loads
            factor = max(float(sliding_safety_factor(*section, site.nominal_friction)), 1e-9)
            return [
                Check(
                    N_("{usual_safety_factor} over the sliding safety factor", usual_safety_factor=USUAL_SAFETY_FACTOR),
                    USUAL_SAFETY_FACTOR / factor,
                    0.0,
                    1.0,
                )
            ]
        if self.criterion == "storm_sliding":
            return [
                expected(f"storm_sliding:{y}y", N_("expected sliding in the {y}-year storm", y=y) + ", m", y, a)
                for y, a in self.storm_allowances.items()
            ]
        if self.criterion == "lifetime_sliding":
            return [
                expected(
                    "lifetime_sliding",
                    N_("expected sliding in {life} years", life=self.service_life) + ", m",
                    None,
                    LIFETIME_SLIDING[self.importance],
                )
            ]
        found = self._statistics(None, width, density)
        return [
            Check(
                N_(
                    "chance of over {distance:g} m in {service_life} years",
                    distance=distance,
                    service_life=self.service_life,
                ),
                p,
                math.sqrt(p * (1 - p) / found["count"]),
                allowed,
                f"lifetime_exceedance:{distance:g}m",
                PROBABILITY,
            )
            for distance, p, allowed in zip(
                EXCEEDANCE_DISTANCES, found["shares"], LIFETIME_EXCEEDANCE[self.importance], strict=True
            )
        ]

    def required_width(self, density: float) -> tuple[float, float] | None:
        """The least width, to a millimetre on the safe side, and its standard error; None if no width will do."""
        from scipy.optimize import brentq

        per_metre = float(self.site.safety_factor(1.0, density))
        if per_metre < USUAL_SAFETY_FACTOR / WIDEST:
            return None
        if self.criterion == "safety_factor":
            return USUAL_SAFETY_FACTOR / per_metre, 0.0
        seen: dict[float, float] = {}

        def excess(width: float) -> float:
            width = round(width, 3)
            seen[width] = max(check.excess for check in self.checks(width, density))
            return seen[width]

        # Come from the wide side in small steps: narrow caissons slide in most waves, and are slow to simulate.
        narrow = wide = min(max(1.1 * USUAL_SAFETY_FACTOR / per_metre, NARROWEST), WIDEST)
        while excess(wide) > 0:
            if wide == WIDEST:
                return None
            narrow, wide = wide, min(wide * 1.2, WIDEST)
        while excess(narrow) <= 0:
            if narrow == NARROWEST:
                return NARROWEST, 0.0
            narrow, wide = max(narrow / 1.12, NARROWEST), narrow
        brentq(excess, narrow, wide, xtol=0.004)
        width = min(width for width, value in seen.items() if value <= 0)

        at, beside = self.checks(width, density), self.checks(round(0.96 * width, 3), density)
        governing = max(range(len(at)), key=lambda index: at[index].excess)
        slope = max(beside[governing].excess - at[governing].excess, 1e-9) / (0.04 * width)
        return width, min(at[governing].se / at[governing].allowed / slope, width)

    def entries(self, width: float, density: float) -> list[CriterionEntry]:
        """A row's items for this criterion."""
        return [
            CriterionEntry(criterion=self.criterion, quantity=c.quantity, value=c.value, se=c.se, allowed=c.allowed)
            for c in self.checks(width, density)
        ]

    def remarks(self) -> Iterator[Remark]:
        """How the criterion was evaluated, and what it asks that was not checked or cannot be checked well."""
        site, lifetime = self.site, self.criterion.startswith("lifetime")
        if self.criterion == "safety_factor":
            return
        yield from SIMULATION_ASSUMPTIONS
        if self.criterion == "lifetime_sliding":
            yield remark("lifetime_tail")
        skipped = [str(years) for years in STORM_SLIDING[self.importance] if years not in self.storm_allowances]
        if self.criterion == "storm_sliding" and skipped:
            reason = phrase("left_out" if site.has_climate else "no_climate")
            yield remark("storms_unchecked", years=", ".join(skipped), reason=reason)
        if site.has_climate and site.storm_is_stated:
            yield remark("storms_in_step")
        if lifetime:
            yield remark("lifetime_scatter", offshore=site.sliding.offshore_scatter, toe=site.sliding.height_scatter)
        if lifetime and len(site.sectors) > 1:
            yield remark("lifetime_in_one_sector")
        if lifetime and not site.climate.storms_per_year:
            yield remark("largest_storm_only")


def criterion_uses(criterion: str, periods: Sequence[int] | None = None) -> Set[str]:
    """The values of the design basis that a criterion depends on, beside those of the safety factor."""
    if criterion == "storm_sliding":
        return uses.SLIDING if periods == [50] else uses.SLIDING | uses.SEA_STATES
    return uses.LIFETIME if criterion.startswith("lifetime") else set()


def idle_with(criteria: Collection[str]) -> list[str]:
    """The settings that none of these criteria has a use for."""
    users = {
        "importance": set(CRITERIA) - {"safety_factor"},
        "service_life": {"lifetime_sliding", "lifetime_exceedance"},
    }
    return [setting for setting, wanting in users.items() if wanting.isdisjoint(criteria)]
