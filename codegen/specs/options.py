"""The options of a page. Each becomes the parameter key of its name, and stands for a symbol."""

import keyword
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from numbers import Real
from typing import Any, NamedTuple

import sympy
from sympy import Expr, Symbol
from sympy.core.function import UndefinedFunction

from ..algebra.trees import rewritten
from ..errors import SpecError

# A tree is a number, the variable, or (operator or function, *arguments).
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
    """A real parameter of a page. A new value needs no new kernel, so a search can tune it.

    Args:
        symbol: The sympy symbol that stands for it. Its name is the name of the key.
        default: Its default. One that is given as text is a formula in `adm_mass` and `width`.
        meaning: The description that a parameter file and the manual show.
        least: The smallest value that is allowed.
        above: A value that it must exceed.
        most: The largest value that is allowed.

    Example:
        >>> coupling = Number(Symbol("coupling"), 0.5, "η, the coupling to gravity", above=0)
    """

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
    """An option of a page that takes one of several names.

    Args:
        symbol: The sympy symbol that takes the chosen value. Its name is the name of the key.
        values: The value that belongs to each name. The first name is the default.
        meaning: The description that a parameter file and the manual show.

    Example:
        >>> sign = Choice(Symbol("force"), {"repulsive": 1, "attractive": -1}, "The sign of λ")
    """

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
    """An option of a page that is a function of one variable, which the user types as a formula.

    The function must vanish at 0. If the key is not set, the function is zero everywhere.

    Args:
        symbol: The sympy `Function` that stands for it. Its name is the name of the key.
        variable: The name of its argument in the user's formula.
        meaning: The description that a parameter file and the manual show.

    Example:
        >>> potential = Formula(Function("potential"), "s", "V, as a formula in s = |Ψ|²")
    """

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


class Column(NamedTuple):
    """A column of a `Table`.

    Args:
        name: Its name in a header.
        synonyms: Other names for it, in small letters and without spaces or underscores.
        units: The ways to write its unit. A header that gives another unit is refused.

    Example:
        >>> pressure = Column("pressure", ("p",), ("dyn/cm2",))
    """

    name: str
    synonyms: tuple[str, ...] = ()
    units: tuple[str, ...] = ()


@dataclass(frozen=True)
class Table:
    """An option of a page that is a function of one variable, which the user gives as a file.

    Args:
        symbol: The sympy `Function` that stands for it. Its name is the name of the key.
        columns: The columns that the file must have.
        function: It takes the columns' numbers, and returns the function for sympy expressions.
        meaning: The description that a parameter file and the manual show.

    Example:
        >>> line = Table(Function("data"), [Column("x"), Column("y")], fitted_line, "Points to fit")
    """

    symbol: UndefinedFunction
    columns: Sequence[Column]
    function: Callable[[Sequence[Sequence[float]]], Callable[[Expr], Expr]]
    meaning: str

    def declared(self) -> dict[str, Any]:
        name, columns = _name(self.symbol, UndefinedFunction), list(map(list, self.columns))
        about = {"kind": "table", "name": name, "default": None, "meaning": self.meaning}
        return about | {"columns": columns}


Option = Number | Choice | Formula | Table


def _applied(tree: Tree, argument: Expr) -> Expr:
    if isinstance(tree, str):
        return argument
    if isinstance(tree, int | float):
        return sympy.Rational(repr(tree))
    name, *operands = tree
    operation = _OPERATORS.get(name) or getattr(sympy, name)
    return operation(*(_applied(operand, argument) for operand in operands))


@cache
def _once(function: Callable[[Any], Any], columns: Any) -> Any:
    return function(columns)


def _with_function(
    expression: Expr, symbol: UndefinedFunction, function: Callable[[Expr], Expr]
) -> Expr:
    """Substitute a function for a symbol, and carry out the derivatives that were taken of it."""
    if not expression.has(symbol):
        return expression
    return rewritten(
        expression,
        lambda node: (
            function(*node.args)
            if node.func == symbol
            else node.doit(deep=False)
            if isinstance(node, sympy.Derivative | sympy.Subs)
            else node
        ),
    )


@dataclass(frozen=True)
class Settings:
    """The options of one page, with the values that are fixed when its kernel is compiled.

    `fixed` holds the choices and formulas that are set, by key. The numbers stay parameters of the
    kernel. If all of them vanish, their terms are left out instead.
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
        """The kernel's parameters and their defaults. The key section.name becomes name_section."""
        return {
            self._parameter(option): 0.0 if isinstance(option.default, str) else option.default
            for option in self.options
            if isinstance(option, Number) and not self.numbers_vanish
        }

    def chosen(self, name: str) -> str:
        (option,) = (o for o in self.options if isinstance(o, Choice) and str(o.symbol) == name)
        return str(self.fixed.get(self._key(option), next(iter(option.values))))

    def _tabulated(self, option: Table) -> Callable[[Expr], Expr]:
        return _once(option.function, self.fixed[self._key(option)])

    def with_options(self, expression: Expr | float) -> Expr:
        """Return the expression with each option replaced by its value or its kernel parameter."""
        result, values = sympy.sympify(expression, strict=True), {}
        for option in self.options:
            if isinstance(option, Formula):
                tree = self.fixed.get(self._key(option), 0.0)
                result = result.replace(option.symbol, lambda x, tree=tree: _applied(tree, x))
            elif isinstance(option, Table):
                result = _with_function(result, option.symbol, self._tabulated(option))
            elif isinstance(option, Choice):
                values[option.symbol] = sympy.nsimplify(
                    option.values[self.chosen(str(option.symbol))]
                )
            else:
                parameter = self._parameter(option)
                values[option.symbol] = sympy.S.Zero if self.numbers_vanish else parameter
        return sympy.sympify(result.xreplace(values))
