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
    cdef double x14, x15, x16, x17, x18, x19, x20
    cdef double dissipation_scheme = parameters[0]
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
        x4 = 2.0*A_thth
        x5 = sqrt(x1 + 1e-30)
        x6 = dissipation_scheme*gamma_thth*x3
        x7 = (1.0/gamma_thth)
        x8 = square(x7)
        x9 = square(x3)
        x10 = alpha_rr*gamma_thth
        x11 = 2.0*gamma_thth_r
        x12 = -x11
        x13 = (1.0/r)
        x14 = 2.0*phi_r + 2.0*x13
        x15 = x1*x6
        x16 = gamma_thth_stored*(3.0*gamma_thth_stored + square(gamma_thth_stored) + 3.0)
        x17 = 0.3333333333333333*x13
        x18 = 1.3333333333333333*phi_r
        x19 = 0.6666666666666666*x13
        x20 = alpha_r*gamma_thth
        out_phi[i] = dissipation_scheme*gamma_thth*phi_damping*x1*x3 - 0.16666666666666666*x0
        out_gamma_thth[i] = -alpha*x4 + dissipation_scheme*gamma_thth*gamma_thth_damping*x1*x3
        out_K[i] = (K_damping*x5*x6 + alpha*(6.0*x8*square(A_thth) +
            0.3333333333333333*square(K)) + x9*(25.132741228718345*alpha*square(Xi)*square(x9) +
            gamma_thth*(alpha_r*(-gamma_thth*x14 + x12) - x10)))
        out_A_thth[i] = (A_thth*alpha*(K - x4*x7) + A_thth_damping*x15 +
            x9*(alpha*(gamma_thth_r*(0.5*Lambda - 1.6666666666666667*x13*x7) + x16*square(x13))
            + gamma_thth*(alpha*(Lambda*x17 - 0.3333333333333333*Lambda_r +
            0.3333333333333333*square(gamma_thth_r)) +
            gamma_thth*(alpha*(gamma_thth*(phi_r*(-x18 - x19) + 0.6666666666666666*phi_rr +
            8.377580409572783*square(Psi_r)) + gamma_thth_r*(0.3333333333333333*phi_r + x19) -
            0.5*gamma_thth_rr) + alpha_r*(gamma_thth*(-x17 - x18) +
            0.16666666666666666*gamma_thth_r) + 0.3333333333333333*x10))))
        out_Lambda[i] = (4.0*A_thth*x20 + Lambda_damping*x15 +
            alpha*(A_thth*(-24.0*gamma_thth*phi_r - x12 - 4.0*x13*x16*x8) +
            (-1.3333333333333333*K_r + 50.26548245743669*Psi_r*Xi*x3*x9)*square(gamma_thth)))
        out_alpha[i] = alpha_damping*dissipation_scheme*gamma_thth*x3*x5 - 2.0*x0
        out_Psi[i] = Psi_damping*x15 + Xi*alpha*x3*x9
        out_Xi[i] = (Xi_damping*x15 + gamma_thth*x2*(Psi_r*(alpha*(gamma_thth*x14 + x11) + x20)
            + Psi_rr*alpha*gamma_thth))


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
    cdef double x82, x83, x84, x85, x86, x87, x88, x89, x90, dphi_by_phi, dphi_by_gamma_thth, dphi_by_K
    cdef double dphi_by_alpha, dphi_by_phi_damping, w5, w6, w7, w8, w9, dgamma_thth_by_phi
    cdef double dgamma_thth_by_gamma_thth, dgamma_thth_by_A_thth, dgamma_thth_by_alpha, dK_by_phi
    cdef double dK_by_gamma_thth, dK_by_K, dK_by_A_thth, dK_by_alpha, dK_by_Xi, dK_by_alpha_rr, w21
    cdef double w22, w23, w24, w25, w26, w27, dK_by_alpha_r, w29, w30, w31, w32, w33, w34
    cdef double dK_by_gamma_thth_r, dK_by_phi_r, dK_by_K_damping, dA_thth_by_phi, dA_thth_by_gamma_thth
    cdef double dA_thth_by_gamma_thth_stored, dA_thth_by_K, dA_thth_by_A_thth, dA_thth_by_Lambda
    cdef double dA_thth_by_alpha, dA_thth_by_Psi_r, dA_thth_by_alpha_rr, dA_thth_by_alpha_r
    cdef double dA_thth_by_gamma_thth_r, dA_thth_by_phi_r, dA_thth_by_Lambda_r
    cdef double dA_thth_by_gamma_thth_rr, dA_thth_by_phi_rr, dLambda_by_phi, dLambda_by_gamma_thth
    cdef double dLambda_by_gamma_thth_stored, dLambda_by_A_thth, dLambda_by_alpha, dLambda_by_Xi
    cdef double dLambda_by_Psi_r, dLambda_by_alpha_r, dLambda_by_gamma_thth_r, dLambda_by_phi_r
    cdef double dLambda_by_K_r, dalpha_by_phi, dalpha_by_gamma_thth, dalpha_by_alpha, dPsi_by_phi
    cdef double dPsi_by_gamma_thth, dPsi_by_alpha, dPsi_by_Xi, dXi_by_phi, dXi_by_gamma_thth
    cdef double dXi_by_alpha, dXi_by_Psi_r, dXi_by_alpha_r, dXi_by_gamma_thth_r, dXi_by_phi_r
    cdef double dXi_by_Psi_rr
    cdef double dissipation_scheme = parameters[0]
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
            x7 = (1.0 if alpha > 0.0 else -1.0 if alpha < 0.0 else 0.0)
            x8 = gamma_thth_damping*x5
            x9 = 2.0*alpha
            x10 = 2.0*A_thth
            x11 = sqrt(x1 + 1e-30)
            x12 = x11*x4
            x13 = K_damping*x12
            x14 = square(Xi)
            x15 = square(x3)
            x16 = x15*x3
            x17 = 3.141592653589793*square(x16)
            x18 = alpha*x17
            x19 = 8.0*x14
            x20 = alpha_rr*gamma_thth
            x21 = 2.0*gamma_thth_r
            x22 = -x21
            x23 = (1.0/r)
            x24 = 2.0*phi_r + 2.0*x23
            x25 = -x24
            x26 = gamma_thth*x25 + x22
            x27 = alpha_r*x26 - x20
            x28 = 4.0*x15
            x29 = (1.0/gamma_thth)
            x30 = square(x29)
            x31 = x30*square(A_thth)
            x32 = 0.6666666666666666*alpha
            x33 = A_thth*alpha
            x34 = (1.0/x11)
            x35 = gamma_thth*x4*x7
            x36 = square(gamma_thth)
            x37 = x15*x36
            x38 = 0.016666666666666666*chain21
            x39 = 0.15*chain21
            x40 = 0.15*chain22
            x41 = 0.75*chain21
            x42 = gamma_thth*x15
            x43 = 0.016666666666666666*chain11
            x44 = 0.15*chain11
            x45 = 0.75*chain11
            x46 = alpha_r*gamma_thth
            x47 = A_thth_damping*x5
            x48 = 1.6666666666666667*x23
            x49 = 0.5*Lambda - x29*x48
            x50 = square(x23)
            x51 = 3.0*gamma_thth_stored + square(gamma_thth_stored) + 3.0
            x52 = x50*x51
            x53 = gamma_thth_r*x49 + gamma_thth_stored*x52
            x54 = 0.3333333333333333*x23
            x55 = Lambda*x54 - 0.3333333333333333*Lambda_r + 0.3333333333333333*square(gamma_thth_r)
            x56 = 1.3333333333333333*phi_r
            x57 = -x54 - x56
            x58 = gamma_thth*x57 + 0.16666666666666666*gamma_thth_r
            x59 = 0.6666666666666666*x23
            x60 = 0.3333333333333333*phi_r + x59
            x61 = phi_r*(-x56 - x59) + 0.6666666666666666*phi_rr + 8.377580409572783*square(Psi_r)
            x62 = gamma_thth*x61 + gamma_thth_r*x60 - 0.5*gamma_thth_rr
            x63 = alpha*x62 + alpha_r*x58 + 0.3333333333333333*x20
            x64 = alpha*x55 + gamma_thth*x63
            x65 = gamma_thth_stored*(2.0*gamma_thth_stored + 3.0)
            x66 = A_thth*x9
            x67 = K - x10*x29
            x68 = 0.5*alpha
            x69 = alpha*gamma_thth
            x70 = 3.141592653589793*Psi_r
            x71 = gamma_thth*x37
            x72 = Lambda_damping*x5
            x73 = alpha*x36
            x74 = Xi*x16
            x75 = x73*x74
            x76 = 4.0*A_thth
            x77 = 24.0*phi_r
            x78 = -1.3333333333333333*K_r + 50.26548245743669*Psi_r*Xi*x15*x3
            x79 = 4.0*x23*x30
            x80 = x51*x79
            x81 = -gamma_thth*x77 - gamma_thth_stored*x80 - x22
            x82 = alpha_damping*x12
            x83 = Psi_damping*x5
            x84 = Xi_damping*x5
            x85 = Psi_rr*alpha
            x86 = gamma_thth*x24 + x21
            x87 = alpha*x86 + x46
            x88 = Psi_r*x87 + gamma_thth*x85
            x89 = gamma_thth*x2
            x90 = Psi_r*x2*x36
            dphi_by_phi = -x0*x6
            dphi_by_gamma_thth = x6
            dphi_by_K = -0.16666666666666666*alpha
            dphi_by_alpha = -0.16666666666666666*K + dissipation_scheme*gamma_thth*phi_damping*x3*x7
            dphi_by_phi_damping = gamma_thth*x5
            w5 = -0.00390625*damping_scale
            w6 = 0.03125*damping_scale
            w7 = -0.109375*damping_scale
            w8 = 0.21875*damping_scale
            w9 = -0.2734375*damping_scale
            dgamma_thth_by_phi = -x0*x8
            dgamma_thth_by_gamma_thth = x8
            dgamma_thth_by_A_thth = -x9
            dgamma_thth_by_alpha = dissipation_scheme*gamma_thth*gamma_thth_damping*x3*x7 - x10
            dK_by_phi = (-x0*x13 - 64.0*x14*x18 - x28*(3.141592653589793*alpha*x19*square(x15) +
                gamma_thth*x27))
            dK_by_gamma_thth = (-12.0*alpha*x29*x31 + x13 + x15*(gamma_thth*(alpha_r*x25 - alpha_rr)
                + x27))
            dK_by_K = K*x32
            dK_by_A_thth = 12.0*x30*x33
            dK_by_alpha = 0.5*K_damping*x34*x35 + x17*x19 + 6.0*x31 + 0.3333333333333333*square(K)
            dK_by_Xi = 16.0*Xi*x18
            dK_by_alpha_rr = -x37
            w21 = 0.011111111111111112*chain22 - x38
            w22 = x39 - x40
            w23 = 1.5*chain22 - x41
            w24 = -2.7222222222222223*chain22
            w25 = 1.5*chain22 + x41
            w26 = -x39 - x40
            w27 = 0.011111111111111112*chain22 + x38
            dK_by_alpha_r = x26*x42
            w29 = -x43
            w30 = x44
            w31 = -x45
            w32 = x45
            w33 = -x44
            w34 = x43
            dK_by_gamma_thth_r = -2.0*x15*x46
            dK_by_phi_r = -2.0*alpha_r*x37
            dK_by_K_damping = gamma_thth*x12
            dA_thth_by_phi = -x0*x47 - x28*(alpha*x53 + gamma_thth*x64)
            dA_thth_by_gamma_thth = (x15*(alpha*gamma_thth_r*x30*x48 +
                gamma_thth*(gamma_thth*(alpha*x61 + alpha_r*x57 + 0.3333333333333333*alpha_rr) +
                x63) + x64) + x31*x9 + x47)
            dA_thth_by_gamma_thth_stored = alpha*x15*(x50*x65 + x52)
            dA_thth_by_K = x33
            dA_thth_by_A_thth = alpha*x67 - x29*x66
            dA_thth_by_Lambda = x15*(gamma_thth_r*x68 + x54*x69)
            dA_thth_by_alpha = (A_thth*x67 + A_thth_damping*x35 + x15*(gamma_thth*(gamma_thth*x62 +
                x55) + x53))
            dA_thth_by_Psi_r = 5.333333333333333*x37*x69*x70
            dA_thth_by_alpha_rr = 0.3333333333333333*x71
            dA_thth_by_alpha_r = x37*x58
            dA_thth_by_gamma_thth_r = (x15*(alpha*x49 + gamma_thth*(gamma_thth*(alpha*x60 +
                0.16666666666666666*alpha_r) + gamma_thth_r*x32)))
            dA_thth_by_phi_r = (x37*(alpha*(gamma_thth*(-2.6666666666666665*phi_r - x59) +
                0.3333333333333333*gamma_thth_r) - 1.3333333333333333*x46))
            dA_thth_by_Lambda_r = -0.3333333333333333*alpha*x42
            dA_thth_by_gamma_thth_rr = -x37*x68
            dA_thth_by_phi_rr = x32*x71
            dLambda_by_phi = -x0*x72 - 96.0*x70*x75
            dLambda_by_gamma_thth = (alpha*(A_thth*(8.0*gamma_thth_stored*x23*x29*x30*x51 - x77) +
                x0*x78) + alpha_r*x76 + x72)
            dLambda_by_gamma_thth_stored = x33*(-x65*x79 - x80)
            dLambda_by_A_thth = alpha*x81 + 4.0*x46
            dLambda_by_alpha = A_thth*x81 + Lambda_damping*x35 + x36*x78
            dLambda_by_Xi = 16.0*x16*x70*x73
            dLambda_by_Psi_r = 50.26548245743669*x75
            dLambda_by_alpha_r = gamma_thth*x76
            dLambda_by_gamma_thth_r = x66
            dLambda_by_phi_r = -24.0*gamma_thth*x33
            dLambda_by_K_r = -1.3333333333333333*x73
            dalpha_by_phi = -x0*x82
            dalpha_by_gamma_thth = x82
            dalpha_by_alpha = -2.0*K + 0.5*alpha_damping*dissipation_scheme*gamma_thth*x3*x34*x7
            dPsi_by_phi = -6.0*alpha*x74 - x0*x83
            dPsi_by_gamma_thth = x83
            dPsi_by_alpha = Psi_damping*x35 + x74
            dPsi_by_Xi = alpha*x16
            dXi_by_phi = 2.0*gamma_thth*x2*x88 - x0*x84
            dXi_by_gamma_thth = x2*x88 + x84 + x89*(Psi_r*(alpha*x24 + alpha_r) + x85)
            dXi_by_alpha = Xi_damping*x35 + x89*(Psi_r*x86 + Psi_rr*gamma_thth)
            dXi_by_Psi_r = x87*x89
            dXi_by_alpha_r = x90
            dXi_by_gamma_thth_r = Psi_r*x89*x9
            dXi_by_phi_r = x9*x90
            dXi_by_Psi_rr = x2*x73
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


cdef hot _diagnostics(const double* parameters, double t, source grid_r, source grid_dr,
        source grid_d2r, source u_phi, source u_gamma_thth, source u_K, source u_A_thth,
        source u_Lambda, source u_alpha, source u_Psi, source u_Xi,
        target out_hamiltonian, target out_momentum, target out_hamiltonian_terms,
        target out_momentum_terms, target out_connection, target out_trace,
        target out_determinant, target out_density, target out_ricci,
        target out_misner_sharp_mass, target out_compactness,
        target out_mass_per_radius, target out_areal_radius, target out_expansion,
        target out_pace_squared, target out_radial_scale, target out_angular_scale,
        target out_incoming_Psi, target out_drift_squared, target out_fastest_speed,
        target out_fastest_decay, Py_ssize_t n) noexcept nogil:
    cdef double r, dr, d2r, phi, gamma_thth_stored, K, A_thth, Lambda, alpha, Psi, Xi, d1_Psi
    cdef double d1_gamma_thth, d1_phi, d1_Lambda, d2_gamma_thth, d2_phi, d1_K, d1_A_thth, gamma_thth
    cdef double chain11, Psi_r, chain21, chain22, gamma_thth_r, phi_r, Lambda_r, gamma_thth_rr, phi_rr
    cdef double K_r, A_thth_r, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15
    cdef double x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31, x32
    cdef double x33, x34, x35, x36, x37, x38, x39, x40, x41, x42, x43, x44, x45, x46, x47, x48, x49
    cdef double x50, x51, x52, x53, x54, x55, x56, x57, x58, x59, x60, x61, x62, x63, x64, x65, x66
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
        x2 = square(Xi)
        x3 = square(x1)
        x4 = square(x1*x3)
        x5 = x2*x4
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
        x24 = Psi_r*Xi
        x25 = 25.132741228718345
        x26 = 2.0*A_thth_r
        x27 = 12.0*phi_r
        x28 = square(gamma_thth)
        x29 = gamma_thth_r*x16
        x30 = gamma_thth*r
        x31 = square(r)
        x32 = 0.5*gamma_thth_r
        x33 = x31*x32
        x34 = x28*x30 + x28*x33
        x35 = square(x7)
        x36 = x16*x35
        x37 = square(alpha)
        x38 = x2*square(x4)
        x39 = square(x3)
        x40 = 0.5*x28
        x41 = x14*x40
        x42 = square(x17)
        x43 = 2.0*x17
        x44 = -r + x34
        x45 = 2.0*gamma_thth_r
        x46 = r*x17
        x47 = x30 - x46
        x48 = x16*x32
        x49 = gamma_thth_r*r
        x50 = gamma_thth*x22
        x51 = x2*square(x39)
        x52 = x14*x28
        x53 = 3.141592653589793*x39
        x54 = sqrt(gamma_thth)
        x55 = (1.0/x54)
        x56 = 0.3333333333333333*K
        x57 = A_thth*r*x10
        x58 = x10*x11
        x59 = r*x9
        x60 = A_thth*x16
        x61 = 4.0*phi_r*r
        x62 = Xi*r
        x63 = x61 + 2.0
        x64 = Psi_r*gamma_thth
        x65 = x54*x9
        x66 = x28*x39
        out_hamiltonian[i] = (x0*(-Lambda*x8 - 0.125*Lambda_r +
            gamma_thth*(gamma_thth*(phi_r*(phi_r + x15) + phi_rr + 3.141592653589793*x14) +
            gamma_thth_r*x13) - x10*x12 + x17*(gamma_thth_r*x20*x8 + x10*x19) - 0.0625*x6) +
            3.141592653589793*x1*x5)
        out_momentum[i] = (gamma_thth*(gamma_thth*x24*x25 + x21*(A_thth*(-x27 - 6.0*x7) -
            0.6666666666666666*K_r*gamma_thth - x26)) - x23)
        out_hamiltonian_terms[i] = (x0*(x10*(x12 + x17*x19 + 6.283185307179586*fabs((x37*x38 -
            x37*(0.5*x38 - x39*x41))*square((1.0/alpha)))) + 0.125*fabs(x28*(Lambda*x17*x29 -
            Lambda_r*x17 - 3.5*x17*x6 + x35*x42*x44*x45 + x36*(x15*x47 - 2.0*x29*x46) -
            x40*(gamma_thth_rr*x16*x43 - 6.0*x42*x6)) - 2.0*x36*(Lambda*x30 + Lambda*x33 +
            0.75*gamma_thth*x31*x6 - gamma_thth_rr*x31*x40 - r*x48 + x17*x36*square(x44) -
            x29*x44 + 0.5*x36*(2.0*r*x47 - x31*x49)))) + fabs(x0*x13*x34*x36 + x28*(phi_r*x0*x29
            + phi_rr*x0 + x0*square(phi_r))))
        out_momentum_terms[i] = (x28*(0.6666666666666666*x21*fabs(K_r) + x25*fabs(x24)) +
            fabs(gamma_thth*x21*x26 + x22*x34*x35*x43 - 2.0*x23 + x27*x50 + 4.0*x50*(x48 + x7)))
        out_connection[i] = Lambda + gamma_thth*x45 + x15*x16*x20
        out_trace[i] = 0.0
        out_determinant[i] = 0.0
        out_density[i] = x39*(x41 + 0.5*x51)
        out_ricci[i] = x53*(-8.0*x51 + 8.0*x52)
        out_misner_sharp_mass[i] = (x59*(0.5*x10*x18*x31*x55 +
            x54*(r*(gamma_thth*(gamma_thth*(phi_r*(gamma_thth*(-r*x13 - 2.0) - x49) - x32) +
            r*(0.05555555555555555*x58 - 0.125*x6)) + x56*x57) - 0.5*x20)))
        out_compactness[i] = (r*(gamma_thth*(gamma_thth*(-gamma_thth_r + phi_r*(gamma_thth*(-x61
            - 4.0) - 2.0*x49)) + r*(0.1111111111111111*x58 - 0.25*x6)) +
            x57*(0.6666666666666666*K + x60)) - x20)
        out_mass_per_radius[i] = (3.141592653589793*x31*x54*(gamma_thth*(Psi_r*(1.3333333333333333*K*x62
            + x64*x9*(gamma_thth*x63 + x49)) + x5*x63) + x62*(4.0*A_thth*Psi_r +
            Xi*gamma_thth_r*x4)))
        out_areal_radius[i] = r*x65
        out_expansion[i] = (x3*(gamma_thth*(x13 + x7) + x32) - x56 - x60)*sqrt(2.0)
        out_pace_squared[i] = x37*(x11 + 4.0*x17*x18 + x53*(4.0*x51 + 4.0*x52))
        out_radial_scale[i] = x16*x9
        out_angular_scale[i] = x65
        out_incoming_Psi[i] = (-A_thth*Psi*x55*x59 + x54*(Psi*gamma_thth +
            r*(Psi*(gamma_thth*x13 + x32 - x56*x9) + Xi*x39 + x64)))
        out_drift_squared[i] = x11
        out_fastest_speed[i] = (sqrt((2.0*x66*fabs(alpha) if 2.0*x66*fabs(alpha) >
            x37*x66 else x37*x66)))
        out_fastest_decay[i] = 2.0*fabs(K)


cdef api void diagnostics(Py_ssize_t n, Py_ssize_t stride, double* u,
        const double* grid, const double* parameters, double t, double* out) noexcept nogil:
    """One row for each diagnostic."""
    _diagnostics(parameters, t, grid + 0*stride, grid + 2*stride, grid + 3*stride, u +
        0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u + 5*stride, u +
        6*stride, u + 7*stride, out + 0*n, out + 1*n, out + 2*n, out + 3*n, out + 4*n, out +
        5*n, out + 6*n, out + 7*n, out + 8*n, out + 9*n, out + 10*n, out + 11*n, out + 12*n,
        out + 13*n, out + 14*n, out + 15*n, out + 16*n, out + 17*n, out + 18*n, out + 19*n,
        out + 20*n, n)


METADATA = (
    '{"coordinate": "r", "order": 6, "evolved": 8, "unknowns": 8, "inputs": [["phi", 0, "even'
    '", 0], ["gamma_thth", 0, "even", 1], ["K", 0, "even", 0], ["A_thth", 0, "even", 0], ["La'
    'mbda", 0, "odd", 0], ["alpha", 0, "even", 0], ["Psi", 0, "even", 0], ["Xi", 0, "even", 0'
    ']], "parameters": {"dissipation_scheme": 0.1}, "diagnostics": ["hamiltonian", "momentum"'
    ', "hamiltonian_terms", "momentum_terms", "connection", "trace", "determinant", "density"'
    ', "ricci", "misner_sharp_mass", "compactness", "mass_per_radius", "areal_radius", "expan'
    'sion", "pace_squared", "radial_scale", "angular_scale", "incoming_Psi", "drift_squared",'
    ' "fastest_speed", "fastest_decay"], "map_derivatives": 2, "reach": 4, "ends": [["parity"'
    ', 7], ["extrapolated", 2]], "rows": [["right", 0, 0, false], ["right", 1, 0, false], ["r'
    'ight", 2, 0, false], ["right", 3, 0, false], ["right", 4, 0, false], ["right", 5, 0, fal'
    'se], ["right", 6, 0, false], ["right", 7, 0, false]], "roles": {"lapse": "alpha", "lapse'
    '_keeps_sign": true, "shift": "beta", "conformal_factor": "phi", "geometry": {"gamma_thth'
    '": 1, "K": 0, "Lambda": 0}, "matter": ["Psi"], "wave_powers": [1.0], "observables": [{"n'
    'ame": "density", "dimension": 2, "label": "\\\\rho"}, {"name": "ricci", "dimension": 2, "l'
    'abel": "R"}, {"name": "Psi", "dimension": 0, "label": "\\\\Psi"}], "echoing": "Psi", "scal'
    'ing": "ricci", "constraints": ["hamiltonian", "momentum", "connection", "trace", "determ'
    'inant"], "conserved": [], "incoming": ["incoming_Psi"], "is_scale_free": true}, "tile": '
    '8, "entries": [[0, 0, -4], [0, 0, -3], [0, 0, -2], [0, 0, -1], [0, 0, 0], [0, 0, 1], [0,'
    ' 0, 2], [0, 0, 3], [0, 0, 4], [0, 1, 0], [0, 2, 0], [0, 5, 0], [1, 0, 0], [1, 1, -4], [1'
    ', 1, -3], [1, 1, -2], [1, 1, -1], [1, 1, 0], [1, 1, 1], [1, 1, 2], [1, 1, 3], [1, 1, 4],'
    ' [1, 3, 0], [1, 5, 0], [2, 0, -3], [2, 0, -2], [2, 0, -1], [2, 0, 0], [2, 0, 1], [2, 0, '
    '2], [2, 0, 3], [2, 1, -3], [2, 1, -2], [2, 1, -1], [2, 1, 0], [2, 1, 1], [2, 1, 2], [2, '
    '1, 3], [2, 2, -4], [2, 2, -3], [2, 2, -2], [2, 2, -1], [2, 2, 0], [2, 2, 1], [2, 2, 2], '
    '[2, 2, 3], [2, 2, 4], [2, 3, 0], [2, 5, -3], [2, 5, -2], [2, 5, -1], [2, 5, 0], [2, 5, 1'
    '], [2, 5, 2], [2, 5, 3], [2, 7, 0], [3, 0, -3], [3, 0, -2], [3, 0, -1], [3, 0, 0], [3, 0'
    ', 1], [3, 0, 2], [3, 0, 3], [3, 1, -3], [3, 1, -2], [3, 1, -1], [3, 1, 0], [3, 1, 1], [3'
    ', 1, 2], [3, 1, 3], [3, 2, 0], [3, 3, -4], [3, 3, -3], [3, 3, -2], [3, 3, -1], [3, 3, 0]'
    ', [3, 3, 1], [3, 3, 2], [3, 3, 3], [3, 3, 4], [3, 4, -3], [3, 4, -2], [3, 4, -1], [3, 4,'
    ' 0], [3, 4, 1], [3, 4, 2], [3, 4, 3], [3, 5, -3], [3, 5, -2], [3, 5, -1], [3, 5, 0], [3,'
    ' 5, 1], [3, 5, 2], [3, 5, 3], [3, 6, -3], [3, 6, -2], [3, 6, -1], [3, 6, 1], [3, 6, 2], '
    '[3, 6, 3], [4, 0, -3], [4, 0, -2], [4, 0, -1], [4, 0, 0], [4, 0, 1], [4, 0, 2], [4, 0, 3'
    '], [4, 1, -3], [4, 1, -2], [4, 1, -1], [4, 1, 0], [4, 1, 1], [4, 1, 2], [4, 1, 3], [4, 2'
    ', -3], [4, 2, -2], [4, 2, -1], [4, 2, 1], [4, 2, 2], [4, 2, 3], [4, 3, 0], [4, 4, -4], ['
    '4, 4, -3], [4, 4, -2], [4, 4, -1], [4, 4, 0], [4, 4, 1], [4, 4, 2], [4, 4, 3], [4, 4, 4]'
    ', [4, 5, -3], [4, 5, -2], [4, 5, -1], [4, 5, 0], [4, 5, 1], [4, 5, 2], [4, 5, 3], [4, 6,'
    ' -3], [4, 6, -2], [4, 6, -1], [4, 6, 1], [4, 6, 2], [4, 6, 3], [4, 7, 0], [5, 0, 0], [5,'
    ' 1, 0], [5, 2, 0], [5, 5, -4], [5, 5, -3], [5, 5, -2], [5, 5, -1], [5, 5, 0], [5, 5, 1],'
    ' [5, 5, 2], [5, 5, 3], [5, 5, 4], [6, 0, 0], [6, 1, 0], [6, 5, 0], [6, 6, -4], [6, 6, -3'
    '], [6, 6, -2], [6, 6, -1], [6, 6, 0], [6, 6, 1], [6, 6, 2], [6, 6, 3], [6, 6, 4], [6, 7,'
    ' 0], [7, 0, -3], [7, 0, -2], [7, 0, -1], [7, 0, 0], [7, 0, 1], [7, 0, 2], [7, 0, 3], [7,'
    ' 1, -3], [7, 1, -2], [7, 1, -1], [7, 1, 0], [7, 1, 1], [7, 1, 2], [7, 1, 3], [7, 5, -3],'
    ' [7, 5, -2], [7, 5, -1], [7, 5, 0], [7, 5, 1], [7, 5, 2], [7, 5, 3], [7, 6, -3], [7, 6, '
    '-2], [7, 6, -1], [7, 6, 0], [7, 6, 1], [7, 6, 2], [7, 6, 3], [7, 7, -4], [7, 7, -3], [7,'
    ' 7, -2], [7, 7, -1], [7, 7, 0], [7, 7, 1], [7, 7, 2], [7, 7, 3], [7, 7, 4]], "row_entrie'
    's": [[0, 0, 0], [1, 1, 0], [2, 2, 0], [3, 3, 0], [4, 4, 0], [5, 5, 0], [6, 6, 0], [7, 7,'
    ' 0]]}'
)
HASH = "c32054a6f019f8e8"
