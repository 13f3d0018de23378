"""Steps of a fluid with Einstein's equations, and of a conservation law alone."""

import runpy
from collections import deque
from itertools import islice
from pathlib import Path

import gbssn
from gbssn.spacetime.symmetries import begin

from .common import Rows, parameters, seconds

_STEPS = 40


def _spacetime_step(points: int) -> float:
    """Return the time of one Runge–Kutta step, with its lapse solves and its diagnostics."""
    pulse = {"matter_model": "fluid", "initial_centre": 0, "initial_amplitude": 0.02}
    p = parameters("deep", grid_points=points, time_substeps=1, **pulse)
    spacetime, start = begin(p)
    return seconds(lambda: deque(islice(spacetime.history(start), _STEPS + 1), 0), 5) / _STEPS


def _shock_tube_step(cells: int) -> float:
    example = Path(__file__).parent.parent / "examples/shock_tube.py"
    setup = runpy.run_path(str(example))["setup"](cells)
    run = gbssn.solve(setup, end=20 / cells, snapshots=2)
    work = seconds(lambda: gbssn.solve(setup, end=200 / cells, snapshots=2), 3)
    return (work - seconds(lambda: gbssn.solve(setup, end=20 / cells, snapshots=2), 3)) / (
        9 * run.steps
    )


def steps() -> Rows:
    for label, cost, points in (
        ("radiation with gravity", _spacetime_step, 300),
        ("Sod's tube", _shock_tube_step, 2000),
    ):
        small, large = cost(points), cost(10 * points)
        detail = f"{1e9 * small / points:.0f} ns a point and step, on {points} points"
        yield (
            f"A step at 10 times the points, {label}",
            f"{large / small:.1f}×",
            "at most 12×",
            detail,
        )
