"""Difference equations and Jacobians → the text of a Cython module.

Every entry point takes the arguments of `_ENTRY`. Row k of `u`, of `grid` and of `out` starts at
k·stride, k·stride and k·n. The rows of `u` have ghost points on both sides, filled by the caller.
"""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from sympy import Expr, S, Symbol, floor

from .discretize import TIME, Row, Scheme
from .errors import SpecError
from .functions import partial_derivative
from .linearize import Jacobian, linearize
from .names import Names
from .parts import parts_of
from .printer import C_FUNCTIONS
from .schedule import Block, schedule, wrapped
from .stencils import end_weights
from .system import System
from .validate import mirrors

TILE = 8  # Jacobian entry e of point i is out[(i // TILE * entries + e) * TILE + i % TILE]

_ENTRY = (
    "Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid, const double* parameters, "
    "double t, double* out"
)


def _indented(lines: Sequence[str], depth: int = 1) -> list[str]:
    return ["    " * depth + line for line in lines]


class _Module:
    """Collects the functions of one module. Each `add` returns the lines that call it."""

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        self.functions: list[str] = []
        self.names = Names(scheme.names)
        self.labels = [known.value.name for known in scheme.inputs[: len(scheme.equations)]]
        grid = (*scheme.grid.values(), *scheme.faces)
        self.arrays = {a.name: f"grid + {k}*stride" for k, a in enumerate(grid)}
        self.arrays |= {a.array.name: f"u + {k}*stride" for k, a in enumerate(scheme.inputs)}

    def add(
        self, name: str, kind: str, block: Block, arguments: Mapping[str, str], loop: Sequence[str]
    ) -> list[str]:
        pointer = "source" if kind == "hot" else "const double*"
        arguments = {
            "const double* parameters": "parameters",
            "double t": "t",
            **{f"{pointer} {array}": self.arrays[array] for array in block.arrays},
            **arguments,
        }
        variables = wrapped(", ".join(block.variables), "")
        depth = 1 + sum(line.endswith(":") for line in loop)
        lines = [
            *wrapped(f"cdef {kind} _{name}({', '.join(arguments)}):", " " * 8),
            *_indented([f"cdef double {line.rstrip(',')}" for line in variables]),
            *_indented([*block.constants, *loop]),
            *_indented(block.statements, depth),
        ]
        self.functions.append("\n".join(lines).replace("):\n", ") noexcept nogil:\n", 1))
        return wrapped(f"_{name}({', '.join(arguments.values())})")

    def entry(self, name: str, purpose: str, body: Sequence[str], more: str = "") -> None:
        header = wrapped(f"cdef api void {name}({_ENTRY}{more})", " " * 8)
        header[-1] += " noexcept nogil:"
        self.functions.append("\n".join([*header, *_indented([f'"""{purpose}"""', *body])]))

    def everywhere(self, name: str, outputs: Mapping[str, Expr]) -> list[str]:
        targets = [self.names.fresh(f"out_{label}").name for label in outputs]
        assignments = {f"{a}[i]": e for a, e in zip(targets, outputs.values(), strict=True)}
        arguments = {f"target {a}": f"out + {k}*n" for k, a in enumerate(targets)}
        loop = ["cdef Py_ssize_t i", "for i in range(n):"]
        block = schedule(self.scheme, assignments)
        return self.add(name, "hot", block, {**arguments, "Py_ssize_t n": "n"}, loop)

    def at_end(self, name: str, side: str, block: Block, out: str = "out") -> list[str]:
        end = "0" if side == "left" else "n - 1"
        arguments = {"Py_ssize_t i": end, "Py_ssize_t n": "n", "double* out": out}
        return self.add(f"{name}_{side}", "void", block, arguments, [])

    def rows(self, side: str) -> list[Row]:
        return [row for row in self.scheme.rows if row.side == side]


def _point(row: Row) -> str:
    place = row.depth if row.side == "left" else -1 - row.depth
    return str(place) if place >= 0 else f"n - {-place}"


def _right_hand_side(module: _Module, name: str, purpose: str, by_time: bool) -> None:
    def of(expression: Expr) -> Expr:
        return partial_derivative(expression, TIME) if by_time else expression

    equations = dict(zip(module.labels, map(of, module.scheme.equations), strict=True))
    body = module.everywhere(name, equations)
    for side in ("left", "right"):
        rows = {f"out[{r.field}*n + {_point(r)}]": of(r.expression) for r in module.rows(side)}
        if rows:
            body += module.at_end(name, side, schedule(module.scheme, rows))
    module.entry(name, purpose, body)


def _stage(module: _Module) -> None:
    """The interior of an explicit stage on a uniform grid, with the update in the same loop."""
    weight, arguments, outputs = Symbol("weight"), {"double weight": "weight"}, {}
    for k, (label, equation) in enumerate(zip(module.labels, module.scheme.equations, strict=True)):
        base, new = (module.names.fresh(f"{stem}_{label}").name for stem in ("base", "new"))
        arguments |= {
            f"source {base}": f"base + {k}*base_stride",
            f"target {new}": f"out + {k}*out_stride",
        }
        outputs[f"{new}[i]"] = Symbol(f"{base}[i]") + weight * equation
    block = schedule(module.scheme.on_uniform_grid(), outputs)
    loop = ["cdef Py_ssize_t i", "for i in range(n):"]
    grid = enumerate((*module.scheme.grid.values(), *module.scheme.faces))
    arguments |= {
        f"source {a}": f"grid + {k}*grid_stride" for k, a in grid if a.name in block.arrays
    }
    body = module.add("stage", "hot", block, {**arguments, "Py_ssize_t n": "n"}, loop)
    more = ", const double* base, double weight, "
    more += ", ".join(f"Py_ssize_t {name}_stride" for name in ("grid", "out", "base"))
    module.entry("stage", "out = base + weight*residual.", body, more)


def _jacobian(module: _Module) -> dict[str, Any]:
    """Emit the Jacobian, and return the place of each entry in the matrix."""
    scheme = module.scheme

    def block(jacobian: Jacobian, slot: str, step: int, start: int) -> Block:
        entries = enumerate(jacobian.entries.values())
        return schedule(
            scheme, {slot.format(start + step * k): e for k, e in entries}, jacobian.factors
        )

    interior = linearize(scheme, scheme.equations, module.labels)
    size = len(interior.entries) * TILE
    loop = [
        "cdef Py_ssize_t i, tile, lane, first",
        f"for tile in range((n + {TILE - 1}) // {TILE}):",
        f"    first = tile*{size}",
        f"    for lane in range({TILE}):",
        f"        i = tile*{TILE} + lane",
    ]
    body = module.add(
        "jacobian",
        "hot",
        block(interior, "out[first + lane + {}]", TILE, 0),
        {"target out": "out", "Py_ssize_t n": "n"},
        loop,
    )
    edge: list[list[int]] = []
    for side in ("left", "right"):
        if rows := module.rows(side):
            labels = [module.labels[row.field] for row in rows]
            jacobian = linearize(scheme, [row.expression for row in rows], labels)
            after_tiles = f"out + (n + {TILE - 1}) // {TILE} * {size}"
            body += module.at_end(
                "jacobian", side, block(jacobian, "out[{}]", 1, len(edge)), after_tiles
            )
            edge += [[scheme.rows.index(rows[k]), j, offset] for k, j, offset in jacobian.entries]
    module.entry(
        "jacobian", f"Nonzero entries in tiles of {TILE} points, then the boundary rows.", body
    )
    return {"tile": TILE, "entries": list(map(list, interior.entries)), "row_entries": edge}


def _relaxation(module: _Module) -> None:
    """One pointwise Newton–Gauss–Seidel sweep over mass·u − weight·residual(u) = known."""
    scheme = module.scheme

    def update(
        name: str, field: int, equation: Expr, evolves: bool, at: str, point: str, offset: int
    ) -> list[str]:
        jacobian = linearize(scheme, [equation], [module.labels[field]])
        slope = jacobian.entries.get((0, field, offset), 0)
        value = module.names.fresh("value")
        factors = {s: e for s, e in jacobian.factors.items() if slope != 0 and slope.has(s)}
        block = schedule(scheme, {"out[0]": value, "out[1]": slope}, {**factors, value: equation})
        call = module.add(
            name, "inline void", block, {"Py_ssize_t i": at, "double* out": "local"}, []
        )
        unknown, known = f"u[{field}*stride + {point}]", f"out[{field}*n + {point}]"
        change = f"({unknown} - weight*local[0] - {known})/(1.0 - weight*local[1])"
        return [*call, f"{unknown} -= {change if evolves else 'local[0]/local[1]'}"]

    body = [
        f"cdef double weight = parameters[{len(scheme.parameters)}]",
        "cdef double local[2]",
        "cdef Py_ssize_t i",
        "for i in range(n):",
    ]
    for field, (label, equation) in enumerate(zip(module.labels, scheme.equations, strict=True)):
        replaced = [f"i != {_point(row)}" for row in scheme.rows if row.field == field]
        evolves = field < len(scheme.system.evolution)
        body.append(f"    if {' and '.join(replaced) or True}:")
        body += _indented(update(f"relax_{label}", field, equation, evolves, "i", "i", 0), 2)
    for k, row in enumerate(scheme.rows):
        at, offset = ("0", row.depth) if row.side == "left" else ("n - 1", -row.depth)
        body += update(
            f"row{k}_relax", row.field, row.expression, row.evolves, at, _point(row), offset
        )
    module.entry("relax", "One Gauss-Seidel sweep, in place; `out` holds the known side.", body)


def _series(module: _Module) -> None:
    scheme = module.scheme
    body = module.everywhere("densities", {s.name: e for s, e in scheme.densities.items()})
    module.entry("densities", "One row for each reduction.", body)
    outputs = enumerate(scheme.series.values(), len(scheme.reductions))
    block = schedule(scheme, {f"out[{k}]": e for k, e in outputs})
    known = (f"cdef double {symbol} = out[{k}]" for k, symbol in enumerate(scheme.reductions))
    block = replace(block, constants=(*block.constants, *known))
    body = module.add("series", "void", block, {"double* out": "out"}, [])
    module.entry("series", "`out` holds the reductions, and gets the series after them.", body)


def _end_weights(system: System, density: Expr) -> list[list[float]]:
    """For an integral. An even function at a mirror, like any on a ring, needs none."""
    weights = []
    for side, end in system.ends.items():
        is_mirror = end.ghosts == "parity"
        is_plain = end.ghosts == "periodic" or (is_mirror and mirrors(system, side, density, 1))
        first = () if is_plain else end_weights(system.order, S.Half * int(is_mirror))
        weights.append(list(map(float, first)))
    return weights


def _description(scheme: Scheme) -> dict[str, Any]:
    system = scheme.system
    offsets = [k for _, stencil in scheme.differences.values() for k in stencil.offsets]
    offsets += [int(floor(at)) for _, at in scheme.nearby.values()]
    optional = {
        "roles": system.roles,
        "has_faces": bool(scheme.faces),
        "series": list(scheme.series),
        "reductions": [
            [r.kind, r.places, _end_weights(system, r.density)] for r in scheme.reductions.values()
        ],
    }
    highest = len(scheme.grid) - 2
    return {
        "coordinate": system.coordinate.name,
        "order": system.order,
        "evolved": len(system.evolution),
        "unknowns": len(scheme.equations),
        "inputs": [
            [a.field.name, a.time_order, a.field.parity, 0 if a.time_order else a.field.offset]
            for a in scheme.inputs
        ],
        "parameters": {p.name: float(value) for p, value in system.parameters.items()},
        "diagnostics": list(scheme.diagnostics),
        "map_derivatives": highest,
        "reach": max(map(abs, offsets), default=0),
        "ends": [
            [end.ghosts, system.order + highest - 1 if end.degree is None else end.degree]
            for end in system.ends.values()
        ],
        "rows": [[row.side, row.field, row.depth, row.evolves] for row in scheme.rows],
        **{name: value for name, value in optional.items() if value},
    }


def emit(scheme: Scheme, relaxation: bool = False) -> str:
    module = _Module(scheme)
    description = _description(scheme)
    if scheme.equations:
        purpose = "Time derivatives of evolved fields; constraints and boundary rules."
        _right_hand_side(module, "residual", purpose, by_time=False)
        if any(e.has(TIME) for e in (*scheme.equations, *(r.expression for r in scheme.rows))):
            purpose = "The residual's explicit dependence on time."
            _right_hand_side(module, "time_derivative", purpose, by_time=True)
        description |= {} if parts_of(scheme.system) else _jacobian(module)
        # Constraints rule out such stages, and a kernel with roles has a driver of its own.
        if scheme.differences and not (scheme.system.constraints or scheme.system.roles):
            _stage(module)
        if relaxation:
            _relaxation(module)
    if scheme.diagnostics:
        body = module.everywhere("diagnostics", scheme.diagnostics)
        module.entry("diagnostics", "One row for each diagnostic.", body)
    if scheme.series:
        _series(module)

    functions = "\n\n\n".join(module.functions)
    called = sorted({name for name in C_FUNCTIONS.values() if re.search(rf"\b{name}\(", functions)})
    # JSON, then repr: names stay data, whatever characters they hold.
    try:
        text = json.dumps(description)
    except TypeError as error:
        raise SpecError(f"the roles must be plain data: {error}") from None
    chunks = "".join(f"    {text[k : k + 88]!r}\n" for k in range(0, len(text), 88))
    source = (
        "# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False\n"
        "# Emitted from a spec by gbssn's compiler. Do not edit.\n\n"
        f"from libc.math cimport {', '.join(['NAN', *called])}\n\n"
        f"{Path(__file__).with_name('prelude.pxi').read_text(encoding='utf-8')}\n\n"
        f"{functions}\n\n\nMETADATA = (\n{chunks})\n"
    )
    return f'{source}HASH = "{hashlib.sha256(source.encode()).hexdigest()[:16]}"\n'
