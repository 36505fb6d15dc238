"""Loading what a study needs, and no more. A design takes a tenth of a second, and the imports several times that.

This is for the command line alone, which owns its process. A program that imports caissonopt gets its libraries whole.
"""

import atexit
import contextlib
import gc
import sys
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from types import ModuleType
from typing import Any

# What a study imports in any case.
LIBRARIES = ("scipy.special", "scipy.optimize", "pydantic.plugin._loader")

# What those import in turn and a search never calls, each with the functions that are taken from it.
POSTPONED: Mapping[str, Sequence[str]] = {
    "numpy.f2py": (),  # SciPy copies every attribute of numpy
    "numpy.testing": (),
    "pydoc": (),
    "scipy.optimize._linprog": ("linprog", "linprog_verbose_callback"),  # brings HiGHS and scipy.fft
    "scipy.optimize._milp": ("milp",),
    "scipy.optimize._basinhopping": ("basinhopping",),
    "scipy.optimize._differentialevolution": ("differential_evolution",),
    "scipy.optimize._dual_annealing": ("dual_annealing",),
    "scipy.optimize._shgo": ("shgo",),  # brings scipy.spatial and scipy.constants
    "importlib.metadata": ("entry_points",),  # for pydantic's plugins; brings email and zipfile
    "scipy.special._support_alternative_backends": (),  # for numpy's arrays it only rewrites docstrings
}

_FIRST_COLLECTION, _LATER_COLLECTIONS = 200_000, 50_000  # objects; a start makes about half the first


class _StandIn(ModuleType):
    """Holds a module's place. A call of one of its `functions`, or a use of any other name, imports the real one."""

    def __init__(self, name: str, functions: Sequence[str]) -> None:
        super().__init__(name)
        self._package, _, self._own_name = name.rpartition(".")
        self._functions, self._was_taken_whole = functions, False
        vars(self).update({function: self._forwarding(function) for function in functions})

    def _forwarding(self, function: str) -> Callable[..., Any]:
        return lambda *arguments, **keys: getattr(self._real(), function)(*arguments, **keys)

    def _real(self) -> ModuleType:
        self._step_out()
        return import_module(self.__name__)

    def __getattr__(self, name: str) -> Any:
        if name == "__path__":  # which every `from ... import` asks for
            raise AttributeError(name)
        if name == "__all__":  # for `from ... import *`
            self._was_taken_whole = True
            return self._functions
        return getattr(self._real(), name)

    def _places(self) -> list[tuple[dict[str, Any], str]]:
        """Where an import looks for it: among the loaded modules, and in its package."""
        in_package = [(vars(sys.modules[self._package]), self._own_name)] if self._package in sys.modules else []
        return [(sys.modules, self.__name__), *in_package]

    def _step_in(self) -> None:
        for place, key in self._places():
            place.setdefault(key, self)

    def _step_out(self) -> None:
        for place, key in self._places():
            if place.get(key) is self:
                del place[key]

    def _complete_package(self) -> None:
        """A package that took all its names may now lack some that it lists."""
        if self._was_taken_whole and (package := sys.modules.get(self._package)):
            for name in getattr(package, "__all__", ()):
                vars(package).setdefault(name, self._forwarding(name))


def import_without(libraries: Sequence[str], postponed: Mapping[str, Sequence[str]]) -> None:
    """Import libraries, but leave some of their own imports until those are used. Later imports are ordinary."""
    stand_ins = [_StandIn(name, functions) for name, functions in postponed.items()]
    for stand_in in stand_ins:
        stand_in._step_in()
    try:
        for library in libraries:
            with contextlib.suppress(Exception):  # a release that needs more is imported whole, where it is used
                import_module(library)
    finally:
        for stand_in in stand_ins:
            stand_in._step_out()
            stand_in._complete_package()


def load_libraries() -> None:
    """Those that every study imports, without their postponed parts."""
    import_module("numpy")  # first, for a stand-in needs its package to stand in
    import_without(LIBRARIES, POSTPONED)


def put_off_collection() -> None:
    """Imports make many objects and no garbage, so the first search for it waits until they are over."""
    gc.set_threshold(_FIRST_COLLECTION)
    gc.callbacks.append(lambda phase, details: gc.set_threshold(_LATER_COLLECTIONS))
    atexit.register(gc.freeze)  # nor is there any point in sifting them at the end
