# cython: language_level=3, boundscheck=False, wraparound=False
"""Checks the answer of a linear solver; `defects.h` holds the arithmetic."""

import numpy as np

from libc.math cimport fabs
from libc.string cimport memcpy

cdef extern from "subnormals.h" nogil:
    unsigned flush_subnormals()
    void restore_subnormals(unsigned)

cdef extern from "defects.h" nogil:
    double largest_of(Py_ssize_t, const double*)
    void interior_product(
        Py_ssize_t, Py_ssize_t, int, const Py_ssize_t*, const Py_ssize_t*, const Py_ssize_t*,
        const double*, const double*, const double*, double*, double*,
    )
    Py_ssize_t finish_defect(
        Py_ssize_t, double, double, double, const double*, const double*, const double*,
        const double*, double*,
    )

cdef double BORROWED = 1e-8  # of the largest field: the size of one that is only round-off


cdef class Defects:
    """For the matrices shift·mass − J that a `Pattern` describes."""

    cdef Py_ssize_t margin, values
    cdef const double[:, ::1] mass
    cdef double[:, ::1] x, product, bound
    cdef double[::1] scale, weight
    cdef Py_ssize_t[::1] first_entry, column, offset, edge_points
    cdef Py_ssize_t[:, ::1] edge

    def __init__(self, pattern):
        (m, n), inner = pattern.mass.shape, pattern.interior
        self.mass, self.values, self.scale = pattern.mass, pattern.values, np.zeros(m)
        self.margin = np.abs(inner.offset).max(initial=0)
        self.x, self.product, self.bound = np.zeros((3, m, n + 2 * self.margin + 8))
        self.first_entry = np.searchsorted(inner.row, np.arange(m + 1))
        self.column, self.offset = np.append(inner.column, 0), np.append(inner.offset, 0)
        self.edge, self.weight = np.column_stack(pattern.edge[:5]), pattern.edge.weight
        self.edge_points = pattern.near_ends

    def is_small(
        self, const double[::1] values, double shift, const double[:, ::1] x,
        const double[:, ::1] b, double tolerance,
    ):
        """Whether each row holds to that share of its terms, with each field at its largest."""
        cdef Py_ssize_t m = self.mass.shape[0], n = self.mass.shape[1], failures = 0, e, i, k, j
        cdef double largest = 0, entry
        if (x.shape[0], x.shape[1], b.shape[0], b.shape[1], len(values)) != (m, n, m, n, self.values):
            raise ValueError("these arrays belong to another pattern")
        with nogil:
            mode = flush_subnormals()
            for k in range(m):
                memcpy(&self.x[k, self.margin], &x[k, 0], n * sizeof(double))
                self.scale[k] = largest_of(n, &self.x[k, self.margin])
                largest = max(largest, self.scale[k])
            for k in range(m):
                self.scale[k] += BORROWED * largest
            interior_product(
                n, self.x.shape[1], m, &self.first_entry[0], &self.column[0], &self.offset[0],
                &values[0], &self.x[0, self.margin], &self.scale[0], &self.product[0, 0],
                &self.bound[0, 0],
            )
            for e in range(self.edge_points.shape[0]):
                for k in range(m):
                    self.product[k, self.edge_points[e]] = self.bound[k, self.edge_points[e]] = 0
            for e in range(self.edge.shape[0]):
                i, k, j = self.edge[e, 0], self.edge[e, 1], self.edge[e, 2]
                entry = self.weight[e] * values[self.edge[e, 4]]
                self.product[k, i] += entry * x[j, i + self.edge[e, 3]]
                self.bound[k, i] += fabs(entry) * self.scale[j]
            for k in range(m):
                failures += finish_defect(
                    n, shift, self.scale[k], tolerance, &self.mass[k, 0], &x[k, 0], &b[k, 0],
                    &self.bound[k, 0], &self.product[k, 0],
                )
            restore_subnormals(mode)
        return failures == 0

    def last(self):
        """b − (shift·mass − J) x, for the arguments of the last test."""
        return np.asarray(self.product)[:, : self.mass.shape[1]].copy()
