"""Kind `armour`: the reliability of Tetrapods, or the lightest block that meets a target."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from limitstates import GRAVITY
from optimizer.design import DesignProblem, ReliabilityConstraint
from optimizer.estimate import Estimate
from optimizer.evaluator import CONFIRMATION_SAMPLES, Assessment, Evaluator
from optimizer.repetition import independently
from optimizer.search import find_optimum
from studies.answers.checks import Check, check_remarks, probability_check, verdict_of
from studies.answers.periods import BetaPeriod, ByPeriod
from studies.answers.rows import Document, InSea, ResultRow, Tables, Work
from studies.errors import InputError
from studies.inputs.schema import Probability, Schema, one_or_more, refusal
from studies.parts import Part
from studies.running.study import Context, Outcome, SeaStudy, unused_setting, work_done
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.seas.uses import fit_error, toe_height
from studies.structures.armour import DIAMETERS, FORMULAS, Block, Layer
from studies.structures.armour import SIGNIFICANT_TO_MEAN_PERIOD as SIGNIFICANT_TO_MEAN_PERIOD
from studies.structures.caisson.inputs import Beta, ServiceLife
from studies.structures.caisson.optimum import search_remarks
from studies.text.labels import spaced
from studies.text.language import N_
from studies.text.remarks import Remark, phrase, remark
from studies.text.remarks.doubts import doubts_on, doubts_on_reported


class ArmourTarget(Schema):
    pf: Probability | None = Field(None, description="over the service life")
    beta: Beta | None = None
    beta_period: BetaPeriod = Field("annual", description="annual is the equivalent that adds up to the life's")

    @model_validator(mode="after")
    def _one(self) -> Self:
        if (self.pf is None) == (self.beta is None):
            raise InputError("give either pf, over the service life, or beta")
        if self.pf is not None and self.beta_period == "design_storm":
            raise InputError('pf is over the service life; with beta_period = "design_storm" give beta')
        return self


def _annual(beta: float | None, years: int) -> tuple[float | None, float | None]:
    """The annual Pf and β that, independent from year to year, add up to this lifetime β."""
    if beta is None:
        return None, None
    log_survival = float(log_ndtr(beta)) / years
    return -math.expm1(log_survival), float(ndtri_exp(min(log_survival, -1e-300)))


class Armoured(InSea):
    """A declined formula has only the keys up to `pf_simulated`."""

    formula: Literal["hudson", "van_der_meer"]
    cot_slope: float
    service_life_years: int
    status: Literal["assessed", "optimal", "infeasible", "declined"]
    dn_m: float | None
    dn_se_m: float | None = None
    block_weight_n: float | None = None
    safety_factor: float | None
    pf_form: float | None
    pf_simulated: float | None
    pf_simulated_se: float | None = None
    meets_target: bool | None = None
    annual_pf_form: float | None = None
    annual_beta_form: float | None = None
    annual_pf_simulated: float | None = None
    annual_beta_simulated: float | None = None
    first_year_pf: float | None = None
    first_year_pf_se: float | None = None
    sensitivities: dict[str, float] = {}


class ArmourRow(ResultRow, Work, ByPeriod, Armoured):
    """Its annual β is the equivalent one, as that of its target is."""

    governs: bool | None = Field(None, description="of a block's two rows, whether this has the larger block")

    def identity(self) -> list[str]:
        sized = [f"Dn {self.dn_m:.2f} m"] if self.status == "assessed" else []
        return [self.sea, spaced(self.formula), *sized]

    def measures(self) -> dict[str, float | None]:
        chance = 100 * self.pf_simulated if self.status == "assessed" and self.pf_simulated is not None else None
        return {N_("Lifetime Pf, %"): chance, "Dn, m": self.dn_m}


class LineFit(Part):
    """Of the lifetime's Pf against the safety factor."""

    formula: str
    blocks: int
    slope: float
    pf_at_safety_factor_1: float
    r2: float


class ArmourTables(Tables):
    fit: list[LineFit] = []


@dataclass(frozen=True)
class _Sized:
    """A block's diameter, given or found, with its reliability in the period of the target."""

    status: str
    diameter: float
    assessment: Assessment
    error: float | None = None
    remarks: list[Remark] = field(default_factory=list)


def _idle_in(block: Block) -> list[Remark]:
    """On the constants of a formula that this block does not use."""
    constants = {"hudson": ["stability_coefficient"], "van_der_meer": ["steepness", "damage"]}
    idle = [name for formula, names in constants.items() if not block.holds(formula) for name in names]
    return [found for name in idle for found in unused_setting(f"blocks.{name}", block, name)]


class ArmourStudy(SeaStudy):
    """One row for each block, sea area and formula, and the table `fit` of Pf against safety factor."""

    keys_for_seas = ("blocks",)

    kind: Literal["armour"] = "armour"
    blocks: Annotated[list[Block], Field(min_length=1, max_length=500), one_or_more(Block)] = [Block()]
    target: ArmourTarget | None = None
    service_life: ServiceLife = 50

    def check(self, sea: Sea) -> None:
        Layer(sea.site, self.blocks[0], "hudson")
        for index, block in enumerate(self.blocks):
            if not block.is_sized and self.target is None:
                raise refusal(
                    [(f"blocks[{index}]", N_("give its dn, weight or safety_factor, or give the study a [target]"))]
                )

    def cases(self) -> Iterator[Self]:
        return self.cases_by("blocks")

    def uses(self, site: Site) -> set[str]:
        blocks = [block for block in self.blocks if block.sea in (None, site.name)]
        needs_period = any(block.holds("van_der_meer") and not block.steepness for block in blocks)
        return (
            toe_height(site) | fit_error("waves") | {"factors.height"} | ({"waves.period"} if needs_period else set())
        )

    @property
    def _years(self) -> int | None:
        """The years within which the target limits failure; None for the 50-year storm."""
        return None if self.target and self.target.beta_period == "design_storm" else self.service_life

    def _target_beta(self) -> float | None:
        """For `_years`."""
        if self.target is None:
            return None
        if self.target.pf is not None:
            return -float(ndtri(self.target.pf))
        if self.target.beta_period != "annual":
            return self.target.beta
        return float(ndtri_exp(self.service_life * log_ndtr(self.target.beta)))

    def _sized(self, layer: Layer, evaluator: Evaluator, samples: int) -> _Sized:
        block, problem, target = layer.block, layer.problem(self._years), self._target_beta()
        if block.is_sized:
            by_weight = block.weight and (block.weight / block.unit_weight) ** (1 / 3)
            diameter = block.dn or by_weight or (block.safety_factor or 0) / layer.safety_factor(1.0)
            return _Sized("assessed", diameter, evaluator.assess(problem, [diameter], samples))
        assert target is not None
        search = DesignProblem(
            {"dn": DIAMETERS}, lambda design: design[0], [ReliabilityConstraint("pf", problem, target)]
        )
        found = find_optimum(search, evaluator, effort=self.effort)
        remarks = search_remarks(found)
        if found.status != "optimal":
            remarks.append(remark("no_block", diameter=DIAMETERS[1]))
        return _Sized(found.status, found.design["dn"], found.assessments["pf"], found.objective_se, remarks)

    def _checks(self, simulated: Estimate) -> list[Check]:
        if (target := self._target_beta()) is None:
            return []
        in_the_life, allowed = N_("chance of failure in {years} years", years=self._years), float(ndtr(-target))
        quantity = in_the_life if self._years else N_("chance of failure in the 50-year storm")
        return [probability_check("pf", quantity, simulated, max(allowed, 1e-300))]

    def _remarks(self, layer: Layer, sized: _Sized, first_year: Estimate) -> Iterator[Remark]:
        form, tonnes = (
            sized.assessment.form[layer.formula],
            layer.block.unit_weight * sized.diameter**3 / (1000 * GRAVITY),
        )
        yield from (*sized.remarks, *layer.remarks(), *_idle_in(layer.block))
        yield remark("annual_from_lifetime", first_year=first_year.pf)
        reasons = *sized.assessment.system.warnings, *([] if form.converged else form.warnings)
        yield from doubts_on(N_("the chance of failure"), reasons)
        yield from doubts_on_reported(N_("the chance of failure in the first year"), first_year)
        if tonnes > 100:
            yield remark("huge_block", tonnes=tonnes)

    def _row(self, layer: Layer, evaluator: Evaluator) -> ArmourRow:
        life, samples = self.service_life, int(CONFIRMATION_SAMPLES * self.effort / 2)
        sized = self._sized(layer, evaluator, samples)
        other = evaluator.assess(layer.problem(None if self._years else life), [sized.diameter], samples // 2)
        lifetime, storm = (sized.assessment, other) if self._years else (other, sized.assessment)
        form, simulated = lifetime.form[layer.formula], lifetime.system
        periods: dict[BetaPeriod, Estimate | None] = {
            "annual": independently(simulated, 1 / life),
            "life": simulated,
            "design_storm": storm.system,
        }
        first_year = evaluator.assess(layer.problem(1), [sized.diameter], samples // 2).system
        annual_form, annual_simulated, checks = (
            _annual(form.beta, life),
            _annual(simulated.beta, life),
            self._checks(sized.assessment.system),
        )
        return ArmourRow(
            sea=layer.site.name,
            formula=layer.formula,
            cot_slope=layer.block.cot_slope,
            **ByPeriod.of_periods(periods, life).fields(),
            status=sized.status,
            dn_m=sized.diameter,
            dn_se_m=sized.error,
            block_weight_n=layer.block.unit_weight * sized.diameter**3,
            safety_factor=layer.safety_factor(sized.diameter),
            pf_form=form.pf,
            pf_simulated=simulated.pf,
            pf_simulated_se=simulated.pf_se,
            meets_target=checks[0].ok if checks else None,
            annual_pf_form=annual_form[0],
            annual_beta_form=annual_form[1],
            annual_pf_simulated=annual_simulated[0],
            annual_beta_simulated=annual_simulated[1],
            first_year_pf=first_year.pf,
            first_year_pf_se=first_year.pf_se,
            sensitivities=form.sensitivities,
            **work_done(evaluator),
            verdict=verdict_of(checks),
            checks=checks,
            remarks=[
                *self._remarks(layer, sized, first_year),
                *doubts_on_reported(phrase("design_storm" if self._years else "life"), other.system),
                *check_remarks(checks, searched=not layer.block.is_sized),
            ],
        )

    def _declined(self, sea: Sea, block: Block, formula: str) -> ArmourRow:
        return ArmourRow(
            sea=sea.name,
            formula=formula,
            cot_slope=block.cot_slope,
            service_life_years=self.service_life,
            status="declined",
            dn_m=None,
            safety_factor=None,
            pf_form=None,
            pf_simulated=None,
            remarks=[remark("formula_declined", cot_slope=block.cot_slope)],
        )

    def compute(self, context: Context) -> Outcome:
        sea, block = self.seas[0], self.blocks[0]
        rows = [
            self._row(Layer(sea.site, block, formula), self.evaluator(context))
            if block.holds(formula)
            else self._declined(sea, block, formula)
            for formula in block.formulas
        ]
        governing = max(rows, key=lambda row: (row.dn_m or 0, row.pf_simulated or 0))
        return Outcome(
            [row.model_copy(update={"governs": row is governing if len(rows) > 1 else None}) for row in rows]
        )

    def combine(self, parts: list[Outcome], context: Context) -> Outcome:
        whole, fits = Outcome.joined(parts), []
        for formula in FORMULAS:
            points = [
                (row.safety_factor, row.pf_simulated) for row in whole.rows if row.formula == formula and row.dn_m
            ]
            if len(points) > 2 and np.ptp(points, axis=0).min() > 0.02:
                factors, pfs = np.transpose(points)
                slope, intercept = np.polyfit(factors, pfs, 1).tolist()
                r2 = float(np.corrcoef(factors, pfs)[0, 1] ** 2)
                fits.append(
                    LineFit(
                        formula=formula, blocks=len(points), slope=slope, pf_at_safety_factor_1=intercept + slope, r2=r2
                    )
                )
        whole.tables |= {"fit": fits} if fits else {}
        return whole


class ArmourResult(Document):
    heading = N_("Reliability of armour blocks")
    methods = (
        N_(
            "The layer fails when the largest Hs of the service life passes what Hudson's or van der Meer's "
            "formula resists. Pf is given by FORM, and by importance sampling checked by subset simulation. The "
            "safety factor is the mean resistance over the 50-year height."
        ),
    )

    kind: Literal["armour"]
    study: ArmourStudy
    results: list[ArmourRow]
    tables: ArmourTables
