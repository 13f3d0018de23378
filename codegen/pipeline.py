"""Run the stages of the compiler in order."""

from .emit.source import cython_module
from .language.system import System
from .passes.discretize import discretize
from .passes.fluxes import conservative
from .passes.parts import unfolded
from .passes.place import place
from .passes.scheme import Scheme
from .passes.split import split
from .passes.validate import declared, validate


def prepared(system: System) -> System:
    """Validate a system, split its complex fields, and assign a row to each boundary condition."""
    return conservative(place(validate(split(unfolded(declared(system))))))


def scheme_of(system: System) -> Scheme:
    return discretize(prepared(system))


def cython_source(system: System) -> str:
    return cython_module(scheme_of(system))
