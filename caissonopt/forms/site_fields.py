"""The fields that describe a site. A bundled or fitted sea area fills the same ones."""

from typing import Any

from caissonopt.forms.field import Field, Group
from caissonopt.forms.typing_in import bearing, one_in, slope
from studies.errors import InputError
from studies.inputs.schema import Within
from studies.seas.bundled import harbour_covs
from studies.seas.compass import POINTS, bearing_in_words, bearing_of
from studies.seas.stations import tide_station, tide_stations
from studies.seas.surge import USUAL_CORRELATION
from studies.text.language import N_

MOST_LAYERS = 3

_DESIGN, _BOTH = ("design",), ("design", "fit")
_ONLY_DESIGN, _MOUND = {"job": _DESIGN}, {"ground": ("mound",)}
_ONE_WAVE, _DIRECTIONS = {"climate": ("one_wave",)}, {"climate": ("directions",)}
_WITHOUT_COV = _ONLY_DESIGN | {"climate": ("one_wave", "no_cov")}
_PLACES = {"false": N_("At the toe"), "true": N_("Offshore, in deep water")}
_IN_PA = N_("is it in Pa? 490000 Pa is 490 kPa")
_COHESION: dict[str, Any] = {"unit": "kPa", "scale": 1e3, "limits": Within(0, 5000, "kPa", above=_IN_PA)}
_UNIT_WEIGHT: dict[str, Any] = {"unit": "kN/m³", "scale": 1e3, "usual": "10", "limits": Within(2, 20, "kN/m³")}

BEARING: dict[str, Any] = {"unit": "kPa", "scale": 1e3, "limits": Within(20, 20_000, "kPa", above=_IN_PA)}


def station_named(typed: str) -> str:
    """Its English name, from any that an address may have. Raises ValueError."""
    try:
        return tide_station(typed).name
    except InputError as error:
        raise ValueError(error.problems[0][1]) from None


SEA = Group(
    N_("Site"),
    "sea",
    _DESIGN,
    [
        Field("sea", "", N_("Start from"), kind="choice", span=2),
        Field("name", "name", N_("Name of the site"), kind="text", usual="site", span=2),
    ],
)
LEVELS = Group(
    N_("Levels"),
    "sea",
    _BOTH,
    [
        Field("seabed", "levels.seabed", unit="m", hint=N_("At the toe, as −17"), needed=True),
        Field("base", "levels.base", unit="m", hint=N_("Top of the mound"), needed=True),
        Field("crest", "levels.crest", unit="m", hint=N_("Top of the cap"), needed=True),
        Field("high_water", "levels.high_water", N_("High water"), "m", N_("The design water level"), needed=True),
        Field("berm", "levels.berm", unit="m", hint=N_("Top of the armour")),
        Field(
            "tide_station",
            "levels.station",
            N_("Tide station"),
            kind="choice",
            choices={"": "–", **{station.name: station.name for station in tide_stations()}},
            hint=N_("For blank levels"),
            reader=station_named,
        ),
        Field("mean_water", "levels.mean_water", unit="m", hint=N_("For first passage")),
        Field("low_water", "levels.low_water", unit="m", hint=N_("Checked down to it")),
    ],
    N_("above the datum (DL), and negative below it"),
)
WAVE = Group(
    N_("Design wave"),
    "sea",
    _BOTH,
    [
        Field("hs", "waves.hs50", unit="m", hint=N_("Significant height"), needed=True, when=_ONLY_DESIGN | _ONE_WAVE),
        Field(
            "ts",
            "waves.period",
            N_("50-year Ts"),
            "s",
            N_("Significant period"),
            needed=True,
            when=_ONLY_DESIGN | {"climate": ("one_wave", "no_period")},
        ),
        Field(
            "deep_water",
            "waves.at",
            N_("The heights are"),
            kind="choice",
            choices=_PLACES,
            initial=["false"],
            when=_ONE_WAVE,
            span=2,
        ),
        Field(
            "cov",
            "waves.cov",
            N_("Scatter, cov"),
            hint=N_("Of the largest Hs in 50 years. The larger, the heavier the section."),
            when=_WITHOUT_COV,
            span=2,
        ),
        Field(
            "like",
            "",
            N_("Or take a harbour's cov"),
            kind="choice",
            choices={"": "–", **{name: name for name in harbour_covs()}},
            hint=N_("Choose one with the same exposure."),
            when=_WITHOUT_COV,
            span=2,
        ),
        Field(
            "wave_table",
            "waves.sectors",
            N_("Table of directions"),
            kind="table",
            usual=N_("Or paste the wave team's table here, with its headings"),
            when=_ONLY_DESIGN,
            span=4,
        ),
        Field("table_name", "", N_("The table's file"), kind="hidden", when=_ONLY_DESIGN),
        Field(
            "table_at",
            "waves.at",
            N_("The table's heights are"),
            kind="choice",
            choices={"": "–", "toe": _PLACES["false"], "deep_water": _PLACES["true"]},
            hint=N_("The table does not say"),
            needed=True,
            when={"climate": ("no_place",)},
            span=2,
        ),
    ],
)
ALIGNMENT = Group(
    N_("The breakwater in plan"),
    "alignment",
    _BOTH,
    [
        Field("alignment", "", N_("Alignment"), "°", N_("Along it, as N30°E"), when=_DIRECTIONS, reader=bearing),
        Field(
            "seaward",
            "",
            N_("Seaward side"),
            kind="choice",
            choices={"": "–", **{point: bearing_in_words(bearing_of(point) or 0.0) for point in POINTS[::2]}},
            hint=N_("Where the sea lies"),
            when=_DIRECTIONS,
        ),
        Field(
            "facing",
            "waves.facing",
            N_("Facing"),
            "°",
            N_("Or this: from where waves come head-on"),
            when=_DIRECTIONS,
            reader=bearing,
            span=2,
        ),
    ],
    N_("bearings are clockwise from north"),
)
WALL_AND_GROUND = Group(
    N_("Wall and ground"),
    "sea",
    _BOTH,
    [
        Field(
            "wall",
            "wall.type",
            kind="choice",
            choices={"plain": N_("Plain"), "block_covered": N_("Behind blocks"), "lambdas": N_("Own λ")},
            hint=N_("What the waves meet"),
            initial=["plain"],
        ),
        Field(
            "ground",
            "mound",
            N_("Ground"),
            kind="choice",
            choices={"pressure": N_("Pressure limit"), "mound": N_("Slip circles too")},
            hint=N_("How it is checked"),
            initial=["pressure"],
            when=_ONLY_DESIGN,
        ),
        Field(
            "bearing",
            "foundation.bearing_capacity",
            N_("Bearing limit"),
            hint=N_("Pressure at the heel"),
            usual="490",
            when=_ONLY_DESIGN,
            **BEARING,
        ),
        Field(
            "friction",
            "foundation.nominal_friction",
            N_("Friction"),
            hint=N_("Nominal, at the base"),
            usual="0.6",
            when=_ONLY_DESIGN,
        ),
        Field("lambdas", "wall.lambdas", kind="numbers", needed=True, when={"wall": ("lambdas",)}, span=4),
    ],
)


def _layer(number: int) -> list[Field]:
    def strength(name: str, key: str, label: str, **more: Any) -> Field:
        return Field(f"layer{number}_{name}", f"mound.subsoil[{number - 1}].{key}", label, when=_MOUND, **more)

    return [
        strength("thickness", "thickness", N_("Layer {number}: thickness", number=number), unit="m"),
        strength("cohesion", "cohesion", N_("Layer {number}: c", number=number), **_COHESION),
        strength("angle", "friction_angle", N_("Layer {number}: φ", number=number), unit="°"),
        strength("weight", "submerged_unit_weight", N_("Layer {number}: γ′", number=number), **_UNIT_WEIGHT),
    ]


def _gain(number: int) -> Field:
    return Field(
        f"layer{number}_gain",
        f"mound.subsoil[{number - 1}].cohesion_gain",
        N_("Layer {number}: Δc", number=number),
        "kPa/m",
        N_("Gain with depth"),
        scale=1e3,
        limits=Within(0, 100, "kPa/m", above=N_("is it in Pa/m? 3000 Pa/m is 3 kPa/m")),
        when=_MOUND,
    )


MOUND = Group(
    N_("Mound and subsoil"),
    "sea",
    _DESIGN,
    [
        Field("rear_berm", "mound.rear_berm_width", N_("Rear berm"), "m", usual="10", when=_MOUND),
        Field("mound_slope", "mound.cot_slope", N_("Rear slope, 1 in"), usual="2", when=_MOUND, reader=one_in),
        Field("mound_cohesion", "mound.cohesion", N_("Mound: c"), usual="20", when=_MOUND, **_COHESION),
        Field("mound_angle", "mound.friction_angle", N_("Mound: φ"), "°", usual="35", when=_MOUND),
        *(field for number in range(1, MOST_LAYERS + 1) for field in _layer(number)),
        *map(_gain, range(1, MOST_LAYERS + 1)),
        Field(
            "cohesion_cov",
            "",
            N_("Scatter of the subsoil's c, cov"),
            hint=N_("Lognormal, and apart for each layer. Blank takes c as certain."),
            limits=Within(0.01, 0.8, above=N_("write 15 % as 0.15")),
            when=_MOUND,
            span=4,
        ),
    ],
    N_("layers downwards; the last has no thickness; γ′ is under water"),
)
MORE_LEVELS = Group(
    N_("Berm, sea bed and water"),
    "sea",
    _BOTH,
    [
        Field("berm_width", "section.berm_width", unit="m", hint=N_("Seaward of the wall or its toe"), usual="10"),
        Field("bed_slope", "section.bed_slope", hint=N_("As 1/50 or 0.02"), usual="0.01", reader=slope),
        Field("level_sd", "water.level_sd", N_("Level's scatter"), "m", N_("Standard deviation"), usual="0.3"),
        Field("water_density", "water.density", unit="kg/m³", usual="1025"),
    ],
    folded=True,
)
SURGE = Group(
    N_("Storm surge"),
    "sea",
    _DESIGN,
    [
        Field(
            "surge",
            "surge.return_values",
            N_("Surge heights"),
            "m",
            N_("As 0.6 0.9 1.1; one alone is certain"),
            kind="numbers",
            span=2,
        ),
        Field("surge_years", "", N_("Their return periods"), "years", N_("As 10 50 100"), kind="numbers", span=2),
        Field("surge_tide", "surge.tide", N_("Tide under the surge"), "m", N_("Blank takes the high water"), span=2),
        Field(
            "surge_correlation",
            "surge.correlation",
            N_("Correlation with Hs"),
            usual=str(USUAL_CORRELATION),
            span=2,
        ),
    ],
    N_("β counts it; every other check keeps the high water"),
    folded=True,
)
MORE_WAVES = Group(
    N_("Angle and wave models"),
    "sea",
    _BOTH,
    [
        Field("angle", "waves.angle", N_("Wave angle"), "°", N_("From the wall's normal"), usual="0", when=_ONE_WAVE),
        Field("angle_reduction", "waves.angle_reduction", N_("Turned by"), "°", N_("Towards the normal"), usual="15"),
        Field(
            "sample_size",
            "waves.sample_size",
            N_("Values behind the wave"),
            kind="whole",
            hint=N_("The years of record, for β to allow for the fit's error"),
            when=_ONLY_DESIGN,
            span=2,
        ),
        Field(
            "hmax_model",
            "waves.hmax_model",
            kind="choice",
            choices={"": N_("Default"), "surf_zone": N_("Surf zone"), "breaker_index": N_("Breaker index")},
            span=2,
        ),
        Field(
            "shoaling",
            "waves.shoaling",
            kind="choice",
            choices={"": N_("Default"), "nonlinear": N_("Nonlinear"), "linear": N_("Linear")},
            span=2,
        ),
        Field(
            "together",
            "waves.sectors_together",
            N_("The directions' storms are"),
            kind="choice",
            choices={"false": N_("Independent"), "true": N_("Large in the same years")},
            initial=["false"],
            when=_ONLY_DESIGN | _DIRECTIONS,
            span=2,
        ),
    ],
    folded=True,
)
