"""An expression as a spreadsheet's formula, on the names of its cells."""

import math

from studies.calculation.expressions import CEILING_SLACK, PI, Choice, Expr, Operation, Quantity

UNBOUNDED = 1e99  # a cell cannot hold an infinity

_BINDING = {"<": 0, "<=": 0, ">": 0, ">=": 0, "+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
_CALLS = {
    "cos°": "COS(RADIANS({}))",
    "sin°": "SIN(RADIANS({}))",
    "ceiling": f"ROUNDUP(({{}})-{CEILING_SLACK:G},0)",
    "negative": "(-({}))",  # a spreadsheet's minus binds tighter than its power
}


def finite(value: float) -> float:
    """As a cell holds it."""
    return max(min(value, UNBOUNDED), -UNBOUNDED) if not math.isnan(value) else value


def formula(expression: Expr, least: int = 0) -> str:
    """Without its equals sign; in brackets, if it binds less tightly than `least`."""
    if isinstance(expression, Quantity):
        return expression.name
    if isinstance(expression, Choice):
        opening = "".join(f"IF({formula(condition)},{formula(then)}," for condition, then in expression.cases)
        return opening + formula(expression.otherwise) + ")" * len(expression.cases)
    if not isinstance(expression, Operation):
        text = "PI()" if expression is PI else f"{finite(expression.value):.15G}"
        return f"({text})" if expression.value < 0 else text
    name, terms = expression.name, expression.terms
    if name not in _BINDING:
        return _CALLS.get(name, name.upper() + "({})").format(",".join(map(formula, terms)))
    text = formula(terms[0], _BINDING[name] + (name == "^")) + name + formula(terms[1], _BINDING[name] + 1)
    return text if _BINDING[name] >= least else f"({text})"
