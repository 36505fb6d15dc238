"""The lines of the checks on sliding, overturning and bearing, in the storm and in an earthquake."""

from dataclasses import dataclass

from limitstates.earthquake import WATER_ARM
from studies.calculation.conditions import Conditions, Depths
from studies.calculation.document import Heading, Pen
from studies.calculation.expressions import UNBOUNDED, Expr, Quantity, choose, fraction
from studies.calculation.loads import Forces
from studies.calculation.waves import G
from studies.structures.caisson.code import Code, CodeFactors
from studies.structures.caisson.earthquake import Earthquake
from studies.structures.caisson.statics import BY_MODE, code_name
from studies.text.language import N_

CHO = "Cho (2024)"

_CODE = N_("your code")
_MARKS = {mode: mode[0] for mode in BY_MODE}


def _least_factor(pen: Pen, mode: str, factors: CodeFactors) -> Quantity:
    """By the user's code."""
    given, mark = pen.calculation.given, _MARKS[mode]
    name, symbol, words = f"least_sf_{mode}", f"S_{mark}", N_("least safety factor, {mode}", mode=N_(mode))
    if factors.safety_factor:
        return given(name, symbol, words, factors.safety_factor, "", _CODE)
    resistance = given(
        f"resistance_factor_{mode}",
        f"γ_R{mark}",
        N_("resistance factor, {mode}", mode=N_(mode)),
        factors.resistance or 1,
        "",
        _CODE,
    )
    load = given(
        f"load_factor_{mode}", f"γ_S{mark}", N_("load factor, {mode}", mode=N_(mode)), factors.load or 1, "", _CODE
    )
    return pen.after(_CODE).line(name, symbol, words, load / resistance)


def limits(given: Conditions, pen: Pen, code: Code | None) -> dict[str, Expr]:
    """By mode: the user's code's, or else the customary one."""
    found: dict[str, Expr] = {}
    for mode, usual in BY_MODE.items():
        if factors := code and getattr(code, mode):
            found[mode] = _least_factor(pen, mode, factors)
        elif mode != "bearing" and (mode != "mound" or given.site.mound):
            described = f"least_sf_{mode}", f"S_{_MARKS[mode]}", N_("least safety factor, {mode}", mode=N_(mode))
            found[mode] = pen.calculation.given(*described, usual.limit(given.site), "", N_("customary"))
    if "bearing" not in found:
        return found | {"bearing": given.capacity}
    allowed = given.capacity / found["bearing"]
    return found | {"bearing": pen.after(_CODE).line("allowed_pressure", "q_d", "allowed pressure", allowed, "Pa")}


@dataclass(frozen=True)
class Stability:
    """Writes each mode's lines under one set of forces. `ending` goes on the names of one level's among two."""

    pen: Pen
    given: Conditions
    forces: Forces
    ending: str = ""

    def sliding(self, horizontal: Quantity, friction: Quantity) -> Quantity:
        """The safety factor against sliding."""
        factor = friction * self.forces.normal / horizontal
        return self.pen.after(CHO).line(f"sf_sliding{self.ending}", "SF", "sliding safety factor", factor)

    def overturning(self, moment: Quantity) -> Quantity:
        """The safety factor against overturning."""
        factor = self.forces.righting / moment
        return self.pen.after(CHO).line(f"sf_overturning{self.ending}", "SF", "overturning safety factor", factor)

    def arm(self, moment: Quantity) -> Quantity:
        """t."""
        arm = (self.forces.righting - moment) / self.forces.normal
        return self.pen.after("statics").line("resultant_arm", "t", "resultant from the heel", arm, "m")

    def bearing(self, arm: Quantity) -> Quantity:
        """The pressure at the heel: that of a triangle, or else of a trapezoid."""
        normal, width = self.forces.normal, self.given.width
        pressure = choose(
            (normal <= 0, UNBOUNDED),
            (arm <= 0, UNBOUNDED),
            (arm <= width / 3, 2 * normal / (3 * arm)),
            otherwise=normal / width * (4 - 6 * (arm / width)),
        )
        return self.pen.after(CHO).line(f"bearing_pressure{self.ending}", "p", "pressure at the heel", pressure, "Pa")

    def checked(self, mode: str, value: Quantity, limit: Expr) -> Quantity:
        """Compare it, as the row does."""
        self.pen.compare(self.pen.check_named(BY_MODE[mode].name, code_name(mode)), value, limit)
        return value


@dataclass(frozen=True)
class Shaking:
    """An earthquake's inputs, and the height at which its inertia acts."""

    coefficient: Quantity
    least: Quantity
    centre: Quantity

    @classmethod
    def of(cls, pen: Pen, table: Earthquake, height: Quantity, built_centre: Quantity | None) -> "Shaking":
        """Without a build, at mid-height."""
        setting = pen.calculation.setting
        coefficient = setting(table, "coefficient", "seismic_coefficient", "k_h", "seismic coefficient")
        least = setting(table, "safety_factor", "least_sf_earthquake", "S_e", "least safety factor in an earthquake")
        return cls(
            coefficient,
            least,
            built_centre or pen.line("centre_of_gravity", "z_G", "centre of gravity", height / 2, "m"),
        )

    def check(self, pen: Pen, given: Conditions, depths: Depths, forces: Forces) -> None:
        """At one water level."""
        pen.add(Heading("Earthquake, without waves"))
        line, standing = pen.after("seismic coefficient").line, forces.weight - forces.buoyancy
        inertia = line("seismic_inertia", "F_I", "inertia", self.coefficient * forces.weight, "N/m")
        thrust = 2 * fraction(7, 12) * self.coefficient * given.water * G * depths.base**2
        water = pen.after("Westergaard").line("seismic_water", "F_W", "water, on both faces", thrust, "N/m")
        sliding = line("sf_sliding_earthquake", "SF", "against sliding", given.friction * standing / (inertia + water))
        pen.compare(pen.check_named("earthquake:sliding"), sliding, self.least)
        tipping = inertia * self.centre + water * WATER_ARM * depths.base
        overturning = line(
            "sf_overturning_earthquake", "SF", "against overturning", standing * given.width / (2 * tipping)
        )
        pen.compare(pen.check_named("earthquake:overturning"), overturning, self.least)
