/* Work on the rows of a plane, between the calls of a kernel. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include "dispatch.h"
#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Copy a row and prefetch a later one, since the processor's own prefetching stops at each page. */
WIDE static void fetch_row(ptrdiff_t n, const double *restrict row, const double *later,
                           double *restrict out) {
    ptrdiff_t i = 0;
    for (; i + 8 <= n; i += 8) {
        __builtin_prefetch(later + i);
        memcpy(out + i, row + i, 64);
    }
    for (; i < n; i++) out[i] = row[i];
}

/* Copy a row with non-temporal stores, which bypass the cache. `finish_streams` must follow. */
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

/* Absolute values are ordered as their bits are, and a NaN is then larger than any number. */
INLINE int64_t larger(int64_t most, double x) {
    int64_t size;
    memcpy(&size, &x, 8);
    size &= INT64_MAX;
    return size > most ? size : most;
}

/* Raise most[0] to the largest old or new value, and most[1] to the largest departure of two stages
   from a straight line in time. The third stage is `ratio` times as late as the second. */
WIDE static void measure_row(ptrdiff_t n, const double *start, const double *second,
                             const double *third, const double *end, double ratio, double *most) {
    int64_t size = larger(0, most[0]), curve = larger(0, most[1]);
    for (ptrdiff_t i = 0; i < n; i++) {
        size = larger(larger(size, start[i]), end[i]);
        curve = larger(curve, (third[i] - start[i]) - ratio * (second[i] - start[i]));
    }
    memcpy(most, &size, 8);
    memcpy(most + 1, &curve, 8);
}

WIDE static void add_row(ptrdiff_t n, double weight, const double *restrict row, double *restrict sum) {
    for (ptrdiff_t i = 0; i < n; i++) sum[i] += weight * row[i];
}

/* Fill the ghost points beyond one end of each row. `weights` is [point, ghost], in fours of ghosts,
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
