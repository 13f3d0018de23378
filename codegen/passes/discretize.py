"""Turn a continuum system into difference equations on a grid r(x) that is uniform in x."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import product

from sympy import Add, Derivative, Expr, Min, Mul, Piecewise, Rational, S, Symbol, Tuple, sympify

from ..algebra.regroup import regroup
from ..algebra.trees import distinct, outermost, replaced
from ..emit.names import PLANE_WORDS, Names
from ..language.bias import MARKERS
from ..language.boundaries import OUTWARD, Condition
from ..language.reductions import Reduction, described, reductions_in
from ..language.stencils import (
    HERE,
    Bias,
    Offset,
    Stencil,
    chain_rule,
    end_weights,
    kreiss_oliger,
    product_terms,
    stencil,
    stencil_at,
    truncated,
)
from ..language.system import Face, System
from ..language.values import is_field, t
from .closures import closure_for
from .fluxes import balanced, flux_of, flux_through, highest_order, is_flux_derivative, poles
from .laws import staged
from .parts import parts_of
from .scheme import TIME, Axis, Input, Jet, Row, Scheme
from .stages import NEIGHBOUR, Stage, cell

_OUTWARD = {"left": -1, "right": 1}
_INWARD: dict[str, Bias] = {"left": "forward", "right": "backward"}
Place = tuple[Rational, ...]  # this is an offset from the point along each axis, in cells
Biases = tuple[Bias, ...]


def _with(values: tuple, axis: int, value: object) -> tuple:
    return (*values[:axis], value, *values[axis + 1 :])


class _Map:
    """The symbols for the grid map of one axis.

    `tag` distinguishes them from those of other axes.
    """

    def __init__(self, x: Symbol, names: Names, is_alone: bool) -> None:
        self.names, self.position = names, names.fresh(x.name)
        self.tag = "" if is_alone else self.position.name
        self.damped = names.fresh(f"damped_{self.tag}")
        self.slopes = [names.fresh(f"d{self.position}")]
        self.nearby: dict[tuple[int, Rational], Symbol] = {}

    def label(self, at: Rational) -> str:
        """Return the suffix for an offset, counted in half cells: `_p1` means i + ½."""
        return f"_{self.tag}{'p' if at > 0 else 'm'}{abs(2 * at)}" if at else ""

    def __call__(self, derivative: int, at: Rational = S.Zero) -> Symbol:
        """Return the symbol for r, dr/di, … at i + `at`."""
        while len(self.slopes) < derivative:
            self.slopes.append(self.names.fresh(f"d{len(self.slopes) + 1}{self.position}"))
        here = (self.position, *self.slopes)[derivative]
        if at and (derivative, at) not in self.nearby:
            self.nearby[derivative, at] = self.names.fresh(f"{here}{self.label(at)}")
        return self.nearby[derivative, at] if at else here

    def axis(self) -> Axis:
        fresh, slopes = self.names.fresh, self.slopes
        faces = tuple(fresh(f"face_{s}") for s in (self.position, *slopes) if self.nearby)
        grid = {s: fresh(f"grid_{s}") for s in (self.position, self.damped, *slopes)}
        return Axis(grid, faces, {symbol: key for key, symbol in self.nearby.items()})


class _Discretizer:
    def __init__(self, system: System, stages: Sequence[Stage]) -> None:
        self.system, self.coordinates = system, system.coordinates
        is_line = len(self.coordinates) == 1
        self.names = Names(frozenset() if is_line else PLANE_WORDS)
        self.inputs: list[Input] = []
        self.differences: dict[Symbol, tuple[int, tuple[Stencil, ...]]] = {}
        self.definitions: dict[Symbol, Expr] = {}
        self.jets: dict[Symbol, Jet] = {}
        self.reductions: dict[Symbol, Reduction] = {}
        self.known: dict[tuple[object, ...], Symbol] = {}
        self.maps = [_Map(x, self.names, is_line) for x in self.coordinates]
        self.here: Place = (S.Zero,) * len(self.maps)
        self.centred: Biases = tuple("centred" for _ in self.maps)
        self.parameters = {p: self.names.fresh(p.name) for p in system.parameters}
        for u in system.fields:
            self.input(u, 0)
        # All inputs must come before the arrays of the stages.
        for node in distinct(Tuple(*system.diagnostics.values())) if stages else ():
            if node.is_Derivative and t in node.variables:
                for u in filter(node.has, system.fields):
                    self.input(u, node.variables.count(t))
        self.intermediates = dict.fromkeys(self.input(u, 0) for s in stages for u in s.outputs)
        self.face: Face | None = None  # this is the face whose conditions are being discretized
        self.parts: dict[Symbol, Symbol] = {}
        for part, written in parts_of(system).items():
            definition = self.substituted(written, self.centred, self.here)
            self.parts[part] = self.defined(part.name, definition)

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
        jet = Jet(len(self.inputs) - 1, {(0,) * len(self.maps): S.One})
        self.jets[value] = self.jets[stored] = jet
        return len(self.inputs) - 1

    def defined(self, name: str, expression: Expr) -> Symbol:
        if (expression,) not in self.known:
            self.known[expression,] = symbol = self.names.fresh(name)
            self.definitions[symbol] = expression
        return self.known[expression,]

    def difference(self, index: int, stencils: tuple[Stencil, ...], label: str) -> Symbol:
        if (index, stencils) not in self.known:
            self.known[index, stencils] = self.names.fresh(f"{label}_{self.inputs[index].value}")
            self.differences[self.known[index, stencils]] = (index, stencils)
        return self.known[index, stencils]

    def jet(self, name: str, index: int, terms: Mapping[Symbol, Expr]) -> Symbol:
        symbol = self.defined(name, Add(*(c * difference for difference, c in terms.items())))
        weights: dict[Offset, Expr] = {}
        for difference, c in terms.items():
            for offset, weight in product_terms(self.differences[difference][1]).items():
                weights[offset] = weights.get(offset, 0) + c * weight
        self.jets[symbol] = Jet(index, weights)
        return symbol

    def label(self, at: Place) -> str:
        return "".join(along.label(k) for along, k in zip(self.maps, at, strict=True))

    def value(self, index: int, at: Place) -> Expr:
        known = self.inputs[index]
        if not any(at):
            return known.value
        stencils = tuple(stencil_at(k, 0, self.system.order, "centred") for k in at)
        difference = self.difference(index, stencils, f"at{self.label(at)}")
        value = self.jet(f"{known.value}{self.label(at)}", index, {difference: S.One})
        value += 0 if known.time_order else known.field.offset
        axis = next((axis for axis, k in enumerate(at) if not k.is_Integer), None)
        if axis is None or self.system.order == 2 or known.field not in self.system.given:
            return value
        # Near a jump the interpolant overshoots, which could make a conductivity negative.
        a, b = (self.value(index, _with(at, axis, at[axis] + side)) for side in (-S.Half, S.Half))
        overshoots = (a * b > 0) & (2 * value * (a + b) < Min(a * (a + b), b * (a + b)))
        return Piecewise(((a + b) / 2, overshoots), (value, True))

    def chain(self, along: _Map, count: int, bias: Bias, at: Rational) -> list[tuple]:
        """Return the terms of a derivative along one axis, each as (stencil, label, factor)."""
        if not count:
            return [(stencil_at(at, 0, self.system.order, "centred"), "", S.One)]
        slopes = tuple(along(k + 1, at) for k in range(count))
        return [
            (
                stencil_at(at, j, self.system.order, bias),
                f"d{j}{along.tag}",
                self.defined(f"chain{count}{j}{along.tag}", c),
            )
            for j, c in chain_rule(count, slopes).items()
        ]

    def within_closure(
        self, u: Expr, stencils: tuple[Stencil, ...], bias: Biases
    ) -> tuple[Stencil, ...]:
        """Shorten the stencils of a boundary condition to the degree of the field's closure.

        Wider ones would be unstable.
        """
        if not (self.face and (closure := closure_for(self.system, self.face, u))):
            return stencils
        axis = self.coordinates.index(self.face.coordinate)
        if bias[axis] != _INWARD[self.face.side] or stencils[axis].at:
            return stencils
        return _with(stencils, axis, truncated(stencils[axis], closure.degree + 1))

    def derivative(self, node: Derivative, bias: Biases, at: Place) -> Expr:
        index = self.input(node.expr, node.variables.count(t))
        if not any(counts := list(map(node.variables.count, self.coordinates))):
            return self.value(index, at)
        biases = dict.fromkeys(b for b, n in zip(bias, counts, strict=True) if n)
        suffix = "".join(f"_{b}" for b in biases if b != "centred") + self.label(at)
        terms = {}
        for parts in product(*map(self.chain, self.maps, counts, bias, at)):
            stencils, labels, factors = zip(*parts, strict=True)
            stencils = self.within_closure(node.expr, stencils, bias)
            terms[self.difference(index, stencils, "".join(labels) + suffix)] = Mul(*factors)
        by = "".join(along.position.name * n for along, n in zip(self.maps, counts, strict=True))
        return self.jet(f"{self.inputs[index].value}_{by}{suffix}", index, terms)

    def flux_weights(
        self, flux: Expr, axis: int, bias: Bias, at: Rational
    ) -> dict[Rational, Rational]:
        """Return the positions and weights of the flux values in its derivative at i + `at`.

        A flux that contains a derivative is evaluated midway between the points, which keeps the
        stencil compact.
        """
        is_staggered = flux.has(Derivative) or poles(flux, self.coordinates[axis])
        if at.is_Integer and not (bias == "centred" and is_staggered):
            return {at + k: w for k, w in stencil(1, self.system.order, bias).terms.items()}
        between = stencil_at(S.Half, 1, self.system.order, bias)
        return {at + k - S.Half: w for k, w in between.terms.items()}

    def summed(
        self, flux: Expr, axis: int, weights: Mapping[Rational, Rational], bias: Biases, at: Place
    ) -> Expr:
        places = ((_with(at, axis, k), w) for k, w in weights.items() if w != 0)
        return Add(*(w * self.substituted(flux, bias, place) for place, w in places))

    def flux_derivative(self, node: Derivative, bias: Biases, at: Place) -> Expr:
        for along, x in zip(self.maps, self.coordinates, strict=True):
            along(highest_order(node, x))  # this sets the degree of extrapolation
        axis = next(axis for axis, x in enumerate(self.coordinates) if x in node.variables)
        flux = flux_of(node, self.coordinates[axis])
        weights = self.flux_weights(flux, axis, bias[axis], at[axis])
        return self.summed(flux, axis, weights, bias, at) / self.maps[axis](1, at[axis])

    def damping(self, index: int) -> Symbol:
        terms = {}
        for axis, along in enumerate(self.maps):
            stencils = _with((HERE,) * len(self.maps), axis, kreiss_oliger(self.system.order))
            scale = self.defined(f"damping_scale_{along.tag}", along.damped / along(1))
            terms[self.difference(index, stencils, f"ko{along.tag}")] = scale
        return self.jet(f"{self.inputs[index].value}_damping", index, terms)

    def compound(self, node: Expr, bias: Biases, at: Place) -> Expr:
        if node.func in MARKERS:
            return self.substituted(node.args[0], (node.name,) * len(bias), at)
        if node.func == cell:
            axis = self.coordinates.index(node.args[0])
            return self.maps[axis](1, at[axis])
        if node.func == NEIGHBOUR:
            inner, x, cells = node.args
            axis = self.coordinates.index(x)
            return self.substituted(inner, bias, _with(at, axis, at[axis] + cells))
        return self.flux_derivative(node, bias, at)

    def stage(self, stage: Stage) -> Stage:
        outputs = {
            self.input(u, 0): self.substituted(e, self.centred, self.here)
            for u, e in stage.outputs.items()
        }
        for along in self.maps:  # A stage runs on ghost points, which only a map with faces has.
            if along.position in distinct(Tuple(*outputs.values())):
                along(0, S.Half)
        return stage._replace(outputs=outputs)

    def substituted(self, expression: Expr, bias: Biases, at: Place) -> Expr:
        """Return the expression at i + `at`, in the symbols of the scheme."""
        marked = (*MARKERS, NEIGHBOUR, cell)
        compounds = outermost(expression, lambda n: n.func in marked or is_flux_derivative(n))
        table = {node: self.compound(node, bias, at) for node in compounds}
        for jet in outermost(
            expression, lambda n: n in table or isinstance(n, Derivative) or is_field(n)
        ):
            if is_field(jet):
                table[jet] = self.value(self.input(jet, 0), at)
            elif jet not in table:
                table[jet] = self.derivative(jet, bias, at)
        table |= {x: m(0, k) for x, m, k in zip(self.coordinates, self.maps, at, strict=True)}
        return replaced(expression, table | {t: TIME, **self.parameters, **self.parts})

    def discrete(self, written: Expr | float, bias: Biases | None = None) -> Expr:
        expression = balanced(self.system, sympify(written), len(self.maps))
        expression = self.substituted(expression, bias or self.centred, self.here)
        stored = {i.value: self.definitions[i.value] for i in self.inputs if i.value != i.stored}
        return regroup(expression, stored) if expression.free_symbols & set(stored) else expression

    def flux_correction(self, face: Face, rule: Condition, inward: Biases) -> Expr | None:
        """Return the term that makes the flux through an end equal to what its condition allows.

        When the differences are summed with Gregory's weights, they telescope to some flux through
        the end. The correction to the end point's equation supplies the difference from the allowed
        flux. At second order this is the finite-volume balance of the half cell at the end.
        """
        system, outward = self.system, _OUTWARD[face.side]
        if rule.row or not (found := flux_through(system, face, rule.field)):
            return None
        axis, (balance, allowed) = self.coordinates.index(face.coordinate), found
        weights = (*end_weights(system.order), *[S.One] * system.order)
        left_over: dict[Rational, Rational] = defaultdict(lambda: S.Zero)
        for k, weight in enumerate(weights):
            for at, w in self.flux_weights(balance.flux, axis, "centred", S(-outward * k)).items():
                if abs(at) < len(weights) - system.order // 2:  # the others cancel further in
                    left_over[at] += weight * w
        deficit = outward * self.substituted(allowed, inward, self.here)
        deficit -= self.summed(balance.flux, axis, left_over, self.centred, self.here)
        weight = self.substituted(balance.weight, self.centred, self.here)
        return weight / (weights[0] * self.maps[axis](1)) * deficit

    def row(self, face: Face, rule: Condition) -> Row:
        axis, side = self.coordinates.index(face.coordinate), face.side
        index = self.system.fields.index(rule.field)
        inward = _with(self.centred, axis, _INWARD[side])
        if (correction := self.flux_correction(face, rule, inward)) is None:
            written = sympify(rule.expression).xreplace({OUTWARD: _OUTWARD[side]})
            self.face = face
            expression, self.face = self.discrete(written, inward), None
            return Row(axis, side, index, rule.row, rule.evolves, expression)
        if len(self.maps) > 1:
            return Row(axis, side, index, 0, True, correction, adds=True)
        whole = self.discrete(self.system.equations[rule.field]) + correction
        return Row(axis, side, index, 0, rule.field in self.system.evolution, whole)

    def reduced(self, expression: Expr) -> Expr:
        """Return a scalar diagnostic with a symbol in place of each of its reductions."""
        nodes = reductions_in(expression)
        for node in nodes:
            if (node,) not in self.known:
                self.known[node,] = symbol = self.names.fresh(node.name)
                self.reductions[symbol] = described(node, len(self.maps))
        numbers = expression.xreplace({node: self.known[node,] for node in nodes})
        return self.substituted(numbers, self.centred, self.here)


def discretize(continuum: System) -> Scheme:
    written_stages, system = staged(continuum)
    work = _Discretizer(system, written_stages)
    stages = tuple(map(work.stage, written_stages))
    equations = [work.discrete(expression) for expression in system.equations.values()]
    for index, written in enumerate(system.damping.values()):
        if (strength := work.discrete(written)) != 0:
            equations[index] += strength * work.damping(index)
    rows = [
        work.row(face, rule)
        for face, end in system.faces.items()
        for rule in end.conditions
        if rule.expression is not None
    ]
    series = {
        n: work.reduced(e) for n, e in system.diagnostics.items() if reductions_in(sympify(e))
    }
    diagnostics = {n: work.discrete(e) for n, e in system.diagnostics.items() if n not in series}
    densities = {s: work.discrete(reduction.density) for s, reduction in work.reductions.items()}
    axes = tuple(along.axis() for along in work.maps)
    parts = set(work.parts.values())
    stored = len(work.inputs) - len(work.intermediates)
    return Scheme(
        continuum,
        tuple(work.inputs[:stored]),
        work.parameters,
        axes,
        work.differences,
        work.definitions,
        work.jets,
        tuple(equations),
        tuple(rows),
        diagnostics,
        frozenset(work.names.taken),
        work.reductions,
        densities,
        series,
        (False,) * len(axes),
        tuple(s for s in work.definitions if s in parts and s not in work.jets),
        tuple(work.inputs[stored:]),
        stages,
    )
