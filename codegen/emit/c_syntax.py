"""Print an emitted function as C. Its statements differ from Cython's only in a few words."""

import re
from collections.abc import Iterator, Mapping

from .loops import Body, Function, If, Loop

# These are the kernels' own types: as Cython takes them, and in C.
TYPES = {
    "hot": ("void", "GBSSN_HOT void"),
    "source": ("const double*", "const double* __restrict"),
    "target": ("double*", "double* __restrict"),
    "aligned": ("double", "__attribute__((aligned(64))) double"),
}
_WORDS = {
    **{word: word for word in ("break", "calloc", "const", "double", "free", "inline", "void")},
    **{name: full for name, (_, full) in TYPES.items()},
    "cdef": "",
    "Py_ssize_t": "ptrdiff_t",
    "and": "&&",
    "or": "||",
    "not": "!",
    "True": "1",
    "False": "0",
    "min": "gbssn_least",
    "//": "/",
    "<double*>": "",
}
_TOKEN = re.compile(r"//|<double\*>|(?<![\w.])[A-Za-z_]\w*")


def _lines(body: Body, indent: str) -> Iterator[str]:
    """Yield the lines of a block with C's punctuation. A statement ends where its brackets do."""
    depth = 0
    for node in body:
        if isinstance(node, Loop | If):
            if isinstance(node, Loop):
                i = node.index
                yield f"{indent}for ({i} = 0; {i} < ({node.count}); {i}++) {{"
            else:
                yield f"{indent}if ({node.test}) {{"
            yield from _lines(node.body, indent + "    ")
            yield indent + "}"
        elif not node.startswith('"""'):
            depth += node.count("(") - node.count(")")
            yield indent + node + ";" * (not depth)


def in_c(function: Function, known: Mapping[str, str]) -> str:
    """Return a function's definition. `known` gives C's name for what is defined elsewhere.

    Every other name gets the prefix k_, so that none can be a keyword or a macro.
    """
    words = {**_WORDS, **known, "for": "for", "if": "if"}
    kind = "void" if function.is_entry else function.kind
    lines = [f"{kind} {function.name}({', '.join(function.arguments)}) {{"]
    lines += [*_lines(function.body, "    "), "}\n"]
    text = _TOKEN.sub(lambda token: words.get(token[0], f"k_{token[0]}"), "\n".join(lines))
    return text if function.is_entry else f"static {text}"
