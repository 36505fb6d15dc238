"""The gettext catalogues, one for each language but English. They are read as they are written, with no build step."""

import re
from collections.abc import Mapping
from functools import cache
from importlib.resources import files

# As {name}, {0} or {depth:.2f}. Other braces are text.
PLACEHOLDER = re.compile(r"\{(\w*)(?:![rs])?(?::[^{}]*)?\}")


@cache
def catalogue(language: str) -> Mapping[str, str]:
    """Each translation by its English."""
    if language == "en":
        return {}
    from babel.messages.pofile import read_po

    with files("studies.text.language").joinpath(f"{language}.po").open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id and entry.string}
