/* Small matrices applied across rays, to whole rows of points. Every processor rounds alike. */
#include <stddef.h>
#include "dispatch.h"

/* Rows of `in` and of `out` lie that many steps apart, and those of `matrix` lie `count` apart. */
typedef struct {
    ptrdiff_t count, outputs, inputs, adds;
    const double *matrix, *in;
    double *out;
    ptrdiff_t in_step, out_step;
} Product;

#define LANES 4
#define NAMED(name) name##_by_4
#define TARGET HOT
#include "ray_sums.h"

#define LANES 8
#define NAMED(name) name##_by_8
#define TARGET AVX512
#include "ray_sums.h"

#define WIDEST(job, ...) (HAS_AVX512 ? job##_by_8(__VA_ARGS__) : job##_by_4(__VA_ARGS__))
#define two_sums(...) WIDEST(two_sums, __VA_ARGS__)
#define damp_row(...) WIDEST(damp_row, __VA_ARGS__)

/* Set out[j][i] = Σ matrix[j][k]·in[k][i], for j from `first` to `count`, and a multiple of 8 points. */
static void across(int count, int first, ptrdiff_t points, const double *matrix, const double *in,
                   ptrdiff_t in_step, double *out, ptrdiff_t out_step) {
    Product p = {count, count - first, count, 0, matrix + first * count, in, out + first * out_step,
                 in_step, out_step};
    WIDEST(product, p, points);
}

/* The same sum is added to every row of `out`, but only k starts from `first`. */
static void add_across(int count, int first, ptrdiff_t points, const double *matrix,
                       const double *in, ptrdiff_t in_step, double *out, ptrdiff_t out_step) {
    Product p = {count, count, count - first, 1, matrix + first, in + first * in_step, out,
                 in_step, out_step};
    WIDEST(product, p, points);
}

/* Find the change that continues a mode inwards from its `shells` at `first`. From there to a
   multiple of 8 points the change is zero. */
HOT static void continue_mode(ptrdiff_t first, ptrdiff_t shells, const double *weights,
                              ptrdiff_t step, const double *mode, double *change) {
    ptrdiff_t end = (first + 7) / 8 * 8;
    for (ptrdiff_t i = 0; i < end; i += 4) {
        vec total = -*(const vec *)(mode + i);
        for (ptrdiff_t k = 0; k < shells; k++)
            total += *(const vec *)(weights + k * step + i) * mode[first + k];
        *(vec *)(change + i) = total;
    }
    for (ptrdiff_t i = first; i < end; i++) change[i] = 0;
}
