"""What a site gets that is described by its design wave, on the command line or on the page."""

from typing import Any


def new_site_models(chosen: dict[str, Any], *, deep_water: bool) -> dict[str, Any]:
    """The wave models that were `chosen`; and Goda's own for the others, wherever they have an effect."""
    models: dict[str, Any] = {"angle_reduction": 15.0}
    if not deep_water:  # from deep water, Hmax is always the surf zone's
        models["hmax_model"] = "surf_zone"
    if deep_water or chosen.get("hmax_model") != "breaker_index":
        models["shoaling"] = "nonlinear"
    return models | chosen


def borrowed_note(harbour: str, cov: float) -> str:
    """For the sea area's notes."""
    return f"The waves' cov, {cov:g}, is borrowed from {harbour}. The answer rests on it."
