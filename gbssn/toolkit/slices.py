"""Present one slice of a user's evolution to the stop conditions and the recorder."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array
from ..numerics.box.problem import BoxProblem
from ..numerics.problem import Problem
from .domains import coordinates_on
from .setups import stop_series
from .values import as_complex, face_values

_WANTS_ROWS = "rows"  # A rank sends this in place of an answer while it still needs the fields.


class Slice(Mapping[str, Any]):
    """The values on one slice, by name.

    These are the time `t`, the coordinates, the fields, the diagnostics, and the largest magnitude
    of each series so far.
    """

    def __init__(self, problem: Problem, u: Array, time: float, peaks: Mapping[str, float]) -> None:
        self.problem, self.u, self._time = problem, u, time
        self._ranks = problem.ranks
        self._rows: dict[str, Array] = {}
        self._outcome: list[str | None] = []  # This holds the outcome once it is known.
        values = problem.series(u, time).tolist()
        self.series = as_complex(dict(zip(problem.kernel.series, values, strict=True)))
        self.peaks = {
            f"max_{name}": max(abs(value), peaks.get(f"max_{name}", 0.0))
            for name, value in self.series.items()
        }

    @property
    def axes(self) -> dict[str, Array]:
        return coordinates_on(self.problem.kernel, self.problem.grid)

    def slabs(self) -> Iterator[dict[str, Array]]:
        """Yield the fields and the diagnostics, on a few of this process's planes at a time."""
        problem, kernel, done = self.problem, self.problem.kernel, 0
        if isinstance(problem, BoxProblem):
            slabs = problem.diagnostic_slabs(self.u, self._time)
        else:
            slabs = iter([problem.diagnostics(self.u, self._time)])
        for diagnostics in slabs:
            shape = diagnostics.shape[1:]
            points = slice(done, done := done + math.prod(shape))
            stored = zip(kernel.inputs, (*self.u, *problem.given), strict=True)
            rows = {entry.name: row[points].reshape(shape) + entry.offset for entry, row in stored}
            found = as_complex(rows | dict(zip(kernel.diagnostics, diagnostics, strict=True)))
            yield {name: row for name, row in found.items() if name not in face_values(kernel)}

    def _gather(self) -> None:
        slabs = [slab for some in self._ranks.everyone(list(self.slabs())) for slab in some]
        self._rows = dict(zip(self.axes, np.ix_(*self.axes.values()), strict=True))
        self._rows |= {name: np.concatenate([slab[name] for slab in slabs]) for name in slabs[0]}

    @property
    def rows(self) -> dict[str, Array]:
        """The arrays on the whole grid. The coordinates are shaped to broadcast over it."""
        if not self._rows:
            self._ranks.everyone(_WANTS_ROWS)
            self._gather()
        return self._rows

    def _answer(self, outcome: str, rule: Any) -> bool | InputError:
        try:
            return bool(rule(self))
        except Exception as error:
            failure = InputError(
                f'the stop "{outcome}" must take a slice, which has {", ".join(self)}, and '
                f"return True or False: {error!r}"
            )
            failure.__cause__ = error
            return failure

    def _holds(self, outcome: str, rule: Any) -> bool:
        """Tell whether a stop condition holds on any rank.

        A function may ask for the fields on only some ranks, but all must take part in gathering
        them.
        """
        if stop_series(outcome) in self.series:
            return bool(self.series[stop_series(outcome)])
        own: Any = self._answer(outcome, rule)
        while _WANTS_ROWS in (answers := self._ranks.everyone(own)):
            self._gather()
        for answer in (own, *answers):
            if isinstance(answer, InputError):
                raise answer
        return any(answers)

    def outcome(self, stops: Mapping[str, Any]) -> str | None:
        """Return the first of the `stops` that holds. Each is evaluated at most once on a slice."""
        if not self._outcome:
            holding = (name for name, rule in stops.items() if self._holds(name, rule))
            self._outcome.append(next(holding, None))
        return self._outcome[0]

    def __getitem__(self, name: Any) -> Any:
        if (name := getattr(name, "name", name)) == "t":
            return self._time
        numbers = self.series if name in self.series else self.peaks
        return numbers[name] if name in numbers else self.rows[name]

    def __iter__(self) -> Iterator[str]:
        return iter(("t", *self.rows, *self.series, *self.peaks))

    def __len__(self) -> int:
        return 1 + len(self.rows) + 2 * len(self.series)
