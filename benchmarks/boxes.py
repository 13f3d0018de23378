"""Two and three dimensions: against Devito, pystencils and py-pde, and against the size."""

import importlib.util
import os
import runpy
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from gbssn.codegen import PARITY, PERIODIC, System, field
from sympy import exp, symbols

import gbssn
from gbssn.numerics.stepping.tableaus import RK4
from gbssn.toolkit.rules import Rules

from .common import Rows, seconds
from .rivals import Rates, by_devito, by_pystencils

COORDINATES = symbols("x y z")
EXAMPLES = Path(__file__).parent.parent / "examples"
_PASSES = 13  # over the state, by the leanest RK4 that takes one sweep a stage
_ROUNDS, _STEPS = 5, 2


def _wave(f: Sequence[Any], d: Callable[..., Any]) -> list[Any]:
    return [f[1], sum(d(f[0], axis, 2) for axis in range(3))]


def _wave_map(f: Sequence[Any], d: Callable[..., Any]) -> list[Any]:
    """Five components and their rates, with the nonlinearity of a map onto a sphere."""
    u, v = f[:5], f[5:]
    tension = sum(d(p, axis, 1) ** 2 for p in u for axis in range(3)) - sum(p**2 for p in v)
    return [*v, *(sum(d(p, axis, 2) for axis in range(3)) + tension * p for p in u)]


def _setup(rates: Rates, count: int, order: int, cells: int, steps: int = 1) -> gbssn.Setup:
    """The pulse is far enough from the faces for all kinds of boundary to agree."""
    fields = [field(f"f{k}", *COORDINATES) for k in range(count)]
    evolution = dict(
        zip(fields, rates(fields, lambda f, a, n: f.diff(COORDINATES[a], n)), strict=True)
    )
    system = System(
        evolution=evolution, boundaries=dict.fromkeys(COORDINATES, PERIODIC), order=order
    )
    pulse = exp(-150 * sum(x**2 for x in COORDINATES))
    initial = {f: pulse * (k + 1) / count for k, f in enumerate(fields)}
    box, dt = gbssn.Box(*[gbssn.Interval(-0.5, 0.5, cells)] * 3), 0.5 / cells
    return gbssn.Setup(system, box, initial, end=steps * dt, step=dt, integrator="rk4", snapshots=2)


def _timed(work: Callable[[], object], threads: int) -> float:
    """One thread is timed by its own clock, which other programs disturb less."""
    clock = time.thread_time if threads == 1 else time.perf_counter
    start = clock()
    work()
    return clock() - start


def _summing(threads: int, size: int) -> Callable[[], object]:
    """c = a + b, which moves 24·size bytes."""
    parts = list(np.ones((threads, 3, size // threads)))
    share = ThreadPoolExecutor(threads).map if threads > 1 else map
    return lambda: list(share(lambda part: np.add(*part), parts))


def _race(
    name: str, rates: Rates, count: int, order: int, cells: int, threads: int, goal: str
) -> Rows:
    work = f"{name} on {cells}³ points, {threads} thread{'s' * (threads > 1)}"
    if not all(map(importlib.util.find_spec, ("devito", "pystencils"))):
        yield work, "not measured", "", "needs the extra `bench`"
        return
    setup = _setup(rates, count, order, cells).replaced({"threads": threads})
    start = (rules := Rules(setup)).begin().u
    steps = partial(rules.problem(start.shape[1]).explicit_stepper(RK4).steps, start, 0, setup.step)
    runners, gap = {"ours": partial(steps, _STEPS), "memory": _summing(threads, 2**24)}, {}
    data = start.reshape(count, *[cells] * 3)
    # Devito rounds its stencils' weights to nine digits.
    for rival, variants, allowed in (
        ("Devito", by_devito, 1e-6),
        ("pystencils", by_pystencils, 1e-11),
    ):
        tried = {}
        for run in variants(rates, data, 1 / cells, setup.step, order, threads):
            if not tried:
                answers = zip(run(1), steps(1).reshape(data.shape), strict=True)
                gap[rival] = max(abs(a - b).max() / abs(b).max() for a, b in answers)
                if not gap[rival] < allowed:
                    raise RuntimeError(f"{work}: {rival}'s answer differs by {gap[rival]:.0e}")
            tried[run] = min(_timed(partial(run, 1), threads) for _ in range(2))
        runners[rival] = partial(min(tried, key=tried.__getitem__), _STEPS)
    in_turn = [[_timed(run, threads) for run in runners.values()] for _ in range(_ROUNDS)]
    best = dict(zip(runners, np.min(in_turn, axis=0), strict=True))
    bandwidth = 24 * 2**24 / best.pop("memory")
    ours, *theirs = (1e9 * time / (_STEPS * cells**3) for time in best.values())
    bound = 1e9 * 8 * count * _PASSES / bandwidth
    detail = (
        f"{ours:.1f} ns a point and step, against Devito's {theirs[0]:.1f} and pystencils' "
        f"{theirs[1]:.1f}; {bound / ours:.0%} of the bound at {bandwidth / 1e9:.0f} GB/s; "
        f"answers within {gap['Devito']:.0e} and {gap['pystencils']:.0e}"
    )
    yield work, f"{min(theirs) / ours:.2f}× the faster", goal, detail


def wave(order: int) -> Rows:
    for threads in (1, 2):
        yield from _race(f"A wave at order {order}", _wave, 2, order, 256, threads, "1.2×")


def wave_map() -> Rows:
    for threads in (1, 2):
        yield from _race("A wave map of 10 fields", _wave_map, 10, 4, 128, threads, "1.5×")


def brusselator() -> Rows:
    """From py-pde's gallery. Its cells and walls are ours with mirrors, so the errors are equal."""
    work = "py-pde's Brusselator on 64² cells, to t = 20"
    if not importlib.util.find_spec("pde"):
        yield work, "not measured", "", "needs the extra `bench`"
        return
    import pde

    x, y = COORDINATES[:2]
    u, v = (field(name, x, y, parity="even") for name in "uv")
    evolution = {
        u: u.diff(x, 2) + u.diff(y, 2) + 1 - 4 * u + u**2 * v,
        v: (v.diff(x, 2) + v.diff(y, 2)) / 10 + 3 * u - u**2 * v,
    }
    data = np.array([np.ones((64, 64)), np.random.default_rng(0).normal(3, 0.1, (64, 64))])
    system, dt = System(evolution=evolution, boundaries={x: PARITY, y: PARITY}), 0.02
    box = gbssn.Box(*[gbssn.Interval(0, 64, 64)] * 2)
    options = {"end": 20, "step": dt, "integrator": "rk4", "snapshots": 2}
    setup = gbssn.Setup(system, box, {u: data[0], v: data[1]}, **options)
    equations = pde.PDE({"u": "laplace(u) + 1 - 4*u + u**2*v", "v": "laplace(v)/10 + 3*u - u**2*v"})
    state = pde.FieldCollection([pde.ScalarField(pde.UnitGrid([64, 64]), row) for row in data])
    exact = gbssn.solve(setup, step=dt / 8)["v"][-1]
    stepper = pde.RungeKuttaSolver(equations, backend="numba").make_stepper(state, dt)

    def theirs() -> Any:
        stepper(own := state.copy(), 0.0, 20.0)
        return own.data[1]

    runs = (lambda: gbssn.solve(setup)["v"][-1], theirs)
    errors = [abs(run() - exact).max() for run in runs]
    if not np.isclose(*errors, rtol=1e-3):
        raise RuntimeError(f"{work}: the errors differ, {errors}")
    ours, other = 1e3 * np.min([[_timed(run, 1) for run in runs] for _ in range(_ROUNDS)], axis=0)
    detail = f"{ours:.0f} ms for all of `solve`, against {other:.0f} ms for its compiled steps"
    yield work, f"{other / ours:.1f}× py-pde", "5×", f"{detail}; both errors are {errors[0]:.0e}"


def growth() -> Rows:
    poisson = runpy.run_path(str(EXAMPLES / "poisson_disc.py"))["poisson"]
    disc = gbssn.Box(gbssn.Interval(0, 1, 80), gbssn.Interval(0, 2 * np.pi, 320))
    waves = _setup(_wave, 2, 4, 96).changed({"step": 0.002, "end": 0.04})
    cases = {
        "20 explicit steps, from 96³ points": (waves.replaced({"threads": 1}), 207),
        "Poisson's equation on a disc, from 80 × 320": (gbssn.Setup(poisson, disc, threads=1), 253),
    }
    for work, (setup, cells) in cases.items():
        runs = [partial(gbssn.solve, own) for own in (setup, setup.changed({"cells": cells}))]
        few, many = np.min([[_timed(run, 1) for run in runs] for _ in range(3)], axis=0)
        detail = f"{few:.2f} s and {many:.2f} s, for all of `solve`"
        yield f"{work}, at ten times the points", f"{many / few:.1f}× time", "at most 13×", detail


def _apart(code: str, **environment: str) -> str:
    command = [
        sys.executable,
        "-c",
        f"import runpy, gbssn; from benchmarks import boxes; {code}",
    ]
    done = subprocess.run(command, env=os.environ | environment, check=True, capture_output=True)
    return done.stdout.decode()


def footprint() -> Rows:
    code = "gbssn.solve(boxes._setup(boxes._wave, 2, 8, 256, 40))"
    code += "; print(open('/proc/self/status').read())"
    peak = 1024 * int(_apart(code).partition("VmHWM:")[2].split()[0])
    states = peak / (2 * 8 * 256**3)
    detail = f"{peak / 1e6:.0f} MB for the whole process, which is {states:.2f} copies of the state"
    yield (
        "Memory of that wave at order 8",
        f"{states / 4:.2f}× the four arrays of RK4",
        "at most 1.2×",
        detail,
    )
    with tempfile.TemporaryDirectory() as empty:
        code = f"runpy.run_path({str(EXAMPLES / 'wave_in_a_box.py')!r})['solve'](16)"
        first, later = (seconds(partial(_apart, code, GBSSN_CACHE=empty)) for _ in range(2))
    detail = f"`wave_in_a_box.py` on 16³ cells, with Python's start; {later:.1f} s after that"
    yield (
        "The first run of a new system in three dimensions",
        f"{first:.1f} s",
        "at most 15 s",
        detail,
    )
