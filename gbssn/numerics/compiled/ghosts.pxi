# This file is included in planes.pyx. It lays out a plane, and fills its ghost points.

cdef enum:
    X, Y, Z

cdef enum:
    EXTRAPOLATED, PARITY, PERIODIC

cdef struct Range:
    index start, stop


cdef inline index wrapped(index k, index n) noexcept nogil:
    return k if 0 <= k < n else (k % n + n) % n


cdef class Ghosts:
    """A plane holds each input's rows in turn, from row `top` on."""

    cdef index n[3]
    cdef index reach[3]
    cdef index depth[3]
    cdef index kinds[3][2]  # This is the kind of each end.
    cdef index points[3][2]  # Its extrapolation takes this many points.
    cdef index inputs, most_rows, margin, pitch, stride, size, top
    cdef bint keeps_y_whole, copies_ring
    cdef const index[::1] leads
    cdef const index[:, :, :, ::1] images
    cdef const double[:, :, :, :, ::1] weights
    cdef const double[:, ::1] signs

    def __init__(self, layout):
        self.n = layout.shape
        self.reach = layout.halos
        self.depth = layout.depths
        self.inputs, self.leads = len(layout.leads), layout.leads
        self.keeps_y_whole = layout.keeps_y_whole
        self.kinds = layout.ends[..., 0].tolist()
        self.points = layout.ends[..., 1].tolist()
        self.images, self.weights, self.signs = layout.images, layout.weights, layout.signs
        self.most_rows = min(layout.rows + self.depth[Y], self.n[Y]) + (
            2 * (layout.stages + 1) * self.reach[Y]
        )
        # With odd numbers of cache lines, rows, inputs and planes do not compete for cache sets.
        self.margin = (self.reach[Z] + 7) // 8 * 8
        self.pitch = ((self.n[Z] + 2 * self.reach[Z] + 7) // 8 | 1) * 8
        self.stride = ((self.most_rows * self.pitch + 2 * self.margin) // 8 + 1 | 1) * 8
        self.size = (self.inputs * self.stride // 8 | 1) * 8

    cdef inline index place(self, index j, index i) noexcept nogil:
        return self.margin + (j - self.top) * self.pitch + i

    cdef inline bint is_open(self, int axis) noexcept nogil:
        """Return whether a range may go on past the ends, because the axis is periodic."""
        return self.kinds[axis][0] == PERIODIC and not (axis == Y and self.copies_ring)

    cdef Range widened(self, int axis, Range span, index by) noexcept nogil:
        """Widen a range. If it reaches an end, it takes in all the points that the end needs."""
        span.start, span.stop = span.start - by, span.stop + by
        if self.is_open(axis):
            return span
        if span.start <= 0:
            span = Range(0, max(span.stop, self.depth[axis]))
        if span.stop >= self.n[axis]:
            span = Range(min(span.start, self.n[axis] - self.depth[axis]), self.n[axis])
        return span

    cdef inline index image(self, int axis, int side, index ghost) noexcept nogil:
        """Return the point that a ghost point copies, at a mirror or a periodic end."""
        cdef index n = self.n[axis]
        if self.kinds[axis][side] == PERIODIC:
            return wrapped(ghost, n)
        return 2 * n - 1 - ghost if side else -1 - ghost

    cdef void ghost_row(
        self, int axis, int side, index g, index k, double** planes, index p, index j
    ) noexcept nogil:
        """Fill row j of plane p, which is ghost row number `g` past an end of x or y."""
        cdef index n = self.n[Z], start = k * self.stride, other, i, q
        cdef double* row = planes[p] + start + self.place(j, 0)
        cdef const double* image
        cdef double sign = self.signs[axis, k] if self.kinds[axis][side] == PARITY else 1
        if self.kinds[axis][side] == EXTRAPOLATED:
            memset(row, 0, n * sizeof(double))
            for q in range(self.points[axis][side]):
                other = self.n[axis] - 1 - q if side else q
                image = planes[other if axis == X else p] + self.place(j if axis == X else other, 0)
                add_row(n, self.weights[k, axis, side, q, g], image + start, row)
            return
        if axis == Y:
            image = planes[p] + start + self.place(self.image(Y, side, j), 0)
        else:
            other = self.images[X, side, Y, j] if self.keeps_y_whole else j
            image = planes[self.image(X, side, p)] + start + self.place(other, 0)
        if self.images[axis, side, Z, 0]:  # This end is a pole.
            for i in range(n):
                row[i] = sign * image[self.images[axis, side, Z, i]]
        else:
            for i in range(n):
                row[i] = sign * image[i]

    cdef void fill_in_y(self, double** planes, index p, Range rows, index k) noexcept nogil:
        cdef index g
        for g in range(self.reach[Y]):
            if rows.start == 0:
                self.ghost_row(Y, 0, g, k, planes, p, -1 - g)
            if rows.stop == self.n[Y]:
                self.ghost_row(Y, 1, g, k, planes, p, rows.stop + g)

    cdef void fill_planes(self, double** planes, Range group, Range rows, index k) noexcept nogil:
        """Fill one input's ghost points in y, and then in z on every row, the corners included."""
        cdef index g, j, p, ghost, image, start, count, n = self.n[Z], pitch = self.pitch
        cdef int side
        cdef double sign
        cdef double* first
        if self.signs[Y, k] and not self.is_open(Y):
            for p in range(group.start, group.stop):
                self.fill_in_y(planes, p, rows, k)
            rows.start -= self.reach[Y] * (rows.start == 0)
            rows.stop += self.reach[Y] * (rows.stop == self.n[Y])
        start, count = k * self.stride + self.place(rows.start, 0), rows.stop - rows.start
        for side in range(2 if self.signs[Z, k] else 0):
            if self.kinds[Z][side] == EXTRAPOLATED:
                for p in range(group.start, group.stop):
                    extrapolate_ends(
                        count, pitch, planes[p] + start + side * (n - 1), 1 - 2 * side, self.reach[Z],
                        self.points[Z][side], &self.weights[k, Z, side, 0, 0], self.weights.shape[4],
                    )
                continue
            sign = self.signs[Z, k] if self.kinds[Z][side] == PARITY else 1
            for g in range(self.reach[Z]):
                ghost = n + g if side else -1 - g
                image = self.image(Z, side, ghost)
                for j in range(count):
                    for p in range(group.start, group.stop):
                        first = planes[p] + start + j * pitch
                        first[ghost] = sign * first[image]
