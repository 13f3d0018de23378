"""Print expressions as the plain arithmetic that the runtime evaluates without sympy."""

from collections.abc import Collection, Mapping

import sympy
from sympy import Expr, Function, Symbol
from sympy.printing.str import StrPrinter

from ..errors import SpecError

_FUNCTIONS = ("exp", "log", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "Abs", "erf")
Steps = list[tuple[str, str]]


class _Printer(StrPrinter):
    def _print_Exp1(self, _: Expr) -> str:
        return "exp(1)"


def formula_text(expression: Expr | float, variables: Collection[Symbol], what: str) -> str:
    """Return one expression in the `variables` as text. `what` names it in a message."""
    expression = sympy.sympify(expression, strict=True)
    names = {symbol.name for symbol in variables}
    if stray := sorted({symbol.name for symbol in expression.free_symbols} - names):
        raise SpecError(f"{what} uses the symbol {stray[0]}: add it to the options")
    if stray := sorted({type(f).__name__ for f in expression.atoms(Function)} - {*_FUNCTIONS}):
        raise SpecError(f"{what} uses {stray[0]}; it may use sqrt, {', '.join(_FUNCTIONS)}")
    return str(_Printer().doprint(expression))


def formula_steps(
    results: Mapping[str, Expr | float], variables: Collection[Symbol], what: str
) -> Steps:
    """Return named formulas to evaluate in order: the shared parts, and then the `results`."""
    expressions = [sympy.sympify(value, strict=True) for value in results.values()]
    shared, reduced = sympy.cse(expressions, sympy.numbered_symbols("part_"), order="canonical")
    known = [*variables, *(symbol for symbol, _ in shared)]
    steps = [*((symbol.name, e) for symbol, e in shared), *zip(results, reduced, strict=True)]
    return [(name, formula_text(expression, known, what)) for name, expression in steps]
