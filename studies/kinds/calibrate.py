"""Kind `calibrate`: the β that today's rule gives many sections, and the factors that bring them to a target."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from limitstates import Array
from optimizer.evaluator import Evaluator
from studies.answers.rows import Document, Entry
from studies.calibration.cases import Confirmation, Confirmed, Surveyed, Surveying, calibration_uses
from studies.calibration.code import code_file
from studies.calibration.economy import economic_betas
from studies.calibration.findings import Findings, given_rows, left_out_remarks
from studies.calibration.inputs import CalibrationTargets, Rule, Settings
from studies.calibration.other_checks import governing
from studies.calibration.plan import Plan
from studies.calibration.population import Member, SectionPopulation
from studies.calibration.rules import Designer, Factors
from studies.calibration.section import described
from studies.calibration.spread import Sections, rms_miss, spread
from studies.calibration.tables import (
    Achieved,
    CalibrateRow,
    CalibrateTables,
    DescribedRule,
    LeftOut,
    RuleSpread,
    rule_words,
)
from studies.errors import InputError
from studies.inputs.schema import refusal
from studies.running.study import Context, Outcome, SeaStudy, unused_setting
from studies.seas.basis import design_basis
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.seas.situations import Tides
from studies.seas.tables import Density
from studies.structures.caisson.criteria import WIDEST
from studies.structures.caisson.economics import Economics
from studies.structures.caisson.inputs import Materials
from studies.structures.caisson.mound_mode import MOUND
from studies.structures.caisson.standard import Standard
from studies.structures.standards import EDITIONS, StandardName
from studies.text import methods
from studies.text.language import N_
from studies.text.remarks import Remark, remark
from studies.text.remarks.merging import Merged, merge

__all__ = [
    "Achieved", "CalibrateResult", "CalibrateRow", "CalibrateStudy", "CalibrateTables", "CalibrationTargets",
    "DescribedRule", "Rule", "RuleSpread", "rule_words",
]  # fmt: skip

_OF_ONE_SECTION = ("section.", "levels.seabed", "levels.base", "levels.berm", "levels.crest", "storm.", "wall")


class CalibrateStudy(SeaStudy):
    """One row for each section by today's rule. Without a population, also one by each rule for all modes."""

    takes_sectors = True
    resumes = True

    kind: Literal["calibrate"] = "calibrate"
    rule: Rule = Rule()
    targets: CalibrationTargets = CalibrationTargets()
    density: Density = 2100.0
    standard: StandardName | None = Field(None, description='such as "kds64-2024", which is then today\'s rule')
    population: SectionPopulation | None = None
    materials: Materials | None = None
    economics: Economics | None = None

    def members(self) -> Iterator[Member]:
        """Every section, possible or not."""
        for place, sea in enumerate(self.seas):
            if self.population is None:
                yield Member(place + 1, sea)
            else:
                yield from self.population.members(sea, place * self.population.size + 1)

    def _first_site(self, sea: Sea) -> Site | None:
        """That of its first possible section."""
        if self.population is None:
            return sea.site
        for member in self.population.members(sea):
            with suppress(InputError):
                return member.built().site
        return None

    def _settings(self, site: Site) -> Settings:
        """A standard has its own safety factor, and may count bearing as the mound."""
        factor, targets = self.rule.safety_factor, self.targets
        if self.standard:
            standard = Standard(EDITIONS[self.standard])
            factor = standard.edition.factors["safety_factor:sliding"].least
            targets = targets.model_copy(update={"modes": standard.with_modes(targets.for_a_section(), site).modes})
        given = Factors("given", None, self.rule.return_period, 1.0, 1 / factor)
        tables = given, targets, self.density, self.materials or Materials(), self.standard
        return Settings(*tables, self.seed, self.effort, has_population=self.population is not None)

    @property
    def settings(self) -> Settings:
        """They are the same in every sea area."""
        return self._settings(next(filter(None, map(self._first_site, self.seas))))

    def _check_site(self, site: Site) -> None:
        if site.load_source is None:
            raise site.lacks(N_("[forces] or [waves], so it has no β"), N_("add one"))
        if self.standard:
            Standard.check(site)
        if self.standard and self.rule.return_period != 50 and not site.has_climate:
            what = N_(
                "wave climate, from which to take a {years}-year design wave", years=round(self.rule.return_period)
            )
            raise site.lacks(what, N_("add [waves], or leave out rule.return_period"))
        self.targets.check_period(site)
        if self.population is None and (rigid := [mode for mode in self.targets.modes if mode != MOUND]):
            designer = Designer(Tides(site), self.density, rigid, Evaluator())
            if not self.standard and governing(designer.by_factors(self._settings(site).given))[1] > WIDEST:
                what = N_("section up to {widest:g} m wide that meets the rule", widest=WIDEST)
                raise site.lacks(what, N_("change the density, or the modes"))

    def _check_prices(self) -> None:
        materials = self.materials or Materials()
        if self.economics and materials.concrete_price is None:
            raise refusal([("economics", N_("needs concrete_price and fill_price in [materials]"))])
        if self.economics and self.targets.beta_period == "design_storm":
            raise refusal([("economics", N_("needs an annual or a life β, which says how often a section fails"))])
        if materials.concrete_price is not None and materials.fill_density(self.density) < 0:
            raise refusal(
                [("density", N_("is less than the concrete alone weighs; lower materials.concrete_fraction"))]
            )

    @model_validator(mode="after")
    def _can_calibrate(self) -> Self:
        self._check_prices()
        if self.population:
            self.population.check(self.seas)
        sites = [*filter(None, map(self._first_site, self.seas))]
        if not sites:
            next(self.members()).built()  # for its own error
        for site in sites:
            self._check_site(site)
        if len({tuple(self._settings(site).targets.modes) for site in sites}) > 1:
            problem = N_("it checks bearing by Bishop where [mound] is given, so give that to all sea areas or to none")
            raise refusal([("standard", problem)])
        return self

    def pools_cases(self) -> bool:
        return True

    def count_cases(self) -> int:
        return len(self.seas) * (self.population.size if self.population else 1)

    def count_rounds(self) -> int:
        return 2 if self.settings.is_fitted else 1

    def cases(self) -> Iterator[Any]:
        """One for each section."""
        settings = self.settings
        return (Surveying(member, settings) for member in self.members())

    def uses(self, site: Site) -> set[str]:
        return calibration_uses(site, self._settings(site))

    def idle_settings(self) -> list[str]:
        materials, is_fitted = self.materials, self.settings.is_fitted
        is_priced = materials is not None and materials.concrete_price is not None
        idle = ["rule.safety_factor"] if self.standard else []
        idle += [] if is_fitted else ["targets.share_under"]
        has_life = self.population is None or self.targets.beta_period == "life" or is_priced
        idle += [] if has_life else ["targets.service_life"]
        idle += ["economics.failure_cost"] if self.economics and not is_fitted else []
        return idle + (
            ["materials.concrete_fraction", "materials.concrete_density"] if materials and not is_priced else []
        )

    def basis(self, sea: Sea) -> tuple[Site, list[Entry]]:
        """Of a population, what its sections in this sea area share."""
        if self.population is None or (site := self._first_site(sea)) is None:
            return (sea.site, []) if self.population else super().basis(sea)
        entries = design_basis(site, self.uses(site))
        is_shared = (not entry.input.startswith(_OF_ONE_SECTION) or "berm_width" in entry.input for entry in entries)
        return site, [entry for entry, kept in zip(entries, is_shared, strict=True) if kept]

    def remarks_on_sea(self, site: Site, entries: Sequence[Entry]) -> list[Remark]:
        """A population's rows have those of their own sections already."""
        return [] if self.population else super().remarks_on_sea(site, entries)

    def _confirmed(self, plan: Plan, context: Context) -> list[Confirmed]:
        """A brief study leaves out the codes; a population has no rows by the rules for all modes."""
        members, rules = [*self.members()], [] if self.population else plan.rules
        cases = [
            Confirmation(
                members[section.place.section - 1],
                plan.settings,
                rules,
                [] if context.brief else [*map(plan.ratios, plan.keys_of(place))],
            )
            for place, section in enumerate(plan.sections.surveyed)
        ]
        return [Confirmed.model_validate(found) for found in Outcome.joined(context.run(cases)).details]

    def _fitted(self, plan: Plan, context: Context) -> Outcome:
        """The rows and the spread of the rules for all modes; and, unless it is brief, all on the codes."""
        confirmed = self._confirmed(plan, context)
        by_rule = [*zip(*(own.rows for own in confirmed), strict=True)]
        betas = [np.array([row.beta for row in rows]) for rows in by_rule] or [*map(plan.betas_by, plan.rules)]
        spreads = [_spread(*pair, plan.sections, plan.settings) for pair in zip(plan.rules, betas, strict=True)]
        whole = Outcome([row for rows in by_rule for row in rows], {"rules": spreads})
        return whole if context.brief else Outcome.joined([whole, self._of_codes(Findings(plan, confirmed))])

    def _of_codes(self, findings: Findings) -> Outcome:
        """Its details are the remarks on each section."""
        plan, period = findings.plan, self.targets.period
        codes = {target: findings.code_factors(target) for target in plan.targets}
        tables: dict[str, list[Any]] = {
            "code_factors": [line for lines in codes.values() for line in lines],
            "code_sections": [*findings.code_sections()],
            "recommended": findings.recommended,
            "forms": [*plan.forms()],
            "seas_left_out": [*plan.seas_left_out()],
            "other_factors": [*plan.other_factors()],
            "economic": [*economic_betas(plan.sections, plan.ladders, period, self.economics)],
            "ladder_accuracy": findings.accuracy,
            "population": findings.rows,
        }
        files = {
            f"code-{target:g}.toml": code_file(lines, period, self.density, self.standard, plan.sections.depths)
            for target, lines in codes.items()
        }
        general = [*findings.remarks(), *(found for target in codes for found in findings.target_remarks(target))]
        return Outcome([], tables, [[*general, *own.remarks] for own in findings.confirmed], files)

    def combine(self, parts: list[Outcome], context: Context) -> Outcome:
        surveys, settings = Outcome.joined(parts), self.settings
        left_out = [LeftOut.model_validate(found) for found in surveys.tables.get("left_out", ())]
        if not surveys.details:
            raise InputError("no section of the population is possible. {reason}", reason=left_out[0].remark.said())
        sections = Sections([Surveyed.model_validate(found) for found in surveys.details])
        tables: dict[str, list[Any]] = {
            "rules": [_spread(settings.given, sections.betas_today, sections, settings)],
            "today": [*sections.today()],
            "population": [*given_rows(sections)],
            **({"left_out": left_out} if self.population else {}),
        }
        today = Outcome([section.row for section in sections.surveyed], tables)
        plan = Plan(sections, settings, self.population.group_by if self.population else None)
        whole = Outcome.joined([today, self._fitted(plan, context)]) if settings.is_fitted_in(context) else today
        general = [*left_out_remarks(left_out, sections), *([remark("population_sections")] if self.population else ())]
        if self.population and len(plan.groups) == 1:
            general += unused_setting("population.group_by", self.population, "group_by")
        of_sections = whole.details or [[] for __ in today.rows]
        rows = [row.closed([*general, *of_sections[place % len(today.rows)]]) for place, row in enumerate(whole.rows)]
        return Outcome(rows, whole.tables, files=whole.files)


def _spread(rule: Factors, betas: Array, sections: Sections, settings: Settings) -> RuleSpread:
    miss = None if rule.beta_target is None else rms_miss(betas, sections.weights, rule.beta_target)
    return RuleSpread(
        **described(rule, settings).fields(), **spread(betas, sections.weights).fields(), beta_rms_miss=miss
    )


class CalibrateResult(Document):
    heading = N_("Calibration of a design rule")
    methods = (
        N_(
            "Each rule sets the width of each section, at one density. A fitted rule has the least weighted sum of "
            "squared misses of the target β, within any limit on the share of sections under it."
        ),
        N_(
            "The factors of a code are fitted mode by mode, each to one β, which is raised until the modes "
            "together meet the target."
        ),
        N_(
            "The fits read β from a ladder of widths for each section. The sections by today's rule and by the "
            "recommended factors are then designed exactly, and get their β from fresh samples."
        ),
        methods.RELIABILITY,
    )

    kind: Literal["calibrate"]
    study: CalibrateStudy
    results: list[CalibrateRow]
    tables: CalibrateTables

    def merged_remarks(self) -> list[Merged]:
        """Findings rest on today's sections and the recommended ones, so the other rules' rows add no remark."""
        if not self.tables.today:
            return super().merged_remarks()
        given = {(row.sea, row.section): row.remarks for row in self.results if row.rule == "given"}
        return merge(given[row.sea, row.section] for row in self.results)
