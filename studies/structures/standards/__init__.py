"""The standards that a study may name. Each edition is data, in a module of its own."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from studies.errors import InputError, suggestion
from studies.structures.standards import kds64_2024

LATEST = kds64_2024.EDITION
EDITIONS = {edition.name: edition for edition in (LATEST,)}


def _known(name: Any) -> Any:
    if isinstance(name, str) and name not in EDITIONS:
        raise InputError("is not known; {hint}", hint=suggestion(name, EDITIONS))
    return name


StandardName = Annotated[str, BeforeValidator(_known)]
