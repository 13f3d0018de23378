# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False
# Emitted from a spec by gbssn's compiler. Do not edit.

from libc.math cimport NAN, fabs, sqrt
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


cdef hot _residual(const double* parameters, double t, source grid_r,
        source grid_damped, source grid_dr, source grid_d2r, source u_phi,
        source u_gamma_thth, source u_A_thth, source u_Lambda, source u_Psi,
        source u_Xi, source u_alpha, target out_phi, target out_gamma_thth,
        target out_A_thth, target out_Lambda, target out_Psi, target out_Xi,
        target out_alpha, Py_ssize_t n) noexcept nogil:
    cdef double r, damped, dr, d2r, phi, gamma_thth_stored, A_thth, Lambda, Xi, alpha, d1_Lambda
    cdef double d1_Psi, d1_alpha, d2_alpha, d1_gamma_thth, d2_gamma_thth, d1_phi, d2_phi, d2_Psi
    cdef double ko_phi, ko_gamma_thth, ko_A_thth, ko_Lambda, ko_Psi, ko_Xi, gamma_thth, chain11
    cdef double Lambda_r, Psi_r, chain21, chain22, alpha_rr, alpha_r, gamma_thth_rr, gamma_thth_r
    cdef double phi_rr, phi_r, Psi_rr, damping_scale, phi_damping, gamma_thth_damping, A_thth_damping
    cdef double Lambda_damping, Psi_damping, Xi_damping, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10
    cdef double x11, x12, x13, x14, x15, x16, x17, x18, x19, x20
    cdef double dissipation_scheme = parameters[0]
    cdef double onset_sponge = parameters[1]
    cdef double absorption_sponge = parameters[2]
    cdef Py_ssize_t i, tile, lane, first
    for tile in range((n + 7) // 8):
        first = min(tile*8, n - 8)
        for lane in range(8):
            i = first + lane
            r = grid_r[i]
            damped = grid_damped[i]
            dr = grid_dr[i]
            d2r = grid_d2r[i]
            phi = u_phi[i]
            gamma_thth_stored = u_gamma_thth[i]
            A_thth = u_A_thth[i]
            Lambda = u_Lambda[i]
            Xi = u_Xi[i]
            alpha = u_alpha[i]
            d1_Lambda = (0.75*(u_Lambda[i+1] - u_Lambda[i-1]) - 0.15*(u_Lambda[i+2] - u_Lambda[i-2])
                + 0.016666666666666666*(u_Lambda[i+3] - u_Lambda[i-3]))
            d1_Psi = (0.75*(u_Psi[i+1] - u_Psi[i-1]) - 0.15*(u_Psi[i+2] - u_Psi[i-2]) +
                0.016666666666666666*(u_Psi[i+3] - u_Psi[i-3]))
            d1_alpha = (0.75*(u_alpha[i+1] - u_alpha[i-1]) - 0.15*(u_alpha[i+2] - u_alpha[i-2]) +
                0.016666666666666666*(u_alpha[i+3] - u_alpha[i-3]))
            d2_alpha = (1.5*((u_alpha[i+1] - u_alpha[i]) + (u_alpha[i-1] - u_alpha[i])) -
                0.15*((u_alpha[i+2] - u_alpha[i]) + (u_alpha[i-2] - u_alpha[i])) +
                0.011111111111111112*((u_alpha[i+3] - u_alpha[i]) + (u_alpha[i-3] - u_alpha[i])))
            d1_gamma_thth = (0.75*(u_gamma_thth[i+1] - u_gamma_thth[i-1]) -
                0.15*(u_gamma_thth[i+2] - u_gamma_thth[i-2]) +
                0.016666666666666666*(u_gamma_thth[i+3] - u_gamma_thth[i-3]))
            d2_gamma_thth = (1.5*((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])) - 0.15*((u_gamma_thth[i+2] - u_gamma_thth[i])
                + (u_gamma_thth[i-2] - u_gamma_thth[i])) +
                0.011111111111111112*((u_gamma_thth[i+3] - u_gamma_thth[i]) +
                (u_gamma_thth[i-3] - u_gamma_thth[i])))
            d1_phi = (0.75*(u_phi[i+1] - u_phi[i-1]) - 0.15*(u_phi[i+2] - u_phi[i-2]) +
                0.016666666666666666*(u_phi[i+3] - u_phi[i-3]))
            d2_phi = (1.5*((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i])) -
                0.15*((u_phi[i+2] - u_phi[i]) + (u_phi[i-2] - u_phi[i])) +
                0.011111111111111112*((u_phi[i+3] - u_phi[i]) + (u_phi[i-3] - u_phi[i])))
            d2_Psi = (1.5*((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i])) -
                0.15*((u_Psi[i+2] - u_Psi[i]) + (u_Psi[i-2] - u_Psi[i])) +
                0.011111111111111112*((u_Psi[i+3] - u_Psi[i]) + (u_Psi[i-3] - u_Psi[i])))
            ko_phi = (0.21875*((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i])) -
                0.109375*((u_phi[i+2] - u_phi[i]) + (u_phi[i-2] - u_phi[i])) +
                0.03125*((u_phi[i+3] - u_phi[i]) + (u_phi[i-3] - u_phi[i])) -
                0.00390625*((u_phi[i+4] - u_phi[i]) + (u_phi[i-4] - u_phi[i])))
            ko_gamma_thth = (0.21875*((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])) -
                0.109375*((u_gamma_thth[i+2] - u_gamma_thth[i]) +
                (u_gamma_thth[i-2] - u_gamma_thth[i])) +
                0.03125*((u_gamma_thth[i+3] - u_gamma_thth[i]) +
                (u_gamma_thth[i-3] - u_gamma_thth[i])) -
                0.00390625*((u_gamma_thth[i+4] - u_gamma_thth[i]) +
                (u_gamma_thth[i-4] - u_gamma_thth[i])))
            ko_A_thth = (0.21875*((u_A_thth[i+1] - u_A_thth[i]) + (u_A_thth[i-1] - u_A_thth[i])) -
                0.109375*((u_A_thth[i+2] - u_A_thth[i]) + (u_A_thth[i-2] - u_A_thth[i])) +
                0.03125*((u_A_thth[i+3] - u_A_thth[i]) + (u_A_thth[i-3] - u_A_thth[i])) -
                0.00390625*((u_A_thth[i+4] - u_A_thth[i]) + (u_A_thth[i-4] - u_A_thth[i])))
            ko_Lambda = (0.21875*((u_Lambda[i+1] - u_Lambda[i]) + (u_Lambda[i-1] - u_Lambda[i])) -
                0.109375*((u_Lambda[i+2] - u_Lambda[i]) + (u_Lambda[i-2] - u_Lambda[i])) +
                0.03125*((u_Lambda[i+3] - u_Lambda[i]) + (u_Lambda[i-3] - u_Lambda[i])) -
                0.00390625*((u_Lambda[i+4] - u_Lambda[i]) + (u_Lambda[i-4] - u_Lambda[i])))
            ko_Psi = (0.21875*((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i])) -
                0.109375*((u_Psi[i+2] - u_Psi[i]) + (u_Psi[i-2] - u_Psi[i])) +
                0.03125*((u_Psi[i+3] - u_Psi[i]) + (u_Psi[i-3] - u_Psi[i])) -
                0.00390625*((u_Psi[i+4] - u_Psi[i]) + (u_Psi[i-4] - u_Psi[i])))
            ko_Xi = (0.21875*((u_Xi[i+1] - u_Xi[i]) + (u_Xi[i-1] - u_Xi[i])) -
                0.109375*((u_Xi[i+2] - u_Xi[i]) + (u_Xi[i-2] - u_Xi[i])) +
                0.03125*((u_Xi[i+3] - u_Xi[i]) + (u_Xi[i-3] - u_Xi[i])) -
                0.00390625*((u_Xi[i+4] - u_Xi[i]) + (u_Xi[i-4] - u_Xi[i])))
            gamma_thth = gamma_thth_stored + 1.0
            chain11 = (1.0/dr)
            Lambda_r = chain11*d1_Lambda
            Psi_r = chain11*d1_Psi
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            alpha_rr = chain21*d1_alpha + chain22*d2_alpha
            alpha_r = chain11*d1_alpha
            gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
            gamma_thth_r = chain11*d1_gamma_thth
            phi_rr = chain21*d1_phi + chain22*d2_phi
            phi_r = chain11*d1_phi
            Psi_rr = chain21*d1_Psi + chain22*d2_Psi
            damping_scale = damped*(1.0/dr)
            phi_damping = damping_scale*ko_phi
            gamma_thth_damping = damping_scale*ko_gamma_thth
            A_thth_damping = damping_scale*ko_A_thth
            Lambda_damping = damping_scale*ko_Lambda
            Psi_damping = damping_scale*ko_Psi
            Xi_damping = damping_scale*ko_Xi
            x0 = exp(2.0*phi)
            x1 = (1.0/x0)
            x2 = square(onset_sponge)
            x3 = x2*(1.0/(where(square(r) > x2, square(r), x2)))
            x4 = (absorption_sponge*(x3*(x3*(x3*(x3 - 4.0) + 6.0) - 4.0) + 1.0) +
                dissipation_scheme*gamma_thth*x1*fabs(alpha))
            x5 = 2.0*alpha
            x6 = (1.0/gamma_thth)
            x7 = square(A_thth)
            x8 = square(x1)
            x9 = (1.0/r)
            x10 = gamma_thth_stored*(3.0*gamma_thth_stored + square(gamma_thth_stored) + 3.0)
            x11 = 0.3333333333333333*x9
            x12 = alpha_rr*gamma_thth
            x13 = 1.3333333333333333*phi_r
            x14 = 0.6666666666666666*x9
            x15 = Xi*alpha*x1*x8
            x16 = alpha_r*gamma_thth
            x17 = 2.0*gamma_thth_r
            x18 = -x17
            x19 = square(x6)
            x20 = 2.0*phi_r + 2.0*x9
            out_phi[i] = phi_damping*x4
            out_gamma_thth[i] = -A_thth*x5 + gamma_thth_damping*x4
            out_A_thth[i] = (A_thth_damping*x4 - x5*x6*x7 + x8*(alpha*(gamma_thth_r*(0.5*Lambda -
                1.6666666666666667*x6*x9) + x10*square(x9)) + gamma_thth*(alpha*(Lambda*x11 -
                0.3333333333333333*Lambda_r + 0.3333333333333333*square(gamma_thth_r)) +
                gamma_thth*(alpha*(gamma_thth*(phi_r*(-x13 - x14) + 0.6666666666666666*phi_rr +
                8.377580409572783*square(Psi_r)) + gamma_thth_r*(0.3333333333333333*phi_r + x14) -
                0.5*gamma_thth_rr) + alpha_r*(gamma_thth*(-x11 - x13) +
                0.16666666666666666*gamma_thth_r) + 0.3333333333333333*x12))))
            out_Lambda[i] = (A_thth*(alpha*(-24.0*gamma_thth*phi_r - 4.0*x10*x19*x9 - x18) +
                4.0*x16) + Lambda_damping*x4 + 50.26548245743669*Psi_r*x15*square(gamma_thth))
            out_Psi[i] = Psi_damping*x4 + x15
            out_Xi[i] = (Xi_damping*x4 + gamma_thth*x0*(Psi_r*(alpha*(gamma_thth*x20 + x17) + x16) +
                Psi_rr*alpha*gamma_thth))
            out_alpha[i] = (6.0*alpha*x19*x7 + x8*(25.132741228718345*alpha*square(Xi)*square(x8) +
                gamma_thth*(alpha_r*(-gamma_thth*x20 + x18) - x12)))


cdef void _residual_right(const double* parameters, double t, const double* u_phi,
        const double* u_gamma_thth, const double* u_A_thth, const double* u_Lambda,
        const double* u_Psi, const double* u_Xi, const double* u_alpha, Py_ssize_t i,
        Py_ssize_t n, double* out) noexcept nogil:
    cdef double phi, gamma_thth_stored, A_thth, Lambda, Psi, Xi, alpha
    phi = u_phi[i]
    gamma_thth_stored = u_gamma_thth[i]
    A_thth = u_A_thth[i]
    Lambda = u_Lambda[i]
    Psi = u_Psi[i]
    Xi = u_Xi[i]
    alpha = u_alpha[i]
    out[0*n + n - 1] = phi
    out[1*n + n - 1] = gamma_thth_stored
    out[2*n + n - 1] = A_thth
    out[3*n + n - 1] = Lambda
    out[4*n + n - 1] = Psi
    out[5*n + n - 1] = Xi
    out[6*n + n - 1] = alpha - 1.0


cdef api void residual(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Time derivatives of evolved fields; constraints and boundary rules."""
    _residual(parameters, t, grid + 0*stride, grid + 1*stride, grid + 2*stride, grid +
        3*stride, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u +
        5*stride, u + 6*stride, out + 0*n, out + 1*n, out + 2*n, out + 3*n, out + 4*n, out +
        5*n, out + 6*n, n)
    _residual_right(parameters, t, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u
        + 4*stride, u + 5*stride, u + 6*stride, n - 1, n, out)


cdef hot _diagnostics(const double* parameters, double t, source grid_r, source grid_dr,
        source grid_d2r, source u_phi, source u_gamma_thth, source u_A_thth,
        source u_Lambda, source u_Psi, source u_Xi, source u_alpha,
        target out_hamiltonian, target out_momentum, target out_hamiltonian_terms,
        target out_momentum_terms, target out_connection, target out_trace,
        target out_determinant, target out_density, target out_ricci,
        target out_misner_sharp_mass, target out_compactness,
        target out_mass_per_radius, target out_areal_radius, target out_expansion,
        target out_tilt, target out_pace_squared, target out_radial_scale,
        target out_angular_scale, target out_clock_rate, target out_rate,
        target out_incoming_Psi, target out_drift_squared, target out_fastest_speed,
        target out_fastest_decay, Py_ssize_t n) noexcept nogil:
    cdef double r, dr, d2r, phi, gamma_thth_stored, A_thth, Lambda, Psi, Xi, alpha, d1_Lambda, d1_Psi
    cdef double d1_gamma_thth, d2_gamma_thth, d1_phi, d2_phi, d1_A_thth, gamma_thth, chain11, Lambda_r
    cdef double Psi_r, chain21, chain22, gamma_thth_rr, gamma_thth_r, phi_rr, phi_r, A_thth_r, x0, x1
    cdef double x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20
    cdef double x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31, x32, x33, x34, x35, x36, x37
    cdef double x38, x39, x40, x41, x42, x43, x44, x45, x46, x47, x48, x49, x50, x51, x52, x53, x54
    cdef double x55, x56, x57, x58, x59, x60, x61, x62, x63, x64
    cdef Py_ssize_t i, tile, lane, first
    for tile in range((n + 7) // 8):
        first = min(tile*8, n - 8)
        for lane in range(8):
            i = first + lane
            r = grid_r[i]
            dr = grid_dr[i]
            d2r = grid_d2r[i]
            phi = u_phi[i]
            gamma_thth_stored = u_gamma_thth[i]
            A_thth = u_A_thth[i]
            Lambda = u_Lambda[i]
            Psi = u_Psi[i]
            Xi = u_Xi[i]
            alpha = u_alpha[i]
            d1_Lambda = (0.75*(u_Lambda[i+1] - u_Lambda[i-1]) - 0.15*(u_Lambda[i+2] - u_Lambda[i-2])
                + 0.016666666666666666*(u_Lambda[i+3] - u_Lambda[i-3]))
            d1_Psi = (0.75*(u_Psi[i+1] - u_Psi[i-1]) - 0.15*(u_Psi[i+2] - u_Psi[i-2]) +
                0.016666666666666666*(u_Psi[i+3] - u_Psi[i-3]))
            d1_gamma_thth = (0.75*(u_gamma_thth[i+1] - u_gamma_thth[i-1]) -
                0.15*(u_gamma_thth[i+2] - u_gamma_thth[i-2]) +
                0.016666666666666666*(u_gamma_thth[i+3] - u_gamma_thth[i-3]))
            d2_gamma_thth = (1.5*((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])) - 0.15*((u_gamma_thth[i+2] - u_gamma_thth[i])
                + (u_gamma_thth[i-2] - u_gamma_thth[i])) +
                0.011111111111111112*((u_gamma_thth[i+3] - u_gamma_thth[i]) +
                (u_gamma_thth[i-3] - u_gamma_thth[i])))
            d1_phi = (0.75*(u_phi[i+1] - u_phi[i-1]) - 0.15*(u_phi[i+2] - u_phi[i-2]) +
                0.016666666666666666*(u_phi[i+3] - u_phi[i-3]))
            d2_phi = (1.5*((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i])) -
                0.15*((u_phi[i+2] - u_phi[i]) + (u_phi[i-2] - u_phi[i])) +
                0.011111111111111112*((u_phi[i+3] - u_phi[i]) + (u_phi[i-3] - u_phi[i])))
            d1_A_thth = (0.75*(u_A_thth[i+1] - u_A_thth[i-1]) - 0.15*(u_A_thth[i+2] - u_A_thth[i-2])
                + 0.016666666666666666*(u_A_thth[i+3] - u_A_thth[i-3]))
            gamma_thth = gamma_thth_stored + 1.0
            chain11 = (1.0/dr)
            Lambda_r = chain11*d1_Lambda
            Psi_r = chain11*d1_Psi
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
            gamma_thth_r = chain11*d1_gamma_thth
            phi_rr = chain21*d1_phi + chain22*d2_phi
            phi_r = chain11*d1_phi
            A_thth_r = chain11*d1_A_thth
            x0 = exp(phi)
            x1 = (1.0/x0)
            x2 = square(x1)
            x3 = square(x1*x2)
            x4 = square(Xi)
            x5 = x3*x4
            x6 = square(gamma_thth_r)
            x7 = (1.0/r)
            x8 = 0.25*x7
            x9 = 2.0*phi_r
            x10 = square(Psi_r)
            x11 = 2.0*x7
            x12 = (1.0/gamma_thth)
            x13 = square(x12)
            x14 = square(A_thth)
            x15 = square(x0)
            x16 = square(x15)
            x17 = x14*x16
            x18 = 0.75*x17
            x19 = gamma_thth_stored*(3.0*gamma_thth_stored + square(gamma_thth_stored) + 3.0)
            x20 = square(x0*x15)
            x21 = A_thth*x20
            x22 = Psi_r*Xi
            x23 = 25.132741228718345
            x24 = 2.0*A_thth_r
            x25 = 12.0*phi_r
            x26 = fabs(0.0)
            x27 = square(gamma_thth)
            x28 = gamma_thth_r*x12
            x29 = gamma_thth*r
            x30 = square(r)
            x31 = 0.5*gamma_thth_r
            x32 = x30*x31
            x33 = x27*x29 + x27*x32
            x34 = square(x7)
            x35 = x12*x34
            x36 = square(alpha)
            x37 = square(x3)
            x38 = square(x2)
            x39 = 0.5*x27
            x40 = x10*x39
            x41 = square(x13)
            x42 = r - x33
            x43 = r*x13 - x29
            x44 = x12*x31
            x45 = gamma_thth_r*r
            x46 = gamma_thth*x21
            x47 = x4*square(x38)
            x48 = x10*x27
            x49 = 3.141592653589793*x38
            x50 = sqrt(gamma_thth)
            x51 = (1.0/x50)
            x52 = r*x6
            x53 = r*x9
            x54 = r*x15
            x55 = 0.25*x52
            x56 = 2.0*x45
            x57 = 4.0*phi_r*r
            x58 = x57 + 4.0
            x59 = Xi*x3
            x60 = x57 + 2.0
            x61 = x15*x50
            x62 = A_thth*x15
            x63 = x12*x15
            x64 = x51*x54
            out_hamiltonian[i] = (x0*(-Lambda*x8 - 0.125*Lambda_r +
                gamma_thth*(gamma_thth*(phi_r*(phi_r + x11) + phi_rr + 3.141592653589793*x10) +
                gamma_thth_r*x9) + x13*(gamma_thth_r*x19*x8 + x18) - 0.0625*x6) +
                3.141592653589793*x1*x5)
            out_momentum[i] = (gamma_thth*(gamma_thth*x22*x23 + x20*(A_thth*(-x25 - 6.0*x7) - x24))
                - gamma_thth_r*x21)
            out_hamiltonian_terms[i] = (x0*x13*x18 + x26 + fabs(-0.125*x0*(x27*(-Lambda*x13*x28 +
                Lambda_r*x13 + 2.0*gamma_thth_r*x34*x41*x42 + 3.5*x13*x6 - x35*(-2.0*r*x13*x28 -
                x11*x43) - x39*(-2.0*gamma_thth_rr*x12*x13 + 6.0*x41*x6)) + 2.0*x35*(Lambda*x29 +
                Lambda*x32 + 0.75*gamma_thth*x30*x6 - gamma_thth_rr*x30*x39 - r*x44 +
                x13*x35*square(x42) + x28*x42 - 0.5*x35*(2.0*r*x43 + x30*x45)))) +
                fabs(6.283185307179586*x0*x16*(x36*x37*x4 - x36*(0.5*x37*x4 -
                x38*x40))*square((1.0/alpha))) + fabs(x0*x33*x35*x9 + x27*(phi_r*x0*x28 + phi_rr*x0
                + x0*square(phi_r))))
            out_momentum_terms[i] = (x23*x27*fabs(x22) + x26 + fabs(2.0*A_thth*gamma_thth_r*x20 -
                2.0*A_thth*x13*x20*x33*x34 - gamma_thth*x20*x24 - x25*x46 - 4.0*x46*(x44 + x7)))
            out_connection[i] = Lambda + 2.0*gamma_thth*gamma_thth_r + x11*x12*x19
            out_trace[i] = 0.0
            out_determinant[i] = 0.0
            out_density[i] = x38*(x40 + 0.5*x47)
            out_ricci[i] = x49*(-8.0*x47 + 8.0*x48)
            out_misner_sharp_mass[i] = (x54*(0.5*x17*x30*x51 + x50*(-0.5*x19 +
                x29*(gamma_thth*(phi_r*(gamma_thth*(-x53 - 2.0) - x45) - x31) - 0.125*x52))))
            out_compactness[i] = (r*(gamma_thth*(gamma_thth*(-gamma_thth_r + phi_r*(-gamma_thth*x58
                - x56)) - x55) + r*x12*x17) - x19)
            out_mass_per_radius[i] = (3.141592653589793*x30*x50*(Xi*r*(4.0*A_thth*Psi_r +
                gamma_thth_r*x59) + gamma_thth*(gamma_thth*x10*x15*(gamma_thth*x60 + x45) +
                x5*x60)))
            out_areal_radius[i] = r*x61
            out_expansion[i] = (-A_thth*x12 + x2*(gamma_thth*(x7 + x9) + x31))*sqrt(2.0)
            out_tilt[i] = (gamma_thth*(r*(gamma_thth*(gamma_thth_r + phi_r*(gamma_thth*x58 + x56)) +
                x55 + x62*(x53 + 1.0)) + x27) + x32*x62)
            out_pace_squared[i] = x36*(4.0*x13*x14 + x49*(4.0*x47 + 4.0*x48))
            out_radial_scale[i] = x63
            out_angular_scale[i] = x61
            out_clock_rate[i] = alpha*x63*(1.0/(x31*x64 + x53*x61 + x61))
            out_rate[i] = x59
            out_incoming_Psi[i] = (-A_thth*Psi*x64 + x50*(Psi*gamma_thth + r*(Psi*(gamma_thth*x9 +
                x31) + Psi_r*gamma_thth + Xi*x38)))
            out_drift_squared[i] = 0.0
            out_fastest_speed[i] = gamma_thth*x2*fabs(alpha)
            out_fastest_decay[i] = 0.0


cdef api void diagnostics(Py_ssize_t n, Py_ssize_t stride, double* u,
        const double* grid, const double* parameters, double t, double* out) noexcept nogil:
    """One row for each diagnostic."""
    _diagnostics(parameters, t, grid + 0*stride, grid + 2*stride, grid + 3*stride, u +
        0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u + 5*stride, u +
        6*stride, out + 0*n, out + 1*n, out + 2*n, out + 3*n, out + 4*n, out + 5*n, out +
        6*n, out + 7*n, out + 8*n, out + 9*n, out + 10*n, out + 11*n, out + 12*n, out +
        13*n, out + 14*n, out + 15*n, out + 16*n, out + 17*n, out + 18*n, out + 19*n, out +
        20*n, out + 21*n, out + 22*n, out + 23*n, n)


cdef hot _jacobian(const double* parameters, double t, source grid_r,
        source grid_damped, source grid_dr, source grid_d2r, source u_phi,
        source u_gamma_thth, source u_A_thth, source u_Lambda, source u_Psi,
        source u_Xi, source u_alpha, target out, Py_ssize_t n) noexcept nogil:
    cdef double r, damped, dr, d2r, phi, gamma_thth_stored, A_thth, Lambda, Xi, alpha, d1_Lambda
    cdef double d1_Psi, d1_alpha, d2_alpha, d1_gamma_thth, d2_gamma_thth, d1_phi, d2_phi, d2_Psi
    cdef double ko_phi, ko_gamma_thth, ko_A_thth, ko_Lambda, ko_Psi, ko_Xi, gamma_thth, chain11
    cdef double Lambda_r, Psi_r, chain21, chain22, alpha_rr, alpha_r, gamma_thth_rr, gamma_thth_r
    cdef double phi_rr, phi_r, Psi_rr, damping_scale, phi_damping, gamma_thth_damping, A_thth_damping
    cdef double Lambda_damping, Psi_damping, Xi_damping, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10
    cdef double x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27
    cdef double x28, x29, x30, x31, x32, x33, x34, x35, x36, x37, x38, x39, x40, x41, x42, x43, x44
    cdef double x45, x46, x47, x48, x49, x50, x51, x52, x53, x54, x55, x56, x57, x58, x59, x60, x61
    cdef double x62, x63, x64, x65, x66, x67, x68, x69, x70, x71, x72, x73, x74, x75, x76, x77, x78
    cdef double x79, x80, x81, x82, x83, x84, x85, dphi_by_phi, dphi_by_gamma_thth, dphi_by_alpha
    cdef double dphi_by_phi_damping, w4, w5, w6, w7, w8, dgamma_thth_by_phi, dgamma_thth_by_gamma_thth
    cdef double dgamma_thth_by_A_thth, dgamma_thth_by_alpha, dA_thth_by_phi, dA_thth_by_gamma_thth
    cdef double dA_thth_by_gamma_thth_stored, dA_thth_by_A_thth, dA_thth_by_Lambda, dA_thth_by_alpha
    cdef double dA_thth_by_Lambda_r, w20, w21, w22, w23, w24, w25, dA_thth_by_Psi_r
    cdef double dA_thth_by_alpha_rr, w28, w29, w30, w31, w32, w33, w34, dA_thth_by_alpha_r
    cdef double dA_thth_by_gamma_thth_rr, dA_thth_by_gamma_thth_r, dA_thth_by_phi_rr, dA_thth_by_phi_r
    cdef double dLambda_by_phi, dLambda_by_gamma_thth, dLambda_by_gamma_thth_stored, dLambda_by_A_thth
    cdef double dLambda_by_Xi, dLambda_by_alpha, dLambda_by_Psi_r, dLambda_by_alpha_r
    cdef double dLambda_by_gamma_thth_r, dLambda_by_phi_r, dPsi_by_phi, dPsi_by_gamma_thth, dPsi_by_Xi
    cdef double dPsi_by_alpha, dXi_by_phi, dXi_by_gamma_thth, dXi_by_alpha, dXi_by_Psi_r
    cdef double dXi_by_alpha_r, dXi_by_gamma_thth_r, dXi_by_phi_r, dXi_by_Psi_rr, dalpha_by_phi
    cdef double dalpha_by_gamma_thth, dalpha_by_A_thth, dalpha_by_Xi, dalpha_by_alpha
    cdef double dalpha_by_alpha_rr, dalpha_by_alpha_r, dalpha_by_gamma_thth_r, dalpha_by_phi_r
    cdef double dissipation_scheme = parameters[0]
    cdef double onset_sponge = parameters[1]
    cdef double absorption_sponge = parameters[2]
    cdef Py_ssize_t i, tile, lane, first
    for tile in range((n + 7) // 8):
        first = tile*1416
        for lane in range(8):
            i = tile*8 + lane
            r = grid_r[i]
            damped = grid_damped[i]
            dr = grid_dr[i]
            d2r = grid_d2r[i]
            phi = u_phi[i]
            gamma_thth_stored = u_gamma_thth[i]
            A_thth = u_A_thth[i]
            Lambda = u_Lambda[i]
            Xi = u_Xi[i]
            alpha = u_alpha[i]
            d1_Lambda = (0.75*(u_Lambda[i+1] - u_Lambda[i-1]) - 0.15*(u_Lambda[i+2] - u_Lambda[i-2])
                + 0.016666666666666666*(u_Lambda[i+3] - u_Lambda[i-3]))
            d1_Psi = (0.75*(u_Psi[i+1] - u_Psi[i-1]) - 0.15*(u_Psi[i+2] - u_Psi[i-2]) +
                0.016666666666666666*(u_Psi[i+3] - u_Psi[i-3]))
            d1_alpha = (0.75*(u_alpha[i+1] - u_alpha[i-1]) - 0.15*(u_alpha[i+2] - u_alpha[i-2]) +
                0.016666666666666666*(u_alpha[i+3] - u_alpha[i-3]))
            d2_alpha = (1.5*((u_alpha[i+1] - u_alpha[i]) + (u_alpha[i-1] - u_alpha[i])) -
                0.15*((u_alpha[i+2] - u_alpha[i]) + (u_alpha[i-2] - u_alpha[i])) +
                0.011111111111111112*((u_alpha[i+3] - u_alpha[i]) + (u_alpha[i-3] - u_alpha[i])))
            d1_gamma_thth = (0.75*(u_gamma_thth[i+1] - u_gamma_thth[i-1]) -
                0.15*(u_gamma_thth[i+2] - u_gamma_thth[i-2]) +
                0.016666666666666666*(u_gamma_thth[i+3] - u_gamma_thth[i-3]))
            d2_gamma_thth = (1.5*((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])) - 0.15*((u_gamma_thth[i+2] - u_gamma_thth[i])
                + (u_gamma_thth[i-2] - u_gamma_thth[i])) +
                0.011111111111111112*((u_gamma_thth[i+3] - u_gamma_thth[i]) +
                (u_gamma_thth[i-3] - u_gamma_thth[i])))
            d1_phi = (0.75*(u_phi[i+1] - u_phi[i-1]) - 0.15*(u_phi[i+2] - u_phi[i-2]) +
                0.016666666666666666*(u_phi[i+3] - u_phi[i-3]))
            d2_phi = (1.5*((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i])) -
                0.15*((u_phi[i+2] - u_phi[i]) + (u_phi[i-2] - u_phi[i])) +
                0.011111111111111112*((u_phi[i+3] - u_phi[i]) + (u_phi[i-3] - u_phi[i])))
            d2_Psi = (1.5*((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i])) -
                0.15*((u_Psi[i+2] - u_Psi[i]) + (u_Psi[i-2] - u_Psi[i])) +
                0.011111111111111112*((u_Psi[i+3] - u_Psi[i]) + (u_Psi[i-3] - u_Psi[i])))
            ko_phi = (0.21875*((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i])) -
                0.109375*((u_phi[i+2] - u_phi[i]) + (u_phi[i-2] - u_phi[i])) +
                0.03125*((u_phi[i+3] - u_phi[i]) + (u_phi[i-3] - u_phi[i])) -
                0.00390625*((u_phi[i+4] - u_phi[i]) + (u_phi[i-4] - u_phi[i])))
            ko_gamma_thth = (0.21875*((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])) -
                0.109375*((u_gamma_thth[i+2] - u_gamma_thth[i]) +
                (u_gamma_thth[i-2] - u_gamma_thth[i])) +
                0.03125*((u_gamma_thth[i+3] - u_gamma_thth[i]) +
                (u_gamma_thth[i-3] - u_gamma_thth[i])) -
                0.00390625*((u_gamma_thth[i+4] - u_gamma_thth[i]) +
                (u_gamma_thth[i-4] - u_gamma_thth[i])))
            ko_A_thth = (0.21875*((u_A_thth[i+1] - u_A_thth[i]) + (u_A_thth[i-1] - u_A_thth[i])) -
                0.109375*((u_A_thth[i+2] - u_A_thth[i]) + (u_A_thth[i-2] - u_A_thth[i])) +
                0.03125*((u_A_thth[i+3] - u_A_thth[i]) + (u_A_thth[i-3] - u_A_thth[i])) -
                0.00390625*((u_A_thth[i+4] - u_A_thth[i]) + (u_A_thth[i-4] - u_A_thth[i])))
            ko_Lambda = (0.21875*((u_Lambda[i+1] - u_Lambda[i]) + (u_Lambda[i-1] - u_Lambda[i])) -
                0.109375*((u_Lambda[i+2] - u_Lambda[i]) + (u_Lambda[i-2] - u_Lambda[i])) +
                0.03125*((u_Lambda[i+3] - u_Lambda[i]) + (u_Lambda[i-3] - u_Lambda[i])) -
                0.00390625*((u_Lambda[i+4] - u_Lambda[i]) + (u_Lambda[i-4] - u_Lambda[i])))
            ko_Psi = (0.21875*((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i])) -
                0.109375*((u_Psi[i+2] - u_Psi[i]) + (u_Psi[i-2] - u_Psi[i])) +
                0.03125*((u_Psi[i+3] - u_Psi[i]) + (u_Psi[i-3] - u_Psi[i])) -
                0.00390625*((u_Psi[i+4] - u_Psi[i]) + (u_Psi[i-4] - u_Psi[i])))
            ko_Xi = (0.21875*((u_Xi[i+1] - u_Xi[i]) + (u_Xi[i-1] - u_Xi[i])) -
                0.109375*((u_Xi[i+2] - u_Xi[i]) + (u_Xi[i-2] - u_Xi[i])) +
                0.03125*((u_Xi[i+3] - u_Xi[i]) + (u_Xi[i-3] - u_Xi[i])) -
                0.00390625*((u_Xi[i+4] - u_Xi[i]) + (u_Xi[i-4] - u_Xi[i])))
            gamma_thth = gamma_thth_stored + 1.0
            chain11 = (1.0/dr)
            Lambda_r = chain11*d1_Lambda
            Psi_r = chain11*d1_Psi
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            alpha_rr = chain21*d1_alpha + chain22*d2_alpha
            alpha_r = chain11*d1_alpha
            gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
            gamma_thth_r = chain11*d1_gamma_thth
            phi_rr = chain21*d1_phi + chain22*d2_phi
            phi_r = chain11*d1_phi
            Psi_rr = chain21*d1_Psi + chain22*d2_Psi
            damping_scale = damped*(1.0/dr)
            phi_damping = damping_scale*ko_phi
            gamma_thth_damping = damping_scale*ko_gamma_thth
            A_thth_damping = damping_scale*ko_A_thth
            Lambda_damping = damping_scale*ko_Lambda
            Psi_damping = damping_scale*ko_Psi
            Xi_damping = damping_scale*ko_Xi
            x0 = exp(2.0*phi)
            x1 = (1.0/x0)
            x2 = dissipation_scheme*x1
            x3 = x2*fabs(alpha)
            x4 = phi_damping*x3
            x5 = where(alpha > 0.0, 1.0, where(alpha < 0.0, -1.0, 0.0))
            x6 = gamma_thth*x2*x5
            x7 = gamma_thth*x3
            x8 = square(onset_sponge)
            x9 = x8*(1.0/(where(square(r) > x8, square(r), x8)))
            x10 = 2.0*x7
            x11 = 2.0*alpha
            x12 = (1.0/gamma_thth)
            x13 = (1.0/r)
            x14 = 1.6666666666666667*x13
            x15 = 0.5*Lambda - x12*x14
            x16 = square(x13)
            x17 = 3.0*gamma_thth_stored + square(gamma_thth_stored) + 3.0
            x18 = x16*x17
            x19 = gamma_thth_r*x15 + gamma_thth_stored*x18
            x20 = 0.3333333333333333*x13
            x21 = Lambda*x20 - 0.3333333333333333*Lambda_r + 0.3333333333333333*square(gamma_thth_r)
            x22 = 0.3333333333333333*alpha_rr
            x23 = 1.3333333333333333*phi_r
            x24 = -x20 - x23
            x25 = gamma_thth*x24 + 0.16666666666666666*gamma_thth_r
            x26 = 0.6666666666666666*x13
            x27 = 0.3333333333333333*phi_r + x26
            x28 = phi_r*(-x23 - x26) + 0.6666666666666666*phi_rr + 8.377580409572783*square(Psi_r)
            x29 = gamma_thth*x28 + gamma_thth_r*x27 - 0.5*gamma_thth_rr
            x30 = alpha*x29 + alpha_r*x25 + gamma_thth*x22
            x31 = alpha*x21 + gamma_thth*x30
            x32 = square(x1)
            x33 = 4.0*x32
            x34 = square(A_thth)
            x35 = square(x12)
            x36 = x34*x35
            x37 = alpha*gamma_thth_r
            x38 = gamma_thth_stored*(2.0*gamma_thth_stored + 3.0)
            x39 = alpha*x32
            x40 = A_thth*alpha
            x41 = alpha*gamma_thth
            x42 = x12*x34
            x43 = 0.3333333333333333*gamma_thth
            x44 = 0.016666666666666666*chain11
            x45 = 0.15*chain11
            x46 = 0.75*chain11
            x47 = square(gamma_thth)
            x48 = x32*x47
            x49 = x41*x48
            x50 = 3.141592653589793*Psi_r
            x51 = 0.016666666666666666*chain21
            x52 = 0.15*chain21
            x53 = 0.15*chain22
            x54 = 0.75*chain21
            x55 = alpha_r*gamma_thth
            x56 = x1*x32
            x57 = alpha*x56
            x58 = Xi*x57
            x59 = x50*x58
            x60 = 4.0*alpha_r
            x61 = 24.0*phi_r
            x62 = 4.0*x13*x35
            x63 = x17*x62
            x64 = 2.0*gamma_thth_r
            x65 = -x64
            x66 = -gamma_thth*x61 - gamma_thth_stored*x63 - x65
            x67 = 16.0*x47
            x68 = x50*x67
            x69 = Xi*x56
            x70 = Psi_rr*alpha
            x71 = 2.0*phi_r + 2.0*x13
            x72 = gamma_thth*x71 + x64
            x73 = alpha*x72 + x55
            x74 = Psi_r*x73 + gamma_thth*x70
            x75 = gamma_thth*x0
            x76 = x0*x47
            x77 = Psi_r*x76
            x78 = square(Xi)
            x79 = 3.141592653589793*square(x56)
            x80 = alpha*x79
            x81 = 8.0*x78
            x82 = -x71
            x83 = gamma_thth*x82 + x65
            x84 = alpha_r*x83 - alpha_rr*gamma_thth
            x85 = 12.0*x35
            dphi_by_phi = -2.0*gamma_thth*x4
            dphi_by_gamma_thth = x4
            dphi_by_alpha = phi_damping*x6
            dphi_by_phi_damping = absorption_sponge*(x9*(x9*(x9*(x9 - 4.0) + 6.0) - 4.0) + 1.0) + x7
            w4 = -0.00390625*damping_scale
            w5 = 0.03125*damping_scale
            w6 = -0.109375*damping_scale
            w7 = 0.21875*damping_scale
            w8 = -0.2734375*damping_scale
            dgamma_thth_by_phi = -gamma_thth_damping*x10
            dgamma_thth_by_gamma_thth = gamma_thth_damping*x3
            dgamma_thth_by_A_thth = -x11
            dgamma_thth_by_alpha = (-2.0*A_thth +
                dissipation_scheme*gamma_thth*gamma_thth_damping*x1*x5)
            dA_thth_by_phi = -A_thth_damping*x10 - x33*(alpha*x19 + gamma_thth*x31)
            dA_thth_by_gamma_thth = (A_thth_damping*x3 + x11*x36 +
                x32*(gamma_thth*(gamma_thth*(alpha*x28 + alpha_r*x24 + x22) + x30) + x14*x35*x37 +
                x31))
            dA_thth_by_gamma_thth_stored = x39*(x16*x38 + x18)
            dA_thth_by_A_thth = -4.0*x12*x40
            dA_thth_by_Lambda = x32*(x20*x41 + 0.5*x37)
            dA_thth_by_alpha = (A_thth_damping*x6 + x32*(gamma_thth*(gamma_thth*x29 + x21) + x19) -
                2.0*x42)
            dA_thth_by_Lambda_r = -x39*x43
            w20 = -x44
            w21 = x45
            w22 = -x46
            w23 = x46
            w24 = -x45
            w25 = x44
            dA_thth_by_Psi_r = 5.333333333333333*x49*x50
            dA_thth_by_alpha_rr = x43*x48
            w28 = 0.011111111111111112*chain22 - x51
            w29 = x52 - x53
            w30 = 1.5*chain22 - x54
            w31 = -2.7222222222222223*chain22
            w32 = 1.5*chain22 + x54
            w33 = -x52 - x53
            w34 = 0.011111111111111112*chain22 + x51
            dA_thth_by_alpha_r = x25*x48
            dA_thth_by_gamma_thth_rr = -0.5*alpha*x48
            dA_thth_by_gamma_thth_r = (x32*(alpha*x15 + gamma_thth*(gamma_thth*(alpha*x27 +
                0.16666666666666666*alpha_r) + 0.6666666666666666*x37)))
            dA_thth_by_phi_rr = 0.6666666666666666*x49
            dA_thth_by_phi_r = (x48*(alpha*(gamma_thth*(-2.6666666666666665*phi_r - x26) +
                0.3333333333333333*gamma_thth_r) - 1.3333333333333333*x55))
            dLambda_by_phi = -Lambda_damping*x10 - 96.0*x47*x59
            dLambda_by_gamma_thth = (A_thth*(alpha*(8.0*gamma_thth_stored*x12*x13*x17*x35 - x61) +
                x60) + Lambda_damping*x3 + 32.0*gamma_thth*x59)
            dLambda_by_gamma_thth_stored = x40*(-x38*x62 - x63)
            dLambda_by_A_thth = alpha*x66 + gamma_thth*x60
            dLambda_by_Xi = x57*x68
            dLambda_by_alpha = A_thth*x66 + Lambda_damping*x6 + x68*x69
            dLambda_by_Psi_r = 3.141592653589793*x58*x67
            dLambda_by_alpha_r = 4.0*A_thth*gamma_thth
            dLambda_by_gamma_thth_r = A_thth*x11
            dLambda_by_phi_r = -24.0*gamma_thth*x40
            dPsi_by_phi = -Psi_damping*x10 - 6.0*x58
            dPsi_by_gamma_thth = Psi_damping*x3
            dPsi_by_Xi = x57
            dPsi_by_alpha = Psi_damping*x6 + x69
            dXi_by_phi = -Xi_damping*x10 + 2.0*gamma_thth*x0*x74
            dXi_by_gamma_thth = Xi_damping*x3 + x0*x74 + x75*(Psi_r*(alpha*x71 + alpha_r) + x70)
            dXi_by_alpha = Xi_damping*x6 + x75*(Psi_r*x72 + Psi_rr*gamma_thth)
            dXi_by_Psi_r = x73*x75
            dXi_by_alpha_r = x77
            dXi_by_gamma_thth_r = Psi_r*x11*x75
            dXi_by_phi_r = x11*x77
            dXi_by_Psi_rr = alpha*x76
            dalpha_by_phi = (-x33*(3.141592653589793*alpha*x81*square(x32) + gamma_thth*x84) -
                64.0*x78*x80)
            dalpha_by_gamma_thth = -alpha*x42*x85 + x32*(gamma_thth*(alpha_r*x82 - alpha_rr) + x84)
            dalpha_by_A_thth = x40*x85
            dalpha_by_Xi = 16.0*Xi*x80
            dalpha_by_alpha = 6.0*x36 + x79*x81
            dalpha_by_alpha_rr = -x48
            dalpha_by_alpha_r = gamma_thth*x32*x83
            dalpha_by_gamma_thth_r = -2.0*x32*x55
            dalpha_by_phi_r = -2.0*alpha_r*x48
            out[first + lane + 0] = dphi_by_phi_damping*w4
            out[first + lane + 8] = dphi_by_phi_damping*w5
            out[first + lane + 16] = dphi_by_phi_damping*w6
            out[first + lane + 24] = dphi_by_phi_damping*w7
            out[first + lane + 32] = dphi_by_phi + dphi_by_phi_damping*w8
            out[first + lane + 40] = dphi_by_phi_damping*w7
            out[first + lane + 48] = dphi_by_phi_damping*w6
            out[first + lane + 56] = dphi_by_phi_damping*w5
            out[first + lane + 64] = dphi_by_phi_damping*w4
            out[first + lane + 72] = dphi_by_gamma_thth
            out[first + lane + 80] = dphi_by_alpha
            out[first + lane + 88] = dgamma_thth_by_phi
            out[first + lane + 96] = dphi_by_phi_damping*w4
            out[first + lane + 104] = dphi_by_phi_damping*w5
            out[first + lane + 112] = dphi_by_phi_damping*w6
            out[first + lane + 120] = dphi_by_phi_damping*w7
            out[first + lane + 128] = dgamma_thth_by_gamma_thth + dphi_by_phi_damping*w8
            out[first + lane + 136] = dphi_by_phi_damping*w7
            out[first + lane + 144] = dphi_by_phi_damping*w6
            out[first + lane + 152] = dphi_by_phi_damping*w5
            out[first + lane + 160] = dphi_by_phi_damping*w4
            out[first + lane + 168] = dgamma_thth_by_A_thth
            out[first + lane + 176] = dgamma_thth_by_alpha
            out[first + lane + 184] = dA_thth_by_phi_r*w20 + dA_thth_by_phi_rr*w28
            out[first + lane + 192] = dA_thth_by_phi_r*w21 + dA_thth_by_phi_rr*w29
            out[first + lane + 200] = dA_thth_by_phi_r*w22 + dA_thth_by_phi_rr*w30
            out[first + lane + 208] = dA_thth_by_phi + dA_thth_by_phi_rr*w31
            out[first + lane + 216] = dA_thth_by_phi_r*w23 + dA_thth_by_phi_rr*w32
            out[first + lane + 224] = dA_thth_by_phi_r*w24 + dA_thth_by_phi_rr*w33
            out[first + lane + 232] = dA_thth_by_phi_r*w25 + dA_thth_by_phi_rr*w34
            out[first + lane + 240] = dA_thth_by_gamma_thth_r*w20 + dA_thth_by_gamma_thth_rr*w28
            out[first + lane + 248] = dA_thth_by_gamma_thth_r*w21 + dA_thth_by_gamma_thth_rr*w29
            out[first + lane + 256] = dA_thth_by_gamma_thth_r*w22 + dA_thth_by_gamma_thth_rr*w30
            out[first + lane + 264] = (dA_thth_by_gamma_thth + dA_thth_by_gamma_thth_rr*w31 +
                dA_thth_by_gamma_thth_stored)
            out[first + lane + 272] = dA_thth_by_gamma_thth_r*w23 + dA_thth_by_gamma_thth_rr*w32
            out[first + lane + 280] = dA_thth_by_gamma_thth_r*w24 + dA_thth_by_gamma_thth_rr*w33
            out[first + lane + 288] = dA_thth_by_gamma_thth_r*w25 + dA_thth_by_gamma_thth_rr*w34
            out[first + lane + 296] = dphi_by_phi_damping*w4
            out[first + lane + 304] = dphi_by_phi_damping*w5
            out[first + lane + 312] = dphi_by_phi_damping*w6
            out[first + lane + 320] = dphi_by_phi_damping*w7
            out[first + lane + 328] = dA_thth_by_A_thth + dphi_by_phi_damping*w8
            out[first + lane + 336] = dphi_by_phi_damping*w7
            out[first + lane + 344] = dphi_by_phi_damping*w6
            out[first + lane + 352] = dphi_by_phi_damping*w5
            out[first + lane + 360] = dphi_by_phi_damping*w4
            out[first + lane + 368] = dA_thth_by_Lambda_r*w20
            out[first + lane + 376] = dA_thth_by_Lambda_r*w21
            out[first + lane + 384] = dA_thth_by_Lambda_r*w22
            out[first + lane + 392] = dA_thth_by_Lambda
            out[first + lane + 400] = dA_thth_by_Lambda_r*w23
            out[first + lane + 408] = dA_thth_by_Lambda_r*w24
            out[first + lane + 416] = dA_thth_by_Lambda_r*w25
            out[first + lane + 424] = dA_thth_by_Psi_r*w20
            out[first + lane + 432] = dA_thth_by_Psi_r*w21
            out[first + lane + 440] = dA_thth_by_Psi_r*w22
            out[first + lane + 448] = dA_thth_by_Psi_r*w23
            out[first + lane + 456] = dA_thth_by_Psi_r*w24
            out[first + lane + 464] = dA_thth_by_Psi_r*w25
            out[first + lane + 472] = dA_thth_by_alpha_r*w20 + dA_thth_by_alpha_rr*w28
            out[first + lane + 480] = dA_thth_by_alpha_r*w21 + dA_thth_by_alpha_rr*w29
            out[first + lane + 488] = dA_thth_by_alpha_r*w22 + dA_thth_by_alpha_rr*w30
            out[first + lane + 496] = dA_thth_by_alpha + dA_thth_by_alpha_rr*w31
            out[first + lane + 504] = dA_thth_by_alpha_r*w23 + dA_thth_by_alpha_rr*w32
            out[first + lane + 512] = dA_thth_by_alpha_r*w24 + dA_thth_by_alpha_rr*w33
            out[first + lane + 520] = dA_thth_by_alpha_r*w25 + dA_thth_by_alpha_rr*w34
            out[first + lane + 528] = dLambda_by_phi_r*w20
            out[first + lane + 536] = dLambda_by_phi_r*w21
            out[first + lane + 544] = dLambda_by_phi_r*w22
            out[first + lane + 552] = dLambda_by_phi
            out[first + lane + 560] = dLambda_by_phi_r*w23
            out[first + lane + 568] = dLambda_by_phi_r*w24
            out[first + lane + 576] = dLambda_by_phi_r*w25
            out[first + lane + 584] = dLambda_by_gamma_thth_r*w20
            out[first + lane + 592] = dLambda_by_gamma_thth_r*w21
            out[first + lane + 600] = dLambda_by_gamma_thth_r*w22
            out[first + lane + 608] = dLambda_by_gamma_thth + dLambda_by_gamma_thth_stored
            out[first + lane + 616] = dLambda_by_gamma_thth_r*w23
            out[first + lane + 624] = dLambda_by_gamma_thth_r*w24
            out[first + lane + 632] = dLambda_by_gamma_thth_r*w25
            out[first + lane + 640] = dLambda_by_A_thth
            out[first + lane + 648] = dphi_by_phi_damping*w4
            out[first + lane + 656] = dphi_by_phi_damping*w5
            out[first + lane + 664] = dphi_by_phi_damping*w6
            out[first + lane + 672] = dphi_by_phi_damping*w7
            out[first + lane + 680] = dphi_by_phi_damping*w8
            out[first + lane + 688] = dphi_by_phi_damping*w7
            out[first + lane + 696] = dphi_by_phi_damping*w6
            out[first + lane + 704] = dphi_by_phi_damping*w5
            out[first + lane + 712] = dphi_by_phi_damping*w4
            out[first + lane + 720] = dLambda_by_Psi_r*w20
            out[first + lane + 728] = dLambda_by_Psi_r*w21
            out[first + lane + 736] = dLambda_by_Psi_r*w22
            out[first + lane + 744] = dLambda_by_Psi_r*w23
            out[first + lane + 752] = dLambda_by_Psi_r*w24
            out[first + lane + 760] = dLambda_by_Psi_r*w25
            out[first + lane + 768] = dLambda_by_Xi
            out[first + lane + 776] = dLambda_by_alpha_r*w20
            out[first + lane + 784] = dLambda_by_alpha_r*w21
            out[first + lane + 792] = dLambda_by_alpha_r*w22
            out[first + lane + 800] = dLambda_by_alpha
            out[first + lane + 808] = dLambda_by_alpha_r*w23
            out[first + lane + 816] = dLambda_by_alpha_r*w24
            out[first + lane + 824] = dLambda_by_alpha_r*w25
            out[first + lane + 832] = dPsi_by_phi
            out[first + lane + 840] = dPsi_by_gamma_thth
            out[first + lane + 848] = dphi_by_phi_damping*w4
            out[first + lane + 856] = dphi_by_phi_damping*w5
            out[first + lane + 864] = dphi_by_phi_damping*w6
            out[first + lane + 872] = dphi_by_phi_damping*w7
            out[first + lane + 880] = dphi_by_phi_damping*w8
            out[first + lane + 888] = dphi_by_phi_damping*w7
            out[first + lane + 896] = dphi_by_phi_damping*w6
            out[first + lane + 904] = dphi_by_phi_damping*w5
            out[first + lane + 912] = dphi_by_phi_damping*w4
            out[first + lane + 920] = dPsi_by_Xi
            out[first + lane + 928] = dPsi_by_alpha
            out[first + lane + 936] = dXi_by_phi_r*w20
            out[first + lane + 944] = dXi_by_phi_r*w21
            out[first + lane + 952] = dXi_by_phi_r*w22
            out[first + lane + 960] = dXi_by_phi
            out[first + lane + 968] = dXi_by_phi_r*w23
            out[first + lane + 976] = dXi_by_phi_r*w24
            out[first + lane + 984] = dXi_by_phi_r*w25
            out[first + lane + 992] = dXi_by_gamma_thth_r*w20
            out[first + lane + 1000] = dXi_by_gamma_thth_r*w21
            out[first + lane + 1008] = dXi_by_gamma_thth_r*w22
            out[first + lane + 1016] = dXi_by_gamma_thth
            out[first + lane + 1024] = dXi_by_gamma_thth_r*w23
            out[first + lane + 1032] = dXi_by_gamma_thth_r*w24
            out[first + lane + 1040] = dXi_by_gamma_thth_r*w25
            out[first + lane + 1048] = dXi_by_Psi_r*w20 + dXi_by_Psi_rr*w28
            out[first + lane + 1056] = dXi_by_Psi_r*w21 + dXi_by_Psi_rr*w29
            out[first + lane + 1064] = dXi_by_Psi_r*w22 + dXi_by_Psi_rr*w30
            out[first + lane + 1072] = dXi_by_Psi_rr*w31
            out[first + lane + 1080] = dXi_by_Psi_r*w23 + dXi_by_Psi_rr*w32
            out[first + lane + 1088] = dXi_by_Psi_r*w24 + dXi_by_Psi_rr*w33
            out[first + lane + 1096] = dXi_by_Psi_r*w25 + dXi_by_Psi_rr*w34
            out[first + lane + 1104] = dphi_by_phi_damping*w4
            out[first + lane + 1112] = dphi_by_phi_damping*w5
            out[first + lane + 1120] = dphi_by_phi_damping*w6
            out[first + lane + 1128] = dphi_by_phi_damping*w7
            out[first + lane + 1136] = dphi_by_phi_damping*w8
            out[first + lane + 1144] = dphi_by_phi_damping*w7
            out[first + lane + 1152] = dphi_by_phi_damping*w6
            out[first + lane + 1160] = dphi_by_phi_damping*w5
            out[first + lane + 1168] = dphi_by_phi_damping*w4
            out[first + lane + 1176] = dXi_by_alpha_r*w20
            out[first + lane + 1184] = dXi_by_alpha_r*w21
            out[first + lane + 1192] = dXi_by_alpha_r*w22
            out[first + lane + 1200] = dXi_by_alpha
            out[first + lane + 1208] = dXi_by_alpha_r*w23
            out[first + lane + 1216] = dXi_by_alpha_r*w24
            out[first + lane + 1224] = dXi_by_alpha_r*w25
            out[first + lane + 1232] = dalpha_by_phi_r*w20
            out[first + lane + 1240] = dalpha_by_phi_r*w21
            out[first + lane + 1248] = dalpha_by_phi_r*w22
            out[first + lane + 1256] = dalpha_by_phi
            out[first + lane + 1264] = dalpha_by_phi_r*w23
            out[first + lane + 1272] = dalpha_by_phi_r*w24
            out[first + lane + 1280] = dalpha_by_phi_r*w25
            out[first + lane + 1288] = dalpha_by_gamma_thth_r*w20
            out[first + lane + 1296] = dalpha_by_gamma_thth_r*w21
            out[first + lane + 1304] = dalpha_by_gamma_thth_r*w22
            out[first + lane + 1312] = dalpha_by_gamma_thth
            out[first + lane + 1320] = dalpha_by_gamma_thth_r*w23
            out[first + lane + 1328] = dalpha_by_gamma_thth_r*w24
            out[first + lane + 1336] = dalpha_by_gamma_thth_r*w25
            out[first + lane + 1344] = dalpha_by_A_thth
            out[first + lane + 1352] = dalpha_by_Xi
            out[first + lane + 1360] = dalpha_by_alpha_r*w20 + dalpha_by_alpha_rr*w28
            out[first + lane + 1368] = dalpha_by_alpha_r*w21 + dalpha_by_alpha_rr*w29
            out[first + lane + 1376] = dalpha_by_alpha_r*w22 + dalpha_by_alpha_rr*w30
            out[first + lane + 1384] = dalpha_by_alpha + dalpha_by_alpha_rr*w31
            out[first + lane + 1392] = dalpha_by_alpha_r*w23 + dalpha_by_alpha_rr*w32
            out[first + lane + 1400] = dalpha_by_alpha_r*w24 + dalpha_by_alpha_rr*w33
            out[first + lane + 1408] = dalpha_by_alpha_r*w25 + dalpha_by_alpha_rr*w34


cdef void _jacobian_right(const double* parameters, double t, Py_ssize_t i,
        Py_ssize_t n, double* out) noexcept nogil:
    out[0] = 1.0
    out[1] = 1.0
    out[2] = 1.0
    out[3] = 1.0
    out[4] = 1.0
    out[5] = 1.0
    out[6] = 1.0


cdef api void jacobian(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Nonzero entries in tiles of 8 points, then the boundary rows."""
    _jacobian(parameters, t, grid + 0*stride, grid + 1*stride, grid + 2*stride, grid +
        3*stride, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u +
        5*stride, u + 6*stride, out, n)
    _jacobian_right(parameters, t, n - 1, n, out + (n + 7) // 8 * 1416)


METADATA = (
    '{"coordinate": "r", "order": 6, "evolved": 6, "unknowns": 7, "inputs": [["phi", 0, "even'
    '", 0], ["gamma_thth", 0, "even", 1], ["A_thth", 0, "even", 0], ["Lambda", 0, "odd", 0], '
    '["Psi", 0, "even", 0], ["Xi", 0, "even", 0], ["alpha", 0, "even", 0]], "parameters": {"d'
    'issipation_scheme": 0.1, "onset_sponge": 1.0, "absorption_sponge": 0.0}, "diagnostics": '
    '["hamiltonian", "momentum", "hamiltonian_terms", "momentum_terms", "connection", "trace"'
    ', "determinant", "density", "ricci", "misner_sharp_mass", "compactness", "mass_per_radiu'
    's", "areal_radius", "expansion", "tilt", "pace_squared", "radial_scale", "angular_scale"'
    ', "clock_rate", "rate", "incoming_Psi", "drift_squared", "fastest_speed", "fastest_decay'
    '"], "map_derivatives": 2, "reach": 4, "ends": [["parity", 7], ["extrapolated", 4]], "row'
    's": [["right", 0, 0, false], ["right", 1, 0, false], ["right", 2, 0, false], ["right", 3'
    ', 0, false], ["right", 4, 0, false], ["right", 5, 0, false], ["right", 6, 0, false]], "r'
    'oles": {"lapse": "alpha", "lapse_keeps_sign": true, "shift": "beta", "conformal_factor":'
    ' "phi", "geometry": {"gamma_thth": 1, "K": 0, "Lambda": 0}, "matter": ["Psi"], "wave_pow'
    'ers": [1.0], "observables": [{"name": "density", "dimension": 2, "label": "\\\\rho"}, {"na'
    'me": "ricci", "dimension": 2, "label": "R"}, {"name": "Psi", "dimension": 0, "label": "\\'
    '\\Psi"}], "echoing": "Psi", "scaling": "ricci", "constraints": ["hamiltonian", "momentum"'
    ', "connection", "trace", "determinant"], "conserved": [], "incoming": ["incoming_Psi"], '
    '"is_scale_free": true, "formulas": {"compactness": ["2*misner_sharp_mass/areal_radius", '
    '["areal_radius", "misner_sharp_mass"]], "curvature": ["8*pi*max_density", ["max_density"'
    ']], "irreducible_mass": ["sqrt(area)/(4*sqrt(pi))", ["area"]], "horizon_area": ["16*pi*h'
    'orizon_mass**2", ["horizon_mass"]], "light_speed": ["alpha*gamma_thth*exp(-2*phi)", ["al'
    'pha", "gamma_thth", "phi"]]}}, "tile": 8, "entries": [[0, 0, -4], [0, 0, -3], [0, 0, -2]'
    ', [0, 0, -1], [0, 0, 0], [0, 0, 1], [0, 0, 2], [0, 0, 3], [0, 0, 4], [0, 1, 0], [0, 6, 0'
    '], [1, 0, 0], [1, 1, -4], [1, 1, -3], [1, 1, -2], [1, 1, -1], [1, 1, 0], [1, 1, 1], [1, '
    '1, 2], [1, 1, 3], [1, 1, 4], [1, 2, 0], [1, 6, 0], [2, 0, -3], [2, 0, -2], [2, 0, -1], ['
    '2, 0, 0], [2, 0, 1], [2, 0, 2], [2, 0, 3], [2, 1, -3], [2, 1, -2], [2, 1, -1], [2, 1, 0]'
    ', [2, 1, 1], [2, 1, 2], [2, 1, 3], [2, 2, -4], [2, 2, -3], [2, 2, -2], [2, 2, -1], [2, 2'
    ', 0], [2, 2, 1], [2, 2, 2], [2, 2, 3], [2, 2, 4], [2, 3, -3], [2, 3, -2], [2, 3, -1], [2'
    ', 3, 0], [2, 3, 1], [2, 3, 2], [2, 3, 3], [2, 4, -3], [2, 4, -2], [2, 4, -1], [2, 4, 1],'
    ' [2, 4, 2], [2, 4, 3], [2, 6, -3], [2, 6, -2], [2, 6, -1], [2, 6, 0], [2, 6, 1], [2, 6, '
    '2], [2, 6, 3], [3, 0, -3], [3, 0, -2], [3, 0, -1], [3, 0, 0], [3, 0, 1], [3, 0, 2], [3, '
    '0, 3], [3, 1, -3], [3, 1, -2], [3, 1, -1], [3, 1, 0], [3, 1, 1], [3, 1, 2], [3, 1, 3], ['
    '3, 2, 0], [3, 3, -4], [3, 3, -3], [3, 3, -2], [3, 3, -1], [3, 3, 0], [3, 3, 1], [3, 3, 2'
    '], [3, 3, 3], [3, 3, 4], [3, 4, -3], [3, 4, -2], [3, 4, -1], [3, 4, 1], [3, 4, 2], [3, 4'
    ', 3], [3, 5, 0], [3, 6, -3], [3, 6, -2], [3, 6, -1], [3, 6, 0], [3, 6, 1], [3, 6, 2], [3'
    ', 6, 3], [4, 0, 0], [4, 1, 0], [4, 4, -4], [4, 4, -3], [4, 4, -2], [4, 4, -1], [4, 4, 0]'
    ', [4, 4, 1], [4, 4, 2], [4, 4, 3], [4, 4, 4], [4, 5, 0], [4, 6, 0], [5, 0, -3], [5, 0, -'
    '2], [5, 0, -1], [5, 0, 0], [5, 0, 1], [5, 0, 2], [5, 0, 3], [5, 1, -3], [5, 1, -2], [5, '
    '1, -1], [5, 1, 0], [5, 1, 1], [5, 1, 2], [5, 1, 3], [5, 4, -3], [5, 4, -2], [5, 4, -1], '
    '[5, 4, 0], [5, 4, 1], [5, 4, 2], [5, 4, 3], [5, 5, -4], [5, 5, -3], [5, 5, -2], [5, 5, -'
    '1], [5, 5, 0], [5, 5, 1], [5, 5, 2], [5, 5, 3], [5, 5, 4], [5, 6, -3], [5, 6, -2], [5, 6'
    ', -1], [5, 6, 0], [5, 6, 1], [5, 6, 2], [5, 6, 3], [6, 0, -3], [6, 0, -2], [6, 0, -1], ['
    '6, 0, 0], [6, 0, 1], [6, 0, 2], [6, 0, 3], [6, 1, -3], [6, 1, -2], [6, 1, -1], [6, 1, 0]'
    ', [6, 1, 1], [6, 1, 2], [6, 1, 3], [6, 2, 0], [6, 5, 0], [6, 6, -3], [6, 6, -2], [6, 6, '
    '-1], [6, 6, 0], [6, 6, 1], [6, 6, 2], [6, 6, 3]], "row_entries": [[0, 0, 0], [1, 1, 0], '
    '[2, 2, 0], [3, 3, 0], [4, 4, 0], [5, 5, 0], [6, 6, 0]]}'
)
HASH = "68a553a9458ecbc8"
SOURCE = "60994a13452ae8d5"
