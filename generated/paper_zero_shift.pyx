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
        source u_gamma_rr, source u_gamma_thth, source u_K, source u_A_rr,
        source u_A_thth, source u_Lambda, source u_alpha, source u_Psi, source u_Xi,
        target out_phi, target out_gamma_rr, target out_gamma_thth, target out_K,
        target out_A_rr, target out_A_thth, target out_Lambda, target out_alpha,
        target out_Psi, target out_Xi, Py_ssize_t n) noexcept nogil:
    cdef double r, damped, dr, d2r, phi, gamma_rr_stored, gamma_thth_stored, K, A_rr, A_thth, Lambda
    cdef double alpha, Xi, d1_Psi, d1_alpha, d2_alpha, d1_gamma_rr, d1_gamma_thth, d1_phi, d1_Lambda
    cdef double d2_gamma_rr, d2_gamma_thth, d2_phi, d1_K, d2_Psi, ko_phi, ko_gamma_rr, ko_gamma_thth
    cdef double ko_K, ko_A_rr, ko_A_thth, ko_Lambda, ko_alpha, ko_Psi, ko_Xi, gamma_rr, gamma_thth
    cdef double chain11, Psi_r, chain21, chain22, alpha_rr, alpha_r, gamma_rr_r, gamma_thth_r, phi_r
    cdef double Lambda_r, gamma_rr_rr, gamma_thth_rr, phi_rr, K_r, Psi_rr, damping_scale, phi_damping
    cdef double gamma_rr_damping, gamma_thth_damping, K_damping, A_rr_damping, A_thth_damping
    cdef double Lambda_damping, alpha_damping, Psi_damping, Xi_damping, x0, x1, x2, x3, x4, x5, x6, x7
    cdef double x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25
    cdef double x26, x27, x28, x29, x30, x31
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
            gamma_rr_stored = u_gamma_rr[i]
            gamma_thth_stored = u_gamma_thth[i]
            K = u_K[i]
            A_rr = u_A_rr[i]
            A_thth = u_A_thth[i]
            Lambda = u_Lambda[i]
            alpha = u_alpha[i]
            Xi = u_Xi[i]
            d1_Psi = 0.5*(u_Psi[i+1] - u_Psi[i-1])
            d1_alpha = 0.5*(u_alpha[i+1] - u_alpha[i-1])
            d2_alpha = ((u_alpha[i+1] - u_alpha[i]) + (u_alpha[i-1] - u_alpha[i]))
            d1_gamma_rr = 0.5*(u_gamma_rr[i+1] - u_gamma_rr[i-1])
            d1_gamma_thth = 0.5*(u_gamma_thth[i+1] - u_gamma_thth[i-1])
            d1_phi = 0.5*(u_phi[i+1] - u_phi[i-1])
            d1_Lambda = 0.5*(u_Lambda[i+1] - u_Lambda[i-1])
            d2_gamma_rr = ((u_gamma_rr[i+1] - u_gamma_rr[i]) + (u_gamma_rr[i-1] - u_gamma_rr[i]))
            d2_gamma_thth = (((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])))
            d2_phi = ((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i]))
            d1_K = 0.5*(u_K[i+1] - u_K[i-1])
            d2_Psi = ((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i]))
            ko_phi = (0.25*((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i])) -
                0.0625*((u_phi[i+2] - u_phi[i]) + (u_phi[i-2] - u_phi[i])))
            ko_gamma_rr = (0.25*((u_gamma_rr[i+1] - u_gamma_rr[i]) +
                (u_gamma_rr[i-1] - u_gamma_rr[i])) - 0.0625*((u_gamma_rr[i+2] - u_gamma_rr[i]) +
                (u_gamma_rr[i-2] - u_gamma_rr[i])))
            ko_gamma_thth = (0.25*((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])) -
                0.0625*((u_gamma_thth[i+2] - u_gamma_thth[i]) +
                (u_gamma_thth[i-2] - u_gamma_thth[i])))
            ko_K = (0.25*((u_K[i+1] - u_K[i]) + (u_K[i-1] - u_K[i])) - 0.0625*((u_K[i+2] - u_K[i]) +
                (u_K[i-2] - u_K[i])))
            ko_A_rr = (0.25*((u_A_rr[i+1] - u_A_rr[i]) + (u_A_rr[i-1] - u_A_rr[i])) -
                0.0625*((u_A_rr[i+2] - u_A_rr[i]) + (u_A_rr[i-2] - u_A_rr[i])))
            ko_A_thth = (0.25*((u_A_thth[i+1] - u_A_thth[i]) + (u_A_thth[i-1] - u_A_thth[i])) -
                0.0625*((u_A_thth[i+2] - u_A_thth[i]) + (u_A_thth[i-2] - u_A_thth[i])))
            ko_Lambda = (0.25*((u_Lambda[i+1] - u_Lambda[i]) + (u_Lambda[i-1] - u_Lambda[i])) -
                0.0625*((u_Lambda[i+2] - u_Lambda[i]) + (u_Lambda[i-2] - u_Lambda[i])))
            ko_alpha = (0.25*((u_alpha[i+1] - u_alpha[i]) + (u_alpha[i-1] - u_alpha[i])) -
                0.0625*((u_alpha[i+2] - u_alpha[i]) + (u_alpha[i-2] - u_alpha[i])))
            ko_Psi = (0.25*((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i])) -
                0.0625*((u_Psi[i+2] - u_Psi[i]) + (u_Psi[i-2] - u_Psi[i])))
            ko_Xi = (0.25*((u_Xi[i+1] - u_Xi[i]) + (u_Xi[i-1] - u_Xi[i])) -
                0.0625*((u_Xi[i+2] - u_Xi[i]) + (u_Xi[i-2] - u_Xi[i])))
            gamma_rr = gamma_rr_stored + 1.0
            gamma_thth = gamma_thth_stored + 1.0
            chain11 = (1.0/dr)
            Psi_r = chain11*d1_Psi
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            alpha_rr = chain21*d1_alpha + chain22*d2_alpha
            alpha_r = chain11*d1_alpha
            gamma_rr_r = chain11*d1_gamma_rr
            gamma_thth_r = chain11*d1_gamma_thth
            phi_r = chain11*d1_phi
            Lambda_r = chain11*d1_Lambda
            gamma_rr_rr = chain21*d1_gamma_rr + chain22*d2_gamma_rr
            gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
            phi_rr = chain21*d1_phi + chain22*d2_phi
            K_r = chain11*d1_K
            Psi_rr = chain21*d1_Psi + chain22*d2_Psi
            damping_scale = damped*(1.0/dr)
            phi_damping = damping_scale*ko_phi
            gamma_rr_damping = damping_scale*ko_gamma_rr
            gamma_thth_damping = damping_scale*ko_gamma_thth
            K_damping = damping_scale*ko_K
            A_rr_damping = damping_scale*ko_A_rr
            A_thth_damping = damping_scale*ko_A_thth
            Lambda_damping = damping_scale*ko_Lambda
            alpha_damping = damping_scale*ko_alpha
            Psi_damping = damping_scale*ko_Psi
            Xi_damping = damping_scale*ko_Xi
            x0 = K*alpha
            x1 = square(onset_sponge)
            x2 = (absorption_sponge*square(square(-x1*(1.0/(where(square(r) > x1, square(r), x1))) +
                1.0)) + dissipation_scheme)
            x3 = 2.0*alpha
            x4 = (1.0/gamma_thth)
            x5 = square(x4)
            x6 = (1.0/gamma_rr)
            x7 = exp(2.0*phi)
            x8 = (1.0/x7)
            x9 = square(x8)
            x10 = gamma_thth_r*x4
            x11 = (1.0/r)
            x12 = gamma_rr_r*x6
            x13 = 0.5*x12
            x14 = 2.0*phi_r + 2.0*x11 - x13
            x15 = -K
            x16 = 2.0*A_rr*x6
            x17 = 2.6666666666666665*phi_r
            x18 = 0.3333333333333333*gamma_rr_r
            x19 = 0.6666666666666666*x11
            x20 = 0.3333333333333333*x10 + x19
            x21 = 3.141592653589793*square(Psi_r)
            x22 = 1.3333333333333333*x11
            x23 = 0.6666666666666666*phi_r
            x24 = gamma_rr_stored - gamma_thth_stored
            x25 = 0.3333333333333333*gamma_thth
            x26 = 0.16666666666666666*gamma_thth_r
            x27 = 0.3333333333333333*x11
            x28 = 1.3333333333333333*phi_r
            x29 = 0.3333333333333333*phi_r
            x30 = (1.0/(sqrt(gamma_rr)))
            x31 = Xi*x4*x8*x9
            out_phi[i] = phi_damping*x2 - 0.16666666666666666*x0
            out_gamma_rr[i] = -A_rr*x3 + gamma_rr_damping*x2
            out_gamma_thth[i] = -A_thth*x3 + gamma_thth_damping*x2
            out_K[i] = (K_damping*x2 + alpha*(2.0*x5*square(A_thth) + 0.3333333333333333*square(K))
                + x6*(alpha*x6*square(A_rr) + x9*(25.132741228718345*alpha*x5*square(Xi)*square(x9)
                + alpha_r*(-x10 - x14) - alpha_rr)))
            out_A_rr[i] = (A_rr*alpha*(-x15 - x16) + A_rr_damping*x2 +
                x9*(alpha*(Lambda*(-gamma_rr*x19 + 0.3333333333333333*gamma_rr_r) +
                0.6666666666666666*Lambda_r*gamma_rr + phi_r*(x17 + x22) - 1.3333333333333333*phi_rr
                - 5.333333333333333*x21 + x4*(gamma_thth_r*(gamma_rr*(-0.3333333333333333*Lambda +
                2.0*x11*x4) - 0.6666666666666666*x10 - x22 + x23) + 0.3333333333333333*gamma_thth_rr
                + x11*(-0.6666666666666666*gamma_rr_r + 2.0*x11*x24)) + x6*(gamma_rr_r*(x13 + x23) -
                0.3333333333333333*gamma_rr_rr)) + alpha_r*(x17 + x18*x6 + x20) -
                0.6666666666666666*alpha_rr))
            out_A_thth[i] = (A_thth*alpha*(-2.0*A_thth*x4 - x15) + A_thth_damping*x2 +
                x9*(alpha*(Lambda*(gamma_thth*x27 + x26) - Lambda_r*x25 - x10*x11) +
                x6*(alpha*(gamma_thth*(-0.16666666666666666*Lambda*gamma_rr_r + phi_r*(-x19 - x28) +
                0.6666666666666666*phi_rr + 2.6666666666666665*x21 + x6*(gamma_rr_r*(-0.25*x12 -
                x29) + 0.16666666666666666*gamma_rr_rr)) + gamma_thth_r*(x20 - x29) -
                0.16666666666666666*gamma_thth_rr + x11*(-x11*x24 + x18)) +
                alpha_r*(gamma_thth*(-0.16666666666666666*x12 - x27 - x28) - x26) + alpha_rr*x25)))
            out_Lambda[i] = (Lambda_damping*x2 + x6*(alpha*(A_thth*x5*(-2.0*gamma_thth_r +
                4.0*x11*x24) - 1.3333333333333333*K_r + x30*(A_rr*x30*(12.0*phi_r + x12) +
                50.26548245743669*Psi_r*x31)) - alpha_r*x16))
            out_alpha[i] = alpha_damping*x2 - 2.0*x0
            out_Psi[i] = Psi_damping*x2 + alpha*x30*x31
            out_Xi[i] = (Xi_damping*x2 + x30*x7*(Psi_r*(alpha*(gamma_thth*x14 + gamma_thth_r) +
                alpha_r*gamma_thth) + Psi_rr*alpha*gamma_thth))


cdef void _residual_left(const double* parameters, double t, const double* grid_dr,
        const double* u_phi, const double* u_gamma_rr, const double* u_gamma_thth,
        const double* u_K, const double* u_A_rr, const double* u_A_thth,
        const double* u_Lambda, const double* u_alpha, const double* u_Psi,
        const double* u_Xi, Py_ssize_t i, Py_ssize_t n, double* out) noexcept nogil:
    cdef double dr, gamma_rr_stored, gamma_thth_stored, K, A_rr, A_thth, Lambda, alpha, d1_forward_phi
    cdef double d1_forward_gamma_rr, d1_forward_gamma_thth, d1_forward_K, d1_forward_A_rr
    cdef double d1_forward_A_thth, d1_forward_Psi, d1_forward_Xi, chain11, phi_r_forward
    cdef double gamma_rr_r_forward, gamma_thth_r_forward, K_r_forward, A_rr_r_forward, A_thth_r_forward
    cdef double Psi_r_forward, Xi_r_forward
    dr = grid_dr[i]
    gamma_rr_stored = u_gamma_rr[i]
    gamma_thth_stored = u_gamma_thth[i]
    K = u_K[i]
    A_rr = u_A_rr[i]
    A_thth = u_A_thth[i]
    Lambda = u_Lambda[i]
    alpha = u_alpha[i]
    d1_forward_phi = 2.0*(u_phi[i+1] - u_phi[i]) - 0.5*(u_phi[i+2] - u_phi[i])
    d1_forward_gamma_rr = (2.0*(u_gamma_rr[i+1] - u_gamma_rr[i]) -
        0.5*(u_gamma_rr[i+2] - u_gamma_rr[i]))
    d1_forward_gamma_thth = (2.0*(u_gamma_thth[i+1] - u_gamma_thth[i]) -
        0.5*(u_gamma_thth[i+2] - u_gamma_thth[i]))
    d1_forward_K = 2.0*(u_K[i+1] - u_K[i]) - 0.5*(u_K[i+2] - u_K[i])
    d1_forward_A_rr = 2.0*(u_A_rr[i+1] - u_A_rr[i]) - 0.5*(u_A_rr[i+2] - u_A_rr[i])
    d1_forward_A_thth = (2.0*(u_A_thth[i+1] - u_A_thth[i]) -
        0.5*(u_A_thth[i+2] - u_A_thth[i]))
    d1_forward_Psi = 2.0*(u_Psi[i+1] - u_Psi[i]) - 0.5*(u_Psi[i+2] - u_Psi[i])
    d1_forward_Xi = 2.0*(u_Xi[i+1] - u_Xi[i]) - 0.5*(u_Xi[i+2] - u_Xi[i])
    chain11 = (1.0/dr)
    phi_r_forward = chain11*d1_forward_phi
    gamma_rr_r_forward = chain11*d1_forward_gamma_rr
    gamma_thth_r_forward = chain11*d1_forward_gamma_thth
    K_r_forward = chain11*d1_forward_K
    A_rr_r_forward = chain11*d1_forward_A_rr
    A_thth_r_forward = chain11*d1_forward_A_thth
    Psi_r_forward = chain11*d1_forward_Psi
    Xi_r_forward = chain11*d1_forward_Xi
    out[0*n + 0] = phi_r_forward
    out[1*n + 0] = gamma_rr_stored
    out[1*n + 1] = gamma_rr_r_forward
    out[2*n + 0] = gamma_thth_stored
    out[2*n + 1] = gamma_thth_r_forward
    out[3*n + 0] = K_r_forward
    out[4*n + 0] = A_rr
    out[4*n + 1] = A_rr_r_forward
    out[5*n + 0] = A_thth
    out[5*n + 1] = A_thth_r_forward
    out[6*n + 0] = Lambda
    out[7*n + 0] = -2.0*K*alpha
    out[8*n + 0] = Psi_r_forward
    out[9*n + 0] = Xi_r_forward


cdef void _residual_right(const double* parameters, double t, const double* u_phi,
        const double* u_gamma_rr, const double* u_gamma_thth, const double* u_K,
        const double* u_A_rr, const double* u_A_thth, const double* u_Lambda,
        const double* u_alpha, const double* u_Psi, const double* u_Xi, Py_ssize_t i,
        Py_ssize_t n, double* out) noexcept nogil:
    cdef double phi, gamma_rr_stored, gamma_thth_stored, K, A_rr, A_thth, Lambda, alpha, Psi, Xi
    phi = u_phi[i]
    gamma_rr_stored = u_gamma_rr[i]
    gamma_thth_stored = u_gamma_thth[i]
    K = u_K[i]
    A_rr = u_A_rr[i]
    A_thth = u_A_thth[i]
    Lambda = u_Lambda[i]
    alpha = u_alpha[i]
    Psi = u_Psi[i]
    Xi = u_Xi[i]
    out[0*n + n - 1] = phi
    out[1*n + n - 1] = gamma_rr_stored
    out[2*n + n - 1] = gamma_thth_stored
    out[3*n + n - 1] = K
    out[4*n + n - 1] = A_rr
    out[5*n + n - 1] = A_thth
    out[6*n + n - 1] = Lambda
    out[7*n + n - 1] = alpha - 1.0
    out[8*n + n - 1] = Psi
    out[9*n + n - 1] = Xi


cdef api void residual(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Time derivatives of evolved fields; constraints and boundary rules."""
    _residual(parameters, t, grid + 0*stride, grid + 1*stride, grid + 2*stride, grid +
        3*stride, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u +
        5*stride, u + 6*stride, u + 7*stride, u + 8*stride, u + 9*stride, out + 0*n, out +
        1*n, out + 2*n, out + 3*n, out + 4*n, out + 5*n, out + 6*n, out + 7*n, out + 8*n,
        out + 9*n, n)
    _residual_left(parameters, t, grid + 2*stride, u + 0*stride, u + 1*stride, u + 2*stride,
        u + 3*stride, u + 4*stride, u + 5*stride, u + 6*stride, u + 7*stride, u + 8*stride,
        u + 9*stride, 0, n, out)
    _residual_right(parameters, t, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u
        + 4*stride, u + 5*stride, u + 6*stride, u + 7*stride, u + 8*stride, u + 9*stride, n
        - 1, n, out)


cdef hot _diagnostics(const double* parameters, double t, source grid_r, source grid_dr,
        source grid_d2r, source u_phi, source u_gamma_rr, source u_gamma_thth,
        source u_K, source u_A_rr, source u_A_thth, source u_Lambda, source u_alpha,
        source u_Psi, source u_Xi, target out_hamiltonian, target out_momentum,
        target out_hamiltonian_terms, target out_momentum_terms, target out_connection,
        target out_trace, target out_determinant, target out_density, target out_ricci,
        target out_misner_sharp_mass, target out_compactness,
        target out_mass_per_radius, target out_areal_radius, target out_expansion,
        target out_tilt, target out_pace_squared, target out_radial_scale,
        target out_angular_scale, target out_clock_rate, target out_rate,
        target out_incoming_Psi, target out_drift_squared, target out_fastest_speed,
        target out_fastest_decay, Py_ssize_t n) noexcept nogil:
    cdef double r, dr, d2r, phi, gamma_rr_stored, gamma_thth_stored, K, A_rr, A_thth, Lambda, alpha
    cdef double Psi, Xi, d1_Psi, d1_gamma_rr, d1_gamma_thth, d1_phi, d1_Lambda, d2_gamma_rr
    cdef double d2_gamma_thth, d2_phi, d1_K, d1_A_rr, gamma_rr, gamma_thth, chain11, Psi_r, chain21
    cdef double chain22, gamma_rr_r, gamma_thth_r, phi_r, Lambda_r, gamma_rr_rr, gamma_thth_rr, phi_rr
    cdef double K_r, A_rr_r, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16
    cdef double x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31, x32, x33
    cdef double x34, x35, x36, x37, x38, x39, x40, x41, x42, x43, x44, x45, x46, x47, x48, x49, x50
    cdef double x51, x52, x53, x54, x55, x56, x57, x58, x59, x60, x61, x62, x63, x64, x65, x66, x67
    cdef double x68, x69, x70, x71, x72, x73, x74, x75, x76, x77, x78, x79, x80, x81, x82
    cdef Py_ssize_t i, tile, lane, first
    for tile in range((n + 7) // 8):
        first = min(tile*8, n - 8)
        for lane in range(8):
            i = first + lane
            r = grid_r[i]
            dr = grid_dr[i]
            d2r = grid_d2r[i]
            phi = u_phi[i]
            gamma_rr_stored = u_gamma_rr[i]
            gamma_thth_stored = u_gamma_thth[i]
            K = u_K[i]
            A_rr = u_A_rr[i]
            A_thth = u_A_thth[i]
            Lambda = u_Lambda[i]
            alpha = u_alpha[i]
            Psi = u_Psi[i]
            Xi = u_Xi[i]
            d1_Psi = 0.5*(u_Psi[i+1] - u_Psi[i-1])
            d1_gamma_rr = 0.5*(u_gamma_rr[i+1] - u_gamma_rr[i-1])
            d1_gamma_thth = 0.5*(u_gamma_thth[i+1] - u_gamma_thth[i-1])
            d1_phi = 0.5*(u_phi[i+1] - u_phi[i-1])
            d1_Lambda = 0.5*(u_Lambda[i+1] - u_Lambda[i-1])
            d2_gamma_rr = ((u_gamma_rr[i+1] - u_gamma_rr[i]) + (u_gamma_rr[i-1] - u_gamma_rr[i]))
            d2_gamma_thth = (((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])))
            d2_phi = ((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i]))
            d1_K = 0.5*(u_K[i+1] - u_K[i-1])
            d1_A_rr = 0.5*(u_A_rr[i+1] - u_A_rr[i-1])
            gamma_rr = gamma_rr_stored + 1.0
            gamma_thth = gamma_thth_stored + 1.0
            chain11 = (1.0/dr)
            Psi_r = chain11*d1_Psi
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            gamma_rr_r = chain11*d1_gamma_rr
            gamma_thth_r = chain11*d1_gamma_thth
            phi_r = chain11*d1_phi
            Lambda_r = chain11*d1_Lambda
            gamma_rr_rr = chain21*d1_gamma_rr + chain22*d2_gamma_rr
            gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
            phi_rr = chain21*d1_phi + chain22*d2_phi
            K_r = chain11*d1_K
            A_rr_r = chain11*d1_A_rr
            x0 = (1.0/gamma_rr)
            x1 = exp(phi)
            x2 = (1.0/x1)
            x3 = (1.0/gamma_thth)
            x4 = square(x3)
            x5 = square(Xi)
            x6 = square(x2)
            x7 = square(x2*x6)
            x8 = x5*x7
            x9 = (1.0/r)
            x10 = 0.25*x9
            x11 = gamma_thth_r*x3
            x12 = square(x1)
            x13 = square(x12)
            x14 = square(K)
            x15 = 0.08333333333333333*x14
            x16 = square(A_thth)
            x17 = x16*x4
            x18 = square(Psi_r)
            x19 = Lambda*gamma_rr_r
            x20 = 2.0*x9
            x21 = square(A_rr)
            x22 = 0.125*x13
            x23 = 0.5*phi_r
            x24 = gamma_rr_r*x0
            x25 = Psi_r*Xi
            x26 = sqrt(gamma_rr)
            x27 = (1.0/x26)
            x28 = 3.141592653589793*x27
            x29 = 8.0*x28*x3
            x30 = square(x1*x12)
            x31 = x11 + x20
            x32 = A_thth*x3
            x33 = 6.0*phi_r
            x34 = x1*x13
            x35 = square(x0)
            x36 = square(phi_r)
            x37 = gamma_thth*r
            x38 = square(r)
            x39 = 0.5*gamma_thth_r
            x40 = x38*x39
            x41 = x0*x37 + x0*x40
            x42 = 2.0*phi_r
            x43 = square(x9)
            x44 = x3*x43
            x45 = square(alpha)
            x46 = square(x7)
            x47 = 0.5*x18
            x48 = square(x6)
            x49 = x0*x48
            x50 = 0.5*x0
            x51 = square(gamma_thth_r)
            x52 = 0.5*x4
            x53 = gamma_rr*r - x37
            x54 = r - x41
            x55 = x4*x43
            x56 = 0.5*x11
            x57 = x0*x51
            x58 = gamma_thth_r*r
            x59 = x30*x35
            x60 = A_rr*x59
            x61 = x56 + x9
            x62 = 2.0*A_thth
            x63 = gamma_rr_stored - gamma_thth_stored
            x64 = square(gamma_thth_stored)
            x65 = 2.0*gamma_thth_stored
            x66 = x5*square(x48)
            x67 = x4*x66
            x68 = sqrt(gamma_thth)
            x69 = x0*x63
            x70 = (1.0/x68)
            x71 = r*x70
            x72 = r*x42
            x73 = 4.0*phi_r
            x74 = gamma_thth*x73 + gamma_thth_r
            x75 = 0.25*x11 + x42
            x76 = 0.6666666666666666*K
            x77 = A_thth*x70
            x78 = x12*x68
            x79 = x18*x78
            x80 = x70*x8
            x81 = 0.3333333333333333*K
            x82 = x12*x26
            out_hamiltonian[i] = (3.141592653589793*x0*x2*x4*x8 + x1*(Lambda*(-x10 - 0.125*x11) -
                0.125*Lambda_r + x0*(phi_r*(phi_r + x20) + phi_rr + x0*(gamma_rr_r*(-x23 -
                0.09375*x24) + 0.0625*gamma_rr_rr + x21*x22) + 3.141592653589793*x18 - 0.0625*x19 +
                x3*(0.125*gamma_rr_r*x9 + gamma_thth_r*(phi_r + x10 - 0.0625*x11) +
                0.125*gamma_thth_rr)) + x13*(-x15 + 0.25*x17)))
            out_momentum[i] = (x0*(x25*x29 + x30*(-0.6666666666666666*K_r + x0*(A_rr*(-x24 + x31 +
                x33) + A_rr_r) - x31*x32)))
            out_hamiltonian_terms[i] = (x15*x34 + fabs(-0.125*x1*(x0*(Lambda_r*gamma_rr +
                2.0*gamma_rr*gamma_thth_r*x54*x55 - gamma_rr_rr*x50 + 0.5*x19 +
                0.75*x35*square(gamma_rr_r) - x44*(gamma_rr_r*r - x20*x53) + x51*x52) +
                2.0*x44*(Lambda*x37 + Lambda*x40 + gamma_rr*x44*square(x54) - gamma_thth_rr*x38*x50
                - r*x56 + x11*x54 + 0.75*x3*x38*x57 - 0.5*x44*(2.0*r*x53 + x38*x58)))) +
                fabs(x1*x22*(2.0*x17 + x21*x35)) + fabs(6.283185307179586*x34*(x0*x4*x45*x46*x5 -
                x45*(0.5*x0*x4*x46*x5 - x47*x49))*square((1.0/alpha))) + fabs(x0*(phi_rr*x1 -
                x1*x23*x24 + x1*x36) + x1*x41*x42*x44))
            out_momentum_terms[i] = (x0*(x29*fabs(x25) + 0.6666666666666666*x30*fabs(K_r)) +
                fabs(A_rr_r*x59 - x24*x60 - x30*x41*x55*x62 + x33*x60 + 2.0*x60*x61))
            out_connection[i] = Lambda + x0*(-0.5*x24 + x3*(gamma_thth_r - x20*x63))
            out_trace[i] = A_rr*x0 + 2.0*x32
            out_determinant[i] = (gamma_rr_stored*x64 + gamma_rr_stored*x65 + gamma_rr_stored + x64
                + x65)
            out_density[i] = x49*(x47 + x52*x66)
            out_ricci[i] = 3.141592653589793*x49*(8.0*x18 - 8.0*x67)
            out_misner_sharp_mass[i] = (r*x12*(r*(x68*(K*r*x13*(0.3333333333333333*A_thth +
                0.05555555555555555*K*gamma_thth) + x0*(phi_r*(gamma_thth*(-x72 - 2.0) - x58) -
                x39)) + x71*(0.5*x13*x16 - 0.125*x57)) + 0.5*x68*x69))
            out_compactness[i] = (r*(r*(x0*(-4.0*gamma_thth*x36 - gamma_thth_r*x75) +
                x13*(A_thth*(x32 + x76) + 0.1111111111111111*gamma_thth*x14)) - x0*x74) + x69)
            out_mass_per_radius[i] = (x28*x38*(r*x25*(1.3333333333333333*K*x68 + 4.0*x77) +
                x27*(r*(x74*x79 + x80*(x11 + x73)) + 2.0*x79*square(x68) + 2.0*x80)))
            out_areal_radius[i] = r*x78
            out_expansion[i] = (x27*x6*(x42 + x61) - x32 - x81)*sqrt(2.0)
            out_tilt[i] = (x27*(gamma_thth*x27 + r*(r*(gamma_thth_r*(x12*(0.16666666666666666*K +
                0.5*x32) + x27*x75) + phi_r*(gamma_thth*(x12*x76 + x27*x73) + x12*x62)) +
                x12*(A_thth + gamma_thth*x81) + x27*x74)))
            out_pace_squared[i] = (x45*(x0*(x0*x21 + 3.141592653589793*x48*(4.0*x18 + 4.0*x67)) +
                x14))
            out_radial_scale[i] = x82
            out_angular_scale[i] = x78
            out_clock_rate[i] = alpha*x82*(1.0/(x12*x39*x71 + x72*x78 + x78))
            out_rate[i] = Xi*x27*x3*x7
            out_incoming_Psi[i] = (Psi*x27*x68 + r*(Psi*(x12*(-x68*x81 - x77) + x27*(x39*x70 +
                x42*x68)) + x27*(Psi_r*x68 + Xi*x48*x70)))
            out_drift_squared[i] = x14
            out_fastest_speed[i] = (sqrt(where(2.0*x49*fabs(alpha) > x45*x49, 2.0*x49*fabs(alpha),
                x45*x49)))
            out_fastest_decay[i] = 2.0*fabs(K)


cdef api void diagnostics(Py_ssize_t n, Py_ssize_t stride, double* u,
        const double* grid, const double* parameters, double t, double* out) noexcept nogil:
    """One row for each diagnostic."""
    _diagnostics(parameters, t, grid + 0*stride, grid + 2*stride, grid + 3*stride, u +
        0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u + 5*stride, u +
        6*stride, u + 7*stride, u + 8*stride, u + 9*stride, out + 0*n, out + 1*n, out + 2*n,
        out + 3*n, out + 4*n, out + 5*n, out + 6*n, out + 7*n, out + 8*n, out + 9*n, out +
        10*n, out + 11*n, out + 12*n, out + 13*n, out + 14*n, out + 15*n, out + 16*n, out +
        17*n, out + 18*n, out + 19*n, out + 20*n, out + 21*n, out + 22*n, out + 23*n, n)


cdef hot _jacobian(const double* parameters, double t, source grid_r,
        source grid_damped, source grid_dr, source grid_d2r, source u_phi,
        source u_gamma_rr, source u_gamma_thth, source u_K, source u_A_rr,
        source u_A_thth, source u_Lambda, source u_alpha, source u_Psi, source u_Xi,
        target out, Py_ssize_t n) noexcept nogil:
    cdef double r, damped, dr, d2r, phi, gamma_rr_stored, gamma_thth_stored, K, A_rr, A_thth, Lambda
    cdef double alpha, Xi, d1_Psi, d1_alpha, d2_alpha, d1_gamma_rr, d1_gamma_thth, d1_phi, d1_Lambda
    cdef double d2_gamma_rr, d2_gamma_thth, d2_phi, d1_K, d2_Psi, gamma_rr, gamma_thth, chain11, Psi_r
    cdef double chain21, chain22, alpha_rr, alpha_r, gamma_rr_r, gamma_thth_r, phi_r, Lambda_r
    cdef double gamma_rr_rr, gamma_thth_rr, phi_rr, K_r, Psi_rr, damping_scale, x0, x1, x2, x3, x4, x5
    cdef double x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23
    cdef double x24, x25, x26, x27, x28, x29, x30, x31, x32, x33, x34, x35, x36, x37, x38, x39, x40
    cdef double x41, x42, x43, x44, x45, x46, x47, x48, x49, x50, x51, x52, x53, x54, x55, x56, x57
    cdef double x58, x59, x60, x61, x62, x63, x64, x65, x66, x67, x68, x69, x70, x71, x72, x73, x74
    cdef double x75, x76, x77, x78, x79, x80, x81, x82, x83, x84, x85, x86, x87, x88, x89, x90, x91
    cdef double x92, x93, x94, x95, x96, x97, x98, x99, x100, x101, x102, x103, x104, x105, x106, x107
    cdef double x108, x109, x110, x111, x112, x113, x114, x115, x116, x117, x118, x119, x120, x121
    cdef double x122, x123, x124, x125, x126, x127, x128, x129, x130, dphi_by_K, dphi_by_alpha
    cdef double dphi_by_phi_damping, w3, w4, w5, dgamma_rr_by_A_rr, dgamma_rr_by_alpha
    cdef double dgamma_thth_by_alpha, dK_by_phi, dK_by_gamma_rr, dK_by_gamma_thth, dK_by_K, dK_by_A_rr
    cdef double dK_by_A_thth, dK_by_alpha, dK_by_Xi, dK_by_alpha_rr, w18, w19, w20, dK_by_alpha_r, w22
    cdef double w23, dK_by_gamma_rr_r, dK_by_gamma_thth_r, dK_by_phi_r, dA_rr_by_phi, dA_rr_by_gamma_rr
    cdef double dA_rr_by_gamma_rr_stored, dA_rr_by_gamma_thth, dA_rr_by_gamma_thth_stored, dA_rr_by_K
    cdef double dA_rr_by_A_rr, dA_rr_by_Lambda, dA_rr_by_alpha, dA_rr_by_Psi_r, dA_rr_by_alpha_rr
    cdef double dA_rr_by_alpha_r, dA_rr_by_gamma_rr_r, dA_rr_by_gamma_thth_r, dA_rr_by_phi_r
    cdef double dA_rr_by_Lambda_r, dA_rr_by_gamma_rr_rr, dA_rr_by_gamma_thth_rr, dA_rr_by_phi_rr
    cdef double dA_thth_by_phi, dA_thth_by_gamma_rr, dA_thth_by_gamma_rr_stored, dA_thth_by_gamma_thth
    cdef double dA_thth_by_gamma_thth_stored, dA_thth_by_K, dA_thth_by_A_thth, dA_thth_by_Lambda
    cdef double dA_thth_by_alpha, dA_thth_by_Psi_r, dA_thth_by_alpha_rr, dA_thth_by_alpha_r
    cdef double dA_thth_by_gamma_rr_r, dA_thth_by_gamma_thth_r, dA_thth_by_phi_r, dA_thth_by_Lambda_r
    cdef double dA_thth_by_gamma_rr_rr, dA_thth_by_gamma_thth_rr, dA_thth_by_phi_rr, dLambda_by_phi
    cdef double dLambda_by_gamma_rr, dLambda_by_gamma_rr_stored, dLambda_by_gamma_thth
    cdef double dLambda_by_gamma_thth_stored, dLambda_by_A_rr, dLambda_by_A_thth, dLambda_by_alpha
    cdef double dLambda_by_Xi, dLambda_by_Psi_r, dLambda_by_alpha_r, dLambda_by_gamma_rr_r
    cdef double dLambda_by_gamma_thth_r, dLambda_by_phi_r, dLambda_by_K_r, dalpha_by_alpha, dPsi_by_phi
    cdef double dPsi_by_gamma_rr, dPsi_by_gamma_thth, dPsi_by_alpha, dPsi_by_Xi, dXi_by_phi
    cdef double dXi_by_gamma_rr, dXi_by_gamma_thth, dXi_by_alpha, dXi_by_Psi_r, dXi_by_alpha_r
    cdef double dXi_by_gamma_rr_r, dXi_by_gamma_thth_r, dXi_by_phi_r, dXi_by_Psi_rr
    cdef double dissipation_scheme = parameters[0]
    cdef double onset_sponge = parameters[1]
    cdef double absorption_sponge = parameters[2]
    cdef Py_ssize_t i, tile, lane, first
    for tile in range((n + 7) // 8):
        first = tile*1176
        for lane in range(8):
            i = tile*8 + lane
            r = grid_r[i]
            damped = grid_damped[i]
            dr = grid_dr[i]
            d2r = grid_d2r[i]
            phi = u_phi[i]
            gamma_rr_stored = u_gamma_rr[i]
            gamma_thth_stored = u_gamma_thth[i]
            K = u_K[i]
            A_rr = u_A_rr[i]
            A_thth = u_A_thth[i]
            Lambda = u_Lambda[i]
            alpha = u_alpha[i]
            Xi = u_Xi[i]
            d1_Psi = 0.5*(u_Psi[i+1] - u_Psi[i-1])
            d1_alpha = 0.5*(u_alpha[i+1] - u_alpha[i-1])
            d2_alpha = ((u_alpha[i+1] - u_alpha[i]) + (u_alpha[i-1] - u_alpha[i]))
            d1_gamma_rr = 0.5*(u_gamma_rr[i+1] - u_gamma_rr[i-1])
            d1_gamma_thth = 0.5*(u_gamma_thth[i+1] - u_gamma_thth[i-1])
            d1_phi = 0.5*(u_phi[i+1] - u_phi[i-1])
            d1_Lambda = 0.5*(u_Lambda[i+1] - u_Lambda[i-1])
            d2_gamma_rr = ((u_gamma_rr[i+1] - u_gamma_rr[i]) + (u_gamma_rr[i-1] - u_gamma_rr[i]))
            d2_gamma_thth = (((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])))
            d2_phi = ((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i]))
            d1_K = 0.5*(u_K[i+1] - u_K[i-1])
            d2_Psi = ((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i]))
            gamma_rr = gamma_rr_stored + 1.0
            gamma_thth = gamma_thth_stored + 1.0
            chain11 = (1.0/dr)
            Psi_r = chain11*d1_Psi
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            alpha_rr = chain21*d1_alpha + chain22*d2_alpha
            alpha_r = chain11*d1_alpha
            gamma_rr_r = chain11*d1_gamma_rr
            gamma_thth_r = chain11*d1_gamma_thth
            phi_r = chain11*d1_phi
            Lambda_r = chain11*d1_Lambda
            gamma_rr_rr = chain21*d1_gamma_rr + chain22*d2_gamma_rr
            gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
            phi_rr = chain21*d1_phi + chain22*d2_phi
            K_r = chain11*d1_K
            Psi_rr = chain21*d1_Psi + chain22*d2_Psi
            damping_scale = damped*(1.0/dr)
            x0 = 0.16666666666666666*alpha
            x1 = square(onset_sponge)
            x2 = 2.0*alpha
            x3 = 2.0*A_rr
            x4 = 2.0*A_thth
            x5 = (1.0/gamma_rr)
            x6 = exp(2.0*phi)
            x7 = (1.0/x6)
            x8 = square(x7)
            x9 = x7*x8
            x10 = square(x9)
            x11 = (1.0/gamma_thth)
            x12 = square(x11)
            x13 = 3.141592653589793*x12
            x14 = x13*square(Xi)
            x15 = square(x8)
            x16 = 8.0*x14
            x17 = gamma_thth_r*x11
            x18 = (1.0/r)
            x19 = 2.0*x18
            x20 = gamma_rr_r*x5
            x21 = 0.5*x20
            x22 = 2.0*phi_r + x19 - x21
            x23 = -x17 - x22
            x24 = x8*(alpha*x15*x16 + alpha_r*x23 - alpha_rr)
            x25 = square(x5)
            x26 = square(A_rr)
            x27 = x25*x26
            x28 = 0.5*x25
            x29 = alpha_r*x28*x8
            x30 = x26*x5
            x31 = x12*square(A_thth)
            x32 = alpha*x11
            x33 = 16.0*x32
            x34 = 0.6666666666666666*alpha
            x35 = A_rr*x2
            x36 = A_thth*alpha
            x37 = 4.0*x12*x36
            x38 = alpha*x5
            x39 = 16.0*Xi
            x40 = x5*x8
            x41 = 0.5*chain21
            x42 = 0.5*chain11
            x43 = 2.0*alpha_r
            x44 = 0.3333333333333333*x17
            x45 = 2.6666666666666665*phi_r
            x46 = 0.6666666666666666*x18
            x47 = 0.3333333333333333*gamma_rr_r
            x48 = x45 + x46 + x47*x5
            x49 = x44 + x48
            x50 = 3.141592653589793*square(Psi_r)
            x51 = 1.3333333333333333*x18
            x52 = gamma_rr*x46 - 0.3333333333333333*gamma_rr_r
            x53 = 0.6666666666666666*phi_r
            x54 = gamma_rr_r*(x21 + x53) - 0.3333333333333333*gamma_rr_rr
            x55 = 0.6666666666666666*gamma_rr_r
            x56 = gamma_rr_stored - gamma_thth_stored
            x57 = 0.6666666666666666*x17
            x58 = 0.3333333333333333*Lambda
            x59 = 2.0*x11*x18 - x58
            x60 = gamma_rr*x59 - x51 + x53
            x61 = (gamma_thth_r*(-x57 + x60) + 0.3333333333333333*gamma_thth_rr + x18*(2.0*x18*x56 -
                x55))
            x62 = (-Lambda*x52 + 0.6666666666666666*Lambda_r*gamma_rr + phi_r*(x45 + x51) -
                1.3333333333333333*phi_rr + x11*x61 + x5*x54 - 5.333333333333333*x50)
            x63 = 4.0*x8
            x64 = square(gamma_rr_r)
            x65 = square(x18)
            x66 = x11*x2
            x67 = x65*x66*x8
            x68 = 0.3333333333333333*gamma_thth_r
            x69 = A_rr*alpha
            x70 = -K
            x71 = x3*x5
            x72 = -x70 - x71
            x73 = alpha*x8
            x74 = 3.141592653589793*Psi_r
            x75 = 0.6666666666666666*x8
            x76 = 0.3333333333333333*alpha_r
            x77 = alpha*x40
            x78 = 0.3333333333333333*x73
            x79 = 0.3333333333333333*Lambda_r
            x80 = gamma_thth*x79
            x81 = x17*x18
            x82 = 0.16666666666666666*gamma_thth_r
            x83 = 0.3333333333333333*x18
            x84 = gamma_thth*x83 + x82
            x85 = 0.3333333333333333*alpha_rr
            x86 = 1.3333333333333333*phi_r
            x87 = -0.16666666666666666*x20 - x83 - x86
            x88 = gamma_thth*x87 - x82
            x89 = 0.3333333333333333*phi_r
            x90 = x46 - x89
            x91 = 0.16666666666666666*Lambda
            x92 = gamma_rr_r*(-0.25*x20 - x89) + 0.16666666666666666*gamma_rr_rr
            x93 = (-gamma_rr_r*x91 + phi_r*(-x46 - x86) + 0.6666666666666666*phi_rr + x5*x92 +
                2.6666666666666665*x50)
            x94 = (gamma_thth*x93 + gamma_thth_r*(x44 + x90) - 0.16666666666666666*gamma_thth_rr +
                x18*(-x18*x56 + x47))
            x95 = alpha*x94 + alpha_r*x88 + gamma_thth*x85
            x96 = 0.16666666666666666*alpha_r
            x97 = gamma_thth*x96
            x98 = alpha*gamma_thth
            x99 = x65*x77
            x100 = x11*x4
            x101 = -x100 - x70
            x102 = gamma_thth*x0
            x103 = gamma_thth*x40
            x104 = alpha_r*gamma_thth
            x105 = (1.0/(sqrt(gamma_rr)))
            x106 = x105*x9
            x107 = Xi*x106
            x108 = x107*x32
            x109 = square(x105)
            x110 = x109*x74
            x111 = x12*(-2.0*gamma_thth_r + 4.0*x18*x56)
            x112 = 12.0*phi_r + x20
            x113 = A_rr*x105
            x114 = x112*x113
            x115 = x105*(x11*x39*x74*x9 + x114)
            x116 = A_thth*x111 - 1.3333333333333333*K_r + x115
            x117 = x25*x3
            x118 = gamma_rr_r*square(x109)
            x119 = 0.5*x109
            x120 = x18*x37*x5
            x121 = x106*x32
            x122 = x25*x69
            x123 = Psi_rr*alpha
            x124 = gamma_thth*x22 + gamma_thth_r
            x125 = alpha*x124 + x104
            x126 = x105*x6
            x127 = x126*(Psi_r*x125 + gamma_thth*x123)
            x128 = Psi_r*x126
            x129 = x128*x98
            x130 = gamma_thth*x128
            dphi_by_K = -x0
            dphi_by_alpha = -0.16666666666666666*K
            dphi_by_phi_damping = (absorption_sponge*square(square(-x1*(1.0/(where(square(r) > x1,
                square(r), x1))) + 1.0)) + dissipation_scheme)
            w3 = -0.0625*damping_scale
            w4 = 0.25*damping_scale
            w5 = -0.375*damping_scale
            dgamma_rr_by_A_rr = -x2
            dgamma_rr_by_alpha = -x3
            dgamma_thth_by_alpha = -x4
            dK_by_phi = x5*(-64.0*alpha*x10*x14 - 4.0*x24)
            dK_by_gamma_rr = -x25*(alpha*x30 + x24) + x5*(-alpha*x27 - gamma_rr_r*x29)
            dK_by_gamma_thth = -4.0*x31*x32 + x5*x8*(alpha_r*gamma_thth_r*x12 - x14*x15*x33)
            dK_by_K = K*x34
            dK_by_A_rr = x25*x35
            dK_by_A_thth = x37
            dK_by_alpha = 2.0*x31 + x5*(x10*x16 + x30) + 0.3333333333333333*square(K)
            dK_by_Xi = x10*x13*x38*x39
            dK_by_alpha_rr = -x40
            w18 = chain22 - x41
            w19 = -2.0*chain22
            w20 = chain22 + x41
            dK_by_alpha_r = x23*x40
            w22 = -x42
            w23 = x42
            dK_by_gamma_rr_r = x29
            dK_by_gamma_thth_r = -alpha_r*x11*x40
            dK_by_phi_r = -x40*x43
            dA_rr_by_phi = -x63*(alpha*x62 + alpha_r*x49 - 0.6666666666666666*alpha_rr)
            dA_rr_by_gamma_rr = (x2*x27 + x8*(alpha*(-Lambda*x46 + 0.6666666666666666*Lambda_r +
                gamma_thth_r*x11*x59 - x25*x54 - x28*x5*x64) - alpha_r*x25*x47))
            dA_rr_by_gamma_rr_stored = x67
            dA_rr_by_gamma_thth = (x8*(alpha*(-x12*x61 + x17*(-gamma_rr*x12*x19 +
                0.6666666666666666*gamma_thth_r*x12)) - alpha_r*x12*x68))
            dA_rr_by_gamma_thth_stored = -x67
            dA_rr_by_K = x69
            dA_rr_by_A_rr = alpha*x72 - x35*x5
            dA_rr_by_Lambda = x73*(-gamma_rr*x44 - x52)
            dA_rr_by_alpha = A_rr*x72 + x62*x8
            dA_rr_by_Psi_r = -10.666666666666666*x73*x74
            dA_rr_by_alpha_rr = -x75
            dA_rr_by_alpha_r = x49*x8
            dA_rr_by_gamma_rr_r = x8*(alpha*(-x11*x46 + x5*(x20 + x53) + x58) + x5*x76)
            dA_rr_by_gamma_thth_r = x8*(x11*x76 + x32*(-1.3333333333333333*x17 + x60))
            dA_rr_by_phi_r = (x8*(alpha*(5.333333333333333*phi_r + x5*x55 + x51 + x57) +
                2.6666666666666665*alpha_r))
            dA_rr_by_Lambda_r = alpha*gamma_rr*x75
            dA_rr_by_gamma_rr_rr = -0.3333333333333333*x77
            dA_rr_by_gamma_thth_rr = x11*x78
            dA_rr_by_phi_rr = -1.3333333333333333*x73
            dA_thth_by_phi = -x63*(alpha*(Lambda*x84 - x80 - x81) + x5*x95)
            dA_thth_by_gamma_rr = (x8*(-x25*x95 + x5*(gamma_rr_r*x25*x97 + x98*(0.25*x25*x5*x64 -
                x25*x92))))
            dA_thth_by_gamma_rr_stored = -x99
            dA_thth_by_gamma_thth = (x2*x31 + x8*(alpha*(gamma_thth_r*x12*x18 + x18*x58 - x79) +
                x5*(alpha*(-0.3333333333333333*x12*square(gamma_thth_r) + x93) + alpha_r*x87 +
                x85)))
            dA_thth_by_gamma_thth_stored = x99
            dA_thth_by_K = x36
            dA_thth_by_A_thth = -A_thth*x66 + alpha*x101
            dA_thth_by_Lambda = x8*(alpha*x84 - x102*x20)
            dA_thth_by_alpha = A_thth*x101 + x8*(Lambda*x84 + x5*x94 - x80 - x81)
            dA_thth_by_Psi_r = 5.333333333333333*x40*x74*x98
            dA_thth_by_alpha_rr = 0.3333333333333333*x103
            dA_thth_by_alpha_r = x40*x88
            dA_thth_by_gamma_rr_r = x40*(alpha*(gamma_thth*(x5*(-x21 - x89) - x91) + x83) - x5*x97)
            dA_thth_by_gamma_thth_r = x8*(alpha*(-x11*x18 + x91) + x5*(alpha*(x57 + x90) - x96))
            dA_thth_by_phi_r = x40*(alpha*(-gamma_thth*x48 - x68) - 1.3333333333333333*x104)
            dA_thth_by_Lambda_r = -gamma_thth*x78
            dA_thth_by_gamma_rr_rr = x102*x25*x8
            dA_thth_by_gamma_thth_rr = -x0*x40
            dA_thth_by_phi_rr = x103*x34
            dLambda_by_phi = -96.0*x108*x110
            dLambda_by_gamma_rr = (-x25*(alpha*x116 - alpha_r*x71) + x5*(alpha*(x105*(-x113*x118 -
                x114*x119) - x115*x119) + alpha_r*x117))
            dLambda_by_gamma_rr_stored = x120
            dLambda_by_gamma_thth = x38*(-16.0*Psi_r*x107*x13 - x100*x111)
            dLambda_by_gamma_thth_stored = -x120
            dLambda_by_A_rr = x5*(x112*x38 - x43*x5)
            dLambda_by_A_thth = x111*x38
            dLambda_by_alpha = x116*x5
            dLambda_by_Xi = 16.0*x110*x121
            dLambda_by_Psi_r = 3.141592653589793*x107*x109*x33
            dLambda_by_alpha_r = -x117
            dLambda_by_gamma_rr_r = x122*x5
            dLambda_by_gamma_thth_r = -A_thth*x12*x2*x5
            dLambda_by_phi_r = 12.0*x122
            dLambda_by_K_r = -1.3333333333333333*x38
            dalpha_by_alpha = -2.0*K
            dPsi_by_phi = -6.0*x108
            dPsi_by_gamma_rr = -x108*x119
            dPsi_by_gamma_thth = -alpha*x107*x12
            dPsi_by_alpha = x107*x11
            dPsi_by_Xi = x121
            dXi_by_phi = 2.0*x127
            dXi_by_gamma_rr = 0.5*x118*x129 - x119*x127
            dXi_by_gamma_thth = x126*(Psi_r*(alpha*x22 + alpha_r) + x123)
            dXi_by_alpha = x126*(Psi_r*x124 + Psi_rr*gamma_thth)
            dXi_by_Psi_r = x125*x126
            dXi_by_alpha_r = x130
            dXi_by_gamma_rr_r = -x119*x129
            dXi_by_gamma_thth_r = alpha*x128
            dXi_by_phi_r = x130*x2
            dXi_by_Psi_rr = x126*x98
            out[first + lane + 0] = dphi_by_phi_damping*w3
            out[first + lane + 8] = dphi_by_phi_damping*w4
            out[first + lane + 16] = dphi_by_phi_damping*w5
            out[first + lane + 24] = dphi_by_phi_damping*w4
            out[first + lane + 32] = dphi_by_phi_damping*w3
            out[first + lane + 40] = dphi_by_K
            out[first + lane + 48] = dphi_by_alpha
            out[first + lane + 56] = dphi_by_phi_damping*w3
            out[first + lane + 64] = dphi_by_phi_damping*w4
            out[first + lane + 72] = dphi_by_phi_damping*w5
            out[first + lane + 80] = dphi_by_phi_damping*w4
            out[first + lane + 88] = dphi_by_phi_damping*w3
            out[first + lane + 96] = dgamma_rr_by_A_rr
            out[first + lane + 104] = dgamma_rr_by_alpha
            out[first + lane + 112] = dphi_by_phi_damping*w3
            out[first + lane + 120] = dphi_by_phi_damping*w4
            out[first + lane + 128] = dphi_by_phi_damping*w5
            out[first + lane + 136] = dphi_by_phi_damping*w4
            out[first + lane + 144] = dphi_by_phi_damping*w3
            out[first + lane + 152] = dgamma_rr_by_A_rr
            out[first + lane + 160] = dgamma_thth_by_alpha
            out[first + lane + 168] = dK_by_phi_r*w22
            out[first + lane + 176] = dK_by_phi
            out[first + lane + 184] = dK_by_phi_r*w23
            out[first + lane + 192] = dK_by_gamma_rr_r*w22
            out[first + lane + 200] = dK_by_gamma_rr
            out[first + lane + 208] = dK_by_gamma_rr_r*w23
            out[first + lane + 216] = dK_by_gamma_thth_r*w22
            out[first + lane + 224] = dK_by_gamma_thth
            out[first + lane + 232] = dK_by_gamma_thth_r*w23
            out[first + lane + 240] = dphi_by_phi_damping*w3
            out[first + lane + 248] = dphi_by_phi_damping*w4
            out[first + lane + 256] = dK_by_K + dphi_by_phi_damping*w5
            out[first + lane + 264] = dphi_by_phi_damping*w4
            out[first + lane + 272] = dphi_by_phi_damping*w3
            out[first + lane + 280] = dK_by_A_rr
            out[first + lane + 288] = dK_by_A_thth
            out[first + lane + 296] = dK_by_alpha_r*w22 + dK_by_alpha_rr*w18
            out[first + lane + 304] = dK_by_alpha + dK_by_alpha_rr*w19
            out[first + lane + 312] = dK_by_alpha_r*w23 + dK_by_alpha_rr*w20
            out[first + lane + 320] = dK_by_Xi
            out[first + lane + 328] = dA_rr_by_phi_r*w22 + dA_rr_by_phi_rr*w18
            out[first + lane + 336] = dA_rr_by_phi + dA_rr_by_phi_rr*w19
            out[first + lane + 344] = dA_rr_by_phi_r*w23 + dA_rr_by_phi_rr*w20
            out[first + lane + 352] = dA_rr_by_gamma_rr_r*w22 + dA_rr_by_gamma_rr_rr*w18
            out[first + lane + 360] = (dA_rr_by_gamma_rr + dA_rr_by_gamma_rr_rr*w19 +
                dA_rr_by_gamma_rr_stored)
            out[first + lane + 368] = dA_rr_by_gamma_rr_r*w23 + dA_rr_by_gamma_rr_rr*w20
            out[first + lane + 376] = dA_rr_by_gamma_thth_r*w22 + dA_rr_by_gamma_thth_rr*w18
            out[first + lane + 384] = (dA_rr_by_gamma_thth + dA_rr_by_gamma_thth_rr*w19 +
                dA_rr_by_gamma_thth_stored)
            out[first + lane + 392] = dA_rr_by_gamma_thth_r*w23 + dA_rr_by_gamma_thth_rr*w20
            out[first + lane + 400] = dA_rr_by_K
            out[first + lane + 408] = dphi_by_phi_damping*w3
            out[first + lane + 416] = dphi_by_phi_damping*w4
            out[first + lane + 424] = dA_rr_by_A_rr + dphi_by_phi_damping*w5
            out[first + lane + 432] = dphi_by_phi_damping*w4
            out[first + lane + 440] = dphi_by_phi_damping*w3
            out[first + lane + 448] = dA_rr_by_Lambda_r*w22
            out[first + lane + 456] = dA_rr_by_Lambda
            out[first + lane + 464] = dA_rr_by_Lambda_r*w23
            out[first + lane + 472] = dA_rr_by_alpha_r*w22 + dA_rr_by_alpha_rr*w18
            out[first + lane + 480] = dA_rr_by_alpha + dA_rr_by_alpha_rr*w19
            out[first + lane + 488] = dA_rr_by_alpha_r*w23 + dA_rr_by_alpha_rr*w20
            out[first + lane + 496] = dA_rr_by_Psi_r*w22
            out[first + lane + 504] = dA_rr_by_Psi_r*w23
            out[first + lane + 512] = dA_thth_by_phi_r*w22 + dA_thth_by_phi_rr*w18
            out[first + lane + 520] = dA_thth_by_phi + dA_thth_by_phi_rr*w19
            out[first + lane + 528] = dA_thth_by_phi_r*w23 + dA_thth_by_phi_rr*w20
            out[first + lane + 536] = dA_thth_by_gamma_rr_r*w22 + dA_thth_by_gamma_rr_rr*w18
            out[first + lane + 544] = (dA_thth_by_gamma_rr + dA_thth_by_gamma_rr_rr*w19 +
                dA_thth_by_gamma_rr_stored)
            out[first + lane + 552] = dA_thth_by_gamma_rr_r*w23 + dA_thth_by_gamma_rr_rr*w20
            out[first + lane + 560] = dA_thth_by_gamma_thth_r*w22 + dA_thth_by_gamma_thth_rr*w18
            out[first + lane + 568] = (dA_thth_by_gamma_thth + dA_thth_by_gamma_thth_rr*w19 +
                dA_thth_by_gamma_thth_stored)
            out[first + lane + 576] = dA_thth_by_gamma_thth_r*w23 + dA_thth_by_gamma_thth_rr*w20
            out[first + lane + 584] = dA_thth_by_K
            out[first + lane + 592] = dphi_by_phi_damping*w3
            out[first + lane + 600] = dphi_by_phi_damping*w4
            out[first + lane + 608] = dA_thth_by_A_thth + dphi_by_phi_damping*w5
            out[first + lane + 616] = dphi_by_phi_damping*w4
            out[first + lane + 624] = dphi_by_phi_damping*w3
            out[first + lane + 632] = dA_thth_by_Lambda_r*w22
            out[first + lane + 640] = dA_thth_by_Lambda
            out[first + lane + 648] = dA_thth_by_Lambda_r*w23
            out[first + lane + 656] = dA_thth_by_alpha_r*w22 + dA_thth_by_alpha_rr*w18
            out[first + lane + 664] = dA_thth_by_alpha + dA_thth_by_alpha_rr*w19
            out[first + lane + 672] = dA_thth_by_alpha_r*w23 + dA_thth_by_alpha_rr*w20
            out[first + lane + 680] = dA_thth_by_Psi_r*w22
            out[first + lane + 688] = dA_thth_by_Psi_r*w23
            out[first + lane + 696] = dLambda_by_phi_r*w22
            out[first + lane + 704] = dLambda_by_phi
            out[first + lane + 712] = dLambda_by_phi_r*w23
            out[first + lane + 720] = dLambda_by_gamma_rr_r*w22
            out[first + lane + 728] = dLambda_by_gamma_rr + dLambda_by_gamma_rr_stored
            out[first + lane + 736] = dLambda_by_gamma_rr_r*w23
            out[first + lane + 744] = dLambda_by_gamma_thth_r*w22
            out[first + lane + 752] = dLambda_by_gamma_thth + dLambda_by_gamma_thth_stored
            out[first + lane + 760] = dLambda_by_gamma_thth_r*w23
            out[first + lane + 768] = dLambda_by_K_r*w22
            out[first + lane + 776] = dLambda_by_K_r*w23
            out[first + lane + 784] = dLambda_by_A_rr
            out[first + lane + 792] = dLambda_by_A_thth
            out[first + lane + 800] = dphi_by_phi_damping*w3
            out[first + lane + 808] = dphi_by_phi_damping*w4
            out[first + lane + 816] = dphi_by_phi_damping*w5
            out[first + lane + 824] = dphi_by_phi_damping*w4
            out[first + lane + 832] = dphi_by_phi_damping*w3
            out[first + lane + 840] = dLambda_by_alpha_r*w22
            out[first + lane + 848] = dLambda_by_alpha
            out[first + lane + 856] = dLambda_by_alpha_r*w23
            out[first + lane + 864] = dLambda_by_Psi_r*w22
            out[first + lane + 872] = dLambda_by_Psi_r*w23
            out[first + lane + 880] = dLambda_by_Xi
            out[first + lane + 888] = dgamma_rr_by_A_rr
            out[first + lane + 896] = dphi_by_phi_damping*w3
            out[first + lane + 904] = dphi_by_phi_damping*w4
            out[first + lane + 912] = dalpha_by_alpha + dphi_by_phi_damping*w5
            out[first + lane + 920] = dphi_by_phi_damping*w4
            out[first + lane + 928] = dphi_by_phi_damping*w3
            out[first + lane + 936] = dPsi_by_phi
            out[first + lane + 944] = dPsi_by_gamma_rr
            out[first + lane + 952] = dPsi_by_gamma_thth
            out[first + lane + 960] = dPsi_by_alpha
            out[first + lane + 968] = dphi_by_phi_damping*w3
            out[first + lane + 976] = dphi_by_phi_damping*w4
            out[first + lane + 984] = dphi_by_phi_damping*w5
            out[first + lane + 992] = dphi_by_phi_damping*w4
            out[first + lane + 1000] = dphi_by_phi_damping*w3
            out[first + lane + 1008] = dPsi_by_Xi
            out[first + lane + 1016] = dXi_by_phi_r*w22
            out[first + lane + 1024] = dXi_by_phi
            out[first + lane + 1032] = dXi_by_phi_r*w23
            out[first + lane + 1040] = dXi_by_gamma_rr_r*w22
            out[first + lane + 1048] = dXi_by_gamma_rr
            out[first + lane + 1056] = dXi_by_gamma_rr_r*w23
            out[first + lane + 1064] = dXi_by_gamma_thth_r*w22
            out[first + lane + 1072] = dXi_by_gamma_thth
            out[first + lane + 1080] = dXi_by_gamma_thth_r*w23
            out[first + lane + 1088] = dXi_by_alpha_r*w22
            out[first + lane + 1096] = dXi_by_alpha
            out[first + lane + 1104] = dXi_by_alpha_r*w23
            out[first + lane + 1112] = dXi_by_Psi_r*w22 + dXi_by_Psi_rr*w18
            out[first + lane + 1120] = dXi_by_Psi_rr*w19
            out[first + lane + 1128] = dXi_by_Psi_r*w23 + dXi_by_Psi_rr*w20
            out[first + lane + 1136] = dphi_by_phi_damping*w3
            out[first + lane + 1144] = dphi_by_phi_damping*w4
            out[first + lane + 1152] = dphi_by_phi_damping*w5
            out[first + lane + 1160] = dphi_by_phi_damping*w4
            out[first + lane + 1168] = dphi_by_phi_damping*w3


cdef void _jacobian_left(const double* parameters, double t, const double* grid_dr,
        const double* u_K, const double* u_alpha, Py_ssize_t i, Py_ssize_t n,
        double* out) noexcept nogil:
    cdef double dr, K, alpha, chain11, w0, w1, w2, dalpha_by_K, dalpha_by_alpha
    dr = grid_dr[i]
    K = u_K[i]
    alpha = u_alpha[i]
    chain11 = (1.0/dr)
    w0 = -1.5*chain11
    w1 = 2.0*chain11
    w2 = -0.5*chain11
    dalpha_by_K = -2.0*alpha
    dalpha_by_alpha = -2.0*K
    out[0] = w0
    out[1] = w1
    out[2] = w2
    out[3] = 1.0
    out[4] = w0
    out[5] = w1
    out[6] = w2
    out[7] = 1.0
    out[8] = w0
    out[9] = w1
    out[10] = w2
    out[11] = w0
    out[12] = w1
    out[13] = w2
    out[14] = 1.0
    out[15] = w0
    out[16] = w1
    out[17] = w2
    out[18] = 1.0
    out[19] = w0
    out[20] = w1
    out[21] = w2
    out[22] = 1.0
    out[23] = dalpha_by_K
    out[24] = dalpha_by_alpha
    out[25] = w0
    out[26] = w1
    out[27] = w2
    out[28] = w0
    out[29] = w1
    out[30] = w2


cdef void _jacobian_right(const double* parameters, double t, Py_ssize_t i,
        Py_ssize_t n, double* out) noexcept nogil:
    out[31] = 1.0
    out[32] = 1.0
    out[33] = 1.0
    out[34] = 1.0
    out[35] = 1.0
    out[36] = 1.0
    out[37] = 1.0
    out[38] = 1.0
    out[39] = 1.0
    out[40] = 1.0


cdef api void jacobian(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Nonzero entries in tiles of 8 points, then the boundary rows."""
    _jacobian(parameters, t, grid + 0*stride, grid + 1*stride, grid + 2*stride, grid +
        3*stride, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u +
        5*stride, u + 6*stride, u + 7*stride, u + 8*stride, u + 9*stride, out, n)
    _jacobian_left(parameters, t, grid + 2*stride, u + 3*stride, u + 7*stride, 0, n, out +
        (n + 7) // 8 * 1176)
    _jacobian_right(parameters, t, n - 1, n, out + (n + 7) // 8 * 1176)


METADATA = (
    '{"coordinate": "r", "order": 2, "evolved": 10, "unknowns": 10, "inputs": [["phi", 0, "ev'
    'en", 0], ["gamma_rr", 0, "even", 1], ["gamma_thth", 0, "even", 1], ["K", 0, "even", 0], '
    '["A_rr", 0, "even", 0], ["A_thth", 0, "even", 0], ["Lambda", 0, "odd", 0], ["alpha", 0, '
    '"even", 0], ["Psi", 0, "even", 0], ["Xi", 0, "even", 0]], "parameters": {"dissipation_sc'
    'heme": 0.1, "onset_sponge": 1.0, "absorption_sponge": 0.0}, "diagnostics": ["hamiltonian'
    '", "momentum", "hamiltonian_terms", "momentum_terms", "connection", "trace", "determinan'
    't", "density", "ricci", "misner_sharp_mass", "compactness", "mass_per_radius", "areal_ra'
    'dius", "expansion", "tilt", "pace_squared", "radial_scale", "angular_scale", "clock_rate'
    '", "rate", "incoming_Psi", "drift_squared", "fastest_speed", "fastest_decay"], "map_deri'
    'vatives": 2, "reach": 2, "ends": [["extrapolated", 3], ["extrapolated", 2]], "rows": [["'
    'left", 0, 0, false], ["left", 1, 0, false], ["left", 1, 1, false], ["left", 2, 0, false]'
    ', ["left", 2, 1, false], ["left", 3, 0, false], ["left", 4, 0, false], ["left", 4, 1, fa'
    'lse], ["left", 5, 0, false], ["left", 5, 1, false], ["left", 6, 0, false], ["left", 7, 0'
    ', true], ["left", 8, 0, false], ["left", 9, 0, false], ["right", 0, 0, false], ["right",'
    ' 1, 0, false], ["right", 2, 0, false], ["right", 3, 0, false], ["right", 4, 0, false], ['
    '"right", 5, 0, false], ["right", 6, 0, false], ["right", 7, 0, false], ["right", 8, 0, f'
    'alse], ["right", 9, 0, false]], "roles": {"lapse": "alpha", "lapse_keeps_sign": true, "s'
    'hift": "beta", "conformal_factor": "phi", "geometry": {"gamma_thth": 1, "K": 0, "Lambda"'
    ': 0}, "matter": ["Psi"], "wave_powers": [1.0], "observables": [{"name": "density", "dime'
    'nsion": 2, "label": "\\\\rho"}, {"name": "ricci", "dimension": 2, "label": "R"}, {"name": '
    '"Psi", "dimension": 0, "label": "\\\\Psi"}], "echoing": "Psi", "scaling": "ricci", "constr'
    'aints": ["hamiltonian", "momentum", "connection", "trace", "determinant"], "conserved": '
    '[], "incoming": ["incoming_Psi"], "is_scale_free": true, "formulas": {"compactness": ["2'
    '*misner_sharp_mass/areal_radius", ["areal_radius", "misner_sharp_mass"]], "curvature": ['
    '"8*pi*max_density", ["max_density"]], "irreducible_mass": ["sqrt(area)/(4*sqrt(pi))", ["'
    'area"]], "horizon_area": ["16*pi*horizon_mass**2", ["horizon_mass"]], "light_speed": ["a'
    'lpha*exp(-2*phi)/sqrt(gamma_rr)", ["alpha", "gamma_rr", "phi"]]}}, "tile": 8, "entries":'
    ' [[0, 0, -2], [0, 0, -1], [0, 0, 0], [0, 0, 1], [0, 0, 2], [0, 3, 0], [0, 7, 0], [1, 1, '
    '-2], [1, 1, -1], [1, 1, 0], [1, 1, 1], [1, 1, 2], [1, 4, 0], [1, 7, 0], [2, 2, -2], [2, '
    '2, -1], [2, 2, 0], [2, 2, 1], [2, 2, 2], [2, 5, 0], [2, 7, 0], [3, 0, -1], [3, 0, 0], [3'
    ', 0, 1], [3, 1, -1], [3, 1, 0], [3, 1, 1], [3, 2, -1], [3, 2, 0], [3, 2, 1], [3, 3, -2],'
    ' [3, 3, -1], [3, 3, 0], [3, 3, 1], [3, 3, 2], [3, 4, 0], [3, 5, 0], [3, 7, -1], [3, 7, 0'
    '], [3, 7, 1], [3, 9, 0], [4, 0, -1], [4, 0, 0], [4, 0, 1], [4, 1, -1], [4, 1, 0], [4, 1,'
    ' 1], [4, 2, -1], [4, 2, 0], [4, 2, 1], [4, 3, 0], [4, 4, -2], [4, 4, -1], [4, 4, 0], [4,'
    ' 4, 1], [4, 4, 2], [4, 6, -1], [4, 6, 0], [4, 6, 1], [4, 7, -1], [4, 7, 0], [4, 7, 1], ['
    '4, 8, -1], [4, 8, 1], [5, 0, -1], [5, 0, 0], [5, 0, 1], [5, 1, -1], [5, 1, 0], [5, 1, 1]'
    ', [5, 2, -1], [5, 2, 0], [5, 2, 1], [5, 3, 0], [5, 5, -2], [5, 5, -1], [5, 5, 0], [5, 5,'
    ' 1], [5, 5, 2], [5, 6, -1], [5, 6, 0], [5, 6, 1], [5, 7, -1], [5, 7, 0], [5, 7, 1], [5, '
    '8, -1], [5, 8, 1], [6, 0, -1], [6, 0, 0], [6, 0, 1], [6, 1, -1], [6, 1, 0], [6, 1, 1], ['
    '6, 2, -1], [6, 2, 0], [6, 2, 1], [6, 3, -1], [6, 3, 1], [6, 4, 0], [6, 5, 0], [6, 6, -2]'
    ', [6, 6, -1], [6, 6, 0], [6, 6, 1], [6, 6, 2], [6, 7, -1], [6, 7, 0], [6, 7, 1], [6, 8, '
    '-1], [6, 8, 1], [6, 9, 0], [7, 3, 0], [7, 7, -2], [7, 7, -1], [7, 7, 0], [7, 7, 1], [7, '
    '7, 2], [8, 0, 0], [8, 1, 0], [8, 2, 0], [8, 7, 0], [8, 8, -2], [8, 8, -1], [8, 8, 0], [8'
    ', 8, 1], [8, 8, 2], [8, 9, 0], [9, 0, -1], [9, 0, 0], [9, 0, 1], [9, 1, -1], [9, 1, 0], '
    '[9, 1, 1], [9, 2, -1], [9, 2, 0], [9, 2, 1], [9, 7, -1], [9, 7, 0], [9, 7, 1], [9, 8, -1'
    '], [9, 8, 0], [9, 8, 1], [9, 9, -2], [9, 9, -1], [9, 9, 0], [9, 9, 1], [9, 9, 2]], "row_'
    'entries": [[0, 0, 0], [0, 0, 1], [0, 0, 2], [1, 1, 0], [2, 1, 0], [2, 1, 1], [2, 1, 2], '
    '[3, 2, 0], [4, 2, 0], [4, 2, 1], [4, 2, 2], [5, 3, 0], [5, 3, 1], [5, 3, 2], [6, 4, 0], '
    '[7, 4, 0], [7, 4, 1], [7, 4, 2], [8, 5, 0], [9, 5, 0], [9, 5, 1], [9, 5, 2], [10, 6, 0],'
    ' [11, 3, 0], [11, 7, 0], [12, 8, 0], [12, 8, 1], [12, 8, 2], [13, 9, 0], [13, 9, 1], [13'
    ', 9, 2], [14, 0, 0], [15, 1, 0], [16, 2, 0], [17, 3, 0], [18, 4, 0], [19, 5, 0], [20, 6,'
    ' 0], [21, 7, 0], [22, 8, 0], [23, 9, 0]]}'
)
HASH = "78834dd85a18d130"
SOURCE = "63c6bfb1615313e7"
