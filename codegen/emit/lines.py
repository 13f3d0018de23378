"""Emit the entry points of a one-dimensional kernel, each of which covers the whole grid.

All take the arguments in `_ENTRY`. Row k starts at k·stride in `u` and in `grid`, and at k·n in
`out`. The rows of `u` have ghost points on both sides, which the caller fills.
"""

from collections.abc import Mapping

from sympy import Expr, Symbol

from ..algebra.functions import partial_derivative
from ..language.system import SIDES
from ..passes.linearize import Jacobian, linearize
from ..passes.scheme import TIME, Row
from .loops import Body, If, Loop
from .module import Module
from .schedule import Block, schedule

TILE = 8  # Jacobian entry e of point i is out[(i // TILE * entries + e) * TILE + i % TILE]

_ENTRY = (
    "Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid, const double* parameters, "
    "double t, double* out"
)


class Line(Module):
    signature = _ENTRY

    def add_part(self, part: str) -> None:
        if self.scheme.equations:
            {"steps": _steps, "jacobian": _jacobian, "relaxation": _relaxation}[part](self)
        if part == "steps":
            self.add_diagnostics()

    def over_points(self, name: str, block: Block, arguments: Mapping[str, str]) -> list[str]:
        body: Body = ["cdef Py_ssize_t i", Loop("i", "n", block.statements)]
        # A kernel with roles is large, and has at least TILE points. Its last tile overlaps the one
        # before, which spares the C compiler two further copies of the loop for the remainder.
        if self.scheme.system.roles:
            lanes = Loop("lane", TILE, ["i = first + lane", *block.statements])
            first = f"first = min(tile*{TILE}, n - {TILE})"
            tiles = Loop("tile", f"(n + {TILE - 1}) // {TILE}", [first, lanes])
            body = ["cdef Py_ssize_t i, tile, lane, first", tiles]
        return self.add(block.function("hot", name, {**arguments, "Py_ssize_t n": "n"}, body))

    def everywhere(self, name: str, outputs: Mapping[str, Expr]) -> list[str]:
        targets = [self.fresh(f"out_{label}") for label in outputs]
        assignments = {f"{a}[i]": e for a, e in zip(targets, outputs.values(), strict=True)}
        arguments = {f"target {a}": f"out + {k}*n" for k, a in enumerate(targets)}
        return self.over_points(name, schedule(self.where, assignments), arguments)

    def at_end(self, name: str, side: str, block: Block, out: str = "out") -> list[str]:
        end = "0" if side == "left" else "n - 1"
        arguments = {"Py_ssize_t i": end, "Py_ssize_t n": "n", "double* out": out}
        return self.add(block.function("void", f"{name}_{side}", arguments, block.statements))

    def rows(self, side: str) -> list[Row]:
        return [row for row in self.scheme.rows if row.side == side]


def _point(row: Row) -> str:
    place = row.depth if row.side == "left" else -1 - row.depth
    return str(place) if place >= 0 else f"n - {-place}"


def _right_hand_side(
    module: Line, name: str, purpose: str, by_time: bool = False, first: int = 0
) -> None:
    """Emit the equations of the fields from `first` on, or their derivatives by time."""

    def of(expression: Expr) -> Expr:
        if not by_time:
            return expression
        return partial_derivative(module.scheme.unfolded(expression), TIME)

    labels, equations = module.scheme.labels[first:], module.scheme.equations[first:]
    body = module.everywhere(name, dict(zip(labels, map(of, equations), strict=True)))
    for side in SIDES:
        own = (r for r in module.rows(side) if r.field >= first)
        rows = {f"out[{r.field - first}*n + {_point(r)}]": of(r.expression) for r in own}
        if rows:
            body += module.at_end(name, side, schedule(module.where, rows))
    module.entry(name, purpose, body)


def _stage(module: Line) -> None:
    """Emit the interior of an explicit stage on a uniform grid, fused with the update."""
    scheme, (axis,) = module.scheme, module.scheme.axes
    weight, arguments, outputs = Symbol("weight"), {"double weight": "weight"}, {}
    for k, (label, equation) in enumerate(zip(scheme.labels, scheme.equations, strict=True)):
        base, new = (module.fresh(f"{stem}_{label}") for stem in ("base", "new"))
        arguments |= {
            f"source {base}": f"base + {k}*base_stride",
            f"target {new}": f"out + {k}*out_stride",
        }
        outputs[f"{new}[i]"] = Symbol(f"{base}[i]") + weight * equation
    block = schedule(module.where, outputs, scheme=scheme.on_grid([True]))
    grid = enumerate((*axis.grid.values(), *axis.faces))
    arguments |= {
        f"source {a}": f"grid + {k}*grid_stride" for k, a in grid if a.name in block.arrays
    }
    more = ", const double* base, double weight, "
    more += ", ".join(f"Py_ssize_t {name}_stride" for name in ("grid", "out", "base"))
    body = module.over_points("stage", block, arguments)
    module.entry("stage", "out = base + weight*residual.", body, more)


def _jacobian(module: Line) -> None:
    """Emit the Jacobian, and describe the place of each entry in the matrix."""
    scheme = module.scheme

    def block(jacobian: Jacobian, slot: str, step: int, start: int) -> Block:
        entries = enumerate(jacobian.entries.values())
        outputs = {slot.format(start + step * k): e for k, e in entries}
        return schedule(module.where, outputs, jacobian.factors)

    evolved = len(scheme.system.evolution)
    equations = [module.differentiable(e, k < evolved) for k, e in enumerate(scheme.equations)]
    interior = linearize(scheme, equations, scheme.labels, evolved if scheme.stages else 0)
    size, work = len(interior.entries) * TILE, block(interior, "out[first + lane + {}]", TILE, 0)
    lanes = Loop("lane", TILE, [f"i = tile*{TILE} + lane", *work.statements])
    tiles = Loop("tile", f"(n + {TILE - 1}) // {TILE}", [f"first = tile*{size}", lanes])
    arguments = {"target out": "out", "Py_ssize_t n": "n"}
    loops: Body = ["cdef Py_ssize_t i, tile, lane, first", tiles]
    body = module.add(work.function("hot", "jacobian", arguments, loops))
    edge: list[list[int]] = []
    for side in SIDES:
        if rows := module.rows(side):
            labels = [scheme.labels[row.field] for row in rows]
            equations = [module.differentiable(row.expression, row.evolves) for row in rows]
            if not (jacobian := linearize(scheme, equations, labels)).entries:
                continue
            after_tiles = f"out + (n + {TILE - 1}) // {TILE} * {size}"
            body += module.at_end(
                "jacobian", side, block(jacobian, "out[{}]", 1, len(edge)), after_tiles
            )
            edge += [[scheme.rows.index(rows[k]), j, *offset] for k, j, offset in jacobian.entries]
    module.entry(
        "jacobian", f"Nonzero entries in tiles of {TILE} points, then the boundary rows.", body
    )
    entries = [[k, j, *offset] for k, j, offset in interior.entries]
    module.about |= {"tile": TILE, "entries": entries, "row_entries": edge}


def _relaxation(module: Line) -> None:
    """Emit one pointwise Newton–Gauss–Seidel sweep for mass·u − weight·residual(u) = known."""
    scheme = module.scheme

    def update(
        name: str, field: int, equation: Expr, evolves: bool, at: str, point: str, offset: int
    ) -> list[str]:
        value, slope, factors = module.with_slope(equation, field, (offset,))
        block = schedule(module.where, {"out[0]": value, "out[1]": slope}, factors)
        arguments = {"Py_ssize_t i": at, "double* out": "local"}
        call = module.add(block.function("inline void", name, arguments, block.statements))
        unknown, known = f"u[{field}*stride + {point}]", f"out[{field}*n + {point}]"
        change = f"({unknown} - weight*local[0] - {known})/(1.0 - weight*local[1])"
        return [*call, f"{unknown} -= {change if evolves else 'local[0]/local[1]'}"]

    fields = []
    for field, (label, equation) in enumerate(zip(scheme.labels, scheme.equations, strict=True)):
        replaced = [f"i != {_point(row)}" for row in scheme.rows if row.field == field]
        evolves = field < len(scheme.system.evolution)
        step = update(f"relax_{label}", field, equation, evolves, "i", "i", 0)
        fields.append(If(" and ".join(replaced) or "True", step))
    body: list[str | Loop] = [
        f"cdef double weight = parameters[{len(scheme.parameters)}]",
        "cdef double local[2]",
        "cdef Py_ssize_t i",
        Loop("i", "n", fields),
    ]
    for k, row in enumerate(scheme.rows):
        at, offset = ("0", row.depth) if row.side == "left" else ("n - 1", -row.depth)
        body += update(
            f"row{k}_relax", row.field, row.expression, row.evolves, at, _point(row), offset
        )
    module.entry("relax", "One Gauss-Seidel sweep, in place; `out` holds the known side.", body)


def _steps(module: Line) -> None:
    scheme, system = module.scheme, module.scheme.system
    purpose = "Time derivatives of evolved fields; constraints and boundary rules."
    _right_hand_side(module, "residual", purpose)
    if scheme.stages and system.constraints and system.evolution:
        purpose = "The residual of the constrained fields alone."
        _right_hand_side(module, "constraints", purpose, first=len(system.evolution))
    if module.depends_on_time:
        purpose = "The residual's explicit dependence on time."
        _right_hand_side(module, "time_derivative", purpose, by_time=True)
    # Constraints rule out fused explicit stages, and a kernel with roles has its own driver.
    if scheme.differences and not (system.constraints or system.roles or scheme.stages):
        _stage(module)
