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

/* What the last stage adds its rate to, from the first three stages. It replaces the first. */
WIDE static void last_base(ptrdiff_t n, const double *restrict start, double *restrict first,
                           const double *restrict second, const double *restrict third) {
    for (ptrdiff_t i = 0; i < n; i++)
        first[i] = ((first[i] - start[i]) + (2 * second[i] + third[i])) * (1. / 3);
}
