# Steps that are implicit only in the core, singly or many in one call. `line/zones.py` explains them.

# These are the costs of one point of RODAS, and of a step's calls, in points of RK4.
cdef double IMPLICIT_COST = 20, OVERHEAD = 600
cdef double ROUNDING = 1.125  # The core's size is a power of this, so that few sizes are ever set up.
cdef enum:
    OVERLAP = 2  # The error from the core's cut end dies away within this many stencils.

cdef enum Kind:  # These are in the order of `stretches.Kind`.
    LEAST, GREATEST, NORM, RANGE, SIZE, CENTRE, ROUGHNESS

cdef struct Plan:
    Py_ssize_t parts, seam, core

cdef struct Measure:
    Kind kind
    Py_ssize_t row, start, stop

cdef struct Limit:
    Py_ssize_t measure, scale
    double low, high, share, peak


cdef double measured(const Measure* m, const double* row, const double* origin) noexcept nogil:
    cdef double out[3]
    if m.kind == CENTRE:
        return leading_sum(origin, row)
    if m.kind == ROUGHNESS:
        return roughness_of_row(m.stop - m.start, row + m.start)
    summarize_row(m.stop - m.start, row + m.start, out)
    if m.kind == RANGE:
        return out[1] - out[0]
    return max(-out[0], out[1]) if m.kind == SIZE else out[<int>m.kind]


cdef bint is_within(Limit* limit, const double* values) noexcept nogil:
    cdef double value = values[limit.measure]
    if limit.scale >= 0:
        value *= values[limit.scale] * values[limit.scale]
    if not (limit.low < value < limit.high) or (limit.share and value <= limit.share * limit.peak):
        return False
    limit.peak = max(limit.peak, value)
    return True


cdef class ZoneStepper:
    """Divides a step between the core and the rest, and takes the explicit step outside the core."""

    cdef Method method
    cdef const double[::1] shares
    cdef double[::1] rates
    cdef double blend, coarseness, wave
    cdef Py_ssize_t reach

    def __init__(self, tableau, shares, blend, coarseness, wave, reach):
        """`shares` are the weights of the core's solution on the points that follow the seam.

        At the usual spacing there are `blend` of them, and this grid's is `coarseness` times that.
        """
        read_tableau(tableau, &self.method)
        self.shares, self.rates = shares, np.empty(0)
        self.blend, self.coarseness, self.wave, self.reach = blend, coarseness, wave, reach

    cdef Plan cheapest(
        self, Py_ssize_t n, const double* speed, const double* decay, const double* cell,
        double length, Py_ssize_t most, Py_ssize_t dropped,
    ) noexcept nogil:
        # Costs are those at the usual spacing, so that all resolutions take the same substeps.
        cdef double points = (n + dropped) * self.coarseness, least = IMPLICIT_COST * points, cost
        cdef double margin = self.blend + (1 + OVERLAP) * self.reach
        cdef Py_ssize_t i = n - 1, parts  # The last point is held fixed.
        cdef Plan best = Plan(1, n + dropped, 0)
        for parts in range(1, most + 1):
            while i and (
                (speed[i - 1] * self.wave + decay[i - 1] * cell[i - 1]) * length <= parts * cell[i - 1]
            ):
                i -= 1
            cost = parts * (IMPLICIT_COST * (i * self.coarseness + margin) + points + OVERHEAD)
            if cost < least:
                least, best.parts, best.seam = cost, parts, i + self.reach
        cdef double needed = best.seam + self.shares.shape[0] + OVERLAP * self.reach
        best.core = <Py_ssize_t>ceil(pow(ROUNDING, ceil(log(needed) / log(ROUNDING))))
        return best

    def plan(
        self, const double[::1] speed, const double[::1] decay, const double[::1] cell,
        double length, Py_ssize_t most, Py_ssize_t dropped,
    ):
        """Return the number of substeps, the point at which the core ends, and the points it needs.

        Outside the core, (speed·wave/cell + decay)·`length` is at most the number of substeps.
        """
        if not speed.shape[0] == decay.shape[0] == cell.shape[0]:
            raise ValueError("the arrays do not match")
        plan = self.cheapest(cell.shape[0], &speed[0], &decay[0], &cell[0], length, most, dropped)
        return plan.parts, plan.seam, plan.core

    cdef void make_room(self, Evaluator kernel) except *:
        if self.rates.shape[0] < self.method.stages * kernel.padded.shape[0] * kernel.n:
            self.rates = np.empty(self.method.stages * kernel.padded.shape[0] * kernel.n)

    cdef void outer(
        self, Evaluator kernel, Entry residual, const double* u, double t, double dt,
        const double* core, Plan plan, double* new,
    ) noexcept nogil:
        """Take the explicit step, and join it to the core's. `new` may be `u`."""
        cdef Py_ssize_t m = kernel.padded.shape[0], n = kernel.n, s, k, i
        cdef double* rates = &self.rates[0]
        cdef double* row
        load(kernel, u, n)
        for s in range(1, self.method.stages + 1):
            held_rates(kernel, residual, t + self.method.time[s - 1] * dt, rates + (s - 1) * m * n)
            for k in range(m):
                row = &kernel.padded[k, kernel.margin]
                add_rates(&self.method.butcher[s], dt, n, u + k * n, rates + k * n, m * n, row)
        for k in range(m):
            row = &kernel.padded[k, kernel.margin]
            for i in range(plan.seam, plan.seam + self.shares.shape[0]):
                row[i] += self.shares[i - plan.seam] * (core[k * plan.core + i] - row[i])
            memcpy(new + k * n, core + k * plan.core, plan.seam * sizeof(double))
            memcpy(new + k * n + plan.seam, row + plan.seam, (n - plan.seam) * sizeof(double))

    def step(
        self, Evaluator kernel, const double[:, ::1] u, double t, double dt,
        const double[:, ::1] core, Py_ssize_t seam,
    ):
        """Return the next state. Before the point `seam` it is the core's solution, `core`."""
        cdef Py_ssize_t m = u.shape[0], n = u.shape[1]
        cdef Entry residual = entry_point(kernel.entries["residual"])
        if (m, n, core.shape[0]) != (kernel.padded.shape[0], kernel.n, m) or not (
            0 <= seam <= core.shape[1] - self.shares.shape[0] and core.shape[1] <= n
        ):
            raise ValueError("this state belongs to another kernel or grid")
        self.make_room(kernel)
        cdef double[:, ::1] new = (result := np.empty((m, n)))
        cdef Plan plan = Plan(1, seam, core.shape[1])
        with nogil:
            mode = flush_subnormals()
            self.outer(kernel, residual, &u[0, 0], t, dt, &core[0, 0], plan, &new[0, 0])
            restore_subnormals(mode)
        return result

    def stretch(
        self, Evaluator kernel, u, const double[::1] cell, core_of, watch, course, splitting,
        double stable,
    ):
        """Take steps for as long as each slice is within the limits, as `stretches.py` describes.

        `core_of(n)` gives the `Rosenbrock` of a core. Return a row for each slice that was passed,
        which holds its measures and then its step; and a list of the states that were to be kept,
        which ends with the last.
        """
        cdef double whole[3]
        cdef Py_ssize_t m = kernel.padded.shape[0], n = kernel.n, k, part
        cdef Py_ssize_t count = len(watch.measures), bounds = len(watch.limits)
        cdef Py_ssize_t first = watch.diagnostics, speed = watch.speed_row, decay = watch.decay_row
        cdef Py_ssize_t step = course.step, last = course.last_step, every = course.keep_every
        cdef Py_ssize_t most = splitting.most_parts, dropped = splitting.dropped
        cdef double t = course.time, end = course.end, margin = splitting.margin
        cdef double dt, fixed, angle, rest, share
        fixed, angle, rest, share = course.rule
        cdef bint may_outrun = course.may_outrun_clock, holds
        cdef const double[::1] origin = watch.origin
        of_measures, of_limits = bytearray(count * sizeof(Measure)), bytearray(bounds * sizeof(Limit))
        of_values = bytearray(count * sizeof(double))
        cdef Measure* measures = <Measure*><char*>of_measures
        cdef Limit* limits = <Limit*><char*>of_limits
        cdef double* values = <double*><char*>of_values
        if u.shape != (m, n) or cell.shape[0] != n:
            raise ValueError("this state belongs to another kernel or grid")
        for k, (kind, row, start, stop) in enumerate(watch.measures):
            if not (0 <= row < first + m and 0 <= start <= stop - 8 <= n - 8):
                raise ValueError("a measure lies outside the slice")
            measures[k] = Measure(kind, row, start, stop)
        for k, (measure, scale, low, high, fraction, peak) in enumerate(watch.limits):
            limits[k] = Limit(measure, scale, low, high, fraction, peak)
        self.make_room(kernel)
        cdef Entry residual = entry_point(kernel.entries["residual"])
        cdef Entry diagnostics = entry_point(kernel.entries["diagnostics"])
        cdef Rosenbrock core
        cdef Plan plan
        # Its rows are the diagnostics, the state, the next state, and the next state of the core.
        cdef double[:, ::1] rows = (room := np.empty((first + 3 * m, n)))
        cdef double* now = &rows[first, 0]
        cdef double* new = now + m * n
        cdef double* inner = new + m * n
        room[first : first + m] = u
        table, kept = [], []
        while step < last:
            PyErr_CheckSignals()
            with nogil:
                mode = flush_subnormals()
                load(kernel, now, n)
                kernel.fill_ghosts(&kernel.padded[0, 0])
                kernel.run(diagnostics, t, &rows[0, 0])
                restore_subnormals(mode)
                for k in range(count):
                    values[k] = measured(&measures[k], &rows[measures[k].row, 0], &origin[0])
                dt = fixed if fixed else angle / sqrt((values[0] + rest) + values[1] * share)
                holds = 0 < dt and t + dt * (1 + 1e-9) < end and (t + dt > t or may_outrun)
                for k in range(bounds):
                    holds = holds and is_within(&limits[k], values)
                plan = self.cheapest(
                    n, &rows[speed, 0], &rows[decay, 0], &cell[0], dt * margin / stable, most, dropped
                )
            if not holds or plan.core >= n:
                break
            core = core_of(plan.core)
            with nogil:
                mode = flush_subnormals()
                core.copy_grid(kernel)
                for part in range(plan.parts):
                    holds = holds and core.stages(new if part else now, n, dt / plan.parts, inner)
                    self.outer(
                        kernel, residual, new if part else now, t + part * (dt / plan.parts),
                        dt / plan.parts, inner, plan, new,
                    )
                restore_subnormals(mode)
                summarize_row(m * n, new, whole)
            if not (holds and whole[2] < INFINITY):
                break
            if every and step % every == 0:
                kept.append(room[first : first + m].copy())
            table.append([values[k] for k in range(count)])
            table[len(table) - 1].append(dt)
            memcpy(now, new, m * n * sizeof(double))
            step, t = step + 1, t + dt
        return table, [*kept, room[first : first + m].copy()]
