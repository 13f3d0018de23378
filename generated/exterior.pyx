# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False
# Emitted from a spec by gbssn's compiler. Do not edit.

from libc.math cimport NAN, fabs, log, pow, sqrt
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
        source grid_damped, source grid_dr, source grid_d2r, source u_mass,
        source u_tilt, source u_Psi, source u_rate, source u_R, target out_mass,
        target out_tilt, target out_Psi, target out_rate, Py_ssize_t n) noexcept nogil:
    cdef double r, damped, dr, d2r, mass, tilt, rate, R, d1_Psi, d1_R, d1_mass, d1_tilt, d2_Psi, d2_R
    cdef double d1_rate, ko_mass, ko_tilt, ko_Psi, ko_rate, chain11, Psi_r, R_r, mass_r, tilt_r
    cdef double chain21, chain22, Psi_rr, R_rr, rate_r, damping_scale, mass_damping, tilt_damping
    cdef double Psi_damping, rate_damping, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13
    cdef double x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30
    cdef double x31, x32, x33, x34, x35, x36, x37, x38, x39, x40, x41, x42, x43, x44, x45, x46, x47
    cdef double x48, x49, x50, x51, x52, x53, x54, x55, x56, x57
    cdef double mass_excision = parameters[0]
    cdef double dissipation_scheme = parameters[1]
    cdef double onset_sponge = parameters[2]
    cdef double absorption_sponge = parameters[3]
    cdef Py_ssize_t i, tile, lane, first
    for tile in range((n + 7) // 8):
        first = min(tile*8, n - 8)
        for lane in range(8):
            i = first + lane
            r = grid_r[i]
            damped = grid_damped[i]
            dr = grid_dr[i]
            d2r = grid_d2r[i]
            mass = u_mass[i]
            tilt = u_tilt[i]
            rate = u_rate[i]
            R = u_R[i]
            d1_Psi = (0.75*(u_Psi[i+1] - u_Psi[i-1]) - 0.15*(u_Psi[i+2] - u_Psi[i-2]) +
                0.016666666666666666*(u_Psi[i+3] - u_Psi[i-3]))
            d1_R = (0.75*(u_R[i+1] - u_R[i-1]) - 0.15*(u_R[i+2] - u_R[i-2]) +
                0.016666666666666666*(u_R[i+3] - u_R[i-3]))
            d1_mass = (0.75*(u_mass[i+1] - u_mass[i-1]) - 0.15*(u_mass[i+2] - u_mass[i-2]) +
                0.016666666666666666*(u_mass[i+3] - u_mass[i-3]))
            d1_tilt = (0.75*(u_tilt[i+1] - u_tilt[i-1]) - 0.15*(u_tilt[i+2] - u_tilt[i-2]) +
                0.016666666666666666*(u_tilt[i+3] - u_tilt[i-3]))
            d2_Psi = (1.5*((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i])) -
                0.15*((u_Psi[i+2] - u_Psi[i]) + (u_Psi[i-2] - u_Psi[i])) +
                0.011111111111111112*((u_Psi[i+3] - u_Psi[i]) + (u_Psi[i-3] - u_Psi[i])))
            d2_R = (1.5*((u_R[i+1] - u_R[i]) + (u_R[i-1] - u_R[i])) - 0.15*((u_R[i+2] - u_R[i]) +
                (u_R[i-2] - u_R[i])) + 0.011111111111111112*((u_R[i+3] - u_R[i]) +
                (u_R[i-3] - u_R[i])))
            d1_rate = (0.75*(u_rate[i+1] - u_rate[i-1]) - 0.15*(u_rate[i+2] - u_rate[i-2]) +
                0.016666666666666666*(u_rate[i+3] - u_rate[i-3]))
            ko_mass = (0.21875*((u_mass[i+1] - u_mass[i]) + (u_mass[i-1] - u_mass[i])) -
                0.109375*((u_mass[i+2] - u_mass[i]) + (u_mass[i-2] - u_mass[i])) +
                0.03125*((u_mass[i+3] - u_mass[i]) + (u_mass[i-3] - u_mass[i])) -
                0.00390625*((u_mass[i+4] - u_mass[i]) + (u_mass[i-4] - u_mass[i])))
            ko_tilt = (0.21875*((u_tilt[i+1] - u_tilt[i]) + (u_tilt[i-1] - u_tilt[i])) -
                0.109375*((u_tilt[i+2] - u_tilt[i]) + (u_tilt[i-2] - u_tilt[i])) +
                0.03125*((u_tilt[i+3] - u_tilt[i]) + (u_tilt[i-3] - u_tilt[i])) -
                0.00390625*((u_tilt[i+4] - u_tilt[i]) + (u_tilt[i-4] - u_tilt[i])))
            ko_Psi = (0.21875*((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i])) -
                0.109375*((u_Psi[i+2] - u_Psi[i]) + (u_Psi[i-2] - u_Psi[i])) +
                0.03125*((u_Psi[i+3] - u_Psi[i]) + (u_Psi[i-3] - u_Psi[i])) -
                0.00390625*((u_Psi[i+4] - u_Psi[i]) + (u_Psi[i-4] - u_Psi[i])))
            ko_rate = (0.21875*((u_rate[i+1] - u_rate[i]) + (u_rate[i-1] - u_rate[i])) -
                0.109375*((u_rate[i+2] - u_rate[i]) + (u_rate[i-2] - u_rate[i])) +
                0.03125*((u_rate[i+3] - u_rate[i]) + (u_rate[i-3] - u_rate[i])) -
                0.00390625*((u_rate[i+4] - u_rate[i]) + (u_rate[i-4] - u_rate[i])))
            chain11 = (1.0/dr)
            Psi_r = chain11*d1_Psi
            R_r = chain11*d1_R
            mass_r = chain11*d1_mass
            tilt_r = chain11*d1_tilt
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            Psi_rr = chain21*d1_Psi + chain22*d2_Psi
            R_rr = chain21*d1_R + chain22*d2_R
            rate_r = chain11*d1_rate
            damping_scale = damped*(1.0/dr)
            mass_damping = damping_scale*ko_mass
            tilt_damping = damping_scale*ko_tilt
            Psi_damping = damping_scale*ko_Psi
            rate_damping = damping_scale*ko_rate
            x0 = square(onset_sponge)
            x1 = (1.0/R)
            x2 = 2.0*x1
            x3 = square(mass_excision)
            x4 = square(x1)
            x5 = 2.0*x4
            x6 = -mass_excision*x2 + x3*x5 + 1.0
            x7 = (1.0/R_r)
            x8 = x6*x7
            x9 = (absorption_sponge*square(square(-x0*(1.0/(where(square(r) > x0, square(r), x0))) +
                1.0)) + dissipation_scheme*x8)
            x10 = 2.0*tilt
            x11 = mass*x2 + x10 - 1.0
            x12 = (1.0/x11)
            x13 = square(rate)
            x14 = x12*x13
            x15 = 3.141592653589793*square(R)
            x16 = x10*x15*x6
            x17 = tilt*x12
            x18 = 1.0 - x17
            x19 = x18*x6
            x20 = 2.0*x15
            x21 = square(x12)
            x22 = square(Psi_r)
            x23 = square(x7)
            x24 = square(tilt)
            x25 = x23*x24
            x26 = x21*x22*x25
            x27 = sqrt(x11)
            x28 = (1.0/x27)
            x29 = square(x28)
            x30 = Psi_r*x29
            x31 = rate*x28
            x32 = x15*x31
            x33 = x18*x8
            x34 = Psi_r*x33
            x35 = 4.0*tilt
            x36 = x19*x23
            x37 = (-mass_r*(x17*x8 - x33) + x12*x20*x22*x24*x36 + x13*x19*x20 + x14*x16 + x16*x26 +
                4.0*x24*x30*x32*x8 + x32*x34*x35)
            x38 = R_r*mass_excision*x5 - 4.0*R_r*x1*x3*x4
            x39 = x38*x7
            x40 = square(x6)
            x41 = x31*x7
            x42 = (3.141592653589793*R*x35*(-x10*x30*x40*x41 + x14*x40 + x26*x40)*(1.0/x6) -
                tilt*x39 + tilt_r*x8)
            x43 = x28*x6
            x44 = rate*x43
            x45 = (1.0/r)
            x46 = 2.0*x45
            x47 = rate*x33
            x48 = x29*x43
            x49 = Psi_r*x25
            x50 = x48*x49
            x51 = r*x2*(-R*square(x45) + R_r*x45)
            x52 = (1.0/tilt)
            x53 = R_r*x27*square(x52)
            x54 = mass_r*x1
            x55 = -R_r*mass*x4 + tilt_r + x54
            x56 = R_r*x28*x52*x55 + R_rr*x27*x52 - tilt_r*x53
            x57 = tilt*x21
            out_mass[i] = mass_damping*x9 + x37
            out_tilt[i] = tilt_damping*x9 + x42
            out_Psi[i] = Psi_damping*x9 + x34 + x44
            out_rate[i] = (Psi_rr*x25*x48 + rate*(-R_rr*x36 + x18*x39 + x8*(-tilt_r*x12 -
                x57*(2.0*R_r*mass*x4 - 2.0*tilt_r - 2.0*x54))) + rate_damping*x9 + rate_r*x33 +
                tilt*x18*x23*x44*x56 - tilt*x41*(R_r*x28*x52*(x1*x37 + x42) - x42*x53) +
                x12*x49*(x28*x38 - x48*x55) + x46*x47 + x46*x50 + x47*x51 - x49*x56*x57*x8 +
                x50*x51)


cdef void _residual_right(const double* parameters, double t, const double* u_tilt,
        const double* u_R, Py_ssize_t i, Py_ssize_t n, double* out) noexcept nogil:
    cdef double tilt, R, x0
    cdef double mass_excision = parameters[0]
    tilt = u_tilt[i]
    R = u_R[i]
    x0 = (1.0/R)
    out[1*n + n - 1] = (2.0*mass_excision*x0 + tilt - 2.0*square(mass_excision)*square(x0) -
        1.0)
    out[0*n + n - 1] = 0.0
    out[2*n + n - 1] = 0.0
    out[3*n + n - 1] = 0.0


cdef api void residual(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Time derivatives of evolved fields; constraints and boundary rules."""
    _residual(parameters, t, grid + 0*stride, grid + 1*stride, grid + 2*stride, grid +
        3*stride, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, out
        + 0*n, out + 1*n, out + 2*n, out + 3*n, n)
    _residual_right(parameters, t, u + 1*stride, u + 4*stride, n - 1, n, out)


cdef hot _diagnostics(const double* parameters, double t, source grid_r, source grid_dr,
        source grid_d2r, source u_mass, source u_tilt, source u_Psi, source u_rate,
        source u_R, target out_hamiltonian, target out_momentum,
        target out_hamiltonian_terms, target out_momentum_terms, target out_density,
        target out_ricci, target out_misner_sharp_mass, target out_compactness,
        target out_mass_per_radius, target out_areal_radius, target out_expansion,
        target out_pace_squared, target out_clock_rate, target out_Xi, target out_alpha,
        target out_beta, target out_phi, target out_gamma_rr, target out_gamma_thth,
        target out_K, target out_A_rr, target out_A_thth, target out_hole_mass,
        target out_drift_squared, Py_ssize_t n) noexcept nogil:
    cdef double r, dr, d2r, mass, tilt, rate, R, d1_Psi, d1_R, d1_mass, d1_tilt, d2_R, chain11, Psi_r
    cdef double R_r, mass_r, tilt_r, chain21, chain22, R_rr, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9
    cdef double x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26
    cdef double x27, x28, x29, x30, x31, x32, x33, x34, x35, x36, x37, x38, x39, x40, x41, x42, x43
    cdef double x44, x45, x46, x47, x48, x49, x50, x51, x52, x53, x54, x55, x56, x57, x58, x59, x60
    cdef double x61, x62, x63, x64, x65, x66, x67, x68, x69, x70, x71, x72, x73, x74, x75, x76, x77
    cdef double x78, x79, x80, x81, x82, x83, x84, x85, x86, x87, x88, x89, x90, x91, x92, x93, x94
    cdef double x95, x96, x97, x98, x99, x100, x101, x102, x103, x104, x105, x106, x107, x108, x109
    cdef double x110, x111, x112, x113, x114, x115, x116
    cdef double mass_excision = parameters[0]
    cdef Py_ssize_t i, tile, lane, first
    for tile in range((n + 7) // 8):
        first = min(tile*8, n - 8)
        for lane in range(8):
            i = first + lane
            r = grid_r[i]
            dr = grid_dr[i]
            d2r = grid_d2r[i]
            mass = u_mass[i]
            tilt = u_tilt[i]
            rate = u_rate[i]
            R = u_R[i]
            d1_Psi = (0.75*(u_Psi[i+1] - u_Psi[i-1]) - 0.15*(u_Psi[i+2] - u_Psi[i-2]) +
                0.016666666666666666*(u_Psi[i+3] - u_Psi[i-3]))
            d1_R = (0.75*(u_R[i+1] - u_R[i-1]) - 0.15*(u_R[i+2] - u_R[i-2]) +
                0.016666666666666666*(u_R[i+3] - u_R[i-3]))
            d1_mass = (0.75*(u_mass[i+1] - u_mass[i-1]) - 0.15*(u_mass[i+2] - u_mass[i-2]) +
                0.016666666666666666*(u_mass[i+3] - u_mass[i-3]))
            d1_tilt = (0.75*(u_tilt[i+1] - u_tilt[i-1]) - 0.15*(u_tilt[i+2] - u_tilt[i-2]) +
                0.016666666666666666*(u_tilt[i+3] - u_tilt[i-3]))
            d2_R = (1.5*((u_R[i+1] - u_R[i]) + (u_R[i-1] - u_R[i])) - 0.15*((u_R[i+2] - u_R[i]) +
                (u_R[i-2] - u_R[i])) + 0.011111111111111112*((u_R[i+3] - u_R[i]) +
                (u_R[i-3] - u_R[i])))
            chain11 = (1.0/dr)
            Psi_r = chain11*d1_Psi
            R_r = chain11*d1_R
            mass_r = chain11*d1_mass
            tilt_r = chain11*d1_tilt
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            R_rr = chain21*d1_R + chain22*d2_R
            x0 = (1.0/R_r)
            x1 = -mass_r*x0
            x2 = (1.0/r)
            x3 = R*x2
            x4 = square(rate)
            x5 = 3.141592653589793*x4
            x6 = 2.0*x5
            x7 = square(R)
            x8 = x0*x7
            x9 = x6*x8
            x10 = square(x2)
            x11 = R*x10
            x12 = R_r*x2 - x11
            x13 = r*x12
            x14 = 2.0*tilt
            x15 = (1.0/R)
            x16 = mass*x15
            x17 = 2.0*x16
            x18 = x14 + x17 - 1.0
            x19 = (1.0/x18)
            x20 = square(x0)
            x21 = square(tilt)
            x22 = x21*square(Psi_r)
            x23 = x20*x22
            x24 = x19*x23
            x25 = 3.141592653589793*x24
            x26 = 2.0*x25*x8
            x27 = sqrt(x18)
            x28 = tilt*x19
            x29 = 1.0 - x28
            x30 = x20*x29
            x31 = x27*x30
            x32 = Psi_r*rate
            x33 = 12.566370614359172
            x34 = x33*x7
            x35 = x32*x34
            x36 = x31*x35
            x37 = x13*x26 + x13*x36 + x13*x9 + x26*x3 + x3*x36 + x3*x9
            x38 = R*x31
            x39 = 2.0*x12*x38
            x40 = x0*x32
            x41 = x34*x40
            x42 = R_r*x10
            x43 = 2.0*x2
            x44 = r*x38*(R_rr*x2 + x11*x43 - 2.0*x42)
            x45 = 2.0*mass_excision
            x46 = square(mass_excision)
            x47 = square(x15)
            x48 = -x15*x45 + 2.0*x46*x47 + 1.0
            x49 = x30*x48
            x50 = R_r*x47
            x51 = -4.0*x15*x46*x50 + x45*x50
            x52 = x0*x29
            x53 = square(x19)
            x54 = mass_r*x15
            x55 = x0*x48
            x56 = (-R_rr*x49 + x51*x52 + x55*(-tilt*x53*(2.0*R_r*mass*x47 - 2.0*tilt_r - 2.0*x54) -
                tilt_r*x19))
            x57 = (1.0/x48)
            x58 = x27*x57
            x59 = x56*x58
            x60 = x2*x59*x8
            x61 = (1.0/x27)
            x62 = -mass*x50 + tilt_r + x54
            x63 = square(x61)
            x64 = x48*x61
            x65 = x63*x64
            x66 = x51*x61 - x62*x65
            x67 = x18*x30*x66
            x68 = R*x59
            x69 = x0*x13*x68
            x70 = R*x57
            x71 = (1.0/tilt)
            x72 = x27*x71
            x73 = square(x71)
            x74 = R_r*x27*x73
            x75 = R_r*x71
            x76 = R_rr*x72 - tilt_r*x74 + x61*x62*x75
            x77 = tilt*x30*x76
            x78 = tilt*x0
            x79 = square(x48)
            x80 = x19*x4
            x81 = x79*x80
            x82 = x23*x53
            x83 = x79*x82
            x84 = tilt*x33*x70*(-x14*x40*x61*x63*x79 + x81 + x83) + tilt_r*x55 - x51*x78
            x85 = x48*x7
            x86 = 3.141592653589793*x14*x85
            x87 = 2.0*x7
            x88 = x48*x52
            x89 = (R_r*x61*x71*(x15*(-mass_r*(x28*x55 - x88) + tilt*x35*x52*x64 +
                3.141592653589793*x19*x22*x49*x87 + x21*x41*x65 + x29*x6*x85 + x80*x86 + x82*x86) +
                x84) - x74*x84)
            x90 = x57*x78*x89
            x91 = R*x77 - R*x90 + x68
            x92 = x6*x7
            x93 = x25*x87
            x94 = x27*x52
            x95 = x35*x94
            x96 = sqrt(2.0)
            x97 = x2*x96
            x98 = x61*x78
            x99 = x13*x15
            x100 = x96*x99
            x101 = R_r*x72
            x102 = pow(r, 1.3333333333333333)
            x103 = pow(R, -1.3333333333333333)
            x104 = pow(x101, 1.3333333333333333)
            x105 = x103*x104
            x106 = pow(r, -0.6666666666666666)
            x107 = pow(R, 0.6666666666666666)
            x108 = pow(x101, -0.6666666666666666)
            x109 = x107*x108
            x110 = x106*x109
            x111 = pow(r, 0.3333333333333333)
            x112 = 0.6666666666666666*x94
            x113 = pow(x101, 0.3333333333333333)
            x114 = x58*x89
            x115 = 0.3333333333333333*x94
            x116 = x106*x107*pow(x101, -1.6666666666666667)
            out_hamiltonian[i] = -x1 - x37
            out_momentum[i] = x13*x67*x70 + x2*x57*x67*x7 - x39 + x41 - x44 - x60 - x69 + x91
            out_hamiltonian_terms[i] = fabs(x16) + fabs(-x37) + fabs(-x1 - x16)
            out_momentum_terms[i] = (x34*fabs(x40) + fabs(x91) + fabs(R*r*x12*x18*x20*x29*x57*x66 +
                x18*x2*x20*x29*x57*x66*x7 - x39 - x44 - x60 - x69))
            out_density[i] = 0.5*x24 + 0.5*x4
            out_ricci[i] = 8.0*x25 - 8.0*x5
            out_misner_sharp_mass[i] = mass
            out_compactness[i] = x17
            out_mass_per_radius[i] = x13*x92 + x13*x93 + x13*x95 + x3*x92 + x3*x93 + x3*x95
            out_areal_radius[i] = R
            out_expansion[i] = -x100*x94 + x100*x98 - x94*x97 + x97*x98
            out_pace_squared[i] = x33*x81 + x33*x83
            out_clock_rate[i] = x48*x75*(1.0/(x13 + x3))
            out_Xi[i] = rate*x42*x7*x72
            out_alpha[i] = x64
            out_beta[i] = x88
            out_phi[i] = (0.25*log(pow(R, 1.3333333333333333)*pow(r, -1.3333333333333333)*pow(x101,
                0.6666666666666666)))
            out_gamma_rr[i] = x102*x105
            out_gamma_thth[i] = x110
            out_K[i] = x43*x94 + x59 + x77 - x90 + 2.0*x94*x99
            out_A_rr[i] = (0.6666666666666666*x0*x102*x103*x113*x27*x29*x76 +
                0.6666666666666666*x102*x103*x104*x27*x56*x57 -
                0.6666666666666666*x102*x103*x113*x114 - x104*x112*x12*pow(R,
                -2.3333333333333335)*pow(r, 2.3333333333333335) - x105*x111*x112)
            out_A_thth[i] = (x108*x111*x115*x12*pow(R, -0.3333333333333333) + x109*x115*pow(r,
                -1.6666666666666667) - 0.3333333333333333*x110*x59 + 0.3333333333333333*x114*x116 -
                x115*x116*x76)
            out_hole_mass[i] = mass
            out_drift_squared[i] = x73*square(x84)


cdef api void diagnostics(Py_ssize_t n, Py_ssize_t stride, double* u,
        const double* grid, const double* parameters, double t, double* out) noexcept nogil:
    """One row for each diagnostic."""
    _diagnostics(parameters, t, grid + 0*stride, grid + 2*stride, grid + 3*stride, u +
        0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, out + 0*n, out +
        1*n, out + 2*n, out + 3*n, out + 4*n, out + 5*n, out + 6*n, out + 7*n, out + 8*n,
        out + 9*n, out + 10*n, out + 11*n, out + 12*n, out + 13*n, out + 14*n, out + 15*n,
        out + 16*n, out + 17*n, out + 18*n, out + 19*n, out + 20*n, out + 21*n, out + 22*n,
        out + 23*n, n)


cdef hot _jacobian(const double* parameters, double t, source grid_r,
        source grid_damped, source grid_dr, source grid_d2r, source u_mass,
        source u_tilt, source u_Psi, source u_rate, source u_R, target out,
        Py_ssize_t n) noexcept nogil:
    cdef double r, damped, dr, d2r, mass, tilt, rate, R, d1_Psi, d1_R, d1_mass, d1_tilt, d2_Psi, d2_R
    cdef double d1_rate, chain11, Psi_r, R_r, mass_r, tilt_r, chain21, chain22, Psi_rr, R_rr, rate_r
    cdef double damping_scale, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15
    cdef double x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31, x32
    cdef double x33, x34, x35, x36, x37, x38, x39, x40, x41, x42, x43, x44, x45, x46, x47, x48, x49
    cdef double x50, x51, x52, x53, x54, x55, x56, x57, x58, x59, x60, x61, x62, x63, x64, x65, x66
    cdef double x67, x68, x69, x70, x71, x72, x73, x74, x75, x76, x77, x78, x79, x80, x81, x82, x83
    cdef double x84, x85, x86, x87, x88, x89, x90, x91, x92, x93, x94, x95, x96, x97, x98, x99, x100
    cdef double x101, x102, x103, x104, x105, x106, x107, x108, x109, x110, x111, x112, x113, x114
    cdef double x115, x116, x117, x118, x119, x120, x121, x122, x123, x124, x125, x126, x127, x128
    cdef double x129, x130, x131, x132, x133, x134, x135, x136, x137, x138, x139, x140, x141, x142
    cdef double x143, x144, x145, x146, x147, x148, x149, x150, x151, x152, x153, x154, x155, x156
    cdef double x157, x158, x159, x160, x161, x162, x163, x164, x165, x166, x167, x168, x169, x170
    cdef double x171, x172, x173, x174, x175, x176, x177, dmass_by_mass, dmass_by_tilt, dmass_by_rate
    cdef double dmass_by_Psi_r, w4, w5, w6, w7, w8, w9, dmass_by_mass_r, dmass_by_mass_damping, w12
    cdef double w13, w14, w15, w16, dtilt_by_mass, dtilt_by_tilt, dtilt_by_rate, dtilt_by_Psi_r
    cdef double dtilt_by_tilt_r, dPsi_by_mass, dPsi_by_tilt, dPsi_by_rate, dPsi_by_Psi_r, drate_by_mass
    cdef double drate_by_tilt, drate_by_rate, drate_by_Psi_r, drate_by_mass_r, drate_by_tilt_r
    cdef double drate_by_Psi_rr, w33, w34, w35, w36, w37, w38, w39
    cdef double mass_excision = parameters[0]
    cdef double dissipation_scheme = parameters[1]
    cdef double onset_sponge = parameters[2]
    cdef double absorption_sponge = parameters[3]
    cdef Py_ssize_t i, tile, lane, first
    for tile in range((n + 7) // 8):
        first = tile*608
        for lane in range(8):
            i = tile*8 + lane
            r = grid_r[i]
            damped = grid_damped[i]
            dr = grid_dr[i]
            d2r = grid_d2r[i]
            mass = u_mass[i]
            tilt = u_tilt[i]
            rate = u_rate[i]
            R = u_R[i]
            d1_Psi = (0.75*(u_Psi[i+1] - u_Psi[i-1]) - 0.15*(u_Psi[i+2] - u_Psi[i-2]) +
                0.016666666666666666*(u_Psi[i+3] - u_Psi[i-3]))
            d1_R = (0.75*(u_R[i+1] - u_R[i-1]) - 0.15*(u_R[i+2] - u_R[i-2]) +
                0.016666666666666666*(u_R[i+3] - u_R[i-3]))
            d1_mass = (0.75*(u_mass[i+1] - u_mass[i-1]) - 0.15*(u_mass[i+2] - u_mass[i-2]) +
                0.016666666666666666*(u_mass[i+3] - u_mass[i-3]))
            d1_tilt = (0.75*(u_tilt[i+1] - u_tilt[i-1]) - 0.15*(u_tilt[i+2] - u_tilt[i-2]) +
                0.016666666666666666*(u_tilt[i+3] - u_tilt[i-3]))
            d2_Psi = (1.5*((u_Psi[i+1] - u_Psi[i]) + (u_Psi[i-1] - u_Psi[i])) -
                0.15*((u_Psi[i+2] - u_Psi[i]) + (u_Psi[i-2] - u_Psi[i])) +
                0.011111111111111112*((u_Psi[i+3] - u_Psi[i]) + (u_Psi[i-3] - u_Psi[i])))
            d2_R = (1.5*((u_R[i+1] - u_R[i]) + (u_R[i-1] - u_R[i])) - 0.15*((u_R[i+2] - u_R[i]) +
                (u_R[i-2] - u_R[i])) + 0.011111111111111112*((u_R[i+3] - u_R[i]) +
                (u_R[i-3] - u_R[i])))
            d1_rate = (0.75*(u_rate[i+1] - u_rate[i-1]) - 0.15*(u_rate[i+2] - u_rate[i-2]) +
                0.016666666666666666*(u_rate[i+3] - u_rate[i-3]))
            chain11 = (1.0/dr)
            Psi_r = chain11*d1_Psi
            R_r = chain11*d1_R
            mass_r = chain11*d1_mass
            tilt_r = chain11*d1_tilt
            chain21 = -d2r*(1.0/dr)*square((1.0/dr))
            chain22 = square((1.0/dr))
            Psi_rr = chain21*d1_Psi + chain22*d2_Psi
            R_rr = chain21*d1_R + chain22*d2_R
            rate_r = chain11*d1_rate
            damping_scale = damped*(1.0/dr)
            x0 = (1.0/R)
            x1 = (1.0/R_r)
            x2 = 2.0*tilt
            x3 = 2.0*x0
            x4 = mass*x3 + x2
            x5 = x4 - 1.0
            x6 = (1.0/x5)
            x7 = square(x6)
            x8 = square(mass_excision)
            x9 = square(x0)
            x10 = 2.0*x9
            x11 = -mass_excision*x3 + x10*x8 + 1.0
            x12 = 12.566370614359172
            x13 = R*x12
            x14 = tilt*x6
            x15 = x11*x14
            x16 = square(Psi_r)
            x17 = square(x1)
            x18 = square(tilt)
            x19 = x17*x18
            x20 = x19*x7
            x21 = x16*x20
            x22 = x15*x21
            x23 = rate*x13
            x24 = sqrt(x5)
            x25 = (1.0/x24)
            x26 = square(x25)
            x27 = square(x26)
            x28 = x1*x11
            x29 = x18*x25*x28
            x30 = Psi_r*x27*x29
            x31 = 1.0 - x14
            x32 = x11*x31
            x33 = x21*x32
            x34 = x28*x31
            x35 = x25*x34
            x36 = tilt*x26
            x37 = Psi_r*x36
            x38 = 4.0*mass_r*tilt*x0*x1*x11*x7 - x13*x22 - x13*x33 - x23*x30 - x23*x35*x37
            x39 = square(rate)
            x40 = square(R)
            x41 = x39*x40
            x42 = 3.141592653589793*x41
            x43 = 2.0*x42
            x44 = x11*x6
            x45 = tilt*x7
            x46 = 3.141592653589793*x40
            x47 = x11*x46
            x48 = rate*x46
            x49 = x2*x7
            x50 = x49 - x6
            x51 = x11*x50
            x52 = x12*x40
            x53 = rate*x52
            x54 = x35*x53
            x55 = Psi_r*x54
            x56 = x32*x52
            x57 = x28*x50
            x58 = Psi_r*x57
            x59 = x19*x6
            x60 = 2.0*x16*x46*x59
            x61 = x28*x49
            x62 = (-mass_r*(x1*x11*x6 - x57 - x61) + tilt*x25*x53*x58 - x11*x12*x41*x45 +
                x14*x16*x17*x56 + 6.0*x21*x47 - 8.0*x22*x46 + 8.0*x25*x28*x37*x48 - 12.0*x30*x48 -
                x33*x52 - x36*x55 + x43*x44 + x43*x51 + x51*x60 + x55)
            x63 = x26*x29
            x64 = Psi_r*x63
            x65 = Psi_r*tilt
            x66 = x15*x53 + x32*x53 + x35*x52*x65 + x52*x64
            x67 = Psi_r*x20
            x68 = Psi_r*x59
            x69 = tilt*x11*x52*x67 + tilt*x54 + x53*x63 + x56*x68
            x70 = 0.016666666666666666*chain11
            x71 = 0.15*chain11
            x72 = 0.75*chain11
            x73 = x14*x28
            x74 = -x1*x11*x31 + x73
            x75 = -x74
            x76 = square(onset_sponge)
            x77 = square(x11)
            x78 = x39*x77
            x79 = x7*x78
            x80 = 4.0*x0
            x81 = x16*x77
            x82 = x59*x7*x81
            x83 = 6.0*Psi_r*rate*tilt*x0*x1*x25*x27*x77 - x3*x79 - x80*x82
            x84 = x13*(1.0/x11)
            x85 = tilt*x84
            x86 = x83*x85
            x87 = R_r*x9
            x88 = R_r*mass_excision*x10 - x8*x80*x87
            x89 = x1*x88
            x90 = x1*x25
            x91 = rate*x90
            x92 = x26*x91
            x93 = Psi_r*x2
            x94 = x77*x93
            x95 = x84*(x20*x81 + x6*x78 - x92*x94)
            x96 = 2.0*x77
            x97 = (x85*(6.0*Psi_r*rate*tilt*x1*x25*x27*x77 - Psi_r*x92*x96 + 2.0*tilt*x16*x17*x7*x77
                - 2.0*x79 - 4.0*x82) - x89 + x95)
            x98 = 2.0*rate*x6*x77 - x26*x90*x94
            x99 = x85*x98
            x100 = -x2*x77*x92 + x67*x96
            x101 = x100*x85
            x102 = x0*x61
            x103 = x11*x25
            x104 = x103*x26
            x105 = rate*x104
            x106 = x0*x105
            x107 = (1.0/r)
            x108 = x28*x45
            x109 = r*(-R*square(x107) + R_r*x107)
            x110 = x109*x9
            x111 = x103*x27
            x112 = 3.0*x111
            x113 = Psi_rr*x112*x19
            x114 = x111*x19
            x115 = Psi_r*x114
            x116 = 6.0*x115
            x117 = x107*x116
            x118 = x25*x88
            x119 = mass_r*x0
            x120 = -R_r*mass*x9 + tilt_r + x119
            x121 = -x120
            x122 = x104*x121 + x118
            x123 = x122*x67
            x124 = (1.0/tilt)
            x125 = square(x124)
            x126 = x125*x24
            x127 = R_r*x126
            x128 = x124*x25
            x129 = R_r*x128
            x130 = x120*x129
            x131 = R_rr*x124*x24 - tilt_r*x127 + x130
            x132 = x131*x67*x73
            x133 = x131*x17
            x134 = tilt*x133*x31
            x135 = x118*x26
            x136 = x112*x121
            x137 = R_rr*x17
            x138 = x0*x49
            x139 = 2.0*tilt_r
            x140 = x139*x7
            x141 = x7*(2.0*R_r*mass*x9 - 2.0*x119 - x139)
            x142 = x14*x141
            x143 = where(x4 == 1.0, 0.0, x25)
            x144 = R_r*x125
            x145 = x143*x144
            x146 = tilt_r*x145
            x147 = x130*x26
            x148 = tilt*(R_rr*x0*x124*x143 - x0*x146 - x0*x147 - x128*x9*square(R_r))
            x149 = x28*x67
            x150 = rate*x31
            x151 = x103*x150*x17
            x152 = -tilt*x89 + tilt*x95 + tilt_r*x28
            x153 = (x0*(-mass_r*x74 + x16*x19*x47*x49 + x2*x42*x44 + x32*x43 + x32*x60 + x53*x64 +
                x54*x65) + x152)
            x154 = x90*(R_r*x124*x153*x25 - x127*x152)
            x155 = rate*x154
            x156 = x155*x36
            x157 = R_r*x124*x24*x84
            x158 = x145*x152
            x159 = x129*x153*x26
            x160 = tilt*x91
            x161 = x104*x17
            x162 = x161*x65
            x163 = rate*x57
            x164 = 2.0*x107
            x165 = x109*x3
            x166 = x131*x28
            x167 = x103*x133
            x168 = tilt*x167
            x169 = x144*x25
            x170 = (2.0*R_r*tilt_r*x124*x125*x24 + R_rr*x124*x143 - R_rr*x126 - x120*x169 - x146 -
                x147)
            x171 = tilt*x149
            x172 = x104*x19
            x173 = -x127 + x129
            x174 = 0.016666666666666666*chain21
            x175 = 0.15*chain21
            x176 = 0.15*chain22
            x177 = 0.75*chain21
            dmass_by_mass = x38
            dmass_by_tilt = x62
            dmass_by_rate = x66
            dmass_by_Psi_r = x69
            w4 = -x70
            w5 = x71
            w6 = -x72
            w7 = x72
            w8 = -x71
            w9 = x70
            dmass_by_mass_r = x75
            dmass_by_mass_damping = (absorption_sponge*square(square(-x76*(1.0/(where(square(r) >
                x76, square(r), x76))) + 1.0)) + dissipation_scheme*x28)
            w12 = -0.00390625*damping_scale
            w13 = 0.03125*damping_scale
            w14 = -0.109375*damping_scale
            w15 = 0.21875*damping_scale
            w16 = -0.2734375*damping_scale
            dtilt_by_mass = x86
            dtilt_by_tilt = x97
            dtilt_by_rate = x99
            dtilt_by_Psi_r = x101
            dtilt_by_tilt_r = x28
            dPsi_by_mass = Psi_r*x102 - x106
            dPsi_by_tilt = -x105 + x58
            dPsi_by_rate = x103
            dPsi_by_Psi_r = x34
            drate_by_mass = (rate*x107*x108*x80 + 4.0*rate*x108*x110 + rate*x114*x131*x3 +
                rate*(-x11*x137*x138 + x138*x89 + x28*(x0*x140 + x142*x80 - x49*x87)) + rate_r*x102
                - x0*x113 - x0*x117 + x0*x156 - x106*x134 - x110*x116 - x123*x3 + x132*x80 -
                x148*x149 + x148*x151 - x160*(R_r*x124*x25*(x0*x38 + x86) - x0*x158 - x0*x159 -
                x157*x83) + x68*(R_r*x11*x25*x26*x9 - x0*x135 - x0*x136))
            drate_by_tilt = (Psi_rr*x161*x2 + rate*x168*x50 + rate*(-x137*x51 + x28*(x140 - x141 +
                4.0*x142) + x50*x89) + rate_r*x57 + tilt*x151*x170 - x0*x109*x116 - x105*x134 +
                4.0*x107*x162 + x109*x162*x80 - x113 - x117 + x122*x17*x6*x93 - 2.0*x123 + 4.0*x132
                + x150*x167 - x155 + x156 - x160*(2.0*R_r*x124*x125*x152*x24 + R_r*x124*x25*(x0*x62
                + x97) - x127*x97 - x153*x169 - x158 - x159) + x163*x164 + x163*x165 - 3.0*x166*x67
                - x170*x171 + x68*(-x135 - x136))
            drate_by_rate = (-tilt*x154 - x137*x32 - x160*(R_r*x124*x25*(x0*x66 + x99) - x157*x98) +
                x164*x34 + x165*x34 + x168*x31 + x28*(-tilt*x141 - tilt_r*x6) + x31*x89)
            drate_by_Psi_r = (-tilt*x166*x20 + x122*x59 - x160*(R_r*x124*x25*(x0*x69 + x101) -
                x100*x157) + x164*x172 + x165*x172)
            drate_by_mass_r = (2.0*rate*tilt*x0*x1*x11*x7 + rate*x0*x1*x11*x31*x6 - rate*x0*x6*x75 -
                x115*x3)
            drate_by_tilt_r = (rate*tilt*x11*x17*x173*x25*x31 + rate*x1*x11*x50 - x115 -
                x160*(x103*x124 - x11*x126) - x171*x173)
            drate_by_Psi_rr = x172
            w33 = 0.011111111111111112*chain22 - x174
            w34 = x175 - x176
            w35 = 1.5*chain22 - x177
            w36 = -2.7222222222222223*chain22
            w37 = 1.5*chain22 + x177
            w38 = -x175 - x176
            w39 = 0.011111111111111112*chain22 + x174
            out[first + lane + 0] = dmass_by_mass_damping*w12
            out[first + lane + 8] = dmass_by_mass_damping*w13 + dmass_by_mass_r*w4
            out[first + lane + 16] = dmass_by_mass_damping*w14 + dmass_by_mass_r*w5
            out[first + lane + 24] = dmass_by_mass_damping*w15 + dmass_by_mass_r*w6
            out[first + lane + 32] = dmass_by_mass + dmass_by_mass_damping*w16
            out[first + lane + 40] = dmass_by_mass_damping*w15 + dmass_by_mass_r*w7
            out[first + lane + 48] = dmass_by_mass_damping*w14 + dmass_by_mass_r*w8
            out[first + lane + 56] = dmass_by_mass_damping*w13 + dmass_by_mass_r*w9
            out[first + lane + 64] = dmass_by_mass_damping*w12
            out[first + lane + 72] = dmass_by_tilt
            out[first + lane + 80] = dmass_by_Psi_r*w4
            out[first + lane + 88] = dmass_by_Psi_r*w5
            out[first + lane + 96] = dmass_by_Psi_r*w6
            out[first + lane + 104] = dmass_by_Psi_r*w7
            out[first + lane + 112] = dmass_by_Psi_r*w8
            out[first + lane + 120] = dmass_by_Psi_r*w9
            out[first + lane + 128] = dmass_by_rate
            out[first + lane + 136] = dtilt_by_mass
            out[first + lane + 144] = dmass_by_mass_damping*w12
            out[first + lane + 152] = dmass_by_mass_damping*w13 + dtilt_by_tilt_r*w4
            out[first + lane + 160] = dmass_by_mass_damping*w14 + dtilt_by_tilt_r*w5
            out[first + lane + 168] = dmass_by_mass_damping*w15 + dtilt_by_tilt_r*w6
            out[first + lane + 176] = dmass_by_mass_damping*w16 + dtilt_by_tilt
            out[first + lane + 184] = dmass_by_mass_damping*w15 + dtilt_by_tilt_r*w7
            out[first + lane + 192] = dmass_by_mass_damping*w14 + dtilt_by_tilt_r*w8
            out[first + lane + 200] = dmass_by_mass_damping*w13 + dtilt_by_tilt_r*w9
            out[first + lane + 208] = dmass_by_mass_damping*w12
            out[first + lane + 216] = dtilt_by_Psi_r*w4
            out[first + lane + 224] = dtilt_by_Psi_r*w5
            out[first + lane + 232] = dtilt_by_Psi_r*w6
            out[first + lane + 240] = dtilt_by_Psi_r*w7
            out[first + lane + 248] = dtilt_by_Psi_r*w8
            out[first + lane + 256] = dtilt_by_Psi_r*w9
            out[first + lane + 264] = dtilt_by_rate
            out[first + lane + 272] = dPsi_by_mass
            out[first + lane + 280] = dPsi_by_tilt
            out[first + lane + 288] = dmass_by_mass_damping*w12
            out[first + lane + 296] = dPsi_by_Psi_r*w4 + dmass_by_mass_damping*w13
            out[first + lane + 304] = dPsi_by_Psi_r*w5 + dmass_by_mass_damping*w14
            out[first + lane + 312] = dPsi_by_Psi_r*w6 + dmass_by_mass_damping*w15
            out[first + lane + 320] = dmass_by_mass_damping*w16
            out[first + lane + 328] = dPsi_by_Psi_r*w7 + dmass_by_mass_damping*w15
            out[first + lane + 336] = dPsi_by_Psi_r*w8 + dmass_by_mass_damping*w14
            out[first + lane + 344] = dPsi_by_Psi_r*w9 + dmass_by_mass_damping*w13
            out[first + lane + 352] = dmass_by_mass_damping*w12
            out[first + lane + 360] = dPsi_by_rate
            out[first + lane + 368] = drate_by_mass_r*w4
            out[first + lane + 376] = drate_by_mass_r*w5
            out[first + lane + 384] = drate_by_mass_r*w6
            out[first + lane + 392] = drate_by_mass
            out[first + lane + 400] = drate_by_mass_r*w7
            out[first + lane + 408] = drate_by_mass_r*w8
            out[first + lane + 416] = drate_by_mass_r*w9
            out[first + lane + 424] = drate_by_tilt_r*w4
            out[first + lane + 432] = drate_by_tilt_r*w5
            out[first + lane + 440] = drate_by_tilt_r*w6
            out[first + lane + 448] = drate_by_tilt
            out[first + lane + 456] = drate_by_tilt_r*w7
            out[first + lane + 464] = drate_by_tilt_r*w8
            out[first + lane + 472] = drate_by_tilt_r*w9
            out[first + lane + 480] = drate_by_Psi_r*w4 + drate_by_Psi_rr*w33
            out[first + lane + 488] = drate_by_Psi_r*w5 + drate_by_Psi_rr*w34
            out[first + lane + 496] = drate_by_Psi_r*w6 + drate_by_Psi_rr*w35
            out[first + lane + 504] = drate_by_Psi_rr*w36
            out[first + lane + 512] = drate_by_Psi_r*w7 + drate_by_Psi_rr*w37
            out[first + lane + 520] = drate_by_Psi_r*w8 + drate_by_Psi_rr*w38
            out[first + lane + 528] = drate_by_Psi_r*w9 + drate_by_Psi_rr*w39
            out[first + lane + 536] = dmass_by_mass_damping*w12
            out[first + lane + 544] = dPsi_by_Psi_r*w4 + dmass_by_mass_damping*w13
            out[first + lane + 552] = dPsi_by_Psi_r*w5 + dmass_by_mass_damping*w14
            out[first + lane + 560] = dPsi_by_Psi_r*w6 + dmass_by_mass_damping*w15
            out[first + lane + 568] = dmass_by_mass_damping*w16 + drate_by_rate
            out[first + lane + 576] = dPsi_by_Psi_r*w7 + dmass_by_mass_damping*w15
            out[first + lane + 584] = dPsi_by_Psi_r*w8 + dmass_by_mass_damping*w14
            out[first + lane + 592] = dPsi_by_Psi_r*w9 + dmass_by_mass_damping*w13
            out[first + lane + 600] = dmass_by_mass_damping*w12


cdef void _jacobian_right(const double* parameters, double t, Py_ssize_t i,
        Py_ssize_t n, double* out) noexcept nogil:
    out[0] = 1.0


cdef api void jacobian(Py_ssize_t n, Py_ssize_t stride, double* u, const double* grid,
        const double* parameters, double t, double* out) noexcept nogil:
    """Nonzero entries in tiles of 8 points, then the boundary rows."""
    _jacobian(parameters, t, grid + 0*stride, grid + 1*stride, grid + 2*stride, grid +
        3*stride, u + 0*stride, u + 1*stride, u + 2*stride, u + 3*stride, u + 4*stride, out,
        n)
    _jacobian_right(parameters, t, n - 1, n, out + (n + 7) // 8 * 608)


METADATA = (
    '{"coordinate": "r", "order": 6, "evolved": 4, "unknowns": 4, "inputs": [["mass", 0, null'
    ', 0], ["tilt", 0, null, 0], ["Psi", 0, "even", 0], ["rate", 0, "even", 0], ["R", 0, null'
    ', 0]], "parameters": {"mass_excision": 1.0, "dissipation_scheme": 0.1, "onset_sponge": 1'
    '.0, "absorption_sponge": 0.0}, "diagnostics": ["hamiltonian", "momentum", "hamiltonian_t'
    'erms", "momentum_terms", "density", "ricci", "misner_sharp_mass", "compactness", "mass_p'
    'er_radius", "areal_radius", "expansion", "pace_squared", "clock_rate", "Xi", "alpha", "b'
    'eta", "phi", "gamma_rr", "gamma_thth", "K", "A_rr", "A_thth", "hole_mass", "drift_square'
    'd"], "map_derivatives": 2, "reach": 4, "ends": [["extrapolated", 4], ["extrapolated", 2]'
    '], "rows": [["right", 1, 0, false], ["right", 0, 0, true], ["right", 2, 0, true], ["righ'
    't", 3, 0, true]], "roles": {"lapse": "alpha", "lapse_keeps_sign": true, "shift": "beta",'
    ' "conformal_factor": "phi", "geometry": {"gamma_thth": 1, "K": 0, "Lambda": 0}, "matter"'
    ': ["Psi"], "wave_powers": [1.0], "observables": [{"name": "density", "dimension": 2, "la'
    'bel": "\\\\rho"}, {"name": "ricci", "dimension": 2, "label": "R"}, {"name": "Psi", "dimens'
    'ion": 0, "label": "\\\\Psi"}], "echoing": "Psi", "scaling": "ricci", "constraints": ["hami'
    'ltonian", "momentum"], "conserved": [], "incoming": [], "is_scale_free": true, "formulas'
    '": {"compactness": ["2*misner_sharp_mass/areal_radius", ["areal_radius", "misner_sharp_m'
    'ass"]], "curvature": ["8*pi*max_density", ["max_density"]], "irreducible_mass": ["sqrt(a'
    'rea)/(4*sqrt(pi))", ["area"]], "horizon_area": ["16*pi*horizon_mass**2", ["horizon_mass"'
    ']], "light_speed": ["alpha/radial_scale", ["alpha", "radial_scale"]]}}, "tile": 8, "entr'
    'ies": [[0, 0, -4], [0, 0, -3], [0, 0, -2], [0, 0, -1], [0, 0, 0], [0, 0, 1], [0, 0, 2], '
    '[0, 0, 3], [0, 0, 4], [0, 1, 0], [0, 2, -3], [0, 2, -2], [0, 2, -1], [0, 2, 1], [0, 2, 2'
    '], [0, 2, 3], [0, 3, 0], [1, 0, 0], [1, 1, -4], [1, 1, -3], [1, 1, -2], [1, 1, -1], [1, '
    '1, 0], [1, 1, 1], [1, 1, 2], [1, 1, 3], [1, 1, 4], [1, 2, -3], [1, 2, -2], [1, 2, -1], ['
    '1, 2, 1], [1, 2, 2], [1, 2, 3], [1, 3, 0], [2, 0, 0], [2, 1, 0], [2, 2, -4], [2, 2, -3],'
    ' [2, 2, -2], [2, 2, -1], [2, 2, 0], [2, 2, 1], [2, 2, 2], [2, 2, 3], [2, 2, 4], [2, 3, 0'
    '], [3, 0, -3], [3, 0, -2], [3, 0, -1], [3, 0, 0], [3, 0, 1], [3, 0, 2], [3, 0, 3], [3, 1'
    ', -3], [3, 1, -2], [3, 1, -1], [3, 1, 0], [3, 1, 1], [3, 1, 2], [3, 1, 3], [3, 2, -3], ['
    '3, 2, -2], [3, 2, -1], [3, 2, 0], [3, 2, 1], [3, 2, 2], [3, 2, 3], [3, 3, -4], [3, 3, -3'
    '], [3, 3, -2], [3, 3, -1], [3, 3, 0], [3, 3, 1], [3, 3, 2], [3, 3, 3], [3, 3, 4]], "row_'
    'entries": [[0, 1, 0]]}'
)
HASH = "c95d6ab007d46aae"
SOURCE = "c48e735281a2cd8a"
