"""The physics: every equation that gbssn solves is derived here.

A page is one definition of matter, of initial data or of a gauge, which a parameter file selects by
name. Pages are written with the names below and with those of `gbssn.codegen`.
"""

from .data_page import Data, Puncture, amplitude
from .fluid_page import EquationOfState, energy_density, internal_energy, rest_density
from .geometry.axis import rho, z
from .geometry.slices import Slice, r
from .model import Lapse, Matter, MatterField, Observable, Shift, VectorField
from .options import Choice, Column, Formula, Number, Table
from .variation import Background

__all__ = [
    "Background",
    "Choice",
    "Column",
    "Data",
    "EquationOfState",
    "Formula",
    "Lapse",
    "Matter",
    "MatterField",
    "Number",
    "Observable",
    "Puncture",
    "Shift",
    "Slice",
    "Table",
    "VectorField",
    "amplitude",
    "energy_density",
    "internal_energy",
    "r",
    "rest_density",
    "rho",
    "z",
]
