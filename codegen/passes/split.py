"""Split the complex fields of a system into their real and imaginary parts.

Every symbol is taken to be real, whatever its sympy assumptions. The parts of "u" are named "u/re"
and "u/im", which cannot clash with a user's names, since those may not contain a slash.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import sympy
from sympy import Add, Derivative, Dummy, Expr, I, Piecewise, S, atan2, cos, exp, log, sin, sqrt

from ..algebra.functions import IN_C_TERMS
from ..algebra.trees import distinct, rebuilt
from ..errors import SpecError
from ..language.bias import MARKERS
from ..language.boundaries import Boundary
from ..language.reductions import KINDS
from ..language.system import System, field
from ..language.values import coordinates_of, is_field, parity_of

Pair = tuple[Expr, Expr]
_COMPLEX = (sympy.re, sympy.im, sympy.conjugate, sympy.arg)
_LINEAR = (*MARKERS, *KINDS[:2])


def _is_complex_field(node: Expr) -> bool:
    return is_field(node) and not node.is_real


def _is_plain(node: Expr) -> bool:
    return not any(
        n is I or isinstance(n, _COMPLEX) or _is_complex_field(n) for n in distinct(node)
    )


def _product(first: Pair, second: Pair) -> Pair:
    (a, b), (c, d) = first, second
    return a * c - b * d, a * d + b * c


def _power(base: Pair, power: Pair) -> Pair:
    (a, b), (p, q) = base, power
    if b == 0 == q:
        return a**p, S.Zero
    if q == 0 and p.is_Integer:
        unit = base if p > 0 else (a / (a**2 + b**2), -b / (a**2 + b**2))
        return unit if abs(p) == 1 else _product(unit, _power(unit, (abs(p) - 1, q)))
    square, angle = a**2 + b**2, atan2(b, a)
    size, phase = square ** (p / 2) * exp(-q * angle), p * angle + q * log(square) / 2
    return size * cos(phase), size * sin(phase)


def _function(node: Expr, a: Expr, b: Expr) -> Pair:
    """Return the real and imaginary parts of a function of the single argument a + ib."""
    size = sqrt(a**2 + b**2) if b != 0 else abs(a)
    known = {
        sympy.re: lambda: (a, S.Zero),
        sympy.im: lambda: (b, S.Zero),
        sympy.conjugate: lambda: (a, -b),
        sympy.arg: lambda: (atan2(b, a), S.Zero),
        sympy.Abs: lambda: (size, S.Zero),
    }
    if node.func in known:
        return known[node.func]()
    if b == 0:
        return node.func(a), S.Zero
    if node.func is log:
        return log(size), atan2(b, a)
    if node.func in IN_C_TERMS:
        return parts(IN_C_TERMS[node.func](*node.args))
    x, y = Dummy(real=True), Dummy(real=True)
    first, second = node.func(x + I * y).as_real_imag()
    if not _is_plain(first + second):
        raise SpecError(f"{node} needs a real argument")
    return first.xreplace({x: a, y: b}), second.xreplace({x: a, y: b})


def _real(node: Expr) -> Expr:
    """Return an argument or a comparison in real terms, and raise SpecError if it is complex."""
    if not isinstance(node, Expr):
        return rebuilt(node, _real)
    first, second = parts(node)
    if second.expand() != 0:
        raise SpecError(f"{node} is complex, where a real value is needed")
    return first


@cache
def parts(node: Expr) -> Pair:
    """Return the real and imaginary parts of an expression."""
    if _is_plain(node):
        return node, S.Zero
    if node is I:
        return S.Zero, S.One
    if is_field(node):
        parity = {x: parity_of(node, x) for x in coordinates_of(node)}
        real = field(f"{node.name}/re", *parity, parity=parity, offset=node.offset)
        return real, field(f"{node.name}/im", *parity, parity=parity)
    if node.is_Add:
        first, second = zip(*map(parts, node.args), strict=True)
        return Add(*first), Add(*second)
    if node.is_Mul:
        first, rest = node.as_two_terms()
        return _product(parts(first), parts(rest))
    if node.is_Pow:
        return _power(parts(node.base), parts(node.exp))
    if isinstance(node, Derivative) or node.func in _LINEAR:
        first, second = (node.func(p, *node.args[1:]) if p != 0 else p for p in parts(node.args[0]))
    elif isinstance(node, Piecewise):
        first, second = (
            Piecewise(*((parts(e)[k], _real(c)) for e, c in node.args)) for k in (0, 1)
        )
    elif len(node.args) == 1 and node.func not in KINDS:
        first, second = _function(node, *parts(node.args[0]))
    else:
        first, second = rebuilt(node, _real), S.Zero
    return first, second


def _by_part(u: Expr, expression: Expr, where: str) -> Iterator[tuple[Expr, Expr]]:
    first, second = parts(expression)
    if not _is_complex_field(u) and second.expand() != 0:
        raise SpecError(f"{where} for {u.name} is complex: declare the field with complex=True")
    return ((v, e) for v, e in zip(parts(u), (first, second), strict=True) if v != 0)


def _end(end: Boundary) -> Boundary:
    rules = [
        replace(rule, field=v, expression=None if rule.expression is None else e)
        for rule in end.conditions
        for v, e in _by_part(
            rule.field, S.Zero if rule.expression is None else rule.expression, "a condition"
        )
    ]
    return replace(end, conditions=tuple(rules))


def split(system: System) -> System:
    evolution, constraints = (
        {v: e for u in group for v, e in _by_part(u, system.equations[u], "the equation")}
        for group in (system.evolution, system.constraints)
    )
    diagnostics: dict[str, Expr] = {}
    for name, expression in system.diagnostics.items():
        first, second = parts(expression)
        is_real = second.expand() == 0
        diagnostics |= {name: first} if is_real else {f"{name}/re": first, f"{name}/im": second}
    damping = {v: _real(e) for u, e in system.damping.items() for v in parts(u) if v != 0}
    return replace(
        system,
        evolution=evolution,
        constraints=constraints,
        given=tuple(v for u in system.given for v in parts(u) if v != 0),
        pointwise={u: _real(e) for u, e in system.pointwise.items()},
        diagnostics=diagnostics,
        dissipation=damping,
    ).with_faces({face: _end(end) for face, end in system.faces.items()})
