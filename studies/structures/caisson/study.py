"""What the kinds whose rows are whole sections share: their tables, and the crest that those may set."""

from collections.abc import Iterator
from typing import Self

from pydantic import Field

from limitstates.goda import NO_TOES
from studies.running.study import SeaStudy
from studies.seas.basis import Entry
from studies.seas.resolve import with_changes
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.seas.situations import Span, Tides
from studies.structures.caisson.berm import BermStone
from studies.structures.caisson.build import Build, CaissonTable
from studies.structures.caisson.code import Code
from studies.structures.caisson.crest import Overtopping, require_plain_storm
from studies.structures.caisson.earthquake import Earthquake
from studies.structures.caisson.inputs import Materials, Targets
from studies.structures.caisson.review import review_uses
from studies.structures.caisson.specification import Specification
from studies.structures.caisson.standard import Standard
from studies.structures.caisson.works import idle_prices, works_uses
from studies.structures.standards import EDITIONS, StandardName
from studies.text.language import N_
from studies.text.remarks import Remark, remark


def _with_freeboard(sea: Sea, freeboard: float) -> Sea:
    return with_changes(sea, {"section": {"freeboard": freeboard}})


class SectionStudy(SeaStudy):
    """A study that checks sections, or searches for them."""

    takes_sectors = True

    standard: StandardName | None = Field(None, description='such as "kds64-2024", whose checks are then targets')
    targets: Targets = Field({}, validate_default=True)
    materials: Materials = Materials()
    code: Code | None = None
    earthquake: Earthquake | None = None
    overtopping: Overtopping | None = None
    berm_armour: BermStone | None = None
    caisson: CaissonTable | None = None

    @property
    def specification(self) -> Specification:
        """The study's tables that a section is held to, beside the targets."""
        build = Build(self.caisson, self.materials) if self.caisson else None
        standard = Standard(EDITIONS[self.standard]) if self.standard else None
        tables = self.code, self.earthquake, self.overtopping, build, self.berm_armour or BermStone()
        with_foot_blocks = bool(build or standard or self.materials.prices_whole_section)
        return Specification(*tables, standard, with_foot_blocks=with_foot_blocks)

    def of_sea(self, sea: Sea) -> Self:
        standard = self.specification.standard
        targets = standard.with_modes(self.targets, self.site_of(sea)) if standard else self.targets
        return super().of_sea(sea).model_copy(update={"targets": targets})

    def check_specification(self, site: Site, narrowest: float, key: str) -> None:
        """Raise InputError unless it can be applied, down to the width that `key` gives."""
        if self.overtopping:
            self.overtopping.check(site)
        if self.berm_armour:
            require_plain_storm(site, "berm_armour")
            if site.geometry.berm_width == 0:
                raise site.lacks(N_("berm to armour"), N_("give section.berm_width, or leave out [berm_armour]"))
        if build := self.specification.build:
            build.check(site.geometry, narrowest, key)

    def sets_crest(self, sea: Sea) -> bool:
        """Whether the study gives the sea area its freeboard. A standard checks one that is given, and keeps it."""
        by_standard = self.standard and "freeboard" in sea.site.missing_levels
        return bool(by_standard or (self.overtopping and self.overtopping.allowances))

    def spans(self, sea: Sea) -> list[Span]:
        """Every situation in which the section must hold. The first span is today's tide."""
        return [Tides(sea.site)]

    def built_sea(self, sea: Sea) -> Sea:
        """The sea area with the freeboard, the toes and the design wave that the study gives it."""
        if self.standard:
            Standard.check(sea.site)
        return self._furnished(_with_freeboard(sea, self._freeboard(sea)) if self.sets_crest(sea) else sea)

    def _furnished(self, sea: Sea) -> Sea:
        build = self.specification.build
        years = self.code.return_period if self.code else sea.design_years
        sea = sea.furnished(build.toes if build else NO_TOES, years)
        if self.code:
            self.code.check(sea.site)
        return sea

    def _freeboard(self, sea: Sea) -> float:
        levelled = self._furnished(_with_freeboard(sea, 0.0) if "freeboard" in sea.site.missing_levels else sea)
        standard, spans = self.specification.standard, self.spans(levelled)
        needs = [standard.freeboard(spans)] if standard else []
        if self.overtopping and self.overtopping.allowances:
            self.overtopping.check(levelled.site)
            needs.append(self.overtopping.freeboard(spans))
        return max(needs)

    def site_of(self, sea: Sea) -> Site:
        return self.built_sea(sea).site

    def widest_targets(self) -> Targets:
        """The targets, with every kind of limit that any row is held to."""
        return self.targets

    def uses(self, site: Site) -> set[str]:
        standard, targets = self.specification.standard, self.widest_targets()
        found = review_uses(site, standard.with_modes(targets, site) if standard else targets)
        if standard and not standard.limits_pressure(site) and not (self.code and self.code.bearing):
            found.discard("foundation.bearing_capacity")
        found |= {"section.msl_depth"} if standard and self.caisson and self.caisson.towed else set()
        found |= works_uses(site) if self.materials.prices_whole_section else set()
        return found | (self.overtopping.uses(site) if self.overtopping else set())

    def idle_settings(self) -> list[str]:
        sites, build = [sea.site for sea in self.seas], self.specification.build
        idle = self.targets.idle_settings(sites) + (build.idle_settings() if build else [])
        return idle + idle_prices(sites) + (self.overtopping.unused(sites) if self.overtopping else [])

    def basis(self, sea: Sea) -> tuple[Site, list[Entry]]:
        site, entries = super().basis(sea)
        if not self.sets_crest(sea):
            return site, entries
        sources = [f"overtopping.{name}" for name in (self.overtopping.allowances if self.overtopping else ())]
        sources += ["tide", "waves.hs"] if "overtopping.probability" in sources else ["storm.hs"]
        origin, set_here = {"origin": "derived", "sources": sources}, ("section.freeboard", "levels.crest")
        return site, [entry.model_copy(update=origin) if entry.input in set_here else entry for entry in entries]

    def crest_remarks(self, freeboard: float) -> Iterator[Remark]:
        """For a study of one sea area, whose section has this freeboard."""
        sea, table = self.seas[0], self.overtopping
        if table is None:
            return
        if table.probability:
            yield from (table.remark(), remark("freeboard_by_overtopping", probability=table.probability))
        if self.sets_crest(sea) and "freeboard" not in sea.site.missing_levels:
            yield remark("freeboard_replaced", given=sea.site.geometry.freeboard, freeboard=freeboard)
        if self.sets_crest(sea) and freeboard == 0:
            yield remark("crest_awash")
