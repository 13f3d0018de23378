"""Maps of a plane through the axis of an axisymmetric run, as a figure or a movie."""

import math
from functools import cache
from typing import Any

import numpy as np
from scipy.ndimage import map_coordinates

from ..io.store.result import Result
from ..numerics.arrays import Array
from ..numerics.polar.harmonics import harmonics
from ..spacetime.roles import stored_roles
from .colours import colour_scale
from .diagrams import draw_causal_curve, draw_map
from .labels import (
    distinct_texts,
    joined,
    moduli,
    modulus_name,
    observable_named,
    run_title,
    symbol,
)
from .movies import Movie, frame_rows, nearest_rows
from .style import Drawing, apply_axis_options, named_panels
from .view import View

_ANGLES = np.linspace(0, math.pi, 97)
_PANEL_SIZE = (3.0, 3.6)
_CURVATURE_RADII_SHOWN = 12  # A map extends to at least this many radii of curvature.
_FOCUSING_FACTOR = 2  # The data have focused if their curvature has grown by this factor.
_AZIMUTHAL_NUMBERS = {"psi4": 2}  # This gives m for each diagnostic that is not a scalar.


def is_axial(run: Result) -> bool:
    """Return whether a result is axisymmetric rather than spherical."""
    return run.parameters.get("grid.symmetry") == "axial"


def lacks_axisymmetry(run: Result) -> str | None:
    """Return why a result has no meridian, or None if it has one."""
    return None if is_axial(run) else "it is spherical"


def lacks_quadrupole(run: Result) -> str | None:
    """Return why a run has no gravitational wave to draw, or None if it has one."""
    return lacks_axisymmetry(run) or (
        None if "radius" in run else "it has no extraction radii: set output.radii"
    )


@cache
def _angular_interpolation(rays: int, azimuthal_number: int, is_odd: bool) -> Array:
    """Return the matrix that interpolates from the grid's rays to the `_ANGLES`."""
    return np.asarray(harmonics(rays, azimuthal_number, is_odd).towards(_ANGLES))


class _Slices:
    """The stored slices of an axisymmetric run, each of which is identified by its row."""

    def __init__(self, run: Result, view: View) -> None:
        self.run, self.view, self.roles = run, view, stored_roles(run)
        self.times = run["snapshot"]
        view.check_times(run, self.times)
        self._read = cache(run.__getitem__)

    def field_names(self) -> list[str]:
        """Return the fields to draw: by default the matter, the curvature and the lapse."""
        roles, variables = self.roles, self.run.variables
        known = [name for name in variables if variables[name].dimensions[1:2] == ("angle",)]
        chosen = self.view.checked_fields([*known, *moduli(roles)], "map of")
        matter = [modulus_name(name, roles) for name in roles.matter[:1]]
        return chosen or [*matter, "kretschmann", roles.lapse]

    def default_row(self) -> int:
        """Return the most curved slice if the data focused without collapsing, or else the last."""
        peaks = np.nan_to_num(self._read("max_kretschmann")[self._read("snapshot_step")])
        if "horizon_r" in self.run:
            return len(peaks) - 1
        if self.run.summary.get("grid_outcome") == "failed" and len(peaks) > 1:
            peaks = peaks[:-1]
        has_focused = peaks.max() > _FOCUSING_FACTOR * peaks[0]
        return int(peaks.argmax()) if has_focused else len(peaks) - 1

    def _has_horizon(self, row: int) -> bool:
        return "horizon_r" in self.run and row == len(self.times) - 1

    def _at_all_angles(self, name: str, values: Array) -> Array:
        """Interpolate a field from the grid's rays to the `_ANGLES`."""
        roles = self.run.notes["roles"]
        m = (roles["azimuthal"] | _AZIMUTHAL_NUMBERS).get(name, 0)
        return np.asarray(_angular_interpolation(len(values), m, name in roles["odd"]) @ values)

    def outer_radius(self, row: int) -> float:
        """Return the radius to show, which shrinks with the collapse.

        It always includes the peak of the curvature and the apparent horizon.
        """
        if self.view.xlim:
            return max(map(abs, self.view.xlim))
        read, extent = self._read, self.run.notes["scales"]["extent"]
        step = int(read("snapshot_step")[row])
        curvature = float(np.fmax.reduce(read("max_kretschmann")[: step + 1], initial=1e-200))
        peak = math.hypot(read("peak_rho")[step], read("peak_z")[step])
        outer = min(max(_CURVATURE_RADII_SHOWN * curvature**-0.25, 2 * peak), 1.2 * extent)
        return max(outer, 1.3 * read("horizon_r").max()) if self._has_horizon(row) else outer

    def field(self, name: str, row: int) -> tuple[Array, Array]:
        """Return the radii that the panel shows, and a field's values by angle and radius."""
        r = self._read("r")[row]
        r = r[: np.searchsorted(r[np.isfinite(r)], 1.5 * self.outer_radius(row)) + 1]
        parts = [
            self._at_all_angles(
                part, self.run.variables[part].values[row : row + 1][0][:, : len(r)]
            )
            for part in moduli(self.roles).get(name, [name])
        ]
        return r, np.hypot(*parts) if len(parts) > 1 else parts[0]

    def draw_axes(self, axes: Any, row: int) -> None:
        """Set a panel's labels and ranges, and draw the apparent horizon if there is one."""
        if self._has_horizon(row):
            h = np.exp(self._at_all_angles("horizon_r", np.log(self._read("horizon_r"))))
            draw_causal_curve(axes, "apparent horizon", h * np.sin(_ANGLES), h * np.cos(_ANGLES))
        outer = self.outer_radius(row)
        axes.set(xlabel=r"$\rho$", ylabel="$z$", aspect="equal")
        axes.set(xlim=(0, outer), ylim=(-outer, outer))
        axes.locator_params(axis="x", nbins=3)
        apply_axis_options(axes, self.view)


def meridian(runs: list[Result], view: View) -> Drawing:
    """Draw maps of a plane through the axis, at the chosen times or on the default slice."""
    slices = _Slices(runs[0], view)
    names = slices.field_names()
    rows = nearest_rows(slices.times, view.times) if view.times else [slices.default_row()]
    times = distinct_texts(slices.times[rows].tolist())
    panels = [(name, row, time) for row, time in zip(rows, times, strict=True) for name in names]
    keys = [joined(name, f"t = {time}" * (len(rows) > 1)) for name, _, time in panels]
    figure, all_axes = named_panels(keys, view, _PANEL_SIZE)
    for axes, (name, row, time) in zip(all_axes, panels, strict=True):
        observable, (r, values) = observable_named(name, slices.roles), slices.field(name, row)
        mesh = np.outer(np.sin(_ANGLES), r), np.outer(np.cos(_ANGLES), r), values
        draw_map(axes, mesh, name, symbol(observable), view, spans_decades=observable.dimension > 0)
        slices.draw_axes(axes, row)
        axes.set_title(f"t = {time}")
    return figure.finish(run_title(runs[0]), *all_axes)


def _at_pixels(axes: Any, r: Array, values: Array) -> Array:
    """Interpolate a field to a panel's pixels, which is much quicker than shading its mesh."""
    axes.apply_aspect()
    x, y = ((np.arange(n) + 0.5) / n for n in np.ceil(axes.bbox.size))
    pixels = np.stack(np.meshgrid(x, y), axis=-1)
    rho, z = (axes.transAxes - axes.transData).transform(pixels.reshape(-1, 2)).T
    radius = np.hypot(rho, z)
    indices = [np.arctan2(rho, z) / _ANGLES[1], np.interp(radius, r, np.arange(len(r)))]
    found = map_coordinates(values, indices, order=1, mode="nearest")
    return np.where((rho >= 0) & (radius <= r[-1]), found, np.nan).reshape(pixels.shape[:2])


def movie(run: Result, view: View) -> Movie:
    """Return a movie of the maps. Its frames are stored slices, so that fast phases slow down."""
    slices = _Slices(run, view)
    names, rows = slices.field_names(), frame_rows(slices.times, view)
    figure, all_axes = named_panels(names, view, _PANEL_SIZE)
    maps = []
    for axes, name in zip(all_axes, names, strict=True):
        observable, fields = (
            observable_named(name, slices.roles),
            [slices.field(name, row) for row in rows],
        )
        ranges = np.array([[np.nanmin(values), np.nanmax(values)] for _, values in fields])
        scale = colour_scale(ranges, view, observable.dimension > 0)
        scale.add_bar(axes, symbol(observable))
        whole_panel = {"extent": (0, 1, 0, 1), "transform": axes.transAxes, "origin": "lower"}
        image = axes.imshow([[np.nan]], interpolation="nearest", **whole_panel, **scale._asdict())
        slices.draw_axes(axes, rows[0])
        maps.append((axes, image, scale, fields))

    def show_frame(k: int) -> None:
        for axes, image, scale, fields in maps:
            for horizon in list(axes.lines):
                horizon.remove()
            slices.draw_axes(axes, rows[k])
            image.set_data(scale.drawable(_at_pixels(axes, *fields[k])))

    return Movie(figure, all_axes, slices.times[rows].tolist(), show_frame)
