/* A small matrix applied across rays, to whole rows of points. Every processor rounds alike. */
#include <stddef.h>
#include "dispatch.h"

/* Rows of `in` and of `out` lie that many steps apart, and those of `matrix` lie `count` apart. */
typedef struct {
    ptrdiff_t count, outputs, inputs, adds;
    const double *matrix, *in;
    double *out;
    ptrdiff_t in_step, out_step;
} Product;

/* Form as many sums as the registers hold: that many `rows` from the j-th, by 8 points from the i-th. */
INLINE void product_block(const int rows, const Product p, ptrdiff_t j, ptrdiff_t i) {
    vec sum[4][2] = {{{0}}};
    for (ptrdiff_t k = 0; k < p.inputs; k++) {
        const vec *in = (const vec *)(p.in + k * p.in_step + i);
        _Pragma("GCC unroll 4") for (int row = 0; row < rows; row++) {
            double factor = p.matrix[(j + row) * p.count + k];
            sum[row][0] += factor * in[0], sum[row][1] += factor * in[1];
        }
    }
    _Pragma("GCC unroll 4") for (int row = 0; row < rows; row++) {
        vec *out = (vec *)(p.out + (j + row) * p.out_step + i);
        if (p.adds) sum[row][0] += out[0], sum[row][1] += out[1];
        out[0] = sum[row][0], out[1] = sum[row][1];
    }
}

HOT static void product(const Product p, ptrdiff_t points) {
    for (ptrdiff_t i = 0; i < points; i += 8) {
        ptrdiff_t j = 0;
        for (; j + 4 <= p.outputs; j += 4) product_block(4, p, j, i);
        for (; j < p.outputs; j++) product_block(1, p, j, i);
    }
}

/* Set out[j][i] = Σ matrix[j][k]·in[k][i], for j from `first` to `count`, and a multiple of 8 points. */
static void across(int count, int first, ptrdiff_t points, const double *matrix, const double *in,
                   ptrdiff_t in_step, double *out, ptrdiff_t out_step) {
    Product p = {count, count - first, count, 0, matrix + first * count, in, out + first * out_step,
                 in_step, out_step};
    product(p, points);
}

/* The same sum is added to every row of `out`, but only k starts from `first`. */
static void add_across(int count, int first, ptrdiff_t points, const double *matrix,
                       const double *in, ptrdiff_t in_step, double *out, ptrdiff_t out_step) {
    Product p = {count, count, count - first, 1, matrix + first, in + first * in_step, out,
                 in_step, out_step};
    product(p, points);
}

/* Find the change that continues a mode inwards from its `shells` at `first`. From there to a
   multiple of 8 points the change is zero. */
HOT static void continue_mode(ptrdiff_t first, ptrdiff_t shells, const double *weights,
                              ptrdiff_t step, const double *mode, double *change) {
    ptrdiff_t end = (first + 7) / 8 * 8;
    for (ptrdiff_t i = 0; i < end; i += 4) {
        vec total = -*(const vec *)(mode + i);
        for (ptrdiff_t k = 0; k < shells; k++)
            total += *(const vec *)(weights + k * step + i) * mode[first + k];
        *(vec *)(change + i) = total;
    }
    for (ptrdiff_t i = first; i < end; i++) change[i] = 0;
}
