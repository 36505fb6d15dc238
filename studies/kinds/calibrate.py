"""Kind `calibrate`: the β that a deterministic rule achieves, and the rules that come closest to a target β."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field
from scipy.special import ndtri

from limitstates.goda import Loads
from limitstates.stability import weight
from optimizer.evaluator import CONFIRMATION_SAMPLES, Evaluator
from optimizer.gaussian import Array
from studies.answers.checks import check_remarks, verdict_of
from studies.answers.periods import BETA_WORDS, BetaPeriod, ByPeriod, beta_title
from studies.answers.rows import Document, InSea, ResultRow, Tables, Work
from studies.inputs.schema import Schema, Within, one_or_more
from studies.parts import Part
from studies.running.study import Context, Outcome, SeaStudy, work_done
from studies.seas import uses
from studies.seas.forces import LOAD_NAMES
from studies.seas.schema import ReturnPeriod, Sea
from studies.seas.site import Site
from studies.seas.situations import OneLevel, Tides
from studies.seas.tables import Density
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.code_factors import (
    SYSTEM,
    CodeFactor,
    CodeFit,
    CodeSection,
    Curve,
    SeaCurves,
    code_file,
)
from studies.structures.caisson.criteria import NARROWEST, WIDEST
from studies.structures.caisson.envelope import Envelope, governing_level, low_water_remarks
from studies.structures.caisson.higher_water import higher_site, surge_cautions
from studies.structures.caisson.inputs import Beta, BetaTargets, Targets
from studies.structures.caisson.measures import beta_measure
from studies.structures.caisson.mound_mode import MOUND
from studies.structures.caisson.mound_surrogate import settled_site, with_capacity
from studies.structures.caisson.reliability import beta_uses, nominal_loads, period_problem, storm_beta_uses
from studies.structures.caisson.requirements import BetaTarget
from studies.structures.caisson.rule_widths import RuleWidths, TideWidths
from studies.structures.caisson.statics import fifty_year_loads, with_customary
from studies.structures.caisson.survey import Survey
from studies.text import methods
from studies.text.labels import spaced
from studies.text.language import N_, NC_
from studies.text.remarks import Remark, remark
from studies.text.remarks.doubts import doubts_on

_RETURN_PERIODS = np.geomspace(1.5, 1e7, 2000)
_LOAD_FACTORS = np.arange(50, 401) / 100
_RESISTANCE_FACTORS = np.arange(20, 101) / 100
_LADDER, _NARROWEST_LADDER = 20, 5.0  # widths; m, where the given rule has none to start from


class Rule(Schema):
    """Design for the loads of a return period, with a safety factor against sliding and overturning."""

    return_period: ReturnPeriod = Field(50.0, description="years")
    safety_factor: Annotated[float, Within(0.5, 5)] = 1.2


class CalibrationTargets(BetaTargets):
    beta: Annotated[list[Beta], Field(min_length=1, max_length=10), one_or_more(Beta)] | None = None


@dataclass(frozen=True)
class _Factors:
    """A rule in general. The resistance factor is one over the safety factor."""

    rule: str
    beta_target: float | None
    return_period_years: Any
    load_factor: Any
    resistance_factor: Any
    at_limit: bool = False


def rule_words(rule: str) -> str:
    """The one that is given is today's."""
    return NC_("a rule", "given") if rule == "given" else N_(spaced(rule))


class DescribedRule(Part):
    rule: Literal["given", "return_period", "factors"]
    beta_target: float | None
    beta_period: BetaPeriod = "annual"
    return_period_years: float
    load_factor: float
    resistance_factor: float
    safety_factor: float


class Achieved(DescribedRule, InSea):
    width_m: float
    density_kg_m3: float
    weight_n_m: float
    beta: float
    beta_se: float | None


class CalibrateRow(ResultRow, Work, ByPeriod, Achieved):
    """The customary checks are made under the rule's own 50-year loads."""

    def identity(self) -> list[str]:
        target = [] if self.beta_target is None else [BETA_WORDS[self.beta_period] + f" {self.beta_target:g}"]
        return [self.sea, *target, rule_words(self.rule)]

    def measures(self) -> dict[str, float | None]:
        return {beta_title(self.beta_period): self.beta}


class RuleSpread(DescribedRule):
    """The β that a rule leaves across the sea areas."""

    beta_mean: float
    beta_sd: float
    beta_lowest: float
    beta_highest: float
    beta_rms_miss: float | None


class CalibrateTables(Tables):
    rules: list[RuleSpread]
    code_factors: list[CodeFactor] = []
    code_sections: list[CodeSection] = []


class _Ladder(Work):
    widths: list[float]
    betas: dict[str, list[float]]  # of the system, and of each mode


class CalibrateStudy(SeaStudy):
    """One row for each rule in each sea area, and the table `rules`, with the spread that each leaves.

    With a target it also gives the factors of a [code], which have tables of their own.
    """

    takes_sectors = True

    kind: Literal["calibrate"] = "calibrate"
    rule: Rule = Rule()
    targets: CalibrationTargets = CalibrationTargets()
    density: Density = 2100.0

    def check(self, sea: Sea) -> None:
        site = sea.site
        if site.load_source is None:
            raise site.lacks(N_("[forces] or [waves], so it has no β"), N_("add one"))
        self.targets.check_period(site)
        rigid = [mode for mode in self.targets.modes if mode != MOUND]
        if not self._width(site, self._given(), Evaluator(), rigid) <= WIDEST:
            raise site.lacks(
                N_("section up to {widest:g} m wide that meets the rule", widest=WIDEST),
                N_("change the density, or the modes"),
            )

    def pools_cases(self) -> bool:
        return True

    def uses(self, site: Site) -> set[str]:
        statics = {*uses.annual_loads(site, LOAD_NAMES), "foundation.nominal_friction", "foundation.bearing_capacity"}
        statics |= uses.MOUND
        statics |= storm_beta_uses(self.targets.modes) if site.has_storm else set()
        return beta_uses(site, self.targets.modes) | statics | {"levels.low_water"}

    def _given(self) -> _Factors:
        return _Factors("given", None, self.rule.return_period, 1.0, 1 / self.rule.safety_factor)

    def _levels(self, site: Site, evaluator: Evaluator) -> TideWidths:
        return TideWidths(Tides(site), self.density, evaluator)

    def _width(self, site: Site, factors: _Factors, evaluator: Evaluator, modes: Sequence[str] | None = None) -> Array:
        """The rule holds at every water level."""
        return self._widest(self._levels(site, evaluator), factors, self.targets.modes if modes is None else modes)

    def _wider_under_higher_water(self, site: Site, factors: _Factors, needed: float, evaluator: Evaluator) -> float:
        if (higher := higher_site(site)) is None or not needed <= WIDEST:
            return 0.0
        level = TideWidths(OneLevel(higher), self.density, evaluator)
        return min(float(self._widest(level, factors, self.targets.modes)) / max(needed, NARROWEST) - 1, 1.0)

    def _widest(self, levels: TideWidths, factors: _Factors, modes: Sequence[str]) -> Array:
        """The slip may have a worst level of its own."""

        def at(level: RuleWidths, modes: Sequence[str]) -> Array:
            nominal = nominal_loads(level.site, -ndtri(1 / np.asarray(factors.return_period_years)))
            loads = Loads(*(factors.load_factor * load for load in vars(nominal).values()))
            return level.under(modes, loads, 1 / factors.resistance_factor)

        rigid = levels.widest(partial(at, modes=[mode for mode in modes if mode != MOUND]))
        return np.maximum(rigid, levels.widest(partial(at, modes=[MOUND]))) if MOUND in modes else rigid

    def _rung(self, caisson: Caisson, *, by_mode: bool) -> dict[str, float]:
        """The least β in the tide, of the system and of each mode, from a quarter of the full sample."""
        modes, period, samples = self.targets.modes, self.targets.period, int(CONFIRMATION_SAMPLES * self.effort / 4)
        betas = defaultdict[str, float](lambda: math.inf)
        for situation in Survey(caisson, Tides(caisson.site)).candidates(beta_measure(modes, period, is_target=False)):
            problem = period_problem(situation.site, modes, period)
            found = caisson.evaluator.assess(problem, caisson.design, samples, "ladder", by_mode=by_mode)
            for name, estimate in {SYSTEM: found.system, **found.modes}.items():
                betas[name] = min(betas[name], estimate.beta)
        return betas

    def _envelope(self, site: Site, width: float, evaluator: Evaluator, *, all_periods: bool = False) -> Envelope:
        """Of one section, with a surrogate of its mound that suits this width."""
        site = settled_site(site, self.targets.modes, self.targets.period, [width, self.density], evaluator)
        caisson = Caisson(site, width, self.density, evaluator, self.effort, by_mode=False)
        return Envelope.of(caisson, Targets(**dict(self.targets)), all_periods=all_periods)

    def compute(self, context: Context) -> Outcome:
        """β along a ladder of widths, from which any rule's β can be read."""
        evaluator = self.evaluator(context)
        site = with_capacity(self.seas[0].site, self.targets.modes, self.targets.period, evaluator)
        given = float(self._width(site, self._given(), evaluator))
        narrowest = max(0.4 * given, NARROWEST) if given <= WIDEST else _NARROWEST_LADDER
        widths, betas = [], defaultdict[str, list[float]](list)
        for width in np.geomspace(narrowest, WIDEST, _LADDER).tolist() if self.targets.beta else ():
            widths.append(width)
            rung = self._rung(Caisson(site, width, self.density, evaluator, self.effort), by_mode=not context.brief)
            for name, beta in rung.items():
                betas[name].append(beta)
            if len(widths) > 2 and betas[SYSTEM][-1] > max(self.targets.beta or ()) + 3:
                break
        return Outcome([_Ladder(widths=widths, betas=betas, **work_done(evaluator))])

    def _fitted(self, beta: float, curves: list[Curve], evaluator: Evaluator) -> list[_Factors]:
        """The return period, and the pair of factors, with the least sum of squared misses in β."""
        sites, given = [sea.site for sea in self.seas], replace(self._given(), beta_target=beta)

        def misses(factors: _Factors) -> Array:
            return sum(
                (curve(self._width(site, factors, evaluator)) - beta) ** 2
                for site, curve in zip(sites, curves, strict=True)
            )  # type: ignore[return-value]

        best = int(misses(replace(given, return_period_years=_RETURN_PERIODS)).argmin())
        years, ends = float(f"{_RETURN_PERIODS[best]:.3g}"), best in (0, _RETURN_PERIODS.size - 1)
        pairs = replace(given, load_factor=_LOAD_FACTORS, resistance_factor=_RESISTANCE_FACTORS[:, None])
        table = np.broadcast_to(misses(pairs), (_RESISTANCE_FACTORS.size, _LOAD_FACTORS.size))
        # Many pairs do almost equally well. Keep the load factor at 1 or more if that costs little, and of those
        # take the pair nearest to the rule in use.
        rms = np.sqrt(table / len(sites))
        if rms[:, _LOAD_FACTORS >= 1].min() < rms.min() + 0.1:
            rms[:, _LOAD_FACTORS < 1] = np.inf
        change = np.hypot(np.log(_LOAD_FACTORS), np.log(_RESISTANCE_FACTORS / given.resistance_factor)[:, None])
        row, column = np.unravel_index(np.where(rms <= rms.min() + 0.003, change, np.inf).argmin(), rms.shape)
        load, resistance = float(_LOAD_FACTORS[column]), float(_RESISTANCE_FACTORS[row])
        limited = row == 0 or column in (0, _LOAD_FACTORS.size - 1)
        return [
            replace(given, rule="return_period", return_period_years=years, at_limit=ends),
            replace(given, rule="factors", load_factor=load, resistance_factor=resistance, at_limit=bool(limited)),
        ]

    def _row(self, site: Site, factors: _Factors, context: Context, before: Work) -> CalibrateRow:
        """The rule's section, with its β from fresh samples. The work done `before` is counted with it."""
        evaluator = self.evaluator(context)
        needed = float(self._width(site, factors, evaluator))
        width = min(max(needed, NARROWEST), WIDEST)
        envelope = self._envelope(site, width, evaluator, all_periods=not context.brief)
        modes, period, target = self.targets.modes, self.targets.period, factors.beta_target
        aimed = [] if target is None else [BetaTarget(target, modes, period, required=False)]
        estimate, checks = envelope.least_beta, envelope.survey.checks(with_customary(aimed, site, fifty_year_loads))
        remarks = [
            *check_remarks(checks),
            remark("rule_bearing"),
            *low_water_remarks(site, envelope.near_least_beta),
            *(found for review in envelope.beta_reviews() for found in review.estimate_remarks()),
            *envelope.period_doubts(),
            *surge_cautions(self._wider_under_higher_water(site, factors, needed, evaluator)),
        ]
        if width != needed:
            remarks.append(remark("rule_width_limited", narrowest=NARROWEST, widest=WIDEST, width=width))
        if factors.at_limit:
            remarks.append(remark("rule_at_limit"))
        return CalibrateRow(
            sea=site.name,
            **_describe(factors, period.name).fields(),
            width_m=width,
            density_kg_m3=self.density,
            weight_n_m=weight(site.geometry, width, self.density),
            beta=estimate.beta,
            beta_se=estimate.beta_se,
            **envelope.periods.fields(),
            limit_state_calls=evaluator.calls + before.limit_state_calls,
            cache_hits=evaluator.cache_hits + before.cache_hits,
            **governing_level(checks),
            verdict=verdict_of(checks),
            checks=checks,
            remarks=remarks,
        )

    def combine(self, parts: list[Outcome], context: Context) -> Outcome:
        ladders, rules = Outcome.joined(parts).rows, [self._given()]
        for beta in self.targets.beta or ():
            rules += self._fitted(beta, [_curve(ladder, SYSTEM) for ladder in ladders], self.evaluator(context))
        rows, summary = [], []
        for factors in rules:
            spent = ladders if factors.rule == "given" else [Work()] * len(ladders)
            group = [self._row(sea.site, factors, context, work) for sea, work in zip(self.seas, spent, strict=True)]
            rows += group
            summary.append(_spread(factors, group))
        whole = Outcome(rows, {"rules": summary})
        return whole if context.brief or not self.targets.beta else self._with_codes(whole, ladders, context)

    def _code_section(
        self, sea: SeaCurves, factors: list[CodeFactor], evaluator: Evaluator
    ) -> tuple[CodeSection, list[Remark]]:
        """With the cautions on its β."""
        widths, site = {f.mode: float(sea.width(f.mode, f.safety_factor)) for f in factors}, sea.levels.tides.site
        width = min(max(*widths.values(), NARROWEST), WIDEST)
        estimate = self._envelope(site, width, evaluator).least_beta
        section = CodeSection(
            sea=site.name,
            beta_target=factors[0].beta_target,
            beta_period=self.targets.beta_period,
            width_m=width,
            governing_mode=max(widths, key=widths.__getitem__),
            beta=estimate.beta,
            beta_se=estimate.beta_se,
        )
        return section, doubts_on(N_("the β of the code's section"), estimate.warnings)

    def _with_codes(self, whole: Outcome, ladders: list[_Ladder], context: Context) -> Outcome:
        """A [code] for each target, as a file too, and the sections that it gives."""
        evaluator, period, parts = self.evaluator(context), self.targets.period, [whole]
        seas = [
            SeaCurves(self._levels(sea.site, evaluator), {name: _curve(ladder, name) for name in ladder.betas})
            for sea, ladder in zip(self.seas, ladders, strict=True)
        ]
        fit = CodeFit(seas, self.targets.modes, period, round(1 / self.rule.safety_factor, 2))
        for beta in dict.fromkeys(self.targets.beta or ()):
            factors = fit.factors(beta)
            sections, doubts = zip(*(self._code_section(sea, factors, evaluator) for sea in seas), strict=True)
            tables: dict[str, list[Any]] = {"code_factors": factors, "code_sections": [*sections]}
            parts.append(Outcome([], tables, files={f"code-{beta:g}.toml": code_file(factors, period, self.density)}))
            unreached = [remark("code_at_limit", mode=factor.mode) for factor in factors if factor.at_limit]
            by_sea = {section.sea: [*unreached, *own] for section, own in zip(sections, doubts, strict=True)}
            whole.rows = [row.closed(by_sea[row.sea]) if row.beta_target == beta else row for row in whole.rows]
        return Outcome.joined(parts)


def _curve(ladder: _Ladder, name: str) -> Curve:
    from scipy.interpolate import PchipInterpolator

    widths, through = ladder.widths, PchipInterpolator(np.log(ladder.widths), ladder.betas[name])
    # A rule that no width can meet must not look like one that gives the widest caisson's β.
    return lambda width: np.where(width > WIDEST, 20.0, through(np.log(np.clip(width, widths[0], widths[-1]))))


def _describe(factors: _Factors, period: BetaPeriod) -> DescribedRule:
    fields = {name: value for name, value in vars(factors).items() if name != "at_limit"}
    return DescribedRule(**fields, beta_period=period, safety_factor=round(1 / factors.resistance_factor, 6))


def _spread(factors: _Factors, rows: list[CalibrateRow]) -> RuleSpread:
    betas, target = np.array([row.beta for row in rows]), factors.beta_target
    return RuleSpread(
        **_describe(factors, rows[0].beta_period).fields(),
        beta_mean=betas.mean(),
        beta_sd=betas.std(),
        beta_lowest=betas.min(),
        beta_highest=betas.max(),
        beta_rms_miss=None if target is None else math.sqrt(np.mean((betas - target) ** 2)),
    )


class CalibrateResult(Document):
    heading = N_("Calibration of a design rule")
    methods = (
        N_(
            "Each rule sets a width in each sea area. A fitted rule has the least sum of squared misses of the "
            "target β."
        ),
        N_(
            "The factors of a code are fitted mode by mode, each to one β, which is raised until the modes "
            "together meet the target."
        ),
        methods.RELIABILITY,
    )

    kind: Literal["calibrate"]
    study: CalibrateStudy
    results: list[CalibrateRow]
    tables: CalibrateTables
