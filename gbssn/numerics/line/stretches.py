"""Describe a stretch: many steps in one compiled call, with no Python between them.

Each slice is measured, and its step follows from the measures. The stretch ends before the first
slice that is outside a limit, or whose step would need anything unusual.
"""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from ..arrays import Array


class Kind(IntEnum):
    """How a row of a slice is reduced to one number."""

    LEAST = 0
    GREATEST = 1
    NORM = 2  # This is the root mean square, which is NaN if any value is.
    RANGE = 3
    SIZE = 4  # This is the largest absolute value.
    CENTRE = 5
    ROUGHNESS = 6


class Watch(NamedTuple):
    """What is measured on each slice. Its rows are the `diagnostics`, and then the fields."""

    diagnostics: int
    speed_row: int
    decay_row: int
    origin: Array  # These weights of the first three points give a value at the centre.
    # Each is a kind, a row, and a range of points. The first two are the pace and the drift.
    measures: Sequence[tuple[Kind, int, int, int]]
    # Each is (measure, scale, low, high, share, peak). That measure, times the square of the
    # measure `scale` unless this is −1, must lie between low and high. It must also exceed that
    # share of its largest value so far, which begins as `peak`.
    limits: Sequence[tuple[int, int, float, float, float, float]]


class StepRule(NamedTuple):
    """A step is angle/√(pace + least_pace + drift_share·drift), unless it is `fixed`."""

    fixed: float
    angle: float
    least_pace: float
    drift_share: float


class Course(NamedTuple):
    """Where a stretch begins, and how far it may go."""

    step: int
    time: float
    last_step: int
    end: float  # No step reaches this time.
    keep_every: int  # Unless this is zero, the states at its multiples are returned.
    rule: StepRule
    may_outrun_clock: bool
