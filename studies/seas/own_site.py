"""What a site gets that is described by its design wave, on the command line or on the page."""

from collections.abc import Mapping
from typing import Any


def new_site_models(chosen: dict[str, Any], *, deep_water: bool) -> dict[str, Any]:
    """The wave models that were `chosen`; and Goda's own for the others, wherever they have an effect."""
    models: dict[str, Any] = {"angle_reduction": 15.0}
    if not deep_water:  # from deep water, Hmax is always the surf zone's
        models["hmax_model"] = "surf_zone"
    if deep_water or chosen.get("hmax_model") != "breaker_index":
        models["shoaling"] = "nonlinear"
    return models | chosen


def fit_models(typed: dict[str, Any], *, deep_water: bool) -> dict[str, Any]:
    """`new_site_models` as options of a fit, which say what the user did not type."""
    models = new_site_models(typed, deep_water=deep_water)
    return models | {"chosen": [name for name in models if name not in typed] or None}


def own_climate(typed: Mapping[str, Any], borrowed: tuple[str, float] | None = None) -> dict[str, Any]:
    """A sea area's tables, from the keys of [waves] that were typed, and any harbour whose cov is `borrowed`."""
    waves = new_site_models(dict(typed), deep_water=typed["at"] == "deep_water")
    chosen = {f"waves.{name}": value for name, value in waves.items() if name not in typed}
    if borrowed is None:
        return {"waves": waves} | ({"chosen": chosen} if chosen else {})
    from studies.text.remarks import as_notes, remark  # here, for --help imports this module

    harbour, cov = borrowed
    said = as_notes([remark("borrowed_cov", harbour=harbour, cov=cov)])
    return {"waves": waves | {"cov": cov}, "chosen": chosen | {"waves.cov": cov}, **said}


def borrowed_note(harbour: str, cov: float) -> str:
    """For the sea area's notes."""
    return str(own_climate({"at": "toe"}, (harbour, cov))["notes"][0])
