"""The calculation of one caisson section."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from optimizer.evaluator import Evaluator
from studies.caisson.crest import has_plain_storm
from studies.caisson.envelope import END_OF_LIFE, WHEN
from studies.caisson.mound_surrogate import settled_site
from studies.caisson.optimum import OptimumRow
from studies.caisson.reliability import annual_problem, storm_problem, true_values
from studies.caisson.slip import slip
from studies.caisson.statics import design_loads
from studies.caisson.study import SectionStudy
from studies.calculation.build import BuildLines
from studies.calculation.conditions import Conditions, Depths
from studies.calculation.design_points import LoadCases
from studies.calculation.document import Calculation, Chapter, Heading, Pen, Slot, Text
from studies.calculation.expressions import Quantity, greatest, least
from studies.calculation.ground import layer_table, slip_check
from studies.calculation.loads import HALF, WaveLoads, force_table, goda, vertical_forces
from studies.calculation.over_the_crest import CrestAndBerm
from studies.calculation.passage import regression_lines
from studies.calculation.stability import Shaking, Stability, limits
from studies.calculation.variables import variable_table
from studies.calculation.waves import G
from studies.kinds.assess import AssessRow
from studies.remarks.words import WORDS
from studies.seas.site import LOW_WATER, Site
from studies.study import Context

_REMOTE = 8.0  # β, beyond which a design point is no load case


@dataclass(frozen=True)
class _State:
    """What later chapters need of one state of the sea."""

    site: Site
    depths: Depths
    results: dict[str, Quantity]


class SectionCalculation:
    """For a study of one sea area, and a row of it."""

    def __init__(self, study: SectionStudy, row: AssessRow | OptimumRow, context: Context) -> None:
        self.study, self.row, self.context, self.specification = study, row, context, study.specification
        self.sea = study.built_sea(study.seas[0])
        basis = {entry.input: entry for entry in study.basis(study.seas[0])[1]}
        self.calculation = Calculation("Vertical caisson breakwater", row.checks, basis)
        origin = "found by the search" if isinstance(row, OptimumRow) else "given"
        self.given = Conditions(self.calculation, self.sea.site, row.width_m, row.density_kg_m3, origin)

    @cached_property
    def _sites(self) -> dict[str, Site]:
        """By the ending of their checks' names."""
        times = zip(("", END_OF_LIFE), self.study.states(self.sea), strict=False)
        return {time + level: at for time, site in times for level, at in site.water_levels.items()}

    def write(self) -> Calculation:
        """Every chapter."""
        given, site, specification = self.given, self.sea.site, self.specification
        pen = self.calculation.chapter("The section")
        pen.add(Slot("section"), *([layer_table(site.mound, site.elevations["base"])] if site.mound else ()))
        height = pen.after("geometry").line("height", "H", "height", given.levels["crest"] - given.levels["base"], "m")
        self.weight = pen.after("statics").line(
            "weight", "W", "weight in air", given.density * G * height * given.width, "N/m"
        )
        self.limits = limits(given, pen, specification.code)
        self.angle = given.angle(pen) if site.has_storm else None
        self.crest = CrestAndBerm.of(self.calculation, specification) if has_plain_storm(site) else None
        build = (
            BuildLines(self.calculation.chapter("The build"), given, specification.build, height)
            if specification.build
            else None
        )
        self.shaking = (
            Shaking.of(pen, specification.earthquake, height, build.centre if build else None)
            if specification.earthquake
            else None
        )
        states = {ending: self._state(ending, at) for ending, at in self._sites.items()}
        if site.tidal_range is not None:
            self._worse_level(states[""].results, states[LOW_WATER].results)
        self._reliability(states)
        self._first_passage(states)
        if self.row.return_period_years_by_mode:
            self.calculation.chapter("Back-calculated return periods").add(Slot("return_periods"))
        return self.calculation

    def _state(self, ending: str, site: Site) -> _State:
        when = WORDS[WHEN[ending]] or " at the design water level"
        pen, given = (
            self.calculation.chapter(("The 50-year storm" if site.has_storm else "The 50-year loads") + when, ending),
            self.given,
        )
        pen.add(Heading("Depths and waves" if site.has_storm else "Depths"))
        depths = given.depths(pen.after("geometry"), site)
        if self.angle is None:
            named = given.named
            loads = WaveLoads(named["horizontal_force"], named["wave_moment"], named["uplift_pressure"])
            pen.add(Text("The sea area has no storm. Its loads are inputs, and do not follow a changed level."))
            return _State(site, depths, self._stability(pen, site, depths, loads))
        waves = given.storm(pen, site, depths)
        pen.add(Heading("Goda's pressures"))
        results = self._stability(pen, site, depths, goda(pen, given, depths, waves, self.angle))
        if self.crest:
            self.crest.crest(pen, depths, waves)
        if self.crest and site.geometry.berm_width:
            self.crest.berm(pen, given, depths, waves, self.angle)
        return _State(site, depths, results)

    def _stability(self, pen: Pen, site: Site, depths: Depths, loads: WaveLoads) -> dict[str, Quantity]:
        given, limit = self.given, self.limits
        pen.add(Heading("Forces"))
        forces = vertical_forces(pen, given, self.weight, depths.base, HALF * loads.uplift_pressure * given.width)
        pen.add(force_table(given, forces, loads), Heading("Sliding, overturning and bearing"))
        modes = Stability(pen, given, forces, "_high_water" * (site is site.today and site.tidal_range is not None))
        results = {
            "sf_sliding": modes.checked("sliding", modes.sliding(loads.horizontal, given.friction), limit["sliding"]),
            "sf_overturning": modes.checked("overturning", modes.overturning(loads.moment), limit["overturning"]),
        }
        arm = modes.arm(loads.moment)
        results["bearing_pressure"] = modes.checked("bearing", modes.bearing(arm), limit["bearing"])
        if site.mound:
            found = slip(site, self.row.width_m, self.row.density_kg_m3, design_loads(site))
            slip_check(pen, site.mound, found, (forces.normal, loads.horizontal, arm), limit["mound"])
            pen.add(*[Slot("slip-circle")] * (self.row.mound is not None and found.circle == self.row.mound.circle))
        if self.shaking:
            self.shaking.check(pen, given, depths, forces)
        return results

    def _worse_level(self, high: Mapping[str, Quantity], low: Mapping[str, Quantity]) -> None:
        """Under the plain names, as a row has them. The sheet has no need of these."""
        pen = Pen(self.calculation, Chapter("The worse of the two water levels"))
        for name, own in high.items():
            worse = greatest if name == "bearing_pressure" else least
            pen.line(name, own.symbol, own.words, worse(own, low[name]), own.unit)

    def _reliability(self, states: Mapping[str, _State]) -> None:
        row, targets = self.row, self.study.targets
        if not any(beta is not None for beta in row.beta_by_period.values()):
            return
        low, high = (row.by_water_level.get(name) for name in ("low_water", "high_water"))
        ending = LOW_WATER if low and high and (low.beta or 0) < (high.beta or 0) else ""
        pen, state = self.calculation.chapter("Reliability" + WORDS[WHEN[ending]], ending).by_hand, states[ending]
        pen.add(
            Text("β is found by simulation, and cannot be redone by hand. Its design points can."),
            Slot("periods"),
            Slot("mode_betas"),
        )
        in_storm, evaluator = state.site.load_source is None, Evaluator(self.study.seed, self.context.cache)
        design = [row.width_m, row.density_kg_m3]
        site = settled_site(self.sea.site, targets.modes, targets.period, design, evaluator).water_levels[ending]
        problem = (storm_problem if in_storm else annual_problem)(site, targets.modes)
        found = {
            m: a for m, a in evaluator.form(problem, design).items() if a.beta is not None and abs(a.beta) < _REMOTE
        }
        points = {mode: true_values(site, analysis.design_point) for mode, analysis in found.items()}
        pen.add(variable_table(problem.variables.marginals, points, {m: a.sensitivities for m, a in found.items()}))
        if points:
            LoadCases(pen, self.given, state.site, state.depths, self.weight, in_storm).write(points)

    def _first_passage(self, states: Mapping[str, _State]) -> None:
        row, allowances = self.row, self.study.targets.first_passage
        if not (row.first_passage or row.direct_first_passage):
            return
        chapter = self.calculation.chapter("First passage of sliding")
        chapter.add(Slot("passage"))
        for ending, state in states.items() if allowances else ():
            chapter.add(Heading("By regression" + WORDS[WHEN[ending]]))
            pen, design = replace(chapter, state=ending), (row.width_m, row.density_kg_m3)
            regression_lines(pen, state.site, design, state.results["sf_sliding"], allowances)
