"""The options of a page. Each becomes the parameter key of its name, and stands for a symbol."""

import keyword
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import sympy
from sympy import Expr, Symbol
from sympy.core.function import UndefinedFunction

from ..errors import SpecError

# A number, the variable, or (operator or function, *arguments).
Tree = float | str | tuple[Any, ...]

_OPERATORS = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "^": lambda a, b: a**b,
    "abs": sympy.Abs,
}


def _name(symbol: object, kind: type) -> str:
    if not isinstance(symbol, kind):
        raise SpecError(f"an option stands for a sympy {kind.__name__}, not for {symbol!r}")
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name := str(symbol)) or keyword.iskeyword(name):
        raise SpecError(f'"{name}" cannot be a key: use small letters, digits and _, no keyword')
    return name


@dataclass(frozen=True)
class Number:
    """A real number. A `default` given as text is a formula in `adm_mass` and `width`."""

    symbol: Symbol
    default: float | str
    meaning: str
    least: float = -math.inf
    above: float = -math.inf
    most: float = math.inf

    def declared(self) -> dict[str, Any]:
        name, default = _name(self.symbol, Symbol), self.default
        limits = {"ge": self.least, "gt": self.above, "le": self.most}
        if not isinstance(default, str):
            if not isinstance(default, Real | sympy.Number) or not (
                self.least <= default <= self.most and default > self.above
            ):
                raise SpecError(f"the default of {name} must be a number within its limits")
            default = float(default)
        return {
            "kind": "number",
            "name": name,
            "default": default,
            "meaning": self.meaning,
            "limits": [[kind, float(x)] for kind, x in limits.items() if math.isfinite(x)],
        }


@dataclass(frozen=True)
class Choice:
    """One of several names, the first by default. The symbol takes the value of that name."""

    symbol: Symbol
    values: Mapping[str, float]
    meaning: str

    def declared(self) -> dict[str, Any]:
        return {
            "kind": "choice",
            "name": _name(self.symbol, Symbol),
            "default": next(iter(self.values)),
            "meaning": self.meaning,
            "values": [[name, float(value)] for name, value in self.values.items()],
        }


@dataclass(frozen=True)
class Formula:
    """A function of one `variable`, which the user types. It must vanish at 0, and is 0 unset."""

    symbol: UndefinedFunction
    variable: str
    meaning: str

    def declared(self) -> dict[str, Any]:
        return {
            "kind": "formula",
            "name": _name(self.symbol, UndefinedFunction),
            "default": None,
            "meaning": self.meaning,
            "variable": self.variable,
        }


Option = Number | Choice | Formula


def _applied(tree: Tree, argument: Expr) -> Expr:
    if isinstance(tree, str):
        return argument
    if isinstance(tree, int | float):
        return sympy.Rational(repr(tree))
    name, *operands = tree
    operation = _OPERATORS.get(name) or getattr(sympy, name)
    return operation(*(_applied(operand, argument) for operand in operands))


@dataclass(frozen=True)
class Settings:
    """The options of one page, with the values that are fixed when its kernel is compiled.

    `fixed` holds the choices and formulas that are set, by key. The numbers stay parameters of the
    kernel, unless all of them vanish: then their terms are left out.
    """

    section: str
    options: Sequence[Option]
    fixed: Mapping[str, Any]
    numbers_vanish: bool = False

    def _key(self, option: Option) -> str:
        return f"{self.section}.{option.symbol}"

    def _parameter(self, option: Option) -> Symbol:
        return Symbol(f"{option.symbol}_{self.section}")

    @property
    def parameters(self) -> dict[Symbol, float]:
        """A kernel calls the key section.name its parameter name_section."""
        return {
            self._parameter(option): 0.0 if isinstance(option.default, str) else option.default
            for option in self.options
            if isinstance(option, Number) and not self.numbers_vanish
        }

    def chosen(self, name: str) -> str:
        (option,) = (o for o in self.options if isinstance(o, Choice) and str(o.symbol) == name)
        return str(self.fixed.get(self._key(option), next(iter(option.values))))

    def settled(self, expression: Expr | float) -> Expr:
        """With each option replaced by its value, or by its parameter."""
        result, values = sympy.sympify(expression, strict=True), {}
        for option in self.options:
            if isinstance(option, Formula):
                tree = self.fixed.get(self._key(option), 0.0)
                result = result.replace(option.symbol, lambda x, tree=tree: _applied(tree, x))
            elif isinstance(option, Choice):
                values[option.symbol] = sympy.nsimplify(
                    option.values[self.chosen(str(option.symbol))]
                )
            else:
                parameter = self._parameter(option)
                values[option.symbol] = sympy.S.Zero if self.numbers_vanish else parameter
        return sympy.sympify(result.xreplace(values))
