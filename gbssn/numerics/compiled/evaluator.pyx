# cython: language_level=3, boundscheck=False, wraparound=False
"""Calls the entry points of a kernel, on a padded copy of the state with its ghost points filled."""

import numpy as np

from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer
from libc.math cimport fabs
from libc.string cimport memcpy

cdef extern from "subnormals.h" nogil:
    unsigned flush_subnormals()
    void restore_subnormals(unsigned)

cdef extern from "explicit.h" nogil:
    void stage_row(Py_ssize_t, double, const double*, const double*, double*)
    void final_row(Py_ssize_t, Py_ssize_t, double, const double*, const double*, double*)
    void last_base(Py_ssize_t, const double*, double*, const double*, const double*)

ctypedef void (*Stage)(
    Py_ssize_t, Py_ssize_t, double*, const double*, const double*, double, double*, const double*,
    double, Py_ssize_t, Py_ssize_t, Py_ssize_t,
) noexcept nogil


cdef Entry entry_point(capsule) except NULL:
    return <Entry>PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule))


cdef aligned(rows, length):
    raw = np.zeros(rows * length + 8)
    start = -raw.ctypes.data % 64 // 8
    return raw[start : start + rows * length].reshape(rows, length)


cdef class Evaluator:
    def __init__(self, entries, inputs, grid, parameters, reach, ghosts):
        """`entries` maps names to capsules; `ghosts` is (input, ghost point, point, weight).

        The rows of `grid` have `reach` ghost points on each side.
        """
        self.entries = entries
        self.n = grid.shape[1] - 2 * reach
        self.margin = (reach + 7) // 8 * 8
        # Room for a last partial tile; an odd number of cache lines keeps rows from colliding.
        self.stride = ((self.n + 2 * self.margin + 15) // 8 | 1) * 8
        self.padded = aligned(inputs, self.stride)
        self.grid = rows = aligned(len(grid), self.stride)
        rows[:] = 1
        rows[:, self.margin - reach : self.margin + self.n + reach] = grid
        self.parameters = parameters
        start = ghosts[0] * self.stride + self.margin
        self.ghost_target, self.ghost_source = start + ghosts[1], start + ghosts[2]
        self.ghost_weight = ghosts[3]

    def load(self, const double[:, ::1] rows, Py_ssize_t first=0):
        """Set inputs `first`, `first` + 1, … for the calls that follow."""
        cdef Py_ssize_t k
        if rows.shape[1] != self.n or not 0 <= first <= self.padded.shape[0] - rows.shape[0]:
            raise ValueError("this state belongs to another kernel or grid")
        for k in range(rows.shape[0]):
            memcpy(&self.padded[first + k, self.margin], &rows[k, 0], self.n * sizeof(double))
        self.fill_ghosts(&self.padded[0, 0])

    cdef void fill_ghosts(self, double* cells) noexcept nogil:
        cdef Py_ssize_t k
        for k in range(self.ghost_target.shape[0]):
            cells[self.ghost_target[k]] = 0
        for k in range(self.ghost_target.shape[0]):
            cells[self.ghost_target[k]] += self.ghost_weight[k] * cells[self.ghost_source[k]]

    cdef void run(self, Entry entry, double t, double* out) noexcept nogil:
        entry(
            self.n, self.stride, &self.padded[0, self.margin], &self.grid[0, self.margin],
            &self.parameters[0], t, out,
        )

    def loaded(self):
        return np.asarray(self.padded)[:, self.margin : self.margin + self.n]

    def call(self, str name, double t, double[:, ::1] out):
        """The caller sees to it that `out` has the size this entry point fills."""
        cdef Entry entry = entry_point(self.entries[name])
        with nogil:
            mode = flush_subnormals()
            self.run(entry, t, &out[0, 0])
            restore_subnormals(mode)


cdef class Sweeper:
    """RK4, with all four stages taken on one short window of the grid before the next.

    To the kernel a window is a whole grid. That is false at its cut ends, so it overlaps its
    neighbours by more points than the error can cross in a step, and those are thrown away.
    """

    cdef Evaluator window
    cdef Entry residual
    cdef Stage fused
    cdef bint has_rows
    cdef Py_ssize_t fields, n
    cdef Py_ssize_t[:, ::1] spans, rules
    cdef double[:, ::1] grids, stage, stages, rates, inverse, work
    cdef double[::1] change

    def __init__(self, Evaluator window, fields, n, spans, grids, rules, is_fused, has_rows):
        """A span is (first point, first kept, end of kept), and `grids` is [window, row, point].

        A rule is an algebraic row, as (field, point in the window, the window). `is_fused` says
        that the kernel's own stage serves, wherever there are no rows of boundary conditions.
        """
        self.fused = <Stage>entry_point(window.entries["stage"]) if is_fused else NULL
        self.has_rows = has_rows
        self.stages = aligned(3 * window.padded.shape[0], window.stride)
        self.window, self.residual = window, entry_point(window.entries["residual"])
        self.fields, self.n, self.spans, self.rules = fields, n, spans, rules
        count, rows, length = grids.shape
        self.grids = flat = aligned(count * rows, window.stride)
        first = window.margin - (length - window.n) // 2
        flat[:, first : first + length] = grids.reshape(-1, length)
        self.stage = aligned(window.padded.shape[0], window.stride)
        self.rates = aligned(4 * fields, window.n)
        self.work = aligned(2 * fields, (n + 7) // 8 * 8)
        self.change = np.zeros(len(rules) + 1)

    cdef void gather(self, const double* row, Py_ssize_t first, double* out) noexcept nogil:
        """Round the ring, if the window passes an end."""
        cdef Py_ssize_t start = first % self.n, count = min(self.window.n, self.n - start)
        memcpy(out, row + start, count * sizeof(double))
        if count < self.window.n:
            memcpy(out + count, row, (self.window.n - count) * sizeof(double))

    cdef void evaluate(self, Py_ssize_t w, double* cells, double t, double* out) noexcept nogil:
        if w == 0 or w == self.spans.shape[0] - 1:
            self.window.fill_ghosts(cells)
        self.residual(
            self.window.n, self.window.stride, cells + self.window.margin,
            &self.grids[w * self.window.grid.shape[0], self.window.margin],
            &self.window.parameters[0], t, out,
        )

    cdef bint settle(self, Py_ssize_t w, double t, double* out) noexcept nogil:
        """Evaluate the stage, once its boundary rules hold. False if they cannot be made to."""
        cdef Py_ssize_t count = self.rules.shape[0], _, a, b, i
        cdef double scale
        cdef double* row
        cdef bint holds
        for _ in range(12):
            self.evaluate(w, &self.stage[0, 0], t, out)
            holds = True
            for a in range(count):
                self.change[a] = 0
                if self.rules[a, 2] != w:
                    continue
                for b in range(count):
                    if self.rules[b, 2] == w:
                        self.change[a] += (
                            self.inverse[a, b] * out[self.rules[b, 0] * self.window.n + self.rules[b, 1]]
                        )
                row, scale = &self.stage[self.rules[a, 0], self.window.margin], 1e-280
                for i in range(max(self.rules[a, 1] - 8, 0), min(self.rules[a, 1] + 9, self.window.n)):
                    scale = max(scale, fabs(row[i]))
                holds &= fabs(self.change[a]) <= 1e-13 * scale
            if holds:
                return True
            for a in range(count):
                self.stage[self.rules[a, 0], self.window.margin + self.rules[a, 1]] -= self.change[a]
        return False

    cdef void fused_step(
        self, Py_ssize_t w, double* start, Py_ssize_t start_stride, const double[:, ::1] given,
        double t, double dt, double* new, Py_ssize_t new_stride,
    ) noexcept nogil:
        """For one window, whose first point is at `start`."""
        cdef Py_ssize_t rows = self.stage.shape[0], margin = self.window.margin, k, s
        cdef Py_ssize_t stride = self.window.stride, skip = self.spans[w, 1] - self.spans[w, 0]
        cdef Py_ssize_t kept = self.spans[w, 2] - self.spans[w, 1], at = margin + skip
        cdef double* grid = &self.grids[w * self.window.grid.shape[0], margin]
        cdef double* values = &self.window.parameters[0]
        cdef double* old = start
        for s in range(4):
            if self.spans.shape[0] == 1:
                self.window.fill_ghosts(old - margin)
            if s == 3:
                break
            self.fused(
                self.window.n, stride if s else start_stride, old, grid, values,
                t + (dt / 2 if s else 0), &self.stages[s * rows, margin], start,
                dt if s == 2 else dt / 2, stride, stride, start_stride,
            )
            old = &self.stages[s * rows, margin]
            for k in range(given.shape[0]):
                self.gather(&given[k, 0], self.spans[w, 0], old + (self.fields + k) * stride)
        for k in range(self.fields):
            last_base(
                kept, start + k * start_stride + skip, &self.stages[k, at],
                &self.stages[rows + k, at], &self.stages[2 * rows + k, at],
            )
        self.fused(
            kept, stride, old + skip, grid + skip, values, t + dt, new + self.spans[w, 1],
            &self.stages[0, at], dt / 6, stride, new_stride, stride,
        )

    cdef bint step(
        self, const double* u, Py_ssize_t u_stride, const double[:, ::1] given, double t, double dt,
        double* new, Py_ssize_t new_stride,
    ) noexcept nogil:
        cdef Py_ssize_t m = self.fields, length = self.window.n, margin = self.window.margin
        cdef Py_ssize_t last = self.spans.shape[0] - 1, w, k, s, first, skip, kept, a
        cdef double share
        cdef double* start
        cdef bint has_rules, is_fused
        cdef bint is_free = not self.has_rows and (last == 0 or self.spans[0, 0] < 0)  # of ends
        for w in range(last + 1):
            first, skip = self.spans[w, 0], self.spans[w, 1] - self.spans[w, 0]
            kept = self.spans[w, 2] - self.spans[w, 1]
            has_rules = self.rules.shape[0] and (w == 0 or w == last)
            is_fused = self.fused != NULL and (0 < w < last or is_free)
            if is_fused and not given.shape[0] and margin <= first <= self.n - length - margin:
                self.fused_step(w, <double*>u + first, u_stride, given, t, dt, new, new_stride)
                continue
            for k in range(m):
                self.gather(u + k * u_stride, first, &self.window.padded[k, margin])
            for k in range(given.shape[0]):
                self.gather(&given[k, 0], first, &self.window.padded[m + k, margin])
                self.gather(&given[k, 0], first, &self.stage[m + k, margin])
            if is_fused:
                start = &self.window.padded[0, margin]
                self.fused_step(w, start, self.window.stride, given, t, dt, new, new_stride)
                continue
            self.evaluate(w, &self.window.padded[0, 0], t, &self.rates[0, 0])
            for s in range(1, 4):
                share = 1.0 if s == 3 else 0.5
                for a in range(self.rules.shape[0] if has_rules else 0):
                    if self.rules[a, 2] == w:
                        self.rates[(s - 1) * m + self.rules[a, 0], self.rules[a, 1]] = 0
                for k in range(m):
                    stage_row(
                        length, share * dt, &self.window.padded[k, margin],
                        &self.rates[(s - 1) * m + k, 0], &self.stage[k, margin],
                    )
                if not has_rules:
                    self.evaluate(w, &self.stage[0, 0], t + share * dt, &self.rates[s * m, 0])
                elif not self.settle(w, t + share * dt, &self.rates[s * m, 0]):
                    return False
            for k in range(m):
                final_row(
                    kept, m * length, dt / 6, &self.window.padded[k, margin + skip],
                    &self.rates[k, skip], new + k * new_stride + first + skip,
                )
            if has_rules:
                for k in range(m):
                    memcpy(
                        &self.stage[k, margin + skip], new + k * new_stride + first + skip,
                        kept * sizeof(double),
                    )
                if not self.settle(w, t + dt, &self.rates[0, 0]):
                    return False
                for a in range(self.rules.shape[0]):
                    if self.rules[a, 2] == w:
                        k, s = self.rules[a, 0], self.rules[a, 1]
                        new[k * new_stride + first + s] = self.stage[k, margin + s]
        return True

    def steps(
        self, const double[:, ::1] u, const double[:, ::1] given, double t, double dt,
        Py_ssize_t count, double[:, ::1] inverse,
    ):
        """`inverse` is that of the rules' Jacobian. Returns None if it does not serve."""
        cdef Py_ssize_t k, stride = self.n, wide = self.work.shape[1]
        cdef const double* old = &u[0, 0]
        cdef double* new
        cdef bint holds = True
        if (u.shape[0], u.shape[1], len(inverse)) != (self.fields, self.n, len(self.rules)) or (
            (self.fields + given.shape[0], given.shape[1]) != (len(self.stage), self.n)
        ):
            raise ValueError("this state belongs to another kernel or grid")
        self.inverse = inverse
        with nogil:
            mode = flush_subnormals()
            for k in range(count):
                new = &self.work[k % 2 * self.fields, 0]
                holds = self.step(old, stride, given, t + k * dt, dt, new, wide)
                if not holds:
                    break
                old, stride = new, wide
            restore_subnormals(mode)
        k = (count - 1) % 2 * self.fields
        return np.asarray(self.work)[k : k + self.fields, : self.n].copy() if holds else None
