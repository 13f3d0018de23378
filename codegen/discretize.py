"""Continuum system → difference equations on a grid that is uniform in some x, with r = r(x)."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

from sympy import Add, Derivative, Expr, Min, Piecewise, Rational, S, Symbol, sympify

from .boundaries import OUTWARD, Condition
from .fluxes import (
    as_balance,
    flux_of,
    flux_through,
    highest_order,
    is_flux_derivative,
    outermost,
    poles,
    with_fluxes,
)
from .names import Names
from .parts import parts_of
from .reductions import KINDS, Reduction, described
from .regroup import regroup
from .stencils import Bias, Stencil, chain_rule, end_weights, kreiss_oliger, stencil, stencil_at
from .system import MARKERS, System
from .values import is_field, t

TIME = Symbol("t", real=True)
_OUTWARD = {"left": -1, "right": 1}
_INWARD: dict[str, Bias] = {"left": "forward", "right": "backward"}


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
    """A boundary condition: it replaces equation `field` at `depth` points from the end.

    A depth below zero counts from the other end.
    """

    side: str
    field: int
    depth: int
    evolves: bool
    expression: Expr


@dataclass(frozen=True)
class Scheme:
    """Difference equations, in symbols that stand for values at one grid point.

    A symbol is a parameter, a grid array, an input's stored value, one of the `differences`, a
    value of the map `nearby`, or is built from those by `definitions`, which are in order of
    dependence. The `series` are made of the `reductions`.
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
    faces: tuple[Symbol, ...]  # arrays of r, dr/di, … at i + ½; none if there is no flux
    nearby: Mapping[Symbol, tuple[int, Rational]]  # which derivative of the map, and how far off
    reductions: Mapping[Symbol, Reduction]
    densities: Mapping[Symbol, Expr]  # of each reduction
    series: Mapping[str, Expr]
    steady: frozenset[Symbol] = frozenset()  # values of the map that are the same at every point

    def on_uniform_grid(self) -> "Scheme":
        """Where dr/di is constant, and the chain rule costs nothing."""
        _, _, *slopes = self.grid
        derivatives = {s: k for k, s in enumerate(slopes, 1)} | {
            s: k for s, (k, _) in self.nearby.items()
        }
        zeros = {symbol: S.Zero for symbol, k in derivatives.items() if k > 1}
        definitions = {}
        for symbol, definition in self.definitions.items():
            definitions[symbol] = definition.xreplace(zeros)
            if definitions[symbol] == 0:
                zeros[symbol] = S.Zero
        steady = frozenset(symbol for symbol, k in derivatives.items() if k == 1)
        return replace(self, definitions=definitions, steady=steady)

    def map_array(self, derivative: int, at: Rational) -> Symbol:
        position, _, *slopes = self.grid.values()
        return ((position, *slopes) if at.is_Integer else self.faces)[derivative]


def _label(at: Rational) -> str:
    """A place, in half cells: `_p1` is i + ½."""
    return f"_{'p' if at > 0 else 'm'}{abs(2 * at)}" if at else ""


class _Discretizer:
    def __init__(self, system: System) -> None:
        self.system = system
        self.names = Names()
        self.inputs: list[Input] = []
        self.differences: dict[Symbol, tuple[int, Stencil]] = {}
        self.definitions: dict[Symbol, Expr] = {}
        self.jets: dict[Symbol, Jet] = {}
        self.nearby: dict[Symbol, tuple[int, Rational]] = {}
        self.reductions: dict[Symbol, Reduction] = {}
        self.known: dict[tuple[object, ...], Symbol] = {}
        self.position = self.names.fresh(system.coordinate.name)
        self.damped = self.names.fresh("damped")
        self.slopes = [self.names.fresh(f"d{self.position}")]
        self.parameters = {p: self.names.fresh(p.name) for p in system.parameters}
        for u in system.fields:
            self.input(u, 0)
        self.parts: dict[Symbol, Symbol] = {}
        for part, written in parts_of(system).items():
            self.parts[part] = self.defined(part.name, self.substituted(written, "centred"))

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

    def map(self, derivative: int, at: Rational) -> Symbol:
        """r, dr/di, … at i + `at`."""
        while len(self.slopes) < derivative:
            self.slopes.append(self.names.fresh(f"d{len(self.slopes) + 1}{self.position}"))
        here = (self.position, *self.slopes)[derivative]
        if at and (here, at) not in self.known:
            self.known[here, at] = self.names.fresh(f"{here}{_label(at)}")
            self.nearby[self.known[here, at]] = (derivative, at)
        return self.known[here, at] if at else here

    def value(self, index: int, at: Rational) -> Expr:
        known = self.inputs[index]
        if not at:
            return known.value
        weights = stencil_at(at, 0, self.system.order, "centred")
        difference = self.difference(index, weights, f"at{_label(at)}")
        value = self.jet(f"{known.value}{_label(at)}", index, {difference: S.One})
        value += 0 if known.time_order else known.field.offset
        if at.is_Integer or self.system.order == 2 or known.field not in self.system.given:
            return value
        # Beside a jump the polynomial overshoots, and could turn a conductivity negative.
        a, b = (self.value(index, at + side) for side in (-S.Half, S.Half))
        overshoots = (a * b > 0) & (2 * value * (a + b) < Min(a * (a + b), b * (a + b)))
        return Piecewise(((a + b) / 2, overshoots), (value, True))

    def derivative(self, node: Derivative, bias: Bias, at: Rational) -> Expr:
        index = self.input(node.expr, node.variables.count(t))
        value, count = self.inputs[index].value, node.variables.count(self.system.coordinate)
        if count == 0:
            return self.value(index, at)
        slopes = tuple(self.map(k + 1, at) for k in range(count))
        suffix = ("" if bias == "centred" else f"_{bias}") + _label(at)
        terms = {
            self.difference(index, stencil_at(at, j, self.system.order, bias), f"d{j}{suffix}"): (
                self.defined(f"chain{count}{j}", c)
            )
            for j, c in chain_rule(count, slopes).items()
        }
        return self.jet(f"{value}_{self.position.name * count}{suffix}", index, terms)

    def flux_weights(self, flux: Expr, bias: Bias, at: Rational) -> dict[Rational, Rational]:
        """Where to take the flux, for its difference at i + `at`.

        One that holds a derivative is taken half way between, which keeps the stencil compact.
        """
        is_staggered = flux.has(Derivative) or poles(flux, self.system.coordinate)
        if at.is_Integer and not (bias == "centred" and is_staggered):
            return {at + k: w for k, w in stencil(1, self.system.order, bias).terms.items()}
        between = stencil_at(S.Half, 1, self.system.order, bias)
        return {at + k - S.Half: w for k, w in between.terms.items()}

    def summed(self, flux: Expr, weights: Mapping[Rational, Rational], bias: Bias) -> Expr:
        return Add(*(w * self.substituted(flux, bias, at) for at, w in weights.items() if w != 0))

    def flux_derivative(self, node: Derivative, bias: Bias, at: Rational) -> Expr:
        self.map(highest_order(node), S.Zero)  # which sets the degree of extrapolation
        flux = flux_of(node, self.system.coordinate)
        return self.summed(flux, self.flux_weights(flux, bias, at), bias) / self.map(1, at)

    def damping(self, index: int) -> Symbol:
        difference = self.difference(index, kreiss_oliger(self.system.order), "ko")
        scale = self.defined("damping_scale", self.damped / self.slopes[0])
        return self.jet(f"{self.inputs[index].value}_damping", index, {difference: scale})

    def substituted(self, expression: Expr, bias: Bias, at: Rational = S.Zero) -> Expr:
        """In symbols, at i + `at`."""
        compounds = outermost(expression, lambda n: n.func in MARKERS or is_flux_derivative(n))
        table = {
            node: self.substituted(node.args[0], node.name, at)
            if node.func in MARKERS
            else self.flux_derivative(node, bias, at)
            for node in compounds
        }
        for jet in outermost(
            expression, lambda n: n in table or isinstance(n, Derivative) or is_field(n)
        ):
            if is_field(jet):
                table[jet] = self.value(self.input(jet, 0), at)
            elif jet not in table:
                table[jet] = self.derivative(jet, bias, at)
        table |= {self.system.coordinate: self.map(0, at), t: TIME, **self.parameters, **self.parts}
        return expression.xreplace(table)

    def discrete(self, written: Expr | float, bias: Bias = "centred") -> Expr:
        expression = with_fluxes(sympify(written), self.system)
        if balance := as_balance(expression, self.system.coordinate):
            expression = balance.expression(self.system.coordinate)
        expression = self.substituted(expression, bias)
        stored = {i.value: self.definitions[i.value] for i in self.inputs if i.value != i.stored}
        return regroup(expression, stored) if expression.free_symbols & set(stored) else expression

    def closure(self, side: str, rule: Condition) -> Expr | None:
        """The equation of an end point, such that the integral changes by just the flux allowed.

        Summed with Gregory's weights, the differences leave some flux through the end. The end
        point makes up what that lacks. At second order this is the balance of its half cell.
        """
        system, outward = self.system, _OUTWARD[side]
        if rule.field not in system.evolution:
            return None
        equation = with_fluxes(system.equations[rule.field], system)
        balance = as_balance(equation, system.coordinate)
        if not balance or (allowed := flux_through(system, side, rule, balance)) is None:
            return None
        weights = (*end_weights(system.order), *[S.One] * system.order)
        left_over: dict[Rational, Rational] = defaultdict(lambda: S.Zero)
        for k, weight in enumerate(weights):
            for at, w in self.flux_weights(balance.flux, "centred", S(-outward * k)).items():
                if abs(at) < len(weights) - system.order // 2:  # the rest cancel further in
                    left_over[at] += weight * w
        lacking = outward * self.substituted(allowed, _INWARD[side])
        lacking -= self.summed(balance.flux, left_over, "centred")
        share = self.substituted(balance.weight, "centred") / (weights[0] * self.slopes[0])
        return self.discrete(equation) + share * lacking

    def row(self, side: str, rule: Condition) -> Row:
        index = self.system.fields.index(rule.field)
        if (closure := self.closure(side, rule)) is not None:
            return Row(side, index, 0, True, closure)
        written = sympify(rule.expression).xreplace({OUTWARD: _OUTWARD[side]})
        return Row(side, index, rule.row, rule.evolves, self.discrete(written, _INWARD[side]))

    def reduced(self, expression: Expr) -> Expr:
        """A diagnostic that is one number, in symbols for its reductions."""
        nodes = outermost(expression, lambda node: node.func in KINDS)
        for node in nodes:
            if (node,) not in self.known:
                self.known[node,] = symbol = self.names.fresh(node.name)
                self.reductions[symbol] = described(node)
        return self.substituted(expression.xreplace({n: self.known[n,] for n in nodes}), "centred")


def discretize(system: System) -> Scheme:
    work = _Discretizer(system)
    equations = [work.discrete(expression) for expression in system.equations.values()]
    for index, written in enumerate(system.damping.values()):
        if (strength := work.discrete(written)) != 0:
            equations[index] += strength * work.damping(index)
    rows = [
        work.row(side, rule)
        for side, end in system.ends.items()
        for rule in end.conditions
        if rule.expression is not None
    ]
    series = {n: work.reduced(e) for n, e in system.diagnostics.items() if sympify(e).has(*KINDS)}
    diagnostics = {n: work.discrete(e) for n, e in system.diagnostics.items() if n not in series}
    densities = {s: work.discrete(reduction.density) for s, reduction in work.reductions.items()}
    faces = [work.names.fresh(f"face_{s}") for s in (work.position, *work.slopes) if work.nearby]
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
        tuple(faces),
        work.nearby,
        work.reductions,
        densities,
        series,
    )
