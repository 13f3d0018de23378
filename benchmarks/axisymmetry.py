"""The axisymmetric kernel, against itself without vector instructions."""

import os
import subprocess
import sys

import numpy as np

from gbssn.spacetime.symmetries import begin

from .common import Rows, parameters, seconds


def _nanoseconds() -> float:
    """A point and right-hand side, with the derivatives across the rays."""
    p = parameters("axisymmetric", initial_eccentricity=0.5**0.5)
    spacetime, start = begin(p)
    problem, out = spacetime.problem(spacetime.grid_of(start)), np.empty_like(start.u)
    return (
        1e9 * seconds(lambda: problem.residual(start.u, 0, out), 2000) / (p.angles * out.shape[1])
    )


def kernel() -> Rows:
    script = "from benchmarks.axisymmetry import _nanoseconds; print(_nanoseconds())"
    environment = os.environ | {"CFLAGS": "-fno-tree-vectorize"}
    scalar = float(subprocess.check_output([sys.executable, "-c", script], env=environment))
    ours = _nanoseconds()
    detail = f"{ours:.0f} ns a point, against {scalar:.0f}"
    yield "Axisymmetric right-hand side", f"{scalar / ours:.1f}× without vectors", "3×", detail
