"""In several dimensions: which equations and boundary rows are applied together, and when."""

from itertools import groupby
from typing import NamedTuple

from .scheme import Row, Scheme
from .stencils import Offset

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


def _is_inward(row: Row, offset: Offset) -> bool:
    """On the line from a point of the face into the grid."""
    is_along = any(k for axis, k in enumerate(offset) if axis != row.axis)
    return not is_along and offset[row.axis] * (1 if row.side == "left" else -1) >= 0


def leading_fields(scheme: Scheme) -> list[int]:
    """Those that are differenced, if their own equations hold no differences, as in a wave.

    A change then takes two stages to travel one stencil, so the stages of a step can follow each
    other twice as closely, if these fields are advanced ahead of the others.
    """
    reads = [(k, *read) for k, e in enumerate(scheme.equations) for read in scheme.reads(e)]
    for row in scheme.rows:
        for index, at in scheme.reads(row.expression):
            if not row.evolves and row.field != index < len(scheme.equations):
                return []
            if not _is_inward(row, at):
                reads.append((row.field, index, at))
    differenced = {index for _, index, at in reads if any(at) and index < len(scheme.equations)}
    differencing = {field for field, _, at in reads if any(at)}
    return [] if differenced & differencing or scheme.system.constraints else sorted(differenced)


def patches(scheme: Scheme) -> list[Patch]:
    """In the order in which they are applied."""

    leading = leading_fields(scheme)

    def key(row: Row) -> tuple[int, int, str, int, bool]:
        is_local = not any(any(offset) for _, offset in scheme.reads(row.expression))
        rank = 0 if row.adds else 1 if row.evolves else 3 if is_local else 2
        return rank, row.axis, row.side, row.depth, row.field in leading

    return [
        Patch(KINDS[rank], axis, side, depth, tuple(rows))
        for (rank, axis, side, depth, _), rows in groupby(sorted(scheme.rows, key=key), key)
    ]


def _is_direct(scheme: Scheme, row: Row, fixed: set[int]) -> bool:
    reads = set(scheme.reads(row.expression))
    if (row.field, (0,) * len(scheme.axes)) not in reads or any(
        (index in fixed and index != row.field) or not _is_inward(row, offset)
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
