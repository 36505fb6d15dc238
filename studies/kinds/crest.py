"""Kind `crest`: the expected overtopping probability of a crest, and the crest for a target probability."""

from statistics import fmean
from typing import Annotated, Literal

from pydantic import Field

from studies.answers.checks import check_remarks, compare, verdict_of
from studies.answers.rows import Document, InSea, ResultRow, Tables
from studies.inputs.schema import Probability, Within
from studies.parts import Part
from studies.running.study import Context, Outcome, Row, SeaStudy
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.seas.uses import toe_height
from studies.structures.overtopping import Structure, check_site, crest_for, expected_overtopping
from studies.text.language import N_
from studies.text.remarks import remark
from studies.text.units import PROBABILITY


class Crest(Structure):
    """The crest to check, A + m Hs50 above the season's mean daily high water, and the probability to aim at."""

    a: Annotated[float, Within(-10, 50, "m")] | None = Field(
        None, description="m; by default mean sea level over datum"
    )
    m: Annotated[float, Within(0, 5)] = 1.0
    probability: Probability | None = Field(None, description="by default the mean over the sea areas")


class Crests(InSea):
    """The crest that was given, and the one that the target requires."""

    station: str | None
    structure: Literal["tetrapod", "vertical"]
    hs50_m: float
    a_m: float
    crest_above_high_water_m: float
    crest_above_datum_m: float | None
    overtopping_probability: float
    quadrature_error: float
    target_probability: float
    required_a_m: float
    required_crest_above_high_water_m: float
    required_crest_above_datum_m: float | None


class CrestRow(ResultRow, Crests):
    """The given crest is checked where the study states a target."""

    def measures(self) -> dict[str, float | None]:
        return {N_("Expected overtopping, %"): 100 * self.overtopping_probability}


class CommonCrest(Part):
    """The single A that meets the target on average, and the probabilities that it leaves."""

    target_probability: float
    a_m: float
    m: float
    lowest_probability: float
    highest_probability: float


class CrestTables(Tables):
    common: list[CommonCrest]


class CrestStudy(SeaStudy):
    """One row for each sea area, and the table `common`: the single A that meets the target on average."""

    kind: Literal["crest"] = "crest"
    crest: Crest = Crest()

    def check(self, sea: Sea) -> None:
        site = sea.site
        check_site(site, self.crest)
        if self.crest.a is None and site.tide and site.tide.mean_sea_level is None:
            raise site.lacks(N_("tide.mean_sea_level, the default of crest.a"), N_("give one of them"))

    def pools_cases(self) -> bool:
        return self.crest.probability is None

    def uses(self, site: Site) -> set[str]:
        return (
            toe_height(site)
            | {"tide", "tide.high_water"}
            | ({"tide.mean_sea_level"} if self.crest.a is None else set())
        )

    def idle_settings(self) -> list[str]:
        return ["seed", "effort", *self.crest.idle_settings("crest")]

    def _levels(self, site: Site, prefix: str, crest: float) -> Row:
        high_water = site.tide.high_water if site.tide else None
        return {
            f"{prefix}a_m": crest - self.crest.m * site.climate.height50,
            f"{prefix}crest_above_high_water_m": crest,
            f"{prefix}crest_above_datum_m": None if high_water is None else high_water + crest,
        }

    def _given_crest(self, site: Site) -> float:
        assert site.tide is not None
        rule = self.crest
        return (rule.a if rule.a is not None else site.tide.mean_sea_level or 0.0) + rule.m * site.climate.height50

    def _row(self, site: Site, target: float) -> CrestRow:
        rule, crest = self.crest, self._given_crest(site)
        assert site.tide is not None
        probability = expected_overtopping(site, rule, crest)
        error = abs(probability - expected_overtopping(site, rule, crest, nodes=200))
        quantity = N_("given crest's expected overtopping")
        check = compare(
            "overtopping", quantity, probability, "at_most", target, required=False, se=error, unit=PROBABILITY
        )
        checks = [check] if rule.probability else []
        remarks = [*check_remarks(checks), rule.remark(), remark("tide_independent")]
        remarks += [remark("runup_assumed")] if rule.structure == "tetrapod" else []
        remarks += [remark("no_high_water")] if site.tide.high_water is None else []
        return CrestRow(
            sea=site.name,
            station=site.tide.station,
            structure=rule.structure,
            hs50_m=site.climate.height50,
            **self._levels(site, "", crest),
            overtopping_probability=probability,
            quadrature_error=error,
            target_probability=target,
            **self._levels(site, "required_", crest_for(site, rule, target)),
            verdict=verdict_of(checks),
            checks=checks,
            remarks=remarks,
        )

    def compute(self, context: Context) -> Outcome:
        """With no target there is no row until every sea area's probability is known."""
        return Outcome([self._row(self.seas[0].site, self.crest.probability)] if self.crest.probability else [])

    def combine(self, parts: list[Outcome], context: Context) -> Outcome:
        from scipy.optimize import brentq

        sites, rows, target = [sea.site for sea in self.seas], Outcome.joined(parts).rows, self.crest.probability
        if target is None:
            mean = fmean(expected_overtopping(site, self.crest, self._given_crest(site)) for site in sites)
            target = min(max(mean, 1e-9), 0.999)
            rows = [self._row(site, target) for site in sites]

        def probabilities(a: float) -> list[float]:
            return [expected_overtopping(site, self.crest, a + self.crest.m * site.climate.height50) for site in sites]

        own = [row.required_a_m for row in rows]
        common = float(brentq(lambda a: fmean(probabilities(a)) - target, min(own) - 0.01, max(own) + 0.01, xtol=1e-5))
        left = probabilities(common)
        summary = CommonCrest(
            target_probability=target,
            a_m=common,
            m=self.crest.m,
            lowest_probability=min(left),
            highest_probability=max(left),
        )
        return Outcome(rows, {"common": [summary]})


class CrestResult(Document):
    heading = N_("Crest height by overtopping")
    methods = (
        N_(
            "The expected overtopping probability is the share of waves in the year's largest storm that pass the "
            "crest, averaged by quadrature over the years and over a two-normal tide, after Kweon and Kim (2009)."
        ),
    )

    kind: Literal["crest"]
    study: CrestStudy
    results: list[CrestRow]
    tables: CrestTables
