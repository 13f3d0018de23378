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
        d1_psi = (0.75*(u_psi[i+1] - u_psi[i-1]) - 0.15*(u_psi[i+2] - u_psi[i-2]) +
            0.016666666666666666*(u_psi[i+3] - u_psi[i-3]))
        d2_psi = (1.5*((u_psi[i+1] - u_psi[i]) + (u_psi[i-1] - u_psi[i])) -
            0.15*((u_psi[i+2] - u_psi[i]) + (u_psi[i-2] - u_psi[i])) +
            0.011111111111111112*((u_psi[i+3] - u_psi[i]) + (u_psi[i-3] - u_psi[i])))
        psi = psi_stored + 1.0
        chain21 = -d2r*(1.0/dr)*square((1.0/dr))
        chain22 = square((1.0/dr))
        psi_rr = chain21*d1_psi + chain22*d2_psi
        chain11 = (1.0/dr)
        psi_r = chain11*d1_psi
        out_psi[i] = (3.141592653589793*psi*(square(Pi) + square(Psi_slope)) + 2.0*psi_r*(1.0/r)
            + psi_rr)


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
    cdef double r, dr, d2r, Psi_slope, Pi, chain21, chain22, chain11, x0, x1, x2, x3, x4, x5, x6
    cdef double dpsi_by_psi, w1, w2, w3, w4, w5, w6, w7, dpsi_by_psi_r, w9, w10, w11, w12, w13, w14
    cdef Py_ssize_t i, tile, lane, first
    for tile in range((n + 7) // 8):
        first = tile*56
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
            x0 = 0.016666666666666666*chain21
            x1 = 0.15*chain21
            x2 = 0.15*chain22
            x3 = 0.75*chain21
            x4 = 0.016666666666666666*chain11
            x5 = 0.15*chain11
            x6 = 0.75*chain11
            dpsi_by_psi = 3.141592653589793*(square(Pi) + square(Psi_slope))
            w1 = 0.011111111111111112*chain22 - x0
            w2 = x1 - x2
            w3 = 1.5*chain22 - x3
            w4 = -2.7222222222222223*chain22
            w5 = 1.5*chain22 + x3
            w6 = -x1 - x2
            w7 = 0.011111111111111112*chain22 + x0
            dpsi_by_psi_r = 2.0*(1.0/r)
            w9 = -x4
            w10 = x5
            w11 = -x6
            w12 = x6
            w13 = -x5
            w14 = x4
            out[first + lane + 0] = dpsi_by_psi_r*w9 + w1
            out[first + lane + 8] = dpsi_by_psi_r*w10 + w2
            out[first + lane + 16] = dpsi_by_psi_r*w11 + w3
            out[first + lane + 24] = dpsi_by_psi + w4
            out[first + lane + 32] = dpsi_by_psi_r*w12 + w5
            out[first + lane + 40] = dpsi_by_psi_r*w13 + w6
            out[first + lane + 48] = dpsi_by_psi_r*w14 + w7


cdef void _jacobian_right(const double* parameters, double t, Py_ssize_t i,
        Py_ssize_t n, double* out) noexcept nogil:
    out[0] = 1.0


cdef api void jacobian(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Nonzero entries in tiles of 8 points, then the boundary rows."""
    _jacobian(parameters, t, grid + 0*stride, grid + 2*stride, grid + 3*stride, u +
        2*stride, u + 3*stride, out, n)
    _jacobian_right(parameters, t, n - 1, n, out + (n + 7) // 8 * 56)


METADATA = (
    '{"coordinate": "r", "order": 6, "evolved": 0, "unknowns": 1, "inputs": [["psi", 0, "even'
    '", 1], ["Psi", 0, "even", 0], ["Psi_slope", 0, "odd", 0], ["Pi", 0, "even", 0]], "parame'
    'ters": {}, "diagnostics": ["phi", "A_thth", "adm_mass_per_radius", "Xi", "rate"], "map_d'
    'erivatives": 2, "reach": 3, "ends": [["parity", 7], ["extrapolated", 7]], "rows": [["rig'
    'ht", 0, 0, false]], "tile": 8, "entries": [[0, 0, -3], [0, 0, -2], [0, 0, -1], [0, 0, 0]'
    ', [0, 0, 1], [0, 0, 2], [0, 0, 3]], "row_entries": [[0, 0, 0]]}'
)
HASH = "238598af91872b92"
SOURCE = "d1a306fbc6842815"
