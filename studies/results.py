"""Any result as its typed document, and the JSON Schema of them all."""

from collections.abc import Mapping
from typing import Any

from pydantic.json_schema import models_json_schema

from studies.answers.rows import Document
from studies.inputs.schema import validate
from studies.kinds import KINDS, result_class
from studies.running.spool import SpooledRows
from studies.seas.resolve import Catalogue
from studies.text.language import N_

FITS = ("fit", "fit-tide", "inspect")


def document_class(kind: Any) -> type[Document]:
    """For a kind of study, or of fit. One from a later release has only what all results share."""
    if kind == "fit":
        from studies.fitting.sea_fit import FitResult

        return FitResult
    if kind == "fit-tide":
        from studies.fitting.tide_fit import TideResult

        return TideResult
    if kind == "inspect":
        from studies.records.inspection import InspectResult

        return InspectResult
    return result_class(kind) if isinstance(kind, str) and kind in KINDS else Document


def typed(result: Mapping[str, Any] | Document, source: str = N_("the result"), wanted: int | None = None) -> Document:
    """Raises InputError for one that was damaged or edited. Its study can name no file.

    Of rows that are on disk, only the first few and that at the index `wanted` are whole.
    """
    if isinstance(result, Document):
        return result
    if isinstance(rows := result.get("results"), SpooledRows):
        from studies.long_sweep import surveyed

        if wanted is not None:
            return surveyed(result, wanted)
        rows.surveyed = rows.surveyed or surveyed(result)
        return rows.surveyed
    return validate(document_class(result.get("kind")), dict(result), source, Catalogue(folder=None))


def result_definitions(reference: str) -> tuple[list[dict[str, str]], dict[str, Any]]:
    """A reference to each kind's result, and the schemas of all that they hold. `reference` has {model} in it."""
    documents = [document_class(kind) for kind in (*KINDS, *FITS)]
    schemas = models_json_schema([(model, "validation") for model in documents], ref_template=reference)[1]["$defs"]
    rows = [
        {"$ref": reference.format(model=result_class(kind).row_type().__name__)} for kind in KINDS if kind != "sweep"
    ]
    schemas["SweepRow"]["anyOf"] = [*rows, {"properties": {"status": {"const": "failed"}}}]
    return [{"$ref": reference.format(model=model.__name__)} for model in documents], schemas


def result_schema() -> dict[str, Any]:
    """The JSON Schema of results.json."""
    kinds, schemas = result_definitions("#/$defs/{model}")
    draft = "https://json-schema.org/draft/2020-12/schema"
    return {"$schema": draft, "title": "A result of caissonopt", "oneOf": kinds, "$defs": schemas}
