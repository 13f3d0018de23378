"""Define the difference equations that `discretize` produces and the later stages read."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import add

from sympy import Expr, Rational, S, Symbol

from ..algebra.trees import distinct, replaced
from ..language.reductions import Reduction
from ..language.stencils import Offset, Stencil
from ..language.system import System
from .stages import Stage

TIME = Symbol("t", real=True)
Reads = Iterable[tuple[int, Offset]]  # each is the index of an array, and the offset of a point


@dataclass(frozen=True)
class Input:
    """One array that a kernel reads, which holds a field or one of its time derivatives."""

    field: Expr
    time_order: int
    array: Symbol
    value: Symbol
    stored: Symbol  # this is the value minus the field's offset


@dataclass(frozen=True)
class Jet:
    """A linear functional of one input near point i: Σ weights[k]·input[i + k]."""

    input: int
    weights: Mapping[Offset, Expr]


@dataclass(frozen=True)
class Row:
    """A boundary condition that replaces equation `field` at `depth` points from an end of `axis`.

    A negative depth counts from the other end. A row that `adds` is added to the interior equation
    instead of replacing it, so that every face contributes at a corner.
    """

    axis: int
    side: str
    field: int
    depth: int
    evolves: bool
    expression: Expr
    adds: bool = False


@dataclass(frozen=True)
class Axis:
    """The map r(i) along one coordinate."""

    # This maps each value to its array, in the order r, dissipation mask, dr/di, d²r/di², …
    grid: Mapping[Symbol, Symbol]
    # These arrays hold r, dr/di, … at i + ½, and exist only if there is a flux.
    faces: tuple[Symbol, ...]
    # Each symbol stands for a derivative of the map at an offset from the point.
    nearby: Mapping[Symbol, tuple[int, Rational]]

    @property
    def derivatives(self) -> dict[Symbol, int]:
        _, _, *slopes = self.grid
        return {s: k for k, s in enumerate(slopes, 1)} | {s: k for s, (k, _) in self.nearby.items()}

    def array(self, derivative: int, at: Rational) -> Symbol:
        position, _, *slopes = self.grid.values()
        return ((position, *slopes) if at.is_Integer else self.faces)[derivative]


@dataclass(frozen=True)
class Scheme:
    """Difference equations, in symbols that stand for values at one grid point.

    Each symbol is a parameter, a value of an axis's map, the stored value of an input, or one of
    the `differences`, or else it is built from those by the `definitions`, which are in order of
    dependence. The `series` are functions of the `reductions`.
    """

    system: System
    inputs: tuple[Input, ...]
    parameters: Mapping[Symbol, Symbol]
    axes: tuple[Axis, ...]
    # Each difference has the index of an input, and a stencil for each axis.
    differences: Mapping[Symbol, tuple[int, tuple[Stencil, ...]]]
    definitions: Mapping[Symbol, Expr]
    jets: Mapping[Symbol, Jet]
    equations: tuple[Expr, ...]
    rows: tuple[Row, ...]
    diagnostics: Mapping[str, Expr]
    names: frozenset[str]
    reductions: Mapping[Symbol, Reduction]
    densities: Mapping[Symbol, Expr]  # each reduction has one density
    series: Mapping[str, Expr]
    uniform: tuple[bool, ...]  # this tells for each axis whether dr/di is constant
    parts: tuple[Symbol, ...] = ()  # these definitions are the named parts of the equations
    # The stages fill these arrays, whose indices follow those of the inputs.
    intermediates: tuple[Input, ...] = ()
    stages: tuple[Stage, ...] = ()  # their outputs are keyed by those indices

    @property
    def arrays(self) -> tuple[Input, ...]:
        return (*self.inputs, *self.intermediates)

    @property
    def labels(self) -> list[str]:
        """The names of the equations."""
        return [known.value.name for known in self.inputs[: len(self.equations)]]

    def on_grid(self, uniform: Sequence[bool]) -> "Scheme":
        """Return the scheme without the chain-rule terms that vanish along the `uniform` axes."""
        axes = (axis for axis, is_uniform in zip(self.axes, uniform, strict=True) if is_uniform)
        zeros = {s: S.Zero for axis in axes for s, k in axis.derivatives.items() if k > 1}
        definitions = {}
        for symbol, definition in self.definitions.items():
            definitions[symbol] = definition.xreplace(zeros)
            if definitions[symbol] == 0:
                zeros[symbol] = S.Zero
        return replace(self, definitions=definitions, uniform=tuple(uniform))

    def symbols_in(self, expression: Expr) -> set[Symbol]:
        """Return the symbols that `expression` uses, directly or through its named parts."""
        found = {node for node in distinct(expression) if node.is_Symbol}
        for symbol in reversed(self.parts):
            if symbol in found:
                found |= self.definitions[symbol].free_symbols
        return found

    def unfolded(self, expression: Expr) -> Expr:
        """Return `expression` with its named parts written out, ready for differentiation."""
        used, table = self.symbols_in(expression), dict[Symbol, Expr]()
        for symbol in filter(used.__contains__, self.parts):
            table[symbol] = replaced(self.definitions[symbol], table)
        return replaced(expression, table) if table else expression

    def direct_reads(self, expression: Expr) -> Iterator[tuple[int, Offset]]:
        """Yield the arrays that `expression` reads, each with the offset of the point."""
        for symbol in self.symbols_in(expression) & self.jets.keys():
            yield from ((self.jets[symbol].input, offset) for offset in self.jets[symbol].weights)

    def demands(self, reads: Reads) -> tuple[dict[int, set[Offset]], set[tuple[int, Offset]]]:
        """Return the offsets at which each stage must run, in order, and the inputs' reads."""
        wanted, needed = set(reads), {}
        for number, stage in reversed(list(enumerate(self.stages))):
            if offsets := {at for index, at in wanted if index in stage.outputs}:
                needed[number] = offsets
                own = {read for e in stage.outputs.values() for read in self.direct_reads(e)}
                wanted |= {(k, tuple(map(add, at, more))) for k, at in own for more in offsets}
        stored = {read for read in wanted if read[0] < len(self.inputs)}
        return dict(sorted(needed.items())), stored

    def reads(self, expression: Expr) -> set[tuple[int, Offset]]:
        """Return the inputs that `expression` depends on, directly or through the stages."""
        return self.demands(self.direct_reads(expression))[1]
