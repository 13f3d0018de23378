"""What the benchmarks share."""

import time
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import gbssn
from gbssn.parameters.model import Parameters
from gbssn.spacetime.rules.spacetime import Spacetime
from gbssn.spacetime.state import State
from gbssn.spacetime.symmetries import begin

Rows = Iterator[tuple[str, str, str, str]]  # work, ratio, goal, detail
PRESETS = ("paper", "deep")


def parameters(preset: str, **values: Any) -> Parameters:
    overrides = {key.replace("_", ".", 1): value for key, value in values.items()}
    return gbssn.load_parameters(preset=preset, overrides=overrides)


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The best of several, since noise only ever adds."""

    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(repeats))


def implicit(preset: str) -> dict[str, str]:
    """Keys for a step whose method does not depend on its length."""
    return {"scheme_implicit": "everywhere"} if preset == "deep" else {}


@cache
def strong_field(preset: str, time: float = 14.0) -> tuple[Spacetime, State]:
    """The default run, part of the way in."""
    spacetime, start = begin(parameters(preset, **implicit(preset)))
    return spacetime, next(state for state, _, _ in spacetime.history(start) if state.time >= time)
