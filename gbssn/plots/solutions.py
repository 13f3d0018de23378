"""The solutions and modes of a user's own system: curves, maps, and movies of either."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..io.store.result import Result
from ..numerics.arrays import Array
from .colours import ColourScale, colour_scale
from .labels import distinct, joined, literal
from .movies import Movie, frame_rows, nearest_rows
from .style import Drawing, adjust, curve, in_turn, log_scale, look, named_panels
from .view import View

_CURVES, _MAPS = 5, 3  # Each field shows so many snapshots or modes.


class _Cut:
    """A result, on the grid points nearest to `view.cut`. A volume is cut across its last axis."""

    def __init__(self, result: Result, view: View) -> None:
        self.result, cut = result, dict(view.cut or {})
        self._all = result.summary.get("coordinates") or [result.coordinate]
        if not cut.keys() < set(self._all):
            raise InputError(f"a cut fixes some of the coordinates {', '.join(self._all)}, not all")
        if len(self._all) == 3 and not cut:
            cut = {self._all[-1]: float(np.median(result[self._all[-1]]))}
        self._points = {x: int(abs(result[x] - place).argmin()) for x, place in cut.items()}
        self.coordinates = [x for x in self._all if x not in cut]
        self.title = literal(
            ", ".join(f"{x} = {result[x][k]:.4g}" for x, k in self._points.items())
        )
        self.is_map = len(self.coordinates) == 2

    def names(self, view: View) -> list[str]:
        axes = ("t" if self.result.kind == "solution" else "eigenvalue", *self._all, "step_time")
        axes += ("eigenvalue_error",) * (self.result.kind == "modes")
        names = [name for name in self.result.keys() if name not in axes]  # noqa: SIM118
        return view.checked_fields(names, "field") or names[: 4 if self.is_map else 12]

    def is_series(self, name: str) -> bool:
        return len(self.result._variables[name].dimensions) == 1

    def label(self, name: str) -> str:
        is_complex = np.iscomplexobj(self.result._variables[name].values[:0])
        return literal(f"|{name}|" if is_complex else name)

    def row(self, name: str, k: int) -> Array:
        """Return one snapshot or mode, without reading any other."""
        values = self.result._variables[name].values[k : k + 1][0]
        return _size(values[tuple(self._points.get(x, slice(None)) for x in self._all)])

    def line(self, k: int) -> Array:
        x = self.result[self.coordinates[0]]
        return np.asarray(x[k] if x.ndim > 1 else x)

    def rows(self, view: View) -> dict[int, str]:
        """Return the rows to draw, with their labels: some snapshots, or the first modes."""
        count = _MAPS if self.is_map else _CURVES
        if self.result.kind == "modes":
            return {k: f"$λ$ = {v:.3g}" for k, v in enumerate(self.result["eigenvalue"][:count])}
        times = self.result["t"]
        rows = np.linspace(0, len(times) - 1, count).round().astype(int)
        rows = np.unique(nearest_rows(times, view.times) if view.times else rows)
        labels = [f"$t$ = {text}" * (len(times) > 1) for text in distinct(times[rows].tolist())]
        return dict(zip(rows.tolist(), labels, strict=True))


def _size(values: Array) -> Array:
    return abs(values) if np.iscomplexobj(values) else values


def _curves(axes: Any, cut: _Cut, name: str, view: View, which: int) -> None:
    own = view.named()[which]
    axes.set(ylabel=cut.label(name))
    if cut.is_series(name):
        curve(axes, own or name, cut.result["step_time"], _size(cut.result[name]), **look(which))
        axes.set(xlabel="$t$")
        return
    for k, (row, label) in enumerate((rows := cut.rows(view)).items()):
        style = in_turn(k, len(rows), dashes=which)
        label = joined(own, label)
        curve(
            axes, label.replace("$", "") or name, cut.line(row), cut.row(name, row), label, **style
        )
    axes.set(xlabel=literal(cut.coordinates[0]))
    finite = (x := cut.line(-1))[np.isfinite(x)]
    if np.ptp(finite) > 300 * np.median(abs(finite)) and finite.min() >= 0:
        log_scale(axes, "x")


def _map(axes: Any, cut: _Cut, name: str, row: int, scale: ColourScale) -> Any:
    """Draw one snapshot or mode as a map, and return its picture. A polar grid gives a disc."""
    (first, second), values = cut.coordinates, cut.row(name, row)
    x, y = np.meshgrid(cut.result[first], cut.result[second], indexing="ij")
    axes.maps = {name: (x, y, values)}
    if cut.result._notes.get("is_polar"):
        middles = (x[1:, 0] + x[:-1, 0]) / 2
        radii = np.concatenate([[0], middles, x[-1:, 0]])
        angles = 2 * np.pi * (np.arange(x.shape[1] + 1) - 0.5) / x.shape[1] + y[0, 0]
        x, y = np.outer(radii, np.cos(angles)), np.outer(radii, np.sin(angles))
        first, second = f"{first} cos {second}", f"{first} sin {second}"
    picture = scale.paint(axes, x, y, values)
    scale.add_bar(axes, cut.label(name))
    axes.set(xlabel=literal(first), ylabel=literal(second))
    if 0.5 < np.ptp(x) / np.ptp(y) < 2:
        axes.set_aspect("equal")
    return picture


def _maps(cut: _Cut, view: View) -> Drawing:
    names, rows, panels = cut.names(view), cut.rows(view), {}
    for name in sorted(names, key=cut.is_series):
        for row, label in {0: ""}.items() if cut.is_series(name) else rows.items():
            panels[joined(name, label.replace("$", ""))] = name, row, label
    figure, all_axes = named_panels(list(panels), view)
    for axes, (name, row, label) in zip(all_axes, panels.values(), strict=True):
        if cut.is_series(name):
            _curves(axes, cut, name, view, 0)
            continue
        _map(axes, cut, name, row, colour_scale(cut.row(name, row), view))
        axes.set_title(label)
        adjust(axes, view)
    return figure.finish(cut.title)


def profiles(solutions: list[Result], view: View) -> Drawing:
    cuts = [_Cut(solution, view) for solution in solutions]
    if any(cut.is_map for cut in cuts):
        if len(cuts) > 1:
            raise InputError("a map shows one result at a time: to compare, cut them to lines")
        return _maps(cuts[0], view)
    if view.clim or view.cscale:
        raise InputError("clim and cscale have no effect on curves")
    names = cuts[0].names(view)
    figure, all_axes = named_panels(names, view)
    for which, cut in enumerate(cuts):
        for axes, name in zip(all_axes, cut.names(View(fields=names)), strict=True):
            _curves(axes, cut, name, view, which)
    for axes in all_axes:
        adjust(axes, view)
    return figure.finish(cuts[0].title, *all_axes)


def movie(solution: Result, view: View) -> Movie:
    """Return a movie of a solution, with at most one frame for each snapshot."""
    cut, rows = _Cut(solution, view), frame_rows(solution["t"], view)
    if not (names := [name for name in cut.names(view) if not cut.is_series(name)]):
        raise InputError("a movie needs a field, and these are series")
    figure, all_axes = named_panels(names, view, (4.0, 3.0))
    shots, artists = [[cut.row(name, row) for row in rows] for name in names], []
    scales = {}
    for axes, name, own in zip(all_axes, names, shots, strict=True):
        if cut.is_map:
            scales[name] = colour_scale(np.reshape(own, (len(own), -1)), view)
            artists.append(_map(axes, cut, name, rows[0], scales[name]))
        else:  # All frames are drawn at first, to fix the ranges.
            artists += axes.plot(np.hstack(list(map(cut.line, rows))), np.hstack(own))
            axes.set(xlabel=literal(cut.coordinates[0]), ylabel=cut.label(name))
        adjust(axes, view)

    def show_frame(k: int) -> None:
        for name, artist, own in zip(names, artists, shots, strict=True):
            if cut.is_map:
                artist.set_array(scales[name].shown(own[k]))
            else:
                artist.set_data(cut.line(rows[k]), own[k])

    return Movie(figure, all_axes, solution["t"][rows].tolist(), show_frame, cut.title)
