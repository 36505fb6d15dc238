"""Words for the names that results and studies use as keys, so that no table or figure is labelled with one.

They come in the language spoken, except from `spaced`.
"""

import re
from collections.abc import Sequence

from studies.text.language import N_, _, translated
from studies.text.remarks.words import WORDS
from studies.text.units import DISCHARGE, UNITS

FORMULA_WORDS = {"hudson": "Hudson", "van_der_meer": "van der Meer"}

_ANNUAL = {
    "hs": (N_("largest Hs"), "m"),
    "horizontal": (N_("horizontal force"), "N/m"),
    "uplift": (N_("uplift force"), "N/m"),
    "moment": (N_("overturning moment"), "N·m/m"),
}
_VARIABLES = {
    **_ANNUAL,
    **{
        f"{name}_fit_error": (N_("error of the fit, {words}", words=words), "") for name, (words, __) in _ANNUAL.items()
    },
    "horizontal_factor": (N_("factor on the horizontal load"), ""),
    "uplift_factor": (N_("factor on the uplift"), ""),
    "moment_factor": (N_("factor on the horizontal load's moment"), ""),
    "uplift_moment_factor": (N_("factor on the uplift's moment"), ""),
    "weight_factor": (N_("factor on the weight"), ""),
    "height_factor": (N_("factor on Hs"), ""),
    "water_depth": (N_("depth of the base"), "m"),
    "surge": (N_("surge"), "m"),
    "tide": (N_("tide"), "m"),
    "dn_factor": (N_("factor on Dn"), ""),
    "cot_slope": (N_("cotangent of the slope"), ""),
    "waves": (N_("waves in the storm"), ""),
    "model_factor": (N_("model factor"), ""),
    "steepness": (N_("wave steepness"), ""),
}
_STRENGTH_UNITS = {"cohesion": "Pa", "angle": "°"}

_CONSTRAINTS = {
    "beta": "β",
    "width_lower": N_("least width"),
    "width_upper": N_("greatest width"),
    "density_lower": N_("least density"),
    "density_upper": N_("greatest density"),
    "build:empty": N_("empty cells"),
    "build:full": N_("full cells"),
    "safety_factor": N_("sliding safety factor"),
    "safety_factor:sliding": N_("sliding safety factor"),
    "safety_factor:overturning": N_("overturning safety factor"),
    "safety_factor:trough_sliding": N_("sliding safety factor in the trough"),
    "safety_factor:trough_overturning": N_("overturning safety factor in the trough"),
    "safety_factor:mound": N_("slip safety factor"),
    "safety_factor:mound_at_rest": N_("slip safety factor at rest"),
    "safety_factor:circular_slip": N_("circular slip's safety factor"),
    "safety_factor:circular_slip_at_rest": N_("circular slip's safety factor at rest"),
    "safety_factor:plane_slip": N_("plane slip's safety factor"),
    "bearing_pressure": N_("bearing pressure"),
    "crest_height": N_("crest's height above the water"),
}

_SEARCHED_STATES = {"between": N_("a level within the tide"), "during_life": N_("a year within the life")}

# Beside those in WORDS and UNITS. A key that is in none of them is worded from its own parts.
_SETTINGS = {
    "standard": (N_("design standard"), ""),
    "code.return_period": (N_("design wave's return period"), N_("years")),
    "code.fitted_for.beta": (N_("factors' calibrated β"), ""),
    "code.fitted_for.beta_period": (N_("period of the factors' calibrated β"), ""),
    "code.fitted_for.density": (N_("factors' calibrated density"), "kg/m³"),
    "code.fitted_for.depth": (N_("factors' calibrated depths"), "m"),
    "code.fitted_for.standard": (N_("factors' calibrated standard"), ""),
    "targets.beta": (N_("target β"), ""),
    "targets.modes": (N_("failure modes"), ""),
    "targets.first_passage": (N_("first passage by regression"), ""),
    "targets.direct_first_passage": (N_("first passage by simulation"), ""),
    "targets.criteria": (N_("performance criteria"), ""),
    "target.pf": (N_("allowed chance of failure"), ""),
    "target.beta": (N_("target β"), ""),
    "target.beta_period": (N_("period of β"), ""),
    "design.width": (N_("width"), "m"),
    "design.density": (N_("density"), "kg/m³"),
    "design.objective": (N_("what is least"), ""),
    "design.width_step": (N_("step of the width"), "m"),
    "sections.width": (N_("width"), "m"),
    "sections.density": (N_("density"), "kg/m³"),
    "materials.concrete_price": (N_("price of concrete"), "/m³"),
    "materials.fill_price": (N_("price of fill"), "/t"),
    "earthquake.coefficient": (N_("seismic coefficient"), ""),
    "berm_armour.stone_density": (N_("berm stone's density"), "kg/m³"),
    "berm_armour.stone_mass": (N_("berm stone's mass"), "kg"),
    "climate.sea_level_rise": (N_("rise of the sea"), "m"),
    "climate.wave_growth": (N_("growth of Hs"), ""),
    "economics.failure_cost": (N_("cost of a failure"), "/m"),
    "economics.discount_rate": (N_("discount rate"), "/year"),
    "rule.return_period": (N_("rule's return period"), "years"),
    "population": (N_("population of sections"), ""),
    "population.depth": (N_("depth"), "m"),
    "population.mound_share": (N_("mound's share of the depth"), ""),
    "population.bed_slope": (N_("bed slope"), ""),
    "population.wall": (N_("wall"), ""),
    "population.wall.type": (N_("type"), ""),
    "population.freeboard_ratio": (N_("freeboard over Hs"), ""),
    **{
        f"population.weights.{name}": (N_("weights by {what}", what=what), "")
        for name, what in {
            "depth": N_("depth"),
            "mound_share": N_("mound's share of the depth"),
            "bed_slope": N_("bed slope"),
            "wall": N_("wall"),
            "freeboard_ratio": N_("freeboard over Hs"),
            "sea": N_("sea area"),
        }.items()
    },
    "front.against": (N_("what is traded"), ""),
    "front.points": (N_("points of the front"), ""),
    "blocks.dn": (N_("nominal diameter Dn"), "m"),
    "blocks.weight": (N_("block's weight"), "N"),
    "blocks.unit_weight": (N_("block's unit weight"), "N/m³"),
    "blocks.cot_slope": (N_("cotangent of the slope"), ""),
    "crest.a": (N_("crest's constant part A"), "m"),
    "crest.m": (N_("crest's multiple of Hs"), ""),
    "crest.probability": (N_("allowed overtopping probability"), ""),
    "waves.return_values": (N_("heights by return period"), "m"),
    "waves.storms_per_year": (N_("storms a year"), ""),
    "waves.hs50": (N_("50-year Hs"), "m"),
    "mound.subsoil.cohesion": (N_("subsoil's cohesion"), "Pa"),
    "mound.subsoil.cohesion_gain": (N_("subsoil's gain in cohesion"), "Pa/m"),
    "mound.subsoil.friction_angle": (N_("subsoil's friction angle"), "°"),
    "mound.subsoil.thickness": (N_("subsoil's thickness"), "m"),
    "mound.subsoil.submerged_unit_weight": (N_("subsoil's submerged unit weight"), "N/m³"),
    **{
        f"code.{mode}": (N_("your code, {mode}", mode=N_(mode)), "")
        for mode in ("sliding", "overturning", "bearing", "mound")
    },
    "earthquake.safety_factor": (N_("least safety factor in an earthquake"), ""),
    "berm_armour": (N_("berm's stone"), ""),
    "caisson": (N_("build"), ""),
    "caisson.towed": (N_("towed"), ""),
    "climate": (N_("climate change"), ""),
    "criteria": (N_("performance criteria"), ""),
    "crest.structure": (N_("kind of structure"), ""),
    "curves": (N_("curves of first passage"), ""),
    "distances": (N_("sliding distances"), "m"),
    "height_range": (N_("range of Hs"), ""),
    "safety_factor_range": (N_("range of safety factors"), ""),
    "period_ratio": (N_("ratio of Ts to Hs^0.63"), ""),
    "samples": (N_("samples"), ""),
    "blocks": (N_("blocks"), ""),
    "blocks.breaking": (N_("breaking waves"), ""),
    "blocks.formula": (N_("formula"), ""),
    "blocks.relative_density": (N_("relative density"), ""),
    "blocks.safety_factor": (N_("safety factor"), ""),
    "designs": (N_("sections"), ""),
    "designs.criterion": (N_("criterion"), ""),
    "designs.width": (N_("width"), "m"),
    "sections": (N_("sections"), ""),
    **{f"{entries}.sea": (N_("sea area"), "") for entries in ("blocks", "designs", "sections")},
    "section.standard": (N_("standard section"), ""),
    "water.level_from_tide": (N_("scatter from the tide"), ""),
}
# Those of reading a record and of fitting to it.
_SETTINGS |= {
    "name": (N_("name"), ""),
    "station": (N_("station"), ""),
    "at": (N_("position"), ""),
    "facing": (N_("wall's bearing"), "°"),
    "method": (N_("extremes"), ""),
    "distribution": (N_("family"), ""),
    "estimator": (N_("estimator"), ""),
    "threshold": (N_("threshold"), "m"),
    "years": (N_("span in years"), ""),
    "keep_out_of_range": (N_("keep values outside the valid range"), ""),
    "year_start": (N_("first month of the year"), ""),
    "season": (N_("months of a second population"), ""),
    "storm_dates": (N_("dates of a second population"), ""),
    "months": (N_("months of the season"), ""),
    "sample_size": (N_("allow for the record's length"), ""),
    "tail": (N_("tail"), ""),
    "one_climate": (N_("one climate for all directions"), ""),
    "beta": (N_("target β"), ""),
    "weight_interval": (N_("β of the weight's interval"), ""),
    "deep_water": (N_("measured in deep water"), ""),
    "angle": (N_("wave angle"), "°"),
    "angle_reduction": (N_("turn towards the normal"), "°"),
    "drop_spikes": (N_("drop spikes"), ""),
    "time_column": (N_("time column"), ""),
    "hs_column": (N_("Hs column"), ""),
    "level_column": (N_("level column"), ""),
    "period_column": (N_("period column"), ""),
    "period_type": (N_("kind of period"), ""),
    "direction_column": (N_("direction column"), ""),
    "flag_column": (N_("flag column"), ""),
    "good_flags": (N_("good flags"), ""),
    "unit": (N_("unit"), ""),
    "date_order": (N_("order of dates"), ""),
    "missing": (N_("gap markers"), ""),
    "not_missing": (N_("real values"), ""),
    "sheet": (N_("sheet"), ""),
}
_SETTING_UNITS = {
    **dict.fromkeys(("service_life", "targets.service_life", "storm_return_periods"), "years"),
    **{
        f"caisson.{n}": "m"
        for n in ("length", "outer_wall", "inner_wall", "slab", "cap", "toe", "largest_cell", "tow_freeboard")
    },
    **dict.fromkeys(("density", "materials.concrete_density", "caisson.cap_density", "caisson.fill_density"), "kg/m³"),
    **{f"materials.{name}_price": "/m³" for name in ("stone", "armour", "block")},
    "front.distance": "m",
    "overtopping.discharge": DISCHARGE,
}
_PARAMETERS = {"sd": N_("standard deviation"), "cov": N_("coefficient of variation")}
_UNITLESS = ("cov", "shape", "probability")


def spaced(name: str) -> str:
    """A name whose own parts are words."""
    return FORMULA_WORDS.get(name) or re.sub("[_.]", " ", name)


def capitalized(words: str) -> str:
    """A Greek letter is a symbol, and stays as it is."""
    return words[0].upper() + words[1:] if words[:1].isascii() and words else words


def variable_label(name: str) -> tuple[str, str]:
    """A random variable's words and SI unit."""
    words, unit = _VARIABLES.get(name) or (spaced(name), _STRENGTH_UNITS.get(name.rpartition("_")[2], ""))
    return translated(words), unit


def constraint_words(name: str) -> str:
    """For an active constraint, or a target that is not met."""
    own, *states = name.split("@")
    kind, __, detail = own.partition(":")
    detail = re.sub(r"(?<=\d)m$", " m", detail)
    words = _(_CONSTRAINTS.get(own) or kind.replace("_", " ").replace("beta", "β"))
    words += f" ({_(detail)})" * (bool(detail) and own not in _CONSTRAINTS)
    return words + "".join(_(" at {state}", state=_(_SEARCHED_STATES.get(state) or spaced(state))) for state in states)


def input_label(key: str) -> tuple[str, str]:
    """The words and SI unit of a dotted key of a study or a sea area, which may name a list's item or a parameter."""
    places = re.findall(r"\[(\d+)\]", key)
    plain = re.sub(r"\[\d+\]", "", key.removeprefix("sea."))
    owner, __, last = plain.rpartition(".")
    if plain in _SETTINGS:
        words, unit = _SETTINGS[plain]
    elif plain in WORDS and plain != "loads":
        words, unit = WORDS[plain], UNITS.get(plain) or _SETTING_UNITS.get(plain, "")
    elif owner in _SETTINGS or ("." in owner and owner in WORDS):
        words, unit = input_label(owner)
        words, unit = (
            f"{words}, {_(_PARAMETERS.get(last, spaced(last)))}",
            "" if last in _UNITLESS else "m" if last == "distance" else unit,
        )
    else:
        words, unit = spaced(plain), _SETTING_UNITS.get(plain, "")
    return translated(words) + "".join(f" {int(place) + 1}" for place in places), translated(unit)


def titled(key: str) -> str:
    """An input's words and unit, as a header or an axis has them. Values stay in SI."""
    words, unit = input_label(key)
    return capitalized(words) + f", {unit}" * bool(unit)


def swept_titles(names: Sequence[str]) -> dict[str, str]:
    """The names of a sweep by their titles. Two that would share one are numbered."""
    titles = [*map(titled, names)]
    return {
        title + f" ({n})" * (titles.count(title) > 1): name
        for n, (title, name) in enumerate(zip(titles, names, strict=True), 1)
    }
