"""Pass over the slices of a spherical run on which no rule applies, without returning to Python.

The compiled loop hands back a few numbers for each slice, from which the run's memory follows.
"""

from collections.abc import Sequence

from ...numerics.arrays import Array
from ...numerics.line.stretches import Kind, Watch
from ..holes.formation import Formation
from ..measure.peaks import raised_peak
from ..measure.reading import SliceIndices
from ..measure.running import proper_steps, running_values
from ..rules.limits import Limit, Stretch
from ..rules.monitor import Look, worst_violation
from ..rules.spacetime import STEPS_A_LOOK, Spacetime
from ..state import State

Key = tuple[Kind, str]


class Measures:
    """The numbers that a stretch takes of each slice on one grid, as a `Reading` would."""

    def __init__(self, where: SliceIndices) -> None:
        self.where, self._columns = where, dict[Key, int]()
        self._measures: list[tuple[Kind, int, int, int]] = []
        for name in ("pace_squared", "drift_squared"):
            self.column(Kind.GREATEST, name)
        roles, self._constraints = where.roles, [*where.row][where.constraints]
        self.density = self.column(Kind.GREATEST, roles.density_row)
        self.compactness = self.column(Kind.GREATEST, "compactness")
        self.lapse = self.column(Kind.CENTRE, roles.lapse)
        self.centre = self._all(Kind.CENTRE, [roles.echoing.name, "density"])
        self.peaks = self._all(Kind.CENTRE, [observable.name for observable in roles.peaked])
        self.norms = self._all(Kind.NORM, self._constraints)
        self.roughness = self._all(Kind.ROUGHNESS, roles.matter)
        self.sizes = self._all(Kind.SIZE, roles.matter)

    def _all(self, kind: Kind, names: Sequence[str]) -> list[int]:
        return [self.column(kind, name) for name in names]

    def column(self, kind: Kind, name: str) -> int:
        """Return the place of a measure in each row of the table. From now on it is taken."""
        if (kind, name) not in self._columns:
            where = self.where
            if name in where.row:
                row, points = where.row[name], (where.first, where.stop)
            else:
                row, points = len(where.row) + where.field[name], (0, len(where.grid))
            if kind is Kind.ROUGHNESS:
                points = where.smooth_points(0)
            elif kind is Kind.NORM and name in self._constraints:
                points = where.constrained_points(0)
            self._columns[kind, name] = len(self._measures)
            self._measures.append((kind, row, *points))
        return self._columns[kind, name]

    def watch(self, limits: Sequence[Limit]) -> Watch:
        bounds = [
            (self.column(kind, name), self.column(Kind.CENTRE, scale) if scale else -1, *numbers)
            for kind, name, *numbers, scale in limits
        ]
        where = self.where
        speed, decay = where.row["fastest_speed"], where.row["fastest_decay"]
        return Watch(len(where.row), speed, decay, where.origin, self._measures, bounds)  # type: ignore[arg-type]


def _remembered(
    spacetime: Spacetime, measures: Measures, state: State, rows: list[list[float]], lapse: float
) -> tuple[dict[str, object], list[float]]:
    """Return the changes to the memory over some slices, and the proper time of each step.

    Only the first slice may be one on which the constraints are watched. `lapse` follows the last.
    """
    past, columns, first = state.memory, list(zip(*rows, strict=True)), rows[0]
    steps, lapses = columns[-1], (*columns[measures.lapse], lapse)
    elapsed, compactness = proper_steps(state, steps, lapses), columns[measures.compactness]
    changes = running_values(state, steps, elapsed, lapses, compactness, spacetime.field_period)

    earlier, peaks = (*steps[-2::-1], state.time_step, past.earlier_step, *past.older_steps), []
    for peak, k in zip(past.peaks, measures.peaks, strict=True):
        for back, value in zip(range(len(rows) - 1, -1, -1), columns[k], strict=True):
            peak = raised_peak(peak, value, earlier[back : back + 5])
        peaks.append(peak)
    if state.step % STEPS_A_LOOK == 0:
        norms, size = (
            [first[k] for k in measures.norms],
            max((first[k] for k in measures.sizes), default=0.0),
        )
        look = Look((norms[:2], norms[2:]), [first[k] for k in measures.roughness], size)
        changes["violation"] = worst_violation(state, look, spacetime.scales.width)
    changes["largest_field"] = max(
        past.largest_field, 1e-30, *(max(columns[k]) for k in measures.sizes)
    )
    return changes | {"peaks": tuple(peaks), "formation": Formation()}, elapsed


def passed(
    spacetime: Spacetime,
    measures: Measures,
    state: State,
    table: list[list[float]],
    slices: list[Array],
    keep_every: int,
) -> Stretch:
    """Return the states of a stretch that began at `state`, from the compiled loop's results."""
    kept, elapsed, start, fields = list[State](), [state.memory.proper_step], 0, iter(slices)
    while start < len(table):
        if keep_every and state.step % keep_every == 0:
            kept.append(state._replace(u=next(fields)))
        rows = table[start : (start := start + STEPS_A_LOOK - state.step % STEPS_A_LOOK)]
        changes: dict = {}
        if spacetime.options.skip_diagnostics:
            elapsed += elapsed[-1:] * len(rows)
        else:
            lapse = (
                table[start][measures.lapse]
                if start < len(table)
                else measures.where.at_origin(slices[-1], spacetime.roles.lapse)
            )
            changes, more = _remembered(spacetime, measures, state, rows, lapse)
            elapsed += more
        density, time = state.memory.largest_density, state.time
        for row in rows:
            density, time = max(density, row[measures.density]), time + row[-1]
        memory = state.memory._replace(largest_density=density, **changes)
        state = State(slices[-1], memory, state.step + len(rows), time, rows[-1][-1])
    echoing, central = measures.centre
    centre = [(step, row[echoing], row[central]) for step, row in zip(elapsed, table, strict=False)]
    return Stretch(state, kept, centre, max(row[measures.compactness] for row in table))
