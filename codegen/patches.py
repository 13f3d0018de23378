"""In several dimensions: which boundary rows are applied together, and in what order."""

from itertools import groupby
from typing import NamedTuple

from .scheme import Row, Scheme

# Each overrules those before it on an edge. Between equals, the later axis does.
KINDS = ("adds", "evolves", "slope", "value")


class Patch(NamedTuple):
    kind: str
    axis: int
    side: str
    depth: int
    rows: tuple[Row, ...]

    @property
    def is_algebraic(self) -> bool:
        return self.kind in KINDS[2:]


def patches(scheme: Scheme) -> list[Patch]:
    """In the order in which they are applied."""

    def key(row: Row) -> tuple[int, int, str, int]:
        is_local = not any(any(offset) for _, offset in scheme.reads(row.expression))
        rank = 0 if row.adds else 1 if row.evolves else 3 if is_local else 2
        return rank, row.axis, row.side, row.depth

    return [
        Patch(KINDS[rank], axis, side, depth, tuple(rows))
        for (rank, axis, side, depth), rows in groupby(sorted(scheme.rows, key=key), key)
    ]


def _is_direct(scheme: Scheme, row: Row, fixed: set[int]) -> bool:
    reads = set(scheme.reads(row.expression))
    inward = 1 if row.side == "left" else -1
    if (row.field, (0,) * len(scheme.axes)) not in reads or any(
        (index in fixed and index != row.field)
        or inward * offset[row.axis] < 0
        or any(k for axis, k in enumerate(offset) if axis != row.axis)
        for index, offset in reads
    ):
        return False
    present = row.expression.free_symbols
    own = [s for s, jet in scheme.jets.items() if jet.input == row.field and s in present]
    polynomial = row.expression.as_poly(*own)
    return polynomial is not None and polynomial.total_degree() == 1


def are_direct(scheme: Scheme) -> bool:
    """Whether each boundary value follows from the line of points behind it, by one division."""
    algebraic = [row for row in scheme.rows if not row.evolves]
    fixed = {row.field for row in algebraic}
    return not any(row.depth for row in scheme.rows) and all(
        _is_direct(scheme, row, fixed) for row in algebraic
    )
