"""The solutions and modes of a user's own system: curves, maps, and movies of either."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..io.store.result import Result
from ..numerics.arrays import Array
from .colours import ColourScale, colour_scale
from .labels import distinct_texts, escaped, joined
from .movies import Movie, frame_rows, nearest_rows
from .style import (
    Drawing,
    apply_axis_options,
    curve,
    curve_style,
    named_panels,
    sequence_style,
    set_log_scale,
)
from .view import View

_MAX_CURVES, _MAX_MAPS = 5, 3  # By default a field shows this many snapshots or modes.


class _Cut:
    """A result, restricted to the grid points nearest to `view.cut`.

    By default, a result in three dimensions is cut through the middle of its last coordinate.
    """

    def __init__(self, result: Result, view: View) -> None:
        self.result, cut = result, dict(view.cut or {})
        names = self._all_coordinates = result.summary.get("coordinates") or [result.coordinate]
        if not cut.keys() < set(names):
            raise InputError(f"a cut fixes some of the coordinates {', '.join(names)}, not all")
        if len(names) == 3 and not cut:
            cut = {names[-1]: float(np.median(result[names[-1]]))}
        self._indices = {x: int(abs(result[x] - position).argmin()) for x, position in cut.items()}
        self.coordinates = [x for x in names if x not in cut]
        self.title = escaped(
            joined(*(f"{x} = {result[x][k]:.4g}" for x, k in self._indices.items()))
        )
        self.is_map = len(self.coordinates) == 2

    def field_names(self, view: View) -> list[str]:
        """Return the fields to draw, which by default are the first ones stored."""
        by_mode = (n for n, v in self.result.variables.items() if v.dimensions == ("mode",))
        indexed_by = ["t"] if self.result.kind == "solution" else by_mode
        axes = [*indexed_by, *self._all_coordinates, "step_time"]
        names = [name for name in self.result.variables if name not in axes]
        return view.checked_fields(names, "field") or names[: 4 if self.is_map else 12]

    def is_series(self, name: str) -> bool:
        """Return whether an array is a time series rather than a field."""
        return len(self.result.variables[name].dimensions) == 1

    def label(self, name: str) -> str:
        """Return a field's label. A complex field is drawn as its modulus."""
        is_complex = np.iscomplexobj(self.result.variables[name].values[:0])
        return escaped(f"|{name}|" if is_complex else name)

    def values(self, name: str, k: int) -> Array:
        """Return one snapshot or mode, without reading any other."""
        values = self.result.variables[name].values[k : k + 1][0]
        on_cut = tuple(self._indices.get(x, slice(None)) for x in self._all_coordinates)
        return _modulus_if_complex(values[on_cut])

    def grid(self, k: int) -> Array:
        """Return the coordinate along a curve, on the grid of the k-th snapshot."""
        x = self.result[self.coordinates[0]]
        return np.asarray(x[k] if x.ndim > 1 else x)

    def labelled_rows(self, view: View) -> dict[int, str]:
        """Return the rows to draw, with their labels: some snapshots, or the first modes."""
        count = _MAX_MAPS if self.is_map else _MAX_CURVES
        if self.result.kind == "modes":
            return {k: f"$λ$ = {v:.3g}" for k, v in enumerate(self.result["eigenvalue"][:count])}
        times = self.result["t"]
        rows = np.linspace(0, len(times) - 1, count).round().astype(int)
        rows = np.unique(nearest_rows(times, view.times) if view.times else rows)
        labels = [
            f"$t$ = {text}" * (len(times) > 1) for text in distinct_texts(times[rows].tolist())
        ]
        return dict(zip(rows.tolist(), labels, strict=True))


def _modulus_if_complex(values: Array) -> Array:
    return abs(values) if np.iscomplexobj(values) else values


def _draw_curves(axes: Any, cut: _Cut, name: str, view: View, index: int) -> None:
    """Draw a time series, or some snapshots or modes, of the result with this index."""
    result_label = view.legend_labels[index]
    axes.set(ylabel=cut.label(name))
    if cut.is_series(name):
        times, values = cut.result["step_time"], _modulus_if_complex(cut.result[name])
        curve(axes, result_label or name, times, values, **curve_style(index))
        axes.set(xlabel="$t$")
        return
    for k, (row, label) in enumerate((rows := cut.labelled_rows(view)).items()):
        style = sequence_style(k, len(rows), dashes=index)
        label = joined(result_label, label)
        key = label.replace("$", "") or name
        curve(axes, key, cut.grid(row), cut.values(name, row), label, **style)
    axes.set(xlabel=escaped(cut.coordinates[0]))
    finite = (x := cut.grid(-1))[np.isfinite(x)]
    if np.ptp(finite) > 300 * np.median(abs(finite)) and finite.min() >= 0:
        set_log_scale(axes, "x")


def _draw_map(axes: Any, cut: _Cut, name: str, row: int, scale: ColourScale) -> Any:
    """Draw one snapshot or mode as a map, and return its mesh. A polar grid gives a disc."""
    (first, second), values = cut.coordinates, cut.values(name, row)
    x, y = np.meshgrid(cut.result[first], cut.result[second], indexing="ij")
    axes.maps = {name: (x, y, values)}
    if cut.result.notes.get("is_polar"):
        midpoints = (x[1:, 0] + x[:-1, 0]) / 2
        radii = np.concatenate([[0], midpoints, x[-1:, 0]])
        angles = 2 * np.pi * (np.arange(x.shape[1] + 1) - 0.5) / x.shape[1] + y[0, 0]
        x, y = np.outer(radii, np.cos(angles)), np.outer(radii, np.sin(angles))
        first, second = f"{first} cos {second}", f"{first} sin {second}"
    mesh = scale.draw_mesh(axes, x, y, values)
    scale.add_bar(axes, cut.label(name))
    axes.set(xlabel=escaped(first), ylabel=escaped(second))
    if 0.5 < np.ptp(x) / np.ptp(y) < 2:
        axes.set_aspect("equal")
    return mesh


def _map_figure(cut: _Cut, view: View) -> Drawing:
    """Draw a panel for each field and snapshot, followed by the time series."""
    names, rows, panels = cut.field_names(view), cut.labelled_rows(view), {}
    for name in sorted(names, key=cut.is_series):
        for row, label in {0: ""}.items() if cut.is_series(name) else rows.items():
            panels[joined(name, label.replace("$", ""))] = name, row, label
    figure, all_axes = named_panels(list(panels), view)
    for axes, (name, row, label) in zip(all_axes, panels.values(), strict=True):
        if cut.is_series(name):
            _draw_curves(axes, cut, name, view, 0)
            continue
        _draw_map(axes, cut, name, row, colour_scale(cut.values(name, row), view))
        axes.set_title(label)
    return figure.finish(cut.title, adjustable=[a for a in all_axes if hasattr(a, "maps")])


def profiles(solutions: list[Result], view: View) -> Drawing:
    """Draw the snapshots or modes of solutions, as curves or as maps."""
    cuts = [_Cut(solution, view) for solution in solutions]
    if any(cut.is_map for cut in cuts):
        if len(cuts) > 1:
            raise InputError("a map shows one result at a time: to compare several, use --cut")
        return _map_figure(cuts[0], view)
    if view.clim or view.cscale:
        raise InputError("clim and cscale have no effect on curves")
    names = cuts[0].field_names(view)
    figure, all_axes = named_panels(names, view)
    for index, cut in enumerate(cuts):
        for axes, name in zip(all_axes, cut.field_names(View(fields=names)), strict=True):
            _draw_curves(axes, cut, name, view, index)
    return figure.finish(cuts[0].title, shared_legend=True)


def movie(solution: Result, view: View) -> Movie:
    """Return a movie of a solution, with at most one frame for each snapshot."""
    cut, rows = _Cut(solution, view), frame_rows(solution["t"], view)
    if not (names := [name for name in cut.field_names(view) if not cut.is_series(name)]):
        raise InputError("a movie needs a field, but only time series were chosen")
    figure, all_axes = named_panels(names, view, (4.0, 3.0))
    panels = []
    for axes, name in zip(all_axes, names, strict=True):
        snapshots, scale = [cut.values(name, row) for row in rows], None
        if cut.is_map:
            scale = colour_scale(np.reshape(snapshots, (len(rows), -1)), view)
            artist = _draw_map(axes, cut, name, rows[0], scale)
        else:  # The line first holds all frames, which fixes the ranges.
            (artist,) = axes.plot(np.hstack(list(map(cut.grid, rows))), np.hstack(snapshots))
            axes.set(xlabel=escaped(cut.coordinates[0]), ylabel=cut.label(name))
        apply_axis_options(axes, view)
        panels.append((artist, scale, snapshots))

    def show_frame(k: int) -> None:
        for artist, scale, snapshots in panels:
            if scale:
                artist.set_array(scale.drawable(snapshots[k]))
            else:
                artist.set_data(cut.grid(rows[k]), snapshots[k])

    return Movie(figure, all_axes, solution["t"][rows].tolist(), show_frame, cut.title)
