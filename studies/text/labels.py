"""Words for the names that results and studies use as keys, so that no table or figure is labelled with one.

They come in the language spoken, except from `spaced`.
"""

import re
from collections.abc import Sequence

from studies.text.language import _, translated
from studies.text.remarks.words import WORDS
from studies.text.units import DISCHARGE, UNITS

FORMULA_WORDS = {"hudson": "Hudson", "van_der_meer": "van der Meer"}

_ANNUAL = {
    "hs": ("largest Hs", "m"),
    "horizontal": ("horizontal force", "N/m"),
    "uplift": ("uplift force", "N/m"),
    "moment": ("overturning moment", "N·m/m"),
}
_VARIABLES = {
    **_ANNUAL,
    **{f"{name}_fit_error": (f"error of the fit, {words}", "") for name, (words, __) in _ANNUAL.items()},
    "horizontal_factor": ("factor on the horizontal load", ""),
    "uplift_factor": ("factor on the uplift", ""),
    "weight_factor": ("factor on the weight", ""),
    "height_factor": ("factor on Hs", ""),
    "water_depth": ("depth of the base", "m"),
    "dn_factor": ("factor on Dn", ""),
    "cot_slope": ("cotangent of the slope", ""),
    "waves": ("waves in the storm", ""),
    "model_factor": ("model factor", ""),
    "steepness": ("wave steepness", ""),
}
_STRENGTH_UNITS = {"cohesion": "Pa", "angle": "°"}

_CONSTRAINTS = {
    "beta": "β",
    "width_lower": "least width",
    "width_upper": "greatest width",
    "density_lower": "least density",
    "density_upper": "greatest density",
    "build:empty": "empty cells",
    "build:full": "full cells",
    "safety_factor": "sliding safety factor",
}

_SEARCHED_STATES = {"between": "a level within the tide", "during_life": "a year within the life"}

# Beside those in WORDS and UNITS. A key that is in none of them is worded from its own parts.
_SETTINGS = {
    "targets.beta": ("target β", ""),
    "targets.modes": ("failure modes", ""),
    "targets.first_passage": ("first passage by regression", ""),
    "targets.direct_first_passage": ("first passage by simulation", ""),
    "targets.criteria": ("performance criteria", ""),
    "target.pf": ("allowed chance of failure", ""),
    "target.beta": ("target β", ""),
    "target.beta_period": ("period of β", ""),
    "design.width": ("width", "m"),
    "design.density": ("density", "kg/m³"),
    "design.objective": ("what is least", ""),
    "design.width_step": ("step of the width", "m"),
    "sections.width": ("width", "m"),
    "sections.density": ("density", "kg/m³"),
    "materials.concrete_price": ("price of concrete", "/m³"),
    "materials.fill_price": ("price of fill", "/t"),
    "earthquake.coefficient": ("seismic coefficient", ""),
    "berm_armour.stone_density": ("berm stone's density", "kg/m³"),
    "berm_armour.stone_mass": ("berm stone's mass", "kg"),
    "climate.sea_level_rise": ("rise of the sea", "m"),
    "climate.wave_growth": ("growth of Hs", ""),
    "economics.failure_cost": ("cost of a failure", "/m"),
    "economics.discount_rate": ("discount rate", "/year"),
    "rule.return_period": ("rule's return period", "years"),
    "rule.safety_factor": ("rule's safety factor", ""),
    "front.against": ("what is traded", ""),
    "front.points": ("points of the front", ""),
    "blocks.dn": ("nominal diameter Dn", "m"),
    "blocks.weight": ("block's weight", "N"),
    "blocks.unit_weight": ("block's unit weight", "N/m³"),
    "blocks.cot_slope": ("cotangent of the slope", ""),
    "crest.a": ("crest's constant part A", "m"),
    "crest.m": ("crest's multiple of Hs", ""),
    "crest.probability": ("allowed overtopping probability", ""),
    "waves.hs50": ("50-year Hs", "m"),
    "mound.subsoil.cohesion": ("subsoil's cohesion", "Pa"),
    "mound.subsoil.friction_angle": ("subsoil's friction angle", "°"),
    "mound.subsoil.thickness": ("subsoil's thickness", "m"),
    "mound.subsoil.submerged_unit_weight": ("subsoil's submerged unit weight", "N/m³"),
    **{f"code.{mode}": (f"your code, {mode}", "") for mode in ("sliding", "overturning", "bearing", "mound")},
    "earthquake.safety_factor": ("least safety factor in an earthquake", ""),
    "berm_armour": ("berm's stone", ""),
    "caisson": ("build", ""),
    "caisson.towed": ("towed", ""),
    "climate": ("climate change", ""),
    "criteria": ("performance criteria", ""),
    "crest.structure": ("kind of structure", ""),
    "curves": ("curves of first passage", ""),
    "distances": ("sliding distances", "m"),
    "height_range": ("range of Hs", ""),
    "safety_factor_range": ("range of safety factors", ""),
    "period_ratio": ("ratio of Ts to Hs^0.63", ""),
    "samples": ("samples", ""),
    "blocks": ("blocks", ""),
    "blocks.breaking": ("breaking waves", ""),
    "blocks.formula": ("formula", ""),
    "blocks.relative_density": ("relative density", ""),
    "blocks.safety_factor": ("safety factor", ""),
    "designs": ("sections", ""),
    "designs.criterion": ("criterion", ""),
    "designs.width": ("width", "m"),
    "sections": ("sections", ""),
    **{f"{entries}.sea": ("sea area", "") for entries in ("blocks", "designs", "sections")},
    "section.standard": ("standard section", ""),
    "water.level_from_tide": ("scatter from the tide", ""),
}
# Those of reading a record and of fitting to it.
_SETTINGS |= {
    "name": ("name", ""),
    "station": ("station", ""),
    "at": ("position", ""),
    "facing": ("wall's bearing", "°"),
    "method": ("extremes", ""),
    "distribution": ("family", ""),
    "estimator": ("estimator", ""),
    "threshold": ("threshold", "m"),
    "years": ("span in years", ""),
    "keep_out_of_range": ("keep values outside the valid range", ""),
    "year_start": ("first month of the year", ""),
    "season": ("months of a second population", ""),
    "storm_dates": ("dates of a second population", ""),
    "months": ("months of the season", ""),
    "sample_size": ("allow for the record's length", ""),
    "beta": ("target β", ""),
    "weight_interval": ("β of the weight's interval", ""),
    "deep_water": ("measured in deep water", ""),
    "angle": ("wave angle", "°"),
    "angle_reduction": ("turn towards the normal", "°"),
    "drop_spikes": ("drop spikes", ""),
    "time_column": ("time column", ""),
    "hs_column": ("Hs column", ""),
    "level_column": ("level column", ""),
    "period_column": ("period column", ""),
    "period_type": ("kind of period", ""),
    "direction_column": ("direction column", ""),
    "flag_column": ("flag column", ""),
    "good_flags": ("good flags", ""),
    "unit": ("unit", ""),
    "date_order": ("order of dates", ""),
    "missing": ("gap markers", ""),
    "not_missing": ("real values", ""),
    "sheet": ("sheet", ""),
}
_SETTING_UNITS = {
    **dict.fromkeys(("service_life", "targets.service_life", "storm_return_periods"), "years"),
    **{
        f"caisson.{n}": "m"
        for n in ("length", "outer_wall", "inner_wall", "slab", "cap", "largest_cell", "tow_freeboard")
    },
    **dict.fromkeys(("density", "materials.concrete_density", "caisson.cap_density", "caisson.fill_density"), "kg/m³"),
    "front.distance": "m",
    "overtopping.discharge": DISCHARGE,
}
_PARAMETERS = {"sd": "standard deviation", "cov": "coefficient of variation"}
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
    """Those, as a header or an axis has them. Values stay in SI."""
    words, unit = input_label(key)
    return capitalized(words) + f", {unit}" * bool(unit)


def swept_titles(names: Sequence[str]) -> dict[str, str]:
    """The names of a sweep by their titles. Two that would share one are numbered."""
    titles = [*map(titled, names)]
    return {
        title + f" ({n})" * (titles.count(title) > 1): name
        for n, (title, name) in enumerate(zip(titles, names, strict=True), 1)
    }
