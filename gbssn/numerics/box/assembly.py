"""Assemble the sparse Jacobian of a multidimensional kernel, ordered field by field."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import chain, product

import numpy as np
from scipy.sparse import block_diag, csr_array, eye_array, kron

from ..arrays import Array, Indices
from ..grids.grid import Mesh, picked, turned_points
from ..kernel import Kernel, Patch
from ..line.pattern import ghost_rule

# There is one item for the interior equations and then one for each patch. An item holds the list
# of (equation, field, offsets…) and an array of values [entry, x, y, …].
Entries = Sequence[tuple[Sequence[Sequence[int]], Array]]


def _product(factors: Sequence[csr_array]) -> csr_array:
    first, *others = factors
    return csr_array(kron(first, _product(others), "csr")) if others else first


class BoxPattern:
    """Which equation holds at each point of a mesh, and where its Jacobian entries go."""

    def __init__(self, kernel: Kernel, mesh: Mesh) -> None:
        self.kernel, self.shape = kernel, mesh.shape
        fields = len(kernel.fields)
        # This says which equation holds at each point: 0 is the field's own, and k + 1 is patch k.
        self._owners = np.zeros((fields, *mesh.shape), np.int16)
        mass = np.zeros((fields, *mesh.shape))
        mass[: kernel.evolved] = 1
        for k, patch in enumerate(kernel.patches, 1):
            if patch.kind != "adds":
                place = picked(patch.fields, self.boxes(patch)[1])
                self._owners[place], mass[place] = k, not patch.is_algebraic
        self.corners = self._corners()
        self.mass, self.is_replaced = mass.reshape(fields, len(mesh)), self._owners > 0
        self._margins = [max(axis.halo, 1) for axis in kernel.axes]
        self._padded = [n + 2 * k for n, k in zip(self.shape, self._margins, strict=True)]
        self._folds: dict[tuple[int, bool], csr_array] = {}

    def _corners(self) -> tuple[Indices, csr_array]:
        """Return the unknowns that are extrapolated along their face, and the equations that do it.

        A second condition on one field takes the row of another field. Where two walls meet, that
        condition is redundant, because the other wall has already fixed the values in it. If both
        walls have such a condition, the two points beside the corner need only one between them.
        """
        points, terms = np.arange(self._owners.size).reshape(self._owners.shape), {}
        for k, patch in enumerate(self.kernel.patches, 1):
            for other, field in product(self.kernel.patches, patch.displaced):
                if other.axis == patch.axis or not other.is_algebraic or other.depth:
                    continue
                edge = self.boxes(patch)[1]
                count = 1 + (other.axis < patch.axis and field in other.displaced)
                along = edge[other.axis]
                edge[other.axis] = along[:count] if other.side == "left" else along[-count:]
                place, degree = picked(field, edge), self.kernel.order
                step = math.prod(self.shape[other.axis + 1 :]) * (1 if other.side == "left" else -1)
                for row in points[place][self._owners[place] == k].tolist():
                    terms[row] = [
                        (row, row + j * step, (-1.0) ** j * math.comb(degree, j))
                        for j in range(degree + 1)
                    ]
        rows, columns, weights = np.reshape([*chain(*terms.values())], (-1, 3)).T
        self._owners.flat[list(terms)] = len(self.kernel.patches) + 1
        indices, shape = (rows.astype(np.int32), columns.astype(np.int32)), (points.size,) * 2
        return np.array(list(terms), np.intp), csr_array((weights, indices), shape)

    def boxes(self, patch: Patch) -> tuple[list[range], list[range]]:
        """Return where a patch's conditions are evaluated, and where they replace the equations."""
        face, rows = ([range(n) for n in self.shape] for _ in range(2))
        for box, depth in ((face, 0), (rows, patch.depth)):
            point = (depth if patch.side == "left" else -1 - depth) % self.shape[patch.axis]
            box[patch.axis] = range(point, point + 1)
        return face, rows

    @cached_property
    def interiors(self) -> list[list[range]]:
        """The box of points in which each field's own equation holds."""
        places = (np.nonzero(owners == 0) for owners in self._owners)
        return [[range(along.min(), along.max() + 1) for along in place] for place in places]

    def _ghosts(self, a: int, side: int, field: int, is_approximate: bool) -> csr_array:
        """Return the matrix [padded point, point] that fills the ghost points beyond one end."""
        axis, n, margin = self.kernel.axes[a], self.shape[a], self._margins[a]
        end, parity = axis.ends[side], self.kernel.inputs[field].parity_along(a)
        terms = [
            (margin + n - 1 + beyond if side else margin - beyond, (-1 - k if side else k) % n, w)
            for beyond in range(1, margin + 1)
            for k, w in (
                [(beyond, 1.0)]
                if end.ghosts == "extrapolated" and (is_approximate or not axis.halo)
                else ghost_rule(end, field, parity, beyond)
            )
        ]
        rows, columns, weights = zip(*terms, strict=True)
        return csr_array((weights, (rows, columns)), shape=(n + 2 * margin, n))

    def _fold(self, field: int, is_approximate: bool) -> csr_array:
        """Return the matrix that pads a field with its ghost points, one axis after another."""
        if (field, is_approximate) not in self._folds:
            fold = csr_array(eye_array(math.prod(self.shape)))
            for a, (axis, n) in enumerate(zip(self.kernel.axes, self.shape, strict=True)):
                same = [eye_array(k, format="csr") for k in (*self._padded[:a], *self.shape[a:])]
                inside = eye_array(self._padded[a], n, k=-self._margins[a], format="csr")
                step = _product([*same[:a], inside, *same[a + 1 :]])
                for side, end in enumerate(axis.ends):
                    factors = [
                        *same[:a],
                        self._ghosts(a, side, field, is_approximate),
                        *same[a + 1 :],
                    ]
                    for b in end.turned:
                        factors[b] = same[b][turned_points(self.kernel.axes[b], self.shape[b])]
                    step += _product(factors)
                fold = step @ fold
            self._folds[field, is_approximate] = fold
        return self._folds[field, is_approximate]

    def matrix(self, parts: Entries, is_approximate: bool = False) -> csr_array:
        """Assemble the Jacobian from its entries.

        If `is_approximate`, ghost points are mirror images of interior points, where they would
        otherwise be extrapolated.
        """
        fields, size, padded = len(self.mass), math.prod(self.shape), math.prod(self._padded)
        kind = np.int32 if fields * padded < 2**31 else np.int64
        points = np.arange(size, dtype=kind).reshape(self.shape)
        cells = np.arange(padded, dtype=kind).reshape(self._padded)
        rows, columns, weights = [points[:0].ravel()], [points[:0].ravel()], [np.empty(0)]
        whole = [range(n) for n in self.shape]
        for k, (places, values) in enumerate(parts):
            patch = self.kernel.patches[k - 1] if k else None
            face, box = self.boxes(patch) if patch else (whole, whole)
            where = tuple(slice(r.start, r.stop) for r in box)
            owned = self._owners[:, *where] == (k if patch and patch.kind != "adds" else 0)
            for (equation, field, *offsets), value in zip(places, values, strict=True):
                moved = zip(face, self._margins, offsets, strict=True)
                near = tuple(slice(r.start + m + by, r.stop + m + by) for r, m, by in moved)
                rows.append(equation * size + points[where][owned[equation]])
                columns.append(field * padded + cells[near][owned[equation]])
                weights.append(value[owned[equation]])
        data, indices = np.concatenate(weights), (np.concatenate(rows), np.concatenate(columns))
        spread = csr_array((data, indices), shape=(fields * size, fields * padded))
        folds = block_diag([self._fold(field, is_approximate) for field in range(fields)], "csr")
        return csr_array(spread @ folds + self.corners[1])
