"""The typed parts of a row about a section's ground, its build, its berm and what passes its crest."""

from pydantic import Field

from limitstates.discharge import Regime
from studies.parts import Part


class SurrogateError(Part):
    """How the mound's surrogate compares with fresh circle searches about its design point."""

    degree: int
    fitted_searches: int
    refinements: int
    fresh_searches: int
    relative_error: float = Field(description="root mean square, in the ground's resistance over its load")
    beta_error: float = Field(description="the most by which the mean error may move the mound's β")


class Circle(Part):
    """In metres from the caisson's harbour-side heel, with x to the sea and y upwards."""

    x_m: float
    y_m: float
    radius_m: float
    exit_x_m: float
    depth_m: float = Field(description="of its lowest part, under the base")
    layer: int = Field(description="the deepest that it cuts: 0 for the mound, then the subsoil's")
    at_search_limit: bool


class Slip(Part):
    """The critical slip circle under the 50-year loads. With no circle, the safety factor is 0."""

    safety_factor: float
    vertical_force_n_m: float
    horizontal_force_n_m: float
    strip_m: float | None = Field(description="2t; null where the caisson lifts or overturns")
    circle: Circle | None
    surrogate: SurrogateError | None = None


class Discharge(Part):
    """How the overtopping discharge was found."""

    regime: Regime
    sigmas: float
    mean_value_m3_s_m: float = Field(description="with the formula's constants at their means")
    extrapolated: bool


class BermArmour(Part):
    """The least stone on the seaward berm, in the 50-year storm."""

    stability_number: float
    angle_deg: float | None = Field(None, description="the worst for the stone, within the turn towards the normal")
    dn_m: float
    mass_kg: float
    weight_n: float
    stone_density_kg_m3: float
    extrapolated: bool
    given_mass_kg: float | None = None

    @property
    def laid_mass(self) -> float:
        """In kg, of the stone that is drawn and priced: the one that is given, unless that is too light."""
        return max(self.mass_kg, self.given_mass_kg or 0.0)

    @property
    def laid_size(self) -> float:
        """Its nominal diameter."""
        return float(self.dn_m * (self.laid_mass / self.mass_kg) ** (1 / 3))


class FootBlocks(Part):
    """Two in front of the caisson and one behind it, on a trunk. Each lies with its width across the section."""

    needed_thickness_m: float
    relative_depth: float = Field(description="h'/h")
    extrapolated: bool
    thickness_m: float = Field(description="the table's next; beyond the table, that which is needed")
    length_m: float
    width_m: float
    mass_with_holes_kg: float | None = Field(description="null beyond the table")
    mass_solid_kg: float | None


class PricedPart(Part):
    """One part of the whole section beside the caisson, for one metre. Stone is measured with its voids."""

    volume_m3_m: float
    price: float = Field(description="for 1 m³")
    cost_per_m: float


class WholeSection(Part):
    """The caisson with its mound, armour and foot blocks. The row's `cost_per_m` is their sum."""

    caisson_cost_per_m: float
    parts: dict[str, PricedPart] = Field(description="rubble_mound; and armour_stone and foot_blocks, if sized")
    rear_berm_width_m: float
    cot_slope: float = Field(description="of both slopes")
    armour_thickness_m: float
    seaward_height_m: float = Field(description="of the rubble under the seaward berm's armour, above the sea bed")


class Quantity(Part):
    """One part of the build, for one caisson and for one metre."""

    volume_m3: float
    weight_n: float
    volume_m3_m: float
    weight_n_m: float
    centre_m: float = Field(description="above the base")


class Tow(Part):
    """Afloat without its cap: empty, and then with the least ballast that makes it stable."""

    mass_kg: float
    kg_m: float
    draught_m: float
    gm_m: float
    ballast_kg: float | None = Field(description="null if no ballast will do")
    ballast_depth_m: float | None
    ballasted_draught_m: float
    ballasted_gm_m: float
    freeboard_m: float = Field(description="with that ballast; negative if it sinks")


class Built(Part):
    """The caisson as it is built. Depths are above the slab, and levels are as in `levels_m`."""

    length_m: float
    outer_wall_m: float
    inner_wall_m: float
    slab_m: float
    cap_m: float
    toe_m: float = Field(0.0, description="on each side, as thick as the slab")
    base_width_m: float | None = Field(None, description="over the toes, if it has any")
    cells_across: int
    cells_along: int
    cell_width_m: float
    cell_length_m: float
    cell_height_m: float
    fill_depth_m: float
    water_depth_m: float
    fill_level_m: float
    water_level_m: float
    least_density_kg_m3: float
    greatest_density_kg_m3: float
    reached: bool = Field(description="if not, the cells are as near to the section's density as they can come")
    centre_of_gravity_m: float
    quantities: dict[str, Quantity] = Field(
        description="slab, walls, cap, any toes, fill with its pore water, and water"
    )
    weight_n: float
    weight_n_m: float
    cost: float | None = Field(description="of one caisson")
    cost_per_m: float | None
    tow: Tow | None


class Shaken(Part):
    """In the earthquake."""

    horizontal_force_n_m: float
    moment_nm_m: float
    sliding: float = Field(description="safety factor")
    overturning: float


class Particulars(Part):
    """Each is there where its table, or a storm, is given; and null where its formula does not hold."""

    mound: Slip | None = None
    overtopping_discharge_m3_s_m: float | None = None
    overtopping: Discharge | None = None
    transmission: float | None = None
    berm_armour: BermArmour | None = None
    foot_blocks: FootBlocks | None = None
    earthquake: Shaken | None = None
    build: Built | None = None
