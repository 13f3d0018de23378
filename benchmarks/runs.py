"""Single evolutions."""

import time
import tracemalloc
from collections import deque
from itertools import islice
from typing import Any
from unittest import mock

import gbssn
from gbssn.errors import NumericalError
from gbssn.numerics.line.zones import Zones
from gbssn.numerics.stepping.integrators import crank_nicolson, gauss_seidel
from gbssn.spacetime.symmetries import begin

from .common import Rows, implicit, parameters, seconds, strong_field


def overhead() -> Rows:
    """All but the stretches of steps counts as Python, though a little of that is compiled too."""
    inside, stretch = [], Zones.stretch

    def timed(*arguments: Any) -> Any:
        start = time.perf_counter()
        result = stretch(*arguments)
        inside.append(time.perf_counter() - start)
        return result

    with mock.patch.object(Zones, "stretch", timed):
        whole = seconds(lambda: gbssn.search(parameters("deep"), workers=1))
    share, detail = 1 - sum(inside) / whole, f"of {whole:.1f} s on one core"
    yield "Time outside compiled code, in the deep search", f"{share:.0%}", "under 10%", detail


def scaling() -> Rows:
    def cost(preset: str, points: int, keys: dict[str, Any]) -> tuple[float, float]:
        tracemalloc.start()
        spacetime, start = begin(parameters(preset, grid_points=points, **keys))
        history = spacetime.history(start)
        deque(islice(history, 3), 0)
        memory = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return seconds(lambda: next(history), 40), memory

    # A step in zones must shrink with the cells, or more of it would be implicit.
    cases: list[tuple[str, str, dict[str, Any]]] = [
        ("paper", "paper", {"time_step": 0.01}),
        ("deep", "deep", {}),
        ("deep, all implicit", "deep", {"time_step": 0.01} | implicit("deep")),
    ]
    for label, preset, keys in cases:
        points = strong_field(preset)[1].u.shape[1] - 1
        (time_1, memory_1), (time_10, memory_10) = (cost(preset, k * points, keys) for k in (1, 10))
        ratios = f"{time_10 / time_1:.1f}× time, {memory_10 / memory_1:.1f}× memory"
        yield (
            f"A step at 10 times the points, {label}",
            ratios,
            "at most 12×",
            f"from {points} points",
        )


def against_relaxation() -> Rows:
    """The paper's method is timed over a stretch, at each step that works, and extrapolated."""
    near = parameters("paper", initial_amplitude=0.0220197)
    start = time.perf_counter()
    run = gbssn.run(near, errors=False)
    ours = time.perf_counter() - start

    u = strong_field("paper")[1].u
    bound = begin(parameters("paper", scheme_integrator="gauss-seidel"))[0].problem(u.shape[1])
    rates, results = {}, {}
    for courant in (0.25, 0.5, 0.7, 1.0, 1.4, 2.0):
        dt, v, start = courant * bound.grid.slopes[0, 0], u, time.perf_counter()
        try:
            for _ in range(100):
                v = gauss_seidel(bound, v, 0, dt)
        except NumericalError:
            continue
        rates[courant], results[courant] = (time.perf_counter() - start) / (100 * dt), v
    best = min(rates, key=lambda courant: rates[courant])
    direct = crank_nicolson(bound, u, 0, 100 * best * bound.grid.slopes[0, 0])
    field = bound.kernel.fields.index("Psi")
    difference = abs(direct - results[best])[field].max()
    yield (
        "One near-critical run, paper's grid",
        f"{rates[best] * run.time / ours:.0f}× Gauss–Seidel",
        "300×",
        f"{ours:.1f} s against {rates[best] * run.time:.0f} s, extrapolated from 100 steps at its "
        f"best Courant factor, {best}; over that stretch Ψ differs by {difference:.0e}",
    )
