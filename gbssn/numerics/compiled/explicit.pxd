"""An `ExplicitTableau` as the compiled steppers hold it, and the sums that they form with it."""

cdef extern from "explicit.h" nogil:
    enum:
        MOST_STAGES

    ctypedef struct Terms:
        int count
        int stage[MOST_STAGES]
        double weight[MOST_STAGES]

    void add_rates(
        const Terms*, double, Py_ssize_t, const double*, const double*, Py_ssize_t, double*
    )
    void blend_stages(
        const Terms*, Py_ssize_t, Py_ssize_t, Py_ssize_t, const double*, double**, Py_ssize_t, double*
    )


cdef struct Method:
    # Each array is indexed by the stage s that it forms. Stage 0 is the old state.
    int stages
    double time[MOST_STAGES + 1]
    double increment[MOST_STAGES + 1]  # This is the weight of the rate of stage s − 1.
    Terms butcher[MOST_STAGES + 1]
    Terms shu_osher[MOST_STAGES + 1]


cdef inline void read_terms(row, Terms* terms) except *:
    terms.count = 0
    for k, weight in enumerate(row):
        if weight:
            terms.stage[terms.count], terms.weight[terms.count] = k, weight
            terms.count += 1


cdef inline void read_tableau(tableau, Method* method) except *:
    method.stages, method.time[0] = tableau.stages, 0
    for s in range(1, method.stages + 1):
        method.time[s], method.increment[s] = tableau.times[s], tableau.rows[s - 1][s - 1]
        read_terms(tableau.rows[s - 1], &method.butcher[s])
        read_terms(tableau.shu_osher[s - 1], &method.shu_osher[s])
