"""Locate the moment at which the first apparent horizon forms, between the time steps.

A horizon is born as a double root of the expansion, so its radius then grows as the square root of
time. Its mass on the first slice that has one would therefore converge at only half an order.
"""

from typing import NamedTuple

import numpy as np

from ...numerics.grids.interpolation import lagrange_weights

NEAR_HORIZON = 0.7  # Slices on which 2m/R exceeds this are watched.
_SLICES = 4  # This many slices are interpolated in time.
_STALLED = 0.3  # RΘ must fall by this share of its last fall, for a slice to be among them.
_EXTRAPOLATED = 0.3  # A parabola's extrapolation may be wrong by this share of it.

Rows = list[tuple[float, dict[str, float]]]


class Formation(NamedTuple):
    """The approach to a horizon, and the values at its birth once that has happened."""

    # Each row holds the least RΘ on a slice, and the values there. The rows are in a list, so that
    # two states with different numbers of them can be blended.
    approach: Rows | None = None
    values: dict[str, float] | None = None


def after_slice(formation: Formation, least: float, values: dict[str, float]) -> Formation:
    """Return the formation after a slice whose least RΘ and other `values` are given."""
    rows = [*(formation.approach or ()), (least, values)][-_SLICES:]
    if least > 0:
        return Formation(rows)
    if formation.values or len(rows) < 2:
        return formation
    nodes = np.array([row[0] for row in rows])
    # Where RΘ fell far more slowly than at the end, another of its minima was the least.
    stalled = np.flatnonzero(np.diff(nodes) >= _STALLED * (nodes[-1] - nodes[-2]))
    first = int(stalled[-1]) + 1 if len(stalled) else 0
    weights = lagrange_weights(nodes[first:], 0.0)
    found = {name: float(weights @ [row[name] for _, row in rows[first:]]) for name in values}
    return Formation(None, found)


def extrapolated_birth(rows: Rows, unwatched: float) -> dict[str, float]:
    """Return the values at a horizon's birth, and their errors, from the first slices that have it.

    Each row holds a time and the values then. Time is a smooth function of the horizon's mass, with
    a minimum at the birth, which lies at most the time `unwatched` before the first row.
    """
    times, first = np.array([time for time, _ in rows]) - rows[0][0], rows[0][1]
    growth = np.array([values["horizon_mass"] for _, values in rows]) - first["horizon_mass"]
    rates = {name: (rows[-1][1][name] - value) / (times[-1] or 1) for name, value in first.items()}
    age, share = unwatched / 2, 1.0
    changes = {name: -age * rate for name, rate in rates.items()}
    if len(rows) > 2 and (np.diff(growth) > 0).all():
        quadratic, slope, _ = np.linalg.solve(np.vander(growth), times)
        if 0 < slope**2 <= 4 * quadratic * unwatched:
            age, share = slope**2 / (4 * quadratic), _EXTRAPOLATED
            changes = {name: -age * rate for name, rate in rates.items()}
            changes["horizon_mass"] = -slope / (2 * quadratic)
    first, changes = first | {"horizon_time": rows[0][0]}, changes | {"horizon_time": -age}
    # The parabola may put the birth at the first row, when it was most of a step earlier. A new
    # horizon can grow as much in that time as it does over all the rows.
    least = {name: abs(rate) * times[-1] / 4 for name, rate in rates.items()}
    least |= {"horizon_time": times[-1] / 4, "horizon_mass": abs(growth[-1])}
    errors = {
        f"{name}_error": float(max(share * abs(change), least[name]))
        for name, change in changes.items()
    }
    return {name: float(first[name] + change) for name, change in changes.items()} | errors
