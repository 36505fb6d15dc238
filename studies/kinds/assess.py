"""Kind `assess`: the reliability of given sections."""

from collections.abc import Iterator, Sequence
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from studies.answers.checks import check_remarks, verdict_of
from studies.answers.periods import beta_title
from studies.answers.rows import Document, InSea, ResultRow, Work
from studies.inputs.schema import refusal
from studies.parts import Part
from studies.running.study import Context, Outcome, work_done
from studies.seas import uses
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.criteria import WIDEST
from studies.structures.caisson.direct import direct_problem, reported_estimates
from studies.structures.caisson.envelope import Envelope, governing_level
from studies.structures.caisson.higher_water import surge_cautions, wider_for_static_targets
from studies.structures.caisson.inputs import GivenSection, Sections
from studies.structures.caisson.mound_surrogate import settled_site
from studies.structures.caisson.passage import RegressionPassage
from studies.structures.caisson.reaches import Placed, ReachTables, add_whole, as_reaches, has_reaches
from studies.structures.caisson.review import unmet
from studies.structures.caisson.rows import Reviewed
from studies.structures.caisson.study import SectionStudy
from studies.text import methods
from studies.text.language import N_
from studies.text.remarks import remark

MEAN_PERIOD_RATIO = 1.2  # Ts over the mean period

_CURVE_DISTANCES = (0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 1.0)
_CURVE_SHARES = (0.01, 0.03, 0.1, 0.2, 0.4, 0.7, 1.0)


class Unmet(Part):
    unmet: list[str] = Field(description="the targets that the section misses")


class AssessRow(ResultRow, Work, Unmet, Reviewed, InSea):
    def identity(self) -> list[str]:
        return [self.sea, f"{self.width_m:g} m", f"{self.density_kg_m3:g} kg/m³"]

    def measures(self) -> dict[str, float | None]:
        passage = 100 * self.first_passage[0].probability if self.first_passage else None
        return {beta_title(self.beta_period): self.beta, N_("First passage, %"): passage}


class PassagePoint(Part):
    """Both measures of first passage, at one distance and over the storm's first waves."""

    sea: str
    width_m: float
    density_kg_m3: float
    distance_m: float
    waves: int
    time_h: float
    regression: float
    direct: float
    direct_se: float | None


class AssessTables(ReachTables):
    passage_by_time: list[PassagePoint] = []
    passage_by_distance: list[PassagePoint] = []


class AssessStudy(SectionStudy):
    """One row for each section in each sea area.

    Sea areas that have lengths are the reaches of one breakwater. The sections that name them make one whole, and each
    section that names none makes another.
    """

    keys_for_seas = ("sections",)

    kind: Literal["assess"] = "assess"
    sections: Sections
    curves: bool = Field(False, description="tabulate first passage at high water, by time and by distance")

    @model_validator(mode="after")
    def _sections_make_wholes(self) -> Self:
        named = [section.sea for section in self.sections if section.sea]
        uneven = [sea.name for sea in self.seas if named.count(sea.name) != 1]
        if has_reaches(self.seas) and named and uneven:
            problem = N_(
                "{count} of them name the reach {name!r}; to add up a breakwater, name each reach in exactly one, or "
                "leave out the sea areas' lengths",
                count=named.count(uneven[0]),
                name=uneven[0],
            )
            raise refusal([("sections", problem)])
        return self

    def check(self, sea: Sea) -> None:
        sea = self.built_sea(sea)
        self.targets.check(sea, strict=False)
        widths = [section.width for section in self.sections if section.sea in (None, sea.name)]
        self.check_specification(sea.site, min(widths, default=WIDEST), "sections")
        if self.curves:
            direct_problem(sea.site, 1.0)

    def sets_crest(self, sea: Sea) -> bool:
        """A crest that is given is checked, not changed."""
        return super().sets_crest(sea) and "freeboard" in sea.site.missing_levels

    def cases(self) -> Iterator[Self]:
        return self.cases_by("sections")

    def uses(self, site: Site) -> set[str]:
        return super().uses(site) | (uses.SLIDING | uses.REGRESSION if self.curves else set())

    def _density(self, site: Site, section: GivenSection) -> float:
        build = self.specification.build
        return float(build.full_density(site.geometry, section.width)) if build and build.is_full else section.density

    def compute(self, context: Context) -> Outcome:
        sea, section, evaluator = self.built_sea(self.seas[0]), self.sections[0], self.evaluator(context)
        density, targets = self._density(sea.site, section), self.targets
        design = [section.width, density]
        site = settled_site(sea.site, targets.modes, targets.period, design, evaluator)
        caisson = Caisson(site, section.width, density, evaluator, self.effort)
        envelope = Envelope.of(caisson, targets, all_periods=not context.brief, specification=self.specification)
        reviewed, checks = envelope.whole(self.materials), envelope.checks()
        remarks = [*envelope.section_remarks(self.materials), *check_remarks(checks)]
        wider = envelope.wider_under_higher_water(), wider_for_static_targets(envelope.survey, envelope.checked)
        remarks += surge_cautions(max(wider))
        remarks += self.crest_remarks(reviewed.freeboard_m)
        if abs(density - section.density) > 1 and section.density != GivenSection.model_fields["density"].default:
            remarks.append(remark("density_of_full_cells", given=section.density, density=density))
        tables = self._curves(envelope.high.caisson) if self.curves else {}
        row = AssessRow(
            sea=sea.name,
            **reviewed.fields(),
            unmet=unmet(envelope.target_checks),
            **work_done(evaluator),
            **governing_level(checks, sectors=reviewed.by_sector),
            verdict=verdict_of(checks),
            checks=checks,
            remarks=remarks,
        )
        return Outcome([row], tables)

    def combine(self, parts: list[Outcome], context: Context) -> Outcome:
        outcome = super().combine(parts, context)
        if not (sections := as_reaches(self, outcome)):
            return outcome
        named: dict[str, Placed] = {}
        throughout: dict[GivenSection, dict[str, Placed]] = {}
        for case, section in zip(self.cases(), sections, strict=True):
            (given,) = case.sections
            (named if given.sea else throughout.setdefault(given, {}))[section.sea.name] = section
        own = add_whole(outcome, [named[sea.name] for sea in self.seas]) if named else None
        for given, by_sea in throughout.items():
            add_whole(outcome, [*by_sea.values()], own, common_width_m=given.width)
        return outcome

    def _curves(self, caisson: Caisson) -> dict[str, list[PassagePoint]]:
        site = caisson.site
        passage, whole = RegressionPassage(site), site.sliding.waves_per_storm

        def point(distance: float, waves: int, together: Sequence[float]) -> PassagePoint:
            direct = reported_estimates(site, together, caisson.design, caisson.evaluator, self.effort, waves)[distance]
            return PassagePoint(
                sea=site.name,
                width_m=caisson.width,
                density_kg_m3=caisson.density,
                distance_m=distance,
                waves=waves,
                time_h=waves * site.storm.ts / MEAN_PERIOD_RATIO / 3600,
                regression=float(passage.probability(caisson.width, caisson.density, distance, waves=waves)),
                direct=direct.pf,
                direct_se=direct.pf_se,
            )

        counts = np.unique(np.ceil(np.array(_CURVE_SHARES) * whole).astype(int)).tolist()
        distances = [allowance.distance for allowance in self.targets.first_passage] or [0.03]
        return {
            "passage_by_time": [point(distance, waves, distances) for distance in distances for waves in counts],
            "passage_by_distance": [point(distance, whole, [distance]) for distance in _CURVE_DISTANCES],
        }


class AssessResult(Document):
    heading = N_("Assessment of caisson sections")
    methods = methods.RELIABILITY, methods.PASSAGE

    kind: Literal["assess"]
    study: AssessStudy
    results: list[AssessRow]
    tables: AssessTables
