/* Block-banded LU of J − shift·mass, one block row at a time.

   A row is assembled from the kernel's nonzero entries just before it is eliminated, so it never
   leaves the cache. Blocks are m × m and column-major; in a row, columns are padded to whole vectors.
   Kreiss–Oliger dissipation alone reaches the outermost blocks, which are then diagonal. */
#pragma once
#include <math.h>
#include <stddef.h>
#include <string.h>
#include "band.h"
#include "dispatch.h"
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized" /* GCC allows for blocks of no fields. */
#endif

enum { TILE = 8, MOST_FIELDS = 64, CACHED = 256 /* points */ };
#define PADDED(m) (((m) + 3) / 4 * 4)

static int invert_with_pivoting(int m, const double *block, double *A) {
    int P = PADDED(m), swapped[MOST_FIELDS];
    memcpy(A, block, sizeof(double) * m * P);
    for (int k = 0; k < m; k++) {
        int best = k;
        for (int i = k + 1; i < m; i++)
            if (fabs(A[k * P + i]) > fabs(A[k * P + best])) best = i;
        double pivot = 1 / A[k * P + best];
        if (!isfinite(pivot)) return 0;
        swapped[k] = best;
        A[k * P + best] = A[k * P + k];
        for (int j = 0; j < m; j++) {
            if (j == k) continue;
            double top = A[j * P + best] * pivot;
            A[j * P + best] = A[j * P + k];
            for (int i = 0; i < m; i++) A[j * P + i] -= A[k * P + i] * top;
            A[j * P + k] = top;
        }
        for (int i = 0; i < m; i++) A[k * P + i] *= -pivot;
        A[k * P + k] = pivot;
    }
    for (int k = m - 1; k >= 0; k--)
        for (int i = 0; i < m; i++) {
            double held = A[k * P + i];
            A[k * P + i] = A[swapped[k] * P + i];
            A[swapped[k] * P + i] = held;
        }
    return 1;
}

/* A row is: the blocks left of the diagonal, the diagonal, those right of it, then the two rims as
   one column each. `cells` last held row i − 2, whose zeros serve again if both are interior. */
static void assemble(const Band *b, ptrdiff_t i, const double *restrict values, double shift,
                     double *restrict cells) {
    const int m = b->m, P = PADDED(m), dense = b->w - b->diagonal_rim, entries = b->entries;
    const int *start = b->edge_start + i, *place = b->place;
    double *centre = cells + dense * m * P;
    if (i < 2 || start[0] != start[1] || start[-2] != start[-1])
        memset(cells, 0, sizeof(double) * ((2 * dense + 1) * m + 2) * P);
    for (int k = 0; k < m; k++) centre[k * P + k] = 0;
    if (start[0] == start[1]) {
        const double *tile = values + i / TILE * entries * TILE + i % TILE;
        _Pragma("GCC unroll 8") for (int e = 0; e < entries; e++)
            memcpy(cells + place[e], tile + e * TILE, sizeof(double));
    } else
        for (int e = start[0]; e < start[1]; e++)
            cells[b->edge_place[e]] += b->edge_weight[e] * values[b->edge_source[e]];
    for (int k = 0; k < m; k++) centre[k * P + k] -= shift * b->mass[i * P + k];
}

#define LANES 4
#define NAMED(name) name##_any
#define UNROLLED
#include "blocks.h"
#undef UNROLLED

/* Loops of known length run up to five times as fast, so the usual block sizes get their own copies. */
#define LANES 4
#define NAMED(name) name##_by_4
#define UNROLLED _Pragma("GCC unroll 16")
#include "blocks.h"
#define SIZES(X, job) X(job, 1) X(job, 2) X(job, 3) X(job, 4) X(job, 7) X(job, 8) X(job, 9) X(job, 10) \
    X(job, 11) X(job, 12) X(job, 13)
#define DEFINE(job, size) \
    AVX2 static ptrdiff_t job##_##size(const Band *b, double *data, double shift) { \
        return job##_by_4(size, b, data, shift); \
    }
#define CASE(job, size) case size: return job##_##size(b, data, shift);

/* With AVX-512 a column of eight is one vector, and a block stays in the registers. */
#define LANES 8
#define NAMED(name) name##_by_8
#include "blocks.h"

#define DISPATCH(job) \
    SIZES(DEFINE, job) \
    AVX512 static ptrdiff_t job##_wide(const Band *b, double *data, double shift) { \
        return job##_by_8(8, b, data, shift); \
    } \
    HOT static ptrdiff_t job##_rest(const Band *b, double *data, double shift) { \
        return job##_any(b->m, b, data, shift); \
    } \
    static ptrdiff_t band_##job(const Band *b, double *data, double shift) { \
        if (b->m == 8 && HAS_AVX512) return job##_wide(b, data, shift); \
        if (HAS_AVX2) switch (b->m) { SIZES(CASE, job) } \
        return job##_rest(b, data, shift); \
    }
DISPATCH(factor) /* This returns the point whose diagonal block is singular, or −1. */
DISPATCH(solve)
