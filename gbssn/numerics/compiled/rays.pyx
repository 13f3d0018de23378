# cython: language_level=3, boundscheck=False, wraparound=False
"""Call a kernel of one dimension on each ray of a polar grid, with the derivatives across them."""

import numpy as np

from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer
from libc.string cimport memcpy

cdef extern from "subnormals.h" nogil:
    unsigned flush_subnormals()
    void restore_subnormals(unsigned)

cdef extern from "rays.h" nogil:
    void across(int, int, Py_ssize_t, const double*, const double*, Py_ssize_t, double*, Py_ssize_t)
    void add_across(int, int, Py_ssize_t, const double*, const double*, Py_ssize_t, double*, Py_ssize_t)
    void two_sums(
        Py_ssize_t, Py_ssize_t, const double*, const double*, const double*, Py_ssize_t, double*, double*
    )
    void damp_row(
        Py_ssize_t, Py_ssize_t, const double*, const double*, Py_ssize_t, const double*, const double*, double*
    )
    void continue_mode(Py_ssize_t, Py_ssize_t, const double*, Py_ssize_t, const double*, double*)

ctypedef void (*Entry)(
    Py_ssize_t, Py_ssize_t, double*, const double*, const double*, double, double*
) noexcept nogil

cdef enum:
    MARGIN = 8


cdef aligned(shape):
    raw = np.zeros(np.prod(shape) + 8)
    start = -raw.ctypes.data % 64 // 8
    return raw[start : start + len(raw) - 8].reshape(shape)


cdef class Bands:
    """Banded matrices across the rays. `weights`[matrix, ray] applies from the ray `first`[ray] on."""

    cdef const Py_ssize_t[::1] first
    cdef const double[:, :, ::1] weights

    def __init__(self, first, weights):
        self.first, self.weights = first, weights

    def subtract(
        self, const Py_ssize_t[::1] kinds, const double[:, ::1] strengths,
        const double[:, :, ::1] u, double[:, :, ::1] out,
    ):
        """Set out = u − strengths·(matrix u), where `kinds` gives each field's matrix."""
        cdef Py_ssize_t f, ray, n = u.shape[2]
        shape = kinds.shape[0], self.first.shape[0], strengths.shape[1]
        if not (u.shape[0], u.shape[1], n) == (out.shape[0], out.shape[1], out.shape[2]) == shape:
            raise ValueError("this state belongs to another kernel or grid")
        with nogil:
            mode = flush_subnormals()
            for f in range(u.shape[0]):
                for ray in range(u.shape[1]):
                    damp_row(
                        self.weights.shape[2], n, &self.weights[kinds[f], ray, 0],
                        &u[f, self.first[ray], 0], n, &strengths[ray, 0], &u[f, ray, 0], &out[f, ray, 0],
                    )
            restore_subnormals(mode)


cdef class Rays:
    """Arrays are [row, ray, point]. The last point lies at infinity, and gives zero.

    The inputs of one ray are gathered in a small work space, which stays in the cache.
    """

    cdef Py_ssize_t count, n, whole, stride
    cdef double[:, ::1] cells, results, grid
    cdef const double[:, ::1] parameters
    cdef const Py_ssize_t[:, ::1] table
    cdef const Py_ssize_t[::1] ghost_target, ghost_source
    cdef const double[::1] ghost_weight
    cdef Bands derivatives
    cdef dict entries

    def __init__(self, entries, inputs, outputs, grid, parameters, ghosts, table, derivatives):
        """`parameters` is [ray, parameter]. The `table` has a row for each field that is loaded.

        A row holds the inputs for the field and for its first and second derivatives, or −1, and
        then the first of the two `derivatives` that it takes.
        """
        self.entries, self.parameters, self.derivatives = dict(entries), parameters, derivatives
        self.table = np.hstack([table[:, :3] % (inputs + 1), table[:, 3:]])  # The last is a spare.
        self.count, self.n = len(parameters), grid.shape[1]
        self.whole = (self.n + 6) // 8 * 8  # These are the finite points, in whole vectors.
        # A row is an odd number of cache lines, so that rows do not evict one another.
        self.stride = ((self.whole + 3 * MARGIN) // 8 | 1) * 8
        self.cells = aligned((inputs + 1, self.stride))
        self.results = aligned((outputs, self.whole + 8))
        self.grid = rows = aligned((len(grid), self.stride))
        rows[:] = 1
        rows[:, MARGIN : MARGIN + self.n - 1] = grid[:, : self.n - 1]
        start = ghosts[0] * self.stride + MARGIN
        self.ghost_target, self.ghost_source = start + ghosts[1], start + ghosts[2]
        self.ghost_weight = ghosts[3]

    cdef void load(self, const double[:, :, ::1] u, Py_ssize_t ray) noexcept nogil:
        cdef Py_ssize_t k, matrix
        cdef double* cells = &self.cells[0, 0]
        for k in range(u.shape[0]):
            memcpy(&self.cells[self.table[k, 0], MARGIN], &u[k, ray, 0], self.n * sizeof(double))
            matrix = self.table[k, 3]
            if matrix >= 0:
                two_sums(
                    self.derivatives.weights.shape[2], self.n, &self.derivatives.weights[matrix, ray, 0],
                    &self.derivatives.weights[matrix + 1, ray, 0], &u[k, self.derivatives.first[ray], 0],
                    self.n, &self.cells[self.table[k, 1], MARGIN], &self.cells[self.table[k, 2], MARGIN],
                )
        for k in range(self.ghost_target.shape[0]):
            cells[self.ghost_target[k]] = 0
        for k in range(self.ghost_target.shape[0]):
            cells[self.ghost_target[k]] += self.ghost_weight[k] * cells[self.ghost_source[k]]

    def call(self, str name, const double[:, :, ::1] u, double t, double[:, :, ::1] out):
        capsule = self.entries[name]
        cdef Entry entry = <Entry>PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule))
        # A kernel writes its boundary rows at the last point, which must not be a finite one.
        cdef Py_ssize_t ray, k, length = self.whole + 8 * (self.whole < self.n)
        if (u.shape[0], u.shape[1], u.shape[2]) != (len(self.table), self.count, self.n) or (
            out.shape[0] > self.results.shape[0] or (out.shape[1], out.shape[2]) != (self.count, self.n)
        ):
            raise ValueError("these arrays belong to another kernel or grid")
        with nogil:
            mode = flush_subnormals()
            for ray in range(self.count):
                self.load(u, ray)
                entry(
                    length, self.stride, &self.cells[0, MARGIN], &self.grid[0, MARGIN],
                    &self.parameters[ray, 0], t, &self.results[0, 0],
                )
                for k in range(out.shape[0]):
                    memcpy(&out[k, ray, 0], &self.results[0, 0] + k * length, (self.n - 1) * sizeof(double))
                    out[k, ray, self.n - 1] = 0
            restore_subnormals(mode)


cdef class Modes:
    """Operations on each field's harmonics. The matrices are [kind of field, row, column]."""

    cdef const double[:, :, ::1] forward, backward
    cdef const double[:, :, :, ::1] continuation
    cdef const Py_ssize_t[:, ::1] first_free
    cdef const Py_ssize_t[::1] kinds
    cdef double[:, ::1] modes, change

    def __init__(self, kinds, forward, backward, first_free, continuation):
        """Before the point `first_free`[kind, mode], a mode follows from that and the next few.

        Their weights are `continuation`[kind, mode, shell, point].
        """
        self.forward, self.backward = forward, backward
        self.kinds, self.first_free, self.continuation = kinds, first_free, continuation
        shape = forward.shape[1], (first_free.max() + continuation.shape[2] + 7) // 8 * 8
        self.modes, self.change = aligned(shape), aligned(shape)

    cdef check(self, double[:, :, ::1] u):
        if u.shape[2] < self.modes.shape[1] or (u.shape[0], u.shape[1]) != (
            self.kinds.shape[0], self.forward.shape[1]
        ):
            raise ValueError("this state belongs to another kernel or grid")

    cdef Py_ssize_t first_mode(self, Py_ssize_t kind, Py_ssize_t point) noexcept:
        """Return the lowest mode that is not free at that point."""
        cdef Py_ssize_t l = 0
        while l < self.first_free.shape[1] and self.first_free[kind, l] <= point:
            l += 1
        return l

    def regularize(self, double[:, :, ::1] u):
        cdef Py_ssize_t count = u.shape[1], width = self.modes.shape[1], f, kind, l, i
        cdef Py_ssize_t shells = self.continuation.shape[2], changed = self.continuation.shape[3]
        self.check(u)
        for f in range(u.shape[0]):
            kind = self.kinds[f]
            for i in range(0, width, 8):
                across(
                    count, self.first_mode(kind, max(i - shells, 0)), 8, &self.forward[kind, 0, 0],
                    &u[f, 0, i], u.shape[2], &self.modes[0, i], width,
                )
            for l in range(count):
                continue_mode(
                    self.first_free[kind, l], shells, &self.continuation[kind, l, 0, 0], changed,
                    &self.modes[l, 0], &self.change[l, 0],
                )
            for i in range(0, changed, 8):
                add_across(
                    count, self.first_mode(kind, i), 8, &self.backward[kind, 0, 0],
                    &self.change[0, i], width, &u[f, 0, i], u.shape[2],
                )
