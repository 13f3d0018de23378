"""Turn difference equations into the text of a Cython module."""

import hashlib
import re
import textwrap
from pathlib import Path

from sympy import Tuple

from ..algebra.opaque import Samples
from ..algebra.trees import distinct
from ..passes.scheme import Scheme
from .describe import as_text, description
from .lines import line_module
from .planes import plane_module
from .printer import C_FUNCTIONS

_ALIGNED = '    ctypedef double aligned "__attribute__((aligned(64))) double"\n'
_OPAQUE_CALL = re.compile(r"\b(choose|greater|spline)\(")


def _read(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _samples(scheme: Scheme) -> list[Samples]:
    expressions = [*scheme.equations, *(row.expression for row in scheme.rows)]
    for group in (scheme.diagnostics, scheme.densities, *(s.outputs for s in scheme.stages)):
        expressions += group.values()
    return sorted((n for n in distinct(Tuple(*expressions)) if isinstance(n, Samples)), key=str)


def _table(samples: Samples) -> str:
    numbers = textwrap.fill(", ".join(map(repr, samples.values)), 96, subsequent_indent="    ")
    definition = f'    """static const double {samples.name}[] = {{\n    {numbers}}};"""'
    return f"\ncdef extern from *:\n{definition}\n    const double* {samples.name}\n"


def emit(scheme: Scheme, part: str = "steps") -> str:
    """Return the source of one `part` of a kernel.

    In one dimension the module holds both the time steps and the Jacobian, whichever part is
    requested.
    """
    prelude = _read("prelude.pxi")
    if len(scheme.axes) == 1:
        module = line_module(scheme, part == "relaxation")
    else:
        module, prelude = plane_module(scheme, part), prelude + _ALIGNED
    functions = "\n\n\n".join(map(str, module.functions))
    called = sorted({*C_FUNCTIONS.values()} & {*re.findall(r"\b(\w+)\(", functions)})
    if scheme.stages or _OPAQUE_CALL.search(functions):
        prelude += _read("stages.pxi") + "".join(map(_table, _samples(scheme)))
        called = [name for name in called if name not in ("log", "pow")]
    special = [name.removeprefix("special_") for name in called if name.startswith("special_")]
    plain = [name for name in called if not name.startswith("special_")]
    imports = f"from libc.math cimport {', '.join(['NAN', *plain])}\n" + "".join(
        f"from scipy.special.cython_special cimport {name} as special_{name}\n" for name in special
    )
    # The metadata go through JSON and repr, so no character in a name can be read as code.
    text = as_text(description(scheme) | module.about)
    chunks = "".join(f"    {text[k : k + 88]!r}\n" for k in range(0, len(text), 88))
    source = (
        "# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False\n"
        "# Emitted from a spec by gbssn's compiler. Do not edit.\n\n"
        f"{imports}\n{prelude}\n\n{functions}\n\n\nMETADATA = (\n{chunks})\n"
    )
    return f'{source}HASH = "{hashlib.sha256(source.encode()).hexdigest()[:16]}"\n'
