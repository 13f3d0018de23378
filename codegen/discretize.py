"""Continuum system → difference equations on a grid that is uniform in some x, with r = r(x)."""

from collections.abc import Mapping
from dataclasses import dataclass

from sympy import Add, Derivative, Expr, Symbol, sympify

from .boundaries import OUTWARD
from .names import Names
from .regroup import regroup
from .stencils import Bias, Stencil, chain_rule, kreiss_oliger, stencil
from .system import MARKERS, System, differentiated, t

TIME = Symbol("t", real=True)


@dataclass(frozen=True)
class Input:
    """One array that a kernel reads: a field, or a time derivative of it."""

    field: Expr
    time_order: int
    array: Symbol
    value: Symbol
    stored: Symbol  # value − offset


@dataclass(frozen=True)
class Jet:
    """A linear functional of one input near point i: Σ weights[k]·input[i + k]."""

    input: int
    weights: Mapping[int, Expr]


@dataclass(frozen=True)
class Row:
    """A boundary condition: it replaces equation `field` at `depth` points from the end."""

    side: str
    field: int
    depth: int
    evolves: bool
    expression: Expr


@dataclass(frozen=True)
class Scheme:
    """Difference equations, in symbols that stand for values at one grid point.

    A symbol is a parameter, a grid array, an input's stored value, one of the `differences`, or is
    built from those by `definitions`, which are in order of dependence.
    """

    system: System
    inputs: tuple[Input, ...]
    parameters: Mapping[Symbol, Symbol]
    grid: Mapping[Symbol, Symbol]  # value → array: r, the damping mask, dr/di, d²r/di², …
    differences: Mapping[Symbol, tuple[int, Stencil]]
    definitions: Mapping[Symbol, Expr]
    jets: Mapping[Symbol, Jet]
    equations: tuple[Expr, ...]
    rows: tuple[Row, ...]
    diagnostics: Mapping[str, Expr]
    names: frozenset[str]


class _Discretizer:
    def __init__(self, system: System) -> None:
        self.system = system
        self.names = Names()
        self.inputs: list[Input] = []
        self.differences: dict[Symbol, tuple[int, Stencil]] = {}
        self.definitions: dict[Symbol, Expr] = {}
        self.jets: dict[Symbol, Jet] = {}
        self.known: dict[tuple[object, ...], Symbol] = {}
        self.position = self.names.fresh(system.coordinate.name)
        self.damped = self.names.fresh("damped")
        self.slopes = [self.names.fresh(f"d{self.position}")]
        self.parameters = {p: self.names.fresh(p.name) for p in system.parameters}
        for u in system.fields:
            self.input(u, 0)

    def input(self, u: Expr, time_order: int) -> int:
        for index, known in enumerate(self.inputs):
            if (known.field, known.time_order) == (u, time_order):
                return index
        name = f"{u.name}_{'t' * time_order}"
        stored = value = self.names.fresh(name, bool(u.is_positive) and not time_order)
        if u.offset and not time_order:
            stored = self.names.fresh(f"{value}_stored")
            self.definitions[value] = u.offset + stored
        self.inputs.append(Input(u, time_order, self.names.fresh(f"u_{value}"), value, stored))
        self.jets[value] = self.jets[stored] = Jet(len(self.inputs) - 1, {0: sympify(1)})
        return len(self.inputs) - 1

    def defined(self, name: str, expression: Expr) -> Symbol:
        if (expression,) not in self.known:
            self.known[expression,] = symbol = self.names.fresh(name)
            self.definitions[symbol] = expression
        return self.known[expression,]

    def difference(self, index: int, weights: Stencil, label: str) -> Symbol:
        if (index, weights) not in self.known:
            self.known[index, weights] = self.names.fresh(f"{label}_{self.inputs[index].value}")
            self.differences[self.known[index, weights]] = (index, weights)
        return self.known[index, weights]

    def jet(self, name: str, index: int, terms: Mapping[Symbol, Expr]) -> Symbol:
        symbol = self.defined(name, Add(*(c * difference for difference, c in terms.items())))
        weights: dict[int, Expr] = {}
        for difference, c in terms.items():
            for offset, weight in self.differences[difference][1].terms.items():
                weights[offset] = weights.get(offset, 0) + c * weight
        self.jets[symbol] = Jet(index, weights)
        return symbol

    def derivative(self, node: Derivative, bias: Bias) -> Symbol:
        index = self.input(node.expr, node.variables.count(t))
        value, count = self.inputs[index].value, node.variables.count(self.system.coordinate)
        if count == 0:
            return value
        while len(self.slopes) < count:
            self.slopes.append(self.names.fresh(f"d{len(self.slopes) + 1}{self.position}"))
        suffix = "" if bias == "centred" else f"_{bias}"
        terms = {
            self.difference(index, stencil(j, self.system.order, bias), f"d{j}{suffix}"): (
                self.defined(f"chain{count}{j}", c)
            )
            for j, c in chain_rule(count, tuple(self.slopes)).items()
        }
        return self.jet(f"{value}_{self.position.name * count}{suffix}", index, terms)

    def damping(self, index: int) -> Symbol:
        difference = self.difference(index, kreiss_oliger(self.system.order), "ko")
        scale = self.defined("damping_scale", self.damped / self.slopes[0])
        return self.jet(f"{self.inputs[index].value}_damping", index, {difference: scale})

    def substituted(self, expression: Expr, bias: Bias) -> Expr:
        markers = sorted(expression.atoms(*MARKERS), key=str)
        table = {m: self.substituted(m.args[0], m.name) for m in markers}
        expression = expression.xreplace(table)
        table = {d: self.derivative(d, bias) for d in sorted(expression.atoms(Derivative), key=str)}
        table |= {known.field: known.value for known in self.inputs if not known.time_order}
        table |= {self.system.coordinate: self.position, t: TIME, **self.parameters}
        return expression.xreplace(table)

    def discrete(self, written: Expr | float, bias: Bias = "centred") -> Expr:
        expression = self.substituted(differentiated(sympify(written)), bias)
        stored = {i.value: self.definitions[i.value] for i in self.inputs if i.value != i.stored}
        return regroup(expression, stored) if expression.free_symbols & set(stored) else expression


def discretize(system: System) -> Scheme:
    work = _Discretizer(system)
    equations = [work.discrete(expression) for expression in system.equations.values()]
    for index, written in enumerate(system.damping.values()):
        if (strength := work.discrete(written)) != 0:
            equations[index] += strength * work.damping(index)
    inward: dict[str, tuple[Bias, int]] = {"left": ("forward", -1), "right": ("backward", 1)}
    rows = [
        Row(
            side,
            system.fields.index(rule.field),
            rule.row,
            rule.evolves,
            work.discrete(rule.expression.xreplace({OUTWARD: outward}), bias),
        )
        for side, (bias, outward) in inward.items()
        for rule in system.ends[side].conditions
        if rule.expression is not None
    ]
    diagnostics = {name: work.discrete(e) for name, e in system.diagnostics.items()}
    grid = {s: work.names.fresh(f"grid_{s}") for s in (work.position, work.damped, *work.slopes)}
    return Scheme(
        system,
        tuple(work.inputs),
        work.parameters,
        grid,
        work.differences,
        work.definitions,
        work.jets,
        tuple(equations),
        tuple(rows),
        diagnostics,
        frozenset(work.names.taken),
    )
