/* Work on the rows of a plane, between the calls of a kernel. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include "dispatch.h"
#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* A copy that asks for a later row meanwhile: the processor's own prefetching stops at each page. */
WIDE static void fetch_row(ptrdiff_t n, const double *restrict row, const double *later,
                           double *restrict out) {
    ptrdiff_t i = 0;
    for (; i + 8 <= n; i += 8) {
        __builtin_prefetch(later + i);
        memcpy(out + i, row + i, 64);
    }
    for (; i < n; i++) out[i] = row[i];
}

/* A copy that goes past the cache, and does not read what it overwrites. `finish_streams` ends it. */
static void stream_row(ptrdiff_t n, const double *restrict row, double *restrict out) {
    ptrdiff_t i = 0;
#ifdef __SSE2__
    if ((uintptr_t)out % 16) out[0] = row[0], i = 1;
    for (; i + 2 <= n; i += 2) _mm_stream_pd(out + i, _mm_loadu_pd(row + i));
#endif
    for (; i < n; i++) out[i] = row[i];
}

static inline void finish_streams(void) {
#ifdef __SSE2__
    _mm_sfence();
#endif
}

/* What RK4's last stage adds its rate to, from the first three.
   Like a kernel, it goes on to a multiple of 8 points. */
WIDE static void combine_stages(ptrdiff_t rows, ptrdiff_t n, ptrdiff_t pitch,
                                const double *restrict start, const double *restrict first,
                                const double *restrict second, const double *restrict third,
                                double *restrict out) {
    for (ptrdiff_t j = 0; j < rows; j++)
        for (ptrdiff_t k = 0; k < ((n + 7) & -8); k++) {
            ptrdiff_t i = j * pitch + k;
            double change = (first[i] - start[i]) + 2 * (second[i] - start[i]) + (third[i] - start[i]);
            out[i] = start[i] + change * (1. / 3);
        }
}

/* Sizes compare as their bits do, and a NaN comes out above them all. */
INLINE int64_t larger(int64_t most, double x) {
    int64_t size;
    memcpy(&size, &x, 8);
    size &= INT64_MAX;
    return size > most ? size : most;
}

/* Raises `most` to the largest of the old and new values, and of the stages' third difference. */
WIDE static void measure_row(ptrdiff_t n, const double *start, const double *second,
                             const double *third, const double *end, double *most) {
    int64_t size = larger(0, most[0]), bend = larger(0, most[1]);
    for (ptrdiff_t i = 0; i < n; i++) {
        size = larger(larger(size, start[i]), end[i]);
        bend = larger(bend, (third[i] - start[i]) - 2 * (second[i] - start[i]));
    }
    memcpy(most, &size, 8);
    memcpy(most + 1, &bend, 8);
}

WIDE static void add_row(ptrdiff_t n, double weight, const double *restrict row, double *restrict sum) {
    for (ptrdiff_t i = 0; i < n; i++) sum[i] += weight * row[i];
}

/* The ghost points beyond one end of each row. `weights` is [point, ghost], in fours of ghosts,
   and `inward` is +1 at the left end and −1 at the right. */
HOT static void extrapolate_ends(ptrdiff_t rows, ptrdiff_t pitch, double *end, ptrdiff_t inward,
                                 ptrdiff_t ghosts, ptrdiff_t points, const double *weights,
                                 ptrdiff_t width) {
    for (ptrdiff_t j = 0; j < rows; j++, end += pitch)
        for (ptrdiff_t g = 0; g < ghosts; g += 4) {
            vec sum = {0};
            for (ptrdiff_t k = 0; k < points; k++)
                sum += end[k * inward] * *(const vec *)(weights + k * width + g);
            for (int k = 0; k < 4; k++)
                if (g + k < ghosts) end[-(g + k + 1) * inward] = sum[k];
        }
}
