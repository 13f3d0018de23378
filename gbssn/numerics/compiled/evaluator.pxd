ctypedef void (*Entry)(
    Py_ssize_t, Py_ssize_t, double*, const double*, const double*, double, double*
) noexcept nogil

cdef Entry entry_point(capsule) except NULL
cdef aligned(rows, length)


cdef class Evaluator:
    cdef Py_ssize_t n, margin, stride
    cdef double[:, ::1] padded, grid
    cdef double[::1] parameters, ghost_weight
    cdef Py_ssize_t[::1] ghost_target, ghost_source
    cdef dict entries

    cdef void fill_ghosts(self, double* cells) noexcept nogil
    cdef void run(self, Entry entry, double t, double* out) noexcept nogil
