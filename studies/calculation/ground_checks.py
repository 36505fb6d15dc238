"""Which of the ground's checks are worked out in one situation."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from studies.calculation.conditions import Conditions
from studies.calculation.document import Pen, Slot
from studies.calculation.expressions import Expr
from studies.calculation.ground import BaseLoads, slip_check
from studies.calculation.situations import Topic
from studies.calculation.slips import circular_slip_lines, plane_slip_lines
from studies.calculation.stability import checks_of
from studies.seas.site import Site
from studies.structures.caisson import ground_limits
from studies.structures.caisson.overall_slips import circular_slip, plane_slip
from studies.structures.caisson.rows import Reviewed
from studies.structures.caisson.slip import NO_WAVE, mound_of, slip
from studies.structures.caisson.statics import design_loads


@dataclass(frozen=True)
class GroundChecks:
    """`limits` are by the names of the row's checks."""

    pen: Pen
    given: Conditions
    site: Site
    row: Reviewed
    limits: Mapping[str, Expr]

    @property
    def _section(self) -> tuple[Site, float, float]:
        return self.site, self.row.width_m, self.row.density_kg_m3

    def _bearing(self, loads: BaseLoads) -> None:
        found = slip(*self._section, design_loads(self.site))
        slip_check(self.pen, mound_of(self.site), found, loads, checks_of(self.pen, "mound", self.limits))
        if self.row.mound and found.circle == self.row.mound.circle:
            self.pen.add(Slot("slip-circle"))

    def _under_the_wave(self, loads: BaseLoads) -> None:
        pen, site, wave = self.pen, self.site, design_loads(self.site)
        if check := pen.check_named(name := ground_limits.CIRCULAR_SLIP.name):
            circle = circular_slip(*self._section, wave)
            circular_slip_lines(pen, site, circle, check, self.limits[name], loads)
            pen.add(*[Slot("overall-slip")] * (circle == self.row.circular_slip))
        if check := pen.check_named(name := ground_limits.PLANE_SLIP.name):
            plane_slip_lines(pen, self.given, plane_slip(*self._section, wave), check, self.limits[name], *loads[:2])

    def _at_rest(self) -> None:
        pen, site = self.pen, self.site
        if check := pen.check_named(name := ground_limits.BEARING_AT_REST.name):
            found = slip(*self._section, NO_WAVE)
            slip_check(pen, mound_of(site), found, None, [(check, self.limits[name])])
        if check := pen.check_named(name := ground_limits.CIRCULAR_SLIP_AT_REST.name):
            circular_slip_lines(pen, site, circular_slip(*self._section, None), check, self.limits[name], None)

    def write(self, topics: Collection[Topic], loads: BaseLoads) -> None:
        """With these loads on the base under the design wave."""
        if "mound" in topics:
            self._bearing(loads)
        self._under_the_wave(loads)
        if "at_rest" in topics:
            self._at_rest()
