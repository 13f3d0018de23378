# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Walks a kernel of two or three dimensions over one tile of the grid, plane by plane.

The axes are x, y and z; in two dimensions y has one point. A tile is a range in x and in y. Its
planes are copied into a small pool as they are needed, and given their ghost points there. Each
stage of RK4 follows a few planes behind the one before, so a step reads the state once and writes
it once. An earlier stage covers more than the tile, so that tiles need nothing from each other.
"""

import numpy as np

from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer
from libc.string cimport memcpy, memset

cdef extern from "subnormals.h" nogil:
    unsigned flush_subnormals()
    void restore_subnormals(unsigned)

ctypedef Py_ssize_t index

cdef extern from "planes.h" nogil:
    void combine_stages(index, index, index, const double*, double*, const double*, const double*)
    void measure_row(index, const double*, const double*, const double*, const double*, double*)
    void add_row(index, double, const double*, double*)
    void extrapolate_ends(index, index, double*, index, index, index, const double*, index)

ctypedef void (*Entry)(
    index, index, index, index, double**, index, const double**, index, const double*, double,
    double*, const double*, double,
) noexcept nogil

cdef enum:
    X, Y, Z

cdef enum:  # the ends
    EXTRAPOLATED, PARITY, PERIODIC

cdef enum:  # the patches
    ADDS, EVOLVES, SETTLES

cdef struct Range:
    index start, stop

cdef double[5] TIMES = [0, 0.5, 0.5, 1, 1]  # of each stage's values, in steps
cdef double[5] WEIGHTS = [0, 0.5, 0.5, 1, 1.0 / 6]


cdef Entry entry_point(capsule) except NULL:
    return <Entry>PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule))


cdef aligned(length):
    raw = np.zeros(length + 8)
    return raw[-raw.ctypes.data % 64 // 8 :][:length]


cdef inline index wrapped(index k, index n) noexcept nogil:
    return k if 0 <= k < n else (k % n + n) % n


cdef class Walker:
    """One for each thread. `layout` is a `sweeps.Layout`."""

    cdef index n[3]
    cdef index reach[3]
    cdef index depth[3]
    cdef index fields, inputs, pitch, stride, size, margin, group, strip, first, count, border
    cdef index most_rows, vacant, top, lowest, last
    cdef bint is_flat, keeps_y_whole, copies_ring
    cdef Range spans[5][2]  # by stage, in x and in y
    cdef index done[5]
    cdef index kept[5]  # the first plane that is not yet given back
    cdef double** planes[5]  # by stage and place in x
    cdef const index[:, :, ::1] ends
    cdef const index[:, :, :, ::1] images
    cdef const double[:, :, :, ::1] weights
    cdef const double[:, :, ::1] grid
    cdef const double[:, ::1] signs, u, given, halo
    cdef const double[::1] parameters
    cdef double[::1] pool, zeros, scratch
    cdef index[::1] stack
    cdef index[:, ::1] table, patches
    cdef Entry interior
    cdef double t, dt

    def __init__(self, layout, parameters, interior=None, patches=()):
        """A patch is (kind, axis, side, entry point)."""
        for a in range(3):
            self.n[a], self.reach[a], self.depth[a] = layout.shape[a], layout.halos[a], layout.depths[a]
        self.fields, self.inputs, self.parameters = layout.fields, layout.signs.shape[1], parameters
        self.ends, self.images, self.weights = layout.ends, layout.images, layout.weights
        self.signs, self.grid, self.border = layout.signs, layout.grid, layout.border
        self.first, self.count = layout.planes.start, len(layout.planes)
        self.is_flat, self.keeps_y_whole = layout.is_flat, layout.keeps_y_whole
        self.group, self.strip = layout.group, layout.strip
        self.most_rows = layout.rows + 10 * self.reach[Y] + self.depth[Y]
        self.most_rows = min(self.most_rows, self.n[Y] + 10 * self.reach[Y])
        # Odd numbers of cache lines keep rows, fields and planes from colliding.
        self.margin = (self.reach[Z] + 7) // 8 * 8
        self.pitch = ((self.n[Z] + 2 * self.reach[Z] + 7) // 8 | 1) * 8
        self.stride = ((self.most_rows * self.pitch + 2 * self.margin) // 8 + 1 | 1) * 8
        self.size = (self.inputs * self.stride // 8 | 1) * 8
        live = min(2 * self.group + 4 * self.depth[X], self.count + self.depth[X]) + 11 * self.reach[X]
        self.stack = np.zeros((5 if interior else 2) * live, np.intp)
        self.pool = aligned(len(self.stack) * self.size)  # only what is touched takes memory
        self.table = np.zeros((5, self.count + 10 * self.reach[X] + 4 * self.depth[X]), np.intp)
        self.zeros, self.scratch = aligned(self.size), aligned(8)
        self.interior = entry_point(interior) if interior else NULL
        rows = [(*place, <index>entry_point(capsule)) for *place, capsule in patches]
        self.patches = np.array(rows, np.intp).reshape(-1, 4)

    cdef inline bint is_open(self, int axis) noexcept nogil:
        """Whether a range goes on past the ends, round a ring."""
        return self.ends[axis, 0, 0] == PERIODIC and not (axis == Y and self.copies_ring)

    cdef Range widened(self, int axis, Range span, index by) noexcept nogil:
        """A range that reaches an end holds all that the end's ghosts and conditions need."""
        span.start, span.stop = span.start - by, span.stop + by
        if self.is_open(axis):
            return span
        if span.start <= 0:
            span = Range(0, max(span.stop, self.depth[axis]))
        if span.stop >= self.n[axis]:
            span = Range(min(span.start, self.n[axis] - self.depth[axis]), self.n[axis])
        return span

    cdef begin(self, u, given, halo, double t, double dt, tile, index last):
        """Stage 0 is the state, and stage `last` covers the tile."""
        cdef Range along_x = Range(tile[0], tile[1]), along_y = Range(tile[2], tile[3])
        cdef index s, plane = self.n[Y] * self.n[Z], beyond = 4 * self.reach[X]
        self.u, self.given, self.halo, self.t, self.dt, self.last = u, given, halo, t, dt, last
        is_split = self.count < self.n[X]
        if (u.shape, given.shape, halo.shape) != (
            (self.fields, self.count * plane),
            (self.inputs - self.fields, self.count * plane),
            (self.inputs, 2 * beyond * plane * is_split),
        ) or not self.first <= along_x.start < along_x.stop <= self.first + self.count:
            raise ValueError("this state belongs to another kernel or grid")
        if self.keeps_y_whole:
            along_y = Range(0, self.n[Y])
        self.copies_ring = along_y.stop - along_y.start == self.n[Y]
        self.spans[last][X] = self.widened(X, along_x, 0)
        self.spans[last][Y] = self.widened(Y, along_y, 0)
        for s in range(last - 1, -1, -1):
            self.spans[s][X] = self.widened(X, self.spans[s + 1][X], self.reach[X])
            self.spans[s][Y] = self.widened(Y, self.spans[s + 1][Y], self.reach[Y])
        self.top = self.spans[0][Y].start - self.reach[Y]
        if self.spans[0][Y].stop + self.reach[Y] - self.top > self.most_rows:
            raise ValueError("this tile has too many rows")
        self.lowest = self.spans[0][X].start - self.reach[X]
        for s in range(last + 1):
            self.planes[s] = <double**>&self.table[s, 0] - self.lowest
            self.done[s] = self.kept[s] = self.spans[s][X].start
        self.vacant = len(self.stack)
        for s in range(self.vacant):
            self.stack[s] = <index>&self.pool[(self.vacant - 1 - s) * self.size]

    cdef end(self):
        self.u = self.given = self.halo = None

    cdef inline double* taken(self) noexcept nogil:
        """The plane that was given back last, which is the likeliest to be in the cache."""
        self.vacant -= 1
        return <double*>self.stack[self.vacant]

    cdef void give_back(self, index s, index until) noexcept nogil:
        if not self.is_open(X):  # the conditions at the right end look further back
            until = min(until, self.n[X] - self.depth[X]) if s < 4 else until
        while self.kept[s] < min(until, self.done[s]):
            self.stack[self.vacant] = <index>self.planes[s][self.kept[s]]
            self.vacant += 1
            self.kept[s] += 1

    cdef inline index place(self, index j, index i) noexcept nogil:
        return self.margin + (j - self.top) * self.pitch + i

    cdef inline void call(
        self, Entry entry, index s, index p, Range rows, Range points, double t, double* out,
        const double* base, double weight,
    ) noexcept nogil:
        """On the values of stage `s`."""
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
        """A plane of one input. The halo holds those of other processes, before and after ours."""
        cdef index plane = self.n[Y] * self.n[Z], beyond = 4 * self.reach[X]
        p = wrapped(p, self.n[X]) if self.count == self.n[X] else p - self.first
        if not 0 <= p < self.count:
            return &self.halo[k, (beyond + (p if p < 0 else p - self.count)) * plane]
        return &self.u[k, p * plane] if k < self.fields else &self.given[k - self.fields, p * plane]

    cdef void gather(self, index p) noexcept nogil:
        cdef index k, j
        cdef const double* plane
        for k in range(self.inputs):
            plane = self.source(k, p)
            for j in range(self.spans[0][Y].start, self.spans[0][Y].stop):
                memcpy(
                    self.planes[0][p] + k * self.stride + self.place(j, 0),
                    plane + wrapped(j, self.n[Y]) * self.n[Z], self.n[Z] * sizeof(double),
                )

    cdef inline index image(self, int axis, int side, index ghost) noexcept nogil:
        """The point that a ghost of a mirror or a ring is a copy of."""
        cdef index n = self.n[axis]
        if self.ends[axis, side, 0] == PERIODIC:
            return wrapped(ghost, n)
        return 2 * n - 1 - ghost if side else -1 - ghost

    cdef void ghost_row(
        self, int axis, int side, index g, index k, double** planes, index p, index j
    ) noexcept nogil:
        """Row j of plane p, which lies `g` beyond the first ghost past an end of x or y."""
        cdef index n = self.n[Z], start = k * self.stride, other, i, q
        cdef double* row = planes[p] + start + self.place(j, 0)
        cdef const double* image
        cdef double sign = self.signs[axis, k] if self.ends[axis, side, 0] == PARITY else 1
        if self.ends[axis, side, 0] == EXTRAPOLATED:
            memset(row, 0, n * sizeof(double))
            for q in range(self.ends[axis, side, 1]):
                other = self.n[axis] - 1 - q if side else q
                image = planes[other] + self.place(j, 0) if axis == X else planes[p] + self.place(other, 0)
                add_row(n, self.weights[axis, side, q, g], image + start, row)
            return
        if axis == Y:
            image = planes[p] + start + self.place(self.image(Y, side, j), 0)
        else:
            other = self.images[X, side, Y, j] if self.keeps_y_whole else j
            image = planes[self.image(X, side, p)] + start + self.place(other, 0)
        for i in range(n):
            row[i] = sign * image[self.images[axis, side, Z, i]]

    cdef void fill_plane(self, index s, index p) noexcept nogil:
        """Its ghosts in y, and then those in z of every row, which makes the corners."""
        cdef Range rows = self.spans[s][Y], all_rows
        cdef index k, g, j, ghost, image, n = self.n[Z]
        cdef int side
        cdef double sign
        cdef double* first
        for k in range(self.inputs):
            all_rows = rows
            if self.signs[Y, k] and not self.is_open(Y):
                for g in range(self.reach[Y]):
                    if rows.start == 0:
                        all_rows.start -= 1
                        self.ghost_row(Y, 0, g, k, self.planes[s], p, all_rows.start)
                    if rows.stop == self.n[Y]:
                        self.ghost_row(Y, 1, g, k, self.planes[s], p, all_rows.stop)
                        all_rows.stop += 1
            first = self.planes[s][p] + k * self.stride + self.place(all_rows.start, 0)
            for side in range(2 if self.signs[Z, k] else 0):
                if self.ends[Z, side, 0] == EXTRAPOLATED:
                    extrapolate_ends(
                        all_rows.stop - all_rows.start, self.pitch, first + side * (n - 1),
                        1 - 2 * side, self.reach[Z], self.ends[Z, side, 1],
                        &self.weights[Z, side, 0, 0], self.weights.shape[3],
                    )
                    continue
                sign = self.signs[Z, k] if self.ends[Z, side, 0] == PARITY else 1
                for g in range(self.reach[Z]):
                    ghost = n + g if side else -1 - g
                    image = self.image(Z, side, ghost)
                    for j in range(all_rows.stop - all_rows.start):
                        first[j * self.pitch + ghost] = sign * first[j * self.pitch + image]

    cdef void fill_beyond(self, index s, int side) noexcept nogil:
        """The ghost planes past an end of x."""
        cdef index g, k, j, p
        for g in range(self.reach[X]):
            p = self.n[X] + g if side else -1 - g
            self.planes[s][p] = self.taken()
            self.kept[s] = min(self.kept[s], p)
            for k in range(self.inputs):
                if self.signs[X, k]:
                    for j in range(self.spans[s][Y].start, self.spans[s][Y].stop):
                        self.ghost_row(X, side, g, k, self.planes[s], p, j)
            self.fill_plane(s, p)

    cdef void compute(self, index s, Range group) noexcept nogil:
        """The equations, on strips so short that the group's planes share them in the cache."""
        cdef Range rows = self.spans[s][Y], strip = Range(rows.start, rows.start)
        cdef index p, k, at
        while strip.stop < rows.stop:
            strip = Range(strip.stop, min(strip.stop + self.strip, rows.stop))
            for p in range(group.start, group.stop):
                for k in range(self.fields if s == 4 else 0):
                    at = k * self.stride + self.place(strip.start, 0)
                    combine_stages(
                        strip.stop - strip.start, self.n[Z], self.pitch, self.planes[0][p] + at,
                        self.planes[1][p] + at, self.planes[2][p] + at, self.planes[3][p] + at,
                    )
                self.call(
                    self.interior, s - 1, p, strip, Range(0, self.n[Z]),
                    self.t + TIMES[s - 1] * self.dt, self.planes[s][p], self.planes[s == 4][p],
                    WEIGHTS[s] * self.dt,
                )
        for p in range(group.start, group.stop):
            for k in range(self.fields, self.inputs):
                at = k * self.stride + self.place(rows.start, 0)
                memcpy(
                    self.planes[s][p] + at, self.planes[0][p] + at,
                    (rows.stop - rows.start) * self.pitch * sizeof(double),
                )

    cdef void patch(self, index k, index s, Range group) noexcept nogil:
        cdef index kind = self.patches[k, 0], axis = self.patches[k, 1], p
        cdef index face = self.n[axis] - 1 if self.patches[k, 2] else 0
        cdef Entry entry = <Entry>self.patches[k, 3]
        cdef Range box[3]
        cdef double* new
        box[X], box[Y], box[Z] = group, self.spans[s][Y], Range(0, self.n[Z])
        if not box[axis].start <= face < box[axis].stop:
            return
        box[axis] = Range(face, face + 1)
        for p in range(box[X].start, box[X].stop):
            new = self.planes[s][p]
            if kind == SETTLES:
                self.call(entry, s, p, box[Y], box[Z], self.t + TIMES[s] * self.dt, new, new, 0)
            elif s:
                self.call(
                    entry, s - 1, p, box[Y], box[Z], self.t + TIMES[s - 1] * self.dt, new,
                    new if kind == ADDS else self.planes[s == 4][p], WEIGHTS[s] * self.dt,
                )

    cdef void produce(self, index s, index until, bint settles) noexcept nogil:
        """Stage `s`, up to that plane. Stage 0 is copied as it is, unless it `settles`."""
        cdef Range group
        cdef index p, k, needed
        cdef bint is_closed = not self.is_open(X)
        until = min(until, self.spans[s][X].stop)
        while self.done[s] < until:
            group = Range(self.done[s], min(self.done[s] + self.group, until))
            if is_closed and group.start == 0:
                group.stop = max(group.stop, self.depth[X])
            if is_closed and self.spans[s][X].stop == self.n[X] < group.stop + self.depth[X]:
                group.stop = self.n[X]
            if s:
                self.produce(s - 1, group.stop + self.reach[X], False)
            for p in range(group.start, group.stop):
                self.planes[s][p] = self.taken()
                if not s:
                    self.gather(p)
            if s:
                self.compute(s, group)
            for k in range(self.patches.shape[0] if s or settles else 0):
                self.patch(k, s, group)
            self.done[s] = group.stop
            if s < self.last:
                for p in range(group.start, group.stop):
                    self.fill_plane(s, p)
                if is_closed and group.start == 0:
                    self.fill_beyond(s, 0)
                if is_closed and group.stop == self.n[X]:
                    self.fill_beyond(s, 1)
            if s:  # later stages need the one before as a base, until the last has handed it out
                needed = min(self.done[s] - self.reach[X], self.kept[4])
                for k in range(s + 1, 4):
                    needed = min(needed, self.done[k])
                self.give_back(s - 1, needed)

    cdef void scatter(
        self, const double* plane, index p, const index* tile, const index* box, double[:, ::1] out
    ) noexcept nogil:
        """The tile's part of a plane. `out` covers the `box`."""
        cdef index k, j, n = box[5] - box[4], row = (p - box[0]) * (box[3] - box[2]) - box[2]
        for k in range(out.shape[0]):
            for j in range(tile[2], tile[3]):
                memcpy(
                    &out[k, (row + j) * n], plane + k * self.stride + self.place(j, box[4]),
                    n * sizeof(double),
                )

    def step(self, tile, u, given, halo, double t, double dt, double[:, ::1] new, double[:, ::1] most):
        """One step of RK4. `most`, unless it is None, gets what `measure_row` finds of each field."""
        cdef index own[4]
        cdef index whole[6]
        cdef index p, k, j, at
        cdef bint measures = most is not None
        own = tile
        whole = [self.first, self.first + self.count, 0, self.n[Y], 0, self.n[Z]]
        if (new.shape[0], new.shape[1]) != u.shape or self.interior == NULL:
            raise ValueError("this state belongs to another kernel or grid")
        self.begin(u, given, halo, t, dt, tile, 4)
        with nogil:
            mode = flush_subnormals()
            for p in range(own[0], own[1]):
                if p >= self.done[4]:
                    self.produce(4, p + self.group, False)
                for k in range(self.fields if measures else 0):
                    for j in range(own[2], own[3]):
                        at = k * self.stride + self.place(j, 0)
                        measure_row(
                            self.n[Z], self.planes[0][p] + at, self.planes[2][p] + at,
                            self.planes[3][p] + at, self.planes[4][p] + at, &most[k, 0],
                        )
                self.scatter(self.planes[4][p], p, own, whole, new)
                self.give_back(4, p + 1)
                for k in range(4):
                    self.give_back(k, min(p + 1, self.done[k + 1] - self.reach[X]))
            restore_subnormals(mode)
        self.end()

    def apply(
        self, tile, u, given, halo, double t, capsule, box, double[:, ::1] out, double weight=1,
        const double[:, ::1] known=None,
    ):
        """An entry point on the tile's part of a `box`, with zero for its base.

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
                self.produce(0, p + 1 + self.last * self.reach[X], entry == NULL)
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
        """An entry point that reads no grid."""
        entry_point(capsule)(0, 0, 0, 0, NULL, 0, NULL, 0, &self.parameters[0], t, &out[0], NULL, 0)
