"""The physics: every equation that gbssn solves is derived here.

These names, with those of `gbssn.codegen`, are the vocabulary of a page of matter or of a gauge.
"""

from .geometry.slices import Slice, r
from .model import Lapse, Matter, MatterField, Observable, Shift, VectorField
from .options import Choice, Formula, Number
from .variation import Background

__all__ = [
    "Background",
    "Choice",
    "Formula",
    "Lapse",
    "Matter",
    "MatterField",
    "Number",
    "Observable",
    "Shift",
    "Slice",
    "VectorField",
    "r",
]
