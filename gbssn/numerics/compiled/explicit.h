/* The sums of an explicit Runge–Kutta step, for any tableau. */
#pragma once
#include <stddef.h>
#include "dispatch.h"

#define MOST_STAGES 8

/* The entries of one row of a tableau that are not zero. */
typedef struct {
    int count, stage[MOST_STAGES];
    double weight[MOST_STAGES];
} Terms;

/* out = base + Σ weight[k]·term[k], or with `is_relative` base + Σ weight[k]·(term[k] − base). */
INLINE void sum_rows(int count, int is_relative, ptrdiff_t rows, ptrdiff_t n, ptrdiff_t pitch,
                     const double *weight, const double *const *term, const double *base,
                     double *restrict out) {
    for (ptrdiff_t j = 0; j < rows; j++)
        _Pragma("GCC ivdep") for (ptrdiff_t i = j * pitch; i < j * pitch + n; i++) {
            double sum = weight[0] * (is_relative ? term[0][i] - base[i] : term[0][i]);
            for (int k = 1; k < count; k++)
                sum += weight[k] * (is_relative ? term[k][i] - base[i] : term[k][i]);
            out[i] = base[i] + sum;
        }
}

/* The loop over the points vectorizes only where the number of terms is a constant. */
#define SUM_ROWS(count, ...) \
    switch (count) { \
    case 1: sum_rows(1, __VA_ARGS__); break; \
    case 2: sum_rows(2, __VA_ARGS__); break; \
    case 3: sum_rows(3, __VA_ARGS__); break; \
    case 4: sum_rows(4, __VA_ARGS__); break; \
    default: sum_rows(count, __VA_ARGS__); \
    }

/* Form a stage from the rates of earlier ones, which lie `apart` from each other. */
WIDE static void add_rates(const Terms *terms, double dt, ptrdiff_t n, const double *start,
                           const double *rates, ptrdiff_t apart, double *restrict out) {
    const double *term[MOST_STAGES] = {0};
    double weight[MOST_STAGES] = {0};
    for (int k = 0; k < terms->count; k++)
        term[k] = rates + terms->stage[k] * apart, weight[k] = dt * terms->weight[k];
    SUM_ROWS(terms->count, 0, 1, n, 0, weight, term, start, out)
}

/* Form what a stage adds its rate to, in Shu–Osher form. Stage j + 1 is at `stages[j] + at`. */
WIDE static void blend_stages(const Terms *terms, ptrdiff_t rows, ptrdiff_t n, ptrdiff_t pitch,
                              const double *start, double *const *stages, ptrdiff_t at,
                              double *restrict out) {
    const double *term[MOST_STAGES] = {0};
    double weight[MOST_STAGES] = {0};
    for (int k = 0; k < terms->count; k++)
        term[k] = stages[terms->stage[k]] + at, weight[k] = terms->weight[k];
    SUM_ROWS(terms->count, 1, rows, n, pitch, weight, term, start, out)
}
