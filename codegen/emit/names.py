"""Make identifiers for emitted code that are ASCII, unique and never a keyword."""

import builtins
import keyword
import re
import unicodedata

from sympy import Symbol

from .printer import C_FUNCTIONS

_CYTHON_WORDS = """
    api bint cdef char cimport complex const cpdef cppclass ctypedef cython double enum extern
    fused gil include inline long namespace new noexcept nogil packed public readonly short signed
    size_t sizeof struct typeof union unsigned void volatile by DEF IF ELIF ELSE NULL Py_ssize_t
"""
_EMITTER_WORDS = """
    i n t u grid parameters stride out source target hot lane tile first local weight square exp NAN
    residual jacobian diagnostics time_derivative
    relax stage base grid_stride out_stride base_stride densities series METADATA HASH
    constraints scratch memory room iteration calloc free choose greater spline any_positive
    where SOURCE
"""
# Only kernels in several dimensions reserve these words.
PLANE_WORDS = frozenset(("j", "at", "rows", "pitch", "origin", "buffer", "count", "aligned"))
_RESERVED = {
    *keyword.kwlist,
    *dir(builtins),
    *_CYTHON_WORDS.split(),
    *_EMITTER_WORDS.split(),
    *C_FUNCTIONS.values(),
}


def _transliterated(character: str) -> str:
    if re.fullmatch(r"\w", character, re.ASCII):
        return character
    words = unicodedata.name(character, "").split()
    if words[:1] != ["GREEK"]:
        return "_"
    return words[-1].capitalize() if "CAPITAL" in words else words[-1].lower()


class Names:
    """A source of unique symbols whose names are safe to print in Cython."""

    def __init__(self, taken: frozenset[str] = frozenset()) -> None:
        self.taken = {*_RESERVED, *taken}

    def fresh(self, preferred: str, positive: bool = False) -> Symbol:
        name = "".join(map(_transliterated, preferred)).strip("_")
        if not name[:1].isalpha():
            name = "v" + name
        while name in self.taken:
            name += "_"
        self.taken.add(name)
        return Symbol(name, positive=True) if positive else Symbol(name, real=True)
