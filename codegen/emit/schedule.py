"""Order the work at one grid point: loads, differences, common subexpressions and stores."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

from sympy import Expr, Symbol, Tuple, cse, floor, sympify

from ..language.stencils import Offset
from ..passes.scheme import Scheme
from .loops import WIDTH, Body, Function, wrapped
from .names import Names
from .printer import code, difference_code, lower

CHUNK = 64  # the buffer holds the differences at this many points


def _plane(shift: int) -> str:
    """Return the pointer to a nearby plane. It avoids a negative index, which Cython warns of."""
    return f"u[{shift}]" if shift >= 0 else f"(u - {-shift})[0]"


class Addresses:
    """The names of a kernel's array elements. `pointers` says where each array starts.

    The index i runs along the last axis. In several dimensions a call covers part of one plane of
    the first axis: j counts its rows, `at` is j·pitch + i, and each nearby plane is a separate
    array.
    """

    def __init__(self, scheme: Scheme) -> None:
        self.scheme, self.names = scheme, Names(scheme.names)
        self.is_line = len(scheme.axes) == 1
        self._planes: dict[tuple[int, int], str] = {}
        self._axes = {
            array.name: a
            for a, axis in enumerate(scheme.axes)
            for array in (*axis.grid.values(), *axis.faces)
        }
        self.scratch_arrays = 0
        self.reads: set[tuple[int, Offset]] = set()  # the blocks since the last entry read these
        maps = {
            array.name: f"grid + {k}*stride" if self.is_line else f"grid[{a}] + {k}*grid_stride"
            for a, axis in enumerate(scheme.axes)
            for k, array in enumerate((*axis.grid.values(), *axis.faces))
        }
        faces = {array.name for axis in scheme.axes for array in axis.faces}
        self.pointers = {name: start for name, start in maps.items() if name not in faces}
        for index in range(len(scheme.inputs)):
            self.plane(index, 0)
        self.pointers |= maps

    def plane(self, index: int, shift: int) -> str:
        if (index, shift) not in self._planes:
            name = self.scheme.arrays[index].array.name
            if shift:
                name = self.names.fresh(f"{name}_{'p' if shift > 0 else 'm'}{abs(shift)}").name
            self._planes[index, shift] = name
            start = "u" if self.is_line else f"{_plane(shift)} + origin"
            self.pointers[name] = f"{start} + {index}*stride"
            if index >= len(self.scheme.inputs):
                self.pointers[name] = f"scratch + {self.scratch_arrays}*room"
                self.scratch_arrays += 1
        return self._planes[index, shift]

    def moved(self, array: str, offset: Offset) -> str:
        """Return the start of an array for a loop whose first point lies at `offset`."""
        if array in self._axes:
            return f"{self.pointers[array]} {offset[self._axes[array]]:+}"
        index, shift = next(key for key, name in self._planes.items() if name == array)
        start = self.pointers[self.plane(index, 0 if self.is_line else shift + offset[0])]
        return start + "".join(f" {k:+}*pitch" for k in offset[1:-1]) + f" {offset[-1]:+}"

    def of_input(self, index: int, offset: Offset) -> tuple[str, str]:
        """Return the array that holds an input at `offset`, and the source of that element."""
        array = self.plane(index, 0 if self.is_line else offset[0])
        rows = "".join(f"{k:+}*pitch" for k in offset[1:-1] if k)
        points = f"{offset[-1]:+}" if offset[-1] else ""
        return array, f"{array}[{'i' if self.is_line else 'at'}{rows}{points}]"

    def of_map(self, axis: int, array: Symbol, offset: int, is_constant: bool) -> tuple[str, str]:
        index = "i" if axis == len(self.scheme.axes) - 1 else "j" if axis else "0"
        if index == "0" and offset < 0 and not is_constant:  # Cython warns of a negative index
            return array.name, f"({array} - {-offset})[0]"
        place = "0" if is_constant else f"{index}{offset:+}" if offset else index
        return array.name, f"{array}[{place}]"


@dataclass(frozen=True)
class Block:
    """Straight-line code for one point, with the arrays and local variables that it needs."""

    arrays: Mapping[str, str]  # this maps the name of each array to where it starts
    variables: tuple[str, ...]
    constants: tuple[str, ...]
    statements: tuple[str, ...]
    buffered: tuple[Symbol, ...] = ()  # these differences are read from the rows of `buffer`

    def function(self, kind: str, name: str, more: Mapping[str, str], body: Body) -> Function:
        """Return a function around `body`, which holds the block's statements inside any loops."""
        pointer = "source" if kind == "hot" else "const double*"
        arguments = {
            "const double* parameters": "parameters",
            "double t": "t",
            **{f"{pointer} {array}": start for array, start in self.arrays.items()},
            **more,
        }
        lines = wrapped(", ".join(self.variables), "")
        declarations = (f"cdef double {line.rstrip(',')}" for line in lines)
        return Function(kind, f"_{name}", arguments, [*declarations, *self.constants, *body])


def assignment(target: object, source: str) -> list[str]:
    if len(line := f"{target} = {source}") <= WIDTH:
        return [line]
    return wrapped(f"{target} = ({source})")


def difference(where: Addresses, scheme: Scheme, symbol: Symbol, arrays: set[str]) -> str:
    """Return the source of one difference, and add the arrays that it reads to `arrays`."""
    index, stencils = scheme.differences[symbol]

    def element(offset: Offset) -> str:
        array, text = where.of_input(index, offset)
        arrays.add(array)
        return text

    return difference_code(stencils, element, all(scheme.uniform))


def _loads(
    where: Addresses, scheme: Scheme, needed: set[Symbol]
) -> Iterator[tuple[Symbol, tuple[str, str]]]:
    """Yield every symbol that is loaded from an array, with that array and the element."""

    def of_map(a: int, symbol: Symbol, array: Symbol, offset: int) -> tuple[str, str]:
        is_constant = scheme.uniform[a] and scheme.axes[a].derivatives.get(symbol) == 1
        return where.of_map(a, array, offset, is_constant)

    for a, axis in enumerate(scheme.axes):
        yield from ((symbol, of_map(a, symbol, array, 0)) for symbol, array in axis.grid.items())
    for index, known in enumerate(scheme.arrays):
        if known.stored in needed:
            yield known.stored, where.of_input(index, (0,) * len(scheme.axes))
    for a, axis in enumerate(scheme.axes):
        for symbol, (derivative, at) in axis.nearby.items():
            yield symbol, of_map(a, symbol, axis.array(derivative, at), int(floor(at)))


def _when_needed(lines: Mapping[Any, str], body: Mapping[Any, Expr]) -> dict[Any, str]:
    """Move each assignment to just before its first use, to reduce register pressure."""
    ordered: dict[Any, str] = {}
    for output in (target for target in lines if not isinstance(target, Symbol)):
        waiting = [output]
        while waiting:
            used = body[waiting[-1]].free_symbols if waiting[-1] in body else ()
            if missing := [s for s in used if s in lines and s not in ordered]:
                waiting += sorted(missing, key=lambda symbol: symbol.name, reverse=True)
            else:
                ordered.setdefault(waiting[-1], lines[waiting.pop()])
    return ordered


def schedule(
    where: Addresses,
    outputs: Mapping[str, Expr],
    factors: Mapping[Symbol, Expr] | None = None,
    *,
    scheme: Scheme | None = None,
    most_differences: float = math.inf,
) -> Block:
    """Return the code that assigns each of `outputs`, which may use the named `factors`.

    If the code needs more than `most_differences` differences, it reads them from a buffer.
    """
    scheme = scheme or where.scheme
    results = {target: sympify(e) for target, e in outputs.items()}
    to_reduce: Mapping[Any, Expr] = results if factors is None else factors
    names = Names(scheme.names | {str(name) for name in to_reduce})
    temporaries: Iterator[Symbol] = (names.fresh(f"x{k}") for k in count())
    order = "none" if scheme.stages else "canonical"  # Sorting would visit each shared term anew.
    shared, reduced = cse(lower(list(to_reduce.values())), temporaries, order=order)
    body: list[tuple[object, Expr]] = [*shared, *zip(to_reduce, reduced, strict=True)]
    if factors is not None:
        body += zip(results, lower(list(results.values())), strict=True)

    needed: set[Symbol] = set().union(*(e.free_symbols for _, e in body))
    for symbol, definition in reversed(list(scheme.definitions.items())):
        if symbol in needed:
            needed |= definition.free_symbols
            body.insert(0, (symbol, lower([definition])[0]))

    loads = {symbol: load for symbol, load in _loads(where, scheme, needed) if symbol in needed}
    if scheme.stages:
        where.reads.update(scheme.direct_reads(Tuple(*needed)))
    arrays = {array for array, _ in loads.values()}
    lines: dict[Any, str] = {symbol: text for symbol, (_, text) in loads.items()}
    differences, buffered = [symbol for symbol in scheme.differences if symbol in needed], []
    if len(differences) > most_differences:
        buffered = sorted(differences, key=lambda symbol: scheme.differences[symbol][0])
        lines |= {symbol: f"buffer[{k * CHUNK} + lane]" for k, symbol in enumerate(buffered)}
    else:
        lines |= {symbol: difference(where, scheme, symbol, arrays) for symbol in differences}
    lines |= {target: code(e) for target, e in body}
    if not where.is_line:
        lines = _when_needed(lines, dict(body))
    return Block(
        arrays={name: start for name, start in where.pointers.items() if name in arrays},
        variables=tuple(target.name for target in lines if isinstance(target, Symbol)),
        constants=tuple(
            f"cdef double {symbol} = parameters[{k}]"
            for k, symbol in enumerate(scheme.parameters.values())
            if symbol in needed
        ),
        statements=tuple(line for pair in lines.items() for line in assignment(*pair)),
        buffered=tuple(buffered),
    )
