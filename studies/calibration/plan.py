"""Every fit of a calibration, made on the sections' curves alone, and the tables that rest on those curves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

import numpy as np

from limitstates import Array
from studies.calibration.cases import OTHER_SET
from studies.calibration.curves import SeaCurves
from studies.calibration.fit import CodeFit, Fitted, Form, fitted_pairs, widths_by
from studies.calibration.inputs import Settings
from studies.calibration.ladder import SYSTEM, Ladder
from studies.calibration.rules import Factors
from studies.calibration.spread import Sections, mean, rms_miss
from studies.calibration.tables import ALL, CodeFactor, FormRow, ForTarget, OtherFactors, SeaLeftOut
from studies.seas.waves import DESIGN_RETURN_PERIOD
from studies.structures.caisson.criteria import WIDEST


@dataclass(frozen=True)
class Plan:
    """Each group by `group_by` gets factors of its own, beside those for all sections."""

    sections: Sections
    settings: Settings
    group_by: str | None = None

    @cached_property
    def targets(self) -> list[float]:
        """With none given, today's mean."""
        today = round(mean(self.sections.betas_today, self.sections.weights), 2)
        return [*dict.fromkeys(self.settings.targets.beta or [today])]

    @cached_property
    def _curves(self) -> list[SeaCurves]:
        return [section.curves for section in self.sections.surveyed if section.curves]

    @cached_property
    def ladders(self) -> list[Ladder]:
        """Each section's."""
        return [curves.ladder for curves in self._curves]

    @cached_property
    def _fits(self) -> dict[Form, CodeFit]:
        """A code's resistance factor has two decimals; a return period keeps today's safety factor exactly."""
        resistance, share = self.settings.given.resistance_factor, self.settings.targets.share_under
        has_waves = all("height" in curves.needs for curves in self._curves)
        return {
            form: CodeFit(
                self._curves, self.ladders, form, resistance if form == "return_period" else round(resistance, 2), share
            )
            for form in get_args(Form)
            if has_waves or form != "height"
        }

    @cached_property
    def groups(self) -> dict[str, Array]:
        """The weights of all sections, and then of each group, if there are several."""
        own = self.sections.groups(self.group_by) if self.group_by else {}
        named = {f"{name} " if name == ALL else name: weights for name, weights in own.items()}
        return {ALL: self.sections.weights, **(named if len(own) > 1 else {})}

    @cached_property
    def codes(self) -> dict[tuple[float, str], Fitted]:
        """The recommended load factors, by target and group."""
        fit, groups = self._fits["load"], self.groups.items()
        return {(target, group): fit.fitted(target, weights) for target in self.targets for group, weights in groups}

    def for_target(self, target: float) -> dict[str, object]:
        """The keys that name a target in a table."""
        return ForTarget(beta_target=target, beta_period=self.settings.targets.beta_period).fields()

    def factors(self, target: float, code: Fitted) -> list[CodeFactor]:
        """A line for each mode."""
        resistances = {mode: self._fits["load"].resistance_of(mode) for mode in code.values}
        return [
            CodeFactor(
                **self.for_target(target),
                mode=mode,
                resistance=resistances[mode],
                load=load,
                safety_factor=load / resistances[mode],
                mode_beta=code.aim,
                at_limit=mode in code.unreached,
            )
            for mode, load in code.values.items()
        ]

    def keys_of(self, place: int) -> list[tuple[float, str]]:
        """Those of the `codes` that one section is designed by."""
        return [(target, group) for target, group in self.codes if self.groups[group][place]]

    def ratios(self, key: tuple[float, str]) -> dict[str, float]:
        """Of one of the `codes`: each mode's load factor over its resistance factor."""
        return {factor.mode: factor.safety_factor for factor in self.factors(key[0], self.codes[key])}

    @cached_property
    def _periods(self) -> dict[float, Fitted]:
        return {target: self._fits["return_period"].fitted(target, self.sections.weights) for target in self.targets}

    @cached_property
    def rules(self) -> list[Factors]:
        """For each target, two rules for all modes: a return period, and a pair of factors."""
        given, found = self.settings.given, list[Factors]()
        pairs = fitted_pairs(self._curves, self.sections.weights, given, self.targets)
        for (target, period), pair in zip(self._periods.items(), pairs, strict=True):
            longer = replace(given, rule="return_period", return_period_years=period.values[SYSTEM])
            found += [replace(longer, beta_target=target, at_limit=period.is_at_an_end), pair]
        return found

    def betas_by(self, rule: Factors) -> Array:
        """By one of the `rules`, from the ladders."""
        if rule.rule == "return_period" and rule.beta_target is not None:
            return self._betas_at(self._periods[rule.beta_target].widths, self.ladders)
        widths = [widths_by(curves, rule.load_factor, rule.resistance_factor) for curves in self._curves]
        return self._betas_at(np.array(widths), self.ladders)

    @staticmethod
    def _betas_at(widths: Array, ladders: Sequence[Ladder]) -> Array:
        pairs = zip(ladders, np.minimum(widths, WIDEST), strict=True)
        return np.array([ladder.beta(SYSTEM, width) for ladder, width in pairs])

    def mean_foretold(self, target: float) -> float:
        """The mean β that the ladders give the recommended factors for all."""
        return self._form_rows(target, "load")[0].beta_mean

    def _fitted_to_all(self, target: float, form: Form) -> Fitted:
        if form == "return_period":
            return self._periods[target]
        return self.codes[target, ALL] if form == "load" else self._fits[form].fitted(target, self.sections.weights)

    def _form_rows(self, target: float, form: Form) -> list[FormRow]:
        fit, weights = self._fits[form], self.sections.weights
        found = self._fitted_to_all(target, form)
        betas = self._betas_at(found.widths, self.ladders)
        effect = self.sections.effect(target, found.widths, betas, weights)
        names = {mode: SYSTEM if form == "return_period" else mode for mode in self.settings.targets.modes}
        return [
            FormRow(
                **self.for_target(target),
                form=form,
                mode=mode,
                resistance=fit.resistance_of(mode),
                load=found.values[name] if form == "load" else 1.0,
                height=found.values[name] if form == "height" else 1.0,
                return_period_years=found.values[name] if form == "return_period" else DESIGN_RETURN_PERIOD,
                **effect.fields(),
                beta_rms_miss=rms_miss(betas, weights, target),
                at_limit=name in found.unreached,
                keeps_share=found.keeps_share,
                is_loose=name in found.loose,
                least_spread=False,
            )
            for mode, name in names.items()
        ]

    def forms(self) -> Iterator[FormRow]:
        """Side by side. The least spread is that about the target, so a form that falls short cannot win.

        Nor can one that leaves too many sections under it, or has a factor that hardly acts.
        """
        for target in self.targets:
            rows = [row for form in self._fits for row in self._form_rows(target, form)]
            loose = {row.form for row in rows if row.is_loose}
            best = min(
                rows, key=lambda row: (not row.keeps_share, row.form in loose, row.without_width, row.beta_rms_miss)
            ).form
            yield from (row.model_copy(update={"least_spread": row.form == best}) for row in rows)

    def _miss(self, target: float, code: Fitted, weights: Array) -> float:
        counted = np.flatnonzero(weights)
        betas = self._betas_at(code.widths[counted], [self.ladders[place] for place in counted])
        return mean(betas, weights[counted]) - target

    def _miss_by_group(self, target: float, of_sea: Array) -> float | None:
        """None without groups, or if one of the sea area's would be left with no section."""
        parts = [(np.where(of_sea, 0.0, own), np.where(own, of_sea, 0.0)) for own in [*self.groups.values()][1:]]
        parts = [(others, inside) for others, inside in parts if inside.any()]
        if not parts or not all(others.any() for others, __ in parts):
            return None
        misses = [self._miss(target, self._fits["load"].fitted(target, others), inside) for others, inside in parts]
        return float(np.average(misses, weights=[inside.sum() for __, inside in parts]))

    def seas_left_out(self) -> Iterator[SeaLeftOut]:
        """Each sea area under factors that were fitted to the others."""
        seas, weights = self.sections.groups("sea"), self.sections.weights
        for target in self.targets if len(seas) > 1 else ():
            for sea, own in seas.items():
                yield SeaLeftOut(
                    sea=sea,
                    **self.for_target(target),
                    miss_in_fit=self._miss(target, self.codes[target, ALL], own),
                    miss=self._miss(target, self._fits["load"].fitted(target, np.where(own, 0.0, weights)), own),
                    miss_by_group=self._miss_by_group(target, own),
                )

    def other_factors(self) -> Iterator[OtherFactors]:
        """Nothing if no section would feel the other set."""
        if not any(curves.other_ladder for curves in self._curves):
            return
        ladders, weights = [curves.other_ladder or curves.ladder for curves in self._curves], self.sections.weights
        fit, today = replace(self._fits["load"], ladders=ladders), self._betas_at(self.sections.widths_today, ladders)
        for target in self.targets:
            code, kept = fit.fitted(target, weights), self._betas_at(self.codes[target, ALL].widths, ladders)
            effect = self.sections.effect(target, code.widths, self._betas_at(code.widths, ladders), weights)
            shared = {name: getattr(effect, name) for name in ("beta_mean", "beta_sd", "weight_change")}
            shared |= {"today_beta_mean": mean(today, weights), "recommended_beta_mean": mean(kept, weights)}
            yield from (OtherFactors(**line.fields(), set=OTHER_SET, **shared) for line in self.factors(target, code))
