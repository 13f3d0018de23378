"""Emit the entry points of a kernel in two or three dimensions. The caller loops over the grid.

All take the arguments in `_ENTRY`, and cover `rows` rows of `n` points in one plane of the first
axis. u[k] is the plane k further on, with its ghost points filled, and the first point is at
`origin` in it. In `u`, `out` and `base`, rows lie `pitch` apart and fields lie `stride` apart.
grid[a] holds the map of axis a. A hot (vectorized) loop runs on to a multiple of 8 points, so the
rows must be padded.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import groupby

from sympy import Expr, Mul, Pow, Symbol

from ..algebra.functions import partial_derivative
from ..passes.linearize import linearize
from ..passes.patches import Patch, are_direct, leading_fields, patches
from ..passes.scheme import TIME, Scheme
from .loops import Body, Function, Loop
from .module import Module
from .schedule import CHUNK, Block, assignment, difference, schedule

_ENTRY = (
    "Py_ssize_t rows, Py_ssize_t n, Py_ssize_t pitch, Py_ssize_t stride, double** u, "
    "Py_ssize_t origin, const double** grid, Py_ssize_t grid_stride, const double* parameters, "
    "double t, double* out, const double* base, double weight"
)
_MOST_DIFFERENCES = 12  # more would not stay in registers, so they go through a buffer
_WEIGHT = Symbol("weight")
Pairs = Iterable[tuple[int, Expr]]  # each pair is the index of a field and its equation


def _sizes(*names: str) -> dict[str, str]:
    return {f"Py_ssize_t {name}": name for name in names}


def _over_chunk(statements: Body) -> Body:
    point = ["i = first + lane", "at = j*pitch + i"]
    return ["cdef Py_ssize_t lane, i, at", Loop("lane", "(count + 7) & -8", [*point, *statements])]


class Plane(Module):
    signature = _ENTRY

    def __init__(self, scheme: Scheme) -> None:
        super().__init__(scheme)
        self._differencing: dict[object, Function] = {}

    def add_part(self, part: str) -> None:
        {"steps": _steps, "jacobian": _jacobian, "relaxation": _relaxation}[part](self)

    def _differences(self, symbols: list[Symbol], row: int) -> list[str]:
        """Return a call that writes the differences of one input to the buffer, from `row` on.

        Inputs that need the same stencils share one function.
        """
        arrays: set[str] = set()
        texts = [difference(self.where, self.scheme, symbol, arrays) for symbol in symbols]
        planes = sorted(arrays, key=lambda array: self.where.pointers[array])
        starts = {f"source {array}": self.where.pointers[array] for array in planes}
        arguments = starts | {"target buffer": f"buffer + {row * CHUNK}"}
        arguments |= _sizes("pitch", "j", "first", "count")
        stores = (assignment(f"buffer[{k * CHUNK} + lane]", text) for k, text in enumerate(texts))
        name = f"_differences{len(self._differencing)}"
        function = Function(
            "hot", name, arguments, _over_chunk([s for some in stores for s in some])
        )
        if (key := tuple(self.scheme.differences[s][1] for s in symbols)) not in self._differencing:
            self._differencing[key] = function
            self.add(function)
        return replace(function, name=self._differencing[key].name).call()

    def _in_chunks(self, name: str, block: Block, arguments: Mapping[str, str]) -> Body:
        work = [f"first = tile*{CHUNK}", f"count = min(n - first, {CHUNK})"]
        for _, group in groupby(block.buffered, lambda symbol: self.scheme.differences[symbol][0]):
            symbols = list(group)
            work += self._differences(symbols, block.buffered.index(symbols[0]))
        more = {**arguments, "source buffer": "buffer"} | _sizes("pitch", "j", "first", "count")
        work += self.add(block.function("hot", name, more, _over_chunk(block.statements)))
        return [
            f"cdef aligned buffer[{len(block.buffered) * CHUNK}]",
            "cdef Py_ssize_t j, tile, first, count",
            Loop("j", "rows", [Loop("tile", f"(n + {CHUNK - 1}) // {CHUNK}", work)]),
        ]

    def over_points(
        self,
        name: str,
        outputs: Mapping[str, Expr],
        arguments: Mapping[str, str],
        *,
        is_hot: bool = False,
        factors: Mapping[Symbol, Expr] | None = None,
        before: Body = (),
    ) -> Body:
        """Emit a function that assigns `outputs` at every point, and return the lines that call it.

        A hot function is vectorized, so what it writes must not overlap what it reads.
        """
        if is_hot:
            block = schedule(self.where, outputs, most_differences=_MOST_DIFFERENCES)
            if block.buffered:
                return self._in_chunks(name, block, arguments)
        else:
            block = schedule(self.where, outputs, factors)
        point = ["at = j*pitch + i", *before, *block.statements]
        rows = Loop("j", "rows", [Loop("i", "(n + 7) & -8" if is_hot else "n", point)])
        more = {**arguments, **_sizes("rows", "n", "pitch")}
        body: Body = ["cdef Py_ssize_t i, j, at", rows]
        return self.add(block.function("hot" if is_hot else "void", name, more, body))

    def everywhere(self, name: str, outputs: Mapping[str, Expr]) -> Body:
        targets = [self.fresh(f"out_{label}") for label in outputs]
        assignments = {f"{a}[at]": e for a, e in zip(targets, outputs.values(), strict=True)}
        arguments = {f"target {a}": f"out + {k}*stride" for k, a in enumerate(targets)}
        return self.over_points(name, assignments, arguments, is_hot=True)

    def update(self, name: str, equations: Pairs, is_hot: bool) -> None:
        arguments, outputs = {"double weight": "weight"}, {}
        source, target = ("source", "target") if is_hot else ("const double*", "double*")
        for k, equation in equations:
            base, new = (self.fresh(f"{stem}_{self.scheme.labels[k]}") for stem in ("base", "new"))
            arguments[f"{source} {base}"] = f"base + {k}*stride"
            arguments[f"{target} {new}"] = f"out + {k}*stride"
            outputs[f"{new}[at]"] = Symbol(f"{base}[at]") + _WEIGHT * equation
        body = self.over_points(name, outputs, arguments, is_hot=is_hot)
        self.entry(name, "out = base + weight*residual.", body)

    def solving(
        self,
        name: str,
        field: int,
        equation: Expr,
        formula: Callable[[Expr, Expr], Expr],
        before: Body = (),
    ) -> Body:
        """Return code that sets a field in `out` to a `formula` of its residual and derivative."""
        value, slope, factors = self.with_slope(equation, field, (0,) * len(self.scheme.axes))
        arguments = {
            "double* out": f"out + {field}*stride",
            "const double* base": f"base + {field}*stride",
            "double weight": "weight",
        }
        outputs = {"out[at]": formula(value, slope)}
        return self.over_points(name, outputs, arguments, factors=factors, before=before)


def _equations(patch: Patch) -> Pairs:
    return [(row.field, row.expression) for row in patch.rows]


def _over(value: Expr, slope: Expr) -> Expr:
    return Mul(value, Pow(slope, -1, evaluate=slope != 0))


def _steps(module: Plane) -> None:
    scheme = module.scheme
    leading = leading_fields(scheme)
    for name, leads in (("lead", True), ("stage", False)):
        if pairs := [(k, e) for k, e in enumerate(scheme.equations) if (k in leading) == leads]:
            module.update(name, pairs, is_hot=True)
    is_direct = are_direct(scheme)
    for k, patch in enumerate(patches(scheme)):
        is_along_rows = patch.axis < len(scheme.axes) - 1
        module.update(f"stage{k}", _equations(patch), is_along_rows and patch.kind == "evolves")
        if is_direct and patch.is_algebraic:
            body: list = []
            for field, equation in _equations(patch):
                name = f"settle{k}_{scheme.labels[field]}"
                zero = ["out[at] = 0.0"]
                body += module.solving(name, field, equation, lambda a, b: -_over(a, b), zero)
            module.entry(f"settle{k}", "Meet the conditions in place: `out` is in u[0].", body)
    module.add_diagnostics()


def _jacobian(module: Plane) -> None:
    scheme, places = module.scheme, []
    groups = {"": list(enumerate(scheme.equations))}
    groups |= {str(k): list(_equations(patch)) for k, patch in enumerate(patches(scheme))}
    for suffix, pairs in groups.items():
        fields, equations = zip(*pairs, strict=True)
        evolves = [k < len(scheme.system.evolution) for k in fields]
        if suffix:
            evolves = [row.evolves for row in patches(scheme)[int(suffix)].rows]
        equations = tuple(map(module.differentiable, equations, evolves))
        jacobian = linearize(scheme, equations, [scheme.labels[field] for field in fields])
        outputs = {f"out[{k}*stride + at]": e for k, e in enumerate(jacobian.entries.values())}
        arguments, name = {"double* out": "out", **_sizes("stride")}, f"jacobian{suffix}"
        body = module.over_points(name, outputs, arguments, factors=jacobian.factors)
        module.entry(name, "One row for each entry that is not zero.", body)
        places.append([[fields[k], j, *offset] for k, j, offset in jacobian.entries])
        if module.depends_on_time:
            rates = [(field, partial_derivative(scheme.unfolded(e), TIME)) for field, e in pairs]
            module.update(f"time_derivative{suffix}", rates, is_hot=False)
    module.about |= {"entries": places[0], "patch_entries": places[1:]}


def _relaxation(module: Plane) -> None:
    """Emit pointwise Newton–Gauss–Seidel sweeps for mass·u − weight·residual(u) = base.

    Each field has a sweep of its own.
    """
    scheme, old, known = module.scheme, Symbol("out[at]"), Symbol("base[at]")

    def evolved(value: Expr, slope: Expr) -> Expr:
        return old - (old - _WEIGHT * value - known) / (1 - _WEIGHT * slope)

    def constrained(value: Expr, slope: Expr) -> Expr:
        return old - _over(value + known, slope)

    for field, equation in enumerate(scheme.equations):
        formula = evolved if field < len(scheme.system.evolution) else constrained
        body = module.solving(f"relax{field}", field, equation, formula)
        module.entry(f"relax{field}", "One sweep, in place: `out` is in u[0].", body)
