# cython: language_level=3, boundscheck=False, wraparound=False
"""Call the entry points of a kernel, on a padded copy of the state with its ghost points filled."""

import numpy as np

from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer
from libc.math cimport fabs
from libc.string cimport memcpy

from .explicit cimport MOST_STAGES, Method, add_rates, blend_stages, read_tableau

cdef extern from "subnormals.h" nogil:
    unsigned flush_subnormals()
    void restore_subnormals(unsigned)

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
        # A row has room for a last partial tile. With an odd number of cache lines in each, the rows
        # do not compete for the same cache sets.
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

    def call(self, capsule, double t, double[:, ::1] out):
        """Call an entry point. `out` must have the size that it fills."""
        cdef Entry entry = entry_point(capsule)
        with nogil:
            mode = flush_subnormals()
            self.run(entry, t, &out[0, 0])
            restore_subnormals(mode)


cdef class WindowStepper:
    """An explicit step that takes all its stages on one short window of the grid before the next.

    The kernel treats a window as a whole grid, which is wrong near its cut ends. So it overlaps its
    neighbours by more points than that error can cross in a step, and those points are discarded.
    """

    cdef Method method
    cdef Evaluator window
    cdef Entry residual
    cdef Stage fused
    cdef bint has_rows
    cdef Py_ssize_t fields, n
    cdef Py_ssize_t[:, ::1] spans, rules
    cdef double[:, ::1] grids, stage, stages, rates, inverse, work
    cdef double[::1] change

    def __init__(self, tableau, Evaluator window, fields, n, spans, grids, rules, is_fused, has_rows):
        """A span is (first point, first kept, end of kept), and `grids` is [window, row, point].

        A rule is an algebraic boundary condition, as (field, point in the window, the window).
        `is_fused` says that the kernel can add each rate to its stage as it computes it. That is
        used in windows that hold no boundary condition.
        """
        read_tableau(tableau, &self.method)
        self.fused = <Stage>entry_point(window.entries["stage"]) if is_fused else NULL
        self.has_rows = has_rows
        self.stages = aligned(tableau.stages * window.padded.shape[0], window.stride)
        self.window, self.residual = window, entry_point(window.entries["residual"])
        self.fields, self.n, self.spans, self.rules = fields, n, spans, rules
        count, rows, length = grids.shape
        self.grids = flat = aligned(count * rows, window.stride)
        first = window.margin - (length - window.n) // 2
        flat[:, first : first + length] = grids.reshape(-1, length)
        self.stage = aligned(window.padded.shape[0], window.stride)
        self.rates = aligned(tableau.stages * fields, window.n)
        self.work = aligned(2 * fields, (n + 7) // 8 * 8)
        self.change = np.zeros(len(rules) + 1)

    cdef void gather(self, const double* row, Py_ssize_t first, double* out) noexcept nogil:
        """Copy a window of one row. On a periodic grid it may wrap around the end."""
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

    cdef bint solve_rules(self, Py_ssize_t w, double t, double* out) noexcept nogil:
        """Solve the stage's boundary conditions and evaluate its rates. Return False on failure."""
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
        """Take a step on the window whose first point is at `start`."""
        cdef Py_ssize_t rows = self.stage.shape[0], margin = self.window.margin, k, s
        cdef Py_ssize_t stride = self.window.stride, skip = 0, length = self.window.n
        cdef Py_ssize_t last = self.method.stages, base_stride, out_stride = stride
        cdef double* grid = &self.grids[w * self.window.grid.shape[0], margin]
        cdef double* stages[MOST_STAGES]
        cdef double* old = start
        cdef double* base
        for s in range(1, last + 1):
            if self.spans.shape[0] == 1:
                self.window.fill_ghosts(old - margin)
            if s < last:
                stages[s - 1] = &self.stages[s * rows, margin]
            else:  # The last stage is the result, so it is needed only on the points that are kept.
                skip, length = self.spans[w, 1] - self.spans[w, 0], self.spans[w, 2] - self.spans[w, 1]
                stages[s - 1], out_stride = new + self.spans[w, 1], new_stride
            base, base_stride = start + skip, start_stride
            if self.method.shu_osher[s].count:
                base, base_stride = &self.stages[0, margin + skip], stride
                for k in range(self.fields):
                    blend_stages(
                        &self.method.shu_osher[s], 1, length, 0, start + k * start_stride + skip,
                        stages, k * stride + skip, base + k * stride,
                    )
            self.fused(
                length, stride if s > 1 else start_stride, old + skip, grid + skip,
                &self.window.parameters[0], t + self.method.time[s - 1] * dt, stages[s - 1], base,
                self.method.increment[s] * dt, stride, out_stride, base_stride,
            )
            old = stages[s - 1]
            for k in range(given.shape[0] if s < last else 0):
                self.gather(&given[k, 0], self.spans[w, 0], old + (self.fields + k) * stride)

    cdef bint step(
        self, const double* u, Py_ssize_t u_stride, const double[:, ::1] given, double t, double dt,
        double* new, Py_ssize_t new_stride,
    ) noexcept nogil:
        cdef Py_ssize_t m = self.fields, length = self.window.n, margin = self.window.margin
        cdef Py_ssize_t last = self.spans.shape[0] - 1, w, k, s, first, skip, kept, a
        cdef double now
        cdef double* start
        cdef bint has_rules, is_fused
        cdef bint is_free = not self.has_rows and (last == 0 or self.spans[0, 0] < 0)  # It has no ends.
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
            for s in range(1, self.method.stages):
                now = t + self.method.time[s] * dt
                for a in range(self.rules.shape[0] if has_rules else 0):
                    if self.rules[a, 2] == w:
                        self.rates[(s - 1) * m + self.rules[a, 0], self.rules[a, 1]] = 0
                for k in range(m):
                    add_rates(
                        &self.method.butcher[s], dt, length, &self.window.padded[k, margin],
                        &self.rates[k, 0], m * length, &self.stage[k, margin],
                    )
                if not has_rules:
                    self.evaluate(w, &self.stage[0, 0], now, &self.rates[s * m, 0])
                elif not self.solve_rules(w, now, &self.rates[s * m, 0]):
                    return False
            for k in range(m):
                add_rates(
                    &self.method.butcher[self.method.stages], dt, kept,
                    &self.window.padded[k, margin + skip], &self.rates[k, skip], m * length,
                    new + k * new_stride + first + skip,
                )
            if has_rules:
                for k in range(m):
                    memcpy(
                        &self.stage[k, margin + skip], new + k * new_stride + first + skip,
                        kept * sizeof(double),
                    )
                if not self.solve_rules(w, t + dt, &self.rates[0, 0]):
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
        """Take `count` steps, or return None if the rules do not converge with this `inverse`."""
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
