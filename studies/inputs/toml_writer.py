"""Writing studies and sea areas as TOML for people to edit."""

import json
import re
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import BaseModel

_LINE = 110


def _text(value: str) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _text(name)


def _inline(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key(k)} = {_inline(v)}" for k, v in value.items() if v is not None) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return _text(value) if isinstance(value, str) else json.dumps(value)


def _items(values: list[Any]) -> list[str]:
    """The lines of a long list: an item on each, or as many numbers as fit."""
    if all(isinstance(value, float) for value in values):
        return textwrap.wrap(_inline(values)[1:-1] + ",", _LINE, initial_indent="  ", subsequent_indent="  ")
    return [f"  {_inline(item)}," for item in values]


def _is_table_list(value: Any) -> bool:
    tables = isinstance(value, list) and bool(value) and all(isinstance(item, Mapping) for item in value)
    return tables and len(_inline(value)) > _LINE and any(isinstance(v, Mapping) for v in value[0].values())


def _table(data: Mapping[str, Any], path: Sequence[str], model: Any) -> list[str]:
    """The table's own keys, then its sub-tables. Distributions and other short tables stay on one line."""
    own: list[str] = []
    nested: list[str] = []
    for name, value in data.items():
        if value is None:
            continue
        place = [*path, _key(name)]
        child = getattr(model, name, None) if isinstance(model, BaseModel) else None
        if isinstance(value, Mapping) and "distribution" not in value and (not path or len(_inline(value)) > _LINE):
            nested += ["", f"[{'.'.join(place)}]", *_table(value, place, child)]
        elif _is_table_list(value):
            for item in value:
                nested += ["", f"[[{'.'.join(place)}]]", *_table(item, place, None)]
        elif isinstance(value, list) and len(_inline(value)) > _LINE:
            own += [f"{_key(name)} = [", *_items(value), "]"]
        else:
            field = type(model).model_fields.get(name) if isinstance(model, BaseModel) else None
            note = f"  # {field.description}" if field and field.description and path else ""
            own.append(f"{_key(name)} = {_inline(value)}{note}")
    return own + nested


def to_toml(document: BaseModel | Mapping[str, Any], comment: str = "") -> str:
    """TOML that reads back to the same values. A model's field descriptions become comments."""
    data = document.model_dump(mode="json", exclude_none=True) if isinstance(document, BaseModel) else document
    heading = [re.sub(r"[\x00-\x1f\x7f]", " ", f"# {line}").rstrip() for line in comment.splitlines()]
    return "\n".join([*heading, *_table(data, [], document)]).lstrip("\n") + "\n"
