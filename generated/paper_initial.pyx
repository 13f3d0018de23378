# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False
# Emitted from a spec by gbssn's compiler. Do not edit.

from libc.math cimport NAN, log
from libc.stdlib cimport calloc, free

cdef extern from *:
    """
    #include <math.h>
    #include <stddef.h>
    #include <stdint.h>
    #include <stdlib.h>
    #include <string.h>

    /* One copy of each hot loop per instruction set, chosen when the module loads. */
    #if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(GBSSN_PORTABLE)
    #define GBSSN_HOT __attribute__((target_clones("default", "arch=x86-64-v3", "arch=x86-64-v4")))
    #else
    #define GBSSN_HOT __attribute__((noinline))
    #endif
    #define GBSSN_INLINE static inline __attribute__((always_inline))

    #define gbssn_where(test, a, b) ((test) ? (a) : (b))
    #define gbssn_least(a, b) ((a) < (b) ? (a) : (b))
    GBSSN_INLINE double gbssn_square(double x) { return x * x; }

    /* A call to libm's exp would keep the loop from vectorizing. Good to one unit in the last place. */
    GBSSN_INLINE double gbssn_exp(double x) {
        double shifted = x * 0x1.71547652b82fep0 + 0x1.8p52, k = shifted - 0x1.8p52, scale;
        double y = (x - k * 0x1.62e42feep-1) - k * 0x1.a39ef35793c76p-33, y2 = y * y, y4 = y2 * y2;
        double low = (1. / 2 + y * (1. / 6)) + y2 * (1. / 24 + y * (1. / 120));
        double middle = (1. / 720 + y * (1. / 5040)) + y2 * (1. / 40320 + y * (1. / 362880));
        double high = (1. / 3628800 + y * (1. / 39916800))
            + y2 * (1. / 479001600 + y * (1. / 6227020800));
        uint64_t bits;
        memcpy(&bits, &shifted, 8);
        bits = (bits + 1023) << 52;
        memcpy(&scale, &bits, 8);
        scale *= 1. + (y + y2 * (low + y4 * (middle + y4 * high)));
        return x < -708. ? 0. : x > 709. ? INFINITY : scale;
    }
    """
    ctypedef void hot "GBSSN_HOT void"
    ctypedef const double* source "const double* __restrict"
    ctypedef double* target "double* __restrict"
    ctypedef double aligned "__attribute__((aligned(64))) double"
    double square "gbssn_square"(double) noexcept nogil
    double exp "gbssn_exp"(double) noexcept nogil
    double where "gbssn_where"(bint, double, double) noexcept nogil


cdef hot _residual(const double* parameters, double t, source grid_r, source grid_dr,
        source grid_d2r, source u_psi, source u_Psi_slope, source u_Pi, target out_psi,
        Py_ssize_t n) noexcept nogil:
    cdef double r, dr, d2r, psi_stored, Psi_slope, Pi, d1_psi, d2_psi, psi, chain21, chain22, psi_rr
    cdef double chain11, psi_r
    cdef Py_ssize_t i
    for i in range(n):
        r = grid_r[i]
        dr = grid_dr[i]
        d2r = grid_d2r[i]
        psi_stored = u_psi[i]
        Psi_slope = u_Psi_slope[i]
        Pi = u_Pi[i]
        d1_psi = 0.5*(u_psi[i+1] - u_psi[i-1])
        d2_psi = ((u_psi[i+1] - u_psi[i]) + (u_psi[i-1] - u_psi[i]))
        psi = psi_stored + 1.0
        chain21 = -d2r*(1.0/dr)*square((1.0/dr))
        chain22 = square((1.0/dr))
        psi_rr = chain21*d1_psi + chain22*d2_psi
        chain11 = (1.0/dr)
        psi_r = chain11*d1_psi
        out_psi[i] = (3.141592653589793*psi*(square(Pi) + square(Psi_slope)) + 2.0*psi_r*(1.0/r)
            + psi_rr)


cdef void _residual_left(const double* parameters, double t, const double* grid_dr,
        const double* u_psi, Py_ssize_t i, Py_ssize_t n, double* out) noexcept nogil:
    cdef double dr, d1_forward_psi, chain11, psi_r_forward
    dr = grid_dr[i]
    d1_forward_psi = 2.0*(u_psi[i+1] - u_psi[i]) - 0.5*(u_psi[i+2] - u_psi[i])
    chain11 = (1.0/dr)
    psi_r_forward = chain11*d1_forward_psi
    out[0*n + 0] = psi_r_forward


cdef void _residual_right(const double* parameters, double t, const double* u_psi,
        Py_ssize_t i, Py_ssize_t n, double* out) noexcept nogil:
    cdef double psi_stored
    psi_stored = u_psi[i]
    out[0*n + n - 1] = psi_stored


cdef api void residual(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Time derivatives of evolved fields; constraints and boundary rules."""
    _residual(parameters, t, grid + 0*stride, grid + 2*stride, grid + 3*stride, u +
        0*stride, u + 2*stride, u + 3*stride, out + 0*n, n)
    _residual_left(parameters, t, grid + 2*stride, u + 0*stride, 0, n, out)
    _residual_right(parameters, t, u + 0*stride, n - 1, n, out)


cdef hot _diagnostics(const double* parameters, double t, source grid_r, source u_psi,
        source u_Psi_slope, source u_Pi, target out_phi, target out_A_thth,
        target out_adm_mass_per_radius, target out_Xi, target out_rate, Py_ssize_t n) noexcept nogil:
    cdef double r, psi_stored, Psi_slope, Pi, psi
    cdef Py_ssize_t i
    for i in range(n):
        r = grid_r[i]
        psi_stored = u_psi[i]
        Psi_slope = u_Psi_slope[i]
        Pi = u_Pi[i]
        psi = psi_stored + 1.0
        out_phi[i] = log(psi)
        out_A_thth[i] = 0.0
        out_adm_mass_per_radius[i] = (3.141592653589793*psi*(2.0*square(Pi) +
            2.0*square(Psi_slope))*square(r))
        out_Xi[i] = Pi*square(square(psi))
        out_rate[i] = Pi*square((1.0/psi))


cdef api void diagnostics(Py_ssize_t n, Py_ssize_t stride, double* u,
        const double* grid, const double* parameters, double t, double* out) noexcept nogil:
    """One row for each diagnostic."""
    _diagnostics(parameters, t, grid + 0*stride, u + 0*stride, u + 2*stride, u + 3*stride,
        out + 0*n, out + 1*n, out + 2*n, out + 3*n, out + 4*n, n)


cdef hot _jacobian(const double* parameters, double t, source grid_r, source grid_dr,
        source grid_d2r, source u_Psi_slope, source u_Pi, target out, Py_ssize_t n) noexcept nogil:
    cdef double r, dr, d2r, Psi_slope, Pi, chain21, chain22, chain11, x0, x1, dpsi_by_psi, w1, w2, w3
    cdef double dpsi_by_psi_r, w5, w6
    cdef Py_ssize_t i, tile, lane, first
    for tile in range((n + 7) // 8):
        first = tile*24
        for lane in range(8):
            i = tile*8 + lane
            r = grid_r[i]
            dr = grid_dr[i]
            d2r = grid_d2r[i]
            Psi_slope = u_Psi_slope[i]
            Pi = u_Pi[i]
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            chain11 = (1.0/dr)
            x0 = 0.5*chain21
            x1 = 0.5*chain11
            dpsi_by_psi = 3.141592653589793*(square(Pi) + square(Psi_slope))
            w1 = chain22 - x0
            w2 = -2.0*chain22
            w3 = chain22 + x0
            dpsi_by_psi_r = 2.0*(1.0/r)
            w5 = -x1
            w6 = x1
            out[first + lane + 0] = dpsi_by_psi_r*w5 + w1
            out[first + lane + 8] = dpsi_by_psi + w2
            out[first + lane + 16] = dpsi_by_psi_r*w6 + w3


cdef void _jacobian_left(const double* parameters, double t, const double* grid_dr,
        Py_ssize_t i, Py_ssize_t n, double* out) noexcept nogil:
    cdef double dr, chain11, w0, w1, w2
    dr = grid_dr[i]
    chain11 = (1.0/dr)
    w0 = -1.5*chain11
    w1 = 2.0*chain11
    w2 = -0.5*chain11
    out[0] = w0
    out[1] = w1
    out[2] = w2


cdef void _jacobian_right(const double* parameters, double t, Py_ssize_t i,
        Py_ssize_t n, double* out) noexcept nogil:
    out[3] = 1.0


cdef api void jacobian(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Nonzero entries in tiles of 8 points, then the boundary rows."""
    _jacobian(parameters, t, grid + 0*stride, grid + 2*stride, grid + 3*stride, u +
        2*stride, u + 3*stride, out, n)
    _jacobian_left(parameters, t, grid + 2*stride, 0, n, out + (n + 7) // 8 * 24)
    _jacobian_right(parameters, t, n - 1, n, out + (n + 7) // 8 * 24)


METADATA = (
    '{"coordinate": "r", "order": 2, "evolved": 0, "unknowns": 1, "inputs": [["psi", 0, "even'
    '", 1], ["Psi", 0, "even", 0], ["Psi_slope", 0, "odd", 0], ["Pi", 0, "even", 0]], "parame'
    'ters": {}, "diagnostics": ["phi", "A_thth", "adm_mass_per_radius", "Xi", "rate"], "map_d'
    'erivatives": 2, "reach": 2, "ends": [["extrapolated", 3], ["extrapolated", 3]], "rows": '
    '[["left", 0, 0, false], ["right", 0, 0, false]], "tile": 8, "entries": [[0, 0, -1], [0, '
    '0, 0], [0, 0, 1]], "row_entries": [[0, 0, 0], [0, 0, 1], [0, 0, 2], [1, 0, 0]]}'
)
HASH = "845e73aa75e10247"
SOURCE = "4455fa728f93a4d6"
