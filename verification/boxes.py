"""The examples in two and three dimensions: their orders, and the masses of Brill waves."""

import runpy
from typing import Any

import numpy as np

import gbssn

from .common import BRILL_MASSES, EXAMPLES, Row, Rows, orders


def _example(name: str) -> dict[str, Any]:
    return runpy.run_path(str(EXAMPLES / f"{name}.py"))


def boxes() -> Rows:
    for name, cells in (("wave_in_a_box", 32), ("poisson_disc", 32)):
        solve = _example(name)["solve"]
        coarse, fine = (abs(solve(count)["error"]).max() for count in (cells, 2 * cells))
        order = np.log2(coarse / fine)
        yield Row(f"{name}: order of the largest error", f"{order:.2f}", order > 3.8)
    setup = _example("brusselator")["setup"](16, 0.25).replaced({"tolerance": 1e-4})
    yield orders("brusselator", gbssn.converge(setup, workers=1))
    brill = _example("brill_wave")
    setup = gbssn.Setup(brill["brill"], brill["half"](16))
    yield orders("brill_wave", gbssn.converge(setup, workers=1))
    worst = max(abs(brill["solve"](32, a)["mass"][0] - mass) for a, mass in BRILL_MASSES.items())
    yield Row("six Brill masses", f"within {worst:.0e}", worst < 1e-5)


CHECKS = {"boxes": boxes}
