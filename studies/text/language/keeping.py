"""Keeping a message with its values where only text is stored: in a result, or in the service's database."""

import json
from typing import Any

from optimizer.messages import N_, Said


def is_label(message: str) -> bool:
    """Whether its English alone will do to translate it later, for it has no values but numbers."""
    if not isinstance(message, Said):
        return True
    if not message.template:
        return all(isinstance(part, Said) and is_label(part) for part in message.values.values())
    return all(isinstance(value, int | float) for value in message.values.values())


def _plain(value: Any) -> Any:
    if isinstance(value, Said):
        return [value, value.template, {name: _plain(inner) for name, inner in value.values.items()}, value.context]
    return value.item() if hasattr(value, "item") else value if isinstance(value, int | float) else str(value)


def kept(message: str) -> str:
    """As JSON."""
    return json.dumps(_plain(message), ensure_ascii=False)


def _said(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    english, template, values, context = value
    return Said(english, template, {name: _said(inner) for name, inner in values.items()}, context)


def restored(english: str, wording: str | None) -> str:
    """The message that was `kept` as `wording`; or else its English, as a label. No stored template is ever filled."""
    try:
        found = _said(json.loads(wording or ""))
    except (ValueError, TypeError, AttributeError, RecursionError):
        found = None
    return found if isinstance(found, Said) and found == english else N_(english)
