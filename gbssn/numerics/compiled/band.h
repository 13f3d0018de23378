/* A block-banded matrix, and its factors. */
#pragma once
#include <stddef.h>

typedef struct {
    ptrdiff_t n;
    int m, w, diagonal_rim, entries;
    const int *place;                          /* of each entry, in an interior row */
    const int *edge_start, *edge_source, *edge_place; /* rows near the ends have their own lists */
    const double *edge_weight;
    const double *mass;                        /* [point][padded field] */
    double *row;                               /* room for four */
    double *lower, *upper;                     /* w rows of zeros come before `upper` */
    double *work;                              /* with w points of zeros on each side */
} Band;
