"""Wave maps from 3+1 dimensions to the three-sphere: self-similar blow-up, and its threshold."""

import numpy as np
from gbssn.codegen import PARITY, System, at, field, maximum, outgoing, t
from sympy import Symbol, exp, sin, sqrt

import gbssn

r, amplitude = Symbol("r", positive=True), Symbol("amplitude")
u, v = field("u", r, parity="odd"), field("v", r, parity="odd")
steepness = maximum(sqrt(u.diff(r) ** 2 + v**2))

wave_map = System(
    evolution={u: v, v: u.diff(r, 2) + 2 * u.diff(r) / r - sin(2 * u) / r**2},
    left=PARITY,
    right=[outgoing(u, falloff=1), outgoing(v, falloff=1)],
    diagnostics={"slope": at(u.diff(r), 0)},
    order=4,
    dissipation=0.3,
)


def pulse(cells: int, steepest: float) -> gbssn.Setup:
    """Return a pulse that evolves until its slope reaches `steepest`, or it has dispersed."""
    return gbssn.Setup(
        wave_map,
        gbssn.Zoom(0, 12, cells, length=1 / steepness),
        {u: amplitude * r * exp(-(r**2)), v: 0},
        parameters={amplitude: 6},
        stop={"blow-up": steepness > steepest, "dispersal": (t > 2) & (steepness < 1)},
        end=10,
        tolerance=1e-5 * (16 / cells) ** 4,
    )


def misfit(run: gbssn.Result) -> float:
    """Return the last slice's distance from 2·arctan(r/(T − t)), in the past light cone."""
    line = np.polyfit(1 / abs(run["slope"][-20:]), run.time - run["step_time"][-20:], 1)
    scale = -line[1]  # T − t, where T is the time at which 1/slope would reach zero
    inside = run["r"][-1] < scale
    return float(abs(abs(run["u"][-1]) - 2 * np.arctan(run["r"][-1] / scale))[inside].max())


def threshold(cells: int, tolerance: float) -> gbssn.Result:
    # Near the threshold a pulse grows steep and yet disperses, so blow-up must mean far steeper.
    setup = pulse(cells, steepest=1e4)
    return gbssn.search(
        gbssn.Threshold(setup, amplitude, 1, 8, outcome="blow-up", tolerance=tolerance)
    )


if __name__ == "__main__":
    run = gbssn.solve(pulse(16, steepest=1e7))
    print(f"{run.outcome} at t = {run.time:.6f}, within {misfit(run):.0e} of the profile")
    print(gbssn.plot(run, "wave_map.png"))
    found = threshold(12, 1e-4)
    print(
        f"the threshold is at an amplitude of {found.threshold:.5f} ± {found.threshold_error:.5f}"
    )
