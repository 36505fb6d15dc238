"""The table of a kind that has none of its own, made from its rows' fields."""

from collections.abc import Sequence
from typing import Any

from caissonopt.views.table import VERDICT, Columns, View, keys, view
from studies.answers.rows import Document, ResultRow, Work
from studies.parts import Part


def field_columns(rows: Sequence[Part]) -> Columns[Any]:
    """One for each plain field, headed by its title or else by its name."""
    fields = type(rows[0]).model_fields if rows else {}
    closing = {*ResultRow.model_fields, *Work.model_fields}
    simple = (
        n
        for n in fields
        if n not in closing and not any(isinstance(getattr(row, n), list | dict | Part) for row in rows)
    )
    return keys(**{name: fields[name].title or name.replace("_", " ").capitalize() for name in simple})


def field_views(result: Document) -> list[View]:
    """The rows, and each further table."""
    tables = {name.replace("_", " ").capitalize(): rows for name, rows in result.tables if name != "basis"}
    further = [view(title, rows, field_columns(rows)) for title, rows in tables.items()]
    return [view(result.heading, result.results, field_columns(result.results) | VERDICT), *further]
