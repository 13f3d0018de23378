# cython: language_level=3, boundscheck=False, wraparound=False
"""Calls a kernel of one dimension on each ray of a polar grid, with the derivatives across them."""

import numpy as np

from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer
from libc.string cimport memcpy, memset

cdef extern from "subnormals.h" nogil:
    unsigned flush_subnormals()
    void restore_subnormals(unsigned)

cdef extern from "rays.h" nogil:
    void across(int, Py_ssize_t, const double*, const double*, Py_ssize_t, double*, Py_ssize_t)

ctypedef void (*Entry)(
    Py_ssize_t, Py_ssize_t, double*, const double*, const double*, double, double*
) noexcept nogil

cdef enum:
    MARGIN = 8


cdef aligned(shape):
    raw = np.zeros(np.prod(shape) + 8)
    start = -raw.ctypes.data % 64 // 8
    return raw[start : start + len(raw) - 8].reshape(shape)


cdef class Rays:
    """Arrays are [row, ray, point]. The last point lies at infinity, and gives zero."""

    cdef Py_ssize_t count, n, whole, stride
    cdef double[:, :, ::1] cells, results
    cdef double[:, ::1] grid, parameters
    cdef const double[:, :, ::1] matrices
    cdef const Py_ssize_t[:, ::1] derived
    cdef const Py_ssize_t[::1] primary, ghost_target, ghost_source
    cdef const double[::1] ghost_weight
    cdef dict entries

    def __init__(self, entries, outputs, grid, parameters, ghosts, primary, derived, matrices):
        """`parameters` is [ray, parameter], and is shared with the caller.

        The `primary` inputs are loaded. Each of the `derived`, (input, source), takes its matrix.
        """
        self.entries, self.parameters, self.matrices = entries, parameters, matrices
        self.primary, self.derived = primary, derived
        self.count, self.n = len(parameters), grid.shape[1]
        self.whole = (self.n + 6) // 8 * 8  # the finite points, in whole vectors
        self.stride = ((self.whole + 3 * MARGIN) // 8 | 1) * 8
        self.cells = aligned((self.count, len(primary) + len(derived), self.stride))
        self.results = aligned((1, outputs, self.whole + 8))
        self.grid = rows = aligned((len(grid), self.stride))
        rows[:] = 1
        rows[:, MARGIN : MARGIN + self.n - 1] = grid[:, : self.n - 1]
        start = ghosts[0] * self.stride + MARGIN
        self.ghost_target, self.ghost_source = start + ghosts[1], start + ghosts[2]
        self.ghost_weight = ghosts[3]

    cdef void load(self, const double[:, :, ::1] u) noexcept nogil:
        cdef Py_ssize_t ray, k, step = self.cells.shape[1] * self.stride
        cdef double* cells
        for ray in range(self.count):
            cells = &self.cells[ray, 0, 0]
            for k in range(u.shape[0]):
                memcpy(&self.cells[ray, self.primary[k], MARGIN], &u[k, ray, 0], self.n * sizeof(double))
            for k in range(self.ghost_target.shape[0]):
                cells[self.ghost_target[k]] = 0
            for k in range(self.ghost_target.shape[0]):
                cells[self.ghost_target[k]] += self.ghost_weight[k] * cells[self.ghost_source[k]]
        for k in range(self.derived.shape[0]):
            across(
                self.count, self.whole + 2 * MARGIN, &self.matrices[k, 0, 0],
                &self.cells[0, self.derived[k, 1], 0], step, &self.cells[0, self.derived[k, 0], 0], step,
            )

    def call(self, str name, const double[:, :, ::1] u, double t, double[:, :, ::1] out):
        cdef Entry entry = <Entry>PyCapsule_GetPointer(self.entries[name], PyCapsule_GetName(self.entries[name]))
        # A kernel writes its boundary rows at the last point, which must not be a finite one.
        cdef Py_ssize_t ray, k, length = self.whole + 8 * (self.whole < self.n)
        if (u.shape[0], u.shape[1], u.shape[2]) != (len(self.primary), self.count, self.n) or (
            out.shape[0] > self.results.shape[1] or (out.shape[1], out.shape[2]) != (self.count, self.n)
        ):
            raise ValueError("these arrays belong to another kernel or grid")
        with nogil:
            mode = flush_subnormals()
            self.load(u)
            for ray in range(self.count):
                entry(
                    length, self.stride, &self.cells[ray, 0, MARGIN], &self.grid[0, MARGIN],
                    &self.parameters[ray, 0], t, &self.results[0, 0, 0],
                )
                for k in range(out.shape[0]):
                    memcpy(&out[k, ray, 0], &self.results[0, 0, 0] + k * length, (self.n - 1) * sizeof(double))
                    out[k, ray, self.n - 1] = 0
            restore_subnormals(mode)


cdef class Modes:
    """Changes each field's harmonics. Its matrices are [field, row, column]."""

    cdef const double[:, :, ::1] forward, backward, damping
    cdef const double[:, :, :, ::1] continuation
    cdef const Py_ssize_t[:, ::1] first_free
    cdef double[:, ::1] modes, change, values

    def __init__(self, forward, backward, damping, first_free, continuation):
        """Before the point `first_free`[field, mode], a mode follows from that and the next few.

        Their weights are `continuation`[field, mode, point].
        """
        self.forward, self.backward, self.damping = forward, backward, damping
        self.first_free, self.continuation = first_free, continuation
        shape = forward.shape[1], (first_free.max() + continuation.shape[3] + 7) // 8 * 8
        self.modes, self.change, self.values = aligned(shape), aligned(shape), aligned(shape)

    cdef check(self, double[:, :, ::1] u):
        if u.shape[2] < self.modes.shape[1] or (u.shape[0], u.shape[1]) != (
            self.forward.shape[0], self.forward.shape[1]
        ):
            raise ValueError("this state belongs to another kernel or grid")

    def regularize(self, double[:, :, ::1] u):
        cdef Py_ssize_t count = u.shape[1], width = self.modes.shape[1], f, l, i, k, first
        cdef Py_ssize_t changed = self.continuation.shape[2]
        cdef double total
        self.check(u)
        for f in range(u.shape[0]):
            across(count, width, &self.forward[f, 0, 0], &u[f, 0, 0], u.shape[2], &self.modes[0, 0], width)
            memset(&self.change[0, 0], 0, count * width * sizeof(double))
            for l in range(count):
                first = self.first_free[f, l]
                for i in range(first):
                    total = -self.modes[l, i]
                    for k in range(self.continuation.shape[3]):
                        total += self.continuation[f, l, i, k] * self.modes[l, first + k]
                    self.change[l, i] = total
            across(count, changed, &self.backward[f, 0, 0], &self.change[0, 0], width, &self.values[0, 0], width)
            for l in range(count):
                for i in range(changed):
                    u[f, l, i] += self.values[l, i]

    def damp(self, double[:, :, ::1] u, const double[::1] strengths):
        """u −= strengths·damping·u, at as many points as there are strengths: a multiple of 8."""
        cdef Py_ssize_t count = u.shape[1], points = strengths.shape[0], f, ray, i
        cdef double[:, ::1] loss = np.empty((count, points))
        self.check(u)
        if points % 8 or not 0 < points <= u.shape[2]:
            raise ValueError("these strengths belong to another grid")
        for f in range(u.shape[0]):
            across(count, points, &self.damping[f, 0, 0], &u[f, 0, 0], u.shape[2], &loss[0, 0], points)
            for ray in range(count):
                for i in range(points):
                    u[f, ray, i] -= strengths[i] * loss[ray, i]
