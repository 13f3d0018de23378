/* A block-banded matrix, and its factors. */
#pragma once
#include <stddef.h>

typedef struct {
    ptrdiff_t n;
    int m, w, diagonal_rim, entries;
    const int *place;                          /* Each entry has this place in an interior row. */
    const int *edge_start, *edge_source, *edge_place; /* Rows near the ends use these. */
    const double *edge_weight;
    const double *mass;                        /* It is indexed by point and padded field. */
    double *row;                               /* It has room for four block rows. */
    double *lower, *upper;                     /* There are w rows of zeros before `upper`. */
    double *work;                              /* It has w points of zeros on each side. */
} Band;
