# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The steps of a spacetime. Its grid is so small that Python would double their cost."""

import numpy as np

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, NAN, ceil, log, pow, sqrt
from libc.string cimport memcpy

from .banded cimport BandedSolver
from .residual_check cimport ResidualCheck
from .evaluator cimport Entry, Evaluator, aligned, entry_point
from .explicit cimport MOST_STAGES, Method, add_rates, read_tableau

cdef extern from "subnormals.h" nogil:
    unsigned flush_subnormals()
    void restore_subnormals(unsigned)

cdef extern from "vectors.h" nogil:
    void combine_arrays(
        Py_ssize_t, int, const double*, const double*, const double*, const double*, double*
    )
    void summarize_row(Py_ssize_t, const double*, double*)
    void trapezoid_defect(
        Py_ssize_t, double, const double*, const double*, const double*, const double*, double*
    )
    double add_update(Py_ssize_t, const double*, double*)
    double leading_sum(const double*, const double*)
    double roughness_of_row(Py_ssize_t, const double*)

cdef enum:
    MASK_ROW = 1  # This row of a kernel's grid says where dissipation acts.


cdef void load(Evaluator kernel, const double* u, Py_ssize_t stride) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(kernel.padded.shape[0]):
        memcpy(&kernel.padded[k, kernel.margin], u + k * stride, kernel.n * sizeof(double))


cdef void held_rates(Evaluator kernel, Entry residual, double t, double* out) noexcept nogil:
    cdef Py_ssize_t k
    kernel.fill_ghosts(&kernel.padded[0, 0])
    kernel.run(residual, t, out)
    for k in range(kernel.padded.shape[0]):
        out[(k + 1) * kernel.n - 1] = 0


cdef class Rosenbrock:
    """A Rosenbrock step on the first points of a grid, for equations without explicit time."""

    cdef Evaluator kernel
    cdef BandedSolver band
    cdef ResidualCheck check
    cdef Entry residual, jacobian
    cdef double gamma, tolerance
    cdef double[:, ::1] arguments, couplings, values, work
    cdef const double[:, ::1] mass

    def __init__(self, Evaluator kernel, jacobian, pattern, tableau, tolerance):
        if kernel.loaded().shape != pattern.mass.shape:
            raise ValueError("this pattern belongs to another kernel or grid")
        self.kernel, self.band, self.check = kernel, BandedSolver(pattern), ResidualCheck(pattern)
        self.residual = entry_point(kernel.entries["residual"])
        self.jacobian = entry_point(jacobian)
        self.gamma, self.tolerance, self.mass = tableau.gamma, tolerance, pattern.mass
        self.arguments, self.couplings = (
            np.array([(*row, *[0.0] * (MOST_STAGES - len(row))) for row in rows])
            for rows in (tableau.arguments, tableau.couplings)
        )
        self.values = aligned(1, pattern.values)
        self.work = aligned(len(self.arguments) + 2, pattern.mass.size)

    cdef void copy_grid(self, Evaluator whole) noexcept nogil:
        cdef Py_ssize_t k
        for k in range(whole.parameters.shape[0]):
            self.kernel.parameters[k] = whole.parameters[k]
        for k in range(whole.grid.shape[0]):
            if k != MASK_ROW:
                memcpy(
                    &self.kernel.grid[k, 0], &whole.grid[k, 0],
                    (whole.margin + self.kernel.n) * sizeof(double),
                )

    cdef bint stages(self, const double* u, Py_ssize_t stride, double dt, double* new) noexcept nogil:
        cdef Py_ssize_t count = self.arguments.shape[0], n = self.kernel.n, size = self.work.shape[1]
        cdef Py_ssize_t k, j
        cdef double shift = 1 / (self.gamma * dt)
        cdef double weights[MOST_STAGES]
        cdef double* stages = &self.work[0, 0]
        cdef double* start = &self.work[count, 0]
        cdef double* right = &self.work[count + 1, 0]
        cdef double* stage = stages
        for k in range(self.mass.shape[0]):
            memcpy(start + k * n, u + k * stride, n * sizeof(double))
        for k in range(count):
            stage = stages + k * size
            combine_arrays(size, k, &self.arguments[k, 0], stages, NULL, start, new)
            load(self.kernel, new, n)
            held_rates(self.kernel, self.residual, 0, stage)
            if k:
                for j in range(k):
                    weights[j] = self.couplings[k, j] / dt
                combine_arrays(size, k, weights, stages, &self.mass[0, 0], stage, stage)
                self.band.overwrite(stage)
                continue
            self.kernel.run(self.jacobian, 0, &self.values[0, 0])
            if not self.band.factored(&self.values[0, 0], shift):
                return False
            memcpy(right, stage, size * sizeof(double))
            self.band.overwrite(stage)
            if not self.check.holds(&self.values[0, 0], shift, stage, right, self.tolerance):
                return False
        for j in range(size):
            new[j] += stage[j]
        return True

    def step(self, Evaluator whole, const double[:, ::1] u, double dt, double[:, ::1] new):
        """Take a step into `new`, with the grid and the parameters of `whole`.

        Return False if the banded solver, which does not pivot between points, is not accurate.
        """
        if whole.entries is not self.kernel.entries or not (
            u.shape[0] == new.shape[0] == self.mass.shape[0]
            and new.shape[1] == self.kernel.n <= u.shape[1] == whole.n
        ):
            raise ValueError("this state belongs to another kernel or grid")
        with nogil:
            mode = flush_subnormals()
            self.copy_grid(whole)
            holds = self.stages(&u[0, 0], u.shape[1], dt, &new[0, 0])
            restore_subnormals(mode)
        return holds


include "zones.pxi"
include "trapezoid.pxi"


cdef class ConstrainedStepper:
    """Explicit steps, with a linear elliptic equation solved at each stage.

    An algebraic boundary condition on an evolved field must be one that keeps its value fixed.
    """

    cdef Method method
    cdef Evaluator kernel
    cdef BandedSolver band
    cdef Entry residual, constraints, jacobian
    cdef Py_ssize_t evolved
    cdef Py_ssize_t[::1] held
    cdef double[:, ::1] rates, values, change

    def __init__(self, tableau, Evaluator kernel, mass, jacobian, elliptic):
        """`elliptic` is the pattern of the constrained fields alone, or None if there are none."""
        read_tableau(tableau, &self.method)
        self.kernel, self.residual = kernel, entry_point(kernel.entries["residual"])
        self.evolved = len(mass) - (len(elliptic.mass) if elliptic else 0)
        self.held = np.flatnonzero(mass[: self.evolved] == 0)
        self.rates = aligned(tableau.stages, mass.size)
        if elliptic:
            self.band = BandedSolver(elliptic)
            self.constraints = entry_point(kernel.entries["constraints"])
            self.jacobian = entry_point(jacobian)
            self.values = aligned(1, elliptic.values)
            self.change = aligned(len(elliptic.mass), kernel.n)

    cdef void complete(self, double t) noexcept nogil:
        """Fill the ghost points of the loaded state, and solve for its constrained fields."""
        cdef Py_ssize_t k, i
        cdef bint is_regular
        self.kernel.fill_ghosts(&self.kernel.padded[0, 0])
        if self.constraints == NULL:
            return
        self.kernel.run(self.constraints, t, &self.change[0, 0])
        self.kernel.run(self.jacobian, t, &self.values[0, 0])
        is_regular = self.band.factored(&self.values[0, 0], 0)
        self.band.overwrite(&self.change[0, 0])
        for k in range(self.change.shape[0]):
            for i in range(self.kernel.n):
                self.kernel.padded[self.evolved + k, self.kernel.margin + i] += (
                    self.change[k, i] if is_regular else NAN
                )
        self.kernel.fill_ghosts(&self.kernel.padded[0, 0])

    def steps(self, const double[:, ::1] u, double t, double dt, Py_ssize_t count):
        cdef Py_ssize_t m = u.shape[0], n = u.shape[1], margin = self.kernel.margin, step, s, k
        if n != self.kernel.n or m * n != self.rates.shape[1]:
            raise ValueError("this state belongs to another kernel or grid")
        result = np.array(u)
        cdef double[:, ::1] new = result
        self.kernel.load(u)
        with nogil:
            mode = flush_subnormals()
            self.complete(t)
            for step in range(count):
                for s in range(1, self.method.stages + 1):
                    self.kernel.run(
                        self.residual, t + (step + self.method.time[s - 1]) * dt, &self.rates[s - 1, 0]
                    )
                    for k in range(self.held.shape[0]):
                        self.rates[s - 1, self.held[k]] = 0
                    for k in range(self.evolved):
                        add_rates(
                            &self.method.butcher[s], dt, n, &new[k, 0], &self.rates[0, k * n], m * n,
                            &self.kernel.padded[k, margin],
                        )
                    self.complete(t + (step + self.method.time[s]) * dt)
                for k in range(m):
                    memcpy(&new[k, 0], &self.kernel.padded[k, margin], n * sizeof(double))
            restore_subnormals(mode)
        return result
