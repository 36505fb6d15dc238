"""Another width and density in the place of a result's section."""

from typing import Any

from studies.answers.rows import Document
from studies.calculation.subjects import SECTION_KINDS, subject_of
from studies.errors import InputError
from studies.kinds.assess import AssessStudy


def trial_study(result: Document, index: int, width: float, density: float) -> dict[str, Any]:
    """The study that checks it: in that row's sea area, with its crest, its targets and its seed."""
    case = subject_of(result, index).study
    if case.kind not in SECTION_KINDS:
        raise InputError("row {index}: it is no caisson", index=index + 1)
    tables = case.model_dump(mode="json", exclude_none=True)
    if "climate" in tables:  # only a search checks the end of the service life too
        tables = {key: table for key, table in tables.items() if key not in ("front", "economics")}
        return tables | {"kind": "optimize", "design": {"width": width, "density": density}}
    shared = {key: table for key, table in tables.items() if key in AssessStudy.model_fields and key != "curves"}
    sea = case.built_sea(case.seas[0]).model_dump(mode="json", exclude_none=True)
    return shared | {"kind": "assess", "seas": [sea], "sections": [{"width": width, "density": density}]}
