"""Turn difference equations into the text of a Cython module, or of a C library.

`generated/` holds Cython modules. A kernel that is built on demand is printed as C, since
Cython would double the wait. Both come from the same functions, and give the same numbers.
"""

import hashlib
import json
import re
import textwrap
from pathlib import Path

import sympy
from sympy import Tuple

from ..algebra.opaque import Samples
from ..algebra.trees import distinct
from ..passes.scheme import Scheme
from .c_syntax import TYPES, in_c
from .describe import as_text, description
from .lines import Line
from .module import Module
from .planes import Plane
from .printer import C_FUNCTIONS

_OPAQUE_CALL = re.compile(r"\b(choose|greater|spline)\(")
_SYMPY_NAMES = {theirs: name for name, theirs in C_FUNCTIONS.items()}
# Each header defines gbssn_NAME for these names, which come with their types.
_DEFINED = {
    "prelude.h": {
        "square": "double(double)",
        "exp": "double(double)",
        "where": "double(bint, double, double)",
    },
    "stages.h": {
        "log": "double(double)",
        "pow": "double(double, double)",
        "choose": "double(double, double, double)",
        "greater": "double(double, double)",
        "spline": "double(double, int, const double*, int)",
        "any_positive": "bint(const double*, long, long, long)",
    },
}


def _samples(scheme: Scheme) -> list[Samples]:
    expressions = [*scheme.equations, *(row.expression for row in scheme.rows)]
    for group in (scheme.diagnostics, scheme.densities, *(s.outputs for s in scheme.stages)):
        expressions += group.values()
    return sorted((n for n in distinct(Tuple(*expressions)) if isinstance(n, Samples)), key=str)


def _table(samples: Samples) -> str:
    numbers = textwrap.fill(", ".join(map(repr, samples.values)), 92)
    return f"static const double {samples.name}[] = {{\n{numbers}}};\n"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


class _Text:
    """The text of a module's functions, and what they need from elsewhere."""

    def __init__(self, module: Module) -> None:
        scheme = module.scheme
        self.functions = "\n\n\n".join(map(str, module.functions))
        self.metadata = as_text(description(scheme) | module.about)
        is_opaque = scheme.stages or _OPAQUE_CALL.search(self.functions)
        headers = [*_DEFINED] if is_opaque else ["prelude.h"]
        self.tables = _samples(scheme) if is_opaque else []
        texts = (Path(__file__).with_name(name).read_text(encoding="utf-8") for name in headers)
        self.prelude = "".join([*texts, *map(_table, self.tables)])
        self.defined = {name: kind for each in headers for name, kind in _DEFINED[each].items()}
        called = {*C_FUNCTIONS.values()} & {*re.findall(r"\b(\w+)\(", self.functions)}
        self.special = sorted(name for name in called if name.startswith("special_"))
        self.from_libm = ["NAN", *sorted(called - {*self.special, *self.defined})]
        self.hash = _digest(self.prelude + self.functions + self.metadata)


def _module(scheme: Scheme, part: str) -> Module:
    module = Line(scheme) if len(scheme.axes) == 1 else Plane(scheme)
    module.add_part(part)
    return module


def cython_module(scheme: Scheme) -> str:
    """Return a kernel's time steps and, in one dimension, its Jacobian.

    HASH names the equations, as in the C library of the steps. SOURCE is a digest of all the text.
    """
    digest = _Text(module := _module(scheme, "steps")).hash
    if len(scheme.axes) == 1:
        module.add_part("jacobian")
    text = _Text(module)
    imports = [
        f"from libc.math cimport {', '.join(text.from_libm)}",
        "from libc.stdlib cimport calloc, free",
        *(
            f"from scipy.special.cython_special cimport {name.removeprefix('special_')} as {name}"
            for name in text.special
        ),
    ]
    declarations = [
        f'"""\n{text.prelude}"""',
        *(f'ctypedef {plain} {name} "{full}"' for name, (plain, full) in TYPES.items()),
        *(
            kind.replace("(", f' {name} "gbssn_{name}"(') + " noexcept nogil"
            for name, kind in text.defined.items()
        ),
        *(f"const double* {samples.name}" for samples in text.tables),
    ]
    # The metadata go through JSON and repr, so no character in a name can be read as code.
    chunks = (repr(text.metadata[k : k + 88]) for k in range(0, len(text.metadata), 88))
    parts = [
        "# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False\n"
        "# Emitted from a spec by gbssn's compiler. Do not edit.",
        "\n".join(imports),
        "cdef extern from *:\n" + textwrap.indent("\n".join(declarations), "    ") + "\n",
        text.functions + "\n",
        "METADATA = (\n"
        + "".join(f"    {chunk}\n" for chunk in chunks)
        + f')\nHASH = "{digest}"\n',
    ]
    source = "\n\n".join(parts)
    return f'{source}SOURCE = "{_digest(source)}"\n'


def c_library(scheme: Scheme, part: str) -> str:
    """Return the part "steps", "jacobian" or "relaxation" of a kernel.

    The string gbssn_contents lists what the library holds. Its loader must point each of the
    `special` functions at scipy's.
    """
    text = _Text(module := _module(scheme, part))
    known = {name: name for name in (*text.from_libm, *(table.name for table in text.tables))}
    known |= {name: f"gbssn_{name}" for name in text.defined}
    known |= {name: name for name in text.special}
    pointers = [
        f"double (*gbssn_{name})(double{', double' * (count - 1)}, int);\n"
        f"#define {name}(...) gbssn_{name}(__VA_ARGS__, 0)\n"
        for name in text.special
        for count in getattr(sympy, _SYMPY_NAMES[name]).nargs
    ]
    contents = {
        "metadata": text.metadata,
        "hash": text.hash,
        "entries": [function.name for function in module.functions if function.is_entry],
        "special": [name.removeprefix("special_") for name in text.special],
    }
    # JSON escapes a string of ASCII as C does, so no character in a name can be read as code.
    literal = json.dumps(json.dumps(contents)).replace("?", r"\?")
    return "\n".join(
        [
            "/* Emitted from a spec by gbssn's compiler. Do not edit. */",
            text.prelude,
            *pointers,
            *(in_c(function, known) for function in module.functions),
            f"const char *gbssn_contents = {literal};\n",
        ]
    )
