"""What the recommended factors give each section on fresh samples, and the remarks on a calibration as a whole."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitstates import Array
from studies.calibration.cases import Confirmed
from studies.calibration.ladder import SYSTEM
from studies.calibration.plan import Plan
from studies.calibration.spread import Sections, mean
from studies.calibration.tables import (
    ALL,
    Accuracy,
    CodeFactor,
    CodeSection,
    LeftOut,
    PopulationRow,
    Recommended,
    Sized,
)
from studies.structures.caisson.criteria import WIDEST
from studies.text.remarks import Remark, remark

_FAR_UNDER = 0.5  # in β
_POOR_LADDERS = 0.05  # a root-mean-square error in β
_WELL_KNOWN = 6.0  # β; beyond it a ladder is extrapolated, and no finding turns on its error


def given_rows(sections: Sections) -> Iterator[PopulationRow]:
    """Each section by today's rule."""
    costs = sections.amounts("costs", sections.widths_today)
    for place, section in enumerate(sections.surveyed):
        sized = {name: getattr(section.row, name, None) for name in Sized.model_fields}
        sized["cost_per_m"] = None if costs is None else costs[place]
        rule = {"rule": "given", "beta_target": None, "beta_period": section.row.beta_period}
        yield PopulationRow(**section.place.fields(), **rule, **sized)


def left_out_remarks(left_out: Sequence[LeftOut], sections: Sections) -> Iterator[Remark]:
    """On how many are left out, and on any sea area that has lost them all."""
    if left_out:
        yield remark("sections_left_out", count=len(left_out), total=len(left_out) + len(sections.surveyed))
    kept = sections.groups("sea")
    lost = dict.fromkeys(each.sea for each in left_out if each.sea not in kept)
    yield from (remark("sea_left_out", sea=sea) for sea in lost)


@dataclass(frozen=True)
class Findings:
    """`confirmed` has one entry for each of the plan's sections."""

    plan: Plan
    confirmed: Sequence[Confirmed]

    @cached_property
    def _sized(self) -> dict[tuple[float, str], dict[int, Sized]]:
        """By target and group, and by each section's place."""
        found: dict[tuple[float, str], dict[int, Sized]] = {key: {} for key in self.plan.codes}
        for place, own in enumerate(self.confirmed):
            for key, sized in zip(self.plan.keys_of(place), own.by_code, strict=True):
                found[key][place] = sized
        return found

    def _values(self, key: tuple[float, str], name: str, lacking: float) -> Array:
        values = np.full(len(self.confirmed), lacking)
        for place, sized in self._sized[key].items():
            values[place] = lacking if getattr(sized, name) is None else getattr(sized, name)
        return values

    def _recommended(self, key: tuple[float, str]) -> Iterator[Recommended]:
        (target, group), plan = key, self.plan
        weights, widths = plan.groups[group], self._values(key, "width_m", math.inf)
        effect = plan.sections.effect(target, widths, self._values(key, "beta", 0.0), weights)
        error = mean(self._values(key, "beta_se", 0.0), weights)
        for line in plan.factors(target, plan.codes[key]):
            sets = sum(weights[place] for place, sized in self._sized[key].items() if sized.governing == line.mode)
            more = {"group": group, "beta_mean_se": error, "share_set": sets / weights.sum()}
            yield Recommended(**line.fields(), **effect.fields(), **more)

    @cached_property
    def recommended(self) -> list[Recommended]:
        """For each target: the factors for all sections, and then each group's."""
        return [line for key in self.plan.codes for line in self._recommended(key)]

    def code_factors(self, target: float) -> list[CodeFactor]:
        """Those for all sections."""
        return self.plan.factors(target, self.plan.codes[target, ALL])

    def _row(self, target: float, place: int) -> PopulationRow:
        section, (__, group) = self.plan.sections.surveyed[place], self.plan.keys_of(place)[-1]
        own = {} if group == ALL else {"group": group, "by_group": self._sized[target, group][place]}
        named = section.place.fields() | {"rule": "recommended"} | self.plan.for_target(target)
        return PopulationRow(**named, **self._sized[target, ALL][place].fields(), **own)

    @cached_property
    def rows(self) -> list[PopulationRow]:
        """Each section by each target's factors for all, with that by its own group's beside it."""
        return [self._row(target, place) for target in self.plan.targets for place in range(len(self.confirmed))]

    def code_sections(self) -> Iterator[CodeSection]:
        """The same, as the first release listed them."""
        for row in (row for row in self.rows if row.width_m is not None):
            numbered = {"section": row.section} if self.plan.settings.has_population else {}
            shared = {name: getattr(row, name) for name in ("sea", "beta_target", "beta_period", "width_m")}
            yield CodeSection(**shared, **numbered, governing_mode=row.governing, beta=row.beta, beta_se=row.beta_se)

    @cached_property
    def accuracy(self) -> list[Accuracy]:
        """Of the whole chain: the width and then the β that the curves gave, against those worked out afresh."""
        errors = np.array(
            [
                float(self.plan.ladders[place].beta(SYSTEM, self.plan.codes[key].widths[place])) - sized.beta
                for key, of_code in self._sized.items()
                for place, sized in of_code.items()
                if sized.beta is not None and sized.beta < _WELL_KNOWN
            ]
        )
        if not errors.size:
            return []
        rms, largest = math.sqrt(np.mean(errors**2)), np.abs(errors).max()
        return [Accuracy(sections=errors.size, rms_error=rms, largest_error=largest)]

    def target_remarks(self, target: float) -> Iterator[Remark]:
        """On the recommended factors of one target."""
        lines = [line for line in self.recommended if line.beta_target == target]
        overall, allowed = lines[0], self.plan.settings.targets.share_under
        unreached = [line.mode for line in lines if line.at_limit and line.group == ALL]
        yield from (remark("code_at_limit", mode=mode) for mode in unreached)
        if lacking := max(line.without_width for line in lines):
            yield remark("code_without_width", target=target, count=lacking, widest=WIDEST)
        if allowed is not None and (share := max(line.share_under for line in lines)) > allowed + 1e-9:
            yield remark("share_not_kept", target=target, share=share, allowed=allowed)
        low = (line for line in lines if line.group == ALL and line.safety_factor < 1)
        yield from (remark("factor_under_one", mode=own.mode, target=target, factor=own.safety_factor) for own in low)
        foretold = self.plan.mean_foretold(target)
        if abs(foretold - overall.beta_mean) > _POOR_LADDERS:
            yield remark("ladders_differ", target=target, foretold=foretold, found=overall.beta_mean)
        if overall.beta_lowest < target - _FAR_UNDER:
            yield remark("far_under_target", target=target, lowest=overall.beta_lowest)

    def remarks(self) -> Iterator[Remark]:
        """On what all targets share."""
        shallowest, deepest = self.plan.sections.depths
        yield remark("code_holds_for", density=self.plan.settings.density, shallowest=shallowest, deepest=deepest)
        if not self.plan.settings.targets.beta:
            yield remark("target_from_today", target=self.plan.targets[0])
        poor = (found for found in self.accuracy if found.rms_error > _POOR_LADDERS)
        yield from (remark("ladders_poor", error=found.rms_error) for found in poor)
