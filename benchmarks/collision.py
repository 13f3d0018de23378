"""A head-on collision, against the example that comes with NRPy (`pip install nrpy`).

Two holes of bare mass 1/2 start at z = ±1/2 and are evolved to t = 7.5, each code on one thread.
The error is that of the common horizon's mass then. The reference is our own run on a finer grid.
"""

import importlib.util
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from gbssn.spacetime.jobs.ladder import unrecorded_run

from .common import Rows, parameters, seconds

_NAME, _END = "two_blackholes_collide", 7.5
_HOLES = {"initial_profile": "brill-lindquist", "initial_black_hole_mass": 0.5}
_SPACINGS = (0.34, 0.24, 0.17)  # The coarsest that is as accurate as NRPy takes part.


def _ours(spacing: float) -> tuple[float, float]:
    """Return the time of a run, and the mass that it finds."""
    run = {"initial_separation": 2, "time_past_horizon": True, "time_end": _END}
    p, found = parameters("axisymmetric", grid_spacing=spacing, **_HOLES, **run), []
    took = seconds(lambda: found.append(unrecorded_run(p)))
    return took, found[0]["horizon_mass"] or np.inf


def built(folder: Path) -> Path:
    """Generate and compile NRPy's example, and return the folder of its program."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    quietly = {"cwd": folder, "env": os.environ | {"PATH": path}, "capture_output": True}
    subprocess.run([sys.executable, "-m", f"nrpy.examples.{_NAME}"], check=True, **quietly)
    subprocess.run(["make", "-j2", "-C", f"project/{_NAME}"], check=True, **quietly)
    return folder / "project" / _NAME


def _theirs(project: Path) -> tuple[float, float]:
    """Return the time of NRPy's run without its horizon finder, and the mass that it finds."""
    file, environment = project / f"{_NAME}.par", os.environ | {"OMP_NUM_THREADS": "1"}
    text = file.read_text()
    for key, value in (("diagnostics_output_every", _END), ("bah_enable_BBH_mode", 0)):
        text = re.sub(rf"(?m)^{key} = \S+", f"{key} = {value}", text)
    file.write_text(text)
    printed: list[str] = []
    run = {"cwd": project, "env": environment, "text": True, "stderr": subprocess.DEVNULL}
    took = seconds(lambda: printed.append(subprocess.check_output([f"./{_NAME}"], **run)))
    finder = sum(map(float, re.findall(r"total elapsed time \(Iter \d+\): (\S+)", printed[0])))
    return took - finder, np.loadtxt(project / "BHaHAHA_diagnostics.ah3.gp", ndmin=2)[-1, 12]


def race(project: Path) -> Rows:
    (their_time, their_mass), (_, exact) = _theirs(project), _ours(0.12)
    for spacing in _SPACINGS:
        our_time, our_mass = _ours(spacing)
        if abs(our_mass - exact) <= abs(their_mass - exact):
            break
    detail = (
        f"{our_time:.1f} s for an error of {abs(our_mass - exact):.0e} in the horizon's mass, "
        f"against {their_time:.1f} s for {abs(their_mass - exact):.0e}"
    )
    yield "A head-on collision", f"{their_time / our_time:.1f}× NRPy", "1×", detail


def against_nrpy() -> Rows:
    if not importlib.util.find_spec("nrpy"):
        yield "A head-on collision", "not run", "", 'It needs `pip install ".[bench]"`'
        return
    with tempfile.TemporaryDirectory() as folder:
        yield from race(built(Path(folder)))
