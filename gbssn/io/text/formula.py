"""Parse and evaluate the formulas in parameter files, without ever running them as code."""

import ast
import importlib
import math
import re
import unicodedata
import warnings
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from ...errors import InputError

# A tree is a number, a variable's name, or a tuple (operator or function, *arguments).
Tree = float | str | tuple[Any, ...]

LONGEST, DEEPEST = 2000, 50
_LONGEST_CHAIN = 8  # Up to this many operands are combined from left to right.
_OF_NUMPY = ("exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh")
FUNCTIONS = (*_OF_NUMPY, "atan", "abs", "erf")
_SIGNS = str.maketrans(
    {"^": "**", "−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "π": "pi", "ρ": "rho"}
)
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}
_OPERATIONS: dict[str, Any] = {name: getattr(np, name) for name in _OF_NUMPY} | {
    "erf": lambda z: importlib.import_module("scipy.special").erf(z),  # SciPy is slow to import.
    "atan": np.arctan,
    "abs": lambda z: z * np.sign(z.real),  # This form is analytic, for complex-step derivatives.
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
}


def _as_python(text: str) -> str:
    """Convert typographic notation, such as r² and ×, to Python's syntax."""
    text = re.sub("[⁻⁰¹²³⁴-⁹]+", lambda m: f"^({unicodedata.normalize('NFKC', m[0])})", text)
    return " ".join(text.translate(_SIGNS).split())


def _why_unreadable(text: str) -> str:
    if text.count("(") != text.count(")"):
        return "its brackets do not match"
    if stray := re.search(r"[^\w\s.+\-*/()]", text):
        return f"it cannot hold {stray[0]!r}"
    if re.search(r"[\w.)]\s+[\w(]|\)[\w.]|\b\d[\d.]*(?![eE][+-]?\d)[^\W\d]", text):
        return "write products with *"
    return "it is incomplete"


def _operands(node: ast.expr, signs: str) -> list[tuple[bool, ast.expr]]:
    """Return the operands of a sum or product, and whether each is subtracted or divided by."""
    found = []
    while isinstance(node, ast.BinOp) and _OPERATORS.get(type(node.op), "?") in signs:
        found.append((_OPERATORS[type(node.op)] == signs[1], node.right))
        node = node.left
    return [(False, node), *reversed(found)]


def parse(text: str, variables: Collection[str]) -> Tree:
    """Return the tree of a formula in `variables`, or raise an `InputError` that says why not.

    Parts without a variable are worked out at once, so a tree holds only finite numbers. For
    example, `parse("2*3*r", ["r"])` is `("*", 6.0, "r")`.
    """
    return _parsed(text, tuple(variables))


@lru_cache(1024)
def _parsed(text: str, variables: tuple[str, ...]) -> Tree:
    if len(text) > LONGEST:
        raise InputError(f"the formula is longer than the limit of {LONGEST} characters")
    source, too_deep = _as_python(text), f"the formula is nested deeper than the limit of {DEEPEST}"
    try:
        with warnings.catch_warnings(action="ignore"):
            syntax = ast.parse(source, mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        if isinstance(error, RecursionError | MemoryError) or "nested" in str(error):
            raise InputError(too_deep) from None
        raise InputError(f"cannot read the formula {text!r}: {_why_unreadable(source)}") from None

    def applied(name: str, *arguments: Tree) -> Tree:
        tree = (name, *arguments)
        if name == "^" and isinstance(arguments[1], float) and abs(arguments[1]) > 100:
            raise InputError(f"the power {arguments[1]:g} in {text!r} is beyond the limit of 100")
        return number(evaluate(tree, {})) if all(isinstance(a, float) for a in arguments) else tree

    def number(value: Any) -> float:
        if not abs(value) < 1e308:
            raise InputError(f"the formula {text!r} holds a number that is not finite")
        return float(value)

    def combined(signs: str, operands: list[tuple[bool, Tree]]) -> Tree:
        """Return a sum or a product. A long one is split in halves, to keep the tree shallow."""
        if len(operands) == 1:
            return operands[0][1]
        split = len(operands) - 1 if len(operands) <= _LONGEST_CHAIN else len(operands) // 2
        is_inverse = operands[split][0]
        rest = [(inverse != is_inverse, operand) for inverse, operand in operands[split:]]
        return applied(signs[is_inverse], combined(signs, operands[:split]), combined(signs, rest))

    def visit(node: ast.expr, depth: int) -> Tree:
        if depth > DEEPEST:
            raise InputError(too_deep)
        match node:
            case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
                return number(value)
            case ast.Name(id=name) if name.lower() in (*variables, "pi"):
                return math.pi if name.lower() == "pi" else name.lower()
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                return applied(
                    "*", -1.0 if isinstance(sign, ast.USub) else 1.0, visit(operand, depth + 1)
                )
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                return applied("^", visit(left, depth + 1), visit(right, depth + 1))
            case ast.BinOp(op=op) if type(op) in _OPERATORS:
                signs = "+-" if _OPERATORS[type(op)] in "+-" else "*/"
                operands = _operands(node, signs)
                return combined(signs, [(inverse, visit(x, depth + 1)) for inverse, x in operands])
            case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]) if (
                name.lower() in FUNCTIONS
            ):
                return applied(name.lower(), visit(argument, depth + 1))
            case ast.Call(func=ast.Constant() | ast.BinOp() | ast.Call()):
                raise InputError(f"cannot read the formula {text!r}: write products with *")
            case ast.Subscript() | ast.List() | ast.Set():
                raise InputError(f"cannot read the formula {text!r}: use round brackets")
        culprit = (
            node.func if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else node
        )
        what = (
            repr(culprit.id)
            if isinstance(culprit, ast.Name)
            else "something that is not arithmetic"
        )
        raise InputError(
            f"the formula {text!r} uses {what}; it may use numbers, pi, {', '.join(variables)}, "
            f"+ - * / ^, and {', '.join(FUNCTIONS)} of one argument"
        )

    return visit(syntax.body, 0)


def evaluate(tree: Tree, values: Mapping[str, Any]) -> Any:
    """Return the value of a parsed formula. `values` gives each variable a number or an array."""
    if isinstance(tree, str):
        return values[tree]
    if isinstance(tree, float):
        return np.float64(tree)
    with np.errstate(all="ignore"):
        return _OPERATIONS[tree[0]](*(evaluate(argument, values) for argument in tree[1:]))
