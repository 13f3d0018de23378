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
        source u_gamma_thth, source u_K, source u_A_thth, source u_Lambda,
        source u_alpha, source u_Psi, source u_Xi, target out_phi,
        target out_gamma_thth, target out_K, target out_A_thth, target out_Lambda,
        target out_alpha, target out_Psi, target out_Xi, Py_ssize_t n) noexcept nogil:
    cdef double r, damped, dr, d2r, phi, gamma_thth_stored, K, A_thth, Lambda, alpha, Xi, d1_Psi
    cdef double d1_alpha, d2_alpha, d1_gamma_thth, d1_phi, d1_Lambda, d2_gamma_thth, d2_phi, d1_K
    cdef double d2_Psi, ko_phi, ko_gamma_thth, ko_K, ko_A_thth, ko_Lambda, ko_alpha, ko_Psi, ko_Xi
    cdef double gamma_thth, chain11, Psi_r, chain21, chain22, alpha_rr, alpha_r, gamma_thth_r, phi_r
    cdef double Lambda_r, gamma_thth_rr, phi_rr, K_r, Psi_rr, damping_scale, phi_damping
    cdef double gamma_thth_damping, K_damping, A_thth_damping, Lambda_damping, alpha_damping
    cdef double Psi_damping, Xi_damping, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13
    cdef double x14, x15, x16, x17, x18, x19, x20, x21, x22, x23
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
            K = u_K[i]
            A_thth = u_A_thth[i]
            Lambda = u_Lambda[i]
            alpha = u_alpha[i]
            Xi = u_Xi[i]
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
            d1_phi = (0.75*(u_phi[i+1] - u_phi[i-1]) - 0.15*(u_phi[i+2] - u_phi[i-2]) +
                0.016666666666666666*(u_phi[i+3] - u_phi[i-3]))
            d1_Lambda = (0.75*(u_Lambda[i+1] - u_Lambda[i-1]) - 0.15*(u_Lambda[i+2] - u_Lambda[i-2])
                + 0.016666666666666666*(u_Lambda[i+3] - u_Lambda[i-3]))
            d2_gamma_thth = (1.5*((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])) - 0.15*((u_gamma_thth[i+2] - u_gamma_thth[i])
                + (u_gamma_thth[i-2] - u_gamma_thth[i])) +
                0.011111111111111112*((u_gamma_thth[i+3] - u_gamma_thth[i]) +
                (u_gamma_thth[i-3] - u_gamma_thth[i])))
            d2_phi = (1.5*((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i])) -
                0.15*((u_phi[i+2] - u_phi[i]) + (u_phi[i-2] - u_phi[i])) +
                0.011111111111111112*((u_phi[i+3] - u_phi[i]) + (u_phi[i-3] - u_phi[i])))
            d1_K = (0.75*(u_K[i+1] - u_K[i-1]) - 0.15*(u_K[i+2] - u_K[i-2]) +
                0.016666666666666666*(u_K[i+3] - u_K[i-3]))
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
            ko_K = (0.21875*((u_K[i+1] - u_K[i]) + (u_K[i-1] - u_K[i])) -
                0.109375*((u_K[i+2] - u_K[i]) + (u_K[i-2] - u_K[i])) + 0.03125*((u_K[i+3] - u_K[i])
                + (u_K[i-3] - u_K[i])) - 0.00390625*((u_K[i+4] - u_K[i]) + (u_K[i-4] - u_K[i])))
            ko_A_thth = (0.21875*((u_A_thth[i+1] - u_A_thth[i]) + (u_A_thth[i-1] - u_A_thth[i])) -
                0.109375*((u_A_thth[i+2] - u_A_thth[i]) + (u_A_thth[i-2] - u_A_thth[i])) +
                0.03125*((u_A_thth[i+3] - u_A_thth[i]) + (u_A_thth[i-3] - u_A_thth[i])) -
                0.00390625*((u_A_thth[i+4] - u_A_thth[i]) + (u_A_thth[i-4] - u_A_thth[i])))
            ko_Lambda = (0.21875*((u_Lambda[i+1] - u_Lambda[i]) + (u_Lambda[i-1] - u_Lambda[i])) -
                0.109375*((u_Lambda[i+2] - u_Lambda[i]) + (u_Lambda[i-2] - u_Lambda[i])) +
                0.03125*((u_Lambda[i+3] - u_Lambda[i]) + (u_Lambda[i-3] - u_Lambda[i])) -
                0.00390625*((u_Lambda[i+4] - u_Lambda[i]) + (u_Lambda[i-4] - u_Lambda[i])))
            ko_alpha = (0.21875*((u_alpha[i+1] - u_alpha[i]) + (u_alpha[i-1] - u_alpha[i])) -
                0.109375*((u_alpha[i+2] - u_alpha[i]) + (u_alpha[i-2] - u_alpha[i])) +
                0.03125*((u_alpha[i+3] - u_alpha[i]) + (u_alpha[i-3] - u_alpha[i])) -
                0.00390625*((u_alpha[i+4] - u_alpha[i]) + (u_alpha[i-4] - u_alpha[i])))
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
            Psi_r = chain11*d1_Psi
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            alpha_rr = chain21*d1_alpha + chain22*d2_alpha
            alpha_r = chain11*d1_alpha
            gamma_thth_r = chain11*d1_gamma_thth
            phi_r = chain11*d1_phi
            Lambda_r = chain11*d1_Lambda
            gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
            phi_rr = chain21*d1_phi + chain22*d2_phi
            K_r = chain11*d1_K
            Psi_rr = chain21*d1_Psi + chain22*d2_Psi
            damping_scale = damped*(1.0/dr)
            phi_damping = damping_scale*ko_phi
            gamma_thth_damping = damping_scale*ko_gamma_thth
            K_damping = damping_scale*ko_K
            A_thth_damping = damping_scale*ko_A_thth
            Lambda_damping = damping_scale*ko_Lambda
            alpha_damping = damping_scale*ko_alpha
            Psi_damping = damping_scale*ko_Psi
            Xi_damping = damping_scale*ko_Xi
            x0 = K*alpha
            x1 = fabs(alpha)
            x2 = exp(2.0*phi)
            x3 = (1.0/x2)
            x4 = dissipation_scheme*gamma_thth*x3
            x5 = square(onset_sponge)
            x6 = x5*(1.0/(where(square(r) > x5, square(r), x5)))
            x7 = absorption_sponge*(x6*(x6*(x6*(x6 - 4.0) + 6.0) - 4.0) + 1.0)
            x8 = x1*x4 + x7
            x9 = 2.0*A_thth
            x10 = (1.0/gamma_thth)
            x11 = square(x10)
            x12 = square(x3)
            x13 = alpha_rr*gamma_thth
            x14 = 2.0*gamma_thth_r
            x15 = -x14
            x16 = (1.0/r)
            x17 = 2.0*phi_r + 2.0*x16
            x18 = x4*sqrt(x1 + 1e-30) + x7
            x19 = gamma_thth_stored*(3.0*gamma_thth_stored + square(gamma_thth_stored) + 3.0)
            x20 = 0.3333333333333333*x16
            x21 = 1.3333333333333333*phi_r
            x22 = 0.6666666666666666*x16
            x23 = alpha_r*gamma_thth
            out_phi[i] = phi_damping*x8 - 0.16666666666666666*x0
            out_gamma_thth[i] = -alpha*x9 + gamma_thth_damping*x8
            out_K[i] = (K_damping*x18 + alpha*(6.0*x11*square(A_thth) +
                0.3333333333333333*square(K)) + x12*(25.132741228718345*alpha*square(Xi)*square(x12)
                + gamma_thth*(alpha_r*(-gamma_thth*x17 + x15) - x13)))
            out_A_thth[i] = (A_thth*alpha*(K - x10*x9) + A_thth_damping*x8 +
                x12*(alpha*(gamma_thth_r*(0.5*Lambda - 1.6666666666666667*x10*x16) +
                x19*square(x16)) + gamma_thth*(alpha*(Lambda*x20 - 0.3333333333333333*Lambda_r +
                0.3333333333333333*square(gamma_thth_r)) +
                gamma_thth*(alpha*(gamma_thth*(phi_r*(-x21 - x22) + 0.6666666666666666*phi_rr +
                8.377580409572783*square(Psi_r)) + gamma_thth_r*(0.3333333333333333*phi_r + x22) -
                0.5*gamma_thth_rr) + alpha_r*(gamma_thth*(-x20 - x21) +
                0.16666666666666666*gamma_thth_r) + 0.3333333333333333*x13))))
            out_Lambda[i] = (4.0*A_thth*x23 + Lambda_damping*x8 +
                alpha*(A_thth*(-24.0*gamma_thth*phi_r - 4.0*x11*x16*x19 - x15) +
                (-1.3333333333333333*K_r + 50.26548245743669*Psi_r*Xi*x12*x3)*square(gamma_thth)))
            out_alpha[i] = alpha_damping*x18 - 2.0*x0
            out_Psi[i] = Psi_damping*x8 + Xi*alpha*x12*x3
            out_Xi[i] = (Xi_damping*x8 + gamma_thth*x2*(Psi_r*(alpha*(gamma_thth*x17 + x14) + x23) +
                Psi_rr*alpha*gamma_thth))


cdef void _residual_right(const double* parameters, double t, const double* u_phi,
        const double* u_gamma_thth, const double* u_K, const double* u_A_thth,
        const double* u_Lambda, const double* u_alpha, const double* u_Psi,
        const double* u_Xi, Py_ssize_t i, Py_ssize_t n, double* out) noexcept nogil:
    cdef double phi, gamma_thth_stored, K, A_thth, Lambda, alpha, Psi, Xi
    phi = u_phi[i]
    gamma_thth_stored = u_gamma_thth[i]
    K = u_K[i]
    A_thth = u_A_thth[i]
    Lambda = u_Lambda[i]
    alpha = u_alpha[i]
    Psi = u_Psi[i]
    Xi = u_Xi[i]
    out[0*n + n - 1] = phi
    out[1*n + n - 1] = gamma_thth_stored
    out[2*n + n - 1] = K
    out[3*n + n - 1] = A_thth
    out[4*n + n - 1] = Lambda
    out[5*n + n - 1] = alpha - 1.0
    out[6*n + n - 1] = Psi
    out[7*n + n - 1] = Xi


cdef api void residual(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Time derivatives of evolved fields; constraints and boundary rules."""
    _residual(parameters, t, grid + 0*stride, grid + 1*stride, grid + 2*stride, grid +
        3*stride, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u +
        5*stride, u + 6*stride, u + 7*stride, out + 0*n, out + 1*n, out + 2*n, out + 3*n,
        out + 4*n, out + 5*n, out + 6*n, out + 7*n, n)
    _residual_right(parameters, t, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u
        + 4*stride, u + 5*stride, u + 6*stride, u + 7*stride, n - 1, n, out)


cdef hot _diagnostics(const double* parameters, double t, source grid_r, source grid_dr,
        source grid_d2r, source u_phi, source u_gamma_thth, source u_K, source u_A_thth,
        source u_Lambda, source u_alpha, source u_Psi, source u_Xi,
        target out_hamiltonian, target out_momentum, target out_hamiltonian_terms,
        target out_momentum_terms, target out_connection, target out_trace,
        target out_determinant, target out_density, target out_ricci,
        target out_misner_sharp_mass, target out_compactness,
        target out_mass_per_radius, target out_areal_radius, target out_expansion,
        target out_tilt, target out_pace_squared, target out_radial_scale,
        target out_angular_scale, target out_clock_rate, target out_rate,
        target out_incoming_Psi, target out_drift_squared, target out_fastest_speed,
        target out_fastest_decay, Py_ssize_t n) noexcept nogil:
    cdef double r, dr, d2r, phi, gamma_thth_stored, K, A_thth, Lambda, alpha, Psi, Xi, d1_Psi
    cdef double d1_gamma_thth, d1_phi, d1_Lambda, d2_gamma_thth, d2_phi, d1_K, d1_A_thth, gamma_thth
    cdef double chain11, Psi_r, chain21, chain22, gamma_thth_r, phi_r, Lambda_r, gamma_thth_rr, phi_rr
    cdef double K_r, A_thth_r, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15
    cdef double x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31, x32
    cdef double x33, x34, x35, x36, x37, x38, x39, x40, x41, x42, x43, x44, x45, x46, x47, x48, x49
    cdef double x50, x51, x52, x53, x54, x55, x56, x57, x58, x59, x60, x61, x62, x63, x64, x65, x66
    cdef double x67, x68, x69, x70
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
            K = u_K[i]
            A_thth = u_A_thth[i]
            Lambda = u_Lambda[i]
            alpha = u_alpha[i]
            Psi = u_Psi[i]
            Xi = u_Xi[i]
            d1_Psi = (0.75*(u_Psi[i+1] - u_Psi[i-1]) - 0.15*(u_Psi[i+2] - u_Psi[i-2]) +
                0.016666666666666666*(u_Psi[i+3] - u_Psi[i-3]))
            d1_gamma_thth = (0.75*(u_gamma_thth[i+1] - u_gamma_thth[i-1]) -
                0.15*(u_gamma_thth[i+2] - u_gamma_thth[i-2]) +
                0.016666666666666666*(u_gamma_thth[i+3] - u_gamma_thth[i-3]))
            d1_phi = (0.75*(u_phi[i+1] - u_phi[i-1]) - 0.15*(u_phi[i+2] - u_phi[i-2]) +
                0.016666666666666666*(u_phi[i+3] - u_phi[i-3]))
            d1_Lambda = (0.75*(u_Lambda[i+1] - u_Lambda[i-1]) - 0.15*(u_Lambda[i+2] - u_Lambda[i-2])
                + 0.016666666666666666*(u_Lambda[i+3] - u_Lambda[i-3]))
            d2_gamma_thth = (1.5*((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])) - 0.15*((u_gamma_thth[i+2] - u_gamma_thth[i])
                + (u_gamma_thth[i-2] - u_gamma_thth[i])) +
                0.011111111111111112*((u_gamma_thth[i+3] - u_gamma_thth[i]) +
                (u_gamma_thth[i-3] - u_gamma_thth[i])))
            d2_phi = (1.5*((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i])) -
                0.15*((u_phi[i+2] - u_phi[i]) + (u_phi[i-2] - u_phi[i])) +
                0.011111111111111112*((u_phi[i+3] - u_phi[i]) + (u_phi[i-3] - u_phi[i])))
            d1_K = (0.75*(u_K[i+1] - u_K[i-1]) - 0.15*(u_K[i+2] - u_K[i-2]) +
                0.016666666666666666*(u_K[i+3] - u_K[i-3]))
            d1_A_thth = (0.75*(u_A_thth[i+1] - u_A_thth[i-1]) - 0.15*(u_A_thth[i+2] - u_A_thth[i-2])
                + 0.016666666666666666*(u_A_thth[i+3] - u_A_thth[i-3]))
            gamma_thth = gamma_thth_stored + 1.0
            chain11 = (1.0/dr)
            Psi_r = chain11*d1_Psi
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            gamma_thth_r = chain11*d1_gamma_thth
            phi_r = chain11*d1_phi
            Lambda_r = chain11*d1_Lambda
            gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
            phi_rr = chain21*d1_phi + chain22*d2_phi
            K_r = chain11*d1_K
            A_thth_r = chain11*d1_A_thth
            x0 = exp(phi)
            x1 = (1.0/x0)
            x2 = square(x1)
            x3 = square(x1*x2)
            x4 = square(Xi)
            x5 = x3*x4
            x6 = square(gamma_thth_r)
            x7 = (1.0/r)
            x8 = square(x0)
            x9 = square(x8)
            x10 = square(K)
            x11 = 0.08333333333333333*x10
            x12 = 2.0*phi_r
            x13 = square(Psi_r)
            x14 = 2.0*x7
            x15 = (1.0/gamma_thth)
            x16 = square(x15)
            x17 = square(A_thth)
            x18 = 0.75*x17
            x19 = gamma_thth_stored*(3.0*gamma_thth_stored + square(gamma_thth_stored) + 3.0)
            x20 = 0.25*gamma_thth_r
            x21 = square(x0*x8)
            x22 = A_thth*x21
            x23 = Psi_r*Xi
            x24 = 25.132741228718345
            x25 = 2.0*A_thth_r
            x26 = 12.0*phi_r
            x27 = x0*x9
            x28 = square(gamma_thth)
            x29 = gamma_thth_r*x15
            x30 = gamma_thth*r
            x31 = square(r)
            x32 = 0.5*gamma_thth_r
            x33 = x31*x32
            x34 = x28*x30 + x28*x33
            x35 = square(x7)
            x36 = x15*x35
            x37 = square(alpha)
            x38 = square(x3)
            x39 = square(x2)
            x40 = 0.5*x28
            x41 = x13*x40
            x42 = square(x16)
            x43 = r - x34
            x44 = 2.0*gamma_thth_r
            x45 = r*x16 - x30
            x46 = x15*x32
            x47 = gamma_thth_r*r
            x48 = 4.0*gamma_thth
            x49 = x4*square(x39)
            x50 = x13*x28
            x51 = 3.141592653589793*x39
            x52 = sqrt(gamma_thth)
            x53 = (1.0/x52)
            x54 = 0.3333333333333333*K
            x55 = A_thth*r*x9
            x56 = x10*x9
            x57 = r*x12
            x58 = r*x8
            x59 = 0.6666666666666666*K
            x60 = A_thth*x15
            x61 = 4.0*phi_r*r
            x62 = Xi*x3
            x63 = Xi*r
            x64 = x61 + 2.0
            x65 = Psi_r*gamma_thth
            x66 = x52*x8
            x67 = A_thth*x8
            x68 = x54*x8
            x69 = x15*x8
            x70 = x28*x39
            out_hamiltonian[i] = (x0*(-0.25*Lambda*x7 - 0.125*Lambda_r +
                gamma_thth*(gamma_thth*(phi_r*(phi_r + x14) + phi_rr + 3.141592653589793*x13) +
                gamma_thth_r*x12) - x11*x9 + x16*(x18*x9 + x19*x20*x7) - 0.0625*x6) +
                3.141592653589793*x1*x5)
            out_momentum[i] = (gamma_thth*(gamma_thth*x23*x24 + x21*(A_thth*(-x26 - 6.0*x7) -
                0.6666666666666666*K_r*gamma_thth - x25)) - gamma_thth_r*x22)
            out_hamiltonian_terms[i] = (x27*(x11 + x16*x18) + fabs(-0.125*x0*(x28*(-Lambda*x16*x29 +
                Lambda_r*x16 + 2.0*gamma_thth_r*x35*x42*x43 + 3.5*x16*x6 - x36*(-r*x15*x16*x44 -
                x14*x45) - x40*(-2.0*gamma_thth_rr*x15*x16 + 6.0*x42*x6)) + 2.0*x36*(Lambda*x30 +
                Lambda*x33 + 0.75*gamma_thth*x31*x6 - gamma_thth_rr*x31*x40 - r*x46 +
                x16*x36*square(x43) + x29*x43 - 0.5*x36*(2.0*r*x45 + x31*x47)))) +
                fabs(6.283185307179586*x27*(x37*x38*x4 - x37*(0.5*x38*x4 -
                x39*x41))*square((1.0/alpha))) + fabs(x0*x12*x34*x36 + x28*(phi_r*x0*x29 + phi_rr*x0
                + x0*square(phi_r))))
            out_momentum_terms[i] = (x28*(0.6666666666666666*x21*fabs(K_r) + x24*fabs(x23)) +
                fabs(2.0*A_thth*gamma_thth_r*x21 - 2.0*A_thth*x16*x21*x34*x35 - gamma_thth*x21*x25 -
                gamma_thth*x22*x26 - x22*x48*(x46 + x7)))
            out_connection[i] = Lambda + gamma_thth*x44 + x14*x15*x19
            out_trace[i] = 0.0
            out_determinant[i] = 0.0
            out_density[i] = x39*(x41 + 0.5*x49)
            out_ricci[i] = x51*(-8.0*x49 + 8.0*x50)
            out_misner_sharp_mass[i] = (x58*(0.5*x17*x31*x53*x9 +
                x52*(r*(gamma_thth*(gamma_thth*(phi_r*(gamma_thth*(-x57 - 2.0) - x47) - x32) +
                r*(0.05555555555555555*x56 - 0.125*x6)) + x54*x55) - 0.5*x19)))
            out_compactness[i] = (r*(gamma_thth*(gamma_thth*(-gamma_thth_r + phi_r*(gamma_thth*(-x61
                - 4.0) - 2.0*x47)) + r*(0.1111111111111111*x56 - 0.25*x6)) + x55*(x59 + x60)) - x19)
            out_mass_per_radius[i] = (3.141592653589793*x31*x52*(gamma_thth*(Psi_r*(1.3333333333333333*K*x63
                + x65*x8*(gamma_thth*x64 + x47)) + x5*x64) + x63*(4.0*A_thth*Psi_r +
                gamma_thth_r*x62)))
            out_areal_radius[i] = r*x66
            out_expansion[i] = (x2*(gamma_thth*(x12 + x7) + x32) - x54 - x60)*sqrt(2.0)
            out_tilt[i] = (gamma_thth*(r*(gamma_thth*(gamma_thth_r + phi_r*(r*(phi_r*x48 + x44 +
                x59*x8) + x48) + x68) + r*(gamma_thth_r*(0.16666666666666666*K*x8 + x20) + x12*x67)
                + x67) + x28) + x33*x67)
            out_pace_squared[i] = x37*(x10 + 4.0*x16*x17 + x51*(4.0*x49 + 4.0*x50))
            out_radial_scale[i] = x69
            out_angular_scale[i] = x66
            out_clock_rate[i] = alpha*x69*(1.0/(x32*x53*x58 + x57*x66 + x66))
            out_rate[i] = x62
            out_incoming_Psi[i] = (-Psi*r*x53*x67 + x52*(Psi*gamma_thth + r*(Psi*(gamma_thth*x12 +
                x32 - x68) + Xi*x39 + x65)))
            out_drift_squared[i] = x10
            out_fastest_speed[i] = (sqrt(where(2.0*x70*fabs(alpha) > x37*x70, 2.0*x70*fabs(alpha),
                x37*x70)))
            out_fastest_decay[i] = 2.0*fabs(K)


cdef api void diagnostics(Py_ssize_t n, Py_ssize_t stride, double* u,
        const double* grid, const double* parameters, double t, double* out) noexcept nogil:
    """One row for each diagnostic."""
    _diagnostics(parameters, t, grid + 0*stride, grid + 2*stride, grid + 3*stride, u +
        0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u + 5*stride, u +
        6*stride, u + 7*stride, out + 0*n, out + 1*n, out + 2*n, out + 3*n, out + 4*n, out +
        5*n, out + 6*n, out + 7*n, out + 8*n, out + 9*n, out + 10*n, out + 11*n, out + 12*n,
        out + 13*n, out + 14*n, out + 15*n, out + 16*n, out + 17*n, out + 18*n, out + 19*n,
        out + 20*n, out + 21*n, out + 22*n, out + 23*n, n)


cdef hot _jacobian(const double* parameters, double t, source grid_r,
        source grid_damped, source grid_dr, source grid_d2r, source u_phi,
        source u_gamma_thth, source u_K, source u_A_thth, source u_Lambda,
        source u_alpha, source u_Psi, source u_Xi, target out, Py_ssize_t n) noexcept nogil:
    cdef double r, damped, dr, d2r, phi, gamma_thth_stored, K, A_thth, Lambda, alpha, Xi, d1_Psi
    cdef double d1_alpha, d2_alpha, d1_gamma_thth, d1_phi, d1_Lambda, d2_gamma_thth, d2_phi, d1_K
    cdef double d2_Psi, ko_phi, ko_gamma_thth, ko_K, ko_A_thth, ko_Lambda, ko_alpha, ko_Psi, ko_Xi
    cdef double gamma_thth, chain11, Psi_r, chain21, chain22, alpha_rr, alpha_r, gamma_thth_r, phi_r
    cdef double Lambda_r, gamma_thth_rr, phi_rr, K_r, Psi_rr, damping_scale, phi_damping
    cdef double gamma_thth_damping, K_damping, A_thth_damping, Lambda_damping, alpha_damping
    cdef double Psi_damping, Xi_damping, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13
    cdef double x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30
    cdef double x31, x32, x33, x34, x35, x36, x37, x38, x39, x40, x41, x42, x43, x44, x45, x46, x47
    cdef double x48, x49, x50, x51, x52, x53, x54, x55, x56, x57, x58, x59, x60, x61, x62, x63, x64
    cdef double x65, x66, x67, x68, x69, x70, x71, x72, x73, x74, x75, x76, x77, x78, x79, x80, x81
    cdef double x82, x83, x84, x85, x86, x87, x88, x89, x90, x91, x92, x93, dphi_by_phi
    cdef double dphi_by_gamma_thth, dphi_by_K, dphi_by_alpha, dphi_by_phi_damping, w5, w6, w7, w8, w9
    cdef double dgamma_thth_by_phi, dgamma_thth_by_gamma_thth, dgamma_thth_by_A_thth
    cdef double dgamma_thth_by_alpha, dK_by_phi, dK_by_gamma_thth, dK_by_K, dK_by_A_thth, dK_by_alpha
    cdef double dK_by_Xi, dK_by_alpha_rr, w21, w22, w23, w24, w25, w26, w27, dK_by_alpha_r, w29, w30
    cdef double w31, w32, w33, w34, dK_by_gamma_thth_r, dK_by_phi_r, dK_by_K_damping, dA_thth_by_phi
    cdef double dA_thth_by_gamma_thth, dA_thth_by_gamma_thth_stored, dA_thth_by_K, dA_thth_by_A_thth
    cdef double dA_thth_by_Lambda, dA_thth_by_alpha, dA_thth_by_Psi_r, dA_thth_by_alpha_rr
    cdef double dA_thth_by_alpha_r, dA_thth_by_gamma_thth_r, dA_thth_by_phi_r, dA_thth_by_Lambda_r
    cdef double dA_thth_by_gamma_thth_rr, dA_thth_by_phi_rr, dLambda_by_phi, dLambda_by_gamma_thth
    cdef double dLambda_by_gamma_thth_stored, dLambda_by_A_thth, dLambda_by_alpha, dLambda_by_Xi
    cdef double dLambda_by_Psi_r, dLambda_by_alpha_r, dLambda_by_gamma_thth_r, dLambda_by_phi_r
    cdef double dLambda_by_K_r, dalpha_by_phi, dalpha_by_gamma_thth, dalpha_by_alpha, dPsi_by_phi
    cdef double dPsi_by_gamma_thth, dPsi_by_alpha, dPsi_by_Xi, dXi_by_phi, dXi_by_gamma_thth
    cdef double dXi_by_alpha, dXi_by_Psi_r, dXi_by_alpha_r, dXi_by_gamma_thth_r, dXi_by_phi_r
    cdef double dXi_by_Psi_rr
    cdef double dissipation_scheme = parameters[0]
    cdef double onset_sponge = parameters[1]
    cdef double absorption_sponge = parameters[2]
    cdef Py_ssize_t i, tile, lane, first
    for tile in range((n + 7) // 8):
        first = tile*1648
        for lane in range(8):
            i = tile*8 + lane
            r = grid_r[i]
            damped = grid_damped[i]
            dr = grid_dr[i]
            d2r = grid_d2r[i]
            phi = u_phi[i]
            gamma_thth_stored = u_gamma_thth[i]
            K = u_K[i]
            A_thth = u_A_thth[i]
            Lambda = u_Lambda[i]
            alpha = u_alpha[i]
            Xi = u_Xi[i]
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
            d1_phi = (0.75*(u_phi[i+1] - u_phi[i-1]) - 0.15*(u_phi[i+2] - u_phi[i-2]) +
                0.016666666666666666*(u_phi[i+3] - u_phi[i-3]))
            d1_Lambda = (0.75*(u_Lambda[i+1] - u_Lambda[i-1]) - 0.15*(u_Lambda[i+2] - u_Lambda[i-2])
                + 0.016666666666666666*(u_Lambda[i+3] - u_Lambda[i-3]))
            d2_gamma_thth = (1.5*((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])) - 0.15*((u_gamma_thth[i+2] - u_gamma_thth[i])
                + (u_gamma_thth[i-2] - u_gamma_thth[i])) +
                0.011111111111111112*((u_gamma_thth[i+3] - u_gamma_thth[i]) +
                (u_gamma_thth[i-3] - u_gamma_thth[i])))
            d2_phi = (1.5*((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i])) -
                0.15*((u_phi[i+2] - u_phi[i]) + (u_phi[i-2] - u_phi[i])) +
                0.011111111111111112*((u_phi[i+3] - u_phi[i]) + (u_phi[i-3] - u_phi[i])))
            d1_K = (0.75*(u_K[i+1] - u_K[i-1]) - 0.15*(u_K[i+2] - u_K[i-2]) +
                0.016666666666666666*(u_K[i+3] - u_K[i-3]))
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
            ko_K = (0.21875*((u_K[i+1] - u_K[i]) + (u_K[i-1] - u_K[i])) -
                0.109375*((u_K[i+2] - u_K[i]) + (u_K[i-2] - u_K[i])) + 0.03125*((u_K[i+3] - u_K[i])
                + (u_K[i-3] - u_K[i])) - 0.00390625*((u_K[i+4] - u_K[i]) + (u_K[i-4] - u_K[i])))
            ko_A_thth = (0.21875*((u_A_thth[i+1] - u_A_thth[i]) + (u_A_thth[i-1] - u_A_thth[i])) -
                0.109375*((u_A_thth[i+2] - u_A_thth[i]) + (u_A_thth[i-2] - u_A_thth[i])) +
                0.03125*((u_A_thth[i+3] - u_A_thth[i]) + (u_A_thth[i-3] - u_A_thth[i])) -
                0.00390625*((u_A_thth[i+4] - u_A_thth[i]) + (u_A_thth[i-4] - u_A_thth[i])))
            ko_Lambda = (0.21875*((u_Lambda[i+1] - u_Lambda[i]) + (u_Lambda[i-1] - u_Lambda[i])) -
                0.109375*((u_Lambda[i+2] - u_Lambda[i]) + (u_Lambda[i-2] - u_Lambda[i])) +
                0.03125*((u_Lambda[i+3] - u_Lambda[i]) + (u_Lambda[i-3] - u_Lambda[i])) -
                0.00390625*((u_Lambda[i+4] - u_Lambda[i]) + (u_Lambda[i-4] - u_Lambda[i])))
            ko_alpha = (0.21875*((u_alpha[i+1] - u_alpha[i]) + (u_alpha[i-1] - u_alpha[i])) -
                0.109375*((u_alpha[i+2] - u_alpha[i]) + (u_alpha[i-2] - u_alpha[i])) +
                0.03125*((u_alpha[i+3] - u_alpha[i]) + (u_alpha[i-3] - u_alpha[i])) -
                0.00390625*((u_alpha[i+4] - u_alpha[i]) + (u_alpha[i-4] - u_alpha[i])))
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
            Psi_r = chain11*d1_Psi
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            alpha_rr = chain21*d1_alpha + chain22*d2_alpha
            alpha_r = chain11*d1_alpha
            gamma_thth_r = chain11*d1_gamma_thth
            phi_r = chain11*d1_phi
            Lambda_r = chain11*d1_Lambda
            gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
            phi_rr = chain21*d1_phi + chain22*d2_phi
            K_r = chain11*d1_K
            Psi_rr = chain21*d1_Psi + chain22*d2_Psi
            damping_scale = damped*(1.0/dr)
            phi_damping = damping_scale*ko_phi
            gamma_thth_damping = damping_scale*ko_gamma_thth
            K_damping = damping_scale*ko_K
            A_thth_damping = damping_scale*ko_A_thth
            Lambda_damping = damping_scale*ko_Lambda
            alpha_damping = damping_scale*ko_alpha
            Psi_damping = damping_scale*ko_Psi
            Xi_damping = damping_scale*ko_Xi
            x0 = 2.0*gamma_thth
            x1 = fabs(alpha)
            x2 = exp(2.0*phi)
            x3 = (1.0/x2)
            x4 = dissipation_scheme*x3
            x5 = x1*x4
            x6 = phi_damping*x5
            x7 = where(alpha > 0.0, 1.0, where(alpha < 0.0, -1.0, 0.0))
            x8 = square(onset_sponge)
            x9 = x8*(1.0/(where(square(r) > x8, square(r), x8)))
            x10 = absorption_sponge*(x9*(x9*(x9*(x9 - 4.0) + 6.0) - 4.0) + 1.0)
            x11 = gamma_thth_damping*x5
            x12 = 2.0*alpha
            x13 = 2.0*A_thth
            x14 = sqrt(x1 + 1e-30)
            x15 = x14*x4
            x16 = K_damping*x15
            x17 = square(Xi)
            x18 = square(x3)
            x19 = x18*x3
            x20 = 3.141592653589793*square(x19)
            x21 = alpha*x20
            x22 = 8.0*x17
            x23 = alpha_rr*gamma_thth
            x24 = 2.0*gamma_thth_r
            x25 = -x24
            x26 = (1.0/r)
            x27 = 2.0*phi_r + 2.0*x26
            x28 = -x27
            x29 = gamma_thth*x28 + x25
            x30 = alpha_r*x29 - x23
            x31 = 4.0*x18
            x32 = (1.0/gamma_thth)
            x33 = square(x32)
            x34 = x33*square(A_thth)
            x35 = 0.6666666666666666*alpha
            x36 = A_thth*alpha
            x37 = (1.0/x14)
            x38 = gamma_thth*x4*x7
            x39 = square(gamma_thth)
            x40 = x18*x39
            x41 = 0.016666666666666666*chain21
            x42 = 0.15*chain21
            x43 = 0.15*chain22
            x44 = 0.75*chain21
            x45 = gamma_thth*x18
            x46 = 0.016666666666666666*chain11
            x47 = 0.15*chain11
            x48 = 0.75*chain11
            x49 = alpha_r*gamma_thth
            x50 = A_thth_damping*x5
            x51 = 1.6666666666666667*x26
            x52 = 0.5*Lambda - x32*x51
            x53 = square(x26)
            x54 = 3.0*gamma_thth_stored + square(gamma_thth_stored) + 3.0
            x55 = x53*x54
            x56 = gamma_thth_r*x52 + gamma_thth_stored*x55
            x57 = 0.3333333333333333*x26
            x58 = Lambda*x57 - 0.3333333333333333*Lambda_r + 0.3333333333333333*square(gamma_thth_r)
            x59 = 1.3333333333333333*phi_r
            x60 = -x57 - x59
            x61 = gamma_thth*x60 + 0.16666666666666666*gamma_thth_r
            x62 = 0.6666666666666666*x26
            x63 = 0.3333333333333333*phi_r + x62
            x64 = phi_r*(-x59 - x62) + 0.6666666666666666*phi_rr + 8.377580409572783*square(Psi_r)
            x65 = gamma_thth*x64 + gamma_thth_r*x63 - 0.5*gamma_thth_rr
            x66 = alpha*x65 + alpha_r*x61 + 0.3333333333333333*x23
            x67 = alpha*x58 + gamma_thth*x66
            x68 = gamma_thth_stored*(2.0*gamma_thth_stored + 3.0)
            x69 = A_thth*x12
            x70 = K - x13*x32
            x71 = 0.5*alpha
            x72 = alpha*gamma_thth
            x73 = 3.141592653589793*Psi_r
            x74 = gamma_thth*x40
            x75 = Lambda_damping*x5
            x76 = alpha*x39
            x77 = Xi*x19
            x78 = x76*x77
            x79 = 4.0*A_thth
            x80 = 24.0*phi_r
            x81 = -1.3333333333333333*K_r + 50.26548245743669*Psi_r*Xi*x18*x3
            x82 = 4.0*x26*x33
            x83 = x54*x82
            x84 = -gamma_thth*x80 - gamma_thth_stored*x83 - x25
            x85 = alpha_damping*x15
            x86 = Psi_damping*x5
            x87 = Xi_damping*x5
            x88 = Psi_rr*alpha
            x89 = gamma_thth*x27 + x24
            x90 = alpha*x89 + x49
            x91 = Psi_r*x90 + gamma_thth*x88
            x92 = gamma_thth*x2
            x93 = Psi_r*x2*x39
            dphi_by_phi = -x0*x6
            dphi_by_gamma_thth = x6
            dphi_by_K = -0.16666666666666666*alpha
            dphi_by_alpha = -0.16666666666666666*K + dissipation_scheme*gamma_thth*phi_damping*x3*x7
            dphi_by_phi_damping = gamma_thth*x5 + x10
            w5 = -0.00390625*damping_scale
            w6 = 0.03125*damping_scale
            w7 = -0.109375*damping_scale
            w8 = 0.21875*damping_scale
            w9 = -0.2734375*damping_scale
            dgamma_thth_by_phi = -x0*x11
            dgamma_thth_by_gamma_thth = x11
            dgamma_thth_by_A_thth = -x12
            dgamma_thth_by_alpha = dissipation_scheme*gamma_thth*gamma_thth_damping*x3*x7 - x13
            dK_by_phi = (-x0*x16 - 64.0*x17*x21 - x31*(3.141592653589793*alpha*x22*square(x18) +
                gamma_thth*x30))
            dK_by_gamma_thth = (-12.0*alpha*x32*x34 + x16 + x18*(gamma_thth*(alpha_r*x28 - alpha_rr)
                + x30))
            dK_by_K = K*x35
            dK_by_A_thth = 12.0*x33*x36
            dK_by_alpha = 0.5*K_damping*x37*x38 + x20*x22 + 6.0*x34 + 0.3333333333333333*square(K)
            dK_by_Xi = 16.0*Xi*x21
            dK_by_alpha_rr = -x40
            w21 = 0.011111111111111112*chain22 - x41
            w22 = x42 - x43
            w23 = 1.5*chain22 - x44
            w24 = -2.7222222222222223*chain22
            w25 = 1.5*chain22 + x44
            w26 = -x42 - x43
            w27 = 0.011111111111111112*chain22 + x41
            dK_by_alpha_r = x29*x45
            w29 = -x46
            w30 = x47
            w31 = -x48
            w32 = x48
            w33 = -x47
            w34 = x46
            dK_by_gamma_thth_r = -2.0*x18*x49
            dK_by_phi_r = -2.0*alpha_r*x40
            dK_by_K_damping = gamma_thth*x15 + x10
            dA_thth_by_phi = -x0*x50 - x31*(alpha*x56 + gamma_thth*x67)
            dA_thth_by_gamma_thth = (x12*x34 + x18*(alpha*gamma_thth_r*x33*x51 +
                gamma_thth*(gamma_thth*(alpha*x64 + alpha_r*x60 + 0.3333333333333333*alpha_rr) +
                x66) + x67) + x50)
            dA_thth_by_gamma_thth_stored = alpha*x18*(x53*x68 + x55)
            dA_thth_by_K = x36
            dA_thth_by_A_thth = alpha*x70 - x32*x69
            dA_thth_by_Lambda = x18*(gamma_thth_r*x71 + x57*x72)
            dA_thth_by_alpha = (A_thth*x70 + A_thth_damping*x38 + x18*(gamma_thth*(gamma_thth*x65 +
                x58) + x56))
            dA_thth_by_Psi_r = 5.333333333333333*x40*x72*x73
            dA_thth_by_alpha_rr = 0.3333333333333333*x74
            dA_thth_by_alpha_r = x40*x61
            dA_thth_by_gamma_thth_r = (x18*(alpha*x52 + gamma_thth*(gamma_thth*(alpha*x63 +
                0.16666666666666666*alpha_r) + gamma_thth_r*x35)))
            dA_thth_by_phi_r = (x40*(alpha*(gamma_thth*(-2.6666666666666665*phi_r - x62) +
                0.3333333333333333*gamma_thth_r) - 1.3333333333333333*x49))
            dA_thth_by_Lambda_r = -0.3333333333333333*alpha*x45
            dA_thth_by_gamma_thth_rr = -x40*x71
            dA_thth_by_phi_rr = x35*x74
            dLambda_by_phi = -x0*x75 - 96.0*x73*x78
            dLambda_by_gamma_thth = (alpha*(A_thth*(8.0*gamma_thth_stored*x26*x32*x33*x54 - x80) +
                x0*x81) + alpha_r*x79 + x75)
            dLambda_by_gamma_thth_stored = x36*(-x68*x82 - x83)
            dLambda_by_A_thth = alpha*x84 + 4.0*x49
            dLambda_by_alpha = A_thth*x84 + Lambda_damping*x38 + x39*x81
            dLambda_by_Xi = 16.0*x19*x73*x76
            dLambda_by_Psi_r = 50.26548245743669*x78
            dLambda_by_alpha_r = gamma_thth*x79
            dLambda_by_gamma_thth_r = x69
            dLambda_by_phi_r = -24.0*gamma_thth*x36
            dLambda_by_K_r = -1.3333333333333333*x76
            dalpha_by_phi = -x0*x85
            dalpha_by_gamma_thth = x85
            dalpha_by_alpha = -2.0*K + 0.5*alpha_damping*dissipation_scheme*gamma_thth*x3*x37*x7
            dPsi_by_phi = -6.0*alpha*x77 - x0*x86
            dPsi_by_gamma_thth = x86
            dPsi_by_alpha = Psi_damping*x38 + x77
            dPsi_by_Xi = alpha*x19
            dXi_by_phi = 2.0*gamma_thth*x2*x91 - x0*x87
            dXi_by_gamma_thth = x2*x91 + x87 + x92*(Psi_r*(alpha*x27 + alpha_r) + x88)
            dXi_by_alpha = Xi_damping*x38 + x92*(Psi_r*x89 + Psi_rr*gamma_thth)
            dXi_by_Psi_r = x90*x92
            dXi_by_alpha_r = x93
            dXi_by_gamma_thth_r = Psi_r*x12*x92
            dXi_by_phi_r = x12*x93
            dXi_by_Psi_rr = x2*x76
            out[first + lane + 0] = dphi_by_phi_damping*w5
            out[first + lane + 8] = dphi_by_phi_damping*w6
            out[first + lane + 16] = dphi_by_phi_damping*w7
            out[first + lane + 24] = dphi_by_phi_damping*w8
            out[first + lane + 32] = dphi_by_phi + dphi_by_phi_damping*w9
            out[first + lane + 40] = dphi_by_phi_damping*w8
            out[first + lane + 48] = dphi_by_phi_damping*w7
            out[first + lane + 56] = dphi_by_phi_damping*w6
            out[first + lane + 64] = dphi_by_phi_damping*w5
            out[first + lane + 72] = dphi_by_gamma_thth
            out[first + lane + 80] = dphi_by_K
            out[first + lane + 88] = dphi_by_alpha
            out[first + lane + 96] = dgamma_thth_by_phi
            out[first + lane + 104] = dphi_by_phi_damping*w5
            out[first + lane + 112] = dphi_by_phi_damping*w6
            out[first + lane + 120] = dphi_by_phi_damping*w7
            out[first + lane + 128] = dphi_by_phi_damping*w8
            out[first + lane + 136] = dgamma_thth_by_gamma_thth + dphi_by_phi_damping*w9
            out[first + lane + 144] = dphi_by_phi_damping*w8
            out[first + lane + 152] = dphi_by_phi_damping*w7
            out[first + lane + 160] = dphi_by_phi_damping*w6
            out[first + lane + 168] = dphi_by_phi_damping*w5
            out[first + lane + 176] = dgamma_thth_by_A_thth
            out[first + lane + 184] = dgamma_thth_by_alpha
            out[first + lane + 192] = dK_by_phi_r*w29
            out[first + lane + 200] = dK_by_phi_r*w30
            out[first + lane + 208] = dK_by_phi_r*w31
            out[first + lane + 216] = dK_by_phi
            out[first + lane + 224] = dK_by_phi_r*w32
            out[first + lane + 232] = dK_by_phi_r*w33
            out[first + lane + 240] = dK_by_phi_r*w34
            out[first + lane + 248] = dK_by_gamma_thth_r*w29
            out[first + lane + 256] = dK_by_gamma_thth_r*w30
            out[first + lane + 264] = dK_by_gamma_thth_r*w31
            out[first + lane + 272] = dK_by_gamma_thth
            out[first + lane + 280] = dK_by_gamma_thth_r*w32
            out[first + lane + 288] = dK_by_gamma_thth_r*w33
            out[first + lane + 296] = dK_by_gamma_thth_r*w34
            out[first + lane + 304] = dK_by_K_damping*w5
            out[first + lane + 312] = dK_by_K_damping*w6
            out[first + lane + 320] = dK_by_K_damping*w7
            out[first + lane + 328] = dK_by_K_damping*w8
            out[first + lane + 336] = dK_by_K + dK_by_K_damping*w9
            out[first + lane + 344] = dK_by_K_damping*w8
            out[first + lane + 352] = dK_by_K_damping*w7
            out[first + lane + 360] = dK_by_K_damping*w6
            out[first + lane + 368] = dK_by_K_damping*w5
            out[first + lane + 376] = dK_by_A_thth
            out[first + lane + 384] = dK_by_alpha_r*w29 + dK_by_alpha_rr*w21
            out[first + lane + 392] = dK_by_alpha_r*w30 + dK_by_alpha_rr*w22
            out[first + lane + 400] = dK_by_alpha_r*w31 + dK_by_alpha_rr*w23
            out[first + lane + 408] = dK_by_alpha + dK_by_alpha_rr*w24
            out[first + lane + 416] = dK_by_alpha_r*w32 + dK_by_alpha_rr*w25
            out[first + lane + 424] = dK_by_alpha_r*w33 + dK_by_alpha_rr*w26
            out[first + lane + 432] = dK_by_alpha_r*w34 + dK_by_alpha_rr*w27
            out[first + lane + 440] = dK_by_Xi
            out[first + lane + 448] = dA_thth_by_phi_r*w29 + dA_thth_by_phi_rr*w21
            out[first + lane + 456] = dA_thth_by_phi_r*w30 + dA_thth_by_phi_rr*w22
            out[first + lane + 464] = dA_thth_by_phi_r*w31 + dA_thth_by_phi_rr*w23
            out[first + lane + 472] = dA_thth_by_phi + dA_thth_by_phi_rr*w24
            out[first + lane + 480] = dA_thth_by_phi_r*w32 + dA_thth_by_phi_rr*w25
            out[first + lane + 488] = dA_thth_by_phi_r*w33 + dA_thth_by_phi_rr*w26
            out[first + lane + 496] = dA_thth_by_phi_r*w34 + dA_thth_by_phi_rr*w27
            out[first + lane + 504] = dA_thth_by_gamma_thth_r*w29 + dA_thth_by_gamma_thth_rr*w21
            out[first + lane + 512] = dA_thth_by_gamma_thth_r*w30 + dA_thth_by_gamma_thth_rr*w22
            out[first + lane + 520] = dA_thth_by_gamma_thth_r*w31 + dA_thth_by_gamma_thth_rr*w23
            out[first + lane + 528] = (dA_thth_by_gamma_thth + dA_thth_by_gamma_thth_rr*w24 +
                dA_thth_by_gamma_thth_stored)
            out[first + lane + 536] = dA_thth_by_gamma_thth_r*w32 + dA_thth_by_gamma_thth_rr*w25
            out[first + lane + 544] = dA_thth_by_gamma_thth_r*w33 + dA_thth_by_gamma_thth_rr*w26
            out[first + lane + 552] = dA_thth_by_gamma_thth_r*w34 + dA_thth_by_gamma_thth_rr*w27
            out[first + lane + 560] = dA_thth_by_K
            out[first + lane + 568] = dphi_by_phi_damping*w5
            out[first + lane + 576] = dphi_by_phi_damping*w6
            out[first + lane + 584] = dphi_by_phi_damping*w7
            out[first + lane + 592] = dphi_by_phi_damping*w8
            out[first + lane + 600] = dA_thth_by_A_thth + dphi_by_phi_damping*w9
            out[first + lane + 608] = dphi_by_phi_damping*w8
            out[first + lane + 616] = dphi_by_phi_damping*w7
            out[first + lane + 624] = dphi_by_phi_damping*w6
            out[first + lane + 632] = dphi_by_phi_damping*w5
            out[first + lane + 640] = dA_thth_by_Lambda_r*w29
            out[first + lane + 648] = dA_thth_by_Lambda_r*w30
            out[first + lane + 656] = dA_thth_by_Lambda_r*w31
            out[first + lane + 664] = dA_thth_by_Lambda
            out[first + lane + 672] = dA_thth_by_Lambda_r*w32
            out[first + lane + 680] = dA_thth_by_Lambda_r*w33
            out[first + lane + 688] = dA_thth_by_Lambda_r*w34
            out[first + lane + 696] = dA_thth_by_alpha_r*w29 + dA_thth_by_alpha_rr*w21
            out[first + lane + 704] = dA_thth_by_alpha_r*w30 + dA_thth_by_alpha_rr*w22
            out[first + lane + 712] = dA_thth_by_alpha_r*w31 + dA_thth_by_alpha_rr*w23
            out[first + lane + 720] = dA_thth_by_alpha + dA_thth_by_alpha_rr*w24
            out[first + lane + 728] = dA_thth_by_alpha_r*w32 + dA_thth_by_alpha_rr*w25
            out[first + lane + 736] = dA_thth_by_alpha_r*w33 + dA_thth_by_alpha_rr*w26
            out[first + lane + 744] = dA_thth_by_alpha_r*w34 + dA_thth_by_alpha_rr*w27
            out[first + lane + 752] = dA_thth_by_Psi_r*w29
            out[first + lane + 760] = dA_thth_by_Psi_r*w30
            out[first + lane + 768] = dA_thth_by_Psi_r*w31
            out[first + lane + 776] = dA_thth_by_Psi_r*w32
            out[first + lane + 784] = dA_thth_by_Psi_r*w33
            out[first + lane + 792] = dA_thth_by_Psi_r*w34
            out[first + lane + 800] = dLambda_by_phi_r*w29
            out[first + lane + 808] = dLambda_by_phi_r*w30
            out[first + lane + 816] = dLambda_by_phi_r*w31
            out[first + lane + 824] = dLambda_by_phi
            out[first + lane + 832] = dLambda_by_phi_r*w32
            out[first + lane + 840] = dLambda_by_phi_r*w33
            out[first + lane + 848] = dLambda_by_phi_r*w34
            out[first + lane + 856] = dLambda_by_gamma_thth_r*w29
            out[first + lane + 864] = dLambda_by_gamma_thth_r*w30
            out[first + lane + 872] = dLambda_by_gamma_thth_r*w31
            out[first + lane + 880] = dLambda_by_gamma_thth + dLambda_by_gamma_thth_stored
            out[first + lane + 888] = dLambda_by_gamma_thth_r*w32
            out[first + lane + 896] = dLambda_by_gamma_thth_r*w33
            out[first + lane + 904] = dLambda_by_gamma_thth_r*w34
            out[first + lane + 912] = dLambda_by_K_r*w29
            out[first + lane + 920] = dLambda_by_K_r*w30
            out[first + lane + 928] = dLambda_by_K_r*w31
            out[first + lane + 936] = dLambda_by_K_r*w32
            out[first + lane + 944] = dLambda_by_K_r*w33
            out[first + lane + 952] = dLambda_by_K_r*w34
            out[first + lane + 960] = dLambda_by_A_thth
            out[first + lane + 968] = dphi_by_phi_damping*w5
            out[first + lane + 976] = dphi_by_phi_damping*w6
            out[first + lane + 984] = dphi_by_phi_damping*w7
            out[first + lane + 992] = dphi_by_phi_damping*w8
            out[first + lane + 1000] = dphi_by_phi_damping*w9
            out[first + lane + 1008] = dphi_by_phi_damping*w8
            out[first + lane + 1016] = dphi_by_phi_damping*w7
            out[first + lane + 1024] = dphi_by_phi_damping*w6
            out[first + lane + 1032] = dphi_by_phi_damping*w5
            out[first + lane + 1040] = dLambda_by_alpha_r*w29
            out[first + lane + 1048] = dLambda_by_alpha_r*w30
            out[first + lane + 1056] = dLambda_by_alpha_r*w31
            out[first + lane + 1064] = dLambda_by_alpha
            out[first + lane + 1072] = dLambda_by_alpha_r*w32
            out[first + lane + 1080] = dLambda_by_alpha_r*w33
            out[first + lane + 1088] = dLambda_by_alpha_r*w34
            out[first + lane + 1096] = dLambda_by_Psi_r*w29
            out[first + lane + 1104] = dLambda_by_Psi_r*w30
            out[first + lane + 1112] = dLambda_by_Psi_r*w31
            out[first + lane + 1120] = dLambda_by_Psi_r*w32
            out[first + lane + 1128] = dLambda_by_Psi_r*w33
            out[first + lane + 1136] = dLambda_by_Psi_r*w34
            out[first + lane + 1144] = dLambda_by_Xi
            out[first + lane + 1152] = dalpha_by_phi
            out[first + lane + 1160] = dalpha_by_gamma_thth
            out[first + lane + 1168] = dgamma_thth_by_A_thth
            out[first + lane + 1176] = dK_by_K_damping*w5
            out[first + lane + 1184] = dK_by_K_damping*w6
            out[first + lane + 1192] = dK_by_K_damping*w7
            out[first + lane + 1200] = dK_by_K_damping*w8
            out[first + lane + 1208] = dK_by_K_damping*w9 + dalpha_by_alpha
            out[first + lane + 1216] = dK_by_K_damping*w8
            out[first + lane + 1224] = dK_by_K_damping*w7
            out[first + lane + 1232] = dK_by_K_damping*w6
            out[first + lane + 1240] = dK_by_K_damping*w5
            out[first + lane + 1248] = dPsi_by_phi
            out[first + lane + 1256] = dPsi_by_gamma_thth
            out[first + lane + 1264] = dPsi_by_alpha
            out[first + lane + 1272] = dphi_by_phi_damping*w5
            out[first + lane + 1280] = dphi_by_phi_damping*w6
            out[first + lane + 1288] = dphi_by_phi_damping*w7
            out[first + lane + 1296] = dphi_by_phi_damping*w8
            out[first + lane + 1304] = dphi_by_phi_damping*w9
            out[first + lane + 1312] = dphi_by_phi_damping*w8
            out[first + lane + 1320] = dphi_by_phi_damping*w7
            out[first + lane + 1328] = dphi_by_phi_damping*w6
            out[first + lane + 1336] = dphi_by_phi_damping*w5
            out[first + lane + 1344] = dPsi_by_Xi
            out[first + lane + 1352] = dXi_by_phi_r*w29
            out[first + lane + 1360] = dXi_by_phi_r*w30
            out[first + lane + 1368] = dXi_by_phi_r*w31
            out[first + lane + 1376] = dXi_by_phi
            out[first + lane + 1384] = dXi_by_phi_r*w32
            out[first + lane + 1392] = dXi_by_phi_r*w33
            out[first + lane + 1400] = dXi_by_phi_r*w34
            out[first + lane + 1408] = dXi_by_gamma_thth_r*w29
            out[first + lane + 1416] = dXi_by_gamma_thth_r*w30
            out[first + lane + 1424] = dXi_by_gamma_thth_r*w31
            out[first + lane + 1432] = dXi_by_gamma_thth
            out[first + lane + 1440] = dXi_by_gamma_thth_r*w32
            out[first + lane + 1448] = dXi_by_gamma_thth_r*w33
            out[first + lane + 1456] = dXi_by_gamma_thth_r*w34
            out[first + lane + 1464] = dXi_by_alpha_r*w29
            out[first + lane + 1472] = dXi_by_alpha_r*w30
            out[first + lane + 1480] = dXi_by_alpha_r*w31
            out[first + lane + 1488] = dXi_by_alpha
            out[first + lane + 1496] = dXi_by_alpha_r*w32
            out[first + lane + 1504] = dXi_by_alpha_r*w33
            out[first + lane + 1512] = dXi_by_alpha_r*w34
            out[first + lane + 1520] = dXi_by_Psi_r*w29 + dXi_by_Psi_rr*w21
            out[first + lane + 1528] = dXi_by_Psi_r*w30 + dXi_by_Psi_rr*w22
            out[first + lane + 1536] = dXi_by_Psi_r*w31 + dXi_by_Psi_rr*w23
            out[first + lane + 1544] = dXi_by_Psi_rr*w24
            out[first + lane + 1552] = dXi_by_Psi_r*w32 + dXi_by_Psi_rr*w25
            out[first + lane + 1560] = dXi_by_Psi_r*w33 + dXi_by_Psi_rr*w26
            out[first + lane + 1568] = dXi_by_Psi_r*w34 + dXi_by_Psi_rr*w27
            out[first + lane + 1576] = dphi_by_phi_damping*w5
            out[first + lane + 1584] = dphi_by_phi_damping*w6
            out[first + lane + 1592] = dphi_by_phi_damping*w7
            out[first + lane + 1600] = dphi_by_phi_damping*w8
            out[first + lane + 1608] = dphi_by_phi_damping*w9
            out[first + lane + 1616] = dphi_by_phi_damping*w8
            out[first + lane + 1624] = dphi_by_phi_damping*w7
            out[first + lane + 1632] = dphi_by_phi_damping*w6
            out[first + lane + 1640] = dphi_by_phi_damping*w5


cdef void _jacobian_right(const double* parameters, double t, Py_ssize_t i,
        Py_ssize_t n, double* out) noexcept nogil:
    out[0] = 1.0
    out[1] = 1.0
    out[2] = 1.0
    out[3] = 1.0
    out[4] = 1.0
    out[5] = 1.0
    out[6] = 1.0
    out[7] = 1.0


cdef api void jacobian(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Nonzero entries in tiles of 8 points, then the boundary rows."""
    _jacobian(parameters, t, grid + 0*stride, grid + 1*stride, grid + 2*stride, grid +
        3*stride, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u +
        5*stride, u + 6*stride, u + 7*stride, out, n)
    _jacobian_right(parameters, t, n - 1, n, out + (n + 7) // 8 * 1648)


METADATA = (
    '{"coordinate": "r", "order": 6, "evolved": 8, "unknowns": 8, "inputs": [["phi", 0, "even'
    '", 0], ["gamma_thth", 0, "even", 1], ["K", 0, "even", 0], ["A_thth", 0, "even", 0], ["La'
    'mbda", 0, "odd", 0], ["alpha", 0, "even", 0], ["Psi", 0, "even", 0], ["Xi", 0, "even", 0'
    ']], "parameters": {"dissipation_scheme": 0.1, "onset_sponge": 1.0, "absorption_sponge": '
    '0.0}, "diagnostics": ["hamiltonian", "momentum", "hamiltonian_terms", "momentum_terms", '
    '"connection", "trace", "determinant", "density", "ricci", "misner_sharp_mass", "compactn'
    'ess", "mass_per_radius", "areal_radius", "expansion", "tilt", "pace_squared", "radial_sc'
    'ale", "angular_scale", "clock_rate", "rate", "incoming_Psi", "drift_squared", "fastest_s'
    'peed", "fastest_decay"], "map_derivatives": 2, "reach": 4, "ends": [["parity", 7], ["ext'
    'rapolated", 2]], "rows": [["right", 0, 0, false], ["right", 1, 0, false], ["right", 2, 0'
    ', false], ["right", 3, 0, false], ["right", 4, 0, false], ["right", 5, 0, false], ["righ'
    't", 6, 0, false], ["right", 7, 0, false]], "roles": {"lapse": "alpha", "lapse_keeps_sign'
    '": true, "shift": "beta", "conformal_factor": "phi", "geometry": {"gamma_thth": 1, "K": '
    '0, "Lambda": 0}, "matter": ["Psi"], "wave_powers": [1.0], "observables": [{"name": "dens'
    'ity", "dimension": 2, "label": "\\\\rho"}, {"name": "ricci", "dimension": 2, "label": "R"}'
    ', {"name": "Psi", "dimension": 0, "label": "\\\\Psi"}], "echoing": "Psi", "scaling": "ricc'
    'i", "constraints": ["hamiltonian", "momentum", "connection", "trace", "determinant"], "c'
    'onserved": [], "incoming": ["incoming_Psi"], "is_scale_free": true, "formulas": {"compac'
    'tness": ["2*misner_sharp_mass/areal_radius", ["areal_radius", "misner_sharp_mass"]], "cu'
    'rvature": ["8*pi*max_density", ["max_density"]], "irreducible_mass": ["sqrt(area)/(4*sqr'
    't(pi))", ["area"]], "horizon_area": ["16*pi*horizon_mass**2", ["horizon_mass"]], "light_'
    'speed": ["alpha*gamma_thth*exp(-2*phi)", ["alpha", "gamma_thth", "phi"]]}}, "tile": 8, "'
    'entries": [[0, 0, -4], [0, 0, -3], [0, 0, -2], [0, 0, -1], [0, 0, 0], [0, 0, 1], [0, 0, '
    '2], [0, 0, 3], [0, 0, 4], [0, 1, 0], [0, 2, 0], [0, 5, 0], [1, 0, 0], [1, 1, -4], [1, 1,'
    ' -3], [1, 1, -2], [1, 1, -1], [1, 1, 0], [1, 1, 1], [1, 1, 2], [1, 1, 3], [1, 1, 4], [1,'
    ' 3, 0], [1, 5, 0], [2, 0, -3], [2, 0, -2], [2, 0, -1], [2, 0, 0], [2, 0, 1], [2, 0, 2], '
    '[2, 0, 3], [2, 1, -3], [2, 1, -2], [2, 1, -1], [2, 1, 0], [2, 1, 1], [2, 1, 2], [2, 1, 3'
    '], [2, 2, -4], [2, 2, -3], [2, 2, -2], [2, 2, -1], [2, 2, 0], [2, 2, 1], [2, 2, 2], [2, '
    '2, 3], [2, 2, 4], [2, 3, 0], [2, 5, -3], [2, 5, -2], [2, 5, -1], [2, 5, 0], [2, 5, 1], ['
    '2, 5, 2], [2, 5, 3], [2, 7, 0], [3, 0, -3], [3, 0, -2], [3, 0, -1], [3, 0, 0], [3, 0, 1]'
    ', [3, 0, 2], [3, 0, 3], [3, 1, -3], [3, 1, -2], [3, 1, -1], [3, 1, 0], [3, 1, 1], [3, 1,'
    ' 2], [3, 1, 3], [3, 2, 0], [3, 3, -4], [3, 3, -3], [3, 3, -2], [3, 3, -1], [3, 3, 0], [3'
    ', 3, 1], [3, 3, 2], [3, 3, 3], [3, 3, 4], [3, 4, -3], [3, 4, -2], [3, 4, -1], [3, 4, 0],'
    ' [3, 4, 1], [3, 4, 2], [3, 4, 3], [3, 5, -3], [3, 5, -2], [3, 5, -1], [3, 5, 0], [3, 5, '
    '1], [3, 5, 2], [3, 5, 3], [3, 6, -3], [3, 6, -2], [3, 6, -1], [3, 6, 1], [3, 6, 2], [3, '
    '6, 3], [4, 0, -3], [4, 0, -2], [4, 0, -1], [4, 0, 0], [4, 0, 1], [4, 0, 2], [4, 0, 3], ['
    '4, 1, -3], [4, 1, -2], [4, 1, -1], [4, 1, 0], [4, 1, 1], [4, 1, 2], [4, 1, 3], [4, 2, -3'
    '], [4, 2, -2], [4, 2, -1], [4, 2, 1], [4, 2, 2], [4, 2, 3], [4, 3, 0], [4, 4, -4], [4, 4'
    ', -3], [4, 4, -2], [4, 4, -1], [4, 4, 0], [4, 4, 1], [4, 4, 2], [4, 4, 3], [4, 4, 4], [4'
    ', 5, -3], [4, 5, -2], [4, 5, -1], [4, 5, 0], [4, 5, 1], [4, 5, 2], [4, 5, 3], [4, 6, -3]'
    ', [4, 6, -2], [4, 6, -1], [4, 6, 1], [4, 6, 2], [4, 6, 3], [4, 7, 0], [5, 0, 0], [5, 1, '
    '0], [5, 2, 0], [5, 5, -4], [5, 5, -3], [5, 5, -2], [5, 5, -1], [5, 5, 0], [5, 5, 1], [5,'
    ' 5, 2], [5, 5, 3], [5, 5, 4], [6, 0, 0], [6, 1, 0], [6, 5, 0], [6, 6, -4], [6, 6, -3], ['
    '6, 6, -2], [6, 6, -1], [6, 6, 0], [6, 6, 1], [6, 6, 2], [6, 6, 3], [6, 6, 4], [6, 7, 0],'
    ' [7, 0, -3], [7, 0, -2], [7, 0, -1], [7, 0, 0], [7, 0, 1], [7, 0, 2], [7, 0, 3], [7, 1, '
    '-3], [7, 1, -2], [7, 1, -1], [7, 1, 0], [7, 1, 1], [7, 1, 2], [7, 1, 3], [7, 5, -3], [7,'
    ' 5, -2], [7, 5, -1], [7, 5, 0], [7, 5, 1], [7, 5, 2], [7, 5, 3], [7, 6, -3], [7, 6, -2],'
    ' [7, 6, -1], [7, 6, 0], [7, 6, 1], [7, 6, 2], [7, 6, 3], [7, 7, -4], [7, 7, -3], [7, 7, '
    '-2], [7, 7, -1], [7, 7, 0], [7, 7, 1], [7, 7, 2], [7, 7, 3], [7, 7, 4]], "row_entries": '
    '[[0, 0, 0], [1, 1, 0], [2, 2, 0], [3, 3, 0], [4, 4, 0], [5, 5, 0], [6, 6, 0], [7, 7, 0]]'
    '}'
)
HASH = "0f4f36f6f54287b9"
SOURCE = "873ae62edad4af32"
