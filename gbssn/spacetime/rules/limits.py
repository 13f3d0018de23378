"""Limits on the measures of a slice, within which a rule is known not to apply."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...numerics.line.stretches import Kind
from ..state import State

LONGEST_STRETCH = 256  # A job sees its run at least once in this many steps.
INSIDE = 1 - 1e-9  # A limit that is worked out from a rule shrinks by this, to allow for rounding.


class Limit(NamedTuple):
    """A measure of a diagnostic or a field must lie strictly between `low` and `high`."""

    kind: Kind
    name: str
    low: float = -math.inf
    high: float = math.inf
    share: float = 0.0  # It must also exceed this share of its largest value so far.
    peak: float = 0.0  # That value begins as this.
    scale: str | None = None  # It is first multiplied by the square of this at the centre.


class Stretch(NamedTuple):
    """The outcome of passing over some slices."""

    state: State  # This is the first that was not passed.
    kept: Sequence[State] = ()
    # Each slice has a row: its proper step, and the echoing quantity and the density at r = 0.
    centre: Sequence[tuple[float, float, float]] = ()
    compactness: float = 0.0  # This is their largest 2m/R.
