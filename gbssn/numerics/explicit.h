/* The sums of a Runge–Kutta step, on rows short enough to stay in the nearest cache. */
#include <stddef.h>
#include "dispatch.h"

WIDE static void stage_row(ptrdiff_t n, double weight, const double *restrict base,
                           const double *restrict rate, double *restrict out) {
    for (ptrdiff_t i = 0; i < n; i++) out[i] = base[i] + weight * rate[i];
}

/* The four rates lie `apart` from each other. */
WIDE static void final_row(ptrdiff_t n, ptrdiff_t apart, double weight, const double *restrict base,
                           const double *restrict k, double *restrict out) {
    for (ptrdiff_t i = 0; i < n; i++)
        out[i] = base[i] + weight * ((k[i] + k[i + 3 * apart]) + 2 * (k[i + apart] + k[i + 2 * apart]));
}
