# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Evaluate a kernel of two or three dimensions on one tile of the grid, plane by plane.

The axes are x, y and z; in two dimensions y has one point. A tile is a range in x and in y. Its
planes are copied into a small pool as they are needed, and given their ghost points there. Each
Runge–Kutta stage follows a few planes behind the one before, so a step reads the state once and writes
it once. An earlier stage covers more than the tile, so that tiles need nothing from each other.
"""

import numpy as np

from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer
from libc.string cimport memcpy, memset

from .explicit cimport MOST_STAGES, Method, blend_stages, read_tableau

cdef extern from "subnormals.h" nogil:
    unsigned flush_subnormals()
    void restore_subnormals(unsigned)

ctypedef Py_ssize_t index

cdef extern from "planes.h" nogil:
    void fetch_row(index, const double*, const double*, double*)
    void stream_row(index, const double*, double*)
    void finish_streams()
    void measure_row(
        index, const double*, const double*, const double*, const double*, double, double*
    )
    void add_row(index, double, const double*, double*)
    void extrapolate_ends(index, index, double*, index, index, index, const double*, index)

ctypedef void (*Entry)(
    index, index, index, index, double**, index, const double**, index, const double*, double,
    double*, const double*, double,
) noexcept nogil

include "ghosts.pxi"

cdef enum:  # These are the kinds of boundary patch.
    ADDS, EVOLVES, ALGEBRAIC

cdef enum:
    BASES = MOST_STAGES + 1  # These planes follow the stages. A stage adds its rates to them.
    AHEAD = 255  # A copy from memory prefetches this many numbers ahead.
    LARGE = 1 << 20  # A state of more numbers than this cannot stay in the cache.


cdef Entry entry_point(capsule) except NULL:
    return <Entry>PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule))


cdef aligned(length, unit=64):
    raw = np.zeros(length + unit // 8)
    return raw[-raw.ctypes.data % unit // 8 :][:length]


cdef class TileStepper(Ghosts):
    """The work space of one thread. `layout` is a `tiles.Layout`.

    A stage has one part or two. With two, the first advances the fields whose equations hold no
    derivative. Only the last part takes differences, and only of the fields of the first.
    """

    cdef Method method
    cdef index fields, first, count, border, group, vacant, last, last_part
    cdef bint is_flat, is_stepping
    cdef Range spans[BASES][2][2]  # This is indexed by stage, part, and x or y.
    cdef index done[BASES][2]
    cdef index kept[BASES]  # This is each stage's first plane that is not yet back in the pool.
    cdef double** planes[BASES + 1]  # This is indexed by stage, and by place in x.
    cdef const double[:, :, ::1] grid
    cdef const double[:, ::1] u, given, halo
    cdef const double[::1] parameters
    cdef double[::1] pool, zeros, scratch
    cdef index[::1] stack
    cdef index[:, ::1] table, patches
    cdef Entry parts[2]
    cdef double t, dt

    def __init__(self, tableau, layout, parameters, parts, patches):
        """`parts` are entry points, and a patch is (kind, axis, side, part, entry point)."""
        super().__init__(layout)
        read_tableau(tableau, &self.method)
        self.fields, self.parameters, self.is_flat = layout.fields, parameters, layout.is_flat
        self.grid, self.border = layout.grid, layout.border
        self.first, self.count = layout.planes.start, len(layout.planes)
        self.group, self.last_part = layout.group, len(parts) - 1
        kinds, overlap = tableau.stages + 2, 2 * (tableau.stages + 1) * self.reach[X]
        live = min(2 * self.group + kinds * self.depth[X], self.count + self.depth[X])
        self.stack = np.zeros((kinds if parts else 1) * (live + overlap + self.reach[X]), np.intp)
        self.pool = aligned(len(self.stack) * self.size, 2**21)  # Untouched pages take no memory.
        self.table = np.zeros((BASES + 1, self.count + overlap + 4 * self.depth[X]), np.intp)
        self.zeros, self.scratch = aligned(self.size), aligned(8)
        for k, capsule in enumerate(parts):
            self.parts[k] = entry_point(capsule)
        rows = [(*place, <index>entry_point(capsule)) for *place, capsule in patches]
        self.patches = np.array(rows, np.intp).reshape(-1, 5)

    cdef begin(self, u, given, halo, double t, double dt, tile, index last):
        """Prepare for one tile. Stage 0 is the state, and stage `last` covers only the tile."""
        cdef index s, plane = self.n[Y] * self.n[Z], beyond = self.method.stages * self.reach[X]
        cdef index trailing = max(self.last_part, 0)
        cdef Range span, wide
        cdef int axis
        self.u, self.given, self.halo, self.t, self.dt, self.last = u, given, halo, t, dt, last
        if (u.shape, given.shape, halo.shape) != (
            (self.fields, self.count * plane),
            (self.inputs - self.fields, self.count * plane),
            (self.inputs, 2 * beyond * plane * (self.count < self.n[X])),
        ) or not self.first <= tile[0] < tile[1] <= self.first + self.count:
            raise ValueError("this state belongs to another kernel or grid")
        tile = (*tile[:2], 0, self.n[Y]) if self.keeps_y_whole else tile
        self.copies_ring = tile[3] - tile[2] == self.n[Y]
        for axis in range(2):
            span = self.widened(axis, Range(tile[2 * axis], tile[2 * axis + 1]), 0)
            self.spans[last][0][axis] = self.spans[last][1][axis] = span
            for s in range(last - 1, -1, -1):
                span = self.spans[s][1][axis] = self.spans[s + 1][0][axis]
                wide = self.widened(axis, self.spans[s + 1][trailing][axis], self.reach[axis])
                self.spans[s][0][axis] = Range(min(span.start, wide.start), max(span.stop, wide.stop))
        self.top = self.spans[0][0][Y].start - self.reach[Y]
        if self.spans[0][0][Y].stop + self.reach[Y] - self.top > self.most_rows:
            raise ValueError("this tile has too many rows")
        for s in range(BASES + 1):
            self.planes[s] = <double**>&self.table[s, 0] - (self.spans[0][0][X].start - self.reach[X])
        for s in range(last + 1):
            self.done[s][0] = self.kept[s] = self.spans[s][0][X].start
            self.done[s][1] = self.spans[s][1][X].start
        self.vacant = len(self.stack)
        for s in range(self.vacant):
            self.stack[s] = <index>&self.pool[(self.vacant - 1 - s) * self.size]

    cdef end(self):
        self.u = self.given = self.halo = None
        self.is_stepping = False

    cdef inline double* taken(self) noexcept nogil:
        """Take from the pool the plane that was freed last, which is likeliest to be in the cache."""
        self.vacant -= 1
        return <double*>self.stack[self.vacant]

    cdef inline void free(self, double* plane) noexcept nogil:
        self.stack[self.vacant] = <index>plane
        self.vacant += 1

    cdef void give_back(self, index s, index until) noexcept nogil:
        # The boundary conditions at the right end read planes further back.
        if s < self.method.stages and not self.is_open(X):
            until = min(until, self.n[X] - self.depth[X])
        while self.kept[s] < min(until, self.done[s][0]):
            self.free(self.planes[s][self.kept[s]])
            self.kept[s] += 1

    cdef void tidy(self) noexcept nogil:
        """Free the planes that no later stage needs, for its differences or for its base."""
        cdef index s, needed = self.kept[self.last]
        for s in range(self.last, 0, -1):
            needed = min(needed, self.done[s][0], self.done[s][self.last_part])
            self.give_back(s - 1, min(needed, self.done[s][self.last_part] - self.reach[X]))

    cdef inline void call(
        self, Entry entry, index s, index p, Range rows, Range points, double t, double* out,
        const double* base, double weight,
    ) noexcept nogil:
        """Call an entry point on the values of stage `s`."""
        cdef index origin = self.place(rows.start, points.start)
        cdef const double* grid[3]
        grid[0] = &self.grid[X, 0, self.border + p]
        grid[1] = &self.grid[Y, 0, self.border + rows.start]
        grid[2 - self.is_flat] = &self.grid[Z, 0, self.border + points.start]
        entry(
            rows.stop - rows.start, points.stop - points.start, self.pitch, self.stride,
            self.planes[s] + p, origin, grid, self.grid.shape[2], &self.parameters[0], t,
            out + origin, base + origin, weight,
        )

    cdef const double* source(self, index k, index p) noexcept nogil:
        """Return a plane of one input. The halo holds those of the ranks before and after ours."""
        cdef index plane = self.n[Y] * self.n[Z], beyond = self.method.stages * self.reach[X]
        p = wrapped(p, self.n[X]) if self.count == self.n[X] else p - self.first
        if not 0 <= p < self.count:
            return &self.halo[k, (beyond + (p if p < 0 else p - self.count)) * plane]
        return &self.u[k, p * plane] if k < self.fields else &self.given[k - self.fields, p * plane]

    cdef void gather(self, index p) noexcept nogil:
        cdef Range rows = self.spans[0][0][Y]
        cdef index k, j, n = self.n[Z], count = rows.stop - rows.start, later
        cdef index ahead = min(AHEAD // n + 1, count)
        cdef const double* plane
        cdef const double* following
        for k in range(self.inputs):
            plane = self.source(k, p)
            following = self.source(min(k + 1, self.inputs - 1), p)
            for j in range(rows.start, rows.stop):
                later = j + ahead if j + ahead < rows.stop else j + ahead - count
                fetch_row(
                    n, plane + wrapped(j, self.n[Y]) * n,
                    (plane if later > j else following) + wrapped(later, self.n[Y]) * n,
                    self.planes[0][p] + k * self.stride + self.place(j, 0),
                )

    cdef void fill(self, index s, Range group) noexcept nogil:
        """Fill the ghost points of these planes, and the ghost planes past any end that they reach."""
        cdef Range rows = self.spans[s][0][Y]
        cdef Range wider = group
        cdef index g, k, j, p
        if not self.is_open(X):
            wider.start -= self.reach[X] * (group.start == 0)
            wider.stop += self.reach[X] * (group.stop == self.n[X])
        for p in range(wider.start, wider.stop):
            if not group.start <= p < group.stop:
                self.planes[s][p] = self.taken()
        self.kept[s] = min(self.kept[s], wider.start)
        for k in range(self.inputs):
            if self.is_stepping and self.last_part and not self.leads[k]:
                continue
            for j in range(rows.start, rows.stop if self.signs[X, k] else rows.start):
                for g in range(group.start - wider.start):
                    self.ghost_row(X, 0, g, k, self.planes[s], -1 - g, j)
                for g in range(wider.stop - group.stop):
                    self.ghost_row(X, 1, g, k, self.planes[s], group.stop + g, j)
            self.fill_planes(self.planes[s], wider, rows, k)

    cdef inline double time_of(self, index s) noexcept nogil:
        return self.t + self.method.time[s] * self.dt

    cdef inline index base_of(self, index s) noexcept nogil:
        """Return the planes to which stage `s` adds its rates: the old state's, or a blend."""
        return BASES if s and self.method.shu_osher[s].count else 0

    cdef void compute(self, index s, index part, index p) noexcept nogil:
        """Form a part of stage `s` on plane `p`, from the equations without their boundary rows."""
        cdef Range rows = self.spans[s][part][Y]
        cdef index k, at, count = rows.stop - rows.start, n = self.n[Z]
        cdef double* earlier[MOST_STAGES]
        if self.base_of(s):
            self.planes[BASES][p] = self.taken()
            for k in range(1, s):
                earlier[k - 1] = self.planes[k][p]
        for k in range(self.inputs):
            at = k * self.stride + self.place(rows.start, 0)
            if k >= self.fields and not part:
                memcpy(
                    self.planes[s][p] + at, self.planes[0][p] + at, count * self.pitch * sizeof(double)
                )
            elif k < self.fields and self.base_of(s) and (not self.last_part or self.leads[k] != part):
                blend_stages(  # Like a kernel, it goes on to a multiple of 8 points.
                    &self.method.shu_osher[s], count, (n + 7) & -8, self.pitch,
                    self.planes[0][p] + at, earlier, at, self.planes[BASES][p] + at,
                )
        self.call(
            self.parts[part], s - 1, p, rows, Range(0, n), self.time_of(s - 1), self.planes[s][p],
            self.planes[self.base_of(s)][p], self.method.increment[s] * self.dt,
        )

    cdef void patch(self, index k, index s, index part, Range group) noexcept nogil:
        cdef index kind = self.patches[k, 0], axis = self.patches[k, 1], p
        cdef index face = self.n[axis] - 1 if self.patches[k, 2] else 0
        cdef Entry entry = <Entry>self.patches[k, 4]
        cdef Range box[3]
        cdef double* new
        box[X], box[Y], box[Z] = group, self.spans[s][part][Y], Range(0, self.n[Z])
        if not box[axis].start <= face < box[axis].stop:
            return
        box[axis] = Range(face, face + 1)
        for p in range(box[X].start, box[X].stop):
            new = self.planes[s][p]
            if kind == ALGEBRAIC:
                self.call(entry, s, p, box[Y], box[Z], self.time_of(s), new, new, 0)
            elif s:
                self.call(
                    entry, s - 1, p, box[Y], box[Z], self.time_of(s - 1), new,
                    new if kind == ADDS else self.planes[self.base_of(s)][p],
                    self.method.increment[s] * self.dt,
                )

    cdef void produce(self, index s, index part, index until) noexcept nogil:
        """Form a part of a stage up to the plane `until`, with all that it needs of earlier stages.

        Stage 0 is a copy of the state. If it is the last, its algebraic conditions are solved.
        """
        cdef Range group, span = self.spans[s][part][X]
        cdef index p, k
        until = min(until, span.stop)
        while self.done[s][part] < until:
            group = Range(self.done[s][part], min(self.done[s][part] + self.group, until))
            if not self.is_open(X):  # The planes at an end are finished together.
                if group.start == 0:
                    group.stop = max(group.stop, self.depth[X])
                if span.stop == self.n[X] < group.stop + self.depth[X]:
                    group.stop = self.n[X]
            if s:
                self.produce(s - 1, 0, group.stop + self.reach[X] * (part == self.last_part))
                if s > 1 and self.last_part:
                    self.produce(s - 1, 1, group.stop)
            if part:
                self.produce(s, 0, group.stop)
            for p in range(group.start, group.stop):
                if not part:
                    self.planes[s][p] = self.taken()
                if s:
                    self.compute(s, part, p)
                else:
                    self.gather(p)
            for k in range(self.patches.shape[0] if s or not self.last else 0):
                if not s or self.patches[k, 3] == part:
                    self.patch(k, s, part, group)
            for p in range(group.start, group.stop if self.base_of(s) else group.start):
                self.free(self.planes[BASES][p])
            self.done[s][part] = group.stop
            if s < self.last and not part:
                self.fill(s, group)
            if s:
                self.tidy()

    cdef void scatter(
        self, const double* plane, index p, const index* tile, const index* box, double[:, ::1] out
    ) noexcept nogil:
        """Copy the tile's part of a plane to `out`, which covers the `box`."""
        cdef index k, j, n = box[5] - box[4], row = (p - box[0]) * (box[3] - box[2]) - box[2]
        cdef const double* values
        for k in range(out.shape[0]):
            for j in range(tile[2], tile[3]):
                values = plane + k * self.stride + self.place(j, box[4])
                if self.is_stepping and out.shape[0] * out.shape[1] > LARGE:
                    stream_row(n, values, &out[k, (row + j) * n])
                else:
                    memcpy(&out[k, (row + j) * n], values, n * sizeof(double))

    def step(self, tile, u, given, halo, double t, double dt, double[:, ::1] new, double[:, ::1] most):
        """Take one step. `most`, unless it is None, gets what `measure_row` finds of each field."""
        cdef index own[4]
        cdef index whole[6]
        cdef index p, k, j, at, last = self.method.stages, second = max(last - 2, 0)
        cdef bint measures = most is not None
        cdef double ratio = self.method.time[last - 1] / (self.method.time[second] or 1)
        own = tile
        whole = [self.first, self.first + self.count, 0, self.n[Y], 0, self.n[Z]]
        if (new.shape[0], new.shape[1]) != u.shape or self.last_part < 0:
            raise ValueError("this state belongs to another kernel or grid")
        self.begin(u, given, halo, t, dt, tile, last)
        self.is_stepping = True
        with nogil:
            mode = flush_subnormals()
            for p in range(own[0], own[1]):
                if p >= self.done[last][self.last_part]:
                    self.produce(last, self.last_part, p + self.group)
                for k in range(self.fields if measures else 0):
                    for j in range(own[2], own[3]):
                        at = k * self.stride + self.place(j, 0)
                        measure_row(
                            self.n[Z], self.planes[0][p] + at, self.planes[second][p] + at,
                            self.planes[last - 1][p] + at, self.planes[last][p] + at, ratio, &most[k, 0],
                        )
                self.scatter(self.planes[last][p], p, own, whole, new)
                self.give_back(last, p + 1)
                self.tidy()
            finish_streams()
            restore_subnormals(mode)
        self.end()

    def apply(
        self, tile, u, given, halo, double t, capsule, box, double[:, ::1] out, double weight=1,
        const double[:, ::1] known=None,
    ):
        """Call an entry point on the tile's part of a `box`, with zero for its base.

        With no entry point, `out` gets the state with its algebraic conditions met. With `known`
        for a base, the entry point works in place, and `out` gets the state after it.
        """
        cdef Entry entry = entry_point(capsule) if capsule else NULL
        cdef index own[4]
        cdef index whole[6]
        cdef index p, k, j, n = self.n[Z]
        cdef bint is_in_place = known is not None
        cdef double* result
        own = tile
        whole = box
        if out.shape[1] != (whole[1] - whole[0]) * (whole[3] - whole[2]) * (whole[5] - whole[4]):
            raise ValueError("the output belongs to another box")
        if len(self.scratch) < max(out.shape[0], self.fields) * self.stride:
            self.scratch = aligned(max(out.shape[0], self.fields) * self.stride)
        self.begin(u, given, halo, t, 0, tile, entry != NULL)
        with nogil:
            mode = flush_subnormals()
            for p in range(own[0], own[1]):
                self.produce(0, 0, p + 1 + self.last * self.reach[X])
                result = self.planes[0][p] if is_in_place or entry == NULL else &self.scratch[0]
                for k in range(self.fields if is_in_place else 0):
                    for j in range(own[2], own[3]):
                        memcpy(
                            &self.scratch[k * self.stride + self.place(j, 0)],
                            &known[k, ((p - self.first) * self.n[Y] + j) * n], n * sizeof(double),
                        )
                if entry != NULL:
                    self.call(
                        entry, 0, p, Range(own[2], own[3]), Range(whole[4], whole[5]), t, result,
                        &self.scratch[0] if is_in_place else &self.zeros[0], weight,
                    )
                self.scatter(result, p, own, whole, out)
                self.give_back(0, p + 1 - self.reach[X])
            restore_subnormals(mode)
        self.end()

    def numbers(self, capsule, double t, double[::1] out):
        """Call an entry point that reads no grid."""
        entry_point(capsule)(0, 0, 0, 0, NULL, 0, NULL, 0, &self.parameters[0], t, &out[0], NULL, 0)
