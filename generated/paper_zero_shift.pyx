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
    cdef double x26, x27, x28, x29
    cdef double dissipation_scheme = parameters[0]
    cdef Py_ssize_t i
    for i in range(n):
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
        x1 = 2.0*alpha
        x2 = (1.0/gamma_thth)
        x3 = square(x2)
        x4 = (1.0/gamma_rr)
        x5 = exp(2.0*phi)
        x6 = (1.0/x5)
        x7 = square(x6)
        x8 = gamma_thth_r*x2
        x9 = (1.0/r)
        x10 = gamma_rr_r*x4
        x11 = 0.5*x10
        x12 = 2.0*phi_r - x11 + 2.0*x9
        x13 = -K
        x14 = 2.0*A_rr*x4
        x15 = 2.6666666666666665*phi_r
        x16 = 0.3333333333333333*gamma_rr_r
        x17 = 0.6666666666666666*x9
        x18 = x17 + 0.3333333333333333*x8
        x19 = 3.141592653589793*square(Psi_r)
        x20 = 1.3333333333333333*x9
        x21 = 0.6666666666666666*phi_r
        x22 = gamma_rr_stored - gamma_thth_stored
        x23 = 0.3333333333333333*gamma_thth
        x24 = 0.16666666666666666*gamma_thth_r
        x25 = 0.3333333333333333*x9
        x26 = 1.3333333333333333*phi_r
        x27 = 0.3333333333333333*phi_r
        x28 = (1.0/(sqrt(gamma_rr)))
        x29 = Xi*x2*x6*x7
        out_phi[i] = dissipation_scheme*phi_damping - 0.16666666666666666*x0
        out_gamma_rr[i] = -A_rr*x1 + dissipation_scheme*gamma_rr_damping
        out_gamma_thth[i] = -A_thth*x1 + dissipation_scheme*gamma_thth_damping
        out_K[i] = (K_damping*dissipation_scheme + alpha*(2.0*x3*square(A_thth) +
            0.3333333333333333*square(K)) + x4*(alpha*x4*square(A_rr) +
            x7*(25.132741228718345*alpha*x3*square(Xi)*square(x7) + alpha_r*(-x12 - x8) -
            alpha_rr)))
        out_A_rr[i] = (A_rr*alpha*(-x13 - x14) + A_rr_damping*dissipation_scheme +
            x7*(alpha*(Lambda*(-gamma_rr*x17 + 0.3333333333333333*gamma_rr_r) +
            0.6666666666666666*Lambda_r*gamma_rr + phi_r*(x15 + x20) - 1.3333333333333333*phi_rr
            - 5.333333333333333*x19 + x2*(gamma_thth_r*(gamma_rr*(-0.3333333333333333*Lambda +
            2.0*x2*x9) - x20 + x21 - 0.6666666666666666*x8) + 0.3333333333333333*gamma_thth_rr +
            x9*(-0.6666666666666666*gamma_rr_r + 2.0*x22*x9)) + x4*(gamma_rr_r*(x11 + x21) -
            0.3333333333333333*gamma_rr_rr)) + alpha_r*(x15 + x16*x4 + x18) -
            0.6666666666666666*alpha_rr))
        out_A_thth[i] = (A_thth*alpha*(-2.0*A_thth*x2 - x13) + A_thth_damping*dissipation_scheme
            + x7*(alpha*(Lambda*(gamma_thth*x25 + x24) - Lambda_r*x23 - x8*x9) +
            x4*(alpha*(gamma_thth*(-0.16666666666666666*Lambda*gamma_rr_r + phi_r*(-x17 - x26) +
            0.6666666666666666*phi_rr + 2.6666666666666665*x19 + x4*(gamma_rr_r*(-0.25*x10 -
            x27) + 0.16666666666666666*gamma_rr_rr)) + gamma_thth_r*(x18 - x27) -
            0.16666666666666666*gamma_thth_rr + x9*(x16 - x22*x9)) +
            alpha_r*(gamma_thth*(-0.16666666666666666*x10 - x25 - x26) - x24) + alpha_rr*x23)))
        out_Lambda[i] = (Lambda_damping*dissipation_scheme +
            x4*(alpha*(A_thth*x3*(-2.0*gamma_thth_r + 4.0*x22*x9) - 1.3333333333333333*K_r +
            x28*(A_rr*x28*(12.0*phi_r + x10) + 50.26548245743669*Psi_r*x29)) - alpha_r*x14))
        out_alpha[i] = alpha_damping*dissipation_scheme - 2.0*x0
        out_Psi[i] = Psi_damping*dissipation_scheme + alpha*x28*x29
        out_Xi[i] = (Xi_damping*dissipation_scheme + x28*x5*(Psi_r*(alpha*(gamma_thth*x12 +
            gamma_thth_r) + alpha_r*gamma_thth) + Psi_rr*alpha*gamma_thth))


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
    cdef double x122, x123, x124, x125, x126, x127, x128, x129, dphi_by_K, dphi_by_alpha, w2, w3, w4
    cdef double dgamma_rr_by_A_rr, dgamma_rr_by_alpha, dgamma_thth_by_alpha, dK_by_phi, dK_by_gamma_rr
    cdef double dK_by_gamma_thth, dK_by_K, dK_by_A_rr, dK_by_A_thth, dK_by_alpha, dK_by_Xi
    cdef double dK_by_alpha_rr, w17, w18, w19, dK_by_alpha_r, w21, w22, dK_by_gamma_rr_r
    cdef double dK_by_gamma_thth_r, dK_by_phi_r, dA_rr_by_phi, dA_rr_by_gamma_rr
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
            x1 = 2.0*alpha
            x2 = 2.0*A_rr
            x3 = 2.0*A_thth
            x4 = (1.0/gamma_rr)
            x5 = exp(2.0*phi)
            x6 = (1.0/x5)
            x7 = square(x6)
            x8 = x6*x7
            x9 = square(x8)
            x10 = (1.0/gamma_thth)
            x11 = square(x10)
            x12 = 3.141592653589793*x11
            x13 = x12*square(Xi)
            x14 = square(x7)
            x15 = 8.0*x13
            x16 = gamma_thth_r*x10
            x17 = (1.0/r)
            x18 = 2.0*x17
            x19 = gamma_rr_r*x4
            x20 = 0.5*x19
            x21 = 2.0*phi_r + x18 - x20
            x22 = -x16 - x21
            x23 = x7*(alpha*x14*x15 + alpha_r*x22 - alpha_rr)
            x24 = square(x4)
            x25 = square(A_rr)
            x26 = x24*x25
            x27 = 0.5*x24
            x28 = alpha_r*x27*x7
            x29 = x25*x4
            x30 = x11*square(A_thth)
            x31 = alpha*x10
            x32 = 16.0*x31
            x33 = 0.6666666666666666*alpha
            x34 = A_rr*x1
            x35 = A_thth*alpha
            x36 = 4.0*x11*x35
            x37 = alpha*x4
            x38 = 16.0*Xi
            x39 = x4*x7
            x40 = 0.5*chain21
            x41 = 0.5*chain11
            x42 = 2.0*alpha_r
            x43 = 0.3333333333333333*x16
            x44 = 2.6666666666666665*phi_r
            x45 = 0.6666666666666666*x17
            x46 = 0.3333333333333333*gamma_rr_r
            x47 = x4*x46 + x44 + x45
            x48 = x43 + x47
            x49 = 3.141592653589793*square(Psi_r)
            x50 = 1.3333333333333333*x17
            x51 = gamma_rr*x45 - 0.3333333333333333*gamma_rr_r
            x52 = 0.6666666666666666*phi_r
            x53 = gamma_rr_r*(x20 + x52) - 0.3333333333333333*gamma_rr_rr
            x54 = 0.6666666666666666*gamma_rr_r
            x55 = gamma_rr_stored - gamma_thth_stored
            x56 = 0.6666666666666666*x16
            x57 = 0.3333333333333333*Lambda
            x58 = 2.0*x10*x17 - x57
            x59 = gamma_rr*x58 - x50 + x52
            x60 = (gamma_thth_r*(-x56 + x59) + 0.3333333333333333*gamma_thth_rr + x17*(2.0*x17*x55 -
                x54))
            x61 = (-Lambda*x51 + 0.6666666666666666*Lambda_r*gamma_rr + phi_r*(x44 + x50) -
                1.3333333333333333*phi_rr + x10*x60 + x4*x53 - 5.333333333333333*x49)
            x62 = 4.0*x7
            x63 = square(gamma_rr_r)
            x64 = square(x17)
            x65 = x1*x10
            x66 = x64*x65*x7
            x67 = 0.3333333333333333*gamma_thth_r
            x68 = A_rr*alpha
            x69 = -K
            x70 = x2*x4
            x71 = -x69 - x70
            x72 = alpha*x7
            x73 = 3.141592653589793*Psi_r
            x74 = 0.6666666666666666*x7
            x75 = 0.3333333333333333*alpha_r
            x76 = alpha*x39
            x77 = 0.3333333333333333*x72
            x78 = 0.3333333333333333*Lambda_r
            x79 = gamma_thth*x78
            x80 = x16*x17
            x81 = 0.16666666666666666*gamma_thth_r
            x82 = 0.3333333333333333*x17
            x83 = gamma_thth*x82 + x81
            x84 = 0.3333333333333333*alpha_rr
            x85 = 1.3333333333333333*phi_r
            x86 = -0.16666666666666666*x19 - x82 - x85
            x87 = gamma_thth*x86 - x81
            x88 = 0.3333333333333333*phi_r
            x89 = x45 - x88
            x90 = 0.16666666666666666*Lambda
            x91 = gamma_rr_r*(-0.25*x19 - x88) + 0.16666666666666666*gamma_rr_rr
            x92 = (-gamma_rr_r*x90 + phi_r*(-x45 - x85) + 0.6666666666666666*phi_rr + x4*x91 +
                2.6666666666666665*x49)
            x93 = (gamma_thth*x92 + gamma_thth_r*(x43 + x89) - 0.16666666666666666*gamma_thth_rr +
                x17*(-x17*x55 + x46))
            x94 = alpha*x93 + alpha_r*x87 + gamma_thth*x84
            x95 = 0.16666666666666666*alpha_r
            x96 = gamma_thth*x95
            x97 = alpha*gamma_thth
            x98 = x64*x76
            x99 = x10*x3
            x100 = -x69 - x99
            x101 = gamma_thth*x0
            x102 = gamma_thth*x39
            x103 = alpha_r*gamma_thth
            x104 = (1.0/(sqrt(gamma_rr)))
            x105 = x104*x8
            x106 = Xi*x105
            x107 = x106*x31
            x108 = square(x104)
            x109 = x108*x73
            x110 = x11*(-2.0*gamma_thth_r + 4.0*x17*x55)
            x111 = 12.0*phi_r + x19
            x112 = A_rr*x104
            x113 = x111*x112
            x114 = x104*(x10*x38*x73*x8 + x113)
            x115 = A_thth*x110 - 1.3333333333333333*K_r + x114
            x116 = x2*x24
            x117 = gamma_rr_r*square(x108)
            x118 = 0.5*x108
            x119 = x17*x36*x4
            x120 = x105*x31
            x121 = x24*x68
            x122 = Psi_rr*alpha
            x123 = gamma_thth*x21 + gamma_thth_r
            x124 = alpha*x123 + x103
            x125 = x104*x5
            x126 = x125*(Psi_r*x124 + gamma_thth*x122)
            x127 = Psi_r*x125
            x128 = x127*x97
            x129 = gamma_thth*x127
            dphi_by_K = -x0
            dphi_by_alpha = -0.16666666666666666*K
            w2 = -0.0625*damping_scale
            w3 = 0.25*damping_scale
            w4 = -0.375*damping_scale
            dgamma_rr_by_A_rr = -x1
            dgamma_rr_by_alpha = -x2
            dgamma_thth_by_alpha = -x3
            dK_by_phi = x4*(-64.0*alpha*x13*x9 - 4.0*x23)
            dK_by_gamma_rr = -x24*(alpha*x29 + x23) + x4*(-alpha*x26 - gamma_rr_r*x28)
            dK_by_gamma_thth = -4.0*x30*x31 + x4*x7*(alpha_r*gamma_thth_r*x11 - x13*x14*x32)
            dK_by_K = K*x33
            dK_by_A_rr = x24*x34
            dK_by_A_thth = x36
            dK_by_alpha = 2.0*x30 + x4*(x15*x9 + x29) + 0.3333333333333333*square(K)
            dK_by_Xi = x12*x37*x38*x9
            dK_by_alpha_rr = -x39
            w17 = chain22 - x40
            w18 = -2.0*chain22
            w19 = chain22 + x40
            dK_by_alpha_r = x22*x39
            w21 = -x41
            w22 = x41
            dK_by_gamma_rr_r = x28
            dK_by_gamma_thth_r = -alpha_r*x10*x39
            dK_by_phi_r = -x39*x42
            dA_rr_by_phi = -x62*(alpha*x61 + alpha_r*x48 - 0.6666666666666666*alpha_rr)
            dA_rr_by_gamma_rr = (x1*x26 + x7*(alpha*(-Lambda*x45 + 0.6666666666666666*Lambda_r +
                gamma_thth_r*x10*x58 - x24*x53 - x27*x4*x63) - alpha_r*x24*x46))
            dA_rr_by_gamma_rr_stored = x66
            dA_rr_by_gamma_thth = (x7*(alpha*(-x11*x60 + x16*(-gamma_rr*x11*x18 +
                0.6666666666666666*gamma_thth_r*x11)) - alpha_r*x11*x67))
            dA_rr_by_gamma_thth_stored = -x66
            dA_rr_by_K = x68
            dA_rr_by_A_rr = alpha*x71 - x34*x4
            dA_rr_by_Lambda = x72*(-gamma_rr*x43 - x51)
            dA_rr_by_alpha = A_rr*x71 + x61*x7
            dA_rr_by_Psi_r = -10.666666666666666*x72*x73
            dA_rr_by_alpha_rr = -x74
            dA_rr_by_alpha_r = x48*x7
            dA_rr_by_gamma_rr_r = x7*(alpha*(-x10*x45 + x4*(x19 + x52) + x57) + x4*x75)
            dA_rr_by_gamma_thth_r = x7*(x10*x75 + x31*(-1.3333333333333333*x16 + x59))
            dA_rr_by_phi_r = (x7*(alpha*(5.333333333333333*phi_r + x4*x54 + x50 + x56) +
                2.6666666666666665*alpha_r))
            dA_rr_by_Lambda_r = alpha*gamma_rr*x74
            dA_rr_by_gamma_rr_rr = -0.3333333333333333*x76
            dA_rr_by_gamma_thth_rr = x10*x77
            dA_rr_by_phi_rr = -1.3333333333333333*x72
            dA_thth_by_phi = -x62*(alpha*(Lambda*x83 - x79 - x80) + x4*x94)
            dA_thth_by_gamma_rr = (x7*(-x24*x94 + x4*(gamma_rr_r*x24*x96 + x97*(0.25*x24*x4*x63 -
                x24*x91))))
            dA_thth_by_gamma_rr_stored = -x98
            dA_thth_by_gamma_thth = (x1*x30 + x7*(alpha*(gamma_thth_r*x11*x17 + x17*x57 - x78) +
                x4*(alpha*(-0.3333333333333333*x11*square(gamma_thth_r) + x92) + alpha_r*x86 +
                x84)))
            dA_thth_by_gamma_thth_stored = x98
            dA_thth_by_K = x35
            dA_thth_by_A_thth = -A_thth*x65 + alpha*x100
            dA_thth_by_Lambda = x7*(alpha*x83 - x101*x19)
            dA_thth_by_alpha = A_thth*x100 + x7*(Lambda*x83 + x4*x93 - x79 - x80)
            dA_thth_by_Psi_r = 5.333333333333333*x39*x73*x97
            dA_thth_by_alpha_rr = 0.3333333333333333*x102
            dA_thth_by_alpha_r = x39*x87
            dA_thth_by_gamma_rr_r = x39*(alpha*(gamma_thth*(x4*(-x20 - x88) - x90) + x82) - x4*x96)
            dA_thth_by_gamma_thth_r = x7*(alpha*(-x10*x17 + x90) + x4*(alpha*(x56 + x89) - x95))
            dA_thth_by_phi_r = x39*(alpha*(-gamma_thth*x47 - x67) - 1.3333333333333333*x103)
            dA_thth_by_Lambda_r = -gamma_thth*x77
            dA_thth_by_gamma_rr_rr = x101*x24*x7
            dA_thth_by_gamma_thth_rr = -x0*x39
            dA_thth_by_phi_rr = x102*x33
            dLambda_by_phi = -96.0*x107*x109
            dLambda_by_gamma_rr = (-x24*(alpha*x115 - alpha_r*x70) + x4*(alpha*(x104*(-x112*x117 -
                x113*x118) - x114*x118) + alpha_r*x116))
            dLambda_by_gamma_rr_stored = x119
            dLambda_by_gamma_thth = x37*(-16.0*Psi_r*x106*x12 - x110*x99)
            dLambda_by_gamma_thth_stored = -x119
            dLambda_by_A_rr = x4*(x111*x37 - x4*x42)
            dLambda_by_A_thth = x110*x37
            dLambda_by_alpha = x115*x4
            dLambda_by_Xi = 16.0*x109*x120
            dLambda_by_Psi_r = 3.141592653589793*x106*x108*x32
            dLambda_by_alpha_r = -x116
            dLambda_by_gamma_rr_r = x121*x4
            dLambda_by_gamma_thth_r = -A_thth*x1*x11*x4
            dLambda_by_phi_r = 12.0*x121
            dLambda_by_K_r = -1.3333333333333333*x37
            dalpha_by_alpha = -2.0*K
            dPsi_by_phi = -6.0*x107
            dPsi_by_gamma_rr = -x107*x118
            dPsi_by_gamma_thth = -alpha*x106*x11
            dPsi_by_alpha = x10*x106
            dPsi_by_Xi = x120
            dXi_by_phi = 2.0*x126
            dXi_by_gamma_rr = 0.5*x117*x128 - x118*x126
            dXi_by_gamma_thth = x125*(Psi_r*(alpha*x21 + alpha_r) + x122)
            dXi_by_alpha = x125*(Psi_r*x123 + Psi_rr*gamma_thth)
            dXi_by_Psi_r = x124*x125
            dXi_by_alpha_r = x129
            dXi_by_gamma_rr_r = -x118*x128
            dXi_by_gamma_thth_r = alpha*x127
            dXi_by_phi_r = x1*x129
            dXi_by_Psi_rr = x125*x97
            out[first + lane + 0] = dissipation_scheme*w2
            out[first + lane + 8] = dissipation_scheme*w3
            out[first + lane + 16] = dissipation_scheme*w4
            out[first + lane + 24] = dissipation_scheme*w3
            out[first + lane + 32] = dissipation_scheme*w2
            out[first + lane + 40] = dphi_by_K
            out[first + lane + 48] = dphi_by_alpha
            out[first + lane + 56] = dissipation_scheme*w2
            out[first + lane + 64] = dissipation_scheme*w3
            out[first + lane + 72] = dissipation_scheme*w4
            out[first + lane + 80] = dissipation_scheme*w3
            out[first + lane + 88] = dissipation_scheme*w2
            out[first + lane + 96] = dgamma_rr_by_A_rr
            out[first + lane + 104] = dgamma_rr_by_alpha
            out[first + lane + 112] = dissipation_scheme*w2
            out[first + lane + 120] = dissipation_scheme*w3
            out[first + lane + 128] = dissipation_scheme*w4
            out[first + lane + 136] = dissipation_scheme*w3
            out[first + lane + 144] = dissipation_scheme*w2
            out[first + lane + 152] = dgamma_rr_by_A_rr
            out[first + lane + 160] = dgamma_thth_by_alpha
            out[first + lane + 168] = dK_by_phi_r*w21
            out[first + lane + 176] = dK_by_phi
            out[first + lane + 184] = dK_by_phi_r*w22
            out[first + lane + 192] = dK_by_gamma_rr_r*w21
            out[first + lane + 200] = dK_by_gamma_rr
            out[first + lane + 208] = dK_by_gamma_rr_r*w22
            out[first + lane + 216] = dK_by_gamma_thth_r*w21
            out[first + lane + 224] = dK_by_gamma_thth
            out[first + lane + 232] = dK_by_gamma_thth_r*w22
            out[first + lane + 240] = dissipation_scheme*w2
            out[first + lane + 248] = dissipation_scheme*w3
            out[first + lane + 256] = dK_by_K + dissipation_scheme*w4
            out[first + lane + 264] = dissipation_scheme*w3
            out[first + lane + 272] = dissipation_scheme*w2
            out[first + lane + 280] = dK_by_A_rr
            out[first + lane + 288] = dK_by_A_thth
            out[first + lane + 296] = dK_by_alpha_r*w21 + dK_by_alpha_rr*w17
            out[first + lane + 304] = dK_by_alpha + dK_by_alpha_rr*w18
            out[first + lane + 312] = dK_by_alpha_r*w22 + dK_by_alpha_rr*w19
            out[first + lane + 320] = dK_by_Xi
            out[first + lane + 328] = dA_rr_by_phi_r*w21 + dA_rr_by_phi_rr*w17
            out[first + lane + 336] = dA_rr_by_phi + dA_rr_by_phi_rr*w18
            out[first + lane + 344] = dA_rr_by_phi_r*w22 + dA_rr_by_phi_rr*w19
            out[first + lane + 352] = dA_rr_by_gamma_rr_r*w21 + dA_rr_by_gamma_rr_rr*w17
            out[first + lane + 360] = (dA_rr_by_gamma_rr + dA_rr_by_gamma_rr_rr*w18 +
                dA_rr_by_gamma_rr_stored)
            out[first + lane + 368] = dA_rr_by_gamma_rr_r*w22 + dA_rr_by_gamma_rr_rr*w19
            out[first + lane + 376] = dA_rr_by_gamma_thth_r*w21 + dA_rr_by_gamma_thth_rr*w17
            out[first + lane + 384] = (dA_rr_by_gamma_thth + dA_rr_by_gamma_thth_rr*w18 +
                dA_rr_by_gamma_thth_stored)
            out[first + lane + 392] = dA_rr_by_gamma_thth_r*w22 + dA_rr_by_gamma_thth_rr*w19
            out[first + lane + 400] = dA_rr_by_K
            out[first + lane + 408] = dissipation_scheme*w2
            out[first + lane + 416] = dissipation_scheme*w3
            out[first + lane + 424] = dA_rr_by_A_rr + dissipation_scheme*w4
            out[first + lane + 432] = dissipation_scheme*w3
            out[first + lane + 440] = dissipation_scheme*w2
            out[first + lane + 448] = dA_rr_by_Lambda_r*w21
            out[first + lane + 456] = dA_rr_by_Lambda
            out[first + lane + 464] = dA_rr_by_Lambda_r*w22
            out[first + lane + 472] = dA_rr_by_alpha_r*w21 + dA_rr_by_alpha_rr*w17
            out[first + lane + 480] = dA_rr_by_alpha + dA_rr_by_alpha_rr*w18
            out[first + lane + 488] = dA_rr_by_alpha_r*w22 + dA_rr_by_alpha_rr*w19
            out[first + lane + 496] = dA_rr_by_Psi_r*w21
            out[first + lane + 504] = dA_rr_by_Psi_r*w22
            out[first + lane + 512] = dA_thth_by_phi_r*w21 + dA_thth_by_phi_rr*w17
            out[first + lane + 520] = dA_thth_by_phi + dA_thth_by_phi_rr*w18
            out[first + lane + 528] = dA_thth_by_phi_r*w22 + dA_thth_by_phi_rr*w19
            out[first + lane + 536] = dA_thth_by_gamma_rr_r*w21 + dA_thth_by_gamma_rr_rr*w17
            out[first + lane + 544] = (dA_thth_by_gamma_rr + dA_thth_by_gamma_rr_rr*w18 +
                dA_thth_by_gamma_rr_stored)
            out[first + lane + 552] = dA_thth_by_gamma_rr_r*w22 + dA_thth_by_gamma_rr_rr*w19
            out[first + lane + 560] = dA_thth_by_gamma_thth_r*w21 + dA_thth_by_gamma_thth_rr*w17
            out[first + lane + 568] = (dA_thth_by_gamma_thth + dA_thth_by_gamma_thth_rr*w18 +
                dA_thth_by_gamma_thth_stored)
            out[first + lane + 576] = dA_thth_by_gamma_thth_r*w22 + dA_thth_by_gamma_thth_rr*w19
            out[first + lane + 584] = dA_thth_by_K
            out[first + lane + 592] = dissipation_scheme*w2
            out[first + lane + 600] = dissipation_scheme*w3
            out[first + lane + 608] = dA_thth_by_A_thth + dissipation_scheme*w4
            out[first + lane + 616] = dissipation_scheme*w3
            out[first + lane + 624] = dissipation_scheme*w2
            out[first + lane + 632] = dA_thth_by_Lambda_r*w21
            out[first + lane + 640] = dA_thth_by_Lambda
            out[first + lane + 648] = dA_thth_by_Lambda_r*w22
            out[first + lane + 656] = dA_thth_by_alpha_r*w21 + dA_thth_by_alpha_rr*w17
            out[first + lane + 664] = dA_thth_by_alpha + dA_thth_by_alpha_rr*w18
            out[first + lane + 672] = dA_thth_by_alpha_r*w22 + dA_thth_by_alpha_rr*w19
            out[first + lane + 680] = dA_thth_by_Psi_r*w21
            out[first + lane + 688] = dA_thth_by_Psi_r*w22
            out[first + lane + 696] = dLambda_by_phi_r*w21
            out[first + lane + 704] = dLambda_by_phi
            out[first + lane + 712] = dLambda_by_phi_r*w22
            out[first + lane + 720] = dLambda_by_gamma_rr_r*w21
            out[first + lane + 728] = dLambda_by_gamma_rr + dLambda_by_gamma_rr_stored
            out[first + lane + 736] = dLambda_by_gamma_rr_r*w22
            out[first + lane + 744] = dLambda_by_gamma_thth_r*w21
            out[first + lane + 752] = dLambda_by_gamma_thth + dLambda_by_gamma_thth_stored
            out[first + lane + 760] = dLambda_by_gamma_thth_r*w22
            out[first + lane + 768] = dLambda_by_K_r*w21
            out[first + lane + 776] = dLambda_by_K_r*w22
            out[first + lane + 784] = dLambda_by_A_rr
            out[first + lane + 792] = dLambda_by_A_thth
            out[first + lane + 800] = dissipation_scheme*w2
            out[first + lane + 808] = dissipation_scheme*w3
            out[first + lane + 816] = dissipation_scheme*w4
            out[first + lane + 824] = dissipation_scheme*w3
            out[first + lane + 832] = dissipation_scheme*w2
            out[first + lane + 840] = dLambda_by_alpha_r*w21
            out[first + lane + 848] = dLambda_by_alpha
            out[first + lane + 856] = dLambda_by_alpha_r*w22
            out[first + lane + 864] = dLambda_by_Psi_r*w21
            out[first + lane + 872] = dLambda_by_Psi_r*w22
            out[first + lane + 880] = dLambda_by_Xi
            out[first + lane + 888] = dgamma_rr_by_A_rr
            out[first + lane + 896] = dissipation_scheme*w2
            out[first + lane + 904] = dissipation_scheme*w3
            out[first + lane + 912] = dalpha_by_alpha + dissipation_scheme*w4
            out[first + lane + 920] = dissipation_scheme*w3
            out[first + lane + 928] = dissipation_scheme*w2
            out[first + lane + 936] = dPsi_by_phi
            out[first + lane + 944] = dPsi_by_gamma_rr
            out[first + lane + 952] = dPsi_by_gamma_thth
            out[first + lane + 960] = dPsi_by_alpha
            out[first + lane + 968] = dissipation_scheme*w2
            out[first + lane + 976] = dissipation_scheme*w3
            out[first + lane + 984] = dissipation_scheme*w4
            out[first + lane + 992] = dissipation_scheme*w3
            out[first + lane + 1000] = dissipation_scheme*w2
            out[first + lane + 1008] = dPsi_by_Xi
            out[first + lane + 1016] = dXi_by_phi_r*w21
            out[first + lane + 1024] = dXi_by_phi
            out[first + lane + 1032] = dXi_by_phi_r*w22
            out[first + lane + 1040] = dXi_by_gamma_rr_r*w21
            out[first + lane + 1048] = dXi_by_gamma_rr
            out[first + lane + 1056] = dXi_by_gamma_rr_r*w22
            out[first + lane + 1064] = dXi_by_gamma_thth_r*w21
            out[first + lane + 1072] = dXi_by_gamma_thth
            out[first + lane + 1080] = dXi_by_gamma_thth_r*w22
            out[first + lane + 1088] = dXi_by_alpha_r*w21
            out[first + lane + 1096] = dXi_by_alpha
            out[first + lane + 1104] = dXi_by_alpha_r*w22
            out[first + lane + 1112] = dXi_by_Psi_r*w21 + dXi_by_Psi_rr*w17
            out[first + lane + 1120] = dXi_by_Psi_rr*w18
            out[first + lane + 1128] = dXi_by_Psi_r*w22 + dXi_by_Psi_rr*w19
            out[first + lane + 1136] = dissipation_scheme*w2
            out[first + lane + 1144] = dissipation_scheme*w3
            out[first + lane + 1152] = dissipation_scheme*w4
            out[first + lane + 1160] = dissipation_scheme*w3
            out[first + lane + 1168] = dissipation_scheme*w2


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


cdef hot _diagnostics(const double* parameters, double t, source grid_r, source grid_dr,
        source grid_d2r, source u_phi, source u_gamma_rr, source u_gamma_thth,
        source u_K, source u_A_rr, source u_A_thth, source u_Lambda, source u_alpha,
        source u_Psi, source u_Xi, target out_hamiltonian, target out_momentum,
        target out_hamiltonian_terms, target out_momentum_terms, target out_connection,
        target out_trace, target out_determinant, target out_density, target out_ricci,
        target out_misner_sharp_mass, target out_compactness,
        target out_mass_per_radius, target out_areal_radius, target out_expansion,
        target out_pace_squared, target out_radial_scale, target out_angular_scale,
        target out_incoming_Psi, target out_drift_squared, Py_ssize_t n) noexcept nogil:
    cdef double r, dr, d2r, phi, gamma_rr_stored, gamma_thth_stored, K, A_rr, A_thth, Lambda, alpha
    cdef double Psi, Xi, d1_Psi, d1_gamma_rr, d1_gamma_thth, d1_phi, d1_Lambda, d2_gamma_rr
    cdef double d2_gamma_thth, d2_phi, d1_K, d1_A_rr, gamma_rr, gamma_thth, chain11, Psi_r, chain21
    cdef double chain22, gamma_rr_r, gamma_thth_r, phi_r, Lambda_r, gamma_rr_rr, gamma_thth_rr, phi_rr
    cdef double K_r, A_rr_r, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16
    cdef double x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31, x32, x33
    cdef double x34, x35, x36, x37, x38, x39, x40, x41, x42, x43, x44, x45, x46, x47, x48, x49, x50
    cdef double x51, x52, x53, x54, x55, x56, x57, x58, x59, x60, x61, x62, x63, x64, x65, x66, x67
    cdef double x68, x69, x70, x71, x72, x73, x74, x75
    cdef Py_ssize_t i
    for i in range(n):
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
        x17 = 0.25*x16*x4
        x18 = square(Psi_r)
        x19 = Lambda*gamma_rr_r
        x20 = 2.0*x9
        x21 = square(A_rr)
        x22 = 0.125*x21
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
        x34 = square(phi_r)
        x35 = gamma_thth*r
        x36 = square(r)
        x37 = 0.5*gamma_thth_r
        x38 = x36*x37
        x39 = x0*x35 + x0*x38
        x40 = 2.0*phi_r
        x41 = square(x9)
        x42 = x3*x41
        x43 = square(x0)
        x44 = square(alpha)
        x45 = x0*x5*square(x7)
        x46 = 0.5*x18
        x47 = square(x6)
        x48 = x0*x47
        x49 = 0.5*x4
        x50 = 0.5*x0
        x51 = square(gamma_thth_r)
        x52 = gamma_rr*r - x35
        x53 = -r + x39
        x54 = 2.0*x4*x41
        x55 = 0.5*x11
        x56 = x0*x51
        x57 = gamma_thth_r*r
        x58 = x30*x43
        x59 = A_rr*x58
        x60 = x55 + x9
        x61 = gamma_rr_stored - gamma_thth_stored
        x62 = square(gamma_thth_stored)
        x63 = 2.0*gamma_thth_stored
        x64 = x5*square(x47)
        x65 = x4*x64
        x66 = sqrt(gamma_thth)
        x67 = x0*x61
        x68 = (1.0/x66)
        x69 = 4.0*phi_r
        x70 = gamma_thth*x69 + gamma_thth_r
        x71 = A_thth*x68
        x72 = x12*x66
        x73 = x18*x72
        x74 = x68*x8
        x75 = 0.3333333333333333*K
        out_hamiltonian[i] = (3.141592653589793*x0*x2*x4*x8 + x1*(Lambda*(-x10 - 0.125*x11) -
            0.125*Lambda_r + x0*(phi_r*(phi_r + x20) + phi_rr + x0*(gamma_rr_r*(-x23 -
            0.09375*x24) + 0.0625*gamma_rr_rr + x13*x22) + 3.141592653589793*x18 - 0.0625*x19 +
            x3*(0.125*gamma_rr_r*x9 + gamma_thth_r*(phi_r + x10 - 0.0625*x11) +
            0.125*gamma_thth_rr)) + x13*(-x15 + x17)))
        out_momentum[i] = (x0*(x25*x29 + x30*(-0.6666666666666666*K_r + x0*(A_rr*(-x24 + x31 +
            x33) + A_rr_r) - x31*x32)))
        out_hamiltonian_terms[i] = (x1*(x13*(x15 + x17 + x22*x43 +
            6.283185307179586*fabs((x4*x44*x45 - x44*(x45*x49 - x46*x48))*square((1.0/alpha))))
            + 0.125*fabs(x0*(Lambda_r*gamma_rr - gamma_rr*gamma_thth_r*x53*x54 - gamma_rr_rr*x50
            + 0.5*x19 - x42*(gamma_rr_r*r - x20*x52) + 0.75*x43*square(gamma_rr_r) + x49*x51) +
            2.0*x42*(Lambda*x35 + Lambda*x38 + gamma_rr*x42*square(x53) - gamma_thth_rr*x36*x50
            - r*x55 - x11*x53 + 0.75*x3*x36*x56 - 0.5*x42*(2.0*r*x52 + x36*x57)))) +
            fabs(x0*(phi_rr*x1 - x1*x23*x24 + x1*x34) + x1*x39*x40*x42))
        out_momentum_terms[i] = (x0*(x29*fabs(x25) + 0.6666666666666666*x30*fabs(K_r)) +
            fabs(A_rr_r*x58 - A_thth*x30*x39*x54 - x24*x59 + x33*x59 + 2.0*x59*x60))
        out_connection[i] = Lambda + x0*(-0.5*x24 + x3*(gamma_thth_r - x20*x61))
        out_trace[i] = A_rr*x0 + 2.0*x32
        out_determinant[i] = (gamma_rr_stored*x62 + gamma_rr_stored*x63 + gamma_rr_stored + x62
            + x63)
        out_density[i] = x48*(x46 + x49*x64)
        out_ricci[i] = 3.141592653589793*x48*(8.0*x18 - 8.0*x65)
        out_misner_sharp_mass[i] = (r*x12*(r*(r*x68*(0.5*x13*x16 - 0.125*x56) +
            x66*(K*r*x13*(0.3333333333333333*A_thth + 0.05555555555555555*K*gamma_thth) +
            x0*(phi_r*(gamma_thth*(-r*x40 - 2.0) - x57) - x37))) + 0.5*x66*x67))
        out_compactness[i] = (r*(r*(x0*(-4.0*gamma_thth*x34 + gamma_thth_r*(-0.25*x11 - x40)) +
            x13*(A_thth*(0.6666666666666666*K + x32) + 0.1111111111111111*gamma_thth*x14)) -
            x0*x70) + x67)
        out_mass_per_radius[i] = (x28*x36*(r*x25*(1.3333333333333333*K*x66 + 4.0*x71) +
            x27*(r*(x70*x73 + x74*(x11 + x69)) + 2.0*x73*square(x66) + 2.0*x74)))
        out_areal_radius[i] = r*x72
        out_expansion[i] = (x27*x6*(x40 + x60) - x32 - x75)*sqrt(2.0)
        out_pace_squared[i] = (x44*(x0*(x0*x21 + 3.141592653589793*x47*(4.0*x18 + 4.0*x65)) +
            x14))
        out_radial_scale[i] = x12*x26
        out_angular_scale[i] = x72
        out_incoming_Psi[i] = (Psi*x27*x66 + r*(Psi*(x12*(-x66*x75 - x71) + x27*(x37*x68 +
            x40*x66)) + x27*(Psi_r*x66 + Xi*x47*x68)))
        out_drift_squared[i] = x14


cdef api void diagnostics(Py_ssize_t n, Py_ssize_t stride, double* u,
        const double* grid, const double* parameters, double t, double* out) noexcept nogil:
    """One row for each diagnostic."""
    _diagnostics(parameters, t, grid + 0*stride, grid + 2*stride, grid + 3*stride, u +
        0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, u + 5*stride, u +
        6*stride, u + 7*stride, u + 8*stride, u + 9*stride, out + 0*n, out + 1*n, out + 2*n,
        out + 3*n, out + 4*n, out + 5*n, out + 6*n, out + 7*n, out + 8*n, out + 9*n, out +
        10*n, out + 11*n, out + 12*n, out + 13*n, out + 14*n, out + 15*n, out + 16*n, out +
        17*n, out + 18*n, n)


METADATA = (
    '{"coordinate": "r", "order": 2, "evolved": 10, "unknowns": 10, "inputs": [["phi", 0, "ev'
    'en", 0], ["gamma_rr", 0, "even", 1], ["gamma_thth", 0, "even", 1], ["K", 0, "even", 0], '
    '["A_rr", 0, "even", 0], ["A_thth", 0, "even", 0], ["Lambda", 0, "odd", 0], ["alpha", 0, '
    '"even", 0], ["Psi", 0, "even", 0], ["Xi", 0, "even", 0]], "parameters": {"dissipation_sc'
    'heme": 0.1}, "diagnostics": ["hamiltonian", "momentum", "hamiltonian_terms", "momentum_t'
    'erms", "connection", "trace", "determinant", "density", "ricci", "misner_sharp_mass", "c'
    'ompactness", "mass_per_radius", "areal_radius", "expansion", "pace_squared", "radial_sca'
    'le", "angular_scale", "incoming_Psi", "drift_squared"], "map_derivatives": 2, "reach": 2'
    ', "ends": [["extrapolated", 3], ["extrapolated", 2]], "rows": [["left", 0, 0, false], ["'
    'left", 1, 0, false], ["left", 1, 1, false], ["left", 2, 0, false], ["left", 2, 1, false]'
    ', ["left", 3, 0, false], ["left", 4, 0, false], ["left", 4, 1, false], ["left", 5, 0, fa'
    'lse], ["left", 5, 1, false], ["left", 6, 0, false], ["left", 7, 0, true], ["left", 8, 0,'
    ' false], ["left", 9, 0, false], ["right", 0, 0, false], ["right", 1, 0, false], ["right"'
    ', 2, 0, false], ["right", 3, 0, false], ["right", 4, 0, false], ["right", 5, 0, false], '
    '["right", 6, 0, false], ["right", 7, 0, false], ["right", 8, 0, false], ["right", 9, 0, '
    'false]], "roles": {"lapse": "alpha", "lapse_keeps_sign": true, "shift": "beta", "conform'
    'al_factor": "phi", "geometry": {"gamma_thth": 1, "K": 0, "Lambda": 0}, "matter": ["Psi"]'
    ', "wave_powers": [1.0], "observables": [{"name": "density", "dimension": 2, "label": "\\\\'
    'rho"}, {"name": "ricci", "dimension": 2, "label": "R"}, {"name": "Psi", "dimension": 0, '
    '"label": "\\\\Psi"}], "echoing": "Psi", "scaling": "ricci", "constraints": ["hamiltonian",'
    ' "momentum", "connection", "trace", "determinant"], "conserved": [], "incoming": ["incom'
    'ing_Psi"], "is_scale_free": true}, "tile": 8, "entries": [[0, 0, -2], [0, 0, -1], [0, 0,'
    ' 0], [0, 0, 1], [0, 0, 2], [0, 3, 0], [0, 7, 0], [1, 1, -2], [1, 1, -1], [1, 1, 0], [1, '
    '1, 1], [1, 1, 2], [1, 4, 0], [1, 7, 0], [2, 2, -2], [2, 2, -1], [2, 2, 0], [2, 2, 1], [2'
    ', 2, 2], [2, 5, 0], [2, 7, 0], [3, 0, -1], [3, 0, 0], [3, 0, 1], [3, 1, -1], [3, 1, 0], '
    '[3, 1, 1], [3, 2, -1], [3, 2, 0], [3, 2, 1], [3, 3, -2], [3, 3, -1], [3, 3, 0], [3, 3, 1'
    '], [3, 3, 2], [3, 4, 0], [3, 5, 0], [3, 7, -1], [3, 7, 0], [3, 7, 1], [3, 9, 0], [4, 0, '
    '-1], [4, 0, 0], [4, 0, 1], [4, 1, -1], [4, 1, 0], [4, 1, 1], [4, 2, -1], [4, 2, 0], [4, '
    '2, 1], [4, 3, 0], [4, 4, -2], [4, 4, -1], [4, 4, 0], [4, 4, 1], [4, 4, 2], [4, 6, -1], ['
    '4, 6, 0], [4, 6, 1], [4, 7, -1], [4, 7, 0], [4, 7, 1], [4, 8, -1], [4, 8, 1], [5, 0, -1]'
    ', [5, 0, 0], [5, 0, 1], [5, 1, -1], [5, 1, 0], [5, 1, 1], [5, 2, -1], [5, 2, 0], [5, 2, '
    '1], [5, 3, 0], [5, 5, -2], [5, 5, -1], [5, 5, 0], [5, 5, 1], [5, 5, 2], [5, 6, -1], [5, '
    '6, 0], [5, 6, 1], [5, 7, -1], [5, 7, 0], [5, 7, 1], [5, 8, -1], [5, 8, 1], [6, 0, -1], ['
    '6, 0, 0], [6, 0, 1], [6, 1, -1], [6, 1, 0], [6, 1, 1], [6, 2, -1], [6, 2, 0], [6, 2, 1],'
    ' [6, 3, -1], [6, 3, 1], [6, 4, 0], [6, 5, 0], [6, 6, -2], [6, 6, -1], [6, 6, 0], [6, 6, '
    '1], [6, 6, 2], [6, 7, -1], [6, 7, 0], [6, 7, 1], [6, 8, -1], [6, 8, 1], [6, 9, 0], [7, 3'
    ', 0], [7, 7, -2], [7, 7, -1], [7, 7, 0], [7, 7, 1], [7, 7, 2], [8, 0, 0], [8, 1, 0], [8,'
    ' 2, 0], [8, 7, 0], [8, 8, -2], [8, 8, -1], [8, 8, 0], [8, 8, 1], [8, 8, 2], [8, 9, 0], ['
    '9, 0, -1], [9, 0, 0], [9, 0, 1], [9, 1, -1], [9, 1, 0], [9, 1, 1], [9, 2, -1], [9, 2, 0]'
    ', [9, 2, 1], [9, 7, -1], [9, 7, 0], [9, 7, 1], [9, 8, -1], [9, 8, 0], [9, 8, 1], [9, 9, '
    '-2], [9, 9, -1], [9, 9, 0], [9, 9, 1], [9, 9, 2]], "row_entries": [[0, 0, 0], [0, 0, 1],'
    ' [0, 0, 2], [1, 1, 0], [2, 1, 0], [2, 1, 1], [2, 1, 2], [3, 2, 0], [4, 2, 0], [4, 2, 1],'
    ' [4, 2, 2], [5, 3, 0], [5, 3, 1], [5, 3, 2], [6, 4, 0], [7, 4, 0], [7, 4, 1], [7, 4, 2],'
    ' [8, 5, 0], [9, 5, 0], [9, 5, 1], [9, 5, 2], [10, 6, 0], [11, 3, 0], [11, 7, 0], [12, 8,'
    ' 0], [12, 8, 1], [12, 8, 2], [13, 9, 0], [13, 9, 1], [13, 9, 2], [14, 0, 0], [15, 1, 0],'
    ' [16, 2, 0], [17, 3, 0], [18, 4, 0], [19, 5, 0], [20, 6, 0], [21, 7, 0], [22, 8, 0], [23'
    ', 9, 0]]}'
)
HASH = "316b8d1cd5cf18e8"
