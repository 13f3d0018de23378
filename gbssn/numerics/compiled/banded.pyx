# cython: language_level=3, boundscheck=False, wraparound=False
"""The block-banded solver; `banded.h` holds the arithmetic."""

import numpy as np

from libc.string cimport memset

cdef extern from "subnormals.h" nogil:
    unsigned flush_subnormals()
    void restore_subnormals(unsigned)

cdef extern from "banded.h" nogil:
    enum: MOST_FIELDS
    Py_ssize_t band_factor(const Band*, double*, double)
    Py_ssize_t band_solve(const Band*, double*, double)

LARGEST_BLOCK = MOST_FIELDS


cdef class BandedSolver:
    """A solver of (shift·mass − J) x = b, for the Jacobians that a `Pattern` describes."""

    cdef void* own(self, array, dtype) except NULL:
        """Return a copy that starts on a cache line."""
        array = np.asarray(array, dtype)
        raw = np.empty(array.nbytes + 64, np.uint8)
        self.owned.append(raw)
        start = -raw.ctypes.data % 64
        raw[start : start + array.nbytes].view(dtype)[:] = array.ravel()
        return <void*><size_t>(raw.ctypes.data + start)

    cdef double* zeros(self, count) except NULL:
        return <double*>self.own(np.broadcast_to(0.0, count), float)

    def __init__(self, pattern):
        m, n = pattern.mass.shape
        if m > MOST_FIELDS:
            raise ValueError(f"blocks are limited to {MOST_FIELDS} fields")
        inner, edge = pattern.interior, pattern.edge
        row, column, offset = (np.concatenate(pair) for pair in zip(inner, edge[1:4]))
        w = max(int(np.abs(offset).max(initial=0)), 1)
        rim = bool(np.all((row == column) | (np.abs(offset) < w)))
        dense, padded = w - rim, (m + 3) // 4 * 4
        place = np.where(
            np.abs(offset) > dense,
            ((2 * dense + 1) * m + (offset > 0)) * padded + row,
            ((dense + offset) * m + column) * padded + row,
        )
        self.owned = []
        self.values = pattern.values
        self.band.n, self.band.m, self.band.w, self.band.diagonal_rim = n, m, w, rim
        self.band.entries = count = len(inner.row)
        self.band.place = <int*>self.own(place[:count], np.intc)
        self.band.edge_place = <int*>self.own(place[count:], np.intc)
        self.band.edge_start = <int*>self.own(np.searchsorted(edge.point, np.arange(n + 1)), np.intc)
        self.band.edge_source = <int*>self.own(edge.source, np.intc)
        self.band.edge_weight = <double*>self.own(edge.weight, float)
        self.band.mass = <double*>self.own(np.pad(pattern.mass.T, ((0, 0), (0, padded - m))), float)
        self.band.row = self.zeros(4 * ((2 * dense + 1) * m + 2) * padded)
        self.band.lower = self.zeros(n * ((dense + 1) * m * m + padded) + 4)
        self.band.upper = self.zeros((n + w) * w * m * m + 4) + <Py_ssize_t>(w * w * m * m)
        self.band.work = self.zeros((n + 2 * w) * padded)

    @property
    def half_width(self):
        return self.band.w

    cdef bint factored(self, double* values, double shift) noexcept nogil:
        return band_factor(&self.band, values, shift) < 0

    cdef void overwrite(self, double* x) noexcept nogil:
        band_solve(&self.band, x, 0)

    cdef void overwrite_first(self, double* x, Py_ssize_t n) noexcept nogil:
        """Solve on the first `n` points with the rest held fixed. The rows of `x` are that long."""
        cdef Band part = self.band
        cdef Py_ssize_t padded = (part.m + 3) // 4 * 4
        part.n = n
        memset(part.work + (n + part.w) * padded, 0, part.w * padded * sizeof(double))
        band_solve(&part, x, 0)

    def factor(self, double[::1] values, double shift):
        """Return False if a diagonal block is singular: rows are never swapped between points."""
        if values.shape[0] != self.values:
            raise ValueError("these values belong to another pattern")
        with nogil:
            mode = flush_subnormals()
            is_regular = self.factored(&values[0], shift)
            restore_subnormals(mode)
        return is_regular

    def solve(self, double[:, ::1] x):
        """Overwrite the right-hand side `x` with the solution."""
        if x.shape[0] != self.band.m or x.shape[1] != self.band.n:
            raise ValueError("this vector belongs to another pattern")
        with nogil:
            mode = flush_subnormals()
            self.overwrite(&x[0, 0])
            restore_subnormals(mode)
