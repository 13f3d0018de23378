/* Small matrices applied across rays, to whole rows of points. Every processor rounds alike. */
#include <stddef.h>
#include "dispatch.h"

typedef double octet __attribute__((vector_size(64), aligned(8)));

/* Rows of `in` and of `out` lie that many steps apart, and those of `matrix` lie `count` apart. */
typedef struct {
    ptrdiff_t count, outputs, inputs, adds;
    const double *matrix, *in;
    double *out;
    ptrdiff_t in_step, out_step;
} Product;

/* Form as many sums as the registers hold: that many `rows` from the j-th, by 8 points from the i-th. */
INLINE void product_block(const int rows, const Product p, ptrdiff_t j, ptrdiff_t i) {
    octet sum[6] = {{0}};
    for (ptrdiff_t k = 0; k < p.inputs; k++) {
        octet in = *(const octet *)(p.in + k * p.in_step + i);
        _Pragma("GCC unroll 6") for (int row = 0; row < rows; row++)
            sum[row] += p.matrix[(j + row) * p.count + k] * in;
    }
    _Pragma("GCC unroll 6") for (int row = 0; row < rows; row++) {
        octet *out = (octet *)(p.out + (j + row) * p.out_step + i);
        *out = p.adds ? sum[row] + *out : sum[row];
    }
}

WIDE static void product(const Product p, ptrdiff_t points) {
    for (ptrdiff_t i = 0; i < points; i += 8) {
        ptrdiff_t j = 0;
        for (; j + 6 <= p.outputs; j += 6) product_block(6, p, j, i);
        for (; j + 2 <= p.outputs; j += 2) product_block(2, p, j, i);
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

/* Set one[i] = Σ first[k]·in[k][i] and two[i] = Σ second[k]·in[k][i], over a `band` of rows. There
   are at least 16 points. The last block overlaps the one before, so that nothing is read past them. */
WIDE static void two_sums(ptrdiff_t band, ptrdiff_t points, const double *first, const double *second,
                          const double *in, ptrdiff_t step, double *one, double *two) {
    for (ptrdiff_t next = 0; next < points; next += 16) {
        ptrdiff_t i = next + 16 > points ? points - 16 : next;
        octet a = {0}, b = {0}, c = {0}, d = {0};
        for (ptrdiff_t k = 0; k < band; k++) {
            const octet *row = (const octet *)(in + k * step + i);
            a += first[k] * row[0], b += first[k] * row[1];
            c += second[k] * row[0], d += second[k] * row[1];
        }
        ((octet *)(one + i))[0] = a, ((octet *)(one + i))[1] = b;
        ((octet *)(two + i))[0] = c, ((octet *)(two + i))[1] = d;
    }
}

/* Set out[i] = own[i] − strengths[i]·Σ weights[k]·in[k][i], in the same blocks. */
WIDE static void damp_row(ptrdiff_t band, ptrdiff_t points, const double *weights, const double *in,
                          ptrdiff_t step, const double *strengths, const double *own, double *out) {
    for (ptrdiff_t next = 0; next < points; next += 16) {
        ptrdiff_t i = next + 16 > points ? points - 16 : next;
        octet a = {0}, b = {0};
        for (ptrdiff_t k = 0; k < band; k++) {
            const octet *row = (const octet *)(in + k * step + i);
            a += weights[k] * row[0], b += weights[k] * row[1];
        }
        const octet *old = (const octet *)(own + i), *factor = (const octet *)(strengths + i);
        ((octet *)(out + i))[0] = old[0] - factor[0] * a, ((octet *)(out + i))[1] = old[1] - factor[1] * b;
    }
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
