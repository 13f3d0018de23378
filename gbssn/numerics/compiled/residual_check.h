/* The residual of a solution of (shift·mass − J) x = b, from the kernel's own entries. */
#include <math.h>
#include <stddef.h>
#include "dispatch.h"

#define MAGNITUDE(v) ((vec)((bits)(v) & 0x7fffffffffffffff))

/* Return the largest size in a row that is followed by zeros. */
HOT static double largest_of(ptrdiff_t n, const double *x) {
    vec most = {0};
    for (ptrdiff_t i = 0; i < n; i += 4) {
        vec size = MAGNITUDE(*(const vec *)(x + i));
        most = (vec)(((size > most) & (bits)size) | (~(size > most) & (bits)most));
    }
    return fmax(fmax(most[0], most[1]), fmax(most[2], most[3]));
}

/* Form J·x and |J|·scale in tiles of 8 points, as if every point were an interior one. The entries of
   one equation are together, and the rows of `x`, `product` and `bound` have room around them. */
HOT static void interior_product(ptrdiff_t n, ptrdiff_t stride, int fields, const ptrdiff_t *first_entry,
                                 const ptrdiff_t *column, const ptrdiff_t *offset, const double *values,
                                 const double *x, const double *scale, double *product, double *bound) {
    for (ptrdiff_t i = 0; i < n; i += 8)
        for (int k = 0; k < fields; k++) {
            vec sum[2] = {{0}}, size[2] = {{0}};
            for (ptrdiff_t e = first_entry[k]; e < first_entry[k + 1]; e++, values += 8)
                for (int v = 0; v < 2; v++) {
                    vec entry = ((const vec *)values)[v];
                    sum[v] += entry * ((const vec *)(x + column[e] * stride + i + offset[e]))[v];
                    size[v] += MAGNITUDE(entry) * scale[column[e]];
                }
            for (int v = 0; v < 2; v++) {
                ((vec *)(product + k * stride + i))[v] = sum[v];
                ((vec *)(bound + k * stride + i))[v] = size[v];
            }
        }
}

/* Turn one row of `product` into the residual, and count the points where that is too large. */
HOT static ptrdiff_t finish_defect(ptrdiff_t n, double shift, double scale, double tolerance,
                                   const double *restrict mass, const double *restrict x,
                                   const double *restrict b, const double *restrict bound,
                                   double *restrict product) {
    ptrdiff_t failures = 0;
    for (ptrdiff_t i = 0; i < n; i++) {
        product[i] += b[i] - shift * mass[i] * x[i];
        double terms = bound[i] + fabs(shift) * mass[i] * scale + fabs(b[i]);
        failures += !(fabs(product[i]) <= tolerance * terms + 1e-290);
    }
    return failures;
}
