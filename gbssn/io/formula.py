"""Formulas in parameter files. They are parsed into a tree of arithmetic, and never run as code."""

import ast
import importlib
import math
import re
import unicodedata
import warnings
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from ..errors import InputError

# A number, a variable's name, or (operator or function, *arguments).
Tree = float | str | tuple[Any, ...]

LONGEST, DEEPEST = 2000, 50
FUNCTIONS = (
    "exp",
    "log",
    "sqrt",
    "sin",
    "cos",
    "tan",
    "atan",
    "sinh",
    "cosh",
    "tanh",
    "abs",
    "erf",
)
_SIGNS = str.maketrans(
    {"^": "**", "−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "π": "pi", "ρ": "rho"}
)
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
_OPERATIONS: dict[str, Any] = {
    name: getattr(np, name) for name in FUNCTIONS if name not in ("atan", "erf")
} | {
    "erf": lambda z: importlib.import_module("scipy.special").erf(z),  # SciPy is slow to import.
    "atan": np.arctan,
    "abs": lambda z: z * np.sign(z.real),  # analytic, so that complex steps differentiate it
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
}


def _as_python(text: str) -> str:
    """With the signs of a printed page, such as r² and ×, spelled out."""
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


def parse(text: str, variables: Collection[str]) -> Tree:
    """Parts without a variable are worked out at once, so a tree holds only finite numbers."""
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
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                return applied(
                    _OPERATORS[type(op)], visit(left, depth + 1), visit(right, depth + 1)
                )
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
    if isinstance(tree, str):
        return values[tree]
    if isinstance(tree, float):
        return np.float64(tree)
    with np.errstate(all="ignore"):
        return _OPERATIONS[tree[0]](*(evaluate(argument, values) for argument in tree[1:]))
