"""Recognise that the matter's own equations have broken down, which no finer grid can cure.

A kernel has the row `hyperbolicity` only if the matter's characteristic speeds differ from light's.
It is 1 in weak fields, and it is zero where the ingoing and outgoing speeds coincide.
"""

import numpy as np

from ..measure.reading import Reading

# Below this, the two speeds differ by less than a quarter of what they do in weak fields.
_NEARLY_DEGENERATE = 0.05
_NO_REMEDY = "a finer grid cannot cure this, so use weaker data or another model"


def _weakest_point(reading: Reading) -> tuple[float, float] | None:
    """Return the least hyperbolicity outside any ignored interior, and its areal radius."""
    where = reading.indices
    if "hyperbolicity" not in where.row:
        return None
    points = slice(max(where.first, reading.first_trusted), where.stop)
    values = reading["hyperbolicity"][points]
    if np.isnan(values).all():
        return None
    point = int(np.nanargmin(values))
    return float(values[point]), float(reading["areal_radius"][points][point])


def loss_of_hyperbolicity(reading: Reading) -> str | None:
    """Return where the matter's equations are not hyperbolic on this slice, in words, or None.

    Call this at every step. Truncation error and dissipation can carry a run through an elliptic
    region, and its outcome then means nothing.
    """
    weakest = _weakest_point(reading)
    if weakest is None or weakest[0] > 0:
        return None
    return (
        f"the matter's equations have lost hyperbolicity at R = {weakest[1]:.3g} "
        f"(hyperbolicity = {weakest[0]:.2g}), so the initial value problem is ill posed; "
        f"{_NO_REMEDY}"
    )


def ill_posedness(reading: Reading) -> str | None:
    """Return the cause of a failure, in words, if it lies in the matter's equations; else None.

    `reading` is the last slice of a run that has failed. The cause is a loss of hyperbolicity, or a
    caustic, where the characteristics of both families merge. A run that has not failed may come
    close to a caustic and recover.
    """
    if cause := loss_of_hyperbolicity(reading):
        return cause
    weakest = _weakest_point(reading)
    if weakest is None or weakest[0] > _NEARLY_DEGENERATE:
        return None
    return (
        f"a caustic is forming in the matter at R = {weakest[1]:.3g}, where its characteristic "
        f"speeds merge and its equations lose hyperbolicity (hyperbolicity = {weakest[0]:.2g}); "
        f"{_NO_REMEDY}"
    )
