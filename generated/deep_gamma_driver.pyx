# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False
# Emitted from a spec by gbssn's compiler. Do not edit.

from libc.math cimport NAN, fabs, sqrt

cdef extern from *:
    """
    #include <math.h>
    #include <stdint.h>
    #include <string.h>

    /* One copy of each hot loop per instruction set, chosen when the module loads. */
    #if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(GBSSN_PORTABLE)
    #define GBSSN_HOT __attribute__((target_clones("default", "arch=x86-64-v3", "arch=x86-64-v4")))
    #else
    #define GBSSN_HOT __attribute__((noinline))
    #endif
    #define GBSSN_INLINE static inline __attribute__((always_inline))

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
    double square "gbssn_square"(double) noexcept nogil
    double exp "gbssn_exp"(double) noexcept nogil


cdef hot _residual(const double* parameters, double t, source grid_r,
        source grid_damped, source grid_dr, source grid_d2r, source u_phi,
        source u_gamma_thth, source u_K, source u_A_thth, source u_Lambda,
        source u_alpha, source u_beta, source u_Psi, source u_Xi, target out_phi,
        target out_gamma_thth, target out_K, target out_A_thth, target out_Lambda,
        target out_alpha, target out_beta, target out_Psi, target out_Xi, Py_ssize_t n) noexcept nogil:
    cdef double r, damped, dr, d2r, phi, gamma_thth_stored, K, A_thth, Lambda, alpha, beta, Xi, d1_beta
    cdef double d1_gamma_thth, d1_phi, d1_K, d1_Psi, d1_alpha, d2_alpha, d1_A_thth, d1_Lambda
    cdef double d2_gamma_thth, d2_phi, d2_beta, d2_Psi, d1_Xi, ko_phi, ko_gamma_thth, ko_K, ko_A_thth
    cdef double ko_Lambda, ko_alpha, ko_beta, ko_Psi, ko_Xi, gamma_thth, chain11, beta_r, gamma_thth_r
    cdef double phi_r, K_r, Psi_r, chain21, chain22, alpha_rr, alpha_r, A_thth_r, Lambda_r
    cdef double gamma_thth_rr, phi_rr, beta_rr, Psi_rr, Xi_r, damping_scale, phi_damping
    cdef double gamma_thth_damping, K_damping, A_thth_damping, Lambda_damping, alpha_damping
    cdef double beta_damping, Psi_damping, Xi_damping, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11
    cdef double x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24
    cdef double dissipation_scheme = parameters[0]
    cdef double mu_gauge = parameters[1]
    cdef double eta_gauge = parameters[2]
    cdef Py_ssize_t i
    for i in range(n):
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
        beta = u_beta[i]
        Xi = u_Xi[i]
        d1_beta = (0.75*(u_beta[i+1] - u_beta[i-1]) - 0.15*(u_beta[i+2] - u_beta[i-2]) +
            0.016666666666666666*(u_beta[i+3] - u_beta[i-3]))
        d1_gamma_thth = (0.75*(u_gamma_thth[i+1] - u_gamma_thth[i-1]) -
            0.15*(u_gamma_thth[i+2] - u_gamma_thth[i-2]) +
            0.016666666666666666*(u_gamma_thth[i+3] - u_gamma_thth[i-3]))
        d1_phi = (0.75*(u_phi[i+1] - u_phi[i-1]) - 0.15*(u_phi[i+2] - u_phi[i-2]) +
            0.016666666666666666*(u_phi[i+3] - u_phi[i-3]))
        d1_K = (0.75*(u_K[i+1] - u_K[i-1]) - 0.15*(u_K[i+2] - u_K[i-2]) +
            0.016666666666666666*(u_K[i+3] - u_K[i-3]))
        d1_Psi = (0.75*(u_Psi[i+1] - u_Psi[i-1]) - 0.15*(u_Psi[i+2] - u_Psi[i-2]) +
            0.016666666666666666*(u_Psi[i+3] - u_Psi[i-3]))
        d1_alpha = (0.75*(u_alpha[i+1] - u_alpha[i-1]) - 0.15*(u_alpha[i+2] - u_alpha[i-2]) +
            0.016666666666666666*(u_alpha[i+3] - u_alpha[i-3]))
        d2_alpha = (1.5*((u_alpha[i+1] - u_alpha[i]) + (u_alpha[i-1] - u_alpha[i])) -
            0.15*((u_alpha[i+2] - u_alpha[i]) + (u_alpha[i-2] - u_alpha[i])) +
            0.011111111111111112*((u_alpha[i+3] - u_alpha[i]) + (u_alpha[i-3] - u_alpha[i])))
        d1_A_thth = (0.75*(u_A_thth[i+1] - u_A_thth[i-1]) - 0.15*(u_A_thth[i+2] - u_A_thth[i-2])
            + 0.016666666666666666*(u_A_thth[i+3] - u_A_thth[i-3]))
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
        d2_beta = (1.5*((u_beta[i+1] - u_beta[i]) + (u_beta[i-1] - u_beta[i])) -
            0.15*((u_beta[i+2] - u_beta[i]) + (u_beta[i-2] - u_beta[i])) +
            0.011111111111111112*((u_beta[i+3] - u_beta[i]) + (u_beta[i-3] - u_beta[i])))
        d2_Psi = (1.5*((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i])) -
            0.15*((u_Psi[i+2] - u_Psi[i]) + (u_Psi[i-2] - u_Psi[i])) +
            0.011111111111111112*((u_Psi[i+3] - u_Psi[i]) + (u_Psi[i-3] - u_Psi[i])))
        d1_Xi = (0.75*(u_Xi[i+1] - u_Xi[i-1]) - 0.15*(u_Xi[i+2] - u_Xi[i-2]) +
            0.016666666666666666*(u_Xi[i+3] - u_Xi[i-3]))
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
        ko_beta = (0.21875*((u_beta[i+1] - u_beta[i]) + (u_beta[i-1] - u_beta[i])) -
            0.109375*((u_beta[i+2] - u_beta[i]) + (u_beta[i-2] - u_beta[i])) +
            0.03125*((u_beta[i+3] - u_beta[i]) + (u_beta[i-3] - u_beta[i])) -
            0.00390625*((u_beta[i+4] - u_beta[i]) + (u_beta[i-4] - u_beta[i])))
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
        beta_r = chain11*d1_beta
        gamma_thth_r = chain11*d1_gamma_thth
        phi_r = chain11*d1_phi
        K_r = chain11*d1_K
        Psi_r = chain11*d1_Psi
        chain21 = -d2r*(1.0/dr)*square((1.0/dr))
        chain22 = square((1.0/dr))
        alpha_rr = chain21*d1_alpha + chain22*d2_alpha
        alpha_r = chain11*d1_alpha
        A_thth_r = chain11*d1_A_thth
        Lambda_r = chain11*d1_Lambda
        gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
        phi_rr = chain21*d1_phi + chain22*d2_phi
        beta_rr = chain21*d1_beta + chain22*d2_beta
        Psi_rr = chain21*d1_Psi + chain22*d2_Psi
        Xi_r = chain11*d1_Xi
        damping_scale = damped*(1.0/dr)
        phi_damping = damping_scale*ko_phi
        gamma_thth_damping = damping_scale*ko_gamma_thth
        K_damping = damping_scale*ko_K
        A_thth_damping = damping_scale*ko_A_thth
        Lambda_damping = damping_scale*ko_Lambda
        alpha_damping = damping_scale*ko_alpha
        beta_damping = damping_scale*ko_beta
        Psi_damping = damping_scale*ko_Psi
        Xi_damping = damping_scale*ko_Xi
        x0 = K*alpha
        x1 = (1.0/r)
        x2 = 0.3333333333333333*x1
        x3 = fabs(beta)
        x4 = fabs(alpha)
        x5 = exp(2.0*phi)
        x6 = (1.0/x5)
        x7 = gamma_thth*x6
        x8 = x3 + x4*x7
        x9 = dissipation_scheme*x8
        x10 = 2.0*A_thth
        x11 = 0.6666666666666666*beta_r
        x12 = 0.6666666666666666*x1
        x13 = (1.0/gamma_thth)
        x14 = x3 + x7*sqrt(x4 + 1e-30)
        x15 = square(x6)
        x16 = alpha_rr*gamma_thth
        x17 = 2.0*gamma_thth_r
        x18 = 2.0*x1
        x19 = 2.0*phi_r + x18
        x20 = beta*x12 - x11
        x21 = gamma_thth_stored*(3.0*gamma_thth_stored + square(gamma_thth_stored) + 3.0)
        x22 = 1.3333333333333333*phi_r
        x23 = A_thth*alpha
        x24 = beta*x18
        out_phi[i] = (beta*(phi_r + x2) + 0.16666666666666666*beta_r + phi_damping*x9 -
            0.16666666666666666*x0)
        out_gamma_thth[i] = (-alpha*x10 + beta*(gamma_thth*x12 + gamma_thth_r) +
            dissipation_scheme*gamma_thth_damping*x8 - gamma_thth*x11)
        out_K[i] = (K_damping*dissipation_scheme*x14 + K_r*beta +
            alpha*(6.0*square(A_thth)*square(x13) + 0.3333333333333333*square(K)) +
            x15*(25.132741228718345*alpha*square(Xi)*square(x15) +
            gamma_thth*(alpha_r*(-gamma_thth*x19 - x17) - x16)))
        out_A_thth[i] = (A_thth*(alpha*(K - x10*x13) + x20) + A_thth_damping*x9 + A_thth_r*beta
            + x15*(alpha*(gamma_thth_r*(0.5*Lambda - 1.6666666666666667*x1*x13) +
            x21*square(x1)) + gamma_thth*(alpha*(Lambda*x2 - 0.3333333333333333*Lambda_r +
            0.3333333333333333*square(gamma_thth_r)) +
            gamma_thth*(alpha*(gamma_thth*(phi_r*(-x12 - x22) + 0.6666666666666666*phi_rr +
            8.377580409572783*square(Psi_r)) + gamma_thth_r*(0.3333333333333333*phi_r + x12) -
            0.5*gamma_thth_rr) + alpha_r*(gamma_thth*(-x2 - x22) +
            0.16666666666666666*gamma_thth_r) + 0.3333333333333333*x16))))
        out_Lambda[i] = (-0.3333333333333333*Lambda*beta_r + Lambda_damping*dissipation_scheme +
            Lambda_r*beta + gamma_thth*(A_thth*(-24.0*alpha*phi_r + 4.0*alpha_r) +
            gamma_thth*(alpha*(-1.3333333333333333*K_r + 50.26548245743669*Psi_r*Xi*x15*x6) +
            1.3333333333333333*beta_rr - x1*x20)) + x1*(1.3333333333333333*Lambda*beta +
            x13*(2.0*beta_r - 4.0*x13*x21*x23 - x24)) + x17*x23)
        out_alpha[i] = alpha_damping*dissipation_scheme*x14 - 2.0*x0
        out_beta[i] = Lambda*mu_gauge - beta*eta_gauge + beta_damping*dissipation_scheme
        out_Psi[i] = Psi_damping*x9 + Psi_r*beta + Xi*alpha*x15*x6
        out_Xi[i] = (Xi*(beta_r + x24) + Xi_damping*x9 + Xi_r*beta +
            gamma_thth*x5*(Psi_r*(alpha*(gamma_thth*x19 + x17) + alpha_r*gamma_thth) +
            Psi_rr*alpha*gamma_thth))


cdef void _residual_right(const double* parameters, double t, const double* u_phi,
        const double* u_gamma_thth, const double* u_K, const double* u_A_thth,
        const double* u_Lambda, const double* u_alpha, const double* u_beta,
        const double* u_Psi, const double* u_Xi, Py_ssize_t i, Py_ssize_t n,
        double* out) noexcept nogil:
    cdef double phi, gamma_thth_stored, K, A_thth, Lambda, alpha, beta, Psi, Xi
    phi = u_phi[i]
    gamma_thth_stored = u_gamma_thth[i]
    K = u_K[i]
    A_thth = u_A_thth[i]
    Lambda = u_Lambda[i]
    alpha = u_alpha[i]
    beta = u_beta[i]
    Psi = u_Psi[i]
    Xi = u_Xi[i]
    out[0*n + n - 1] = phi
    out[1*n + n - 1] = gamma_thth_stored
    out[2*n + n - 1] = K
    out[3*n + n - 1] = A_thth
    out[4*n + n - 1] = Lambda
    out[5*n + n - 1] = alpha - 1.0
    out[6*n + n - 1] = beta
    out[7*n + n - 1] = Psi
    out[8*n + n - 1] = Xi


cdef api void residual(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Time derivatives of evolved fields; constraints and boundary rules."""
    _residual(parameters, t, grid + 0*stride, grid + 1*stride, grid + 2*stride, grid +
        3*stride, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u +
        5*stride, u + 6*stride, u + 7*stride, u + 8*stride, out + 0*n, out + 1*n, out + 2*n,
        out + 3*n, out + 4*n, out + 5*n, out + 6*n, out + 7*n, out + 8*n, n)
    _residual_right(parameters, t, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u
        + 4*stride, u + 5*stride, u + 6*stride, u + 7*stride, u + 8*stride, n - 1, n, out)


cdef hot _jacobian(const double* parameters, double t, source grid_r,
        source grid_damped, source grid_dr, source grid_d2r, source u_phi,
        source u_gamma_thth, source u_K, source u_A_thth, source u_Lambda,
        source u_alpha, source u_beta, source u_Psi, source u_Xi, target out,
        Py_ssize_t n) noexcept nogil:
    cdef double r, damped, dr, d2r, phi, gamma_thth_stored, K, A_thth, Lambda, alpha, beta, Xi, d1_beta
    cdef double d1_gamma_thth, d1_phi, d1_K, d1_Psi, d1_alpha, d2_alpha, d1_A_thth, d1_Lambda
    cdef double d2_gamma_thth, d2_phi, d2_beta, d2_Psi, d1_Xi, ko_phi, ko_gamma_thth, ko_K, ko_A_thth
    cdef double ko_alpha, ko_Psi, ko_Xi, gamma_thth, chain11, beta_r, gamma_thth_r, phi_r, K_r, Psi_r
    cdef double chain21, chain22, alpha_rr, alpha_r, A_thth_r, Lambda_r, gamma_thth_rr, phi_rr, beta_rr
    cdef double Psi_rr, Xi_r, damping_scale, phi_damping, gamma_thth_damping, K_damping, A_thth_damping
    cdef double alpha_damping, Psi_damping, Xi_damping, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10
    cdef double x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27
    cdef double x28, x29, x30, x31, x32, x33, x34, x35, x36, x37, x38, x39, x40, x41, x42, x43, x44
    cdef double x45, x46, x47, x48, x49, x50, x51, x52, x53, x54, x55, x56, x57, x58, x59, x60, x61
    cdef double x62, x63, x64, x65, x66, x67, x68, x69, x70, x71, x72, x73, x74, x75, x76, x77, x78
    cdef double x79, x80, x81, x82, x83, x84, x85, x86, x87, x88, x89, x90, x91, x92, x93, x94, x95
    cdef double x96, x97, x98, x99, x100, x101, x102, dphi_by_phi, dphi_by_gamma_thth, dphi_by_K
    cdef double dphi_by_alpha, dphi_by_beta, w5, w6, w7, w8, w9, w10, dphi_by_phi_damping, w12, w13
    cdef double w14, w15, w16, dgamma_thth_by_phi, dgamma_thth_by_gamma_thth, dgamma_thth_by_A_thth
    cdef double dgamma_thth_by_alpha, dgamma_thth_by_beta, dgamma_thth_by_beta_r, dK_by_phi
    cdef double dK_by_gamma_thth, dK_by_K, dK_by_A_thth, dK_by_alpha, dK_by_beta, dK_by_Xi
    cdef double dK_by_gamma_thth_r, dK_by_phi_r, dK_by_alpha_rr, w33, w34, w35, w36, w37, w38, w39
    cdef double dK_by_alpha_r, dK_by_K_damping, dA_thth_by_phi, dA_thth_by_gamma_thth
    cdef double dA_thth_by_gamma_thth_stored, dA_thth_by_K, dA_thth_by_A_thth, dA_thth_by_Lambda
    cdef double dA_thth_by_alpha, dA_thth_by_beta, dA_thth_by_beta_r, dA_thth_by_gamma_thth_r
    cdef double dA_thth_by_phi_r, dA_thth_by_Psi_r, dA_thth_by_alpha_rr, dA_thth_by_alpha_r
    cdef double dA_thth_by_Lambda_r, dA_thth_by_gamma_thth_rr, dA_thth_by_phi_rr, dLambda_by_phi
    cdef double dLambda_by_gamma_thth, dLambda_by_gamma_thth_stored, dLambda_by_A_thth
    cdef double dLambda_by_Lambda, dLambda_by_alpha, dLambda_by_beta, dLambda_by_Xi, dLambda_by_beta_r
    cdef double dLambda_by_gamma_thth_r, dLambda_by_phi_r, dLambda_by_K_r, dLambda_by_Psi_r
    cdef double dLambda_by_alpha_r, dLambda_by_beta_rr, dalpha_by_phi, dalpha_by_gamma_thth
    cdef double dalpha_by_alpha, dalpha_by_beta, dbeta_by_beta, dPsi_by_phi, dPsi_by_gamma_thth
    cdef double dPsi_by_alpha, dPsi_by_beta, dPsi_by_Xi, dXi_by_phi, dXi_by_gamma_thth, dXi_by_alpha
    cdef double dXi_by_beta, dXi_by_Xi, dXi_by_gamma_thth_r, dXi_by_phi_r, dXi_by_Psi_r, dXi_by_alpha_r
    cdef double dXi_by_Psi_rr
    cdef double dissipation_scheme = parameters[0]
    cdef double mu_gauge = parameters[1]
    cdef double eta_gauge = parameters[2]
    cdef Py_ssize_t i, tile, lane, first
    for tile in range((n + 7) // 8):
        first = tile*2032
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
            beta = u_beta[i]
            Xi = u_Xi[i]
            d1_beta = (0.75*(u_beta[i+1] - u_beta[i-1]) - 0.15*(u_beta[i+2] - u_beta[i-2]) +
                0.016666666666666666*(u_beta[i+3] - u_beta[i-3]))
            d1_gamma_thth = (0.75*(u_gamma_thth[i+1] - u_gamma_thth[i-1]) -
                0.15*(u_gamma_thth[i+2] - u_gamma_thth[i-2]) +
                0.016666666666666666*(u_gamma_thth[i+3] - u_gamma_thth[i-3]))
            d1_phi = (0.75*(u_phi[i+1] - u_phi[i-1]) - 0.15*(u_phi[i+2] - u_phi[i-2]) +
                0.016666666666666666*(u_phi[i+3] - u_phi[i-3]))
            d1_K = (0.75*(u_K[i+1] - u_K[i-1]) - 0.15*(u_K[i+2] - u_K[i-2]) +
                0.016666666666666666*(u_K[i+3] - u_K[i-3]))
            d1_Psi = (0.75*(u_Psi[i+1] - u_Psi[i-1]) - 0.15*(u_Psi[i+2] - u_Psi[i-2]) +
                0.016666666666666666*(u_Psi[i+3] - u_Psi[i-3]))
            d1_alpha = (0.75*(u_alpha[i+1] - u_alpha[i-1]) - 0.15*(u_alpha[i+2] - u_alpha[i-2]) +
                0.016666666666666666*(u_alpha[i+3] - u_alpha[i-3]))
            d2_alpha = (1.5*((u_alpha[i+1] - u_alpha[i]) + (u_alpha[i-1] - u_alpha[i])) -
                0.15*((u_alpha[i+2] - u_alpha[i]) + (u_alpha[i-2] - u_alpha[i])) +
                0.011111111111111112*((u_alpha[i+3] - u_alpha[i]) + (u_alpha[i-3] - u_alpha[i])))
            d1_A_thth = (0.75*(u_A_thth[i+1] - u_A_thth[i-1]) - 0.15*(u_A_thth[i+2] - u_A_thth[i-2])
                + 0.016666666666666666*(u_A_thth[i+3] - u_A_thth[i-3]))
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
            d2_beta = (1.5*((u_beta[i+1] - u_beta[i]) + (u_beta[i-1] - u_beta[i])) -
                0.15*((u_beta[i+2] - u_beta[i]) + (u_beta[i-2] - u_beta[i])) +
                0.011111111111111112*((u_beta[i+3] - u_beta[i]) + (u_beta[i-3] - u_beta[i])))
            d2_Psi = (1.5*((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i])) -
                0.15*((u_Psi[i+2] - u_Psi[i]) + (u_Psi[i-2] - u_Psi[i])) +
                0.011111111111111112*((u_Psi[i+3] - u_Psi[i]) + (u_Psi[i-3] - u_Psi[i])))
            d1_Xi = (0.75*(u_Xi[i+1] - u_Xi[i-1]) - 0.15*(u_Xi[i+2] - u_Xi[i-2]) +
                0.016666666666666666*(u_Xi[i+3] - u_Xi[i-3]))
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
            beta_r = chain11*d1_beta
            gamma_thth_r = chain11*d1_gamma_thth
            phi_r = chain11*d1_phi
            K_r = chain11*d1_K
            Psi_r = chain11*d1_Psi
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            alpha_rr = chain21*d1_alpha + chain22*d2_alpha
            alpha_r = chain11*d1_alpha
            A_thth_r = chain11*d1_A_thth
            Lambda_r = chain11*d1_Lambda
            gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
            phi_rr = chain21*d1_phi + chain22*d2_phi
            beta_rr = chain21*d1_beta + chain22*d2_beta
            Psi_rr = chain21*d1_Psi + chain22*d2_Psi
            Xi_r = chain11*d1_Xi
            damping_scale = damped*(1.0/dr)
            phi_damping = damping_scale*ko_phi
            gamma_thth_damping = damping_scale*ko_gamma_thth
            K_damping = damping_scale*ko_K
            A_thth_damping = damping_scale*ko_A_thth
            alpha_damping = damping_scale*ko_alpha
            Psi_damping = damping_scale*ko_Psi
            Xi_damping = damping_scale*ko_Xi
            x0 = fabs(alpha)
            x1 = exp(2.0*phi)
            x2 = (1.0/x1)
            x3 = gamma_thth*x2
            x4 = x0*x3
            x5 = 2.0*x4
            x6 = dissipation_scheme*x2
            x7 = x0*x6
            x8 = (1.0 if alpha > 0.0 else -1.0 if alpha < 0.0 else 0.0)
            x9 = (1.0/r)
            x10 = 0.3333333333333333*x9
            x11 = dissipation_scheme*(1.0 if beta > 0.0 else -1.0 if beta < 0.0 else 0.0)
            x12 = 0.016666666666666666*chain11
            x13 = 0.15*chain11
            x14 = 0.75*chain11
            x15 = fabs(beta)
            x16 = dissipation_scheme*x5
            x17 = 0.6666666666666666*beta_r
            x18 = 0.6666666666666666*x9
            x19 = beta*x18
            x20 = -x17 + x19
            x21 = 2.0*alpha
            x22 = 2.0*A_thth
            x23 = 0.6666666666666666*gamma_thth
            x24 = sqrt(x0 + 1e-30)
            x25 = x24*x3
            x26 = 2.0*dissipation_scheme*x25
            x27 = square(Xi)
            x28 = square(x2)
            x29 = x2*x28
            x30 = 3.141592653589793*square(x29)
            x31 = alpha*x30
            x32 = 8.0*x27
            x33 = 3.141592653589793*alpha
            x34 = alpha_rr*gamma_thth
            x35 = 2.0*gamma_thth_r
            x36 = 2.0*x9
            x37 = 2.0*phi_r + x36
            x38 = -x37
            x39 = gamma_thth*x38 - x35
            x40 = alpha_r*x39 - x34
            x41 = 4.0*x28
            x42 = (1.0/gamma_thth)
            x43 = square(x42)
            x44 = x43*square(A_thth)
            x45 = x24*x6
            x46 = 0.6666666666666666*alpha
            x47 = A_thth*alpha
            x48 = x43*x47
            x49 = (1.0/x24)
            x50 = dissipation_scheme*x3*x8
            x51 = alpha_r*gamma_thth
            x52 = square(gamma_thth)
            x53 = x28*x52
            x54 = 0.016666666666666666*chain21
            x55 = 0.15*chain21
            x56 = 0.15*chain22
            x57 = 0.75*chain21
            x58 = gamma_thth*x28
            x59 = x42*x9
            x60 = 0.5*Lambda - 1.6666666666666667*x59
            x61 = square(x9)
            x62 = 3.0*gamma_thth_stored + square(gamma_thth_stored) + 3.0
            x63 = x61*x62
            x64 = gamma_thth_r*x60 + gamma_thth_stored*x63
            x65 = Lambda*x10 - 0.3333333333333333*Lambda_r + 0.3333333333333333*square(gamma_thth_r)
            x66 = 1.3333333333333333*phi_r
            x67 = -x10 - x66
            x68 = gamma_thth*x67 + 0.16666666666666666*gamma_thth_r
            x69 = 0.3333333333333333*phi_r + x18
            x70 = phi_r*(-x18 - x66) + 0.6666666666666666*phi_rr + 8.377580409572783*square(Psi_r)
            x71 = gamma_thth*x70 + gamma_thth_r*x69 - 0.5*gamma_thth_rr
            x72 = alpha*x71 + alpha_r*x68 + 0.3333333333333333*x34
            x73 = alpha*x65 + gamma_thth*x72
            x74 = x43*x9
            x75 = alpha*x74
            x76 = gamma_thth_stored*(2.0*gamma_thth_stored + 3.0)
            x77 = A_thth*x21
            x78 = K - x22*x42
            x79 = 0.5*alpha
            x80 = alpha*gamma_thth
            x81 = 3.141592653589793*Psi_r
            x82 = Xi*x29
            x83 = x33*x52
            x84 = 24.0*phi_r
            x85 = -alpha*x84 + 4.0*alpha_r
            x86 = -1.3333333333333333*K_r + 50.26548245743669*Psi_r*Xi*x2*x28
            x87 = 4.0*x62
            x88 = gamma_thth_stored*x87
            x89 = beta*x36
            x90 = x42*x47
            x91 = x87*x90
            x92 = 4.0*A_thth
            x93 = x36*x42
            x94 = alpha*x29
            x95 = 1.3333333333333333*x52
            x96 = Psi_rr*alpha
            x97 = gamma_thth*x37 + x35
            x98 = alpha*x97 + x51
            x99 = Psi_r*x98 + gamma_thth*x96
            x100 = gamma_thth*x1
            x101 = x1*x52
            x102 = Psi_r*x101
            dphi_by_phi = -dissipation_scheme*phi_damping*x5
            dphi_by_gamma_thth = phi_damping*x7
            dphi_by_K = -0.16666666666666666*alpha
            dphi_by_alpha = -0.16666666666666666*K + dissipation_scheme*gamma_thth*phi_damping*x2*x8
            dphi_by_beta = phi_damping*x11 + phi_r + x10
            w5 = -x12
            w6 = x13
            w7 = -x14
            w8 = x14
            w9 = -x13
            w10 = x12
            dphi_by_phi_damping = dissipation_scheme*(x15 + x4)
            w12 = -0.00390625*damping_scale
            w13 = 0.03125*damping_scale
            w14 = -0.109375*damping_scale
            w15 = 0.21875*damping_scale
            w16 = -0.2734375*damping_scale
            dgamma_thth_by_phi = -gamma_thth_damping*x16
            dgamma_thth_by_gamma_thth = gamma_thth_damping*x7 + x20
            dgamma_thth_by_A_thth = -x21
            dgamma_thth_by_alpha = dissipation_scheme*gamma_thth*gamma_thth_damping*x2*x8 - x22
            dgamma_thth_by_beta = gamma_thth_damping*x11 + gamma_thth_r + x23*x9
            dgamma_thth_by_beta_r = -x23
            dK_by_phi = -K_damping*x26 - 64.0*x27*x31 - x41*(gamma_thth*x40 + x32*x33*square(x28))
            dK_by_gamma_thth = (K_damping*x45 - 12.0*alpha*x42*x44 + x28*(gamma_thth*(alpha_r*x38 -
                alpha_rr) + x40))
            dK_by_K = K*x46
            dK_by_A_thth = 12.0*x48
            dK_by_alpha = 0.5*K_damping*x49*x50 + x30*x32 + 6.0*x44 + 0.3333333333333333*square(K)
            dK_by_beta = K_damping*x11 + K_r
            dK_by_Xi = 16.0*Xi*x31
            dK_by_gamma_thth_r = -2.0*x28*x51
            dK_by_phi_r = -2.0*alpha_r*x53
            dK_by_alpha_rr = -x53
            w33 = 0.011111111111111112*chain22 - x54
            w34 = x55 - x56
            w35 = 1.5*chain22 - x57
            w36 = -2.7222222222222223*chain22
            w37 = 1.5*chain22 + x57
            w38 = -x55 - x56
            w39 = 0.011111111111111112*chain22 + x54
            dK_by_alpha_r = x39*x58
            dK_by_K_damping = dissipation_scheme*(x15 + x25)
            dA_thth_by_phi = -A_thth_damping*x16 - x41*(alpha*x64 + gamma_thth*x73)
            dA_thth_by_gamma_thth = (A_thth_damping*x7 + x21*x44 +
                x28*(gamma_thth*(gamma_thth*(alpha*x70 + alpha_r*x67 + 0.3333333333333333*alpha_rr)
                + x72) + 1.6666666666666667*gamma_thth_r*x75 + x73))
            dA_thth_by_gamma_thth_stored = alpha*x28*(x61*x76 + x63)
            dA_thth_by_K = x47
            dA_thth_by_A_thth = alpha*x78 - x17 + x19 - x42*x77
            dA_thth_by_Lambda = x28*(gamma_thth_r*x79 + x10*x80)
            dA_thth_by_alpha = (A_thth*x78 + A_thth_damping*x50 + x28*(gamma_thth*(gamma_thth*x71 +
                x65) + x64))
            dA_thth_by_beta = A_thth*x18 + A_thth_damping*x11 + A_thth_r
            dA_thth_by_beta_r = -0.6666666666666666*A_thth
            dA_thth_by_gamma_thth_r = (x28*(alpha*x60 + gamma_thth*(gamma_thth*(alpha*x69 +
                0.16666666666666666*alpha_r) + gamma_thth_r*x46)))
            dA_thth_by_phi_r = (x53*(alpha*(gamma_thth*(-2.6666666666666665*phi_r - x18) +
                0.3333333333333333*gamma_thth_r) - 1.3333333333333333*x51))
            dA_thth_by_Psi_r = 5.333333333333333*x53*x80*x81
            dA_thth_by_alpha_rr = 0.3333333333333333*gamma_thth*x53
            dA_thth_by_alpha_r = x53*x68
            dA_thth_by_Lambda_r = -0.3333333333333333*alpha*x58
            dA_thth_by_gamma_thth_rr = -x53*x79
            dA_thth_by_phi_rr = alpha*x23*x53
            dLambda_by_phi = -96.0*Psi_r*x82*x83
            dLambda_by_gamma_thth = (A_thth*x85 + 2.0*gamma_thth*(alpha*x86 +
                1.3333333333333333*beta_rr - x20*x9) + x9*(x42*x48*x88 - x43*(2.0*beta_r -
                gamma_thth_stored*x91 - x89)))
            dLambda_by_gamma_thth_stored = x59*(-4.0*x76*x90 - x91)
            dLambda_by_A_thth = gamma_thth*x85 + gamma_thth_r*x21 - x75*x88
            dLambda_by_Lambda = 1.3333333333333333*beta*x9 - 0.3333333333333333*beta_r
            dLambda_by_alpha = (gamma_thth*(-A_thth*x84 + gamma_thth*x86) + gamma_thth_r*x22 -
                gamma_thth_stored*x62*x74*x92)
            dLambda_by_beta = (Lambda_r - 0.6666666666666666*x52*x61 + x9*(1.3333333333333333*Lambda
                - x93))
            dLambda_by_Xi = 16.0*x52*x81*x94
            dLambda_by_beta_r = -0.3333333333333333*Lambda + x18*x52 + x93
            dLambda_by_gamma_thth_r = x77
            dLambda_by_phi_r = -24.0*gamma_thth*x47
            dLambda_by_K_r = -alpha*x95
            dLambda_by_Psi_r = 16.0*x82*x83
            dLambda_by_alpha_r = gamma_thth*x92
            dLambda_by_beta_rr = x95
            dalpha_by_phi = -alpha_damping*x26
            dalpha_by_gamma_thth = alpha_damping*x45
            dalpha_by_alpha = -2.0*K + 0.5*alpha_damping*dissipation_scheme*gamma_thth*x2*x49*x8
            dalpha_by_beta = alpha_damping*x11
            dbeta_by_beta = -eta_gauge
            dPsi_by_phi = -Psi_damping*x16 - 6.0*alpha*x82
            dPsi_by_gamma_thth = Psi_damping*x7
            dPsi_by_alpha = Psi_damping*x50 + x82
            dPsi_by_beta = Psi_damping*x11 + Psi_r
            dPsi_by_Xi = x94
            dXi_by_phi = -Xi_damping*x16 + 2.0*gamma_thth*x1*x99
            dXi_by_gamma_thth = Xi_damping*x7 + x1*x99 + x100*(Psi_r*(alpha*x37 + alpha_r) + x96)
            dXi_by_alpha = Xi_damping*x50 + x100*(Psi_r*x97 + Psi_rr*gamma_thth)
            dXi_by_beta = Xi*x36 + Xi_damping*x11 + Xi_r
            dXi_by_Xi = beta_r + x89
            dXi_by_gamma_thth_r = Psi_r*x100*x21
            dXi_by_phi_r = x102*x21
            dXi_by_Psi_r = x100*x98
            dXi_by_alpha_r = x102
            dXi_by_Psi_rr = alpha*x101
            out[first + lane + 0] = dphi_by_phi_damping*w12
            out[first + lane + 8] = beta*w5 + dphi_by_phi_damping*w13
            out[first + lane + 16] = beta*w6 + dphi_by_phi_damping*w14
            out[first + lane + 24] = beta*w7 + dphi_by_phi_damping*w15
            out[first + lane + 32] = dphi_by_phi + dphi_by_phi_damping*w16
            out[first + lane + 40] = beta*w8 + dphi_by_phi_damping*w15
            out[first + lane + 48] = beta*w9 + dphi_by_phi_damping*w14
            out[first + lane + 56] = beta*w10 + dphi_by_phi_damping*w13
            out[first + lane + 64] = dphi_by_phi_damping*w12
            out[first + lane + 72] = dphi_by_gamma_thth
            out[first + lane + 80] = dphi_by_K
            out[first + lane + 88] = dphi_by_alpha
            out[first + lane + 96] = 0.16666666666666666*w5
            out[first + lane + 104] = 0.16666666666666666*w6
            out[first + lane + 112] = 0.16666666666666666*w7
            out[first + lane + 120] = dphi_by_beta
            out[first + lane + 128] = 0.16666666666666666*w8
            out[first + lane + 136] = 0.16666666666666666*w9
            out[first + lane + 144] = 0.16666666666666666*w10
            out[first + lane + 152] = dgamma_thth_by_phi
            out[first + lane + 160] = dphi_by_phi_damping*w12
            out[first + lane + 168] = beta*w5 + dphi_by_phi_damping*w13
            out[first + lane + 176] = beta*w6 + dphi_by_phi_damping*w14
            out[first + lane + 184] = beta*w7 + dphi_by_phi_damping*w15
            out[first + lane + 192] = dgamma_thth_by_gamma_thth + dphi_by_phi_damping*w16
            out[first + lane + 200] = beta*w8 + dphi_by_phi_damping*w15
            out[first + lane + 208] = beta*w9 + dphi_by_phi_damping*w14
            out[first + lane + 216] = beta*w10 + dphi_by_phi_damping*w13
            out[first + lane + 224] = dphi_by_phi_damping*w12
            out[first + lane + 232] = dgamma_thth_by_A_thth
            out[first + lane + 240] = dgamma_thth_by_alpha
            out[first + lane + 248] = dgamma_thth_by_beta_r*w5
            out[first + lane + 256] = dgamma_thth_by_beta_r*w6
            out[first + lane + 264] = dgamma_thth_by_beta_r*w7
            out[first + lane + 272] = dgamma_thth_by_beta
            out[first + lane + 280] = dgamma_thth_by_beta_r*w8
            out[first + lane + 288] = dgamma_thth_by_beta_r*w9
            out[first + lane + 296] = dgamma_thth_by_beta_r*w10
            out[first + lane + 304] = dK_by_phi_r*w5
            out[first + lane + 312] = dK_by_phi_r*w6
            out[first + lane + 320] = dK_by_phi_r*w7
            out[first + lane + 328] = dK_by_phi
            out[first + lane + 336] = dK_by_phi_r*w8
            out[first + lane + 344] = dK_by_phi_r*w9
            out[first + lane + 352] = dK_by_phi_r*w10
            out[first + lane + 360] = dK_by_gamma_thth_r*w5
            out[first + lane + 368] = dK_by_gamma_thth_r*w6
            out[first + lane + 376] = dK_by_gamma_thth_r*w7
            out[first + lane + 384] = dK_by_gamma_thth
            out[first + lane + 392] = dK_by_gamma_thth_r*w8
            out[first + lane + 400] = dK_by_gamma_thth_r*w9
            out[first + lane + 408] = dK_by_gamma_thth_r*w10
            out[first + lane + 416] = dK_by_K_damping*w12
            out[first + lane + 424] = beta*w5 + dK_by_K_damping*w13
            out[first + lane + 432] = beta*w6 + dK_by_K_damping*w14
            out[first + lane + 440] = beta*w7 + dK_by_K_damping*w15
            out[first + lane + 448] = dK_by_K + dK_by_K_damping*w16
            out[first + lane + 456] = beta*w8 + dK_by_K_damping*w15
            out[first + lane + 464] = beta*w9 + dK_by_K_damping*w14
            out[first + lane + 472] = beta*w10 + dK_by_K_damping*w13
            out[first + lane + 480] = dK_by_K_damping*w12
            out[first + lane + 488] = dK_by_A_thth
            out[first + lane + 496] = dK_by_alpha_r*w5 + dK_by_alpha_rr*w33
            out[first + lane + 504] = dK_by_alpha_r*w6 + dK_by_alpha_rr*w34
            out[first + lane + 512] = dK_by_alpha_r*w7 + dK_by_alpha_rr*w35
            out[first + lane + 520] = dK_by_alpha + dK_by_alpha_rr*w36
            out[first + lane + 528] = dK_by_alpha_r*w8 + dK_by_alpha_rr*w37
            out[first + lane + 536] = dK_by_alpha_r*w9 + dK_by_alpha_rr*w38
            out[first + lane + 544] = dK_by_alpha_r*w10 + dK_by_alpha_rr*w39
            out[first + lane + 552] = dK_by_beta
            out[first + lane + 560] = dK_by_Xi
            out[first + lane + 568] = dA_thth_by_phi_r*w5 + dA_thth_by_phi_rr*w33
            out[first + lane + 576] = dA_thth_by_phi_r*w6 + dA_thth_by_phi_rr*w34
            out[first + lane + 584] = dA_thth_by_phi_r*w7 + dA_thth_by_phi_rr*w35
            out[first + lane + 592] = dA_thth_by_phi + dA_thth_by_phi_rr*w36
            out[first + lane + 600] = dA_thth_by_phi_r*w8 + dA_thth_by_phi_rr*w37
            out[first + lane + 608] = dA_thth_by_phi_r*w9 + dA_thth_by_phi_rr*w38
            out[first + lane + 616] = dA_thth_by_phi_r*w10 + dA_thth_by_phi_rr*w39
            out[first + lane + 624] = dA_thth_by_gamma_thth_r*w5 + dA_thth_by_gamma_thth_rr*w33
            out[first + lane + 632] = dA_thth_by_gamma_thth_r*w6 + dA_thth_by_gamma_thth_rr*w34
            out[first + lane + 640] = dA_thth_by_gamma_thth_r*w7 + dA_thth_by_gamma_thth_rr*w35
            out[first + lane + 648] = (dA_thth_by_gamma_thth + dA_thth_by_gamma_thth_rr*w36 +
                dA_thth_by_gamma_thth_stored)
            out[first + lane + 656] = dA_thth_by_gamma_thth_r*w8 + dA_thth_by_gamma_thth_rr*w37
            out[first + lane + 664] = dA_thth_by_gamma_thth_r*w9 + dA_thth_by_gamma_thth_rr*w38
            out[first + lane + 672] = dA_thth_by_gamma_thth_r*w10 + dA_thth_by_gamma_thth_rr*w39
            out[first + lane + 680] = dA_thth_by_K
            out[first + lane + 688] = dphi_by_phi_damping*w12
            out[first + lane + 696] = beta*w5 + dphi_by_phi_damping*w13
            out[first + lane + 704] = beta*w6 + dphi_by_phi_damping*w14
            out[first + lane + 712] = beta*w7 + dphi_by_phi_damping*w15
            out[first + lane + 720] = dA_thth_by_A_thth + dphi_by_phi_damping*w16
            out[first + lane + 728] = beta*w8 + dphi_by_phi_damping*w15
            out[first + lane + 736] = beta*w9 + dphi_by_phi_damping*w14
            out[first + lane + 744] = beta*w10 + dphi_by_phi_damping*w13
            out[first + lane + 752] = dphi_by_phi_damping*w12
            out[first + lane + 760] = dA_thth_by_Lambda_r*w5
            out[first + lane + 768] = dA_thth_by_Lambda_r*w6
            out[first + lane + 776] = dA_thth_by_Lambda_r*w7
            out[first + lane + 784] = dA_thth_by_Lambda
            out[first + lane + 792] = dA_thth_by_Lambda_r*w8
            out[first + lane + 800] = dA_thth_by_Lambda_r*w9
            out[first + lane + 808] = dA_thth_by_Lambda_r*w10
            out[first + lane + 816] = dA_thth_by_alpha_r*w5 + dA_thth_by_alpha_rr*w33
            out[first + lane + 824] = dA_thth_by_alpha_r*w6 + dA_thth_by_alpha_rr*w34
            out[first + lane + 832] = dA_thth_by_alpha_r*w7 + dA_thth_by_alpha_rr*w35
            out[first + lane + 840] = dA_thth_by_alpha + dA_thth_by_alpha_rr*w36
            out[first + lane + 848] = dA_thth_by_alpha_r*w8 + dA_thth_by_alpha_rr*w37
            out[first + lane + 856] = dA_thth_by_alpha_r*w9 + dA_thth_by_alpha_rr*w38
            out[first + lane + 864] = dA_thth_by_alpha_r*w10 + dA_thth_by_alpha_rr*w39
            out[first + lane + 872] = dA_thth_by_beta_r*w5
            out[first + lane + 880] = dA_thth_by_beta_r*w6
            out[first + lane + 888] = dA_thth_by_beta_r*w7
            out[first + lane + 896] = dA_thth_by_beta
            out[first + lane + 904] = dA_thth_by_beta_r*w8
            out[first + lane + 912] = dA_thth_by_beta_r*w9
            out[first + lane + 920] = dA_thth_by_beta_r*w10
            out[first + lane + 928] = dA_thth_by_Psi_r*w5
            out[first + lane + 936] = dA_thth_by_Psi_r*w6
            out[first + lane + 944] = dA_thth_by_Psi_r*w7
            out[first + lane + 952] = dA_thth_by_Psi_r*w8
            out[first + lane + 960] = dA_thth_by_Psi_r*w9
            out[first + lane + 968] = dA_thth_by_Psi_r*w10
            out[first + lane + 976] = dLambda_by_phi_r*w5
            out[first + lane + 984] = dLambda_by_phi_r*w6
            out[first + lane + 992] = dLambda_by_phi_r*w7
            out[first + lane + 1000] = dLambda_by_phi
            out[first + lane + 1008] = dLambda_by_phi_r*w8
            out[first + lane + 1016] = dLambda_by_phi_r*w9
            out[first + lane + 1024] = dLambda_by_phi_r*w10
            out[first + lane + 1032] = dLambda_by_gamma_thth_r*w5
            out[first + lane + 1040] = dLambda_by_gamma_thth_r*w6
            out[first + lane + 1048] = dLambda_by_gamma_thth_r*w7
            out[first + lane + 1056] = dLambda_by_gamma_thth + dLambda_by_gamma_thth_stored
            out[first + lane + 1064] = dLambda_by_gamma_thth_r*w8
            out[first + lane + 1072] = dLambda_by_gamma_thth_r*w9
            out[first + lane + 1080] = dLambda_by_gamma_thth_r*w10
            out[first + lane + 1088] = dLambda_by_K_r*w5
            out[first + lane + 1096] = dLambda_by_K_r*w6
            out[first + lane + 1104] = dLambda_by_K_r*w7
            out[first + lane + 1112] = dLambda_by_K_r*w8
            out[first + lane + 1120] = dLambda_by_K_r*w9
            out[first + lane + 1128] = dLambda_by_K_r*w10
            out[first + lane + 1136] = dLambda_by_A_thth
            out[first + lane + 1144] = dissipation_scheme*w12
            out[first + lane + 1152] = beta*w5 + dissipation_scheme*w13
            out[first + lane + 1160] = beta*w6 + dissipation_scheme*w14
            out[first + lane + 1168] = beta*w7 + dissipation_scheme*w15
            out[first + lane + 1176] = dLambda_by_Lambda + dissipation_scheme*w16
            out[first + lane + 1184] = beta*w8 + dissipation_scheme*w15
            out[first + lane + 1192] = beta*w9 + dissipation_scheme*w14
            out[first + lane + 1200] = beta*w10 + dissipation_scheme*w13
            out[first + lane + 1208] = dissipation_scheme*w12
            out[first + lane + 1216] = dLambda_by_alpha_r*w5
            out[first + lane + 1224] = dLambda_by_alpha_r*w6
            out[first + lane + 1232] = dLambda_by_alpha_r*w7
            out[first + lane + 1240] = dLambda_by_alpha
            out[first + lane + 1248] = dLambda_by_alpha_r*w8
            out[first + lane + 1256] = dLambda_by_alpha_r*w9
            out[first + lane + 1264] = dLambda_by_alpha_r*w10
            out[first + lane + 1272] = dLambda_by_beta_r*w5 + dLambda_by_beta_rr*w33
            out[first + lane + 1280] = dLambda_by_beta_r*w6 + dLambda_by_beta_rr*w34
            out[first + lane + 1288] = dLambda_by_beta_r*w7 + dLambda_by_beta_rr*w35
            out[first + lane + 1296] = dLambda_by_beta + dLambda_by_beta_rr*w36
            out[first + lane + 1304] = dLambda_by_beta_r*w8 + dLambda_by_beta_rr*w37
            out[first + lane + 1312] = dLambda_by_beta_r*w9 + dLambda_by_beta_rr*w38
            out[first + lane + 1320] = dLambda_by_beta_r*w10 + dLambda_by_beta_rr*w39
            out[first + lane + 1328] = dLambda_by_Psi_r*w5
            out[first + lane + 1336] = dLambda_by_Psi_r*w6
            out[first + lane + 1344] = dLambda_by_Psi_r*w7
            out[first + lane + 1352] = dLambda_by_Psi_r*w8
            out[first + lane + 1360] = dLambda_by_Psi_r*w9
            out[first + lane + 1368] = dLambda_by_Psi_r*w10
            out[first + lane + 1376] = dLambda_by_Xi
            out[first + lane + 1384] = dalpha_by_phi
            out[first + lane + 1392] = dalpha_by_gamma_thth
            out[first + lane + 1400] = dgamma_thth_by_A_thth
            out[first + lane + 1408] = dK_by_K_damping*w12
            out[first + lane + 1416] = dK_by_K_damping*w13
            out[first + lane + 1424] = dK_by_K_damping*w14
            out[first + lane + 1432] = dK_by_K_damping*w15
            out[first + lane + 1440] = dK_by_K_damping*w16 + dalpha_by_alpha
            out[first + lane + 1448] = dK_by_K_damping*w15
            out[first + lane + 1456] = dK_by_K_damping*w14
            out[first + lane + 1464] = dK_by_K_damping*w13
            out[first + lane + 1472] = dK_by_K_damping*w12
            out[first + lane + 1480] = dalpha_by_beta
            out[first + lane + 1488] = mu_gauge
            out[first + lane + 1496] = dissipation_scheme*w12
            out[first + lane + 1504] = dissipation_scheme*w13
            out[first + lane + 1512] = dissipation_scheme*w14
            out[first + lane + 1520] = dissipation_scheme*w15
            out[first + lane + 1528] = dbeta_by_beta + dissipation_scheme*w16
            out[first + lane + 1536] = dissipation_scheme*w15
            out[first + lane + 1544] = dissipation_scheme*w14
            out[first + lane + 1552] = dissipation_scheme*w13
            out[first + lane + 1560] = dissipation_scheme*w12
            out[first + lane + 1568] = dPsi_by_phi
            out[first + lane + 1576] = dPsi_by_gamma_thth
            out[first + lane + 1584] = dPsi_by_alpha
            out[first + lane + 1592] = dPsi_by_beta
            out[first + lane + 1600] = dphi_by_phi_damping*w12
            out[first + lane + 1608] = beta*w5 + dphi_by_phi_damping*w13
            out[first + lane + 1616] = beta*w6 + dphi_by_phi_damping*w14
            out[first + lane + 1624] = beta*w7 + dphi_by_phi_damping*w15
            out[first + lane + 1632] = dphi_by_phi_damping*w16
            out[first + lane + 1640] = beta*w8 + dphi_by_phi_damping*w15
            out[first + lane + 1648] = beta*w9 + dphi_by_phi_damping*w14
            out[first + lane + 1656] = beta*w10 + dphi_by_phi_damping*w13
            out[first + lane + 1664] = dphi_by_phi_damping*w12
            out[first + lane + 1672] = dPsi_by_Xi
            out[first + lane + 1680] = dXi_by_phi_r*w5
            out[first + lane + 1688] = dXi_by_phi_r*w6
            out[first + lane + 1696] = dXi_by_phi_r*w7
            out[first + lane + 1704] = dXi_by_phi
            out[first + lane + 1712] = dXi_by_phi_r*w8
            out[first + lane + 1720] = dXi_by_phi_r*w9
            out[first + lane + 1728] = dXi_by_phi_r*w10
            out[first + lane + 1736] = dXi_by_gamma_thth_r*w5
            out[first + lane + 1744] = dXi_by_gamma_thth_r*w6
            out[first + lane + 1752] = dXi_by_gamma_thth_r*w7
            out[first + lane + 1760] = dXi_by_gamma_thth
            out[first + lane + 1768] = dXi_by_gamma_thth_r*w8
            out[first + lane + 1776] = dXi_by_gamma_thth_r*w9
            out[first + lane + 1784] = dXi_by_gamma_thth_r*w10
            out[first + lane + 1792] = dXi_by_alpha_r*w5
            out[first + lane + 1800] = dXi_by_alpha_r*w6
            out[first + lane + 1808] = dXi_by_alpha_r*w7
            out[first + lane + 1816] = dXi_by_alpha
            out[first + lane + 1824] = dXi_by_alpha_r*w8
            out[first + lane + 1832] = dXi_by_alpha_r*w9
            out[first + lane + 1840] = dXi_by_alpha_r*w10
            out[first + lane + 1848] = Xi*w5
            out[first + lane + 1856] = Xi*w6
            out[first + lane + 1864] = Xi*w7
            out[first + lane + 1872] = dXi_by_beta
            out[first + lane + 1880] = Xi*w8
            out[first + lane + 1888] = Xi*w9
            out[first + lane + 1896] = Xi*w10
            out[first + lane + 1904] = dXi_by_Psi_r*w5 + dXi_by_Psi_rr*w33
            out[first + lane + 1912] = dXi_by_Psi_r*w6 + dXi_by_Psi_rr*w34
            out[first + lane + 1920] = dXi_by_Psi_r*w7 + dXi_by_Psi_rr*w35
            out[first + lane + 1928] = dXi_by_Psi_rr*w36
            out[first + lane + 1936] = dXi_by_Psi_r*w8 + dXi_by_Psi_rr*w37
            out[first + lane + 1944] = dXi_by_Psi_r*w9 + dXi_by_Psi_rr*w38
            out[first + lane + 1952] = dXi_by_Psi_r*w10 + dXi_by_Psi_rr*w39
            out[first + lane + 1960] = dphi_by_phi_damping*w12
            out[first + lane + 1968] = beta*w5 + dphi_by_phi_damping*w13
            out[first + lane + 1976] = beta*w6 + dphi_by_phi_damping*w14
            out[first + lane + 1984] = beta*w7 + dphi_by_phi_damping*w15
            out[first + lane + 1992] = dXi_by_Xi + dphi_by_phi_damping*w16
            out[first + lane + 2000] = beta*w8 + dphi_by_phi_damping*w15
            out[first + lane + 2008] = beta*w9 + dphi_by_phi_damping*w14
            out[first + lane + 2016] = beta*w10 + dphi_by_phi_damping*w13
            out[first + lane + 2024] = dphi_by_phi_damping*w12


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
    out[8] = 1.0


cdef api void jacobian(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Nonzero entries in tiles of 8 points, then the boundary rows."""
    _jacobian(parameters, t, grid + 0*stride, grid + 1*stride, grid + 2*stride, grid +
        3*stride, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u +
        5*stride, u + 6*stride, u + 7*stride, u + 8*stride, out, n)
    _jacobian_right(parameters, t, n - 1, n, out + (n + 7) // 8 * 2032)


cdef hot _diagnostics(const double* parameters, double t, source grid_r, source grid_dr,
        source grid_d2r, source u_phi, source u_gamma_thth, source u_K, source u_A_thth,
        source u_Lambda, source u_alpha, source u_beta, source u_Psi, source u_Xi,
        target out_hamiltonian, target out_momentum, target out_hamiltonian_terms,
        target out_momentum_terms, target out_connection, target out_trace,
        target out_determinant, target out_density, target out_ricci,
        target out_misner_sharp_mass, target out_compactness,
        target out_mass_per_radius, target out_areal_radius, target out_expansion,
        target out_pace_squared, target out_radial_scale, target out_angular_scale,
        target out_incoming_Psi, target out_drift_squared, target out_fastest_speed,
        target out_fastest_decay, Py_ssize_t n) noexcept nogil:
    cdef double r, dr, d2r, phi, gamma_thth_stored, K, A_thth, Lambda, alpha, beta, Psi, Xi, d1_beta
    cdef double d1_gamma_thth, d1_phi, d1_K, d1_Psi, d1_A_thth, d1_Lambda, d2_gamma_thth, d2_phi
    cdef double gamma_thth, chain11, beta_r, gamma_thth_r, phi_r, K_r, Psi_r, chain21, chain22
    cdef double A_thth_r, Lambda_r, gamma_thth_rr, phi_rr, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10
    cdef double x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27
    cdef double x28, x29, x30, x31, x32, x33, x34, x35, x36, x37, x38, x39, x40, x41, x42, x43, x44
    cdef double x45, x46, x47, x48, x49, x50, x51, x52, x53, x54, x55, x56, x57, x58, x59, x60, x61
    cdef double x62, x63, x64, x65, x66, x67, x68, x69, x70, x71, x72, x73, x74, x75, x76, x77, x78
    cdef double x79, x80
    cdef double mu_gauge = parameters[1]
    cdef double eta_gauge = parameters[2]
    cdef Py_ssize_t i
    for i in range(n):
        r = grid_r[i]
        dr = grid_dr[i]
        d2r = grid_d2r[i]
        phi = u_phi[i]
        gamma_thth_stored = u_gamma_thth[i]
        K = u_K[i]
        A_thth = u_A_thth[i]
        Lambda = u_Lambda[i]
        alpha = u_alpha[i]
        beta = u_beta[i]
        Psi = u_Psi[i]
        Xi = u_Xi[i]
        d1_beta = (0.75*(u_beta[i+1] - u_beta[i-1]) - 0.15*(u_beta[i+2] - u_beta[i-2]) +
            0.016666666666666666*(u_beta[i+3] - u_beta[i-3]))
        d1_gamma_thth = (0.75*(u_gamma_thth[i+1] - u_gamma_thth[i-1]) -
            0.15*(u_gamma_thth[i+2] - u_gamma_thth[i-2]) +
            0.016666666666666666*(u_gamma_thth[i+3] - u_gamma_thth[i-3]))
        d1_phi = (0.75*(u_phi[i+1] - u_phi[i-1]) - 0.15*(u_phi[i+2] - u_phi[i-2]) +
            0.016666666666666666*(u_phi[i+3] - u_phi[i-3]))
        d1_K = (0.75*(u_K[i+1] - u_K[i-1]) - 0.15*(u_K[i+2] - u_K[i-2]) +
            0.016666666666666666*(u_K[i+3] - u_K[i-3]))
        d1_Psi = (0.75*(u_Psi[i+1] - u_Psi[i-1]) - 0.15*(u_Psi[i+2] - u_Psi[i-2]) +
            0.016666666666666666*(u_Psi[i+3] - u_Psi[i-3]))
        d1_A_thth = (0.75*(u_A_thth[i+1] - u_A_thth[i-1]) - 0.15*(u_A_thth[i+2] - u_A_thth[i-2])
            + 0.016666666666666666*(u_A_thth[i+3] - u_A_thth[i-3]))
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
        gamma_thth = gamma_thth_stored + 1.0
        chain11 = (1.0/dr)
        beta_r = chain11*d1_beta
        gamma_thth_r = chain11*d1_gamma_thth
        phi_r = chain11*d1_phi
        K_r = chain11*d1_K
        Psi_r = chain11*d1_Psi
        chain21 = -d2r*(1.0/dr)*square((1.0/dr))
        chain22 = square((1.0/dr))
        A_thth_r = chain11*d1_A_thth
        Lambda_r = chain11*d1_Lambda
        gamma_thth_rr = chain21*d1_gamma_thth + chain22*d2_gamma_thth
        phi_rr = chain21*d1_phi + chain22*d2_phi
        x0 = exp(phi)
        x1 = (1.0/x0)
        x2 = square(x1)
        x3 = square(x1*x2)
        x4 = square(Xi)
        x5 = x3*x4
        x6 = square(gamma_thth_r)
        x7 = (1.0/r)
        x8 = 0.25*x7
        x9 = square(x0)
        x10 = square(x9)
        x11 = square(K)
        x12 = 0.08333333333333333*x11
        x13 = 2.0*phi_r
        x14 = square(Psi_r)
        x15 = 2.0*x7
        x16 = (1.0/gamma_thth)
        x17 = square(x16)
        x18 = square(A_thth)
        x19 = 0.75*x18
        x20 = gamma_thth_stored*(3.0*gamma_thth_stored + square(gamma_thth_stored) + 3.0)
        x21 = square(x0*x9)
        x22 = A_thth*x21
        x23 = gamma_thth_r*x22
        x24 = Psi_r*gamma_thth
        x25 = 2.0*A_thth_r
        x26 = 12.0*phi_r
        x27 = square(gamma_thth)
        x28 = gamma_thth_r*x16
        x29 = gamma_thth*r
        x30 = square(r)
        x31 = 0.5*gamma_thth_r
        x32 = x30*x31
        x33 = x27*x29 + x27*x32
        x34 = square(x7)
        x35 = x16*x34
        x36 = square(x17)
        x37 = 2.0*x17
        x38 = 0.5*x27
        x39 = -r + x33
        x40 = 2.0*gamma_thth_r
        x41 = r*x17
        x42 = x29 - x41
        x43 = x16*x31
        x44 = gamma_thth_r*r
        x45 = square(beta)
        x46 = (1.0/alpha)
        x47 = square(x46)
        x48 = square(x2)
        x49 = -x27*x48 + x45*x47
        x50 = Psi_r*beta
        x51 = Xi*x3
        x52 = alpha*x51 + x50
        x53 = x47*x52
        x54 = beta*x53
        x55 = 0.5*Psi_r
        x56 = 0.5*x52*(x47*x50 - x53)
        x57 = -x55*(-Psi_r*x49 + x54) - x56
        x58 = x10*x17
        x59 = x57*x58
        x60 = beta*x46
        x61 = Psi_r*x52
        x62 = x46*(beta*x59 + x61)
        x63 = square(alpha)
        x64 = gamma_thth*x22
        x65 = x55*(Psi_r*x49 - x54) - x56
        x66 = x4*square(x48)
        x67 = x14*x27
        x68 = 3.141592653589793*x48
        x69 = sqrt(gamma_thth)
        x70 = (1.0/x69)
        x71 = 0.3333333333333333*K
        x72 = A_thth*r*x10
        x73 = x10*x11
        x74 = r*x9
        x75 = A_thth*x16
        x76 = 4.0*phi_r*r
        x77 = Xi*r
        x78 = x76 + 2.0
        x79 = x69*x9
        x80 = x27*x48
        out_hamiltonian[i] = (x0*(-Lambda*x8 - 0.125*Lambda_r +
            gamma_thth*(gamma_thth*(phi_r*(phi_r + x15) + phi_rr + 3.141592653589793*x14) +
            gamma_thth_r*x13) - x10*x12 + x17*(gamma_thth_r*x20*x8 + x10*x19) - 0.0625*x6) +
            3.141592653589793*x1*x5)
        out_momentum[i] = (gamma_thth*(25.132741228718345*Xi*x24 + x21*(A_thth*(-x26 - 6.0*x7) -
            0.6666666666666666*K_r*gamma_thth - x25)) - x23)
        out_hamiltonian_terms[i] = (x0*(x10*(x12 + x17*x19 +
            6.283185307179586*fabs(x46*(beta*x62 - x46*(x57*(x10*x17*x45 - x63) + square(x52)))
            - x60*(x60*(x14 + x59) - x62))) + 0.125*fabs(x27*(Lambda*x17*x28 - Lambda_r*x17 -
            3.5*x17*x6 + x34*x36*x39*x40 + x35*(x15*x42 - 2.0*x28*x41) -
            x38*(gamma_thth_rr*x16*x37 - 6.0*x36*x6)) - 2.0*x35*(Lambda*x29 + Lambda*x32 +
            0.75*gamma_thth*x30*x6 - gamma_thth_rr*x30*x38 - r*x43 + x17*x35*square(x39) -
            x28*x39 + 0.5*x35*(2.0*r*x42 - x30*x44)))) + fabs(x0*x13*x33*x35 + x27*(phi_r*x0*x28
            + phi_rr*x0 + x0*square(phi_r))))
        out_momentum_terms[i] = (x21*x27*(0.6666666666666666*fabs(K_r) +
            3.141592653589793*fabs(8.0*x46*(beta*x58*x65 + x61) + 8.0*x60*(-x14 - x58*x65))) +
            fabs(gamma_thth*x21*x25 + x22*x33*x34*x37 - 2.0*x23 + x26*x64 + 4.0*x64*(x43 + x7)))
        out_connection[i] = Lambda + gamma_thth*x40 + x15*x16*x20
        out_trace[i] = 0.0
        out_determinant[i] = 0.0
        out_density[i] = x48*(x14*x38 + 0.5*x66)
        out_ricci[i] = x68*(-8.0*x66 + 8.0*x67)
        out_misner_sharp_mass[i] = (x74*(0.5*x10*x18*x30*x70 +
            x69*(r*(gamma_thth*(gamma_thth*(phi_r*(gamma_thth*(-r*x13 - 2.0) - x44) - x31) +
            r*(-0.125*x6 + 0.05555555555555555*x73)) + x71*x72) - 0.5*x20)))
        out_compactness[i] = (r*(gamma_thth*(gamma_thth*(-gamma_thth_r + phi_r*(gamma_thth*(-x76
            - 4.0) - 2.0*x44)) + r*(-0.25*x6 + 0.1111111111111111*x73)) +
            x72*(0.6666666666666666*K + x75)) - x20)
        out_mass_per_radius[i] = (3.141592653589793*x30*x69*(gamma_thth*(Psi_r*(1.3333333333333333*K*x77
            + x24*x9*(gamma_thth*x78 + x44)) + x5*x78) + x77*(4.0*A_thth*Psi_r +
            gamma_thth_r*x51)))
        out_areal_radius[i] = r*x79
        out_expansion[i] = (x2*(gamma_thth*(x13 + x7) + x31) - x71 - x75)*sqrt(2.0)
        out_pace_squared[i] = x63*(x11 + 4.0*x17*x18 + x68*(4.0*x66 + 4.0*x67))
        out_radial_scale[i] = x16*x9
        out_angular_scale[i] = x79
        out_incoming_Psi[i] = (-A_thth*Psi*x70*x74 + x69*(Psi*gamma_thth +
            r*(Psi*(gamma_thth*x13 + x31 - x71*x9) + Xi*x48 + x24)))
        out_drift_squared[i] = x11 + square(beta_r)
        out_fastest_speed[i] = (sqrt(((1.3333333333333333*x27*fabs(mu_gauge)
            if 1.3333333333333333*x27*fabs(mu_gauge) > 2.0*x80*fabs(alpha)
            else 2.0*x80*fabs(alpha)) if (1.3333333333333333*x27*fabs(mu_gauge)
            if 1.3333333333333333*x27*fabs(mu_gauge) > 2.0*x80*fabs(alpha)
            else 2.0*x80*fabs(alpha)) > x63*x80 else x63*x80)) + fabs(beta))
        out_fastest_decay[i] = 2.0*fabs(K) + fabs(eta_gauge)


cdef api void diagnostics(Py_ssize_t n, Py_ssize_t stride, double* u,
        const double* grid, const double* parameters, double t, double* out) noexcept nogil:
    """One row for each diagnostic."""
    _diagnostics(parameters, t, grid + 0*stride, grid + 2*stride, grid + 3*stride, u +
        0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u + 5*stride, u +
        6*stride, u + 7*stride, u + 8*stride, out + 0*n, out + 1*n, out + 2*n, out + 3*n,
        out + 4*n, out + 5*n, out + 6*n, out + 7*n, out + 8*n, out + 9*n, out + 10*n, out +
        11*n, out + 12*n, out + 13*n, out + 14*n, out + 15*n, out + 16*n, out + 17*n, out +
        18*n, out + 19*n, out + 20*n, n)


METADATA = (
    '{"coordinate": "r", "order": 6, "evolved": 9, "unknowns": 9, "inputs": [["phi", 0, "even'
    '", 0], ["gamma_thth", 0, "even", 1], ["K", 0, "even", 0], ["A_thth", 0, "even", 0], ["La'
    'mbda", 0, "odd", 0], ["alpha", 0, "even", 0], ["beta", 0, "odd", 0], ["Psi", 0, "even", '
    '0], ["Xi", 0, "even", 0]], "parameters": {"dissipation_scheme": 0.1, "mu_gauge": 0.75, "'
    'eta_gauge": 0.0}, "diagnostics": ["hamiltonian", "momentum", "hamiltonian_terms", "momen'
    'tum_terms", "connection", "trace", "determinant", "density", "ricci", "misner_sharp_mass'
    '", "compactness", "mass_per_radius", "areal_radius", "expansion", "pace_squared", "radia'
    'l_scale", "angular_scale", "incoming_Psi", "drift_squared", "fastest_speed", "fastest_de'
    'cay"], "map_derivatives": 2, "reach": 4, "ends": [["parity", 7], ["extrapolated", 2]], "'
    'rows": [["right", 0, 0, false], ["right", 1, 0, false], ["right", 2, 0, false], ["right"'
    ', 3, 0, false], ["right", 4, 0, false], ["right", 5, 0, false], ["right", 6, 0, false], '
    '["right", 7, 0, false], ["right", 8, 0, false]], "roles": {"lapse": "alpha", "lapse_keep'
    's_sign": true, "shift": "beta", "conformal_factor": "phi", "geometry": {"gamma_thth": 1,'
    ' "K": 0, "Lambda": 0}, "matter": ["Psi"], "wave_powers": [1.0], "observables": [{"name":'
    ' "density", "dimension": 2, "label": "\\\\rho"}, {"name": "ricci", "dimension": 2, "label"'
    ': "R"}, {"name": "Psi", "dimension": 0, "label": "\\\\Psi"}], "echoing": "Psi", "scaling":'
    ' "ricci", "constraints": ["hamiltonian", "momentum", "connection", "trace", "determinant'
    '"], "conserved": [], "incoming": ["incoming_Psi"], "is_scale_free": true}, "tile": 8, "e'
    'ntries": [[0, 0, -4], [0, 0, -3], [0, 0, -2], [0, 0, -1], [0, 0, 0], [0, 0, 1], [0, 0, 2'
    '], [0, 0, 3], [0, 0, 4], [0, 1, 0], [0, 2, 0], [0, 5, 0], [0, 6, -3], [0, 6, -2], [0, 6,'
    ' -1], [0, 6, 0], [0, 6, 1], [0, 6, 2], [0, 6, 3], [1, 0, 0], [1, 1, -4], [1, 1, -3], [1,'
    ' 1, -2], [1, 1, -1], [1, 1, 0], [1, 1, 1], [1, 1, 2], [1, 1, 3], [1, 1, 4], [1, 3, 0], ['
    '1, 5, 0], [1, 6, -3], [1, 6, -2], [1, 6, -1], [1, 6, 0], [1, 6, 1], [1, 6, 2], [1, 6, 3]'
    ', [2, 0, -3], [2, 0, -2], [2, 0, -1], [2, 0, 0], [2, 0, 1], [2, 0, 2], [2, 0, 3], [2, 1,'
    ' -3], [2, 1, -2], [2, 1, -1], [2, 1, 0], [2, 1, 1], [2, 1, 2], [2, 1, 3], [2, 2, -4], [2'
    ', 2, -3], [2, 2, -2], [2, 2, -1], [2, 2, 0], [2, 2, 1], [2, 2, 2], [2, 2, 3], [2, 2, 4],'
    ' [2, 3, 0], [2, 5, -3], [2, 5, -2], [2, 5, -1], [2, 5, 0], [2, 5, 1], [2, 5, 2], [2, 5, '
    '3], [2, 6, 0], [2, 8, 0], [3, 0, -3], [3, 0, -2], [3, 0, -1], [3, 0, 0], [3, 0, 1], [3, '
    '0, 2], [3, 0, 3], [3, 1, -3], [3, 1, -2], [3, 1, -1], [3, 1, 0], [3, 1, 1], [3, 1, 2], ['
    '3, 1, 3], [3, 2, 0], [3, 3, -4], [3, 3, -3], [3, 3, -2], [3, 3, -1], [3, 3, 0], [3, 3, 1'
    '], [3, 3, 2], [3, 3, 3], [3, 3, 4], [3, 4, -3], [3, 4, -2], [3, 4, -1], [3, 4, 0], [3, 4'
    ', 1], [3, 4, 2], [3, 4, 3], [3, 5, -3], [3, 5, -2], [3, 5, -1], [3, 5, 0], [3, 5, 1], [3'
    ', 5, 2], [3, 5, 3], [3, 6, -3], [3, 6, -2], [3, 6, -1], [3, 6, 0], [3, 6, 1], [3, 6, 2],'
    ' [3, 6, 3], [3, 7, -3], [3, 7, -2], [3, 7, -1], [3, 7, 1], [3, 7, 2], [3, 7, 3], [4, 0, '
    '-3], [4, 0, -2], [4, 0, -1], [4, 0, 0], [4, 0, 1], [4, 0, 2], [4, 0, 3], [4, 1, -3], [4,'
    ' 1, -2], [4, 1, -1], [4, 1, 0], [4, 1, 1], [4, 1, 2], [4, 1, 3], [4, 2, -3], [4, 2, -2],'
    ' [4, 2, -1], [4, 2, 1], [4, 2, 2], [4, 2, 3], [4, 3, 0], [4, 4, -4], [4, 4, -3], [4, 4, '
    '-2], [4, 4, -1], [4, 4, 0], [4, 4, 1], [4, 4, 2], [4, 4, 3], [4, 4, 4], [4, 5, -3], [4, '
    '5, -2], [4, 5, -1], [4, 5, 0], [4, 5, 1], [4, 5, 2], [4, 5, 3], [4, 6, -3], [4, 6, -2], '
    '[4, 6, -1], [4, 6, 0], [4, 6, 1], [4, 6, 2], [4, 6, 3], [4, 7, -3], [4, 7, -2], [4, 7, -'
    '1], [4, 7, 1], [4, 7, 2], [4, 7, 3], [4, 8, 0], [5, 0, 0], [5, 1, 0], [5, 2, 0], [5, 5, '
    '-4], [5, 5, -3], [5, 5, -2], [5, 5, -1], [5, 5, 0], [5, 5, 1], [5, 5, 2], [5, 5, 3], [5,'
    ' 5, 4], [5, 6, 0], [6, 4, 0], [6, 6, -4], [6, 6, -3], [6, 6, -2], [6, 6, -1], [6, 6, 0],'
    ' [6, 6, 1], [6, 6, 2], [6, 6, 3], [6, 6, 4], [7, 0, 0], [7, 1, 0], [7, 5, 0], [7, 6, 0],'
    ' [7, 7, -4], [7, 7, -3], [7, 7, -2], [7, 7, -1], [7, 7, 0], [7, 7, 1], [7, 7, 2], [7, 7,'
    ' 3], [7, 7, 4], [7, 8, 0], [8, 0, -3], [8, 0, -2], [8, 0, -1], [8, 0, 0], [8, 0, 1], [8,'
    ' 0, 2], [8, 0, 3], [8, 1, -3], [8, 1, -2], [8, 1, -1], [8, 1, 0], [8, 1, 1], [8, 1, 2], '
    '[8, 1, 3], [8, 5, -3], [8, 5, -2], [8, 5, -1], [8, 5, 0], [8, 5, 1], [8, 5, 2], [8, 5, 3'
    '], [8, 6, -3], [8, 6, -2], [8, 6, -1], [8, 6, 0], [8, 6, 1], [8, 6, 2], [8, 6, 3], [8, 7'
    ', -3], [8, 7, -2], [8, 7, -1], [8, 7, 0], [8, 7, 1], [8, 7, 2], [8, 7, 3], [8, 8, -4], ['
    '8, 8, -3], [8, 8, -2], [8, 8, -1], [8, 8, 0], [8, 8, 1], [8, 8, 2], [8, 8, 3], [8, 8, 4]'
    '], "row_entries": [[0, 0, 0], [1, 1, 0], [2, 2, 0], [3, 3, 0], [4, 4, 0], [5, 5, 0], [6,'
    ' 6, 0], [7, 7, 0], [8, 8, 0]]}'
)
HASH = "8ace63762fd79565"
