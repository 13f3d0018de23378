"""The compiler's stages, in order."""

from .discretize import discretize
from .emit import emit
from .system import System
from .validate import validate


def cython_source(system: System, *, relaxation: bool = False) -> str:
    """The kernel for `system`; with `relaxation`, it also holds a Gauss–Seidel sweep."""
    return emit(discretize(validate(system)), relaxation)
