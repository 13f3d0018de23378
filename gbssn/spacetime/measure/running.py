"""Update the clock and the extremes of a run, over one slice or several."""

from collections.abc import Sequence
from typing import Any

from ..state import State
from .bounces import after_step


def proper_steps(now: State, steps: Sequence[float], lapses: Sequence[float]) -> list[float]:
    """Return ∫α dt over each step, from the cubic through the central lapse on four slices.

    `lapses` are those on the slice `now`, and after each of the `steps`.
    """
    past, found = now.memory, []
    a, b, last, earliest = now.time_step, past.earlier_step, past.last_lapse, past.earlier_lapse
    for dt, lapse, new_lapse in zip(steps, lapses, lapses[1:], strict=False):
        total = dt * (lapse + new_lapse) / 2
        if a:
            slope = (lapse - last) / a
            second_difference = ((new_lapse - lapse) / dt - slope) / (dt + a)
            total -= second_difference * dt**3 / 6
            if b:
                earlier = (slope - (last - earliest) / b) / (a + b)
                total -= (second_difference - earlier) / (dt + a + b) * dt**3 * (dt / 12 + a / 6)
        found.append(total)
        a, b, last, earliest = dt, a, lapse, last
    return found


def running_values(
    now: State,
    steps: Sequence[float],
    elapsed: Sequence[float],
    lapses: Sequence[float],
    compactness: Sequence[float],
    period: float | None,
) -> dict[str, Any]:
    """Return the changes to the memory of a run after those `steps`, and their proper times.

    `compactness` is the largest 2m/R before each step. A massive field has a `period`.
    """
    past = now.memory
    proper_time, bounces = past.proper_time, past.bounces
    for each in elapsed:
        proper_time += each
    for value, dt in zip(compactness, steps, strict=True) if period else ():
        bounces = after_step(bounces, value, dt, period or 0)
    earlier = (*steps[-2::-1], now.time_step, past.earlier_step, *past.older_steps)
    return {
        "proper_time": proper_time,
        "proper_step": elapsed[-1],
        "earlier_step": earlier[0],
        "older_steps": earlier[1:4],
        "last_lapse": lapses[-2],
        "earlier_lapse": lapses[-3] if len(steps) > 1 else past.last_lapse,
        "least_lapse": min(past.least_lapse, *lapses[1:]),
        "largest_compactness": max(past.largest_compactness, *compactness),
        "bounces": bounces,
    }
