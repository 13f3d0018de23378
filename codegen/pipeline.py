"""The compiler's stages, in order."""

from .emit.source import emit
from .language.system import System
from .passes.discretize import discretize
from .passes.fluxes import conservative
from .passes.parts import unfolded
from .passes.place import place
from .passes.scheme import Scheme
from .passes.split import split
from .passes.validate import declared, validate


def prepared(system: System) -> System:
    """Return the system checked, real, and with a row for each boundary condition."""
    return conservative(place(validate(split(unfolded(declared(system))))))


def scheme_of(system: System) -> Scheme:
    return discretize(prepared(system))


def cython_source(system: System, *, relaxation: bool = False) -> str:
    """The kernel for `system`; with `relaxation`, one that holds a Gauss–Seidel sweep."""
    return emit(scheme_of(system), "relaxation" if relaxation else "steps")
