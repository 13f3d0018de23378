"""Show what the compiler makes of an equation: its differences, their error and the source."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from math import prod
from typing import Any

from sympy import (
    Add,
    Derivative,
    Dummy,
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

from ..algebra.functions import partial_derivative
from ..errors import SpecError
from ..language.stencils import HERE, Stencil, kreiss_oliger, product_terms
from ..language.system import System
from ..language.values import as_expression, is_field, t
from ..passes.scheme import TIME, Scheme
from ..pipeline import cython_source, scheme_of

_SCALE = Dummy(positive=True)  # this factor scales all the spacings together


@dataclass(frozen=True)
class Explanation:
    """The difference equations and their truncation errors, by field or diagnostic.

    In them `h` is a grid spacing, and i, j and k are the indices of the point.
    """

    system: System
    stencils: tuple[Stencil, ...]
    differences: Mapping[str, Expr]
    errors: Mapping[str, Expr]  # each is the leading term of (difference − continuum)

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
    """Return the Taylor term of that `order` in the spacing.

    The expression may contain powers of 1/h up to `highest`, which cancel.
    """
    regular = expand_mul(expand_mul(expression) * _SCALE**highest)
    for _ in range(order + highest):
        regular = partial_derivative(regular, _SCALE)
    return (regular.subs(_SCALE, 0) / factorial(order + highest)).expand()


def _by_spacing(error: Expr, spacings: list[Symbol]) -> Expr:
    """Collect the terms by powers of the spacings. Sympy's `collect` fails on mixed derivatives."""
    groups = defaultdict(list)
    for term in Add.make_args(error):
        factor, power = term.as_independent(*spacings, as_Add=False)
        groups[power].append(factor)
    return Add(*(power * Add(*factors) for power, factors in groups.items()))


def _maps(coordinates: tuple[Symbol, ...], written: Any) -> list[Expr]:
    if not isinstance(written, Mapping | None) and len(coordinates) == 1:
        written = {coordinates[0]: written}
    if not isinstance(written, Mapping | None) or not set(written or ()) <= set(coordinates):
        raise SpecError(f"the maps are a dict, whose keys are among {coordinates}")
    maps = [(written or {}).get(x, x) for x in coordinates]
    for r in maps:
        if len(getattr(r, "free_symbols", ())) != 1:
            raise SpecError(f"a map is a sympy expression in one symbol, not {r}")
    if len(set().union(*(r.free_symbols for r in maps))) < len(maps):
        raise SpecError("the map of each coordinate needs a symbol of its own")
    return maps


class _Expansion:
    """Taylor expansions, in the `spacings`, of differences of smooth functions of `places`."""

    def __init__(self, places: list[Symbol], spacings: list[Symbol]) -> None:
        self.places, self.spacings = places, spacings

    def term(self, function: Expr, powers: tuple[int, ...]) -> Expr:
        by = [(x, n) for x, n in zip(self.places, powers, strict=True) if n]
        size = prod(h**n for h, n in zip(self.spacings, powers, strict=True))
        return size * Derivative(function, *by) if by else function

    def series(self, function: Expr, stencils: tuple[Stencil, ...], count: int) -> Expr:
        """Return the first `count` orders of the Taylor series of a difference."""
        total = sympify(0)
        for more in product(range(count), repeat=len(stencils)):
            powers = tuple(s.derivative + n for s, n in zip(stencils, more, strict=True))
            moment = prod(
                sum(w * k**n for k, w in s.terms.items()) / factorial(n)
                for s, n in zip(stencils, powers, strict=True)
            )
            if sum(more) < count and moment:
                total += moment * self.term(function, powers)
        return total

    def leading_error(self, function: Expr, stencils: tuple[Stencil, ...]) -> Expr:
        total, plain = sympify(0), [s.derivative for s in stencils]
        for axis, along in enumerate(stencils):
            if along != HERE:
                factor, power = along.leading_error()
                total += factor * self.term(function, (*plain[:axis], power, *plain[axis + 1 :]))
        return total


def explain(subject: System | Expr, *, order: int | None = None, map: Any = None) -> Explanation:
    """Return the difference equations of a system, with their leading truncation errors.

    Args:
        subject: A `System`, or a single expression in fields.
        order: The order of accuracy. By default it is the system's, or 2 for an expression.
        map: The coordinate as an expression r(x) in a uniform coordinate x. In several dimensions
            it is a dict of such maps by coordinate. By default the grid is uniform.

    Returns:
        An object that prints as text, or as LaTeX in a notebook. It has the `stencils`, the
        `differences`, their `errors` and the kernel's `source`.

    Example:
        >>> print(explain(u.diff(x, 2), order=4))
    """
    system = (
        subject
        if isinstance(subject, System)
        else _as_system(as_expression(subject, "what explain is given"))
    )
    scheme = scheme_of(original := replace(system, order=order or system.order))
    system, maps = scheme.system, _maps(scheme.system.coordinates, map)
    places = [x for r in maps for x in r.free_symbols]
    spacings = [Symbol(f"h_{x}" if len(maps) > 1 else "h", positive=True) for x in places]
    point, expansion = [Idx(name) for name in "ijk"[: len(maps)]], _Expansion(places, spacings)
    common = {TIME: t, **{s: p for p, s in scheme.parameters.items()}}
    for axis, r, x, h in zip(scheme.axes, maps, places, spacings, strict=True):
        position, damped, *slopes = axis.grid
        common |= {position: r, damped: 1}
        common |= {slope: h**k * r.diff(x, k) for k, slope in enumerate(slopes, 1)}
        for symbol, (k, at) in axis.nearby.items():
            common[symbol] = h**k * r.diff(x, k).subs(x, x + at * h)

    arrays = [
        IndexedBase(known.field.name.replace("/", "_") + "_t" * known.time_order)
        for known in scheme.inputs
    ]
    smooth = [Function(array.name)(t, *places) for array in arrays]
    on_points, in_continuum, leading = dict(common), dict(common), {}
    for known, array, function in zip(scheme.inputs, arrays, smooth, strict=True):
        offset = scheme.definitions.get(known.value, known.stored) - known.stored
        on_points[known.stored] = array[tuple(point)] - offset
        in_continuum[known.stored] = function - offset
    expanded = dict(in_continuum)
    highest = sum(len(axis.grid) - 2 for axis in scheme.axes)
    shifted = {symbol for axis in scheme.axes for symbol in axis.nearby}
    for symbol, (index, stencils) in scheme.differences.items():
        on_points[symbol] = sum(
            w * arrays[index][tuple(i + k for i, k in zip(point, offset, strict=True))]
            for offset, w in product_terms(stencils).items()
        )
        in_continuum[symbol] = 0
        if shifted:
            expanded[symbol] = expansion.series(smooth[index], stencils, system.order + highest + 1)
        if any(along.at for along in stencils):
            shifted.add(symbol)
        # Dissipation is of higher order than the rest.
        elif kreiss_oliger(system.order) not in stencils:
            powers = tuple(along.derivative for along in stencils)
            in_continuum[symbol] = expansion.term(smooth[index], powers)
            leading[symbol] = expansion.leading_error(smooth[index], stencils)

    def error(e: Expr) -> Expr:
        if e.free_symbols & shifted:
            scaled = e.xreplace(expanded).xreplace({h: _SCALE * h for h in spacings})
            return _taylor_term(scaled, system.order, highest)
        slopes = (partial_derivative(e, s).xreplace(in_continuum) * leading[s] for s in leading)
        return sum(slopes, sympify(0)).expand()

    equations = dict(zip((u.name for u in system.fields), scheme.equations, strict=False))
    written = {n: _written_out(scheme, e) for n, e in {**equations, **scheme.diagnostics}.items()}
    used = (along for _, stencils in scheme.differences.values() for along in stencils)
    return Explanation(
        original,
        tuple(dict.fromkeys(along for along in used if along != HERE)),
        {name: e.xreplace(on_points) for name, e in written.items()},
        {name: _by_spacing(error(e), spacings) for name, e in written.items()},
    )
