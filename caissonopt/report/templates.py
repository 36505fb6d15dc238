"""Filling an HTML template so that the page needs nothing beside it."""

import base64
import io
import re
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

from caissonopt.report.canvas import korean_font
from studies.text.language import _, spoken, translated


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


@lru_cache(maxsize=4)
def _font_face(letters: str) -> Markup:
    """A font of just these Korean letters, for readers and printers that have none."""
    from fontTools import subset, ttLib

    font, content = ttLib.TTFont(korean_font(), recalcTimestamp=False), io.BytesIO()
    options = subset.Options(hinting=False)
    options.drop_tables += [tag for tag in font.reader.tables if tag.startswith("TSI")]
    cutter = subset.Subsetter(options)
    cutter.populate(text=letters)
    cutter.subset(font)
    font.save(content)
    source = f"url(data:font/ttf;base64,{_base64(content.getvalue())})"
    return Markup(
        f'@font-face {{ font-family: "Report Korean"; src: {source}; unicode-range: U+3131-318E, U+AC00-D7A3; }}'
    )


@cache
def _template(package: str, name: str) -> Template:
    loader = ChoiceLoader([PackageLoader(package, "."), PackageLoader("caissonopt.report", ".")])
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    environment.filters |= {"base64": _base64, "translated": translated}
    environment.globals |= {"_": _, "language": spoken}
    return environment.get_template(name)


def filled(package: str, name: str, values: Mapping[str, Any]) -> str:
    """Every value is escaped. The template's style has a place, `korean_font`, for the font that its text needs."""
    page = _template(package, name).render(values, korean_font="")
    letters = "".join(sorted(set(re.findall("[\u3131-\u318e\uac00-\ud7a3]", page))))
    return _template(package, name).render(values, korean_font=_font_face(letters)) if letters else page
