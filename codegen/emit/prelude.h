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
