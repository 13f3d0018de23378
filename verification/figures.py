"""What figures and printed equations rest on: rays, horizons, echoes, and TeX's own verdict."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

import gbssn
from gbssn.critical.accumulation import echoes_of, focus
from gbssn.kernels.catalogue import CHOOSERS
from gbssn.parameters.model import Parameters
from gbssn.plots.similarity import mismatches
from gbssn.spacetime.measure.history import History

from .common import EXAMPLES, Row, Rows, parameters


def _schwarzschild_error(spacing: float) -> float:
    """On a ray, the change of Schwarzschild's t is ± that of the tortoise radius.

    So two rays that leave t = 0 meet at an areal radius that no gauge can change.
    """
    data = {"initial_profile": "schwarzschild", "initial_lapse": "pre-collapsed", "time_end": 8}
    run = gbssn.run(
        parameters("puncture", grid_spacing=spacing, output_profile_every=1, **data), errors=False
    )
    causal = gbssn.causal_structure(run)
    rays = causal.rays(0, [2, -8], np.linspace(0, 8, 401))
    tortoise = (areal := abs(rays.areal_radius)) + 2 * np.log(areal / 2 - 1)
    gap = rays.r.sum(axis=1)
    near = np.argsort(abs(gap))[:8]
    return float(abs(np.polyfit(gap[near], tortoise[near, 0], 5)[-1] - tortoise[0].mean()))


def rays() -> Rows:
    errors = np.array([_schwarzschild_error(spacing) for spacing in (0.24, 0.17, 0.12)])
    orders = np.log(errors[:-1] / errors[1:]) / np.log([0.24 / 0.17, 0.17 / 0.12])
    found = f"error {errors[-1]:.1e}; orders {orders[0]:.1f}, {orders[1]:.1f}"
    yield Row("rays through an evolved Schwarzschild", found, orders.min() > 3.6)


def horizons() -> Rows:
    run = gbssn.run(parameters("puncture", initial_amplitude=0.03, time_end=45), errors=False)
    time, _, bounds = gbssn.causal_structure(run).event_horizon()
    apparent = 2 * np.interp(time, run["time"], run["horizon_mass"])
    born, first = time[(bounds > 0).argmax(axis=0)], time[apparent > 0][0]
    found = f"at t = {born.max():.2f}; the apparent one at {first:.2f}"
    yield Row("the event horizon leaves the centre", found, 0 < born.min() <= born.max() < first)
    # Only where the bounds have closed is the event horizon known without the apparent one.
    known = (apparent > 0) & (np.ptp(bounds, axis=1) < 1e-4 * apparent)
    excess = bounds[known, 1] / apparent[known] - 1
    found = f"{excess[0]:.1e} at first, {excess.min():.1e} at least"
    yield Row("it is outside the apparent one by", found, excess.min() > -1e-3)
    found = f"{excess[-1]:.1e} at t = {time[known][-1]:.1f}"
    yield Row("and meets it to", found, abs(excess[-1]) < 1e-3)


def overlay() -> Rows:
    family = {"initial_centre": 0, "search_fit": False}
    search = gbssn.search(parameters("deep", **family), workers=1)
    run = gbssn.run(parameters("deep", initial_amplitude=search.p_low, **family), errors=False)
    for name, echoes in echoes_of(History(run), focus(run), ["Psi", "compactness"]).items():
        found = mismatches(echoes)
        shown = ", ".join(f"{share:.2%}" for share in found)
        # The first two pairs still hold the initial data, and the last the growing mode.
        yield Row(f"successive echoes of {name} differ by", shown, max(found[2:-1]) < 0.01)


def _variants() -> dict[str, Parameters]:
    """Return parameters with each page that gives equations, and with an outside page."""
    found = {
        "complex, with a potential": parameters(
            "puncture", matter_field="complex", matter_potential="sin(s)^2/(1 + s)", time_end=1
        ),
        "mixture": parameters("deep", matter_model="scalar,yang-mills"),
        "sigma model": parameters("deep", (EXAMPLES / "sigma_model.py",), matter_model="sigma"),
    }
    found["universe"] = parameters("primordial")
    found["five dimensions"] = parameters("deep", gravity_dimension=5)
    for page in parameters("deep").catalogue:
        chosen = {CHOOSERS[page.kind].replace(".", "_"): page.name}
        if page.kind == "eos" and all(option.default is not None for option in page.options):
            found[f"{page.name} fluid"] = parameters("deep", matter_model="fluid", **chosen)
        if page.kind == "matter":
            found[f"{page.name}, deep"] = parameters("deep", **chosen)
        if page.kind in ("matter", "lapse", "shift", "formulation") and not page.is_fluid:
            keys = {"gauge_shift": "gamma-driver"} | chosen
            found[f"{page.name}, paper"] = parameters("paper", **keys)
    return found


def latex() -> Rows:
    if not shutil.which("pdflatex"):
        yield Row("LaTeX", "pdflatex is not installed", False)
        return
    for name, p in _variants().items():
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "model.tex").write_text(gbssn.equations(p), encoding="ascii")
            command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "model.tex"]
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        faults = re.findall(r"^(?:!|Overfull).*", done.stdout, re.M)
        found = "; ".join(faults) or "compiles, with no line past the margin"
        yield Row(f"LaTeX: {name}", found, not (faults or done.returncode))


CHECKS = {"rays": rays, "horizons": horizons, "overlay": overlay, "latex": latex}
