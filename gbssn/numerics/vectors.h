/* Whole-array operations, each in one pass, and rounded alike on every processor. */
#include <math.h>
#include <stddef.h>
#include "dispatch.h"

/* out = base + mask·Σ weights[k]·terms[k]; `out` may be `base`, and `mask` may be null. */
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

/* Least value, greatest value and root mean square of n ≥ 4 values. A NaN shows in the last. */
HOT static void summarize_row(ptrdiff_t n, const double *x, double *out) {
    vec least = *(const vec *)x, most = least, squares = {0};
    for (ptrdiff_t i = 0; i < n; i += 4) {
        vec value = *(const vec *)(x + LAST_FOUR(i, n));
        least = CHOOSE(value < least, value, least), most = CHOOSE(value > most, value, most);
        if (i + 4 <= n) squares += value * value;
    }
    double sum = (squares[0] + squares[1]) + (squares[2] + squares[3]);
    for (ptrdiff_t i = n - n % 4; i < n; i++) sum += x[i] * x[i];
    out[0] = fmin(fmin(least[0], least[1]), fmin(least[2], least[3]));
    out[1] = fmax(fmax(most[0], most[1]), fmax(most[2], most[3]));
    out[2] = sqrt(sum / n);
}

/* The largest |δ⁴x|/16 of n ≥ 8 values: the amplitude of the shortest wave that the grid holds. */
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
