"""Group the boundary rows of a multidimensional grid into patches, which are applied in order."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from ..language.stencils import Offset
from .scheme import Row, Scheme

# Where faces meet, a later kind overrides an earlier one. Between patches of the same kind, the
# later axis overrides the earlier.
KINDS = ("adds", "evolves", "slope", "value", "coupled")


class Patch(NamedTuple):
    """The boundary rows of one kind on one face, which are applied together."""

    kind: str
    axis: int
    side: str
    depth: int
    rows: tuple[Row, ...]

    @property
    def is_algebraic(self) -> bool:
        return self.kind in KINDS[2:]


def _is_inward(row: Row, offset: Offset) -> bool:
    """Tell whether an offset from a point of the face lies along the inward normal."""
    is_along = any(k for axis, k in enumerate(offset) if axis != row.axis)
    return not is_along and offset[row.axis] * (1 if row.side == "left" else -1) >= 0


def leading_fields(scheme: Scheme) -> list[int]:
    """Return the fields that are differenced, provided that their own equations have no stencils.

    The wave equation is an example. A change then takes two Runge–Kutta stages to travel the width
    of one stencil. If these fields are advanced ahead of the others, the stages of a step can
    follow each other through the grid at half the distance.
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


def _fields_read(scheme: Scheme, row: Row) -> set[int]:
    return {index for index, _ in scheme.reads(row.expression)}


def _is_local(scheme: Scheme, row: Row) -> bool:
    return not any(any(offset) for _, offset in scheme.reads(row.expression))


def displaced_fields(scheme: Scheme, rows: Iterable[Row]) -> list[int]:
    """Return the fields whose rows are taken by a condition on other fields.

    This happens at the edge of a clamped plate, for example.
    """
    return [r.field for r in rows if not r.evolves and r.field not in _fields_read(scheme, r)]


def _coupled(scheme: Scheme) -> set[Row]:
    """Return the conditions that fix several fields together, and all those coupled to them.

    A corner must take such a group from one face. If it took half of the group from each face, it
    could get the same equation twice.
    """
    found = set()
    for side in {(row.axis, row.side) for row in scheme.rows}:
        rows = [r for r in scheme.rows if (r.axis, r.side) == side and not (r.evolves or r.depth)]
        fixed = {row.field for row in rows}
        links = {row: _fields_read(scheme, row) & fixed | {row.field} for row in rows}
        group = {k for r in rows if len(links[r]) > 1 and _is_local(scheme, r) for k in links[r]}
        for _ in rows:
            group = group.union(*(own for own in links.values() if own & group))
        found |= {row for row in rows if row.field in group}
    return found


def patches(scheme: Scheme) -> list[Patch]:
    """Return the patches in the order in which they are applied."""
    leading, coupled = leading_fields(scheme), _coupled(scheme)

    def key(row: Row) -> tuple[int, int, str, int, bool]:
        holds = (row.adds, row.evolves, row not in coupled and not _is_local(scheme, row))
        rank = (*holds, row not in coupled, True).index(True)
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
    """Tell whether every algebraic boundary condition can be solved by a single division.

    Each must be linear in its own field, and read only points along the inward normal.
    """
    algebraic = [row for row in scheme.rows if not row.evolves]
    fixed = {row.field for row in algebraic}
    return not any(row.depth for row in scheme.rows) and all(
        _is_direct(scheme, row, fixed) for row in algebraic
    )
