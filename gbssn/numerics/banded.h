/* Block-banded LU of J − shift·mass, one block row at a time.

   A row is assembled from the kernel's nonzero entries just before it is eliminated, so it never
   leaves the cache. Blocks are m × m and column-major, with columns padded to whole vectors.
   Kreiss–Oliger dissipation alone reaches the outermost blocks, which are then diagonal. */
#include <math.h>
#include <stddef.h>
#include <string.h>
#include "dispatch.h"
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized" /* it imagines blocks of no fields */
#endif

typedef struct {
    ptrdiff_t n;
    int m, w, diagonal_rim, entries;
    const int *place;                          /* of each entry, in an interior row */
    const int *edge_start, *edge_source, *edge_place; /* rows near the ends have their own lists */
    const double *edge_weight;
    const double *mass;                        /* [point][padded field] */
    double *row, *lower, *upper, *work;
} Band;

enum { TILE = 8, MOST_FIELDS = 64 };
#define VECTORS(m) (((m) + 3) / 4)
#define UNROLLED _Pragma("GCC unroll 16")

/* C −= A·B, or C = A·B, for a few columns whose sums stay in registers. */
INLINE void multiply_columns(const int m, const int columns, const int subtract,
                             const vec *restrict A, const double *restrict B, vec *restrict C) {
    const int V = VECTORS(m);
    vec sum[4][VECTORS(MOST_FIELDS)];
    UNROLLED for (int c = 0; c < columns; c++)
        UNROLLED for (int v = 0; v < V; v++) sum[c][v] = A[v] * B[4 * V * c];
    _Pragma("GCC unroll 1") for (int k = 1; k < m; k++)
        UNROLLED for (int c = 0; c < columns; c++)
            UNROLLED for (int v = 0; v < V; v++) sum[c][v] += A[k * V + v] * B[4 * V * c + k];
    UNROLLED for (int c = 0; c < columns; c++)
        UNROLLED for (int v = 0; v < V; v++)
            C[c * V + v] = subtract ? C[c * V + v] - sum[c][v] : sum[c][v];
}

INLINE void multiply(const int m, int blocks, const int subtract, const vec *A, const vec *B, vec *C) {
    const int V = VECTORS(m), group = V <= 2 ? 4 : V == 3 ? 3 : 2;
    int left = blocks * m;
    for (; left >= group; left -= group, B += group * V, C += group * V)
        multiply_columns(m, group, subtract, A, (const double *)B, C);
    if (group > 2 && left >= 2) {
        multiply_columns(m, 2, subtract, A, (const double *)B, C);
        left -= 2, B += 2 * V, C += 2 * V;
    }
    if (left) multiply_columns(m, 1, subtract, A, (const double *)B, C);
}

/* Gauss–Jordan on the diagonal. Fields differ in scale by many orders, which misleads a pivot
   search; the ratio of a pivot to its original value does not depend on scale, so it is the test. */
INLINE int invert_quickly(const int m, const vec *restrict block, vec *restrict A) {
    const int V = VECTORS(m);
    int sound = 1;
    for (int k = 0; k < m * V; k++) A[k] = block[k];
    UNROLLED for (int k = 0; k < m; k++) {
        double pivot = 1 / A[k * V + k / 4][k % 4];
        double ratio = fabs(pivot * block[k * V + k / 4][k % 4]);
        sound &= ratio > 1e-5 && ratio < 1e5;
        bits others = {-(k % 4 != 0), -(k % 4 != 1), -(k % 4 != 2), -(k % 4 != 3)};
        vec column[VECTORS(MOST_FIELDS)];
        UNROLLED for (int v = 0; v < V; v++) column[v] = A[k * V + v] * -pivot;
        column[k / 4][k % 4] = pivot;
        UNROLLED for (int step = 1; step < m; step++) {
            int j = k + step < m ? k + step : k + step - m; /* the next pivot's column first */
            double top = ((const double *)(A + j * V))[k];
            UNROLLED for (int v = 0; v < V; v++) {
                vec kept = v == k / 4 ? (vec)((bits)A[j * V + v] & others) : A[j * V + v];
                A[j * V + v] = kept + column[v] * top;
            }
        }
        UNROLLED for (int v = 0; v < V; v++) A[k * V + v] = column[v];
    }
    return sound;
}

static int invert_with_pivoting(int m, const double *block, double *A) {
    int P = 4 * VECTORS(m), swapped[MOST_FIELDS];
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

/* The factors of a large grid come from memory, faster if they are asked for a few points ahead. */
INLINE void fetch(const vec *start, ptrdiff_t vectors) {
    for (ptrdiff_t k = 0; k < vectors; k += 2) __builtin_prefetch(start + k);
}

/* Sizes, in vectors. A row is: the blocks left of the diagonal, the diagonal, those right of it,
   then the two rims as one column each. */
#define LAYOUT \
    const int V = VECTORS(m), block = m * V, w = b->w, rim = b->diagonal_rim, dense = w - rim; \
    const ptrdiff_t n = b->n, lower_size = (dense + 1) * block + V, upper_size = w * block

INLINE ptrdiff_t factor_sized(const int m, const Band *b, const double *values, double shift) {
    LAYOUT;
    vec *row = (vec *)b->row, *centre = row + dense * block;
    vec *left_rim = centre + (dense + 1) * block, *right_rim = left_rim + V;
    const int *place = b->place, entries = b->entries;
    double *restrict cells = b->row;
    for (ptrdiff_t i = 0; i < n; i++) {
        vec *lower = (vec *)b->lower + i * lower_size, *upper = (vec *)b->upper + i * upper_size;
        fetch(lower + lower_size, lower_size), fetch(upper + upper_size, upper_size);
        memset(cells, 0, sizeof(vec) * ((2 * dense + 1) * block + 2 * V));
        if (b->edge_start[i] == b->edge_start[i + 1]) {
            const double *tile = values + i / TILE * entries * TILE + i % TILE;
            _Pragma("GCC unroll 4") for (int e = 0; e < entries; e++) cells[place[e]] = tile[e * TILE];
        } else
            for (int e = b->edge_start[i]; e < b->edge_start[i + 1]; e++)
                cells[b->edge_place[e]] += b->edge_weight[e] * values[b->edge_source[e]];
        for (int k = 0; k < m; k++) ((double *)(centre + k * V))[k] -= shift * b->mass[i * 4 * V + k];

        if (rim && i >= w) {
            const vec *above = upper - w * upper_size;
            for (int c = 0; c < w * m; c++)
                UNROLLED for (int v = 0; v < V; v++) row[c * V + v] -= left_rim[v] * above[c * V + v];
        }
        for (int k = i < dense ? i : dense; k > 0; k--)
            multiply(m, w, 1, centre - k * block, upper - k * upper_size, centre - (k - 1) * block);

        vec *inverse = lower + dense * block + V;
        if (!invert_quickly(m, centre, inverse) && !invert_with_pivoting(m, (double *)centre, (double *)inverse))
            return i;
        for (int k = 0; k < dense * block; k++) lower[V + k] = row[k];
        UNROLLED for (int v = 0; v < V; v++) lower[v] = left_rim[v];
        multiply(m, dense, 0, inverse, centre + block, upper);
        if (rim)
            for (int c = 0; c < m; c++)
                UNROLLED for (int v = 0; v < V; v++)
                    upper[dense * block + c * V + v] = inverse[c * V + v] * ((double *)right_rim)[c];
    }
    return -1;
}

/* sum −= A·x, in two chains so that the additions overlap. */
INLINE void subtract_product(const int m, const vec *restrict A, const double *restrict x, vec *restrict sum) {
    const int V = VECTORS(m);
    vec other[VECTORS(MOST_FIELDS)];
    UNROLLED for (int v = 0; v < V; v++) other[v] = A[v] * x[0];
    UNROLLED for (int k = 1; k < m; k++)
        UNROLLED for (int v = 0; v < V; v++) {
            if (k % 2) sum[v] -= A[k * V + v] * x[k];
            else other[v] += A[k * V + v] * x[k];
        }
    UNROLLED for (int v = 0; v < V; v++) sum[v] -= other[v];
}

/* x = (shift·mass − J)⁻¹ x, with x laid out as [field][point]. `work` has w zero points each side. */
INLINE ptrdiff_t solve_sized(const int m, const Band *b, double *x, double unused) {
    LAYOUT;
    (void)unused;
    vec *y = (vec *)b->work + w * V;
    for (ptrdiff_t first = 0; first < n; first += TILE)
        for (int k = 0; k < m; k++)
            for (ptrdiff_t i = first; i < first + TILE && i < n; i++) ((double *)(y + i * V))[k] = x[k * n + i];
    for (ptrdiff_t i = 0; i < n; i++) {
        const vec *lower = (const vec *)b->lower + i * lower_size;
        fetch(lower + 4 * lower_size, lower_size);
        vec sum[VECTORS(MOST_FIELDS)], result[VECTORS(MOST_FIELDS)];
        UNROLLED for (int v = 0; v < V; v++) sum[v] = -y[i * V + v] - lower[v] * y[(i - w) * V + v];
        for (int k = 0; k < dense; k++)
            subtract_product(m, lower + V + k * block, (double *)(y + (i - dense + k) * V), sum);
        UNROLLED for (int v = 0; v < V; v++) y[i * V + v] = -sum[v], result[v] = (vec){0};
        subtract_product(m, lower + V + dense * block, (double *)(y + i * V), result);
        UNROLLED for (int v = 0; v < V; v++) y[i * V + v] = result[v];
    }
    for (ptrdiff_t i = n - 1; i >= 0; i--) {
        const vec *upper = (const vec *)b->upper + i * upper_size;
        fetch(upper - 4 * upper_size, upper_size);
        vec sum[VECTORS(MOST_FIELDS)];
        UNROLLED for (int v = 0; v < V; v++) sum[v] = y[i * V + v];
        for (int k = w; k > 0; k--)
            subtract_product(m, upper + (k - 1) * block, (double *)(y + (i + k) * V), sum);
        UNROLLED for (int v = 0; v < V; v++) y[i * V + v] = sum[v];
    }
    for (ptrdiff_t first = 0; first < n; first += TILE)
        for (int k = 0; k < m; k++)
            for (ptrdiff_t i = first; i < first + TILE && i < n; i++) x[k * n + i] = ((double *)(y + i * V))[k];
    return -1;
}

/* Loops of known length run about twice as fast, so the usual block sizes get their own copies. */
#define SIZES(X, job) X(job, 1) X(job, 2) X(job, 3) X(job, 4) X(job, 7) X(job, 8) X(job, 9) X(job, 10) X(job, 11) X(job, 12)
#define DEFINE(job, size) \
    HOT static ptrdiff_t job##_##size(const Band *b, double *data, double shift) { \
        return job##_sized(size ? size : b->m, b, data, shift); \
    }
#define CASE(job, size) case size: return job##_##size(b, data, shift);
#define DISPATCH(job) \
    SIZES(DEFINE, job) DEFINE(job, 0) \
    static ptrdiff_t band_##job(const Band *b, double *data, double shift) { \
        switch (b->m) { SIZES(CASE, job) } \
        return job##_0(b, data, shift); \
    }
DISPATCH(factor) /* returns the point whose diagonal block is singular, or −1 */
DISPATCH(solve)
