"""Holding the chosen fit of Hs against the other families, the other kind of extremes, and the largest observation."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from limitstates.goda import Geometry, Loads
from limitstates.stability import sliding_safety_factor, weight
from optimizer.distributions import Distribution
from studies.errors import InputError
from studies.fitting.options import FitOptions
from studies.fitting.populations import Model, TwoPopulations
from studies.fitting.ranking import Sample, choose, ranked_fits
from studies.fitting.sampling import FEWEST_YEARS, peak_samples
from studies.fitting.span import Span, separation_of
from studies.inputs.schema import validate
from studies.inputs.variables import VariableSpec
from studies.records.series import Record
from studies.running.study import Row
from studies.text.language import N_
from studies.text.remarks import Phrase, Remark, phrase, remark
from studies.text.remarks.message import Level

# Ratios of 50-year heights, either way up.
_WILD, _APART, _METHODS_APART = 1.25, 1.12, 1.15
_UNLIKELY = 0.15  # the chance of a largest value, under which it tells against the fit
_HIGHEST_MEASURED = 20.0  # m; about the largest Hs that has been measured anywhere
_DENSITY, _FRICTION, _SAFETY_FACTOR = 2000.0, 0.6, 1.2


def _apart(one: float, other: float) -> float:
    return max(one / other, other / one)


def _annual(table: Row, rate: float | None) -> Distribution:
    return validate(VariableSpec, table).annual(rate)


@dataclass(frozen=True)
class Doubts:
    """`loads` gives Goda's for a 50-year Hs. Without a section there is no `geometry`."""

    record: Record
    model: Model
    options: FitOptions
    geometry: Geometry | None
    loads: Callable[[float, Geometry], Loads]
    span: Span

    def _effect(self, hs: float, other: float) -> Phrase:
        """What the other height would do to an ordinary section."""
        if (geometry := self.geometry) is None:
            return phrase("weight_needs_section")
        factors = [
            sliding_safety_factor(geometry, 1.0, _DENSITY, self.loads(h, geometry), _FRICTION) for h in (hs, other)
        ]
        if min(factors) <= 0:
            return phrase("weight_unknown")
        own, theirs = (float(weight(geometry, _SAFETY_FACTOR / each, _DENSITY)) / 1e6 for each in factors)
        return phrase("weight_changes", own=own, hs=hs, other=theirs, other_hs=other)

    def _other_fits(self) -> dict[str, float]:
        """The 50-year Hs of every sound fit but the chosen one."""
        if isinstance(self.model, TwoPopulations):
            others = (each for each in self.model.alternatives(["hs"]) if not each.is_chosen)
            return {each.family: float(_annual(each.tables["hs"], self.model.rate).isf(0.02)) for each in others}
        fits = [fit for fit in self.model.fits() if fit["variable"] == "hs" and not (fit["problem"] or fit["chosen"])]
        fits = [fit for fit in fits if fit["family"] != self.model.family("hs")] or fits
        return {
            N_("{family} by {method}", family=N_(fit["family"]), method=N_(fit["method"])): fit["value_50_years"]
            for fit in fits
        }

    def _by_the_other_method(self) -> float | None:
        with contextlib.suppress(InputError):
            if self.record.holds == "annual_maxima":
                return None
            if not self.span.takes_peaks:
                heights, separation = {"hs": self.record.values}, separation_of(self.record, self.options)
                sample = peak_samples(self.record, heights, self.span.length, None, separation)[0]["hs"]
            elif len(self.span.usable) >= FEWEST_YEARS:
                sample = Sample("hs", np.array(self.span.maxima))
            else:
                return None
            (fit,) = choose([sample], [ranked_fits(sample)], None, None)
            assert fit.parameters is not None
            return float(sample.return_levels(fit.family, fit.parameters, np.array(50.0)))
        return None

    def _on_the_others(self, hs: float, largest: float) -> Iterator[Remark]:
        others, second = self._other_fits(), self._by_the_other_method()
        sample = phrase("annual_maxima" if self.span.takes_peaks else "storm_peaks")
        if second and _apart(hs, second) > _METHODS_APART:
            yield remark("methods_disagree", sample=sample, other=second, hs=hs, effect=self._effect(hs, second))
        if not others:
            return
        centre = float(np.median([*others.values()]))
        fits = [phrase("other_fit", name=name, hs=height) for name, height in others.items()]
        fits += [phrase("other_fit", name=sample, hs=second)] if second else []
        facts: Row = {"family": self.model.family("hs"), "hs": hs, "others": centre, "fits": fits, "largest": largest}
        if _apart(hs, centre) <= _APART:
            yield remark("fits_agree", effect=self._effect(hs, centre), **facts)
            return
        level: Level = "stop" if _apart(hs, centre) > _WILD and not self.options.distribution else "caution"
        yield remark("fits_disagree", level, effect=self._effect(hs, centre), **facts)

    def remarks(self) -> Iterator[Remark]:
        """A fit that the user chose draws at most a caution."""
        level, largest = self.model.return_levels("hs", [50])[0], float(self.record.values.max())
        for name, p in ((name, p) for name, p in self.model.p_values.items() if p < 0.05):
            what = phrase("waves.hs" if name == "hs" else f"forces.{name}")
            yield remark("poor_fit", family=self.model.family(name), what=what, p=p)
        yield from self._on_the_others(hs := level["value"], largest)
        if hs > _HIGHEST_MEASURED:
            yield remark("height_unheard_of", hs=hs, largest=largest)
        if largest > level["high"]:
            yield remark("record_above_fit", hs=largest)
        if largest > hs:
            chance = 1 - float(_annual(self.model.table("hs"), self.model.rate).cdf(largest)) ** self.span.length
            gravity: Level = "caution" if chance < _UNLIKELY else "note"
            effect = self._effect(hs, largest)
            yield remark("largest_above_fit", gravity, largest=largest, hs=hs, chance=chance, effect=effect)
