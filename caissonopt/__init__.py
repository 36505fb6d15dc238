"""Reliability-based design of vertical (caisson) breakwaters. See docs/python.md.

Names are imported when first used, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from caissonopt.shadowing import refuse_shadowing as _refuse_shadowing
from caissonopt.version import __version__

if TYPE_CHECKING:
    from caissonopt.api import (
        example,
        example_names,
        fit,
        fit_tide,
        inspect,
        load_sea,
        load_study,
        optimize,
        result_schema,
        run,
        sea_names,
    )
    from caissonopt.result import Result, load_result
    from studies.errors import InputError

__all__ = [
    "InputError",
    "Result",
    "__version__",
    "example",
    "example_names",
    "fit",
    "fit_tide",
    "inspect",
    "load_result",
    "load_sea",
    "load_study",
    "optimize",
    "result_schema",
    "run",
    "sea_names",
]

_HOMES = {"InputError": "studies.errors", "Result": "caissonopt.result", "load_result": "caissonopt.result"}

_refuse_shadowing()


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'caissonopt' has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, "caissonopt.api")), name)


def __dir__() -> list[str]:
    return __all__
