/* A small matrix applied across rays, to whole rows of points. Every processor rounds alike. */
#include <stddef.h>
#include "dispatch.h"

typedef double lanes __attribute__((vector_size(32), aligned(8)));

INLINE void across_block(const int outputs, int count, const double *matrix, const double *in,
                         ptrdiff_t in_step, double *out, ptrdiff_t out_step) {
    lanes sum[4][2] = {{{0}}};
    for (int k = 0; k < count; k++) {
        const lanes *row = (const lanes *)(in + k * in_step);
        _Pragma("GCC unroll 4") for (int j = 0; j < outputs; j++)
            sum[j][0] += matrix[j * count + k] * row[0], sum[j][1] += matrix[j * count + k] * row[1];
    }
    _Pragma("GCC unroll 4") for (int j = 0; j < outputs; j++)
        ((lanes *)(out + j * out_step))[0] = sum[j][0], ((lanes *)(out + j * out_step))[1] = sum[j][1];
}

/* out[j][i] = Σ matrix[j][k]·in[k][i], for `count` rays and a multiple of 8 points. */
HOT static void across(int count, ptrdiff_t points, const double *matrix, const double *in,
                       ptrdiff_t in_step, double *out, ptrdiff_t out_step) {
    for (ptrdiff_t i = 0; i < points; i += 8) {
        int j = 0;
        for (; j + 4 <= count; j += 4)
            across_block(4, count, matrix + j * count, in + i, in_step, out + j * out_step + i, out_step);
        for (; j < count; j++)
            across_block(1, count, matrix + j * count, in + i, in_step, out + j * out_step + i, out_step);
    }
}
