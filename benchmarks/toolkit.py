"""A user's own equations: against Devito, and a ring against an interval."""

import importlib.util
from collections.abc import Callable

import numpy as np
from gbssn.codegen import PERIODIC, System, dirichlet, field
from sympy import Symbol

import gbssn
from gbssn.numerics.stepping.integrators import INTEGRATORS
from gbssn.toolkit.rules import Rules

from .common import Rows, seconds

x = Symbol("x")
CELLS, WAVENUMBER = 20_000, 200 * np.pi


def _waves(count: int, is_ring: bool) -> System:
    pairs = [(field(f"u{k}", x), field(f"v{k}", x)) for k in range(count)]
    evolution = {f: rate for u, v in pairs for f, rate in ((u, v), (v, u.diff(x, 2)))}
    end = PERIODIC if is_ring else [dirichlet(f) for f in evolution]
    return System(evolution=evolution, left=end, right=end, order=4)


def _by_devito() -> Callable[[], float]:
    """Leapfrog in double precision, at the longest step that keeps the error under 1e-2."""
    from devito import Eq, Grid, Operator, TimeFunction, configuration, solve

    configuration["log-level"] = "ERROR"
    configuration["language"] = "C"  # Another benchmark may have chosen threads.
    grid, steps = Grid((CELLS,), extent=(1 - 1 / CELLS,), dtype=np.float64), round(CELLS / 0.55)
    u, now = TimeFunction(name="u", grid=grid, time_order=2, space_order=4), grid.stepping_dim
    ghosts = [Eq(u[now, k], u[now, k % CELLS]) for k in (-2, -1, CELLS, CELLS + 1)]
    operator = Operator([*ghosts, Eq(u.forward, solve(u.dt2 - u.dx2, u.forward))])
    phase = WAVENUMBER * np.arange(CELLS) / CELLS

    def crossing() -> float:
        u.data[:2] = np.sin([phase + WAVENUMBER / steps, phase])
        operator.apply(time_m=1, time_M=steps, dt=1 / steps)
        return float(abs(u.data[(steps + 1) % 3] - np.sin(phase)).max())

    return crossing


def wave() -> Rows:
    work = "A wave round a ring of 20,000 cells"
    if not importlib.util.find_spec("devito"):
        yield work, "not measured", "", "needs the extra `bench`"
        return
    initial = {
        "u0": lambda x: np.sin(WAVENUMBER * x),
        "v0": lambda x: -WAVENUMBER * np.cos(WAVENUMBER * x),
    }
    options = {"end": 1, "step": 1.22 / CELLS, "integrator": "rk4", "snapshots": 2}
    setup = gbssn.Setup(_waves(1, True), gbssn.Interval(0, 1, CELLS), initial, **options)
    error = np.ptp(gbssn.solve(setup)["u0"], axis=0).max()
    their_error = (crossing := _by_devito())()
    in_turn = [(seconds(lambda: gbssn.solve(setup)), seconds(crossing)) for _ in range(8)]
    ours, theirs = np.min(in_turn, axis=0)
    detail = f"{ours:.2f} s against {theirs:.2f} s; errors {error:.0e} and {their_error:.1e}"
    yield work, f"{ours / theirs:.1f}× Devito's time", "at most 3×", detail


def _step(count: int, is_ring: bool, cells: int) -> float:
    system = _waves(count, is_ring)
    initial = dict.fromkeys(system.fields, lambda x: np.sin(2 * np.pi * x))
    rules = Rules(gbssn.Setup(system, gbssn.Interval(0, 1, cells), initial))
    u = rules.begin().u
    step = INTEGRATORS["rodas"].step
    return seconds(lambda: step(rules.problem(u.shape[1]), u, 0, 1 / cells), 30)


def ring() -> Rows:
    for count, cells in ((1, CELLS), (1, 1000), (4, 1000)):
        closed, opened = (_step(count, is_ring, cells) for is_ring in (True, False))
        yield (
            f"An implicit step on a ring, {2 * count} fields and {cells:,} cells",
            f"{closed / opened:.1f}× an interval's",
            "at most 2×",
            f"{1e9 * closed / cells:.0f} ns a point",
        )
