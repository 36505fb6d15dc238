"""What a sea area says of the table that its sectors came from, which must stay true when the sea area is changed."""

from collections.abc import Mapping, Sequence
from typing import Any

from studies.inputs.schema import refusal
from studies.text.language import N_
from studies.text.remarks import Remark, as_notes, remark
from studies.text.remarks.on_wave_tables import TABLE_MESSAGES

CLIMATES = ("hs", "return_values", "hs50")

_CODES = {message.code for message in TABLE_MESSAGES}
_PLACES = {"table_in_deep_water": "deep_water", "table_deep_by_refraction": "deep_water", "table_at_toe": "toe"}
_REFRACTED = ("table_equivalent", "table_refraction_varies", "table_deep_by_refraction")
_SAID = ("notes", "cautions", "remarks")


def refuse_another_place(given: Any, declared: str | None, file: str) -> None:
    """Refuse a `waves.at` that contradicts the table."""
    if declared and given in ("deep_water", "toe") and given != declared:
        problem = N_(
            '{file} has its heights at = "{declared}", by its words or its refraction; leave this key out, or correct '
            "the table's title",
            file=file,
            declared=declared,
        )
        raise refusal([("waves.at", problem)])


def noted(tables: Mapping[str, Any], said: Mapping[str, Any]) -> dict[str, Any]:
    """The tables, with the notes, cautions and remarks of `said` after their own. What is no list is left to refuse."""
    keys = [key for key in _SAID if said.get(key) and isinstance(tables.get(key) or [], list | tuple)]
    return {**tables, **{key: [*(tables.get(key) or ()), *said[key]] for key in keys}}


def _table_remarks(tables: Mapping[str, Any]) -> list[Remark]:
    """Those that can be worded, which one from an edited file may not be."""
    stored, found = tables.get("remarks"), []
    for entry in stored if isinstance(stored, list) else ():
        try:
            if entry["code"] in _CODES:
                found.append(remark(entry["code"], entry["level"], **entry["values"]))
        except (KeyError, TypeError, ValueError):
            continue
    return found


def _without(tables: Mapping[str, Any], stale: Sequence[Remark]) -> dict[str, Any]:
    said = as_notes(stale)
    kept = {key: [each for each in tables.get(key, ()) if each not in said[key]] for key in said}
    return {key: value for key, value in {**tables, **kept}.items() if key not in kept or value}


def with_true_notes(tables: Mapping[str, Any], changes: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """A sea area's tables and their changes, ready to be merged.

    Remarks on a table go when its sectors do, and those on a new table join the sea area's other notes.
    """
    waves = changes["waves"] if isinstance(changes.get("waves"), Mapping) else {}
    before = _table_remarks(tables)
    if isinstance(waves.get("sectors"), list | tuple) or waves.keys() & set(CLIMATES):
        tables = _without(tables, before)
    else:
        for each in before:
            refuse_another_place(waves.get("at"), _PLACES.get(each.code), str(each.values["file"]))
        tables = _without(tables, [each for each in before if each.code == "table_place_unknown" and "at" in waves])
        tables = noted(tables, as_notes(_on_refracting_again(tables, before, waves.get("refraction"))))
    if not _table_remarks(changes):
        return dict(tables), dict(changes)
    return noted(tables, changes), {key: value for key, value in changes.items() if key not in _SAID}


def _on_refracting_again(tables: Mapping[str, Any], before: Sequence[Remark], refraction: Any) -> list[Remark]:
    if not before or not isinstance(refraction, int | float) or refraction == 1:
        return []
    has_factors = any("refraction" in sector for sector in tables.get("waves", {}).get("sectors", ()))
    if not has_factors and not any(each.code in _REFRACTED for each in before):
        return []
    return [remark("table_refracted_again", file=before[0].values["file"], refraction=refraction)]
