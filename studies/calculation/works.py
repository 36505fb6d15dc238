"""The lines of the foot blocks, and of the quantities and the cost of the whole section."""

from collections.abc import Sequence

from limitstates.foot_blocks import BEHIND, EXPONENT, IN_FRONT, ON_A_TRUNK
from studies.calculation.build import caisson_prices
from studies.calculation.conditions import Conditions, Depths
from studies.calculation.document import Heading, Pen, Text
from studies.calculation.expressions import Expr, Quantity, choose, fraction, greatest, sqrt
from studies.calculation.waves import Waves
from studies.seas.situations import Situation
from studies.structures.caisson.foot_blocks import block_sizes
from studies.structures.caisson.inputs import Materials
from studies.structures.caisson.particulars import WholeSection
from studies.structures.caisson.rows import Reviewed
from studies.structures.caisson.works import ARMOUR_LAYERS
from studies.text.language import N_

# Of each part: the key of its price, the subscript of its symbols, and the words for that price.
_PRICES = {
    "rubble_mound": ("stone_price", "m", N_("price of the mound's stone")),
    "armour_stone": ("armour_price", "a", N_("price of armour stone")),
    "foot_blocks": ("block_price", "b", N_("price of foot blocks")),
}


def _greatest_of(needs: Sequence[Expr]) -> Expr:
    return greatest(*needs) if len(needs) > 1 else needs[0]


def _plan_size(column: str, thickness: Quantity) -> Expr:
    """One column of the table of foot blocks. Its last value holds beyond the table too."""
    thickest_of = {getattr(size, column): size.thickness_up_to_m for size in block_sizes()}
    *smaller, largest = thickest_of
    return choose(*((thickness <= thickest_of[value], value) for value in smaller), otherwise=largest)


class WorksLines:
    """Gathers what each of today's situations needs, and then writes one chapter for the worst of them."""

    def __init__(self, given: Conditions, materials: Materials) -> None:
        self.given, self.calculation, self.materials = given, given.calculation, materials
        self._stone_sizes: list[Quantity] = []
        self._thicknesses: list[Quantity] = []

    def needs_stone(self, situation: Situation, size: Quantity) -> None:
        """Notes the nominal diameter that one situation needs."""
        self._stone_sizes += [size] if situation.stage == "today" else []

    def needs_blocks(self, pen: Pen, situation: Situation, depths: Depths, waves: Waves) -> None:
        """Writes the foot blocks' thickness in the chapter of one situation."""
        pen.add(Heading("Foot blocks"))
        formula = ON_A_TRUNK * waves.hs * (depths.base / depths.toe) ** EXPONENT
        line = pen.after("KDS 64 45 20:2024, 4.7.2; exponent unverified").line
        needed = line("foot_block_needed", "t_n", "thickness needed on a trunk", formula, "m")
        self._thicknesses += [needed] if situation.stage == "today" else []

    def write(self, row: Reviewed, height: Quantity, built_cost: Quantity | None) -> None:
        """The chapter, if the row has foot blocks or a whole section."""
        if row.foot_blocks is None and row.whole_section is None:
            return
        pen = self.calculation.chapter(N_("The whole section") if row.whole_section else N_("Foot blocks"))
        if row.foot_blocks and row.whole_section:
            pen.add(Heading("Foot blocks"))
        blocks = self._blocks(pen) if row.foot_blocks else None
        if row.whole_section:
            volumes = self._volumes(pen.after("geometry"), row.whole_section, blocks)
            self._cost(pen.after("the study's prices"), volumes, height, built_cost)

    def _blocks(self, pen: Pen) -> tuple[Quantity, Quantity]:
        """Their thickness and their width, from the table."""
        line, worst = pen.after("KDS 64 45 20:2024, 4.7.2").line, _greatest_of(self._thicknesses)
        needed = line("foot_block_worst", "t_n", "foot blocks' greatest thickness needed", worst, "m")
        listed = [(needed <= size.thickness_up_to_m, size.thickness_up_to_m) for size in block_sizes()]
        thickness = line(
            "foot_block_thickness", "t_b", "thickness, from the table", choose(*listed, otherwise=needed), "m"
        )
        line("foot_block_length", "l_b", "length, from the table", _plan_size("length_m", thickness), "m")
        return thickness, line(
            "foot_block_width", "b_b", "width, from the table", _plan_size("width_m", thickness), "m"
        )

    def _shape(self, whole: WholeSection) -> tuple[Quantity, Quantity, Quantity]:
        """The two berms' widths and the slope, which join the design conditions unless they are there."""

        def condition(name: str, symbol: str, words: str, value: float, unit: str, key: str) -> Quantity:
            origin = key if key in self.calculation.basis else "default"
            return self.calculation.input_named(name) or self.calculation.given(
                name, symbol, words, value, unit, origin
            )

        front = self.given.site.geometry.berm_width
        return (
            condition("berm_width", "B_m", N_("berm's width"), front, "m", "section.berm_width"),
            condition(
                "rear_berm_width", "B_r", N_("rear berm's width"), whole.rear_berm_width_m, "m", "mound.rear_berm_width"
            ),
            condition("cot_slope", "n", N_("cotangent of the slope"), whole.cot_slope, "", "mound.cot_slope"),
        )

    def _given_stone_size(self) -> list[Expr]:
        """The nominal diameter of any stone that is given."""
        mass, density = map(self.calculation.input_named, ("stone_mass", "stone_density"))
        return [(mass / density) ** fraction(1, 3)] if mass and density else []

    def _volumes(self, pen: Pen, whole: WholeSection, blocks: tuple[Quantity, Quantity] | None) -> dict[str, Quantity]:
        """For one metre, by the names of the parts."""
        pen.add(Heading("Quantities for one metre"), Text(N_("Stone is measured with its voids.")))
        line, levels, (front, rear, slope) = pen.line, self.given.levels, self._shape(whole)
        height = line("rubble_height", "h_m", "height of the rubble mound", levels["base"] - levels["seabed"], "m")
        under_armour = levels.get("berm", levels["base"]) - levels["seabed"]
        armour = None
        if self._stone_sizes:
            size = _greatest_of([*self._stone_sizes, *self._given_stone_size()])
            armour = line("armour_thickness", "t_a", "two layers of armour", ARMOUR_LAYERS * size, "m")
            under_armour -= armour
            inside_armour = greatest(front - armour * (sqrt(1 + slope**2) - slope), 0)
            front = line("rubble_berm", "B_s", "rubble's width under the seaward berm", inside_armour, "m")
        seaward = line(
            "seaward_height", "h_s", "rubble's height under the seaward berm", greatest(under_armour, height), "m"
        )
        toe = self.calculation.input_named("toe")
        base = self.given.width + 2 * toe if toe else self.given.width
        rubble = height * (base + rear + slope * height / 2) + seaward * (front + slope * seaward / 2)
        found = {"rubble_mound": line("mound_volume", "V_m", "mound's volume", rubble, "m³/m")}
        if blocks is None:
            return found
        thickness, width = blocks
        if armour:
            to_the_wall, to_the_blocks = front + toe if toe else front, greatest(front - IN_FRONT * width, 0)
            on_top = choose((height + thickness <= seaward, to_the_wall), otherwise=to_the_blocks)
            of_the_berm = line("armoured_berm", "B_a", "armoured width of the berm", on_top, "m")
            covered = of_the_berm + seaward * sqrt(1 + slope**2)
            found["armour_stone"] = line("armour_volume", "V_a", "armour stone", armour * covered, "m³/m")
        return found | {
            "foot_blocks": line(
                "foot_block_volume", "V_b", "foot blocks", (IN_FRONT + BEHIND) * width * thickness, "m³/m"
            )
        }

    def _plain_cost(self, pen: Pen, height: Quantity) -> Quantity:
        """Of a caisson that has no build, by its share of concrete."""
        setting, materials = self.calculation.setting, self.materials
        share = setting(materials, "concrete_fraction", "concrete_fraction", "v_c", "share of concrete")
        concrete = setting(materials, "concrete_density", "concrete_density", "ρ_c", "concrete density", "kg/m³")
        of_concrete, of_fill = caisson_prices(self.calculation, materials)
        a_cubic_metre = share * of_concrete + (self.given.density - share * concrete) * of_fill
        return pen.line(
            "cost_per_metre", "C", "caisson's cost for a metre", self.given.width * height * a_cubic_metre, "/m"
        )

    def _price(self, part: str) -> Quantity:
        """One that is not given is the very cell that stands in for it."""
        key, mark, words = _PRICES[part]
        if (price := getattr(self.materials, key)) is not None:
            return self.calculation.given(key, f"P_{mark}", words, price, "/m³")
        stand_in = self.calculation.input_named("concrete_price" if part == "foot_blocks" else "stone_price")
        assert stand_in is not None
        return stand_in

    def _cost(self, pen: Pen, volumes: dict[str, Quantity], height: Quantity, built_cost: Quantity | None) -> None:
        pen.add(Heading("Cost for one metre"))
        total: Expr = built_cost or self._plain_cost(pen, height)
        for part, volume in volumes.items():
            total += volume * self._price(part)
        pen.line("whole_cost_per_metre", "C_w", "whole section's cost", total, "/m")
