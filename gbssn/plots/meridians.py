"""Maps of a plane through the axis of an axisymmetric run, as a figure or a movie."""

import math
from functools import cache
from typing import Any

import numpy as np
from scipy.ndimage import map_coordinates

from ..io.store.result import Result
from ..numerics.arrays import Array
from ..numerics.grids.interpolation import lagrange_weights
from ..numerics.polar.harmonics import interpolation, mirror_signs
from ..spacetime.measure.history import checked_times
from ..spacetime.roles import is_axial, stored_roles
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

_ANGLES = 193  # A map has this many angles from pole to pole.
_STENCIL_RAYS = 4  # Each is interpolated from this many rays on either side.
_PANEL_SIZE = (3.0, 3.6)
_CURVATURE_RADII_SHOWN = 12  # A map extends to at least this many radii of curvature.
_FOCUSING_FACTOR = 2  # The data have focused if their curvature has grown by this factor.
_AZIMUTHAL_NUMBERS = {"psi4": 2}  # This gives m for each diagnostic that is not a scalar.


def lacks_axisymmetry(run: Result) -> str | None:
    """Return why a result has no meridian, or None if it has one."""
    return None if is_axial(run) else "it is spherical"


def lacks_quadrupole(run: Result) -> str | None:
    """Return why a run has no gravitational wave to draw, or None if it has one."""
    has_waves = "radius" in run or "retarded_time" in run
    reason = "it records no waves: set output.radii or output.infinity"
    return lacks_axisymmetry(run) or (None if has_waves else reason)


class _Slices:
    """The stored slices of an axisymmetric run, each of which is identified by its row."""

    def __init__(self, run: Result, view: View) -> None:
        self.run, self.view, self.roles = run, view, stored_roles(run)
        self.times = run["snapshot"]
        checked_times(run, self.times, view.times or ())
        self._read = cache(run.__getitem__)

    def field_names(self) -> list[str]:
        """Return the fields to draw: by default the matter, the curvature and the lapse."""
        roles, variables = self.roles, self.run.variables
        known = [name for name in variables if variables[name].dimensions[1:] == ("angle", "point")]
        chosen = self.view.checked_fields([*known, *moduli(roles)], "map of")
        matter = [modulus_name(name, roles) for name in roles.matter[:1]]
        return chosen or [*matter, "kretschmann", roles.lapse]

    def default_row(self) -> int:
        """Return the most curved slice if the data focused without collapsing, or else the last."""
        peaks = np.nan_to_num(self._read("max_kretschmann")[self._read("snapshot_step")])
        if self.horizons(len(peaks) - 1):
            return len(peaks) - 1
        if self.run.summary.get("grid_outcome") == "failed" and len(peaks) > 1:
            peaks = peaks[:-1]
        has_focused = peaks.max() > _FOCUSING_FACTOR * peaks[0]
        return int(peaks.argmax()) if has_focused else len(peaks) - 1

    def horizons(self, row: int) -> list[tuple[Array, Array]]:
        """Return ρ and z along each apparent horizon of a slice."""
        if "horizon_rho" not in self.run:
            return []
        rho, z = (self._read(name)[row] for name in ("horizon_rho", "horizon_z"))
        if not np.isfinite(z[0]):
            return []
        rho, z = np.pad(rho, 1), np.pad(z, 1, "edge")
        return [(rho, z)] if np.isclose(z[0], -z[-1]) else [(rho, z), (rho, -z)]

    def _at_all_angles(self, name: str, row: int, points: int) -> tuple[Array, Array]:
        """Return angles from pole to pole, and a field's values on them at the first `points`.

        The angles crowd where the rays of the slice do.
        """
        roles, theta = self.run.notes["roles"], self._read("theta")[row]
        theta = theta[np.isfinite(theta)]
        rays = np.concatenate([[0], theta, math.pi - theta[::-1], [math.pi]])
        at = np.interp(np.linspace(0, len(rays) - 1, _ANGLES), np.arange(len(rays)), rays)
        signs = mirror_signs(
            (roles["azimuthal"] | _AZIMUTHAL_NUMBERS).get(name, 0), name in roles["odd"]
        )
        around = interpolation(theta, at, signs, _STENCIL_RAYS)
        values = self.run.variables[name].values[row : row + 1][0][: len(theta), :points]
        return at, around.matrix(lagrange_weights(around.places, at), len(theta)) @ values

    def outer_radius(self, row: int) -> float:
        """Return the radius to show, which shrinks with the collapse.

        It always includes the peak of the curvature and the apparent horizon. Holes that are there
        from the start are all shown at one scale.
        """
        if self.view.xlim:
            return max(map(abs, self.view.xlim))
        read, extent = self._read, self.run.notes["scales"]["extent"]
        if self.horizons(0):
            return 0.75 * float(extent)
        step = int(read("snapshot_step")[row])
        curvature = float(np.fmax.reduce(read("max_kretschmann")[: step + 1], initial=1e-200))
        peak = math.hypot(read("peak_rho")[step], read("peak_z")[step])
        outer = min(max(_CURVATURE_RADII_SHOWN * curvature**-0.25, 2 * peak), 1.2 * extent)
        return max([outer, *(1.3 * np.hypot(*curve).max() for curve in self.horizons(row))])

    def field(self, name: str, row: int) -> tuple[Array, Array, Array]:
        """Return the angles and the radii that the panel shows, and a field's values on them."""
        r = self._read("r")[row]
        r = r[np.isfinite(r)]
        r = r[: np.searchsorted(r, 1.5 * self.outer_radius(row)) + 1]
        names = moduli(self.roles).get(name, [name])
        angles, parts = zip(
            *(self._at_all_angles(part, row, len(r)) for part in names), strict=True
        )
        return angles[0], r, np.hypot(*parts) if len(parts) > 1 else parts[0]

    def draw_axes(self, axes: Any, row: int) -> None:
        """Set a panel's labels and ranges, and draw any apparent horizons."""
        if curves := self.horizons(row):
            gap = np.full((2, 1), math.nan)
            joined_curves = np.hstack([part for curve in curves for part in (gap, curve)][1:])
            draw_causal_curve(axes, "apparent horizon", *joined_curves)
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
        theta, r, values = slices.field(name, row)
        mesh = np.outer(np.sin(theta), r), np.outer(np.cos(theta), r), values
        draw_map(axes, mesh, observable_named(name, slices.roles), view)
        slices.draw_axes(axes, row)
        axes.set_title(f"t = {time}")
    return figure.finish(run_title(runs[0]), shared_legend=True)


def _at_pixels(axes: Any, theta: Array, r: Array, values: Array) -> Array:
    """Interpolate a field to a panel's pixels, which is much quicker than shading its mesh."""
    axes.apply_aspect()
    x, y = ((np.arange(n) + 0.5) / n for n in np.ceil(axes.bbox.size))
    pixels = np.stack(np.meshgrid(x, y), axis=-1)
    rho, z = (axes.transAxes - axes.transData).transform(pixels.reshape(-1, 2)).T
    radius = np.hypot(rho, z)
    indices = [
        np.interp(at, x, np.arange(len(x))) for at, x in ((np.arctan2(rho, z), theta), (radius, r))
    ]
    found = map_coordinates(values, indices, order=1, mode="nearest")
    return np.where((rho >= 0) & (radius <= r[-1]), found, np.nan).reshape(pixels.shape[:2])


def movie(run: Result, view: View) -> Movie:
    """Return a movie of the maps. Its frames are stored slices, so that fast phases slow down."""
    slices = _Slices(run, view)
    names, rows = slices.field_names(), frame_rows(slices.times, view)
    figure, all_axes = named_panels(names, view, _PANEL_SIZE)
    maps = []
    for axes, name in zip(all_axes, names, strict=True):
        observable = observable_named(name, slices.roles)
        fields = [slices.field(name, row) for row in rows]
        ranges = np.array([[np.nanmin(values), np.nanmax(values)] for *_, values in fields])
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
