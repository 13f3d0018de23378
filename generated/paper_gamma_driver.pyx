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
        source u_A_thth, source u_Lambda, source u_alpha, source u_beta, source u_Psi,
        source u_Xi, target out_phi, target out_gamma_rr, target out_gamma_thth,
        target out_K, target out_A_rr, target out_A_thth, target out_Lambda,
        target out_alpha, target out_beta, target out_Psi, target out_Xi, Py_ssize_t n) noexcept nogil:
    cdef double r, damped, dr, d2r, phi, gamma_rr_stored, gamma_thth_stored, K, A_rr, A_thth, Lambda
    cdef double alpha, beta, Xi, d1_beta, d1_gamma_rr, d1_gamma_thth, d1_phi, d1_K, d1_Psi, d1_alpha
    cdef double d2_alpha, d1_A_rr, d1_Lambda, d2_gamma_rr, d2_gamma_thth, d2_phi, d1_A_thth, d2_beta
    cdef double d2_Psi, d1_Xi, ko_phi, ko_gamma_rr, ko_gamma_thth, ko_K, ko_A_rr, ko_A_thth, ko_Lambda
    cdef double ko_alpha, ko_beta, ko_Psi, ko_Xi, gamma_rr, gamma_thth, chain11, beta_r, gamma_rr_r
    cdef double gamma_thth_r, phi_r, K_r, Psi_r, chain21, chain22, alpha_rr, alpha_r, A_rr_r, Lambda_r
    cdef double gamma_rr_rr, gamma_thth_rr, phi_rr, A_thth_r, beta_rr, Psi_rr, Xi_r, damping_scale
    cdef double phi_damping, gamma_rr_damping, gamma_thth_damping, K_damping, A_rr_damping
    cdef double A_thth_damping, Lambda_damping, alpha_damping, beta_damping, Psi_damping, Xi_damping
    cdef double x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18
    cdef double x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31, x32, x33, x34, x35
    cdef double x36, x37, x38, x39, x40, x41, x42, x43, x44, x45, x46
    cdef double dissipation_scheme = parameters[0]
    cdef double onset_sponge = parameters[1]
    cdef double absorption_sponge = parameters[2]
    cdef double mu_gauge = parameters[3]
    cdef double eta_gauge = parameters[4]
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
            beta = u_beta[i]
            Xi = u_Xi[i]
            d1_beta = 0.5*(u_beta[i+1] - u_beta[i-1])
            d1_gamma_rr = 0.5*(u_gamma_rr[i+1] - u_gamma_rr[i-1])
            d1_gamma_thth = 0.5*(u_gamma_thth[i+1] - u_gamma_thth[i-1])
            d1_phi = 0.5*(u_phi[i+1] - u_phi[i-1])
            d1_K = 0.5*(u_K[i+1] - u_K[i-1])
            d1_Psi = 0.5*(u_Psi[i+1] - u_Psi[i-1])
            d1_alpha = 0.5*(u_alpha[i+1] - u_alpha[i-1])
            d2_alpha = ((u_alpha[i+1] - u_alpha[i]) + (u_alpha[i-1] - u_alpha[i]))
            d1_A_rr = 0.5*(u_A_rr[i+1] - u_A_rr[i-1])
            d1_Lambda = 0.5*(u_Lambda[i+1] - u_Lambda[i-1])
            d2_gamma_rr = ((u_gamma_rr[i+1] - u_gamma_rr[i]) + (u_gamma_rr[i-1] - u_gamma_rr[i]))
            d2_gamma_thth = (((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])))
            d2_phi = ((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i]))
            d1_A_thth = 0.5*(u_A_thth[i+1] - u_A_thth[i-1])
            d2_beta = ((u_beta[i+1] - u_beta[i]) + (u_beta[i-1] - u_beta[i]))
            d2_Psi = ((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i]))
            d1_Xi = 0.5*(u_Xi[i+1] - u_Xi[i-1])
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
            ko_beta = (0.25*((u_beta[i+1] - u_beta[i]) + (u_beta[i-1] - u_beta[i])) -
                0.0625*((u_beta[i+2] - u_beta[i]) + (u_beta[i-2] - u_beta[i])))
            ko_Psi = (0.25*((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i])) -
                0.0625*((u_Psi[i+2] - u_Psi[i]) + (u_Psi[i-2] - u_Psi[i])))
            ko_Xi = (0.25*((u_Xi[i+1] - u_Xi[i]) + (u_Xi[i-1] - u_Xi[i])) -
                0.0625*((u_Xi[i+2] - u_Xi[i]) + (u_Xi[i-2] - u_Xi[i])))
            gamma_rr = gamma_rr_stored + 1.0
            gamma_thth = gamma_thth_stored + 1.0
            chain11 = (1.0/dr)
            beta_r = chain11*d1_beta
            gamma_rr_r = chain11*d1_gamma_rr
            gamma_thth_r = chain11*d1_gamma_thth
            phi_r = chain11*d1_phi
            K_r = chain11*d1_K
            Psi_r = chain11*d1_Psi
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            alpha_rr = chain21*d1_alpha + chain22*d2_alpha
            alpha_r = chain11*d1_alpha
            A_rr_r = chain11*d1_A_rr
            Lambda_r = chain11*d1_Lambda
            gamma_rr_rr = chain21*d1_gamma_rr + chain22*d2_gamma_rr
            gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
            phi_rr = chain21*d1_phi + chain22*d2_phi
            A_thth_r = chain11*d1_A_thth
            beta_rr = chain21*d1_beta + chain22*d2_beta
            Psi_rr = chain21*d1_Psi + chain22*d2_Psi
            Xi_r = chain11*d1_Xi
            damping_scale = damped*(1.0/dr)
            phi_damping = damping_scale*ko_phi
            gamma_rr_damping = damping_scale*ko_gamma_rr
            gamma_thth_damping = damping_scale*ko_gamma_thth
            K_damping = damping_scale*ko_K
            A_rr_damping = damping_scale*ko_A_rr
            A_thth_damping = damping_scale*ko_A_thth
            Lambda_damping = damping_scale*ko_Lambda
            alpha_damping = damping_scale*ko_alpha
            beta_damping = damping_scale*ko_beta
            Psi_damping = damping_scale*ko_Psi
            Xi_damping = damping_scale*ko_Xi
            x0 = 0.16666666666666666*beta_r
            x1 = K*alpha
            x2 = (1.0/r)
            x3 = 0.3333333333333333*x2
            x4 = (1.0/gamma_rr)
            x5 = gamma_rr_r*x4
            x6 = (1.0/gamma_thth)
            x7 = gamma_thth_r*x6
            x8 = square(onset_sponge)
            x9 = (absorption_sponge*square(square(-x8*(1.0/(where(square(r) > x8, square(r), x8))) +
                1.0)) + dissipation_scheme)
            x10 = 2.0*alpha
            x11 = 1.3333333333333333*beta_r
            x12 = 0.6666666666666666*gamma_rr_r
            x13 = 1.3333333333333333*x2
            x14 = 0.6666666666666666*x7
            x15 = x13 + x14
            x16 = 0.6666666666666666*beta_r
            x17 = 0.3333333333333333*gamma_thth_r
            x18 = 0.6666666666666666*x2
            x19 = 0.3333333333333333*gamma_rr_r
            x20 = x19*x4
            x21 = -x18 + x20
            x22 = square(x6)
            x23 = exp(2.0*phi)
            x24 = (1.0/x23)
            x25 = square(x24)
            x26 = 3.141592653589793*alpha
            x27 = 2.0*x2
            x28 = 0.5*x5
            x29 = 2.0*phi_r + x27 - x28
            x30 = -K
            x31 = 2.6666666666666665*phi_r
            x32 = x17*x6 + x18
            x33 = 3.141592653589793*square(Psi_r)
            x34 = 0.6666666666666666*phi_r
            x35 = 0.3333333333333333*gamma_thth_rr
            x36 = gamma_rr_stored - gamma_thth_stored
            x37 = -0.3333333333333333*Lambda + 2.0*x2*x6
            x38 = 2.0*x6
            x39 = 0.3333333333333333*gamma_thth
            x40 = 0.16666666666666666*gamma_thth_r
            x41 = 1.3333333333333333*phi_r
            x42 = 0.3333333333333333*phi_r
            x43 = 0.16666666666666666*gamma_rr_rr
            x44 = square(x2)
            x45 = (1.0/(sqrt(gamma_rr)))
            x46 = Xi*x24*x25*x6
            out_phi[i] = (beta*(phi_r + x3 + 0.08333333333333333*x5 + 0.16666666666666666*x7) +
                phi_damping*x9 + x0 - 0.16666666666666666*x1)
            out_gamma_rr[i] = (-A_rr*x10 + beta*(-gamma_rr*x15 + x12) + gamma_rr*x11 +
                gamma_rr_damping*x9)
            out_gamma_thth[i] = (-A_thth*x10 + beta*(-gamma_thth*x21 + x17) - gamma_thth*x16 +
                gamma_thth_damping*x9)
            out_K[i] = (K_damping*x9 + K_r*beta + alpha*(2.0*x22*square(A_thth) +
                0.3333333333333333*square(K)) + x4*(alpha*x4*square(A_rr) + x25*(alpha_r*(-x29 - x7)
                - alpha_rr + 8.0*x22*x26*square(Xi)*square(x25))))
            out_A_rr[i] = (A_rr*(alpha*(-2.0*A_rr*x4 - x30) + beta*(-x15 - x20) + x11) +
                A_rr_damping*x9 + A_rr_r*beta + x25*(alpha*(Lambda*(-gamma_rr*x18 +
                0.3333333333333333*gamma_rr_r) + 0.6666666666666666*Lambda_r*gamma_rr + phi_r*(x13 +
                x31) - 1.3333333333333333*phi_rr - 5.333333333333333*x33 + x4*(gamma_rr_r*(x28 +
                x34) - 0.3333333333333333*gamma_rr_rr) + x6*(gamma_thth_r*(gamma_rr*x37 - x13 - x14
                + x34) + x2*(-x12 + 2.0*x2*x36) + x35)) + alpha_r*(x20 + x31 + x32) -
                0.6666666666666666*alpha_rr))
            out_A_thth[i] = (A_thth*(alpha*(-A_thth*x38 - x30) + beta*(-x14 - x21) - x16) +
                A_thth_damping*x9 + A_thth_r*beta + x25*(alpha*(Lambda*(gamma_thth*x3 + x40) -
                Lambda_r*x39 - x2*x7) +
                x4*(alpha*(gamma_thth*(-0.16666666666666666*Lambda*gamma_rr_r + phi_r*(-x18 - x41) +
                0.6666666666666666*phi_rr + 2.6666666666666665*x33 + x4*(gamma_rr_r*(-x42 - 0.25*x5)
                + x43)) + gamma_thth_r*(x32 - x42) - 0.16666666666666666*gamma_thth_rr + x2*(x19 -
                x2*x36)) + alpha_r*(gamma_thth*(-x3 - x41 - 0.16666666666666666*x5) - x40) +
                alpha_rr*x39)))
            out_Lambda[i] = (Lambda_damping*x9 + beta*(Lambda*x15 + Lambda_r - x38*x44) + beta_r*x37
                + x4*(-1.3333333333333333*K_r*alpha + beta*(Lambda*x19 - 0.6666666666666666*x44) +
                beta_r*x18 + 1.3333333333333333*beta_rr + x45*(16.0*Psi_r*x26*x46 +
                x45*(A_rr*(alpha*(12.0*phi_r + x5) - 2.0*alpha_r) +
                beta*(-0.16666666666666666*x4*square(gamma_rr_r) + x43) + gamma_rr_r*x0)) +
                x6*(beta*x35 + beta_r*x17 + x6*(A_thth*alpha*(-2.0*gamma_thth_r + 4.0*x2*x36) -
                0.3333333333333333*beta*square(gamma_thth_r)))))
            out_alpha[i] = alpha_damping*x9 - 2.0*x1
            out_beta[i] = Lambda*mu_gauge - beta*eta_gauge + beta_damping*x9
            out_Psi[i] = Psi_damping*x9 + Psi_r*beta + alpha*x45*x46
            out_Xi[i] = (Xi*(beta*x27 + beta_r) + Xi_damping*x9 + Xi_r*beta +
                x23*x45*(Psi_r*(alpha*(gamma_thth*x29 + gamma_thth_r) + alpha_r*gamma_thth) +
                Psi_rr*alpha*gamma_thth))


cdef void _residual_left(const double* parameters, double t, const double* grid_dr,
        const double* u_phi, const double* u_gamma_rr, const double* u_gamma_thth,
        const double* u_K, const double* u_A_rr, const double* u_A_thth,
        const double* u_Lambda, const double* u_alpha, const double* u_beta,
        const double* u_Psi, const double* u_Xi, Py_ssize_t i, Py_ssize_t n,
        double* out) noexcept nogil:
    cdef double dr, gamma_rr_stored, gamma_thth_stored, K, A_rr, A_thth, Lambda, alpha, beta
    cdef double d1_forward_phi, d1_forward_gamma_rr, d1_forward_gamma_thth, d1_forward_K
    cdef double d1_forward_A_rr, d1_forward_A_thth, d1_forward_Psi, d1_forward_Xi, chain11
    cdef double phi_r_forward, gamma_rr_r_forward, gamma_thth_r_forward, K_r_forward, A_rr_r_forward
    cdef double A_thth_r_forward, Psi_r_forward, Xi_r_forward
    dr = grid_dr[i]
    gamma_rr_stored = u_gamma_rr[i]
    gamma_thth_stored = u_gamma_thth[i]
    K = u_K[i]
    A_rr = u_A_rr[i]
    A_thth = u_A_thth[i]
    Lambda = u_Lambda[i]
    alpha = u_alpha[i]
    beta = u_beta[i]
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
    out[8*n + 0] = beta
    out[9*n + 0] = Psi_r_forward
    out[10*n + 0] = Xi_r_forward


cdef void _residual_right(const double* parameters, double t, const double* u_phi,
        const double* u_gamma_rr, const double* u_gamma_thth, const double* u_K,
        const double* u_A_rr, const double* u_A_thth, const double* u_Lambda,
        const double* u_alpha, const double* u_beta, const double* u_Psi,
        const double* u_Xi, Py_ssize_t i, Py_ssize_t n, double* out) noexcept nogil:
    cdef double phi, gamma_rr_stored, gamma_thth_stored, K, A_rr, A_thth, Lambda, alpha, beta, Psi, Xi
    phi = u_phi[i]
    gamma_rr_stored = u_gamma_rr[i]
    gamma_thth_stored = u_gamma_thth[i]
    K = u_K[i]
    A_rr = u_A_rr[i]
    A_thth = u_A_thth[i]
    Lambda = u_Lambda[i]
    alpha = u_alpha[i]
    beta = u_beta[i]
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
    out[8*n + n - 1] = beta
    out[9*n + n - 1] = Psi
    out[10*n + n - 1] = Xi


cdef api void residual(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Time derivatives of evolved fields; constraints and boundary rules."""
    _residual(parameters, t, grid + 0*stride, grid + 1*stride, grid + 2*stride, grid +
        3*stride, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u +
        5*stride, u + 6*stride, u + 7*stride, u + 8*stride, u + 9*stride, u + 10*stride, out
        + 0*n, out + 1*n, out + 2*n, out + 3*n, out + 4*n, out + 5*n, out + 6*n, out + 7*n,
        out + 8*n, out + 9*n, out + 10*n, n)
    _residual_left(parameters, t, grid + 2*stride, u + 0*stride, u + 1*stride, u + 2*stride,
        u + 3*stride, u + 4*stride, u + 5*stride, u + 6*stride, u + 7*stride, u + 8*stride,
        u + 9*stride, u + 10*stride, 0, n, out)
    _residual_right(parameters, t, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u
        + 4*stride, u + 5*stride, u + 6*stride, u + 7*stride, u + 8*stride, u + 9*stride, u
        + 10*stride, n - 1, n, out)


cdef hot _diagnostics(const double* parameters, double t, source grid_r, source grid_dr,
        source grid_d2r, source u_phi, source u_gamma_rr, source u_gamma_thth,
        source u_K, source u_A_rr, source u_A_thth, source u_Lambda, source u_alpha,
        source u_beta, source u_Psi, source u_Xi, target out_hamiltonian,
        target out_momentum, target out_hamiltonian_terms, target out_momentum_terms,
        target out_connection, target out_trace, target out_determinant,
        target out_density, target out_ricci, target out_misner_sharp_mass,
        target out_compactness, target out_mass_per_radius, target out_areal_radius,
        target out_expansion, target out_tilt, target out_pace_squared,
        target out_radial_scale, target out_angular_scale, target out_clock_rate,
        target out_rate, target out_incoming_Psi, target out_drift_squared,
        target out_fastest_speed, target out_fastest_decay, Py_ssize_t n) noexcept nogil:
    cdef double r, dr, d2r, phi, gamma_rr_stored, gamma_thth_stored, K, A_rr, A_thth, Lambda, alpha
    cdef double beta, Psi, Xi, d1_beta, d1_gamma_rr, d1_gamma_thth, d1_phi, d1_K, d1_Psi, d1_A_rr
    cdef double d1_Lambda, d2_gamma_rr, d2_gamma_thth, d2_phi, gamma_rr, gamma_thth, chain11, beta_r
    cdef double gamma_rr_r, gamma_thth_r, phi_r, K_r, Psi_r, chain21, chain22, A_rr_r, Lambda_r
    cdef double gamma_rr_rr, gamma_thth_rr, phi_rr, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11
    cdef double x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28
    cdef double x29, x30, x31, x32, x33, x34, x35, x36, x37, x38, x39, x40, x41, x42, x43, x44, x45
    cdef double x46, x47, x48, x49, x50, x51, x52, x53, x54, x55, x56, x57, x58, x59, x60, x61, x62
    cdef double x63, x64, x65, x66, x67, x68, x69, x70, x71, x72, x73, x74, x75, x76, x77, x78, x79
    cdef double x80, x81, x82, x83, x84, x85, x86, x87, x88, x89, x90, x91, x92, x93, x94
    cdef double mu_gauge = parameters[3]
    cdef double eta_gauge = parameters[4]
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
            beta = u_beta[i]
            Psi = u_Psi[i]
            Xi = u_Xi[i]
            d1_beta = 0.5*(u_beta[i+1] - u_beta[i-1])
            d1_gamma_rr = 0.5*(u_gamma_rr[i+1] - u_gamma_rr[i-1])
            d1_gamma_thth = 0.5*(u_gamma_thth[i+1] - u_gamma_thth[i-1])
            d1_phi = 0.5*(u_phi[i+1] - u_phi[i-1])
            d1_K = 0.5*(u_K[i+1] - u_K[i-1])
            d1_Psi = 0.5*(u_Psi[i+1] - u_Psi[i-1])
            d1_A_rr = 0.5*(u_A_rr[i+1] - u_A_rr[i-1])
            d1_Lambda = 0.5*(u_Lambda[i+1] - u_Lambda[i-1])
            d2_gamma_rr = ((u_gamma_rr[i+1] - u_gamma_rr[i]) + (u_gamma_rr[i-1] - u_gamma_rr[i]))
            d2_gamma_thth = (((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])))
            d2_phi = ((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i]))
            gamma_rr = gamma_rr_stored + 1.0
            gamma_thth = gamma_thth_stored + 1.0
            chain11 = (1.0/dr)
            beta_r = chain11*d1_beta
            gamma_rr_r = chain11*d1_gamma_rr
            gamma_thth_r = chain11*d1_gamma_thth
            phi_r = chain11*d1_phi
            K_r = chain11*d1_K
            Psi_r = chain11*d1_Psi
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            A_rr_r = chain11*d1_A_rr
            Lambda_r = chain11*d1_Lambda
            gamma_rr_rr = chain21*d1_gamma_rr + chain22*d2_gamma_rr
            gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
            phi_rr = chain21*d1_phi + chain22*d2_phi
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
            x29 = square(x1*x12)
            x30 = x11 + x20
            x31 = A_thth*x3
            x32 = 6.0*phi_r
            x33 = x1*x13
            x34 = square(x0)
            x35 = square(phi_r)
            x36 = gamma_thth*r
            x37 = square(r)
            x38 = 0.5*gamma_thth_r
            x39 = x37*x38
            x40 = x0*x36 + x0*x39
            x41 = 2.0*phi_r
            x42 = square(x9)
            x43 = x3*x42
            x44 = 0.5*x0
            x45 = square(gamma_thth_r)
            x46 = 0.5*x4
            x47 = gamma_rr*r - x36
            x48 = r - x40
            x49 = x4*x42
            x50 = 0.5*x11
            x51 = x0*x45
            x52 = gamma_thth_r*r
            x53 = square(beta)
            x54 = (1.0/alpha)
            x55 = square(x54)
            x56 = square(x6)
            x57 = x0*x56
            x58 = Psi_r*beta
            x59 = Xi*x27*x3*x7
            x60 = alpha*x59 + x58
            x61 = x55*x60
            x62 = -0.5*Psi_r*(Psi_r*(-x53*x55 + x57) + beta*x61) - 0.5*x60*(x55*x58 - x61)
            x63 = gamma_rr*x13
            x64 = x62*x63
            x65 = beta*x54
            x66 = x65*(x18 + x64)
            x67 = Psi_r*x60 + beta*x64
            x68 = x54*x67
            x69 = square(alpha)
            x70 = x0*x29
            x71 = x29*x34
            x72 = A_rr*x71
            x73 = x50 + x9
            x74 = 2.0*A_thth
            x75 = gamma_rr_stored - gamma_thth_stored
            x76 = square(gamma_thth_stored)
            x77 = 2.0*gamma_thth_stored
            x78 = x5*square(x56)
            x79 = x4*x78
            x80 = sqrt(gamma_thth)
            x81 = x0*x75
            x82 = (1.0/x80)
            x83 = r*x82
            x84 = r*x41
            x85 = 4.0*phi_r
            x86 = gamma_thth*x85 + gamma_thth_r
            x87 = 0.25*x11 + x41
            x88 = 0.6666666666666666*K
            x89 = A_thth*x82
            x90 = x12*x80
            x91 = x18*x90
            x92 = x8*x82
            x93 = 0.3333333333333333*K
            x94 = x12*x26
            out_hamiltonian[i] = (3.141592653589793*x0*x2*x4*x8 + x1*(Lambda*(-x10 - 0.125*x11) -
                0.125*Lambda_r + x0*(phi_r*(phi_r + x20) + phi_rr + x0*(gamma_rr_r*(-x23 -
                0.09375*x24) + 0.0625*gamma_rr_rr + x21*x22) + 3.141592653589793*x18 - 0.0625*x19 +
                x3*(0.125*gamma_rr_r*x9 + gamma_thth_r*(phi_r + x10 - 0.0625*x11) +
                0.125*gamma_thth_rr)) + x13*(-x15 + 0.25*x17)))
            out_momentum[i] = (x0*(8.0*x25*x28*x3 + x29*(-0.6666666666666666*K_r + x0*(A_rr*(-x24 +
                x30 + x32) + A_rr_r) - x30*x31)))
            out_hamiltonian_terms[i] = (x15*x33 + fabs(-0.125*x1*(x0*(Lambda_r*gamma_rr +
                2.0*gamma_rr*gamma_thth_r*x48*x49 - gamma_rr_rr*x44 + 0.5*x19 +
                0.75*x34*square(gamma_rr_r) - x43*(gamma_rr_r*r - x20*x47) + x45*x46) +
                2.0*x43*(Lambda*x36 + Lambda*x39 + gamma_rr*x43*square(x48) - gamma_thth_rr*x37*x44
                - r*x50 + x11*x48 + 0.75*x3*x37*x51 - 0.5*x43*(2.0*r*x47 + x37*x52)))) +
                fabs(6.283185307179586*x33*(x54*(-beta*x68 + x54*(x62*(x53*x63 - x69) +
                square(x60))) - x65*(x54*x67 - x66))) + fabs(x1*x22*(2.0*x17 + x21*x34)) +
                fabs(x0*(phi_rr*x1 - x1*x23*x24 + x1*x35) + x1*x40*x41*x43))
            out_momentum_terms[i] = (0.6666666666666666*x70*fabs(K_r) +
                fabs(-3.141592653589793*x70*(8.0*x66 - 8.0*x68)) + fabs(A_rr_r*x71 - x24*x72 -
                x29*x40*x49*x74 + x32*x72 + 2.0*x72*x73))
            out_connection[i] = Lambda + x0*(-0.5*x24 + x3*(gamma_thth_r - x20*x75))
            out_trace[i] = A_rr*x0 + 2.0*x31
            out_determinant[i] = (gamma_rr_stored*x76 + gamma_rr_stored*x77 + gamma_rr_stored + x76
                + x77)
            out_density[i] = x57*(0.5*x18 + x46*x78)
            out_ricci[i] = 3.141592653589793*x57*(8.0*x18 - 8.0*x79)
            out_misner_sharp_mass[i] = (r*x12*(r*(x80*(K*r*x13*(0.3333333333333333*A_thth +
                0.05555555555555555*K*gamma_thth) + x0*(phi_r*(gamma_thth*(-x84 - 2.0) - x52) -
                x38)) + x83*(0.5*x13*x16 - 0.125*x51)) + 0.5*x80*x81))
            out_compactness[i] = (r*(r*(x0*(-4.0*gamma_thth*x35 - gamma_thth_r*x87) +
                x13*(A_thth*(x31 + x88) + 0.1111111111111111*gamma_thth*x14)) - x0*x86) + x81)
            out_mass_per_radius[i] = (x28*x37*(r*x25*(1.3333333333333333*K*x80 + 4.0*x89) +
                x27*(r*(x86*x91 + x92*(x11 + x85)) + 2.0*x91*square(x80) + 2.0*x92)))
            out_areal_radius[i] = r*x90
            out_expansion[i] = (x27*x6*(x41 + x73) - x31 - x93)*sqrt(2.0)
            out_tilt[i] = (x27*(gamma_thth*x27 + r*(r*(gamma_thth_r*(x12*(0.16666666666666666*K +
                0.5*x31) + x27*x87) + phi_r*(gamma_thth*(x12*x88 + x27*x85) + x12*x74)) +
                x12*(A_thth + gamma_thth*x93) + x27*x86)))
            out_pace_squared[i] = (x69*(x0*(x0*x21 + 3.141592653589793*x56*(4.0*x18 + 4.0*x79)) +
                x14))
            out_radial_scale[i] = x94
            out_angular_scale[i] = x90
            out_clock_rate[i] = alpha*x94*(1.0/(x12*x38*x83 + x84*x90 + x90))
            out_rate[i] = x59
            out_incoming_Psi[i] = (Psi*x27*x80 + r*(Psi*(x12*(-x80*x93 - x89) + x27*(x38*x82 +
                x41*x80)) + x27*(Psi_r*x80 + Xi*x56*x82)))
            out_drift_squared[i] = x14 + square(beta_r)
            out_fastest_speed[i] = (fabs(beta) +
                sqrt(where(where(1.3333333333333333*x0*fabs(mu_gauge) > 2.0*x57*fabs(alpha),
                1.3333333333333333*x0*fabs(mu_gauge), 2.0*x57*fabs(alpha)) > x57*x69,
                where(1.3333333333333333*x0*fabs(mu_gauge) > 2.0*x57*fabs(alpha),
                1.3333333333333333*x0*fabs(mu_gauge), 2.0*x57*fabs(alpha)), x57*x69)))
            out_fastest_decay[i] = 2.0*fabs(K) + fabs(eta_gauge)


cdef api void diagnostics(Py_ssize_t n, Py_ssize_t stride, double* u,
        const double* grid, const double* parameters, double t, double* out) noexcept nogil:
    """One row for each diagnostic."""
    _diagnostics(parameters, t, grid + 0*stride, grid + 2*stride, grid + 3*stride, u +
        0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u + 5*stride, u +
        6*stride, u + 7*stride, u + 8*stride, u + 9*stride, u + 10*stride, out + 0*n, out +
        1*n, out + 2*n, out + 3*n, out + 4*n, out + 5*n, out + 6*n, out + 7*n, out + 8*n,
        out + 9*n, out + 10*n, out + 11*n, out + 12*n, out + 13*n, out + 14*n, out + 15*n,
        out + 16*n, out + 17*n, out + 18*n, out + 19*n, out + 20*n, out + 21*n, out + 22*n,
        out + 23*n, n)


cdef hot _jacobian(const double* parameters, double t, source grid_r,
        source grid_damped, source grid_dr, source grid_d2r, source u_phi,
        source u_gamma_rr, source u_gamma_thth, source u_K, source u_A_rr,
        source u_A_thth, source u_Lambda, source u_alpha, source u_beta, source u_Psi,
        source u_Xi, target out, Py_ssize_t n) noexcept nogil:
    cdef double r, damped, dr, d2r, phi, gamma_rr_stored, gamma_thth_stored, K, A_rr, A_thth, Lambda
    cdef double alpha, beta, Xi, d1_beta, d1_gamma_rr, d1_gamma_thth, d1_phi, d1_K, d1_Psi, d1_alpha
    cdef double d2_alpha, d1_A_rr, d1_Lambda, d2_gamma_rr, d2_gamma_thth, d2_phi, d1_A_thth, d2_beta
    cdef double d2_Psi, d1_Xi, gamma_rr, gamma_thth, chain11, beta_r, gamma_rr_r, gamma_thth_r, phi_r
    cdef double K_r, Psi_r, chain21, chain22, alpha_rr, alpha_r, A_rr_r, Lambda_r, gamma_rr_rr
    cdef double gamma_thth_rr, phi_rr, A_thth_r, beta_rr, Psi_rr, Xi_r, damping_scale, x0, x1, x2, x3
    cdef double x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22
    cdef double x23, x24, x25, x26, x27, x28, x29, x30, x31, x32, x33, x34, x35, x36, x37, x38, x39
    cdef double x40, x41, x42, x43, x44, x45, x46, x47, x48, x49, x50, x51, x52, x53, x54, x55, x56
    cdef double x57, x58, x59, x60, x61, x62, x63, x64, x65, x66, x67, x68, x69, x70, x71, x72, x73
    cdef double x74, x75, x76, x77, x78, x79, x80, x81, x82, x83, x84, x85, x86, x87, x88, x89, x90
    cdef double x91, x92, x93, x94, x95, x96, x97, x98, x99, x100, x101, x102, x103, x104, x105, x106
    cdef double x107, x108, x109, x110, x111, x112, x113, x114, x115, x116, x117, x118, x119, x120
    cdef double x121, x122, x123, x124, x125, x126, x127, x128, x129, x130, x131, x132, x133, x134
    cdef double x135, x136, x137, x138, x139, x140, x141, x142, x143, x144, x145, x146, x147, x148
    cdef double x149, x150, x151, x152, x153, x154, x155, x156, x157, x158, x159, x160, x161, x162
    cdef double x163, x164, dphi_by_gamma_rr, dphi_by_gamma_thth, dphi_by_K, dphi_by_alpha
    cdef double dphi_by_beta, w5, w6, dphi_by_gamma_rr_r, dphi_by_gamma_thth_r, dphi_by_phi_damping
    cdef double w10, w11, w12, dgamma_rr_by_gamma_rr, dgamma_rr_by_gamma_thth, dgamma_rr_by_A_rr
    cdef double dgamma_rr_by_alpha, dgamma_rr_by_beta, dgamma_rr_by_beta_r, dgamma_rr_by_gamma_rr_r
    cdef double dgamma_rr_by_gamma_thth_r, dgamma_thth_by_gamma_rr, dgamma_thth_by_gamma_thth
    cdef double dgamma_thth_by_alpha, dgamma_thth_by_beta, dgamma_thth_by_beta_r
    cdef double dgamma_thth_by_gamma_rr_r, dgamma_thth_by_gamma_thth_r, dK_by_phi, dK_by_gamma_rr
    cdef double dK_by_gamma_thth, dK_by_K, dK_by_A_rr, dK_by_A_thth, dK_by_alpha, dK_by_Xi
    cdef double dK_by_gamma_rr_r, dK_by_gamma_thth_r, dK_by_phi_r, dK_by_alpha_rr, w40, w41, w42
    cdef double dK_by_alpha_r, dA_rr_by_phi, dA_rr_by_gamma_rr, dA_rr_by_gamma_rr_stored
    cdef double dA_rr_by_gamma_thth, dA_rr_by_gamma_thth_stored, dA_rr_by_K, dA_rr_by_A_rr
    cdef double dA_rr_by_Lambda, dA_rr_by_alpha, dA_rr_by_beta, dA_rr_by_beta_r, dA_rr_by_gamma_rr_r
    cdef double dA_rr_by_gamma_thth_r, dA_rr_by_phi_r, dA_rr_by_Psi_r, dA_rr_by_alpha_rr
    cdef double dA_rr_by_alpha_r, dA_rr_by_Lambda_r, dA_rr_by_gamma_rr_rr, dA_rr_by_gamma_thth_rr
    cdef double dA_rr_by_phi_rr, dA_thth_by_phi, dA_thth_by_gamma_rr, dA_thth_by_gamma_rr_stored
    cdef double dA_thth_by_gamma_thth, dA_thth_by_gamma_thth_stored, dA_thth_by_K, dA_thth_by_A_thth
    cdef double dA_thth_by_Lambda, dA_thth_by_alpha, dA_thth_by_beta, dA_thth_by_beta_r
    cdef double dA_thth_by_gamma_rr_r, dA_thth_by_gamma_thth_r, dA_thth_by_phi_r, dA_thth_by_Psi_r
    cdef double dA_thth_by_alpha_rr, dA_thth_by_alpha_r, dA_thth_by_Lambda_r, dA_thth_by_gamma_rr_rr
    cdef double dA_thth_by_gamma_thth_rr, dA_thth_by_phi_rr, dLambda_by_phi, dLambda_by_gamma_rr
    cdef double dLambda_by_gamma_rr_stored, dLambda_by_gamma_thth, dLambda_by_gamma_thth_stored
    cdef double dLambda_by_A_rr, dLambda_by_A_thth, dLambda_by_Lambda, dLambda_by_alpha
    cdef double dLambda_by_beta, dLambda_by_Xi, dLambda_by_beta_r, dLambda_by_gamma_rr_r
    cdef double dLambda_by_gamma_thth_r, dLambda_by_phi_r, dLambda_by_K_r, dLambda_by_Psi_r
    cdef double dLambda_by_alpha_r, dLambda_by_gamma_rr_rr, dLambda_by_gamma_thth_rr
    cdef double dLambda_by_beta_rr, dalpha_by_alpha, dbeta_by_beta, dPsi_by_phi, dPsi_by_gamma_rr
    cdef double dPsi_by_gamma_thth, dPsi_by_alpha, dPsi_by_Xi, dXi_by_phi, dXi_by_gamma_rr
    cdef double dXi_by_gamma_thth, dXi_by_alpha, dXi_by_beta, dXi_by_Xi, dXi_by_gamma_rr_r
    cdef double dXi_by_gamma_thth_r, dXi_by_phi_r, dXi_by_Psi_r, dXi_by_alpha_r, dXi_by_Psi_rr
    cdef double dissipation_scheme = parameters[0]
    cdef double onset_sponge = parameters[1]
    cdef double absorption_sponge = parameters[2]
    cdef double mu_gauge = parameters[3]
    cdef double eta_gauge = parameters[4]
    cdef Py_ssize_t i, tile, lane, first
    for tile in range((n + 7) // 8):
        first = tile*1504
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
            beta = u_beta[i]
            Xi = u_Xi[i]
            d1_beta = 0.5*(u_beta[i+1] - u_beta[i-1])
            d1_gamma_rr = 0.5*(u_gamma_rr[i+1] - u_gamma_rr[i-1])
            d1_gamma_thth = 0.5*(u_gamma_thth[i+1] - u_gamma_thth[i-1])
            d1_phi = 0.5*(u_phi[i+1] - u_phi[i-1])
            d1_K = 0.5*(u_K[i+1] - u_K[i-1])
            d1_Psi = 0.5*(u_Psi[i+1] - u_Psi[i-1])
            d1_alpha = 0.5*(u_alpha[i+1] - u_alpha[i-1])
            d2_alpha = ((u_alpha[i+1] - u_alpha[i]) + (u_alpha[i-1] - u_alpha[i]))
            d1_A_rr = 0.5*(u_A_rr[i+1] - u_A_rr[i-1])
            d1_Lambda = 0.5*(u_Lambda[i+1] - u_Lambda[i-1])
            d2_gamma_rr = ((u_gamma_rr[i+1] - u_gamma_rr[i]) + (u_gamma_rr[i-1] - u_gamma_rr[i]))
            d2_gamma_thth = (((u_gamma_thth[i+1] - u_gamma_thth[i]) +
                (u_gamma_thth[i-1] - u_gamma_thth[i])))
            d2_phi = ((u_phi[i+1] - u_phi[i]) + (u_phi[i-1] - u_phi[i]))
            d1_A_thth = 0.5*(u_A_thth[i+1] - u_A_thth[i-1])
            d2_beta = ((u_beta[i+1] - u_beta[i]) + (u_beta[i-1] - u_beta[i]))
            d2_Psi = ((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i]))
            d1_Xi = 0.5*(u_Xi[i+1] - u_Xi[i-1])
            gamma_rr = gamma_rr_stored + 1.0
            gamma_thth = gamma_thth_stored + 1.0
            chain11 = (1.0/dr)
            beta_r = chain11*d1_beta
            gamma_rr_r = chain11*d1_gamma_rr
            gamma_thth_r = chain11*d1_gamma_thth
            phi_r = chain11*d1_phi
            K_r = chain11*d1_K
            Psi_r = chain11*d1_Psi
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            alpha_rr = chain21*d1_alpha + chain22*d2_alpha
            alpha_r = chain11*d1_alpha
            A_rr_r = chain11*d1_A_rr
            Lambda_r = chain11*d1_Lambda
            gamma_rr_rr = chain21*d1_gamma_rr + chain22*d2_gamma_rr
            gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
            phi_rr = chain21*d1_phi + chain22*d2_phi
            A_thth_r = chain11*d1_A_thth
            beta_rr = chain21*d1_beta + chain22*d2_beta
            Psi_rr = chain21*d1_Psi + chain22*d2_Psi
            Xi_r = chain11*d1_Xi
            damping_scale = damped*(1.0/dr)
            x0 = 0.08333333333333333*beta
            x1 = (1.0/gamma_rr)
            x2 = square(x1)
            x3 = gamma_rr_r*x2
            x4 = (1.0/gamma_thth)
            x5 = square(x4)
            x6 = 0.16666666666666666*gamma_thth_r
            x7 = 0.16666666666666666*alpha
            x8 = (1.0/r)
            x9 = 0.3333333333333333*x8
            x10 = gamma_rr_r*x1
            x11 = gamma_thth_r*x4
            x12 = 0.5*chain11
            x13 = 0.16666666666666666*beta
            x14 = square(onset_sponge)
            x15 = 1.3333333333333333*beta_r
            x16 = 1.3333333333333333*x8
            x17 = 0.6666666666666666*x11
            x18 = x16 + x17
            x19 = -x18
            x20 = 0.6666666666666666*beta
            x21 = gamma_thth_r*x5
            x22 = x20*x21
            x23 = 2.0*alpha
            x24 = 2.0*A_rr
            x25 = 0.6666666666666666*gamma_rr_r
            x26 = x20*x4
            x27 = 0.3333333333333333*beta
            x28 = x27*x3
            x29 = 0.6666666666666666*beta_r
            x30 = 0.6666666666666666*x8
            x31 = 0.3333333333333333*gamma_rr_r
            x32 = x1*x31
            x33 = -x30 + x32
            x34 = -x33
            x35 = 2.0*A_thth
            x36 = 0.3333333333333333*gamma_thth_r
            x37 = 0.6666666666666666*gamma_thth
            x38 = x1*x27
            x39 = square(Xi)
            x40 = alpha*x5
            x41 = exp(2.0*phi)
            x42 = (1.0/x41)
            x43 = square(x42)
            x44 = x42*x43
            x45 = 3.141592653589793*square(x44)
            x46 = 8.0*x39
            x47 = 3.141592653589793*square(x43)
            x48 = 2.0*x8
            x49 = 0.5*x10
            x50 = 2.0*phi_r + x48 - x49
            x51 = -x11 - x50
            x52 = x43*(alpha_r*x51 - alpha_rr + x40*x46*x47)
            x53 = square(A_rr)
            x54 = alpha_r*x43
            x55 = x1*x53
            x56 = square(A_thth)
            x57 = alpha*x4
            x58 = 4.0*x5
            x59 = 16.0*x57
            x60 = A_rr*x23
            x61 = x2*x60
            x62 = A_thth*alpha
            x63 = x58*x62
            x64 = x1*x40
            x65 = 16.0*Xi
            x66 = 0.5*x2
            x67 = x1*x43
            x68 = 2.0*alpha_r
            x69 = 0.5*chain21
            x70 = x36*x4
            x71 = 2.6666666666666665*phi_r
            x72 = x30 + x32 + x71
            x73 = x70 + x72
            x74 = 3.141592653589793*square(Psi_r)
            x75 = gamma_rr*x30 - 0.3333333333333333*gamma_rr_r
            x76 = 0.6666666666666666*phi_r
            x77 = gamma_rr_r*(x49 + x76) - 0.3333333333333333*gamma_rr_rr
            x78 = 0.3333333333333333*gamma_thth_rr
            x79 = gamma_rr_stored - gamma_thth_stored
            x80 = 0.3333333333333333*Lambda
            x81 = 2.0*x4*x8 - x80
            x82 = gamma_rr*x81 - x16 + x76
            x83 = gamma_thth_r*(-x17 + x82) + x78 + x8*(-x25 + 2.0*x79*x8)
            x84 = (-Lambda*x75 + 0.6666666666666666*Lambda_r*gamma_rr + phi_r*(x16 + x71) -
                1.3333333333333333*phi_rr + x1*x77 + x4*x83 - 5.333333333333333*x74)
            x85 = 4.0*x43
            x86 = square(gamma_rr_r)
            x87 = x1*x86
            x88 = square(x8)
            x89 = x4*x88
            x90 = x23*x43*x89
            x91 = x48*x5
            x92 = A_rr*alpha
            x93 = -K
            x94 = -x1*x24 - x93
            x95 = -x18 - x32
            x96 = alpha*x43
            x97 = 0.3333333333333333*alpha_r
            x98 = 3.141592653589793*Psi_r
            x99 = 0.6666666666666666*x43
            x100 = alpha*x67
            x101 = 0.3333333333333333*x96
            x102 = 0.3333333333333333*Lambda_r
            x103 = gamma_thth*x102
            x104 = x11*x8
            x105 = gamma_thth*x9 + x6
            x106 = 0.3333333333333333*alpha_rr
            x107 = 1.3333333333333333*phi_r
            x108 = 0.16666666666666666*x10
            x109 = -x107 - x108 - x9
            x110 = gamma_thth*x109 - x6
            x111 = 0.3333333333333333*phi_r
            x112 = -x111 + x30
            x113 = 0.16666666666666666*Lambda
            x114 = 0.16666666666666666*gamma_rr_rr
            x115 = gamma_rr_r*(-0.25*x10 - x111) + x114
            x116 = (-gamma_rr_r*x113 + phi_r*(-x107 - x30) + 0.6666666666666666*phi_rr + x1*x115 +
                2.6666666666666665*x74)
            x117 = (gamma_thth*x116 + gamma_thth_r*(x112 + x70) - 0.16666666666666666*gamma_thth_rr
                + x8*(x31 - x79*x8))
            x118 = alpha*x117 + alpha_r*x110 + gamma_thth*x106
            x119 = 0.16666666666666666*alpha_r
            x120 = gamma_thth*x119
            x121 = alpha*gamma_thth
            x122 = x100*x88
            x123 = A_thth*x5
            x124 = square(gamma_thth_r)
            x125 = 0.3333333333333333*x124
            x126 = A_thth*x23
            x127 = -x35*x4 - x93
            x128 = -x17 - x33
            x129 = gamma_thth*x7
            x130 = alpha_r*gamma_thth
            x131 = (1.0/(sqrt(gamma_rr)))
            x132 = square(x131)
            x133 = x131*x44
            x134 = Xi*x133
            x135 = x134*x57
            x136 = 1.3333333333333333*K_r
            x137 = Lambda*x31 - 0.6666666666666666*x88
            x138 = -2.0*gamma_thth_r + 4.0*x79*x8
            x139 = x4*(-x124*x27 + x138*x62)
            x140 = beta_r*x36 + gamma_thth_rr*x27 + x139
            x141 = x44*x98
            x142 = 0.16666666666666666*beta_r
            x143 = x114 - 0.16666666666666666*x87
            x144 = 12.0*phi_r + x10
            x145 = alpha*x144 - x68
            x146 = x131*(A_rr*x145 + beta*x143 + gamma_rr_r*x142)
            x147 = x131*(Xi*x141*x59 + x146)
            x148 = 0.5*x132
            x149 = x1*x63*x8
            x150 = x134*x40
            x151 = 16.0*x98
            x152 = 0.3333333333333333*beta_r
            x153 = x10*x27
            x154 = x133*x57
            x155 = x1*x4
            x156 = 1.3333333333333333*x1
            x157 = Psi_rr*alpha
            x158 = gamma_thth*x50 + gamma_thth_r
            x159 = alpha*x158 + x130
            x160 = x131*x41
            x161 = x160*(Psi_r*x159 + gamma_thth*x157)
            x162 = Psi_r*x160
            x163 = x121*x162
            x164 = gamma_thth*x162
            dphi_by_gamma_rr = -x0*x3
            dphi_by_gamma_thth = -beta*x5*x6
            dphi_by_K = -x7
            dphi_by_alpha = -0.16666666666666666*K
            dphi_by_beta = phi_r + 0.08333333333333333*x10 + 0.16666666666666666*x11 + x9
            w5 = -x12
            w6 = x12
            dphi_by_gamma_rr_r = x0*x1
            dphi_by_gamma_thth_r = x13*x4
            dphi_by_phi_damping = (absorption_sponge*square(square(-x14*(1.0/(where(square(r) > x14,
                square(r), x14))) + 1.0)) + dissipation_scheme)
            w10 = -0.0625*damping_scale
            w11 = 0.25*damping_scale
            w12 = -0.375*damping_scale
            dgamma_rr_by_gamma_rr = beta*x19 + x15
            dgamma_rr_by_gamma_thth = gamma_rr*x22
            dgamma_rr_by_A_rr = -x23
            dgamma_rr_by_alpha = -x24
            dgamma_rr_by_beta = gamma_rr*x19 + x25
            dgamma_rr_by_beta_r = 1.3333333333333333*gamma_rr
            dgamma_rr_by_gamma_rr_r = x20
            dgamma_rr_by_gamma_thth_r = -gamma_rr*x26
            dgamma_thth_by_gamma_rr = gamma_thth*x28
            dgamma_thth_by_gamma_thth = beta*x34 - x29
            dgamma_thth_by_alpha = -x35
            dgamma_thth_by_beta = gamma_thth*x34 + x36
            dgamma_thth_by_beta_r = -x37
            dgamma_thth_by_gamma_rr_r = -gamma_thth*x38
            dgamma_thth_by_gamma_thth_r = x27
            dK_by_phi = x1*(-64.0*x39*x40*x45 - 4.0*x52)
            dK_by_gamma_rr = x1*(-alpha*x2*x53 - 0.5*x3*x54) - x2*(alpha*x55 + x52)
            dK_by_gamma_thth = x1*x43*(alpha_r*gamma_thth_r*x5 - x39*x47*x5*x59) - x56*x57*x58
            dK_by_K = 0.6666666666666666*K*alpha
            dK_by_A_rr = x61
            dK_by_A_thth = x63
            dK_by_alpha = x1*(x45*x46*x5 + x55) + 2.0*x5*x56 + 0.3333333333333333*square(K)
            dK_by_Xi = x45*x64*x65
            dK_by_gamma_rr_r = x54*x66
            dK_by_gamma_thth_r = -alpha_r*x4*x67
            dK_by_phi_r = -x67*x68
            dK_by_alpha_rr = -x67
            w40 = chain22 - x69
            w41 = -2.0*chain22
            w42 = chain22 + x69
            dK_by_alpha_r = x51*x67
            dA_rr_by_phi = -x85*(alpha*x84 + alpha_r*x73 - 0.6666666666666666*alpha_rr)
            dA_rr_by_gamma_rr = (A_rr*(x28 + x61) + x43*(alpha*(-Lambda*x30 +
                0.6666666666666666*Lambda_r + gamma_thth_r*x4*x81 - x2*x77 - x66*x87) -
                alpha_r*x2*x31))
            dA_rr_by_gamma_rr_stored = x90
            dA_rr_by_gamma_thth = (A_rr*x22 + x43*(alpha*(x11*(-gamma_rr*x91 +
                0.6666666666666666*gamma_thth_r*x5) - x5*x83) - alpha_r*x36*x5))
            dA_rr_by_gamma_thth_stored = -x90
            dA_rr_by_K = x92
            dA_rr_by_A_rr = alpha*x94 + beta*x95 - x1*x60 + x15
            dA_rr_by_Lambda = x96*(-gamma_rr*x70 - x75)
            dA_rr_by_alpha = A_rr*x94 + x43*x84
            dA_rr_by_beta = A_rr*x95 + A_rr_r
            dA_rr_by_beta_r = 1.3333333333333333*A_rr
            dA_rr_by_gamma_rr_r = -A_rr*x38 + x43*(alpha*(x1*(x10 + x76) - x30*x4 + x80) + x1*x97)
            dA_rr_by_gamma_thth_r = -A_rr*x26 + x43*(x4*x97 + x57*(-1.3333333333333333*x11 + x82))
            dA_rr_by_phi_r = (x43*(alpha*(5.333333333333333*phi_r + x1*x25 + x18) +
                2.6666666666666665*alpha_r))
            dA_rr_by_Psi_r = -10.666666666666666*x96*x98
            dA_rr_by_alpha_rr = -x99
            dA_rr_by_alpha_r = x43*x73
            dA_rr_by_Lambda_r = alpha*gamma_rr*x99
            dA_rr_by_gamma_rr_rr = -0.3333333333333333*x100
            dA_rr_by_gamma_thth_rr = x101*x4
            dA_rr_by_phi_rr = -1.3333333333333333*x96
            dA_thth_by_phi = -x85*(alpha*(Lambda*x105 - x103 - x104) + x1*x118)
            dA_thth_by_gamma_rr = (A_thth*x28 + x43*(x1*(x120*x3 + x121*(0.25*x1*x2*x86 - x115*x2))
                - x118*x2))
            dA_thth_by_gamma_rr_stored = -x122
            dA_thth_by_gamma_thth = (A_thth*(x123*x23 + x22) + x43*(alpha*(Lambda*x9 - x102 +
                x21*x8) + x1*(alpha*(x116 - x125*x5) + alpha_r*x109 + x106)))
            dA_thth_by_gamma_thth_stored = x122
            dA_thth_by_K = x62
            dA_thth_by_A_thth = alpha*x127 + beta*x128 - x126*x4 - x29
            dA_thth_by_Lambda = x43*(alpha*x105 - x10*x129)
            dA_thth_by_alpha = A_thth*x127 + x43*(Lambda*x105 + x1*x117 - x103 - x104)
            dA_thth_by_beta = A_thth*x128 + A_thth_r
            dA_thth_by_beta_r = -0.6666666666666666*A_thth
            dA_thth_by_gamma_rr_r = (-A_thth*x38 + x1*x43*(alpha*(gamma_thth*(x1*(-x111 - x49) -
                x113) + x9) - x1*x120))
            dA_thth_by_gamma_thth_r = (-A_thth*x26 + x43*(alpha*(x113 - x4*x8) + x1*(alpha*(x112 +
                x17) - x119)))
            dA_thth_by_phi_r = x67*(alpha*(-gamma_thth*x72 - x36) - 1.3333333333333333*x130)
            dA_thth_by_Psi_r = 5.333333333333333*x121*x67*x98
            dA_thth_by_alpha_rr = 0.3333333333333333*gamma_thth*x67
            dA_thth_by_alpha_r = x110*x67
            dA_thth_by_Lambda_r = -gamma_thth*x101
            dA_thth_by_gamma_rr_rr = x129*x2*x43
            dA_thth_by_gamma_thth_rr = -x67*x7
            dA_thth_by_phi_rr = x100*x37
            dLambda_by_phi = -96.0*x132*x135*x98
            dLambda_by_gamma_rr = (x1*(x131*(x131*(0.16666666666666666*beta*x2*x86 - x3*x92) -
                x146*x148) - x147*x148) - x2*(-alpha*x136 + beta*x137 + 1.3333333333333333*beta_rr +
                x140*x4 + x147 + x29*x8))
            dLambda_by_gamma_rr_stored = x149
            dLambda_by_gamma_thth = (beta*(-0.6666666666666666*Lambda*x21 + 2.0*x5*x88) - beta_r*x91
                + x1*(-x139*x5 - x140*x5 - x150*x151))
            dLambda_by_gamma_thth_stored = -x149
            dLambda_by_A_rr = x145*x2
            dLambda_by_A_thth = x138*x64
            dLambda_by_Lambda = beta*x18 - x152 + x153
            dLambda_by_alpha = x1*(x123*x138 + x131*(A_rr*x131*x144 + x141*x4*x65) - x136)
            dLambda_by_beta = (Lambda*x18 + Lambda_r + x1*(x1*x143 + x137 + x4*(-x125*x4 + x78)) -
                2.0*x89)
            dLambda_by_Xi = x132*x151*x154
            dLambda_by_beta_r = x1*(x108 + x30 + x70) + x4*x48 - x80
            dLambda_by_gamma_rr_r = x1*(Lambda*x27 + x1*(x1*x92 + x142 - x153))
            dLambda_by_gamma_thth_r = Lambda*x26 + x155*(x152 + x4*(-gamma_thth_r*x20 - x126))
            dLambda_by_phi_r = 12.0*x2*x92
            dLambda_by_K_r = -alpha*x156
            dLambda_by_Psi_r = 3.141592653589793*x132*x134*x59
            dLambda_by_alpha_r = -x2*x24
            dLambda_by_gamma_rr_rr = x13*x2
            dLambda_by_gamma_thth_rr = x155*x27
            dLambda_by_beta_rr = x156
            dalpha_by_alpha = -2.0*K
            dbeta_by_beta = -eta_gauge
            dPsi_by_phi = -6.0*x135
            dPsi_by_gamma_rr = -x135*x148
            dPsi_by_gamma_thth = -x150
            dPsi_by_alpha = x134*x4
            dPsi_by_Xi = x154
            dXi_by_phi = 2.0*x161
            dXi_by_gamma_rr = 0.5*gamma_rr_r*x163*square(x132) - x148*x161
            dXi_by_gamma_thth = x160*(Psi_r*(alpha*x50 + alpha_r) + x157)
            dXi_by_alpha = x160*(Psi_r*x158 + Psi_rr*gamma_thth)
            dXi_by_beta = Xi*x48 + Xi_r
            dXi_by_Xi = beta*x48 + beta_r
            dXi_by_gamma_rr_r = -x148*x163
            dXi_by_gamma_thth_r = alpha*x162
            dXi_by_phi_r = x164*x23
            dXi_by_Psi_r = x159*x160
            dXi_by_alpha_r = x164
            dXi_by_Psi_rr = x121*x160
            out[first + lane + 0] = dphi_by_phi_damping*w10
            out[first + lane + 8] = beta*w5 + dphi_by_phi_damping*w11
            out[first + lane + 16] = dphi_by_phi_damping*w12
            out[first + lane + 24] = beta*w6 + dphi_by_phi_damping*w11
            out[first + lane + 32] = dphi_by_phi_damping*w10
            out[first + lane + 40] = dphi_by_gamma_rr_r*w5
            out[first + lane + 48] = dphi_by_gamma_rr
            out[first + lane + 56] = dphi_by_gamma_rr_r*w6
            out[first + lane + 64] = dphi_by_gamma_thth_r*w5
            out[first + lane + 72] = dphi_by_gamma_thth
            out[first + lane + 80] = dphi_by_gamma_thth_r*w6
            out[first + lane + 88] = dphi_by_K
            out[first + lane + 96] = dphi_by_alpha
            out[first + lane + 104] = 0.16666666666666666*w5
            out[first + lane + 112] = dphi_by_beta
            out[first + lane + 120] = 0.16666666666666666*w6
            out[first + lane + 128] = dphi_by_phi_damping*w10
            out[first + lane + 136] = dgamma_rr_by_gamma_rr_r*w5 + dphi_by_phi_damping*w11
            out[first + lane + 144] = dgamma_rr_by_gamma_rr + dphi_by_phi_damping*w12
            out[first + lane + 152] = dgamma_rr_by_gamma_rr_r*w6 + dphi_by_phi_damping*w11
            out[first + lane + 160] = dphi_by_phi_damping*w10
            out[first + lane + 168] = dgamma_rr_by_gamma_thth_r*w5
            out[first + lane + 176] = dgamma_rr_by_gamma_thth
            out[first + lane + 184] = dgamma_rr_by_gamma_thth_r*w6
            out[first + lane + 192] = dgamma_rr_by_A_rr
            out[first + lane + 200] = dgamma_rr_by_alpha
            out[first + lane + 208] = dgamma_rr_by_beta_r*w5
            out[first + lane + 216] = dgamma_rr_by_beta
            out[first + lane + 224] = dgamma_rr_by_beta_r*w6
            out[first + lane + 232] = dgamma_thth_by_gamma_rr_r*w5
            out[first + lane + 240] = dgamma_thth_by_gamma_rr
            out[first + lane + 248] = dgamma_thth_by_gamma_rr_r*w6
            out[first + lane + 256] = dphi_by_phi_damping*w10
            out[first + lane + 264] = dgamma_thth_by_gamma_thth_r*w5 + dphi_by_phi_damping*w11
            out[first + lane + 272] = dgamma_thth_by_gamma_thth + dphi_by_phi_damping*w12
            out[first + lane + 280] = dgamma_thth_by_gamma_thth_r*w6 + dphi_by_phi_damping*w11
            out[first + lane + 288] = dphi_by_phi_damping*w10
            out[first + lane + 296] = dgamma_rr_by_A_rr
            out[first + lane + 304] = dgamma_thth_by_alpha
            out[first + lane + 312] = dgamma_thth_by_beta_r*w5
            out[first + lane + 320] = dgamma_thth_by_beta
            out[first + lane + 328] = dgamma_thth_by_beta_r*w6
            out[first + lane + 336] = dK_by_phi_r*w5
            out[first + lane + 344] = dK_by_phi
            out[first + lane + 352] = dK_by_phi_r*w6
            out[first + lane + 360] = dK_by_gamma_rr_r*w5
            out[first + lane + 368] = dK_by_gamma_rr
            out[first + lane + 376] = dK_by_gamma_rr_r*w6
            out[first + lane + 384] = dK_by_gamma_thth_r*w5
            out[first + lane + 392] = dK_by_gamma_thth
            out[first + lane + 400] = dK_by_gamma_thth_r*w6
            out[first + lane + 408] = dphi_by_phi_damping*w10
            out[first + lane + 416] = beta*w5 + dphi_by_phi_damping*w11
            out[first + lane + 424] = dK_by_K + dphi_by_phi_damping*w12
            out[first + lane + 432] = beta*w6 + dphi_by_phi_damping*w11
            out[first + lane + 440] = dphi_by_phi_damping*w10
            out[first + lane + 448] = dK_by_A_rr
            out[first + lane + 456] = dK_by_A_thth
            out[first + lane + 464] = dK_by_alpha_r*w5 + dK_by_alpha_rr*w40
            out[first + lane + 472] = dK_by_alpha + dK_by_alpha_rr*w41
            out[first + lane + 480] = dK_by_alpha_r*w6 + dK_by_alpha_rr*w42
            out[first + lane + 488] = K_r
            out[first + lane + 496] = dK_by_Xi
            out[first + lane + 504] = dA_rr_by_phi_r*w5 + dA_rr_by_phi_rr*w40
            out[first + lane + 512] = dA_rr_by_phi + dA_rr_by_phi_rr*w41
            out[first + lane + 520] = dA_rr_by_phi_r*w6 + dA_rr_by_phi_rr*w42
            out[first + lane + 528] = dA_rr_by_gamma_rr_r*w5 + dA_rr_by_gamma_rr_rr*w40
            out[first + lane + 536] = (dA_rr_by_gamma_rr + dA_rr_by_gamma_rr_rr*w41 +
                dA_rr_by_gamma_rr_stored)
            out[first + lane + 544] = dA_rr_by_gamma_rr_r*w6 + dA_rr_by_gamma_rr_rr*w42
            out[first + lane + 552] = dA_rr_by_gamma_thth_r*w5 + dA_rr_by_gamma_thth_rr*w40
            out[first + lane + 560] = (dA_rr_by_gamma_thth + dA_rr_by_gamma_thth_rr*w41 +
                dA_rr_by_gamma_thth_stored)
            out[first + lane + 568] = dA_rr_by_gamma_thth_r*w6 + dA_rr_by_gamma_thth_rr*w42
            out[first + lane + 576] = dA_rr_by_K
            out[first + lane + 584] = dphi_by_phi_damping*w10
            out[first + lane + 592] = beta*w5 + dphi_by_phi_damping*w11
            out[first + lane + 600] = dA_rr_by_A_rr + dphi_by_phi_damping*w12
            out[first + lane + 608] = beta*w6 + dphi_by_phi_damping*w11
            out[first + lane + 616] = dphi_by_phi_damping*w10
            out[first + lane + 624] = dA_rr_by_Lambda_r*w5
            out[first + lane + 632] = dA_rr_by_Lambda
            out[first + lane + 640] = dA_rr_by_Lambda_r*w6
            out[first + lane + 648] = dA_rr_by_alpha_r*w5 + dA_rr_by_alpha_rr*w40
            out[first + lane + 656] = dA_rr_by_alpha + dA_rr_by_alpha_rr*w41
            out[first + lane + 664] = dA_rr_by_alpha_r*w6 + dA_rr_by_alpha_rr*w42
            out[first + lane + 672] = dA_rr_by_beta_r*w5
            out[first + lane + 680] = dA_rr_by_beta
            out[first + lane + 688] = dA_rr_by_beta_r*w6
            out[first + lane + 696] = dA_rr_by_Psi_r*w5
            out[first + lane + 704] = dA_rr_by_Psi_r*w6
            out[first + lane + 712] = dA_thth_by_phi_r*w5 + dA_thth_by_phi_rr*w40
            out[first + lane + 720] = dA_thth_by_phi + dA_thth_by_phi_rr*w41
            out[first + lane + 728] = dA_thth_by_phi_r*w6 + dA_thth_by_phi_rr*w42
            out[first + lane + 736] = dA_thth_by_gamma_rr_r*w5 + dA_thth_by_gamma_rr_rr*w40
            out[first + lane + 744] = (dA_thth_by_gamma_rr + dA_thth_by_gamma_rr_rr*w41 +
                dA_thth_by_gamma_rr_stored)
            out[first + lane + 752] = dA_thth_by_gamma_rr_r*w6 + dA_thth_by_gamma_rr_rr*w42
            out[first + lane + 760] = dA_thth_by_gamma_thth_r*w5 + dA_thth_by_gamma_thth_rr*w40
            out[first + lane + 768] = (dA_thth_by_gamma_thth + dA_thth_by_gamma_thth_rr*w41 +
                dA_thth_by_gamma_thth_stored)
            out[first + lane + 776] = dA_thth_by_gamma_thth_r*w6 + dA_thth_by_gamma_thth_rr*w42
            out[first + lane + 784] = dA_thth_by_K
            out[first + lane + 792] = dphi_by_phi_damping*w10
            out[first + lane + 800] = beta*w5 + dphi_by_phi_damping*w11
            out[first + lane + 808] = dA_thth_by_A_thth + dphi_by_phi_damping*w12
            out[first + lane + 816] = beta*w6 + dphi_by_phi_damping*w11
            out[first + lane + 824] = dphi_by_phi_damping*w10
            out[first + lane + 832] = dA_thth_by_Lambda_r*w5
            out[first + lane + 840] = dA_thth_by_Lambda
            out[first + lane + 848] = dA_thth_by_Lambda_r*w6
            out[first + lane + 856] = dA_thth_by_alpha_r*w5 + dA_thth_by_alpha_rr*w40
            out[first + lane + 864] = dA_thth_by_alpha + dA_thth_by_alpha_rr*w41
            out[first + lane + 872] = dA_thth_by_alpha_r*w6 + dA_thth_by_alpha_rr*w42
            out[first + lane + 880] = dA_thth_by_beta_r*w5
            out[first + lane + 888] = dA_thth_by_beta
            out[first + lane + 896] = dA_thth_by_beta_r*w6
            out[first + lane + 904] = dA_thth_by_Psi_r*w5
            out[first + lane + 912] = dA_thth_by_Psi_r*w6
            out[first + lane + 920] = dLambda_by_phi_r*w5
            out[first + lane + 928] = dLambda_by_phi
            out[first + lane + 936] = dLambda_by_phi_r*w6
            out[first + lane + 944] = dLambda_by_gamma_rr_r*w5 + dLambda_by_gamma_rr_rr*w40
            out[first + lane + 952] = (dLambda_by_gamma_rr + dLambda_by_gamma_rr_rr*w41 +
                dLambda_by_gamma_rr_stored)
            out[first + lane + 960] = dLambda_by_gamma_rr_r*w6 + dLambda_by_gamma_rr_rr*w42
            out[first + lane + 968] = dLambda_by_gamma_thth_r*w5 + dLambda_by_gamma_thth_rr*w40
            out[first + lane + 976] = (dLambda_by_gamma_thth + dLambda_by_gamma_thth_rr*w41 +
                dLambda_by_gamma_thth_stored)
            out[first + lane + 984] = dLambda_by_gamma_thth_r*w6 + dLambda_by_gamma_thth_rr*w42
            out[first + lane + 992] = dLambda_by_K_r*w5
            out[first + lane + 1000] = dLambda_by_K_r*w6
            out[first + lane + 1008] = dLambda_by_A_rr
            out[first + lane + 1016] = dLambda_by_A_thth
            out[first + lane + 1024] = dphi_by_phi_damping*w10
            out[first + lane + 1032] = beta*w5 + dphi_by_phi_damping*w11
            out[first + lane + 1040] = dLambda_by_Lambda + dphi_by_phi_damping*w12
            out[first + lane + 1048] = beta*w6 + dphi_by_phi_damping*w11
            out[first + lane + 1056] = dphi_by_phi_damping*w10
            out[first + lane + 1064] = dLambda_by_alpha_r*w5
            out[first + lane + 1072] = dLambda_by_alpha
            out[first + lane + 1080] = dLambda_by_alpha_r*w6
            out[first + lane + 1088] = dLambda_by_beta_r*w5 + dLambda_by_beta_rr*w40
            out[first + lane + 1096] = dLambda_by_beta + dLambda_by_beta_rr*w41
            out[first + lane + 1104] = dLambda_by_beta_r*w6 + dLambda_by_beta_rr*w42
            out[first + lane + 1112] = dLambda_by_Psi_r*w5
            out[first + lane + 1120] = dLambda_by_Psi_r*w6
            out[first + lane + 1128] = dLambda_by_Xi
            out[first + lane + 1136] = dgamma_rr_by_A_rr
            out[first + lane + 1144] = dphi_by_phi_damping*w10
            out[first + lane + 1152] = dphi_by_phi_damping*w11
            out[first + lane + 1160] = dalpha_by_alpha + dphi_by_phi_damping*w12
            out[first + lane + 1168] = dphi_by_phi_damping*w11
            out[first + lane + 1176] = dphi_by_phi_damping*w10
            out[first + lane + 1184] = mu_gauge
            out[first + lane + 1192] = dphi_by_phi_damping*w10
            out[first + lane + 1200] = dphi_by_phi_damping*w11
            out[first + lane + 1208] = dbeta_by_beta + dphi_by_phi_damping*w12
            out[first + lane + 1216] = dphi_by_phi_damping*w11
            out[first + lane + 1224] = dphi_by_phi_damping*w10
            out[first + lane + 1232] = dPsi_by_phi
            out[first + lane + 1240] = dPsi_by_gamma_rr
            out[first + lane + 1248] = dPsi_by_gamma_thth
            out[first + lane + 1256] = dPsi_by_alpha
            out[first + lane + 1264] = Psi_r
            out[first + lane + 1272] = dphi_by_phi_damping*w10
            out[first + lane + 1280] = beta*w5 + dphi_by_phi_damping*w11
            out[first + lane + 1288] = dphi_by_phi_damping*w12
            out[first + lane + 1296] = beta*w6 + dphi_by_phi_damping*w11
            out[first + lane + 1304] = dphi_by_phi_damping*w10
            out[first + lane + 1312] = dPsi_by_Xi
            out[first + lane + 1320] = dXi_by_phi_r*w5
            out[first + lane + 1328] = dXi_by_phi
            out[first + lane + 1336] = dXi_by_phi_r*w6
            out[first + lane + 1344] = dXi_by_gamma_rr_r*w5
            out[first + lane + 1352] = dXi_by_gamma_rr
            out[first + lane + 1360] = dXi_by_gamma_rr_r*w6
            out[first + lane + 1368] = dXi_by_gamma_thth_r*w5
            out[first + lane + 1376] = dXi_by_gamma_thth
            out[first + lane + 1384] = dXi_by_gamma_thth_r*w6
            out[first + lane + 1392] = dXi_by_alpha_r*w5
            out[first + lane + 1400] = dXi_by_alpha
            out[first + lane + 1408] = dXi_by_alpha_r*w6
            out[first + lane + 1416] = Xi*w5
            out[first + lane + 1424] = dXi_by_beta
            out[first + lane + 1432] = Xi*w6
            out[first + lane + 1440] = dXi_by_Psi_r*w5 + dXi_by_Psi_rr*w40
            out[first + lane + 1448] = dXi_by_Psi_rr*w41
            out[first + lane + 1456] = dXi_by_Psi_r*w6 + dXi_by_Psi_rr*w42
            out[first + lane + 1464] = dphi_by_phi_damping*w10
            out[first + lane + 1472] = beta*w5 + dphi_by_phi_damping*w11
            out[first + lane + 1480] = dXi_by_Xi + dphi_by_phi_damping*w12
            out[first + lane + 1488] = beta*w6 + dphi_by_phi_damping*w11
            out[first + lane + 1496] = dphi_by_phi_damping*w10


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
    out[25] = 1.0
    out[26] = w0
    out[27] = w1
    out[28] = w2
    out[29] = w0
    out[30] = w1
    out[31] = w2


cdef void _jacobian_right(const double* parameters, double t, Py_ssize_t i,
        Py_ssize_t n, double* out) noexcept nogil:
    out[32] = 1.0
    out[33] = 1.0
    out[34] = 1.0
    out[35] = 1.0
    out[36] = 1.0
    out[37] = 1.0
    out[38] = 1.0
    out[39] = 1.0
    out[40] = 1.0
    out[41] = 1.0
    out[42] = 1.0


cdef api void jacobian(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Nonzero entries in tiles of 8 points, then the boundary rows."""
    _jacobian(parameters, t, grid + 0*stride, grid + 1*stride, grid + 2*stride, grid +
        3*stride, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u +
        5*stride, u + 6*stride, u + 7*stride, u + 8*stride, u + 9*stride, u + 10*stride,
        out, n)
    _jacobian_left(parameters, t, grid + 2*stride, u + 3*stride, u + 7*stride, 0, n, out +
        (n + 7) // 8 * 1504)
    _jacobian_right(parameters, t, n - 1, n, out + (n + 7) // 8 * 1504)


METADATA = (
    '{"coordinate": "r", "order": 2, "evolved": 11, "unknowns": 11, "inputs": [["phi", 0, "ev'
    'en", 0], ["gamma_rr", 0, "even", 1], ["gamma_thth", 0, "even", 1], ["K", 0, "even", 0], '
    '["A_rr", 0, "even", 0], ["A_thth", 0, "even", 0], ["Lambda", 0, "odd", 0], ["alpha", 0, '
    '"even", 0], ["beta", 0, "odd", 0], ["Psi", 0, "even", 0], ["Xi", 0, "even", 0]], "parame'
    'ters": {"dissipation_scheme": 0.1, "onset_sponge": 1.0, "absorption_sponge": 0.0, "mu_ga'
    'uge": 0.75, "eta_gauge": 0.0}, "diagnostics": ["hamiltonian", "momentum", "hamiltonian_t'
    'erms", "momentum_terms", "connection", "trace", "determinant", "density", "ricci", "misn'
    'er_sharp_mass", "compactness", "mass_per_radius", "areal_radius", "expansion", "tilt", "'
    'pace_squared", "radial_scale", "angular_scale", "clock_rate", "rate", "incoming_Psi", "d'
    'rift_squared", "fastest_speed", "fastest_decay"], "map_derivatives": 2, "reach": 2, "end'
    's": [["extrapolated", 3], ["extrapolated", 2]], "rows": [["left", 0, 0, false], ["left",'
    ' 1, 0, false], ["left", 1, 1, false], ["left", 2, 0, false], ["left", 2, 1, false], ["le'
    'ft", 3, 0, false], ["left", 4, 0, false], ["left", 4, 1, false], ["left", 5, 0, false], '
    '["left", 5, 1, false], ["left", 6, 0, false], ["left", 7, 0, true], ["left", 8, 0, false'
    '], ["left", 9, 0, false], ["left", 10, 0, false], ["right", 0, 0, false], ["right", 1, 0'
    ', false], ["right", 2, 0, false], ["right", 3, 0, false], ["right", 4, 0, false], ["righ'
    't", 5, 0, false], ["right", 6, 0, false], ["right", 7, 0, false], ["right", 8, 0, false]'
    ', ["right", 9, 0, false], ["right", 10, 0, false]], "roles": {"lapse": "alpha", "lapse_k'
    'eeps_sign": true, "shift": "beta", "conformal_factor": "phi", "geometry": {"gamma_thth":'
    ' 1, "K": 0, "Lambda": 0}, "matter": ["Psi"], "wave_powers": [1.0], "observables": [{"nam'
    'e": "density", "dimension": 2, "label": "\\\\rho"}, {"name": "ricci", "dimension": 2, "lab'
    'el": "R"}, {"name": "Psi", "dimension": 0, "label": "\\\\Psi"}], "echoing": "Psi", "scalin'
    'g": "ricci", "constraints": ["hamiltonian", "momentum", "connection", "trace", "determin'
    'ant"], "conserved": [], "incoming": ["incoming_Psi"], "is_scale_free": true, "formulas":'
    ' {"compactness": ["2*misner_sharp_mass/areal_radius", ["areal_radius", "misner_sharp_mas'
    's"]], "curvature": ["8*pi*max_density", ["max_density"]], "irreducible_mass": ["sqrt(are'
    'a)/(4*sqrt(pi))", ["area"]], "horizon_area": ["16*pi*horizon_mass**2", ["horizon_mass"]]'
    ', "light_speed": ["alpha*exp(-2*phi)/sqrt(gamma_rr)", ["alpha", "gamma_rr", "phi"]]}}, "'
    'tile": 8, "entries": [[0, 0, -2], [0, 0, -1], [0, 0, 0], [0, 0, 1], [0, 0, 2], [0, 1, -1'
    '], [0, 1, 0], [0, 1, 1], [0, 2, -1], [0, 2, 0], [0, 2, 1], [0, 3, 0], [0, 7, 0], [0, 8, '
    '-1], [0, 8, 0], [0, 8, 1], [1, 1, -2], [1, 1, -1], [1, 1, 0], [1, 1, 1], [1, 1, 2], [1, '
    '2, -1], [1, 2, 0], [1, 2, 1], [1, 4, 0], [1, 7, 0], [1, 8, -1], [1, 8, 0], [1, 8, 1], [2'
    ', 1, -1], [2, 1, 0], [2, 1, 1], [2, 2, -2], [2, 2, -1], [2, 2, 0], [2, 2, 1], [2, 2, 2],'
    ' [2, 5, 0], [2, 7, 0], [2, 8, -1], [2, 8, 0], [2, 8, 1], [3, 0, -1], [3, 0, 0], [3, 0, 1'
    '], [3, 1, -1], [3, 1, 0], [3, 1, 1], [3, 2, -1], [3, 2, 0], [3, 2, 1], [3, 3, -2], [3, 3'
    ', -1], [3, 3, 0], [3, 3, 1], [3, 3, 2], [3, 4, 0], [3, 5, 0], [3, 7, -1], [3, 7, 0], [3,'
    ' 7, 1], [3, 8, 0], [3, 10, 0], [4, 0, -1], [4, 0, 0], [4, 0, 1], [4, 1, -1], [4, 1, 0], '
    '[4, 1, 1], [4, 2, -1], [4, 2, 0], [4, 2, 1], [4, 3, 0], [4, 4, -2], [4, 4, -1], [4, 4, 0'
    '], [4, 4, 1], [4, 4, 2], [4, 6, -1], [4, 6, 0], [4, 6, 1], [4, 7, -1], [4, 7, 0], [4, 7,'
    ' 1], [4, 8, -1], [4, 8, 0], [4, 8, 1], [4, 9, -1], [4, 9, 1], [5, 0, -1], [5, 0, 0], [5,'
    ' 0, 1], [5, 1, -1], [5, 1, 0], [5, 1, 1], [5, 2, -1], [5, 2, 0], [5, 2, 1], [5, 3, 0], ['
    '5, 5, -2], [5, 5, -1], [5, 5, 0], [5, 5, 1], [5, 5, 2], [5, 6, -1], [5, 6, 0], [5, 6, 1]'
    ', [5, 7, -1], [5, 7, 0], [5, 7, 1], [5, 8, -1], [5, 8, 0], [5, 8, 1], [5, 9, -1], [5, 9,'
    ' 1], [6, 0, -1], [6, 0, 0], [6, 0, 1], [6, 1, -1], [6, 1, 0], [6, 1, 1], [6, 2, -1], [6,'
    ' 2, 0], [6, 2, 1], [6, 3, -1], [6, 3, 1], [6, 4, 0], [6, 5, 0], [6, 6, -2], [6, 6, -1], '
    '[6, 6, 0], [6, 6, 1], [6, 6, 2], [6, 7, -1], [6, 7, 0], [6, 7, 1], [6, 8, -1], [6, 8, 0]'
    ', [6, 8, 1], [6, 9, -1], [6, 9, 1], [6, 10, 0], [7, 3, 0], [7, 7, -2], [7, 7, -1], [7, 7'
    ', 0], [7, 7, 1], [7, 7, 2], [8, 6, 0], [8, 8, -2], [8, 8, -1], [8, 8, 0], [8, 8, 1], [8,'
    ' 8, 2], [9, 0, 0], [9, 1, 0], [9, 2, 0], [9, 7, 0], [9, 8, 0], [9, 9, -2], [9, 9, -1], ['
    '9, 9, 0], [9, 9, 1], [9, 9, 2], [9, 10, 0], [10, 0, -1], [10, 0, 0], [10, 0, 1], [10, 1,'
    ' -1], [10, 1, 0], [10, 1, 1], [10, 2, -1], [10, 2, 0], [10, 2, 1], [10, 7, -1], [10, 7, '
    '0], [10, 7, 1], [10, 8, -1], [10, 8, 0], [10, 8, 1], [10, 9, -1], [10, 9, 0], [10, 9, 1]'
    ', [10, 10, -2], [10, 10, -1], [10, 10, 0], [10, 10, 1], [10, 10, 2]], "row_entries": [[0'
    ', 0, 0], [0, 0, 1], [0, 0, 2], [1, 1, 0], [2, 1, 0], [2, 1, 1], [2, 1, 2], [3, 2, 0], [4'
    ', 2, 0], [4, 2, 1], [4, 2, 2], [5, 3, 0], [5, 3, 1], [5, 3, 2], [6, 4, 0], [7, 4, 0], [7'
    ', 4, 1], [7, 4, 2], [8, 5, 0], [9, 5, 0], [9, 5, 1], [9, 5, 2], [10, 6, 0], [11, 3, 0], '
    '[11, 7, 0], [12, 8, 0], [13, 9, 0], [13, 9, 1], [13, 9, 2], [14, 10, 0], [14, 10, 1], [1'
    '4, 10, 2], [15, 0, 0], [16, 1, 0], [17, 2, 0], [18, 3, 0], [19, 4, 0], [20, 5, 0], [21, '
    '6, 0], [22, 7, 0], [23, 8, 0], [24, 9, 0], [25, 10, 0]]}'
)
HASH = "86346e7bf648fe15"
SOURCE = "374cbb5f7bfb41e0"
