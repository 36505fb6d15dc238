"""The numbers that are reported about one section in one situation, and the remarks on them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from limitstates import stability
from optimizer.estimate import Estimate
from optimizer.evaluator import CONFIRMATION_SAMPLES, Assessment
from optimizer.form import FormResult
from studies.answers.checks import Check
from studies.answers.periods import BetaPeriod, Period
from studies.seas import uses
from studies.seas.remarks import unusual_value
from studies.seas.site import Site
from studies.structures.caisson.build import Build
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.criteria import SIMULATION_ASSUMPTIONS, Performance, criterion_uses
from studies.structures.caisson.design_points import InOneSector, of_sectors, rival_remarks
from studies.structures.caisson.direct import direct_entry, direct_name
from studies.structures.caisson.inputs import BetaTargets, Materials, Targets
from studies.structures.caisson.mound_mode import MOUND
from studies.structures.caisson.mound_surrogate import MoundProbe
from studies.structures.caisson.particulars import Slip
from studies.structures.caisson.passage import RegressionPassage
from studies.structures.caisson.reliability import (
    annual_problem,
    beta_uses,
    branches_of,
    has_beta,
    storm_beta_uses,
    storm_sliding_problem,
    true_values,
)
from studies.structures.caisson.requirements import fresh_performance
from studies.structures.caisson.return_periods import back_calculate, equivalent_return_period
from studies.structures.caisson.rows import (
    Body,
    ByRegression,
    CriterionEntry,
    DesignPoint,
    DirectEntry,
    InSector,
    Onset,
    Reliability,
    SafetyFactors,
    Statics,
)
from studies.structures.caisson.statics import CUSTOMARY, static_uses
from studies.text.language import N_
from studies.text.remarks import Phrase, Remark, phrase, remark
from studies.text.remarks.doubts import doubts_on, doubts_on_reported
from studies.text.remarks.message import Level

__all__ = ["Review", "direct_name", "fresh_performance", "review_uses", "unmet"]

Entry = TypeVar("Entry", bound=InSector)

_OF_A_MODE = {
    "sliding": N_("β for sliding"),
    "overturning": N_("β for overturning"),
    "bearing": N_("β for bearing"),
    "mound": N_("β for mound"),
}
_DENSEST_FILL = 2300.0
_USUAL_CONCRETE = (2000.0, 2800.0)
_NEGLIGIBLE_MODE = 6.0  # β, beyond which a mode's own doubts do not matter
_LONGEST_RECORD = 200  # years


def review_uses(site: Site, targets: Targets) -> set[str]:
    """The values of the design basis that a review depends on."""
    found = static_uses(site) | {"levels.low_water"} | (beta_uses(site, targets.modes) if site.load_source else set())
    if site.has_storm:
        found |= uses.ONSET | storm_beta_uses(targets.modes) | {"regression"}
        found |= uses.REGRESSION if targets.first_passage else set()
        found |= uses.SLIDING if targets.first_passage or targets.direct_first_passage else set()
    return found.union(*map(criterion_uses, targets.criteria))


def period_remarks(targets: BetaTargets) -> Iterator[Remark]:
    """On a β that is not annual."""
    if targets.beta_period != "annual":
        meaning = phrase(f"{targets.beta_period}_meaning", years=targets.service_life)
        yield remark("beta_period", period=phrase(targets.beta_period), meaning=meaning)


def mound_left_out(site: Site, targets: BetaTargets) -> list[Remark]:
    """On a β that passes over the ground that the sea area describes."""
    return [remark("mound_left_out")] if site.mound and MOUND not in targets.modes else []


def unmet(checks: Mapping[str, Sequence[Check]], errors: float = 0.0) -> list[str]:
    """The targets that are missed, with every estimate made worse by so many standard errors."""
    return [label for label, own in checks.items() if any(check.fails(errors) for check in own)]


def with_slip(statics: Statics, found: Slip | None) -> Statics:
    """With the slip's safety factor beside the others."""
    if found is None or statics.safety_factors is None:
        return statics
    factors = statics.safety_factors.model_copy(update={"mound": found.safety_factor})
    return statics.model_copy(update={"safety_factors": factors})


@dataclass(frozen=True)
class Review:
    """In one situation, for which `when` has the words. Each part is computed when it is first asked for."""

    caisson: Caisson
    targets: Targets
    when: Phrase = field(default_factory=lambda: phrase("today"))

    @property
    def site(self) -> Site:
        """Where the section stands."""
        return self.caisson.site

    def body(self, materials: Materials, build: Build | None) -> Body:
        """The section itself."""
        geometry, (width, density) = self.site.geometry, self.caisson.design
        fill = build.box(geometry, width).contents_density(density) if build else materials.fill_density(density)
        body = Body(
            width_m=width,
            density_kg_m3=density,
            weight_n_m=stability.weight(geometry, width, density),
            fill_density_kg_m3=fill,
            freeboard_m=geometry.freeboard,
            datum="DL" if self.site.on_datum else N_("design water level"),
            levels_m=self.site.elevations,
        )
        if materials.concrete_price is None:
            return body
        return body.model_copy(update={"cost_per_m": float((build or materials).cost(geometry, width, density))})

    @cached_property
    def assessment(self) -> Assessment | None:
        """For the target's period, if the sea area can give that."""
        targets = self.targets
        return (
            self.caisson.reliability(targets.modes, targets.period)
            if has_beta(self.site, targets.beta_period)
            else None
        )

    @property
    def governing_mode(self) -> str | None:
        """The mode with the largest share of Pf."""
        modes = self.assessment.modes if self.assessment else {}
        return min(modes, key=lambda mode: modes[mode].beta, default=None)

    def of_period(self, name: BetaPeriod) -> Estimate | None:
        """The modes together."""
        if name == self.targets.beta_period:
            return self.assessment.system if self.assessment else None
        period = Period(name, self.targets.service_life)
        return (
            self.caisson.other_period(self.targets.modes, period, self.targets.period)
            if has_beta(self.site, name)
            else None
        )

    @cached_property
    def _annual_form(self) -> dict[str, FormResult]:
        """Return periods are those of the likeliest year to fail in, whatever the target's period."""
        if self.site.load_source is None:
            return {}
        if self.assessment and self.targets.beta_period == "annual":
            return self.assessment.form
        return self.caisson.evaluator.form(annual_problem(self.site, self.targets.modes), self.caisson.design)

    def _design_points(self) -> list[DesignPoint]:
        problem = annual_problem(self.site, self.targets.modes)
        branches, found = (
            branches_of(self.site, problem),
            self.caisson.evaluator.form_by_branch(problem, self.caisson.design),
        )
        return of_sectors([InOneSector(branches[n][0], branches[n][1].variables, own) for n, own in found.items()])

    def _in_its_sector(self, entries: Iterable[Entry]) -> list[Entry]:
        direction = self.site.direction if self.caisson.in_all_sectors else None
        return [each if direction is None else each.model_copy(update={"direction_deg": direction}) for each in entries]

    @cached_property
    def reliability(self) -> Reliability:
        """β, the design points and the return periods."""
        found, site, analyses = self.assessment, self.site, self._annual_form
        system, modes, own = (found.system, found.modes, found.form) if found else (None, {}, {})
        points = self._design_points() if analyses else []
        return Reliability(
            beta=system and system.beta,
            beta_se=system and system.beta_se,
            beta_period=self.targets.beta_period,
            beta_bound=system and system.bound,
            pf=system and system.pf,
            beta_by_mode={mode: estimate.beta for mode, estimate in modes.items()},
            beta_se_by_mode={mode: estimate.beta_se for mode, estimate in modes.items()},
            beta_form_by_mode={mode: analysis.beta for mode, analysis in analyses.items()},
            **back_calculate(site, analyses, points).fields(),
            equivalent_return_period_years=equivalent_return_period(site, *self.caisson.design) if analyses else None,
            design_points={mode: true_values(site.sectors[a.branch], a.design_point) for mode, a in analyses.items()},
            sensitivities={mode: analysis.sensitivities for mode, analysis in own.items()},
            all_design_points=points,
        )

    @cached_property
    def statics(self) -> Statics:
        """Safety factors and bearing pressure under the design wave, without the slip's."""
        site, (width, density) = self.site, self.caisson.design
        if not site.has_storm:
            return Statics(safety_factors=None, bearing_pressure_pa=None)
        sliding, overturning, bearing = (
            limit.check(site, width, density, site.design_loads) for limit in CUSTOMARY[:3]
        )
        factors = SafetyFactors(sliding=sliding.value, overturning=overturning.value)
        return Statics(safety_factors=factors, bearing_pressure_pa=bearing.value)

    @cached_property
    def mound_probe(self) -> MoundProbe:
        """Of the mound's surrogate, for the target's period."""
        caisson = self.caisson
        return MoundProbe(self.site, self.targets.modes, self.targets.period, caisson.design, caisson.evaluator)

    @cached_property
    def by_regression(self) -> ByRegression:
        """First passage by the regression, and FORM's probability that sliding starts."""
        if not self.site.has_storm:
            return ByRegression(first_passage=[], equivalent_width_m=None, form_sliding_pf=None)
        passage, (width, density) = RegressionPassage(self.site), self.caisson.design
        form_pf = self.caisson.evaluator.form(storm_sliding_problem(self.site), self.caisson.design)["sliding"].pf
        return ByRegression(
            first_passage=self._in_its_sector(
                passage.entry(width, density, each, form_pf) for each in self.targets.first_passage
            ),
            equivalent_width_m=passage.equivalent_width(width, density),
            form_sliding_pf=form_pf,
        )

    @cached_property
    def onset(self) -> Onset:
        """The chance that sliding starts, by simulation, which is free of FORM's linearization."""
        if not self.site.has_storm:
            return Onset(storm_sliding_pf=None, storm_sliding_pf_se=None)
        caisson, samples = self.caisson, int(CONFIRMATION_SAMPLES * self.caisson.effort / 8)
        checked = self.assessment.system if self.assessment and "sliding" in self.targets.modes else None
        estimate = caisson.beside(checked, storm_sliding_problem(self.site), samples, rough=False)
        return Onset(storm_sliding_pf=estimate.pf, storm_sliding_pf_se=estimate.pf_se)

    @cached_property
    def _reported_passage(self) -> dict[float, Estimate]:
        limited = {each.distance for each in self.targets.direct_first_passage}
        return self.caisson.reported_passage(
            [a.distance for a in self.targets.first_passage if a.distance not in limited]
        )

    def _direct(self, distance: float) -> Estimate:
        is_limited = any(each.distance == distance for each in self.targets.direct_first_passage)
        return self.caisson.direct_passage(distance) if is_limited else self._reported_passage[distance]

    def _direct_entries(self, allowed: Mapping[float, float | None]) -> list[DirectEntry]:
        if not self.site.has_storm or self.caisson.sliding_obstacle:
            return []
        return self._in_its_sector(direct_entry(d, self._direct(d), probability) for d, probability in allowed.items())

    @cached_property
    def limited_direct_passage(self) -> list[DirectEntry]:
        """First passage by simulation, where the targets limit it."""
        return self._direct_entries({each.distance: each.probability for each in self.targets.direct_first_passage})

    @cached_property
    def direct_passage(self) -> list[DirectEntry]:
        """First passage by simulation, at every distance that the targets name."""
        allowed: dict[float, float | None] = dict.fromkeys(each.distance for each in self.targets.first_passage)
        return self._direct_entries(allowed | {e.distance_m: e.allowed for e in self.limited_direct_passage})

    @cached_property
    def _performances(self) -> list[Performance]:
        evaluator, effort = self.caisson.evaluator, self.caisson.effort
        return [fresh_performance(self.site, name, self.targets, evaluator, effort) for name in self.targets.criteria]

    @cached_property
    def criteria(self) -> list[CriterionEntry]:
        """The performance criteria that the targets name."""
        return self._in_its_sector(entry for each in self._performances for entry in each.entries(*self.caisson.design))

    def material_remarks(self, materials: Materials, build: Build | None) -> Iterator[Remark]:
        """On what the section is made of."""
        yield from unusual_value("materials.concrete_density", materials.concrete_density, _USUAL_CONCRETE, "kg/m³")
        if build:  # which has its own remark on cells that are not full
            return
        yield remark("concrete_share", density=materials.concrete_density, share=materials.concrete_fraction)
        if not 0 <= (fill := float(materials.fill_density(self.caisson.density))) <= _DENSEST_FILL:
            yield remark("unusual_fill", fill=fill)
        elif round(fill) < self.site.geometry.water_density:
            yield remark("light_fill", fill=fill)

    def estimate_remarks(self) -> Iterator[Remark]:
        """On the estimate of β."""
        period = self.targets.period
        yield from doubts_on(period.words, self.assessment.system.warnings, self.when) if self.assessment else ()
        yield from period_remarks(self.targets)
        yield from self.mound_probe.remarks(self.when)
        yield from mound_left_out(self.site, self.targets) if self.assessment else ()

    def beta_remarks(self) -> Iterator[Remark]:
        """On the estimate of β, on a caisson that floats, and on what the checks rest on."""
        yield from self.estimate_remarks()
        if stability.submerged_pressure(self.site.geometry, self.caisson.density) <= 0:
            yield remark("floats")
        if not self.site.has_storm:
            yield remark("checks_from_forces")

    def mode_remarks(self) -> Iterator[Remark]:
        """On each mode's own β, its design points and its return period."""
        found = self.assessment
        if found is None:
            return
        for mode, estimate in found.modes.items():
            if estimate.beta >= _NEGLIGIBLE_MODE:
                continue
            yield from (
                doubts_on(_OF_A_MODE[mode], estimate.warnings, self.when) if estimate is not found.system else ()
            )
            if mode not in self._annual_form:
                continue
            if self._annual_form[mode].converged or self._annual_form[mode].on_corner:
                yield from rival_remarks(self.reliability.all_design_points, mode)
            else:
                level: Level = "caution" if mode == self.reliability.return_period_mode else "note"
                yield remark("design_point_rough", level, mode=mode, when=self.when)
        if (years := self.reliability.return_period_years or 0) > _LONGEST_RECORD:
            yield remark("far_design_point", years=float(f"{years:.3g}"))

    def regression_remarks(self, *, governs: bool, remote: bool) -> Iterator[Remark]:
        """On the regression, which `governs` the section or only checks it. Sliding may be `remote` by simulation."""
        if self.targets.first_passage and not self.site.has_storm:
            yield remark("no_storm")
        elif self.targets.first_passage:
            passage, (width, density) = RegressionPassage(self.site), self.caisson.design
            yield from passage.remarks(width, density, self.when, governs=governs, remote=remote)

    def simulation_remarks(self) -> Iterator[Remark]:
        """On the direct probabilities."""
        wanted = self.site.has_storm and (self.targets.first_passage or self.targets.direct_first_passage)
        if wanted and self.caisson.sliding_obstacle:
            yield remark("direct_not_evaluated", reason=self.caisson.sliding_obstacle)
        for entry in self.direct_passage:
            yield from doubts_on_reported(N_("direct first passage"), self._direct(entry.distance_m), self.when)
            yield from SIMULATION_ASSUMPTIONS

    def criterion_remarks(self) -> Iterator[Remark]:
        """On how the performance criteria are evaluated."""
        for performance in self._performances:
            yield from performance.remarks()
