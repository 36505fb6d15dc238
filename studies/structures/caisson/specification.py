"""What a section is held to, and built of, beside its [targets]; and the particulars that a row gives of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from limitstates.goda import PLAIN
from studies.seas.site import Site
from studies.structures.caisson import crest
from studies.structures.caisson.berm import BermStone, GivenStone
from studies.structures.caisson.build import Build, Towing
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.code import Code
from studies.structures.caisson.crest import Overtopping
from studies.structures.caisson.earthquake import Earthquake
from studies.structures.caisson.foot_blocks import THICKNESS, foot_blocks
from studies.structures.caisson.inputs import Targets
from studies.structures.caisson.particulars import Particulars
from studies.structures.caisson.requirements import requirements
from studies.structures.caisson.slip import slip
from studies.structures.caisson.standard import Standard
from studies.structures.caisson.standard_remarks import standard_remarks
from studies.structures.caisson.statics import (
    BEARING_PRESSURE,
    SLIP_FACTOR,
    StaticTarget,
    customary_limits,
    design_loads,
    with_customary,
)
from studies.structures.caisson.survey import Measure, Requirement
from studies.text.remarks import Phrase, Remark, phrase, remark

# For the keys that go together: a measure of them that is the greater in the worse situation.
_WORSE = {
    ("mound",): lambda slipped: -slipped.safety_factor,
    ("overtopping_discharge_m3_s_m", "overtopping"): float,
    ("transmission",): float,
    ("berm_armour",): lambda stone: stone.mass_kg,
    ("foot_blocks",): lambda blocks: blocks.needed_thickness_m,
    ("earthquake",): lambda shaken: -min(shaken.sliding, shaken.overturning),
}


@dataclass(frozen=True)
class Specification:
    """By default, nothing. With no standard, one that goes `by_custom` has the customary checks as its targets."""

    code: Code | None = None
    earthquake: Earthquake | None = None
    overtopping: Overtopping | None = None
    build: Build | None = None
    stone: BermStone = field(default_factory=BermStone)
    standard: Standard | None = None
    by_custom: bool = False
    with_foot_blocks: bool = field(default=False, kw_only=True)

    def requirements(self, site: Site, targets: Targets) -> list[Requirement]:
        """Every target, with those of [targets], in the order of a row's checks."""
        shaking, own = self.standard.edition.earthquake if self.standard else None, requirements(targets)
        by_rule = [StaticTarget(limit.name, limit) for limit in customary_limits(site)] if self.by_custom else []
        return [
            *(target for target in own if not (self.standard and isinstance(target, StaticTarget))),
            *(self.standard.requirements(site) if self.standard else by_rule),
            *(self.code.requirements() if self.code else ()),
            *(self.earthquake.requirements(self.build, shaking) if self.earthquake else ()),
            *(self.overtopping.requirements() if self.overtopping else ()),
            *(self.build.requirements() if self.build else ()),
            *(self._towing if self.standard else ()),
        ]

    @property
    def _towing(self) -> list[Towing]:
        clause = self.standard.edition.gm.clause if self.standard else None
        return [Towing(self.build, clause)] if self.build and self.build.table.towed else []

    def with_other_checks(self, site: Site, held: Sequence[Requirement]) -> list[Requirement]:
        """After its `requirements`: the customary checks, and the others that constrain no search."""
        replaced = [BEARING_PRESSURE.name] if self.standard else []
        stone = [GivenStone(self.stone, self.stone.stone_mass)] if self.stone.stone_mass else []
        return [*with_customary(held, site, replaced=replaced), *stone, *(() if self.standard else self._towing)]

    def measures(self, site: Site) -> dict[str, Measure]:
        """The measures of the particulars that the water level moves, by their keys in a row."""
        found = {"mound": SLIP_FACTOR.measure()} if site.mound else {}
        if crest.has_plain_storm(site):
            found |= {"overtopping": crest.discharge_measure(self._sigmas), "transmission": crest.TRANSMISSION}
            found |= {"berm_armour": self.stone.measure} if site.geometry.berm_width else {}
            found |= {"foot_blocks": THICKNESS} if self.with_foot_blocks else {}
        return found

    @property
    def _sigmas(self) -> float:
        return self.overtopping.sigmas if self.overtopping else crest.DESIGN_SIGMAS

    def _in_the_storm(self, site: Site) -> dict[str, Any]:
        if site.wall != PLAIN:
            return dict.fromkeys(("overtopping_discharge_m3_s_m", "overtopping", "transmission", "berm_armour"))
        return {
            "overtopping_discharge_m3_s_m": crest.discharge(site, self._sigmas),
            "overtopping": crest.discharge_described(site, self._sigmas),
            "transmission": crest.transmission(site),
            "berm_armour": self.stone.needed(site),
        }

    def particulars(self, caisson: Caisson, *, with_slip: bool = True) -> Particulars:
        """In one situation. The slip's circle search can be spared where it is known to be worse elsewhere."""
        site, design = caisson.site, (caisson.width, caisson.density)
        found = self._in_the_storm(site) if site.has_storm else {}
        found |= {"foot_blocks": foot_blocks(site)} if self.with_foot_blocks else {}
        found |= {"mound": slip(site, *design, design_loads(site))} if site.mound and with_slip else {}
        found |= {"earthquake": self.earthquake.described(site, *design, self.build)} if self.earthquake else {}
        found |= {"build": self.build.described(site, *design)} if self.build and site is site.today else {}
        return Particulars(**found)

    def remarks(self, caisson: Caisson, found: Particulars, when: Phrase) -> Iterator[Remark]:
        """On the particulars at one water level, but for the slip."""
        site = caisson.site
        if crest.has_plain_storm(site):
            yield remark("over_the_crest", sigmas=self._sigmas, stone=self.stone.stone_density)
            yield from crest.crest_remarks(site, when, limited=bool(self.overtopping and self.overtopping.discharge))
            yield from self.stone.remarks(site, when)
        elif site.has_storm:
            yield remark("wall_declines")
        yield from [remark("own_code")] if self.code and self.code.requirements() else ()
        yield from self.code.height_remarks(site) if self.code and not site.fall else ()
        if self.code and site is site.today:
            yield from self.code.fit_remarks(site, caisson.density, self.standard.edition if self.standard else None)
        yield from [remark("design_wave", years=site.design_years)] if site.design_years != 50 else ()
        yield from [remark("short_design_wave", years=site.design_years)] if site.design_years < 50 else ()
        if self.standard and site is site.today:
            yield from standard_remarks(
                self.standard.edition, site, self.build, found.build.tow if found.build else None
            )
        if self.earthquake:
            yield remark("earthquake_method", centre=phrase("built_centre" if self.build else "mid_height"))
        yield from self.build.remarks(site, caisson.width, found.build) if self.build and found.build else ()


def worst_particulars(by_situation: Sequence[Particulars]) -> Particulars:
    """Of each, that in the worst situation. The first is at the design water level."""
    found = by_situation[0].fields()
    for keys, measure in _WORSE.items():
        if given := [each for each in by_situation if getattr(each, keys[0]) is not None]:
            worst = max(given, key=lambda each: measure(getattr(each, keys[0])))  # type: ignore[operator]
            found |= {key: getattr(worst, key) for key in keys}
    return Particulars(**found)
