"""A calibration's two rounds of work on each section, which workers share: before the fit, and after it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from limitstates.goda import Wall
from optimizer.evaluator import Evaluator
from studies.calibration.curves import SeaCurves, needs_of
from studies.calibration.inputs import Settings
from studies.calibration.other_checks import Needs, governing
from studies.calibration.population import Member
from studies.calibration.rules import Factors
from studies.calibration.section import Section
from studies.calibration.tables import CalibrateRow, LeftOut, Placed, Sized
from studies.errors import InputError
from studies.parts import Part
from studies.running.study import Context, Outcome, work_done
from studies.seas import uses
from studies.seas.basis import design_basis
from studies.seas.factor_sets import with_factor_set
from studies.seas.forces import LOAD_NAMES
from studies.seas.remarks import sea_remarks
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.seas.wall import WallTable, wall_of
from studies.structures.caisson.criteria import NARROWEST, WIDEST
from studies.structures.caisson.reliability import beta_uses, storm_beta_uses
from studies.structures.caisson.works import works_uses
from studies.text.remarks import Remark, remark

OTHER_SET = "pianc"  # of model factors, under which the fit is made again

_WITHOUT_A_START = 12.0  # m, for the ladder of a section that today's rule gives no width


def calibration_uses(site: Site, settings: Settings) -> set[str]:
    """The values of the design basis that a calibration depends on."""
    modes, standard = settings.targets.modes, settings.standard
    found = {*uses.annual_loads(site, LOAD_NAMES), "foundation.nominal_friction", "levels.low_water", *uses.MOUND}
    found |= set() if standard and not standard.limits_pressure(site) else {"foundation.bearing_capacity"}
    found |= storm_beta_uses(modes) if site.has_storm else set()
    return found | beta_uses(site, modes) | (works_uses(site) if settings.materials.prices_whole_section else set())


def wall_name(wall: Wall) -> str:
    """Its type, or else its three λ."""
    if wall.covered or wall == wall_of(None):
        return "block_covered" if wall.covered else "plain"
    return "λ " + " / ".join(f"{value:g}" for value in wall.lambdas)


class Surveyed(Part):
    """One section before the fit. Its weight and its cost are straight lines in the width, given at 0 and 1 m."""

    place: Placed
    row: CalibrateRow
    weights: list[float]
    costs: list[float] | None
    curves: SeaCurves | None


class Confirmed(Part):
    """One section after the fit: by each rule for all modes, and by each code."""

    rows: list[CalibrateRow]
    by_code: list[Sized]
    remarks: list[Remark]


def _as_json(part: Part) -> Outcome:
    """A journal keeps nothing else."""
    return Outcome([], details=[part]).plain()


@dataclass(frozen=True)
class Surveying:
    """The first round: the section by today's rule, and the curves that a fit needs."""

    member: Member
    settings: Settings

    def _left_out(self, cause: str, why: Remark) -> Outcome:
        member = self.member
        choices = {
            name: wall_name(wall_of(value)) if isinstance(value, WallTable) else value
            for name, value in member.choices.items()
        }
        found = LeftOut(sea=member.sea.name, section=member.number, choices=choices, cause=cause, remark=why)
        return Outcome([], {"left_out": [found]}).plain()

    def _place(self, site: Site) -> Placed:
        geometry = site.geometry
        return Placed(
            sea=site.name,
            section=self.member.number,
            coast=site.sea.coast,
            depth_m=geometry.depth,
            base_depth_m=geometry.base_depth,
            freeboard_m=geometry.freeboard,
            bed_slope=geometry.bed_slope,
            wall=wall_name(geometry.wall),
            weight=self.member.weight,
        )

    def _sea_remarks(self, site: Site) -> list[Remark]:
        """A population's sections each have their own. Otherwise the study adds those of the sea area."""
        if not self.settings.has_population:
            return []
        return sea_remarks(site, design_basis(site, calibration_uses(site, self.settings)))

    def _curves(self, sea: Sea, section: Section, today: Needs, *, for_a_code: bool) -> SeaCurves:
        (governs, width), designer = governing(today), section.designer
        by_trial = [] if governs in (*designer.modes, *designer.floor) or width > WIDEST else [width]
        start = width if width <= WIDEST else _WITHOUT_A_START
        feels_factors = sea.site.load_source == "waves" or self.settings.targets.beta_period == "design_storm"
        other = with_factor_set(sea, OTHER_SET) if for_a_code and feels_factors else sea
        return SeaCurves(
            needs=needs_of(designer, self.settings.given, for_a_code=for_a_code),
            floor=min(max([NARROWEST, *designer.floor.values(), *by_trial]), 2 * WIDEST),
            ladder=section.ladder(start, by_mode=for_a_code),
            other_ladder=replace(section, site=other.site).ladder(start, by_mode=True) if other != sea else None,
        )

    def compute(self, context: Context) -> Outcome:
        """Or, in a population, why it is left out."""
        settings, evaluator = self.settings, Evaluator(self.settings.seed, context.cache)
        try:
            sea = self.member.built()
        except InputError as error:
            return self._left_out("impossible", remark("section_impossible", reason=str(error)))
        of_sea = self._sea_remarks(sea.site)
        if stops := [found for found in of_sea if found.level == "stop"]:
            return self._left_out("void", stops[0])
        section = Section(sea.site, settings, evaluator, all_periods=not (context.brief or settings.has_population))
        today = section.designer.today(settings.given)
        if settings.has_population and governing(today)[1] > WIDEST:
            return self._left_out("no_width", remark("section_without_width", widest=WIDEST))
        row = section.row(settings.given, today)
        curves = (
            self._curves(sea, section, today, for_a_code=not context.brief) if settings.is_fitted_in(context) else None
        )
        numbered = {"section": self.member.number} if settings.has_population else {}
        costs = [section.cost(0.0), section.cost(1.0)]
        surveyed = Surveyed(
            place=self._place(sea.site),
            row=row.model_copy(update=numbered | work_done(evaluator) | {"remarks": [*row.remarks, *of_sea]}),
            weights=[section.weight(0.0), section.weight(1.0)],
            costs=None if None in costs else costs,
            curves=curves,
        )
        return _as_json(surveyed)


@dataclass(frozen=True)
class Confirmation:
    """The second round: the section that each fitted rule gives, worked out exactly, with its β from fresh samples.

    A code is each mode's load factor over its resistance factor.
    """

    member: Member
    settings: Settings
    rules: Sequence[Factors]
    codes: Sequence[Mapping[str, float]]

    def compute(self, context: Context) -> Outcome:
        """A row counts its own work."""
        sea, evaluator, rows = self.member.built(), Evaluator(self.settings.seed, context.cache), []
        for factors in self.rules:
            own = Evaluator(self.settings.seed, context.cache)
            section = Section(sea.site, self.settings, own, all_periods=not context.brief)
            row = section.row(factors, section.designer.by_factors(factors))
            rows.append(row.model_copy(update=work_done(own)))
        sized, doubts = Section(sea.site, self.settings, evaluator).by_codes(self.codes)
        return _as_json(Confirmed(rows=rows, by_code=sized, remarks=doubts))
