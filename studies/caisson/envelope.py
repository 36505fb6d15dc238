"""One section at every water level: each check at each, and of each number the worse."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from optimizer.estimate import Estimate
from optimizer.evaluator import Assessment
from studies.caisson.caisson import Caisson
from studies.caisson.inputs import Materials, Targets
from studies.caisson.particulars import Particulars
from studies.caisson.review import Review
from studies.caisson.rows import ByRegression, BySimulation, DirectEntry, EndOfLife, Reviewed, SafetyFactors, Statics
from studies.caisson.specification import Specification, worst_particulars
from studies.checks import Check
from studies.periods import PERIODS, BetaPeriod, ByPeriod
from studies.remarks import Remark, phrase, remark
from studies.remarks.doubts import doubts_on
from studies.remarks.words import WORDS
from studies.seas.force_climate import TRUSTED_RATIOS
from studies.seas.site import LOW_WATER, Site

END_OF_LIFE = "@end_of_life"

_MOST_HS_IN_DEPTH = 0.7  # about what the surf lets through
WHEN = {
    "": "today",
    LOW_WATER: "low_water_level",
    END_OF_LIFE: "end_of_life",
    END_OF_LIFE + LOW_WATER: "end_of_life_low_water_level",
}


def state_of(name: str) -> str:
    """The suffix of a constraint's or a check's name, which tells the state of the sea."""
    _, mark, state = name.partition("@")
    return mark + state


def at_each_level(site: Site, checks: Callable[[Site], list[Check]]) -> list[Check]:
    """Checks that need only the site, made at each of its water levels."""
    return [
        c.renamed(suffix, WORDS[WHEN[suffix]]) for suffix, level in site.water_levels.items() for c in checks(level)
    ]


def governing_level(site: Site, checks: list[Check]) -> dict[str, str]:
    """The key `governing_water_level`, where there are two: that of the tightest target, or else of any check."""
    if site.tidal_range is None or not checks:
        return {}
    tightest = max([check for check in checks if check.required] or checks, key=lambda check: check.ratio)
    return {"governing_water_level": "low_water" if tightest.name.endswith(LOW_WATER) else "high_water"}


def low_water_remarks(site: Site) -> Iterator[Remark]:
    """On how the waves and the loads are carried down to the low water."""
    if site.tidal_range is None:
        return
    yield remark("low_water", fall=site.tidal_range)
    low = site.water_levels[LOW_WATER]
    if site.has_storm and low.storm.hs > max(_MOST_HS_IN_DEPTH * low.geometry.depth, 0.99 * site.storm.hs):
        yield remark("low_water_keeps_hs", hs=low.storm.hs, depth=low.geometry.depth)
    if site.load_source == "forces" and not (forces := low.forces).is_trusted:
        least, most = TRUSTED_RATIOS
        yield remark("forces_at_low_water", "caution", inputs=None, least=least, most=most, **forces.ratios)


@dataclass(frozen=True)
class Envelope:
    """`reviews` are by the suffix of their water level, and `state` is that of the sea's state in time."""

    reviews: dict[str, Review]
    state: str = ""
    all_periods: bool = True

    @classmethod
    def of(
        cls,
        caisson: Caisson,
        targets: Targets,
        state: str = "",
        confirmed: Mapping[str, Assessment] | None = None,
        *,
        all_periods: bool = True,
        specification: Specification | None = None,
    ) -> "Envelope":
        """`confirmed` are a search's assessments, by the whole names of its constraints."""
        reviews = {}
        for suffix, site in caisson.site.water_levels.items():
            own = {
                n.partition("@")[0]: found for n, found in (confirmed or {}).items() if state_of(n) == state + suffix
            }
            at_level = replace(caisson, site=site, confirmed=own)
            reviews[suffix] = Review(at_level, targets, WHEN[state + suffix], specification or Specification())
        return cls(reviews, state, all_periods)

    @property
    def high(self) -> Review:
        """At the design water level."""
        return self.reviews[""]

    @cached_property
    def least_reliable(self) -> Review:
        """At the level with the lower β."""
        return min(
            self.reviews.values(), key=lambda review: review.assessment.system.beta if review.assessment else 0.0
        )

    @cached_property
    def _by_period(self) -> dict[BetaPeriod, Estimate | None]:
        def least(name: BetaPeriod) -> Estimate | None:
            each = filter(None, (review.of_period(name) for review in self.reviews.values()))
            return min(each, key=lambda estimate: estimate.beta, default=None)

        return {name: least(name) for name in PERIODS if self.all_periods or name == self.high.targets.beta_period}

    @property
    def periods(self) -> ByPeriod:
        """The lower β of each period; or, without `all_periods`, of the target's alone."""
        return ByPeriod.of_periods(self._by_period, self.high.targets.service_life)

    def period_doubts(self) -> Iterator[Remark]:
        """On the β of the other periods. One that is only a limit is shown as that."""
        for name, found in self._by_period.items():
            if found and not found.bound and name != self.high.targets.beta_period:
                yield from doubts_on(phrase(name), found.warnings)
                period = replace(self.high.targets.period, name=name)
                yield from self.least_reliable.mound_probe.doubts_in(period, phrase("today"))

    @cached_property
    def statics(self) -> Statics:
        """The least safety factors, and the greatest pressure."""
        each = [review.statics for review in self.reviews.values()]
        factors, pressures = [s.safety_factors for s in each if s.safety_factors], [s.bearing_pressure_pa for s in each]
        if not factors:
            return each[0]
        least = SafetyFactors(**{mode: min(getattr(f, mode) for f in factors) for mode in factors[0].fields()})
        return Statics(
            safety_factors=least, bearing_pressure_pa=None if None in pressures else max(filter(None, pressures))
        )

    def direct_passage(self, *, limited: bool = False) -> list[DirectEntry]:
        """The likelier at each distance; if `limited`, only where the targets limit it."""
        each = (review.limited_direct_passage if limited else review.direct_passage for review in self.reviews.values())
        return [max(entries, key=lambda entry: entry.probability) for entries in zip(*each, strict=True)]

    def by_regression(self) -> ByRegression:
        """At the level with the likelier first passage."""
        each = (review.by_regression for review in self.reviews.values())
        return max(
            each, key=lambda found: [entry.probability for entry in found.first_passage] or [found.form_sliding_pf or 0]
        )

    def by_simulation(self, *, limited: bool = False) -> BySimulation:
        """The direct probabilities, and the performance criteria that the targets name."""
        each = zip(*(review.criteria for review in self.reviews.values()), strict=True)
        criteria = [max(entries, key=lambda entry: entry.value) for entries in each]
        return BySimulation(
            direct_first_passage=self.direct_passage(limited=limited), **({"criteria": criteria} if criteria else {})
        )

    def particulars(self) -> Particulars:
        """Each at its worse level. The surrogate's error is that at the level with the lower β."""
        found = worst_particulars({suffix: review.particulars for suffix, review in self.reviews.items()})
        if found.mound is None or (error := self.least_reliable.mound_probe.error) is None:
            return found
        return found.model_copy(update={"mound": found.mound.model_copy(update={"surrogate": error})})

    def whole(self, materials: Materials) -> Reviewed:
        """Everything that a row reports of the section."""
        onset = max((review.onset for review in self.reviews.values()), key=lambda found: found.storm_sliding_pf or 0.0)
        parts = (
            self.high.body(materials),
            self.least_reliable.reliability,
            self.periods,
            self.statics,
            self.by_regression(),
            onset,
            self.particulars(),
        )
        fields = {name: value for part in (*parts, self.by_simulation()) for name, value in part.fields().items()}
        if len(self.reviews) > 1:
            pairs = zip(("high_water", "low_water"), self.reviews.values(), strict=True)
            fields["by_water_level"] = {name: review.summary() for name, review in pairs}
        return Reviewed(**fields)

    def end_of_life(self, direct: list[DirectEntry]) -> EndOfLife:
        """The summary of the last state of a changing sea."""
        worst = {"safety_factors": self.statics.safety_factors, "first_passage": self.by_regression().first_passage}
        return EndOfLife(**self.least_reliable.summary().fields() | worst, direct_first_passage=direct)

    @cached_property
    def target_checks(self) -> dict[str, list[Check]]:
        """The checks of each target at every level, by its label."""
        each = [review.target_checks for review in self.reviews.values()]
        return {label: [check for own in each for check in own[label]] for label in each[0]}

    def checks(self, *, name_the_state: bool = True) -> list[Check]:
        """Level by level."""
        state = self.state * name_the_state
        return [
            c.renamed(state + suffix, WORDS[WHEN[state + suffix]])
            for suffix, r in self.reviews.items()
            for c in r.checks
        ]

    def remarks(self, active: Sequence[str] = ()) -> Iterator[Remark]:
        """On the estimates at each level. `active` are the constraints that hold a section that was searched for."""
        for suffix, review in self.reviews.items():
            governs = any(name.startswith("first_passage") and state_of(name) == self.state + suffix for name in active)
            yield from (*review.beta_remarks(), *review.passage_remarks(governs=governs))
            yield from review.specification.remarks(review.caisson, review.particulars, phrase(review.when))
        yield from low_water_remarks(self.high.site)

    def section_remarks(self, materials: Materials, active: Sequence[str] = ()) -> list[Remark]:
        """On `whole`."""
        of_beta = *self.least_reliable.mode_remarks(), *self.period_doubts()
        return [*self.high.material_remarks(materials), *of_beta, *self.remarks(active)]
