# Crank–Nicolson steps that share one Jacobian, on a grid whose finest cells come first.
#
# Newton's method converges last near the centre. So each iteration leaves out the outer points that
# have converged, and solves with the leading rows of the same factors.

cdef enum:
    CHUNK = 64  # Convergence is judged on this many points at once.
    MOST_ITERATIONS = 24

cdef double STRICTER = 0.1  # Outer points are left alone within this share of the tolerance.
cdef double SLOW = 0.4  # An update above this share of the last calls for a new Jacobian.


cdef class Trapezoid:
    cdef Evaluator kernel
    cdef BandedSolver band
    cdef ResidualCheck check
    cdef Entry residual, jacobian
    cdef bint is_held, is_checked
    cdef double tolerance, own_tolerance, linear_tolerance
    cdef const double[:, ::1] mass
    cdef double[:, ::1] values, rates, update, right, sizes
    cdef double[::1] scales

    def __init__(self, Evaluator kernel, jacobian, pattern, is_held, tolerances):
        """The `tolerances` are Newton's, that for a field's own size, and the linear solver's.

        With `is_held`, the values at the last point stay fixed.
        """
        if kernel.loaded().shape != pattern.mass.shape:
            raise ValueError("this pattern belongs to another kernel or grid")
        self.kernel, self.band, self.check = kernel, BandedSolver(pattern), ResidualCheck(pattern)
        self.residual, self.jacobian = entry_point(kernel.entries["residual"]), entry_point(jacobian)
        self.tolerance, self.own_tolerance, self.linear_tolerance = tolerances
        self.mass, self.is_held = pattern.mass, is_held
        m, n = pattern.mass.shape
        self.values, self.scales = aligned(1, pattern.values), np.empty(m)
        self.rates, self.update, self.right = aligned(m, n), aligned(m, n), aligned(m, n)
        self.sizes = np.empty((2, n // CHUNK + 1))

    cdef inline double* state(self, Py_ssize_t field) noexcept nogil:
        return &self.kernel.padded[field, self.kernel.margin]

    cdef bint factor(self, double t, double shift) noexcept nogil:
        self.kernel.fill_ghosts(&self.kernel.padded[0, 0])
        self.kernel.run(self.jacobian, t, &self.values[0, 0])
        self.is_checked = False
        return self.band.factored(&self.values[0, 0], shift)

    cdef void rates_on(self, Py_ssize_t n, double t, double* out) noexcept nogil:
        """Evaluate the equations on the first `n` points. The last has the boundary's rows."""
        self.kernel.fill_ghosts(&self.kernel.padded[0, 0])
        self.residual(
            n, self.kernel.stride, self.state(0), &self.kernel.grid[0, self.kernel.margin],
            &self.kernel.parameters[0], t, out,
        )

    cdef bint iterate(self, Py_ssize_t n, const double* old, double t, double shift) noexcept nogil:
        """Find Newton's update on the first `n` points. Return False if it is inaccurate."""
        cdef Py_ssize_t m = self.mass.shape[0], whole = self.kernel.n, k
        cdef double* x = &self.update[0, 0]
        self.rates_on(n, t, x)
        for k in range(m):
            trapezoid_defect(
                n, shift, &self.mass[k, 0], old + k * whole, &self.rates[k, 0], self.state(k), x + k * n
            )
            if self.is_held or n < whole:
                x[(k + 1) * n - 1] = 0
        if self.is_checked:
            self.band.overwrite_first(x, n)
            return True
        memcpy(&self.right[0, 0], x, m * n * sizeof(double))
        self.band.overwrite(x)
        self.is_checked = True
        return self.check.holds(&self.values[0, 0], shift, x, &self.right[0, 0], self.linear_tolerance)

    cdef void set_scales(self) noexcept nogil:
        """Find what each field's update is measured against, as `newton.py` does."""
        cdef double out[3]
        cdef double largest = 0, own = self.own_tolerance / self.tolerance
        cdef Py_ssize_t k
        for k in range(self.scales.shape[0]):
            summarize_row(self.kernel.n, self.state(k), out)
            self.scales[k] = max(-out[0], out[1])
            largest = max(largest, self.scales[k])
        for k in range(self.scales.shape[0]):
            self.scales[k] = min(self.scales[k] + 1e-3 * min(1.0, largest), own * self.scales[k]) + 1e-300

    cdef bint converge(self, const double* old, double t, double shift) noexcept nogil:
        """Improve the loaded guess until it solves the step. Return False if that fails."""
        cdef Py_ssize_t n = self.kernel.n, iteration, k, c, count, open_chunks
        cdef double* sizes = &self.sizes[0, 0]
        cdef double* earlier = &self.sizes[1, 0]
        cdef double size, left = 0
        cdef bint is_fresh = False, has_earlier = False
        for iteration in range(MOST_ITERATIONS):
            if not self.iterate(n, old, t, shift):
                return False
            count = (n + CHUNK - 1) // CHUNK
            if iteration == 0:
                for k in range(self.scales.shape[0]):
                    add_update(n, &self.update[0, 0] + k * n, self.state(k))
                self.set_scales()
            # Each chunk's size covers all the points from there outwards.
            size, open_chunks = 0, 0
            for c in range(count - 1, -1, -1):
                for k in range(self.scales.shape[0]):
                    size = max(size, add_update(
                        min(<Py_ssize_t>CHUNK, n - c * CHUNK), &self.update[0, 0] + k * n + c * CHUNK,
                        self.state(k) + c * CHUNK if iteration else &self.right[0, 0],
                    ) / self.scales[k])
                sizes[c] = left = size
                if has_earlier and size < earlier[c]:
                    left = size * size / earlier[c]
                if not (open_chunks or left < STRICTER * self.tolerance):
                    open_chunks = c + 1
            if left < self.tolerance:
                return True
            if not size < 1e6:
                return False
            n = min(n, (open_chunks + open_chunks // 8 + 1) * CHUNK)
            if has_earlier and size > SLOW * earlier[0]:
                if is_fresh or not self.factor(t, shift):
                    return False
                is_fresh, has_earlier, n = True, False, self.kernel.n
            else:
                sizes, earlier, has_earlier = earlier, sizes, True
        return False

    def steps(self, const double[:, ::1] u, double t, double dt, Py_ssize_t count):
        """Return the state after `count` steps of `dt`, or None if Newton's method needs more care."""
        cdef Py_ssize_t m = self.mass.shape[0], n = self.kernel.n, step, k, i
        cdef double shift = 2 / dt, change
        cdef double* row
        cdef bint holds
        if u.shape[0] != m or u.shape[1] != n:
            raise ValueError("this state belongs to another kernel or grid")
        cdef double[:, ::1] old = (result := np.array(u))
        with nogil:
            mode = flush_subnormals()
            load(self.kernel, &u[0, 0], n)
            self.rates_on(n, t, &self.rates[0, 0])
            holds = self.factor(t, shift)
            for step in range(count):
                if not (holds := holds and self.converge(&old[0, 0], t + (step + 1) * dt, shift)):
                    break
                # The rule itself gives the new rates. The next guess goes on in a straight line.
                for k in range(m):
                    row = self.state(k)
                    for i in range(n):
                        change = row[i] - old[k, i]
                        old[k, i] = row[i]
                        row[i] += change
                        self.rates[k, i] = shift * change - self.rates[k, i]
            restore_subnormals(mode)
        return result if holds else None
