cdef class ResidualCheck:
    cdef Py_ssize_t margin, values
    cdef const double[:, ::1] mass
    cdef double[:, ::1] x, product, bound
    cdef double[::1] scale, weight
    cdef Py_ssize_t[::1] first_entry, column, offset, edge_points
    cdef Py_ssize_t[:, ::1] edge

    cdef bint holds(
        self, const double* values, double shift, const double* x, const double* b, double tolerance
    ) noexcept nogil
