"""From a plain description of a kernel, as the runtime asks for it, to its system."""

from collections.abc import Callable
from typing import Any

import sympy
from sympy import Expr

from ..system import System
from .collapse import collapse
from .einstein import einstein_residuals
from .initial_data import initial_data
from .matter import Potential, Scalar, no_potential, polynomial_potential
from .star import boson_star

_SPECS: dict[str, Callable[..., System]] = {
    "collapse": collapse,
    "initial": initial_data,
    "star": boson_star,
    "einstein": einstein_residuals,
}
_OPERATORS = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "^": lambda a, b: a**b,
    "abs": sympy.Abs,
}

_MASSLESS = {"is_complex": False, "potential": "none"}
_PAPER = {**_MASSLESS, "order": 2, "parity": False}
_DEEP = {**_MASSLESS, "order": 6, "parity": True}
_EVOLUTION = {
    "spec": "collapse",
    "lapse": "1+log",
    "advective": False,
    "sigma": 1,
    "densitised": True,
}

# What `make codegen` emits. Anything else is compiled when it is first used.
SHIPPED: dict[str, dict[str, Any]] = {
    "paper_initial": {"spec": "initial", **_PAPER, "moving": False, "puncture": False},
    "paper_zero_shift": {**_EVOLUTION, **_PAPER, "shift": "zero", "eliminated": False},
    "paper_gamma_driver": {**_EVOLUTION, **_PAPER, "shift": "gamma-driver", "eliminated": False},
    "deep_initial": {"spec": "initial", **_DEEP, "moving": False, "puncture": False},
    "deep_zero_shift": {**_EVOLUTION, **_DEEP, "shift": "zero", "eliminated": True},
    "deep_gamma_driver": {**_EVOLUTION, **_DEEP, "shift": "gamma-driver", "eliminated": True},
}


def _formula(tree: Any, modulus_squared: Expr) -> Expr:
    """A tree is a number, the variable, or [operator or function, *arguments]."""
    if isinstance(tree, str):
        return modulus_squared
    if isinstance(tree, int | float):
        return sympy.Rational(repr(tree))
    name, *arguments = tree
    operation = _OPERATORS.get(name) or getattr(sympy, name)
    return operation(*(_formula(argument, modulus_squared) for argument in arguments))


def _potential(description: Any) -> Potential:
    if description in ("none", "polynomial"):
        return no_potential if description == "none" else polynomial_potential
    return lambda s: polynomial_potential(s) + _formula(description, s)


def system(
    spec: str, is_complex: bool, potential: Any, densitised: bool = True, **options: Any
) -> System:
    return _SPECS[spec](Scalar(is_complex, _potential(potential), densitised), **options)
