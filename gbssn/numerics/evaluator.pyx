# cython: language_level=3, boundscheck=False, wraparound=False
"""Calls the entry points of a kernel, on a padded copy of the state with its ghost points filled."""

import numpy as np

from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer
from libc.string cimport memcpy

cdef extern from "subnormals.h" nogil:
    unsigned flush_subnormals()
    void restore_subnormals(unsigned)

ctypedef void (*Entry)(
    Py_ssize_t, Py_ssize_t, double*, const double*, const double*, double, double*
) noexcept nogil


cdef class Evaluator:
    cdef Py_ssize_t n, margin, stride
    cdef double[:, ::1] padded, grid
    cdef double[::1] parameters, ghost_weight
    cdef Py_ssize_t[::1] ghost_target, ghost_source
    cdef dict entries

    def __init__(self, entries, inputs, grid, parameters, reach, ghosts):
        """`entries` maps names to capsules; `ghosts` is (input, ghost point, point, weight)."""
        self.entries = entries
        self.n = grid.shape[1]
        self.margin = (reach + 7) // 8 * 8
        # Room for a last partial tile; an odd number of cache lines keeps rows from colliding.
        self.stride = ((self.n + 2 * self.margin + 15) // 8 | 1) * 8
        self.padded = self.aligned(inputs)
        self.grid = rows = self.aligned(len(grid))
        rows[:] = 1
        rows[:, self.margin : self.margin + self.n] = grid
        self.parameters = parameters
        start = ghosts[0] * self.stride + self.margin
        self.ghost_target, self.ghost_source = start + ghosts[1], start + ghosts[2]
        self.ghost_weight = ghosts[3]

    cdef aligned(self, rows):
        raw = np.zeros(rows * self.stride + 8)
        start = -raw.ctypes.data % 64 // 8
        return raw[start : start + rows * self.stride].reshape(rows, self.stride)

    def load(self, const double[:, ::1] rows, Py_ssize_t first=0):
        """Set inputs `first`, `first` + 1, … for the calls that follow."""
        cdef Py_ssize_t k
        cdef double* cells = &self.padded[0, 0]
        if rows.shape[1] != self.n or not 0 <= first <= self.padded.shape[0] - rows.shape[0]:
            raise ValueError("this state belongs to another kernel or grid")
        for k in range(rows.shape[0]):
            memcpy(&self.padded[first + k, self.margin], &rows[k, 0], self.n * sizeof(double))
        for k in range(self.ghost_target.shape[0]):
            cells[self.ghost_target[k]] = 0
        for k in range(self.ghost_target.shape[0]):
            cells[self.ghost_target[k]] += self.ghost_weight[k] * cells[self.ghost_source[k]]

    def loaded(self):
        return np.asarray(self.padded)[:, self.margin : self.margin + self.n]

    def call(self, str name, double t, double[:, ::1] out):
        """The caller sees to it that `out` has the size this entry point fills."""
        capsule = self.entries[name]
        cdef Entry entry = <Entry>PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule))
        with nogil:
            mode = flush_subnormals()
            entry(
                self.n, self.stride, &self.padded[0, self.margin], &self.grid[0, self.margin],
                &self.parameters[0], t, &out[0, 0],
            )
            restore_subnormals(mode)
