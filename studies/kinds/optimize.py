"""Kind `optimize`: the lightest, or the cheapest, section that meets the targets."""

import math
from collections.abc import Iterator
from typing import Literal, Self

from pydantic import Field

from optimizer.gaussian import Array
from studies import methods
from studies.caisson.inputs import ClimateChange, Design, Materials, Targets
from studies.caisson.optimum import OptimumRow, SearchRecord, optimum_row
from studies.caisson.review import review_uses
from studies.caisson.sizing import END_OF_LIFE, Sizing
from studies.overtopping import Structure, check_site, crest_for
from studies.remarks import Remark, remark
from studies.rows import Document
from studies.schema import Probability, refusal
from studies.seas import uses
from studies.seas.basis import Entry
from studies.seas.resolve import with_changes
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.study import Context, Outcome, SeaStudy


class Overtopping(Structure):
    """Sets the freeboard by a target expected overtopping probability."""

    structure: Literal["tetrapod", "vertical"] = "vertical"
    probability: Probability


class SizingStudy(SeaStudy):
    """What the kinds that search for sections share."""

    design: Design = Design()
    targets: Targets = Field({}, validate_default=True)
    materials: Materials = Materials()
    climate: ClimateChange | None = None
    overtopping: Overtopping | None = None

    def check(self, sea: Sea) -> None:
        if self.design.objective == "cost" and self.materials.concrete_price is None:
            raise refusal([("materials", "minimizing cost needs concrete_price and fill_price")])
        if self.design.objective == "cost" and self.materials.fill_density(self.design.density[0]) < 0:
            raise refusal([("design.density", "its lower bound is lighter than the concrete alone; raise it")])
        if self.climate and set(self.targets.criteria) - {"safety_factor"}:
            raise refusal([("targets.criteria", "the simulated criteria cannot be combined with [climate]")])
        sea = self.built_sea(sea)
        self.targets.check(sea, strict=True)
        if self.climate:
            self.climate.check(sea)

    def built_sea(self, sea: Sea) -> Sea:
        """The sea area with the freeboard that the study gives it."""
        if self.overtopping is None:
            return sea
        # The last state of a changing climate overtops most.
        levelled = self._with_freeboard(sea, 0.0) if "freeboard" in sea.site.missing_levels else sea
        site = self.climate.site(levelled, 1.0) if self.climate else levelled.site
        check_site(site)
        crest = crest_for(site, self.overtopping, self.overtopping.probability) + site.rise
        return self._with_freeboard(sea, max(math.ceil(100 * crest) / 100, 0.0))

    @staticmethod
    def _with_freeboard(sea: Sea, freeboard: float) -> Sea:
        return with_changes(sea, {"section": {"freeboard": freeboard}})

    def widest_targets(self) -> Targets:
        """The targets, with every kind of limit that any row is held to."""
        return self.targets

    def uses(self, site: Site) -> set[str]:
        found = review_uses(site, self.widest_targets())
        found |= uses.SEA_STATES if self.climate and site.has_climate else set()
        return found | ({"tide", *uses.toe_height(site)} if self.overtopping else set())

    def idle_settings(self) -> list[str]:
        idle = self.targets.idle_settings() + (["climate.shape"] if self.climate else [])
        return idle + (self.overtopping.idle_settings("overtopping") if self.overtopping else [])

    def site_of(self, sea: Sea) -> Site:
        return self.built_sea(sea).site

    def basis(self, sea: Sea) -> tuple[Site, list[Entry]]:
        site, entries = super().basis(sea)
        origin = {"origin": "derived", "sources": ["overtopping.probability", "tide", "waves.hs"]}
        set_here = ("section.freeboard", "levels.crest") if self.overtopping else ()
        return site, [entry.model_copy(update=origin) if entry.input in set_here else entry for entry in entries]

    def sizing(self, context: Context) -> Sizing:
        """The search of a study that has one sea area and at most one β."""
        sea = self.built_sea(self.seas[0])
        sites = {"": sea.site} | ({END_OF_LIFE: self.climate.site(sea, 1.0)} if self.climate else {})
        return Sizing(sites, self.design, self.materials, self.targets, self.evaluator(context), self.effort)

    def _setting_remarks(self, freeboard: float) -> Iterator[Remark]:
        sea = self.seas[0]
        if self.climate:
            yield from self.climate.remarks(self.built_sea(sea))
        if self.overtopping:
            yield self.overtopping.remark()
            yield remark("freeboard_by_overtopping", probability=self.overtopping.probability)
            if "freeboard" not in sea.site.missing_levels:
                yield remark("freeboard_replaced", given=sea.site.geometry.freeboard, freeboard=freeboard)

    def solve(self, sizing: Sizing, start: Array | None = None) -> Outcome:
        """The row of one search, and the record of its evaluations."""
        optimum = sizing.solve(start)
        row = optimum_row(sizing, optimum)
        return Outcome([row.closed(self._setting_remarks(row.freeboard_m))], details=[SearchRecord.of(optimum)])


class OptimizeStudy(SizingStudy):
    """One search for each sea area and each target β."""

    kind: Literal["optimize"] = "optimize"

    def check(self, sea: Sea) -> None:
        targets = self.targets
        if not (targets.beta or targets.first_passage or targets.direct_first_passage or targets.criteria):
            raise refusal([("targets", "nothing constrains the section; give beta, first_passage or criteria")])
        super().check(sea)

    def cases(self) -> Iterator[Self]:
        for case in super().cases():
            for beta in [[beta] for beta in self.targets.beta] if self.targets.beta else [None]:
                yield case.model_copy(update={"targets": self.targets.model_copy(update={"beta": beta})})

    def compute(self, context: Context) -> Outcome:
        return self.solve(self.sizing(context))


class OptimizeResult(Document):
    heading = "Optimal caisson sections"
    methods = methods.RELIABILITY, methods.SEARCH, methods.PASSAGE

    kind: Literal["optimize"]
    study: OptimizeStudy
    results: list[OptimumRow]
    details: list[SearchRecord]
