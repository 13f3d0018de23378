# cython: language_level=3, boundscheck=False, wraparound=False
"""Check the answer of a linear solver; `residual_check.h` holds the arithmetic."""

import numpy as np

from libc.math cimport fabs
from libc.string cimport memcpy

cdef extern from "subnormals.h" nogil:
    unsigned flush_subnormals()
    void restore_subnormals(unsigned)

cdef extern from "residual_check.h" nogil:
    double largest_of(Py_ssize_t, const double*)
    void interior_product(
        Py_ssize_t, Py_ssize_t, int, const Py_ssize_t*, const Py_ssize_t*, const Py_ssize_t*,
        const double*, const double*, const double*, double*, double*,
    )
    Py_ssize_t finish_defect(
        Py_ssize_t, double, double, double, const double*, const double*, const double*,
        const double*, double*,
    )

cdef double BORROWED = 1e-8  # A field that is only round-off is given this share of the largest one.


cdef class ResidualCheck:
    """A test of solutions, for the matrices shift·mass − J that a `Pattern` describes."""

    def __init__(self, pattern):
        (m, n), inner = pattern.mass.shape, pattern.interior
        self.mass, self.values, self.scale = pattern.mass, pattern.values, np.zeros(m)
        self.margin = np.abs(inner.offset).max(initial=0)
        self.x, self.product, self.bound = np.zeros((3, m, n + 2 * self.margin + 8))
        self.first_entry = np.searchsorted(inner.row, np.arange(m + 1))
        self.column, self.offset = np.append(inner.column, 0), np.append(inner.offset, 0)
        self.edge, self.weight = np.column_stack(pattern.edge[:5]), pattern.edge.weight
        self.edge_points = pattern.near_ends

    cdef bint holds(
        self, const double* values, double shift, const double* x, const double* b, double tolerance
    ) noexcept nogil:
        cdef Py_ssize_t m = self.mass.shape[0], n = self.mass.shape[1], failures = 0, e, i, k
        cdef Py_ssize_t count = self.edge.shape[0]
        cdef const Py_ssize_t* term
        cdef double largest = 0, entry, product, bound
        for k in range(m):
            memcpy(&self.x[k, self.margin], x + k * n, n * sizeof(double))
            self.scale[k] = largest_of(n, &self.x[k, self.margin])
            largest = max(largest, self.scale[k])
        for k in range(m):
            self.scale[k] += BORROWED * largest
        interior_product(
            n, self.x.shape[1], m, &self.first_entry[0], &self.column[0], &self.offset[0],
            values, &self.x[0, self.margin], &self.scale[0], &self.product[0, 0], &self.bound[0, 0],
        )
        for e in range(self.edge_points.shape[0]):
            for k in range(m):
                self.product[k, self.edge_points[e]] = self.bound[k, self.edge_points[e]] = 0
        e = 0
        while e < count:  # The terms of one row are mostly stored together.
            term = &self.edge[e, 0]
            i, k, product, bound = term[0], term[1], 0, 0
            while e < count and term[0] == i and term[1] == k:
                entry = self.weight[e] * values[term[4]]
                product += entry * x[term[2] * n + i + term[3]]
                bound += fabs(entry) * self.scale[term[2]]
                e, term = e + 1, term + 5
            self.product[k, i] += product
            self.bound[k, i] += bound
        for k in range(m):
            failures += finish_defect(
                n, shift, self.scale[k], tolerance, &self.mass[k, 0], x + k * n, b + k * n,
                &self.bound[k, 0], &self.product[k, 0],
            )
        return failures == 0

    def is_small(
        self, const double[::1] values, double shift, const double[:, ::1] x,
        const double[:, ::1] b, double tolerance,
    ):
        """Return whether each row holds to that share of its terms, with each field at its largest."""
        cdef Py_ssize_t m = self.mass.shape[0], n = self.mass.shape[1]
        if (x.shape[0], x.shape[1], b.shape[0], b.shape[1], len(values)) != (m, n, m, n, self.values):
            raise ValueError("these arrays belong to another pattern")
        with nogil:
            mode = flush_subnormals()
            is_small = self.holds(&values[0], shift, &x[0, 0], &b[0, 0], tolerance)
            restore_subnormals(mode)
        return is_small

    def last(self):
        """Return b − (shift·mass − J) x, for the arguments of the last test."""
        return np.asarray(self.product)[:, : self.mass.shape[1]].copy()
