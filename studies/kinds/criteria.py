"""Kind `criteria`: the first-passage probabilities that the performance criteria imply, averaged by depth.

This is how Kim and Suh (2013) came to their allowances of 5 % and 1 %.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean
from typing import Annotated, Any, Literal, Self

from pydantic import Field

from studies.answers.checks import check_remarks, verdict_of
from studies.answers.rows import Document, InSea, ResultRow, Tables
from studies.inputs.schema import Name, Schema
from studies.kinds.performance import PerformanceStudy, StormPeriods, idle_in_performance
from studies.parts import Part
from studies.running.study import Context, Outcome, SeaStudy
from studies.seas import uses
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.seas.tables import Density, Width
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.criteria import CRITERIA, check_criterion, criterion_uses, is_possible
from studies.structures.caisson.direct import direct_problem, sliding_key
from studies.structures.caisson.envelope import Envelope, governing_level, low_water_remarks
from studies.structures.caisson.inputs import Allowance, Criterion, Distance, Importance, ServiceLife, Targets
from studies.structures.caisson.statics import static_uses, with_customary
from studies.text import methods
from studies.text.labels import spaced
from studies.text.language import N_
from studies.text.remarks import Remark, remark
from studies.text.remarks.merging import merge

_NARROWER = 0.03  # the step in width by which its error is carried to the probabilities


class Chance(Part):
    distance_m: float
    probability: float
    probability_se: float


class MeanChance(Chance):
    lowest: float
    highest: float


class Designed(InSea):
    """Without a width, no section meets its criterion."""

    msl_depth_m: float
    criterion: Criterion
    width_m: float | None
    width_se_m: float | None
    first_passage: list[Chance]
    direct_first_passage: list[Chance]
    extrapolated: bool | None = None


class SectionRow(ResultRow, Designed):
    """One section, with the customary checks. Its remarks go to its depth's row."""

    def identity(self) -> list[str]:
        return [self.sea, spaced(self.criterion)]


class Means(Part):
    first_passage: list[MeanChance]
    direct_first_passage: list[MeanChance]

    @classmethod
    def of(cls, rows: Sequence["SectionRow | Means"]) -> "Means":
        """Each measure's mean at each distance."""
        by_regression = zip(*(row.first_passage for row in rows), strict=True)
        directly = zip(*(row.direct_first_passage for row in rows), strict=True)
        return Means(first_passage=[*map(_mean, by_regression)], direct_first_passage=[*map(_mean, directly)])


def _mean(entries: Sequence[Chance]) -> MeanChance:
    """The sections share random numbers, so their errors are averaged too."""
    chances = [entry.probability for entry in entries]
    return MeanChance(
        distance_m=entries[0].distance_m,
        probability=fmean(chances),
        probability_se=fmean(entry.probability_se for entry in entries),
        lowest=min(chances),
        highest=max(chances),
    )


class AtDepth(Part):
    msl_depth_m: float
    sections: int


class DepthRow(ResultRow, Means, AtDepth):
    """A mean is no section, so it has no verdict; the table `sections` has theirs."""

    def identity(self) -> list[str]:
        return [f"{self.msl_depth_m:g} m"]

    def measures(self) -> dict[str, float | None]:
        return {N_("Mean first passage, %"): 100 * self.first_passage[0].probability if self.first_passage else None}


class Overall(Means):
    depths: int


class CriteriaTables(Tables):
    overall: list[Overall]
    sections: list[SectionRow]


def _chances(at: Sequence[Any], narrower: Sequence[Any], relative_error: float) -> list[Chance]:
    """Each with its own error, and with that of the width, through the probability of a narrower section."""
    return [
        Chance(
            distance_m=entry.distance_m,
            probability=entry.probability,
            probability_se=math.hypot(
                (beside.probability - entry.probability) * relative_error / _NARROWER,
                getattr(entry, "probability_se", None) or 0.0,
            ),
        )
        for entry, beside in zip(at, narrower, strict=True)
    ]


class DesignedSection(Schema):
    """A section designed by a criterion; with no width, it is designed here."""

    sea: Name
    criterion: Criterion
    width: Width | None = None


class CriteriaStudy(SeaStudy):
    """One row for each depth, and the tables `sections` and `overall`."""

    keys_for_seas = ("designs",)

    kind: Literal["criteria"] = "criteria"
    designs: Annotated[list[DesignedSection], Field(min_length=1, max_length=1000)] | None = None
    distances: Annotated[list[Distance], Field(min_length=1, max_length=6)] = [0.03, 0.1]
    importance: Importance = "ordinary"
    density: Density = 2100.0
    service_life: ServiceLife = 50
    storm_return_periods: StormPeriods = [50]

    def _designs(self, sea: Sea) -> list[DesignedSection]:
        if self.designs:
            return [design for design in self.designs if design.sea == sea.name]
        possible = (c for c in CRITERIA if is_possible(sea.site, c, self.importance, self.storm_return_periods))
        return [DesignedSection(sea=sea.name, criterion=criterion) for criterion in possible]  # type: ignore[arg-type]

    def check(self, sea: Sea) -> None:
        direct_problem(sea.site, 1.0)
        for design in self._designs(sea):
            if design.width is None:
                check_criterion(sea.site, design.criterion, self.importance, self.storm_return_periods)

    def uses(self, site: Site) -> set[str]:
        designs = self._designs(next(sea for sea in self.seas if sea.name == site.name))
        own = (criterion_uses(d.criterion, self.storm_return_periods) for d in designs if d.width is None)
        return static_uses(site).union(uses.SLIDING, uses.REGRESSION, ["levels.low_water"], *own)

    def idle_settings(self) -> list[str]:
        designed = (design for sea in self.seas for design in self._designs(sea) if design.width is None)
        return idle_in_performance({design.criterion for design in designed})

    def seas_behind(self, row: DepthRow) -> list[str]:
        return [sea.name for sea in self.seas if self._designs(sea) and sea.site.msl_depth == row.msl_depth_m]

    def _identity(self, site: Site, design: DesignedSection) -> Any:
        """All that a section's width and its first passage depend on."""
        by_climate = design.criterion.startswith("lifetime") or (
            design.criterion == "storm_sliding" and self.storm_return_periods != [50]
        )
        setting = sliding_key(site), site.msl_depth, site.tidal_range, site.storm, site.sliding, site.regression
        ground = site.friction, site.nominal_friction, site.bearing_capacity, site.factors
        return (
            design.criterion,
            design.width,
            setting,
            ground,
            site.climate if by_climate and site.has_climate else None,
        )

    def _pairs(self) -> Iterator[tuple[Sea, DesignedSection, bool]]:
        """Each section, and whether it repeats an earlier one, as where a criterion ignores the climate."""
        seen: list[Any] = []
        for sea in self.seas:
            for design in self._designs(sea):
                identity = self._identity(sea.site, design)
                yield sea, design, identity in seen
                seen.append(identity)

    def cases(self) -> Iterator[Self]:
        for sea, design, repeated in self._pairs():
            if not repeated:
                yield self.model_copy(update={"seas": [sea], "designs": [design]})

    def _width(self, design: DesignedSection, context: Context) -> tuple[float | None, float | None, list[Remark]]:
        """With its error, and the remarks on how it was found."""
        if design.width is not None:
            return design.width, 0.0, []
        shared = self.model_dump(
            include={"seed", "effort", "importance", "density", "service_life", "storm_return_periods"}
        )
        (row,) = PerformanceStudy(seas=self.seas, criteria=[design.criterion], **shared).compute(context).rows
        if row.width_m is None:
            return None, None, [remark("section_left_out", sea=row.sea, criterion=row.criterion)]
        return row.width_m, row.width_se_m, [found for found in row.remarks if not found.code.startswith("check_")]

    def compute(self, context: Context) -> Outcome:
        """A section's row, and in `details` the remarks that go to its depth's."""
        assert self.designs is not None
        site, design = self.seas[0].site, self.designs[0]
        width, error, remarks = self._width(design, context)
        section = SectionRow(
            sea=site.name,
            msl_depth_m=site.msl_depth,
            criterion=design.criterion,
            width_m=width,
            width_se_m=error,
            first_passage=[],
            direct_first_passage=[],
            verdict="ng",
        )
        if width is None:
            return Outcome([section], details=[remarks])
        targets = Targets(first_passage=[Allowance(distance=d, probability=0.5) for d in dict.fromkeys(self.distances)])
        caisson = Caisson(site, width, self.density, self.evaluator(context), self.effort)
        envelope = Envelope.of(caisson, targets)
        beside = Envelope.of(replace(caisson, width=(1 - _NARROWER) * width), targets) if error else envelope
        by_regression, relative_error = envelope.by_regression().first_passage, (error or 0.0) / width
        checks = envelope.survey.checks(with_customary([], site))
        found = {
            "first_passage": _chances(by_regression, beside.by_regression().first_passage, relative_error),
            "direct_first_passage": _chances(envelope.direct_passage(), beside.direct_passage(), relative_error),
            "extrapolated": by_regression[0].extrapolated,
            **governing_level(checks),
            "verdict": verdict_of(checks),
            "checks": checks,
        }
        remarks += [*envelope.passage_remarks(reported=True), *low_water_remarks(site), *check_remarks(checks)]
        return Outcome([section.model_copy(update=found)], details=[remarks])

    def pools_cases(self) -> bool:
        return True

    def combine(self, parts: list[Outcome], context: Context) -> Outcome:
        whole, rows = Outcome.joined(parts), []
        repeats = [(sea, design) for sea, design, repeated in self._pairs() if repeated]
        for depth in dict.fromkeys(section.msl_depth_m for section in whole.rows):
            group = [pair for pair in zip(whole.rows, whole.details, strict=True) if pair[0].msl_depth_m == depth]
            built = [section for section, _ in group if section.width_m]
            remarks = [found.remark for found in merge(own for _, own in group)]
            if once := [f"{sea.name} ({d.criterion})" for sea, d in repeats if sea.site.msl_depth == depth]:
                remarks.append(remark("sea_counted_once", sections=", ".join(once)))
            rows.append(DepthRow(msl_depth_m=depth, sections=len(built), **Means.of(built).fields(), remarks=remarks))
        overall = Overall(depths=len(rows), **Means.of([row for row in rows if row.sections]).fields())
        return Outcome(rows, {"overall": [overall], "sections": whole.rows})


class CriteriaResult(Document):
    heading = N_("Calibration of the first-passage allowances")
    methods = (
        N_("Each section's first passage is averaged by depth. A criterion that ignores the climate counts once."),
        methods.SLIDING,
        methods.PASSAGE,
    )

    kind: Literal["criteria"]
    study: CriteriaStudy
    results: list[DepthRow]
    tables: CriteriaTables

    def checked_rows(self) -> list[SectionRow]:
        return self.tables.sections
