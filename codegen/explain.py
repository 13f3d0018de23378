"""Show what the compiler makes of an equation: its differences, their error, and the source."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from sympy import (
    Derivative,
    Eq,
    Expr,
    Function,
    Idx,
    IndexedBase,
    Symbol,
    expand_mul,
    factorial,
    latex,
    sympify,
)
from sympy.core.function import AppliedUndef

from .discretize import TIME, Scheme, discretize
from .errors import SpecError
from .functions import partial_derivative
from .pipeline import cython_source, prepared
from .stencils import Stencil, kreiss_oliger
from .system import System
from .values import as_expression, is_field, t

h, i = Symbol("h", positive=True), Idx("i")


@dataclass(frozen=True)
class Explanation:
    """By the name of each field or diagnostic. `h` is the spacing, and `i` the point."""

    system: System
    stencils: tuple[Stencil, ...]
    differences: Mapping[str, Expr]
    errors: Mapping[str, Expr]  # the leading term of (difference − continuum)

    @property
    def source(self) -> str:
        return cython_source(self.system)

    def __str__(self) -> str:
        lines = [f"stencil: {stencil}" for stencil in self.stencils]
        for name, expression in self.differences.items():
            lines += [f"{name}: {expression}", f"  leading error: {self.errors[name]}"]
        return "\n".join(lines)

    def _repr_latex_(self) -> str:
        lines = []
        for name, expression in self.differences.items():
            lines.append(latex(Eq(Function("F")(Symbol(name)), expression, evaluate=False)))
            lines.append(rf"\text{{leading error: }} {latex(self.errors[name])}")
        return r"$$\begin{gathered}" + r"\\".join(lines) + r"\end{gathered}$$"


def _as_system(expression: Expr) -> System:
    fields = sorted(filter(is_field, expression.atoms(AppliedUndef)), key=str)
    if not fields:
        raise SpecError(f"{expression} holds no field, so there is nothing to difference")
    symbols = sorted(expression.free_symbols - set(fields[0].args), key=str)
    return System(
        given=fields, parameters=dict.fromkeys(symbols, 0.0), diagnostics={"expression": expression}
    )


def _written_out(scheme: Scheme, expression: Expr) -> Expr:
    for symbol, definition in reversed(list(scheme.definitions.items())):
        expression = expression.xreplace({symbol: definition})
    return expression


def _taylor_term(expression: Expr, order: int, highest: int) -> Expr:
    """That in h to the `order`, where powers of 1/h up to the `highest` cancel."""
    regular = expand_mul(expand_mul(expression) * h**highest)
    for _ in range(order + highest):
        regular = partial_derivative(regular, h)
    return (regular.subs(h, 0) / factorial(order + highest)).expand() * h**order


def explain(
    subject: System | Expr, *, order: int | None = None, map: Expr | None = None
) -> Explanation:
    """For a system or one expression, on a uniform grid or on r = `map`, an expression in x."""
    system = (
        subject
        if isinstance(subject, System)
        else _as_system(as_expression(subject, "what explain is given"))
    )
    original = replace(system, order=order or system.order)
    scheme = discretize(system := prepared(original))
    if map is not None and len(getattr(map, "free_symbols", ())) != 1:
        raise SpecError(f"a map is a sympy expression in one symbol, not {map}")
    r = system.coordinate if map is None else map
    (x,) = r.free_symbols
    position, damped, *slopes = scheme.grid
    common = {position: r, damped: 1, TIME: t, **{s: p for p, s in scheme.parameters.items()}}
    common |= {slope: h**k * r.diff(x, k) for k, slope in enumerate(slopes, 1)}
    for symbol, (k, at) in scheme.nearby.items():
        common[symbol] = h**k * r.diff(x, k).subs(x, x + at * h)

    arrays = [
        IndexedBase(known.field.name.replace("/", "_") + "_t" * known.time_order)
        for known in scheme.inputs
    ]
    smooth = [Function(array.name)(t, x) for array in arrays]
    on_points, in_continuum, leading = dict(common), dict(common), {}
    for known, array, function in zip(scheme.inputs, arrays, smooth, strict=True):
        offset = scheme.definitions.get(known.value, known.stored) - known.stored
        on_points[known.stored], in_continuum[known.stored] = array[i] - offset, function - offset
    expanded = dict(in_continuum)
    terms = system.order + len(slopes) + 1
    for symbol, (index, stencil) in scheme.differences.items():
        on_points[symbol] = sum(w * arrays[index][i + k] for k, w in stencil.terms.items())
        in_continuum[symbol] = 0
        expanded[symbol] = h**stencil.derivative * sum(
            sum(w * k**n for k, w in stencil.terms.items())
            / factorial(n)
            * h ** (n - stencil.derivative)
            * smooth[index].diff(x, n)
            for n in range(stencil.derivative, stencil.derivative + terms)
        )
        # The damping is of higher order than the rest.
        if stencil != kreiss_oliger(system.order) and not stencil.at:
            in_continuum[symbol] = h**stencil.derivative * Derivative(
                smooth[index], x, stencil.derivative
            )
            factor, power = stencil.leading_error()
            leading[symbol] = factor * h**power * Derivative(smooth[index], x, power)

    equations = dict(zip((u.name for u in system.fields), scheme.equations, strict=False))
    shifted = {*scheme.nearby, *(s for s, (_, d) in scheme.differences.items() if d.at)}
    written = {n: _written_out(scheme, e) for n, e in {**equations, **scheme.diagnostics}.items()}
    errors = {
        name: _taylor_term(e.xreplace(expanded), system.order, len(slopes))
        if e.free_symbols & shifted
        else sum(
            (partial_derivative(e, s).xreplace(in_continuum) * term for s, term in leading.items()),
            sympify(0),
        )
        .expand()
        .collect(h)
        for name, e in written.items()
    }
    stencils = tuple(dict.fromkeys(stencil for _, stencil in scheme.differences.values()))
    return Explanation(
        original, stencils, {n: e.xreplace(on_points) for n, e in written.items()}, errors
    )
