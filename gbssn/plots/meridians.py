"""An axisymmetric run: maps of a plane through the axis, as a figure or a movie, and its wave."""

import math
from typing import Any

import numpy as np

from ..io.store.result import Result
from ..numerics.arrays import Array
from ..numerics.polar.harmonics import harmonics
from ..spacetime.roles import stored_roles
from .colours import colour_scale
from .diagrams import mark, paint
from .labels import distinct, joined, moduli, or_modulus, quantity, run_title, symbol
from .movies import Movie, frame_rows, nearest_rows
from .runs import finished
from .style import Drawing, adjust, curve, look, named_panels
from .view import View

_ANGLES = np.linspace(0, math.pi, 97)
_LEAST_SPAN = 12  # This is in radii of curvature.
_FOCUSED = 2  # The data have focused if their curvature has grown by this factor.
_WAVES = {"psi4": 2}  # This gives the azimuthal number m of a diagnostic that is not a scalar.


def is_axial(run: Result) -> bool:
    return run.parameters.get("grid.symmetry") == "axial"


def lacks_angles(run: Result) -> str | None:
    return None if is_axial(run) else "it is spherical"


def lacks_wave(run: Result) -> str | None:
    return lacks_angles(run) or (None if "radius" in run else "it has no output.radii")


def _names(run: Result, view: View) -> list[str]:
    roles = stored_roles(run)
    fields = [or_modulus(name, roles) for name in roles.matter[:1]]
    known = [n for n, variable in run._variables.items() if variable.dimensions[1:2] == ("angle",)]
    chosen = view.checked_fields([*known, *moduli(roles)], "map of")
    return chosen or [*fields, "kretschmann", roles.lapse]


def _around(run: Result, name: str, values: Array) -> Array:
    """Interpolate values on the grid's rays to every angle of the half plane."""
    roles = run._notes["roles"]
    m, count = (roles["azimuthal"] | _WAVES).get(name, 0), len(run["angle"])
    return np.asarray(harmonics(count, m, name in roles["odd"]).towards(_ANGLES) @ values)


def _reach(run: Result, row: int, view: View) -> float:
    """Return the radius to show. It follows the collapse, but takes in the peak and the horizon."""
    if view.xlim:
        return max(map(abs, view.xlim))
    step, extent = int(run["snapshot_step"][row]), run._notes["scales"]["extent"]
    curvature = float(np.fmax.reduce(run["max_kretschmann"][: step + 1], initial=1e-200))
    peak = math.hypot(run["peak_rho"][step], run["peak_z"][step])
    reach = min(max(_LEAST_SPAN * curvature**-0.25, 2 * peak), 1.2 * extent)
    return max(reach, 1.3 * run["horizon_r"].max()) if _has_horizon(run, row) else reach


def _has_horizon(run: Result, row: int) -> bool:
    return "horizon_r" in run and row == len(run["snapshot"]) - 1


def _mesh(run: Result, name: str, row: int, reach: float) -> tuple[Array, Array, Array]:
    r = run._variables["r"].values[row : row + 1][0]
    r = r[: np.searchsorted(r[np.isfinite(r)], 1.5 * reach) + 1]
    parts = [
        _around(run, part, run._variables[part].values[row : row + 1][0][:, : len(r)])
        for part in moduli(stored_roles(run)).get(name, [name])
    ]
    values = np.hypot(*parts) if len(parts) > 1 else parts[0]
    return np.outer(np.sin(_ANGLES), r), np.outer(np.cos(_ANGLES), r), values


def _frame(axes: Any, run: Result, row: int, reach: float, view: View) -> None:
    if _has_horizon(run, row):
        h = np.exp(_around(run, "", np.log(run["horizon_r"])))
        mark(axes, "apparent horizon", h * np.sin(_ANGLES), h * np.cos(_ANGLES))
    axes.set(xlabel=r"$\rho$", ylabel="$z$", xlim=(0, reach), ylim=(-reach, reach), aspect="equal")
    axes.locator_params(axis="x", nbins=3)
    adjust(axes, view)


def _usual_row(run: Result) -> int:
    """Return the most curved slice if the data focused and formed no horizon, or else the last."""
    peaks = np.nan_to_num(run["max_kretschmann"][run["snapshot_step"]])
    if "horizon_r" in run:
        return len(peaks) - 1
    if run.summary.get("grid_outcome") == "failed" and len(peaks) > 1:
        peaks = peaks[:-1]
    return int(peaks.argmax()) if peaks.max() > _FOCUSED * peaks[0] else len(peaks) - 1


def meridian(runs: list[Result], view: View) -> Drawing:
    """Draw maps of a plane through the axis, at the chosen times or on the most telling slice."""
    run, names = runs[0], _names(runs[0], view)
    view.check_times(run, run["snapshot"])
    rows = nearest_rows(run["snapshot"], view.times) if view.times else [_usual_row(run)]
    times = distinct(run["snapshot"][rows].tolist())
    panels = [(n, row, time) for row, time in zip(rows, times, strict=True) for n in names]
    keys = [joined(name, f"t = {time}" * (len(rows) > 1)) for name, _, time in panels]
    figure, all_axes = named_panels(keys, view, (3.0, 3.6))
    for axes, (name, row, time) in zip(all_axes, panels, strict=True):
        shown, reach = quantity(name, stored_roles(run)), _reach(run, row, view)
        paint(axes, _mesh(run, name, row, reach), name, symbol(shown), view, shown.dimension > 0)
        _frame(axes, run, row, reach, view)
        axes.set_title(f"t = {time}")
    return figure.finish(run_title(run), *all_axes)


def movie(run: Result, view: View) -> Movie:
    """Return a movie of the maps. Its frames are stored slices, so fast phases slow down."""
    view.check_times(run, run["snapshot"])
    names, rows = _names(run, view), frame_rows(run["snapshot"], view)
    reaches = [_reach(run, row, view) for row in rows]
    figure, all_axes = named_panels(names, view, (3.0, 3.6))
    shots, scales = (
        [[_mesh(run, n, *at) for at in zip(rows, reaches, strict=True)] for n in names],
        [],
    )
    for axes, name, own in zip(all_axes, names, shots, strict=True):
        shown = quantity(name, stored_roles(run))
        ranges = np.array([[np.nanmin(mesh[2]), np.nanmax(mesh[2])] for mesh in own])
        scales.append(colour_scale(ranges, view, shown.dimension > 0))
        scales[-1].add_bar(axes, symbol(shown))

    def show_frame(k: int) -> None:
        for axes, own, scale in zip(all_axes, shots, scales, strict=True):
            for artist in [*axes.collections, *axes.lines]:
                artist.remove()
            scale.paint(axes, *own[k], shading="gouraud")
            _frame(axes, run, rows[k], reaches[k], view)

    show_frame(0)
    return Movie(figure, all_axes, run["snapshot"][rows].tolist(), show_frame)


def quadrupole(runs: list[Result], view: View) -> Drawing:
    figure, (axes,) = named_panels(["waves"], view)
    for run, own in zip(runs, view.named(), strict=True):
        for radius, values in zip(run["radius"], run["psi4_20_at_radius"].T, strict=True):
            key = joined(own, f"R = {radius:g}")
            curve(axes, key, run["time"] - radius, radius * values, key, **look(len(axes.lines)))
    axes.set_ylabel(r"$R\,\Psi_4^{20}$")
    return finished(figure, [axes], runs, view, "$t - R$")
