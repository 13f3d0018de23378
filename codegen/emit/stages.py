"""Emit the loops that fill intermediate arrays, such as primitive variables and face fluxes.

An entry point runs the stages that it needs, over the points that it reads, into scratch arrays of
its own. In several dimensions each plane that it reads has its own array.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ..language.stencils import Offset
from ..passes.scheme import Reads, Scheme
from .loops import Body, Function, If, Loop
from .schedule import Addresses, schedule

_MOST_ITERATIONS = 100  # This is enough for a root that is found by bisection alone.
_MARGIN = 16  # A row has this much room at each end, for stencils and for whole vectors.
Box = list[range]  # These are the offsets along the axes within a plane.


def _enclosing(offsets: Iterable[Offset]) -> Box:
    return [range(min(along), max(along) + 1) for along in zip(*offsets, strict=True)]


class Stages:
    """The functions of a kernel's stages. Each is emitted when it is first needed."""

    def __init__(self, where: Addresses, functions: list[Function]) -> None:
        self.where, self.scheme, self.functions = where, where.scheme, functions
        self._emitted: dict[int, Function] = {}

    def _function(self, number: int) -> Function:
        if number not in self._emitted:
            where, outputs = self.where, self.scheme.stages[number].outputs
            places = {k: where.of_input(k, (0,) * len(self.scheme.axes)) for k in outputs}
            block = schedule(where, {places[k][1]: e for k, e in outputs.items()})
            targets = [array for array, _ in places.values()]
            sources = {a: start for a, start in block.arrays.items() if a not in targets}
            more = {f"target {array}": array for array in targets} | {"Py_ssize_t n": "n"}
            body: Body = ["cdef Py_ssize_t i", Loop("i", "n", block.statements)]
            if not where.is_line:
                more |= {"Py_ssize_t rows": "rows", "Py_ssize_t pitch": "pitch"}
                row = Loop("i", "n", ["at = j*pitch + i", *block.statements])
                body = ["cdef Py_ssize_t i, j, at", Loop("j", "rows", [row])]
            function = replace(block, arrays=sources).function("hot", f"fill{number}", more, body)
            self.functions.append(self._emitted.setdefault(number, function))
        return self._emitted[number]

    def _call(self, number: int, plane: int, box: Box) -> Body:
        """Return the code that runs one stage in one plane, on the `box` around the points."""
        function, where = self._function(number), self.where
        corner = (*[plane] * (not where.is_line), *(along.start for along in box))
        rows = "1" if where.is_line else f"rows + {len(box[0]) - 1}" if box[1:] else "rows"
        sizes = {"n": f"n + {len(box[-1]) - 1}", "rows": rows}
        arguments = {}
        for declaration, usual in function.arguments.items():
            name = declaration.split()[-1]
            is_array = name in where.pointers
            arguments[declaration] = (
                where.moved(name, corner) if is_array else sizes.get(name, usual)
            )
        call = replace(function, arguments=arguments).call()
        if not (stage := self.scheme.stages[number]).repeats:
            return call
        change = where.moved(where.plane([*stage.outputs][-1], 0), corner)
        pitch = "0" if where.is_line else "pitch"
        is_done = If(f"not any_positive({change}, {rows}, {sizes['n']}, {pitch})", ["break"])
        return [Loop("iteration", _MOST_ITERATIONS, [*call, is_done])]

    def around(self, body: Body, reads: Reads) -> Body:
        """Return an entry point's `body`, after the stages whose outputs it `reads`."""
        calls: list[str | Loop | If] = []
        widest = 0
        for number, planes in _demands(self.scheme, reads).items():
            for plane, box in planes.items():
                calls += self._call(number, plane, box)
                widest = max(widest, -box[0].start, box[0].stop)
        if not calls:
            return body
        margin, room = f"{_MARGIN}", f"n + {2 * _MARGIN}"
        if len(self.scheme.axes) == 3:
            margin, room = f"{margin} + {widest}*pitch", f"{room} + (rows + {2 * widest})*pitch"
        elif not self.where.is_line:
            room += " + (rows - 1)*pitch"
        return [
            f"cdef Py_ssize_t iteration, room = ({room} + 7) & -8",
            f"cdef double* memory = <double*>calloc({self.where.scratch_arrays}*room, 8)",
            f"cdef double* scratch = memory + {margin}",
            *calls,
            *body,
            "free(memory)",
        ]


def _demands(scheme: Scheme, reads: Reads) -> Mapping[int, Mapping[int, Box]]:
    """Return, for each stage that is needed, the box of offsets to fill in each plane."""
    found = {}
    for number, offsets in scheme.demands(reads)[0].items():
        if len(scheme.axes) == 1:
            found[number] = {0: _enclosing(offsets)}
        else:
            planes = sorted({at[0] for at in offsets})
            found[number] = {k: _enclosing(at[1:] for at in offsets if at[0] == k) for k in planes}
    return found
