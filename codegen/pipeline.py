"""The compiler's stages, in order."""

from .discretize import discretize
from .emit import emit
from .fluxes import conservative
from .parts import unfolded
from .place import place
from .scheme import Scheme
from .split import split
from .system import System
from .validate import declared, validate


def prepared(system: System) -> System:
    """Return the system checked, real, and with a row for each boundary condition."""
    return conservative(place(validate(split(unfolded(declared(system))))))


def scheme_of(system: System) -> Scheme:
    return discretize(prepared(system))


def cython_source(system: System, *, relaxation: bool = False) -> str:
    """The kernel for `system`; with `relaxation`, one that holds a Gauss–Seidel sweep."""
    return emit(scheme_of(system), "relaxation" if relaxation else "steps")
