# cython: language_level=3, boundscheck=False, wraparound=False
"""Whole-array operations of the inner loop; `vectors.h` holds the arithmetic."""

from libc.math cimport INFINITY

cdef extern from "vectors.h" nogil:
    const char* dispatched "instruction_set"()
    void combine_arrays(
        Py_ssize_t, int, const double*, const double*, const double*, const double*, double*
    )
    void summarize_row(Py_ssize_t, const double*, double*)
    double leading_sum(const double*, const double*)
    double roughness_of_row(Py_ssize_t, const double*)


def instruction_set():
    return dispatched().decode()


def combine(
    double[:, ::1] out,
    const double[:, ::1] base,
    tuple weights,
    const double[:, :, ::1] terms,
    const double[:, ::1] mask=None,
    double scale=1,
):
    """Set out = base + scale·mask·Σ weights[k]·terms[k]."""
    cdef double scaled[8]
    cdef Py_ssize_t size = out.shape[0] * out.shape[1], count = len(weights), k
    if (
        count > min(8, terms.shape[0])
        or base.shape[0] * base.shape[1] != size
        or terms.shape[1] * terms.shape[2] != size
        or (mask is not None and mask.shape[0] * mask.shape[1] != size)
    ):
        raise ValueError("the arrays do not match")
    for k in range(count):
        scaled[k] = scale * <double>weights[k]
    combine_arrays(
        size, count, scaled, &terms[0, 0, 0], <double*>NULL if mask is None else <double*>&mask[0, 0], &base[0, 0],
        &out[0, 0],
    )


def summarize(const double[:, ::1] rows, Py_ssize_t start, Py_ssize_t stop):
    """Return each row's (least, greatest, root mean square), over the points from `start` to `stop`."""
    cdef double out[3]
    if start < 0 or stop > rows.shape[1] or stop - start < 4:
        raise ValueError("a summary needs four points")
    summaries = []
    for k in range(rows.shape[0]):
        summarize_row(stop - start, &rows[k, start], out)
        summaries.append((out[0], out[1], out[2]))
    return summaries


def leading_sums(const double[:, ::1] rows, const double[::1] weights):
    """Return the weighted sum of the first three values in each row."""
    if rows.shape[1] < 3 or weights.shape[0] != 3:
        raise ValueError("the arrays do not match")
    return [leading_sum(&weights[0], &rows[k, 0]) for k in range(rows.shape[0])]


def magnitudes(const double[:, ::1] rows):
    """Return the largest size in each row, or infinity for a row that holds a NaN."""
    cdef double out[3]
    if rows.shape[1] < 4:
        raise ValueError("a summary needs four points")
    sizes = []
    for k in range(rows.shape[0]):
        summarize_row(rows.shape[1], &rows[k, 0], out)
        sizes.append(max(-out[0], out[1]) if out[2] < INFINITY else INFINITY)
    return sizes


def roughness(const double[:, ::1] rows, Py_ssize_t row, Py_ssize_t start, Py_ssize_t stop):
    """Return the largest |δ⁴u|/16 of one row, over the points from `start` to `stop`."""
    if not 0 <= start <= stop - 8 or stop > rows.shape[1] or not 0 <= row < rows.shape[0]:
        raise ValueError("roughness needs eight points")
    return roughness_of_row(stop - start, &rows[row, start])
