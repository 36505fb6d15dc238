"""The fields that say what is asked: of one site, or of several sea areas."""

from caissonopt.forms.field import Field, Group
from caissonopt.forms.site_fields import BEARING
from studies.inputs.schema import Within

_STUDIES, _SEARCHES, _MANY = ("design", "sweep", "calibrate"), ("design", "sweep"), ("sweep", "calibrate")
_DEPTH = Within(0.5, 200, "m", negative="this is a depth under the design water level, not a level")

SEAS = Group("Sea areas", "study", _MANY, [Field("seas", "seas", "Sea areas", kind="several", needed=True, span=4)])
TARGETS = Group(
    "Targets",
    "study",
    _STUDIES,
    [
        Field(
            "beta",
            "targets.beta",
            kind="numbers",
            hint="The reliability index; or several, as 3 3.5 4",
            initial=["3.5"],
            needed=True,
            span=2,
        ),
        Field(
            "beta_period",
            "targets.beta_period",
            kind="choice",
            choices={"annual": "Annual", "life": "Service life", "design_storm": "50-year storm"},
            hint="As your code has it",
            initial=["annual"],
        ),
        Field("service_life", "targets.service_life", unit="years", kind="whole", usual="50"),
        Field(
            "mode",
            "targets.modes",
            kind="several",
            choices={"sliding": "Sliding", "overturning": "Overturning", "bearing": "Bearing", "mound": "Mound"},
            initial=["sliding", "overturning", "bearing"],
            needed=True,
            span=4,
        ),
        Field(
            "first_passage",
            "targets.first_passage",
            "First passage of sliding",
            kind="several",
            choices={"repairable": "5 % for 0.03 m", "ultimate": "1 % for 0.1 m"},
            initial=["repairable", "ultimate"],
            when={"job": _SEARCHES},
            span=4,
        ),
    ],
)
IN_ALL_SEAS = Group(
    "The same in every sea area",
    "study",
    _MANY,
    [
        Field("all_depth", "section.depth", "Toe depth", "m", limits=_DEPTH),
        Field("all_base_depth", "section.base_depth", unit="m", limits=_DEPTH),
        Field("all_freeboard", "section.freeboard", unit="m"),
        Field("all_berm_width", "section.berm_width", unit="m"),
        Field("all_level_sd", "water.level_sd", "Level's scatter", "m"),
        Field("all_bearing", "foundation.bearing_capacity", "Bearing limit", **BEARING),
    ],
    "from the design water level; a blank keeps each one's own",
    folded=True,
)

# What a sweep can vary, each as the field that would take one of its values.
SWEPT = {
    field.name.removeprefix("all_"): field
    for field in (
        *IN_ALL_SEAS.fields,
        Field("friction", "foundation.friction.mean", "Mean friction"),
        Field("density", "design.density", unit="kg/m³"),
        Field("service_life", "targets.service_life", unit="years", kind="whole"),
    )
}


def _swept(suffix: str, label: str, values: str) -> list[Field]:
    choices = {"": "–", **{name: name for name in SWEPT}}
    when = {f"vary{suffix}": [*SWEPT]}
    return [
        Field(f"vary{suffix}", "", label, kind="choice", choices=choices, span=2),
        Field(f"values{suffix}", "", values, kind="numbers", needed=True, when=when, span=2),
    ]


SWEEP = Group(
    "Sweep",
    "study",
    ("sweep",),
    [*_swept("", "Vary", "Its values"), *_swept("2", "And vary", "The second's values")],
    "with nothing varied, it gives each sea area's section and return period",
)
RULE = Group(
    "The rule in use",
    "study",
    ("calibrate",),
    [
        Field("return_period", "rule.return_period", "Return period", "years", usual="50"),
        Field("safety_factor", "rule.safety_factor", "Safety factor", usual="1.2"),
        Field("density", "density", "Equivalent density", "kg/m³", usual="2100", span=2),
    ],
    "its β is found, and so are the rules and factors nearest to the target",
)
BOUNDS = Group(
    "Bounds of the search",
    "study",
    _SEARCHES,
    [
        Field("width_min", "design.width[0]", "Least width", "m", usual="10"),
        Field("width_max", "design.width[1]", "Greatest width", "m", usual="50"),
        Field("width_step", "design.width_step", unit="m", hint="The width is a multiple of this", span=2),
        Field("density_min", "design.density[0]", "Least density", "kg/m³", usual="1200", span=2),
        Field("density_max", "design.density[1]", "Greatest density", "kg/m³", usual="2100", span=2),
    ],
    folded=True,
)
CODE = Group(
    "Your code, earthquake and overtopping",
    "study",
    ("design",),
    [
        Field("sliding_resistance", "code.sliding.resistance", "Sliding: γR"),
        Field("sliding_load", "code.sliding.load", "Sliding: γS"),
        Field("overturning_resistance", "code.overturning.resistance", "Overturning: γR"),
        Field("overturning_load", "code.overturning.load", "Overturning: γS"),
        Field("seismic", "earthquake.coefficient", hint="Horizontal, as 0.12", span=2),
        Field(
            "discharge",
            "overtopping.discharge",
            unit="l/s/m",
            hint="Given, it sets the crest",
            scale=1e-3,
            limits=Within(1e-4, 2000, "l/s/m"),
            span=2,
        ),
    ],
    "γR R ≥ γS S in the 50-year storm",
    folded=True,
)
BUILD = Group(
    "Build and prices",
    "study",
    ("design",),
    [
        Field("build", "caisson", "Give its cells, quantities and tow", kind="flag", span=4),
        Field("length", "caisson.length", unit="m", usual="20", when={"build": ("true",)}),
        Field("outer_wall", "caisson.outer_wall", unit="m", usual="0.5", when={"build": ("true",)}),
        Field("slab", "caisson.slab", unit="m", usual="0.7", when={"build": ("true",)}),
        Field("cap", "caisson.cap", unit="m", usual="3", when={"build": ("true",)}),
        Field("concrete_price", "materials.concrete_price", unit="/m³", span=2),
        Field("fill_price", "materials.fill_price", unit="/t", span=2),
        Field("failure_cost", "economics.failure_cost", unit="/m", hint="Given, the economic β is found too", span=2),
    ],
    folded=True,
)
COVER = Group(
    "Cover and simulation",
    "study",
    _STUDIES,
    [
        Field("project", "report.project", "Project", kind="text", span=4),
        Field("designer", "report.designer", "Designer", kind="text", span=2),
        Field("checker", "report.checker", "Checker", kind="text", span=2),
        Field("seed", "seed", kind="whole", hint="Of the random numbers", usual="1", span=2),
        Field("effort", "effort", hint="Multiplies the sample sizes", usual="1", span=2),
    ],
    folded=True,
)
