"""Kind `climate`: a section's reliability year by year, as the sea rises and the waves grow."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, Self

from pydantic import Field

from limitstates.stability import weight
from studies.answers.checks import Check, check_remarks, verdict_of
from studies.answers.periods import BetaPeriod, ByPeriod
from studies.answers.rows import Document, InSea, ResultRow, Tables, Work
from studies.inputs.schema import refusal
from studies.running.study import Context, Outcome, SeaStudy, work_done
from studies.seas import uses
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.seas.situations import Tides
from studies.structures.caisson.caisson import Caisson
from studies.structures.caisson.envelope import Envelope, governing_level
from studies.structures.caisson.inputs import ClimateChange, Sections, Targets
from studies.structures.caisson.mound_surrogate import settled_site
from studies.structures.caisson.review import review_uses, unmet
from studies.structures.caisson.rows import ByRegression, BySimulation, DirectEntry, EndOfLife, RegressionEntry, Statics
from studies.structures.caisson.survey import Survey
from studies.text import methods
from studies.text.language import N_
from studies.text.remarks import Remark, phrase, remark


class Followed(InSea):
    width_m: float
    density_kg_m3: float


class SeaInYear(Followed):
    year: int
    sea_level_rise_m: float
    hs_m: float
    beta: float | None
    beta_se: float | None
    beta_period: BetaPeriod = "annual"


class Year(BySimulation, ByRegression, Statics, SeaInYear):
    unmet: list[str]


class Compliance(Followed):
    weight_n_m: float
    first_noncompliant_year: int | None
    earliest_noncompliant_year: int | None = Field(description="with every estimate two standard errors worse")
    latest_noncompliant_year: int | None
    unmet: list[str]
    beta: float | None
    beta_se: float | None
    beta_period: BetaPeriod = "annual"
    first_passage: list[RegressionEntry]
    end_of_life: EndOfLife
    direct_first_passage: list[DirectEntry] = []


class ClimateRow(ResultRow, Work, ByPeriod, Compliance):
    """Each check is that of the year in which it is worst. β and its periods are today's."""

    def identity(self) -> list[str]:
        return [self.sea, f"{self.width_m:g} m", f"{self.density_kg_m3:g} kg/m³"]

    def measures(self) -> dict[str, float | None]:
        return {N_("First year out of compliance"): self.first_noncompliant_year}


class ClimateTables(Tables):
    timeline: list[Year]


def _year(year: int, review: Envelope) -> Year:
    caisson, found = review.high.caisson, review.least_reliable.assessment
    system = found and found.system
    parts = review.statics, review.by_regression(), review.by_simulation(limited=True)
    return Year(
        sea=caisson.site.name,
        width_m=caisson.width,
        density_kg_m3=caisson.density,
        year=year,
        sea_level_rise_m=caisson.site.rise,
        hs_m=caisson.site.highest.storm.hs,
        beta=system and system.beta,
        beta_se=system and system.beta_se,
        beta_period=review.high.targets.beta_period,
        **{name: value for part in parts for name, value in part.fields().items()},
        unmet=unmet(review.target_checks),
    )


def _first_miss(reviews: list[Envelope], errors: float = 0.0) -> int | None:
    """The first year that misses a target, with every estimate made worse by so many standard errors."""
    return next((year for year, review in enumerate(reviews) if unmet(review.target_checks, errors)), None)


def _worst_checks(reviews: list[Envelope]) -> list[Check]:
    """Each check in its worst year, under the name that it has today."""
    worst: dict[str, Check] = {}
    for year, review in enumerate(reviews):
        for situation, found in review.survey.placed_checks(review.checked):
            check = replace(situation, stage="today").placed(found).renamed("", N_(" in year {year}", year=year))
            if check.name not in worst or check.ratio > worst[check.name].ratio:
                worst[check.name] = check
    return [*worst.values()]


def _doubtful_year(earliest: int | None, latest: int | None) -> Iterator[Remark]:
    if earliest is not None and earliest != latest:
        yield remark("year_marginal", earliest=earliest, latest=phrase("never") if latest is None else latest)


class ClimateStudy(SeaStudy):
    """One row for each section in each sea area, and the table `timeline`. Year 0 is today."""

    keys_for_seas = ("sections",)
    takes_sectors = True

    kind: Literal["climate"] = "climate"
    sections: Sections
    climate: ClimateChange
    targets: Targets = Field({}, validate_default=True)

    def check(self, sea: Sea) -> None:
        if set(self.targets.criteria) - {"safety_factor"}:
            raise refusal([("targets.criteria", N_("only safety_factor can be followed year by year"))])
        self.targets.check(sea, strict=True)
        self.climate.check(sea)

    def cases(self) -> Iterator[Self]:
        return self.cases_by("sections")

    def uses(self, site: Site) -> set[str]:
        found = review_uses(site, self.targets) | (uses.SEA_STATES if site.has_climate else set())
        return found | {"waves.breaking_limit"}

    def idle_settings(self) -> list[str]:
        return ["targets.importance"]

    def compute(self, context: Context) -> Outcome:
        sea, section, life = self.seas[0], self.sections[0], self.targets.service_life
        evaluator = self.evaluator(context)
        design, targets = [section.width, section.density], self.targets
        ground = settled_site(sea.site, targets.modes, targets.period, design, evaluator).capacity
        sites = [replace(self.climate.site(sea, year / life), capacity=ground) for year in range(life + 1)]
        caisson = Caisson(sea.site, section.width, section.density, evaluator, self.effort)
        tides = [Tides(site, is_end_of_life=site is sites[-1]) for site in sites]
        reviews = [Envelope(Survey(caisson, tide), self.targets) for tide in tides]
        timeline, checks = [_year(*pair) for pair in enumerate(reviews)], _worst_checks(reviews)
        today, last = replace(reviews[0], all_periods=not context.brief), reviews[-1]
        first, earliest, latest = (_first_miss(reviews, errors) for errors in (0, 2, -2))
        remarks = [*self.climate.remarks(sea), *check_remarks(checks), *_doubtful_year(earliest, latest)]
        remarks += [*today.remarks(), *today.period_doubts(), *last.remarks()]
        unlimited = [entry for entry in last.direct_passage() if entry.allowed is None]
        row = ClimateRow(
            sea=sea.name,
            width_m=section.width,
            density_kg_m3=section.density,
            weight_n_m=weight(sea.site.geometry, section.width, section.density),
            first_noncompliant_year=first,
            earliest_noncompliant_year=earliest,
            latest_noncompliant_year=latest,
            unmet=[] if first is None else timeline[first].unmet,
            beta=timeline[0].beta,
            beta_se=timeline[0].beta_se,
            beta_period=self.targets.beta_period,
            **today.periods.fields(),
            first_passage=timeline[0].first_passage,
            end_of_life=last.end_of_life(last.direct_passage(limited=True) + unlimited),
            direct_first_passage=today.direct_passage(),
            **work_done(evaluator),
            **governing_level(checks),
            verdict=verdict_of(checks),
            checks=checks,
            remarks=remarks,
        )
        return Outcome([row], {"timeline": timeline})


class ClimateResult(Document):
    heading = N_("Reliability under climate change")
    methods = (
        N_("Each year is assessed with that year's sea level and waves, and an unchanged caisson."),
        methods.RELIABILITY,
        methods.PASSAGE,
    )

    kind: Literal["climate"]
    study: ClimateStudy
    results: list[ClimateRow]
    tables: ClimateTables
