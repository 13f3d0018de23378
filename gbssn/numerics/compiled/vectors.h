/* Whole-array operations, each in one pass, and rounded alike on every processor. */
#pragma once
#include <math.h>
#include <stddef.h>
#include "dispatch.h"

/* Set out = base + mask·Σ weights[k]·terms[k]; `out` may be `base`, and `mask` may be null. */
HOT static void combine_arrays(ptrdiff_t size, int count, const double *weights, const double *terms,
                               const double *mask, const double *base, double *out) {
    ptrdiff_t i = 0;
    for (; i + 8 <= size; i += 8) {
        vec first = {0}, second = {0};
        for (int k = 0; k < count; k++) {
            const vec *term = (const vec *)(terms + k * size + i);
            first += weights[k] * term[0], second += weights[k] * term[1];
        }
        if (mask) first *= *(const vec *)(mask + i), second *= *(const vec *)(mask + i + 4);
        *(vec *)(out + i) = *(const vec *)(base + i) + first;
        *(vec *)(out + i + 4) = *(const vec *)(base + i + 4) + second;
    }
    for (; i < size; i++) {
        double sum = 0;
        for (int k = 0; k < count; k++) sum += weights[k] * terms[k * size + i];
        out[i] = base[i] + (mask ? mask[i] * sum : sum);
    }
}

#define CHOOSE(test, a, b) ((vec)(((bits)(test) & (bits)(a)) | (~(bits)(test) & (bits)(b))))
#define LAST_FOUR(i, n) ((i) + 4 <= (n) ? (i) : (n) - 4)

/* Find the least, the greatest and the root mean square of n ≥ 4 values. A NaN shows in the last. */
WIDE static void summarize_row(ptrdiff_t n, const double *x, double *out) {
    vec least[4], most[4], squares[4] = {{0}}; /* Four chains let the operations overlap. */
    for (int c = 0; c < 4; c++) least[c] = most[c] = *(const vec *)(x + n - 4);
#define TAKE(c, value) \
    least[c] = CHOOSE(value < least[c], value, least[c]), \
    most[c] = CHOOSE(value > most[c], value, most[c]), squares[c] += value * value
    ptrdiff_t i = 0;
    for (; i + 16 <= n; i += 16)
        _Pragma("GCC unroll 4") for (int c = 0; c < 4; c++) TAKE(c, (((const vec *)(x + i))[c]));
    for (; i + 4 <= n; i += 4) TAKE(0, (*(const vec *)(x + i)));
    for (int c = 1; c < 4; c++) {
        least[0] = CHOOSE(least[c] < least[0], least[c], least[0]);
        most[0] = CHOOSE(most[c] > most[0], most[c], most[0]), squares[0] += squares[c];
    }
    double sum = 0;
    out[0] = least[0][0], out[1] = most[0][0];
    for (int l = 0; l < 4; l++) {
        out[0] = least[0][l] < out[0] ? least[0][l] : out[0];
        out[1] = most[0][l] > out[1] ? most[0][l] : out[1], sum += squares[0][l];
    }
    for (; i < n; i++) sum += x[i] * x[i];
    out[2] = sqrt(sum / n);
}

/* Turn the `rates` at u into the defect of the trapezoidal rule, whose `shift` is 2/dt. */
WIDE static void trapezoid_defect(ptrdiff_t n, double shift, const double *restrict mass,
                                  const double *restrict old, const double *restrict old_rates,
                                  const double *restrict u, double *restrict rates) {
    for (ptrdiff_t i = 0; i < n; i++) rates[i] += mass[i] * (old_rates[i] - shift * (u[i] - old[i]));
}

/* Add an update to u, and return its largest size. A NaN counts as larger than any number. */
WIDE static double add_update(ptrdiff_t n, const double *restrict update, double *restrict u) {
    union { double value; long long bits; } most = {0}; /* Sizes are in the order of their bits. */
    long long largest = 0;
    for (ptrdiff_t i = 0; i < n; i++) {
        long long size;
        __builtin_memcpy(&size, update + i, 8);
        size &= 0x7fffffffffffffff;
        largest = size > largest ? size : largest;
        u[i] += update[i];
    }
    most.bits = largest;
    return isnan(most.value) ? INFINITY : most.value;
}

/* Return a weighted sum of the first three values. A weight of zero skips its value. */
static inline double leading_sum(const double *weights, const double *x) {
    double sum = 0;
    for (int k = 0; k < 3; k++) sum += weights[k] == 0 ? 0 : weights[k] * x[k];
    return sum;
}

/* Return the largest |δ⁴x|/16 of n ≥ 8 values: the amplitude of the shortest wave that the grid holds. */
HOT static double roughness_of_row(ptrdiff_t n, const double *x) {
    vec most = {0};
    for (ptrdiff_t i = 0; i < n - 4; i += 4) {
#define AT(k) (*(const vec *)(x + LAST_FOUR(i, n - 4) + k))
        vec difference = (AT(0) + AT(4)) - 4 * (AT(1) + AT(3)) + 6 * AT(2);
        difference = CHOOSE(difference < 0, -difference, difference);
        most = CHOOSE(difference > most, difference, most);
    }
    return fmax(fmax(most[0], most[1]), fmax(most[2], most[3])) / 16;
}
