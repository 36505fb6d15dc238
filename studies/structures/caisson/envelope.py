"""One section through the whole tide at one time: each number that a row reports, in its own worst situation."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from optimizer.estimate import Estimate
from studies.answers.checks import Check
from studies.answers.periods import PERIODS, BetaPeriod, ByPeriod, Period
from studies.seas.force_climate import TRUSTED_RATIOS
from studies.seas.site import Site
from studies.seas.situations import END_OF_LIFE as END_OF_LIFE
from studies.seas.situations import WHEN as WHEN
from studies.seas.situations import Situation, Tides
from studies.seas.situations import state_of as state_of
from studies.structures.caisson.by_sector import by_sector
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.crest import CrestLimit
from studies.structures.caisson.earthquake import EarthquakeLimit
from studies.structures.caisson.foot_blocks import foot_block_remarks
from studies.structures.caisson.ground_limits import overall_slip_remarks, trough_remarks, worst_slips
from studies.structures.caisson.higher_water import higher_site, wider_by
from studies.structures.caisson.inputs import Materials, Targets
from studies.structures.caisson.measures import beta_measure, direct_measure
from studies.structures.caisson.particulars import Particulars
from studies.structures.caisson.reliability import has_beta
from studies.structures.caisson.requirements import RegressionAllowance
from studies.structures.caisson.review import Review, with_slip
from studies.structures.caisson.rows import (
    AtOneState,
    Body,
    ByRegression,
    BySector,
    BySimulation,
    DirectEntry,
    EndOfLife,
    Onset,
    Reviewed,
    SafetyFactors,
    SectorShare,
    Statics,
)
from studies.structures.caisson.slip import slip, slip_remarks
from studies.structures.caisson.specification import Specification, worst_particulars
from studies.structures.caisson.statics import BY_MODE, design_loads
from studies.structures.caisson.survey import Measure, Requirement, Survey
from studies.structures.caisson.works import Works
from studies.text.remarks import Remark, phrase, remark
from studies.text.remarks.doubts import doubts_on

_MOST_HS_IN_DEPTH = 0.7  # about what the surf lets through
_HARDLY_MORE = 0.05  # in β
_OF_PARTICULARS = CrestLimit | EarthquakeLimit
_RIGID_MODES = ("sliding", "overturning", "bearing")


def at_each_level(caisson: Caisson, checked: Sequence[Requirement]) -> list[Check]:
    """The checks of a section through today's tide, for a row that reports nothing else of it."""
    return Survey(caisson, Tides(caisson.site)).checks(checked)


def governing_level(
    checks: Sequence[Check], active: Collection[str] = (), sectors: Sequence[SectorShare] = ()
) -> dict[str, Any]:
    """With a low water or with sectors, the keys that say where the tightest check is.

    That is among the `active` constraints of a search; or else among the targets; or else among them all. A β that
    counts all the `sectors` goes by the one with the largest share.
    """
    checks = [check for check in checks if not check.name.startswith("tow")]  # its ballast gives just the least GM
    among = [check for check in checks if check.name in active] or [check for check in checks if check.required]
    tightest, found = max(among or checks, key=lambda check: check.ratio, default=None), dict[str, Any]()
    if tightest and tightest.water_level:
        found |= {"governing_water_level": tightest.water_level, "governing_level_m": tightest.level_m}
    if tightest and tightest.direction_deg is not None:
        found["governing_direction_deg"] = tightest.direction_deg
    elif tightest and tightest.name.startswith("beta") and any(sector.share for sector in sectors):
        found["governing_direction_deg"] = max(sectors, key=lambda sector: sector.share or 0.0).direction_deg
    return found


def low_water_remarks(site: Site, least_reliable: Sequence[Situation] = ()) -> Iterator[Remark]:
    """On how the waves and the loads are carried down to the low water. β is least in the situations given."""
    if site.tidal_range is None:
        return
    yield remark("whole_tide", fall=site.tidal_range)
    high = site.highest
    low = high.at_tide(site.tidal_range)
    keeps_hs = site.has_storm and not site.storm_is_offshore and low.storm.hs > 0.99 * high.storm.hs
    if keeps_hs and low.storm.hs > _MOST_HS_IN_DEPTH * low.geometry.depth:
        yield remark("low_water_keeps_hs", hs=low.storm.hs, depth=low.geometry.depth)
    if site.load_source == "forces":
        yield from _on_the_forces(site, least_reliable)


def _on_the_forces(site: Site, least_reliable: Sequence[Situation]) -> Iterator[Remark]:
    if site.forces.origin.storm is None:
        yield remark("forces_ignore_the_tide")
        return
    governing = [at.site.forces for at in least_reliable if at.site.fall and not at.site.forces.is_trusted]
    forces = governing[0] if governing else Tides(site).worst(lambda at: at.forces.departure).site.forces
    if not forces.is_trusted:
        values: dict[str, Any] = dict(zip(("least", "most"), TRUSTED_RATIOS, strict=True)) | forces.ratios
        yield remark("forces_at_low_water", "stop" if governing else "caution", **values)


@dataclass(frozen=True)
class Envelope:
    """Without `all_periods`, β is given for the target's period alone."""

    survey: Survey
    targets: Targets
    specification: Specification = field(default_factory=Specification)
    all_periods: bool = True
    _reviews: dict[Situation, Review] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(
        cls, caisson: Caisson, targets: Targets, *, all_periods: bool = True, specification: Specification | None = None
    ) -> "Envelope":
        """For a section that is given, in the tides of its own site."""
        return cls(Survey(caisson, Tides(caisson.site)), targets, specification or Specification(), all_periods)

    def review(self, situation: Situation) -> Review:
        """The section in one situation."""
        if situation not in self._reviews:
            self._reviews[situation] = Review(self.survey.at(situation), self.targets, situation.when)
        return self._reviews[situation]

    def _reviews_for(self, *measures: Measure | None) -> dict[Situation, Review]:
        """In every situation in which one of these may be at its worst; with none, at the two ends."""
        situations = (situation for measure in measures or [None] for situation in self.survey.candidates(measure))
        return {situation: self.review(situation) for situation in situations}

    def _contending(self, measure: Measure) -> dict[Situation, Review]:
        """The reviews where an estimate may be worst. It is only reported, so the fixed situations can be spared."""
        return {situation: self.review(situation) for situation in self.survey.contenders(measure, self._near)}

    @property
    def high(self) -> Review:
        """At the design water level."""
        return self.review(self.survey.span.at(0))

    @cached_property
    def _of_beta(self) -> dict[Situation, Review]:
        targets = self.targets
        has_one = has_beta(self.high.site, targets.beta_period)
        return self._reviews_for(beta_measure(targets.modes, targets.period) if has_one else None)

    @cached_property
    def _betas(self) -> dict[Situation, float]:
        return {at: review.assessment.system.beta for at, review in self._of_beta.items() if review.assessment}

    @cached_property
    def _least_reliable_at(self) -> Situation:
        return min(self._betas, key=self._betas.__getitem__, default=self.survey.span.at(0))

    @property
    def least_reliable(self) -> Review:
        """In the situation with the least β."""
        return self.review(self._least_reliable_at)

    @property
    def least_beta(self) -> Estimate:
        """Of a site that has a β for the target's period."""
        assessment = self.least_reliable.assessment
        assert assessment is not None
        return assessment.system

    @property
    def near_least_beta(self) -> list[Situation]:
        """The situations whose β is the least, or hardly more."""
        return [at for at, beta in self._betas.items() if beta < min(self._betas.values()) + _HARDLY_MORE]

    @property
    def _near(self) -> list[Situation]:
        """The situation of the least β, if a search found it. What is only reported starts from there."""
        return [self._least_reliable_at] if self._least_reliable_at.is_searched else []

    def _least_in_period(self, name: BetaPeriod) -> Estimate | None:
        if name == self.targets.beta_period or not has_beta(self.high.site, name):
            return self.least_reliable.of_period(name)
        measure = beta_measure(self.targets.modes, Period(name, self.targets.service_life), is_target=False)
        each = (review.of_period(name) for review in self._contending(measure).values())
        return min(filter(None, each), key=lambda estimate: estimate.beta)

    @cached_property
    def _by_period(self) -> dict[BetaPeriod, Estimate | None]:
        wanted = PERIODS if self.all_periods else [self.targets.beta_period]
        return {name: self._least_in_period(name) for name in wanted}

    @property
    def periods(self) -> ByPeriod:
        """The least β of each period."""
        return ByPeriod.of_periods(self._by_period, self.targets.service_life)

    def period_doubts(self) -> Iterator[Remark]:
        """On the β of the other periods. One that is only a limit is shown as that."""
        for name, found in self._by_period.items():
            if found and not found.bound and name != self.targets.beta_period:
                yield from doubts_on(phrase(name), found.warnings)
                period = replace(self.targets.period, name=name)
                yield from self.least_reliable.mound_probe.doubts_in(period, phrase("today"))

    def _rigid_statics(self, worst_of: Mapping[str, Situation]) -> Statics:
        sliding, overturning, bearing = (self.review(worst_of[mode]).statics for mode in _RIGID_MODES)
        if sliding.safety_factors is None or overturning.safety_factors is None:
            return sliding
        least = SafetyFactors(
            sliding=sliding.safety_factors.sliding, overturning=overturning.safety_factors.overturning
        )
        return Statics(safety_factors=least, bearing_pressure_pa=bearing.bearing_pressure_pa)

    @cached_property
    def statics(self) -> Statics:
        """The least safety factors, and the greatest pressure."""
        if not self.high.site.has_storm:
            return self.high.statics
        return with_slip(self._rigid_statics(self._worst_of), self._worst_particulars.mound)

    def _summary(self, situation: Situation) -> AtOneState:
        """The main numbers at the level of a situation, each in its worst sector."""
        survey, level, caisson = self.survey, self.survey.span.at(situation.position), self.survey.caisson
        worst_of = {mode: survey.sectors(BY_MODE[mode].measure(), level)[0] for mode in _RIGID_MODES}
        statics = self._rigid_statics(worst_of)
        if level.site.mound:
            site = survey.sectors(BY_MODE["mound"].measure(), level)[0].site
            statics = with_slip(statics, slip(site, caisson.width, caisson.density, design_loads(site)))
        here = (review.assessment for at, review in self._of_beta.items() if at.position == level.position)
        system = min((found.system for found in here if found), key=lambda estimate: estimate.beta, default=None)
        by_regression = [survey.sectors(measure, level)[0] for measure in self._regression_measures]
        return AtOneState(
            beta=system and system.beta,
            beta_se=system and system.beta_se,
            **statics.fields(),
            first_passage=[self.review(at).by_regression.first_passage[n] for n, at in enumerate(by_regression)],
        )

    @cached_property
    def _worst_of(self) -> dict[str, Situation]:
        """The situation in which each rigid mode's customary check is worst."""
        return {mode: self.survey.worst(BY_MODE[mode].measure()) for mode in _RIGID_MODES}

    def _of_direct_passage(self, *, limited: bool) -> dict[Situation, Review]:
        """The distances that no target limits share their samples, and so the worst situation of the shortest."""
        if not self.high.site.has_storm or self.high.caisson.sliding_obstacle:
            return self._reviews_for()
        targeted = [allowance.distance for allowance in self.targets.direct_first_passage]
        reported = [each.distance for each in self.targets.first_passage if each.distance not in targeted]
        found = self._reviews_for(*map(direct_measure, targeted)) if targeted or limited or not reported else {}
        if reported and not limited:
            found |= self._contending(direct_measure(min(reported), is_target=False))
        return found

    def direct_passage(self, *, limited: bool = False) -> list[DirectEntry]:
        """The likeliest at each distance; if `limited`, only where the targets limit it."""
        reviews = self._of_direct_passage(limited=limited).values()
        each = (review.limited_direct_passage if limited else review.direct_passage for review in reviews)
        return [max(entries, key=lambda entry: entry.probability) for entries in zip(*each, strict=True)]

    @cached_property
    def _regression_measures(self) -> list[Measure]:
        allowances = self.targets.first_passage if self.high.site.has_storm else ()
        return [RegressionAllowance(allowance).own_ratio() for allowance in allowances]

    @cached_property
    def _worst_by_regression(self) -> list[Situation]:
        """For each allowance."""
        return [*map(self.survey.worst, self._regression_measures)]

    def by_regression(self) -> ByRegression:
        """Each first passage at its own worst level, and the rest at that of the first; or else where sliding is."""
        worst = [self.review(situation).by_regression for situation in self._worst_by_regression]
        if not worst:
            return max((each.by_regression for each in self._of_onset), key=lambda found: found.form_sliding_pf or 0.0)
        return worst[0].model_copy(update={"first_passage": [own.first_passage[n] for n, own in enumerate(worst)]})

    @cached_property
    def _of_onset(self) -> list[Review]:
        """Sliding starts most easily about where its safety factor is least."""
        return [*self._reviews_for(BY_MODE["sliding"].measure() if self.high.site.has_storm else None).values()]

    def _onset(self) -> Onset:
        return max((review.onset for review in self._of_onset), key=lambda found: found.storm_sliding_pf or 0.0)

    def by_simulation(self, *, limited: bool = False) -> BySimulation:
        """The direct probabilities, and the performance criteria that the targets name."""
        measures = (target.measure for target in self._targets if target.name in self.targets.criteria)
        each = zip(*(review.criteria for review in self._reviews_for(*measures).values()), strict=True)
        criteria = [max(entries, key=lambda entry: entry.value) for entries in each]
        return BySimulation(
            direct_first_passage=self.direct_passage(limited=limited), **({"criteria": criteria} if criteria else {})
        )

    @cached_property
    def _particulars(self) -> dict[Situation, Particulars]:
        """Wherever one of them may be at its worst."""
        survey, measures = self.survey, self.specification.measures(self.high.site)
        of_slip = survey.candidates(measures.get("mound"))
        situations = self._reviews_for(
            None, *measures.values(), *(each.measure for each in self._targets if isinstance(each, _OF_PARTICULARS))
        )
        return {at: self.specification.particulars(survey.at(at), with_slip=at in of_slip) for at in situations}

    @cached_property
    def _worst_particulars(self) -> Particulars:
        return worst_particulars([*self._particulars.values()])

    def particulars(self) -> Particulars:
        """Each in its worst situation. The surrogate's error is that in the one with the least β."""
        found = self._worst_particulars
        if found.mound is None or (error := self.least_reliable.mound_probe.error) is None:
            return found
        return found.model_copy(update={"mound": found.mound.model_copy(update={"surrogate": error})})

    @cached_property
    def _worst_situations(self) -> dict[str, Situation]:
        """By the names under which a row has those numbers."""
        worst = {"beta": self._least_reliable_at} if self.least_reliable.assessment else {}
        worst |= self._worst_of
        worst |= {"first_passage": self._worst_by_regression[0]} if self._worst_by_regression else {}
        for name, measure in self.specification.measures(self.high.site).items():
            worst[name] = self._worst_slip() if name == "mound" else self.survey.worst(measure)
        return worst

    @property
    def _worst_stone(self) -> Situation | None:
        measure = self.specification.measures(self.high.site).get("berm_armour")
        return self.survey.worst(measure) if measure else None

    def _worst_slip(self) -> Situation:
        return next(at for at, found in self._particulars.items() if found.mound == self._worst_particulars.mound)

    def _by_sector(self) -> BySector:
        if self.least_reliable.assessment is None:
            return BySector()
        return by_sector(self.least_reliable.caisson, self.targets.modes, self.targets.period, self.least_beta)

    def _works(self, materials: Materials) -> Works:
        worst = self._worst_particulars
        return Works(self.high.site, materials, worst.berm_armour, worst.foot_blocks)

    def _body(self, materials: Materials) -> Body:
        """The section itself. With a price of stone, its cost is that of the whole section."""
        body = self.high.body(materials, self.specification.build)
        if body.cost_per_m is None or not materials.prices_whole_section:
            return body
        works = self._works(materials)
        whole, cost = works.described(body.width_m, body.cost_per_m), body.cost_per_m + float(works.cost(body.width_m))
        return body.model_copy(update={"whole_section": whole, "cost_per_m": cost})

    def whole(self, materials: Materials) -> Reviewed:
        """Everything that a row reports of the section."""
        parts = (
            self._body(materials),
            self.least_reliable.reliability,
            self.periods,
            self._by_sector(),
            self.statics,
            self.by_regression(),
            self._onset(),
            self.particulars(),
            self.by_simulation(),
        )
        fields = {name: value for part in parts for name, value in part.fields().items()}
        fields["governing_mode"] = self.least_reliable.governing_mode
        if self.high.site.tidal_range is not None:
            shown = *self.survey.span.ends, *self._near
            fields["by_water_level"] = {situation.tide: self._summary(situation) for situation in shown}
            fields["worst_levels_m"] = {name: at.site.water_level for name, at in self._worst_situations.items()}
        if self.high.site.facing is not None:
            directions = {name: at.direction for name, at in self._worst_situations.items()}
            fields["worst_directions_deg"] = {name: own for name, own in directions.items() if own is not None}
        if self.high.site.design_years != Reviewed.model_fields["design_wave_years"].default:
            fields["design_wave_years"] = self.high.site.design_years
        if standard := self.specification.standard:
            fields["standard"] = standard.coverage(self.checks())
            fields |= worst_slips(self.survey) if self.high.site.mound else {}
        return Reviewed(**fields)

    def end_of_life(self, direct: list[DirectEntry]) -> EndOfLife:
        """The summary of the last state of a changing sea."""
        worst = self.statics.fields() | {"first_passage": self.by_regression().first_passage}
        worst |= self._worst_particulars.fields()
        return EndOfLife(**self._summary(self._least_reliable_at).fields() | worst, direct_first_passage=direct)

    @cached_property
    def _targets(self) -> list[Requirement]:
        return self.specification.requirements(self.high.site, self.targets)

    @cached_property
    def checked(self) -> list[Requirement]:
        """The targets, then the customary checks and the others that constrain no search."""
        return self.specification.with_other_checks(self.high.site, self._targets)

    @cached_property
    def target_checks(self) -> dict[str, list[Check]]:
        """The checks of each target, by its label."""
        return {target.label: self.survey.checks([target]) for target in self._targets}

    @cached_property
    def _checks(self) -> list[Check]:
        return self.survey.checks(self.checked)

    def checks(self) -> list[Check]:
        """At the high water, at the low water, and wherever between them one is worse."""
        return [*self._checks]

    def passage_remarks(self, governed: Collection[Situation] = (), *, reported: bool = False) -> Iterator[Remark]:
        """On sliding. The regression may be what is `reported`, or hold the section in the situations `governed`."""
        chances = {entry.distance_m: entry.probability or entry.upper_limit for entry in self.direct_passage()}
        is_remote = all(chances.get(each.distance, 1.0) < each.probability / 2 for each in self.targets.first_passage)
        measure = next(iter(self._regression_measures), None)
        ends = (self.survey.sectors(measure, end)[0] for end in self.survey.span.ends)
        for situation in dict.fromkeys((*ends, *(governed or self._worst_by_regression[:1]))):
            review = self.review(situation)
            yield from review.regression_remarks(governs=situation in governed, remote=is_remote and not reported)
        for review in self._of_direct_passage(limited=False).values():
            yield from review.simulation_remarks()
        yield from self.high.criterion_remarks()

    def beta_reviews(self) -> Iterable[Review]:
        """The reviews whose β a row reports."""
        return [review for at, review in self._of_beta.items() if self.survey.span.is_end(at) or at in self._near]

    def remarks(self, governed: Collection[Situation] = ()) -> Iterator[Remark]:
        """On the estimates and the particulars. In the situations `governed`, the regression sets the section."""
        for review in self.beta_reviews():
            yield from review.beta_remarks()
        yield from self.passage_remarks(governed)
        over_the_crest = self.specification.measures(self.high.site).get("overtopping")
        for at in (self.survey.sectors(over_the_crest, end)[0] for end in self.survey.span.fixed):
            yield from self.specification.remarks(self.survey.at(at), self._particulars[at], at.when)
        for situation, found in self._particulars.items():
            if found.mound and (not situation.is_searched or situation == self._worst_slip()):
                yield from slip_remarks(found.mound, situation.when)
        if self.high.site.mound:
            yield from overall_slip_remarks(self.survey, is_checked=bool(self.specification.standard))
            yield from trough_remarks(self.survey) if self.high.site.has_storm else ()
        if stone_at := self._worst_stone:
            yield from self.specification.stone.remarks(stone_at.site, stone_at.when) if stone_at.sector else ()
            yield from self.specification.stone.height_remarks(stone_at.site, stone_at.when)
        yield from low_water_remarks(self.high.site, self.near_least_beta)

    def wider_under_higher_water(self, modes: Collection[str] = (), *, keeps_beta: bool = True) -> float:
        """To first order, for its β up to any target, and for the checks of these modes, to stay as they are."""
        if (higher := higher_site(self.high.site)) is None:
            return 0.0
        at_the_top = {at: beta for at, beta in self._betas.items() if at.position == 0 and keeps_beta}
        top = self.review(min(at_the_top, key=at_the_top.__getitem__, default=self.survey.span.at(0)))
        kept = min(self.least_beta.beta, max(self.targets.beta or [math.inf])) if at_the_top else None
        return wider_by(top, higher, kept, {mode: self._worst_of[mode].site for mode in modes})

    def section_remarks(self, materials: Materials, governed: Collection[Situation] = ()) -> list[Remark]:
        """On everything in `whole`."""
        of_beta = *self.least_reliable.mode_remarks(), *self.period_doubts(), *self._code_remarks()
        of_body = *self.high.material_remarks(materials, self.specification.build), *self._works_remarks(materials)
        return [*of_body, *of_beta, *self.remarks(governed)]

    def _code_remarks(self) -> Iterator[Remark]:
        """On a β that is far under the one to which the study's own factors were calibrated."""
        if (code := self.specification.code) and (fit := code.fitted_for) and fit.beta is not None:
            found = self._by_period.get(fit.beta_period) or self._least_in_period(fit.beta_period)
            yield from fit.beta_remarks(found.beta) if found else ()

    def _works_remarks(self, materials: Materials) -> Iterator[Remark]:
        works, is_priced = self._works(materials), materials.prices_whole_section
        if works.blocks:
            yield from foot_block_remarks(works.blocks, round(works.rubble_berm, 2))
        yield from works.height_remarks(self.survey.span)
        yield from works.remarks() if is_priced else ()
