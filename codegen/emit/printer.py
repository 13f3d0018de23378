"""Print sympy expressions as arithmetic on doubles, in words that Cython and C share."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

import sympy
from sympy import Expr, Function, Mul, Rational, S, Tuple, exp
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanAtom

from ..algebra.functions import IN_C_TERMS, SPECIAL, in_c_terms
from ..algebra.opaque import OPAQUE
from ..algebra.trees import distinct
from ..errors import SpecError
from ..language.stencils import Offset, Stencil

_SAME_NAME = "sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh log erf erfc floor"
C_FUNCTIONS = {name: name for name in _SAME_NAME.split()} | {
    "expm1": "expm1",
    "log1p": "log1p",
    "Abs": "fabs",
    "Fabs": "fabs",
    "ceiling": "ceil",
    "Sqrt": "sqrt",
    "Power": "pow",
    **{name: f"special_{theirs}" for name, theirs in SPECIAL.items()},
}
_BRANCHING = (sympy.Max, sympy.Min, sympy.Heaviside, sympy.sign, sympy.Piecewise)

# Sympy cannot simplify these, so common-subexpression elimination computes each of them once.
Inverse, Square, Sqrt, Exp, Power, Fabs = sympy.symbols(
    "Inverse Square Sqrt Exp Power Fabs", cls=Function
)


def unprintable(nodes: Iterable[Expr]) -> list[str]:
    """Return the names of the functions and constants among `nodes` that C does not have."""
    allowed = (sympy.Add, Mul, sympy.Pow, sympy.Symbol, Rational, sympy.Float, sympy.NumberSymbol)
    logic = (
        Relational,
        sympy.And,
        sympy.Or,
        sympy.Not,
        sympy.Xor,
        sympy.ITE,
        sympy.Tuple,
        BooleanAtom,
    )
    return sorted(
        {
            str(node) if node.is_Atom else type(node).__name__
            for node in nodes
            if not isinstance(node, (*allowed, *logic, *_BRANCHING, *IN_C_TERMS, *OPAQUE, exp))
            and not (type(node).__name__ in C_FUNCTIONS and hasattr(sympy, type(node).__name__))
        }
    )


def _integer_power(base: Expr, power: int) -> Expr:
    if power < 0:
        return _integer_power(Inverse(base), -power)
    if power == 1:
        return base
    half = Square(_integer_power(base, power // 2))
    return base * half if power % 2 else half


def lower(expressions: Sequence[Expr]) -> list[Expr]:
    """Rewrite all powers as products of one reciprocal, root or exponential for each base."""
    if any(node.func in IN_C_TERMS for node in distinct(Tuple(*expressions))):
        expressions = list(map(in_c_terms, expressions))
    units: dict[Expr, Rational] = {}
    for node in (node for node in distinct(Tuple(*expressions)) if isinstance(node, exp)):
        multiple, argument = node.args[0].as_coeff_Mul(rational=True)
        units[argument] = sympy.gcd(units.get(argument, S.Zero), abs(multiple))

    @cache
    def visit(node: Expr) -> Expr:
        if node.is_Atom:
            return node
        if isinstance(node, exp):
            multiple, argument = node.args[0].as_coeff_Mul(rational=True)
            # The reciprocal of exp(x) would overflow where exp(−x) merely underflows.
            unit = units[argument] if argument.is_Symbol else multiple
            return _integer_power(Exp(unit * visit(argument)), int(multiple / unit))
        if node.is_Pow:
            base, power = visit(node.base), node.exp
            if power.is_Integer:
                return _integer_power(base, int(power))
            if power.is_Rational and power.q == 2:
                return _integer_power(Sqrt(base), power.p)
            return Power(base, visit(power))
        if isinstance(node, sympy.Abs):
            return Fabs(visit(node.args[0]))
        if isinstance(node, (sympy.Max, sympy.Min)):
            return node.func(*map(visit, node.args), evaluate=False)
        return node.func(*map(visit, node.args))

    return [visit(e) for e in expressions]


def _signed_sum(terms: Sequence[str]) -> str:
    return terms[0] + "".join(f" - {s[1:]}" if s[0] == "-" else f" + {s}" for s in terms[1:])


def _scaled(number: Expr, text: str) -> str:
    negated = text[1:] if text.startswith("-") else f"-{text}"
    return {1: text, -1: negated}.get(number) or f"{float(number)!r}*{text}"


def _factor(node: Expr) -> str:
    return f"({code(node)})" if node.is_Add else code(node)


def _varies(node: Expr) -> bool:
    return any(part.is_Symbol or isinstance(part, Function) for part in distinct(node))


def _product(node: Expr) -> str:
    varying, constant = sympy.sift(node.args, _varies, binary=True)
    rest = Mul(*varying).as_ordered_factors()
    return _scaled(Mul(*constant), "*".join(map(_factor, rest)))


def _extreme(node: Expr) -> str:
    first, *others = sorted(map(code, node.args))
    for other in others:
        first = f"where({first} {'>' if node.func is sympy.Max else '<'} {other}, {first}, {other})"
    return first


def _piecewise(node: Expr) -> str:
    text = "NAN"
    for value, holds in reversed(node.args):
        text = _factor(value) if holds is S.true else f"where({code(holds)}, {code(value)}, {text})"
    return text


_FORMS: dict[str, Callable[..., str]] = {
    "Inverse": lambda x: f"(1.0/({code(x)}))" if not x.is_Symbol else f"(1.0/{x})",
    "Square": lambda x: f"square({code(x)})",
    "Exp": lambda x: f"exp({code(x)})",
    "Held": lambda x: f"({code(x)})",
    "Choose": lambda *xs: f"choose({', '.join(map(code, xs))})",
    "Greater": lambda a, b: f"greater({code(a)}, {code(b)})",
    "Spline": lambda x, n, table: f"spline({code(x)}, {n}, {table.name}, {len(table.values)})",
    "sign": lambda x: f"where({code(x)} > 0.0, 1.0, where({code(x)} < 0.0, -1.0, 0.0))",
    "Heaviside": lambda x, at_zero: (
        f"where({code(x)} > 0.0, 1.0, where({code(x)} < 0.0, 0.0, {code(at_zero)}))"
    ),
    "BooleanTrue": lambda: "True",
    "BooleanFalse": lambda: "False",
    "Not": lambda x: f"(not ({code(x)}))",
    "Xor": lambda *xs: code(sympy.Xor(*xs).to_nnf()),
    "ITE": lambda *xs: code(sympy.ITE(*xs).to_nnf()),
    "And": lambda *xs: f"({' and '.join(sorted(map(code, xs)))})",
    "Or": lambda *xs: f"({' or '.join(sorted(map(code, xs)))})",
}


def code(node: Expr) -> str:
    """Return the source of a lowered expression. Every number is a float, since 1/2 is 0 in C."""
    kind = type(node).__name__
    if node.is_Symbol:
        return str(node.name)
    if isinstance(node, Relational):
        return f"{code(node.lhs)} {node.rel_op} {code(node.rhs)}"
    if kind in _FORMS:
        return _FORMS[kind](*node.args)
    if kind in C_FUNCTIONS:
        return f"{C_FUNCTIONS[kind]}({', '.join(map(code, node.args))})"
    if isinstance(node, sympy.Piecewise):
        return _piecewise(node)
    if isinstance(node, (sympy.Max, sympy.Min)):
        return _extreme(node)
    if node.is_Atom and not node.is_real:
        raise SpecError(f"the equations or their derivatives hold {node}, which is no real number")
    if node.is_number and not node.has(AppliedUndef):
        return repr(float(node))
    if node.is_Add:
        return _signed_sum([code(term) for term in node.as_ordered_terms()])
    if node.is_Mul:
        return _product(node)
    if node.is_Pow:  # sympy has merged equal factors
        return "*".join([_factor(node.base)] * int(node.exp))
    raise SpecError(f"the equations or their derivatives hold {node}, which cannot be printed as C")


def _along(stencil: Stencil, value: Callable[[int], str], form: str) -> str:
    anchor = int(sympy.floor(stencil.at))

    def at(offset: int) -> str:
        return value(anchor + offset)

    weights = {k - anchor: weight for k, weight in stencil.terms.items()}
    terms, centres = [] if stencil.derivative else [at(0)], []
    for k, weight in weights.items():
        if k == 0 or (k < 0 and abs(weights.get(-k, 0)) == abs(weight)):
            continue
        if weights.get(-k) != weight:
            other = at(-k if weights.get(-k) == -weight else 0)
            terms.append(_scaled(weight, f"({at(k)} - {other})"))
        elif form == "shared":
            terms.append(_scaled(weight, f"({at(k)} + {at(-k)})"))
            centres.append(_scaled(2 * weight, at(0)))
        elif form == "brief":
            terms.append(_scaled(weight, f"(({at(k)} + {at(-k)}) - 2.0*{at(0)})"))
        else:
            terms.append(_scaled(weight, f"(({at(k)} - {at(0)}) + ({at(-k)} - {at(0)}))"))
    return f"({_signed_sum(terms)}) - ({_signed_sum(centres)})" if centres else _signed_sum(terms)


def difference_code(
    stencils: Sequence[Stencil], element: Callable[[Offset], str], is_brief: bool = False
) -> str:
    """Return the source that applies one stencil along each axis.

    The sum is written in differences of values, so that a constant gives exactly zero. They are
    taken about the point where the stencil is evaluated, so the two points beside a face compute
    the same flux. The brief form has fewer additions and slightly more round-off error. In several
    dimensions it sums the central terms separately, because all the axes share them.
    """
    *earlier, last = stencils
    form = "exact" if not is_brief else "shared" if earlier else "brief"

    def inner(stencils: Sequence[Stencil], later: Offset) -> str:
        if not stencils:
            return element(later)
        text = _along(stencils[-1], lambda k: inner(stencils[:-1], (k, *later)), form)
        return f"({text})" if len(stencils[-1].terms) > 1 else text

    return _along(last, lambda k: inner(earlier, (k,)), form)
