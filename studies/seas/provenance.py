"""Writing into a sea area what its stated values hold for, so that they can follow a later change."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from studies.seas.forces import LOAD_NAMES, DesignWave
from studies.seas.schema import Sea
from studies.seas.storm import RECORDED_DIGITS
from studies.seas.wall import wall_tables

SOURCES = ("section", "levels", "water", "wall", "waves", "storm")  # the tables that stated values depend on

_ENTRIES = {"hs": "height", "ts": "period", "hmax": "highest_wave"}


def _storm_record(sea: Sea) -> dict[str, Any]:
    """Entries that count are kept, so that a value always follows from where it was first stated."""
    storm, site, record = sea.storm, sea.site, dict[str, Any]()
    assert storm is not None
    if site.has_climate:
        modelled = site.fitted_storm(site.geometry)
        record["height"] = {"stated": storm.hs, "climate": round(modelled.hs, RECORDED_DIGITS)}
        record["period"] = {"stated": storm.ts, "climate": round(modelled.ts, RECORDED_DIGITS)}
    if storm.hmax:
        bed = {"depth_m": site.geometry.depth, "slope": site.geometry.bed_slope}
        record["highest_wave"] = {"stated": storm.hmax, "hs_m": site.storm.hs, "ts_s": site.storm.ts, **bed}
    return record | storm.links.model_dump(exclude_none=True)


def _forces_record(sea: Sea, water_density: bool) -> dict[str, Any]:
    origin = sea.site.forces.origin
    record = asdict(origin.geometry)
    del record["toes"]
    record |= wall_tables(record.pop("wall"))
    if not (water_density or sea.site.forces.follows_water_density):
        del record["water_density"]
    if origin.storm:
        wave = (round(float(value), RECORDED_DIGITS) for value in origin.storm.recorded())
        record["wave"] = dict(zip(DesignWave.model_fields, wave, strict=True))
    return record


def recorded_tables(sea: Sea, *, water_density: bool = False) -> dict[str, Any]:
    """The sea area's tables, with `storm.stated_for` and `forces.fitted_for` written in full.

    Loads from elsewhere seldom say what water they were computed for, and a study that sets the density may only be
    supplying it. So it is recorded only where `water_density` says that it is known.
    """
    tables = sea.model_dump(exclude_none=True)
    if not sea.site.has_geometry:
        return tables
    if sea.storm and (record := _storm_record(sea)):
        tables["storm"]["stated_for"] = record
    if sea.forces:
        tables["forces"]["fitted_for"] = _forces_record(sea, water_density)
    return tables


def forget_restated(tables: dict[str, Any], changes: Mapping[str, Any]) -> None:
    """Drop the record of whatever `changes` state anew: that holds for the changed sea area as it is."""
    storm, forces, waves = changes.get("storm"), changes.get("forces"), changes.get("waves")
    if isinstance(waves, Mapping) and isinstance(waves.get("sectors"), list | tuple):
        tables.get("waves", {}).pop("fitted_for", None)
    if isinstance(storm, Mapping):
        for key in _ENTRIES.keys() & storm.keys():
            tables.get("storm", {}).get("stated_for", {}).pop(_ENTRIES[key], None)
    if isinstance(forces, Mapping) and "fitted_for" not in forces and all(_is_whole(forces.get(n)) for n in LOAD_NAMES):
        tables.get("forces", {}).pop("fitted_for", None)


def _is_whole(variable: Any) -> bool:
    """Whether a change replaces a variable, rather than one of its parameters."""
    return "distribution" in variable if isinstance(variable, Mapping) else variable is not None
