"""Rewrite a derived expression so that it is cheap to evaluate and loses little to round-off.

Tensor algebra leaves terms that cancel, some of them divided by r². The expression is therefore
expanded, sums that vanish when the fields equal their offsets are rewritten in terms of the stored
differences, and the result is nested by Horner's rule.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import cache

from sympy import Add, Expr, Mul, Rational, S, Symbol, default_sort_key, exp, expand, factor_terms
from sympy.codegen.cfunctions import expm1, log1p

from .trees import distinct, replaced

Monomial = frozenset[tuple[Expr, Rational]]
Polynomial = dict[Monomial, Expr]

_HIGHEST_EXPANDED_POWER = 4


def regroup(expression: Expr, stored: Mapping[Symbol, Expr]) -> Expr:
    """Return the expression in Horner form, with its cancellations carried out symbolically.

    `stored` maps the value of each field that has an offset to `offset + difference`.
    """
    expression, powers, values = _with_named_powers(expression, stored)
    return replaced(_horner(_from_differences(_multiplied_out(expression), powers)), values)


def _with_named_powers(
    expression: Expr, stored: Mapping[Symbol, Expr]
) -> tuple[Expr, dict[Symbol, Expr], dict[Symbol, Expr]]:
    """Treat uᵏ as a further field with the offset 1, if u has that offset and k is a parameter.

    Return the expression in such symbols, `stored` with their entries, and the value of each.
    """
    names, with_powers, values = {}, dict(stored), {}
    for node in distinct(expression):
        if node.is_Pow and node.base in stored and stored[node.base].as_coeff_Add()[0] == 1:
            constant, rest = node.exp.as_coeff_Add(rational=True)
            multiple, k = rest.as_coeff_Mul(rational=True)
            if k.is_Symbol:
                power = Symbol(f"{node.base}^{k}", positive=True)
                excess = Symbol(f"{node.base}^{k}-1")
                names[node], with_powers[power] = node.base**constant * power**multiple, 1 + excess
                values[excess] = expm1(k * log1p(stored[node.base] - 1))
                values[power] = 1 + values[excess]
    return replaced(expression, names), with_powers, values


def multiplied_out(expression: Expr) -> Expr:
    """Expand an expression, many times faster than `expand` does on results of tensor algebra."""
    return _sum(_multiplied_out(expression))


def _product(left: Polynomial, right: Polynomial) -> Polynomial:
    result: Polynomial = defaultdict(lambda: S.Zero)
    for first, a in left.items():
        for second, b in right.items():
            powers = dict(first)
            for base, power in second:
                powers[base] = powers.get(base, 0) + power
            result[frozenset(item for item in powers.items() if item[1] != 0)] += a * b
    return {monomial: c for monomial, c in result.items() if c != 0}


@cache
def _multiplied_out(expression: Expr) -> Polynomial:
    if expression.is_Number:
        return {frozenset(): expression} if expression != 0 else {}
    if expression.is_Add:
        total: Polynomial = defaultdict(lambda: S.Zero)
        for term in expression.args:
            for monomial, c in _multiplied_out(term).items():
                total[monomial] += c
        return {monomial: c for monomial, c in total.items() if c != 0}
    if expression.is_Mul:
        return _product_of(expression.args)
    if isinstance(expression, exp):
        power, argument = expression.args[0].as_coeff_Mul(rational=True)
        if all(factor.is_Symbol for factor in Mul.make_args(argument)):
            return {frozenset({(exp(argument), power)}): S.One}
    elif expression.is_Pow and expression.exp.is_Rational:
        base, power = expression.args
        if base.is_Add and power.is_Integer and 0 < power <= _HIGHEST_EXPANDED_POWER:
            return _product_of((base,) * int(power))
        return {frozenset({(base, power)}): S.One}
    return {frozenset({(expression, S.One)}): S.One}


def _product_of(factors: tuple[Expr, ...]) -> Polynomial:
    result: Polynomial = {frozenset(): S.One}
    for factor in factors:
        result = _product(result, _multiplied_out(factor))
    return result


def _from_differences(polynomial: Polynomial, stored: Mapping[Symbol, Expr]) -> Polynomial:
    groups: dict[Monomial, Polynomial] = defaultdict(dict)
    for monomial, c in polynomial.items():
        # Fractional powers stay in the key, so the terms of a group differ by integer powers only.
        key = ((b, p % 1 if b in stored else p) for b, p in monomial)
        groups[frozenset(item for item in key if item[1] != 0)][monomial] = c
    offsets = {value: total.as_coeff_Add()[0] for value, total in stored.items()}
    result: Polynomial = {}
    for group in groups.values():
        powers = [dict(monomial) for monomial in group]
        lowest = {b: min(p.get(b, S.Zero) for p in powers) for b in set().union(*powers)}
        common = frozenset(item for item in lowest.items() if item[1] != 0)
        remainder = _sum(_product(group, {frozenset((b, -p) for b, p in common): S.One}))
        if remainder.xreplace(offsets) != 0:
            result |= group
            continue
        content, small = expand(remainder.xreplace(stored)).as_content_primitive()
        if small.could_extract_minus_sign():
            content, small = -content, -small
        result |= _product({common: content}, {frozenset({(factor_terms(small), S.One)}): S.One})
    return result


def _sum(polynomial: Polynomial) -> Expr:
    return Add(*(Mul(c, *(b**p for b, p in monomial)) for monomial, c in polynomial.items()))


def _horner(polynomial: Polynomial) -> Expr:
    uses = Counter((base, bool(power > 0)) for monomial in polynomial for base, power in monomial)
    most = max(uses.values(), default=0)
    if most < 2:
        return _sum(polynomial)
    base, rising = min(
        (key for key, count in uses.items() if count == most),
        key=lambda key: (default_sort_key(key[0]), key[1]),
    )
    powers = {m: p for m in polynomial for b, p in m if b == base and bool(p > 0) == rising}
    power = min(powers.values(), key=abs)
    inner = _product({m: polynomial[m] for m in powers}, {frozenset({(base, -power)}): S.One})
    rest = {m: c for m, c in polynomial.items() if m not in powers}
    return base**power * _horner(inner) + _horner(rest)
