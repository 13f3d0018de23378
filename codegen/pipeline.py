"""The compiler's stages, in order."""

from .discretize import discretize
from .emit import emit
from .place import place
from .split import split
from .system import System
from .validate import declared, validate


def prepared(system: System) -> System:
    """Checked, real, and with a row for each boundary condition."""
    return place(validate(split(declared(system))))


def cython_source(system: System, *, relaxation: bool = False) -> str:
    """The kernel for `system`; with `relaxation`, it also holds a Gauss–Seidel sweep."""
    return emit(discretize(prepared(system)), relaxation)
