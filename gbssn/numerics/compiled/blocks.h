/* The arithmetic of banded.h, in vectors of LANES numbers. Every width rounds alike. */
typedef double NAMED(lanes) __attribute__((vector_size(8 * LANES), aligned(8)));
#define lanes NAMED(lanes)
#define MOST_VECTORS (MOST_FIELDS / LANES)
#define AT(block, row, column) (block)[(column) * V + (row) / LANES][(row) % LANES]
#define VECTOR(numbers, v) ((lanes *)(numbers))[v]

/* These are sizes, in numbers. A row of `lower` is the rim, the dense blocks and the diagonal's inverse.
   A solve waits on memory, so the factors are not padded. A column's last vector runs into the next
   column: what it reads there stays in spare lanes, and what it writes is soon overwritten. */
#define LAYOUT \
    const int P = PADDED(m), V = P / LANES, block = m * m, w = b->w, rim = b->diagonal_rim, dense = w - rim; \
    const ptrdiff_t n = b->n, lower_size = (dense + 1) * block + P, upper_size = w * block

/* Form a few columns, from column c, of C = start − rim·above − Σ A·B, where the A follow each other and
   the B lie `apart`; or, with no `start`, of A·B for a padded A and B. The sums stay in registers. */
INLINE void NAMED(columns)(const int m, const int columns, int c, const int has_start,
                           const double *start, const double *rim, const double *above, int count,
                           const double *A, const double *B, ptrdiff_t apart, double *C, int height) {
    const int P = PADDED(m), V = P / LANES, stride = has_start ? m : P;
    lanes sum[8][MOST_VECTORS];
#define EACH UNROLLED for (int j = 0; j < columns; j++) UNROLLED for (int v = 0; v < V; v++)
    EACH sum[j][v] = has_start ? VECTOR(start + (c + j) * P, v) : (lanes){0};
    if (above) EACH sum[j][v] -= VECTOR(rim, v) * VECTOR(above + (c + j) * m, v);
    for (B += c * stride; count; count--, B += apart)
        _Pragma("GCC unroll 1") for (int k = 0; k < m; k++, A += stride)
            EACH {
                lanes term = VECTOR(A, v) * B[j * stride + k];
                sum[j][v] = has_start ? sum[j][v] - term : sum[j][v] + term;
            }
    EACH VECTOR(C + (c + j) * height, v) = sum[j][v];
#undef EACH
}

INLINE void NAMED(product)(const int m, const int has_start, const double *start, const double *rim,
                           const double *above, int count, const double *A, const double *B,
                           ptrdiff_t apart, double *C, int height) {
    const int V = PADDED(m) / LANES, group = V == 1 ? (m < 8 ? m : 8) : V == 2 ? 4 : V == 3 ? 3 : 1;
    int c = 0;
    _Pragma("GCC unroll 1") for (; c + group <= m; c += group)
        NAMED(columns)(m, group, c, has_start, start, rim, above, count, A, B, apart, C, height);
    if (c < m) NAMED(columns)(m, m % group, c, has_start, start, rim, above, count, A, B, apart, C, height);
}

/* Invert without pivoting. Fields differ in scale by many orders, which misleads a pivot
   search; the ratio of a pivot to its original value does not depend on scale, so it is the test. */
INLINE int NAMED(invert_quickly)(const int m, const lanes *restrict block, lanes *restrict inverse) {
    const int V = PADDED(m) / LANES;
    lanes held[LANES == 8 ? 8 : 1], *A = LANES == 8 ? held : inverse;
    int sound = 1;
    UNROLLED for (int k = 0; k < m * V; k++) A[k] = block[k];
    UNROLLED for (int k = 0; k < m; k++) {
        double pivot = 1 / AT(A, k, k), ratio = fabs(pivot * AT(block, k, k));
        sound &= ratio > 1e-5 && ratio < 1e5;
        lanes column[MOST_VECTORS], unit = {0};
        unit[k % LANES] = 1;
        __typeof__(unit == 0) others = unit == 0;
#define BUT_ROW_K(x) (v == k / LANES ? (lanes)((__typeof__(others))(x) & others) : (x))
        UNROLLED for (int v = 0; v < V; v++)
            column[v] = (v == k / LANES ? unit - BUT_ROW_K(A[k * V + v]) : -A[k * V + v]) * pivot;
        UNROLLED for (int step = 1; step < m; step++) {
            int j = k + step < m ? k + step : k + step - m; /* The next pivot's column comes first. */
            double top = LANES == 8 ? AT(A, k, j) : ((const double *)(A + j * V))[k];
            UNROLLED for (int v = 0; v < V; v++) A[j * V + v] = BUT_ROW_K(A[j * V + v]) + column[v] * top;
        }
#undef BUT_ROW_K
        UNROLLED for (int v = 0; v < V; v++) A[k * V + v] = column[v];
    }
    if (LANES == 8) UNROLLED for (int k = 0; k < m; k++) inverse[k] = A[k];
    return sound;
}

/* The factors of a large grid come from memory, faster if they are asked for a few points ahead. */
INLINE void NAMED(fetch)(const Band *b, const double *start, ptrdiff_t count) {
    if (b->n > CACHED)
        _Pragma("GCC unroll 4") for (ptrdiff_t k = 0; k < count; k += 8) __builtin_prefetch(start + k);
}

INLINE ptrdiff_t NAMED(factor)(const int m, const Band *b, const double *values, double shift) {
    LAYOUT;
    const int padded = m * P, row_size = (2 * dense + 1) * padded + 2 * P;
    double *inverse = b->row + 2 * row_size, *centre = inverse + padded;
    assemble(b, 0, values, shift, b->row);
    for (ptrdiff_t i = 0; i < n; i++) {
        const double *row = b->row + i % 2 * row_size, *left_rim = row + row_size - 2 * P;
        double *lower = b->lower + i * lower_size, *upper = b->upper + i * upper_size;
        double *diagonal = lower + P + dense * block;
        NAMED(fetch)(b, lower + lower_size, lower_size), NAMED(fetch)(b, upper + upper_size, upper_size);
        UNROLLED for (int v = 0; v < V; v++) VECTOR(lower, v) = VECTOR(left_rim, v);
        /* Block j loses the products of the blocks k places left of the diagonal with their rows. */
        for (int j = -dense; j <= dense; j++) {
            int k = w - j < dense ? w - j : dense;
            NAMED(product)(m, 1, row + (dense + j) * padded, left_rim,
                           rim && j <= 0 ? upper - w * upper_size + (w + j - 1) * block : NULL,
                           j < 0 ? k + j : k, diagonal - k * block,
                           upper - k * upper_size + (k + j - 1) * block, upper_size - block,
                           j < 0 ? diagonal + j * block : centre + j * padded, j < 0 ? m : P);
            if (j) continue;
            if (!NAMED(invert_quickly)(m, (lanes *)centre, (lanes *)inverse)
                && !invert_with_pivoting(m, centre, inverse))
                return i;
            /* A row is assembled early, so that its scattered stores finish before it is read. */
            if (i + 1 < n) assemble(b, i + 1, values, shift, b->row + (i + 1) % 2 * row_size);
        }
        for (int j = 0; j < dense; j++)
            NAMED(product)(m, 0, NULL, NULL, NULL, 1, inverse, centre + (j + 1) * padded, 0, upper + j * block, m);
        for (int c = 0; c < m; c++)
            UNROLLED for (int v = 0; v < V; v++) {
                lanes column = VECTOR(diagonal + c * m, v) = VECTOR(inverse + c * P, v);
                if (rim) VECTOR(upper + dense * block + c * m, v) = column * left_rim[P + c];
            }
    }
    return -1;
}

/* Form A·x in four chains so that the additions overlap. */
INLINE void NAMED(times)(const int m, const double *restrict A, const lanes *restrict x, lanes *restrict out) {
    const int V = PADDED(m) / LANES;
    lanes sum[4][MOST_VECTORS];
    UNROLLED for (int k = 0; k < m; k++)
        UNROLLED for (int v = 0; v < V; v++) {
            lanes term = VECTOR(A + k * m, v) * ((const double *)x)[k];
            sum[k % 4][v] = k < 4 ? term : sum[k % 4][v] + term;
        }
    UNROLLED for (int v = 0; v < V; v++) {
        out[v] = m > 1 ? sum[0][v] + sum[1][v] : sum[0][v];
        if (m > 2) out[v] += m > 3 ? sum[2][v] + sum[3][v] : sum[2][v];
    }
}

/* Set x = (shift·mass − J)⁻¹ x, with x laid out as [field][point]. */
INLINE ptrdiff_t NAMED(solve)(const int m, const Band *b, double *x, double unused) {
    LAYOUT;
    (void)unused;
    lanes *y = (lanes *)b->work + w * V, sum[MOST_VECTORS], term[MOST_VECTORS];
#define EACH UNROLLED for (int v = 0; v < V; v++)
#define GATHER(i) UNROLLED for (int k = 0; k < m; k++) ((double *)(y + (i) * V))[k] = x[k * n + (i)]
    for (ptrdiff_t i = 0; i < n && i < 4; i++) GATHER(i);
    for (ptrdiff_t i = 0; i < n; i++) {
        const double *lower = b->lower + i * lower_size;
        NAMED(fetch)(b, lower + 4 * lower_size, lower_size);
        if (i + 4 < n) GATHER(i + 4); /* This is early, as in `factor`. */
        EACH sum[v] = -y[i * V + v] - VECTOR(lower, v) * y[(i - w) * V + v];
        for (int k = 0; k < dense; k++) {
            NAMED(times)(m, lower + P + k * block, y + (i - dense + k) * V, term);
            EACH sum[v] -= term[v];
        }
        EACH y[i * V + v] = sum[v];
        NAMED(times)(m, lower + P + dense * block, y + i * V, term);
        EACH y[i * V + v] = term[v];
    }
    for (ptrdiff_t i = n - 1; i >= 0; i--) {
        const double *upper = b->upper + i * upper_size;
        NAMED(fetch)(b, upper - 4 * upper_size, upper_size);
        EACH sum[v] = y[i * V + v];
        for (int k = w; k > 0; k--) {
            NAMED(times)(m, upper + (k - 1) * block, y + (i + k) * V, term);
            EACH sum[v] -= term[v];
        }
        EACH y[i * V + v] = sum[v];
        UNROLLED for (int k = 0; k < m; k++) x[k * n + i] = ((double *)(y + i * V))[k];
    }
#undef EACH
#undef GATHER
    return -1;
}

#undef lanes
#undef LANES
#undef NAMED
