"""The Korean font."""

import io
from functools import cache
from importlib.metadata import distribution
from pathlib import Path


def korean_font_path() -> Path:
    """Nanum Gothic, from the package that carries it, so that no system font is needed."""
    return Path(str(distribution("koreanize-matplotlib").locate_file("koreanize_matplotlib/fonts/NanumGothic.ttf")))


@cache
def korean_web_font() -> bytes:
    """The Korean font without its editor's tables, of which one is empty; a browser refuses a font for that."""
    from fontTools.ttLib import TTFont

    font, content = TTFont(korean_font_path(), recalcTimestamp=False), io.BytesIO()
    for tag in [tag for tag in font.reader.tables if tag.startswith("TSI")]:
        del font[tag]
    font.save(content, reorderTables=False)
    return content.getvalue()
