cdef extern from "band.h":
    ctypedef struct Band:
        Py_ssize_t n
        int m, w, diagonal_rim, entries
        const int *place
        const int *edge_start
        const int *edge_source
        const int *edge_place
        const double *edge_weight
        const double *mass
        double *row
        double *lower
        double *upper
        double *work


cdef class BandedSolver:
    cdef Band band
    cdef Py_ssize_t values
    cdef list owned

    cdef void* own(self, array, dtype) except NULL
    cdef double* zeros(self, count) except NULL
    cdef bint factored(self, double* values, double shift) noexcept nogil
    cdef void overwrite(self, double* x) noexcept nogil
    cdef void overwrite_first(self, double* x, Py_ssize_t n) noexcept nogil
