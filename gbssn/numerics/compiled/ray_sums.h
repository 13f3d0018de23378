/* The sums of rays.h, in vectors of LANES numbers. Every width rounds alike. A vector that is wider
   than the processor's would be kept in memory, and take ten times as long. */
typedef double NAMED(lanes) __attribute__((vector_size(8 * LANES), aligned(8)));
#define lanes NAMED(lanes)
#define VECTOR(numbers, v) ((lanes *)(numbers))[v]
#define EACH(v, points) _Pragma("GCC unroll 4") for (int v = 0; v < (points) / LANES; v++)

/* Form as many sums as the registers hold: that many `rows` from the j-th, by 8 points from the i-th. */
INLINE void NAMED(product_block)(const int rows, const Product p, ptrdiff_t j, ptrdiff_t i) {
    lanes sum[6][8 / LANES] = {{{0}}};
    for (ptrdiff_t k = 0; k < p.inputs; k++)
        _Pragma("GCC unroll 6") for (int row = 0; row < rows; row++)
            EACH(v, 8) sum[row][v] += p.matrix[(j + row) * p.count + k] * VECTOR(p.in + k * p.in_step + i, v);
    _Pragma("GCC unroll 6") for (int row = 0; row < rows; row++) {
        double *out = p.out + (j + row) * p.out_step + i;
        EACH(v, 8) VECTOR(out, v) = p.adds ? sum[row][v] + VECTOR(out, v) : sum[row][v];
    }
}

TARGET static void NAMED(product)(const Product p, ptrdiff_t points) {
    for (ptrdiff_t i = 0; i < points; i += 8) {
        ptrdiff_t j = 0;
        for (; j + 6 <= p.outputs; j += 6) NAMED(product_block)(6, p, j, i);
        for (; j + 2 <= p.outputs; j += 2) NAMED(product_block)(2, p, j, i);
        for (; j < p.outputs; j++) NAMED(product_block)(1, p, j, i);
    }
}

/* Set one[i] = Σ first[k]·in[k][i] and two[i] = Σ second[k]·in[k][i], over a `band` of rows. There
   are at least 16 points. The last block overlaps the one before, so that nothing is read past them. */
TARGET static void NAMED(two_sums)(ptrdiff_t band, ptrdiff_t points, const double *first,
                                   const double *second, const double *in, ptrdiff_t step,
                                   double *one, double *two) {
    for (ptrdiff_t next = 0; next < points; next += 16) {
        ptrdiff_t i = next + 16 > points ? points - 16 : next;
        lanes a[16 / LANES] = {{0}}, b[16 / LANES] = {{0}};
        for (ptrdiff_t k = 0; k < band; k++) EACH(v, 16) {
            lanes value = VECTOR(in + k * step + i, v);
            a[v] += first[k] * value, b[v] += second[k] * value;
        }
        EACH(v, 16) VECTOR(one + i, v) = a[v], VECTOR(two + i, v) = b[v];
    }
}

/* Set out[i] = own[i] − strengths[i]·Σ weights[k]·in[k][i], in the same blocks. */
TARGET static void NAMED(damp_row)(ptrdiff_t band, ptrdiff_t points, const double *weights,
                                   const double *in, ptrdiff_t step, const double *strengths,
                                   const double *own, double *out) {
    for (ptrdiff_t next = 0; next < points; next += 16) {
        ptrdiff_t i = next + 16 > points ? points - 16 : next;
        lanes sum[16 / LANES] = {{0}};
        for (ptrdiff_t k = 0; k < band; k++) EACH(v, 16) sum[v] += weights[k] * VECTOR(in + k * step + i, v);
        EACH(v, 16) VECTOR(out + i, v) = VECTOR(own + i, v) - VECTOR(strengths + i, v) * sum[v];
    }
}

#undef lanes
#undef VECTOR
#undef EACH
#undef LANES
#undef NAMED
#undef TARGET
