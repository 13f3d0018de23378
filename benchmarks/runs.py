"""Single evolutions."""

import time
import tracemalloc
from collections import deque
from collections.abc import Callable
from itertools import islice
from typing import Any
from unittest import mock

import gbssn
from gbssn.errors import NumericalError
from gbssn.numerics import problem
from gbssn.numerics.stepping import integrators
from gbssn.numerics.stepping.integrators import crank_nicolson, gauss_seidel
from gbssn.spacetime.measure import reading
from gbssn.spacetime.symmetries import begin

from .common import Rows, implicit, parameters, seconds, strong_field


class _Clock:
    """Adds up the time spent in the calls that it wraps."""

    inside = 0.0

    def function(self, function: Callable[..., Any]) -> Callable[..., Any]:
        def timed(*arguments: Any) -> Any:
            start = time.perf_counter()
            result = function(*arguments)
            self.inside += time.perf_counter() - start
            return result

        return timed

    def instance(self, wrapped: object) -> mock.Mock:
        methods = (
            name
            for name in dir(wrapped)
            if not name.startswith("_") and callable(getattr(wrapped, name))
        )
        return type(
            "Timed", (), {n: staticmethod(self.function(getattr(wrapped, n))) for n in methods}
        )()


def overhead() -> Rows:
    spacetime, state = strong_field("deep", 5.0)  # where the grid stays the same

    def steps() -> None:
        deque(islice(spacetime.history(state), 20), 0)

    whole, clock, times = seconds(steps, 30), _Clock(), []
    bound: problem.Problem = spacetime.problem(state.u.shape[1])
    with (
        mock.patch.object(bound, "evaluator", clock.instance(bound.evaluator)),
        mock.patch.object(bound, "solver", clock.instance(bound.solver)),
        mock.patch.multiple(
            integrators,
            **{n: clock.function(getattr(integrators, n)) for n in ("combine", "summarize")},
        ),
        mock.patch.multiple(
            reading, **{n: clock.function(getattr(reading, n)) for n in ("roughness", "summarize")}
        ),
    ):
        for _ in range(30):
            clock.inside = 0.0
            steps()
            times.append(clock.inside)
    detail = f"of a step of {1e6 * whole / 20:.0f} µs on {state.u.shape[1]} points"
    yield (
        "Time outside compiled code, deep, all implicit",
        f"{1 - min(times) / whole:.0%}",
        "under 10%",
        detail,
    )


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
