"""Collect the functions of one kernel, and emit those that are the same in every dimension."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sympy import Expr, S, Symbol

from ..language.stencils import Offset
from ..passes.linearize import linearize
from ..passes.scheme import TIME, Scheme
from .loops import Body, Function, entry
from .schedule import Addresses, schedule
from .stages import Stages


class Module(ABC):
    signature: str  # the entry points all take these arguments

    def __init__(self, scheme: Scheme) -> None:
        self.scheme, self.where = scheme, Addresses(scheme)
        self.functions: list[Function] = []
        self.about: dict[str, Any] = {}  # the functions add these entries to the kernel's metadata
        self._stages = Stages(self.where, self.functions)

    @abstractmethod
    def everywhere(self, name: str, outputs: Mapping[str, Expr]) -> Body:
        """Return code that fills one row of `out` for each of the `outputs`."""

    @abstractmethod
    def add_part(self, part: str) -> None:
        """Add the functions of "steps", "jacobian" or "relaxation".

        The parts are compiled apart, so that a job builds only what it uses.
        """

    def fresh(self, preferred: str) -> str:
        return str(self.where.names.fresh(preferred).name)

    def add(self, function: Function) -> list[str]:
        """Add a function to the module, and return the lines that call it."""
        self.functions.append(function)
        return function.call()

    def entry(self, name: str, purpose: str, body: Body, more: str = "") -> None:
        body = self._stages.around(body, self.where.reads)
        self.where.reads.clear()
        self.functions.append(entry(name, self.signature + more, purpose, body))

    @property
    def depends_on_time(self) -> bool:
        rows = (row.expression for row in self.scheme.rows)
        return any(TIME in self.scheme.symbols_in(e) for e in (*self.scheme.equations, *rows))

    def differentiable(self, equation: Expr, evolves: bool) -> Expr:
        """Return an equation for the Jacobian. With stages, only the algebraic rows have one."""
        return S.Zero if evolves and self.scheme.stages else equation

    def with_slope(
        self, equation: Expr, field: int, offset: Offset
    ) -> tuple[Symbol, Expr, dict[Symbol, Expr]]:
        """Return an equation's value, its derivative by one grid value, and the factors of both."""
        jacobian = linearize(self.scheme, [equation], [self.scheme.labels[field]])
        slope = jacobian.entries.get((0, field, offset), S.Zero)
        value = self.where.names.fresh("value")
        factors = {s: e for s, e in jacobian.factors.items() if slope.has(s)}
        return value, slope, {**factors, value: equation}

    def add_diagnostics(self) -> None:
        scheme = self.scheme
        if scheme.diagnostics:
            body = self.everywhere("diagnostics", scheme.diagnostics)
            self.entry("diagnostics", "One row for each diagnostic.", body)
        if not scheme.series:
            return
        body = self.everywhere("densities", {s.name: e for s, e in scheme.densities.items()})
        self.entry("densities", "One row for each reduction.", body)
        outputs = enumerate(scheme.series.values(), len(scheme.reductions))
        block = schedule(self.where, {f"out[{k}]": e for k, e in outputs})
        known = (f"cdef double {symbol} = out[{k}]" for k, symbol in enumerate(scheme.reductions))
        block = replace(block, constants=(*block.constants, *known))
        body = self.add(block.function("void", "series", {"double* out": "out"}, block.statements))
        self.entry("series", "`out` holds the reductions, and gets the series after them.", body)
