"""Kind `optimize`: the lightest, or the cheapest, section that meets the targets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, Self

from pydantic import model_validator

from optimizer.gaussian import Array
from studies.answers.rows import Document, Tables
from studies.inputs.schema import refusal
from studies.running.study import Context, Outcome, work_done
from studies.seas import uses
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.seas.situations import Span
from studies.structures.caisson.beside import with_sections_beside
from studies.structures.caisson.common_width import CommonWidth, Demand, WidthTrial
from studies.structures.caisson.comparisons import TargetStep, comparison_remarks, other_footings, target_steps
from studies.structures.caisson.crest import Overtopping as Overtopping
from studies.structures.caisson.economics import CurvePoint, EconomicCurve, Economics
from studies.structures.caisson.inputs import ClimateChange, Design, Targets
from studies.structures.caisson.mound_surrogate import with_capacity
from studies.structures.caisson.optimum import OptimumRow, SearchRecord, optimum_row
from studies.structures.caisson.reaches import Placed, ReachTables, Whole, add_whole, as_reaches, has_reaches, placed
from studies.structures.caisson.rows import Alternative, Footing, Found
from studies.structures.caisson.sizing import Sizing
from studies.structures.caisson.study import SectionStudy
from studies.text import methods
from studies.text.language import N_


class SizingStudy(SectionStudy):
    """What the kinds that search for sections share."""

    design: Design = Design()
    climate: ClimateChange | None = None

    @property
    def minimizes_cost(self) -> bool:
        """Whether any of its searches does."""
        return self.design.objective == "cost"

    def check(self, sea: Sea) -> None:
        if self.minimizes_cost and self.materials.concrete_price is None:
            raise refusal([("materials", N_("minimizing cost needs concrete_price and fill_price"))])
        if self.minimizes_cost and not self.caisson and self.materials.fill_density(self.design.density[0]) < 0:
            raise refusal([("design.density", N_("its lower bound is lighter than the concrete alone; raise it"))])
        if self.climate and set(self.targets.criteria) - {"safety_factor"}:
            raise refusal([("targets.criteria", N_("the simulated criteria cannot be combined with [climate]"))])
        sea = self.built_sea(sea)
        self.targets.check(sea, strict=True)
        self.check_specification(sea.site, self.design.width[0], "design.width")
        if self.climate:
            self.climate.check(sea)

    def spans(self, sea: Sea) -> list[Span]:
        return super().spans(sea) + (self.climate.spans(sea, self.targets.service_life) if self.climate else [])

    def uses(self, site: Site) -> set[str]:
        return super().uses(site) | (uses.SEA_STATES if self.climate and site.has_climate else set())

    def idle_settings(self) -> list[str]:
        build = self.specification.build
        is_full = build and build.is_full
        return super().idle_settings() + ["climate.shape"] * bool(self.climate) + ["design.density"] * bool(is_full)

    def sizing(self, context: Context) -> Sizing:
        """The search of a study that has one sea area and at most one β."""
        sea, evaluator = self.built_sea(self.seas[0]), self.evaluator(context)
        capacity = with_capacity(sea.site, self.targets.modes, self.targets.period, evaluator).capacity
        spans = [span.with_capacity(capacity) if capacity else span for span in self.spans(sea)]
        return Sizing(
            spans, self.design, self.materials, self.targets, evaluator, self.effort, context.brief, self.specification
        )

    def solve(self, sizing: Sizing, start: Array | None = None) -> Outcome:
        """The row of one search, and the record of its evaluations."""
        settled = sizing.settled(start)
        row, changing = optimum_row(settled), self.climate
        if not sizing.brief:
            row = with_sections_beside(row, settled).model_copy(update=work_done(sizing.evaluator))
        remarks = [
            *(changing.remarks(self.built_sea(self.seas[0])) if changing else ()),
            *self.crest_remarks(row.freeboard_m),
        ]
        return Outcome([row.closed(remarks)], details=[SearchRecord.of(settled.optimum)])

    def combine(self, parts: list[Outcome], context: Context) -> Outcome:
        whole = Outcome.joined(parts)
        whole.tables |= {"target_steps": steps} if (steps := target_steps(whole.rows)) else {}
        return whole


class SizingTables(Tables):
    target_steps: list[TargetStep] = []


class OptimizeTables(ReachTables, SizingTables):
    economic_curve: list[CurvePoint] = []
    common_sections: list[OptimumRow] = []
    common_widths: list[WidthTrial] = []


class OptimizeStudy(SizingStudy):
    """One search for each sea area and each target β; and, with [economics], one more at its economic β.

    Sea areas that have lengths are the reaches of one breakwater. For each target they are added up, with their own
    widths and with the best common one.
    """

    kind: Literal["optimize"] = "optimize"
    economics: Economics | None = None

    @model_validator(mode="after")
    def _all_or_none_are_reaches(self) -> Self:
        has_reaches(self.seas)
        return self

    @property
    def minimizes_cost(self) -> bool:
        return super().minimizes_cost or self.economics is not None

    def check(self, sea: Sea) -> None:
        targets = self.targets
        limits = targets.beta or targets.first_passage or targets.direct_first_passage or targets.criteria
        if not (
            limits or self.economics or self.standard or self.earthquake or (self.code and self.code.requirements())
        ):
            raise refusal(
                [
                    (
                        "targets",
                        N_("nothing constrains the section; give beta, first_passage, criteria, standard or [code]"),
                    )
                ]
            )
        if self.economics and sea.site.load_source is None:
            raise sea.site.lacks(N_("[forces] or [waves], so it has no economic β"), N_("add one"))
        if self.economics and self.climate:
            raise refusal([("economics", N_("the economic β is for a sea that does not change; leave out [climate]"))])
        super().check(sea)

    def idle_settings(self) -> list[str]:
        is_economic_alone = self.economics and not self.targets.beta
        return super().idle_settings() + (["targets.beta_period"] if is_economic_alone else [])

    def cases(self) -> Iterator[Self]:
        for case in super().cases():
            for beta in self.targets.beta or ():
                yield case.model_copy(update={"targets": case._targets(beta=[beta]), "economics": None})
            if self.economics or not self.targets.beta:
                yield case.model_copy(update={"targets": case._targets(beta=None)})

    def _targets(self, **changes: Any) -> Targets:
        return self.targets.model_copy(update=changes)

    def at_economic_beta(self, beta: float) -> Self:
        """The plain study of the cheapest section at an annual β."""
        design = self.design.model_copy(update={"objective": "cost"})
        targets = self._targets(beta=[beta], beta_period="annual")
        return self.model_copy(update={"design": design, "targets": targets, "economics": None})

    def _alternative(self, footing: Footing, sea: Sea, found: Found) -> Alternative:
        size = next((error.size for error in sea.site.fit_errors.values()), None)
        return Alternative(footing=footing, loads=sea.site.load_source, sample_size=size, **found.fields())

    def _alternatives(self, row: OptimumRow, sizing: Sizing, context: Context) -> Iterator[Alternative]:
        """The optimum for β alone, as given and on each other footing."""
        if context.brief or row.beta_target is None or row.beta_period == "design_storm":
            return
        others, beta = other_footings(self.seas[0]), row.beta_target
        by_beta_alone = row.is_answer and all(
            n.startswith(("beta", "width", "density", "build")) for n in row.active_constraints
        )

        def search(sea: Sea) -> Found:
            spans = self.model_copy(update={"seas": [sea]}).sizing(context).spans
            return replace(sizing, spans=spans, effort=max(self.effort / 2, 0.25)).for_beta_alone(beta).found()

        if others:
            own = Found(**row.model_dump(include=set(Found.model_fields))) if by_beta_alone else search(self.seas[0])
            yield self._alternative("as_given", self.seas[0], own)
        yield from (self._alternative(footing, sea, search(sea)) for footing, sea in others.items())

    def _compared(self, sizing: Sizing, context: Context) -> Outcome:
        outcome = self.solve(sizing)
        if alternatives := [*self._alternatives(outcome.rows[0], sizing, context)]:
            row = outcome.rows[0].model_copy(update={"alternatives": alternatives, **work_done(sizing.evaluator)})
            outcome.rows[0] = row.closed(comparison_remarks(sizing.site, alternatives))
        return outcome

    def _economic(self, economics: Economics, context: Context) -> Outcome:
        ladder = self.at_economic_beta(0.0).sizing(context)
        curve = EconomicCurve.of(ladder, economics)
        case = self.at_economic_beta(curve.beta)
        outcome = case._compared(replace(ladder, targets=case.targets), context)
        row = outcome.rows[0]
        row = row.model_copy(update={"economic": curve.summary(row.cost_per_m, row.beta)}).closed(curve.remarks())
        return replace(outcome, rows=[row], tables={"economic_curve": [*curve.points]})

    def compute(self, context: Context) -> Outcome:
        return (
            self._economic(self.economics, context) if self.economics else self._compared(self.sizing(context), context)
        )

    def count_rounds(self) -> int:
        return 2 if has_reaches(self.seas) else 1

    def combine(self, parts: list[Outcome], context: Context) -> Outcome:
        outcome = super().combine(parts, context)
        if not (sections := as_reaches(self, outcome)):
            return outcome
        by_target: dict[tuple[float | None, bool], dict[str, Placed]] = {}
        for section in sections:
            is_economic = section.row.economic is not None
            target = None if is_economic else section.row.beta_target
            by_target.setdefault((target, is_economic), {}).setdefault(section.sea.name, section)
        searches = [OneWidth(self, [each.row for each in by_sea.values()]) for by_sea in by_target.values()]
        for ((target, is_economic), by_sea), found in zip(by_target.items(), context.run(searches), strict=True):
            own = add_whole(outcome, [*by_sea.values()], beta_target=target, economic=is_economic)
            self._add_common_width(outcome, own, found)
        return outcome

    def _add_common_width(self, outcome: Outcome, own: Whole, found: Outcome) -> None:
        """Add the widths that were tried for a whole; and for the best, each reach's section and their totals."""
        for trial in found.details:
            outcome.tables.setdefault("common_widths", []).append(trial.model_copy(update={"whole": own.whole}))
        if found.rows:
            earlier = outcome.tables.setdefault("common_sections", [])
            sections = placed(self, [*earlier, *found.rows], "common_sections")[len(earlier) :]
            earlier.extend(section.row for section in sections)
            width = found.rows[0].width_m
            add_whole(outcome, sections, own, beta_target=own.beta_target, economic=own.economic, common_width_m=width)

    def case_of(self, row: OptimumRow) -> Self:
        """The plain study of a row's sea area at its target."""
        case = self.of_sea(next(sea for sea in self.seas if sea.name == row.sea))
        if row.economic:
            return case.at_economic_beta(row.economic.beta)
        targets = case._targets(
            beta=None if row.beta_target is None else [row.beta_target], beta_period=row.beta_period
        )
        return case.model_copy(update={"targets": targets, "economics": None})

    def at_width(self, width: float) -> Self:
        """The study with its width fixed."""
        return self.model_copy(update={"design": self.design.model_copy(update={"width": [width, width]})})


def _least_objective(case: OptimizeStudy, context: Context, width: float) -> float | None:
    """For one metre of a caisson of this width; None if no density will do."""
    optimum = case.at_width(width).sizing(context).solve()
    return optimum.objective if optimum.status == "optimal" else None


@dataclass(frozen=True)
class OneWidth:
    """The search for a common width at one target, from the `rows` of the reaches at their own widths."""

    study: OptimizeStudy
    rows: Sequence[OptimumRow]

    def compute(self, context: Context) -> Outcome:
        """Each reach's row at the best width, if there is one; and as its details, the widths that were tried."""
        if not all(row.is_answer for row in self.rows) or len({row.width_m for row in self.rows}) == 1:
            return Outcome([])
        study, brief = self.study, replace(context, brief=True)
        cases, build = [*map(study.case_of, self.rows)], study.specification.build
        demands = [
            Demand(row.sea, case.seas[0].length or 0.0, row.width_m, partial(_least_objective, case, brief))
            for row, case in zip(self.rows, cases, strict=True)
        ]
        search = CommonWidth(
            demands, study.design, build.form(study.site_of(study.seas[0]).geometry) if build else None
        )
        width = search.search()
        rows = [] if width is None else [case.at_width(width).compute(brief).rows[0] for case in cases]
        return Outcome(rows, details=search.trials())


class OptimizeResult(Document):
    heading = N_("Optimal caisson sections")
    methods = methods.RELIABILITY, methods.SEARCH, methods.PASSAGE

    kind: Literal["optimize"]
    study: OptimizeStudy
    results: list[OptimumRow]
    tables: OptimizeTables
    details: list[SearchRecord]
